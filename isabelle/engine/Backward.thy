section \<open>The backward calls leave the gradient\<close>

theory Backward
  imports Tangents
begin

text \<open>
  Fix one element of the trace. The potential is its gradient so far, plus each remaining adjoint times
  the tangent of its cell. A job moves its own row's part of that to the rows that it reads, so the
  potential never changes, and in the end it is the gradient.
\<close>

lemma pullback_calls_concat:
  "pullback_calls c k ps = concat (map (\<lambda>j. if is_number (ps ! j) then [] else [c (Suc (k + j))]) [0..<length ps])"
  by (induction ps arbitrary: k) (simp_all add: map_upt_Suc del: upt_Suc cong: if_cong)

locale swept = exact_lane +
  fixes Y :: "nat \<Rightarrow> nat \<Rightarrow> cell" and W :: "nat \<Rightarrow> bool" and M\<^sub>0 :: "ereal memory"
  assumes Y: "fine (Y c u)" and supplied: "supplied M\<^sub>0" and mode: "mode \<noteq> Plain"
begin

abbreviation "X \<equiv> \<lambda>c u. mass_of (Y c u)"
abbreviation "adjoint c u \<equiv> ((Adjoints, c), int u)"
abbreviation "goal \<equiv> ((Gradients, snd e), int (fst e))"

definition live_cells :: "rule plan \<Rightarrow> (nat \<times> nat) set" where "live_cells q = {(c, u). live W q c u}"

definition potential :: "rule plan \<Rightarrow> ereal memory \<Rightarrow> real" where
  "potential q M = real_of_ereal (M goal) +
    (\<Sum>x\<in>live_cells q. real_of_ereal (M (adjoint (fst x) (snd x))) * tangent (Y (fst x) (snd x)))"

definition worth :: "rule plan \<Rightarrow> address \<Rightarrow> real"
  where "worth q a = potential q (\<lambda>b. if b = a then 1 else 0)"

definition ready :: "ereal memory \<Rightarrow> bool"
  where "ready M \<longleftrightarrow> (\<forall>a. if store_of a \<in> {Adjoints, Gradients} then \<bar>M a\<bar> \<noteq> \<infinity> else M a = M\<^sub>0 a)"

lemma finite_live: "finite (live_cells q)"
  by (rule finite_subset[of _ "slots q \<times> {..<n}"]) (auto simp: live_cells_def live_def simp del: set_map)

lemma worth_adjoint:
  assumes "live W q c u"
  shows "worth q (adjoint c u) = tangent (Y c u)"
proof -
  have "worth q (adjoint c u) = (\<Sum>x\<in>live_cells q. if x = (c, u) then tangent (Y c u) else 0)"
    by (auto simp: worth_def potential_def intro!: sum.cong)
  with assms finite_live show ?thesis by (simp add: live_cells_def)
qed

lemma worth_operand: "worth q (locate exact M t (target N (Of_Operand a))) = dreading e a t"
  unfolding worth_def potential_def by (cases a) (auto simp: prod_eq_iff)

lemma ready_other: "ready M \<Longrightarrow> s \<noteq> Adjoints \<Longrightarrow> s \<noteq> Gradients \<Longrightarrow> M ((s, i), u) = M\<^sub>0 ((s, i), u)"
  unfolding ready_def by (drule spec[of _ "((s, i), u)"]) simp

lemma ready_finite: "ready M \<Longrightarrow> store_of a \<in> {Adjoints, Gradients} \<Longrightarrow> \<exists>x. M a = ereal x"
  unfolding ready_def by (drule spec[of _ a]) (cases "M a"; simp)

lemma ready_facts:
  assumes "ready M"
  shows "supplied M" "held M = held M\<^sub>0" "locate exact M t (target N p) = locate exact M\<^sub>0 t (target N p)"
  using supplied
  by (cases p; simp add: supplied_def held_def[abs_def] ready_other[OF assms] cell_at_def
      split: option.split site.split; cases "case p of Of_Operand a \<Rightarrow> a"; simp)+

lemma add_to:
  assumes "ready M" "store_of a \<in> {Adjoints, Gradients}"
  shows "ready (M(a := M a + ereal x))" "potential q (M(a := M a + ereal x)) = potential q M + x * worth q a"
