section \<open>Arithmetic: the sides of a comparison as terms\<close>

theory Arithmetic
  imports Requirement
begin

subsection \<open>Functions\<close>

text \<open>
  A function of more than two arguments is folded from the left: \<open>norm(a, b, c)\<close> is the norm of \<open>norm(a, b)\<close> and
  \<open>c\<close>, and so for \<open>min\<close>, \<open>max\<close> and \<open>sum\<close>.
\<close>

datatype function1 = F_Neg | F_Abs | F_Square | F_Sqrt | F_Exp | F_Log | F_Sin | F_Cos | F_Tanh

datatype function2 = F_Add | F_Sub | F_Mul | F_Div | F_Pow | F_Norm | F_Min | F_Max

definition real_power :: "real \<Rightarrow> real \<Rightarrow> real"
  where "real_power a b = (if b \<in> \<int> then a powi \<lfloor>b\<rfloor> else a powr b)"

primrec apply1 :: "function1 \<Rightarrow> real \<Rightarrow> real" where
  "apply1 F_Neg a = - a"
| "apply1 F_Abs a = \<bar>a\<bar>"
| "apply1 F_Square a = a\<^sup>2"
| "apply1 F_Sqrt a = sqrt a"
| "apply1 F_Exp a = exp a"
| "apply1 F_Log a = ln a"
| "apply1 F_Sin a = sin a"
| "apply1 F_Cos a = cos a"
| "apply1 F_Tanh a = tanh a"

primrec apply2 :: "function2 \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real" where
  "apply2 F_Add a b = a + b"
| "apply2 F_Sub a b = a - b"
| "apply2 F_Mul a b = a * b"
| "apply2 F_Div a b = a / b"
| "apply2 F_Pow a b = real_power a b"
| "apply2 F_Norm a b = sqrt (a\<^sup>2 + b\<^sup>2)"
| "apply2 F_Min a b = min a b"
| "apply2 F_Max a b = max a b"

text \<open>Outside these domains a call returns no result, but an error.\<close>

definition domain1 :: "function1 \<Rightarrow> real \<Rightarrow> bool"
  where "domain1 f a \<longleftrightarrow> (f = F_Sqrt \<longrightarrow> 0 \<le> a) \<and> (f = F_Log \<longrightarrow> 0 < a)"

definition domain2 :: "function2 \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool"
  where "domain2 f a b \<longleftrightarrow> (f = F_Div \<longrightarrow> b \<noteq> 0) \<and> (f = F_Pow \<longrightarrow> (a = 0 \<longrightarrow> 0 \<le> b) \<and> (a < 0 \<longrightarrow> b \<in> \<int>))"

subsection \<open>Slopes, also at the kinks\<close>

text \<open>
  Where a function has no derivative, these are the choices: 0 for an absolute value, a norm or a root at 0, and
  half to each side of a tie.
\<close>

primrec slope1 :: "function1 \<Rightarrow> real \<Rightarrow> real" where
  "slope1 F_Neg a = - 1"
| "slope1 F_Abs a = sgn a"
| "slope1 F_Square a = 2 * a"
| "slope1 F_Sqrt a = (if a = 0 then 0 else 1 / (2 * sqrt a))"
| "slope1 F_Exp a = exp a"
| "slope1 F_Log a = 1 / a"
| "slope1 F_Sin a = cos a"
| "slope1 F_Cos a = - sin a"
| "slope1 F_Tanh a = 1 - (tanh a)\<^sup>2"

primrec slope2 :: "function2 \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real \<times> real" where
  "slope2 F_Add a b = (1, 1)"
| "slope2 F_Sub a b = (1, - 1)"
| "slope2 F_Mul a b = (b, a)"
| "slope2 F_Div a b = (1 / b, - a / b\<^sup>2)"
| "slope2 F_Pow a b =
    (if a = 0 \<and> b < 1 then 0 else b * real_power a (b - 1), if 0 < a then real_power a b * ln a else 0)"
| "slope2 F_Norm a b = (if a = 0 \<and> b = 0 then (0, 0) else (a / sqrt (a\<^sup>2 + b\<^sup>2), b / sqrt (a\<^sup>2 + b\<^sup>2)))"
| "slope2 F_Min a b = (if a < b then (1, 0) else if b < a then (0, 1) else (1 / 2, 1 / 2))"
| "slope2 F_Max a b = (if b < a then (1, 0) else if a < b then (0, 1) else (1 / 2, 1 / 2))"

