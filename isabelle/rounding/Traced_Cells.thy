section \<open>Computed masses, with the slopes that they imply\<close>

theory Traced_Cells
  imports Model Tangents
begin

definition real_in :: "double \<Rightarrow> real" where "real_in x = (case x of Val a \<Rightarrow> real_of_ereal a | Poison \<Rightarrow> 0)"

definition exponent_in :: "double mass \<Rightarrow> ereal" where "exponent_in x = (case snd x of Val a \<Rightarrow> a | Poison \<Rightarrow> 0)"

abbreviation mantissa_in :: "double mass \<Rightarrow> real" where "mantissa_in x \<equiv> real_in (fst x)"

lemma in_simps [simp]: "real_in (Val a) = real_of_ereal a" "exponent_in (m, Val k) = k"
  by (simp_all add: real_in_def exponent_in_def)

definition moderate :: "real \<Rightarrow> bool" where "moderate m \<longleftrightarrow> pow2 (- 450) \<le> m \<and> m \<le> pow2 450"

lemma moderate_positive: "moderate m \<Longrightarrow> 0 < m"
  unfolding moderate_def using pow2_simps(1)[of "- 450"] by linarith

lemma moderate_units [simp]: "moderate 1" "moderate (1 / 2)"
  using pow2_simps(5)[of _ 450] pow2_simps(5)[of "- 450"] unfolding moderate_def
  by (metis pow2_simps(4) neg_numeral_le_zero zero_le_numeral,
      metis pow2_numeral(2) pow2_simps(9) neg_le_iff_le one_le_numeral neg_one_le_numeral)

lemma moderate_inverse: "moderate m \<Longrightarrow> moderate (1 / m)"
  using moderate_positive[of m] frac_le[of 1 1 m "pow2 450"] frac_le[of 1 1 "pow2 (- 450)" m]
  by (simp add: moderate_def)

lemma moderate_factor:
  assumes "moderate m" "\<bar>y * m\<bar> \<le> b"
  shows "\<bar>y\<bar> \<le> b * pow2 450"
