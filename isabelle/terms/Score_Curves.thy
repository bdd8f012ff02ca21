section \<open>The derivative of a score along a curve of traces\<close>

theory Score_Curves
  imports Ties
begin

lemma DERIV_locally: "DERIV g z :> d \<Longrightarrow> \<forall>\<^sub>F v in nhds z. f v = g v \<Longrightarrow> DERIV f z :> d"
  by (simp add: DERIV_cong_ev[of z z f g d d])

lemma DERIV_tendsto_nhds: "DERIV f z :> d \<Longrightarrow> (f \<longlongrightarrow> f z) (nhds z)"
  by (drule DERIV_isCont) (simp add: isCont_def tendsto_at_iff_tendsto_nhds)

lemma eventually_apart:
  fixes a b :: "'a :: t2_space"
  assumes "(f \<longlongrightarrow> a) F" "(g \<longlongrightarrow> b) F"
  shows "\<forall>\<^sub>F v in F. f v = g v \<longrightarrow> a = b"
proof (cases "a = b")
  case False
  then obtain U V where "open U" "open V" "a \<in> U" "b \<in> V" and apart: "U \<inter> V = {}" using hausdorff by metis
  with assms have "\<forall>\<^sub>F v in F. f v \<in> U" "\<forall>\<^sub>F v in F. g v \<in> V" by (simp_all add: topological_tendstoD)
  then show ?thesis by eventually_elim (use apart in auto)
qed simp

subsection \<open>Facts about slopes\<close>

lemma dblend_linear: "dblend \<gamma> c a da b db = dblend \<gamma> c a 1 b 0 * da + dblend \<gamma> c a 0 b 1 * db"
  by (simp add: dblend_def dsmin_def dsmax_pull)

lemma finite_sides: "finite (sides p)"
proof (rule finite_subset)
  show "sides p \<subseteq> snd ` comparisons p \<union> (\<lambda>(r, a, b). (b, a)) ` comparisons p" by (force simp: sides_def)
  have "finite (comparisons p)" by (induction p) simp_all
  then show "finite (snd ` comparisons p \<union> (\<lambda>(r, a, b). (b, a)) ` comparisons p)" by simp
qed

abbreviation off_peak :: "scoring \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> requirement \<Rightarrow> bool"
  where "off_peak S x n p \<equiv> \<forall>(a, b) \<in> gaussians S p. \<forall>u<n. margin x a b u \<noteq> 0"

lemma off_peak_sources:
  assumes "t < n" "off_peak S x n p" and hull: "grade (hulls S x e) n \<tau> p t = (v, l, h)" and "d = l \<or> d = h"
  shows "d = 0 \<and> (v = ideal S True \<or> v = ideal S False) \<or>
    (\<exists>a b u. (a, b) \<in> sides p \<and> u < n \<and> ereal (margin x a b u) = v \<and> d = dmargin e a b u)"
proof -
  have flat: "ereal (gaussian 0 (margin x a b u)) = ideal S True" if "(a, b) \<in> gaussians S p" "u < n" for a b u
  proof -
    have "margin x a b u \<noteq> 0" using that assms(2) by auto
    with that(1) show ?thesis by (cases S) (simp_all add: gaussians_def)
  qed
  show ?thesis using assms(4) hull_sources[OF assms(1) hull] by (auto simp: flat simp del: unsmoothed)
qed

theorem slope_past_end:
  assumes "t < n" "n \<le> u"
  shows "snd (grade (slopes S \<gamma> x (u, j)) n \<tau> p t) = 0" and "snd (grade (hulls S x (u, j)) n \<tau> p t) = (0, 0)"
proof -
  have flat: "w < n \<Longrightarrow> dmargin (u, j) a b w = 0" for a b w
    using assms(2) by (cases a; cases b) (simp_all add: dmargin_def)
  have "dblend \<gamma> c a 0 b 0 = 0" for c a b by (simp add: dblend_def dsmin_def dsmax_def)
  then show "snd (grade (slopes S \<gamma> x (u, j)) n \<tau> p t) = 0"
    by - (rule grade_rel_inside[where R = "\<lambda>a _. snd a = 0" and B = "scores S \<gamma> x"]; simp add: flat dgaussian_def assms)
  obtain v l h where hull: "grade (hulls S x (u, j)) n \<tau> p t = (v, l, h)" by (rule prod_cases3)
  from hull_sources[OF assms(1) hull] show "snd (grade (hulls S x (u, j)) n \<tau> p t) = (0, 0)" by (auto simp: hull flat)
qed

subsection \<open>Curves\<close>

text \<open>At \<open>z\<close> the curve \<open>Y\<close> moves its first \<open>K\<close> signals at the rate \<open>dx\<close>, and the facts of \<open>p\<close> stay as they are.\<close>

