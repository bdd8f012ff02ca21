section \<open>The formula for the tries has the grades of the tries\<close>

theory Tries_Meaning
  imports Tries Fillings Node_Facts Term_Slopes
begin

subsection \<open>The recipes of a literal\<close>

abbreviation "unrounded \<equiv> map (\<lambda>e :: recipe. (e, False))"

lemma literal_recipes_right:
  assumes "shows_datum y t a u" "shows_datum y t b v" "y t 0 = of_bool hope" "two_valued y t executed"
    and "follows n \<tau> y i (unrounded (literal_recipes executed far miss i r a b))"
  defines "d \<equiv> datum2 F_Sub u v"
  defines "fixed \<equiv> met y t executed \<or> d \<notin> range Known"
  shows "y t i = of_bool fixed" "y t (Suc i) = of_bool (fixed \<and> tried_truth hope r d)"
    and "y t (Suc (Suc i)) - y t (Suc (Suc (Suc i))) = (if fixed
      then fixed_margin far (if d = Missing then far else miss) r (tried_truth hope r d)
      else margin y (stand_in a) (stand_in b) t)"
    and "\<not> fixed \<Longrightarrow> d = Known (margin y (stand_in a) (stand_in b) t)"
proof -
  note shown = assms(1,2)[unfolded shows_datum_def]
  have marks: "two_valued y t (mark2 F_Sub a b c)" "met y t (mark2 F_Sub a b c) = may_be_endless c d" for c
    using shown by (cases u; cases v; auto simp: mark2_def Let_def d_def)+
  have known: "reading y (stand_in a) t = e + reading y (stand_in b) t" if "d = Known e" for e
    using shown that by (cases u; cases v) (auto simp: d_def split: if_splits)
  note recipes = assms(5)[unfolded literal_recipes_def Let_def]
  show first: "y t i = of_bool fixed" using recipes assms(4) marks by (cases d) (auto simp: fixed_def)
  have "two_valued y t (literal_true executed r a b)"
    using assms(3,4) marks by (cases r) (simp_all add: literal_true_def Let_def)
  moreover have "met y t (literal_true executed r a b) \<longleftrightarrow> fixed \<and> tried_truth hope r d"
    using assms(3) marks known by (cases r; cases d) (auto simp: literal_true_def Let_def fixed_def)
  ultimately show second: "y t (Suc i) = of_bool (fixed \<and> tried_truth hope r d)" using recipes by simp
  have gap: "may_be_endless True d \<and> may_be_endless False d \<longleftrightarrow> d = Missing" by (cases d) simp_all
  from recipes have "y t (Suc (Suc i)) = yield n \<tau> y t (literal_recipes executed far miss i r a b ! 2)"
    "y t (Suc (Suc (Suc i))) = yield n \<tau> y t (literal_recipes executed far miss i r a b ! 3)"
    by (simp_all add: literal_recipes_def Let_def)
  then show "y t (Suc (Suc i)) - y t (Suc (Suc (Suc i))) = (if fixed
      then fixed_margin far (if d = Missing then far else miss) r (tried_truth hope r d)
      else margin y (stand_in a) (stand_in b) t)"
    by (simp add: literal_recipes_def Let_def first second marks gap margin_def fixed_margin_def)
  show "\<not> fixed \<Longrightarrow> d = Known (margin y (stand_in a) (stand_in b) t)" using known by (auto simp: fixed_def margin_def)
qed

lemma denial_cases: "denial f r a b = (case r of Lt \<Rightarrow> f Le b a | Le \<Rightarrow> f Lt b a | Eq \<Rightarrow> f Ne a b | Ne \<Rightarrow> f Eq a b)"
  by (cases r) simp_all

lemma length_versions: "length (node_recipes S far history i c node) = 4" "length (node_version S s v h c node) = 5"
  by (cases node; cases c;
      simp add: node_recipes_def node_version_def posed_def literal_recipes_def alone_def Let_def
        denial_cases split: relation.split scoring.split)+

