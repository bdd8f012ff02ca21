section \<open>The three parts of a queue with terms, and what each may change\<close>

theory Term_Frames
  imports Call_Frames Programs
begin

subsection \<open>The plan\<close>

definition task_at :: "term_node list \<Rightarrow> nat \<Rightarrow> task"
  where "task_at es i = task_of (calculation_of (es ! i)) (single (es ! i))"

fun needed_tasks :: "(task \<Rightarrow> task) \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> nat \<Rightarrow> nat set \<Rightarrow> (nat \<times> task) list" where
  "needed_tasks g m es 0 A = []"
| "needed_tasks g m es (Suc i) A = (let task = g (task_at es i) in
    if m + i \<in> A then (m + i, task) # needed_tasks g m es i (A \<union> set (task_reads task)) else needed_tasks g m es i A)"

lemma needed_tasks_origin:
  "(k, task) \<in> set (needed_tasks g m es l A) \<Longrightarrow> \<exists>i<l. k = m + i \<and> task = g (task_at es i)"
  by (induction l arbitrary: A) (fastforce simp: Let_def less_Suc_eq split: if_splits)+

lemma dom_mark: "dom (entry (mark js tb)) = dom (entry tb) \<union> set js"
  unfolding mark_def by (induction js arbitrary: tb) (auto simp: tally_def split: if_splits)

text \<open>The plan looks up for a signal only that signal's own task.\<close>

lemma term_plan_needed:
  obtains tasks counts
  where "term_plan m es roots = rev (needed_tasks (fused tasks counts) m es (length es) (dom (entry roots)))"
    and "\<And>j task. entry tasks j = Some task \<Longrightarrow> \<exists>i<length es. j = m + i \<and> task = task_at es i"
proof -
  define ts where "ts l = rev (map (\<lambda>i. (m + i, task_at es i)) [0..<l])" for l
  define tasks where "tasks = fold (\<lambda>(k, task) tb. put tb k task) (ts (length es)) Empty"
  define counts where "counts = fold (\<lambda>(_, task). mark (task_reads task)) (ts (length es)) roots"
  have "plan_tasks g (ts l) tb plan = rev (needed_tasks g m es l (dom (entry tb))) @ plan" for g l tb plan
    by (induction l arbitrary: tb plan) (auto simp: ts_def Let_def dom_mark split: option.split)
  moreover have "term_plan m es roots = plan_tasks (fused tasks counts) (ts (length es)) roots []"
    by (simp add: term_plan_def enumerated_map counts_def tasks_def ts_def task_at_def Let_def)
  moreover have "\<exists>i<length es. j = m + i \<and> task = task_at es i" if "entry tasks j = Some task" for j task
  proof -
    have "entry (fold (\<lambda>(k, task) tb. put tb k task) xs tb) j = Some v \<Longrightarrow>
        entry tb j = Some v \<or> (j, v) \<in> set xs" for xs tb and v :: task
      by (induction xs arbitrary: tb) (fastforce split: if_splits)+
    with that have "(j, task) \<in> set (ts (length es))" unfolding tasks_def by fastforce
    then show ?thesis by (auto simp: ts_def)
  qed
  ultimately show thesis by (intro that[of tasks counts]) simp_all
qed

lemma grafted_cases:
  obtains "grafted g e = e"
  | h where "grafted g e = graft h e" "pattern_of (graft h e) \<in> set patterns" "\<And>j a. h j = Some a \<Longrightarrow> g j = Some a"
