section \<open>Splitting a formula into independent parts\<close>

theory Conjuncts
  imports Nodes Long_Lists
begin

subsection \<open>The conjuncts\<close>

text \<open>
  A conjunct \<open>(c, i)\<close> is node \<open>i\<close>, or with \<open>c\<close> false its negation. Shared nodes could give very many, so only so many
  are opened.
\<close>

type_synonym conjunct = "bool \<times> nat"

fun inner_conjuncts :: "bool \<Rightarrow> node \<Rightarrow> conjunct list" where
  "inner_conjuncts c (N_Not i) = [(\<not> c, i)]"
| "inner_conjuncts c (N_Link d i j) = (if c = d then [(c, i), (c, j)] else [])"
| "inner_conjuncts c (N_Implies i j) = (if c then [] else [(True, i), (False, j)])"
| "inner_conjuncts c _ = []"

fun conjuncts_from :: "node list \<Rightarrow> nat \<Rightarrow> conjunct list \<Rightarrow> conjunct list \<Rightarrow> conjunct list" where
  "conjuncts_from ns most [] found = found"
| "conjuncts_from ns most (l # ls) found = (if most = 0 then l # ls @ found else case inner_conjuncts (fst l) (ns ! snd l) of
      [] \<Rightarrow> conjuncts_from ns (most - 1) ls (l # found) | inner \<Rightarrow> conjuncts_from ns (most - 1) (inner @ ls) found)"

subsection \<open>The nodes of some conjuncts\<close>

fun node_children :: "node \<Rightarrow> nat list" where
  "node_children (N_Not i) = [i]"
| "node_children (N_Edge c i) = [i]"
| "node_children (N_Step T c i) = [i]"
| "node_children (N_During T c w i) = [i]"
| "node_children (N_Link c i j) = [i, j]"
| "node_children (N_Implies i j) = [i, j]"
| "node_children (N_Iff i j) = [i, j]"
| "node_children (N_Until T c w i j) = [i, j]"
| "node_children (N_Unless T c w i j) = [i, j]"
| "node_children _ = []"

abbreviation wanting :: "nat list \<Rightarrow> bool table \<Rightarrow> bool table" where "wanting \<equiv> fold (\<lambda>i tb. put tb i True)"

text \<open>This goes through the nodes from the last, and blanks those that are not wanted. The others keep their positions.\<close>

primrec blanked :: "node list \<Rightarrow> nat \<Rightarrow> bool table \<Rightarrow> node list \<Rightarrow> node list" where
  "blanked [] k wanted rest = rest"
| "blanked (x # xs) k wanted rest = (if get False wanted (k - 1)
    then blanked xs (k - 1) (wanting (node_children x) wanted) (x # rest)
    else blanked xs (k - 1) wanted (N_Constant True # rest))"

text \<open>If node \<open>k\<close> says that an earlier conjunct fails, the first of these says so of one more.\<close>

primrec closing_nodes :: "nat \<Rightarrow> conjunct list \<Rightarrow> node list" where
  "closing_nodes k [] = [N_Not k]"
| "closing_nodes k (l # ls) = (if fst l then N_Implies (snd l) k else N_Link False (snd l) k) # closing_nodes (Suc k) ls"

definition conjunction_nodes :: "node list \<Rightarrow> conjunct list \<Rightarrow> node list" where
  "conjunction_nodes ns ls =
    blanked (rev ns) (length ns) (wanting (map snd ls) Empty) (N_Constant False # closing_nodes (length ns) ls)"

subsection \<open>Parts\<close>

definition operand_variables :: "operand \<Rightarrow> nat list"
  where "operand_variables a = (case a of Signal v \<Rightarrow> [v] | Number _ \<Rightarrow> [])"

fun node_variables :: "node \<Rightarrow> nat list" where
  "node_variables (N_Compare r a b) = operand_variables a @ operand_variables b"
| "node_variables (N_Fact r a b) = operand_variables a @ operand_variables b"
| "node_variables _ = []"

definition random_variables :: "(nat \<Rightarrow> bool) \<Rightarrow> node list \<Rightarrow> nat list" where
  "random_variables known ns = fold List.insert (flat_map (\<lambda>x. filter (\<lambda>v. \<not> known v) (node_variables x)) ns) []"

text \<open>A group is some conjuncts with their variables. A new one swallows those with which it shares a variable.\<close>

definition add_group :: "nat list \<times> conjunct list \<Rightarrow> (nat list \<times> conjunct list) list \<Rightarrow> (nat list \<times> conjunct list) list" where
  "add_group g gs = (let near = (\<lambda>h. list_ex (\<lambda>v. v \<in> set (fst g)) (fst h)); joined = g # filter near gs
    in (fold List.insert (flat_map fst joined) [], flat_map snd joined) # filter (\<lambda>h. \<not> near h) gs)"

definition parts_for :: "(nat \<Rightarrow> bool) \<Rightarrow> node list \<Rightarrow> bool \<Rightarrow> node list list" where
  "parts_for known ns c = (let ls = conjuncts_from ns (length ns + length ns) [(c, length ns - 1)] [] in
    map (\<lambda>g. conjunction_nodes ns (snd g)) (fold (\<lambda>l. add_group (random_variables known (conjunction_nodes ns [l]), [l])) ls []))"

definition is_split :: "(nat \<Rightarrow> bool) \<Rightarrow> node list list \<Rightarrow> bool" where
  "is_split known parts \<longleftrightarrow> 1 < length parts \<and> list_all well_formed parts \<and> distinct (flat_map (random_variables known) parts)"

text \<open>
  The formula, or with a false flag its negation, is the conjunction of these parts. They share no variable but those
  that are \<open>known\<close>.
\<close>

definition independent_parts :: "(nat \<Rightarrow> bool) \<Rightarrow> node list \<Rightarrow> bool \<times> node list list" where
  "independent_parts known ns = (let parts = parts_for known ns True in if is_split known parts then (True, parts)
    else let parts = parts_for known ns False in if is_split known parts then (False, parts) else (True, [ns]))"

end
