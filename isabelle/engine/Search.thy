section \<open>The search finds the steps of each span\<close>

theory Search
  imports Search_Calls Translate
begin

subsection \<open>The calls in their order\<close>

fun searches :: "nat \<Rightarrow> nat \<Rightarrow> (tense \<times> span) option \<Rightarrow> (nat \<times> selector) list \<Rightarrow> call list" where
  "searches J N known [] = []"
| "searches J N known ((slot, Selector T s part) # sels) =
    (if known = Some (T, s) then [] else span_calls J N T s) @
    portion_calls N T s (Indices, slot) part @ searches J N (Some (T, s)) sels"

lemma search_calls_searches: "search_calls J N sels rest = searches J N None sels @ rest"
proof -
  have "pile_searches J N known sels pile = rev (searches J N known sels) @ pile" for known pile
    by (induction J N known sels pile rule: pile_searches.induct)
      (simp_all add: fold_Cons_rev split del: if_split)
  then show ?thesis by (simp add: search_calls_def fold_Cons_rev)
qed

theorem search_calls_append: "search_calls J N sels rest = search_calls J N sels [] @ rest"
  by (simp add: search_calls_searches)

subsection \<open>One call\<close>

text \<open>The step \<open>d\<close> steps on from \<open>t\<close>, which may lie outside the trace.\<close>

definition spot :: "tense \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> real"
  where "spot T t d = real t + heading T * real d"

lemma spot_move: "d \<le> room T n t \<Longrightarrow> spot T t d = real (move T t d)"
  by (cases T) (simp_all add: spot_def of_nat_diff)

lemma spot_inside: "t < n \<Longrightarrow> d \<le> room T n t \<longleftrightarrow> \<not> spot T t d < 0 \<and> spot T t d < real n"
  by (cases T) (auto simp: spot_def)

lemma spot_diff: "heading T * (spot T t k - spot T t d) = real k - real d"
  by (cases T) (simp_all add: spot_def)

lemma elapsed_heading:
  "rising n \<tau> \<Longrightarrow> t < n \<Longrightarrow> d \<le> room T n t \<Longrightarrow> elapsed T \<tau> t d = heading T * (\<tau> (move T t d) - \<tau> t)"
  by (simp add: elapsed_rising) (cases T; simp)

locale searching =
  fixes K :: "kernel list list" and n N :: nat and \<tau> :: stamps
  assumes kernels: "K ! 0 = search_kernels" and fits: "n \<le> N"
begin

definition loaded :: "ereal memory \<Rightarrow> bool"
  where "loaded M \<longleftrightarrow> M ((Length, 0), 0) = ereal n \<and> (\<forall>t<n. M ((Stamps, 0), int t) = ereal (\<tau> t))"

definition row_is :: "ereal memory \<Rightarrow> place \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> bool"
  where "row_is M r f \<longleftrightarrow> (\<forall>t<n. M (r, int t) = ereal (f t))"

definition only_in :: "place set \<Rightarrow> ereal memory \<Rightarrow> ereal memory \<Rightarrow> bool"
  where "only_in R M M' \<longleftrightarrow> (\<forall>p z. p \<notin> R \<longrightarrow> M' (p, z) = M (p, z))"

lemma only_in_refl [simp]: "only_in R M M"
  by (simp add: only_in_def)

lemma only_in_trans: "only_in R M M' \<Longrightarrow> only_in R' M' M'' \<Longrightarrow> R \<union> R' \<subseteq> U \<Longrightarrow> only_in U M M''"
  unfolding only_in_def by (metis UnCI subsetD)

lemma row_is_kept: "only_in R M M' \<Longrightarrow> row_is M r f \<Longrightarrow> r \<notin> R \<Longrightarrow> row_is M' r f"
  by (simp add: only_in_def row_is_def del: split_paired_All)

lemma loaded_kept: "only_in R M M' \<Longrightarrow> loaded M \<Longrightarrow> (Length, 0) \<notin> R \<Longrightarrow> (Stamps, 0) \<notin> R \<Longrightarrow> loaded M'"
  by (simp add: only_in_def loaded_def)

