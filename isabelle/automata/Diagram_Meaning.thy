section \<open>What a diagram says about a word\<close>

theory Diagram_Meaning
  imports Progression Automata Logic
begin

subsection \<open>Three temporal operators on predicates\<close>

definition at_adjacent :: "nat \<Rightarrow> tense \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool"
  where "at_adjacent n T Q t \<longleftrightarrow> 0 < room T n t \<and> Q (move T t 1)"

primrec in_fewer :: "nat \<Rightarrow> tense \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool" where
  "in_fewer n T 0 Q t \<longleftrightarrow> False"
| "in_fewer n T (Suc c) Q t \<longleftrightarrow> Q t \<or> at_adjacent n T (in_fewer n T c Q) t"

definition lasts_till :: "nat \<Rightarrow> tense \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool" where
  "lasts_till n T P Q t \<longleftrightarrow> waits (Suc (room T n t)) False (\<lambda>d. P (move T t d)) (\<lambda>d. Q (move T t d))"

lemma at_adjacent_False [simp]: "\<not> at_adjacent n T (\<lambda>_. False) t"
  by (simp add: at_adjacent_def)

lemma in_fewer_small [simp]: "in_fewer n T 0 Q = (\<lambda>_. False)" "in_fewer n T (Suc 0) Q = Q"
  by (auto simp: at_adjacent_def)

lemma in_fewer_mono: "in_fewer n T c Q t \<Longrightarrow> c \<le> e \<Longrightarrow> in_fewer n T e Q t"
proof (induction c arbitrary: e t)
  case (Suc c)
  then show ?case by (cases e) (auto simp: at_adjacent_def)
qed simp

lemma lasts_till_unfold: "lasts_till n T P Q t \<longleftrightarrow> Q t \<or> P t \<and> at_adjacent n T (lasts_till n T P Q) t"
proof -
  have first: "waits (Suc m) False P Q \<longleftrightarrow> Q 0 \<or> P 0 \<and> waits m False (\<lambda>d. P (Suc d)) (\<lambda>d. Q (Suc d))" for m P Q
    by (auto simp: waits_def Ex_less_Suc2 All_less_Suc2)
  show ?thesis
    unfolding lasts_till_def[of n T P Q t] first
    by (cases "room T n t") (simp_all add: at_adjacent_def waits_0 lasts_till_def room_move move_move)
qed

subsection \<open>Diagrams\<close>

text \<open>\<open>is_below w n v c t\<close>: at step \<open>t\<close> of the word \<open>w\<close> of \<open>n\<close> letters, the variable \<open>v\<close> is below \<open>c\<close>.\<close>

primrec diagram_holds :: "(nat \<Rightarrow> letter) \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> nat \<Rightarrow> bool"
  and is_below :: "(nat \<Rightarrow> letter) \<Rightarrow> nat \<Rightarrow> variable \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool" where
  "diagram_holds w n (Verdict b) = (\<lambda>t. b)"
| "diagram_holds w n (Fork k v c low high) =
    (\<lambda>t. if is_below w n v c t then diagram_holds w n low t else diagram_holds w n high t)"
| "is_below w n (V_Letter j) = (\<lambda>c t. w t j < c)"
| "is_below w n V_Place = (\<lambda>c t. False)"
| "is_below w n V_Age = (\<lambda>c t. False)"
| "is_below w n (V_Soon T q) = (\<lambda>c. at_adjacent n T (in_fewer n T c (diagram_holds w n q)))"
| "is_below w n (V_Until T p q) =
    (\<lambda>c. at_adjacent n T (\<lambda>t. 0 < c \<and> lasts_till n T (diagram_holds w n p) (diagram_holds w n q) t))"

locale on_word =
  fixes sizes :: "nat list" and w :: "nat \<Rightarrow> letter" and n :: nat and tests :: "(variable \<times> nat) list"
  assumes letters: "is_letter sizes (w t)" and tests_past: "z \<in> set tests \<Longrightarrow> variable_tense (fst z) = Some Past"
begin

definition at_step :: "nat \<Rightarrow> answers" where "at_step t v c = is_below w n v c t"

abbreviation true_at :: "diagram \<Rightarrow> nat \<Rightarrow> bool" where "true_at d t \<equiv> verdict_of (at_step t) d"

