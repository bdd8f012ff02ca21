section \<open>The guarantees of the monitor\<close>

theory Monitor_Guarantees
  imports Watching_Correct Horizons Signed
begin

abbreviation margin_of :: "level \<Rightarrow> ereal" where "margin_of v \<equiv> exact_scalar (level_margin v)"

lemma at_most_test: "v \<noteq> Lowest \<Longrightarrow> level_test (at_most v)"
proof
  show "at_most a b \<Longrightarrow> at_most v a \<Longrightarrow> at_most v b" for a b by (cases v; cases a; cases b) simp_all
qed (cases v; simp)+

lemma level_tests: "level_test level_holds" "e \<noteq> \<infinity> \<Longrightarrow> level_test (\<lambda>v. e < margin_of v)"
proof -
  have "at_most v w \<Longrightarrow> (level_holds v \<longrightarrow> level_holds w) \<and> margin_of v \<le> margin_of w" for v w
    by (cases v; cases w) simp_all
  note higher = this[THEN conjunct1] this[THEN conjunct2]
  show "level_test level_holds" by (simp add: level_test_def higher)
  have "at_most v w \<Longrightarrow> e < margin_of v \<Longrightarrow> e < margin_of w" for v w by (erule less_le_trans, erule higher)
  then show "e \<noteq> \<infinity> \<Longrightarrow> level_test (\<lambda>v. e < margin_of v)" by (simp add: level_test_def)
qed

lemma le_by_tests: "(\<And>e. e \<noteq> \<infinity> \<Longrightarrow> e < a \<Longrightarrow> e < b) \<Longrightarrow> a \<le> (b :: ereal)"
  by (cases "b = \<infinity>") (auto simp: not_less[symmetric])

text \<open>
  The library has checked the nodes \<open>ns\<close>, over \<open>m\<close> signals and the terms \<open>es\<close>. A monitor of the nodes \<open>roots\<close> is given the signals
  \<open>R t\<close> and the stamp \<open>\<tau> t\<close> at each step \<open>t\<close>, and \<open>after n\<close> is what the exported \<open>watch_step\<close> says of root \<open>i\<close> at the last of \<open>n\<close> steps.
  That depends on no later step, so the steps from \<open>n\<close> on stand for any continuation.
\<close>

locale monitored =
  fixes M and m :: nat and es :: "term_node list" and ns roots and start :: "nat option" and i and \<tau> :: stamps and R :: "nat \<Rightarrow> row"
  assumes nodes: "well_formed ns" and root: "i < length roots" "roots ! i < length ns" and arithmetic: "exact_maths M"
begin

definition after :: "nat \<Rightarrow> standing"
  where "after n = snd (watch_after (watcher_for M start (root_plans m es ns roots start)) \<tau> R n) ! i"

definition judged :: "nat \<Rightarrow> nat" where "judged n = (case start of Some k \<Rightarrow> k | None \<Rightarrow> n - 1)"

abbreviation "required \<equiv> requirements ns ! (roots ! i)"
abbreviation "trace_of n \<equiv> extended n \<tau> m es (\<lambda>t. cell (R t))"
abbreviation "term_table \<equiv> term_sides m es Empty"
abbreviation "known n a \<equiv> side_known n \<tau> (operand_side term_table a)"

definition literal :: "bool \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> level" where
  "literal g wary n f r a b u = (if wary \<and> \<not> (known n a u \<and> known n b u) then sure_level g
    else level_under (\<lambda>_. g) (weighed M f r (reading (trace_of n) a u) (reading (trace_of n) b u)))"

definition atom_level :: "bool \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> weighing \<Rightarrow> nat \<Rightarrow> level"
  where "atom_level g wary n w u = level_under (\<lambda>_. g) (judge_trace M n \<tau> R wary u w)"

abbreviation "plain_plan \<equiv> node_entry (P_Const False) (snd (node_plans (weighing_of term_table) ns)) True (roots ! i)"

definition seen :: "(level \<Rightarrow> bool) \<Rightarrow> outlook \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool"
  where "seen up z g wary n = means z (\<lambda>w u. up (atom_level g wary n w u)) n \<tau> (sharpened start plain_plan)"

