section \<open>The assumptions can be met, and are needed\<close>

theory Examples
  imports Paper
begin

subsection \<open>Every formula is some node list\<close>

text \<open>So an assumption such as \<open>\<psi> = And p q\<close> excludes no formula.\<close>

lemma requirements_prefix: "k < length ns \<Longrightarrow> requirements (ns @ ms) ! k = requirements ns ! k"
  by (induction ms rule: rev_induct) (simp_all add: nth_append flip: append_assoc)

theorem every_formula: "\<exists>ns. well_formed ns \<and> requirement_of ns = lift \<psi>"
proof -
  define adds where "adds p \<longleftrightarrow>
    (\<forall>ns. fit_from 0 ns \<longrightarrow> (\<exists>ms. well_formed (ns @ ms) \<and> requirement_of (ns @ ms) = p))" for p
  have last: "well_formed (ns @ [node]) \<longleftrightarrow> fit_from 0 ns \<and> fits_at (length ns) node"
    "requirement_of (ns @ [node]) = spell (nth (requirements ns)) node" for ns node
    by (simp_all add: well_formed_def requirement_of_def)
  have leaf: "adds p" if "\<And>k F. fits_at k node \<and> spell F node = p" for node p
    unfolding adds_def using that by (auto intro!: exI[of _ "[node]"] simp: last)
  have branch: "adds (f p q)" if "adds p" "adds q"
    and node: "\<And>k F a b. a < k \<Longrightarrow> b < k \<Longrightarrow> fits_at k (node a b) \<and> spell F (node a b) = f (F a) (F b)"
    for node f p q
    unfolding adds_def
  proof (intro allI impI)
    fix ns assume "fit_from 0 ns"
    with \<open>adds p\<close> obtain ps where p: "well_formed (ns @ ps)" "requirement_of (ns @ ps) = p"
      unfolding adds_def by blast
    with \<open>adds q\<close> obtain qs where q: "well_formed ((ns @ ps) @ qs)" "requirement_of ((ns @ ps) @ qs) = q"
      unfolding adds_def well_formed_def by blast
    define one two where "one = ns @ ps" and "two = one @ qs"
    have "one \<noteq> []" "two \<noteq> []" "fit_from 0 two" "length one \<le> length two"
      using p q by (simp_all add: one_def two_def well_formed_def)
    moreover from this have "length one - 1 < length two" by (cases one) simp_all
    moreover have "requirements two ! (length one - 1) = p" "requirements two ! (length two - 1) = q"
      using p(2) q(2) \<open>one \<noteq> []\<close> \<open>two \<noteq> []\<close> requirements_prefix[of "length one - 1" one qs]
      unfolding one_def[symmetric] two_def[symmetric] by (simp_all add: requirement_of_nth)
    ultimately have "well_formed (two @ [node (length one - 1) (length two - 1)]) \<and>
        requirement_of (two @ [node (length one - 1) (length two - 1)]) = f p q"
      by (simp add: last node)
    then show "\<exists>ms. well_formed (ns @ ms) \<and> requirement_of (ns @ ms) = f p q"
      unfolding two_def one_def append_assoc by blast
  qed
  have unary: "adds (f p)" if "adds p"
    and "\<And>k F a. a < k \<Longrightarrow> fits_at k (node a) \<and> spell F (node a) = f (F a)" for node f p
    using branch[of p p "\<lambda>a _. node a" "\<lambda>p _. f p"] that by blast
  have "adds (lift \<psi>)"
    by (induction \<psi>)
      (simp_all add: dual_def leaf[of "N_Constant c" "Constant c" for c]
        leaf[of "N_Compare r a b" "Compare r a b" for r a b]
        unary[of _ "N_Step Future c" "Step Future c" for c]
        unary[of _ "N_During Future c Whole" "Throughout Future c" for c]
        branch[of _ _ "N_Link c" "Link c" for c]
        branch[of _ _ "N_Until Future True Whole" "Wait Future False"]
        branch[of _ _ "N_Unless Future True Whole" "Wait Future True"]
        branch[of _ _ "N_Until Future False Whole" "Hold Future True"]
        branch[of _ _ "N_Unless Future False Whole" "Hold Future False"])
  then show ?thesis unfolding adds_def using fit_from.simps(1) by blast
qed

subsection \<open>Every node list can be called, on any rising stamps\<close>

definition plain_load :: "nat \<Rightarrow> row \<Rightarrow> trace \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> ereal memory" where
  "plain_load n r x w k = (\<lambda>((s, j), t). ereal (if s = Signals then x (nat t) j
    else if s = Stamps then Row.cell r (nat t) else if s = Length then n
    else if s = Weights then w (nat t) else 0))"

