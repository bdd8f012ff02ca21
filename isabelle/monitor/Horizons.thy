section \<open>When the horizon has passed\<close>

theory Horizons
  imports Monitor_Plans
begin

text \<open>
  \<open>horizons_passed K n \<tau> ns ! i\<close> holds at a step if node \<open>i\<close> looks no further from there than the first \<open>n\<close> steps, where \<open>K\<close> says
  the same of the sides of comparisons. A window of time is over once a stamp lies beyond it, since stamps may repeat.
\<close>

definition window_passed :: "nat \<Rightarrow> stamps \<Rightarrow> tense \<Rightarrow> window \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool" where
  "window_passed n \<tau> T w P t \<longleftrightarrow> (if T = Past then \<forall>u\<le>t. P u else case w of
      Steps a b \<Rightarrow> t + b < n \<and> (\<forall>d\<le>b. P (t + d))
    | Times a b \<Rightarrow> b < elapsed Future \<tau> t (n - Suc t) \<and> (\<forall>d\<le>n - Suc t. elapsed Future \<tau> t d \<le> b \<longrightarrow> P (t + d))
    | _ \<Rightarrow> False)"

primrec node_passed :: "(operand \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> node \<Rightarrow> nat \<Rightarrow> bool" where
  "node_passed K n \<tau> P (N_Constant c) t \<longleftrightarrow> True"
| "node_passed K n \<tau> P (N_Compare r a b) t \<longleftrightarrow> K a t \<and> K b t"
| "node_passed K n \<tau> P (N_Fact r a b) t \<longleftrightarrow> K a t \<and> K b t"
| "node_passed K n \<tau> P N_Last t \<longleftrightarrow> Suc t < n"
| "node_passed K n \<tau> P (N_Not i) t \<longleftrightarrow> P i t"
| "node_passed K n \<tau> P (N_Edge c i) t \<longleftrightarrow> P i t \<and> P i (t - 1)"
| "node_passed K n \<tau> P (N_Step T c i) t \<longleftrightarrow> move T t 1 < n \<and> P i (move T t 1)"
| "node_passed K n \<tau> P (N_During T c w i) t \<longleftrightarrow> window_passed n \<tau> T w (P i) t"
| "node_passed K n \<tau> P (N_Link c i j) t \<longleftrightarrow> P i t \<and> P j t"
| "node_passed K n \<tau> P (N_Implies i j) t \<longleftrightarrow> P i t \<and> P j t"
| "node_passed K n \<tau> P (N_Iff i j) t \<longleftrightarrow> P i t \<and> P j t"
| "node_passed K n \<tau> P (N_Until T c w i j) t \<longleftrightarrow> window_passed n \<tau> T w (\<lambda>u. P i u \<and> P j u) t"
| "node_passed K n \<tau> P (N_Unless T c w i j) t \<longleftrightarrow> window_passed n \<tau> T w (\<lambda>u. P i u \<and> P j u) t"

definition horizons_passed :: "(operand \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> node list \<Rightarrow> (nat \<Rightarrow> bool) list"
  where "horizons_passed K n \<tau> ns = foldl (\<lambda>Ps node. Ps @ [node_passed K n \<tau> (nth Ps) node]) [] ns"

text \<open>Then neither the outlook matters, nor any comparison that is not known.\<close>

locale two_outlooks =
  fixes z z' :: outlook and W W' :: "'a \<Rightarrow> nat \<Rightarrow> bool" and n :: nat and \<tau> :: stamps
  assumes stamps_rise: "rising n \<tau>"
begin

definition alike :: "'a plan \<Rightarrow> nat \<Rightarrow> bool" where "alike p t \<longleftrightarrow> means z W n \<tau> p t = means z' W' n \<tau> p t"

