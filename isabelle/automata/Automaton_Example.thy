section \<open>The construction can succeed\<close>

theory Automaton_Example
  imports Automaton_Correct Allowed_Correct
begin

text \<open>
  The formula is \<open>x < 1\<close> at the first step, for a variable of two values. The simplifier runs the construction, and checks
  a proposal of three states.
\<close>

definition first_is_zero :: "node list" where "first_is_zero = [N_Compare Lt (Signal 0) (Number 1)]"

definition three_states :: automaton where
  "three_states = Automaton [2] [Goto 0, Goto 1, Goto 2, Decide 0 [(1, 1), (2, 2)]] [(3, False), (1, True), (2, False)]"

definition three_claims :: "diagram \<Rightarrow> state_row list \<Rightarrow> automaton \<times> (diagram \<times> nat) list"
  where "three_claims first rows = (three_states, [(first, 3), (d_true, 1), (d_false, 2)])"

lemma hash_mix: "a \<oplus>\<^sub>h b = a + 37 * b"
  by (simp add: hash_mix_def Let_def)

lemma lazily: "m = m' \<Longrightarrow> and_then m f = and_then m' f" "key = key' \<Longrightarrow> memoised key g = memoised key' g"
  by simp_all

lemma three_states_constructed: "automaton_for three_claims 10 100 [2] first_is_zero = Constructed three_states"
  by (simp cong: lazily option.case_cong_weak list.case_cong_weak diagram.case_cong_weak
      add: automaton_for_def first_is_zero_def three_claims_def three_states_def new_workshop_def progression_def
      explore_from_def past_tests_def explore_states.simps new_states.simps transition_of_def d_rewrite_def
      rewrite_within.simps d_compare_def d_while_def d_below_def values_while.simps d_adjacent_def d_link_def d_ite_def
      ite_within.simps deepest_diagram_def cofactor.simps asked_before_def d_test_def d_fork_def memoised_def hash_mix
      variable_hash_def half_def is_odd_def new_tag_def noted_tests_def spend_work_def built_def and_then_def Let_def
      certifies_def claim_holds_def by_tag_def tagged_def wf_automaton_def All_less_Suc split del: if_split)

lemma three_states_outlook: "outlook_for 10 three_states \<noteq> None"
  by (simp add: outlook_for_def three_states_def rows_until_repeat.simps longer_row_def Let_def split del: if_split)

theorem three_states_recognises: "recognises three_states (Compare Lt (Signal 0) (Number 1))"
  using automaton_for_recognises(1)[OF three_states_constructed]
  by (simp add: first_is_zero_def well_formed_def requirement_of_def requirements_def)

end
