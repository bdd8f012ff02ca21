section \<open>Requirements: formulas with a past, facts and time stamps\<close>

theory Requirement
  imports Formula
begin

subsection \<open>Two directions\<close>

text \<open>
  From step \<open>t\<close> of a trace of \<open>n\<close> steps, one can move \<open>room\<close> steps further in either direction, and
  \<open>onward\<close> lists the steps on the way, from \<open>t\<close> itself on.
\<close>

datatype tense = Future | Past

primrec room :: "tense \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat" where
  "room Future n t = n - Suc t"
| "room Past n t = t"

primrec move :: "tense \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat" where
  "move Future t d = t + d"
| "move Past t d = t - d"

definition onward :: "tense \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat list"
  where "onward T n t = map (move T t) [0..<Suc (room T n t)]"

subsection \<open>Spans of time\<close>

text \<open>
  Step \<open>t\<close> bears the stamp \<open>\<tau> t\<close>. Stamps may repeat: the steps keep their order, and no time passes between them.
  A span takes the steps whose distance in time lies between two ends, or is below one, or else just the first step
  whose distance is not.
\<close>

type_synonym stamps = "nat \<Rightarrow> real"

definition rising :: "nat \<Rightarrow> stamps \<Rightarrow> bool"
  where "rising n \<tau> \<longleftrightarrow> (\<forall>t. Suc t < n \<longrightarrow> \<tau> t \<le> \<tau> (Suc t))"

definition elapsed :: "tense \<Rightarrow> stamps \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> real"
  where "elapsed T \<tau> t d = \<bar>\<tau> (move T t d) - \<tau> t\<bar>"

datatype span = Between real real | Before real | First real

primrec takes :: "span \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> bool" where
  "takes (Between a b) e d \<longleftrightarrow> a \<le> e d \<and> e d \<le> b"
| "takes (Before a) e d \<longleftrightarrow> e d < a"
| "takes (First a) e d \<longleftrightarrow> a \<le> e d \<and> (\<forall>k<d. e k < a)"

subsection \<open>Requirements\<close>

text \<open>
  One flag tells each operator from its dual. In the future, with the flag true and false, \<open>Link\<close> is and
  and or, \<open>Step\<close> weak and strong next, \<open>Throughout\<close> always and eventually, \<open>Wait\<close> weak and strong until,
  and \<open>Hold\<close> weak and strong release. \<open>Within\<close> is always and eventually over a span. In the past they are
  previous, historically and once, since, and so on. A \<open>Fact\<close> is a comparison that training cannot change.
\<close>

datatype requirement =
    Constant bool
  | Compare relation operand operand
  | Fact relation operand operand
  | Link bool requirement requirement
  | Step tense bool requirement
  | Throughout tense bool requirement
  | Wait tense bool requirement requirement
  | Hold tense bool requirement requirement
  | Within tense bool span requirement

text \<open>
  \<open>meets V F n \<tau> p t\<close>: \<open>p\<close> holds at step \<open>t < n\<close>, where \<open>V\<close> decides the comparisons and \<open>F\<close> the facts.
\<close>

primrec meets :: "valuation \<Rightarrow> valuation \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> bool" where
  "meets V F n \<tau> (Constant c) t \<longleftrightarrow> c"
| "meets V F n \<tau> (Compare r a b) t \<longleftrightarrow> V r a b t"
| "meets V F n \<tau> (Fact r a b) t \<longleftrightarrow> F r a b t"
| "meets V F n \<tau> (Link c p q) t \<longleftrightarrow>
    (if c then meets V F n \<tau> p t \<and> meets V F n \<tau> q t else meets V F n \<tau> p t \<or> meets V F n \<tau> q t)"
| "meets V F n \<tau> (Step T c p) t \<longleftrightarrow> (if 0 < room T n t then meets V F n \<tau> p (move T t 1) else c)"
| "meets V F n \<tau> (Throughout T c p) t \<longleftrightarrow>
    (if c then \<forall>d\<le>room T n t. meets V F n \<tau> p (move T t d)
     else \<exists>d\<le>room T n t. meets V F n \<tau> p (move T t d))"
| "meets V F n \<tau> (Wait T c p q) t \<longleftrightarrow>
    (\<exists>d\<le>room T n t. meets V F n \<tau> q (move T t d) \<and> (\<forall>k<d. meets V F n \<tau> p (move T t k))) \<or>
    c \<and> (\<forall>d\<le>room T n t. meets V F n \<tau> p (move T t d))"
