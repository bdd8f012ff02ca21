section \<open>Turning the future into the past\<close>

theory Hindsight
  imports Monitor_Plans
begin

text \<open>
  A monitor judges plans at the newest step, so a plan for an earlier one is first turned into a plan that looks back.
  The general form is that at every step \<open>a\<close> or \<open>p\<close> holds, or for \<open>c\<close> false its dual. Where \<open>p\<close> passes a duty on to later
  steps, the excuse \<open>a\<close> can be passed on instead, by an operator on the past, and then no residue has to grow. So
  \<open>G(p -> F[0,30] q)\<close> becomes: no request has been open for more than 30 steps, and none is open now, unless more steps come.
\<close>

primrec no_future :: "'a plan \<Rightarrow> bool" where
  "no_future (P_Const c) \<longleftrightarrow> True"
| "no_future (P_Atom a) \<longleftrightarrow> True"
| "no_future (P_Ages c i j) \<longleftrightarrow> True"
| "no_future (P_End c) \<longleftrightarrow> False"
| "no_future (P_Link c p q) \<longleftrightarrow> no_future q \<and> no_future p"
| "no_future (P_Wait l T c e p q) \<longleftrightarrow> T = Past \<and> no_future p \<and> no_future q"
| "no_future (P_Window l T c x p) \<longleftrightarrow> T = Past \<and> no_future p"

fun constantly :: "bool \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "constantly c (P_Const e) \<longleftrightarrow> e = c"
| "constantly c _ \<longleftrightarrow> False"

fun initially :: "bool \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "initially c (P_Ages e i j) \<longleftrightarrow> e = c \<and> i = 0 \<and> 0 < j"
| "initially c p \<longleftrightarrow> constantly c p"

definition so_far :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "so_far c p = (if constantly c p then P_Const c else P_Wait 0 Past (\<not> c) c (P_Const (\<not> c)) p)"

definition just_before :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "just_before c p = (if constantly c p then P_Const c else P_Window 0 Past c (Exactly_Off 1) p)"

text \<open>Every step was excused by \<open>a\<close>, or has been answered by \<open>q\<close> since.\<close>

definition all_answered :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "all_answered c a q = (if constantly (\<not> c) q \<and> initially (\<not> c) a then P_Const (\<not> c) else P_Wait 0 Past c c a q)"

text \<open>The same, where \<open>p\<close> answers only from the next step on.\<close>

definition still_excused :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "still_excused c a p =
    (if constantly (\<not> c) p \<and> initially (\<not> c) a then P_Const (\<not> c) else P_Wait 0 Past (\<not> c) c (just_before (\<not> c) p) a)"

fun looking_back :: "bool \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "looking_back c x (P_Ages e i j) = (if e \<noteq> c \<and> i < j then case x of
      Exactly_Off d \<Rightarrow> P_Ages e (i + d) (j + d) | Up_To w \<Rightarrow> P_Ages e i (j + w) | _ \<Rightarrow> P_Window 0 Past c x (P_Ages e i j)
    else P_Window 0 Past c x (P_Ages e i j))"
| "looking_back c x a = P_Window 0 Past c x a"

text \<open>Every step whose window is unfinished was excused.\<close>

fun none_unfinished :: "bool \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "none_unfinished c (Exactly_Off w) a = (if w = 0 then P_Const c else looking_back c (Up_To (w - 1)) a)"
| "none_unfinished c (Up_To w) a = (if w = 0 then P_Const c else looking_back c (Up_To (w - 1)) a)"
| "none_unfinished c (Over_Time (Between _ b)) a = looking_back c (Over_Time (Between 0 b)) a"
| "none_unfinished c (Over_Time (Before b)) a = looking_back c (Over_Time (Before b)) a"
| "none_unfinished c (Over_Time (First b)) a = looking_back c (Over_Time (Before b)) a"

fun mirrors :: "bool \<Rightarrow> bool \<Rightarrow> stretch \<Rightarrow> bool" where
  "mirrors c e (Exactly_Off d) \<longleftrightarrow> True"
| "mirrors c e (Over_Time (First b)) \<longleftrightarrow> False"
| "mirrors c e _ \<longleftrightarrow> e = c"

text \<open>For a window that opens at once: \<open>b\<close> has not failed for longer than the window lasts.\<close>

fun not_overdue :: "bool \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> 'a plan option" where
  "not_overdue c (Up_To w) b = Some (P_Link (\<not> c) (P_Window 0 Past (\<not> c) (Up_To w) b) (P_Ages c 0 w))"
