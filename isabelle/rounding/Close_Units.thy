section \<open>The units that the exported code computes are close enough\<close>

theory Close_Units
  imports Report_Errors
begin

lemma off_mono: "off j x y \<Longrightarrow> j \<le> k \<Longrightarrow> off k x y"
  unfolding off_def by (erule order_trans) (intro mult_right_mono; simp)

lemma off_inverse:
  assumes "off 4 x y" "0 < y"
  shows "0 < x" "off 5 (1 / x) (1 / y)"
proof -
  from assms have "0 < x" and "\<bar>y - x\<bar> \<le> 5 * roundoff * x" unfolding off_def roundoff_value by argo+
  then show "0 < x" by simp
  have "1 / x - 1 / y = (y - x) / (x * y)" "5 * roundoff * (1 / y) = 5 * roundoff * x / (x * y)"
    using \<open>0 < x\<close> assms(2) by (simp_all add: field_simps)
  moreover have "0 < x * y" "0 < 1 / y" using \<open>0 < x\<close> assms(2) by simp_all
  ultimately show "off 5 (1 / x) (1 / y)"
    using divide_right_mono[OF \<open>\<bar>y - x\<bar> \<le> _\<close>, of "x * y"] unfolding off_def
    by (simp only: abs_of_pos abs_divide[of "y - x"] less_imp_le)
qed

text \<open>
  These are \<open>bit\<close>, \<open>number_mass\<close> and \<open>units\<close> with each operation rounded. \<open>l\<close> is the C library's \<open>ln 2\<close>, and \<open>ex2\<close> may
  be its power.
\<close>

context standard_model
begin

primrec rounded_mass :: "real \<Rightarrow> number \<Rightarrow> number mass" where
  "rounded_mass h (Finite z) = (let y = rnd (z / h) in (Finite (ex2 (rnd (frac y))), Finite (of_int \<lfloor>y\<rfloor>)))"
| "rounded_mass h (Infinite c) = (Finite 1, Infinite c)"

definition rounded_units :: "real \<Rightarrow> scoring \<Rightarrow> real \<Rightarrow> units" where
  "rounded_units l S \<gamma> = Units (rnd (1 / \<gamma>)) (rnd (1 / rnd (\<gamma> * l))) (rnd (- 1 / rnd (2 * l))) (\<lambda>z. case z of
      Final c p \<Rightarrow> rounded_mass (rnd (\<gamma> * l)) (oriented p (ideal_number S c)) | Nothing \<Rightarrow> (Finite 1, Infinite False))"

lemma rounded_bit:
  assumes l: "off 2 l (ln 2)" and g: "ranged (pow2 440) g"
  shows "off 4 (rnd (g * l)) (g * ln 2)" "0 < rnd (g * l)" "off 8 (rnd (1 / rnd (g * l))) (1 / (g * ln 2))"
proof -
  have four: "4 * pow2 (- 1022) \<le> pow2 (- 440)"
    using pow2_simps(7)[of 2 "- 1022"] pow2_simps(5)[of "- 1020" "- 440"] by (simp add: pow2_numeral del: pow2_simps)
  define x y where "x = g * l" and "y = g * ln 2"
  note G = ranged_limits[OF g] and x = off_times[OF l, of g, folded x_def y_def, unfolded off_def]
  have "0 < y" "g \<le> 2 * y" "y \<le> g" using G(1) ln2_range by (simp_all add: y_def)
  with x G(2) four have "pow2 (- 1022) \<le> \<bar>x\<bar>" unfolding roundoff_value by argo
  from rnd_relative[OF this] x have h: "off 4 (rnd x) y" unfolding off_def roundoff_value by argo
  note inverse = off_inverse[OF h \<open>0 < y\<close>]
  from h inverse(1) show "off 4 (rnd (g * l)) (g * ln 2)" "0 < rnd (g * l)" by (simp_all only: x_def y_def)
  define a b where "a = 1 / rnd x" and "b = 1 / y"
  have "pow2 (- 440) \<le> b"
    unfolding b_def
      using \<open>0 < y\<close> \<open>y \<le> g\<close> by (intro order_trans[OF ranged_limits(2)[OF ranged_inverse[OF g]]] frac_le) simp_all
  note a = inverse(2)[folded a_def b_def, unfolded off_def]
  with \<open>pow2 (- 440) \<le> b\<close> four have "pow2 (- 1022) \<le> \<bar>a\<bar>" unfolding roundoff_value by argo
  from rnd_relative[OF this] a have "off 8 (rnd a) b" unfolding off_def roundoff_value by argo
  then show "off 8 (rnd (1 / rnd (g * l))) (1 / (g * ln 2))" by (simp only: a_def b_def x_def y_def)
