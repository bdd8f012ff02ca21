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

definition pins_hold :: "nat \<Rightarrow> trace \<Rightarrow> task_options \<Rightarrow> bool"
  where "pins_hold n x s \<longleftrightarrow> (\<forall>(j, i)\<in>set (pins s). \<forall>t<n. x t j = x 0 i)"

lemma no_pins [simp]: "pins_hold n x (Task_Options s [])"
  by (simp add: pins_hold_def)

text \<open>\<open>task_yields n \<tau> x dx k task\<close>: the task gives signal \<open>k\<close> of the trace \<open>x\<close>, and its rate in \<open>dx\<close>.\<close>

primrec task_yields :: "nat \<Rightarrow> stamps \<Rightarrow> trace \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> task \<Rightarrow> bool" where
  "task_yields n \<tau> x dx k (Evaluate e s) \<longleftrightarrow> pins_hold n x s \<and>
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
    | "task_of c s = Evaluate (Apply2 f (Hole a) (Hole b)) (Task_Options s [])"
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

lemma graftable_entry: "graftable tasks counts j = Some e \<Longrightarrow> \<exists>s. entry tasks j = Some (Evaluate e s)"
  by (auto simp: graftable_def split: option.splits task.splits if_splits)

lemma pins_of_entry:
  "(j, i) \<in> set (pins_of tasks e) \<Longrightarrow> j \<in> set (tree_reads e) \<and> entry tasks j = Some (Read_At To_Start i)"
proof -
  assume "(j, i) \<in> set (pins_of tasks e)"
  then obtain l where "l \<in> set (tree_reads e)" and "(j, i) \<in> set (case entry tasks l of
      Some (Read_At s i) \<Rightarrow> if s = To_Start then [(l, i)] else [] | _ \<Rightarrow> [])"
    unfolding pins_of_def set_concat[of "map _ (tree_reads e)"] set_map[of _ "tree_reads e"] by blast
  then show ?thesis by (simp split: option.splits task.splits if_splits del: set_concat)
qed

lemma fused_yields:
  assumes "task_yields n \<tau> x dx k task" and known: "\<And>j other. entry tasks j = Some other \<Longrightarrow> task_yields n \<tau> x dx j other"
  shows "task_yields n \<tau> x dx k (fused tasks counts task)"
proof -
  define same where "same t a e \<longleftrightarrow> tree_defined x t a = tree_defined x t e \<and> tree_value x t a = tree_value x t e \<and>
    tree_slope x dx t a = tree_slope x dx t e" for t a e
  have hole: "same t a (Hole (Signal j))" if "graftable tasks counts j = Some a" "t < n" for j a t
    using graftable_entry[OF that(1)] that(2) by (auto simp: same_def dest!: known)
  have graft: "same t (graft h e) e" if "\<And>j a. h j = Some a \<Longrightarrow> same t a (Hole (Signal j))" for t h e
    using that unfolding same_def by (induction e) (simp_all split: operand.split option.split)
  have "same t (grafted (graftable tasks counts) e) e" if "t < n" for t e
    by (rule grafted_cases[of "graftable tasks counts" e]) (simp add: same_def, simp add: graft hole that)
  moreover have "pins_hold n x (Task_Options s (pins_of tasks e))" for s e
    by (auto simp: pins_hold_def dest!: pins_of_entry[THEN conjunct2] known)
  ultimately show ?thesis using assms(1) by (cases task) (simp_all add: Let_def same_def)
qed

lemma fused_reads:
  assumes "\<forall>i\<in>set (task_reads task). i < k"
    and known: "\<And>j other. entry tasks j = Some other \<Longrightarrow> \<forall>i\<in>set (task_reads other). i < j"
  shows "\<forall>i\<in>set (task_reads (fused tasks counts task)). i < k"
