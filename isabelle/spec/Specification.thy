section \<open>The specification: eval, L and dL\<close>

theory Specification
  imports Tensor Formula
begin

subsection \<open>Batches of traces\<close>

text \<open>
  A batch of traces is a tensor of dimensions \<open>steps # signals # batch\<close>, with any number of batch
  dimensions. A signal that the tensor lacks reads as 0.
\<close>

definition steps :: "real tensor \<Rightarrow> nat" where "steps T = dims T ! 0"
definition signals :: "real tensor \<Rightarrow> nat" where "signals T = dims T ! 1"
definition batch :: "real tensor \<Rightarrow> nat list" where "batch T = drop 2 (dims T)"

definition picks :: "nat list \<Rightarrow> real tensor \<Rightarrow> bool" (infix "picks" 50)
  where "i picks T \<longleftrightarrow> 2 \<le> length (dims T) \<and> i \<lhd> batch T"

definition trace :: "real tensor \<Rightarrow> nat list \<Rightarrow> trace"
  where "trace T i t j = (if j < signals T then lookup (t # j # i) T else 0)"

abbreviation each :: "real tensor \<Rightarrow> 'a \<Rightarrow> 'a tensor"
  where "each T \<equiv> replicate_tensor (batch T)"

abbreviation zeros :: "real tensor \<Rightarrow> real tensor"
  where "zeros T \<equiv> replicate_tensor (dims T) 0"

primrec read :: "operand \<Rightarrow> real tensor \<Rightarrow> nat \<Rightarrow> real tensor" where
  "read (Signal j) T t = (if j < signals T then subt [t, j] T else each T 0)"
| "read (Number c) T t = each T c"

subsection \<open>Truth\<close>

function eval :: "formula \<Rightarrow> real tensor \<Rightarrow> nat \<Rightarrow> bool tensor" where
  "eval \<phi> T t = (if steps T \<le> t then each T False else case \<phi> of
      Top \<Rightarrow> each T True
    | Bottom \<Rightarrow> each T False
    | Atom r a b \<Rightarrow> binop (compare r) (read a T t) (read b T t)
    | And p q \<Rightarrow> binop (\<and>) (eval p T t) (eval q T t)
    | Or p q \<Rightarrow> binop (\<or>) (eval p T t) (eval q T t)
    | Next p \<Rightarrow> eval p T (Suc t)
    | Weak_Next p \<Rightarrow> if Suc t = steps T then each T True else eval p T (Suc t)
    | Always p \<Rightarrow>
        binop (\<and>) (eval p T t) (if Suc t = steps T then each T True else eval \<phi> T (Suc t))
    | Eventually p \<Rightarrow> binop (\<or>) (eval p T t) (eval \<phi> T (Suc t))
    | Until p q \<Rightarrow> binop (\<or>) (eval q T t) (binop (\<and>) (eval p T t) (eval \<phi> T (Suc t)))
    | Weak_Until p q \<Rightarrow> binop (\<or>) (eval q T t)
        (binop (\<and>) (eval p T t) (if Suc t = steps T then each T True else eval \<phi> T (Suc t)))
    | Release p q \<Rightarrow> binop (\<or>) (binop (\<and>) (eval p T t) (eval q T t))
        (binop (\<and>) (eval q T t) (if Suc t = steps T then each T True else eval \<phi> T (Suc t)))
    | Strong_Release p q \<Rightarrow> binop (\<or>) (binop (\<and>) (eval p T t) (eval q T t))
        (binop (\<and>) (eval q T t) (eval \<phi> T (Suc t))))"
  by pat_completeness auto
termination by (relation "measures [\<lambda>(\<phi>, T, t). size \<phi>, \<lambda>(\<phi>, T, t). steps T - t]") auto

subsection \<open>Smooth functions\<close>

definition smax :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "smax \<gamma> a b = (if \<gamma> \<le> 0 then max a b else \<gamma> * ln (exp (a / \<gamma>) + exp (b / \<gamma>)))"

definition smin :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "smin \<gamma> a b = (if \<gamma> \<le> 0 then min a b else - \<gamma> * ln (exp (- a / \<gamma>) + exp (- b / \<gamma>)))"

definition gaussian :: "real \<Rightarrow> real \<Rightarrow> real"
  where "gaussian \<gamma> a = (if \<gamma> \<le> 0 then (if a = 0 then 1 else 0) else exp (- (a\<^sup>2 / (2 * \<gamma>\<^sup>2))))"

text \<open>Their derivatives for positive \<open>\<gamma>\<close>, given the derivatives \<open>da\<close> and \<open>db\<close> of the arguments.\<close>

definition dsmax :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "dsmax \<gamma> a da b db = (exp (a / \<gamma>) * da + exp (b / \<gamma>) * db) / (exp (a / \<gamma>) + exp (b / \<gamma>))"

