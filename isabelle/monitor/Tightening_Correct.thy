section \<open>A tightened plan has the three-valued meaning\<close>

theory Tightening_Correct
  imports Foretelling
begin

context foretelling
begin

lemma agrees_outlook: "agrees c (z c) \<longleftrightarrow> \<not> goes_on c" "agrees c (z (\<not> c)) \<Longrightarrow> \<not> goes_on c"
  using one_way[of c] by (auto simp: agrees_def goes_on_def)

subsection \<open>Operators that wait\<close>

lemma follows_until:
  fixes k e P Q defines "R \<equiv> far_wait z (Suc m) Future k e P Q"
  assumes right: "\<And>t. t \<le> m \<Longrightarrow> agrees e (S t) \<Longrightarrow> agrees e (R (Suc t))"
    and all: "goes_on e \<Longrightarrow> agrees e (R (Suc m)) \<Longrightarrow> agrees e (S m)"
    and step: "\<And>t r. t \<le> m \<Longrightarrow>
      joint (\<not> k) (meant q t) (joint k (meant p t) r) = joint (\<not> k) (Q t) (joint k (P t) (joint (\<not> e) (S t) r))"
  shows "follows (P_Wait l Future k e p q) R"
proof -
  have "awaited z (Suc m) Future k e (meant p) (meant q) t = R t" if "t \<le> m" for t
    using that
  proof (induction "m - t" arbitrary: t rule: less_induct)
    case less
    have "joint (\<not> e) (S t) (if Suc t < Suc m then awaited z (Suc m) Future k e (meant p) (meant q) (Suc t) else z e) =
        (if in_sight z (Suc m) Future e t 1 then R (Suc t) else e)"
    proof (cases "t < m")
      case True
      then have "awaited z (Suc m) Future k e (meant p) (meant q) (Suc t) = R (Suc t)" by (intro less.hyps) simp_all
      moreover have "joint (\<not> e) (S t) (R (Suc t)) = R (Suc t)" using right[OF less.prems] unfolding agrees_def joint_def by argo
      ultimately show ?thesis using True by simp
    next
      case False
      have "joint (\<not> e) (S m) (z e) = (if goes_on e then R (Suc m) else e)"
        using right[OF order_refl] all unfolding agrees_def joint_def goes_on_def by argo
      with False less.prems show ?thesis by simp
    qed
    then show ?case unfolding awaited_future[OF le_imp_less_Suc[OF less.prems]] step[OF less.prems] R_def far_wait_step[where t = t]
      by (simp only: move.simps Suc_eq_plus1)
  qed
  then show ?thesis by (simp add: follows_def)
qed

lemma follows_tight_wait:
  assumes "follows p P" "follows q Q" "foretells e A (far_wait z (Suc m) Future k e P Q)"
  shows "follows (tight_wait l k e p q (A 1)) (far_wait z (Suc m) Future k e P Q)"
proof -
  let ?R = "far_wait z (Suc m) Future k e P Q"
  have "t \<le> m \<Longrightarrow> agrees e (meant (A 1) t) \<Longrightarrow> agrees e (?R (Suc t))" "goes_on e \<Longrightarrow> agrees e (?R (Suc m)) \<Longrightarrow> agrees e (meant (A 1) m)"
    for t using foretold_right[OF assms(3), of 1 t] foretold_all[OF assms(3), of 1] by simp_all
  note until = follows_until[where S = "meant (A 1)", OF this]
  have parts: "t \<le> m \<Longrightarrow> meant p t = P t" "t \<le> m \<Longrightarrow> meant q t = Q t" for t using assms(1,2) by (simp_all add: follows_def)
  have "k = e \<Longrightarrow> follows (P_Wait l Future k e p (link_plan (\<not> k) q (link_plan k p (A 1)))) ?R"
    "k \<noteq> e \<Longrightarrow> follows (P_Wait l Future k e (link_plan k p (A 1)) q) ?R"
    by (rule until; (assumption | simp only: means_link_plan means.simps parts, unfold joint_def, argo))+
  then show ?thesis unfolding tight_wait_def by (cases "k = e") (simp_all only: if_True if_False simp_thms)
qed

lemma agrees_released:
  assumes "follows p P" "t \<le> m"
  shows "agrees c (meant (released c s p) t) \<longleftrightarrow>
    (\<exists>u\<in>{t..m}. agrees c (meant s u) \<and> (\<forall>v\<in>{t..u}. agrees c (P v))) \<or> \<not> goes_on c \<and> (\<forall>v\<in>{t..m}. agrees c (P v))"
  using assms(2)
proof (induction rule: inc_induct)
  case base
  show ?case using assms(1) by (auto simp: awaited_future[of m] follows_def agrees_outlook)
