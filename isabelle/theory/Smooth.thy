section \<open>Smooth maximum, minimum and Gaussian\<close>

theory Smooth
  imports Specification
begin

lemma exp_sum_pos [simp]: "0 < exp a + exp (b :: real)"
  by (simp add: add_pos_pos)

lemma exp_sum_nonzero [simp]: "exp a + exp (b :: real) \<noteq> 0"
  using exp_sum_pos[of a b] by linarith

lemma smin_smax: "smin \<gamma> a b = - smax \<gamma> (- a) (- b)"
  by (simp add: smin_def smax_def min_def max_def)

lemma unsmoothed [simp]:
  "smax 0 = max" "smin 0 = min" "gaussian 0 a = (if a = 0 then 1 else 0)"
  by (simp_all add: fun_eq_iff smax_def smin_def gaussian_def)

lemma exp_smax: "0 < \<gamma> \<Longrightarrow> exp (smax \<gamma> a b / \<gamma>) = exp (a / \<gamma>) + exp (b / \<gamma>)"
  by (simp add: smax_def)

lemma exp_smin: "0 < \<gamma> \<Longrightarrow> exp (- (smin \<gamma> a b / \<gamma>)) = exp (- (a / \<gamma>)) + exp (- (b / \<gamma>))"
  by (simp add: smin_def)

subsection \<open>Algebra and order\<close>

lemma smax_commute: "smax \<gamma> a b = smax \<gamma> b a"
  by (simp add: smax_def max.commute add.commute)

lemma smin_commute: "smin \<gamma> a b = smin \<gamma> b a"
  by (simp add: smin_smax smax_commute)

lemma smax_assoc: "smax \<gamma> (smax \<gamma> a b) c = smax \<gamma> a (smax \<gamma> b c)"
  by (simp add: smax_def max.assoc add.assoc)

lemma smin_assoc: "smin \<gamma> (smin \<gamma> a b) c = smin \<gamma> a (smin \<gamma> b c)"
  by (simp add: smin_smax smax_assoc)

lemma smax_mono:
  assumes "a \<le> c" "b \<le> d"
  shows "smax \<gamma> a b \<le> smax \<gamma> c d"
proof (cases "\<gamma> \<le> 0")
  case False
  then have "exp (a / \<gamma>) + exp (b / \<gamma>) \<le> exp (c / \<gamma>) + exp (d / \<gamma>)"
    using assms by (intro add_mono) (simp_all add: divide_right_mono)
  with False show ?thesis by (simp add: smax_def)
qed (use assms in \<open>auto simp: smax_def\<close>)

lemma smin_mono: "a \<le> c \<Longrightarrow> b \<le> d \<Longrightarrow> smin \<gamma> a b \<le> smin \<gamma> c d"
  by (simp add: smin_smax smax_mono)

lemma smax_shift: "smax \<gamma> (c + a) (c + b) = c + smax \<gamma> a b"
proof (cases "\<gamma> \<le> 0")
  case False
  then have "exp (smax \<gamma> (c + a) (c + b) / \<gamma>) = exp ((c + smax \<gamma> a b) / \<gamma>)"
    by (simp add: exp_smax add_divide_distrib exp_add distrib_left)
  with False show ?thesis by simp
qed (simp add: smax_def max_def)

lemma smax_scale: "0 \<le> \<gamma> \<Longrightarrow> smax \<gamma> (\<gamma> * a) (\<gamma> * b) = \<gamma> * smax 1 a b"
  by (simp add: smax_def)

subsection \<open>Stable code equations\<close>

text \<open>No exponent is positive, so nothing overflows.\<close>

theorem smax_code [code]:
  "smax \<gamma> a b = (if \<gamma> \<le> 0 then max a b else max a b + \<gamma> * ln (1 + exp (- \<bar>a - b\<bar> / \<gamma>)))"
