section \<open>What robustness says about truth\<close>

theory Signed
  imports Soundness
begin

abbreviation "robustness \<equiv> score Robustness"

subsection \<open>Unsmoothed, it is the greatest slack that can be demanded of every comparison\<close>

lemma compared_slack: "compared (scores Robustness 0 x) r a b u = - ereal (slack x r a b u)"
  by (cases r) (simp_all add: compared_def slack_def margin_def Let_def max_def min_def)

lemma minus_blend: "- blend 0 c v w = (if c then min (- v) (- w) else max (- v) (- w))"
  by (auto simp: blend_unsmoothed min_def max_def)

theorem robustness_at_least:
  assumes "t < n" "e \<noteq> - \<infinity>"
  shows "e \<le> robustness 0 x n \<tau> p t \<longleftrightarrow> meets (\<lambda>r a b u. e \<le> ereal (slack x r a b u)) (exactly x) n \<tau> p t"
proof -
  have "e \<le> - grade (scores Robustness 0 x) n \<tau> p t \<longleftrightarrow>
      meets (\<lambda>r a b u. e \<le> ereal (slack x r a b u)) (decides (scores Robustness 0 x)) n \<tau> p t"
    by (rule grade_meets[where G = "\<lambda>v. e \<le> - v"])
      (simp_all add: assms compared_slack minus_blend le_max_iff_disj)
  with assms show ?thesis by (simp add: score_def)
qed

theorem robustness_above:
  assumes "t < n" "e \<noteq> \<infinity>"
  shows "e < robustness 0 x n \<tau> p t \<longleftrightarrow> meets (\<lambda>r a b u. e < ereal (slack x r a b u)) (exactly x) n \<tau> p t"
proof -
  have "e < - grade (scores Robustness 0 x) n \<tau> p t \<longleftrightarrow>
      meets (\<lambda>r a b u. e < ereal (slack x r a b u)) (decides (scores Robustness 0 x)) n \<tau> p t"
    by (rule grade_meets[where G = "\<lambda>v. e < - v"])
      (simp_all add: assms compared_slack minus_blend less_max_iff_disj)
  with assms show ?thesis by (simp add: score_def)
qed

subsection \<open>Its sign is the verdict, and its size a safe distance\<close>

lemma slack_sign: "0 < slack x r a b u \<Longrightarrow> exactly x r a b u" "exactly x r a b u \<Longrightarrow> 0 \<le> slack x r a b u"
  by (cases r; auto simp: slack_def exactly_def Let_def)+

lemma slack_moves: "\<bar>slack y r a b u - slack x r a b u\<bar> \<le> \<bar>margin y a b u - margin x a b u\<bar>"
  by (cases r) (simp_all add: slack_def margin_def Let_def)

theorem robust_verdict:
  fixes x n \<tau> p t defines "\<rho> \<equiv> robustness 0 x n \<tau> p t"
  assumes "t < n" "same_facts n p x y"
    and near: "\<And>r a b u. (r, a, b) \<in> comparisons p \<Longrightarrow> u < n \<Longrightarrow> ereal \<bar>margin y a b u - margin x a b u\<bar> < \<bar>\<rho>\<bar>"
  shows "0 < \<rho> \<Longrightarrow> holds y n \<tau> p t" and "\<rho> < 0 \<Longrightarrow> \<not> holds y n \<tau> p t"
proof -
  have facts: "exactly x r a b u = exactly y r a b u" if "(r, a, b) \<in> facts p" "u < n" for r a b u
    using assms(3) that by (auto simp: same_facts_def)
  show "holds y n \<tau> p t" if "0 < \<rho>"
  proof (rule meets_mono[OF _ \<open>t < n\<close>])
    show "meets (\<lambda>r a b u. \<rho> \<le> ereal (slack x r a b u)) (exactly x) n \<tau> p t"
      using that robustness_at_least[OF \<open>t < n\<close>, of \<rho> x \<tau> p, folded \<rho>_def] by force
    fix r a b u assume inside: "(r, a, b) \<in> comparisons p" "u < n" and "\<rho> \<le> ereal (slack x r a b u)"
    with near[OF inside] \<open>0 < \<rho>\<close> have "\<bar>margin y a b u - margin x a b u\<bar> < slack x r a b u"
      by (cases \<rho>) simp_all
    with slack_moves[of y r a b u x] show "exactly y r a b u" by (intro slack_sign) linarith
  qed (simp add: facts)
  show "\<not> holds y n \<tau> p t" if "\<rho> < 0"
  proof
    assume "holds y n \<tau> p t"
    then have "meets (\<lambda>r a b u. \<rho> < ereal (slack x r a b u)) (exactly x) n \<tau> p t"
    proof (rule meets_mono[OF _ \<open>t < n\<close>])
      fix r a b u assume inside: "(r, a, b) \<in> comparisons p" "u < n" and "exactly y r a b u"
      then have "- \<bar>margin y a b u - margin x a b u\<bar> \<le> slack x r a b u"
        using slack_sign(2)[of y r a b u] slack_moves[of y r a b u x] by linarith
      with near[OF inside] \<open>\<rho> < 0\<close> show "\<rho> < ereal (slack x r a b u)" by (cases \<rho>) simp_all
    qed (simp add: facts)
    with that robustness_above[OF \<open>t < n\<close>, of \<rho> x \<tau> p, folded \<rho>_def] show False by force
  qed
qed

