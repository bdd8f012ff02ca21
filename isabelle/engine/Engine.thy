section \<open>The exported functions\<close>

theory Engine
  imports Smooth_Engine Soundness Bounds
begin

text \<open>Each takes a program, the number of steps and the rows of one trace.\<close>

primrec hard_leaf :: "real \<Rightarrow> input \<Rightarrow> nat \<Rightarrow> leaf \<Rightarrow> row" where
  "hard_leaf E X m (Const c) = tabulate m (\<lambda>_. if c then 0 else E)"
| "hard_leaf E X m (At_Most a b) =
    (let u = row_of X a; v = row_of X b; c = number_of a - number_of b
     in tabulate m (\<lambda>t. larger (difference u v c t) 0))"
| "hard_leaf E X m (Differs a b) = differs_row 0 m (row_of X a) (row_of X b) (number_of a - number_of b)"

definition run_loss :: "program \<Rightarrow> real \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> input \<Rightarrow> real" where
  "run_loss P E \<gamma> n X =
    (if \<gamma> \<le> 0 \<or> n = 0 then plain_value Larger Smaller E (hard_leaf E X) n P
     else level \<gamma> (held (get blank (forward P E \<gamma> n X) (root_slot P))) 0)"

definition run_eval :: "program \<Rightarrow> nat \<Rightarrow> input \<Rightarrow> bool"
  where "run_eval P n X \<longleftrightarrow> run_loss P 1 0 n X = 0"

definition run_gradient :: "program \<Rightarrow> real \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> input \<Rightarrow> real \<times> (nat \<Rightarrow> row)" where
  "run_gradient P E \<gamma> n X =
    (if n = 0 then (E, \<lambda>_. zero_row)
     else let tape = forward P E \<gamma> n X; adjoints = backward P tape
      in (level \<gamma> (held (get blank tape (root_slot P))) 0, \<lambda>j. adjoint adjoints (To_Input j)))"

definition run_loss_rows :: "program \<Rightarrow> real \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> input \<Rightarrow> row list" where
  "run_loss_rows P E \<gamma> n X =
    (if \<gamma> \<le> 0 \<or> n = 0 then
       let rows = plain_run Larger Smaller E (hard_leaf E X) n P
       in each_output (\<lambda>s. let r = get zero_row rows s in tabulate n (\<lambda>t. r $ t)) P
     else
       let tape = forward P E \<gamma> n X
       in each_output (\<lambda>s. let R = held (get blank tape s) in tabulate n (\<lambda>t. level \<gamma> R t)) P)"

definition run_eval_rows :: "program \<Rightarrow> nat \<Rightarrow> input \<Rightarrow> row list" where
  "run_eval_rows P n X =
    (let rows = plain_run Larger Smaller 1 (hard_leaf 1 X) n P
     in each_output (\<lambda>s. let r = get zero_row rows s in tabulate n (\<lambda>t. if r $ t = 0 then 1 else 0)) P)"

definition bound_leaf :: "real \<Rightarrow> nat \<Rightarrow> leaf \<Rightarrow> row"
  where "bound_leaf b m l = (case l of Const _ \<Rightarrow> zero_row | _ \<Rightarrow> tabulate m (\<lambda>_. b))"

definition run_bounds :: "program \<Rightarrow> nat \<Rightarrow> (real \<times> real) option" where
  "run_bounds P n = (if has_gaussian P then None else
    Some (plain_value Larger Soft 0 (bound_leaf 0) n P,
      plain_value Soft Larger 0 (bound_leaf (ln (1 + 1))) n P))"

subsection \<open>They compute the meaning of the formula on one trace\<close>

lemma hard_algebra:
  "\<gamma> \<le> 0 \<Longrightarrow> plain_algebra (loss_algebra S \<gamma> (trace_of X)) Larger Smaller (past_end S) (hard_leaf (past_end S) X)"
  by (unfold_locales; (simp add: fun_eq_iff smax_def smin_def)?)
    (rename_tac l, case_tac l, simp_all add: final_def differs_row_def smax_def gaussian_def)

lemma truth_by_loss: "truth x n \<phi> t \<longleftrightarrow> loss (Semantics 1 True) 0 x n \<phi> t = 0"
  using truth_loss_zero[of "Semantics 1 True"] loss_zero_truth[of "Semantics 1 True"] by auto

theorem run_gradient_correct:
  assumes "well_formed ns" "0 < \<gamma>"
  shows "fst (run_gradient (prepare (bump S) ns) (past_end S) \<gamma> n X) =
      loss S \<gamma> (trace_of X) n (formula_of ns) 0 \<and>
    snd (run_gradient (prepare (bump S) ns) (past_end S) \<gamma> n X) j $ u =
      slope S \<gamma> (trace_of X) (u, j) n (formula_of ns) 0"
