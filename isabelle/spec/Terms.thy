section \<open>Terms that the guarantees use\<close>

theory Terms
  imports Score Nodes
begin

subsection \<open>Truth\<close>

abbreviation holds :: "trace \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> bool"
  where "holds x \<equiv> meets (exactly x) (exactly x)"

text \<open>
  At \<open>d\<close> steps from now, which is \<open>e d\<close> in time, a window may have opened, and may have closed.
  \<open>distances\<close> are those \<open>d\<close> that lie in the window and in the trace.
\<close>

primrec opened :: "window \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> bool" where
  "opened Whole e d \<longleftrightarrow> True"
| "opened (Steps a b) e d \<longleftrightarrow> a \<le> d"
| "opened (Steps_From a) e d \<longleftrightarrow> a \<le> d"
| "opened (Times a b) e d \<longleftrightarrow> a \<le> e d"
| "opened (Times_From a) e d \<longleftrightarrow> a \<le> e d"

fun expired :: "window \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> bool" where
  "expired (Steps a b) e d \<longleftrightarrow> b < d"
| "expired (Times a b) e d \<longleftrightarrow> b < e d"
| "expired _ e d \<longleftrightarrow> False"

definition distances :: "tense \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> window \<Rightarrow> nat \<Rightarrow> nat set" where
  "distances T n \<tau> w t =
    {d. d \<le> room T n t \<and> opened w (elapsed T \<tau> t) d \<and> \<not> expired w (elapsed T \<tau> t) d}"

text \<open>
  What each node means at step \<open>t\<close>, where \<open>P i u\<close> tells whether the node at position \<open>i\<close> holds at step \<open>u\<close>.
\<close>

primrec textbook :: "trace \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> node \<Rightarrow> nat \<Rightarrow> bool" where
  "textbook x n \<tau> P (N_Constant c) t \<longleftrightarrow> c"
| "textbook x n \<tau> P (N_Compare r a b) t \<longleftrightarrow> exactly x r a b t"
| "textbook x n \<tau> P (N_Fact r a b) t \<longleftrightarrow> exactly x r a b t"
| "textbook x n \<tau> P N_Last t \<longleftrightarrow> Suc t = n"
| "textbook x n \<tau> P (N_Not i) t \<longleftrightarrow> \<not> P i t"
| "textbook x n \<tau> P (N_Edge c i) t \<longleftrightarrow> P i t = c \<and> (0 < t \<longrightarrow> P i (t - 1) \<noteq> c)"
| "textbook x n \<tau> P (N_Step T c i) t \<longleftrightarrow> (if 0 < room T n t then P i (move T t 1) else c)"
| "textbook x n \<tau> P (N_During T c w i) t \<longleftrightarrow>
    (if c then \<forall>d\<in>distances T n \<tau> w t. P i (move T t d) else \<exists>d\<in>distances T n \<tau> w t. P i (move T t d))"
| "textbook x n \<tau> P (N_Link c i j) t \<longleftrightarrow> (if c then P i t \<and> P j t else P i t \<or> P j t)"
| "textbook x n \<tau> P (N_Implies i j) t \<longleftrightarrow> (P i t \<longrightarrow> P j t)"
| "textbook x n \<tau> P (N_Iff i j) t \<longleftrightarrow> (P i t \<longleftrightarrow> P j t)"
| "textbook x n \<tau> P (N_Until T c w i j) t \<longleftrightarrow>
    (if c then \<exists>d\<in>distances T n \<tau> w t. P j (move T t d) \<and> (\<forall>k<d. P i (move T t k))
     else \<forall>d\<in>distances T n \<tau> w t. P j (move T t d) \<or> (\<exists>k<d. P i (move T t k)))"
