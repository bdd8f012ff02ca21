section \<open>From a formula to a tape\<close>

theory Probability_Calls
  imports Tape_Commands Conjuncts
begin

text \<open>\<open>build\<close> makes the automaton of a part. There is no tape if one of them is not regular.\<close>

definition is_known :: "variable list \<Rightarrow> nat \<Rightarrow> bool"
  where "is_known us v \<longleftrightarrow> v < length us \<and> fst (us ! v) = Known_Value"

definition tape_for :: "(node list \<Rightarrow> automaton) \<Rightarrow> bool \<Rightarrow> variable list \<Rightarrow> node list \<Rightarrow> tape option" where
  "tape_for build logarithm us ns = (let (c, parts) = independent_parts (is_known us) ns; As = map build parts
    in if list_all is_regular As then Some (tape_of logarithm us c As) else None)"

end
