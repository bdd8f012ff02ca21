section \<open>Decision diagrams over letters and temporal obligations\<close>

theory Diagrams
  imports Requirement Table
begin

text \<open>
  \<open>Fork k v c low high\<close> is \<open>low\<close> if the variable \<open>v\<close> is below \<open>c\<close>, and \<open>high\<close> if not. A variable is a letter's, or
  selects a part of a state, or stands for a formula at the next or previous step. \<open>V_Soon T q\<close> is the number of
  further steps until \<open>q\<close>, so one variable serves windows of every width, and a narrow one implies a wide one by the
  shape of the diagram alone. \<open>V_Until T p q\<close> is 0 if the until holds there.

  In the logic a diagram is a tree, and the tag \<open>k\<close> means nothing. In memory equal trees are made only once, and the tag
  tells them apart. The order of the variables and the tags make the construction end, but no proof relies on them.
\<close>

datatype diagram = Verdict bool | Fork nat variable nat diagram diagram
  and variable = V_Letter nat | V_Place | V_Age | V_Soon tense diagram | V_Until tense diagram diagram

abbreviation "d_true \<equiv> Verdict True"
abbreviation "d_false \<equiv> Verdict False"

type_synonym answers = "variable \<Rightarrow> nat \<Rightarrow> bool"

primrec verdict_of :: "answers \<Rightarrow> diagram \<Rightarrow> bool" where
  "verdict_of E (Verdict b) = b"
| "verdict_of E (Fork k v c low high) = (if E v c then verdict_of E low else verdict_of E high)"

definition coherent :: "answers \<Rightarrow> bool"
  where "coherent E \<longleftrightarrow> (\<forall>v. \<not> E v 0 \<and> (\<forall>c e. c \<le> e \<longrightarrow> E v c \<longrightarrow> E v e))"

primrec tag_of :: "diagram \<Rightarrow> nat" where
  "tag_of (Verdict b) = (if b then 1 else 0)"
| "tag_of (Fork k v c low high) = k"

subsection \<open>The order of the variables\<close>

primrec variable_rank :: "variable \<Rightarrow> nat \<times> nat \<times> nat" where
  "variable_rank (V_Letter j) = (0, 0, j)"
| "variable_rank V_Place = (1, 0, 0)"
| "variable_rank V_Age = (1, 0, 1)"
| "variable_rank (V_Soon T q) = (if T = Past then 2 else 3, tag_of q, 0)"
| "variable_rank (V_Until T p q) = (if T = Past then 2 else 3, tag_of q, Suc (tag_of p))"

definition asked_before :: "variable \<Rightarrow> nat \<Rightarrow> variable \<Rightarrow> nat \<Rightarrow> bool" where
  "asked_before u c v e \<longleftrightarrow> (let (g, i, k) = variable_rank u; (h, j, l) = variable_rank v
    in if g \<noteq> h then g < h else if i \<noteq> j then j < i else if k \<noteq> l then k < l else c < e)"

primrec first_question :: "diagram \<Rightarrow> variable \<times> nat \<Rightarrow> variable \<times> nat" where
  "first_question (Verdict b) z = z"
| "first_question (Fork k v c low high) z = (if asked_before v c (fst z) (snd z) then (v, c) else z)"

subsection \<open>Remembering results\<close>

text \<open>\<open>M_Rewrite\<close> and its modes belong to \<open>Progression\<close>.\<close>

datatype rewrite_mode = This_Step | Step_Before nat "nat option"

datatype memo_key =
    M_Fork variable nat diagram diagram
  | M_Ite diagram diagram diagram
  | M_Adjacent variable
  | M_Rewrite rewrite_mode diagram diagram

definition hash_mix :: "nat \<Rightarrow> nat \<Rightarrow> nat" (infixr \<open>\<oplus>\<^sub>h\<close> 65)
  where "a \<oplus>\<^sub>h b = (let b2 = b + b; b4 = b2 + b2; b8 = b4 + b4; b16 = b8 + b8 in a + b + b4 + b16 + b16)"

definition variable_hash :: "variable \<Rightarrow> nat"
  where "variable_hash v = (let (g, i, k) = variable_rank v in g \<oplus>\<^sub>h k \<oplus>\<^sub>h i)"

fun key_hash :: "memo_key \<Rightarrow> nat" where
  "key_hash (M_Fork v c low high) = (c + variable_hash v) \<oplus>\<^sub>h tag_of low \<oplus>\<^sub>h tag_of high"
