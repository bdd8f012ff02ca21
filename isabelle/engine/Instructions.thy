section \<open>Instructions\<close>

theory Instructions
  imports Algebra
begin

text \<open>
  An instruction makes one row of values over time from earlier rows, which it names by their slots.
  A flag that is true stands for conjunction, and for truth past the end of the trace; a false one stands
  for disjunction and falsehood.
\<close>

datatype leaf = Const bool | At_Most operand operand | Differs operand operand
datatype unary = Shift bool nat | Scan bool
datatype binary = Join bool nat | Until_Scan bool
datatype instr = Leaf leaf | Unary unary nat | Binary binary nat nat

primrec args :: "instr \<Rightarrow> nat list" where
  "args (Leaf l) = []"
| "args (Unary u i) = [i]"
| "args (Binary b i j) = [i, j]"

definition link :: "'v algebra \<Rightarrow> bool \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v"
  where "link A c = (if c then both A else either A)"

definition final :: "'v algebra \<Rightarrow> bool \<Rightarrow> 'v"
  where "final A c = (if c then yes A else no A)"

text \<open>
  \<open>joined\<close> combines one row with another read \<open>d\<close> steps ahead. The value \<open>z\<close> past the end enters only
  at the first step beyond the trace, so that a window counts it once however it is cut up.
\<close>

definition joined :: "('v \<Rightarrow> 'v \<Rightarrow> 'v) \<Rightarrow> 'v \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> nat \<Rightarrow> 'v"
  where "joined f z n d v w t =
    (if t + d < n then f (v t) (w (t + d)) else if t + d = n then f (v t) z else v t)"

primrec leaf_value :: "'v algebra \<Rightarrow> leaf \<Rightarrow> nat \<Rightarrow> 'v" where
  "leaf_value A (Const c) t = final A c"
| "leaf_value A (At_Most a b) t = at_most A a b t"
| "leaf_value A (Differs a b) t = differs A a b t"

primrec unary_value :: "'v algebra \<Rightarrow> nat \<Rightarrow> unary \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> nat \<Rightarrow> 'v" where
  "unary_value A n (Shift c d) v t = (if t + d < n then v (t + d) else final A c)"
| "unary_value A n (Scan c) v t = scan (\<lambda>u. link A c (v u)) (final A c) n t"

primrec binary_value :: "'v algebra \<Rightarrow> nat \<Rightarrow> binary \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> nat \<Rightarrow> 'v" where
  "binary_value A n (Join c d) v w t = joined (link A c) (final A c) n d v w t"
| "binary_value A n (Until_Scan c) v w t = scan (\<lambda>u r. either A (w u) (both A (v u) r)) (final A c) n t"

definition clip :: "'v algebra \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> nat \<Rightarrow> 'v"
  where "clip A n v t = (if t < n then v t else no A)"

primrec result :: "'v algebra \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v) \<Rightarrow> instr \<Rightarrow> nat \<Rightarrow> 'v" where
  "result A n V (Leaf l) = clip A n (leaf_value A l)"
| "result A n V (Unary u i) = clip A n (unary_value A n u (V i))"
| "result A n V (Binary b i j) = clip A n (binary_value A n b (V i) (V j))"

subsection \<open>Lists of instructions\<close>

text \<open>The newest instruction comes first, so its slot is the length of the rest.\<close>

primrec ordered :: "instr list \<Rightarrow> bool" where
  "ordered [] \<longleftrightarrow> True"
| "ordered (i # p) \<longleftrightarrow> ordered p \<and> (\<forall>c\<in>set (args i). c < length p)"

primrec solves :: "'v algebra \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v) \<Rightarrow> instr list \<Rightarrow> bool" where
  "solves A n V [] \<longleftrightarrow> True"
| "solves A n V (i # p) \<longleftrightarrow> solves A n V p \<and> V (length p) = result A n V i"

lemma result_update: "\<forall>c\<in>set (args i). c < k \<Longrightarrow> result A n (V(k := v)) i = result A n V i"
  by (cases i) auto

lemma solves_update: "ordered p \<Longrightarrow> length p \<le> k \<Longrightarrow> solves A n (V(k := v)) p = solves A n V p"
proof (induction p)
  case (Cons i p)
  then have "result A n (V(k := v)) i = result A n V i" by (intro result_update) auto
  with Cons show ?case by (simp del: fun_upd_apply add: fun_upd_other)
