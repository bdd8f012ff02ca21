section \<open>Plans: requirements whose windows are not unrolled\<close>

theory Monitor_Plans
  imports Foresight Node_Facts Machine
begin

datatype stretch = Exactly_Off nat | Up_To nat | Over_Time span

text \<open>
  \<open>P_Ages c i j\<close> is \<open>c\<close> at the steps from \<open>i\<close> up to \<open>j\<close>, and \<open>P_End\<close> asks the outlook. The first argument of a temporal
  operator is a label, by which the monitor names what it does not know yet. It has no meaning here.
\<close>

datatype 'a plan =
    P_Const bool
  | P_Atom 'a
  | P_Ages bool nat nat
  | P_End bool
  | P_Link bool "'a plan" "'a plan"
  | P_Wait nat tense bool bool "'a plan" "'a plan"
  | P_Window nat tense bool stretch "'a plan"

primrec stretch_span :: "stretch \<Rightarrow> span" where
  "stretch_span (Exactly_Off a) = First (as_real a)"
| "stretch_span (Up_To w) = Between 0 (as_real w)"
| "stretch_span (Over_Time s) = s"

fun stretch_gap :: "stretch \<Rightarrow> real" where
  "stretch_gap (Over_Time s) = 0"
| "stretch_gap _ = 1"

fun stretch_clock :: "stretch \<Rightarrow> stamps \<Rightarrow> stamps" where
  "stretch_clock (Over_Time s) \<tau> = \<tau>"
| "stretch_clock _ \<tau> = real"

lemma apart_stretch: "rising n \<tau> \<Longrightarrow> apart (stretch_gap x) n (stretch_clock x \<tau>)"
  by (cases x) (simp_all add: rising_apart, simp_all add: apart_def)

definition windowed :: "outlook \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> stretch \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool"
  where "windowed z n \<tau> T c x = spanned z n (stretch_gap x) (stretch_clock x \<tau>) T c (stretch_span x)"

primrec means :: "outlook \<Rightarrow> ('a \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> 'a plan \<Rightarrow> nat \<Rightarrow> bool" where
  "means z W n \<tau> (P_Const c) = (\<lambda>t. c)"
| "means z W n \<tau> (P_Atom a) = W a"
| "means z W n \<tau> (P_Ages c i j) = (\<lambda>t. (i \<le> t \<and> t < j) = c)"
| "means z W n \<tau> (P_End c) = (\<lambda>t. z c)"
| "means z W n \<tau> (P_Link c p q) = (\<lambda>t. joint c (means z W n \<tau> p t) (means z W n \<tau> q t))"
| "means z W n \<tau> (P_Wait l T c e p q) = awaited z n T c e (means z W n \<tau> p) (means z W n \<tau> q)"
| "means z W n \<tau> (P_Window l T c x p) = windowed z n \<tau> T c x (means z W n \<tau> p)"

subsection \<open>Windows of steps\<close>

lemma elapsed_steps: "d \<le> room T n t \<Longrightarrow> elapsed T real t d = real d"
  by (cases T) (simp_all add: elapsed_def of_nat_diff)

lemma windowed_exactly:
  "windowed z n \<tau> T c (Exactly_Off a) P t = (if a \<le> room T n t then P (move T t a) else edge z T c)"
proof -
  have "takes (First (real a)) (elapsed T real t) d \<longleftrightarrow> d = a" if "d \<le> room T n t" for d
  proof -
    from that have "takes (First (real a)) (elapsed T real t) d \<longleftrightarrow> a \<le> d \<and> (\<forall>k<d. k < a)"
      by (simp add: elapsed_steps[where n = n])
    then show ?thesis by (auto simp: le_less)
  qed
  then show ?thesis
    by (auto simp: windowed_def spanned_def across_def joint_def elapsed_steps[where n = n] simp del: takes.simps)
qed

lemma windowed_up_to:
  "windowed z n \<tau> T c (Up_To w) P t =
    joint c (across c {d. d \<le> room T n t \<and> d \<le> w} (\<lambda>d. P (move T t d))) (if room T n t < w then edge z T c else c)"
proof -
  have "real k + 1 \<le> real w \<longleftrightarrow> k < w" for k by linarith
  then show ?thesis by (simp add: windowed_def spanned_def elapsed_steps[where n = n] cong: conj_cong)
qed

lemma foresees_steps:
  "foresees z V F n \<tau> ((Step T c ^^ a) p) = windowed z n \<tau> T c (Exactly_Off a) (foresees z V F n \<tau> p)"
  by (induction a; cases T) (auto simp: fun_eq_iff windowed_exactly)

lemma foresees_lasting:
  "foresees z V F n \<tau> (lasting T c w p) = windowed z n \<tau> T c (Up_To w) (foresees z V F n \<tau> p)"
proof (induction w)
  case 0
  show ?case by (cases T) (auto simp: fun_eq_iff windowed_up_to across_def joint_def)
