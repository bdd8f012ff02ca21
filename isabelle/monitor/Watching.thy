section \<open>The monitor of one trace\<close>

theory Watching
  imports Recall Affording Lookback
begin

subsection \<open>Comparisons and outcomes\<close>

datatype weighing = Weighing (weighs_fact: bool) relation (left_side: comparand) (right_side: comparand)

definition margin_between :: "relation \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "margin_between r u v = (case r of Le \<Rightarrow> v - u | Lt \<Rightarrow> v - u | Eq \<Rightarrow> - \<bar>u - v\<bar> | Ne \<Rightarrow> \<bar>u - v\<bar>)"

text \<open>A comparison whose sides differ by infinity is a fact, and one whose difference is no number is a gap.\<close>

definition weighed :: "maths \<Rightarrow> bool \<Rightarrow> relation \<Rightarrow> real \<Rightarrow> real \<Rightarrow> residue" where
  "weighed M f r u v = (let a = margin_between r u v; c = compare r u v in case sort_of_number M a of
      Ordinary_Number \<Rightarrow> if f then sure c else R_Known (if c then Holding a else Failing a)
    | Endless_Number \<Rightarrow> sure c
    | Not_A_Number \<Rightarrow> R_Open U_Gap)"

text \<open>If \<open>wary\<close>, a comparison that reads a step yet to come is a gap too. Otherwise the trace is taken to stop.\<close>

definition judge_step ::
  "maths \<Rightarrow> (shift \<Rightarrow> nat \<Rightarrow> nat) \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> (nat \<Rightarrow> row) \<Rightarrow> row \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> weighing \<Rightarrow> residue" where
  "judge_step M hop n \<tau> R x\<^sub>0 wary t x w = (case w of Weighing f r a b \<Rightarrow>
    if wary \<and> \<not> (all_come hop n \<tau> a t \<and> all_come hop n \<tau> b t) then R_Open U_Gap
    else weighed M f r (side_at M hop R x\<^sub>0 a t x) (side_at M hop R x\<^sub>0 b t x))"

fun level_holds :: "level \<Rightarrow> bool" where
  "level_holds (Holding a) \<longleftrightarrow> True"
| "level_holds Highest \<longleftrightarrow> True"
| "level_holds _ \<longleftrightarrow> False"

primrec level_margin :: "level \<Rightarrow> number" where
  "level_margin Lowest = Infinite False"
| "level_margin (Failing a) = Finite (if a < 0 then a else 0)"
| "level_margin (Holding a) = Finite (if 0 < a then a else 0)"
| "level_margin Highest = Infinite True"

datatype standing = Depends_On_Gap
  | Standing (holds_now: bool) (robustness_now: number) (lower_now: number) (upper_now: number) (decided_now: bool)

definition standing_at :: "level \<Rightarrow> level \<Rightarrow> level \<Rightarrow> standing" where
  "standing_at v lo hi =
    Standing (level_holds v) (level_margin v) (level_margin lo) (level_margin hi) (level_holds lo \<or> \<not> level_holds hi)"

text \<open>\<open>r\<close> is the residue if the trace stops, and \<open>s\<close> the wary one.\<close>

definition standing_of :: "residue \<Rightarrow> residue \<Rightarrow> standing" where
  "standing_of r s = (let v = level_under (answer_unknown False True False) r in
    if at_most (level_under (answer_unknown True True False) r) v
    then standing_at v (level_under (answer_unknown False False False) s) (level_under (answer_unknown True True True) s)
    else Depends_On_Gap)"

subsection \<open>The monitor\<close>

text \<open>A watcher is what all traces share: the arithmetic, the count of steps before the start, the plans, and their shifts.\<close>

datatype watcher = Watcher maths nat (watched_plans: "weighing plan list") "comparand list"

primrec plan_atoms :: "'a plan \<Rightarrow> 'a list \<Rightarrow> 'a list" where
  "plan_atoms (P_Const c) xs = xs"
