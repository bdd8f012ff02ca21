section \<open>The forward calls compute the terms\<close>

theory Term_Values
  imports Term_Plans
begin

subsection \<open>Expressions\<close>

lemma exact_functions [simp]:
  "0 \<le> a \<Longrightarrow> exact_calc Sqrt [ereal a] = ereal (sqrt a)"
  "exact_calc Hypot [ereal a, ereal b] = ereal (sqrt (a\<^sup>2 + b\<^sup>2))"
  "domain2 F_Pow a b \<Longrightarrow> exact_calc Pow [ereal a, ereal b] = ereal (real_power a b)"
  "exact_calc Exp [ereal a] = ereal (exp a)" "0 < a \<Longrightarrow> exact_calc Ln [ereal a] = ereal (ln a)"
  "exact_calc Sin [ereal a] = ereal (sin a)" "exact_calc Cos [ereal a] = ereal (cos a)"
  "exact_calc Tanh [ereal a] = ereal (tanh a)" "exact_calc Float32 [v] = v"
  by (auto simp: exact_calc_def domain2_def real_power_def)

lemma evaluate_expr1:
  "evaluate exact_calc \<rho> now e = ereal a \<Longrightarrow> domain1 f a \<Longrightarrow> evaluate exact_calc \<rho> now (expr1 f e) = ereal (apply1 f a)"
  by (cases f) (simp_all add: domain1_def max_def power2_eq_square)

lemma evaluate_expr2:
  assumes "evaluate exact_calc \<rho> now d = ereal a" "evaluate exact_calc \<rho> now e = ereal b" "domain2 f a b"
  shows "evaluate exact_calc \<rho> now (expr2 f d e) = ereal (apply2 f a b)"
  using assms(3) by (cases f) (simp_all add: assms(1,2) domain2_def[of F_Div] min_def)

text \<open>\<open>holes_hold \<rho> x t e i\<close>: the arguments \<open>\<rho>\<close> hold the holes of \<open>e\<close>, of which the first is the kernel's hole \<open>i\<close>.\<close>

primrec holes_hold :: "(nat \<Rightarrow> ereal) \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> operand term_tree \<Rightarrow> nat \<Rightarrow> bool" where
  "holes_hold \<rho> x t (Hole a) i \<longleftrightarrow> \<rho> (hole_position i) = ereal (reading x a t)"
| "holes_hold \<rho> x t (Apply1 f a) i \<longleftrightarrow> holes_hold \<rho> x t a i"
| "holes_hold \<rho> x t (Apply2 f a b) i \<longleftrightarrow> holes_hold \<rho> x t a i \<and> holes_hold \<rho> x t b (i + length (holes a))"

lemma holes_holdI:
  "(\<And>l. l < length (holes e) \<Longrightarrow> \<rho> (hole_position (i + l)) = ereal (reading x (holes e ! l) t)) \<Longrightarrow>
    holes_hold \<rho> x t e i"
proof (induction e arbitrary: i)
  case (Hole a)
  from Hole[of 0] show ?case by simp
next
  case (Apply2 f a b)
  have "holes_hold \<rho> x t a i" by (rule Apply2.IH) (simp add: Apply2.prems nth_append)
  moreover have "holes_hold \<rho> x t b (i + length (holes a))" by (rule Apply2.IH) (simp add: Apply2.prems add.assoc)
  ultimately show ?case by simp
qed simp

lemma evaluate_tree:
  "holes_hold \<rho> x t e i \<Longrightarrow> tree_defined x t e \<Longrightarrow>
    evaluate exact_calc \<rho> now (tree_expr (pattern_of e) i) = ereal (tree_value x t e)"
  by (induction e arbitrary: i) (simp_all add: evaluate_expr1 evaluate_expr2)

subsection \<open>What the memory holds\<close>

