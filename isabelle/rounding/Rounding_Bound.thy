section \<open>The bound on rounding errors\<close>

theory Rounding_Bound
  imports Model Queue
begin

text \<open>
  Each sum and each reciprocal of masses can add a little to the error, in proportion to \<open>\<gamma>\<close>. \<open>operations_of\<close> counts
  those that one instruction chains over \<open>N\<close> steps, and \<open>operation_count\<close> those of a whole listing.
\<close>

fun operations_of :: "nat \<Rightarrow> instr \<Rightarrow> nat" where
  "operations_of N (Unary (Scan _ _) _) = N"
| "operations_of N (Binary (Wait_Scan _ _ _) _ _) = N + N + N + N"
| "operations_of N _ = 1"

definition operation_count :: "nat \<Rightarrow> listing \<Rightarrow> nat"
  where "operation_count N p = fold (\<lambda>e k. Suc (operations_of N (snd e) + k)) p 0"

text \<open>Settling rounds an exponent, which adds an error in proportion to the grade. A settled slot has a third row.\<close>

definition settlings :: "listing \<Rightarrow> nat" where "settlings p = fst (lower_all p) - (length p + length p)"

definition drift :: "listing \<Rightarrow> real"
  where "drift p = as_real (96 + settlings p + settlings p) * roundoff"

text \<open>A Gaussian lies between 0 and 1 however small the signals are, and its error is absolute.\<close>

definition has_bump :: "listing \<Rightarrow> bool"
  where "has_bump p \<longleftrightarrow> list_ex (\<lambda>e. case snd e of Leaf (Bump _ _) \<Rightarrow> True | _ \<Rightarrow> False) p"

definition spread :: "listing \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real" where
  "spread p N \<gamma> = (if has_bump p then as_real 4 else 0) +
    \<gamma> * (as_real (operation_count N p) + as_real 64 * (as_real (settlings p) + as_real 32))"

text \<open>The first four arguments are those that the program was prepared with.\<close>

definition rounding_bound :: "scope \<Rightarrow> scoring \<Rightarrow> nat \<Rightarrow> node list \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real" where
  "rounding_bound scope S levels ns N \<gamma> magnitude =
    (let p = fst (translate (scope = Every_Node) (style_of S) levels ns)
     in (drift p + drift p) * (magnitude + spread p N \<gamma>))"

text \<open>The bound holds for up to \<open>2 ^ 39\<close> instructions times steps, as \<open>cost_within_limit\<close> shows.\<close>

definition instruction_count :: "scope \<Rightarrow> style \<Rightarrow> nat \<Rightarrow> node list \<Rightarrow> nat"
  where "instruction_count scope st levels ns = length (fst (translate (scope = Every_Node) st levels ns))"

lemma roundoff_code [code]: "roundoff = 1 / as_real (two_to 53)"
  by (simp add: roundoff_def two_to_def)

end
