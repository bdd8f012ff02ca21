section \<open>The pass back keeps the meaning of a queue\<close>

theory Liveness
  imports Footprints
begin

subsection \<open>Compact kernels\<close>

lemma position_found: "x \<in> set xs \<Longrightarrow> position x xs < length xs \<and> xs ! position x xs = x"
  by (induction xs) auto

lemma set_reads_of: "set (reads_of e seen) = gets e \<union> set seen"
proof (induction e arbitrary: seen)
  case (Op f es)
  then show ?case by (induction es arbitrary: seen) (simp_all add: Un_ac)
qed simp_all

lemma set_uses: "set (uses k) = (\<Union>(a, i, e)\<in>set k. insert (a, i) (gets e))"
proof -
  have "set (fold (\<lambda>(a, i, e) seen. List.insert (a, i) (reads_of e seen)) k seen) =
      (\<Union>(a, i, e)\<in>set k. insert (a, i) (gets e)) \<union> set seen" for seen
    by (induction k arbitrary: seen) (simp_all add: set_reads_of split_def Un_ac)
  then show ?thesis by (simp add: uses_def)
qed

lemma among_uses: "(a, i, e) \<in> set k \<Longrightarrow> (a, i) \<in> set (uses k) \<and> gets e \<subseteq> set (uses k)"
  unfolding set_uses by blast

lemma evaluate_renumber:
  "gets e \<subseteq> set us \<Longrightarrow> (\<And>a i. (a, i) \<in> set us \<Longrightarrow> \<rho>' (position (a, i) us) = \<rho> i) \<Longrightarrow>
    evaluate F \<rho>' now (renumber us e) = evaluate F \<rho> now e"
  by (induction e) (simp_all add: UN_subset_iff cong: map_cong)

lemma gets_renumber: "gets e \<subseteq> set us \<Longrightarrow> (b, j) \<in> gets (renumber us e) \<Longrightarrow> j < length us"
  by (induction e) (auto simp: position_found UN_subset_iff)

lemma perform_compacted: "perform R (compacted k) (map (\<lambda>u. as ! snd u) (uses k)) = perform R k as"
proof (intro ext)
  fix t M z
  let ?as = "map (\<lambda>u. as ! snd u) (uses k)"
  have argument: "(a, i) \<in> set (uses k) \<Longrightarrow> ?as ! position (a, i) (uses k) = as ! i" for a i
    by (simp add: position_found)
  have "value_at R M ?as t (renumber (uses k) e) = value_at R M as t e" if "(a, i, e) \<in> set k" for a i e
    using among_uses[OF that] by (intro evaluate_renumber) (simp_all only: argument)
  then have "perform R (compacted k) ?as t M = perform R k as t M"
    unfolding perform_def compacted_def Let_def fold_map by (intro fold_cong) (auto simp: argument among_uses)
  then show "perform R (compacted k) ?as t M z = perform R k as t M z" by simp
qed

subsection \<open>Bound calls\<close>

definition call_arguments :: "bound_call \<Rightarrow> argument list" where "call_arguments b = map (\<lambda>u. fst (snd u)) (call_uses b)"

abbreviation "call_rows b \<equiv> argument_rows (call_arguments b)"
abbreviation "call_writes b \<equiv> set (written_rows (call_uses b))"

definition run_bound :: "'v arithmetic \<Rightarrow> bound_call \<Rightarrow> 'v memory \<Rightarrow> 'v memory" where
  "run_bound R b =
    fold (perform R (all_kernels ! kernel_number b) (call_arguments b)) (sweep (call_count b) (call_down b))"

definition well_bound :: "bound_call \<Rightarrow> bool" where
  "well_bound b \<longleftrightarrow> kernel_number b < length all_kernels \<and>
    writes_within (all_kernels ! kernel_number b) (call_arguments b) (call_writes b)"

lemma set_written_rows: "p \<in> set (written_rows us) \<longleftrightarrow> (\<exists>acc a. (acc, a, True) \<in> set us \<and> p \<in> set (take 1 (places_of a)))"
  by (induction us) (auto simp: written_rows_def simp del: One_nat_def)

lemma call_writes_named: "call_writes b \<subseteq> call_rows b"
  by (force simp: set_written_rows argument_rows_def call_arguments_def dest: in_set_takeD)

