section \<open>The guarantees, from the caller's raw signals\<close>

theory Raw_Signals
  imports Term_Engine Sweep_Facts Term_Derivatives Thresholds Guarantees Layout_Correct
begin

text \<open>
  The caller gives \<open>m\<close> signals. The sides of the comparisons are terms \<open>es\<close> over those, as \<open>Arithmetic\<close> says, and
  \<open>with_terms\<close> adds their calls to a queue. A call then returns the scores of the trace that the terms extend, so
  all that \<open>Guarantees\<close> says of scores holds of it. Its gradient is by the caller's own signals. These are the terms
  for that:
\<close>

lemma "raw_outcome sweeps m es N queue M =
    run exact (full_catalogue (fst queue)) (with_terms sweeps m es N (snd queue)) M"
  by (simp add: raw_outcome_def)

lemma "raw_loaded m x n \<tau> w k M \<longleftrightarrow> M ((Length, 0), 0) = ereal n \<and>
    (\<forall>t<n. M ((Stamps, 0), int t) = ereal (\<tau> t) \<and> (\<forall>j<m. M ((Signals, j), int t) = ereal (x t j))) \<and>
    (\<forall>t<k. M ((Weights, 0), int t) = ereal (w t)) \<and>
    (\<forall>a. store_of a \<in> {Gradients, Adjoints, Indices} \<longrightarrow> M a = 0)"
  by (fact raw_loaded_def)

subsection \<open>What every guarantee assumes\<close>

text \<open>
  Beyond what \<open>caller\<close> assumes: each term reads only earlier signals, the nodes name only signals that exist, and the
  stamps also rise if a shift counts time. \<open>load\<close> need fill only the caller's signals.
\<close>

locale raw_caller =
  fixes ns :: "node list" and m :: nat and es :: "term_node list" and n N :: nat and r :: row and J :: nat
    and load :: "trace \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> ereal memory"
  assumes nodes: "well_formed ns" and ordered: "terms_ordered m es" and signals: "signals_below (m + length es) ns"
    and stamps: "timed ns \<or> shifts_time es \<Longrightarrow> rising n (Row.cell r)"
    and levels: "\<exists>least. levels_for ns n r least \<le> J"
    and padding: "0 < N" "n \<le> N"
    and load: "raw_loaded m x n (Row.cell r) w k (load x w k)"
begin

abbreviation "\<phi> \<equiv> requirement_of ns"
abbreviation "\<tau> \<equiv> Row.cell r"
abbreviation "extension \<equiv> extended n \<tau> m es"

text \<open>Outside the domain of a function a call gives an error, so each theorem assumes that the trace is \<open>admissible\<close>.\<close>

abbreviation "admissible \<equiv> terms_defined n \<tau> m es"

abbreviation "queue_of queue scope S \<gamma> want \<equiv> queue (prepare scope (style_of S) J ns) S (scales S \<gamma>) want N"

definition "after sweeps queue scope S \<gamma> want w x =
  raw_outcome sweeps m es N (queue_of queue scope S \<gamma> want) (load x w (cell_count want N))"

text \<open>What a caller reads, as in \<open>Calls\<close>.\<close>

definition "output_row S \<gamma> want x c =
  after False value_queue (scope_for want) S \<gamma> want (\<lambda>_. 1) x ((Outputs, 0), int c)"

abbreviation "returned S \<gamma> x t \<equiv> output_row S \<gamma> (At t) x 0"

definition "verdict x t \<longleftrightarrow> returned Truth 0 x t = 1"

definition "node_row S \<gamma> s x k t = after False value_queue Every_Node S \<gamma> (From s) (\<lambda>_. 1) x ((Outputs, k), int t)"

abbreviation "after_sweep S \<gamma> want \<equiv> after True gradient_queue (scope_for want) S \<gamma> want"

definition "weighted_gradient S \<gamma> want w x u j = real_of_ereal (after_sweep S \<gamma> want w x ((Gradients, j), int u))"