proof -
  obtain y where y: "M a = ereal y" using ready_finite[OF assms] ..
  with assms show "ready (M(a := M a + ereal x))" unfolding ready_def by (auto simp del: split_paired_All)
  have "real_of_ereal ((M(a := M a + ereal x)) b) = real_of_ereal (M b) + x * real_of_ereal (if b = a then 1 else 0)"
    for b by (simp add: y)
  then show "potential q (M(a := M a + ereal x)) = potential q M + x * worth q a"
    unfolding worth_def potential_def by (simp only:) (simp add: algebra_simps sum.distrib sum_distrib_left)
qed

lemma target_store: "\<not> is_number p \<Longrightarrow> store_of (locate exact M t (target N p)) \<in> {Adjoints, Gradients}"
  by (cases p) (auto simp: is_number_def cell_at_def split: option.split site.split operand.splits)

lemma target_older: "older r p \<Longrightarrow> fst (locate exact M t (target N p)) \<noteq> (Adjoints, r)"
  by (cases p; cases "case p of Of_Operand a \<Rightarrow> a") (auto simp: cell_at_def split: option.split site.split)

subsection \<open>The calls of one job\<close>

text \<open>At step \<open>t\<close> the job passes on the adjoint at \<open>own t\<close>, which no later addition changes.\<close>

context
  fixes q f k as r summing d count down and own :: "nat \<Rightarrow> address"
  assumes kernels: "\<And>j. K ! k ! Suc j = deposits mode summing (shape_of f) d ! j"
    and as: "lies as 4 (arguments (units S \<gamma>) N f)" "as ! 3 = Origin (Length, 0)"
    and reads: "\<And>t p. t < count \<Longrightarrow> t < n \<Longrightarrow> p \<in> set (parts f) \<Longrightarrow> on_read Z (live W q) t p"
    and stored: "\<And>c u. live W q c u \<Longrightarrow> stored M\<^sub>0 X c u"
    and passed: "\<And>M t. ready M \<Longrightarrow> t < count \<Longrightarrow> t < n \<Longrightarrow> value_at exact M as t d = ereal (real_of_ereal (M (own t)))"
    and order: "\<And>j t u. j < length (parts f) \<Longrightarrow> locate exact M\<^sub>0 t (target N (parts f ! j)) = own u \<Longrightarrow>
      j = 0 \<and> u \<notin> insert t (done_before count down t)"
    and recalls: "\<And>M t. ready M \<Longrightarrow> t < count \<Longrightarrow> t < n \<Longrightarrow> readable M X f t \<Longrightarrow> recalls M as t X r summing f"
begin

abbreviation "spot j t \<equiv> locate exact M\<^sub>0 t (target N (parts f ! j))"
abbreviation "share M j t \<equiv> portions X r summing f t (ereal (real_of_ereal (M (own t)))) ! j"
abbreviation "rate \<equiv> rate_of Y r summing f"

definition gain :: "ereal memory \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> real"
  where "gain M j t = (if t < n then real_of_ereal (share M j t) * worth q (spot j t) else 0)"

lemma gains:
  assumes "t < count" "t < n"
  shows "(\<forall>j<length (parts f). \<bar>share M j t\<bar> \<noteq> \<infinity>) \<and>
    (\<Sum>j<length (parts f). gain M j t) = real_of_ereal (M (own t)) * rate t * tangent (yield D Z Y f t)"
proof -
  let ?worth = "\<lambda>p. worth q (locate exact M\<^sub>0 t (target N p))"
  have "on_read Z (\<lambda>c u. ?worth p = tangent (Y c u)) t p" if "p \<in> set (parts f)" for p
    using reads[OF assms that]
    by (cases p rule: part_cases)
      (simp add: cell_at_def worth_adjoint, simp_all add: locate_reached[OF supplied \<open>t < n\<close>] worth_adjoint)
  with pays_nth[OF portions_pay[OF Y, where worth = ?worth and t = t and r = r and summing = summing, OF worth_operand]]
  show ?thesis using \<open>t < n\<close> by (simp add: gain_def)
qed