| "key_hash (M_Ite f g h) = tag_of f \<oplus>\<^sub>h tag_of g \<oplus>\<^sub>h tag_of h"
| "key_hash (M_Adjacent v) = variable_hash v"
| "key_hash (M_Rewrite This_Step m d) = tag_of d \<oplus>\<^sub>h tag_of m"
| "key_hash (M_Rewrite (Step_Before i a) m d) = (case a of None \<Rightarrow> 1 | Some c \<Rightarrow> c) \<oplus>\<^sub>h i \<oplus>\<^sub>h tag_of d \<oplus>\<^sub>h tag_of m"

text \<open>A search tree that branches on two bits of the hash at a time.\<close>

datatype memo = No_Memo | Memo nat "memo_key \<times> diagram" memo memo memo memo

primrec memo_find :: "memo \<Rightarrow> nat \<Rightarrow> memo_key \<Rightarrow> diagram option" where
  "memo_find No_Memo h key = None"
| "memo_find (Memo g e a b c d) h key = (let rest = half (half h) in
    if g = h \<and> fst e = key then Some (snd e)
    else if is_odd h then if is_odd (half h) then memo_find a rest key else memo_find b rest key
    else if is_odd (half h) then memo_find c rest key else memo_find d rest key)"

primrec memo_add :: "memo \<Rightarrow> nat \<Rightarrow> memo_key \<times> diagram \<Rightarrow> memo" where
  "memo_add No_Memo h new = Memo h new No_Memo No_Memo No_Memo No_Memo"
| "memo_add (Memo g e a b c d) h new = (let rest = half (half h) in
    if is_odd h then if is_odd (half h) then Memo g e (memo_add a rest new) b c d else Memo g e a (memo_add b rest new) c d
    else if is_odd (half h) then Memo g e a b (memo_add c rest new) d else Memo g e a b c (memo_add d rest new))"

primrec memo_entries :: "memo \<Rightarrow> (memo_key \<times> diagram) set" where
  "memo_entries No_Memo = {}"
| "memo_entries (Memo g e a b c d) = insert e (memo_entries a \<union> memo_entries b \<union> memo_entries c \<union> memo_entries d)"

lemma memo_find_entry: "memo_find m h key = Some d \<Longrightarrow> (key, d) \<in> memo_entries m"
  by (induction m arbitrary: h) (auto simp: Let_def split: if_splits)

lemma memo_add_entries [simp]: "memo_entries (memo_add m h e) = insert e (memo_entries m)"
  by (induction m arbitrary: h) (auto simp: Let_def)

subsection \<open>Computations with a cap on their work\<close>

text \<open>A workshop also lists the tests that the formula makes of the past, and its untils.\<close>

datatype workshop = Workshop (work_cap: nat) (work_done: nat) (memo_of: memo) (noted_of: "(variable \<times> nat) list")

type_synonym 'a building = "workshop \<Rightarrow> ('a \<times> workshop) option"

definition built :: "'a \<Rightarrow> 'a building" where "built x s = Some (x, s)"

definition give_up :: "'a building" where "give_up s = None"

definition and_then :: "'a building \<Rightarrow> ('a \<Rightarrow> 'b building) \<Rightarrow> 'b building"
  where "and_then m f s = (case m s of None \<Rightarrow> None | Some (x, s') \<Rightarrow> f x s')"

syntax "_and_then" :: "pttrn \<Rightarrow> logic \<Rightarrow> logic \<Rightarrow> logic" (\<open>(let! _ =/ _;/ _)\<close> [1000, 11, 10] 10)
translations "let! x = m; f" \<rightleftharpoons> "CONST and_then m (\<lambda>x. f)"

definition spend_work :: "nat \<Rightarrow> unit building" where
  "spend_work k s = (if work_done s + k \<le> work_cap s
    then Some ((), Workshop (work_cap s) (work_done s + k) (memo_of s) (noted_of s)) else None)"

