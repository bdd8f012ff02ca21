section \<open>Settling: within a deadline, a stretch of good steps begins\<close>

theory Settling
  imports Excuses
begin

text \<open>
  \<open>Settling k s b r\<close> holds if, \<open>k\<close> steps on, \<open>s\<close> holds and \<open>r\<close> lasts for \<open>b\<close> more steps, or for ever. A request is done once such
  a run is complete. One that is not done by its deadline needs a run under way then, and \<open>r\<close> from then until it is done.
\<close>

datatype 'a settling = Settling nat "'a plan" "nat option" "'a plan"

fun settling_of :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a settling option" where
  "settling_of c (P_Window l Future e (Up_To b) r) = (if e = c \<and> no_future r then Some (Settling 0 (P_Const c) (Some b) r) else None)"
| "settling_of c (P_Wait l Future k e p r) =
    (if k \<noteq> c \<and> e = c \<and> constantly k p \<and> no_future r then Some (Settling 0 (P_Const c) None r) else None)"
| "settling_of c (P_Window l Future e (Exactly_Off d) p) =
    (case if e \<noteq> c then None else if no_future p then Some (Settling 0 (P_Const c) (Some 0) p) else settling_of c p of
      Some (Settling k s b r) \<Rightarrow> Some (Settling (d + k) s b r) | None \<Rightarrow> None)"
| "settling_of c (P_Link e p q) =
    (case if e \<noteq> c then None else if no_future p then settling_of c q else if no_future q then settling_of c p else None of
      Some (Settling k s b r) \<Rightarrow> if k = 0 then Some (Settling 0 (both c (if no_future p then p else q) s) b r) else None
    | None \<Rightarrow> None)"
| "settling_of c _ = None"

text \<open>Every request that is at least \<open>j\<close> steps old is done.\<close>

fun all_done :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a settling \<Rightarrow> nat \<Rightarrow> 'a plan" where
  "all_done c a (Settling k s (Some b) r) j = answered c (ago c j a) (never c)
    (both c (lately c (k + b - j) (ago c j a)) (lately (\<not> c) (Suc (j - (k + b))) (both c (ago (\<not> c) b s) (lately c (Suc b) r))))"
| "all_done c a (Settling k s None r) j = ago c j (so_far c a)"

abbreviation (input) "since c p q \<equiv> P_Wait 0 Past c (\<not> c) p q"

primrec settles :: "bool \<Rightarrow> 'a plan \<Rightarrow> nat \<Rightarrow> 'a settling \<Rightarrow> 'a plan" where
  "settles c a w (Settling k s b r) = (let
      finished = all_done c a (Settling k s b r);
      timely = (if constantly c s then P_Const c
        else either c (ago c (k + w) a) (both c (since c r (both c s r)) (lately (\<not> c) (Suc w) s)));
      running = (if 0 < k then P_Const c
        else either c (P_End (\<not> c)) (if constantly c s then r else since c (both c a r) (both c s r)))
    in both c (so_far c (either c (finished (k + w)) (both c r timely)))
      (either c (finished 0) (either c (both c (P_End (\<not> c)) (finished w)) (both c (P_End c) running))))"

subsection \<open>Facts about rows\<close>

locale runs =
  fixes S R :: "nat \<Rightarrow> bool" and b :: nat
begin

definition run :: "nat \<Rightarrow> nat \<Rightarrow> bool" where "run u n \<longleftrightarrow> S u \<and> (\<forall>v\<in>{u..n}. R v)"

definition done_by :: "nat \<Rightarrow> nat \<Rightarrow> bool" where "done_by t n \<longleftrightarrow> (\<exists>u\<ge>t. u + b \<le> n \<and> run u (u + b))"

definition under_way :: "nat \<Rightarrow> nat \<Rightarrow> bool" where "under_way t n \<longleftrightarrow> (\<exists>u\<in>{t..n}. run u n)"

definition on_course :: "nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool"
  where "on_course t e n \<longleftrightarrow> done_by t n \<or> R n \<and> (n = e \<longrightarrow> under_way t n)"