lemma one_share:
  assumes "ready M" "j < length (parts f)" "\<not> is_number (parts f ! j)"
  defines "M' \<equiv> run_call exact K (Call k (Suc j) as count down) M"
  shows "ready M' \<and> potential q M' = potential q M + (\<Sum>t\<in>{..<count}. gain M' j t) \<and>
    (\<forall>u. 0 < j \<longrightarrow> M' (own u) = M (own u))"
  unfolding M'_def run_call.simps kernels
proof (rule sweep_induct[where P = "\<lambda>T M'. ready M' \<and> potential q M' = potential q M + (\<Sum>t\<in>T. gain M' j t) \<and>
    (\<forall>u. 0 < j \<longrightarrow> M' (own u) = M (own u))"], goal_cases)
  case (2 t M1)
  let ?T = "done_before count down t"
  from 2 have "ready M1" by simp
  define x where "x = (if t < n then real_of_ereal (share M1 j t) else 0)"
  define M2 where "M2 = M1(spot j t := M1 (spot j t) + ereal x)"
  have "readable M1 X f t" if "t < n"
    unfolding ready_facts(2)[OF \<open>ready M1\<close>] by (intro ballI on_read_mono[OF reads[OF \<open>t < count\<close> that] stored])
  from perform_deposit[OF ready_facts(1)[OF \<open>ready M1\<close>] mode as assms(2) this assms(3)
      recalls[OF \<open>ready M1\<close> \<open>t < count\<close> _ this]]
  have "perform exact (deposits mode summing (shape_of f) d ! j) as t M1 =
      M1(spot j t := M1 (spot j t) + (if t < n then portions X r summing f t (value_at exact M1 as t d) ! j else ereal 0))"
    by (simp only: ready_facts(3)[OF \<open>ready M1\<close>] exact_simps exact_calc_simps)
  also have "(if t < n then portions X r summing f t (value_at exact M1 as t d) ! j else ereal 0) = ereal x"
  proof (cases "t < n")
    case True
    note gains[OF \<open>t < count\<close> True, of M1, THEN conjunct1, rule_format, OF assms(2)]
    with True show ?thesis unfolding passed[OF \<open>ready M1\<close> \<open>t < count\<close> True] x_def by (simp add: ereal_real')
  qed (simp add: x_def)
  finally have performed: "perform exact (deposits mode summing (shape_of f) d ! j) as t M1 = M2" by (simp only: M2_def)
  note added = add_to[OF \<open>ready M1\<close> target_store[OF assms(3), of M\<^sub>0 t], where x = x, folded M2_def]
  have kept: "M2 (own u) = M1 (own u)" if "0 < j \<or> u \<in> insert t ?T" for u
    using order[OF assms(2), of t u] that by (auto simp: M2_def)
  then have "(\<Sum>u\<in>insert t ?T. gain M2 j u) = (\<Sum>u\<in>insert t ?T. gain M1 j u)"
    by (intro sum.cong refl) (simp only: gain_def simp_thms)
  also have "\<dots> = x * worth q (spot j t) + (\<Sum>u\<in>?T. gain M1 j u)"
    by (subst sum.insert) (simp_all add: done_before_def x_def gain_def[of M1 j t])
  finally show ?case using 2 added kept by (simp add: performed)
qed (simp add: assms(1))

lemma all_pullbacks:
  assumes "ready M"
  defines "M' \<equiv> run exact K (pullback_calls (\<lambda>m. Call k m as count down) 0 (parts f)) M"
  shows "ready M' \<and> potential q M' = potential q M +
    (\<Sum>t<min count n. real_of_ereal (M' (own t)) * rate t * tangent (yield D Z Y f t))"
proof -
  define after where "after i =
    run exact K (concat (map (\<lambda>j. if is_number (parts f ! j) then [] else [Call k (Suc j) as count down]) [0..<i])) M" for i
  have "i \<le> length (parts f) \<Longrightarrow>
      ready (after i) \<and> potential q (after i) = potential q M + (\<Sum>j<i. \<Sum>t<count. gain (after i) j t)" for i
  proof (induction i)
    case (Suc i)
    then have "ready (after i)" "i < length (parts f)" by simp_all
    show ?case
    proof (cases "is_number (parts f ! i)")
      case True
      then obtain c where "parts f ! i = Of_Operand (Number c)"
        by (auto simp: is_number_def split: part.splits operand.splits)
      then have "gain M i t = 0" for M t using worth_operand[of q M\<^sub>0 t "Number c"] by (simp add: gain_def)
      moreover have "after (Suc i) = after i" using True by (simp add: after_def)
      ultimately show ?thesis using Suc by simp
    next
      case False
      then have "after (Suc i) = run_call exact K (Call k (Suc i) as count down) (after i)" by (simp add: after_def)
      note step = one_share[OF \<open>ready (after i)\<close> \<open>i < length (parts f)\<close> False, folded this]
      then have "j < i \<Longrightarrow> gain (after (Suc i)) j t = gain (after i) j t" for j t by (simp add: gain_def)
      with step Suc show ?thesis by simp
    qed
  qed (simp add: after_def assms(1))
  moreover have "M' = after (length (parts f))" by (simp add: M'_def after_def pullback_calls_concat cong: if_cong)
  moreover have "(\<Sum>j<length (parts f). \<Sum>t<count. gain M' j t) =
      (\<Sum>t<min count n. real_of_ereal (M' (own t)) * rate t * tangent (yield D Z Y f t))"
  proof (subst sum.swap, rule sum.mono_neutral_cong_right, goal_cases)
    case 3
    have "\<not> t < n \<Longrightarrow> gain M' j t = 0" for j t by (simp add: gain_def)
    then show ?case by force
  next
    case (4 t)
    then show ?case by (intro gains[THEN conjunct2]) simp_all
  qed auto
  ultimately show ?thesis by simp
qed

end

subsection \<open>A whole plan\<close>

lemma potential_Cons:
  assumes "r \<notin> slots q"
  shows "potential ((r, x) # q) M =
    potential q M + (\<Sum>t<min (extent N (W r)) n. real_of_ereal (M (adjoint r t)) * tangent (Y r t))"
proof -
  let ?new = "Pair r ` {..<min (extent N (W r)) n}"
  have "live_cells ((r, x) # q) = live_cells q \<union> ?new" "live_cells q \<inter> ?new = {}"
    using assms steps by (auto simp: live_cells_def live_def extent_def simp del: set_map split: if_splits)
  then show ?thesis by (simp add: potential_def sum.union_disjoint finite_live sum.reindex inj_on_def)
qed

lemma job_backward:
  assumes planned: "planned W ((r, (T, f), w) # q)"
    and rule: "runnable r (T, f)" "fulfils D Z Y r (T, f) w"
    and stored: "\<And>c u. live W ((r, (T, f), w) # q) c u \<Longrightarrow> stored M\<^sub>0 X c u" and "ready M"
    and remembered: "remembered M\<^sub>0 X (job_of (r, (T, f), w))"
  defines "M' \<equiv> run exact K (backward_calls (units S \<gamma>) N (job_of (r, (T, f), w))) M"
  shows "ready M' \<and> potential q M' = potential ((r, (T, f), w) # q) M"
proof -
  let ?q = "(r, (T, f), w) # q"
  from planned have "r \<notin> slots q" and flag: "W r = w" by auto
  have reads: "on_read Z (live W ?q) t p"
    if "p \<in> set (others r (T, f))" "t < n" "w \<or> recursive r (T, f) \<or> t = 0" for p t
    by (rule on_read_mono[OF reads_live[OF planned that]]) (simp add: live_def)
  have elsewhere: "p \<in> set (others r (T, f)) \<Longrightarrow> locate exact M\<^sub>0 t (target N p) \<noteq> ((Adjoints, r), u)" for p t u
    using rule(1) target_older[of r p M\<^sub>0 t] by (auto simp: runnable_def list_all_iff)
  have kept: "ready M \<Longrightarrow> remembered M X (job_of (r, (T, f), w))" for M
    by (rule remembered_cong[OF remembered]) (auto simp: ready_other)
  from planned have "ready M' \<and> potential ?q M' = potential ?q M +
      (\<Sum>t<min (extent N w) n. real_of_ereal (M' (adjoint r t)) * tangent (Y r t))"
  proof (cases rule: job_cases)
    case each
    have "ready M' \<and> potential ?q M' = potential ?q M +
        (\<Sum>t<min (extent N w) n. real_of_ereal (M' (adjoint r t)) * rate_of Y r False f t * tangent (yield D Z Y f t))"
      unfolding M'_def each(1) backward_calls.simps Let_def
    proof (rule all_pullbacks[where d = "Get Moving 2" and own = "\<lambda>t. adjoint r t",
        OF _ lies_arguments(1) _ _ stored _ _ _ \<open>ready M\<close>], goal_cases)
      case 1 from rule(1) show ?case by (simp add: runnable_def catalogue_family Let_def)
    next
      case (3 t p)
      then have "w \<or> t = 0" by (auto simp: extent_def split: if_splits)
      with 3 each(2) reads[of p t] show ?case
        unfolding parts_others[of f r T] by (auto simp: live_def flag move_inside split: if_splits)
    next
      case (5 M t)
      then show ?case using ready_finite[of M "adjoint r t"] by auto
    next
      case (6 j t u)
      then have "parts f ! j \<notin> set (others r (T, f))" using elsewhere by blast
      with 6(1) have "recursive r (T, f)" "j = 0" "parts f ! j = Of_Row r (Some (Ahead T 1))"
        unfolding parts_others[of f r T] by (auto simp: nth_Cons' split: if_splits)
      with 6(2) steps show ?case by (cases T) (auto simp: cell_at_def done_before_def)
    next
      case (7 M t)
      note kept[OF 7(1), unfolded each(1) remembered.simps, rule_format]
      from each_recalls[OF ready_facts(1)[OF 7(1)] 7(3,4) this[OF 7(2,3)]] show ?case by simp
    qed simp_all
    with fulfils_each[OF rule(2) each(3)] show ?thesis by (simp add: obeys_def rate_of_def[OF Y])
  next
    case (total z padded g)
    let ?rate = "rate_of Y r True g"
    note others = total_others[OF total(2)] and form = total_ofD[OF total(2)]
    have "ready M' \<and> potential ?q M' = potential ?q M +
        (\<Sum>t<min N n. real_of_ereal (M' (adjoint r 0)) * ?rate t * tangent (yield D Z Y g t))"
      unfolding M'_def total(1) backward_calls.simps Let_def
    proof (rule all_pullbacks[where own = "\<lambda>_. adjoint r 0" and d = "Get Still 2",
        OF _ lies_arguments(2) _ _ stored _ _ _ \<open>ready M\<close>], goal_cases)
      case 1 from form show ?case by (simp add: catalogue_family Let_def)
    next
      case (3 t p) with others reads show ?case by simp
    next
      case (5 M t)
      then show ?case using ready_finite[of M "adjoint r 0"] by auto
    next
      case (6 j t u)
      with others elsewhere[of "parts g ! j"] show ?case by simp
    next
      case (7 M t)
      note kept[OF 7(1), unfolded total(1) remembered.simps, rule_format]
      from total_recalls[OF ready_facts(1)[OF 7(1)] 7(3,4) this[OF 7(3)]] stored[of r 0] \<open>t < n\<close> show ?case
        by (simp add: live_def agree_def held_def ready_other[OF 7(1)])
    qed simp_all
    moreover have "0 < n \<Longrightarrow> tangent (Y r 0) = (\<Sum>t<n. ?rate t * tangent (yield D Z Y g t))"
      using total_tangent[of z padded "terms D Z Y g"] fulfils_total[OF rule(2)[unfolded total(3)] total(2), symmetric]
      by (simp add: rate_of_def[OF Y] comp_def interv_sum_list_conv_sum_set_nat atLeast0LessThan mult.commute)
    ultimately show ?thesis
      using total(3) steps by (cases "n = 0") (simp_all add: extent_def sum_distrib_left mult.assoc min_absorb2)
  qed
  with potential_Cons[OF \<open>r \<notin> slots q\<close>, of "((T, f), w)" M', unfolded flag] show ?thesis by linarith
qed

theorem plan_backward:
  "planned W q \<Longrightarrow> \<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils D Z Y r rule w \<Longrightarrow>
    \<forall>c u. live W q c u \<longrightarrow> stored M\<^sub>0 X c u \<Longrightarrow> ready M \<Longrightarrow> \<forall>x\<in>set q. remembered M\<^sub>0 X (job_of x) \<Longrightarrow>
    M' = run exact K (concat (map (\<lambda>x. backward_calls (units S \<gamma>) N (job_of x)) q)) M \<Longrightarrow>
    ready M' \<and> M' goal = ereal (potential q M)"
proof (induction q arbitrary: M)
  case Nil
  then show ?case using ready_finite[of M goal] by (auto simp: potential_def live_cells_def live_def)
next
  case (Cons entry q)
  obtain r T f w where entry: "entry = (r, (T, f), w)" by (metis prod.collapse)
  let ?M = "run exact K (backward_calls (units S \<gamma>) N (job_of (r, (T, f), w))) M"
  have "ready ?M \<and> potential q ?M = potential ((r, (T, f), w) # q) M"
    using Cons.prems(1-5) unfolding entry by (intro job_backward) (assumption | simp)+
  moreover have "\<forall>c u. live W q c u \<longrightarrow> stored M\<^sub>0 X c u" using Cons.prems(3) by (simp add: live_def)
  moreover have "planned W q" "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils D Z Y r rule w"
    "\<forall>x\<in>set q. remembered M\<^sub>0 X (job_of x)"
    using Cons.prems(1,2,5) by (simp_all add: entry)
  moreover have "M' = run exact K (concat (map (\<lambda>x. backward_calls (units S \<gamma>) N (job_of x)) q)) ?M"
    unfolding Cons.prems(6) entry by (simp del: job_of.simps)
  ultimately show ?case using Cons.IH[of ?M] unfolding entry by presburger
qed

end

end
