section \<open>What rounding does on the way to a mass, and back\<close>

theory Report_Errors
  imports Mass_Errors
begin

declare [[argo_timeout = 120]]

lemma off_times: "off k x y \<Longrightarrow> off k (d * x) (d * y)"
  unfolding off_def using mult_left_mono[of "\<bar>x - y\<bar>" "k * roundoff * \<bar>y\<bar>" "\<bar>d\<bar>"]
  by (simp add: abs_mult ac_simps flip: right_diff_distrib)

lemma errors_add:
  fixes a b c :: real
  assumes "\<bar>b - c\<bar> \<le> e * (\<bar>c\<bar> + s)" "\<bar>a - b\<bar> \<le> d * (\<bar>b\<bar> + s')" "s' \<le> s" "0 \<le> s" "0 \<le> d" "d + e + d * e \<le> f"
  shows "\<bar>a - c\<bar> \<le> f * (\<bar>c\<bar> + s)"
proof -
  have "d * (\<bar>b\<bar> + s') \<le> d * (\<bar>c\<bar> + s + e * (\<bar>c\<bar> + s))" using assms(1,3) by (intro mult_left_mono assms(5)) linarith
  with assms(1,2) have "\<bar>a - c\<bar> \<le> d * (\<bar>c\<bar> + s + e * (\<bar>c\<bar> + s)) + e * (\<bar>c\<bar> + s)" by linarith
  also have "\<dots> = (d + e + d * e) * (\<bar>c\<bar> + s)" by (simp add: algebra_simps)
  also have "\<dots> \<le> f * (\<bar>c\<bar> + s)" using assms(4,6) by (intro mult_right_mono) simp_all
  finally show ?thesis .
qed

lemma with_slack: "\<bar>a - b\<bar> \<le> e * \<bar>b\<bar> \<Longrightarrow> 0 \<le> e \<Longrightarrow> \<bar>a - b\<bar> \<le> e * (\<bar>b\<bar> + 1)" for a b :: real
  unfolding distrib_left by linarith

locale smoothing = standard_model +
  fixes \<gamma> :: real
  assumes gamma: "ranged (pow2 333) \<gamma>"
begin

lemma positive [simp]: "0 < \<gamma>" "0 \<le> \<gamma>" "\<gamma> \<noteq> 0" "\<not> \<gamma> \<le> 0" "\<bar>\<gamma>\<bar> = \<gamma>"
  using gamma by (auto simp: ranged_def)

lemma over_gamma: "\<bar>a\<bar> \<le> pow2 i \<Longrightarrow> \<bar>a / \<gamma>\<bar> \<le> pow2 (i + 333)"
  using mult_mono[of "\<bar>a\<bar>" "pow2 i" "1 / \<gamma>" "pow2 333"] gamma by (simp add: ranged_def)

lemma over_gamma_exponent_limit: "\<bar>a\<bar> \<le> pow2 171 \<Longrightarrow> \<bar>a / \<gamma>\<bar> \<le> exponent_limit"
  unfolding exponent_limit_def by (rule le_pow2[OF over_gamma]) (assumption, simp)

lemma divided: "\<bar>a - b\<bar> \<le> e * (\<bar>b\<bar> + s) \<Longrightarrow> \<bar>a / \<gamma> - b / \<gamma>\<bar> \<le> e * (\<bar>b / \<gamma>\<bar> + s / \<gamma>)"
  by (simp add: divide_right_mono flip: diff_divide_distrib add_divide_distrib)

subsection \<open>Leaves\<close>

theorem near_leaf:
  assumes f: "off 8 f (\<sigma> / (\<gamma> * ln 2))" "\<bar>\<sigma>\<bar> = 1" and d: "\<bar>d - D\<bar> \<le> roundoff * (\<bar>D\<bar> + 16 * \<rho>)"
    and "\<bar>D\<bar> \<le> pow2 171" "0 \<le> \<rho>" "\<rho> \<le> 4"
  shows "near (32 * roundoff) (1 + \<rho> / \<gamma>) 3 (power_mass Soft rounded_calc (fl (d * f))) (ereal (\<sigma> * D / \<gamma>))"
