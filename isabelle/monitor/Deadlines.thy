section \<open>Windows that ask for one step\<close>

theory Deadlines
  imports Excuses
begin

text \<open>
  \<open>G(p -> F[0,30] q)\<close> becomes: no request has been open for more than 30 steps, and none is open now, unless more steps come.
  The plan \<open>b\<close> says that no request is open, and \<open>not_overdue\<close> that it has not failed for longer than the window lasts.
\<close>

fun not_overdue :: "bool \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan option" where
  "not_overdue c (Up_To w) b q =
    Some (either c (P_Link (\<not> c) (P_Window 0 Past (\<not> c) (Up_To w) b) (P_Ages c 0 w)) (lately (\<not> c) w q))"
| "not_overdue c (Over_Time (Between l h)) b q =
    (if l \<le> 0 \<and> 0 \<le> h then Some (P_Window 0 Past (\<not> c) (Over_Time (Between l h)) (either c (just_before c b) q)) else None)"
| "not_overdue c _ b q = None"

text \<open>
  Step \<open>v\<close> is in the window of \<open>t\<close> if \<open>I t v\<close>, that window is unfinished if \<open>U t\<close>, and it is known to end by step \<open>u\<close> if \<open>D t u\<close>.
\<close>

lemma excuses_due:
  fixes m :: nat
  assumes answered: "\<And>u. u \<le> m \<Longrightarrow> B u \<longleftrightarrow> (\<forall>t\<le>u. A t \<or> (\<exists>v\<in>{t..u}. Q v))"
    and ended: "\<And>s t u. D t u \<Longrightarrow> s \<le> t \<Longrightarrow> t \<le> u \<Longrightarrow> u \<le> m \<Longrightarrow> \<not> U s \<and> (\<forall>v\<le>m. I s v \<longrightarrow> v \<le> u)"
    and ends: "\<And>t. t \<le> m \<Longrightarrow> \<not> U t \<Longrightarrow> \<exists>u\<in>{t..m}. D t u \<and> (\<forall>v\<in>{t..u}. I t v)"
    and goes_on: "\<And>t v. U t \<Longrightarrow> v \<in> {t..m} \<Longrightarrow> I t v"
  shows "(\<forall>t\<le>m. A t \<or> (\<exists>v\<in>{t..m}. I t v \<and> Q v) \<or> U t \<and> Z) \<longleftrightarrow>
    (\<forall>u\<le>m. \<forall>t\<le>u. D t u \<longrightarrow> (\<exists>v\<in>{t..u}. B v)) \<and> (B m \<or> Z)" (is "(\<forall>t\<le>m. ?met t) \<longleftrightarrow> ?timely \<and> _")
proof (intro iffI conjI allI impI)
  assume met: "\<forall>t\<le>m. ?met t"
  then show "B m \<or> Z" unfolding answered[OF order_refl] by blast
  fix u t assume "u \<le> m" "t \<le> u" "D t u"
  show "\<exists>v\<in>{t..u}. B v"
  proof (cases "B t")
    case False
    then obtain s where s: "s \<le> t" "\<not> A s" "\<forall>v\<in>{s..t}. \<not> Q v" using answered[of t] \<open>t \<le> u\<close> \<open>u \<le> m\<close> by auto
    with met[rule_format, of s] ended[OF \<open>D t u\<close> s(1) \<open>t \<le> u\<close> \<open>u \<le> m\<close>] \<open>t \<le> u\<close> \<open>u \<le> m\<close>
    obtain v where "Q v" "s \<le> v" "v \<le> u" by auto
    moreover from this s(3) have "t \<le> v" by (cases "v \<le> t") auto
    moreover from \<open>Q v\<close> \<open>v \<le> u\<close> \<open>u \<le> m\<close> have "B v" by (auto simp: answered)
    ultimately show ?thesis by auto
  qed (use \<open>t \<le> u\<close> in auto)
