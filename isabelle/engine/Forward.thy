section \<open>The forward calls store the masses that the rules describe\<close>

theory Forward
  imports Pullbacks
begin

text \<open>As in \<open>Lanes\<close>, this holds for any arithmetic.\<close>

context lane
begin

subsection \<open>What a job keeps\<close>

definition saved_cells :: "(nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> source \<Rightarrow> nat \<Rightarrow> 'v list" where
  "saved_cells X r summing e t =
    map snd (filter (is_costly \<circ> fst) (zip (rate_exprs mode summing (shape_of e)) (rates X r summing e t)))"

lemma value_saved_cells:
  assumes "supplied M" "t < n" "lies as 4 (arguments U N e)" "readable M X e t" "framed M as t X r summing"
  shows "saved_cells X r summing e t = map (value_at R M as t) (filter is_costly (rate_exprs mode summing (shape_of e)))"
proof (cases "mode = Plain")
  case False
  have "map snd (filter (P \<circ> fst) (zip xs (map g xs))) = map g (filter P xs)" for P and g :: "expr \<Rightarrow> 'v" and xs
    by (induction xs) simp_all
  then show ?thesis unfolding saved_cells_def value_rates[OF assms(1) False assms(2-), symmetric] .
qed (unfold saved_cells_def, simp add: rate_exprs_def)

definition remembers :: "'v memory \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> source \<Rightarrow> nat \<Rightarrow> bool"
  where "remembers M X r summing e t \<longleftrightarrow>
    (\<forall>k\<in>set (zip kept_stores (saved_cells X r summing e t)). M ((fst k, r), int t) = snd k)"

lemma remembers_cong:
  assumes "remembers M X r summing e t" "\<And>s. s \<in> set kept_stores \<Longrightarrow> M' ((s, r), int t) = M ((s, r), int t)"
  shows "remembers M' X r summing e t"
  using assms unfolding remembers_def by (metis prod.collapse set_zip_leftD)

primrec remembered :: "'v memory \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> job \<Rightarrow> bool" where
  "remembered M X (Each_Job _ r _ e w) \<longleftrightarrow> (\<forall>t<extent N w. t < n \<longrightarrow> remembers M X r False e t)"
| "remembered M X (Total_Job _ _ r _ e) \<longleftrightarrow> (\<forall>t<n. remembers M X r True e t)"

lemma remembered_cong:
  assumes "remembered M X (job_of x)" "\<And>s u. s \<in> set kept_stores \<Longrightarrow> M' ((s, fst x), u) = M ((s, fst x), u)"
  shows "remembered M' X (job_of x)"
proof -
  have "remembers M X (fst x) summing e t \<Longrightarrow> remembers M' X (fst x) summing e t" for summing e t
    by (erule remembers_cong) (erule assms(2))
  with assms(1) show ?thesis by (cases x) (auto split: option.splits)
qed

lemma three_cases:
  obtains "xs = []" | a where "xs = [a]" | a b where "xs = [a, b]" | a b c rest where "xs = a # b # c # rest"
  by (metis list.exhaust)

context
  fixes as r e
  assumes as: "lies as 4 (arguments U N e)" "lies as (4 + width (shape_of e)) (kept_arguments r)"
begin

lemma kept_places: "as ! (4 + width (shape_of e)) = Beside (Kept_1, r)"
  "as ! (5 + width (shape_of e)) = Beside (Kept_2, r)" "as ! (6 + width (shape_of e)) = Beside (Kept_3, r)"
  using as(2) by (simp_all add: kept_arguments_def)

lemma remembers_recalls:
  assumes "supplied M" "t < n" "readable M X e t" "remembers M X r summing e t" "framed M as t X r summing"
  shows "recalls M as t X r summing e"
  using assms(4,5) unfolding recalls_def remembers_def saved_values_def value_saved_cells[OF assms(1,2) as(1) assms(3,5)]
  by (cases "filter is_costly (rate_exprs mode summing (shape_of e))" rule: three_cases) (simp_all add: kept_places)

