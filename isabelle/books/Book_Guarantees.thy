section \<open>The guarantees of a call on several formulas\<close>

theory Book_Guarantees
  imports Book_Engine Term_Example
begin

lemma (in term_request) as_loaded_with_weights:
  obtains M' where "loaded X n \<tau> w count M'" "\<And>i t. M' ((Weights, i), t) = M ((Weights, i), t)"
    and "\<And>a. store_of a \<noteq> Signals \<Longrightarrow> unswept a = outcome queue M' a"
proof
  from loaded have "raw_loaded m x n \<tau> w count computed" by (auto simp: raw_loaded_def computed_frame)
  then show "loaded X n \<tau> w count (with_signals n X computed)" by (rule loaded_with_signals)
  show "with_signals n X computed ((Weights, i), t) = M ((Weights, i), t)" for i t
    by (simp add: with_signals_def computed_frame)
  let ?P = "{p. fst p = Signals \<longrightarrow> snd p \<in> available m (rev plan)}"
  have "computed ((Signals, j), t) = ereal (X (nat t) j)" if "j \<in> available m (rev plan)" "t \<in> {0..<int n}" for j t
    using computed[THEN conjunct2, THEN conjunct1, unfolded signals_held_def, rule_format, OF that(1), of "nat t"]
      that(2)
    by (simp add: nat_less_iff)
  then have "agree_on ?P computed (with_signals n X computed)" by (auto simp: agree_on_def with_signals_def)
  then have "agree_on ?P unswept (outcome queue (with_signals n X computed))"
    unfolding unswept outcome_def using confined confined_applied named_available
    by (intro run_agrees conjI subsetI) (blast, fastforce, assumption)
  then show "store_of a \<noteq> Signals \<Longrightarrow> unswept a = outcome queue (with_signals n X computed) a" for a
    by (cases a) (auto simp: agree_on_def)
qed

lemma sums_swapped:
  "(\<Sum>a\<in>A. \<Sum>b\<in>B. \<Sum>c\<in>C. \<Sum>d\<in>D. f a b c d) = (\<Sum>c\<in>C. \<Sum>d\<in>D. \<Sum>a\<in>A. \<Sum>b\<in>B. f a b c d :: real)"
proof -
  have "(\<Sum>x\<in>A \<times> B. \<Sum>y\<in>C \<times> D. f (fst x) (snd x) (fst y) (snd y)) =
    (\<Sum>y\<in>C \<times> D. \<Sum>x\<in>A \<times> B. f (fst x) (snd x) (fst y) (snd y))" by (rule sum.swap)
  then show ?thesis by (simp only: sum.cartesian_product' fst_conv snd_conv)
qed

text \<open>
  This is what \<open>raw_caller\<close> assumes, of one admissible trace \<open>x\<close> in a memory \<open>M\<close>. The roots are positions of nodes, and
  root \<open>i\<close> has the weights \<open>w i\<close>.
\<close>

locale book_call =
  fixes ns :: "node list" and roots :: "nat list" and m :: nat and es :: "term_node list" and n N :: nat and r :: row
    and J :: nat and S :: scoring and \<gamma> :: real and want :: wanted and x :: trace and w :: "nat \<Rightarrow> nat \<Rightarrow> real"
    and M :: "ereal memory"
  assumes nodes: "well_formed ns" and roots: "\<forall>i\<in>set roots. i < length ns"
    and ordered: "terms_ordered m es" and signals: "signals_below (m + length es) ns"
    and stamps: "timed ns \<or> shifts_time es \<Longrightarrow> rising n (Row.cell r)"
    and levels: "\<exists>least. levels_for ns n r least \<le> J"
    and padding: "0 < N" "n \<le> N" and gamma: "0 \<le> \<gamma>" and admissible: "terms_defined n (Row.cell r) m es x"
    and loaded: "raw_loaded m x n (Row.cell r) (w 0) (cell_count want N) M"
    and weights: "i < length roots \<Longrightarrow> t < cell_count want N \<Longrightarrow> M ((Weights, i), int t) = ereal (w i t)"
begin

abbreviation "\<tau> \<equiv> Row.cell r"
abbreviation "X \<equiv> extended n \<tau> m es x"
abbreviation "subject i \<equiv> requirements ns ! (roots ! i)"

abbreviation "queue sweeps \<equiv>
  book_queue sweeps (prepare_book (scope_for want) (style_of S) J ns roots) S (scales S \<gamma>) want N"

text \<open>The memory after a call, and the gradient of each signal and term as a side of the comparisons.\<close>

definition "after sweeps = raw_outcome sweeps m es N (queue sweeps) M"

definition "side_gradient t k = raw_outcome False m es N (queue True) M ((Gradients, k), int t)"

abbreviation "weighted d \<equiv> ereal (\<Sum>i<length roots. \<Sum>c<cell_count want N.
  if is_asked want n c then w i c * orientation S * d i (c + offset want) else 0)"

