section \<open>The export\<close>

theory Export
  imports Examples Trusted
begin

text \<open>No code is exported unless every theorem of the project is proved outright.\<close>

ML_file \<open>audit.ML\<close>

ML \<open>audit \<^theory>\<close>

export_code
  well_formed prepare prepare_all program_size
  run_eval run_loss run_gradient run_eval_rows run_loss_rows run_bounds
  Signal Number Lt Le Eq Ne
  N_True N_False N_Atom N_Not N_And N_Or N_Implies N_Iff N_Next N_Weak_Next N_Always N_Eventually
  N_Until N_Weak_Until N_Release N_Strong_Release N_Always_In N_Eventually_In N_Until_In
  in OCaml module_name Verified file_prefix verified

end
