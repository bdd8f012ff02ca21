section \<open>The paper's laws, on tensors\<close>

theory Paper_Laws
  imports Single_Trace Soundness Derivative
begin

theorem Neg_Neg [simp]: "Neg (Neg p) = p"
  by (induction p) (simp_all split: relation.split)

lemma from_step: "t < n \<Longrightarrow> {t..<n} = insert t {Suc t..<n}"
  by auto

subsection \<open>The paper's seven laws\<close>

context
  fixes T :: "real tensor" assumes order: "2 \<le> length (dims T)"
begin

lemma eval_eqI:
  "(\<And>x. t < steps T \<Longrightarrow> sat (exactly x) (steps T) p t \<longleftrightarrow> sat (exactly x) (steps T) q t) \<Longrightarrow>
    eval p T t = eval q T t"
  by (rule tensor_eqI) (auto simp: eval_sat picks_def order)

theorem eval_Neg: "t < steps T \<Longrightarrow> eval (Neg p) T t = unop Not (eval p T t)"
  by (rule tensor_eqI) (simp_all add: eval_sat picks_def order sat_Neg)

theorem eval_Neg_Neg: "eval (Neg (Neg p)) T t = eval p T t"
  by simp

theorem eval_Always_Always: "eval (Always (Always p)) T t = eval (Always p) T t"
  by (rule eval_eqI) auto

theorem eval_Next_And: "eval (Next (And p q)) T t = eval (And (Next p) (Next q)) T t"
  by (rule eval_eqI) auto

theorem eval_Weak_Until_twice: "eval (Weak_Until p (Weak_Until p q)) T t = eval (Weak_Until p q) T t"
proof -
  have "sem (truths x) n (Weak_Until p (Weak_Until p q)) t =
      sem (truths x) n (Weak_Until p q) t" for x n
    by (induction t rule: backward_induct[of n]) (auto simp: scan_step)
  then show ?thesis
    by (intro tensor_eqI) (simp_all add: lookup_eval picks_def order meaning_def del: sem.simps)
qed

theorem eval_Always_unfold: "eval (And p (Weak_Next (Always p))) T t = eval (Always p) T t"
  by (rule eval_eqI) (auto simp: from_step[of t])

theorem eval_Eventually_unfold: "eval (Or p (Next (Eventually p))) T t = eval (Eventually p) T t"
  by (rule eval_eqI) (auto simp: from_step[of t])

end

subsection \<open>Conjunction and disjunction\<close>

lemma loss_And_Or:
  "paper_loss S \<gamma> x n (And p q) t =
    (if t < n then smax \<gamma> (paper_loss S \<gamma> x n p t) (paper_loss S \<gamma> x n q t) else past_end S)"
  "paper_loss S \<gamma> x n (Or p q) t =
    (if t < n then smin \<gamma> (paper_loss S \<gamma> x n p t) (paper_loss S \<gamma> x n q t) else past_end S)"
  by (simp_all add: meaning_def)

context
  fixes T :: "real tensor" assumes order: "2 \<le> length (dims T)"
begin

theorem L_commute:
  "L S (And p q) T t \<gamma> = L S (And q p) T t \<gamma>" "L S (Or p q) T t \<gamma> = L S (Or q p) T t \<gamma>"
  by (auto intro!: tensor_eqI simp: lookup_L picks_def order loss_And_Or smax_commute smin_commute)

theorem L_assoc:
  "L S (And p (And q r)) T t \<gamma> = L S (And (And p q) r) T t \<gamma>"
  "L S (Or p (Or q r)) T t \<gamma> = L S (Or (Or p q) r) T t \<gamma>"
  by (auto intro!: tensor_eqI simp: lookup_L picks_def order loss_And_Or smax_assoc smin_assoc)

end

theorem L_idempotent:
  assumes "i picks T" "\<phi> = And p p \<or> \<phi> = Or p p"
  shows "((\<lambda>\<gamma>. lookup i (L S \<phi> T t \<gamma>) - lookup i (L S p T t \<gamma>)) \<longlongrightarrow> 0) (at 0)"
proof -
  have "paper_loss S 0 x n \<phi> t = paper_loss S 0 x n p t" for x n using assms(2) by (auto simp: meaning_def)
  then show ?thesis
    using tendsto_diff[OF loss_continuous loss_continuous,
        of S "trace T i" "steps T" real "lift \<phi>" t S "trace T i" "steps T" real "lift p" t 0]
    by (simp add: lookup_L assms(1) loss_lift)
qed

subsection \<open>dL is the derivative of L\<close>

lemma update_shape [simp]:
  "steps (update k v T) = steps T" "signals (update k v T) = signals T"
  "i picks update k v T \<longleftrightarrow> i picks T"
  by (simp_all add: steps_def signals_def picks_def batch_def)

lemma L_update:
  assumes "i picks T" "j < signals T"
  shows "lookup i (L S \<phi> (update (u # j # k) v T) t \<gamma>) =
    paper_loss S \<gamma> (if i = k then varied (trace T i) u j v else trace T i) (steps T) \<phi> t"
proof -
  have "score (Loss S) \<gamma> (trace (update (u # j # k) v T) i) (steps T) real (lift \<phi>) t =
      score (Loss S) \<gamma> (if i = k then varied (trace T i) u j v else trace T i) (steps T) real (lift \<phi>) t"
    using assms(2) dims_picks[OF assms(1)] in_batch[OF assms(1)]
    by (intro score_cong) (auto simp: trace_def varied_def)
  with assms(1) show ?thesis by (simp add: lookup_L score_Loss loss_lift)
qed

theorem dL_derivative:
  assumes "0 < \<gamma>" "i picks T" "u < steps T" "j < signals T"
  shows "DERIV (\<lambda>v. lookup i (L S \<phi> (update (u # j # i) v T) t \<gamma>)) (lookup (u # j # i) T) :>
    lookup (u # j # i) (dL S \<phi> T t \<gamma>)"
proof -
  have "lookup (u # j # i) T = trace T i u j" by (simp add: trace_def assms)
  then show ?thesis
    using score_derivative[OF assms(1), of t "steps T" "Loss S" "lift \<phi>" j "trace T i" u real]
    by (cases "t < steps T")
      (simp_all add: L_update lookup_dL assms given_def score_Loss loss_lift slopes_lift meaning_past)
qed

text \<open>So dL holds every derivative that is not zero: no loss depends on another trace of the batch.\<close>

theorem L_other_trace:
  "i picks T \<Longrightarrow> j < signals T \<Longrightarrow> i \<noteq> k \<Longrightarrow>
    lookup i (L S \<phi> (update (u # j # k) v T) t \<gamma>) = lookup i (L S \<phi> T t \<gamma>)"
  by (subst L_update) (simp_all add: lookup_L)

theorem slope_And:
  assumes "t < n"
  shows "slope S \<gamma> x e n (And p q) t =
    pull \<gamma> (paper_loss S \<gamma> x n p t) (paper_loss S \<gamma> x n q t) * slope S \<gamma> x e n p t +
    pull \<gamma> (paper_loss S \<gamma> x n q t) (paper_loss S \<gamma> x n p t) * slope S \<gamma> x e n q t"
  by (subst meaning_step[OF assms]) (simp add: dsmax_pull)

end
