section \<open>A transition keeps what a state says\<close>

theory Progression_Correct
  imports Node_Diagrams_Correct
begin

fun after_letter :: "letter \<Rightarrow> diagram \<Rightarrow> diagram" where
  "after_letter a (Fork k (V_Letter j) c low high) = (if a j < c then after_letter a low else after_letter a high)"
| "after_letter a d = d"

lemma test_place: "test_place zs v c k = Some i \<Longrightarrow> \<exists>m<length zs. i = k + m \<and> fst (zs ! m) = v \<and> c \<le> snd (zs ! m)"
  by (induction zs arbitrary: k) (auto simp: Ex_less_Suc2 split: if_splits, fastforce+)

context on_word
begin

subsection \<open>Rewriting\<close>

lemma yields_image:
  assumes again: "\<And>mode d. yields (again mode d) (claim (M_Rewrite mode memory d))"
  shows "yields (test_image tests again memory mode v c)
    (\<lambda>r. \<forall>t i a. t < n \<longrightarrow> remembers memory t \<longrightarrow> verdict_of (in_state (Suc t) i a) r = mode_answers mode t a v c)"
proof (cases mode)
  case This_Step
  have "verdict_of (in_state t i c) memory = at_step t v c" if "test_place tests v c 1 = Some i" "remembers memory t" for i t
    using test_place[OF that(1)] that(2) by (auto simp: remembers_def)
  then show ?thesis
    unfolding This_Step test_image.simps
    by (cases "test_place tests v c 1"; simp only: option.case; intro yield_rules yields_weaken[OF again])
      (simp_all add: in_state_Suc)
next
  case (Step_Before i e)
  show ?thesis
    unfolding Step_Before test_image.simps
    by (cases e; simp only: option.case; intro yield_rules yields_weaken[OF again] as_rule[OF gives_unfold])
      (auto simp: in_state_future)
qed

lemma yields_rewrite_within: "yields (rewrite_within tests memory k mode d) (claim (M_Rewrite mode memory d))"
proof (induction k arbitrary: mode d)
  case 0
  show ?case by (subst rewrite_within.simps) (simp add: yields_basic split: diagram.split)
next
  case (Suc k)
  show ?case
    unfolding rewrite_within.simps[of _ _ "Suc k"] diff_Suc_1 Let_def
    by (cases d; simp only: diagram.case;
        intro yield_rules yields_memoised yields_weaken[OF yields_image[OF Suc.IH]] yields_weaken[OF Suc.IH]) auto
qed

lemma yields_rewrite: "yields (d_rewrite tests state mode d) (claim (M_Rewrite mode state d))"
  unfolding d_rewrite_def using yields_rewrite_within by (rule yields_weaken) (auto simp: remembers_def split: if_splits)

subsection \<open>The past, one step later\<close>

lemma yields_answer:
  assumes k: "k < length tests"
  shows "yields (next_answer (d_rewrite tests state) state (Suc k) (fst (tests ! k)) (snd (tests ! k)))
    (\<lambda>r. \<forall>t i a. t < n \<longrightarrow> remembers state t \<longrightarrow> a \<le> snd (tests ! k) \<longrightarrow>
      verdict_of (in_state (Suc t) i a) r = at_step (Suc t) (fst (tests ! k)) a)"
proof -
  obtain v c where z: "tests ! k = (v, c)" by fastforce
  have past: "variable_tense v = Some Past" using tests_past[OF nth_mem[OF k]] z by simp
  have later: "at_step (Suc t) v a = subject v a t" for t a using past by (simp add: at_step_temporal at_adjacent_def)
  have old: "verdict_of (in_state t (Suc k) (a - Suc 0)) state = at_adjacent n Past (subject v (a - 1)) t"
    if "remembers state t" "a \<le> c" for t a
    using that k z past by (auto simp: remembers_def at_step_temporal)
  have fewer: "subject (V_Soon Past q) a t \<longleftrightarrow>
    0 < a \<and> (true_at q t \<or> at_adjacent n Past (subject (V_Soon Past q) (a - 1)) t)" for a q t
    by (cases a) simp_all
  from past consider (soon) q where "v = V_Soon Past q" | (till) p q where "v = V_Until Past p q" by (cases v) auto
  then show ?thesis
  proof cases
    case soon
    show ?thesis
      unfolding z prod.sel later unfolding soon next_answer.simps
      by (intro yield_rules yields_weaken[OF yields_rewrite]) (intro allI impI, subst fewer, simp add: old soon del: subject.simps)
  next
    case till
    show ?thesis
      unfolding z prod.sel later unfolding till next_answer.simps
      by (intro yield_rules yields_weaken[OF yields_rewrite] as_rule[OF gives_unfold]) simp
  qed
