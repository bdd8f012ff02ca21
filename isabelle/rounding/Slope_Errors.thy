section \<open>The slopes of computed masses are near the real ones\<close>

theory Slope_Errors
  imports Rounded_Totals Report_Errors Cell_Grades Grades
begin

lemma exp_times_minus: "exp x * - x \<le> (1 :: real)"
  using exp_times_depth[of x] exp_gt_zero[of x] by (simp add: algebra_simps del: exp_gt_zero)

lemma weight_perturbed:
  fixes x y e K :: real
  assumes error: "\<bar>x - y\<bar> \<le> e * (K - y)" and "exp x \<le> 2" "y \<le> 0" "0 \<le> K" "0 \<le> e" "e \<le> 1 / 2"
  shows "\<bar>exp x - exp y\<bar> \<le> e * (4 * K + 2)"
proof -
  have bound: "exp z * (K - z) \<le> 2 * K + 1" if "exp z \<le> 2" for z
    using mult_right_mono[OF that \<open>0 \<le> K\<close>] exp_times_minus[of z] by (simp add: algebra_simps)
  have gap: "exp z - exp v \<le> e * (4 * K + 2)" if "z - v \<le> 2 * e * (K - z)" "exp z \<le> 2" for z v
  proof -
    have "exp z - exp v \<le> exp z * (z - v)" using exp_tangent[of z v] by (simp add: algebra_simps)
    also have "\<dots> \<le> 2 * e * (exp z * (K - z))" using that(1) by (simp add: mult.left_commute[of _ "exp z"])
    also have "\<dots> \<le> 2 * e * (2 * K + 1)" using \<open>0 \<le> e\<close> by (intro mult_left_mono bound that) simp
    finally show ?thesis by (simp add: algebra_simps)
  qed
  show ?thesis
  proof (cases "x \<le> y")
    case True
    have "exp y \<le> 1" using \<open>y \<le> 0\<close> by simp
    with error have "exp y - exp x \<le> e * (4 * K + 2)" by (intro gap; (unfold mult.assoc)?; linarith)
    with True show ?thesis by simp
  next
    case False
    with \<open>e \<le> 1 / 2\<close> have "e * (x - y) \<le> 1 / 2 * (x - y)" by (intro mult_right_mono) simp_all
    with error False have "exp x - exp y \<le> e * (4 * K + 2)" by (intro gap \<open>exp x \<le> 2\<close>) (simp add: algebra_simps)
    with False show ?thesis by simp
  qed
qed

text \<open>The weight in a sum of masses with the logarithm \<open>l\<close>, of a term with the logarithm \<open>w\<close>.\<close>

definition weight_in :: "ereal \<Rightarrow> ereal \<Rightarrow> real"
  where "weight_in w l = (if \<bar>w\<bar> = \<infinity> \<or> \<bar>l\<bar> = \<infinity> then 0 else exp (real_of_ereal w - real_of_ereal l))"

lemma weight_in_nonneg: "0 \<le> weight_in w l"
  by (simp add: weight_in_def)

lemma blend_weights:
  fixes p a b
  assumes "0 < \<gamma>" "\<bar>a\<bar> = \<infinity> \<longrightarrow> da = 0" "\<bar>b\<bar> = \<infinity> \<longrightarrow> db = 0"
  defines "v \<equiv> toward p a / ereal \<gamma>" and "w \<equiv> toward p b / ereal \<gamma>" and "l \<equiv> toward p (blend \<gamma> p a b) / ereal \<gamma>"
  shows "v \<le> l \<and> w \<le> l \<and> weight_in v l + weight_in w l \<le> 1 \<and>
    dblend \<gamma> p a da b db = weight_in v l * da + weight_in w l * db"
