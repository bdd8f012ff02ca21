section \<open>The two tries bound every filling\<close>

theory Fillings
  imports Gaps Score_Facts
begin

subsection \<open>Related literals give related grades\<close>

lemma linked_scores: "linked (scores S \<gamma> x) = linked (scores S \<gamma> y)"
  by (simp add: linked_def fun_eq_iff)

lemma walked_inside:
  "t < n \<Longrightarrow> u \<in> set (onward T n t) \<Longrightarrow> u < n" "t < n \<Longrightarrow> u \<in> set (chosen T n \<tau> s t) \<Longrightarrow> u < n"
  by (auto simp: set_onward set_chosen move_inside)

lemma grade_from_rel:
  assumes ideal: "\<And>c. R (ideal S c) (ideal S c)"
    and link: "\<And>c a b a' b'. R a a' \<Longrightarrow> R b b' \<Longrightarrow> R (blend \<gamma> c a b) (blend \<gamma> c a' b')"
    and literal: "\<And>f r a b u. (r, a, b) \<in> (if f then facts p else comparisons p) \<Longrightarrow> u < n \<Longrightarrow>
      R (V f r a b u) (W f r a b u)"
    and "t < n"
  shows "R (grade_from S \<gamma> V n \<tau> p t) (grade_from S \<gamma> W n \<tau> p t)"
proof -
  have linked: "R (linked (scores S \<gamma> x) c off (map f us)) (linked (scores S \<gamma> x) c off (map g us))"
    if "\<forall>u\<in>set us. R (f u) (g u)" for x c off f g and us :: "nat list"
    using that by (induction us) (simp_all add: linked_simps ideal link)
  have "R (grade_from S \<gamma> V n \<tau> q t) (grade_from S \<gamma> W n \<tau> q t)"
    if "comparisons q \<subseteq> comparisons p" "facts q \<subseteq> facts p" "t < n" for q t
    using that
  proof (induction q arbitrary: t)
    case (Throughout T c q)
    then show ?case unfolding grade_from.simps
      by - (rule foldr_rel[where R = R]; simp add: ideal link walked_inside(1)[of t n _ T])
  next
    case (Wait T c q r)
    then show ?case unfolding grade_from.simps
      by - (rule foldr_rel[where R = R]; simp add: ideal link walked_inside(1)[of t n _ T])
  next
    case (Hold T c q r)
    then show ?case unfolding grade_from.simps Let_def
      by - (rule foldr_rel[where R = R]; simp add: ideal link walked_inside(1)[of t n _ T])
  next
    case (Within T c s q)
    then show ?case unfolding grade_from.simps by (intro linked) (auto simp: set_chosen move_inside)
  qed (simp_all add: ideal link literal move_inside)
  with \<open>t < n\<close> show ?thesis by simp
qed

lemma blend_monotone: "a \<le> a' \<Longrightarrow> b \<le> b' \<Longrightarrow> blend \<gamma> c a b \<le> blend \<gamma> c a' b'"
  by (cases c; cases a; cases a'; cases b; cases b')
    (auto simp: smax_mono smin_mono intro: order_trans[OF _ smax_ge(1)] order_trans[OF _ smax_ge(2)]
      order_trans[OF smin_le(1)] order_trans[OF smin_le(2)])

subsection \<open>Without gaps, either try is the score\<close>

lemma compared_by_margin: "compared (scores S \<gamma> x) r a b t = margin_grade S \<gamma> r (margin x a b t)"
  by (cases "style_of S"; cases r) (simp_all add: margin_grade_def compared_def hinge_def margin_def exactly_def)

lemma exactly_by_margin: "exactly x r a b t \<longleftrightarrow> compare r (margin x a b t) 0"
  by (cases r) (simp_all add: exactly_def margin_def)

lemma datum_of_known [simp]: "datum_of (all_known x) a t = Known (reading x a t)"
  by (cases a) simp_all

