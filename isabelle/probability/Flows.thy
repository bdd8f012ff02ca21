section \<open>Flows and prospects in an automaton\<close>

theory Flows
  imports Tape_Commands Expectation
begin

lemma sum_list_concat_map: "(\<Sum>e\<leftarrow>concat (map f xs). g e) = (\<Sum>x\<leftarrow>xs. \<Sum>e\<leftarrow>f x. g e :: real)"
  by (induction xs) simp_all

lemma sum_list_below: "(\<Sum>k\<leftarrow>[0..<n]. f k) = (\<Sum>k<n. f k :: real)"
  by (induction n) simp_all

lemma sum_sum_list: "(\<Sum>y\<in>Y. \<Sum>e\<leftarrow>es. f y e) = (\<Sum>e\<leftarrow>es. \<Sum>y\<in>Y. f y e :: real)"
  by (induction es) (simp_all add: sum.distrib)

lemma sum_list_equal: "(\<And>e. e \<in> set es \<Longrightarrow> f e = g e) \<Longrightarrow> (\<Sum>e\<leftarrow>es. f e) = (\<Sum>e\<leftarrow>es. g e)"
  by (simp cong: map_cong)

lemma sum_by_key:
  assumes "finite Y" "\<And>e. e \<in> set es \<Longrightarrow> key e \<in> Y"
  shows "(\<Sum>y\<in>Y. h y * (\<Sum>e\<leftarrow>es. if key e = y then g e else 0)) = (\<Sum>e\<leftarrow>es. h (key e) * g e :: real)"
  using assms by (simp add: sum_sum_list if_distrib[of "(*) _"] flip: sum_list_const_mult cong: map_cong if_cong)

lemma branch_for_member: "ends_rise b bs K \<Longrightarrow> b \<le> k \<Longrightarrow> k < K \<Longrightarrow> branch_for bs k \<in> snd ` set bs"
  by (induction b bs K rule: ends_rise.induct) auto

subsection \<open>The definitions\<close>

definition arc_chance :: "(nat \<Rightarrow> nat \<Rightarrow> real) \<Rightarrow> arc \<Rightarrow> real"
  where "arc_chance Q e = (case arc_test e of None \<Rightarrow> 1 | Some (v, k) \<Rightarrow> Q v k)"

function spread :: "automaton \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> real) \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> real" where
  "spread A Q a y = (if y < decision_total A
    then \<Sum>e\<leftarrow>arcs_of A. if arc_to e = y \<and> y < arc_from e then spread A Q a (arc_from e) * arc_chance Q e else 0
    else a (y - decision_total A))"
  by pat_completeness auto
termination by (relation "measure (\<lambda>(A, Q, a, y). decision_total A - y)") auto

declare spread.simps [simp del]

primrec occupancy :: "automaton \<Rightarrow> chances \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> real" where
  "occupancy A P 0 = (\<lambda>q. of_bool (q = 0))"
| "occupancy A P (Suc t) = spread A (\<lambda>v. P (t, v)) (occupancy A P t)"

abbreviation flow :: "automaton \<Rightarrow> chances \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> real" where "flow A P t \<equiv> occupancy A P (Suc t)"

declare occupancy.simps(2) [simp del]

definition last_state :: "automaton \<Rightarrow> nat \<Rightarrow> (nat \<times> nat \<Rightarrow> nat) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat"
  where "last_state A n w t = fold (\<lambda>s q. next_state A q (\<lambda>v. w (s, v))) [t..<n]"

text \<open>\<open>g\<close> weighs the states in which a run may end.\<close>

definition prospect :: "automaton \<Rightarrow> chances \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> real" where
  "prospect A P n g t y = word_mean (sizes_of A) n P (\<lambda>w. g (if y < decision_total A
    then last_state A n w (Suc t) (decided (decisions_of A) (\<lambda>v. w (t, v)) y) else last_state A n w t (y - decision_total A)))"

definition effect :: "automaton \<Rightarrow> chances \<Rightarrow> chances \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<times> nat \<Rightarrow> nat \<Rightarrow> real" where
  "effect A P Q n g i k = (\<Sum>e\<leftarrow>arcs_of A.
    if arc_test e = Some (snd i, k) then flow A P (fst i) (arc_from e) * prospect A Q n g (fst i) (arc_to e) else 0)"

