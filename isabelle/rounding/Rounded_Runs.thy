section \<open>Running a queue in doubles\<close>

theory Rounded_Runs
  imports Error_Invariants Origins Units Engine
begin

context standard_model
begin

lemma fl_small: "x \<in> \<int> \<Longrightarrow> \<bar>x\<bar> \<le> 2 ^ 53 \<Longrightarrow> fl x = Fin x"
  using fl_inside[of x 53] by (simp only: pow2_numeral rnd_small)

lemma rounded_lane:
  assumes "0 < N" "n \<le> N" "N < 2 ^ 28"
  shows "lane rounded N (scene_of p x n \<tau>)"
  using assms by unfold_locales (auto simp: scene_inside intro!: fl_small)

text \<open>What the kernel \<open>report\<close> makes of the mass \<open>y\<close> of polarity \<open>p\<close>.\<close>

definition reading_of :: "mode \<Rightarrow> scoring \<Rightarrow> units \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> double mass \<Rightarrow> double" where
  "reading_of mode S U \<gamma>' p y = rounded_calc Add [rounded_calc Mul [Fin (if p then orientation S else - orientation S),
    grade_of mode rounded_calc (Fin (bit \<gamma>')) (Val (toward p (ideal S False)))
      (both (scalar rounded) (numbers U (Final False p))) y], Fin 0]"

lemma reading_of_grade:
  assumes "grade_of mode rounded_calc (Fin (bit \<gamma>')) (Val (toward p (ideal S False)))
      (both (scalar rounded) (numbers U (Final False p))) y = Val (toward p v)"
    and "\<And>r. v = ereal r \<Longrightarrow> rnd r = r \<and> \<bar>r\<bar> \<le> pow2 1023"
  shows "reading_of mode S U \<gamma>' p y = Val (ereal (orientation S) * v)"
proof -
  have "orientation S = 1 \<or> orientation S = - 1" by (cases S) simp_all
  with assms(2) show ?thesis
    unfolding reading_of_def assms(1) by (cases p; cases v; elim disjE; simp add: fl_def rnd_minus)
qed

end

text \<open>
  The memory holds a trace of \<open>n\<close> steps, and anything at all beyond it. If a window counts time, the search is
  taken to pick the same steps in doubles as it does over the real numbers.
\<close>

locale rounded_request = standard_model +
  fixes scope J ns and S :: scoring and want and N :: nat and x :: trace and n \<tau> and M :: "double memory"
  assumes nodes: "well_formed ns" and levels: "suits J n \<tau> ns" and scope: "scope = First_Step \<Longrightarrow> want = At 0"
    and steps: "0 < N" "n \<le> N" "N < 2 ^ 28"
    and size: "cost N (fst (translate (scope = Every_Node) (style_of S) J ns)) \<le> cost_limit"
    and length: "M ((Length, 0), 0) = Fin n" and signals: "t < n \<Longrightarrow> M ((Signals, j), int t) = Fin (x t j)"
    and zeros: "M ((Indices, i), z) = Fin 0"
    and search: "timed ns \<Longrightarrow> p = fst (translate (scope = Every_Node) (style_of S) J ns) \<Longrightarrow>
      lane.supplied rounded (scene_of p x n \<tau>) (run rounded (catalogue mode) (search_calls J N (selectors p) []) M)"
begin

abbreviation "program \<equiv> prepare scope (style_of S) J ns"
abbreviation "listing \<equiv> fst (translate (scope = Every_Node) (style_of S) J ns)"
abbreviation "scene \<equiv> scene_of listing x n \<tau>"
abbreviation "subjects \<equiv> if scope = Every_Node then requirements ns else [requirement_of ns]"

text \<open>Cell \<open>t\<close> of output \<open>i\<close>, after the queue has run.\<close>

definition computed :: "mode \<Rightarrow> units \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> double" where
  "computed mode U \<gamma>' i t = run rounded (catalogue mode) (calls_with U \<gamma>' program S want N) M ((Outputs, i), int t)"

lemma lane: "lane rounded N scene"
  by (rule rounded_lane[OF steps])

lemmas supplied_def = lane.supplied_def[OF lane]

lemma searched: "lane.supplied rounded scene (run rounded (catalogue mode) (search_calls J N (selectors listing) []) M)"
proof (cases "timed ns")
  case False
  then have "selectors listing = []" by (rule untimed_selectors[OF nodes _ prod.collapse[symmetric]])
  then show ?thesis unfolding supplied_def by (simp add: search_calls_def scene_of_def length signals zeros)
qed (simp add: search)

lemma report_rounded:
  fixes i :: nat and mode U \<gamma>' res
  assumes "lane.supplied rounded scene M\<^sub>0"
  defines "M' \<equiv> run_call rounded (catalogue mode) (report_call S (bit \<gamma>') U want N i res) M\<^sub>0"
  shows "(\<forall>a. fst a \<noteq> (Outputs, i) \<longrightarrow> M' a = M\<^sub>0 a) \<and> (\<forall>t\<in>{..<cell_count want N}. is_asked want n t \<longrightarrow>
    M' ((Outputs, i), int t) = reading_of mode S U \<gamma>' (snd res)
      (M\<^sub>0 ((Mantissas, fst res), int (t + offset want)), M\<^sub>0 ((Exponents, fst res), int (t + offset want))))"
    (is "_ \<and> (\<forall>t\<in>_. _ \<longrightarrow> _ = ?out t)")