| "not_overdue c (Over_Time (Between l h)) b =
    (if l \<le> 0 \<and> 0 \<le> h then Some (P_Window 0 Past (\<not> c) (Over_Time (Between l h)) (just_before c b)) else None)"
| "not_overdue c _ b = None"

definition or_ending :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> bool \<Rightarrow> 'a plan"
  where "or_ending c p q e = link_plan c p (link_plan (\<not> c) q (P_End e))"

abbreviation (input) "as_it_stands c a p \<equiv> so_far c (link_plan (\<not> c) a p)"

primrec in_hindsight :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "in_hindsight c a (P_Const e) = as_it_stands c a (P_Const e)"
| "in_hindsight c a (P_Atom x) = as_it_stands c a (P_Atom x)"
| "in_hindsight c a (P_Ages e i j) = as_it_stands c a (P_Ages e i j)"
| "in_hindsight c a (P_End e) = as_it_stands c a (P_End e)"
| "in_hindsight c a (P_Link e p q) =
    (if no_future (P_Link e p q) then as_it_stands c a (P_Link e p q)
     else if e = c then link_plan c (in_hindsight c a p) (in_hindsight c a q)
     else if no_future q then in_hindsight c (link_plan e a q) p
     else if no_future p then in_hindsight c (link_plan e a p) q
     else as_it_stands c a (P_Link e p q))"
| "in_hindsight c a (P_Wait l T k e p q) =
    (if T = Future \<and> k \<noteq> c \<and> no_future p then
       let b = still_excused c a p in or_ending c (in_hindsight c b q) (link_plan (\<not> c) b p) e
     else if T = Future \<and> k = c \<and> no_future q then let b = all_answered c a q in or_ending c (in_hindsight c b p) b e
     else as_it_stands c a (P_Wait l T k e p q))"
| "in_hindsight c a (P_Window l T e x p) =
    (if T = Future \<and> mirrors c e x then or_ending c (in_hindsight c (looking_back c x a) p) (none_unfinished c x a) e
     else let b = all_answered c a p in case if T = Future \<and> e \<noteq> c \<and> no_future p then not_overdue c x b else None of
       Some r \<Rightarrow> or_ending c (so_far c r) b e
     | None \<Rightarrow> as_it_stands c a (P_Window l T e x p))"

text \<open>For a single step either form will do, and this chooses the one that gets further.\<close>

fun better_form :: "'a plan \<Rightarrow> bool" where
  "better_form (P_Link c p q) = c"
| "better_form (P_Wait l T c e p q) = (if no_future p then \<not> c else c)"
| "better_form (P_Window l T c (Exactly_Off d) p) = better_form p"
| "better_form (P_Window l T c x p) = c"
| "better_form _ = True"

fun from_step :: "nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "from_step k (P_Link c p q) = link_plan c (from_step k p) (from_step k q)"
| "from_step k p = (let c = better_form p in in_hindsight c (P_Ages (\<not> c) k (Suc k)) p)"

subsection \<open>Facts about rows\<close>

lemma excuses_released:
  fixes m :: nat
  assumes R: "\<And>t. t \<le> m \<Longrightarrow> R t \<longleftrightarrow> Q t \<and> (P t \<or> (if t < m then R (Suc t) else Z))"
    and B: "B 0 \<longleftrightarrow> A 0" "\<And>t. B (Suc t) \<longleftrightarrow> A (Suc t) \<and> (P t \<or> B t)"
  shows "(\<forall>t\<le>m. A t \<or> R t) \<longleftrightarrow> (\<forall>t\<le>m. B t \<or> Q t) \<and> (B m \<or> P m \<or> Z)"
proof -
  have "k \<le> m \<Longrightarrow> (\<forall>t<Suc k. A t \<or> R t) \<longleftrightarrow> (\<forall>t<k. B t \<or> Q t) \<and> (B k \<or> R k)" for k
  proof (induction k)
    case (Suc k)
    with R[of k] show ?case unfolding All_less_Suc[of "Suc k"] by (simp add: All_less_Suc B) blast
  qed (simp add: B)
  from this[of m] R[of m] show ?thesis unfolding less_Suc_eq_le[symmetric] by (simp add: All_less_Suc) blast
qed

