section \<open>What rounding does to a mass\<close>

theory Mass_Errors
  imports Units Estimates
begin

lemma roundoff_value: "roundoff = 1 / 9007199254740992"
  by (simp add: roundoff_def)

subsection \<open>Mantissas\<close>

definition ranged :: "real \<Rightarrow> real \<Rightarrow> bool" where "ranged G m \<longleftrightarrow> 0 < m \<and> m \<le> G \<and> 1 / m \<le> G"

lemma ranged_mono: "ranged G m \<Longrightarrow> G \<le> H \<Longrightarrow> ranged H m"
  by (auto simp: ranged_def)

lemma ranged_inverse: "ranged G m \<Longrightarrow> ranged G (1 / m)"
  by (auto simp: ranged_def)

lemma ranged_ln: "ranged G m \<Longrightarrow> \<bar>ln m\<bar> \<le> ln G"
  using ln_le_cancel_iff[of m G] ln_le_cancel_iff[of "1 / m" G]
    by (auto simp: ranged_def ln_div simp del: ln_le_cancel_iff)

lemma ranged_limits:
  assumes "ranged (pow2 440) m"
  shows "0 < m" "pow2 (- 440) \<le> m" "m \<le> pow2 440" "\<bar>log 2 m\<bar> \<le> 440" "\<bar>ln m\<bar> \<le> 440"
proof -
  from assms show "0 < m" "m \<le> pow2 440" by (simp_all add: ranged_def)
  from assms have "1 \<le> pow2 440 * m" by (auto simp: ranged_def pos_divide_le_eq)
  from mult_left_mono[OF this, of "pow2 (- 440)"] show "pow2 (- 440) \<le> m" by (simp flip: mult.assoc)
  from ranged_ln[OF assms] have "\<bar>ln m\<bar> \<le> 440 * ln 2" by (simp only: pow2_def ln_powr)
  with ln2_range show "\<bar>log 2 m\<bar> \<le> 440" "\<bar>ln m\<bar> \<le> 440" by (simp add: log_def pos_divide_le_eq, linarith)
qed

lemma ranged_off:
  assumes "ranged G y" "\<bar>x - y\<bar> \<le> 3 * roundoff * y"
  shows "ranged (G * (1 + 4 * roundoff)) x" "\<bar>ln x - ln y\<bar> \<le> 6 * roundoff"
proof -
  from assms(1) have y: "0 < y" "y \<le> G" "1 / y \<le> G" by (simp_all add: ranged_def)
  with assms(2) have "0 < x" "x \<le> G * (1 + 4 * roundoff)" "y \<le> x * (1 + 4 * roundoff)" unfolding roundoff_value by argo+
  moreover from this(1,3) y(1) have "1 / x \<le> 1 / y * (1 + 4 * roundoff)" by (simp add: field_simps)
  moreover have "1 / y * (1 + 4 * roundoff) \<le> G * (1 + 4 * roundoff)" by (intro mult_right_mono y) simp
  ultimately show "ranged (G * (1 + 4 * roundoff)) x" unfolding ranged_def by linarith
  show "\<bar>ln x - ln y\<bar> \<le> 6 * roundoff" using ln_near(2)[OF y(1) assms(2)] by (simp add: roundoff_value)
qed

lemma ranged_sum:
  assumes a: "ranged G a" and b: "ranged H b" and "0 \<le> f" "f \<le> 1" "0 \<le> g" "g \<le> 1" "f = 1 \<or> g = 1"
  shows "ranged (G + H) (a * f + b * g)"
proof -
  define x y where "x = a * f" and "y = b * g"
  have "0 < a" "0 < b" using a b by (simp_all add: ranged_def)
  with assms(3-) have xy: "0 \<le> x" "x \<le> a" "0 \<le> y" "y \<le> b" and one: "x = a \<or> y = b" by (auto simp: x_def y_def)
  with \<open>0 < a\<close> \<open>0 < b\<close> have "1 / (x + y) \<le> 1 / a \<or> 1 / (x + y) \<le> 1 / b" by (auto intro: frac_le)
  with a b xy one show ?thesis unfolding ranged_def x_def[symmetric] y_def[symmetric] by linarith
qed