proof -
  have "smax \<gamma> a b = max a b + smax \<gamma> 0 (- \<bar>a - b\<bar>)"
    using smax_shift[of \<gamma> "max a b" 0 "- \<bar>a - b\<bar>"] smax_commute[of \<gamma> a b]
    by (cases "a \<le> b") (simp_all add: max_def)
  then show ?thesis by (cases "\<gamma> \<le> 0") (simp_all add: smax_def)
qed

theorem smin_code [code]:
  "smin \<gamma> a b = (if \<gamma> \<le> 0 then min a b else min a b - \<gamma> * ln (1 + exp (- \<bar>a - b\<bar> / \<gamma>)))"
  by (simp add: smin_smax smax_code min_def max_def abs_minus_commute)

lemma dsmax_shift: "dsmax \<gamma> (a - c) da (b - c) db = dsmax \<gamma> a da b db"
  by (simp add: dsmax_def diff_divide_distrib exp_diff flip: add_divide_distrib)

theorem dsmax_code [code]:
  "dsmax \<gamma> a da b db =
    (let e = exp (- \<bar>a - b\<bar> / \<gamma>) in if a \<le> b then (e * da + db) / (e + 1) else (da + e * db) / (1 + e))"
  using dsmax_shift[of \<gamma> a "max a b" da b db, symmetric]
  by (cases "a \<le> b") (simp_all add: Let_def dsmax_def max_def)

lemma smax_bounds: "max a b \<le> smax \<gamma> a b" "smax \<gamma> a b \<le> max a b + max \<gamma> 0"
proof -
  have "0 \<le> ln (1 + exp (- \<bar>a - b\<bar> / \<gamma>))" by simp
  then show "max a b \<le> smax \<gamma> a b" unfolding smax_code by (simp del: max.bounded_iff)
  have "ln (1 + exp (- \<bar>a - b\<bar> / \<gamma>)) \<le> 1" if "0 < \<gamma>"
    using that by (intro order_trans[OF ln_add_one_self_le_self]) simp_all
  then show "smax \<gamma> a b \<le> max a b + max \<gamma> 0" unfolding smax_code by simp
qed

lemma smax_ge: "a \<le> smax \<gamma> a b" "b \<le> smax \<gamma> a b"
  using smax_bounds(1)[of a b \<gamma>] by simp_all

lemma smin_le: "smin \<gamma> a b \<le> a" "smin \<gamma> a b \<le> b"
  using smax_ge(1)[of "- a" \<gamma> "- b"] smax_ge(2)[of "- b" \<gamma> "- a"] by (simp_all add: smin_smax)

subsection \<open>Continuity, and the limits as \<open>\<gamma>\<close> tends to 0\<close>

text \<open>The maximum and the minimum are continuous in all three arguments at once, also at \<open>\<gamma> = 0\<close>.\<close>

theorem tendsto_smax [tendsto_intros]:
  assumes c: "(c \<longlongrightarrow> \<gamma>) F" and f: "(f \<longlongrightarrow> a) F" and g: "(g \<longlongrightarrow> b) F"
  shows "((\<lambda>x. smax (c x) (f x) (g x)) \<longlongrightarrow> smax \<gamma> a b) F"
proof (cases "\<gamma> \<le> 0")
  case True
  have low: "((\<lambda>x. max (f x) (g x)) \<longlongrightarrow> max a b) F"
    using f g by (rule tendsto_max)
  have "((\<lambda>x. max (f x) (g x) + max (c x) 0) \<longlongrightarrow> max a b + max \<gamma> 0) F"
    by (intro tendsto_intros assms)
  with True have high: "((\<lambda>x. max (f x) (g x) + max (c x) 0) \<longlongrightarrow> max a b) F"
    by (simp add: max_absorb2)
  have "((\<lambda>x. smax (c x) (f x) (g x)) \<longlongrightarrow> max a b) F"
    by (rule tendsto_sandwich[OF _ _ low high]) (intro always_eventually allI smax_bounds)+
  with True show ?thesis by (simp add: smax_def)
