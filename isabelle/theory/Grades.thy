section \<open>What the operations preserve, every requirement preserves\<close>

theory Grades
  imports Gradings
begin

subsection \<open>Related gradings give related grades\<close>

lemma set_onward: "set (onward T n t) = move T t ` {..room T n t}"
  by (simp add: onward_def atLeast0LessThan lessThan_Suc_atMost del: upt_Suc)

lemma chosen_filter:
  "chosen T n \<tau> s t = map (move T t) (filter (takes s (elapsed T \<tau> t)) [0..<Suc (room T n t)])"
proof -
  have "[f d. d \<leftarrow> ds, P d] = map f (filter P ds)" for f :: "nat \<Rightarrow> nat" and P ds
    by (induction ds) simp_all
  then show ?thesis by (simp only: chosen_def)
qed

lemma set_chosen:
  "set (chosen T n \<tau> s t) = move T t ` {d. d \<le> room T n t \<and> takes s (elapsed T \<tau> t) d}"
  by (simp add: chosen_filter less_Suc_eq_le del: upt_Suc)

lemma foldr_rel:
  "R z z' \<Longrightarrow> (\<And>u a b. u \<in> set us \<Longrightarrow> R a b \<Longrightarrow> R (f u a) (g u b)) \<Longrightarrow> R (foldr f us z) (foldr g us z')"
  by (induction us) simp_all

lemma linked_simps:
  "linked A c off [] = final A c"
  "linked A c off (v # vs) = (if vs = [] \<and> \<not> off then v else link A c v (linked A c off vs))"
  by (simp_all add: linked_def)

text \<open>The general form looks only at the comparisons of \<open>p\<close>, on a set of steps that \<open>p\<close> cannot leave.\<close>

theorem grade_rel_on:
  assumes style: "style A = Signed \<longleftrightarrow> style B = Signed"
    and final: "\<And>c. R (final A c) (final B c)"
    and link: "\<And>c a b a' b'. R a a' \<Longrightarrow> R b b' \<Longrightarrow> R (link A c a b) (link B c a' b')"
    and compared: "\<And>r a b u. (r, a, b) \<in> comparisons p \<Longrightarrow> u \<in> I \<Longrightarrow>
      R (compared A r a b u) (compared B r a b u)"
    and decides: "\<And>r a b u. (r, a, b) \<in> facts p \<Longrightarrow> u \<in> I \<Longrightarrow>
      R (final A (decides A r a b u)) (final B (decides B r a b u))"
    and closed: "\<And>T u d. T \<in> tenses p \<Longrightarrow> u \<in> I \<Longrightarrow> d \<le> room T n u \<Longrightarrow> move T u d \<in> I"
    and "t \<in> I"
  shows "R (grade A n \<tau> p t) (grade B n \<tau> p t)"
proof -
  have onward: "u \<in> I" if "u \<in> set (onward T n t)" "T \<in> tenses p" "t \<in> I" for T t u
    using that by (auto simp: set_onward closed)
  have linked: "R (linked A c off (map f us)) (linked B c off (map g us))"
    if "\<forall>u\<in>set us. R (f u) (g u)" for c off f g and us :: "nat list"
    using that by (induction us) (simp_all add: linked_simps final link)
  have "R (grade A n \<tau> q t) (grade B n \<tau> q t)"
    if "comparisons q \<subseteq> comparisons p" "facts q \<subseteq> facts p" "tenses q \<subseteq> tenses p" "t \<in> I" for q t
    using that
  proof (induction q arbitrary: t)
    case (Throughout T c q)
    then show ?case unfolding grade.simps
      by - (rule foldr_rel[where R = R]; simp add: final link onward[of _ T t])
  next
    case (Wait T c q r)
    then show ?case unfolding grade.simps
      by - (rule foldr_rel[where R = R]; simp add: final link onward[of _ T t])
  next
    case (Hold T c q r)
    then show ?case unfolding grade.simps style
      by - (rule foldr_rel[where R = R]; simp add: final link onward[of _ T t])
  next
    case (Within T c s q)
    then show ?case unfolding grade.simps by (intro linked) (auto simp: set_chosen closed)
  qed (simp_all add: final link compared decides closed)
  with \<open>t \<in> I\<close> show ?thesis by simp
qed

lemma compared_rel:
  assumes "style A = style B"
    and "style B = Exact \<Longrightarrow> R (final A (decides A r a b u)) (final B (decides B r a b u))"
    and "\<And>c. R (final A c) (final B c)"
    and "\<And>c a b a' b'. R a a' \<Longrightarrow> R b b' \<Longrightarrow> R (link A c a b) (link B c a' b')"
    and "R (excess A a b u) (excess B a b u)" "R (excess A b a u) (excess B b a u)"
    and "\<And>bumps. style B = Hinged bumps \<Longrightarrow> r = Ne \<or> r = Lt \<and> bumps \<Longrightarrow>
      R (nearness A a b u) (nearness B a b u)"
  shows "R (compared A r a b u) (compared B r a b u)"
  using assms(2,7) by (cases "style B"; cases r) (simp_all add: compared_def hinge_def assms(1,3-6))