next
  case (step t)
  then have "agrees c (meant (released c s p) t) \<longleftrightarrow>
      agrees c (P t) \<and> (agrees c (meant s t) \<or> agrees c (meant (released c s p) (Suc t)))"
    using assms(1) by (simp add: awaited_future[of t] follows_def del: step.IH)
  note now = this
  have first: "t \<le> u \<Longrightarrow> (\<forall>v\<in>{t..u}. H v) \<longleftrightarrow> H t \<and> (\<forall>v\<in>{Suc t..u}. H v)" for H u
    by (simp flip: atLeastAtMost_insertL)
  have some: "(\<exists>u\<in>{t..m}. G u \<and> (\<forall>v\<in>{t..u}. H v)) \<longleftrightarrow> H t \<and> (G t \<or> (\<exists>u\<in>{Suc t..m}. G u \<and> (\<forall>v\<in>{Suc t..u}. H v)))" for G H
  proof -
    have "(\<exists>u\<in>{Suc t..m}. G u \<and> (\<forall>v\<in>{t..u}. H v)) \<longleftrightarrow> (\<exists>u\<in>{Suc t..m}. G u \<and> H t \<and> (\<forall>v\<in>{Suc t..u}. H v))"
      by (rule bex_cong[OF refl], subst first) simp_all
    then show ?thesis unfolding atLeastAtMost_insertL[OF less_imp_le[OF step(2)], symmetric] by (simp only: bex_simps(5)) auto
  qed
  show ?case unfolding now step.IH some first[OF less_imp_le[OF step(2)]] by argo
qed

lemma released_right:
  assumes "follows p P" "t \<le> m" "agrees c (meant (released c s p) t)" "t \<le> v" "v \<le> m \<or> goes_on c"
  shows "agrees c (P v) \<or> (\<exists>u\<in>{t..m}. u < v \<and> agrees c (meant s u))"
  using assms(3-5) unfolding agrees_released[OF assms(1,2)] by (meson atLeastAtMost_iff not_le)

lemma released_all:
  "follows p P \<Longrightarrow> t \<le> u \<Longrightarrow> u \<le> m \<Longrightarrow> agrees c (meant s u) \<Longrightarrow> \<forall>v\<in>{t..m}. agrees c (P v) \<Longrightarrow>
    agrees c (meant (released c s p) t)"
  by (subst agrees_released) auto

subsection \<open>Windows on the future\<close>

text \<open>The plan \<open>s\<close> holds only where a window does, and wherever a window that is still open does.\<close>

definition hastens :: "bool \<Rightarrow> stretch \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "hastens c x P s \<longleftrightarrow> (\<forall>t\<le>m. let R = agrees c (far_window z (Suc m) \<tau> Future c x P t) in
    (agrees c (meant s t) \<longrightarrow> R) \<and> (goes_on c \<longrightarrow> still_open (Suc m) \<tau> x t \<longrightarrow> R \<longrightarrow> agrees c (meant s t)))"

lemma hastensI [case_names right all]:
  assumes "\<And>t d. t \<le> m \<Longrightarrow> agrees c (meant s t) \<Longrightarrow> t + d \<le> m \<or> goes_on c \<Longrightarrow> in_stretch z (Suc m) \<tau> Future c x t d \<Longrightarrow>
      agrees c (P (t + d))"
    and "\<And>t. t \<le> m \<Longrightarrow> goes_on c \<Longrightarrow> still_open (Suc m) \<tau> x t \<Longrightarrow>
      \<forall>d. in_stretch z (Suc m) \<tau> Future c x t d \<longrightarrow> agrees c (P (t + d)) \<Longrightarrow> agrees c (meant s t)"
  shows "hastens c x P s"
proof -
  have "t \<le> m \<Longrightarrow> in_sight z (Suc m) Future c t d \<longleftrightarrow> t + d \<le> m \<or> goes_on c" for t d by auto
  with assms show ?thesis unfolding hastens_def Let_def agrees_window move.simps by blast
qed

lemma follows_hastened:
  assumes "follows p P" "hastens c x P s"
  shows "follows (link_plan (\<not> c) (P_Window l Future c x p) s) (far_window z (Suc m) \<tau> Future c x P)"
  unfolding follows_def
proof (intro allI impI)
  fix t assume "t \<le> m"
  with windowed_far[of t "Suc m" z \<tau> Future c x P] assms(2)[unfolded hastens_def, rule_format, OF this]
  show "meant (link_plan (\<not> c) (P_Window l Future c x p) s) t = far_window z (Suc m) \<tau> Future c x P t"
    by (cases c) (auto simp: follows_window[OF assms(1)] agrees_def goes_on_def Let_def)
qed

lemma span_open:
  "t \<le> m \<Longrightarrow> goes_on c \<Longrightarrow> still_open (Suc m) \<tau> (Over_Time s) t \<Longrightarrow> 0 < j \<Longrightarrow> in_span z (Suc m) \<tau> Future c s t (m + j - t)"
  by (simp add: in_span_def still_open_def goes_on_def)

lemma hastens_needless:
  assumes "needless x (reach_of c p)"
  shows "hastens c x (far p) (P_Const (\<not> c))"