lemma perform_keeping:
  fixes k summing t M
  defines "M' \<equiv> perform R (k @ map (Pair Moving) (saved_values mode summing (shape_of e))) as t M"
  shows "supplied M \<Longrightarrow> t < n \<Longrightarrow> readable M X e t \<Longrightarrow> framed M as t X r summing \<Longrightarrow> remembers M' X r summing e t"
    and "a \<notin> (set kept_stores \<times> {r}) \<times> {int t} \<Longrightarrow> M' a = perform R k as t M a"
  unfolding M'_def remembers_def saved_values_def
  by (cases "filter is_costly (rate_exprs mode summing (shape_of e))" rule: three_cases;
      simp add: perform_def kept_places value_saved_cells[OF _ _ as(1)])+

end

lemmas each_recalls = remembers_recalls[OF lies_arguments(1) lies_kept(1)]
  and total_recalls = remembers_recalls[OF lies_arguments(2) lies_kept(2)]

subsection \<open>One job\<close>

abbreviation "made s \<equiv> s = Mantissas \<or> s = Exponents \<or> s = Kept_1 \<or> s = Kept_2 \<or> s = Kept_3"

abbreviation "same_but r M' M \<equiv> \<forall>a. \<not> (made (store_of a) \<and> snd (fst a) = r) \<longrightarrow> M' a = M a"

lemma same_but_supplied: "same_but r M' M \<Longrightarrow> supplied M \<Longrightarrow> supplied M'"
  by (simp add: supplied_def)

lemma same_but_held: "same_but r M' M \<Longrightarrow> c \<noteq> r \<Longrightarrow> held M' c = held M c"
  by (simp add: held_def fun_eq_iff)

