section \<open>Duties that leave a choice\<close>

theory Alternatives
  imports Late_Answers
begin

text \<open>
  A rule is for the duty \<open>p\<close> or any of \<open>ps\<close>, each of which looks ahead. If it applies, it gives a plan for the newest step,
  and leaves simpler duties to the rewriter \<open>f\<close>.
\<close>

type_synonym 'a duty_rule = "'a rewriter \<Rightarrow> bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan list \<Rightarrow> 'a plan option"

primrec any_of :: "bool \<Rightarrow> 'a plan list \<Rightarrow> 'a plan" where
  "any_of c [] = never c"
| "any_of c (p # ps) = either c p (any_of c ps)"

text \<open>What answers a request without a deadline is a pardon for the other choices.\<close>

fun by_pardon :: "'a duty_rule" where
  "by_pardon f c a q (P_End e) ps = Some (either c (f c a q (any_of c ps)) (P_End e))"
| "by_pardon f c a q (P_Wait l Future k e p r) ps = (if k \<noteq> c \<or> \<not> constantly c p then None
    else if no_future r then Some (either c (f c (either c a r) (either c q r) (any_of c ps)) (P_End e))
    else if ps = [] then Some (either c (either c (cleared c a q) (f (\<not> c) (P_Const c) a r)) (P_End e))
    else None)"
| "by_pardon f c a q _ ps = None"

text \<open>Release and unless with a window are a choice between a window and a wait that ask for the same.\<close>

fun window_or :: "'a rewriter \<Rightarrow> bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan option" where
  "window_or f c a q x s (P_Link e (P_Window l Future k y r) w) = (if e \<noteq> c then None
    else if k \<noteq> c then
      if y = x \<and> waiting_of c w = Some (Waiting r s (never c) k) then Some (f c a q (P_Link k (P_Window l Future c x s) w)) else None
    else case (y, x) of
      (Up_To i, Up_To j) \<Rightarrow> if r = s \<and> i < j then Some (f c a q (P_Link c (P_Window l Future c y s)
        (P_Link (\<not> c) w (P_Window l Future c (Exactly_Off (Suc i)) (P_Window l Future c (Up_To (j - Suc i)) s))))) else None
    | _ \<Rightarrow> None)"
| "window_or f c a q x s w = (case waiting_of c w of
      Some (Waiting n r p e) \<Rightarrow> if r \<noteq> s then None else let b = none_waiting c a q n p in
        Some (both c (f c (either c (looking_back c x a) b) q s) (any_of c [none_unfinished c x a, b, p, P_End e, P_End c]))
    | None \<Rightarrow> None)"

fun by_same_demand :: "'a duty_rule" where
  "by_same_demand f c a q (P_Window l Future e x s) [w] = (if e = c \<and> opens_at_once x then window_or f c a q x s w else None)"
| "by_same_demand f c a q _ _ = None"

