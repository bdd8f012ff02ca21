section \<open>Tensors\<close>

theory Tensor
  imports Main
begin

text \<open>A tensor is its dimensions and its elements, in row-major order.\<close>

typedef 'a tensor = "{(d :: nat list, v :: 'a list). length v = prod_list d}"
  by (rule exI[of _ "([0], [])"]) simp

setup_lifting type_definition_tensor

lift_definition dims :: "'a tensor \<Rightarrow> nat list" is fst .

lift_definition vec :: "'a tensor \<Rightarrow> 'a list" is snd .

lift_definition linear :: "nat list \<Rightarrow> (nat \<Rightarrow> 'a) \<Rightarrow> 'a tensor"
  is "\<lambda>d f. (d, map f [0..<prod_list d])" by simp

abbreviation valid_index :: "nat list \<Rightarrow> nat list \<Rightarrow> bool" (infix "\<lhd>" 50)
  where "i \<lhd> d \<equiv> list_all2 (<) i d"

fun flatten :: "nat list \<Rightarrow> nat list \<Rightarrow> nat" where
  "flatten (i # js) (_ # ds) = i * prod_list ds + flatten js ds"
| "flatten _ _ = 0"

primrec unflatten :: "nat \<Rightarrow> nat list \<Rightarrow> nat list" where
  "unflatten k [] = []"
| "unflatten k (_ # ds) = k div prod_list ds # unflatten (k mod prod_list ds) ds"

definition lookup :: "nat list \<Rightarrow> 'a tensor \<Rightarrow> 'a"
  where "lookup i T = vec T ! flatten i (dims T)"

text \<open>The tensor with the element \<open>f i\<close> at each index \<open>i\<close>.\<close>

definition tensor :: "nat list \<Rightarrow> (nat list \<Rightarrow> 'a) \<Rightarrow> 'a tensor"
  where "tensor d f = linear d (\<lambda>k. f (unflatten k d))"

definition unop :: "('a \<Rightarrow> 'b) \<Rightarrow> 'a tensor \<Rightarrow> 'b tensor"
  where "unop f T = tensor (dims T) (\<lambda>i. f (lookup i T))"

definition binop :: "('a \<Rightarrow> 'b \<Rightarrow> 'c) \<Rightarrow> 'a tensor \<Rightarrow> 'b tensor \<Rightarrow> 'c tensor"
  where "binop f A B = tensor (dims A) (\<lambda>i. f (lookup i A) (lookup i B))"

definition replicate_tensor :: "nat list \<Rightarrow> 'a \<Rightarrow> 'a tensor"
  where "replicate_tensor d c = tensor d (\<lambda>_. c)"

definition update :: "nat list \<Rightarrow> 'a \<Rightarrow> 'a tensor \<Rightarrow> 'a tensor"
  where "update j c T = tensor (dims T) (\<lambda>i. if i = j then c else lookup i T)"

text \<open>\<open>subt\<close> fixes the leading indices, and \<open>backsubt\<close> marks the elements that it selects.\<close>

primrec subt :: "nat list \<Rightarrow> 'a tensor \<Rightarrow> 'a tensor" where
  "subt [] T = T"
| "subt (i # js) T = subt js (linear (tl (dims T)) (\<lambda>k. vec T ! (i * prod_list (tl (dims T)) + k)))"

definition backsubt :: "nat list \<Rightarrow> 'a tensor \<Rightarrow> 'a :: zero_neq_one tensor"
  where "backsubt js T = tensor (dims T) (\<lambda>i. if take (length js) i = js then 1 else 0)"

end
