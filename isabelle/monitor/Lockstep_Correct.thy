section \<open>Each lane gets the results of its own monitor\<close>

theory Lockstep_Correct
  imports Lockstep_Values Monitor_Guarantees
begin

lemma above_simps [simp]:
  "e \<noteq> \<infinity> \<Longrightarrow> e < endless c \<longleftrightarrow> c" "e < extremum c a b \<longleftrightarrow> joint c (e < a) (e < b)"
  by (simp_all add: endless_def extremum_def less_max_iff_disj)

lemma above_fold: "xs \<noteq> [] \<Longrightarrow> e < fold_of (extremum c) xs \<longleftrightarrow> (if c then \<forall>x\<in>set xs. e < x else \<exists>x\<in>set xs. e < x)"
  by (induction xs) (auto split del: if_split simp: joint_def, auto split: if_splits)

lemma measure_test: "e \<noteq> \<infinity> \<Longrightarrow> level_test (\<lambda>v. e < measure_of sized v)"
  by (cases sized) (simp_all add: measure_of_def level_tests)

text \<open>A level whose robustness has the sign of its verdict is known by those two.\<close>

definition signed_level :: "level \<Rightarrow> bool"
  where "signed_level v \<longleftrightarrow> (\<forall>a. (0 < a \<longrightarrow> at_most (Failing a) v = level_holds v) \<and> at_most (Holding 0) v = level_holds v)"

lemma signed_level_cases: "signed_level v \<longleftrightarrow> (case v of Failing a \<Rightarrow> a \<le> 0 | Holding a \<Rightarrow> 0 \<le> a | _ \<Rightarrow> True)"
  by (cases v) (auto simp: signed_level_def dest: spec[of _ "case v of Failing a \<Rightarrow> a"])

lemma at_most_measures:
  "signed_level v \<Longrightarrow> signed_level w \<Longrightarrow>
    at_most v w \<longleftrightarrow> \<not> measure_of True w < measure_of True v \<and> \<not> measure_of False w < measure_of False v"
  by (cases v; cases w) (auto simp: signed_level_cases measure_of_def endless_def)

lemma lockstep_labels: "in_lockstep (with_labels p) = in_lockstep p"
proof -
  have "in_lockstep (relabelled f q) = in_lockstep q" for f q by (induction q) (simp_all cong: stretch.case_cong)
  then show ?thesis by (induction p) (simp_all add: labelled_alike_def)
qed

lemma lockstep_unlabelled: "in_lockstep p \<Longrightarrow> with_labels p = p"
proof -
  have "in_lockstep q \<Longrightarrow> relabelled f q = q" for f q by (induction q) simp_all
  then show "in_lockstep p \<Longrightarrow> with_labels p = p" by (induction p) (simp_all add: labelled_alike_def)
qed

context one_lane
begin

lemma side_value_now:
  "side_in_lockstep a \<Longrightarrow> side_value M n \<tau> R a t = side_now R a t \<and> side_known n \<tau> a t"
proof (induction a arbitrary: t)
  case (S_Shift s a)
  then have "shifted n \<tau> s t = hop_back s t \<and> has_come n \<tau> s t" by (cases s) (auto simp: hop_back_def)
  with S_Shift show ?case by (simp add: side_now_def Let_def)
qed (simp_all add: side_now_def)

lemma plan_now_means:
  assumes "e \<noteq> \<infinity>" "in_lockstep p"
  shows "e < plan_now (answers_for sized g z) R p t \<longleftrightarrow> means z (\<lambda>w u. e < measure_of sized (weighing_now R g w u)) n \<tau> p t"
  using assms(2)
proof (induction p arbitrary: t)
  case (P_Wait l T c k p q)
  then show ?case by (induction t; simp; subst awaited_past) (simp_all add: assms(1))
next
  case (P_Window l T c x p)
  have "u \<le> t \<Longrightarrow> t - w \<le> u \<Longrightarrow> \<exists>d. d \<le> t \<and> d \<le> w \<and> u = t - d" for u w by (intro exI[of _ "t - u"]) simp
  then have "{t - w..<Suc t} = (-) t ` {d. d \<le> t \<and> d \<le> w}" for w by (auto simp: image_iff less_Suc_eq_le)
  with P_Window assms(1) show ?case
    by (cases x) (simp_all add: windowed_exactly windowed_up_to above_fold across_def del: upt_Suc)
qed (simp_all add: assms(1))

context
  fixes R :: "nat \<Rightarrow> row" and \<tau> and m :: nat and p
  assumes rises: "rising (Suc m) \<tau>" and fits: "in_lockstep p"
begin

abbreviation "level_for wary g z \<equiv>
  level_under (answer_unknown g (z True) (z False)) (fst (progress_to (judge_trace M (Suc m) \<tau> R wary) \<tau> (with_labels p) (Suc m)))"

lemma level_for_means:
  assumes "level_test up"
  shows "up (level_for wary g z) = means z (\<lambda>w u. up (weighing_now R g w u)) (Suc m) \<tau> p m"