theorem any_caller:
  "well_formed ns \<Longrightarrow> rising n (Row.cell r) \<Longrightarrow> levels_for ns n r 0 \<le> J \<Longrightarrow>
    caller ns n (Suc n) r J (plain_load n r)"
  by (auto simp: caller_def loaded_def plain_load_def)

definition clock :: row where "clock = Row.Array [0, 0.5]"

lemma clock_facts [simp]: "Row.cell clock 0 = 0" "Row.cell clock (Suc 0) = 0.5" "rising 2 (Row.cell clock)"
  by (simp_all add: clock_def Row.cell_def rising_def)

text \<open>Three traces of two steps, with signal 0 at 2 and signal 1 at 1.\<close>

definition sample :: "real tensor"
  where "sample = tensor [2, 2, 3] (\<lambda>k. if k ! 1 = 0 then 2 else 1)"

lemma sample_facts [simp]:
  "steps sample = 2" "signals sample = 2" "[0] picks sample"
  "t < 2 \<Longrightarrow> trace sample [0] t 0 = 2" "t < 2 \<Longrightarrow> trace sample [0] t (Suc 0) = 1"
  by (simp_all add: sample_def steps_def signals_def picks_def batch_def trace_def)

lemma semantics_facts [simp]:
  "past_end paper = 1" "bump paper" "past_end trainable = 10 ^ 30" "\<not> bump trainable"
  by (simp_all add: paper_def trainable_def)

lemma sample_caller:
  "well_formed ns \<Longrightarrow> levels_for ns 2 clock 0 \<le> J \<Longrightarrow> caller ns 2 3 clock J (plain_load 2 clock)"
  using any_caller[of ns 2 clock J] by simp

theorem any_two_formulas: "\<exists>ns ms J. two_formulas ns ms sample 3 clock J (plain_load 2 clock) p q [0] paper"
proof -
  obtain ns ms
    where "well_formed ns" "requirement_of ns = lift p" "well_formed ms" "requirement_of ms = lift q"
    using every_formula by meson
  then have "two_formulas ns ms sample 3 clock (levels_for ns 2 clock 0 + levels_for ms 2 clock 0)
      (plain_load 2 clock) p q [0] paper"
    by (simp add: two_formulas_def two_formulas_axioms_def paper_caller_def paper_caller_axioms_def
      sample_caller)
  then show ?thesis by blast
qed

theorem any_late_start:
  assumes "well_formed ns" "\<not> looks_back ns"
  shows "\<exists>J'. late_start ns 2 3 clock (levels_for ns 2 clock 0) (plain_load 2 clock)
    1 2 clock J' (plain_load 1 clock) 0.5"
  using assms any_caller[OF assms(1) _ order_refl, of 1 clock]
  by (auto simp: late_start_def late_start_axioms_def sample_caller rising_def numeral_2_eq_2[symmetric])

lemma no_gaussians: "p \<in> {avoid, reach, compound} \<Longrightarrow> gaussians S (lift p) = {}"
  by (auto simp: gaussians_def avoid_def reach_def compound_def)

text \<open>The paper's settings, 100 steps and \<open>\<gamma> = 0.005\<close>, leave the room that tightness asks for.\<close>

lemma paper_has_room: "40 * (real 100 + 2)\<^sup>2 \<le> exp (past_end paper / 0.005)"
proof -
  have "(41 :: real) ^ 5 \<le> exp 40 ^ 5" using exp_ge_add_one_self[of 40] by (intro power_mono) simp_all
  then show ?thesis by (simp flip: exp_of_nat_mult)
qed

subsection \<open>A rule with a fact, the past and a window of time\<close>

text \<open>Signal 0 is given to be positive, and in the last second signal 1 has always been at most 3.\<close>

definition watch :: "node list" where
  "watch = [N_Fact Lt (Number 0) (Signal 0), N_Compare Le (Signal 1) (Number 3),
    N_During Past True (Times 0 1) 1, N_Link True 0 2]"

definition ramp :: trace where "ramp t j = real (t + j) + 0.5"

lemma watch_facts:
  "well_formed watch"
  "requirement_of watch =
    Link True (Fact Lt (Number 0) (Signal 0))
      (Within Past True (Between 0 1) (Compare Le (Signal 1) (Number 3)))"
  by (simp_all add: watch_def well_formed_def requirement_of_def requirements_def)

interpretation watch: caller watch 2 3 clock "levels_for watch 2 clock 0" "plain_load 2 clock"
  by (simp add: sample_caller watch_facts)