lemma diagram_holds_true_at [simp]: "diagram_holds w n d = true_at d"
  by (induction d rule: diagram.induct[where ?P2.0 = "\<lambda>_. True"]) (simp_all add: at_step_def)

text \<open>The formula that a temporal variable's test stands for.\<close>

fun subject :: "variable \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool" where
  "subject (V_Soon T q) c = in_fewer n T c (true_at q)"
| "subject (V_Until T p q) c = (\<lambda>t. 0 < c \<and> lasts_till n T (true_at p) (true_at q) t)"
| "subject _ c = (\<lambda>t. False)"

lemma at_step_temporal: "variable_tense v = Some T \<Longrightarrow> at_step t v c = at_adjacent n T (subject v c) t"
  by (cases v) (simp_all add: at_step_def[of t])

lemma at_step_Letter [simp]: "at_step t (V_Letter j) c \<longleftrightarrow> w t j < c"
  by (simp add: at_step_def)

lemma subject_coherent: "\<not> subject v 0 t" "subject v c t \<Longrightarrow> c \<le> e \<Longrightarrow> subject v e t"
  by (cases v; auto intro: in_fewer_mono)+

lemma coherent_at_step [simp]: "coherent (at_step t)"
proof -
  have "\<not> at_step t v 0 \<and> (c \<le> e \<longrightarrow> at_step t v c \<longrightarrow> at_step t v e)" for v c e
    by (cases v) (auto simp: at_step_def[of t] at_adjacent_def intro: in_fewer_mono)
  then show ?thesis by (simp add: coherent_def)
qed

subsection \<open>States\<close>

text \<open>How a state is read after \<open>t\<close> letters, at place \<open>i\<close> and age \<open>a\<close>.\<close>

definition in_state :: "nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> answers" where
  "in_state t i a v c = (if v = V_Place then i < c else if v = V_Age then a < c
    else if variable_tense v = Some Future then t < n \<and> subject v c t else at_step (t - 1) v c)"

lemma in_state_selectors [simp]: "in_state t i a V_Place c \<longleftrightarrow> i < c" "in_state t i a V_Age c \<longleftrightarrow> a < c"
  by (simp_all add: in_state_def)

lemma in_state_future: "variable_tense v = Some Future \<Longrightarrow> in_state t i a v c \<longleftrightarrow> t < n \<and> subject v c t"
  by (auto simp: in_state_def)

lemma in_state_Suc: "v \<noteq> V_Place \<Longrightarrow> v \<noteq> V_Age \<Longrightarrow> in_state (Suc t) i a v c = at_step t v c"
  by (auto simp: in_state_def at_step_temporal at_adjacent_def)

lemma coherent_in_state [simp]: "coherent (in_state t i a)"
  using coherent_at_step[of "t - 1"] unfolding coherent_def in_state_def
  by (auto simp: subject_coherent(1) intro: subject_coherent(2))

definition remembers :: "diagram \<Rightarrow> nat \<Rightarrow> bool" where
  "remembers state t \<longleftrightarrow> (\<forall>k<length tests. \<forall>a\<le>snd (tests ! k).
    verdict_of (in_state t (Suc k) a) state = at_step t (fst (tests ! k)) a)"

primrec mode_answers :: "rewrite_mode \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> answers" where
  "mode_answers This_Step t a = at_step t"
| "mode_answers (Step_Before i e) t a = in_state t i (case e of None \<Rightarrow> a - 1 | Some c \<Rightarrow> c)"

primrec claim :: "memo_key \<Rightarrow> diagram \<Rightarrow> bool" where
  "claim (M_Fork v c low high) r \<longleftrightarrow> (\<exists>k. r = Fork k v c low high)"
| "claim (M_Ite f g h) r \<longleftrightarrow>
    (\<forall>E. coherent E \<longrightarrow> verdict_of E r = (if verdict_of E f then verdict_of E g else verdict_of E h))"
| "claim (M_Adjacent v) r \<longleftrightarrow> (\<forall>t. true_at r t = at_step t v 1)"
| "claim (M_Rewrite mode memory d) r \<longleftrightarrow> (\<forall>t i a. t < n \<longrightarrow> remembers memory t \<longrightarrow>
    verdict_of (in_state (Suc t) i a) r = verdict_of (mode_answers mode t a) d)"

sublocale memo_claims claim
  by unfold_locales simp_all

end

end