proof -
  define a A r Q Y where "a = \<sigma> * d / \<gamma>" and "A = \<sigma> * D / \<gamma>" and "r = \<rho> / \<gamma>" and "Q = d * f * ln 2"
    and "Y = rnd (d * f) * ln 2"
  have "d * ln 2 * f = Q" "d * ln 2 * (\<sigma> / (\<gamma> * ln 2)) = a" by (simp_all add: Q_def a_def)
  note one = off_times[OF f(1), of "d * ln 2", unfolded this off_def]
  have "\<bar>\<sigma> * d - \<sigma> * D\<bar> \<le> roundoff * (\<bar>\<sigma> * D\<bar> + 16 * \<rho>)" using d f(2) by (simp add: abs_mult flip: right_diff_distrib)
  note two = divided[OF this, folded a_def A_def times_divide_eq_right[of 16], folded r_def]
  have "4 \<le> pow2 2" by (simp add: pow2_numeral)
  with le_pow2[OF this, of 171] assms(5,6) have "\<bar>r\<bar> \<le> exponent_limit" unfolding r_def
    by (intro over_gamma_exponent_limit) simp
  moreover have "\<bar>A\<bar> \<le> exponent_limit" unfolding A_def using assms(4) f(2) by (intro over_gamma_exponent_limit)
    (simp add: abs_mult)
  ultimately have "\<bar>Q\<bar> \<le> 3 * exponent_limit" using one two unfolding roundoff_value by argo
  with size_ln2(2)[of "d * f", folded Q_def] have "fl (d * f) = Fin (rnd (d * f))" by (intro fl_exponent_limit) linarith
  obtain m where power: "power_mass Soft rounded_calc (Fin (rnd (d * f))) = (Fin m, Fin (of_int \<lfloor>rnd (d * f)\<rfloor>))"
    and "ranged 3 m" and three: "\<bar>log_mass m (of_int \<lfloor>rnd (d * f)\<rfloor>) - Y\<bar> \<le> 9 * roundoff"
    unfolding Y_def by (rule power_rounded)
  have "0 \<le> r" using assms(5) by (simp add: r_def)
  moreover have "\<bar>Y - a\<bar> \<le> 10 * roundoff * (\<bar>a\<bar> + 1)"
    by (rule errors_add[OF with_slack[OF one] rnd_rough_ln2[of "d * f", folded Q_def Y_def]])
      (simp_all add: roundoff_value)
  moreover note two
  ultimately have "\<bar>Y - A\<bar> + 9 * roundoff \<le> 32 * roundoff * (\<bar>A\<bar> + (1 + r))" unfolding roundoff_value by argo
  with three show ?thesis
    unfolding \<open>fl (d * f) = _\<close> power A_def[symmetric] r_def[symmetric]
    by (intro near_finite \<open>ranged 3 m\<close> rnd_floor rnd_rnd Ints_of_int) linarith
qed

lemma square_error:
  fixes z Z e :: real
  assumes "\<bar>z - Z\<bar> \<le> e * (\<bar>Z\<bar> + 1)" "0 \<le> e" "e \<le> 1"
  shows "\<bar>z * z - Z * Z\<bar> \<le> 6 * e * (Z * Z + 1)"
proof -
  have "e * (\<bar>Z\<bar> + 1) \<le> \<bar>Z\<bar> + 1" using assms(2,3) by (intro mult_left_le_one_le) simp_all
  with assms(1) have "\<bar>z + Z\<bar> \<le> 3 * (\<bar>Z\<bar> + 1)" unfolding distrib_left[of 3] by linarith
  have "z * z - Z * Z = (z - Z) * (z + Z)" by (simp add: algebra_simps)
  then have "\<bar>z * z - Z * Z\<bar> = \<bar>z - Z\<bar> * \<bar>z + Z\<bar>" by (simp only: abs_mult)
  also have "\<dots> \<le> e * (\<bar>Z\<bar> + 1) * (3 * (\<bar>Z\<bar> + 1))"
    by (rule mult_mono[OF assms(1) \<open>\<bar>z + Z\<bar> \<le> _\<close>]) (simp_all add: assms(2))
  also have "\<dots> = 6 * e * (Z * Z + 1) - 3 * e * ((\<bar>Z\<bar> - 1) * (\<bar>Z\<bar> - 1))" by (simp add: algebra_simps)
  also have "\<dots> \<le> 6 * e * (Z * Z + 1)" using assms(2) by simp
  finally show ?thesis .
