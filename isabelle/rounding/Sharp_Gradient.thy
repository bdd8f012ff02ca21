section \<open>The gradient in doubles, without smoothing\<close>

theory Sharp_Gradient
  imports Rounded_Gradient
begin

text \<open>
  Margins that differ can round to one double. Then they tie, and share the gradient. So the gradient is judged by
  \<open>hulls\<close> with rounded margins.
\<close>

lemma nearly_convex:
  fixes f g a b low high :: real
  assumes "0 \<le> f" "0 \<le> g" "\<bar>f + g - 1\<bar> \<le> d" "\<bar>low\<bar> \<le> 2" "\<bar>high\<bar> \<le> 2"
    and "f = 0 \<or> a \<in> {low..high}" "g = 0 \<or> b \<in> {low..high}"
  shows "f * a + g * b \<in> {low - d * 2..high + d * 2}"
proof -
  have "f * low \<le> f * a \<and> f * a \<le> f * high" "g * low \<le> g * b \<and> g * b \<le> g * high"
    using assms(1,2,6,7) by (auto intro: mult_left_mono)
  moreover have "\<bar>(f + g - 1) * low\<bar> \<le> d * 2" "\<bar>(f + g - 1) * high\<bar> \<le> d * 2"
    unfolding abs_mult by (intro mult_mono' assms(3-5) abs_ge_zero)+
  ultimately show ?thesis unfolding atLeastAtMost_iff left_diff_distrib distrib_right mult_1 by linarith
qed

context standard_model
begin

definition rounded_hulls :: "scoring \<Rightarrow> trace \<Rightarrow> nat \<times> nat \<Rightarrow> (ereal \<times> real \<times> real) grading" where
  "rounded_hulls S x e =
    (hulls S x e)\<lparr>excess := \<lambda>a b t. (ereal (rnd (margin x a b t)), dmargin e a b t, dmargin e a b t)\<rparr>"

lemma lawful_rounded_hulls: "lawful (rounded_hulls S x e)"
  using lawful_hulls[of S x e] by (simp add: lawful_def rounded_hulls_def)

definition plain_hull :: "ereal \<times> real \<times> real \<Rightarrow> bool" where
  "plain_hull v \<longleftrightarrow> \<bar>fst (snd v)\<bar> \<le> 1 \<and> \<bar>snd (snd v)\<bar> \<le> 1 \<and> (\<bar>fst v\<bar> = \<infinity> \<longrightarrow> snd v = (0, 0)) \<and>
    (\<forall>r. fst v = ereal r \<longrightarrow> rnd r = r \<and> \<bar>r\<bar> \<le> pow2 1023)"

abbreviation widened :: "nat \<Rightarrow> ereal \<times> real \<times> real \<Rightarrow> real set"
  where "widened c v \<equiv> {fst (snd v) - 8 * roundoff * c..snd (snd v) + 8 * roundoff * c}"

definition in_hull :: "nat \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> traced \<Rightarrow> ereal \<times> real \<times> real \<Rightarrow> bool" where
  "in_hull c G p y v \<longleftrightarrow> (\<exists>m. traced_mass y = (Fin m, Val (toward p (fst v))) \<and> ranged G m) \<and> plain_hull v \<and>
    (c \<le> cost_limit \<longrightarrow> in_bounds y \<and> traced_slope y \<in> widened c v)"

lemma in_hullE:
  assumes "in_hull c G p y v"
  obtains m where "traced_mass y = (Fin m, Val (toward p (fst v)))" "ranged G m" "plain_hull v"
    and "c \<le> cost_limit \<Longrightarrow> in_bounds y" "c \<le> cost_limit \<Longrightarrow> traced_slope y \<in> widened c v"
  using assms unfolding in_hull_def by blast

lemma in_hull_mono:
  assumes "in_hull c G p y v" "c \<le> c'" "G \<le> G'"
  shows "in_hull c' G' p y v"
  using assms(1) by (rule in_hullE) (use assms(2,3) in \<open>auto simp: in_hull_def roundoff_value intro: ranged_mono\<close>)

lemma in_hullI:
  assumes "y = (Fin m, Val (toward p (fst v)))" "ranged G m" "G \<le> pow2 450" "plain_hull v"
    and "c \<le> cost_limit \<Longrightarrow> ok \<and> d \<in> widened c v"
  shows "in_hull c G p (checked_cell Hard y d ok) v"
proof -
  have "usable Hard y" using ranged_moderate[OF assms(2,3)] by (simp add: usable_def assms(1))
  moreover have "\<bar>d\<bar> \<le> 2" if "c \<le> cost_limit"
  proof -
    from that have "8 * roundoff * c \<le> 1" by (simp add: cost_limit_def roundoff_value)
    with assms(5)[OF that] assms(4) show ?thesis unfolding plain_hull_def atLeastAtMost_iff by linarith
  qed
  ultimately show ?thesis using assms(1,2,4,5) by (simp add: in_hull_def)
qed

lemma merge_in_hull:
  assumes y: "in_hull c G p y v" and z: "in_hull c H p z w" and G: "G \<le> pow2 440" and H: "H \<le> pow2 440"
  shows "in_hull (Suc c) ((G + H) * (1 + 4 * roundoff)) p
    (merged (traces Hard (masses rounded Hard U x) (1 / 2) (bell_slope Hard U x) e) y z) (hull_link p v w)"
proof -
  define k l u where "k = toward p (fst v)" and "l = toward p (fst w)" and "u = hull_link p v w"
  obtain a where a: "traced_mass y = (Fin a, Val k)" "ranged G a" "plain_hull v"
    "c \<le> cost_limit \<Longrightarrow> in_bounds y" "c \<le> cost_limit \<Longrightarrow> traced_slope y \<in> widened c v" using y unfolding k_def
      by (rule in_hullE) blast
  obtain b where b: "traced_mass z = (Fin b, Val l)" "ranged H b" "plain_hull w"
    "c \<le> cost_limit \<Longrightarrow> in_bounds z" "c \<le> cost_limit \<Longrightarrow> traced_slope z \<in> widened c w" using z unfolding l_def
      by (rule in_hullE) blast
  have u: "u = (if k = l then (fst v, min (fst (snd v)) (fst (snd w)), max (snd (snd v)) (snd (snd w))) else if l < k
    then v else w)"
    by (cases v; cases w; cases p) (auto simp: u_def k_def l_def)
  have top: "max k l = toward p (fst u)" by (auto simp: u max_def simp flip: k_def l_def)
  have "k = l \<Longrightarrow> fst w = fst v" by (cases p) (simp_all add: k_def l_def)
  with a(3) b(3) have "plain_hull u" unfolding u by (cases "k = l") (simp add: plain_hull_def min_def max_def, simp)
  define s t where "s = (if k < l then 0 else a)" and "t = (if l < k then 0 else b)"
  note A = ranged_limits[OF ranged_mono[OF a(2) G]] and B = ranged_limits[OF ranged_mono[OF b(2) H]]
  have st: "0 \<le> s" "s \<le> a" "0 \<le> t" "t \<le> b" "s = a \<or> t = b" using A(1) B(1) by (auto simp: s_def t_def)
  then have "1 / (s + t) \<le> 1 / a \<or> 1 / (s + t) \<le> 1 / b" using A(1) B(1) by (auto intro: frac_le)
  with a(2) b(2) st have sum: "ranged (G + H) (s + t)" unfolding ranged_def by linarith
  have "pow2 440 \<le> exponent_limit" by (simp add: exponent_limit_def)
  with st A(1,3) B(3) have "\<bar>s + t\<bar> \<le> 1024 * exponent_limit" by linarith
  note rounded = fl_exponent_limit[OF this]
  have "pow2 (- 440) \<le> \<bar>s + t\<bar>" using st A(2) B(2) by linarith
  from rnd_relative[OF pow2_le[OF this]] st(1,3) have error: "\<bar>rnd (s + t) - (s + t)\<bar> \<le> roundoff * (s + t)" by simp
  then have "\<bar>rnd (s + t) - (s + t)\<bar> \<le> 3 * roundoff * (s + t)" unfolding roundoff_value by argo
  note ranged = ranged_off(1)[OF sum this]
  define m where "m = rnd (s + t)"
  have "0 < m" using ranged by (simp add: ranged_def m_def)
  have "shrink Hard rounded_calc (Fin a) (Val k) (Val (max k l)) = Fin s"
    "shrink Hard rounded_calc (Fin b) (Val l) (Val (max k l)) = Fin t"
    by (simp_all add: shrink_def s_def t_def less_max_iff_disj)
  then have mass: "merge Hard rounded_calc (traced_mass y) (traced_mass z) = (Fin m, Val (max k l))"
    by (simp add: a(1) b(1) merge_def Let_def rounded m_def)
  have fractions: "fraction_of Hard (traced_mass y) (Fin m, Val (max k l)) = s / m"
    "fraction_of Hard (traced_mass z) (Fin m, Val (max k l)) = t / m"
    by (simp_all add: fraction_of_def faded_def fade_def a(1) b(1) s_def t_def less_max_iff_disj)
  have "s / m * traced_slope y + t / m * traced_slope z \<in> widened (Suc c) u" if "c \<le> cost_limit"
  proof -
    have "\<bar>s + t - m\<bar> \<le> 4 * roundoff * m" using error unfolding m_def[symmetric] roundoff_value by argo
    moreover have "s / m + t / m - 1 = (s + t - m) / m" using \<open>0 < m\<close> by (simp add: field_simps)
    ultimately have one: "\<bar>s / m + t / m - 1\<bar> \<le> 4 * roundoff" using \<open>0 < m\<close> by (simp add: pos_divide_le_eq)
    from that have "0 \<le> 8 * roundoff * c" "8 * roundoff * c \<le> 1" by (simp_all add: cost_limit_def roundoff_value)
    with \<open>plain_hull u\<close> have ends: "\<bar>fst (snd u) - 8 * roundoff * c\<bar> \<le> 2" "\<bar>snd (snd u) + 8 * roundoff * c\<bar> \<le> 2"
      unfolding plain_hull_def by linarith+
    have "s / m = 0 \<or> traced_slope y \<in> widened c u" "t / m = 0 \<or> traced_slope z \<in> widened c u"
      using a(5)[OF that] b(5)[OF that] by (cases k l rule: linorder_cases; auto simp: u s_def t_def)+
    from nearly_convex[OF _ _ one ends this] st(1,3) \<open>0 < m\<close> show ?thesis by (simp add: algebra_simps)
  qed
  with a(4) b(4) show ?thesis
    unfolding traces_def cells.simps Let_def masses_simps rounded_simps mass fractions u_def[symmetric]
    by (intro in_hullI[OF _ ranged[folded m_def] wider(1)[OF G H] \<open>plain_hull u\<close>])
      (simp add: top, simp del: atLeastAtMost_iff)
