section \<open>A listing asks for no block beyond its levels\<close>

theory Blocks
  imports Translate Search_Calls
begin

definition low :: "nat \<Rightarrow> instr \<Rightarrow> bool"
  where "low J i \<longleftrightarrow> (\<forall>T s j. selector_of i = Some (Selector T s (Block j)) \<longrightarrow> j < J)"

primrec low_tree :: "nat \<Rightarrow> tree \<Rightarrow> bool" where
  "low_tree J (Trees.Slot s) \<longleftrightarrow> True"
| "low_tree J Trees.Newer \<longleftrightarrow> True"
| "low_tree J Trees.Older \<longleftrightarrow> True"
| "low_tree J (Trees.Bind e f) \<longleftrightarrow> low_tree J e \<and> low_tree J f"
| "low_tree J (Trees.T0 l) \<longleftrightarrow> True"
| "low_tree J (Trees.T1 u e) \<longleftrightarrow> (\<forall>a. low J (Unary u a)) \<and> low_tree J e"
| "low_tree J (Trees.T2 b e f) \<longleftrightarrow> (\<forall>a c. low J (Binary b a c)) \<and> low_tree J e \<and> low_tree J f"

definition low_code :: "nat \<Rightarrow> code \<Rightarrow> bool" where "low_code J code \<longleftrightarrow> numbered (\<lambda>_. low J) (snd code)"

lemma emit_low: "low_tree J e \<Longrightarrow> low_code J code \<Longrightarrow> low_code J (snd (Trees.emit x y e code))"
proof -
  have "low_code J (snd (Trees.push i code)) \<longleftrightarrow> low_code J code \<and> low J i" for i code
    by (cases code) (simp add: low_code_def)
  moreover have "low J (Leaf l)" for l by (simp add: low_def selector_of_def)
  ultimately show "low_tree J e \<Longrightarrow> low_code J code \<Longrightarrow> ?thesis"
    by (induction e arbitrary: x y code) (simp_all add: split_def Let_def del: push.simps)
qed

lemma node_low: "low_tree J (node_tree st J f c node)"
proof -
  note [simp] = low_def selector_of_def
  have lasting: "low_tree J (lasting_tree T c w p)" for T c w p
    by (induction T c w p rule: lasting_tree.induct) (subst lasting_tree.simps, simp)
  have blocks: "\<forall>j\<in>set js. j < J \<Longrightarrow> low_tree J (blocks_tree T c s js)" for T c s js by (induction js) simp_all
  have windows: "low_tree J (during_tree J T c w p)" "low_tree J (until_tree st J T c w p q)"
    "low_tree J (unless_tree st J T c w p q)" for T c w p q
    by (cases w; simp add: lasting blocks within_tree_def shift_tree_def first_tree_def until_tree_def
        unless_tree_def wait_tree_def after_steps_tree_def after_time_tree_def Let_def)+
  have atoms: "low_tree J (fact_tree r a b)" "low_tree J (denial fact_tree r a b)"
    "low_tree J (compare_tree st r a b)" "low_tree J (denial (compare_tree st) r a b)" for r a b
    by (cases r; cases st; simp add: compare_tree_def hinge_tree_def fact_tree_def)+
  show ?thesis by (cases node) (simp_all add: windows atoms)
qed

lemma assemble_low: "low_code J (snd (snd (snd (assemble st J ns))))"
proof (induction ns rule: rev_induct)
  case (snoc node ns)
  then show ?case
    by (cases "assemble st J ns" rule: prod_cases4) (simp add: assemble_def split_def Let_def emit_low node_low)
qed (simp add: assemble_def low_code_def)

theorem translate_blocks:
  assumes "well_formed ns" "translate every st J ns = (p, outs)" "(slot, Selector T s (Block j)) \<in> set (selectors p)"
  shows "j < J"
proof -
  obtain q where q: "plan_nodes every st J ns = (q, outs)" "p = unflagged q" by (rule translate_planE[OF assms(2)])
  obtain k tb roots m code where code: "assemble st J ns = (k, tb, roots, m, code)" by (cases "assemble st J ns")
  with assemble_low[of J st ns] have low: "numbered (\<lambda>_. low J) code" by (simp add: low_code_def)
  from assms(3) obtain i where i: "(slot, i) \<in> set p" "selector_of i = Some (Selector T s (Block j))"
    by (auto simp: set_selectors)
  have "nodes_suited (\<lambda>_. True) ns" by (simp add: window_suited_def)
  from assms(1) this q(1) code low have "low J i"
    by (rule plan_nodes_correct) (use i(1) in \<open>fastforce simp: q(2) unflagged_map\<close>)
  with i(2) show ?thesis by (simp add: low_def)
qed

end
