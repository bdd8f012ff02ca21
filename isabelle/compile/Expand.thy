section \<open>From one node to a tree of instructions\<close>

theory Expand
  imports Trees
begin

text \<open>
  Each node is expanded twice: as it stands, and negated. The flag \<open>c\<close> is true for the first, and negation
  mostly amounts to flipping it. In the signed style it amounts to nothing else, so that a negation changes
  only the sign of a result, to the last bit.
\<close>

abbreviation (input) "link_tree c \<equiv> T2 (Join Future c 0)"

subsection \<open>Comparisons\<close>

definition hinge_tree :: "operand \<Rightarrow> operand \<Rightarrow> tree"
  where "hinge_tree a b = link_tree True (T0 (Gap a b)) (T0 (Const True))"

definition fact_tree :: "relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> tree"
  where "fact_tree r a b = T0 (Test r a b)"

definition compare_tree :: "style \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> tree" where
  "compare_tree st r a b = (case st of
      Hinged bumps \<Rightarrow> (case r of
          Le \<Rightarrow> hinge_tree a b
        | Lt \<Rightarrow> if bumps then link_tree True (hinge_tree a b) (T0 (Bump a b)) else hinge_tree a b
        | Eq \<Rightarrow> link_tree True (hinge_tree a b) (hinge_tree b a)
        | Ne \<Rightarrow> T0 (Bump a b))
    | Signed \<Rightarrow> (case r of
          Le \<Rightarrow> T0 (Gap a b)
        | Lt \<Rightarrow> T0 (Gap a b)
        | Eq \<Rightarrow> link_tree True (T0 (Gap a b)) (T0 (Gap b a))
        | Ne \<Rightarrow> link_tree False (T0 (Gap b a)) (T0 (Gap a b)))
    | Exact \<Rightarrow> fact_tree r a b)"

subsection \<open>Windows\<close>

text \<open>A window of \<open>w + 1\<close> steps is built by doubling.\<close>

fun lasting_tree :: "tense \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> tree" where
  "lasting_tree T c w p =
    (if w = 0 then Slot p
     else if is_odd w then Bind (lasting_tree T c (half w) p) (T2 (Join T c (Suc (half w))) Newer Newer)
     else T2 (Join T c 1) (Slot p) (lasting_tree T c (w - 1) p))"

declare lasting_tree.simps [simp del]

definition shift_tree :: "tense \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> tree \<Rightarrow> tree"
  where "shift_tree T c d e = (if d = 0 then e else T1 (Shift T c d) e)"

text \<open>
  A span is built from its portions. At level \<open>j\<close>, \<open>Newer\<close> holds the windows of \<open>2 ^ j\<close> steps, and \<open>Older\<close> the
  head joined with the smaller blocks.
\<close>

primrec blocks_tree :: "tense \<Rightarrow> bool \<Rightarrow> span \<Rightarrow> nat list \<Rightarrow> tree" where
  "blocks_tree T c s [] = T2 (Gather_Join c (Selector T s Overrun)) Older (T0 (Const c))"
| "blocks_tree T c s (j # js) = Bind (T2 (Gather_Join c (Selector T s (Block j))) Older Newer)
    (Bind (T2 (Join T c (two_to j)) Older Older) (blocks_tree T c s js))"

definition within_tree :: "nat \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> span \<Rightarrow> nat \<Rightarrow> tree" where
  "within_tree J T c s p =
    Bind (T1 (Gather c (Selector T s Head)) (Slot p)) (Bind (Slot p) (blocks_tree T c s [0..<J]))"

definition first_tree :: "tense \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> tree \<Rightarrow> tree"
  where "first_tree T c a e = T1 (Gather c (Selector T (First a) Head)) e"

primrec during_tree :: "nat \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> window \<Rightarrow> nat \<Rightarrow> tree" where
  "during_tree J T c Whole p = T1 (Scan T c) (Slot p)"
| "during_tree J T c (Steps a b) p = shift_tree T c a (lasting_tree T c (b - a) p)"
| "during_tree J T c (Steps_From a) p = shift_tree T c a (T1 (Scan T c) (Slot p))"
| "during_tree J T c (Times a b) p = within_tree J T c (Between a b) p"
| "during_tree J T c (Times_From a) p = first_tree T c a (T1 (Scan T c) (Slot p))"

subsection \<open>Until and its relatives\<close>

text \<open>The slots \<open>p\<close> and \<open>q\<close> are already negated if \<open>c\<close> is false, and \<open>z\<close> is the flag beyond the trace.\<close>

definition wait_tree :: "style \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> tree" where
  "wait_tree st T c z p q =
    (if c \<or> st = Signed then T2 (Wait_Scan T c z) (Slot p) (Slot q)
     else T2 (Wait_Scan T True z) (Slot q) (link_tree True (Slot p) (Slot q)))"

definition after_steps_tree :: "tense \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> tree \<Rightarrow> tree" where
  "after_steps_tree T c z a p e =
    (if a = 0 then e else link_tree c (lasting_tree T c (a - 1) p) (T1 (Shift T z a) e))"

definition after_time_tree :: "nat \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> tree \<Rightarrow> tree" where
  "after_time_tree J T c z a p e =
    (if a \<le> 0 then e else link_tree c (within_tree J T c (Before a) p) (first_tree T z a e))"