definition level_after :: "outlook \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> level" where
  "level_after z g wary n = level_under (answer_unknown g (z True) (z False))
    (fst (progress_to (judge_trace M n \<tau> R wary) \<tau> (with_labels (root_plans m es ns roots start ! i)) n))"

abbreviation "stopping g \<equiv> level_after (\<lambda>c. c) g False"
abbreviation "extreme g \<equiv> level_after (\<lambda>_. g) g True"

lemma after_levels:
  assumes "0 < n" "rising n \<tau>"
  shows "after n = (if judged n < n then
      if at_most (stopping True n) (stopping False n) then standing_at (stopping False n) (extreme False n) (extreme True n)
      else Depends_On_Gap
    else standing_at Lowest Lowest Highest)"
proof -
  obtain k where n: "n = Suc k" using assms(1) by (cases n) simp_all
  have "i < length (root_plans m es ns roots start)" using root(1) by (simp add: root_plans_def plain_plans_def)
  moreover have "judged n < n \<longleftrightarrow> (case start of Some j \<Rightarrow> j | None \<Rightarrow> 0) \<le> k"
    by (simp add: judged_def n less_Suc_eq_le split: option.split)
  moreover have "watching n \<tau>" using assms(2) by (rule watching.intro)
  ultimately show ?thesis unfolding after_def watcher_for_def Let_def level_after_def n
    by (subst watching.watch_after_standings[where N = "Suc k"]) (simp_all add: standing_of_def Let_def del: progress_to.simps)
qed

lemma atom_literal: "atom_level g wary n (weighing_of term_table f r a b) u = literal g wary n f r a b u"
  by (simp add: atom_level_def literal_def weighing_of_def judge_trace_def judge_step_def term_sides_value[OF arithmetic]) blast

lemma plain_plan_meaning:
  "means z (\<lambda>w u. up (atom_level g wary n w u)) n \<tau> plain_plan =
    foresees z (\<lambda>r a b u. up (literal g wary n False r a b u)) (\<lambda>r a b u. up (literal g wary n True r a b u)) n \<tau> required"
  using nodes root(2) by (simp add: means_node_plans well_formed_def atom_literal)

lemma seen_meets:
  "t < n \<Longrightarrow> rising n \<tau> \<Longrightarrow> seen up (\<lambda>c. c) g wary n t =
    meets (\<lambda>r a b u. up (literal g wary n False r a b u)) (\<lambda>r a b u. up (literal g wary n True r a b u)) n \<tau> required t"
  by (simp add: seen_def sharpened_stopping plain_plan_meaning foresees_stopping)

lemma seen_plainly:
  "t < n \<Longrightarrow> rising n \<tau> \<Longrightarrow> means (\<lambda>_. g) (\<lambda>w u. up (atom_level g True n w u)) n \<tau> plain_plan t = (\<not> g) \<Longrightarrow>
    seen up (\<lambda>_. g) g True n t = (\<not> g)"
  unfolding seen_def by (rule sharpened_keeps[rule_format]) simp_all

lemma weighed_cases: "weighed M f r u v = R_Open U_Gap \<or> (\<exists>l. weighed M f r u v = R_Known l)"
  by (simp add: weighed_def Let_def sure_def split: number_sort.split)

lemma level_after_seen:
  assumes "level_test up" "judged n < n" "rising n \<tau>"
  shows "up (level_after z g wary n) = seen up z g wary n (judged n)"
proof -
  interpret level_test up by fact
  obtain k where n: "n = Suc k" using assms(2) by (cases n) simp_all
  have "passes \<rho> (judge_trace M n \<tau> R wary t w) = up (atom_level g wary n w t)" if "\<rho> U_Gap = g" for \<rho> t w
  proof -
    have "level_under \<rho> (weighed M f r u v) = level_under (\<lambda>_. g) (weighed M f r u v)" for f r u v
      using weighed_cases[of f r u v] that by auto
    with that show ?thesis by (cases w) (simp add: passes_def atom_level_def judge_trace_def judge_step_def)
  qed
  with assms(3) have "up (level_after z g wary n) =
      means z (\<lambda>w u. up (atom_level g wary n w u)) n \<tau> (root_plans m es ns roots start ! i) k"
    unfolding level_after_def passes_def[symmetric] n by (intro progress_correct)
  also have "\<dots> = seen up z g wary n (judged n)"
    using assms(2,3) root(1) unfolding seen_def judged_def n
    by (cases start) (simp_all add: root_plans_def plain_plans_def judged_from_def looking.from_step_meaning
        looking.from_newest_meaning looking_def)
  finally show ?thesis .