lemma decay_range: "0 \<le> decay k l" "decay k l \<le> 1" "\<not> k < l \<Longrightarrow> decay k l = 1"
  using powr_mono[of "real_of_ereal k - real_of_ereal l" 0 2] by (cases k; cases l; simp add: decay_def)+

text \<open>No exponent, and no grade in units of \<open>\<gamma>\<close>, comes to more than a few times \<open>exponent_limit\<close>.\<close>

definition exponent_limit :: real where "exponent_limit = pow2 670"

lemma exponent_limit: "1000000 \<le> exponent_limit" "1024 * exponent_limit = pow2 680"
proof -
  have "1000000 \<le> pow2 20" "1024 = pow2 10" by (simp_all add: pow2_numeral)
  from le_pow2[OF this(1)] show "1000000 \<le> exponent_limit" by (simp add: exponent_limit_def)
  show "1024 * exponent_limit = pow2 680" unfolding exponent_limit_def \<open>1024 = pow2 10\<close> pow2_simps by simp
qed

context standard_model
begin

lemma rnd_rough: "\<bar>rnd x - x\<bar> \<le> roundoff * (\<bar>x\<bar> + 1)"
  using pow2_simps(5)[of "- 1022" 0] by (intro rnd_absolute) (simp_all del: pow2_simps(5))

lemma rnd_rough_ln2: "\<bar>rnd x * ln 2 - x * ln 2\<bar> \<le> roundoff * (\<bar>x * ln 2\<bar> + 1)"
  by (rule times_ln2[OF rnd_rough]) simp_all

lemma fl_exponent_limit: "\<bar>x\<bar> \<le> 1024 * exponent_limit \<Longrightarrow> fl x = Fin (rnd x)"
  unfolding exponent_limit by (erule fl_inside) simp

lemma fl_ranged:
  assumes "ranged G m" "G \<le> pow2 440"
  shows "fl m = Fin (rnd m)" "\<bar>rnd m - m\<bar> \<le> 3 * roundoff * m"
proof -
  note m = ranged_limits[OF ranged_mono[OF assms]]
  then show "fl m = Fin (rnd m)" by (intro fl_inside[of _ 440]) simp_all
  have "\<bar>rnd m - m\<bar> \<le> roundoff * m" using m(1) by (intro rnd_absolute pow2_le[OF m(2)]) simp_all
  then show "\<bar>rnd m - m\<bar> \<le> 3 * roundoff * m" unfolding roundoff_value by argo
qed

lemma lg2_ranged:
  assumes "ranged (pow2 440) m"
  shows "\<bar>lg2 m * ln 2 - ln m\<bar> \<le> 1760 * roundoff"
proof -
  note m = ranged_limits[OF assms]
  have "lg2 m * ln 2 - ln m = (lg2 m - log 2 m) * ln 2" by (simp add: log_def left_diff_distrib)
  then have "\<bar>lg2 m * ln 2 - ln m\<bar> \<le> \<bar>lg2 m - log 2 m\<bar>" by (simp only: size_ln2)
  also have "\<dots> \<le> 4 * roundoff * \<bar>log 2 m\<bar>" by (rule lg2_error[OF m(1)])
  also have "\<dots> \<le> 1760 * roundoff" using m(4) by (simp add: roundoff_value)
  finally show ?thesis .
qed

lemma scaled_error:
  assumes "0 < m" "m \<le> pow2 440"
  shows "\<bar>scaled m k l - m * decay k l\<bar> \<le> roundoff * (m * decay k l) + pow2 (- 582)"
proof -
  define x where "x = m * decay k l"
  have "0 \<le> x" using assms(1) decay_range by (simp add: x_def)
  then have "0 \<le> roundoff * x" by simp
  have "x \<le> pow2 (- 582)" if "decay k l < cutoff"
    using mult_mono[OF assms(2), of "decay k l" "pow2 (- 1022)"] that cutoff by (simp add: x_def decay_range)
  moreover have "\<bar>rnd x - x\<bar> \<le> roundoff * (x + pow2 (- 582))"
    using \<open>0 \<le> x\<close> by (intro rnd_absolute) (simp, intro add_increasing, simp_all)
  moreover have "roundoff * (x + pow2 (- 582)) \<le> roundoff * x + pow2 (- 582)"
    using pow2_simps(2)[of "- 582"] unfolding roundoff_value by argo
  moreover have "\<not> k < l \<Longrightarrow> x = m" by (simp add: x_def decay_range)
  ultimately show ?thesis
    unfolding scaled_def x_def[symmetric] using \<open>0 \<le> x\<close> \<open>0 \<le> roundoff * x\<close> pow2_simps(2)[of "- 582"]
    by (cases "k < l"; cases "decay k l < cutoff") (simp_all only: simp_thms if_True if_False, linarith+)
