section \<open>Automata whose transitions are decision diagrams\<close>

theory Automata
  imports Nodes
begin

text \<open>
  Variable \<open>j\<close> takes the values from 0 to \<open>sizes ! j - 1\<close>, and a formula reads it as \<open>Signal j\<close>. A letter gives each
  variable a value, and a word gives each step a letter.
\<close>

type_synonym letter = "nat \<Rightarrow> nat"

definition is_letter :: "nat list \<Rightarrow> letter \<Rightarrow> bool"
  where "is_letter sizes a \<longleftrightarrow> (\<forall>j<length sizes. a j < sizes ! j)"

definition word_trace :: "(nat \<Rightarrow> letter) \<Rightarrow> trace"
  where "word_trace w t j = real (w t j)"

text \<open>
  The states share one list of decisions. A decision goes to a state, or tests a variable. A branch \<open>(e, i)\<close> of a test
  takes the values below \<open>e\<close> that no branch before it takes, and leads to the decision at position \<open>i\<close>. Each state has
  the position of its first decision, and accepts or does not. State 0 is the start.
\<close>

datatype decision = Goto nat | Decide nat "(nat \<times> nat) list"

datatype automaton =
  Automaton (sizes_of: "nat list") (decisions_of: "decision list") (states_of: "(nat \<times> bool) list")

fun branch_for :: "(nat \<times> nat) list \<Rightarrow> nat \<Rightarrow> nat" where
  "branch_for [] v = 0"
| "branch_for ((e, i) # bs) v = (if v < e then i else branch_for bs v)"

function decided :: "decision list \<Rightarrow> letter \<Rightarrow> nat \<Rightarrow> nat" where
  "decided ds a i = (case ds ! i of
      Goto q \<Rightarrow> q
    | Decide j bs \<Rightarrow> if branch_for bs (a j) < i then decided ds a (branch_for bs (a j)) else 0)"
  by pat_completeness auto
termination by (relation "measure (\<lambda>(ds, a, i). i)") auto

declare decided.simps [simp del]

definition next_state :: "automaton \<Rightarrow> nat \<Rightarrow> letter \<Rightarrow> nat"
  where "next_state A q a = decided (decisions_of A) a (fst (states_of A ! q))"

definition accepting :: "automaton \<Rightarrow> nat \<Rightarrow> bool"
  where "accepting A q \<longleftrightarrow> snd (states_of A ! q)"

primrec state_after :: "automaton \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> letter) \<Rightarrow> nat \<Rightarrow> nat" where
  "state_after A q w 0 = q"
| "state_after A q w (Suc t) = next_state A (state_after A q w t) (w t)"

definition accepts :: "automaton \<Rightarrow> (nat \<Rightarrow> letter) \<Rightarrow> nat \<Rightarrow> bool"
  where "accepts A w n \<longleftrightarrow> accepting A (state_after A 0 w n)"

subsection \<open>Well-formed automata\<close>

text \<open>
  The ends of a test's branches rise strictly, from above 0 to the size of its variable. A branch leads to an earlier
  decision, which tests a later variable if it tests one, so no path reads a variable twice.
\<close>

fun ends_rise :: "nat \<Rightarrow> (nat \<times> nat) list \<Rightarrow> nat \<Rightarrow> bool" where
  "ends_rise b [] K \<longleftrightarrow> b = K"
| "ends_rise b ((e, i) # bs) K \<longleftrightarrow> b < e \<and> ends_rise e bs K"

primrec tests_after :: "nat \<Rightarrow> decision \<Rightarrow> bool" where
  "tests_after j (Goto q) \<longleftrightarrow> True"
| "tests_after j (Decide k bs) \<longleftrightarrow> j < k"

primrec decision_fits :: "automaton \<Rightarrow> nat \<Rightarrow> decision \<Rightarrow> bool" where
  "decision_fits A i (Goto q) \<longleftrightarrow> q < length (states_of A)"
| "decision_fits A i (Decide j bs) \<longleftrightarrow> j < length (sizes_of A) \<and> ends_rise 0 bs (sizes_of A ! j) \<and>
    (\<forall>(e, k) \<in> set bs. k < i \<and> tests_after j (decisions_of A ! k))"

definition wf_automaton :: "automaton \<Rightarrow> bool" where
  "wf_automaton A \<longleftrightarrow> (\<forall>K \<in> set (sizes_of A). 0 < K) \<and> states_of A \<noteq> [] \<and>
    (\<forall>(i, b) \<in> set (states_of A). i < length (decisions_of A)) \<and>
    (\<forall>i<length (decisions_of A). decision_fits A i (decisions_of A ! i))"

text \<open>No trace is empty, so it is left open whether the start accepts.\<close>

definition recognises :: "automaton \<Rightarrow> requirement \<Rightarrow> bool" where
  "recognises A p \<longleftrightarrow> wf_automaton A \<and> (\<forall>w n \<tau>. 0 < n \<longrightarrow> (\<forall>t<n. is_letter (sizes_of A) (w t)) \<longrightarrow>
    (accepts A w n \<longleftrightarrow> meets (exactly (word_trace w)) (exactly (word_trace w)) n \<tau> p 0))"

end