qed

lemma seen_extreme:
  assumes "level_test up" "seen up (\<lambda>_. \<not> c) (\<not> c) True n t = c" "t < n" "n \<le> N" "rising N \<tau>"
  shows "seen up z g wary N t = c"
proof -
  interpret level_test up by fact
  have "up (atom_level g wary N w u) = c" if "u < n" "up (atom_level (\<not> c) True n w u) = c" for w u
  proof (cases w)
    case (Weighing f r a b)
    note level = Weighing atom_level_def judge_trace_def judge_step_def
    from that(2) have "side_known n \<tau> a u" "side_known n \<tau> b u" by (auto simp: level split: if_splits)
    with this[THEN side_known_stays[OF assms(5,4) that(1), where M = M and R = R]] that(2)
      weighed_cases[of f r "side_value M n \<tau> R a u" "side_value M n \<tau> R b u"]
    show ?thesis by (auto simp: level)
  qed
  from means_foreseen[OF assms(4,5) this assms(3) assms(2)[unfolded seen_def]] show ?thesis unfolding seen_def .
qed

subsection \<open>Gaps and infinite values\<close>

text \<open>
  Whatever the arithmetic takes for NaN or infinity: if the monitor gives an answer, then that is the verdict and the
  robustness for every way \<open>G\<close> to give levels to the comparisons that are gaps.
\<close>

theorem monitor_gaps:
  assumes "judged n < n" "rising n \<tau>" "after n \<noteq> Depends_On_Gap"
    and filled: "\<And>f r a b u. weighed M f r (reading (trace_of n) a u) (reading (trace_of n) b u) \<in> {R_Open U_Gap, R_Known (G f r a b u)}"
  defines "met up \<equiv> meets (\<lambda>r a b u. up (G False r a b u)) (\<lambda>r a b u. up (G True r a b u)) n \<tau> required (judged n)"
  shows "holds_now (after n) \<longleftrightarrow> met level_holds"
    and "e \<noteq> \<infinity> \<Longrightarrow> e < exact_scalar (robustness_now (after n)) \<longleftrightarrow> met (\<lambda>v. e < margin_of v)"
proof -
  from assms(1-3) have agree: "at_most (stopping True n) (stopping False n)"
    and result: "after n = standing_at (stopping False n) (extreme False n) (extreme True n)"
    by (simp_all add: after_levels split: if_splits)
  have "up (stopping False n) \<longleftrightarrow> met up" if "level_test up" for up
  proof -
    interpret level_test up by fact
    have between: "up (literal False False n f r a b u) \<Longrightarrow> up (G f r a b u)"
      "up (G f r a b u) \<Longrightarrow> up (literal True False n f r a b u)" for f r a b u
      using filled[of f r a u b] by (auto simp: literal_def)
    have "up (stopping False n) \<Longrightarrow> met up" "met up \<Longrightarrow> up (stopping True n)"
      unfolding level_after_seen[OF that assms(1,2)] seen_meets[OF assms(1,2)] met_def
      by (erule meets_mono[OF _ assms(1)]; erule between)+
    with up_mono[OF agree] show ?thesis by blast
  qed
  from this[OF level_tests(1)] this[OF level_tests(2)] show "holds_now (after n) \<longleftrightarrow> met level_holds"
    and "e \<noteq> \<infinity> \<Longrightarrow> e < exact_scalar (robustness_now (after n)) \<longleftrightarrow> met (\<lambda>v. e < margin_of v)"
    by (simp_all add: result standing_at_def)
qed

end

subsection \<open>Real numbers\<close>

locale monitored_reals = monitored +
  assumes ordinary: "sort_of_number M a = Ordinary_Number"
begin

