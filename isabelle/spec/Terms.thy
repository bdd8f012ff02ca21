section \<open>Terms that the guarantees use\<close>

theory Terms
  imports Specification
begin

text \<open>A tie is a step at which the two sides of a strict comparison are equal.\<close>

definition no_ties :: "trace \<Rightarrow> nat \<Rightarrow> formula \<Rightarrow> nat \<Rightarrow> bool" where
  "no_ties x n \<phi> t \<longleftrightarrow>
    (\<forall>a b. (Lt, a, b) \<in> atoms \<phi> \<longrightarrow> (\<forall>u\<in>{t..<n}. reading x a u \<noteq> reading x b u))"

text \<open>The loss of \<open>p\<close> holds a Gaussian if \<open>p\<close> holds \<open>\<noteq>\<close>, or holds \<open><\<close> and the semantics has the bump.\<close>

definition gaussian_in :: "bool \<Rightarrow> formula \<Rightarrow> bool"
  where "gaussian_in bumps p \<longleftrightarrow> (\<exists>(r, a, b) \<in> atoms p. r = Ne \<or> r = Lt \<and> bumps)"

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