qed

definition answers_below :: "nat \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> bool" where
  "answers_below m state r \<longleftrightarrow> (\<forall>t. t < n \<longrightarrow> remembers state t \<longrightarrow>
    verdict_of (in_state (Suc t) 0 0) r = verdict_of (in_state t 0 0) state \<and>
    (\<forall>k<m. \<forall>a\<le>snd (tests ! k). verdict_of (in_state (Suc t) (Suc k) a) r = at_step (Suc t) (fst (tests ! k)) a))"

lemma yields_answers:
  assumes "m \<le> length tests" "answers_below m state r"
  shows "yields (next_answers (next_answer (d_rewrite tests state) state) (drop m tests) (Suc m) r)
    (answers_below (length tests) state)"
  using assms
proof (induction m arbitrary: r rule: inc_induct)
  case base
  then show ?case by (simp add: yields_basic)
next
  case (step m)
  show ?case
    unfolding Cons_nth_drop_Suc[OF step.hyps(2), symmetric] next_answers.simps using step.prems
    by (intro yield_rules yields_weaken[OF yields_answer[OF step.hyps(2)]] step.IH) (auto simp: answers_below_def less_Suc_eq)
qed

subsection \<open>Transitions\<close>

text \<open>After \<open>t\<close> letters, the state says rightly that the verdict is \<open>b\<close>, and knows enough to go on.\<close>

definition describes :: "bool \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> bool" where
  "describes b t state \<longleftrightarrow> verdict_of (in_state t 0 0) state = b \<and> (settled_state state \<noteq> None \<or> remembers state t)"

definition advances :: "diagram \<Rightarrow> diagram \<Rightarrow> bool" where
  "advances state d \<longleftrightarrow> (\<forall>b t. t < n \<longrightarrow> describes b t state \<longrightarrow> describes b (Suc t) (after_letter (w t) d))"

lemma after_letter_verdict: "verdict_of (in_state (Suc t) i a) (after_letter (w t) d) = verdict_of (in_state (Suc t) i a) d"
  by (induction "w t" d rule: after_letter.induct) (simp_all add: in_state_Suc)

lemma settled_verdict: "settled_state d = Some b \<Longrightarrow> verdict_of (in_state t 0 a) d = b"
  by (induction d rule: settled_state.induct) (simp_all split: if_splits)

lemma final_verdict: "final_verdict d = Some b \<Longrightarrow> verdict_of (in_state n 0 a) d = b"
  by (induction d rule: final_verdict.induct) (auto simp: in_state_future split: if_splits)

lemma yields_transition: "yields (transition_of tests state) (advances state)"
proof (cases "settled_state state")
  case None
  have "advances state d" if "answers_below (length tests) state d" for d
    using that None
    by (simp add: advances_def describes_def answers_below_def remembers_def[of _ "Suc _"] after_letter_verdict)
  then show ?thesis
    unfolding transition_of_def None option.case Let_def One_nat_def
    by (intro yield_rules yields_weaken[OF yields_rewrite] yields_weaken[OF yields_answers[of 0, unfolded drop_0]])
      (simp_all add: answers_below_def[of 0])
next
  case (Some b)
  then show ?thesis by (simp add: transition_of_def yields_basic advances_def describes_def settled_verdict)
qed

definition rows_right :: "state_row list \<Rightarrow> bool"
  where "rows_right rows \<longleftrightarrow> (\<forall>(state, d, b) \<in> set rows. advances state d \<and> final_verdict state = Some b)"

