section \<open>Arrays\<close>

theory Row
  imports Complex_Main
begin

text \<open>
  The scalar code touches arrays only through \<open>cell\<close> and \<open>accumulate\<close>, which run on OCaml's own. A row is an
  unboxed array of floats.
\<close>

datatype 'a array = Array (cells: "'a list")

type_synonym row = "real array"

definition cell :: "'a array \<Rightarrow> nat \<Rightarrow> 'a"
  where "cell r t = cells r ! t"

text \<open>Each cell is made from its position and from the cell before it, with \<open>z\<close> before the first.\<close>

definition accumulate :: "nat \<Rightarrow> 'a \<Rightarrow> (nat \<Rightarrow> 'a \<Rightarrow> 'a) \<Rightarrow> 'a array"
  where "accumulate n z f = Array (map (\<lambda>t. fold f [0..<Suc t] z) [0..<n])"

lemma cell_accumulate:
  "t < n \<Longrightarrow> cell (accumulate n z f) t = f t (if t = 0 then z else cell (accumulate n z f) (t - 1))"
  by (cases t) (simp_all add: cell_def accumulate_def)

hide_const (open) Array cells

end