lemma same_but_read:
  "same_but r M' M \<Longrightarrow> older r p \<Longrightarrow> on_read Z (stored M X) t p \<Longrightarrow> on_read Z (stored M' X) t p"
  using same_but_held[of r M' M] by (cases p rule: part_cases) (simp_all del: split_paired_All)

lemma perform_forward:
  assumes M': "M' = perform R (assign mode Moving x @ map (Pair Moving) (saved_values mode False (shape_of e)))
    (each_arguments U N r e) t M"
  shows "agree (held M' r t) (both (value_at R M (each_arguments U N r e) t) x)" "same_but r M' M"
    and "v \<noteq> t \<Longrightarrow> held M' r v = held M r v"
    and "supplied M \<Longrightarrow> t < n \<Longrightarrow> readable M X e t \<Longrightarrow> remembers M' X r False e t"
    and "v \<noteq> t \<Longrightarrow> remembers M X r False e v \<Longrightarrow> remembers M' X r False e v"
proof -
  note kept = perform_keeping[OF lies_arguments(1) lies_kept(1), where k = "assign mode Moving x" and summing = False
      and t = t and M = M and r = r and e = e, folded M']
  show "agree (held M' r t) (both (value_at R M (each_arguments U N r e) t) x)" "same_but r M' M"
    "v \<noteq> t \<Longrightarrow> held M' r v = held M r v"
    by (auto simp: kept(2) perform_def assign_def held_def agree_def)
  show "supplied M \<Longrightarrow> t < n \<Longrightarrow> readable M X e t \<Longrightarrow> remembers M' X r False e t" by (rule kept(1)) simp_all
  show "v \<noteq> t \<Longrightarrow> remembers M X r False e v \<Longrightarrow> remembers M' X r False e v"
    by (erule remembers_cong) (auto simp: kept(2) perform_def assign_def)
qed

lemma agree_trans: "agree x y \<Longrightarrow> agree y z \<Longrightarrow> agree x z"
  by (simp add: agree_def)

lemma each_forward:
  assumes "supplied M" and rule: "runnable r (T, e)" "obeys C Z X r (T, e)"
    and count: "recursive r (T, e) \<Longrightarrow> count = N"
    and reads: "\<And>t p. t < count \<Longrightarrow> t < n \<Longrightarrow> p \<in> set (others r (T, e)) \<Longrightarrow> on_read Z (stored M X) t p"
  defines "M' \<equiv> run_call R K (Call (family_of (Each (shape_of e))) 0 (each_arguments U N r e) count (T = Future)) M"
  shows "same_but r M' M \<and> (\<forall>t\<in>{..<count}. t < n \<longrightarrow> stored M' X r t \<and> remembers M' X r False e t)"
proof -
  let ?as = "each_arguments U N r e"
  let ?P = "\<lambda>D M'. same_but r M' M \<and> (\<forall>t\<in>D. t < n \<longrightarrow> stored M' X r t \<and> remembers M' X r False e t)"
  define step where "step =
    perform R (assign mode Moving (mass_expr mode (shape_of e) 4) @
      map (Pair Moving) (saved_values mode False (shape_of e))) ?as"
  have loop: "M' = fold step (sweep count (T = Future)) M"
    using rule by (simp add: M'_def step_def runnable_def catalogue_family Let_def)
  show ?thesis unfolding loop
  proof (rule sweep_induct[where P = ?P])
    fix t M1 let ?D = "done_before count (T = Future) t"
    assume "t < count" and "?P ?D M1"
    then have same: "same_but r M1 M" and old: "\<And>t. t \<in> ?D \<Longrightarrow> t < n \<Longrightarrow> stored M1 X r t"
      and earlier: "\<And>t. t \<in> ?D \<Longrightarrow> t < n \<Longrightarrow> remembers M1 X r False e t" by blast+
    note supplied = same_but_supplied[OF same \<open>supplied M\<close>]
    note written = perform_forward[OF step_def[THEN fun_cong, THEN fun_cong, of t M1]]
    have new: "stored (step t M1) X r t \<and> remembers (step t M1) X r False e t" if "t < n"
    proof -
      have "on_read Z (stored M1 X) t p" if "p \<in> set (others r (T, e))" for p
        using rule that \<open>t < n\<close> \<open>t < count\<close>
        by (intro same_but_read[OF same] reads) (simp_all add: runnable_def list_all_iff)
      moreover have "recursive r (T, e) \<Longrightarrow> on_read Z (stored M1 X) t (Of_Row r (Some (Ahead T 1)))"
        using count duration \<open>t < n\<close> old by (cases T) (simp_all add: done_before_def)
      ultimately have readable: "readable M1 X e t" by (subst parts_others[of e r T]) (auto simp del: on_read.simps)
      from value_mass[OF supplied \<open>t < n\<close> lies_arguments(1) this]
      have "agree (held (step t M1) r t) (yield C Z X e t)" by (rule agree_trans[OF written(1)])
      with rule(2) \<open>t < n\<close> written(4)[OF supplied \<open>t < n\<close> readable] show ?thesis by (simp add: obeys_def)
    qed
    have "same_but r (step t M1) M" using same written(2) by simp
    moreover have "u \<in> insert t ?D \<Longrightarrow> u < n \<Longrightarrow> stored (step t M1) X r u \<and> remembers (step t M1) X r False e u" for u
      using new old earlier written(3,5)[where v = u] by (cases "u = t") simp_all
    ultimately show "?P (insert t ?D) (step t M1)" by blast
  qed simp
qed

subsection \<open>The two passes of a total\<close>

abbreviation "terms_upto X e k \<equiv> map (yield C Z X e) [0..<min k n]"

context
  fixes M X r e
  assumes supplied: "supplied M" and older: "list_all (older r) (parts e)" and reads: "\<And>t. t < n \<Longrightarrow> readable M X e t"
begin

lemma still_readable: "same_but r M' M \<Longrightarrow> t < n \<Longrightarrow> readable M' X e t"
  using reads older same_but_read[of r M' M] unfolding list_all_iff by blast

lemma peak_pass:
  assumes "same_but r M0 M" "snd (held M0 r 0) = snd (fixed_cell C z)"
  defines "after k \<equiv> fold (perform R (peak_kernel mode (shape_of e)) (total_arguments U N r z e)) [0..<k] M0"
    and "top' k \<equiv> peak (calc R) (fixed_cell C z) (terms_upto X e k)"
  shows "same_but r (after k) M \<and> snd (held (after k) r 0) = top' k \<and>
    (0 < k \<longrightarrow> mode \<noteq> Plain \<longrightarrow> fst (held (after k) r 0) = lowered mode (calc R) (top' k) (fixed_cell C z))"
proof (induction k)
  case 0 from assms(1,2) show ?case by (simp add: after_def top'_def peak_def)
next
  case (Suc k)
  let ?as = "total_arguments U N r z e"
  let ?top = "inside (Op Greater [Get Still 1, snd (mass_expr mode (shape_of e) 4)]) (Get Still 1)"
  note same = conjunct1[OF Suc.IH] note supplied = same_but_supplied[OF same supplied]
  have "k < n \<Longrightarrow> value_at R (after k) ?as k (snd (mass_expr mode (shape_of e) 4)) = snd (yield C Z X e k)"
    using value_mass[OF supplied _ lies_arguments(2) still_readable[OF same]] by (simp add: agree_def)
  with Suc.IH[THEN conjunct2, THEN conjunct1] have "value_at R (after k) ?as k ?top = top' (Suc k)"
    by (cases "k < n") (simp_all add: value_inside supplied held_def top'_def peak_def min_absorb1 min_absorb2)
  moreover have "after (Suc k) = perform R (peak_kernel mode (shape_of e)) ?as k (after k)" by (simp add: after_def)
  ultimately show ?case using same
    by (simp add: perform_def peak_kernel_def assign_def Let_def held_def value_start_mass[where mode = mode and x = "samples Z"])
qed

lemma total_pass:
  assumes "mode \<noteq> Plain" "same_but r M1 M" "held M1 r 0 = (m, top')" "0 < n \<Longrightarrow> top' = snd (X r 0)"
  fixes z padded
  defines "after k \<equiv> fold (perform R (total_kernel mode padded (shape_of e)) (total_arguments U N r z e)) [0..<k] M1"
  shows "same_but r (after k) M \<and>
    held (after k) r 0 = (fold (add_term mode (calc R) (fixed_cell C z) padded top') (terms_upto X e k) m, top') \<and>
    (\<forall>t<k. t < n \<longrightarrow> remembers (after k) X r True e t)"
proof (induction k)
  case 0 from assms(2,3) show ?case by (simp add: after_def)
next
  case (Suc k)
  let ?as = "total_arguments U N r z e"
  let ?sum = "\<lambda>k. fold (add_term mode (calc R) (fixed_cell C z) padded top') (terms_upto X e k) m"
  define x where "x =
    inside (add_term mode Op (start_mass (shape_of e)) padded (Get Still 1) (mass_expr mode (shape_of e) 4) (Get Still 0)) (Get Still 0)"
  note same = conjunct1[OF Suc.IH] and held = Suc.IH[THEN conjunct2, THEN conjunct1, unfolded held_def prod.inject of_nat_0]
  note supplied = same_but_supplied[OF same supplied] and readable = still_readable[OF same]
  have "after (Suc k) = perform R ([(Still, 0, x)] @ map (Pair Moving) (saved_values mode True (shape_of e))) ?as k (after k)"
    by (simp add: after_def total_kernel_def assms(1) x_def)
  note kept = perform_keeping[OF lies_arguments(2) lies_kept(2), where k = "[(Still, 0, x)]" and summing = True and t = k
      and M = "after k" and r = r and e = e and z1 = z, folded this]
  have "value_at R (after k) ?as k x = ?sum (Suc k)"
    using value_whole_mass(1)[OF supplied assms(1) _ lies_arguments(2) readable, of k] held
    by (cases "k < n") (simp_all add: x_def value_inside supplied value_start_mass[where mode = mode and x = "samples Z"]
        min_absorb1 min_absorb2)
  then have other: "a \<notin> (set kept_stores \<times> {r}) \<times> {int k} \<Longrightarrow>
      after (Suc k) a = (if a = ((Mantissas, r), 0) then ?sum (Suc k) else after k a)" for a
    by (subst kept(2)) (simp_all add: perform_def)
  have "remembers (after (Suc k)) X r True e t" if "t < Suc k" "t < n" for t
  proof (cases "t = k")
    case True
    with that held assms(4) show ?thesis unfolding True by (intro kept(1) supplied readable) simp_all
  next
    case False
    with that Suc.IH have "remembers (after k) X r True e t" by simp
    then show ?thesis by (rule remembers_cong) (use False in \<open>auto simp: other\<close>)
  qed
  moreover have "same_but r (after (Suc k)) M" using same by (auto simp: other)
  moreover have "held (after (Suc k)) r 0 = (?sum (Suc k), top')" using held by (simp add: held_def other)
  ultimately show ?case by blast
qed

end

lemma total_forward:
  assumes "supplied M" and rule: "runnable r rule" "fulfils C Z X r rule False"
    and total: "total_of r rule = Some (z, padded, e)" and reads: "\<And>t. t < n \<Longrightarrow> readable M X e t"
  defines "M' \<equiv> run R K (forward_calls U N (job_of (r, rule, False))) M"
  shows "same_but r M' M \<and> (0 < n \<longrightarrow> stored M' X r 0) \<and> (\<forall>t<n. remembers M' X r True e t)"
proof -
  let ?as = "total_arguments U N r z e"
  define M0 where "M0 = perform R (assign mode Moving (mass_expr mode S_Fixed 4) @
    map (Pair Moving) (saved_values mode False (shape_of (Fixed z)))) (each_arguments U N r (Fixed z)) 0 M"
  define M1 where "M1 = fold (perform R (peak_kernel mode (shape_of e)) ?as) [0..<N] M0"
  define top' where "top' = peak (calc R) (fixed_cell C z) (terms C Z X e)"
  have "Each S_Fixed \<in> set forms" by (simp add: basic_forms basic_shapes_def)
  then have M': "M' = fold (perform R (total_kernel mode padded (shape_of e)) ?as) [0..<N] M1"
    using conjunct2[OF total_ofD[OF total]] total_forms[of padded "shape_of e", THEN conjunct1]
    by (simp add: M'_def M1_def M0_def total catalogue_family Let_def sweep_def del: mass_expr.simps)
  have X: "0 < n \<Longrightarrow> X r 0 = (fold (add_term mode (calc R) (fixed_cell C z) padded top') (terms C Z X e)
      (lowered mode (calc R) top' (fixed_cell C z)), top')"
    by (simp only: fulfils_total[OF rule(2) total] masses_total add_up_def Let_def top'_def)
  note older = total_older[OF rule(1) total] and all = min_absorb2[OF duration(2)]
  from perform_forward(1)[OF M0_def] have "snd (held M0 r 0) = snd (fixed_cell C z)"
    by (simp add: agree_def each_arguments_def fixed_arguments_def)
  note first = peak_pass[OF \<open>supplied M\<close> older reads perform_forward(2)[OF M0_def] this, of N,
      unfolded all, folded M1_def top'_def]
  show ?thesis
  proof (cases "mode = Plain")
    case True
    then have "total_kernel mode padded (shape_of e) = []" "rate_exprs mode True (shape_of e) = []"
      by (simp_all add: total_kernel_def rate_exprs_def)
    moreover have "fold (perform R [] ?as) ts M1 = M1" for ts by (induction ts) (simp_all add: perform_def)
    moreover have "agree x y \<longleftrightarrow> snd x = snd y" for x y unfolding agree_def using True by blast
    ultimately show ?thesis using first X by (simp add: M' remembers_def saved_cells_def)
  next
    case False
    with first duration have "held M1 r 0 = (lowered mode (calc R) top' (fixed_cell C z), top')" by (simp add: prod_eq_iff)
    from total_pass[OF \<open>supplied M\<close> older reads False conjunct1[OF first] this, of padded z N, unfolded all, folded M']
      X duration
    show ?thesis by simp
  qed
qed

subsection \<open>A whole plan\<close>

text \<open>The cells of a plan: all the steps of a row that is whole, and the first of any other.\<close>

definition live :: "(nat \<Rightarrow> bool) \<Rightarrow> rule plan \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool"
  where "live W q c u \<longleftrightarrow> c \<in> slots q \<and> u < n \<and> (W c \<or> u = 0)"

abbreviation "planned \<equiv> closed all_steps rows_needed"

lemma reads_live:
  assumes "planned W ((r, rule, w) # q)" "p \<in> set (others r rule)" "t < n" "w \<or> recursive r rule \<or> t = 0"
  shows "on_read Z (live W q) t p"
proof -
  have "\<forall>c\<in>set (need (w \<or> recursive r rule) p). fst c \<in> slots q \<and> (snd c \<longrightarrow> W (fst c))"
    using assms(1,2) by (simp add: rows_needed_def)
  with assms(3,4) show ?thesis by (cases p rule: part_cases) (auto simp: live_def reached_inside simp del: set_map)
qed

lemma job_cases:
  assumes "planned W ((r, (T, e), w) # q)"
  obtains (each) "job_of (r, (T, e), w) = Each_Job (family_of (Each (shape_of e))) r T e w" "recursive r (T, e) \<Longrightarrow> w"
      "w \<or> total_of r (T, e) = None"
    | (total) z padded f where
      "job_of (r, (T, e), w) = Total_Job (family_of (Peak (shape_of f))) (family_of (Total padded (shape_of f))) r z f"
      "total_of r (T, e) = Some (z, padded, f)" "w = False"
  using assms by (cases w; cases "total_of r (T, e)") (auto simp: all_steps_def)

theorem plan_forward:
  assumes "supplied M"
  shows "planned W q \<Longrightarrow> \<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils C Z X r rule w \<Longrightarrow>
    M' = run R K (gather (forward_calls U N) (map job_of q) []) M \<Longrightarrow>
    (\<forall>a. \<not> made (store_of a) \<longrightarrow> M' a = M a) \<and>
    (\<forall>c u. live W q c u \<longrightarrow> stored M' X c u) \<and> (\<forall>x\<in>set q. remembered M' X (job_of x))"
proof (induction q arbitrary: M')
  case (Cons entry q)
  obtain r T e w where entry: "entry = (r, (T, e), w)" by (metis prod.collapse)
  note planned = Cons.prems(1)[unfolded entry]
  define M1 where "M1 = run R K (gather (forward_calls U N) (map job_of q) []) M"
  have rule: "runnable r (T, e)" "fulfils C Z X r (T, e) w" using Cons.prems(2) by (simp_all add: entry)
  from planned have "planned W q" and flag: "W r = w" and "r \<notin> slots q" by auto
  with Cons.IH[OF _ _ M1_def] Cons.prems(2)
  have frame: "\<forall>a. \<not> made (store_of a) \<longrightarrow> M1 a = M a" and kept: "\<forall>x\<in>set q. remembered M1 X (job_of x)"
    and old: "\<And>c u. live W q c u \<Longrightarrow> stored M1 X c u" by (meson list.set_intros(2))+
  then have "supplied M1" using assms by (simp add: supplied_def)
  have M': "M' = run R K (forward_calls U N (job_of (r, (T, e), w))) M1"
    using Cons.prems(3) by (simp add: M1_def entry gather_concat del: job_of.simps)
  note reads = on_read_mono[OF reads_live[OF planned] old]
  from planned have "same_but r M' M1 \<and> (\<forall>u<n. w \<or> u = 0 \<longrightarrow> stored M' X r u) \<and> remembered M' X (job_of entry)"
  proof (cases rule: job_cases)
    case each
    have "same_but r M' M1 \<and> (\<forall>t\<in>{..<extent N w}. t < n \<longrightarrow> stored M' X r t \<and> remembers M' X r False e t)"
      unfolding M' each(1) forward_calls.simps run_simps
      by (rule each_forward[OF \<open>supplied M1\<close> rule(1) fulfils_each[OF rule(2) each(3)]])
        (auto simp: extent_def each(2) intro!: reads split: if_splits)
    with duration show ?thesis unfolding entry each(1) by (auto simp: extent_def)
  next
    case (total z padded f)
    have "same_but r M' M1 \<and> (0 < n \<longrightarrow> stored M' X r 0) \<and> (\<forall>t<n. remembers M' X r True f t)"
      unfolding M' total(3) using total_others[OF total(2)]
      by (intro total_forward[OF \<open>supplied M1\<close> rule[unfolded total(3)] total(2)] ballI reads) simp_all
    with total(3) show ?thesis unfolding entry total(1) by auto
  qed
  then have same: "same_but r M' M1" and new: "\<And>u. u < n \<Longrightarrow> w \<or> u = 0 \<Longrightarrow> stored M' X r u"
    and "remembered M' X (job_of entry)" by blast+
  moreover have "remembered M' X (job_of x)" if "x \<in> set q" for x
    using that same \<open>r \<notin> slots q\<close> by (intro remembered_cong[OF bspec[OF kept that]] same[rule_format]) force
  moreover have "stored M' X c u" if "live W (entry # q) c u" for c u
  proof (cases "c = r")
    case False
    with that have "live W q c u" by (simp add: live_def entry)
    with False show ?thesis by (simp add: same_but_held[OF same] old)
  qed (use that new flag in \<open>simp add: live_def\<close>)
  ultimately show ?case using frame by (auto simp del: job_of.simps)
qed (simp add: gather_def live_def)

end

end