definition final_weight :: "automaton \<Rightarrow> chances \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> real"
  where "final_weight A P n g = word_mean (sizes_of A) n P (\<lambda>w. g (state_after A 0 (\<lambda>t v. w (t, v)) n))"

subsection \<open>Their equations\<close>

locale regular_automaton =
  fixes A :: automaton
  assumes wf: "wf_automaton A" and regular: "is_regular A"
begin

abbreviation "N \<equiv> decision_total A"
abbreviation "S \<equiv> state_total A"
abbreviation "ds \<equiv> decisions_of A"
abbreviation "sizes \<equiv> sizes_of A"

lemma states_first: "S \<le> N" and some_state: "0 < S"
  using wf regular by (simp_all add: wf_automaton_def is_regular_def Let_def)

lemma root_below: "q < S \<Longrightarrow> fst (states_of A ! q) < N"
  using wf nth_mem[of q "states_of A"] by (auto simp: wf_automaton_def case_prod_beta simp del: nth_mem)

lemma decision_cases:
  assumes "y < N"
  obtains "y < S" "ds ! y = Goto y"
  | v bs where "S \<le> y" "ds ! y = Decide v bs" "v < length sizes"
      "\<And>k. k < sizes ! v \<Longrightarrow> branch_for bs k < y \<and> tests_after v (ds ! branch_for bs k)"
proof -
  have fits: "decision_fits A y (ds ! y)" using wf assms by (simp add: wf_automaton_def)
  have place: "case ds ! y of Goto q \<Rightarrow> q = y | Decide v bs \<Rightarrow> S \<le> y"
    using regular assms by (simp add: is_regular_def list_all_iff Let_def)
  show thesis
  proof (cases "ds ! y")
    case (Goto q)
    with fits place that(1) show ?thesis by simp
  next
    case (Decide v bs)
    with fits place branch_for_member[of 0 bs "sizes ! v"] show ?thesis by (intro that(2)[of v bs]) fastforce+
  qed
qed

lemma arc_bounds:
  assumes "e \<in> set (arcs_of A)"
  shows "arc_to e < arc_from e \<and> arc_to e < N \<and> S \<le> arc_from e \<and> arc_from e < N + S \<and>
    (\<forall>v k. arc_test e = Some (v, k) \<longrightarrow> v < length sizes \<and> k < sizes ! v)"
proof -
  consider y v bs k where "y < N" "ds ! y = Decide v bs" "k < sizes ! v" "e = Arc y (Some (v, k)) (branch_for bs k)"
    | q where "q < S" "e = Arc (N + q) None (fst (states_of A ! q))"
  proof -
    from assms have "(\<exists>y<N. \<exists>v bs. ds ! y = Decide v bs \<and> (\<exists>k<sizes ! v. e = Arc y (Some (v, k)) (branch_for bs k))) \<or>
      (\<exists>q<S. e = Arc (N + q) None (fst (states_of A ! q)))"
      by (auto simp: arcs_of_def eq_commute[of "Decide _ _" "ds ! _"] split: decision.split_asm)
    with that show thesis by blast
  qed
  then show ?thesis
  proof cases
    case 1
    from 1(1) show ?thesis
    proof (cases rule: decision_cases)
      case test: 2
      with 1 have "branch_for bs k < y" by simp
      with 1 test(1-3) show ?thesis by simp
    qed (use 1 in simp)
  next
    case 2
    with root_below[of q] states_first show ?thesis by simp
  qed
qed

lemma sum_arcs_from:
  assumes "y < N + S"
  shows "(\<Sum>e\<leftarrow>arcs_of A. if arc_from e = y then h e else 0 :: real) = (if y < N
    then case ds ! y of Goto q \<Rightarrow> 0 | Decide v bs \<Rightarrow> \<Sum>k<sizes ! v. h (Arc y (Some (v, k)) (branch_for bs k))
    else h (Arc y None (fst (states_of A ! (y - N)))))"
proof -
  have "(\<Sum>e\<leftarrow>arcs_of A. if arc_from e = y then h e else 0) =
    (\<Sum>i<N. if i = y then case ds ! y of Goto q \<Rightarrow> 0
      | Decide v bs \<Rightarrow> \<Sum>k<sizes ! v. h (Arc y (Some (v, k)) (branch_for bs k)) else 0) +
    (\<Sum>q<S. if q = y - N then if y < N then 0 else h (Arc y None (fst (states_of A ! (y - N)))) else 0)"
    unfolding arcs_of_def Let_def flat_map_def list.map concat.simps append_Nil2 map_append sum_list_append
      each_item_def sum_list_concat_map sum_list_below
    by (intro arg_cong2[where f = "(+)"] sum.cong) (auto simp: sum_list_below o_def split: decision.split)
  with assms show ?thesis by auto
