section \<open>The library's checks imply the assumptions about doubles\<close>

theory Size_Limits
  imports Rounded_Search Least_Levels
begin

subsection \<open>Sizes\<close>

lemma cost_below: "0 < N \<Longrightarrow> cost N p \<le> 69 * (N * length p)"
proof (induction p)
  case (Cons e p)
  obtain s i where e: "e = (s, i)" by (cases e)
  obtain k tb rs where "lower_all p = (k, tb, rs)" by (cases "lower_all p")
  from settlings_step[OF this] have "settlings ((s, i) # p) \<le> Suc (settlings p)" by simp
  moreover have "operations_of N i \<le> 4 * N" using Cons.prems by (cases i rule: instr_cases) simp_all
  ultimately show ?case using Cons by (simp add: e cost_def operation_count_simps)
qed (simp add: cost_def operation_count_simps settlings_def lower_all_simps)

text \<open>A limit on the instructions times the steps keeps the operations that the bound counts within theirs.\<close>

theorem cost_within_limit:
  assumes "0 < N" "N * instruction_count scope st J ns \<le> 2 ^ 39"
  shows "cost N (fst (translate (scope = Every_Node) st J ns)) \<le> 2 ^ 46"
  using assms(2) by (intro order_trans[OF cost_below[OF assms(1)]]) (simp add: instruction_count_def)

lemma length_plan: "length (plan_for forced needs p k outs) \<le> length p"
proof -
  have "length (schedule forced needs p k wanted rest) \<le> length p + length rest" for wanted rest
  proof (induction p arbitrary: k wanted rest)
    case (Cons i p)
    show ?case by (auto simp: Let_def split: option.split intro!: le_trans[OF Cons.IH])
  qed simp
  from this[of _ "[]"] show ?thesis by (simp add: plan_for_def)
qed

lemma program_size_below:
  assumes "well_formed ns"
  shows "program_size (prepare scope st J ns) \<le> 3 * instruction_count scope st J ns"
proof -
  obtain p outs where p: "translate (scope = Every_Node) st J ns = (p, outs)" by fastforce
  obtain k tb rs where lowered: "lower_all p = (k, tb, rs)" by (cases "lower_all p")
  with translate_listed[OF assms p] lower_runnable have "k = length rs" "numbered runnable rs" by blast+
  with fuse_correct have fused: "length (fuse uses rs) = k" for uses by blast
  have "fst (lower_all p) \<le> 3 * length p"
  proof (induction p)
    case (Cons e p)
    then show ?case by (cases e; cases "lower_all p") (simp add: lower_all_simps Let_def)
  qed (simp add: lower_all_simps)
  with lowered show ?thesis
    by (simp add: program_size_def prepare_def instruction_count_def p Let_def le_trans[OF length_plan] fused)
qed

text \<open>The library's limit on the size times the steps counts four jobs as one.\<close>

theorem sweep_within_limit:
  fixes N jobs rows :: nat
  assumes "jobs \<le> 4 * rows" "0 < rows" "rows * N \<le> 200000000"
  shows "N < 2 ^ 28" "N * (1 + 4 * jobs) \<le> 2 ^ 43"
proof -
  have "N \<le> rows * N" "N * (1 + 4 * jobs) \<le> N * (17 * rows)" using assms(1,2) by (simp, intro mult_le_mono2) simp
  moreover have "N * (17 * rows) = 17 * (rows * N)" "(2 :: nat) ^ 28 = 268435456" "(2 :: nat) ^ 43 = 8796093022208"
    by simp_all
  ultimately show "N < 2 ^ 28" "N * (1 + 4 * jobs) \<le> 2 ^ 43" using assms(3) by linarith+
qed

subsection \<open>Levels\<close>

lemma add_levels_below: "n \<le> 2 ^ K \<Longrightarrow> Suc w = 2 ^ J \<Longrightarrow> J \<le> K \<Longrightarrow> add_levels x n r t w J \<le> K"
proof (induction x n r t w J rule: add_levels.induct)
  case (1 x n r t w J)
  have "Suc J \<le> K" if "\<not> n \<le> t + Suc w"
  proof -
    from that "1.prems"(1,2) have "(2 :: nat) ^ J < 2 ^ K" by linarith
    then show ?thesis by simp
  qed
  moreover have "Suc (w + Suc w) = 2 ^ Suc J" using "1.prems"(2) by simp
  ultimately show ?case using 1 by (subst add_levels.simps) (simp del: power_Suc)
qed

text \<open>The library starts from 0 levels, and asks \<open>levels_for\<close> about each trace in turn. So it never has more than 28.\<close>

theorem levels_within_limit: "n < 2 ^ 28 \<Longrightarrow> least \<le> 28 \<Longrightarrow> levels_for ns n r least \<le> 28"
  using add_levels_below[of n 28 "2 ^ least - 1" least] by (simp add: levels_for_def)

subsection \<open>Stamps\<close>

text \<open>Whole numbers of seconds or microseconds are exact stamps.\<close>

theorem (in standard_model) whole_stamps_exact:
  assumes "\<And>t. t < n \<Longrightarrow> \<tau> t \<in> \<int> \<and> 0 \<le> \<tau> t \<and> \<tau> t \<le> 2 ^ 52"
  shows "exact_stamps n \<tau>"
  unfolding exact_stamps_def
proof (intro allI impI)
  fix a b c assume "a < n" "b < n" "c < n"
  from this[THEN assms] show "fl (\<tau> a - \<tau> b + (\<tau> a - \<tau> c)) = Fin (\<tau> a - \<tau> b + (\<tau> a - \<tau> c))"
    by (intro fl_whole) simp_all
qed

end
