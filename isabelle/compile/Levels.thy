section \<open>How many levels a window of time needs\<close>

theory Levels
  imports Nodes
begin

text \<open>
  The engine covers a window of time with blocks of 1, 2, 4, ... steps, and makes one pass over the trace
  for each size. It is told the number \<open>J\<close> of sizes, or levels. That number suits a trace if the stamps rise,
  and any two steps that are \<open>2 ^ J\<close> apart are further apart in time than the end of any such window.
  Without a window of time, any number suits any stamps.
\<close>

fun window_of :: "node \<Rightarrow> window" where
  "window_of (N_During T c w i) = w"
| "window_of (N_Until T c w i j) = w"
| "window_of (N_Unless T c w i j) = w"
| "window_of _ = Whole"

fun horizon :: "window \<Rightarrow> real option" where
  "horizon (Times a b) = Some b"
| "horizon (Times_From a) = Some a"
| "horizon _ = None"

definition timed :: "node list \<Rightarrow> bool"
  where "timed ns \<longleftrightarrow> list_ex (\<lambda>node. horizon (window_of node) \<noteq> None) ns"

definition outlasts :: "nat \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> real \<Rightarrow> bool"
  where "outlasts J n \<tau> x \<longleftrightarrow> rising n \<tau> \<and> (\<forall>t. t + 2 ^ J < n \<longrightarrow> x < \<tau> (t + 2 ^ J) - \<tau> t)"

definition suits :: "nat \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> node list \<Rightarrow> bool"
  where "suits J n \<tau> ns \<longleftrightarrow> (\<forall>node\<in>set ns. \<forall>x. horizon (window_of node) = Some x \<longrightarrow> outlasts J n \<tau> x)"

lemma suits_untimed: "\<not> timed ns \<Longrightarrow> suits J n \<tau> ns"
  by (simp add: suits_def timed_def list_ex_iff)

lemma suits_rising: "suits J n \<tau> ns \<Longrightarrow> timed ns \<Longrightarrow> rising n \<tau>"
  by (auto simp: suits_def timed_def list_ex_iff outlasts_def)

end
