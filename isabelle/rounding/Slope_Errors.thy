section \<open>The slopes of computed masses are near the real ones\<close>

theory Slope_Errors
  imports Traced_Cells Mass_Errors Accounts Cell_Grades Grades
begin

lemma exp_times_depth: "exp x * - x \<le> (1 :: real)"
  using exp_tangent[of x 0] exp_gt_zero[of x] by (simp add: algebra_simps del: exp_gt_zero)

lemma weight_perturbed:
  fixes x y e K :: real
  assumes error: "\<bar>x - y\<bar> \<le> e * (K - y)" and "exp x \<le> 2" "y \<le> 0" "0 \<le> K" "0 \<le> e" "e \<le> 1 / 2"
  shows "\<bar>exp x - exp y\<bar> \<le> e * (4 * K + 2)"
proof -
  have bound: "exp z * (K - z) \<le> 2 * K + 1" if "exp z \<le> 2" for z
    using mult_right_mono[OF that \<open>0 \<le> K\<close>] exp_times_depth[of z] by (simp add: algebra_simps)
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
  \<open>shadows \<Lambda> D d s w\<close>: the traced slope \<open>d\<close> is within \<open>D\<close> of the slope \<open>s\<close> of a mass with the logarithm \<open>w\<close>. The error
  in a mass grows with \<open>\<bar>w\<bar>\<close>, which the value past the end makes huge. But such a mass has next to no slope.
\<close>

definition shadows :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> ereal \<Rightarrow> bool" where
  "shadows \<Lambda> D d s w \<longleftrightarrow> \<bar>s\<bar> \<le> 1 \<and> \<bar>s\<bar> * \<bar>real_of_ereal w\<bar> \<le> \<Lambda> \<and> \<bar>d - s\<bar> \<le> D \<and> (\<bar>w\<bar> = \<infinity> \<longrightarrow> s = 0 \<and> d = 0)"

lemma shadows_mono: "shadows \<Lambda> D d s w \<Longrightarrow> \<Lambda> \<le> \<Lambda>' \<Longrightarrow> D \<le> D' \<Longrightarrow> shadows \<Lambda>' D' d s w"
  by (auto simp: shadows_def)

lemma shadows_signs: "shadows \<Lambda> D d s w \<Longrightarrow> 0 \<le> \<Lambda> \<and> 0 \<le> D"
  using mult_nonneg_nonneg[OF abs_ge_zero abs_ge_zero, of s "real_of_ereal w"] unfolding shadows_def by linarith

lemma wider:
  "G \<le> pow2 440 \<Longrightarrow> H \<le> pow2 440 \<Longrightarrow> (G + H) * (1 + 4 * roundoff) \<le> pow2 450"
  "G \<le> pow2 440 \<Longrightarrow> G * (1 + 4 * roundoff) \<le> pow2 450" "3 \<le> pow2 450" "4 \<le> pow2 450"
proof -
  have "pow2 450 = 1024 * pow2 440" using pow2_simps(7)[of 10 440] pow2_numeral(1)[of "num.Bit0 (num.Bit1 (num.Bit0 num.One))"] by simp
  moreover have "1 \<le> pow2 440" using pow2_simps(5)[of 0 440] by (simp del: pow2_simps(5))
  ultimately show "G \<le> pow2 440 \<Longrightarrow> H \<le> pow2 440 \<Longrightarrow> (G + H) * (1 + 4 * roundoff) \<le> pow2 450"
    "G \<le> pow2 440 \<Longrightarrow> G * (1 + 4 * roundoff) \<le> pow2 450" "3 \<le> pow2 450" "4 \<le> pow2 450"
    unfolding roundoff_value by argo+
qed

lemma ranged_moderate:
  assumes "ranged G m" "G \<le> pow2 450"
  shows "moderate m"
proof -
  from ranged_mono[OF assms] have "m \<le> pow2 450" "1 \<le> pow2 450 * m" by (auto simp: ranged_def pos_divide_le_eq)
  with mult_left_mono[OF this(2), of "pow2 (- 450)"] show ?thesis by (simp add: moderate_def flip: mult.assoc)
qed

context standard_model
begin

lemma near_usable:
  assumes "near e c G x w" "G \<le> pow2 450"
  shows "usable Soft x"
  using assms(1) ranged_moderate[OF _ assms(2)] by (cases rule: near_cases) (auto simp: usable_def whole_def)