| "textbook x n \<tau> P (N_Unless T c w i j) t \<longleftrightarrow>
    (if c then (\<exists>d\<in>distances T n \<tau> w t. P j (move T t d) \<and> (\<forall>k<d. P i (move T t k))) \<or>
       (\<forall>d\<le>room T n t. \<not> expired w (elapsed T \<tau> t) d \<longrightarrow> P i (move T t d))
     else (\<forall>d\<in>distances T n \<tau> w t. P j (move T t d) \<or> (\<exists>k<d. P i (move T t k))) \<and>
       (\<exists>d\<le>room T n t. \<not> expired w (elapsed T \<tau> t) d \<and> P i (move T t d)))"

text \<open>
  \<open>relaxed S e x\<close> relaxes each comparison by \<open>e\<close>. The unsmoothed Gaussian is 1 at a tie and 0 elsewhere,
  so no tolerance below 1 excuses a tie, and any other does.
\<close>

definition relaxed :: "semantics \<Rightarrow> real \<Rightarrow> trace \<Rightarrow> valuation" where
  "relaxed S e x r a b t \<longleftrightarrow> (let u = reading x a t; v = reading x b t in case r of
      Le \<Rightarrow> u \<le> v + e
    | Eq \<Rightarrow> \<bar>u - v\<bar> \<le> e
    | Ne \<Rightarrow> u \<noteq> v \<or> 1 \<le> e
    | Lt \<Rightarrow> u \<le> v + e \<and> (bump S \<longrightarrow> u \<noteq> v \<or> 1 \<le> e))"

text \<open>The slack of a comparison is positive only if it holds, and negative only if it fails.\<close>

definition slack :: "trace \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> real" where
  "slack x r a b t = (let u = reading x a t; v = reading x b t in case r of
      Le \<Rightarrow> v - u | Lt \<Rightarrow> v - u | Eq \<Rightarrow> - \<bar>u - v\<bar> | Ne \<Rightarrow> \<bar>u - v\<bar>)"

subsection \<open>The form of a requirement\<close>

primrec depth :: "requirement \<Rightarrow> nat" where
  "depth (Constant c) = 0"
| "depth (Compare r a b) = 0"
| "depth (Fact r a b) = 0"
| "depth (Link c p q) = Suc (max (depth p) (depth q))"
| "depth (Step T c p) = depth p"
| "depth (Throughout T c p) = Suc (depth p)"
| "depth (Wait T c p q) = Suc (max (depth p) (depth q))"
| "depth (Hold T c p q) = Suc (max (depth p) (depth q))"
| "depth (Within T c s p) = Suc (depth p)"

fun reads_stamps :: "requirement \<Rightarrow> bool" where
  "reads_stamps (Within T c s p) \<longleftrightarrow> True"
| "reads_stamps (Link c p q) \<longleftrightarrow> reads_stamps p \<or> reads_stamps q"
| "reads_stamps (Step T c p) \<longleftrightarrow> reads_stamps p"
| "reads_stamps (Throughout T c p) \<longleftrightarrow> reads_stamps p"
| "reads_stamps (Wait T c p q) \<longleftrightarrow> reads_stamps p \<or> reads_stamps q"
| "reads_stamps (Hold T c p q) \<longleftrightarrow> reads_stamps p \<or> reads_stamps q"
| "reads_stamps _ \<longleftrightarrow> False"

text \<open>A loss scores \<open>\<noteq>\<close> by a Gaussian, and \<open><\<close> too if the semantics has the bump. Robustness has none.\<close>

definition gaussians :: "scoring \<Rightarrow> requirement \<Rightarrow> (operand \<times> operand) set" where
  "gaussians S p = {(a, b). \<exists>bumps. style_of S = Hinged bumps \<and>
    ((Ne, a, b) \<in> comparisons p \<or> (Lt, a, b) \<in> comparisons p \<and> bumps)}"

text \<open>A signal is given if a fact reads it.\<close>

definition given :: "requirement \<Rightarrow> nat \<Rightarrow> bool"
  where "given p j \<longleftrightarrow> (\<exists>(r, a, b) \<in> facts p. a = Signal j \<or> b = Signal j)"

subsection \<open>Changes to a trace\<close>

definition varied :: "trace \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> trace"
  where "varied x u j v = (\<lambda>t k. if t = u \<and> k = j then v else x t k)"

