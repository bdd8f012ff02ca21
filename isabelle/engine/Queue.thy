section \<open>Programs, and the queues that the exported code makes of them\<close>

theory Queue
  imports Jobs Lower Translate
begin

subsection \<open>Programs\<close>

text \<open>A caller wants the score at one step, or at every step from one on.\<close>

datatype wanted = At nat | From nat

datatype scope = First_Step | Every_Step | Every_Node

definition scope_for :: "wanted \<Rightarrow> scope"
  where "scope_for want = (if want = At 0 then First_Step else Every_Step)"

text \<open>A program holds its jobs, the newest first, and the row and polarity of each result.\<close>

datatype program =
  Program (search_levels: nat) (to_search: "(nat \<times> selector) list") (jobs: "job list") (results: "(nat \<times> bool) list")

definition map_long :: "('a \<Rightarrow> 'b) \<Rightarrow> 'a list \<Rightarrow> 'b list"
  where "map_long f xs = fold (\<lambda>x ys. f x # ys) (rev xs) []"

lemma map_long [simp]: "map_long f xs = map f xs"
  by (induction xs) (simp_all add: map_long_def)

definition prepare :: "scope \<Rightarrow> style \<Rightarrow> nat \<Rightarrow> node list \<Rightarrow> program" where
  "prepare scope st levels ns =
    (let (p, outs) = translate (scope = Every_Node) st levels ns;
         (k, tb, rs) = lower_all p;
         asks = map_long (\<lambda>s. (natural_row (home tb s), scope \<noteq> First_Step)) outs;
         rs = fuse (readers (rule_plan rs k asks) asks) rs
     in Program levels (selectors p) (map_long job_of (rule_plan rs k asks))
       (map_long (\<lambda>s. (natural_row (home tb s), polarity (home tb s))) outs))"

definition program_size :: "program \<Rightarrow> nat" where "program_size P = length (jobs P)"

subsection \<open>Units\<close>

definition round_down :: "real \<Rightarrow> real" where "round_down x = of_int \<lfloor>x\<rfloor>"

definition exp2 :: "real \<Rightarrow> real" where "exp2 x = 2 powr x"

definition bit :: "real \<Rightarrow> real" where "bit \<gamma> = (if 0 < \<gamma> then \<gamma> * ln (1 + 1) else 1)"

primrec oriented :: "bool \<Rightarrow> number \<Rightarrow> number" where
  "oriented p (Finite x) = Finite (if p then x else - x)"
| "oriented p (Infinite c) = Infinite (c = p)"

primrec ideal_number :: "scoring \<Rightarrow> bool \<Rightarrow> number" where
  "ideal_number (Loss S) c = Finite (if c then 0 else past_end S)"
| "ideal_number Violation c = Infinite (\<not> c)"
| "ideal_number Robustness c = Infinite (\<not> c)"
| "ideal_number Truth c = Finite (if c then - 1 else 0)"

primrec number_mass :: "real \<Rightarrow> number \<Rightarrow> number mass" where
  "number_mass \<gamma> (Finite x) = (if 0 < \<gamma>
    then let y = x / bit \<gamma> in (Finite (exp2 (y - round_down y)), Finite (round_down y)) else (Finite 1, Finite x))"
| "number_mass \<gamma> (Infinite c) = (Finite 1, Infinite c)"

definition units :: "scoring \<Rightarrow> real \<Rightarrow> units" where
  "units S \<gamma> = (let mass = (\<lambda>c p. number_mass \<gamma> (oriented p (ideal_number S c)));
      tt = mass True True; tf = mass True False; ft = mass False True; ff = mass False False
    in Units (if 0 < \<gamma> then 1 / \<gamma> else 0) (1 / bit \<gamma>) (- 1 / bit (1 + 1)) (\<lambda>z. case z of
      Final c p \<Rightarrow> if c then if p then tt else tf else if p then ft else ff
    | Nothing \<Rightarrow> (Finite 1, Infinite False)))"

