section \<open>A letter is allowed exactly if some continuation holds\<close>

theory Allowed_Correct
  imports Allowed Automaton_Facts Terms
begin

definition may_finish :: "automaton \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool"
  where "may_finish A k q \<longleftrightarrow> (\<exists>w. (\<forall>t<k. is_letter (sizes_of A) (w t)) \<and> accepting A (state_after A q w k))"

definition finish_row :: "automaton \<Rightarrow> nat \<Rightarrow> bool list"
  where "finish_row A k = map (may_finish A k) [0..<length (states_of A)]"

lemma may_finish_Suc: "may_finish A (Suc k) q \<longleftrightarrow> (\<exists>a. is_letter (sizes_of A) a \<and> may_finish A k (next_state A q a))"
proof -
  have shift: "state_after A q w (Suc k) = state_after A (next_state A q (w 0)) (\<lambda>t. w (Suc t)) k" for w
    using state_after_add[of A q w 1 k] by simp
  have split: "(\<exists>w. P (w 0) (\<lambda>t. w (Suc t))) \<longleftrightarrow> (\<exists>a w. P a w)" for P :: "letter \<Rightarrow> (nat \<Rightarrow> letter) \<Rightarrow> bool"
    by (auto intro: exI[of _ "case_nat a w" for a w])
  show ?thesis
    unfolding may_finish_def shift All_less_Suc2
    using split[of "\<lambda>a w. (is_letter (sizes_of A) a \<and> (\<forall>t<k. is_letter (sizes_of A) (w t))) \<and>
      accepting A (state_after A (next_state A q a) w k)"] by simp
qed

lemma may_reach_append: "may_reach goal (ds @ es) i tb = may_reach goal es (i + length ds) (may_reach goal ds i tb)"
  by (induction ds arbitrary: i tb) simp_all

context
  fixes A assumes wf: "wf_automaton A"
begin

abbreviation (input) reaches :: "(nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool"
  where "reaches goal i \<equiv> \<exists>a. is_letter (sizes_of A) a \<and> goal (decided (decisions_of A) a i)"

text \<open>Every branch can be taken, whatever is done below it, since no variable is read twice.\<close>

lemma reaches_Decide:
  assumes "i < length (decisions_of A)" "decisions_of A ! i = Decide j bs"
  shows "reaches goal i \<longleftrightarrow> (\<exists>b\<in>set bs. reaches goal (snd b))"
proof
  assume "reaches goal i"
  then obtain a where a: "is_letter (sizes_of A) a" "goal (decided (decisions_of A) a i)" by blast
  show "\<exists>b\<in>set bs. reaches goal (snd b)" by (rule decided_Decide[OF wf assms a(1)]) (use a in force)
next
  assume "\<exists>b\<in>set bs. reaches goal (snd b)"
  then obtain e k a where b: "(e, k) \<in> set bs" and a: "is_letter (sizes_of A) a" "goal (decided (decisions_of A) a k)" by auto
  with decision_fits[OF wf assms(1)] assms(2)
  have rise: "ends_rise 0 bs (sizes_of A ! j)" and k: "k < i" "tests_after j (decisions_of A ! k)" by auto
  obtain v where "v < sizes_of A ! j" "branch_for bs v = k" using branch_possible[OF rise b] by blast
  with a k assms decided_ignores[OF wf _ k(2), of a v] show "reaches goal i"
    by (intro exI[of _ "a(j := v)"]) (simp add: is_letter_def decided.simps[of _ _ i] fun_upd_def)
qed

lemma may_reach:
  "m \<le> length (decisions_of A) \<Longrightarrow> get False (may_reach goal (take m (decisions_of A)) 0 Empty) i \<longleftrightarrow> i < m \<and> reaches goal i"
proof (induction m arbitrary: i)
  case (Suc m)
  then have m: "m < length (decisions_of A)" by simp
  let ?tb = "may_reach goal (take m (decisions_of A)) 0 Empty"
  have "(case decisions_of A ! m of Goto q \<Rightarrow> goal q | Decide j bs \<Rightarrow> list_ex (\<lambda>b. get False ?tb (snd b)) bs) \<longleftrightarrow>
    reaches goal m"
  proof (cases "decisions_of A ! m")
    case (Goto q)
    then show ?thesis using zero_letter[OF wf] by (auto simp: decided_Goto)
  next
    case (Decide j bs)
    with decision_fits[OF wf m] Suc show ?thesis by (simp add: reaches_Decide[OF m Decide] list_ex_iff split_def)
  qed
  with Suc m show ?case by (auto simp: take_Suc_conv_app_nth may_reach_append less_Suc_eq min_def)
qed simp

lemma longer_row: "longer_row A (finish_row A k) = finish_row A (Suc k)"
proof -
  have collect: "fold (\<lambda>q r. f q # r) qs r = rev (map f qs) @ r" for f :: "nat \<times> bool \<Rightarrow> bool" and qs r
    by (induction qs arbitrary: r) simp_all
  show ?thesis
    using may_reach[OF order_refl]
    by (intro nth_equalityI) (simp_all add: longer_row_def collect finish_row_def may_finish_Suc next_state_def
        root_inside[OF wf] decided_inside[OF wf] cong: conj_cong)
qed

lemma rows_until_repeat:
  assumes "rows_until_repeat A left (rev (map (finish_row A) [0..<m])) m (finish_row A m) l (finish_row A l) = Some (rows, l')"
    and "l \<le> m"
  shows "rows = map (finish_row A) [0..<length rows] \<and> l' < length rows \<and> finish_row A (length rows) = finish_row A l'"
  using assms
proof (induction left arbitrary: m l)
  case 0
  then show ?case by (simp add: rows_until_repeat.simps)
next
  case (Suc left)
  from Suc.prems Suc.IH[of "Suc m" l] Suc.IH[of "Suc m" "Suc m"] show ?case
    by (auto simp: rows_until_repeat.simps[of A "Suc left"] longer_row Let_def split: if_splits)
qed

lemma rows_repeat:
  assumes "finish_row A (l + p) = finish_row A l"
  shows "finish_row A (l + k mod p) = finish_row A (l + k)"
proof -
  have once: "finish_row A (l + j + p) = finish_row A (l + j)" for j
    using assms by (induction j) (simp_all flip: longer_row)
  have "finish_row A (l + (j + c * p)) = finish_row A (l + j)" for j c
  proof (induction c)
    case (Suc c)
    then show ?case using once[of "j + c * p"] by (simp add: ac_simps)
  qed simp
  from this[of "k mod p" "k div p"] show ?thesis by simp
qed

lemma row_for:
  assumes "outlook_for most A = Some ahead" "q < length (states_of A)"
  shows "row_for ahead (Some k) ! q \<longleftrightarrow> may_finish A k q" and "row_for ahead None ! q \<longleftrightarrow> (\<exists>k. may_finish A k q)"
proof -
  have zero: "map snd (states_of A) = finish_row A 0"
    by (intro nth_equalityI) (simp_all add: finish_row_def may_finish_def accepting_def)
  from assms(1) obtain rows l where found: "rows_until_repeat A most [] 0 (finish_row A 0) 0 (finish_row A 0) = Some (rows, l)"
    and ahead: "ahead = Outlook rows l (fold (map2 (\<or>)) rows (finish_row A 0))"
    by (auto simp: outlook_for_def zero Let_def)
  define m where "m = length rows"
  from rows_until_repeat[of most 0 0 rows l] found
  have rows: "rows = map (finish_row A) [0..<m]" and "l < m" "finish_row A m = finish_row A l" by (simp_all add: m_def)
  define index where "index k = (if k < l then k else l + (k - l) mod (m - l))" for k
  have inside: "index k < m" for k using \<open>l < m\<close> mod_less_divisor[of "m - l" "k - l"] unfolding index_def by (split if_split) linarith
  have "finish_row A (index k) = finish_row A k" for k
    using rows_repeat[of l "m - l" "k - l"] \<open>l < m\<close> \<open>finish_row A m = _\<close> by (simp add: index_def)
  with assms(2) have same: "may_finish A (index k) q \<longleftrightarrow> may_finish A k q" for k by (simp add: finish_row_def)
  have "row_for ahead (Some k) = rows ! index k" by (simp add: row_for_def ahead index_def m_def)
  then show "row_for ahead (Some k) ! q \<longleftrightarrow> may_finish A k q" using inside same assms(2) by (simp add: rows finish_row_def)
  have "length r = length (states_of A) \<Longrightarrow> fold (map2 (\<or>)) (map (finish_row A) ks) r ! q \<longleftrightarrow>
      r ! q \<or> (\<exists>k\<in>set ks. may_finish A k q)" for ks r
    using assms(2) by (induction ks arbitrary: r) (auto simp: finish_row_def)
  from this[of "finish_row A 0" "[0..<m]"] assms(2)
  have "row_for ahead None ! q \<longleftrightarrow> may_finish A 0 q \<or> (\<exists>k\<in>{0..<m}. may_finish A k q)"
    by (simp add: row_for_def ahead rows) (simp add: finish_row_def)
  with inside same show "row_for ahead None ! q \<longleftrightarrow> (\<exists>k. may_finish A k q)" by fastforce
qed

end

text \<open>The first \<open>m\<close> letters of \<open>w\<close> can be continued to a word of \<open>n\<close> letters that meets \<open>p\<close>.\<close>

definition continues :: "nat list \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> (nat \<Rightarrow> letter) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool" where
  "continues sizes \<tau> p w m n \<longleftrightarrow> m \<le> n \<and>
    (\<exists>w'. (\<forall>t<m. w' t = w t) \<and> (\<forall>t<n. is_letter sizes (w' t)) \<and> holds (word_trace w') n \<tau> p 0)"

lemma may_finish_continues:
  assumes "recognises A p" "0 < m" "\<forall>t<m. is_letter (sizes_of A) (w t)"
  shows "may_finish A k (state_after A 0 w m) \<longleftrightarrow> continues (sizes_of A) \<tau> p w m (m + k)"
proof -
  have verdict: "holds (word_trace w') (m + k) \<tau> p 0 \<longleftrightarrow> accepting A (state_after A (state_after A 0 w m) (\<lambda>t. w' (m + t)) k)"
    if "\<forall>t<m. w' t = w t" "\<forall>t<m + k. is_letter (sizes_of A) (w' t)" for w'
  proof -
    have "accepts A w' (m + k) \<longleftrightarrow> holds (word_trace w') (m + k) \<tau> p 0"
      using assms(1,2) that(2) unfolding recognises_def by simp
    with that(1) state_after_cong[of m w' w] show ?thesis by (simp add: accepts_def state_after_add)
  qed
  show ?thesis
  proof
    assume "may_finish A k (state_after A 0 w m)"
    then obtain v where "\<forall>t<k. is_letter (sizes_of A) (v t)" "accepting A (state_after A (state_after A 0 w m) v k)"
      by (auto simp: may_finish_def)
    with assms(3) verdict[of "\<lambda>t. if t < m then w t else v (t - m)"] show "continues (sizes_of A) \<tau> p w m (m + k)"
      unfolding continues_def by (intro conjI exI[of _ "\<lambda>t. if t < m then w t else v (t - m)"]) auto
  next
    assume "continues (sizes_of A) \<tau> p w m (m + k)"
    then obtain w' where "\<forall>t<m. w' t = w t" "\<forall>t<m + k. is_letter (sizes_of A) (w' t)" "holds (word_trace w') (m + k) \<tau> p 0"
      by (auto simp: continues_def)
    with verdict[of w'] show "may_finish A k (state_after A 0 w m)"
      unfolding may_finish_def by (intro exI[of _ "\<lambda>t. w' (m + t)"]) simp
  qed
qed

text \<open>
  After \<open>t\<close> letters, the letter \<open>w t\<close> is allowed with \<open>k\<close> steps left exactly if some word of \<open>t + k\<close> letters starts so and
  meets the formula. With no count of steps, it is allowed exactly if some word of any length does.
\<close>

theorem allowed_exactly:
  assumes "recognises A p" "outlook_for most A = Some ahead" "\<forall>u<Suc t. is_letter (sizes_of A) (w u)"
  shows "allowed A ahead (state_after A 0 w t) (Some k) (w t) \<longleftrightarrow> continues (sizes_of A) \<tau> p w (Suc t) (t + k)"
    and "allowed A ahead (state_after A 0 w t) None (w t) \<longleftrightarrow> (\<exists>n. continues (sizes_of A) \<tau> p w (Suc t) n)"
proof -
  have wf: "wf_automaton A" using assms(1) by (simp add: recognises_def)
  note rows = row_for[OF wf assms(2) state_after_inside[OF wf assms(3)],
      unfolded may_finish_continues[OF assms(1) zero_less_Suc assms(3), where \<tau> = \<tau>]]
  have long: "continues (sizes_of A) \<tau> p w (Suc t) n \<Longrightarrow> \<exists>k. n = Suc t + k" for n
    unfolding continues_def le_iff_add by blast
  show "allowed A ahead (state_after A 0 w t) (Some k) (w t) \<longleftrightarrow> continues (sizes_of A) \<tau> p w (Suc t) (t + k)"
    using rows(1) by (cases k) (auto simp: allowed_def dest: long)
  show "allowed A ahead (state_after A 0 w t) None (w t) \<longleftrightarrow> (\<exists>n. continues (sizes_of A) \<tau> p w (Suc t) n)"
    using rows(2) long by (simp add: allowed_def) blast
qed

end