qed

lemma merge_mantissas:
  assumes a: "ranged G a" "G \<le> pow2 440" and b: "ranged H b" "H \<le> pow2 440" and "whole k" "whole l"
  obtains m where "merge Soft rounded_calc (Fin a, Val k) (Fin b, Val l) = (Fin m, Val (max k l))"
    and "ranged ((G + H) * (1 + 4 * roundoff)) m"
    and "\<bar>ln m - ln (a * decay k (max k l) + b * decay l (max k l))\<bar> \<le> 6 * roundoff"
proof -
  note A = ranged_limits[OF ranged_mono[OF a]] and B = ranged_limits[OF ranged_mono[OF b]]
  define x y where "x = a * decay k (max k l)" and "y = b * decay l (max k l)"
  define s t where "s = scaled a k (max k l)" and "t = scaled b l (max k l)"
  have xy: "0 \<le> x" "x \<le> a" "0 \<le> y" "y \<le> b" using A(1) B(1) by (simp_all add: x_def y_def decay_range)
  have one: "x = a \<or> y = b" by (cases "k \<le> l") (simp_all add: x_def y_def max_def decay_range)
  with xy A(2) B(2) have least: "pow2 (- 440) \<le> x + y" by linarith
  have ranged: "ranged (G + H) (x + y)"
    unfolding x_def y_def by (intro ranged_sum a(1) b(1) decay_range) (simp add: max_def decay_range)
  have "8 = pow2 3" by (simp add: pow2_numeral)
  then have "8 * pow2 (- 582) \<le> roundoff * pow2 (- 440)" by (simp only: roundoff_pow2 pow2_simps)
  with scaled_error[OF A(1,3), of k "max k l"] scaled_error[OF B(1,3), of l "max k l"] least
  have sum: "\<bar>s + t - (x + y)\<bar> \<le> 5 / 4 * roundoff * (x + y)"
    unfolding x_def[symmetric] y_def[symmetric] s_def[symmetric] t_def[symmetric] roundoff_value by argo
  then have size: "\<bar>s + t\<bar> \<le> 3 / 2 * (x + y)" unfolding roundoff_value by argo
  have "pow2 (- 1022) \<le> x + y" by (rule pow2_le[OF least]) simp
  with xy have "pow2 (- 1022) \<le> 3 / 2 * (x + y)" by argo
  from rnd_absolute[OF size this] sum have error: "\<bar>rnd (s + t) - (x + y)\<bar> \<le> 3 * roundoff * (x + y)"
    unfolding roundoff_value by argo
  have "pow2 440 \<le> exponent_limit" by (simp add: exponent_limit_def)
  with size xy A(3) B(3) have "\<bar>s + t\<bar> \<le> 1024 * exponent_limit" by argo
  moreover have "whole (max k l)" using assms(5,6) by (simp add: max_def)
  ultimately have "merge Soft rounded_calc (Fin a, Val k) (Fin b, Val l) = (Fin (rnd (s + t)), Val (max k l))"
    using assms(5,6) by (simp add: merge_def shrink_def Let_def fl_exponent_limit flip: s_def t_def)
  from that[OF this] ranged_off[OF ranged error] show thesis unfolding x_def y_def by blast
qed

lemma power_rounded:
  obtains m where "power_mass Soft rounded_calc (Fin y) = (Fin m, Fin (of_int \<lfloor>y\<rfloor>))" "ranged 3 m"
    and "\<bar>log_mass m (of_int \<lfloor>y\<rfloor>) - y * ln 2\<bar> \<le> 9 * roundoff"
