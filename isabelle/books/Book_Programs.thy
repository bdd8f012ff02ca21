section \<open>What the program of a book computes, and how it is laid out\<close>

theory Book_Programs
  imports Books Programs Template_Correct Queue_Frames
begin

subsection \<open>The jobs\<close>

lemma book_plan:
  fixes scope
  assumes "well_formed ns" and p: "translate True st J ns = (p, every)" and "preserves C Q"
    and roots: "\<forall>i\<in>set roots. i < length every"
  defines "P \<equiv> prepare_book scope st J ns roots"
  obtains k tb rs Y W q where "listed p" "lower_all p = (k, tb, rs)" "numbered (heeds C Z Y) rs" "\<And>c u. Q (Y c u)"
    and "jobs P = map job_of q" "closed all_steps rows_needed W q"
    and "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils C Z Y r rule w" "\<forall>r\<in>slots q. r < k"
    and "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      s \<in> slots p \<and> fst res = row_of tb (snd res) s) (results P) (map (nth every) roots)"
proof -
  define outs where "outs = map (nth every) roots"
  have chosen: "map_long (get 0 (table_of every)) roots = outs" using roots by (simp add: outs_def get_table_of)
  have "listed p" and "set every \<subseteq> slots p" using translate_listed[OF assms(1) p] by simp_all
  moreover have "set outs \<subseteq> set every" using roots by (auto simp: outs_def)
  ultimately have outs: "set outs \<subseteq> slots p" by blast
  obtain k tb rs where lowered: "lower_all p = (k, tb, rs)" by (cases "lower_all p")
  from lower_runnable[OF \<open>listed p\<close> lowered] have k: "k = length rs" and "numbered runnable rs"
    and rows: "\<And>s c. s \<in> slots p \<Longrightarrow> row_of tb c s < k" by blast+
  define asks where "asks = map (\<lambda>s. (natural_row (home tb s), scope \<noteq> First_Step)) outs"
  define fused where "fused = fuse (readers (rule_plan rs k asks) asks) rs"
  define q where "q = rule_plan fused (length fused) asks"
  have runnable: "numbered runnable fused" and length: "length fused = length rs"
    and unfused: "\<And>Y. numbered (heeds C Z Y) fused \<Longrightarrow> numbered (heeds C Z Y) rs"
    using fuse_correct[OF \<open>numbered runnable rs\<close>, of _ C Z] unfolding fused_def by blast+
  then have P: "jobs P = map job_of q" "results P = map (\<lambda>s. (natural_row (home tb s), polarity (home tb s))) outs"
    unfolding P_def prepare_book_def p Let_def prod.case chosen
    by (simp_all add: lowered q_def fused_def asks_def k)
  from runnable have "numbered (\<lambda>r rule. r < k \<and> runnable r rule \<and> rule = rev fused ! r) fused"
    by (simp add: numbered_nth length k)
  then obtain W where plan: "closed all_steps rows_needed W q"
    and rules: "\<forall>(r, rule, _)\<in>set q. r < k \<and> runnable r rule \<and> rule = rev fused ! r"
    and asked: "\<And>c w. (c, w) \<in> set asks \<Longrightarrow> c < length fused \<Longrightarrow> c \<in> slots q \<and> (w \<longrightarrow> W c)"
    by (rule plan_for_correct[OF _ _ q_def]) (use rows_needed_older in blast)+
  obtain Y where Q: "\<forall>c u. Q (Y c u)" and Y: "numbered (\<lambda>r rule. fulfils C Z Y r rule (W r)) fused"
    using rules_solvable[OF assms(3) runnable] by blast
  from Y have "numbered (heeds C Z Y) fused" by (rule numbered_mono) (erule fulfils_heeds)
  show thesis
  proof (rule that[OF \<open>listed p\<close> lowered unfused[OF \<open>numbered (heeds C Z Y) fused\<close>] Q[rule_format] P(1) plan], goal_cases)
    case 1
    from rules Y closed_flags[OF plan] show ?case by (fastforce simp: numbered_nth length k)
  next
    case 3
    have "natural_row (home tb s) \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (natural_row (home tb s))) \<and>
        s \<in> slots p \<and> natural_row (home tb s) = row_of tb (polarity (home tb s)) s" if "s \<in> set outs" for s
    proof -
      have "s \<in> slots p" using that outs by blast
      have row: "natural_row (home tb s) = row_of tb (polarity (home tb s)) s" by (simp add: row_of_def Let_def)
      have "(natural_row (home tb s), scope \<noteq> First_Step) \<in> set asks" using that by (simp add: asks_def)
      from asked[OF this] rows[OF \<open>s \<in> slots p\<close>] \<open>s \<in> slots p\<close> show ?thesis unfolding row length k[symmetric] by blast
    qed
    then show ?case unfolding outs_def[symmetric] P(2) list_all2_map1 list_all2_same prod.sel by blast
  qed (use rules in auto)