proof -
  define x y where "x = toward p a" and "y = toward p b"
  have blend: "toward p (blend \<gamma> p a b) = blend \<gamma> True x y" "dblend \<gamma> p a da b db = dblend \<gamma> True x da y db"
    using blend_toward(1)[of \<gamma> p x y] blend_toward(2)[of \<gamma> p x da y db] by (simp_all add: x_def y_def)
  have zeros: "\<bar>x\<bar> = \<infinity> \<longrightarrow> da = 0" "\<bar>y\<bar> = \<infinity> \<longrightarrow> db = 0" using assms(2,3) by (simp_all add: x_def y_def)
  have sums: "0 < exp s + exp t" "s \<le> ln (exp s + exp t)" "t \<le> ln (exp s + exp t)" "exp s + exp t \<noteq> 0" for s t :: real
    using add_pos_pos[OF exp_gt_zero exp_gt_zero, of s t] by (simp_all add: ln_ge_iff)
  show ?thesis
    unfolding v_def w_def l_def blend x_def[symmetric] y_def[symmetric] using zeros \<open>0 < \<gamma>\<close>
    by (cases x; cases y)
      (simp_all add: blend_def dblend_def weight_in_def smax_def dsmax_def sums exp_diff flip: add_divide_distrib)
qed

text \<open>
  \<open>slope_near \<Lambda> D K d s w\<close>: the traced slope \<open>d\<close> is within \<open>D\<close> of the slope \<open>s\<close> of a mass with the logarithm \<open>w\<close>. The
  error in a mass grows with \<open>\<bar>w\<bar>\<close>, which the value past the end makes huge. But such a mass has next to no slope.
  However large \<open>D\<close> is, \<open>d\<close> is still a mean of the slopes of leaves, and so is at most a \<open>K\<close> just over 1.
\<close>

definition slope_near :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> ereal \<Rightarrow> bool" where
  "slope_near \<Lambda> D K d s w \<longleftrightarrow>
    \<bar>s\<bar> \<le> 1 \<and> \<bar>d\<bar> \<le> K \<and> \<bar>s\<bar> * \<bar>real_of_ereal w\<bar> \<le> \<Lambda> \<and> \<bar>d - s\<bar> \<le> D \<and> (\<bar>w\<bar> = \<infinity> \<longrightarrow> s = 0 \<and> d = 0)"

lemma slope_near_mono: "slope_near \<Lambda> D K d s w \<Longrightarrow> \<Lambda> \<le> \<Lambda>' \<Longrightarrow> D \<le> D' \<Longrightarrow> K \<le> K' \<Longrightarrow> slope_near \<Lambda>' D' K' d s w"
  by (auto simp: slope_near_def)

lemma slope_near_signs: "slope_near \<Lambda> D K d s w \<Longrightarrow> 0 \<le> \<Lambda> \<and> 0 \<le> D \<and> 0 \<le> K"
  using mult_nonneg_nonneg[OF abs_ge_zero abs_ge_zero, of s "real_of_ereal w"] unfolding slope_near_def by linarith

lemma wider:
  "G \<le> pow2 440 \<Longrightarrow> H \<le> pow2 440 \<Longrightarrow> (G + H) * (1 + 4 * roundoff) \<le> pow2 450"
  "G \<le> pow2 440 \<Longrightarrow> G * (1 + 4 * roundoff) \<le> pow2 450" "3 \<le> pow2 450" "4 \<le> pow2 450"
proof -
  have "pow2 450 = 1024 * pow2 440"
    using pow2_simps(7)[of 10 440] pow2_numeral(1)[of "num.Bit0 (num.Bit1 (num.Bit0 num.One))"] by simp
  moreover have "1 \<le> pow2 440" using pow2_simps(5)[of 0 440] by (simp del: pow2_simps(5))
  ultimately show "G \<le> pow2 440 \<Longrightarrow> H \<le> pow2 440 \<Longrightarrow> (G + H) * (1 + 4 * roundoff) \<le> pow2 450"
    "G \<le> pow2 440 \<Longrightarrow> G * (1 + 4 * roundoff) \<le> pow2 450" "3 \<le> pow2 450" "4 \<le> pow2 450"
    unfolding roundoff_value by argo+
qed

context standard_model
begin

