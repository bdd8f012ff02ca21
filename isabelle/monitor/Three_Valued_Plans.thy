section \<open>The three-valued meaning of a plan\<close>

theory Three_Valued_Plans
  imports Three_Valued Monitor_Plans
begin

definition far_wait :: "outlook \<Rightarrow> nat \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool" where
  "far_wait z n T k e P Q t \<longleftrightarrow> until_over (in_sight z n T e t) (e = k) (\<lambda>d. P (move T t d) = k) (\<lambda>d. Q (move T t d) = k) = k"

primrec in_stretch :: "outlook \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> stretch \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool" where
  "in_stretch z n \<tau> T c (Exactly_Off a) t d \<longleftrightarrow> d = a"
| "in_stretch z n \<tau> T c (Up_To w) t d \<longleftrightarrow> d \<le> w"
| "in_stretch z n \<tau> T c (Over_Time s) t d \<longleftrightarrow> in_span z n \<tau> T c s t d"

definition far_window :: "outlook \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> stretch \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool" where
  "far_window z n \<tau> T c x P t = across c {d. in_sight z n T c t d \<and> in_stretch z n \<tau> T c x t d} (\<lambda>d. P (move T t d))"

primrec far_means :: "outlook \<Rightarrow> ('a \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> 'a plan \<Rightarrow> nat \<Rightarrow> bool" where
  "far_means z W n \<tau> (P_Const c) = (\<lambda>t. c)"
| "far_means z W n \<tau> (P_Atom a) = W a"
| "far_means z W n \<tau> (P_Ages c i j) = (\<lambda>t. (i \<le> t \<and> t < j) = c)"
| "far_means z W n \<tau> (P_End c) = (\<lambda>t. z c)"
| "far_means z W n \<tau> (P_Link c p q) = (\<lambda>t. joint c (far_means z W n \<tau> p t) (far_means z W n \<tau> q t))"
| "far_means z W n \<tau> (P_Wait l T c e p q) = far_wait z n T c e (far_means z W n \<tau> p) (far_means z W n \<tau> q)"
| "far_means z W n \<tau> (P_Window l T c x p) = far_window z n \<tau> T c x (far_means z W n \<tau> p)"

subsection \<open>One step at a time\<close>

lemma in_sight_now [simp]: "in_sight z n T c t 0"
  by (simp add: in_sight_def)

lemma move_now [simp]: "move T t 0 = t"
  by (cases T) simp_all

lemma move_on: "move T (move T t (Suc 0)) d = move T t (Suc d)"
  by (cases T) simp_all

lemma in_sight_on: "in_sight z n T c t (Suc d) \<longleftrightarrow> in_sight z n T c t 1 \<and> in_sight z n T c (move T t 1) d"
  by (cases T) (auto simp: in_sight_def)

lemma split_first: "(\<exists>d. P d) \<longleftrightarrow> P 0 \<or> (\<exists>d. P (Suc d))" "(\<forall>d. P d) \<longleftrightarrow> P 0 \<and> (\<forall>d. P (Suc d))"
  by (metis not0_implies_Suc)+

lemma far_wait_step:
  "far_wait z n T k e P Q t =
    joint (\<not> k) (Q t) (joint k (P t) (if in_sight z n T e t 1 then far_wait z n T k e P Q (move T t 1) else e))"
proof -
  have "until_over S c A B \<longleftrightarrow> B 0 \<or> A 0 \<and> (if more then until_over S' c (\<lambda>d. A (Suc d)) (\<lambda>d. B (Suc d)) else c)"
    if "S 0" "\<And>d. S (Suc d) \<longleftrightarrow> more \<and> S' d" for S S' more c A B
    unfolding until_over_def split_first(1)[of "\<lambda>d. S d \<and> B d \<and> (\<forall>k<d. A k)"] split_first(2)[of "\<lambda>d. S d \<longrightarrow> A d"]
    by (auto simp: that All_less_Suc2)
  note step = this[of "in_sight z n T e t", OF in_sight_now in_sight_on]
  show ?thesis unfolding far_wait_def step by (cases k) (simp_all add: move_on)
qed

lemma far_wait_coinduct:
  assumes "I t" "\<And>u. I u \<Longrightarrow> joint (\<not> k) (Q u) (joint k (P u) (I (Suc u) = e)) = e"
  shows "far_wait z n Future k e P Q t = e"
