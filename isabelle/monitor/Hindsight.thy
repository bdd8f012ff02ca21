section \<open>Turning the future into the past\<close>

theory Hindsight
  imports Alternatives
begin

text \<open>
  A monitor judges plans at the newest step, so a plan for an earlier one is first turned into a plan that looks back: it is
  a duty with one request. \<open>passed_on f\<close> moves a duty down its plan, and leaves to \<open>f\<close> what it cannot move further.
\<close>

fun takes_first :: "stretch \<Rightarrow> bool" where
  "takes_first (Exactly_Off d) \<longleftrightarrow> True"
| "takes_first (Over_Time (First b)) \<longleftrightarrow> True"
| "takes_first _ \<longleftrightarrow> False"

primrec passed_on :: "'a rewriter \<Rightarrow> 'a rewriter" where
  "passed_on f c a q (P_Const e) = as_it_stands c a q (P_Const e)"
| "passed_on f c a q (P_Atom x) = as_it_stands c a q (P_Atom x)"
| "passed_on f c a q (P_Ages e i j) = as_it_stands c a q (P_Ages e i j)"
| "passed_on f c a q (P_End e) = either c (cleared c a q) (P_End e)"
| "passed_on f c a q (P_Link e p r) =
    (if no_future (P_Link e p r) then as_it_stands c a q (P_Link e p r)
     else if e = c then both c (passed_on f c a q p) (passed_on f c a q r)
     else if no_future r then passed_on f c (either c a r) q p
     else if no_future p then passed_on f c (either c a p) q r
     else f c a q (P_Link e p r))"
| "passed_on f c a q (P_Wait l T k e p r) = (case waiting_of c (P_Wait l T k e p r) of
      Some (Waiting n _ s _) \<Rightarrow> let b = none_waiting c a q n s in
        or_ending c (if k = c then passed_on f c b q p else passed_on f c b q r) (either c b s) e
    | None \<Rightarrow> f c a q (P_Wait l T k e p r))"
| "passed_on f c a q (P_Window l T e x p) = (if T = Past then f c a q (P_Window l T e x p) else case x of
      Exactly_Off d \<Rightarrow> or_ending c (passed_on f c (put_off c d a q) q p) (or_cleared c (lately c d a) a q) e
    | _ \<Rightarrow> if e = c \<and> \<not> takes_first x \<and> (constantly (\<not> c) q \<or> opens_at_once x)
      then or_ending c (passed_on f c (or_cleared c (looking_back c x a) a q) q p) (or_cleared c (none_unfinished c x a) a q) e
      else let b = answered c a q p in case if e \<noteq> c \<and> no_future p then not_overdue c x b q else None of
        Some r \<Rightarrow> or_ending c (cleared c r q) b e
      | None \<Rightarrow> f c a q (P_Window l T e x p))"

subsection \<open>When the other rules pay\<close>

primrec plan_total :: "('a plan \<Rightarrow> nat) \<Rightarrow> 'a plan \<Rightarrow> nat" where
  "plan_total f (P_Const c) = 0"
| "plan_total f (P_Atom a) = f (P_Atom a)"
| "plan_total f (P_Ages c i j) = 0"
| "plan_total f (P_End c) = 0"
| "plan_total f (P_Link c p q) = plan_total f p + plan_total f q"
| "plan_total f (P_Wait l T c e p q) = f (P_Wait l T c e p q) + plan_total f p + plan_total f q"
| "plan_total f (P_Window l T c x p) = f (P_Window l T c x p) + plan_total f p"

abbreviation (input) "plan_parts P \<equiv> plan_total (\<lambda>p. if P p then 1 else 0)"

fun looks_ahead :: "'a plan \<Rightarrow> bool" where
  "looks_ahead (P_Wait l T c e p q) \<longleftrightarrow> T = Future"
| "looks_ahead (P_Window l T c x p) \<longleftrightarrow> T = Future"
| "looks_ahead _ \<longleftrightarrow> False"

text \<open>A window makes residues grow if it looks ahead, or keeps what does, for more than a step.\<close>