proof -
  define as where "as = operands (report_call S (bit \<gamma>') U want N i res)"
  have loop: "M' = fold (perform rounded (report mode) as) (sweep (cell_count want N) False) M\<^sub>0"
    by (simp add: M'_def as_def report_call_def catalogue_def)
  show ?thesis unfolding loop
  proof (rule sweep_induct[where P = "\<lambda>T M'. (\<forall>a. fst a \<noteq> (Outputs, i) \<longrightarrow> M' a = M\<^sub>0 a) \<and>
      (\<forall>t\<in>T. is_asked want n t \<longrightarrow> M' ((Outputs, i), int t) = ?out t)"], goal_cases)
    case (2 t M1)
    note same = conjunct1[OF 2(2)]
    have "lane.supplied rounded scene M1" using assms(1) same by (simp add: supplied_def)
    note asked = lane.value_asked[OF lane this lane.cell_count_bound[OF lane 2(1)], unfolded scene_of_simps]
    define v where "v = value_at rounded M1 as t (snd (snd (hd (report mode))))"
    have "as ! 6 = Beside (Outputs, i)" by (simp add: as_def report_call_def lane.end_nth[OF lane])
    then have step: "perform rounded (report mode) as t M1 = M1(((Outputs, i), int t) := v)"
      by (simp add: v_def perform_def report_def)
    have "v = ?out t" if "is_asked want n t"
      unfolding v_def report_def list.sel snd_conv as_def report_call_def call.sel asked if_P[OF that]
      using same lane.asked_offset[OF lane, of want t] that
      by (simp add: reading_of_def lane.end_nth[OF lane] fixed_arguments_def exact_oriented exact_ideal
        both_def[of "scalar rounded"]
          split del: if_split)
    with 2(2) show ?case unfolding step by auto
  qed simp
qed

lemma reports_rounded:
  assumes "lane.supplied rounded scene M\<^sub>0"
  shows "M' = run rounded (catalogue mode) (map (\<lambda>i. report_call S (bit \<gamma>') U want N i (res i)) js) M\<^sub>0 \<Longrightarrow>
    (\<forall>a. store_of a \<noteq> Outputs \<longrightarrow> M' a = M\<^sub>0 a) \<and> (\<forall>i\<in>set js. \<forall>t<cell_count want N. is_asked want n t \<longrightarrow>
      M' ((Outputs, i), int t) = reading_of mode S U \<gamma>' (snd (res i))
        (M\<^sub>0 ((Mantissas, fst (res i)), int (t + offset want)), M\<^sub>0 ((Exponents, fst (res i)), int (t + offset want))))"
proof (induction js arbitrary: M' rule: rev_induct)
  case (snoc j js)
  define M1 where "M1 = run rounded (catalogue mode) (map (\<lambda>i. report_call S (bit \<gamma>') U want N i (res i)) js) M\<^sub>0"
  note IH = snoc.IH[OF M1_def]
  then have "lane.supplied rounded scene M1" using assms by (simp add: supplied_def)
  have "M' = run_call rounded (catalogue mode) (report_call S (bit \<gamma>') U want N j (res j)) M1"
    using snoc.prems by (simp add: M1_def)
  note new = report_rounded[OF \<open>lane.supplied rounded scene M1\<close>, of j mode \<gamma>' U "res j", folded this]
  show ?case
  proof (intro conjI ballI allI impI)
    fix i t assume "i \<in> set (js @ [j])" "t < cell_count want N" "is_asked want n t"
    with IH new show "M' ((Outputs, i), int t) = reading_of mode S U \<gamma>' (snd (res i))
        (M\<^sub>0 ((Mantissas, fst (res i)), int (t + offset want)), M\<^sub>0 ((Exponents, fst (res i)), int (t + offset want)))"
      by (cases "i = j") simp_all
  next
    fix a :: address assume "store_of a \<noteq> Outputs"
    with IH new show "M' a = M\<^sub>0 a" by (cases a; cases "fst a") simp
  qed
qed simp

theorem computed_stands:
  assumes "error_invariant (masses rounded mode U x) (scores S \<gamma> x) scene N covered stands"
    and covered: "\<And>s l. (s, Leaf l) \<in> set listing \<Longrightarrow> from_nodes (style_of S) ns l \<Longrightarrow> covered l"
    and cell: "i < length subjects" "t < cell_count want N" "is_asked want n t"
  obtains p y where "computed mode U \<gamma>' i t = reading_of mode S U \<gamma>' p y"
    and "stands (settlings listing) (cost N listing) (pow2 400) p y (grade (scores S \<gamma> x) n \<tau> (subjects ! i) (t +
      offset want))"
proof -
  obtain outs where p: "translate (scope = Every_Node) (style_of S) J ns = (listing, outs)"
    using prod.collapse[symmetric] by blast
  from translate_correct[OF nodes lawful_scores levels, of _ S \<gamma> x, unfolded grading_fields, OF p]
  obtain V where V: "satisfies (scores S \<gamma> x) n \<tau> V listing"
    and outs: "list_all2 (\<lambda>s \<phi>. \<forall>t<n. V s t = grade (scores S \<gamma> x) n \<tau> \<phi> t) outs subjects" by blast
  have "\<forall>s l. (s, Leaf l) \<in> set listing \<longrightarrow> covered l" using covered translate_leaves[OF nodes p] by blast
  then obtain Y W q where jobs: "jobs program = map job_of q" and plan: "closed all_steps rows_needed W q"
    and rules: "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils (masses rounded mode U x) scene Y r rule w"
    and results: "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      (\<forall>t<n. stands (settlings listing) (cost N listing) (pow2 400) (snd res) (Y (fst res) t) (V s t)))
        (results program) outs"
    by (rule error_invariant.program_invariant[OF assms(1) nodes p V refl _ size])
  let ?K = "catalogue mode" and ?res = "\<lambda>i. results program ! i" and ?u = "t + offset want"
  have i: "i < length outs" "i < length (results program)"
    using cell(1) unfolding list_all2_lengthD[OF results] list_all2_lengthD[OF outs] by assumption+
  have "?u < n" using cell(3) by (simp add: is_asked_def)
  note result = list_all2_nthD[OF results i(2)]
  define M1 where "M1 = run rounded ?K (search_calls J N (selectors listing) []) M"
  define M2 where "M2 = run rounded ?K (gather (forward_calls U N) (map job_of q) []) M1"
  note one = searched[of mode, folded M1_def]
  note two = lane.plan_forward[OF lane one plan, unfolded scene_of_simps, OF rules M2_def]
  have "lane.supplied rounded scene M2" using one conjunct1[OF two] by (simp add: supplied_def)
  have "run rounded ?K (calls_with U \<gamma>' program S want N) M =
      run rounded ?K (map (\<lambda>i. report_call S (bit \<gamma>') U want N i (?res i)) (rev [0..<length (results program)])) M2"
    unfolding calls_with_def
    by (subst search_calls_append)
      (simp add: M2_def M1_def program_searches[OF p] jobs gather_concat enumerated_map rev_map)
  from reports_rounded[OF \<open>lane.supplied rounded scene M2\<close> this, THEN conjunct2, rule_format, OF _ cell(2,3), of i] i(2)
  have out: "computed mode U \<gamma>' i t = reading_of mode S U \<gamma>' (snd (?res i))
      (M2 ((Mantissas, fst (?res i)), int ?u), M2 ((Exponents, fst (?res i)), int ?u))" by (simp add: computed_def)
  have "lane.live scene W q (fst (?res i)) ?u"
    unfolding lane.live_def[OF lane] using result \<open>?u < n\<close> scope cell(2) by (cases "scope = First_Step") simp_all
  from two[THEN conjunct2, THEN conjunct1, rule_format, OF this,
    unfolded lane.agree_def[OF lane] lane.held_def[OF lane]]
  have "computed mode U \<gamma>' i t = reading_of mode S U \<gamma>' (snd (?res i)) (Y (fst (?res i)) ?u)"
    unfolding out reading_of_def by (cases "mode = Soft") (simp_all add: grade_of_def split del: if_split)
  moreover note result[THEN conjunct2, THEN conjunct2, rule_format, OF \<open>?u < n\<close>]
  ultimately show thesis unfolding list_all2_nthD[OF outs i(1), rule_format, OF \<open>?u < n\<close>] by (rule that)
qed

lemma score_asked:
  "is_asked want n t \<Longrightarrow>
    score S \<gamma> x n \<tau> \<phi> (t + offset want) = ereal (orientation S) * grade (scores S \<gamma> x) n \<tau> \<phi> (t + offset want)"
  by (simp add: score_def is_asked_def)

text \<open>The two sides of each comparison are doubles of size at most \<open>m\<close>.\<close>

definition operands_upto :: "real \<Rightarrow> bool" where
  "operands_upto m \<longleftrightarrow> (\<forall>r a b. N_Compare r a b \<in> set ns \<longrightarrow>
    (\<forall>t<n. \<forall>y\<in>{reading x a t, reading x b t}. rnd y = y \<and> \<bar>y\<bar> \<le> m))"

lemma margin_within:
  assumes "operands_upto m" "compares ns a b" "t < n"
  shows "\<bar>margin x a b t\<bar> \<le> 2 * m" "\<bar>rnd (margin x a b t) - margin x a b t\<bar> \<le> roundoff * \<bar>margin x a b t\<bar>"
proof -
  from assms have "\<forall>y\<in>{reading x a t, reading x b t}. rnd y = y \<and> \<bar>y\<bar> \<le> m" unfolding operands_upto_def compares_def
    by blast
  then show "\<bar>margin x a b t\<bar> \<le> 2 * m" "\<bar>rnd (margin x a b t) - margin x a b t\<bar> \<le> roundoff * \<bar>margin x a b t\<bar>"
    unfolding margin_def by (auto intro: gradual)
qed

end

end
