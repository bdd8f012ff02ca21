section \<open>Every window has its textbook meaning\<close>

theory Textbook
  imports Logic Spans Node_Facts
begin

subsection \<open>With rising stamps, a time is a number of steps\<close>

lemma opening_step:
  assumes "rising n \<tau>" "t < n"
  obtains i where "\<And>d. d \<le> room T n t \<Longrightarrow> a \<le> elapsed T \<tau> t d \<longleftrightarrow> i \<le> d"
  by (rule that[of "steps_short T n \<tau> False a t"])
    (simp add: less_steps_short[OF assms] short_of_def flip: not_less)

subsection \<open>Quantifiers over distances\<close>

lemma all_from: "i \<le> (m :: nat) \<Longrightarrow> (\<forall>k\<le>m - i. P (i + k)) \<longleftrightarrow> (\<forall>d\<le>m. i \<le> d \<longrightarrow> P d)"
  by (auto simp: le_diff_conv2 add.commute dest: le_Suc_ex)

lemma ex_from: "i \<le> (m :: nat) \<Longrightarrow> (\<exists>k\<le>m - i. P (i + k)) \<longleftrightarrow> (\<exists>d\<le>m. i \<le> d \<and> P d)"
  using all_from[of i m "\<lambda>d. \<not> P d"] by blast

lemma all_below_sum: "(\<forall>k<i + (d :: nat). P k) \<longleftrightarrow> (\<forall>k<i. P k) \<and> (\<forall>k<d. P (i + k))"
  by (induction d) (auto simp: All_less_Suc)

context
  fixes V F :: valuation and n :: nat and \<tau> :: stamps and T :: tense
begin

private abbreviation (input) "met \<equiv> meets V F n \<tau>"

lemma meets_steps: "met ((Step T c ^^ a) p) t \<longleftrightarrow> (if a \<le> room T n t then met p (move T t a) else c)"
  by (induction a arbitrary: t) (auto simp: room_move move_move)

lemma meets_lasting:
  "met (lasting T c w p) t \<longleftrightarrow>
    (if c then \<forall>d\<le>room T n t. d \<le> w \<longrightarrow> met p (move T t d) else \<exists>d\<le>room T n t. d \<le> w \<and> met p (move T t d))"
proof (induction w arbitrary: t)
  case (Suc w)
  have "(\<forall>d\<le>Suc m. P d) \<longleftrightarrow> P 0 \<and> (\<forall>d\<le>m. P (Suc d))" "(\<exists>d\<le>Suc m. P d) \<longleftrightarrow> P 0 \<or> (\<exists>d\<le>m. P (Suc d))" for P m
    using All_less_Suc2[of "Suc m" P] Ex_less_Suc2[of "Suc m" P] by (simp_all add: less_Suc_eq_le)
  with Suc show ?case by (cases c; cases "room T n t") (simp_all add: room_move move_move)
qed simp

lemma meets_first:
  assumes "\<And>d. d \<le> room T n t \<Longrightarrow> a \<le> elapsed T \<tau> t d \<longleftrightarrow> i \<le> d"
  shows "met (Within T c (First a) p) t \<longleftrightarrow> met ((Step T c ^^ i) p) t"
proof -
  have "takes (First a) (elapsed T \<tau> t) d \<longleftrightarrow> d = i" if "d \<le> room T n t" for d
  proof -
    have "k < d \<Longrightarrow> elapsed T \<tau> t k < a \<longleftrightarrow> k < i" for k using assms[of k] that by linarith
    then have "takes (First a) (elapsed T \<tau> t) d \<longleftrightarrow> i \<le> d \<and> (\<forall>k<d. k < i)" by (simp add: assms that)
    then show ?thesis by (cases i d rule: linorder_cases) (auto simp del: takes.simps)
  qed
  then show ?thesis by (auto simp: meets_steps simp del: takes.simps)
qed

lemma meets_throughout_from:
  "met ((Step T c ^^ i) (Throughout T c p)) t \<longleftrightarrow>
    (if c then \<forall>d\<le>room T n t. i \<le> d \<longrightarrow> met p (move T t d) else \<exists>d\<le>room T n t. i \<le> d \<and> met p (move T t d))"
  using all_from[of i "room T n t" "\<lambda>d. met p (move T t d)"]
    ex_from[of i "room T n t" "\<lambda>d. met p (move T t d)"]
  by (cases "i \<le> room T n t") (simp_all add: meets_steps room_move move_move)

subsection \<open>Always, eventually, historically and once\<close>

theorem meets_during:
  assumes "t < n" "proper w" "horizon w \<noteq> None \<Longrightarrow> rising n \<tau>"
  shows "met (during T c w p) t \<longleftrightarrow>
    (if c then \<forall>d\<in>distances T n \<tau> w t. met p (move T t d) else \<exists>d\<in>distances T n \<tau> w t. met p (move T t d))"
