section \<open>What the queue of a requirement reads and writes, in any arithmetic\<close>

theory Queue_Frames
  imports Job_Signals Call_Frames Pullbacks Search
begin

subsection \<open>The expressions of a shape stay within its arguments\<close>

lemma shrink_below:
  "reads_below k a \<Longrightarrow> reads_below k b \<Longrightarrow> reads_below k c \<Longrightarrow> reads_below k (shrink mode Op a b c)"
  by (simp add: shrink_def)

lemma settle_below:
  "reads_below k (fst x) \<Longrightarrow> reads_below k (snd x) \<Longrightarrow>
    reads_below k (fst (settle mode Op x)) \<and> reads_below k (snd (settle mode Op x))"
  by (simp add: settle_def power_mass_def Let_def)

lemmas mass_defs = shrink_below settle_below merge_def flip_def power_mass_def margin_mass_def bell_def bell_mass_def
  through_flip_def through_settle_def through_margin_def through_bell_def lowered_def add_term_def grade_of_def

lemma choice_below: "i + 3 \<le> k \<Longrightarrow> reads_below k a \<Longrightarrow> reads_below k b \<Longrightarrow> reads_below k (choice c i a b)"
  by (cases c) simp_all

lemma mass_below:
  "i + width s \<le> k \<Longrightarrow> reads_below k (fst (mass_expr mode s i)) \<and> reads_below k (snd (mass_expr mode s i))"
  by (induction s arbitrary: i) (simp_all add: mass_defs Let_def choice_below)

lemma pullback_below:
  "i + width s \<le> k \<Longrightarrow> reads_below k d \<Longrightarrow> list_all (reads_below k) (pullback_exprs mode s i d)"
proof (induction s arbitrary: i d)
  case (S_Choice c a b)
  from S_Choice.prems S_Choice.IH(1)[of "i + 3" d] S_Choice.IH(2)[of "i + 3 + width a" d] show ?case
    by (auto simp: list_all_iff intro!: choice_below)
qed (simp_all add: mass_defs Let_def mass_below)

lemma rates_below: "4 + width s \<le> k \<Longrightarrow> \<forall>e\<in>set (rate_exprs mode summing s). reads_below k e"
  unfolding list_all_iff[symmetric]
  by (simp add: rate_exprs_def unit_adjoint_def shrink_below pullback_below mass_below)

lemma saved_below:
  "(i, e) \<in> set (saved_values mode summing s) \<Longrightarrow> 4 + width s \<le> k \<Longrightarrow>
    (\<exists>l<3. i = 4 + width s + l) \<and> reads_below k e"
  unfolding saved_values_def by (frule set_zip_leftD, drule set_zip_rightD) (use rates_below in fastforce)

lemma recall_below: "\<forall>v\<in>set kept. fst v < k \<Longrightarrow> reads_below k e \<Longrightarrow> reads_below k (recall kept e)"
proof (induction e)
  case (Op f es)
  have "find P kept = Some v \<Longrightarrow> v \<in> set kept" for P v by (auto simp: find_Some_iff)
  with Op show ?case by (fastforce simp: list_all_iff split: option.split)
qed simp_all

subsection \<open>Calls that leave the caller's stores alone\<close>

definition writable :: "argument \<Rightarrow> bool" where "writable a \<longleftrightarrow> fst (row_at a) \<notin> {Signals, Length, Stamps, Shifts}"

definition argument_below :: "nat \<Rightarrow> argument \<Rightarrow> bool"
  where "argument_below k a \<longleftrightarrow> (\<forall>p\<in>set (places_of a). fst p \<in> {Signals, Gradients} \<longrightarrow> snd p < k)"

definition kernel_suits :: "argument list \<Rightarrow> kernel \<Rightarrow> bool" where
  "kernel_suits as kernel \<longleftrightarrow> (\<forall>(_, i, e)\<in>set kernel. i < length as \<and> writable (as ! i) \<and> reads_below (length as) e)"

