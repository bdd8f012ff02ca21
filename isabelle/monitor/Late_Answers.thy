section \<open>Deadlines for answers that look ahead themselves\<close>

theory Late_Answers
  imports Deadlines Rewinding
begin

text \<open>No request is older than the window of time \<open>x\<close>.\<close>

definition none_expired :: "bool \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "none_expired c x a = P_Window 0 Past (\<not> c) x (just_before c (so_far c a))"

context looking
begin

lemma is_at_none_expired:
  assumes "l \<le> 0" "0 \<le> h" "n \<le> m"
  shows "is_at c (none_expired c (Over_Time (Between l h)) a) n \<longleftrightarrow> (\<forall>t\<le>n. h < \<tau> n - \<tau> t \<longrightarrow> is_at c a t)"
    (is "?none \<longleftrightarrow> ?excused")
proof -
  have "is_at c (just_before c (so_far c a)) v \<longleftrightarrow> (\<forall>t<v. is_at c a t)" for v
    by (cases v) (simp_all add: is_at_just_before is_at_cleared less_Suc_eq_le)
  with assms(3) have "?none \<longleftrightarrow> (\<exists>v\<in>{..n}. l \<le> \<tau> n - \<tau> v \<and> \<tau> n - \<tau> v \<le> h \<and> (\<forall>t<v. is_at c a t))" (is "_ \<longleftrightarrow> ?some")
    by (simp add: none_expired_def is_at_window)
  also have "?some \<longleftrightarrow> ?excused"
  proof (intro iffI allI impI)
    fix t assume ?some and t: "t \<le> n" "h < \<tau> n - \<tau> t"
    then obtain v where v: "\<tau> n - \<tau> v \<le> h" "\<forall>t<v. is_at c a t" by blast
    from v(1) t stamps_le[of v t] assms(3) have "t < v" by linarith
    with v(2) show "is_at c a t" by blast
  next
    assume ?excused
    obtain v where "v \<le> n" "\<tau> n - \<tau> v \<le> h" "\<forall>t<v. \<not> \<tau> n - \<tau> t \<le> h"
      using ex_least_nat_le[of "\<lambda>v. \<tau> n - \<tau> v \<le> h" n] assms(2) by (cases "\<tau> n - \<tau> 0 \<le> h") auto
    with \<open>?excused\<close> stamps_le[of v n] assms(1,3) show ?some by (intro bexI[of _ v]) (simp_all add: not_le)
  qed
  finally show ?thesis .
qed

text \<open>An answer that stays true once it is, such as \<open>G r\<close>, is best tried at the last step of the window.\<close>

lemma last_is_best:
  assumes "l \<le> 0" "0 \<le> h" "t \<le> m" and stays: "\<And>u v. u \<le> v \<Longrightarrow> v \<le> m \<Longrightarrow> is_at c g u \<Longrightarrow> is_at c g v"
  shows "is_at c (P_Window k Future (\<not> c) (Over_Time (Between l h)) g) t \<longleftrightarrow>
    (\<forall>n\<in>{t..m}. h < \<tau> n - \<tau> t \<longrightarrow> is_at c (rewound g 1) n) \<and> ((\<exists>u\<in>{t..m}. is_at c g u) \<or> z (\<not> c) = c)"
    (is "?met \<longleftrightarrow> ?timely \<and> ?ever")
proof -
  have met: "?met \<longleftrightarrow> (\<exists>u\<in>{t..m}. l \<le> \<tau> u - \<tau> t \<and> \<tau> u - \<tau> t \<le> h \<and> is_at c g u) \<or> \<tau> m - \<tau> t \<le> h \<and> z (\<not> c) = c"
    using assms(3) by (simp add: is_at_window)
  have before: "u < m \<Longrightarrow> is_at c (rewound g 1) (Suc u) \<longleftrightarrow> is_at c g u" for u using is_at_rewound[of u 1 c g] by simp
  show ?thesis
  proof (cases "\<tau> m - \<tau> t \<le> h")
    case True
    then have "l \<le> \<tau> u - \<tau> t \<and> \<tau> u - \<tau> t \<le> h \<and> \<not> h < \<tau> u - \<tau> t" if "u \<in> {t..m}" for u
      using that stamps_le[of t u] stamps_le[of u m] assms(1) by simp
    with True show ?thesis unfolding met by blast
  next
    case False
    then obtain u where u: "u \<in> {t..m}" "u < m" "h < \<tau> (Suc u) - \<tau> t" "\<forall>v\<in>{t..u}. l \<le> \<tau> v - \<tau> t \<and> \<tau> v - \<tau> t \<le> h"
      using window_of_time_ends[OF assms(1-3)] unfolding not_le by blast
    have "is_at c (rewound g 1) n" if "v \<le> m" "\<tau> v - \<tau> t \<le> h" "is_at c g v" "n \<le> m" "h < \<tau> n - \<tau> t" for v n
    proof -
      from that(1,2,5) stamps_le[of n v] have "v < n" by linarith
      with that(3,4) stays[of v "n - 1"] before[of "n - 1"] show ?thesis by simp
    qed
    with False have "?met \<Longrightarrow> ?timely \<and> ?ever" unfolding met by auto
    moreover have ?met if ?timely
    proof -
      from u(1-3) have "is_at c (rewound g 1) (Suc u)" by (intro that[rule_format]) simp_all
      with u(1,4) show ?met unfolding met before[OF u(2)] by (intro disjI1 bexI[of _ u]) simp_all
    qed
    ultimately show ?thesis by blast
  qed
