section \<open>Tightening where it can be afforded\<close>

theory Affording
  imports Tightening_Correct Hindsight
begin

text \<open>
  Tightening can write a window out, or leave one on the future where \<open>from_step\<close> would have turned it into the past. A part
  for which that costs too much is left as it is. No theorem depends on how the costs are estimated. They are real numbers,
  which cannot overflow.
\<close>

subsection \<open>The work of tightening\<close>

text \<open>
  A forecast has the size of a plan, a bound on the parts that \<open>tightened\<close> adds, and for each flag the plan's reach with a
  bound on the size of \<open>ahead\<close>.
\<close>

type_synonym prospect = "(bool \<times> nat) \<times> real"

datatype forecast = Forecast (parts_before: real) (parts_added: real) prospect prospect

primrec prospect_of :: "bool \<Rightarrow> forecast \<Rightarrow> prospect" where "prospect_of c (Forecast _ _ a b) = (if c then a else b)"

definition forecast_with :: "real \<Rightarrow> real \<Rightarrow> (bool \<Rightarrow> prospect) \<Rightarrow> forecast" where
  "forecast_with s x f = (let h = \<lambda>c. case f c of (r, a) \<Rightarrow> (r, if r = blind then 1 else a) in Forecast s x (h True) (h False))"

primrec stretch_steps :: "stretch \<Rightarrow> nat \<Rightarrow> nat" where
  "stretch_steps (Exactly_Off d) K = 1"
| "stretch_steps (Up_To w) K = min (Suc w) K"
| "stretch_steps (Over_Time s) K = Suc K"

definition wait_forecast :: "tense \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> forecast \<Rightarrow> forecast \<Rightarrow> forecast" where
  "wait_forecast T k e f g = (let s = 1 + parts_before f + parts_before g; x = parts_added f + parts_added g;
      h = \<lambda>c. case (prospect_of c f, prospect_of c g) of ((r, a), (r', b)) \<Rightarrow>
        (reach_wait c T k e r r', as_real (max (snd r) (snd r')) * (a + b + 1) + (if T = Past then s + x else 0))
    in forecast_with s (if T = Past \<or> fst (h e) = blind then x else x + snd (h e) + (if k = e then s + x else 0)) h)"

definition window_forecast :: "tense \<Rightarrow> bool \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> forecast \<Rightarrow> forecast" where
  "window_forecast T e x p f = (let s = 1 + parts_before f; whole = s + parts_added f; (r, a) = prospect_of e f; K = snd r;
      more = if T = Past \<or> needless x r then 0 else case x of
        Exactly_Off d \<Rightarrow> as_real (min d K) * (a + 1)
      | Up_To w \<Rightarrow> if coverable e p then a * (whole + whole) else let j = as_real (min w K) in j * (j * a + whole + whole)
      | Over_Time _ \<Rightarrow> as_real (K + K) * a + whole
    in forecast_with s (parts_added f + more) (\<lambda>c. case prospect_of c f of (r, a) \<Rightarrow>
      (reach_window (e = c) T x r, as_real (stretch_steps x (snd r)) * a + (if T = Past then whole else 1))))"

primrec forecast_of :: "'a plan \<Rightarrow> forecast" where
  "forecast_of (P_Const e) = forecast_with 1 0 (\<lambda>c. ((e \<noteq> c, 1), 1))"
| "forecast_of (P_Atom a) = forecast_with 1 0 (\<lambda>c. (blind, 1))"
| "forecast_of (P_Ages e i j) = forecast_with 1 0 (\<lambda>c. ((False, Suc (i + j)), 1))"
| "forecast_of (P_End e) = forecast_with 1 0 (\<lambda>c. ((False, 1), 1))"
| "forecast_of (P_Link k p q) = (let f = forecast_of p; g = forecast_of q in
    forecast_with (1 + parts_before f + parts_before g) (parts_added f + parts_added g)
      (\<lambda>c. case (prospect_of c f, prospect_of c g) of ((r, a), (r', b)) \<Rightarrow> (reach_link (k = c) r r', a + b + 1)))"