| "plan_atoms (P_Atom a) xs = a # xs"
| "plan_atoms (P_Ages c i j) xs = xs"
| "plan_atoms (P_End c) xs = xs"
| "plan_atoms (P_Link c p q) xs = plan_atoms p (plan_atoms q xs)"
| "plan_atoms (P_Wait l T c e p q) xs = plan_atoms p (plan_atoms q xs)"
| "plan_atoms (P_Window l T c x p) xs = plan_atoms p xs"

definition shifting_sides :: "weighing plan list \<Rightarrow> comparand list" where
  "shifting_sides ps = (let add = \<lambda>a xs. if has_shift a then a # xs else xs in
    fold (\<lambda>w xs. add (left_side w) (add (right_side w) xs)) (fold plan_atoms ps []) [])"

definition weighing_of :: "comparand table \<Rightarrow> weighing atom_maker"
  where "weighing_of tb f r a b = Weighing f r (operand_side tb a) (operand_side tb b)"

text \<open>The plans of the nodes \<open>roots\<close>, over \<open>m\<close> signals and the terms \<open>es\<close>: as written, and for the step \<open>start\<close> or else the newest.\<close>

definition plain_plans :: "nat \<Rightarrow> term_node list \<Rightarrow> node list \<Rightarrow> nat list \<Rightarrow> weighing plan list" where
  "plain_plans m es ns roots =
    (let tb = snd (node_plans (weighing_of (term_sides m es Empty)) ns) in map (node_entry (P_Const False) tb True) roots)"

definition root_plans :: "nat \<Rightarrow> term_node list \<Rightarrow> node list \<Rightarrow> nat list \<Rightarrow> nat option \<Rightarrow> weighing plan list"
  where "root_plans m es ns roots start = map (\<lambda>p. judged_from start (sharpened start p)) (plain_plans m es ns roots)"

definition watcher_for :: "maths \<Rightarrow> nat option \<Rightarrow> weighing plan list \<Rightarrow> watcher" where
  "watcher_for M start ps = (let ps = map with_labels ps in
    Watcher M (case start of Some k \<Rightarrow> k | None \<Rightarrow> 0) ps (shifting_sides ps))"

text \<open>
  A watch is the state of one trace: its age and newest stamp; the signals of its first step; the steps that it keeps, and
  the number of the oldest; and what the plans recall of the steps whose comparisons are all known, with the count of those.
\<close>

datatype watch = Watch (watch_age: nat) (watch_stamp: real) row kept_steps nat "recall list" nat

definition new_watch :: watch where "new_watch = Watch 0 0 (accumulate 0 0 (\<lambda>_ a. a)) [] 0 [] 0"

primrec progress_all :: "(weighing \<Rightarrow> residue) \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> weighing plan list \<Rightarrow> recall list \<Rightarrow> residue list \<times> recall list" where
  "progress_all J k now [] ms = ([], [])"
