section \<open>Making long lists without deep recursion\<close>

theory Long_Lists
  imports Table
begin

definition flat_map :: "('a \<Rightarrow> 'b list) \<Rightarrow> 'a list \<Rightarrow> 'b list" where [simp]: "flat_map f xs = concat (map f xs)"

lemma flat_map_code [code]: "flat_map f xs = rev (fold (\<lambda>x. fold (#) (f x)) xs [])"
  by (induction xs rule: rev_induct) (simp_all add: fold_Cons_rev)

definition long_map :: "('a \<Rightarrow> 'b) \<Rightarrow> 'a list \<Rightarrow> 'b list" where [simp]: "long_map = map"

lemma long_map_code [code]: "long_map f xs = flat_map (\<lambda>x. [f x]) xs"
  by simp

abbreviation in_turn :: "'a list list \<Rightarrow> 'a list" where "in_turn \<equiv> flat_map (\<lambda>xs. xs)"

definition numbers_onto :: "nat \<Rightarrow> nat list \<Rightarrow> nat list" where [simp]: "numbers_onto n rest = [0..<n] @ rest"

lemma numbers_onto_code [code]: "numbers_onto n rest = (if n = 0 then rest else numbers_onto (n - 1) ((n - 1) # rest))"
  by (cases n) simp_all

abbreviation numbers_below :: "nat \<Rightarrow> nat list" where "numbers_below n \<equiv> numbers_onto n []"

definition each_item :: "'a list \<Rightarrow> (nat \<Rightarrow> 'a \<Rightarrow> 'b list) \<Rightarrow> 'b list"
  where [simp]: "each_item xs f = concat (map (\<lambda>i. f i (xs ! i)) [0..<length xs])"

lemma each_item_code [code]: "each_item xs f = rev (snd (fold (\<lambda>x (i, ys). (Suc i, fold (#) (f i x) ys)) xs (0, [])))"
proof -
  have "fold (\<lambda>x (i, ys). (Suc i, fold (#) (f i x) ys)) xs (0, []) = (length xs, rev (each_item xs f))"
  proof (induction xs rule: rev_induct)
    case (snoc x xs)
    have "map (\<lambda>i. f i ((xs @ [x]) ! i)) [0..<length xs] = map (\<lambda>i. f i (xs ! i)) [0..<length xs]"
      by (simp add: nth_append)
    with snoc show ?case by (simp add: fold_Cons_rev del: map_eq_conv)
  qed simp
  then show ?thesis by simp
qed

definition by_key :: "('a \<Rightarrow> nat) \<Rightarrow> 'a list \<Rightarrow> 'a list table"
  where "by_key key xs = fold (\<lambda>x tb. put tb (key x) (x # get [] tb (key x))) (rev xs) Empty"

lemma get_by_key [simp]: "get [] (by_key key xs) k = filter (\<lambda>x. key x = k) xs"
  unfolding by_key_def by (induction xs arbitrary: k) simp_all

end
