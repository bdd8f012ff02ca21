section \<open>The sweep passes the gradients of the terms on to the caller's signals\<close>

theory Term_Sweep
  imports Term_Values
begin

subsection \<open>Adjoint expressions\<close>

lemma evaluate_adjoint1:
  assumes "evaluate exact_calc \<rho> now e = ereal a" "evaluate exact_calc \<rho> now y = ereal (apply1 f a)"
    and "evaluate exact_calc \<rho> now d = ereal g" "domain1 f a"
  shows "evaluate exact_calc \<rho> now (adjoint1 f e y d) = ereal (slope1 f a * g)"
  using assms by (cases f) (simp_all add: domain1_def power2_eq_square)

lemma evaluate_adjoint2:
  assumes "evaluate exact_calc \<rho> now u = ereal a" "evaluate exact_calc \<rho> now v = ereal b"
    and "evaluate exact_calc \<rho> now y = ereal (apply2 f a b)" "evaluate exact_calc \<rho> now d = ereal g" "domain2 f a b"
  shows "evaluate exact_calc \<rho> now (fst (adjoint2 f u v y d)) = ereal (fst (slope2 f a b) * g) \<and>
    evaluate exact_calc \<rho> now (snd (adjoint2 f u v y d)) = ereal (snd (slope2 f a b) * g)"
proof (cases f)
  case F_Div
  with assms show ?thesis by (simp add: domain2_def power2_eq_square)
next
  case F_Pow
  with assms(5) have "\<not> (a = 0 \<and> b < 1) \<Longrightarrow> domain2 F_Pow a (b - 1)" by (auto simp: domain2_def)
  with assms(1-4) show ?thesis by (auto simp: F_Pow Let_def)
qed (use assms(1-4) in \<open>auto simp: Let_def to_lesser_def\<close>)

text \<open>What each hole of a tree gets of the adjoint \<open>g\<close>.\<close>

primrec hole_shares :: "trace \<Rightarrow> nat \<Rightarrow> operand term_tree \<Rightarrow> real \<Rightarrow> real list" where
  "hole_shares x t (Hole a) g = [g]"
| "hole_shares x t (Apply1 f a) g = hole_shares x t a (slope1 f (tree_value x t a) * g)"
| "hole_shares x t (Apply2 f a b) g =
    hole_shares x t a (fst (slope2 f (tree_value x t a) (tree_value x t b)) * g) @
    hole_shares x t b (snd (slope2 f (tree_value x t a) (tree_value x t b)) * g)"

lemma length_hole_shares [simp]: "length (hole_shares x t e g) = length (holes e)"
  by (induction e arbitrary: g) simp_all

lemma evaluate_hole_adjoints:
  "holes_hold \<rho> x t e i \<Longrightarrow> tree_defined x t e \<Longrightarrow> evaluate exact_calc \<rho> now y = ereal (tree_value x t e) \<Longrightarrow>
    evaluate exact_calc \<rho> now d = ereal g \<Longrightarrow>
    map (evaluate exact_calc \<rho> now) (hole_adjoints (pattern_of e) i y d) = map ereal (hole_shares x t e g)"
proof (induction e arbitrary: i y d g)
  case (Apply1 f a)
  then have "evaluate exact_calc \<rho> now (tree_expr (pattern_of a) i) = ereal (tree_value x t a)"
    by (simp add: evaluate_tree)
  with Apply1.prems show ?case by (simp, intro Apply1.IH evaluate_adjoint1) simp_all
next
  case (Apply2 f a b)
  then have u: "evaluate exact_calc \<rho> now (tree_expr (pattern_of a) i) = ereal (tree_value x t a)"
    and v: "evaluate exact_calc \<rho> now (tree_expr (pattern_of b) (i + length (holes a))) = ereal (tree_value x t b)"
    by (simp_all add: evaluate_tree)
  from Apply2.prems evaluate_adjoint2[OF u v _ Apply2.prems(4), of y f] show ?case
    by (simp add: Let_def, intro arg_cong2[where f = append] Apply2.IH) (simp_all add: u v)
qed simp

lemma hole_shares_slope:
  "(\<Sum>i\<leftarrow>concat (groups_for e s). hole_shares x t e g ! i * doperand dx (holes e ! i) t) = g * tree_slope x dx t e"
