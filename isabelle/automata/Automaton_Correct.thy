section \<open>The automaton accepts exactly the words that meet the formula\<close>

theory Automaton_Correct
  imports Automaton_Check Automaton_Facts Progression_Correct
begin

lemma tagged_member:
  assumes "tagged (by_tag xs) d = Some x"
  shows "(d, x) \<in> set xs"
proof -
  have "entry (by_tag xs) k = Some y \<Longrightarrow> y \<in> set xs" for k y
    by (induction xs rule: rev_induct) (auto simp: by_tag_def split: if_splits)
  with assms show ?thesis by (auto simp: tagged_def split: option.splits if_splits)
qed

lemma after_letter_untested: "letter_tested d = None \<Longrightarrow> after_letter a d = d"
  by (cases d rule: letter_tested.cases) simp_all

lemma run_agrees:
  assumes "run_agrees claimed j d bs" "\<exists>b\<in>set bs. a j < fst b"
  shows "\<exists>d'. claimed d' (branch_for bs (a j)) \<and> after_letter a d' = after_letter a d \<and>
    size d' \<le> size d \<and> (letter_tested d = Some j \<longrightarrow> size d' < size d)"
  using assms
proof (induction d arbitrary: bs rule: measure_induct_rule[of size])
  case (less d)
  then obtain e i rest where bs: "bs = (e, i) # rest" by (cases bs) auto
  show ?case
  proof (cases "letter_tested d = Some j")
    case True
    then obtain k c low high where d: "d = Fork k (V_Letter j) c low high" by (cases d rule: letter_tested.cases) auto
    let ?bs = "if c = e then rest else (e, i) # rest"
    have low: "claimed low i" "c \<le> e" and high: "run_agrees claimed j high ?bs"
      using less.prems(1) by (simp_all add: d bs)
    show ?thesis
    proof (cases "a j < c")
      case True
      with low show ?thesis by (intro exI[of _ low]) (simp add: d bs)
    next
      case False
      with less.prems(2) have "\<exists>b\<in>set ?bs. a j < fst b" and same: "branch_for ?bs (a j) = branch_for bs (a j)"
        by (auto simp: bs)
      with less.IH[OF _ high] False show ?thesis unfolding same by (auto simp: d)
    qed
  next
    case False
    with less.prems have "rest = []" "claimed d i" by (auto simp: bs split: diagram.splits if_splits)
    with less.prems(2) False show ?thesis by (intro exI[of _ d]) (simp add: bs)
  qed
qed

text \<open>What a successful check has shown: the automaton follows the rows.\<close>

locale certified =
  fixes first rows A claims
  assumes certifies: "certifies first rows A claims"
begin

abbreviation claimed :: "diagram \<Rightarrow> nat \<Rightarrow> bool" where "claimed d i \<equiv> tagged (by_tag claims) d = Some i"

definition stands_for :: "nat \<Rightarrow> diagram \<Rightarrow> bool" where
  "stands_for q state \<longleftrightarrow> (\<exists>d. (state, d, accepting A q) \<in> set rows \<and> claimed d (fst (states_of A ! q)))"

lemma wf: "wf_automaton A" and first: "claimed first (fst (states_of A ! 0))"
  using certifies by (auto simp: certifies_def Let_def wf_automaton_def)

lemma claim_checked:
  assumes "claimed d i"
  shows "i < length (decisions_of A)" and "claim_holds claimed (tagged (by_tag rows))
    (\<lambda>j. if j < length (sizes_of A) then Some (item_at (suffix_array (sizes_of A)) j) else None)
    (item_at (suffix_array (states_of A))) d i (decisions_of A ! i)"
  using certifies tagged_member[OF assms] by (auto simp: certifies_def Let_def list_all_iff simp del: split_paired_All)

lemma claim_followed:
  assumes "claimed d i" and a: "is_letter (sizes_of A) a"
  shows "stands_for (decided (decisions_of A) a i) (after_letter a d)"
  using assms(1)
proof (induction d arbitrary: i rule: measure_induct_rule[of size])
  case (less d)
  note inside = claim_checked(1)[OF less.prems] and checked = claim_checked(2)[OF less.prems, unfolded claim_holds_def]
  show ?case
  proof (cases "letter_tested d")
    case None
    with checked decision_fits[OF wf inside] show ?thesis
      by (auto simp: stands_for_def accepting_def decided_Goto after_letter_untested
          split: decision.splits option.splits dest: tagged_member[of rows])
  next
    case (Some j)
    have "\<exists>bs. run_agrees claimed j d bs \<and> (\<exists>b\<in>set bs. a j < fst b) \<and>
      decided (decisions_of A) a (branch_for bs (a j)) = decided (decisions_of A) a i"
    proof (cases "\<exists>bs. decisions_of A ! i = Decide j bs")
      case True
      then obtain bs where bs: "decisions_of A ! i = Decide j bs" ..
      with checked Some have "run_agrees claimed j d bs" by (simp split: if_splits)
      moreover obtain e k where "k = branch_for bs (a j)" "(e, k) \<in> set bs" "a j < e"
        "decided (decisions_of A) a i = decided (decisions_of A) a k"
        by (rule decided_Decide[OF wf inside bs a])
      ultimately show ?thesis by (intro exI[of _ bs]) force
    next
      case False
      with checked Some have "j < length (sizes_of A)" "run_agrees claimed j d [(sizes_of A ! j, i)]"
        by (auto simp del: run_agrees.simps split: if_splits decision.splits)
      with a show ?thesis by (intro exI[of _ "[(sizes_of A ! j, i)]"]) (simp add: is_letter_def del: run_agrees.simps)
    qed
    then obtain bs where bs: "run_agrees claimed j d bs" "\<exists>b\<in>set bs. a j < fst b"
      and same: "decided (decisions_of A) a (branch_for bs (a j)) = decided (decisions_of A) a i" by blast
    from run_agrees[where a = a, OF bs] Some obtain d'
      where "claimed d' (branch_for bs (a j))" "after_letter a d' = after_letter a d" "size d' < size d" by blast
    with less.IH same show ?thesis by metis
  qed
