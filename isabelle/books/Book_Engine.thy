section \<open>The queues of a book compute the score of each root, and the weighted sum of their slopes\<close>

theory Book_Engine
  imports Book_Programs Engine
begin

subsection \<open>Seeding the adjoints at several rows\<close>

context swept
begin

abbreviation "seed_gain want w r t \<equiv> if is_asked want n t
  then w t * orientation S * (tangent (Y r (t + offset want)) / mantissa (Y r (t + offset want))) else 0"

lemma root_seed_correct:
  assumes "ready M" and weights: "\<And>t. t < cell_count want N \<Longrightarrow> M\<^sub>0 ((Weights, i), int t) = ereal (w t)"
    and row: "\<And>t. t < cell_count want N \<Longrightarrow> is_asked want n t \<Longrightarrow>
      live W q r (t + offset want) \<and> stored M\<^sub>0 X r (t + offset want)"
    and "r = fst res"
  defines "M' \<equiv> run_call exact K (root_seed S want N i res) M"
  shows "ready M' \<and> potential q M' = potential q M + sum (seed_gain want w r) {..<cell_count want N}"
proof -
  let ?as = "end_arguments want N r [Beside (Weights, i), Literal (orientation S)]"
  have loop: "M' = fold (perform exact seed ?as) (sweep (cell_count want N) False) M"
    by (simp add: M'_def root_seed_def catalogue_def assms(4))
  show ?thesis unfolding loop
  proof (rule sweep_induct[where P = "\<lambda>T M'. ready M' \<and> potential q M' = potential q M + sum (seed_gain want w r) T"], goal_cases)
    case (2 t M1)
    then have "ready M1" by simp
    let ?a = "((Adjoints, r), int t + int (min (offset want) N))" and ?y = "Y r (t + offset want)"
    define x where "x = (if is_asked want n t then w t * orientation S / mantissa ?y else 0)"
    have "perform exact seed ?as t M1 = M1(?a := M1 ?a + ereal x)"
      using row[OF 2(1)] weights[OF 2(1)] mode Y[of r "t + offset want"]
      by (simp add: perform_def seed_def value_asked[OF ready_facts(1)[OF \<open>ready M1\<close>] cell_count_bound[OF 2(1)], simplified])
        (auto simp: end_nth x_def asked_offset agree_def held_def ready_other[OF \<open>ready M1\<close>] fine_def)
    moreover have "x * worth q ?a = seed_gain want w r t"
      using row[OF 2(1)] worth_adjoint[of q r "t + offset want"] by (simp add: x_def asked_offset)
    ultimately show ?case using 2(2) add_to[OF \<open>ready M1\<close>, of ?a, where x = x] by (simp add: done_before_def)
  qed (simp add: assms(1))
qed

lemma root_seeds_correct:
  assumes "ready M"
    and "\<And>i t. i < k \<Longrightarrow> t < cell_count want N \<Longrightarrow> M\<^sub>0 ((Weights, i), int t) = ereal (w i t)"
    and "\<And>i t. i < k \<Longrightarrow> t < cell_count want N \<Longrightarrow> is_asked want n t \<Longrightarrow>
      live W q (fst (res i)) (t + offset want) \<and> stored M\<^sub>0 X (fst (res i)) (t + offset want)"
    and "M' = run exact K (map (\<lambda>i. root_seed S want N i (res i)) (rev [0..<k])) M"
  shows "ready M' \<and> potential q M' = potential q M + (\<Sum>i<k. sum (seed_gain want (w i) (fst (res i))) {..<cell_count want N})"
  using assms
proof (induction k arbitrary: M)
  case (Suc k)
  let ?M = "run_call exact K (root_seed S want N k (res k)) M"
  have one: "ready ?M \<and> potential q ?M = potential q M + sum (seed_gain want (w k) (fst (res k))) {..<cell_count want N}"
    by (rule root_seed_correct[OF Suc.prems(1) Suc.prems(2,3)[OF lessI] refl])
  have "ready M' \<and> potential q M' = potential q ?M + (\<Sum>i<k. sum (seed_gain want (w i) (fst (res i))) {..<cell_count want N})"
    by (rule Suc.IH[OF conjunct1[OF one] Suc.prems(2,3)[OF less_SucI]]) (simp_all add: Suc.prems(4))
  with one show ?case by simp
qed simp

end

subsection \<open>The queues\<close>

text \<open>The memory is loaded as for any request, and has a row of weights \<open>w i\<close> for each root.\<close>

locale book_request =
  fixes J ns and roots :: "nat list" and S :: scoring and \<gamma> :: real and want N x n \<tau> w M
  assumes request: "request Every_Node J ns \<gamma> want N x n \<tau> (w 0) M" and roots: "\<forall>i\<in>set roots. i < length ns"
    and weights: "i < length roots \<Longrightarrow> t < cell_count want N \<Longrightarrow> M ((Weights, i), int t) = ereal (w i t)"
begin

abbreviation "program \<equiv> prepare_book (scope_for want) (style_of S) J ns roots"
abbreviation "listing \<equiv> fst (translate True (style_of S) J ns)"
abbreviation "scene \<equiv> scene_of listing x n \<tau>"
abbreviation "subject i \<equiv> requirements ns ! (roots ! i)"

abbreviation "answered M' \<equiv> \<forall>i<length roots. \<forall>t<cell_count want N.
  M' ((Outputs, i), int t) = answer want n (score S \<gamma> x n \<tau> (subject i)) t"

abbreviation "weighted d \<equiv> ereal (\<Sum>i<length roots. \<Sum>t<cell_count want N.
  if is_asked want n t then w i t * orientation S * d i (t + offset want) else 0)"