proof -
  define below where "below e \<longleftrightarrow> (\<forall>i\<in>set (tree_reads e). i < k)" for e
  have parts: "below (Apply1 f a) \<longleftrightarrow> below a" "below (Apply2 h a b) \<longleftrightarrow> below a \<and> below b" for f h a b
    by (simp_all add: below_def ball_Un)
  have hole: "below a" if "graftable tasks counts j = Some a" "below (Hole (Signal j))" for j a
    using graftable_entry[OF that(1)] that(2) unfolding below_def by (fastforce dest!: known simp: ball_Un)
  have graft: "below e \<Longrightarrow> below (graft h e)" if "\<And>j a. h j = Some a \<Longrightarrow> graftable tasks counts j = Some a" for h e
    by (induction e) (auto simp: parts intro: hole[OF that] split: operand.split option.split)
  have "below e \<Longrightarrow> below (grafted (graftable tasks counts) e)" for e
    by (rule grafted_cases[of "graftable tasks counts" e]) (simp_all add: graft)
  moreover have "i < k" if "below e" "(j, i) \<in> set (pins_of tasks e)" for e j i
  proof -
    from pins_of_entry[OF that(2)] that(1) have "j < k" "entry tasks j = Some (Read_At To_Start i)"
      unfolding below_def by blast+
    with known[OF this(2)] show ?thesis by simp
  qed
  moreover have reads:
    "(\<forall>i\<in>set (task_reads (Evaluate e s)). i < k) \<longleftrightarrow> below e \<and> (\<forall>j i. (j, i) \<in> set (pins s) \<longrightarrow> i < k)" for e s
    by (auto simp: below_def ball_Un)
  ultimately show ?thesis using assms(1)
    by (cases task) (simp only: fused.simps Let_def reads task_options.sel, blast, simp)
qed

subsection \<open>The whole plan\<close>

text \<open>A plan, here with the newest task first, is closed if each task reads only the caller's signals and older tasks.\<close>

abbreviation available :: "nat \<Rightarrow> (nat \<times> task) list \<Rightarrow> nat set" where "available m q \<equiv> {..<m} \<union> fst ` set q"

fun plan_closed :: "nat \<Rightarrow> (nat \<times> task) list \<Rightarrow> bool" where
  "plan_closed m [] \<longleftrightarrow> True"
| "plan_closed m ((k, task) # q) \<longleftrightarrow> plan_closed m q \<and> k \<notin> available m q \<and> set (task_reads task) \<subseteq> available m q"

lemma needed_tasks_closed:
  assumes "\<forall>i<l. \<forall>j\<in>set (task_reads (g (task_at es i))). j < m + i"
  shows "plan_closed m (needed_tasks g m es l A) \<and> A \<inter> {..<m + l} \<subseteq> available m (needed_tasks g m es l A)"
  using assms
proof (induction l arbitrary: A)
  case (Suc l)
  let ?reads = "set (task_reads (g (task_at es l)))"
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
  obtain tasks counts
    where plan: "term_plan m es roots = rev (needed_tasks (fused tasks counts) m es (length es) (dom (entry roots)))"
    and known: "\<And>j task. entry tasks j = Some task \<Longrightarrow> \<exists>i<length es. j = m + i \<and> task = task_at es i"
    by (rule term_plan_needed) blast
  have reads: "\<forall>j\<in>set (task_reads (task_at es i)). j < m + i" if "i < length es" for i
    using terms_ordered_nth[OF ordered that] by (simp add: task_at_def task_of_reads)
  have "\<forall>i<length es. \<forall>j\<in>set (task_reads (fused tasks counts (task_at es i))). j < m + i"
    by (intro allI impI fused_reads reads) (use known reads in blast)+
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
  have "entry tasks j = Some task \<Longrightarrow> ?yields j task" for j task using known yields by blast
  then have "?yields k task" if "(k, task) \<in> set q" for k task
    using that
    by (auto simp: q_def plan dest!: needed_tasks_origin intro!: fused_yields yields simp del: task_yields.simps)
  then show "\<forall>(k, task)\<in>set q. has_kernel task \<and> ?yields k task" by (auto simp: q_def dest: term_plan_tasks)
qed

end
