section \<open>The guarantees\<close>

theory Guarantees
  imports Calls Textbook Signed Bounds Ties
begin

text \<open>
  Each theorem is about what a call returns for the trace \<open>x\<close> at step \<open>t\<close>, in the terms of \<open>Calls\<close>. Each holds
  for every requirement \<open>\<phi>\<close>: with the past, with facts, and with windows of steps or of time.
\<close>

context caller
begin

subsection \<open>Truth\<close>

text \<open>The verdict is the meaning of the requirement, and false where no step is left.\<close>

theorem verdict_is_meaning: "verdict x t \<longleftrightarrow> t < n \<and> holds x n \<tau> \<phi> t"
  by (fact verdict_holds)

text \<open>
  That needs no trust in how \<open>Nodes\<close> spells a window out: the verdict is that of the last node, and each
  node's is the textbook function of its parts', with quantifiers over steps.
\<close>

theorem verdict_is_textbook:
  fixes x defines "P \<equiv> \<lambda>k t. node_row Truth 0 0 x k t = 1"
  assumes "t < n"
  shows "verdict x t \<longleftrightarrow> P (length ns - 1) t" and "k < length ns \<Longrightarrow> P k t \<longleftrightarrow> textbook x n \<tau> P (ns ! k) t"
proof -
  have P: "P i u \<longleftrightarrow> holds x n \<tau> (requirements ns ! i) u" if "i < length ns" "u < n" for i u
    using that padding by (simp add: P_def rows_are_scores score_Truth)
  show "verdict x t \<longleftrightarrow> P (length ns - 1) t"
    using nodes by (simp add: verdict_holds P \<open>t < n\<close> requirement_of_nth well_formed_def)
  show "k < length ns \<Longrightarrow> P k t \<longleftrightarrow> textbook x n \<tau> P (ns ! k) t"
    by (rule nodes_textbook[OF nodes stamps _ \<open>t < n\<close> P])
qed

text \<open>On an even clock, a window of time takes the same steps as a window of steps.\<close>

theorem even_stamps_are_steps:
  assumes "0 < dt" "\<And>u. u < n \<Longrightarrow> \<tau> u = t\<^sub>0 + dt * real u" "t < n" "0 \<le> b"
  shows "distances T n \<tau> (Times a b) t = distances T n \<tau> (Steps (nat \<lceil>a / dt\<rceil>) (nat \<lfloor>b / dt\<rfloor>)) t"
    and "distances T n \<tau> (Times_From a) t = distances T n \<tau> (Steps_From (nat \<lceil>a / dt\<rceil>)) t"
  using even_stamps[OF assms] by simp_all

subsection \<open>The loss\<close>

theorem loss_is_finite: "returned (Loss S) \<gamma> x t = ereal (returned_loss S \<gamma> x t)"
  by (simp add: returned_loss returned_is_score score_Loss)

text \<open>
  The unsmoothed loss is never negative. The loss tends to 0 with \<open>\<gamma>\<close> exactly when the requirement holds:
  always under the paper's semantics, and without the bump unless a strict comparison is an exact tie. Each
  call checks that the loss past the end is positive.
\<close>

theorem never_negative: "0 < past_end S \<Longrightarrow> 0 \<le> returned_loss S 0 x t"
  by (simp add: returned_loss loss_nonneg)

theorem true_scores_zero: "0 < past_end S \<Longrightarrow> verdict x t \<Longrightarrow> returned_loss S 0 x t = 0"
  by (simp add: returned_loss verdict_holds truth_loss_zero)

theorem sound:
  assumes "0 < past_end S" "bump S \<or> no_ties x n \<phi> t"
  shows "returned_loss S 0 x t = 0 \<longleftrightarrow> verdict x t"
    and "((\<lambda>\<gamma>. returned_loss S \<gamma> x t) \<longlongrightarrow> 0) (at 0) \<longleftrightarrow> verdict x t"
  unfolding returned_loss verdict_holds loss_limit_iff by (fact loss_sound[OF assms])+

text \<open>A small unsmoothed loss is truth with a tolerance, and conversely. Facts get no tolerance.\<close>