lemma excuses_awaited:
  fixes m :: nat
  assumes R: "\<And>t. t \<le> m \<Longrightarrow> R t \<longleftrightarrow> Q t \<or> P t \<and> (if t < m then R (Suc t) else Z)"
    and B: "B 0 \<longleftrightarrow> Q 0 \<or> A 0" "\<And>t. B (Suc t) \<longleftrightarrow> Q (Suc t) \<or> A (Suc t) \<and> B t"
  shows "(\<forall>t\<le>m. A t \<or> R t) \<longleftrightarrow> (\<forall>t\<le>m. B t \<or> P t) \<and> (B m \<or> Z)"
proof -
  have "k \<le> m \<Longrightarrow> (\<forall>t<Suc k. A t \<or> R t) \<longleftrightarrow> (\<forall>t<Suc k. B t \<or> P t) \<and> (B k \<or> (if k < m then R (Suc k) else Z))" for k
  proof (induction k)
    case 0
    with R[of 0] show ?case by (simp add: B split del: if_split) blast
  next
    case (Suc k)
    then have "(\<forall>t<Suc k. A t \<or> R t) \<longleftrightarrow> (\<forall>t<Suc k. B t \<or> P t) \<and> (B k \<or> R (Suc k))" by simp
    with R[OF Suc.prems] show ?case unfolding All_less_Suc[of "Suc k"] B by blast
  qed
  from this[of m] show ?thesis by (simp add: less_Suc_eq_le)
qed

text \<open>
  Step \<open>v\<close> is in the window of \<open>t\<close> if \<open>I t v\<close>, that window is unfinished if \<open>U t\<close>, and it is known to end by step \<open>u\<close> if \<open>D t u\<close>.
\<close>

lemma excuses_due:
  fixes m :: nat
  assumes B: "B 0 \<longleftrightarrow> Q 0 \<or> A 0" "\<And>t. B (Suc t) \<longleftrightarrow> Q (Suc t) \<or> A (Suc t) \<and> B t"
    and ended: "\<And>s t u. D t u \<Longrightarrow> s \<le> t \<Longrightarrow> t \<le> u \<Longrightarrow> u \<le> m \<Longrightarrow> \<not> U s \<and> (\<forall>v\<le>m. I s v \<longrightarrow> v \<le> u)"
    and ends: "\<And>t. t \<le> m \<Longrightarrow> \<not> U t \<Longrightarrow> \<exists>u\<in>{t..m}. D t u \<and> (\<forall>v\<in>{t..u}. I t v)"
    and goes_on: "\<And>t v. U t \<Longrightarrow> v \<in> {t..m} \<Longrightarrow> I t v"
  shows "(\<forall>t\<le>m. A t \<or> (\<exists>v\<in>{t..m}. I t v \<and> Q v) \<or> U t \<and> Z) \<longleftrightarrow>
    (\<forall>u\<le>m. \<forall>t\<le>u. D t u \<longrightarrow> (\<exists>v\<in>{t..u}. B v)) \<and> (B m \<or> Z)" (is "(\<forall>t\<le>m. ?met t) \<longleftrightarrow> ?timely \<and> _")
proof -
  have answered: "B u \<longleftrightarrow> (\<forall>t\<le>u. A t \<or> (\<exists>v\<in>{t..u}. Q v))" for u
    by (induction u) (auto simp: B le_Suc_eq atLeastAtMostSuc_conv)
  show ?thesis
  proof (intro iffI conjI allI impI)
    assume met: "\<forall>t\<le>m. ?met t"
    then show "B m \<or> Z" unfolding answered by blast
    fix u t assume "u \<le> m" "t \<le> u" "D t u"
    show "\<exists>v\<in>{t..u}. B v"
    proof (cases "B t")
      case False
      then obtain s where s: "s \<le> t" "\<not> A s" "\<forall>v\<in>{s..t}. \<not> Q v" unfolding answered by blast
      with met[rule_format, of s] ended[OF \<open>D t u\<close> s(1) \<open>t \<le> u\<close> \<open>u \<le> m\<close>] \<open>t \<le> u\<close> \<open>u \<le> m\<close>
      obtain v where "Q v" "s \<le> v" "v \<le> u" by auto
      moreover from this s(3) have "t \<le> v" by (cases "v \<le> t") auto
      moreover from \<open>Q v\<close> have "B v" by (cases v) (simp_all add: B)
      ultimately show ?thesis by auto
    qed (use \<open>t \<le> u\<close> in auto)
  next
    fix t assume both: "?timely \<and> (B m \<or> Z)" and "t \<le> m"
    show "?met t"
    proof (cases "U t")
      case True
      with both \<open>t \<le> m\<close> goes_on show ?thesis unfolding answered[of m] by blast
    next
      case False
      with ends \<open>t \<le> m\<close> obtain u where u: "u \<in> {t..m}" "D t u" "\<forall>v\<in>{t..u}. I t v" by blast
      then have "\<exists>v\<in>{t..u}. B v" by (intro both[THEN conjunct1, rule_format]) simp_all
      then obtain v where v: "v \<in> {t..u}" "B v" ..
      then have "A t \<or> (\<exists>w\<in>{t..v}. Q w)" unfolding answered by simp
      moreover have "w \<in> {t..v} \<Longrightarrow> w \<in> {t..m} \<and> I t w" for w using u v(1) by simp
      ultimately show ?thesis by blast
    qed
  qed
