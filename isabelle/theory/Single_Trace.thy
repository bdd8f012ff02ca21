section \<open>The paper's eval, L and dL are scores and slopes, one trace at a time\<close>

theory Single_Trace
  imports Tensor_Facts Bridge
begin

subsection \<open>Truth, loss and derivative as gradings\<close>

definition truths :: "trace \<Rightarrow> bool grading" where
  "truths x = \<lparr>link = \<lambda>c v w. if c then v \<and> w else v \<or> w, final = \<lambda>c. c,
    excess = \<lambda>_ _ _. True, nearness = \<lambda>_ _ _. True, decides = exactly x, style = Exact\<rparr>"

text \<open>A dual number is a loss and its derivative by one element \<open>e\<close> of the trace.\<close>

definition duals :: "semantics \<Rightarrow> real \<Rightarrow> trace \<Rightarrow> nat \<times> nat \<Rightarrow> (real \<times> real) grading" where
  "duals S \<gamma> x e = \<lparr>
    link = \<lambda>c v w. ((if c then smax else smin) \<gamma> (fst v) (fst w),
      (if c then dsmax else dsmin) \<gamma> (fst v) (snd v) (fst w) (snd w)),
    final = \<lambda>c. (if c then 0 else past_end S, 0), excess = \<lambda>a b t. (margin x a b t, dmargin e a b t),
    nearness = \<lambda>a b t. (gaussian \<gamma> (margin x a b t), dgaussian \<gamma> (margin x a b t) (dmargin e a b t)),
    decides = exactly x, style = Hinged (bump S)\<rparr>"

lemma paper_fields [simp]:
  "link (truths x) c p q \<longleftrightarrow> (if c then p \<and> q else p \<or> q)" "final (truths x) c = c"
  "decides (truths x) = exactly x" "style (truths x) = Exact"
  "both (duals S \<gamma> x e) v w = (smax \<gamma> (fst v) (fst w), dsmax \<gamma> (fst v) (snd v) (fst w) (snd w))"
  "either (duals S \<gamma> x e) v w = (smin \<gamma> (fst v) (fst w), dsmin \<gamma> (fst v) (snd v) (fst w) (snd w))"
  "final (duals S \<gamma> x e) c = (if c then 0 else past_end S, 0)"
  "excess (duals S \<gamma> x e) a b t = (margin x a b t, dmargin e a b t)"
  "nearness (duals S \<gamma> x e) a b t =
    (gaussian \<gamma> (margin x a b t), dgaussian \<gamma> (margin x a b t) (dmargin e a b t))"
  "decides (duals S \<gamma> x e) = exactly x" "style (duals S \<gamma> x e) = Hinged (bump S)"
  by (simp_all add: truths_def duals_def)

abbreviation "truth x \<equiv> meaning (truths x)"
abbreviation "paper_loss S \<gamma> x \<equiv> meaning (losses S \<gamma> x)"
abbreviation "slope S \<gamma> x e n \<phi> t \<equiv> snd (meaning (duals S \<gamma> x e) n \<phi> t)"

lemma truth_sat: "truth x n p t \<longleftrightarrow> t < n \<and> sat (exactly x) n p t"
proof -
  have "grade (truths x) n real (lift p) t \<longleftrightarrow> meets (exactly x) (decides (truths x)) n real (lift p) t"
    by (rule grade_meets[where G = "\<lambda>v. v"]) (simp_all add: compared_def)
  then show ?thesis by (cases "t < n") (simp_all add: meaning_def grade_lift meets_lift)
qed

lemma loss_lift: "loss S \<gamma> x n \<tau> (lift p) t = paper_loss S \<gamma> x n p t"
  by (simp add: loss_def meaning_def grade_lift)

lemma slopes_duals:
  "grade (slopes (Loss S) \<gamma> x e) n \<tau> p t = apfst ereal (grade (duals S \<gamma> x e) n \<tau> p t)"
proof (rule grade_rel[where R = "\<lambda>v w. v = apfst ereal w"])
  show "link (slopes (Loss S) \<gamma> x e) c v w = apfst ereal (link (duals S \<gamma> x e) c v' w')"
    if "v = apfst ereal v'" "w = apfst ereal w'" for c v w v' w'
    by (cases c) (simp_all add: that dblend_def)
qed simp_all

lemma slopes_lift: "t < n \<Longrightarrow> snd (grade (slopes (Loss S) \<gamma> x e) n \<tau> (lift p) t) = slope S \<gamma> x e n p t"
  by (simp add: slopes_duals meaning_def grade_lift)

lemma fst_dual [simp]: "fst (meaning (duals S \<gamma> x e) n p t) = paper_loss S \<gamma> x n p t"
  using fst_slopes[of "Loss S" \<gamma> x e n real "lift p" t] score_Loss[of S \<gamma> x n real "lift p" t]
  by (cases "t < n") (simp_all add: slopes_duals score_def loss_lift meaning_def grade_lift)

subsection \<open>Dimensions\<close>

lemma dims_picks: "i picks T \<Longrightarrow> dims T = steps T # signals T # batch T"
  by (auto simp: picks_def steps_def signals_def batch_def numeral_2_eq_2 Suc_le_length_iff)

