section \<open>The assumptions can be met, and are needed\<close>

theory Examples
  imports Guarantees
begin

subsection \<open>Every formula is some node list\<close>

text \<open>So an assumption such as \<open>formula_of ns = And p q\<close> excludes no formula.\<close>

lemma formulas_prefix: "k < length ns \<Longrightarrow> formulas (ns @ ms) ! k = formulas ns ! k"
  by (induction ms rule: rev_induct) (simp_all add: nth_append flip: append_assoc)

theorem every_formula: "\<exists>ns. well_formed ns \<and> formula_of ns = p"
proof -
  define adds where "adds p \<longleftrightarrow>
    (\<forall>ns. fit_from 0 ns \<longrightarrow> (\<exists>ms. well_formed (ns @ ms) \<and> formula_of (ns @ ms) = p))" for p
  have last: "well_formed (ns @ [node]) \<longleftrightarrow> fit_from 0 ns \<and> fits_at (length ns) node"
    "formula_of (ns @ [node]) = spell (nth (formulas ns)) node" for ns node
    by (simp_all add: well_formed_def formula_of_def)
  have leaf: "adds p" if "\<And>k F. fits_at k node \<and> spell F node = p" for node p
    unfolding adds_def using that by (auto intro!: exI[of _ "[node]"] simp: last)
  have branch: "adds (f p q)" if "adds p" "adds q"
    and node: "\<And>k F a b. a < k \<Longrightarrow> b < k \<Longrightarrow> fits_at k (node a b) \<and> spell F (node a b) = f (F a) (F b)"
    for node f p q
    unfolding adds_def
  proof (intro allI impI)
    fix ns assume "fit_from 0 ns"
    with \<open>adds p\<close> obtain ps where p: "well_formed (ns @ ps)" "formula_of (ns @ ps) = p"
      unfolding adds_def by blast
    with \<open>adds q\<close> obtain qs where q: "well_formed ((ns @ ps) @ qs)" "formula_of ((ns @ ps) @ qs) = q"
      unfolding adds_def well_formed_def by blast
    define one two where "one = ns @ ps" and "two = one @ qs"
    have "one \<noteq> []" "two \<noteq> []" "fit_from 0 two" "length one \<le> length two"
      using p q by (simp_all add: one_def two_def well_formed_def)
    moreover from this have "length one - 1 < length two" by (cases one) simp_all
    moreover have "formulas two ! (length one - 1) = p" "formulas two ! (length two - 1) = q"
      using p(2) q(2) \<open>one \<noteq> []\<close> \<open>two \<noteq> []\<close> formulas_prefix[of "length one - 1" one qs]
      unfolding one_def[symmetric] two_def[symmetric] by (simp_all add: formula_of_nth)
    ultimately have "well_formed (two @ [node (length one - 1) (length two - 1)]) \<and>
        formula_of (two @ [node (length one - 1) (length two - 1)]) = f p q"
      by (simp add: last node)
    then show "\<exists>ms. well_formed (ns @ ms) \<and> formula_of (ns @ ms) = f p q"
      unfolding two_def one_def append_assoc by blast
  qed
  have unary: "adds (f p)" if "adds p"
    and "\<And>k F a. a < k \<Longrightarrow> fits_at k (node a) \<and> spell F (node a) = f (F a)" for node f p
    using branch[of p p "\<lambda>a _. node a" "\<lambda>p _. f p"] that by blast
  have "adds p"
    by (induction p)
      (simp_all add: leaf[of N_True] leaf[of N_False] leaf[of "N_Atom r a b" "Atom r a b" for r a b]
        unary[of _ N_Next Next] unary[of _ N_Weak_Next Weak_Next] unary[of _ N_Always Always]
        unary[of _ N_Eventually Eventually] branch[of _ _ N_And And] branch[of _ _ N_Or Or]
        branch[of _ _ N_Until Until] branch[of _ _ N_Weak_Until Weak_Until]
        branch[of _ _ N_Release Release] branch[of _ _ N_Strong_Release Strong_Release])
  then show ?thesis unfolding adds_def by (metis fit_from.simps(1))
qed

subsection \<open>A call that meets every assumption\<close>

text \<open>Three traces of two steps, with signal 0 at 2 and signal 1 at 1, against \<open>G (signal 1 < c)\<close>.\<close>

definition sample :: "real tensor"
  where "sample = tensor [2, 2, 3] (\<lambda>k. if k ! 1 = 0 then 2 else 1)"

