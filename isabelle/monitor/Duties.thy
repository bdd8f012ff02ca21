section \<open>Duties, and plans on the past that keep track of them\<close>

theory Duties
  imports Monitor_Plans
begin

text \<open>
  A duty says that at every step the excuse \<open>a\<close> or the plan \<open>p\<close> holds, unless the pardon \<open>q\<close> holds at some later step. A step
  that \<open>a\<close> does not excuse is a request. All of this is said for \<open>c\<close> true, and for \<open>c\<close> false it is the dual.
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

abbreviation (input) "both c \<equiv> link_plan c"
abbreviation (input) "either c \<equiv> link_plan (\<not> c)"
abbreviation (input) "never c \<equiv> P_Const (\<not> c)"

definition or_ending :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> bool \<Rightarrow> 'a plan"
  where "or_ending c p q e = both c p (either c q (P_End e))"

definition just_before :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "just_before c p = (if constantly c p then P_Const c else P_Window 0 Past c (Exactly_Off 1) p)"

text \<open>Every request so far has been pardoned.\<close>

definition cleared :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "cleared c a q = (if constantly c a \<or> constantly c q then a
    else if constantly (\<not> c) q \<and> initially (\<not> c) a then never c else P_Wait 0 Past (\<not> c) c q a)"

abbreviation (input) "so_far c p \<equiv> cleared c p (never c)"

text \<open>The same, where \<open>r\<close> too answers a request, from its own step on.\<close>

definition answered :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "answered c a q r = (if constantly (\<not> c) q \<and> \<not> constantly (\<not> c) r then P_Wait 0 Past c c a r
    else cleared c (either c a r) (either c q r))"

text \<open>A window on the past, with constants and ages worked out.\<close>

fun looking_back :: "bool \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "looking_back c x (P_Ages e i j) = (if e \<noteq> c \<and> i < j then case x of
      Exactly_Off d \<Rightarrow> P_Ages e (i + d) (j + d) | Up_To w \<Rightarrow> P_Ages e i (j + w) | _ \<Rightarrow> P_Window 0 Past c x (P_Ages e i j)
    else P_Window 0 Past c x (P_Ages e i j))"
| "looking_back c x (P_Const e) = (if e = c then P_Const c else case x of
      Exactly_Off d \<Rightarrow> P_Ages c 0 d | Up_To w \<Rightarrow> P_Const e | _ \<Rightarrow> P_Window 0 Past c x (P_Const e))"
| "looking_back c x a = P_Window 0 Past c x a"

definition ago :: "bool \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "ago c d p = (if d = 0 then p else looking_back c (Exactly_Off d) p)"

text \<open>Throughout the last \<open>d\<close> steps, the newest among them.\<close>

definition lately :: "bool \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "lately c d p = (if d = 0 then P_Const c else if d = 1 then p else looking_back c (Up_To (d - 1)) p)"

text \<open>No request has an unfinished window.\<close>

fun none_unfinished :: "bool \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "none_unfinished c (Exactly_Off w) a = lately c w a"
| "none_unfinished c (Up_To w) a = lately c w a"
| "none_unfinished c (Over_Time (Between _ b)) a = looking_back c (Over_Time (Between 0 b)) a"
| "none_unfinished c (Over_Time (Before b)) a = looking_back c (Over_Time (Before b)) a"
| "none_unfinished c (Over_Time (First b)) a = looking_back c (Over_Time (Before b)) a"

text \<open>The excuse of a duty that is taken up \<open>d\<close> steps after its request.\<close>

definition put_off :: "bool \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "put_off c d a q = either c (ago c d a) (lately (\<not> c) d q)"

text \<open>The recent requests are spared if \<open>a'\<close> says that there are none, or if the latest, and so each, has been pardoned.\<close>

definition or_cleared :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "or_cleared c a' a q = (if constantly (\<not> c) q then a' else either c a' (cleared c a q))"

text \<open>A rewriter takes \<open>c\<close>, \<open>a\<close>, \<open>q\<close> and \<open>p\<close>, and gives a plan that says at the newest step whether that duty is fulfilled.\<close>