theorem small_loss:
  "0 \<le> e \<Longrightarrow> e < past_end S \<Longrightarrow>
    returned_loss S 0 x t \<le> e \<longleftrightarrow> t < n \<and> meets (relaxed S e x) (exactly x) n \<tau> \<phi> t"
  by (simp add: returned_loss loss_relaxed)

subsection \<open>Robustness\<close>

text \<open>The loss of the semantics "robustness" is minus the robustness, so all that follows covers it too.\<close>

theorem violation: "returned Violation \<gamma> x t = - returned Robustness \<gamma> x t"
  by (simp add: returned_is_score violation_is_minus_robustness)

text \<open>Unsmoothed, robustness is the greatest slack that can be demanded of all the comparisons at once.\<close>

theorem robustness_is_slack:
  "t < n \<Longrightarrow> ereal e \<le> returned Robustness 0 x t \<longleftrightarrow> meets (\<lambda>r a b u. e \<le> slack x r a b u) (exactly x) n \<tau> \<phi> t"
  by (simp add: returned_is_score robustness_at_least)

text \<open>A positive value means that the requirement holds, and a negative one that it fails.\<close>

theorem robustness_sound:
  "0 < returned Robustness 0 x t \<Longrightarrow> verdict x t" "returned Robustness 0 x t < 0 \<Longrightarrow> \<not> verdict x t"
  unfolding returned_is_score verdict_holds by (fact robustness_sign)+

text \<open>
  Moving every comparison by less than its size cannot change the verdict, while the facts stay as they are.
\<close>

theorem robustness_is_safe:
  assumes "returned Robustness 0 x t \<noteq> 0" "same_facts n \<phi> x y"
    and "\<And>r a b u. (r, a, b) \<in> comparisons \<phi> \<Longrightarrow> u < n \<Longrightarrow>
      ereal \<bar>margin y a b u - margin x a b u\<bar> < \<bar>returned Robustness 0 x t\<bar>"
  shows "verdict y t \<longleftrightarrow> verdict x t"
  using assms robust_verdict[of t n \<phi> x y \<tau>] robustness_sign[of x n \<tau> \<phi> t]
  unfolding returned_is_score verdict_holds neq_iff by blast

text \<open>
  Without a Gaussian, the unsmoothed loss is the negative part of robustness, up to the loss past the end.
\<close>

theorem loss_is_negative_part:
  "0 < past_end S \<Longrightarrow> gaussians (Loss S) \<phi> = {} \<Longrightarrow>
    min (ereal (past_end S)) (returned (Loss S) 0 x t) =
      min (ereal (past_end S)) (max 0 (- returned Robustness 0 x t))"
  unfolding returned_is_score score_Loss by (rule loss_from_robustness)

text \<open>An infinite value depends on the facts alone: no other comparison can change it, and no \<open>\<gamma>\<close>.\<close>

theorem infinite_is_fixed:
  "\<bar>returned S \<gamma> x t\<bar> = \<infinity> \<Longrightarrow> same_facts n \<phi> x y \<Longrightarrow> returned S \<gamma>' y t = returned S \<gamma> x t"
  unfolding returned_is_score by (rule infinite_stays)

subsection \<open>Smoothing, for the loss and for robustness\<close>

theorem continuous_in_gamma: "isCont (\<lambda>\<gamma>. returned S \<gamma> x t) \<gamma>"
  by (simp add: isCont_def returned_is_score score_continuous)

lemma bounds_computed:
  "run_bounds S ns n r t =
    (if gaussians S \<phi> = {} then Some (allowance False S n \<tau> \<phi> t, allowance True S n \<tau> \<phi> t) else None)"
  using orientation_cases[of S]
    by (auto simp: run_bounds_correct[OF nodes stamps] gaussians_empty allowance_def)

text \<open>The bounds exist just where there is no Gaussian, and grow with the logarithm of the steps.\<close>

theorem bounds_exist: "run_bounds S ns n r t \<noteq> None \<longleftrightarrow> gaussians S \<phi> = {}"
  by (simp add: bounds_computed)

theorem bounds_grow_slowly:
  "run_bounds S ns n r t = Some (low, high) \<Longrightarrow> max low high \<le> (depth \<phi> + 1) * ln (3 * real n + 4)"
  using allowance_logarithmic[of _ S n \<tau> \<phi> t] by (auto simp: bounds_computed split: if_splits)

