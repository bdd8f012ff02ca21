section \<open>The backward calls of a job in doubles are a list of transfers\<close>

theory Rounded_Jobs
  imports Total_Pullbacks Error_Propagation Reporting
begin

lemma set_sweep: "set (sweep count down) = {..<count}" and length_sweep: "length (sweep count down) = count"
  by (auto simp: sweep_def)

lemma sum_list_sweep: "(\<Sum>t\<leftarrow>sweep count down. f t) = (\<Sum>t<count. f t :: real)"
proof -
  have "distinct (sweep count down)" by (simp add: sweep_def)
  then show ?thesis by (simp add: sum_list_distinct_conv_sum_set set_sweep)
qed

lemma outgoing_sweep:
  "outgoing g (map h (sweep count down)) a = (\<Sum>t<count. if sender (h t) = a then g (h t) else 0)"
  by (simp add: outgoing_def sum_list_sweep)

lemma in_order_sweep:
  assumes "\<And>t u. u \<in> insert t (done_before count down t) \<Longrightarrow> receiver (h t) \<noteq> sender (h u)"
  shows "in_order (map h (sweep count down))"
proof -
  have "sorted_wrt (\<lambda>u t. u \<in> done_before count down t) (sweep count down)"
    by (cases down; simp add: sweep_def sorted_wrt_rev; rule sorted_wrt_mono_rel[OF _ sorted_wrt_upt])
      (simp_all add: done_before_def)
  moreover have "sorted_wrt (\<lambda>u t. u \<in> done_before count down t) ts \<Longrightarrow> in_order (map h ts)" for ts
    by (induction ts) (simp_all add: assms)
  ultimately show ?thesis by blast
qed

locale rounded_sweep = rounded_flows +
  fixes W :: "nat \<Rightarrow> bool" and Q :: "rule plan" and weighed :: nat and M\<^sub>0 :: "double memory"
  assumes supplied: "supplied M\<^sub>0" and mode: "mode \<noteq> Plain"
    and stored: "live W Q c u \<Longrightarrow> stored M\<^sub>0 X c u" and in_bounds: "c \<in> slots Q \<Longrightarrow> u < n \<Longrightarrow> in_bounds (Y c u)"
    and remembered: "x \<in> set Q \<Longrightarrow> remembered M\<^sub>0 X (job_of x)"
begin

abbreviation "adjoint c u \<equiv> ((Adjoints, c), int u)"
abbreviation "goal \<equiv> ((Gradients, snd element), int (fst element))"
abbreviation "summed a \<equiv> store_of a \<in> {Adjoints, Gradients}"
abbreviation "place_of p t \<equiv> locate rounded M\<^sub>0 t (target N p)"

definition alive :: "address \<Rightarrow> bool"
  where "alive a \<longleftrightarrow> store_of a = Adjoints \<and> 0 \<le> snd a \<and> live W Q (snd (fst a)) (nat (snd a))"

definition scale_of :: "address \<Rightarrow> real" where
  "scale_of a = (if alive a then mantissa_in (X (snd (fst a)) (nat (snd a))) else if summed a then slope_scale
    else if fst a = (Weights, 0) \<and> 0 \<le> snd a \<and> snd a < weighed then 1 else 0)"

definition sensitivity :: "address \<Rightarrow> real"
  where "sensitivity a = (if alive a then traced_slope (Y (snd (fst a)) (nat (snd a))) else if a = goal then 2 else 0)"

definition flow :: "double memory \<Rightarrow> address \<Rightarrow> real" where "flow M a = real_in (M a) * scale_of a"

definition ready :: "double memory \<Rightarrow> bool"
  where "ready M \<longleftrightarrow> (\<forall>a. if summed a then \<exists>x. M a = Fin x else M a = M\<^sub>0 a)"

sublocale flow_network flow ready cap .

lemma live_flag_sound: "live W Q c u \<Longrightarrow> usable mode (X c u) \<and> \<bar>traced_slope (Y c u)\<bar> \<le> 2"
  using in_bounds[of c u] flag_sound[of c u] unfolding live_def flag_sound_def by blast

lemma live_adjoint:
  "live W Q c u \<Longrightarrow> scale_of (adjoint c u) = mantissa_in (X c u)"
    "live W Q c u \<Longrightarrow> sensitivity (adjoint c u) = traced_slope (Y c u)"
  by (simp_all add: scale_of_def sensitivity_def alive_def)

lemma sensitivity_small: "\<bar>sensitivity a\<bar> \<le> 2"
  by (simp add: sensitivity_def alive_def live_flag_sound)

lemma ready_other: "ready M \<Longrightarrow> s \<noteq> Adjoints \<Longrightarrow> s \<noteq> Gradients \<Longrightarrow> M ((s, i), u) = M\<^sub>0 ((s, i), u)"
  unfolding ready_def by (drule spec[of _ "((s, i), u)"]) simp

