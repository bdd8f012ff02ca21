section \<open>An invariant for the errors in slopes\<close>

theory Slope_Invariants
  imports Slope_Errors Error_Invariants
begin

text \<open>
  Take any invariant of the computed masses that shows them to be near the real ones, up to \<open>T\<close> operations and \<open>R\<close>
  settlings. It extends to their slopes. Each operation adds at most \<open>step_error\<close> to the error.
\<close>

locale slope_invariant = standard_model rnd ex2 lg2 cutoff +
  base: error_invariant "masses (standard_model.rounded rnd ex2 lg2 cutoff) Soft U x"
    "scores S \<gamma> x" Z N covered stands
  for rnd ex2 lg2 cutoff U x S \<gamma> Z N covered stands +
  fixes R T :: nat and e c \<Lambda> slope_scale :: real
  assumes near: "stands r k G p y v \<Longrightarrow> r \<le> R \<Longrightarrow> k \<le> T \<Longrightarrow> near e c G y (toward p v / ereal \<gamma>)"
    and margins: "covered (Gap a b) \<Longrightarrow> t < duration Z \<Longrightarrow> \<bar>margin x a b t\<bar> / \<gamma> \<le> \<Lambda>"
    and bells: "covered (Bump a b) \<Longrightarrow> t < duration Z \<Longrightarrow> 1 / \<gamma> \<le> \<Lambda> \<and> slope_scale \<le> \<gamma> / 4 \<and>
      (\<exists>s. bell_slope Soft U x a b t = Fin s \<and>
      \<bar>s * \<gamma> + gaussian \<gamma> (margin x a b t) * (margin x a b t / \<gamma>)\<bar> \<le> 16 * (e * (\<Lambda> + 1)) \<and> \<bar>s * \<gamma>\<bar> \<le> 2)"
    and slope_scale: "ranged (pow2 400) slope_scale" "slope_scale \<le> 1 / 2"
    and no_mass: "numbers U Nothing = (Finite 1, Infinite False)"
    and gamma: "0 < \<gamma>" and signs: "2 * roundoff \<le> e" "e \<le> 1 / 2" "0 \<le> c" "0 \<le> \<Lambda>"
    and few: "T \<le> cost_limit"
begin

definition step_error :: real where "step_error = 16 * (e * (\<Lambda> + 2 * real T + c + 1))"

definition ceiling_at :: "nat \<Rightarrow> real" where "ceiling_at k = 1 + 16 * roundoff * k"

definition follows_slope :: "nat \<Rightarrow> bool \<Rightarrow> traced \<Rightarrow> ereal \<times> real \<Rightarrow> bool" where
  "follows_slope k p y v \<longleftrightarrow> in_bounds y \<and> usable Soft (traced_mass y) \<and>
    slope_near (\<Lambda> + 2 * real k) (Suc k * step_error) (ceiling_at k) (traced_slope y) (2 * slope_scale * snd v)
      (toward p (fst v) / ereal \<gamma>)"

definition traces_slope :: "nat \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> traced \<Rightarrow> ereal \<times> real \<Rightarrow> bool" where
  "traces_slope r k G p y v \<longleftrightarrow> stands r k G p (traced_mass y) (fst v) \<and> (r \<le> R \<longrightarrow> k \<le> T \<longrightarrow> follows_slope k p y v)"

lemma e_nonneg: "0 \<le> e"
  using signs(1) roundoff_positive by linarith

lemma step_error_mono: "j \<le> k \<Longrightarrow> real (Suc j) * step_error \<le> real (Suc k) * step_error"
  using e_nonneg signs by (intro mult_right_mono) (simp_all add: step_error_def)

lemma ceiling_at:
  "ceiling_at 0 = 1" "j \<le> k \<Longrightarrow> ceiling_at j \<le> ceiling_at k" "k \<le> T \<Longrightarrow> ceiling_at k \<le> 2"
  using few by (simp_all add: ceiling_at_def cost_limit_def roundoff_value)

declare ceiling_at(1) [simp]

lemma per_gamma_infinite: "\<bar>toward p v / ereal \<gamma>\<bar> = \<infinity> \<longleftrightarrow> \<bar>v\<bar> = \<infinity>"
  using gamma by (cases p; cases v) simp_all