qed

theorem (in representation) book_program_correct:
  fixes scope
  assumes "preserves C Q" "\<And>z padded ys x. totalled C z padded ys x = x"
    and "well_formed ns" and p: "translate True st J ns = (p, every)"
    and V: "satisfies A n \<tau> V p" and Z: "Z = scene_of p x n \<tau>" and roots: "\<forall>i\<in>set roots. i < length every"
  defines "P \<equiv> prepare_book scope st J ns roots"
  obtains Y W q where "jobs P = map job_of q" "closed all_steps rows_needed W q"
    and "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils C Z Y r rule w" "\<And>c u. Q (Y c u)"
    and "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      (\<forall>t<n. stands (snd res) (Y (fst res) t) (V s t))) (results P) (map (nth every) roots)"
proof (rule book_plan[OF assms(3) p assms(1) roots, where Z = Z and scope = scope, folded P_def], goal_cases)
  case plan: (1 k tb rs Y W q)
  have Y: "numbered (obeys C Z Y) rs" by (rule numbered_mono[OF plan(4)], erule heeds_obeys, rule assms(2))
  have "\<forall>s\<in>slots p. \<forall>c. \<forall>t<duration Z. stands c (Y (row_of tb c s) t) (V s t)"
    using V scene_selectors[OF \<open>listed p\<close>, of x n \<tau>]
    by (intro lower_stands[where \<tau> = \<tau>, OF \<open>listed p\<close> _ _ plan(3) Y]) (simp_all only: Z scene_of_simps)
  then show thesis unfolding Z scene_of_simps
    by (intro that[OF plan(6,7,8,5) list_all2_mono[OF plan(10)]]) metis
qed

lemma book_searches:
  "translate True st J ns = (p, every) \<Longrightarrow>
    to_search (prepare_book scope st J ns roots) = selectors p \<and> search_levels (prepare_book scope st J ns roots) = J"
  by (simp add: prepare_book_def Let_def split: prod.split)

lemma book_results: "length (results (prepare_book scope st J ns roots)) = length roots"
  by (simp add: prepare_book_def Let_def split: prod.split)

lemma book_jobs:
  assumes "well_formed ns" "signals_below k ns" "job \<in> set (jobs (prepare_book scope st J ns roots))"
  obtains r rule w where "job = job_of (r, rule, w)" "runnable r rule" "source_below k (snd rule)"
