section \<open>With smoothing, a score is within the bound\<close>

theory Smoothed
  imports Rounded_Runs Rounded_Totals Report_Errors
begin

text \<open>
  Each link moves a grade by less than \<open>\<gamma>\<close> from one of its operands. So in units of \<open>\<gamma>\<close>, a finite grade is within \<open>c\<close>
  of the range \<open>a\<close> of the comparisons, or of the loss \<open>b\<close> past the end.
\<close>

definition anchored :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> ereal \<Rightarrow> bool"
  where "anchored a b c w \<longleftrightarrow> (\<forall>v. w = ereal v \<longrightarrow> \<bar>v\<bar> \<le> a + c \<or> \<bar>\<bar>v\<bar> - b\<bar> \<le> c)"

lemma anchored_mono: "anchored a b c w \<Longrightarrow> c \<le> c' \<Longrightarrow> anchored a b c' w"
  by (cases w) (auto simp: anchored_def)

lemma anchored_minus: "anchored a b c (- w) \<longleftrightarrow> anchored a b c w"
  by (cases w) (simp_all add: anchored_def)

lemma anchored_blend:
  assumes "anchored a b c v" "anchored a b c w"
  shows "anchored a b (c + 1) (blend 1 True v w)"
proof -
  have "anchored a b (c + 1) (ereal (smax 1 s t))" if "anchored a b c (ereal s)" "anchored a b c (ereal t)" for s t
  proof -
    have "\<bar>smax 1 s t - s\<bar> \<le> 1 \<or> \<bar>smax 1 s t - t\<bar> \<le> 1" using smax_bounds(1)[of s t 1] smax_bounds(2)[of 1 s t] by argo
    with that show ?thesis by (simp add: anchored_def) argo
  qed
  with assms anchored_mono[OF assms(1), of "c + 1"] anchored_mono[OF assms(2), of "c + 1"] show ?thesis
    by (cases v; cases w) (simp_all add: blend_simps)
qed

locale smooth_scoring = smoothing +
  fixes S :: scoring and U \<gamma>' and m \<rho> :: real
  assumes units: "close_units S \<gamma> U \<gamma>'" and scoring: "S \<noteq> Truth"
    and past_end: "\<And>L. S = Loss L \<Longrightarrow> 0 \<le> past_end L \<and> past_end L \<le> pow2 333"
    and magnitude: "0 \<le> m" "m \<le> pow2 170" and rho: "0 \<le> \<rho>" "\<rho> \<le> 4"
begin

abbreviation "falsehood \<equiv> real_of_ereal (ideal S False)"

definition log_grade :: "bool \<Rightarrow> ereal \<Rightarrow> ereal" where "log_grade p v = ereal (1 / \<gamma>) * toward p v"

definition relative_error :: "nat \<Rightarrow> real" where "relative_error s = (32 + 2 * real s) * roundoff"

definition depth_of :: "nat \<Rightarrow> real" where "depth_of c = 1 + \<rho> / \<gamma> + real c"

definition tracks :: "nat \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> double mass \<Rightarrow> ereal \<Rightarrow> bool" where
  "tracks s c G p y v \<longleftrightarrow>
    near (relative_error s) (depth_of c) G y (log_grade p v) \<and>
      anchored (2 * m / \<gamma>) (falsehood / \<gamma>) (depth_of c) (log_grade p v)"

lemma log_grade_simps:
  "log_grade p (ereal r) = ereal ((if p then 1 else - 1) * r / \<gamma>)" "log_grade p \<infinity> = toward p \<infinity>"
  "log_grade p (- \<infinity>) = toward p (- \<infinity>)" "log_grade p v = - log_grade (\<not> p) v"
  "ereal \<gamma> * log_grade p v = toward p v"
  by (cases p; cases v; simp add: log_grade_def)+

lemma log_grade_blend: "log_grade p (blend \<gamma> p v w) = blend 1 True (log_grade p v) (log_grade p w)"
  by (cases p; cases v; cases w) (simp_all add: log_grade_simps(1-3) blend_simps smax_def smin_def)

lemma relative_error_range: "32 * roundoff \<le> relative_error s" "0 \<le> relative_error s"
  "s \<le> cost_limit \<Longrightarrow> relative_error s \<le> 1"
  by (simp_all add: relative_error_def cost_limit_def roundoff_value)

