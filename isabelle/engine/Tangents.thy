section \<open>Masses in exact arithmetic, with their tangents\<close>

theory Tangents
  imports Forward Queue
begin

datatype cell = Cell (mantissa: real) (exponent: ereal) (tangent: real)

definition mass_of :: "cell \<Rightarrow> ereal mass" where "mass_of x = (ereal (mantissa x), exponent x)"

lemma mass_of_simps [simp]: "fst (mass_of x) = ereal (mantissa x)" "snd (mass_of x) = exponent x"
  by (simp_all add: mass_of_def)

definition fade :: "mode \<Rightarrow> ereal \<Rightarrow> ereal \<Rightarrow> real"
  where "fade mode k l = (if mode = Soft then decay k l else if k < l then 0 else 1)"

lemma fade_same [simp]: "fade mode k k = 1"
  by (simp add: fade_def decay_def)

lemma fade_nonneg: "0 \<le> fade mode k l"
  by (simp add: fade_def decay_def)

lemma decay_finite: "k \<le> l \<Longrightarrow> decay (ereal k) (ereal l) = 2 powr (k - l)"
  by (simp add: decay_def)

lemma fade_trans:
  assumes "j \<le> k" "k \<le> l"
  shows "fade mode j k * fade mode k l = fade mode j l"
proof -
  have "decay j k * decay k l = decay j l"
    using assms by (cases j; cases k; cases l) (simp_all add: decay_finite powr_add[symmetric], auto simp: decay_def)
  with assms show ?thesis by (auto simp: fade_def)
qed

definition power_cell :: "mode \<Rightarrow> real \<Rightarrow> real \<Rightarrow> cell" where
  "power_cell mode y d =
    (if mode = Soft then Cell (2 powr frac y) (ereal (of_int \<lfloor>y\<rfloor>)) (2 powr frac y * d) else Cell 1 (ereal y) d)"

definition merge_cells :: "mode \<Rightarrow> cell \<Rightarrow> cell \<Rightarrow> cell" where
  "merge_cells mode x y = (let k = max (exponent x) (exponent y); f = fade mode (exponent x) k; g = fade mode (exponent y) k
    in Cell (mantissa x * f + mantissa y * g) k (tangent x * f + tangent y * g))"

definition flip_cell :: "cell \<Rightarrow> cell"
  where "flip_cell x = Cell (1 / mantissa x) (- exponent x) (tangent x / (mantissa x * mantissa x))"

definition settle_cell :: "mode \<Rightarrow> cell \<Rightarrow> cell" where
  "settle_cell mode x = (let y = power_cell mode (log 2 (mantissa x)) (tangent x / mantissa x)
    in Cell (mantissa y) (if mode = Soft then exponent x + exponent y else exponent x) (tangent y))"

definition number_cell :: "number mass \<Rightarrow> cell"
  where "number_cell x = Cell (real_of_ereal (exact_scalar (fst x))) (exact_scalar (snd x)) 0"

definition tangents :: "mode \<Rightarrow> scoring \<Rightarrow> real \<Rightarrow> trace \<Rightarrow> nat \<times> nat \<Rightarrow> cell cells" where
  "tangents mode S \<gamma> x e = \<lparr>merged = merge_cells mode, flipped = flip_cell, settled = settle_cell mode,
    totalled = \<lambda>_ _ _ x. x, fixed_cell = \<lambda>z. number_cell (numbers (units S \<gamma>) z),
    margin_cell = \<lambda>p a b t. power_cell mode (margin x a b t * factor (units S \<gamma>) p) (dmargin e a b t),
    bell_cell = \<lambda>p a b t. power_cell mode (gaussian \<gamma> (margin x a b t) * factor (units S \<gamma>) p)
      (if mode = Soft then dgaussian \<gamma> (margin x a b t) (dmargin e a b t) else 0)\<rparr>"

lemma tangents_simps [simp]:
  fixes mode S \<gamma> x e
  defines "D \<equiv> tangents mode S \<gamma> x e"
  shows "merged D = merge_cells mode" "flipped D = flip_cell" "settled D = settle_cell mode"
    and "fixed_cell D z = number_cell (numbers (units S \<gamma>) z)"
    and "margin_cell D p a b t = power_cell mode (margin x a b t * factor (units S \<gamma>) p) (dmargin e a b t)"
    and "bell_cell D p a b t = power_cell mode (gaussian \<gamma> (margin x a b t) * factor (units S \<gamma>) p)
      (if mode = Soft then dgaussian \<gamma> (margin x a b t) (dmargin e a b t) else 0)"
    and "totalled D z padded ys y = y"
  by (simp_all add: D_def tangents_def)

