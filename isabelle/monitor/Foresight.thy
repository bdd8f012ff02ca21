section \<open>The meaning of a requirement on a trace that may go on\<close>

theory Foresight
  imports Logic Term_Equations
begin

subsection \<open>Operators on rows of truth values\<close>

definition joint :: "bool \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> bool"
  where "joint c a b \<longleftrightarrow> (if c then a \<and> b else a \<or> b)"

definition across :: "bool \<Rightarrow> nat set \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> bool"
  where "across c S P \<longleftrightarrow> (if c then \<forall>d\<in>S. P d else \<exists>d\<in>S. P d)"

text \<open>
  An operator that asks about the steps after the last is answered by an outlook, which is told the operator's flag.
  If the trace stops, the answer is the flag. The other two outlooks always say no, or always yes.
\<close>

type_synonym outlook = "bool \<Rightarrow> bool"

definition edge :: "outlook \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> bool"
  where "edge z T c = (if T = Future then z c else c)"

text \<open>Until if \<open>c\<close>, and else release.\<close>

definition awaited :: "outlook \<Rightarrow> nat \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool"
  where "awaited z n T c e P Q t = foldr (\<lambda>u r. joint (\<not> c) (Q u) (joint c (P u) r)) (onward T n t) (edge z T e)"

text \<open>A span that has reached the distance \<open>e\<close> can take another step, if steps are at least \<open>\<delta>\<close> apart.\<close>

primrec unfinished :: "real \<Rightarrow> span \<Rightarrow> real \<Rightarrow> bool" where
  "unfinished \<delta> (Between a b) e \<longleftrightarrow> e + \<delta> \<le> b"
| "unfinished \<delta> (Before a) e \<longleftrightarrow> e + \<delta> < a"
| "unfinished \<delta> (First a) e \<longleftrightarrow> e < a"

definition spanned :: "outlook \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> stamps \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> span \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool" where
  "spanned z n \<delta> \<tau> T c s P t = joint c
    (across c {d. d \<le> room T n t \<and> takes s (elapsed T \<tau> t) d} (\<lambda>d. P (move T t d)))
    (if unfinished \<delta> s (elapsed T \<tau> t (room T n t)) then edge z T c else c)"

subsection \<open>Requirements\<close>

primrec foresees :: "outlook \<Rightarrow> valuation \<Rightarrow> valuation \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> bool" where
  "foresees z V F n \<tau> (Constant c) = (\<lambda>t. c)"
| "foresees z V F n \<tau> (Compare r a b) = V r a b"
| "foresees z V F n \<tau> (Fact r a b) = F r a b"
| "foresees z V F n \<tau> (Link c p q) = (\<lambda>t. joint c (foresees z V F n \<tau> p t) (foresees z V F n \<tau> q t))"
| "foresees z V F n \<tau> (Step T c p) =
    (\<lambda>t. if 0 < room T n t then foresees z V F n \<tau> p (move T t 1) else edge z T c)"
| "foresees z V F n \<tau> (Throughout T c p) = awaited z n T (\<not> c) c (\<lambda>t. \<not> c) (foresees z V F n \<tau> p)"
| "foresees z V F n \<tau> (Wait T c p q) = awaited z n T True c (foresees z V F n \<tau> p) (foresees z V F n \<tau> q)"
| "foresees z V F n \<tau> (Hold T c p q) = awaited z n T False c (foresees z V F n \<tau> p) (foresees z V F n \<tau> q)"
| "foresees z V F n \<tau> (Within T c s p) = spanned z n 0 \<tau> T c s (foresees z V F n \<tau> p)"

lemma joint_simps [simp]:
  "joint True a b \<longleftrightarrow> a \<and> b" "joint False a b \<longleftrightarrow> a \<or> b" "joint c a c \<longleftrightarrow> a" "joint c c a \<longleftrightarrow> a"
  by (auto simp: joint_def)

lemma edge_simps [simp]: "edge z Future c = z c" "edge z Past c = c" "edge (\<lambda>c. c) T c = c"
  by (simp_all add: edge_def)