type_synonym 'a rewriter = "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan"

definition as_it_stands :: "'a rewriter" where "as_it_stands c a q p = cleared c (either c a p) q"

subsection \<open>What they mean\<close>

lemma constantly_iff: "constantly c p \<longleftrightarrow> p = P_Const c"
  by (cases p) simp_all

text \<open>Of the requests that are recent in the sense \<open>I\<close>, only the latest matters, if what frees it frees the earlier ones.\<close>

lemma latest_request:
  fixes u :: nat
  assumes "\<And>s t. s \<le> t \<Longrightarrow> t \<le> u \<Longrightarrow> I s \<Longrightarrow> I t" "\<And>s t. s \<le> t \<Longrightarrow> t \<le> u \<Longrightarrow> F t \<Longrightarrow> F s"
  shows "(\<forall>t\<le>u. I t \<longrightarrow> A t \<or> F t) \<longleftrightarrow> (\<forall>t\<le>u. I t \<longrightarrow> A t) \<or> (\<forall>t\<le>u. A t \<or> F t)"
  using assms by (meson nat_le_linear)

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

lemma is_at_just_before: "is_at c (just_before e p) t \<longleftrightarrow> (if t = 0 then e = c else is_at c p (t - 1))"
  by (simp add: just_before_def constantly_iff is_at_exactly)

lemma counted: "real u - real t \<le> real w \<longleftrightarrow> u \<le> t + w" "real u - real t + 1 \<le> real w \<longleftrightarrow> u < t + w"
  by linarith+

lemma stamps_le: "t \<le> u \<Longrightarrow> u \<le> m \<Longrightarrow> \<tau> t \<le> \<tau> u"
  by (rule apart_le[OF rising_apart[OF stamps_rise]]) simp_all

lemma is_at_flipped: "is_at (\<not> c) p t \<longleftrightarrow> \<not> is_at c p t"
  by (auto simp: is_at_def)

lemma is_at_or_ending [simp]: "is_at c (or_ending c p q e) t \<longleftrightarrow> is_at c p t \<and> (is_at c q t \<or> z e = c)"
  by (simp add: or_ending_def)

lemma is_at_past_steps:
  assumes "t \<le> m"
  shows "is_at c (P_Window l Past e (Up_To w) p) t \<longleftrightarrow>
    (if e = c then \<forall>u\<le>t. t \<le> u + w \<longrightarrow> is_at c p u else \<exists>u\<le>t. t \<le> u + w \<and> is_at c p u)"
  using assms by (auto simp: is_at_window counted)

lemma is_at_future_steps:
  assumes "t \<le> m"
  shows "is_at c (P_Window l Future e (Up_To w) p) t \<longleftrightarrow> (if e = c
    then (\<forall>u\<in>{t..m}. u \<le> t + w \<longrightarrow> is_at c p u) \<and> (m < t + w \<longrightarrow> z e = c)
    else (\<exists>u\<in>{t..m}. u \<le> t + w \<and> is_at c p u) \<or> m < t + w \<and> z e = c)"
  using assms by (auto simp: is_at_window counted)

lemma is_at_next:
  "t \<le> m \<Longrightarrow> is_at c (P_Window l Future e (Exactly_Off d) p) t \<longleftrightarrow> (if t + d \<le> m then is_at c p (t + d) else z e = c)"
  by (auto simp: is_at_exactly)

lemma is_at_cleared_step:
  "is_at c (cleared c a q) 0 \<longleftrightarrow> is_at c a 0"
  "is_at c (cleared c a q) (Suc t) \<longleftrightarrow> is_at c a (Suc t) \<and> (is_at c q (Suc t) \<or> is_at c (cleared c a q) t)"
proof -
  have "initially (\<not> c) a \<Longrightarrow> \<not> is_at c a 0" by (cases a) simp_all
  then show "is_at c (cleared c a q) 0 \<longleftrightarrow> is_at c a 0"
    by (simp add: cleared_def constantly_iff is_at_wait(2)[where t = 0])
  show "is_at c (cleared c a q) (Suc t) \<longleftrightarrow> is_at c a (Suc t) \<and> (is_at c q (Suc t) \<or> is_at c (cleared c a q) t)"
    by (auto simp: cleared_def constantly_iff is_at_wait(2)[where t = "Suc t"])