proof -
  interpret level_test up by fact
  define J where "J t w = (case w of Weighing f r a b \<Rightarrow> weighed M f r (side_now R a t) (side_now R b t))" for t w
  have "in_lockstep q \<Longrightarrow> \<forall>w\<in>set_plan q. side_in_lockstep (left_side w) \<and> side_in_lockstep (right_side w)" for q
    by (induction q) (simp_all add: ball_Un)
  from this[OF fits] have "progress_to (judge_trace M (Suc m) \<tau> R wary) \<tau> (with_labels p) (Suc m) =
      progress_to J \<tau> (with_labels p) (Suc m)"
    unfolding lockstep_unlabelled[OF fits] by (intro progress_to_cong) (auto simp: J_def judge_trace_def judge_step_def side_value_now split: weighing.split)
  moreover have "\<rho> U_Gap = g \<Longrightarrow> passes \<rho> (J t w) = up (weighing_now R g w t)" for \<rho> t w
    by (simp add: J_def weighing_now_def passes_def weighed_def Let_def sure_def split: weighing.split number_sort.split)
  ultimately show ?thesis unfolding passes_def[symmetric] by (simp only:) (rule progress_correct[OF rises])
qed

lemma level_for_measure: "measure_of sized (level_for wary g z) = plan_now (answers_for sized g z) R p m"
proof -
  have "e \<noteq> \<infinity> \<Longrightarrow> e < measure_of sized (level_for wary g z) \<longleftrightarrow> e < plan_now (answers_for sized g z) R p m" for e
    by (simp only: level_for_means[OF measure_test] plan_now_means[OF _ fits, where n = "Suc m" and \<tau> = \<tau>] simp_thms)
  then show ?thesis by (intro antisym le_by_tests) blast+
qed

lemma level_for_signed: "signed_level (level_for wary g z)"
proof -
  have "signed_level (level_under \<rho> (weighed M f r a b))" for \<rho> f r a b
    by (cases r) (simp_all add: signed_level_cases weighed_def margin_between_def Let_def sure_def sure_level_def split: number_sort.split)
  then have "signed_level (weighing_now R g w u)" for w u by (simp add: weighing_now_def split: weighing.split)
  then show ?thesis
    by (simp add: signed_level_def level_for_means[OF at_most_test] level_for_means[OF level_tests(1)] del: at_most.simps progress_to.simps)
qed

end

definition tells :: "lane_standings \<Rightarrow> standing \<Rightarrow> bool" where
  "tells S s \<longleftrightarrow> (case s of
      Depends_On_Gap \<Rightarrow> 0 < in_lane (gap_lanes S) i
    | Standing h v lo hi d \<Rightarrow> \<not> 0 < in_lane (gap_lanes S) i \<and>
        (0 < in_lane (holding_lanes S) i) = h \<and> (0 < in_lane (decided_lanes S) i) = d \<and>
        in_lane (robustness_lanes S) i = exact_scalar v \<and>
        in_lane (lower_lanes S) i = exact_scalar lo \<and> in_lane (upper_lanes S) i = exact_scalar hi)"

lemma standings_in_tells:
  assumes "\<And>sized g. band_at (answers_for sized g (\<lambda>c. c)) i b = measure_of sized (now g)"
    and "\<And>sized g. band_at (answers_for sized g (\<lambda>_. g)) i b = measure_of sized (bound g)" "\<And>g. signed_level (now g)"
  shows "tells (standings_in b) (if at_most (now True) (now False) then standing_at (now False) (bound False) (bound True) else Depends_On_Gap)"
proof -
  have read: "in_lane (band_under (answers_for True g z) b) i = exact_scalar (level_margin v)"
    "0 < in_lane (band_under (answers_for False g z) b) i \<longleftrightarrow> level_holds v"
    if "\<And>sized. band_at (answers_for sized g z) i b = measure_of sized v" for g z v
    using that[of True] that[of False] by (simp_all add: band_at_def measure_of_def endless_def split: if_splits)
  note reads = read[OF assms(1)] read[OF assms(2)]
  have order: "at_most (now True) (now False) \<longleftrightarrow>
      \<not> margin_of (now False) < margin_of (now True) \<and> (level_holds (now True) \<longrightarrow> level_holds (now False))"
    by (simp add: at_most_measures[OF assms(3,3)] measure_of_def endless_def)
  have "\<not> asks_gap b \<Longrightarrow> band_under (answers_for sized True z) b = band_under (answers_for sized False z) b" for sized z
  proof (induction b)
    case (Asking q no yes)
    then show ?case by (cases q; cases sized) simp_all
  qed simp
  with reads(1,2)[of True] reads(1,2)[of False] have "\<not> asks_gap b \<Longrightarrow> at_most (now True) (now False)" by (simp add: order)
  then show ?thesis
    by (auto simp: tells_def standings_in_def standing_at_def Let_def reads order simp flip: zero_ereal_def)
qed

text \<open>
  A troop \<open>carries\<close> the \<open>n\<close> steps \<open>R\<close> in lane \<open>i\<close> if the lane has been given those since it last restarted. The other lanes,
  and this one before that, may have been given anything.
