section \<open>Monotonicity, and what entailment says about losses\<close>

theory Monotonicity
  imports Paper_Laws
begin

lemma scan_mono:
  fixes z z' :: real
  shows "z \<le> z' \<Longrightarrow> (\<And>u a b. u < n \<Longrightarrow> a \<le> b \<Longrightarrow> f u a \<le> g u b) \<Longrightarrow> scan f z n t \<le> scan g z' n t"
  by (rule scan_rel[where R = "(\<le>)"]) simp_all

theorem loss_mono:
  assumes "is_context C" "\<And>u. u < n \<Longrightarrow> paper_loss S \<gamma> x n p u \<le> paper_loss S \<gamma> x n q u"
  shows "paper_loss S \<gamma> x n (C p) t \<le> paper_loss S \<gamma> x n (C q) t"
proof -
  let ?sem = "sem (losses S \<gamma> x) n"
  from assms(1) have "\<forall>t<n. ?sem (C p) t \<le> ?sem (C q) t"
  proof induction
    case hole
    then show ?case using assms(2) by (simp add: meaning_def)
  qed (auto intro!: scan_mono smax_mono smin_mono)
  then show ?thesis by (simp add: meaning_def)
qed

lemma window_contexts:
  assumes "is_context C" "is_context D"
  shows "is_context (\<lambda>p. Always_In a b (C p))" "is_context (\<lambda>p. Eventually_In a b (C p))"
    and "is_context (\<lambda>p. Until_In a b (C p) (D p))"
proof -
  note steps = is_context.binary[of And] is_context.binary[of Or] is_context.binary[of Until]
    is_context.unary[of Next] is_context.unary[of Weak_Next]
  have parts: "is_context (\<lambda>p. Always_For w (C p))" "is_context (\<lambda>p. Eventually_For w (C p))"
    "is_context (\<lambda>p. (Next ^^ w) (C p))" "is_context (\<lambda>p. (Weak_Next ^^ w) (C p))"
    if "is_context C" for C w
    by (induction w) (simp_all add: that steps)
  show "is_context (\<lambda>p. Always_In a b (C p))" "is_context (\<lambda>p. Eventually_In a b (C p))"
    unfolding Always_In_def Eventually_In_def by (simp_all add: parts assms)
  show "is_context (\<lambda>p. Until_In a b (C p) (D p))"
    unfolding Until_In_def by (cases "a = 0") (simp_all add: parts assms steps)
qed

theorem loss_weakens:
  assumes "weakens p q" "0 \<le> past_end S"
  shows "paper_loss S \<gamma> x n q t \<le> paper_loss S \<gamma> x n p t"
  using assms(1)
proof (induction arbitrary: t)
  case (inside p q C)
  then show ?case by (intro loss_mono[of C])
next
  case (twice p q r)
  then show ?case by (meson order_trans)
next
  case (until p q)
  show ?case by (auto simp: meaning_def assms(2) intro!: scan_mono smax_mono smin_mono)
next
  case (release p q)
  show ?case by (auto simp: meaning_def assms(2) intro!: scan_mono smax_mono smin_mono)
qed (simp_all add: meaning_def scan_step smax_ge smin_le assms(2))

text \<open>
  Unsmoothed, the loss is the least tolerance at which a formula holds. So an entailment that holds
  whatever the atoms mean, and hence at every tolerance, orders the losses.
\<close>

theorem loss_entails:
  assumes "\<And>V. sat V n p t \<Longrightarrow> sat V n q t" "0 \<le> past_end S" "paper_loss S 0 x n p t < past_end S"
  shows "paper_loss S 0 x n q t \<le> paper_loss S 0 x n p t"
proof -
  have "0 \<le> paper_loss S 0 x n p t" using loss_nonneg[OF assms(2), of x n real "lift p" t]
    by (simp add: loss_lift)
  from loss_relaxed[OF this assms(3), of x n real "lift _" t] assms(1) show ?thesis
    using meets_lift[of t n] unfolding loss_lift by blast
qed

text \<open>Smoothing breaks that: \<open>p\<close> entails \<open>And p p\<close>, whose loss is larger.\<close>

theorem loss_doubled:
  assumes "0 < \<gamma>" "t < n"
  shows "paper_loss S \<gamma> x n (And p p) t = paper_loss S \<gamma> x n p t + \<gamma> * ln 2"
  using assms by (simp add: loss_And_Or smax_code)

text \<open>And an entailment that rests on arithmetic need not order even the unsmoothed losses.\<close>

theorem loss_not_ordered:
  assumes "\<gamma> < 1 / 2" "t < n" "x t 0 = 2" "x t 1 = 1"
  shows "paper_loss S \<gamma> x n (And (Atom Le (Signal 0) (Signal 1)) (Atom Le (Signal 1) (Number 0))) t <
    paper_loss S \<gamma> x n (Atom Le (Signal 0) (Number 0)) t"
proof -
  have "smax \<gamma> (smax \<gamma> 1 0) (smax \<gamma> 1 0) < smax \<gamma> 2 0"
    using assms(1) smax_bounds(2)[of \<gamma> 1 0] smax_bounds(2)[of \<gamma> "smax \<gamma> 1 0" "smax \<gamma> 1 0"]
      smax_ge(1)[of 2 \<gamma> 0] by linarith
  with assms(2-) show ?thesis by (simp add: meaning_def margin_def compared_def hinge_def)
qed

end