lemma traces_slopeI:
  assumes stands: "stands r k G p y (fst v)" and "G \<le> pow2 450"
    and rest: "r \<le> R \<Longrightarrow> k \<le> T \<Longrightarrow> near e c G y (toward p (fst v) / ereal \<gamma>) \<Longrightarrow> usable Soft y \<Longrightarrow>
      ok \<and> slope_near (\<Lambda> +
        2 * real k) (Suc k * step_error) (ceiling_at k) d (2 * slope_scale * snd v) (toward p (fst v) / ereal \<gamma>)"
  shows "traces_slope r k G p (checked_cell Soft y d ok) v"
proof -
  have "follows_slope k p (checked_cell Soft y d ok) v" if "r \<le> R" "k \<le> T"
  proof -
    note close = near[OF stands that] note usable = near_usable[OF close assms(2)]
    note rest[OF that close usable]
    moreover from this ceiling_at(3)[OF that(2)] have "\<bar>d\<bar> \<le> 2" unfolding slope_near_def by linarith
    ultimately show ?thesis by (simp add: follows_slope_def usable)
  qed
  with stands show ?thesis by (simp add: traces_slope_def)
qed

lemma traces_slopeD:
  assumes "traces_slope r k G p y v" "r \<le> R" "k \<le> j" "j \<le> T"
  shows "in_bounds y" "usable Soft (traced_mass y)" "near e c G (traced_mass y) (toward p (fst v) / ereal \<gamma>)"
    and "slope_near (\<Lambda> + 2 * real j) (Suc j * step_error) (ceiling_at j) (traced_slope y) (2 * slope_scale * snd v)
      (toward p (fst v) / ereal \<gamma>)"
  using assms step_error_mono[OF assms(3)] ceiling_at(2)[OF assms(3)]
  by (auto simp: traces_slope_def follows_slope_def simp del: of_nat_Suc intro: near elim: slope_near_mono)

lemma traces_base: "traces_slope r k G p y v \<Longrightarrow> stands r k G p (traced_mass y) (fst v)"
  by (simp add: traces_slope_def)

lemma one_more:
  assumes "slope_near (\<Lambda> + 2 * real k + 2) (Suc k * step_error + 16 * (e * (\<Lambda> + 2 * real k + c + 1)))
    (ceiling_at k + 16 * roundoff) d s w" "k \<le> T"
  shows "slope_near (\<Lambda> + 2 * real (Suc k)) (Suc (Suc k) * step_error) (ceiling_at (Suc k)) d s w"
proof (rule slope_near_mono[OF assms(1)])
  have "16 * (e * (\<Lambda> + 2 * real k + c + 1)) \<le> step_error" using assms(2) e_nonneg
    by (simp add: step_error_def mult_left_mono)
  then show "Suc k * step_error + 16 * (e * (\<Lambda> + 2 * real k + c + 1)) \<le> Suc (Suc k) * step_error"
    by (simp add: distrib_right)
qed (simp_all add: ceiling_at_def distrib_left)

theorem slopes_invariant:
  "error_invariant (traces Soft (masses rounded Soft U x) slope_scale (bell_slope Soft U x) el) (slopes S \<gamma> x el) Z N
    covered traces_slope"