lemma term_slope_near:
  assumes x: "near e c G x w" and z: "near e c H z l" and "w \<le> l" "exponent_in x \<le> exponent_in z"
    and f: "0 \<le> fraction_of Soft x z" "fraction_of Soft x z \<le> 2"
    and slope_near: "slope_near \<Lambda> D K d s w" and e: "0 \<le> e" "e \<le> 1 / 2" "0 \<le> c"
  defines "f \<equiv> fraction_of Soft x z" and "\<omega> \<equiv> weight_in w l"
  shows "\<bar>f * d - \<omega> * s\<bar> \<le> f * D + e * (8 * (\<Lambda> + c) + 2) \<and> \<bar>\<omega> * s\<bar> * \<bar>real_of_ereal l\<bar> \<le> \<omega> * \<Lambda> + 1 \<and>
    (\<bar>l\<bar> = \<infinity> \<longrightarrow> f * d = 0 \<and> \<omega> * s = 0)"
proof (cases "\<bar>w\<bar> = \<infinity> \<or> \<bar>l\<bar> = \<infinity>")
  case True
  have "d = 0 \<or> f = 0"
  proof (cases "\<bar>w\<bar> = \<infinity>")
    case False
    with True \<open>w \<le> l\<close> have "l = \<infinity>" by (cases l) auto
    with x z False show ?thesis by (auto simp: f_def fraction_of_def faded_def fade_def decay_def elim!: near_cases)
  qed (use slope_near in \<open>simp add: slope_near_def\<close>)
  moreover have "\<omega> = 0" using True by (simp add: \<omega>_def weight_in_def)
  ultimately show ?thesis using slope_near_signs[OF slope_near] e f(1)[folded f_def] by auto
next
  case False
  with x obtain a i v where x: "x = (Fin a, Fin i)" "w = ereal v" "0 < a" "\<bar>log_mass a i - v\<bar> \<le> e * (\<bar>v\<bar> + c)"
    by (cases rule: near_cases) (auto simp: ranged_def)
  from z False obtain b j u where z: "z = (Fin b, Fin j)" "l = ereal u" "0 < b" "\<bar>log_mass b j - u\<bar> \<le> e * (\<bar>u\<bar> + c)"
    by (cases rule: near_cases) (auto simp: ranged_def)
  have "v \<le> u" "i \<le> j" using assms(3,4) by (simp_all add: x z)
  then have exps: "f = exp (log_mass a i - log_mass b j)" "\<omega> = exp (v - u)"
    using x(3) z(3)
    by (simp_all add: f_def \<omega>_def weight_in_def fraction_of_def faded_def fade_def x(1,2) z(1,2) decay_finite
      log_mass_def
        powr_def exp_add exp_diff left_diff_distrib)
  have size: "\<bar>u\<bar> \<le> \<bar>v\<bar> + (u - v)" using \<open>v \<le> u\<close> by linarith
  from slope_near have s: "\<bar>s\<bar> \<le> 1" "\<bar>s\<bar> * \<bar>v\<bar> \<le> \<Lambda>" "\<bar>d - s\<bar> \<le> D" by (simp_all add: slope_near_def x)
  from mult_left_mono[OF size e(1)] x(4) z(4)
  have "\<bar>log_mass a i - log_mass b j - (v - u)\<bar> \<le> e * (2 * \<bar>v\<bar> + 2 * c - (v - u))"
    unfolding ring_distribs mult.left_commute[of e 2] by linarith
  from weight_perturbed[OF this, folded exps, OF f(2)[folded f_def] _ _ e(1,2)] \<open>v \<le> u\<close> e(3)
  have "\<bar>f - \<omega>\<bar> \<le> e * (8 * (\<bar>v\<bar> + c) + 2)" by simp
  from mult_right_mono[OF this abs_ge_zero[of s]]
  have "\<bar>(f - \<omega>) * s\<bar> \<le> e * (8 * (\<bar>s\<bar> * \<bar>v\<bar> + \<bar>s\<bar> * c) + 2 * \<bar>s\<bar>)" unfolding abs_mult by (simp add: algebra_simps)
  also have "\<dots> \<le> e * (8 * (\<Lambda> + c) + 2)" using s mult_right_mono[OF s(1) e(3)] by (intro mult_left_mono e) simp
  finally have "\<bar>(f - \<omega>) * s\<bar> \<le> e * (8 * (\<Lambda> + c) + 2)" .
  moreover have "\<bar>f * (d - s)\<bar> \<le> f * D" using f(1)[folded f_def] s(3) by (simp add: abs_mult mult_left_mono)
  ultimately have error: "\<bar>f * d - \<omega> * s\<bar> \<le> f * D + e * (8 * (\<Lambda> + c) + 2)"
    unfolding left_diff_distrib right_diff_distrib by linarith
  have "\<bar>s\<bar> * \<bar>u\<bar> \<le> \<Lambda> + (u - v)"
    using mult_left_mono[OF size abs_ge_zero[of s]] mult_right_mono[OF s(1), of "u - v"] s(2) \<open>v \<le> u\<close>
    by (simp add: distrib_left)
  from mult_left_mono[OF this exp_ge_zero[of "v - u"]] exp_times_minus[of "v - u"]
  have "\<bar>\<omega> * s\<bar> * \<bar>u\<bar> \<le> \<omega> * \<Lambda> + 1" by (simp add: exps abs_mult distrib_left mult.assoc)
  with error show ?thesis by (simp add: z)