proof (induction rule: hastensI)
  case (all t)
  let ?K = "snd (reach_of c p)"
  from assms all(1,3) have "fst (reach_of c p) \<and> (\<exists>d. in_stretch z (Suc m) \<tau> Future c x t d \<and> m + ?K \<le> t + d)"
  proof (cases x)
    case (Over_Time s)
    with assms span_open[OF all(1,2), of s ?K] all(1,3) reach_positive[of c p] show ?thesis
      by (auto simp: needless_def intro!: exI[of _ "m + ?K - t"])
  qed (auto simp: needless_def still_open_def)
  with all(4) far_fades[OF all(2), of p] show ?case unfolding fades_def by blast
qed simp

lemma agrees_unless_hopeless:
  "agrees c (meant (unless_hopeless c s r) t) \<longleftrightarrow> s \<noteq> P_Const (\<not> c) \<and> agrees c (meant r t)"
  by (cases s) (auto simp: agrees_def)

lemma hastens_exactly:
  assumes A: "foretells c A P" "steady K A"
  shows "hastens c (Exactly_Off d) P (early_window c (Exactly_Off d) p A K)"
proof -
  define part where "part r = (if r = K \<and> r < d then lasting_plan Future (\<not> c) (d - r) (A r) else shift_plan Future (\<not> c) (d - r) (A r))"
    for r
  have early: "agrees c (meant (early_window c (Exactly_Off d) p A K) t) \<longleftrightarrow>
      (\<exists>r\<in>{1..min d K}. A r \<noteq> P_Const (\<not> c) \<and> agrees c (meant (part r) t))" for t
    unfolding early_window.simps Let_def part_def[symmetric] by (simp add: agrees_unless_hopeless)
  have part: "agrees c (meant (part r) t) \<longleftrightarrow> m < t + (d - r) \<and> agrees c (z (\<not> c)) \<or>
      (\<exists>i. t + i \<le> m \<and> (i = d - r \<or> r = K \<and> i < d - r) \<and> agrees c (meant (A r) (t + i)))" if "t \<le> m" for r t
  proof -
    from that have room: "i \<le> m - t \<longleftrightarrow> t + i \<le> m" "m - t < i \<longleftrightarrow> m < t + i" for i by linarith+
    define j where "j = d - r"
    have wide: "r < d \<longleftrightarrow> 0 < j" by (simp add: j_def)
    show ?thesis unfolding part_def j_def[symmetric] wide
    proof (cases "r = K \<and> 0 < j", goal_cases)
      case 1
      then have "i = j \<or> r = K \<and> i < j \<longleftrightarrow> i \<le> j" for i by auto
      then show ?case unfolding if_P[OF 1] by (simp add: windowed_up_to room) blast
    next
      case 2
      then have "i = j \<or> r = K \<and> i < j \<longleftrightarrow> i = j" for i by auto
      then show ?case unfolding if_not_P[OF 2] by (simp add: windowed_exactly room not_le cong: conj_cong)
    qed
  qed
  show ?thesis
  proof (induction rule: hastensI)
    case (right t e)
    then obtain r where r: "r \<in> {1..min d K}" "agrees c (meant (part r) t)" and "e = d" unfolding early by auto
    with right(3) agrees_outlook(2)[of c] obtain i
      where i: "t + i \<le> m" "i = d - r \<or> r = K \<and> i < d - r" "agrees c (meant (A r) (t + i))"
      unfolding part[OF right(1)] by fastforce
    with r(1) steadyD(3)[OF A(2), of "d - i"] have "A r = A (d - i)" "i < d" by auto
    with foretold_right[OF A(1), of "d - i" "t + i"] i(1,3) \<open>e = d\<close> show ?case by simp
  next
    case (all t)
    define j where "j = t + d - m"
    from all have j: "0 < j" "j \<le> d" "m + j = t + d" by (auto simp: j_def still_open_def)
    with all foretold_all[OF A(1), of j] have told: "agrees c (meant (A (min j K)) m)" by (simp add: steadyD(2)[OF A(2)])
    then have "agrees c (meant (part (min j K)) t)" unfolding part[OF all(1)]
      using j all(1) by (intro disjI2 exI[of _ "m - t"]) auto
    with told j steadyD(1)[OF A(2)] show ?case unfolding early by (intro bexI[of _ "min j K"]) auto
  qed
qed

lemma agrees_vouched:
  assumes "follows p P" "t \<le> m"
  shows "agrees c (meant (vouched c w p k s) t) \<longleftrightarrow> s \<noteq> P_Const (\<not> c) \<and> (if t + (w - k) \<le> m
    then (\<forall>d<w - k. agrees c (P (t + d))) \<and> agrees c (meant (released c s p) (t + (w - k)))
    else agrees c (meant (lasting_plan Future c (w - k - 1) p) t) \<and> agrees c (z (\<not> c)))"
proof (cases "w - k")
  case (Suc a)
  from assms have "t + Suc a \<le> m \<Longrightarrow> agrees c (meant (lasting_plan Future c a p) t) \<longleftrightarrow> (\<forall>d<Suc a. agrees c (P (t + d)))"
    by (auto simp: windowed_up_to follows_def)
  with assms(2) show ?thesis unfolding vouched_def Suc by (auto simp: agrees_unless_hopeless after_steps_plan_def windowed_exactly)