theorem smoothing_error:
  assumes "0 \<le> \<gamma>" "run_bounds S ns n r t = Some (low, high)"
  shows "returned S 0 x t - ereal (\<gamma> * low) \<le> returned S \<gamma> x t"
    and "returned S \<gamma> x t \<le> returned S 0 x t + ereal (\<gamma> * high)"
  using assms(2) score_bounds[OF assms(1), of S \<phi> x n \<tau> t]
  by (auto simp: bounds_computed returned_is_score split: if_splits)

text \<open>So the loss that a training run reports is a guarantee with a tolerance.\<close>

theorem training_guarantee:
  assumes "0 < past_end S" "0 \<le> \<gamma>" "run_bounds (Loss S) ns n r t = Some (low, high)"
    and "returned_loss S \<gamma> x t + \<gamma> * low \<le> e" "e < past_end S"
  shows "t < n \<and> meets (relaxed S e x) (exactly x) n \<tau> \<phi> t"
  using assms(4,5) smoothing_error(1)[OF assms(2,3), of x] never_negative[OF assms(1), of x t]
    small_loss[of e S x t]
  by (simp add: loss_is_finite)

text \<open>And a smooth robustness beyond its bounds makes the verdict certain.\<close>

theorem certain_verdict:
  assumes "0 \<le> \<gamma>" "run_bounds Robustness ns n r t = Some (low, high)"
  shows "ereal (\<gamma> * high) < returned Robustness \<gamma> x t \<Longrightarrow> verdict x t"
    and "returned Robustness \<gamma> x t < ereal (- \<gamma> * low) \<Longrightarrow> \<not> verdict x t"
  using assms(2) robustness_sound[where x = x and t = t]
    score_sign_certain[OF assms(1), where S = Robustness and p = \<phi> and x = x and n = n and \<tau> = \<tau> and t = t]
  by (auto simp: bounds_computed returned_is_score split: if_splits)

subsection \<open>The gradient, for the loss and for robustness\<close>

text \<open>
  Each element of a gradient is the derivative of the weighted sum of the returned scores, at one step or at
  every step, by that element of the trace. Unsmoothed, that holds wherever there is no tie. A fact jumps, so
  the signal is one that no fact reads. An infinite score counts as the constant 0.
\<close>

theorem weighted_gradient_is_derivative:
  assumes "0 < \<gamma> \<or> \<gamma> = 0 \<and> (\<forall>(c, t)\<in>asked_cells n want. untied S x n \<tau> \<phi> t)" "S \<noteq> Truth" "\<not> given \<phi> j"
  shows "DERIV (\<lambda>v. \<Sum>(c, t)\<in>asked_cells n want. w c * real_of_ereal (returned S \<gamma> (varied x u j v) t))
    (x u j) :> weighted_gradient S \<gamma> want w x u j"
  using assms(1)
proof
  assume "0 < \<gamma>"
  then show ?thesis
    unfolding weighted_gradient_def sweep_gives_slopes[OF \<open>0 < \<gamma>\<close>] real_of_ereal.simps returned_is_score
    by (intro DERIV_sum) (clarify, intro DERIV_cmult score_derivative[OF _ asked_inside assms(2,3)])
next
  assume sharp: "\<gamma> = 0 \<and> (\<forall>(c, t)\<in>asked_cells n want. untied S x n \<tau> \<phi> t)"
  obtain d where between:
    "\<And>t v low high. t < n \<Longrightarrow> grade (hulls S x (u, j)) n \<tau> \<phi> t = (v, low, high) \<Longrightarrow> d t \<in> {low..high}"
    and sum: "after_sweep S 0 want w x ((Gradients, j), int u) =
      ereal (\<Sum>(c, t)\<in>asked_cells n want. w c * (orientation S * d t))"
    by (rule sweep_shares_ties[where S = S and x = x and u = u and j = j and want = want and w = w]) blast
  have "DERIV (\<lambda>v. real_of_ereal (score S 0 (varied x u j v) n \<tau> \<phi> t)) (x u j) :> orientation S * d t"
    if "(c, t) \<in> asked_cells n want" for c t
    using that sharp asked_inside[OF that] by (intro untied_derivative assms(2,3) between) auto
  with sharp show ?thesis
    unfolding weighted_gradient_def returned_is_score by (auto simp: sum intro!: DERIV_sum DERIV_cmult)
