section \<open>Calls of the exported code, and what they compute\<close>

theory Calls
  imports Engine Run_Bounds Least_Levels Late_Start
begin

text \<open>
  The folder \<open>spec\<close> and the theories \<open>Calls\<close>, \<open>Guarantees\<close> and \<open>Paper\<close> say all that veriltl promises over the
  real numbers. Their proofs only cite other theories, and can be skipped.

  The exported code turns a list of nodes into a program (\<open>prepare\<close>), and a program into a queue of kernel
  calls (\<open>value_queue\<close>, \<open>gradient_queue\<close>). The bindings load a trace into a memory, run the queue as \<open>Machine\<close>
  says, and read the results. These are the terms for that:
\<close>

lemma "outcome queue M = run exact (catalogue (fst queue)) (snd queue) M"
  by (simp add: outcome_def)

lemma "loaded x n \<tau> w k M \<longleftrightarrow> M ((Length, 0), 0) = ereal n \<and>
    (\<forall>t<n. M ((Stamps, 0), int t) = ereal (\<tau> t) \<and> (\<forall>j. M ((Signals, j), int t) = ereal (x t j))) \<and>
    (\<forall>t<k. M ((Weights, 0), int t) = ereal (w t)) \<and>
    (\<forall>a. store_of a \<in> {Gradients, Adjoints, Indices} \<longrightarrow> M a = 0)"
  by (fact loaded_def)

text \<open>
  A caller wants the score \<open>At\<close> one step, which is cell 0 of the output, or at every step \<open>From\<close> one on, which
  is \<open>N\<close> cells. The trace has \<open>n\<close> steps, and is padded to \<open>N\<close>. These pairs match cells with steps:
\<close>

primrec asked_cells :: "nat \<Rightarrow> wanted \<Rightarrow> (nat \<times> nat) set" where
  "asked_cells n (At s) = (if s < n then {(0, s)} else {})"
| "asked_cells n (From s) = (\<lambda>t. (t, t)) ` {s..<n}"

lemma asked_inside: "(c, t) \<in> asked_cells n want \<Longrightarrow> t < n"
  by (cases want) (auto split: if_splits)

subsection \<open>What every guarantee assumes\<close>

text \<open>
  The nodes are well formed, and the stamps \<open>r\<close> rise if a window counts time: each call checks both. The
  number \<open>J\<close> of levels is at least an answer of \<open>levels_for\<close>. \<open>load\<close> is any way to fill the memory.
\<close>

locale caller =
  fixes ns :: "node list" and n N :: nat and r :: row and J :: nat
    and load :: "trace \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> ereal memory"
  assumes nodes: "well_formed ns"
    and stamps: "timed ns \<Longrightarrow> rising n (Row.cell r)"
    and levels: "\<exists>least. levels_for ns n r least \<le> J"
    and padding: "0 < N" "n \<le> N"
    and load: "loaded x n (Row.cell r) w k (load x w k)"
begin

abbreviation "\<phi> \<equiv> requirement_of ns"
abbreviation "\<tau> \<equiv> Row.cell r"

definition "after queue scope S \<gamma> want w x =
  outcome (queue (prepare scope (style_of S) J ns) S (scales S \<gamma>) want N) (load x w (cell_count want N))"

text \<open>
  What a caller reads: a row of scores, one score, the verdict, the loss, a row for each node, a gradient.
\<close>

definition "output_row S \<gamma> want x c =
  after value_queue (scope_for want) S \<gamma> want (\<lambda>_. 1) x ((Outputs, 0), int c)"

abbreviation "returned S \<gamma> x t \<equiv> output_row S \<gamma> (At t) x 0"

definition "verdict x t \<longleftrightarrow> returned Truth 0 x t = 1"

definition "returned_loss S \<gamma> x t = real_of_ereal (returned (Loss S) \<gamma> x t)"