abbreviation "lower_after n \<equiv> exact_scalar (lower_now (after n))"
abbreviation "upper_after n \<equiv> exact_scalar (upper_now (after n))"

lemma literal_tests:
  fixes n wary a b u defines "x \<equiv> trace_of n" and "unknown \<equiv> wary \<and> \<not> (known n a u \<and> known n b u)"
  shows "level_holds (literal g wary n f r a b u) \<longleftrightarrow> (if unknown then g else exactly x r a b u)"
    and "e \<noteq> \<infinity> \<Longrightarrow> e < margin_of (literal g wary n f r a b u) \<longleftrightarrow>
      (if unknown then g else if f then exactly x r a b u else e < ereal (slack x r a b u))"
proof -
  have level: "literal g wary n f r a b u = (if unknown then sure_level g else if f then sure_level (exactly x r a b u)
      else if exactly x r a b u then Holding (slack x r a b u) else Failing (slack x r a b u))"
    by (simp add: literal_def weighed_def ordinary Let_def sure_def sure_level_def exactly_def slack_def margin_between_def assms)
  then show "level_holds (literal g wary n f r a b u) \<longleftrightarrow> (if unknown then g else exactly x r a b u)"
    by (simp add: sure_level_def)
  from slack_sign[of x r a b u] have "margin_of (if exactly x r a b u then Holding (slack x r a b u) else Failing (slack x r a b u)) =
    ereal (slack x r a b u)" by auto
  then show "e \<noteq> \<infinity> \<Longrightarrow> e < margin_of (literal g wary n f r a b u) \<longleftrightarrow>
      (if unknown then g else if f then exactly x r a b u else e < ereal (slack x r a b u))"
    unfolding level by (cases unknown; cases f; simp only: if_True if_False; simp add: sure_level_def)
qed

lemma seen_stopping:
  assumes "t < n" "rising n \<tau>"
  shows "seen level_holds (\<lambda>c. c) g False n t \<longleftrightarrow> holds (trace_of n) n \<tau> required t"
    and "e \<noteq> \<infinity> \<Longrightarrow> seen (\<lambda>v. e < margin_of v) (\<lambda>c. c) g False n t \<longleftrightarrow> e < robustness 0 (trace_of n) n \<tau> required t"
  using assms by (simp_all add: seen_meets literal_tests robustness_above)

lemma after_begun:
  assumes "judged n < n" "rising n \<tau>"
  shows "after n = standing_at (stopping False n) (extreme False n) (extreme True n)"
proof -
  note at_most_test
  moreover have "literal True False n = literal False False n"
    by (simp add: fun_eq_iff literal_def weighed_def ordinary Let_def sure_def)
  ultimately have "v \<noteq> Lowest \<Longrightarrow> at_most v (stopping True n) \<longleftrightarrow> at_most v (stopping False n)" for v
    by (simp add: level_after_seen[OF _ assms, of "at_most v"] seen_meets[OF assms])
  from this[of "stopping True n"] at_most_total have "at_most (stopping True n) (stopping False n)" by force
  with assms show ?thesis by (simp add: after_levels)
qed

lemma after_waiting: "\<not> judged n < n \<Longrightarrow> 0 < n \<Longrightarrow> rising n \<tau> \<Longrightarrow> after n = standing_at Lowest Lowest Highest"
  by (simp add: after_levels)

text \<open>The verdict and the robustness are those of the steps so far, taken as a whole trace.\<close>

theorem monitor_now:
  assumes "0 < n" "rising n \<tau>"
  shows "after n \<noteq> Depends_On_Gap"
    and "holds_now (after n) \<longleftrightarrow> judged n < n \<and> holds (trace_of n) n \<tau> required (judged n)"
    and "exact_scalar (robustness_now (after n)) = robustness 0 (trace_of n) n \<tau> required (judged n)"