lemma term_shadows:
  assumes x: "near e c G x w" and z: "near e c H z l" and "w \<le> l" "exponent_in x \<le> exponent_in z"
    and f: "0 \<le> fraction_of Soft x z" "fraction_of Soft x z \<le> 2"
    and shadows: "shadows \<Lambda> D d s w" and e: "0 \<le> e" "e \<le> 1 / 2" "0 \<le> c"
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
  qed (use shadows in \<open>simp add: shadows_def\<close>)
  moreover have "\<omega> = 0" using True by (simp add: \<omega>_def weight_in_def)
  ultimately show ?thesis using shadows_signs[OF shadows] e f(1)[folded f_def] by auto
next
  case False
  with x obtain a i v where x: "x = (Fin a, Fin i)" "w = ereal v" "0 < a" "\<bar>log_mass a i - v\<bar> \<le> e * (\<bar>v\<bar> + c)"
    by (cases rule: near_cases) (auto simp: ranged_def)
  from z False obtain b j u where z: "z = (Fin b, Fin j)" "l = ereal u" "0 < b" "\<bar>log_mass b j - u\<bar> \<le> e * (\<bar>u\<bar> + c)"
    by (cases rule: near_cases) (auto simp: ranged_def)
  have "v \<le> u" "i \<le> j" using assms(3,4) by (simp_all add: x z)
  then have exps: "f = exp (log_mass a i - log_mass b j)" "\<omega> = exp (v - u)"
    using x(3) z(3)
    by (simp_all add: f_def \<omega>_def weight_in_def fraction_of_def faded_def fade_def x(1,2) z(1,2) decay_finite log_mass_def
        powr_def exp_add exp_diff left_diff_distrib)
  have size: "\<bar>u\<bar> \<le> \<bar>v\<bar> + (u - v)" using \<open>v \<le> u\<close> by linarith
  from shadows have s: "\<bar>s\<bar> \<le> 1" "\<bar>s\<bar> * \<bar>v\<bar> \<le> \<Lambda>" "\<bar>d - s\<bar> \<le> D" by (simp_all add: shadows_def x)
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
  from mult_left_mono[OF this exp_ge_zero[of "v - u"]] exp_times_depth[of "v - u"]
  have "\<bar>\<omega> * s\<bar> * \<bar>u\<bar> \<le> \<omega> * \<Lambda> + 1" by (simp add: exps abs_mult distrib_left mult.assoc)
  with error show ?thesis by (simp add: z)
qed

lemma merge_shadows:
  assumes near: "near e c G x v" "near e c H y w" "near e c I z l" and z: "z = merge Soft rounded_calc x y"
    and usable: "usable Soft x" "usable Soft y" "usable Soft z"
    and weights: "v \<le> l" "w \<le> l" "weight_in v l + weight_in w l \<le> 1"
    and shadows: "shadows \<Lambda> D a s v" "shadows \<Lambda> D b t w" and "D \<le> 1" and e: "roundoff \<le> e" "e \<le> 1 / 2" "0 \<le> c"
  shows "shadows (\<Lambda> + 2) (D + 16 * (e * (\<Lambda> + c + 1))) (fraction_of Soft x z * a + fraction_of Soft y z * b)
    (weight_in v l * s + weight_in w l * t) l"