proof -
  define f P where "f = rnd (frac y)" and "P = 2 powr f"
  have "frac y \<le> 1" by (rule less_imp_le[OF frac_lt_1])
  then have f: "0 \<le> f" "f \<le> 1" using rnd_mono[of "frac y" 1] by (simp_all add: f_def rnd_nonneg)
  have "\<bar>f - frac y\<bar> \<le> roundoff * pow2 0"
    unfolding f_def using \<open>frac y \<le> 1\<close> by (intro rnd_absolute) (simp, simp only: pow2_simps(5))
  with size_ln2(1)[of "f - frac y"] have near: "\<bar>(f - frac y) * ln 2\<bar> \<le> roundoff" by simp
  have P: "1 \<le> P" "P \<le> 2" using powr_mono[OF f(1), of 2] powr_mono[OF f(2), of 2] by (simp_all add: P_def)
  note error = ex2_error[OF f, folded P_def]
  with P have "1 / 2 \<le> ex2 f" "ex2 f \<le> 3" unfolding roundoff_value by argo+
  then have "ranged 3 (ex2 f)" by (simp add: ranged_def pos_divide_le_eq)
  have "\<bar>ln (ex2 f) - ln P\<bar> \<le> 8 * roundoff" using ln_near(2)[OF _ error] P by (simp add: roundoff_value)
  moreover have "log_mass (ex2 f) (of_int \<lfloor>y\<rfloor>) - y * ln 2 = (ln (ex2 f) - ln P) + (f - frac y) * ln 2"
    by (simp add: log_mass_def P_def ln_powr frac_def algebra_simps)
  ultimately show thesis
    using near by (intro that[OF _ \<open>ranged 3 (ex2 f)\<close>]) (simp add: power_mass_def f flip: f_def, linarith)
qed

subsection \<open>The invariant\<close>

text \<open>
  \<open>near e c G x w\<close>: the logarithm of the computed mass \<open>x\<close> is \<open>w\<close>, up to the error \<open>e * (\<bar>w\<bar> + c)\<close>, and its
  mantissa is within a factor \<open>G\<close> of 1. An infinite \<open>w\<close> is held exactly.
\<close>

inductive near :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> double mass \<Rightarrow> ereal \<Rightarrow> bool" for e c G where
  near_infinite: "ranged G m \<Longrightarrow> \<bar>w\<bar> = \<infinity> \<Longrightarrow> near e c G (Fin m, Val w) w"
| near_finite: "ranged G m \<Longrightarrow> k \<in> \<int> \<Longrightarrow> rnd k = k \<Longrightarrow> \<bar>log_mass m k - v\<bar> \<le> e * (\<bar>v\<bar> + c) \<Longrightarrow>
    near e c G (Fin m, Fin k) (ereal v)"

lemma near_cases:
  assumes "near e c G x w"
  obtains (infinite) m where "x = (Fin m, Val w)" "ranged G m" "\<bar>w\<bar> = \<infinity>"
    | (finite) m k v where "x = (Fin m, Fin k)" "w = ereal v" "ranged G m" "k \<in> \<int>" "rnd k = k"
      "\<bar>log_mass m k - v\<bar> \<le> e * (\<bar>v\<bar> + c)"
  using assms by (cases rule: near.cases) (rule that; assumption)+

lemma near_mono:
  assumes "near e c G x w" "0 \<le> e" "e \<le> e'" "0 \<le> c" "c \<le> c'" "G \<le> G'"
  shows "near e' c' G' x w"
proof -
  have "e * (\<bar>v\<bar> + c) \<le> e' * (\<bar>v\<bar> + c')" for v using assms(2-5) by (intro mult_mono) simp_all
  note wider = order_trans[OF _ this] ranged_mono[OF _ assms(6)]
  from assms(1) show ?thesis
    by (cases rule: near_cases) (simp_all add: near_infinite near_finite wider)
qed

lemma log_mass_sum:
  assumes "0 < a" "0 < b"
  shows "log_mass (a * decay (ereal k) (ereal (max k l)) + b * decay (ereal l) (ereal (max k l))) (max k l) =
    smax 1 (log_mass a k) (log_mass b l)"