lemma extended_known: "extended_data n \<tau> m es (all_known x) = all_known (extended n \<tau> m es x)"
proof (induction es arbitrary: m x)
  case (Cons e es)
  have "(\<lambda>t j. if j = m then calculated_datum n \<tau> (all_known x) c t else Known (x t j)) =
      all_known (\<lambda>t j. if j = m then calculated n \<tau> x c t else x t j)" for c
    by (cases c) (simp_all add: fun_eq_iff)
  then show ?case by (simp only: extended_data.simps extended.simps Cons)
qed simp

theorem tried_known: "tried_score S \<gamma> far hope 0 (all_known x) n \<tau> p t = score S \<gamma> x n \<tau> p t"
proof -
  have "grade_from S \<gamma> (tried_literals S \<gamma> far hope 0 (all_known x)) n \<tau> p = grade (scores S \<gamma> x) n \<tau> p"
    by (induction p; rule ext) (simp_all add: linked_scores[of S \<gamma> "\<lambda>_ _. 0" x] Let_def compared_by_margin
        exactly_by_margin margin_def tried_literals_def tried_literal_def cong: if_cong)
  then show ?thesis by (simp add: tried_score_def score_def)
qed

subsection \<open>The best and the worst margin of a loss\<close>

lemma margin_grade_Loss:
  "margin_grade (Loss Z) \<gamma> r d = ereal (case r of
      Le \<Rightarrow> smax \<gamma> d 0
    | Lt \<Rightarrow> if bump Z then smax \<gamma> (smax \<gamma> d 0) (gaussian \<gamma> d) else smax \<gamma> d 0
    | Eq \<Rightarrow> smax \<gamma> (smax \<gamma> d 0) (smax \<gamma> (- d) 0)
    | Ne \<Rightarrow> gaussian \<gamma> d)"
  by (cases r) (simp_all add: margin_grade_def compared_def hinge_def margin_def)

lemma gaussian_falls: "\<bar>d\<bar> \<le> \<bar>e\<bar> \<Longrightarrow> gaussian \<gamma> e \<le> gaussian \<gamma> d"
  by (auto simp: gaussian_def abs_le_square_iff divide_right_mono)

lemma equality_least: "smax \<gamma> (smax \<gamma> 0 0) (smax \<gamma> 0 0) \<le> smax \<gamma> (smax \<gamma> d 0) (smax \<gamma> (- d) 0)"
proof (cases "\<gamma> \<le> 0")
  case False
  have "2 \<le> exp (d / \<gamma>) + exp (- (d / \<gamma>))"
    using exp_ge_add_one_self[of "d / \<gamma>"] exp_ge_add_one_self[of "- (d / \<gamma>)"] by linarith
  with False have "exp (smax \<gamma> (smax \<gamma> 0 0) (smax \<gamma> 0 0) / \<gamma>) \<le> exp (smax \<gamma> (smax \<gamma> d 0) (smax \<gamma> (- d) 0) / \<gamma>)"
    by (simp add: exp_smax del: exp_le_cancel_iff)
  with False show ?thesis by (simp add: divide_le_cancel)
qed (simp add: smax_def)

lemma best_margin:
  assumes "\<bar>d\<bar> \<le> far"
  shows "margin_grade (Loss Z) \<gamma> r (fixed_margin far miss r True) \<le> margin_grade (Loss Z) \<gamma> r d"
  using assms by (cases r) (simp_all add: margin_grade_Loss fixed_margin_def smax_mono gaussian_falls equality_least)

lemma worst_margin:
  assumes "0 \<le> \<gamma>" "short_of far \<gamma> d"
  shows "margin_grade (Loss Z) \<gamma> r d \<le> margin_grade (Loss Z) \<gamma> r (fixed_margin far far r False)"