lemma alike_parts:
  "alike (P_Const c) t" "alike p t \<Longrightarrow> alike q t \<Longrightarrow> alike (P_Link c p q) t"
  "alike p t \<Longrightarrow> alike q t \<Longrightarrow> alike (link_plan c p q) t"
  "T = Past \<or> t + d < n \<Longrightarrow> alike p (move T t d) \<Longrightarrow> alike (shift_plan T c d p) t"
  by (auto simp: alike_def windowed_exactly) (cases T; simp)+

lemma alike_window:
  assumes "T = Past \<or> \<not> unfinished (stretch_gap x) (stretch_span x) (elapsed T (stretch_clock x \<tau>) t (room T n t))"
    and "\<And>d. d \<le> room T n t \<Longrightarrow> takes (stretch_span x) (elapsed T (stretch_clock x \<tau>) t) d \<Longrightarrow> alike p (move T t d)"
  shows "alike (P_Window l T c x p) t"
  using assms by (auto simp: alike_def windowed_def spanned_def across_def)

lemma alike_lasting: "t + w < n \<Longrightarrow> \<forall>d\<le>w. alike p (t + d) \<Longrightarrow> alike (P_Window l Future c (Up_To w) p) t"
  by (auto simp: alike_def windowed_up_to across_def)

lemma alike_wait:
  "t + j < n \<Longrightarrow> means z W n \<tau> q (t + j) = c \<Longrightarrow> \<forall>d\<le>j. alike p (t + d) \<and> alike q (t + d) \<Longrightarrow>
    alike (P_Wait l Future c e p q) t"
proof (induction j arbitrary: t)
  case 0
  then show ?case by (cases c) (simp_all add: alike_def awaited_future[where t = t])
next
  case (Suc j)
  then have "alike (P_Wait l Future c e p q) (Suc t)" by (intro Suc.IH) (auto dest: spec[of _ "Suc _"])
  with Suc.prems(1) Suc.prems(3)[rule_format, of 0] show ?case by (simp add: alike_def awaited_future[where t = t])
qed

lemma alike_past:
  assumes "\<forall>u\<le>t. alike p u \<and> alike q u"
  shows "alike (during_plan Past c w p) t \<and> alike (until_plan Past c w p q) t \<and> alike (unless_plan Past c w p q) t"
proof -
  define always where "always r \<longleftrightarrow> (\<forall>u\<le>t. alike r u)" for r
  have "always (P_Wait l Past c e r s)" if "always r" "always s" for l c e r s
    unfolding always_def
  proof (intro allI impI)
    show "u \<le> t \<Longrightarrow> alike (P_Wait l Past c e r s) u" for u
      by (induction u; unfold alike_def means.simps; subst (1 2) awaited_past)
        (use that in \<open>simp_all add: always_def alike_def\<close>)
  qed
  moreover have "always r \<Longrightarrow> always (P_Window l Past c x r)" "always (P_Const c)"
    "always r \<Longrightarrow> always s \<Longrightarrow> always (P_Link c r s)" for l c x r s
    by (auto simp: always_def alike_parts intro!: alike_window)
  moreover from assms have "always p" "always q" by (simp_all add: always_def)
  ultimately have "always (during_plan Past c w p) \<and> always (until_plan Past c w p q) \<and> always (unless_plan Past c w p q)"
    by (cases w) (simp_all add: until_plan_def unless_plan_def after_steps_plan_def after_time_plan_def shift_plan_def Let_def)
  then show ?thesis by (simp add: always_def)
qed

lemma alike_guarded:
  "alike r t \<Longrightarrow> (means z W n \<tau> r t = c \<Longrightarrow> alike s t) \<Longrightarrow> alike (P_Link c r s) t"
  by (cases c) (auto simp: alike_def)

lemma alike_steps:
  assumes "a \<le> b" "t + b < n" "\<forall>d\<le>b. alike p (t + d) \<and> alike q (t + d)"
  defines "w \<equiv> Steps a b"
  shows "alike (during_plan Future c w p) t \<and> alike (until_plan Future c w p q) t \<and> alike (unless_plan Future c w p q) t"