locale trace_curve =
  fixes Y :: "real \<Rightarrow> trace" and z :: real and dx :: trace and n K :: nat and S :: scoring and p :: requirement
  assumes moves: "t < n \<Longrightarrow> DERIV (\<lambda>v. Y v t k) z :> dx t k" and others_still: "K \<le> k \<Longrightarrow> dx t k = 0"
    and facts_stay: "\<forall>\<^sub>F v in nhds z. same_facts n p (Y z) (Y v)" and graded: "S \<noteq> Truth"
begin

definition along :: "(nat \<times> nat \<Rightarrow> real) \<Rightarrow> real" where "along s = (\<Sum>k<K. \<Sum>t<n. s (t, k) * dx t k)"

lemma along_linear:
  "along (\<lambda>_. 0) = 0" "along (\<lambda>e. c * f e) = c * along f"
  "along (\<lambda>e. f e + g e) = along f + along g" "along (\<lambda>e. f e - g e) = along f - along g"
  by (simp_all add: along_def sum_distrib_left sum.distrib sum_subtractf algebra_simps)

lemma margin_along:
  assumes "u < n"
  shows "DERIV (\<lambda>v. margin (Y v) a b u) z :> along (\<lambda>e. dmargin e a b u)"
proof -
  have "dreading (t, k) (Signal j) u * dx t k = (if t = u then if k = j then dx u j else 0 else 0)" for t k j by auto
  then have "along (\<lambda>e. dreading e (Signal j) u) = dx u j" for j
    unfolding along_def by (simp only:) (simp add: assms others_still)
  then have "DERIV (\<lambda>v. reading (Y v) a u) z :> along (\<lambda>e. dreading e a u)" for a
    by (cases a) (simp_all add: moves assms along_linear)
  then show ?thesis unfolding margin_def dmargin_def along_linear by (intro DERIV_diff)
qed

abbreviation "curve_scores \<gamma> \<equiv> together (exactly (Y z)) (style_of S) (\<lambda>v. scores S \<gamma> (Y v))"

lemma grade_near:
  assumes "t < n"
  shows "\<forall>\<^sub>F v in nhds z. grade (scores S \<gamma> (Y v)) n \<tau> p t = grade (curve_scores \<gamma>) n \<tau> p t v"
  using facts_stay
proof eventually_elim
  case (elim v)
  then have "(r, a, b) \<in> facts p \<Longrightarrow> u < n \<Longrightarrow> exactly (Y v) r a b u = exactly (Y z) r a b u" for r a b u
    by (auto simp: same_facts_def)
  then show ?case by - (rule grade_rel_inside[where R = "\<lambda>w f. w = f v"]; simp add: assms graded)
qed

theorem smooth_derivative:
  assumes "0 < \<gamma>" "t < n"
  shows "DERIV (\<lambda>v. real_of_ereal (score S \<gamma> (Y v) n \<tau> p t)) z :>
    orientation S * along (\<lambda>e. snd (grade (slopes S \<gamma> (Y z) e) n \<tau> p t))"
proof -
  let ?B = "together (exactly (Y z)) (style_of S) (slopes S \<gamma> (Y z))"
  define R where "R f g \<longleftrightarrow> (\<exists>v. (\<forall>e. fst (g e) = v) \<and> derives z f (v, along (\<lambda>e. snd (g e))))" for f g
  have flat: "derives z (\<lambda>_. v) (v, 0)" for v by (cases v) (simp_all add: derives.intros)
  have link: "R (link (curve_scores \<gamma>) c f f') (link ?B c g g')" if "R f g" "R f' g'" for c f f' g g'
  proof -
    from that obtain v v' where same: "\<And>e. fst (g e) = v" "\<And>e. fst (g' e) = v'"
      and parts: "derives z f (v, along (\<lambda>e. snd (g e)))" "derives z f' (v', along (\<lambda>e. snd (g' e)))"
      unfolding R_def by blast
    have "derives z (\<lambda>i. blend \<gamma> c (f i) (f' i)) (blend \<gamma> c v v', dblend \<gamma> c v d v' d')"
      if "derives z f (v, d)" "derives z f' (v', d')" for d d'
      using that by (elim derives.cases; cases c)
        (simp_all add: derives.intros dblend_def smax_derivative smin_derivative \<open>0 < \<gamma>\<close>)
    moreover obtain a b where "\<And>d d'. dblend \<gamma> c v d v' d' = a * d + b * d'" using dblend_linear by blast
    ultimately show ?thesis using parts by (simp add: R_def same along_linear)
  qed
  have bell: "DERIV (\<lambda>v. gaussian \<gamma> (margin (Y v) a b u)) z :>
      along (\<lambda>e. dgaussian \<gamma> (margin (Y z) a b u) (dmargin e a b u))" if "u < n" for a b u
    using gaussian_derivative[OF \<open>0 < \<gamma>\<close> margin_along[OF that]] unfolding dgaussian_def along_linear .
  have "R (grade (curve_scores \<gamma>) n \<tau> p t) (grade ?B n \<tau> p t)"
    by (rule grade_rel_inside[where R = R, OF \<open>t < n\<close> _ _ _ link])
      (simp_all add: R_def flat along_linear derives.finite margin_along bell)
  moreover have "grade ?B n \<tau> p t = (\<lambda>e. grade (slopes S \<gamma> (Y z) e) n \<tau> p t)"
    by (rule grade_together[symmetric]) (simp_all add: assms)
  ultimately obtain v
    where "derives z (grade (curve_scores \<gamma>) n \<tau> p t) (v, along (\<lambda>e. snd (grade (slopes S \<gamma> (Y z) e) n \<tau> p t)))"
    unfolding R_def by auto
  then have "DERIV (\<lambda>v. real_of_ereal (grade (curve_scores \<gamma>) n \<tau> p t v)) z :>
      along (\<lambda>e. snd (grade (slopes S \<gamma> (Y z) e) n \<tau> p t))"
    by cases simp_all
  then show ?thesis
    unfolding real_score[OF \<open>t < n\<close>]
    by (intro DERIV_cmult, elim DERIV_locally, intro eventually_mono[OF grade_near[OF \<open>t < n\<close>, of \<gamma> \<tau>]]) simp
