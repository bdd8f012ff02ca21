section \<open>An ordinary formula for the two tries\<close>

theory Tries
  imports Marks Nodes
begin

text \<open>
  Each node is written twice: for \<open>c\<close> true as it is read where it stands, and for \<open>c\<close> false as it is read under a
  negation. Each version takes five nodes, of which it is the last, and four recipes, which only a literal uses.
\<close>

definition version_at :: "bool \<Rightarrow> nat \<Rightarrow> nat" where "version_at c k = k + k + (if c then 1 else 0)"

definition nodes_at :: "bool \<Rightarrow> nat \<Rightarrow> nat" where "nodes_at c k = (let v = version_at c k in v + v + v + v + v)"

definition try_at :: "bool \<Rightarrow> nat \<Rightarrow> nat" where "try_at c k = Suc (Suc (Suc (Suc (nodes_at c k))))"

definition recipes_at :: "nat \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> nat"
  where "recipes_at m c k = (let v = version_at c k in stand_in_at m + v + v + v + v)"

definition posed :: "bool \<Rightarrow> (relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> 'a) \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> 'a"
  where "posed c f r a b = (if c then f r a b else denial f r a b)"

subsection \<open>The recipes of a literal\<close>

definition literal_true :: "criterion \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> criterion" where
  "literal_true executed r a b = (let high = mark2 F_Sub a b True; low = mark2 F_Sub a b False; hope = Flagged 0;
      le = At_Most (stand_in a) (stand_in b); ge = At_Most (stand_in b) (stand_in a)
    in (case r of
        Eq \<Rightarrow> high && low && hope
      | Ne \<Rightarrow> (high || low) && (Unless (high && low) || hope)
      | _ \<Rightarrow> low && (Unless high || hope)) ||
      executed && Unless (high || low) &&
        (case r of Lt \<Rightarrow> Unless ge | Le \<Rightarrow> le | Eq \<Rightarrow> le && ge | Ne \<Rightarrow> Unless (le && ge)))"

text \<open>
  They tell whether the literal is fixed at a step, and whether it is fixed and true. The other two are its sides, which
  differ there by a fixed margin.
\<close>

definition literal_recipes :: "criterion \<Rightarrow> real \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> recipe list" where
  "literal_recipes executed far miss i r a b = (let high = mark2 F_Sub a b True; low = mark2 F_Sub a b False;
      margin = (\<lambda>miss true. Use (Number (fixed_margin far miss r true)))
    in [indicator_of (high || low || executed),
      indicator_of (literal_true executed r a b),
      choice_by (Flagged i)
        (choice_by (Flagged (Suc i)) (margin far True) (choice_by (high && low) (margin far False) (margin miss False)))
        (Use (stand_in a)),
      choice_by (Flagged i) (Use (Number 0)) (Use (stand_in b))])"

text \<open>Only if the flag \<open>history\<close> is set can a step be executed.\<close>

definition node_recipes :: "scoring \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> node \<Rightarrow> (recipe \<times> bool) list" where
  "node_recipes S far history i c node = map (\<lambda>e. (e, False)) (case node of
      N_Compare r a b \<Rightarrow> posed c
        (literal_recipes (if history then Flagged 1 else Surely False) far (case S of Loss Z \<Rightarrow> past_end Z | _ \<Rightarrow> far) i) r a b
    | N_Fact r a b \<Rightarrow> posed c (literal_recipes (Surely False) 1 1 i) r a b
    | _ \<Rightarrow> let unused = Use (Signal 0) in [unused, unused, unused, unused])"

subsection \<open>The nodes\<close>

definition alone :: "node \<Rightarrow> node list"
  where "alone node = (let unused = N_Constant True in [unused, unused, unused, unused, node])"

text \<open>\<open>s d\<close> is the signal of this version's recipe \<open>d\<close>, and \<open>v\<close> gives an operand's stand-in.\<close>

definition node_version :: "scoring \<Rightarrow> (nat \<Rightarrow> operand) \<Rightarrow> (operand \<Rightarrow> operand) \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> node \<Rightarrow> node list" where
  "node_version S s v h c node = (let along = try_at c; against = try_at (\<not> c); unused = N_Constant True;
      on_sides = (\<lambda>f. posed c (\<lambda>r _ _. alone (posed c f r (s (Suc 1)) (s (Suc (Suc 1))))))
    in case node of
      N_Compare r a b \<Rightarrow> (case S of Loss _ \<Rightarrow> on_sides N_Compare r a b | _ \<Rightarrow>
        [N_Compare r (v a) (v b), posed c N_Fact Le (s 0) (Number 0), N_Link c h (Suc h),
         posed c N_Fact Lt (Number 0) (s 1), N_Link (\<not> c) (Suc (Suc h)) (Suc (Suc (Suc h)))])
    | N_Fact r a b \<Rightarrow> on_sides N_Fact r a b
    | N_Constant k \<Rightarrow> alone (N_Constant k)
    | N_Last \<Rightarrow> alone N_Last
    | N_Not i \<Rightarrow> alone (N_Not (against i))
    | N_Edge k i \<Rightarrow> [unused, unused, N_Not (against i), N_Step Past True (if k then Suc (Suc h) else along i),
        N_Link True (if k then along i else Suc (Suc h)) (Suc (Suc (Suc h)))]
    | N_Step T k i \<Rightarrow> alone (N_Step T k (along i))
    | N_During T k w i \<Rightarrow> alone (N_During T k w (along i))
    | N_Link k i j \<Rightarrow> alone (N_Link k (along i) (along j))
    | N_Implies i j \<Rightarrow> alone (N_Implies (against i) (along j))
    | N_Iff i j \<Rightarrow> [unused, unused, N_Implies (against i) (along j), N_Implies (against j) (along i),
        N_Link True (Suc (Suc h)) (Suc (Suc (Suc h)))]
    | N_Until T k w i j \<Rightarrow> alone (N_Until T k w (along i) (along j))
    | N_Unless T k w i j \<Rightarrow> alone (N_Unless T k w (along i) (along j)))"

abbreviation (input) in_versions :: "(nat \<Rightarrow> bool \<Rightarrow> node \<Rightarrow> 'a list) \<Rightarrow> node list \<Rightarrow> 'a list"
  where "in_versions f \<equiv> in_blocks (\<lambda>k node. f k False node @ f k True node) 0"

text \<open>
  The nodes and terms that stand for \<open>ns\<close> and \<open>es\<close>, over \<open>stand_in_at m\<close> signals in place of \<open>m\<close>. The table tells which
  term each recipe became.
\<close>

definition for_tries :: "scoring \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> node list \<Rightarrow> node list \<times> term_node list \<times> nat table" where
  "for_tries S far history m es ns = (let l = m + length es in
    case fold list_recipe (in_versions (\<lambda>k c. node_recipes S far history (recipes_at l c k) c) ns)
      (fold list_recipe (in_blocks (\<lambda>_. term_recipes) m es) (stand_in_at m, Empty, stand_in_at m, []))
    of (_, tb, _, ts) \<Rightarrow>
      (in_versions (\<lambda>k c. node_version S (\<lambda>d. Signal (signal_for tb (recipes_at l c k + d)))
        (\<lambda>a. renamed (signal_for tb) (stand_in a)) (nodes_at c k) c) ns, rev ts, tb))"

end