| "forecast_of (P_Wait l T k e p q) = wait_forecast T k e (forecast_of p) (forecast_of q)"
| "forecast_of (P_Window l T e x p) = window_forecast T e x p (forecast_of p)"

subsection \<open>The work of a step\<close>

fun doubling :: "nat \<Rightarrow> real" where "doubling k = (if k = 0 then 1 else let x = doubling (k - 1) in x + x)"

declare doubling.simps [simp del]

text \<open>
  What is left of a budget after a step, or a negative number. Each part costs 1. Inside the past, an operator on the future
  also costs twice \<open>w\<close> for each unknown that it keeps open, and those inside it cost so much more. It keeps only one if it is
  asked at a single step.
\<close>

primrec open_cost :: "stretch \<Rightarrow> real" where
  "open_cost (Exactly_Off d) = as_real d + as_real d"
| "open_cost (Up_To w) = as_real (Suc w) + as_real w"
| "open_cost (Over_Time s) = doubling 10"

definition asked_once :: "'a plan \<Rightarrow> bool" where
  "asked_once p \<longleftrightarrow> (case p of P_Link c q _ \<Rightarrow> (case q of P_Ages e i j \<Rightarrow> e = c \<and> j = Suc i | _ \<Rightarrow> False) | _ \<Rightarrow> False)"

primrec budget_left :: "bool \<Rightarrow> real \<Rightarrow> 'a plan \<Rightarrow> real \<Rightarrow> real" where
  "budget_left once w (P_Const c) b = b - 1"
| "budget_left once w (P_Atom a) b = b - 1"
| "budget_left once w (P_Ages c i j) b = b - 1"
| "budget_left once w (P_End c) b = b - 1"
| "budget_left once w (P_Link c p q) b = (if b < 0 then b else budget_left once w q (budget_left once w p (b - 1)))"
| "budget_left once w (P_Wait l T c e p q) b = (if b < 0 then b else let v = if T = Past then max 1 w else w + w in
    budget_left (T = Past \<and> asked_once q) v q (budget_left False v p (b - 1 - v)))"
| "budget_left once w (P_Window l T c x p) b = (if b < 0 then b else
    let v = if T = Past then max 1 w else if once then w else w * open_cost x in budget_left False v p (b - 1 - v))"

text \<open>A residue can be exponential in the count of the different operators that wait inside the past.\<close>

primrec recalled_waits :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan list \<Rightarrow> 'a plan list" where
  "recalled_waits past (P_Const c) ws = ws"
| "recalled_waits past (P_Atom a) ws = ws"
| "recalled_waits past (P_Ages c i j) ws = ws"
| "recalled_waits past (P_End c) ws = ws"
| "recalled_waits past (P_Link c p q) ws = recalled_waits past q (recalled_waits past p ws)"
| "recalled_waits past (P_Wait l T c e p q) ws = recalled_waits (past \<or> T = Past) q (recalled_waits (past \<or> T = Past) p
    (if past \<and> T = Future then List.insert (P_Wait l T c e p q) ws else ws))"
| "recalled_waits past (P_Window l T c x p) ws = recalled_waits (past \<or> T = Past) p ws"

definition waits_recalled :: "'a plan \<Rightarrow> real" where "waits_recalled p = as_real (length (recalled_waits False p []))"

subsection \<open>The choice\<close>

definition judged_from :: "nat option \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "judged_from start p = (case start of Some k \<Rightarrow> from_step k p | None \<Rightarrow> from_newest p)"

text \<open>
  Tightening changes nothing. Or it is quick, a step then costs at most four times as much and 512 more, and no more than
  eight waits are recalled, or two more than before.
\<close>

definition affordable :: "nat option \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "affordable start p \<longleftrightarrow> (let added = parts_added (forecast_of p); most = doubling 17 in added \<le> 0 \<or> added \<le> most \<and>
    (let old = judged_from start p; new = judged_from start (tightened p); left = budget_left False 0 old most
     in 0 \<le> left \<and> 0 \<le> budget_left False 0 new (min most (doubling 2 * (most - left) + doubling 9)) \<and>
       (let k = waits_recalled new in k \<le> doubling 3 \<or> k \<le> waits_recalled old + doubling 1)))"

