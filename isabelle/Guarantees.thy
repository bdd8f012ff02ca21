section \<open>The guarantees\<close>

theory Guarantees
  imports Engine Derivative Monotonicity Tightness
begin

text \<open>
  This theory and the folder \<open>spec\<close> say all that veriltl promises. Every theorem is about the constants
  that \<open>Export\<close> writes out: \<open>well_formed\<close>, \<open>prepare\<close>, \<open>prepare_all\<close> and the \<open>run_\<close> functions. The proofs
  here only cite other theories, and can be skipped.

  The bindings call those functions once for each trace \<open>i\<close> of a batch \<open>T\<close>, on that trace's signals from the
  starting step \<open>t\<close> on. \<open>r $ u\<close> is element \<open>u\<close> of a row, and \<open>tabulate n f\<close> is the row \<open>f 0, \<dots>, f (n - 1)\<close>.
\<close>

lemma "input T i t j = tabulate (steps T - t) (\<lambda>u. trace T i (t + u) j)"
  by (fact input_def)

abbreviation "verdict ns T i t \<equiv> run_eval (prepare True ns) (steps T - t) (input T i t)"

abbreviation "score S \<gamma> ns T i t \<equiv>
  run_loss (prepare (bump S) ns) (past_end S) \<gamma> (steps T - t) (input T i t)"

abbreviation "swept S \<gamma> ns T i t \<equiv>
  run_gradient (prepare (bump S) ns) (past_end S) \<gamma> (steps T - t) (input T i t)"

definition "gradient S \<gamma> ns T i t u j = (if u < t then 0 else snd (swept S \<gamma> ns T i t) j $ (u - t))"

text \<open>
  Every guarantee assumes that the node list is well formed, that \<open>i\<close> is an index of the batch, and that
  the loss past the end is positive. The bindings check the first and the last on each call.
\<close>

locale call =
  fixes S ns T i
  assumes nodes: "well_formed ns" and index: "i picks T" and semantics: "0 < past_end S"
begin

abbreviation "\<phi> \<equiv> formula_of ns"

subsection \<open>The exported code computes the specification\<close>

theorem verdict_is_eval: "verdict ns T i t = lookup i (eval \<phi> T t)"
  by (simp add: run_eval_correct nodes meanings_input lookup_eval index)

theorem score_is_L: "score S \<gamma> ns T i t = lookup i (L S \<phi> T t \<gamma>)"
  by (simp add: run_loss_correct nodes meanings_input lookup_L index)

theorem sweep_gives_L: "0 < \<gamma> \<Longrightarrow> fst (swept S \<gamma> ns T i t) = lookup i (L S \<phi> T t \<gamma>)"
  by (simp add: run_gradient_correct nodes meanings_input lookup_L index)