next
  fix t assume both: "?timely \<and> (B m \<or> Z)" and "t \<le> m"
  show "?met t"
  proof (cases "U t")
    case True
    with both \<open>t \<le> m\<close> goes_on show ?thesis unfolding answered[OF order_refl] by blast
  next
    case False
    with ends \<open>t \<le> m\<close> obtain u where u: "u \<in> {t..m}" "D t u" "\<forall>v\<in>{t..u}. I t v" by blast
    then have "\<exists>v\<in>{t..u}. B v" by (intro both[THEN conjunct1, rule_format]) simp_all
    then obtain v where v: "v \<in> {t..u}" "B v" ..
    with u(1) have "A t \<or> (\<exists>w\<in>{t..v}. Q w)" by (simp add: answered)
    moreover have "w \<in> {t..v} \<Longrightarrow> w \<in> {t..m} \<and> I t w" for w using u v(1) by simp
    ultimately show ?thesis by blast
  qed
qed

context looking
begin

lemma overdue_in_time:
  assumes "l \<le> 0" "0 \<le> h"
  shows "(\<forall>u\<le>m. \<exists>v\<in>{..u}. l \<le> \<tau> u - \<tau> v \<and> \<tau> u - \<tau> v \<le> h \<and> (v = 0 \<or> B (v - 1))) \<longleftrightarrow>
    (\<forall>u\<le>m. \<forall>t\<le>u. u < m \<and> h < \<tau> (Suc u) - \<tau> t \<longrightarrow> (\<exists>v\<in>{t..u}. B v))" (is "(\<forall>u\<le>m. ?seen u) \<longleftrightarrow> ?timely")
proof (intro iffI allI impI)
  fix u t assume "\<forall>u\<le>m. ?seen u" "t \<le> u" and late: "u < m \<and> h < \<tau> (Suc u) - \<tau> t"
  then have "?seen (Suc u)" by simp
  then obtain v where v: "v \<le> Suc u" "\<tau> (Suc u) - \<tau> v \<le> h" "v = 0 \<or> B (v - 1)" by blast
  with late stamps_le[of v t] \<open>t \<le> u\<close> have "t < v" by linarith
  with v show "\<exists>v\<in>{t..u}. B v" by (intro bexI[of _ "v - 1"]) auto
next
  fix u assume timely: ?timely and "u \<le> m"
  obtain f where f: "f \<le> u" "\<tau> u - \<tau> f \<le> h" "\<forall>v<f. \<not> \<tau> u - \<tau> v \<le> h"
    using ex_least_nat_le[of "\<lambda>v. \<tau> u - \<tau> v \<le> h" u] assms(2) by (cases "\<tau> u - \<tau> 0 \<le> h") auto
  have "\<exists>v\<in>{f..u}. v = 0 \<or> B (v - 1)"
  proof (cases f)
    case (Suc t)
    from f Suc \<open>u \<le> m\<close> have "\<exists>v\<in>{t..u - 1}. B v" by (intro timely[rule_format]) (simp_all add: not_le)
    then obtain v where "v \<in> {t..u - 1}" "B v" ..
    with Suc f(1) show ?thesis by (intro bexI[of _ "Suc v"]) auto
  qed (intro bexI[of _ 0], simp_all)
  then obtain v where "v \<in> {f..u}" "v = 0 \<or> B (v - 1)" ..
  with f(2) stamps_le[of f v] stamps_le[of v u] \<open>u \<le> m\<close> assms(1) show "?seen u" by (intro bexI[of _ v]) auto
qed

lemma not_overdue_in_steps:
  assumes "not_overdue c (Up_To w) b q = Some r"
  shows "is_at c (cleared c r q) m \<longleftrightarrow> (\<forall>u\<le>m. \<forall>t\<le>u. u = t + w \<longrightarrow> (\<exists>v\<in>{t..u}. spared c b q v))"
proof -
  have "spared c r q u \<longleftrightarrow> (\<forall>t\<le>u. u = t + w \<longrightarrow> (\<exists>v\<in>{t..u}. spared c b q v))" if "u \<le> m" for u
  proof (cases "u < w")
    case False
    then obtain t where u: "u = t + w" using le_add_diff_inverse2 not_le by metis
    have "is_at c r u \<longleftrightarrow> (\<exists>v\<in>{t..u}. is_at c b v) \<or> pardoned c q t u"
      using assms that by (auto simp: u is_at_past_steps is_at_lately pardoned_def Bex_def)
    moreover have "(\<exists>v\<in>{t..u}. pardoned c q v m) \<longleftrightarrow> pardoned c q t m" by (auto simp: u intro: pardoned_earlier)
    ultimately show ?thesis using pardoned_split[of t u m c q] that by (auto simp: spared_def u)
  qed (use assms in \<open>auto simp: spared_def\<close>)
  then show ?thesis by (simp add: is_at_cleared spared_def[symmetric])