qed

definition pardoned :: "bool \<Rightarrow> 'a plan \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool"
  where "pardoned c q t u \<longleftrightarrow> (\<exists>v\<le>u. t < v \<and> is_at c q v)"

lemma pardoned_simps [simp]:
  "\<not> pardoned c q t t" "\<not> pardoned c (never c) t u"
  "pardoned c (either c q r) t u \<longleftrightarrow> pardoned c q t u \<or> pardoned c r t u"
  by (auto simp: pardoned_def)

lemma pardoned_Suc: "t \<le> u \<Longrightarrow> pardoned c q t (Suc u) \<longleftrightarrow> is_at c q (Suc u) \<or> pardoned c q t u"
  by (auto simp: pardoned_def le_Suc_eq)

lemma pardoned_split: "t \<le> u \<Longrightarrow> u \<le> v \<Longrightarrow> pardoned c q t v \<longleftrightarrow> pardoned c q t u \<or> pardoned c q u v"
  unfolding pardoned_def by (meson le_less_trans le_trans not_le)

lemma pardoned_earlier: "s \<le> t \<Longrightarrow> pardoned c q t u \<Longrightarrow> pardoned c q s u"
  by (auto simp: pardoned_def)

lemma all_le_Suc: "(\<forall>t\<le>Suc u. P t) \<longleftrightarrow> P (Suc u) \<and> (\<forall>t\<le>u. P t)"
  by (auto simp: le_Suc_eq)

lemma is_at_cleared: "is_at c (cleared c a q) u \<longleftrightarrow> (\<forall>t\<le>u. is_at c a t \<or> pardoned c q t u)"
  by (induction u) (auto simp: is_at_cleared_step all_le_Suc pardoned_Suc)

lemma is_at_answered_step:
  "is_at c (answered c a q r) 0 \<longleftrightarrow> is_at c r 0 \<or> is_at c a 0"
  "is_at c (answered c a q r) (Suc t) \<longleftrightarrow>
    is_at c r (Suc t) \<or> is_at c a (Suc t) \<and> (is_at c q (Suc t) \<or> is_at c (answered c a q r) t)"
  unfolding answered_def
  by (auto simp: constantly_iff is_at_cleared_step is_at_wait(2)[where t = 0] is_at_wait(2)[where t = "Suc t"])

lemma is_at_answered:
  "is_at c (answered c a q r) u \<longleftrightarrow> (\<forall>t\<le>u. is_at c a t \<or> pardoned c q t u \<or> (\<exists>v\<in>{t..u}. is_at c r v))"
  by (induction u) (auto simp: is_at_answered_step all_le_Suc pardoned_Suc atLeastAtMostSuc_conv)

lemma is_at_looking_back:
  assumes "t \<le> m"
  shows "is_at c (looking_back e x a) t \<longleftrightarrow> is_at c (P_Window 0 Past e x a) t"
proof -
  have "is_at e (looking_back e x a) t \<longleftrightarrow> is_at e (P_Window 0 Past e x a) t"
  proof (cases a)
    case (P_Ages k i j)
    have "i < j \<Longrightarrow> (\<forall>u\<in>{..t}. t \<le> u + w \<longrightarrow> i \<le> u \<longrightarrow> \<not> u < j) \<longleftrightarrow> (i \<le> t \<longrightarrow> \<not> t < j + w)" for w
      by (auto dest: bspec[of _ _ "max i (t - w)"])
    with assms show ?thesis by (cases x; cases "k = e") (auto simp: P_Ages is_at_exactly is_at_window counted)
  next
    case (P_Const k)
    have "is_at e (P_Window 0 Past e x (P_Const e)) t"
      by (cases e) (simp_all add: is_at_def windowed_def spanned_def across_def)
    with assms show ?thesis by (cases x; cases "k = e") (auto simp: P_Const is_at_exactly is_at_past_steps)
  qed simp_all
  then show ?thesis unfolding is_at_def by blast
