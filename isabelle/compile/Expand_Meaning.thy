section \<open>The tree of a node computes its grades\<close>

theory Expand_Meaning
  imports Expand Node_Facts
begin

lemma onward_inside: "t < n \<Longrightarrow> u \<in> set (onward T n t) \<Longrightarrow> u < n"
  by (auto simp: set_onward move_inside)

locale graded_rows =
  fixes A :: "'v grading" and n :: nat and \<tau> :: stamps
  assumes lawful: "lawful A"
begin

definition grades :: "requirement \<Rightarrow> nat \<Rightarrow> 'v"
  where "grades p = clip n (grade A n \<tau> p)"

lemma grades_inside [simp]: "t < n \<Longrightarrow> grades p t = grade A n \<tau> p t"
  by (simp add: grades_def)

lemma gradesI: "(\<And>t. t < n \<Longrightarrow> v t = grade A n \<tau> p t) \<Longrightarrow> clip n v = grades p"
  unfolding grades_def by (rule clip_eqI)

abbreviation "rows \<equiv> tree_value A n \<tau>"

subsection \<open>Single instructions\<close>

lemma grade_shifted:
  "grade A n \<tau> ((Step T c ^^ d) p) t = (if d \<le> room T n t then grade A n \<tau> p (move T t d) else final A c)"
  by (induction d arbitrary: t) (auto simp: room_move move_move)

lemma instruction_grades:
  "clip n (leaf_value A (Const c)) = grades (Constant c)"
  "clip n (unary_value A n \<tau> (Shift T c d) (grades p)) = grades ((Step T c ^^ d) p)"
  "clip n (unary_value A n \<tau> (Scan T c) (grades p)) = grades (Throughout T c p)"
  "clip n (binary_value A n \<tau> (Join T c 0) (grades p) (grades q)) = grades (Link c p q)"
  "clip n (binary_value A n \<tau> (Wait_Scan T True z) (grades p) (grades q)) = grades (Wait T z p q)"
  "style A = Signed \<Longrightarrow>
    clip n (binary_value A n \<tau> (Wait_Scan T False z) (grades p) (grades q)) = grades (Hold T z p q)"
  by (rule gradesI; auto simp: grade_shifted move_inside onward_inside intro!: foldr_cong)+

lemma wait_tree_grades:
  assumes "V i = grades p" "V j = grades q"
  shows "rows V x y (wait_tree (style A) T c z i j) = grades (if c then Wait T z p q else Hold T z p q)"
proof -
  have "style A \<noteq> Signed \<Longrightarrow> grades (Wait T z q (Link True p q)) = grades (Hold T z p q)"
    unfolding grades_def by (rule clip_eqI) simp
  with assms show ?thesis by (cases c) (simp_all add: wait_tree_def instruction_grades)
qed

lemma compare_tree_grades:
  "rows V x y (fact_tree r a b) = grades (Fact r a b)"
  "rows V x y (compare_tree (style A) r a b) = grades (Compare r a b)"
  by (simp_all add: fact_tree_def compare_tree_def hinge_tree_def compared_def hinge_def grades_def
      clip_def fun_eq_iff split: style.split relation.split)

subsection \<open>Windows of steps\<close>

text \<open>Two windows that touch make one.\<close>

lemma join_grades:
  "clip n (binary_value A n \<tau> (Join T c (Suc v)) (grades (lasting T c v p)) (grades (lasting T c w p))) =
    grades (lasting T c (Suc v + w) p)"
proof -
  have "grade A n \<tau> (lasting T c (Suc v + w) p) t = binary_value A n \<tau> (Join T c (Suc v))
      (grade A n \<tau> (lasting T c v p)) (grade A n \<tau> (lasting T c w p)) t" for t
  proof (induction v arbitrary: t)
    case (Suc v)
    have "grade A n \<tau> (lasting T c (Suc (Suc v) + w) p) t = link A c (grade A n \<tau> p t)
        (if 0 < room T n t then grade A n \<tau> (lasting T c (Suc v + w) p) (move T t 1) else final A c)"
      by (simp only: add_Suc[of "Suc v"] lasting.simps grade.simps)
    then show ?case
      unfolding Suc.IH by (cases "room T n t") (simp_all add: room_move move_move lawful_assoc[OF lawful])
  qed simp
  then show ?thesis by (intro gradesI) (simp add: move_inside del: lasting.simps)