proof -
  define hs where "hs = g # [\<lambda>i. if i = j then g i else None. j \<leftarrow> tree_reads e]"
  define found where "found = find (\<lambda>e'. e' \<noteq> e \<and> pattern_of e' \<in> set patterns) (map (\<lambda>h. graft h e) hs)"
  have grafted: "grafted g e = (case found of Some e' \<Rightarrow> e' | None \<Rightarrow> e)"
    by (simp only: grafted_def found_def hs_def list.map map_map comp_def)
  have part: "h \<in> set hs \<Longrightarrow> h j = Some a \<Longrightarrow> g j = Some a" for h j a by (auto simp: hs_def split: if_splits)
  have "find P xs = Some x \<Longrightarrow> x \<in> set xs \<and> P x" for P xs and x :: "operand term_tree" by (auto simp: find_Some_iff)
  then have "found = Some e' \<Longrightarrow> e' \<in> (\<lambda>h. graft h e) ` set hs \<and> pattern_of e' \<in> set patterns" for e'
    unfolding found_def by fastforce
  with grafted part that show thesis by (cases found) (simp, fastforce)
qed

primrec has_kernel :: "task \<Rightarrow> bool" where
  "has_kernel (Evaluate e s) \<longleftrightarrow> pattern_of e \<in> set patterns"
| "has_kernel (Read_At s j) \<longleftrightarrow> True"

lemma basic_patterns: "Apply1 f (Hole ()) \<in> set patterns" "Apply2 g (Hole ()) (Hole ()) \<in> set patterns"
  by (cases f; simp add: patterns_def) (cases g; simp add: patterns_def)

theorem term_plan_tasks:
  assumes "(k, task) \<in> set (term_plan m es roots)"
  shows "m \<le> k \<and> k < m + length es \<and> has_kernel task"
proof -
  have "has_kernel (task_of c s)" for c s by (cases c) (simp_all add: basic_patterns)
  moreover have "pattern_of e \<in> set patterns \<Longrightarrow> pattern_of (grafted g e) \<in> set patterns" for g e
    by (rule grafted_cases[of g e]) simp_all
  then have "has_kernel task \<Longrightarrow> has_kernel (fused tasks counts task)" for tasks counts task
    by (cases task) (simp_all add: Let_def)
  moreover obtain tasks counts
    where "term_plan m es roots = rev (needed_tasks (fused tasks counts) m es (length es) (dom (entry roots)))"
    by (rule term_plan_needed)
  ultimately show ?thesis using assms by (auto simp: task_at_def dest!: needed_tasks_origin)
qed

subsection \<open>The three parts\<close>

definition term_forward :: "nat \<Rightarrow> (nat \<times> task) list \<Rightarrow> call list"
  where "term_forward N plan = concat (map (task_calls N) plan)"

definition term_sweep :: "nat \<Rightarrow> (nat \<times> task) list \<Rightarrow> call list"
  where "term_sweep N plan = concat (map (task_sweep N) (rev plan))"

lemma with_terms_parts:
  fixes m es calls defines "plan \<equiv> term_plan m es (signals_named calls)"
  shows "with_terms sweeps m es N calls =
    term_forward N plan @ map (renumbered (length term_catalogue)) calls @ (if sweeps then term_sweep N plan else [])"
proof -
  have "(if es = [] then [] else plan) = plan" by (simp add: plan_def term_plan_def)
  then show ?thesis
    unfolding with_terms_def plan_def[symmetric] by (simp add: gather_concat term_forward_def term_sweep_def Let_def)
qed

lemma run_renumbered:
  "run R (full_catalogue mode) (map (renumbered (length term_catalogue)) calls) M = run R (catalogue mode) calls M"
proof -
  have "run_call R (full_catalogue mode) (renumbered (length term_catalogue) c) = run_call R (catalogue mode) c" for c
    by (cases c) (simp add: renumbered_def full_catalogue_def)
  then show ?thesis by (induction calls arbitrary: M) simp_all
qed

theorem run_with_terms:
  fixes m es calls defines "plan \<equiv> term_plan m es (signals_named calls)"
  shows "run R (full_catalogue mode) (with_terms sweeps m es N calls) M =
    run R (full_catalogue mode) (if sweeps then term_sweep N plan else [])
      (run R (catalogue mode) calls (run R (full_catalogue mode) (term_forward N plan) M))"
  by (simp only: with_terms_parts plan_def run_simps run_renumbered)

subsection \<open>The kernels and arguments of each call\<close>