proof -
  from assms(1-3) have later: "t + a + (b - a) < n" "\<forall>d\<le>b - a. alike p (t + a + d) \<and> alike q (t + a + d)"
    by (simp_all add: add.assoc)
  have soon: "alike (P_Link c (P_Window 0 Future (\<not> c) (Up_To (b - a)) q) (P_Wait 0 Future c (\<not> c) p q)) (t + a)"
  proof (rule alike_guarded)
    assume "means z W n \<tau> (P_Window 0 Future (\<not> c) (Up_To (b - a)) q) (t + a) = c"
    with later(1) obtain j where "j \<le> b - a" "means z W n \<tau> q (t + a + j) = c"
      by (cases c) (auto simp: windowed_up_to across_def split: if_splits)
    with later show "alike (P_Wait 0 Future c (\<not> c) p q) (t + a)" by (intro alike_wait[where j = j]) simp_all
  qed (use later in \<open>simp add: alike_lasting\<close>)
  with assms(1-3) have "alike (until_plan Future c w p q) t"
    by (auto simp: w_def until_plan_def after_steps_plan_def Let_def
        intro!: alike_parts(2)[where p = "P_Window _ _ c _ p"] alike_parts(4) alike_lasting)
  with assms(1-3) later show ?thesis by (simp add: w_def unless_plan_def alike_parts alike_lasting)
qed

lemma alike_times:
  assumes "t < n" "a \<le> b" "b < elapsed Future \<tau> t (n - Suc t)"
    and inside: "\<forall>d\<le>n - Suc t. elapsed Future \<tau> t d \<le> b \<longrightarrow> alike p (t + d) \<and> alike q (t + d)"
  defines "w \<equiv> Times a b"
  shows "alike (during_plan Future c w p) t \<and> alike (until_plan Future c w p q) t \<and> alike (unless_plan Future c w p q) t"
proof -
  note clock = rising_apart[OF stamps_rise]
  have windows: "alike (P_Window 0 Future e (Over_Time s) r) t" if "r \<in> {p, q}" "s \<in> {Between l b, Before a}" for e s r l
    using that assms(2,3) inside by (intro alike_window) auto
  have "alike (until_plan Future c w p q) t" unfolding w_def until_plan_def Let_def window.case
  proof (rule alike_guarded)
    assume "means z W n \<tau> (P_Window 0 Future (\<not> c) (Over_Time (Between a b)) q) t = c"
    with assms(3) obtain j where j: "j \<le> n - Suc t" "a \<le> elapsed Future \<tau> t j" "elapsed Future \<tau> t j \<le> b"
      "means z W n \<tau> q (t + j) = c" by (cases c) (auto simp: windowed_def spanned_def across_def)
    have "alike p (t + d) \<and> alike q (t + d)" if "d \<le> j" for d
    proof -
      from that j(1) assms(1) have "t + d < n" "t + j < n" by simp_all
      with that j(1,3) inside apart_le[OF clock, of "t + d" "t + j"] show ?thesis by (simp add: elapsed_apart[OF clock])
    qed
    with j(1,4) assms(1) have wait: "alike (P_Wait 0 Future c (\<not> c) p q) (t + d)" if "d \<le> j" for d
      using that by (intro alike_wait[where j = "j - d"]) (simp_all add: add.assoc)
    have "\<forall>k<d. elapsed Future \<tau> t k < a \<Longrightarrow> d \<le> j" for d using j(2) by (meson not_le)
    with assms(2,3) have "alike (P_Window 0 Future (\<not> c) (Over_Time (First a)) (P_Wait 0 Future c (\<not> c) p q)) t"
      by (intro alike_window) (simp_all add: wait)
    with wait[of 0] windows[of p "Before a"] show "alike (after_time_plan Future c (\<not> c) a p (P_Wait 0 Future c (\<not> c) p q)) t"
      by (simp add: after_time_plan_def alike_parts)
  qed (rule windows; auto)
  with windows[of p "Between _ b"] show ?thesis by (auto simp: w_def unless_plan_def intro!: alike_parts)
qed