proof (cases "k = e")
  case True
  then have step: "I u \<Longrightarrow> Q u = e \<or> P u = e \<and> I (Suc u)" for u using assms(2)[of u] by (cases e) auto
  let ?met = "\<exists>d. in_sight z n Future e t d \<and> Q (t + d) = e \<and> (\<forall>i<d. P (t + i) = e)"
  have "I (t + d) \<and> (\<forall>i<d. P (t + i) = e)" if "\<not> ?met" "in_sight z n Future e t d" for d
    using that(2)
  proof (induction d)
    case (Suc d)
    then have "in_sight z n Future e t d" by (auto simp: in_sight_def)
    with Suc.IH step[of "t + d"] that(1) show ?case by (auto simp: less_Suc_eq)
  qed (simp add: assms(1))
  with step have "?met \<or> (\<forall>d. in_sight z n Future e t d \<longrightarrow> P (t + d) = e)" by blast
  then show ?thesis unfolding far_wait_def until_over_def True move.simps by blast
next
  case False
  then have step: "I u \<Longrightarrow> Q u \<noteq> k \<and> (P u = k \<longrightarrow> I (Suc u))" for u using assms(2)[of u] by (cases e) auto
  have "\<forall>i<d. P (t + i) = k \<Longrightarrow> I (t + d)" for d by (induction d) (simp_all add: assms(1) step)
  with step False show ?thesis unfolding far_wait_def until_over_def move.simps by blast
qed

lemma far_window_exactly:
  "far_window z n \<tau> T c (Exactly_Off a) P t = (if in_sight z n T c t a then P (move T t a) else c)"
  by (auto simp: far_window_def across_def)

lemma across_flag: "across c S P = c \<longleftrightarrow> (\<forall>d\<in>S. P d = c)"
  by (cases c) (simp_all add: across_def)

lemma far_window_flag:
  "far_window z n \<tau> T c x P t = c \<longleftrightarrow> (\<forall>d. in_sight z n T c t d \<longrightarrow> in_stretch z n \<tau> T c x t d \<longrightarrow> P (move T t d) = c)"
  unfolding far_window_def across_flag by blast

subsection \<open>From nodes to plans\<close>

lemma three_valued_rows:
  "three_valued z V F n \<tau> (Step T c p) = far_window z n \<tau> T c (Exactly_Off 1) (three_valued z V F n \<tau> p)"
  "three_valued z V F n \<tau> (Throughout T c p) = far_wait z n T (\<not> c) c (\<lambda>t. \<not> c) (three_valued z V F n \<tau> p)"
  "three_valued z V F n \<tau> (Wait T c p q) = far_wait z n T True c (three_valued z V F n \<tau> p) (three_valued z V F n \<tau> q)"
  "three_valued z V F n \<tau> (Hold T c p q) = far_wait z n T False c (three_valued z V F n \<tau> p) (three_valued z V F n \<tau> q)"
  "three_valued z V F n \<tau> (Within T c s p) = far_window z n \<tau> T c (Over_Time s) (three_valued z V F n \<tau> p)"
  by (simp add: fun_eq_iff far_window_exactly)
    (simp_all add: fun_eq_iff far_wait_def far_window_def across_def until_over_def)

lemma three_valued_steps:
  "three_valued z V F n \<tau> ((Step T c ^^ a) p) = far_window z n \<tau> T c (Exactly_Off a) (three_valued z V F n \<tau> p)"
proof (induction a)
  case (Suc a)
  then show ?case by (simp add: fun_eq_iff far_window_exactly in_sight_on[where d = a] move_on)
qed (simp add: fun_eq_iff far_window_exactly)

lemma three_valued_lasting:
  "three_valued z V F n \<tau> (lasting T c w p) = far_window z n \<tau> T c (Up_To w) (three_valued z V F n \<tau> p)"
proof (induction w)
  case 0
  show ?case by (auto simp: fun_eq_iff far_window_def across_def)
next
  case (Suc w)
  have "far_window z n \<tau> T c (Up_To (Suc w)) P t = c \<longleftrightarrow>
      P t = c \<and> (in_sight z n T c t 1 \<longrightarrow> far_window z n \<tau> T c (Up_To w) P (move T t 1) = c)" for P t
    unfolding far_window_flag by (subst split_first(2), subst in_sight_on) (auto simp: move_on)
  note step = this
  have "(a = c) = (b = c \<and> (s \<longrightarrow> r = c)) \<Longrightarrow> joint c b (if s then r else c) = a" for a b s r unfolding joint_def by argo
  from this[OF step] show ?case unfolding lasting.simps three_valued.simps Suc by (rule ext)
qed

lemma far_means_link_plan [simp]: "far_means z W n \<tau> (link_plan c p q) = far_means z W n \<tau> (P_Link c p q)"
  by (induction c p q rule: link_plan.induct) (auto simp: joint_def)

lemma far_means_shift_plan [simp]:
  "far_means z W n \<tau> (shift_plan T c a p) = far_window z n \<tau> T c (Exactly_Off a) (far_means z W n \<tau> p)"
  by (simp add: shift_plan_def fun_eq_iff far_window_exactly)