lemma run_shorter: "run u n \<Longrightarrow> k \<le> n \<Longrightarrow> run u k"
  by (simp add: run_def)

lemma earlier_requests: "s \<le> t \<Longrightarrow> done_by t n \<Longrightarrow> done_by s n" "s \<le> t \<Longrightarrow> under_way t n \<Longrightarrow> under_way s n"
  unfolding done_by_def under_way_def by (meson atLeastAtMost_iff le_trans)+

lemma some_run: "done_by t n \<or> Z \<and> under_way t n \<longleftrightarrow> (\<exists>u\<in>{t..n}. run u (min (u + b) n) \<and> (n < u + b \<longrightarrow> Z))"
proof
  assume "done_by t n \<or> Z \<and> under_way t n"
  then consider u where "t \<le> u" "u + b \<le> n" "run u (u + b)" | u where Z "u \<in> {t..n}" "run u n"
    unfolding done_by_def under_way_def by blast
  then show "\<exists>u\<in>{t..n}. run u (min (u + b) n) \<and> (n < u + b \<longrightarrow> Z)"
  proof cases
    case (1 u)
    then show ?thesis by (intro bexI[of _ u]) simp_all
  next
    case (2 u)
    with run_shorter[of u n "min (u + b) n"] show ?thesis by (intro bexI[of _ u]) simp_all
  qed
next
  assume "\<exists>u\<in>{t..n}. run u (min (u + b) n) \<and> (n < u + b \<longrightarrow> Z)"
  then obtain u where "u \<in> {t..n}" "run u (min (u + b) n)" "n < u + b \<longrightarrow> Z" by blast
  then show "done_by t n \<or> Z \<and> under_way t n" unfolding done_by_def under_way_def by (cases "n < u + b") auto
qed

lemma unbroken_run:
  assumes "e \<le> m"
  shows "(\<exists>u\<in>{t..e}. run u (min (u + b) m)) \<longleftrightarrow> (\<forall>n\<in>{e..m}. on_course t e n)"
proof (intro iffI ballI)
  fix n assume "\<exists>u\<in>{t..e}. run u (min (u + b) m)" and n: "n \<in> {e..m}"
  then obtain u where "u \<in> {t..e}" "run u (min (u + b) m)" by blast
  with n run_shorter[of u "min (u + b) m" n] have "u + b \<le> n \<and> run u (u + b) \<or> run u n" by (cases "u + b \<le> n") simp_all
  moreover from \<open>u \<in> {t..e}\<close> n have "t \<le> u" "u \<in> {t..n}" by simp_all
  moreover from this have "run u n \<Longrightarrow> R n" by (simp add: run_def)
  ultimately show "on_course t e n" unfolding on_course_def done_by_def under_way_def by blast
next
  assume safe: "\<forall>n\<in>{e..m}. on_course t e n"
  from assms show "\<exists>u\<in>{t..e}. run u (min (u + b) m)"
  proof (induction rule: dec_induct)
    case base
    from safe assms have "done_by t e \<or> under_way t e" by (auto simp: on_course_def dest: bspec[of _ _ e])
    with some_run[of t e True] show ?case by simp
  next
    case (step n)
    then obtain u where u: "u \<in> {t..e}" "run u (min (u + b) n)" by blast
    show ?case
    proof (cases "u + b \<le> n \<or> R (Suc n)")
      case True
      with u show ?thesis by (intro bexI[of _ u]) (auto simp: run_def le_Suc_eq)
    next
      case False
      with safe step(1,2) have "done_by t (Suc n)" by (auto simp: on_course_def dest: bspec[of _ _ "Suc n"])
      then obtain v where "t \<le> v" "v + b \<le> Suc n" "run v (v + b)" by (auto simp: done_by_def)
      with False u(1) show ?thesis by (intro bexI[of _ v]) auto
    qed
  qed
qed

lemma run_begins:
  "(\<exists>u\<in>{t..m}. u \<le> e \<and> run u (min (u + b) m) \<and> (m < u + b \<longrightarrow> Z)) \<longleftrightarrow>
    (\<forall>n\<in>{e..m}. on_course t e n) \<and> (done_by t m \<or> Z \<and> under_way t m)" (is "?begins \<longleftrightarrow> ?safe \<and> ?ends")
