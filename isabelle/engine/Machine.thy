section \<open>The machine that runs kernels\<close>

theory Machine
  imports "HOL-Library.Extended_Real" Requirement
begin

text \<open>
  The exported code answers each request with a queue of calls. A call runs one kernel over a range of
  steps. This theory says what that does to the memory of one trace. The bindings do it to a block of
  traces at once, each in a lane of a vector, and no lane sees another.
\<close>

subsection \<open>Kernels\<close>

datatype operation =
    Zero | One | Add | Sub | Mul | Div | Greater | Floor | Fraction | Exp2 | Log2 | Scale | If_Less | If_Equal
  | Sqrt | Hypot | Pow | Exp | Ln | Sin | Cos | Tanh | Float32

text \<open>
  A kernel assigns expressions to some of its arguments, all at once. An access means nothing here: it
  tells the C compiler whether an argument is the same cell at every step, or is found through an index.
\<close>

datatype access = Moving | Still | Indexed

datatype expr = Get access nat | Now | Op operation "expr list"

type_synonym kernel = "(access \<times> nat \<times> expr) list"

type_synonym 'v calculator = "operation \<Rightarrow> 'v list \<Rightarrow> 'v"

primrec evaluate :: "'v calculator \<Rightarrow> (nat \<Rightarrow> 'v) \<Rightarrow> 'v \<Rightarrow> expr \<Rightarrow> 'v" where
  "evaluate F \<rho> now (Get _ i) = \<rho> i"
| "evaluate F \<rho> now Now = now"
| "evaluate F \<rho> now (Op f es) = F f (map (evaluate F \<rho> now) es)"

subsection \<open>Calls\<close>

text \<open>
  Memory is rows of cells. The caller fills the first four stores, and reads \<open>Outputs\<close> and \<open>Gradients\<close>.
  \<open>Gradients\<close>, \<open>Adjoints\<close> and \<open>Indices\<close> start as zeros, and every other cell as anything.
\<close>

datatype store = Signals | Stamps | Length | Weights | Outputs | Gradients | Adjoints | Indices
  | Mantissas | Exponents | Scratch | Kept_1 | Kept_2 | Kept_3 | Shifts

type_synonym place = "store \<times> nat"
type_synonym address = "place \<times> int"
type_synonym 'v memory = "address \<Rightarrow> 'v"

datatype number = Finite real | Infinite (positive: bool)

definition as_real :: "nat \<Rightarrow> real" where [simp]: "as_real n = real n"

text \<open>
  At step \<open>t\<close>, an argument is a number, the cell some way from \<open>t\<close>, cell 0, or the cell that another row
  names, kept below a bound.
\<close>

datatype argument = Scalar number | Along place tense nat | Origin place | Via place place nat

abbreviation "Beside p \<equiv> Along p Future 0"
abbreviation "Literal x \<equiv> Scalar (Finite x)"

datatype call = Call (family: nat) (member: nat) (operands: "argument list") (repeats: nat) (downward: bool)

record 'v arithmetic =
  calc :: "'v calculator"
  scalar :: "number \<Rightarrow> 'v"
  index :: "'v \<Rightarrow> int"

primrec locate :: "'v arithmetic \<Rightarrow> 'v memory \<Rightarrow> nat \<Rightarrow> argument \<Rightarrow> address" where
  "locate R M t (Scalar x) = ((Scratch, 0), 0)"
| "locate R M t (Along p T d) = (p, case T of Future \<Rightarrow> int t + int d | Past \<Rightarrow> int t - int d)"
| "locate R M t (Origin p) = (p, 0)"
| "locate R M t (Via p q bound) = (p, max 0 (min (index R (M (q, int t))) (int bound - 1)))"

definition fetch :: "'v arithmetic \<Rightarrow> 'v memory \<Rightarrow> nat \<Rightarrow> argument \<Rightarrow> 'v"
  where "fetch R M t a = (case a of Scalar x \<Rightarrow> scalar R x | _ \<Rightarrow> M (locate R M t a))"

abbreviation "value_at R M as t \<equiv> evaluate (calc R) (\<lambda>i. fetch R M t (as ! i)) (scalar R (Finite (real t)))"

definition perform :: "'v arithmetic \<Rightarrow> kernel \<Rightarrow> argument list \<Rightarrow> nat \<Rightarrow> 'v memory \<Rightarrow> 'v memory"
  where "perform R k as t M = fold (\<lambda>(_, i, e) M'. M'(locate R M t (as ! i) := value_at R M as t e)) k M"