qed

theorem bell_rounded:
  assumes g: "off 1 g (1 / \<gamma>)" and w: "off 8 w (- 1 / (2 * ln 2))"
    and D: "\<bar>a - b\<bar> \<le> pow2 171" "\<bar>rnd (a - b) - (a - b)\<bar> \<le> roundoff * \<bar>a - b\<bar>"
  obtains y where "bell Soft rounded_calc (Fin a) (Fin b) (Fin g) (Fin w) = Fin y"
    and "\<bar>y - gaussian \<gamma> (a - b)\<bar> \<le> 64 * roundoff" "\<bar>y * ((a - b) / \<gamma>)\<bar> \<le> 1 + 2 * roundoff"
proof -
  define d Z where "d = rnd (a - b)" and "Z = (a - b) / \<gamma>"
  define d' p where "d' = d / \<gamma>" and "p = d * g"
  define z where "z = rnd p"
  define s Q where "s = z * z" and "Q = Z * Z"
  define q where "q = rnd s"
  define y P where "y = rnd (q * w)" and "P = q * w * ln 2"
  define Y k where "Y = y * ln 2" and "k = real_of_int \<lfloor>y\<rfloor>"
  have one: "\<bar>d' - Z\<bar> \<le> roundoff * \<bar>Z\<bar>" using divided[of d "a - b" roundoff 0] D(2) by (simp add: d'_def Z_def d_def)
  have two: "\<bar>p - d'\<bar> \<le> roundoff * \<bar>d'\<bar>" using off_times[OF g, of d] by (simp add: off_def p_def d'_def)
  have p: "\<bar>p - Z\<bar> \<le> 5 / 2 * roundoff * (\<bar>Z\<bar> + 1)"
    by (rule errors_add[OF with_slack[OF one] with_slack[OF two]]) (simp_all add: roundoff_value)
  from level_size[OF p] over_gamma_exponent_limit[OF D(1), folded Z_def] exponent_limit(1)
    have "\<bar>p\<bar> \<le> 1024 * exponent_limit"
    by (simp add: roundoff_value)
  have "\<bar>z - Z\<bar> \<le> 4 * roundoff * (\<bar>Z\<bar> + 1)"
    by (rule errors_add[OF p rnd_rough[of p, folded z_def]]) (simp_all add: roundoff_value)
  from square_error[OF this, folded s_def Q_def] have s: "\<bar>s - Q\<bar> \<le> 24 * roundoff * (Q + 1)"
    by (simp add: roundoff_value)
  have "0 \<le> Q" "0 \<le> q" by (simp_all add: Q_def q_def s_def rnd_nonneg)
  with s rnd_rough[of s, folded q_def] have q: "\<bar>q - Q\<bar> \<le> 26 * roundoff * (Q + 1)" unfolding roundoff_value by argo
  have "q * ln 2 * w = P" "q * ln 2 * (- 1 / (2 * ln 2)) = - q / 2" by (simp_all add: P_def)
  note P = off_times[OF w, of "q * ln 2", unfolded this off_def]
  have "\<bar>Z\<bar> \<le> pow2 504" using over_gamma[OF D(1)] by (simp add: Z_def)
  from mult_mono[OF this this] have "Q \<le> pow2 1008" by (simp add: Q_def)
  moreover have "pow2 0 \<le> pow2 1008" by (simp only: pow2_simps(5))
  ultimately have B: "Q \<le> pow2 1008" "1 \<le> pow2 1008" by (simp_all only: pow2_simps(4))
  with q have "q \<le> 3 / 2 * pow2 1008" unfolding roundoff_value by argo
  with P \<open>0 \<le> q\<close> have "- pow2 1008 \<le> P \<and> P \<le> 0" unfolding roundoff_value by argo
  then have "P \<le> 0" "2 * \<bar>P\<bar> \<le> 2 * pow2 1008" by simp_all
  note this(2)
  moreover from B s \<open>0 \<le> Q\<close> have "\<bar>s\<bar> \<le> 2 * pow2 1008" unfolding roundoff_value by argo
  moreover have "2 * pow2 1008 = pow2 1009" using pow2_simps(7)[of 1 1008] by (simp add: pow2_numeral(2))
  ultimately have "\<bar>s\<bar> \<le> pow2 1009" "\<bar>q * w\<bar> \<le> pow2 1009" using size_ln2(2)[of "q * w", folded P_def] by linarith+
  then have fl: "fl (a - b) = Fin d" "fl (d * g) = Fin z" "fl (z * z) = Fin q" "fl (q * w) = Fin y"
    unfolding y_def unfolding q_def s_def[symmetric] unfolding z_def p_def[symmetric] unfolding d_def
    by (simp_all add: fl_inside[of _ 1009] fl_inside[OF D(1)] fl_exponent_limit[OF \<open>\<bar>p\<bar> \<le> _\<close>])
  obtain m where power: "power_mass Soft rounded_calc (Fin y) = (Fin m, Fin k)" and "ranged 3 m"
    and L: "\<bar>log_mass m k - Y\<bar> \<le> 9 * roundoff" unfolding k_def Y_def by (rule power_rounded)
  have "3 \<le> pow2 2" by (simp add: pow2_numeral)
  from le_pow2[OF this, of 440] \<open>ranged 3 m\<close> have m: "0 < m" "m \<le> pow2 440" by (auto simp: ranged_def)
  from \<open>P \<le> 0\<close> have "q * w \<le> 0" by (simp add: P_def mult_le_0_iff[of _ "ln 2"])
  from rnd_mono[OF this] have "k \<le> 0" by (simp add: k_def y_def)
  then have "m * decay (ereal k) (ereal 0) = exp (log_mass m k)" using m(1)
    by (auto simp: decay_def log_mass_def exp_add powr_def)
  note scaled = scaled_error[OF m, of "ereal k" "ereal 0", unfolded this]
  have "\<bar>Y - - q / 2\<bar> \<le> 10 * roundoff * (\<bar>- q / 2\<bar> + 1)"
    by (rule errors_add[OF with_slack[OF P] rnd_rough_ln2[of "q * w", folded y_def P_def, folded Y_def]])
      (simp_all add: roundoff_value)
  with \<open>0 \<le> q\<close> have "\<bar>Y + q / 2\<bar> \<le> 10 * roundoff * (q / 2 + 1)" by simp
  with q \<open>0 \<le> Q\<close> have "\<bar>Y + Q / 2\<bar> + 9 * roundoff \<le> 49 * roundoff * (Q / 2 + 1)" unfolding roundoff_value by argo
  with L have depth: "\<bar>log_mass m k + Q / 2\<bar> \<le> 49 * roundoff * (Q / 2 + 1)" by linarith
  have "\<bar>Z\<bar> \<le> Q / 3 + 3 / 4" using zero_le_square[of "2 * \<bar>Z\<bar> - 3"] by (simp add: Q_def algebra_simps)
  with depth \<open>0 \<le> Q\<close> have "\<bar>Z\<bar> \<le> 1 - log_mass m k" unfolding roundoff_value by argo
  from order_trans[OF mult_left_mono[OF this exp_ge_zero] exp_times_depth] have one: "exp (log_mass m k) * \<bar>Z\<bar> \<le> 1" .
  have "\<bar>scaled m (ereal k) (ereal 0)\<bar> \<le> exp (log_mass m k) + roundoff * exp (log_mass m k) + pow2 (- 582)"
    using scaled exp_ge_zero[of "log_mass m k"] by linarith
  from mult_right_mono[OF this abs_ge_zero[of Z]] one mult_left_mono[OF one roundoff_positive(2)]
    le_pow2[OF mult_left_mono[OF \<open>\<bar>Z\<bar> \<le> pow2 504\<close> pow2_simps(2)[of "- 582"], unfolded pow2_simps(7)], of "- 53",
      folded roundoff_pow2, simplified]
  have steep: "\<bar>scaled m (ereal k) (ereal 0) * Z\<bar> \<le> 1 + 2 * roundoff" unfolding abs_mult distrib_right mult.assoc
    by linarith
  from exp_perturbed[OF depth] \<open>0 \<le> Q\<close> have "\<bar>exp (log_mass m k) - exp (- (Q / 2))\<bar> \<le> 56 * roundoff"
    by (simp add: roundoff_value)
  moreover have "exp (- (Q / 2)) \<le> 1" "pow2 (- 582) \<le> roundoff" using \<open>0 \<le> Q\<close> by (simp_all add: roundoff_pow2)
  ultimately have "\<bar>scaled m (ereal k) (ereal 0) - exp (- (Q / 2))\<bar> \<le> 64 * roundoff"
    using scaled unfolding roundoff_value by argo
  moreover have "gaussian \<gamma> (a - b) = exp (- (Q / 2))" by (simp add: gaussian_def Q_def Z_def power2_eq_square)
  moreover have "whole (ereal k)" "whole (ereal 0)" by (simp_all add: whole_def k_def)
  ultimately show thesis
    by (intro that[of "scaled m (ereal k) (ereal 0)"])
      (simp add: bell_def Let_def fl power, simp only:, rule steep[unfolded Z_def])
qed

subsection \<open>Back to a grade\<close>

definition grade_is :: "double \<Rightarrow> real \<Rightarrow> bool"
  where "grade_is y r \<longleftrightarrow> y = Fin (\<gamma> * r) \<and> rnd (\<gamma> * r) = \<gamma> * r \<and> \<bar>\<gamma> * r\<bar> \<le> pow2 1023"

lemma round_grade:
  assumes "\<bar>a\<bar> \<le> 500 * exponent_limit"
  obtains r where "grade_is (fl (\<gamma> * a)) r" "\<bar>r - a\<bar> \<le> roundoff * (\<bar>a\<bar> + 1)"
proof -
  define r where "r = rnd (\<gamma> * a) / \<gamma>"
  have inside: "\<bar>\<gamma> * y\<bar> \<le> pow2 1023" if "\<bar>y\<bar> \<le> 1024 * exponent_limit" for y
    using mult_mono[of \<gamma> "pow2 333" "\<bar>y\<bar>" "pow2 680"] that gamma
    by (intro le_pow2[of _ 1013 1023]) (simp_all add: exponent_limit ranged_def abs_mult)
  have "pow2 (- 440) \<le> \<gamma>" by (rule ranged_limits(2)[OF ranged_mono[OF gamma]]) simp
  then have "\<bar>rnd (\<gamma> * a) - \<gamma> * a\<bar> \<le> roundoff * (\<bar>\<gamma> * a\<bar> + \<gamma>)"
    by (intro rnd_absolute) (simp, intro add_increasing abs_ge_zero, erule pow2_le, simp)
  from divided[OF this] have error: "\<bar>r - a\<bar> \<le> roundoff * (\<bar>a\<bar> + 1)" by (simp add: r_def)
  with assms exponent_limit(1) have "\<bar>r\<bar> \<le> 1024 * exponent_limit" "\<bar>a\<bar> \<le> 1024 * exponent_limit" unfolding roundoff_value
    by argo+
  from this[THEN inside] have "grade_is (fl (\<gamma> * a)) r" by (simp add: grade_is_def fl_def r_def)
  from this error show thesis by (rule that)
qed

context
  fixes h assumes h: "off 6 h (\<gamma> * ln 2)"
begin

lemma bits_to_grade:
  assumes "\<bar>Y\<bar> \<le> 100 * exponent_limit" "Y = y * ln 2"
  obtains r where "grade_is (fl (h * y)) r" "\<bar>r - Y\<bar> \<le> 8 * roundoff * (\<bar>Y\<bar> + 1)"
proof -
  define a where "a = y / \<gamma> * h"
  have "y / \<gamma> * (\<gamma> * ln 2) = Y" and product: "h * y = \<gamma> * a" by (simp_all add: assms(2) a_def)
  note a = off_times[OF h, of "y / \<gamma>", unfolded this(1) off_def, folded a_def]
  with assms(1) have "\<bar>a\<bar> \<le> 500 * exponent_limit" unfolding roundoff_value by argo
  then obtain r where "grade_is (fl (\<gamma> * a)) r" "\<bar>r - a\<bar> \<le> roundoff * (\<bar>a\<bar> + 1)" by (rule round_grade)
  from this(2) a have "\<bar>r - Y\<bar> \<le> 8 * roundoff * (\<bar>Y\<bar> + 1)" unfolding roundoff_value by argo
  with \<open>grade_is _ r\<close> show thesis by (rule that[unfolded product])
qed

lemma quotient_to_grade:
  assumes m: "ranged (pow2 400) m" and z: "ranged 3 z"
  obtains r where "rounded_calc Mul [Fin h, rounded_calc Log2 [rounded_calc Div [Fin m, Fin z]]] = Fin (\<gamma> * r)"
    and "\<bar>r - (ln m - ln z)\<bar> \<le> 6000 * roundoff"
proof -
  have "0 < m" "0 < z" using m z by (simp_all add: ranged_def)
  have "3 \<le> pow2 2" "1 + 4 * roundoff \<le> pow2 2" by (simp_all add: pow2_numeral roundoff_value)
  from m ranged_mono[OF z this(1)] have ranged: "ranged (pow2 402) (m / z)"
    using mult_mono[of m "pow2 400" "1 / z" "pow2 2"] mult_mono[of "1 / m" "pow2 400" z "pow2 2"]
      by (simp add: ranged_def)
  have "pow2 402 \<le> pow2 440" by simp
  note fl = fl_ranged[OF ranged this] note q = ranged_off[OF ranged fl(2)]
  have "pow2 402 * (1 + 4 * roundoff) \<le> pow2 440"
    using mult_left_mono[OF \<open>1 + 4 * roundoff \<le> pow2 2\<close>, of "pow2 402"] by (intro le_pow2[of _ 404 440]) simp_all
  note inside = ranged_mono[OF q(1) this]
  define Y where "Y = lg2 (rnd (m / z)) * ln 2"
  note Y = lg2_ranged[OF inside, folded Y_def]
  with ranged_limits(5)[OF inside] have size: "\<bar>Y\<bar> \<le> 441" unfolding roundoff_value by argo
  with exponent_limit(1) have "\<bar>Y\<bar> \<le> 100 * exponent_limit" by linarith
  then obtain r where r: "grade_is (fl (h * lg2 (rnd (m / z)))) r" "\<bar>r - Y\<bar> \<le> 8 * roundoff * (\<bar>Y\<bar> + 1)"
    by (rule bits_to_grade[OF _ Y_def])
  have "ln (m / z) = ln m - ln z" using \<open>0 < m\<close> \<open>0 < z\<close> by (simp add: ln_div)
  with r(2) size Y q(2) have "\<bar>r - (ln m - ln z)\<bar> \<le> 6000 * roundoff" unfolding roundoff_value by argo
  with r(1) \<open>0 < z\<close> ranged_limits(1)[OF inside] show thesis by (intro that[of r]) (simp_all add: fl(1) grade_is_def)
qed

theorem grade_infinite:
  assumes y: "near e c (pow2 400) y w" "\<bar>w\<bar> = \<infinity>" and z: "near e' c' 3 y\<^sub>z \<zeta>"
  shows "grade_of Soft rounded_calc (Fin h) (Val (ereal \<gamma> * \<zeta>)) y\<^sub>z y = Val w"
proof -
  from y obtain m where m: "y = (Fin m, Val w)" "ranged (pow2 400) m" by (cases rule: near_cases) auto
  have "0 < \<gamma> * ln 2" by simp
  with h have "0 < h" using ln_near(1)[of "\<gamma> * ln 2" h "6 * roundoff"] by (simp add: off_def abs_mult roundoff_value)
  with m(2) y(2) have other: "rounded_calc Mul [Fin h, rounded_calc Add [Val w, rounded_calc Log2 [Fin m]]] = Val w"
    by (cases w) (simp_all add: ranged_def)
  from z show ?thesis
  proof (cases rule: near_cases)
    case (infinite z)
    obtain r where "rounded_calc Mul [Fin h, rounded_calc Log2 [rounded_calc Div [Fin m, Fin z]]] = Fin (\<gamma> * r)"
      by (rule quotient_to_grade[OF m(2) infinite(2)])
    moreover have "ereal \<gamma> * \<zeta> = \<zeta>" using infinite(3) by (cases \<zeta>) simp_all
    ultimately show ?thesis unfolding grade_of_def m(1) infinite(1) prod.sel other using infinite(3) by simp
  next
    case (finite z k v)
    show ?thesis unfolding grade_of_def m(1) finite(1) prod.sel other using y(2) by auto
  qed
qed

theorem grade_finite:
  assumes y: "near e c (pow2 400) y (ereal v)" and z: "near (16 * roundoff) 1 3 y\<^sub>z \<zeta>"
    and "0 \<le> e" "e \<le> 1" "0 \<le> c" "\<bar>v\<bar> + c \<le> exponent_limit"
  obtains r where "grade_is (grade_of Soft rounded_calc (Fin h) (Val (ereal \<gamma> * \<zeta>)) y\<^sub>z y) r"
    and "\<bar>r - v\<bar> \<le> (e + 64 * roundoff) * (\<bar>v\<bar> + c + 500)"
proof -
  from y obtain m k where m: "y = (Fin m, Fin k)" "ranged (pow2 400) m" and close: "\<bar>log_mass m k - v\<bar> \<le> e * (\<bar>v\<bar> + c)"
    by (cases rule: near_cases) auto
  define L V where "L = log_mass m k" and "V = \<bar>v\<bar> + c"
  note size = level_size[OF close assms(4,5), folded L_def V_def] assms(6)[folded V_def] exponent_limit(1)
  have inside: "ranged (pow2 440) m" by (rule ranged_mono[OF m(2)]) simp
  have "\<exists>r. grade_is (grade_of Soft rounded_calc (Fin h) (Val (ereal \<gamma> * \<zeta>)) y\<^sub>z y) r \<and> \<bar>r - L\<bar> \<le>
    32 * roundoff * (\<bar>L\<bar> + 1000)"
  proof (cases "snd y\<^sub>z = Fin k")
    case True
    with z obtain z f where z: "y\<^sub>z = (Fin z, Fin k)" "\<zeta> = ereal f" "ranged 3 z"
      and f: "\<bar>log_mass z k - f\<bar> \<le> 16 * roundoff * (\<bar>f\<bar> + 1)" by (auto elim: near_cases)
    obtain q where q: "rounded_calc Mul [Fin h, rounded_calc Log2 [rounded_calc Div [Fin m, Fin z]]] = Fin (\<gamma> * q)"
      and error: "\<bar>q - (ln m - ln z)\<bar> \<le> 6000 * roundoff" by (rule quotient_to_grade[OF m(2) z(3)])
    define Z where "Z = log_mass z k"
    have Z: "ln m - ln z = L - Z" by (simp add: L_def Z_def log_mass_def)
    have "\<bar>ln z\<bar> \<le> 2" using ranged_ln[OF z(3)] ln_le_minus_one[of 3] by simp
    with ranged_limits(5)[OF inside] Z have "\<bar>Z\<bar> \<le> \<bar>L\<bar> + 442" by linarith
    moreover from f[folded Z_def] have "\<bar>Z - f\<bar> \<le> 17 * roundoff * (\<bar>Z\<bar> + 1)" unfolding roundoff_value by argo
    ultimately have "\<bar>Z - f\<bar> + 6000 * roundoff \<le> 17 * roundoff * (\<bar>L\<bar> + 1000)" by (simp add: roundoff_value)
    with error[unfolded Z] have sum: "\<bar>f + q - L\<bar> \<le> 17 * roundoff * (\<bar>L\<bar> + 1000)" by linarith
    with size have "\<bar>f + q\<bar> \<le> 500 * exponent_limit" unfolding roundoff_value by argo
    then obtain r where r: "grade_is (fl (\<gamma> * (f + q))) r" "\<bar>r - (f + q)\<bar> \<le> roundoff * (\<bar>f + q\<bar> + 1)"
      by (rule round_grade)
    have "\<bar>r - L\<bar> \<le> 32 * roundoff * (\<bar>L\<bar> + 1000)" by (rule errors_add[OF sum r(2)]) (simp_all add: roundoff_value)
    moreover have "grade_of Soft rounded_calc (Fin h) (Val (ereal \<gamma> * \<zeta>)) y\<^sub>z y = fl (\<gamma> * (f + q))"
      unfolding grade_of_def m(1) z(1,2) prod.sel q by (simp add: distrib_left)
    ultimately show ?thesis using r(1) by (simp only:) blast
  next
    case False
    define K Y where "K = (k + lg2 m) * ln 2" and "Y = rnd (k + lg2 m) * ln 2"
    have K: "\<bar>K - L\<bar> \<le> 1760 * roundoff" using lg2_ranged[OF inside]
      by (simp add: K_def L_def log_mass_def distrib_right)
    note Y = rnd_rough_ln2[of "k + lg2 m", folded K_def Y_def]
    from K have K: "\<bar>K - L\<bar> \<le> 2 * roundoff * (\<bar>L\<bar> + 1000)" unfolding roundoff_value by argo
    have Y: "\<bar>Y - L\<bar> \<le> 4 * roundoff * (\<bar>L\<bar> + 1000)" by (rule errors_add[OF K Y]) (simp_all add: roundoff_value)
    from level_size[OF K] level_size[OF Y] size have "2 * \<bar>K\<bar> \<le> 1024 * exponent_limit" "\<bar>Y\<bar> \<le> 100 * exponent_limit"
      by (simp_all add: roundoff_value)
    note fl = fl_exponent_limit[OF order_trans[OF size_ln2(2) this(1)[unfolded K_def]]]
    obtain r where r: "grade_is (fl (h * rnd (k + lg2 m))) r" "\<bar>r - Y\<bar> \<le> 8 * roundoff * (\<bar>Y\<bar> + 1)"
      by (rule bits_to_grade[OF \<open>\<bar>Y\<bar> \<le> 100 * exponent_limit\<close> Y_def])
    have "\<bar>r - L\<bar> \<le> 32 * roundoff * (\<bar>L\<bar> + 1000)" by (rule errors_add[OF Y r(2)]) (simp_all add: roundoff_value)
    moreover from z False have "grade_of Soft rounded_calc (Fin h) (Val (ereal \<gamma> * \<zeta>)) y\<^sub>z y = fl (h * rnd (k + lg2 m))"
      by (cases rule: near_cases) (auto simp: grade_of_def m(1) fl ranged_limits(1)[OF inside])
    ultimately show ?thesis using r(1) by (simp only:) blast
  qed
  then obtain r where r: "grade_is (grade_of Soft rounded_calc (Fin h) (Val (ereal \<gamma> * \<zeta>)) y\<^sub>z y) r"
    and "\<bar>r - L\<bar> \<le> 32 * roundoff * (\<bar>L\<bar> + 1000)" by blast
  from this(2) size(1) have "\<bar>r - L\<bar> \<le> 64 * roundoff * (V + 500)" unfolding roundoff_value by argo
  moreover have "(e + 64 * roundoff) * (V + 500) = e * V + 500 * e + 64 * roundoff * (V + 500)"
    by (simp add: algebra_simps)
  ultimately show thesis using close[folded L_def V_def] \<open>0 \<le> e\<close> by (intro that[OF r, folded V_def]) linarith
qed

end

end

end
