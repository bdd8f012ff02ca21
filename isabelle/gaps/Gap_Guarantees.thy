section \<open>The guarantees on gaps, infinite values and executed steps\<close>

theory Gap_Guarantees
  imports Tries_Meaning Term_Equations
begin

subsection \<open>Lists of nodes\<close>

lemma fit_from_each: "fit_from k ns \<longleftrightarrow> each_from fits_at k ns"
  by (induction ns arbitrary: k) simp_all

lemma spell_fitting: "fits_at k node \<Longrightarrow> (\<And>i. i < k \<Longrightarrow> f i = g i) \<Longrightarrow> spell f node = spell g node"
  by (cases node) simp_all

lemma requirements_spelt:
  "fit_from 0 ns \<Longrightarrow> each_from (\<lambda>i node. requirements ns ! i = spell (nth (requirements ns)) node) 0 ns"
proof (induction ns rule: rev_induct)
  case (snoc node ns)
  have "spell (nth (requirements ns @ [p])) x = spell (nth (requirements ns)) x" if "fits_at i x" "i \<le> length ns" for p i x
    by (rule spell_fitting[OF that(1)]) (use that(2) in \<open>simp add: nth_append\<close>)
  moreover have "d < length ns \<Longrightarrow> (requirements ns @ [p]) ! d = requirements ns ! d" "(requirements ns @ [p]) ! length ns = p"
    for d p by (simp_all add: nth_append)
  ultimately show ?case using snoc by (auto simp: each_from_nth[of _ _ ns] fit_from_each less_imp_le)
qed simp

lemma each_in_versions:
  assumes "\<And>k c node. length (f k c node) = w" "\<And>c k. place c k = i + w * version_at c k"
  shows "each_from P i (in_versions f ns) \<longleftrightarrow> (\<forall>k<length ns. \<forall>c. each_from P (place c k) (f k c (ns ! k)))"
  using each_in_blocks[where f = "\<lambda>k node. f k False node @ f k True node" and w = "w + w" and place = "\<lambda>k. i + (w + w) * k"
      and j = 0 and P = P and xs = ns]
  by (simp add: assms version_at_def each_from_nth[of _ 0 ns] all_bool_eq algebra_simps conj_commute)

lemma version_positions: "nodes_at c k = 0 + 5 * version_at c k" "recipes_at l c k = stand_in_at l + 4 * version_at c k"
  by (simp_all add: nodes_at_def recipes_at_def Let_def)

lemma version_fits:
  assumes "fits_at k node"
  shows "each_from fits_at (nodes_at c k) (node_version S s v (nodes_at c k) c node)"
proof -
  have "i < k \<Longrightarrow> try_at c' i < nodes_at c k" for i c' by (simp add: try_at_def version_positions version_at_def)
  with assms show ?thesis
    by (cases node) (simp_all add: node_version_def alone_def Let_def posed_def denial_cases less_SucI
        split: scoring.split relation.split)
qed

subsection \<open>The rewritten formula\<close>

text \<open>
  The library has checked the formula \<open>ns\<close> over \<open>m\<close> signals and the terms \<open>es\<close>, and \<open>for_tries\<close> gives \<open>ns'\<close> and \<open>es'\<close>.
\<close>

locale rewritten =
  fixes S far history m es ns ns' es' tb
  assumes nodes: "well_formed ns" and ordered: "terms_ordered m es" and signals: "signals_below (m + length es) ns"
    and result: "for_tries S far history m es ns = (ns', es', tb)"
begin

abbreviation "l \<equiv> m + length es"
abbreviation "for_terms \<equiv> in_blocks (\<lambda>_. term_recipes) m es"
abbreviation "for_literals \<equiv> in_versions (\<lambda>k c. node_recipes S far history (recipes_at l c k) c) ns"

abbreviation "version k c \<equiv>
  node_version S (\<lambda>d. Signal (signal_for tb (recipes_at l c k + d))) (\<lambda>a. renamed (signal_for tb) (stand_in a)) (nodes_at c k) c"

lemma node_form: "k < length ns \<Longrightarrow> fits_at k (ns ! k) \<and> list_all (\<lambda>j. j < l) (node_signals (ns ! k))"
  using nodes signals by (simp add: well_formed_def fit_from_each each_from_nth signals_below_def list_all_length[of _ ns])