proof -
  have above: "smax \<gamma> a b \<le> c + \<gamma>" if "a \<le> c" "b \<le> c" for a b c
    using smax_bounds(2)[of \<gamma> a b] that assms(1) by linarith
  have bell: "gaussian \<gamma> d \<le> 1" by (simp add: gaussian_def)
  have parts: "smax \<gamma> d 0 \<le> \<bar>d\<bar> + 1 + \<gamma>" "smax \<gamma> (- d) 0 \<le> \<bar>d\<bar> + 1 + \<gamma>" "gaussian \<gamma> d \<le> \<bar>d\<bar> + 1 + \<gamma>"
    using above[of d "\<bar>d\<bar> + 1" 0] above[of "- d" "\<bar>d\<bar> + 1" 0] bell assms(1) by linarith+
  have "smax \<gamma> (smax \<gamma> d 0) v \<le> smax \<gamma> (smax \<gamma> far 0) w" if "v \<le> \<bar>d\<bar> + 1 + \<gamma>" for v w
    using above[OF parts(1) that] assms(2) smax_ge(1)[of far \<gamma> 0] smax_ge(1)[of "smax \<gamma> far 0" \<gamma> w]
    unfolding short_of_def by linarith
  moreover have "d \<le> far" using assms by (simp add: short_of_def)
  ultimately show ?thesis
    by (cases r) (simp_all add: margin_grade_Loss fixed_margin_def parts smax_mono gaussian_falls)
qed

lemma literal_between:
  assumes "\<And>Z. S = Loss Z \<Longrightarrow> 0 \<le> \<gamma> \<and> 0 \<le> past_end Z \<and> short_of far \<gamma> (past_end Z) \<and>
    (\<forall>v. \<not> f \<longrightarrow> d = Known v \<longrightarrow> short_of far \<gamma> v)"
  shows "tried_literal S \<gamma> far hope e f r d \<in>
    {tried_literal S \<gamma> far True e f r Missing..tried_literal S \<gamma> far False e f r Missing}"
proof (cases S)
  case (Loss Z)
  let ?grade = "margin_grade (Loss Z) \<gamma> r"
  let ?range = "{?grade (fixed_margin far far r True)..?grade (fixed_margin far far r False)}"
  note small = assms[OF Loss]
  have between: "?grade v \<in> ?range" if "short_of far \<gamma> v" for v
    using that small best_margin[of v far] worst_margin[of \<gamma> far v] by (simp add: short_of_def)
  have ordered: "?grade (fixed_margin far far r True) \<le> ?grade (fixed_margin far far r False)"
    using between[of "past_end Z"] small by auto
  have "fixed_margin far (past_end Z) r c \<in> {past_end Z, fixed_margin far far r c}" for c
    by (simp add: fixed_margin_def)
  moreover have ends: "?grade (fixed_margin far far r c) \<in> ?range" for c using ordered by (cases c) simp_all
  ultimately have "?grade (fixed_margin far (past_end Z) r c) \<in> ?range" for c
    using between[of "past_end Z"] small by (metis insertE singletonD)
  with ends between small show ?thesis by (cases d) (simp_all add: Loss tried_literal_def fixed_grade_def)
next
  case Truth
  then show ?thesis
    by (cases d) (simp_all add: tried_literal_def fixed_grade_def margin_grade_def compared_def)
qed (simp_all add: tried_literal_def fixed_grade_def)

subsection \<open>Fillings\<close>

lemma datum2_Missing [simp]: "datum2 f u Missing = Missing"
  by (cases u) simp_all

lemma datum_of_fills: "fills Y X \<Longrightarrow> datum_of X a t = Missing \<or> datum_of Y a t = datum_of X a t"
  by (cases a) (simp_all add: fills_def)

lemma calculated_fills:
  assumes "fills Y X"
  shows "calculated_datum n \<tau> X c t = Missing \<or> calculated_datum n \<tau> Y c t = calculated_datum n \<tau> X c t"
proof (cases c)
  case (C_Unary f a)
  with datum_of_fills[OF assms, of a t] show ?thesis by auto
next
  case (C_Binary f a b)
  with datum_of_fills[OF assms, of a t] datum_of_fills[OF assms, of b t] show ?thesis by auto
qed (use assms in \<open>simp add: fills_def\<close>)

lemma extended_fills: "fills Y X \<Longrightarrow> fills (extended_data n \<tau> m es Y) (extended_data n \<tau> m es X)"
proof (induction es arbitrary: m X Y)
  case (Cons e es)
  show ?case unfolding extended_data.simps
    by (rule Cons.IH) (use Cons.prems calculated_fills[OF Cons.prems] in \<open>simp add: fills_def\<close>)