proof -
  define K where "K = max k l"
  have "x * decay (ereal j) (ereal K) = exp (log_mass x j) / exp (K * ln 2)" if "0 < x" "j \<le> K" for x j
    using that by (auto simp: decay_def log_mass_def powr_def exp_add left_diff_distrib exp_diff)
  moreover have "k \<le> K" "l \<le> K" by (simp_all add: K_def)
  ultimately show ?thesis
    using assms unfolding K_def[symmetric] log_mass_def[of _ K] by (simp add: smax_def ln_div flip: add_divide_distrib)
qed

lemma near_parts:
  assumes "near e c G x v"
  obtains m k where "x = (Fin m, Val k)" "ranged G m" "whole k"
  using assms by (cases rule: near_cases) (auto simp: whole_def)

lemma near_nudge:
  assumes "near e c G (Fin a, k) w" "ranged H m" "\<bar>ln m - ln a\<bar> \<le> e * d"
  shows "near e (c + d) H (Fin m, k) w"
  using assms(1)
proof (cases rule: near_cases)
  case (finite _ j v)
  with assms(3) have "\<bar>log_mass m j - v\<bar> \<le> e * (\<bar>v\<bar> + (c + d))" by (auto simp: log_mass_def distrib_left)
  with finite assms(2) show ?thesis by (simp add: near_finite)
qed (simp add: near_infinite assms(2))

text \<open>Even an exact sum takes up three quarters of a unit of \<open>c\<close>, and leaves one quarter for its rounding.\<close>

lemma near_sum:
  assumes x: "near e c G (Fin a, Val k) v" and y: "near e c H (Fin b, Val l) w" and e: "0 \<le> e" "e \<le> 1"
  defines "M \<equiv> a * decay k (max k l) + b * decay l (max k l)"
  shows "near e (c + 3 / 4) (G + H) (Fin M, Val (max k l)) (blend 1 True v w)"
proof -
  have a: "ranged G a" and b: "ranged H b" using x y by (auto elim: near_parts)
  have M: "ranged (G + H) M" unfolding M_def by (intro ranged_sum a b decay_range) (simp add: max_def decay_range)
  have result: "near e (c + 3 / 4) (G + H) (Fin M, Fin j) (ereal s)"
    if "j \<in> \<int>" "rnd j = j" "\<bar>log_mass M j - s\<bar> \<le> e * (\<bar>s\<bar> + c + d)" "d \<le> 3 / 4" for j s d
    using that(4) by (intro near_finite[OF M that(1,2) order_trans[OF that(3)]] mult_left_mono e) simp
  note infinite = near_infinite[OF M, of \<infinity>, simplified] near_infinite[OF M, of "- \<infinity>", simplified]
  have view: "(\<bar>v\<bar> = \<infinity> \<longrightarrow> k = v) \<and> (\<forall>s. v = ereal s \<longrightarrow>
      (\<exists>j. k = ereal j \<and> j \<in> \<int> \<and> rnd j = j \<and> \<bar>log_mass a j - s\<bar> \<le> e * (\<bar>s\<bar> + c)))"
    if "near e c G (Fin a, Val k) v" for G a k v using that by (cases rule: near_cases) auto
  note x = view[OF x] and y = view[OF y]
  show ?thesis
  proof (cases "\<bar>v\<bar> = \<infinity> \<or> \<bar>w\<bar> = \<infinity>")
    case True
    have "k < l \<and> (k = - \<infinity> \<or> l = \<infinity>) \<Longrightarrow> log_mass M j = log_mass b j"
      "l < k \<and> (l = - \<infinity> \<or> k = \<infinity>) \<Longrightarrow> log_mass M j = log_mass a j" for j by (auto simp: M_def decay_def)
    with True x y show ?thesis by (cases v; cases w) (auto simp: blend_def infinite intro!: result[where d = 0])
  next
    case False
    then obtain s t where vw: "v = ereal s" "w = ereal t" by (cases v; cases w) simp_all
    from conjunct2[OF x, rule_format, OF vw(1)] obtain i
      where i: "k = ereal i" "i \<in> \<int>" "rnd i = i" "\<bar>log_mass a i - s\<bar> \<le> e * (\<bar>s\<bar> + c)" by (elim exE conjE) (rule that)
    from conjunct2[OF y, rule_format, OF vw(2)] obtain j
      where j: "l = ereal j" "j \<in> \<int>" "rnd j = j" "\<bar>log_mass b j - t\<bar> \<le> e * (\<bar>t\<bar> + c)" by (elim exE conjE) (rule that)
    note kl = i(1) j(1) and whole = i(2,3) j(2,3) and close = smax_perturbed[OF i(4) j(4) \<open>0 \<le> e\<close> e(2)]
    have "log_mass M (max i j) = smax 1 (log_mass a i) (log_mass b j)"
      using a b unfolding M_def kl ereal_max[symmetric] ranged_def by (blast intro: log_mass_sum)
    from result[of "max i j", unfolded this, OF _ _ close ln2_range(2)] whole show ?thesis
      unfolding kl ereal_max[symmetric] by (simp add: vw blend_def max_def)
  qed
