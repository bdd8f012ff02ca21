section \<open>The bounds in doubles hold from the computed sides on\<close>

theory Rounded_Terms
  imports End_To_End Term_Frames Queue_Frames Layout_Correct
begin

subsection \<open>The engine's kernels use no operation that is only for terms\<close>

definition term_operations :: "operation set"
  where "term_operations = {Sqrt, Hypot, Pow, Exp, Ln, Sin, Cos, Tanh, Float32}"

primrec modelled :: "expr \<Rightarrow> bool" where
  "modelled (Get _ _) \<longleftrightarrow> True"
| "modelled Now \<longleftrightarrow> True"
| "modelled (Op f es) \<longleftrightarrow> f \<notin> term_operations \<and> list_all id (map modelled es)"

lemma shrink_modelled: "modelled a \<Longrightarrow> modelled b \<Longrightarrow> modelled c \<Longrightarrow> modelled (shrink mode Op a b c)"
  by (simp add: shrink_def term_operations_def)

lemma choice_modelled: "modelled a \<Longrightarrow> modelled b \<Longrightarrow> modelled (choice c i a b)"
  by (cases c) (simp_all add: term_operations_def)

lemmas modelled_simps = shrink_modelled choice_modelled term_operations_def Let_def merge_def flip_def settle_def
  power_mass_def margin_mass_def bell_mass_def bell_def

lemma mass_modelled: "modelled (fst (mass_expr mode s i)) \<and> modelled (snd (mass_expr mode s i))"
  by (cases mode; hypsubst; induction s arbitrary: i) (simp_all add: modelled_simps)

lemma pullbacks_modelled: "modelled d \<Longrightarrow> \<forall>e\<in>set (pullback_exprs mode s i d). modelled e"
proof (induction s arbitrary: i d)
  case (S_Merge a b)
  show ?case unfolding pullback_exprs.simps Let_def set_append ball_Un
    by (intro conjI S_Merge shrink_modelled) (simp_all add: mass_modelled term_operations_def)
next
  case (S_Flip a)
  show ?case unfolding pullback_exprs.simps
    by (rule S_Flip.IH) (simp add: S_Flip.prems through_flip_def modelled_simps mass_modelled)
next
  case (S_Settle a)
  show ?case unfolding pullback_exprs.simps
    by (rule S_Settle.IH) (simp add: S_Settle.prems through_settle_def modelled_simps mass_modelled)
next
  case (S_Choice c a b)
  from S_Choice.IH[OF S_Choice.prems] show ?case by (auto simp: term_operations_def intro!: choice_modelled)
qed (cases mode; simp add: modelled_simps through_margin_def through_bell_def)+

lemma rates_modelled: "e \<in> set (rate_exprs mode summing s) \<Longrightarrow> modelled e"
proof -
  have "modelled (unit_adjoint mode summing s)" by (simp add: unit_adjoint_def modelled_simps mass_modelled)
  from pullbacks_modelled[OF this] show "e \<in> set (rate_exprs mode summing s) \<Longrightarrow> modelled e"
    by (auto simp: rate_exprs_def split: if_splits)
qed

lemma recall_modelled: "modelled e \<Longrightarrow> modelled (recall kept e)"
  by (induction e) (auto simp: list_all_iff split: option.split)

lemma catalogue_modelled: "\<forall>ks\<in>set (catalogue mode). \<forall>k\<in>set ks. \<forall>y\<in>set k. modelled (snd (snd y))"
proof -
  have saved: "\<forall>y\<in>set (saved_values mode summing s). modelled (snd y)" for summing s
    by (auto simp: saved_values_def dest!: set_zip_rightD intro: rates_modelled)
  have deposits: "\<forall>k\<in>set (deposits mode summing s (Get a i)). \<forall>y\<in>set k. modelled (snd (snd y))" for summing s a i
    by (auto simp: deposits_def deposit_def inside_def term_operations_def rates_modelled simp del: recall.simps
        dest!: set_zip_rightD intro!: recall_modelled)
  have "\<forall>k\<in>set (kernels_of mode f). \<forall>y\<in>set k. modelled (snd (snd y))" for f
    by (cases f) (simp_all add: saved deposits ball_Un modelled_simps mass_modelled assign_def peak_kernel_def
        total_kernel_def inside_def lowered_def add_term_def start_mass_def)
  then show ?thesis
    by (simp add: catalogue_def search_kernels_def report_def seed_def asked_def grade_of_def headed_def if_short_def
        offset_expr_def probe_expr_def edge_expr_def no_step_def if_taken_def head_expr_def block_expr_def
        overrun_expr_def term_operations_def Let_def)