definition dsmin :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "dsmin \<gamma> a da b db = dsmax \<gamma> (- a) da (- b) db"

definition dgaussian :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "dgaussian \<gamma> a da = - a / \<gamma>\<^sup>2 * gaussian \<gamma> a * da"

subsection \<open>The loss\<close>

text \<open>
  A semantics says what the loss is past the end of a trace, and whether \<open>a < b\<close> adds a Gaussian bump
  at \<open>a = b\<close> to the loss of \<open>a \<le> b\<close>.
\<close>

datatype semantics = Semantics (past_end: real) (bump: bool)

definition paper :: semantics where "paper = Semantics 1 True"
definition trainable :: semantics where "trainable = Semantics (10 ^ 30) False"

abbreviation "tmax \<gamma> \<equiv> binop (smax \<gamma>)"
abbreviation "tmin \<gamma> \<equiv> binop (smin \<gamma>)"

definition "gap a b T t = binop (-) (read a T t) (read b T t)"
definition "L_le a b T t \<gamma> = tmax \<gamma> (gap a b T t) (each T 0)"
definition "L_ne a b T t \<gamma> = unop (gaussian \<gamma>) (gap a b T t)"

function L :: "semantics \<Rightarrow> formula \<Rightarrow> real tensor \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real tensor" where
  "L S \<phi> T t \<gamma> = (if steps T \<le> t then each T (past_end S) else case \<phi> of
      Top \<Rightarrow> each T 0
    | Bottom \<Rightarrow> each T (past_end S)
    | Atom Le a b \<Rightarrow> L_le a b T t \<gamma>
    | Atom Ne a b \<Rightarrow> L_ne a b T t \<gamma>
    | Atom Eq a b \<Rightarrow> tmax \<gamma> (L_le a b T t \<gamma>) (L_le b a T t \<gamma>)
    | Atom Lt a b \<Rightarrow> if bump S then tmax \<gamma> (L_le a b T t \<gamma>) (L_ne a b T t \<gamma>) else L_le a b T t \<gamma>
    | And p q \<Rightarrow> tmax \<gamma> (L S p T t \<gamma>) (L S q T t \<gamma>)
    | Or p q \<Rightarrow> tmin \<gamma> (L S p T t \<gamma>) (L S q T t \<gamma>)
    | Next p \<Rightarrow> L S p T (Suc t) \<gamma>
    | Weak_Next p \<Rightarrow> if Suc t = steps T then each T 0 else L S p T (Suc t) \<gamma>
    | Always p \<Rightarrow> tmax \<gamma> (L S p T t \<gamma>) (if Suc t = steps T then each T 0 else L S \<phi> T (Suc t) \<gamma>)
    | Eventually p \<Rightarrow> tmin \<gamma> (L S p T t \<gamma>) (L S \<phi> T (Suc t) \<gamma>)
    | Until p q \<Rightarrow> tmin \<gamma> (L S q T t \<gamma>) (tmax \<gamma> (L S p T t \<gamma>) (L S \<phi> T (Suc t) \<gamma>))
    | Weak_Until p q \<Rightarrow> tmin \<gamma> (L S q T t \<gamma>)
        (tmax \<gamma> (L S p T t \<gamma>) (if Suc t = steps T then each T 0 else L S \<phi> T (Suc t) \<gamma>))
    | Release p q \<Rightarrow> tmin \<gamma> (tmax \<gamma> (L S p T t \<gamma>) (L S q T t \<gamma>))
        (tmax \<gamma> (L S q T t \<gamma>) (if Suc t = steps T then each T 0 else L S \<phi> T (Suc t) \<gamma>))
    | Strong_Release p q \<Rightarrow> tmin \<gamma> (tmax \<gamma> (L S p T t \<gamma>) (L S q T t \<gamma>))
        (tmax \<gamma> (L S q T t \<gamma>) (L S \<phi> T (Suc t) \<gamma>)))"
  by pat_completeness auto
termination
  by (relation "measures [\<lambda>(S, \<phi>, T, t, \<gamma>). size \<phi>, \<lambda>(S, \<phi>, T, t, \<gamma>). steps T - t]") auto

subsection \<open>The derivative\<close>

text \<open>
  A derivative has the dimensions of the traces, and a loss those of the batch, so the element at \<open>j\<close>
  of a derivative belongs to the loss at \<open>drop 2 j\<close>.
\<close>

definition "chain f A dA B dB =
  tensor (dims dA) (\<lambda>j. f (lookup (drop 2 j) A) (lookup j dA) (lookup (drop 2 j) B) (lookup j dB))"

abbreviation "dmax \<gamma> \<equiv> chain (dsmax \<gamma>)"
abbreviation "dmin \<gamma> \<equiv> chain (dsmin \<gamma>)"