fun by_parts :: "'a duty_rule" where
  "by_parts f c a q (P_Link e p r) ps =
    (if e = c then Some (both c (f c a q (any_of c (p # ps))) (f c a q (any_of c (r # ps)))) else None)"
| "by_parts f c a q _ ps = None"

text \<open>A request whose deadline has passed is judged from there. Any request needs an answer some time, unless more steps come.\<close>

fun by_deadline :: "'a duty_rule" where
  "by_deadline f c a q (P_Window l Future e (Up_To w) r) ps = (if e = c then None
    else if no_future r then Some (or_ending c
      (f c (put_off c w a q) q (rewound (any_of c (P_Window l Future e (Up_To w) r # ps)) w))
      (f c (either c a r) (either c q r) (any_of c ps)) e)
    else case if ps = [] \<and> constantly e q then settling_of c r else None of
      Some x \<Rightarrow> Some (settles c a w x)
    | None \<Rightarrow> map_option (\<lambda>p. f c a q (any_of c (p # ps))) (opened_up c w r))"
| "by_deadline f c a q _ ps = None"

text \<open>An answer that looks ahead must come some time, and the deadline is checked apart.\<close>

fun for_ever :: "bool \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "for_ever c (P_Wait l T k e p q) \<longleftrightarrow> T = Future \<and> k \<noteq> c \<and> constantly k p"
| "for_ever c _ \<longleftrightarrow> False"

definition by_late_answer :: "'a duty_rule" where
  "by_late_answer f c a q p ps = (case p of
      P_Window _ T e x r \<Rightarrow> if T = Past \<or> e = c \<or> ps \<noteq> [] then None else
        map_option (\<lambda>timely. both c timely (f c a q (P_Wait 0 Future c e (P_Const c) r))) (case x of
          Up_To w \<Rightarrow> if no_future (rewound r 1) then Some (f c (put_off c w a q) q (either c (lately e w (rewound r 1)) r)) else None
        | Over_Time (Between l h) \<Rightarrow>
            if l \<le> 0 \<and> 0 \<le> h \<and> constantly e q \<and> for_ever c r then Some (f c (none_expired c x a) q (rewound r 1)) else None
        | _ \<Rightarrow> None)
    | _ \<Rightarrow> None)"

text \<open>
  A request is judged \<open>d\<close> steps later, when the first of its windows ends or opens. Until then its verdict must hang on the
  outlook alone: each choice either has not begun, or cannot succeed unless the outlook grants one that has not.
\<close>

fun steps_ahead :: "'a plan \<Rightarrow> nat list" where
  "steps_ahead (P_Window l Future e (Exactly_Off d) p) = [d]"
| "steps_ahead (P_Window l Future e (Up_To w) p) = [w]"
| "steps_ahead _ = []"

fun unbegun :: "nat \<Rightarrow> 'a plan \<Rightarrow> bool list" where
  "unbegun d (P_Window l Future e (Exactly_Off k) p) = (if d \<le> k then [e] else [])"
| "unbegun d _ = []"

fun unending :: "bool \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "unending c d (P_Window l Future e (Up_To w) p) \<longleftrightarrow> e = c \<and> d \<le> w"
| "unending c d (P_Wait l Future k e p q) \<longleftrightarrow> k \<noteq> c \<and> e = c \<and> constantly k p"
| "unending c d _ \<longleftrightarrow> False"

definition young_verdict :: "bool \<Rightarrow> nat \<Rightarrow> 'a plan list \<Rightarrow> 'a plan option" where
  "young_verdict c d ps = (let es = concat (map (unbegun d) ps) in
    if d = 1 then Some (at_newest (any_of c ps))
    else if list_all (\<lambda>p. unbegun d p \<noteq> [] \<or> c \<in> set es \<and> unending c d p) ps then Some (any_of c (map P_End (remdups es)))
    else None)"

definition by_delay :: "'a duty_rule" where
  "by_delay f c a q p ps = (case steps_ahead p of [] \<Rightarrow> None | d # _ \<Rightarrow> if d = 0 \<or> ps = [] then None else
    map_option (\<lambda>v. both c (f c (put_off c d a q) q (rewound (any_of c (p # ps)) d)) (either c (or_cleared c (lately c d a) a q) v))
      (young_verdict c d (p # ps)))"

text \<open>Two waits go on together until one ends well, or one fails and leaves the duty to the other.\<close>

fun by_both_waiting :: "'a duty_rule" where
  "by_both_waiting f c a q v [w] = (case (waiting_of c v, waiting_of c w) of
      (Some (Waiting n s p e), Some (Waiting n' s' p' e')) \<Rightarrow> let b = none_waiting c a q (either c n n') (either c p p') in
        Some (both c (both c (f c b q (either c s w)) (f c b q (either c s' v))) (any_of c [b, p, p', P_End e, P_End e']))
    | _ \<Rightarrow> None)"
| "by_both_waiting f c a q _ _ = None"

subsection \<open>Choosing a rule\<close>

fun alternatives :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan list \<Rightarrow> 'a plan list" where
  "alternatives c (P_Link e p q) ps = (if e \<noteq> c then alternatives c p (alternatives c q ps) else P_Link e p q # ps)"
| "alternatives c p ps = p # ps"

primrec first_some :: "('a \<Rightarrow> 'b option) \<Rightarrow> 'a list \<Rightarrow> 'b option" where
  "first_some f [] = None"
| "first_some f (x # xs) = (case f x of None \<Rightarrow> first_some f xs | Some y \<Rightarrow> Some y)"

primrec each_first :: "'a list \<Rightarrow> ('a \<times> 'a list) list" where
  "each_first [] = []"
| "each_first (x # xs) = (x, xs) # map (\<lambda>(y, ys). (y, x # ys)) (each_first xs)"

text \<open>The widest window comes first, since the others are then over by its deadline.\<close>

definition by_rules :: "'a rewriter \<Rightarrow> bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan option" where
  "by_rules f c a q p = (let ps = alternatives c p []; a = either c a (any_of c (filter no_future ps));
      ps = rev (sort_key (\<lambda>p. sum_list (steps_ahead p)) (filter (\<lambda>p. \<not> no_future p) ps)) in
    first_some (\<lambda>rule. first_some (\<lambda>(p, ps). rule f c a q p ps) (each_first ps))
      [by_pardon, by_same_demand, by_parts, by_deadline, by_late_answer, by_delay, by_both_waiting])"

subsection \<open>The meaning is kept\<close>

lemma first_some_found: "first_some f xs = Some y \<Longrightarrow> \<exists>x\<in>set xs. f x = Some y"
  by (induction xs) (auto split: option.splits)

lemma each_first_set: "(y, ys) \<in> set (each_first xs) \<Longrightarrow> set (y # ys) = set xs"
proof (induction xs arbitrary: ys)
  case (Cons x xs)
  then consider "y = x" "ys = xs" | zs where "(y, zs) \<in> set (each_first xs)" "ys = x # zs" by auto
  then show ?case
  proof cases
    case (2 zs)
    from Cons.IH[OF 2(1)] show ?thesis by (auto simp: 2(2))
  qed simp
qed simp

context looking
begin

lemma is_at_any_of: "is_at c (any_of c ps) t \<longleftrightarrow> (\<exists>p\<in>set ps. is_at c p t)"
  by (induction ps) simp_all

lemma fulfilled_or_eventually:
  "fulfilled c (either c a r) (either c q r) P \<longleftrightarrow> fulfilled c a q (\<lambda>t. (\<exists>u\<in>{t..m}. is_at c r u) \<or> P t)"
proof -
  have "t \<le> m \<Longrightarrow> (\<exists>u\<in>{t..m}. is_at c r u) \<longleftrightarrow> is_at c r t \<or> pardoned c r t m" for t
    by (auto simp: pardoned_def le_less[of t])
  then show ?thesis by (simp add: fulfilled_def spared_def) blast
qed

lemma is_at_young_verdict:
  assumes "young_verdict c d ps = Some v" "t \<le> m" "m < t + d"
  shows "is_at c v m \<longleftrightarrow> is_at c (any_of c ps) t"
proof (cases "d = 1")
  case True
  with assms have "t = m" by simp
  with True assms(1) show ?thesis by (auto simp: young_verdict_def is_at_newest)
next
  case False
  have "e \<in> set (unbegun d p) \<Longrightarrow> is_at c p t \<longleftrightarrow> z e = c" for e p
    using assms(2,3) by (induction d p rule: unbegun.induct) (auto simp: is_at_next split: if_splits)
  moreover have "unending c d p \<Longrightarrow> is_at c p t \<Longrightarrow> z c = c" for p
    using assms(3)
  proof (induction c d p rule: unending.induct)
    case (2 c d l k e p q)
    then have "k = (\<not> c)" "e = c" "p = P_Const k" by (auto simp: constantly_iff)
    with 2(2) show ?case by (simp add: is_at_always[OF assms(2)])
  qed (simp_all add: is_at_future_steps[OF assms(2)])
  moreover from assms(1) False have "v = any_of c (map P_End (remdups (concat (map (unbegun d) ps))))"
    "\<forall>p\<in>set ps. set (unbegun d p) \<noteq> {} \<or> (\<exists>r\<in>set ps. c \<in> set (unbegun d r)) \<and> unending c d p"
    by (simp_all add: young_verdict_def Let_def list_all_iff split: if_splits)
  ultimately show ?thesis by (simp add: is_at_any_of del: set_empty) (meson equals0I)
qed

lemma until_within:
  assumes "opens_at_once x" "waiting_of c w = Some (Waiting r s (never c) (\<not> c))" "t \<le> m" "is_at c w t"
  shows "is_at c (P_Window l Future (\<not> c) x r) t \<or> is_at c (P_Window l' Future c x s) t"
proof -
  from waiting_unrolled[OF is_at_waiting[OF assms(2)] assms(3)] assms(4)
  have "\<forall>u\<in>{t..m}. (\<exists>v\<in>{t..u}. is_at c r v) \<or> is_at c s u" "(\<exists>v\<in>{t..m}. is_at c r v) \<or> z (\<not> c) = c"
    by (simp_all add: freed_def)
  with opening_window(2)[OF assms(1), of _ t t] opening_window(4)[OF assms(1), of t] show ?thesis
    by (simp add: is_at_window(1)[OF opening_window(1)[OF assms(1)] assms(3)]) (meson atLeastAtMost_iff le_trans order_refl)
qed

lemma window_in_two:
  assumes "i < j" "t \<le> m"
  shows "is_at c (P_Window l' Future c (Up_To j) s) t \<longleftrightarrow> is_at c (P_Window l Future c (Up_To i) s) t \<and>
    is_at c (P_Window l Future c (Exactly_Off (Suc i)) (P_Window l Future c (Up_To (j - Suc i)) s)) t"
proof -
  have "(\<forall>u\<in>{t..m}. u \<le> t + j \<longrightarrow> P u) \<longleftrightarrow> (\<forall>u\<in>{t..m}. u \<le> t + i \<longrightarrow> P u) \<and> (\<forall>u\<in>{Suc (t + i)..m}. u \<le> t + j \<longrightarrow> P u)" for P
  proof -
    have "u \<in> {t..m} \<and> u \<le> t + j \<longleftrightarrow> u \<in> {t..m} \<and> u \<le> t + i \<or> u \<in> {Suc (t + i)..m} \<and> u \<le> t + j" for u using assms by auto
    then show ?thesis by blast
  qed
  with assms show ?thesis by (auto simp: is_at_next is_at_future_steps)
qed

definition sound_rule :: "'a rewriter \<Rightarrow> 'a duty_rule \<Rightarrow> bool" where
  "sound_rule f rule \<longleftrightarrow> (\<forall>c a q p ps r. rule f c a q p ps = Some r \<longrightarrow>
    (is_at c r m \<longleftrightarrow> fulfilled c a q (\<lambda>t. is_at c p t \<or> is_at c (any_of c ps) t)))"

lemma sound_ruleI:
  "(\<And>c a q p ps r. rule f c a q p ps = Some r \<Longrightarrow> is_at c r m \<longleftrightarrow> fulfilled c a q (\<lambda>t. is_at c p t \<or> is_at c (any_of c ps) t)) \<Longrightarrow>
    sound_rule f rule"
  by (simp add: sound_rule_def)

context
  fixes f assumes "faithful f"
begin

lemmas rewritten = faithfulD[OF \<open>faithful f\<close>]

lemma sound_by_pardon: "sound_rule f by_pardon"
proof (rule sound_ruleI)
  fix c a q p ps r assume "by_pardon f c a q p ps = Some r"
  then consider e where "p = P_End e" "r = either c (f c a q (any_of c ps)) (P_End e)"
    | l e s where "p = P_Wait l Future c e (P_Const c) s" "r = either c (f c (either c a s) (either c q s) (any_of c ps)) (P_End e)"
    | l e s where "p = P_Wait l Future c e (P_Const c) s" "ps = []"
        "r = either c (either c (cleared c a q) (f (\<not> c) (P_Const c) a s)) (P_End e)"
    by (elim by_pardon.elims) (auto simp: constantly_iff split: if_splits)
  then show "is_at c r m \<longleftrightarrow> fulfilled c a q (\<lambda>t. is_at c p t \<or> is_at c (any_of c ps) t)"
  proof cases
    case 1
    then show ?thesis by (auto simp: rewritten fulfilled_def)
  next
    case 2
    then show ?thesis by (simp add: rewritten fulfilled_or_eventually) (auto simp: fulfilled_def is_at_eventually)
  next
    case (3 l e s)
    with rewritten[of "\<not> c" "P_Const c" a s] show ?thesis unfolding is_at_flipped[of c _ m] by (auto simp: fulfilled_eventually)
  qed
qed

lemma is_at_window_or:
  assumes "window_or f c a q x s w = Some r" "opens_at_once x"
  shows "is_at c r m \<longleftrightarrow> fulfilled c a q (\<lambda>t. is_at c (P_Window l Future c x s) t \<or> is_at c w t)"
proof -
  from assms(1) consider l' n v where "w = P_Link c (P_Window l' Future (\<not> c) x n) v"
        "waiting_of c v = Some (Waiting n s (never c) (\<not> c))" "r = f c a q (P_Link (\<not> c) (P_Window l' Future c x s) v)"
    | l' i j v where "w = P_Link c (P_Window l' Future c (Up_To i) s) v" "x = Up_To j" "i < j"
        "r = f c a q (P_Link c (P_Window l' Future c (Up_To i) s)
          (P_Link (\<not> c) v (P_Window l' Future c (Exactly_Off (Suc i)) (P_Window l' Future c (Up_To (j - Suc i)) s))))"
    | n p e where "waiting_of c w = Some (Waiting n s p e)" "r = both c (f c (either c (looking_back c x a) (none_waiting c a q n p)) q s)
        (any_of c [none_unfinished c x a, none_waiting c a q n p, p, P_End e, P_End c])"
    by (elim window_or.elims) (auto simp: Let_def simp del: any_of.simps split: if_splits stretch.splits option.splits waiting.splits)
  then show ?thesis
  proof cases
    case (1 l' n v)
    have "is_at c (P_Window l' Future c x s) = is_at c (P_Window l Future c x s)" by (simp add: fun_eq_iff is_at_def)
    with until_within[OF assms(2) 1(2), of _ l' l] show ?thesis unfolding 1(1,3) rewritten by (intro fulfilled_cong) auto
  next
    case (2 l' i j v)
    show ?thesis unfolding 2(1,2,4) rewritten by (intro fulfilled_cong) (auto simp: window_in_two[OF 2(3), of _ c l s l'])
  next
    case 3
    then show ?thesis by (simp add: rewritten fulfilled_window_or_waiting[OF assms(2)])
  qed
qed

lemma sound_by_same_demand: "sound_rule f by_same_demand"
proof (rule sound_ruleI)
  fix c a q p ps r assume "by_same_demand f c a q p ps = Some r"
  then obtain l x s w where "p = P_Window l Future c x s" "ps = [w]" "window_or f c a q x s w = Some r" "opens_at_once x"
    by (elim by_same_demand.elims) (simp_all split: if_splits)
  with is_at_window_or[of c a q x s w r l]
  show "is_at c r m \<longleftrightarrow> fulfilled c a q (\<lambda>t. is_at c p t \<or> is_at c (any_of c ps) t)" by simp
qed

lemma sound_by_parts: "sound_rule f by_parts"
  by (rule sound_ruleI, erule by_parts.elims) (auto simp: rewritten fulfilled_def split: if_splits)

lemma is_at_put_off_rewound:
  "is_at c (f c (put_off c d a q) q (rewound p d)) m \<longleftrightarrow> (\<forall>t. t + d \<le> m \<longrightarrow> spared c a q t \<or> is_at c p t)"
  by (simp add: rewritten fulfilled_put_off is_at_rewound)

lemma sound_by_deadline: "sound_rule f by_deadline"
proof (rule sound_ruleI)
  fix c a q p ps r assume found: "by_deadline f c a q p ps = Some r"
  then obtain l w s where p: "p = P_Window l Future (\<not> c) (Up_To w) s" by (elim by_deadline.elims) (auto split: if_splits)
  with found consider "r = or_ending c (f c (put_off c w a q) q (rewound (any_of c (p # ps)) w))
        (f c (either c a s) (either c q s) (any_of c ps)) (\<not> c)"
    | x where "ps = []" "q = never c" "settling_of c s = Some x" "r = settles c a w x"
    | p' where "opened_up c w s = Some p'" "r = f c a q (any_of c (p' # ps))"
    by (auto simp: constantly_iff split: if_splits option.splits)
  then show "is_at c r m \<longleftrightarrow> fulfilled c a q (\<lambda>t. is_at c p t \<or> is_at c (any_of c ps) t)"
  proof cases
    case 1
    have "t \<le> m \<Longrightarrow> is_at c p t \<longleftrightarrow> (t + w \<le> m \<longrightarrow> is_at c p t) \<and> ((\<exists>u\<in>{t..m}. is_at c s u) \<or> z (\<not> c) = c)" for t
      by (auto simp: p is_at_future_steps)
    then show ?thesis unfolding 1 is_at_or_ending is_at_put_off_rewound
      by (simp add: rewritten fulfilled_or_eventually, simp add: fulfilled_def) (meson add_leD1)
  next
    case 2
    then show ?thesis by (simp add: p is_at_settles[where l = l])
  next
    case 3
    then show ?thesis by (simp add: p rewritten fulfilled_def is_at_opened_up[where l = l])
  qed
qed

lemma sound_by_late_answer: "sound_rule f by_late_answer"
proof (rule sound_ruleI)
  fix c a q p ps r assume found: "by_late_answer f c a q p ps = Some r"
  then obtain k T e x s where p: "p = P_Window k T e x s" by (cases p) (simp_all add: by_late_answer_def)
  with found have "\<not> (T = Past \<or> e = c \<or> ps \<noteq> [])" by (simp add: by_late_answer_def split: if_split_asm)
  then have plain: "T = Future" "e = (\<not> c)" "ps = []" by (cases T; simp)+
  let ?ever = "f c a q (P_Wait 0 Future c (\<not> c) (P_Const c) s)"
  from found consider w where "x = Up_To w" "r = both c (f c (put_off c w a q) q (either c (lately (\<not> c) w (rewound s 1)) s)) ?ever"
    | l h where "x = Over_Time (Between l h)" "l \<le> 0" "0 \<le> h" "q = never c" "for_ever c s"
        "r = both c (f c (none_expired c x a) q (rewound s 1)) ?ever"
    by (cases x) (auto simp: by_late_answer_def p plain constantly_iff split: if_split_asm span.split_asm)
  then show "is_at c r m \<longleftrightarrow> fulfilled c a q (\<lambda>t. is_at c p t \<or> is_at c (any_of c ps) t)"
  proof cases
    case (1 w)
    with fulfilled_but_last[of c a q k w s] show ?thesis by (simp add: p plain rewritten)
  next
    case (2 l h)
    from 2(5) have "\<exists>j e g. s = P_Wait j Future (\<not> c) e (never c) g"
      by (cases s; cases c) (auto simp: constantly_iff)
    then obtain j e g where "s = P_Wait j Future (\<not> c) e (never c) g" by blast
    from fulfilled_staying[OF 2(2,3) this, of a k] show ?thesis by (simp add: 2(1,4,6) p plain rewritten)
  qed
qed

lemma sound_by_delay: "sound_rule f by_delay"
proof (rule sound_ruleI)
  fix c a q p ps r assume "by_delay f c a q p ps = Some r"
  then obtain d v where v: "young_verdict c d (p # ps) = Some v" and
    r: "r = both c (f c (put_off c d a q) q (rewound (any_of c (p # ps)) d)) (either c (or_cleared c (lately c d a) a q) v)"
    by (auto simp: by_delay_def split: list.splits if_splits)
  from is_at_young_verdict[OF v] show "is_at c r m \<longleftrightarrow> fulfilled c a q (\<lambda>t. is_at c p t \<or> is_at c (any_of c ps) t)"
    by (simp add: r is_at_put_off_rewound is_at_recent fulfilled_def) (meson add_leD1 not_le)
qed

lemma sound_by_both_waiting: "sound_rule f by_both_waiting"
proof (rule sound_ruleI)
  fix c a q v ps r assume found: "by_both_waiting f c a q v ps = Some r"
  then obtain w where ps: "ps = [w]" by (elim by_both_waiting.elims) simp_all
  with found obtain n s p e n' s' p' e' where waits: "waiting_of c v = Some (Waiting n s p e)" "waiting_of c w = Some (Waiting n' s' p' e')"
    by (auto split: option.splits waiting.splits)
  let ?b = "none_waiting c a q (either c n n') (either c p p')"
  have "fulfilled c a q (\<lambda>t. is_at c v t \<or> is_at c w t) \<longleftrightarrow>
      fulfilled c ?b q (\<lambda>t. (is_at c s t \<or> is_at c w t) \<and> (is_at c s' t \<or> is_at c v t)) \<and>
      (is_at c ?b m \<or> is_at c (either c p p') m \<or> z e = c \<or> z e' = c)"
    by (rule fulfilled_waiting, frule is_at_waiting[OF waits(1)], frule is_at_waiting[OF waits(2)]) auto
  with found show "is_at c r m \<longleftrightarrow> fulfilled c a q (\<lambda>t. is_at c v t \<or> is_at c (any_of c ps) t)"
    by (clarsimp simp: ps waits Let_def rewritten) (auto simp: fulfilled_def)
qed

theorem is_at_by_rules:
  assumes "by_rules f c a q p = Some r"
  shows "is_at c r m \<longleftrightarrow> fulfilled c a q (is_at c p)"
proof -
  let ?ps = "alternatives c p []"
  let ?a = "either c a (any_of c (filter no_future ?ps))"
  from assms obtain rule s ss where "rule \<in> {by_pardon, by_same_demand, by_parts, by_deadline, by_late_answer, by_delay, by_both_waiting}"
    and found: "rule f c ?a q s ss = Some r"
    and picked: "(s, ss) \<in> set (each_first (rev (sort_key (\<lambda>p. sum_list (steps_ahead p)) (filter (\<lambda>p. \<not> no_future p) ?ps))))"
    unfolding by_rules_def Let_def by (elim first_some_found[THEN bexE]) auto
  then have "sound_rule f rule"
    using sound_by_pardon sound_by_same_demand sound_by_parts sound_by_deadline sound_by_late_answer sound_by_delay
      sound_by_both_waiting by blast
  with found have "is_at c r m \<longleftrightarrow> fulfilled c ?a q (\<lambda>t. \<exists>x\<in>set (s # ss). is_at c x t)"
    by (simp add: sound_rule_def is_at_any_of)
  moreover have "(\<exists>x\<in>set (alternatives c p xs). is_at c x t) \<longleftrightarrow> is_at c p t \<or> (\<exists>x\<in>set xs. is_at c x t)" for xs t
    by (induction p arbitrary: xs) simp_all
  note this[of "[]"]
  ultimately show ?thesis unfolding each_first_set[OF picked] by (simp add: fulfilled_def spared_def is_at_any_of) blast
qed

end

end

end