proof
  assume ?begins
  then obtain u where u: "u \<in> {t..m}" "u \<le> e" "run u (min (u + b) m)" "m < u + b \<longrightarrow> Z" by blast
  then have ?safe using unbroken_run[of e m t] by (cases "e \<le> m") auto
  moreover from u have ?ends unfolding some_run by blast
  ultimately show "?safe \<and> ?ends" ..
next
  assume both: "?safe \<and> ?ends"
  then obtain v where v: "v \<in> {t..m}" "run v (min (v + b) m)" "m < v + b \<longrightarrow> Z"
    unfolding some_run by blast
  show ?begins
  proof (cases "v \<le> e")
    case False
    with both v(1) unbroken_run[of e m t] obtain u where "u \<in> {t..e}" "run u (min (u + b) m)" by auto
    with False v show ?thesis by (intro bexI[of _ u]) auto
  qed (use v in blast)
qed

lemma all_on_course:
  "(\<forall>t. t + (k + w) \<le> n \<longrightarrow> A t \<or> on_course (t + k) (t + (k + w)) n) \<longleftrightarrow>
    (\<forall>t. t + (k + w) \<le> n \<longrightarrow> A t \<or> done_by (t + k) n) \<or> R n \<and> (k + w \<le> n \<longrightarrow> A (n - (k + w)) \<or> under_way (n - w) n)"
proof (cases "k + w \<le> n")
  case True
  then obtain s where n: "n = s + (k + w)" using le_add_diff_inverse2 by metis
  have "t \<le> s \<Longrightarrow> done_by (s + k) n \<Longrightarrow> done_by (t + k) n" for t by (rule earlier_requests) simp_all
  then show ?thesis by (simp add: n on_course_def) blast
qed auto

end

subsection \<open>The meaning is kept\<close>

context looking
begin

lemma is_at_since: "is_at c (since c p q) t \<longleftrightarrow> (\<exists>u\<le>t. is_at c q u \<and> (\<forall>v\<le>t. u < v \<longrightarrow> is_at c p v))"
  by (induction t; subst is_at_wait) (auto simp: le_Suc_eq)

lemma is_at_always:
  "t \<le> m \<Longrightarrow> is_at c (P_Wait l Future (\<not> c) e (never c) p) t \<longleftrightarrow> (\<forall>u\<in>{t..m}. is_at c p u) \<and> z e = c"
  by (subst waiting_unrolled[where R = "is_at c (P_Wait l Future (\<not> c) e (never c) p)" and N = "\<lambda>_. False" and S = "is_at c p"
        and P = "\<lambda>_. False" and Z = "z e = c" and m = m], subst is_at_wait(1)) (simp_all add: freed_def)

text \<open>On the steps so far, to last for ever is to last for more steps than there are.\<close>

abbreviation "run_length b \<equiv> case b of Some b \<Rightarrow> b | None \<Rightarrow> Suc m"

lemma is_at_settling:
  "settling_of c p = Some (Settling k s b r) \<Longrightarrow> t \<le> m \<Longrightarrow> is_at c p t \<longleftrightarrow>
    (t + k \<le> m \<longrightarrow> runs.run (is_at c s) (is_at c r) (t + k) (min (t + k + run_length b) m)) \<and> (m < t + k + run_length b \<longrightarrow> z c = c)"
proof (induction c p arbitrary: k s t rule: settling_of.induct)
  case (1 c l e w r)
  then show ?case by (auto simp: is_at_future_steps runs.run_def split: if_splits)