definition sweep :: "nat \<Rightarrow> bool \<Rightarrow> nat list"
  where "sweep count down = (if down then rev [0..<count] else [0..<count])"

primrec run_call :: "'v arithmetic \<Rightarrow> kernel list list \<Rightarrow> call \<Rightarrow> 'v memory \<Rightarrow> 'v memory"
  where "run_call R K (Call f m as count down) = fold (perform R (K ! f ! m) as) (sweep count down)"

definition run :: "'v arithmetic \<Rightarrow> kernel list list \<Rightarrow> call list \<Rightarrow> 'v memory \<Rightarrow> 'v memory"
  where "run R K calls = fold (run_call R K) calls"

subsection \<open>Exact arithmetic\<close>

text \<open>
  \<open>Scale [m, k, top]\<close> is \<open>m * 2 ^ (k - top)\<close> if \<open>k < top\<close>, and \<open>m\<close> otherwise. It is specified for whole or
  infinite exponents only, \<open>Exp2\<close> only on [0, 1], and \<open>Log2\<close> only for positive numbers. The operations from \<open>Sqrt\<close> on
  serve the arithmetic inside comparisons. \<open>Float32\<close> rounds to single precision, and exact arithmetic never rounds.
\<close>

consts unspecified :: "ereal calculator"

definition whole :: "ereal \<Rightarrow> bool" where "whole k \<longleftrightarrow> real_of_ereal k \<in> \<int>"

definition decay :: "ereal \<Rightarrow> ereal \<Rightarrow> real" where
  "decay k top' = (if \<not> k < top' then 1 else if \<bar>k\<bar> = \<infinity> \<or> \<bar>top'\<bar> = \<infinity> then 0
    else 2 powr (real_of_ereal k - real_of_ereal top'))"

definition exact_calc :: "ereal calculator" where
  "exact_calc f xs = (let a = xs ! 0; b = xs ! 1; c = xs ! 2; d = xs ! 3;
      x = real_of_ereal a; y = real_of_ereal b in case f of
      Zero \<Rightarrow> 0 | One \<Rightarrow> 1 | Add \<Rightarrow> a + b | Sub \<Rightarrow> a - b | Mul \<Rightarrow> a * b | Div \<Rightarrow> a / b | Greater \<Rightarrow> max a b
    | Floor \<Rightarrow> if \<bar>a\<bar> = \<infinity> then a else ereal (of_int \<lfloor>x\<rfloor>)
    | Fraction \<Rightarrow> ereal (frac x)
    | Exp2 \<Rightarrow> if 0 \<le> a \<and> a \<le> 1 then ereal (2 powr x) else unspecified f xs
    | Log2 \<Rightarrow> if 0 < x then ereal (log 2 x) else unspecified f xs
    | Scale \<Rightarrow> if whole b \<and> whole c then a * ereal (decay b c) else unspecified f xs
    | If_Less \<Rightarrow> if a < b then c else d
    | If_Equal \<Rightarrow> if a = b then c else d
    | Sqrt \<Rightarrow> if 0 \<le> x then ereal (sqrt x) else unspecified f xs
    | Hypot \<Rightarrow> ereal (sqrt (x\<^sup>2 + y\<^sup>2))
    | Pow \<Rightarrow> if x = 0 \<and> y < 0 \<or> x < 0 \<and> y \<notin> \<int> then unspecified f xs else ereal (if y \<in> \<int> then x powi \<lfloor>y\<rfloor> else x powr y)
    | Exp \<Rightarrow> ereal (exp x)
    | Ln \<Rightarrow> if 0 < x then ereal (ln x) else unspecified f xs
    | Sin \<Rightarrow> ereal (sin x)
    | Cos \<Rightarrow> ereal (cos x)
    | Tanh \<Rightarrow> ereal (tanh x)
    | Float32 \<Rightarrow> a)"

primrec exact_scalar :: "number \<Rightarrow> ereal" where
  "exact_scalar (Finite x) = ereal x"
| "exact_scalar (Infinite c) = (if c then \<infinity> else - \<infinity>)"

definition exact :: "ereal arithmetic"
  where "exact = \<lparr>calc = exact_calc, scalar = exact_scalar, index = \<lambda>x. \<lfloor>real_of_ereal x\<rfloor>\<rparr>"

end
