section \<open>Estimates over the real numbers\<close>

theory Estimates
  imports Smooth
begin

lemma ln2_range: "1 / 2 \<le> ln (2 :: real)" "ln (2 :: real) \<le> 3 / 4"
proof -
  show "1 / 2 \<le> ln (2 :: real)" using ln_le_minus_one[of "1 / 2"] by (simp add: ln_div)
  have "2 \<le> exp (3 / 4 :: real)" using exp_lower_Taylor_quadratic[of "3 / 4"] by (simp add: power2_eq_square)
  then show "ln (2 :: real) \<le> 3 / 4" using ln_le_cancel_iff[of 2 "exp (3 / 4)"] by simp
qed

lemma times_ln2:
  fixes x y e s :: real
  assumes "\<bar>x - y\<bar> \<le> e * (\<bar>y\<bar> + s)" "0 \<le> e" "0 \<le> s"
  shows "\<bar>x * ln 2 - y * ln 2\<bar> \<le> e * (\<bar>y * ln 2\<bar> + s)"
proof -
  have "\<bar>x * ln 2 - y * ln 2\<bar> = \<bar>x - y\<bar> * ln 2" by (simp add: abs_mult flip: left_diff_distrib)
  also have "\<dots> \<le> e * (\<bar>y\<bar> + s) * ln 2" using assms(1) by simp
  also have "\<dots> = e * (\<bar>y * ln 2\<bar> + s * ln 2)" by (simp add: abs_mult algebra_simps)
  also have "\<dots> \<le> e * (\<bar>y * ln 2\<bar> + s)"
    using assms(2,3) ln2_range by (intro mult_left_mono add_left_mono mult_left_le) simp_all
  finally show ?thesis .
qed

lemma size_ln2: "\<bar>x * ln 2\<bar> \<le> \<bar>x\<bar>" "\<bar>x\<bar> \<le> 2 * \<bar>x * ln 2\<bar>" for x :: real
  using mult_left_mono[OF ln2_range(1) abs_ge_zero[of x]] mult_left_mono[OF ln2_range(2) abs_ge_zero[of x]]
    abs_ge_zero[of x] unfolding abs_mult abs_of_nonneg[OF ln_ge_zero[OF one_le_numeral]] by linarith+

lemma ln_near:
  fixes x y d :: real
  assumes "0 < y" "\<bar>x - y\<bar> \<le> d * y" "0 \<le> d" "d \<le> 1 / 2"
  shows "0 < x" "\<bar>ln x - ln y\<bar> \<le> 2 * d"
proof -
  have "d * y \<le> 1 / 2 * y" using assms by (intro mult_right_mono) simp_all
  with assms(1,2) have "0 < x" and "y \<le> 2 * x" by linarith+
  then show "0 < x" by simp
  have "d * y \<le> d * (2 * x)" using \<open>y \<le> 2 * x\<close> assms(3) by (rule mult_left_mono)
  with assms(2) have "x - y \<le> d * y" "y - x \<le> d * (2 * x)" by linarith+
  with \<open>0 < x\<close> assms(1) have "(x - y) / y \<le> d" "(y - x) / x \<le> 2 * d" by (simp_all add: pos_divide_le_eq ac_simps)
  with ln_diff_le[OF \<open>0 < x\<close> assms(1)] ln_diff_le[OF assms(1) \<open>0 < x\<close>] assms(3)
  show "\<bar>ln x - ln y\<bar> \<le> 2 * d" by linarith
qed

lemma exp_tangent: "exp z * (1 + (x - z)) \<le> exp (x :: real)"
  using mult_left_mono[OF exp_ge_add_one_self[of "x - z"], of "exp z"] by (simp add: exp_diff)

lemma exp_times_depth: "exp x * (1 - x) \<le> (1 :: real)"
  using exp_tangent[of x 0] by simp

lemma exp_flatter:
  fixes e t :: real
  assumes "0 \<le> e" "e \<le> 1"
  shows "exp (t - e * t) \<le> exp t - e * (exp t - 1)"
proof -
  define z where "z = t - e * t"
  have "(1 - e) * (E * (1 + (t - z))) + e * (E * (1 + (0 - z))) = E" for E by (simp add: z_def algebra_simps)
  moreover have "(1 - e) * (exp z * (1 + (t - z))) + e * (exp z * (1 + (0 - z))) \<le> (1 - e) * exp t + e * exp 0"
    using assms by (intro add_mono mult_left_mono exp_tangent) simp_all
  ultimately have "exp z \<le> (1 - e) * exp t + e * exp 0" by (simp only:)
  then show ?thesis by (simp add: z_def algebra_simps)
qed

lemma exp_steeper:
  fixes e t :: real
  assumes "0 \<le> e"
  shows "exp t + e * (exp t - 1) \<le> exp (t + e * t)"
  using exp_tangent[of t "t + e * t"] mult_left_mono[OF exp_tangent[of t 0] assms] by (simp add: algebra_simps)