qed

subsection \<open>The meaning is kept\<close>

locale looking =
  fixes z :: outlook and W :: "'a \<Rightarrow> nat \<Rightarrow> bool" and m :: nat and \<tau> :: stamps
  assumes stamps_rise: "rising (Suc m) \<tau>"
begin

text \<open>In terms of \<open>is_at c\<close>, the two forms read alike.\<close>

definition is_at :: "bool \<Rightarrow> 'a plan \<Rightarrow> nat \<Rightarrow> bool" where "is_at c p t \<longleftrightarrow> means z W (Suc m) \<tau> p t = c"

lemma is_at_simps [simp]:
  "is_at c (P_Const e) t \<longleftrightarrow> e = c" "is_at c (P_End e) t \<longleftrightarrow> z e = c"
  "is_at c (P_Ages e i j) t \<longleftrightarrow> (i \<le> t \<and> t < j) = (e = c)"
  "is_at c (P_Link e p q) t \<longleftrightarrow> (if e = c then is_at c p t \<and> is_at c q t else is_at c p t \<or> is_at c q t)"
  "is_at c (link_plan e p q) t \<longleftrightarrow> is_at c (P_Link e p q) t"
  by (auto simp: is_at_def joint_def)

lemma is_at_wait:
  "t \<le> m \<Longrightarrow> is_at c (P_Wait l Future k e p q) t \<longleftrightarrow> joint (k \<noteq> c) (is_at c q t)
    (joint (k = c) (is_at c p t) (if t < m then is_at c (P_Wait l Future k e p q) (Suc t) else z e = c))"
  "is_at c (P_Wait l Past k e p q) t \<longleftrightarrow> joint (k \<noteq> c) (is_at c q t)
    (joint (k = c) (is_at c p t) (if t = 0 then e = c else is_at c (P_Wait l Past k e p q) (t - 1)))"
  unfolding is_at_def means.simps
  by (subst awaited_future, simp, cases c; cases k; simp) (subst awaited_past, cases c; cases k; simp)

lemma is_at_exactly:
  "is_at c (P_Window l T e (Exactly_Off d) p) t \<longleftrightarrow>
    (if d \<le> room T (Suc m) t then is_at c p (move T t d) else edge z T e = c)"
  by (simp add: is_at_def windowed_exactly)

abbreviation "distance x t u \<equiv> stretch_clock x \<tau> u - stretch_clock x \<tau> t"
abbreviation "inside x t u \<equiv> admits (stretch_span x) (distance x t u)"
abbreviation "ongoing x t \<equiv> unfinished (stretch_gap x) (stretch_span x) (distance x t m)"

lemma is_at_window:
  assumes "\<forall>b. stretch_span x \<noteq> First b" "t \<le> m"
  shows "is_at c (P_Window l Future e x p) t \<longleftrightarrow> (if e = c
      then (\<forall>u\<in>{t..m}. inside x t u \<longrightarrow> is_at c p u) \<and> (ongoing x t \<longrightarrow> z e = c)
      else (\<exists>u\<in>{t..m}. inside x t u \<and> is_at c p u) \<or> ongoing x t \<and> z e = c)"
    and "is_at c (P_Window l Past e x p) t \<longleftrightarrow>
      (if e = c then \<forall>u\<in>{..t}. inside x u t \<longrightarrow> is_at c p u else \<exists>u\<in>{..t}. inside x u t \<and> is_at c p u)"