lemma watch_grade:
  "grade (scores Robustness 0 ramp) 2 (Row.cell clock) (requirement_of watch) 1 = ereal (- 0.5)"
  by (simp add: watch_facts chosen_filter elapsed_def linked_simps compared_def margin_def exactly_def
      ramp_def del: ereal_max)

theorem watch_robustness: "watch.returned Robustness 0 ramp 1 = ereal 0.5"
  using watch_grade by (simp add: watch.returned_is_score score_def)

theorem watch_is_untied: "untied Robustness ramp 2 (Row.cell clock) (requirement_of watch) 1"
  unfolding untied_def watch_grade by (auto simp: watch_facts sides_def gaussians_def margin_def ramp_def)

theorem watch_gives_one_signal: "given (requirement_of watch) j \<longleftrightarrow> j = 0"
  by (auto simp: watch_facts given_def)

text \<open>Where the fact is false, robustness is infinite.\<close>

theorem watch_is_hopeless: "watch.returned Robustness \<gamma> (\<lambda>_ _. 0) 1 = - \<infinity>"
  by (simp add: watch.returned_is_score score_def watch_facts exactly_def)

subsection \<open>Counterexamples to the simpler statements\<close>

text \<open>The first trace of the sample, against \<open>G (signal 1 < c)\<close>.\<close>

definition under :: "real \<Rightarrow> node list"
  where "under c = [N_Compare Lt (Signal 1) (Number c), N_During Future True Whole 0]"

lemma under_facts:
  "well_formed (under c)"
    "requirement_of (under c) = Throughout Future True (Compare Lt (Signal 1) (Number c))"
  by (simp_all add: under_def well_formed_def requirement_of_def requirements_def)

interpretation under: caller "under c" 2 3 clock "levels_for (under c) 2 clock 0" "plain_load 2 clock" for c
  by (simp add: sample_caller under_facts)

abbreviation "sample_verdict c \<equiv> under.verdict c (trace sample [0]) 0"
abbreviation "sample_loss S c \<equiv> under.returned_loss c S 0 (trace sample [0]) 0"

lemma sample_no_ties: "no_ties (trace sample [0]) 2 (requirement_of (under 3)) 0"
  by (simp add: no_ties_def under_facts)

lemma sample_bounds: "run_bounds (Loss trainable) (under c) 2 clock 0 \<noteq> None"
  unfolding under.bounds_exist by (simp add: gaussians_def under_facts)

lemma sample_verdict: "sample_verdict c \<longleftrightarrow> 1 < c"
  by (auto simp: under.verdict_is_meaning under_facts exactly_def)

lemma sample_loss: "0 \<le> e \<Longrightarrow> e < 10 ^ 30 \<Longrightarrow> sample_loss trainable c \<le> e \<longleftrightarrow> 1 \<le> c + e"
  by (auto simp: under.small_loss under_facts relaxed_def)

text \<open>Without the bump, a tie has no loss although the formula is false.\<close>

theorem tie_is_unsound: "sample_loss trainable 1 = 0 \<and> \<not> sample_verdict 1"
  using sample_loss[of 0 1] sample_verdict[of 1] under.never_negative[of trainable 1 "trace sample [0]" 0]
  by simp

text \<open>
  Nor can \<open>a < b\<close> be relaxed to \<open>a < b + e\<close>. The loss of \<open>1 < 0.5\<close> is at most 0.5, but \<open>1 < 0.5 + 0.5\<close> is
  false. And with the bump, \<open>1 < 1 + 0.5\<close> is true, but the loss of \<open>1 < 1\<close> exceeds 0.5.
\<close>

theorem strict_relaxation_fails:
  "sample_loss trainable 0.5 \<le> 0.5 \<and> \<not> sample_verdict (0.5 + 0.5)"
  "sample_verdict (1 + 0.5) \<and> \<not> sample_loss paper 1 \<le> 0.5"
  using sample_loss[of "0.5" "0.5"] sample_verdict[of 1] sample_verdict[of "1.5"]
    under.small_loss[of "0.5" paper 1 "trace sample [0]" 0]
  by (auto simp: relaxed_def under_facts)

text \<open>A robustness of 0 decides nothing: at a tie, \<open>\<le>\<close> holds and \<open><\<close> fails.\<close>

theorem zero_decides_nothing:
  "robustness 0 x 1 \<tau> (Compare Le a a) 0 = 0 \<and> holds x 1 \<tau> (Compare Le a a) 0"
  "robustness 0 x 1 \<tau> (Compare Lt a a) 0 = 0 \<and> \<not> holds x 1 \<tau> (Compare Lt a a) 0"
  by (simp_all add: score_def compared_def margin_def exactly_def)

end