proof -
  have "sum_list (map f (filter P is)) + sum_list (map f (filter (\<lambda>i. \<not> P i) is)) = sum_list (map f is)"
    for f :: "nat \<Rightarrow> real" and P "is" by (induction "is") simp_all
  then have "(\<Sum>i\<leftarrow>concat (groups_for e s). hole_shares x t e g ! i * doperand dx (holes e ! i) t) =
      (\<Sum>i\<leftarrow>signal_holes e. hole_shares x t e g ! i * doperand dx (holes e ! i) t)"
    by (simp add: groups_for_def del: not_None_eq)
  also have "\<dots> = (\<Sum>i\<leftarrow>[0..<length (holes e)]. hole_shares x t e g ! i * doperand dx (holes e ! i) t)"
    unfolding signal_holes_def
  proof (rule sum_list_map_filter)
    show "\<not> signals_of (holes e ! i) \<noteq> [] \<Longrightarrow> hole_shares x t e g ! i * doperand dx (holes e ! i) t = 0" for i
      by (cases "holes e ! i") simp_all
  qed
  also have "\<dots> = sum_list (map2 (\<lambda>s a. s * doperand dx a t) (hole_shares x t e g) (holes e))"
    by (intro arg_cong[where f = sum_list] nth_equalityI) simp_all
  also have "\<dots> = g * tree_slope x dx t e" by (induction e arbitrary: g) (simp_all add: algebra_simps)
  finally show ?thesis .
qed

lemma groups_for_distinct:
  assumes "g \<in> set (groups_for e s)"
  shows "distinct (map (nth (holes e)) g)"
proof -
  have "distinct (concat (map signals_of hs)) \<Longrightarrow> distinct (filter (\<lambda>a. signals_of a \<noteq> []) hs)" for hs
  proof (induction hs)
    case (Cons a hs)
    then show ?case by (cases a) force+
  qed simp
  moreover have "map (nth hs) (filter (\<lambda>i. P (hs ! i)) [0..<length hs]) = filter P hs" for P and hs :: "operand list"
    using filter_map[of P "nth hs" "[0..<length hs]"] by (simp add: map_nth comp_def)
  note this[where P = "\<lambda>a. signals_of a \<noteq> []"]
  ultimately have "distinct (tree_reads e) \<Longrightarrow> distinct (map (nth (holes e)) (signal_holes e))"
    by (simp add: signal_holes_def)
  with assms show ?thesis by (elim groups_for_cases) (simp_all add: distinct_map_filter)
qed

subsection \<open>The potential\<close>

text \<open>
  The potential is the sum of each remaining gradient times the tangent of its cell. A task moves its own row's part
  of that to the rows that it reads, so the potential never changes.
\<close>

abbreviation gradient_in :: "ereal memory \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> real"
  where "gradient_in M t k \<equiv> real_of_ereal (M ((Gradients, k), int t))"

definition gradients_finite :: "nat \<Rightarrow> ereal memory \<Rightarrow> bool" where
  "gradients_finite n M \<longleftrightarrow> (\<forall>k t. \<bar>M ((Gradients, k), int t)\<bar> \<noteq> \<infinity> \<and> (n \<le> t \<longrightarrow> M ((Gradients, k), int t) = 0))"

locale term_sweeping =
  fixes N n :: nat and \<tau> :: stamps and mode :: mode and x dx :: trace
  assumes padding: "n \<le> N"
begin

definition potential :: "nat set \<Rightarrow> ereal memory \<Rightarrow> real"
  where "potential A M = (\<Sum>k\<in>A. \<Sum>t<n. gradient_in M t k * dx t k)"

text \<open>\<open>raised A M z M'\<close>: \<open>M'\<close> is \<open>M\<close> but for the gradients of \<open>A\<close>, whose potential is greater by \<open>z\<close>.\<close>

definition raised :: "nat set \<Rightarrow> ereal memory \<Rightarrow> real \<Rightarrow> ereal memory \<Rightarrow> bool" where
  "raised A M z M' \<longleftrightarrow> gradients_finite n M' \<and> (\<forall>s j u. s \<noteq> Gradients \<or> j \<notin> A \<longrightarrow> M' ((s, j), u) = M ((s, j), u)) \<and>
    potential A M' = potential A M + z"

lemma raised_other: "raised A M z M' \<Longrightarrow> s \<noteq> Gradients \<or> j \<notin> A \<Longrightarrow> M' ((s, j), u) = M ((s, j), u)"
  by (auto simp: raised_def)

