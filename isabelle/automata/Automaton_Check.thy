section \<open>Checking a smaller automaton against the states\<close>

theory Automaton_Check
  imports Automata Progression Row
begin

subsection \<open>Lists as arrays\<close>

definition suffix_array :: "'a list \<Rightarrow> 'a list array"
  where "suffix_array xs = accumulate (length xs) xs (\<lambda>t r. if t = 0 then r else tl r)"

definition item_at :: "'a list array \<Rightarrow> nat \<Rightarrow> 'a" where "item_at a i = hd (cell a i)"

lemma item_at [simp]: "i < length xs \<Longrightarrow> item_at (suffix_array xs) i = xs ! i"
proof -
  have "i < length xs \<Longrightarrow> cell (suffix_array xs) i = drop i xs"
    unfolding suffix_array_def by (induction i) (simp_all add: cell_accumulate drop_Suc tl_drop)
  then show "i < length xs \<Longrightarrow> item_at (suffix_array xs) i = xs ! i" by (simp add: item_at_def hd_drop_conv_nth)
qed

primrec all_from :: "(nat \<Rightarrow> 'a \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> 'a list \<Rightarrow> bool" where
  "all_from P k [] \<longleftrightarrow> True"
| "all_from P k (x # xs) \<longleftrightarrow> P k x \<and> all_from P (Suc k) xs"

lemma all_from: "all_from P k xs \<longleftrightarrow> (\<forall>i<length xs. P (k + i) (xs ! i))"
  by (induction xs arbitrary: k) (simp_all add: All_less_Suc2)

lemma wf_automaton_code [code]:
  "wf_automaton A \<longleftrightarrow> (let ds = suffix_array (decisions_of A); Ks = suffix_array (sizes_of A);
      count = length (decisions_of A); states = length (states_of A); variables = length (sizes_of A) in
    list_all (\<lambda>K. 0 < K) (sizes_of A) \<and> states \<noteq> 0 \<and> list_all (\<lambda>(i, b). i < count) (states_of A) \<and>
    all_from (\<lambda>i d. case d of
        Goto q \<Rightarrow> q < states
      | Decide j bs \<Rightarrow> j < variables \<and> ends_rise 0 bs (item_at Ks j) \<and>
          list_all (\<lambda>(e, k). k < i \<and> tests_after j (item_at ds k)) bs) 0 (decisions_of A))"
proof -
  have "decision_fits A i d \<longleftrightarrow> (case d of
        Goto q \<Rightarrow> q < length (states_of A)
      | Decide j bs \<Rightarrow> j < length (sizes_of A) \<and> ends_rise 0 bs (item_at (suffix_array (sizes_of A)) j) \<and>
          list_all (\<lambda>(e, k). k < i \<and> tests_after j (item_at (suffix_array (decisions_of A)) k)) bs)"
    if "i < length (decisions_of A)" for i d
    using that by (cases d) (simp_all add: list_all_iff split_def cong: conj_cong)
  then show ?thesis unfolding wf_automaton_def Let_def all_from add_0 by (simp add: list_all_iff)
qed

subsection \<open>The check\<close>

text \<open>
  Whoever proposes an automaton also claims, for parts of the transitions, which of its decisions does the same. A state
  is claimed for a \<open>Goto\<close>, and a run of tests on one variable for a \<open>Decide\<close>, or for what all its branches lead to.
\<close>

definition by_tag :: "(diagram \<times> 'a) list \<Rightarrow> (diagram \<times> 'a) table"
  where "by_tag xs = fold (\<lambda>x tb. put tb (tag_of (fst x)) x) xs Empty"

definition tagged :: "(diagram \<times> 'a) table \<Rightarrow> diagram \<Rightarrow> 'a option"
  where "tagged tb d = (case entry tb (tag_of d) of None \<Rightarrow> None | Some (e, x) \<Rightarrow> if e = d then Some x else None)"