proof -
  let ?f = "fraction_of Soft x z" and ?g = "fraction_of Soft y z" and ?v = "weight_in v l" and ?w = "weight_in w l"
  note covers = merge_covers[OF usable z] and positive = moderate_positive[OF usable_moderate[OF usable(3)]]
  have signs: "0 \<le> ?f" "0 \<le> ?g" using positive by (simp_all add: fraction_of_def faded_nonneg usable)
  have "(1 - 4 * roundoff) * (?f + ?g) \<le> 1" using covers(2) positive by (simp add: fraction_of_def flip: add_divide_distrib)
  then have sum: "?f + ?g \<le> 1 + 8 * roundoff" by (simp add: roundoff_value)
  with signs have "?f \<le> 2" "?g \<le> 2" by (simp_all add: roundoff_value)
  have "0 \<le> e" using e(1) roundoff_positive by linarith
  have "exponent_in x \<le> exponent_in z" "exponent_in y \<le> exponent_in z" by (simp_all add: covers(1))
  note one = term_shadows[OF near(1,3) weights(1) this(1) signs(1) \<open>?f \<le> 2\<close> shadows(1) \<open>0 \<le> e\<close> e(2,3)]
    and two = term_shadows[OF near(2,3) weights(2) this(2) signs(2) \<open>?g \<le> 2\<close> shadows(2) \<open>0 \<le> e\<close> e(2,3)]
  have "0 \<le> \<Lambda>" "0 \<le> D" using shadows_signs[OF shadows(1)] by simp_all
  have "\<bar>?v * s\<bar> \<le> ?v" "\<bar>?w * t\<bar> \<le> ?w" using shadows by (simp_all add: shadows_def abs_mult weight_in_nonneg mult_left_le)
  with weights(3) have "\<bar>?v * s + ?w * t\<bar> \<le> 1" by linarith
  moreover have "\<bar>?v * s + ?w * t\<bar> * \<bar>real_of_ereal l\<bar> \<le> \<Lambda> + 2"
    using mult_right_mono[OF abs_triangle_ineq[of "?v * s" "?w * t"] abs_ge_zero[of "real_of_ereal l"]]
      mult_right_mono[OF weights(3) \<open>0 \<le> \<Lambda>\<close>] one[THEN conjunct2, THEN conjunct1] two[THEN conjunct2, THEN conjunct1]
    unfolding distrib_right by linarith
  moreover have "?f * D + ?g * D \<le> D + 8 * roundoff"
    using mult_right_mono[OF sum \<open>0 \<le> D\<close>] \<open>D \<le> 1\<close> by (simp add: distrib_right roundoff_value)
  moreover have "16 * (e * (\<Lambda> + c + 1)) = 2 * (e * (8 * (\<Lambda> + c) + 2)) + 12 * e" by (simp add: algebra_simps)
  ultimately have "\<bar>?v * s + ?w * t\<bar> \<le> 1 \<and> \<bar>?v * s + ?w * t\<bar> * \<bar>real_of_ereal l\<bar> \<le> \<Lambda> + 2 \<and>
      \<bar>?f * a + ?g * b - (?v * s + ?w * t)\<bar> \<le> D + 16 * (e * (\<Lambda> + c + 1))"
    using conjunct1[OF one] conjunct1[OF two] e(1) \<open>0 \<le> e\<close> by (intro conjI) (assumption, assumption, linarith)
  with one[THEN conjunct2, THEN conjunct2] two[THEN conjunct2, THEN conjunct2] show ?thesis
    unfolding shadows_def by (simp del: mult_eq_0_iff)
qed

end

text \<open>
  Take any account of the computed masses that shows them to be near the real ones, up to \<open>T\<close> operations and \<open>R\<close>
  settlings. Their slopes can be entered in it too. Each operation adds at most \<open>lapse\<close> to the error.
\<close>

locale slope_account = standard_model rnd ex2 lg2 cutoff +
  base: account "masses (standard_model.rounded rnd ex2 lg2 cutoff) Soft U x" "scores S \<gamma> x" Z N fair stands
  for rnd ex2 lg2 cutoff U x S \<gamma> Z N fair stands +
  fixes R T :: nat and e c \<Lambda> :: real
  assumes near: "stands r k G p y v \<Longrightarrow> r \<le> R \<Longrightarrow> k \<le> T \<Longrightarrow> near e c G y (toward p v / ereal \<gamma>)"
    and margins: "fair (Gap a b) \<Longrightarrow> t < duration Z \<Longrightarrow> \<bar>margin x a b t\<bar> / \<gamma> \<le> \<Lambda>"
    and no_mass: "numbers U Nothing = (Finite 1, Infinite False)"
    and gamma: "0 < \<gamma>" and signs: "roundoff \<le> e" "e \<le> 1 / 2" "0 \<le> c" "0 \<le> \<Lambda>"
    and small: "T * (16 * (e * (\<Lambda> + 2 * real T + c + 1))) \<le> 1"
begin

definition lapse :: real where "lapse = 16 * (e * (\<Lambda> + 2 * real T + c + 1))"

definition follows_slope :: "nat \<Rightarrow> bool \<Rightarrow> traced \<Rightarrow> ereal \<times> real \<Rightarrow> bool" where
  "follows_slope k p y v \<longleftrightarrow> sane y \<and> usable Soft (traced_mass y) \<and>
    shadows (\<Lambda> + 2 * real k) (k * lapse) (traced_slope y) (snd v) (toward p (fst v) / ereal \<gamma>)"

definition traces_slope :: "nat \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> traced \<Rightarrow> ereal \<times> real \<Rightarrow> bool" where
  "traces_slope r k G p y v \<longleftrightarrow> stands r k G p (traced_mass y) (fst v) \<and> (r \<le> R \<longrightarrow> k \<le> T \<longrightarrow> follows_slope k p y v)"

