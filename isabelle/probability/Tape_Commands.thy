section \<open>From automata to a tape\<close>

theory Tape_Commands
  imports Tape Laws Long_Lists Automata
begin

subsection \<open>One step of an automaton as a graph\<close>

text \<open>
  An automaton of \<open>S\<close> states and \<open>N\<close> decisions is regular if its first \<open>S\<close> decisions, and no others, go to the states in
  order. Then vertex \<open>N + q\<close> is state \<open>q\<close> before the step, vertex \<open>q\<close> is that state after it, and those between are tests.
  An arc leads to a lower vertex, and may ask that a variable has a value.
\<close>

abbreviation state_total :: "automaton \<Rightarrow> nat" where "state_total A \<equiv> length (states_of A)"
abbreviation decision_total :: "automaton \<Rightarrow> nat" where "decision_total A \<equiv> length (decisions_of A)"

definition is_regular :: "automaton \<Rightarrow> bool" where
  "is_regular A \<longleftrightarrow> (let S = state_total A in S \<le> decision_total A \<and> list_all (\<lambda>b. b)
    (each_item (decisions_of A) (\<lambda>i d. [case d of Goto q \<Rightarrow> q = i | Decide v bs \<Rightarrow> S \<le> i])))"

datatype arc = Arc (arc_from: nat) (arc_test: "(nat \<times> nat) option") (arc_to: nat)

definition arcs_of :: "automaton \<Rightarrow> arc list" where
  "arcs_of A = (let N = decision_total A in in_turn [
    each_item (decisions_of A) (\<lambda>i d. case d of Goto q \<Rightarrow> []
      | Decide v bs \<Rightarrow> long_map (\<lambda>k. Arc i (Some (v, k)) (branch_for bs k)) (numbers_below (sizes_of A ! v))),
    each_item (states_of A) (\<lambda>q s. [Arc (N + q) None (fst s)])])"

subsection \<open>A step forward\<close>

fun sum_commands :: "register \<Rightarrow> (register \<times> register) list \<Rightarrow> command list" where
  "sum_commands r [] = [Command K_Zero r []]"
| "sum_commands r (s # ss) = Command K_Product r [fst s, snd s] # long_map (\<lambda>s. Command K_Add r [fst s, snd s, r]) ss"

definition weight_command :: "law \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> register \<Rightarrow> command" where
  "weight_command l v k r = Command (case l of All_Logits \<Rightarrow> K_Logit | All_Probabilities \<Rightarrow> K_Number
      | One_Logit \<Rightarrow> if k = 0 then K_Against else K_For | _ \<Rightarrow> if k = 0 then K_Rest else K_Number)
    r [P_Input v (if is_binary l then 0 else k)]"

definition adds_to_one :: "law \<Rightarrow> bool" where "adds_to_one l \<longleftrightarrow> l = Known_Value \<or> l = One_Probability"

definition chance_commands :: "nat \<Rightarrow> variable \<Rightarrow> command list" where
  "chance_commands v u = (let ks = numbers_below (snd u) in
    if adds_to_one (fst u) then flat_map (\<lambda>k. [weight_command (fst u) v k (P_Chance v k)]) ks
    else in_turn [flat_map (\<lambda>k. [weight_command (fst u) v k (P_Weight v k)]) ks,
      sum_commands (P_Total v) (long_map (\<lambda>k. (P_Weight v k, P_One)) ks),
      [Command K_Inverse (P_Inverse v) [P_Total v]],
      flat_map (\<lambda>k. [Command K_Product (P_Chance v k) [P_Weight v k, P_Inverse v]]) ks])"

text \<open>The flow of a vertex is the chance of coming by it. \<open>i\<close> numbers the automata, which run side by side.\<close>

definition flow_register :: "nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> register"
  where "flow_register N i y = (if y < N then P_Flow i y else P_Earlier (P_Flow i (y - N)))"

definition test_register :: "arc \<Rightarrow> register"
  where "test_register e = (case arc_test e of None \<Rightarrow> P_One | Some (v, k) \<Rightarrow> P_Chance v k)"

definition flow_commands :: "nat \<Rightarrow> automaton \<Rightarrow> command list" where
  "flow_commands i A = (let N = decision_total A; into = by_key arc_to (arcs_of A) in
    flat_map (\<lambda>y. sum_commands (P_Flow i y) (long_map (\<lambda>e. (flow_register N i (arc_from e), test_register e)) (get [] into y)))
      (rev (numbers_below N)))"

definition start_commands :: "automaton list \<Rightarrow> command list" where
  "start_commands As = each_item As (\<lambda>i A. flat_map (\<lambda>q. [Command (if q = 0 then K_One else K_Zero) (P_Flow i q) []])
    (numbers_below (state_total A)))"

definition forward_commands :: "variable list \<Rightarrow> automaton list \<Rightarrow> command list"
  where "forward_commands us As = in_turn [[Command K_One P_One []], each_item us chance_commands, each_item As flow_commands]"

subsection \<open>The end of the trace\<close>

text \<open>
  The result is the chance that all the automata accept, or with \<open>c\<close> false that some do not. Its doubt is the chance of
  the opposite. Both are sums of products, so neither is found by a subtraction.
\<close>

definition ends_commands :: "nat \<Rightarrow> automaton \<Rightarrow> bool \<Rightarrow> command list" where
  "ends_commands i A b = sum_commands (P_Ends i b)
    (each_item (states_of A) (\<lambda>q s. if snd s = b then [(P_Earlier (P_Flow i q), P_One)] else []))"