lemma each_recipe: "each_from P (stand_in_at m) (for_terms @ for_literals) \<longleftrightarrow>
  each_from (\<lambda>j e. each_from P (stand_in_at j) (term_recipes e)) m es \<and>
  (\<forall>k<length ns. \<forall>c. each_from P (recipes_at l c k) (node_recipes S far history (recipes_at l c k) c (ns ! k)))"
proof -
  have after: "stand_in_at (m + d) = stand_in_at m + 3 * d" for d by (simp add: stand_in_at_def)
  show ?thesis
    unfolding each_from_append each_in_blocks[where place = stand_in_at, OF length_term_recipes after]
      length_in_blocks[OF length_term_recipes] after[symmetric]
    by (subst each_in_versions[where place = "recipes_at l", OF length_versions(1) version_positions(2)]) (rule refl)
qed

lemma listed: "ns' = in_versions version ns" "terms_ordered (stand_in_at m) es'"
  "j < stand_in_at m \<Longrightarrow> signal_for tb j = j"
  "j < stand_in_at l + 8 * length ns \<Longrightarrow> signal_for tb j < stand_in_at m + length es'"
  "follows n \<tau> (\<lambda>t j. extended n \<tau> (stand_in_at m) es' x t (signal_for tb j)) (stand_in_at m) (for_terms @ for_literals)"
proof -
  obtain i k ts where fold: "fold list_recipe (for_terms @ for_literals) (stand_in_at m, Empty, stand_in_at m, []) = (i, tb, k, ts)"
    and parts: "ns' = in_versions version ns" "es' = rev ts"
    using result by (auto simp: for_tries_def Let_def split: prod.splits)
  have "recipes_ordered (stand_in_at m) (for_terms @ for_literals)"
    unfolding each_recipe using ordered node_form
    by (auto simp: terms_ordered_each each_from_nth[of _ m es] version_positions
        intro!: term_recipes_ordered node_recipes_ordered[of l])
  note correct = list_recipes_correct[OF fold this, folded parts(2),
    where n = n and \<tau> = \<tau> and z = "extended n \<tau> (stand_in_at m) es' x"]
  show "ns' = in_versions version ns" by (fact parts)
  from correct show terms: "terms_ordered (stand_in_at m) es'" and "j < stand_in_at m \<Longrightarrow> signal_for tb j = j" by simp_all
  have "length (for_terms @ for_literals) = 3 * length es + 8 * length ns"
    by (simp add: length_in_blocks[where w = 3] length_in_blocks[where w = 8] length_term_recipes length_versions)
  with correct[THEN conjunct1] have "i = stand_in_at l + 8 * length ns" by (simp add: stand_in_at_def)
  moreover from correct have "k = stand_in_at m + length ts" "\<forall>j<i. signal_for tb j < k" by blast+
  ultimately show "j < stand_in_at l + 8 * length ns \<Longrightarrow> signal_for tb j < stand_in_at m + length es'" by (simp add: parts(2))
  have "obeys n \<tau> (extended n \<tau> (stand_in_at m) es' x) (stand_in_at m) es'" by (simp add: each_from_nth extended_term[OF terms])
  with correct
  show "follows n \<tau> (\<lambda>t j. extended n \<tau> (stand_in_at m) es' x t (signal_for tb j)) (stand_in_at m) (for_terms @ for_literals)" by blast
qed

lemma each_node: "each_from P 0 ns' \<longleftrightarrow> (\<forall>k<length ns. \<forall>c. each_from P (nodes_at c k) (version k c (ns ! k)))"
  by (subst listed(1)) (rule each_in_versions[OF length_versions(2) version_positions(1)])

lemma length_nodes: "length ns' = 10 * length ns"
  by (subst listed(1)) (simp add: length_in_blocks[where w = 10] length_versions)

text \<open>It meets what the engine's guarantees assume of a formula.\<close>

