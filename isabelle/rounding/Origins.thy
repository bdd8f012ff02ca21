section \<open>What a listing can hold\<close>

theory Origins
  imports Translate Search_Calls
begin

text \<open>Each leaf comes from a comparison of the formula, and no block is beyond the levels of the search.\<close>

definition compares :: "node list \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> bool"
  where "compares ns a b \<longleftrightarrow> (\<exists>r. N_Compare r a b \<in> set ns \<or> N_Compare r b a \<in> set ns)"

primrec from_nodes :: "style \<Rightarrow> node list \<Rightarrow> leaf \<Rightarrow> bool" where
  "from_nodes st ns (Const c) \<longleftrightarrow> True"
| "from_nodes st ns (Gap a b) \<longleftrightarrow> st \<noteq> Exact \<and> compares ns a b"
| "from_nodes st ns (Bump a b) \<longleftrightarrow> st \<noteq> Exact \<and> compares ns a b"
| "from_nodes st ns (Test r a b) \<longleftrightarrow> True"

definition expected :: "style \<Rightarrow> nat \<Rightarrow> node list \<Rightarrow> instr \<Rightarrow> bool" where
  "expected st J ns i \<longleftrightarrow>
    (\<forall>l. i = Leaf l \<longrightarrow> from_nodes st ns l) \<and> (\<forall>T s j. selector_of i = Some (Selector T s (Block j)) \<longrightarrow> j < J)"

primrec emits :: "(instr \<Rightarrow> bool) \<Rightarrow> tree \<Rightarrow> bool" where
  "emits P (Trees.Slot s) \<longleftrightarrow> True"
| "emits P Trees.Newer \<longleftrightarrow> True"
| "emits P Trees.Older \<longleftrightarrow> True"
| "emits P (Trees.Bind e f) \<longleftrightarrow> emits P e \<and> emits P f"
| "emits P (Trees.T0 l) \<longleftrightarrow> P (Leaf l)"
| "emits P (Trees.T1 u e) \<longleftrightarrow> (\<forall>a. P (Unary u a)) \<and> emits P e"
| "emits P (Trees.T2 b e f) \<longleftrightarrow> (\<forall>a c. P (Binary b a c)) \<and> emits P e \<and> emits P f"

definition all_code :: "(instr \<Rightarrow> bool) \<Rightarrow> code \<Rightarrow> bool" where "all_code P code \<longleftrightarrow> numbered (\<lambda>_. P) (snd code)"

lemma emit_all: "emits P e \<Longrightarrow> all_code P code \<Longrightarrow> all_code P (snd (Trees.emit x y e code))"
proof -
  have "all_code P (snd (Trees.push i code)) \<longleftrightarrow> all_code P code \<and> P i" for i code
    by (cases code) (simp add: all_code_def)
  then show "emits P e \<Longrightarrow> all_code P code \<Longrightarrow> ?thesis"
    by (induction e arbitrary: x y code) (simp_all add: split_def Let_def del: push.simps)
qed

lemma node_expected:
  assumes "node \<in> set ns"
  shows "emits (expected st J ns) (node_tree st J f c node)"
proof -
  let ?P = "emits (expected st J ns)"
  have [simp]: "expected st J ns (Leaf l) \<longleftrightarrow> from_nodes st ns l" for st l by (simp add: expected_def selector_of_def)
  note [simp] = expected_def[of _ _ _ "Unary _ _"] expected_def[of _ _ _ "Binary _ _ _"] selector_of_def
  have lasting: "?P (lasting_tree T c w p)" for T c w p
    by (induction T c w p rule: lasting_tree.induct) (subst lasting_tree.simps, simp)
  have blocks: "\<forall>j\<in>set js. j < J \<Longrightarrow> ?P (blocks_tree T c s js)" for T c s js by (induction js) simp_all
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

lemma assemble_expected: "set ms \<subseteq> set ns \<Longrightarrow> all_code (expected st J ns) (snd (snd (snd (assemble st J ms))))"
proof (induction ms rule: rev_induct)
  case (snoc node ms)
  then show ?case
    by (cases "assemble st J ms" rule: prod_cases4) (simp add: assemble_def split_def Let_def emit_all node_expected)
qed (simp add: assemble_def all_code_def)

lemma translate_expected:
  assumes "well_formed ns" "translate every st J ns = (p, outs)" "(s, i) \<in> set p"
  shows "expected st J ns i"
proof -
  obtain q where q: "plan_nodes every st J ns = (q, outs)" "p = unflagged q" by (rule translate_planE[OF assms(2)])
  obtain k tb roots m code where code: "assemble st J ns = (k, tb, roots, m, code)" by (cases "assemble st J ns")
  with assemble_expected[of ns ns st J] have all: "numbered (\<lambda>_. expected st J ns) code" by (simp add: all_code_def)
  have "nodes_suited (\<lambda>_. True) ns" by (simp add: window_suited_def)
  from assms(1) this q(1) code all show ?thesis
    by (rule plan_nodes_correct) (use assms(3) in \<open>fastforce simp: q(2) unflagged_map\<close>)
qed

theorem translate_leaves:
  assumes "well_formed ns" "translate every st J ns = (p, outs)" "(s, Leaf l) \<in> set p"
  shows "from_nodes st ns l"
  using translate_expected[OF assms] by (simp add: expected_def)

theorem translate_blocks:
  assumes "well_formed ns" "translate every st J ns = (p, outs)" "(slot, Selector T s (Block j)) \<in> set (selectors p)"
  shows "j < J"
  using assms(3) by (auto simp: set_selectors expected_def dest!: translate_expected[OF assms(1,2)])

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
