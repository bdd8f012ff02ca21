section \<open>From one node to instructions\<close>

theory Expand
  imports Instructions Nodes Table Logic
begin

text \<open>
  Each node is expanded twice: as it stands, and negated. The flag \<open>c\<close> is true for the first, and negation
  mostly amounts to flipping it. A window of \<open>w + 1\<close> steps is built by doubling.
\<close>

fun window :: "bool \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> tree" where
  "window c w s =
    (if w = 0 then Slot s
     else if is_odd w then Twice (Join c (Suc (half w))) (window c (half w) s)
     else T2 (Join c 1) (Slot s) (window c (w - 1) s))"

declare window.simps [simp del]

definition delay :: "bool \<Rightarrow> nat \<Rightarrow> tree \<Rightarrow> tree"
  where "delay c d e = (if d = 0 then e else T1 (Shift c d) e)"

abbreviation (input) "now c \<equiv> T2 (Join c 0)"

primrec atom_tree :: "bool \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> tree" where
  "atom_tree s Lt a b =
    (if s then now True (T0 (At_Most a b)) (T0 (Differs a b)) else T0 (At_Most a b))"
| "atom_tree s Le a b = T0 (At_Most a b)"
| "atom_tree s Eq a b = now True (T0 (At_Most a b)) (T0 (At_Most b a))"
| "atom_tree s Ne a b = T0 (Differs a b)"

definition until_tree :: "bool \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> tree" where
  "until_tree c weak p q =
    (if c then T2 (Until_Scan weak) (Slot p) (Slot q)
     else T2 (Until_Scan (\<not> weak)) (Slot q) (now True (Slot p) (Slot q)))"

primrec expand :: "bool \<Rightarrow> (bool \<Rightarrow> nat \<Rightarrow> nat) \<Rightarrow> bool \<Rightarrow> node \<Rightarrow> tree" where
  "expand s f c N_True = T0 (Const c)"
| "expand s f c N_False = T0 (Const (\<not> c))"
| "expand s f c (N_Atom r a b) = (if c then atom_tree s r a b else case r of
      Lt \<Rightarrow> atom_tree s Le b a | Le \<Rightarrow> atom_tree s Lt b a
    | Eq \<Rightarrow> atom_tree s Ne a b | Ne \<Rightarrow> atom_tree s Eq a b)"
| "expand s f c (N_Not i) = Slot (f (\<not> c) i)"
| "expand s f c (N_And i j) = now c (Slot (f c i)) (Slot (f c j))"
| "expand s f c (N_Or i j) = now (\<not> c) (Slot (f c i)) (Slot (f c j))"
| "expand s f c (N_Implies i j) = now (\<not> c) (Slot (f (\<not> c) i)) (Slot (f c j))"
| "expand s f c (N_Iff i j) =
    now c (now (\<not> c) (Slot (f (\<not> c) i)) (Slot (f c j))) (now (\<not> c) (Slot (f (\<not> c) j)) (Slot (f c i)))"
| "expand s f c (N_Next i) = T1 (Shift (\<not> c) 1) (Slot (f c i))"
| "expand s f c (N_Weak_Next i) = T1 (Shift c 1) (Slot (f c i))"
| "expand s f c (N_Always i) = T1 (Scan c) (Slot (f c i))"
| "expand s f c (N_Eventually i) = T1 (Scan (\<not> c)) (Slot (f c i))"
| "expand s f c (N_Until i j) = until_tree c False (f c i) (f c j)"
| "expand s f c (N_Weak_Until i j) = until_tree c True (f c i) (f c j)"
| "expand s f c (N_Release i j) = until_tree (\<not> c) False (f c i) (f c j)"
| "expand s f c (N_Strong_Release i j) = until_tree (\<not> c) True (f c i) (f c j)"
| "expand s f c (N_Always_In a b i) = delay c a (window c (b - a) (f c i))"
| "expand s f c (N_Eventually_In a b i) = delay (\<not> c) a (window (\<not> c) (b - a) (f c i))"
| "expand s f c (N_Until_In a b i j) =
    (let soon = now c (window (\<not> c) (b - a) (f c j)) (until_tree c False (f c i) (f c j))
     in if a = 0 then soon else now c (window c (a - 1) (f c i)) (T1 (Shift (\<not> c) a) soon))"

lemma below_window [simp]: "below k (window c w s) \<longleftrightarrow> s < k"
  by (induction c w s rule: window.induct) (subst window.simps, simp)

lemma below_expand:
  assumes "fits_at m node" "\<And>c i. i < m \<Longrightarrow> f c i < k"
  shows "below k (expand s f c node)"
proof -
  have "below k (atom_tree s r a b)" for r a b by (cases r) simp_all
  with assms show ?thesis
    by (cases node)
      (simp_all add: until_tree_def delay_def Let_def del: atom_tree.simps split: relation.split)
qed

subsection \<open>What the instructions mean\<close>

definition signed :: "bool \<Rightarrow> formula \<Rightarrow> formula"
  where "signed c p = (if c then p else Neg p)"

definition spanning :: "bool \<Rightarrow> nat \<Rightarrow> formula \<Rightarrow> formula"
  where "spanning c w p = (if c then Always_For w p else Eventually_For w p)"