proof -
  let ?C = "masses rounded Soft U x"
  have "0 < slope_scale" using slope_scale(1) by (simp add: ranged_def)
  have least: "16 * (e * (\<Lambda> + 1)) \<le> step_error" "0 \<le> step_error"
    using e_nonneg signs by (simp_all add: step_error_def mult_left_mono)
  have flat: "slope_near \<Lambda> step_error 1 0 0 w" for w using signs least by (simp add: slope_near_def)
  have unit: "\<bar>dmargin el a b t\<bar> \<le> 1" for a b t by (cases a; cases b) (simp_all add: dmargin_def)
  have leaf: "slope_near \<Lambda> step_error 1 (d * dmargin el a b t) (s * dmargin el a b t) (toward p (ereal v) / ereal \<gamma>)"
    if "\<bar>s\<bar> \<le> 1" "\<bar>d - s\<bar> \<le> step_error" "\<bar>v\<bar> / \<gamma> \<le> \<Lambda>" "\<bar>d\<bar> \<le> 1" for d s a b t p v
  proof -
    have "\<bar>s * dmargin el a b t\<bar> \<le> 1 * 1" "\<bar>(d - s) * dmargin el a b t\<bar> \<le> step_error * 1"
      "\<bar>d * dmargin el a b t\<bar> \<le> 1 * 1"
      unfolding abs_mult by (intro mult_mono' that unit abs_ge_zero)+
    with mult_mono'[OF this(1) that(3)] gamma show ?thesis by (cases p) (simp_all add: slope_near_def left_diff_distrib)
  qed
  show ?thesis
  proof (rule error_invariant.intro, goal_cases)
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
        using y(4) z(4) \<open>0 < slope_scale\<close> by (simp_all add: slope_near_def per_gamma_infinite)
      note weights = blend_weights[OF gamma this, of p]
      from one_more[OF merge_slope_near[OF y(3) z(3) result(3) _ y(2) z(2) result(4) _ _ _ y(4) z(4)
          ceiling_at(3)[OF \<open>k \<le> T\<close>] signs(1-3)] \<open>k \<le> T\<close>] weights y(1) z(1)
      show ?case by (simp add: slopes_def distrib_left ac_simps)
    qed
  next
    case 3 show ?case by (rule lawful_commute[OF lawful_slopes[OF gamma]])
  next
    case (4 r k G p z w)
    show ?case unfolding traces_def cells.simps Let_def checked_cell_simps(1,2)
    proof (rule traces_slopeI[OF base.empty_mass[OF traces_base[OF 4(1)] 4(2,3)] wider(1)[OF 4(3,3)]], goal_cases)
      case result: 1
      then have "k \<le> T" by simp
      note z = traces_slopeD[OF 4(1) result(1) order_refl this]
      let ?w = "toward p (fst w) / ereal \<gamma>"
      have y: "near e c 1 (fixed_cell ?C Nothing) (- \<infinity>)" "usable Soft (fixed_cell ?C Nothing)"
        by (simp_all add: no_mass near_infinite ranged_def usable_def)
      have none: "slope_near (\<Lambda> + 2 * real k) (Suc k * step_error) (ceiling_at k) 0 0 (- \<infinity>)"
        using slope_near_signs[OF z(4)] by (simp add: slope_near_def)
      have "weight_in (- \<infinity>) ?w = 0" "weight_in ?w ?w \<le> 1"
        "weight_in ?w ?w * (2 * slope_scale * snd w) = 2 * slope_scale * snd w"
        using z(4) by (auto simp: weight_in_def slope_near_def)
      with one_more[OF merge_slope_near[OF y(1) z(3) result(3) _ y(2) z(2) result(4) _ _ _ none z(4)
          ceiling_at(3)[OF \<open>k \<le> T\<close>] signs(1-3)] \<open>k \<le> T\<close>] y(2) z(1)
      show ?case by (simp del: masses_simps(4) mult_cancel_right1 mult_cancel_right2)
    qed
  next
    case (5 r k G p y v)
    have "slope_near B D K d s (toward (\<not> p) u / ereal \<gamma>) \<Longrightarrow> slope_near B D K d s (toward p u / ereal \<gamma>)" for B D K d s u
      using gamma by (cases p; cases u) (auto simp: slope_near_def)
    with traces_slopeD(1,4)[OF 5(1), of "Suc k"] show ?case unfolding traces_def cells.simps
      by (intro traces_slopeI[OF base.flipped[OF traces_base[OF 5(1)] 5(2-4)] wider(2)[OF 5(4)]])
        (simp del: toward_simps)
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
    with leaf[of "2 * slope_scale" "2 * slope_scale"
      "margin x a b t" a b t p] margins[OF this] base.margin[OF this, of p] slope_scale(2) \<open>0 < slope_scale\<close> least(2)
    show ?case unfolding traces_def cells.simps by (intro traces_slopeI wider) (simp_all add: slopes_def grading_fields)
  next
    case (9 a b t p)
    define h z where "h = gaussian \<gamma> (margin x a b t)" and "z = margin x a b t / \<gamma>"
    from bells[OF 9, folded h_def z_def] least(1) obtain s where s: "bell_slope Soft U x a b t = Fin s"
      "\<bar>s * \<gamma> + h * z\<bar> \<le> step_error"
      "\<bar>s * \<gamma>\<bar> \<le> 2" and "1 / \<gamma> \<le> \<Lambda>" "slope_scale \<le> \<gamma> / 4" by (blast intro: order_trans)
    note h = gaussian_slope[OF gamma, of "margin x a b t", folded h_def z_def]
    define r where "r = 2 * slope_scale / \<gamma>"
    have r: "\<bar>r\<bar> \<le> 1 / 2" using \<open>0 < slope_scale\<close> \<open>slope_scale \<le> \<gamma> / 4\<close> gamma by (simp add: r_def)
    have "\<bar>r * (h * z)\<bar> \<le> 1 / 2 * 1" "\<bar>r * (s * \<gamma> + h * z)\<bar> \<le> 1 / 2 * step_error" "\<bar>r * (s * \<gamma>)\<bar> \<le> 1 / 2 * 2"
      unfolding abs_mult[of r] by (intro mult_mono' r h(2) s(2,3) abs_ge_zero)+
    moreover have "r * (s * \<gamma> + h * z) = 2 * (s * slope_scale) + r * (h * z)" "r * (s * \<gamma>) = 2 * (s * slope_scale)"
      using gamma by (simp_all add: r_def field_simps)
    ultimately have sizes: "\<bar>- (r * (h * z))\<bar> \<le> 1" "\<bar>2 * (s * slope_scale) - - (r * (h * z))\<bar> \<le> step_error"
      "\<bar>s * slope_scale\<bar> \<le> 1 / 2"
      "\<bar>2 * (s * slope_scale)\<bar> \<le> 1" using least(2) by linarith+
    have "\<bar>h\<bar> / \<gamma> \<le> \<Lambda>" using divide_right_mono[OF h(1), of \<gamma>] gamma \<open>1 / \<gamma> \<le> \<Lambda>\<close> by linarith
    moreover have "- (r * (h * z)) * d = 2 * slope_scale * dgaussian \<gamma> (margin x a b t) d" for d
      using gamma by (simp add: r_def h_def z_def dgaussian_def power2_eq_square field_simps)
    moreover have "2 * (s * slope_scale) = 2 * slope_scale * s" by simp
    ultimately have slope_near: "slope_near \<Lambda> step_error 1 (2 * slope_scale * s * dmargin el a b t)
      (2 * slope_scale * dgaussian \<gamma> (margin x a b t) (dmargin el a b t))
        (toward p (ereal h) / ereal \<gamma>)" using leaf[OF sizes(1,2) _ sizes(4), of h a b t p] by (simp only:)
    have moderate: "moderate (mantissa_in y * slope_scale)" if "near e c 4 y w" for y w
    proof (rule ranged_moderate)
      from that have "ranged 4 (mantissa_in y)" by (cases rule: near_cases) simp_all
      with slope_scale(1) mult_mono'[of "mantissa_in y" 4 slope_scale "pow2 400"]
        mult_mono'[of "1 / mantissa_in y" 4 "1 / slope_scale" "pow2 400"]
      show "ranged (4 * pow2 400) (mantissa_in y * slope_scale)" by (simp add: ranged_def)
      have "4 = pow2 2" by (simp add: pow2_numeral)
      then show "4 * pow2 400 \<le> pow2 450" by (simp only: pow2_simps)
    qed
    from base.bell[OF 9, of p] slope_near sizes(3) show ?case unfolding traces_def cells.simps s(1)
      by (intro traces_slopeI wider) (simp_all add: slopes_def grading_fields moderate h_def del: masses_simps)
  next
    case (13 z p xs y r k G vs)
    let ?D = "traces Soft ?C slope_scale (bell_slope Soft U x) el"
      and ?v = "foldr (link (slopes S \<gamma> x el) p) vs (final (slopes S \<gamma> x el) z)"
    obtain m where m: "closes ?C (Final z p) (map traced_mass xs) m"
      "y = checked_cell Soft m (traced_slope (nested ?D (Final z p) xs)) (in_bounds (nested ?D (Final z p) xs))"
        by (rule traced_closes[OF 13(1)])
    have v: "fst ?v = foldr (link (scores S \<gamma> x) p) (map fst vs) (final (scores S \<gamma> x) z)"
      by (induction vs) (simp_all add: slopes_def grading_fields)
    have "list_all2 (stands r k G p) (map traced_mass (fixed_cell ?D (Final z p) # xs))
      (map fst (final (slopes S \<gamma> x el) z # vs))"
      using 13(2) unfolding list_all2_map1 list_all2_map2 by (rule list_all2_mono) (erule traces_base)
    with traces_base[OF 13(3)] 13(4-) have "stands r (k + length xs) (growth_factor (length xs) * G) p m (fst ?v)"
      unfolding v traced_nested using base.totalled[OF m(1)] by (simp add: traces_def slopes_def grading_fields)
    with traces_slopeD(1,4)[OF 13(3) _ order_refl] show ?case
      unfolding m(2) by (intro traces_slopeI[OF _ le_pow2[OF 13(8)]]) (assumption, simp, blast)
  qed (use base.decides base.steps in \<open>simp_all add: slopes_def grading_fields\<close>)
qed

end

end
