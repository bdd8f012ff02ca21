section \<open>Without smoothing, a score is rounded once\<close>

theory Unsmoothed
  imports Rounded_Runs Rounded_Totals
begin

context standard_model
begin

definition ernd :: "ereal \<Rightarrow> ereal" where "ernd v = (if \<bar>v\<bar> = \<infinity> then v else ereal (rnd (real_of_ereal v)))"

lemma ernd_simps [simp]: "ernd (ereal r) = ereal (rnd r)" "ernd \<infinity> = \<infinity>" "ernd (- \<infinity>) = - \<infinity>"
  by (simp_all add: ernd_def)

lemma ernd_mono: "v \<le> w \<Longrightarrow> ernd v \<le> ernd w"
  by (cases v; cases w) (simp_all add: rnd_mono)

text \<open>A sharp grade is infinite, or rounds to a double in range with a relative error.\<close>

definition rounds_well :: "ereal \<Rightarrow> bool"
  where "rounds_well v \<longleftrightarrow> (\<forall>r. v = ereal r \<longrightarrow> \<bar>rnd r\<bar> \<le> pow2 1023 \<and> \<bar>rnd r - r\<bar> \<le> roundoff * \<bar>r\<bar>)"

definition sharp :: "bool \<Rightarrow> double mass \<Rightarrow> ereal \<Rightarrow> bool"
  where "sharp p y v \<longleftrightarrow> rounds_well v \<and> snd y = Val (toward p (ernd v))"

lemma rounds_wellI:
  assumes "\<bar>r\<bar> \<le> pow2 1022" "\<bar>rnd r - r\<bar> \<le> roundoff * \<bar>r\<bar>"
  shows "rounds_well (ereal r)"
proof -
  have "roundoff * \<bar>r\<bar> \<le> \<bar>r\<bar>" by (simp add: roundoff_def)
  moreover have "pow2 1023 = 2 * pow2 1022" using pow2_simps(7)[of 1 1022] by (simp add: pow2_numeral(2))
  ultimately have "\<bar>rnd r\<bar> \<le> pow2 1023" using assms by linarith
  with assms(2) show ?thesis by (simp add: rounds_well_def)
qed

lemma rounds_well_double: "rnd r = r \<Longrightarrow> \<bar>r\<bar> \<le> pow2 1023 \<Longrightarrow> rounds_well (ereal r)"
  by (simp add: rounds_well_def)

lemma one_inside: "1 \<le> pow2 1023"
  using pow2_simps(5)[of 0 1023] by (simp del: pow2_simps(5))

lemma sharp_leaf:
  assumes "mode \<noteq> Soft" "per_bit U = 1" "rounds_well (ereal r)"
  shows "sharp p (power_mass mode rounded_calc (fl (rnd r * factor U p))) (ereal r)"
  using assms by (cases p) (simp_all add: sharp_def rounds_well_def power_mass_def factor_def fl_def rnd_minus)

lemma sharp_merge:
  assumes "sharp p y v" "sharp p z w"
  shows "sharp p (merge mode rounded_calc y z) (blend 0 p v w)"
proof -
  have "mono ernd" by (rule monoI) (rule ernd_mono)
  have "max (- a) (- b) = - min a b" for a b :: ereal by (auto simp: max_def min_def)
  then have "toward p (ernd (blend 0 p v w)) = max (toward p (ernd v)) (toward p (ernd w))"
    by (cases p) (simp_all add: blend_unsmoothed max_of_mono[OF \<open>mono ernd\<close>] min_of_mono[OF \<open>mono ernd\<close>])
  moreover from assms have "rounds_well (blend 0 p v w)" by (simp add: sharp_def blend_unsmoothed max_def min_def)
  ultimately show ?thesis using assms by (simp add: sharp_def merge_def Let_def)
qed

lemma sharp_flip: "sharp (\<not> p) y v \<Longrightarrow> sharp p (flip rounded_calc y) v"
  by (cases p; cases v) (auto simp: sharp_def rounds_well_def flip_def fl_def rnd_minus)

end

context rounded_request
begin

text \<open>An unsmoothed grade is one of these.\<close>

definition sources :: "ereal set" where
  "sources = range (ideal S) \<union> {ereal (margin x a b t) |a b t. compares ns a b \<and> t < n} \<union>
    (if has_bump listing then {ereal 0, ereal 1} else {})"

