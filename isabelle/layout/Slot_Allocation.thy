section \<open>The pass forward keeps the meaning of a queue\<close>

theory Slot_Allocation
  imports Liveness
begin

subsection \<open>No slot serves two rows at once\<close>

text \<open>\<open>valid_step count\<close>: a step names only slots below \<open>count\<close>, and sets its last flag only where that is safe.\<close>

primrec valid_step :: "nat \<Rightarrow> step \<Rightarrow> bool" where
  "valid_step count (Fill p s) \<longleftrightarrow> s < count"
| "valid_step count (Run k as _ _ together) \<longleftrightarrow> k < length all_kernels \<and> argument_rows as \<subseteq> slot ` {..<count} \<and>
    (\<exists>W. writes_within (all_kernels ! k) as W \<and> (together \<longrightarrow> (\<forall>a\<in>set as. stepwise W a)))"
| "valid_step count (Inspect p s) \<longleftrightarrow> s < count"
| "valid_step count (Deliver p s) \<longleftrightarrow> s < count"

lemma valid_step_Suc: "valid_step count step \<Longrightarrow> valid_step (Suc count) step"
  by (cases step) (auto simp: lessThan_Suc)

abbreviation "opened A \<equiv> rows_in (homes A)"
abbreviation "free_slots A c \<equiv> get [] (spare A) c"

text \<open>The rows \<open>live\<close> are those that have been opened and not yet closed.\<close>

locale allocated =
  fixes live :: "place set" and A :: allocation
  assumes live_opened: "live \<subseteq> opened A" and injective: "inj_on (home_of A) live"
    and home_below: "p \<in> live \<Longrightarrow> home_of A p < slot_count A"
    and free_below: "s \<in> set (free_slots A c) \<Longrightarrow> s < slot_count A"
    and free_unused: "p \<in> live \<Longrightarrow> home_of A p \<notin> set (free_slots A c)"
    and free_distinct: "distinct (free_slots A c)"
    and free_once: "s \<in> set (free_slots A c) \<Longrightarrow> s \<in> set (free_slots A c') \<Longrightarrow> c = c'"
    and steps_valid: "step \<in> set (emitted A) \<Longrightarrow> valid_step (slot_count A) step"

lemma (in allocated) open_fresh:
  assumes "p \<notin> opened A" and A': "A' = open_row filled cells p A"
  obtains s where "homes A' = put (homes A) (key p) s" "s \<notin> home_of A ` live" "allocated (insert p live) A'"
    and "emitted A' = (if filled p then Fill p s # emitted A else emitted A)"