proof -
  note apart = elapsed_apart[OF apart_stretch[OF stamps_rise, of x]]
  from assms(1) have takes: "takes (stretch_span x) f d = admits (stretch_span x) (f d)" for f d
    by (cases "stretch_span x") simp_all
  have ahead: "{t..m} = (+) t ` {..m - t}" using assms(2) by (simp add: atMost_atLeast0)
  have "u \<le> t \<Longrightarrow> \<exists>d\<le>t. u = t - d" for u by (intro exI[of _ "t - u"]) simp
  then have behind: "{..t} = (-) t ` {..t}" by (auto simp: image_iff Bex_def)
  show "is_at c (P_Window l Future e x p) t \<longleftrightarrow> (if e = c
      then (\<forall>u\<in>{t..m}. inside x t u \<longrightarrow> is_at c p u) \<and> (ongoing x t \<longrightarrow> z e = c)
      else (\<exists>u\<in>{t..m}. inside x t u \<and> is_at c p u) \<or> ongoing x t \<and> z e = c)"
    using assms(2) unfolding ahead
    by (cases c; cases e; simp add: is_at_def windowed_def spanned_def across_def takes apart cong: conj_cong; auto)
  show "is_at c (P_Window l Past e x p) t \<longleftrightarrow>
      (if e = c then \<forall>u\<in>{..t}. inside x u t \<longrightarrow> is_at c p u else \<exists>u\<in>{..t}. inside x u t \<and> is_at c p u)"
    using assms(2)
    by (subst (1 2) behind, cases c; cases e; simp add: is_at_def windowed_def spanned_def across_def takes apart; auto)
qed

lemma constantly_iff: "constantly c p \<longleftrightarrow> p = P_Const c"
  by (cases p) simp_all

lemma is_at_so_far [simp]: "is_at c (so_far c p) t \<longleftrightarrow> (\<forall>u\<le>t. is_at c p u)"
proof -
  have "is_at c (P_Wait 0 Past (\<not> c) c (P_Const (\<not> c)) p) t \<longleftrightarrow> (\<forall>u\<le>t. is_at c p u)"
    by (induction t; subst is_at_wait) (auto simp: le_Suc_eq)
  then show ?thesis by (simp add: so_far_def constantly_iff)
qed

lemma is_at_just_before: "is_at c (just_before e p) t \<longleftrightarrow> (if t = 0 then e = c else is_at c p (t - 1))"
  by (simp add: just_before_def constantly_iff is_at_exactly)

lemma is_at_all_answered:
  "is_at c (all_answered c a q) 0 \<longleftrightarrow> is_at c q 0 \<or> is_at c a 0"
  "is_at c (all_answered c a q) (Suc t) \<longleftrightarrow> is_at c q (Suc t) \<or> is_at c a (Suc t) \<and> is_at c (all_answered c a q) t"
proof -
  have "initially (\<not> c) a \<Longrightarrow> \<not> is_at c a 0" by (cases a) simp_all
  then show "is_at c (all_answered c a q) 0 \<longleftrightarrow> is_at c q 0 \<or> is_at c a 0"
    by (simp add: all_answered_def constantly_iff is_at_wait(2)[where t = 0])
  show "is_at c (all_answered c a q) (Suc t) \<longleftrightarrow> is_at c q (Suc t) \<or> is_at c a (Suc t) \<and> is_at c (all_answered c a q) t"
    by (simp add: all_answered_def constantly_iff is_at_wait(2)[where t = "Suc t"])
qed

lemma is_at_still_excused:
  "is_at c (still_excused c a p) 0 \<longleftrightarrow> is_at c a 0"
  "is_at c (still_excused c a p) (Suc t) \<longleftrightarrow> is_at c a (Suc t) \<and> (is_at c p t \<or> is_at c (still_excused c a p) t)"
proof -
  have "initially (\<not> c) a \<Longrightarrow> \<not> is_at c a 0" by (cases a) simp_all
  then show "is_at c (still_excused c a p) 0 \<longleftrightarrow> is_at c a 0"
    by (simp add: still_excused_def constantly_iff is_at_wait(2)[where t = 0])
  show "is_at c (still_excused c a p) (Suc t) \<longleftrightarrow> is_at c a (Suc t) \<and> (is_at c p t \<or> is_at c (still_excused c a p) t)"
    by (simp add: still_excused_def constantly_iff is_at_wait(2)[where t = "Suc t"] is_at_just_before)
qed

lemma counted: "real u - real t \<le> real w \<longleftrightarrow> u \<le> t + w" "real u - real t + 1 \<le> real w \<longleftrightarrow> u < t + w"
  by linarith+