lemma awaited_waits:
  "awaited z n T True e P Q t = waits (Suc (room T n t)) (edge z T e) (\<lambda>d. P (move T t d)) (\<lambda>d. Q (move T t d))"
  "awaited z n T False e P Q t =
    waits (Suc (room T n t)) (edge z T e) (\<lambda>d. Q (move T t d)) (\<lambda>d. P (move T t d) \<and> Q (move T t d))"
  unfolding awaited_def
  by (rule foldr_waits[where G = "\<lambda>r. r"], simp)
    (rule foldr_waits[where G = "\<lambda>r. r" and Q = "\<lambda>u. P u \<and> Q u"], auto)

text \<open>If the trace stops, this is the textbook meaning.\<close>

theorem foresees_stopping: "foresees (\<lambda>c. c) V F n \<tau> p = meets V F n \<tau> p"
proof (induction p)
  case (Throughout T c p)
  then show ?case by (cases c) (auto simp: fun_eq_iff awaited_waits waits_def less_Suc_eq_le)
next
  case (Wait T c p q)
  then show ?case unfolding fun_eq_iff meets_waits by (simp add: awaited_waits)
next
  case (Hold T c p q)
  then show ?case unfolding fun_eq_iff meets_waits by (simp add: awaited_waits)
qed (auto simp: fun_eq_iff joint_def spanned_def across_def)

subsection \<open>One step at a time\<close>

lemma awaited_future:
  assumes "t < n"
  shows "awaited z n Future c e P Q t =
    joint (\<not> c) (Q t) (joint c (P t) (if Suc t < n then awaited z n Future c e P Q (Suc t) else z e))"
proof -
  have "u < n \<Longrightarrow> onward Future n u = [u..<n]" for u by (rule nth_equalityI) (simp_all add: onward_def del: upt_Suc)
  with assms show ?thesis by (simp add: awaited_def upt_conv_Cons)
qed

lemma awaited_past:
  "awaited z n Past c e P Q t =
    joint (\<not> c) (Q t) (joint c (P t) (if t = 0 then e else awaited z n Past c e P Q (t - 1)))"
  by (cases t) (simp_all add: awaited_def onward_def map_upt_Suc del: upt_Suc)

text \<open>A span that is still unfinished reaches a step at the distance \<open>e\<close>.\<close>

primrec admits :: "span \<Rightarrow> real \<Rightarrow> bool" where
  "admits (Between a b) e \<longleftrightarrow> a \<le> e \<and> e \<le> b"
| "admits (Before a) e \<longleftrightarrow> e < a"
| "admits (First a) e \<longleftrightarrow> a \<le> e"

definition span_step :: "real \<Rightarrow> bool \<Rightarrow> span \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> bool"
  where "span_step \<delta> c s e p r = joint c (if admits s e then p else c) (if unfinished \<delta> s e then r else c)"

lemma foldr_span_step:
  assumes "0 \<le> \<delta>" "\<And>k d. k < d \<Longrightarrow> d \<le> m \<Longrightarrow> e k + \<delta> \<le> e d"
  shows "foldr (\<lambda>d. span_step \<delta> c s (e d) (P d)) [0..<Suc m] r =
    joint c (across c {d. d \<le> m \<and> takes s e d} P) (if unfinished \<delta> s (e m) then r else c)"
  using assms(2)
proof (induction m arbitrary: r)
  case 0
  show ?case by (cases s) (auto simp: span_step_def joint_def across_def)
