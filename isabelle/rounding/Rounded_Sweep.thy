section \<open>What a whole backward sweep loses in doubles\<close>

theory Rounded_Sweep
  imports Rounded_Jobs
begin

context rounded_sweep
begin

lemma plan_transfers:
  "planned W q \<Longrightarrow> \<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils D Z Y r rule w \<Longrightarrow> set q \<subseteq> set Q \<Longrightarrow>
    \<exists>Ts. follows Ts M (run rounded K (concat (map (\<lambda>x. backward_calls U N (job_of x)) q)) M) \<and>
      propagates (slots q) Ts \<and> within_budget (4 * N * length q) Ts"
proof (induction q arbitrary: M)
  case Nil
  show ?case by (simp add: propagates_def within_budget_def)
next
  case (Cons entry q)
  obtain r T f w where entry: "entry = (r, (T, f), w)" by (metis prod.collapse)
  let ?M = "run rounded K (backward_calls U N (job_of (r, (T, f), w))) M"
  have "\<exists>Ts. follows Ts M ?M \<and> propagates {r} Ts \<and> within_budget (4 * N) Ts"
    using Cons.prems(2,3) by (intro job_backward[OF Cons.prems(1)[unfolded entry]]) (simp_all add: entry)
  then obtain Ts where Ts: "follows Ts M ?M" "propagates {r} Ts" "within_budget (4 * N) Ts" by blast
  have "planned W q" "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils D Z Y r rule w" "set q \<subseteq> set Q"
    and older: "\<forall>c\<in>slots q. c < r" using Cons.prems by (simp_all add: entry)
  from Cons.IH[OF this(1-3), of ?M] obtain Ts' where
    "follows Ts' ?M (run rounded K (concat (map (\<lambda>x. backward_calls U N (job_of x)) q)) ?M)"
    "propagates (slots q) Ts'" "within_budget (4 * N * length q) Ts'" by blast
  note rest = this
  have "within_budget (4 * N * length (entry # q)) (Ts @ Ts')" using within_budget_append[OF Ts(3) rest(3)] by simp
  with follows_append[OF Ts(1) rest(1)] propagates_append[OF Ts(2) rest(2) older] show ?case
    unfolding entry list.map concat.simps run_simps(3) list.set image_insert fst_conv
      by (intro exI[of _ "Ts @ Ts'"] conjI)
qed

lemma seed_moves:
  assumes "safe M" "t < weighed" "weighed \<le> N" "M\<^sub>0 ((Weights, 0), int t) = Fin w"
    and row: "is_asked want n t \<Longrightarrow> live W Q r (t + offset want)"
  shows "moves (Transfer ((Weights, 0), int t) (adjoint r (t + min (offset want) N)) (if is_asked want n t
    then orientation S else 0)
    ((6 + 3) * (roundoff * cap))) M (perform rounded seed (end_arguments want N r [Beside (Weights, 0),
      Literal (orientation S)]) t M)"
proof -
  note ready = safe_ready[OF assms(1)]
  let ?a = "adjoint r (t + min (offset want) N)" and ?m = "mantissa_in (X r (t + offset want))"
  define s where "s = (if is_asked want n t then rounded_calc Div [fl (w * orientation S), Fin ?m] else Fin 0)"
  have "t < N" using assms(2,3) by simp
  have "is_asked want n t \<Longrightarrow> M\<^sub>0 ((Mantissas, r), int t + int (offset want)) = Fin ?m"
    using stored[OF row] live_flag_sound[OF row] mode by (auto simp: agree_def held_def usable_def)
  then have "perform rounded seed (end_arguments want N r [Beside (Weights, 0), Literal (orientation S)]) t M =
      M(?a := rounded_calc Add [M ?a, s])"
    by (simp add: perform_def seed_def value_asked[OF ready_facts(1)[OF ready] \<open>t < N\<close>, simplified])
      (auto simp: end_nth s_def asked_offset ready_other[OF ready] assms(4))
  moreover have flow: "flow M ((Weights, 0), int t) = w"
    using assms(2) by (simp add: flow_def scale_of_def alive_def ready_other[OF ready] assms(4))
  have "carries 0 (Fin (w * orientation S)) 1 (w * orientation S)"
    using safe_flow[OF assms(1), of "((Weights, 0), int t)"] by (cases S) (simp_all add: carries_def flow)
  from carries_over[OF carries_fl[OF this], of ?m] live_flag_sound[OF row, THEN conjunct1, THEN usable_moderate]
    duration
  have "carries 6 s (scale_of ?a) (flow M ((Weights, 0), int t) * (if is_asked want n t then orientation S else 0))"
    by (auto simp: s_def flow carries_zero asked_offset live_adjoint row simp del: of_nat_add elim!: carries_mono)
  ultimately show ?thesis by (simp only:) (intro moves_add assms(1); simp)
