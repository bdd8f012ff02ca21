section \<open>What the loss says about truth\<close>

theory Soundness
  imports Logic
begin

subsection \<open>The unsmoothed loss is a tolerance\<close>

lemma loss_nonneg:
  assumes "0 \<le> past_end S"
  shows "0 \<le> loss S 0 x n \<tau> p t"
proof -
  have "0 \<le> grade (losses S 0 x) n \<tau> p t"
    by (rule grade_rel_on[where R = "\<lambda>v _. 0 \<le> v" and B = "losses S 0 x" and I = UNIV])
      (auto simp: assms compared_def hinge_def split: relation.split)
  with assms show ?thesis by (simp add: loss_def)
qed

theorem loss_relaxed:
  assumes "0 \<le> e" "e < past_end S"
  shows "loss S 0 x n \<tau> p t \<le> e \<longleftrightarrow> t < n \<and> meets (relaxed S e x) (exactly x) n \<tau> p t"
proof -
  have "grade (losses S 0 x) n \<tau> p t \<le> e \<longleftrightarrow> meets (relaxed S e x) (decides (losses S 0 x)) n \<tau> p t"
  proof (rule grade_meets[where G = "\<lambda>v. v \<le> e"])
    show "compared (losses S 0 x) r a b u \<le> e \<longleftrightarrow> relaxed S e x r a b u" for r a b u
      using assms(1) by (cases r) (auto simp: compared_def hinge_def relaxed_def margin_def Let_def)
  qed (use assms in \<open>simp_all add: min_le_iff_disj\<close>)
  with assms show ?thesis by (simp add: loss_def)
qed

subsection \<open>Soundness\<close>

lemma loss_zero_iff:
  "0 < past_end S \<Longrightarrow> loss S 0 x n \<tau> p t = 0 \<longleftrightarrow> t < n \<and> meets (relaxed S 0 x) (exactly x) n \<tau> p t"
  using loss_relaxed[of 0 S x n \<tau> p t] loss_nonneg[of S x n \<tau> p t] by auto

theorem truth_loss_zero:
  assumes "0 < past_end S" "t < n" "holds x n \<tau> p t"
  shows "loss S 0 x n \<tau> p t = 0"
proof -
  have "meets (relaxed S 0 x) (exactly x) n \<tau> p t"
    by (rule meets_mono[OF assms(3,2)]) (auto simp: exactly_def relaxed_def Let_def split: relation.split)
  with assms show ?thesis by (simp add: loss_zero_iff)
qed

theorem loss_sound:
  assumes "0 < past_end S" "bump S \<or> no_ties x n p t"
  shows "loss S 0 x n \<tau> p t = 0 \<longleftrightarrow> t < n \<and> holds x n \<tau> p t"
proof
  assume "loss S 0 x n \<tau> p t = 0"
  with assms(1) have "t < n" and relaxed: "meets (relaxed S 0 x) (exactly x) n \<tau> p t"
    by (simp_all add: loss_zero_iff)
  have "exactly x r a b u"
    if "(r, a, b) \<in> comparisons p" "u < n" "t \<le> u \<or> Past \<in> tenses p" "relaxed S 0 x r a b u" for r a b u
  proof -
    have "r = Lt \<Longrightarrow> \<not> bump S \<Longrightarrow> reading x a u \<noteq> reading x b u"
      using assms(2) that(1-3) unfolding no_ties_def by blast
    with that(4) show ?thesis by (cases r) (auto simp: exactly_def relaxed_def Let_def)
  qed
  with meets_mono[OF relaxed \<open>t < n\<close>, of "exactly x" "exactly x"] \<open>t < n\<close>
  show "t < n \<and> holds x n \<tau> p t" by blast
qed (simp add: truth_loss_zero assms(1))

theorem loss_continuous: "((\<lambda>c. loss S c x n \<tau> p t) \<longlongrightarrow> loss S \<gamma> x n \<tau> p t) (at \<gamma>)"
  using score_continuous[of "Loss S" x n \<tau> p t \<gamma>] by (simp add: score_Loss)

lemma loss_limit_iff: "((\<lambda>\<gamma>. loss S \<gamma> x n \<tau> p t) \<longlongrightarrow> l) (at 0) \<longleftrightarrow> loss S 0 x n \<tau> p t = l"
  using loss_continuous[of S x n \<tau> p t 0] LIM_unique by blast

end