lemma yields_explore_states: "rows_right rows \<Longrightarrow> yields (explore_states tests left z rows) rows_right"
proof (induction left arbitrary: z rows)
  case 0
  then show ?case by (cases z) (simp add: explore_states.simps yields_basic split: list.split)
next
  case (Suc left)
  have "yields (let! d = transition_of tests state; explore_states tests left (f d) ((state, d, b) # rows)) rows_right"
    if "final_verdict state = Some b" for state b f
    using that Suc.prems by (intro yield_rules yields_weaken[OF yields_transition] Suc.IH) (simp add: rows_right_def)
  with Suc.prems show ?case
    by (cases z) (simp add: explore_states.simps[of _ "Suc left"] yields_basic split: list.split option.split)
qed

lemma yields_explore_from:
  assumes "0 < n"
  shows "yields (explore_from tests most formula)
    (\<lambda>(first, rows). describes (true_at formula 0) (Suc 0) (after_letter (w 0) first) \<and> rows_right rows)"
proof -
  have no_past: "\<not> at_step 0 (fst (tests ! k)) a" if "k < length tests" for k a
    using tests_past[OF nth_mem[OF that]] by (simp add: at_step_temporal at_adjacent_def)
  have "describes (true_at formula 0) (Suc 0) (after_letter (w 0) first)"
    if "advances start first" "\<And>i a. verdict_of (in_state 0 i a) start \<longleftrightarrow> i = 0 \<and> true_at formula 0" for start first
  proof -
    have "describes (true_at formula 0) 0 start" using that(2) no_past by (simp add: describes_def remembers_def)
    with that(1) assms show ?thesis by (simp add: advances_def)
  qed
  with assms show ?thesis
    unfolding explore_from_def
    by (intro yield_rules yields_weaken[OF yields_transition] yields_weaken[OF yields_explore_states])
      (simp add: rows_right_def, simp add: in_state_future)
qed

end

text \<open>Along any word, the rows lead from state to state, and the last of these has the word's verdict.\<close>

theorem progression_correct:
  assumes "progression most sizes ns (Workshop cap 0 No_Memo []) = Some ((first, rows), s')"
    and "well_formed ns" "0 < n" "\<And>t. is_letter sizes (w t)"
  obtains I where "I (Suc 0) (after_letter (w 0) first)"
    and "\<And>state d b t. (state, d, b) \<in> set rows \<Longrightarrow> t < n \<Longrightarrow> I t state \<Longrightarrow> I (Suc t) (after_letter (w t) d)"
    and "\<And>state d b. (state, d, b) \<in> set rows \<Longrightarrow> I n state \<Longrightarrow> b = holds (word_trace w) n \<tau> (requirement_of ns) 0"
proof -
  obtain formula s where nodes: "d_nodes sizes ns 0 Empty (Workshop cap 0 No_Memo []) = Some (formula, s)"
    and explored: "explore_from (past_tests (noted_of s)) most formula s = Some ((first, rows), s')"
    using assms(1) by (auto simp: progression_def and_then_def noted_tests_def split: option.splits)
  interpret on_word sizes w n "past_tests (noted_of s)"
    by unfold_locales (simp_all add: assms(4) past_tests_def)
  let ?b = "holds (word_trace w) n \<tau> (requirement_of ns) 0"
  have "truthful (Workshop cap 0 No_Memo [])" by (simp add: truthful_def)
  with gives_nodes[OF assms(2), of \<tau>] nodes have "truthful s" "true_at formula 0 = ?b"
    unfolding yields_def by blast+
  with yields_explore_from[OF assms(3), of most formula] explored
  have "describes ?b (Suc 0) (after_letter (w 0) first)" and right: "rows_right rows"
    unfolding yields_def by fastforce+
  then show ?thesis
  proof (intro that[of "describes ?b"])
    fix state d b assume "(state, d, b) \<in> set rows"
    with right have "advances state d" "final_verdict state = Some b" by (auto simp: rows_right_def)
    then show "\<And>t. t < n \<Longrightarrow> describes ?b t state \<Longrightarrow> describes ?b (Suc t) (after_letter (w t) d)"
      and "describes ?b n state \<Longrightarrow> b = ?b"
      by (simp add: advances_def, simp add: describes_def final_verdict)
  qed
qed

end
