section \<open>The leaves of a listing come from the comparisons\<close>

theory Leaves
  imports Translate Search_Calls
begin

definition compares :: "node list \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> bool"
  where "compares ns a b \<longleftrightarrow> (\<exists>r. N_Compare r a b \<in> set ns \<or> N_Compare r b a \<in> set ns)"

primrec from_nodes :: "style \<Rightarrow> node list \<Rightarrow> leaf \<Rightarrow> bool" where
  "from_nodes st ns (Const c) \<longleftrightarrow> True"
| "from_nodes st ns (Gap a b) \<longleftrightarrow> st \<noteq> Exact \<and> compares ns a b"
| "from_nodes st ns (Bump a b) \<longleftrightarrow> st \<noteq> Exact \<and> compares ns a b"
| "from_nodes st ns (Test r a b) \<longleftrightarrow> True"

primrec all_leaves :: "(leaf \<Rightarrow> bool) \<Rightarrow> tree \<Rightarrow> bool" where
  "all_leaves P (Trees.Slot s) \<longleftrightarrow> True"
| "all_leaves P Trees.Newer \<longleftrightarrow> True"
| "all_leaves P Trees.Older \<longleftrightarrow> True"
| "all_leaves P (Trees.Bind e f) \<longleftrightarrow> all_leaves P e \<and> all_leaves P f"
| "all_leaves P (Trees.T0 l) \<longleftrightarrow> P l"
| "all_leaves P (Trees.T1 u e) \<longleftrightarrow> all_leaves P e"
| "all_leaves P (Trees.T2 b e f) \<longleftrightarrow> all_leaves P e \<and> all_leaves P f"

definition code_leaves :: "(leaf \<Rightarrow> bool) \<Rightarrow> code \<Rightarrow> bool"
  where "code_leaves P code \<longleftrightarrow> numbered (\<lambda>_ i. \<forall>l. i = Leaf l \<longrightarrow> P l) (snd code)"

lemma emit_leaves: "all_leaves P e \<Longrightarrow> code_leaves P code \<Longrightarrow> code_leaves P (snd (Trees.emit x y e code))"
proof -
  have "code_leaves P (snd (Trees.push i code)) \<longleftrightarrow> code_leaves P code \<and> (\<forall>l. i = Leaf l \<longrightarrow> P l)" for i code
    by (cases code) (simp add: code_leaves_def)
  then show "all_leaves P e \<Longrightarrow> code_leaves P code \<Longrightarrow> ?thesis"
    by (induction e arbitrary: x y code) (simp_all add: split_def Let_def del: push.simps)
qed

lemma node_leaves:
  assumes "node \<in> set ns"
  shows "all_leaves (from_nodes st ns) (node_tree st J f c node)"
proof -
  let ?P = "all_leaves (from_nodes st ns)"
  have lasting: "?P (lasting_tree T c w p)" for T c w p
    by (induction T c w p rule: lasting_tree.induct) (subst lasting_tree.simps, simp)
  have blocks: "?P (blocks_tree T c s js)" for T c s js by (induction js) simp_all
  have windows: "?P (during_tree J T c w p)" "?P (until_tree st J T c w p q)" "?P (unless_tree st J T c w p q)"
    for T c w p q
    by (cases w; simp add: lasting blocks within_tree_def shift_tree_def first_tree_def until_tree_def
        unless_tree_def wait_tree_def after_steps_tree_def after_time_tree_def Let_def)+
  have facts: "?P (fact_tree r a b)" "?P (denial fact_tree r a b)" for r a b by (cases r; simp add: fact_tree_def)+
  have "?P (compare_tree st r a b) \<and> ?P (denial (compare_tree st) r a b)" if "N_Compare r a b \<in> set ns" for r a b
  proof -
    from that have "compares ns a b" "compares ns b a" by (auto simp: compares_def)
    then show ?thesis by (cases r; cases st) (simp_all add: compare_tree_def hinge_tree_def fact_tree_def)
  qed
  note compared = this
  show ?thesis using assms by (induction node) (simp_all add: windows facts compared)
qed

lemma assemble_leaves: "set ms \<subseteq> set ns \<Longrightarrow> code_leaves (from_nodes st ns) (snd (snd (snd (assemble st J ms))))"
proof (induction ms rule: rev_induct)
  case (snoc node ms)
  then show ?case
    by (cases "assemble st J ms" rule: prod_cases4)
      (simp add: assemble_def split_def Let_def emit_leaves node_leaves)
qed (simp add: assemble_def code_leaves_def)

theorem translate_leaves:
  assumes "well_formed ns" "translate every st J ns = (p, outs)" "(s, Leaf l) \<in> set p"
  shows "from_nodes st ns l"
proof -
  obtain q where q: "plan_nodes every st J ns = (q, outs)" "p = unflagged q" by (rule translate_planE[OF assms(2)])
  obtain k tb roots m code where code: "assemble st J ns = (k, tb, roots, m, code)" by (cases "assemble st J ns")
  with assemble_leaves[of ns ns st J] have leaves: "numbered (\<lambda>_ i. \<forall>l. i = Leaf l \<longrightarrow> from_nodes st ns l) code"
    by (simp add: code_leaves_def)
  have "nodes_suited (\<lambda>_. True) ns" by (simp add: window_suited_def)
  from assms(1) this q(1) code leaves show ?thesis
    by (rule plan_nodes_correct) (use assms(3) in \<open>fastforce simp: q(2) unflagged_map\<close>)
qed

text \<open>Without a window of time there is nothing to search for.\<close>

theorem untimed_selectors:
  assumes "well_formed ns" "\<not> timed ns" "translate every st J ns = (p, outs)"
  shows "selectors p = []"
proof -
  obtain q where q: "plan_nodes every st J ns = (q, outs)" "p = unflagged q" by (rule translate_planE[OF assms(3)])
  have "nodes_suited (\<lambda>_. False) ns" using assms(2) by (simp add: window_suited_def timed_def list_ex_iff)
  have "selector_of i \<noteq> Some sel" if "(s, i) \<in> set p" for s i sel
  proof -
    have "ends_in (\<lambda>_. False) i"
      by (rule plan_nodes_sound[OF assms(1) \<open>nodes_suited _ ns\<close> q(1)]) (use that in \<open>auto simp: q(2) unflagged_map\<close>)
    moreover have "\<not> span_suited (\<lambda>_. False) y" for y by (cases y) simp_all
    ultimately show ?thesis by (cases sel) (simp add: ends_in_def)
  qed
  then have "set (selectors p) = {}" unfolding set_selectors by blast
  then show ?thesis by simp
qed

end
