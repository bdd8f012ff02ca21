section \<open>The forward calls store the masses that the rules describe\<close>

theory Forward
  imports Shares
begin

text \<open>As in \<open>Lanes\<close>, this holds for any arithmetic.\<close>

context lane
begin

subsection \<open>What a job keeps\<close>

definition souvenirs :: "(nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> bool \<Rightarrow> source \<Rightarrow> nat \<Rightarrow> 'v list" where
  "souvenirs X summing e t = map snd (filter (is_costly \<circ> fst)
    (zip (candidates mode summing (shape_of e)) ((if summing then [snd (yield C Z X e t)] else []) @ rates X e t)))"

lemma value_souvenirs:
  assumes "supplied M" "t < n" "lies as 4 (arguments U N e)" "readable M X e t"
  shows "souvenirs X summing e t = map (value_at R M as t) (filter is_costly (candidates mode summing (shape_of e)))"
proof (cases "mode = Plain")
  case False
  then have all: "(if summing then [snd (yield C Z X e t)] else []) @ rates X e t =
      map (value_at R M as t) (candidates mode summing (shape_of e))"
    by (simp add: candidates_def value_rates[OF assms(1) False assms(2-)] value_whole_mass[OF assms(1) False assms(2-)])
  have "map snd (filter (P \<circ> fst) (zip xs (map g xs))) = map g (filter P xs)" for P and g :: "expr \<Rightarrow> 'v" and xs
    by (induction xs) simp_all
  then show ?thesis unfolding souvenirs_def all .
qed (unfold souvenirs_def, simp add: candidates_def)

definition remembers :: "'v memory \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> source \<Rightarrow> nat \<Rightarrow> bool"
  where "remembers M X r summing e t \<longleftrightarrow>
    (\<forall>k\<in>set (zip kept_stores (souvenirs X summing e t)). M ((fst k, r), int t) = snd k)"

lemma remembers_cong:
  assumes "remembers M X r summing e t" "\<And>s. s \<in> set kept_stores \<Longrightarrow> M' ((s, r), int t) = M ((s, r), int t)"
  shows "remembers M' X r summing e t"
  using assms unfolding remembers_def by (metis prod.collapse set_zip_leftD)

primrec remembered :: "'v memory \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> job \<Rightarrow> bool" where
  "remembered M X (Each_Job _ r _ e w) \<longleftrightarrow> (\<forall>t<extent N w. t < n \<longrightarrow> remembers M X r False e t)"
| "remembered M X (Total_Job _ r _ e) \<longleftrightarrow> (\<forall>t<n. remembers M X r True e t)"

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
  assumes "supplied M" "t < n" "readable M X e t" "remembers M X r summing e t"
  shows "recalls M as t (keepsakes mode summing (shape_of e))"
  using assms(4) unfolding recalls_def remembers_def keepsakes_def value_souvenirs[OF assms(1,2) as(1) assms(3)]
  by (cases "filter is_costly (candidates mode summing (shape_of e))" rule: three_cases) (simp_all add: kept_places)

lemma perform_keeping:
  fixes k summing t M
  defines "M' \<equiv> perform R (k @ map (Pair Moving) (keepsakes mode summing (shape_of e))) as t M"
  shows "supplied M \<Longrightarrow> t < n \<Longrightarrow> readable M X e t \<Longrightarrow> remembers M' X r summing e t"
    and "a \<notin> (set kept_stores \<times> {r}) \<times> {int t} \<Longrightarrow> M' a = perform R k as t M a"
  unfolding M'_def remembers_def keepsakes_def
  by (cases "filter is_costly (candidates mode summing (shape_of e))" rule: three_cases;
      simp add: perform_def kept_places value_souvenirs[OF _ _ as(1)])+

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
  assumes as: "lies as 4 (arguments U N e)" "lies as (4 + width (shape_of e)) (kept_arguments r)"
    and own: "locate R M t (as ! 0) = ((Mantissas, r), int u)" "locate R M t (as ! Suc 0) = ((Exponents, r), int u)"
    and M': "M' = perform R (assign mode access x @ map (Pair Moving) (keepsakes mode summing (shape_of e))) as t M"
  shows "agree (held M' r u) (both (value_at R M as t) x)" "same_but r M' M" "v \<noteq> u \<Longrightarrow> held M' r v = held M r v"
    and "supplied M \<Longrightarrow> t < n \<Longrightarrow> readable M X e t \<Longrightarrow> remembers M' X r summing e t"
    and "v \<noteq> t \<Longrightarrow> remembers M X r summing e v \<Longrightarrow> remembers M' X r summing e v"