qed

lemma lasting_tree_grades:
  assumes "V i = grades p"
  shows "rows V x y (lasting_tree T c w i) = grades (lasting T c w p)"
proof (induction w rule: less_induct)
  case (less w)
  have slot: "V i = grades (lasting T c 0 p)" using assms by simp
  have "is_odd w \<Longrightarrow> Suc (half w + half w) = w" using half_odd[of w] by simp
  then show ?case
    by (subst lasting_tree.simps) (simp add: less half_less slot join_grades del: lasting.simps)
qed

subsection \<open>Spans of time\<close>

text \<open>\<open>stretch c g d k\<close> links \<open>g d\<close> and the \<open>k\<close> grades after it.\<close>

primrec stretch :: "bool \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> 'v" where
  "stretch c g d 0 = g d"
| "stretch c g d (Suc k) = link A c (g d) (stretch c g (Suc d) k)"

lemma stretch_add: "link A c (stretch c g d k) (stretch c g (d + Suc k) l) = stretch c g d (Suc k + l)"
proof (induction k arbitrary: d)
  case (Suc k)
  show ?case using Suc.IH[of "Suc d"] by (simp add: lawful_assoc[OF lawful])
qed simp

lemma linked_stretch:
  "linked A c off (map g [d..<d + Suc k]) =
    (if off then link A c (stretch c g d k) (final A c) else stretch c g d k)"
proof (induction k arbitrary: d)
  case (Suc k)
  have "[d..<d + Suc (Suc k)] = d # [Suc d..<Suc d + Suc k]" by (simp add: upt_conv_Cons del: upt_Suc)
  with Suc.IH[of "Suc d"] show ?case by (simp add: linked_simps lawful_assoc[OF lawful] del: upt_Suc)
qed (simp add: linked_simps)

lemma lasting_stretch:
  "d + w \<le> room T n t \<Longrightarrow>
    grade A n \<tau> (lasting T c w p) (move T t d) = stretch c (\<lambda>d. grade A n \<tau> p (move T t d)) d w"
  by (induction w arbitrary: d) (simp_all add: room_move move_move)

lemma within_stretch:
  fixes T s
  assumes "rising n \<tau>" "t < n"
  defines "lo \<equiv> opens_at T n \<tau> s t" and "hi \<equiv> closes_at T n \<tau> s t"
  shows "grade A n \<tau> (Within T c s p) t = (if hi \<le> lo then final A c else
    let v = stretch c (\<lambda>d. grade A n \<tau> p (move T t d)) lo (hi - Suc lo)
    in if runs_off s (beyond T n \<tau> t) then link A c v (final A c) else v)"
  unfolding grade.simps chosen_stretch[OF assms(1,2)] lo_def[symmetric] hi_def[symmetric]
  using linked_stretch[of c _ "\<lambda>d. grade A n \<tau> p (move T t d)" lo "hi - Suc lo"]
  by (cases "hi \<le> lo") (simp_all add: linked_simps Let_def o_def)

lemma first_tree_grades:
  assumes "rising n \<tau>" "rows V x y e = grades p"
  shows "rows V x y (first_tree T c a e) = grades (Within T c (First a) p)"
  unfolding first_tree_def tree_value.simps assms(2)
  by (rule gradesI)
    (simp add: within_stretch[OF assms(1)] pick_stretch[OF assms(1)] Let_def move_inside del: grade.simps)

lemma within_tree_grades:
  assumes suited: "span_suited (outlasts J n \<tau>) s" and "V i = grades p"
  shows "rows V x y (within_tree J T c s i) = grades (Within T c s p)"