qed

lemma not_overdue_in_time:
  assumes "not_overdue c (Over_Time (Between l h)) b q = Some r"
  shows "is_at c (cleared c r q) m \<longleftrightarrow> (\<forall>u\<le>m. \<forall>t\<le>u. u < m \<and> h < \<tau> (Suc u) - \<tau> t \<longrightarrow> (\<exists>v\<in>{t..u}. spared c b q v))"
proof -
  from assms have ends: "l \<le> 0" "0 \<le> h"
    and r: "r = P_Window 0 Past (\<not> c) (Over_Time (Between l h)) (either c (just_before c b) q)"
    by (simp_all split: if_splits)
  let ?near = "\<lambda>u v. l \<le> \<tau> u - \<tau> v \<and> \<tau> u - \<tau> v \<le> h"
  have "spared c r q u \<longleftrightarrow> (\<exists>v\<in>{..u}. ?near u v \<and> (v = 0 \<or> spared c b q (v - 1)))" if "u \<le> m" for u
  proof -
    have near: "v \<le> k \<Longrightarrow> k \<le> u \<Longrightarrow> ?near u v \<Longrightarrow> ?near u k" "?near u u" for v k
      using stamps_le[of v k] stamps_le[of k u] that ends by auto
    have before: "is_at c (just_before c b) v \<longleftrightarrow> v = 0 \<or> is_at c b (v - 1)" for v by (simp add: is_at_just_before)
    have "(\<exists>v\<in>{..u}. ?near u v \<and> is_at c q v) \<or> pardoned c q u m \<longleftrightarrow> (\<exists>v\<in>{..u}. ?near u v \<and> (\<exists>k\<le>m. v \<le> k \<and> is_at c q k))"
      (is "?in \<or> ?after \<longleftrightarrow> ?from")
    proof
      assume ?from
      then obtain v k where "v \<le> u" "?near u v" "k \<le> m" "v \<le> k" "is_at c q k" by blast
      with near(1)[of v k] show "?in \<or> ?after" unfolding pardoned_def by (cases "k \<le> u") auto
    next
      have "?in \<Longrightarrow> ?from" using that by (blast intro: le_trans)
      moreover have "?after \<Longrightarrow> ?from" using near(2) unfolding pardoned_def by (blast intro: less_imp_le)
      ultimately show "?in \<or> ?after \<Longrightarrow> ?from" by blast
    qed
    moreover have "v = 0 \<or> spared c b q (v - 1) \<longleftrightarrow> v = 0 \<or> is_at c b (v - 1) \<or> (\<exists>k\<le>m. v \<le> k \<and> is_at c q k)" for v
      by (cases v) (simp_all add: spared_def pardoned_def Suc_le_eq)
    moreover have "is_at c r u \<longleftrightarrow> (\<exists>v\<in>{..u}. ?near u v \<and> ((v = 0 \<or> is_at c b (v - 1)) \<or> is_at c q v))"
      using that by (simp add: r is_at_window before)
    ultimately show ?thesis unfolding spared_def[of c r] by (simp only: conj_disj_distribL bex_disj_distrib) argo
  qed
  then show ?thesis unfolding overdue_in_time[OF ends, symmetric] by (simp add: is_at_cleared spared_def[symmetric])
qed

lemma window_of_time_ends:
  assumes "l \<le> 0" "0 \<le> h" "t \<le> m" "h < \<tau> m - \<tau> t"
  shows "\<exists>u\<in>{t..m}. (u < m \<and> h < \<tau> (Suc u) - \<tau> t) \<and> (\<forall>v\<in>{t..u}. l \<le> \<tau> v - \<tau> t \<and> \<tau> v - \<tau> t \<le> h)"