definition confined :: "mode \<Rightarrow> nat \<Rightarrow> call \<Rightarrow> bool" where
  "confined mode k c \<longleftrightarrow>
    kernel_suits (operands c) (kernel_called (catalogue mode) c) \<and> (\<forall>a\<in>set (operands c). argument_below k a)"

lemma searches_confined: "\<forall>c\<in>set (searches J N known sels). confined mode k c"
proof -
  note defs = confined_def kernel_suits_def writable_def argument_below_def catalogue_def search_kernels_def
    fill_call_def headed_def if_short_def offset_expr_def probe_expr_def edge_expr_def no_step_def if_taken_def
    head_expr_def block_expr_def overrun_expr_def Let_def
  have offset: "confined mode k (offset_call N T (Scratch, i) d)" for T i d by (simp add: defs offset_call_def)
  have probe: "confined mode k (probe_call N T (Scratch, i) (Scratch, j) incl x hit miss)" for T i j incl x hit miss
    by (simp add: defs probe_call_def)
  have halving: "\<forall>c\<in>set (halving_calls N T (Scratch, i) incl x j). confined mode k c" for T i incl x j
    by (induction j) (subst halving_calls.simps; simp add: probe)+
  have "\<forall>c\<in>set (span_calls J N T s). confined mode k c" for T s
    by (cases s) (simp_all add: bisection_calls_def offset probe halving ball_Un)
  moreover have "\<forall>c\<in>set (portion_calls N T s (Indices, i) part). confined mode k c" for T s i part
    by (cases part; cases T) (simp_all add: defs portion_call_def edge_call_def)
  ultimately have "list_all (confined mode k) (span_calls J N T s)"
    "list_all (confined mode k) (portion_calls N T s (Indices, i) part)" for T s i part
    unfolding list_all_iff by blast+
  then show ?thesis unfolding list_all_iff[symmetric] by (induction J N known sels rule: searches.induct) simp_all
qed

lemma ends_confined: "confined mode k (report_call S h U want N i res)" "confined mode k (seed_call S want N r)"
  by (simp_all add: confined_def kernel_suits_def writable_def argument_below_def catalogue_def report_call_def
      seed_call_def end_arguments_def row_arguments_def cell_at_def fixed_arguments_def report_def seed_def asked_def
      grade_of_def)

subsection \<open>Jobs\<close>

lemma arguments_below: "source_below k e \<Longrightarrow> \<forall>a\<in>set (arguments U N e). argument_below k a"
proof -
  have [simp]: "operand_below k a \<Longrightarrow> argument_below k (operand_at s a)" for s a
    by (cases a) (simp_all add: argument_below_def)
  note [simp] = argument_below_def[of _ "Scalar _"] argument_below_def[of _ "Along _ _ _"]
    argument_below_def[of _ "Origin _"] argument_below_def[of _ "Via _ _ _"]
  have [simp]: "\<forall>a\<in>set (site_arguments N s). argument_below k a" for s by (cases s) (simp_all split: tense.split)
  show "source_below k e \<Longrightarrow> ?thesis"
    by (induction e) (simp_all add: ball_Un row_arguments_def cell_at_def fixed_arguments_def leaf_arguments_def
        split: site.split test.splits tense.split)
qed

lemma targets_writable:
  "(access, l) \<in> set (targets (shape_of e) (length front)) \<Longrightarrow>
    l < length front + width (shape_of e) \<and> writable ((front @ arguments U N e @ rest) ! l)"