proof -
  note rising = span_suited_rising[OF suited]
  let ?lo = "opens_at T n \<tau> s" and ?hi = "closes_at T n \<tau> s" and ?g = "\<lambda>t d. grade A n \<tau> p (move T t d)"
  define table where "table j = grades (lasting T c (2 ^ j - 1) p)" for j :: nat
  define joined where "joined j = clip n (\<lambda>t.
    if ?hi t \<le> ?lo t then final A c else stretch c (?g t) (?lo t) ((?hi t - Suc (?lo t)) mod 2 ^ j))"
      for j :: nat
  have within: "d < ?hi t \<Longrightarrow> d \<le> room T n t" for d t using closes_at_room[of T n \<tau> s t] by simp
  have head: "clip n (unary_value A n \<tau> (Gather c (Selector T s Head)) (grades p)) = joined 0"
    unfolding joined_def by (rule clip_eqI) (simp add: pick_stretch[OF rising] move_inside within)
  have double: "clip n (binary_value A n \<tau> (Join T c (2 ^ j)) (table j) (table j)) = table (Suc j)" for j
  proof -
    obtain v :: nat where v: "2 ^ j = Suc v" using not0_implies_Suc[of "2 ^ j"] by auto
    show ?thesis by (simp add: table_def v join_grades mult_2 del: lasting.simps)
  qed
  have block: "clip n (binary_value A n \<tau> (Gather_Join c (Selector T s (Block j))) (joined j) (table j)) =
    joined (Suc j)" for j
    unfolding joined_def[of "Suc j"]
  proof (rule clip_eqI, goal_cases)
    case (1 t)
    obtain v :: nat where v: "2 ^ j = Suc v" using not0_implies_Suc[of "2 ^ j"] by auto
    define k where "k = ?hi t - Suc (?lo t)"
    define r where "r = k mod 2 ^ j"
    have "r < 2 ^ j" by (simp add: r_def)
    consider "?hi t \<le> ?lo t" | "\<not> ?hi t \<le> ?lo t" "k mod (2 * 2 ^ j) = r"
      | "\<not> ?hi t \<le> ?lo t" "k mod (2 * 2 ^ j) = 2 ^ j + r"
      using mod_double[of k "2 ^ j", folded r_def] by (cases "odd (k div 2 ^ j)") auto
    then show ?case
    proof cases
      case 3
      have "2 ^ j + r \<le> k" unfolding 3(2)[symmetric] by simp
      with 3(1) have "?lo t + Suc r + v \<le> room T n t" by (intro within) (simp add: k_def v)
      with \<open>t < n\<close> have "table j (move T t (?lo t + Suc r)) = stretch c (?g t) (?lo t + Suc r) v"
        by (simp add: table_def v move_inside lasting_stretch)
      moreover have "pick n \<tau> (Selector T s (Block j)) t = Some (move T t (?lo t + Suc r))"
        using 3 by (simp add: pick_stretch[OF rising \<open>t < n\<close>] flip: k_def)
      moreover have "joined j t = stretch c (?g t) (?lo t) r"
        using 3(1) \<open>t < n\<close> by (simp add: joined_def r_def k_def)
      moreover have "k mod 2 ^ Suc j = Suc r + v" using 3(2) by (simp add: v)
      ultimately show ?thesis
        by (simp only: binary_value.simps option.case stretch_add 3(1) if_False k_def)
    qed (use \<open>t < n\<close> \<open>r < 2 ^ j\<close> in \<open>simp_all add: pick_stretch[OF rising] joined_def flip: k_def r_def\<close>)
  qed
  have "rows V (table j) (joined j) (blocks_tree T c s [j..<J]) = grades (Within T c s p)" if "j \<le> J" for j
    using that
  proof (induction rule: inc_induct)
    case base
    show ?case
      by (simp, rule gradesI) (simp add: pick_stretch[OF rising] within_stretch[OF rising] joined_def
          span_suited_length[OF suited] del: grade.simps)
  qed (simp add: upt_conv_Cons block double)
  from this[of 0] show ?thesis by (simp add: within_tree_def assms(2) head table_def)
qed

subsection \<open>Nodes\<close>

lemma window_grades:
  assumes "proper w" "window_suited (outlasts J n \<tau>) w"
  shows "V i = grades p \<Longrightarrow> rows V x y (during_tree J T c w i) = grades (during T c w p)"
    and "V i = grades (polarized c p) \<Longrightarrow> V j = grades (polarized c q) \<Longrightarrow>
      rows V x y (until_tree (style A) J T c w i j) = grades (polarized c (until T w p q))"
    and "V i = grades (polarized c p) \<Longrightarrow> V j = grades (polarized c q) \<Longrightarrow>
      rows V x y (unless_tree (style A) J T c w i j) = grades (polarized c (unless T w p q))"