proof (cases w)
  case (Steps a b)
  with assms(2) have "k \<le> b - a \<longleftrightarrow> a + k \<le> b" for k by auto
  with Steps show ?thesis
    using all_from[of a "room T n t" "\<lambda>d. d \<le> b \<longrightarrow> met p (move T t d)"]
      ex_from[of a "room T n t" "\<lambda>d. d \<le> b \<and> met p (move T t d)"]
    by (cases "a \<le> room T n t")
      (simp_all add: meets_steps meets_lasting room_move move_move distances_def not_less imp_conjL)
next
  case (Times_From a)
  with assms(3) have "rising n \<tau>" by simp
  then obtain i where i: "\<And>d. d \<le> room T n t \<Longrightarrow> a \<le> elapsed T \<tau> t d \<longleftrightarrow> i \<le> d"
    using opening_step[OF _ \<open>t < n\<close>] by blast
  have "met (during T c w p) t \<longleftrightarrow> met ((Step T c ^^ i) (Throughout T c p)) t"
    unfolding Times_From during.simps by (rule meets_first[OF i])
  then show ?thesis by (simp add: meets_throughout_from distances_def Times_From i imp_conjL cong: conj_cong)
qed (simp_all add: meets_throughout_from distances_def not_less imp_conjL)

subsection \<open>Until and since\<close>

lemma meets_after_steps:
  "met (after_steps T c i p r) t \<longleftrightarrow>
    (\<forall>d\<le>room T n t. d < i \<longrightarrow> met p (move T t d)) \<and> met ((Step T c ^^ i) r) t"
  by (cases i) (simp_all add: after_steps_def meets_lasting less_Suc_eq_le del: funpow.simps(2))

lemma meets_after_time:
  assumes i: "\<And>d. d \<le> room T n t \<Longrightarrow> a \<le> elapsed T \<tau> t d \<longleftrightarrow> i \<le> d"
  shows "met (after_time T c a p r) t \<longleftrightarrow> met (after_steps T c i p r) t"
proof (cases "a \<le> 0")
  case True
  then show ?thesis using i[of 0] by (simp add: after_time_def after_steps_def elapsed_def)
next
  case False
  have "d \<le> room T n t \<Longrightarrow> elapsed T \<tau> t d < a \<longleftrightarrow> d < i" for d using i[of d] by linarith
  then have "met (Within T True (Before a) p) t \<longleftrightarrow> (\<forall>d\<le>room T n t. d < i \<longrightarrow> met p (move T t d))" by simp
  with False show ?thesis
    by (simp add: after_time_def meets_after_steps meets_first[OF i] del: meets.simps(9))
qed

lemma meets_wait_from:
  "met (after_steps T c i p (Wait T c p q)) t \<longleftrightarrow>
    (\<exists>d\<le>room T n t. i \<le> d \<and> met q (move T t d) \<and> (\<forall>k<d. met p (move T t k))) \<or>
    c \<and> (\<forall>d\<le>room T n t. met p (move T t d))"
proof (cases "i \<le> room T n t")
  case True
  have early: "(\<forall>d\<le>room T n t. d < i \<longrightarrow> met p (move T t d)) \<longleftrightarrow> (\<forall>d<i. met p (move T t d))"
    using True by auto
  have all: "(\<forall>d\<le>room T n t. met p (move T t d)) \<longleftrightarrow>
      (\<forall>d<i. met p (move T t d)) \<and> (\<forall>k\<le>room T n t - i. met p (move T t (i + k)))"
    using all_below_sum[of i "Suc (room T n t - i)" "\<lambda>d. met p (move T t d)"] True
    by (simp add: less_Suc_eq_le)
  show ?thesis
    unfolding meets_after_steps early all ex_from[OF True, symmetric] all_below_sum
    by (simp add: meets_steps True room_move move_move) blast
qed (auto simp: meets_after_steps meets_steps)

lemma meets_wait_from_time:
  assumes "rising n \<tau>" "t < n"
  shows "met (after_time T c a p (Wait T c p q)) t \<longleftrightarrow>
    (\<exists>d\<le>room T n t. a \<le> elapsed T \<tau> t d \<and> met q (move T t d) \<and> (\<forall>k<d. met p (move T t k))) \<or>
    c \<and> (\<forall>d\<le>room T n t. met p (move T t d))"
proof -
  obtain i where i: "\<And>d. d \<le> room T n t \<Longrightarrow> a \<le> elapsed T \<tau> t d \<longleftrightarrow> i \<le> d"
    using opening_step[OF assms] by blast
  show ?thesis by (simp add: meets_after_time[OF i] meets_wait_from i cong: conj_cong)