qed

lemma flow_state: "N \<le> y \<Longrightarrow> flow A P t y = occupancy A P t (y - N)"
  by (simp add: occupancy.simps spread.simps)

lemma flow_sum:
  "y < N \<Longrightarrow> flow A P t y = (\<Sum>e\<leftarrow>arcs_of A. if arc_to e = y then flow A P t (arc_from e) * arc_chance (\<lambda>v. P (t, v)) e else 0)"
  unfolding occupancy.simps by (subst spread.simps) (auto intro!: sum_list_equal dest: arc_bounds)

lemma decided_ignores:
  "y < N \<Longrightarrow> tests_after v (ds ! y) \<Longrightarrow> is_letter sizes a \<Longrightarrow> decided ds (a(v := k)) y = decided ds a y"
proof (induction y rule: less_induct)
  case (less y)
  from \<open>y < N\<close> show ?case
  proof (cases rule: decision_cases)
    case (2 u bs)
    with less.prems have "v < u" "branch_for bs (a u) < y" "tests_after u (ds ! branch_for bs (a u))"
      by (simp_all add: is_letter_def)
    moreover from this have "tests_after v (ds ! branch_for bs (a u))" by (cases "ds ! branch_for bs (a u)") simp_all
    ultimately show ?thesis
      using less.IH[of "branch_for bs (a u)"] less.prems 2(2) by (simp add: decided.simps[of ds _ y] fun_upd_def)
  qed (simp add: decided.simps[of ds _ y])
qed

lemma prospect_next: "y < S \<Longrightarrow> prospect A P n g t y = prospect A P n g (Suc t) (N + y)"
  using states_first by - (rule decision_cases[of y]; simp add: prospect_def decided.simps[of ds _ y])

lemma prospect_end: "distributions sizes n P \<Longrightarrow> prospect A P n g n (N + q) = g q"
  by (simp add: prospect_def last_state_def mean_constant)

lemma prospect_start: "prospect A P n g 0 N = final_weight A P n g"
proof -
  have "last_state A m w 0 0 = state_after A 0 (\<lambda>t v. w (t, v)) m" for w m
    by (induction m) (simp_all add: last_state_def)
  then show ?thesis by (simp add: prospect_def final_weight_def)
qed

lemma prospect_sum:
  assumes P: "distributions sizes n P" and "t < n" "S \<le> y" "y < N + S"
  shows "prospect A P n g t y =
    (\<Sum>e\<leftarrow>arcs_of A. if arc_from e = y then arc_chance (\<lambda>v. P (t, v)) e * prospect A P n g t (arc_to e) else 0)"
proof (cases "y < N")
  case True
  then obtain v bs where test: "ds ! y = Decide v bs" "v < length sizes"
    and branch: "\<And>k. k < sizes ! v \<Longrightarrow> branch_for bs k < y \<and> tests_after v (ds ! branch_for bs k)"
    using \<open>S \<le> y\<close> by (cases rule: decision_cases) auto
  define f where "f y w = g (last_state A n w (Suc t) (decided ds (\<lambda>v. w (t, v)) y))" for y w
  have mean: "z < N \<Longrightarrow> prospect A P n g t z = word_mean sizes n P (f z)" for z
    by (simp add: prospect_def f_def[abs_def])
  have chosen: "f y (w((t, v) := k)) = f (branch_for bs k) w" if "k < sizes ! v" "w \<in> words sizes n" for w k
  proof -
    have "last_state A n (w((t, v) := k)) (Suc t) q = last_state A n w (Suc t) q" for q
      unfolding last_state_def by (rule fold_cong) auto
    moreover have "(\<lambda>u. (w((t, v) := k)) (t, u)) = (\<lambda>u. w (t, u))(v := k)" by auto
    moreover have "is_letter sizes (\<lambda>u. w (t, u))" using choicesD(1)[OF that(2), of "(t, _)"] \<open>t < n\<close> by (simp add: is_letter_def)
    ultimately show ?thesis using branch[OF that(1)] True test
      by (simp add: f_def decided.simps[of ds _ y] decided_ignores fun_upd_same del: fun_upd_apply)
  qed
  have "prospect A P n g t y = (\<Sum>k<sizes ! v. P (t, v) k * word_mean sizes n P (\<lambda>w. f y (w((t, v) := k))))"
    using mean_cases[OF _ P, of "(t, v)" "f y"] test \<open>t < n\<close> by (simp add: mean[OF True])
  also have "\<dots> = (\<Sum>k<sizes ! v. P (t, v) k * prospect A P n g t (branch_for bs k))"
    using branch True by (intro sum.cong refl arg_cong2[where f = "(*)"], subst mean) (force intro!: mean_cong chosen)+
  finally show ?thesis using True test by (simp add: sum_arcs_from arc_chance_def)
