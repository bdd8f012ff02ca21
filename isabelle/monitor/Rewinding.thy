section \<open>Other ways to say what a plan says\<close>

theory Rewinding
  imports Settling
begin

text \<open>
  \<open>rewound p d\<close> says what \<open>p\<close> said \<open>d\<close> steps ago. The part of a window that those steps cover becomes a window on the past.
\<close>

primrec rewound :: "'a plan \<Rightarrow> nat \<Rightarrow> 'a plan" where
  "rewound (P_Const e) d = P_Const e"
| "rewound (P_Atom x) d = ago True d (P_Atom x)"
| "rewound (P_Ages e i j) d = P_Ages e (i + d) (j + d)"
| "rewound (P_End e) d = P_End e"
| "rewound (P_Link e p q) d =
    (if no_future (P_Link e p q) then ago True d (P_Link e p q) else link_plan e (rewound p d) (rewound q d))"
| "rewound (P_Wait l T k e p q) d = (let w = P_Wait l T k e p q in
    if T = Future \<and> constantly k p then link_plan (\<not> k) (lately (\<not> k) (Suc d) q) w
    else if T = Future \<and> d = 1 then link_plan (\<not> k) (rewound q d) (link_plan k (rewound p d) w)
    else ago True d w)"
| "rewound (P_Window l T e x p) d = (case (T, x) of
      (Future, Exactly_Off k) \<Rightarrow> if d \<le> k then shift_plan Future e (k - d) p else rewound p (d - k)
    | (Future, Up_To w) \<Rightarrow> if w \<le> d then ago e (d - w) (lately e (Suc w) p)
        else link_plan e (lately e (Suc d) p) (P_Window l Future e (Up_To (w - d)) p)
    | (Past, Exactly_Off k) \<Rightarrow> either e (P_Ages e 0 (d + k)) (rewound p (d + k))
    | (Past, Up_To w) \<Rightarrow> lately e (Suc w) (either e (P_Ages e 0 d) (rewound p d))
    | _ \<Rightarrow> ago True d (P_Window l T e x p))"

text \<open>At the newest step, the future is no more than the outlook.\<close>

fun at_newest :: "'a plan \<Rightarrow> 'a plan" where
  "at_newest (P_Link e p q) = link_plan e (at_newest p) (at_newest q)"
| "at_newest (P_Wait l Future k e p q) = link_plan (\<not> k) (at_newest q) (link_plan k (at_newest p) (P_End e))"
| "at_newest (P_Window l Future e (Exactly_Off d) p) = (if d = 0 then at_newest p else P_End e)"
| "at_newest (P_Window l Future e (Up_To w) p) = (if w = 0 then at_newest p else link_plan e (at_newest p) (P_End e))"
| "at_newest p = p"

fun eventual :: "bool \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "eventual c (P_Wait l Future k e p q) \<longleftrightarrow> k = c \<and> e \<noteq> c \<and> constantly c p"
| "eventual c _ \<longleftrightarrow> False"

text \<open>A window that asks for one step of \<open>p\<close> within \<open>w\<close>, in terms of simpler windows.\<close>

fun opened_up :: "bool \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan option" where
  "opened_up c w (P_Link e p q) = (let soon = P_Window 0 Future (\<not> c) (Up_To w);
      ever = P_Wait 0 Future c (\<not> c) (P_Const c) (P_Link e p q) in
    if e \<noteq> c then Some (P_Link e (soon p) (soon q))
    else if eventual c q then Some (P_Link c (soon p) ever)
    else if eventual c p then Some (P_Link c (soon q) ever)
    else None)"
| "opened_up c w (P_Window l Future e (Up_To b) p) = (if e \<noteq> c then Some (P_Window l Future e (Up_To (w + b)) p) else None)"
| "opened_up c w (P_Window l Future e (Exactly_Off d) p) =
    (if e \<noteq> c then Some (P_Window l Future e (Exactly_Off d) (P_Window l Future e (Up_To w) p)) else None)"
| "opened_up c w _ = None"

context looking
begin