qed

theorem meets_until:
  assumes "t < n" "proper w" "horizon w \<noteq> None \<Longrightarrow> rising n \<tau>"
  shows "met (until T w p q) t \<longleftrightarrow>
    (\<exists>d\<in>distances T n \<tau> w t. met q (move T t d) \<and> (\<forall>k<d. met p (move T t k)))" (is "_ \<longleftrightarrow> ?goal")
proof -
  let ?e = "elapsed T \<tau> t"
  let ?late = "\<exists>d\<le>room T n t. opened w ?e d \<and> met q (move T t d) \<and> (\<forall>k<d. met p (move T t k))"
  have later: "expired w ?e d" if "expired w ?e k" "k \<le> d" "d \<le> room T n t" for k d
    using that assms(3) elapsed_mono[OF _ assms(1) that(2,3), of \<tau>] by (cases w) auto
  have soon: "met (during T False w q) t \<and> ?late \<longleftrightarrow> ?goal"
  proof
    assume "met (during T False w q) t \<and> ?late"
    then obtain d d' where d: "d \<in> distances T n \<tau> w t" "met q (move T t d)"
      and d': "d' \<le> room T n t" "opened w ?e d'" "met q (move T t d')" "\<forall>k<d'. met p (move T t k)"
      by (auto simp: meets_during[OF assms])
    show ?goal
    proof (cases "d \<le> d'")
      case True
      with d d' show ?thesis by (intro bexI[of _ d]) auto
    next
      case False
      with d d' later[of d' d] show ?thesis by (intro bexI[of _ d']) (auto simp: distances_def)
    qed
  qed (auto simp: meets_during[OF assms] distances_def)
  show ?thesis
  proof (cases w)
    case (Steps a b)
    then have "met (until T w p q) t \<longleftrightarrow>
        met (during T False w q) t \<and> met (after_steps T False a p (Wait T False p q)) t"
      by (auto simp: meets_after_steps meets_steps simp del: meets.simps(7))
    then show ?thesis unfolding soon[symmetric] meets_wait_from by (simp add: Steps)
  next
    case (Times a b)
    with assms show ?thesis unfolding soon[symmetric] by (simp add: meets_wait_from_time)
  qed (use assms in \<open>simp_all add: meets_wait_from meets_wait_from_time distances_def\<close>)
qed

theorem meets_unless:
  assumes "t < n" "proper w" "horizon w \<noteq> None \<Longrightarrow> rising n \<tau>"
  shows "met (unless T w p q) t \<longleftrightarrow>
    met (until T w p q) t \<or> (\<forall>d\<le>room T n t. \<not> expired w (elapsed T \<tau> t) d \<longrightarrow> met p (move T t d))"
  using assms
    by (cases w) (simp_all add: elapsed_nonneg meets_lasting not_less meets_wait_from meets_wait_from_time)

end

subsection \<open>Nodes\<close>

lemma holds_spell:
  assumes "t < n" "fits_at k node" "horizon (window_of node) \<noteq> None \<Longrightarrow> rising n \<tau>"
    and parts: "\<And>i u. i < k \<Longrightarrow> u < n \<Longrightarrow> P i u \<longleftrightarrow> holds x n \<tau> (f i) u"
  shows "holds x n \<tau> (spell f node) t \<longleftrightarrow> textbook x n \<tau> P node t"
proof -
  have moved: "P i (move T t d) \<longleftrightarrow> holds x n \<tau> (f i) (move T t d)" if "i < k" "d \<le> room T n t" for i T d
    using that assms(1) by (simp add: parts move_inside)
  have "textbook x n \<tau> P node t \<longleftrightarrow> textbook x n \<tau> (\<lambda>i. holds x n \<tau> (f i)) node t"
    using assms(1,2) by (cases node) (simp_all add: moved parts distances_def cong: conj_cong)
  also have "\<dots> \<longleftrightarrow> holds x n \<tau> (spell f node) t"
    using assms(2)
      meets_during[OF assms(1) _ assms(3), where w = "window_of node"]
      meets_until[OF assms(1) _ assms(3), where w = "window_of node"]
      meets_unless[OF assms(1) _ assms(3), where w = "window_of node"] assms(1)
    by (cases node) (auto simp: dual_def)
  finally show ?thesis ..
qed

lemma requirements_nth:
  "fit_from 0 ns \<Longrightarrow> k < length ns \<Longrightarrow>
    fits_at k (ns ! k) \<and> requirements ns ! k = spell (nth (requirements (take k ns))) (ns ! k) \<and>
    (\<forall>i<k. requirements (take k ns) ! i = requirements ns ! i)"
  by (induction ns rule: rev_induct) (auto simp: nth_append less_Suc_eq)

theorem nodes_textbook:
  assumes "well_formed ns" "timed ns \<Longrightarrow> rising n \<tau>" "k < length ns" "t < n"
    and P: "\<And>i u. i < length ns \<Longrightarrow> u < n \<Longrightarrow> P i u \<longleftrightarrow> holds x n \<tau> (requirements ns ! i) u"
  shows "P k t \<longleftrightarrow> textbook x n \<tau> P (ns ! k) t"
proof -
  have "fit_from 0 ns" using assms(1) by (simp add: well_formed_def)
  note node = requirements_nth[OF this assms(3)]
  have "horizon (window_of (ns ! k)) \<noteq> None \<Longrightarrow> timed ns"
    using nth_mem[OF assms(3)] unfolding timed_def list_ex_iff by blast
  then have "holds x n \<tau> (spell (nth (requirements (take k ns))) (ns ! k)) t \<longleftrightarrow> textbook x n \<tau> P (ns ! k) t"
    using node assms(3) by (intro holds_spell[where k = k] assms(2,4)) (simp_all add: P)
  with node show ?thesis by (simp add: P assms(3,4))
qed

theorem untimed_reads_no_stamps:
  assumes "well_formed ns" "\<not> timed ns" "p \<in> set (requirements ns)"
  shows "\<not> reads_stamps p"
proof -
  have negate: "reads_stamps (negate p) = reads_stamps p" for p
  proof (induction p)
    case (Compare r a b)
    show ?case by (cases r) simp_all
  next
    case (Fact r a b)
    show ?case by (cases r) simp_all
  qed simp_all
  have steps: "reads_stamps (lasting T c k p) = reads_stamps p"
    "reads_stamps ((Step T c ^^ k) p) = reads_stamps p"
    for T c k p by (induction k) simp_all
  have windows:
    "\<not> reads_stamps (during T c w p) \<and> \<not> reads_stamps (until T w p q) \<and> \<not> reads_stamps (unless T w p q)"
    if "horizon w = None" "\<not> reads_stamps p" "\<not> reads_stamps q" for T c w p q
    using that by (cases w) (simp_all add: steps after_steps_def)
  have "fit_from 0 ns \<Longrightarrow> \<not> timed ns \<Longrightarrow> \<forall>p\<in>set (requirements ns). \<not> reads_stamps p"
  proof (induction ns rule: rev_induct)
    case (snoc node ns)
    then have old: "\<forall>p\<in>set (requirements ns). \<not> reads_stamps p"
      and new: "fits_at (length ns) node" "horizon (window_of node) = None" by (simp_all add: timed_def)
    have "i < length ns \<Longrightarrow> \<not> reads_stamps (requirements ns ! i)" for i using old by simp
    with new have "\<not> reads_stamps (spell (nth (requirements ns)) node)"
      by (cases node) (simp_all add: windows windows[where q = "Constant True"] negate dual_def)
    with old show ?case by simp
  qed simp
  with assms show ?thesis by (simp add: well_formed_def)
qed

subsection \<open>Even stamps select the same steps as a window of steps\<close>

theorem even_stamps:
  assumes "0 < dt" "\<And>u. u < n \<Longrightarrow> \<tau> u = t\<^sub>0 + dt * real u" "t < n" "0 \<le> b"
  shows "distances T n \<tau> (Times a b) t = distances T n \<tau> (Steps (nat \<lceil>a / dt\<rceil>) (nat \<lfloor>b / dt\<rfloor>)) t"
    and "distances T n \<tau> (Times_From a) t = distances T n \<tau> (Steps_From (nat \<lceil>a / dt\<rceil>)) t"
proof -
  have elapsed: "elapsed T \<tau> t d = dt * real d" if "d \<le> room T n t" for d
    using that assms(1,3) move_inside[OF assms(3) that]
    by (cases T) (simp_all add: elapsed_def assms(2) of_nat_diff algebra_simps)
  have low: "nat \<lceil>a / dt\<rceil> \<le> d \<longleftrightarrow> a \<le> dt * real d" for d
    using assms(1) by (simp add: pos_divide_le_eq mult.commute)
  have high: "nat \<lfloor>b / dt\<rfloor> < d \<longleftrightarrow> b < dt * real d" for d
    using assms(1,4) by (simp add: nat_less_iff floor_less_iff pos_divide_less_eq mult.commute)
  show "distances T n \<tau> (Times a b) t = distances T n \<tau> (Steps (nat \<lceil>a / dt\<rceil>) (nat \<lfloor>b / dt\<rfloor>)) t"
    and "distances T n \<tau> (Times_From a) t = distances T n \<tau> (Steps_From (nat \<lceil>a / dt\<rceil>)) t"
    unfolding distances_def opened.simps expired.simps low high by (simp_all add: elapsed cong: conj_cong)
qed

end
