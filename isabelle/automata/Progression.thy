section \<open>States, and their transitions by progression\<close>

theory Progression
  imports Node_Diagrams
begin

text \<open>
  A state is one diagram over the future's variables. At place 0 it tells whether the formula holds. \<open>tests\<close> lists what
  the formula asks about the past, and at the place of each, from 1 on, the state holds the answer for every age up to
  the test's own. An answer may itself depend on the future.

  A transition has the letter's variables on top, and states below them.
\<close>

primrec test_place :: "(variable \<times> nat) list \<Rightarrow> variable \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat option" where
  "test_place [] v c i = None"
| "test_place (z # zs) v c i = (if fst z = v \<and> c \<le> snd z then Some i else test_place zs v c (Suc i))"

text \<open>
  Each test of a diagram is replaced. In the mode \<open>This_Step\<close> the past is looked up in the state \<open>memory\<close>. In the mode
  \<open>Step_Before i a\<close> the diagram is a state's, and is read at place \<open>i\<close> and age \<open>a\<close>, or else at each age less one. Its
  future has become the present, and is unfolded.
\<close>

fun test_image :: "(variable \<times> nat) list \<Rightarrow> (rewrite_mode \<Rightarrow> diagram \<Rightarrow> diagram building) \<Rightarrow> diagram \<Rightarrow>
    rewrite_mode \<Rightarrow> variable \<Rightarrow> nat \<Rightarrow> diagram building" where
  "test_image tests again memory This_Step v c =
    (if v = V_Place \<or> v = V_Age then give_up
     else if variable_tense v \<noteq> Some Past then d_test v c
     else case test_place tests v c 1 of None \<Rightarrow> give_up | Some i \<Rightarrow> again (Step_Before i (Some c)) memory)"
| "test_image tests again memory (Step_Before i a) v c =
    (if v = V_Place then built (Verdict (i < c))
     else if v = V_Age then case a of Some e \<Rightarrow> built (Verdict (e < c)) | None \<Rightarrow> if c = 0 then built d_false else d_test v (Suc c)
     else if variable_tense v = Some Future then let! d = d_unfold v c; again This_Step d
     else give_up)"

fun rewrite_within :: "(variable \<times> nat) list \<Rightarrow> diagram \<Rightarrow> nat \<Rightarrow> rewrite_mode \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "rewrite_within tests memory depth mode d = (case d of
      Verdict b \<Rightarrow> built d
    | Fork _ v c low high \<Rightarrow> if depth = 0 then give_up else memoised (M_Rewrite mode memory d) (\<lambda>_.
        let again = rewrite_within tests memory (depth - 1) in
        let! f = test_image tests again memory mode v c;
        let! g = (if f = d_false then built d_false else again mode low);
        let! h = (if f = d_true then built d_false else again mode high);
        d_ite f g h))"

declare rewrite_within.simps [simp del]

text \<open>With no past to look up, a result does not depend on the state, and serves them all.\<close>

definition d_rewrite :: "(variable \<times> nat) list \<Rightarrow> diagram \<Rightarrow> rewrite_mode \<Rightarrow> diagram \<Rightarrow> diagram building"
  where "d_rewrite tests state = rewrite_within tests (if tests = [] then d_false else state) deepest_diagram"

fun next_answer :: "(rewrite_mode \<Rightarrow> diagram \<Rightarrow> diagram building) \<Rightarrow> diagram \<Rightarrow> nat \<Rightarrow> variable \<Rightarrow> nat \<Rightarrow> diagram building"
  where
  "next_answer rw state i (V_Soon T q) c =
    (let! q' = rw This_Step q; let! old = rw (Step_Before i None) state; let! r = d_link False q' old;
     let! kept = d_test V_Age (Suc c); let! r' = d_link True kept r; let! none = d_test V_Age 1; d_ite none d_false r')"
| "next_answer rw state i (V_Until T p q) c =
    (let! d = d_unfold (V_Until T p q) 1; let! r = rw This_Step d; let! none = d_test V_Age 1; d_ite none d_false r)"