lemma depth_of_simps: "depth_of (Suc c) = depth_of c + 1" "depth_of (c + 64) = depth_of c + 64" "1 \<le> depth_of c"
  using rho by (simp_all add: depth_of_def)

lemma depth_nonneg: "0 \<le> depth_of c"
  using depth_of_simps(3)[of c] by linarith

lemma tracks_size:
  assumes "tracks s c G p y v" "c \<le> cost_limit"
  shows "\<bar>real_of_ereal (log_grade p v)\<bar> + depth_of c \<le> exponent_limit"
proof -
  have numbers: "pow2 171 = 2 * pow2 170" "exponent_limit = 16 * pow2 666" "4 \<le> pow2 2" "1 + real c \<le> pow2 47"
    using pow2_simps(7)[of 1 170] pow2_simps(7)[of 4 666] assms(2) pow2_numeral(1)[of "num.Bit0 (num.Bit0 num.One)"]
    by (simp add: pow2_numeral(2), simp add: exponent_limit_def, simp_all add: pow2_numeral cost_limit_def)
  have "\<bar>2 * m\<bar> \<le> pow2 333" using magnitude by (intro le_pow2[of _ 171 333]) (simp_all add: numbers(1))
  moreover have "\<bar>\<rho>\<bar> \<le> pow2 333" using rho le_pow2[OF numbers(3), of 333] by simp
  moreover have "\<bar>falsehood\<bar> \<le> pow2 333" using past_end by (cases S) simp_all
  ultimately have "\<bar>2 * m / \<gamma>\<bar> \<le> pow2 666" "\<bar>\<rho> / \<gamma>\<bar> \<le> pow2 666" "\<bar>falsehood / \<gamma>\<bar> \<le> pow2 666"
    using over_gamma[of _ 333] by (simp_all del: abs_divide)
  moreover have "1 + real c \<le> pow2 666" by (rule le_pow2[OF numbers(4)]) simp
  moreover have "\<bar>real_of_ereal w\<bar> \<le> \<bar>a\<bar> + \<bar>b\<bar> + d" if "anchored a b d w" "0 \<le> d" for a b d w
    using that by (cases w) (auto simp: anchored_def)
  note this[OF assms(1)[unfolded tracks_def, THEN conjunct2] depth_nonneg]
  ultimately show ?thesis unfolding numbers(2) depth_of_def by linarith
qed

lemma unit_facts:
  "off 1 (per_gamma U) (1 / \<gamma>)" "off 8 (factor U p) ((if p then 1 else - 1) / (\<gamma> * ln 2))"
  "off 8 (curvature U) (- 1 / (2 * ln 2))" "off 6 (bit \<gamma>') (\<gamma> * ln 2)" "numbers U Nothing = (Finite 1, Infinite False)"
  "close_mass \<gamma> (numbers U (Final c p)) (oriented p (ideal_number S c))"
proof -
  have "bit \<gamma> = \<gamma> * ln 2" "bit 2 = 2 * ln 2" by (simp_all add: Queue.bit_def)
  note units = units[unfolded close_units_def this if_P[OF positive(1)]]
  then show "off 1 (per_gamma U) (1 / \<gamma>)" "off 8 (curvature U) (- 1 / (2 * ln 2))" "off 6 (bit \<gamma>') (\<gamma> * ln 2)"
    "numbers U Nothing = (Finite 1, Infinite False)"
      "close_mass \<gamma> (numbers U (Final c p)) (oriented p (ideal_number S c))"
    by blast+
  from units have "off 8 (per_bit U) (1 / (\<gamma> * ln 2))" by blast
  with off_times[OF this, of "- 1"] show "off 8 (factor U p) ((if p then 1 else - 1) / (\<gamma> * ln 2))"
    by (simp add: factor_def)
qed

lemma near_final: "near (16 * roundoff) 1 3 (both (scalar rounded) (numbers U (Final c p))) (log_grade p (ideal S c))"
proof -
  have "near (16 * roundoff) 1 3 (both (scalar rounded) y) (ereal (1 / \<gamma>) * exact_scalar z)"
    if "close_mass \<gamma> y z" for y z
    using that by (cases z) (auto simp: ranged_def pos_divide_le_eq intro!: near_finite near_infinite)
  from this[OF unit_facts(6)] show ?thesis by (simp only: log_grade_def exact_oriented exact_ideal)
qed

lemma tracks_weaken:
  assumes "tracks s c G p y v" "s \<le> s'" "c \<le> c'" "G \<le> G'"
  shows "tracks s' c' G' p y v"
