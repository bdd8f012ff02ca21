section \<open>For positive \<open>\<gamma>\<close>, the slope is the derivative\<close>

theory Derivative
  imports Score_Facts
begin

subsection \<open>Varying one element of a trace\<close>

lemma varied_same [simp]: "varied x u j (x u j) = x"
  by (simp add: varied_def fun_eq_iff)

lemma margin_varied: "margin (varied x u j v) a b t = margin x a b t + (v - x u j) * dmargin (u, j) a b t"
proof -
  have "reading (varied x u j v) a t = reading x a t + (v - x u j) * dreading (u, j) a t" for a
    by (cases a) (auto simp: varied_def)
  then show ?thesis by (simp add: margin_def dmargin_def algebra_simps)
qed

lemma margin_derivative: "DERIV (\<lambda>v. margin (varied x u j v) a b t) z :> dmargin (u, j) a b t"
  unfolding margin_varied by (auto intro!: derivative_eq_intros)

lemma grade_varied:
  assumes "t < n" "S \<noteq> Truth" "\<not> given p j"
  shows "grade (scores S \<gamma> (varied x u j v)) n \<tau> p t =
    grade (together (exactly x) (style_of S) (\<lambda>v. scores S \<gamma> (varied x u j v))) n \<tau> p t v"
proof -
  have "reading (varied x u j v) a w = reading x a w" if "a \<noteq> Signal j" for v a w
    using that by (cases a) (simp_all add: varied_def)
  moreover have "a \<noteq> Signal j \<and> b \<noteq> Signal j" if "(r, a, b) \<in> facts p" for r a b
    using that assms(3) by (auto simp: given_def)
  ultimately show ?thesis
    by (intro grade_together[THEN fun_cong]) (simp_all add: assms exactly_def)
qed

subsection \<open>The derivative\<close>

inductive derives :: "real \<Rightarrow> (real \<Rightarrow> ereal) \<Rightarrow> ereal \<times> real \<Rightarrow> bool" for z where
  "derives z (\<lambda>_. \<infinity>) (\<infinity>, 0)"
| "derives z (\<lambda>_. - \<infinity>) (- \<infinity>, 0)"
| finite: "DERIV g z :> d \<Longrightarrow> l = g z \<Longrightarrow> derives z (\<lambda>v. ereal (g v)) (ereal l, d)"

theorem score_derivative:
  assumes "0 < \<gamma>" "t < n" "S \<noteq> Truth" "\<not> given p j"
  shows "DERIV (\<lambda>v. real_of_ereal (score S \<gamma> (varied x u j v) n \<tau> p t)) (x u j) :>
    orientation S * snd (grade (slopes S \<gamma> x (u, j)) n \<tau> p t)"
proof -
  let ?z = "x u j" and ?A = "together (exactly x) (style_of S) (\<lambda>v. scores S \<gamma> (varied x u j v))"
  have flat: "derives ?z (\<lambda>_. v) (v, 0)" for v by (cases v) (simp_all add: derives.intros)
  have link: "derives ?z (\<lambda>i. blend \<gamma> c (f i) (g i))
      (blend \<gamma> c (fst v) (fst w), dblend \<gamma> c (fst v) (snd v) (fst w) (snd w))"
    if "derives ?z f v" "derives ?z g w" for c f g v w
    using that by (elim derives.cases; cases c)
      (simp_all add: derives.intros dblend_def smax_derivative smin_derivative \<open>0 < \<gamma>\<close>)
  have bell: "DERIV (\<lambda>v. gaussian \<gamma> (margin (varied x u j v) a b w)) ?z :>
      dgaussian \<gamma> (margin x a b w) (dmargin (u, j) a b w)" for a b w
    using gaussian_derivative[OF \<open>0 < \<gamma>\<close> margin_derivative, of x u j a b w ?z] by simp
  have "derives ?z (grade ?A n \<tau> p t) (grade (slopes S \<gamma> x (u, j)) n \<tau> p t)"
    by (rule grade_rel[where R = "derives ?z"])
      (simp_all add: flat link derives.finite margin_derivative bell)
  then have "DERIV (\<lambda>v. real_of_ereal (grade ?A n \<tau> p t v)) ?z :> snd (grade (slopes S \<gamma> x (u, j)) n \<tau> p t)"
    by cases simp_all
  then show ?thesis unfolding real_score[OF \<open>t < n\<close>] grade_varied[OF assms(2-4)] by (rule DERIV_cmult)
qed

theorem infinite_slope:
  assumes "\<bar>grade (scores S \<gamma> x) n \<tau> p t\<bar> = \<infinity>"
  shows "snd (grade (slopes S \<gamma> x e) n \<tau> p t) = 0"
