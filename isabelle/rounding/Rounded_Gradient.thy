section \<open>The gradient in doubles\<close>

theory Rounded_Gradient
  imports Rounded_Sweep Slope_Invariants Smoothed
begin

text \<open>The gradient's queue, with the rounded units of \<open>Units\<close>.\<close>

definition sweep_with :: "units \<Rightarrow> real \<Rightarrow> program \<Rightarrow> scoring \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> call list" where
  "sweep_with U \<gamma>' P S want N = calls_with U \<gamma>' P S want N @
    seed_call S want N (fst (hd (results P))) # gather (backward_calls U N) (rev (jobs P)) []"

subsection \<open>The search writes only to its own rows\<close>

definition searching :: "call \<Rightarrow> bool" where
  "searching c \<longleftrightarrow> family c = 0 \<and> member c < 6 \<and> (\<exists>r. operands c ! 0 = Beside r \<and> fst r \<in> {Scratch, Indices})"

lemma all_searching: "c \<in> set (search_calls J N sels []) \<Longrightarrow> searching c"
proof -
  have fill: "searching (fill_call N m r as) \<longleftrightarrow> m < 6 \<and> fst r \<in> {Scratch, Indices}" for m r as
    by (cases r) (simp add: searching_def fill_call_def)
  have "fst r = Scratch \<Longrightarrow> list_all searching (halving_calls N T r incl x j)" for T r incl x j
    by (induction j; subst halving_calls.simps) (simp_all add: probe_call_def fill)
  then have "list_all searching (span_calls J N T s)" for T s
    by (cases s) (simp_all add: bisection_calls_def offset_call_def probe_call_def fill)
  moreover have "list_all searching (portion_calls N T s (Indices, i) part)" for T s i part
    by (cases part) (simp_all add: portion_call_def edge_call_def fill)
  ultimately have "list_all searching pile \<Longrightarrow> list_all searching (pile_searches J N known sels pile)" for known pile
  proof (induction sels arbitrary: known pile)
    case (Cons sel sels)
    then show ?case by (cases sel; cases "snd sel") (simp add: fold_Cons_rev)
  qed simp
  from this[of "[]" None] show "c \<in> set (search_calls J N sels []) \<Longrightarrow> searching c"
    by (simp add: search_calls_def fold_Cons_rev list_all_iff)
qed

lemma search_leaves_alone:
  assumes "store_of a \<notin> {Scratch, Indices}"
  shows "run R (catalogue mode) (search_calls J N sels []) M a = M a"
proof -
  have "run_call R (catalogue mode) c M a = M a" if "searching c" for c M
  proof (cases c)
    case (Call f m as count down)
    with that obtain r where "f = 0" "m < 6" "as ! 0 = Beside r" "fst r \<in> {Scratch, Indices}"
      unfolding searching_def call.sel by (auto simp del: split_paired_Ex)
    moreover from this(2) have "search_kernels ! m \<in> set search_kernels"
      by (intro nth_mem) (simp add: search_kernels_def)
    then obtain e where "search_kernels ! m = [(Moving, 0, e)]" unfolding search_kernels_def set_map by blast
    ultimately have "perform R (catalogue mode ! f ! m) as t M a = M a" for t M
      using assms by (auto simp: perform_def catalogue_def)
    then have "fold (perform R (catalogue mode ! f ! m) as) ts M a = M a" for ts by (induction ts arbitrary: M) simp_all
    then show ?thesis by (simp add: Call)
  qed
  then have "\<forall>c\<in>set cs. searching c \<Longrightarrow> run R (catalogue mode) cs M a = M a" for cs
    by (induction cs arbitrary: M) simp_all
  with all_searching show ?thesis by blast
qed

subsection \<open>Every row of a program is in bounds\<close>

