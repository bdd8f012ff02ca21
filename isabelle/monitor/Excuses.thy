section \<open>Passing on the excuse instead of the duty\<close>

theory Excuses
  imports Duties
begin

text \<open>
  An operator that waits, and a window that asks for all of its steps, pass a duty on to later steps. The excuse can be
  passed on instead, by an operator on the past, and then no residue has to grow.

  \<open>Waiting n s p e\<close> holds if \<open>n\<close> does, or if \<open>s\<close> does and, unless \<open>p\<close> does, the same at the next step or else \<open>P_End e\<close>.
\<close>

datatype 'a waiting = Waiting "'a plan" "'a plan" "'a plan" bool

fun waiting_of :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a waiting option" where
  "waiting_of c (P_Wait l Future k e p q) =
    (if k = c then if no_future q then Some (Waiting q p (never c) e) else None
     else if no_future p then Some (Waiting (never c) q p e) else None)"
| "waiting_of c _ = None"

text \<open>No request still needs \<open>s\<close>.\<close>

definition none_waiting :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "none_waiting c a q n p = answered c a (either c q (just_before (\<not> c) p)) n"

fun opens_at_once :: "stretch \<Rightarrow> bool" where
  "opens_at_once (Up_To w) \<longleftrightarrow> True"
| "opens_at_once (Over_Time (Between l h)) \<longleftrightarrow> l \<le> 0"
| "opens_at_once (Over_Time (Before h)) \<longleftrightarrow> True"
| "opens_at_once _ \<longleftrightarrow> False"

definition freed :: "(nat \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool"
  where "freed N P t u \<longleftrightarrow> (\<exists>v\<in>{t..u}. N v) \<or> (\<exists>v\<in>{t..<u}. P v)"

lemma freed_mono: "freed N P t u \<Longrightarrow> s \<le> t \<Longrightarrow> u \<le> v \<Longrightarrow> freed N P s v"
  unfolding freed_def by (meson atLeastAtMost_iff atLeastLessThan_iff le_trans less_le_trans)

lemma waiting_unrolled:
  assumes R: "\<And>t. t \<le> m \<Longrightarrow> R t \<longleftrightarrow> N t \<or> S t \<and> (P t \<or> (if t < m then R (Suc t) else Z))" and "t \<le> m"
  shows "R t \<longleftrightarrow> (\<forall>u\<in>{t..m}. freed N P t u \<or> S u) \<and> (freed N P t m \<or> P m \<or> Z)"
  using \<open>t \<le> m\<close>
proof (induction t rule: inc_induct)
  case base
  from R[of m] show ?case by (auto simp: freed_def)
next
  case (step t)
  have first: "t \<le> u \<Longrightarrow> {t..u} = insert t {Suc t..u}" "t < u \<Longrightarrow> {t..<u} = insert t {Suc t..<u}" for u by auto
  have "Suc t \<le> u \<Longrightarrow> freed N P t u \<longleftrightarrow> N t \<or> P t \<or> freed N P (Suc t) u" for u by (auto simp: freed_def first)
  moreover have "freed N P t t \<longleftrightarrow> N t" by (simp add: freed_def)
  ultimately show ?case using step R[of t] by (simp add: first) blast
qed

context looking
begin

lemma is_at_waiting:
  assumes "waiting_of c w = Some (Waiting n s p e)" "t \<le> m"
  shows "is_at c w t \<longleftrightarrow> is_at c n t \<or> is_at c s t \<and> (is_at c p t \<or> (if t < m then is_at c w (Suc t) else z e = c))"
proof -
  from assms(1) obtain l k e' p' q' where w: "w = P_Wait l Future k e' p' q'" by (elim waiting_of.elims) simp_all
  from assms(1) show ?thesis unfolding w is_at_wait(1)[OF assms(2)] by (auto split: if_splits)
qed

lemma spared_until:
  "u \<le> m \<Longrightarrow> (\<forall>t\<le>u. spared c a q t \<or> P t) \<longleftrightarrow> (\<forall>t\<le>u. is_at c a t \<or> pardoned c q t u \<or> P t) \<or> pardoned c q u m"
  unfolding spared_def using pardoned_split[of _ u m c q] by blast