corollary robustness_sign:
  "0 < robustness 0 x n \<tau> p t \<Longrightarrow> t < n \<and> holds x n \<tau> p t"
  "robustness 0 x n \<tau> p t < 0 \<Longrightarrow> \<not> (t < n \<and> holds x n \<tau> p t)"
proof -
  have size: "0 < v \<or> v < 0 \<Longrightarrow> ereal 0 < \<bar>v\<bar>" for v :: ereal by (cases v) auto
  show "t < n \<and> holds x n \<tau> p t" if "0 < robustness 0 x n \<tau> p t"
  proof -
    from that have "t < n" by (cases "t < n") (simp_all add: score_def)
    with that show ?thesis using robust_verdict(1)[of t n p x x \<tau>]
      by (simp add: same_facts_def size flip: zero_ereal_def)
  qed
  show "\<not> (t < n \<and> holds x n \<tau> p t)" if "robustness 0 x n \<tau> p t < 0"
    using that robust_verdict(2)[of t n p x x \<tau>] size[of "robustness 0 x n \<tau> p t"]
    by (auto simp: same_facts_def)
qed

subsection \<open>The loss is its negative part\<close>

theorem loss_from_robustness:
  assumes "0 < past_end S" "gaussians (Loss S) p = {}"
  shows "min (ereal (past_end S)) (ereal (loss S 0 x n \<tau> p t)) =
    min (ereal (past_end S)) (max 0 (- robustness 0 x n \<tau> p t))"
proof (cases "t < n")
  case True
  let ?l = "loss S 0 x n \<tau> p t" and ?\<rho> = "robustness 0 x n \<tau> p t"
  have same: "?l \<le> e \<longleftrightarrow> ereal (- e) \<le> ?\<rho>" if "0 \<le> e" "e < past_end S" for e
  proof -
    have "relaxed S e x r a b u \<longleftrightarrow> - e \<le> slack x r a b u" if "(r, a, b) \<in> comparisons p" for r a b u
      using that assms(2) by (cases r) (auto simp: gaussians_def relaxed_def slack_def Let_def)
    then have "meets (relaxed S e x) (exactly x) n \<tau> p t \<longleftrightarrow>
        meets (\<lambda>r a b u. - e \<le> slack x r a b u) (exactly x) n \<tau> p t"
      by (intro iffI; elim meets_mono[OF _ True]) simp_all
    then show ?thesis by (simp add: loss_relaxed that robustness_at_least True)
  qed
  have "0 \<le> ?l" using assms(1) by (simp add: loss_nonneg)
  show ?thesis
  proof (cases ?\<rho>)
    case (real r)
    then have "min (past_end S) ?l = min (past_end S) (max 0 (- r))"
      using same[of ?l] same[of "max 0 (- r)"] \<open>0 \<le> ?l\<close> unfolding real ereal_less_eq by linarith
    then show ?thesis by (simp add: real zero_ereal_def flip: ereal_min ereal_max)
  next
    case PInf
    with same[of 0] \<open>0 \<le> ?l\<close> assms(1) show ?thesis by (simp add: zero_ereal_def)
  next
    case MInf
    with same[of ?l] \<open>0 \<le> ?l\<close> show ?thesis by (force simp: min_def)
  qed
qed (simp add: loss_def score_def)

subsection \<open>Negation negates it\<close>

lemma blend_negated: "blend \<gamma> (\<not> c) (- v) (- w) = - blend \<gamma> c v w"
  by (cases v; cases w) (simp_all add: smin_smax)

lemma grade_negate:
  "grade (scores Robustness \<gamma> x) n \<tau> (negate p) t = - grade (scores Robustness \<gamma> x) n \<tau> p t"
proof -
  let ?A = "scores Robustness \<gamma> x"
  have flags: "blend \<gamma> True (- v) (- w) = - blend \<gamma> False v w"
    "blend \<gamma> False (- v) (- w) = - blend \<gamma> True v w"
    for v w using blend_negated[of \<gamma> False v w] blend_negated[of \<gamma> True v w] by simp_all
  have linked: "linked ?A (\<not> c) off (map (\<lambda>u. - f u) us) = - linked ?A c off (map f us)"
    for c off f and us :: "nat list"
  proof (induction us)
    case (Cons u us)
    then show ?case by (simp add: linked_simps blend_negated)
  qed (simp add: linked_simps)
  note scans = foldr_rel[where R = "\<lambda>v w :: ereal. v = - w"]
  show ?thesis
  proof (induction p arbitrary: t)
    case (Compare r a b)
    show ?case by (cases r) (simp_all add: compared_def margin_def smin_smax)
  next
    case (Fact r a b)
    show ?case by (cases r) (auto simp: exactly_def)
  next
    case (Throughout T c p)
    show ?case unfolding negate.simps grade.simps by (rule scans) (simp_all add: Throughout blend_negated)
  next
    case (Wait T c p q)
    show ?case unfolding negate.simps grade.simps by (rule scans) (simp_all add: Wait flags)
  next
    case (Hold T c p q)
    show ?case unfolding negate.simps grade.simps by (rule scans) (simp_all add: Hold flags)
  next
    case (Within T c s p)
    show ?case unfolding negate.simps grade.simps Within[abs_def] by (rule linked)
  qed (simp_all add: blend_negated)
qed

theorem robustness_negate: "t < n \<Longrightarrow> robustness \<gamma> x n \<tau> (negate p) t = - robustness \<gamma> x n \<tau> p t"
  by (simp add: score_def grade_negate)

end