proof -
  have "relative_error s \<le> relative_error s'" "depth_of c \<le> depth_of c'" using assms(2,3)
    by (simp_all add: relative_error_def depth_of_def)
  with assms(1) near_mono[OF _ relative_error_range(2) this(1) depth_nonneg this(2) assms(4)] show ?thesis
    unfolding tracks_def by (blast intro: anchored_mono)
qed

lemma tracks_merge:
  assumes "tracks s c G p y v" "tracks s c H p z w" "s \<le> cost_limit" "G \<le> pow2 440" "H \<le> pow2 440"
  shows "tracks s (Suc c) ((G + H) * (1 + 4 * roundoff)) p (merge Soft rounded_calc y z) (blend \<gamma> p v w)"
  using assms(1,2) unfolding tracks_def log_grade_blend depth_of_simps(1)
  by (elim conjE, intro conjI near_merge anchored_blend relative_error_range assms(3-))

lemma tracks_total:
  assumes "closes (masses rounded Soft U x) z xs y"
    "list_all2 (tracks s c G p) (fixed_cell (masses rounded Soft U x) z # xs) (w # vs)"
    and "tracks s (c + length xs) H p y' (foldr (blend \<gamma> p) vs w)" "0 < length xs" "length xs \<le> 2 ^ 30" "s \<le> cost_limit"
      "G \<le> pow2 440"
  shows "tracks s (c + length xs) (growth_factor (length xs) * G) p y (foldr (blend \<gamma> p) vs w)"
proof -
  have "list_all2 (near (relative_error s) (depth_of c) G) (fixed_cell (masses rounded Soft U x) z # xs)
    (map (log_grade p) (w # vs))"
    using assms(2) unfolding list_all2_map2 by (rule list_all2_mono) (simp add: tracks_def)
  note near_total[OF assms(1) this[unfolded list.map] assms(4,5) le_pow2[OF assms(7)] relative_error_range(1)
    relative_error_range(3)[OF assms(6)] depth_nonneg]
  moreover have "log_grade p (foldr (blend \<gamma> p) vs w) = foldr (blend 1 True) (map (log_grade p) vs) (log_grade p w)"
    by (induction vs) (simp_all add: log_grade_blend)
  ultimately show ?thesis using assms(3) by (simp add: tracks_def growth_factor_def depth_of_def add.assoc)
qed

lemma tracks_nothing:
  assumes "tracks s c G p y v"
  shows "tracks s c G p (Fin 1, Val (- \<infinity>)) (toward p (- \<infinity>))"
proof -
  from assms obtain a where "ranged G a" unfolding tracks_def by (blast elim: near_cases)
  then have "1 \<le> G" using le_divide_eq_1_pos[of a 1] unfolding ranged_def by linarith
  then show ?thesis by (cases p) (simp_all add: tracks_def log_grade_simps(1-3) anchored_def near_infinite ranged_def)
qed

lemma tracks_flip:
  assumes "tracks s c G (\<not> p) y v" "s \<le> cost_limit" "c \<le> cost_limit" "G \<le> pow2 440"
  shows "tracks s (Suc c) (G * (1 + 4 * roundoff)) p (flip rounded_calc y) v"
  using assms(1) near_flip[OF _ assms(4) relative_error_range(1) relative_error_range(3)[OF assms(2)] depth_nonneg
    tracks_size[OF assms(1,3)]]
  unfolding tracks_def log_grade_simps(4)[of p] depth_of_simps(1) anchored_minus by (auto elim: anchored_mono)

lemma tracks_settle:
  assumes "tracks s c G p y v" "s \<le> cost_limit" "c \<le> cost_limit" "G \<le> pow2 440"
  shows "tracks (Suc s) (c + 64) 3 p (settle Soft rounded_calc y) v"
proof -
  have "relative_error (Suc s) = relative_error s + 2 * roundoff" by (simp add: relative_error_def algebra_simps)
  from tracks_weaken[OF assms(1) order_refl order_refl assms(4)]
    near_settle[OF _ relative_error_range(1) relative_error_range(3)[OF assms(2)] depth_nonneg
      tracks_size[OF assms(1,3)]]
  show ?thesis unfolding tracks_def \<open>relative_error (Suc s) = _\<close> depth_of_simps(2) by (auto elim: anchored_mono)
qed

lemma tracks_final: "tracks 0 0 4 p (both (scalar rounded) (numbers U (Final c p))) (ideal S c)"
  unfolding tracks_def
proof
  show "near (relative_error 0) (depth_of 0) 4 (both (scalar rounded) (numbers U (Final c p)))
    (log_grade p (ideal S c))"
    by (rule near_mono[OF near_final _ _ _ depth_of_simps(3)]) (simp_all add: relative_error_def)
  show "anchored (2 * m / \<gamma>) (falsehood / \<gamma>) (depth_of 0) (log_grade p (ideal S c))"
    using scoring past_end magnitude(1) depth_nonneg[of 0]
    by (cases S; cases c; cases p) (simp_all add: anchored_def log_grade_simps(1-3))
qed

lemma tracks_leaf:
  assumes "\<bar>d - D\<bar> \<le> roundoff * (\<bar>D\<bar> + 16 * \<rho>)" "\<bar>D\<bar> \<le> pow2 171" "\<bar>D\<bar> \<le> 2 * m + \<rho>"
  shows "tracks 0 0 4 p (power_mass Soft rounded_calc (fl (d * factor U p))) (ereal D)"
  unfolding tracks_def log_grade_simps(1)
proof
  show "near (relative_error 0) (depth_of 0) 4 (power_mass Soft rounded_calc (fl (d * factor U p))) (ereal ((if p then 1
    else - 1) * D / \<gamma>))"
    by (rule near_mono[OF near_leaf[OF unit_facts(2) _ assms(1,2) rho]])
      (simp_all add: relative_error_def depth_of_def rho)
  have "\<bar>D\<bar> / \<gamma> \<le> 2 * m / \<gamma> + \<rho> / \<gamma>" using divide_right_mono[OF assms(3) positive(2)] by (simp only: add_divide_distrib)
  then show "anchored (2 * m / \<gamma>) (falsehood / \<gamma>) (depth_of 0) (ereal ((if p then 1 else - 1) * D / \<gamma>))"
    by (simp add: anchored_def depth_of_def)
