section \<open>The assumptions about doubles can all be met at once\<close>

theory Rounded_Example
  imports End_To_End Size_Limits Nearest
begin

text \<open>
  The formula says that \<open>x \<le> 1\<close> always holds between 1 and 4 seconds from now. The trace has four steps, at 0, 1,
  3 and 7 seconds, at which \<open>x\<close> is 0, 1, 2 and 3. It is padded to six steps with poison, and its weight is 3.
\<close>

definition low_soon :: "node list"
  where "low_soon = [N_Compare Le (Signal 0) (Number 1), N_During Future True (Times 1 4) 0]"

definition uneven :: row where "uneven = Row.Array [0, 1, 3, 7]"

definition ramp :: trace where "ramp t j = real t"

definition ramp_memory :: "double memory" where
  "ramp_memory a = (case store_of a of
      Length \<Rightarrow> Fin 4
    | Signals \<Rightarrow> if snd a < 4 then Fin (of_int (snd a)) else Poison
    | Stamps \<Rightarrow> if snd a < 4 then Fin (Row.cell uneven (nat (snd a))) else Poison
    | Weights \<Rightarrow> Fin 3
    | Indices \<Rightarrow> Fin 0 | Adjoints \<Rightarrow> Fin 0 | Gradients \<Rightarrow> Fin 0
    | _ \<Rightarrow> Poison)"

lemma four_steps: "t < 4 \<longleftrightarrow> t = 0 \<or> t = 1 \<or> t = 2 \<or> t = (3 :: nat)"
  by linarith

lemma low_soon: "well_formed low_soon" "timed low_soon"
  by (simp_all add: low_soon_def well_formed_def timed_def)

lemma uneven_rising: "rising 4 (Row.cell uneven)"
  unfolding rising_def four_steps by (auto simp: uneven_def Row.cell_def)

lemma uneven_levels: "levels_for low_soon 4 uneven 0 = 2"
  by (simp add: levels_for_def low_soon)
    (simp add: low_soon_def furthest_end_def add_levels.simps uneven_def Row.cell_def)

lemma low_soon_sizes:
  "instruction_count First_Step Signed 2 low_soon \<le> 16" "program_size (prepare First_Step Signed 2 low_soon) \<le> 48"
proof -
  have "length (snd (snd (snd (snd (assemble Signed 2 low_soon))))) = 16"
    by (simp add: low_soon_def assemble_def compare_tree_def within_tree_def upt_rec Let_def)
  then show count: "instruction_count First_Step Signed 2 low_soon \<le> 16"
    by (simp add: instruction_count_def translate_def plan_nodes_def unflagged_map split_def Let_def
        le_trans[OF length_plan])
  with program_size_below[OF low_soon(1), of First_Step Signed 2]
  show "program_size (prepare First_Step Signed 2 low_soon) \<le> 48" by linarith
qed

lemma low_soon_score: "score Robustness 0 ramp 4 (Row.cell uneven) (requirement_of low_soon) 0 = ereal (- 1)"
  by (simp add: score_def requirement_of_def requirements_def low_soon_def chosen_def beyond_def upt_rec elapsed_def
      uneven_def Row.cell_def scores_def linked_def margin_def ramp_def compared_def blend_def smax_def)

context standard_model
begin

abbreviation "example_scales \<gamma> \<equiv> rounded_scales (ln 2) Robustness \<gamma>"

lemma example_assumptions:
  assumes "\<gamma> = 0 \<or> \<gamma> = 1"
  shows "exact_stamps 4 (Row.cell uneven)" "sides_within 3 low_soon ramp 4"
    and "\<gamma> = 0 \<or> pow2 (- 333) \<le> \<gamma> \<and> \<gamma> \<le> pow2 333" "close_scales Robustness \<gamma> (example_scales \<gamma>)"
    and "cost 6 (fst (translate False Signed 2 low_soon)) \<le> 2 ^ 46"
proof -
  show "exact_stamps 4 (Row.cell uneven)" by (rule whole_stamps_exact) (auto simp: four_steps uneven_def Row.cell_def)
  show "sides_within 3 low_soon ramp 4" by (simp add: sides_within_def low_soon_def ramp_def rnd_small)
  show range: "\<gamma> = 0 \<or> pow2 (- 333) \<le> \<gamma> \<and> \<gamma> \<le> pow2 333"
    using assms pow2_simps(5)[of "- 333" 0] pow2_simps(5)[of 0 333] by (auto simp del: pow2_simps(5))
  show "close_scales Robustness \<gamma> (example_scales \<gamma>)"
    by (rule rounded_scales_close[OF _ _ range]) (simp_all add: off_def ex2_error)
  show "cost 6 (fst (translate False Signed 2 low_soon)) \<le> 2 ^ 46"
    using cost_within_limit[of 6 First_Step Signed 2 low_soon] low_soon_sizes(1) by simp
