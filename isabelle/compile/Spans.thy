section \<open>Over rising stamps, a span is a stretch of steps\<close>

theory Spans
  imports Instructions Levels Grades
begin

subsection \<open>Rising stamps\<close>

lemma rising_le:
  assumes "rising n \<tau>" "t \<le> u" "u < n"
  shows "\<tau> t \<le> \<tau> u"
  using assms(2,3)
proof (induction rule: dec_induct)
  case (step u)
  with assms(1) have "\<tau> t \<le> \<tau> u" "\<tau> u \<le> \<tau> (Suc u)" by (simp_all add: rising_def)
  then show ?case by simp
qed simp

lemma elapsed_rising:
  assumes "rising n \<tau>" "t < n" "d \<le> room T n t"
  shows "elapsed T \<tau> t d = (case T of Future \<Rightarrow> \<tau> (t + d) - \<tau> t | Past \<Rightarrow> \<tau> t - \<tau> (t - d))"
  using assms(2,3) rising_le[OF assms(1), of t "t + d"] rising_le[OF assms(1), of "t - d" t]
  by (cases T) (simp_all add: elapsed_def)

lemma elapsed_add:
  assumes "rising n \<tau>" "t < n" "d + k \<le> room T n t"
  shows "elapsed T \<tau> t (d + k) = elapsed T \<tau> t d + elapsed T \<tau> (move T t d) k"
proof -
  have "d \<le> room T n t" "move T t d < n" "k \<le> room T n (move T t d)"
    using assms(2,3) by (simp_all add: move_inside room_move)
  with assms(2,3) show ?thesis
    by (simp add: elapsed_rising[OF assms(1)]) (cases T; simp add: add.assoc)
qed

lemma elapsed_nonneg: "0 \<le> elapsed T \<tau> t d"
  by (simp add: elapsed_def)

lemma elapsed_mono:
  "rising n \<tau> \<Longrightarrow> t < n \<Longrightarrow> d \<le> k \<Longrightarrow> k \<le> room T n t \<Longrightarrow> elapsed T \<tau> t d \<le> elapsed T \<tau> t k"
  using elapsed_add[of n \<tau> t d "k - d" T] by (simp add: elapsed_nonneg)

lemma outlasts_mono:
  assumes "outlasts J n \<tau> x" "J \<le> J'" "y \<le> x"
  shows "outlasts J' n \<tau> y"
proof -
  have "y < \<tau> (t + 2 ^ J') - \<tau> t" if "t + 2 ^ J' < n" for t
  proof -
    have le: "t + 2 ^ J \<le> t + 2 ^ J'" using assms(2) by simp
    with that have "t + 2 ^ J < n" by linarith
    with assms(1,3) rising_le[OF _ le that, of \<tau>] show ?thesis by (auto simp: outlasts_def)
  qed
  with assms(1) show ?thesis by (simp add: outlasts_def)
qed

subsection \<open>The number of steps short of a time\<close>

definition short_of :: "bool \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool"
  where "short_of incl x e \<longleftrightarrow> (if incl then e \<le> x else e < x)"

definition steps_short :: "tense \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> nat"
  where "steps_short T n \<tau> incl x t = (LEAST d. \<not> (d \<le> room T n t \<and> short_of incl x (elapsed T \<tau> t d)))"

lemma steps_short_room: "steps_short T n \<tau> incl x t \<le> Suc (room T n t)"
  unfolding steps_short_def by (rule Least_le) simp

lemma less_steps_short:
  assumes "rising n \<tau>" "t < n"
  shows "d < steps_short T n \<tau> incl x t \<longleftrightarrow> d \<le> room T n t \<and> short_of incl x (elapsed T \<tau> t d)"
    (is "d < ?k \<longleftrightarrow> ?P d")
proof
  show "d < ?k \<Longrightarrow> ?P d" unfolding steps_short_def by (drule not_less_Least) blast
next
  assume "?P d"
  then have "?P k" if "k \<le> d" for k
    using that elapsed_mono[OF assms that, of T] by (auto simp: short_of_def)
  moreover have "\<not> ?P ?k" unfolding steps_short_def by (rule LeastI[of _ "Suc (room T n t)"]) simp
  ultimately show "d < ?k" using not_less by blast
qed

lemma steps_short_levels:
  assumes "outlasts J n \<tau> x" "t < n"
  shows "steps_short T n \<tau> incl x t \<le> 2 ^ J"
proof -
  from assms(1) have rising: "rising n \<tau>" and far: "\<And>t. t + 2 ^ J < n \<Longrightarrow> x < \<tau> (t + 2 ^ J) - \<tau> t"
    by (simp_all add: outlasts_def)
  have "x < elapsed T \<tau> t (2 ^ J)" if "2 ^ J \<le> room T n t"
    unfolding elapsed_rising[OF rising assms(2) that]
    using that assms(2) far[of t] far[of "t - 2 ^ J"] by (cases T) simp_all
  then have "\<not> 2 ^ J < steps_short T n \<tau> incl x t"
    by (auto simp: less_steps_short[OF rising assms(2)] short_of_def)
  then show ?thesis by simp
qed

subsection \<open>Where a span opens and closes\<close>

primrec opens_at :: "tense \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> span \<Rightarrow> nat \<Rightarrow> nat" where
  "opens_at T n \<tau> (Between a b) t = steps_short T n \<tau> False a t"
