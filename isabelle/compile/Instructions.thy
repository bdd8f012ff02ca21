section \<open>Instructions\<close>

theory Instructions
  imports Gradings
begin

text \<open>
  An instruction makes one row of grades over time from earlier rows, which it names by their slots. Its
  flag is true for conjunction, and for truth beyond the trace.
\<close>

datatype portion = Head | Block nat | Overrun

datatype selector = Selector tense span portion

datatype leaf =
  Const bool | Gap operand operand | Bump operand operand | Test relation operand operand

datatype unary = Shift tense bool nat | Scan tense bool | Gather bool selector

datatype binary = Join tense bool nat | Wait_Scan tense bool bool | Gather_Join bool selector

datatype instr = Leaf leaf | Unary unary nat | Binary binary nat nat

primrec args :: "instr \<Rightarrow> nat list" where
  "args (Leaf l) = []"
| "args (Unary u i) = [i]"
| "args (Binary b i j) = [i, j]"

text \<open>
  The steps that a span takes are cut into the first one, and a block of \<open>2 ^ j\<close> steps for each bit \<open>j\<close> of
  the number of the others. A selector picks the step at which its portion starts, if there is one.
\<close>

fun pick :: "nat \<Rightarrow> stamps \<Rightarrow> selector \<Rightarrow> nat \<Rightarrow> nat option" where
  "pick n \<tau> (Selector T s part) t = (let us = chosen T n \<tau> s t; rest = length us - 1 in
    if us = [] then None else case part of
      Head \<Rightarrow> Some (hd us)
    | Block j \<Rightarrow> if odd (rest div 2 ^ j) then Some (us ! Suc (rest mod 2 ^ j)) else None
    | Overrun \<Rightarrow> if runs_off s (beyond T n \<tau> t) then Some t else None)"

declare pick.simps [simp del]

lemma pick_inside:
  assumes "t < n" "pick n \<tau> sel t = Some u"
  shows "u < n"
proof (cases sel)
  case (Selector T s part)
  define us where "us = chosen T n \<tau> s t"
  have inside: "k < length us \<Longrightarrow> us ! k < n" for k
    using nth_mem[of k us] move_inside[OF assms(1)] by (auto simp: us_def chosen_def simp del: upt_Suc)
  have "Suc (k mod 2 ^ j) < length us" if "odd (k div 2 ^ j)" "k = length us - 1" for k j
  proof -
    from that(1) have "2 ^ j \<le> k" by (cases "k < 2 ^ j") simp_all
    moreover have "k mod 2 ^ j < 2 ^ j" by simp
    ultimately show ?thesis using that(2) by linarith
  qed
  from this[OF _ refl] assms show ?thesis
    unfolding Selector pick.simps us_def[symmetric] Let_def
    by (cases part) (auto simp: hd_conv_nth intro!: inside split: if_splits)
qed

primrec leaf_value :: "'v grading \<Rightarrow> leaf \<Rightarrow> nat \<Rightarrow> 'v" where
  "leaf_value A (Const c) t = final A c"
| "leaf_value A (Gap a b) t = excess A a b t"
| "leaf_value A (Bump a b) t = nearness A a b t"
| "leaf_value A (Test r a b) t = final A (decides A r a b t)"

primrec unary_value :: "'v grading \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> unary \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> nat \<Rightarrow> 'v" where
  "unary_value A n \<tau> (Shift T c d) v t = (if d \<le> room T n t then v (move T t d) else final A c)"
| "unary_value A n \<tau> (Scan T c) v t = foldr (\<lambda>u. link A c (v u)) (onward T n t) (final A c)"
| "unary_value A n \<tau> (Gather c sel) v t = (case pick n \<tau> sel t of Some u \<Rightarrow> v u | None \<Rightarrow> final A c)"

text \<open>
  \<open>Join\<close> combines one row with another read \<open>d\<close> steps on. Its flag enters only at the first step beyond
  the trace, so that a window counts it once however it is cut up.
\<close>

primrec binary_value ::
  "'v grading \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> binary \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> nat \<Rightarrow> 'v" where
  "binary_value A n \<tau> (Join T c d) v w t =
    (if d \<le> room T n t then link A c (v t) (w (move T t d))
     else if d = Suc (room T n t) then link A c (v t) (final A c) else v t)"
| "binary_value A n \<tau> (Wait_Scan T c z) v w t =
    foldr (\<lambda>u r. link A (\<not> c) (w u) (link A c (v u) r)) (onward T n t) (final A z)"
| "binary_value A n \<tau> (Gather_Join c sel) v w t =
    (case pick n \<tau> sel t of Some u \<Rightarrow> link A c (v t) (w u) | None \<Rightarrow> v t)"

primrec result :: "'v grading \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v) \<Rightarrow> instr \<Rightarrow> nat \<Rightarrow> 'v" where
  "result A n \<tau> V (Leaf l) = leaf_value A l"
| "result A n \<tau> V (Unary u i) = unary_value A n \<tau> u (V i)"
| "result A n \<tau> V (Binary b i j) = binary_value A n \<tau> b (V i) (V j)"

subsection \<open>Listings\<close>

text \<open>A listing pairs instructions with their slots, the newest first. Each reads only older ones.\<close>

type_synonym listing = "(nat \<times> instr) list"

fun listed :: "listing \<Rightarrow> bool" where
  "listed [] \<longleftrightarrow> True"
| "listed ((s, i) # p) \<longleftrightarrow> listed p \<and> s \<notin> fst ` set p \<and> set (args i) \<subseteq> fst ` set p"

definition satisfies :: "'v grading \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v) \<Rightarrow> listing \<Rightarrow> bool"
  where "satisfies A n \<tau> V p \<longleftrightarrow> (\<forall>(s, i)\<in>set p. \<forall>t<n. V s t = result A n \<tau> V i t)"

definition selector_of :: "instr \<Rightarrow> selector option" where
  "selector_of i = (case i of
      Unary (Gather _ sel) _ \<Rightarrow> Some sel | Binary (Gather_Join _ sel) _ _ \<Rightarrow> Some sel | _ \<Rightarrow> None)"

end
