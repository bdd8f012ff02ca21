section \<open>The grade and the slope that a cell stands for\<close>

theory Cell_Grades
  imports Tangents
begin

definition toward :: "bool \<Rightarrow> ereal \<Rightarrow> ereal" where "toward p v = (if p then v else - v)"

lemma toward_simps [simp]:
  "toward True v = v" "toward False v = - v" "\<bar>toward p v\<bar> = \<bar>v\<bar>" "toward p (toward p v) = v"
  "toward (\<not> p) v = toward p (- v)"
  by (simp_all add: toward_def)

lemma exact_oriented: "exact_scalar (oriented p x) = toward p (exact_scalar x)"
  by (cases x) (auto simp: toward_def)

lemma exact_ideal: "exact_scalar (ideal_number S c) = ideal S c"
  by (cases S) simp_all

lemma blend_toward:
  "blend \<gamma> p (toward p a) (toward p b) = toward p (blend \<gamma> True a b)"
  "dblend \<gamma> p (toward p a) da (toward p b) db = dblend \<gamma> True a da b db"
  by (cases p; cases a; cases b; simp add: dblend_def blend_def smin_smax dsmin_def)+

context exact_lane
begin

definition level :: "cell \<Rightarrow> ereal" where
  "level x = (if mode = Soft \<and> \<bar>exponent x\<bar> \<noteq> \<infinity>
    then ereal (\<gamma> * ln (mantissa x * 2 powr real_of_ereal (exponent x))) else exponent x)"

lemma bit_positive: "0 < bit \<gamma>"
  by (simp add: bit_def)

lemma level_power: "level (power_cell mode (y / bit \<gamma>) d) = ereal y"
  using soft by (auto simp: level_def power_cell_def bit_def powr_add[symmetric] frac_def ln_powr)

lemma level_leaf: "level (power_cell mode (y * factor (units S \<gamma>) p) d) = toward p (ereal y)"
  using level_power[of y d] level_power[of "- y" d] by (cases p) (simp_all add: units_simps)

lemma power_facts: "0 < mantissa (power_cell mode y d)" "tangent (power_cell mode y d) = mantissa (power_cell mode y d) * d"
  by (simp_all add: power_cell_def)

lemma level_final: "level (fixed_cell D (Final c p)) = toward p (ideal S c)"
proof -
  have "level (number_cell (number_mass \<gamma> y)) = exact_scalar y" for y
    by (cases y rule: number_cases) (simp add: level_def number_cell_def, simp add: level_power)
  then show ?thesis by (simp add: units_simps exact_oriented exact_ideal)
qed

lemma fixed_facts: "0 < mantissa (fixed_cell D z)" "tangent (fixed_cell D z) = 0"
  "fixed_cell D Nothing = Cell 1 (- \<infinity>) 0"
  using fine_cells by (simp_all add: preserves_def fine_def) (simp_all add: number_cell_def units_simps)

lemma level_flip: "0 < mantissa x \<Longrightarrow> level (flip_cell x) = - level x"
  by (cases "exponent x") (simp_all add: level_def flip_cell_def ln_mult ln_div ln_powr algebra_simps)

lemma settle_facts:
  assumes "0 < mantissa x"
  shows "level (settle_cell mode x) = level x" "0 < mantissa (settle_cell mode x)"
    and "tangent (settle_cell mode x) / mantissa (settle_cell mode x) = tangent x / mantissa x"
proof -
  let ?y = "log 2 (mantissa x)"
  have "2 powr frac ?y * 2 powr (k + of_int \<lfloor>?y\<rfloor>) = 2 powr ?y * 2 powr k" for k
    by (simp add: powr_add[symmetric] frac_def)
  with assms show "level (settle_cell mode x) = level x"
    by (cases "exponent x") (simp_all add: level_def settle_cell_def power_cell_def Let_def)
qed (simp_all add: settle_cell_def power_cell_def Let_def)

lemma level_infinite: "\<bar>level x\<bar> = \<infinity> \<longleftrightarrow> \<bar>exponent x\<bar> = \<infinity>"
  by (simp add: level_def)

