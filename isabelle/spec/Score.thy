section \<open>Scores: the loss, robustness and the verdict of a requirement\<close>

theory Score
  imports "HOL-Library.Extended_Real" Specification Requirement
begin

subsection \<open>One recursion\<close>

text \<open>
  A grading says how to combine two grades by and (\<open>link True\<close>) or by or, what true and false get
  (\<open>final\<close>), and how to grade the difference of two operands, and their nearness. Its style says how
  comparisons are made of those: clamped as the paper does, with or without its bump; signed; or as facts.
\<close>

datatype style = Hinged bool | Signed | Exact

record 'v grading =
  link :: "bool \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v"
  final :: "bool \<Rightarrow> 'v"
  excess :: "operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> 'v"
  nearness :: "operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> 'v"
  decides :: valuation
  style :: style

definition hinge :: "'v grading \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> 'v"
  where "hinge A a b t = link A True (excess A a b t) (final A True)"

definition compared :: "'v grading \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> 'v" where
  "compared A r a b t = (case style A of
      Hinged bumps \<Rightarrow> (case r of
          Le \<Rightarrow> hinge A a b t
        | Lt \<Rightarrow> if bumps then link A True (hinge A a b t) (nearness A a b t) else hinge A a b t
        | Eq \<Rightarrow> link A True (hinge A a b t) (hinge A b a t)
        | Ne \<Rightarrow> nearness A a b t)
    | Signed \<Rightarrow> (case r of
          Le \<Rightarrow> excess A a b t
        | Lt \<Rightarrow> excess A a b t
        | Eq \<Rightarrow> link A True (excess A a b t) (excess A b a t)
        | Ne \<Rightarrow> link A False (excess A b a t) (excess A a b t))
    | Exact \<Rightarrow> final A (decides A r a b t))"

text \<open>
  A span that takes no step, or that runs off the trace, also counts its flag once, as a window of steps
  does. It runs off if it would take one more step, as far from the last as that is from its neighbour.
\<close>

definition chosen :: "tense \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> span \<Rightarrow> nat \<Rightarrow> nat list"
  where "chosen T n \<tau> s t = [move T t d. d \<leftarrow> [0..<Suc (room T n t)], takes s (elapsed T \<tau> t) d]"

definition beyond :: "tense \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> nat \<Rightarrow> real" where
  "beyond T n \<tau> t = elapsed T \<tau> t (room T n t) +
    (case T of Future \<Rightarrow> \<tau> (n - 1) - \<tau> (n - 2) | Past \<Rightarrow> \<tau> (min 1 (n - 1)) - \<tau> 0)"

primrec runs_off :: "span \<Rightarrow> real \<Rightarrow> bool" where
  "runs_off (Between a b) e \<longleftrightarrow> e \<le> b"
| "runs_off (Before a) e \<longleftrightarrow> e < a"
| "runs_off (First a) e \<longleftrightarrow> False"

definition linked :: "'v grading \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> 'v list \<Rightarrow> 'v" where
  "linked A c off vs =
    (if vs = [] \<or> off then foldr (link A c) vs (final A c) else foldr (link A c) (butlast vs) (last vs))"

text \<open>Signed release is the exact dual of until. The loss keeps the paper's form of it.\<close>

primrec grade :: "'v grading \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> 'v" where
  "grade A n \<tau> (Constant c) t = final A c"
| "grade A n \<tau> (Compare r a b) t = compared A r a b t"
| "grade A n \<tau> (Fact r a b) t = final A (decides A r a b t)"
| "grade A n \<tau> (Link c p q) t = link A c (grade A n \<tau> p t) (grade A n \<tau> q t)"
| "grade A n \<tau> (Step T c p) t = (if 0 < room T n t then grade A n \<tau> p (move T t 1) else final A c)"
| "grade A n \<tau> (Throughout T c p) t = foldr (\<lambda>u. link A c (grade A n \<tau> p u)) (onward T n t) (final A c)"
| "grade A n \<tau> (Wait T c p q) t =
    foldr (\<lambda>u r. link A False (grade A n \<tau> q u) (link A True (grade A n \<tau> p u) r))
      (onward T n t) (final A c)"
| "grade A n \<tau> (Hold T c p q) t =
    foldr (\<lambda>u r. if style A = Signed then link A True (grade A n \<tau> q u) (link A False (grade A n \<tau> p u) r)
        else link A False (link A True (grade A n \<tau> p u) (grade A n \<tau> q u)) (link A True (grade A n \<tau> q u) r))
      (onward T n t) (final A c)"
| "grade A n \<tau> (Within T c s p) t =
    linked A c (runs_off s (beyond T n \<tau> t)) (map (grade A n \<tau> p) (chosen T n \<tau> s t))"

subsection \<open>What can be asked for\<close>

text \<open>
  A smaller grade is a better one, so and is a smooth maximum. \<open>Violation\<close> is the signed grade itself, and
  \<open>Robustness\<close> is minus that. \<open>Truth\<close> is 1 or 0.
\<close>

datatype scoring = Loss semantics | Violation | Robustness | Truth

primrec style_of :: "scoring \<Rightarrow> style" where
  "style_of (Loss S) = Hinged (bump S)"
| "style_of Violation = Signed"
| "style_of Robustness = Signed"
| "style_of Truth = Exact"

primrec ideal :: "scoring \<Rightarrow> bool \<Rightarrow> ereal" where
  "ideal (Loss S) c = ereal (if c then 0 else past_end S)"
| "ideal Violation c = (if c then - \<infinity> else \<infinity>)"
| "ideal Robustness c = (if c then - \<infinity> else \<infinity>)"
| "ideal Truth c = ereal (if c then - 1 else 0)"

primrec orientation :: "scoring \<Rightarrow> real" where
  "orientation (Loss S) = 1"
| "orientation Violation = 1"
| "orientation Robustness = - 1"
| "orientation Truth = - 1"

definition blend :: "real \<Rightarrow> bool \<Rightarrow> ereal \<Rightarrow> ereal \<Rightarrow> ereal" where
  "blend \<gamma> c a b =
    (if \<bar>a\<bar> = \<infinity> \<or> \<bar>b\<bar> = \<infinity> then (if c then max a b else min a b)
     else ereal ((if c then smax \<gamma> else smin \<gamma>) (real_of_ereal a) (real_of_ereal b)))"

definition margin :: "trace \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> real"
  where "margin x a b t = reading x a t - reading x b t"

definition scores :: "scoring \<Rightarrow> real \<Rightarrow> trace \<Rightarrow> ereal grading" where
  "scores S \<gamma> x = \<lparr>link = blend \<gamma>, final = ideal S,
    excess = \<lambda>a b t. ereal (margin x a b t), nearness = \<lambda>a b t. ereal (gaussian \<gamma> (margin x a b t)),
    decides = exactly x, style = style_of S\<rparr>"

text \<open>Where no step is left, a requirement scores as false.\<close>

definition score :: "scoring \<Rightarrow> real \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> ereal" where
  "score S \<gamma> x n \<tau> p t =
    ereal (orientation S) * (if t < n then grade (scores S \<gamma> x) n \<tau> p t else ideal S False)"

end
