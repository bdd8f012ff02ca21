section \<open>Formulas\<close>

theory Formula
  imports Complex_Main
begin

datatype operand = Signal nat | Number real

datatype relation = Lt | Le | Eq | Ne

text \<open>
  \<open>Next\<close> and \<open>Until\<close> are strong, and \<open>Release\<close> is weak. The paper's N, X, U and R are \<open>Next\<close>,
  \<open>Weak_Next\<close>, \<open>Weak_Until\<close> and \<open>Strong_Release\<close>.
\<close>

datatype formula =
    Top
  | Bottom
  | Atom relation operand operand
  | And formula formula
  | Or formula formula
  | Next formula
  | Weak_Next formula
  | Always formula
  | Eventually formula
  | Until formula formula
  | Weak_Until formula formula
  | Release formula formula
  | Strong_Release formula formula

primrec atoms :: "formula \<Rightarrow> (relation \<times> operand \<times> operand) set" where
  "atoms Top = {}"
| "atoms Bottom = {}"
| "atoms (Atom r a b) = {(r, a, b)}"
| "atoms (And p q) = atoms p \<union> atoms q"
| "atoms (Or p q) = atoms p \<union> atoms q"
| "atoms (Next p) = atoms p"
| "atoms (Weak_Next p) = atoms p"
| "atoms (Always p) = atoms p"
| "atoms (Eventually p) = atoms p"
| "atoms (Until p q) = atoms p \<union> atoms q"
| "atoms (Weak_Until p q) = atoms p \<union> atoms q"
| "atoms (Release p q) = atoms p \<union> atoms q"
| "atoms (Strong_Release p q) = atoms p \<union> atoms q"

subsection \<open>Negation and its relatives\<close>

text \<open>The paper's Not, under a name that HOL has not taken.\<close>

primrec Neg :: "formula \<Rightarrow> formula" where
  "Neg Top = Bottom"
| "Neg Bottom = Top"
| "Neg (Atom r a b) =
    (case r of Lt \<Rightarrow> Atom Le b a | Le \<Rightarrow> Atom Lt b a | Eq \<Rightarrow> Atom Ne a b | Ne \<Rightarrow> Atom Eq a b)"
| "Neg (And p q) = Or (Neg p) (Neg q)"
| "Neg (Or p q) = And (Neg p) (Neg q)"
| "Neg (Next p) = Weak_Next (Neg p)"
| "Neg (Weak_Next p) = Next (Neg p)"
| "Neg (Always p) = Eventually (Neg p)"
| "Neg (Eventually p) = Always (Neg p)"
| "Neg (Until p q) = Release (Neg p) (Neg q)"
| "Neg (Weak_Until p q) = Strong_Release (Neg p) (Neg q)"
| "Neg (Release p q) = Until (Neg p) (Neg q)"
| "Neg (Strong_Release p q) = Weak_Until (Neg p) (Neg q)"

definition Implies :: "formula \<Rightarrow> formula \<Rightarrow> formula"
  where "Implies p q = Or (Neg p) q"

definition Iff :: "formula \<Rightarrow> formula \<Rightarrow> formula"
  where "Iff p q = And (Implies p q) (Implies q p)"

subsection \<open>Windows\<close>

text \<open>
  A window runs from \<open>a\<close> to \<open>b\<close> steps ahead, both included. Windowed operators are ordinary formulas,
  so every theorem about formulas covers them. The engine never unrolls them like this.
\<close>

primrec Always_For :: "nat \<Rightarrow> formula \<Rightarrow> formula" where
  "Always_For 0 p = p"
| "Always_For (Suc w) p = And p (Weak_Next (Always_For w p))"

primrec Eventually_For :: "nat \<Rightarrow> formula \<Rightarrow> formula" where
  "Eventually_For 0 p = p"
| "Eventually_For (Suc w) p = Or p (Next (Eventually_For w p))"

definition Always_In :: "nat \<Rightarrow> nat \<Rightarrow> formula \<Rightarrow> formula"
  where "Always_In a b p = (Weak_Next ^^ a) (Always_For (b - a) p)"

definition Eventually_In :: "nat \<Rightarrow> nat \<Rightarrow> formula \<Rightarrow> formula"
  where "Eventually_In a b p = (Next ^^ a) (Eventually_For (b - a) p)"

definition Until_In :: "nat \<Rightarrow> nat \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "Until_In a b p q =
    (let soon = And (Eventually_For (b - a) q) (Until p q)
     in if a = 0 then soon else And (Always_For (a - 1) p) ((Next ^^ a) soon))"

subsection \<open>The textbook meaning\<close>

text \<open>
  \<open>sat V n p t\<close>: on a trace of \<open>n\<close> steps, \<open>p\<close> holds at step \<open>t < n\<close>, where \<open>V\<close> tells whether an atom
  holds at a step.
\<close>

type_synonym valuation = "relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> bool"

primrec sat :: "valuation \<Rightarrow> nat \<Rightarrow> formula \<Rightarrow> nat \<Rightarrow> bool" where
  "sat V n Top t \<longleftrightarrow> True"
| "sat V n Bottom t \<longleftrightarrow> False"
| "sat V n (Atom r a b) t \<longleftrightarrow> V r a b t"
| "sat V n (And p q) t \<longleftrightarrow> sat V n p t \<and> sat V n q t"
| "sat V n (Or p q) t \<longleftrightarrow> sat V n p t \<or> sat V n q t"
| "sat V n (Next p) t \<longleftrightarrow> Suc t < n \<and> sat V n p (Suc t)"
| "sat V n (Weak_Next p) t \<longleftrightarrow> (Suc t < n \<longrightarrow> sat V n p (Suc t))"
| "sat V n (Always p) t \<longleftrightarrow> (\<forall>u\<in>{t..<n}. sat V n p u)"
| "sat V n (Eventually p) t \<longleftrightarrow> (\<exists>u\<in>{t..<n}. sat V n p u)"
| "sat V n (Until p q) t \<longleftrightarrow> (\<exists>u\<in>{t..<n}. sat V n q u \<and> (\<forall>v\<in>{t..<u}. sat V n p v))"
| "sat V n (Weak_Until p q) t \<longleftrightarrow>
    (\<exists>u\<in>{t..<n}. sat V n q u \<and> (\<forall>v\<in>{t..<u}. sat V n p v)) \<or> (\<forall>u\<in>{t..<n}. sat V n p u)"
| "sat V n (Release p q) t \<longleftrightarrow>
    (\<exists>u\<in>{t..<n}. sat V n p u \<and> (\<forall>v\<in>{t..u}. sat V n q v)) \<or> (\<forall>u\<in>{t..<n}. sat V n q u)"
| "sat V n (Strong_Release p q) t \<longleftrightarrow> (\<exists>u\<in>{t..<n}. sat V n p u \<and> (\<forall>v\<in>{t..u}. sat V n q v))"

text \<open>A single trace gives a number for each step and signal.\<close>

type_synonym trace = "nat \<Rightarrow> nat \<Rightarrow> real"

primrec reading :: "trace \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> real" where
  "reading x (Signal j) t = x t j"
| "reading x (Number c) t = c"

primrec compare :: "relation \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool" where
  "compare Lt a b \<longleftrightarrow> a < b"
| "compare Le a b \<longleftrightarrow> a \<le> b"
| "compare Eq a b \<longleftrightarrow> a = b"
| "compare Ne a b \<longleftrightarrow> a \<noteq> b"

definition exactly :: "trace \<Rightarrow> valuation"
  where "exactly x r a b t \<longleftrightarrow> compare r (reading x a t) (reading x b t)"

end
