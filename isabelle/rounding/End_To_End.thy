section \<open>The exported queues in doubles, from end to end\<close>

theory End_To_End
  imports Rounding Sharp_Gradient Rounded_Search Close_Scales Least_Levels
begin

text \<open>
  The two theorems here are about the queues that the exported code returns, run on the exported kernels in the
  arithmetic of \<open>Model\<close>. They assume that arithmetic, and nothing else that they do not state. \<open>pow2 170\<close> is about
  1.5e51, and \<open>pow2 333\<close> about 1.7e100.
\<close>

context standard_model
begin

subsection \<open>Terms\<close>

text \<open>Each side of each comparison is a double of size at most \<open>m\<close>. Facts may be of any size.\<close>

definition sides_within :: "real \<Rightarrow> node list \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> bool" where
  "sides_within m ns x n \<longleftrightarrow> (\<forall>r a b. N_Compare r a b \<in> set ns \<longrightarrow>
    (\<forall>t<n. \<forall>y\<in>{reading x a t, reading x b t}. rnd y = y \<and> \<bar>y\<bar> \<le> m))"

lemma sides_within_mono: "sides_within m ns x n \<Longrightarrow> m \<le> m' \<Longrightarrow> sides_within m' ns x n"
  unfolding sides_within_def by (meson order_trans)

text \<open>The other terms are defined elsewhere:\<close>

lemma "exact_stamps n \<tau> \<longleftrightarrow>
    (\<forall>a<n. \<forall>b<n. \<forall>c<n. fl (\<tau> a - \<tau> b + (\<tau> a - \<tau> c)) = Fin (\<tau> a - \<tau> b + (\<tau> a - \<tau> c)))"
  and "is_asked want n c \<longleftrightarrow> c + offset want < n \<and> first_cell want \<le> c"
  and "ernd v = (if \<bar>v\<bar> = \<infinity> then v else ereal (rnd (real_of_ereal v)))"
  and "cost N p = operation_count N p + 64 * settlings p"
  by (fact exact_stamps_def is_asked_def ernd_def cost_def)+

subsection \<open>The link to the other theories\<close>

lemma request_met:
  assumes "well_formed ns" "scope = scope_for want \<or> scope = Every_Node" "0 < N" "n \<le> N" "N < 2 ^ 28"
    and "cost N (fst (translate (scope = Every_Node) (style_of S) J ns)) \<le> 2 ^ 46"
    and stamps: "timed ns \<Longrightarrow> rising n (Row.cell stamps) \<and> exact_stamps n (Row.cell stamps)"
    and levels: "timed ns \<Longrightarrow> levels_for ns n stamps least \<le> J \<and> J \<le> 40"
    and M: "M ((Length, 0), 0) = Fin n" "\<And>t j. t < n \<Longrightarrow> M ((Signals, j), int t) = Fin (x t j)"
      "\<And>t. timed ns \<Longrightarrow> t < n \<Longrightarrow> M ((Stamps, 0), int t) = Fin (Row.cell stamps t)"
      "\<And>k z. M ((Indices, k), z) = Fin 0"
  shows "rounded_request rnd ex2 lg2 cutoff scope J ns S want N x n (Row.cell stamps) M"
proof -
  have suits: "suits J n (Row.cell stamps) ns" using stamps levels levels_for_suits suits_untimed by blast
  have "lane.supplied rounded (scene_of p x n (Row.cell stamps))
      (run rounded (catalogue mode) (search_calls J N (selectors p) []) M)"
    if "timed ns" "p = fst (translate (scope = Every_Node) (style_of S) J ns)" for p mode
    unfolding that(2) using stamps[OF that(1)] levels[OF that(1)]
    by (intro search_rounded[OF assms(1) suits prod.collapse[symmetric] _ assms(3-5) _ M(1) M(3)[OF that(1)] M(2,4)])
      simp_all
  moreover have "scope = First_Step \<Longrightarrow> want = At 0" using assms(2) by (auto simp: scope_for_def split: if_splits)
  ultimately show ?thesis
    by (intro rounded_request.intro standard_model_axioms rounded_request_axioms.intro suits assms(1,3-5) M(1,2,4))
      (simp_all only: cost_limit_def assms(6))
qed

lemma queues_with:
  assumes "bit_size Z = bit \<gamma>'"
  shows "snd (value_queue P S Z want N) = calls_with (units_of Z) \<gamma>' P S want N"
    and "snd (gradient_queue P S Z want N) = sweep_with (units_of Z) \<gamma>' P S want N"
  unfolding value_queue_def gradient_queue_def value_calls_def sweep_with_def calls_with_def Let_def snd_conv assms
  by (rule refl, subst (1 2) search_calls_append) (simp add: gather_concat enumerated_map)

