section \<open>From rules to calls\<close>

theory Jobs
  imports Fuse
begin

text \<open>The numbers that depend on \<open>\<gamma>\<close> and the scoring, in the terms of \<open>Masses\<close>.\<close>

datatype units = Units (per_gamma: real) (per_bit: real) (curvature: real) (numbers: "fixed \<Rightarrow> number mass")

definition factor :: "units \<Rightarrow> bool \<Rightarrow> real" where "factor U p = (if p then per_bit U else - per_bit U)"

subsection \<open>Arguments\<close>

text \<open>No trace has more than \<open>N\<close> steps, so no row is read from further away than that.\<close>

definition cell_at :: "nat \<Rightarrow> place \<Rightarrow> site option \<Rightarrow> argument" where
  "cell_at N p s = (case s of None \<Rightarrow> Beside p
    | Some (Ahead T d) \<Rightarrow> Along p T (min d N) | Some (Picked i) \<Rightarrow> Via p (Indices, i) N)"

primrec operand_at :: "store \<Rightarrow> operand \<Rightarrow> argument" where
  "operand_at store (Signal j) = Beside (store, j)"
| "operand_at store (Number c) = Literal c"

definition row_arguments :: "nat \<Rightarrow> nat \<Rightarrow> site option \<Rightarrow> argument list"
  where "row_arguments N r s = [cell_at N (Mantissas, r) s, cell_at N (Exponents, r) s, cell_at N (Adjoints, r) s]"

definition fixed_arguments :: "units \<Rightarrow> fixed \<Rightarrow> argument list"
  where "fixed_arguments U z = [Scalar (fst (numbers U z)), Scalar (snd (numbers U z))]"

primrec test_arguments :: "nat \<Rightarrow> test \<Rightarrow> argument list" where
  "test_arguments N (Reaches T d) = (case T of
      Future \<Rightarrow> [Literal 1, Origin (Length, 0), Literal (as_real (min d N))]
    | Past \<Rightarrow> [Literal (- 1), Literal 1, Literal (as_real (min d N))])"
| "test_arguments N (Below a b) = [operand_at Signals a, operand_at Signals b, Literal 0]"
| "test_arguments N (Same a b) = [operand_at Signals a, operand_at Signals b, Literal 0]"

primrec site_arguments :: "nat \<Rightarrow> site \<Rightarrow> argument list" where
  "site_arguments N (Ahead T d) = test_arguments N (Reaches T d)"
| "site_arguments N (Picked i) = [Literal (- 1), Beside (Indices, i), Literal 0]"

definition leaf_arguments :: "units \<Rightarrow> bool \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> argument list" where
  "leaf_arguments U p a b = [operand_at Signals a, operand_at Signals b,
    operand_at Gradients a, operand_at Gradients b, Literal (factor U p)]"

primrec arguments :: "units \<Rightarrow> nat \<Rightarrow> source \<Rightarrow> argument list" where
  "arguments U N (Here r) = row_arguments N r None"
| "arguments U N (There s r e) = site_arguments N s @ row_arguments N r (Some s) @ arguments U N e"
| "arguments U N (Fixed z) = fixed_arguments U z"
| "arguments U N (Choose q y z) = test_arguments N q @ fixed_arguments U y @ fixed_arguments U z"
| "arguments U N (Margin p a b) = leaf_arguments U p a b"
| "arguments U N (Bell p a b) = leaf_arguments U p a b @ [Literal (per_gamma U), Literal (curvature U)]"
| "arguments U N (Merge a b) = arguments U N a @ arguments U N b"
| "arguments U N (Flip a) = arguments U N a"
| "arguments U N (Settle a) = arguments U N a"

abbreviation "kept_stores \<equiv> [Kept_1, Kept_2, Kept_3]"

definition kept_arguments :: "nat \<Rightarrow> argument list" where "kept_arguments r = [Beside (s, r). s \<leftarrow> kept_stores]"

definition each_arguments :: "units \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> source \<Rightarrow> argument list" where
  "each_arguments U N r e =
    Beside (Mantissas, r) # Beside (Exponents, r) # Beside (Adjoints, r) # Origin (Length, 0) #
    arguments U N e @ kept_arguments r"

definition total_arguments :: "units \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> fixed \<Rightarrow> source \<Rightarrow> argument list" where
  "total_arguments U N r z e =
    Origin (Mantissas, r) # Origin (Exponents, r) # Origin (Adjoints, r) # Origin (Length, 0) #
    arguments U N e @ kept_arguments r @ fixed_arguments U z"

subsection \<open>Calls\<close>

text \<open>A job is a planned rule with its family of kernels. A total has one for each pass.\<close>

datatype job = Each_Job nat nat tense source bool | Total_Job nat nat nat fixed source

fun job_of :: "nat \<times> rule \<times> bool \<Rightarrow> job" where
  "job_of (r, rule, w) = (case if w then None else total_of r rule of
      Some (z, padded, e) \<Rightarrow> Total_Job (family_of (Peak (shape_of e))) (family_of (Total padded (shape_of e))) r z e
    | None \<Rightarrow> Each_Job (family_of (Each (shape_of (snd rule)))) r (fst rule) (snd rule) w)"

definition extent :: "nat \<Rightarrow> bool \<Rightarrow> nat" where "extent n w = (if w then n else 1)"

primrec forward_calls :: "units \<Rightarrow> nat \<Rightarrow> job \<Rightarrow> call list" where
  "forward_calls U N (Each_Job f r T e w) = [Call f 0 (each_arguments U N r e) (extent N w) (T = Future)]"
| "forward_calls U N (Total_Job p f r z e) = (let as = total_arguments U N r z e
    in [Call (family_of (Each S_Fixed)) 0 (each_arguments U N r (Fixed z)) 1 False, Call p 0 as N False, Call f 0 as N False])"

text \<open>
  Going back, each part gets its share in a call of its own, and a number gets none. A rule's own row is
  its first part, so its adjoints are complete before the others read them.
\<close>

definition is_number :: "part \<Rightarrow> bool"
  where "is_number p \<longleftrightarrow> (case p of Of_Operand (Number _) \<Rightarrow> True | _ \<Rightarrow> False)"

primrec pullback_calls :: "(nat \<Rightarrow> call) \<Rightarrow> nat \<Rightarrow> part list \<Rightarrow> call list" where
  "pullback_calls c j [] = []"
| "pullback_calls c j (p # ps) = (if is_number p then [] else [c (Suc j)]) @ pullback_calls c (Suc j) ps"

primrec backward_calls :: "units \<Rightarrow> nat \<Rightarrow> job \<Rightarrow> call list" where
  "backward_calls U N (Each_Job f r T e w) = (let as = each_arguments U N r e; down = (T = Past \<and> recursive r (T, e))
    in pullback_calls (\<lambda>m. Call f m as (extent N w) down) 0 (parts e))"
| "backward_calls U N (Total_Job p f r z e) =
    (let as = total_arguments U N r z e in pullback_calls (\<lambda>m. Call f m as N False) 0 (parts e))"

end