proof -
  note either = after_begun[OF _ assms(2)] after_waiting[OF _ assms] standing_at_def
  show "after n \<noteq> Depends_On_Gap" by (cases "judged n < n") (simp_all add: either)
  show "holds_now (after n) \<longleftrightarrow> judged n < n \<and> holds (trace_of n) n \<tau> required (judged n)"
    by (cases "judged n < n") (simp_all add: either level_after_seen[OF level_tests(1) _ assms(2)] seen_stopping[OF _ assms(2)])
  have "margin_of (stopping False n) = robustness 0 (trace_of n) n \<tau> required (judged n)" if "judged n < n"
    using level_after_seen[OF level_tests(2) that assms(2)] seen_stopping(2)[OF that assms(2)] by (intro antisym le_by_tests) simp_all
  then show "exact_scalar (robustness_now (after n)) = robustness 0 (trace_of n) n \<tau> required (judged n)"
    by (cases "judged n < n") (simp_all add: either, simp add: score_def)
qed

lemma extremes_bound:
  assumes "level_test up" "judged n < n" "n \<le> N" "rising N \<tau>"
  shows "up (extreme False n) \<Longrightarrow> seen up z g wary N (judged n)" and "seen up z g wary N (judged n) \<Longrightarrow> up (extreme True n)"
  using seen_extreme[OF assms(1) _ assms(2-4), of True] seen_extreme[OF assms(1) _ assms(2-4), of False]
  by (simp_all add: level_after_seen[OF assms(1,2) rising_prefix[OF assms(4,3)]]) blast

text \<open>However the trace goes on, and if it stops here, its robustness lies between the bounds.\<close>

theorem monitor_bounds:
  assumes "0 < n" "n \<le> N" "rising N \<tau>"
  shows "robustness 0 (trace_of N) N \<tau> required (judged n) \<in> {lower_after n..upper_after n}"
proof (cases "judged n < n")
  case True
  with assms(2) have "judged n < N" by simp
  note bound = extremes_bound[OF level_tests(2) True assms(2,3), of _ "\<lambda>c. c" False False]
  show ?thesis using bound seen_stopping(2)[OF \<open>judged n < N\<close> assms(3)]
    by (auto simp: after_begun[OF True rising_prefix[OF assms(3,2)]] standing_at_def intro!: le_by_tests)
qed (simp add: after_waiting[OF _ assms(1) rising_prefix[OF assms(3,2)]] standing_at_def)

text \<open>If the monitor has decided, no continuation changes the verdict.\<close>

theorem monitor_decided:
  assumes "0 < n" "n \<le> N" "rising N \<tau>" "decided_now (after n)"
  shows "judged n < n \<and> (holds (trace_of N) N \<tau> required (judged n) \<longleftrightarrow> holds_now (after n))"
proof -
  note rises = rising_prefix[OF assms(3,2)]
  have begun: "judged n < n" using assms(4) after_waiting[OF _ assms(1) rises] by (force simp: standing_at_def)
  note bound = extremes_bound[OF level_tests(1) begun, of _ "\<lambda>c. c" False False]
  from assms(4) have "level_holds (extreme False n) \<or> \<not> level_holds (extreme True n)"
    by (simp add: after_begun[OF begun rises] standing_at_def)
  with begun bound[OF assms(2,3)] bound[OF order_refl rises] monitor_now(2)[OF assms(1) rises] show ?thesis
    unfolding seen_stopping(1)[OF begun rises] seen_stopping(1)[OF less_le_trans[OF begun assms(2)] assms(3)] by blast
qed

text \<open>With a fixed start, the interval only narrows, and what is decided stays so.\<close>

theorem monitor_narrows:
  assumes "start \<noteq> None" "0 < n" "n \<le> N" "rising N \<tau>"
  shows "lower_after n \<le> lower_after N \<and> upper_after N \<le> upper_after n \<and> (decided_now (after n) \<longrightarrow> decided_now (after N))"
proof (cases "judged n < n")
  case True
  from assms(1) have same: "judged N = judged n" by (auto simp: judged_def)
  with True assms(3) have later: "judged N < N" by simp
  have "(up (extreme False n) \<longrightarrow> up (extreme False N)) \<and> (up (extreme True N) \<longrightarrow> up (extreme True n))"
    if "level_test up" for up
    unfolding level_after_seen[OF that later assms(4)] same using extremes_bound[OF that True assms(3,4)] by blast
  from this[OF level_tests(1)] this[OF level_tests(2)] show ?thesis
    by (auto simp: after_begun[OF True rising_prefix[OF assms(4,3)]] after_begun[OF later assms(4)] standing_at_def
        intro!: le_by_tests)
