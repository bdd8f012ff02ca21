section \<open>Finding the number of levels\<close>

theory Least_Levels
  imports Spans Row Table
begin

text \<open>
  One walk over the stamps is enough. Wherever steps \<open>Suc w = 2 ^ J\<close> apart are too close in time, it adds a
  level, and the steps that it has passed only gain by that.
\<close>

function add_levels :: "real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat" where
  "add_levels x n r t w J =
    (if n \<le> t + Suc w then J
     else if x < cell r (t + Suc w) - cell r t then add_levels x n r (Suc t) w J
     else add_levels x n r t (w + Suc w) (Suc J))"
  by pat_completeness auto
termination by (relation "measure (\<lambda>(x, n, r, t, w, J). n - (t + w))") auto

declare add_levels.simps [simp del]

definition furthest_end :: "node list \<Rightarrow> real \<Rightarrow> real" where
  "furthest_end = fold (\<lambda>node x. case horizon (window_of node) of None \<Rightarrow> x | Some y \<Rightarrow> if x < y then y else x)"

definition levels_for :: "node list \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> nat \<Rightarrow> nat" where
  "levels_for ns n r least =
    (if timed ns then add_levels (furthest_end ns 0) n r 0 (two_to least - 1) least else least)"

lemma add_levels_ge: "J \<le> add_levels x n r t w J"
  by (induction x n r t w J rule: add_levels.induct) (subst add_levels.simps, auto)

lemma add_levels_outlasts:
  "rising n (cell r) \<Longrightarrow> Suc w = 2 ^ J \<Longrightarrow> \<forall>u<t. u + Suc w < n \<longrightarrow> x < cell r (u + Suc w) - cell r u \<Longrightarrow>
    outlasts (add_levels x n r t w J) n (cell r) x"
proof (induction x n r t w J rule: add_levels.induct)
  case (1 x n r t w J)
  consider "n \<le> t + Suc w" | "\<not> n \<le> t + Suc w" "x < cell r (t + Suc w) - cell r t"
    | "\<not> n \<le> t + Suc w" "\<not> x < cell r (t + Suc w) - cell r t" by blast
  then show ?case
  proof cases
    case 1
    with "1.prems"(1,3) show ?thesis
      by (subst add_levels.simps) (auto simp: outlasts_def simp flip: "1.prems"(2))
  next
    case 2
    with "1.prems"(3) have "outlasts (add_levels x n r (Suc t) w J) n (cell r) x"
      by (intro "1.IH"(1)[OF 2 "1.prems"(1,2)]) (auto simp: less_Suc_eq)
    with 2 show ?thesis by (subst add_levels.simps) simp
  next
    case 3
    have "x < cell r (u + Suc (w + Suc w)) - cell r u" if "u < t" "u + Suc (w + Suc w) < n" for u
      using that "1.prems"(3) rising_le[OF "1.prems"(1) _ that(2), of "u + Suc w"] by auto
    then have "outlasts (add_levels x n r t (w + Suc w) (Suc J)) n (cell r) x"
      by (intro "1.IH"(2)[OF 3 "1.prems"(1)]) (simp_all flip: "1.prems"(2))
    with 3 show ?thesis by (subst add_levels.simps) simp
  qed
qed

lemma furthest_end_ge:
  "y \<le> x \<or> (\<exists>node\<in>set ns. horizon (window_of node) = Some y) \<Longrightarrow> y \<le> furthest_end ns x"
  unfolding furthest_end_def
proof (induction ns arbitrary: x)
  case (Cons node ns)
  from Cons.prems show ?case unfolding fold_Cons o_apply by (intro Cons.IH) (auto split: option.split)
qed simp

lemma levels_for_ge: "least \<le> levels_for ns n r least"
  by (simp add: levels_for_def add_levels_ge)

lemma suits_mono: "suits J n \<tau> ns \<Longrightarrow> J \<le> J' \<Longrightarrow> suits J' n \<tau> ns"
  unfolding suits_def by (blast intro: outlasts_mono)

theorem levels_for_suits:
  assumes "timed ns \<Longrightarrow> rising n (cell r)" "levels_for ns n r least \<le> J"
  shows "suits J n (cell r) ns"
proof (cases "timed ns")
  case True
  then have "outlasts (levels_for ns n r least) n (cell r) (furthest_end ns 0)"
    by (simp add: levels_for_def add_levels_outlasts assms(1))
  then show ?thesis
    unfolding suits_def by (blast intro: outlasts_mono[OF _ assms(2)] furthest_end_ge)
qed (rule suits_untimed)

end