lemma raised_add:
  assumes "raised A M z M'" "finite A" "j \<in> A" "u < n"
  shows "raised A M (z + c * dx u j) (M'(((Gradients, j), int u) := M' ((Gradients, j), int u) + ereal c))"
    (is "raised A M _ ?M")
proof -
  from assms(1) have finite: "gradients_finite n M'" by (simp add: raised_def)
  then have "\<bar>M' ((Gradients, j), int u)\<bar> \<noteq> \<infinity>" by (simp add: gradients_finite_def)
  then obtain y where y: "M' ((Gradients, j), int u) = ereal y" by auto
  have "gradient_in ?M t k * dx t k =
    gradient_in M' t k * dx t k + (if t = u then if k = j then c * dx u j else 0 else 0)"
    for t k by (simp add: y algebra_simps)
  then have "potential A ?M = potential A M' + c * dx u j"
    unfolding potential_def by (simp only:) (simp add: sum.distrib assms(2-4))
  moreover have "gradients_finite n ?M" using finite \<open>u < n\<close> by (simp add: gradients_finite_def y)
  ultimately show ?thesis using assms(1,3) by (auto simp: raised_def)
qed

lemma raised_steps:
  assumes "raised A M z M'"
    and inside: "\<And>t z M'. t < n \<Longrightarrow> raised A M z M' \<Longrightarrow> raised A M (z + f t) (F t M')"
    and outside: "\<And>t z M'. n \<le> t \<Longrightarrow> raised A M z M' \<Longrightarrow> F t M' = M'"
  shows "raised A M (z + (\<Sum>t<n. f t)) (fold F (sweep N False) M')"
proof -
  have "raised A M (z + (\<Sum>t<min l n. f t)) (fold F [0..<l] M')" for l
  proof (induction l)
    case (Suc l)
    show ?case using inside[OF _ Suc, of l] outside[OF _ Suc, of l] Suc
      by (cases "l < n") (simp_all add: add.assoc)
  qed (simp add: assms(1))
  from this[of N] padding show ?thesis by (simp add: sweep_def)
qed

lemma deposits_outside:
  assumes "M ((Length, 0), 0) = ereal n" "n \<le> t" "as ! 3 = Origin (Length, 0)"
    and "\<And>i. i \<in> set g \<Longrightarrow> fetch exact M t (as ! snd (a i)) = M (locate exact M t (as ! snd (a i)))"
  shows "perform exact (concat [deposit (a i) (e i). i \<leftarrow> g]) as t M = M"
  unfolding perform_def using assms(4) by (induction g) (simp_all add: deposit_def inside_def assms(1-3) not_less leD)

subsection \<open>One task\<close>

context
  fixes A :: "nat set" and k :: nat and M :: "ereal memory"
  assumes A: "finite A" "k \<notin> A" and length: "M ((Length, 0), 0) = ereal n"
    and finite: "gradients_finite n M"
begin

