section \<open>The way back, and the whole run of a tape\<close>

theory Tape_Frames
  imports Tape_Values
begin

context tape_run
begin

subsection \<open>The end of the trace\<close>

definition "returned = insert P_Sign (\<Union>i<m. (\<lambda>q. P_Prospect i (N i + q)) ` {..<S i})"

abbreviation "ends \<equiv> \<Union>i<m. {P_Ends i True, P_Ends i False}"

lemma fills_ends:
  assumes "i < m"
  shows "fills (content n) (insert P_One carried) (flat_map (ends_commands i (As ! i)) [True, False]) {P_Ends i True, P_Ends i False}"
proof -
  have "fills (content n) (insert P_One carried) (ends_commands i (As ! i) b) {P_Ends i b}" for b
    unfolding ends_commands_def using assms
    by (intro fills_sum) (auto simp: carried_def ending_def sum_list_concat_map sum_list_below accepting_def
      regular_automaton.occupancy_final[OF automata distributed, symmetric] simp del: sum_mult_of_bool_eq
      intro!: sum.cong split: if_splits)
  then show ?thesis by (auto intro!: fills_append[where G = "{P_Ends i True}" and H = "{P_Ends i False}"] intro: fills_weaken)
qed

lemma fills_products: "fills (content n) ends (product_commands m) ({P_Before m, P_Failed} \<union> P_Others ` {..<m})"
proof -
  let ?parts = "numbers_below m"
  have units: "fills (content n) {} [Command K_One (P_Before 0) [], Command K_One (P_After m) []] {P_Before 0, P_After m}"
    by (intro fills_Cons fills_Nil) (auto simp: is_right_def result_constant)
  have first: "i \<le> k \<Longrightarrow> P_Before i \<in> insert (P_Before 0) ((\<lambda>i. P_Before (Suc i)) ` {..<k})" for i k by (cases i) auto
  have before: "fills (content n) (insert (P_Before 0) ends)
    (flat_map (\<lambda>i. [Command K_Product (P_Before (Suc i)) [P_Before i, P_Ends i True]]) ?parts) ((\<lambda>i. P_Before (Suc i)) ` {..<m})"
    using first[OF order_refl] by (intro fills_up fills_product) auto
  have after: "fills (content n) (insert (P_After m) ends)
    (flat_map (\<lambda>i. [Command K_Product (P_After i) [P_Ends i True, P_After (Suc i)]]) (rev ?parts)) (P_After ` {..<m})"
    by (intro fills_down fills_product) (auto simp: prod.atLeast_Suc_lessThan)
  have others: "fills (content n) (P_Before ` {..m} \<union> P_After ` {..m})
    (flat_map (\<lambda>i. [Command K_Product (P_Others i) [P_Before i, P_After (Suc i)]]) ?parts) (P_Others ` {..<m})"
    by (intro fills_up fills_product) (auto simp: others_def)
  have "i < m \<Longrightarrow> ending (As ! i) P n False = 1 - accepted i" for i
    using final_by_ending[OF distributed, of i "\<lambda>b. of_bool (\<not> b)"] by (simp add: ending_def)
  then have "k \<le> m \<Longrightarrow> (\<Sum>i<k. (\<Prod>j<i. accepted j) * ending (As ! i) P n False) = 1 - (\<Prod>j<k. accepted j)" for k
    by (induction k) (simp_all add: right_diff_distrib)
  then have failed: "fills (content n) (P_Before ` {..m} \<union> ends)
    (sum_commands P_Failed (long_map (\<lambda>i. (P_Before i, P_Ends i False)) ?parts)) {P_Failed}"
    by (intro fills_sum) (auto simp: o_def sum_list_below)
  have ranges: "P_Before ` {..m} = insert (P_Before 0) ((\<lambda>i. P_Before (Suc i)) ` {..<m})"
    "P_After ` {..m} = insert (P_After m) (P_After ` {..<m})"
    by (simp only: lessThan_Suc_atMost[symmetric] lessThan_Suc_eq_insert_0 image_insert image_image)
      (simp only: lessThan_Suc_atMost[symmetric] lessThan_Suc image_insert)
  show ?thesis unfolding product_commands_def Let_def
    by (intro fills_turn[OF units] fills_turn[OF before] fills_turn[OF after] fills_turn[OF others[unfolded ranges]]
      fills_turn[OF failed[unfolded ranges]] fills_done) (use first[of m m] in blast)+
qed