next
  case False
  with assms root_below[of "y - N"] show ?thesis
    unfolding sum_arcs_from[OF \<open>y < N + S\<close>]
    by (simp add: arc_chance_def prospect_def last_state_def upt_conv_Cons next_state_def)
qed

subsection \<open>How the final weight depends on the chances\<close>

text \<open>Flow times prospect is summed once by the heads of the arcs, and once by their tails.\<close>

lemma step_difference:
  assumes Q: "distributions sizes n Q" and "t < n"
  shows "(\<Sum>q<S. occupancy A P t q * prospect A Q n g t (N + q)) - (\<Sum>q<S. occupancy A P (Suc t) q * prospect A Q n g (Suc t) (N + q)) =
    (\<Sum>v<length sizes. \<Sum>k<sizes ! v. effect A P Q n g (t, v) k * (Q (t, v) k - P (t, v) k))"
proof -
  let ?a = "flow A P t" and ?b = "prospect A Q n g t" and ?c = "\<lambda>P. arc_chance (\<lambda>v. P (t, v))"
  define h where "h y = ?a y * ?b y" for y
  have "sum h {0..<N} = (\<Sum>y\<in>{0..<N}. ?b y * (\<Sum>e\<leftarrow>arcs_of A. if arc_to e = y then ?a (arc_from e) * ?c P e else 0))"
    by (intro sum.cong) (simp_all add: h_def flow_sum[symmetric])
  also have "\<dots> = (\<Sum>e\<leftarrow>arcs_of A. ?b (arc_to e) * (?a (arc_from e) * ?c P e))"
    by (rule sum_by_key) (simp_all add: arc_bounds)
  finally have heads: "sum h {0..<N} = \<dots>" .
  have "sum h {S..<N + S} = (\<Sum>y\<in>{S..<N + S}. ?a y * (\<Sum>e\<leftarrow>arcs_of A. if arc_from e = y then ?c Q e * ?b (arc_to e) else 0))"
    by (intro sum.cong) (simp_all add: h_def prospect_sum[OF assms, symmetric])
  also have "\<dots> = (\<Sum>e\<leftarrow>arcs_of A. ?a (arc_from e) * (?c Q e * ?b (arc_to e)))"
    by (rule sum_by_key) (simp_all add: arc_bounds)
  finally have tails: "sum h {S..<N + S} = \<dots>" .
  have before: "(\<Sum>q<S. occupancy A P t q * ?b (N + q)) = sum h {N..<N + S}"
    using sum.shift_bounds_nat_ivl[of h 0 N S] by (simp add: h_def flow_state atLeast0LessThan add.commute)
  have after: "(\<Sum>q<S. ?a q * prospect A Q n g (Suc t) (N + q)) = sum h {0..<S}"
    by (simp add: h_def prospect_next atLeast0LessThan)
  have "sum h {N..<N + S} - sum h {0..<S} = sum h {S..<N + S} - sum h {0..<N}"
    using sum.atLeastLessThan_concat[of 0 S N h] sum.atLeastLessThan_concat[of S N "N + S" h] states_first by simp
  also have "\<dots> = (\<Sum>e\<leftarrow>arcs_of A. ?a (arc_from e) * ?b (arc_to e) * (?c Q e - ?c P e))"
    unfolding heads tails sum_list_subtractf[symmetric] by (simp add: algebra_simps)
  also have "\<dots> = (\<Sum>e\<leftarrow>arcs_of A. \<Sum>l\<in>Sigma {..<length sizes} (\<lambda>v. {..<sizes ! v}).
    if arc_test e = Some l then ?a (arc_from e) * ?b (arc_to e) * (Q (t, fst l) (snd l) - P (t, fst l) (snd l)) else 0)"
    by (intro sum_list_equal, drule arc_bounds) (auto simp: arc_chance_def split: option.split)
  also have "\<dots> = (\<Sum>v<length sizes. \<Sum>k<sizes ! v. effect A P Q n g (t, v) k * (Q (t, v) k - P (t, v) k))"
    by (auto simp: sum.Sigma effect_def simp flip: sum_sum_list sum_list_mult_const intro!: sum.cong sum_list_equal)
  finally show ?thesis unfolding before after .