qed

lemma fulfilled_staying:
  assumes "l \<le> 0" "0 \<le> h" "g = P_Wait j Future (\<not> c) e (never c) r"
  shows "fulfilled c a (never c) (is_at c (P_Window k Future (\<not> c) (Over_Time (Between l h)) g)) \<longleftrightarrow>
    fulfilled c (none_expired c (Over_Time (Between l h)) a) (never c) (is_at c (rewound g 1)) \<and>
    fulfilled c a (never c) (is_at c (P_Wait 0 Future c (\<not> c) (P_Const c) g))"
proof -
  have "u \<le> v \<Longrightarrow> v \<le> m \<Longrightarrow> is_at c g u \<Longrightarrow> is_at c g v" for u v by (simp add: assms(3) is_at_always)
  note best = last_is_best[OF assms(1,2) _ this]
  have swap: "(\<forall>t\<le>m. A t \<or> (\<forall>n\<in>{t..m}. L t n \<longrightarrow> P n) \<and> E t) \<longleftrightarrow> (\<forall>n\<le>m. (\<forall>t\<le>n. L t n \<longrightarrow> A t) \<or> P n) \<and> (\<forall>t\<le>m. A t \<or> E t)"
    for A L P E unfolding Ball_def atLeastAtMost_iff by (blast intro: le_trans)
  have "fulfilled c a (never c) (is_at c (P_Window k Future (\<not> c) (Over_Time (Between l h)) g)) \<longleftrightarrow> fulfilled c a (never c)
      (\<lambda>t. (\<forall>n\<in>{t..m}. h < \<tau> n - \<tau> t \<longrightarrow> is_at c (rewound g 1) n) \<and> ((\<exists>u\<in>{t..m}. is_at c g u) \<or> z (\<not> c) = c))"
    by (rule fulfilled_cong, rule best)
  then show ?thesis unfolding fulfilled_def spared_def
    by (simp only: swap pardoned_simps simp_thms is_at_none_expired[OF assms(1,2)] is_at_eventually cong: imp_cong)
qed

text \<open>At the deadline, all of the window but its last step can be judged from one step later.\<close>

lemma fulfilled_but_last:
  "fulfilled c a q (is_at c (P_Window l Future (\<not> c) (Up_To w) r)) \<longleftrightarrow>
    fulfilled c (put_off c w a q) q (is_at c (either c (lately (\<not> c) w (rewound r 1)) r)) \<and>
    fulfilled c a q (is_at c (P_Wait 0 Future c (\<not> c) (P_Const c) r))"
proof -
  have "is_at c (either c (lately (\<not> c) w (rewound r 1)) r) (t + w) \<longleftrightarrow> (\<exists>u\<in>{t..m}. u \<le> t + w \<and> is_at c r u)" if "t + w \<le> m" for t
  proof -
    have "(\<exists>v\<le>n. t < v \<and> P v) \<longleftrightarrow> (\<exists>u\<in>{t..<n}. P (Suc u))" for P n by (induction n) (auto simp: le_Suc_eq atLeastLessThanSuc)
    moreover have "u \<in> {t..<t + w} \<Longrightarrow> is_at c (rewound r 1) (Suc u) \<longleftrightarrow> is_at c r u" for u
      using is_at_rewound[of u 1 c r] that by simp
    ultimately have "is_at c (lately (\<not> c) w (rewound r 1)) (t + w) \<longleftrightarrow> (\<exists>u\<in>{t..<t + w}. is_at c r u)"
      by (simp add: is_at_lately[OF that])
    moreover have "u \<in> {t..m} \<and> u \<le> t + w \<longleftrightarrow> u \<in> {t..<t + w} \<or> u = t + w" for u using that by auto
    then have "(\<exists>u\<in>{t..m}. u \<le> t + w \<and> is_at c r u) \<longleftrightarrow> (\<exists>u\<in>{t..<t + w}. is_at c r u) \<or> is_at c r (t + w)" by blast
    ultimately show ?thesis by simp
  qed
  then have "is_at c (P_Window l Future (\<not> c) (Up_To w) r) t \<longleftrightarrow>
      (t + w \<le> m \<longrightarrow> is_at c (either c (lately (\<not> c) w (rewound r 1)) r) (t + w)) \<and>
      is_at c (P_Wait 0 Future c (\<not> c) (P_Const c) r) t" if "t \<le> m" for t
    unfolding is_at_future_steps[OF that] is_at_eventually[OF that] by (cases "t + w \<le> m") (auto simp del: is_at_simps)
  then show ?thesis unfolding fulfilled_put_off unfolding fulfilled_def by (meson add_leD1)
qed

end

end