proof -
  have "\<bar>y * m\<bar> * (1 / m) \<le> b * pow2 450"
    using moderate_inverse[OF assms(1)] moderate_positive[OF assms(1)]
    by (intro mult_mono' assms(2)) (simp_all add: moderate_def)
  with moderate_positive[OF assms(1)] show ?thesis by (simp add: abs_mult)
qed

definition usable :: "mode \<Rightarrow> double mass \<Rightarrow> bool"
  where "usable mode x \<longleftrightarrow> (\<exists>m k. x = (Fin m, Val k) \<and> moderate m \<and> (mode = Soft \<longrightarrow> whole k))"

lemma usableE:
  assumes "usable mode x"
  obtains m k where "x = (Fin m, Val k)" "moderate m" "mode = Soft \<longrightarrow> whole k"
  using assms by (auto simp: usable_def)

lemma usable_moderate: "usable mode x \<Longrightarrow> moderate (mantissa_in x)"
  by (auto simp: usable_def)

text \<open>
  A traced cell holds a computed mass, and the slope that exact arithmetic would get from the computed masses behind it.
  It is \<open>in_bounds\<close> if all those masses are in range, and all their slopes are small. A total takes the slope of its
  nested sum. Slopes are multiplied by \<open>2 * slope_scale\<close>, which keeps even a Gaussian's small. \<open>\<kappa>\<close> is that slope as it
  is computed.
\<close>

datatype traced = Traced (traced_mass: "double mass") (traced_slope: real) (in_bounds: bool)

definition checked_cell :: "mode \<Rightarrow> double mass \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> traced"
  where "checked_cell mode x d ok = Traced x d (ok \<and> usable mode x \<and> \<bar>d\<bar> \<le> 2)"

lemma checked_cell_simps [simp]:
  "traced_mass (checked_cell mode x d ok) = x" "traced_slope (checked_cell mode x d ok) = d"
  "in_bounds (checked_cell mode x d ok) \<longleftrightarrow> ok \<and> usable mode x \<and> \<bar>d\<bar> \<le> 2"
  by (simp_all add: checked_cell_def)

definition flag_sound :: "mode \<Rightarrow> traced \<Rightarrow> bool"
  where "flag_sound mode y \<longleftrightarrow> (in_bounds y \<longrightarrow> usable mode (traced_mass y) \<and> \<bar>traced_slope y\<bar> \<le> 2)"

definition faded :: "mode \<Rightarrow> double mass \<Rightarrow> ereal \<Rightarrow> real"
  where "faded mode x l = mantissa_in x * fade mode (exponent_in x) l"

definition fraction_of :: "mode \<Rightarrow> double mass \<Rightarrow> double mass \<Rightarrow> real"
  where "fraction_of mode x z = faded mode x (exponent_in z) / mantissa_in z"

definition traces :: "mode \<Rightarrow> double mass cells \<Rightarrow> real \<Rightarrow> (operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> double) \<Rightarrow> nat \<times> nat \<Rightarrow>
    traced cells" where
  "traces mode C slope_scale \<kappa> e = \<lparr>
    merged = \<lambda>x y. let z = merged C (traced_mass x) (traced_mass y) in checked_cell mode z
      (fraction_of mode (traced_mass x) z * traced_slope x + fraction_of mode (traced_mass y) z * traced_slope y)
      (in_bounds x \<and> in_bounds y),
    flipped = \<lambda>x. checked_cell mode (flipped C (traced_mass x)) (traced_slope x) (in_bounds x),
    settled = \<lambda>x. checked_cell mode (settled C (traced_mass x)) (traced_slope x) (in_bounds x),
    totalled = \<lambda>z padded ys x.
      checked_cell mode (totalled C z padded (map traced_mass ys) (traced_mass x)) (traced_slope x) (in_bounds x),
    fixed_cell = \<lambda>z. checked_cell mode (fixed_cell C z) 0 True,
    margin_cell = \<lambda>p a b t. checked_cell mode (margin_cell C p a b t) (2 * slope_scale * dmargin e a b t) True,
    bell_cell =
      \<lambda>p a b t. checked_cell mode (bell_cell C p a b t) (2 * slope_scale * real_in (\<kappa> a b t) * dmargin e a b t)
      ((\<exists>c. \<kappa> a b t = Fin c \<and> \<bar>c * slope_scale\<bar> \<le> 1 / 2) \<and> moderate (mantissa_in (bell_cell C p a b t) * slope_scale))\<rparr>"

lemma traces_flag_sound: "preserves (traces mode C slope_scale \<kappa> e) (flag_sound mode)"
  by (simp add: preserves_def traces_def flag_sound_def Let_def)

lemma traced_yield: "yield C Z (\<lambda>c u. traced_mass (Y c u)) f t =
  traced_mass (yield (traces mode C slope_scale \<kappa> e) Z Y f t)"
  by (induction f) (simp_all add: traces_def Let_def split: option.split)

context
  fixes mode C slope_scale \<kappa> e D defines D: "D \<equiv> traces mode C slope_scale \<kappa> e"
begin

lemma traced_padding: "traced_mass (padding D z padded y) = padding C z padded (traced_mass y)"
  by (simp add: D padding_def traces_def Let_def)

lemma traced_nested: "traced_mass (nested D z xs) = nested C z (map traced_mass xs)"
  by (induction xs) (simp_all, simp_all add: D traces_def Let_def)

lemma traced_total:
  fixes z padded ys
  defines "x \<equiv> nested D z (map (padding D z padded) ys)"
  shows "grand_total D z padded ys =
    checked_cell mode (grand_total C z padded (map traced_mass ys)) (traced_slope x) (in_bounds x)"
proof -
  have "totalled D z padded ys x =
    checked_cell mode (totalled C z padded (map traced_mass ys) (traced_mass x)) (traced_slope x) (in_bounds x)"
    by (simp add: D traces_def)
  then show ?thesis by (simp add: grand_total_def x_def traced_nested traced_padding comp_def)
qed

lemma traced_closes:
  assumes "closes D z xs y"
  obtains x where "closes C z (map traced_mass xs) x"
    "y = checked_cell mode x (traced_slope (nested D z xs)) (in_bounds (nested D z xs))"
proof -
  from assms obtain padded ys where xs: "xs = map (padding D z padded) ys" and y: "y = grand_total D z padded ys"
    and margins: "padded \<longrightarrow> (\<forall>y\<in>set ys. \<exists>p a b t. y = margin_cell D p a b t)" unfolding closes_def by blast
  have "traced_mass (margin_cell D p a b t) = margin_cell C p a b t" for p a b t by (simp add: D traces_def)
  with margins have "closes C z (map traced_mass xs) (grand_total C z padded (map traced_mass ys))"
    unfolding closes_def by (intro exI[of _ padded] exI[of _ "map traced_mass ys"]) (simp add: xs traced_padding, metis)
  then show thesis by (rule that) (simp only: y xs traced_total)
qed

lemma traced_fulfils: "fulfils D Z Y r rule w \<Longrightarrow> fulfils C Z (\<lambda>c u. traced_mass (Y c u)) r rule w"
  by (simp add: fulfils_def traced_total comp_def traced_yield[where mode = mode and slope_scale = slope_scale and \<kappa> = \<kappa>
    and e = e and C = C,
      folded D, abs_def] split: option.split prod.split)

end

context standard_model
begin

definition bell_slope :: "mode \<Rightarrow> units \<Rightarrow> trace \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> double" where
  "bell_slope mode U x u v t = (let F = rounded_calc; a = Fin (reading x u t); b = Fin (reading x v t); g =
    Fin (per_gamma U)
    in if mode = Soft then F Mul [F Mul [bell mode F a b g (Fin (curvature U)), F Mul [F Sub [b, a], g]], g]
      else Fin 0)"