qed (use assms(2) in \<open>simp add: vouched_def agrees_unless_hopeless after_steps_plan_def\<close>)

lemma vouched_right:
  assumes p: "follows p P" and t: "t \<le> m" "agrees c (meant (vouched c w p k s) t)" and d: "d \<le> w" "t + d \<le> m \<or> goes_on c"
    and vouches: "\<And>u i. u \<le> m \<Longrightarrow> agrees c (meant s u) \<Longrightarrow> i \<in> {1..k} \<Longrightarrow> agrees c (S (u + i))"
  shows "agrees c (P (t + d)) \<or> agrees c (S (t + d))"
proof (cases "t + (w - k) \<le> m")
  case True
  with t(2) have parts: "\<forall>d<w - k. agrees c (P (t + d))" "agrees c (meant (released c s p) (t + (w - k)))"
    unfolding agrees_vouched[OF p t(1)] by simp_all
  have "agrees c (S (t + d))" if "u \<in> {t + (w - k)..m}" "u < t + d" "agrees c (meant s u)" for u
    using vouches[of u "t + d - u"] that d(1) by fastforce
  with parts(1) released_right[OF p True parts(2) _ d(2)] show ?thesis by (meson add_le_cancel_left not_le)
next
  case False
  from t(2) have parts: "agrees c (meant (lasting_plan Future c (w - k - 1) p) t)" "agrees c (z (\<not> c))"
    unfolding agrees_vouched[OF p t(1)] if_not_P[OF False] by simp_all
  with d(2) agrees_outlook(2)[of c] have "t + d \<le> m" by blast
  moreover from this False have "d \<le> m - t" "d \<le> w - k - 1" by linarith+
  ultimately have "agrees c (meant p (t + d))" using parts(1) by (simp add: windowed_up_to)
  with p \<open>t + d \<le> m\<close> show ?thesis by (simp add: follows_def)
qed

lemma vouched_all:
  assumes p: "follows p P" and u: "t + (w - k) \<le> u" "u \<le> m" "agrees c (meant s u)"
    and "m < t + w" "\<forall>d\<le>w. agrees c (P (t + d))"
  shows "agrees c (meant (vouched c w p k s) t)"
proof -
  have "agrees c (P v)" if "v \<in> {t + (w - k)..m}" for v using that assms(5) assms(6)[rule_format, of "v - t"] by fastforce
  with released_all[OF p u] u assms(6) show ?thesis by (subst agrees_vouched[OF p]) auto
qed

lemma hastens_up_to:
  assumes A: "foretells c A P" "steady K A" and p: "follows p P"
  shows "hastens c (Up_To w) P (early_window c (Up_To w) p A K)"
proof (induction rule: hastensI)
  case (right t d)
  from right(2) obtain r where r: "agrees c (meant (vouched c w p (if r = K then w else r) (gathered c A K 1 r)) t)" "1 \<le> r"
    by (auto split del: if_split)
  have "agrees c (P (u + i))"
    if "u \<le> m" "agrees c (meant (gathered c A K 1 r) u)" "i \<in> {1..if r = K then w else r}" for u i
    using that r(2) by (intro foretold_right[OF A(1)]; cases "r = K") (simp add: means_gathered(2)[OF A(2)], simp_all add: means_gathered(1)[OF A(2)])
  from vouched_right[OF p right(1) r(1) _ right(3), of P, OF _ this] right(4) show ?case by simp
next
  case (all t)
  define r where "r = min (t + w - m) K"
  from all(1,3) steadyD(1)[OF A(2)] have r: "r \<in> {1..min w K}" "m < t + w" by (auto simp: r_def still_open_def)
  have "agrees c (P (m + i))" if "i \<le> r" for i
  proof -
    from that r(2) have "m + i - t \<le> w" unfolding r_def by linarith
    with all(1) all(4)[rule_format, of "m + i - t"] show ?thesis by simp
  qed
  with r(1) have "agrees c (meant (gathered c A K 1 r) m)" by (simp add: means_gathered(1)[OF A(2)] foretold_all[OF A(1) all(2)])
  with all(1,4) r(2) have "agrees c (meant (vouched c w p (if r = K then w else r) (gathered c A K 1 r)) t)"
    by (intro vouched_all[OF p _ order_refl]) (auto simp: r_def)
  with r(1) show ?case by (auto split del: if_split)
qed

lemma elapsed_rises: "d \<le> e \<Longrightarrow> t + e \<le> m \<Longrightarrow> elapsed Future \<tau> t d \<le> elapsed Future \<tau> t e"
  using apart_le[OF rising_apart[OF stamps_rise], of "t + d" "t + e"] by (simp add: elapsed_apart[OF rising_apart[OF stamps_rise]])

lemma span_opened:
  assumes "t \<le> m" "t + d \<le> m"
  shows "in_span z (Suc m) \<tau> Future c s t d \<Longrightarrow> span_start s \<le> elapsed Future \<tau> t d"
    and "still_open (Suc m) \<tau> (Over_Time s) t \<Longrightarrow> span_start s \<le> elapsed Future \<tau> t d \<Longrightarrow> in_span z (Suc m) \<tau> Future c s t d"