lemma spared_none_waiting:
  assumes "u \<le> m"
  shows "spared c (none_waiting c a q n p) q u \<longleftrightarrow> (\<forall>t\<le>u. spared c a q t \<or> freed (is_at c n) (is_at c p) t u)"
proof -
  have "(\<exists>v\<le>u. t < v \<and> P v) \<longleftrightarrow> (\<exists>v\<in>{t..<u}. P (Suc v))" for P t
    by (induction u) (auto simp: le_Suc_eq atLeastLessThanSuc)
  then have "pardoned c (just_before (\<not> c) p) t u \<longleftrightarrow> (\<exists>v\<in>{t..<u}. is_at c p v)" for t
    by (simp only: pardoned_def) (simp add: is_at_just_before)
  then show ?thesis unfolding spared_until[OF assms]
    by (simp add: spared_def none_waiting_def is_at_answered freed_def disj_ac)
qed

lemma spared_last: "spared c a q m \<longleftrightarrow> is_at c a m"
  by (simp add: spared_def)

lemma fulfilled_waiting:
  assumes "\<And>t. t \<le> m \<Longrightarrow> R t \<longleftrightarrow> is_at c n t \<or> S t \<and> (is_at c p t \<or> (if t < m then R (Suc t) else Z))"
  shows "fulfilled c a q R \<longleftrightarrow>
    fulfilled c (none_waiting c a q n p) q S \<and> (is_at c (none_waiting c a q n p) m \<or> is_at c p m \<or> Z)"
proof -
  let ?freed = "freed (is_at c n) (is_at c p)"
  have "fulfilled c a q R \<longleftrightarrow> fulfilled c a q (\<lambda>t. (\<forall>u\<in>{t..m}. ?freed t u \<or> S u) \<and> (?freed t m \<or> is_at c p m \<or> Z))"
    by (rule fulfilled_cong, rule waiting_unrolled[OF assms])
  then show ?thesis unfolding spared_last[of c "none_waiting c a q n p" q, symmetric]
    by (simp add: fulfilled_def spared_none_waiting Ball_def) (blast intro: le_trans)
qed

lemma opening_window:
  assumes "opens_at_once x"
  shows "\<forall>b. stretch_span x \<noteq> First b"
    and "inside x s v \<Longrightarrow> s \<le> t \<Longrightarrow> t \<le> u \<Longrightarrow> u \<le> v \<Longrightarrow> v \<le> m \<Longrightarrow> inside x t u"
    and "ongoing x s \<Longrightarrow> s \<le> t \<Longrightarrow> t \<le> m \<Longrightarrow> ongoing x t"
    and "ongoing x t \<Longrightarrow> t \<le> u \<Longrightarrow> u \<le> m \<Longrightarrow> inside x t u"
  using assms stamps_le[of s t] stamps_le[of t u] stamps_le[of u v] stamps_le[of u m]
  by (auto elim!: opens_at_once.elims)

lemma fulfilled_waiting_within:
  assumes "opens_at_once x"
    and R: "\<And>t. t \<le> m \<Longrightarrow> R t \<longleftrightarrow> (\<forall>u\<in>{t..m}. inside x t u \<longrightarrow> freed (is_at c n) (is_at c p) t u \<or> S u) \<and>
      (ongoing x t \<longrightarrow> freed (is_at c n) (is_at c p) t m \<or> Z)"
  shows "fulfilled c a q R \<longleftrightarrow> fulfilled c (either c (looking_back c x a) (none_waiting c a q n p)) q S \<and>
    (is_at c (none_unfinished c x a) m \<or> is_at c (none_waiting c a q n p) m \<or> Z)"