lemma ready_finite: "ready M \<Longrightarrow> summed a \<Longrightarrow> \<exists>x. M a = Fin x"
  unfolding ready_def by (drule spec[of _ a]) (simp only: if_True)

lemma ready_facts:
  assumes "ready M"
  shows "supplied M" "held M = held M\<^sub>0" "locate rounded M t (target N p) = place_of p t"
  using supplied
  by (cases p; simp add: supplied_def held_def[abs_def] ready_other[OF assms] cell_at_def
      split: option.split site.split; cases "case p of Of_Operand a \<Rightarrow> a"; simp)+

lemma safe_ready: "safe M \<Longrightarrow> ready M" and safe_flow: "safe M \<Longrightarrow> \<bar>flow M a\<bar> \<le> cap"
  unfolding safe_def by blast+

lemma carries_own: "safe M \<Longrightarrow> M a = Fin x \<Longrightarrow> carries 0 (M a) (scale_of a) (flow M a)"
  using safe_flow[of M a] by (simp add: carries_def flow_def)

lemma scale_moderate: "summed a \<Longrightarrow> moderate (scale_of a)"
  using live_flag_sound[THEN conjunct1, THEN usable_moderate]
    by (simp add: scale_of_def alive_def slope_scale(1) del: insert_iff)

lemma moves_add:
  assumes "safe M" "summed a" "carries k s (scale_of a) (flow M g * w)" "k \<le> 2 ^ 53"
  shows "moves (Transfer g a w ((k + 3) * (roundoff * cap))) M (M(a := rounded_calc Add [M a, s]))"
proof -
  obtain y where y: "M a = Fin y" using ready_finite[OF safe_ready[OF assms(1)] assms(2)] ..
  obtain x where x: "s = Fin x" "\<bar>x * scale_of a - flow M g * w\<bar> \<le> k * (roundoff * cap)"
    "\<bar>x * scale_of a\<bar> \<le> 2 * cap" using assms(3,4) by (rule carriesE)
  note scale_moderate[OF assms(2)]
  moreover have "\<bar>(y + x) * scale_of a\<bar> \<le> 3 * cap"
    using safe_flow[OF assms(1), of a] x(3) by (simp add: flow_def y distrib_right)
  ultimately have sum: "fl (y + x) = Fin (rnd (y + x))"
    and "\<bar>rnd (y + x) * scale_of a - (y + x) * scale_of a\<bar> \<le> 3 * (roundoff * cap)" by (rule rounded_flow)+
  then have "\<bar>rnd (y + x) * scale_of a - y * scale_of a - flow M g * w\<bar> \<le> (k + 3) * (roundoff * cap)"
    using x(2) unfolding distrib_right mult.assoc by linarith
  moreover have "ready (M(a := Fin (rnd (y + x))))"
    using safe_ready[OF assms(1)] assms(2) unfolding ready_def by (auto simp del: split_paired_All)
  ultimately show ?thesis by (simp add: moves_def y x(1) sum flow_def del: split_paired_All)
qed

lemma target_store: "\<not> is_number p \<Longrightarrow> summed (place_of p t)"
  by (cases p) (auto simp: is_number_def cell_at_def split: option.split site.split operand.splits)

lemma target_older: "older r p \<Longrightarrow> fst (place_of p t) = (Adjoints, c) \<Longrightarrow> c < r"
  by (cases p; cases "case p of Of_Operand a \<Rightarrow> a") (auto simp: cell_at_def split: option.splits site.splits)

lemma target_live:
  assumes "t < n" "on_read Z (live W Q) t p"
  shows "on_read Z (\<lambda>c u. (if is_number p then slope_scale else scale_of (place_of p t)) = mantissa_in (X c u)) t p \<and>
    on_read Z (\<lambda>c u. sensitivity (place_of p t) = traced_slope (Y c u)) t p"
  using assms(2)
  by (cases p rule: part_cases)
    (simp add: cell_at_def live_adjoint is_number_def,
      simp_all add: locate_reached[OF supplied \<open>t < n\<close>] live_adjoint is_number_def)

lemma target_operand:
  "(if is_number (Of_Operand a) then slope_scale else scale_of (place_of (Of_Operand a) t)) = slope_scale"
  "sensitivity (place_of (Of_Operand a) t) = 2 * dreading element a t"
  by (cases a; auto simp: is_number_def scale_of_def sensitivity_def alive_def prod_eq_iff)+

text \<open>
  \<open>propagates R Ts\<close>: the transfers \<open>Ts\<close> hand on the flows of the rows \<open>R\<close>, and nearly keep their \<open>sensitivity\<close>. A total
  is deflated \<open>N\<close> times, but only at its one cell.