proof -
  have "0 \<le> elapsed Future \<tau> t d" by (simp add: elapsed_def)
  with assms show "in_span z (Suc m) \<tau> Future c s t d \<Longrightarrow> span_start s \<le> elapsed Future \<tau> t d"
    by (cases s) (simp_all add: in_span_def)
  from assms have "elapsed Future \<tau> t d \<le> elapsed Future \<tau> t (m - t)" by (intro elapsed_rises) simp_all
  with assms show "still_open (Suc m) \<tau> (Over_Time s) t \<Longrightarrow> span_start s \<le> elapsed Future \<tau> t d \<Longrightarrow> in_span z (Suc m) \<tau> Future c s t d"
    by (cases s) (simp_all add: in_span_def still_open_def)
qed

lemma hastens_over_time:
  assumes A: "foretells c A P" "steady K A" and p: "follows p P"
  shows "hastens c (Over_Time x) P (early_window c (Over_Time x) p A K)"
proof -
  define s where "s = gathered c A K 1 K"
  define r where "r = released c s p"
  define a where "a = span_start x"
  let ?e = "elapsed Future \<tau>"
  have for_ever: "agrees c (meant s u) \<longleftrightarrow> (\<forall>j\<ge>1. agrees c (meant (A j) u))" for u by (simp add: s_def means_gathered(2)[OF A(2)] Ball_def)
  have lasts: "agrees c (P v)" if "agrees c (meant s u)" "u \<le> m" "u < v" for u v
    using that foretold_right[OF A(1), of "v - u" u] by (simp add: for_ever)
  have early: "agrees c (meant (early_window c (Over_Time x) p A K) t) \<longleftrightarrow> s \<noteq> P_Const (\<not> c) \<and>
      (0 < a \<and> (\<exists>i\<le>m - t. ?e t i < a \<and> agrees c (meant s (t + i))) \<or> ?e t (m - t) < a \<and> agrees c (z (\<not> c)) \<or>
        (\<exists>i\<le>m - t. a \<le> ?e t i \<and> (\<forall>k<i. ?e t k < a) \<and> agrees c (meant r (t + i))))" for t
  proof -
    have start: "?e t 0 = 0" "0 \<le> ?e t (m - t)" by (simp_all add: elapsed_def)
    show ?thesis unfolding early_window.simps Let_def s_def[symmetric] r_def[symmetric] a_def[symmetric] agrees_unless_hopeless
    proof (cases "a \<le> 0", goal_cases)
      case 1
      with start(1) have "a \<le> ?e t i \<and> (\<forall>k<i. ?e t k < a) \<and> H \<longleftrightarrow> i = 0 \<and> H" for i H by (cases i) (simp_all add: All_less_Suc2)
      with 1 start(2) show ?case by (simp only: if_True) simp
    next
      case 2
      then show ?case by (simp add: windowed_def spanned_def) blast
    qed
  qed
  show ?thesis
  proof (induction rule: hastensI)
    case (right t d)
    have after: "i < d" if "i \<le> m - t" "?e t i < a" for i
    proof (rule ccontr)
      assume "\<not> i < d"
      with that(1) right(1) have "d \<le> i" "t + i \<le> m" "t + d \<le> m" by linarith+
      with that(2) right(1,4) span_opened(1)[of t d c x] elapsed_rises[of d i t] show False by (simp add: a_def)
    qed
    from right(2) consider i where "i \<le> m - t" "?e t i < a" "agrees c (meant s (t + i))"
      | "?e t (m - t) < a" "agrees c (z (\<not> c))" | i where "i \<le> m - t" "\<forall>k<i. ?e t k < a" "agrees c (meant r (t + i))"
      unfolding early by blast
    then show ?case
    proof cases
      case (1 i)
      with after[of i] right(1) show ?thesis by (intro lasts[of "t + i"]) simp_all
    next
      case 2
      with after[of "m - t"] right(3) agrees_outlook(2)[of c] show ?thesis by auto
    next
      case (3 i)
      with after[of d] have "i \<le> d" by (meson less_le_trans less_not_refl not_le order_less_imp_le)
      moreover from 3(1) right(1) have "t + i \<le> m" by linarith
      ultimately show ?thesis using right(3) released_right[OF p _ 3(3)[unfolded r_def], of "t + d"] lasts by auto
    qed
  next
    case (all t)
    have "agrees c (P (m + j))" if "0 < j" for j using all(1) all(4)[rule_format, of "m + j - t"] span_open[OF all(1-3) that] by simp
    then have sure: "agrees c (meant s m)" by (simp add: for_ever foretold_all[OF A(1) all(2)])
    then have hope: "s \<noteq> P_Const (\<not> c)" by auto
    show ?case
    proof (cases "?e t (m - t) < a")
      case True
      moreover have "0 \<le> ?e t (m - t)" by (simp add: elapsed_def)
      ultimately show ?thesis unfolding early using sure hope all(1) by (intro conjI disjI1 exI[of _ "m - t"]) simp_all
    next
      case False
      then obtain i where i: "i \<le> m - t" "a \<le> ?e t i" "\<forall>k<i. ?e t k < a"
        using ex_least_nat_le[of "\<lambda>i. a \<le> ?e t i" "m - t"] by (cases "a \<le> ?e t 0") (auto simp: not_le not_less)
      have "agrees c (P v)" if "v \<in> {t + i..m}" for v
        using that i(2) elapsed_rises[of i "v - t" t] span_opened(2)[OF all(1) _ all(3), of "v - t" c] all(4)[rule_format, of "v - t"]
        by (simp add: a_def le_diff_conv2)
      with i(1) all(1) have "agrees c (meant r (t + i))" unfolding r_def by (intro released_all[OF p _ order_refl sure]) simp_all
      with i hope show ?thesis unfolding early by blast
    qed
  qed