qed (simp add: after_waiting[OF _ assms(2) rising_prefix[OF assms(4,3)]] standing_at_def)

text \<open>
  \<open>or_unknown g n V\<close> is \<open>V\<close> for the comparisons that the first \<open>n\<close> steps settle, and \<open>g\<close> for all others. A bound on the robustness
  is above \<open>e\<close> if the requirement holds where a comparison needs a slack above \<open>e\<close>.
\<close>

definition or_unknown :: "bool \<Rightarrow> nat \<Rightarrow> valuation \<Rightarrow> valuation"
  where "or_unknown g n V r a b u = (if u < n \<and> known n a u \<and> known n b u then V r a b u else g)"

abbreviation "slack_above e n r a b u \<equiv> e < ereal (slack (trace_of n) r a b u)"

abbreviation "with_unknown g n V \<equiv>
  three_valued (\<lambda>_. g) (or_unknown g n V) (or_unknown g n (exactly (trace_of n))) n \<tau> required (judged n)"

lemma extreme_three_valued:
  assumes "judged n < n" "rising n \<tau>" "all_affordable start plain_plan" "level_test up"
  shows "up (extreme g n) = three_valued (\<lambda>_. g) (\<lambda>r a b u. if u < n then up (literal g True n False r a b u) else g)
    (\<lambda>r a b u. if u < n then up (literal g True n True r a b u) else g) n \<tau> required (judged n)"
  using nodes root(2) unfolding level_after_seen[OF assms(4,1,2)] seen_def
  by (simp add: sharpened_far[OF assms(1,2) _ assms(3)] far_means_node_plans well_formed_def atom_literal cong: if_cong)

text \<open>
  Unless tightening a part would cost too much, the bounds are exactly what comes of taking each future comparison as
  unknown: as false for the lower bound, and as true for the upper. The verdict is decided just if it is known in that way.
\<close>

theorem monitor_tight:
  assumes "judged n < n" "rising n \<tau>" "all_affordable start plain_plan"
  shows "e \<noteq> \<infinity> \<Longrightarrow> e < lower_after n \<longleftrightarrow> with_unknown False n (slack_above e n)"
    and "e \<noteq> \<infinity> \<Longrightarrow> e < upper_after n \<longleftrightarrow> with_unknown True n (slack_above e n)"
    and "decided_now (after n) \<longleftrightarrow> with_unknown False n (exactly (trace_of n)) \<or> \<not> with_unknown True n (exactly (trace_of n))"
proof -
  have "e < margin_of (extreme g n) \<longleftrightarrow> with_unknown g n (slack_above e n)" if "e \<noteq> \<infinity>" for g
    unfolding extreme_three_valued[OF assms level_tests(2)[OF that]] literal_tests(2)[OF that]
    by (rule arg_cong2[where f = "\<lambda>V F. three_valued _ V F _ _ _ _"]) (simp_all add: fun_eq_iff or_unknown_def)
  moreover have "level_holds (extreme g n) \<longleftrightarrow> with_unknown g n (exactly (trace_of n))" for g
    unfolding extreme_three_valued[OF assms level_tests(1)] literal_tests(1)
    by (rule arg_cong2[where f = "\<lambda>V F. three_valued _ V F _ _ _ _"]) (simp_all add: fun_eq_iff or_unknown_def)
  ultimately show "e \<noteq> \<infinity> \<Longrightarrow> e < lower_after n \<longleftrightarrow> with_unknown False n (slack_above e n)"
    and "e \<noteq> \<infinity> \<Longrightarrow> e < upper_after n \<longleftrightarrow> with_unknown True n (slack_above e n)"
    and "decided_now (after n) \<longleftrightarrow> with_unknown False n (exactly (trace_of n)) \<or> \<not> with_unknown True n (exactly (trace_of n))"
    by (simp_all add: after_begun[OF assms(1,2)] standing_at_def)
qed

text \<open>For every formula, they are at least as tight as taking each later step as wholly unknown.\<close>