| "opens_at T n \<tau> (Before a) t = 0"
| "opens_at T n \<tau> (First a) t = steps_short T n \<tau> False a t"

primrec closes_at :: "tense \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> span \<Rightarrow> nat \<Rightarrow> nat" where
  "closes_at T n \<tau> (Between a b) t = steps_short T n \<tau> True b t"
| "closes_at T n \<tau> (Before a) t = steps_short T n \<tau> False a t"
| "closes_at T n \<tau> (First a) t = (let d = steps_short T n \<tau> False a t in if d \<le> room T n t then Suc d else d)"

lemma closes_at_room: "closes_at T n \<tau> s t \<le> Suc (room T n t)"
  by (cases s) (simp_all add: steps_short_room Let_def)

lemma takes_stretch:
  assumes "rising n \<tau>" "t < n"
  shows "d \<le> room T n t \<and> takes s (elapsed T \<tau> t) d \<longleftrightarrow> opens_at T n \<tau> s t \<le> d \<and> d < closes_at T n \<tau> s t"
proof (cases s)
  case (First a)
  let ?k = "steps_short T n \<tau> False a t"
  have short: "k \<le> room T n t \<Longrightarrow> elapsed T \<tau> t k < a \<longleftrightarrow> k < ?k" for k
    by (simp add: less_steps_short[OF assms] short_of_def)
  have "takes s (elapsed T \<tau> t) d \<longleftrightarrow> d = ?k" if "d \<le> room T n t"
  proof -
    from that have "takes s (elapsed T \<tau> t) d \<longleftrightarrow> \<not> d < ?k \<and> (\<forall>k<d. k < ?k)"
      by (simp add: First short flip: not_less)
    then show ?thesis by (cases d ?k rule: linorder_cases) auto
  qed
  then show ?thesis by (auto simp: First Let_def simp del: takes.simps)
next
  case (Between a b)
  then show ?thesis
    using less_steps_short[OF assms, of d T False a] less_steps_short[OF assms, of d T True b]
    by (auto simp: short_of_def)
qed (simp add: less_steps_short[OF assms] short_of_def)

lemma chosen_stretch:
  assumes "rising n \<tau>" "t < n"
  shows "chosen T n \<tau> s t = map (move T t) [opens_at T n \<tau> s t..<closes_at T n \<tau> s t]"
proof -
  have "filter (takes s (elapsed T \<tau> t)) [0..<Suc (room T n t)] = [opens_at T n \<tau> s t..<closes_at T n \<tau> s t]"
    by (rule sorted_distinct_set_unique)
      (simp_all add: sorted_wrt_filter set_eq_iff less_Suc_eq_le takes_stretch[OF assms] del: upt_Suc)
  then show ?thesis by (simp only: chosen_filter)
qed

text \<open>What a selector picks, given where its span opens and closes.\<close>

lemma mod_double: "k mod (2 * w) = (if odd (k div w) then w + k mod w else k mod w)" for k w :: nat
  using mod_mult2_eq[of k w 2] by (simp add: mult.commute mod2_eq_if)

lemma pick_stretch:
  fixes T s
  assumes "rising n \<tau>" "t < n"
  defines "lo \<equiv> opens_at T n \<tau> s t" and "hi \<equiv> closes_at T n \<tau> s t"
  shows "pick n \<tau> (Selector T s part) t = (if hi \<le> lo then None else case part of
      Head \<Rightarrow> Some (move T t lo)
    | Block j \<Rightarrow> let r = (hi - Suc lo) mod (2 * 2 ^ j) in
        if r < 2 ^ j then None else Some (move T t (lo + Suc (r - 2 ^ j)))
    | Overrun \<Rightarrow> if runs_off s (beyond T n \<tau> t) then Some t else None)"
proof -
  have "lo + Suc ((hi - Suc lo) mod 2 ^ j) < hi" if "odd ((hi - Suc lo) div 2 ^ j)" for j
  proof -
    from that have "2 ^ j \<le> hi - Suc lo" by (cases "hi - Suc lo < 2 ^ j") simp_all
    moreover have "(hi - Suc lo) mod 2 ^ j < 2 ^ j" by simp
    ultimately show ?thesis by linarith
  qed
  then show ?thesis
    unfolding pick.simps chosen_stretch[OF assms(1,2)] lo_def[symmetric] hi_def[symmetric] mod_double
    by (cases part) (auto simp: Let_def hd_map less_diff_conv add.commute)
qed

subsection \<open>Spans that a number of levels suits\<close>

primrec span_suited :: "(real \<Rightarrow> bool) \<Rightarrow> span \<Rightarrow> bool" where
  "span_suited P (Between a b) \<longleftrightarrow> P a \<and> P b"
| "span_suited P (Before a) \<longleftrightarrow> P a"
| "span_suited P (First a) \<longleftrightarrow> P a"

lemma span_suited_rising: "span_suited (outlasts J n \<tau>) s \<Longrightarrow> rising n \<tau>"
  by (cases s) (simp_all add: outlasts_def)

lemma span_suited_length:
  assumes "span_suited (outlasts J n \<tau>) s" "t < n"
  shows "closes_at T n \<tau> s t - Suc (opens_at T n \<tau> s t) < 2 ^ J"
proof -
  have "k \<le> 2 ^ J \<Longrightarrow> k - Suc d < 2 ^ J" for k d :: nat by (cases k) simp_all
  with assms show ?thesis by (cases s) (simp_all add: steps_short_levels Let_def)
qed

end