theorem rewritten_form: "well_formed ns'" "terms_ordered (stand_in_at m) es'" "signals_below (stand_in_at m + length es') ns'"
proof -
  have "fit_from 0 ns'" using node_form by (simp add: fit_from_each each_node version_fits)
  with nodes length_nodes show "well_formed ns'" by (auto simp: well_formed_def)
  show "terms_ordered (stand_in_at m) es'" by (fact listed)
  let ?top = "stand_in_at m + length es'"
  have "each_from (\<lambda>_ node. list_all (\<lambda>j. j < ?top) (node_signals node)) (nodes_at c k) (version k c (ns ! k))"
    if "k < length ns" for k c
  proof -
    have own: "d < 4 \<Longrightarrow> signal_for tb (recipes_at l c k + d) < ?top" for d
      using that by (intro listed(4)) (simp add: version_positions version_at_def)
    have "operand_below l a \<Longrightarrow> operand_below ?top (renamed (signal_for tb) (stand_in a))" for a
      by (cases a) (auto simp: stand_in_def intro!: listed(4), simp add: stand_in_at_def)
    with own[of 0] own[of 1] own[of 2] own[of 3] node_form[OF that] show ?thesis
      by (cases "ns ! k"; cases c) (simp_all add: node_version_def alone_def Let_def posed_def denial_cases
          operand_below_signals numeral_3_eq_3 split: scoring.split relation.split)
  qed
  then have "each_from (\<lambda>_ node. list_all (\<lambda>j. j < ?top) (node_signals node)) 0 ns'" by (simp add: each_node)
  then show "signals_below ?top ns'" by (simp add: signals_below_def each_from_nth list_all_length[of _ ns'])
qed

text \<open>
  The bindings fill the signals \<open>x\<close> of one try from the caller's data \<open>X\<close>, of which \<open>k\<close> steps are executed.
\<close>

definition prepared_for :: "bool \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> partial_trace \<Rightarrow> trace \<Rightarrow> bool" where
  "prepared_for hope k n X x \<longleftrightarrow> stands_for n m x X \<and> (\<forall>t<n. x t 0 = of_bool hope) \<and>
    (if history then \<forall>t<n. x t 1 = of_bool (t < k) else k = 0)"

abbreviation "engine_score \<gamma> x n \<tau> \<equiv> score S \<gamma> (extended n \<tau> (stand_in_at m) es' x) n \<tau>"

text \<open>
  Then the score that the engine returns is that of the try, for each node. The right side holds no stand-in, so the
  value in a gap does not matter, and its gradient is zero.
\<close>

theorem rows_are_tries:
  assumes "prepared_for hope k n X x" "S = Truth \<Longrightarrow> \<gamma> = 0" "j < length ns"
  shows "engine_score \<gamma> x n \<tau> (requirements ns' ! try_at True j) t =
    tried_score S \<gamma> far hope k (extended_data n \<tau> m es X) n \<tau> (requirements ns ! j) t"
proof -
  define z where "z = extended n \<tau> (stand_in_at m) es' x"
  have given: "i < stand_in_at m \<Longrightarrow> z u (signal_for tb i) = x u i" for u i by (simp add: listed(3) z_def extended_given)
  note recipes = listed(5)[where n = n and \<tau> = \<tau> and x = x, folded z_def, unfolded each_recipe]
  from assms(1) have "stands_for n m (\<lambda>t j. z t (signal_for tb j)) X"
    by (simp add: prepared_for_def stands_for_def given stand_in_at_def)
  note data = marks_right[OF ordered this recipes[THEN conjunct1]]
  interpret one_try S \<gamma> z far hope k "extended_data n \<tau> m es X" n \<tau> "signal_for tb" l history
    using data assms(1,2) by unfold_locales (auto simp: prepared_for_def given stand_in_at_def)
  have fit: "fit_from 0 ns" "fit_from 0 ns'" using nodes rewritten_form(1) by (simp_all add: well_formed_def)
  have "matched c (requirements ns' ! try_at c j) (requirements ns ! j)" for c
    using assms(3)
  proof (induction j arbitrary: c rule: less_induct)
    case (less j)
    have "matched c (requirements ns' ! Suc (Suc (Suc (Suc (nodes_at c j))))) (spell (nth (requirements ns)) (ns ! j))"
      by (rule version_matched[where i = "recipes_at l c j" and j = j])
        (use requirements_spelt[OF fit(2), unfolded each_node] recipes node_form less in auto)
    with requirements_spelt[OF fit(1)] less.prems show ?case by (simp add: try_at_def each_from_nth)
  qed
  from this[of True] show ?thesis
    unfolding z_def[symmetric] by (simp add: matched_def polarized_def alike_def score_def tried_score_def)
qed

theorem score_is_try:
  assumes "prepared_for hope k n X x" "S = Truth \<Longrightarrow> \<gamma> = 0"
  shows "engine_score \<gamma> x n \<tau> (requirement_of ns') t =
    tried_score S \<gamma> far hope k (extended_data n \<tau> m es X) n \<tau> (requirement_of ns) t"
proof -
  have "ns \<noteq> []" "ns' \<noteq> []" using nodes rewritten_form(1) by (simp_all add: well_formed_def)
  moreover from this(1) have "length ns' - 1 = try_at True (length ns - 1)"
    by (cases ns) (simp_all add: length_nodes try_at_def version_positions version_at_def)
  ultimately show ?thesis using rows_are_tries[OF assms, of "length ns - 1"] by (simp add: requirement_of_nth)
qed

text \<open>
  If the two tries agree, their score is the one that every filling of the gaps gives. A filling may leave infinite
  values, and steps may be executed. For a verdict or robustness, \<open>within_far\<close> asks nothing.
\<close>

theorem every_filling:
  assumes "prepared_for True k n X best" "prepared_for False k n X worst" "S = Truth \<Longrightarrow> \<gamma> = 0"
    and "engine_score \<gamma> best n \<tau> (requirement_of ns') t = engine_score \<gamma> worst n \<tau> (requirement_of ns') t"
    and "fills Y X" "within_far S \<gamma> far n (requirement_of ns) (extended_data n \<tau> m es X) (extended_data n \<tau> m es Y)"
  shows "engine_score \<gamma> worst n \<tau> (requirement_of ns') t =
    tried_score S \<gamma> far hope k (extended_data n \<tau> m es Y) n \<tau> (requirement_of ns) t"
  using tries_agree[OF extended_fills[OF assms(5)] assms(6)] assms(4)
  by (simp add: score_is_try[OF assms(1,3)] score_is_try[OF assms(2,3)])

text \<open>So it is the ordinary score of any trace of numbers \<open>y\<close> that differs from the data only in the gaps.\<close>

theorem every_finite_filling:
  assumes "prepared_for True 0 n X best" "prepared_for False 0 n X worst" "S = Truth \<Longrightarrow> \<gamma> = 0"
    and "engine_score \<gamma> best n \<tau> (requirement_of ns') t = engine_score \<gamma> worst n \<tau> (requirement_of ns') t"
    and "fills (all_known y) X"
    and "within_far S \<gamma> far n (requirement_of ns) (extended_data n \<tau> m es X) (all_known (extended n \<tau> m es y))"
  shows "engine_score \<gamma> worst n \<tau> (requirement_of ns') t = score S \<gamma> (extended n \<tau> m es y) n \<tau> (requirement_of ns) t"
  using every_filling[OF assms(1-5), of True] assms(6) by (simp add: extended_known tried_known)

end

subsection \<open>An example\<close>

text \<open>
  \<open>G(valid -> d >= 1)\<close>, where \<open>valid\<close> is given. It is 0 at step 0, where \<open>d\<close> is missing, and at step 1 \<open>d\<close> is 3. The
  assumptions are met, and at any \<open>\<gamma>\<close> both tries give the robustness 2.
\<close>

definition "guarded_nodes =
  [N_Fact Lt (Number 0) (Signal 0), N_Compare Le (Number 1) (Signal 1), N_Implies 0 1, N_During Future True Whole 2]"

definition guarded_data :: partial_trace
  where "guarded_data t j = (if j = 0 then Known t else if t = 0 then Missing else Known 3)"

theorem guarded_example:
  assumes "for_tries Robustness far False 2 [] guarded_nodes = (ns', es', tb)"
  obtains x where "rewritten Robustness far False 2 [] guarded_nodes ns' es' tb"
    and "rewritten.prepared_for False 2 hope 0 2 guarded_data x"
    and "score Robustness \<gamma> (extended 2 \<tau> (stand_in_at 2) es' x) 2 \<tau> (requirement_of ns') 0 = 2"
proof -
  interpret rewritten Robustness far False 2 "[]" guarded_nodes ns' es' tb
    by unfold_locales (simp_all add: assms, simp_all add: guarded_nodes_def well_formed_def signals_below_def)
  define x :: trace where "x t j = [of_bool hope, 0, t, 0, 0, 3, of_bool (t = 0), of_bool (t = 0)] ! j" for t j
  have prepared: "prepared_for hope 0 2 guarded_data x"
    unfolding prepared_for_def
    by (simp add: stands_for_def less_2_cases_iff x_def stand_in_at_def encodes_def guarded_data_def)
  have "tried_score Robustness \<gamma> far hope 0 guarded_data 2 \<tau> (requirement_of guarded_nodes) 0 = 2"
    by (simp add: tried_score_def guarded_nodes_def requirement_of_def requirements_def onward_def tried_literals_def
        tried_literal_def fixed_grade_def guarded_data_def margin_grade_def compared_def margin_def)
  with score_is_try[OF prepared] show thesis by (intro that[OF rewritten_axioms prepared]) simp
qed

end