definition memoised :: "memo_key \<Rightarrow> (unit \<Rightarrow> diagram building) \<Rightarrow> diagram building" where
  "memoised key m s = (let h = key_hash key in case memo_find (memo_of s) h key of
      Some d \<Rightarrow> Some (d, s)
    | None \<Rightarrow> (case and_then (spend_work 1) m s of
        None \<Rightarrow> None
      | Some (d, s') \<Rightarrow> Some (d, Workshop (work_cap s') (work_done s') (memo_add (memo_of s') h (key, d)) (noted_of s'))))"

definition new_tag :: "nat building" where "new_tag s = Some (Suc (work_done s), s)"

definition noted_tests :: "(variable \<times> nat) list building" where "noted_tests s = Some (noted_of s, s)"

definition note_test :: "variable \<Rightarrow> nat \<Rightarrow> unit building" where
  "note_test v c s = spend_work (length (noted_of s))
    (Workshop (work_cap s) (work_done s) (memo_of s) (List.insert (v, c) (noted_of s)))"

primrec build_fold :: "('a \<Rightarrow> 'b \<Rightarrow> 'b building) \<Rightarrow> 'a list \<Rightarrow> 'b \<Rightarrow> 'b building" where
  "build_fold f [] z = built z"
| "build_fold f (x # xs) z = (let! y = f x z; build_fold f xs y)"

text \<open>This applies \<open>f (k - 1)\<close> first, and \<open>f 0\<close> last.\<close>

fun build_down :: "(nat \<Rightarrow> 'b \<Rightarrow> 'b building) \<Rightarrow> nat \<Rightarrow> 'b \<Rightarrow> 'b building" where
  "build_down f k z = (if k = 0 then built z else let! u = spend_work 1; let! y = f (k - 1) z; build_down f (k - 1) y)"

subsection \<open>Boolean operations\<close>

fun absorbs :: "variable \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> bool" where
  "absorbs v c low (Fork k u e l h) \<longleftrightarrow> l = low \<and> u = v \<and> c \<le> e"
| "absorbs v c low (Verdict b) \<longleftrightarrow> False"

definition d_fork :: "variable \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "d_fork v c low high = (if c = 0 \<or> low = high \<or> absorbs v c low high then built high
    else memoised (M_Fork v c low high) (\<lambda>_. let! k = new_tag; built (Fork k v c low high)))"

definition d_test :: "variable \<Rightarrow> nat \<Rightarrow> diagram building" where "d_test v c = d_fork v c d_true d_false"

fun cofactor :: "bool \<Rightarrow> variable \<Rightarrow> nat \<Rightarrow> diagram \<Rightarrow> diagram" where
  "cofactor b v c d = (case d of
      Verdict _ \<Rightarrow> d
    | Fork k u e low high \<Rightarrow> if u \<noteq> v then d else if b \<and> c \<le> e then low else if \<not> b \<and> e \<le> c then high else d)"

text \<open>The first argument bounds the depth of the recursion, and so the stack.\<close>

fun ite_within :: "nat \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building" where
  "ite_within depth f g h = (case f of
      Verdict b \<Rightarrow> built (if b then g else h)
    | Fork _ u e _ _ \<Rightarrow>
        if g = h then built g else if g = d_true \<and> h = d_false then built f else if depth = 0 then give_up
        else memoised (M_Ite f g h) (\<lambda>_. let z = first_question h (first_question g (u, e)); v = fst z; c = snd z in
          let! low = ite_within (depth - 1) (cofactor True v c f) (cofactor True v c g) (cofactor True v c h);
          let! high = ite_within (depth - 1) (cofactor False v c f) (cofactor False v c g) (cofactor False v c h);
          d_fork v c low high))"

declare build_down.simps [simp del] cofactor.simps [simp del] ite_within.simps [simp del]

definition deepest_diagram :: nat where "deepest_diagram = 2500"

definition d_ite :: "diagram \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building"
  where "d_ite f g h = ite_within deepest_diagram f g h"

definition d_not :: "diagram \<Rightarrow> diagram building" where "d_not f = d_ite f d_false d_true"

definition d_link :: "bool \<Rightarrow> diagram \<Rightarrow> diagram \<Rightarrow> diagram building"
  where "d_link c f g = (if c then d_ite f g d_false else d_ite f d_true g)"

definition d_entails :: "diagram \<Rightarrow> diagram \<Rightarrow> bool building"
  where "d_entails f g = (let! r = d_ite f g d_true; built (r = d_true))"

subsection \<open>What the computations yield\<close>

lemma cofactor_verdict:
  assumes "coherent E" "E v c = b"
  shows "verdict_of E (cofactor b v c d) = verdict_of E d"
proof (cases d)
  case (Fork k u e low high)
  from assms have "b \<Longrightarrow> c \<le> e \<Longrightarrow> E v e" "\<not> b \<Longrightarrow> e \<le> c \<Longrightarrow> \<not> E v e" unfolding coherent_def by blast+
  then show ?thesis by (simp add: Fork cofactor.simps)
