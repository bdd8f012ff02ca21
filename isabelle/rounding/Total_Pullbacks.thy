section \<open>How a total in doubles divides its flow among the steps\<close>

theory Total_Pullbacks
  imports Rounded_Pullbacks
begin

context rounded_flows
begin

subsection \<open>The nested sum\<close>

lemma in_bounds_nested: "in_bounds (nested D z xs) \<Longrightarrow> usable mode (fixed_cell C z) \<and> (\<forall>x\<in>set xs. in_bounds x)"
proof -
  have "in_bounds (merged D y x) \<Longrightarrow> in_bounds y \<and> in_bounds x"
    "in_bounds (fixed_cell D z) \<Longrightarrow> usable mode (fixed_cell C z)" for y x
    by (simp_all add: traces_def Let_def del: masses_simps)
  note parts = this
  show "in_bounds (nested D z xs) \<Longrightarrow> ?thesis" by (induction xs) (auto dest!: parts simp del: masses_simps)
qed

lemma faded_fraction:
  assumes "usable mode y" "exponent_in x \<le> exponent_in y" "exponent_in y \<le> l"
  shows "faded mode y l * fraction_of mode x y = faded mode x l"
  using faded_trans[OF assms(2,3), of mode] moderate_positive[OF usable_moderate[OF assms(1)]]
  by (simp add: fraction_of_def faded_def[of _ y] mult.commute)

lemma nested_exponents:
  "in_bounds (nested D z xs) \<Longrightarrow> \<forall>x\<in>set xs. flag_sound mode x \<Longrightarrow>
    \<forall>x\<in>set xs. exponent_in (traced_mass x) \<le> exponent_in (traced_mass (nested D z xs))"
proof (induction xs)
  case (Cons x xs)
  then have "flag_sound mode (nested D z xs)" by (intro nested_preserves[OF traces_flag_sound]) simp
  moreover have "in_bounds (merged D y x) \<Longrightarrow> in_bounds y \<and> in_bounds x"
    "traced_mass (merged D y x) = merge mode rounded_calc (traced_mass y) (traced_mass x)" for y
    by (simp_all add: traces_def Let_def)
  ultimately show ?case
    using Cons merge_error(1)[OF _ _ refl, of mode "traced_mass (nested D z xs)" "traced_mass x"]
    by (auto simp: flag_sound_def le_max_iff_disj)
qed simp