next
  case (Suc w)
  have split: "across c {d. d \<le> m \<and> d \<le> Suc w} P =
      joint c (P 0) (if 0 < m then across c {d. d \<le> m - 1 \<and> d \<le> w} (\<lambda>d. P (Suc d)) else c)" for m P
  proof -
    have "{d. d \<le> m \<and> d \<le> Suc w} = insert 0 (if 0 < m then Suc ` {d. d \<le> m - 1 \<and> d \<le> w} else {})"
      by (rule set_eqI, case_tac x) auto
    then show ?thesis by (simp add: across_def joint_def)
  qed
  show ?case unfolding lasting.simps foresees.simps Suc by (cases T) (auto simp: fun_eq_iff windowed_up_to split joint_def)
qed

subsection \<open>From nodes to plans\<close>

text \<open>These follow \<open>during\<close>, \<open>until\<close> and \<open>unless\<close>. With the flag \<open>c\<close> false they make the negation from negated parts.\<close>

fun link_plan :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "link_plan c (P_Const e) q = (if e = c then q else P_Const e)"
| "link_plan c p (P_Const e) = (if e = c then p else P_Const e)"
| "link_plan c p q = P_Link c p q"

definition shift_plan :: "tense \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "shift_plan T c a p = (if a = 0 then p else P_Window 0 T c (Exactly_Off a) p)"

abbreviation (input) "lasting_plan T c w \<equiv> P_Window 0 T c (Up_To w)"
abbreviation (input) "within_plan T c s \<equiv> P_Window 0 T c (Over_Time s)"
abbreviation (input) "throughout_plan T c \<equiv> P_Wait 0 T (\<not> c) c (P_Const (\<not> c))"

primrec during_plan :: "tense \<Rightarrow> bool \<Rightarrow> window \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "during_plan T c Whole p = throughout_plan T c p"
| "during_plan T c (Steps a b) p = shift_plan T c a (lasting_plan T c (b - a) p)"
| "during_plan T c (Steps_From a) p = shift_plan T c a (throughout_plan T c p)"
| "during_plan T c (Times a b) p = within_plan T c (Between a b) p"
| "during_plan T c (Times_From a) p = within_plan T c (First a) (throughout_plan T c p)"

definition after_steps_plan :: "tense \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "after_steps_plan T c e a p r = (if a = 0 then r else P_Link c (lasting_plan T c (a - 1) p) (shift_plan T e a r))"

definition after_time_plan :: "tense \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "after_time_plan T c e a p r =
    (if a \<le> 0 then r else P_Link c (within_plan T c (Before a) p) (within_plan T e (First a) r))"

definition until_plan :: "tense \<Rightarrow> bool \<Rightarrow> window \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "until_plan T c w p q = (let r = P_Wait 0 T c (\<not> c) p q in case w of
      Whole \<Rightarrow> r
    | Steps a b \<Rightarrow> after_steps_plan T c (\<not> c) a p (P_Link c (lasting_plan T (\<not> c) (b - a) q) r)
    | Steps_From a \<Rightarrow> after_steps_plan T c (\<not> c) a p r
    | Times a b \<Rightarrow> P_Link c (within_plan T (\<not> c) (Between a b) q) (after_time_plan T c (\<not> c) a p r)
    | Times_From a \<Rightarrow> after_time_plan T c (\<not> c) a p r)"

definition unless_plan :: "tense \<Rightarrow> bool \<Rightarrow> window \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "unless_plan T c w p q = (let r = P_Wait 0 T c c p q in case w of
      Whole \<Rightarrow> r
    | Steps a b \<Rightarrow> P_Link (\<not> c) (until_plan T c w p q) (lasting_plan T c b p)
    | Steps_From a \<Rightarrow> after_steps_plan T c c a p r
    | Times a b \<Rightarrow> P_Link (\<not> c) (until_plan T c w p q) (within_plan T c (Between 0 b) p)
    | Times_From a \<Rightarrow> after_time_plan T c c a p r)"

text \<open>\<open>atom\<close> makes the atom of a fact or, given false, of a comparison. \<open>f c i\<close> is the plan of node \<open>i\<close>, or of its negation.\<close>

type_synonym 'a atom_maker = "bool \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> 'a"

primrec node_plan :: "'a atom_maker \<Rightarrow> (bool \<Rightarrow> nat \<Rightarrow> 'a plan) \<Rightarrow> bool \<Rightarrow> node \<Rightarrow> 'a plan" where
  "node_plan atom f c (N_Constant k) = P_Const (k = c)"