fun sharpened :: "nat option \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "sharpened start (P_Link c p q) = P_Link c (sharpened start p) (sharpened start q)"
| "sharpened start p = (if affordable start p then tightened p else p)"

fun all_affordable :: "nat option \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "all_affordable start (P_Link c p q) \<longleftrightarrow> all_affordable start p \<and> all_affordable start q"
| "all_affordable start p \<longleftrightarrow> affordable start p"

subsection \<open>What the result means\<close>

lemma means_cong:
  assumes "\<And>a u. u < n \<Longrightarrow> V a u = W a u"
  shows "t < n \<Longrightarrow> means z V n \<tau> p t = means z W n \<tau> p t"
proof (induction p arbitrary: t)
  case (P_Wait l T c e p q)
  then show ?case unfolding means.simps awaited_def onward_def
    by (intro foldr_cong) (auto simp: move_inside simp del: upt_Suc)
next
  case (P_Window l T c x p)
  then show ?case unfolding means.simps by (intro windowed_cong)
qed (simp_all add: assms)

context
  fixes z :: outlook and W :: "'a \<Rightarrow> nat \<Rightarrow> bool" and n t :: nat and \<tau> :: stamps and later
  assumes inside: "t < n" and stamps_rise: "rising n \<tau>" and one_way: "z False \<Longrightarrow> z True"
  defines "later \<equiv> \<lambda>a u. if u < n then W a u else z True"
begin

lemma means_later: "means z W n \<tau> p t = means z later n \<tau> p t"
  by (rule means_cong[OF _ inside]) (simp add: later_def)

lemma tightened_far: "means z W n \<tau> (tightened p) t = far_means z later n \<tau> p t"
proof -
  obtain m where n: "n = Suc m" using inside by (cases n) simp_all
  have "z False \<longrightarrow> z True" using one_way ..
  then have "z c \<noteq> c \<Longrightarrow> z (\<not> c) = (\<not> c) \<and> z True = (\<not> c)" for c by (cases c; cases "z True"; cases "z False") simp_all
  note outlook = this[THEN conjunct1] this[THEN conjunct2]
  have "foretelling z later m \<tau>"
  proof
    show "z c \<noteq> c \<Longrightarrow> m < u \<Longrightarrow> later a u = (\<not> c)" for c u a unfolding later_def n by (subst if_not_P) (simp, erule outlook)
  qed (fact stamps_rise[unfolded n], erule outlook)
  from foretelling.tightened_meaning[OF this, of t p] inside show ?thesis unfolding means_later by (simp add: n)
qed

theorem sharpened_far: "all_affordable start p \<Longrightarrow> means z W n \<tau> (sharpened start p) t = far_means z later n \<tau> p t"
  by (induction p) (simp_all add: tightened_far)

theorem sharpened_keeps:
  assumes "z (\<not> b) = (\<not> b)"
  shows "means z W n \<tau> p t = b \<longrightarrow> means z W n \<tau> (sharpened start p) t = b"
proof -
  have "means z W n \<tau> p t = b \<Longrightarrow> means z W n \<tau> (tightened p) t = b" for p
    unfolding tightened_far unfolding means_later by (rule means_far[where z = z, OF assms inside])
  then have kept: "means z W n \<tau> p t = b \<longrightarrow> means z W n \<tau> (if a then tightened p else p) t = b" for a p
    unfolding if_distrib[of "\<lambda>p. means z W n \<tau> p t"] if_split[of "\<lambda>x. x = b"] by blast
  show ?thesis
  proof (induction p)
    case (P_Link c p q)
    then show ?case unfolding sharpened.simps means.simps joint_def by argo
  qed (unfold sharpened.simps, (rule kept)+)
qed

end

corollary sharpened_stopping:
  "t < n \<Longrightarrow> rising n \<tau> \<Longrightarrow> means (\<lambda>c. c) W n \<tau> (sharpened start p) t = means (\<lambda>c. c) W n \<tau> p t"
  by (rule sharpened_keeps[rule_format]) simp_all

end
