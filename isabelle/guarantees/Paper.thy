section \<open>The guarantees for the paper's formulas\<close>

theory Paper
  imports Guarantees Monotonicity Tightness
begin

subsection \<open>The paper's formulas are requirements\<close>

text \<open>Nodes without a past, a fact or a window of time spell out the formulas of \<open>Formula\<close>.\<close>

theorem nodes_spell_formulas:
  fixes f :: "nat \<Rightarrow> formula" defines "s \<equiv> spell (\<lambda>i. lift (f i))"
  shows "s (N_Constant True) = lift Top" "s (N_Constant False) = lift Bottom"
    "s (N_Compare r v w) = lift (Atom r v w)" "s (N_Not i) = lift (Neg (f i))"
    "s (N_Link True i j) = lift (And (f i) (f j))" "s (N_Link False i j) = lift (Or (f i) (f j))"
    "s (N_Implies i j) = lift (Implies (f i) (f j))" "s (N_Iff i j) = lift (Iff (f i) (f j))"
    "s (N_Step Future False i) = lift (Next (f i))" "s (N_Step Future True i) = lift (Weak_Next (f i))"
    "s (N_During Future True Whole i) = lift (Always (f i))"
    "s (N_During Future False Whole i) = lift (Eventually (f i))"
    "s (N_Until Future True Whole i j) = lift (Until (f i) (f j))"
    "s (N_Unless Future True Whole i j) = lift (Weak_Until (f i) (f j))"
    "s (N_Until Future False Whole i j) = lift (Release (f i) (f j))"
    "s (N_Unless Future False Whole i j) = lift (Strong_Release (f i) (f j))"
    "s (N_During Future True (Steps a b) i) = lift (Always_In a b (f i))"
    "s (N_During Future False (Steps a b) i) = lift (Eventually_In a b (f i))"
    "s (N_Until Future True (Steps a b) i j) = lift (Until_In a b (f i) (f j))"
  by (simp_all add: s_def lift_Neg lift_Implies lift_Iff lift_windows dual_def)

text \<open>So all of \<open>Guarantees\<close> holds for them, and its terms then mean the paper's.\<close>

theorem terms_of_formulas:
  "t < n \<Longrightarrow> meets V F n \<tau> (lift p) t \<longleftrightarrow> sat V n p t"
  "comparisons (lift p) = atoms p" "\<not> given (lift p) j" "Past \<notin> tenses (lift p)" "depth (lift p) \<le> size p"
  by (simp_all add: meets_lift given_def depth_lift)

subsection \<open>The exported code computes eval, L and dL\<close>

text \<open>The nodes spell the formula \<open>\<psi>\<close>, and the trace is number \<open>i\<close> of the batch \<open>T\<close>.\<close>

locale paper_caller = caller ns "steps T" N r J load for ns T N r J load +
  fixes \<psi> :: formula and i :: "nat list"
  assumes formula: "requirement_of ns = lift \<psi>" and picked: "i picks T"
begin

theorem verdict_is_eval: "verdict (trace T i) t = lookup i (eval \<psi> T t)"
  by (auto simp: verdict_holds formula eval_sat picked meets_lift)

theorem score_is_L: "returned_loss S \<gamma> (trace T i) t = lookup i (L S \<psi> T t \<gamma>)"
  by (simp add: returned_loss formula loss_lift lookup_L picked)

theorem sweep_gives_L:
  "0 \<le> \<gamma> \<Longrightarrow> after_sweep (Loss S) \<gamma> (At t) w (trace T i) ((Outputs, 0), 0) = ereal (lookup i (L S \<psi> T t \<gamma>))"
  using sweep_gives_scores[of \<gamma> 0 "At t"] by (simp add: loss_is_finite score_is_L)

