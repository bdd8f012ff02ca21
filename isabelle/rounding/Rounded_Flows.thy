section \<open>Adjoints in doubles, as flows\<close>

theory Rounded_Flows
  imports Rounded_Totals
begin

text \<open>
  The flow through a cell is its adjoint times its mantissa. The computed masses are taken as given here. Each
  operation on an adjoint keeps its flow, but for a few roundings.
\<close>

locale rounded_flows = standard_model rnd ex2 lg2 cutoff + lane "standard_model.rounded rnd ex2 lg2 cutoff" mode U N Z
  for rnd ex2 lg2 cutoff mode U N Z +
  fixes element :: "nat \<times> nat" and Y :: "nat \<Rightarrow> nat \<Rightarrow> traced" and cap slope_scale :: real
  assumes flag_sound: "flag_sound mode (Y c u)" and cap_range: "pow2 (- 450) \<le> cap" "cap \<le> pow2 500"
    and few_steps: "real N \<le> 2 ^ 30" and slope_scale: "moderate slope_scale" "slope_scale \<le> 1 / 2"
begin

abbreviation "X \<equiv> \<lambda>c u. traced_mass (Y c u)"
abbreviation "\<kappa> \<equiv> bell_slope mode U (samples Z)"
abbreviation "D \<equiv> traces mode C slope_scale \<kappa> element"
abbreviation "mass_at f t \<equiv> yield C Z X f t"

lemmas traced_mass_at = traced_yield[of C Z Y _ _ mode slope_scale \<kappa> element, symmetric]

lemma cap: "0 < cap" "cap \<le> pow2 500"
  using cap_range pow2_simps(1)[of "- 450"] by linarith+

lemma slope_scale_range: "0 < slope_scale" "slope_scale \<le> 1 / 2"
  using moderate_positive[OF slope_scale(1)] slope_scale(2) by simp_all

text \<open>
  \<open>carries k d m \<phi>\<close>: at a cell with the mantissa \<open>m\<close>, the adjoint \<open>d\<close> is the flow \<open>\<phi>\<close>, but for \<open>k\<close> roundings of the cap.
\<close>

definition carries :: "real \<Rightarrow> double \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool"
  where "carries k d m \<phi> \<longleftrightarrow> (\<exists>x. d = Fin x \<and> \<bar>x * m - \<phi>\<bar> \<le> k * (roundoff * cap) \<and> \<bar>\<phi>\<bar> \<le> cap)"

lemma unit_positive: "0 < roundoff * cap"
  using cap by simp

lemma carries_mono: "carries k d m \<phi> \<Longrightarrow> k \<le> l \<Longrightarrow> carries l d m \<phi>"
  using mult_right_mono[OF _ less_imp_le[OF unit_positive], of k l] unfolding carries_def by (blast intro: order_trans)

lemma carries_zero: "0 \<le> k \<Longrightarrow> carries k (Fin 0) m 0"
  using cap by (simp add: carries_def)

lemma carriesE:
  assumes "carries k d m \<phi>" "k \<le> 2 ^ 53"
  obtains x where "d = Fin x" "\<bar>x * m - \<phi>\<bar> \<le> k * (roundoff * cap)" "\<bar>\<phi>\<bar> \<le> cap" "\<bar>x * m\<bar> \<le> 2 * cap"
proof -
  have "k * (roundoff * cap) \<le> 2 ^ 53 * (roundoff * cap)" using assms(2) unit_positive
    by (intro mult_right_mono) simp_all
  also have "\<dots> = cap" by (simp add: roundoff_def)
  finally show thesis using assms(1) that unfolding carries_def by force
qed

lemma normal_flows:
  assumes "moderate m" "cap \<le> b"
  shows "pow2 (- 1022) \<le> b / m"
proof -
  have "pow2 (- 1022) \<le> pow2 (- 450) / pow2 450" by simp
  also have "\<dots> \<le> b / m"
    using cap(1) cap_range(1) assms moderate_positive[OF assms(1)] unfolding moderate_def by (intro frac_le) linarith+
  finally show ?thesis .
qed

lemma rounded_flow:
  assumes "moderate m" "\<bar>y * m\<bar> \<le> 3 * cap"
  shows "fl y = Fin (rnd y)" "\<bar>rnd y * m - y * m\<bar> \<le> 3 * (roundoff * cap)"