qed

corollary gradient_is_derivative:
  assumes "0 < \<gamma> \<or> \<gamma> = 0 \<and> untied S x n \<tau> \<phi> t" "S \<noteq> Truth" "\<not> given \<phi> j"
  shows "DERIV (\<lambda>v. real_of_ereal (returned S \<gamma> (varied x u j v) t)) (x u j) :> gradient S \<gamma> x t u j"
proof -
  have flat: "DERIV (\<lambda>_. c) z :> d \<longleftrightarrow> d = 0" for c z d :: real by (auto dest: DERIV_unique[OF DERIV_const])
  show ?thesis
    using assms weighted_gradient_is_derivative[of \<gamma> "At t" S x j "\<lambda>_. 1" u]
    by (cases "t < n") (auto simp: returned_is_score score_def flat)
qed

text \<open>
  No gradient goes to a signal that only facts read, or to a step before the start unless the requirement
  looks back, and an infinite score has none at all.
\<close>

theorem gradient_is_zero:
  assumes "0 \<le> \<gamma>"
    and "\<forall>(c, t)\<in>asked_cells n want. (\<forall>(r, a, b) \<in> comparisons \<phi>. a \<noteq> Signal j \<and> b \<noteq> Signal j) \<or>
      \<not> looks_back ns \<and> u < t \<or> \<bar>returned S \<gamma> x t\<bar> = \<infinity>"
  shows "weighted_gradient S \<gamma> want w x u j = 0"
proof -
  have flat: "snd (grade (slopes S \<gamma> x (u, j)) n \<tau> \<phi> t) = 0 \<and>
      (\<gamma> = 0 \<longrightarrow> snd (grade (hulls S x (u, j)) n \<tau> \<phi> t) = (0, 0))"
    if "(c, t) \<in> asked_cells n want" for c t
  proof (cases "\<bar>grade (scores S \<gamma> x) n \<tau> \<phi> t\<bar> = \<infinity>")
    case True
    then have "\<gamma> = 0 \<Longrightarrow> \<bar>grade (scores S 0 x) n \<tau> \<phi> t\<bar> = \<infinity>" by simp
    then show ?thesis by (simp add: infinite_slope[OF True] infinite_hull[OF asked_inside[OF that]])
  next
    case False
    with bspec[OF assms(2) that] looks_back_correct[OF nodes]
    have "Past \<notin> tenses \<phi> \<and> u < t \<or> (\<forall>(r, a, b) \<in> comparisons \<phi>. a \<noteq> Signal j \<and> b \<noteq> Signal j)"
      unfolding prod.case returned_is_score infinite_score[OF asked_inside[OF that]] by blast
    from slope_unread[OF this] show ?thesis by simp
  qed
  show ?thesis
  proof (cases "\<gamma> = 0")
    case True
    obtain d where between:
      "\<And>t v low high. t < n \<Longrightarrow> grade (hulls S x (u, j)) n \<tau> \<phi> t = (v, low, high) \<Longrightarrow> d t \<in> {low..high}"
      and sum: "after_sweep S 0 want w x ((Gradients, j), int u) =
        ereal (\<Sum>(c, t)\<in>asked_cells n want. w c * (orientation S * d t))"
      by (rule sweep_shares_ties[where S = S and x = x and u = u and j = j and want = want and w = w]) blast
    have "d t = 0" if "(c, t) \<in> asked_cells n want" for c t
      using flat[OF that] between[OF asked_inside[OF that], of _ 0 0] True
      by (cases "grade (hulls S x (u, j)) n \<tau> \<phi> t") simp
    then show ?thesis by (auto simp: weighted_gradient_def True sum intro!: sum.neutral)
  next
    case False
    with assms(1) show ?thesis
      by (auto simp: weighted_gradient_def sweep_gives_slopes flat intro!: sum.neutral)
  qed
qed