qed

lemma ramp_loaded:
  "ramp_memory ((Length, 0), 0) = Fin (real 4)" "t < 4 \<Longrightarrow> ramp_memory ((Signals, j), int t) = Fin (ramp t j)"
  "t < 4 \<Longrightarrow> ramp_memory ((Stamps, 0), int t) = Fin (Row.cell uneven t)" "ramp_memory ((Weights, 0), z) = Fin 3"
  "store_of a \<in> {Indices, Adjoints, Gradients} \<Longrightarrow> ramp_memory a = Fin 0"
  by (auto simp: ramp_memory_def ramp_def)

abbreviation "example_program \<equiv> prepare First_Step Signed 2 low_soon"

text \<open>Each theorem applies to this call, with smoothing and without. So its assumptions can all be met at once.\<close>

theorem value_assumptions_met:
  assumes "\<gamma> = 0 \<or> \<gamma> = 1"
  defines "q \<equiv> value_queue example_program Robustness (example_scales \<gamma>) (At 0) 6"
  defines "returned \<equiv> run rounded (catalogue (fst q)) (snd q) ramp_memory ((Outputs, 0), 0)"
  shows "returned \<noteq> Poison" "\<gamma> = 0 \<Longrightarrow> returned = Fin (- 1)"
proof -
  note met = example_assumptions[OF assms(1)]
  let ?score = "score Robustness \<gamma> ramp 4 (Row.cell uneven) (requirement_of low_soon) 0"
  have "3 \<le> pow2 170" "3 \<le> pow2 1021" by (rule le_pow2[of _ 2]; simp add: pow2_numeral)+
  note sides = this[THEN sides_within_mono[OF met(2)]]
  note rounded = value_queue_rounded[where scope = First_Step and S = Robustness and J = 2 and ns = low_soon
      and Z = "example_scales \<gamma>" and want = "At 0" and N = 6 and M = ramp_memory and i = 0 and c = 0 and \<gamma> = \<gamma>
      and x = ramp and n = 4 and stamps = uneven and least = 0]
  note facts = low_soon met(1,3,4) met(5)[simplified] uneven_rising uneven_levels ramp_loaded sides scope_for_def
    is_asked_def returned_def q_def
  have "\<bar>?score\<bar> = \<infinity> \<Longrightarrow> returned = Val ?score" using rounded(3) by (simp add: facts)
  moreover have "?score = ereal r \<Longrightarrow> \<exists>y. returned = Fin y" for r using rounded(4)[where r = r] by (auto simp: facts)
  ultimately show "returned \<noteq> Poison" by (cases ?score) auto
  show "returned = Fin (- 1)" if "\<gamma> = 0"
  proof -
    have "returned = Val (ernd ?score)" using rounded(2) met(4) that by (simp add: facts)
    with that show ?thesis by (simp add: low_soon_score rnd_minus)
  qed
qed

theorem gradient_assumptions_met:
  assumes "\<gamma> = 0 \<or> \<gamma> = 1"
  defines "q \<equiv> gradient_queue example_program Robustness (example_scales \<gamma>) (At 0) 6"
  shows "\<exists>g. run rounded (catalogue (fst q)) (snd q) ramp_memory ((Gradients, j), int u) = Fin g"
proof -
  note met = example_assumptions[OF assms(1)]
  have three: "3 \<le> pow2 170" "3 \<le> pow2 499" "3 \<le> pow2 1021" by (rule le_pow2[of _ 2]; simp add: pow2_numeral)+
  have cells: "6 * (1 + 4 * program_size example_program) \<le> 2 ^ 43" using low_soon_sizes(2) by simp
  note rounded = gradient_queue_rounded(2,3)[where S = Robustness and J = 2 and ns = low_soon and Z = "example_scales \<gamma>"
      and want = "At 0" and N = 6 and M = ramp_memory and \<gamma> = \<gamma> and x = ramp and n = 4 and stamps = uneven and least = 0
      and w = "\<lambda>_. 3" and W = 3 and m = 3 and j = j and u = u]
  note facts = low_soon met(1-4) met(5)[simplified] cells[simplified] three uneven_rising uneven_levels ramp_loaded
    scope_for_def q_def
  from assms(1) show ?thesis
  proof
    assume "\<gamma> = 0"
    with rounded(2) met(4) show ?thesis by (simp add: facts) blast
  next
    assume "\<gamma> = 1"
    with rounded(1) met(3,4) show ?thesis by (simp add: facts) blast
  qed
qed

end

text \<open>And there is such an arithmetic.\<close>

theorem model_exists: "\<exists>rnd ex2 lg2 cutoff. standard_model rnd ex2 lg2 cutoff"
  using nearest_exists nearest_meets_model by blast

end
