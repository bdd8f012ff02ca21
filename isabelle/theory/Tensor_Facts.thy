section \<open>Indices and lookup\<close>

theory Tensor_Facts
  imports Tensor
begin

lemma length_vec [simp]: "length (vec T) = prod_list (dims T)"
  by transfer auto

lemma dims_linear [simp]: "dims (linear d f) = d"
  by transfer simp

lemma vec_linear [simp]: "vec (linear d f) = map f [0..<prod_list d]"
  by transfer simp

lemma tensor_eq_vec: "dims A = dims B \<Longrightarrow> vec A = vec B \<Longrightarrow> A = B"
  by transfer auto

subsection \<open>Flatten and unflatten are mutually inverse\<close>

lemma block_less:
  fixes i :: nat
  assumes "i < d" "k < p"
  shows "i * p + k < d * p"
proof -
  have "Suc i * p \<le> d * p" using assms by (intro mult_le_mono1) simp
  then show ?thesis using assms by simp
qed

lemma flatten_less: "i \<lhd> d \<Longrightarrow> flatten i d < prod_list d"
  by (induction rule: list_all2_induct) (simp_all add: block_less)

theorem unflatten_flatten [simp]: "i \<lhd> d \<Longrightarrow> unflatten (flatten i d) d = i"
proof (induction rule: list_all2_induct)
  case (Cons i js d ds)
  then show ?case using flatten_less[of js ds] by simp
qed simp

theorem flatten_unflatten:
  "k < prod_list d \<Longrightarrow> unflatten k d \<lhd> d \<and> flatten (unflatten k d) d = k"
proof (induction d arbitrary: k)
  case (Cons d ds)
  then have "0 < prod_list ds" by (cases "prod_list ds") auto
  with Cons show ?case by (simp add: less_mult_imp_div_less)
qed simp

lemma flatten_example: "flatten [1, 1] [2, 3] = 4" "unflatten 5 [2, 3] = [1, 2]"
  by simp_all

subsection \<open>Elementwise operations\<close>

lemma dims_tensor [simp]: "dims (tensor d f) = d"
  by (simp add: tensor_def)

lemma lookup_tensor [simp]: "i \<lhd> d \<Longrightarrow> lookup i (tensor d f) = f i"
  by (simp add: tensor_def lookup_def flatten_less)

lemma lookup_unflatten: "k < prod_list (dims T) \<Longrightarrow> lookup (unflatten k (dims T)) T = vec T ! k"
  by (simp add: lookup_def flatten_unflatten)

lemma tensor_eqI:
  assumes "dims A = dims B" "\<And>i. i \<lhd> dims B \<Longrightarrow> lookup i A = lookup i B"
  shows "A = B"
proof (intro tensor_eq_vec nth_equalityI)
  fix k assume "k < length (vec A)"
  then show "vec A ! k = vec B ! k"
    using assms(1) assms(2)[of "unflatten k (dims B)"] flatten_unflatten[of k "dims B"]
    by (simp add: lookup_def)
qed (simp_all add: assms)

lemma dims_ops [simp]:
  "dims (unop f A) = dims A" "dims (binop g A B) = dims A" "dims (replicate_tensor d c) = d"
  "dims (update j a A) = dims A" "dims (backsubt j C) = dims C"
  by (simp_all add: unop_def binop_def replicate_tensor_def update_def backsubt_def)

lemma lookup_unop [simp]: "i \<lhd> dims T \<Longrightarrow> lookup i (unop f T) = f (lookup i T)"
  by (simp add: unop_def)

lemma lookup_binop [simp]: "i \<lhd> dims A \<Longrightarrow> lookup i (binop f A B) = f (lookup i A) (lookup i B)"
  by (simp add: binop_def)

lemma lookup_replicate [simp]: "i \<lhd> d \<Longrightarrow> lookup i (replicate_tensor d c) = c"
  by (simp add: replicate_tensor_def)

lemma lookup_update [simp]:
  "i \<lhd> dims T \<Longrightarrow> lookup i (update j c T) = (if i = j then c else lookup i T)"
  by (simp add: update_def)

lemma lookup_backsubt [simp]:
  "i \<lhd> dims T \<Longrightarrow> lookup i (backsubt js T) = (if take (length js) i = js then 1 else 0)"
  by (simp add: backsubt_def)

lemma vec_unop: "vec (unop f T) = map f (vec T)"
  by (rule nth_equalityI) (simp_all add: unop_def tensor_def lookup_unflatten)

lemma vec_binop: "dims B = dims A \<Longrightarrow> vec (binop f A B) = map2 f (vec A) (vec B)"
  by (rule nth_equalityI) (simp_all add: binop_def tensor_def lookup_def flatten_unflatten)

subsection \<open>Subtensors\<close>

lemma dims_subt [simp]: "dims (subt js T) = drop (length js) (dims T)"
  by (induction js arbitrary: T) (simp_all add: drop_Suc)

lemma flatten_append:
  "js \<lhd> d \<Longrightarrow> flatten (js @ i) (d @ e) = flatten js d * prod_list e + flatten i e"
  by (induction rule: list_all2_induct) (simp_all add: algebra_simps)

lemma subt_section:
  "js \<lhd> d \<Longrightarrow> dims T = d @ e \<Longrightarrow>
    subt js T = linear e (\<lambda>k. vec T ! (flatten js d * prod_list e + k))"
proof (induction arbitrary: T rule: list_all2_induct)
  case Nil
  then show ?case by (intro tensor_eq_vec nth_equalityI) simp_all
next
  case (Cons j js c d)
  have inside: "flatten js d * prod_list e + k < prod_list d * prod_list e" if "k < prod_list e" for k
    using Cons.hyps that by (intro block_less flatten_less)
  show ?case using Cons
    by (intro tensor_eq_vec nth_equalityI) (simp_all add: inside distrib_right mult.assoc add.assoc)
qed

theorem lookup_subt:
  "js \<lhd> d \<Longrightarrow> dims T = d @ e \<Longrightarrow> i \<lhd> e \<Longrightarrow> lookup i (subt js T) = lookup (js @ i) T"
  by (simp add: subt_section lookup_def flatten_less flatten_append)

text \<open>The direct code equation copies one section of the elements, without recursion.\<close>

theorem subt_code [code]:
  "subt js T =
    (let d = take (length js) (dims T); e = drop (length js) (dims T) in
     if js \<lhd> d then linear e (\<lambda>k. vec T ! (flatten js d * prod_list e + k))
     else Code.abort (STR ''subt: index out of range'') (\<lambda>_. subt js T))"
  using subt_section[of js "take (length js) (dims T)" T "drop (length js) (dims T)"]
  by (simp add: Let_def)

end