text \<open>Before the terms pass theirs on, each signal and each term has a gradient as a side of the comparisons.\<close>

definition "side_gradient S \<gamma> want w x t k =
  real_of_ereal (after False gradient_queue (scope_for want) S \<gamma> want w x ((Gradients, k), int t))"

lemma valid_request:
  assumes "admissible x" "queue \<in> {value_queue, gradient_queue}"
  shows "term_request m es n N \<tau> x w k (load x w k) (queue_of queue scope S \<gamma> want)"
  using queue_confined[OF nodes signals assms(2) prod.collapse[symmetric]]
  by unfold_locales (simp_all add: ordered assms(1) rising_in_order stamps padding load)

subsection \<open>A call with terms is a call on the extended trace\<close>

text \<open>
  Up to the sweep through the terms, a call leaves what a call of \<open>Calls\<close> would, had the caller computed the terms and
  passed them as signals.
\<close>

theorem as_if_given:
  assumes "admissible x" "queue \<in> {value_queue, gradient_queue}"
  obtains load' where "caller ns n N r J load'" and "\<And>a. store_of a \<noteq> Signals \<Longrightarrow>
    after False queue scope S \<gamma> want w x a = caller.after ns N J load' queue scope S \<gamma> want w (extension x) a"
proof (rule term_request.as_loaded[OF valid_request[OF assms, of w "cell_count want N" scope S \<gamma> want]], goal_cases)
  case (1 M)
  define load' where
    "load' y v k = (if (y, v, k) = (extension x, w, cell_count want N) then M else with_signals n y (load y v k))"
    for y v k
  have caller: "caller ns n N r J load'"
    using 1(2) by unfold_locales (simp_all add: nodes stamps levels padding load'_def loaded_with_signals[OF load])
  show ?case by (rule 1(1)[OF caller]) (simp add: after_def 1(3) caller.after_def[OF caller] load'_def)
qed

lemma values_computed:
  assumes "admissible x" "scope = scope_for want \<or> scope = Every_Node" "c < cell_count want N"
    and "subjects = (if scope = Every_Node then requirements ns else [\<phi>])" "k < length subjects"
  shows "after False value_queue scope S \<gamma> want w x ((Outputs, k), int c) =
    answer want n (score S \<gamma> (extension x) n \<tau> (subjects ! k)) c"
proof (rule as_if_given[OF assms(1), of value_queue scope S \<gamma> want w], goal_cases)
  case (2 load')
  note subjects = caller.subjects[OF 2(1) assms(2), folded assms(4)]
  from caller.values_computed[OF 2(1) assms(2), unfolded subjects, OF assms(5,3)] show ?case by (simp add: 2(2))
qed simp

text \<open>Whatever the scoring, a call returns the score of the extended trace, at one step or at each.\<close>

theorem returned_is_score: "admissible x \<Longrightarrow> returned S \<gamma> x t = score S \<gamma> (extension x) n \<tau> \<phi> t"
  using values_computed[OF _ _ _ refl, of x "scope_for (At t)" "At t" 0 0]
  by (simp add: output_row_def scope_for_def answer_def)

theorem every_step_is_score:
  "admissible x \<Longrightarrow> t < N \<Longrightarrow>
    output_row S \<gamma> (From s) x t = (if s \<le> t \<and> t < n then score S \<gamma> (extension x) n \<tau> \<phi> t else 0)"
  by (simp add: output_row_def values_computed[OF _ _ _ refl] scope_for_def answer_def)

text \<open>The verdict is the meaning of the requirement, with each side of a comparison worth its term.\<close>

theorem verdict_is_meaning: "admissible x \<Longrightarrow> verdict x t \<longleftrightarrow> t < n \<and> holds (extension x) n \<tau> \<phi> t"
  by (simp add: verdict_def returned_is_score score_Truth)

text \<open>An explanation holds the score of every node at every step.\<close>

theorem rows_are_scores:
  "admissible x \<Longrightarrow> k < length ns \<Longrightarrow> t < N \<Longrightarrow>
    node_row S \<gamma> s x k t = (if s \<le> t \<and> t < n then score S \<gamma> (extension x) n \<tau> (requirements ns ! k) t else 0)"
  by (simp add: node_row_def values_computed[OF _ _ _ refl] answer_def)

text \<open>The sweep that makes a gradient returns the same scores.\<close>

theorem sweep_gives_scores:
  assumes "admissible x" "0 \<le> \<gamma>" "c < cell_count want N"
  shows "after_sweep S \<gamma> want w x ((Outputs, 0), int c) = output_row S \<gamma> want x c"
proof (rule as_if_given[OF assms(1), of gradient_queue "scope_for want" S \<gamma> want w], goal_cases)
  case (2 load')
  interpret C: caller ns n N r J load' by (fact 2)
  have "after_sweep S \<gamma> want w x ((Outputs, 0), int c) = C.output_row S \<gamma> want (extension x) c"
    using 2(2) by (simp add: after_def raw_outcome_sweeps[of _ True] C.sweep_gives_scores assms(2,3))
  with assms(1,3) show ?case
    by (cases want) (simp_all add: returned_is_score every_step_is_score C.returned_is_score C.every_step_is_score)
qed simp

subsection \<open>The gradient\<close>

text \<open>
  At every point, kinks included, the gradient is finite and is the chain rule: the sum over all sides and steps of the
  side's gradient times its tangent, with the slopes that \<open>Arithmetic\<close> chooses. Past the trace's end it is 0.
\<close>

theorem gradient_by_chain_rule:
  assumes "admissible x" "0 \<le> \<gamma>" "j < m"
  shows "after_sweep S \<gamma> want w x ((Gradients, j), int u) = ereal (if u < n
    then \<Sum>k<m + length es. \<Sum>t<n. side_gradient S \<gamma> want w x t k * term_tangent n \<tau> m es x u j t k else 0)"
proof (rule as_if_given[OF assms(1), of gradient_queue "scope_for want" S \<gamma> want w], goal_cases)
  case (2 load')
  with caller.sweep_finite[OF 2(1) assms(2)]
  have "gradients_finite n (after False gradient_queue (scope_for want) S \<gamma> want w x)"
    by (simp add: gradients_finite_def)
  then show ?case
    unfolding side_gradient_def after_def by (intro term_request.swept[OF valid_request] assms) simp_all
qed simp

text \<open>
  The sides' gradients are those of a call on the extended trace, so \<open>Calls\<close> and \<open>Guarantees\<close> say what they are, also at
  a tie.
\<close>

theorem side_gradient_as_given:
  assumes "admissible x"
  obtains load' where "caller ns n N r J load'"
    and "side_gradient S \<gamma> want w x = caller.weighted_gradient ns N J load' S \<gamma> want w (extension x)"
proof (rule as_if_given[OF assms(1), of gradient_queue "scope_for want" S \<gamma> want w], goal_cases)
  case (2 load')
  show ?case by (rule 2(1)[OF 2(2)]) (simp add: fun_eq_iff side_gradient_def 2(3) caller.weighted_gradient_def[OF 2(2)])
qed simp

text \<open>
  A threshold is a signal \<open>j\<close> that only one term \<open>i\<close> reads, through \<open>To_Start\<close>. Its first cell gets the sum over the
  steps \<open>u\<close> of what the chain rule would give that term, were it a signal of the caller's.
\<close>

theorem threshold_gradient:
  assumes "admissible x" "0 \<le> \<gamma>" "j < m" "i < length es" "calculation_of (es ! i) = C_Shift To_Start j"
    and "\<And>l. l < length es \<Longrightarrow> l \<noteq> i \<Longrightarrow> j \<notin> set (signals_read (calculation_of (es ! l)))"
    and "\<forall>(r, a, b) \<in> comparisons \<phi>. a \<noteq> Signal j \<and> b \<noteq> Signal j"
  shows "weighted_gradient S \<gamma> want w x 0 j = (\<Sum>u<n. \<Sum>k<m + length es. \<Sum>t<n.
    side_gradient S \<gamma> want w x t k * term_tangent n \<tau> (m + Suc i) (drop (Suc i) es) (extension x) u (m + i) t k)"
proof -
  let ?T = "\<lambda>u. term_tangent n \<tau> (m + Suc i) (drop (Suc i) es) (extension x) u (m + i)"
  have "side_gradient S \<gamma> want w x t j = 0" for t
    by (rule side_gradient_as_given[OF assms(1), of S \<gamma> want w])
      (simp only:, erule caller.gradient_is_zero[OF _ assms(2)], use assms(7) in blast)
  then have "t < n \<Longrightarrow> side_gradient S \<gamma> want w x t k * term_tangent n \<tau> m es x 0 j t k =
      (\<Sum>u<n. side_gradient S \<gamma> want w x t k * ?T u t k)" for t k
    by (cases "k = j") (simp_all add: threshold_tangent[OF ordered assms(3-6)] sum_distrib_left)
  then have "weighted_gradient S \<gamma> want w x 0 j =
    (\<Sum>k<m + length es. \<Sum>t<n. \<Sum>u<n. side_gradient S \<gamma> want w x t k * ?T u t k)"
    unfolding weighted_gradient_def gradient_by_chain_rule[OF assms(1-3)] by simp
  also have "\<dots> = (\<Sum>k<m + length es. \<Sum>u<n. \<Sum>t<n. side_gradient S \<gamma> want w x t k * ?T u t k)"
    by (intro sum.cong[OF refl] sum.swap)
  finally show ?thesis by (simp only: sum.swap[where A = "{..<m + length es}"])
qed

text \<open>
  Each element of a gradient is the derivative of the weighted sum of the returned scores by that element of the
  caller's trace, if the terms are differentiable by it and no fact changes near it. Unsmoothed, that holds wherever
  there is no tie.
\<close>

theorem weighted_gradient_is_derivative:
  assumes "0 < \<gamma> \<or> \<gamma> = 0 \<and> (\<forall>(c, t)\<in>asked_cells n want. untied S (extension x) n \<tau> \<phi> t)" "S \<noteq> Truth" "u < n" "j < m"
    and terms: "terms_differentiable n \<tau> m es x u j"
    and facts: "\<forall>\<^sub>F v in nhds (x u j). same_facts n \<phi> (extension x) (extension (varied x u j v))"
  shows "DERIV (\<lambda>v. \<Sum>(c, t)\<in>asked_cells n want. w c * real_of_ereal (returned S \<gamma> (varied x u j v) t))
    (x u j) :> weighted_gradient S \<gamma> want w x u j"
proof -
  from terms have near: "\<forall>\<^sub>F v in nhds (x u j). admissible (varied x u j v)" by (simp add: terms_differentiable_def)
  from eventually_nhds_x_imp_x[OF this] have "admissible x" by simp
  then obtain load' where caller: "caller ns n N r J load'"
    and "side_gradient S \<gamma> want w x = caller.weighted_gradient ns N J load' S \<gamma> want w (extension x)"
    by (rule side_gradient_as_given)
  with caller.curve_derivative[OF caller extended_curve[OF ordered terms assms(4,2) facts], of \<gamma> want w] assms(1,3,4)
  have "DERIV (\<lambda>v. \<Sum>(c, t)\<in>asked_cells n want. w c * real_of_ereal (score S \<gamma> (extension (varied x u j v)) n \<tau> \<phi> t))
      (x u j) :> weighted_gradient S \<gamma> want w x u j"
    by (auto simp: weighted_gradient_def gradient_by_chain_rule[OF \<open>admissible x\<close>])
  then show ?thesis by (rule DERIV_locally[OF _ eventually_mono[OF near]]) (simp add: returned_is_score)
qed

subsection \<open>A late start\<close>

text \<open>
  If neither the requirement nor a shift looks back, the bindings drop the \<open>k\<close> steps before the start, and count the
  stamps \<open>\<sigma>\<close> from any time \<open>z\<close>. What is read through \<open>To_Start\<close> must be the same at the start as at step 0. The verdict
  is then that of the whole trace, and so is a score, with the exception that \<open>Guarantees\<close> explains.
\<close>

context
  fixes k :: nat and \<sigma> :: stamps and z :: real and x :: trace
  assumes future: "\<not> looks_back ns" "\<not> shifts_back es" and dropped: "\<And>u. u < n \<Longrightarrow> \<tau> u = \<sigma> (k + u) - z"
    and steady: "\<And>e j. e \<in> set es \<Longrightarrow> calculation_of e = C_Shift To_Start j \<Longrightarrow>
      extended (k + n) \<sigma> m es x k j = extended (k + n) \<sigma> m es x 0 j"
    and admissible: "admissible (\<lambda>u. x (k + u))"
begin

lemma late_returned:
  "returned S \<gamma> (\<lambda>u. x (k + u)) t =
    score S \<gamma> (\<lambda>u. extended (k + n) \<sigma> m es x (k + u)) (k + n - k) (\<lambda>u. \<sigma> (k + u) - z) \<phi> t"
  using extended_dropped[where n = "k + n" and k = k and \<sigma> = \<tau> and \<tau> = \<sigma> and z = z and x = x,
    OF ordered future(2) _ steady]
  by (simp add: returned_is_score admissible score_stamps_cong[of n \<tau> "\<lambda>u. \<sigma> (k + u) - z", OF dropped] dropped)
    (rule score_cong, simp)

theorem late_verdict: "verdict (\<lambda>u. x (k + u)) t \<longleftrightarrow> t < n \<and> holds (extended (k + n) \<sigma> m es x) (k + n) \<sigma> \<phi> (k + t)"
  using holds_dropped[OF looks_back_correct[OF nodes future(1)], where n = "k + n" and k = k]
  by (simp add: verdict_def late_returned score_Truth)

theorem late_score:
  assumes "timed ns \<Longrightarrow> 2 \<le> n"
  shows "returned S \<gamma> (\<lambda>u. x (k + u)) t = score S \<gamma> (extended (k + n) \<sigma> m es x) (k + n) \<sigma> \<phi> (k + t)"
proof -
  have "\<phi> \<in> set (requirements ns)" using nodes by (simp add: requirement_of_nth well_formed_def)
  then have "reads_stamps \<phi> \<Longrightarrow> k + 2 \<le> k + n" using assms untimed_reads_no_stamps[OF nodes] by fastforce
  from score_dropped[OF looks_back_correct[OF nodes future(1)] this] show ?thesis by (simp only: late_returned)
qed

end

end

subsection \<open>What the bindings run\<close>

text \<open>
  The bindings run the steps that \<open>steps_for\<close> makes of a queue, on slots \<open>F\<close> that start as anything. What those deliver
  is what the queue leaves for some caller with the same trace, so every theorem above holds of it.
\<close>

locale replayed = raw_caller +
  fixes sweeps queue scope S \<gamma> and want :: wanted and trained count steps
  assumes laid_out: "steps_for (directory (fst (queue (prepare scope (style_of S) J ns) S (scales S \<gamma>) want N)))
    sweeps trained m es N (snd (queue (prepare scope (style_of S) J ns) S (scales S \<gamma>) want N)) = Some (count, steps)"
begin

abbreviation "delivered F w x \<equiv> replay exact all_kernels steps F (load x w (cell_count want N))"

theorem replay_is_call:
  obtains load' where "raw_caller ns m es n N r J load'" and "\<And>a. is_result m trained (fst a) \<Longrightarrow>
    delivered F w x a = raw_caller.after ns m es N J load' sweeps queue scope S \<gamma> want w x a"
proof (rule steps_for_correct[OF laid_out, of "load x w (cell_count want N)" exact F], goal_cases)
  case (1 M)
  define load' where "load' y v k = (if (y, v, k) = (x, w, cell_count want N) then M else load y v k)" for y v k
  have "raw_loaded m x n \<tau> w (cell_count want N) M"
    using load[of x w "cell_count want N"] by (auto simp: raw_loaded_def 1(2) is_input_def)
  then have caller: "raw_caller ns m es n N r J load'"
    by (intro raw_caller.intro nodes ordered signals stamps levels padding) (simp_all add: load'_def load)
  show ?case by (rule 1(1)[OF caller]) (simp add: 1(3) raw_caller.after_def[OF caller] raw_outcome_def load'_def)
qed

text \<open>In particular they deliver the scores, and for each signal that is trained the derivative.\<close>

corollary replay_gives_scores:
  assumes "admissible x" "queue = value_queue \<or> queue = gradient_queue \<and> 0 \<le> \<gamma> \<and> scope \<noteq> Every_Node"
    and "scope = scope_for want \<or> scope = Every_Node" "c < cell_count want N"
    and "subjects = (if scope = Every_Node then requirements ns else [\<phi>])" "k < length subjects"
  shows "delivered F w x ((Outputs, k), int c) = answer want n (score S \<gamma> (extension x) n \<tau> (subjects ! k)) c"
proof (rule replay_is_call[where F = F and w = w and x = x], goal_cases)
  case (1 load')
  interpret C: raw_caller ns m es n N r J load' by (fact 1)
  have "delivered F w x ((Outputs, k), int c) = C.after s queue scope S \<gamma> want w x ((Outputs, k), int c)" for s
    by (simp add: 1(2) is_result_def C.after_def raw_outcome_sweeps[of _ sweeps] raw_outcome_sweeps[of _ s])
  from this[of False] this[of True] assms(2,3,5,6) show ?case
    using C.values_computed[OF assms(1,3-6)] C.sweep_gives_scores[OF assms(1) _ assms(4)]
    by (auto simp: C.output_row_def)
qed

corollary replay_gives_derivative:
  assumes "sweeps" "queue = gradient_queue" "scope = scope_for want" "trained j"
    and "0 < \<gamma> \<or> \<gamma> = 0 \<and> (\<forall>(c, t)\<in>asked_cells n want. untied S (extension x) n \<tau> \<phi> t)" "S \<noteq> Truth" "u < n" "j < m"
    and "terms_differentiable n \<tau> m es x u j"
    and "\<forall>\<^sub>F v in nhds (x u j). same_facts n \<phi> (extension x) (extension (varied x u j v))"
  shows "DERIV (\<lambda>v. \<Sum>(c, t)\<in>asked_cells n want. w c * real_of_ereal (returned S \<gamma> (varied x u j v) t))
    (x u j) :> real_of_ereal (delivered F w x ((Gradients, j), int u))"
proof (rule replay_is_call[where F = F and w = w and x = x], goal_cases)
  case (1 load')
  interpret C: raw_caller ns m es n N r J load' by (fact 1)
  have "real_of_ereal (delivered F w x ((Gradients, j), int u)) = C.weighted_gradient S \<gamma> want w x u j"
    using assms(1-4,8) by (simp add: 1(2) is_result_def C.weighted_gradient_def)
  moreover from assms(9) have "\<forall>\<^sub>F v in nhds (x u j). admissible (varied x u j v)"
    by (simp add: terms_differentiable_def)
  ultimately show ?case
    by (simp only:, intro DERIV_locally[OF C.weighted_gradient_is_derivative[OF assms(5-10)]])
      (elim eventually_mono, simp add: returned_is_score C.returned_is_score)
qed

end

end