text \<open>
  A smooth maximum keeps a relative error, and adds a little to the absolute one. So an operand that is huge
  and far behind, as the loss past the end is in a disjunction, passes none of its error on.
\<close>

theorem smax_perturbed:
  assumes a: "\<bar>a' - a\<bar> \<le> e * (\<bar>a\<bar> + c)" and b: "\<bar>b' - b\<bar> \<le> e * (\<bar>b\<bar> + c)" and e: "0 \<le> e" "e \<le> 1"
  shows "\<bar>smax 1 a' b' - smax 1 a b\<bar> \<le> e * (\<bar>smax 1 a b\<bar> + c + ln 2)"
proof -
  define s E where "s = smax 1 a b" and "E = e * (\<bar>s\<bar> + c + ln 2)"
  define t where "t x = x + (ln 2 - s)" for x
  have sum: "exp (x + d) + exp (y + d) = exp (smax 1 x y + d)" for x y d
    by (simp add: smax_def exp_add distrib_right)
  have "exp (t a) + exp (t b) = 2" unfolding t_def sum by (simp add: s_def)
  then have two: "exp (t b) = 2 - exp (t a)" by simp
  have side: "x' + (ln 2 - s - E) \<le> t x - e * t x \<and> t x + e * t x \<le> x' + (ln 2 - s + E)"
    if "\<bar>x' - x\<bar> \<le> e * (\<bar>x\<bar> + c)" "x \<le> s" for x x'
  proof -
    have "e * (\<bar>x\<bar> + c) \<le> e * (\<bar>s\<bar> + (s - x) + c)" using that(2) by (intro mult_left_mono e) linarith
    also have "\<dots> = E - e * t x" by (simp add: E_def t_def algebra_simps)
    finally show ?thesis using that(1) t_def[of x] by linarith
  qed
  note a = side[OF a smax_ge(1)[of a 1 b, folded s_def]] and b = side[OF b smax_ge(2)[of b 1 a, folded s_def]]
  have "exp (smax 1 a' b' + (ln 2 - s - E)) \<le> exp (t a - e * t a) + exp (t b - e * t b)"
    unfolding sum[symmetric] using a b by (intro add_mono) simp_all
  also have "\<dots> \<le> (exp (t a) - e * (exp (t a) - 1)) + (exp (t b) - e * (exp (t b) - 1))"
    by (intro add_mono exp_flatter e)
  also have "\<dots> = exp (ln 2)" by (simp add: two algebra_simps)
  finally have upper: "smax 1 a' b' + (ln 2 - s - E) \<le> ln 2" by (simp only: exp_le_cancel_iff)
  have "exp (ln 2) = (exp (t a) + e * (exp (t a) - 1)) + (exp (t b) + e * (exp (t b) - 1))"
    by (simp add: two algebra_simps)
  also have "\<dots> \<le> exp (t a + e * t a) + exp (t b + e * t b)" by (intro add_mono exp_steeper e)
  also have "\<dots> \<le> exp (smax 1 a' b' + (ln 2 - s + E))" unfolding sum[symmetric] using a b by (intro add_mono) simp_all
  finally have "ln 2 \<le> smax 1 a' b' + (ln 2 - s + E)" by (simp only: exp_le_cancel_iff)
  with upper show ?thesis unfolding s_def[symmetric] E_def[symmetric] by linarith
qed

text \<open>A relative error in the exponent of a Gaussian is an absolute error in its value.\<close>

lemma exp_perturbed:
  fixes L T e :: real
  assumes "\<bar>L + T\<bar> \<le> e * (T + 1)" "0 \<le> T" "0 \<le> e" "e \<le> 1 / 8"
  shows "\<bar>exp L - exp (- T)\<bar> \<le> 8 / 7 * e"
proof -
  define z where "z = (7 * T - 1) / 8"
  have "e * (T + 1) \<le> 1 / 8 * (T + 1)" using assms by (intro mult_right_mono) simp_all
  with assms(1,2) have "L \<le> - z" "- T \<le> - z" unfolding z_def by argo+
  have slope: "exp x - exp y \<le> exp (- z) * (e * (T + 1))" if "x \<le> - z" "x - y \<le> e * (T + 1)" for x y
  proof -
    have "exp x - exp y \<le> exp x * (x - y)" using exp_tangent[of x y] by (simp add: algebra_simps)
    also have "\<dots> \<le> exp x * (e * (T + 1))" using that by simp
    also have "\<dots> \<le> exp (- z) * (e * (T + 1))" using that assms by (intro mult_right_mono) simp_all
    finally show ?thesis .
  qed
  have "exp (- z) * (e * (T + 1)) = 8 / 7 * e * (exp (- z) * (1 + (0 - - z)))" by (simp add: z_def field_simps)
  also have "\<dots> \<le> 8 / 7 * e * exp 0" using assms(3) by (intro mult_left_mono exp_tangent) simp
  finally show ?thesis
    using slope[OF \<open>L \<le> - z\<close>, of "- T"] slope[OF \<open>- T \<le> - z\<close>, of L] assms(1) unfolding exp_zero by linarith
qed

end
