section \<open>The assumptions about doubles can all be met at once\<close>

theory Rounded_Example
  imports Rounding Rounded_Gradient Nearest Close_Units Rounded_Search
begin

text \<open>The smooth robustness of "always \<open>x \<le> 1\<close>", on ten steps at which \<open>x\<close> is 0.\<close>

definition always_low :: "node list"
  where "always_low = [N_Compare Le (Signal 0) (Number 1), N_During Future True Whole 0]"

definition ten_zeros :: "double memory"
  where "ten_zeros a = Fin (if store_of a = Length then 10 else if store_of a = Weights then 1 else 0)"

lemma always_low_listing:
  "fst (translate False Signed 0 always_low) = [(2, Unary (Scan Future True) 0), (0, Leaf (Gap (Signal 0) (Number 1)))]"
  by (simp add: always_low_def translate_def plan_nodes_def assemble_def compare_tree_def node_entry_def get_def
      plan_for_def demand_def instr_needs_def unflagged_def Let_def)

lemma always_low: "well_formed always_low" "\<not> timed always_low"
  "cost 10 (fst (translate False Signed 0 always_low)) \<le> most"
  unfolding always_low_listing
  by (simp_all add: always_low_def well_formed_def timed_def cost_def operation_count_simps settlings_def lower_all_simps
      home_def get_def most_def Let_def)

theorem assumptions_met: "\<exists>rnd ex2 lg2 cutoff U \<gamma>'.
    rounded_score rnd ex2 lg2 cutoff First_Step 0 always_low Robustness (At 0) 10 (\<lambda>_ _. 0) 10 real ten_zeros Soft 1 U
      \<gamma>' 0 0 \<and>
    rounded_request.operands_upto rnd always_low (\<lambda>_ _. 0) 10 1"
proof -
  obtain rnd where "to_nearest rnd" using nearest_exists ..
  then interpret standard_model rnd "\<lambda>x. 2 powr x" "log 2" "pow2 (- 1022)" by (rule nearest_meets_model)
  interpret rounded_request rnd "\<lambda>x. 2 powr x" "log 2" "pow2 (- 1022)" First_Step 0 always_low Robustness "At 0" 10
      "\<lambda>_ _. 0" 10 real ten_zeros
    by unfold_locales (simp_all add: always_low suits_untimed ten_zeros_def)
  have one: "pow2 (- 333) \<le> 1" "1 \<le> pow2 333"
    using pow2_simps(5)[of "- 333" 0] pow2_simps(5)[of 0 333] by (simp_all del: pow2_simps(5))
  then have "off 2 (ln 2) (ln 2)" "ranged (pow2 333) 1" by (simp_all add: off_def ranged_def)
  then obtain \<gamma>' where "close_units Robustness 1 (rounded_units (ln 2) Robustness 1) \<gamma>'" by (rule rounded_units_close)
  with one have "rounded_score rnd (\<lambda>x. 2 powr x) (log 2) (pow2 (- 1022)) First_Step 0 always_low Robustness (At 0) 10
      (\<lambda>_ _. 0) 10 real ten_zeros Soft 1 (rounded_units (ln 2) Robustness 1) \<gamma>' 0 0"
    by unfold_locales (simp_all add: is_asked_def)
  moreover have "operands_upto 1" unfolding operands_upto_def by (simp add: always_low_def)
  ultimately show ?thesis by blast
qed

text \<open>The gradient of the same score, with a weight of 1.\<close>

theorem gradient_assumptions_met: "\<exists>rnd ex2 lg2 cutoff.
    rounded_gradient rnd ex2 lg2 cutoff First_Step 0 always_low Robustness (At 0) 10 (\<lambda>_ _. 0) 10 real ten_zeros (\<lambda>_. 1) 1"
proof -
  obtain rnd where "to_nearest rnd" using nearest_exists ..
  then interpret standard_model rnd "\<lambda>x. 2 powr x" "log 2" "pow2 (- 1022)" by (rule nearest_meets_model)
  have "program_size (prepare First_Step Signed 0 always_low) = 1" by code_simp
  moreover have "1 \<le> pow2 499" using pow2_simps(5)[of 0 499] by (simp del: pow2_simps(5))
  ultimately have "rounded_gradient rnd (\<lambda>x. 2 powr x) (log 2) (pow2 (- 1022)) First_Step 0 always_low Robustness (At 0) 10
      (\<lambda>_ _. 0) 10 real ten_zeros (\<lambda>_. 1) 1"
    by unfold_locales (auto simp: always_low suits_untimed ten_zeros_def)
  then show ?thesis by blast
qed

end
