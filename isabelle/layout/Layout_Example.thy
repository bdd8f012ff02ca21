section \<open>A queue that can be laid out\<close>

theory Layout_Example
  imports Layout_Correct
begin

lemma suits_renumbered:
  "suits_loop (full_catalogue mode) (renumbered (length term_catalogue) c) \<longleftrightarrow> suits_loop (catalogue mode) c"
  by (simp add: suits_loop_def renumbered_def full_catalogue_def)

text \<open>The robustness of "always \<open>x \<le> y\<close>" on two steps. The scales play no part.\<close>

theorem laid_out:
  fixes h a b c m k
  defines "P \<equiv> prepare First_Step Signed 0 [N_Compare Le (Signal 0) (Signal 1), N_During Future True Whole 0]"
  defines "q \<equiv> value_queue P Robustness (Scales False h (Units a b c (\<lambda>_. (Finite m, Finite k)))) (At 0) 2"
  shows "steps_for (directory Plain) False trained 2 [] 2 (snd q) \<noteq> None"
proof -
  have "list_all (suits_loop (catalogue Plain)) (snd q)" unfolding q_def P_def by code_simp
  then show ?thesis unfolding steps_for_def lay_out_succeeds
    by (simp add: with_terms_def gather_concat list_all_iff suits_renumbered)
qed

end