subsection \<open>Values\<close>

text \<open>
  The memory holds a trace \<open>x\<close> of \<open>n\<close> steps, padded to \<open>N\<close> with anything at all. \<open>returned\<close> is the double that the queue
  leaves in cell \<open>c\<close> of output \<open>i\<close>, and \<open>intended\<close> is the real score for that cell.

  \<^enum> A verdict is exact, for signals of any size.
  \<^enum> Without smoothing, the score is the real one rounded once, and has its sign.
  \<^enum> With or without, nothing that it depends on overflows or is NaN, and an infinite score is returned exactly.
  \<^enum> A finite one is within \<open>rounding_bound\<close> for its own size.
  \<^enum> It is also within the bound for the size \<open>m\<close> of the sides, unless it is about the loss past the end.
\<close>

theorem value_queue_rounded:
  fixes scope S J ns Z want N M i c \<gamma> x n stamps
  defines "q \<equiv> value_queue (prepare scope (style_of S) J ns) S Z want N"
    and "p \<equiv> fst (translate (scope = Every_Node) (style_of S) J ns)"
    and "\<phi>s \<equiv> if scope = Every_Node then requirements ns else [requirement_of ns]"
  defines "returned \<equiv> run rounded (catalogue (fst q)) (snd q) M ((Outputs, i), int c)"
    and "intended \<equiv> score S \<gamma> x n (Row.cell stamps) (\<phi>s ! i) (c + offset want)"
  assumes nodes: "well_formed ns" and scope: "scope = scope_for want \<or> scope = Every_Node"
    and sizes: "0 < N" "n \<le> N" "N < 2 ^ 28" "cost N p \<le> 2 ^ 46"
    and stamps: "timed ns \<Longrightarrow> rising n (Row.cell stamps) \<and> exact_stamps n (Row.cell stamps)"
    and levels: "timed ns \<Longrightarrow> levels_for ns n stamps least \<le> J \<and> J \<le> 40"
    and memory: "M ((Length, 0), 0) = Fin n" "\<And>t j. t < n \<Longrightarrow> M ((Signals, j), int t) = Fin (x t j)"
      "\<And>t. timed ns \<Longrightarrow> t < n \<Longrightarrow> M ((Stamps, 0), int t) = Fin (Row.cell stamps t)"
      "\<And>k z. M ((Indices, k), z) = Fin 0"
    and gamma: "\<gamma> = 0 \<or> S \<noteq> Truth \<and> pow2 (- 333) \<le> \<gamma> \<and> \<gamma> \<le> pow2 333" and scales: "close_scales S \<gamma> Z"
    and past_end: "\<And>L. S = Loss L \<Longrightarrow> rnd (past_end L) = past_end L \<and> 0 \<le> past_end L \<and> past_end L \<le> pow2 333"
    and cell: "i < length \<phi>s" "c < cell_count want N" "is_asked want n c"
  shows "S = Truth \<Longrightarrow> returned = Fin (if holds x n (Row.cell stamps) (\<phi>s ! i) (c + offset want) then 1 else 0)"
    and "\<gamma> = 0 \<Longrightarrow> sides_within (pow2 1021) ns x n \<Longrightarrow>
      returned = Val (ernd intended) \<and> (0 < ernd intended \<longleftrightarrow> 0 < intended) \<and> (ernd intended < 0 \<longleftrightarrow> intended < 0)"
    and "sides_within (pow2 170) ns x n \<Longrightarrow> \<bar>intended\<bar> = \<infinity> \<Longrightarrow> returned = Val intended"
    and "sides_within (pow2 170) ns x n \<Longrightarrow> intended = ereal r \<Longrightarrow>
      \<exists>y. returned = Fin y \<and> \<bar>y - r\<bar> \<le> rounding_bound scope S J ns N \<gamma> \<bar>y\<bar>"
    and "sides_within m ns x n \<Longrightarrow> 0 \<le> m \<Longrightarrow> m \<le> pow2 170 \<Longrightarrow> S \<noteq> Truth \<Longrightarrow> intended = ereal r \<Longrightarrow>
      \<forall>L. S = Loss L \<longrightarrow> past_end L \<le> 2 * m \<or> \<bar>r\<bar> + spread p N \<gamma> < past_end L \<Longrightarrow>
      \<exists>y. returned = Fin y \<and> \<bar>y - r\<bar> \<le> rounding_bound scope S J ns N \<gamma> m"
