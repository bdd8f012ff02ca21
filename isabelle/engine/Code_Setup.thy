section \<open>Proved rewrites for the code generator\<close>

theory Code_Setup
  imports Engine
begin

text \<open>Overloaded constants get names at the type of reals, so that the code holds no dictionaries.\<close>

definition exp_real :: "real \<Rightarrow> real" where [code_abbrev]: "exp_real = exp"

definition log_real :: "real \<Rightarrow> real" where [code_abbrev]: "log_real = ln"

lemma max_larger [code_unfold]: "max = larger"
  by simp

end