definition "node_row S \<gamma> s x k t = after value_queue Every_Node S \<gamma> (From s) (\<lambda>_. 1) x ((Outputs, k), int t)"

abbreviation "after_sweep S \<gamma> want \<equiv> after gradient_queue (scope_for want) S \<gamma> want"

definition "weighted_gradient S \<gamma> want w x u j =
  real_of_ereal (after_sweep S \<gamma> want w x ((Gradients, j), int u))"

abbreviation "gradient S \<gamma> x t \<equiv> weighted_gradient S \<gamma> (At t) (\<lambda>_. 1) x"

lemma valid_request:
  assumes "0 \<le> \<gamma>" "scope = scope_for want \<or> scope = Every_Node"
  shows "request scope J ns \<gamma> want N x n \<tau> w (load x w (cell_count want N))"
  using assms levels levels_for_suits[OF stamps]
  by unfold_locales (auto simp: nodes padding load scope_for_def split: if_splits)

lemma one_subject: "scope_for want \<noteq> Every_Node"
  by (simp add: scope_for_def)

lemma values_computed:
  assumes "scope = scope_for want \<or> scope = Every_Node" "k < length (request.subjects scope ns)"
    "c < cell_count want N"
  shows "after value_queue scope S \<gamma> want w x ((Outputs, k), int c) =
    answer want n (score S \<gamma> x n \<tau> (request.subjects scope ns ! k)) c"
proof -
  interpret R: request scope J ns S "max \<gamma> 0" want N x n \<tau> w "load x w (cell_count want N)"
    by (rule valid_request[OF max.cobounded2 assms(1)])
  have "value_queue P S (scales S \<gamma>) want N = value_queue P S (scales S (max \<gamma> 0)) want N" for P
  proof (cases "\<gamma> \<le> 0")
    case True
    then have "number_mass \<gamma> z = number_mass 0 z" for z by (cases z) simp_all
    with True show ?thesis
      by (simp add: value_queue_def value_calls_def units_def report_call_def[abs_def] Queue.bit_def)
  qed simp
  moreover have "score S \<gamma> = score S (max \<gamma> 0)" using score_negative_gamma[of \<gamma> S] by (simp add: max_def)
  ultimately show ?thesis using R.value_queue_correct assms(2,3) by (simp add: after_def)
qed

lemmas subjects = request.subjects_def[OF valid_request[OF order_refl]]

lemma sum_asked:
  "(\<Sum>c<cell_count want N. if is_asked want n c then f c (c + offset want) else 0) =
    (\<Sum>(c, t)\<in>asked_cells n want. f c t :: real)"
proof (cases want)
  case (From s)
  have "{..<N} \<inter> {c. c < n \<and> s \<le> c} = {s..<n}" using padding by auto
  then show ?thesis by (simp add: From is_asked_def sum.If_cases sum.reindex inj_on_def)
qed (simp add: is_asked_def)

subsection \<open>The exported code computes the specification\<close>

text \<open>Whatever the scoring, a call returns the score of \<open>Score\<close>. Cells that were not asked for hold 0.\<close>

theorem returned_is_score: "returned S \<gamma> x t = score S \<gamma> x n \<tau> \<phi> t"
  using values_computed[of "scope_for (At t)" "At t" 0 0]
  by (simp add: output_row_def subjects[OF disjI1[OF refl]] one_subject answer_def)

theorem every_step_is_score:
  "t < N \<Longrightarrow> output_row S \<gamma> (From s) x t = (if s \<le> t \<and> t < n then returned S \<gamma> x t else 0)"
  unfolding returned_is_score using values_computed[of "scope_for (From s)" "From s" 0 t]
  by (simp add: output_row_def subjects[OF disjI1[OF refl]] one_subject answer_def)

text \<open>An explanation holds the score of every node at every step.\<close>