context
  fixes z W n \<tau> and atom :: "'a atom_maker" and seen
  defines "seen \<equiv> three_valued z (\<lambda>r a b. W (atom False r a b)) (\<lambda>r a b. W (atom True r a b)) n \<tau>"
  notes three_valued.simps(5-9) [simp del]
begin

lemma far_means_node_plan:
  assumes "fits_at k node" "\<And>c i. i < k \<Longrightarrow> far_means z W n \<tau> (f c i) = seen (polarized c (F i))"
  shows "far_means z W n \<tau> (node_plan atom f c node) = seen (polarized c (spell F node))"
proof -
  note rules = assms(2) seen_def polarized_def dual_def negate_windows three_valued_steps three_valued_lasting three_valued_rows
    until_plan_def unless_plan_def after_steps_plan_def after_time_plan_def after_steps_def after_time_def Let_def
  show ?thesis
  proof (cases node)
    case (N_Compare r a b)
    then show ?thesis by (cases r) (simp_all add: rules)
  next
    case (N_Fact r a b)
    then show ?thesis by (cases r) (simp_all add: rules)
  next
    case (N_During T e w i)
    with assms(1) show ?thesis by (cases w; cases c; simp add: rules)
  next
    case (N_Until T e w i j)
    with assms(1) show ?thesis by (cases w; cases c; cases e; simp add: rules)
  next
    case (N_Unless T e w i j)
    with assms(1) show ?thesis by (cases w; cases c; cases e; simp add: rules)
  qed (use assms(1) in \<open>cases c; simp add: rules\<close>)+
qed

theorem far_means_node_plans:
  assumes "fit_from 0 ns" "i < length ns"
  shows "far_means z W n \<tau> (node_entry (P_Const False) (snd (node_plans atom ns)) True i) = seen (requirements ns ! i)"
proof -
  from assms(1) have "fst (node_plans atom ns) = length ns \<and> (\<forall>c. \<forall>i<length ns.
    far_means z W n \<tau> (node_entry (P_Const False) (snd (node_plans atom ns)) c i) = seen (polarized c (requirements ns ! i)))"
  proof (induction ns rule: rev_induct)
    case (snoc node ns)
    then have "far_means z W n \<tau> (node_plan atom (node_entry (P_Const False) (snd (node_plans atom ns))) c node) =
        seen (polarized c (spell (nth (requirements ns)) node))" for c
      by (intro far_means_node_plan[of "length ns"]) simp_all
    with snoc show ?case by (auto simp: node_plans_def case_prod_beta nth_append less_Suc_eq Let_def)
  qed (simp add: node_plans_def)
  with assms(2) show ?thesis by (simp add: polarized_def)
qed

end

subsection \<open>It knows all that an outlook does\<close>

definition still_open :: "nat \<Rightarrow> stamps \<Rightarrow> stretch \<Rightarrow> nat \<Rightarrow> bool" where
  "still_open n \<tau> x t \<longleftrightarrow> (case x of Exactly_Off a \<Rightarrow> n \<le> t + a | Up_To w \<Rightarrow> n \<le> t + w
    | Over_Time s \<Rightarrow> unfinished 0 s (elapsed Future \<tau> t (n - Suc t)))"

lemma windowed_far:
  assumes "t < n"
  shows "windowed z n \<tau> T c x P t = c \<longleftrightarrow>
    far_window z n \<tau> T c x P t = c \<and> (T = Future \<longrightarrow> still_open n \<tau> x t \<longrightarrow> z c = c)"
proof (cases x)
  case (Exactly_Off a)
  with assms show ?thesis by (cases T) (auto simp: windowed_exactly far_window_exactly in_sight_def still_open_def)
next
  case (Up_To w)
  have joint: "joint c a b = c \<longleftrightarrow> a = c \<and> b = c" for a b by (cases c) simp_all
  from assms have "n - Suc t < w \<longleftrightarrow> n \<le> t + w" by linarith
  then show ?thesis unfolding Up_To windowed_up_to far_window_flag joint across_flag
    by (cases T; cases "z c = c"; cases "n \<le> t + w") (auto simp: in_sight_def still_open_def)
next
  case (Over_Time s)
  have joint: "joint c a b = c \<longleftrightarrow> a = c \<and> b = c" for a b by (cases c) simp_all
  from assms have "d = 0 \<or> t + d < n \<longleftrightarrow> d \<le> n - Suc t" "t - d < n" for d by linarith+
  with assms show ?thesis unfolding Over_Time windowed_def spanned_def far_window_flag joint across_flag
    by (cases T; cases "z c = c") (auto simp: in_sight_def in_span_def still_open_def)
qed

lemma windowed_mono:
  assumes "windowed z n \<tau> T c x P t = b" "t < n" "\<And>u. u < n \<Longrightarrow> P u = b \<Longrightarrow> Q u = b"
  shows "windowed z n \<tau> T c x Q t = b"