fun holds_open :: "'a plan \<Rightarrow> bool" where
  "holds_open (P_Window l T c x p) \<longleftrightarrow> x \<noteq> Exactly_Off 1 \<and> (T = Future \<or> \<not> no_future p)"
| "holds_open _ \<longleftrightarrow> False"

text \<open>The widths of nested operators multiply. A shift adds to a width.\<close>

primrec open_depth :: "'a plan \<Rightarrow> nat" where
  "open_depth (P_Const c) = 0"
| "open_depth (P_Atom a) = 0"
| "open_depth (P_Ages c i j) = 0"
| "open_depth (P_End c) = 0"
| "open_depth (P_Link c p q) = max (open_depth p) (open_depth q)"
| "open_depth (P_Wait l T c e p q) = max (open_depth p) (open_depth q) + (if T = Future then 1 else 0)"
| "open_depth (P_Window l T c x p) = (let d = open_depth p in
    if T = Past then if d = 0 \<or> x = Exactly_Off 1 then d else Suc d else case x of Exactly_Off _ \<Rightarrow> max d 1 | _ \<Rightarrow> Suc d)"

text \<open>
  The rules of \<open>Alternatives\<close> copy parts of a plan. So they are tried only on a few operators and a few times over, and their
  result is kept only if it is not much larger, and is rid of the future, of its windows, or of a level of them.
\<close>

definition worth_keeping :: "'a plan \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "worth_keeping p r \<longleftrightarrow> plan_total (\<lambda>_. 1) r \<le> plan_total (\<lambda>_. 32) p \<and>
    (open_depth r = 0 \<or> 0 < plan_parts holds_open p \<and> (plan_parts holds_open r = 0 \<or> open_depth r < open_depth p))"

definition by_rules_if_it_pays :: "'a rewriter \<Rightarrow> 'a rewriter" where
  "by_rules_if_it_pays f c a q p = (let plain = as_it_stands c a q p in
    case if plan_parts looks_ahead p \<le> 10 then by_rules f c a q p else None of
      Some r \<Rightarrow> if worth_keeping plain r then r else plain
    | None \<Rightarrow> plain)"

definition in_hindsight :: "'a rewriter"
  where "in_hindsight = fold (\<lambda>_ f. passed_on (by_rules_if_it_pays f)) [0..<8] (passed_on as_it_stands)"

text \<open>For a single step either form will do, and this chooses the one that gets further.\<close>

fun better_form :: "'a plan \<Rightarrow> bool" where
  "better_form (P_Link c p q) = c"
| "better_form (P_Wait l T c e p q) = (if no_future p then \<not> c else c)"
| "better_form (P_Window l T c (Exactly_Off d) p) = better_form p"
| "better_form (P_Window l T c x p) = c"
| "better_form _ = True"

fun from_step :: "nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "from_step k (P_Link c p q) = link_plan c (from_step k p) (from_step k q)"
| "from_step k p = (let c = better_form p in in_hindsight c (P_Ages (\<not> c) k (Suc k)) (never c) p)"

text \<open>At the newest step, an operator that looks all the way back is a duty already, and a shift back may outlast the future in it.\<close>

primrec looked_back :: "'a plan \<Rightarrow> 'a plan" where
  "looked_back (P_Const c) = P_Const c"
| "looked_back (P_Atom a) = P_Atom a"
| "looked_back (P_Ages c i j) = P_Ages c i j"
| "looked_back (P_End c) = P_End c"
| "looked_back (P_Link c p q) = P_Link c (looked_back p) (looked_back q)"
| "looked_back (P_Wait l T k e p q) = (if T = Future \<or> no_future p = no_future q then P_Wait l T k e p q
    else if no_future q then both k (in_hindsight k q q p) (if e = k then P_Const k else so_far (\<not> k) q)
    else if e = k then P_Wait l T k e p q else in_hindsight e (never e) p q)"
| "looked_back (P_Window l T c x p) = (let w = P_Window l T c x p in if \<not> no_future w \<and> no_future (rewound w 0) then rewound w 0 else w)"