qed

lemma rounded_hulls_invariant:
  assumes U: "close_units S 0 U \<gamma>'"
    and past_end: "\<And>L. S = Loss L \<Longrightarrow> rnd (past_end L) = past_end L \<and> \<bar>past_end L\<bar> \<le> pow2 1023"
    and Z: "duration Z = n" "samples Z = x" "n \<le> N" "N < 2 ^ 28"
  shows "error_invariant (traces Hard (masses rounded Hard U x) (1 / 2) (bell_slope Hard U x) e)
    (rounded_hulls S x e) Z N
    (\<lambda>l. \<forall>a b. l = Gap a b \<longrightarrow> (\<forall>t<n. \<bar>margin x a b t\<bar> \<le> pow2 1022)) (\<lambda>_. in_hull)"
proof -
  let ?D = "traces Hard (masses rounded Hard U x) (1 / 2) (bell_slope Hard U x) e"
  from U have per_bit: "per_bit U = 1" and numbers: "numbers U = numbers (units S 0)" by (simp_all add: close_units_def)
  have one: "1 \<le> pow2 1023" using pow2_simps(5)[of 0 1023] by (simp del: pow2_simps(5))
  have number: "number_mass 0 z = (Finite 1, z)" for z by (cases z) simp_all
  have unit: "ranged G 1 \<longleftrightarrow> 1 \<le> G" for G by (simp add: ranged_def)
  show ?thesis
  proof (rule error_invariant.intro, goal_cases)
    case 1 from this(1,3,4) show ?case by (rule in_hull_mono)
  next
    case 2 from merge_in_hull[OF this(1,2,4,5)] show ?case by (simp add: rounded_hulls_def hulls_def)
  next
    case 3 show ?case by (rule lawful_commute[OF lawful_rounded_hulls])
  next
    case (4 r c G p y v)
    from this(1) obtain m where "ranged G m" "plain_hull v" by (rule in_hullE)
    then have "1 \<le> G" using le_divide_eq_1_pos[of m 1] unfolding ranged_def by linarith
    have "in_hull c G p (fixed_cell ?D Nothing) (toward p (- \<infinity>), 0, 0)" unfolding traces_def cells.simps
      by (rule in_hullI[where m = 1, OF _ _ le_pow2[OF 4(3)]])
        (simp add: numbers units_simps, simp add: unit \<open>1 \<le> G\<close>, simp, cases p, simp_all add: plain_hull_def)
    moreover have "hull_link p (toward p (- \<infinity>), 0, 0) v = v"
      using \<open>plain_hull v\<close> by (cases v; cases p) (auto simp: plain_hull_def)
    ultimately show ?case using merge_in_hull[OF _ 4(1,3,3)] by metis
  next
    case (5 r c G p y v)
    from in_hull_mono[OF 5(1) le_SucI[OF order_refl] order_refl] obtain m
      where y: "traced_mass y = (Fin m, Val (toward (\<not> p) (fst v)))" "ranged G m" "plain_hull v"
        "Suc c \<le> cost_limit \<Longrightarrow> in_bounds y" "Suc c \<le> cost_limit \<Longrightarrow> traced_slope y \<in> widened (Suc c) v"
          by (rule in_hullE) blast
    note inverse = fl_ranged[OF ranged_inverse[OF y(2)] 5(4)]
    have "m \<noteq> 0" using y(2) by (simp add: ranged_def)
    moreover have "rounded_calc Sub [Fin 0, Val (toward (\<not> p) (fst v))] = Val (toward p (fst v))"
      using y(3) by (cases p; cases "fst v") (simp_all add: plain_hull_def fl_def rnd_minus)
    ultimately have "flip rounded_calc (traced_mass y) = (Fin (rnd (1 / m)), Val (toward p (fst v)))"
      by (simp add: flip_def y(1) inverse del: toward_simps)
    with y(4,5) show ?case unfolding traces_def cells.simps
      by (intro in_hullI[OF _ ranged_off(1)[OF ranged_inverse[OF y(2)] inverse(2)] wider(2)[OF 5(4)] y(3)]) simp_all
  next
    case (6 r c G p y v)
    from in_hull_mono[OF 6(1) le_add1[of c 64] order_refl] show ?case unfolding traces_def cells.simps
      by (rule in_hullE) (rule in_hullI[where m = 1, OF _ _ wider(3)]; simp add: settle_def unit)
  next
    case (7 p z)
    have "plain_hull (ideal S z, 0, 0)" using past_end one by (cases S) (simp_all add: plain_hull_def rnd_minus)
    then show ?case unfolding traces_def cells.simps
      by (intro in_hullI[where m = 1, OF _ _ wider(4)])
        (simp_all add: rounded_hulls_def hulls_def numbers units_simps number exact_oriented exact_ideal unit)
  next
    case (8 a b t p)
    then have size: "\<bar>margin x a b t\<bar> \<le> pow2 1022" by (simp add: Z)
    have "pow2 1023 = 2 * pow2 1022" using pow2_simps(7)[of 1 1022] by (simp add: pow2_numeral(2))
    moreover have "\<bar>rnd (margin x a b t) - margin x a b t\<bar> \<le> roundoff * pow2 1022" by (rule rnd_absolute[OF size]) simp
    ultimately have inside: "\<bar>rnd (margin x a b t)\<bar> \<le> pow2 1023" using size unfolding roundoff_value by argo
    have "margin_cell (masses rounded Hard U x) p a b t = (Fin 1, Val (toward p (ereal (rnd (margin x a b t)))))"
      by (simp add: margin_mass_def power_mass_def fl_inside[OF size] flip: margin_def)
        (cases p; simp add: factor_def per_bit fl_def inside rnd_minus)
    moreover have "\<bar>dmargin e a b t\<bar> \<le> 1" by (cases a; cases b) (simp_all add: dmargin_def)
    ultimately show ?case unfolding traces_def cells.simps
      by (intro in_hullI[where m = 1, OF _ _ wider(4)])
        (simp_all add: rounded_hulls_def unit plain_hull_def inside del: masses_simps)
  next
    case (9 a b t p)
    have "bell_cell (masses rounded Hard U x) p a b t = (Fin 1, Val (toward p (ereal (gaussian 0 (margin x a b t)))))"
      using one
        by (cases p)
        (simp_all add: bell_mass_def bell_def power_mass_def margin_def gaussian_def factor_def per_bit fl_def
        rnd_minus)
    with one show ?case unfolding traces_def cells.simps
      by (intro in_hullI[where m = 1, OF _ _ wider(4)])
        (simp_all add: rounded_hulls_def hulls_def unit plain_hull_def bell_slope_def gaussian_def del: masses_simps)
  next
    case (13 z p xs y r c G vs)
    let ?C = "masses rounded Hard U x" and ?sum = "nested ?D (Final z p) xs"
    obtain w where w: "closes ?C (Final z p) (map traced_mass xs) w"
      "y = checked_cell Hard w (traced_slope ?sum) (in_bounds ?sum)"
      by (rule traced_closes[OF 13(1)])
    have "in_hull c G p y v \<Longrightarrow> usable Hard (traced_mass y) \<and> ranged G (mantissa_in (traced_mass y))" for y v
      using ranged_moderate[OF _ le_pow2[OF 13(7)]] by (auto simp: in_hull_def usable_def)
    with 13(2) have "\<forall>y\<in>set (fixed_cell ?D (Final z p) # xs). usable Hard (traced_mass y) \<and>
      ranged G (mantissa_in (traced_mass y))"
      unfolding list_all2_conv_all_nth all_set_conv_all_nth by blast
    then have "\<forall>y\<in>set (fixed_cell ?C (Final z p) # map traced_mass xs). usable Hard y \<and> ranged G (mantissa_in y)"
      by (simp add: traces_def del: masses_simps)
    then obtain m where "fst w = Fin m" and m: "ranged (growth_factor (length xs) * G) m"
      by (rule closes_error[OF w(1)]) (use 13(4,5) in \<open>auto simp: growth_factor_def\<close>)
    moreover have "snd w = snd (traced_mass ?sum)" unfolding traced_nested by (rule closes_exponent[OF w(1)])
    ultimately show ?case unfolding w(2) using 13(3)
      by (intro in_hullI[OF _ m le_pow2[OF 13(8)]]) (auto simp: in_hull_def prod_eq_iff)
  qed (use Z in \<open>simp_all add: rounded_hulls_def hulls_def\<close>)