subsection \<open>Shifts\<close>

text \<open>
  A shift reads a signal at another step. Beyond its ends a trace keeps its first or last value, and between two
  samples the earlier one. \<open>To_Start\<close> reads a value that is the same at every step, such as a threshold.
\<close>

datatype shift = By_Steps tense nat | By_Time real | To_Start

primrec shifted :: "nat \<Rightarrow> stamps \<Rightarrow> shift \<Rightarrow> nat \<Rightarrow> nat" where
  "shifted n \<tau> (By_Steps T d) t = move T t (min d (room T n t))"
| "shifted n \<tau> (By_Time d) t = Max (insert 0 {u. u < n \<and> \<tau> u - \<tau> t \<le> d})"
| "shifted n \<tau> To_Start t = 0"

subsection \<open>Terms\<close>

text \<open>
  The caller gives signals 0 to \<open>m - 1\<close>. Each term defines the next signal from earlier ones, so a comparison
  names a term as it does any other signal, and a shared term is listed once. A term that is \<open>single\<close> is rounded to
  single precision, which changes nothing over the real numbers.
\<close>

datatype calculation = C_Unary function1 operand | C_Binary function2 operand operand | C_Shift shift nat

datatype term_node = Term (calculation_of: calculation) (single: bool)

primrec calculated :: "nat \<Rightarrow> stamps \<Rightarrow> trace \<Rightarrow> calculation \<Rightarrow> nat \<Rightarrow> real" where
  "calculated n \<tau> x (C_Unary f a) t = apply1 f (reading x a t)"
| "calculated n \<tau> x (C_Binary f a b) t = apply2 f (reading x a t) (reading x b t)"
| "calculated n \<tau> x (C_Shift s j) t = x (shifted n \<tau> s t) j"

text \<open>\<open>extended n \<tau> m es x\<close> is the trace \<open>x\<close> with the terms \<open>es\<close> as its signals from \<open>m\<close> on.\<close>

primrec extended :: "nat \<Rightarrow> stamps \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> trace \<Rightarrow> trace" where
  "extended n \<tau> m [] x = x"
| "extended n \<tau> m (e # es) x =
    extended n \<tau> (Suc m) es (\<lambda>t j. if j = m then calculated n \<tau> x (calculation_of e) t else x t j)"

primrec in_domain :: "trace \<Rightarrow> calculation \<Rightarrow> nat \<Rightarrow> bool" where
  "in_domain x (C_Unary f a) t \<longleftrightarrow> domain1 f (reading x a t)"
| "in_domain x (C_Binary f a b) t \<longleftrightarrow> domain2 f (reading x a t) (reading x b t)"
| "in_domain x (C_Shift s j) t \<longleftrightarrow> True"

definition terms_defined :: "nat \<Rightarrow> stamps \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> trace \<Rightarrow> bool"
  where "terms_defined n \<tau> m es x \<longleftrightarrow> (\<forall>e\<in>set es. \<forall>t<n. in_domain (extended n \<tau> m es x) (calculation_of e) t)"

subsection \<open>The form of a list of terms\<close>

primrec signals_of :: "operand \<Rightarrow> nat list" where
  "signals_of (Signal j) = [j]"
| "signals_of (Number c) = []"

primrec signals_read :: "calculation \<Rightarrow> nat list" where
  "signals_read (C_Unary f a) = signals_of a"
| "signals_read (C_Binary f a b) = signals_of a @ signals_of b"
| "signals_read (C_Shift s j) = [j]"

primrec terms_ordered :: "nat \<Rightarrow> term_node list \<Rightarrow> bool" where
  "terms_ordered m [] \<longleftrightarrow> True"
| "terms_ordered m (e # es) \<longleftrightarrow> list_all (\<lambda>j. j < m) (signals_read (calculation_of e)) \<and> terms_ordered (Suc m) es"

definition shifts_time :: "term_node list \<Rightarrow> bool"
  where "shifts_time = list_ex (\<lambda>e. case calculation_of e of C_Shift (By_Time _) _ \<Rightarrow> True | _ \<Rightarrow> False)"

definition shifts_back :: "term_node list \<Rightarrow> bool" where
  "shifts_back = list_ex (\<lambda>e. case calculation_of e of
      C_Shift (By_Steps T _) _ \<Rightarrow> T = Past | C_Shift (By_Time d) _ \<Rightarrow> d < 0 | _ \<Rightarrow> False)"

end
