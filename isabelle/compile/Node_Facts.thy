section \<open>What can be read off a list of nodes\<close>

theory Node_Facts
  imports Nodes Gradings Table
begin

lemma requirements_snoc [simp]:
  "requirements [] = []" "requirements (ns @ [node]) = requirements ns @ [spell (nth (requirements ns)) node]"
  by (simp_all add: requirements_def)

lemma length_requirements [simp]: "length (requirements ns) = length ns"
  by (induction ns rule: rev_induct) simp_all

lemma fit_from_snoc [simp]: "fit_from k (ns @ [node]) \<longleftrightarrow> fit_from k ns \<and> fits_at (k + length ns) node"
  by (induction ns arbitrary: k) simp_all

lemma requirement_of_nth: "ns \<noteq> [] \<Longrightarrow> requirement_of ns = requirements ns ! (length ns - 1)"
  by (cases ns rule: rev_cases) (simp_all add: requirement_of_def nth_append)

subsection \<open>A requirement as it stands, or negated\<close>

definition polarized :: "bool \<Rightarrow> requirement \<Rightarrow> requirement"
  where "polarized c p = (if c then p else negate p)"

lemma negate_windows:
  "negate (lasting T c w p) = lasting T (\<not> c) w (negate p)"
  "negate ((Step T c ^^ w) p) = (Step T (\<not> c) ^^ w) (negate p)"
  by (induction w) simp_all

lemma negate_during: "negate (during T c w p) = during T (\<not> c) w (negate p)"
  by (cases w) (simp_all add: negate_windows)

text \<open>Tables by node hold a pair: one entry for the node, and one for its negation.\<close>

definition node_entry :: "'a \<Rightarrow> ('a \<times> 'a) table \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> 'a"
  where "node_entry d tb c i = (let (plain, negated) = get (d, d) tb i in if c then plain else negated)"

lemma node_entry_put [simp]:
  "node_entry d (put tb k (a, b)) c i = (if i = k then if c then a else b else node_entry d tb c i)"
  by (simp add: node_entry_def)

subsection \<open>Whether it looks back\<close>

fun past_node :: "node \<Rightarrow> bool" where
  "past_node (N_Edge c i) \<longleftrightarrow> True"
| "past_node (N_Step T c i) \<longleftrightarrow> T = Past"
| "past_node (N_During T c w i) \<longleftrightarrow> T = Past"
| "past_node (N_Until T c w i j) \<longleftrightarrow> T = Past"
| "past_node (N_Unless T c w i j) \<longleftrightarrow> T = Past"
| "past_node _ \<longleftrightarrow> False"

definition looks_back :: "node list \<Rightarrow> bool"
  where "looks_back ns \<longleftrightarrow> list_ex past_node ns"

lemma tenses_negated: "tenses (negate p) = tenses p"
proof (induction p)
  case (Compare r a b)
  show ?case by (cases r) simp_all
next
  case (Fact r a b)
  show ?case by (cases r) simp_all
qed simp_all

lemma tenses_windows:
  assumes "U \<noteq> T" "U \<notin> tenses p"
  shows "U \<notin> tenses (during T c w p)"
    and "U \<notin> tenses q \<Longrightarrow> U \<notin> tenses (until T w p q)" "U \<notin> tenses q \<Longrightarrow> U \<notin> tenses (unless T w p q)"
proof -
  have "U \<in> tenses (lasting T c k p) \<longleftrightarrow> U \<in> tenses p" "U \<in> tenses ((Step T c ^^ k) p) \<longleftrightarrow> U \<in> tenses p"
    for c k p by (induction k) (simp_all add: assms(1))
  with assms show "U \<notin> tenses (during T c w p)"
    and "U \<notin> tenses q \<Longrightarrow> U \<notin> tenses (until T w p q)" "U \<notin> tenses q \<Longrightarrow> U \<notin> tenses (unless T w p q)"
    by (cases w; simp add: after_steps_def after_time_def)+
qed

theorem looks_back_requirements:
  assumes "well_formed ns" "\<not> looks_back ns" "\<phi> \<in> set (requirements ns)"
  shows "Past \<notin> tenses \<phi>"
proof -
  have "fit_from 0 ns \<Longrightarrow> \<not> list_ex past_node ns \<Longrightarrow> \<forall>\<phi>\<in>set (requirements ns). Past \<notin> tenses \<phi>"
  proof (induction ns rule: rev_induct)
    case (snoc node ns)
    then have old: "\<forall>\<phi>\<in>set (requirements ns). Past \<notin> tenses \<phi>"
      and "fits_at (length ns) node" "\<not> past_node node" by simp_all
    moreover have "i < length ns \<Longrightarrow> Past \<notin> tenses (requirements ns ! i)" for i using old by simp
    ultimately have "Past \<notin> tenses (spell (nth (requirements ns)) node)"
      by (cases node) (simp_all add: tenses_windows tenses_negated dual_def eq_commute[of Past])
    with old show ?case by simp
  qed simp
  with assms show ?thesis by (simp add: well_formed_def looks_back_def)
qed

corollary looks_back_correct: "well_formed ns \<Longrightarrow> \<not> looks_back ns \<Longrightarrow> Past \<notin> tenses (requirement_of ns)"
  by (rule looks_back_requirements) (auto simp: requirement_of_nth well_formed_def intro!: nth_mem)

subsection \<open>Whether it holds a Gaussian\<close>

definition gaussian_relation :: "style \<Rightarrow> relation \<Rightarrow> bool" where
  "gaussian_relation st r \<longleftrightarrow> (case st of Hinged bumps \<Rightarrow> r = Ne \<or> r = Lt \<and> bumps | _ \<Rightarrow> False)"

