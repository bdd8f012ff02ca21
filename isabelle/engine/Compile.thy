section \<open>From a list of nodes to a program\<close>

theory Compile
  imports Expand Schedule
begin

lemma formulas_snoc [simp]:
  "formulas [] = []" "formulas (ns @ [node]) = formulas ns @ [spell (nth (formulas ns)) node]"
  by (simp_all add: formulas_def)

lemma length_formulas [simp]: "length (formulas ns) = length ns"
  by (induction ns rule: rev_induct) simp_all

lemma fit_from_snoc [simp]: "fit_from k (ns @ [node]) \<longleftrightarrow> fit_from k ns \<and> fits_at (k + length ns) node"
  by (induction ns arbitrary: k) simp_all

lemma formula_of_nth: "ns \<noteq> [] \<Longrightarrow> formula_of ns = formulas ns ! (length ns - 1)"
  by (cases ns rule: rev_cases) (simp_all add: formula_of_def nth_append)

text \<open>Tables by node hold a pair: one entry for the node, and one for its negation.\<close>

definition side :: "'a \<Rightarrow> ('a \<times> 'a) table \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> 'a"
  where "side d tb c i = (let (plain, negated) = get (d, d) tb i in if c then plain else negated)"

lemma side_put [simp]:
  "side d (put tb k (a, b)) c i = (if i = k then if c then a else b else side d tb c i)"
  by (simp add: side_def)

subsection \<open>The instructions\<close>

text \<open>The state is the number of nodes so far, their slots in a table and in a list, and the code.\<close>

fun compile_node :: "bool \<Rightarrow> node \<Rightarrow> nat \<times> (nat \<times> nat) table \<times> nat list \<times> code \<Rightarrow>
    nat \<times> (nat \<times> nat) table \<times> nat list \<times> code" where
  "compile_node s node (k, tb, roots, code) =
    (let (plain, code) = emit (expand s (side 0 tb) True node) code;
         (negated, code) = emit (expand s (side 0 tb) False node) code
     in (Suc k, put tb k (plain, negated), plain # roots, code))"

definition "compile s ns = fold (compile_node s) ns (0, Empty, [], 0, [])"

lemma compile_correct:
  assumes "associative A"
  shows "fit_from 0 ns \<Longrightarrow> compile (strict A) ns = (k, tb, roots, m, p) \<Longrightarrow>
    k = length ns \<and> m = length p \<and> ordered p \<and> rev roots = map (side 0 tb True) [0..<k] \<and>
    (\<forall>c. \<forall>i<k. side 0 tb c i < m) \<and>
    (solves A n V p \<longrightarrow> (\<forall>c. \<forall>i<k. V (side 0 tb c i) = meaning A n (signed c (formulas ns ! i))))"
proof (induction ns arbitrary: k tb roots m p rule: rev_induct)
  case (snoc node ns)
  obtain k0 tb0 roots0 m0 p0 where old: "compile (strict A) ns = (k0, tb0, roots0, m0, p0)"
    by (cases "compile (strict A) ns")
  from snoc.prems have "fit_from 0 ns" and fits: "fits_at (length ns) node" by simp_all
  note IH = snoc.IH[OF this(1) old]
  define e where "e c = expand (strict A) (side 0 tb0) c node" for c
  obtain a m1 p1 where first: "emit (e True) (m0, p0) = (a, m1, p1)" by (cases "emit (e True) (m0, p0)")
  obtain b m2 p2 where second: "emit (e False) (m1, p1) = (b, m2, p2)"
    by (cases "emit (e False) (m1, p1)")
  have state: "k = Suc k0" "tb = put tb0 k0 (a, b)" "roots = a # roots0" "m = m2" "p = p2"
    using snoc.prems(2) old first second by (auto simp: compile_def e_def)
  have below: "below m0 (e c)" for c unfolding e_def using IH by (intro below_expand[OF fits]) auto
  have one: "m1 = length p1 \<and> ordered p1 \<and> a < m1 \<and> m0 \<le> m1 \<and>
      (solves A n V p1 \<longrightarrow> solves A n V p0 \<and> V a = tree_value A n V (e True))"
    using IH by (intro emit_correct[OF first] below) simp_all
  have two: "m2 = length p2 \<and> ordered p2 \<and> b < m2 \<and> m1 \<le> m2 \<and>
      (solves A n V p2 \<longrightarrow> solves A n V p1 \<and> V b = tree_value A n V (e False))"
    using one by (intro emit_correct[OF second] below_mono[OF below]) simp_all
  have "tree_value A n V (e c) = meaning A n (signed c (spell (nth (formulas ns)) node))"
    if "solves A n V p0" for c
    unfolding e_def using IH that by (intro expand_meaning[OF assms fits]) simp
  moreover have "side 0 tb0 c i < m2" if "i < k0" for c i
    using IH one two that by (meson less_le_trans)
  ultimately show ?case using IH one two by (auto simp: state nth_append less_Suc_eq)
qed (auto simp: compile_def)

subsection \<open>Whether a Gaussian occurs\<close>

definition gaussian_node :: "bool \<Rightarrow> (bool \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> bool \<Rightarrow> node \<Rightarrow> bool" where
  "gaussian_node s g c node \<longleftrightarrow> (case node of
      N_True \<Rightarrow> False | N_False \<Rightarrow> False
    | N_Atom r _ _ \<Rightarrow> (case r of Lt \<Rightarrow> s \<and> c | Le \<Rightarrow> s \<and> \<not> c | Eq \<Rightarrow> \<not> c | Ne \<Rightarrow> c)
    | N_Not i \<Rightarrow> g (\<not> c) i
    | N_Implies i j \<Rightarrow> g (\<not> c) i \<or> g c j
    | N_Iff i j \<Rightarrow> g True i \<or> g False i \<or> g True j \<or> g False j
    | N_Next i \<Rightarrow> g c i | N_Weak_Next i \<Rightarrow> g c i | N_Always i \<Rightarrow> g c i | N_Eventually i \<Rightarrow> g c i
    | N_Always_In _ _ i \<Rightarrow> g c i | N_Eventually_In _ _ i \<Rightarrow> g c i
    | N_And i j \<Rightarrow> g c i \<or> g c j | N_Or i j \<Rightarrow> g c i \<or> g c j
    | N_Until i j \<Rightarrow> g c i \<or> g c j | N_Weak_Until i j \<Rightarrow> g c i \<or> g c j
    | N_Release i j \<Rightarrow> g c i \<or> g c j | N_Strong_Release i j \<Rightarrow> g c i \<or> g c j
    | N_Until_In _ _ i j \<Rightarrow> g c i \<or> g c j)"

definition "gaussians s ns = fold (\<lambda>node (k, tb).
    (Suc k, put tb k (gaussian_node s (side False tb) True node,
      gaussian_node s (side False tb) False node))) ns (0, Empty)"