proof -
  from assms have "\<exists>u<m. (\<forall>v\<le>u. \<not> h < \<tau> v - \<tau> t) \<and> h < \<tau> (Suc u) - \<tau> t"
    using stamps_le[of 0 t] by (intro ex_least_nat_less) simp_all
  then obtain u where u: "u < m" "\<forall>v\<le>u. \<not> h < \<tau> v - \<tau> t" "h < \<tau> (Suc u) - \<tau> t" by blast
  with stamps_le[of "Suc u" t] assms(2,3) have "t \<le> u" by linarith
  moreover have "l \<le> \<tau> v - \<tau> t \<and> \<tau> v - \<tau> t \<le> h" if "v \<in> {t..u}" for v using that u stamps_le[of t v] assms(1) by auto
  ultimately show ?thesis using u by (intro bexI[of _ u]) simp_all
qed

lemma fulfilled_deadline:
  assumes "not_overdue c x (answered c a q p) q = Some r"
  shows "fulfilled c a q (is_at c (P_Window l Future (\<not> c) x p)) \<longleftrightarrow>
    is_at c (cleared c r q) m \<and> (is_at c (answered c a q p) m \<or> z (\<not> c) = c)"
proof -
  define b where "b = answered c a q p"
  have "u \<le> m \<Longrightarrow> spared c b q u \<longleftrightarrow> (\<forall>t\<le>u. spared c a q t \<or> (\<exists>v\<in>{t..u}. is_at c p v))" for u
    by (simp only: spared_until) (simp add: b_def spared_def is_at_answered)
  note due = excuses_due[where Z = "z (\<not> c) = c" and I = "inside x" and U = "ongoing x" and m = m, OF this]
  from assms consider (count) w where "x = Up_To w" | (time) lo h where "x = Over_Time (Between lo h)" "lo \<le> 0" "0 \<le> h"
    by (elim not_overdue.elims) (auto split: if_splits)
  then have "(\<forall>b. stretch_span x \<noteq> First b) \<and>
    ((\<forall>t\<le>m. spared c a q t \<or> (\<exists>v\<in>{t..m}. inside x t v \<and> is_at c p v) \<or> ongoing x t \<and> z (\<not> c) = c) \<longleftrightarrow>
      is_at c (cleared c r q) m \<and> (is_at c b m \<or> z (\<not> c) = c))"
  proof cases
    case count
    show ?thesis unfolding not_overdue_in_steps[OF assms[unfolded count, folded b_def]]
      by (subst due[where D = "\<lambda>t u. u = t + w"]) (auto simp: count counted spared_last)
  next
    case time
    have ends: "\<exists>u\<in>{t..m}. (u < m \<and> h < \<tau> (Suc u) - \<tau> t) \<and> (\<forall>v\<in>{t..u}. inside x t v)" if "t \<le> m" "\<not> ongoing x t" for t
      using window_of_time_ends[OF time(2,3)] that by (simp add: time(1))
    have ended: "\<not> ongoing x s \<and> (\<forall>v\<le>m. inside x s v \<longrightarrow> v \<le> u)"
      if "u < m \<and> h < \<tau> (Suc u) - \<tau> t" "s \<le> t" "t \<le> u" for s t u
    proof -
      have "u < v \<Longrightarrow> v \<le> m \<Longrightarrow> h < \<tau> v - \<tau> s" for v using that stamps_le[of s t] stamps_le[of "Suc u" v] by simp
      with that(1) show ?thesis by (simp add: time(1)) (meson not_le order_refl)
    qed
    have goes_on: "ongoing x t \<Longrightarrow> v \<in> {t..m} \<Longrightarrow> inside x t v" for t v
      using stamps_le[of t v] stamps_le[of v m] time(1,2) by simp
    have "(\<forall>t\<le>m. spared c a q t \<or> (\<exists>v\<in>{t..m}. inside x t v \<and> is_at c p v) \<or> ongoing x t \<and> z (\<not> c) = c) \<longleftrightarrow>
      is_at c (cleared c r q) m \<and> (spared c b q m \<or> z (\<not> c) = c)"
      unfolding not_overdue_in_time[OF assms[unfolded time(1), folded b_def]]
      by (rule due) (assumption, erule (2) ended, erule (1) ends, erule (1) goes_on)
    moreover have "\<forall>b. stretch_span x \<noteq> First b" by (simp add: time(1))
    ultimately show ?thesis unfolding spared_last by argo
  qed
  then show ?thesis by (simp add: fulfilled_def is_at_window b_def)
qed

end

end