qed

lemma hastens_early: "foretells c A P \<Longrightarrow> steady K A \<Longrightarrow> follows p P \<Longrightarrow> hastens c x P (early_window c x p A K)"
  by (cases x) (simp_all only: hastens_exactly hastens_up_to hastens_over_time)

subsection \<open>Windows that need no cases\<close>

text \<open>Where \<open>s\<close> holds, \<open>P\<close> or its part \<open>S\<close> does throughout the window. It holds where \<open>P\<close> does throughout, and \<open>S\<close> at the end.\<close>

definition covers :: "bool \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "covers c w P S s \<longleftrightarrow> (\<forall>t\<le>m.
    (\<forall>d\<le>w. agrees c (meant s t) \<longrightarrow> t + d \<le> m \<or> goes_on c \<longrightarrow> agrees c (P (t + d)) \<or> agrees c (S (t + d))) \<and>
    (goes_on c \<longrightarrow> m < t + w \<longrightarrow> (\<forall>d\<le>w. agrees c (P (t + d))) \<longrightarrow> agrees c (S (t + w)) \<longrightarrow> agrees c (meant s t)))"

lemma coversI [case_names right all]:
  assumes "\<And>t d. t \<le> m \<Longrightarrow> agrees c (meant s t) \<Longrightarrow> d \<le> w \<Longrightarrow> t + d \<le> m \<or> goes_on c \<Longrightarrow>
      agrees c (P (t + d)) \<or> agrees c (S (t + d))"
    and "\<And>t. t \<le> m \<Longrightarrow> goes_on c \<Longrightarrow> m < t + w \<Longrightarrow> \<forall>d\<le>w. agrees c (P (t + d)) \<Longrightarrow> agrees c (S (t + w)) \<Longrightarrow>
      agrees c (meant s t)"
  shows "covers c w P S s"
  using assms unfolding covers_def by blast

lemma hastens_covers: "covers c w P P s \<Longrightarrow> hastens c (Up_To w) P s"
  by (rule hastensI) (auto simp: covers_def still_open_def Suc_le_eq)

lemma covers_link: "covers c w P S s \<Longrightarrow> covers c w P S' s' \<Longrightarrow> covers c w P (\<lambda>t. joint k (S t) (S' t)) (link_plan k s s')"
  by (rule coversI; cases k c rule: flag_cases; simp; unfold covers_def; blast)

lemma covers_steady:
  assumes A: "foretells c A S" "steady 1 A" and p: "follows p P"
  shows "covers c w P S (vouched c w p w (A 1))"
proof (induction rule: coversI)
  case (right t d)
  have "agrees c (S (u + i))" if "u \<le> m" "agrees c (meant (A 1) u)" "i \<in> {1..w}" for u i
    using that steadyD(3)[OF A(2), of i] by (intro foretold_right[OF A(1)]) simp_all
  with p right show ?case by (rule vouched_right)
next
  case (all t)
  with foretold_all[OF A(1), of "t + w - m"] steadyD(3)[OF A(2), of "t + w - m"] show ?case
    by (intro vouched_all[OF p _ order_refl]) simp_all
qed

lemma covers_once:
  assumes p: "follows p P" and q: "follows q Q" and unknown: "goes_on c \<Longrightarrow> fades c blind Q"
  shows "covers c w P (far_window z (Suc m) \<tau> Past (\<not> c) (Up_To k) Q)
    (link_plan (\<not> c) (vouched c w p k q) (if w < k then P_Window 0 Past (\<not> c) (Up_To (k - w)) q else P_Const (\<not> c)))"
    (is "covers c w P ?S (link_plan _ _ ?before)")