qed

theorem near_merge:
  assumes x: "near e c G x v" and y: "near e c H y w" and "G \<le> pow2 440" "H \<le> pow2 440"
    and e: "32 * roundoff \<le> e" "e \<le> 1"
  shows "near e (c + 1) ((G + H) * (1 + 4 * roundoff)) (merge Soft rounded_calc x y) (blend 1 True v w)"
proof -
  have "0 \<le> e" "6 * roundoff \<le> e * (1 / 4)" using e roundoff_positive by linarith+
  obtain a k where a: "x = (Fin a, Val k)" "ranged G a" "whole k" using x by (rule near_parts)
  obtain b l where b: "y = (Fin b, Val l)" "ranged H b" "whole l" using y by (rule near_parts)
  obtain m where m: "merge Soft rounded_calc x y = (Fin m, Val (max k l))" "ranged ((G + H) * (1 + 4 * roundoff)) m"
    "\<bar>ln m - ln (a * decay k (max k l) + b * decay l (max k l))\<bar> \<le> 6 * roundoff"
    unfolding a(1) b(1) by (rule merge_mantissas[OF a(2) assms(3) b(2) assms(4) a(3) b(3)])
  from near_nudge[OF near_sum[OF x[unfolded a] y[unfolded b] \<open>0 \<le> e\<close> e(2)] m(2) order_trans[OF m(3) \<open>_ \<le> e * _\<close>]]
  show ?thesis by (simp add: m(1) add.commute)
qed

lemma level_size:
  fixes L v e c :: real
  assumes "\<bar>L - v\<bar> \<le> e * (\<bar>v\<bar> + c)" "e \<le> 1" "0 \<le> c"
  shows "\<bar>L\<bar> \<le> 2 * (\<bar>v\<bar> + c)"
proof -
  have "e * (\<bar>v\<bar> + c) \<le> 1 * (\<bar>v\<bar> + c)" using assms by (intro mult_right_mono) simp_all
  with assms(1) have "\<bar>L - v\<bar> \<le> \<bar>v\<bar> + c" by simp
  with assms(3) show ?thesis by argo
qed

theorem near_flip:
  assumes x: "near e c G x w" and G: "G \<le> pow2 440" and e: "32 * roundoff \<le> e" "e \<le> 1"
    and c: "0 \<le> c" "\<bar>real_of_ereal w\<bar> + c \<le> exponent_limit"
  shows "near e (c + 1) (G * (1 + 4 * roundoff)) (flip rounded_calc x) (- w)"
proof -
  have inverse: "rounded_calc Div [Fin 1, Fin m] = Fin (rnd (1 / m))" "ranged (G * (1 + 4 * roundoff)) (rnd (1 / m))"
    "\<bar>ln (rnd (1 / m)) + ln m\<bar> \<le> 6 * roundoff" if "ranged G m" for m
    using fl_ranged(1)[OF ranged_inverse[OF that] G] that[unfolded ranged_def, THEN conjunct1]
      ranged_off[OF ranged_inverse[OF that] fl_ranged(2)[OF ranged_inverse[OF that] G]] by (simp_all add: ln_div)
  from x show ?thesis
  proof (cases rule: near_cases)
    case (infinite m)
    then show ?thesis by (simp add: flip_def inverse near_infinite)
  next
    case (finite m k v)
    from level_size[OF finite(6) e(2) c(1)] ranged_limits(5)[OF ranged_mono[OF finite(3) G]] c(2) exponent_limit(1)
    have "\<bar>k * ln 2\<bar> \<le> 3 * exponent_limit" unfolding log_mass_def finite(2) real_of_ereal.simps distrib_left by linarith
    with size_ln2(2)[of k] have "\<bar>- k\<bar> \<le> 1024 * exponent_limit" by linarith
    then have "flip rounded_calc x = (Fin (rnd (1 / m)), Fin (- k))"
      using finite by (simp add: flip_def inverse fl_exponent_limit rnd_minus)
    moreover have "\<bar>log_mass (rnd (1 / m)) (- k) - - v\<bar> \<le> e * (\<bar>v\<bar> + c) + e"
      using finite(6) inverse(3)[OF finite(3)] e(1) roundoff_positive(1) unfolding log_mass_def mult_minus_left
        by linarith
    ultimately show ?thesis
      using finite(4,5) unfolding finite(2) uminus_ereal.simps
      by (simp only:) (rule near_finite[OF inverse(2)[OF finite(3)]]; simp add: rnd_minus algebra_simps)
  qed