lemma alike_node:
  assumes "fits_at k node" "t < n" "node_passed K n \<tau> P node t"
    and parts: "\<And>c i u. i < k \<Longrightarrow> u < n \<Longrightarrow> P i u \<Longrightarrow> alike (f c i) u"
    and known: "\<And>e r a b. K a t \<Longrightarrow> K b t \<Longrightarrow> W (atom e r a b) t = W' (atom e r a b) t"
  shows "alike (node_plan atom f c node) t"
proof -
  have windows: "alike (during_plan T e w p) t \<and> alike (until_plan T e w p q) t \<and> alike (unless_plan T e w p q) t"
    if "proper w" "window_passed n \<tau> T w Q t" "\<And>u. u < n \<Longrightarrow> Q u \<Longrightarrow> alike p u \<and> alike q u" for T e w p q Q
  proof (cases T)
    case Future
    show ?thesis
    proof (cases w)
      case (Steps a b)
      show ?thesis unfolding Future Steps by (rule alike_steps) (use that in \<open>simp_all add: Future Steps window_passed_def\<close>)
    next
      case (Times a b)
      show ?thesis unfolding Future Times
        by (rule alike_times) (use that assms(2) in \<open>simp_all add: Future Times window_passed_def\<close>)
    qed (use that(2) in \<open>simp_all add: Future window_passed_def\<close>)
  next
    case Past
    with that(2,3) assms(2) show ?thesis unfolding Past by (intro alike_past) (simp add: window_passed_def)
  qed
  show ?thesis
  proof (cases node)
    case (N_Compare r a b)
    with assms(3) show ?thesis by (cases r) (simp_all add: alike_def known)
  next
    case (N_Fact r a b)
    with assms(3) show ?thesis by (cases r) (simp_all add: alike_def known)
  next
    case (N_Step T e i)
    with assms(1-3) show ?thesis by (cases T) (simp_all add: alike_parts parts)
  next
    case (N_During T e w i)
    with assms(1,3) windows[of w T "P i" "f c i" "f c i"] show ?thesis by (simp add: parts)
  next
    case (N_Until T e w i j)
    with assms(1,3) windows[of w T "\<lambda>u. P i u \<and> P j u" "f c i" "f c j"] show ?thesis by (simp add: parts)
  next
    case (N_Unless T e w i j)
    with assms(1,3) windows[of w T "\<lambda>u. P i u \<and> P j u" "f c i" "f c j"] show ?thesis by (simp add: parts)
  qed (use assms(1-3) in \<open>simp_all add: alike_parts parts\<close>)
qed

theorem alike_nodes:
  assumes "\<And>e r a b t. K a t \<Longrightarrow> K b t \<Longrightarrow> W (atom e r a b) t = W' (atom e r a b) t"
    and "fit_from 0 ns" "i < length ns" "t < n" "(horizons_passed K n \<tau> ns ! i) t"
  shows "alike (node_entry (P_Const False) (snd (node_plans atom ns)) True i) t"
proof -
  from assms(2) have "fst (node_plans atom ns) = length ns \<and> length (horizons_passed K n \<tau> ns) = length ns \<and>
    (\<forall>c. \<forall>i<length ns. \<forall>t<n. (horizons_passed K n \<tau> ns ! i) t \<longrightarrow>
      alike (node_entry (P_Const False) (snd (node_plans atom ns)) c i) t)"
  proof (induction ns rule: rev_induct)
    case (snoc node ns)
    then have "alike (node_plan atom (node_entry (P_Const False) (snd (node_plans atom ns))) c node) t"
      if "t < n" "node_passed K n \<tau> (nth (horizons_passed K n \<tau> ns)) node t" for c t
      by (intro alike_node[OF _ that, of "length ns"] assms(1)) simp_all
    with snoc show ?case by (auto simp: node_plans_def horizons_passed_def case_prod_beta nth_append less_Suc_eq Let_def)
  qed (simp add: node_plans_def horizons_passed_def)
  with assms(3-) show ?thesis by simp
qed

end

end