lemma dims_read [simp]: "dims (read a T t) = batch T" "dims (dread a T t) = dims T"
  by (cases a; simp add: batch_def numeral_2_eq_2 del: subt.simps)+

lemma dims_parts [simp]:
  "dims (gap a b T t) = batch T" "dims (L_le a b T t \<gamma>) = batch T" "dims (L_ne a b T t \<gamma>) = batch T"
  "dims (chain f A dA B dB) = dims dA" "dims (dgap a b T t) = dims T"
  "dims (dL_le a b T t \<gamma>) = dims T" "dims (dL_ne a b T t \<gamma>) = dims T"
  by (simp_all add: gap_def L_le_def L_ne_def chain_def dgap_def dL_le_def dL_ne_def)

lemma dims_eval [simp]: "dims (eval \<phi> T t) = batch T"
  by (induction \<phi> t rule: formula_step_induct[of "steps T"]; subst eval.simps)
    (simp_all split: formula.split)

lemma dims_L [simp]: "dims (L S \<phi> T t \<gamma>) = batch T"
  by (induction \<phi> t rule: formula_step_induct[of "steps T"]; subst L.simps)
    (simp_all split: formula.split relation.split)

lemma dims_dL [simp]: "dims (dL S \<phi> T t \<gamma>) = dims T"
  by (induction \<phi> t rule: formula_step_induct[of "steps T"]; subst dL.simps)
    (simp_all add: Let_def split: formula.split relation.split)

subsection \<open>Each element of a result depends on one trace only\<close>

context
  fixes T i assumes picks: "i picks T"
begin

lemma in_batch: "i \<lhd> batch T"
  using picks by (simp add: picks_def)

lemma lookup_read: "t < steps T \<Longrightarrow> lookup i (read a T t) = reading (trace T i) a t"
  using lookup_subt[of "[t, _]" "[steps T, signals T]" T "batch T" i] dims_picks[OF picks]
  by (cases a) (simp_all add: in_batch trace_def del: subt.simps)

lemma lookup_gap: "t < steps T \<Longrightarrow> lookup i (gap a b T t) = margin (trace T i) a b t"
  by (simp add: gap_def margin_def in_batch lookup_read)

theorem lookup_eval: "lookup i (eval \<phi> T t) = truth (trace T i) (steps T) \<phi> t"
proof (induction \<phi> t rule: formula_step_induct[of "steps T"])
  case (past \<phi> t)
  then show ?case by (subst eval.simps) (simp add: meaning_past in_batch)
next
  case (step \<phi> t)
  then show ?case
    by (subst eval.simps, subst meaning_step[OF \<open>t < steps T\<close>], cases \<phi>)
      (simp_all add: Let_def in_batch lookup_read compared_def exactly_def)
qed

theorem lookup_L: "lookup i (L S \<phi> T t \<gamma>) = paper_loss S \<gamma> (trace T i) (steps T) \<phi> t"
proof (induction \<phi> t rule: formula_step_induct[of "steps T"])
  case (past \<phi> t)
  then show ?case by (subst L.simps) (simp add: meaning_past in_batch)
next
  case (step \<phi> t)
  then show ?case
    by (subst L.simps, subst meaning_step[OF \<open>t < steps T\<close>], cases \<phi>)
      (simp_all add: Let_def in_batch L_le_def L_ne_def lookup_gap compared_def hinge_def
        split: relation.split)
qed

theorem lookup_dL:
  assumes "u < steps T" "j < signals T"
  shows "lookup (u # j # i) (dL S \<phi> T t \<gamma>) = slope S \<gamma> (trace T i) (u, j) (steps T) \<phi> t"
proof -
  have valid: "u # j # i \<lhd> dims T" using assms by (simp add: dims_picks[OF picks] in_batch)
  have dread: "lookup (u # j # i) (dread a T t) = dreading (u, j) a t" for a t
    by (cases a) (auto simp: valid)
  have dgap: "lookup (u # j # i) (dgap a b T t) = dmargin (u, j) a b t" for a b t
    by (simp add: dgap_def dmargin_def valid dread)
  have chain: "lookup (u # j # i) (chain f A dA B dB) =
      f (lookup i A) (lookup (u # j # i) dA) (lookup i B) (lookup (u # j # i) dB)"
    if "dims dA = dims T" for f :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real" and A dA B dB
    by (simp add: chain_def that valid)
  show ?thesis
  proof (induction \<phi> t rule: formula_step_induct[of "steps T"])
    case (past \<phi> t)
    then show ?case by (subst dL.simps) (simp add: meaning_past valid)
  next
    case (step \<phi> t)
    have last: "Suc t = steps T \<Longrightarrow> slope S \<gamma> (trace T i) (u, j) (steps T) p (steps T) = 0" for p
      by (simp add: meaning_past)
    from step show ?case
      by (subst dL.simps, subst meaning_step[OF \<open>t < steps T\<close>], cases \<phi>)
        (simp_all add: Let_def valid in_batch chain dgap L_le_def L_ne_def dL_le_def dL_ne_def last
          lookup_gap lookup_L compared_def hinge_def split: relation.split)
  qed
qed

theorem eval_sat: "lookup i (eval p T t) \<longleftrightarrow> t < steps T \<and> sat (exactly (trace T i)) (steps T) p t"
  by (simp add: lookup_eval truth_sat)

end

end