qed

theorem near_settle:
  assumes x: "near e c (pow2 440) x w" and e: "32 * roundoff \<le> e" "e \<le> 1"
    and c: "0 \<le> c" "\<bar>real_of_ereal w\<bar> + c \<le> exponent_limit"
  shows "near (e + 2 * roundoff) (c + 64) 3 (settle Soft rounded_calc x) w"
  using x
proof (cases rule: near_cases)
  case (infinite m)
  from ranged_limits(1)[OF this(2)] this show ?thesis
    by (cases rule: power_rounded[of "lg2 m"]) (simp add: settle_def near_infinite)
next
  case (finite m k v)
  define j where "j = real_of_int \<lfloor>lg2 m\<rfloor>"
  obtain m' where power: "power_mass Soft rounded_calc (Fin (lg2 m)) = (Fin m', Fin j)" and "ranged 3 m'"
    and "\<bar>log_mass m' j - lg2 m * ln 2\<bar> \<le> 9 * roundoff" unfolding j_def by (rule power_rounded)
  define K K' L V where "K = (k + j) * ln 2" and "K' = rnd (k + j) * ln 2" and "L = log_mass m k" and "V = \<bar>v\<bar> + c"
  have one: "\<bar>ln m' + K - L\<bar> \<le> 1769 * roundoff"
    using \<open>_ \<le> 9 * roundoff\<close> lg2_ranged[OF finite(3)] unfolding K_def L_def log_mass_def distrib_right by linarith
  have "\<bar>ln m'\<bar> \<le> 2" using ranged_ln[OF \<open>ranged 3 m'\<close>] ln_le_minus_one[of 3] by simp
  with one level_size[OF finite(6) e(2) c(1), folded L_def V_def] have K: "\<bar>K\<bar> \<le> 2 * V + 3"
    unfolding roundoff_value by argo
  moreover have "V \<le> exponent_limit" using c(2) by (simp add: V_def finite(2))
  ultimately have "\<bar>k + j\<bar> \<le> 1024 * exponent_limit" using size_ln2(2)[of "k + j", folded K_def] exponent_limit(1)
    by linarith
  then have result: "settle Soft rounded_calc x = (Fin m', Fin (rnd (k + j)))"
    using ranged_limits(1)[OF finite(3)] by (simp add: settle_def finite(1) power fl_exponent_limit)
  have "\<bar>ln m' + K' - L\<bar> \<le> 2 * roundoff * V + 1773 * roundoff"
    using one K rnd_rough_ln2[of "k + j", folded K_def K'_def] unfolding roundoff_value by argo
  moreover have "(e + 2 * roundoff) * (\<bar>v\<bar> + (c + 64)) = e * V + 2 * roundoff * V + 64 * e + 128 * roundoff"
    by (simp add: V_def algebra_simps)
  ultimately have "\<bar>log_mass m' (rnd (k + j)) - v\<bar> \<le> (e + 2 * roundoff) * (\<bar>v\<bar> + (c + 64))"
    using finite(6)[folded L_def V_def] e(1) roundoff_positive(1) unfolding log_mass_def K'_def[symmetric] by linarith
  with finite(4) show ?thesis
    unfolding result finite(2) by (intro near_finite \<open>ranged 3 m'\<close> rnd_whole) (simp_all add: j_def)
qed

end

end