primrec gaussian_node :: "style \<Rightarrow> (bool \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> bool \<Rightarrow> node \<Rightarrow> bool" where
  "gaussian_node st g c (N_Constant k) \<longleftrightarrow> False"
| "gaussian_node st g c (N_Compare r a b) \<longleftrightarrow> gaussian_relation st (if c then r else denial (\<lambda>r _ _. r) r a b)"
| "gaussian_node st g c (N_Fact r a b) \<longleftrightarrow> False"
| "gaussian_node st g c N_Last \<longleftrightarrow> False"
| "gaussian_node st g c (N_Not i) \<longleftrightarrow> g (\<not> c) i"
| "gaussian_node st g c (N_Edge k i) \<longleftrightarrow> g True i \<or> g False i"
| "gaussian_node st g c (N_Step T k i) \<longleftrightarrow> g c i"
| "gaussian_node st g c (N_During T k w i) \<longleftrightarrow> g c i"
| "gaussian_node st g c (N_Link k i j) \<longleftrightarrow> g c i \<or> g c j"
| "gaussian_node st g c (N_Implies i j) \<longleftrightarrow> g (\<not> c) i \<or> g c j"
| "gaussian_node st g c (N_Iff i j) \<longleftrightarrow> g True i \<or> g False i \<or> g True j \<or> g False j"
| "gaussian_node st g c (N_Until T k w i j) \<longleftrightarrow> g c i \<or> g c j"
| "gaussian_node st g c (N_Unless T k w i j) \<longleftrightarrow> g c i \<or> g c j"

definition gaussian_nodes :: "style \<Rightarrow> node list \<Rightarrow> nat \<times> (bool \<times> bool) table" where
  "gaussian_nodes st ns = fold (\<lambda>node (k, tb). (Suc k, put tb k
    (gaussian_node st (node_entry False tb) True node, gaussian_node st (node_entry False tb) False node)))
    ns (0, Empty)"

definition holds_gaussian :: "style \<Rightarrow> node list \<Rightarrow> bool"
  where "holds_gaussian st ns \<longleftrightarrow> (let (k, tb) = gaussian_nodes st ns in node_entry False tb True (k - 1))"

lemma comparisons_windows:
  "comparisons (during T c w p) = comparisons p"
  "comparisons (until T w p q) = comparisons p \<union> comparisons q"
  "comparisons (unless T w p q) = comparisons p \<union> comparisons q"
  "comparisons (negate (until T w p q)) = comparisons (negate p) \<union> comparisons (negate q)"
  "comparisons (negate (unless T w p q)) = comparisons (negate p) \<union> comparisons (negate q)"
proof -
  have steps: "comparisons (lasting T c k p) = comparisons p" "comparisons ((Step T c ^^ k) p) = comparisons p"
    for c k p by (induction k) simp_all
  show "comparisons (during T c w p) = comparisons p"
    "comparisons (until T w p q) = comparisons p \<union> comparisons q"
    "comparisons (unless T w p q) = comparisons p \<union> comparisons q"
    "comparisons (negate (until T w p q)) = comparisons (negate p) \<union> comparisons (negate q)"
    "comparisons (negate (unless T w p q)) = comparisons (negate p) \<union> comparisons (negate q)"
    by (cases w; simp add: steps negate_windows after_steps_def after_time_def Un_ac)+
qed

lemma gaussian_node_correct:
  assumes "fits_at k node" "\<And>c i. i < k \<Longrightarrow> g c i = smoothed_by_gaussian st (polarized c (F i))"
  shows "gaussian_node st g c node = smoothed_by_gaussian st (polarized c (spell F node))"
proof -
  define G where "G X \<longleftrightarrow> (\<exists>(r, a :: operand, b :: operand) \<in> X. gaussian_relation st r)" for X
  have "smoothed_by_gaussian st p = G (comparisons p)" for p
    by (cases st) (simp_all add: G_def smoothed_by_gaussian_def gaussian_relation_def)
  moreover have "G {} = False" "G (X \<union> Y) \<longleftrightarrow> G X \<or> G Y" "G {(r, a, b)} \<longleftrightarrow> gaussian_relation st r"
    for X Y r a b by (simp_all add: G_def bex_Un)
  moreover have "comparisons (denial Fact r a b) = {}"
    "G (comparisons (denial Compare r a b)) = gaussian_relation st (denial (\<lambda>r _ _. r) r a b)" for r a b
    by (cases r; simp add: G_def)+
  ultimately show ?thesis
    using assms(1)
    by (cases node; cases c; simp add: assms(2) polarized_def dual_def negate_during
        comparisons_windows; blast)
qed

theorem holds_gaussian_correct:
  assumes "well_formed ns"
  shows "holds_gaussian st ns \<longleftrightarrow> smoothed_by_gaussian st (requirement_of ns)"
proof -
  have "fit_from 0 ns \<Longrightarrow> fst (gaussian_nodes st ns) = length ns \<and> (\<forall>c. \<forall>i<length ns.
    node_entry False (snd (gaussian_nodes st ns)) c i =
      smoothed_by_gaussian st (polarized c (requirements ns ! i)))"
  proof (induction ns rule: rev_induct)
    case (snoc node ns)
    then have "gaussian_node st (node_entry False (snd (gaussian_nodes st ns))) c node =
        smoothed_by_gaussian st (polarized c (spell (nth (requirements ns)) node))" for c
      by (intro gaussian_node_correct[of "length ns"]) simp_all
    with snoc show ?case by (auto simp: gaussian_nodes_def case_prod_beta nth_append less_Suc_eq)
  qed (simp add: gaussian_nodes_def)
  with assms show ?thesis
    by (simp add: holds_gaussian_def well_formed_def case_prod_beta requirement_of_nth polarized_def Let_def)
qed

end