proof -
  obtain \<gamma>' where Z: "smoothed Z \<longleftrightarrow> 0 < \<gamma>" "bit_size Z = bit \<gamma>'" "close_units S \<gamma> (units_of Z) \<gamma>'"
    using scales by (rule close_scalesE)
  have "fst q = Soft \<longleftrightarrow> 0 < \<gamma>" by (simp add: q_def value_queue_def Z(1))
  have request: "rounded_request rnd ex2 lg2 cutoff scope J ns S want N x n (Row.cell stamps) M"
    by (rule request_met[OF nodes scope sizes[unfolded p_def] stamps levels memory])
  interpret R: rounded_score rnd ex2 lg2 cutoff scope J ns S want N x n "Row.cell stamps" M
    "fst q" \<gamma> "units_of Z" \<gamma>' i c
    by (intro rounded_score.intro request rounded_score_axioms.intro gamma \<open>fst q = Soft \<longleftrightarrow> _\<close> Z(3) past_end
        cell[unfolded \<phi>s_def])
  have returned: "returned = R.returned" by (simp add: returned_def R.computed_def q_def queues_with[OF Z(2)])
  have intended: "intended = R.intended" by (simp only: intended_def \<phi>s_def)
  have sides: "sides_within m ns x n = R.operands_upto m" for m by (simp only: sides_within_def R.operands_upto_def)
  show "S = Truth \<Longrightarrow> returned = Fin (if holds x n (Row.cell stamps) (\<phi>s ! i) (c + offset want) then 1 else 0)"
    unfolding returned \<phi>s_def by (rule R.verdict_exact)
  show "\<gamma> = 0 \<Longrightarrow> sides_within (pow2 1021) ns x n \<Longrightarrow>
      returned = Val (ernd intended) \<and> (0 < ernd intended \<longleftrightarrow> 0 < intended) \<and> (ernd intended < 0 \<longleftrightarrow> intended < 0)"
    unfolding returned intended sides by (intro conjI R.rounded_once)
  show "sides_within (pow2 170) ns x n \<Longrightarrow> \<bar>intended\<bar> = \<infinity> \<Longrightarrow> returned = Val intended"
    unfolding returned intended sides by (rule R.in_range(2)[OF _ pow2_simps(2) order_refl])
  show "\<exists>y. returned = Fin y \<and> \<bar>y - r\<bar> \<le> rounding_bound scope S J ns N \<gamma> \<bar>y\<bar>"
    if "sides_within (pow2 170) ns x n" "intended = ereal r"
  proof -
    note bounded = that(1)[unfolded sides] pow2_simps(2) order_refl
    from R.finite_case[OF bounded that(2)[unfolded intended]] obtain y where y: "R.returned = Fin y" by blast
    then obtain r' where "R.intended = ereal r'" "\<bar>y - r'\<bar> \<le> R.bound \<bar>y\<bar>" by (rule R.within_own_bound[OF bounded])
    with that(2) y show ?thesis unfolding returned intended by auto
  qed
  show "\<exists>y. returned = Fin y \<and> \<bar>y - r\<bar> \<le> rounding_bound scope S J ns N \<gamma> m"
    if "sides_within m ns x n" "0 \<le> m" "m \<le> pow2 170" "S \<noteq> Truth" "intended = ereal r"
      and "\<forall>L. S = Loss L \<longrightarrow> past_end L \<le> 2 * m \<or> \<bar>r\<bar> + spread p N \<gamma> < past_end L"
    unfolding returned by (rule R.within_bound[OF that[unfolded sides intended p_def, rule_format]]) blast+
qed

subsection \<open>Gradients\<close>

text \<open>
  The memory also holds a weight \<open>w c\<close> for each cell of the output, and \<open>W\<close> bounds the sum of their sizes. \<open>weighted d\<close>
  is what the gradient would be if the score at each step \<open>t\<close> had the slope \<open>d t\<close> by signal \<open>j\<close> at step \<open>u\<close>.

  \<^enum> The queue returns the same doubles as \<open>value_queue\<close>.
  \<^enum> With smoothing, each element of the gradient is finite, and near the real one.
  \<^enum> Without, it is finite, and near one whose slopes lie among those of the comparisons that tie for the score once
    their margins are rounded.
\<close>