qed

lemma is_at_ago: "t \<le> m \<Longrightarrow> is_at c (ago e d p) t \<longleftrightarrow> (if d \<le> t then is_at c p (t - d) else e = c)"
  by (simp add: ago_def is_at_looking_back is_at_exactly)

lemma is_at_lately:
  assumes "t \<le> m"
  shows "is_at c (lately e d p) t \<longleftrightarrow> (if e = c then \<forall>u\<le>t. t < u + d \<longrightarrow> is_at c p u else \<exists>u\<le>t. t < u + d \<and> is_at c p u)"
proof (cases d)
  case (Suc w)
  with assms show ?thesis by (auto simp: lately_def is_at_looking_back is_at_past_steps less_Suc_eq_le)
qed (auto simp: lately_def)

lemma is_at_none_unfinished: "is_at c (none_unfinished c x a) m \<longleftrightarrow> (\<forall>t\<le>m. ongoing x t \<longrightarrow> is_at c a t)"
proof -
  have "real m - real t < real w \<longleftrightarrow> m < t + w" for t w by linarith
  then show ?thesis
    by (induction c x a rule: none_unfinished.induct) (auto simp: is_at_lately is_at_looking_back is_at_window counted stamps_le)
qed

subsection \<open>Fulfilled duties\<close>

definition spared :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> nat \<Rightarrow> bool"
  where "spared c a q t \<longleftrightarrow> is_at c a t \<or> pardoned c q t m"

definition fulfilled :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> bool"
  where "fulfilled c a q P \<longleftrightarrow> (\<forall>t\<le>m. spared c a q t \<or> P t)"

definition faithful :: "'a rewriter \<Rightarrow> bool"
  where "faithful f \<longleftrightarrow> (\<forall>c a q p. is_at c (f c a q p) m \<longleftrightarrow> fulfilled c a q (is_at c p))"

lemma faithfulD: "faithful f \<Longrightarrow> is_at c (f c a q p) m \<longleftrightarrow> fulfilled c a q (is_at c p)"
  by (simp add: faithful_def)

lemma fulfilled_cong: "(\<And>t. t \<le> m \<Longrightarrow> P t \<longleftrightarrow> Q t) \<Longrightarrow> fulfilled c a q P \<longleftrightarrow> fulfilled c a q Q"
  by (simp add: fulfilled_def)

lemma faithful_as_it_stands: "faithful as_it_stands"
  by (auto simp: faithful_def as_it_stands_def is_at_cleared fulfilled_def spared_def)

lemma spared_put_off: "t + d \<le> m \<Longrightarrow> spared c (put_off c d a q) q (t + d) \<longleftrightarrow> spared c a q t"
  using pardoned_split[of t "t + d" m c q] pardoned_def[of c q t "t + d"]
  by (auto simp: spared_def put_off_def is_at_ago is_at_lately)

lemma fulfilled_put_off: "fulfilled c (put_off c d a q) q P \<longleftrightarrow> (\<forall>t. t + d \<le> m \<longrightarrow> spared c a q t \<or> P (t + d))"
proof -
  have "u \<le> m \<Longrightarrow> u < d \<Longrightarrow> spared c (put_off c d a q) q u" for u by (simp add: spared_def put_off_def is_at_ago)
  moreover have "(\<forall>u. Q u) \<longleftrightarrow> (\<forall>u<d. Q u) \<and> (\<forall>t. Q (t + d))" for Q
    by (metis le_add_diff_inverse2 not_le)
  note this[of "\<lambda>u. u \<le> m \<longrightarrow> spared c (put_off c d a q) q u \<or> P u"]
  ultimately show ?thesis unfolding fulfilled_def by (auto simp: spared_put_off)
qed

lemma is_at_recent:
  "is_at c (or_cleared c (lately c d a) a q) m \<longleftrightarrow> (\<forall>t\<le>m. m < t + d \<longrightarrow> spared c a q t)"
  unfolding spared_def
  by (subst latest_request) (auto simp: or_cleared_def constantly_iff is_at_lately is_at_cleared elim: pardoned_earlier)

end

end