theorem gradient_is_dL:
  "0 < \<gamma> \<Longrightarrow> u < steps T \<Longrightarrow> j < signals T \<Longrightarrow>
    gradient S \<gamma> ns T i t u j = lookup (u # j # i) (dL S \<phi> T t \<gamma>)"
  by (simp add: gradient_def run_gradient_correct nodes meanings_input lookup_dL index slope_before_start)

text \<open>An explanation holds the truth and the loss of every node at every step.\<close>

theorem rows_are_eval_and_L:
  "run_eval_rows (prepare_all True ns) (steps T - t) (input T i t) =
    [tabulate (steps T - t) (\<lambda>u. if lookup i (eval p T (t + u)) then 1 else 0). p \<leftarrow> formulas ns]"
  "run_loss_rows (prepare_all (bump S) ns) (past_end S) \<gamma> (steps T - t) (input T i t) =
    [tabulate (steps T - t) (\<lambda>u. lookup i (L S p T (t + u) \<gamma>)). p \<leftarrow> formulas ns]"
  by (simp_all add: run_eval_rows_correct run_loss_rows_correct nodes tabulate_def meanings_input
      lookup_eval lookup_L index)

subsection \<open>Truth\<close>

text \<open>The verdict is the textbook meaning of the formula, and false where no step is left.\<close>

abbreviation "true_at \<equiv> sat (exactly (trace T i)) (steps T)"

theorem verdict_is_textbook: "verdict ns T i t \<longleftrightarrow> t < steps T \<and> true_at \<phi> t"
  by (simp add: verdict_is_eval eval_sat index)

theorem derived_operators:
  assumes "t < steps T" "a \<le> b"
  shows "\<phi> = Neg p \<Longrightarrow> verdict ns T i t \<longleftrightarrow> \<not> true_at p t"
    and "\<phi> = Implies p q \<Longrightarrow> verdict ns T i t \<longleftrightarrow> (true_at p t \<longrightarrow> true_at q t)"
    and "\<phi> = Iff p q \<Longrightarrow> verdict ns T i t \<longleftrightarrow> (true_at p t \<longleftrightarrow> true_at q t)"
    and "\<phi> = Always_In a b p \<Longrightarrow> verdict ns T i t \<longleftrightarrow> (\<forall>u\<in>{t + a..t + b}. u < steps T \<longrightarrow> true_at p u)"
    and "\<phi> = Eventually_In a b p \<Longrightarrow> verdict ns T i t \<longleftrightarrow> (\<exists>u\<in>{t + a..t + b}. u < steps T \<and> true_at p u)"
    and "\<phi> = Until_In a b p q \<Longrightarrow> verdict ns T i t \<longleftrightarrow>
      (\<exists>u\<in>{t + a..t + b}. u < steps T \<and> true_at q u \<and> (\<forall>v\<in>{t..<u}. true_at p v))"
  by (simp_all add: verdict_is_textbook assms sat_Neg sat_Implies sat_Iff sat_Always_In
      sat_Eventually_In sat_Until_In)

subsection \<open>Soundness\<close>

text \<open>
  The unsmoothed loss is never negative. The loss tends to 0 with \<open>\<gamma>\<close> exactly when the formula holds:
  always under the paper's semantics, and without the bump unless a strict comparison is an exact tie.
\<close>

theorem never_negative: "0 \<le> score S 0 ns T i t"
  by (simp add: score_is_L L_nonneg index semantics)

theorem sound:
  assumes "bump S \<or> no_ties (trace T i) (steps T) \<phi> t"
  shows "score S 0 ns T i t = 0 \<longleftrightarrow> verdict ns T i t"
    and "((\<lambda>\<gamma>. score S \<gamma> ns T i t) \<longlongrightarrow> 0) (at 0) \<longleftrightarrow> verdict ns T i t"
  unfolding score_is_L verdict_is_eval by (fact L_sound[OF index semantics assms])+

theorem true_scores_zero: "verdict ns T i t \<Longrightarrow> score S 0 ns T i t = 0"
  by (simp add: score_is_L verdict_is_eval lookup_L lookup_eval index truth_loss_zero semantics)

theorem continuous_in_gamma: "isCont (\<lambda>\<gamma>. score S \<gamma> ns T i t) \<gamma>"
  by (simp add: isCont_def score_is_L lookup_L index loss_continuous)

text \<open>A small unsmoothed loss is truth with a tolerance, and conversely.\<close>

theorem small_loss:
  "0 \<le> e \<Longrightarrow> e < past_end S \<Longrightarrow>
    score S 0 ns T i t \<le> e \<longleftrightarrow> t < steps T \<and> sat (relaxed S e (trace T i)) (steps T) \<phi> t"
  by (simp add: score_is_L lookup_L index loss_relaxed)

subsection \<open>Smoothing\<close>

text \<open>The bounds exist just for formulas without a Gaussian, and grow with the logarithm of the steps.\<close>

theorem bounds_exist: "run_bounds (prepare (bump S) ns) n = None \<longleftrightarrow> gaussian_in (bump S) \<phi>"
  by (simp add: run_bounds_correct nodes)

theorem bounds_grow_slowly:
  "run_bounds (prepare (bump S) ns) n = Some (low, high) \<Longrightarrow>
    max low high \<le> (size \<phi> + 1) * ln (3 * real n + 4)"
  using bounds_logarithmic[of "upper_algebra (bump S)" "bump S" n \<phi>]
    bounds_logarithmic[of "lower_algebra (bump S)" "bump S" n \<phi>]
  by (simp add: run_bounds_correct nodes split: if_splits)

theorem smoothing_error:
  assumes "0 \<le> \<gamma>" "run_bounds (prepare (bump S) ns) (steps T - t) = Some (low, high)"
  shows "- \<gamma> * low \<le> score S \<gamma> ns T i t - score S 0 ns T i t"
    and "score S \<gamma> ns T i t - score S 0 ns T i t \<le> \<gamma> * high"
  using assms loss_bounds[OF assms(1), of S \<phi> "trace_of (input T i t)" "steps T - t" 0]
  by (auto simp: run_bounds_correct run_loss_correct nodes split: if_splits)

text \<open>So the loss that a training run reports is a guarantee with a tolerance.\<close>

theorem training_guarantee:
  assumes "0 \<le> \<gamma>" "run_bounds (prepare (bump S) ns) (steps T - t) = Some (low, high)"
    and "score S \<gamma> ns T i t + \<gamma> * low \<le> e" "e < past_end S"
  shows "t < steps T \<and> sat (relaxed S e (trace T i)) (steps T) \<phi> t"
  using assms(3,4) smoothing_error(1)[OF assms(1,2)] never_negative[of t] small_loss[of e t] by simp

text \<open>
  For always, eventually and the Compound, no bound is more than twice what some input reaches, provided
  that \<open>\<gamma>\<close> is small beside the loss past the end.
\<close>

theorem bounds_are_tight:
  assumes "\<phi> \<in> {avoid, reach, compound}" "run_bounds (prepare (bump S) ns) n = Some (low, high)"
    and "0 < \<gamma>" "0 < n" "40 * (real n + 2)\<^sup>2 \<le> exp (past_end S / \<gamma>)"
  defines "run \<equiv> \<lambda>\<gamma>. run_loss (prepare (bump S) ns) (past_end S) \<gamma> n"
  shows "\<exists>X. \<gamma> * high \<le> 2 * (run \<gamma> X - run 0 X)"
    and "low = 0 \<or> (\<exists>X. \<gamma> * low \<le> 2 * (run 0 X - run \<gamma> X))"
proof -
  have "low = lower (bump S) n \<phi> 0" "high = upper (bump S) n \<phi> 0"
    using assms(2) by (simp_all add: run_bounds_correct nodes split: if_splits)
  moreover have "loss S c x n \<phi> 0 = run c (\<lambda>j. tabulate n (\<lambda>t. x t j))" for c x
    by (simp add: run_def run_loss_correct nodes loss_tabulated)
  ultimately show "\<exists>X. \<gamma> * high \<le> 2 * (run \<gamma> X - run 0 X)"
    and "low = 0 \<or> (\<exists>X. \<gamma> * low \<le> 2 * (run 0 X - run \<gamma> X))"
    using roomy.bounds_tight[OF roomy.intro[OF assms(3-5)] assms(1), of "bump S"] by (simp only:, blast)+
qed

subsection \<open>The gradient\<close>

text \<open>Each element of the gradient is the derivative of the exported loss by that element of the trace.\<close>

theorem gradient_is_derivative:
  assumes "0 < \<gamma>" "u < steps T" "j < signals T"
  shows "DERIV (\<lambda>v. score S \<gamma> ns (update (u # j # i) v T) i t) (lookup (u # j # i) T) :>
    gradient S \<gamma> ns T i t u j"
  using dL_derivative[OF assms(1) index assms(2,3), of S \<phi> t]
  by (simp add: gradient_is_dL assms run_loss_correct nodes meanings_input lookup_L index
      del: update_shape(1))

text \<open>Without a Gaussian it cannot explode, whatever \<open>\<gamma>\<close> and the length.\<close>

theorem gradient_is_bounded:
  "0 < \<gamma> \<Longrightarrow> \<not> gaussian_in (bump S) \<phi> \<Longrightarrow>
    (\<Sum>u<steps T. \<Sum>j<signals T. \<bar>gradient S \<gamma> ns T i t u j\<bar>) \<le> 2"
  by (simp add: gradient_is_dL dL_total index)

text \<open>
  Shadow-lifting: the loss of a conjunction is a function of its two conjuncts' losses, and both its
  partial derivatives are positive everywhere. They sum to 1, so a conjunction loses no gradient.
\<close>

theorem shadow_lifting:
  fixes p q t \<gamma>
  defines "a \<equiv> lookup i (L S p T t \<gamma>)" and "b \<equiv> lookup i (L S q T t \<gamma>)"
  assumes "\<phi> = And p q" "0 < \<gamma>" "t < steps T"
  obtains v w where "0 < v" "0 < w" "v + w = 1" and "score S \<gamma> ns T i t = smax \<gamma> a b"
    and "DERIV (\<lambda>a. smax \<gamma> a b) a :> v" "DERIV (\<lambda>b. smax \<gamma> a b) b :> w"
    and "\<And>u j. u < steps T \<Longrightarrow> j < signals T \<Longrightarrow> gradient S \<gamma> ns T i t u j =
      v * lookup (u # j # i) (dL S p T t \<gamma>) + w * lookup (u # j # i) (dL S q T t \<gamma>)"
  by (rule that[of "pull \<gamma> a b" "pull \<gamma> b a"])
    (simp_all add: pull_pos pull_sum smax_partials assms score_is_L gradient_is_dL lookup_L lookup_dL
      index loss_And_Or slope_And)

end

subsection \<open>Two formulas on one trace\<close>

locale two_calls = first: call S ns T i + second: call S ms T i for S ns ms T i
begin

abbreviation "pair \<equiv> (formula_of ns, formula_of ms)"

lemmas both_calls = first.verdict_is_eval second.verdict_is_eval first.score_is_L second.score_is_L

lemma order: "2 \<le> length (dims T)"
  using first.index by (simp add: picks_def)

text \<open>The paper's seven laws: negation, and six equivalences.\<close>

theorem negation: "pair = (Neg p, p) \<Longrightarrow> t < steps T \<Longrightarrow> verdict ns T i t \<longleftrightarrow> \<not> verdict ms T i t"
  by (simp add: both_calls eval_Neg order in_batch first.index)

theorem laws:
  assumes "pair \<in> {(Neg (Neg p), p), (Always (Always p), Always p),
    (Next (And p q), And (Next p) (Next q)), (Weak_Until p (Weak_Until p q), Weak_Until p q),
    (And p (Weak_Next (Always p)), Always p), (Or p (Next (Eventually p)), Eventually p)}"
  shows "verdict ns T i t \<longleftrightarrow> verdict ms T i t"
  using assms unfolding both_calls
  by (elim insertE emptyE Pair_inject) (simp_all add: order eval_Always_Always eval_Next_And
      eval_Weak_Until_twice eval_Always_unfold eval_Eventually_unfold)

text \<open>Conjunction and disjunction commute and associate for every \<open>\<gamma>\<close>, and are idempotent in the limit.\<close>

theorem commutative_and_associative:
  assumes "f \<in> {And, Or}" "pair \<in> {(f p q, f q p), (f p (f q r), f (f p q) r)}"
  shows "score S \<gamma> ns T i t = score S \<gamma> ms T i t"
  using assms L_commute[OF order, of S p q t \<gamma>] L_assoc[OF order, of S p q r t \<gamma>]
  unfolding both_calls by (elim insertE emptyE Pair_inject) simp_all

theorem idempotent:
  "pair \<in> {(And p p, p), (Or p p, p)} \<Longrightarrow>
    ((\<lambda>\<gamma>. score S \<gamma> ns T i t - score S \<gamma> ms T i t) \<longlongrightarrow> 0) (at 0)"
  unfolding both_calls by (rule L_idempotent[OF first.index]) auto

text \<open>
  Replacing a part by one whose loss is nowhere smaller cannot lower the loss of the whole. A part under
  a negation counts as its negated form. Windows make contexts too (\<open>window_contexts\<close>).
\<close>

theorem monotone:
  assumes "is_context C" "pair = (C p, C q)"
    and "\<And>u. u < steps T \<Longrightarrow> lookup i (L S p T u \<gamma>) \<le> lookup i (L S q T u \<gamma>)"
  shows "score S \<gamma> ns T i t \<le> score S \<gamma> ms T i t"
  using assms by (simp add: both_calls lookup_L first.index loss_mono)

text \<open>
  Does a weaker formula have a smaller loss? Yes for every \<open>\<gamma>\<close> if it is weaker by its form. Yes for
  \<open>\<gamma> = 0\<close> if it is weaker whatever the atoms mean.
\<close>

theorem weaker_by_form:
  "weakens (formula_of ns) (formula_of ms) \<Longrightarrow> score S \<gamma> ms T i t \<le> score S \<gamma> ns T i t"
  using first.semantics by (simp add: both_calls lookup_L first.index loss_weakens)

theorem weaker_by_logic:
  assumes "\<And>V. sat V (steps T) (formula_of ns) t \<Longrightarrow> sat V (steps T) (formula_of ms) t"
    and "score S 0 ns T i t < past_end S"
  shows "score S 0 ms T i t \<le> score S 0 ns T i t"
  using assms first.semantics unfolding both_calls lookup_L[OF first.index]
  by (intro loss_entails) simp_all

text \<open>
  In general, no. Smoothing charges \<open>p \<and> p\<close> more than \<open>p\<close>. And \<open>x \<le> y \<and> y \<le> 0\<close> entails \<open>x \<le> 0\<close>, yet at
  \<open>x = 2, y = 1\<close>, where both are false, it has the smaller loss, even for \<open>\<gamma> = 0\<close>.
\<close>

theorem repeating_costs:
  "pair = (p, And p p) \<Longrightarrow> 0 < \<gamma> \<Longrightarrow> t < steps T \<Longrightarrow> score S \<gamma> ms T i t = score S \<gamma> ns T i t + \<gamma> * ln 2"
  by (simp add: both_calls lookup_L first.index loss_doubled)

theorem weaker_yet_larger:
  assumes "pair = (And (Atom Le (Signal 0) (Signal 1)) (Atom Le (Signal 1) (Number 0)),
    Atom Le (Signal 0) (Number 0))"
  shows "verdict ns T i t \<Longrightarrow> verdict ms T i t"
    and "t < steps T \<Longrightarrow> trace T i t 0 = 2 \<Longrightarrow> trace T i t 1 = 1 \<Longrightarrow> \<gamma> < 1 / 2 \<Longrightarrow>
      \<not> verdict ms T i t \<and> score S \<gamma> ns T i t < score S \<gamma> ms T i t"
  using assms loss_not_ordered[of \<gamma> t "steps T" "trace T i" S]
  by (auto simp: both_calls eval_sat lookup_L first.index exactly_def)

end

end