next
  case (Suc m)
  have next_step: "e m + \<delta> \<le> e (Suc m)" using Suc.prems by simp
  have "k < Suc m \<Longrightarrow> e k \<le> e m" for k using Suc.prems[of k m] assms(1) by (auto simp: less_Suc_eq)
  then have "takes s e (Suc m) \<longleftrightarrow> unfinished \<delta> s (e m) \<and> admits s (e (Suc m))"
    using next_step by (cases s) (auto intro: le_less_trans)
  then have "across c {d. d \<le> Suc m \<and> takes s e d} P = joint c (across c {d. d \<le> m \<and> takes s e d} P)
      (if unfinished \<delta> s (e m) \<and> admits s (e (Suc m)) then P (Suc m) else c)"
    by (auto simp: across_def joint_def le_Suc_eq)
  moreover have "unfinished \<delta> s (e (Suc m)) \<Longrightarrow> unfinished \<delta> s (e m)"
    using next_step assms(1) by (cases s) auto
  moreover have "foldr (\<lambda>d. span_step \<delta> c s (e d) (P d)) [0..<Suc (Suc m)] r =
      joint c (across c {d. d \<le> m \<and> takes s e d} P)
        (if unfinished \<delta> s (e m) then span_step \<delta> c s (e (Suc m)) (P (Suc m)) r else c)"
    using Suc by (subst upt_Suc) (simp del: upt_Suc)
  ultimately show ?case by (simp del: upt_Suc) (auto simp: span_step_def joint_def)
qed

definition apart :: "real \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> bool"
  where "apart \<delta> n \<tau> \<longleftrightarrow> 0 \<le> \<delta> \<and> (\<forall>t u. t < u \<longrightarrow> u < n \<longrightarrow> \<tau> t + \<delta> \<le> \<tau> u)"

lemma apart_le: "apart \<delta> n \<tau> \<Longrightarrow> t \<le> u \<Longrightarrow> u < n \<Longrightarrow> \<tau> t \<le> \<tau> u"
  unfolding apart_def le_less[of t] by force

lemma rising_apart: "rising n \<tau> \<Longrightarrow> apart 0 n \<tau>"
  by (drule rising_in_order) (simp add: in_order_def apart_def)

lemma rising_prefix: "rising N \<tau> \<Longrightarrow> n \<le> N \<Longrightarrow> rising n \<tau>"
  by (simp add: rising_def)

lemma elapsed_apart:
  assumes "apart \<delta> n \<tau>"
  shows "t + d < n \<Longrightarrow> elapsed Future \<tau> t d = \<tau> (t + d) - \<tau> t"
    and "t < n \<Longrightarrow> elapsed Past \<tau> t d = \<tau> t - \<tau> (t - d)"
  using apart_le[OF assms, of t "t + d"] apart_le[OF assms, of "t - d" t] by (simp_all add: elapsed_def)

lemma spanned_foldr:
  assumes "apart \<delta> n \<tau>" "t < n"
  shows "spanned z n \<delta> \<tau> T c s P t =
    foldr (\<lambda>d. span_step \<delta> c s (elapsed T \<tau> t d) (P (move T t d))) [0..<Suc (room T n t)] (edge z T c)"
proof -
  have "elapsed T \<tau> t k + \<delta> \<le> elapsed T \<tau> t d" if "k < d" "d \<le> room T n t" for k d
  proof (cases T)
    case Future
    with that assms have "\<tau> (t + k) + \<delta> \<le> \<tau> (t + d)" by (simp add: apart_def)
    with that assms Future show ?thesis by (simp add: elapsed_apart)
  next
    case Past
    with that assms have "\<tau> (t - d) + \<delta> \<le> \<tau> (t - k)" by (simp add: apart_def)
    with assms Past show ?thesis by (simp add: elapsed_apart)
  qed
  with assms(1) show ?thesis by (subst foldr_span_step) (simp_all add: spanned_def apart_def)
qed

subsection \<open>What holds under the worst outlook holds however the trace goes on\<close>

lemma foldr_foreseen:
  assumes "foldr f [0..<Suc (room T n t)] (edge (\<lambda>_. \<not> b) T c) = b" "n \<le> N"
    and "\<And>d r r'. d \<le> room T n t \<Longrightarrow> f d r = b \<Longrightarrow> (r = b \<longrightarrow> r' = b) \<Longrightarrow> g d r' = b"
  shows "foldr g [0..<Suc (room T N t)] (edge z T c) = b"