theorem grade_rel:
  assumes "style A = style B" "decides A = decides B"
    and "\<And>c. R (final A c) (final B c)"
    and "\<And>c a b a' b'. R a a' \<Longrightarrow> R b b' \<Longrightarrow> R (link A c a b) (link B c a' b')"
    and "\<And>a b u. R (excess A a b u) (excess B a b u)"
    and "\<And>a b u. R (nearness A a b u) (nearness B a b u)"
  shows "R (grade A n \<tau> p t) (grade B n \<tau> p t)"
  by (rule grade_rel_on[where R = R and I = UNIV]; (rule compared_rel[where R = R])?) (simp_all add: assms)

text \<open>Only the steps of the trace matter, and nearness only if the requirement holds a Gaussian.\<close>

theorem grade_rel_inside:
  assumes "t < n" "style A = style B"
    and "\<And>r a b u. (r, a, b) \<in> facts p \<or> style B = Exact \<Longrightarrow> u < n \<Longrightarrow>
      R (final A (decides A r a b u)) (final B (decides B r a b u))"
    and "\<And>c. R (final A c) (final B c)"
    and "\<And>c a b a' b'. R a a' \<Longrightarrow> R b b' \<Longrightarrow> R (link A c a b) (link B c a' b')"
    and "\<And>a b u. u < n \<Longrightarrow> R (excess A a b u) (excess B a b u)"
    and "\<And>a b u. smoothed_by_gaussian (style B) p \<Longrightarrow> u < n \<Longrightarrow> R (nearness A a b u) (nearness B a b u)"
  shows "R (grade A n \<tau> p t) (grade B n \<tau> p t)"
proof (rule grade_rel_on[where R = R and I = "{..<n}"])
  fix r a b u assume inside: "(r, a, b) \<in> comparisons p" "u \<in> {..<n}"
  have near: "R (nearness A a b u) (nearness B a b u)"
    if "style B = Hinged bumps" "r = Ne \<or> r = Lt \<and> bumps" for bumps
    using that inside by (intro assms(7)) (auto simp: smoothed_by_gaussian_def)
  show "R (compared A r a b u) (compared B r a b u)"
    by (rule compared_rel[where R = R, OF _ _ _ _ _ _ near]) (use inside in \<open>simp_all add: assms(2-6)\<close>)
qed (simp_all add: assms move_inside)

subsection \<open>The gradings for scores, slopes and errors\<close>

lemma grading_fields:
  "link (scores S \<gamma> x) = blend \<gamma>" "final (scores S \<gamma> x) = ideal S"
  "excess (scores S \<gamma> x) a b t = ereal (margin x a b t)"
  "nearness (scores S \<gamma> x) a b t = ereal (gaussian \<gamma> (margin x a b t))"
  "decides (scores S \<gamma> x) = exactly x" "style (scores S \<gamma> x) = style_of S"
  "link (slopes S \<gamma> x e) c v w = (blend \<gamma> c (fst v) (fst w), dblend \<gamma> c (fst v) (snd v) (fst w) (snd w))"
  "final (slopes S \<gamma> x e) c = (ideal S c, 0)"
  "excess (slopes S \<gamma> x e) a b t = (ereal (margin x a b t), dmargin e a b t)"
  "nearness (slopes S \<gamma> x e) a b t =
    (ereal (gaussian \<gamma> (margin x a b t)), dgaussian \<gamma> (margin x a b t) (dmargin e a b t))"
  "decides (slopes S \<gamma> x e) = exactly x" "style (slopes S \<gamma> x e) = style_of S"
  "link (hulls S x e) = hull_link" "final (hulls S x e) c = (ideal S c, 0, 0)"
  "excess (hulls S x e) a b t = (ereal (margin x a b t), dmargin e a b t, dmargin e a b t)"
  "nearness (hulls S x e) a b t = (ereal (gaussian 0 (margin x a b t)), 0, 0)"
  "decides (hulls S x e) = exactly x" "style (hulls S x e) = style_of S"
  "link (errors up st) c = (if c = up then smax 1 else max)" "final (errors up st) c = 0"
  "excess (errors up st) a b t = 0" "nearness (errors up st) a b t = 0"
  "decides (errors up st) r a b t" "style (errors up st) = st"
  by (simp_all add: scores_def slopes_def hulls_def errors_def)

lemma blend_simps:
  "blend \<gamma> c (ereal u) (ereal v) = ereal (if c then smax \<gamma> u v else smin \<gamma> u v)"
  "blend \<gamma> c \<infinity> a = (if c then \<infinity> else a)" "blend \<gamma> c a \<infinity> = (if c then \<infinity> else a)"
  "blend \<gamma> c (- \<infinity>) a = (if c then a else - \<infinity>)" "blend \<gamma> c a (- \<infinity>) = (if c then a else - \<infinity>)"
  by (simp_all add: blend_def)