proof -
  note kept = perform_keeping[OF as, where k = "assign mode access x" and summing = summing and t = t and M = M,
      folded M']
  show "agree (held M' r u) (both (value_at R M as t) x)" "same_but r M' M" "v \<noteq> u \<Longrightarrow> held M' r v = held M r v"
    by (auto simp: own kept(2) perform_def assign_def held_def agree_def)
  show "supplied M \<Longrightarrow> t < n \<Longrightarrow> readable M X e t \<Longrightarrow> remembers M' X r summing e t" by (rule kept(1))
  show "v \<noteq> t \<Longrightarrow> remembers M X r summing e v \<Longrightarrow> remembers M' X r summing e v"
    by (erule remembers_cong) (auto simp: own kept(2) perform_def assign_def)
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
      map (Pair Moving) (keepsakes mode False (shape_of e))) ?as"
  have loop: "M' = fold step (sweep count (T = Future)) M"
    using rule by (simp add: M'_def step_def runnable_def catalogue_family Let_def)
  show ?thesis unfolding loop
  proof (rule sweep_induct[where P = ?P])
    fix t M1 let ?D = "done_before count (T = Future) t"
    assume "t < count" and "?P ?D M1"
    then have same: "same_but r M1 M" and old: "\<And>t. t \<in> ?D \<Longrightarrow> t < n \<Longrightarrow> stored M1 X r t"
      and earlier: "\<And>t. t \<in> ?D \<Longrightarrow> t < n \<Longrightarrow> remembers M1 X r False e t" by blast+
    note supplied = same_but_supplied[OF same \<open>supplied M\<close>]
    have "locate R M1 t (?as ! 0) = ((Mantissas, r), int t)" "locate R M1 t (?as ! Suc 0) = ((Exponents, r), int t)"
      by simp_all
    note written = perform_forward[OF lies_arguments(1) lies_kept(1) this step_def[THEN fun_cong, THEN fun_cong]]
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

lemma total_others:
  "total_of r rule = Some (z, e) \<Longrightarrow> recursive r rule \<and> others r rule = parts e"
  by (drule total_ofD) (simp add: others_def recursive_def)

lemma total_forward:
  assumes "supplied M" and rule: "runnable r rule" "obeys C Z X r rule" and total: "total_of r rule = Some (z, e)"
    and reads: "\<And>t. t < n \<Longrightarrow> readable M X e t"
  defines "M' \<equiv> run R K (forward_calls U N (Total_Job (family_of (Total (shape_of e))) r z e)) M"
  shows "same_but r M' M \<and> (0 < n \<longrightarrow> stored M' X r 0) \<and> (\<forall>t<n. remembers M' X r True e t)"
proof -
  let ?as = "total_arguments U N r e" and ?x = "mass_expr mode (shape_of e) 4"
  let ?y = "merge mode Op (Get Still 0, Get Still 1) ?x"
  define k where "k = assign mode Still (inside (fst ?y) (Get Still 0), inside (snd ?y) (Get Still 1))"
  define step where "step = perform R (k @ map (Pair Moving) (keepsakes mode True (shape_of e))) ?as"
  define M0 where "M0 = perform R (assign mode Moving (mass_expr mode S_Fixed 4) @
    map (Pair Moving) (keepsakes mode False (shape_of (Fixed z)))) (each_arguments U N r (Fixed z)) 0 M"
  define tail where "tail t = (if t < n then X r t else fixed_cell C z)" for t
  have "Each S_Fixed \<in> set forms" by (simp add: basic_forms basic_shapes_def)
  then have loop: "M' = fold step (sweep N True) M0"
    using total_ofD[OF total]
    by (simp add: M'_def M0_def step_def k_def catalogue_family Let_def sweep_def[of "Suc 0"] del: mass_expr.simps)
  let ?P = "\<lambda>D M'. same_but r M' M \<and> agree (held M' r 0) (tail (N - card D)) \<and>
    (\<forall>t\<in>D. t < n \<longrightarrow> remembers M' X r True e t)"
  have "?P {..<N} M'" unfolding loop
  proof (rule sweep_induct[where P = ?P])
    have "locate R M 0 (each_arguments U N r (Fixed z) ! 0) = ((Mantissas, r), int 0)"
      "locate R M 0 (each_arguments U N r (Fixed z) ! Suc 0) = ((Exponents, r), int 0)" by simp_all
    from perform_forward(1,2)[OF lies_arguments(1) lies_kept(1) this M0_def] duration
    show "?P {} M0" by (simp add: tail_def each_arguments_def fixed_arguments_def)
  next
    fix t M1 let ?D = "done_before N True t"
    assume "t < N" and "?P ?D M1"
    then have same: "same_but r M1 M" and old: "agree (held M1 r 0) (tail (Suc t))"
      and earlier: "\<And>u. u \<in> ?D \<Longrightarrow> u < n \<Longrightarrow> remembers M1 X r True e u" by (simp_all add: done_before_def)
    note supplied = same_but_supplied[OF same \<open>supplied M\<close>]
    have readable: "readable M1 X e t" if "t < n"
      using reads[OF that] rule(1) total_others[OF total] same_but_read[OF same] by (simp add: runnable_def list_all_iff)
    have "locate R M1 t (?as ! 0) = ((Mantissas, r), int 0)" "locate R M1 t (?as ! Suc 0) = ((Exponents, r), int 0)"
      by simp_all
    note written = perform_forward[OF lies_arguments(2) lies_kept(2) this
        step_def[unfolded k_def, THEN fun_cong, THEN fun_cong]]
    have "agree (both (value_at R M1 ?as t) (inside (fst ?y) (Get Still 0), inside (snd ?y) (Get Still 1))) (tail t)"
    proof (cases "t < n")
      case True
      from agree_operations(1)[OF old value_mass[OF supplied True lies_arguments(2)[of U N r] readable[OF True]], of "calc R"]
      have "agree (both (value_at R M1 ?as t) ?y) (merge mode (calc R) (tail (Suc t)) (yield C Z X e t))"
        by (simp add: held_def)
      also have "merge mode (calc R) (tail (Suc t)) (yield C Z X e t) = tail t"
        using rule(2) total_ofD[OF total] True unfolding obeys_def tail_def
        by (elim allE[of _ t]) (auto simp del: masses_simps(4))
      finally show ?thesis using True by (simp add: value_inside supplied both_def)
    next
      case False
      with old show ?thesis by (simp add: value_inside supplied tail_def held_def)
    qed
    with written(1) have "agree (held (step t M1) r 0) (tail t)" by (rule agree_trans)
    moreover have "N - card (insert t ?D) = t" using \<open>t < N\<close> by (simp add: done_before_def)
    moreover have "remembers (step t M1) X r True e u" if "u \<in> insert t ?D" "u < n" for u
      using that written(4)[OF supplied _ readable] written(5)[OF _ earlier, of u] by (cases "u = t") simp_all
    moreover have "same_but r (step t M1) M" using same written(2) by simp
    ultimately show "?P (insert t ?D) (step t M1)" by (simp del: insert_iff)
  qed
  with duration show ?thesis by (auto simp: tail_def)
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
    | (total) z f where "job_of (r, (T, e), w) = Total_Job (family_of (Total (shape_of f))) r z f"
      "total_of r (T, e) = Some (z, f)" "\<not> w"
  using assms by (cases w; cases "total_of r (T, e)") (auto simp: all_steps_def)

theorem plan_forward:
  assumes "supplied M"
  shows "planned W q \<Longrightarrow> \<forall>(r, rule, _)\<in>set q. runnable r rule \<and> obeys C Z X r rule \<Longrightarrow>
    M' = run R K (gather (forward_calls U N) (map job_of q) []) M \<Longrightarrow>
    (\<forall>a. \<not> made (store_of a) \<longrightarrow> M' a = M a) \<and>
    (\<forall>c u. live W q c u \<longrightarrow> stored M' X c u) \<and> (\<forall>x\<in>set q. remembered M' X (job_of x))"
proof (induction q arbitrary: M')
  case (Cons entry q)
  obtain r T e w where entry: "entry = (r, (T, e), w)" by (metis prod.collapse)
  note planned = Cons.prems(1)[unfolded entry]
  define M1 where "M1 = run R K (gather (forward_calls U N) (map job_of q) []) M"
  have rule: "runnable r (T, e)" "obeys C Z X r (T, e)" using Cons.prems(2) by (simp_all add: entry)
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
      by (rule each_forward[OF \<open>supplied M1\<close> rule])
        (auto simp: extent_def each(2) intro!: reads split: if_splits)
    with duration show ?thesis unfolding entry each(1) by (auto simp: extent_def)
  next
    case (total z f)
    have "same_but r M' M1 \<and> (0 < n \<longrightarrow> stored M' X r 0) \<and> (\<forall>t<n. remembers M' X r True f t)"
      unfolding M' total(1) using total_others[OF total(2)]
      by (intro total_forward[OF \<open>supplied M1\<close> rule total(2)] ballI reads) simp_all
    with total(3) show ?thesis unfolding entry total(1) by auto
  qed
  then have same: "same_but r M' M1" and new: "\<And>u. u < n \<Longrightarrow> w \<or> u = 0 \<Longrightarrow> stored M' X r u"
    and "remembered M' X (job_of entry)" by blast+
  moreover have "remembered M' X (job_of x)" if "x \<in> set q" for x
    using that same \<open>r \<notin> slots q\<close> by (intro remembered_cong[OF bspec[OF kept that]]) force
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