| "next_answer rw state i _ c = give_up"

primrec next_answers :: "(nat \<Rightarrow> variable \<Rightarrow> nat \<Rightarrow> diagram building) \<Rightarrow> (variable \<times> nat) list \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow>
    diagram building" where
  "next_answers f [] i earlier = built earlier"
| "next_answers f (z # zs) i earlier =
    (let! u = spend_work 1; let! d = f i (fst z) (snd z); let! c = d_test V_Place i; let! r = d_ite c earlier d;
     next_answers f zs (Suc i) r)"

text \<open>Once the formula is settled, the past no longer matters.\<close>

fun settled_state :: "diagram \<Rightarrow> bool option" where
  "settled_state (Verdict b) = Some b"
| "settled_state (Fork k v c low high) = (if v = V_Place \<and> 0 < c then settled_state low else None)"

definition transition_of :: "(variable \<times> nat) list \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "transition_of tests state = (case settled_state state of
      Some b \<Rightarrow> built (Verdict b)
    | None \<Rightarrow> let rw = d_rewrite tests state in
        let! r = rw (Step_Before 0 (Some 0)) state; next_answers (next_answer rw state) tests 1 r)"

text \<open>At the end of a trace there is no next step.\<close>

fun final_verdict :: "diagram \<Rightarrow> bool option" where
  "final_verdict (Verdict b) = Some b"
| "final_verdict (Fork k v c low high) =
    (if v = V_Place \<and> 0 < c then final_verdict low else if variable_tense v = Some Future then final_verdict high else None)"

subsection \<open>The states that can be reached\<close>

fun new_states :: "diagram \<Rightarrow> unit table \<times> diagram list \<Rightarrow> unit table \<times> diagram list" where
  "new_states d (seen, found) = (if entry seen (tag_of d) \<noteq> None then (seen, found) else
    let seen' = put seen (tag_of d) () in case d of
      Fork _ (V_Letter _) _ low high \<Rightarrow> new_states high (new_states low (seen', found))
    | _ \<Rightarrow> (seen', d # found))"

text \<open>A row holds a state, its transition, and whether it accepts.\<close>

type_synonym state_row = "diagram \<times> diagram \<times> bool"

fun explore_states :: "(variable \<times> nat) list \<Rightarrow> nat \<Rightarrow> unit table \<times> diagram list \<Rightarrow> state_row list \<Rightarrow> state_row list building"
  where
  "explore_states tests left (seen, waiting) rows = (case waiting of
      [] \<Rightarrow> built rows
    | state # rest \<Rightarrow> if left = 0 then give_up else case final_verdict state of
        None \<Rightarrow> give_up
      | Some b \<Rightarrow> let! d = transition_of tests state;
          explore_states tests (left - 1) (new_states d (seen, rest)) ((state, d, b) # rows))"

declare new_states.simps [simp del] explore_states.simps [simp del]

definition past_tests :: "(variable \<times> nat) list \<Rightarrow> (variable \<times> nat) list"
  where "past_tests = filter (\<lambda>z. variable_tense (fst z) = Some Past)"

text \<open>The transition from the start, and the rows of all states after it.\<close>

definition explore_from :: "(variable \<times> nat) list \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> (diagram \<times> state_row list) building" where
  "explore_from tests most_states formula =
    (let! x = d_test (V_Soon Future formula) 1; let! c = d_test V_Place 1; let! start = d_link True c x;
     let! first = transition_of tests start;
     let! rows = explore_states tests most_states (new_states first (Empty, [])) []; built (first, rows))"

definition progression :: "nat \<Rightarrow> nat list \<Rightarrow> node list \<Rightarrow> (diagram \<times> state_row list) building" where
  "progression most_states sizes ns =
    (let! formula = d_nodes sizes ns 0 Empty; let! zs = noted_tests; explore_from (past_tests zs) most_states formula)"

end
