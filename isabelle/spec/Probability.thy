section \<open>The probability that a requirement holds\<close>

theory Probability
  imports Terms
begin

text \<open>
  Variable \<open>v\<close> takes one of the values below \<open>sizes ! v\<close> at each of \<open>n\<close> steps, and a requirement reads it as
  \<open>Signal v\<close>. A word makes each of these choices. They are independent, and \<open>P (t, v) k\<close> is the chance of the value \<open>k\<close>.
\<close>

definition choices :: "'i set \<Rightarrow> ('i \<Rightarrow> nat) \<Rightarrow> ('i \<Rightarrow> nat) set"
  where "choices I K = {w. \<forall>i. if i \<in> I then w i < K i else w i = 0}"

abbreviation positions :: "nat list \<Rightarrow> nat \<Rightarrow> (nat \<times> nat) set"
  where "positions sizes n \<equiv> {..<n} \<times> {..<length sizes}"

abbreviation words :: "nat list \<Rightarrow> nat \<Rightarrow> (nat \<times> nat \<Rightarrow> nat) set"
  where "words sizes n \<equiv> choices (positions sizes n) (\<lambda>i. sizes ! snd i)"

definition word_meets :: "nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> (nat \<times> nat \<Rightarrow> nat) \<Rightarrow> bool"
  where "word_meets n \<tau> p w \<longleftrightarrow> holds (\<lambda>t v. real (w (t, v))) n \<tau> p 0"

type_synonym chances = "nat \<times> nat \<Rightarrow> nat \<Rightarrow> real"

definition probability :: "nat list \<Rightarrow> chances \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> real" where
  "probability sizes P n \<tau> p = (\<Sum>w\<in>words sizes n. if word_meets n \<tau> p w then \<Prod>i\<in>positions sizes n. P i (w i) else 0)"

end
