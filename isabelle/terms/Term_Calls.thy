section \<open>From terms to calls\<close>

theory Term_Calls
  imports Term_Kernels Queue
begin

subsection \<open>Tasks\<close>

text \<open>
  A task computes one term. The square and the square root have quicker kernels than other powers. A pin \<open>(j, i)\<close> says
  that signal \<open>j\<close> is the first step of signal \<open>i\<close> throughout, as a threshold is. So one cell can be read for its whole row.
\<close>

datatype task_options = Task_Options (to_single: bool) (pins: "(nat \<times> nat) list")

datatype task = Evaluate "operand term_tree" task_options | Read_At shift nat

primrec task_of :: "calculation \<Rightarrow> bool \<Rightarrow> task" where
  "task_of (C_Unary f a) s = Evaluate (Apply1 f (Hole a)) (Task_Options s [])"
| "task_of (C_Binary f a b) s = Evaluate
    (if f = F_Pow \<and> b = Number (1 + 1) then Apply1 F_Square (Hole a)
     else if f = F_Pow \<and> b = Number (1 / (1 + 1)) then Apply1 F_Sqrt (Hole a) else Apply2 f (Hole a) (Hole b))
    (Task_Options s [])"
| "task_of (C_Shift d j) s = Read_At d j"

abbreviation tree_reads :: "operand term_tree \<Rightarrow> nat list" where "tree_reads e \<equiv> concat (map signals_of (holes e))"

primrec task_reads :: "task \<Rightarrow> nat list" where
  "task_reads (Evaluate e s) = tree_reads e @ map snd (pins s)"
| "task_reads (Read_At s j) = [j]"

text \<open>
  A term that is read once, and is not rounded, is computed inside its reader if there is a pattern for that:
  with all such operands, or else with one. The counts of readers only guide this. No theorem depends on them.
\<close>

primrec graft :: "(nat \<Rightarrow> operand term_tree option) \<Rightarrow> operand term_tree \<Rightarrow> operand term_tree" where
  "graft g (Hole a) = (case a of Signal j \<Rightarrow> (case g j of Some e \<Rightarrow> e | None \<Rightarrow> Hole a) | Number _ \<Rightarrow> Hole a)"
| "graft g (Apply1 f a) = Apply1 f (graft g a)"
| "graft g (Apply2 f a b) = Apply2 f (graft g a) (graft g b)"

definition graftable :: "task table \<Rightarrow> nat table \<Rightarrow> nat \<Rightarrow> operand term_tree option" where
  "graftable tasks counts j = (case entry tasks j of
      Some (Evaluate e s) \<Rightarrow> if \<not> to_single s \<and> get 0 counts j = 1 then Some e else None | _ \<Rightarrow> None)"

definition grafted :: "(nat \<Rightarrow> operand term_tree option) \<Rightarrow> operand term_tree \<Rightarrow> operand term_tree" where
  "grafted g e = (case find (\<lambda>e'. e' \<noteq> e \<and> pattern_of e' \<in> set patterns)
      (graft g e # [graft (\<lambda>i. if i = j then g i else None) e. j \<leftarrow> tree_reads e]) of Some e' \<Rightarrow> e' | None \<Rightarrow> e)"

definition pins_of :: "task table \<Rightarrow> operand term_tree \<Rightarrow> (nat \<times> nat) list" where
  "pins_of tasks e = concat [case entry tasks j of
      Some (Read_At s i) \<Rightarrow> if s = To_Start then [(j, i)] else [] | _ \<Rightarrow> []. j \<leftarrow> tree_reads e]"

