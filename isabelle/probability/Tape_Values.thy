section \<open>What a tape's registers hold, and the way forward\<close>

theory Tape_Values
  imports Command_Rules Flows Law_Slopes
begin

type_synonym numbers = "nat \<times> nat \<Rightarrow> nat \<Rightarrow> ereal"

definition chances_of :: "variable list \<Rightarrow> numbers \<Rightarrow> chances" where "chances_of us x i = chance_of (us ! snd i) (x i)"

definition all_lawful :: "variable list \<Rightarrow> nat \<Rightarrow> numbers \<Rightarrow> bool"
  where "all_lawful us n x \<longleftrightarrow> (\<forall>t<n. \<forall>v<length us. lawful (us ! v) (x (t, v)))"

lemma lawful_distributions: "all_lawful us n x \<Longrightarrow> distributions (map snd us) n (chances_of us x)"
  by (auto simp: normalised_def all_lawful_def chances_of_def chances_add_up)

definition ending :: "automaton \<Rightarrow> chances \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> real"
  where "ending A P n b = final_weight A P n (\<lambda>q. of_bool (accepting A q = b))"

lemma final_by_ending:
  assumes "distributions (sizes_of A) n P"
  shows "final_weight A P n (\<lambda>q. g (accepting A q)) = g False + (g True - g False) * ending A P n True"
  unfolding ending_def final_weight_def by (subst mean_affine[OF _ assms, symmetric]) (auto intro!: mean_cong)

lemma sum_list_filter_if: "(\<Sum>e\<leftarrow>filter b es. f e) = (\<Sum>e\<leftarrow>es. if b e then f e else 0 :: real)"
  by (induction es) simp_all

lemma tape_sel:
  "tape_start (tape_of l us c As) = start_commands As" "tape_forward (tape_of l us c As) = forward_commands us As"
  "tape_end (tape_of l us c As) = end_commands l c As" "tape_backward (tape_of l us c As) = backward_commands us As"
  by (simp_all add: tape_of_def)

locale tape_run =
  fixes logarithm :: bool and us :: "variable list" and c :: bool and As :: "automaton list" and n :: nat and x :: numbers
  assumes automata: "\<And>i. i < length As \<Longrightarrow> regular_automaton (As ! i)"
    and sizes: "\<And>i. i < length As \<Longrightarrow> sizes_of (As ! i) = map snd us"
    and lawful: "all_lawful us n x"
begin

abbreviation "P \<equiv> chances_of us x"
abbreviation "m \<equiv> length As"
abbreviation "N i \<equiv> decision_total (As ! i)"
abbreviation "S i \<equiv> state_total (As ! i)"
abbreviation "accepted i \<equiv> ending (As ! i) P n True"

lemma distributed: "i < m \<Longrightarrow> distributions (sizes_of (As ! i)) n P"
  unfolding sizes by (rule lawful_distributions[OF lawful])

definition "outcome = (if c then \<Prod>i<m. accepted i else 1 - (\<Prod>i<m. accepted i))"
definition "rate = (if logarithm then 1 / outcome else 1)"
definition "side b = (if 1 - outcome < 1 / 2 then if b then 0 else rate else if b then rate else 0)"
definition "side_sign = (if 1 - outcome < 1 / 2 then - 1 else 1 :: real)"
definition "others i = (\<Prod>j<i. accepted j) * (\<Prod>j\<in>{Suc i..<m}. accepted j)"
definition "last_weight i q = others i * side (accepting (As ! i) q = c)"
definition "effects l k = (\<Sum>i<m. effect (As ! i) P P n (last_weight i) l k)"
definition "slopes l k = side_sign * law_slope (us ! snd l) (x l) (effects l) k"

primrec content :: "nat \<Rightarrow> register \<Rightarrow> ereal" where
  "content t (P_Input v k) = x (t, v) k"