lemma is_at_any_flag: "(is_at e p t \<longleftrightarrow> is_at e q u) \<Longrightarrow> is_at c p t \<longleftrightarrow> is_at c q u"
  unfolding is_at_def by blast

lemma is_at_shift_plan: "is_at c (shift_plan T e d p) t \<longleftrightarrow> is_at c (P_Window 0 T e (Exactly_Off d) p) t"
  by (simp add: is_at_def)

lemma is_at_rewound: "t + d \<le> m \<Longrightarrow> is_at c (rewound p d) (t + d) \<longleftrightarrow> is_at c p t"
proof (induction p arbitrary: c t d)
  case (P_Wait l T k e p q)
  consider "T = Future" "p = P_Const k" | "T = Future" "\<not> constantly k p" "d = 1" | "T \<noteq> Future \<or> \<not> constantly k p \<and> d \<noteq> 1"
    by (auto simp: constantly_iff)
  then show ?case
  proof cases
    case 1
    have "(\<exists>u\<in>{t..m}. is_at k q u) \<longleftrightarrow> (\<exists>u\<le>t + d. t \<le> u \<and> is_at k q u) \<or> (\<exists>u\<in>{t + d..m}. is_at k q u)"
      using P_Wait.prems ivl_disj_un_two_touch(4)[of t "t + d" m, symmetric] by (simp add: bex_Un) auto
    with P_Wait.prems show ?thesis
      by (intro is_at_any_flag[of k _ _ _ _ c]) (simp add: 1 is_at_lately is_at_eventually less_Suc_eq_le)
  next
    case 2
    with P_Wait.prems P_Wait.IH[of t 1] show ?thesis by (simp add: is_at_wait(1)[where t = t] joint_def Let_def)
  qed (use P_Wait.prems in \<open>auto simp: Let_def is_at_ago\<close>)
next
  case (P_Window l T e x p)
  consider k where "T = Future" "x = Exactly_Off k" | w where "T = Future" "x = Up_To w"
    | k where "T = Past" "x = Exactly_Off k" | w where "T = Past" "x = Up_To w"
    | "rewound (P_Window l T e x p) d = ago True d (P_Window l T e x p)" by (cases T; cases x) auto
  then show ?case
  proof cases
    case (1 k)
    with P_Window.prems P_Window.IH[of "t + k" "d - k"] show ?thesis by (auto simp: is_at_shift_plan is_at_next)
  next
    case (2 w)
    have "is_at e (rewound (P_Window l T e x p) d) (t + d) \<longleftrightarrow> is_at e (P_Window l T e x p) t"
    proof (cases "w \<le> d")
      case True
      moreover have "d - w \<le> t + d" by simp
      ultimately have "is_at e (rewound (P_Window l T e x p) d) (t + d) \<longleftrightarrow> is_at e (lately e (Suc w) p) (t + w)"
        by (simp add: 2 is_at_ago[OF P_Window.prems])
      moreover from True P_Window.prems have "t + w \<le> m" by simp
      ultimately show ?thesis by (auto simp: 2 is_at_lately is_at_future_steps simp del: rewound.simps)
    next
      case False
      have "u \<in> {t..m} \<and> u \<le> t + w \<longleftrightarrow> u \<le> t + d \<and> t + d < u + Suc d \<or> u \<in> {t + d..m} \<and> u \<le> t + w" for u
        using False P_Window.prems by auto
      then have "(\<forall>u\<in>{t..m}. u \<le> t + w \<longrightarrow> P u) \<longleftrightarrow> (\<forall>u\<le>t + d. t + d < u + Suc d \<longrightarrow> P u) \<and> (\<forall>u\<in>{t + d..m}. u \<le> t + w \<longrightarrow> P u)"
        for P by blast
      with False P_Window.prems show ?thesis by (simp add: 2 is_at_lately is_at_future_steps)
    qed
    then show ?thesis by (rule is_at_any_flag)
  next
    case (3 k)
    with P_Window.prems P_Window.IH[of "t - k" "d + k" e]
    have "is_at e (rewound (P_Window l T e x p) d) (t + d) \<longleftrightarrow> is_at e (P_Window l T e x p) t"
      by (cases "k \<le> t") (simp_all add: is_at_exactly add.commute)
    then show ?thesis by (rule is_at_any_flag)
  next
    case (4 w)
    have shifted: "(\<forall>v\<le>t + d. t + d \<le> v + w \<longrightarrow> v < d \<or> P v) \<longleftrightarrow> (\<forall>u\<le>t. t \<le> u + w \<longrightarrow> P (u + d))" for P
    proof (intro iffI allI impI)
      fix u assume all: "\<forall>v\<le>t + d. t + d \<le> v + w \<longrightarrow> v < d \<or> P v" and "u \<le> t" "t \<le> u + w"
      with all[rule_format, of "u + d"] show "P (u + d)" by simp
    next
      fix v assume all: "\<forall>u\<le>t. t \<le> u + w \<longrightarrow> P (u + d)" and "v \<le> t + d" "t + d \<le> v + w"
      then show "v < d \<or> P v" using all[rule_format, of "v - d"] by (cases "v < d") simp_all
    qed
    have "u \<le> t \<Longrightarrow> is_at e (rewound p d) (u + d) \<longleftrightarrow> is_at e p u" for u using P_Window by simp
    with P_Window.prems have "is_at e (rewound (P_Window l T e x p) d) (t + d) \<longleftrightarrow> is_at e (P_Window l T e x p) t"
      by (simp add: 4 is_at_lately is_at_past_steps less_Suc_eq_le shifted)
    then show ?thesis by (rule is_at_any_flag)
  qed (use P_Window.prems in \<open>simp add: is_at_ago\<close>)