lemma units_simps:
  "numbers (units S \<gamma>) (Final c p) = number_mass \<gamma> (oriented p (ideal_number S c))"
  "numbers (units S \<gamma>) Nothing = number_mass \<gamma> (Infinite False)"
  "factor (units S \<gamma>) p = (if p then 1 else - 1) / bit \<gamma>"
  "0 < \<gamma> \<Longrightarrow> per_gamma (units S \<gamma>) = 1 / \<gamma>" "curvature (units S \<gamma>) = - 1 / (2 * ln 2)"
  by (simp_all add: units_def Let_def factor_def bit_def)

text \<open>\<open>pays worth ps xs y\<close>: the shares \<open>xs\<close> of the parts \<open>ps\<close> are finite, and together worth \<open>y\<close>.\<close>

fun pays :: "(part \<Rightarrow> real) \<Rightarrow> part list \<Rightarrow> ereal list \<Rightarrow> real \<Rightarrow> bool" where
  "pays worth [] [] y \<longleftrightarrow> y = 0"
| "pays worth (p # ps) (x # xs) y \<longleftrightarrow> \<bar>x\<bar> \<noteq> \<infinity> \<and> pays worth ps xs (y - real_of_ereal x * worth p)"
| "pays _ _ _ _ \<longleftrightarrow> False"

lemma pays_append: "pays worth ps xs y \<Longrightarrow> pays worth qs ys z \<Longrightarrow> pays worth (ps @ qs) (xs @ ys) (y + z)"
  by (induction worth ps xs y rule: pays.induct) (simp_all add: diff_add_eq)

lemma pays_nothing: "pays worth ps (replicate (length ps) (ereal 0)) 0"
  by (induction ps) simp_all

lemma pays_times: "pays worth ps xs y \<Longrightarrow> pays worth ps (map ((*) (ereal d)) xs) (d * y)"
proof (induction worth ps xs y rule: pays.induct)
  case (2 worth p ps x xs y)
  then show ?case by (cases x) (simp_all add: algebra_simps)
qed simp_all

lemma pays_nth: "pays worth ps xs y \<Longrightarrow>
    (\<forall>j<length ps. \<bar>xs ! j\<bar> \<noteq> \<infinity>) \<and> (\<Sum>j<length ps. real_of_ereal (xs ! j) * worth (ps ! j)) = y"
  by (induction worth ps xs y rule: pays.induct)
    (simp_all add: sum.lessThan_Suc_shift All_less_Suc2 del: sum.lessThan_Suc)

locale exact_lane =
  fixes mode :: mode and S :: scoring and \<gamma> :: real and N :: nat and Z :: scene and e :: "nat \<times> nat"
  assumes gamma: "0 \<le> \<gamma>" and soft: "mode = Soft \<longleftrightarrow> 0 < \<gamma>"
    and steps: "0 < N" "duration Z \<le> N"
    and picks: "t < duration Z \<Longrightarrow> picked Z i t = Some u \<Longrightarrow> u < duration Z"
begin

sublocale lane exact mode "units S \<gamma>" N Z
  by unfold_locales (simp_all add: steps picks)

abbreviation "D \<equiv> tangents mode S \<gamma> (samples Z) e"

definition fine :: "cell \<Rightarrow> bool" where "fine x \<longleftrightarrow> 0 < mantissa x \<and> (mode = Soft \<longrightarrow> whole (exponent x))"

lemma merge_positive: "0 < mantissa x \<Longrightarrow> 0 < mantissa y \<Longrightarrow> 0 < mantissa (merge_cells mode x y)"
  by (cases "exponent x \<le> exponent y")
    (simp_all add: merge_cells_def Let_def max_def fade_nonneg add_pos_nonneg add_nonneg_pos)

lemma fine_max: "fine x \<Longrightarrow> fine y \<Longrightarrow> mode = Soft \<Longrightarrow> whole (max (exponent x) (exponent y))"
  unfolding fine_def by (simp add: max_def)

lemma number_cases:
  obtains (infinite) c where "number_mass \<gamma> z = (Finite 1, Infinite c)" "exact_scalar z = exact_scalar (Infinite c)"
    | (finite) x where "exact_scalar z = ereal x" "number_cell (number_mass \<gamma> z) = power_cell mode (x / bit \<gamma>) 0"
      "exact_scalar (fst (number_mass \<gamma> z)) = ereal (mantissa (power_cell mode (x / bit \<gamma>) 0))"
  by (cases z) (auto simp: number_cell_def power_cell_def soft exp2_def round_down_def frac_def Let_def bit_def)

