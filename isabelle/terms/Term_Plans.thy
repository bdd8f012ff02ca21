section \<open>The plan holds all that is needed, and each of its tasks is right\<close>

theory Term_Plans
  imports Term_Frames Term_Equations
begin

subsection \<open>What a tree means\<close>

primrec tree_value :: "trace \<Rightarrow> nat \<Rightarrow> operand term_tree \<Rightarrow> real" where
  "tree_value x t (Hole a) = reading x a t"
| "tree_value x t (Apply1 f a) = apply1 f (tree_value x t a)"
| "tree_value x t (Apply2 f a b) = apply2 f (tree_value x t a) (tree_value x t b)"

primrec tree_defined :: "trace \<Rightarrow> nat \<Rightarrow> operand term_tree \<Rightarrow> bool" where
  "tree_defined x t (Hole a) \<longleftrightarrow> True"
| "tree_defined x t (Apply1 f a) \<longleftrightarrow> tree_defined x t a \<and> domain1 f (tree_value x t a)"
| "tree_defined x t (Apply2 f a b) \<longleftrightarrow>
    tree_defined x t a \<and> tree_defined x t b \<and> domain2 f (tree_value x t a) (tree_value x t b)"

primrec tree_slope :: "trace \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> operand term_tree \<Rightarrow> real" where
  "tree_slope x dx t (Hole a) = doperand dx a t"
| "tree_slope x dx t (Apply1 f a) = slope1 f (tree_value x t a) * tree_slope x dx t a"
| "tree_slope x dx t (Apply2 f a b) =
    fst (slope2 f (tree_value x t a) (tree_value x t b)) * tree_slope x dx t a +
    snd (slope2 f (tree_value x t a) (tree_value x t b)) * tree_slope x dx t b"

text \<open>\<open>task_yields n \<tau> x dx k task\<close>: the task gives signal \<open>k\<close> of the trace \<open>x\<close>, and its rate in \<open>dx\<close>.\<close>

primrec task_yields :: "nat \<Rightarrow> stamps \<Rightarrow> trace \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> task \<Rightarrow> bool" where
  "task_yields n \<tau> x dx k (Evaluate e s) \<longleftrightarrow>
    (\<forall>t<n. tree_defined x t e \<and> tree_value x t e = x t k \<and> tree_slope x dx t e = dx t k)"
| "task_yields n \<tau> x dx k (Read_At s j) \<longleftrightarrow> (\<forall>d. s = By_Time d \<longrightarrow> in_order n \<tau>) \<and>
    (\<forall>t<n. x (shifted n \<tau> s t) j = x t k \<and> dx (shifted n \<tau> s t) j = dx t k)"

subsection \<open>One task\<close>

lemma square_power: "real_power a 2 = a\<^sup>2" "fst (slope2 F_Pow a 2) = 2 * a"
  by (simp_all add: real_power_def)

lemma root_power:
  assumes "domain2 F_Pow a (1 / 2)"
  shows "0 \<le> a" "real_power a (1 / 2) = sqrt a" "fst (slope2 F_Pow a (1 / 2)) = slope1 F_Sqrt a"
proof -
  have half: "(1 / 2 :: real) \<notin> \<int>" using Ints_nonzero_abs_ge1[of "1 / 2 :: real"] by auto
  then have "- (1 / 2 :: real) \<notin> \<int>" using Ints_minus by fastforce
  moreover show "0 \<le> a" using assms half by (auto simp: domain2_def)
  ultimately show "real_power a (1 / 2) = sqrt a" "fst (slope2 F_Pow a (1 / 2)) = slope1 F_Sqrt a"
    using half by (simp_all add: real_power_def powr_half_sqrt powr_minus_divide)
qed