lemma rows_in_bounds:
  "listed p \<Longrightarrow> lower_all p = (k, tb, rs) \<Longrightarrow> numbered (heeds (traces mode C slope_scale \<kappa> e) Z Y) rs \<Longrightarrow> t < duration Z \<Longrightarrow>
    (\<And>s c. s \<in> slots p \<Longrightarrow> in_bounds (Y (row_of tb c s) t)) \<Longrightarrow> \<forall>r<k. in_bounds (Y r t)"
proof (induction p arbitrary: k tb rs)
  case (Cons entry p)
  obtain s i where entry: "entry = (s, i)" by (cases entry)
  obtain k0 tb0 rs0 where old: "lower_all p = (k0, tb0, rs0)" by (cases "lower_all p")
  have "listed p" "s \<notin> slots p" using Cons.prems(1) by (simp_all add: entry)
  then have k0: "length rs0 = k0" using lower_runnable[OF _ old] by simp
  from Cons.prems(2,3) obtain a b g where tb: "tb = put tb0 s (Home (natural i) a b g)"
    and rs0: "numbered (heeds (traces mode C slope_scale \<kappa> e) Z Y) rs0" and rows: "b = Suc a" "k = Suc b"
      "a = k0 \<or> a = Suc k0 \<and> obeys (traces mode C slope_scale \<kappa> e) Z Y (Suc k0) (Past, Settle (Here k0))"
    by (auto simp: lower_all_simps old entry Let_def k0 split: if_splits)
  have "in_bounds (Y (row_of tb0 c j) t)" if "j \<in> slots p" for j c
  proof -
    from that \<open>s \<notin> slots p\<close> have "j \<noteq> s" by blast
    with that Cons.prems(5)[of j c] show ?thesis by (simp add: tb)
  qed
  note IH = Cons.IH[OF \<open>listed p\<close> old rs0 Cons.prems(4) this]
  have "in_bounds (Y a t)" "in_bounds (Y b t)"
    using Cons.prems(5)[of s "natural i"] Cons.prems(5)[of s "\<not> natural i"] by (simp_all add: entry tb)
  moreover from this(1) rows(3) Cons.prems(4) have "in_bounds (Y k0 t)" by (auto simp: obeys_def traces_def)
  ultimately show ?case using IH rows by (auto simp: less_Suc_eq)
qed (simp add: lower_all_simps)

lemma traced_program:
  assumes error_invariant: "error_invariant (traces mode C slope_scale \<kappa> e) A (scene_of p x n \<tau>) N covered stands"
    and "well_formed ns"
    and p: "translate (scope = Every_Node) st J ns = (p, outs)" and V: "satisfies A n \<tau> V p"
    and "\<forall>s l. (s, Leaf l) \<in> set p \<longrightarrow> covered l" "cost N p \<le> cost_limit"
    and in_bounds: "\<And>G c y v. stands (settlings p) (cost N p) G c y v \<Longrightarrow> in_bounds y"
  defines "P \<equiv> prepare scope st J ns"
  obtains Y W q where "jobs P = map job_of q" "closed all_steps rows_needed W q"
    and "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils (traces mode C slope_scale \<kappa> e) (scene_of p x n \<tau>) Y r rule w"
    and "\<And>c u. flag_sound mode (Y c u)" "\<And>c u. c \<in> slots q \<Longrightarrow> u < n \<Longrightarrow> in_bounds (Y c u)"
    and "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      (\<forall>t<n. \<exists>G. stands (settlings p) (cost N p) G (snd res) (Y (fst res) t) (V s t))) (results P) outs"