proof -
  have once: "agrees c (far_window z (Suc m) \<tau> Past (\<not> c) (Up_To j) Q u) \<longleftrightarrow> (\<exists>v\<le>u. u \<le> v + j \<and> agrees c (Q v))" for j u
  proof -
    have "(\<exists>d\<le>u. d \<le> j \<and> H (u - d)) \<longleftrightarrow> (\<exists>v\<le>u. u \<le> v + j \<and> H v)" for H
    proof ((intro iffI; elim exE), goal_cases)
      case (1 d)
      then show ?case by (intro exI[of _ "u - d"]) auto
    next
      case (2 v)
      then show ?case by (intro exI[of _ "u - v"]) auto
    qed
    from this[of "\<lambda>v. agrees c (Q v)"] show ?thesis by (simp add: agrees_window)
  qed
  have before: "agrees c (meant ?before t) \<longleftrightarrow> w < k \<and> (\<exists>v\<le>t. t \<le> v + (k - w) \<and> agrees c (Q v))" if "t \<le> m" for t
    using that follows_past_window[OF q, of 0 "\<not> c" "Up_To (k - w)"] by (simp add: follows_def once)
  have either: "agrees c (meant (link_plan (\<not> c) r s) t) \<longleftrightarrow> agrees c (meant r t) \<or> agrees c (meant s t)" for r s t by simp
  show ?thesis
  proof (induction rule: coversI)
    case (right t d)
    have "agrees c (?S (u + i))" if "u \<le> m" "agrees c (meant q u)" "i \<in> {1..k}" for u i
      using that q unfolding once by (intro exI[of _ u]) (simp add: follows_def)
    note vouched_right[OF p right(1) _ right(3,4), of k q ?S, OF _ this]
    moreover have "agrees c (meant ?before t) \<Longrightarrow> agrees c (?S (t + d))" unfolding before[OF right(1)] once
    proof (elim conjE exE, goal_cases)
      case (1 v)
      with right(3) show ?case by (intro exI[of _ v]) auto
    qed
    ultimately show ?case using right(2) unfolding either by blast
  next
    case (all t)
    then obtain v where v: "t + w \<le> v + k" "agrees c (Q v)" unfolding once by blast
    with unknown[OF all(2)] have "v \<le> m" by (auto simp: fades_def not_less_eq_eq[symmetric])
    with v q all(3,4) have "t \<le> v \<Longrightarrow> agrees c (meant (vouched c w p k q) t)"
      by (intro vouched_all[OF p, where u = v]) (auto simp: follows_def)
    moreover from v have "\<not> t \<le> v \<Longrightarrow> agrees c (meant ?before t)" unfolding before[OF all(1)] by (auto intro!: exI[of _ v])
    ultimately show ?case unfolding either by blast
  qed
qed

subsection \<open>All together\<close>

lemma foretells_unless_faded:
  assumes "foretells c A (far p)" "\<And>j. \<not> has_faded (reach_of c p) j \<Longrightarrow> ahead c p j = A j"
  shows "foretells c (ahead c p) (far p)"
proof -
  have "ahead c p j = (if has_faded (reach_of c p) j then P_Const (\<not> c) else A j)" for j
    by (cases "has_faded (reach_of c p) j") (subst ahead.simps, simp_all add: assms(2))
  with assms(1) far_faded[of c p] show ?thesis by (auto simp: foretells_def)
qed

lemma foretells_ahead:
  assumes "\<And>q. size q < size p \<Longrightarrow> follows (tightened q) (far q) \<and> foretells c (ahead c q) (far q)"
  shows "foretells c (ahead c p) (far p)"
proof (cases p)
  case (P_Atom a)
  have "foretells c (\<lambda>j. P_Const (\<not> c)) (far p)" using far_faded[of c p] by (intro foretellsI) (auto simp: P_Atom has_faded_def)
  then show ?thesis by (simp add: foretells_def P_Atom ahead.simps has_faded_def)
next
  case (P_Link k q r)
  with assms[of q] assms[of r] have "foretells c (\<lambda>j. link_plan k (ahead c q j) (ahead c r j)) (far p)" by (auto simp: foretells_def)
  then show ?thesis by (rule foretells_unless_faded) (subst ahead.simps, simp add: P_Link)
next
  case (P_Wait l T k e q r)
  with assms[of q] assms[of r] have q: "follows (tightened q) (far q)" "foretells c (ahead c q) (far q)"
    and r: "follows (tightened r) (far r)" "foretells c (ahead c r) (far r)" by simp_all
  note parts = q(2) steady_max(1)[OF ahead_steady, of c q "snd (reach_of c r)"] r(2) steady_max(2)[OF ahead_steady]
  show ?thesis
  proof (cases T)
    case Future
    show ?thesis
      by (rule foretells_unless_faded, unfold P_Wait Future far_means.simps, rule foretells_until[OF parts, of k e])
        (subst ahead.simps, simp add: P_Wait Future)
  next
    case Past
    show ?thesis
      by (rule foretells_unless_faded, unfold P_Wait Past far_means.simps, rule foretells_since[OF parts follows_since[OF q(1) r(1)], of k l e])
        (subst ahead.simps, simp add: P_Wait Past)
  qed