lemma merge_nothing:
  "merge_cells mode (Cell 1 (- \<infinity>) 0) y = (if exponent y = - \<infinity> then Cell (1 + mantissa y) (- \<infinity>) (tangent y) else y)"
  by (cases y) (simp add: merge_cells_def Let_def fade_def decay_def)

lemma exact_grade_of:
  assumes "0 < mantissa x" "0 < mantissa z"
  shows "grade_of mode exact_calc (ereal (bit \<gamma>)) (level z) (mass_of z) (mass_of x) = level x"
  using assms bit_positive
  by (cases "0 < \<gamma>"; cases "exponent x"; cases "exponent z")
    (auto simp: soft grade_of_def level_def bit_def log_def ln_mult ln_div ln_powr field_simps)

subsection \<open>Positive gamma\<close>

definition smooth_cell :: "bool \<Rightarrow> cell \<Rightarrow> ereal \<times> real \<Rightarrow> bool" where
  "smooth_cell p x v \<longleftrightarrow>
    0 < mantissa x \<and> fst v = toward p (level x) \<and> tangent x = mantissa x * snd v \<and> (\<bar>exponent x\<bar> = \<infinity> \<longrightarrow> snd v = 0)"

lemma smooth_merge:
  assumes "0 < \<gamma>" and x: "smooth_cell True x (level x, da)" and y: "smooth_cell True y (level y, db)"
  shows "smooth_cell True (merge_cells mode x y) (blend \<gamma> True (level x) (level y), dblend \<gamma> True (level x) da (level y) db)"
proof (cases "\<bar>exponent x\<bar> = \<infinity> \<or> \<bar>exponent y\<bar> = \<infinity>")
  case True
  with assms show ?thesis
    by (cases "exponent x"; cases "exponent y")
      (simp_all add: soft smooth_cell_def level_def merge_cells_def Let_def fade_def decay_def blend_def dblend_def)
next
  case False
  then obtain k l where k: "exponent x = ereal k" and l: "exponent y = ereal l"
    by (cases "exponent x"; cases "exponent y") simp_all
  define A B where "A = mantissa x * 2 powr k" and "B = mantissa y * 2 powr l"
  have "0 < A" "0 < B" using x y by (simp_all add: A_def B_def smooth_cell_def)
  moreover have "level x = ereal (\<gamma> * ln A)" "level y = ereal (\<gamma> * ln B)"
    using \<open>0 < \<gamma>\<close> by (simp_all add: soft level_def k l A_def B_def)
  moreover have "merge_cells mode x y = Cell ((A + B) / 2 powr max k l) (ereal (max k l)) ((A * da + B * db) / 2 powr max k l)"
    using x y \<open>0 < \<gamma>\<close> unfolding merge_cells_def Let_def k l ereal_max[symmetric]
    by (simp add: soft fade_def decay_finite powr_diff A_def B_def smooth_cell_def add_divide_distrib ac_simps del: ereal_max)
  ultimately show ?thesis
    using \<open>0 < \<gamma>\<close>
    by (simp add: soft smooth_cell_def level_def[of "Cell _ _ _"] blend_def dblend_def smax_def dsmax_def del: ereal_max)
qed

lemma smooth_representation:
  assumes "0 < \<gamma>" and commute: "\<And>c a b. link (slopes S \<gamma> (samples Z) e) c a b = link (slopes S \<gamma> (samples Z) e) c b a"
  shows "representation D (slopes S \<gamma> (samples Z) e) Z smooth_cell"
proof (unfold_locales, goal_cases)
  case (1 p x a y b)
  then have "smooth_cell True x (level x, snd a)" "smooth_cell True y (level y, snd b)"
    and "fst a = toward p (level x)" "fst b = toward p (level y)" by (simp_all add: smooth_cell_def)
  with smooth_merge[OF \<open>0 < \<gamma>\<close> this(1,2)] show ?case
    unfolding smooth_cell_def[of _ "merge_cells mode x y"] tangents_simps by (simp add: slopes_def blend_toward)
next
  case 2 show ?case by (rule commute)
next
  case (3 p y b)
  then show ?case unfolding fixed_facts(3) by (simp add: merge_nothing) (simp add: smooth_cell_def level_def)
next
  case (4 p x a)
  then show ?case by (simp add: smooth_cell_def level_flip) (simp add: flip_cell_def)