qed simp

lemma solvable: "ordered p \<Longrightarrow> \<exists>V. solves A n V p"
proof (induction p)
  case (Cons i p)
  then obtain V where "solves A n V p" by auto
  with Cons.prems have "solves A n (V(length p := result A n V i)) (i # p)"
    by (simp del: fun_upd_apply add: solves_update result_update fun_upd_same)
  then show ?case by blast
qed simp

subsection \<open>Trees of instructions\<close>

text \<open>\<open>Twice b e\<close> uses the row of \<open>e\<close> on both sides, and computes it once.\<close>

datatype tree = Slot nat | T0 leaf | T1 unary tree | T2 binary tree tree | Twice binary tree

primrec tree_value :: "'v algebra \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v) \<Rightarrow> tree \<Rightarrow> nat \<Rightarrow> 'v" where
  "tree_value A n V (Slot s) = V s"
| "tree_value A n V (T0 l) = clip A n (leaf_value A l)"
| "tree_value A n V (T1 u e) = clip A n (unary_value A n u (tree_value A n V e))"
| "tree_value A n V (T2 b e f) =
    clip A n (binary_value A n b (tree_value A n V e) (tree_value A n V f))"
| "tree_value A n V (Twice b e) =
    clip A n (binary_value A n b (tree_value A n V e) (tree_value A n V e))"

primrec below :: "nat \<Rightarrow> tree \<Rightarrow> bool" where
  "below k (Slot s) \<longleftrightarrow> s < k"
| "below k (T0 l) \<longleftrightarrow> True"
| "below k (T1 u e) \<longleftrightarrow> below k e"
| "below k (T2 b e f) \<longleftrightarrow> below k e \<and> below k f"
| "below k (Twice b e) \<longleftrightarrow> below k e"

lemma below_mono: "below k e \<Longrightarrow> k \<le> m \<Longrightarrow> below m e"
  by (induction e) auto

text \<open>Code is a list of instructions and its length. \<open>emit\<close> adds a tree and returns its slot.\<close>

type_synonym code = "nat \<times> instr list"

fun push :: "instr \<Rightarrow> code \<Rightarrow> nat \<times> code"
  where "push i (k, p) = (k, Suc k, i # p)"

primrec emit :: "tree \<Rightarrow> code \<Rightarrow> nat \<times> code" where
  "emit (Slot s) code = (s, code)"
| "emit (T0 l) code = push (Leaf l) code"
| "emit (T1 u e) code = (let (i, code) = emit e code in push (Unary u i) code)"
| "emit (T2 b e f) code =
    (let (i, code) = emit e code; (j, code) = emit f code in push (Binary b i j) code)"
| "emit (Twice b e) code = (let (i, code) = emit e code in push (Binary b i i) code)"

lemma emit_correct:
  "emit e (k, p) = (s, m, q) \<Longrightarrow> k = length p \<Longrightarrow> ordered p \<Longrightarrow> below k e \<Longrightarrow>
    m = length q \<and> ordered q \<and> s < m \<and> k \<le> m \<and>
    (solves A n V q \<longrightarrow> solves A n V p \<and> V s = tree_value A n V e)"
proof (induction e arbitrary: k p s m q)
  case (T1 u e)
  obtain i k' p' where e: "emit e (k, p) = (i, k', p')" by (cases "emit e (k, p)")
  show ?case using T1.prems T1.IH[OF e] e by auto
next
  case (T2 b e f)
  obtain i k' p' where e: "emit e (k, p) = (i, k', p')" by (cases "emit e (k, p)")
  obtain j k'' p'' where f: "emit f (k', p') = (j, k'', p'')" by (cases "emit f (k', p')")
  show ?case using T2.prems T2.IH(1)[OF e] T2.IH(2)[OF f] e f below_mono[of k f k'] by auto
next
  case (Twice b e)
  obtain i k' p' where e: "emit e (k, p) = (i, k', p')" by (cases "emit e (k, p)")
  show ?case using Twice.prems Twice.IH[OF e] e by auto
qed auto

end
