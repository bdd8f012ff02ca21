section \<open>The chain rule through terms\<close>

theory Term_Slopes
  imports Arithmetic Terms
begin

subsection \<open>Tangents\<close>

text \<open>
  Let the trace \<open>x\<close> change at the rate \<open>dx\<close>. Then a term changes at the rate of each operand times the function's
  slope by it, and a shift at the rate of the step that it reads. This is defined at the kinks too.
\<close>

primrec doperand :: "trace \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> real" where
  "doperand dx (Signal j) t = dx t j"
| "doperand dx (Number c) t = 0"

primrec dcalculated :: "nat \<Rightarrow> stamps \<Rightarrow> trace \<Rightarrow> trace \<Rightarrow> calculation \<Rightarrow> nat \<Rightarrow> real" where
  "dcalculated n \<tau> x dx (C_Unary f a) t = slope1 f (reading x a t) * doperand dx a t"
| "dcalculated n \<tau> x dx (C_Binary f a b) t =
    (let s = slope2 f (reading x a t) (reading x b t) in fst s * doperand dx a t + snd s * doperand dx b t)"
| "dcalculated n \<tau> x dx (C_Shift s j) t = dx (shifted n \<tau> s t) j"

text \<open>\<open>dextended n \<tau> m es x dx\<close> is the rate of \<open>extended n \<tau> m es x\<close>.\<close>

primrec dextended :: "nat \<Rightarrow> stamps \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> trace \<Rightarrow> trace \<Rightarrow> trace" where
  "dextended n \<tau> m [] x dx = dx"
| "dextended n \<tau> m (e # es) x dx = dextended n \<tau> (Suc m) es
    (\<lambda>t j. if j = m then calculated n \<tau> x (calculation_of e) t else x t j)
    (\<lambda>t j. if j = m then dcalculated n \<tau> x dx (calculation_of e) t else dx t j)"

text \<open>\<open>term_tangent n \<tau> m es x u j t k\<close> is the slope of signal \<open>k\<close> at step \<open>t\<close> by the element \<open>x u j\<close>.\<close>

definition term_tangent :: "nat \<Rightarrow> stamps \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> trace"
  where "term_tangent n \<tau> m es x u j = dextended n \<tau> m es x (\<lambda>t k. if t = u \<and> k = j then 1 else 0)"

subsection \<open>Where tangents are derivatives\<close>

text \<open>
  The terms are differentiable by \<open>x u j\<close> if they are defined near it, each has a derivative by it at every step,
  and each power has a number as its exponent or a positive base. A function may be at its kink, as long as the
  term has a derivative: \<open>abs(x - prev(x))\<close> is constantly 0 at the first step.
\<close>

definition terms_differentiable :: "nat \<Rightarrow> stamps \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool" where
  "terms_differentiable n \<tau> m es x u j \<longleftrightarrow>
    (\<forall>\<^sub>F v in nhds (x u j). terms_defined n \<tau> m es (varied x u j v)) \<and>
    (\<forall>i<length es. \<forall>t<n. (\<lambda>v. extended n \<tau> m es (varied x u j v) t (m + i)) differentiable at (x u j)) \<and>
    (\<forall>e\<in>set es. \<forall>a k. calculation_of e = C_Binary F_Pow a (Signal k) \<longrightarrow>
      (\<forall>t<n. 0 < reading (extended n \<tau> m es x) a t))"

subsection \<open>The signals that a requirement names\<close>

fun node_signals :: "node \<Rightarrow> nat list" where
  "node_signals (N_Compare r a b) = signals_of a @ signals_of b"
| "node_signals (N_Fact r a b) = signals_of a @ signals_of b"
| "node_signals _ = []"

definition signals_below :: "nat \<Rightarrow> node list \<Rightarrow> bool"
  where "signals_below k ns \<longleftrightarrow> list_all (\<lambda>node. list_all (\<lambda>j. j < k) (node_signals node)) ns"

end