lemma Neg_windows [simp]:
  "Neg (Always_For w p) = Eventually_For w (Neg p)" "Neg (Eventually_For w p) = Always_For w (Neg p)"
  "Neg ((Next ^^ w) p) = (Weak_Next ^^ w) (Neg p)" "Neg ((Weak_Next ^^ w) p) = (Next ^^ w) (Neg p)"
  by (induction w) simp_all

lemma sem_nexts:
  assumes "t < n"
  shows "sem A n ((Weak_Next ^^ d) p) t = (if t + d < n then sem A n p (t + d) else yes A)"
    and "sem A n ((Next ^^ d) p) t = (if t + d < n then sem A n p (t + d) else no A)"
  using assms by (induction d arbitrary: t) auto

lemma instruction_meanings:
  fixes A :: "'v algebra" and n
  defines "m \<equiv> meaning A n"
  shows "clip A n (leaf_value A (Const c)) = m (if c then Top else Bottom)"
    and "clip A n (unary_value A n (Shift c d) (m p)) = m (((if c then Weak_Next else Next) ^^ d) p)"
    and "clip A n (unary_value A n (Scan c) (m p)) = m (if c then Always p else Eventually p)"
    and "clip A n (binary_value A n (Join c 0) (m p) (m q)) = m (if c then And p q else Or p q)"
    and "clip A n (binary_value A n (Until_Scan c) (m p) (m q)) =
      m (if c then Weak_Until p q else Until p q)"
  unfolding m_def fun_eq_iff clip_def meaning_def
  by (auto simp: final_def link_def joined_def sem_nexts intro!: scan_cong)

lemma release_meanings:
  "meaning A n (Weak_Until q (And p q)) = meaning A n (Release p q)"
  "meaning A n (Until q (And p q)) = meaning A n (Strong_Release p q)"
  by (simp_all add: fun_eq_iff meaning_def)

lemma atom_meaning: "tree_value A n V (atom_tree (strict A) r a b) = meaning A n (Atom r a b)"
  by (cases r) (simp_all add: fun_eq_iff meaning_def clip_def joined_def link_def)

definition associative :: "'v algebra \<Rightarrow> bool"
  where "associative A \<longleftrightarrow> (\<forall>c x y z. link A c (link A c x y) z = link A c x (link A c y z))"

lemma sem_spanning:
  "sem A n (spanning c 0 p) t = sem A n p t"
  "sem A n (spanning c (Suc w) p) t =
    link A c (sem A n p t) (if Suc t < n then sem A n (spanning c w p) (Suc t) else final A c)"
  by (simp_all add: spanning_def link_def final_def)

text \<open>Two windows that touch make one.\<close>

lemma join_meaning:
  assumes "associative A"
  shows "clip A n (binary_value A n (Join c (Suc v))
      (meaning A n (spanning c v p)) (meaning A n (spanning c w p))) =
    meaning A n (spanning c (Suc v + w) p)"
proof -
  have "t < n \<Longrightarrow> sem A n (spanning c (Suc v + w) p) t =
      joined (link A c) (final A c) n (Suc v) (sem A n (spanning c v p)) (sem A n (spanning c w p)) t"
    for t
  proof (induction v arbitrary: t)
    case 0
    then show ?case by (simp add: sem_spanning joined_def)
  next
    case (Suc v)
    show ?case
      using Suc.IH[of "Suc t"] Suc.prems assms
      unfolding add_Suc[of "Suc v"] sem_spanning(2)[of _ _ _ "Suc v + w"]
      by (cases "Suc t < n") (simp_all add: joined_def associative_def sem_spanning(2)[of _ _ _ v])
  qed
  then show ?thesis by (simp add: fun_eq_iff clip_def meaning_def joined_def)
qed

lemma window_meaning:
  assumes "associative A" "V s = meaning A n p"
  shows "tree_value A n V (window c w s) = meaning A n (spanning c w p)"
proof (induction w rule: less_induct)
  case (less w)
  have slot: "V s = meaning A n (spanning c 0 p)" using assms by (simp add: spanning_def)
  have "is_odd w \<Longrightarrow> Suc (half w + half w) = w" using half_odd[of w] by simp
  then show ?case
    by (subst window.simps) (simp add: less half_less slot join_meaning[OF assms(1)])
qed

theorem expand_meaning:
  assumes "associative A" "fits_at k node"
    and slots: "\<And>c i. i < k \<Longrightarrow> V (f c i) = meaning A n (signed c (F i))"
  shows "tree_value A n V (expand (strict A) f c node) = meaning A n (signed c (spell F node))"
proof -
  have windows: "i < k \<Longrightarrow> tree_value A n V (window c' w (f c i)) =
      meaning A n (spanning c' w (signed c (F i)))" for c c' i w
    by (intro window_meaning assms)
  show ?thesis
    using \<open>fits_at k node\<close>
    by (cases node; cases c)
      (simp_all add: slots windows instruction_meanings release_meanings atom_meaning signed_def
        spanning_def until_tree_def delay_def Implies_def Iff_def Always_In_def Eventually_In_def
        Until_In_def Let_def del: atom_tree.simps split: relation.split)
qed

end