theorem gradient_queue_rounded:
  fixes S J ns Z want N M n w
  defines "P \<equiv> prepare (scope_for want) (style_of S) J ns" and "p \<equiv> fst (translate False (style_of S) J ns)"
  defines "q \<equiv> gradient_queue P S Z want N" and "q\<^sub>0 \<equiv> value_queue P S Z want N"
  defines "M' \<equiv> run rounded (catalogue (fst q)) (snd q) M"
    and "weighted \<equiv> \<lambda>d.
      \<Sum>c<cell_count want N. if is_asked want n c then w c * orientation S * d (c + offset want) else 0"
  assumes nodes: "well_formed ns"
    and sizes: "0 < N" "n \<le> N" "N < 2 ^ 28" "cost N p \<le> 2 ^ 46" and cells: "N * (1 + 4 * program_size P) \<le> 2 ^ 43"
    and stamps: "timed ns \<Longrightarrow> rising n (Row.cell stamps) \<and> exact_stamps n (Row.cell stamps)"
    and levels: "timed ns \<Longrightarrow> levels_for ns n stamps least \<le> J \<and> J \<le> 40"
    and memory: "M ((Length, 0), 0) = Fin n" "\<And>t j. t < n \<Longrightarrow> M ((Signals, j), int t) = Fin (x t j)"
      "\<And>t. timed ns \<Longrightarrow> t < n \<Longrightarrow> M ((Stamps, 0), int t) = Fin (Row.cell stamps t)"
      "\<And>c. c < cell_count want N \<Longrightarrow> M ((Weights, 0), int c) = Fin (w c)"
      "\<And>a. store_of a \<in> {Indices, Adjoints, Gradients} \<Longrightarrow> M a = Fin 0"
    and weights: "(\<Sum>c<cell_count want N. \<bar>w c\<bar>) \<le> W" "1 \<le> W" "W \<le> pow2 499"
    and gamma: "\<gamma> = 0 \<or> S \<noteq> Truth \<and> pow2 (- 333) \<le> \<gamma> \<and> \<gamma> \<le> pow2 333" and scales: "close_scales S \<gamma> Z"
    and past_end: "\<And>L. S = Loss L \<Longrightarrow> rnd (past_end L) = past_end L \<and> 0 \<le> past_end L \<and> past_end L \<le> pow2 333"
    and sides: "sides_within m ns x n" "0 \<le> m" "m \<le> (if \<gamma> = 0 then pow2 1021 else pow2 170)"
  shows "c < cell_count want N \<Longrightarrow> is_asked want n c \<Longrightarrow>
      M' ((Outputs, 0), int c) = run rounded (catalogue (fst q\<^sub>0)) (snd q\<^sub>0) M ((Outputs, 0), int c)"
    and "0 < \<gamma> \<Longrightarrow> \<exists>g. M' ((Gradients, j), int u) = Fin g \<and>
      \<bar>g - weighted (\<lambda>t. snd (grade (slopes S \<gamma> x (u, j)) n (Row.cell stamps) (requirement_of ns) t))\<bar> \<le>
        (sweep_drift P N + slope_drift p N \<gamma> m) * W * steepest p \<gamma>"
    and "\<gamma> = 0 \<Longrightarrow> \<exists>g d. M' ((Gradients, j), int u) = Fin g \<and> \<bar>g - weighted d\<bar> \<le> sweep_drift P N * W \<and>
      (\<forall>t<n. d t \<in> widened (cost N p) (grade (rounded_hulls S x (u, j)) n (Row.cell stamps) (requirement_of ns) t))"
