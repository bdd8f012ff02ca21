section \<open>The jobs of a program name only the signals of its nodes\<close>

theory Job_Signals
  imports Programs Origins Term_Slopes
begin

abbreviation operand_below :: "nat \<Rightarrow> operand \<Rightarrow> bool" where "operand_below k a \<equiv> \<forall>j\<in>set (signals_of a). j < k"

subsection \<open>Instructions\<close>

fun instr_below :: "nat \<Rightarrow> instr \<Rightarrow> bool" where
  "instr_below k (Leaf (Gap a b)) \<longleftrightarrow> operand_below k a \<and> operand_below k b"
| "instr_below k (Leaf (Bump a b)) \<longleftrightarrow> operand_below k a \<and> operand_below k b"
| "instr_below k (Leaf (Test r a b)) \<longleftrightarrow> operand_below k a \<and> operand_below k b"
| "instr_below k _ \<longleftrightarrow> True"

lemma node_tree_below:
  assumes "\<forall>j\<in>set (node_signals node). j < k"
  shows "emits (instr_below k) (node_tree st J f c node)"
proof -
  let ?P = "emits (instr_below k)"
  have lasting: "?P (lasting_tree T c w p)" for T c w p
    by (induction T c w p rule: lasting_tree.induct) (subst lasting_tree.simps, simp)
  have blocks: "?P (blocks_tree T c s js)" for T c s js by (induction js) simp_all
  have windows: "?P (during_tree J T c w p)" "?P (until_tree st J T c w p q)" "?P (unless_tree st J T c w p q)"
    for T c w p q
    by (cases w; simp add: lasting blocks within_tree_def shift_tree_def first_tree_def until_tree_def
        unless_tree_def wait_tree_def after_steps_tree_def after_time_tree_def Let_def)+
  have leaves: "?P (fact_tree r a b) \<and> ?P (denial fact_tree r a b) \<and>
      ?P (compare_tree st r a b) \<and> ?P (denial (compare_tree st) r a b)"
    if "operand_below k a" "operand_below k b" for r a b
    using that by (cases r; cases st) (simp_all add: compare_tree_def hinge_tree_def fact_tree_def)
  show ?thesis using assms by (cases node) (simp_all add: windows leaves ball_Un)
qed

lemma translate_below:
  assumes "well_formed ns" "signals_below k ns" "translate every st J ns = (p, outs)"
  shows "\<forall>(s, i)\<in>set p. instr_below k i"
proof -
  obtain q where q: "plan_nodes every st J ns = (q, outs)" "p = unflagged q" by (rule translate_planE[OF assms(3)])
  obtain l tb roots m code where code: "assemble st J ns = (l, tb, roots, m, code)" by (cases "assemble st J ns")
  from assms(2) have "all_code (instr_below k) (snd (snd (snd (assemble st J ns))))"
  proof (induction ns rule: rev_induct)
    case (snoc node ms)
    then show ?case
      by (cases "assemble st J ms" rule: prod_cases4)
        (simp add: assemble_def split_def Let_def emit_all node_tree_below signals_below_def list_all_iff)
  qed (simp add: assemble_def all_code_def)
  with code have all: "numbered (\<lambda>_. instr_below k) code" by (simp add: all_code_def)
  have "nodes_suited (\<lambda>_. True) ns" by (simp add: window_suited_def)
  from assms(1) this q(1) code all show ?thesis by (rule plan_nodes_correct) (fastforce simp: q(2) unflagged_map)
qed

subsection \<open>Rules\<close>

primrec source_below :: "nat \<Rightarrow> source \<Rightarrow> bool" where
  "source_below k (Here r) \<longleftrightarrow> True"
| "source_below k (There s r e) \<longleftrightarrow> source_below k e"
| "source_below k (Fixed z) \<longleftrightarrow> True"
| "source_below k (Choose q y z) \<longleftrightarrow> (case q of Reaches _ _ \<Rightarrow> True
    | Below a b \<Rightarrow> operand_below k a \<and> operand_below k b | Same a b \<Rightarrow> operand_below k a \<and> operand_below k b)"
| "source_below k (Margin p a b) \<longleftrightarrow> operand_below k a \<and> operand_below k b"
| "source_below k (Bell p a b) \<longleftrightarrow> operand_below k a \<and> operand_below k b"
| "source_below k (Merge a b) \<longleftrightarrow> source_below k a \<and> source_below k b"
| "source_below k (Flip a) \<longleftrightarrow> source_below k a"
| "source_below k (Settle a) \<longleftrightarrow> source_below k a"