lemma atoms_windows [simp]:
  "atoms (Always_For w p) = atoms p" "atoms (Eventually_For w p) = atoms p"
  "atoms ((Next ^^ w) p) = atoms p" "atoms ((Weak_Next ^^ w) p) = atoms p"
  by (induction w) simp_all

lemma gaussian_node_correct:
  assumes "fits_at k node" "\<And>c i. i < k \<Longrightarrow> g c i = gaussian_in s (signed c (F i))"
  shows "gaussian_node s g c node = gaussian_in s (signed c (spell F node))"
proof -
  define G where "G X \<longleftrightarrow> (\<exists>(r, a :: operand, b :: operand) \<in> X. r = Ne \<or> r = Lt \<and> s)" for X
  have G: "gaussian_in s p = G (atoms p)" "G {} = False" "G (X \<union> Y) \<longleftrightarrow> G X \<or> G Y"
    "G {(r, a, b)} \<longleftrightarrow> r = Ne \<or> r = Lt \<and> s" for p X Y r a b
    by (simp_all add: G_def gaussian_in_def bex_Un)
  show ?thesis
    using assms(1)
    by (cases node; cases c; simp add: gaussian_node_def assms(2) G signed_def Implies_def Iff_def
        Always_In_def Eventually_In_def Until_In_def Let_def split: relation.split; blast)
qed

lemma gaussians_correct:
  "fit_from 0 ns \<Longrightarrow> fst (gaussians s ns) = length ns \<and> (\<forall>c. \<forall>i<length ns.
    side False (snd (gaussians s ns)) c i = gaussian_in s (signed c (formulas ns ! i)))"
proof (induction ns rule: rev_induct)
  case (snoc node ns)
  then have "gaussian_node s (side False (snd (gaussians s ns))) c node =
      gaussian_in s (signed c (spell (nth (formulas ns)) node))" for c
    by (intro gaussian_node_correct[of "length ns"]) simp_all
  with snoc show ?case by (auto simp: gaussians_def case_prod_beta nth_append less_Suc_eq)
qed (simp add: gaussians_def)

subsection \<open>Programs\<close>

text \<open>
  \<open>prepare\<close> asks for the first step of the last node, and \<open>prepare_all\<close> for every step of every node.
  \<open>outputs\<close> are the slots of the nodes, the last node first.
\<close>

datatype program =
  Program (plan: plan) (outputs: "nat list") (root_slot: nat) (has_gaussian: bool)