proof (cases "n = 0")
  case False
  interpret smoothing \<gamma> "1 / \<gamma>" using assms by unfold_locales simp_all
  let ?A = "dual_algebra S \<gamma> (trace_of X) (u, j)" and ?P = "prepare (bump S) ns"
  have "?P = build False (strict ?A) ns" by (simp add: prepare_def)
  then obtain V W where "computes ?A n V W ?P"
    and root: "root_slot ?P \<in> slots (plan ?P)" "V (root_slot ?P) = meaning ?A n (formula_of ns)"
    by (rule build_correct[OF associative_dual assms(1)])
  then interpret smooth_run \<gamma> "1 / \<gamma>" S X u j n V W ?P using False by unfold_locales simp_all
  show ?thesis
    using False level_correct[OF root(1), of 0] backward_correct[OF root(1)]
    by (simp add: run_gradient_def Let_def root(2) extent_def)
qed (simp add: run_gradient_def meaning_past)

theorem run_loss_correct:
  assumes "well_formed ns"
  shows "run_loss (prepare (bump S) ns) (past_end S) \<gamma> n X = loss S \<gamma> (trace_of X) n (formula_of ns) 0"
proof -
  consider "n = 0" | "\<gamma> \<le> 0" | "0 < \<gamma>" "n \<noteq> 0" by linarith
  then show ?thesis
  proof cases
    case 1
    then show ?thesis by (simp add: run_loss_def plain_value_def meaning_past)
  next
    case 2
    with plain_algebra.value_correct[OF hard_algebra[OF this] assms] show ?thesis
      by (simp add: run_loss_def)
  next
    case 3
    with run_gradient_correct[OF assms 3(1), of S n X, THEN conjunct1] show ?thesis
      by (simp add: run_loss_def run_gradient_def Let_def)
  qed
qed

theorem run_eval_correct:
  "well_formed ns \<Longrightarrow> run_eval (prepare True ns) n X = truth (trace_of X) n (formula_of ns) 0"
  using run_loss_correct[of ns "Semantics 1 True" 0] by (simp add: run_eval_def truth_by_loss)

theorem run_eval_rows_correct:
  assumes "well_formed ns"
  shows "run_eval_rows (prepare_all True ns) n X =
    map (\<lambda>\<phi>. tabulate n (\<lambda>t. if truth (trace_of X) n \<phi> t then 1 else 0)) (formulas ns)"
  using plain_algebra.rows_correct[OF hard_algebra[of 0 "Semantics 1 True" X] assms refl, of n]
  by (auto simp: run_eval_rows_def each_output_map list_all2_conv_all_nth truth_by_loss tabulate_def
      intro!: nth_equalityI)

theorem run_loss_rows_correct:
  assumes "well_formed ns"
  shows "run_loss_rows (prepare_all (bump S) ns) (past_end S) \<gamma> n X =
    map (\<lambda>\<phi>. tabulate n (loss S \<gamma> (trace_of X) n \<phi>)) (formulas ns)"
proof (cases "\<gamma> \<le> 0 \<or> n = 0")
  case True
  show ?thesis
    using True plain_algebra.rows_correct[OF hard_algebra[of "min \<gamma> 0" S X] assms refl, of n]
    by (auto simp: run_loss_rows_def each_output_map list_all2_conv_all_nth tabulate_def min_absorb1
        intro!: nth_equalityI)
next
  case False
  then interpret smoothing \<gamma> "1 / \<gamma>" by unfold_locales simp_all
  let ?A = "dual_algebra S \<gamma> (trace_of X) (0, 0)" and ?P = "prepare_all (bump S) ns"
  have "?P = build True (strict ?A) ns" by (simp add: prepare_all_def)
  then obtain V W where "computes ?A n V W ?P" and rows:
    "list_all2 (\<lambda>s \<phi>. s \<in> slots (plan ?P) \<and> W s \<and> V s = meaning ?A n \<phi>) (rev (outputs ?P)) (formulas ns)"
    by (rule build_correct[OF associative_dual assms(1), where n = n]) simp
  then interpret smooth_run \<gamma> "1 / \<gamma>" S X 0 0 n V W ?P using False by unfold_locales simp_all
  show ?thesis
    using False rows
    by (auto simp: run_loss_rows_def each_output_map list_all2_conv_all_nth tabulate_def level_correct
        extent_def intro!: nth_equalityI)
qed