next
  case (P_Window l T e x q)
  with assms[of q] have q: "follows (tightened q) (far q)" "foretells c (ahead c q) (far q)" by simp_all
  show ?thesis
  proof (cases T)
    case Future
    show ?thesis
      by (rule foretells_unless_faded, unfold P_Window Future far_means.simps, rule foretells_future[OF q(2) ahead_steady, of e x])
        (subst ahead.simps, simp add: P_Window Future)
  next
    case Past
    show ?thesis
      by (rule foretells_unless_faded, unfold P_Window Past far_means.simps, rule foretells_past[OF q(2) ahead_steady q(1), of e x])
        (subst ahead.simps, simp add: P_Window Past)
  qed
qed (auto simp: foretells_def ahead.simps has_faded_def agrees_def)

lemma covers_covered:
  assumes "follows s P"
  shows "coverable c p \<Longrightarrow> (\<And>q. size q \<le> size p \<Longrightarrow> follows (tightened q) (far q) \<and> foretells c (ahead c q) (far q)) \<Longrightarrow>
    covers c w P (far p) (covered c w s p)"
proof (induction "size p" arbitrary: p rule: less_induct)
  case less
  from less.prems(1) consider "snd (reach_of c p) = 1"
    | k q r where "snd (reach_of c p) \<noteq> 1" "p = P_Link k q r" "coverable c q" "coverable c r"
    | l k q where "snd (reach_of c p) \<noteq> 1" "p = P_Window l Past (\<not> c) (Up_To k) q" "reach_of c q = blind"
    by (subst (asm) coverable.simps, cases "snd (reach_of c p) = 1", blast, cases p) (auto split: stretch.splits simp del: reach_of.simps)
  then show ?case
  proof cases
    case 1
    with covers_steady[OF _ _ assms, of c "ahead c p"] ahead_steady[of c p] less.prems(2)[of p] show ?thesis by (simp add: covered.simps)
  next
    case (2 k q r)
    then have "covers c w P (far q) (covered c w s q)" "covers c w P (far r) (covered c w s r)"
      by (auto intro!: less.hyps less.prems(2))
    with 2(1,2) show ?thesis by (subst covered.simps) (simp add: covers_link)
  next
    case (3 l k q)
    with covers_once[OF assms, of "tightened q" "far q" c w k] less.prems(2)[of q] far_fades[of c q] show ?thesis
      by (subst covered.simps) (simp add: Let_def split del: if_split del: reach_of.simps)
  qed
qed

lemma follows_tightened:
  assumes "\<And>q c. size q < size p \<Longrightarrow> follows (tightened q) (far q) \<and> foretells c (ahead c q) (far q)"
  shows "follows (tightened p) (far p)"
proof (cases p)
  case (P_Link k q r)
  with assms[of q] assms[of r] show ?thesis by (subst tightened.simps) (simp add: follows_def)
next
  case (P_Wait l T k e q r)
  with assms[of q e] assms[of r e] have q: "follows (tightened q) (far q)" "foretells e (ahead e q) (far q)"
    and r: "follows (tightened r) (far r)" "foretells e (ahead e r) (far r)" by simp_all
  note until = foretells_until[OF q(2) steady_max(1)[OF ahead_steady] r(2) steady_max(2)[OF ahead_steady], of k e]
  have "follows (P_Wait l Future k e (tightened q) (tightened r)) (far_wait z (Suc m) Future k e (far q) (far r))"
    if "T = Future" "reach_of e p = blind"
    using that far_faded[of e p 1] q(1) r(1)
    by (intro follows_until[where S = "\<lambda>_. \<not> e"]) (auto simp: has_faded_def P_Wait follows_def simp del: reach_of.simps)
  with follows_tight_wait[OF q(1) r(1) until] follows_since[OF q(1) r(1)] show ?thesis
    by (subst tightened.simps, cases T) (simp_all add: P_Wait del: reach_of.simps)
next
  case (P_Window l T e x q)
  with assms[of q e] have q: "follows (tightened q) (far q)" "foretells e (ahead e q) (far q)" by simp_all
  note hastened = follows_hastened[OF q(1), of e x _ l]
  have "coverable e q \<Longrightarrow> hastens e (Up_To w) (far q) (covered e w (tightened q) q)" for w
    by (intro hastens_covers covers_covered q(1) assms) (simp_all add: P_Window)
  moreover have "needless x (reach_of e q) \<Longrightarrow> follows (P_Window l Future e x (tightened q)) (far_window z (Suc m) \<tau> Future e x (far q))"
    using hastened[OF hastens_needless] by simp
  ultimately show ?thesis using hastened hastens_early[OF q(2) ahead_steady q(1), of x] follows_past_window[OF q(1)]
    by (subst tightened.simps, cases T; cases x) (simp_all add: P_Window Let_def del: early_window.simps)
qed (simp_all add: tightened.simps follows_def)

theorem tightened_meaning: "t \<le> m \<Longrightarrow> meant (tightened p) t = far p t"
proof -
  have "follows (tightened p) (far p) \<and> foretells c (ahead c p) (far p)" for c
    by (induction "size p" arbitrary: p c rule: less_induct) (blast intro: follows_tightened foretells_ahead)
  then show "t \<le> m \<Longrightarrow> ?thesis" by (simp add: follows_def)
qed

end

end