proof (induction e arbitrary: front rest)
  case (There s r e)
  let ?front = "front @ site_arguments N s @ row_arguments N r (Some s)"
  have site: "length (site_arguments N s) = 3" by (cases s) (simp_all split: tense.split)
  then have front: "length ?front = length front + 6" by (simp add: row_arguments_def)
  have width: "width (shape_of (There s r e)) = 6 + width (shape_of e)" by (cases s) simp_all
  from There.prems have "l = length front + 5 \<or> (access, l) \<in> set (targets (shape_of e) (length ?front))"
    unfolding front by (cases s) (auto simp: add.commute)
  moreover have "writable ((front @ arguments U N (There s r e) @ rest) ! (length front + 5))"
    by (simp add: nth_append site row_arguments_def) (simp add: writable_def cell_at_def split: site.split)
  ultimately show ?case using There.IH[of ?front rest] unfolding width front by auto
next
  case (Merge a b)
  from Merge.prems Merge.IH(1)[of front "arguments U N b @ rest"] Merge.IH(2)[of "front @ arguments U N a" rest]
  show ?case by auto
next
  case (Margin p a b)
  then show ?case by (cases a; cases b) (auto simp: leaf_arguments_def writable_def nth_append)
next
  case (Bell p a b)
  then show ?case by (cases a; cases b) (auto simp: leaf_arguments_def writable_def nth_append)
qed (auto simp: row_arguments_def cell_at_def writable_def nth_append)

text \<open>The arguments of a job are four of its own, those of its source, three that are kept, and perhaps more.\<close>

context
  fixes as own U N e r rest
  assumes as: "as = own @ arguments U N e @ kept_arguments r @ rest" and own: "length own = 4"
begin

lemma job_length: "length as = 7 + width (shape_of e) + length rest"
  by (simp add: as own kept_arguments_def)

lemma saved_suit: "kernel_suits as (map (Pair Moving) (saved_values mode summing (shape_of e)))"
proof -
  have "l < 3 \<Longrightarrow> writable (as ! (4 + width (shape_of e) + l))" for l
    by (auto simp: as own nth_append kept_arguments_def writable_def less_Suc_eq numeral_3_eq_3)
  then show ?thesis
    unfolding kernel_suits_def using saved_below[of _ _ mode summing "shape_of e" "length as"]
    by (fastforce simp: job_length)
qed

lemma deposits_suit:
  assumes "mode \<noteq> Plain" "j < length (parts e)"
  shows "kernel_suits as (deposits mode summing (shape_of e) (Get access 2) ! j)"
proof -
  let ?s = "shape_of e"
  obtain acc l where target: "targets ?s 4 ! j = (acc, l)" by fastforce
  with assms(2) have "(acc, l) \<in> set (targets ?s (length own))" by (metis own nth_mem length_pullback_exprs(1))
  note written = targets_writable[OF this, of U N "kept_arguments r @ rest", folded as, unfolded own]
  have rates: "length (rate_exprs mode summing ?s) = length (parts e)" by (simp add: rate_exprs_def assms(1))
  have "reads_below (length as)
    (recall (saved_values mode summing ?s) (Op Mul [Get access 2, rate_exprs mode summing ?s ! j]))"
    using saved_suit[of mode summing] rates_below[of ?s "length as" mode summing] assms(2)
    by (intro recall_below) (auto simp: kernel_suits_def job_length rates)
  with written assms(2) show ?thesis
    by (simp add: deposits_def rates target deposit_def inside_def kernel_suits_def job_length del: recall.simps)
qed

end

lemma kernel_suits_simps [simp]:
  "kernel_suits as []"
  "kernel_suits as ((access, i, e) # kernel) \<longleftrightarrow>
    i < length as \<and> writable (as ! i) \<and> reads_below (length as) e \<and> kernel_suits as kernel"
  by (auto simp: kernel_suits_def)

lemma job_arguments_below:
  assumes "source_below k e"
  shows "\<forall>a\<in>set (each_arguments U N r e). argument_below k a" "\<forall>a\<in>set (total_arguments U N r z e). argument_below k a"
  by (simp_all add: each_arguments_def total_arguments_def ball_Un arguments_below[OF assms])
    (simp_all add: argument_below_def kept_arguments_def fixed_arguments_def)