proof -
  define c where "c = size_class cells p"
  have new: "entry (homes A) (key p) = None" using assms(1) by (simp add: rows_in_def)
  obtain s where homes: "homes A' = put (homes A) (key p) s"
    and emitted: "emitted A' = (if filled p then Fill p s # emitted A else emitted A)"
    and s: "s \<notin> home_of A ` live" "s < slot_count A'" "\<And>d. s \<notin> set (free_slots A' d)"
    and count: "slot_count A' = slot_count A \<or> slot_count A' = Suc (slot_count A)"
    and free: "\<And>d. set (free_slots A' d) \<subseteq> set (free_slots A d)" "\<And>d. distinct (free_slots A' d)"
  proof (cases "free_slots A c")
    case Nil
    then show thesis
      by (intro that[of "slot_count A"])
        (auto simp: A' open_row_def new free_distinct simp flip: c_def dest: home_below free_below)
  next
    case (Cons s rest)
    then have listed: "s \<in> set (free_slots A c)" by simp
    have free: "free_slots A' d = (if d = c then rest else free_slots A d)" for d
      by (simp add: A' open_row_def new Cons flip: c_def)
    show thesis
    proof (rule that[of s])
      show "s \<notin> home_of A ` live" using listed free_unused by blast
      show "s \<notin> set (free_slots A' d)" "distinct (free_slots A' d)" for d
        using free_distinct[of d] free_once[OF listed, of d] by (auto simp: free Cons)
      show "set (free_slots A' d) \<subseteq> set (free_slots A d)" for d by (auto simp: free Cons)
    qed (simp_all add: A' open_row_def new Cons free_below[OF listed] flip: c_def)
  qed
  have "p \<notin> live" using assms(1) live_opened by blast
  then have home: "home_of A' p = s" "\<And>q. q \<in> live \<Longrightarrow> home_of A' q = home_of A q" by (auto simp: home_of_def homes)
  have "allocated (insert p live) A'"
  proof
    show "insert p live \<subseteq> opened A'" using live_opened by (auto simp: homes)
    show "inj_on (home_of A') (insert p live)" using injective s(1) \<open>p \<notin> live\<close> by (simp add: home cong: inj_on_cong)
    show "q \<in> insert p live \<Longrightarrow> home_of A' q < slot_count A'" for q using home_below[of q] s(2) count by (auto simp: home)
    show "r \<in> set (free_slots A' d) \<Longrightarrow> r < slot_count A'" for r d using free_below[of r d] free(1)[of d] count by auto
    show "q \<in> insert p live \<Longrightarrow> home_of A' q \<notin> set (free_slots A' d)" for q d
      using free_unused[of q d] free(1)[of d] s(3) by (auto simp: home)
    show "r \<in> set (free_slots A' d) \<Longrightarrow> r \<in> set (free_slots A' d') \<Longrightarrow> d = d'" for r d d' using free_once free(1) by blast
    show "step \<in> set (emitted A') \<Longrightarrow> valid_step (slot_count A') step" for step
      using steps_valid[of step] count s(2) by (auto simp: emitted valid_step_Suc split: if_splits)
  qed (fact free)
  from homes s(1) this emitted show thesis by (rule that)
qed

lemma close_row_simps [simp]:
  "homes (close_row wanted cells p A) = homes A" "home_of (close_row wanted cells p A) = home_of A"
  "slot_count (close_row wanted cells p A) = slot_count A"
  "emitted (close_row wanted cells p A) = (if wanted p then Deliver p (home_of A p) # emitted A else emitted A)"
  by (simp_all add: close_row_def Let_def home_of_def[abs_def])

lemma (in allocated) close_allocated:
  assumes "p \<in> live"
  shows "allocated (live - {p}) (close_row wanted cells p A)"
proof -
  have free: "free_slots (close_row wanted cells p A) c =
      (if c = size_class cells p then home_of A p # free_slots A c else free_slots A c)" for c
    by (simp add: close_row_def Let_def)
  show ?thesis
    using live_opened home_below[OF assms] free_unused[OF assms]
    by unfold_locales (auto simp: free inj_on_diff injective inj_on_eq_iff[OF injective] assms home_below free_below
        free_unused free_distinct steps_valid dest: free_once split: if_splits)
qed

abbreviation "in_slots A b \<equiv> map (relocated (\<lambda>p. slot (home_of A p))) (call_arguments b)"

lemma emit_run_simps:
  "homes (emit_run b A) = homes A" "home_of (emit_run b A) = home_of A" "spare (emit_run b A) = spare A"
  "slot_count (emit_run b A) = slot_count A"
  "emitted (emit_run b A) =
    map (\<lambda>p. Inspect p (home_of A p)) (filter (\<lambda>p. fst p = Signals) (written_rows (call_uses b))) @
    Run (kernel_number b) (in_slots A b) (call_count b) (call_down b) (independent (call_uses b)) # emitted A"
proof -
  have "housed h a = relocated (\<lambda>p. slot (h p)) a" for h a by (cases a) simp_all
  moreover have "[f p. p \<leftarrow> ps, Q p] = map f (filter Q ps)" for f :: "place \<Rightarrow> step" and Q ps by (induction ps) simp_all
  ultimately show "emitted (emit_run b A) =
      map (\<lambda>p. Inspect p (home_of A p)) (filter (\<lambda>p. fst p = Signals) (written_rows (call_uses b))) @
      Run (kernel_number b) (in_slots A b) (call_count b) (call_down b) (independent (call_uses b)) # emitted A"
    by (simp add: emit_run_def Let_def call_arguments_def split_def)
qed (simp_all add: emit_run_def Let_def home_of_def[abs_def])

lemma (in allocated) slots_injective: "inj_on (\<lambda>p. slot (home_of A p)) live"
  using injective by (simp add: inj_on_def)

lemma (in allocated) run_allocated:
  assumes "well_bound b" "call_rows b \<subseteq> live"
  shows "allocated live (emit_run b A)"
proof -
  let ?g = "\<lambda>p. slot (home_of A p)"
  have writes: "call_writes b \<subseteq> live" using call_writes_named assms(2) by blast
  have "stepwise (?g ` call_writes b) (relocated ?g a)"
    if "independent (call_uses b)" "a \<in> set (call_arguments b)" for a
  proof (rule stepwise_relocated[OF _ slots_injective writes])
    from that show "stepwise (call_writes b) a"
      by (auto simp: independent_def Let_def list_all_iff call_arguments_def stepwise_def)
    from that(2) assms(2) show "set (places_of a) \<subseteq> live" unfolding argument_rows_def by blast
  qed
  moreover have "argument_rows (in_slots A b) \<subseteq> slot ` {..<slot_count A}"
    using assms(2) home_below by (force simp: argument_rows_def)
  ultimately have "valid_step (slot_count A)
      (Run (kernel_number b) (in_slots A b) (call_count b) (call_down b) (independent (call_uses b)))"
    using assms(1) unfolding valid_step.simps well_bound_def
    by (intro conjI exI[of _ "?g ` call_writes b"] writes_within_relocated) auto
  with writes show ?thesis
    by unfold_locales (auto simp: emit_run_simps live_opened injective home_below free_below free_unused free_distinct
        steps_valid free_once simp del: valid_step.simps(2))
qed

subsection \<open>What the slots hold\<close>

locale replaying =
  fixes R :: "'v arithmetic" and F M :: "'v memory" and filled wanted :: "place \<Rightarrow> bool" and cells :: "nat table"
begin

definition state :: "allocation \<Rightarrow> 'v memory \<times> 'v memory"
  where "state A = foldr (run_step R all_kernels M) (emitted A) (F, M)"

definition held :: "allocation \<Rightarrow> place \<Rightarrow> int \<Rightarrow> 'v" where "held A p = contents (fst (state A)) (slot (home_of A p))"

abbreviation "delivered A \<equiv> contents (snd (state A))"

lemma contents_copy: "contents (copy_row X p q Y) r = (if r = q then contents X p else contents Y r)"
  by (simp add: contents_def copy_row_def)

lemma open_rows:
  assumes "allocated live A"
  shows "set ps \<inter> opened A \<subseteq> live \<Longrightarrow> A' = fold (open_row filled cells) ps A \<Longrightarrow>
    allocated (set ps \<union> live) A' \<and> opened A' = set ps \<union> opened A \<and> delivered A' = delivered A \<and>
    (\<forall>p\<in>live. held A' p = held A p) \<and> (\<forall>p\<in>set ps - live. filled p \<longrightarrow> held A' p = contents M p)"
proof (induction ps arbitrary: A' rule: rev_induct)
  case (snoc p ps)
  define B where "B = fold (open_row filled cells) ps A"
  have A': "A' = open_row filled cells p B" by (simp add: snoc.prems(2) B_def)
  from snoc.prems(1) have "set ps \<inter> opened A \<subseteq> live" by auto
  note IH = snoc.IH[OF this B_def]
  then interpret B: allocated "set ps \<union> live" B by blast
  show ?case
  proof (cases "p \<in> opened B")
    case True
    then have "A' = B" by (simp add: A' open_row_def rows_in_def)
    moreover from True IH snoc.prems(1) have "p \<in> set ps \<union> live" by auto
    then have "set (ps @ [p]) \<union> live = set ps \<union> live" "set (ps @ [p]) - live = set ps - live" by auto
    ultimately show ?thesis using IH True by auto
  next
    case False
    from this A' obtain s where homes: "homes A' = put (homes B) (key p) s" and "s \<notin> home_of B ` (set ps \<union> live)"
      and "allocated (insert p (set ps \<union> live)) A'"
      and emitted: "emitted A' = (if filled p then Fill p s # emitted B else emitted B)" by (rule B.open_fresh)
    have state: "state A' = (if filled p then (copy_row M p (slot s) (fst (state B)), snd (state B)) else state B)"
      by (cases "state B") (simp add: state_def emitted)
    have "held A' q = held B q" if "q \<in> set ps \<union> live" for q
    proof -
      from that False B.live_opened \<open>s \<notin> _\<close> have "q \<noteq> p" "home_of B q \<noteq> s" by blast+
      then show ?thesis by (simp add: held_def state contents_copy home_of_def homes)
    qed
    moreover have "filled p \<Longrightarrow> held A' p = contents M p" by (simp add: held_def state contents_copy home_of_def homes)
    moreover have "delivered A' = delivered B" by (simp add: state)
    ultimately show ?thesis using IH \<open>allocated _ A'\<close> by (simp add: homes insert_Diff_if)
  qed
qed (simp add: assms)

lemma close_rows:
  "allocated live A \<Longrightarrow> distinct ps \<Longrightarrow> set ps \<subseteq> live \<Longrightarrow> A' = fold (close_row wanted cells) ps A \<Longrightarrow>
    allocated (live - set ps) A' \<and> homes A' = homes A \<and> held A' = held A \<and>
    delivered A' = (\<lambda>p. if p \<in> set ps \<and> wanted p then held A p else delivered A p)"
proof (induction ps arbitrary: live A)
  case (Cons p ps)
  define B where "B = close_row wanted cells p A"
  have "allocated (live - {p}) B" unfolding B_def using Cons.prems(1,3) by (simp add: allocated.close_allocated)
  moreover have "distinct ps" "set ps \<subseteq> live - {p}" "A' = fold (close_row wanted cells) ps B"
    using Cons.prems(2-4) by (auto simp: B_def)
  ultimately have IH: "allocated (live - {p} - set ps) A' \<and> homes A' = homes B \<and> held A' = held B \<and>
      delivered A' = (\<lambda>p. if p \<in> set ps \<and> wanted p then held B p else delivered B p)" by (rule Cons.IH)
  have "state B = (fst (state A),
      if wanted p then copy_row (fst (state A)) (slot (home_of A p)) p (snd (state A)) else snd (state A))"
    by (cases "state A") (simp add: state_def B_def)
  then have "held B = held A" "delivered B = (\<lambda>q. if q = p \<and> wanted p then held A p else delivered A q)"
    by (auto simp: held_def[abs_def] B_def contents_copy)
  moreover have "live - set (p # ps) = live - {p} - set ps" "homes B = homes A" by (auto simp: B_def)
  ultimately show ?case using IH by (simp only: simp_thms) (simp add: fun_eq_iff del: split_paired_All)
qed simp

lemma run_in_slots:
  assumes "allocated live A" "well_bound b" "call_rows b \<subseteq> live" "\<forall>p\<in>live. held A p = contents X p"
  shows "\<forall>p\<in>live. held (emit_run b A) p = contents (run_bound R b X) p" "delivered (emit_run b A) = delivered A"
proof -
  have "run_step R all_kernels M (Inspect p s) y = y" for p s y by (cases y) simp
  then have "foldr (run_step R all_kernels M) (map (\<lambda>p. Inspect p (home_of A p)) ps) y = y" for ps y
    by (induction ps) simp_all
  then have state: "state (emit_run b A) = (fold (perform R (all_kernels ! kernel_number b) (in_slots A b))
      (sweep (call_count b) (call_down b)) (fst (state A)), snd (state A))"
    by (cases "state A") (simp add: state_def emit_run_simps)
  then show "delivered (emit_run b A) = delivered A" by simp
  show "\<forall>p\<in>live. held (emit_run b A) p = contents (run_bound R b X) p"
    unfolding held_def state fst_conv emit_run_simps run_bound_def
    by (rule sweep_relocated[OF assms(2)[unfolded well_bound_def, THEN conjunct2] assms(3)
        allocated.slots_injective[OF assms(1)] assms(4)[unfolded held_def]])
qed

text \<open>
  The rest of the steps do what the rest of the calls do to some memory \<open>X\<close>. A row of \<open>X\<close> that is not yet open, and will
  not be filled, holds whatever its slot will when it is opened.
\<close>

theorem place_calls:
  "last_uses kept \<Longrightarrow> allocated (opened A \<inter> rows_used kept) A \<Longrightarrow> A' = fold (place_call filled wanted cells) kept A \<Longrightarrow>
    allocated {} A' \<and> (\<exists>X. (\<forall>p\<in>opened A \<inter> rows_used kept. contents X p = held A p) \<and>
      (\<forall>p. p \<notin> opened A \<longrightarrow> filled p \<or> p \<notin> rows_used kept \<longrightarrow> contents X p = contents M p) \<and>
      (\<forall>p. delivered A' p = (if wanted p \<and> p \<in> rows_used kept then contents (run_kept R kept X) p else delivered A p)))"
proof (induction kept arbitrary: A rule: last_uses.induct)
  case (2 b lasts kept)
  define live where "live = opened A \<inter> rows_used ((b, lasts) # kept)"
  define A1 where "A1 = fold (open_row filled cells) (concat (map places_of (call_arguments b))) A"
  define A2 where "A2 = emit_run b A1"
  define A3 where "A3 = fold (close_row wanted cells) lasts A2"
  from "2.prems"(1) have b: "well_bound b" and "distinct lasts" "last_uses kept"
    and lasts: "set lasts = call_rows b - rows_used kept" by simp_all
  have named: "set (concat (map places_of (call_arguments b))) = call_rows b" by (simp add: argument_rows_def)
  have "call_rows b \<inter> opened A \<subseteq> live" by (auto simp: live_def)
  from open_rows[OF "2.prems"(2)[folded live_def] _ A1_def, unfolded named, OF this]
  have one: "allocated (call_rows b \<union> live) A1" "opened A1 = call_rows b \<union> opened A" "delivered A1 = delivered A"
    and old: "\<And>p. p \<in> live \<Longrightarrow> held A1 p = held A p"
    and fresh: "\<And>p. p \<in> call_rows b \<Longrightarrow> p \<notin> live \<Longrightarrow> filled p \<Longrightarrow> held A1 p = contents M p" by blast+
  have "allocated (call_rows b \<union> live) A2" unfolding A2_def by (rule allocated.run_allocated[OF one(1) b]) simp
  moreover have "set lasts \<subseteq> call_rows b \<union> live" by (auto simp: lasts)
  ultimately have three: "allocated (call_rows b \<union> live - set lasts) A3" "homes A3 = homes A2" "held A3 = held A2"
    "delivered A3 = (\<lambda>p. if p \<in> set lasts \<and> wanted p then held A2 p else delivered A2 p)"
    using close_rows[OF _ \<open>distinct lasts\<close> _ A3_def] by blast+
  have opened: "opened A3 = call_rows b \<union> opened A" by (simp add: three(2) A2_def emit_run_simps one(2))
  have "call_rows b \<union> live - set lasts = opened A3 \<inter> rows_used kept" by (auto simp: opened lasts live_def)
  moreover have "A' = fold (place_call filled wanted cells) kept A3"
    by (simp add: "2.prems"(3) A3_def A2_def A1_def fold_uses)
  ultimately have "allocated (opened A3 \<inter> rows_used kept) A3" "A' = fold (place_call filled wanted cells) kept A3"
    using three(1) by (simp_all only:)
  from "2.IH"[OF \<open>last_uses kept\<close> this] obtain Y where "allocated {} A'"
    and still: "\<forall>p\<in>opened A3 \<inter> rows_used kept. contents Y p = held A3 p"
    and later: "\<forall>p. p \<notin> opened A3 \<longrightarrow> filled p \<or> p \<notin> rows_used kept \<longrightarrow> contents Y p = contents M p"
    and result: "\<forall>p. delivered A' p =
      (if wanted p \<and> p \<in> rows_used kept then contents (run_kept R kept Y) p else delivered A3 p)" by (elim conjE exE)

  define X where "X a = (if fst a \<in> call_rows b \<union> live then held A1 (fst a) (snd a) else Y a)" for a
  have X: "contents X p = (if p \<in> call_rows b \<union> live then held A1 p else contents Y p)" for p
    by (auto simp: X_def contents_def)
  then have "\<forall>p\<in>call_rows b \<union> live. held A1 p = contents X p" by simp
  note two = run_in_slots[OF one(1) b Un_upper1 this, folded A2_def]
  have "contents (run_bound R b X) p = contents Y p" if "p \<in> rows_used kept" for p
  proof (cases "p \<in> call_rows b \<union> live")
    case True
    with that have "p \<in> opened A3 \<inter> rows_used kept" by (auto simp: opened live_def)
    with two(1) True show ?thesis by (simp only: still[rule_format] three(3))
  next
    case False
    with call_writes_named have "p \<notin> call_writes b" by blast
    with False show ?thesis by (simp only: run_bound_unwritten[OF b] X if_False simp_thms)
  qed
  then have "\<forall>p\<in>rows_used kept. contents (run_kept R kept (run_bound R b X)) p = contents (run_kept R kept Y) p"
    by (intro run_kept_agrees[OF \<open>last_uses kept\<close> order_refl] ballI)
  then have "delivered A' p = (if wanted p \<and> p \<in> rows_used ((b, lasts) # kept)
      then contents (run_kept R ((b, lasts) # kept) X) p else delivered A p)" for p
    using two by (simp add: result[rule_format] three(4) one(3) lasts run_kept_unused[OF \<open>last_uses kept\<close>])
      blast
  moreover have "contents X p = contents M p" if "p \<notin> opened A" "filled p \<or> p \<notin> rows_used ((b, lasts) # kept)" for p
    using that fresh[of p] spec[OF later, of p] by (auto simp: X opened live_def)
  moreover have "\<forall>p\<in>live. contents X p = held A p" by (simp add: X old)
  ultimately show ?case using \<open>allocated {} A'\<close> unfolding live_def by blast
qed (auto intro: exI[of _ M])

end

end