proof -
  have rising: "horizon w \<noteq> None \<Longrightarrow> rising n \<tau>" using assms(2) by (auto simp: window_suited_def outlasts_def)
  note defs = window_suited_def shift_tree_def until_tree_def unless_tree_def after_steps_tree_def
    after_time_tree_def after_steps_def after_time_def polarized_def negate_windows Let_def instruction_grades
  have first: "rising n \<tau> \<Longrightarrow> rows V x y (first_tree T c a e) =
      clip n (unary_value A n \<tau> (Gather c (Selector T (First a) Head)) (rows V x y e))"
    "rising n \<tau> \<Longrightarrow> clip n (unary_value A n \<tau> (Gather c (Selector T (First a) Head)) (grades r)) =
      grades (Within T c (First a) r)" for c a e r
    using first_tree_grades[of "\<lambda>_. grades r" x y "Slot 0" r T c a] by (simp_all add: first_tree_def)
  show "rows V x y (during_tree J T c w i) = grades (during T c w p)" if i: "V i = grades p"
    using assms rising
    by (cases w) (simp_all add: defs first i lasting_tree_grades[where V = V, OF i]
        within_tree_grades[where V = V, OF _ i])
  assume i: "V i = grades (polarized c p)" and j: "V j = grades (polarized c q)"
  note parts = wait_tree_grades[where V = V, OF i j]
    lasting_tree_grades[where V = V, OF i] within_tree_grades[where V = V, OF _ i]
    lasting_tree_grades[where V = V, OF j] within_tree_grades[where V = V, OF _ j]
  show "rows V x y (until_tree (style A) J T c w i j) = grades (polarized c (until T w p q))"
    "rows V x y (unless_tree (style A) J T c w i j) = grades (polarized c (unless T w p q))"
    using assms rising by (cases w; cases c; simp add: defs first parts)+
qed

theorem node_tree_grades:
  assumes "fits_at k node" "window_suited (outlasts J n \<tau>) (window_of node)"
    and slots: "\<And>c i. i < k \<Longrightarrow> V (f c i) = grades (polarized c (F i))"
  shows "rows V x y (node_tree (style A) J f c node) = grades (polarized c (spell F node))"
proof -
  have denials: "rows V x y (denial fact_tree r a b) = grades (denial Fact r a b)"
    "rows V x y (denial (compare_tree (style A)) r a b) = grades (denial Compare r a b)" for r a b
    by (cases r; simp add: compare_tree_grades)+
  have operand: "V (f c i) = grades (polarized (b = c) (polarized b (F i)))" if "i < k" for b i
    by (cases b; cases c) (simp_all add: slots that polarized_def)
  show ?thesis
  proof (cases node)
    case (N_During T b w i)
    with assms(1,2) have "rows V x y (during_tree J T (b = c) w (f c i)) =
        grades (during T (b = c) w (polarized c (F i)))"
      by (intro window_grades slots) simp_all
    then show ?thesis by (cases c) (simp_all add: N_During polarized_def negate_during)
  next
    case (N_Until T b w i j)
    with assms(1,2) have "rows V x y (until_tree (style A) J T (b = c) w (f c i) (f c j)) =
        grades (polarized (b = c) (until T w (polarized b (F i)) (polarized b (F j))))"
      by (intro window_grades operand) simp_all
    then show ?thesis by (cases b; cases c) (simp_all add: N_Until polarized_def dual_def)
  next
    case (N_Unless T b w i j)
    with assms(1,2) have "rows V x y (unless_tree (style A) J T (b = c) w (f c i) (f c j)) =
        grades (polarized (b = c) (unless T w (polarized b (F i)) (polarized b (F j))))"
      by (intro window_grades operand) simp_all
    then show ?thesis by (cases b; cases c) (simp_all add: N_Unless polarized_def dual_def)
  qed (use assms(1) in \<open>cases c;
    simp add: slots instruction_grades compare_tree_grades denials polarized_def\<close>)+
qed

end

end