\<close>

inductive carries :: "watcher \<Rightarrow> (nat \<Rightarrow> row) \<Rightarrow> nat \<Rightarrow> troop \<Rightarrow> bool" for shared where
  "carries shared R 0 (new_troop shared)"
| "carries shared R n state \<Longrightarrow> brings x (R n) \<Longrightarrow> carries shared R (Suc n) (fst (troop_step shared x state))"
| "carries shared R n state \<Longrightarrow> \<not> 0 < in_lane resets i \<Longrightarrow> carries shared R n (troop_restart resets state)"
| "carries shared R n state \<Longrightarrow> 0 < in_lane resets i \<Longrightarrow> carries shared S 0 (troop_restart resets state)"

lemma carries_noted:
  assumes "carries (Watcher M k ps ss) R n state" "\<forall>p\<in>set ps. in_lockstep p"
  shows "in_lane (troop_ages state) i = ereal (real n) \<and> length (troop_notes state) = length ps \<and>
    (\<forall>j<length ps. \<forall>\<rho>. plan_noted \<rho> R n (ps ! j) (troop_notes state ! j))"
  using assms(1)
proof induction
  case (2 R n state x)
  with assms(2) step_plan_lane[where R = R and n = n and x = x and ages = "troop_ages state"] show ?case
    by (cases state) (simp add: troop_step_def Let_def)
next
  case (3 R n state resets)
  then show ?case by (cases state) (simp add: zero_ereal_def)
next
  case (4 R n state resets S)
  then show ?case by (cases state) (auto simp: zero_ereal_def intro: plan_noted_at_first(2))
qed (simp add: new_troop_def plan_noted_at_first(1))

text \<open>So every guarantee of the monitor of one trace holds of each lane, whatever the arithmetic takes for NaN.\<close>

theorem lockstep_agrees:
  fixes start ps defines "shared \<equiv> watcher_for M start ps"
  assumes fit: "\<forall>p\<in>set (watched_plans shared). in_lockstep p"
    and "carries shared R n state" "brings x (R n)" "rising (Suc n) \<tau>"
  shows "list_all2 tells (snd (troop_step shared x state)) (snd (watch_after shared \<tau> R (Suc n)))"
proof -
  define qs where "qs = map with_labels ps"
  obtain k where shared: "shared = Watcher M k qs (shifting_sides qs)" by (simp add: shared_def watcher_for_def qs_def Let_def)
  obtain ages ms where state: "state = Troop ages ms" by (cases state)
  from fit have fit: "\<forall>p\<in>set qs. in_lockstep p" by (simp add: shared)
  from carries_noted[OF assms(3)[unfolded shared] fit] have ages: "in_lane ages i = ereal (real n)" and "length ms = length qs"
    and noted: "\<And>j \<rho>. j < length qs \<Longrightarrow> plan_noted \<rho> R n (qs ! j) (ms ! j)" by (simp_all add: state)
  define r where "r wary j = fst (progress_to (judge_trace M (Suc n) \<tau> R wary) \<tau> (qs ! j) (Suc n))" for wary j
  have "tells (standings_in (while_younger ages k (asked_band (Q_End False)) (fst (step_plan M ages x (qs ! j) (ms ! j)))))
      (if k \<le> n then standing_of (r False j) (r True j) else standing_at Lowest Lowest Highest)" (is "tells (standings_in ?b) _")
    if j: "j < length qs" for j
  proof (cases "k \<le> n")
    case True
    from j have q: "qs ! j = with_labels (ps ! j)" by (simp add: qs_def)
    from j fit have "in_lockstep (qs ! j)" by simp
    then have p: "in_lockstep (ps ! j)" by (simp add: q lockstep_labels)
    from True step_plan_lane[where R = R, OF ages assms(4) \<open>in_lockstep (qs ! j)\<close> noted[OF j]]
    have "band_at \<rho> i ?b = plan_now \<rho> R (ps ! j) n" for \<rho> by (simp add: band_at_younger[OF ages] q lockstep_unlabelled[OF p])
    then have "band_at (answers_for sized g z) i ?b = measure_of sized (level_under (answer_unknown g (z True) (z False)) (r wary j))"
      for sized g z wary by (simp only: r_def q level_for_measure[OF assms(5) p])
    from standings_in_tells[OF this[where wary = False] this[where wary = True]] True
      level_for_signed[OF assms(5) p, where z = "\<lambda>c. c" and wary = False and R = R, folded q, folded r_def]
    show ?thesis by (simp add: standing_of_def Let_def)
  next
    case False
    with standings_in_tells[of ?b "\<lambda>_. Lowest" sure_level] show ?thesis
      by (simp add: band_at_younger[OF ages] measure_of_def endless_def sure_level_def signed_level_cases)
  qed
  with \<open>length ms = length qs\<close> show ?thesis
    unfolding shared watching.watch_after_standings[OF watching.intro[OF assms(5)] lessI]
    by (simp add: state troop_step_def Let_def list_all2_conv_all_nth case_prod_beta r_def del: progress_to.simps split del: if_split cong: if_cong)
qed

end

end
