section \<open>Tables indexed by numbers\<close>

theory Table
  imports Main
begin

definition half :: "nat \<Rightarrow> nat" where "half k = k div 2"

definition is_odd :: "nat \<Rightarrow> bool" where "is_odd k \<longleftrightarrow> odd k"

lemma half_less [termination_simp]: "0 < k \<Longrightarrow> half k < k"
  by (simp add: half_def)

lemma half_odd: "k = half k + half k + (if is_odd k then 1 else 0)"
  unfolding half_def is_odd_def by presburger

definition two_to :: "nat \<Rightarrow> nat" where [simp]: "two_to j = 2 ^ j"

lemma two_to_code [code]: "two_to j = (if j = 0 then 1 else let w = two_to (j - 1) in w + w)"
  by (cases j) (simp_all add: Let_def)

text \<open>A binary tree that follows the bits of the key, so that no operation recurses deeply.\<close>

datatype 'a table = Empty | Branch (evens: "'a table") (root: "'a option") (odds: "'a table")
  where "evens Empty = Empty" | "root Empty = None" | "odds Empty = Empty"

fun entry :: "'a table \<Rightarrow> nat \<Rightarrow> 'a option" where
  "entry tb k = (if k = 0 then root tb else entry (if is_odd k then odds tb else evens tb) (half k))"

fun put :: "'a table \<Rightarrow> nat \<Rightarrow> 'a \<Rightarrow> 'a table" where
  "put tb k v =
    (if k = 0 then Branch (evens tb) (Some v) (odds tb)
     else if is_odd k then Branch (evens tb) (root tb) (put (odds tb) (half k) v)
     else Branch (put (evens tb) (half k) v) (root tb) (odds tb))"

declare entry.simps [simp del] put.simps [simp del]

definition get :: "'a \<Rightarrow> 'a table \<Rightarrow> nat \<Rightarrow> 'a"
  where "get d tb k = (case entry tb k of None \<Rightarrow> d | Some v \<Rightarrow> v)"

lemma entry_Empty [simp]: "entry Empty k = None"
  by (induction k rule: less_induct) (subst entry.simps, simp add: half_less)

lemma entry_put [simp]: "entry (put tb k v) j = (if j = k then Some v else entry tb j)"
proof (induction tb k v arbitrary: j rule: put.induct)
  case (1 tb k v)
  have "half j = half k \<Longrightarrow> is_odd j = is_odd k \<Longrightarrow> j = k"
    unfolding half_def is_odd_def by presburger
  then show ?case
    unfolding put.simps[of tb] entry.simps[of _ j] using "1.IH"[of "half j"]
    by (cases "k = 0"; cases "j = 0"; cases "is_odd k"; cases "is_odd j") auto
qed

lemma get_Empty [simp]: "get d Empty k = d"
  by (simp add: get_def)

lemma get_put [simp]: "get d (put tb k v) j = (if j = k then v else get d tb j)"
  by (simp add: get_def)

end