lemma fills_result:
  assumes "in_mass yes" "in_mass no" "content n yes = ereal outcome" "content n no = ereal (1 - outcome)"
    and "content n P_Result = (if l then log_or_least outcome else ereal outcome)" "rate = (if l then 1 / outcome else 1)"
  shows "fills (content n) {yes, no} (result_commands l yes no) {P_Result, P_Sign, P_Side True, P_Side False}"
  unfolding result_commands_def
  by (cases l; simp only: if_True if_False; intro fills_Cons fills_Nil)
    (auto simp: assms is_right_def side_def side_sign_def result_constant result_choice result_inverse
      simp del: content.simps(5) intro: result_share result_logarithm)

lemma fills_end: "fills (content n) carried (end_commands logarithm c As) (insert P_Result returned)"
proof -
  have ends: "fills (content n) (insert P_One carried) (each_item As (\<lambda>i A. flat_map (ends_commands i A) [True, False])) ends"
    by (intro fills_items fills_ends)
  have result: "fills (content n) {P_Before m, P_Failed}
    (result_commands logarithm (if c then P_Before m else P_Failed) (if c then P_Failed else P_Before m))
    {P_Result, P_Sign, P_Side True, P_Side False}"
  proof (rule fills_weaken[OF fills_result[OF _ _ _ _ content.simps(5) rate_def]])
    have "content n (if b then P_Before m else P_Failed) = ereal (if b then \<Prod>i<m. accepted i else 1 - (\<Prod>i<m. accepted i))"
      "content n (if b then P_Failed else P_Before m) = ereal (1 - (if b then \<Prod>i<m. accepted i else 1 - (\<Prod>i<m. accepted i)))"
      for b by simp_all
    from this[of c] show "content n (if c then P_Before m else P_Failed) = ereal outcome"
      "content n (if c then P_Failed else P_Before m) = ereal (1 - outcome)" by (simp_all only: outcome_def)
  qed auto
  have seeds: "fills (content n) (range P_Side \<union> P_Others ` {..<m}) (each_item As (seed_commands c))
    (\<Union>i<m. \<Union>q<S i. {P_Prospect i (N i + q)})"
    unfolding seed_commands_def[abs_def] Let_def
    by (intro fills_items fills_product)
      (auto simp: regular_automaton.prospect_end[OF automata distributed] last_weight_def accepting_def)
  show ?thesis unfolding end_commands_def Let_def
    by (intro fills_turn[OF fills_one] fills_turn[OF ends] fills_turn[OF fills_products] fills_turn[OF result]
      fills_turn[OF seeds] fills_done) (auto simp: returned_def)
qed

subsection \<open>A step back\<close>

definition "taken = P_Saved ` (carried \<union> tests \<union> flows) \<union> P_Later ` returned"
definition "prospects = (\<Union>i<m. (\<lambda>y. P_Prospect i (S i + y)) ` {..<N i})"
definition "slope_registers v = (if fst (us ! v) = Known_Value then {} else P_Slope v ` {..<numbers_of (us ! v)})"

lemma prospect_known:
  assumes "i < m" "y < S i + z"
  shows "prospect_register (N i) (S i) i y \<in> taken \<union> (\<lambda>y. P_Prospect i (S i + y)) ` {..<z}"
proof (cases "y < S i")
  case True
  with assms have "P_Prospect i (N i + y) \<in> returned" by (auto simp: returned_def)
  with True show ?thesis by (simp add: prospect_register_def taken_def)
qed (use assms in \<open>auto simp: prospect_register_def intro!: image_eqI[of _ _ "y - S i"]\<close>)

lemma fills_prospects:
  assumes "t < n" "i < m"
  shows "fills (content t) taken (prospect_commands i (As ! i)) ((\<lambda>y. P_Prospect i (S i + y)) ` {..<N i})"
  unfolding prospect_commands_def Let_def
proof (intro fills_up fills_sum, goal_cases)
  case (1 y s)
  then obtain e where "e \<in> set (arcs_of (As ! i))" "arc_from e = S i + y"
    "s = (P_Saved (test_register e), prospect_register (N i) (S i) i (arc_to e))" by auto
  with assms arc_bounds[of i e] test_known[of i e] prospect_known[of i "arc_to e" y] show ?case
    by (simp add: taken_def) (simp add: prospect_register_def)
next
  case (3 y)
  with assms show ?case
    by (simp add: o_def sum_list_filter_if regular_automaton.prospect_sum[OF automata distributed, symmetric])
qed simp

lemma fills_effect:
  "fills (content t) (taken \<union> prospects) (sum_commands (P_Effect v k) (long_map snd
    (get [] (by_key (\<lambda>s. snd (fst s)) (get [] (by_key (\<lambda>s. fst (fst s)) (effect_terms As)) v)) k))) {P_Effect v k}"