primrec fused :: "task table \<Rightarrow> nat table \<Rightarrow> task \<Rightarrow> task" where
  "fused tasks counts (Evaluate e s) =
    (let e' = grafted (graftable tasks counts) e in Evaluate e' (Task_Options (to_single s) (pins_of tasks e')))"
| "fused tasks counts (Read_At s j) = Read_At s j"

text \<open>The plan lists the tasks that the signals \<open>roots\<close> depend on, each with its signal and the oldest first.\<close>

definition mark :: "nat list \<Rightarrow> nat table \<Rightarrow> nat table" where "mark = fold (tally 1)"

fun plan_tasks :: "(task \<Rightarrow> task) \<Rightarrow> (nat \<times> task) list \<Rightarrow> nat table \<Rightarrow> (nat \<times> task) list \<Rightarrow> (nat \<times> task) list" where
  "plan_tasks g [] needed plan = plan"
| "plan_tasks g ((k, task) # rest) needed plan = (case entry needed k of
      None \<Rightarrow> plan_tasks g rest needed plan
    | Some _ \<Rightarrow> let task' = g task in plan_tasks g rest (mark (task_reads task') needed) ((k, task') # plan))"

definition term_plan :: "nat \<Rightarrow> term_node list \<Rightarrow> nat table \<Rightarrow> (nat \<times> task) list" where
  "term_plan m es roots = (let newest_first = enumerated (\<lambda>k e. (k, task_of (calculation_of e) (single e))) m es [];
      tasks = fold (\<lambda>(k, task) tb. put tb k task) newest_first Empty;
      counts = fold (\<lambda>(_, task). mark (task_reads task)) newest_first roots
    in plan_tasks (fused tasks counts) newest_first roots [])"

subsection \<open>Calls\<close>

definition own_arguments :: "nat \<Rightarrow> bool \<Rightarrow> argument list" where
  "own_arguments k s = [Beside (Signals, k), Beside (Gradients, k), Literal (if s then 1 else 0), Origin (Length, 0)]"

primrec pin_of :: "task_options \<Rightarrow> operand \<Rightarrow> nat option" where
  "pin_of s (Signal j) = map_of (pins s) j"
| "pin_of s (Number c) = None"

definition hole_argument :: "task_options \<Rightarrow> operand \<Rightarrow> argument"
  where "hole_argument s a = (case pin_of s a of Some i \<Rightarrow> Origin (Signals, i) | None \<Rightarrow> operand_at Signals a)"

definition tree_call :: "nat \<Rightarrow> nat \<Rightarrow> operand term_tree \<Rightarrow> task_options \<Rightarrow> nat \<Rightarrow> call" where
  "tree_call N k e s m' = Call (Suc (position (pattern_of e) patterns)) m'
    (own_arguments k (to_single s) @ concat [[hole_argument s a, operand_at Gradients a]. a \<leftarrow> holes e]) N False"

definition shift_call :: "nat \<Rightarrow> nat \<Rightarrow> shift \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> call" where
  "shift_call N k s j m' = (if s = To_Start
    then Call 0 m' (own_arguments k False @ [Origin (Signals, j), Origin (Gradients, j)]) N False
    else Call 0 (2 + m') (own_arguments k False @ [Via (Signals, j) (Shifts, k) N, Via (Gradients, j) (Shifts, k) N]) N False)"

definition line_call :: "nat \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real \<Rightarrow> argument \<Rightarrow> call"
  where "line_call N k rate start limit = Call 0 4 [Beside (Shifts, k), Literal rate, Literal start, limit] N False"

text \<open>
  The search for a shift in time keeps the step that it will try next. With \<open>h\<close> steps at stake, it goes on from there
  if that step is in the trace and not too late, and otherwise from \<open>h\<close> steps before.
\<close>

definition level_call :: "nat \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> call" where
  "level_call N k d h = Call 0 5 [Beside (Shifts, k), Via (Stamps, 0) (Shifts, k) N, Beside (Stamps, 0), Origin (Length, 0),
    Literal d, Literal (as_real (half h)), Literal (as_real (half h) - as_real h)] N False"

text \<open>The powers of two up to \<open>N\<close>, the greatest first.\<close>

fun strides :: "nat \<Rightarrow> nat list" where
  "strides N = (if N = 0 then [] else map (\<lambda>h. h + h) (strides (half N)) @ [1])"

declare strides.simps [simp del]

primrec index_calls :: "nat \<Rightarrow> nat \<Rightarrow> shift \<Rightarrow> call list" where
  "index_calls N k (By_Steps T d) = [line_call N k 1 (heading T * as_real (min d N)) (Origin (Length, 0))]"
| "index_calls N k (By_Time d) =
    line_call N k 0 (as_real (hd (strides N))) (Scalar (Infinite True)) # map (level_call N k d) (strides N)"
| "index_calls N k To_Start = []"

fun task_calls :: "nat \<Rightarrow> nat \<times> task \<Rightarrow> call list" where
  "task_calls N (k, Evaluate e s) = [tree_call N k e s 0]"
| "task_calls N (k, Read_At s j) = index_calls N k s @ [shift_call N k s j 0]"

text \<open>
  Going back, the holes that hold signals are served together if there is a kernel for that, or else one by one. Those
  with pins go apart from the others, since they are seldom trained, and their calls are then dropped.
\<close>

definition signal_holes :: "operand term_tree \<Rightarrow> nat list"
  where "signal_holes e = filter (\<lambda>i. signals_of (holes e ! i) \<noteq> []) [0..<length (holes e)]"

definition grouped :: "operand term_tree \<Rightarrow> nat list \<Rightarrow> nat list list"
  where "grouped e is = (if is \<in> set (groups (pattern_of e)) \<and> distinct (tree_reads e) then [is] else [[i]. i \<leftarrow> is])"

definition groups_for :: "operand term_tree \<Rightarrow> task_options \<Rightarrow> nat list list" where
  "groups_for e s =
    concat [grouped e (filter (\<lambda>i. (pin_of s (holes e ! i) = None) = free) (signal_holes e)). free \<leftarrow> [True, False]]"

fun task_sweep :: "nat \<Rightarrow> nat \<times> task \<Rightarrow> call list" where
  "task_sweep N (k, Evaluate e s) = [tree_call N k e s (Suc (position g (groups (pattern_of e)))). g \<leftarrow> groups_for e s]"
| "task_sweep N (k, Read_At s j) = [shift_call N k s j 1]"

subsection \<open>Queues\<close>

primrec places_of :: "argument \<Rightarrow> place list" where
  "places_of (Scalar x) = []"
| "places_of (Along p T d) = [p]"
| "places_of (Origin p) = [p]"
| "places_of (Via p q bound) = [p, q]"

definition signals_named :: "call list \<Rightarrow> nat table" where
  "signals_named calls = fold (\<lambda>c. fold (\<lambda>a. fold (\<lambda>(s, j) tb.
    if (s = Signals \<or> s = Gradients) \<and> entry tb j = None then put tb j 1 else tb) (places_of a)) (operands c)) calls Empty"

definition renumbered :: "nat \<Rightarrow> call \<Rightarrow> call"
  where "renumbered k c = Call (k + family c) (member c) (operands c) (repeats c) (downward c)"

text \<open>
  \<open>with_terms\<close> makes a queue of \<open>catalogue\<close> into one of \<open>full_catalogue\<close>, which first computes the terms that it names.
  With \<open>sweeps\<close>, it ends by passing their gradients on to the caller's signals.
\<close>

definition with_terms :: "bool \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> nat \<Rightarrow> call list \<Rightarrow> call list" where
  "with_terms sweeps m es N calls = (let plan = (if es = [] then [] else term_plan m es (signals_named calls));
      k = length term_catalogue
    in gather (task_calls N) (rev plan) (gather (\<lambda>c. [renumbered k c]) (rev calls)
      (if sweeps then gather (task_sweep N) plan [] else [])))"

end