next
  case (5 p x a)
  with settle_facts[of x] level_infinite[of x] level_infinite[of "settle_cell mode x"] show ?case
    by (simp add: smooth_cell_def field_simps)
next
  case (6 p c)
  show ?case by (simp add: smooth_cell_def slopes_def level_final fixed_facts del: tangents_simps)
qed (simp_all add: assms(1) soft smooth_cell_def slopes_def level_leaf power_facts level_infinite[symmetric])

subsection \<open>Gamma zero\<close>

definition sharp_cell :: "bool \<Rightarrow> cell \<Rightarrow> ereal \<times> real \<times> real \<Rightarrow> bool" where
  "sharp_cell p x v \<longleftrightarrow> 0 < mantissa x \<and> fst v = toward p (level x) \<and>
    mantissa x * fst (snd v) \<le> tangent x \<and> tangent x \<le> mantissa x * snd (snd v) \<and>
    (\<bar>exponent x\<bar> = \<infinity> \<longrightarrow> snd v = (0, 0))"

lemma sharp_representation:
  assumes "\<gamma> = 0" and commute: "\<And>c a b. link (hulls S (samples Z) e) c a b = link (hulls S (samples Z) e) c b a"
  shows "representation D (hulls S (samples Z) e) Z sharp_cell"
proof -
  have hard: "mode \<noteq> Soft" using soft assms(1) by simp
  then have level: "level x = exponent x" for x by (simp add: level_def)
  show ?thesis
  proof (unfold_locales, goal_cases)
    case (1 p x a y b)
    obtain l h l' h' where a: "a = (toward p (exponent x), l, h)" and b: "b = (toward p (exponent y), l', h')"
      using 1 unfolding sharp_cell_def level by (cases a; cases b) simp
    have "mantissa x * min l l' \<le> mantissa x * l" "mantissa y * min l l' \<le> mantissa y * l'"
      "mantissa x * h \<le> mantissa x * max h h'" "mantissa y * h' \<le> mantissa y * max h h'"
      using 1 by (simp_all add: sharp_cell_def)
    with 1 have "mantissa x * min l l' + mantissa y * min l l' \<le> tangent x + tangent y"
      "tangent x + tangent y \<le> mantissa x * max h h' + mantissa y * max h h'"
      unfolding a b sharp_cell_def prod.sel by linarith+
    note tie = this
    have link: "link (hulls S (samples Z) e) p a b = (if exponent x = exponent y then (toward p (exponent x), min l l', max h h')
        else if exponent y < exponent x then a else b)"
      by (cases p) (auto simp: hulls_def a b)
    have merged: "merged D x y = (if exponent x = exponent y
        then Cell (mantissa x + mantissa y) (exponent x) (tangent x + tangent y) else if exponent y < exponent x then x else y)"
      using hard by (auto simp: merge_cells_def Let_def fade_def max_def)
    show ?case
    proof (cases "exponent x = exponent y")
      case True
      with 1 tie show ?thesis unfolding link merged by (simp add: sharp_cell_def level a b distrib_right)
    next
      case False
      with 1 show ?thesis unfolding link merged by simp
    qed
  next
    case 2 show ?case by (rule commute)
  next
    case (3 p y b)
    then show ?case unfolding fixed_facts(3) by (simp add: merge_nothing) (auto simp: sharp_cell_def level)
  next
    case (4 p x a)
    then show ?case by (simp add: sharp_cell_def level flip_cell_def field_simps)
  next
    case (5 p x a)
    with hard show ?case by (simp add: sharp_cell_def level settle_cell_def power_cell_def field_simps)
  next
    case (6 p c)
    show ?case by (simp add: sharp_cell_def hulls_def level_final fixed_facts del: tangents_simps)
  next
    case 7
    show ?case by (simp add: sharp_cell_def hulls_def level_leaf power_facts level_infinite[symmetric])
  next
    case 8
    have "gaussian 0 = gaussian \<gamma>" using assms(1) by simp
    with hard show ?case
      by (simp add: sharp_cell_def hulls_def level_leaf power_facts level_infinite[symmetric] del: unsmoothed)
  qed (simp add: hulls_def)
qed

end

end
