section \<open>The specification, one trace at a time\<close>

theory Single_Trace
  imports Tensor_Facts Smooth Algebra
begin

subsection \<open>Truth, loss and derivative as algebras\<close>

definition margin :: "trace \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> real"
  where "margin x a b t = reading x a t - reading x b t"

definition truth_algebra :: "trace \<Rightarrow> bool algebra" where
  "truth_algebra x = \<lparr>both = (\<and>), either = (\<or>), yes = True, no = False,
    at_most = \<lambda>a b t. margin x a b t \<le> 0, differs = \<lambda>a b t. margin x a b t \<noteq> 0, strict = True\<rparr>"

definition loss_algebra :: "semantics \<Rightarrow> real \<Rightarrow> trace \<Rightarrow> real algebra" where
  "loss_algebra S \<gamma> x = \<lparr>both = smax \<gamma>, either = smin \<gamma>, yes = 0, no = past_end S,
    at_most = \<lambda>a b t. smax \<gamma> (margin x a b t) 0, differs = \<lambda>a b t. gaussian \<gamma> (margin x a b t),
    strict = bump S\<rparr>"

text \<open>A dual number is a loss and its derivative by one element \<open>e\<close> of the trace, a step and a signal.\<close>

type_synonym dual = "real \<times> real"

primrec dreading :: "nat \<times> nat \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> real" where
  "dreading e (Signal j) t = (if (t, j) = e then 1 else 0)"
| "dreading e (Number c) t = 0"

definition dmargin :: "nat \<times> nat \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> real"
  where "dmargin e a b t = dreading e a t - dreading e b t"

definition dual_max :: "real \<Rightarrow> dual \<Rightarrow> dual \<Rightarrow> dual"
  where "dual_max \<gamma> a b = (smax \<gamma> (fst a) (fst b), dsmax \<gamma> (fst a) (snd a) (fst b) (snd b))"

definition dual_min :: "real \<Rightarrow> dual \<Rightarrow> dual \<Rightarrow> dual"
  where "dual_min \<gamma> a b = (smin \<gamma> (fst a) (fst b), dsmin \<gamma> (fst a) (snd a) (fst b) (snd b))"

definition dual_algebra :: "semantics \<Rightarrow> real \<Rightarrow> trace \<Rightarrow> nat \<times> nat \<Rightarrow> dual algebra" where
  "dual_algebra S \<gamma> x e = \<lparr>both = dual_max \<gamma>, either = dual_min \<gamma>, yes = (0, 0), no = (past_end S, 0),
    at_most = \<lambda>a b t. dual_max \<gamma> (margin x a b t, dmargin e a b t) (0, 0),
    differs = \<lambda>a b t. (gaussian \<gamma> (margin x a b t), dgaussian \<gamma> (margin x a b t) (dmargin e a b t)),
    strict = bump S\<rparr>"

lemmas algebra_defs = truth_algebra_def loss_algebra_def dual_algebra_def

lemma algebra_fields [simp]:
  "both (truth_algebra x) = (\<and>)" "either (truth_algebra x) = (\<or>)"
  "yes (truth_algebra x) = True" "no (truth_algebra x) = False" "strict (truth_algebra x) = True"
  "at_most (truth_algebra x) a b t \<longleftrightarrow> margin x a b t \<le> 0"
  "differs (truth_algebra x) a b t \<longleftrightarrow> margin x a b t \<noteq> 0"
  "both (loss_algebra S \<gamma> x) = smax \<gamma>" "either (loss_algebra S \<gamma> x) = smin \<gamma>"
  "yes (loss_algebra S \<gamma> x) = 0" "no (loss_algebra S \<gamma> x) = past_end S"
  "strict (loss_algebra S \<gamma> x) = bump S"
  "at_most (loss_algebra S \<gamma> x) a b t = smax \<gamma> (margin x a b t) 0"
  "differs (loss_algebra S \<gamma> x) a b t = gaussian \<gamma> (margin x a b t)"
  "both (dual_algebra S \<gamma> x e) = dual_max \<gamma>" "either (dual_algebra S \<gamma> x e) = dual_min \<gamma>"
  "yes (dual_algebra S \<gamma> x e) = (0, 0)" "no (dual_algebra S \<gamma> x e) = (past_end S, 0)"
  "strict (dual_algebra S \<gamma> x e) = bump S"
  "at_most (dual_algebra S \<gamma> x e) a b t = dual_max \<gamma> (margin x a b t, dmargin e a b t) (0, 0)"
  "differs (dual_algebra S \<gamma> x e) a b t =
    (gaussian \<gamma> (margin x a b t), dgaussian \<gamma> (margin x a b t) (dmargin e a b t))"
  by (simp_all add: algebra_defs)

abbreviation "truth x \<equiv> meaning (truth_algebra x)"
abbreviation "loss S \<gamma> x \<equiv> meaning (loss_algebra S \<gamma> x)"
abbreviation "slope S \<gamma> x e n \<phi> t \<equiv> snd (meaning (dual_algebra S \<gamma> x e) n \<phi> t)"

lemma atom_truth: "atom (truth_algebra x) r a b t = exactly x r a b t"
  by (cases r) (auto simp: exactly_def margin_def)

lemma fst_dual [simp]: "fst (meaning (dual_algebra S \<gamma> x e) n \<phi> t) = loss S \<gamma> x n \<phi> t"
  by (rule meaning_rel[where R = "\<lambda>a b. fst a = b"]) (simp_all add: dual_max_def dual_min_def)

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
      (simp_all add: Let_def in_batch lookup_read atom_truth exactly_def)
qed

theorem lookup_L: "lookup i (L S \<phi> T t \<gamma>) = loss S \<gamma> (trace T i) (steps T) \<phi> t"
proof (induction \<phi> t rule: formula_step_induct[of "steps T"])
  case (past \<phi> t)
  then show ?case by (subst L.simps) (simp add: meaning_past in_batch)
next
  case (step \<phi> t)
  then show ?case
    by (subst L.simps, subst meaning_step[OF \<open>t < steps T\<close>], cases \<phi>)
      (simp_all add: Let_def in_batch L_le_def L_ne_def lookup_gap split: relation.split)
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
          lookup_gap lookup_L dual_max_def dual_min_def split: relation.split)
  qed
qed

end

end