lemma position_nth: "x \<in> set xs \<Longrightarrow> position x xs < length xs \<and> xs ! position x xs = x"
  by (induction xs) auto

lemma shift_family: "full_catalogue mode ! 0 = shift_kernels"
  by (simp add: full_catalogue_def term_catalogue_def)

lemma tree_family:
  "p \<in> set patterns \<Longrightarrow>
    full_catalogue mode ! Suc (position p patterns) = tree_kernel p # map (group_kernel p) (groups p)"
  by (simp add: full_catalogue_def term_catalogue_def nth_append position_nth)

lemma length_pattern [simp]: "length (holes (map_term_tree f e)) = length (holes e)"
  by (induction e) simp_all

definition tree_arguments :: "nat \<Rightarrow> operand term_tree \<Rightarrow> task_options \<Rightarrow> argument list" where
  "tree_arguments k e s =
    own_arguments k (to_single s) @ concat [[hole_argument s a, operand_at Gradients a]. a \<leftarrow> holes e]"

lemma tree_call_eq:
  "tree_call N k e s i = Call (Suc (position (pattern_of e) patterns)) i (tree_arguments k e s) N False"
  by (simp add: tree_call_def tree_arguments_def)

lemma tree_arguments_own [simp]:
  "tree_arguments k e s ! 0 = Beside (Signals, k)" "tree_arguments k e s ! Suc 0 = Beside (Gradients, k)"
  "tree_arguments k e s ! 3 = Origin (Length, 0)"
  by (simp_all add: tree_arguments_def own_arguments_def)

lemma tree_arguments_holes:
  assumes "i < length (holes e)"
  shows "tree_arguments k e s ! hole_position i = hole_argument s (holes e ! i)"
    and "tree_arguments k e s ! Suc (hole_position i) = operand_at Gradients (holes e ! i)"
proof -
  have "i < length hs \<Longrightarrow> concat [[f a, g a]. a \<leftarrow> hs] ! (i + i) = f (hs ! i) \<and>
      concat [[f a, g a]. a \<leftarrow> hs] ! Suc (i + i) = g (hs ! i)" for f g :: "operand \<Rightarrow> argument" and hs
    by (induction hs arbitrary: i) (auto simp: less_Suc_eq_0_disj)
  with assms show "tree_arguments k e s ! hole_position i = hole_argument s (holes e ! i)"
    and "tree_arguments k e s ! Suc (hole_position i) = operand_at Gradients (holes e ! i)"
    by (simp_all add: tree_arguments_def own_arguments_def hole_position_def eval_nat_numeral)
qed

lemma concat_grouped [simp]: "concat (grouped e is) = is"
  by (simp add: grouped_def)

lemma groups_for_cases:
  assumes "g \<in> set (groups_for e s)"
  obtains P where "g = filter P (signal_holes e)" "g \<in> set (groups (pattern_of e))" "distinct (tree_reads e)"
  | i where "g = [i]" "i \<in> set (signal_holes e)"
proof -
  from assms obtain P where "g \<in> set (grouped e (filter P (signal_holes e)))" by (auto simp: groups_for_def)
  with that(1)[of P] that(2) show thesis by (auto simp: grouped_def split: if_splits)
qed

lemma groups_for_holes:
  assumes "g \<in> set (groups_for e s)" "i \<in> set g"
  shows "i < length (holes e) \<and> (\<exists>j. holes e ! i = Signal j)"
proof -
  from assms have "i \<in> set (signal_holes e)" by (elim groups_for_cases) simp_all
  then show ?thesis unfolding signal_holes_def by (cases "holes e ! i") simp_all
qed

lemma group_member:
  assumes "pattern_of e \<in> set patterns" "g \<in> set (groups_for e s)"
  shows "full_catalogue mode ! Suc (position (pattern_of e) patterns) ! Suc (position g (groups (pattern_of e))) =
    group_kernel (pattern_of e) g"