qed (simp_all add: is_at_ago)

lemma is_at_newest: "is_at c (at_newest p) m \<longleftrightarrow> is_at c p m"
  by (induction p rule: at_newest.induct) (auto simp: is_at_wait(1)[where t = m] joint_def is_at_next is_at_future_steps)

lemma first_is_best:
  assumes "eventual c q" "t \<le> m"
  shows "(\<exists>u\<in>{t..m}. u \<le> t + w \<and> P u \<and> is_at c q u) \<or> m < t + w \<and> z (\<not> c) = c \<longleftrightarrow>
    ((\<exists>u\<in>{t..m}. u \<le> t + w \<and> P u) \<or> m < t + w \<and> z (\<not> c) = c) \<and> ((\<exists>u\<in>{t..m}. P u \<and> is_at c q u) \<or> z (\<not> c) = c)"
proof -
  from assms(1) have "\<exists>l r. q = P_Wait l Future c (\<not> c) (P_Const c) r"
    by (induction c q rule: eventual.induct) (auto simp: constantly_iff)
  then obtain l r where "q = P_Wait l Future c (\<not> c) (P_Const c) r" by blast
  then have "u \<le> v \<Longrightarrow> v \<le> m \<Longrightarrow> is_at c q v \<Longrightarrow> is_at c q u" "u \<le> m \<Longrightarrow> z (\<not> c) = c \<Longrightarrow> is_at c q u" for u v
    by (auto simp: is_at_eventually)
  note earlier = this(1) and granted = this(2)
  have "\<exists>u\<in>{t..m}. u \<le> t + w \<and> P u \<and> is_at c q u" if "u \<in> {t..m}" "u \<le> t + w" "P u" "v \<in> {t..m}" "P v" "is_at c q v" for u v
    using that earlier[of u v] by (intro bexI[of _ "min u v"]) (auto simp: min_def)
  moreover have "u \<in> {t..m} \<Longrightarrow> z (\<not> c) = c \<Longrightarrow> is_at c q u" for u using granted by simp
  ultimately show ?thesis by blast
qed

lemma is_at_opened_up:
  assumes "opened_up c w p = Some r" "t \<le> m"
  shows "is_at c r t \<longleftrightarrow> is_at c (P_Window l Future (\<not> c) (Up_To w) p) t"
  using assms(1)