lemma each_confined:
  assumes "Each (shape_of e) \<in> set forms" "source_below k e" "i = 0 \<or> mode \<noteq> Plain \<and> i \<le> length (parts e)"
  shows "confined mode k (Call (family_of (Each (shape_of e))) i (each_arguments U N r e) count down)"
proof -
  let ?own = "[Beside (Mantissas, r), Beside (Exponents, r), Beside (Adjoints, r), Origin (Length, 0)]"
  have as: "each_arguments U N r e = ?own @ arguments U N e @ kept_arguments r @ []" "length ?own = 4"
    by (simp_all add: each_arguments_def)
  from assms(3) show ?thesis
    by (cases i) (simp_all add: confined_def catalogue_family assms(1) job_arguments_below[OF assms(2)] assign_def
        saved_suit[OF as] deposits_suit[OF as] job_length[OF as] mass_below writable_def)
qed

lemma total_confined:
  assumes "Total padded (shape_of e) \<in> set forms" "source_below k e"
  shows "confined mode k (Call (family_of (Peak (shape_of e))) 0 (total_arguments U N r z e) count down)"
    and "i = 0 \<or> mode \<noteq> Plain \<and> i \<le> length (parts e) \<Longrightarrow>
      confined mode k (Call (family_of (Total padded (shape_of e))) i (total_arguments U N r z e) count down)"
proof -
  let ?own = "[Origin (Mantissas, r), Origin (Exponents, r), Origin (Adjoints, r), Origin (Length, 0)]"
  have as: "total_arguments U N r z e = ?own @ arguments U N e @ kept_arguments r @ fixed_arguments U z"
    "length ?own = 4"
    by (simp_all add: total_arguments_def)
  note facts = confined_def catalogue_family job_arguments_below[OF assms(2)] job_length[OF as] mass_below writable_def
    fixed_arguments_def inside_def start_mass_def mass_defs Let_def
  show "confined mode k (Call (family_of (Peak (shape_of e))) 0 (total_arguments U N r z e) count down)"
    using total_forms[OF assms(1), THEN conjunct1] by (simp add: facts peak_kernel_def assign_def)
  show "i = 0 \<or> mode \<noteq> Plain \<and> i \<le> length (parts e) \<Longrightarrow>
      confined mode k (Call (family_of (Total padded (shape_of e))) i (total_arguments U N r z e) count down)"
    by (cases i) (simp_all add: facts assms(1) total_kernel_def saved_suit[OF as] deposits_suit[OF as])
qed

lemma job_confined:
  assumes "runnable r rule" "source_below k (snd rule)"
    and "c \<in> set (forward_calls U N (job_of (r, rule, w))) \<or>
      mode \<noteq> Plain \<and> c \<in> set (backward_calls U N (job_of (r, rule, w)))"
  shows "confined mode k c"
proof -
  have pullback: "c \<in> set (pullback_calls f j ps) \<Longrightarrow> \<exists>i\<le>j + length ps. c = f i" for f j ps
  proof (induction ps arbitrary: j)
    case (Cons p ps)
    then consider "c = f (Suc j)" | "c \<in> set (pullback_calls f (Suc j) ps)" by (auto split: if_splits)
    then show ?case by cases (rule exI[of _ "Suc j"], simp, simp add: Cons.IH[of "Suc j", simplified])
  qed simp
  show ?thesis
  proof (cases "if w then None else total_of r rule")
    case None
    with assms show ?thesis by (auto simp: runnable_def Let_def dest!: pullback intro!: each_confined)
  next
    case (Some total)
    then obtain z padded e where total: "total_of r rule = Some (z, padded, e)" "\<not> w"
      by (cases total) (auto split: if_splits)
    from total_ofD[OF total(1)] assms(2) have form: "Total padded (shape_of e) \<in> set forms" "source_below k e"
      by (auto simp: summand_def split: if_splits)
    have "confined mode k (Call (family_of (Each S_Fixed)) 0 (each_arguments U N r (Fixed z)) 1 False)"
      using each_confined[of "Fixed z"] by (simp add: basic_forms basic_shapes_def)
    with assms(3) show ?thesis by (auto simp: total Let_def dest!: pullback intro!: total_confined[OF form])
  qed