qed

context standard_model
begin

text \<open>The model says nothing of roots, powers, sines and the like. So they may be any functions \<open>G\<close> at all.\<close>

definition rounded_with :: "double calculator \<Rightarrow> double arithmetic"
  where "rounded_with G = rounded\<lparr>calc := \<lambda>f. if f \<in> term_operations then G f else rounded_calc f\<rparr>"

lemma run_rounded_with:
  assumes "\<forall>c\<in>set calls. family c < length (catalogue mode) \<and> member c < length (catalogue mode ! family c)"
  shows "run (rounded_with G) (catalogue mode) calls = run rounded (catalogue mode) calls"
proof -
  have scalar: "scalar (rounded_with G) = scalar rounded" by (simp add: rounded_with_def)
  have locate: "locate (rounded_with G) M t a = locate rounded M t a" for M t a
    by (cases a) (simp_all add: rounded_with_def)
  have evaluate: "evaluate (calc (rounded_with G)) \<rho> now e = evaluate (calc rounded) \<rho> now e"
    if "modelled e" for \<rho> now e
    using that by (induction e) (simp_all add: rounded_with_def list_all_iff cong: map_cong)
  have perform: "perform (rounded_with G) k as t M = perform rounded k as t M"
    if "\<forall>y\<in>set k. modelled (snd (snd y))" for k as t M
    unfolding perform_def fetch_def scalar locate
    by (rule List.fold_cong[OF refl refl]) (use that in \<open>simp add: split_def evaluate del: rounded_simps\<close>)
  have "run_call (rounded_with G) (catalogue mode) c = run_call rounded (catalogue mode) c" if "c \<in> set calls" for c
  proof -
    have "\<forall>y\<in>set (kernel_called (catalogue mode) c). modelled (snd (snd y))"
      using bspec[OF assms that] catalogue_modelled[of mode] by (meson nth_mem)
    from perform[OF this, abs_def] show ?thesis by (simp only: run_call_fold)
  qed
  then show ?thesis unfolding run_def by (induction calls) simp_all
qed

subsection \<open>Queues with terms\<close>

text \<open>
  \<open>sides_computed\<close> says that the calls for the terms, run from the memory \<open>M\<close>, leave the finite trace \<open>x\<close> in the rows of
  signals that the engine's \<open>calls\<close> name. Without terms, it says that \<open>M\<close> holds that trace.
\<close>

definition sides_computed ::
  "double calculator \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> nat \<Rightarrow> mode \<times> call list \<Rightarrow> double memory \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> bool" where
  "sides_computed G k es N q M x n \<longleftrightarrow> (\<forall>c\<in>set (snd q). \<forall>j. \<forall>t<n. (Signals, j) \<in> rows_named c \<longrightarrow>
    run (rounded_with G) (full_catalogue (fst q)) (term_forward N (term_plan k es (signals_named (snd q)))) M
      ((Signals, j), int t) = Fin (x t j))"

text \<open>
  A queue with terms then does what the engine's queue does to a memory \<open>M\<^sub>1\<close> that holds \<open>x\<close>, and is otherwise the
  caller's. So both theorems of \<open>End_To_End\<close> apply to it. Their gradient is that by the sides, before it is passed
  through the terms.
\<close>

theorem with_terms_rounded:
  assumes nodes: "well_formed ns" "signals_below l ns" "queue \<in> {value_queue, gradient_queue}"
    and q: "q = queue (prepare scope st J ns) S Z want N"
    and laid_out: "steps_for (directory (fst q)) sweeps trained k es N (snd q) \<noteq> None"
    and sides: "sides_computed G k es N q M x n"
  obtains M\<^sub>1 where "\<And>t j. t < n \<Longrightarrow> M\<^sub>1 ((Signals, j), int t) = Fin (x t j)"
    and "\<And>a. store_of a \<notin> {Signals, Shifts} \<Longrightarrow> M\<^sub>1 a = M a"
    and "\<And>a. store_of a \<noteq> Signals \<Longrightarrow> (store_of a = Gradients \<Longrightarrow> \<not> sweeps \<or> es = []) \<Longrightarrow>
      run (rounded_with G) (full_catalogue (fst q)) (with_terms sweeps k es N (snd q)) M a =
      run rounded (catalogue (fst q)) (snd q) M\<^sub>1 a"