proof (induction c w p rule: opened_up.induct)
  case (1 c w e p q)
  let ?soon = "P_Window 0 Future (\<not> c) (Up_To w)" and ?ever = "P_Wait 0 Future c (\<not> c) (P_Const c) (P_Link c p q)"
  from 1 consider "e = (\<not> c)" "r = P_Link e (?soon p) (?soon q)" | "e = c" "eventual c q" "r = P_Link c (?soon p) ?ever"
    | "e = c" "eventual c p" "r = P_Link c (?soon q) ?ever"
    by (cases "e = c") (simp_all add: Let_def split: if_splits)
  then show ?case
  proof cases
    case 1
    then show ?thesis by (simp add: is_at_future_steps[OF assms(2)]) blast
  next
    case 2
    with first_is_best[OF 2(2) assms(2), of w "is_at c p"] show ?thesis
      by (simp add: is_at_future_steps[OF assms(2)] is_at_eventually[OF assms(2)])
  next
    case 3
    have swap: "is_at c p u \<and> is_at c q u \<longleftrightarrow> is_at c q u \<and> is_at c p u" for u by blast
    from 3 first_is_best[OF 3(2) assms(2), of w "is_at c q"] show ?thesis
      by (simp add: is_at_future_steps[OF assms(2)] is_at_eventually[OF assms(2)] swap)
  qed
next
  case (2 c w l' e b p)
  then have r: "r = P_Window l' Future e (Up_To (w + b)) p" and "e \<noteq> c" by (simp_all split: if_splits)
  then have e: "e = (\<not> c)" by simp
  let ?from = "is_at c (P_Window l' Future (\<not> c) (Up_To b) p)"
  have "v \<in> {t..m} \<Longrightarrow> v \<le> t + (w + b) \<Longrightarrow> is_at c p v \<Longrightarrow> \<exists>u\<in>{t..m}. u \<le> t + w \<and> ?from u" for v
    by (intro bexI[of _ "min v (t + w)"]) (auto simp: is_at_future_steps intro!: bexI[of _ v])
  moreover have "m < t + (w + b) \<Longrightarrow> \<not> m < t + w \<Longrightarrow> z (\<not> c) = c \<Longrightarrow> \<exists>u\<in>{t..m}. u \<le> t + w \<and> ?from u"
    by (intro bexI[of _ "t + w"]) (auto simp: is_at_future_steps)
  moreover have "u \<in> {t..m} \<Longrightarrow> u \<le> t + w \<Longrightarrow> ?from u \<Longrightarrow> is_at c r t" for u
    by (auto simp: r e is_at_future_steps)
  moreover have "m < t + w \<Longrightarrow> m < t + (w + b)" by simp
  ultimately show ?case unfolding r e is_at_future_steps[OF assms(2)] if_not_P[OF \<open>e \<noteq> c\<close>[unfolded e]] by blast
next
  case (3 c w l' e d p)
  then have r: "r = P_Window l' Future e (Exactly_Off d) (P_Window l' Future e (Up_To w) p)" and "e \<noteq> c"
    by (simp_all split: if_splits)
  then have e: "e = (\<not> c)" by simp
  let ?from = "is_at c (P_Window l' Future (\<not> c) (Exactly_Off d) p)"
  have "(\<exists>u\<in>{t..m}. u \<le> t + w \<and> ?from u) \<or> m < t + w \<and> z (\<not> c) = c \<longleftrightarrow>
      (\<exists>v\<in>{t + d..m}. v \<le> t + d + w \<and> is_at c p v) \<or> m < t + d + w \<and> z (\<not> c) = c" (is "?some \<or> ?open \<longleftrightarrow> ?later \<or> ?more")
  proof -
    have "?later \<or> ?more" if "u \<in> {t..m}" "u \<le> t + w" "?from u" for u
      using that by (cases "u + d \<le> m") (auto simp: is_at_next)
    moreover have ?some if "v \<in> {t + d..m}" "v \<le> t + d + w" "is_at c p v" for v
      using that by (intro bexI[of _ "v - d"]) (auto simp: is_at_next)
    moreover have ?some if ?more "\<not> m < t + w" using that by (intro bexI[of _ "t + w"]) (auto simp: is_at_next)
    moreover have "?open \<Longrightarrow> ?more" by simp
    ultimately show ?thesis by blast
  qed
  with assms(2) show ?case by (simp add: r e is_at_future_steps is_at_next[where t = t])
qed simp_all

end

end