next
  case (2 c l k' e p r)
  then have "k' = (\<not> c)" by (auto split: if_splits)
  with 2 show ?case by (auto simp: constantly_iff is_at_always runs.run_def split: if_splits)
next
  case (3 c l e d p)
  then have e: "e = c" by (cases "e = c") simp_all
  show ?case
  proof (cases "no_future p")
    case True
    with "3.prems" show ?thesis by (auto simp: e is_at_next runs.run_def)
  next
    case False
    with "3.prems" obtain j where "settling_of c p = Some (Settling j s b r)" "k = d + j"
      by (auto simp: e split: option.splits settling.splits)
    with "3.IH"[of j s "t + d"] "3.prems"(2) False show ?thesis by (simp add: e is_at_next add.assoc)
  qed
next
  case (4 c e p q)
  then have e: "e = c" by (cases "e = c") simp_all
  from "4.prems" obtain s' where "settling_of c (if no_future p then q else p) = Some (Settling 0 s' b r)" "k = 0"
      "s = both c (if no_future p then p else q) s'" "no_future p \<or> no_future q"
    by (auto simp: e split: option.splits settling.splits if_splits)
  with "4.IH"[of 0 s' t] "4.prems"(2) show ?case by (cases "no_future p") (auto simp: e runs.run_def)
qed simp_all

lemma is_at_answered_after:
  assumes "n \<le> m"
  shows "is_at c (answered c a (never c) (both c (lately c d a) r)) n \<longleftrightarrow> (\<forall>t\<le>n. is_at c a t \<or> (\<exists>v\<in>{t + d..n}. is_at c r v))"
proof (cases "\<exists>t\<le>n. \<not> is_at c a t")
  case True
  then obtain s where s: "s \<le> n" "\<not> is_at c a s" and latest: "\<And>t. t \<le> n \<Longrightarrow> \<not> is_at c a t \<Longrightarrow> t \<le> s"
    using Nat.ex_has_greatest_nat[of "\<lambda>t. t \<le> n \<and> \<not> is_at c a t" _ n] by blast
  have only: "(\<forall>t\<le>n. is_at c a t \<or> (\<exists>v\<in>{t + e..n}. P v)) \<longleftrightarrow> (\<exists>v\<in>{s + e..n}. P v)" for e P
    using s latest by (meson add_le_mono1 atLeastAtMost_iff le_trans)
  have "is_at c (lately c d a) v \<longleftrightarrow> s + d \<le> v" if "v \<in> {s..n}" for v
  proof -
    have "s + d \<le> v \<Longrightarrow> u \<le> n \<Longrightarrow> v < u + d \<Longrightarrow> is_at c a u" for u using latest[of u] by linarith
    with that assms s show ?thesis by (auto simp: is_at_lately)
  qed
  then have "v \<in> {s..n} \<and> is_at c (lately c d a) v \<longleftrightarrow> v \<in> {s + d..n}" for v by (cases "v \<in> {s..n}") auto
  then have "(\<exists>v\<in>{s..n}. is_at c (lately c d a) v \<and> is_at c r v) \<longleftrightarrow> (\<exists>v\<in>{s + d..n}. is_at c r v)" by blast
  with only[of 0 "\<lambda>v. is_at c (lately c d a) v \<and> is_at c r v"] show ?thesis unfolding only[of d] by (simp add: is_at_answered)
qed (simp add: is_at_answered)

lemma is_at_all_done:
  assumes "n \<le> m"
  shows "is_at c (all_done c a (Settling k s b r) j) n \<longleftrightarrow>
    (\<forall>t. t + j \<le> n \<longrightarrow> is_at c a t \<or> runs.done_by (is_at c s) (is_at c r) (run_length b) (t + k) n)"
proof (cases b)
  case None
  with assms show ?thesis by (auto simp: is_at_ago is_at_cleared runs.done_by_def)
next
  case (Some w)
  interpret runs "is_at c s" "is_at c r" w .
  let ?run = "both c (ago (\<not> c) w s) (lately c (Suc w) r)"
  let ?seen = "lately (\<not> c) (Suc (j - (k + w))) ?run"
  have ends: "v \<le> m \<Longrightarrow> is_at c ?run v \<longleftrightarrow> w \<le> v \<and> run (v - w) v" for v by (auto simp: is_at_ago is_at_lately run_def)
  have "(\<exists>v\<in>{t + j + (k + w - j)..n}. is_at c ?seen v) \<longleftrightarrow> done_by (t + k) n" if "t + j \<le> n" for t
  proof
    assume "\<exists>v\<in>{t + j + (k + w - j)..n}. is_at c ?seen v"
    then obtain v where v: "v \<in> {t + j + (k + w - j)..n}" "is_at c ?seen v" ..
    with assms obtain u where "u \<le> v" "v \<le> u + (j - (k + w))" "is_at c ?run u"
      by (auto simp: is_at_lately[where e = "\<not> c"] less_Suc_eq_le simp del: is_at_simps)
    with v(1) assms ends[of u] show "done_by (t + k) n" unfolding done_by_def by (intro exI[of _ "u - w"]) auto
  next
    assume "done_by (t + k) n"
    then obtain u where u: "t + k \<le> u" "u + w \<le> n" "run u (u + w)" by (auto simp: done_by_def)
    with assms ends[of "u + w"] that have "is_at c ?seen (max (u + w) (t + j))"
      by (subst is_at_lately) (auto intro!: exI[of _ "u + w"] simp del: is_at_simps)
    with u that show "\<exists>v\<in>{t + j + (k + w - j)..n}. is_at c ?seen v" by (intro bexI) auto
  qed
  moreover have "(\<forall>u\<le>n. is_at c (ago c j a) u \<or> P u) \<longleftrightarrow> (\<forall>t. t + j \<le> n \<longrightarrow> is_at c a t \<or> P (t + j))" for P
    using assms by (simp add: is_at_ago) (metis add_diff_cancel_right' le_add2 le_add_diff_inverse2)
  ultimately show ?thesis by (simp add: Some is_at_answered_after[OF assms])
qed

lemma is_at_settles_within:
  assumes "settling_of c p = Some (Settling k s b r)" "t \<le> m"
  shows "is_at c (P_Window l Future (\<not> c) (Up_To w) p) t \<longleftrightarrow>
    (\<forall>n\<le>m. t + (k + w) \<le> n \<longrightarrow> runs.on_course (is_at c s) (is_at c r) (run_length b) (t + k) (t + (k + w)) n) \<and>
    (runs.done_by (is_at c s) (is_at c r) (run_length b) (t + k) m \<or> z (\<not> c) = c \<and> m < t + w \<or>
      z c = c \<and> (0 < k \<or> z (\<not> c) = c \<or> runs.under_way (is_at c s) (is_at c r) t m))"
proof -
  let ?b = "run_length b" and ?e = "t + (k + w)"
  interpret R: runs "is_at c s" "is_at c r" ?b .
  let ?good = "\<lambda>u. R.run u (min (u + ?b) m) \<and> (m < u + ?b \<longrightarrow> z c = c)"
  have p: "u \<le> m \<Longrightarrow> is_at c p u \<longleftrightarrow> (if u + k \<le> m then ?good (u + k) else z c = c)" for u
    by (simp add: is_at_settling[OF assms(1)])
  have "(\<exists>u\<in>{t..m}. u \<le> t + w \<and> is_at c p u) \<longleftrightarrow> (\<exists>u\<in>{t + k..m}. u \<le> ?e \<and> ?good u) \<or> 0 < k \<and> m < ?e \<and> z c = c"
    (is "?some \<longleftrightarrow> ?begins \<or> ?open")
  proof (intro iffI; (elim disjE)?)
    assume ?some
    then obtain u where "u \<in> {t..m}" "u \<le> t + w" "is_at c p u" by blast
    with p[of u] show "?begins \<or> ?open" by (cases "u + k \<le> m") (auto intro!: bexI[of _ "u + k"])
  next
    assume ?begins
    then obtain u where "u \<in> {t + k..m}" "u \<le> ?e" "?good u" by blast
    with p[of "u - k"] show ?some by (intro bexI[of _ "u - k"]) auto
  next
    assume ?open
    with p[of "min m (t + w)"] assms(2) show ?some by (intro bexI[of _ "min m (t + w)"]) auto
  qed
  moreover have "R.done_by (t + k) m \<or> R.under_way (t + k) m" if "?e \<le> m" "\<forall>n\<in>{?e..m}. R.on_course (t + k) ?e n"
  proof -
    from that R.unbroken_run[OF that(1), of "t + k"] obtain u where "u \<in> {t + k..?e}" "R.run u (min (u + ?b) m)" by blast
    with that(1) R.some_run[of "t + k" m True] show ?thesis by auto
  qed
  moreover have "(\<forall>n\<le>m. ?e \<le> n \<longrightarrow> P n) \<longleftrightarrow> (\<forall>n\<in>{?e..m}. P n)" for P by auto
  ultimately show ?thesis unfolding is_at_future_steps[OF assms(2)] R.run_begins
    by (cases "?e \<le> m"; cases "k = 0"; simp; blast)
qed

lemma is_at_under_way:
  assumes "n \<le> m"
  shows "is_at c (since c r (both c s r)) n \<and> is_at c (lately (\<not> c) (Suc w) s) n \<longleftrightarrow>
    runs.under_way (is_at c s) (is_at c r) (n - w) n" (is "?both \<longleftrightarrow> _")
proof
  assume ?both
  with assms obtain u v where "u \<le> n" "is_at c s u" "is_at c r u" "\<forall>x\<le>n. u < x \<longrightarrow> is_at c r x" "v \<le> n" "n \<le> v + w" "is_at c s v"
    by (auto simp: is_at_since is_at_lately)
  then show "runs.under_way (is_at c s) (is_at c r) (n - w) n" unfolding runs.under_way_def runs.run_def
    by (intro bexI[of _ "max u v"]) (auto simp: max_def le_less[of u])
next
  assume "runs.under_way (is_at c s) (is_at c r) (n - w) n"
  then obtain u where "u \<in> {n - w..n}" "is_at c s u" "\<forall>v\<in>{u..n}. is_at c r v" unfolding runs.under_way_def runs.run_def by blast
  then show ?both unfolding is_at_since is_at_lately[OF assms] by (simp, intro conjI exI[of _ u]) auto
qed

lemma all_under_way:
  assumes "\<exists>t\<le>m. \<not> is_at c a t"
  shows "(\<forall>t\<le>m. is_at c a t \<or> runs.under_way (is_at c s) (is_at c r) t m) \<longleftrightarrow> is_at c (since c (both c a r) (both c s r)) m"
proof -
  from assms obtain t where t: "t \<le> m" "\<not> is_at c a t" and latest: "\<And>u. u \<le> m \<Longrightarrow> \<not> is_at c a u \<Longrightarrow> u \<le> t"
    using Nat.ex_has_greatest_nat[of "\<lambda>t. t \<le> m \<and> \<not> is_at c a t" _ m] by blast
  then have "(\<forall>t\<le>m. is_at c a t \<or> runs.under_way (is_at c s) (is_at c r) t m) \<longleftrightarrow> runs.under_way (is_at c s) (is_at c r) t m"
    using runs.earlier_requests(2) by blast
  moreover have "(\<forall>v\<le>m. u < v \<longrightarrow> is_at c a v) \<longleftrightarrow> t \<le> u" for u using t latest by (meson le_trans not_le)
  moreover have "u \<le> m \<Longrightarrow> (\<forall>v\<in>{u..m}. is_at c r v) \<longleftrightarrow> is_at c r u \<and> (\<forall>v\<le>m. u < v \<longrightarrow> is_at c r v)" for u
    by (auto simp: le_less[of u])
  ultimately show ?thesis
    by (simp add: is_at_since runs.under_way_def runs.run_def imp_conjR all_conj_distrib Bex_def) blast
qed

theorem is_at_settles:
  assumes "settling_of c p = Some x"
  shows "is_at c (settles c a w x) m \<longleftrightarrow> fulfilled c a (never c) (is_at c (P_Window l Future (\<not> c) (Up_To w) p))"
proof -
  obtain k s b r where x: "x = Settling k s b r" by (cases x)
  interpret runs "is_at c s" "is_at c r" "run_length b" .
  let ?A = "is_at c a" and ?done = "\<lambda>j n. is_at c (all_done c a (Settling k s b r) j) n"
  define timely where "timely = (if constantly c s then P_Const c
    else either c (ago c (k + w) a) (both c (since c r (both c s r)) (lately (\<not> c) (Suc w) s)))"
  define running where "running = (if constantly c s then r else since c (both c a r) (both c s r))"
  have plain: "constantly c s \<Longrightarrow> t \<le> n \<Longrightarrow> under_way t n \<longleftrightarrow> is_at c r n" for t n
    by (auto simp: constantly_iff runs.under_way_def runs.run_def intro: bexI[of _ n])
  have safe: "?done (k + w) n \<or> is_at c r n \<and> is_at c timely n \<longleftrightarrow>
      (\<forall>t. t + (k + w) \<le> n \<longrightarrow> ?A t \<or> on_course (t + k) (t + (k + w)) n)" if "n \<le> m" for n
    unfolding all_on_course is_at_all_done[OF that] using plain[of "n - w" n] is_at_under_way[OF that, of c r s w]
    by (auto simp: timely_def is_at_ago[OF that])
  have "(\<forall>t\<le>m. ?A t \<or> done_by t m \<or> under_way t m) \<longleftrightarrow> (\<forall>t\<le>m. ?A t \<or> done_by t m) \<or> (\<forall>t\<le>m. ?A t \<or> under_way t m)"
    using earlier_requests by (meson nat_le_linear)
  also have "\<dots> \<longleftrightarrow> (\<forall>t\<le>m. ?A t \<or> done_by t m) \<or> is_at c running m"
    using all_under_way[of c a s r] plain[of _ m] unfolding running_def by (cases "constantly c s") auto
  finally have ends: "?done 0 m \<or> z (\<not> c) = c \<and> ?done w m \<or> z c = c \<and> (0 < k \<or> z (\<not> c) = c \<or> is_at c running m) \<longleftrightarrow>
      (\<forall>t\<le>m. ?A t \<or> done_by (t + k) m \<or> z (\<not> c) = c \<and> m < t + w \<or> z c = c \<and> (0 < k \<or> z (\<not> c) = c \<or> under_way t m))"
    unfolding is_at_all_done[OF order_refl]
    by (cases "z c = c"; cases "z (\<not> c) = c"; cases "k = 0"; simp; meson add_leD1 not_le)
  have "is_at c (settles c a w x) m \<longleftrightarrow> (\<forall>n\<le>m. ?done (k + w) n \<or> is_at c r n \<and> is_at c timely n) \<and>
      (?done 0 m \<or> z (\<not> c) = c \<and> ?done w m \<or> z c = c \<and> (0 < k \<or> z (\<not> c) = c \<or> is_at c running m))"
    unfolding x settles.simps Let_def timely_def[symmetric] running_def[symmetric] by (simp add: is_at_cleared)
  moreover have "(\<forall>n\<le>m. ?done (k + w) n \<or> is_at c r n \<and> is_at c timely n) \<longleftrightarrow>
      (\<forall>n\<le>m. \<forall>t. t + (k + w) \<le> n \<longrightarrow> ?A t \<or> on_course (t + k) (t + (k + w)) n)" by (simp only: safe cong: imp_cong)
  moreover have swap: "(\<forall>t\<le>m. A t \<or> (\<forall>n\<le>m. t + j \<le> n \<longrightarrow> P t n) \<and> E t) \<longleftrightarrow>
      (\<forall>n\<le>m. \<forall>t. t + j \<le> n \<longrightarrow> A t \<or> P t n) \<and> (\<forall>t\<le>m. A t \<or> E t)" for A P E j
  proof -
    have "t + j \<le> n \<Longrightarrow> n \<le> m \<Longrightarrow> t \<le> m" for t n by simp
    then show ?thesis by blast
  qed
  ultimately show ?thesis unfolding ends fulfilled_def spared_def
    by (simp only: pardoned_simps simp_thms is_at_settles_within[OF assms[unfolded x]] cong: imp_cong)
qed

end

end