theorem computed_sharp:
  assumes mode: "mode \<noteq> Soft" and U: "close_units S 0 U \<gamma>'"
    and operands: "S \<noteq> Truth \<Longrightarrow> operands_upto (pow2 1021)"
    and past_end: "\<And>L. S = Loss L \<Longrightarrow> rnd (past_end L) = past_end L \<and> \<bar>past_end L\<bar> \<le> pow2 1023"
    and cell: "i < length subjects" "t < cell_count want N" "is_asked want n t"
  defines "v \<equiv> score S 0 x n \<tau> (subjects ! i) (t + offset want)"
  shows "computed mode U \<gamma>' i t = Val (ernd v) \<and> rounds_well v \<and> (v \<in> sources \<or> - v \<in> sources)"
proof -
  from U have per_bit: "per_bit U = 1" and numbers: "numbers U = numbers (units S 0)" by (simp_all add: close_units_def)
  have ideal: "ernd (ideal S c) = ideal S c \<and> rounds_well (ideal S c)" for c
    using past_end one_inside by (cases S) (simp_all add: rounds_well_def rnd_minus)
  have exponent: "exact_scalar (snd (number_mass 0 z)) = exact_scalar z" for z by (cases z) simp_all
  have final: "exact_scalar (snd (numbers U (Final c p))) = toward p (ideal S c)" for c p
    by (cases c; cases p) (simp_all only: numbers units_def Let_def units.sel fixed.case if_True if_False
        exponent exact_oriented exact_ideal)
  have no_mass: "numbers U Nothing = (Finite 1, Infinite False)" by (simp add: numbers units_def Let_def)
  have "error_invariant (masses rounded mode U x) (scores S 0 x) scene N
    (\<lambda>l. from_nodes (style_of S) ns l \<and> (\<forall>a b. l = Bump a b \<longrightarrow>
      has_bump listing)) (\<lambda>_ _ _ p y v. sharp p y v \<and> v \<in> sources)"
  proof (unfold_locales, goal_cases)
    case 2 then show ?case by (simp add: grading_fields sharp_merge) (simp add: blend_unsmoothed max_def min_def)
  next
    case 3 show ?case unfolding grading_fields by (rule blend_commute)
  next
    case 4 then show ?case by (simp add: sharp_def merge_def Let_def no_mass)
  next
    case 5 then show ?case by (simp add: sharp_flip)
  next
    case 6 then show ?case by (simp add: sharp_def settle_def mode)
  next
    case 7 show ?case by (simp add: sharp_def grading_fields final ideal sources_def)
  next
    case (8 a b u p)
    then have "S \<noteq> Truth" "compares ns a b" "u < n" by auto
    note margin = margin_within[OF operands[OF this(1)] this(2,3)]
    have "2 * pow2 1021 = pow2 1022" using pow2_simps(7)[of 1 1021] by (simp add: pow2_numeral(2))
    note size = margin(1)[unfolded this]
    have "ereal (margin x a b u) \<in> sources" using \<open>compares ns a b\<close> \<open>u < n\<close> unfolding sources_def by blast
    then show ?case
      by (simp add: grading_fields margin_mass_def fl_inside[OF size] sharp_leaf[OF mode per_bit rounds_wellI[OF size
        margin(2)]]
          flip: margin_def)
  next
    case (9 a b u p)
    from sharp_leaf[OF mode per_bit rounds_well_double, of 0 p] sharp_leaf[OF mode per_bit rounds_well_double,
      of 1 p] one_inside 9
    show ?case by (simp add: grading_fields bell_mass_def bell_def mode margin_def sources_def)
  next
    case 13 from this(3) closes_exponent[OF this(1)] show ?case by (simp add: sharp_def)
  qed (simp_all add: grading_fields steps[simplified])
  then obtain p y where out: "computed mode U \<gamma>' i t = reading_of mode S U \<gamma>' p y"
    and "let g = grade (scores S 0 x) n \<tau> (subjects ! i) (t + offset want) in sharp p y g \<and> g \<in> sources"
    unfolding Let_def by (rule computed_stands[OF _ _ cell]) (auto intro: has_bumpI)
  then obtain g where g: "v = ereal (orientation S) * g" "rounds_well g" "snd y = Val (toward p (ernd g))" "g \<in> sources"
    unfolding v_def score_asked[OF cell(3)] sharp_def Let_def by blast
  have "reading_of mode S U \<gamma>' p y = Val (ereal (orientation S) * ernd g)"
    by (rule reading_of_grade) (simp add: grade_of_def mode g(3), use g(2) in \<open>cases g; auto simp: rounds_well_def\<close>)
  moreover have "orientation S = 1 \<or> orientation S = - 1" by (cases S) simp_all
  ultimately show ?thesis
    using g(2,4) unfolding out g(1) by (cases g) (auto simp: rnd_minus rounds_well_def abs_minus_commute)
qed

end

end