theorem rows_are_scores:
  "k < length ns \<Longrightarrow> t < N \<Longrightarrow>
    node_row S \<gamma> s x k t = (if s \<le> t \<and> t < n then score S \<gamma> x n \<tau> (requirements ns ! k) t else 0)"
  using values_computed[of Every_Node "From s" k t]
  by (simp add: node_row_def subjects[OF disjI2[OF refl]] answer_def)

text \<open>The sweep that makes a gradient returns the same scores.\<close>

theorem sweep_gives_scores:
  assumes "0 \<le> \<gamma>" "c < cell_count want N"
  shows "after_sweep S \<gamma> want w x ((Outputs, 0), int c) = output_row S \<gamma> want x c"
proof -
  interpret R: request "scope_for want" J ns S \<gamma> want N x n \<tau> w "load x w (cell_count want N)"
    by (simp add: valid_request assms(1))
  show ?thesis
    using R.gradient_queue_value[OF one_subject] values_computed[of "scope_for want" want 0 c S \<gamma> "\<lambda>_. 1" x]
      assms(2)
    by (simp add: output_row_def after_def R.subjects_def one_subject)
qed

text \<open>
  Its gradient is finite, and is a weighted sum of the slopes of \<open>Gradings\<close>. Unsmoothed, each slope lies
  between the least and the greatest of those that tie for the score. \<open>Guarantees\<close> shows that they are
  derivatives.
\<close>

theorem sweep_gives_slopes:
  "0 < \<gamma> \<Longrightarrow> after_sweep S \<gamma> want w x ((Gradients, j), int u) =
    ereal (\<Sum>(c, t)\<in>asked_cells n want. w c * (orientation S * snd (grade (slopes S \<gamma> x (u, j)) n \<tau> \<phi> t)))"
  using request.gradient_queue_smooth[OF valid_request[OF less_imp_le disjI1[OF refl]] one_subject, of \<gamma>]
  by (simp add: after_def mult.assoc flip: sum_asked cong: if_cong)

theorem sweep_shares_ties:
  obtains d where "\<And>t v low high. t < n \<Longrightarrow> grade (hulls S x (u, j)) n \<tau> \<phi> t = (v, low, high) \<Longrightarrow>
    d t \<in> {low..high}"
    and "after_sweep S 0 want w x ((Gradients, j), int u) =
      ereal (\<Sum>(c, t)\<in>asked_cells n want. w c * (orientation S * d t))"
proof -
  interpret R: request "scope_for want" J ns S 0 want N x n \<tau> w "load x w (cell_count want N)"
    by (simp add: valid_request)
  let ?hull = "grade (hulls S x (u, j)) n \<tau> \<phi>"
  obtain d where "\<And>t. t < n \<Longrightarrow> d t \<in> {fst (snd (?hull t))..snd (snd (?hull t))}"
    and "after_sweep S 0 want w x ((Gradients, j), int u) =
      ereal (\<Sum>c<cell_count want N.
        if is_asked want n c then w c * orientation S * d (c + offset want) else 0)"
    by (rule R.gradient_queue_sharp[OF one_subject refl, where u = u and j = j])
      (erule that, simp only: after_def)
  then show thesis by (intro that[of d]) (force, simp add: mult.assoc flip: sum_asked cong: if_cong)
qed

lemma verdict_holds: "verdict x t \<longleftrightarrow> t < n \<and> holds x n \<tau> \<phi> t"
  by (simp add: verdict_def returned_is_score score_Truth)

lemma returned_loss: "returned_loss S \<gamma> x t = loss S \<gamma> x n \<tau> \<phi> t"
  by (simp add: returned_loss_def returned_is_score score_Loss)

lemma gradient_slope:
  "0 < \<gamma> \<Longrightarrow> gradient S \<gamma> x t u j =
    (if t < n then orientation S * snd (grade (slopes S \<gamma> x (u, j)) n \<tau> \<phi> t) else 0)"
  by (simp add: weighted_gradient_def sweep_gives_slopes)

end

end
