section \<open>The calls that find the steps of each span\<close>

theory Search_Calls
  imports Machine_Facts Instructions Table
begin

text \<open>
  Each selector gets a row of \<open>Indices\<close>: the step that it picks, or -1. Two binary searches over the stamps
  find the step at which its span opens, and the one after its last. Every step is searched at once, and
  without a branch. A heading is 1 for the future and -1 for the past.

  Stamps are only subtracted and compared, and all other numbers are small and whole. A stamp from outside
  the trace may be anything, so it is only ever compared.
\<close>

subsection \<open>Kernels\<close>

definition headed :: "expr \<Rightarrow> expr \<Rightarrow> expr"
  where "headed a b = Op Mul [Get Still 3, Op Sub [a, b]]"

text \<open>Argument 5 is the end of a span, and argument 6 is positive if the span includes it.\<close>

definition if_short :: "expr \<Rightarrow> expr \<Rightarrow> expr \<Rightarrow> expr" where
  "if_short e a b =
    Op If_Less [e, Get Still 5, a, Op If_Less [Get Still 5, e, b, Op If_Less [Op Zero [], Get Still 6, a, b]]]"

definition offset_expr :: expr where "offset_expr = Op Add [Now, Get Still 1]"

definition probe_expr :: expr where
  "probe_expr = Op Add [Get Moving 1, Op If_Less [Get Moving 1, Op Zero [], Get Still 9,
    Op If_Less [Get Moving 1, Get Still 7,
      if_short (headed (Get Indexed 2) (Get Moving 4)) (Get Still 8) (Get Still 9), Get Still 9]]]"

definition edge_expr :: expr where
  "edge_expr = (let u = Op Sub [Get Still 1, Get Still 2] in Op If_Less [Get Still 3, u, Get Still 3, u])"

text \<open>The last three read the step at which the span opens, and the one after its last, as 1 and 2.\<close>

definition no_step :: expr where "no_step = Op Sub [Op Zero [], Op One []]"

definition if_taken :: "expr \<Rightarrow> expr"
  where "if_taken e = Op If_Less [Op Zero [], headed (Get Moving 2) (Get Moving 1), e, no_step]"

definition head_expr :: expr where "head_expr = if_taken (Get Moving 1)"

definition block_expr :: expr where
  "block_expr =
    (let w = Get Still 4; w2 = Op Add [w, w]; k = Op Sub [headed (Get Moving 2) (Get Moving 1), Op One []];
         r = Op Sub [k, Op Mul [w2, Op Floor [Op Div [k, w2]]]]
     in if_taken (Op If_Less [r, w, no_step, Op Add [Get Moving 1, headed (Op Add [r, Op One []]) w]]))"

definition overrun_expr :: expr where
  "overrun_expr = if_taken (if_short
    (Op Add [headed (Get Indexed 7) (Get Moving 4), headed (Get Indexed 7) (Get Indexed 8)]) Now no_step)"

definition search_kernels :: "kernel list" where
  "search_kernels =
    map (\<lambda>e. [(Moving, 0, e)]) [offset_expr, probe_expr, edge_expr, head_expr, block_expr, overrun_expr]"

subsection \<open>Calls\<close>

abbreviation (input) opening_row :: place where "opening_row \<equiv> (Scratch, 0)"
abbreviation (input) closing_row :: place where "closing_row \<equiv> (Scratch, 1)"
abbreviation (input) edge_row :: place where "edge_row \<equiv> (Scratch, 2)"
abbreviation (input) neighbour_row :: place where "neighbour_row \<equiv> (Scratch, 3)"

primrec heading :: "tense \<Rightarrow> real" where
  "heading Future = 1"
| "heading Past = - 1"

definition fill_call :: "nat \<Rightarrow> nat \<Rightarrow> place \<Rightarrow> argument list \<Rightarrow> call"
  where "fill_call N m r as = Call 0 m (Beside r # as) N False"

definition offset_call :: "nat \<Rightarrow> tense \<Rightarrow> place \<Rightarrow> nat \<Rightarrow> call"
  where "offset_call N T r d = fill_call N 0 r [Literal (heading T * as_real d)]"

text \<open>
  A probe looks at the step that row \<open>q\<close> names. If that is in the trace and short of \<open>x\<close>, it moves \<open>hit\<close> steps
  on, and otherwise \<open>miss\<close> steps back.
\<close>

definition probe_call :: "nat \<Rightarrow> tense \<Rightarrow> place \<Rightarrow> place \<Rightarrow> bool \<Rightarrow> number \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> call" where
  "probe_call N T r q incl x hit miss = fill_call N 1 r
    [Beside q, Via (Stamps, 0) q N, Literal (heading T), Beside (Stamps, 0), Scalar x,
     Literal (if incl then 1 else 0), Origin (Length, 0),
     Literal (heading T * as_real hit), Literal (- (heading T * as_real miss))]"

fun halving_calls :: "nat \<Rightarrow> tense \<Rightarrow> place \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> call list" where
  "halving_calls N T r incl x j =
    (if j = 0 then [probe_call N T r r incl (Finite x) 1 0]
     else probe_call N T r r incl (Finite x) (two_to (j - 1)) (two_to (j - 1)) #
       halving_calls N T r incl x (j - 1))"