qed

lemma final_difference:
  assumes "distributions sizes n Q"
  shows "final_weight A Q n g - (\<Sum>q<S. occupancy A P n q * g q) =
    (\<Sum>i\<in>positions sizes n. \<Sum>k<sizes ! snd i. effect A P Q n g i k * (Q i k - P i k))"
proof -
  define h where "h t = (\<Sum>q<S. occupancy A P t q * prospect A Q n g t (N + q))" for t
  have "h 0 = final_weight A Q n g"
    unfolding h_def using some_state by (subst sum_certainly[of _ _ 0]) (simp_all add: certainly_def prospect_start)
  moreover have "h n = (\<Sum>q<S. occupancy A P n q * g q)" by (simp add: h_def prospect_end assms)
  moreover have "h 0 - h n = (\<Sum>t<n. \<Sum>v<length sizes. \<Sum>k<sizes ! v. effect A P Q n g (t, v) k * (Q (t, v) k - P (t, v) k))"
    unfolding sum_lessThan_telescope'[symmetric] unfolding h_def by (simp add: step_difference assms)
  ultimately show ?thesis by (simp add: sum.cartesian_product case_prod_beta)
qed

theorem occupancy_final: "distributions sizes n P \<Longrightarrow> (\<Sum>q<S. occupancy A P n q * g q) = final_weight A P n g"
  using final_difference[of n P g P] by simp

theorem final_derivative:
  assumes "0 \<in> T" and Q: "\<And>\<theta>. \<theta> \<in> T \<Longrightarrow> distributions sizes n (Q \<theta>)"
    and Q': "\<And>i k. i \<in> positions sizes n \<Longrightarrow> k < sizes ! snd i \<Longrightarrow> ((\<lambda>\<theta>. Q \<theta> i k) has_real_derivative Q' i k) (at 0 within T)"
  shows "((\<lambda>\<theta>. final_weight A (Q \<theta>) n g) has_real_derivative
    (\<Sum>i\<in>positions sizes n. \<Sum>k<sizes ! snd i. effect A (Q 0) (Q 0) n g i k * Q' i k)) (at 0 within T)" (is "(?f has_real_derivative ?D) ?F")
proof -
  have "((\<lambda>\<theta>. prospect A (Q \<theta>) n g t y) \<longlongrightarrow> prospect A (Q 0) n g t y) ?F" for t y
    unfolding prospect_def by (rule mean_tendsto) (use DERIV_continuous[OF Q'] in \<open>simp add: continuous_within\<close>)
  then have "((\<lambda>\<theta>. \<Sum>e\<leftarrow>es. if b e then a e * prospect A (Q \<theta>) n g t (arc_to e) else 0) \<longlongrightarrow>
    (\<Sum>e\<leftarrow>es. if b e then a e * prospect A (Q 0) n g t (arc_to e) else 0)) ?F" for es a b t
    by (induction es) (auto intro!: tendsto_intros)
  then have "((\<lambda>\<theta>. \<Sum>i\<in>positions sizes n. \<Sum>k<sizes ! snd i. effect A (Q 0) (Q \<theta>) n g i k * ((Q \<theta> i k - Q 0 i k) / \<theta>)) \<longlongrightarrow> ?D) ?F"
    unfolding effect_def using Q'[unfolded has_field_derivative_iff] by (intro tendsto_sum tendsto_mult) simp_all
  moreover have "\<forall>\<^sub>F \<theta> in ?F.
    (\<Sum>i\<in>positions sizes n. \<Sum>k<sizes ! snd i. effect A (Q 0) (Q \<theta>) n g i k * ((Q \<theta> i k - Q 0 i k) / \<theta>)) = (?f \<theta> - ?f 0) / (\<theta> - 0)"
    unfolding eventually_at_filter occupancy_final[OF Q[OF \<open>0 \<in> T\<close>], symmetric]
    by (simp add: final_difference Q sum_divide_distrib)
  ultimately show ?thesis unfolding has_field_derivative_iff by (rule Lim_transform_eventually)
qed

end

end