lemma task_of_yields:
  assumes "\<And>t. t < n \<Longrightarrow> in_domain x c t"
    and "\<And>t. x t k = calculated n \<tau> x c t" "\<And>t. dx t k = dcalculated n \<tau> x dx c t"
    and "\<And>d j. c = C_Shift (By_Time d) j \<Longrightarrow> in_order n \<tau>"
  shows "task_yields n \<tau> x dx k (task_of c s)"
proof (cases c)
  case (C_Binary f a b)
  consider "f = F_Pow" "b = Number 2" | "f = F_Pow" "b = Number (1 / 2)"
    | "task_of c s = Evaluate (Apply2 f (Hole a) (Hole b)) s"
    by (cases "f = F_Pow"; cases "b = Number 2"; cases "b = Number (1 / 2)") (simp_all add: C_Binary)
  then show ?thesis
  proof cases
    case 1
    then show ?thesis by (simp add: C_Binary assms(2,3) square_power domain1_def Let_def del: slope2.simps)
  next
    case 2
    with assms(1) have "t < n \<Longrightarrow> domain2 F_Pow (reading x a t) (1 / 2)" for t by (simp add: C_Binary)
    with 2 show ?thesis
      by (simp add: C_Binary assms(2,3) root_power domain1_def Let_def del: slope1.simps slope2.simps)
  next
    case 3
    from assms(1) show ?thesis unfolding 3 by (simp add: C_Binary assms(2,3) Let_def)
  qed
qed (use assms in auto)

lemma task_of_reads: "task_reads (task_of c s) = signals_read c"
  by (cases c) simp_all

lemma fused_yields:
  assumes "task_yields n \<tau> x dx k task" "\<And>j e. g j = Some e \<Longrightarrow> task_yields n \<tau> x dx j (Evaluate e False)"
  shows "task_yields n \<tau> x dx k (fused g task)"
proof -
  have "tree_defined x t (graft g e) = tree_defined x t e \<and> tree_value x t (graft g e) = tree_value x t e \<and>
      tree_slope x dx t (graft g e) = tree_slope x dx t e" if "t < n" for t e
    using assms(2) that by (induction e) (simp_all split: operand.split option.split)
  with assms(1) show ?thesis by (cases task) simp_all
qed

lemma fused_reads:
  assumes "\<forall>i\<in>set (task_reads task). i < k" "\<And>j e. g j = Some e \<Longrightarrow> \<forall>i\<in>set (task_reads (Evaluate e False)). i < j"
  shows "\<forall>i\<in>set (task_reads (fused g task)). i < k"
proof -
  define below where "below e \<longleftrightarrow> set (task_reads (Evaluate e False)) \<subseteq> {..<k}" for e
  have parts: "below (Apply1 f a) \<longleftrightarrow> below a" "below (Apply2 h a b) \<longleftrightarrow> below a \<and> below b" for f h a b
    by (simp_all add: below_def)
  have "below e" if "below (Hole (Signal j))" "g j = Some e" for j e
    using that(1) assms(2)[OF that(2)] unfolding below_def by (auto intro: order.strict_trans)
  then have "below e \<Longrightarrow> below (graft g e)" for e by (induction e) (auto simp: parts split: operand.split option.split)
  then have "set (task_reads task) \<subseteq> {..<k} \<Longrightarrow> set (task_reads (fused g task)) \<subseteq> {..<k}"
    by (cases task) (simp_all add: below_def)
  with assms(1) show ?thesis by blast
qed

subsection \<open>The whole plan\<close>

text \<open>A plan, here with the newest task first, is closed if each task reads only the caller's signals and older tasks.\<close>

abbreviation available :: "nat \<Rightarrow> (nat \<times> task) list \<Rightarrow> nat set" where "available m q \<equiv> {..<m} \<union> fst ` set q"

fun plan_closed :: "nat \<Rightarrow> (nat \<times> task) list \<Rightarrow> bool" where
  "plan_closed m [] \<longleftrightarrow> True"
| "plan_closed m ((k, task) # q) \<longleftrightarrow> plan_closed m q \<and> k \<notin> available m q \<and> set (task_reads task) \<subseteq> available m q"

