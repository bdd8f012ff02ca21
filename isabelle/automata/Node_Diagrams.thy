section \<open>From nodes to a diagram\<close>

theory Node_Diagrams
  imports Diagrams Nodes Machine
begin

text \<open>
  The diagram of a formula tells whether it holds at a step, from the letter there and from what holds at the steps next
  to it. A window is one variable, however wide it is.
\<close>

subsection \<open>Comparisons\<close>

fun values_while :: "(real \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat" where
  "values_while P left v = (if left \<noteq> 0 \<and> P (as_real v) then values_while P (left - 1) (Suc v) else v)"

declare values_while.simps [simp del]

definition d_below :: "nat list \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> diagram building" where
  "d_below sizes j c = (if length sizes \<le> j then give_up else if sizes ! j \<le> c then built d_true else d_test (V_Letter j) c)"

definition d_while :: "nat list \<Rightarrow> nat \<Rightarrow> (real \<Rightarrow> bool) \<Rightarrow> diagram building"
  where "d_while sizes j P = (if length sizes \<le> j then give_up else d_below sizes j (values_while P (sizes ! j) 0))"

definition d_cases :: "nat list \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> diagram building) \<Rightarrow> diagram building" where
  "d_cases sizes j f = (if length sizes \<le> j then give_up
    else build_down (\<lambda>v rest. let! c = d_below sizes j (Suc v); let! d = f v; d_ite c d rest) (sizes ! j) d_false)"

fun d_less :: "nat list \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> diagram building" where
  "d_less sizes (Number a) (Number b) = built (Verdict (a < b))"
| "d_less sizes (Signal i) (Number b) = d_while sizes i (\<lambda>v. v < b)"
| "d_less sizes (Number a) (Signal j) = (let! d = d_while sizes j (\<lambda>v. v \<le> a); d_not d)"
| "d_less sizes (Signal i) (Signal j) =
    (if i < j then d_cases sizes i (\<lambda>v. let! d = d_below sizes j (Suc v); d_not d) else d_cases sizes j (d_below sizes i))"

definition d_compare :: "nat list \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> diagram building" where
  "d_compare sizes r a b = (case r of
      Lt \<Rightarrow> d_less sizes a b
    | Le \<Rightarrow> (let! g = d_less sizes b a; d_not g)
    | Eq \<Rightarrow> (let! l = d_less sizes a b; let! g = d_less sizes b a; let! d = d_link False l g; d_not d)
    | Ne \<Rightarrow> (let! l = d_less sizes a b; let! g = d_less sizes b a; d_link False l g))"

subsection \<open>Temporal variables\<close>

text \<open>
  \<open>d_adjacent v c\<close> is the test of \<open>v\<close>, or something equivalent that \<open>introduce\<close> has found. \<open>d_unfold v c\<close> is the formula
  that the test stands for, moved from the adjacent step to this one.
\<close>

definition d_adjacent :: "variable \<Rightarrow> nat \<Rightarrow> diagram building"
  where "d_adjacent v c = (if c = 1 then memoised (M_Adjacent v) (\<lambda>_. d_test v 1) else d_test v c)"

fun d_unfold :: "variable \<Rightarrow> nat \<Rightarrow> diagram building" where
  "d_unfold (V_Soon T q) c = (if c = 0 then built d_false else let! x = d_adjacent (V_Soon T q) (c - 1); d_link False q x)"
| "d_unfold (V_Until T p q) c = (if c = 0 then built d_false
    else let! x = d_adjacent (V_Until T p q) 1; let! y = d_link True p x; d_link False q y)"
| "d_unfold _ c = give_up"

fun variable_tense :: "variable \<Rightarrow> tense option" where
  "variable_tense (V_Soon T q) = Some T"
| "variable_tense (V_Until T p q) = Some T"
| "variable_tense _ = None"

text \<open>
  Let \<open>x\<close> say that a formula holds at the next step, where the formula lies between \<open>least\<close> and \<open>most\<close>. If a recent
  until, or its negation, implies it or follows from it, then the same is true at the next step, and \<open>x\<close> is made to
  show that. So a chain of \<open>k\<close> untils has \<open>k\<close> states from the start, and not one for each subset.
\<close>

definition relate_to :: "diagram \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "relate_to least most d y x =
    (let! lower = d_entails d least; let! x' = (if lower then d_link False x y else built x);
     let! upper = d_entails most d; if upper then d_link True x' y else built x')"