proof -
  have "i < length (holes e) \<Longrightarrow> [i] \<in> set (groups (pattern_of e))" for i by (simp add: groups_def Let_def)
  with assms(2) have "g \<in> set (groups (pattern_of e))" by (elim groups_for_cases) (simp_all add: signal_holes_def)
  then show ?thesis by (simp add: tree_family assms(1) position_nth)
qed

subsection \<open>What they change\<close>

lemma index_calls_assign: "c \<in> set (index_calls N k s) \<Longrightarrow> rows_assigned (full_catalogue mode) c = {(Shifts, k)}"
  by (cases s) (auto simp: rows_assigned_def line_call_def level_call_def shift_family shift_kernels_def Let_def)

lemma shift_call_assigns:
  "rows_assigned (full_catalogue mode) (shift_call N k s j 0) = {(Signals, k)}"
  "rows_assigned (full_catalogue mode) (shift_call N k s j (Suc 0)) = {(Gradients, j)}"
  by (simp_all add: rows_assigned_def shift_call_def shift_family shift_kernels_def own_arguments_def deposit_def)

lemma task_calls_assign:
  assumes "has_kernel task" "c \<in> set (task_calls N (k, task))"
  shows "rows_assigned (full_catalogue mode) c \<subseteq> {(Signals, k), (Shifts, k)}"
proof (cases task)
  case (Evaluate e s)
  with assms show ?thesis by (simp add: rows_assigned_def tree_call_eq tree_family tree_kernel_def Let_def)
next
  case (Read_At s j)
  with assms show ?thesis by (auto simp: index_calls_assign shift_call_assigns)
qed

lemma task_sweep_assigns:
  assumes "has_kernel task" "c \<in> set (task_sweep N (k, task))"
  shows "rows_assigned (full_catalogue mode) c \<subseteq> {Gradients} \<times> UNIV"
proof (cases task)
  case (Evaluate e s)
  with assms obtain g where g: "g \<in> set (groups_for e s)"
    and c: "c = tree_call N k e s (Suc (position g (groups (pattern_of e))))" by auto
  have "row_at (tree_arguments k e s ! Suc (hole_position i)) \<in> {Gradients} \<times> UNIV" if "i \<in> set g" for i
    using groups_for_holes[OF g that] by (auto simp: tree_arguments_holes)
  with assms(1) show ?thesis
    by (simp add: Evaluate c rows_assigned_def tree_call_eq group_member[OF _ g] group_kernel_def deposit_def
      image_subset_iff)
next
  case (Read_At s j)
  with assms show ?thesis by (simp add: shift_call_assigns)
qed

theorem term_forward_frame:
  assumes "store_of a \<in> {Signals, Shifts} \<Longrightarrow> snd (fst a) \<notin> {m..<m + length es}"
  shows "run R (full_catalogue mode) (term_forward N (term_plan m es roots)) M a = M a"
proof (rule run_unchanged)
  fix c assume "c \<in> set (term_forward N (term_plan m es roots))"
  then obtain k task where "(k, task) \<in> set (term_plan m es roots)" and c: "c \<in> set (task_calls N (k, task))"
    by (auto simp: term_forward_def)
  with term_plan_tasks[OF this(1)] task_calls_assign[OF _ c, of mode] assms
  show "fst a \<notin> rows_assigned (full_catalogue mode) c" by auto
qed

theorem term_sweep_frame:
  assumes "store_of a \<noteq> Gradients"
  shows "run R (full_catalogue mode) (term_sweep N (term_plan m es roots)) M a = M a"
proof (rule run_unchanged)
  fix c assume "c \<in> set (term_sweep N (term_plan m es roots))"
  then obtain k task where "(k, task) \<in> set (term_plan m es roots)" and c: "c \<in> set (task_sweep N (k, task))"
    by (auto simp: term_sweep_def)
  with term_plan_tasks[OF this(1)] task_sweep_assigns[OF _ c, of mode] assms
  show "fst a \<notin> rows_assigned (full_catalogue mode) c" by auto
qed

end