lemma raised_own:
  assumes "raised A M z M'"
  shows "M' ((Gradients, k), int t) = ereal (gradient_in M t k)" "M' ((Length, 0), 0) = ereal n"
  using finite A(2) by (simp_all add: raised_other[OF assms] length gradients_finite_def ereal_real')

lemma group_step:
  assumes held: "signals_held n x (insert k A) M" and reads: "set (task_reads (Evaluate e s)) \<subseteq> A"
    and yields: "task_yields n \<tau> x dx k (Evaluate e s)" and g: "g \<in> set (groups_for e s)"
    and "t < n" and raised: "raised A M z M'"
  defines "share \<equiv> \<lambda>i. hole_shares x t e (gradient_in M t k) ! i"
  shows "raised A M (z + (\<Sum>i\<leftarrow>g. share i * doperand dx (holes e ! i) t))
    (perform exact (group_kernel (pattern_of e) g) (tree_arguments k e s) t M')"
proof -
  let ?as = "tree_arguments k e s" and ?ds = "hole_adjoints (pattern_of e) 0 (Get Moving 0) (Get Moving 1)"
  define cell where "cell i = locate exact M' t (operand_at Gradients (holes e ! i))" for i
  let ?add = "\<lambda>i M''. M''(cell i := M' (cell i) + ereal (share i))"
  from held have held': "signals_held n x (insert k A) M'" by (simp add: signals_held_def raised_other[OF raised])
  have "map (evaluate exact_calc (\<lambda>i. fetch exact M' t (?as ! i)) (ereal t)) ?ds =
      map ereal (hole_shares x t e (gradient_in M t k))"
    by (rule evaluate_hole_adjoints[OF tree_holes_hold[OF held' _ \<open>t < n\<close>]])
      (use reads yields held' \<open>t < n\<close> in \<open>auto simp: signals_held_def raised_own[OF raised]\<close>)
  then have shares: "evaluate exact_calc (\<lambda>i. fetch exact M' t (?as ! i)) (ereal t) (?ds ! i) = ereal (share i)"
    if "i < length (holes e)" for i
    using that by (auto simp: share_def list_eq_iff_nth_eq)
  have "perform exact (group_kernel (pattern_of e) g) ?as t M' = fold ?add g M'"
    unfolding perform_def group_kernel_def Let_def deposit_def concat_map_singleton fold_map
    by (rule fold_cong[OF refl refl], frule groups_for_holes[OF g])
      (use shares \<open>t < n\<close> in \<open>auto simp: tree_arguments_holes cell_def inside_def raised_own(2)[OF raised]\<close>)
  moreover have "raised A M (z + (\<Sum>i\<leftarrow>h. share i * doperand dx (holes e ! i) t)) (fold ?add h M'')"
    if "set h \<subseteq> set g" "distinct (map (nth (holes e)) h)" "raised A M z M''" "\<forall>i\<in>set h. M'' (cell i) = M' (cell i)"
    for h z M''
    using that
  proof (induction h arbitrary: z M'')
    case (Cons i h)
    then obtain j where j: "holes e ! i = Signal j" "i < length (holes e)" using groups_for_holes[OF g, of i] by auto
    with reads have "j \<in> A" by (force dest: nth_mem)
    from raised_add[OF Cons.prems(3) A(1) this \<open>t < n\<close>, of "share i"] Cons.prems(4)
    have "raised A M (z + share i * doperand dx (holes e ! i) t) (?add i M'')" by (simp add: cell_def j)
    moreover have "cell l \<noteq> cell i" if "l \<in> set h" for l
      using that Cons.prems(1,2) groups_for_holes[OF g, of l] by (force simp: cell_def j)
    ultimately show ?case
      using Cons.IH[of "z + share i * doperand dx (holes e ! i) t" "?add i M''"] Cons.prems
      by (simp add: add.assoc fun_upd_def)
  qed simp
  ultimately show ?thesis using groups_for_distinct[OF g] raised by simp
qed

lemma tree_sweep:
  assumes held: "signals_held n x (insert k A) M" and reads: "set (task_reads (Evaluate e s)) \<subseteq> A"
    and yields: "task_yields n \<tau> x dx k (Evaluate e s)" and pattern: "pattern_of e \<in> set patterns"
  shows "raised A M (\<Sum>t<n. gradient_in M t k * dx t k)
    (run exact (full_catalogue mode) (task_sweep N (k, Evaluate e s)) M)"
proof -
  define gain where
    "gain g t = (\<Sum>i\<leftarrow>g. hole_shares x t e (gradient_in M t k) ! i * doperand dx (holes e ! i) t)" for g t
  let ?call = "\<lambda>g. tree_call N k e s (Suc (position g (groups (pattern_of e))))"
  have one: "raised A M (z + (\<Sum>t<n. gain g t)) (run_call exact (full_catalogue mode) (?call g) M')"
    if g: "g \<in> set (groups_for e s)" and "raised A M z M'" for g z M'
    unfolding tree_call_eq run_call.simps group_member[OF pattern g] gain_def
  proof (rule raised_steps[OF that(2) group_step[OF held reads yields g]])
    fix t z M' assume "n \<le> t" "raised A M z M'"
    then show "perform exact (group_kernel (pattern_of e) g) (tree_arguments k e s) t M' = M'"
      unfolding group_kernel_def Let_def
      by (intro deposits_outside raised_own) (auto simp: tree_arguments_holes dest!: groups_for_holes[OF g])
  qed
  have "set gs \<subseteq> set (groups_for e s) \<Longrightarrow>
    raised A M (\<Sum>t<n. gain (concat gs) t) (run exact (full_catalogue mode) (map ?call gs) M)" for gs
  proof (induction gs rule: rev_induct)
    case (snoc g gs)
    have "gain (concat gs @ g) t = gain (concat gs) t + gain g t" for t by (simp add: gain_def)
    with snoc show ?case by (simp add: sum.distrib one)
  qed (simp add: raised_def gain_def finite)
  from this[OF order_refl] yields show ?thesis by (simp add: gain_def hole_shares_slope)
qed

lemma shift_sweep:
  assumes "j \<in> A" "task_yields n \<tau> x dx k (Read_At s j)" "shift_held N n \<tau> M k (Read_At s j)"
  shows "raised A M (\<Sum>t<n. gradient_in M t k * dx t k)
    (run exact (full_catalogue mode) (task_sweep N (k, Read_At s j)) M)"
proof -
  let ?c = "shift_call N k s j 1"
  let ?step = "perform exact (kernel_called (full_catalogue mode) ?c) (operands ?c)"
  note unfolded = perform_def shift_call_def shift_family shift_kernels_def own_arguments_def deposit_def inside_def
  have "raised A M (0 + (\<Sum>t<n. gradient_in M t k * dx t k)) (fold ?step (sweep N False) M)"
  proof (rule raised_steps)
    fix t z M' assume "t < n" and raised: "raised A M z M'"
    let ?a = "((Gradients, j), int (shifted n \<tau> s t))"
    have "?step t M' = M'(?a := M' ?a + ereal (gradient_in M t k))"
      using assms(3) \<open>t < n\<close> by (simp add: unfolded raised_own[OF raised] raised_other[OF raised, of Shifts])
    with raised_add[OF raised A(1) assms(1) shifted_inside[OF \<open>t < n\<close>, of \<tau> s]] assms(2) \<open>t < n\<close>
    show "raised A M (z + gradient_in M t k * dx t k) (?step t M')" by simp
  next
    fix t z M' assume "n \<le> t" and raised: "raised A M z M'"
    then show "?step t M' = M'" by (simp add: unfolded raised_own(2)[OF raised])
  qed (simp add: raised_def finite)
  moreover have "repeats ?c = N" "\<not> downward ?c" by (simp_all add: shift_call_def)
  ultimately show ?thesis by (simp add: run_call_fold)
qed

end

subsection \<open>A whole plan\<close>

theorem term_sweep_correct:
  "plan_closed m q \<Longrightarrow> \<forall>(k, task)\<in>set q. has_kernel task \<and> task_yields n \<tau> x dx k task \<Longrightarrow>
    M ((Length, 0), 0) = ereal n \<Longrightarrow> signals_held n x (available m q) M \<Longrightarrow> \<forall>(k, task)\<in>set q. shift_held N n \<tau> M k task \<Longrightarrow>
    gradients_finite n M \<Longrightarrow> M' = run exact (full_catalogue mode) (term_sweep N (rev q)) M \<Longrightarrow>
    gradients_finite n M' \<and> potential {..<m} M' = potential (available m q) M"
proof (induction q arbitrary: M)
  case (Cons item q)
  obtain k task where item: "item = (k, task)" by (cases item)
  define A where "A = available m q"
  define M1 where "M1 = run exact (full_catalogue mode) (task_sweep N (k, task)) M"
  have A: "finite A" "k \<notin> A" "available m (item # q) = insert k A" and reads: "set (task_reads task) \<subseteq> A"
    using Cons.prems(1) by (simp_all add: item A_def)
  note task = A(1,2) Cons.prems(3,6)
  have held: "signals_held n x (insert k A) M" using Cons.prems(4) unfolding A(3) .
  have raised: "raised A M (\<Sum>t<n. gradient_in M t k * dx t k) M1"
  proof (cases task)
    case (Evaluate e s)
    show ?thesis unfolding M1_def Evaluate
      by (rule tree_sweep[OF task held]) (use reads Cons.prems(2) in \<open>simp_all add: item Evaluate\<close>)
  next
    case (Read_At s j)
    show ?thesis unfolding M1_def Read_At
      by (rule shift_sweep[OF task]) (use reads Cons.prems(2,5) in \<open>simp_all add: item Read_At\<close>)
  qed
  have "shift_held N n \<tau> M1 l other = shift_held N n \<tau> M l other" for l other
    by (rule shift_held_cong) (simp add: raised_other[OF raised])
  then have "gradients_finite n M' \<and> potential {..<m} M' = potential A M1"
    unfolding A_def using Cons.prems raised[unfolded raised_def, THEN conjunct1]
    by (intro Cons.IH) (simp_all add: item signals_held_def raised_other[OF raised], simp add: term_sweep_def M1_def)
  moreover have "potential (insert k A) M = potential A M + (\<Sum>t<n. gradient_in M t k * dx t k)"
    by (simp add: potential_def A)
  ultimately show ?case using raised unfolding A(3) raised_def by simp
qed (simp add: term_sweep_def)

end

end