proof -
  have "3 * cap \<le> pow2 2 * pow2 500" using cap
    by (intro mult_mono') (simp_all add: pow2_numeral(1)[of "num.Bit0 num.One"])
  with assms(2) have "\<bar>y * m\<bar> \<le> pow2 502" by simp
  from moderate_factor[OF assms(1) this] show "fl y = Fin (rnd y)" by (intro fl_inside[of _ 952]) simp_all
  have "0 < m" by (rule moderate_positive[OF assms(1)])
  with assms cap have "\<bar>rnd y - y\<bar> \<le> roundoff * (3 * cap / m)"
    by (intro rnd_absolute normal_flows) (simp_all add: abs_mult pos_le_divide_eq)
  with \<open>0 < m\<close> show "\<bar>rnd y * m - y * m\<bar> \<le> 3 * (roundoff * cap)"
    by (simp add: left_diff_distrib[symmetric] abs_mult pos_le_divide_eq)
qed

lemma carries_fl:
  assumes "carries k (Fin y) m \<phi>" "k \<le> 2 ^ 53" "moderate m"
  shows "carries (k + 3) (fl y) m \<phi>"
proof -
  from assms(1,2) have "\<bar>y * m - \<phi>\<bar> \<le> k * (roundoff * cap)" "\<bar>\<phi>\<bar> \<le> cap" "\<bar>y * m\<bar> \<le> 3 * cap"
    by (auto elim!: carriesE)
  with rounded_flow[OF assms(3) this(3)] show ?thesis by (simp add: carries_def distrib_right)
qed

lemma carries_times:
  assumes "carries k d m \<phi>" "k \<le> 2 ^ 53"
  shows "carries (k + 3) (rounded_calc Mul [d, Fin m]) 1 \<phi>"
proof -
  from assms(1) obtain x where "d = Fin x" "carries k (Fin (x * m)) 1 \<phi>" by (auto simp: carries_def)
  with assms(2) show ?thesis by (simp add: carries_fl)
qed

lemma carries_over:
  assumes "carries k d 1 \<phi>" "k \<le> 2 ^ 53" "moderate m"
  shows "carries (k + 3) (rounded_calc Div [d, Fin m]) m \<phi>"
proof -
  have "m \<noteq> 0" using moderate_positive[OF assms(3)] by simp
  with assms(1) obtain x where "d = Fin x" "carries k (Fin (x / m)) m \<phi>" by (auto simp: carries_def)
  with assms(2,3) \<open>m \<noteq> 0\<close> show ?thesis by (simp add: carries_fl)
qed

lemma carries_flip:
  assumes "carries k d (mantissa_in (flip rounded_calc x)) \<phi>" "k + 5 \<le> 2 ^ 53" "usable mode x"
  shows "carries (k + 8) (through_flip rounded_calc x d) (mantissa_in x) \<phi>"
proof -
  obtain m l where x: "x = (Fin m, Val l)" "moderate m" using assms(3) by (rule usableE)
  have "0 < m" by (rule moderate_positive[OF x(2)])
  let ?r = "rnd (1 / m)"
  have inverse: "pow2 (- 450) \<le> \<bar>1 / m\<bar>" "\<bar>1 / m\<bar> \<le> pow2 450"
    using moderate_inverse[OF x(2)] \<open>0 < m\<close> by (simp_all add: moderate_def)
  have r: "fst (flip rounded_calc x) = Fin ?r" using \<open>0 < m\<close> fl_inside[OF inverse(2)] by (simp add: flip_def x)
  have "\<bar>?r - 1 / m\<bar> \<le> roundoff * \<bar>1 / m\<bar>" by (intro rnd_relative pow2_le[OF inverse(1)]) simp
  moreover have "?r * m - 1 = (?r - 1 / m) * m" using \<open>0 < m\<close> by (simp add: left_diff_distrib)
  ultimately have one: "\<bar>?r * m - 1\<bar> \<le> roundoff" using \<open>0 < m\<close> by (simp add: abs_mult pos_le_divide_eq)
  have "carries (k + 3) (rounded_calc Mul [d, Fin ?r]) 1 \<phi>" using assms(1,2) by (intro carries_times) (simp_all add: r)
  then obtain e where e: "rounded_calc Mul [d, Fin ?r] = Fin e" "\<bar>e * 1 - \<phi>\<bar> \<le> (k + 3) * (roundoff * cap)"
    "\<bar>\<phi>\<bar> \<le> cap" "\<bar>e * 1\<bar> \<le> 2 * cap" by (rule carriesE) (use assms(2) in simp)
  have "\<bar>e * (?r * m - 1)\<bar> \<le> 2 * cap * roundoff" using e(4) unfolding abs_mult[of e "_ - _"]
    by (intro mult_mono' one) simp_all
  with e(2,3) have "carries (k + 5) (Fin (e * ?r)) m \<phi>" by (simp add: carries_def algebra_simps)
  from carries_fl[OF this assms(2) x(2)] show ?thesis unfolding through_flip_def r e(1) by (simp add: x add.commute)
qed

lemma carries_part:
  assumes "carries k d m \<phi>" "\<bar>r\<bar> \<le> 1"
  shows "carries k d (m * r) (\<phi> * r)"
proof -
  have less: "\<bar>y\<bar> \<le> b \<Longrightarrow> \<bar>y * r\<bar> \<le> b" for y b using mult_left_le[OF assms(2) abs_ge_zero[of y]] by (simp add: abs_mult)
  from assms(1) obtain x where "d = Fin x" "\<bar>x * m - \<phi>\<bar> \<le> k * (roundoff * cap)" "\<bar>\<phi>\<bar> \<le> cap" by (auto simp: carries_def)
  with this(2,3)[THEN less] show ?thesis by (simp add: carries_def left_diff_distrib mult.assoc)
qed

lemma carries_margin:
  assumes "carries k d (m * slope_scale) \<phi>" "k + 6 \<le> l" "l \<le> 2 ^ 53"
  shows "list_all2 (\<lambda>\<psi> s. carries l s slope_scale \<psi>) [\<phi>, - \<phi>] (through_margin rounded_calc (Fin m, i) d)"
proof -
  from assms(1) obtain x where x: "d = Fin x" "carries k (Fin (x * m)) slope_scale \<phi>"
    by (auto simp: carries_def mult.assoc)
  from carries_fl[OF x(2) _ slope_scale(1)] assms(2,3) have plus: "carries (k + 3) (fl (x * m)) slope_scale \<phi>" by simp
  then obtain y where y: "fl (x * m) = Fin y" "carries (k + 3) (Fin (- y)) slope_scale (- \<phi>)"
    by (auto simp: carries_def)
  from carries_fl[OF y(2) _ slope_scale(1)] assms(2,3) have "carries (k + 3 + 3) (fl (- y)) slope_scale (- \<phi>)" by simp
  with plus assms(2) show ?thesis by (auto simp: through_margin_def x(1) y(1) elim: carries_mono)
qed

subsection \<open>Dividing a flow\<close>

text \<open>
  The ratio of a term to a sum is taken a little short, by one \<open>deflation\<close> for each of the \<open>j\<close> rounded additions in
  the sum. Then the ratios add up to at most 1.
\<close>

definition deflation :: real where "deflation = 4 * roundoff"

definition ratio_in :: "real \<Rightarrow> double mass \<Rightarrow> double mass \<Rightarrow> real"
  where "ratio_in j x y = (1 - j * deflation) * fraction_of mode x y"

abbreviation "ratio \<equiv> ratio_in 1"

lemma deflation: "0 \<le> deflation" "j \<le> 2 ^ 30 \<Longrightarrow> j * deflation \<le> 1 / 2"
  by (simp_all add: deflation_def roundoff_def)

lemma ratio_nonneg: "usable mode x \<Longrightarrow> usable mode y \<Longrightarrow> j \<le> 2 ^ 30 \<Longrightarrow> 0 \<le> ratio_in j x y"
  using deflation(2)[of j] moderate_positive[OF usable_moderate, of mode y]
    by (simp add: ratio_in_def fraction_of_def faded_nonneg)

lemma ratio_merge:
  assumes "usable mode x" "usable mode y" "usable mode z" "z = merge mode rounded_calc x y"
  shows "ratio x z + ratio y z \<le> 1"
proof -
  have "(1 - deflation) * (faded mode x (exponent_in z) + faded mode y (exponent_in z)) \<le> mantissa_in z"
    unfolding deflation_def by (rule merge_covers(2)[OF assms(1,2,4)])
  with moderate_positive[OF usable_moderate[OF assms(3)]] show ?thesis
    by (simp add: ratio_in_def fraction_of_def distrib_left add_divide_distrib[symmetric])
qed

lemma carries_shrink:
  assumes "carries k d (mantissa_in y) \<phi>" "k \<le> 2 ^ 53" "usable mode x" "usable mode y" "ratio_in j x y \<le> 1"
    and j: "0 \<le> j" "j \<le> 2 ^ 30"
  defines "\<rho> \<equiv> ratio_in j x y"
  shows "carries (k + 4 + 16 * (j * \<rho>)) (shrink mode rounded_calc d (snd x) (snd y)) (mantissa_in x) (\<phi> * \<rho>)"
proof -
  obtain a i where x: "x = (Fin a, Val i)" "moderate a" "mode = Soft \<longrightarrow> whole i" using assms(3) by (rule usableE)
  obtain b l where y: "y = (Fin b, Val l)" "moderate b" "mode = Soft \<longrightarrow> whole l" using assms(4) by (rule usableE)
  have "0 < a" "0 < b" using x y by (simp_all add: moderate_positive)
  have "carries k d b \<phi>" "k \<le> 2 ^ 53" using assms(1,2) by (simp_all add: y)
  then obtain e where e: "d = Fin e" "\<bar>e * b - \<phi>\<bar> \<le> k * (roundoff * cap)" "\<bar>\<phi>\<bar> \<le> cap" "\<bar>e * b\<bar> \<le> 2 * cap"
    by (rule carriesE)
  define r where "r = a * fade mode i l / b"
  have ratio: "\<rho> = (1 - j * deflation) * r" by (simp add: \<rho>_def ratio_in_def fraction_of_def faded_def r_def x y)
  have "0 \<le> r" using \<open>0 < a\<close> \<open>0 < b\<close> by (simp add: r_def fade_nonneg)
  with deflation(2)[OF j(2)] mult_right_mono[of "1 / 2" "1 - j * deflation" r] have "\<bar>r\<bar> \<le> 2 * \<rho>" by (simp add: ratio)
  with e(4) have part: "\<bar>e * b * r\<bar> \<le> 2 * cap * (2 * \<rho>)" unfolding abs_mult[of _ r] by (intro mult_mono') simp_all
  also have "\<dots> \<le> 2 * cap * 2" using assms(5) cap by (simp add: \<rho>_def)
  finally have large: "\<bar>e * b * r\<bar> \<le> 2 * cap * 2" .
  have flow: "e * fade mode i l * a = e * b * r" using \<open>0 < b\<close> by (simp add: r_def)
  have "\<bar>e\<bar> * pow2 (- 969) \<le> 2 * cap * pow2 450 * pow2 (- 969)"
    by (intro mult_right_mono moderate_factor[OF y(2) e(4)]) simp
  also have "\<dots> \<le> 4 * cap * (1 / a)"
    using moderate_inverse[OF x(2)] cap pow2_le[of "- 450" "1 / a" "- 519"] unfolding mult.assoc[of "2 * cap"]
    by (intro mult_mono') (simp_all add: moderate_def)
  finally have far: "\<bar>e\<bar> * pow2 (- 969) \<le> 4 * cap / a" by simp
  have near: "\<bar>e * fade mode i l\<bar> \<le> 4 * cap / a"
    using large \<open>0 < a\<close> unfolding flow[symmetric] by (simp add: abs_mult pos_le_divide_eq)
  obtain s where s: "shrink mode rounded_calc (Fin e) (Val i) (Val l) = Fin s"
    "\<bar>s - e * fade mode i l\<bar> \<le> roundoff * (4 * cap / a)"
    by (rule shrink_error[OF _ near normal_flows[OF x(2)] far]) (use x(3) y(3) cap in simp_all)
  have small: "\<bar>\<rho>\<bar> \<le> 1" using assms(5) ratio_nonneg[OF assms(3,4) j(2)] by (simp add: \<rho>_def)
  have "s * a - \<phi> * \<rho> = (s - e * fade mode i l) * a + (e * b - \<phi>) * \<rho> + j * deflation * (e * b * r)"
    unfolding left_diff_distrib[of s] flow ratio by (simp add: algebra_simps)
  moreover have "\<bar>(s - e * fade mode i l) * a\<bar> \<le> 4 * (roundoff * cap)"
    using s(2) \<open>0 < a\<close> by (simp add: abs_mult pos_le_divide_eq)
  moreover have "\<bar>(e * b - \<phi>) * \<rho>\<bar> \<le> k * (roundoff * cap) * 1" "\<bar>\<phi> * \<rho>\<bar> \<le> cap * 1"
    unfolding abs_mult by (intro mult_mono' e small abs_ge_zero)+
  moreover have "0 \<le> j * deflation" using j(1) deflation(1) by simp
  from mult_left_mono[OF part this] have "\<bar>j * deflation * (e * b * r)\<bar> \<le> 16 * (j * (\<rho> * (roundoff * cap)))"
    unfolding abs_mult[of "j * deflation"] abs_of_nonneg[OF \<open>0 \<le> j * deflation\<close>] by (simp add: deflation_def ac_simps)
  ultimately have "\<bar>s * a - \<phi> * \<rho>\<bar> \<le> k * (roundoff * cap) + 4 * (roundoff * cap) + 16 * (j * (\<rho> * (roundoff * cap))) \<and>
    \<bar>\<phi> * \<rho>\<bar> \<le> cap" by linarith
  then show ?thesis using s(1) by (simp add: carries_def x(1) y(1) e(1) distrib_right mult.assoc)
qed

end

end