proof -
  have "d \<le> room T n t \<Longrightarrow> P (move T t d) = b \<Longrightarrow> Q (move T t d) = b" for d using assms(2,3) move_inside by blast
  with assms(1) show ?thesis by (cases b; cases c; simp add: windowed_def spanned_def across_def split del: if_split; blast)
qed

lemma windowed_cong: "t < n \<Longrightarrow> (\<And>u. u < n \<Longrightarrow> P u = Q u) \<Longrightarrow> windowed z n \<tau> T c x P t = windowed z n \<tau> T c x Q t"
  by (rule windowed_mono[OF refl]) simp_all

lemma awaited_far:
  assumes "z (\<not> b) = (\<not> b)" "\<And>u. u < n \<Longrightarrow> P u = b \<Longrightarrow> P' u = b" "\<And>u. u < n \<Longrightarrow> Q u = b \<Longrightarrow> Q' u = b"
  shows "t < n \<Longrightarrow> awaited z n T k e P Q t = b \<longrightarrow> far_wait z n T k e P' Q' t = b"
proof (induction "room T n t" arbitrary: t rule: less_induct)
  case less
  let ?near = "if 0 < room T n t then awaited z n T k e P Q (move T t 1) else edge z T e"
  let ?far = "if in_sight z n T e t 1 then far_wait z n T k e P' Q' (move T t 1) else e"
  have near: "awaited z n T k e P Q t = joint (\<not> k) (Q t) (joint k (P t) ?near)"
    using awaited_future[OF less.prems, of z k e P Q] awaited_past[of z n k e P Q t] by (cases T) simp_all
  have "?near = b \<longrightarrow> ?far = b"
    using less.hyps[of "move T t 1"] less.prems assms(1) by (cases T; cases b; cases e) (auto simp: in_sight_def)
  with assms(2,3)[OF less.prems] show ?case
    unfolding near far_wait_step[where t = t] joint_def by argo
qed

theorem means_far:
  assumes "z (\<not> b) = (\<not> b)"
  shows "t < n \<Longrightarrow> means z W n \<tau> p t = b \<Longrightarrow> far_means z W n \<tau> p t = b"
proof (induction p arbitrary: t)
  case (P_Link c p q)
  then show ?case by (cases b; cases c) auto
next
  case (P_Wait l T k e p q)
  from awaited_far[where z = z, OF assms P_Wait.IH P_Wait.prems(1)] P_Wait.prems(2) show ?case by simp
next
  case (P_Window l T c x p)
  from windowed_mono[OF P_Window.prems(2)[unfolded means.simps] P_Window.prems(1) P_Window.IH]
  have "windowed z n \<tau> T c x (far_means z W n \<tau> p) t = b" .
  with windowed_far[OF P_Window.prems(1), of z \<tau> T c x "far_means z W n \<tau> p"] assms show ?case by (cases b; cases c) auto
qed simp_all

corollary far_means_stopping: "t < n \<Longrightarrow> far_means (\<lambda>c. c) W n \<tau> p t = means (\<lambda>c. c) W n \<tau> p t"
  by (rule means_far) simp_all

subsection \<open>What a plan means under the worst outlook, it means however the trace goes on\<close>

theorem means_foreseen:
  assumes "n \<le> N" "rising N \<tau>" "\<And>a u. u < n \<Longrightarrow> V a u = b \<Longrightarrow> W a u = b"
  shows "t < n \<Longrightarrow> means (\<lambda>_. \<not> b) V n \<tau> p t = b \<Longrightarrow> means z W N \<tau> p t = b"
proof (induction p arbitrary: t)
  case (P_Link c p q)
  then show ?case by (cases b; cases c) auto
next
  case (P_Wait l T c e p q)
  note at = P_Wait.IH[OF move_inside[OF P_Wait.prems(1)], of _ T]
  from P_Wait.prems(2) show ?case unfolding means.simps awaited_def onward_def foldr_map
    by (rule foldr_foreseen[OF _ assms(1)]) (use at in \<open>cases b; cases c; auto\<close>)
next
  case (P_Window l T c x p)
  note at = P_Window.IH[OF move_inside[OF P_Window.prems(1)], of _ T]
  from P_Window.prems(1) assms(1) have "t < N" by simp
  from P_Window.prems(2) show ?case
    unfolding means.simps windowed_def spanned_foldr[OF apart_stretch[OF rising_prefix[OF assms(2,1)]] P_Window.prems(1)]
      spanned_foldr[OF apart_stretch[OF assms(2)] \<open>t < N\<close>]
    by (rule foldr_foreseen[OF _ assms(1)]) (use at in \<open>cases b; cases c; auto simp: span_step_def split: if_splits\<close>)
qed (use assms(3) in auto)

end