definition from_newest :: "'a plan \<Rightarrow> 'a plan" where "from_newest p = looked_back (at_newest p)"

subsection \<open>The meaning is kept\<close>

context looking
begin

lemma faithful_passed_on:
  assumes "faithful f"
  shows "faithful (passed_on f)"
proof -
  note given = faithfulD[OF assms] faithfulD[OF faithful_as_it_stands]
  have "is_at c (passed_on f c a q p) m \<longleftrightarrow> fulfilled c a q (is_at c p)" for c a q p
  proof (induction p arbitrary: a)
    case (P_End e)
    show ?case by (auto simp: is_at_cleared fulfilled_def spared_def)
  next
    case (P_Link e p r)
    show ?case by (cases "e = c") (auto simp: given P_Link fulfilled_def spared_def)
  next
    case (P_Wait l T k e p r)
    show ?case
    proof (cases "waiting_of c (P_Wait l T k e p r)")
      case (Some w)
      then obtain n s where w: "waiting_of c (P_Wait l T k e p r) = Some (Waiting n (if k = c then p else r) s e)"
        by (cases T) (auto split: if_splits)
      from fulfilled_waiting[OF is_at_waiting[OF w]] show ?thesis by (simp add: w Let_def P_Wait)
    qed (simp add: given)
  next
    case (P_Window l T e x p)
    let ?mirrors = "e = c \<and> \<not> takes_first x \<and> (constantly (\<not> c) q \<or> opens_at_once x)"
    let ?due = "if e \<noteq> c \<and> no_future p then not_overdue c x (answered c a q p) q else None"
    consider "T = Past" | d where "T = Future" "x = Exactly_Off d" | "T = Future" ?mirrors
      | "T = Future" "\<not> ?mirrors" "\<forall>d. x \<noteq> Exactly_Off d" by (cases T) auto
    then show ?case
    proof cases
      case 3
      then have "\<forall>b. stretch_span x \<noteq> First b" by (auto elim!: takes_first.elims)
      with 3 show ?thesis by (cases x) (simp_all add: fulfilled_window P_Window del: none_unfinished.simps)
    next
      case 4
      then have is_now: "passed_on f c a q (P_Window l T e x p) =
          (case ?due of Some r \<Rightarrow> or_ending c (cleared c r q) (answered c a q p) e | None \<Rightarrow> f c a q (P_Window l T e x p))"
        by (cases x) (simp_all only: passed_on.simps stretch.case Let_def tense.distinct if_False, blast)
      show ?thesis
      proof (cases ?due)
        case (Some r)
        then have "e = (\<not> c)" "not_overdue c x (answered c a q p) q = Some r" by (auto split: if_splits)
        then show ?thesis unfolding is_now Some by (simp add: 4(1) fulfilled_deadline)
      qed (simp only: is_now option.case given)
    qed (simp_all add: given fulfilled_next P_Window)
  qed (simp_all add: given)
  then show ?thesis by (simp add: faithful_def)
qed

theorem faithful_in_hindsight: "faithful in_hindsight"
proof -
  have "faithful (by_rules_if_it_pays f)" if "faithful f" for f
    by (simp add: faithful_def by_rules_if_it_pays_def Let_def is_at_by_rules[OF that] faithfulD[OF faithful_as_it_stands]
        split: option.split)
  then have "faithful (fold (\<lambda>_ f. passed_on (by_rules_if_it_pays f)) [0..<n] (passed_on as_it_stands))" for n
    by (induction n) (simp_all add: faithful_passed_on faithful_as_it_stands)
  then show ?thesis unfolding in_hindsight_def .
qed