text \<open>
  Without a Gaussian a smooth gradient cannot explode, whatever \<open>\<gamma>\<close>, the length and the number \<open>m\<close> of
  signals.
\<close>

theorem gradient_is_bounded:
  assumes "0 < \<gamma>" "gaussians S \<phi> = {}"
  shows "(\<Sum>u<n. \<Sum>j<m. \<bar>gradient S \<gamma> x t u j\<bar>) \<le> 2"
  using slope_total[OF assms(2), of t n "{..<n} \<times> {..<m}" \<gamma> x \<tau>] orientation_cases[of S]
  by (cases "t < n") (auto simp: gradient_slope assms(1) sum.cartesian_product)

end

subsection \<open>Two requirements on one trace\<close>

locale two_callers = first: caller ns n N r J load + second: caller ms n N r J load for ns ms n N r J load
begin

text \<open>Negating a requirement negates its verdict, and its robustness at every \<open>\<gamma>\<close>.\<close>

theorem negation:
  assumes "requirement_of ms = negate (requirement_of ns)" "t < n"
  shows "second.verdict x t \<longleftrightarrow> \<not> first.verdict x t"
    and "second.returned Robustness \<gamma> x t = - first.returned Robustness \<gamma> x t"
  by (simp_all add: assms first.verdict_holds second.verdict_holds first.returned_is_score
      second.returned_is_score robustness_negate)

end

subsection \<open>A late start\<close>

text \<open>
  For a requirement that does not look back, the bindings drop the \<open>k\<close> steps before the start, and may count
  the stamps from any time \<open>z\<close>. That changes no verdict. Nor does it change a score or a slope, unless a
  window counts time and only one step is left: the last gap between stamps, which tells whether a window
  overruns, is then 0.
\<close>

locale late_start = full: caller ns n N r J load + late: caller ns "n - k" N' r' J' load'
  for ns n N r J load k N' r' J' load' +
  fixes z :: real
  assumes future: "\<not> looks_back ns" and dropped: "\<And>u. u < n - k \<Longrightarrow> Row.cell r' u = Row.cell r (k + u) - z"
begin

lemmas no_past = looks_back_correct[OF full.nodes future]

theorem late_verdict: "late.verdict (\<lambda>u. x (k + u)) t \<longleftrightarrow> full.verdict x (k + t)"
  using score_stamps_cong[of "n - k" "Row.cell r'" "\<lambda>u. Row.cell r (k + u) - z", OF dropped]
  by (simp add: late.verdict_def late.returned_is_score full.verdict_holds score_Truth holds_dropped no_past
      less_diff_conv add.commute[of t])

theorem late_score:
  assumes "timed ns \<Longrightarrow> k + 2 \<le> n"
  shows "late.returned S \<gamma> (\<lambda>u. x (k + u)) t = full.returned S \<gamma> x (k + t)"
    and "0 < \<gamma> \<Longrightarrow> late.gradient S \<gamma> (\<lambda>u. x (k + u)) t v j = full.gradient S \<gamma> x (k + t) (k + v) j"
proof -
  have "requirement_of ns \<in> set (requirements ns)"
    using full.nodes by (simp add: requirement_of_nth well_formed_def)
  then have two: "reads_stamps (requirement_of ns) \<Longrightarrow> k + 2 \<le> n"
    using assms untimed_reads_no_stamps[OF full.nodes] by blast
  show "late.returned S \<gamma> (\<lambda>u. x (k + u)) t = full.returned S \<gamma> x (k + t)"
    by (simp only: late.returned_is_score full.returned_is_score score_dropped[OF no_past two]
        score_stamps_cong[of "n - k" "Row.cell r'" "\<lambda>u. Row.cell r (k + u) - z", OF dropped])
  show "0 < \<gamma> \<Longrightarrow> late.gradient S \<gamma> (\<lambda>u. x (k + u)) t v j = full.gradient S \<gamma> x (k + t) (k + v) j"
    by (auto simp: late.gradient_slope full.gradient_slope grades_dropped[OF no_past two]
        grade_stamps_cong[of "n - k" "Row.cell r'" "\<lambda>u. Row.cell r (k + u) - z", OF dropped])
qed

end

end