theorem gradient_is_dL:
  "0 < \<gamma> \<Longrightarrow> u < steps T \<Longrightarrow> j < signals T \<Longrightarrow>
    gradient (Loss S) \<gamma> (trace T i) t u j = lookup (u # j # i) (dL S \<psi> T t \<gamma>)"
  by (simp add: gradient_slope formula slopes_lift lookup_dL picked meaning_past)

theorem rows_are_eval_and_L:
  assumes "k < length ns" "requirements ns ! k = lift p" "s \<le> t" "t < steps T"
  shows "node_row Truth 0 s (trace T i) k t = (if lookup i (eval p T t) then 1 else 0)"
    and "node_row (Loss S) \<gamma> s (trace T i) k t = ereal (lookup i (L S p T t \<gamma>))"
  using assms padding
  by (simp_all add: rows_are_scores score_Truth meets_lift eval_sat score_Loss loss_lift lookup_L picked)

text \<open>So the gradient is also the derivative of \<open>L\<close> by an element of the batch.\<close>

theorem gradient_is_derivative_of_L:
  assumes "0 < \<gamma>" "u < steps T" "j < signals T"
  shows "DERIV (\<lambda>v. lookup i (L S \<psi> (update (u # j # i) v T) t \<gamma>)) (lookup (u # j # i) T) :>
    gradient (Loss S) \<gamma> (trace T i) t u j"
  using dL_derivative[OF assms(1) picked assms(2,3)] by (simp add: gradient_is_dL assms)

subsection \<open>Truth\<close>

abbreviation "true_at x \<equiv> sat (exactly x) (steps T)"

theorem verdict_is_sat: "verdict x t \<longleftrightarrow> t < steps T \<and> true_at x \<psi> t"
  by (auto simp: verdict_holds formula meets_lift)

theorem derived_operators:
  assumes "t < steps T" "a \<le> b"
  shows "\<psi> = Neg p \<Longrightarrow> verdict x t \<longleftrightarrow> \<not> true_at x p t"
    and "\<psi> = Implies p q \<Longrightarrow> verdict x t \<longleftrightarrow> (true_at x p t \<longrightarrow> true_at x q t)"
    and "\<psi> = Iff p q \<Longrightarrow> verdict x t \<longleftrightarrow> (true_at x p t \<longleftrightarrow> true_at x q t)"
    and "\<psi> = Always_In a b p \<Longrightarrow> verdict x t \<longleftrightarrow> (\<forall>u\<in>{t + a..t + b}. u < steps T \<longrightarrow> true_at x p u)"
    and "\<psi> = Eventually_In a b p \<Longrightarrow> verdict x t \<longleftrightarrow> (\<exists>u\<in>{t + a..t + b}. u < steps T \<and> true_at x p u)"
    and "\<psi> = Until_In a b p q \<Longrightarrow> verdict x t \<longleftrightarrow>
      (\<exists>u\<in>{t + a..t + b}. u < steps T \<and> true_at x q u \<and> (\<forall>v\<in>{t..<u}. true_at x p v))"
  by (simp_all add: verdict_is_sat assms sat_Neg sat_Implies sat_Iff sat_windows)

subsection \<open>Tightness and shadow-lifting\<close>

text \<open>
  For always, eventually and the Compound, no bound is more than twice what some input reaches, provided
  that \<open>\<gamma>\<close> is small beside the loss past the end.
\<close>

theorem bounds_are_tight:
  assumes "\<psi> \<in> {avoid, reach, compound}" "run_bounds (Loss S) ns (steps T) r 0 = Some (low, high)"
    and "0 < \<gamma>" "0 < steps T" "40 * (real (steps T) + 2)\<^sup>2 \<le> exp (past_end S / \<gamma>)"
  shows "\<exists>x. \<gamma> * high \<le> 2 * (returned_loss S \<gamma> x 0 - returned_loss S 0 x 0)"
    and "low = 0 \<or> (\<exists>x. \<gamma> * low \<le> 2 * (returned_loss S 0 x 0 - returned_loss S \<gamma> x 0))"
proof -
  have "low = lower (bump S) (steps T) \<psi> 0" "high = upper (bump S) (steps T) \<psi> 0"
    using assms(2) by (simp_all add: bounds_computed formula allowance_lift split: if_splits)
  then show "\<exists>x. \<gamma> * high \<le> 2 * (returned_loss S \<gamma> x 0 - returned_loss S 0 x 0)"
    and "low = 0 \<or> (\<exists>x. \<gamma> * low \<le> 2 * (returned_loss S 0 x 0 - returned_loss S \<gamma> x 0))"
    using roomy.bounds_tight[OF roomy.intro[OF assms(3-5)] assms(1), of "bump S"]
    by (simp_all only: returned_loss formula loss_lift)
qed

text \<open>
  Shadow-lifting: the loss of a conjunction is a function of its two conjuncts' losses, and both its
  partial derivatives are positive everywhere. They sum to 1, so a conjunction loses no gradient.
\<close>

theorem shadow_lifting:
  fixes S p q t \<gamma>
  defines "a \<equiv> lookup i (L S p T t \<gamma>)" and "b \<equiv> lookup i (L S q T t \<gamma>)"
  assumes "\<psi> = And p q" "0 < \<gamma>" "t < steps T"
  obtains v w where "0 < v" "0 < w" "v + w = 1" and "returned_loss S \<gamma> (trace T i) t = smax \<gamma> a b"
    and "DERIV (\<lambda>a. smax \<gamma> a b) a :> v" "DERIV (\<lambda>b. smax \<gamma> a b) b :> w"
    and "\<And>u j. u < steps T \<Longrightarrow> j < signals T \<Longrightarrow> gradient (Loss S) \<gamma> (trace T i) t u j =
      v * lookup (u # j # i) (dL S p T t \<gamma>) + w * lookup (u # j # i) (dL S q T t \<gamma>)"
  by (rule that[of "pull \<gamma> a b" "pull \<gamma> b a"])
    (simp_all add: pull_pos pull_sum smax_partials assms score_is_L gradient_is_dL lookup_L lookup_dL
      picked loss_And_Or slope_And)

end

subsection \<open>Two formulas on one trace\<close>

locale two_formulas =
  first: paper_caller ns T N r J load \<phi>\<^sub>1 i + second: paper_caller ms T N r J load \<phi>\<^sub>2 i
  for ns ms T N r J load \<phi>\<^sub>1 \<phi>\<^sub>2 i +
  fixes S :: semantics
  assumes positive: "0 < past_end S"
begin

abbreviation "pair \<equiv> (\<phi>\<^sub>1, \<phi>\<^sub>2)"
abbreviation "x \<equiv> trace T i"

lemmas both_calls = first.verdict_is_eval second.verdict_is_eval first.score_is_L second.score_is_L
lemmas picked = first.picked

lemma order: "2 \<le> length (dims T)"
  using picked by (simp add: picks_def)

text \<open>The paper's seven laws: negation, and six equivalences.\<close>

theorem paper_negation: "pair = (Neg p, p) \<Longrightarrow> t < steps T \<Longrightarrow> first.verdict x t \<longleftrightarrow> \<not> second.verdict x t"
  by (simp add: both_calls eval_Neg order in_batch picked)

theorem laws:
  assumes "pair \<in> {(Neg (Neg p), p), (Always (Always p), Always p),
    (Next (And p q), And (Next p) (Next q)), (Weak_Until p (Weak_Until p q), Weak_Until p q),
    (And p (Weak_Next (Always p)), Always p), (Or p (Next (Eventually p)), Eventually p)}"
  shows "first.verdict x t \<longleftrightarrow> second.verdict x t"
  using assms unfolding both_calls
  by (elim insertE emptyE Pair_inject) (simp_all add: order eval_Always_Always eval_Next_And
      eval_Weak_Until_twice eval_Always_unfold eval_Eventually_unfold)

text \<open>Conjunction and disjunction commute and associate for every \<open>\<gamma>\<close>, and are idempotent in the limit.\<close>

theorem commutative_and_associative:
  assumes "f \<in> {And, Or}" "pair \<in> {(f p q, f q p), (f p (f q s), f (f p q) s)}"
  shows "first.returned_loss S \<gamma> x t = second.returned_loss S \<gamma> x t"
  using assms L_commute[OF order, of S p q t \<gamma>] L_assoc[OF order, of S p q s t \<gamma>]
  unfolding both_calls by (elim insertE emptyE Pair_inject) simp_all

theorem idempotent:
  "pair \<in> {(And p p, p), (Or p p, p)} \<Longrightarrow>
    ((\<lambda>\<gamma>. first.returned_loss S \<gamma> x t - second.returned_loss S \<gamma> x t) \<longlongrightarrow> 0) (at 0)"
  unfolding both_calls by (rule L_idempotent[OF picked]) auto

text \<open>
  Replacing a part by one whose loss is nowhere smaller cannot lower the loss of the whole. A part under
  a negation counts as its negated form. Windows make contexts too (\<open>window_contexts\<close>).
\<close>

theorem monotone:
  assumes "is_context C" "pair = (C p, C q)"
    and "\<And>u. u < steps T \<Longrightarrow> lookup i (L S p T u \<gamma>) \<le> lookup i (L S q T u \<gamma>)"
  shows "first.returned_loss S \<gamma> x t \<le> second.returned_loss S \<gamma> x t"
  using assms by (simp add: both_calls lookup_L picked loss_mono)

text \<open>
  Does a weaker formula have a smaller loss? Yes for every \<open>\<gamma>\<close> if it is weaker by its form. Yes for
  \<open>\<gamma> = 0\<close> if it is weaker whatever the atoms mean.
\<close>

theorem weaker_by_form:
  "weakens \<phi>\<^sub>1 \<phi>\<^sub>2 \<Longrightarrow> second.returned_loss S \<gamma> x t \<le> first.returned_loss S \<gamma> x t"
  using positive by (simp add: both_calls lookup_L picked loss_weakens)

theorem weaker_by_logic:
  assumes "\<And>V. sat V (steps T) \<phi>\<^sub>1 t \<Longrightarrow> sat V (steps T) \<phi>\<^sub>2 t"
    and "first.returned_loss S 0 x t < past_end S"
  shows "second.returned_loss S 0 x t \<le> first.returned_loss S 0 x t"
  using assms positive unfolding both_calls lookup_L[OF picked]
  by (intro loss_entails) simp_all

text \<open>
  In general, no. Smoothing charges \<open>p \<and> p\<close> more than \<open>p\<close>. And \<open>x \<le> y \<and> y \<le> 0\<close> entails \<open>x \<le> 0\<close>, yet at
  \<open>x = 2, y = 1\<close>, where both are false, it has the smaller loss, even for \<open>\<gamma> = 0\<close>.
\<close>

theorem repeating_costs:
  "pair = (p, And p p) \<Longrightarrow> 0 < \<gamma> \<Longrightarrow> t < steps T \<Longrightarrow>
    second.returned_loss S \<gamma> x t = first.returned_loss S \<gamma> x t + \<gamma> * ln 2"
  by (simp add: both_calls lookup_L picked loss_doubled)

theorem weaker_yet_larger:
  assumes "pair = (And (Atom Le (Signal 0) (Signal 1)) (Atom Le (Signal 1) (Number 0)),
    Atom Le (Signal 0) (Number 0))"
  shows "first.verdict x t \<Longrightarrow> second.verdict x t"
    and "t < steps T \<Longrightarrow> x t 0 = 2 \<Longrightarrow> x t 1 = 1 \<Longrightarrow> \<gamma> < 1 / 2 \<Longrightarrow>
      \<not> second.verdict x t \<and> first.returned_loss S \<gamma> x t < second.returned_loss S \<gamma> x t"
  using assms loss_not_ordered[of \<gamma> t "steps T" x S]
  by (auto simp: both_calls eval_sat lookup_L picked exactly_def)

end

end