theorem monitor_tight_steps:
  assumes "judged n < n" "rising n \<tau>" "e \<noteq> \<infinity>"
  defines "V g r a b u \<equiv> if known n a u \<and> known n b u then slack_above e n r a b u else g"
    and "F g r a b u \<equiv> if known n a u \<and> known n b u then exactly (trace_of n) r a b u else g"
  shows "foresees (\<lambda>_. False) (V False) (F False) n \<tau> required (judged n) \<Longrightarrow> e < lower_after n"
    and "e < upper_after n \<Longrightarrow> foresees (\<lambda>_. True) (V True) (F True) n \<tau> required (judged n)"
proof -
  have "(\<lambda>r a b u. e < margin_of (literal g True n False r a b u)) = V g"
    "(\<lambda>r a b u. e < margin_of (literal g True n True r a b u)) = F g" for g
    by (simp_all add: fun_eq_iff literal_tests(2)[OF assms(3)] V_def F_def)
  note plainly = seen_plainly[OF assms(1,2), of _ "\<lambda>v. e < margin_of v",
      unfolded plain_plan_meaning[where up = "\<lambda>v. e < margin_of v"] this]
  from plainly[of False] plainly[of True]
  show "foresees (\<lambda>_. False) (V False) (F False) n \<tau> required (judged n) \<Longrightarrow> e < lower_after n"
    and "e < upper_after n \<Longrightarrow> foresees (\<lambda>_. True) (V True) (F True) n \<tau> required (judged n)"
    by (auto simp: after_begun[OF assms(1,2)] standing_at_def level_after_seen[OF level_tests(2)[OF assms(3)] assms(1,2)])
qed

text \<open>Once a bounded formula's horizon has passed, the interval is one point, and the verdict is decided.\<close>

theorem monitor_horizon:
  assumes "judged n < n" "rising n \<tau>" "(horizons_passed (known n) n \<tau> ns ! (roots ! i)) (judged n)"
  shows "lower_after n = upper_after n \<and> decided_now (after n)"
proof -
  have "up (extreme False n) = up (extreme True n)" if "level_test up" for up
  proof -
    interpret two_outlooks "\<lambda>_. False" "\<lambda>_. True" "\<lambda>w u. up (atom_level False True n w u)" "\<lambda>w u. up (atom_level True True n w u)" n \<tau>
      using assms(2) by (rule two_outlooks.intro)
    have "alike plain_plan (judged n)"
      using nodes by (intro alike_nodes[OF _ _ root(2) assms(1,3)])
        (simp_all add: well_formed_def atom_literal literal_def weighed_def ordinary Let_def sure_def)
    with seen_plainly[OF assms(1,2), of False up] seen_plainly[OF assms(1,2), of True up]
      extremes_bound(1)[OF that assms(1) order_refl assms(2), of "\<lambda>_. True" True True]
    show ?thesis unfolding level_after_seen[OF that assms(1,2)] alike_def by auto
  qed
  note same = this[OF level_tests(1)] this[OF level_tests(2)]
  have "margin_of (extreme False n) = margin_of (extreme True n)" by (intro antisym le_by_tests) (simp_all add: same(2))
  with same(1) show ?thesis by (simp add: after_begun[OF assms(1,2)] standing_at_def)
qed

end

subsection \<open>An example\<close>

text \<open>The assumptions can be met: after two steps, \<open>F[0,1](0 \<le> x)\<close> is decided, whatever they are.\<close>

lemma monitor_example:
  defines "M \<equiv> Maths apply1 apply2 (\<lambda>a. a) (\<lambda>_. Ordinary_Number)"
    and "ns \<equiv> [N_Compare Le (Number 0) (Signal 0), N_During Future False (Steps 0 1) 0]"
  shows "decided_now (snd (watch_after (watcher_for M (Some 0) (root_plans 1 [] ns [1] (Some 0))) real R 2) ! 0)"
proof -
  interpret monitored_reals M 1 "[]" ns "[1]" "Some 0" 0 real R
    by unfold_locales (simp_all add: assms well_formed_def exact_maths_def)
  have "decided_now (after 2)"
    by (rule monitor_horizon[THEN conjunct2], unfold judged_def)
      (simp_all add: ns_def rising_def horizons_passed_def window_passed_def)
  then show ?thesis unfolding after_def .
qed

end