text \<open>\<open>fills calls r f M\<close>: the calls put \<open>f\<close> into row \<open>r\<close>, and change no other.\<close>

definition fills :: "call list \<Rightarrow> place \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> ereal memory \<Rightarrow> bool"
  where "fills calls r f M \<longleftrightarrow> row_is (run exact K calls M) r f \<and> only_in {r} M (run exact K calls M)"

lemma fills_cong: "fills calls r f M \<Longrightarrow> (\<And>t. t < n \<Longrightarrow> f t = g t) \<Longrightarrow> fills calls r g M"
  by (simp add: fills_def row_is_def)

lemma fills_Cons:
  assumes "fills [c] r f M" "loaded M" "fst r = Scratch" "\<And>M'. loaded M' \<Longrightarrow> row_is M' r f \<Longrightarrow> fills calls r g M'"
  shows "fills (c # calls) r g M"
proof -
  let ?M = "run_call exact K c M"
  from assms(1) have frame: "only_in {r} M ?M" and "row_is ?M r f" by (simp_all add: fills_def)
  moreover have "loaded ?M" using assms(3) by (intro loaded_kept[OF frame assms(2)]) auto
  ultimately have "fills calls r g ?M" by (intro assms(4))
  then show ?thesis by (auto simp: fills_def intro: only_in_trans[OF frame])
qed

lemma fill_call_fills:
  assumes "search_kernels ! m = [(Moving, 0, e)]"
    and each: "\<And>t M'. t < n \<Longrightarrow> only_in {r} M M' \<Longrightarrow> M' (r, int t) = M (r, int t) \<Longrightarrow>
      value_at exact M' (Beside r # as) t e = ereal (f t)"
  shows "fills [fill_call N m r as] r f M"