definition timeline_held :: "nat \<Rightarrow> stamps \<Rightarrow> ereal memory \<Rightarrow> bool"
  where "timeline_held n \<tau> M \<longleftrightarrow> M ((Length, 0), 0) = ereal n \<and> (\<forall>t<n. M ((Stamps, 0), int t) = ereal (\<tau> t))"

definition signals_held :: "nat \<Rightarrow> trace \<Rightarrow> nat set \<Rightarrow> ereal memory \<Rightarrow> bool"
  where "signals_held n x A M \<longleftrightarrow> (\<forall>j\<in>A. \<forall>t<n. M ((Signals, j), int t) = ereal (x t j))"

lemma tree_holes_hold:
  assumes "signals_held n x A M" "set (task_reads (Evaluate e s)) \<subseteq> A" "t < n" "pins_hold n x s"
  shows "holes_hold (\<lambda>i. fetch exact M t (tree_arguments k e s ! i)) x t e 0"
proof (rule holes_holdI)
  fix l assume l: "l < length (holes e)"
  with assms(2) have "set (signals_of (holes e ! l)) \<subseteq> A" by fastforce
  moreover have "M ((Signals, i), 0) = ereal (x t j)" if "map_of (pins s) j = Some i" for j i
  proof -
    from map_of_SomeD[OF that] assms(2-4) have "i \<in> A" "x t j = x 0 i" by (force simp: pins_hold_def)+
    with assms(1)[unfolded signals_held_def, rule_format, of i 0] \<open>t < n\<close> show ?thesis by simp
  qed
  ultimately show "fetch exact M t (tree_arguments k e s ! hole_position (0 + l)) = ereal (reading x (holes e ! l) t)"
    using assms(1,3)
    by (cases "holes e ! l") (simp_all add: tree_arguments_holes[OF l] signals_held_def hole_argument_def split: option.split)
qed

text \<open>The row \<open>k\<close> of \<open>Shifts\<close> names the step that a shift reads.\<close>

primrec shift_held :: "nat \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> ereal memory \<Rightarrow> nat \<Rightarrow> task \<Rightarrow> bool" where
  "shift_held N n \<tau> M k (Evaluate e s) \<longleftrightarrow> True"
| "shift_held N n \<tau> M k (Read_At s j) \<longleftrightarrow> (s \<noteq> To_Start \<longrightarrow>
    (\<forall>t<n. max 0 (min \<lfloor>real_of_ereal (M ((Shifts, k), int t))\<rfloor> (int N - 1)) = int (shifted n \<tau> s t)))"

lemma shift_held_cong:
  "(\<And>u. M' ((Shifts, k), u) = M ((Shifts, k), u)) \<Longrightarrow> shift_held N n \<tau> M' k task = shift_held N n \<tau> M k task"
  by (cases task) simp_all

subsection \<open>The steps that a shift reads\<close>

lemma strides_powers: "0 < N \<Longrightarrow> \<exists>p. strides N = rev (map (\<lambda>i. 2 ^ i) [0..<Suc p]) \<and> N < 2 ^ Suc p"
proof (induction N rule: strides.induct)
  case (1 N)
  show ?case
  proof (cases "N = 1")
    case True
    then show ?thesis by (intro exI[of _ 0]) (simp add: strides.simps half_def)
  next
    case False
    with "1.prems" have "0 < half N" by (simp add: half_def)
    with 1 obtain p where p: "strides (half N) = rev (map (\<lambda>i. 2 ^ i) [0..<Suc p])" "half N < 2 ^ Suc p" by auto
    then have "strides N = rev (map (\<lambda>i. 2 ^ i) [0..<Suc (Suc p)])"
      unfolding strides.simps[of N] map_upt_Suc[of _ "Suc p"] using "1.prems" by (simp add: rev_map del: upt_Suc)
    moreover from p(2) have "N < 2 ^ Suc (Suc p)" by (simp add: half_def)
    ultimately show ?thesis by blast
  qed
qed

context
  fixes N n :: nat and \<tau> :: stamps and mode :: mode
  assumes padding: "n \<le> N"