proof (rule fills_sum, goal_cases)
  case (1 s)
  then obtain i e where i: "i < m" "e \<in> set (arcs_of (As ! i))"
    and s: "s = (P_Saved (flow_register (N i) i (arc_from e)), prospect_register (N i) (S i) i (arc_to e))"
    by (auto simp: effect_terms_def Let_def split: option.splits)
  have "flow_register (N i) i (arc_from e) \<in> carried \<union> flows"
    using i arc_bounds[OF i] by (auto simp: flow_register_def flows_def carried_def image_iff)
  then have "fst s \<in> taken" by (auto simp: s taken_def)
  moreover have "snd s \<in> taken \<union> prospects"
    using i arc_bounds[OF i] prospect_known[of i "arc_to e" "N i"] by (auto simp: s prospects_def)
  ultimately show ?case by (simp add: s) (simp add: prospect_register_def)
next
  case 3
  show ?case
    by (auto simp: o_def sum_list_filter_if effect_terms_def Let_def sum_list_concat_map sum_list_below effects_def effect_def
      intro!: sum.cong sum_list_equal split: option.split)
qed simp

lemma fills_slopes:
  assumes "t < n" "v < length us"
  shows "fills (content t) (insert P_Sign (taken \<union> prospects))
    (slope_commands (get [] (by_key (\<lambda>s. fst (fst s)) (effect_terms As)) v) v (us ! v)) (slope_registers v)"
proof (cases "fst (us ! v) = Known_Value")
  case False
  let ?u = "us ! v" let ?ks = "numbers_below (snd ?u)" and ?effects = "P_Effect v ` {..<snd ?u}"
    and ?saved = "P_Saved ` insert P_One (chance_registers v)" and ?mean = "if is_binary (fst ?u) then {} else {P_Mean v}"
  have two: "is_binary (fst ?u) \<Longrightarrow> snd ?u = 2" using lawful assms by (simp add: all_lawful_def lawful_def)
  note effects = fills_up[where n = "snd ?u" and K = "taken \<union> prospects" and r = "P_Effect v",
    OF fills_weaken[OF fills_effect[of t v] Un_upper1 order_refl]]
  have mean: "fills (content t) (?saved \<union> ?effects)
    (if is_binary (fst ?u) then [] else sum_commands (P_Mean v) (long_map (\<lambda>k. (P_Saved (P_Chance v k), P_Effect v k)) ?ks)) ?mean"
    by (auto simp: chance_registers_def o_def sum_list_below intro!: fills_Nil fills_sum)
  have slopes: "fills (content t) (insert P_Sign (?saved \<union> ?effects \<union> ?mean))
    (flat_map (\<lambda>k. [slope_command (fst ?u) v k]) (numbers_below (numbers_of ?u))) (P_Slope v ` {..<numbers_of ?u})"
    unfolding slope_command_def using False two
    by (intro fills_up fills_command; cases "fst ?u")
      (auto simp: is_right_def slopes_def law_slope_def chances_of_def chance_registers_def adds_to_one_def is_binary_def
        numbers_of_def result_slope)
  have "?saved \<subseteq> taken" using assms by (auto simp: taken_def tests_def)
  then show ?thesis unfolding slope_commands_def slope_registers_def Let_def if_not_P[OF False]
    by (intro fills_turn[OF effects] fills_turn[OF mean] fills_turn[OF slopes] fills_done) blast+
qed (simp add: slope_commands_def slope_registers_def fills_Nil)

lemma fills_backward:
  assumes "t < n"
  shows "fills (content t) taken (backward_commands us As) (returned \<union> (\<Union>v<length us. slope_registers v))"
proof -
  have sign: "fills (content t) taken [Command K_Copy P_Sign [P_Later P_Sign]] {P_Sign}"
    by (rule fills_command) (simp_all add: is_right_def result_copy taken_def returned_def)
  have prospects: "fills (content t) taken (each_item As prospect_commands) prospects"
    unfolding prospects_def by (intro fills_items fills_prospects assms)
  have slopes: "fills (content t) (insert P_Sign (taken \<union> prospects))
    (each_item us (\<lambda>v. slope_commands (get [] (by_key (\<lambda>s. fst (fst s)) (effect_terms As)) v) v)) (\<Union>v<length us. slope_registers v)"
    by (intro fills_items fills_slopes assms)
  have "P_Prospect i (N i + q) \<in> prospects" if "i < m" "q < S i" for i q
    using that regular_automaton.states_first[OF automata, of i] unfolding prospects_def
    by (intro UN_I[of i] image_eqI[of _ _ "N i + q - S i"]) auto
  then show ?thesis unfolding backward_commands_def Let_def
    by (intro fills_turn[OF sign] fills_turn[OF prospects] fills_turn[OF slopes] fills_done) (auto simp: returned_def)
qed

subsection \<open>The whole run\<close>

abbreviation "the_tape \<equiv> tape_of logarithm us c As"

lemma forward_step:
  assumes "t < n" "r \<in> carried \<union> tests \<union> flows"
    and "\<And>i q. i < m \<Longrightarrow> q < S i \<Longrightarrow> is_mass (forward_frame exact_calc the_tape J x t (P_Flow i q)) (occupancy (As ! i) P t q)"
  shows "is_right (content t) r (forward_frame exact_calc the_tape J x (Suc t) r)"
  unfolding forward_frame.simps(2) tape_sel using assms(3)
  by (intro fillsD[OF fills_forward[OF assms(1)] assms(2)]) (auto simp: inputs_def carried_def is_right_def)

lemma forward_carried:
  "t \<le> n \<Longrightarrow> i < m \<Longrightarrow> q < S i \<Longrightarrow> is_mass (forward_frame exact_calc the_tape J x t (P_Flow i q)) (occupancy (As ! i) P t q)"
proof (induction t arbitrary: i q)
  case 0
  let ?V = "\<lambda>r. content 0 (P_Earlier r)"
  have "fills ?V {} (start_commands As) (\<Union>i<m. P_Flow i ` {..<S i})"
    unfolding start_commands_def by (intro fills_items fills_up fills_command) (simp_all add: is_right_def result_constant)
  from fillsD[OF this, of "P_Flow i q"] 0 show ?case by (force simp: is_right_def tape_sel)