qed simp

text \<open>Filling gaps, all or some, can only bring the two tries closer.\<close>

theorem tries_bound:
  fixes k \<tau> hope
  assumes "fills Y X" "within_far S \<gamma> far n p X Y" "t < n"
  defines "G h Z \<equiv> grade_from S \<gamma> (tried_literals S \<gamma> far h k Z) n \<tau> p t"
  shows "G True X \<le> G hope Y" "G hope Y \<le> G False X"
proof -
  let ?V = "\<lambda>h. tried_literals S \<gamma> far h k"
  have "?V hope Y f r a b u \<in> {?V True X f r a b u..?V False X f r a b u}"
    if "(r, a, b) \<in> (if f then facts p else comparisons p)" "u < n" for f r a b u
  proof (cases "difference X a b u = Missing")
    case True
    show ?thesis unfolding tried_literals_def True
      by (rule literal_between) (use assms(2) that True in \<open>fastforce simp: within_far_def\<close>)
  next
    case False
    then have "difference Y a b u = difference X a b u"
      using calculated_fills[OF assms(1), of n \<tau> "C_Binary F_Sub a b" u] by simp
    with False show ?thesis
      by (cases "difference X a b u"; cases S) (simp_all add: tried_literals_def tried_literal_def fixed_grade_def)
  qed
  then show "G True X \<le> G hope Y" "G hope Y \<le> G False X"
    unfolding G_def by (auto intro!: grade_from_rel[where R = "(\<le>)"] blend_monotone assms(3))
qed

theorem tries_agree:
  assumes "fills Y X" "within_far S \<gamma> far n p X Y"
    and "tried_score S \<gamma> far True k X n \<tau> p t = tried_score S \<gamma> far False k X n \<tau> p t"
  shows "tried_score S \<gamma> far hope k Y n \<tau> p t = tried_score S \<gamma> far False k X n \<tau> p t"
proof (cases "t < n")
  case True
  with assms(3) tries_bound[OF assms(1,2) True, where k = k and \<tau> = \<tau> and hope = hope] orientation_cases[of S]
  show ?thesis by (auto simp: tried_score_def)
qed (simp add: tried_score_def)

subsection \<open>Executed steps\<close>

text \<open>Executed steps never change a verdict.\<close>

theorem executed_verdict: "tried_score Truth \<gamma> far hope k X n \<tau> p t = tried_score Truth \<gamma> far hope 0 X n \<tau> p t"
proof -
  have "tried_literal Truth \<gamma> far hope e f r d = ideal Truth (tried_truth hope r d)" for e f r d
    by (cases d) (simp_all add: tried_literal_def fixed_grade_def margin_grade_def compared_def exactly_def)
  then have "tried_literals Truth \<gamma> far hope k X = tried_literals Truth \<gamma> far hope 0 X"
    by (simp add: fun_eq_iff tried_literals_def)
  then show ?thesis by (simp add: tried_score_def)
qed

text \<open>A score depends on them only through the truth of their comparisons, and not through any margin.\<close>

theorem executed_are_facts:
  assumes "\<And>r a b u. (r, a, b) \<in> comparisons p \<union> facts p \<Longrightarrow> u < n \<Longrightarrow>
    if u < k then exactly x r a b u = exactly y r a b u else margin x a b u = margin y a b u"
  shows "tried_score S \<gamma> far hope k (all_known x) n \<tau> p t = tried_score S \<gamma> far hope k (all_known y) n \<tau> p t"
proof -
  have "tried_literals S \<gamma> far hope k (all_known x) f r a b u = tried_literals S \<gamma> far hope k (all_known y) f r a b u"
    if "(r, a, b) \<in> (if f then facts p else comparisons p)" "u < n" for f r a b u
    using assms[of r a b u] that
    by (cases S; cases f; cases "u < k")
      (simp_all add: tried_literals_def tried_literal_def fixed_grade_def exactly_by_margin margin_def)
  then show ?thesis unfolding tried_score_def by (auto intro!: arg_cong2[where f = "(*)"] grade_from_rel[where R = "(=)"])
qed

end