proof -
  obtain p every where p: "translate True st J ns = (p, every)" by fastforce
  obtain l tb rs where lowered: "lower_all p = (l, tb, rs)" by (cases "lower_all p")
  with translate_listed[OF assms(1) p] lower_runnable have l: "l = length rs" and "numbered runnable rs" by blast+
  define asks where "asks = map (\<lambda>s. (natural_row (home tb s), scope \<noteq> First_Step)) (map (get 0 (table_of every)) roots)"
  define rules where "rules = fuse (readers (rule_plan rs l asks) asks) rs"
  define q where "q = rule_plan rules (length rules) asks"
  have runnable: "numbered runnable rules" and "length rules = length rs"
    using fuse_correct[OF \<open>numbered runnable rs\<close>] unfolding rules_def by blast+
  then have jobs: "jobs (prepare_book scope st J ns roots) = map job_of q"
    by (simp add: prepare_book_def p lowered Let_def q_def rules_def asks_def l)
  have "rules_below k rules"
    using lower_below[OF translate_below[OF assms(1,2) p]] unfolding rules_def lowered snd_conv by (rule fuse_below)
  moreover have "numbered runnable xs \<Longrightarrow> rules_below k xs \<Longrightarrow>
    numbered (\<lambda>r rule. runnable r rule \<and> source_below k (snd rule)) xs" for xs by (induction xs) simp_all
  ultimately have "numbered (\<lambda>r rule. runnable r rule \<and> source_below k (snd rule)) rules" using runnable by blast
  then have "\<forall>(r, rule, _)\<in>set q. runnable r rule \<and> source_below k (snd rule)"
    by (rule plan_for_correct[OF _ _ q_def]) (use rows_needed_older in blast)+
  with assms(3) that show thesis unfolding jobs by (fastforce simp del: job_of.simps)
qed

subsection \<open>The queue\<close>

abbreviation "root_seeds P S want N \<equiv> map (\<lambda>i. root_seed S want N i (results P ! i)) (rev [0..<length (results P)])"