lemma valid_request: "term_request m es n N \<tau> x (w 0) (cell_count want N) M (queue sweeps)"
  using book_confined[OF nodes signals]
  by unfold_locales (simp_all add: ordered admissible rising_in_order stamps padding loaded)

lemma as_if_given:
  obtains M' where "book_request J ns roots \<gamma> want N X n \<tau> w M'"
    and "\<And>a. store_of a \<noteq> Signals \<Longrightarrow> raw_outcome False m es N (queue sweeps) M a = outcome (queue sweeps) M' a"
proof (rule term_request.as_loaded_with_weights[OF valid_request[of sweeps]], goal_cases)
  case (1 M')
  have "suits J n \<tau> ns" using levels levels_for_suits[OF stamps[OF disjI1]] by blast
  then have "book_request J ns roots \<gamma> want N X n \<tau> w M'"
    by unfold_locales (simp_all add: nodes gamma padding roots weights 1(2,3))
  then show ?case by (rule 1(1)) (rule 1(4))
qed

text \<open>With or without the sweep, output \<open>i\<close> is the score of root \<open>i\<close>: what a call on that requirement alone returns.\<close>

theorem roots_are_scores:
  assumes "i < length roots" "c < cell_count want N"
  shows "after sweeps ((Outputs, i), int c) = answer want n (score S \<gamma> X n \<tau> (subject i)) c"
proof (rule as_if_given[of sweeps], goal_cases)
  case (1 M')
  have "after sweeps ((Outputs, i), int c) = raw_outcome False m es N (queue sweeps) M ((Outputs, i), int c)"
    unfolding after_def by (rule raw_outcome_sweeps) simp
  with book_request.book_values[OF 1(1), of sweeps S] assms show ?case by (simp add: 1(2))
qed

text \<open>
  One sweep gives the weighted sum of the roots' slopes. They are those of \<open>Calls\<close>: derivatives if the score is smooth,
  and otherwise between the least and the greatest of those that tie.
\<close>

theorem roots_give_slopes:
  assumes "0 < \<gamma>"
  shows "side_gradient u k = weighted (\<lambda>i t. snd (grade (slopes S \<gamma> X (u, k)) n \<tau> (subject i) t))"
proof (rule as_if_given[of True], goal_cases)
  case (1 M')
  from book_request.swept_smooth[OF 1(1) assms, where S = S and e = "(u, k)", THEN conjunct2] show ?case
    by (auto simp: side_gradient_def 1(2) is_asked_def intro!: sum.cong)
qed

theorem roots_share_ties:
  assumes "\<not> 0 < \<gamma>"
  shows "\<exists>d. (\<forall>i<length roots. \<forall>t<n. d i t \<in>
      {fst (snd (grade (hulls S X (u, k)) n \<tau> (subject i) t))..snd (snd (grade (hulls S X (u, k)) n \<tau> (subject i) t))}) \<and>
    side_gradient u k = weighted d"
proof (rule as_if_given[of True], goal_cases)
  case (1 M')
  have side: "side_gradient u k = outcome (queue True) M' ((Gradients, k), int u)" by (simp add: side_gradient_def 1(2))
  from book_request.swept_sharp[OF 1(1) assms, where S = S and e = "(u, k)", THEN conjunct2] show ?case
    unfolding side fst_conv snd_conv .
qed

lemma sides_finite: "\<bar>side_gradient u k\<bar> \<noteq> \<infinity> \<and> (n \<le> u \<longrightarrow> side_gradient u k = 0)"
proof (cases "0 < \<gamma>")
  case True
  then show ?thesis by (auto simp: roots_give_slopes slope_past_end is_asked_def intro!: sum.neutral)
next
  case False
  let ?hull = "\<lambda>i. grade (hulls S X (u, k)) n \<tau> (subject i)"
  from roots_share_ties[OF False, of u k] obtain d
    where d: "\<forall>i<length roots. \<forall>t<n. d i t \<in> {fst (snd (?hull i t))..snd (snd (?hull i t))}"
      and side: "side_gradient u k = weighted d" by blast
  have "d i t = 0" if "t < n" "n \<le> u" "i < length roots" for i t
    using d[rule_format, OF that(3,1)] slope_past_end(2)[OF that(1,2), of S X k \<tau> "subject i"]
    by (cases "?hull i t") simp
  then show ?thesis by (auto simp: side is_asked_def intro!: sum.neutral)
qed

text \<open>The terms pass those gradients on to the caller's signals by the chain rule, as in \<open>Raw_Signals\<close>.\<close>

theorem roots_by_chain_rule:
  assumes "j < m"
  shows "after True ((Gradients, j), int u) = ereal (if u < n
    then \<Sum>k<m + length es. \<Sum>t<n. real_of_ereal (side_gradient t k) * term_tangent n \<tau> m es x u j t k else 0)"
  unfolding after_def side_gradient_def
  by (rule term_request.swept[OF valid_request _ assms])
    (unfold gradients_finite_def side_gradient_def[symmetric], intro allI sides_finite)

lemma slopes_along_curves:
  assumes "0 < \<gamma> \<or> (\<forall>i<length roots. \<forall>c<cell_count want N. is_asked want n c \<longrightarrow> untied S X n \<tau> (subject i) (c + offset want))"
    and curves: "\<And>i. i < length roots \<Longrightarrow> trace_curve Y z dx n K S (subject i)" and "Y z = X"
  obtains d where "\<And>u k. side_gradient u k = weighted (d (u, k))"
    and "\<And>i c. i < length roots \<Longrightarrow> c < cell_count want N \<Longrightarrow> is_asked want n c \<Longrightarrow>
      DERIV (\<lambda>v. real_of_ereal (score S \<gamma> (Y v) n \<tau> (subject i) (c + offset want))) z :>
        orientation S * (\<Sum>k<K. \<Sum>u<n. d (u, k) i (c + offset want) * dx u k)"
proof (cases "0 < \<gamma>")
  case True
  show thesis
  proof (rule that[of "\<lambda>e i t. snd (grade (slopes S \<gamma> X e) n \<tau> (subject i) t)", OF roots_give_slopes[OF True]], goal_cases)
    case (1 i c)
    interpret trace_curve Y z dx n K S "subject i" by (rule curves[OF 1(1)])
    from smooth_derivative[OF True, of "c + offset want" \<tau>] 1(3) show ?case by (simp add: is_asked_def along_def assms(3))
  qed
next
  case False
  with gamma have "\<gamma> = 0" by simp
  let ?hull = "\<lambda>e i. grade (hulls S X e) n \<tau> (subject i)"
  define P where "P e d \<longleftrightarrow> (\<forall>i<length roots. \<forall>t<n. d i t \<in> {fst (snd (?hull e i t))..snd (snd (?hull e i t))}) \<and>
    side_gradient (fst e) (snd e) = weighted d" for e d
  have "\<exists>d. P (u, k) d" for u k unfolding P_def fst_conv snd_conv by (rule roots_share_ties[OF False])
  then have "\<exists>d. \<forall>e. P e (d e)" by (intro choice) simp
  then obtain d where d: "P e (d e)" for e by blast
  show thesis
  proof (rule that[of d], goal_cases)
    case (1 u k)
    from d[of "(u, k)"] show ?case by (simp add: P_def)
  next
    case (2 i c)
    interpret trace_curve Y z dx n K S "subject i" by (rule curves[OF 2(1)])
    from 2(3) have inside: "c + offset want < n" by (simp add: is_asked_def)
    have "DERIV (\<lambda>v. real_of_ereal (score S 0 (Y v) n \<tau> (subject i) (c + offset want))) z :>
        orientation S * along (\<lambda>e. d e i (c + offset want))"
    proof (rule sharp_derivative[OF inside], unfold assms(3), goal_cases)
      case 1
      from assms(1) False 2 show ?case by blast
    next
      case tie: (2 e v l h)
      from d[of e, unfolded P_def, THEN conjunct1, rule_format, OF 2(1) inside] show ?case by (simp add: tie)
    qed
    then show ?case by (simp add: along_def \<open>\<gamma> = 0\<close>)
  qed
qed

text \<open>
  So each element of the gradient is the derivative of the weighted sum of the roots' scores, if the terms are
  differentiable by it and no fact changes near it. Unsmoothed, that holds wherever no root has a tie.
\<close>

theorem roots_gradient_is_derivative:
  assumes "0 < \<gamma> \<or> (\<forall>i<length roots. \<forall>c<cell_count want N. is_asked want n c \<longrightarrow> untied S X n \<tau> (subject i) (c + offset want))"
    and "S \<noteq> Truth" "u < n" "j < m" and terms: "terms_differentiable n \<tau> m es x u j"
    and facts: "\<And>i. i < length roots \<Longrightarrow>
      \<forall>\<^sub>F v in nhds (x u j). same_facts n (subject i) X (extended n \<tau> m es (varied x u j v))"
  shows "DERIV (\<lambda>v. \<Sum>i<length roots. \<Sum>c\<in>{c \<in> {..<cell_count want N}. is_asked want n c}.
      w i c * real_of_ereal (score S \<gamma> (extended n \<tau> m es (varied x u j v)) n \<tau> (subject i) (c + offset want)))
    (x u j) :> real_of_ereal (after True ((Gradients, j), int u))"
proof (rule slopes_along_curves[OF assms(1) extended_curve[OF ordered terms assms(4,2) facts]], goal_cases)
  case (3 d)
  define C where "C = {c \<in> {..<cell_count want N}. is_asked want n c}"
  let ?D = "term_tangent n \<tau> m es x u j"
  have "real_of_ereal (side_gradient t k) = (\<Sum>i<length roots. \<Sum>c\<in>C. w i c * orientation S * d (t, k) i (c + offset want))"
    for t k unfolding 3(1) C_def real_of_ereal.simps sum.inter_filter[OF finite_lessThan] ..
  then have "real_of_ereal (after True ((Gradients, j), int u)) =
      (\<Sum>k<m + length es. \<Sum>t<n. \<Sum>i<length roots. \<Sum>c\<in>C. w i c * orientation S * d (t, k) i (c + offset want) * ?D t k)"
    by (simp add: roots_by_chain_rule assms(3,4) sum_distrib_right)
  also have "\<dots> = (\<Sum>i<length roots. \<Sum>c\<in>C. \<Sum>k<m + length es. \<Sum>t<n. w i c * orientation S * d (t, k) i (c + offset want) * ?D t k)"
    by (rule sums_swapped)
  also have "\<dots> = (\<Sum>i<length roots. \<Sum>c\<in>C. w i c * (orientation S * (\<Sum>k<m + length es. \<Sum>t<n. d (t, k) i (c + offset want) * ?D t k)))"
    by (simp only: sum_distrib_left mult.assoc)
  finally show ?case
    unfolding C_def by (simp only:) (intro DERIV_sum DERIV_cmult 3(2); simp)
qed simp_all

end

text \<open>The assumptions can be met: here are the comparison of \<open>Term_Example\<close> and its \<open>G\<close>, as two roots.\<close>

lemma "book_call jump_nodes [0, 1] 2 jump_terms 2 (Suc 2) r (levels_for jump_nodes 2 r 0) 1 (At 0) jump_trace (\<lambda>_ _. 1)
  (sparse_load 2 2 r jump_trace (\<lambda>_. 1) 1)"
proof -
  note caller = jump_caller[of r]
  have "terms_defined 2 (Row.cell r) 2 jump_terms jump_trace" by (simp add: terms_defined_def jump_terms_def domain1_def domain2_def)
  moreover have "\<forall>i\<in>set [0, 1]. i < length jump_nodes" by (simp add: jump_nodes_def)
  ultimately show ?thesis
    using raw_caller.nodes[OF caller] raw_caller.ordered[OF caller] raw_caller.signals[OF caller]
      raw_caller.stamps[OF caller]
    by unfold_locales (auto simp: raw_loaded_def sparse_load_def)
qed

end