fun letter_tested :: "diagram \<Rightarrow> nat option" where
  "letter_tested (Fork k (V_Letter j) c low high) = Some j"
| "letter_tested _ = None"

fun run_agrees :: "(diagram \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> (nat \<times> nat) list \<Rightarrow> bool" where
  "run_agrees claimed j d [] \<longleftrightarrow> False"
| "run_agrees claimed j d ((e, i) # bs) \<longleftrightarrow> (case d of
      Fork _ v c low high \<Rightarrow> if v \<noteq> V_Letter j then bs = [] \<and> claimed d i
        else claimed low i \<and> c \<le> e \<and> run_agrees claimed j high (if c = e then bs else (e, i) # bs)
    | Verdict _ \<Rightarrow> bs = [] \<and> claimed d i)"

definition claim_holds :: "(diagram \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> (diagram \<Rightarrow> (diagram \<times> bool) option) \<Rightarrow> (nat \<Rightarrow> nat option) \<Rightarrow>
    (nat \<Rightarrow> nat \<times> bool) \<Rightarrow> diagram \<Rightarrow> nat \<Rightarrow> decision \<Rightarrow> bool" where
  "claim_holds claimed row size_of state d i decision \<longleftrightarrow> (case letter_tested d of
      Some j \<Rightarrow> (case size_of j of None \<Rightarrow> False | Some K \<Rightarrow> run_agrees claimed j d
        (case decision of Decide k bs \<Rightarrow> if k = j then bs else [(K, i)] | Goto q \<Rightarrow> [(K, i)]))
    | None \<Rightarrow> (case (decision, row d) of
        (Goto q, Some (transition, b)) \<Rightarrow> claimed transition (fst (state q)) \<and> b = snd (state q)
      | _ \<Rightarrow> False))"

definition certifies :: "diagram \<Rightarrow> state_row list \<Rightarrow> automaton \<Rightarrow> (diagram \<times> nat) list \<Rightarrow> bool" where
  "certifies first rows A claims \<longleftrightarrow> wf_automaton A \<and>
    (let positions = by_tag claims; row_table = by_tag rows; claimed = (\<lambda>d i. tagged positions d = Some i);
       ds = suffix_array (decisions_of A); qs = suffix_array (states_of A); Ks = suffix_array (sizes_of A);
       count = length (decisions_of A); variables = length (sizes_of A) in
     claimed first (fst (item_at qs 0)) \<and>
     list_all (\<lambda>(d, i). i < count \<and> claim_holds claimed (tagged row_table)
       (\<lambda>j. if j < variables then Some (item_at Ks j) else None) (item_at qs) d i (item_at ds i)) claims)"

subsection \<open>The construction\<close>

text \<open>\<open>propose\<close> minimises. Nothing is assumed of it.\<close>

datatype construction = Constructed automaton | Past_The_Caps | Proposal_Refuted

definition new_workshop :: "nat \<Rightarrow> workshop" where "new_workshop cap = Workshop cap 0 No_Memo []"

definition automaton_for :: "(diagram \<Rightarrow> state_row list \<Rightarrow> automaton \<times> (diagram \<times> nat) list) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow>
    nat list \<Rightarrow> node list \<Rightarrow> construction" where
  "automaton_for propose most_states cap sizes ns = (case progression most_states sizes ns (new_workshop cap) of
      None \<Rightarrow> Past_The_Caps
    | Some ((first, rows), _) \<Rightarrow> let (A, claims) = propose first rows in
        if sizes_of A = sizes \<and> certifies first rows A claims then Constructed A else Proposal_Refuted)"

text \<open>The work that it takes to find the states, by which the bindings look for the part to blame.\<close>

definition work_for :: "nat \<Rightarrow> nat \<Rightarrow> nat list \<Rightarrow> node list \<Rightarrow> nat option"
  where "work_for most_states cap sizes ns = map_option (work_done \<circ> snd) (progression most_states sizes ns (new_workshop cap))"

end