\<close>

definition total_slack :: "address \<Rightarrow> real" where "total_slack a = (if snd a = 0 then 8 * (N * deflation) else 0)"

lemma total_slack_nonneg: "0 \<le> total_slack a"
  by (simp add: total_slack_def deflation(1))

definition propagates :: "nat set \<Rightarrow> address transfer list \<Rightarrow> bool" where
  "propagates R Ts \<longleftrightarrow> in_order Ts \<and>
    (\<forall>x\<in>set Ts. fst (sender x) \<in> {Adjoints} \<times> R \<and> summed (receiver x) \<and>
      (\<forall>c. fst (receiver x) = (Adjoints, c) \<longrightarrow> (\<exists>r\<in>R. c \<le> r))) \<and>
    (\<forall>a. fst a \<in> {Adjoints} \<times> R \<longrightarrow> out_weight Ts a \<le> 1 \<and> \<bar>out_value sensitivity Ts a - sensitivity a\<bar> \<le>
      8 * deflation + total_slack a)"

lemma propagatesD:
  assumes "propagates R Ts"
  shows "in_order Ts" "x \<in> set Ts \<Longrightarrow> fst (sender x) \<in> {Adjoints} \<times> R" "x \<in> set Ts \<Longrightarrow> summed (receiver x)"
    and "x \<in> set Ts \<Longrightarrow> fst (receiver x) = (Adjoints, c) \<Longrightarrow> \<exists>r\<in>R. c \<le> r"
    and "fst a \<in> {Adjoints} \<times> R \<Longrightarrow> out_weight Ts a \<le> 1 \<and> \<bar>out_value sensitivity Ts a - sensitivity a\<bar> \<le>
      8 * deflation + total_slack a"
  using assms unfolding propagates_def by (simp_all del: split_paired_All insert_iff)

lemma propagates_elsewhere: "propagates R Ts \<Longrightarrow> fst a \<notin> {Adjoints} \<times> R \<Longrightarrow> outgoing g Ts a = 0"
  by (intro outgoing_nothing ballI notI) (drule (1) propagatesD(2), simp)

lemma propagates_append:
  assumes first: "propagates {r} Ts" and rest: "propagates R Ts'" and older: "\<forall>c\<in>R. c < r"
  shows "propagates (insert r R) (Ts @ Ts')"
  unfolding propagates_def
proof (intro conjI[of "in_order _"] conjI[of "Ball _ _"] ballI allI impI, goal_cases)
  case 1
  have "receiver y \<noteq> sender x" if "x \<in> set Ts" "y \<in> set Ts'" for x y
    using propagatesD(2)[OF first that(1)] propagatesD(4)[OF rest that(2), of r] older by (auto simp flip: not_le)
  then show ?case by (simp add: in_order_append propagatesD(1)[OF first] propagatesD(1)[OF rest])
next
  case (2 x)
  then consider "x \<in> set Ts" | "x \<in> set Ts'" by auto
  then show ?case
  proof cases
    case 1 from propagatesD(2-4)[OF first this] show ?thesis by (simp add: mem_Times_iff)
  next
    case 2 from propagatesD(2-4)[OF rest this] show ?thesis by (simp add: mem_Times_iff)
  qed
next
  case (3 a)
  show ?case
  proof (cases "fst a \<in> {Adjoints} \<times> {r}")
    case True
    with older have other: "fst a \<notin> {Adjoints} \<times> R" by auto
    show ?thesis unfolding outgoing_simps propagates_elsewhere[OF rest other] add_0_right
      by (rule propagatesD(5)[OF first True])
  next
    case False
    with 3 have "fst a \<in> {Adjoints} \<times> R" by auto
    then show ?thesis unfolding outgoing_simps propagates_elsewhere[OF first False] add_0
      by (rule propagatesD(5)[OF rest])
  qed
qed

subsection \<open>The calls of one job\<close>

definition within_budget :: "nat \<Rightarrow> address transfer list \<Rightarrow> bool"
  where "within_budget k Ts \<longleftrightarrow> length Ts \<le> k \<and> error_sum Ts \<le> k * (140 * (roundoff * cap))"

lemma within_budget_append: "within_budget k Ts \<Longrightarrow> within_budget l Ts' \<Longrightarrow> within_budget (k + l) (Ts @ Ts')"
  by (simp add: within_budget_def distrib_right)

text \<open>
  At step \<open>t\<close> the job passes on \<open>rate t\<close> of the flow at \<open>own t\<close>, which no later addition changes. The deflation of
  a total adds \<open>extra t\<close> to the error in that.
\<close>