qed

end

context rounded_gradient
begin

theorem swept_sharp:
  assumes "close_units S 0 U \<gamma>'" "\<And>L. S = Loss L \<Longrightarrow> rnd (past_end L) = past_end L \<and> \<bar>past_end L\<bar> \<le> pow2 1023"
    and "operands_upto (pow2 1021)"
  obtains g d where "swept Hard U \<gamma>' ((Gradients, j), int u) = Fin g" "\<bar>g - weighted d\<bar> \<le> sweep_drift program N * total"
    and "\<And>t. t < n \<Longrightarrow> d t \<in> widened (cost N listing) (grade (rounded_hulls S x (u, j)) n \<tau> (requirement_of ns) t)"
    and "\<And>i t. swept Hard U \<gamma>' ((Outputs, i), int t) = computed Hard U \<gamma>' i t"
proof -
  have "2 * pow2 1021 = pow2 1022" using pow2_simps(7)[of 1 1021] by (simp add: pow2_numeral(2))
  note margins = margin_within(1)[OF assms(3), unfolded this]
  have covered: "\<forall>a b. l = Gap a b \<longrightarrow> (\<forall>t<n. \<bar>margin x a b t\<bar> \<le> pow2 1022)"
    if "(s, Leaf l) \<in> set listing" "from_nodes (style_of S) ns l" for s l
    using that(2) margins by (cases l) simp_all
  have error_invariant: "error_invariant (traces Hard (masses rounded Hard U x) (1 / 2) (bell_slope Hard U x) (u,
    j)) (rounded_hulls S x (u, j)) scene N
      (\<lambda>l. \<forall>a b. l = Gap a b \<longrightarrow> (\<forall>t<n. \<bar>margin x a b t\<bar> \<le> pow2 1022)) (\<lambda>_. in_hull)"
    by (rule rounded_hulls_invariant[OF assms(1) _ scene_of_simps steps(2,3)]) (erule assms(2))
  obtain g y where g: "swept Hard U \<gamma>' ((Gradients, snd (u, j)), int (fst (u, j))) = Fin g"
    and sweep: "\<bar>2 * (1 / 2) * g - weighted (\<lambda>t. traced_slope (y t))\<bar> \<le> sweep_drift program N * total"
    and y: "\<And>t. t < n \<Longrightarrow>
      \<exists>G p. in_hull (cost N listing) G p (y t) (grade (rounded_hulls S x (u, j)) n \<tau> (requirement_of ns) t)"
    and outputs: "\<And>i t. swept Hard U \<gamma>' ((Outputs, i), int t) = computed Hard U \<gamma>' i t"
    by (rule swept_traces[OF error_invariant lawful_rounded_hulls _ _ _ _ moderate_units(2) order_refl, of \<gamma>'])
      (simp add: rounded_hulls_def hulls_def, simp, erule (1) covered, simp add: in_hull_def size, rule that)
  show thesis by (rule that[OF g[unfolded prod.sel] sweep[simplified] _ outputs])
    (use y size in \<open>unfold in_hull_def, blast\<close>)
qed

end

end