qed

theorem sweep_error:
  fixes S :: scoring
  assumes plan: "planned W Q" "\<forall>(r, rule, w)\<in>set Q. runnable r rule \<and> fulfils D Z Y r rule w"
    and zeros: "\<And>a. summed a \<Longrightarrow> M\<^sub>0 a = Fin 0" and count: "weighed = cell_count want N"
    and weights: "\<And>t. t < weighed \<Longrightarrow> M\<^sub>0 ((Weights, 0), int t) = Fin (w t)"
    and row: "\<And>t. t < weighed \<Longrightarrow> is_asked want n t \<Longrightarrow> live W Q r (t + offset want)"
    and len: "len = N + 4 * N * length Q" and room: "(\<Sum>t<weighed. \<bar>w t\<bar>) + len * (140 * (roundoff * cap)) \<le> cap"
  defines "M' \<equiv> run rounded K (seed_call S want N r # concat (map (\<lambda>x. backward_calls U N (job_of x)) Q)) M\<^sub>0"
  shows "ready M' \<and> (\<exists>g. M' goal = Fin g \<and> \<bar>2 * slope_scale * g - (\<Sum>t<weighed. if is_asked want n t
    then w t * orientation S * traced_slope (Y r (t + offset want)) else 0)\<bar> \<le> len * (360 * (roundoff * cap)))"