abbreviation rules_below :: "nat \<Rightarrow> rule list \<Rightarrow> bool" where "rules_below k rs \<equiv> \<forall>rule\<in>set rs. source_below k (snd rule)"

lemma rule_of_below: "instr_below k i \<Longrightarrow> source_below k (snd (rule_of f r s p i))"
proof (cases i rule: instr_cases)
  case (leaf l)
  then show "instr_below k i \<Longrightarrow> ?thesis" by (cases l) (simp_all split: relation.split)
qed simp_all

lemma lower_below: "\<forall>(s, i)\<in>set p. instr_below k i \<Longrightarrow> rules_below k (snd (snd (lower_all p)))"
proof (induction p)
  case (Cons e p)
  then show ?case by (cases e; cases "lower_all p") (simp add: lower_all_simps Let_def rule_of_below)
qed (simp add: lower_all_simps)

lemma improve_below:
  assumes "\<forall>c e. f c = Some e \<longrightarrow> source_below k e" "source_below k (snd rule)"
  shows "source_below k (snd (improve f r rule))"
proof -
  have "source_below k e \<Longrightarrow> source_below k (inline f e)" for e
    using assms(1) by (induction e) (simp_all split: option.split)
  moreover have "improve f r rule \<in> {rule, (fst rule, inline f (snd rule))} \<or>
      (\<exists>a b. snd rule = Merge a b \<and> improve f r rule = (fst rule, Merge a (inline f b)))"
    by (simp add: improve_def Let_def split: source.split)
  ultimately show ?thesis using assms(2) by auto
qed

lemma fuse_below:
  assumes "rules_below k rs"
  shows "rules_below k (fuse uses rs)"
proof -
  let ?Q = "\<lambda>(r :: nat, tb, qs). (\<forall>c e. entry tb c = Some e \<longrightarrow> source_below k e) \<and> rules_below k qs"
  have "?Q (fold (fuse_one uses) (rev rs) (0, Empty, []))"
  proof (rule fold_invariant[where P = ?Q and Q = "\<lambda>rule. source_below k (snd rule)"])
    fix rule :: rule and state :: "nat \<times> source table \<times> rule list"
    assume "source_below k (snd rule)" "?Q state"
    then show "?Q (fuse_one uses rule state)" by (cases state) (simp add: Let_def improve_below)
  qed (simp_all add: assms)
  then show ?thesis by (simp add: fuse_def split_def)
qed

subsection \<open>Jobs\<close>

theorem prepare_jobs:
  assumes "well_formed ns" "signals_below k ns" "job \<in> set (jobs (prepare scope st J ns))"
  obtains r rule w where "job = job_of (r, rule, w)" "runnable r rule" "source_below k (snd rule)"
proof -
  obtain p outs where p: "translate (scope = Every_Node) st J ns = (p, outs)" by fastforce
  obtain l tb rs where lowered: "lower_all p = (l, tb, rs)" by (cases "lower_all p")
  with translate_listed[OF assms(1) p] lower_runnable have l: "l = length rs" and "numbered runnable rs" by blast+
  define asks where "asks = map (\<lambda>s. (natural_row (home tb s), scope \<noteq> First_Step)) outs"
  define rules where "rules = fuse (readers (rule_plan rs l asks) asks) rs"
  define q where "q = rule_plan rules (length rules) asks"
  have runnable: "numbered runnable rules" and "length rules = length rs"
    using fuse_correct[OF \<open>numbered runnable rs\<close>] unfolding rules_def by blast+
  then have jobs: "jobs (prepare scope st J ns) = map job_of q"
    by (simp add: prepare_def p lowered Let_def q_def rules_def asks_def l)
  have "rules_below k rules"
    using lower_below[OF translate_below[OF assms(1,2) p]] unfolding rules_def lowered snd_conv by (rule fuse_below)
  moreover have "numbered runnable xs \<Longrightarrow> rules_below k xs \<Longrightarrow>
    numbered (\<lambda>r rule. runnable r rule \<and> source_below k (snd rule)) xs" for xs by (induction xs) simp_all
  ultimately have "numbered (\<lambda>r rule. runnable r rule \<and> source_below k (snd rule)) rules" using runnable by blast
  then have "\<forall>(r, rule, _)\<in>set q. runnable r rule \<and> source_below k (snd rule)"
    by (rule plan_for_correct[OF _ _ q_def]) (use rows_needed_older in blast)+
  with assms(3) that show thesis unfolding jobs by (fastforce simp del: job_of.simps)
qed

end