lemma element_nth: "element xs i = (if i < length xs then Some (xs ! i) else None)"
  by (induction xs arbitrary: i) (auto simp: nth_Cons')

lemma bind_call_correct:
  assumes "bind_call (directory mode) c = Some b" "loopable (call_uses b)"
  shows "run_call R (full_catalogue mode) c = run_bound R b" "well_bound b"
proof -
  obtain f m as count down where c: "c = Call f m as count down" by (cases c)
  define k where "k = full_catalogue mode ! f ! m"
  define use_of where "use_of u = (fst u, as ! snd u, u \<in> set (writes k))" for u
  from assms(1) have f: "f < length (full_catalogue mode)" and m: "m < length (full_catalogue mode ! f)"
    and b: "b = Bound_Call (position (compacted k) all_kernels) (map use_of (uses k)) count down"
    by (auto simp: bind_call_def directory_def element_nth c k_def use_of_def split_def split: if_splits)
  from f m have "k \<in> set (concat (full_catalogue mode))" unfolding k_def set_concat by (blast intro: nth_mem)
  then have "compacted k \<in> set all_kernels" unfolding all_kernels_def by (cases mode) (simp_all del: set_concat)
  note found = position_found[OF this]
  have arguments: "call_arguments b = map (\<lambda>u. as ! snd u) (uses k)" by (simp add: call_arguments_def b use_of_def)
  show "run_call R (full_catalogue mode) c = run_bound R b"
    unfolding run_bound_def arguments by (simp add: b c found perform_compacted flip: k_def)
  have "places_of (as ! i) \<noteq> [] \<and> hd (places_of (as ! i)) \<in> call_writes b" if "(a, i, e) \<in> set k" for a i e
  proof -
    from that have "use_of (a, i) = (a, as ! i, True)" by (force simp: use_of_def writes_def)
    with among_uses[OF that] have written: "(a, as ! i, True) \<in> set (call_uses b)" unfolding b by force
    with assms(2) have "accessible (a, as ! i, True)" unfolding loopable_def list_all_iff by blast
    then have "places_of (as ! i) \<noteq> [] \<and> hd (places_of (as ! i)) \<in> set (take 1 (places_of (as ! i)))"
      by (cases "as ! i") simp_all
    with written show ?thesis unfolding set_written_rows by blast
  qed
  then have "writes_within (compacted k) (call_arguments b) (call_writes b)"
    unfolding writes_within_def compacted_def Let_def arguments
    by (auto simp: position_found among_uses intro: gets_renumber[OF among_uses[THEN conjunct2]])
  with found show "well_bound b" by (simp add: well_bound_def b)
qed

lemma run_bound_unwritten: "well_bound b \<Longrightarrow> p \<notin> call_writes b \<Longrightarrow> contents (run_bound R b M) p = contents M p"
  unfolding well_bound_def run_bound_def by (blast intro: sweep_unwritten)

subsection \<open>The calls that are kept\<close>

type_synonym kept_calls = "(bound_call \<times> place list) list"

definition rows_used :: "kept_calls \<Rightarrow> place set" where "rows_used kept = (\<Union>x\<in>set kept. call_rows (fst x))"

definition run_kept :: "'v arithmetic \<Rightarrow> kept_calls \<Rightarrow> 'v memory \<Rightarrow> 'v memory"
  where "run_kept R = fold (\<lambda>x. run_bound R (fst x))"

lemma kept_simps [simp]:
  "rows_used [] = {}" "rows_used ((b, lasts) # kept) = call_rows b \<union> rows_used kept"
  "run_kept R [] M = M" "run_kept R ((b, lasts) # kept) M = run_kept R kept (run_bound R b M)"
  by (simp_all add: rows_used_def run_kept_def)

text \<open>Each call is listed with the rows that it is the last to use.\<close>

fun last_uses :: "kept_calls \<Rightarrow> bool" where
  "last_uses [] \<longleftrightarrow> True"
| "last_uses ((b, lasts) # kept) \<longleftrightarrow>
    well_bound b \<and> distinct lasts \<and> set lasts = call_rows b - rows_used kept \<and> last_uses kept"

lemma run_kept_unused: "last_uses kept \<Longrightarrow> p \<notin> rows_used kept \<Longrightarrow> contents (run_kept R kept M) p = contents M p"
proof (induction kept arbitrary: M rule: last_uses.induct)
  case (2 b lasts kept)
  with call_writes_named[of b] have "p \<notin> call_writes b" by auto
  with 2 show ?case by (simp add: run_bound_unwritten)
qed simp

lemma run_kept_agrees:
  "last_uses kept \<Longrightarrow> rows_used kept \<subseteq> P \<Longrightarrow> \<forall>p\<in>P. contents M' p = contents M p \<Longrightarrow>
    \<forall>p\<in>P. contents (run_kept R kept M') p = contents (run_kept R kept M) p"
proof (induction kept arbitrary: M M' rule: last_uses.induct)
  case (2 b lasts kept)
  from "2.prems" have "\<forall>p\<in>P. contents (run_bound R b M') p = contents (run_bound R b M) p"
    unfolding run_bound_def by (intro sweep_agrees[where W = "call_writes b"]) (simp_all add: well_bound_def)
  with "2.prems"(1,2) show ?case unfolding kept_simps by (intro "2.IH") simp_all
qed simp

lemma key_eq [simp]: "key p = key q \<longleftrightarrow> p = q"
proof -
  have small: "store_number s < 16" for s by (cases s) simp_all
  have "store_number s = store_number s' \<Longrightarrow> s = s'" for s s' by (cases s; cases s'; simp)
  moreover have "key p = key q \<Longrightarrow> snd p = snd q \<and> store_number (fst p) = store_number (fst q)"
    using small[of "fst p"] small[of "fst q"] unfolding key_def Let_def
      by (cases "snd p" "snd q" rule: linorder_cases) simp_all
  ultimately show ?thesis by (auto intro: prod_eqI)
qed

definition rows_in :: "'a table \<Rightarrow> place set" where "rows_in tb = {p. entry tb (key p) \<noteq> None}"

lemma rows_in_simps [simp]: "rows_in Empty = {}" "rows_in (put tb (key p) v) = insert p (rows_in tb)"
  by (auto simp: rows_in_def)

lemma note_rows:
  "fold note_row rs (later, []) = (later', lasts) \<Longrightarrow>
    rows_in later' = fst ` set rs \<union> rows_in later \<and> distinct lasts \<and> set lasts = fst ` set rs - rows_in later"
proof (induction rs arbitrary: later' lasts rule: rev_induct)
  case (snoc r rs)
  obtain p cells where r: "r = (p, cells)" by (cases r)
  obtain tb ls where old: "fold note_row rs (later, []) = (tb, ls)" by fastforce
  have "p \<in> rows_in tb \<longleftrightarrow> entry tb (key p) \<noteq> None" by (simp add: rows_in_def)
  with snoc.prems have "rows_in later' = insert p (rows_in tb) \<and> lasts = (if p \<in> rows_in tb then ls else p # ls)"
    by (cases "entry tb (key p)") (auto simp: r old Let_def split: if_splits)
  with snoc.IH[OF old] show ?case by (auto simp: r)
qed simp

lemma fold_uses: "fold (\<lambda>(_, a, _). fold f (g a)) (call_uses b) = fold f (concat (map g (call_arguments b)))"
proof -
  have "fold (\<lambda>(_, a, _). fold f (g a)) us = fold f (concat (map g (map (\<lambda>u. fst (snd u)) us)))" for us :: "use list"
    by (induction us) (simp_all add: split_def)
  then show ?thesis by (simp only: call_arguments_def)
qed

lemma rows_reached: "fst ` set (concat (map (reaches count) as)) = argument_rows as"
proof -
  have "fst ` set (reaches count a) = set (places_of a)" for a by (cases a) simp_all
  then show ?thesis by (simp add: argument_rows_def image_UN)
qed

text \<open>The calls that are dropped make no difference to a row that is wanted.\<close>

theorem live_calls_correct:
  "live_calls (directory mode) wanted earlier later kept = Some (cells, kept') \<Longrightarrow> last_uses kept \<Longrightarrow>
    rows_in later = rows_used kept \<Longrightarrow> last_uses kept' \<and> (\<forall>p. wanted p \<longrightarrow>
      contents (run_kept R kept (run R (full_catalogue mode) (rev earlier) M)) p = contents (run_kept R kept' M) p)"
proof (induction earlier arbitrary: later kept)
  case (Cons c earlier)
  let ?M = "run R (full_catalogue mode) (rev earlier) M"
  from Cons.prems(1) obtain b where b: "bind_call (directory mode) c = Some b" "loopable (call_uses b)"
    by (auto split: option.splits if_split_asm)
  note bound = bind_call_correct(1)[OF b, of R] bind_call_correct(2)[OF b]
  show ?case
  proof (cases "list_ex (\<lambda>p. wanted p \<or> entry later (key p) \<noteq> None) (written_rows (call_uses b))")
    case True
    obtain later' lasts
      where noted: "fold note_row (concat (map (reaches (call_count b)) (call_arguments b))) (later, []) =
        (later', lasts)"
      by fastforce
    with Cons.prems(1) True b
    have "live_calls (directory mode) wanted earlier later' ((b, lasts) # kept) = Some (cells, kept')"
      by (simp add: fold_uses)
    from Cons.IH[OF this] note_rows[OF noted, unfolded rows_reached] Cons.prems(2,3) bound show ?thesis by simp
  next
    case False
    with Cons.prems(1) b have "live_calls (directory mode) wanted earlier later kept = Some (cells, kept')" by simp
    note IH = Cons.IH[OF this Cons.prems(2,3)]
    from False have "p \<notin> call_writes b" if "p \<in> Collect wanted \<union> rows_used kept" for p
      using that unfolding Cons.prems(3)[symmetric] rows_in_def list_ex_iff by blast
    then have "\<forall>p\<in>Collect wanted \<union> rows_used kept.
        contents (run_kept R kept (run_bound R b ?M)) p = contents (run_kept R kept ?M) p"
      by (intro run_kept_agrees Cons.prems(2) Un_upper2 ballI run_bound_unwritten bound)
    with IH show ?thesis by (simp add: bound(1))
  qed
qed simp

end