definition relate_until :: "diagram \<Rightarrow> diagram \<Rightarrow> variable \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "relate_until least most u x = (if variable_tense u \<noteq> Some Future then built x else
    let! d = d_unfold u 1; let! y = d_adjacent u 1; let! x' = relate_to least most d y x;
    let! more = d_test (V_Soon Future d_true) 1; let! d' = d_not d; let! y' = d_ite y d_false more; relate_to least most d' y' x')"

definition introduce :: "variable \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "introduce v least most = memoised (M_Adjacent v) (\<lambda>_. let! x = d_test v 1;
    if variable_tense v \<noteq> Some Future \<or> least = d_true \<or> most = d_false then built x else
    let! zs = noted_tests; build_fold (\<lambda>z. relate_until least most (fst z)) (take 16 zs) x)"

definition d_next :: "tense \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "d_next T q = (let! u = (if T = Past then note_test (V_Soon T q) 1 else built ()); introduce (V_Soon T q) q q)"

definition d_soon :: "tense \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "d_soon T w q = (let! u = (if T = Past then note_test (V_Soon T q) w else built ()); d_unfold (V_Soon T q) (Suc w))"

definition d_till :: "tense \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "d_till T p q = (let! most = d_link False p q; let! x = introduce (V_Until T p q) q most;
    let! u = note_test (V_Until T p q) 1; d_unfold (V_Until T p q) 1)"

subsection \<open>The operators, as \<open>Nodes\<close> spells them\<close>

definition d_dual :: "bool \<Rightarrow> (diagram \<Rightarrow> diagram building) \<Rightarrow> diagram \<Rightarrow> diagram building"
  where "d_dual c f p = (if c then let! p' = d_not p; let! r = f p'; d_not r else f p)"

definition d_steps :: "tense \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> diagram building"
  where "d_steps T c a p = build_down (\<lambda>_. d_dual c (d_next T)) a p"

definition d_lasting :: "tense \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> diagram building"
  where "d_lasting T c w p = d_dual c (d_soon T w) p"

definition d_throughout :: "tense \<Rightarrow> bool \<Rightarrow> diagram \<Rightarrow> diagram building"
  where "d_throughout T c p = d_dual c (d_till T d_true) p"

definition d_wait :: "tense \<Rightarrow> bool \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "d_wait T c p q = (if c then let! q' = d_not q; let! e = d_ite p d_false q'; let! r = d_till T q' e; d_not r else d_till T p q)"

text \<open>
  A short delay goes inside its window. Then windows that overlap merge before they open, and \<open>G(p \<longrightarrow> G[10,50] q)\<close> does
  not have a state for each history of ten steps.
\<close>

fun d_during :: "tense \<Rightarrow> bool \<Rightarrow> window \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "d_during T c Whole p = d_throughout T c p"
| "d_during T c (Steps a b) p =
    (if T = Future \<and> a \<le> 128 then let! r = d_steps T c a p; d_lasting T c (b - a) r
     else let! r = d_lasting T c (b - a) p; d_steps T c a r)"
| "d_during T c (Steps_From a) p = (let! r = d_throughout T c p; d_steps T c a r)"
| "d_during T c _ p = give_up"

definition d_after :: "tense \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "d_after T c a p r =
    (if a = 0 then built r else let! l = d_lasting T True (a - 1) p; let! s = d_steps T c a r; d_link True l s)"

fun d_until :: "tense \<Rightarrow> window \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "d_until T Whole p q = d_wait T False p q"
| "d_until T (Steps a b) p q =
    (let! l = d_lasting T False (b - a) q; let! u = d_wait T False p q; let! r = d_link True l u; d_after T False a p r)"
| "d_until T (Steps_From a) p q = (let! u = d_wait T False p q; d_after T False a p u)"
| "d_until T _ p q = give_up"

fun d_unless :: "tense \<Rightarrow> window \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "d_unless T Whole p q = d_wait T True p q"
| "d_unless T (Steps a b) p q = (let! u = d_until T (Steps a b) p q; let! l = d_lasting T True b p; d_link False u l)"
| "d_unless T (Steps_From a) p q = (let! u = d_wait T True p q; d_after T True a p u)"
| "d_unless T _ p q = give_up"

definition d_dual2 :: "bool \<Rightarrow> (diagram \<Rightarrow> diagram \<Rightarrow> diagram building) \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building"
  where "d_dual2 c f p q = (if c then f p q else let! p' = d_not p; d_dual True (f p') q)"

primrec d_node :: "nat list \<Rightarrow> (nat \<Rightarrow> diagram) \<Rightarrow> node \<Rightarrow> diagram building" where
  "d_node sizes f (N_Constant c) = built (Verdict c)"
| "d_node sizes f (N_Compare r a b) = d_compare sizes r a b"
| "d_node sizes f (N_Fact r a b) = d_compare sizes r a b"
| "d_node sizes f N_Last = d_steps Future True 1 d_false"
| "d_node sizes f (N_Not i) = d_not (f i)"
| "d_node sizes f (N_Edge c i) =
    (let! p = (if c then built (f i) else d_not (f i)); let! y = d_next Past p; d_ite y d_false p)"
| "d_node sizes f (N_Step T c i) = d_steps T c 1 (f i)"
| "d_node sizes f (N_During T c w i) = d_during T c w (f i)"
| "d_node sizes f (N_Link c i j) = d_link c (f i) (f j)"
| "d_node sizes f (N_Implies i j) = d_ite (f i) (f j) d_true"
| "d_node sizes f (N_Iff i j) = (let! q = d_not (f j); d_ite (f i) (f j) q)"
| "d_node sizes f (N_Until T c w i j) = d_dual2 c (d_until T w) (f i) (f j)"
| "d_node sizes f (N_Unless T c w i j) = d_dual2 c (d_unless T w) (f i) (f j)"

primrec d_nodes :: "nat list \<Rightarrow> node list \<Rightarrow> nat \<Rightarrow> diagram table \<Rightarrow> diagram building" where
  "d_nodes sizes [] k tb = built (get d_false tb (k - 1))"
| "d_nodes sizes (node # ns) k tb = (let! d = d_node sizes (get d_false tb) node; d_nodes sizes ns (Suc k) (put tb k d))"

end