proof -
  let ?P = "\<lambda>D M'. only_in {r} M M' \<and> (\<forall>t<n. M' (r, int t) = (if t \<in> D then ereal (f t) else M (r, int t)))"
  have "?P {..<N} (fold (perform exact [(Moving, 0, e)] (Beside r # as)) (sweep N False) M)"
  proof (rule sweep_induct[where P = ?P])
    fix t M' assume before: "?P (done_before N False t) M'"
    define x where "x = value_at exact M' (Beside r # as) t e"
    have "t < n \<Longrightarrow> x = ereal (f t)" unfolding x_def using before by (intro each) (simp_all add: done_before_def)
    moreover have "perform exact [(Moving, 0, e)] (Beside r # as) t M' = M'((r, int t) := x)"
      by (simp add: perform_def x_def)
    ultimately show "?P (insert t (done_before N False t))
        (perform exact [(Moving, 0, e)] (Beside r # as) t M')"
      using before by (simp add: only_in_def del: split_paired_All)
  qed simp
  with fits show ?thesis by (simp add: fills_def row_is_def fill_call_def kernels assms(1))
qed

lemma stamp_via: "loaded M \<Longrightarrow> u < n \<Longrightarrow> M ((Stamps, 0), max 0 (min (int u) (int N - 1))) = ereal (\<tau> u)"
  using fits by (simp add: loaded_def)

subsection \<open>Binary search\<close>

lemma offset_call_fills: "fills [offset_call N T r d] r (\<lambda>t. spot T t d) M"
  unfolding offset_call_def
  by (rule fill_call_fills[where e = offset_expr]) (simp_all add: search_kernels_def offset_expr_def spot_def)

lemma probe_call_fills:
  assumes "rising n \<tau>" "loaded M" "fst r = Scratch" and q: "row_is M q (\<lambda>t. spot T t (d t))"
  shows "fills [probe_call N T r q incl x hit miss] r (\<lambda>t. spot T t (d t) + heading T *
    (if d t \<le> room T n t \<and> (if incl then ereal (elapsed T \<tau> t (d t)) \<le> exact_scalar x
      else ereal (elapsed T \<tau> t (d t)) < exact_scalar x) then real hit else - real miss)) M"
  unfolding probe_call_def
proof (rule fill_call_fills[where e = probe_expr], goal_cases)
  case (2 t M')
  have loaded: "loaded M'" using assms(3) by (intro loaded_kept[OF 2(2) assms(2)]) auto
  then have length: "M' ((Length, 0), 0) = ereal n" and now: "M' ((Stamps, 0), int t) = ereal (\<tau> t)"
    by (simp_all add: loaded_def \<open>t < n\<close>)
  have probe: "M' (q, int t) = ereal (spot T t (d t))"
    using 2 q by (cases "q = r") (simp_all add: row_is_def only_in_def del: split_paired_All)
  show ?case
  proof (cases "d t \<le> room T n t")
    case True
    with \<open>t < n\<close> have "move T t (d t) < n" by (rule move_inside)
    note stamp = stamp_via[OF loaded this] and spot = spot_move[OF True]
    from True \<open>move T t (d t) < n\<close> show ?thesis
      by (cases "ereal (elapsed T \<tau> t (d t))" "exact_scalar x" rule: linorder_cases; cases incl)
        (simp_all add: probe_expr_def headed_def if_short_def length now probe stamp spot
          elapsed_heading[OF assms(1) \<open>t < n\<close> True, symmetric] less_le_not_le[where 'a = ereal])
  next
    case False
    with spot_inside[OF \<open>t < n\<close>, of "d t" T] show ?thesis by (auto simp: probe_expr_def length probe)
  qed
qed (simp add: search_kernels_def)

lemma probe_counts:
  assumes "rising n \<tau>" "loaded M" "fst r = Scratch" "row_is M r (\<lambda>t. spot T t (d t))" "\<And>t. t < n \<Longrightarrow> miss \<le> d t"
  shows "fills [probe_call N T r r incl (Finite x) hit miss] r
    (\<lambda>t. spot T t (if d t < steps_short T n \<tau> incl x t then d t + hit else d t - miss)) M"
  by (rule fills_cong[OF probe_call_fills[OF assms(1-4)]])
    (simp add: less_steps_short[OF assms(1)] short_of_def spot_def of_nat_diff assms(5) algebra_simps)

text \<open>Before the probes for level \<open>j\<close>, the count is within \<open>2 ^ j\<close> of the step that is probed.\<close>

lemma halving_calls_fills:
  assumes "rising n \<tau>" "fst r = Scratch"
  shows "loaded M \<Longrightarrow> row_is M r (\<lambda>t. spot T t (d t)) \<Longrightarrow>
    (\<And>t. t < n \<Longrightarrow> 2 ^ j \<le> Suc (d t) \<and> d t < steps_short T n \<tau> incl x t + 2 ^ j \<and>
      steps_short T n \<tau> incl x t \<le> d t + 2 ^ j) \<Longrightarrow>
    fills (halving_calls N T r incl x j) r (\<lambda>t. spot T t (steps_short T n \<tau> incl x t)) M"
proof (induction j arbitrary: M d)
  case 0
  have "(if d t < steps_short T n \<tau> incl x t then d t + 1 else d t - 0) = steps_short T n \<tau> incl x t"
    if "t < n" for t using "0.prems"(3)[OF that] by auto
  then have "fills [probe_call N T r r incl (Finite x) 1 0] r (\<lambda>t. spot T t (steps_short T n \<tau> incl x t)) M"
    by (intro fills_cong[OF probe_counts[OF assms(1) "0.prems"(1) assms(2) "0.prems"(2)]]) (simp_all only: le0)
  then show ?case by (subst halving_calls.simps) simp
next
  case (Suc j)
  have "0 < (2 :: nat) ^ j" by simp
  then have back': "2 ^ j \<le> d t" if "t < n" for t using Suc.prems(3)[OF that] unfolding power_Suc by linarith
  have "fills (probe_call N T r r incl (Finite x) (2 ^ j) (2 ^ j) # halving_calls N T r incl x j) r
      (\<lambda>t. spot T t (steps_short T n \<tau> incl x t)) M"
  proof (rule fills_Cons[OF probe_counts[OF assms(1) Suc.prems(1) assms(2) Suc.prems(2) back']
      Suc.prems(1) assms(2)], assumption, erule (1) Suc.IH, goal_cases)
    case (1 M' t)
    from Suc.prems(3)[OF \<open>t < n\<close>] back'[OF \<open>t < n\<close>] show ?case by auto
  qed
  then show ?case by (subst halving_calls.simps) simp
qed

lemma bisection_calls_fills:
  assumes "outlasts J n \<tau> x" "fst r = Scratch" "loaded M"
  shows "fills (bisection_calls J N T r incl x) r (\<lambda>t. spot T t (steps_short T n \<tau> incl x t)) M"
  unfolding bisection_calls_def
proof (rule fills_Cons[OF offset_call_fills assms(3,2)])
  from assms(1) have "rising n \<tau>" by (simp add: outlasts_def)
  fix M' assume "loaded M'" "row_is M' r (\<lambda>t. spot T t (two_to J - 1))"
  then show "fills (halving_calls N T r incl x J) r (\<lambda>t. spot T t (steps_short T n \<tau> incl x t)) M'"
  proof (rule halving_calls_fills[OF \<open>rising n \<tau>\<close> assms(2)], goal_cases)
    case (1 t)
    have "0 < (2 :: nat) ^ J" by simp
    with steps_short_levels[OF assms(1) 1, of T incl] show ?case unfolding two_to_def by linarith
  qed
qed

definition found :: "tense \<Rightarrow> span \<Rightarrow> ereal memory \<Rightarrow> bool" where
  "found T s M \<longleftrightarrow> row_is M opening_row (\<lambda>t. spot T t (opens_at T n \<tau> s t)) \<and>
    row_is M closing_row (\<lambda>t. spot T t (closes_at T n \<tau> s t))"

lemma span_calls_found:
  assumes "span_suited (outlasts J n \<tau>) s" "loaded M"
  shows "found T s (run exact K (span_calls J N T s) M) \<and>
    only_in {opening_row, closing_row} M (run exact K (span_calls J N T s) M)" (is "?P (span_calls J N T s)")
proof -
  let ?opens = "\<lambda>t. spot T t (opens_at T n \<tau> s t)" and ?closes = "\<lambda>t. spot T t (closes_at T n \<tau> s t)"
  have both: "?P (cs @ ds)" if first: "fills cs opening_row ?opens M"
    and second: "\<And>M'. loaded M' \<Longrightarrow> row_is M' opening_row ?opens \<Longrightarrow> fills ds closing_row ?closes M'" for cs ds
  proof -
    let ?M = "run exact K cs M"
    from first have frame: "only_in {opening_row} M ?M" and opens: "row_is ?M opening_row ?opens"
      by (simp_all add: fills_def)
    have "fills ds closing_row ?closes ?M" by (intro second loaded_kept[OF frame assms(2)] opens) simp_all
    then show ?thesis by (auto simp: fills_def found_def intro: only_in_trans[OF frame] row_is_kept[OF _ opens])
  qed
  show ?thesis
  proof (cases s)
    case (Between a b)
    with assms have "?P (bisection_calls J N T opening_row False a @ bisection_calls J N T closing_row True b)"
      by (intro both) (simp_all add: bisection_calls_fills)
    then show ?thesis by (simp only: Between span_calls.simps)
  next
    case (Before a)
    with assms have "?P ([offset_call N T opening_row 0] @ bisection_calls J N T closing_row False a)"
      by (intro both) (simp_all add: bisection_calls_fills offset_call_fills)
    then show ?thesis by (simp only: Before span_calls.simps)
  next
    case (First a)
    have "?P (bisection_calls J N T opening_row False a @
      [probe_call N T closing_row opening_row True (Infinite True) 1 0])"
    proof (rule both)
      fix M' assume "loaded M'" "row_is M' opening_row ?opens"
      from probe_call_fills[OF span_suited_rising[OF assms(1)] this(1) _ this(2), of closing_row]
      show "fills [probe_call N T closing_row opening_row True (Infinite True) 1 0] closing_row ?closes M'"
        by (rule fills_cong) (simp_all add: First Let_def spot_def algebra_simps)
    qed (use assms First in \<open>simp add: bisection_calls_fills\<close>)
    then show ?thesis by (simp only: First span_calls.simps)
  qed
qed

subsection \<open>Portions\<close>

definition picked :: "selector \<Rightarrow> nat \<Rightarrow> real"
  where "picked sel t = (case pick n \<tau> sel t of None \<Rightarrow> - 1 | Some u \<Rightarrow> real u)"

lemma portion_call_fills:
  fixes T s as
  defines "as' \<equiv> \<lambda>r. Beside r # Beside opening_row # Beside closing_row # Literal (heading T) # as"
  assumes "search_kernels ! m = [(Moving, 0, if_taken e)]" "rising n \<tau>" "found T s M"
    and each: "\<And>t M'. t < n \<Longrightarrow> only_in {(Indices, slot)} M M' \<Longrightarrow> opens_at T n \<tau> s t < closes_at T n \<tau> s t \<Longrightarrow>
      M' (opening_row, int t) = ereal (spot T t (opens_at T n \<tau> s t)) \<Longrightarrow>
      M' (closing_row, int t) = ereal (spot T t (closes_at T n \<tau> s t)) \<Longrightarrow>
      value_at exact M' (as' (Indices, slot)) t e = ereal (picked (Selector T s part) t)"
  shows "fills [portion_call N T m (Indices, slot) as] (Indices, slot) (picked (Selector T s part)) M"
  unfolding portion_call_def
proof (rule fill_call_fills[OF assms(2)], goal_cases)
  case (1 t M')
  with assms(4) have ends: "M' (opening_row, int t) = ereal (spot T t (opens_at T n \<tau> s t))"
    "M' (closing_row, int t) = ereal (spot T t (closes_at T n \<tau> s t))"
    by (simp_all add: found_def row_is_def only_in_def)
  have "\<not> opens_at T n \<tau> s t < closes_at T n \<tau> s t \<Longrightarrow> picked (Selector T s part) t = - 1"
    by (simp add: picked_def pick_stretch[OF assms(3) 1(1)])
  with each[OF 1(1,2) _ ends] ends show ?case
    by (simp add: if_taken_def headed_def no_step_def spot_diff as'_def)
qed

lemma closing_inside: "d < closes_at T n \<tau> s t \<Longrightarrow> d \<le> room T n t"
  using closes_at_room[of T n \<tau> s t] by simp

lemma head_fills:
  assumes "rising n \<tau>" "found T s M"
  shows "fills [portion_call N T 3 (Indices, slot) []] (Indices, slot) (picked (Selector T s Head)) M"
  by (rule portion_call_fills[OF _ assms, where e = "Get Moving 1"])
    (simp_all add: search_kernels_def head_expr_def picked_def pick_stretch[OF assms(1)]
      spot_move[OF closing_inside])

lemma block_fills:
  assumes "rising n \<tau>" "found T s M"
  shows "fills [portion_call N T 4 (Indices, slot) [Literal (2 ^ j)]] (Indices, slot)
    (picked (Selector T s (Block j))) M"
proof (rule portion_call_fills[OF _ assms], simp add: search_kernels_def block_expr_def Let_def, goal_cases)
  case (1 t M')
  define lo hi where "lo = opens_at T n \<tau> s t" and "hi = closes_at T n \<tau> s t"
  define k where "k = hi - Suc lo"
  define r where "r = k mod (2 * 2 ^ j)"
  from 1 have "lo < hi" by (simp add: lo_def hi_def)
  then have k: "real hi - real lo - 1 = real k" by (simp add: k_def of_nat_diff)
  have "\<lfloor>real k / (2 * 2 ^ j)\<rfloor> = int (k div (2 * 2 ^ j))"
    using floor_divide_of_nat_eq[of k "2 * 2 ^ j", where 'a = real] by simp
  moreover have "real k = real (2 * 2 ^ j * (k div (2 * 2 ^ j)) + r)" by (simp only: r_def mult_div_mod_eq)
  ultimately have r: "real k - 2 * 2 ^ j * of_int \<lfloor>real k / (2 * 2 ^ j)\<rfloor> = real r" by simp
  have "real (move T t (lo + Suc (r - 2 ^ j))) = spot T t lo + heading T * (real r + 1 - 2 ^ j)"
    if "\<not> r < 2 ^ j"
  proof -
    have "r \<le> k" "0 < (2 :: nat) ^ j" by (simp_all add: r_def)
    with that \<open>lo < hi\<close> have "lo + Suc (r - 2 ^ j) < hi" unfolding k_def by linarith
    from spot_move[OF closing_inside[OF this[unfolded hi_def]], symmetric] that show ?thesis
      by (simp add: spot_def of_nat_diff algebra_simps)
  qed
  with \<open>lo < hi\<close> have "picked (Selector T s (Block j)) t =
      (if real r < 2 ^ j then - 1 else spot T t lo + heading T * (real r + 1 - 2 ^ j))"
    by (simp add: picked_def pick_stretch[OF assms(1) \<open>t < n\<close>] flip: lo_def hi_def k_def r_def)
  with 1(4,5) show ?case by (simp add: headed_def no_step_def spot_diff k r flip: lo_def hi_def)
qed

text \<open>A \<open>Via\<close> keeps its step at 0 or above, which serves a trace of one step.\<close>

definition edge_of :: "tense \<Rightarrow> nat \<Rightarrow> int"
  where "edge_of T k = (case T of Future \<Rightarrow> int n - int (Suc k) | Past \<Rightarrow> int (min k (n - 1)))"

lemma edge_call_fills:
  assumes "loaded M" "fst r = Scratch"
  shows "fills [edge_call N T r k] r (\<lambda>_. of_int (edge_of T k)) M"
  unfolding edge_call_def
proof (rule fill_call_fills[where e = edge_expr], goal_cases)
  case (2 t M')
  have "loaded M'" using assms(2) by (intro loaded_kept[OF 2(2) assms(1)]) auto
  with fits \<open>t < n\<close> show ?case
    by (cases T) (auto simp: loaded_def edge_expr_def edge_of_def Let_def min_def of_nat_diff)
qed (simp add: search_kernels_def)

lemma overrun_fills:
  assumes "rising n \<tau>" "found T s M" "loaded M"
    and edges: "row_is M edge_row (\<lambda>_. of_int (edge_of T 0))"
      "row_is M neighbour_row (\<lambda>_. of_int (edge_of T 1))"
  shows "fills [portion_call N T 5 (Indices, slot) [Beside (Stamps, 0), Scalar (snd (overrun_end s)),
      Literal (if fst (overrun_end s) then 1 else 0),
      Via (Stamps, 0) edge_row N, Via (Stamps, 0) neighbour_row N]]
    (Indices, slot) (picked (Selector T s Overrun)) M"
proof (rule portion_call_fills[OF _ assms(1,2)], simp add: search_kernels_def overrun_expr_def, goal_cases)
  case (1 t M')
  let ?stamp = "\<lambda>k. \<tau> (nat (edge_of T k))"
  have loaded: "loaded M'" by (intro loaded_kept[OF 1(2) assms(3)]) simp_all
  then have now: "M' ((Stamps, 0), int t) = ereal (\<tau> t)" by (simp add: loaded_def \<open>t < n\<close>)
  have rows: "M' (edge_row, int t) = ereal (of_int (edge_of T 0))"
    "M' (neighbour_row, int t) = ereal (of_int (edge_of T 1))"
    using 1(1,2) edges by (simp_all add: row_is_def only_in_def)
  have via: "M' ((Stamps, 0), max 0 (min (edge_of T k) (int N - 1))) = ereal (?stamp k)" for k
  proof -
    have "nat (edge_of T k) < n" using \<open>t < n\<close> by (cases T) (auto simp: edge_of_def)
    moreover from this fits have "max 0 (min (edge_of T k) (int N - 1)) = int (nat (edge_of T k))" by linarith
    ultimately show ?thesis using loaded by (simp only: loaded_def)
  qed
  have "nat (int n - 1) = n - 1" "nat (int n - 2) = n - 2" by linarith+
  then have "heading T * (?stamp 0 - \<tau> t) + heading T * (?stamp 0 - ?stamp 1) = beyond T n \<tau> t"
    unfolding beyond_def elapsed_heading[OF assms(1) \<open>t < n\<close> order_refl]
    using \<open>t < n\<close> by (cases T) (simp_all add: edge_of_def del: of_nat_min)
  moreover have "picked (Selector T s Overrun) t = (if runs_off s (beyond T n \<tau> t) then real t else - 1)"
    using 1(3) by (simp add: picked_def pick_stretch[OF assms(1) \<open>t < n\<close>])
  ultimately show ?case
    using rows by (cases s) (auto simp: if_short_def headed_def no_step_def now via)
qed

lemma portion_calls_picked:
  fixes slot part
  assumes "rising n \<tau>" "found T s M" "loaded M"
  defines "M' \<equiv> run exact K (portion_calls N T s (Indices, slot) part) M"
  shows "row_is M' (Indices, slot) (picked (Selector T s part)) \<and>
    only_in {(Indices, slot), edge_row, neighbour_row} M M'"
proof (cases part)
  case Head
  with head_fills[OF assms(1,2), of slot] show ?thesis by (simp add: M'_def fills_def only_in_def)
next
  case (Block j)
  with block_fills[OF assms(1,2), of slot j] show ?thesis by (simp add: M'_def fills_def only_in_def)
next
  case Overrun
  let ?M1 = "run_call exact K (edge_call N T edge_row 0) M"
  let ?M2 = "run_call exact K (edge_call N T neighbour_row 1) ?M1"
  have one: "only_in {edge_row} M ?M1" "row_is ?M1 edge_row (\<lambda>_. of_int (edge_of T 0))"
    using edge_call_fills[OF assms(3), of edge_row T 0] by (simp_all add: fills_def)
  have "loaded ?M1" by (rule loaded_kept[OF one(1) assms(3)]) simp_all
  from edge_call_fills[OF this, of neighbour_row T 1]
  have two: "only_in {neighbour_row} ?M1 ?M2" "row_is ?M2 neighbour_row (\<lambda>_. of_int (edge_of T 1))"
    by (simp_all add: fills_def)
  have frame: "only_in {edge_row, neighbour_row} M ?M2" by (rule only_in_trans[OF one(1) two(1)]) auto
  have "found T s ?M2" using assms(2) row_is_kept[OF frame] by (simp add: found_def)
  moreover have "loaded ?M2" by (rule loaded_kept[OF frame assms(3)]) simp_all
  moreover have "row_is ?M2 edge_row (\<lambda>_. of_int (edge_of T 0))" by (rule row_is_kept[OF two(1) one(2)]) simp
  ultimately have "row_is M' (Indices, slot) (picked (Selector T s part)) \<and> only_in {(Indices, slot)} ?M2 M'"
    using overrun_fills[OF assms(1) _ _ _ two(2), of s slot]
    by (simp add: M'_def Overrun fills_def split del: if_split)
  then show ?thesis by (auto intro: only_in_trans[OF frame])
qed

subsection \<open>All selectors\<close>

lemma searches_picked:
  "loaded M \<Longrightarrow> distinct (map fst sels) \<Longrightarrow>
    (\<And>slot T s part. (slot, Selector T s part) \<in> set sels \<Longrightarrow> span_suited (outlasts J n \<tau>) s) \<Longrightarrow>
    (\<And>T s. known = Some (T, s) \<Longrightarrow> found T s M) \<Longrightarrow>
    (\<forall>x\<in>set sels. row_is (run exact K (searches J N known sels) M) (Indices, fst x) (picked (snd x))) \<and>
    only_in ({Scratch} \<times> UNIV \<union> {Indices} \<times> slots sels) M (run exact K (searches J N known sels) M)"
proof (induction sels arbitrary: known M)
  case (Cons x sels)
  obtain slot T s part where x: "x = (slot, Selector T s part)" by (cases x; cases "snd x") auto
  have suited: "span_suited (outlasts J n \<tau>) s" by (rule Cons.prems(3)[of slot T s part]) (simp add: x)
  define M1 where "M1 = run exact K (if known = Some (T, s) then [] else span_calls J N T s) M"
  define M2 where "M2 = run exact K (portion_calls N T s (Indices, slot) part) M1"
  define M3 where "M3 = run exact K (searches J N (Some (T, s)) sels) M2"
  have one: "found T s M1" "only_in {opening_row, closing_row} M M1"
    using span_calls_found[OF suited Cons.prems(1), of T] Cons.prems(4)[of T s] by (simp_all add: M1_def)
  have "loaded M1" by (rule loaded_kept[OF one(2) Cons.prems(1)]) simp_all
  have two: "row_is M2 (Indices, slot) (picked (Selector T s part))"
    "only_in {(Indices, slot), edge_row, neighbour_row} M1 M2"
    using portion_calls_picked[OF span_suited_rising[OF suited] one(1) \<open>loaded M1\<close>] by (simp_all add: M2_def)
  have "loaded M2" by (rule loaded_kept[OF two(2) \<open>loaded M1\<close>]) simp_all
  moreover have "found T s M2" using one(1) row_is_kept[OF two(2)] by (simp add: found_def)
  ultimately have "(\<forall>x\<in>set sels. row_is M3 (Indices, fst x) (picked (snd x))) \<and>
      only_in ({Scratch} \<times> UNIV \<union> {Indices} \<times> slots sels) M2 M3"
    unfolding M3_def using Cons.prems(2) by (intro Cons.IH) (auto intro: Cons.prems(3))
  note three = this[THEN conjunct1] this[THEN conjunct2]
  have "row_is M3 (Indices, slot) (picked (Selector T s part))"
    using Cons.prems(2) by (intro row_is_kept[OF three(2) two(1)]) (simp add: x)
  moreover have "only_in ({Scratch} \<times> UNIV \<union> {Indices} \<times> slots (x # sels)) M M3"
    by (rule only_in_trans[OF only_in_trans[OF one(2) two(2) order_refl] three(2)]) (auto simp: x)
  moreover have "run exact K (searches J N known (x # sels)) M = M3"
    by (simp only: x searches.simps run_simps M1_def M2_def M3_def)
  ultimately show ?case using three(1) by (simp add: x)
qed simp

end

lemma distinct_selectors: "listed p \<Longrightarrow> distinct (map fst (selectors p))"
proof (induction p rule: listed.induct)
  case (2 s i p)
  then have "s \<notin> slots (selectors p)" by (force simp: set_selectors)
  with 2 show ?case by (simp add: selectors_simps split: option.split)
qed (simp add: selectors_simps)

theorem search_correct:
  assumes "well_formed ns" "suits J n \<tau> ns" "translate every st J ns = (p, outs)" "n \<le> N" "0 < N"
    and "K ! 0 = search_kernels" "M ((Length, 0), 0) = ereal n" "\<forall>t<n. M ((Stamps, 0), int t) = ereal (\<tau> t)"
    and M': "M' = run exact K (search_calls J N (selectors p) []) M"
  shows "(\<forall>(s, sel)\<in>set (selectors p). \<forall>t<n.
      M' ((Indices, s), int t) = ereal (case pick n \<tau> sel t of None \<Rightarrow> - 1 | Some u \<Rightarrow> real u)) \<and>
    (\<forall>a. store_of a \<noteq> Scratch \<and> fst a \<notin> {Indices} \<times> fst ` set (selectors p) \<longrightarrow> M' a = M a)"
proof -
  interpret searching K n N \<tau> by unfold_locales (rule assms)+
  have "(\<forall>x\<in>set (selectors p). row_is M' (Indices, fst x) (picked (snd x))) \<and>
      only_in ({Scratch} \<times> UNIV \<union> {Indices} \<times> slots (selectors p)) M M'"
    unfolding M' search_calls_searches append_Nil2
  proof (rule searches_picked)
    show "loaded M" using assms(7,8) by (simp add: loaded_def)
    show "distinct (map fst (selectors p))" using translate_listed[OF assms(1,3)]
      by (simp add: distinct_selectors)
  qed (auto simp: set_selectors intro: translate_spans[OF assms(1-3)])
  then show ?thesis by (auto simp: row_is_def picked_def only_in_def)
qed

end
