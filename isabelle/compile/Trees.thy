section \<open>Trees of instructions\<close>

theory Trees
  imports Spans Schedule
begin

text \<open>
  \<open>Bind e f\<close> computes the row of \<open>e\<close> once, for \<open>f\<close> to use as often as it likes. \<open>Newer\<close> is the row that was
  bound last, and \<open>Older\<close> the one before.
\<close>

datatype tree = Slot nat | Newer | Older | Bind tree tree | T0 leaf | T1 unary tree | T2 binary tree tree

text \<open>Code is a list of instructions, the newest first, and its length. \<open>emit\<close> adds a tree and gives its slot.\<close>

type_synonym code = "nat \<times> instr list"

fun push :: "instr \<Rightarrow> code \<Rightarrow> nat \<times> code"
  where "push i (k, p) = (k, Suc k, i # p)"

primrec emit :: "nat \<Rightarrow> nat \<Rightarrow> tree \<Rightarrow> code \<Rightarrow> nat \<times> code" where
  "emit x y (Slot s) code = (s, code)"
| "emit x y Newer code = (x, code)"
| "emit x y Older code = (y, code)"
| "emit x y (Bind e f) code = (let (i, code) = emit x y e code in emit i x f code)"
| "emit x y (T0 l) code = push (Leaf l) code"
| "emit x y (T1 u e) code = (let (i, code) = emit x y e code in push (Unary u i) code)"
| "emit x y (T2 b e f) code =
    (let (i, code) = emit x y e code; (j, code) = emit x y f code in push (Binary b i j) code)"

subsection \<open>Sound trees give sound code\<close>

text \<open>An instruction is sound at slot \<open>k\<close> if it reads only older slots, and the ends of its span satisfy \<open>P\<close>.\<close>

definition ends_in :: "(real \<Rightarrow> bool) \<Rightarrow> instr \<Rightarrow> bool"
  where "ends_in P i \<longleftrightarrow> (\<forall>T s part. selector_of i = Some (Selector T s part) \<longrightarrow> span_suited P s)"

lemma ends_in_simps [simp]:
  "ends_in P (Leaf l)" "ends_in P (Unary (Shift T c d) i)" "ends_in P (Unary (Scan T c) i)"
  "ends_in P (Binary (Join T c d) i j)" "ends_in P (Binary (Wait_Scan T c z) i j)"
  "ends_in P (Unary (Gather c (Selector T s part)) i) \<longleftrightarrow> span_suited P s"
  "ends_in P (Binary (Gather_Join c (Selector T s part)) i j) \<longleftrightarrow> span_suited P s"
  by (simp_all add: ends_in_def selector_of_def)

definition sound_at :: "(real \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> instr \<Rightarrow> bool"
  where "sound_at P k i \<longleftrightarrow> (\<forall>c\<in>set (args i). c < k) \<and> ends_in P i"

text \<open>In a tree, \<open>x\<close> and \<open>y\<close> say whether \<open>Newer\<close> and \<open>Older\<close> are bound.\<close>

primrec sound_tree :: "(real \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> tree \<Rightarrow> bool" where
  "sound_tree P k x y (Slot s) \<longleftrightarrow> s < k"
| "sound_tree P k x y Newer \<longleftrightarrow> x"
| "sound_tree P k x y Older \<longleftrightarrow> y"
| "sound_tree P k x y (Bind e f) \<longleftrightarrow> sound_tree P k x y e \<and> sound_tree P k True x f"
| "sound_tree P k x y (T0 l) \<longleftrightarrow> True"
| "sound_tree P k x y (T1 u e) \<longleftrightarrow> ends_in P (Unary u 0) \<and> sound_tree P k x y e"
| "sound_tree P k x y (T2 b e f) \<longleftrightarrow> ends_in P (Binary b 0 0) \<and> sound_tree P k x y e \<and> sound_tree P k x y f"

lemma emit_sound:
  "emit x y e (k, p) = (s, m, q) \<Longrightarrow> sound_tree P l X Y e \<Longrightarrow> k = length p \<Longrightarrow> numbered (sound_at P) p \<Longrightarrow>
    l \<le> k \<Longrightarrow> (X \<longrightarrow> x < k) \<Longrightarrow> (Y \<longrightarrow> y < k) \<Longrightarrow> m = length q \<and> numbered (sound_at P) q \<and> s < m \<and> k \<le> m"
proof (induction e arbitrary: x y X Y k p s m q)
  case (Bind e f)
  obtain i k' p' where e: "emit x y e (k, p) = (i, k', p')" by (cases "emit x y e (k, p)")
  with Bind.prems(1) have f: "emit i x f (k', p') = (s, m, q)" by simp
  have first: "k' = length p' \<and> numbered (sound_at P) p' \<and> i < k' \<and> k \<le> k'"
    using Bind.prems(2-) by (intro Bind.IH(1)[OF e, of X Y]) simp_all
  then have "m = length q \<and> numbered (sound_at P) q \<and> s < m \<and> k' \<le> m"
    using Bind.prems(2-) by (intro Bind.IH(2)[OF f, of True X]) auto
  with first show ?case by auto
next
  case (T1 u e)
  obtain i k' p' where e: "emit x y e (k, p) = (i, k', p')" by (cases "emit x y e (k, p)")
  have "k' = length p' \<and> numbered (sound_at P) p' \<and> i < k' \<and> k \<le> k'"
    using T1.prems(2-) by (intro T1.IH[OF e, of X Y]) simp_all
  moreover have "ends_in P (Unary u i)"
    using T1.prems(2) by (cases u) (simp_all add: ends_in_def selector_of_def)
  ultimately show ?case using T1.prems(1) e by (auto simp: sound_at_def[of P _ "Unary u i"])