proof (rule prepare_plan[OF assms(2) p traces_flag_sound[of mode C slope_scale \<kappa> e],
  where Z = "scene_of p x n \<tau>", folded P_def], goal_cases)
  case plan: (1 k tb rs Y W q)
  note stands = error_invariant.lower_invariant[OF error_invariant, unfolded scene_of_simps,
    OF \<open>listed p\<close> V scene_selectors[OF \<open>listed p\<close>]
      plan(3,4) assms(5,6), THEN bspec, THEN conjunct2, rule_format]
  have "\<forall>r<k. in_bounds (Y r t)" if "t < n" for t
    by (rule rows_in_bounds[OF \<open>listed p\<close> plan(3,4) _ in_bounds[OF stands[OF _ that]]])
      (simp_all only: scene_of_simps that)
  with plan(9) have "c \<in> slots q \<Longrightarrow> u < n \<Longrightarrow> in_bounds (Y c u)" for c u by blast
  then show thesis by (rule that[OF plan(6,7,8,5) _ list_all2_mono[OF plan(10)]]) (assumption+, metis stands)
qed

subsection \<open>The bound\<close>

text \<open>
  \<open>sweep_drift\<close> bounds what the backward calls lose, and \<open>slope_drift\<close> what the errors of the masses do to the slopes.
  Only the second depends on the signals, and it grows in proportion to \<open>m / \<gamma>\<close>.
\<close>

definition sweep_drift :: "program \<Rightarrow> nat \<Rightarrow> real"
  where "sweep_drift P N = 720 * roundoff * real (N + 4 * N * program_size P)"

definition slope_drift :: "listing \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "slope_drift p N \<gamma> m =
    16 * drift p * (real (cost N p) + 1) * ((2 * m + (if has_bump p then 8 else 0)) / \<gamma> + 3 * real (cost N p) + 2)"

text \<open>No slope is steeper than this.\<close>

definition steepest :: "listing \<Rightarrow> real \<Rightarrow> real" where "steepest p \<gamma> = (if has_bump p then max 1 (2 / \<gamma>) else 1)"

locale rounded_gradient = rounded_request +
  fixes w :: "nat \<Rightarrow> real" and total :: real
  assumes one_subject: "scope \<noteq> Every_Node"
    and weights: "t < cell_count want N \<Longrightarrow> M ((Weights, 0), int t) = Fin (w t)"
    and cleared: "store_of a \<in> {Adjoints, Gradients} \<Longrightarrow> M a = Fin 0"
    and total: "(\<Sum>t<cell_count want N. \<bar>w t\<bar>) \<le> total" "1 \<le> total" "total \<le> pow2 499"
    and cells: "N + 4 * N * program_size (prepare scope (style_of S) J ns) \<le> 2 ^ 43"
begin

definition swept :: "mode \<Rightarrow> units \<Rightarrow> real \<Rightarrow> double memory"
  where "swept mode U \<gamma>' = run rounded (catalogue mode) (sweep_with U \<gamma>' program S want N) M"

definition weighted :: "(nat \<Rightarrow> real) \<Rightarrow> real"
  where "weighted d = (\<Sum>t<cell_count want N. if is_asked want n t then w t * orientation S * d (t + offset want)
    else 0)"

lemma weighted_close:
  assumes "\<And>t. t < n \<Longrightarrow> \<bar>d t - d' t\<bar> \<le> e" "0 \<le> e"
  shows "\<bar>weighted d - weighted d'\<bar> \<le> e * total"
proof -
  have "\<bar>orientation S\<bar> = 1" by (cases S) simp_all
  with assms have "\<bar>weighted d - weighted d'\<bar> \<le> (\<Sum>t<cell_count want N. \<bar>w t\<bar> * e)"
    unfolding weighted_def sum_subtractf[symmetric]
    by (intro order_trans[OF sum_abs] sum_mono)
      (simp add: is_asked_def abs_mult mult_left_mono flip: right_diff_distrib)
  also have "\<dots> \<le> total * e" unfolding sum_distrib_right[symmetric] by (intro mult_right_mono total assms)
  finally show ?thesis by (simp only: mult.commute)
qed

text \<open>Any invariant that keeps traced cells in bounds gives the gradient as a sum of their slopes.\<close>