lemma stamps_le: "t \<le> u \<Longrightarrow> u \<le> m \<Longrightarrow> \<tau> t \<le> \<tau> u"
  by (rule apart_le[OF rising_apart[OF stamps_rise]]) simp_all

lemma is_at_looking_back:
  assumes "t \<le> m"
  shows "is_at c (looking_back c x a) t \<longleftrightarrow> is_at c (P_Window 0 Past c x a) t"
proof (cases a)
  case (P_Ages e i j)
  have "i < j \<Longrightarrow> (\<forall>u\<in>{..t}. t \<le> u + w \<longrightarrow> i \<le> u \<longrightarrow> \<not> u < j) \<longleftrightarrow> (i \<le> t \<longrightarrow> \<not> t < j + w)" for w
    by (auto dest: bspec[of _ _ "max i (t - w)"])
  with assms show ?thesis by (cases x; cases "e = c") (auto simp: P_Ages is_at_exactly is_at_window counted)
qed simp_all

lemma is_at_none_unfinished: "is_at c (none_unfinished c x a) m \<longleftrightarrow> (\<forall>t\<le>m. ongoing x t \<longrightarrow> is_at c a t)"
proof -
  have "real m - real t < real w \<longleftrightarrow> m < t + w" for t w by linarith
  then show ?thesis
    by (induction c x a rule: none_unfinished.induct) (auto simp: is_at_looking_back is_at_window counted stamps_le)
qed

lemma window_mirrored:
  assumes "mirrors c e x"
  shows "(\<forall>t\<le>m. is_at c a t \<or> is_at c (P_Window l Future e x p) t) \<longleftrightarrow>
    (\<forall>u\<le>m. is_at c (looking_back c x a) u \<or> is_at c p u) \<and> (is_at c (none_unfinished c x a) m \<or> z e = c)"