lemma book_queue_parts:
  "snd (book_queue sweeps P S Z want N) = value_calls P S Z want N [] @
    (if sweeps then root_seeds P S want N @ gather (backward_calls (units_of Z) N) (rev (jobs P)) [] else [])"
  "snd (queue_for sweeps P S Z want N) = value_calls P S Z want N [] @
    (if sweeps then root_seed S want N 0 (hd (results P)) # gather (backward_calls (units_of Z) N) (rev (jobs P)) [] else [])"
proof -
  have split: "value_calls P S Z want N rest = value_calls P S Z want N [] @ rest" for rest
    unfolding value_calls_def Let_def by (subst (1 2) search_calls_append) (simp add: gather_concat enumerated_map)
  show "snd (book_queue sweeps P S Z want N) = value_calls P S Z want N [] @
    (if sweeps then root_seeds P S want N @ gather (backward_calls (units_of Z) N) (rev (jobs P)) [] else [])"
    by (simp add: book_queue_def value_queue_def split[of "_ @ _"] enumerated_map rev_map)
  show "snd (queue_for sweeps P S Z want N) = value_calls P S Z want N [] @
    (if sweeps then root_seed S want N 0 (hd (results P)) # gather (backward_calls (units_of Z) N) (rev (jobs P)) [] else [])"
    by (simp add: queue_for_def gradient_queue_def value_queue_def split[of "_ # _"] root_seed_def seed_call_def)
qed

lemma book_mode:
  "fst (book_queue sweeps P S Z want N) = (if smoothed Z then Soft else if sweeps then Hard else Plain)"
  by (simp add: book_queue_def value_queue_def)

theorem book_confined:
  fixes sweeps scope st J roots S Z want N
  assumes "well_formed ns" "signals_below k ns"
  defines "queue \<equiv> book_queue sweeps (prepare_book scope st J ns roots) S Z want N"
  assumes "c \<in> set (snd queue)"
  shows "confined (fst queue) k c"
proof -
  let ?P = "prepare_book scope st J ns roots"
  define mode where "mode = fst queue"
  have jobs: "confined mode k c" if "job \<in> set (jobs ?P)"
    "c \<in> set (forward_calls U N job) \<or> mode \<noteq> Plain \<and> c \<in> set (backward_calls U N job)" for job c U
    by (rule book_jobs[OF assms(1,2) that(1)]) (use that(2) job_confined in blast)
  have forward: "c \<in> set (value_calls ?P S Z want N []) \<Longrightarrow> confined mode k c"
    using searches_confined
    by (auto simp: value_calls_def Let_def search_calls_searches gather_concat enumerated_map ends_confined intro: jobs)
  have seeds: "confined mode k (root_seed S want N i res)" for i res
    by (simp add: confined_def kernel_suits_def writable_def argument_below_def catalogue_def root_seed_def
      end_arguments_def row_arguments_def cell_at_def seed_def asked_def)
  have "sweeps \<Longrightarrow> mode \<noteq> Plain" by (simp add: mode_def queue_def book_mode)
  with assms(4)[unfolded queue_def book_queue_parts] forward show ?thesis
    unfolding mode_def[symmetric] by (cases sweeps) (auto simp: gather_concat seeds intro: jobs)
qed

subsection \<open>One layout for every \<open>\<gamma>\<close>\<close>

lemma book_substituted:
  assumes maps: "map f (scale_numbers Z\<^sub>0) = scale_numbers Z" and "results P \<noteq> []"
    and "map (substituted_call f) (snd (book_queue sweeps P S Z\<^sub>1 want N)) = snd (book_queue sweeps P S Z\<^sub>1 want N)"
  shows "map (substituted_call f) (snd (book_queue sweeps P S Z\<^sub>0 want N)) = snd (book_queue sweeps P S Z want N)"
proof -
  note plain = queue_substituted[OF maps, of _ P S Z\<^sub>1 want N, unfolded book_queue_parts]
  from assms(2,3) plain[of False] plain[of True] show ?thesis
    by (cases sweeps) (simp_all add: book_queue_parts hd_conv_nth)
qed

text \<open>With a call's own numbers for its placeholders, the template is the layout of the book's queue.\<close>

theorem book_template_correct:
  assumes made: "book_template dirs sweeps trained m es P S Z want N x = Some (count, ss)"
    and "smoothed Z' = smoothed Z" "results P \<noteq> []"
  defines "q \<equiv> book_queue sweeps P S Z' want N"
  shows "steps_for (dirs (fst q)) sweeps trained m es N (snd q) = Some (count, map (substituted_step (substitution x Z')) ss)"
proof -
  let ?xs = "scale_numbers (placeholders x)" and ?calls = "\<lambda>Y. snd (book_queue sweeps P S Y want N)"
  let ?all = "\<lambda>Y. with_terms sweeps m es N (?calls Y)" and ?f = "substitution x"
  have "fst q = fst (book_queue sweeps P S Z want N)" using assms(2) by (simp add: q_def book_mode)
  with made have distinct: "distinct ?xs" and avoided: "list_all (avoids ?xs) (?all Z)"
    and complete: "list_all (has_operands (dirs (fst q))) (?all (placeholders x))"
    and laid: "lay_out (dirs (fst q)) (is_input m) (is_result m trained) (?all (placeholders x)) = Some (count, ss)"
    by (auto simp: book_template_def Let_def split: if_splits)
  have length: "length ?xs = length (scale_numbers Y)" for Y by (simp add: scale_numbers_def Let_def)
  have maps: "map (?f Y) ?xs = scale_numbers Y" for Y
    using distinct length[of Y] by (intro nth_equalityI) (simp_all add: substitution_def map_of_zip_nth)
  have "a \<notin> set ?xs \<Longrightarrow> ?f Y a = a" for a Y
    using map_of_zip_is_None[OF length[of Y], of a] by (simp add: substitution_def)
  then have "(case a of Scalar y \<Rightarrow> y \<notin> set ?xs | _ \<Rightarrow> True) \<Longrightarrow> substituted (?f Y) a = a" for a Y
    by (cases a) simp_all
  then have "avoids ?xs c \<Longrightarrow> substituted_call (?f Y) c = c" for c Y
    by (cases c) (auto simp: avoids_def list_all_iff intro!: map_idI)
  with avoided have "map (substituted_call (?f Y)) (?all Z) = ?all Z" for Y by (simp add: list_all_iff map_idI)
  note terms = with_terms_substituted[OF this]
  have queue: "map (substituted_call (?f Y)) (?calls (placeholders x)) = ?calls Y" for Y
    by (rule book_substituted[OF maps assms(3) terms(1)])
  have "signals_named (?calls (placeholders x)) = signals_named (?calls Z)"
    unfolding queue[of Z, symmetric] by (simp add: signals_named_def fold_map comp_def)
  from terms(2)[OF this, of Z'] lay_out_substituted[OF complete, where f = "?f Z'"] laid show ?thesis
    by (simp add: steps_for_def queue q_def)
qed

end