next
  case (Suc t)
  then have "P_Flow i q \<in> flows" using regular_automaton.states_first[OF automata, of i] by (force simp: flows_def)
  with Suc forward_step[of t "P_Flow i q" J] show ?case by (simp add: is_right_def del: forward_frame.simps)
qed

lemma end_right: "r \<in> insert P_Result returned \<Longrightarrow> is_right (content n) r (backward_frame exact_calc the_tape J x n 0 r)"
  unfolding backward_frame.simps tape_sel
  by (erule fillsD[OF fills_end]) (auto simp: carried_def is_right_def forward_carried)

lemma backward_step:
  assumes "n = Suc t + d" "r \<in> returned \<union> (\<Union>v<length us. slope_registers v)"
    and "\<And>r. r \<in> returned \<Longrightarrow> is_right (content (Suc t)) r (backward_frame exact_calc the_tape J x n d r)"
  shows "is_right (content t) r (backward_frame exact_calc the_tape J x n (Suc d) r)"
proof -
  have t: "t < n" "n - d = Suc t" using assms(1) by simp_all
  have "is_right (content t) (P_Saved s) (forward_frame exact_calc the_tape J x (Suc t) s)" if "s \<in> carried \<union> tests \<union> flows" for s
  proof -
    from that have "in_mass s" by (auto simp: carried_def tests_def flows_def chance_registers_def split: if_splits)
    with forward_step[OF t(1) that forward_carried, of J] t(1) show ?thesis by (simp add: is_right_def del: forward_frame.simps)
  qed
  moreover have "s \<in> returned \<Longrightarrow> is_right (content t) (P_Later s) (backward_frame exact_calc the_tape J x n d s)" for s
    by (drule assms(3)) (simp only: is_right_def in_mass.simps content.simps)
  ultimately show ?thesis unfolding backward_frame.simps(2) tape_sel t(2)
    by (intro fillsD[OF fills_backward[OF t(1)] assms(2)]) (auto simp: taken_def simp del: forward_frame.simps)
qed

theorem tape_outcome: "tape_result exact_calc the_tape J x n = (if logarithm then log_or_least outcome else ereal outcome)"
  using end_right[of P_Result J] by (simp add: tape_result_def is_right_def del: backward_frame.simps)

theorem tape_slopes:
  assumes "t < n" "v < length us" "fst (us ! v) \<noteq> Known_Value" "k < numbers_of (us ! v)"
  shows "tape_gradient exact_calc the_tape J x n (t, v) k = ereal (slopes (t, v) k)"
proof -
  have returned: "d \<le> n \<Longrightarrow> r \<in> returned \<Longrightarrow> is_right (content (n - d)) r (backward_frame exact_calc the_tape J x n d r)" for d r
  proof (induction d arbitrary: r)
    case (Suc d)
    then show ?case by (intro backward_step) (simp_all add: Suc_diff_Suc)
  qed (simp add: end_right del: backward_frame.simps)
  have "is_right (content t) (P_Slope v k) (backward_frame exact_calc the_tape J x n (Suc (n - Suc t)) (P_Slope v k))"
    using assms returned[of "n - Suc t"] by (intro backward_step) (auto simp: slope_registers_def)
  with assms(1) show ?thesis by (simp add: tape_gradient_def is_right_def Suc_diff_Suc del: backward_frame.simps)
qed

end

end