proof -
  let ?b = "none_waiting c a q n p"
  define off where "off t u \<longleftrightarrow> pardoned c q t m \<or> freed (is_at c n) (is_at c p) t u" for t u
  have off: "s \<le> t \<Longrightarrow> off t u \<Longrightarrow> off s u" for s t u unfolding off_def using pardoned_earlier freed_mono by blast
  have b: "u \<le> m \<Longrightarrow> spared c ?b q u \<longleftrightarrow> (\<forall>t\<le>u. is_at c a t \<or> off t u)" for u
    by (simp add: spared_none_waiting, simp add: spared_def off_def)
  have "spared c (either c (looking_back c x a) ?b) q u \<longleftrightarrow> (\<forall>t\<le>u. inside x t u \<longrightarrow> is_at c a t \<or> off t u)" if "u \<le> m" for u
  proof -
    have "(\<forall>t\<le>u. inside x t u \<longrightarrow> is_at c a t \<or> off t u) \<longleftrightarrow> (\<forall>t\<le>u. inside x t u \<longrightarrow> is_at c a t) \<or> spared c ?b q u"
      unfolding b[OF that] by (rule latest_request) (use that opening_window(2)[OF assms(1)] off in blast)+
    with that opening_window(1)[OF assms(1)] show ?thesis by (simp add: spared_def is_at_looking_back is_at_window Ball_def)
  qed
  moreover have "is_at c (none_unfinished c x a) m \<or> is_at c ?b m \<longleftrightarrow> (\<forall>t\<le>m. ongoing x t \<longrightarrow> is_at c a t \<or> off t m)"
    unfolding is_at_none_unfinished b[OF order_refl, unfolded spared_last]
    by (rule latest_request[symmetric]) (use opening_window(3)[OF assms(1)] off in blast)+
  moreover have "fulfilled c a q R \<longleftrightarrow> (\<forall>u\<le>m. (\<forall>t\<le>u. inside x t u \<longrightarrow> is_at c a t \<or> off t u) \<or> S u) \<and>
      ((\<forall>t\<le>m. ongoing x t \<longrightarrow> is_at c a t \<or> off t m) \<or> Z)"
    by (simp add: fulfilled_def R spared_def off_def Ball_def) (blast intro: le_trans)
  ultimately show ?thesis unfolding fulfilled_def[of c "either c _ _"] disj_assoc[symmetric] by (simp only: cong: imp_cong)
qed

text \<open>A window that asks for \<open>s\<close>, or an operator that waits on the same \<open>s\<close>: the two make up release and unless with a window.\<close>

lemma fulfilled_window_or_waiting:
  assumes "opens_at_once x" "waiting_of c w = Some (Waiting n s p e)"
  shows "fulfilled c a q (\<lambda>t. is_at c (P_Window l Future c x s) t \<or> is_at c w t) \<longleftrightarrow>
    fulfilled c (either c (looking_back c x a) (none_waiting c a q n p)) q (is_at c s) \<and>
    (is_at c (none_unfinished c x a) m \<or> is_at c (none_waiting c a q n p) m \<or> is_at c p m \<or> z e = c \<or> z c = c)"
proof (rule fulfilled_waiting_within[OF assms(1)])
  fix t assume "t \<le> m"
  let ?freed = "freed (is_at c n) (is_at c p) t"
  have "u \<le> m \<Longrightarrow> v \<in> {t..m} \<Longrightarrow> inside x t u \<Longrightarrow> ?freed u \<Longrightarrow> ?freed m \<and> (inside x t v \<or> ?freed v)" for u v
    using opening_window(2)[OF assms(1), of u t t v] freed_mono[of _ _ t u t] by (cases "u \<le> v") auto
  moreover have "ongoing x t \<Longrightarrow> u \<in> {t..m} \<Longrightarrow> inside x t u" for u by (simp add: opening_window(4)[OF assms(1)])
  ultimately show "is_at c (P_Window l Future c x s) t \<or> is_at c w t \<longleftrightarrow>
      (\<forall>u\<in>{t..m}. inside x t u \<longrightarrow> ?freed u \<or> is_at c s u) \<and> (ongoing x t \<longrightarrow> ?freed m \<or> is_at c p m \<or> z e = c \<or> z c = c)"
    using waiting_unrolled[OF is_at_waiting[OF assms(2)] \<open>t \<le> m\<close>]
    unfolding is_at_window(1)[OF opening_window(1)[OF assms(1)] \<open>t \<le> m\<close>] simp_thms if_True
    by (meson atLeastAtMost_iff)
qed

lemma fulfilled_window:
  assumes "\<forall>b. stretch_span x \<noteq> First b" "constantly (\<not> c) q \<or> opens_at_once x"
  shows "fulfilled c a q (is_at c (P_Window l Future c x s)) \<longleftrightarrow>
    fulfilled c (or_cleared c (looking_back c x a) a q) q (is_at c s) \<and>
    (is_at c (or_cleared c (none_unfinished c x a) a q) m \<or> z c = c)"