qed

text \<open>The leaves that the bound covers: their operands are in range, and \<open>\<rho>\<close> allows for a Gaussian.\<close>

definition covered_leaf :: "trace \<Rightarrow> nat \<Rightarrow> leaf \<Rightarrow> bool" where
  "covered_leaf x n l \<longleftrightarrow> (\<forall>a b. l = Bump a b \<longrightarrow> \<rho> = 4) \<and> (\<forall>a b t. l = Gap a b \<or> l = Bump a b \<longrightarrow> t < n \<longrightarrow>
    \<bar>margin x a b t\<bar> \<le> 2 * m \<and> \<bar>rnd (margin x a b t) - margin x a b t\<bar> \<le> roundoff * \<bar>margin x a b t\<bar>)"

theorem smooth_invariant:
  assumes "duration Z = n" "samples Z = x" "n \<le> N" "N < 2 ^ 28"
  shows "error_invariant (masses rounded Soft U x) (scores S \<gamma> x) Z N (covered_leaf x n) tracks"
proof -
  have "2 * m \<le> pow2 171" using pow2_simps(7)[of 1 170] magnitude(2) by (simp add: pow2_numeral(2))
  note small = order_trans[OF _ this]
  show ?thesis
  proof (unfold_locales, goal_cases)
    case 1 then show ?case by (rule tracks_weaken)
  next
    case 2 then show ?case unfolding masses_simps rounded_simps grading_fields by (rule tracks_merge)
  next
    case 3 show ?case unfolding grading_fields by (rule blend_commute)
  next
    case (4 s c G p y v)
    from tracks_merge[OF tracks_nothing[OF 4(1)] 4 4(3)] show ?case
      by (cases p) (simp_all add: unit_facts(5) blend_simps)
  next
    case 5 then show ?case unfolding masses_simps rounded_simps by (rule tracks_flip)
  next
    case 6 then show ?case unfolding masses_simps rounded_simps by (rule tracks_settle)
  next
    case 7 show ?case unfolding masses_simps grading_fields by (rule tracks_final[unfolded both_def])
  next
    case (8 a b t p)
    then have size: "\<bar>margin x a b t\<bar> \<le> 2 * m"
      and "\<bar>rnd (margin x a b t) - margin x a b t\<bar> \<le> roundoff * \<bar>margin x a b t\<bar>"
      by (simp_all add: covered_leaf_def assms(1))
    with rho(1)
      have "tracks 0 0 4 p (power_mass Soft rounded_calc (fl (rnd (margin x a b t) * factor U p)))
      (ereal (margin x a b t))"
      by (intro tracks_leaf small) (simp_all add: roundoff_value)
    then show ?case by (simp add: grading_fields margin_mass_def fl_inside[OF small[OF size]] flip: margin_def)
  next
    case (9 a b t p)
    then have "\<rho> = 4" "\<bar>margin x a b t\<bar> \<le> 2 * m" "\<bar>rnd (margin x a b t) - margin x a b t\<bar> \<le> roundoff * \<bar>margin x a b t\<bar>"
      by (simp_all add: covered_leaf_def assms(1))
    from small[OF this(2)] this(3) obtain y
      where y: "bell Soft rounded_calc (Fin (reading x a t)) (Fin (reading x b t)) (Fin (per_gamma U))
        (Fin (curvature U)) = Fin y"
        and error: "\<bar>y - gaussian \<gamma> (margin x a b t)\<bar> \<le> 64 * roundoff"
      unfolding margin_def by (rule bell_rounded[OF unit_facts(1,3)])
    have one: "\<bar>gaussian \<gamma> (margin x a b t)\<bar> \<le> 1" by (simp add: gaussian_def)
    have "tracks 0 0 4 p (power_mass Soft rounded_calc (fl (y * factor U p))) (ereal (gaussian \<gamma> (margin x a b t)))"
    proof (rule tracks_leaf)
      show "\<bar>y - gaussian \<gamma> (margin x a b t)\<bar> \<le> roundoff * (\<bar>gaussian \<gamma> (margin x a b t)\<bar> + 16 * \<rho>)"
        using error \<open>\<rho> = 4\<close> unfolding roundoff_value by argo
    qed (use one le_pow2[of _ 0 171] \<open>\<rho> = 4\<close> magnitude(1) in simp_all)
    then show ?case by (simp add: grading_fields bell_mass_def y)
  next
    case 13 from this(1-7) show ?case unfolding grading_fields by (rule tracks_total)
  qed (use assms in \<open>simp_all add: grading_fields\<close>)