lemma e_nonneg: "0 \<le> e"
  using signs(1) roundoff_positive by linarith

lemma lapse_mono: "j \<le> k \<Longrightarrow> real j * lapse \<le> real k * lapse"
  using e_nonneg signs by (intro mult_right_mono) (simp_all add: lapse_def)

lemma lapse_small: "k \<le> T \<Longrightarrow> real k * lapse \<le> 1"
  using lapse_mono[of k T] small[folded lapse_def] by linarith

lemma per_gamma_infinite: "\<bar>toward p v / ereal \<gamma>\<bar> = \<infinity> \<longleftrightarrow> \<bar>v\<bar> = \<infinity>"
  using gamma by (cases p; cases v) simp_all

lemma traces_slopeI:
  assumes stands: "stands r k G p y (fst v)" and "G \<le> pow2 450"
    and rest: "r \<le> R \<Longrightarrow> k \<le> T \<Longrightarrow> near e c G y (toward p (fst v) / ereal \<gamma>) \<Longrightarrow> usable Soft y \<Longrightarrow>
      ok \<and> shadows (\<Lambda> + 2 * real k) (k * lapse) d (snd v) (toward p (fst v) / ereal \<gamma>)"
  shows "traces_slope r k G p (vet Soft y d ok) v"
proof -
  have "follows_slope k p (vet Soft y d ok) v" if "r \<le> R" "k \<le> T"
  proof -
    note close = near[OF stands that] note usable = near_usable[OF close assms(2)]
    note rest[OF that close usable]
    moreover from this lapse_small[OF that(2)] have "\<bar>d\<bar> \<le> 2" unfolding shadows_def by linarith
    ultimately show ?thesis by (simp add: follows_slope_def usable)
  qed
  with stands show ?thesis by (simp add: traces_slope_def)
qed

lemma traces_slopeD:
  assumes "traces_slope r k G p y v" "r \<le> R" "k \<le> j" "j \<le> T"
  shows "sane y" "usable Soft (traced_mass y)" "near e c G (traced_mass y) (toward p (fst v) / ereal \<gamma>)"
    and "shadows (\<Lambda> + 2 * real j) (j * lapse) (traced_slope y) (snd v) (toward p (fst v) / ereal \<gamma>)"
  using assms lapse_mono[OF assms(3)] by (auto simp: traces_slope_def follows_slope_def intro: near elim: shadows_mono)

lemma traces_base: "traces_slope r k G p y v \<Longrightarrow> stands r k G p (traced_mass y) (fst v)"
  by (simp add: traces_slope_def)

lemma one_more:
  assumes "shadows (\<Lambda> + 2 * real k + 2) (k * lapse + 16 * (e * (\<Lambda> + 2 * real k + c + 1))) d s w" "k \<le> T"
  shows "shadows (\<Lambda> + 2 * real (Suc k)) (Suc k * lapse) d s w"
proof (rule shadows_mono[OF assms(1)])
  have "16 * (e * (\<Lambda> + 2 * real k + c + 1)) \<le> lapse" using assms(2) e_nonneg by (simp add: lapse_def mult_left_mono)
  then show "k * lapse + 16 * (e * (\<Lambda> + 2 * real k + c + 1)) \<le> Suc k * lapse" by (simp add: distrib_right)
qed simp

theorem slopes_accounted:
  "account (traces Soft (masses rounded Soft U x) el) (slopes S \<gamma> x el) Z N (\<lambda>l. fair l \<and> (\<forall>a b. l \<noteq> Bump a b)) traces_slope"
