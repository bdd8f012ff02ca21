section \<open>A queue with terms is the queue without, on the extended trace\<close>

theory Term_Engine
  imports Term_Sweep Queue_Frames Engine
begin

text \<open>\<open>raw_loaded\<close> is \<open>loaded\<close> with only the first \<open>m\<close> signals. The rows of the others hold anything.\<close>

definition raw_loaded :: "nat \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> ereal memory \<Rightarrow> bool" where
  "raw_loaded m x n \<tau> w count M \<longleftrightarrow> M ((Length, 0), 0) = ereal n \<and>
    (\<forall>t<n. M ((Stamps, 0), int t) = ereal (\<tau> t) \<and> (\<forall>j<m. M ((Signals, j), int t) = ereal (x t j))) \<and>
    (\<forall>t<count. M ((Weights, 0), int t) = ereal (w t)) \<and>
    (\<forall>a. store_of a \<in> {Gradients, Adjoints, Indices} \<longrightarrow> M a = 0)"

definition with_signals :: "nat \<Rightarrow> trace \<Rightarrow> ereal memory \<Rightarrow> ereal memory" where
  "with_signals n x M = (\<lambda>((s, j), t). if s = Signals \<and> t \<in> {0..<int n} then ereal (x (nat t) j) else M ((s, j), t))"

lemma loaded_with_signals: "raw_loaded m y n \<tau> w count M \<Longrightarrow> loaded x n \<tau> w count (with_signals n x M)"
  by (simp add: raw_loaded_def loaded_def with_signals_def)

definition raw_outcome :: "bool \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> nat \<Rightarrow> mode \<times> call list \<Rightarrow> ereal memory \<Rightarrow> ereal memory"
  where "raw_outcome sweeps m es N queue =
    run exact (full_catalogue (fst queue)) (with_terms sweeps m es N (snd queue))"

lemma raw_outcome_sweeps:
  "store_of a \<noteq> Gradients \<Longrightarrow> raw_outcome sweeps m es N queue M a = raw_outcome False m es N queue M a"
  by (simp add: raw_outcome_def run_with_terms term_sweep_frame)

locale term_request =
  fixes m es n N \<tau> x w count M and queue :: "mode \<times> call list"
  assumes ordered: "terms_ordered m es" and defined: "terms_defined n \<tau> m es x"
    and stamps: "shifts_time es \<Longrightarrow> in_order n \<tau>" and padding: "n \<le> N"
    and loaded: "raw_loaded m x n \<tau> w count M"
    and confined: "\<forall>c\<in>set (snd queue). confined (fst queue) (m + length es) c"
begin

abbreviation "X \<equiv> extended n \<tau> m es x"
abbreviation "plan \<equiv> term_plan m es (signals_named (snd queue))"
abbreviation "computed \<equiv> run exact (full_catalogue (fst queue)) (term_forward N plan) M"
abbreviation "unswept \<equiv> raw_outcome False m es N queue M"

lemma unswept: "unswept = run exact (catalogue (fst queue)) (snd queue) computed"
  by (simp add: raw_outcome_def run_with_terms)

lemmas plan =
  term_plan_correct[OF ordered defined stamps, where roots = "signals_named (snd queue)", simplified simp_thms]

lemma computed_frame: "s \<noteq> Shifts \<and> (s = Signals \<longrightarrow> j < m) \<Longrightarrow> computed ((s, j), t) = M ((s, j), t)"
  by (rule term_forward_frame) auto

lemma computed: "timeline_held n \<tau> computed \<and> signals_held n X (available m (rev plan)) computed \<and>
  (\<forall>(k, task)\<in>set (rev plan). shift_held N n \<tau> computed k task)"
  using loaded
  by (intro term_forward_correct[OF padding _ _ plan(1,3), where M = M and mode = "fst queue"])
    (simp_all add: raw_loaded_def timeline_held_def signals_held_def extended_given)

lemma named_available:
  assumes "c \<in> set (snd queue)" "(Signals, j) \<in> rows_named c \<or> (Gradients, j) \<in> rows_named c"
  shows "j \<in> available m (rev plan)"
proof -
  from assms have "j \<in> dom (entry (signals_named (snd queue)))" unfolding dom_signals_named by blast
  with confined_named[OF confined this] plan(2) show ?thesis by blast
qed