qed

theorem reading_tracks:
  assumes y: "tracks s c (pow2 400) p y v" and "s \<le> cost_limit" "c \<le> cost_limit"
  shows "\<bar>v\<bar> = \<infinity> \<Longrightarrow> reading_of Soft S U \<gamma>' p y = Val (ereal (orientation S) * v)"
    and "v = ereal g \<Longrightarrow> (\<bar>g\<bar> \<le> 2 * m + \<gamma> * depth_of c \<or> \<bar>\<bar>g\<bar> - falsehood\<bar> \<le> \<gamma> * depth_of c) \<and>
      (\<exists>r. reading_of Soft S U \<gamma>' p y = Fin (orientation S * r) \<and>
        \<bar>r - g\<bar> \<le> (relative_error s + 64 * roundoff) * (\<bar>g\<bar> + \<gamma> * (depth_of c + 500)))"
proof -
  note near = y[unfolded tracks_def, THEN conjunct1] and anchored = y[unfolded tracks_def, THEN conjunct2]
  show "reading_of Soft S U \<gamma>' p y = Val (ereal (orientation S) * v)" if "\<bar>v\<bar> = \<infinity>"
  proof -
    from that have "log_grade p v = toward p v" by (cases v) (simp_all add: log_grade_simps(1-3))
    from grade_infinite[OF unit_facts(4) near _ near_final[of False p], unfolded this log_grade_simps(5)] that
    show ?thesis by (intro reading_of_grade) auto
  qed
  assume v: "v = ereal g"
  define \<sigma> :: real where "\<sigma> = (if p then 1 else - 1)"
  have w: "log_grade p v = ereal (\<sigma> * g / \<gamma>)" by (simp only: v \<sigma>_def log_grade_simps(1))
  have size: "\<bar>\<sigma> * g / \<gamma>\<bar> = \<bar>g\<bar> / \<gamma>" by (simp add: \<sigma>_def)
  obtain r where r: "grade_is (grade_of Soft rounded_calc (Fin (bit \<gamma>')) (Val (toward p (ideal S False)))
      (both (scalar rounded) (numbers U (Final False p))) y) r"
    and error: "\<bar>r - \<sigma> * g / \<gamma>\<bar> \<le> (relative_error s + 64 * roundoff) * (\<bar>g\<bar> / \<gamma> + depth_of c + 500)"
    by (rule grade_finite[OF unit_facts(4) near[unfolded w] near_final[of False p] relative_error_range(2)
      relative_error_range(3)[OF assms(2)]
        depth_nonneg tracks_size[OF y assms(3), unfolded w real_of_ereal.simps], unfolded log_grade_simps(5) size])
  have "reading_of Soft S U \<gamma>' p y = Val (ereal (orientation S) * ereal (\<sigma> * (\<gamma> * r)))"
    by (rule reading_of_grade) (use r in \<open>cases p; auto simp: grade_is_def \<sigma>_def rnd_minus\<close>)+
  moreover have "\<bar>\<sigma> * (\<gamma> * r) - g\<bar> \<le> (relative_error s + 64 * roundoff) * (\<bar>g\<bar> + \<gamma> * (depth_of c + 500))"
  proof -
    have "\<sigma> * (\<gamma> * r) - g = \<sigma> * \<gamma> * (r - \<sigma> * g / \<gamma>)" "\<bar>\<sigma>\<bar> = 1" by (simp_all add: \<sigma>_def field_simps)
    then have "\<bar>\<sigma> * (\<gamma> * r) - g\<bar> = \<gamma> * \<bar>r - \<sigma> * g / \<gamma>\<bar>" by (simp only: abs_mult positive(5) mult_1)
    also note mult_left_mono[OF error positive(2)]
    also have "\<gamma> * (e * (\<bar>g\<bar> / \<gamma> + depth_of c + 500)) = e * (\<bar>g\<bar> + \<gamma> * (depth_of c + 500))" for e
      by (simp add: field_simps)
    finally show ?thesis .
  qed
  moreover from anchored have "\<bar>g\<bar> / \<gamma> \<le> 2 * m / \<gamma> + depth_of c \<or> \<bar>\<bar>g\<bar> / \<gamma> - falsehood / \<gamma>\<bar> \<le> depth_of c"
    unfolding w anchored_def size[symmetric] by blast
  then have "(\<bar>g\<bar> - 2 * m) / \<gamma> \<le> depth_of c \<or> \<bar>(\<bar>g\<bar> - falsehood) / \<gamma>\<bar> \<le> depth_of c"
    unfolding diff_divide_distrib by linarith
  then have "\<bar>g\<bar> \<le> 2 * m + \<gamma> * depth_of c \<or> \<bar>\<bar>g\<bar> - falsehood\<bar> \<le> \<gamma> * depth_of c"
    unfolding abs_divide positive(5) pos_divide_le_eq[OF positive(1)] mult.commute[of _ \<gamma>] by linarith
  ultimately show "(\<bar>g\<bar> \<le> 2 * m + \<gamma> * depth_of c \<or> \<bar>\<bar>g\<bar> - falsehood\<bar> \<le> \<gamma> * depth_of c) \<and>
      (\<exists>r. reading_of Soft S U \<gamma>' p y = Fin (orientation S * r) \<and>
        \<bar>r - g\<bar> \<le> (relative_error s + 64 * roundoff) * (\<bar>g\<bar> + \<gamma> * (depth_of c + 500)))" unfolding times_ereal.simps
          by blast