primrec dread :: "operand \<Rightarrow> real tensor \<Rightarrow> nat \<Rightarrow> real tensor" where
  "dread (Signal j) T t = backsubt [t, j] T"
| "dread (Number c) T t = zeros T"

definition "dgap a b T t = binop (-) (dread a T t) (dread b T t)"
definition "dL_le a b T t \<gamma> = dmax \<gamma> (gap a b T t) (dgap a b T t) (each T 0) (zeros T)"
definition "dL_ne a b T t \<gamma> =
  tensor (dims T) (\<lambda>j. dgaussian \<gamma> (lookup (drop 2 j) (gap a b T t)) (lookup j (dgap a b T t)))"

text \<open>
  \<open>l p\<close> is the loss of \<open>p\<close> now. \<open>strong\<close> and \<open>weak\<close> are the loss of \<open>\<phi>\<close> at the next step, and differ
  only where there is none; the derivative of both is \<open>dL S \<phi> T (Suc t) \<gamma>\<close>.
\<close>

function dL :: "semantics \<Rightarrow> formula \<Rightarrow> real tensor \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real tensor" where
  "dL S \<phi> T t \<gamma> = (if steps T \<le> t then zeros T else
    let l = (\<lambda>p. L S p T t \<gamma>);
        strong = L S \<phi> T (Suc t) \<gamma>;
        weak = (if Suc t = steps T then each T 0 else strong)
    in case \<phi> of
      Top \<Rightarrow> zeros T
    | Bottom \<Rightarrow> zeros T
    | Atom Le a b \<Rightarrow> dL_le a b T t \<gamma>
    | Atom Ne a b \<Rightarrow> dL_ne a b T t \<gamma>
    | Atom Eq a b \<Rightarrow> dmax \<gamma> (L_le a b T t \<gamma>) (dL_le a b T t \<gamma>) (L_le b a T t \<gamma>) (dL_le b a T t \<gamma>)
    | Atom Lt a b \<Rightarrow>
        if bump S then dmax \<gamma> (L_le a b T t \<gamma>) (dL_le a b T t \<gamma>) (L_ne a b T t \<gamma>) (dL_ne a b T t \<gamma>)
        else dL_le a b T t \<gamma>
    | And p q \<Rightarrow> dmax \<gamma> (l p) (dL S p T t \<gamma>) (l q) (dL S q T t \<gamma>)
    | Or p q \<Rightarrow> dmin \<gamma> (l p) (dL S p T t \<gamma>) (l q) (dL S q T t \<gamma>)
    | Next p \<Rightarrow> dL S p T (Suc t) \<gamma>
    | Weak_Next p \<Rightarrow> dL S p T (Suc t) \<gamma>
    | Always p \<Rightarrow> dmax \<gamma> (l p) (dL S p T t \<gamma>) weak (dL S \<phi> T (Suc t) \<gamma>)
    | Eventually p \<Rightarrow> dmin \<gamma> (l p) (dL S p T t \<gamma>) strong (dL S \<phi> T (Suc t) \<gamma>)
    | Until p q \<Rightarrow> dmin \<gamma> (l q) (dL S q T t \<gamma>)
        (tmax \<gamma> (l p) strong) (dmax \<gamma> (l p) (dL S p T t \<gamma>) strong (dL S \<phi> T (Suc t) \<gamma>))
    | Weak_Until p q \<Rightarrow> dmin \<gamma> (l q) (dL S q T t \<gamma>)
        (tmax \<gamma> (l p) weak) (dmax \<gamma> (l p) (dL S p T t \<gamma>) weak (dL S \<phi> T (Suc t) \<gamma>))
    | Release p q \<Rightarrow> dmin \<gamma>
        (tmax \<gamma> (l p) (l q)) (dmax \<gamma> (l p) (dL S p T t \<gamma>) (l q) (dL S q T t \<gamma>))
        (tmax \<gamma> (l q) weak) (dmax \<gamma> (l q) (dL S q T t \<gamma>) weak (dL S \<phi> T (Suc t) \<gamma>))
    | Strong_Release p q \<Rightarrow> dmin \<gamma>
        (tmax \<gamma> (l p) (l q)) (dmax \<gamma> (l p) (dL S p T t \<gamma>) (l q) (dL S q T t \<gamma>))
        (tmax \<gamma> (l q) strong) (dmax \<gamma> (l q) (dL S q T t \<gamma>) strong (dL S \<phi> T (Suc t) \<gamma>)))"
  by pat_completeness auto
termination
  by (relation "measures [\<lambda>(S, \<phi>, T, t, \<gamma>). size \<phi>, \<lambda>(S, \<phi>, T, t, \<gamma>). steps T - t]") auto

declare eval.simps [simp del] L.simps [simp del] dL.simps [simp del]

end