theorem as_loaded:
  obtains M' where "loaded X n \<tau> w count M'" "\<And>a. store_of a \<noteq> Signals \<Longrightarrow> unswept a = outcome queue M' a"
proof
  from loaded have "raw_loaded m x n \<tau> w count computed" by (auto simp: raw_loaded_def computed_frame)
  then show "loaded X n \<tau> w count (with_signals n X computed)" by (rule loaded_with_signals)
  let ?P = "{p. fst p = Signals \<longrightarrow> snd p \<in> available m (rev plan)}"
  have "computed ((Signals, j), t) = ereal (X (nat t) j)" if "j \<in> available m (rev plan)" "t \<in> {0..<int n}" for j t
    using computed[THEN conjunct2, THEN conjunct1, unfolded signals_held_def, rule_format, OF that(1), of "nat t"]
      that(2)
    by (simp add: nat_less_iff)
  then have "agree_on ?P computed (with_signals n X computed)" by (auto simp: agree_on_def with_signals_def)
  then have "agree_on ?P unswept (outcome queue (with_signals n X computed))"
    unfolding unswept outcome_def using confined confined_applied named_available
    by (intro run_agrees conjI subsetI) (blast, fastforce, assumption)
  then show "store_of a \<noteq> Signals \<Longrightarrow> unswept a = outcome queue (with_signals n X computed) a" for a
    by (cases a) (auto simp: agree_on_def)
qed

lemma unnamed_gradient:
  assumes "k \<notin> available m (rev plan)"
  shows "unswept ((Gradients, k), t) = 0"
proof -
  have "(Gradients, k) \<notin> rows_assigned (catalogue (fst queue)) c" if "c \<in> set (snd queue)" for c
    using assigned_named[OF confined_applied[OF bspec[OF confined that]]] named_available[OF that, of k] assms by blast
  with loaded show ?thesis by (simp add: unswept run_unchanged[where calls = "snd queue"] computed_frame raw_loaded_def)
qed

theorem swept:
  assumes finite: "gradients_finite n unswept" and "j < m"
  shows "raw_outcome True m es N queue M ((Gradients, j), int u) =
    ereal (if u < n then \<Sum>k<m + length es. \<Sum>t<n. gradient_in unswept t k * term_tangent n \<tau> m es x u j t k else 0)"
proof -
  let ?M = "raw_outcome True m es N queue M" and ?D = "term_tangent n \<tau> m es x u j"
  interpret term_sweeping N n \<tau> "fst queue" X ?D by unfold_locales (rule padding)
  have kept: "s \<in> {Signals, Length, Stamps, Shifts} \<Longrightarrow> unswept ((s, k), t) = computed ((s, k), t)" for s k t
    unfolding unswept by (rule confined_frame[OF confined]) simp
  have "shift_held N n \<tau> unswept k task = shift_held N n \<tau> computed k task" for k task
    by (rule shift_held_cong) (simp add: kept)
  with computed have result: "gradients_finite n ?M \<and> potential {..<m} ?M = potential (available m (rev plan)) unswept"
    by (intro term_sweep_correct[OF plan(1) plan(3)[of "\<lambda>t k. if t = u \<and> k = j then 1 else 0", folded term_tangent_def]
        _ _ _ finite])
      (simp_all add: kept timeline_held_def signals_held_def, simp add: raw_outcome_def run_with_terms)
  then have cell: "?M ((Gradients, j), int u) = ereal (if u < n then gradient_in ?M u j else 0)"
    by (simp add: gradients_finite_def ereal_real')
  have "potential (available m (rev plan)) unswept = potential {..<m + length es} unswept"
    unfolding potential_def by (rule sum.mono_neutral_left) (auto simp: unnamed_gradient dest: term_plan_tasks)
  moreover have "k < m \<Longrightarrow> gradient_in ?M t k * ?D t k = (if t = u then if k = j then gradient_in ?M u j else 0 else 0)"
    for t k by (simp add: term_tangent_def dextended_given)
  then have "u < n \<Longrightarrow> potential {..<m} ?M = gradient_in ?M u j" by (simp add: potential_def \<open>j < m\<close>)
  ultimately have "u < n \<Longrightarrow> gradient_in ?M u j = potential {..<m + length es} unswept"
    using result[THEN conjunct2] by simp
  then show ?thesis by (subst cell) (simp add: potential_def)
qed

end

end
