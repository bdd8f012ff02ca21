section \<open>What the loss says about truth\<close>

theory Soundness
  imports Logic
begin

subsection \<open>The unsmoothed loss is a tolerance\<close>

lemma loss_nonneg:
  assumes "0 \<le> past_end S"
  shows "0 \<le> loss S 0 x n \<phi> t"
  by (rule meaning_rel[where R = "\<lambda>a _. 0 \<le> a" and B = "loss_algebra S 0 x"]) (auto simp: assms)

theorem loss_relaxed:
  assumes "0 \<le> e" "e < past_end S"
  shows "loss S 0 x n \<phi> t \<le> e \<longleftrightarrow> t < n \<and> sat (relaxed S e x) n \<phi> t"
proof -
  define B where "B = \<lparr>both = (\<and>), either = (\<or>), yes = True, no = False,
    at_most = \<lambda>a b t. margin x a b t \<le> e, differs = \<lambda>a b t. margin x a b t \<noteq> 0 \<or> 1 \<le> e,
    strict = bump S\<rparr>"
  have "atom B = relaxed S e x"
    by (auto simp: fun_eq_iff relaxed_def B_def margin_def Let_def split: relation.split)
  moreover have "loss S 0 x n \<phi> t \<le> e \<longleftrightarrow> meaning B n \<phi> t"
    by (rule meaning_rel[where R = "\<lambda>a b. a \<le> e \<longleftrightarrow> b"]) (use assms in \<open>auto simp: B_def\<close>)
  moreover have "meaning B n \<phi> t \<longleftrightarrow> t < n \<and> sat (atom B) n \<phi> t"
    by (simp add: meaning_def sem_sat B_def)
  ultimately show ?thesis by simp
qed

subsection \<open>Soundness\<close>

lemma loss_zero_iff:
  "0 < past_end S \<Longrightarrow> loss S 0 x n \<phi> t = 0 \<longleftrightarrow> t < n \<and> sat (relaxed S 0 x) n \<phi> t"
  using loss_relaxed[of 0 S x n \<phi> t] loss_nonneg[of S x n \<phi> t] by auto

lemma truth_loss_zero:
  assumes "0 < past_end S" "truth x n \<phi> t"
  shows "loss S 0 x n \<phi> t = 0"
  using assms(2) unfolding loss_zero_iff[OF assms(1)] truth_sat
  by (auto elim!: sat_mono simp: exactly_def relaxed_def Let_def split: relation.split)

lemma loss_zero_truth:
  assumes "0 < past_end S" "bump S \<or> no_ties x n \<phi> t" "loss S 0 x n \<phi> t = 0"
  shows "truth x n \<phi> t"
proof -
  have "exactly x r a b u"
    if "(r, a, b) \<in> atoms \<phi>" "t \<le> u" "u < n" "relaxed S 0 x r a b u" for r a b u
    using that assms(2) by (cases r) (auto simp: exactly_def relaxed_def no_ties_def Let_def less_le)
  with assms(3) show ?thesis
    unfolding loss_zero_iff[OF assms(1)] truth_sat by (blast intro: sat_mono)
qed

theorem loss_continuous: "((\<lambda>c. loss S c x n \<phi> t) \<longlongrightarrow> loss S \<gamma> x n \<phi> t) (at \<gamma>)"
  by (rule meaning_families[where R = "\<lambda>f g. (f \<longlongrightarrow> g ()) (at \<gamma>)" and s = "bump S"
      and B = "\<lambda>_. loss_algebra S \<gamma> x"])
    (auto intro!: tendsto_intros gaussian_continuous_in_gamma)

lemma loss_limit_iff: "((\<lambda>\<gamma>. loss S \<gamma> x n \<phi> t) \<longlongrightarrow> l) (at 0) \<longleftrightarrow> loss S 0 x n \<phi> t = l"
  using loss_continuous[of S x n \<phi> t 0] LIM_unique by blast

theorem L_nonneg: "i picks T \<Longrightarrow> 0 < past_end S \<Longrightarrow> 0 \<le> lookup i (L S \<phi> T t 0)"
  by (simp add: lookup_L loss_nonneg)

theorem L_sound:
  assumes "i picks T" "0 < past_end S" "bump S \<or> no_ties (trace T i) (steps T) \<phi> t"
  shows "lookup i (L S \<phi> T t 0) = 0 \<longleftrightarrow> lookup i (eval \<phi> T t)"
    and "((\<lambda>\<gamma>. lookup i (L S \<phi> T t \<gamma>)) \<longlongrightarrow> 0) (at 0) \<longleftrightarrow> lookup i (eval \<phi> T t)"
  unfolding lookup_L[OF assms(1)] lookup_eval[OF assms(1)] loss_limit_iff
  using truth_loss_zero[OF assms(2)] loss_zero_truth[OF assms(2,3)] by blast+

subsection \<open>Conjunction and disjunction\<close>

lemma loss_And_Or:
  "loss S \<gamma> x n (And p q) t =
    (if t < n then smax \<gamma> (loss S \<gamma> x n p t) (loss S \<gamma> x n q t) else past_end S)"
  "loss S \<gamma> x n (Or p q) t =
    (if t < n then smin \<gamma> (loss S \<gamma> x n p t) (loss S \<gamma> x n q t) else past_end S)"
  by (simp_all add: meaning_def)

context
  fixes T :: "real tensor" assumes order: "2 \<le> length (dims T)"
begin

theorem L_commute:
  "L S (And p q) T t \<gamma> = L S (And q p) T t \<gamma>" "L S (Or p q) T t \<gamma> = L S (Or q p) T t \<gamma>"
  by (auto intro!: tensor_eqI simp: lookup_L picks_def order loss_And_Or smax_commute smin_commute)

theorem L_assoc:
  "L S (And p (And q r)) T t \<gamma> = L S (And (And p q) r) T t \<gamma>"
  "L S (Or p (Or q r)) T t \<gamma> = L S (Or (Or p q) r) T t \<gamma>"
  by (auto intro!: tensor_eqI simp: lookup_L picks_def order loss_And_Or smax_assoc smin_assoc)

end

theorem L_idempotent:
  assumes "i picks T" "\<phi> = And p p \<or> \<phi> = Or p p"
  shows "((\<lambda>\<gamma>. lookup i (L S \<phi> T t \<gamma>) - lookup i (L S p T t \<gamma>)) \<longlongrightarrow> 0) (at 0)"
proof -
  have "loss S 0 x n \<phi> t = loss S 0 x n p t" for x n using assms(2) by (auto simp: meaning_def)
  then show ?thesis
    using tendsto_diff[OF loss_continuous loss_continuous,
        of S "trace T i" "steps T" \<phi> t S "trace T i" "steps T" p t 0]
    by (simp add: lookup_L assms(1))
qed

end