definition under :: "real \<Rightarrow> node list"
  where "under c = [N_Atom Lt (Signal 1) (Number c), N_Always 0]"

lemma sample_facts [simp]:
  "steps sample = 2" "signals sample = 2" "[0] picks sample"
  "t < 2 \<Longrightarrow> trace sample [0] t 0 = 2" "t < 2 \<Longrightarrow> trace sample [0] t (Suc 0) = 1"
  by (simp_all add: sample_def steps_def signals_def picks_def batch_def trace_def)

lemma two_steps [simp]: "{0..<2 :: nat} = {0, 1}"
  by auto

lemma under_facts [simp]:
  "well_formed (under c)" "formula_of (under c) = Always (Atom Lt (Signal 1) (Number c))"
  by (simp_all add: under_def well_formed_def formula_of_def formulas_def)

lemma semantics_facts [simp]:
  "past_end paper = 1" "bump paper" "past_end trainable = 10 ^ 30" "\<not> bump trainable"
  by (simp_all add: paper_def trainable_def)

lemma sample_call: "S \<in> {paper, trainable} \<Longrightarrow> call S (under c) sample [0]"
  by (auto simp: call_def)

lemma any_pair: "\<exists>ns ms. two_calls paper ns ms sample [0] \<and> (formula_of ns, formula_of ms) = (p, q)"
  using every_formula[of p] every_formula[of q] by (auto simp: two_calls_def call_def)

lemma sample_no_ties: "no_ties (trace sample [0]) 2 (formula_of (under 3)) 0"
  by (simp add: no_ties_def)

lemma sample_bounds: "run_bounds (prepare (bump trainable) (under c)) n \<noteq> None"
  by (simp add: run_bounds_correct gaussian_in_def)

lemma no_gaussians: "\<phi> \<in> {avoid, reach, compound} \<Longrightarrow> \<not> gaussian_in s \<phi>"
  by (auto simp: gaussian_in_def avoid_def reach_def compound_def)

lemma sample_verdict: "verdict (under c) sample [0] 0 \<longleftrightarrow> 1 < c"
  using call.verdict_is_textbook[OF sample_call[of paper], of c 0]
  by (auto simp: exactly_def)

lemma sample_score: "0 \<le> e \<Longrightarrow> e < 10 ^ 30 \<Longrightarrow> score trainable 0 (under c) sample [0] 0 \<le> e \<longleftrightarrow> 1 \<le> c + e"
  using call.small_loss[OF sample_call[of trainable], of e c 0]
  by (auto simp: relaxed_def)

text \<open>The paper's settings, 100 steps and \<open>\<gamma> = 0.005\<close>, leave the room that tightness asks for.\<close>

lemma paper_has_room: "40 * (real 100 + 2)\<^sup>2 \<le> exp (past_end paper / 0.005)"
proof -
  have "(41 :: real) ^ 5 \<le> exp 40 ^ 5" using exp_ge_add_one_self[of 40] by (intro power_mono) simp_all
  then show ?thesis by (simp flip: exp_of_nat_mult)
qed

subsection \<open>Counterexamples to the simpler statements\<close>

text \<open>Without the bump, a tie has no loss although the formula is false.\<close>

theorem tie_is_unsound: "score trainable 0 (under 1) sample [0] 0 = 0 \<and> \<not> verdict (under 1) sample [0] 0"
  using sample_score[of 0 1] sample_verdict[of 1] call.never_negative[OF sample_call[of trainable], of 1 0]
  by simp

text \<open>
  Nor can \<open>a < b\<close> be relaxed to \<open>a < b + e\<close>. The loss of \<open>1 < 0.5\<close> is at most 0.5, but \<open>1 < 0.5 + 0.5\<close> is
  false. And with the bump, \<open>1 < 1 + 0.5\<close> is true, but the loss of \<open>1 < 1\<close> exceeds 0.5.
\<close>

theorem strict_relaxation_fails:
  "score trainable 0 (under 0.5) sample [0] 0 \<le> 0.5 \<and> \<not> verdict (under (0.5 + 0.5)) sample [0] 0"
  "verdict (under (1 + 0.5)) sample [0] 0 \<and> \<not> score paper 0 (under 1) sample [0] 0 \<le> 0.5"
  using sample_score[of "0.5" "0.5"] sample_verdict[of 1] sample_verdict[of "1.5"]
    call.small_loss[OF sample_call[of paper], of "0.5" 1 0]
  by (auto simp: relaxed_def)

end