begin

lemma line_call_cell:
  assumes "t < n" "\<And>M'. M' ((Length, 0), 0) = M ((Length, 0), 0) \<Longrightarrow> fetch exact M' t limit = l"
  shows "run_call exact (full_catalogue mode) (line_call N k rate start limit) M ((Shifts, k), int t) =
    (if ereal (t * rate + start) < l then ereal (t * rate + start) else l - ereal 1)"
  using assms(1) padding
  by (simp add: line_call_def shift_family shift_kernels_def Let_def split del: if_split)
    (rule fill_row; simp add: assms(2))

lemma level_call_cell:
  assumes "timeline_held n \<tau> M" "in_order n \<tau>" "t < n" "M ((Shifts, k), int t) = ereal (real c)" "0 < c"
  shows "run_call exact (full_catalogue mode) (level_call N k d h) M ((Shifts, k), int t) =
    ereal (real c + real (half h) - (if c \<le> shifted n \<tau> (By_Time d) t then 0 else real h))"
  unfolding le_shifted[OF assms(2,5)] using assms(1,3,4) padding
  by (simp add: level_call_def shift_family shift_kernels_def Let_def split del: if_split)
    (rule fill_row; auto simp: timeline_held_def)

lemma index_call_frame:
  assumes "fst a \<noteq> (Shifts, k)"
  shows "run_call exact (full_catalogue mode) (line_call N k rate start limit) M a = M a"
    and "run_call exact (full_catalogue mode) (level_call N k d h) M a = M a"
  by (rule run_call_unchanged;
      simp add: assms rows_assigned_def line_call_def level_call_def shift_family shift_kernels_def Let_def)+

text \<open>The step that is sought lies among the \<open>2 ^ p\<close> from \<open>b\<close> on, and the cell names the middle one.\<close>

lemma level_calls_cell:
  fixes d t defines "u \<equiv> shifted n \<tau> (By_Time d) t"
  assumes "in_order n \<tau>" "t < n"
  shows "timeline_held n \<tau> M \<Longrightarrow> M ((Shifts, k), int t) = ereal (real (b + half (2 ^ p))) \<Longrightarrow> b \<le> u \<Longrightarrow> u < b + 2 ^ p \<Longrightarrow>
    run exact (full_catalogue mode) (map (level_call N k d) (rev (map (\<lambda>i. 2 ^ i) [0..<p]))) M ((Shifts, k), int t) =
      ereal (real u)"