lemma needed_tasks_closed:
  assumes "\<forall>i<l. \<forall>j\<in>set (task_reads (fused g (task_at es i))). j < m + i"
  shows "plan_closed m (needed_tasks g m es l A) \<and> A \<inter> {..<m + l} \<subseteq> available m (needed_tasks g m es l A)"
  using assms
proof (induction l arbitrary: A)
  case (Suc l)
  let ?reads = "set (task_reads (fused g (task_at es l)))"
  from Suc.prems have older: "?reads \<subseteq> {..<m + l}" by auto
  from Suc have IH: "plan_closed m (needed_tasks g m es l B) \<and> B \<inter> {..<m + l} \<subseteq> available m (needed_tasks g m es l B)"
    for B by simp
  have new: "m + l \<notin> fst ` set (needed_tasks g m es l B)" for B by (auto dest: needed_tasks_origin)
  show ?case
    using IH[of A] IH[of "A \<union> ?reads"] older new by (simp add: Let_def lessThan_Suc) blast
qed auto

theorem term_plan_correct:
  fixes roots dx
  assumes ordered: "terms_ordered m es" and defined: "terms_defined n \<tau> m es x"
    and stamps: "shifts_time es \<Longrightarrow> in_order n \<tau>"
  defines "q \<equiv> rev (term_plan m es roots)"
  shows "plan_closed m q" and "dom (entry roots) \<inter> {..<m + length es} \<subseteq> available m q"
    and "\<forall>(k, task)\<in>set q. has_kernel task \<and> task_yields n \<tau> (extended n \<tau> m es x) (dextended n \<tau> m es x dx) k task"
proof -
  let ?yields = "task_yields n \<tau> (extended n \<tau> m es x) (dextended n \<tau> m es x dx)"
  obtain g where plan: "term_plan m es roots = rev (needed_tasks g m es (length es) (dom (entry roots)))"
    and g: "\<And>j e. g j = Some e \<Longrightarrow> \<exists>i<length es. j = m + i \<and> task_at es i = Evaluate e False"
    by (rule term_plan_needed) blast
  have reads: "\<forall>j\<in>set (task_reads (task_at es i)). j < m + i" if "i < length es" for i
    using terms_ordered_nth[OF ordered that] by (simp add: task_at_def task_of_reads)
  have "\<forall>i<length es. \<forall>j\<in>set (task_reads (fused g (task_at es i))). j < m + i"
    by (intro allI impI fused_reads reads) (use g reads in metis)+
  from needed_tasks_closed[OF this]
  show "plan_closed m q" "dom (entry roots) \<inter> {..<m + length es} \<subseteq> available m q" by (simp_all add: q_def plan)
  have yields: "?yields (m + i) (task_at es i)" if "i < length es" for i
    unfolding task_at_def
  proof (rule task_of_yields[OF _ extended_term[OF ordered that] dextended_term[OF ordered that]])
    show "t < n \<Longrightarrow> in_domain (extended n \<tau> m es x) (calculation_of (es ! i)) t" for t
      using defined that by (simp add: terms_defined_def)
    show "calculation_of (es ! i) = C_Shift (By_Time d) j \<Longrightarrow> in_order n \<tau>" for d j
      using nth_mem[OF that] by (intro stamps) (force simp: shifts_time_def list_ex_iff)
  qed
  have "g j = Some e \<Longrightarrow> ?yields j (Evaluate e False)" for j e using g yields by metis
  then have "?yields k task" if "(k, task) \<in> set q" for k task
    using that
    by (auto simp: q_def plan dest!: needed_tasks_origin intro!: fused_yields yields simp del: task_yields.simps)
  then show "\<forall>(k, task)\<in>set q. has_kernel task \<and> ?yields k task" by (auto simp: q_def dest: term_plan_tasks)
qed

end