| "content t (P_Earlier r) = ereal (case r of P_Flow i q \<Rightarrow> occupancy (As ! i) P t q | _ \<Rightarrow> 0)"
| "content t (P_Saved r) = content t r"
| "content t (P_Later r) = content (Suc t) r"
| "content t P_Result = (if logarithm then log_or_least outcome else ereal outcome)"
| "content t (P_Slope v k) = ereal (slopes (t, v) k)"
| "content t P_Zero = ereal 0"
| "content t P_One = ereal 1"
| "content t (P_Weight v k) = ereal (weight_of (fst (us ! v)) (x (t, v)) k)"
| "content t (P_Total v) = ereal (total_weight (us ! v) (x (t, v)))"
| "content t (P_Inverse v) = ereal (1 / total_weight (us ! v) (x (t, v)))"
| "content t (P_Chance v k) = ereal (P (t, v) k)"
| "content t (P_Flow i y) = ereal (flow (As ! i) P t y)"
| "content t (P_Ends i b) = ereal (ending (As ! i) P n b)"
| "content t (P_Before i) = ereal (\<Prod>j<i. accepted j)"
| "content t (P_After i) = ereal (\<Prod>j\<in>{i..<m}. accepted j)"
| "content t P_Failed = ereal (1 - (\<Prod>j<m. accepted j))"
| "content t P_Doubt = ereal (1 - outcome)"
| "content t P_Rate = ereal rate"
| "content t (P_Side b) = ereal (side b)"
| "content t (P_Others i) = ereal (others i)"
| "content t P_Sign = ereal side_sign"
| "content t (P_Prospect i y) = ereal (prospect (As ! i) P n (last_weight i) t y)"
| "content t (P_Effect v k) = ereal (effects (t, v) k)"
| "content t (P_Mean v) = ereal (\<Sum>k<snd (us ! v). P (t, v) k * effects (t, v) k)"

lemmas arc_bounds = regular_automaton.arc_bounds[OF automata]

lemma flow_content [simp]: "i < m \<Longrightarrow> content t (flow_register (N i) i y) = ereal (flow (As ! i) P t y)"
  by (simp add: flow_register_def regular_automaton.flow_state[OF automata])

lemma test_content [simp]: "content t (test_register e) = ereal (arc_chance (\<lambda>v. P (t, v)) e)"
  by (simp add: test_register_def arc_chance_def split: option.split)

lemma prospect_content [simp]:
  "i < m \<Longrightarrow> content t (prospect_register (N i) (S i) i y) = ereal (prospect (As ! i) P n (last_weight i) t y)"
  by (simp add: prospect_register_def regular_automaton.prospect_next[OF automata, symmetric])

lemma fills_one: "fills (content t) {} [Command K_One P_One []] {P_One}"
  by (rule fills_command) (simp_all add: is_right_def result_constant)

subsection \<open>A step forward\<close>

definition "inputs = {P_Input v k | v k. True}"
definition "carried = {P_Earlier (P_Flow i q) | i q. i < m \<and> q < S i}"
definition "chance_registers v =
  P_Chance v ` {..<snd (us ! v)} \<union> (if adds_to_one (fst (us ! v)) then {} else {P_Inverse v})"
definition "tests = insert P_One (\<Union>v<length us. chance_registers v)"
definition "flows = (\<Union>i<m. P_Flow i ` {..<N i})"

lemma fills_weight:
  assumes "lawful (us ! v) (x (t, v))" "k < snd (us ! v)" "inputs \<subseteq> K"
    and "in_mass r" "content t r = ereal (weight_of (fst (us ! v)) (x (t, v)) k)"
  shows "fills (content t) K [weight_command (fst (us ! v)) v k r] {r}"
  unfolding weight_command_def
proof (rule fills_command, goal_cases)
  case (1 M)
  show ?case
  proof (cases "fst (us ! v) = One_Logit \<or> fst (us ! v) = All_Logits")
    case True
    with 1 assms result_logit[of "M (P_Input v 0)"] result_logit(1)[of "M (P_Input v k)"] show ?thesis
      by (auto simp: is_right_def lawful_def is_binary_def)
  next
    case False
    with 1 assms show ?thesis
      by (cases "fst (us ! v)"; cases "x (t, v) (if is_binary (fst (us ! v)) then 0 else k)")
        (auto simp: is_right_def lawful_def is_binary_def one_ereal_def
          intro!: result_number result_number(2)[where r = 0, simplified] result_number(2)[where r = 1, simplified])
  qed
qed (use assms in \<open>auto simp: inputs_def\<close>)