proof (induction p arbitrary: M b)
  case (Suc p)
  let ?M = "run_call exact (full_catalogue mode) (level_call N k d (2 ^ p)) M"
  define b' where "b' = (if b + 2 ^ p \<le> u then b + 2 ^ p else b)"
  from Suc.prems(2) have "M ((Shifts, k), int t) = ereal (real (b + 2 ^ p))" by (simp add: half_def)
  from level_call_cell[OF Suc.prems(1) assms(2,3) this, of d "2 ^ p", folded u_def]
  have "?M ((Shifts, k), int t) = ereal (real (b' + half (2 ^ p)))" by (simp add: b'_def)
  moreover have "timeline_held n \<tau> ?M" using Suc.prems(1) by (simp add: timeline_held_def index_call_frame)
  moreover have "b' \<le> u" "u < b' + 2 ^ p" using Suc.prems(3,4) by (auto simp: b'_def)
  ultimately show ?case using Suc.IH[of ?M b'] by simp
qed (simp add: half_def)

lemma index_calls_correct:
  assumes "timeline_held n \<tau> M" "\<forall>d. s = By_Time d \<longrightarrow> in_order n \<tau>"
  shows "shift_held N n \<tau> (run exact (full_catalogue mode) (index_calls N k s) M) k (Read_At s j)"
  unfolding shift_held.simps
proof (intro impI allI)
  fix t assume "s \<noteq> To_Start" "t < n"
  let ?cell = "run exact (full_catalogue mode) (index_calls N k s) M ((Shifts, k), int t)"
  show "max 0 (min \<lfloor>real_of_ereal ?cell\<rfloor> (int N - 1)) = int (shifted n \<tau> s t)"
  proof (cases s)
    case (By_Steps T d)
    define z where "z = int t + (if T = Future then int (min d N) else - int (min d N))"
    have "real t * 1 + heading T * as_real (min d N) = of_int z" by (cases T) (simp_all add: z_def)
    moreover have "fetch exact M' t (Origin (Length, 0)) = ereal (of_int (int n))"
      if "M' ((Length, 0), 0) = M ((Length, 0), 0)" for M' using that assms(1) by (simp add: timeline_held_def)
    note line_call_cell[where M = M, OF \<open>t < n\<close> this, of k 1 "heading T * as_real (min d N)"]
    ultimately have "?cell = ereal (of_int (min z (int n - 1)))"
      unfolding By_Steps index_calls.simps run_simps by (simp only: less_ereal.simps of_int_less_iff) simp
    then have "\<lfloor>real_of_ereal ?cell\<rfloor> = min z (int n - 1)" by (simp only: real_of_ereal.simps floor_of_int)
    then show ?thesis using \<open>t < n\<close> padding by (cases T) (simp_all add: By_Steps z_def)
  next
    case (By_Time d)
    obtain p where p: "strides N = rev (map (\<lambda>i. 2 ^ i) [0..<Suc p])" "N < 2 ^ Suc p"
      using strides_powers[of N] \<open>t < n\<close> padding by auto
    then have first: "hd (strides N) = 2 ^ p" by simp
    have inside: "shifted n \<tau> s t < n" by (rule shifted_inside[OF \<open>t < n\<close>])
    have "?cell = ereal (real (shifted n \<tau> s t))"
      unfolding By_Time index_calls.simps run_simps first unfolding p(1)
      by (rule level_calls_cell[where b = 0])
        (use assms \<open>t < n\<close> p(2) inside padding in \<open>simp_all add: By_Time timeline_held_def index_call_frame half_def
          line_call_cell[where l = \<infinity>] del: shifted.simps\<close>)
    with inside padding show ?thesis by simp
  qed (use \<open>s \<noteq> To_Start\<close> in simp)
qed

subsection \<open>Tasks and plans\<close>

lemma tree_call_cell:
  assumes "signals_held n x A M" "set (task_reads (Evaluate e s)) \<subseteq> A" "k \<notin> A" "pattern_of e \<in> set patterns"
    and "t < n" "tree_defined x t e" "pins_hold n x s"
  shows "run_call exact (full_catalogue mode) (tree_call N k e s 0) M ((Signals, k), int t) = ereal (tree_value x t e)"
  unfolding tree_call_eq run_call.simps tree_family[OF assms(4)] nth_Cons_0 tree_kernel_def Let_def
proof (rule fill_row, goal_cases)
  case (3 M')
  with assms(1,3) have "signals_held n x A M'" unfolding signals_held_def by (metis prod.inject)
  from evaluate_tree[OF tree_holes_hold[OF this assms(2,5,7)] assms(6)] show ?case by simp
qed (use assms(5) padding in simp_all)

lemma shift_call_cell:
  assumes "signals_held n x {j} M" "k \<noteq> j" "shift_held N n \<tau> M k (Read_At s j)" "t < n"
  shows "run_call exact (full_catalogue mode) (shift_call N k s j 0) M ((Signals, k), int t) =
    ereal (x (shifted n \<tau> s t) j)"
proof -
  have read: "M ((Signals, j), int (shifted n \<tau> s t)) = ereal (x (shifted n \<tau> s t) j)"
    using assms(1) shifted_inside[OF assms(4)] by (simp add: signals_held_def)
  show ?thesis
    using assms(2-4) padding read
    by (cases "s = To_Start"; simp add: shift_call_def shift_family shift_kernels_def own_arguments_def)
      (rule fill_row; simp)+
qed

lemma task_calls_correct:
  assumes "timeline_held n \<tau> M" "signals_held n x A M" "set (task_reads task) \<subseteq> A" "k \<notin> A"
    and "has_kernel task" "task_yields n \<tau> x dx k task"
  defines "M' \<equiv> run exact (full_catalogue mode) (task_calls N (k, task)) M"
  shows "signals_held n x {k} M' \<and> shift_held N n \<tau> M' k task"
proof (cases task)
  case (Evaluate e s)
  with assms(2-6) show ?thesis
    by (simp add: M'_def signals_held_def[of _ _ "{k}"] tree_call_cell[OF assms(2)] del: task_reads.simps)
next
  case (Read_At s j)
  let ?M = "run exact (full_catalogue mode) (index_calls N k s) M"
  have index: "shift_held N n \<tau> ?M k (Read_At s j)" using assms(1,6) Read_At by (intro index_calls_correct) simp_all
  have "signals_held n x {j} ?M" "k \<noteq> j"
    using assms(2-4) by (auto simp: Read_At signals_held_def run_unchanged index_calls_assign)
  from shift_call_cell[OF this index] index assms(6) show ?thesis
    by (simp add: M'_def Read_At signals_held_def run_call_unchanged shift_call_assigns)
qed

theorem term_forward_correct:
  assumes "timeline_held n \<tau> M" "signals_held n x {..<m} M"
  shows "plan_closed m q \<Longrightarrow> \<forall>(k, task)\<in>set q. has_kernel task \<and> task_yields n \<tau> x dx k task \<Longrightarrow>
    M' = run exact (full_catalogue mode) (term_forward N (rev q)) M \<Longrightarrow>
    timeline_held n \<tau> M' \<and> signals_held n x (available m q) M' \<and> (\<forall>(k, task)\<in>set q. shift_held N n \<tau> M' k task)"
proof (induction q arbitrary: M')
  case (Cons item q)
  obtain k task where item: "item = (k, task)" by (cases item)
  define M1 where "M1 = run exact (full_catalogue mode) (term_forward N (rev q)) M"
  from Cons.prems(1,2) Cons.IH[OF _ _ M1_def] have old: "timeline_held n \<tau> M1" "signals_held n x (available m q) M1"
      "\<forall>(k, task)\<in>set q. shift_held N n \<tau> M1 k task"
    and task: "set (task_reads task) \<subseteq> available m q" "k \<notin> available m q"
      "has_kernel task" "task_yields n \<tau> x dx k task"
    by (simp_all add: item)
  have M': "M' = run exact (full_catalogue mode) (task_calls N (k, task)) M1"
    by (simp add: Cons.prems(3) M1_def item term_forward_def)
  have frame: "M' (p, u) = M1 (p, u)" if "p \<notin> {(Signals, k), (Shifts, k)}" for p u
    unfolding M' using that task_calls_assign[OF task(3)] by (intro run_unchanged) fastforce
  have "timeline_held n \<tau> M'" using old(1) by (simp add: timeline_held_def frame)
  moreover have kept: "j \<in> available m q \<Longrightarrow> M' ((s, j), u) = M1 ((s, j), u)" for s j u
    using task(2) by (intro frame) blast
  with old(2) have "signals_held n x (available m q) M'" by (simp add: signals_held_def)
  moreover have "shift_held N n \<tau> M' l other = shift_held N n \<tau> M1 l other" if "(l, other) \<in> set q" for l other
    using imageI[OF that, of fst] by (intro shift_held_cong kept) simp
  with old(3) have "\<forall>(k, task)\<in>set q. shift_held N n \<tau> M' k task" by blast
  ultimately show ?case
    using task_calls_correct[OF old(1,2) task, folded M'] by (simp add: item signals_held_def)
qed (simp add: assms term_forward_def)

end

end