| "progress_all J k now (p # ps) ms = (case progress J k now p (case ms of [] \<Rightarrow> M_Idle | m # _ \<Rightarrow> m) of (r, m, _) \<Rightarrow>
    case progress_all J k now ps (tl ms) of (rs, ms) \<Rightarrow> (r # rs, m # ms))"

fun standings :: "bool \<Rightarrow> residue list \<Rightarrow> residue list \<Rightarrow> standing list" where
  "standings begun (r # rs) (s # ss) = (if begun then standing_of r s else standing_at Lowest Lowest Highest) # standings begun rs ss"
| "standings begun _ _ = []"

fun first_few :: "nat \<Rightarrow> 'a list \<Rightarrow> 'a list \<Rightarrow> 'a list" where
  "first_few k [] ys = rev ys"
| "first_few k (x # xs) ys = (if k = 0 then rev ys else first_few (k - 1) xs (x # ys))"

text \<open>
  A step is final once all that its shifts read has come, which is at once unless they look ahead. Later ones are run again
  at each step. The steps that no shift can read any more are dropped when they are half of those kept.
\<close>

definition watch_step :: "watcher \<Rightarrow> real \<Rightarrow> row \<Rightarrow> watch \<Rightarrow> watch \<times> standing list" where
  "watch_step shared now x w = (case shared of Watcher M k ps ss \<Rightarrow> case w of Watch m _ x\<^sub>0 h c ms d \<Rightarrow> let
      n = Suc m; x\<^sub>0 = (if m = 0 then x else x\<^sub>0); h = (now, x) # h;
      hop = hop_kept h m; \<tau> = (\<lambda>u. fst (step_kept h m u)); R = (\<lambda>u. snd (step_kept h m u));
      on = (\<lambda>wary t state. progress_all (judge_step M hop n \<tau> R x\<^sub>0 wary t (R t)) t (\<tau> t) ps (snd state));
      ready = takeWhile (\<lambda>t. list_all (\<lambda>a. all_come hop n \<tau> a t) ss) [d..<n];
      state = fold (on False) ready ([], ms);
      d = d + length ready;
      needed = fold (\<lambda>a. min (earliest_read hop a (min d m))) ss d;
      (h', c) = (if n + c \<le> needed + needed then (first_few (n - needed) h [], needed) else (h, c))
    in (Watch n now x\<^sub>0 h' c (snd state) d,
      standings (k \<le> m) (fst (fold (on False) [d..<n] state)) (fst (fold (on True) [d..<n] state))))"

subsection \<open>Shorter ways for the code\<close>

lemma standing_of_code [code]:
  "standing_of r s = (case (r, s) of (R_Known v, R_Known w) \<Rightarrow> standing_at v w w | _ \<Rightarrow>
    let v = level_under (answer_unknown False True False) r in
    if at_most (level_under (answer_unknown True True False) r) v
    then standing_at v (level_under (answer_unknown False False False) s) (level_under (answer_unknown True True True) s)
    else Depends_On_Gap)"
  using at_most_total by (cases r; cases s) (auto simp: standing_of_def)

text \<open>Without shifts, no step is kept or run again.\<close>

definition watch_step_shifting :: "watcher \<Rightarrow> real \<Rightarrow> row \<Rightarrow> watch \<Rightarrow> watch \<times> standing list"
  where "watch_step_shifting = watch_step"

lemmas [code] = watch_step_def[folded watch_step_shifting_def]

lemma watch_step_code [code]:
  "watch_step shared now x w = (case shared of Watcher M k ps ss \<Rightarrow> case w of Watch m _ x\<^sub>0 h c ms d \<Rightarrow>
    if (case ss of [] \<Rightarrow> d = m \<and> c \<le> m | _ \<Rightarrow> False) then let
        n = Suc m; x\<^sub>0 = (if m = 0 then x else x\<^sub>0); h = (now, x) # h; hop = hop_kept h m; R = (\<lambda>u. snd (step_kept h m u));
        J = (\<lambda>w. case w of Weighing f r a b \<Rightarrow> weighed M f r (side_at M hop R x\<^sub>0 a m x) (side_at M hop R x\<^sub>0 b m x))
      in case progress_all J m now ps ms of (rs, ms) \<Rightarrow> (Watch n now x\<^sub>0 [] n ms n, standings (k \<le> m) rs rs)
    else watch_step_shifting shared now x w)"
proof -
  have "step_kept (y # h) m m = y" for y h m by (simp add: step_kept_def)
  note newest = this
  obtain M k ps ss m t x\<^sub>0 h c ms d where parts: "shared = Watcher M k ps ss" "w = Watch m t x\<^sub>0 h c ms d"
    by (cases shared; cases w)
  show ?thesis
  proof (cases "ss = [] \<and> d = m \<and> c \<le> m")
    case True
    then show ?thesis
      by (simp add: parts watch_step_def Let_def newest judge_step_def[abs_def] case_prod_beta cong: weighing.case_cong)
  next
    case False
    then show ?thesis by (cases ss) (auto simp: parts watch_step_shifting_def)
  qed
qed

end