definition build :: "bool \<Rightarrow> bool \<Rightarrow> node list \<Rightarrow> program" where
  "build whole s ns =
    (let (k, tb, roots, m, p) = compile s ns;
         top = side 0 tb True (k - 1);
         roots = (if whole then roots else [top])
     in Program (schedule p m (fold (demand whole) roots Empty) []) roots top
          (side False (snd (gaussians s ns)) True (k - 1)))"

definition prepare :: "bool \<Rightarrow> node list \<Rightarrow> program" where "prepare s ns = build False s ns"

definition prepare_all :: "bool \<Rightarrow> node list \<Rightarrow> program" where "prepare_all s ns = build True s ns"

definition program_size :: "program \<Rightarrow> nat" where "program_size P = length (plan P)"

text \<open>\<open>computes A n V W P\<close>: the rows \<open>V\<close> satisfy the equations of the plan, whose flags are \<open>W\<close>.\<close>

definition computes :: "'v algebra \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> program \<Rightarrow> bool"
  where "computes A n V W P \<longleftrightarrow>
    closed W (rev (plan P)) \<and> (\<forall>(s, i, _)\<in>set (plan P). V s = result A n V i)"

theorem build_correct:
  assumes "associative A" "well_formed ns" and P: "P = build whole (strict A) ns"
  obtains V W where "computes A n V W P"
    and "root_slot P \<in> slots (plan P)" "V (root_slot P) = meaning A n (formula_of ns)"
    and "whole \<Longrightarrow> list_all2 (\<lambda>s \<phi>. s \<in> slots (plan P) \<and> W s \<and> V s = meaning A n \<phi>)
      (rev (outputs P)) (formulas ns)"
proof -
  from assms have "ns \<noteq> []" "fit_from 0 ns" by (simp_all add: well_formed_def)
  obtain k tb roots m p where code: "compile (strict A) ns = (k, tb, roots, m, p)"
    by (cases "compile (strict A) ns")
  note compiled = compile_correct[OF assms(1) \<open>fit_from 0 ns\<close> code]
  then have "ordered p" and k: "k = length ns" and m: "m = length p"
    and roots: "rev roots = map (side 0 tb True) [0..<k]"
    and inside: "\<And>i. i < k \<Longrightarrow> side 0 tb True i < length p" by blast+
  then obtain V where V: "solves A n V p" using solvable by blast
  with compiled[of n V] have rows: "i < k \<Longrightarrow> V (side 0 tb True i) = meaning A n (formulas ns ! i)" for i
    by (simp add: signed_def)
  have fields: "plan P = schedule p (length p) (fold (demand whole) (outputs P) Empty) []"
    "root_slot P = side 0 tb True (k - 1)" "outputs P = (if whole then roots else [root_slot P])"
    by (simp_all add: P build_def code m Let_def)
  obtain W q where plan: "plan P = rev q" and "closed W q"
    and "\<forall>(s, i, _)\<in>set q. s < length p \<and> V s = result A n V i"
    and given: "\<And>c. c < length p \<Longrightarrow> asks (fold (demand whole) (outputs P) Empty) c whole \<Longrightarrow>
      c \<in> slots q \<and> (whole \<longrightarrow> W c)"
    using schedule_correct[OF \<open>ordered p\<close> V, of "fold (demand whole) (outputs P) Empty" "[]"]
    unfolding fields(1)[symmetric] append_Nil2 by blast
  then have "computes A n V W P" by (auto simp: computes_def)
  moreover have last: "k - 1 < k" using \<open>ns \<noteq> []\<close> k by simp
  moreover have "side 0 tb True i \<in> slots (plan P) \<and> (whole \<longrightarrow> W (side 0 tb True i))"
    if "i < k" "whole \<or> i = k - 1" for i
  proof -
    have "side 0 tb True i \<in> set (outputs P)"
      using that arg_cong[OF roots, of set] by (auto simp: fields(2,3))
    then show ?thesis unfolding plan set_rev by (intro given inside that asks_demands) simp
  qed
  ultimately show thesis
    by (intro that[of V W])
      (simp_all add: fields(2,3) rows roots formula_of_nth \<open>ns \<noteq> []\<close> list_all2_conv_all_nth k)
qed

theorem has_gaussian_correct:
  assumes "well_formed ns"
  shows "has_gaussian (build whole s ns) = gaussian_in s (formula_of ns)"
proof -
  have "fst (compile s ns) = length ns"
    by (induction ns rule: rev_induct)
      (simp_all add: compile_def, case_tac "fold (compile_node s) xs (0, Empty, [], 0, [])",
        simp add: case_prod_beta Let_def)
  with assms show ?thesis
    by (simp add: build_def case_prod_beta Let_def well_formed_def gaussians_correct formula_of_nth
        signed_def)
qed

end