lemma swept_traces:
  assumes error_invariant: "error_invariant (traces mode (masses rounded mode U x) slope_scale (bell_slope mode U x) e)
    A scene N covered stands"
    and "lawful A" "style A = style_of S" "mode \<noteq> Plain"
    and covered: "\<And>s l. (s, Leaf l) \<in> set listing \<Longrightarrow> from_nodes (style_of S) ns l \<Longrightarrow> covered l"
    and in_bounds: "\<And>G c y v. stands (settlings listing) (cost N listing) G c y v \<Longrightarrow> in_bounds y"
    and slope_scale: "moderate slope_scale" "slope_scale \<le> 1 / 2"
  obtains g y where "swept mode U \<gamma>' ((Gradients, snd e), int (fst e)) = Fin g"
    and "\<bar>2 * slope_scale * g - weighted (\<lambda>t. traced_slope (y t))\<bar> \<le> sweep_drift program N * total"
    and "\<And>t. t < n \<Longrightarrow> \<exists>G p. stands (settlings listing) (cost N listing) G p (y t) (grade A n \<tau> (requirement_of ns) t)"
    and "\<And>i t. swept mode U \<gamma>' ((Outputs, i), int t) = computed mode U \<gamma>' i t"
proof -
  let ?K = "catalogue mode" and ?C = "masses rounded mode U x"
  obtain outs where p: "translate (scope = Every_Node) (style_of S) J ns = (listing, outs)"
    using prod.collapse[symmetric] by blast
  from translate_correct[OF nodes \<open>lawful A\<close> levels p[folded \<open>style A = style_of S\<close>]]
  obtain V where V: "satisfies A n \<tau> V listing"
    and outs: "list_all2 (\<lambda>s \<phi>. \<forall>t<n. V s t = grade A n \<tau> \<phi> t) outs [requirement_of ns]"
    unfolding \<open>style A = style_of S\<close> if_not_P[OF one_subject] by blast
  have "\<forall>s l. (s, Leaf l) \<in> set listing \<longrightarrow> covered l" using covered translate_leaves[OF nodes p] by blast
  then obtain Y W q where jobs: "jobs program = map job_of q" and plan: "closed all_steps rows_needed W q"
    and rules: "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and>
      fulfils (traces mode ?C slope_scale (bell_slope mode U x) e) scene Y r rule w"
    and flag_sound: "\<And>c u. flag_sound mode (Y c u)" and all_in_bounds: "\<And>c u. c \<in> slots q \<Longrightarrow> u < n \<Longrightarrow> in_bounds (Y c u)"
    and results: "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      (\<forall>t<n. \<exists>G. stands (settlings listing) (cost N listing) G (snd res) (Y (fst res) t) (V s t)))
        (results program) outs"
    by (rule traced_program[OF error_invariant nodes p V _ size]) (erule in_bounds, rule that)
  from outs obtain s where s: "outs = [s]" "\<forall>t<n. V s t = grade A n \<tau> (requirement_of ns) t"
    by (auto simp: list_all2_Cons2)
  from results obtain r c where res: "results program = [(r, c)]" "r \<in> slots q" "scope \<noteq> First_Step \<longrightarrow> W r"
    "\<forall>t<n. \<exists>G. stands (settlings listing) (cost N listing) G c (Y r t) (V s t)"
    unfolding s(1) list_all2_Cons2 list_all2_Nil2 by (metis prod.collapse)

  define M1 where "M1 = run rounded ?K (search_calls J N (selectors listing) []) M"
  define M2 where "M2 = run rounded ?K (gather (forward_calls U N) (map job_of q) []) M1"
  define M0 where "M0 = run rounded ?K (map (\<lambda>i. report_call S (bit \<gamma>') U want N i (r, c)) [0]) M2"
  note one = searched[of mode, folded M1_def]
  have "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils ?C scene (\<lambda>c u. traced_mass (Y c u)) r rule w"
    using rules traced_fulfils[of mode ?C slope_scale "bell_slope mode U x" e scene Y] by fast
  note two = lane.plan_forward[OF lane one plan, unfolded scene_of_simps, OF this M2_def]
  have "lane.supplied rounded scene M2" using one conjunct1[OF two] by (simp add: supplied_def)
  note three = reports_rounded[OF this M0_def, THEN conjunct1]
  have forward: "run rounded ?K (calls_with U \<gamma>' program S want N) M = M0" unfolding calls_with_def
    by (subst search_calls_append) (simp add: M0_def M2_def M1_def program_searches[OF p] jobs gather_concat res(1))
  then have swept: "swept mode U \<gamma>' =
    run rounded ?K (seed_call S want N r # concat (map (\<lambda>x. backward_calls U N (job_of x)) q)) M0"
    by (simp add: swept_def sweep_with_def jobs gather_concat res(1) comp_def)
  have kept: "M0 a = M a" if "store_of a \<in> {Weights, Adjoints, Gradients}" for a
    using that three[rule_format, of a] conjunct1[OF two, rule_format, of a] by (auto simp: M1_def search_leaves_alone)

  have "2 * total \<le> pow2 500" using total(3) pow2_simps(7)[of 1 499] by (simp add: pow2_numeral(2))
  have "rounded_flows rnd ex2 lg2 cutoff mode N scene Y (2 * total) slope_scale"
    using steps(3) total(2) \<open>2 * total \<le> _\<close> pow2_le[of 0 "2 * total" "- 450"]
    by (intro rounded_flows.intro standard_model_axioms lane rounded_flows_axioms.intro flag_sound slope_scale) simp_all
  moreover have "lane.supplied rounded scene M0" using three \<open>lane.supplied rounded scene M2\<close>
    by (simp add: supplied_def)
  moreover have "lane.held M0 = lane.held M2" using three by (simp add: lane.held_def[OF lane] fun_eq_iff)
  moreover have "\<forall>y\<in>set q. lane.remembered rounded mode U N scene M0 (\<lambda>c u. traced_mass (Y c u)) (job_of y)"
    using three by (intro ballI lane.remembered_cong[OF lane bspec[OF two[THEN conjunct2, THEN conjunct2]]]) auto
  ultimately have sweep: "rounded_sweep rnd ex2 lg2 cutoff mode U N scene Y (2 * total) slope_scale W q M0"
    using two[THEN conjunct2, THEN conjunct1]
    by (intro rounded_sweep.intro rounded_sweep_axioms.intro) (simp_all add: \<open>mode \<noteq> Plain\<close> all_in_bounds del: set_map)
  let ?len = "real (N + 4 * N * length q)"
  have drift: "?len * (360 * (roundoff * (2 * total))) = sweep_drift program N * total"
    by (simp add: sweep_drift_def program_size_def jobs del: of_nat_add)
  have "?len * (140 * (roundoff * (2 * total))) \<le> sweep_drift program N * total"
    unfolding drift[symmetric] using total(2) by (intro mult_left_mono mult_right_mono) simp_all
  also have "sweep_drift program N \<le> 1"
  proof -
    have "k \<le> 2 ^ 43 \<Longrightarrow> 720 * roundoff * real k \<le> 1" for k by (simp add: roundoff_value)
    from this[OF cells] show ?thesis by (simp only: sweep_drift_def)
  qed
  with total(2) have "sweep_drift program N * total \<le> total" by simp
  finally have room: "(\<Sum>t<cell_count want N. \<bar>w t\<bar>) + ?len * (140 * (roundoff * (2 * total))) \<le> 2 * total"
    using total(1) by linarith
  have live: "lane.live scene W q r (t + offset want)" if "t < cell_count want N" "is_asked want n t" for t
    unfolding lane.live_def[OF lane] using res(2,3) scope that by (cases "scope = First_Step")
      (simp_all add: is_asked_def)
  have "rounded_sweep.ready M0 (swept mode U \<gamma>') \<and> (\<exists>g. swept mode U \<gamma>' ((Gradients, snd e), int (fst e)) = Fin g \<and>
      \<bar>2 * slope_scale * g - weighted (\<lambda>t. traced_slope (Y r t))\<bar> \<le> sweep_drift program N * total)"
    unfolding swept weighted_def drift[symmetric]
    by (rule rounded_sweep.sweep_error[OF sweep plan, unfolded scene_of_simps, OF rules _ refl _ live refl room])
      (auto simp: kept weights cleared)
  note result = this
  have outputs: "swept mode U \<gamma>' ((Outputs, i), int t) = computed mode U \<gamma>' i t" for i t
    unfolding computed_def forward by (rule rounded_sweep.ready_other[OF sweep conjunct1[OF result]]) simp_all
  from conjunct2[OF result] res(4) s(2) show thesis
    by (elim exE conjE, intro that[of _ "Y r", OF _ _ _ outputs]) (assumption, assumption, fastforce)