next
  case False
  then have "((\<lambda>x. c x * ln (exp (f x / c x) + exp (g x / c x))) \<longlongrightarrow> smax \<gamma> a b) F"
    unfolding smax_def by (auto intro!: tendsto_intros assms)
  moreover have "\<forall>\<^sub>F x in F. 0 < c x" using False by (intro order_tendstoD(1)[OF c]) simp
  ultimately show ?thesis
    by (elim Lim_transform_eventually eventually_mono) (simp add: smax_def)
qed

theorem tendsto_smin [tendsto_intros]:
  "(c \<longlongrightarrow> \<gamma>) F \<Longrightarrow> (f \<longlongrightarrow> a) F \<Longrightarrow> (g \<longlongrightarrow> b) F \<Longrightarrow>
    ((\<lambda>x. smin (c x) (f x) (g x)) \<longlongrightarrow> smin \<gamma> a b) F"
  unfolding smin_smax by (intro tendsto_intros)

theorem tendsto_gaussian:
  assumes "0 < \<gamma>" and c: "(c \<longlongrightarrow> \<gamma>) F" and f: "(f \<longlongrightarrow> a) F"
  shows "((\<lambda>x. gaussian (c x) (f x)) \<longlongrightarrow> gaussian \<gamma> a) F"
proof -
  have "((\<lambda>x. exp (- ((f x)\<^sup>2 / (2 * (c x)\<^sup>2)))) \<longlongrightarrow> exp (- (a\<^sup>2 / (2 * \<gamma>\<^sup>2)))) F"
    using assms by (intro tendsto_intros) simp_all
  then have "((\<lambda>x. exp (- ((f x)\<^sup>2 / (2 * (c x)\<^sup>2)))) \<longlongrightarrow> gaussian \<gamma> a) F"
    using assms by (simp add: gaussian_def)
  moreover have "\<forall>\<^sub>F x in F. 0 < c x" using c \<open>0 < \<gamma>\<close> by (rule order_tendstoD(1))
  ultimately show ?thesis
    by (elim Lim_transform_eventually eventually_mono) (simp add: gaussian_def)
qed

lemma exp_minus_le_inverse:
  assumes "0 < (z :: real)"
  shows "exp (- z) \<le> inverse z"
proof -
  have "z \<le> exp z" using exp_ge_add_one_self[of z] by linarith
  with assms show ?thesis by (simp add: exp_minus)
qed

theorem gaussian_continuous_in_gamma: "((\<lambda>c. gaussian c a) \<longlongrightarrow> gaussian \<gamma> a) (at \<gamma>)"
proof -
  consider "a = 0" | "0 < \<gamma>" | "a \<noteq> 0" "\<gamma> \<le> 0" by linarith
  then show ?thesis
  proof cases
    case 1
    then have "gaussian c a = 1" for c by (simp add: gaussian_def)
    then show ?thesis by simp
  next
    case 2
    then show ?thesis by (intro tendsto_gaussian tendsto_intros)
  next
    case 3
    have low: "0 \<le> gaussian c a" for c by (simp add: gaussian_def)
    have high: "gaussian c a \<le> 2 * (max c 0)\<^sup>2 / a\<^sup>2" for c
      using 3 exp_minus_le_inverse[of "a\<^sup>2 / (2 * c\<^sup>2)"] by (simp add: gaussian_def)
    have "((\<lambda>c. 2 * (max c 0)\<^sup>2 / a\<^sup>2) \<longlongrightarrow> 2 * (max \<gamma> 0)\<^sup>2 / a\<^sup>2) (at \<gamma>)"
      using 3 by (intro tendsto_intros) simp
    with 3 have lim: "((\<lambda>c. 2 * (max c 0)\<^sup>2 / a\<^sup>2) \<longlongrightarrow> 0) (at \<gamma>)" by (simp add: max_absorb2)
    have "((\<lambda>c. gaussian c a) \<longlongrightarrow> 0) (at \<gamma>)"
      by (rule tendsto_sandwich[OF _ _ tendsto_const lim]) (simp_all add: low high)
    with 3 show ?thesis by (simp add: gaussian_def)
  qed