definition product_commands :: "nat \<Rightarrow> command list" where
  "product_commands m = (let parts = numbers_below m in in_turn [
    [Command K_One (P_Before 0) [], Command K_One (P_After m) []],
    flat_map (\<lambda>i. [Command K_Product (P_Before (Suc i)) [P_Before i, P_Ends i True]]) parts,
    flat_map (\<lambda>i. [Command K_Product (P_After i) [P_Ends i True, P_After (Suc i)]]) (rev parts),
    flat_map (\<lambda>i. [Command K_Product (P_Others i) [P_Before i, P_After (Suc i)]]) parts,
    sum_commands P_Failed (long_map (\<lambda>i. (P_Before i, P_Ends i False)) parts)])"

text \<open>
  The gradient is taken of the result or of its doubt, whichever is less, since the slopes of a number near 1 are lost in
  rounding. \<open>P_Side b\<close> is the weight of the states that speak for the result, or with \<open>b\<close> false against it.
\<close>

definition result_commands :: "bool \<Rightarrow> register \<Rightarrow> register \<Rightarrow> command list" where
  "result_commands logarithm yes no = [Command K_Share P_Doubt [no, yes],
    if logarithm then Command K_Logarithm P_Result [yes, P_Doubt] else Command K_Share P_Result [yes, no],
    if logarithm then Command K_Inverse P_Rate [yes] else Command K_One P_Rate [],
    Command K_Zero P_Zero [], Command K_Sign P_Sign [P_Doubt],
    Command K_Choose (P_Side True) [P_Doubt, P_Zero, P_Rate], Command K_Choose (P_Side False) [P_Doubt, P_Rate, P_Zero]]"

definition seed_commands :: "bool \<Rightarrow> nat \<Rightarrow> automaton \<Rightarrow> command list" where
  "seed_commands c i A = (let N = decision_total A in
    each_item (states_of A) (\<lambda>q s. [Command K_Product (P_Prospect i (N + q)) [P_Others i, P_Side (snd s = c)]]))"

definition end_commands :: "bool \<Rightarrow> bool \<Rightarrow> automaton list \<Rightarrow> command list" where
  "end_commands logarithm c As = (let m = length As in in_turn [[Command K_One P_One []],
    each_item As (\<lambda>i A. flat_map (ends_commands i A) [True, False]), product_commands m,
    result_commands logarithm (if c then P_Before m else P_Failed) (if c then P_Failed else P_Before m),
    each_item As (seed_commands c)])"

subsection \<open>A step back\<close>

text \<open>
  The prospect of a vertex is the mean weight of the state in which a run from there ends. The effect of a value sums flow
  times prospect over the arcs that ask for it.
\<close>

definition prospect_register :: "nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> register"
  where "prospect_register N S i y = (if y < S then P_Later (P_Prospect i (N + y)) else P_Prospect i y)"

definition prospect_commands :: "nat \<Rightarrow> automaton \<Rightarrow> command list" where
  "prospect_commands i A = (let N = decision_total A; S = state_total A; out = by_key arc_from (arcs_of A) in
    flat_map (\<lambda>y. sum_commands (P_Prospect i (S + y))
      (long_map (\<lambda>e. (P_Saved (test_register e), prospect_register N S i (arc_to e))) (get [] out (S + y)))) (numbers_below N))"

definition effect_terms :: "automaton list \<Rightarrow> ((nat \<times> nat) \<times> register \<times> register) list" where
  "effect_terms As = each_item As (\<lambda>i A. let N = decision_total A; S = state_total A in
    flat_map (\<lambda>e. case arc_test e of None \<Rightarrow> []
      | Some l \<Rightarrow> [(l, P_Saved (flow_register N i (arc_from e)), prospect_register N S i (arc_to e))]) (arcs_of A))"

definition slope_command :: "law \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> command" where
  "slope_command l v k = Command K_Slope (P_Slope v k) (case l of
      All_Logits \<Rightarrow> [P_Effect v k, P_Mean v, P_Saved (P_Chance v k), P_Saved P_One, P_Sign]
    | All_Probabilities \<Rightarrow> [P_Effect v k, P_Mean v, P_Saved (P_Inverse v), P_Saved P_One, P_Sign]
    | One_Logit \<Rightarrow> [P_Effect v 1, P_Effect v 0, P_Saved (P_Chance v 0), P_Saved (P_Chance v 1), P_Sign]
    | _ \<Rightarrow> [P_Effect v 1, P_Effect v 0, P_Saved P_One, P_Saved P_One, P_Sign])"

definition slope_commands :: "((nat \<times> nat) \<times> register \<times> register) list \<Rightarrow> nat \<Rightarrow> variable \<Rightarrow> command list" where
  "slope_commands terms v u = (let ks = numbers_below (snd u); asking = by_key (\<lambda>s. snd (fst s)) terms in
    if fst u = Known_Value then [] else in_turn [
      flat_map (\<lambda>k. sum_commands (P_Effect v k) (long_map snd (get [] asking k))) ks,
      if is_binary (fst u) then [] else sum_commands (P_Mean v) (long_map (\<lambda>k. (P_Saved (P_Chance v k), P_Effect v k)) ks),
      flat_map (\<lambda>k. [slope_command (fst u) v k]) (numbers_below (numbers_of u))])"

definition backward_commands :: "variable list \<Rightarrow> automaton list \<Rightarrow> command list" where
  "backward_commands us As = (let terms = by_key (\<lambda>s. fst (fst s)) (effect_terms As) in
    in_turn [[Command K_Copy P_Sign [P_Later P_Sign]], each_item As prospect_commands,
      each_item us (\<lambda>v. slope_commands (get [] terms v) v)])"

definition tape_of :: "bool \<Rightarrow> variable list \<Rightarrow> bool \<Rightarrow> automaton list \<Rightarrow> tape" where
  "tape_of logarithm us c As =
    Tape (start_commands As) (forward_commands us As) (end_commands logarithm c As) (backward_commands us As)"

end