declare halving_calls.simps [simp del]

definition bisection_calls :: "nat \<Rightarrow> nat \<Rightarrow> tense \<Rightarrow> place \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> call list"
  where "bisection_calls J N T r incl x = offset_call N T r (two_to J - 1) # halving_calls N T r incl x J"

primrec span_calls :: "nat \<Rightarrow> nat \<Rightarrow> tense \<Rightarrow> span \<Rightarrow> call list" where
  "span_calls J N T (Between a b) =
    bisection_calls J N T opening_row False a @ bisection_calls J N T closing_row True b"
| "span_calls J N T (Before a) = [offset_call N T opening_row 0] @ bisection_calls J N T closing_row False a"
| "span_calls J N T (First a) = bisection_calls J N T opening_row False a @
    [probe_call N T closing_row opening_row True (Infinite True) 1 0]"

text \<open>The last step in a direction, or the one \<open>k\<close> before it.\<close>

definition edge_call :: "nat \<Rightarrow> tense \<Rightarrow> place \<Rightarrow> nat \<Rightarrow> call" where
  "edge_call N T r k = fill_call N 2 r (Origin (Length, 0) # (case T of
      Future \<Rightarrow> [Literal (as_real (Suc k)), Literal (as_real N)] | Past \<Rightarrow> [Literal 1, Literal (as_real k)]))"

primrec overrun_end :: "span \<Rightarrow> bool \<times> number" where
  "overrun_end (Between a b) = (True, Finite b)"
| "overrun_end (Before a) = (False, Finite a)"
| "overrun_end (First a) = (False, Infinite False)"

definition portion_call :: "nat \<Rightarrow> tense \<Rightarrow> nat \<Rightarrow> place \<Rightarrow> argument list \<Rightarrow> call" where
  "portion_call N T m r as =
    fill_call N m r (Beside opening_row # Beside closing_row # Literal (heading T) # as)"

primrec portion_calls :: "nat \<Rightarrow> tense \<Rightarrow> span \<Rightarrow> place \<Rightarrow> portion \<Rightarrow> call list" where
  "portion_calls N T s r Head = [portion_call N T 3 r []]"
| "portion_calls N T s r (Block j) = [portion_call N T 4 r [Literal (as_real (two_to j))]]"
| "portion_calls N T s r Overrun = [edge_call N T edge_row 0, edge_call N T neighbour_row 1,
    portion_call N T 5 r [Beside (Stamps, 0), Scalar (snd (overrun_end s)),
      Literal (if fst (overrun_end s) then 1 else 0),
      Via (Stamps, 0) edge_row N, Via (Stamps, 0) neighbour_row N]]"

text \<open>Selectors in a row that share a span share its search. The calls pile up with the latest on top.\<close>

fun pile_searches ::
  "nat \<Rightarrow> nat \<Rightarrow> (tense \<times> span) option \<Rightarrow> (nat \<times> selector) list \<Rightarrow> call list \<Rightarrow> call list" where
  "pile_searches J N known [] pile = pile"
| "pile_searches J N known ((slot, Selector T s part) # sels) pile = pile_searches J N (Some (T, s)) sels
    (fold Cons ((if known = Some (T, s) then [] else span_calls J N T s) @
      portion_calls N T s (Indices, slot) part) pile)"

definition search_calls :: "nat \<Rightarrow> nat \<Rightarrow> (nat \<times> selector) list \<Rightarrow> call list \<Rightarrow> call list"
  where "search_calls J N sels rest = fold Cons (pile_searches J N None sels []) rest"

definition selectors :: "listing \<Rightarrow> (nat \<times> selector) list" where
  "selectors p = fold (\<lambda>(s, i) sels. case selector_of i of None \<Rightarrow> sels | Some sel \<Rightarrow> (s, sel) # sels) p []"

lemma selectors_simps:
  "selectors [] = []"
  "selectors ((s, i) # p) = selectors p @ (case selector_of i of None \<Rightarrow> [] | Some sel \<Rightarrow> [(s, sel)])"
proof -
  let ?f = "\<lambda>(s :: nat, i) sels. case selector_of i of None \<Rightarrow> sels | Some sel \<Rightarrow> (s, sel) # sels"
  have "fold ?f p (xs @ ys) = fold ?f p xs @ ys" for xs ys
    by (induction p arbitrary: xs) (auto simp flip: append_Cons split: option.split)
  from this[of "[]"]
  show "selectors ((s, i) # p) = selectors p @ (case selector_of i of None \<Rightarrow> [] | Some sel \<Rightarrow> [(s, sel)])"
    unfolding selectors_def fold_Cons o_apply prod.case append_Nil .
qed (simp add: selectors_def)

lemma set_selectors: "set (selectors p) = {(s, sel). \<exists>i. (s, i) \<in> set p \<and> selector_of i = Some sel}"
proof -
  have "(s, sel) \<in> set (selectors p) \<longleftrightarrow> (\<exists>x\<in>set p. fst x = s \<and> selector_of (snd x) = Some sel)" for s sel
  proof (induction p)
    case (Cons x p)
    then show ?case by (cases x; cases "selector_of (snd x)") (auto simp: selectors_simps)
  qed (simp add: selectors_simps)
  then show ?thesis by (simp add: set_eq_iff Bex_def)
qed

end