proof (cases "constantly (\<not> c) q")
  case True
  with assms(1) show ?thesis
    by (simp add: constantly_iff or_cleared_def fulfilled_def spared_def is_at_window is_at_looking_back is_at_none_unfinished
        Ball_def) (blast intro: le_trans)
next
  case False
  have "is_at c (none_waiting c a q (never c) (never c)) = is_at c (cleared c a q)"
    by (simp add: fun_eq_iff none_waiting_def just_before_def is_at_answered is_at_cleared)
  with False assms show ?thesis
    by (subst fulfilled_waiting_within[of x _ c "never c" "never c" "is_at c s" "z c = c"])
      (simp_all add: is_at_window freed_def or_cleared_def fulfilled_def spared_def)
qed

lemma fulfilled_next:
  "fulfilled c a q (is_at c (P_Window l Future e (Exactly_Off d) p)) \<longleftrightarrow>
    fulfilled c (put_off c d a q) q (is_at c p) \<and> (is_at c (or_cleared c (lately c d a) a q) m \<or> z e = c)"
  unfolding fulfilled_put_off is_at_recent by (simp add: fulfilled_def is_at_next) (meson add_leD1 not_le)

text \<open>The latest request has \<open>p\<close> after it just if \<open>p\<close> holds at some step with no request after it, which is a dual duty.\<close>

lemma is_at_eventually:
  "t \<le> m \<Longrightarrow> is_at c (P_Wait l Future c e (P_Const c) p) t \<longleftrightarrow> (\<exists>u\<in>{t..m}. is_at c p u) \<or> z e = c"
  by (subst waiting_unrolled[where R = "is_at c (P_Wait l Future c e (P_Const c) p)" and N = "is_at c p" and S = "\<lambda>_. True"
        and P = "\<lambda>_. False" and Z = "z e = c" and m = m], subst is_at_wait(1)) (simp_all add: freed_def)

lemma fulfilled_eventually:
  "fulfilled c a q (is_at c (P_Wait l Future c e (P_Const c) p)) \<longleftrightarrow>
    z e = c \<or> is_at c (cleared c a q) m \<or> \<not> fulfilled (\<not> c) (P_Const c) a (is_at (\<not> c) p)"
proof -
  have "(\<forall>t\<le>m. spared c a q t \<or> (\<exists>u\<in>{t..m}. is_at c p u)) \<longleftrightarrow>
      (\<forall>t\<le>m. spared c a q t) \<or> (\<exists>u\<le>m. is_at c p u \<and> (\<forall>t\<le>m. u < t \<longrightarrow> is_at c a t))" (is "?each \<longleftrightarrow> ?none \<or> ?last")
  proof (cases "\<exists>t\<le>m. \<not> is_at c a t")
    case True
    then obtain s where s: "s \<le> m" "\<not> is_at c a s" and latest: "\<And>t. t \<le> m \<Longrightarrow> \<not> is_at c a t \<Longrightarrow> t \<le> s"
      using Nat.ex_has_greatest_nat[of "\<lambda>t. t \<le> m \<and> \<not> is_at c a t" _ m] by blast
    have "?last \<longleftrightarrow> (\<exists>u\<in>{s..m}. is_at c p u)" using s latest by (meson atLeastAtMost_iff le_trans not_le)
    moreover have "?none \<longleftrightarrow> spared c a q s" using s latest pardoned_earlier unfolding spared_def by blast
    moreover have "t \<le> s \<Longrightarrow> {s..m} \<subseteq> {t..m}" for t by simp
    ultimately show ?thesis using s latest unfolding spared_def by blast
  qed (simp add: spared_def)
  moreover have "?last \<longleftrightarrow> \<not> fulfilled (\<not> c) (P_Const c) a (is_at (\<not> c) p)"
    by (auto simp: fulfilled_def spared_def pardoned_def is_at_flipped)
  moreover have "?none \<longleftrightarrow> is_at c (cleared c a q) m" by (simp add: is_at_cleared spared_def)
  moreover have "fulfilled c a q (is_at c (P_Wait l Future c e (P_Const c) p)) \<longleftrightarrow> z e = c \<or> ?each"
    by (simp add: fulfilled_def is_at_eventually) blast
  ultimately show ?thesis by argo
qed

end

end