lemma nested_sums:
  "in_bounds (nested D z xs) \<Longrightarrow> \<forall>x\<in>set xs. flag_sound mode x \<Longrightarrow> length xs \<le> 2 ^ 30 \<Longrightarrow>
    exponent_in (traced_mass (nested D z xs)) \<le> l \<Longrightarrow>
    faded mode (traced_mass (nested D z xs)) l * traced_slope (nested D z xs) =
      (\<Sum>x\<leftarrow>xs. faded mode (traced_mass x) l * traced_slope x) \<and>
    \<bar>faded mode (traced_mass (nested D z xs)) l - scaled_sum mode l (fixed_cell C z # map traced_mass xs)\<bar> \<le>
      4 * roundoff * (length xs * scaled_sum mode l (fixed_cell C z # map traced_mass xs))"
proof (induction xs)
  case (Cons x xs)
  define y w H where "y = nested D z xs" and "w = merged D y x"
    and "H = scaled_sum mode l (fixed_cell C z # map traced_mass xs)"
  let ?f = "\<lambda>x. faded mode (traced_mass x) l"
  have w: "in_bounds w" "exponent_in (traced_mass w) \<le> l" using Cons.prems(1,4) by (simp_all add: w_def y_def)
  then have "in_bounds y" "in_bounds x"
    and mass: "traced_mass w = merge mode rounded_calc (traced_mass y) (traced_mass x)"
    and "usable mode (traced_mass w)" by (simp_all add: w_def traces_def Let_def)
  moreover have "flag_sound mode y" unfolding y_def using Cons.prems(2)
    by (intro nested_preserves[OF traces_flag_sound]) simp
  ultimately have usable: "usable mode (traced_mass y)" "usable mode (traced_mass x)" using Cons.prems(2)
    by (simp_all add: flag_sound_def)
  note error = merge_error[OF usable mass]
  with w(2) Cons.IH[folded y_def H_def, OF \<open>in_bounds y\<close>] Cons.prems(2,3)
  have IH: "?f y * traced_slope y = (\<Sum>x\<leftarrow>xs. ?f x * traced_slope x)" "\<bar>?f y - H\<bar> \<le> 4 * roundoff * (length xs * H)"
    by simp_all
  have "?f w * traced_slope w = ?f y * traced_slope y + ?f x * traced_slope x"
    using faded_fraction[OF \<open>usable mode (traced_mass w)\<close> _ w(2)] error(1)
    by (simp add: w_def traces_def Let_def distrib_left mult.assoc[symmetric] del: masses_simps)
  moreover have "\<forall>x\<in>set (fixed_cell C z # map traced_mass xs). usable mode x"
    using in_bounds_nested[OF \<open>in_bounds y\<close>[unfolded y_def]] Cons.prems(2)
      by (simp add: flag_sound_def del: masses_simps)
  then have "0 \<le> H" "0 \<le> ?f x" unfolding H_def using scaled_sum_range faded_nonneg[OF usable(2)] by blast+
  moreover from this Cons.prems(3) have "length xs * H \<le> 1073741824 * H" "0 \<le> length xs * ?f x"
    by (intro mult_right_mono, simp_all)
  then have "\<bar>?f w - (H + ?f x)\<bar> \<le> 4 * roundoff * (length xs * H + length xs * ?f x + H + ?f x)"
    using calculation(2,3) IH(2) error(2)[OF w(2)] unfolding scaled_sum_simps roundoff_value by argo
  ultimately show ?case using IH(1) unfolding nested_simps y_def[symmetric] w_def[symmetric]
    by (simp add: H_def algebra_simps del: masses_simps)
qed (simp add: traces_def)

subsection \<open>The total\<close>

context
  fixes r z padded f
  assumes row: "Y r 0 = grand_total D z padded (terms D Z Y f)" and started: "0 < n" and in_bounds: "in_bounds (Y r 0)"
begin

abbreviation "scanned \<equiv> nested D z (map (padding D z padded) (terms D Z Y f))"

lemma total_cell: "Y r 0 =
  checked_cell mode (grand_total C z padded (terms C Z X f)) (traced_slope scanned) (in_bounds scanned)"
  by (simp only: row traced_total map_map comp_def traced_mass_at)

lemma padded_terms: "map (padding D z padded) (terms D Z Y f) = terms D Z Y (summand z padded f)"
  by (simp add: padding_def summand_def)

lemma total_ok: "t < n \<Longrightarrow> source_ok (summand z padded f) t" "t < n \<Longrightarrow> source_ok f t" "usable mode (fixed_cell C z)"
proof -
  from in_bounds have "in_bounds scanned" by (simp only: total_cell checked_cell_simps)
  note all = in_bounds_nested[OF this, unfolded padded_terms]
  then show "usable mode (fixed_cell C z)" ..
  from all show "t < n \<Longrightarrow> source_ok (summand z padded f) t" by (simp add: source_ok_def)
  then show "t < n \<Longrightarrow> source_ok f t" by (cases padded) (auto simp: summand_def dest: ok_parts(2))
qed

lemma total_mantissa:
  fixes H :: real
  defines "H \<equiv> scaled_sum mode (exponent_in (X r 0)) (fixed_cell C z # map (padding C z padded) (terms C Z X f))"
  shows "0 < mantissa_in (X r 0)" "\<bar>mantissa_in (X r 0) - H\<bar> \<le> 15 / 2 * roundoff * (n * H)"
    and "(1 - n * deflation) * scaled_sum mode (exponent_in (X r 0)) (terms C Z X f) \<le> mantissa_in (X r 0)"
proof -
  show "0 < mantissa_in (X r 0)" using in_bounds flag_sound[of r 0] by (intro moderate_positive usable_moderate)
    (auto simp: flag_sound_def)
  have "\<forall>y\<in>set (fixed_cell C z # terms C Z X f). usable mode y"
    using total_ok(3) by (simp add: ok_usable total_ok(2) del: masses_simps)
  from total_error[OF this, of n "X r 0" padded, folded H_def deflation_def] started duration few_steps
  show "\<bar>mantissa_in (X r 0) - H\<bar> \<le> 15 / 2 * roundoff * (n * H)"
    "(1 - n * deflation) * scaled_sum mode (exponent_in (X r 0)) (terms C Z X f) \<le> mantissa_in (X r 0)"
    using arg_cong[OF total_cell, of traced_mass] by simp_all
qed

lemma total_ratios: "(\<Sum>t<n. ratio_in N (mass_at f t) (X r 0)) \<le> 1"
proof -
  let ?scaled_sum = "scaled_sum mode (exponent_in (X r 0)) (terms C Z X f)"
  have "0 \<le> ?scaled_sum" using scaled_sum_range[of "terms C Z X f" mode] by (simp add: ok_usable total_ok(2))
  with duration deflation(1) have "(1 - N * deflation) * ?scaled_sum \<le> (1 - n * deflation) * ?scaled_sum"
    by (intro mult_right_mono diff_left_mono) simp_all
  from order_trans[OF this total_mantissa(3)] total_mantissa(1) show ?thesis
    by (simp add: ratio_in_def fraction_of_def scaled_sum_def comp_def interv_sum_list_conv_sum_set_nat atLeast0LessThan
        sum_distrib_left[symmetric] sum_divide_distrib[symmetric])
qed

text \<open>The slope is that of the nested sum, whose mantissa differs from the total's by a few roundings a step.\<close>

lemma total_slope: "\<bar>(\<Sum>t<n. ratio_in N (mass_at f t) (X r 0) * slope_at f t) - traced_slope (Y r 0)\<bar> \<le>
  8 * (N * deflation)"
proof -
  define l m g \<sigma> where "l = exponent_in (X r 0)" and "m = mantissa_in (X r 0)"
    and "g = mantissa_in (traced_mass scanned)"
    and "\<sigma> = traced_slope (Y r 0)"
  define H where "H = scaled_sum mode l (fixed_cell C z # map (padding C z padded) (terms C Z X f))"
  let ?e = "summand z padded f"
  have "in_bounds scanned" and \<sigma>: "traced_slope scanned = \<sigma>" "\<bar>\<sigma>\<bar> \<le> 2" using in_bounds
    by (simp_all only: \<sigma>_def total_cell checked_cell_simps)
  have masses: "map traced_mass (map (padding D z padded) (terms D Z Y f)) = map (padding C z padded) (terms C Z X f)"
    by (simp add: traced_padding traced_mass_at)
  have l: "exponent_in (traced_mass scanned) = l"
    by (simp only: l_def total_cell checked_cell_simps traced_nested masses exponent_in_def total_exponent)
  have "\<forall>x\<in>set (map (padding D z padded) (terms D Z Y f)). flag_sound mode x"
    unfolding padded_terms by (simp add: yield_preserves[OF traces_flag_sound] flag_sound)
  moreover have "length (map (padding D z padded) (terms D Z Y f)) \<le> 2 ^ 30" using duration few_steps by simp
  ultimately have "g * \<sigma> = (\<Sum>x\<leftarrow>terms D Z Y ?e. faded mode (traced_mass x) l * traced_slope x)"
    and g: "\<bar>g - H\<bar> \<le> 4 * roundoff * (n * H)"
    using nested_sums[OF \<open>in_bounds scanned\<close> _ _ order_refl, unfolded faded_own masses, unfolded l \<sigma>,
      folded g_def H_def]
    by (simp_all only: padded_terms length_map length_upt diff_zero)
  moreover have "faded mode (mass_at ?e t) l * slope_at ?e t = faded mode (mass_at f t) l * slope_at f t"
    if "t < n" for t
  proof (cases padded)
    case True
    have "exponent_in (mass_at ?e t) \<le> l"
      using nested_exponents[OF \<open>in_bounds scanned\<close> \<open>\<forall>x\<in>set _. flag_sound mode x\<close>, unfolded l,
        unfolded padded_terms] that
      by (simp add: traced_mass_at)
    moreover note source_ok = total_ok(1)[OF that]
    moreover have e: "?e = Merge f (Fixed z)" using True by (simp add: summand_def)
    moreover have "exponent_in (mass_at f t) \<le> exponent_in (mass_at (Merge f (Fixed z)) t)"
      using merge_error(1)[OF ok_usable[OF total_ok(2)[OF that]] total_ok(3) refl] by (simp del: masses_simps(4))
    ultimately show ?thesis using faded_fraction[OF ok_usable[OF source_ok]]
      by (simp add: slope_at_merge mult.assoc[symmetric] del: yield.simps)
  qed (simp add: summand_def)
  ultimately have "(\<Sum>t<n. faded mode (mass_at f t) l * slope_at f t) = g * \<sigma>"
    by (simp add: comp_def interv_sum_list_conv_sum_set_nat atLeast0LessThan traced_mass_at flip: slope_at_def)
  then have sum: "(\<Sum>t<n. ratio_in N (mass_at f t) (X r 0) * slope_at f t) = (1 - N * deflation) * (g / m) * \<sigma>"
    by (simp add: ratio_in_def fraction_of_def mult.assoc sum_distrib_left[symmetric] sum_divide_distrib[symmetric]
        flip: l_def m_def)
  note m = total_mantissa(1,2)[folded l_def m_def, folded H_def]
  have "0 \<le> n * H" using m(2) unfolding roundoff_value by argo
  then have "0 \<le> H" using started by (simp add: zero_le_mult_iff)
  with duration few_steps have "n * H \<le> 1073741824 * H" by (intro mult_right_mono) simp_all
  with m \<open>0 \<le> H\<close> duration have "n * H \<le> N * (24 / 23 * m)" unfolding roundoff_value
    by (intro mult_mono') (simp, argo, simp_all)
  with m(2) g have "\<bar>g - m\<bar> \<le> 3 * (N * deflation) * m" by (simp add: deflation_def roundoff_value abs_le_iff) argo
  with m(1) have "\<bar>g / m - 1\<bar> \<le> 3 * (N * deflation)" by (simp add: abs_le_iff field_simps)
  moreover have cut: "0 \<le> N * deflation" "N * deflation \<le> 1 / 2" using deflation few_steps by simp_all
  ultimately have "\<bar>(1 - N * deflation) * (g / m - 1)\<bar> \<le> 1 * (3 * (N * deflation))" unfolding abs_mult
    by (intro mult_mono') simp_all
  with cut have "\<bar>(1 - N * deflation) * (g / m) - 1\<bar> \<le> 4 * (N * deflation)" unfolding right_diff_distrib mult_1_right
    by linarith
  from mult_mono'[OF this \<sigma>(2) abs_ge_zero abs_ge_zero] show ?thesis
    unfolding sum \<sigma>_def[symmetric] abs_mult[symmetric] left_diff_distrib[of _ 1 \<sigma>] by simp
qed

end

end

end