lemma fine_power: "fine (power_cell mode y d)"
  by (simp add: fine_def power_cell_def)

lemma fixed_number: obtains y where "numbers (units S \<gamma>) z = number_mass \<gamma> y"
  by (cases z) (simp_all only: units_simps)

lemma fine_cells: "preserves D fine"
proof -
  have "fine (merge_cells mode x y)" if "fine x" "fine y" for x y
    using fine_max[OF that] merge_positive[of x y] that by (simp add: fine_def merge_cells_def Let_def)
  moreover have "fine (flip_cell x) \<and> fine (settle_cell mode x)" if "fine x" for x
    using that by (cases "exponent x") (simp_all add: fine_def flip_cell_def settle_cell_def power_cell_def Let_def)
  moreover have "fine (number_cell (number_mass \<gamma> y))" for y
    by (cases y rule: number_cases) (simp add: fine_def number_cell_def, simp add: fine_power)
  then have "fine (number_cell (numbers (units S \<gamma>) z))" for z by (cases z rule: fixed_number) simp
  ultimately show ?thesis by (simp add: preserves_def fine_power)
qed

subsection \<open>The operations on masses\<close>

lemma exact_shrink:
  "mode = Soft \<longrightarrow> whole k \<and> whole l \<Longrightarrow> shrink mode exact_calc (ereal d) k l = ereal (d * fade mode k l)"
  by (simp add: shrink_def fade_def)

lemma exact_power: "power_mass mode exact_calc (ereal y) = mass_of (power_cell mode y d)"
  by (simp add: power_mass_def power_cell_def mass_of_def)

lemma exact_merge: "fine x \<Longrightarrow> fine y \<Longrightarrow> merge mode exact_calc (mass_of x) (mass_of y) = mass_of (merge_cells mode x y)"
  using fine_max[of x y] unfolding fine_def
  by (cases "0 < \<gamma>") (simp_all add: merge_def merge_cells_def Let_def exact_shrink mass_of_def soft)

lemma exact_flip: "fine x \<Longrightarrow> flip exact_calc (mass_of x) = mass_of (flip_cell x)"
  by (cases "exponent x") (simp_all add: flip_def flip_cell_def mass_of_def fine_def)

lemma exact_settle: "fine x \<Longrightarrow> settle mode exact_calc (mass_of x) = mass_of (settle_cell mode x)"
  by (simp add: settle_def settle_cell_def power_mass_def power_cell_def mass_of_def fine_def Let_def)

lemma exact_bell:
  "bell mode exact_calc (ereal a) (ereal b) (ereal (per_gamma (units S \<gamma>))) (ereal (curvature (units S \<gamma>))) =
    ereal (gaussian \<gamma> (a - b))"
proof (cases "mode = Soft")
  case True
  then have "0 < \<gamma>" by (simp add: soft)
  define z where "z = (a - b) * per_gamma (units S \<gamma>)"
  define y where "y = z * z * curvature (units S \<gamma>)"
  have "y \<le> 0" by (simp add: y_def units_simps)
  then have "real_of_int \<lfloor>y\<rfloor> \<le> 0" by linarith
  then have "2 powr frac y * decay (ereal (of_int \<lfloor>y\<rfloor>)) (ereal 0) = 2 powr y"
    by (simp add: decay_finite powr_add[symmetric] frac_def)
  also have "\<dots> = gaussian \<gamma> (a - b)"
    using \<open>0 < \<gamma>\<close> by (simp add: powr_def gaussian_def y_def z_def units_simps power2_eq_square)
  finally show ?thesis using True by (simp add: bell_def power_mass_def Let_def z_def[symmetric] y_def[symmetric])
next
  case False
  with soft show ?thesis by (simp add: bell_def gaussian_def)
qed

lemma exact_leaves:
  "fixed_cell C z = mass_of (fixed_cell D z)" "margin_cell C p a b t = mass_of (margin_cell D p a b t)"
  "bell_cell C p a b t = mass_of (bell_cell D p a b t)"
proof -
  have "(exact_scalar (fst (number_mass \<gamma> y)), exact_scalar (snd (number_mass \<gamma> y))) =
      mass_of (number_cell (number_mass \<gamma> y))" for y
    by (cases y) (simp_all add: mass_of_def number_cell_def Let_def)
  then show "fixed_cell C z = mass_of (fixed_cell D z)" by (cases z rule: fixed_number) simp
qed (simp_all add: margin_mass_def bell_mass_def exact_bell margin_def exact_power[symmetric])

subsection \<open>Totals\<close>

