section \<open>How the caller gives a distribution\<close>

theory Laws
  imports "HOL-Library.Extended_Real"
begin

text \<open>
  A variable has a law and a size. At each step the caller gives it the numbers \<open>x 0\<close>, \<open>x 1\<close> and so on: one for each
  value under the last two laws, and otherwise a single one, which speaks of the value 1 of two.
\<close>

datatype law = Known_Value | One_Probability | One_Logit | All_Probabilities | All_Logits

type_synonym variable = "law \<times> nat"

definition is_binary :: "law \<Rightarrow> bool" where "is_binary l \<longleftrightarrow> l \<noteq> All_Probabilities \<and> l \<noteq> All_Logits"

definition numbers_of :: "variable \<Rightarrow> nat" where "numbers_of u = (if is_binary (fst u) then 1 else snd u)"

definition exp_of :: "ereal \<Rightarrow> real" where "exp_of z = (if z = - \<infinity> then 0 else exp (real_of_ereal z))"

text \<open>The chances are in proportion to the weights. Those of one logit are 1 and its \<open>exp\<close>, divided by the greater.\<close>

primrec weight_of :: "law \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> nat \<Rightarrow> real" where
  "weight_of Known_Value x k = (if k = 0 then 1 - real_of_ereal (x 0) else real_of_ereal (x 0))"
| "weight_of One_Probability x k = (if k = 0 then 1 - real_of_ereal (x 0) else real_of_ereal (x 0))"
| "weight_of One_Logit x k = exp_of (min 0 (if k = 0 then - x 0 else x 0))"
| "weight_of All_Probabilities x k = real_of_ereal (x k)"
| "weight_of All_Logits x k = exp_of (x k)"

definition total_weight :: "variable \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> real"
  where "total_weight u x = (\<Sum>k<snd u. weight_of (fst u) x k)"

definition chance_of :: "variable \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> nat \<Rightarrow> real"
  where "chance_of u x k = weight_of (fst u) x k / total_weight u x"

text \<open>The bindings refuse numbers that are not lawful.\<close>

definition lawful :: "variable \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> bool" where
  "lawful u x \<longleftrightarrow> (is_binary (fst u) \<longrightarrow> snd u = 2) \<and> (case fst u of
      Known_Value \<Rightarrow> x 0 = 0 \<or> x 0 = 1
    | One_Probability \<Rightarrow> 0 \<le> x 0 \<and> x 0 \<le> 1
    | One_Logit \<Rightarrow> True
    | All_Probabilities \<Rightarrow> (\<forall>k<snd u. 0 \<le> x k \<and> x k \<le> 2) \<and> (\<exists>k<snd u. x k \<noteq> 0)
    | All_Logits \<Rightarrow> (\<forall>k<snd u. x k \<noteq> \<infinity>) \<and> (\<exists>k<snd u. x k \<noteq> - \<infinity>))"

end
