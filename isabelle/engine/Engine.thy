section \<open>The queues compute the scores and their slopes\<close>

theory Engine
  imports Reporting Search Grades
begin

text \<open>
  \<open>loaded x n \<tau> w M\<close>: the memory holds a trace of \<open>n\<close> steps with its stamps, the weights \<open>w\<close>, and zeros
  where the machine starts with them. Its other cells hold anything.
\<close>

definition loaded :: "trace \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> ereal memory \<Rightarrow> bool" where
  "loaded x n \<tau> w count M \<longleftrightarrow> M ((Length, 0), 0) = ereal n \<and>
    (\<forall>t<n. M ((Stamps, 0), int t) = ereal (\<tau> t) \<and> (\<forall>j. M ((Signals, j), int t) = ereal (x t j))) \<and>
    (\<forall>t<count. M ((Weights, 0), int t) = ereal (w t)) \<and>
    (\<forall>a. store_of a \<in> {Gradients, Adjoints, Indices} \<longrightarrow> M a = 0)"

definition outcome :: "mode \<times> call list \<Rightarrow> ereal memory \<Rightarrow> ereal memory"
  where "outcome queue = run exact (catalogue (fst queue)) (snd queue)"

definition answer :: "wanted \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> nat \<Rightarrow> ereal" where
  "answer want n f t = (case want of At s \<Rightarrow> f s | From s \<Rightarrow> if s \<le> t \<and> t < n then f t else 0)"

locale request =
  fixes scope J ns and S :: scoring and \<gamma> :: real and want N x n \<tau> w M
  assumes nodes: "well_formed ns" and levels: "suits J n \<tau> ns" and gamma: "0 \<le> \<gamma>"
    and scope: "scope = First_Step \<Longrightarrow> want = At 0" and steps: "0 < N" "n \<le> N"
    and loaded: "loaded x n \<tau> w (cell_count want N) M"
begin

abbreviation "program \<equiv> prepare scope (style_of S) J ns"

definition subjects :: "requirement list"
  where "subjects = (if scope = Every_Node then requirements ns else [requirement_of ns])"

abbreviation "answered M' \<equiv> \<forall>i<length subjects. \<forall>t<cell_count want N.
  M' ((Outputs, i), int t) = answer want n (score S \<gamma> x n \<tau> (subjects ! i)) t"

abbreviation "listing \<equiv> fst (translate (scope = Every_Node) (style_of S) J ns)"
abbreviation "scene \<equiv> scene_of listing x n \<tau>"

lemma lane: "(mode = Soft \<longleftrightarrow> 0 < \<gamma>) \<Longrightarrow> exact_lane mode \<gamma> N scene"
  by unfold_locales (auto simp: gamma steps scene_inside)

lemma searched:
  assumes "mode = Soft \<longleftrightarrow> 0 < \<gamma>"
  defines "M' \<equiv> run exact (catalogue mode) (search_calls J N (selectors listing) []) M"
  shows "lane.supplied exact scene M' \<and> (\<forall>a. store_of a \<in> {Weights, Gradients, Adjoints} \<longrightarrow> M' a = M a)"