next
  case (T2 b e f)
  obtain i k' p' where e: "emit x y e (k, p) = (i, k', p')" by (cases "emit x y e (k, p)")
  obtain j k'' p'' where f: "emit x y f (k', p') = (j, k'', p'')" by (cases "emit x y f (k', p')")
  have first: "k' = length p' \<and> numbered (sound_at P) p' \<and> i < k' \<and> k \<le> k'"
    using T2.prems(2-) by (intro T2.IH(1)[OF e, of X Y]) simp_all
  then have "k'' = length p'' \<and> numbered (sound_at P) p'' \<and> j < k'' \<and> k' \<le> k''"
    using T2.prems(2-) by (intro T2.IH(2)[OF f, of X Y]) auto
  moreover have "ends_in P (Binary b i j)"
    using T2.prems(2) by (cases b) (simp_all add: ends_in_def selector_of_def)
  moreover from T2.prems(1) e f have "s = k''" "m = Suc k''" "q = Binary b i j # p''" by auto
  ultimately show ?case using first by (auto simp: sound_at_def[of P _ "Binary b i j"])
qed (auto simp: sound_at_def[of P _ "Leaf _"])

subsection \<open>The rows of a tree\<close>

text \<open>Rows are clipped to the trace, so that two that agree on it are equal.\<close>

definition clip :: "nat \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> nat \<Rightarrow> 'v"
  where "clip n v t = (if t < n then v t else undefined)"

lemma clip_inside [simp]: "t < n \<Longrightarrow> clip n v t = v t"
  by (simp add: clip_def)

lemma clip_eqI: "(\<And>t. t < n \<Longrightarrow> v t = w t) \<Longrightarrow> clip n v = clip n w"
  by (simp add: clip_def fun_eq_iff)

context
  fixes A :: "'v grading" and n :: nat and \<tau> :: stamps
begin

primrec tree_value :: "(nat \<Rightarrow> nat \<Rightarrow> 'v) \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> tree \<Rightarrow> nat \<Rightarrow> 'v" where
  "tree_value V x y (Slot s) = V s"
| "tree_value V x y Newer = x"
| "tree_value V x y Older = y"
| "tree_value V x y (Bind e f) = tree_value V (tree_value V x y e) x f"
| "tree_value V x y (T0 l) = clip n (leaf_value A l)"
| "tree_value V x y (T1 u e) = clip n (unary_value A n \<tau> u (tree_value V x y e))"
| "tree_value V x y (T2 b e f) = clip n (binary_value A n \<tau> b (tree_value V x y e) (tree_value V x y f))"

definition solved_at :: "(nat \<Rightarrow> nat \<Rightarrow> 'v) \<Rightarrow> nat \<Rightarrow> instr \<Rightarrow> bool"
  where "solved_at V k i \<longleftrightarrow> V k = clip n (result A n \<tau> V i)"

lemma solvable: "numbered (sound_at P) p \<Longrightarrow> \<exists>V. numbered (solved_at V) p"
proof (induction p)
  case (Cons i p)
  then obtain V where V: "numbered (\<lambda>k j. sound_at P k j \<and> solved_at V k j) p" by (auto simp: numbered_conj)
  define W where "W k = (if k = length p then clip n (result A n \<tau> V i) else V k)" for k
  have same: "result A n \<tau> W j = result A n \<tau> V j" if "sound_at P k j" "k \<le> length p" for k j
    using that by (cases j) (auto simp: sound_at_def W_def)
  have "numbered (solved_at W) p"
    by (rule numbered_mono[OF V]) (auto simp: solved_at_def same, simp add: W_def)
  moreover have "solved_at W (length p) i"
    using Cons.prems same[of "length p" i] by (simp add: solved_at_def W_def[of "length p"])
  ultimately show ?case by auto
qed simp

lemma emit_value:
  "emit x y e (k, p) = (s, m, q) \<Longrightarrow> k = length p \<Longrightarrow> m = length q \<and>
    (numbered (solved_at V) q \<longrightarrow> numbered (solved_at V) p \<and> V s = tree_value V (V x) (V y) e)"
proof (induction e arbitrary: x y k p s m q)
  case (Bind e f)
  obtain i k' p' where e: "emit x y e (k, p) = (i, k', p')" by (cases "emit x y e (k, p)")
  with Bind.prems(1) have f: "emit i x f (k', p') = (s, m, q)" by simp
  show ?case using Bind.IH(1)[OF e Bind.prems(2)] Bind.IH(2)[OF f] by auto
next
  case (T1 u e)
  obtain i k' p' where e: "emit x y e (k, p) = (i, k', p')" by (cases "emit x y e (k, p)")
  with T1.prems(1) have "s = k'" "m = Suc k'" "q = Unary u i # p'" by auto
  with T1.IH[OF e T1.prems(2)] show ?case by (auto simp: solved_at_def[of V _ "Unary u i"])
next
  case (T2 b e f)
  obtain i k' p' where e: "emit x y e (k, p) = (i, k', p')" by (cases "emit x y e (k, p)")
  obtain j k'' p'' where f: "emit x y f (k', p') = (j, k'', p'')" by (cases "emit x y f (k', p')")
  show ?case
    using T2.prems(1) T2.IH(1)[OF e T2.prems(2)] T2.IH(2)[OF f] e f
    by (auto simp: solved_at_def[of V _ "Binary b i j"])
qed (auto simp: solved_at_def[of V _ "Leaf _"])

end

end
