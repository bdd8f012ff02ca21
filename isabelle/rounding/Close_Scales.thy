section \<open>The scales that the exported code computes are close enough\<close>

theory Close_Scales
  imports Close_Units
begin

context standard_model
begin

text \<open>
  Scales are close if each number is within a few roundings of the real one. Without smoothing, those that matter are
  exact.
\<close>

definition close_scales :: "scoring \<Rightarrow> real \<Rightarrow> scales \<Rightarrow> bool" where
  "close_scales S \<gamma> Z \<longleftrightarrow> (let U = units_of Z in if 0 < \<gamma>
    then smoothed Z \<and> off 6 (bit_size Z) (bit \<gamma>) \<and> off 1 (per_gamma U) (1 / \<gamma>) \<and> off 8 (per_bit U) (1 / bit \<gamma>) \<and>
      off 8 (curvature U) (- 1 / bit 2) \<and> numbers U Nothing = (Finite 1, Infinite False) \<and>
      (\<forall>c p. close_mass \<gamma> (numbers U (Final c p)) (oriented p (ideal_number S c)))
    else \<not> smoothed Z \<and> bit_size Z = 1 \<and> per_bit U = 1 \<and> numbers U = numbers (units S \<gamma>))"

lemma close_scalesE:
  assumes "close_scales S \<gamma> Z"
  obtains \<gamma>' where "smoothed Z \<longleftrightarrow> 0 < \<gamma>" "bit_size Z = bit \<gamma>'" "close_units S \<gamma> (units_of Z) \<gamma>'"
proof (cases "0 < \<gamma>")
  case True
  with assms have "off 6 (bit_size Z) (bit \<gamma>)" "0 < bit \<gamma>"
    by (simp add: close_scales_def Let_def, simp add: Queue.bit_def)
  then have "0 < bit_size Z" unfolding off_def roundoff_value by argo
  then have "bit (bit_size Z / ln 2) = bit_size Z" by (simp add: Queue.bit_def)
  with assms True show thesis
    by (intro that[of "bit_size Z / ln 2"]) (simp_all add: close_scales_def close_units_def Let_def)
next
  case False
  with assms show thesis by (intro that[of 0]) (simp_all add: close_scales_def close_units_def Let_def Queue.bit_def)
qed

text \<open>This is \<open>scales\<close> with each operation rounded. \<open>l\<close> is the C library's \<open>ln 2\<close>.\<close>

definition rounded_scales :: "real \<Rightarrow> scoring \<Rightarrow> real \<Rightarrow> scales" where
  "rounded_scales l S \<gamma> = (if 0 < \<gamma> then Scales True (rnd (\<gamma> * l)) (rounded_units l S \<gamma>)
    else Scales False 1 (Units 0 1 (rnd (- 1 / rnd (2 * l))) (numbers (units S \<gamma>))))"

lemma gamma_ranged: "pow2 (- 333) \<le> \<gamma> \<Longrightarrow> \<gamma> \<le> pow2 333 \<Longrightarrow> ranged (pow2 333) \<gamma>"
  using frac_le[of 1 1 "pow2 (- 333)" \<gamma>] less_le_trans[OF pow2_simps(1), of "- 333" \<gamma>] by (simp add: ranged_def)

text \<open>
  The scales that OCaml computes are close, if the C library's \<open>ln 2\<close> is within two roundings and its power of 2, \<open>pow\<close>,
  within four. That need not be the power that the kernels use.
\<close>

theorem rounded_scales_close:
  assumes l: "off 2 l (ln 2)" and power: "\<And>y. 0 \<le> y \<Longrightarrow> y \<le> 1 \<Longrightarrow> off 4 (pow y) (2 powr y)"
    and \<gamma>: "\<gamma> = 0 \<or> pow2 (- 333) \<le> \<gamma> \<and> \<gamma> \<le> pow2 333"
  shows "close_scales S \<gamma> (standard_model.rounded_scales rnd pow l S \<gamma>)"
proof -
  have model: "standard_model rnd pow lg2 cutoff"
    using standard_model_axioms power by (simp add: standard_model_def off_def)
  note unfolded = standard_model.rounded_scales_def[OF model] close_scales_def Let_def
  show ?thesis
  proof (cases "\<gamma> = 0")
    case False
    with \<gamma> have range: "ranged (pow2 333) \<gamma>" by (simp add: gamma_ranged)
    then have "0 < \<gamma>" by (simp add: ranged_def)
    obtain \<gamma>' where "bit \<gamma>' = rnd (\<gamma> * l)" "close_units S \<gamma> (standard_model.rounded_units rnd pow l S \<gamma>) \<gamma>'"
      by (rule standard_model.rounded_units_close[OF model l range])
    with \<open>0 < \<gamma>\<close> show ?thesis by (simp add: unfolded close_units_def)
  qed (simp add: unfolded)
qed

end

end