qed

lemma merge_slope_near:
  assumes near: "near e c G x v" "near e c H y w" "near e c I z l" and z: "z = merge Soft rounded_calc x y"
    and usable: "usable Soft x" "usable Soft y" "usable Soft z"
    and weights: "v \<le> l" "w \<le> l" "weight_in v l + weight_in w l \<le> 1"
    and slope_near: "slope_near \<Lambda> D K a s v" "slope_near \<Lambda> D K b t w" and "K \<le> 2" and e: "2 * roundoff \<le> e"
      "e \<le> 1 / 2" "0 \<le> c"
  shows "slope_near (\<Lambda> + 2) (D + 16 * (e * (\<Lambda> + c + 1))) (K + 16 * roundoff)
    (fraction_of Soft x z * a + fraction_of Soft y z * b) (weight_in v l * s + weight_in w l * t) l"
proof -
  let ?f = "fraction_of Soft x z" and ?g = "fraction_of Soft y z" and ?v = "weight_in v l" and ?w = "weight_in w l"
  note covers = merge_covers[OF usable(1,2) z] and positive = moderate_positive[OF usable_moderate[OF usable(3)]]
  have signs: "0 \<le> ?f" "0 \<le> ?g" using positive by (simp_all add: fraction_of_def faded_nonneg usable)
  have "(1 - 4 * roundoff) * (?f + ?g) \<le> 1" using covers(2) positive
    by (simp add: fraction_of_def flip: add_divide_distrib)
  then have sum: "?f + ?g \<le> 1 + 8 * roundoff" by (simp add: roundoff_value)
  with signs have "?f \<le> 2" "?g \<le> 2" by (simp_all add: roundoff_value)
  have "0 \<le> e" using e(1) roundoff_positive by linarith
  define E where "E = min D 3"
  have "\<bar>p\<bar> \<le> K \<Longrightarrow> \<bar>q\<bar> \<le> 1 \<Longrightarrow> \<bar>p - q\<bar> \<le> 3" for p q using \<open>K \<le> 2\<close> by linarith
  with slope_near have capped: "slope_near \<Lambda> E K a s v" "slope_near \<Lambda> E K b t w" by (auto simp: slope_near_def E_def)
  have "exponent_in x \<le> exponent_in z" "exponent_in y \<le> exponent_in z" by (simp_all add: covers(1))
  note one = term_slope_near[OF near(1,3) weights(1) this(1) signs(1) \<open>?f \<le> 2\<close> capped(1) \<open>0 \<le> e\<close> e(2,3)]
    and two = term_slope_near[OF near(2,3) weights(2) this(2) signs(2) \<open>?g \<le> 2\<close> capped(2) \<open>0 \<le> e\<close> e(2,3)]
  have "0 \<le> \<Lambda>" "0 \<le> E" "0 \<le> K" using slope_near_signs[OF capped(1)] by simp_all
  have "\<bar>?f * a\<bar> \<le> ?f * K" "\<bar>?g * b\<bar> \<le> ?g * K" using slope_near signs
    by (simp_all add: slope_near_def abs_mult mult_left_mono)
  moreover have "?f * K + ?g * K \<le> K + 16 * roundoff"
    using mult_right_mono[OF sum \<open>0 \<le> K\<close>] \<open>K \<le> 2\<close> by (simp add: distrib_right roundoff_value)
  ultimately have size: "\<bar>?f * a + ?g * b\<bar> \<le> K + 16 * roundoff" by linarith
  have "\<bar>?v * s\<bar> \<le> ?v" "\<bar>?w * t\<bar> \<le> ?w" using slope_near
    by (simp_all add: slope_near_def abs_mult weight_in_nonneg mult_left_le)
  with weights(3) have "\<bar>?v * s + ?w * t\<bar> \<le> 1" by linarith
  moreover have "\<bar>?v * s + ?w * t\<bar> * \<bar>real_of_ereal l\<bar> \<le> \<Lambda> + 2"
    using mult_right_mono[OF abs_triangle_ineq[of "?v * s" "?w * t"] abs_ge_zero[of "real_of_ereal l"]]
      mult_right_mono[OF weights(3) \<open>0 \<le> \<Lambda>\<close>] one[THEN conjunct2, THEN conjunct1] two[THEN conjunct2, THEN conjunct1]
    unfolding distrib_right by linarith
  moreover have "E \<le> D" "E \<le> 3" by (simp_all add: E_def)
  with mult_right_mono[OF sum \<open>0 \<le> E\<close>] have "?f * E + ?g * E \<le> D + 24 * roundoff"
    by (simp add: distrib_right roundoff_value)
  moreover have "16 * (e * (\<Lambda> + c + 1)) = 2 * (e * (8 * (\<Lambda> + c) + 2)) + 12 * e" by (simp add: algebra_simps)
  ultimately have "\<bar>?v * s + ?w * t\<bar> \<le> 1 \<and> \<bar>?v * s + ?w * t\<bar> * \<bar>real_of_ereal l\<bar> \<le> \<Lambda> + 2 \<and>
      \<bar>?f * a + ?g * b - (?v * s + ?w * t)\<bar> \<le> D + 16 * (e * (\<Lambda> + c + 1))"
    using conjunct1[OF one] conjunct1[OF two] e(1) \<open>0 \<le> e\<close> by (intro conjI) (assumption, assumption, linarith)
  with size one[THEN conjunct2, THEN conjunct2] two[THEN conjunct2, THEN conjunct2] show ?thesis
    unfolding slope_near_def by (simp del: mult_eq_0_iff)