theorem run_bounds_correct:
  assumes "well_formed ns"
  shows "run_bounds (prepare s ns) n = (if gaussian_in s (formula_of ns) then None
    else Some (lower s n (formula_of ns) 0, upper s n (formula_of ns) 0))"
proof -
  have "plain_algebra (lower_algebra s) Larger Soft 0 (bound_leaf 0)"
    "plain_algebra (upper_algebra s) Soft Larger 0 (bound_leaf (ln 2))"
    by (unfold_locales; simp add: lower_algebra_def upper_algebra_def bound_leaf_def final_def
        split: leaf.split)+
  moreover have "strict (lower_algebra s) = s" "strict (upper_algebra s) = s"
    by (simp_all add: lower_algebra_def upper_algebra_def)
  ultimately show ?thesis
    using plain_algebra.value_correct[OF _ assms, of "lower_algebra s" Larger Soft 0 "bound_leaf 0" n]
      plain_algebra.value_correct[OF _ assms, of "upper_algebra s" Soft Larger 0 "bound_leaf (ln 2)" n]
    by (simp add: run_bounds_def prepare_def has_gaussian_correct assms)
qed

subsection \<open>From one trace to a batch\<close>

text \<open>The rows of trace \<open>i\<close> of the batch from step \<open>k\<close> on: what the bindings pass to these functions.\<close>

definition input :: "real tensor \<Rightarrow> nat list \<Rightarrow> nat \<Rightarrow> input"
  where "input T i k j = tabulate (steps T - k) (\<lambda>t. trace T i (k + t) j)"

lemma margin_input:
  "t < steps T - k \<Longrightarrow> margin (trace_of (input T i k)) a b t = margin (trace T i) a b (k + t)"
  by (cases a; cases b) (simp_all add: margin_def trace_of_def input_def)

lemma skip_fields [simp]:
  "strict (skip k A) = strict A" "at_most (skip k A) a b t = at_most A a b (k + t)"
  "differs (skip k A) a b t = differs A a b (k + t)"
  by (simp_all add: skip_def)

lemma meanings_input:
  "truth (trace_of (input T i k)) (steps T - k) \<phi> t = truth (trace T i) (steps T) \<phi> (k + t)"
  "loss S \<gamma> (trace_of (input T i k)) (steps T - k) \<phi> t = loss S \<gamma> (trace T i) (steps T) \<phi> (k + t)"
  "meaning (dual_algebra S \<gamma> (trace_of (input T i k)) (u, j)) (steps T - k) \<phi> t =
    meaning (dual_algebra S \<gamma> (trace T i) (k + u, j)) (steps T) \<phi> (k + t)"
proof -
  have "dmargin (k + u, j) a b (k + t) = dmargin (u, j) a b t" for a b t
    by (cases a; cases b) (simp_all add: dmargin_def)
  then show "truth (trace_of (input T i k)) (steps T - k) \<phi> t = truth (trace T i) (steps T) \<phi> (k + t)"
    "loss S \<gamma> (trace_of (input T i k)) (steps T - k) \<phi> t = loss S \<gamma> (trace T i) (steps T) \<phi> (k + t)"
    "meaning (dual_algebra S \<gamma> (trace_of (input T i k)) (u, j)) (steps T - k) \<phi> t =
      meaning (dual_algebra S \<gamma> (trace T i) (k + u, j)) (steps T) \<phi> (k + t)"
    unfolding meaning_skip[symmetric]
    by - (rule meaning_rel[where R = "(=)"]; simp add: margin_input)+
qed

lemma loss_tabulated: "loss S \<gamma> (trace_of (\<lambda>j. tabulate n (\<lambda>t. x t j))) n \<phi> t = loss S \<gamma> x n \<phi> t"
proof -
  have "u < n \<Longrightarrow> reading (trace_of (\<lambda>j. tabulate n (\<lambda>t. x t j))) a u = reading x a u" for a u
    by (cases a) (simp_all add: trace_of_def)
  then show ?thesis by - (rule meaning_rel[where R = "(=)"]; simp add: margin_def)
qed

lemma slope_before_start:
  assumes "u < k"
  shows "slope S \<gamma> x (u, j) n \<phi> k = 0"
proof -
  have "dmargin (u, j) a b (k + t) = 0" for a b t
    using assms by (cases a; cases b) (simp_all add: dmargin_def)
  then have "snd (meaning (skip k (dual_algebra S \<gamma> x (u, j))) (n - k) \<phi> 0) = 0"
    by - (rule meaning_rel[where R = "\<lambda>a _. snd a = 0" and B = "loss_algebra S \<gamma> x"];
        simp add: dual_max_def dual_min_def dsmin_def dsmax_def dgaussian_def)
  then show ?thesis by (simp add: meaning_skip)
qed

end