proof -
  have mono: "\<forall>d\<in>set ds. d \<le> room T n t \<Longrightarrow> (r = b \<longrightarrow> r' = b) \<Longrightarrow> foldr f ds r = b \<longrightarrow> foldr g ds r' = b" for ds r r'
    by (induction ds) (simp_all, use assms(3) in blast)
  have "Suc (room T n t) \<le> Suc (room T N t)" using assms(2) by (cases T) simp_all
  then have split: "[0..<Suc (room T N t)] = [0..<Suc (room T n t)] @ [Suc (room T n t)..<Suc (room T N t)]"
    by (metis le_Suc_ex upt_add_eq_append zero_le)
  show ?thesis unfolding split foldr_append
    by (rule mono[rule_format, OF _ _ assms(1)]; cases T) (auto simp del: upt_Suc)
qed

text \<open>
  For \<open>b\<close> true: if a requirement holds on \<open>n\<close> steps when all that is asked of later ones is denied, it holds on any longer
  trace, under any outlook, with any truer comparisons. For \<open>b\<close> false it is the same with failing.
\<close>

theorem foreseen:
  assumes "foresees (\<lambda>_. \<not> b) V F n \<tau> p t = b" "t < n" "n \<le> N" "rising N \<tau>"
    and "\<And>r x y u. u < n \<Longrightarrow> V r x y u = b \<Longrightarrow> W r x y u = b" "\<And>r x y u. u < n \<Longrightarrow> F r x y u = b \<Longrightarrow> H r x y u = b"
  shows "foresees z W H N \<tau> p t = b"
proof -
  define below where "below P Q \<longleftrightarrow> (\<forall>u<n. P u = b \<longrightarrow> Q u = b)" for P Q :: "nat \<Rightarrow> bool"
  have at: "below P Q \<Longrightarrow> u < n \<Longrightarrow> d \<le> room T n u \<Longrightarrow> P (move T u d) = b \<longrightarrow> Q (move T u d) = b" for P Q T u d
    using move_inside[of u n d T] by (simp add: below_def)
  have wait: "below (awaited (\<lambda>_. \<not> b) n T c e P Q) (awaited z N T c e P' Q')"
    if "below P P'" "below Q Q'" for T c e P Q P' Q'
    unfolding below_def awaited_def onward_def foldr_map
    by (intro allI impI, erule foldr_foreseen[OF _ assms(3)])
      (frule (1) at[OF that(1)], frule (1) at[OF that(2)], auto simp: joint_def split: if_splits)
  have span: "below (spanned (\<lambda>_. \<not> b) n 0 \<tau> T c s P) (spanned z N 0 \<tau> T c s P')" if "below P P'" for T c s P P'
    unfolding below_def
  proof (intro allI impI)
    fix u assume u: "u < n" and known: "spanned (\<lambda>_. \<not> b) n 0 \<tau> T c s P u = b"
    with assms(3) have "u < N" by simp
    from known show "spanned z N 0 \<tau> T c s P' u = b"
      unfolding spanned_foldr[OF rising_apart[OF rising_prefix[OF assms(4,3)]] u]
        spanned_foldr[OF rising_apart[OF assms(4)] \<open>u < N\<close>]
      by (rule foldr_foreseen[OF _ assms(3)])
        (frule at[OF that u], auto simp: span_step_def joint_def split: if_splits)
  qed
  have "below (foresees (\<lambda>_. \<not> b) V F n \<tau> p) (foresees z W H N \<tau> p)"
  proof (induction p)
    case (Link c p q)
    then show ?case by (cases b) (auto simp: below_def joint_def)
  next
    case (Step T c p)
    with assms(3) show ?case by (cases T) (auto simp: below_def)
  next
    case (Throughout T c p)
    then show ?case by simp (rule wait, simp_all add: below_def)
  qed (simp_all add: wait span, simp_all add: below_def assms(5,6))
  with assms(1,2) show ?thesis by (simp add: below_def)
qed

end