definition until_tree :: "style \<Rightarrow> nat \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> window \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> tree" where
  "until_tree st J T c w p q = (let e = wait_tree st T c (\<not> c) p q in case w of
      Whole \<Rightarrow> e
    | Steps a b \<Rightarrow> after_steps_tree T c (\<not> c) a p (link_tree c (lasting_tree T (\<not> c) (b - a) q) e)
    | Steps_From a \<Rightarrow> after_steps_tree T c (\<not> c) a p e
    | Times a b \<Rightarrow> link_tree c (within_tree J T (\<not> c) (Between a b) q) (after_time_tree J T c (\<not> c) a p e)
    | Times_From a \<Rightarrow> after_time_tree J T c (\<not> c) a p e)"

definition unless_tree :: "style \<Rightarrow> nat \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> window \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> tree" where
  "unless_tree st J T c w p q = (let e = wait_tree st T c c p q in case w of
      Whole \<Rightarrow> e
    | Steps a b \<Rightarrow> link_tree (\<not> c) (until_tree st J T c w p q) (lasting_tree T c b p)
    | Steps_From a \<Rightarrow> after_steps_tree T c c a p e
    | Times a b \<Rightarrow> link_tree (\<not> c) (until_tree st J T c w p q) (within_tree J T c (Between 0 b) p)
    | Times_From a \<Rightarrow> after_time_tree J T c c a p e)"

subsection \<open>Nodes\<close>

text \<open>\<open>f c i\<close> is the slot of node \<open>i\<close>, or of its negation.\<close>

primrec node_tree :: "style \<Rightarrow> nat \<Rightarrow> (bool \<Rightarrow> nat \<Rightarrow> nat) \<Rightarrow> bool \<Rightarrow> node \<Rightarrow> tree" where
  "node_tree st J f c (N_Constant k) = T0 (Const (k = c))"
| "node_tree st J f c (N_Compare r a b) = (if c then compare_tree st r a b else denial (compare_tree st) r a b)"
| "node_tree st J f c (N_Fact r a b) = (if c then fact_tree r a b else denial fact_tree r a b)"
| "node_tree st J f c N_Last = T1 (Shift Future c 1) (T0 (Const (\<not> c)))"
| "node_tree st J f c (N_Not i) = Slot (f (\<not> c) i)"
| "node_tree st J f c (N_Edge k i) =
    link_tree c (Slot (f (k = c) i)) (T1 (Shift Past c 1) (Slot (f (k \<noteq> c) i)))"
| "node_tree st J f c (N_Step T k i) = T1 (Shift T (k = c) 1) (Slot (f c i))"
| "node_tree st J f c (N_During T k w i) = during_tree J T (k = c) w (f c i)"
| "node_tree st J f c (N_Link k i j) = link_tree (k = c) (Slot (f c i)) (Slot (f c j))"
| "node_tree st J f c (N_Implies i j) = link_tree (\<not> c) (Slot (f (\<not> c) i)) (Slot (f c j))"
| "node_tree st J f c (N_Iff i j) = link_tree c
    (link_tree (\<not> c) (Slot (f (\<not> c) i)) (Slot (f c j))) (link_tree (\<not> c) (Slot (f (\<not> c) j)) (Slot (f c i)))"
| "node_tree st J f c (N_Until T k w i j) = until_tree st J T (k = c) w (f c i) (f c j)"
| "node_tree st J f c (N_Unless T k w i j) = unless_tree st J T (k = c) w (f c i) (f c j)"

subsection \<open>The trees are sound\<close>

definition window_suited :: "(real \<Rightarrow> bool) \<Rightarrow> window \<Rightarrow> bool"
  where "window_suited P w \<longleftrightarrow> (\<forall>x y. horizon w = Some x \<longrightarrow> y \<le> x \<longrightarrow> P y)"

lemma sound_parts:
  "sound_tree P k x y (fact_tree r a b)" "sound_tree P k x y (compare_tree st r a b)"
  "p < k \<Longrightarrow> sound_tree P k x y (lasting_tree T c w p)"
  "p < k \<Longrightarrow> span_suited P s \<Longrightarrow> sound_tree P k x y (within_tree J T c s p)"
proof -
  show "sound_tree P k x y (fact_tree r a b)" "sound_tree P k x y (compare_tree st r a b)"
    by (simp_all add: compare_tree_def hinge_tree_def fact_tree_def split: style.split relation.split)
  show "p < k \<Longrightarrow> sound_tree P k x y (lasting_tree T c w p)"
    by (induction T c w p rule: lasting_tree.induct) (subst lasting_tree.simps, simp)
  have "span_suited P s \<Longrightarrow> sound_tree P k True True (blocks_tree T c s js)" for js
    by (induction js) simp_all
  then show "p < k \<Longrightarrow> span_suited P s \<Longrightarrow> sound_tree P k x y (within_tree J T c s p)"
    by (simp add: within_tree_def)
qed

lemma sound_windows:
  assumes "proper w" "window_suited P w" "p < k"
  shows "sound_tree P k x y (during_tree J T c w p)"
    and "q < k \<Longrightarrow> sound_tree P k x y (until_tree st J T c w p q)"
    and "q < k \<Longrightarrow> sound_tree P k x y (unless_tree st J T c w p q)"
  using assms
  by (cases w; simp add: window_suited_def sound_parts shift_tree_def first_tree_def until_tree_def
      unless_tree_def wait_tree_def after_steps_tree_def after_time_tree_def Let_def)+

lemma sound_node_tree:
  assumes "fits_at m node" "window_suited P (window_of node)" "\<And>c i. i < m \<Longrightarrow> f c i < k"
  shows "sound_tree P k x y (node_tree st J f c node)"
proof -
  have "sound_tree P k x y (denial fact_tree r a b)" "sound_tree P k x y (denial (compare_tree st) r a b)"
    for r a b by (cases r; simp add: sound_parts)+
  with assms show ?thesis by (cases node) (simp_all add: sound_parts sound_windows)
qed

end