definition same_facts :: "nat \<Rightarrow> requirement \<Rightarrow> trace \<Rightarrow> trace \<Rightarrow> bool"
  where "same_facts n p x y \<longleftrightarrow> (\<forall>(r, a, b) \<in> facts p. \<forall>u<n. exactly x r a b u = exactly y r a b u)"

subsection \<open>Ties\<close>

text \<open>\<open>no_ties\<close>: the two sides of a strict comparison differ at every step that is read from step \<open>t\<close>.\<close>

definition no_ties :: "trace \<Rightarrow> nat \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> bool" where
  "no_ties x n p t \<longleftrightarrow> (\<forall>a b u. (Lt, a, b) \<in> comparisons p \<and> u < n \<and> (t \<le> u \<or> Past \<in> tenses p) \<longrightarrow>
    reading x a u \<noteq> reading x b u)"

text \<open>
  An unsmoothed grade is a constant, or the margin of some comparison at some step, where \<open>=\<close> and \<open>\<noteq>\<close>
  count in both orders. It is \<open>untied\<close> if a margin that equals it is the only one to do so, and is not
  also the grade of true or false. No Gaussian may be at its peak, where it jumps.
\<close>

definition sides :: "requirement \<Rightarrow> (operand \<times> operand) set" where
  "sides p = {(a, b). \<exists>r. (r, a, b) \<in> comparisons p \<or> r \<in> {Eq, Ne} \<and> (r, b, a) \<in> comparisons p}"

definition untied :: "scoring \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> bool" where
  "untied S x n \<tau> p t \<longleftrightarrow>
    (let v = grade (scores S 0 x) n \<tau> p t;
         winners = {(a, b, u). (a, b) \<in> sides p \<and> u < n \<and> ereal (margin x a b u) = v}
     in \<forall>w\<in>winners. winners = {w} \<and> v \<noteq> ideal S True \<and> v \<noteq> ideal S False) \<and>
    (\<forall>(a, b) \<in> gaussians S p. \<forall>u<n. margin x a b u \<noteq> 0)"

subsection \<open>The paper's formulas\<close>

text \<open>A context puts a formula into a larger one, in any number of places.\<close>

inductive is_context :: "(formula \<Rightarrow> formula) \<Rightarrow> bool" where
  hole: "is_context (\<lambda>p. p)"
| fixed: "is_context (\<lambda>_. q)"
| unary: "f \<in> {Next, Weak_Next, Always, Eventually} \<Longrightarrow> is_context C \<Longrightarrow> is_context (\<lambda>p. f (C p))"
| binary: "f \<in> {And, Or, Until, Weak_Until, Release, Strong_Release} \<Longrightarrow>
    is_context C \<Longrightarrow> is_context D \<Longrightarrow> is_context (\<lambda>p. f (C p) (D p))"

text \<open>\<open>weakens p q\<close>: \<open>q\<close> comes from \<open>p\<close> by dropping demands and adding alternatives.\<close>

inductive weakens :: "formula \<Rightarrow> formula \<Rightarrow> bool" where
  "weakens (And p q) p" | "weakens (And p q) q" | "weakens p (Or p q)" | "weakens q (Or p q)"
| "weakens (Always p) p" | "weakens p (Eventually p)" | "weakens q (Until p q)"
| "weakens (Next p) (Weak_Next p)"
| until: "weakens (Until p q) (Weak_Until p q)"
| release: "weakens (Strong_Release p q) (Release p q)"
| inside: "weakens p q \<Longrightarrow> is_context C \<Longrightarrow> weakens (C p) (C q)"
| twice: "weakens p q \<Longrightarrow> weakens q r \<Longrightarrow> weakens p r"

text \<open>The paper's Compound, over the distance to the obstacle, the distance to the goal, and the height.\<close>

definition "avoid = Always (Atom Le (Number 0.1) (Signal 0))"
definition "reach = Eventually (Atom Le (Signal 1) (Number 0))"
definition "compound = And (And avoid reach) (Always (Atom Le (Signal 2) (Number 0.8)))"

end