lemma node_recipes_ordered:
  assumes "list_all (\<lambda>j. j < l) (node_signals node)" "stand_in_at l \<le> i"
  shows "recipes_ordered i (node_recipes S far history i c node)"
proof -
  have two: "Suc 0 < i" using assms(2) by (simp add: stand_in_at_def)
  have "recipes_ordered i (unrounded (literal_recipes e far miss i r a b))"
    if "operand_below l a" "operand_below l b" "e = Flagged 1 \<or> e = Surely False" for e far miss r a b
    using that assms(2) two by (cases r) (auto simp: literal_recipes_def literal_true_def mark2_def Let_def marks_below[of l])
  with assms(1) two show ?thesis
    by (cases node) (simp_all add: node_recipes_def Let_def posed_def denial_cases operand_below_signals split: relation.split)
qed

subsection \<open>Requirements that are alike\<close>

text \<open>\<open>z\<close> is the trace that the engine sees, and \<open>V\<close> are the grades that the literals should have.\<close>

locale literal_reading =
  fixes S :: scoring and \<gamma> :: real and z :: trace and V :: literal_grades and n :: nat and \<tau> :: stamps
begin

definition alike :: "requirement \<Rightarrow> requirement \<Rightarrow> bool"
  where "alike p' p \<longleftrightarrow> (\<forall>t<n. grade (scores S \<gamma> z) n \<tau> p' t = grade_from S \<gamma> V n \<tau> p t)"

lemma alike_operators:
  "alike (Constant c) (Constant c)"
  "alike p' p \<Longrightarrow> alike (Step T c p') (Step T c p)"
  "alike p' p \<Longrightarrow> alike (Throughout T c p') (Throughout T c p)"
  "alike p' p \<Longrightarrow> alike (Within T c s p') (Within T c s p)"
  "alike p' p \<Longrightarrow> alike q' q \<Longrightarrow> alike (Link c p' q') (Link c p q)"
  "alike p' p \<Longrightarrow> alike q' q \<Longrightarrow> alike (Wait T c p' q') (Wait T c p q)"
  "alike p' p \<Longrightarrow> alike q' q \<Longrightarrow> alike (Hold T c p' q') (Hold T c p q)"
  unfolding alike_def grade.simps grade_from.simps linked_scores[of S \<gamma> z "\<lambda>_ _. 0"]
  by (auto simp: move_inside Let_def set_chosen set_onward intro!: foldr_cong arg_cong[where f = "linked _ _ _"])

definition matched :: "bool \<Rightarrow> requirement \<Rightarrow> requirement \<Rightarrow> bool"
  where "matched c p' p \<longleftrightarrow> alike (polarized c p') (polarized c p)"

lemma matched_negate: "matched c (negate p') (negate p) \<longleftrightarrow> matched (\<not> c) p' p"
  by (simp add: matched_def polarized_def)

lemma matched_operators:
  "matched c (Constant k) (Constant k)"
  "matched c p' p \<Longrightarrow> matched c (Step T k p') (Step T k p)"
  "matched c p' p \<Longrightarrow> matched c (Throughout T k p') (Throughout T k p)"
  "matched c p' p \<Longrightarrow> matched c (Within T k s p') (Within T k s p)"
  "matched c p' p \<Longrightarrow> matched c q' q \<Longrightarrow> matched c (Link k p' q') (Link k p q)"
  "matched c p' p \<Longrightarrow> matched c q' q \<Longrightarrow> matched c (Wait T k p' q') (Wait T k p q)"
  by (cases c; simp add: matched_def polarized_def alike_operators)+

lemma matched_windows:
  assumes "matched c p' p"
  shows "matched c (during T k w p') (during T k w p)"
    and "matched c q' q \<Longrightarrow> matched c (until T w p' q') (until T w p q)"
    and "matched c q' q \<Longrightarrow> matched c (unless T w p' q') (unless T w p q)"