qed

lemma rounded_mass_close:
  assumes "off 4 h (\<gamma> * ln 2)" "0 < \<gamma>"
  shows "close_mass \<gamma> (rounded_mass h y) y"
proof (cases y)
  case (Finite z)
  define Q w r where "Q = z / h * ln 2" and "w = z / \<gamma>" and "r = rnd (z / h)"
  define Y f where "Y = r * ln 2" and "f = rnd (frac r)"
  have "0 < \<gamma> * ln 2" "z * ln 2 * (1 / h) = Q" "z * ln 2 * (1 / (\<gamma> * ln 2)) = w"
    using assms(2) by (simp_all add: Q_def w_def)
  from off_times[OF off_inverse(2)[OF assms(1) this(1)], of "z * ln 2", unfolded this(2,3) off_def]
    rnd_rough_ln2[of "z / h", folded Q_def r_def, folded Y_def]
  have Y: "\<bar>Y - w\<bar> + 9 * roundoff \<le> 16 * roundoff * (\<bar>w\<bar> + 1)" unfolding roundoff_value by argo
  have f: "0 \<le> f" "f \<le> 1" using rnd_mono[OF less_imp_le[OF frac_lt_1]] by (simp_all add: f_def rnd_nonneg)
  obtain m where "power_mass Soft rounded_calc (Fin r) = (Fin m, Fin (of_int \<lfloor>r\<rfloor>))" "ranged 3 m"
    and m: "\<bar>log_mass m (of_int \<lfloor>r\<rfloor>) - Y\<bar> \<le> 9 * roundoff" unfolding Y_def by (rule power_rounded)
  with f have "m = ex2 f" "m \<le> 3" by (simp_all add: power_mass_def ranged_def flip: f_def)
  moreover have "1 / 2 \<le> m"
  proof -
    have "1 \<le> P \<Longrightarrow> \<bar>m - P\<bar> \<le> 4 * roundoff * P \<Longrightarrow> ?thesis" for P unfolding roundoff_value by argo
    from this[OF _ ex2_error[OF f, folded \<open>m = ex2 f\<close>]] powr_mono[OF f(1), of 2] show ?thesis by simp
  qed
  moreover have "\<bar>log_mass m (of_int \<lfloor>r\<rfloor>) - w\<bar> \<le> 16 * roundoff * (\<bar>w\<bar> + 1)" using m Y by linarith
  moreover have "rnd (of_int \<lfloor>r\<rfloor>) = of_int \<lfloor>r\<rfloor>" by (simp add: r_def rnd_floor)
  ultimately show ?thesis
    unfolding Finite rounded_mass.simps close_mass.simps Let_def r_def[symmetric] f_def[symmetric] w_def[symmetric]
      by simp
qed simp

theorem rounded_units_close:
  assumes l: "off 2 l (ln 2)" and \<gamma>: "ranged (pow2 333) \<gamma>"
  obtains \<gamma>' where "bit \<gamma>' = rnd (\<gamma> * l)" "close_units S \<gamma> (rounded_units l S \<gamma>) \<gamma>'"
proof -
  have g: "ranged (pow2 440) \<gamma>" by (rule ranged_mono[OF \<gamma>]) simp
  have two: "ranged (pow2 440) 2" by (rule ranged_mono[of "pow2 1"]) (simp add: ranged_def pow2_numeral, simp)
  note h = rounded_bit[OF l g] and positive = ranged_limits(1)[OF g]
  have bits: "bit (rnd (\<gamma> * l) / ln 2) = rnd (\<gamma> * l)" "bit \<gamma> = \<gamma> * ln 2" "bit 2 = 2 * ln 2"
    using h(2) positive by (simp_all add: Queue.bit_def)
  have "off 1 (rnd (1 / \<gamma>)) (1 / \<gamma>)"
    unfolding off_def mult_1 using positive
    by (intro rnd_relative pow2_le[of "- 440" _ "- 1022"]) (simp_all add: ranged_limits(2)[OF ranged_inverse[OF g]])
  with off_times[OF rounded_bit(3)[OF l two], of "- 1"] off_mono[OF h(1), of 6] h(3) positive
  show thesis
    by (intro that[OF bits(1)]) (simp add: close_units_def rounded_units_def bits rnd_minus rounded_mass_close[OF h(1)])
qed

end

end