proof (cases "\<exists>d. x = Exactly_Off d")
  case True
  then obtain d where x: "x = Exactly_Off d" ..
  have "real m - real t < real d \<longleftrightarrow> m < t + d" for t by linarith
  then have "is_at c (none_unfinished c x a) m \<longleftrightarrow> (\<forall>t\<le>m. m < t + d \<longrightarrow> is_at c a t)"
    unfolding is_at_none_unfinished by (simp add: x)
  moreover have "(\<forall>u\<le>m. is_at c (looking_back c x a) u \<or> is_at c p u) \<longleftrightarrow>
      (\<forall>t. t + d \<le> m \<longrightarrow> is_at c a t \<or> is_at c p (t + d))"
    by (simp add: is_at_looking_back x is_at_exactly) (metis add_diff_cancel_right' le_add2 le_add_diff_inverse2)
  moreover have "t \<le> m \<Longrightarrow> is_at c (P_Window l Future e x p) t \<longleftrightarrow> (if t + d \<le> m then is_at c p (t + d) else z e = c)" for t
    by (auto simp: x is_at_exactly)
  ultimately show ?thesis by (simp only:) (meson add_leD1 not_le)
next
  case False
  with assms have "e = c \<and> (\<forall>b. stretch_span x \<noteq> First b)" by (induction c e x rule: mirrors.induct) simp_all
  then show ?thesis
    by (simp add: is_at_window is_at_looking_back is_at_none_unfinished Ball_def) (blast intro: le_trans)
qed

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
    with f \<open>u \<le> m\<close> timely[rule_format, of "u - 1" t] obtain v where "v \<in> {t..u - 1}" "B v" by fastforce
    with Suc f(1) show ?thesis by (intro bexI[of _ "Suc v"]) auto
  qed auto
  then obtain v where "v \<in> {f..u}" "v = 0 \<or> B (v - 1)" ..
  with f(2) stamps_le[of f v] stamps_le[of v u] \<open>u \<le> m\<close> assms(1) show "?seen u" by (intro bexI[of _ v]) auto
qed

lemma window_due:
  assumes "not_overdue c x (all_answered c a p) = Some r"
  shows "(\<forall>t\<le>m. is_at c a t \<or> is_at c (P_Window l Future (\<not> c) x p) t) \<longleftrightarrow>
    (\<forall>u\<le>m. is_at c r u) \<and> (is_at c (all_answered c a p) m \<or> z (\<not> c) = c)"
proof -
  define b where "b = all_answered c a p"
  note due = excuses_due[where B = "is_at c b" and Q = "is_at c p" and A = "is_at c a" and Z = "z (\<not> c) = c"
      and I = "inside x" and U = "ongoing x" and m = m, OF is_at_all_answered[of c a p, folded b_def]]
  from assms consider (count) w where "x = Up_To w" "r = P_Link (\<not> c) (P_Window 0 Past (\<not> c) x b) (P_Ages c 0 w)"
    | (time) lo h where "x = Over_Time (Between lo h)" "lo \<le> 0" "0 \<le> h" "r = P_Window 0 Past (\<not> c) x (just_before c b)"
    unfolding b_def[symmetric] by (elim not_overdue.elims) (auto split: if_splits)
  then have "(\<forall>b. stretch_span x \<noteq> First b) \<and>
    ((\<forall>t\<le>m. is_at c a t \<or> (\<exists>v\<in>{t..m}. inside x t v \<and> is_at c p v) \<or> ongoing x t \<and> z (\<not> c) = c) \<longleftrightarrow>
      (\<forall>u\<le>m. is_at c r u) \<and> (is_at c b m \<or> z (\<not> c) = c))"
  proof cases
    case count
    have "is_at c r u \<longleftrightarrow> (\<forall>t\<le>u. u = t + w \<longrightarrow> (\<exists>v\<in>{t..u}. is_at c b v))" if "u \<le> m" for u
    proof -
      have "is_at c r u \<longleftrightarrow> (\<exists>v\<in>{..u}. u \<le> v + w \<and> is_at c b v) \<or> u < w"
        using that by (auto simp: count is_at_window counted)
      also have "\<dots> \<longleftrightarrow> (\<exists>v\<in>{u - w..u}. is_at c b v) \<or> u < w" by (simp add: Bex_def le_diff_conv conj_ac)
      finally show ?thesis by (cases "u < w") (auto simp: not_less dest!: le_Suc_ex[of w u])
    qed
    then show ?thesis by (subst due[where D = "\<lambda>t u. u = t + w"]) (auto simp: count(1) counted)
  next
    case time
    have ends: "\<exists>u\<in>{t..m}. (u < m \<and> h < \<tau> (Suc u) - \<tau> t) \<and> (\<forall>v\<in>{t..u}. inside x t v)" if "t \<le> m" "\<not> ongoing x t" for t
    proof -
      from that time have "\<exists>u<m. (\<forall>v\<le>u. \<not> h < \<tau> v - \<tau> t) \<and> h < \<tau> (Suc u) - \<tau> t"
        using stamps_le[of 0 t] by (intro ex_least_nat_less) simp_all
      then obtain u where u: "u < m" "\<forall>v\<le>u. \<not> h < \<tau> v - \<tau> t" "h < \<tau> (Suc u) - \<tau> t" by blast
      with stamps_le[of "Suc u" t] that(1) time(3) have "t \<le> u" by linarith
      moreover have "inside x t v" if "v \<in> {t..u}" for v using that u stamps_le[of t v] time(1,2) by auto
      ultimately show ?thesis using u by (intro bexI[of _ u]) simp_all
    qed
    have ended: "\<not> ongoing x s \<and> (\<forall>v\<le>m. inside x s v \<longrightarrow> v \<le> u)"
      if "u < m \<and> h < \<tau> (Suc u) - \<tau> t" "s \<le> t" "t \<le> u" for s t u
    proof -
      have "u < v \<Longrightarrow> v \<le> m \<Longrightarrow> h < \<tau> v - \<tau> s" for v using that stamps_le[of s t] stamps_le[of "Suc u" v] by simp
      with that(1) show ?thesis by (simp add: time(1)) (meson not_le order_refl)
    qed
    have goes_on: "ongoing x t \<Longrightarrow> v \<in> {t..m} \<Longrightarrow> inside x t v" for t v
      using stamps_le[of t v] stamps_le[of v m] time(1,2) by simp
    have "(\<forall>u\<le>m. is_at c r u) \<longleftrightarrow> (\<forall>u\<le>m. \<forall>t\<le>u. u < m \<and> h < \<tau> (Suc u) - \<tau> t \<longrightarrow> (\<exists>v\<in>{t..u}. is_at c b v))"
    proof -
      have "is_at c (just_before c b) v \<longleftrightarrow> v = 0 \<or> is_at c b (v - 1)" for v by (simp add: is_at_just_before)
      then have "u \<le> m \<Longrightarrow> is_at c r u \<longleftrightarrow> (\<exists>v\<in>{..u}. lo \<le> \<tau> u - \<tau> v \<and> \<tau> u - \<tau> v \<le> h \<and> (v = 0 \<or> is_at c b (v - 1)))"
        for u by (simp add: time(1,4) is_at_window)
      then show ?thesis unfolding overdue_in_time[OF time(2,3), symmetric] by (simp only: cong: imp_cong)
    qed
    moreover have "(\<forall>t\<le>m. is_at c a t \<or> (\<exists>v\<in>{t..m}. inside x t v \<and> is_at c p v) \<or> ongoing x t \<and> z (\<not> c) = c) \<longleftrightarrow>
      (\<forall>u\<le>m. \<forall>t\<le>u. u < m \<and> h < \<tau> (Suc u) - \<tau> t \<longrightarrow> (\<exists>v\<in>{t..u}. is_at c b v)) \<and> (is_at c b m \<or> z (\<not> c) = c)"
      by (rule due) (erule (2) ended, erule (1) ends, erule (1) goes_on)
    moreover have "\<forall>b. stretch_span x \<noteq> First b" by (simp add: time(1))
    ultimately show ?thesis by argo
  qed
  then show ?thesis by (simp add: is_at_window b_def)
qed

theorem in_hindsight_meaning: "is_at c (in_hindsight c a p) m \<longleftrightarrow> (\<forall>t\<le>m. is_at c a t \<or> is_at c p t)"
proof (induction p arbitrary: a)
  case (P_Link e p q)
  then show ?case by (cases "e = c") auto
next
  case (P_Wait l T k e p q)
  let ?R = "is_at c (P_Wait l Future k e p q)"
  have "(\<forall>t\<le>m. is_at c a t \<or> ?R t) \<longleftrightarrow>
      (\<forall>t\<le>m. is_at c (still_excused c a p) t \<or> is_at c q t) \<and> (is_at c (still_excused c a p) m \<or> is_at c p m \<or> z e = c)"
    if "k \<noteq> c" by (rule excuses_released[OF _ is_at_still_excused], subst is_at_wait) (simp_all add: that)
  moreover have "(\<forall>t\<le>m. is_at c a t \<or> ?R t) \<longleftrightarrow>
      (\<forall>t\<le>m. is_at c (all_answered c a q) t \<or> is_at c p t) \<and> (is_at c (all_answered c a q) m \<or> z e = c)"
    if "k = c" by (rule excuses_awaited[OF _ is_at_all_answered], subst is_at_wait) (simp_all add: that)
  ultimately show ?case by (cases "k = c") (simp_all add: Let_def or_ending_def P_Wait)
next
  case (P_Window l T e x p)
  consider "T = Future" "mirrors c e x"
    | r where "T = Future" "\<not> mirrors c e x" "e = (\<not> c)" "no_future p" "not_overdue c x (all_answered c a p) = Some r"
    | "in_hindsight c a (P_Window l T e x p) = as_it_stands c a (P_Window l T e x p)"
  proof (cases "T = Future \<and> mirrors c e x")
    case False
    show thesis
    proof (cases "if T = Future \<and> e \<noteq> c \<and> no_future p then not_overdue c x (all_answered c a p) else None")
      case None
      show thesis by (rule that(3)) (simp only: in_hindsight.simps if_not_P[OF False] Let_def None option.case)
    next
      case (Some r)
      with False show thesis by (intro that(2)[of r]) (auto split: if_splits)
    qed
  qed (use that(1) in blast)
  then show ?case
  proof cases
    case 1
    then show ?thesis by (simp add: window_mirrored or_ending_def P_Window)
  next
    case 2
    then show ?thesis by (simp add: window_due or_ending_def)
  qed (simp del: in_hindsight.simps)
qed (simp_all del: is_at_simps(1-3))

theorem from_step_meaning: "k \<le> m \<Longrightarrow> means z W (Suc m) \<tau> (from_step k p) m = means z W (Suc m) \<tau> p k"
proof -
  assume "k \<le> m"
  then have "is_at c (in_hindsight c (P_Ages (\<not> c) k (Suc k)) q) m \<longleftrightarrow> is_at c q k" for c q
    by (auto simp: in_hindsight_meaning less_Suc_eq_le)
  then have "means z W (Suc m) \<tau> (in_hindsight c (P_Ages (\<not> c) k (Suc k)) q) m = means z W (Suc m) \<tau> q k" for c q
    unfolding is_at_def by blast
  then show ?thesis by (induction p) (simp_all del: in_hindsight.simps better_form.simps add: Let_def)
qed

end

end
