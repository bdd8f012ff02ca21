section \<open>Which letters may come next\<close>

theory Allowed
  imports Automaton_Check
begin

text \<open>
  A row tells for each state whether a word of some fixed length leads from it to acceptance. Each row follows from the
  one before, so the rows repeat in the end, and finitely many of them answer for every length.
\<close>

primrec may_reach :: "(nat \<Rightarrow> bool) \<Rightarrow> decision list \<Rightarrow> nat \<Rightarrow> bool table \<Rightarrow> bool table" where
  "may_reach goal [] i tb = tb"
| "may_reach goal (d # ds) i tb = may_reach goal ds (Suc i)
    (if case d of Goto q \<Rightarrow> goal q | Decide j bs \<Rightarrow> list_ex (\<lambda>b. get False tb (snd b)) bs then put tb i True else tb)"

definition longer_row :: "automaton \<Rightarrow> bool list \<Rightarrow> bool list" where
  "longer_row A row = (let goal = suffix_array row; tb = may_reach (item_at goal) (decisions_of A) 0 Empty
    in rev (fold (\<lambda>q r. get False tb (fst q) # r) (states_of A) []))"

text \<open>
  \<open>rows\<close> holds the \<open>m\<close> rows before \<open>row\<close>, the latest first. Row \<open>l\<close> is \<open>mark\<close>, which moves up whenever \<open>m\<close> has doubled.
\<close>

fun rows_until_repeat :: "automaton \<Rightarrow> nat \<Rightarrow> bool list list \<Rightarrow> nat \<Rightarrow> bool list \<Rightarrow> nat \<Rightarrow> bool list \<Rightarrow>
    (bool list list \<times> nat) option" where
  "rows_until_repeat A left rows m row l mark = (if left = 0 then None else
    let next = longer_row A row in
    if next = row then Some (rev (row # rows), m)
    else if next = mark then Some (rev (row # rows), l)
    else if l + l \<le> m then rows_until_repeat A (left - 1) (row # rows) (Suc m) next (Suc m) next
    else rows_until_repeat A (left - 1) (row # rows) (Suc m) next l mark)"

declare rows_until_repeat.simps [simp del]

text \<open>An outlook has the rows for the lengths from 0 on, the row that follows the last, and the row for any length.\<close>

datatype outlook = Outlook (outlook_rows: "bool list list") (outlook_loop: nat) (outlook_any: "bool list")

definition outlook_for :: "nat \<Rightarrow> automaton \<Rightarrow> outlook option" where
  "outlook_for most_rows A = (let row = map snd (states_of A) in
    map_option (\<lambda>(rows, l). Outlook rows l (fold (map2 (\<or>)) rows row)) (rows_until_repeat A most_rows [] 0 row 0 row))"

definition row_for :: "outlook \<Rightarrow> nat option \<Rightarrow> bool list" where
  "row_for ahead length_left = (case length_left of
      None \<Rightarrow> outlook_any ahead
    | Some k \<Rightarrow> let l = outlook_loop ahead in
        outlook_rows ahead ! (if k < l then k else l + (k - l) mod (length (outlook_rows ahead) - l)))"

text \<open>\<open>steps_left\<close> counts the letter \<open>a\<close>. The front ends index the exported tables just so.\<close>

definition allowed :: "automaton \<Rightarrow> outlook \<Rightarrow> nat \<Rightarrow> nat option \<Rightarrow> letter \<Rightarrow> bool" where
  "allowed A ahead q steps_left a \<longleftrightarrow>
    steps_left \<noteq> Some 0 \<and> row_for ahead (map_option (\<lambda>k. k - 1) steps_left) ! next_state A q a"

end