qed

subsection \<open>Without smoothing\<close>

lemma margin_tends: "u < n \<Longrightarrow> ((\<lambda>v. margin (Y v) a b u) \<longlongrightarrow> margin (Y z) a b u) (nhds z)"
  by (rule DERIV_tendsto_nhds[OF margin_along])

lemma off_peak_near:
  assumes "off_peak S (Y z) n p"
  shows "\<forall>\<^sub>F v in nhds z. off_peak S (Y v) n p"
proof -
  have "finite (gaussians S p)" by (rule finite_subset[OF _ finite_sides[of p]]) (auto simp: gaussians_def sides_def)
  then have "\<forall>\<^sub>F v in nhds z. \<forall>s\<in>gaussians S p. \<forall>u\<in>{..<n}. margin (Y v) (fst s) (snd s) u \<noteq> 0"
    using assms by (auto intro!: eventually_ball_finite tendsto_imp_eventually_ne[OF margin_tends])
  then show ?thesis by eventually_elim auto
qed

lemma grade_tends:
  assumes "t < n" "off_peak S (Y z) n p"
  shows "((\<lambda>v. grade (scores S 0 (Y v)) n \<tau> p t) \<longlongrightarrow> grade (scores S 0 (Y z)) n \<tau> p t) (nhds z)"
  unfolding tendsto_cong[OF grade_near[OF \<open>t < n\<close>]]
proof -
  let ?R = "\<lambda>f v. (f \<longlongrightarrow> v) (nhds z)"
  have link: "?R (\<lambda>i. blend 0 c (f i) (g i)) (blend 0 c v w)" if "?R f v" "?R g w" for c f g v w
    using that by (cases c) (simp_all add: blend_unsmoothed tendsto_max tendsto_min)
  show "?R (grade (curve_scores 0) n \<tau> p t) (grade (scores S 0 (Y z)) n \<tau> p t)"
  proof (rule grade_rel_on[where R = ?R and I = "{..<n}"])
    fix r a b u assume inside: "(r, a, b) \<in> comparisons p" "u \<in> {..<n}"
    have bell: "?R (nearness (curve_scores 0) a b u) (nearness (scores S 0 (Y z)) a b u)"
      if "style (scores S 0 (Y z)) = Hinged bumps" "r = Ne \<or> r = Lt \<and> bumps" for bumps
    proof -
      have "(a, b) \<in> gaussians S p" using that inside by (auto simp: gaussians_def)
      with inside(2) assms(2) show ?thesis
        by (intro tendsto_eventually eventually_mono[OF off_peak_near[OF assms(2)]]) auto
    qed
    show "?R (compared (curve_scores 0) r a b u) (compared (scores S 0 (Y z)) r a b u)"
      by (rule compared_rel[where R = ?R, OF _ _ _ _ _ _ bell]) (use inside in \<open>simp_all add: link margin_tends\<close>)
  qed (simp_all add: link move_inside \<open>t < n\<close>)
qed

text \<open>Near the point, the grade is one of the constants and margins that equal it at the point.\<close>

lemma grade_sources_near:
  fixes \<tau> t defines "G \<equiv> \<lambda>v. grade (scores S 0 (Y v)) n \<tau> p t"
  assumes "t < n" "off_peak S (Y z) n p"
  shows "\<forall>\<^sub>F v in nhds z. G v = G z \<and> (G z = ideal S True \<or> G z = ideal S False) \<or>
    (\<exists>a b u. (a, b) \<in> sides p \<and> u < n \<and> ereal (margin (Y z) a b u) = G z \<and> ereal (margin (Y v) a b u) = G v)"