lemma fills_chances:
  assumes "t < n" "v < length us"
  shows "fills (content t) (insert P_One inputs) (chance_commands v (us ! v)) (chance_registers v)"
proof -
  let ?u = "us ! v" let ?ks = "numbers_below (snd ?u)" and ?weights = "P_Weight v ` {..<snd ?u}"
  have law: "lawful ?u (x (t, v))" using lawful assms by (simp add: all_lawful_def)
  show ?thesis
  proof (cases "adds_to_one (fst ?u)")
    case True
    with law have "total_weight ?u (x (t, v)) = 1"
      by (auto simp: adds_to_one_def lawful_def is_binary_def total_weight_def sum_two)
    with law show ?thesis unfolding chance_commands_def chance_registers_def Let_def if_P[OF True] Un_empty_right
      by (intro fills_up fills_weight) (auto simp: chances_of_def chance_of_def)
  next
    case False
    have weights: "fills (content t) inputs (flat_map (\<lambda>k. [weight_command (fst ?u) v k (P_Weight v k)]) ?ks) ?weights"
      using law by (intro fills_up fills_weight) auto
    have total: "fills (content t) (insert P_One ?weights) (sum_commands (P_Total v) (long_map (\<lambda>k. (P_Weight v k, P_One)) ?ks)) {P_Total v}"
      by (rule fills_sum) (auto simp: o_def sum_list_below total_weight_def)
    have inverse: "fills (content t) {P_Total v} [Command K_Inverse (P_Inverse v) [P_Total v]] {P_Inverse v}"
      by (rule fills_command) (simp_all add: is_right_def result_inverse)
    have chances: "fills (content t) (insert (P_Inverse v) ?weights)
      (flat_map (\<lambda>k. [Command K_Product (P_Chance v k) [P_Weight v k, P_Inverse v]]) ?ks) (P_Chance v ` {..<snd ?u})"
      by (intro fills_up fills_product) (auto simp: chances_of_def chance_of_def)
    show ?thesis unfolding chance_commands_def chance_registers_def Let_def if_not_P[OF False]
      by (intro fills_turn[OF weights] fills_turn[OF total] fills_turn[OF inverse] fills_turn[OF chances] fills_done) auto
  qed
qed

lemma test_known: "i < m \<Longrightarrow> e \<in> set (arcs_of (As ! i)) \<Longrightarrow> test_register e \<in> tests"
  using arc_bounds[of i e] sizes[of i] by (auto simp: test_register_def tests_def chance_registers_def image_iff split: option.split)

lemma test_kind [simp]: "in_mass (test_register e)" "test_register e \<noteq> P_Flow i y"
  by (simp_all add: test_register_def split: option.split)

lemma fills_flows:
  assumes "i < m"
  shows "fills (content t) (carried \<union> tests) (flow_commands i (As ! i)) (P_Flow i ` {..<N i})"
  unfolding flow_commands_def Let_def
proof (intro fills_down fills_sum, goal_cases)
  case (1 y s)
  then obtain e where "e \<in> set (arcs_of (As ! i))" "arc_to e = y" "s = (flow_register (N i) i (arc_from e), test_register e)"
    by auto
  with assms arc_bounds[of i e] test_known[of i e] show ?case by (auto simp: flow_register_def carried_def)
next
  case (3 y)
  with assms show ?case
    by (simp add: o_def sum_list_filter_if regular_automaton.flow_sum[OF automata, symmetric])
qed simp

lemma fills_forward:
  assumes "t < n"
  shows "fills (content t) (inputs \<union> carried) (forward_commands us As) (carried \<union> tests \<union> flows)"
proof -
  have chances: "fills (content t) (insert P_One inputs) (each_item us chance_commands) (\<Union>v<length us. chance_registers v)"
    by (intro fills_items fills_chances assms)
  have flows: "fills (content t) (carried \<union> tests) (each_item As flow_commands) flows"
    unfolding flows_def by (intro fills_items fills_flows)
  show ?thesis unfolding forward_commands_def
    by (intro fills_turn[OF fills_one] fills_turn[OF chances] fills_turn[OF flows] fills_done) (auto simp: tests_def)
qed

end

end
