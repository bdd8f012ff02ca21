section \<open>Printing the routines as C\<close>

theory Routine_Printer
  imports Routines Printer
begin

text \<open>A routine is printed as a kernel whose arguments are the two numbers of its result, and then those of each source.\<close>

definition routine_number :: "routine \<Rightarrow> nat" where "routine_number f = position f routines"

definition printed_routines :: "String.literal list" where
  "printed_routines = [String.implode (print_kernel (routine_number f)
    [(Moving, 0, fst (routine_body f)), (Moving, 1, snd (routine_body f))]). f \<leftarrow> routines]"

ML \<open>
  Export.export \<^theory> (Path.binding0 (Path.explode "code/routines.inc"))
    [XML.Text (cat_lines ("/* Printed by isabelle/probability/Routine_Printer.thy in `make proofs`. Do not edit. */" ::
      @{code printed_routines}) ^ "\n")]
\<close>

end