lemma blend_unsmoothed: "blend 0 c a b = (if c then max a b else min a b)"
  by (cases a; cases b) (simp_all add: blend_simps max_def min_def)

theorem fst_slopes: "fst (grade (slopes S \<gamma> x e) n \<tau> p t) = grade (scores S \<gamma> x) n \<tau> p t"
  by (rule grade_rel[where R = "\<lambda>a b. fst a = b"]) (simp_all add: grading_fields)

lemma fst_hull_link: "fst (hull_link c v w) = blend 0 c (fst v) (fst w)"
  by (cases v; cases w) (auto simp: blend_unsmoothed max_def min_def)

theorem fst_hulls: "fst (grade (hulls S x e) n \<tau> p t) = grade (scores S 0 x) n \<tau> p t"
  by (rule grade_rel[where R = "\<lambda>a b. fst a = b"]) (simp_all add: grading_fields fst_hull_link)

subsection \<open>Their links are associative and commutative\<close>

definition lawful :: "'v grading \<Rightarrow> bool" where
  "lawful A \<longleftrightarrow> (\<forall>c u v w. link A c (link A c u v) w = link A c u (link A c v w)) \<and>
    (\<forall>c u v. link A c u v = link A c v u)"

lemma lawful_assoc: "lawful A \<Longrightarrow> link A c (link A c u v) w = link A c u (link A c v w)"
  and lawful_commute: "lawful A \<Longrightarrow> link A c u v = link A c v u"
  unfolding lawful_def by blast+

lemma lawfulI:
  "(\<And>c u v w. link A c (link A c u v) w = link A c u (link A c v w)) \<Longrightarrow>
    (\<And>c u v. link A c u v = link A c v u) \<Longrightarrow> lawful A"
  unfolding lawful_def by blast

lemma blend_assoc: "blend \<gamma> c (blend \<gamma> c u v) w = blend \<gamma> c u (blend \<gamma> c v w)"
  by (cases c; cases u; cases v; cases w) (simp_all add: blend_simps smax_assoc smin_assoc)

lemma blend_commute: "blend \<gamma> c u v = blend \<gamma> c v u"
  by (cases u; cases v) (simp_all add: blend_simps smax_commute smin_commute)

theorem lawful_scores: "lawful (scores S \<gamma> x)"
  by (rule lawfulI; unfold grading_fields) (rule blend_assoc, rule blend_commute)

theorem lawful_slopes:
  assumes "0 < \<gamma>"
  shows "lawful (slopes S \<gamma> x e)"
proof (rule lawfulI)
  have max: "dsmax \<gamma> (smax \<gamma> a b) (dsmax \<gamma> a da b db) c dc = dsmax \<gamma> a da (smax \<gamma> b c) (dsmax \<gamma> b db c dc)"
    for a b c da db dc
    by (simp add: dsmax_def exp_smax assms) (simp add: add.assoc)
  have min: "dsmin \<gamma> (smin \<gamma> a b) (dsmin \<gamma> a da b db) c dc = dsmin \<gamma> a da (smin \<gamma> b c) (dsmin \<gamma> b db c dc)"
    for a b c da db dc
    by (simp add: dsmin_def smin_smax max)
  have assoc: "dblend \<gamma> c (blend \<gamma> c u v) (dblend \<gamma> c u du v dv) w dw =
      dblend \<gamma> c u du (blend \<gamma> c v w) (dblend \<gamma> c v dv w dw)" for c u v w du dv dw
    by (cases c; cases u; cases v; cases w) (simp_all add: dblend_def blend_simps max min)
  have commute: "dblend \<gamma> c u du v dv = dblend \<gamma> c v dv u du" for c u v du dv
    by (cases u; cases v) (simp_all add: dblend_def blend_simps dsmin_def dsmax_def add.commute)
  let ?link = "link (slopes S \<gamma> x e)"
  show "?link c (?link c u v) w = ?link c u (?link c v w)" for c u v w
    by (simp add: grading_fields blend_assoc assoc)
  show "?link c u v = ?link c v u" for c u v
    unfolding grading_fields prod.inject by (intro conjI blend_commute commute)
qed

theorem lawful_hulls: "lawful (hulls S x e)"
proof (rule lawfulI; unfold grading_fields)
  show "hull_link c (hull_link c u v) w = hull_link c u (hull_link c v w)" for c u v w
    by (cases u; cases v; cases w; cases c) (auto simp: min.assoc max.assoc)
  show "hull_link c u v = hull_link c v u" for c u v
    by (cases u; cases v; cases c) (auto simp: min.commute max.commute)
qed

theorem lawful_errors: "lawful (errors up st)"
  by (rule lawfulI) (simp_all add: grading_fields smax_assoc max.assoc, simp add: smax_commute max.commute)

end