text \<open>The mantissa and the tangent of a total are the sums of its terms', each faded to the total's exponent.\<close>

lemma total_sums:
  assumes h: "h = mantissa \<or> h = tangent"
  defines "part l x \<equiv> h x * fade mode (exponent x) l"
  shows "exponent (grand_total D z padded ys) \<le> l \<Longrightarrow> part l (grand_total D z padded ys) =
    part l (fixed_cell D z) + (\<Sum>y\<leftarrow>ys. part l y + (if padded then part l (fixed_cell D z) else 0))"
proof -
  have exponent: "exponent (merge_cells mode x y) = max (exponent x) (exponent y)" for x y by (simp add: merge_cells_def Let_def)
  have "part l (merge_cells mode x y) = part l x + part l y" if "exponent x \<le> l" "exponent y \<le> l" for x y
    using h that by (auto simp: part_def merge_cells_def Let_def distrib_right mult.assoc fade_trans simp del: mult_cancel_left)
  then show "exponent (grand_total D z padded ys) \<le> l \<Longrightarrow> ?thesis"
    by (induction ys) (auto simp: grand_total_def exponent padding_def simp del: tangents_simps(4))
qed

lemma total_tangent:
  "tangent (grand_total D z padded ys) = (\<Sum>y\<leftarrow>ys. tangent y * fade mode (exponent y) (exponent (grand_total D z padded ys)))"
  using total_sums[of tangent, OF _ order_refl, of z padded ys] by (simp add: number_cell_def cong: if_cong)

lemma fine_fixed: "fine (fixed_cell D z)"
  using fine_cells unfolding preserves_def by blast

lemma exact_total:
  assumes "\<forall>y\<in>set ys. fine y"
  shows "grand_total C z padded (map mass_of ys) = mass_of (grand_total D z padded ys)"
proof -
  let ?z = "fixed_cell D z" and ?x = "grand_total D z padded ys"
  let ?part = "\<lambda>y. mantissa y * fade mode (exponent y) (exponent ?x)"
  have closed: "fine x \<Longrightarrow> fine y \<Longrightarrow> fine (merge_cells mode x y)" for x y using fine_cells by (simp add: preserves_def)
  have padding: "fine y \<Longrightarrow> fine (padding D z padded y) \<and> padding C z padded (mass_of y) = mass_of (padding D z padded y)" for y
    by (simp add: padding_def exact_leaves exact_merge closed fine_fixed del: masses_simps(4) tangents_simps(4))
  from assms have "fine ?x \<and> nested C z (map (padding C z padded) (map mass_of ys)) = mass_of ?x"
    by (induction ys) (simp_all add: grand_total_def padding exact_leaves exact_merge closed fine_fixed
        del: masses_simps(4) tangents_simps(4))
  moreover have "semilattice (\<lambda>a b. calc exact Greater [a, b])" by (simp add: max.semilattice_axioms)
  ultimately have "fine ?x" and peak: "peak exact_calc (mass_of ?z) (map mass_of ys) = exponent ?x"
    using peak_nested[of exact mode "units S \<gamma>" "samples Z" z "map mass_of ys" padded] unfolding exact_leaves by auto
  then have lowered: "fine y \<Longrightarrow> lowered mode exact_calc (exponent ?x) (mass_of y) = ereal (?part y)" for y
    by (simp add: lowered_def exact_shrink fine_def)
  have step: "fine y \<Longrightarrow> add_term mode exact_calc (mass_of ?z) padded (exponent ?x) (mass_of y) (ereal m) =
      ereal (m + (?part y + (if padded then ?part ?z else 0)))" for y m
    unfolding add_term_def by (simp only: lowered fine_fixed) simp
  have "\<forall>y\<in>set xs. fine y \<Longrightarrow> fold (add_term mode exact_calc (mass_of ?z) padded (exponent ?x)) (map mass_of xs) (ereal m) =
      ereal (m + (\<Sum>y\<leftarrow>xs. ?part y + (if padded then ?part ?z else 0)))" for xs m
    by (induction xs arbitrary: m) (simp_all add: step add.assoc del: tangents_simps(4) split del: if_split)
  from this[OF assms] total_sums[of mantissa, OF _ order_refl, of z padded ys] show ?thesis
    unfolding masses_total exact_leaves add_up_def Let_def exact_simps peak lowered[OF fine_fixed]
    by (simp add: mass_of_def[of ?x])
qed

context
  fixes Y :: "nat \<Rightarrow> nat \<Rightarrow> cell" assumes Y: "\<And>c u. fine (Y c u)"
begin