lemma job_transfers:
  fixes own :: "nat \<Rightarrow> address" and rate extra :: "nat \<Rightarrow> real"
  assumes kernels: "\<And>j. K ! k ! Suc j = deposits mode summing (shape_of f) d ! j"
    and as: "lies as 4 (arguments U N f)" "as ! 3 = Origin (Length, 0)"
    and form: "Each (shape_of f) \<in> set forms \<or> Total padded (shape_of f) \<in> set forms" and "count \<le> N"
    and reads: "\<And>t p. t < count \<Longrightarrow> t < n \<Longrightarrow> p \<in> set (parts f) \<Longrightarrow> on_read Z (live W Q) t p"
    and source_ok: "\<And>t. t < n \<Longrightarrow> source_ok f t" and rate: "\<And>t. t < n \<Longrightarrow> 0 \<le> rate t"
    and passed: "\<And>M t. safe M \<Longrightarrow> t < count \<Longrightarrow> t < n \<Longrightarrow> \<exists>m. carries 0 (value_at rounded M as t d) m (flow M (own t)) \<and>
      opens m (4 + extra t) (opened X r summing f t) (mass_at f t) (rate t)"
    and order: "\<And>j t u. j < length (parts f) \<Longrightarrow> place_of (parts f ! j) t = own u \<Longrightarrow>
      j = 0 \<and> u \<notin> insert t (done_before count down t)"
    and rows: "\<And>t. fst (own t) = (Adjoints, r)" "\<And>p t c. p \<in> set (parts f) \<Longrightarrow> fst (place_of p t) = (Adjoints, c) \<Longrightarrow> c \<le> r"
    and sums: "\<And>a. fst a = (Adjoints, r) \<Longrightarrow> (\<Sum>t | t < count \<and> t < n \<and> own t = a. rate t) \<le> 1 \<and>
      \<bar>(\<Sum>t | t < count \<and> t < n \<and> own t = a. rate t * slope_at f t) - sensitivity a\<bar> \<le> total_slack a"
    and extra: "\<And>t. 0 \<le> extra t" "(\<Sum>t<count. extra t) \<le> 16 * real N"
    and recalls: "\<And>M t. ready M \<Longrightarrow> t < count \<Longrightarrow> t < n \<Longrightarrow> readable M X f t \<Longrightarrow> recalls M as t X r summing f"
  shows "\<exists>Ts. follows Ts M (run rounded K (pullback_calls (\<lambda>m. Call k m as count down) 0 (parts f)) M) \<and>
    propagates {r} Ts \<and> within_budget (4 * N) Ts"