proof -
  interpret exact_lane mode S \<gamma> N scene by (rule lane[OF assms(1)])
  have "(\<forall>(s, sel)\<in>set (selectors listing). \<forall>t<n.
        M' ((Indices, s), int t) = ereal (case pick n \<tau> sel t of None \<Rightarrow> - 1 | Some u \<Rightarrow> real u)) \<and>
      (\<forall>a. store_of a \<noteq> Scratch \<and> fst a \<notin> {Indices} \<times> fst ` set (selectors listing) \<longrightarrow> M' a = M a)"
    using loaded
    by (intro search_correct[OF nodes levels prod.collapse[symmetric] request.steps(2,1)[OF request_axioms] _ _ _
        M'_def[THEN meta_eq_to_obj_eq]]) (simp_all add: catalogue_def loaded_def)
  note found = conjunct1[OF this] and frame = conjunct2[OF this, rule_format]
  have "M' ((Indices, i), int t) = ereal (case picked scene i t of None \<Rightarrow> - 1 | Some u \<Rightarrow> real u)" if "t < n" for i t
  proof (cases "map_of (selectors listing) i")
    case None
    with loaded frame[of "((Indices, i), int t)"] show ?thesis
      by (simp add: scene_of_def loaded_def zero_ereal_def) (simp add: map_of_eq_None_iff)
  next
    case (Some sel)
    with bspec[OF found map_of_SomeD[OF Some]] that show ?thesis by (simp add: scene_of_def)
  qed
  with loaded show ?thesis by (auto simp: supplied_def loaded_def frame)
qed

text \<open>The proof is the same for both kinds of slope. \<open>allows v d\<close> says that \<open>d\<close> is a slope of the grade \<open>v\<close>.\<close>

lemma queues_correct:
  fixes A :: "(ereal \<times> 'd) grading"
  assumes soft: "mode = Soft \<longleftrightarrow> 0 < \<gamma>"
    and "representation (tangents mode S \<gamma> x e) A scene stands" "lawful A" "style A = style_of S"
    and grades: "\<And>\<phi> t. fst (grade A n \<tau> \<phi> t) = grade (scores S \<gamma> x) n \<tau> \<phi> t"
    and stands: "\<And>p y v. stands p y v \<Longrightarrow>
      fst v = toward p (exact_lane.level mode \<gamma> y) \<and> allows v (tangent y / mantissa y)"
  defines "M\<^sub>0 \<equiv> run exact (catalogue mode) (value_calls program S (scales S \<gamma>) want N []) M"
  defines "M' \<equiv> run exact (catalogue mode) (seed_call S want N (fst (hd (results program))) #
    gather (backward_calls (units S \<gamma>) N) (rev (jobs program)) []) M\<^sub>0"
  shows "answered M\<^sub>0 \<and> (mode \<noteq> Plain \<and> scope \<noteq> Every_Node \<longrightarrow> answered M' \<and>
    (\<exists>d. (\<forall>t<n. allows (grade A n \<tau> (requirement_of ns) t) (d t)) \<and> M' ((Gradients, snd e), int (fst e)) =
      ereal (\<Sum>t<cell_count want N. if is_asked want n t then w t * orientation S * d (t + offset want) else 0)))"
proof -
  interpret L: exact_lane mode S \<gamma> N scene e by (rule lane[OF soft])
  interpret representation L.D A scene stands using assms(2) by simp
  obtain outs where p: "translate (scope = Every_Node) (style_of S) J ns = (listing, outs)" by (metis prod.collapse)
  from translate_correct[OF nodes \<open>lawful A\<close> levels p[folded \<open>style A = style_of S\<close>]]
  obtain V where V: "satisfies A n \<tau> V listing"
    and outs: "list_all2 (\<lambda>s \<phi>. \<forall>t<n. V s t = grade A n \<tau> \<phi> t) outs subjects"
    unfolding subjects_def \<open>style A = style_of S\<close> by blast
  obtain Y W q where jobs: "jobs program = map job_of q" and "L.planned W q"
    and rules: "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils L.D scene Y r rule w" and Y: "\<And>c u. L.fine (Y c u)"
    and results: "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      (\<forall>t<n. stands (snd res) (Y (fst res) t) (V s t))) (results program) outs"
    by (rule program_correct[OF L.fine_cells tangents_simps(7) nodes p V refl]) blast
  let ?X = "\<lambda>c u. mass_of (Y c u)" and ?res = "\<lambda>i. results program ! i"
  have count: "length (results program) = length subjects" using results outs by (simp add: list_all2_lengthD)
  have res: "stands (snd (?res i)) (Y (fst (?res i)) t) (grade A n \<tau> (subjects ! i) t)"
    if "i < length subjects" "t < n" for i t
    using list_all2_nthD[OF results, of i] list_all2_nthD2[OF outs that(1)] that count by auto
  have live: "L.live W q (fst (?res i)) (t + offset want)"
    if "i < length subjects" "t < cell_count want N" "is_asked want n t" for i t
  proof -
    have "scope \<noteq> First_Step \<or> t + offset want = 0" using that(2) scope by fastforce
    moreover have "t + offset want < n" using that(3) by (simp add: is_asked_def)
    moreover have "fst (?res i) \<in> slots q" "scope \<noteq> First_Step \<longrightarrow> W (fst (?res i))"
      using list_all2_nthD[OF results that(1)[folded count]] by simp_all
    ultimately show ?thesis unfolding L.live_def scene_of_simps by (metis (no_types))
  qed

  define M1 where "M1 = run exact L.K (search_calls J N (selectors listing) []) M"
  define M2 where "M2 = run exact L.K (gather (forward_calls (units S \<gamma>) N) (map job_of q) []) M1"
  note one = searched[OF soft, folded M1_def]
  have "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils L.C scene ?X r rule w"
    using rules L.exact_fulfils[where Y = Y, OF Y] by fast
  note two = L.plan_forward[OF conjunct1[OF one] \<open>L.planned W q\<close> this M2_def]
  with one have "L.supplied M2" by (simp add: L.supplied_def)
  have M0: "M\<^sub>0 = run exact L.K (map (\<lambda>i. report_call S (bit \<gamma>) (units S \<gamma>) want N i (?res i)) (rev [0..<length subjects])) M2"
    unfolding M\<^sub>0_def value_calls_def scales_simps Let_def
    by (subst search_calls_append) (simp add: M2_def M1_def program_searches[OF p] jobs gather_concat enumerated_map count rev_map)
  have three: "(\<forall>a. store_of a \<noteq> Outputs \<longrightarrow> M\<^sub>0 a = M2 a) \<and> (\<forall>i\<in>set (rev [0..<length subjects]). \<forall>t<cell_count want N.
      M\<^sub>0 ((Outputs, i), int t) = L.reported want (grade (scores S \<gamma> x) n \<tau> (subjects ! i)) t)"
  proof (rule L.reports_correct[where k = "length subjects", OF \<open>L.supplied M2\<close> _ _ M0], goal_cases)
    case (1 i t)
    then have "t + offset want < n" by (simp add: is_asked_def)
    with 1 two live[of i t] stands[OF res[OF 1(1) this]] Y[of "fst (?res i)" "t + offset want"] show ?case
      by (intro exI[of _ "Y (fst (?res i)) (t + offset want)"]) (simp add: grades L.fine_def)
  qed auto
  then have answered: "answered M\<^sub>0"
    by (cases want) (auto simp: L.reported_def answer_def score_def is_asked_def)

  moreover have "answered M' \<and> (\<exists>d. (\<forall>t<n. allows (grade A n \<tau> (requirement_of ns) t) (d t)) \<and>
      M' ((Gradients, snd e), int (fst e)) =
        ereal (\<Sum>t<cell_count want N. if is_asked want n t then w t * orientation S * d (t + offset want) else 0))"
    if "mode \<noteq> Plain" "scope \<noteq> Every_Node"
  proof -
    have "L.supplied M\<^sub>0" using three \<open>L.supplied M2\<close> by (simp add: L.supplied_def)
    then interpret B: swept mode S \<gamma> N scene e Y W M\<^sub>0 by unfold_locales (simp_all add: Y that)
    have subjects: "subjects = [requirement_of ns]" using that by (simp add: subjects_def)
    with count have hd: "hd (results program) = ?res 0" by (cases "results program") simp_all
    let ?r = "fst (?res 0)"
    have kept: "s \<in> {Weights, Gradients, Adjoints} \<Longrightarrow> M\<^sub>0 ((s, i), u) = M ((s, i), u)" for s i u
      using one two three by auto
    then have zero: "s \<in> {Gradients, Adjoints} \<Longrightarrow> M\<^sub>0 ((s, i), u) = 0" for s i u
      using loaded by (auto simp: loaded_def)
    then have "B.ready M\<^sub>0" and start: "B.potential q M\<^sub>0 = 0" by (auto simp: B.ready_def B.potential_def)
    have stored: "\<forall>c u. L.live W q c u \<longrightarrow> L.stored M\<^sub>0 ?X c u" using two three by (simp add: L.held_def)
    have remembered: "\<forall>x\<in>set q. L.remembered M\<^sub>0 ?X (job_of x)"
      using conjunct1[OF three] by (intro ballI L.remembered_cong[OF bspec[OF two[THEN conjunct2, THEN conjunct2]]]) auto
    let ?M = "run_call exact L.K (seed_call S want N ?r) M\<^sub>0"
    define d where "d t = tangent (Y ?r t) / mantissa (Y ?r t)" for t
    have "B.ready ?M \<and> B.potential q ?M = B.potential q M\<^sub>0 +
        (\<Sum>t<cell_count want N. if is_asked want (duration scene) t then w t * orientation S * d (t + offset want) else 0)"
      unfolding d_def using loaded live[of 0] stored
      by (intro B.seed_correct[OF \<open>B.ready M\<^sub>0\<close>]) (simp_all add: kept loaded_def subjects)
    moreover have "B.ready M' \<and> M' B.goal = ereal (B.potential q ?M)"
      using calculation
      by (intro B.plan_backward[OF \<open>L.planned W q\<close> rules stored _ remembered]) (simp_all add: M'_def hd jobs gather_concat comp_def)
    moreover have "\<forall>t<n. allows (grade A n \<tau> (requirement_of ns) t) (d t)"
      using stands[OF res[of 0]] by (simp add: d_def subjects)
    moreover from calculation(2) have "answered M'" using answered B.ready_other[of M' Outputs] by simp
    ultimately show ?thesis by (intro conjI exI[of _ d]) (simp_all add: start)
  qed
  ultimately show ?thesis by blast
qed

lemma value_calls_append: "value_calls P S (scales S \<gamma>) want N rest = value_calls P S (scales S \<gamma>) want N [] @ rest"
  unfolding value_calls_def scales_simps Let_def by (subst (1 2) search_calls_append) (simp add: gather_concat enumerated_map)

lemma smooth_case:
  assumes "0 < \<gamma>"
  shows "representation (tangents Soft S \<gamma> x e) (slopes S \<gamma> x e) scene (exact_lane.smooth_cell Soft \<gamma>)"
    and "exact_lane.smooth_cell Soft \<gamma> p y v \<Longrightarrow>
      fst v = toward p (exact_lane.level Soft \<gamma> y) \<and> tangent y / mantissa y = snd v"
proof -
  interpret exact_lane Soft S \<gamma> N scene e by (rule lane) (simp add: assms)
  show "representation (tangents Soft S \<gamma> x e) (slopes S \<gamma> x e) scene smooth_cell"
    using smooth_representation[OF assms lawful_commute[OF lawful_slopes[OF assms]]] by simp
  show "smooth_cell p y v \<Longrightarrow> fst v = toward p (level y) \<and> tangent y / mantissa y = snd v"
    by (simp add: smooth_cell_def)
qed

lemma sharp_case:
  assumes "\<not> 0 < \<gamma>" "mode \<noteq> Soft"
  shows "representation (tangents mode S \<gamma> x e) (hulls S x e) scene (exact_lane.sharp_cell mode \<gamma>)"
    and "exact_lane.sharp_cell mode \<gamma> p y v \<Longrightarrow> fst v = toward p (exact_lane.level mode \<gamma> y) \<and>
      tangent y / mantissa y \<in> {fst (snd v)..snd (snd v)}"
proof -
  have "\<gamma> = 0" using assms(1) gamma by simp
  interpret L: exact_lane mode S \<gamma> N scene e by (rule lane) (simp add: assms)
  show "representation (tangents mode S \<gamma> x e) (hulls S x e) scene L.sharp_cell"
    using L.sharp_representation[OF \<open>\<gamma> = 0\<close> lawful_commute[OF lawful_hulls]] by simp
  show "L.sharp_cell p y v \<Longrightarrow> fst v = toward p (L.level y) \<and> tangent y / mantissa y \<in> {fst (snd v)..snd (snd v)}"
    by (auto simp: L.sharp_cell_def field_simps)
qed

lemma sharp_grades: "\<not> 0 < \<gamma> \<Longrightarrow> fst (grade (hulls S x e) n \<tau> \<phi> t) = grade (scores S \<gamma> x) n \<tau> \<phi> t"
  using gamma by (simp add: fst_hulls)

lemma styles: "style (slopes S \<gamma> x e) = style_of S" "style (hulls S x e) = style_of S"
  by (simp_all add: slopes_def hulls_def)

lemmas smooth = queues_correct[where allows = "\<lambda>v d. d = snd v" and mode = Soft and A = "slopes S \<gamma> x e"
    and stands = "exact_lane.smooth_cell Soft \<gamma>" and e = e for e]

lemmas sharp = queues_correct[where allows = "\<lambda>v d. d \<in> {fst (snd v)..snd (snd v)}" and A = "hulls S x e"
    and stands = "exact_lane.sharp_cell mode \<gamma>" and mode = mode and e = e for mode e]

lemmas smooth_facts = smooth_case lawful_slopes styles fst_slopes
lemmas sharp_facts = sharp_case sharp_grades lawful_hulls styles

theorem value_queue_correct: "answered (outcome (value_queue program S (scales S \<gamma>) want N) M)"
proof (cases "0 < \<gamma>")
  case True
  then show ?thesis unfolding outcome_def value_queue_def scales_simps if_P[OF True] prod.sel
    by (intro smooth[THEN conjunct1] smooth_facts) simp_all
next
  case False
  then show ?thesis unfolding outcome_def value_queue_def scales_simps if_not_P[OF False] prod.sel
    by (intro sharp[THEN conjunct1] sharp_facts) simp_all
qed

abbreviation "swept_memory \<equiv> outcome (gradient_queue program S (scales S \<gamma>) want N) M"

abbreviation "weighted d \<equiv>
  ereal (\<Sum>t<cell_count want N. if is_asked want n t then w t * orientation S * d (t + offset want) else 0)"

lemma swept_memory:
  assumes "mode = (if 0 < \<gamma> then Soft else Hard)"
  shows "swept_memory = run exact (catalogue mode)
    (seed_call S want N (fst (hd (results program))) # gather (backward_calls (units S \<gamma>) N) (rev (jobs program)) [])
    (run exact (catalogue mode) (value_calls program S (scales S \<gamma>) want N []) M)"
  unfolding outcome_def gradient_queue_def scales_simps assms by (subst value_calls_append) (simp only: prod.sel run_simps(3))

context
  assumes one_subject: "scope \<noteq> Every_Node"
begin

lemma swept_smooth:
  assumes "0 < \<gamma>"
  shows "answered swept_memory \<and> (\<exists>d. (\<forall>t<n. d t = snd (grade (slopes S \<gamma> x e) n \<tau> (requirement_of ns) t)) \<and>
    swept_memory ((Gradients, snd e), int (fst e)) = weighted d)"
  unfolding swept_memory[OF if_P[OF assms, symmetric]] using assms one_subject
  by (intro smooth[THEN conjunct2, THEN mp] smooth_facts) simp_all

lemma swept_sharp:
  assumes "\<not> 0 < \<gamma>"
  shows "answered swept_memory \<and> (\<exists>d. (\<forall>t<n. d t \<in> {fst (snd (grade (hulls S x e) n \<tau> (requirement_of ns) t))..
      snd (snd (grade (hulls S x e) n \<tau> (requirement_of ns) t))}) \<and>
    swept_memory ((Gradients, snd e), int (fst e)) = weighted d)"
  unfolding swept_memory[OF if_not_P[OF assms, symmetric]] using assms one_subject
  by (intro sharp[THEN conjunct2, THEN mp] sharp_facts) simp_all

theorem gradient_queue_value: "answered swept_memory"
  using swept_smooth[THEN conjunct1] swept_sharp[THEN conjunct1] by (cases "0 < \<gamma>") assumption+

theorem gradient_queue_smooth:
  assumes "0 < \<gamma>"
  shows "swept_memory ((Gradients, j), int u) =
    weighted (\<lambda>t. snd (grade (slopes S \<gamma> x (u, j)) n \<tau> (requirement_of ns) t))"
  using swept_smooth[OF assms, of "(u, j)", THEN conjunct2] by (auto simp: is_asked_def intro!: sum.cong)

theorem gradient_queue_sharp:
  assumes "\<gamma> = 0"
  obtains d where "\<And>t. t < n \<Longrightarrow> d t \<in> {fst (snd (grade (hulls S x (u, j)) n \<tau> (requirement_of ns) t))..
      snd (snd (grade (hulls S x (u, j)) n \<tau> (requirement_of ns) t))}"
    and "swept_memory ((Gradients, j), int u) = weighted d"
proof -
  have "\<not> 0 < \<gamma>" using assms by simp
  from swept_sharp[OF this, of "(u, j)", THEN conjunct2] that show thesis unfolding prod.sel by blast
qed

end

end

end