qed

end

lemma holds_prefix:
  assumes "\<And>u. u < n \<Longrightarrow> x u = y u" "t < n"
  shows "holds x n \<tau> p t \<longleftrightarrow> holds y n \<tau> p t"
proof -
  have "u < n \<Longrightarrow> reading x a u = reading y a u" for a u using assms(1) by (cases a) simp_all
  with assms(2) show ?thesis
    by (induction p arbitrary: t) (simp_all add: exactly_def move_inside cong: conj_cong)
qed

lemma accepts_holds:
  assumes "progression most sizes ns (new_workshop cap) = Some ((first, rows), s)" "certifies first rows A claims"
    and "well_formed ns" "0 < n" and letters: "\<And>t. is_letter sizes (w t)" and "sizes_of A = sizes"
  shows "accepts A w n \<longleftrightarrow> holds (word_trace w) n \<tau> (requirement_of ns) 0"
proof -
  interpret certified first rows A claims by standard fact
  obtain I where start: "I (Suc 0) (after_letter (w 0) first)"
    and step: "\<And>state d b t. (state, d, b) \<in> set rows \<Longrightarrow> t < n \<Longrightarrow> I t state \<Longrightarrow> I (Suc t) (after_letter (w t) d)"
    and stop: "\<And>state d b. (state, d, b) \<in> set rows \<Longrightarrow> I n state \<Longrightarrow> b = holds (word_trace w) n \<tau> (requirement_of ns) 0"
    by (rule progression_correct[where w = w and \<tau> = \<tau>, OF assms(1)[unfolded new_workshop_def] assms(3,4) letters]) blast
  note follows = claim_followed[unfolded assms(6), OF _ letters]
  have "\<exists>state. stands_for (state_after A 0 w (Suc t)) state \<and> I (Suc t) state" if "t < n" for t
    using that
  proof (induction t)
    case 0
    show ?case using follows[OF first] start by (auto simp: next_state_def)
  next
    case (Suc t)
    define q where "q = state_after A 0 w (Suc t)"
    from Suc obtain state d where "(state, d, accepting A q) \<in> set rows" "claimed d (fst (states_of A ! q))" "I (Suc t) state"
      by (auto simp: stands_for_def q_def)
    with step[OF _ Suc.prems] follows show ?case
      unfolding state_after.simps(2)[of A 0 w "Suc t"] q_def[symmetric] next_state_def by blast
  qed
  from this[of "n - 1"] assms(4) obtain state where "stands_for (state_after A 0 w n) state" "I n state" by auto
  with stop show ?thesis unfolding stands_for_def accepts_def by blast
qed

text \<open>
  Whatever automaton the construction returns is well formed, and accepts exactly those words of one letter or more that
  meet the formula. That is so for every operator, whatever the caps, and whatever \<open>propose\<close> does.
\<close>

theorem automaton_for_recognises:
  assumes "automaton_for propose most_states cap sizes ns = Constructed A" "well_formed ns"
  shows "recognises A (requirement_of ns)" and "sizes_of A = sizes"
proof -
  obtain first rows s claims where run: "progression most_states sizes ns (new_workshop cap) = Some ((first, rows), s)"
    and checked: "certifies first rows A claims" and sizes: "sizes_of A = sizes"
    using assms(1) by (auto simp: automaton_for_def split: option.splits prod.splits if_splits)
  have "accepts A w n \<longleftrightarrow> holds (word_trace w) n \<tau> (requirement_of ns) 0"
    if "0 < n" "\<forall>t<n. is_letter sizes (w t)" for w n \<tau>
  proof -
    define w' where "w' t = w (if t < n then t else 0)" for t
    have "accepts A w n \<longleftrightarrow> accepts A w' n"
      unfolding accepts_def by (subst state_after_cong[of n w w']) (simp_all add: w'_def)
    also have "\<dots> \<longleftrightarrow> holds (word_trace w') n \<tau> (requirement_of ns) 0"
      using that by (intro accepts_holds[OF run checked assms(2) _ _ sizes]) (simp_all add: w'_def)
    also have "\<dots> \<longleftrightarrow> holds (word_trace w) n \<tau> (requirement_of ns) 0"
      using that by (intro holds_prefix) (simp_all add: w'_def word_trace_def fun_eq_iff)
    finally show ?thesis .
  qed
  with checked sizes show "recognises A (requirement_of ns)" by (simp add: recognises_def certifies_def)
  show "sizes_of A = sizes" by fact
qed

end