qed

subsection \<open>Queues\<close>

theorem queue_confined:
  assumes "well_formed ns" "signals_below k ns" "queue \<in> {value_queue, gradient_queue}"
    and "queue (prepare scope st J ns) S Z want N = (mode, calls)" "c \<in> set calls"
  shows "confined mode k c"
proof -
  let ?P = "prepare scope st J ns"
  have jobs: "confined mode k c" if "job \<in> set (jobs ?P)"
    "c \<in> set (forward_calls U N job) \<or> mode \<noteq> Plain \<and> c \<in> set (backward_calls U N job)" for job c U
    by (rule prepare_jobs[OF assms(1,2) that(1)]) (use that(2) job_confined in blast)
  have "c \<in> set (value_calls ?P S Z want N rest) \<Longrightarrow> confined mode k c \<or> c \<in> set rest" for rest
    using searches_confined
    by (auto simp: value_calls_def Let_def search_calls_searches gather_concat enumerated_map ends_confined intro: jobs)
  note forward = this
  from assms(3) show ?thesis
  proof (elim insertE emptyE)
    assume "queue = value_queue"
    with assms(4,5) forward[of "[]"] show ?thesis by (simp add: value_queue_def)
  next
    assume "queue = gradient_queue"
    with assms(4) have "mode \<noteq> Plain" and calls: "calls = value_calls ?P S Z want N
        (seed_call S want N (fst (hd (results ?P))) # gather (backward_calls (units_of Z) N) (rev (jobs ?P)) [])"
      by (auto simp: gradient_queue_def split: if_splits)
    with forward[OF assms(5)[unfolded calls]] show ?thesis by (auto simp: gather_concat ends_confined intro: jobs)
  qed
qed

lemma confined_applied: "confined mode k c \<Longrightarrow> fully_applied (catalogue mode) c"
  by (auto simp: confined_def kernel_suits_def fully_applied_def)

lemma confined_frame:
  "\<forall>c\<in>set calls. confined mode k c \<Longrightarrow> store_of a \<in> {Signals, Length, Stamps, Shifts} \<Longrightarrow>
    run R (catalogue mode) calls M a = M a"
  by (rule run_unchanged)
    (fastforce simp: confined_def kernel_suits_def writable_def rows_assigned_def simp del: insert_iff)

lemma dom_fold:
  "(\<And>x tb. dom (entry (f x tb)) = dom (entry tb) \<union> B x) \<Longrightarrow>
    dom (entry (fold f xs tb)) = dom (entry tb) \<union> (\<Union>x\<in>set xs. B x)"
  by (induction xs arbitrary: tb) (simp_all add: Un_assoc)

lemma dom_signals_named:
  "j \<in> dom (entry (signals_named calls)) \<longleftrightarrow> (\<exists>c\<in>set calls. (Signals, j) \<in> rows_named c \<or> (Gradients, j) \<in> rows_named c)"
proof -
  have "dom (entry (signals_named calls)) = dom (entry (Empty :: nat table)) \<union>
      (\<Union>c\<in>set calls. \<Union>a\<in>set (operands c). \<Union>p\<in>set (places_of a). {j. p = (Signals, j) \<or> p = (Gradients, j)})"
    unfolding signals_named_def by (intro dom_fold) (auto split: if_splits)
  then show ?thesis by (simp add: rows_named_def domIff) blast
qed

lemma confined_named: "\<forall>c\<in>set calls. confined mode k c \<Longrightarrow> j \<in> dom (entry (signals_named calls)) \<Longrightarrow> j < k"
  unfolding dom_signals_named by (force simp: confined_def rows_named_def argument_below_def)

end