text \<open>
  These are all the numbers that the exported code rounds. A queue takes them as an argument, so that the theorems about
  doubles can speak of the very queue that runs.
\<close>

datatype scales = Scales (smoothed: bool) (bit_size: real) (units_of: units)

definition scales :: "scoring \<Rightarrow> real \<Rightarrow> scales" where "scales S \<gamma> = Scales (0 < \<gamma>) (bit \<gamma>) (units S \<gamma>)"

lemma scales_simps [simp]:
  "smoothed (scales S \<gamma>) \<longleftrightarrow> 0 < \<gamma>" "bit_size (scales S \<gamma>) = bit \<gamma>" "units_of (scales S \<gamma>) = units S \<gamma>"
  by (simp_all add: scales_def)

subsection \<open>Queues\<close>

text \<open>
  Cell \<open>t\<close> of an output is about the step \<open>t + offset\<close>. It is asked for if that step exists and \<open>t\<close> is at
  least \<open>first_cell\<close>. Any other cell gets the score of falsehood under \<open>At\<close>, and 0 under \<open>From\<close>.
\<close>

primrec offset :: "wanted \<Rightarrow> nat" where "offset (At t) = t" | "offset (From t) = 0"

primrec first_cell :: "wanted \<Rightarrow> nat" where "first_cell (At t) = 0" | "first_cell (From t) = t"

primrec cell_count :: "wanted \<Rightarrow> nat \<Rightarrow> nat" where "cell_count (At t) N = 1" | "cell_count (From t) N = N"

definition end_arguments :: "wanted \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> argument list \<Rightarrow> argument list" where
  "end_arguments want N r rest = row_arguments N r (Some (Ahead Future (offset want))) @
    Origin (Length, 0) # Literal (as_real (min (offset want) N)) # Literal (as_real (min (first_cell want) N)) # rest"

definition report_call :: "scoring \<Rightarrow> real \<Rightarrow> units \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat \<times> bool \<Rightarrow> call" where
  "report_call S h U want N i res = Call 1 0 (end_arguments want N (fst res) ([Beside (Outputs, i),
      Scalar (case want of At _ \<Rightarrow> oriented (0 < orientation S) (ideal_number S False) | From _ \<Rightarrow> Finite 0),
      Literal (if snd res then orientation S else - orientation S), Literal h,
      Scalar (oriented (snd res) (ideal_number S False))] @ fixed_arguments U (Final False (snd res))))
    (cell_count want N) False"

definition seed_call :: "scoring \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> call" where
  "seed_call S want N r =
    Call 1 1 (end_arguments want N r [Beside (Weights, 0), Literal (orientation S)]) (cell_count want N) False"

fun enumerated :: "(nat \<Rightarrow> 'a \<Rightarrow> 'b) \<Rightarrow> nat \<Rightarrow> 'a list \<Rightarrow> 'b list \<Rightarrow> 'b list" where
  "enumerated f i [] rest = rest"
| "enumerated f i (x # xs) rest = enumerated f (Suc i) xs (f i x # rest)"

definition value_calls :: "program \<Rightarrow> scoring \<Rightarrow> scales \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> call list \<Rightarrow> call list" where
  "value_calls P S Z want N rest = (let U = units_of Z in search_calls (search_levels P) N (to_search P)
    (gather (forward_calls U N) (jobs P) (enumerated (report_call S (bit_size Z) U want N) 0 (results P) rest)))"

definition value_queue :: "program \<Rightarrow> scoring \<Rightarrow> scales \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> mode \<times> call list"
  where "value_queue P S Z want N = (if smoothed Z then Soft else Plain, value_calls P S Z want N [])"

definition gradient_queue :: "program \<Rightarrow> scoring \<Rightarrow> scales \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> mode \<times> call list" where
  "gradient_queue P S Z want N = (if smoothed Z then Soft else Hard, value_calls P S Z want N
    (seed_call S want N (fst (hd (results P))) # gather (backward_calls (units_of Z) N) (rev (jobs P)) []))"

end