| "node_plan atom f c (N_Compare r a b) = P_Atom (if c then atom False r a b else denial (atom False) r a b)"
| "node_plan atom f c (N_Fact r a b) = P_Atom (if c then atom True r a b else denial (atom True) r a b)"
| "node_plan atom f c N_Last = shift_plan Future c 1 (P_Const (\<not> c))"
| "node_plan atom f c (N_Not i) = f (\<not> c) i"
| "node_plan atom f c (N_Edge k i) = link_plan c (f (k = c) i) (shift_plan Past c 1 (f (k \<noteq> c) i))"
| "node_plan atom f c (N_Step T k i) = shift_plan T (k = c) 1 (f c i)"
| "node_plan atom f c (N_During T k w i) = during_plan T (k = c) w (f c i)"
| "node_plan atom f c (N_Link k i j) = link_plan (k = c) (f c i) (f c j)"
| "node_plan atom f c (N_Implies i j) = link_plan (\<not> c) (f (\<not> c) i) (f c j)"
| "node_plan atom f c (N_Iff i j) =
    link_plan c (link_plan (\<not> c) (f (\<not> c) i) (f c j)) (link_plan (\<not> c) (f (\<not> c) j) (f c i))"
| "node_plan atom f c (N_Until T k w i j) = until_plan T (k = c) w (f c i) (f c j)"
| "node_plan atom f c (N_Unless T k w i j) = unless_plan T (k = c) w (f c i) (f c j)"

definition node_plans :: "'a atom_maker \<Rightarrow> node list \<Rightarrow> nat \<times> ('a plan \<times> 'a plan) table" where
  "node_plans atom ns = fold (\<lambda>node (k, tb). let f = node_entry (P_Const False) tb in
    (Suc k, put tb k (node_plan atom f True node, node_plan atom f False node))) ns (0, Empty)"

lemma means_link_plan [simp]: "means z W n \<tau> (link_plan c p q) = means z W n \<tau> (P_Link c p q)"
  by (induction c p q rule: link_plan.induct) (auto simp: joint_def)

lemma means_shift_plan [simp]:
  "means z W n \<tau> (shift_plan T c a p) = windowed z n \<tau> T c (Exactly_Off a) (means z W n \<tau> p)"
  by (cases T) (simp_all add: shift_plan_def fun_eq_iff windowed_exactly)

context
  fixes z W n \<tau> and atom :: "'a atom_maker" and seen
  defines "seen \<equiv> foresees z (\<lambda>r a b. W (atom False r a b)) (\<lambda>r a b. W (atom True r a b)) n \<tau>"
begin

lemma means_node_plan:
  assumes "fits_at k node" "\<And>c i. i < k \<Longrightarrow> means z W n \<tau> (f c i) = seen (polarized c (F i))"
  shows "means z W n \<tau> (node_plan atom f c node) = seen (polarized c (spell F node))"
proof -
  have time: "windowed z n \<tau> T c (Over_Time s) = spanned z n 0 \<tau> T c s" for T c s by (simp add: windowed_def)
  have one: "windowed z n \<tau> T c (Exactly_Off (Suc 0)) P = (\<lambda>t. if 0 < room T n t then P (move T t 1) else edge z T c)"
    for T c P by (simp add: fun_eq_iff windowed_exactly Suc_le_eq)
  note rules = assms(2) seen_def polarized_def dual_def negate_windows foresees_steps foresees_lasting time
    until_plan_def unless_plan_def after_steps_plan_def after_time_plan_def after_steps_def after_time_def Let_def
  show ?thesis
  proof (cases node)
    case (N_Compare r a b)
    then show ?thesis by (cases r) (simp_all add: rules)
  next
    case (N_Fact r a b)
    then show ?thesis by (cases r) (simp_all add: rules)
  next
    case (N_During T e w i)
    with assms(1) show ?thesis by (cases w; cases c; simp add: rules)
  next
    case (N_Until T e w i j)
    with assms(1) show ?thesis by (cases w; cases c; cases e; simp add: rules)
  next
    case (N_Unless T e w i j)
    with assms(1) show ?thesis by (cases w; cases c; cases e; simp add: rules)
  qed (use assms(1) in \<open>cases c; simp add: rules one cong: if_cong\<close>)+
qed

theorem means_node_plans:
  assumes "fit_from 0 ns" "i < length ns"
  shows "means z W n \<tau> (node_entry (P_Const False) (snd (node_plans atom ns)) True i) = seen (requirements ns ! i)"
proof -
  from assms(1) have "fst (node_plans atom ns) = length ns \<and> (\<forall>c. \<forall>i<length ns.
    means z W n \<tau> (node_entry (P_Const False) (snd (node_plans atom ns)) c i) = seen (polarized c (requirements ns ! i)))"
  proof (induction ns rule: rev_induct)
    case (snoc node ns)
    then have "means z W n \<tau> (node_plan atom (node_entry (P_Const False) (snd (node_plans atom ns))) c node) =
        seen (polarized c (spell (nth (requirements ns)) node))" for c
      by (intro means_node_plan[of "length ns"]) simp_all
    with snoc show ?case by (auto simp: node_plans_def case_prod_beta nth_append less_Suc_eq Let_def)
  qed (simp add: node_plans_def)
  with assms(2) show ?thesis by (simp add: polarized_def)
qed

end

end