proof -
  have tends: "(G \<longlongrightarrow> G z) (nhds z)" unfolding G_def by (rule grade_tends[OF assms(2,3)])
  have "\<forall>\<^sub>F v in nhds z. \<forall>s\<in>sides p. \<forall>u\<in>{..<n}.
      ereal (margin (Y v) (fst s) (snd s) u) = G v \<longrightarrow> ereal (margin (Y z) (fst s) (snd s) u) = G z"
    by (intro eventually_ball_finite ballI finite_sides finite_lessThan eventually_apart tends) (simp add: margin_tends)
  moreover have "\<forall>\<^sub>F v in nhds z. G v = ideal S c \<longrightarrow> G z = ideal S c" for c
    by (rule eventually_apart[OF tends tendsto_const])
  note this[of True] this[of False] off_peak_near[OF assms(3)]
  ultimately show ?thesis
  proof eventually_elim
    case (elim v)
    obtain l h where "grade (hulls S (Y v) (0, 0)) n \<tau> p t = (G v, l, h)"
      using fst_hulls[of S "Y v" "(0, 0)" n \<tau> p t] unfolding G_def by (metis prod.collapse)
    from off_peak_sources[OF \<open>t < n\<close> elim(4) this, of l] elim(1-3) show ?case by fastforce
  qed
qed

theorem sharp_derivative:
  assumes "t < n" "untied S (Y z) n \<tau> p t"
    and between: "\<And>e v l h. grade (hulls S (Y z) e) n \<tau> p t = (v, l, h) \<Longrightarrow> d e \<in> {l..h}"
  shows "DERIV (\<lambda>v. real_of_ereal (score S 0 (Y v) n \<tau> p t)) z :> orientation S * along d"
  unfolding real_score[OF \<open>t < n\<close>]
proof (rule DERIV_cmult)
  let ?G = "\<lambda>v. grade (scores S 0 (Y v)) n \<tau> p t"
  define W where "W = {(a, b, u). (a, b) \<in> sides p \<and> u < n \<and> ereal (margin (Y z) a b u) = ?G z}"
  note untied = assms(2)[unfolded untied_def Let_def, folded W_def]
  note alone = untied[THEN conjunct1, rule_format] and off_peak = untied[THEN conjunct2]
  have slope: "d e = 0 \<and> (?G z = ideal S True \<or> ?G z = ideal S False) \<or> (\<exists>a b u. (a, b, u) \<in> W \<and> d e = dmargin e a b u)"
    for e
  proof -
    obtain l h where hull: "grade (hulls S (Y z) e) n \<tau> p t = (?G z, l, h)"
      using fst_hulls[of S "Y z" e n \<tau> p t] by (metis prod.collapse)
    with untied_slopes_agree[OF assms(1,2) hull] between[OF hull] have "d e = l \<or> d e = h" by simp
    from off_peak_sources[OF \<open>t < n\<close> off_peak hull this] show ?thesis by (simp add: W_def)
  qed
  have near: "\<forall>\<^sub>F v in nhds z. ?G v = ?G z \<and> (?G z = ideal S True \<or> ?G z = ideal S False) \<or>
      (\<exists>a b u. (a, b, u) \<in> W \<and> ereal (margin (Y v) a b u) = ?G v)"
    using grade_sources_near[OF \<open>t < n\<close> off_peak, of \<tau>] by (simp add: W_def)
  show "DERIV (\<lambda>v. real_of_ereal (?G v)) z :> along d"
  proof (cases "W = {}")
    case True
    with slope have "d = (\<lambda>_. 0)" by auto
    moreover from near have "\<forall>\<^sub>F v in nhds z. real_of_ereal (?G v) = real_of_ereal (?G z)"
      by eventually_elim (simp add: True)
    ultimately show ?thesis by (simp add: along_linear DERIV_locally[OF DERIV_const])
  next
    case False
    then obtain a b u where winner: "(a, b, u) \<in> W" by auto
    then have "u < n" by (simp add: W_def)
    from alone[OF winner] slope have "d = (\<lambda>e. dmargin e a b u)" by auto
    moreover from near have "\<forall>\<^sub>F v in nhds z. ?G v = ereal (margin (Y v) a b u)"
      by eventually_elim (use alone[OF winner] in auto)
    then have "\<forall>\<^sub>F v in nhds z. real_of_ereal (?G v) = margin (Y v) a b u" by eventually_elim simp
    ultimately show ?thesis by (simp add: DERIV_locally[OF margin_along[OF \<open>u < n\<close>]])
  qed
qed

end

end