proof -
  let ?len = "length (parts f)" and ?route = "\<lambda>t j. routes f t (rate t) ! j"
  define step where "step j t = Transfer (own t) (place_of (parts f ! j) t) (if t < n then snd (?route t j) else 0)
    ((121 + extra t + 3) * (roundoff * cap))" for j t
  define block where "block j = (if is_number (parts f ! j) then [] else map (step j) (sweep count down))" for j
  define Ts where "Ts i = concat (map block [0..<i])" for i
  have Ts_simps: "Ts 0 = []" "Ts (Suc i) = Ts i @ block i" for i by (simp_all add: Ts_def)
  have length: "length (routes f t w) = ?len" for t w using arg_cong[OF routes_parts, of length] by simp
  have route: "j < ?len \<Longrightarrow> fst (?route t j) = parts f ! j" for j t
    using nth_map[of j "routes f t (rate t)" fst] by (simp add: routes_parts length)
  have moves: "moves (step j t) M (perform rounded (deposits mode summing (shape_of f) d ! j) as t M)"
    if j: "j < ?len" "\<not> is_number (parts f ! j)" and "t < count" "safe M" for j t M
  proof -
    note facts = ready_facts[OF safe_ready[OF \<open>safe M\<close>]]
    have readable: "readable M X f t" if "t < n"
      unfolding facts(2) by (intro ballI on_read_mono[OF reads[OF \<open>t < count\<close> that] stored])
    have "extra t \<le> (\<Sum>t<count. extra t)" using \<open>t < count\<close> by (intro member_le_sum extra) simp_all
    with extra(2) few_steps have top: "121 + extra t \<le> 2 ^ 53" and low: "4 + extra t \<le> 2 ^ 40" by simp_all
    have "0 \<le> 4 + extra t" using extra(1)[of t] by simp
    have "carries (121 +
      extra t) (portions X r summing f t (value_at rounded M as t d) ! j) (scale_of (place_of (parts f ! j) t))
        (flow M (own t) * snd (?route t j))" if "t < n"
    proof -
      let ?scale = "\<lambda>p. if is_number p then slope_scale else scale_of (place_of p t)"
      from passed[OF \<open>safe M\<close> \<open>t < count\<close> that] obtain m
        where m: "carries 0 (value_at rounded M as t d) m (flow M (own t))"
        "opens m (4 + extra t) (opened X r summing f t) (mass_at f t) (rate t)" by blast
      have "moderate (?scale p)" for p using slope_scale(1) scale_moderate[OF target_store] by simp
      then have "list_all2 (\<lambda>x s. carries (4 + extra t + 92) s (?scale (fst x)) (flow M (own t) * snd x))
          (routes f t (rate t)) (portions X r summing f t (value_at rounded M as t d))"
        using target_live[OF that reads[OF \<open>t < count\<close> that], THEN conjunct1]
        by (intro portions_carry[where scale = ?scale,
          OF target_operand(1) _ source_ok[OF that] _ small_forms(1)[OF form]
              m \<open>0 \<le> 4 + extra t\<close> low] ballI)
      from carries_mono[OF list_all2_nthD[OF this], of j] j show ?thesis by (simp add: length route)
    qed
    note share = this
    let ?a = "place_of (parts f ! j) t"
    have performed: "perform rounded (deposits mode summing (shape_of f) d ! j) as t M =
        M(?a := rounded_calc Add [M ?a, if t < n then portions X r summing f t (value_at rounded M as t d) ! j
          else Fin 0])"
      by (subst perform_deposit[OF facts(1) mode as j(1) _ j(2), of t X r summing d], erule readable,
          rule recalls[OF safe_ready[OF \<open>safe M\<close>] \<open>t < count\<close> _ readable], assumption+)
        (simp only: facts(3) rounded_simps rounded_calc_simps)
    show ?thesis unfolding performed step_def
      by (intro moves_add \<open>safe M\<close> target_store j(2) top) (use share extra(1)[of t] in \<open>simp add: carries_zero\<close>)
  qed
  have "i \<le> ?len \<Longrightarrow> follows (Ts i) M (run rounded K
      (concat (map (\<lambda>j. if is_number (parts f ! j) then [] else [Call k (Suc j) as count down]) [0..<i])) M)" for i
  proof (induction i)
    case (Suc i)
    then have "follows (block i) M1 (run rounded K (if is_number (parts f ! i) then []
      else [Call k (Suc i) as count down]) M1)"
      for M1 by (auto simp: block_def kernels set_sweep intro!: follows_fold moves)
    from follows_append[OF Suc.IH this] Suc.prems show ?case by (simp add: Ts_simps split del: if_split)
  qed (simp add: Ts_simps)
  from this[OF order_refl]
  have follows: "follows (Ts ?len) M (run rounded K (pullback_calls (\<lambda>m. Call k m as count down) 0 (parts f)) M)"
    by (simp add: pullback_calls_concat cong: if_cong)
  have members: "\<exists>j<i. \<exists>t. x = step j t \<and> \<not> is_number (parts f ! j)" if "x \<in> set (Ts i)" for x i
    using that by (auto simp: Ts_def block_def split: if_splits)
  have "i \<le> ?len \<Longrightarrow> in_order (Ts i)" for i
  proof (induction i)
    case (Suc i)
    then have "i < ?len" by simp
    have "in_order (map (step i) (sweep count down))"
      using order[OF \<open>i < ?len\<close>] by (intro in_order_sweep) (simp only: step_def transfer.sel, blast)
    moreover have "receiver (step i t) \<noteq> sender x" if "x \<in> set (Ts i)" for x t
      using members[OF that] order[OF \<open>i < ?len\<close>, of t] by (fastforce simp: step_def)
    ultimately show ?case using Suc by (simp add: Ts_simps in_order_append block_def)
  qed (simp add: Ts_simps)
  moreover have "fst (sender x) \<in> {Adjoints} \<times> {r} \<and> summed (receiver x) \<and>
    (\<forall>c. fst (receiver x) = (Adjoints, c) \<longrightarrow> c \<le> r)"
    if "x \<in> set (Ts ?len)" for x
  proof -
    from members[OF that] obtain j t where "j < ?len" "x = step j t" "\<not> is_number (parts f ! j)" by blast
    with rows(2)[OF nth_mem[OF this(1)], of t] target_store[OF this(3), of t] show ?thesis
      by (simp add: step_def rows(1))
  qed
  moreover have "out_weight (Ts ?len) a \<le> 1 \<and> \<bar>out_value sensitivity (Ts ?len) a - sensitivity a\<bar> \<le>
    8 * deflation + total_slack a"
    if "fst a = (Adjoints, r)" for a
  proof -
    define T where "T = {t. t < count \<and> t < n \<and> own t = a}"
    have outgoing: "outgoing g (Ts i) a = (\<Sum>t\<in>T. \<Sum>j<i. if is_number (parts f ! j) then 0 else g (step j t))"
      if "\<And>x. coefficient x = 0 \<Longrightarrow> g x = 0" for g i
    proof (induction i)
      case (Suc i)
      have "outgoing g (map (step i) (sweep count down)) a = (\<Sum>t\<in>T. g (step i t))"
        unfolding outgoing_sweep by (rule sum.mono_neutral_cong_right) (auto simp: T_def step_def that)
      with Suc show ?case by (simp add: Ts_simps block_def sum.distrib)
    qed (simp add: Ts_simps)
    have "(\<Sum>j<?len. if is_number (parts f ! j) then 0 else \<bar>coefficient (step j t)\<bar>) \<le> rate t" if "t < n" for t
      using routes_out_weight[OF source_ok rate, OF that that]
        unfolding sum_list_sum_nth length_map length atLeast0LessThan
      by (rule order_trans[rotated]) (intro sum_mono, simp add: step_def that length)
    then have "out_weight (Ts ?len) a \<le> sum rate T" by (subst outgoing) (auto simp: T_def intro!: sum_mono)
    moreover have "\<bar>(\<Sum>j<?len. if is_number (parts f ! j) then 0
      else coefficient (step j t) * sensitivity (receiver (step j t))) -
        rate t * slope_at f t\<bar> \<le> rate t * (8 * deflation)" (is "\<bar>?sum - _\<bar> \<le> _") if "t < count" "t < n" for t
    proof -
      have "is_number p \<Longrightarrow> sensitivity (place_of p t) = 0" for p
        by (auto simp: is_number_def sensitivity_def alive_def split: part.splits operand.splits)
      then have "?sum = (\<Sum>x\<leftarrow>routes f t (rate t). snd x * sensitivity (place_of (fst x) t))"
        unfolding sum_list_sum_nth length_map length atLeast0LessThan
        by (intro sum.cong) (simp_all add: step_def that length route)
      with routes_out_value[where sensitivity = "\<lambda>p. sensitivity (place_of p t)",
        OF target_operand(2) source_ok[OF that(2)] _ rate[OF that(2)]
          small_forms(1)[OF form]] target_live[OF that(2) reads[OF that], THEN conjunct2]
      show ?thesis by simp
    qed
    then have "\<bar>out_value sensitivity (Ts ?len) a - (\<Sum>t\<in>T. rate t * slope_at f t)\<bar> \<le> sum rate T * (8 * deflation)"
      by (subst outgoing, simp, unfold sum_subtractf[symmetric] sum_distrib_right)
        (intro order_trans[OF sum_abs] sum_mono, simp add: T_def)
    moreover note sums[OF that, folded T_def]
    moreover from this have "sum rate T * (8 * deflation) \<le> 1 * (8 * deflation)" using deflation
      by (intro mult_right_mono) simp_all
    ultimately show ?thesis by linarith
  qed
  ultimately have "propagates {r} (Ts ?len)" unfolding propagates_def by blast
  moreover have "within_budget (4 * N) (Ts ?len)"
  proof -
    have "error_sum (map (step j) (sweep count down)) = (124 * real count + (\<Sum>t<count. extra t)) * (roundoff * cap)"
      for j
      using extra(1) cap(1) by (simp add: error_sum_def sum_list_sweep step_def sum.distrib flip: sum_distrib_right)
    also have "\<dots> \<le> 140 * real N * (roundoff * cap)"
      using extra(2) \<open>count \<le> N\<close> unit_positive by (intro mult_right_mono) linarith+
    finally have "error_sum (map (step j) (sweep count down)) \<le> real N * (140 * (roundoff * cap))" for j
      by (simp only: ac_simps)
    then have "within_budget N (block j)" for j
      using \<open>count \<le> N\<close> cap(1) by (simp add: within_budget_def block_def length_sweep)
    then have "within_budget (i * N) (Ts i)" for i
      by (induction i) (simp add: within_budget_def Ts_simps, simp add: Ts_simps within_budget_append add.commute[of N])
    moreover have "within_budget k L \<Longrightarrow> k \<le> l \<Longrightarrow> within_budget l L" for k l L
      using cap(1) by (auto simp: within_budget_def elim!: order_trans)
    ultimately show ?thesis using mult_le_mono1[OF small_forms(2)[OF form]] by blast
  qed
  ultimately show ?thesis using follows by blast