qed (simp add: cofactor.simps)

lemma absorbs_verdict: "absorbs v c low high \<Longrightarrow> coherent E \<Longrightarrow> E v c \<Longrightarrow> verdict_of E high = verdict_of E low"
  by (cases high) (auto simp: coherent_def)

text \<open>
  \<open>claim key d\<close> is what it means for \<open>d\<close> to be remembered under \<open>key\<close>. A computation \<open>yields\<close> a property if it keeps all
  such claims true, and its result has the property unless it gives up.
\<close>

locale memo_claims =
  fixes claim :: "memo_key \<Rightarrow> diagram \<Rightarrow> bool"
  assumes claim_Fork: "claim (M_Fork v c low high) r \<longleftrightarrow> (\<exists>k. r = Fork k v c low high)"
    and claim_Ite: "claim (M_Ite f g h) r \<longleftrightarrow>
      (\<forall>E. coherent E \<longrightarrow> verdict_of E r = (if verdict_of E f then verdict_of E g else verdict_of E h))"
begin

definition truthful :: "workshop \<Rightarrow> bool" where "truthful s \<longleftrightarrow> (\<forall>(key, d) \<in> memo_entries (memo_of s). claim key d)"

definition yields :: "'a building \<Rightarrow> ('a \<Rightarrow> bool) \<Rightarrow> bool"
  where "yields m P \<longleftrightarrow> (\<forall>s x s'. truthful s \<longrightarrow> m s = Some (x, s') \<longrightarrow> truthful s' \<and> P x)"

lemma yields_weaken: "yields m Q \<Longrightarrow> (\<And>x. Q x \<Longrightarrow> P x) \<Longrightarrow> yields m P"
  unfolding yields_def by blast

named_theorems yield_rules

lemma yields_basic [yield_rules]:
  "P x \<Longrightarrow> yields (built x) P"
  "yields give_up P"
  "U () \<Longrightarrow> yields (spend_work k) U"
  "U () \<Longrightarrow> yields (note_test v c) U"
  "(\<And>k. K k) \<Longrightarrow> yields new_tag K"
  "(\<And>zs. Z zs) \<Longrightarrow> yields noted_tests Z"
  by (auto simp: yields_def truthful_def built_def give_up_def spend_work_def note_test_def new_tag_def noted_tests_def)

lemma yieldsD: "yields m P \<Longrightarrow> truthful s \<Longrightarrow> m s = Some (x, s') \<Longrightarrow> truthful s' \<and> P x"
  by (simp add: yields_def)

lemma yields_and_then [yield_rules]:
  assumes "yields m (\<lambda>x. yields (f x) P)"
  shows "yields (and_then m f) P"
  unfolding yields_def
proof (intro allI impI)
  fix s y s'' assume "truthful s" "and_then m f s = Some (y, s'')"
  moreover from this(2) obtain x s' where "m s = Some (x, s')" "f x s' = Some (y, s'')"
    by (auto simp: and_then_def split: option.splits)
  ultimately show "truthful s'' \<and> P y" using yieldsD[OF assms] yieldsD[of "f x" P] by blast
qed

lemma yields_if [yield_rules]: "(b \<Longrightarrow> yields m P) \<Longrightarrow> (\<not> b \<Longrightarrow> yields m' P) \<Longrightarrow> yields (if b then m else m') P"
  by simp

lemma yields_memoised:
  assumes "yields (m ()) (claim key)" "\<And>d. claim key d \<Longrightarrow> P d"
  shows "yields (memoised key m) P"
proof -
  have "yields (and_then (spend_work 1) m) (claim key)" by (intro yield_rules assms(1))
  then have "yields (memoised key m) (claim key)"
    unfolding yields_def memoised_def Let_def
    by (auto simp: truthful_def split: option.splits dest!: memo_find_entry; blast)
  then show ?thesis using assms(2) by (rule yields_weaken)
qed

lemma yields_fold:
  assumes "I z" "\<And>x y. x \<in> set xs \<Longrightarrow> I y \<Longrightarrow> yields (f x y) I"
  shows "yields (build_fold f xs z) I"
  using assms
proof (induction xs arbitrary: z)
  case (Cons x xs)
  then have "yields (f x z) I" "\<And>y. I y \<Longrightarrow> yields (build_fold f xs y) I" by simp_all
  then show ?case by (auto intro!: yield_rules elim: yields_weaken)