proof -
  define first where "first t = Transfer ((Weights, 0), int t) (adjoint r (t + min (offset want) N))
    (if is_asked want n t then orientation S else 0) ((6 + 3) * (roundoff * cap))" for t
  define seeds where "seeds = map first (sweep weighed False)"
  let ?M = "run_call rounded K (seed_call S want N r) M\<^sub>0"
  have "weighed \<le> N" using duration by (cases want) (simp_all add: count)
  have "follows seeds M\<^sub>0 ?M"
    unfolding seeds_def seed_call_def run_call.simps count[symmetric]
    by (simp add: catalogue_def, rule follows_fold, unfold first_def set_sweep,
      rule seed_moves[OF _ _ \<open>weighed \<le> N\<close> weights row])
      simp_all
  moreover obtain Ts where "follows Ts ?M M'" and pays: "propagates (slots Q) Ts"
    and "within_budget (4 * N * length Q) Ts"
    using plan_transfers[OF plan order_refl, of ?M] unfolding M'_def run_simps by blast
  ultimately have follows: "follows (seeds @ Ts) M\<^sub>0 M'" by (intro follows_append)
  have "within_budget N seeds"
    using \<open>weighed \<le> N\<close> cap(1)
      by (simp add: within_budget_def seeds_def length_sweep error_sum_def sum_list_sweep first_def)
  from within_budget_append[OF this \<open>within_budget _ Ts\<close>, folded len] error_sum_nonneg
    have length: "length (seeds @ Ts) \<le> len"
    and slack: "0 \<le> error_sum (seeds @ Ts)" "error_sum (seeds @ Ts) \<le> len * (140 * (roundoff * cap))"
      unfolding within_budget_def by blast+
  define origins where "origins = (\<lambda>r. adjoint r 0) ` slots Q"
  define \<Delta> where "\<Delta> a = 8 * deflation + (if a \<in> origins then 8 * (N * deflation) else 0)" for a
  have takers: "summed (receiver y)" if "y \<in> set (seeds @ Ts)" for y using that propagatesD(3)[OF pays, of y]
    by (auto simp: seeds_def first_def)
  have givers: "store_of (sender x) = Weights" if "x \<in> set seeds" for x using that by (auto simp: seeds_def first_def)
  have start: "t < weighed \<Longrightarrow> flow M\<^sub>0 ((Weights, 0), int t) = w t" for t
    by (simp add: flow_def scale_of_def alive_def weights)
  have empty: "summed a \<Longrightarrow> flow M\<^sub>0 a = 0" for a by (simp only: flow_def zeros) simp
  have pending: "pending (\<lambda>a. h (flow M\<^sub>0 a)) g (seeds @ Ts) = (\<Sum>t<weighed. h (w t) * g (first t))" if "h 0 = 0" for h g
  proof -
    have "x \<in> set Ts \<Longrightarrow> flow M\<^sub>0 (sender x) = 0" for x
      by (drule propagatesD(2)[OF pays], rule empty) (simp add: mem_Times_iff)
    with that have "pending (\<lambda>a. h (flow M\<^sub>0 a)) g Ts = 0" by (intro pending_nothing) simp
    then show ?thesis
      by (simp add: seeds_def)
        (simp add: pending_def sweep_def comp_def interv_sum_list_conv_sum_set_nat atLeast0LessThan first_def start)
  qed
  have "\<bar>flow M\<^sub>0 a\<bar> \<le> cap" for a
  proof (cases "fst a = (Weights, 0) \<and> 0 \<le> snd a \<and> snd a < weighed")
    case True
    then obtain t where "a = ((Weights, 0), int t)" "t < weighed" by (cases a) (auto elim!: nonneg_int_cases)
    moreover from this(2) have "\<bar>w t\<bar> \<le> (\<Sum>t<weighed. \<bar>w t\<bar>)" by (intro member_le_sum) simp_all
    with room slack have "\<bar>w t\<bar> \<le> cap" by linarith
    ultimately show ?thesis by (simp only: start)
  next
    case False
    then have "\<not> summed a \<Longrightarrow> scale_of a = 0" by (auto simp: scale_of_def alive_def)
    with empty[of a] cap show ?thesis unfolding flow_def by fastforce
  qed
  moreover have "ready M\<^sub>0" using zeros by (simp add: ready_def del: split_paired_All insert_iff)
  ultimately have "safe M\<^sub>0" unfolding safe_def by blast
  have apart: "x \<in> set seeds \<Longrightarrow> y \<in> set (seeds @ Ts) \<Longrightarrow> receiver y \<noteq> sender x" for x y
    using givers[of x] takers[of y] by auto
  then have "in_order seeds" by (intro in_orderI) simp
  with apart propagatesD(1)[OF pays] have "in_order (seeds @ Ts)" by (simp add: in_order_append)
  have balance: "out_weight (seeds @ Ts) (receiver y) \<le> 1 \<and>
      \<bar>(if receiver y = goal then 2 else 0) +
        out_value sensitivity (seeds @ Ts) (receiver y) - sensitivity (receiver y)\<bar> \<le> \<Delta> (receiver y)"
    if "y \<in> set (seeds @ Ts)" for y
  proof -
    have none: "outgoing g seeds (receiver y) = 0" for g using apart[OF _ that] by (intro outgoing_nothing) fastforce
    show ?thesis
    proof (cases "fst (receiver y) \<in> {Adjoints} \<times> slots Q")
      case True
      then have "receiver y \<noteq> goal" by auto
      from True have gap: "\<Delta> (receiver y) = 8 * deflation + total_slack (receiver y)"
        by (cases "receiver y") (auto simp: \<Delta>_def total_slack_def origins_def simp del: set_map)
      show ?thesis unfolding outgoing_simps none if_not_P[OF \<open>receiver y \<noteq> goal\<close>] add_0 gap
        by (rule propagatesD(5)[OF pays True])
    next
      case False
      then have "\<not> alive (receiver y)" by (auto simp: alive_def live_def mem_Times_iff)
      with deflation(1) show ?thesis by (simp add: \<Delta>_def none propagates_elsewhere[OF pays False] sensitivity_def)
    qed
  qed
  have "pending_size (flow M\<^sub>0) (seeds @ Ts) \<le> (\<Sum>t<weighed. \<bar>w t\<bar>)"
    unfolding pending[of abs, OF abs_zero] by (intro sum_mono) (cases S; simp add: first_def)
  with room slack have "pending_size (flow M\<^sub>0) (seeds @ Ts) + error_sum (seeds @ Ts) \<le> cap" by linarith
  with balance empty[OF takers] have "has_headroom (seeds @ Ts) M\<^sub>0"
    unfolding has_headroom_def by (simp del: error_sum_simps pending_simps outgoing_simps set_append)
  from follows_error[where \<sigma> = sensitivity, OF sensitivity_small follows \<open>safe M\<^sub>0\<close> \<open>in_order (seeds @ Ts)\<close> this,
    of goal \<Delta>] balance
  have "safe M'"
    and error: "\<bar>flow M' goal * 2 - (flow M\<^sub>0 goal * 2 +
    pending (flow M\<^sub>0) (\<lambda>x. coefficient x * sensitivity (receiver x)) (seeds @ Ts))\<bar> \<le>
    error_sum (seeds @ Ts) * 2 + 2 * cap * sum \<Delta> (receiver ` set (seeds @ Ts))" by blast+
  obtain g where g: "M' goal = Fin g" using ready_finite[OF safe_ready[OF \<open>safe M'\<close>], of goal] by auto
  then have final: "flow M' goal * 2 = 2 * slope_scale * g" by (simp add: flow_def scale_of_def alive_def)
  have sum: "pending (flow M\<^sub>0) (\<lambda>x. coefficient x * sensitivity (receiver x)) (seeds @ Ts) =
      (\<Sum>t<weighed. if is_asked want n t then w t * orientation S * traced_slope (Y r (t + offset want)) else 0)"
    unfolding pending[of "\<lambda>x. x", OF refl]
    by (intro sum.cong) (simp_all add: first_def asked_offset live_adjoint row del: of_nat_add)
  define A where "A = receiver ` set (seeds @ Ts)"
  have "card A \<le> len" unfolding A_def using card_length[of "map receiver (seeds @ Ts)"] length
    by (simp del: map_append set_append)
  moreover have "card (A \<inter> origins) \<le> length Q"
    using card_length[of "map (\<lambda>x. adjoint (fst x) 0) Q"] card_mono[of origins "A \<inter> origins"]
      by (simp add: origins_def image_image)
  then have "4 * N * card (A \<inter> origins) \<le> len" by (simp add: len trans_le_add2)
  ultimately have "8 * real (card A) + 8 * (real N * card (A \<inter> origins)) \<le> 10 * real len" by (simp flip: of_nat_mult)
  moreover have "finite A" by (simp add: A_def)
  then have "sum \<Delta> A = (8 * real (card A) + 8 * (real N * card (A \<inter> origins))) * deflation"
    by (simp add: \<Delta>_def sum.distrib sum.If_cases algebra_simps)
  ultimately have "2 * cap * sum \<Delta> A \<le> 2 * cap * (10 * real len * deflation)" using cap(1) by (simp add: deflation_def)
  with slack(2) have "error_sum (seeds @ Ts) * 2 + 2 * cap * sum \<Delta> A \<le> len * (360 * (roundoff * cap))"
    by (simp add: deflation_def ac_simps del: error_sum_simps)
  with error empty[of goal] safe_ready[OF \<open>safe M'\<close>] g show ?thesis
    unfolding sum final A_def[symmetric] by (intro conjI exI[of _ g]) (simp_all del: error_sum_simps)
qed

end

end