theorem from_step_meaning: "k \<le> m \<Longrightarrow> means z W (Suc m) \<tau> (from_step k p) m = means z W (Suc m) \<tau> p k"
proof -
  assume "k \<le> m"
  then have "is_at c (in_hindsight c (P_Ages (\<not> c) k (Suc k)) (never c) q) m \<longleftrightarrow> is_at c q k" for c q
    by (auto simp: faithfulD[OF faithful_in_hindsight] fulfilled_def spared_def less_Suc_eq_le)
  then have "means z W (Suc m) \<tau> (in_hindsight c (P_Ages (\<not> c) k (Suc k)) (never c) q) m = means z W (Suc m) \<tau> q k" for c q
    unfolding is_at_def by blast
  then show ?thesis by (induction p) (simp_all del: better_form.simps add: Let_def)
qed

theorem from_newest_meaning: "means z W (Suc m) \<tau> (from_newest p) m = means z W (Suc m) \<tau> p m"
proof -
  have "is_at c (P_Wait l Past (\<not> c) c q p) u \<longleftrightarrow> (\<forall>t\<le>u. pardoned c q t u \<or> is_at c p t)" for c l q p u
    by (induction u; subst is_at_wait) (auto simp: all_le_Suc pardoned_Suc)
  then have duty: "is_at c (in_hindsight c (never c) q p) m \<longleftrightarrow> is_at c (P_Wait l Past (\<not> c) c q p) m" for c l q p
    by (simp add: faithfulD[OF faithful_in_hindsight] fulfilled_def spared_def)
  have "is_at c (P_Wait l Past c e p q) u \<longleftrightarrow>
      (\<forall>t\<le>u. is_at c q t \<or> pardoned c q t u \<or> is_at c p t) \<and> (e = c \<or> \<not> (\<forall>t\<le>u. \<not> is_at c q t))" for c l e p q u
  proof -
    define kept where "kept u \<longleftrightarrow> (\<forall>t\<le>u. is_at c q t \<or> pardoned c q t u \<or> is_at c p t)" for u
    define none where "none u \<longleftrightarrow> (\<forall>t\<le>u. \<not> is_at c q t)" for u
    have steps: "kept 0 \<longleftrightarrow> is_at c q 0 \<or> is_at c p 0" "kept (Suc u) \<longleftrightarrow> is_at c q (Suc u) \<or> is_at c p (Suc u) \<and> kept u"
      "none 0 \<longleftrightarrow> \<not> is_at c q 0" "none (Suc u) \<longleftrightarrow> \<not> is_at c q (Suc u) \<and> none u" for u
      by (cases "is_at c q (Suc u)"; simp add: kept_def none_def all_le_Suc pardoned_Suc)+
    show ?thesis unfolding kept_def[symmetric] none_def[symmetric] by (induction u; subst is_at_wait) (auto simp: steps)
  qed
  moreover have "is_at c (so_far (\<not> c) q) m \<longleftrightarrow> \<not> (\<forall>t\<le>m. \<not> is_at c q t)" for c q
  proof -
    have "is_at (\<not> c) (so_far (\<not> c) q) m \<longleftrightarrow> (\<forall>t\<le>m. is_at (\<not> c) q t)" by (simp add: is_at_cleared pardoned_def)
    then show ?thesis unfolding is_at_flipped[of c] by argo
  qed
  ultimately have since: "is_at c (both c (in_hindsight c q q p) (if e = c then P_Const c else so_far (\<not> c) q)) m \<longleftrightarrow>
      is_at c (P_Wait l Past c e p q) m" for c l e p q
    by (cases "e = c") (simp_all add: faithfulD[OF faithful_in_hindsight] fulfilled_def spared_def)
  have "is_at True (looked_back r) m \<longleftrightarrow> is_at True r m" for r
  proof (induction r)
    case (P_Wait l T k e p q)
    from is_at_any_flag[OF duty[of e p q l], of True] is_at_any_flag[OF since[of k q p e l], of True] show ?case
      by (cases T; cases k; cases e) (simp_all del: is_at_simps)
  next
    case (P_Window l T c x p)
    from is_at_rewound[of m 0 True "P_Window l T c x p"] show ?case by (simp add: Let_def del: rewound.simps)
  qed simp_all
  from this[of "at_newest p"] is_at_newest[of True p] show ?thesis by (simp add: from_newest_def is_at_def)
qed

end

end