qed

theorem swept_smooth:
  assumes "ranged (pow2 333) \<gamma>" "close_units S \<gamma> U \<gamma>'" "S \<noteq> Truth"
    and "\<And>L. S = Loss L \<Longrightarrow> 0 \<le> past_end L \<and> past_end L \<le> pow2 333" "0 \<le> m" "m \<le> pow2 170" "operands_upto m"
  obtains g where "swept Soft U \<gamma>' ((Gradients, j), int u) = Fin g"
    and "\<bar>g - weighted (\<lambda>t. snd (grade (slopes S \<gamma> x (u, j)) n \<tau> (requirement_of ns) t))\<bar> \<le>
      (sweep_drift program N + slope_drift listing N \<gamma> m) * total * steepest listing \<gamma>"
    and "\<And>i t. swept Soft U \<gamma>' ((Outputs, i), int t) = computed Soft U \<gamma>' i t"
proof -
  define \<rho> :: real where "\<rho> = (if has_bump listing then 4 else 0)"
  interpret L: smooth_scoring rnd ex2 lg2 cutoff \<gamma> S U \<gamma>' m \<rho> by unfold_locales (fact assms | simp add: \<rho>_def)+
  define T R where "T = cost N listing" and "R = settlings listing"
  define \<Lambda> c slope_scale where "\<Lambda> = (2 * m + \<rho>) / \<gamma>" and "c = 1 + \<rho> / \<gamma> + real T"
    and "slope_scale = 1 / (2 * steepest listing \<gamma>)"
  note \<gamma> = L.positive(1)
  have "64 * real R \<le> 2 ^ 46" using size by (simp add: cost_def cost_limit_def R_def)
  then have drift: "2 * roundoff \<le> drift listing" "drift listing \<le> 1 / 2" "0 \<le> drift listing"
    "5 * roundoff \<le> drift listing"
    by (simp_all add: drift_def roundoff_value flip: R_def)
  have step_error: "Suc T * (16 * (drift listing * (\<Lambda> + 2 * real T + c + 1))) = slope_drift listing N \<gamma> m"
    by (simp add: slope_drift_def \<Lambda>_def c_def \<rho>_def field_simps flip: T_def)
  have signs: "0 \<le> sweep_drift program N" "0 \<le> slope_drift listing N \<gamma> m" "0 \<le> c" "0 \<le> \<Lambda>"
    using drift(3) \<open>0 \<le> m\<close> by (simp_all add: sweep_drift_def slope_drift_def c_def \<Lambda>_def \<rho>_def)
  have "pow2 400 = pow2 67 * pow2 333" "4 \<le> pow2 67" by (simp, simp add: pow2_numeral)
  moreover have "1 \<le> pow2 333" using pow2_simps(5)[of 0 333] by (simp del: pow2_simps(5))
  moreover have "2 / \<gamma> \<le> 2 * pow2 333" using assms(1) by (simp add: ranged_def)
  ultimately have "1 \<le> steepest listing \<gamma>" "2 * steepest listing \<gamma> \<le> pow2 400"
    using mult_right_mono[OF \<open>4 \<le> pow2 67\<close> pow2_simps(2)[of 333]] unfolding steepest_def by argo+
  moreover from this(1) have half: "slope_scale \<le> 1 / 2" "0 < slope_scale" "1 / slope_scale = 2 * steepest listing \<gamma>"
    by (simp_all add: slope_scale_def)
  ultimately have slope_scale: "ranged (pow2 400) slope_scale" unfolding ranged_def by linarith
  have near: "near (drift listing) c G y (toward p v / ereal \<gamma>)" if "L.tracks r k G p y v" "r \<le> R" "k \<le> T"
    for r k G p y v
  proof -
    have "L.log_grade p v = toward p v / ereal \<gamma>" by (cases "toward p v") (simp_all add: L.log_grade_def)
    from that(1)[unfolded L.tracks_def this, THEN conjunct1] show ?thesis
      by (rule near_mono)
        (use that(2,3) L.rho in \<open>simp_all add: c_def L.relative_error_def L.depth_of_def drift_def flip: R_def\<close>)
  qed
  have range: "\<bar>y\<bar> \<le> 2 * m \<Longrightarrow> \<bar>y\<bar> / \<gamma> \<le> \<Lambda>" for y using L.rho unfolding \<Lambda>_def by (intro divide_right_mono) simp_all
  have bells: "1 / \<gamma> \<le> \<Lambda> \<and> slope_scale \<le> \<gamma> / 4 \<and> (\<exists>s. bell_slope Soft U x a b t = Fin s \<and>
      \<bar>s * \<gamma> + gaussian \<gamma> (margin x a b t) * (margin x a b t / \<gamma>)\<bar> \<le> 16 * (drift listing * (\<Lambda> + 1)) \<and> \<bar>s * \<gamma>\<bar> \<le> 2)"
    if "L.covered_leaf x n (Bump a b)" "t < duration scene" for a b t
  proof (intro conjI)
    from that have "\<rho> = 4" and margin: "\<bar>margin x a b t\<bar> \<le> 2 * m"
      "\<bar>rnd (margin x a b t) - margin x a b t\<bar> \<le> roundoff * \<bar>margin x a b t\<bar>" unfolding L.covered_leaf_def by simp_all
    with \<open>0 \<le> m\<close> show "1 / \<gamma> \<le> \<Lambda>" unfolding \<Lambda>_def by (intro divide_right_mono) simp_all
    from \<open>\<rho> = 4\<close> have "2 / \<gamma> \<le> steepest listing \<gamma>" by (simp add: \<rho>_def steepest_def split: if_splits)
    with \<open>1 \<le> steepest listing \<gamma>\<close> show "slope_scale \<le> \<gamma> / 4" by (simp add: slope_scale_def field_simps)
    have "\<bar>margin x a b t\<bar> \<le> pow2 171" using margin(1) pow2_simps(7)[of 1 170] \<open>m \<le> pow2 170\<close>
      by (simp add: pow2_numeral(2))
    then obtain s where "bell_slope Soft U x a b t = Fin s"
      "\<bar>s * \<gamma> + gaussian \<gamma> (margin x a b t) * (margin x a b t / \<gamma>)\<bar> \<le> 80 * roundoff * (\<bar>margin x a b t / \<gamma>\<bar> + 1)"
      "\<bar>s * \<gamma>\<bar> \<le> 2" by (rule L.bell_slope_rounded[OF L.unit_facts(1,3) _ margin(2)])
    moreover have "80 * roundoff * (\<bar>margin x a b t / \<gamma>\<bar> + 1) \<le> 16 * drift listing * (\<Lambda> + 1)"
      using range[OF margin(1)] drift(4) by - (rule mult_mono'; simp)
    ultimately show "\<exists>s. bell_slope Soft U x a b t = Fin s \<and>
      \<bar>s * \<gamma> + gaussian \<gamma> (margin x a b t) * (margin x a b t / \<gamma>)\<bar> \<le> 16 * (drift listing * (\<Lambda> + 1)) \<and> \<bar>s * \<gamma>\<bar> \<le> 2"
      by (intro exI[of _ s] conjI) (assumption, unfold mult.assoc[of 16], linarith+)
  qed
  interpret A: slope_invariant rnd ex2 lg2 cutoff U x S \<gamma> scene N "L.covered_leaf x n" L.tracks R T "drift listing" c
    \<Lambda> slope_scale
  proof (intro slope_invariant.intro standard_model_axioms L.smooth_invariant[OF scene_of_simps steps(2,3)],
      rule slope_invariant_axioms.intro[OF _ _ _ slope_scale half(1) L.unit_facts(5) \<gamma> drift(1,2) signs(3,4)],
        goal_cases)
    case 1 then show ?case by (rule near)
  next
    case 2 then show ?case by (intro range) (simp add: L.covered_leaf_def)
  next
    case 3 then show ?case by (rule bells)
  next
    case 4 from size show ?case by (simp only: T_def)
  qed
  have covered: "L.covered_leaf x n l" if "(s, Leaf l) \<in> set listing" "from_nodes (style_of S) ns l" for s l
  proof -
    from that(1) have "\<forall>a b. l = Bump a b \<longrightarrow> \<rho> = 4" unfolding \<rho>_def has_bump_def list_ex_iff by force
    with that(2) margin_within[OF \<open>operands_upto m\<close>] show ?thesis unfolding L.covered_leaf_def by (cases l) simp_all
  qed
  note facts = A.traces_slopeD[OF _ order_refl order_refl order_refl]
  let ?slope = "\<lambda>t. snd (grade (slopes S \<gamma> x (u, j)) n \<tau> (requirement_of ns) t)"
  obtain g y where g: "swept Soft U \<gamma>' ((Gradients, snd (u, j)), int (fst (u, j))) = Fin g"
    and sweep: "\<bar>2 * slope_scale * g - weighted (\<lambda>t. traced_slope (y t))\<bar> \<le> sweep_drift program N * total"
    and y: "\<And>t. t < n \<Longrightarrow> \<exists>G p. A.traces_slope R T G p (y t) (grade (slopes S \<gamma> x (u, j)) n \<tau> (requirement_of ns) t)"
    and outputs: "\<And>i t. swept Soft U \<gamma>' ((Outputs, i), int t) = computed Soft U \<gamma>' i t"
    by (rule swept_traces[OF A.slopes_invariant[of "(u, j)"] lawful_slopes[OF \<gamma>] _ _ _ _ ranged_moderate[OF slope_scale]
      half(1),
        folded R_def T_def, of \<gamma>'])
      (simp add: slopes_def, simp, erule (1) covered, erule facts(1), simp, rule that)
  have "\<bar>weighted (\<lambda>t. traced_slope (y t)) - weighted (\<lambda>t. 2 * slope_scale * ?slope t)\<bar> \<le>
    slope_drift listing N \<gamma> m * total"
    using y facts(4)[unfolded A.step_error_def step_error slope_near_def] by (intro weighted_close signs) blast
  moreover have "weighted (\<lambda>t. 2 * slope_scale * d t) = 2 * slope_scale * weighted d" for d
    unfolding weighted_def sum_distrib_left by (rule sum.cong) simp_all
  ultimately have "\<bar>2 * slope_scale * (g - weighted ?slope)\<bar> \<le>
    (sweep_drift program N + slope_drift listing N \<gamma> m) * total"
    using sweep by (simp only: distrib_right right_diff_distrib)
  note error = this
  have "\<bar>2 * slope_scale * d\<bar> \<le> b \<Longrightarrow> \<bar>d\<bar> \<le> b * steepest listing \<gamma>" for d b
    using \<open>1 \<le> steepest listing \<gamma>\<close> by (simp add: slope_scale_def pos_divide_le_eq)
  from this[OF error] show thesis by (rule that[OF g[unfolded prod.sel] _ outputs])
qed

end

end