lemma fine_yield: "fine (yield D Z Y f t)"
  by (rule yield_preserves[OF fine_cells Y])

lemma exact_yield: "yield C Z (\<lambda>c u. mass_of (Y c u)) f t = mass_of (yield D Z Y f t)"
  by (induction f)
    (simp_all add: exact_leaves exact_merge exact_flip exact_settle fine_yield
      del: masses_simps(4-6) tangents_simps(4-6) split: option.split)

lemma exact_fulfils: "fulfils D Z Y r rule w \<Longrightarrow> fulfils C Z (\<lambda>c u. mass_of (Y c u)) r rule w"
  using exact_total[of "terms D Z Y _"]
  by (simp add: fulfils_def exact_yield[abs_def] fine_yield comp_def split: option.split prod.split)

text \<open>The shares of an adjoint are together worth the adjoint times the tangent.\<close>

theorem pullbacks_pay:
  assumes operands: "\<And>a. worth (Of_Operand a) = dreading e a t"
  shows "\<forall>p\<in>set (parts f). on_read Z (\<lambda>c u. worth p = tangent (Y c u)) t p \<Longrightarrow>
    pays worth (parts f) (pullbacks (\<lambda>c u. mass_of (Y c u)) f t (ereal d)) (d * tangent (yield D Z Y f t))"
proof (induction f arbitrary: d)
  case (There s r f)
  then show ?case by (cases "reached Z s t") (simp_all add: pays_nothing)
next
  case (Margin p a b)
  show ?case unfolding pullbacks.simps exact_leaves
    by (simp add: through_margin_def operands power_cell_def dmargin_def algebra_simps)
next
  case (Bell p a b)
  show ?case
    using exact_leaves(3)[of p a b t] soft
    by (simp add: through_bell_def through_margin_def exact_bell)
      (auto simp: operands power_cell_def dmargin_def dgaussian_def margin_def units_simps(4)
        power2_eq_square field_simps)
next
  case (Merge a b)
  let ?x = "yield D Z Y a t" and ?y = "yield D Z Y b t"
  let ?k = "max (exponent ?x) (exponent ?y)"
  have "mode = Soft \<longrightarrow> whole (exponent ?x) \<and> whole (exponent ?y) \<and> whole ?k"
    using fine_yield fine_max[OF fine_yield fine_yield] unfolding fine_def by blast
  with pays_append[OF Merge.IH(1)[of "d * fade mode (exponent ?x) ?k"] Merge.IH(2)[of "d * fade mode (exponent ?y) ?k"]]
    Merge.prems
  show ?case by (simp add: exact_yield exact_shrink merge_cells_def Let_def algebra_simps)
next
  case (Flip a)
  let ?x = "yield D Z Y a t"
  from Flip.IH[of "d / (mantissa ?x * mantissa ?x)"] Flip.prems show ?case
    by (simp add: exact_yield through_flip_def exact_flip fine_yield flip_cell_def)
next
  case (Settle a)
  let ?x = "yield D Z Y a t"
  have "tangent (settle_cell mode ?x) = mantissa (settle_cell mode ?x) * tangent ?x / mantissa ?x"
    by (simp add: settle_cell_def power_cell_def Let_def)
  with Settle.IH[of "d * mantissa (settle_cell mode ?x) / mantissa ?x"] Settle.prems fine_yield[of a t]
  show ?case by (simp add: exact_yield through_settle_def exact_settle fine_def mult.assoc)
qed (simp_all add: number_cell_def)

definition rate_of :: "nat \<Rightarrow> bool \<Rightarrow> source \<Rightarrow> nat \<Rightarrow> real"
  where "rate_of r summing f t = (if summing then fade mode (exponent (yield D Z Y f t)) (exponent (Y r 0)) else 1)"

corollary portions_pay:
  assumes "\<And>a. worth (Of_Operand a) = dreading e a t" "\<forall>p\<in>set (parts f). on_read Z (\<lambda>c u. worth p = tangent (Y c u)) t p"
  shows "pays worth (parts f) (portions (\<lambda>c u. mass_of (Y c u)) r summing f t (ereal d))
    (d * rate_of r summing f t * tangent (yield D Z Y f t))"
proof -
  have "opened (\<lambda>c u. mass_of (Y c u)) r summing f t = ereal (rate_of r summing f t)"
    using Y[of r 0] fine_yield[of f t] by (simp add: opened_def rate_of_def exact_yield exact_shrink fine_def)
  with pays_times[OF pullbacks_pay[OF assms], of d] show ?thesis by (simp add: portions_def mult.assoc)
qed

end

end

end
