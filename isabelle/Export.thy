section \<open>The export\<close>

theory Export
  imports Examples Rounded_Example Sharp_Gradient Trusted
begin

text \<open>No code is exported unless every theorem of the project is proved outright.\<close>

ML_file \<open>audit.ML\<close>

ML \<open>audit \<^theory>\<close>

text \<open>The generator writes \<open>foldr\<close> for a fold over a reversed list. This equation keeps it off the stack.\<close>

declare foldr_conv_foldl [code]

export_code
  well_formed timed looks_back levels_for scope_for style_of prepare program_size
  value_queue gradient_queue run_bounds rounding_bound catalogue evaluate
  Signal Lt Future Whole N_Last Semantics Truth At First_Step
  Plain Call Scalar Finite Signals Now Moving Zero
  in OCaml module_name Verified file_prefix verified

end
