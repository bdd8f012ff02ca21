section \<open>The export\<close>

theory Export
  imports Examples Term_Example Layout_Example Template_Correct Rounded_Example Rounded_Terms Gap_Guarantees Unrolling
    Book_Guarantees Automaton_Example Probability_Guarantees Lockstep_Correct Trusted
begin

text \<open>No code is exported unless every theorem of the project is proved outright.\<close>

ML_file \<open>audit.ML\<close>

ML \<open>audit \<^theory>\<close>

text \<open>The generator writes \<open>foldr\<close> for a fold over a reversed list. This equation keeps it off the stack.\<close>

declare foldr_conv_foldl [code]

text \<open>A machine integer cannot be matched against \<open>Suc\<close>, so these compare it with 0.\<close>

lemma of_nat_counted: "of_nat n = (if n = 0 then 0 else 1 + of_nat (n - 1))"
  by (cases n) simp_all

declare [[code drop: nth take of_nat]] nth_Cons' [code] take_Nil [code] take_Cons' [code] of_nat_counted [code]

text \<open>The tests run \<open>Machine\<close> itself, to compare the bindings with. These spare them the integers of the logic.\<close>

definition arithmetic_of :: "'v calculator \<Rightarrow> (number \<Rightarrow> 'v) \<Rightarrow> ('v \<Rightarrow> nat) \<Rightarrow> 'v arithmetic"
  where "arithmetic_of F s i = \<lparr>calc = F, scalar = s, index = int \<circ> i\<rparr>"

definition address_of :: "place \<Rightarrow> nat \<Rightarrow> address" where "address_of p t = (p, int t)"

code_identifier type_constructor int \<rightharpoonup> (OCaml) "Verified.integer"

export_code
  well_formed terms_ordered signals_below timed shifts_time looks_back shifts_back levels_for scope_for style_of
  prepare program_size scales value_queue gradient_queue directory template overwrites substitution store_number run_bounds rounding_bound
  Signal Lt Future Whole N_Last Semantics Truth At First_Step F_Neg F_Add To_Start C_Shift Term
  Plain Call Scalar Finite Signals Now Moving Zero Fill
  all_kernels full_catalogue with_terms evaluate run locate arithmetic_of address_of
  for_tries signal_for stand_in_at
  prepare_book book_template try_at
  automaton_for work_for outlook_for Automaton Goto Verdict V_Letter Constructed Outlook tag_of
  tape_for numbers_of routine_number Tape Command P_Input Known_Value
  plain_plans root_plans watcher_for new_watch watch_step Watch Maths Ordinary_Number Standing
  M_Idle Slider Pane R_Known U_Gap Lowest Up_To Between P_Const Weighing S_Number
  watched_plans in_lockstep new_troop troop_step troop_restart Troop Lane_Standings No_Notes Sash Unasked Q_Gap
  in OCaml module_name Verified file_prefix verified

end