qed

corollary smooth_limits:
  "((\<lambda>\<gamma>. smax \<gamma> a b) \<longlongrightarrow> max a b) (at 0)"
  "((\<lambda>\<gamma>. smin \<gamma> a b) \<longlongrightarrow> min a b) (at 0)"
  "((\<lambda>\<gamma>. gaussian \<gamma> a) \<longlongrightarrow> (if a = 0 then 1 else 0)) (at 0)"
  using tendsto_smax[OF tendsto_ident_at tendsto_const tendsto_const, of a b 0 UNIV]
    tendsto_smin[OF tendsto_ident_at tendsto_const tendsto_const, of a b 0 UNIV]
    gaussian_continuous_in_gamma[of a 0]
  by simp_all

subsection \<open>Derivatives\<close>

theorem smax_derivative:
  assumes "0 < \<gamma>" "DERIV f x :> df" "DERIV g x :> dg"
  shows "DERIV (\<lambda>x. smax \<gamma> (f x) (g x)) x :> dsmax \<gamma> (f x) df (g x) dg"
proof -
  have sum: "DERIV (\<lambda>x. exp (f x / \<gamma>) + exp (g x / \<gamma>)) x :>
      (exp (f x / \<gamma>) * df + exp (g x / \<gamma>) * dg) / \<gamma>"
    using assms by (auto intro!: derivative_eq_intros simp: add_divide_distrib)
  from DERIV_cmult[OF DERIV_chain2[OF DERIV_ln_divide sum], of \<gamma>] \<open>0 < \<gamma>\<close>
  show ?thesis by (simp add: smax_def dsmax_def)
qed

theorem smin_derivative:
  assumes "0 < \<gamma>" "DERIV f x :> df" "DERIV g x :> dg"
  shows "DERIV (\<lambda>x. smin \<gamma> (f x) (g x)) x :> dsmin \<gamma> (f x) df (g x) dg"
proof -
  have "dsmin \<gamma> (f x) df (g x) dg = - dsmax \<gamma> (- f x) (- df) (- g x) (- dg)"
    by (simp add: dsmin_def dsmax_def add_divide_distrib diff_divide_distrib)
  then show ?thesis
    unfolding smin_smax by (simp only:) (intro DERIV_minus smax_derivative assms)
qed

theorem gaussian_derivative:
  assumes "0 < \<gamma>" "DERIV f x :> df"
  shows "DERIV (\<lambda>x. gaussian \<gamma> (f x)) x :> dgaussian \<gamma> (f x) df"
proof -
  have "DERIV (\<lambda>x. exp (- ((f x)\<^sup>2 / (2 * \<gamma>\<^sup>2)))) x :> dgaussian \<gamma> (f x) df"
    using assms
    by (auto intro!: derivative_eq_intros
        simp: dgaussian_def gaussian_def power2_eq_square power4_eq_xxxx)
  with assms show ?thesis by (simp add: gaussian_def)
qed

text \<open>The derivative of a smooth maximum is a mean of its arguments' derivatives.\<close>

definition pull :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "pull \<gamma> a b = exp (a / \<gamma>) / (exp (a / \<gamma>) + exp (b / \<gamma>))"

lemma pull_pos: "0 < pull \<gamma> a b"
  by (simp add: pull_def)

lemma pull_sum: "pull \<gamma> a b + pull \<gamma> b a = 1"
  by (simp add: pull_def add.commute flip: add_divide_distrib)

lemma dsmax_pull: "dsmax \<gamma> a da b db = pull \<gamma> a b * da + pull \<gamma> b a * db"
  by (simp add: dsmax_def pull_def add_divide_distrib add.commute)

end