proof -
  obtain \<gamma>' where Z: "smoothed Z \<longleftrightarrow> 0 < \<gamma>" "bit_size Z = bit \<gamma>'" "close_units S \<gamma> (units_of Z) \<gamma>'"
    using scales by (rule close_scalesE)
  have one: "(scope_for want = Every_Node) = False" by (simp add: scope_for_def)
  have request: "rounded_request rnd ex2 lg2 cutoff (scope_for want) J ns S want N x n (Row.cell stamps) M"
    by (rule request_met[OF nodes _ sizes(1-3) _ stamps levels memory(1-3)])
      (use sizes(4) in \<open>simp_all add: one p_def memory(5)\<close>)
  interpret R: rounded_gradient rnd ex2 lg2 cutoff "scope_for want" J ns S want N x n "Row.cell stamps" M w W
    by (intro rounded_gradient.intro request rounded_gradient_axioms.intro weights memory(4))
      (use cells memory(5) in \<open>auto simp: one P_def algebra_simps\<close>)
  have M': "M' = R.swept (if 0 < \<gamma> then Soft else Hard) (units_of Z) \<gamma>'"
    unfolding M'_def R.swept_def q_def P_def queues_with[OF Z(2)] by (simp add: gradient_queue_def Z(1))
  have plain: "run rounded (catalogue (fst q\<^sub>0)) (snd q\<^sub>0) M ((Outputs, 0), int c) =
      R.computed (if 0 < \<gamma> then Soft else Plain) (units_of Z) \<gamma>' 0 c"
    unfolding R.computed_def q\<^sub>0_def P_def queues_with[OF Z(2)] by (simp add: value_queue_def Z(1))
  have weighted: "weighted = R.weighted" by (simp add: weighted_def R.weighted_def fun_eq_iff)
  have upto: "sides_within m ns x n = R.operands_upto m" for m by (simp only: sides_within_def R.operands_upto_def)
  let ?same = "M' ((Outputs, 0), int c) = run rounded (catalogue (fst q\<^sub>0)) (snd q\<^sub>0) M ((Outputs, 0), int c)"

  have smooth: "?same \<and> (\<exists>g. M' ((Gradients, j), int u) = Fin g \<and>
      \<bar>g - weighted (\<lambda>t. snd (grade (slopes S \<gamma> x (u, j)) n (Row.cell stamps) (requirement_of ns) t))\<bar> \<le>
        (sweep_drift P N + slope_drift p N \<gamma> m) * W * steepest p \<gamma>)" if "0 < \<gamma>"
  proof -
    from that gamma sides(3) have range: "ranged (pow2 333) \<gamma>" "S \<noteq> Truth" "m \<le> pow2 170"
      by (simp_all add: gamma_ranged)
    show ?thesis unfolding M' plain weighted if_P[OF that] P_def p_def
      by (rule R.swept_smooth[OF range(1) Z(3) range(2) _ sides(2) range(3) sides(1)[unfolded upto],
        of j u, unfolded one])
        (erule past_end[THEN conjunct2], intro conjI exI, assumption+)
  qed
  then show "0 < \<gamma> \<Longrightarrow> \<exists>g. M' ((Gradients, j), int u) = Fin g \<and>
      \<bar>g - weighted (\<lambda>t. snd (grade (slopes S \<gamma> x (u, j)) n (Row.cell stamps) (requirement_of ns) t))\<bar> \<le>
        (sweep_drift P N + slope_drift p N \<gamma> m) * W * steepest p \<gamma>" by blast

  have sharp: "(c < cell_count want N \<longrightarrow> is_asked want n c \<longrightarrow> ?same) \<and>
      (\<exists>g d. M' ((Gradients, j), int u) = Fin g \<and> \<bar>g - weighted d\<bar> \<le> sweep_drift P N * W \<and>
      (\<forall>t<n. d t \<in> widened (cost N p) (grade (rounded_hulls S x (u, j)) n (Row.cell stamps) (requirement_of ns) t)))"
    if "\<gamma> = 0"
  proof -
    from that have "\<not> 0 < \<gamma>" by simp
    from that sides have bounded: "R.operands_upto (pow2 1021)" by (simp add: sides_within_mono flip: upto)
    have "R.computed mode (units_of Z) \<gamma>' 0 c =
        Val (ernd (score S \<gamma> x n (Row.cell stamps) (R.subjects ! 0) (c + offset want)))"
      if "mode \<noteq> Soft" "c < cell_count want N" "is_asked want n c" for mode
      by (intro rounded_score.rounded_once(1)[OF _ \<open>\<gamma> = 0\<close> bounded] rounded_score.intro request
          rounded_score_axioms.intro gamma Z(3) past_end) (simp_all add: that one \<open>\<not> 0 < \<gamma>\<close>)
    note once = this[of Hard] this[of Plain]
    have "S = Loss L \<Longrightarrow> rnd (past_end L) = past_end L \<and> \<bar>past_end L\<bar> \<le> pow2 1023" for L
      using past_end[of L] le_pow2[of "past_end L" 333 1023] by simp
    from Z(3)[unfolded that] this bounded show ?thesis
      unfolding M' plain weighted if_not_P[OF \<open>\<not> 0 < \<gamma>\<close>] P_def p_def
      by (rule R.swept_sharp[where j = j and u = u, unfolded one])
        (assumption, simp only: once mode.distinct simp_thms cong: imp_cong, blast)
  qed
  then show "\<gamma> = 0 \<Longrightarrow> \<exists>g d. M' ((Gradients, j), int u) = Fin g \<and> \<bar>g - weighted d\<bar> \<le> sweep_drift P N * W \<and>
      (\<forall>t<n. d t \<in> widened (cost N p) (grade (rounded_hulls S x (u, j)) n (Row.cell stamps) (requirement_of ns) t))"
    by blast

  have "\<gamma> = 0 \<or> 0 < \<gamma>" using gamma pow2_simps(1)[of "- 333"] by linarith
  with smooth sharp show "c < cell_count want N \<Longrightarrow> is_asked want n c \<Longrightarrow> ?same" by blast
qed

end

end
