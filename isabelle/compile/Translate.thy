section \<open>From a list of nodes to a listing\<close>

theory Translate
  imports Expand_Meaning
begin

subsection \<open>The code of every node\<close>

text \<open>The state is the number of nodes so far, their slots in a table and in a list, and the code.\<close>

type_synonym assembly = "nat \<times> (nat \<times> nat) table \<times> nat list \<times> code"

fun assemble_node :: "style \<Rightarrow> nat \<Rightarrow> node \<Rightarrow> assembly \<Rightarrow> assembly" where
  "assemble_node st J node (k, tb, roots, code) =
    (let (plain, code) = emit 0 0 (node_tree st J (node_entry 0 tb) True node) code;
         (negated, code) = emit 0 0 (node_tree st J (node_entry 0 tb) False node) code
     in (Suc k, put tb k (plain, negated), plain # roots, code))"

definition assemble :: "style \<Rightarrow> nat \<Rightarrow> node list \<Rightarrow> assembly"
  where "assemble st J ns = fold (assemble_node st J) ns (0, Empty, [], 0, [])"

lemma assemble_snocE:
  assumes "assemble st J (ns @ [node]) = (k, tb, roots, m, p)"
  obtains k0 tb0 roots0 m0 p0 a m1 p1 b where "assemble st J ns = (k0, tb0, roots0, m0, p0)"
    and "emit 0 0 (node_tree st J (node_entry 0 tb0) True node) (m0, p0) = (a, m1, p1)"
    and "emit 0 0 (node_tree st J (node_entry 0 tb0) False node) (m1, p1) = (b, m, p)"
    and "k = Suc k0" "tb = put tb0 k0 (a, b)" "roots = a # roots0"
proof -
  obtain k0 tb0 roots0 m0 p0 where old: "assemble st J ns = (k0, tb0, roots0, m0, p0)"
    by (cases "assemble st J ns")
  let ?e = "\<lambda>c. node_tree st J (node_entry 0 tb0) c node"
  obtain a m1 p1 where first: "emit 0 0 (?e True) (m0, p0) = (a, m1, p1)"
    by (cases "emit 0 0 (?e True) (m0, p0)")
  obtain b code where second: "emit 0 0 (?e False) (m1, p1) = (b, code)"
    by (cases "emit 0 0 (?e False) (m1, p1)")
  show thesis using assms old first second by (intro that[OF old first, of b]) (auto simp: assemble_def)
qed

abbreviation "nodes_suited P ns \<equiv> \<forall>node\<in>set ns. window_suited P (window_of node)"

lemma suits_nodes_suited: "suits J n \<tau> ns \<Longrightarrow> nodes_suited (outlasts J n \<tau>) ns"
  unfolding suits_def window_suited_def by (blast intro: outlasts_mono)

lemma assemble_sound:
  "assemble st J ns = (k, tb, roots, m, p) \<Longrightarrow> fit_from 0 ns \<Longrightarrow> nodes_suited P ns \<Longrightarrow>
    k = length ns \<and> m = length p \<and> numbered (sound_at P) p \<and>
    rev roots = map (node_entry 0 tb True) [0..<k] \<and> (\<forall>c. \<forall>i<k. node_entry 0 tb c i < m)"
proof (induction ns arbitrary: k tb roots m p rule: rev_induct)
  case (snoc node ns)
  from snoc.prems(1) show ?case
  proof (rule assemble_snocE)
    fix k0 tb0 roots0 m0 p0 a m1 p1 b
    let ?e = "\<lambda>c. node_tree st J (node_entry 0 tb0) c node"
    assume old: "assemble st J ns = (k0, tb0, roots0, m0, p0)"
      and first: "emit 0 0 (?e True) (m0, p0) = (a, m1, p1)"
      and second: "emit 0 0 (?e False) (m1, p1) = (b, m, p)"
      and state: "k = Suc k0" "tb = put tb0 k0 (a, b)" "roots = a # roots0"
    from snoc.prems have "fit_from 0 ns" "nodes_suited P ns"
      and node: "fits_at (length ns) node" "window_suited P (window_of node)" by simp_all
    note IH = snoc.IH[OF old this(1,2)]
    have sound: "sound_tree P m0 False False (?e c)" for c using IH by (intro sound_node_tree[OF node]) auto
    have one: "m1 = length p1 \<and> numbered (sound_at P) p1 \<and> a < m1 \<and> m0 \<le> m1"
      using IH by (intro emit_sound[OF first sound]) simp_all
    have two: "m = length p \<and> numbered (sound_at P) p \<and> b < m \<and> m1 \<le> m"
      using one by (intro emit_sound[OF second sound]) auto
    have "node_entry 0 tb0 c i < m" if "i < k0" for c i using IH one two that by (meson less_le_trans)
    with IH one two show ?thesis by (auto simp: state less_Suc_eq)
  qed
qed (auto simp: assemble_def)

lemma (in graded_rows) assemble_grades:
  "assemble (style A) J ns = (k, tb, roots, m, p) \<Longrightarrow> fit_from 0 ns \<Longrightarrow> nodes_suited (outlasts J n \<tau>) ns \<Longrightarrow>
    numbered (solved_at A n \<tau> V) p \<Longrightarrow> i < k \<Longrightarrow>
      V (node_entry 0 tb c i) = grades (polarized c (requirements ns ! i))"
proof (induction ns arbitrary: k tb roots m p c i rule: rev_induct)
  case (snoc node ns)
  from snoc.prems(1) show ?case
  proof (rule assemble_snocE)
    fix k0 tb0 roots0 m0 p0 a m1 p1 b
    let ?e = "\<lambda>c. node_tree (style A) J (node_entry 0 tb0) c node"
    assume old: "assemble (style A) J ns = (k0, tb0, roots0, m0, p0)"
      and first: "emit 0 0 (?e True) (m0, p0) = (a, m1, p1)"
      and second: "emit 0 0 (?e False) (m1, p1) = (b, m, p)"
      and state: "k = Suc k0" "tb = put tb0 k0 (a, b)" "roots = a # roots0"
    from snoc.prems have ns: "fit_from 0 ns" "nodes_suited (outlasts J n \<tau>) ns"
      and node: "fits_at (length ns) node" "window_suited (outlasts J n \<tau>) (window_of node)" by simp_all
    from assemble_sound[OF old ns] have k0: "k0 = length ns" and "m0 = length p0" by simp_all
    note one = emit_value[OF first this(2), where A = A and n = n and \<tau> = \<tau> and V = V]
    note two = emit_value[OF second one[THEN conjunct1], where A = A and n = n and \<tau> = \<tau> and V = V]
    from one two snoc.prems(4) have "numbered (solved_at A n \<tau> V) p0"
      and new: "V a = rows V (V 0) (V 0) (?e True)" "V b = rows V (V 0) (V 0) (?e False)" by simp_all
    note IH = snoc.IH[OF old ns this(1), unfolded k0]
    have "rows V (V 0) (V 0) (?e c) = grades (polarized c (spell (nth (requirements ns)) node))" for c
      by (intro node_tree_grades[OF node] IH)
    with snoc.prems(5) show ?thesis by (auto simp: state k0 new IH nth_append less_Suc_eq)
  qed
qed (simp add: assemble_def)

subsection \<open>The code that is needed\<close>

text \<open>An instruction that reads its rows only at its own step needs them whole only if it is.\<close>

definition instr_needs :: "nat \<Rightarrow> instr \<Rightarrow> bool \<Rightarrow> (nat \<times> bool) list" where
  "instr_needs s i w = map (\<lambda>c. (c, w \<or> (case i of Binary (Join _ _ d) _ _ \<Rightarrow> 0 < d | _ \<Rightarrow> True))) (args i)"

definition plan_nodes :: "bool \<Rightarrow> style \<Rightarrow> nat \<Rightarrow> node list \<Rightarrow> instr plan \<times> nat list" where
  "plan_nodes every st J ns =
    (let (k, tb, roots, m, p) = assemble st J ns;
         outs = (if every then rev roots else [node_entry 0 tb True (k - 1)])
     in (plan_for (\<lambda>_ _. False) instr_needs p m (fold (\<lambda>s. Cons (s, False)) outs []), outs))"

definition unflagged :: "instr plan \<Rightarrow> listing"
  where "unflagged q = rev (fold (\<lambda>(s, i, _). Cons (s, i)) q [])"

definition translate :: "bool \<Rightarrow> style \<Rightarrow> nat \<Rightarrow> node list \<Rightarrow> listing \<times> nat list"
  where "translate every st J ns = (let (q, outs) = plan_nodes every st J ns in (unflagged q, outs))"

lemma fold_Cons_map: "fold (\<lambda>x. Cons (f x)) xs ys = rev (map f xs) @ ys"
  by (induction xs arbitrary: ys) simp_all

lemma unflagged_map: "unflagged q = map (\<lambda>x. (fst x, fst (snd x))) q"
  by (simp add: unflagged_def split_def fold_Cons_map)

lemma slots_unflagged: "slots (unflagged q) = slots q"
  by (simp add: unflagged_map image_image)

lemma listed_unflagged: "closed forced instr_needs W q \<Longrightarrow> listed (unflagged q)"
proof (induction q)
  case (Cons x q)
  obtain s i w where x: "x = (s, i, w)" by (cases x)
  with Cons have "listed (unflagged q)" "\<forall>c\<in>slots q. c < s" "\<forall>c\<in>set (args i). c \<in> slots q"
    by (simp_all add: instr_needs_def)
  moreover have "unflagged (x # q) = (s, i) # unflagged q" by (simp add: x unflagged_map)
  ultimately show ?case by (simp only: listed.simps slots_unflagged) blast
qed (simp add: unflagged_def)

text \<open>What holds of all the code, holds of the part that is needed.\<close>

lemma plan_nodes_correct:
  assumes "well_formed ns" "nodes_suited P ns" "plan_nodes every st J ns = (q, outs)"
    and code: "assemble st J ns = (k, tb, roots, m, p)" and "numbered Q p"
  obtains W where "closed (\<lambda>_ _. False) instr_needs W q" "\<forall>(s, i, _)\<in>set q. ends_in P i \<and> Q s i"
    and "set outs \<subseteq> slots q"
    and "outs = map (node_entry 0 tb True) (if every then [0..<length ns] else [length ns - 1])"
proof -
  from assms(1) have "ns \<noteq> []" "fit_from 0 ns" by (simp_all add: well_formed_def)
  note sound = assemble_sound[OF code this(2) assms(2)]
  have "outs = (if every then rev roots else [node_entry 0 tb True (k - 1)])"
    and q: "q = plan_for (\<lambda>_ _. False) instr_needs p (length p) (rev (map (\<lambda>s. (s, False)) outs))"
    using assms(3) sound[THEN conjunct2, THEN conjunct1]
    by (auto simp: plan_nodes_def code Let_def fold_Cons_map split del: if_split)
  from this(1) sound
  have outs: "outs = map (node_entry 0 tb True) (if every then [0..<length ns] else [length ns - 1])" by simp
  have inside: "s < length p" if "s \<in> set outs" for s
    using that sound \<open>ns \<noteq> []\<close> by (auto simp: outs split: if_splits)
  have both: "numbered (\<lambda>s i. sound_at P s i \<and> Q s i) p" using sound assms(5) by (simp add: numbered_conj)
  have older: "fst c < s" if "sound_at P s i \<and> Q s i" "c \<in> set (instr_needs s i w)" for s i w c
    using that by (auto simp: sound_at_def instr_needs_def)
  obtain W where "closed (\<lambda>_ _. False) instr_needs W q" and "\<forall>(s, i, _)\<in>set q. sound_at P s i \<and> Q s i"
    and given: "\<And>c w. (c, w) \<in> set (rev (map (\<lambda>s. (s, False)) outs)) \<Longrightarrow> c < length p \<Longrightarrow>
      c \<in> slots q \<and> (w \<longrightarrow> W c)"
    by (rule plan_for_correct[OF both _ q]) (use older in blast)+
  moreover have "set outs \<subseteq> slots q" using given[of _ False] inside by (simp add: subset_iff)
  ultimately show thesis by (intro that[OF _ _ _ outs, of W]) (auto simp: sound_at_def)
qed

lemma plan_nodes_sound:
  assumes "well_formed ns" "nodes_suited P ns" "plan_nodes every st J ns = (q, outs)"
  obtains W where "closed (\<lambda>_ _. False) instr_needs W q" "\<forall>(s, i, _)\<in>set q. ends_in P i" "set outs \<subseteq> slots q"
proof -
  obtain k tb roots m p where code: "assemble st J ns = (k, tb, roots, m, p)" by (cases "assemble st J ns")
  have "numbered (\<lambda>_ _. True) p" by (induction p) simp_all
  then show thesis by (rule plan_nodes_correct[OF assms code]) (rule that; simp)
qed

lemma translate_planE:
  assumes "translate every st J ns = (p, outs)"
  obtains q where "plan_nodes every st J ns = (q, outs)" "p = unflagged q"
  using assms by (cases "plan_nodes every st J ns") (auto simp: translate_def)

subsection \<open>The listing is correct\<close>

theorem translate_listed:
  assumes "well_formed ns" "translate every st J ns = (p, outs)"
  shows "listed p \<and> set outs \<subseteq> fst ` set p"
proof -
  obtain q where q: "plan_nodes every st J ns = (q, outs)" "p = unflagged q"
    by (rule translate_planE[OF assms(2)])
  have "nodes_suited (\<lambda>_. True) ns" by (simp add: window_suited_def)
  then show ?thesis
    by (rule plan_nodes_sound[OF assms(1) _ q(1)]) (simp add: q(2) listed_unflagged slots_unflagged)
qed

theorem translate_spans:
  assumes "well_formed ns" "suits J n \<tau> ns" "translate every st J ns = (p, outs)"
    and "(slot, i) \<in> set p" "selector_of i = Some (Selector T s part)"
  shows "span_suited (outlasts J n \<tau>) s"
proof -
  obtain q where q: "plan_nodes every st J ns = (q, outs)" "p = unflagged q"
    by (rule translate_planE[OF assms(3)])
  have "ends_in (outlasts J n \<tau>) i"
    by (rule plan_nodes_sound[OF assms(1) suits_nodes_suited[OF assms(2)] q(1)])
      (use assms(4) in \<open>auto simp: q(2) unflagged_map\<close>)
  with assms(5) show ?thesis by (simp add: ends_in_def)
qed

theorem translate_correct:
  assumes "well_formed ns" "lawful A" "suits J n \<tau> ns" "translate every (style A) J ns = (p, outs)"
  shows "\<exists>V. satisfies A n \<tau> V p \<and>
    list_all2 (\<lambda>s \<phi>. \<forall>t<n. V s t = grade A n \<tau> \<phi> t) outs
      (if every then requirements ns else [requirement_of ns])"
proof -
  interpret graded_rows A n \<tau> by unfold_locales (rule assms(2))
  from assms(1) have "ns \<noteq> []" and fit: "fit_from 0 ns" by (simp_all add: well_formed_def)
  note suited = suits_nodes_suited[OF assms(3)]
  obtain q where q: "plan_nodes every (style A) J ns = (q, outs)" "p = unflagged q"
    by (rule translate_planE[OF assms(4)])
  obtain k tb roots m code where code: "assemble (style A) J ns = (k, tb, roots, m, code)"
    by (cases "assemble (style A) J ns")
  from assemble_sound[OF code fit suited] have k: "k = length ns"
    and "numbered (sound_at (outlasts J n \<tau>)) code"
    by simp_all
  then obtain V where V: "numbered (solved_at A n \<tau> V) code" using solvable by blast
  have "satisfies A n \<tau> V p \<and>
      outs = map (node_entry 0 tb True) (if every then [0..<length ns] else [length ns - 1])"
    by (rule plan_nodes_correct[OF assms(1) suited q(1) code V])
      (auto simp: satisfies_def q(2) unflagged_map solved_at_def split del: if_split)
  moreover have "i < length ns \<Longrightarrow> V (node_entry 0 tb True i) = grades (requirements ns ! i)" for i
    using assemble_grades[OF code fit suited V, of i True] by (simp add: k polarized_def)
  ultimately show ?thesis
    using \<open>ns \<noteq> []\<close> by (intro exI[of _ V]) (simp add: list_all2_conv_all_nth requirement_of_nth)
qed

hide_const (open) Slot Newer Older Bind T0 T1 T2 push emit clip

end