qed

lemma job_backward:
  assumes planned: "planned W ((r, (T, f), w) # q)" and rule: "runnable r (T, f)" "fulfils D Z Y r (T, f) w"
    and listed: "set ((r, (T, f), w) # q) \<subseteq> set Q"
  shows "\<exists>Ts. follows Ts M (run rounded K (backward_calls U N (job_of (r, (T, f), w))) M) \<and> propagates {r} Ts \<and>
    within_budget (4 * N) Ts"
proof -
  from listed have within: "r \<in> slots Q" "slots q \<subseteq> slots Q" and "(r, (T, f), w) \<in> set Q" by force+
  from planned have flag: "W r = w" by auto
  have own: "live W Q r u \<longleftrightarrow> u < n \<and> (w \<or> u = 0)" for u using within(1) by (simp add: live_def flag)
  have reads: "on_read Z (live W Q) t p" if "p \<in> set (others r (T, f))" "t < n" "w \<or> recursive r (T, f) \<or> t = 0" for p t
    by (rule on_read_mono[OF reads_live[OF planned that]]) (use within(2) in \<open>unfold live_def, blast\<close>)
  have older: "p \<in> set (others r (T, f)) \<Longrightarrow> fst (place_of p t) = (Adjoints, c) \<Longrightarrow> c < r" for p t c
    using rule(1) target_older[of r p t c] by (simp add: runnable_def list_all_iff)
  have passed: "carries 0 (M (adjoint r u)) (mantissa_in (X r u)) (flow M (adjoint r u))"
    if "safe M" "live W Q r u" for M u
    using ready_finite[OF safe_ready[OF that(1)], of "adjoint r u"] carries_own[OF that(1), of "adjoint r u"]
    by (auto simp: live_adjoint that(2))
  have dead: "sensitivity a = 0" if "fst a = (Adjoints, r)" "\<nexists>u. live W Q r u \<and> a = adjoint r u" for a
    using that(1) that(2)[simplified, rule_format, of "nat (snd a)"] by (cases a) (auto simp: sensitivity_def alive_def)
  have kept: "ready M \<Longrightarrow> remembered M X (job_of (r, (T, f), w))" for M
    by (rule remembered_cong[OF remembered[OF \<open>_ \<in> set Q\<close>]]) (auto simp: ready_other)
  from planned show ?thesis
  proof (cases rule: job_cases)
    case each
    have row: "t < n \<Longrightarrow> Y r t = yield D Z Y f t" for t using fulfils_each[OF rule(2) each(3)] by (simp add: obeys_def)
    have source_ok: "t < n \<Longrightarrow> source_ok f t" for t using in_bounds[OF within(1), of t] by (simp add: source_ok_def row)
    have live: "live W Q r t \<longleftrightarrow> t < extent N w \<and> t < n" for t using duration by (auto simp: own extent_def)
    show ?thesis unfolding each(1) backward_calls.simps Let_def
    proof (rule job_transfers[where summing = False and padded = False and r = r and d = "Get Moving 2"
        and own = "\<lambda>t. adjoint r t" and rate = "\<lambda>_. 1" and extra = "\<lambda>_. 0",
        OF _ lies_arguments(1) _ _ _ _ source_ok], goal_cases)
      case 1 from rule(1) show ?case by (simp add: runnable_def catalogue_family Let_def)
    next
      case 3 from rule(1) show ?case by (simp add: runnable_def)
    next
      case 4 from duration show ?case by (simp add: extent_def)
    next
      case (5 t p)
      then have "w \<or> t = 0" by (auto simp: extent_def split: if_splits)
      with 5 each(2) reads[of p t] show ?case
        unfolding parts_others[of f r T] by (auto simp: own move_inside split: if_splits)
    next
      case (8 M t)
      with passed[of M t] opens_each[OF source_ok, of t r] show ?case by (auto simp: live row traced_mass_at)
    next
      case (9 j t u)
      then have "parts f ! j \<notin> set (others r (T, f))" using older[of "parts f ! j" t r] by auto
      with 9(1) have "recursive r (T, f)" "j = 0" "parts f ! j = Of_Row r (Some (Ahead T 1))"
        unfolding parts_others[of f r T] by (auto simp: nth_Cons' split: if_splits)
      with 9(2) duration show ?case by (cases T) (auto simp: cell_at_def done_before_def)
    next
      case (11 p t c)
      with older[of p t c] show ?case unfolding parts_others[of f r T] by (auto simp: cell_at_def split: if_splits)
    next
      case (12 a)
      show ?case
      proof (cases "\<exists>u. live W Q r u \<and> a = adjoint r u")
        case True
        then obtain u where u: "live W Q r u" "a = adjoint r u" by blast
        then have set: "{t. t < extent N w \<and> t < n \<and> adjoint r t = a} = {u}" and "u < n" by (auto simp: live)
        with u total_slack_nonneg show ?thesis unfolding set by (simp add: live_adjoint slope_at_def row)
      next
        case False
        then have set: "{t. t < extent N w \<and> t < n \<and> adjoint r t = a} = {}" by (auto simp: live)
        from total_slack_nonneg show ?thesis unfolding set by (simp add: dead[OF 12 False])
      qed
    next
      case (15 M t)
      note kept[OF 15(1), unfolded each(1) remembered.simps, rule_format]
      from each_recalls[OF ready_facts(1)[OF 15(1)] 15(3,4) this[OF 15(2,3)]] show ?case by simp
    qed simp_all
  next
    case (total z padded g)
    let ?rate = "\<lambda>t. ratio_in N (mass_at g t) (X r 0)"
    note others = total_others[OF total(2)] and form = total_ofD[OF total(2)]
    have cell: "0 < n \<Longrightarrow> Y r 0 = grand_total D z padded (terms D Z Y g)"
      by (rule fulfils_total[OF rule(2)[unfolded total(3)] total(2)])
    have ratios: "0 < n \<Longrightarrow> (\<Sum>t<n. ?rate t) \<le> 1" by (rule total_ratios[OF cell _ in_bounds[OF within(1)]])
    have source_ok: "t < n \<Longrightarrow> source_ok g t" for t by (rule total_ok(2)[OF cell _ in_bounds[OF within(1)]]) simp_all
    have live: "live W Q r u \<longleftrightarrow> 0 < n \<and> u = 0" for u using total(3) by (auto simp: own)
    have usable: "0 < n \<Longrightarrow> usable mode (X r 0)" by (simp add: live_flag_sound live)
    have rate: "t < n \<Longrightarrow> 0 \<le> ?rate t" for t by (intro ratio_nonneg ok_usable source_ok usable few_steps) simp_all
    show ?thesis unfolding total(1) backward_calls.simps Let_def
    proof (rule job_transfers[where own = "\<lambda>_. adjoint r 0" and rate = ?rate and summing = True and r = r
      and padded = padded
        and extra = "\<lambda>t. if t < n then 16 * (N * ?rate t) else 0" and d = "Get Still 2",
        OF _ lies_arguments(2) _ _ _ _ source_ok rate], goal_cases)
      case 1 from form show ?case by (simp add: catalogue_family Let_def)
    next
      case 3 from form show ?case by simp
    next
      case (5 t p) with others reads show ?case by simp
    next
      case (8 M t)
      then have "0 < n" "live W Q r 0" by (simp_all add: live)
      have "?rate t \<le> (\<Sum>t<n. ?rate t)" using \<open>t < n\<close> by (intro member_le_sum rate) simp_all
      with ratios[OF \<open>0 < n\<close>] have "?rate t \<le> 1" by simp
      from opens_total[OF source_ok[OF \<open>t < n\<close>] usable[OF \<open>0 < n\<close>] this] passed[OF 8(1) \<open>live W Q r 0\<close>] \<open>t < n\<close>
      show ?case by auto
    next
      case (9 j t u)
      with others older[of "parts g ! j" t r] show ?case by simp
    next
      case (11 p t c)
      with others older[of p t c] show ?case by simp
    next
      case (12 a)
      show ?case
      proof (cases "\<exists>u. live W Q r u \<and> a = adjoint r u")
        case True
        then have "0 < n" "live W Q r 0" and a: "a = adjoint r 0" by (auto simp: live)
        have set: "{t. t < N \<and> t < n \<and> adjoint r 0 = adjoint r 0} = {..<n}" using duration by auto
        from ratios[OF \<open>0 < n\<close>] total_slope[OF cell _ in_bounds[OF within(1)], OF \<open>0 < n\<close> \<open>0 < n\<close> \<open>0 < n\<close>] show ?thesis
          unfolding a set live_adjoint[OF \<open>live W Q r 0\<close>] by (simp add: total_slack_def)
      next
        case False
        then have set: "{t. t < N \<and> t < n \<and> adjoint r 0 = a} = {}" by (auto simp: live)
        from total_slack_nonneg show ?thesis unfolding set by (simp add: dead[OF 12 False])
      qed
    next
      case (13 t) from rate[of t] show ?case by simp
    next
      case 14
      have "(\<Sum>t<N. if t < n then 16 * (N * ?rate t) else 0) = 16 * (N * (\<Sum>t<n. ?rate t))"
        unfolding sum_distrib_left using duration by (intro sum.mono_neutral_cong_right) auto
      with ratios show ?case by (cases "n = 0") (simp_all add: mult_left_le)
    next
      case (15 M t)
      note kept[OF 15(1), unfolded total(1) remembered.simps, rule_format]
      from total_recalls[OF ready_facts(1)[OF 15(1)] 15(3,4) this[OF 15(3)]] stored[of r 0] \<open>t < n\<close> show ?case
        by (simp add: live agree_def held_def ready_other[OF 15(1)])
    qed simp_all
  qed
qed

end

end