qed

end

context rounded_request
begin

theorem computed_smooth:
  assumes "ranged (pow2 333) \<gamma>" "close_units S \<gamma> U \<gamma>'" "S \<noteq> Truth"
    and "\<And>L. S = Loss L \<Longrightarrow> 0 \<le> past_end L \<and> past_end L \<le> pow2 333" "0 \<le> m" "m \<le> pow2 170" "operands_upto m"
    and cell: "i < length subjects" "t < cell_count want N" "is_asked want n t"
  defines "v \<equiv> score S \<gamma> x n \<tau> (subjects ! i) (t + offset want)" and "d \<equiv> spread listing N \<gamma>"
  shows "\<bar>v\<bar> = \<infinity> \<Longrightarrow> computed Soft U \<gamma>' i t = Val v"
    and "v = ereal r \<Longrightarrow> (\<bar>r\<bar> \<le> 2 * m + d \<or> \<bar>\<bar>r\<bar> - real_of_ereal (ideal S False)\<bar> \<le> d) \<and>
      (\<exists>y. computed Soft U \<gamma>' i t = Fin y \<and> \<bar>y - r\<bar> \<le> drift listing * (\<bar>r\<bar> + d))"
proof -
  define \<rho> :: real where "\<rho> = (if has_bump listing then 4 else 0)"
  interpret L: smooth_scoring rnd ex2 lg2 cutoff \<gamma> S U \<gamma>' m \<rho>
    by unfold_locales (fact assms | simp add: \<rho>_def)+
  have "L.covered_leaf x n l" if "(s, Leaf l) \<in> set listing" "from_nodes (style_of S) ns l" for s l
  proof -
    from that(1) have "\<forall>a b. l = Bump a b \<longrightarrow> \<rho> = 4" by (auto simp: \<rho>_def has_bumpI)
    with that(2) margin_within[OF \<open>operands_upto m\<close>] show ?thesis unfolding L.covered_leaf_def by (cases l) simp_all
  qed
  from L.smooth_invariant[OF scene_of_simps steps(2,3)] this cell obtain p y
    where out: "computed Soft U \<gamma>' i t = reading_of Soft S U \<gamma>' p y"
      and "L.tracks (settlings listing) (cost N listing) (pow2 400) p y (grade (scores S \<gamma> x) n \<tau> (subjects ! i) (t +
        offset want))"
    by (rule computed_stands)
  then obtain g where v: "v = ereal (orientation S) * g"
    and "L.tracks (settlings listing) (cost N listing) (pow2 400) p y g"
    unfolding v_def score_asked[OF cell(3)] by blast
  moreover have "settlings listing \<le> cost_limit" using size unfolding cost_def by linarith
  note reading = L.reading_tracks[OF \<open>L.tracks _ _ _ p y g\<close> this size, folded out]
  have sign: "orientation S = 1 \<or> orientation S = - 1" by (cases S) simp_all
  show "\<bar>v\<bar> = \<infinity> \<Longrightarrow> computed Soft U \<gamma>' i t = Val v" unfolding v by (rule reading(1)) (use sign in \<open>cases g; auto\<close>)
  assume "v = ereal r"
  with sign obtain h where h: "g = ereal h" "r = orientation S * h" unfolding v by (cases g) auto
  have drift: "L.relative_error (settlings listing) + 64 * roundoff = drift listing"
    by (simp add: L.relative_error_def drift_def algebra_simps)
  have "d = \<gamma> * L.depth_of (cost N listing) + 2047 * \<gamma>"
    unfolding d_def spread_def as_real_def of_nat_numeral \<rho>_def[symmetric] L.depth_of_def cost_def
      by (simp add: field_simps)
  with L.positive(1) have small: "\<gamma> * L.depth_of (cost N listing) \<le> d" "\<gamma> * (L.depth_of (cost N listing) + 500) \<le> d"
    unfolding distrib_left by linarith+
  have "\<bar>r\<bar> = \<bar>h\<bar>" and gap: "\<bar>orientation S * z - r\<bar> = \<bar>z - h\<bar>" for z using sign by (auto simp: h(2))
  from reading(2)[OF h(1), unfolded drift, folded \<open>\<bar>r\<bar> = \<bar>h\<bar>\<close> gap] obtain z
    where "\<bar>r\<bar> \<le> 2 * m + \<gamma> * L.depth_of (cost N listing) \<or> \<bar>\<bar>r\<bar> - L.falsehood\<bar> \<le> \<gamma> * L.depth_of (cost N listing)"
      and z: "computed Soft U \<gamma>' i t = Fin z"
        "\<bar>z - r\<bar> \<le> drift listing * (\<bar>r\<bar> + \<gamma> * (L.depth_of (cost N listing) + 500))" by blast
  from this(1) small(1) have "\<bar>r\<bar> \<le> 2 * m + d \<or> \<bar>\<bar>r\<bar> - L.falsehood\<bar> \<le> d" by linarith
  moreover have "\<bar>z - r\<bar> \<le> drift listing * (\<bar>r\<bar> + d)"
    by (rule order_trans[OF z(2)], intro mult_left_mono add_left_mono small) (simp add: drift_def)
  ultimately show "(\<bar>r\<bar> \<le> 2 * m + d \<or> \<bar>\<bar>r\<bar> - L.falsehood\<bar> \<le> d) \<and>
      (\<exists>y. computed Soft U \<gamma>' i t = Fin y \<and> \<bar>y - r\<bar> \<le> drift listing * (\<bar>r\<bar> + d))" using z(1) by blast
qed

end

end