proof -
  let ?C = "masses rounded Soft U x"
  have flat: "shadows \<Lambda> 0 0 0 w" for w using signs by (simp add: shadows_def)
  show ?thesis
  proof (rule account.intro, goal_cases)
    case (1 r k G p y v r' k' G')
    with base.weaken[OF traces_base[OF 1(1)] 1(2-4)] traces_slopeD[OF 1(1) _ 1(3)] show ?case
      unfolding traces_slope_def[of r'] follows_slope_def by simp
  next
    case (2 r k G p y v H z w)
    show ?case unfolding traces_def cells.simps Let_def
    proof (rule traces_slopeI[OF _ wider(1)[OF 2(4,5)]], goal_cases)
      case 1
      from base.merged[OF 2(1,2)[THEN traces_base] 2(3-5)] show ?case by (simp add: slopes_def grading_fields)
    next
      case result: 2
      then have "k \<le> T" by simp
      note y = traces_slopeD[OF 2(1) result(1) order_refl this] and z = traces_slopeD[OF 2(2) result(1) order_refl this]
      have "\<bar>fst v\<bar> = \<infinity> \<longrightarrow> snd v = 0" "\<bar>fst w\<bar> = \<infinity> \<longrightarrow> snd w = 0"
        using y(4) z(4) by (simp_all add: shadows_def per_gamma_infinite)
      note weights = blend_weights[OF gamma this, of p]
      from one_more[OF merge_shadows[OF y(3) z(3) result(3) _ y(2) z(2) result(4) _ _ _ y(4) z(4)
          lapse_small[OF \<open>k \<le> T\<close>] signs(1-3)] \<open>k \<le> T\<close>] weights y(1) z(1)
      show ?case by (simp add: slopes_def)
    qed
  next
    case 3 show ?case by (rule lawful_commute[OF lawful_slopes[OF gamma]])
  next
    case (4 r k G p z w)
    show ?case unfolding traces_def cells.simps Let_def vet_simps(1,2)
    proof (rule traces_slopeI[OF base.empty_mass[OF traces_base[OF 4(1)] 4(2,3)] wider(1)[OF 4(3,3)]], goal_cases)
      case result: 1
      then have "k \<le> T" by simp
      note z = traces_slopeD[OF 4(1) result(1) order_refl this]
      let ?w = "toward p (fst w) / ereal \<gamma>"
      have y: "near e c 1 (fixed_cell ?C Nothing) (- \<infinity>)" "usable Soft (fixed_cell ?C Nothing)"
        by (simp_all add: no_mass near_infinite ranged_def usable_def)
      have none: "shadows (\<Lambda> + 2 * real k) (k * lapse) 0 0 (- \<infinity>)" using shadows_signs[OF z(4)] by (simp add: shadows_def)
      have "weight_in (- \<infinity>) ?w = 0" "weight_in ?w ?w \<le> 1" "weight_in ?w ?w * snd w = snd w"
        using z(4) by (simp_all add: weight_in_def shadows_def)
      with one_more[OF merge_shadows[OF y(1) z(3) result(3) _ y(2) z(2) result(4) _ _ _ none z(4)
          lapse_small[OF \<open>k \<le> T\<close>] signs(1-3)] \<open>k \<le> T\<close>] y(2) z(1)
      show ?case by (simp del: masses_simps(4) mult_cancel_right1 mult_cancel_right2)
    qed
  next
    case (5 r k G p y v)
    have "shadows B D d s (toward (\<not> p) u / ereal \<gamma>) \<Longrightarrow> shadows B D d s (toward p u / ereal \<gamma>)" for B D d s u
      using gamma by (cases p; cases u) (auto simp: shadows_def)
    with traces_slopeD(1,4)[OF 5(1), of "Suc k"] show ?case unfolding traces_def cells.simps
      by (intro traces_slopeI[OF base.flipped[OF traces_base[OF 5(1)] 5(2-4)] wider(2)[OF 5(4)]]) (simp del: toward_simps)
  next
    case (6 r k G p y v)
    from traces_slopeD(1,4)[OF 6(1), of "k + 64"] show ?case unfolding traces_def cells.simps
      by (intro traces_slopeI[OF base.settled[OF traces_base[OF 6(1)] 6(2-4)] wider(3)]) simp
  next
    case (7 p z)
    from base.final[of p z] show ?case unfolding traces_def cells.simps
      by (intro traces_slopeI wider) (simp_all add: slopes_def grading_fields flat)
  next
    case (8 a b t p)
    have "\<bar>dmargin el a b t\<bar> \<le> 1" by (cases a; cases b) (simp_all add: dmargin_def)
    with mult_mono'[OF this margins[of a b t]] 8 gamma
    have "shadows \<Lambda> 0 (dmargin el a b t) (dmargin el a b t) (toward p (ereal (margin x a b t)) / ereal \<gamma>)"
      by (cases p) (simp_all add: shadows_def)
    with base.margin[of a b t p] 8 show ?case unfolding traces_def cells.simps
      by (intro traces_slopeI wider) (simp_all add: slopes_def grading_fields)
  qed (use base.decides base.steps in \<open>simp_all add: slopes_def grading_fields\<close>)
qed

end

end
