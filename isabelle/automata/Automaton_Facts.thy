section \<open>Facts about well-formed automata\<close>

theory Automaton_Facts
  imports Automata
begin

lemma ends_rise_le: "ends_rise b bs K \<Longrightarrow> b \<le> K"
  by (induction b bs K rule: ends_rise.induct) auto

lemma branch_taken: "ends_rise b bs K \<Longrightarrow> b \<le> v \<Longrightarrow> v < K \<Longrightarrow> \<exists>e. (e, branch_for bs v) \<in> set bs \<and> v < e"
  by (induction b bs K rule: ends_rise.induct) auto

lemma branch_possible: "ends_rise b bs K \<Longrightarrow> (e, k) \<in> set bs \<Longrightarrow> \<exists>v. b \<le> v \<and> v < K \<and> branch_for bs v = k"
proof (induction b bs K rule: ends_rise.induct)
  case (2 b f i bs K)
  then have "b < f" "f \<le> K" by (auto dest: ends_rise_le)
  show ?case
  proof (cases "k = i")
    case True
    with \<open>b < f\<close> \<open>f \<le> K\<close> show ?thesis by (intro exI[of _ b]) simp
  next
    case False
    with 2 obtain v where "f \<le> v" "v < K" "branch_for bs v = k" by auto
    with \<open>b < f\<close> show ?thesis by (intro exI[of _ v]) simp
  qed
qed simp

lemma decided_Goto: "ds ! i = Goto q \<Longrightarrow> decided ds a i = q"
  by (simp add: decided.simps[of ds a i])

lemma state_after_cong: "(\<And>t. t < n \<Longrightarrow> w t = w' t) \<Longrightarrow> state_after A q w n = state_after A q w' n"
  by (induction n) simp_all

lemma state_after_add: "state_after A q w (m + k) = state_after A (state_after A q w m) (\<lambda>t. w (m + t)) k"
  by (induction k) simp_all

context
  fixes A assumes wf: "wf_automaton A"
begin

lemma zero_letter: "is_letter (sizes_of A) (\<lambda>_. 0)"
  using wf by (simp add: wf_automaton_def is_letter_def)

lemma root_inside: "q < length (states_of A) \<Longrightarrow> fst (states_of A ! q) < length (decisions_of A)"
  using wf by (simp add: wf_automaton_def split_def)

lemma decision_fits: "i < length (decisions_of A) \<Longrightarrow> decision_fits A i (decisions_of A ! i)"
  using wf by (simp add: wf_automaton_def)

lemma decided_Decide:
  assumes "i < length (decisions_of A)" "decisions_of A ! i = Decide j bs" "is_letter (sizes_of A) a"
  obtains e k where "k = branch_for bs (a j)" "(e, k) \<in> set bs" "a j < e" "k < i" "tests_after j (decisions_of A ! k)"
    "decided (decisions_of A) a i = decided (decisions_of A) a k"
proof -
  have fits: "decision_fits A i (Decide j bs)" using decision_fits[OF assms(1)] assms(2) by simp
  with assms(3) obtain e where e: "(e, branch_for bs (a j)) \<in> set bs" "a j < e"
    using branch_taken[of 0 bs "sizes_of A ! j" "a j"] by (auto simp: is_letter_def)
  with fits assms(2) show ?thesis by (intro that[OF refl e]) (auto simp: decided.simps[of _ a i])
qed

lemma decided_inside:
  assumes "i < length (decisions_of A)" "is_letter (sizes_of A) a"
  shows "decided (decisions_of A) a i < length (states_of A)"
  using assms(1)
proof (induction i rule: less_induct)
  case (less i)
  show ?case
  proof (cases "decisions_of A ! i")
    case (Goto q)
    then show ?thesis using decision_fits[OF less.prems] by (simp add: decided_Goto)
  next
    case (Decide j bs)
    show ?thesis by (rule decided_Decide[OF less.prems Decide assms(2)]) (use less in simp)
  qed
qed

lemma next_state_inside: "q < length (states_of A) \<Longrightarrow> is_letter (sizes_of A) a \<Longrightarrow> next_state A q a < length (states_of A)"
  by (simp add: next_state_def decided_inside root_inside)

lemma state_after_inside: "\<forall>t<n. is_letter (sizes_of A) (w t) \<Longrightarrow> state_after A 0 w n < length (states_of A)"
  using wf by (induction n) (simp add: wf_automaton_def, simp add: next_state_inside)

lemma decided_ignores:
  assumes "i < length (decisions_of A)" "tests_after j (decisions_of A ! i)"
  shows "decided (decisions_of A) (a(j := v)) i = decided (decisions_of A) a i"
  using assms
proof (induction i rule: less_induct)
  case (less i)
  show ?case
  proof (cases "decisions_of A ! i")
    case (Decide l bs)
    with less.prems decision_fits[OF less.prems(1)] have "j < l"
      and later: "\<And>e k. (e, k) \<in> set bs \<Longrightarrow> tests_after l (decisions_of A ! k)" by auto
    have "branch_for bs u = 0 \<or> (\<exists>e. (e, branch_for bs u) \<in> set bs)" for u by (induction bs u rule: branch_for.induct) auto
    moreover have "tests_after j (decisions_of A ! 0)"
    proof (cases "decisions_of A ! 0")
      case (Decide m cs)
      have "decision_fits A 0 (Decide m cs)" using decision_fits[of 0] less.prems(1) Decide by fastforce
      with zero_letter show ?thesis by (cases cs) (auto simp: is_letter_def)
    qed simp
    moreover have "tests_after l d \<Longrightarrow> tests_after j d" for d using \<open>j < l\<close> by (cases d) simp_all
    ultimately have "tests_after j (decisions_of A ! branch_for bs (a l))" using later by metis
    with less Decide \<open>j < l\<close> show ?thesis by (simp add: decided.simps[of _ _ i] del: fun_upd_apply) simp
  qed (simp add: decided_Goto)
qed

end

end