proof -
  have steps: "matched c (lasting T k d r') (lasting T k d r)" "matched c ((Step T k ^^ d) r') ((Step T k ^^ d) r)"
    if "matched c r' r" for r' r k d
    by (induction d) (simp_all add: that matched_operators)
  show "matched c (during T k w p') (during T k w p)"
    and "matched c q' q \<Longrightarrow> matched c (until T w p' q') (until T w p q)"
    and "matched c q' q \<Longrightarrow> matched c (unless T w p' q') (unless T w p q)"
    by (cases w; simp add: assms steps matched_operators after_steps_def after_time_def)+
qed

end

subsection \<open>One node\<close>

text \<open>Read through \<open>\<rho>\<close>, the trace \<open>z\<close> stands for the data \<open>X\<close> of \<open>l\<close> signals and terms.\<close>

locale one_try = literal_reading S \<gamma> z "tried_literals S \<gamma> far hope k X" n \<tau> for S \<gamma> z far hope k X n \<tau> +
  fixes \<rho> :: "nat \<Rightarrow> nat" and l :: nat and history :: bool
  assumes data: "stands_for n l (\<lambda>t j. z t (\<rho> j)) X"
    and hope: "t < n \<Longrightarrow> z t (\<rho> 0) = of_bool hope"
    and executed: "if history then \<forall>t<n. z t (\<rho> 1) = of_bool (t < k) else k = 0"
    and verdict: "S = Truth \<Longrightarrow> \<gamma> = 0"
begin

abbreviation "y \<equiv> \<lambda>t j. z t (\<rho> j)"

lemmas literal_right = literal_recipes_right[OF stands_for_operand[OF data] stands_for_operand[OF data] hope]

lemma fact_alike:
  assumes "follows n \<tau> y i (unrounded (literal_recipes (Surely False) 1 1 i r a b))" "operand_below l a" "operand_below l b"
  shows "alike (Fact r (Signal (\<rho> (Suc (Suc i)))) (Signal (\<rho> (Suc (Suc (Suc i)))))) (Fact r a b)"
proof -
  have fixed: "compare r (fixed_margin 1 1 r c) 0 \<longleftrightarrow> c" for c by (cases r) (simp_all add: fixed_margin_def)
  have "exactly z r (Signal (\<rho> (Suc (Suc i)))) (Signal (\<rho> (Suc (Suc (Suc i))))) t \<longleftrightarrow> tried_truth hope r (difference X a b t)"
    if "t < n" for t
    using literal_right(3,4)[OF that assms(2) that assms(3) that _ assms(1)]
    by (cases "difference X a b t \<in> range Known") (simp_all add: exactly_by_margin margin_def[of z] fixed)
  then show ?thesis by (simp add: alike_def tried_literals_def tried_literal_def)
qed

abbreviation "past \<equiv> if history then Flagged 1 else Surely False"

lemma past: "t < n \<Longrightarrow> two_valued y t past" "t < n \<Longrightarrow> met y t past \<longleftrightarrow> t < k"
  using executed by (simp_all split: if_splits)

lemma tried_comparison: "tried_literal S \<gamma> far hope e False r d =
  (if e \<or> d \<notin> range Known then fixed_grade S \<gamma> far hope r d else margin_grade S \<gamma> r (case d of Known v \<Rightarrow> v))"
  by (cases d) (auto simp: tried_literal_def)

lemma loss_alike:
  assumes "follows n \<tau> y i (unrounded (literal_recipes past far (past_end Z) i r a b))"
    and "operand_below l a" "operand_below l b" "S = Loss Z"
  shows "alike (Compare r (Signal (\<rho> (Suc (Suc i)))) (Signal (\<rho> (Suc (Suc (Suc i)))))) (Compare r a b)"
  unfolding alike_def