proof -
  let ?plan = "term_plan k es (signals_named (snd q))" and ?K = "catalogue (fst q)"
  define M\<^sub>0 where "M\<^sub>0 = run (rounded_with G) (full_catalogue (fst q)) (term_forward N ?plan) M"
  define M\<^sub>1
    where "M\<^sub>1 a = (if store_of a = Signals \<and> snd a \<in> {0..<int n} then Fin (x (nat (snd a)) (snd (fst a))) else M\<^sub>0 a)"
    for a
  have "suits_loop (full_catalogue (fst q)) (renumbered (length term_catalogue) c)" if "c \<in> set (snd q)" for c
    using laid_out that unfolding steps_for_def lay_out_succeeds with_terms_parts by simp
  then have engine: "run (rounded_with G) ?K (snd q) = run rounded ?K (snd q)"
    by (intro run_rounded_with) (simp add: suits_loop_def renumbered_def full_catalogue_def)
  let ?rows = "{p. fst p = Signals \<longrightarrow> (\<exists>c\<in>set (snd q). p \<in> rows_named c)}"
  have "M\<^sub>0 ((Signals, j), t) = Fin (x (nat t) j)" if "(Signals, j) \<in> ?rows" "t \<in> {0..<int n}" for j t
  proof -
    from that(2) obtain u where "t = int u" "u < n" by (auto elim!: nonneg_int_cases)
    with that(1) sides show ?thesis by (auto simp: sides_computed_def M\<^sub>0_def)
  qed
  then have "agree_on ?rows M\<^sub>0 M\<^sub>1" by (auto simp: agree_on_def M\<^sub>1_def)
  moreover have "fully_applied ?K c" if "c \<in> set (snd q)" for c
    by (rule confined_applied, rule queue_confined[OF nodes _ that, of scope st J S Z want N]) (simp flip: q)
  ultimately have same: "agree_on ?rows (run rounded ?K (snd q) M\<^sub>0) (run rounded ?K (snd q) M\<^sub>1)"
    by (intro run_agrees) auto
  show thesis
  proof (rule that[of M\<^sub>1])
    show "t < n \<Longrightarrow> M\<^sub>1 ((Signals, j), int t) = Fin (x t j)" for t j by (simp add: M\<^sub>1_def)
    show "store_of a \<notin> {Signals, Shifts} \<Longrightarrow> M\<^sub>1 a = M a" for a
      unfolding M\<^sub>1_def M\<^sub>0_def by (subst term_forward_frame) simp_all
  next
    fix a :: address assume "store_of a \<noteq> Signals" and unswept: "store_of a = Gradients \<Longrightarrow> \<not> sweeps \<or> es = []"
    have "es = [] \<Longrightarrow> term_sweep N ?plan = []" by (simp add: term_sweep_def term_plan_def)
    with unswept have "run (rounded_with G) (full_catalogue (fst q)) (with_terms sweeps k es N (snd q)) M a =
        run rounded ?K (snd q) M\<^sub>0 a"
      unfolding run_with_terms engine M\<^sub>0_def by (cases "store_of a = Gradients") (auto simp: term_sweep_frame)
    also have "\<dots> = run rounded ?K (snd q) M\<^sub>1 a"
      using same \<open>store_of a \<noteq> Signals\<close> by (cases a) (auto simp: agree_on_def)
    finally show "run (rounded_with G) (full_catalogue (fst q)) (with_terms sweeps k es N (snd q)) M a =
      run rounded ?K (snd q) M\<^sub>1 a" .
  qed
qed

subsection \<open>What the bindings run\<close>

text \<open>The same holds of the steps that the bindings replay, if the terms come to \<open>x\<close> whatever their slots held before.\<close>