| "meets V F n \<tau> (Hold T c p q) t \<longleftrightarrow>
    (\<exists>d\<le>room T n t. meets V F n \<tau> p (move T t d) \<and> (\<forall>k\<le>d. meets V F n \<tau> q (move T t k))) \<or>
    c \<and> (\<forall>d\<le>room T n t. meets V F n \<tau> q (move T t d))"
| "meets V F n \<tau> (Within T c s p) t \<longleftrightarrow>
    (if c then \<forall>d\<le>room T n t. takes s (elapsed T \<tau> t) d \<longrightarrow> meets V F n \<tau> p (move T t d)
     else \<exists>d\<le>room T n t. takes s (elapsed T \<tau> t) d \<and> meets V F n \<tau> p (move T t d))"

subsection \<open>Negation\<close>

primrec denial :: "(relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> 'a) \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> 'a" where
  "denial f Lt a b = f Le b a"
| "denial f Le a b = f Lt b a"
| "denial f Eq a b = f Ne a b"
| "denial f Ne a b = f Eq a b"

primrec negate :: "requirement \<Rightarrow> requirement" where
  "negate (Constant c) = Constant (\<not> c)"
| "negate (Compare r a b) = denial Compare r a b"
| "negate (Fact r a b) = denial Fact r a b"
| "negate (Link c p q) = Link (\<not> c) (negate p) (negate q)"
| "negate (Step T c p) = Step T (\<not> c) (negate p)"
| "negate (Throughout T c p) = Throughout T (\<not> c) (negate p)"
| "negate (Wait T c p q) = Hold T (\<not> c) (negate p) (negate q)"
| "negate (Hold T c p q) = Wait T (\<not> c) (negate p) (negate q)"
| "negate (Within T c s p) = Within T (\<not> c) s (negate p)"

subsection \<open>What a requirement holds\<close>

primrec comparisons :: "requirement \<Rightarrow> (relation \<times> operand \<times> operand) set" where
  "comparisons (Constant c) = {}"
| "comparisons (Compare r a b) = {(r, a, b)}"
| "comparisons (Fact r a b) = {}"
| "comparisons (Link c p q) = comparisons p \<union> comparisons q"
| "comparisons (Step T c p) = comparisons p"
| "comparisons (Throughout T c p) = comparisons p"
| "comparisons (Wait T c p q) = comparisons p \<union> comparisons q"
| "comparisons (Hold T c p q) = comparisons p \<union> comparisons q"
| "comparisons (Within T c s p) = comparisons p"

primrec facts :: "requirement \<Rightarrow> (relation \<times> operand \<times> operand) set" where
  "facts (Constant c) = {}"
| "facts (Compare r a b) = {}"
| "facts (Fact r a b) = {(r, a, b)}"
| "facts (Link c p q) = facts p \<union> facts q"
| "facts (Step T c p) = facts p"
| "facts (Throughout T c p) = facts p"
| "facts (Wait T c p q) = facts p \<union> facts q"
| "facts (Hold T c p q) = facts p \<union> facts q"
| "facts (Within T c s p) = facts p"

primrec tenses :: "requirement \<Rightarrow> tense set" where
  "tenses (Constant c) = {}"
| "tenses (Compare r a b) = {}"
| "tenses (Fact r a b) = {}"
| "tenses (Link c p q) = tenses p \<union> tenses q"
| "tenses (Step T c p) = insert T (tenses p)"
| "tenses (Throughout T c p) = insert T (tenses p)"
| "tenses (Wait T c p q) = insert T (tenses p \<union> tenses q)"
| "tenses (Hold T c p q) = insert T (tenses p \<union> tenses q)"
| "tenses (Within T c s p) = insert T (tenses p)"

subsection \<open>The paper's formulas are requirements\<close>

primrec lift :: "formula \<Rightarrow> requirement" where
  "lift Top = Constant True"
| "lift Bottom = Constant False"
| "lift (Atom r a b) = Compare r a b"
| "lift (And p q) = Link True (lift p) (lift q)"
| "lift (Or p q) = Link False (lift p) (lift q)"
| "lift (Next p) = Step Future False (lift p)"
| "lift (Weak_Next p) = Step Future True (lift p)"
| "lift (Always p) = Throughout Future True (lift p)"
| "lift (Eventually p) = Throughout Future False (lift p)"
| "lift (Until p q) = Wait Future False (lift p) (lift q)"
| "lift (Weak_Until p q) = Wait Future True (lift p) (lift q)"
| "lift (Release p q) = Hold Future True (lift p) (lift q)"
| "lift (Strong_Release p q) = Hold Future False (lift p) (lift q)"

end