lemma every_node: "(Every_Node = Every_Node) = True" by simp

lemmas nodes = request.nodes[OF request] and levels = request.levels[OF request]
  and loaded = request.loaded[OF request] and gamma = request.gamma[OF request]
  and lane = request.lane[OF request, where S = S, unfolded every_node]
  and searched = request.searched[OF request, where S = S, unfolded every_node]
  and smooth_facts = request.smooth_case[OF request, unfolded every_node]
    lawful_slopes request.styles[OF request] fst_slopes
  and sharp_facts = request.sharp_case[OF request, unfolded every_node]
    request.sharp_grades[OF request] lawful_hulls request.styles[OF request]

lemma queues_correct:
  fixes A :: "(ereal \<times> 'd) grading"
  assumes soft: "mode = Soft \<longleftrightarrow> 0 < \<gamma>"
    and "representation (tangents mode S \<gamma> x e) A scene stands" "lawful A" "style A = style_of S"
    and grades: "\<And>\<phi> t. fst (grade A n \<tau> \<phi> t) = grade (scores S \<gamma> x) n \<tau> \<phi> t"
    and stands: "\<And>p y v. stands p y v \<Longrightarrow>
      fst v = toward p (exact_lane.level mode \<gamma> y) \<and> allows v (tangent y / mantissa y)"
  defines "M\<^sub>0 \<equiv> run exact (catalogue mode) (value_calls program S (scales S \<gamma>) want N []) M"
  defines "M' \<equiv> run exact (catalogue mode) (gather (backward_calls (units S \<gamma>) N) (rev (jobs program)) [])
    (run exact (catalogue mode) (root_seeds program S want N) M\<^sub>0)"
  shows "answered M\<^sub>0 \<and> (mode \<noteq> Plain \<longrightarrow> answered M' \<and>
    (\<exists>d. (\<forall>i<length roots. \<forall>t<n. allows (grade A n \<tau> (subject i) t) (d i t)) \<and>
      M' ((Gradients, snd e), int (fst e)) = weighted d))"
proof -
  interpret L: exact_lane mode S \<gamma> N scene e by (rule lane[OF soft])
  interpret representation L.D A scene stands using assms(2) by simp
  obtain every where p: "translate True (style_of S) J ns = (listing, every)" by (metis prod.collapse)
  from translate_correct[OF nodes \<open>lawful A\<close> levels p[folded \<open>style A = style_of S\<close>]]
  obtain V where V: "satisfies A n \<tau> V listing"
    and every: "list_all2 (\<lambda>s \<phi>. \<forall>t<n. V s t = grade A n \<tau> \<phi> t) every (requirements ns)"
    unfolding if_True \<open>style A = style_of S\<close> by blast
  have inside: "\<forall>i\<in>set roots. i < length every" using roots list_all2_lengthD[OF every] by simp
  obtain Y W q where jobs: "jobs program = map job_of q" and "L.planned W q"
    and rules: "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils L.D scene Y r rule w" and Y: "\<And>c u. L.fine (Y c u)"
    and results: "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope_for want \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      (\<forall>t<n. stands (snd res) (Y (fst res) t) (V s t))) (results program) (map (nth every) roots)"
    by (rule book_program_correct[OF L.fine_cells tangents_simps(7) nodes p V refl inside]) blast
  let ?X = "\<lambda>c u. mass_of (Y c u)" and ?res = "\<lambda>i. results program ! i"
  have res: "stands (snd (?res i)) (Y (fst (?res i)) t) (grade A n \<tau> (subject i) t)" if "i < length roots" "t < n" for i t
    using list_all2_nthD[OF results, of i] list_all2_nthD[OF every bspec[OF inside nth_mem[OF that(1)]]] that
    by (auto simp: book_results)
  have live: "L.live W q (fst (?res i)) (t + offset want)"
    if "i < length roots" "t < cell_count want N" "is_asked want n t" for i t
  proof -
    have "scope_for want \<noteq> First_Step \<or> t + offset want = 0" using that(2) by (auto simp: scope_for_def)
    moreover have "t + offset want < n" using that(3) by (simp add: is_asked_def)
    moreover have "fst (?res i) \<in> slots q" "scope_for want \<noteq> First_Step \<longrightarrow> W (fst (?res i))"
      using list_all2_nthD[OF results, of i] that(1) by (simp_all add: book_results)
    ultimately show ?thesis unfolding L.live_def scene_of_simps by (metis (no_types))
  qed

  define M1 where "M1 = run exact L.K (search_calls J N (selectors listing) []) M"
  define M2 where "M2 = run exact L.K (gather (forward_calls (units S \<gamma>) N) (map job_of q) []) M1"
  note one = searched[OF soft, folded M1_def]
  have "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils L.C scene ?X r rule w"
    using rules L.exact_fulfils[where Y = Y, OF Y] by fast
  note two = L.plan_forward[OF conjunct1[OF one] \<open>L.planned W q\<close> this M2_def]
  with one have "L.supplied M2" by (simp add: L.supplied_def)
  have M0: "M\<^sub>0 = run exact L.K (map (\<lambda>i. report_call S (bit \<gamma>) (units S \<gamma>) want N i (?res i)) (rev [0..<length roots])) M2"
    unfolding M\<^sub>0_def value_calls_def scales_simps Let_def
    by (subst search_calls_append)
      (simp add: M2_def M1_def book_searches[OF p] jobs gather_concat enumerated_map book_results rev_map)
  have three: "(\<forall>a. store_of a \<noteq> Outputs \<longrightarrow> M\<^sub>0 a = M2 a) \<and> (\<forall>i\<in>set (rev [0..<length roots]). \<forall>t<cell_count want N.
      M\<^sub>0 ((Outputs, i), int t) = L.reported want (grade (scores S \<gamma> x) n \<tau> (subject i)) t)"
  proof (rule L.reports_correct[where k = "length roots", OF \<open>L.supplied M2\<close> _ _ M0], goal_cases)
    case (1 i t)
    then have "t + offset want < n" by (simp add: is_asked_def)
    with 1 two live[of i t] stands[OF res[OF 1(1) this]] Y[of "fst (?res i)" "t + offset want"] show ?case
      by (intro exI[of _ "Y (fst (?res i)) (t + offset want)"]) (simp add: grades L.fine_def)
  qed auto
  then have answered: "answered M\<^sub>0"
    by (cases want) (auto simp: L.reported_def answer_def score_def is_asked_def)

  moreover have "answered M' \<and> (\<exists>d. (\<forall>i<length roots. \<forall>t<n. allows (grade A n \<tau> (subject i) t) (d i t)) \<and>
      M' ((Gradients, snd e), int (fst e)) = weighted d)" if "mode \<noteq> Plain"
  proof -
    have "L.supplied M\<^sub>0" using three \<open>L.supplied M2\<close> by (simp add: L.supplied_def)
    then interpret B: swept mode S \<gamma> N scene e Y W M\<^sub>0 by unfold_locales (simp_all add: Y that)
    have kept: "s \<in> {Weights, Gradients, Adjoints} \<Longrightarrow> M\<^sub>0 ((s, i), u) = M ((s, i), u)" for s i u
      using one two three by auto
    then have zero: "s \<in> {Gradients, Adjoints} \<Longrightarrow> M\<^sub>0 ((s, i), u) = 0" for s i u
      using loaded by (auto simp: loaded_def)
    then have "B.ready M\<^sub>0" and start: "B.potential q M\<^sub>0 = 0" by (auto simp: B.ready_def B.potential_def)
    have stored: "\<forall>c u. L.live W q c u \<longrightarrow> L.stored M\<^sub>0 ?X c u" using two three by (simp add: L.held_def)
    have remembered: "\<forall>x\<in>set q. L.remembered M\<^sub>0 ?X (job_of x)"
      using conjunct1[OF three] by (intro ballI L.remembered_cong[OF bspec[OF two[THEN conjunct2, THEN conjunct2]]]) auto
    define seeded where "seeded = run exact L.K (root_seeds program S want N) M\<^sub>0"
    define d where "d i t = tangent (Y (fst (?res i)) t) / mantissa (Y (fst (?res i)) t)" for i t
    have "B.ready seeded \<and> B.potential q seeded = B.potential q M\<^sub>0 + (\<Sum>i<length roots. \<Sum>t<cell_count want N.
        if is_asked want (duration scene) t then w i t * orientation S * d i (t + offset want) else 0)"
      unfolding d_def using live stored
      by (intro B.root_seeds_correct[OF \<open>B.ready M\<^sub>0\<close>]) (simp_all add: kept weights seeded_def book_results)
    moreover have "B.ready M' \<and> M' B.goal = ereal (B.potential q seeded)"
      using conjunct1[OF calculation]
      by (intro B.plan_backward[OF \<open>L.planned W q\<close> rules stored _ remembered])
        (simp_all add: M'_def[folded seeded_def] jobs gather_concat comp_def)
    moreover have "\<forall>i<length roots. \<forall>t<n. allows (grade A n \<tau> (subject i) t) (d i t)"
      using stands[OF res] by (simp add: d_def)
    moreover from calculation(2) have "answered M'" using answered B.ready_other[of M' Outputs] by simp
    ultimately show ?thesis by (intro conjI exI[of _ d]) (simp_all add: start)
  qed
  ultimately show ?thesis by blast
qed

lemmas smooth = queues_correct[where allows = "\<lambda>v d. d = snd v" and mode = Soft and A = "slopes S \<gamma> x e"
    and stands = "exact_lane.smooth_cell Soft \<gamma>" and e = e for e]

lemmas sharp = queues_correct[where allows = "\<lambda>v d. d \<in> {fst (snd v)..snd (snd v)}" and A = "hulls S x e"
    and stands = "exact_lane.sharp_cell mode \<gamma>" and mode = mode and e = e for mode e]

abbreviation "after sweeps \<equiv> outcome (book_queue sweeps program S (scales S \<gamma>) want N) M"

lemma swept_smooth:
  assumes "0 < \<gamma>"
  shows "answered (after True) \<and> (\<exists>d. (\<forall>i<length roots. \<forall>t<n. d i t = snd (grade (slopes S \<gamma> x e) n \<tau> (subject i) t)) \<and>
    after True ((Gradients, snd e), int (fst e)) = weighted d)"
  unfolding outcome_def book_queue_parts book_mode scales_simps if_P[OF assms] if_True run_simps(3) using assms
  by (intro smooth[THEN conjunct2, THEN mp] smooth_facts) simp_all

lemma swept_sharp:
  assumes "\<not> 0 < \<gamma>"
  shows "answered (after True) \<and> (\<exists>d. (\<forall>i<length roots. \<forall>t<n.
      d i t \<in> {fst (snd (grade (hulls S x e) n \<tau> (subject i) t))..snd (snd (grade (hulls S x e) n \<tau> (subject i) t))}) \<and>
    after True ((Gradients, snd e), int (fst e)) = weighted d)"
  unfolding outcome_def book_queue_parts book_mode scales_simps if_not_P[OF assms] if_True run_simps(3) using assms
  by (intro sharp[THEN conjunct2, THEN mp] sharp_facts) simp_all

theorem book_values: "answered (after sweeps)"
proof -
  have "answered (after False)"
  proof (cases "0 < \<gamma>")
    case True
    then show ?thesis unfolding outcome_def book_queue_parts book_mode scales_simps if_P[OF True] if_False append_Nil2
      by (intro smooth[THEN conjunct1] smooth_facts) simp_all
  next
    case False
    then show ?thesis unfolding outcome_def book_queue_parts book_mode scales_simps if_not_P[OF False] if_False append_Nil2
      by (intro sharp[THEN conjunct1] sharp_facts) simp_all
  qed
  moreover have "answered (after True)"
    using swept_smooth[THEN conjunct1] swept_sharp[THEN conjunct1] by (cases "0 < \<gamma>") assumption+
  ultimately show ?thesis by (cases sweeps) simp_all
qed

end

end