proof (intro allI impI, goal_cases)
  case (1 t)
  from literal_right(3,4)[OF 1 assms(2) 1 assms(3) 1 past(1)[OF 1] assms(1), unfolded past(2)[OF 1]] show ?case
    unfolding grade.simps grade_from.simps tried_literals_def tried_comparison compared_by_margin
    by (cases "t < k \<or> difference X a b t \<notin> range Known") (simp_all add: margin_def[of z] fixed_grade_def assms(4))
qed

lemma signed_alike:
  assumes "follows n \<tau> y i (unrounded (literal_recipes past far far i r a b))"
    and "operand_below l a" "operand_below l b" "\<forall>Z. S \<noteq> Loss Z"
  shows "alike (Link False
    (Link True (Compare r (renamed \<rho> (stand_in a)) (renamed \<rho> (stand_in b))) (Fact Le (Signal (\<rho> i)) (Number 0)))
    (Fact Lt (Number 0) (Signal (\<rho> (Suc i))))) (Compare r a b)"
  unfolding alike_def
proof (intro allI impI, goal_cases)
  case (1 t)
  have links: "blend \<gamma> False (blend \<gamma> True (margin_grade S \<gamma> r d) (ideal S True)) (ideal S False) = margin_grade S \<gamma> r d"
    "blend \<gamma> False (blend \<gamma> True (margin_grade S \<gamma> r d) (ideal S False)) (ideal S c) = ideal S c" for d c
    using assms(4) verdict by (cases S; simp add: margin_grade_def compared_def smax_def smin_def)+
  have fixed: "fixed_grade S \<gamma> far hope r d = ideal S (tried_truth hope r d)" for d
    using assms(4) by (cases S) (simp_all add: fixed_grade_def)
  from literal_right(1,2,4)[OF 1 assms(2) 1 assms(3) 1 past(1)[OF 1] assms(1), unfolded past(2)[OF 1]] show ?case
    unfolding grade.simps grade_from.simps tried_literals_def tried_comparison compared_by_margin
    by (cases "t < k \<or> difference X a b t \<notin> range Known") (simp_all add: margin_def exactly_def links fixed)
qed

lemma version_matched:
  assumes nodes: "each_from (\<lambda>j node. R j = spell R node) h
      (node_version S (\<lambda>d. Signal (\<rho> (i + d))) (\<lambda>a. renamed \<rho> (stand_in a)) h c node)"
    and recipes: "follows n \<tau> y i (node_recipes S far history i c node)"
    and form: "fits_at j node" "list_all (\<lambda>j. j < l) (node_signals node)"
    and parts: "\<And>c i. i < j \<Longrightarrow> matched c (R (try_at c i)) (F i)"
  shows "matched c (R (Suc (Suc (Suc (Suc h))))) (spell F node)"
proof -
  note version = nodes[unfolded node_version_def alone_def Let_def]
  note literal = matched_def polarized_def posed_def node_recipes_def operand_below_signals
  show ?thesis
  proof (cases node)
    case (N_Compare r a b)
    show ?thesis
    proof (cases "\<exists>Z. S = Loss Z")
      case True
      then obtain Z where Z: "S = Loss Z" ..
      have which: "case_scoring f g g g S = f Z" "case_scoring f' g' g' g' S = f' Z"
        for f f' and g :: real and g' :: "node list" by (simp_all add: Z)
      from version recipes form(2) loss_alike[OF _ _ _ Z] show ?thesis
        by (cases c; cases r) (simp_all add: N_Compare literal which split del: if_split cong: if_cong)
    next
      case False
      then have which: "case_scoring f g g g S = g" "case_scoring f' g' g' g' S = g'"
        for f f' and g :: real and g' :: "node list" by (cases S; simp)+
      from version recipes form(2) signed_alike False show ?thesis
        by (cases c; cases r) (simp_all add: N_Compare literal which split del: if_split cong: if_cong)
    qed
  next
    case (N_Fact r a b)
    with version recipes form(2) show ?thesis by (cases c; cases r) (simp_all add: literal fact_alike)
  qed (use version form(1) in \<open>auto simp: parts matched_operators matched_windows matched_negate dual_def\<close>)
qed

end

end