theorem replay_rounded:
  assumes nodes: "well_formed ns" "signals_below l ns" "queue \<in> {value_queue, gradient_queue}"
    and q: "q = queue (prepare scope st J ns) S Z want N"
    and laid_out: "steps_for (directory (fst q)) sweeps trained k es N (snd q) = Some (count, ss)"
    and sides: "\<And>M'. (\<And>a. is_input k (fst a) \<Longrightarrow> M' a = M a) \<Longrightarrow> sides_computed G k es N q M' x n"
  obtains M\<^sub>1 where "\<And>t j. t < n \<Longrightarrow> M\<^sub>1 ((Signals, j), int t) = Fin (x t j)"
    and "\<And>a. store_of a \<in> {Length, Stamps, Weights, Indices, Adjoints, Gradients} \<Longrightarrow> M\<^sub>1 a = M a"
    and "\<And>a. store_of a = Outputs \<or> es = [] \<and> is_result k trained (fst a) \<Longrightarrow>
      replay (rounded_with G) all_kernels ss F M a = run rounded (catalogue (fst q)) (snd q) M\<^sub>1 a"
proof -
  obtain M' where inputs: "\<And>a. is_input k (fst a) \<Longrightarrow> M' a = M a"
    and replayed: "\<And>a. is_result k trained (fst a) \<Longrightarrow> replay (rounded_with G) all_kernels ss F M a =
      run (rounded_with G) (full_catalogue (fst q)) (with_terms sweeps k es N (snd q)) M' a"
    using steps_for_correct[OF laid_out, where M = M and R = "rounded_with G" and F = F] by blast
  from laid_out have accepted: "steps_for (directory (fst q)) sweeps trained k es N (snd q) \<noteq> None" by simp
  have "sides_computed G k es N q M' x n" by (rule sides) (erule inputs)
  from with_terms_rounded[OF nodes q accepted this] obtain M\<^sub>1
    where signals: "\<And>t j. t < n \<Longrightarrow> M\<^sub>1 ((Signals, j), int t) = Fin (x t j)"
    and others: "\<And>a. store_of a \<notin> {Signals, Shifts} \<Longrightarrow> M\<^sub>1 a = M' a"
    and same: "\<And>a. store_of a \<noteq> Signals \<Longrightarrow> (store_of a = Gradients \<Longrightarrow> \<not> sweeps \<or> es = []) \<Longrightarrow>
      run (rounded_with G) (full_catalogue (fst q)) (with_terms sweeps k es N (snd q)) M' a =
      run rounded (catalogue (fst q)) (snd q) M\<^sub>1 a" by blast
  show thesis
  proof (rule that[of M\<^sub>1])
    show "M\<^sub>1 a = M a" if "store_of a \<in> {Length, Stamps, Weights, Indices, Adjoints, Gradients}" for a
      using that others[of a] inputs[of a] by (auto simp: is_input_def)
    show "replay (rounded_with G) all_kernels ss F M a = run rounded (catalogue (fst q)) (snd q) M\<^sub>1 a"
      if "store_of a = Outputs \<or> es = [] \<and> is_result k trained (fst a)" for a
    proof -
      from that have result: "is_result k trained (fst a)" and "store_of a \<noteq> Signals" by (auto simp: is_result_def)
      with that show ?thesis unfolding replayed[OF result] by (intro same) auto
    qed
  qed (rule signals)
qed

text \<open>
  So the double that a call returns is within the bounds of \<open>value_queue_rounded\<close> of the real score of \<open>x\<close>, the sides as
  they were computed. Nothing is claimed of the errors in those.
\<close>