qed

end

lemma gaussian_slope:
  assumes "0 < \<gamma>"
  shows "\<bar>gaussian \<gamma> a\<bar> \<le> 1" "\<bar>gaussian \<gamma> a * (a / \<gamma>)\<bar> \<le> 1"
proof -
  define z where "z = a / \<gamma>"
  have height: "gaussian \<gamma> a = exp (- (z * z / 2))" using assms by (simp add: gaussian_def z_def power2_eq_square)
  then show "\<bar>gaussian \<gamma> a\<bar> \<le> 1" by simp
  have "\<bar>z\<bar> \<le> 1 + z * z / 2" using zero_le_square[of "\<bar>z\<bar> - 1"] by (simp add: algebra_simps)
  also have "\<dots> \<le> exp (z * z / 2)" by (rule exp_ge_add_one_self)
  finally show "\<bar>gaussian \<gamma> a * (a / \<gamma>)\<bar> \<le> 1" unfolding height z_def[symmetric]
    by (simp add: abs_mult exp_minus field_simps)
qed

theorem (in smoothing) bell_slope_rounded:
  assumes g: "off 1 (per_gamma U) (1 / \<gamma>)" and w: "off 8 (curvature U) (- 1 / (2 * ln 2))"
    and D: "\<bar>margin x a b t\<bar> \<le> pow2 171" "\<bar>rnd (margin x a b t) - margin x a b t\<bar> \<le> roundoff * \<bar>margin x a b t\<bar>"
  defines "Z \<equiv> margin x a b t / \<gamma>"
  obtains c where "bell_slope Soft U x a b t = Fin c"
    "\<bar>c * \<gamma> + gaussian \<gamma> (margin x a b t) * Z\<bar> \<le> 80 * roundoff * (\<bar>Z\<bar> + 1)"
    and "\<bar>c * \<gamma>\<bar> \<le> 2"