proof -
  have "\<bar>fst (grade (slopes S \<gamma> x e) n \<tau> p t)\<bar> = \<infinity> \<longrightarrow> snd (grade (slopes S \<gamma> x e) n \<tau> p t) = 0"
    by (rule grade_rel[where R = "\<lambda>v _. \<bar>fst v\<bar> = \<infinity> \<longrightarrow> snd v = 0" and B = "scores S \<gamma> x"])
      (simp_all add: dblend_def)
  with assms show ?thesis by (simp add: fst_slopes)
qed

subsection \<open>The size of the gradient\<close>

lemma mean_bound:
  assumes "(\<Sum>e\<in>I. \<bar>f e\<bar>) \<le> c" "(\<Sum>e\<in>I. \<bar>g e\<bar>) \<le> c"
  shows "(\<Sum>e\<in>I. \<bar>dsmax \<gamma> a (f e) b (g e)\<bar>) \<le> c"
proof -
  have pos: "0 \<le> pull \<gamma> a b" "0 \<le> pull \<gamma> b a" by (simp_all add: less_imp_le pull_pos)
  have "(\<Sum>e\<in>I. \<bar>dsmax \<gamma> a (f e) b (g e)\<bar>) \<le> (\<Sum>e\<in>I. pull \<gamma> a b * \<bar>f e\<bar> + pull \<gamma> b a * \<bar>g e\<bar>)"
    unfolding dsmax_pull
    by (intro sum_mono order_trans[OF abs_triangle_ineq]) (simp add: abs_mult pos)
  also have "\<dots> \<le> pull \<gamma> a b * c + pull \<gamma> b a * c"
    unfolding sum.distrib sum_distrib_left[symmetric] by (intro add_mono mult_left_mono assms pos)
  also have "\<dots> = c" by (simp add: pull_sum flip: distrib_right)
  finally show ?thesis .
qed

theorem slope_total:
  assumes "gaussians S p = {}" "t < n" "finite I"
  shows "(\<Sum>e\<in>I. \<bar>snd (grade (slopes S \<gamma> x e) n \<tau> p t)\<bar>) \<le> 2"
proof -
  let ?R = "\<lambda>(f :: nat \<times> nat \<Rightarrow> ereal \<times> real) v. (\<forall>e. fst (f e) = v) \<and> (\<Sum>e\<in>I. \<bar>snd (f e)\<bar>) \<le> 2"
  have one: "(\<Sum>e\<in>I. \<bar>dreading e a u\<bar>) \<le> 1" for a u
    using \<open>finite I\<close> by (cases a) (simp_all add: if_distrib[of abs] cong: if_cong)
  have "(\<Sum>e\<in>I. \<bar>dmargin e a b u\<bar>) \<le> (\<Sum>e\<in>I. \<bar>dreading e a u\<bar> + \<bar>dreading e b u\<bar>)" for a b u
    unfolding dmargin_def by (intro sum_mono abs_triangle_ineq4)
  also have "\<dots> a b u \<le> 2" for a b u using one[of a u] one[of b u] by (simp add: sum.distrib)
  finally have two: "(\<Sum>e\<in>I. \<bar>dmargin e a b u\<bar>) \<le> 2" for a b u .
  have link: "(\<Sum>e\<in>I. \<bar>dblend \<gamma> c v (f e) w (g e)\<bar>) \<le> 2" if "(\<Sum>e\<in>I. \<bar>f e\<bar>) \<le> 2" "(\<Sum>e\<in>I. \<bar>g e\<bar>) \<le> 2"
    for c v w f g
    by (cases c; cases v; cases w) (simp_all add: dblend_def dsmin_def mean_bound that)
  let ?A = "together (exactly x) (style_of S) (slopes S \<gamma> x)"
  have "grade (slopes S \<gamma> x e) n \<tau> p t = grade ?A n \<tau> p t e" for e
    by (rule grade_together[THEN fun_cong]) (simp_all add: assms)
  moreover have "?R (grade ?A n \<tau> p t) (grade (scores S \<gamma> x) n \<tau> p t)"
    by (rule grade_rel_inside[where R = ?R])
      (use assms in \<open>simp_all add: gaussians_empty link two del: split_paired_All\<close>)
  ultimately show ?thesis by simp
qed

subsection \<open>Shadow-lifting\<close>

theorem smax_partials:
  assumes "0 < \<gamma>"
  shows "DERIV (\<lambda>a. smax \<gamma> a b) a :> pull \<gamma> a b" "DERIV (\<lambda>b. smax \<gamma> a b) b :> pull \<gamma> b a"
  using smax_derivative[OF assms DERIV_ident DERIV_const, of b a]
    smax_derivative[OF assms DERIV_const DERIV_ident, of a b]
  by (simp_all add: dsmax_pull)

end