qed (simp add: yields_basic)

lemma yields_down:
  assumes "I k z" "\<And>i y. i < k \<Longrightarrow> I (Suc i) y \<Longrightarrow> yields (f i y) (I i)" "\<And>y. I 0 y \<Longrightarrow> P y"
  shows "yields (build_down f k z) P"
  using assms(1,2)
proof (induction k arbitrary: z)
  case 0
  then show ?case by (subst build_down.simps) (simp add: yields_basic assms(3))
next
  case (Suc k)
  then have "yields (f k z) (I k)" "\<And>y. I k y \<Longrightarrow> yields (build_down f k y) P" by simp_all
  then show ?case by (subst build_down.simps) (auto intro!: yield_rules elim: yields_weaken)
qed

lemma yields_fork:
  "yields (d_fork v c low high) (\<lambda>r. \<forall>E. coherent E \<longrightarrow> verdict_of E r = verdict_of E (if E v c then low else high))"
  unfolding d_fork_def
  by (intro yield_rules yields_memoised) (auto simp: claim_Fork absorbs_verdict, simp_all add: coherent_def)

lemma yields_ite_within: "yields (ite_within depth f g h) (claim (M_Ite f g h))"
proof (induction depth arbitrary: f g h)
  case 0
  show ?case by (subst ite_within.simps) (auto simp: claim_Ite split: diagram.split intro!: yield_rules)
next
  case (Suc depth)
  have halves: "yields
      (let! low = ite_within depth (cofactor True v c f) (cofactor True v c g) (cofactor True v c h);
       let! high = ite_within depth (cofactor False v c f) (cofactor False v c g) (cofactor False v c h);
       d_fork v c low high) (claim (M_Ite f g h))" for v c
    by (intro yield_rules yields_weaken[OF Suc.IH] yields_weaken[OF yields_fork]) (simp add: claim_Ite cofactor_verdict)
  show ?case
  proof (cases f)
    case (Verdict b)
    then show ?thesis by (subst ite_within.simps) (simp add: yields_basic claim_Ite)
  next
    case (Fork k u e low high)
    show ?thesis
      unfolding ite_within.simps[of "Suc depth"] diff_Suc_1 Let_def
      by (subst (1) Fork, unfold diagram.case, intro yields_if yields_basic yields_memoised halves)
        (simp_all add: claim_Ite)
  qed
qed

lemma yields_ite [yield_rules]:
  assumes "\<And>r. (\<And>E. coherent E \<Longrightarrow> verdict_of E r = (if verdict_of E f then verdict_of E g else verdict_of E h)) \<Longrightarrow> P r"
  shows "yields (d_ite f g h) P"
  unfolding d_ite_def using yields_ite_within by (rule yields_weaken) (rule assms, simp add: claim_Ite)

lemma yields_test [yield_rules]:
  assumes "\<And>r. (\<And>E. coherent E \<Longrightarrow> verdict_of E r = E v c) \<Longrightarrow> P r"
  shows "yields (d_test v c) P"
  unfolding d_test_def using yields_fork by (rule yields_weaken) (rule assms, simp)

lemma yields_not [yield_rules]:
  assumes "\<And>r. (\<And>E. coherent E \<Longrightarrow> verdict_of E r = (\<not> verdict_of E f)) \<Longrightarrow> P r"
  shows "yields (d_not f) P"
  unfolding d_not_def by (intro yield_rules assms) simp

lemma yields_link [yield_rules]:
  assumes "\<And>r. (\<And>E. coherent E \<Longrightarrow>
    verdict_of E r = (if c then verdict_of E f \<and> verdict_of E g else verdict_of E f \<or> verdict_of E g)) \<Longrightarrow> P r"
  shows "yields (d_link c f g) P"
  unfolding d_link_def by (intro yield_rules assms) simp_all

lemma yields_entails [yield_rules]:
  assumes "P False" "(\<And>E. coherent E \<Longrightarrow> verdict_of E f \<Longrightarrow> verdict_of E g) \<Longrightarrow> P True"
  shows "yields (d_entails f g) P"
  unfolding d_entails_def
proof (intro yield_rules)
  fix r assume "\<And>E. coherent E \<Longrightarrow> verdict_of E r = (if verdict_of E f then verdict_of E g else verdict_of E d_true)"
  with assms show "P (r = d_true)" by (cases "r = d_true") force+
qed

end

end