corollary replayed_value_rounded:
  fixes scope S J ns Z want N M i c \<gamma> x n stamps G ss F
  defines "q \<equiv> value_queue (prepare scope (style_of S) J ns) S Z want N"
    and "p \<equiv> fst (translate (scope = Every_Node) (style_of S) J ns)"
    and "\<phi>s \<equiv> if scope = Every_Node then requirements ns else [requirement_of ns]"
  defines "returned \<equiv> replay (rounded_with G) all_kernels ss F M ((Outputs, i), int c)"
    and "intended \<equiv> score S \<gamma> x n (Row.cell stamps) (\<phi>s ! i) (c + offset want)"
  assumes nodes: "well_formed ns" "signals_below l ns" and scope: "scope = scope_for want \<or> scope = Every_Node"
    and laid_out: "steps_for (directory (fst q)) sweeps trained k es N (snd q) = Some (count, ss)"
    and sides: "\<And>M'. (\<And>a. is_input k (fst a) \<Longrightarrow> M' a = M a) \<Longrightarrow> sides_computed G k es N q M' x n"
    and sizes: "0 < N" "n \<le> N" "N < 2 ^ 28" "cost N p \<le> 2 ^ 46"
    and stamps: "timed ns \<Longrightarrow> rising n (Row.cell stamps) \<and> exact_stamps n (Row.cell stamps)"
    and levels: "timed ns \<Longrightarrow> levels_for ns n stamps least \<le> J \<and> J \<le> 40"
    and memory: "M ((Length, 0), 0) = Fin n" "\<And>t. timed ns \<Longrightarrow> t < n \<Longrightarrow> M ((Stamps, 0), int t) = Fin (Row.cell stamps t)"
      "\<And>j z. M ((Indices, j), z) = Fin 0"
    and gamma: "\<gamma> = 0 \<or> S \<noteq> Truth \<and> pow2 (- 333) \<le> \<gamma> \<and> \<gamma> \<le> pow2 333" and scales: "close_scales S \<gamma> Z"
    and past_end: "\<And>L. S = Loss L \<Longrightarrow> rnd (past_end L) = past_end L \<and> 0 \<le> past_end L \<and> past_end L \<le> pow2 333"
    and cell: "i < length \<phi>s" "c < cell_count want N" "is_asked want n c"
  shows "(S = Truth \<longrightarrow> returned = Fin (if holds x n (Row.cell stamps) (\<phi>s ! i) (c + offset want) then 1 else 0)) \<and>
    (\<gamma> = 0 \<longrightarrow> sides_within (pow2 1021) ns x n \<longrightarrow>
      returned = Val (ernd intended) \<and> (0 < ernd intended \<longleftrightarrow> 0 < intended) \<and> (ernd intended < 0 \<longleftrightarrow> intended < 0)) \<and>
    (sides_within (pow2 170) ns x n \<longrightarrow> \<bar>intended\<bar> = \<infinity> \<longrightarrow> returned = Val intended) \<and>
    (sides_within (pow2 170) ns x n \<longrightarrow> intended = ereal r \<longrightarrow>
      (\<exists>y. returned = Fin y \<and> \<bar>y - r\<bar> \<le> rounding_bound scope S J ns N \<gamma> \<bar>y\<bar>)) \<and>
    (sides_within m ns x n \<longrightarrow> 0 \<le> m \<longrightarrow> m \<le> pow2 170 \<longrightarrow> S \<noteq> Truth \<longrightarrow> intended = ereal r \<longrightarrow>
      (\<forall>L. S = Loss L \<longrightarrow> past_end L \<le> 2 * m \<or> \<bar>r\<bar> + spread p N \<gamma> < past_end L) \<longrightarrow>
      (\<exists>y. returned = Fin y \<and> \<bar>y - r\<bar> \<le> rounding_bound scope S J ns N \<gamma> m))" (is ?bounds)
proof (rule replay_rounded[OF nodes insertI1 q_def[THEN meta_eq_to_obj_eq] laid_out, of M G x n F], goal_cases)
  case 1
  then show ?case by (rule sides)
next
  case (2 M\<^sub>1)
  have returned: "returned = run rounded (catalogue (fst q)) (snd q) M\<^sub>1 ((Outputs, i), int c)"
    unfolding returned_def by (rule 2(3)) simp
  have loaded: "M\<^sub>1 ((Length, 0), 0) = Fin n"
    "\<And>t. timed ns \<Longrightarrow> t < n \<Longrightarrow> M\<^sub>1 ((Stamps, 0), int t) = Fin (Row.cell stamps t)"
    "\<And>j z. M\<^sub>1 ((Indices, j), z) = Fin 0" by (simp_all add: 2(2) memory)
  note bounds = value_queue_rounded[where M = M\<^sub>1 and x = x,
    OF nodes(1) scope sizes[unfolded p_def] stamps levels loaded(1) 2(1)
      loaded(2,3) gamma scales past_end cell[unfolded \<phi>s_def]]
  show ?bounds unfolding returned q_def intended_def \<phi>s_def p_def
    by (intro conjI[of "_ \<longrightarrow> _"] impI; rule bounds; assumption)
qed

end

end