lemma shrink_error:
  assumes "mode = Soft \<longrightarrow> whole k \<and> whole l" "\<bar>d * fade mode k l\<bar> \<le> b" "pow2 (- 1022) \<le> b" "\<bar>d\<bar> * pow2 (- 969) \<le> b"
  obtains s where "shrink mode rounded_calc (Fin d) (Val k) (Val l) = Fin s" "\<bar>s - d * fade mode k l\<bar> \<le> roundoff * b"
proof -
  have "0 \<le> roundoff * b" using assms(2) by (intro mult_nonneg_nonneg) simp_all
  moreover have "\<bar>d * fade mode k l\<bar> \<le> roundoff * b" if "fade mode k l < pow2 (- 1022)"
  proof -
    have "\<bar>d * fade mode k l\<bar> \<le> \<bar>d\<bar> * pow2 (- 1022)" using that by (simp add: abs_mult fade_nonneg mult_left_mono)
    also have "\<dots> = roundoff * (\<bar>d\<bar> * pow2 (- 969))" by (simp add: roundoff_pow2 mult.left_commute)
    also have "\<dots> \<le> roundoff * b" using assms(4) by simp
    finally show ?thesis .
  qed
  moreover have "\<not> k < l \<Longrightarrow> decay k l = 1" by (simp add: decay_def)
  ultimately have "\<exists>s. shrink mode rounded_calc (Fin d) (Val k) (Val l) = Fin s \<and> \<bar>s - d * fade mode k l\<bar> \<le>
    roundoff * b"
    using assms(1) rnd_absolute[OF assms(2,3)] cutoff
    by (cases "mode = Soft"; cases "k < l") (simp_all add: shrink_def fade_def scaled_def)
  with that show thesis by blast
qed

lemma faded_nonneg: "usable mode x \<Longrightarrow> 0 \<le> faded mode x l"
  using moderate_positive[OF usable_moderate] by (simp add: faded_def fade_nonneg less_imp_le)

end

end