proof -
  define g d h where "g = per_gamma U" and "d = rnd (margin x a b t)" and "h = gaussian \<gamma> (margin x a b t)"
  obtain y where y: "bell Soft rounded_calc (Fin (reading x a t)) (Fin (reading x b t)) (Fin g) (Fin (curvature U)) =
    Fin y"
    "\<bar>y - h\<bar> \<le> 64 * roundoff" "\<bar>y * Z\<bar> \<le> 1 + 2 * roundoff"
    unfolding g_def h_def Z_def margin_def by (rule bell_rounded[OF g w D[unfolded margin_def]])
  define z where "z = rnd (d * g)"
  define p V where "p = rnd (y * z)" and "V = \<bar>Z\<bar> + 1"
  have V: "1 \<le> V" "\<bar>Z\<bar> + 1 = V" by (simp_all add: V_def)
  have "\<bar>d / \<gamma> - Z\<bar> \<le> roundoff * \<bar>Z\<bar>" using divided[of d "margin x a b t" roundoff 0] D(2) by (simp add: Z_def d_def)
  moreover have "\<bar>d * g - d / \<gamma>\<bar> \<le> roundoff * \<bar>d / \<gamma>\<bar>" using off_times[OF g, of d] by (simp add: off_def g_def)
  moreover have "\<bar>v - Z\<bar> \<le> roundoff * \<bar>Z\<bar> \<Longrightarrow> \<bar>u - v\<bar> \<le> roundoff * \<bar>v\<bar> \<Longrightarrow> \<bar>z - u\<bar> \<le> roundoff * (\<bar>u\<bar> + 1) \<Longrightarrow>
      \<bar>z - Z\<bar> \<le> 4 * roundoff * V \<and> \<bar>u\<bar> \<le> 3 * V" for u v
  proof -
    assume "\<bar>v - Z\<bar> \<le> roundoff * \<bar>Z\<bar>" "\<bar>u - v\<bar> \<le> roundoff * \<bar>v\<bar>" and last: "\<bar>z - u\<bar> \<le> roundoff * (\<bar>u\<bar> + 1)"
    have near: "\<bar>u - Z\<bar> \<le> 5 / 2 * roundoff * (\<bar>Z\<bar> + 1)"
      by (rule errors_add[OF with_slack[OF \<open>\<bar>v - Z\<bar> \<le> _\<close>] with_slack[OF \<open>\<bar>u - v\<bar> \<le> _\<close>]]) (simp_all add: roundoff_value)
    have "\<bar>z - Z\<bar> \<le> 4 * roundoff * (\<bar>Z\<bar> + 1)" by (rule errors_add[OF near last]) (simp_all add: roundoff_value)
    with level_size[OF near] V(1) show "\<bar>z - Z\<bar> \<le> 4 * roundoff * V \<and> \<bar>u\<bar> \<le> 3 * V"
      unfolding V(2) by (simp add: roundoff_value)
  qed
  ultimately have z: "\<bar>z - Z\<bar> \<le> 4 * roundoff * V" "\<bar>d * g\<bar> \<le> 3 * V" using rnd_rough[of "d * g", folded z_def] by blast+
  note h = gaussian_slope[OF positive(1), of "margin x a b t", folded h_def Z_def]
  have "\<bar>(y - h) * z\<bar> \<le> 64 * roundoff * \<bar>z\<bar>" "\<bar>h * (z - Z)\<bar> \<le> 1 * (4 * roundoff * V)"
    unfolding abs_mult by (intro mult_mono' y(2) h(1) z(1) order_refl abs_ge_zero)+
  moreover have "\<bar>u - v\<bar> \<le> 64 * roundoff * \<bar>z\<bar> \<Longrightarrow> \<bar>v - s\<bar> \<le> 1 * (4 * roundoff * V) \<Longrightarrow> \<bar>s\<bar> \<le> 1 \<Longrightarrow>
      \<bar>p - u\<bar> \<le> roundoff * (\<bar>u\<bar> + 1) \<Longrightarrow> \<bar>p - s\<bar> \<le> 72 * roundoff * V \<and> \<bar>u\<bar> \<le> 3 * V" for u v s
    using V z(1) unfolding roundoff_value by argo
  ultimately have p: "\<bar>p - h * Z\<bar> \<le> 72 * roundoff * V" "\<bar>y * z\<bar> \<le> 3 * V"
    using rnd_rough[of "y * z", folded p_def] h(2) unfolding left_diff_distrib right_diff_distrib by blast+
  define q where "q = p * g * \<gamma>"
  have q: "\<bar>q - p\<bar> \<le> roundoff * \<bar>p\<bar>" using off_times[OF g, of "p * \<gamma>"] by (simp add: off_def g_def q_def ac_simps)
  have "\<bar>y * (z - Z)\<bar> \<le> 4 * roundoff * (\<bar>y * Z\<bar> + \<bar>y\<bar>)"
    using mult_left_mono[OF z(1) abs_ge_zero[of y]] unfolding abs_mult by (simp add: V_def algebra_simps)
  moreover have "\<bar>u - v\<bar> \<le> 4 * roundoff * (\<bar>v\<bar> + \<bar>y\<bar>) \<Longrightarrow> \<bar>v\<bar> \<le> 1 + 2 * roundoff \<Longrightarrow> \<bar>u\<bar> \<le> 9 / 8" for u v
    using y(2) h(1) unfolding roundoff_value by argo
  ultimately have "\<bar>y * z\<bar> \<le> 9 / 8" using y(3) unfolding right_diff_distrib by blast
  with q rnd_rough[of "y * z", folded p_def] have "\<bar>q\<bar> \<le> 3 / 2" unfolding roundoff_value by argo
  then have size: "\<bar>p * g\<bar> \<le> 3 / \<gamma>" by (simp add: q_def abs_mult pos_le_divide_eq)
  have "pow2 (- 1022) \<le> pow2 (- 333)" by simp
  also have "\<dots> \<le> 3 / \<gamma>" using frac_le[of 3 1 \<gamma> "pow2 333"] gamma by (simp add: ranged_def)
  finally have "\<bar>rnd (p * g) - p * g\<bar> * \<gamma> \<le> roundoff * (3 / \<gamma>) * \<gamma>"
    by (intro mult_right_mono rnd_absolute size positive)
  then have last: "\<bar>rnd (p * g) * \<gamma> - q\<bar> \<le> 3 * roundoff" by (simp add: q_def abs_mult flip: left_diff_distrib)
  with \<open>\<bar>q\<bar> \<le> 3 / 2\<close> have two: "\<bar>rnd (p * g) * \<gamma>\<bar> \<le> 2" unfolding roundoff_value by argo
  from last q p(1) h(2) V(1) have error: "\<bar>- (rnd (p * g) * \<gamma>) + h * Z\<bar> \<le> 80 * roundoff * V"
    unfolding roundoff_value by argo
  have "\<bar>Z\<bar> \<le> pow2 504" using over_gamma[OF D(1)] by (simp add: Z_def)
  moreover have "1 \<le> pow2 504" using pow2_simps(5)[of 0 504] by (simp del: pow2_simps(5))
  moreover have "pow2 507 = 8 * pow2 504" using pow2_simps(7)[of 3 504] pow2_numeral(1)[of "num.Bit1 num.One"] by simp
  ultimately have large: "\<bar>3 * V\<bar> \<le> pow2 507" "\<bar>3\<bar> \<le> pow2 507" using V by linarith+
  with z(2) p(2) size over_gamma[OF large(2)]
  have "\<bar>- (d * g)\<bar> \<le> pow2 507" "\<bar>- (y * z)\<bar> \<le> pow2 507" "\<bar>- (p * g)\<bar> \<le> pow2 (507 + 333)"
    by linarith+
  moreover have "fl (reading x b t - reading x a t) = Fin (- d)"
    using fl_inside[of "- margin x a b t" 171] D(1) unfolding rnd_minus d_def
      by (simp add: margin_def abs_minus_commute)
  ultimately have "bell_slope Soft U x a b t = Fin (- rnd (p * g))"
    using fl_inside[of "- (d * g)" 507] fl_inside[of "- (y * z)" 507] fl_inside[of "- (p * g)" "507 + 333"]
    by (simp add: bell_slope_def Let_def y(1) rnd_minus flip: g_def z_def p_def)
  from that[OF this] error two show thesis by (simp add: h_def V_def)
qed

end
