section \<open>Where the terms are differentiable, their tangents are their derivatives\<close>

theory Term_Derivatives
  imports Term_Equations Score_Curves
begin

text \<open>At its kink a function is at a minimum, so if the term has a derivative there, it is 0.\<close>

lemma DERIV_at_minimum:
  fixes f :: "real \<Rightarrow> real"
  assumes "DERIV f z :> d" "\<forall>\<^sub>F v in nhds z. f z \<le> f v"
  shows "d = 0"
proof -
  from assms(2) obtain r where "0 < r" "\<forall>v. \<bar>z - v\<bar> < r \<longrightarrow> f z \<le> f v"
    by (auto simp: eventually_nhds_metric dist_real_def abs_minus_commute)
  with assms(1) show ?thesis by (rule DERIV_local_min)
qed

lemma eventually_below:
  fixes a b :: "real \<Rightarrow> real"
  assumes "DERIV a z :> da" "DERIV b z :> db" "a z < b z"
  shows "\<forall>\<^sub>F v in nhds z. a v < b v"
  using order_tendstoD(2)[OF DERIV_tendsto_nhds[OF DERIV_diff[OF assms(1,2)]], of 0] assms(3) by simp

subsection \<open>Each function\<close>

lemma max_rate:
  assumes a: "DERIV a z :> da" and b: "DERIV b z :> db" and max: "DERIV (\<lambda>v. max (a v) (b v)) z :> d"
  shows "d = (if b z < a z then da else if a z < b z then db else (da + db) / 2 :: real)"
proof -
  have "d - da = 0" if "b z \<le> a z" by (rule DERIV_at_minimum[OF DERIV_diff[OF max a]]) (simp add: that)
  moreover have "d - db = 0" if "a z \<le> b z" by (rule DERIV_at_minimum[OF DERIV_diff[OF max b]]) (simp add: that)
  ultimately show ?thesis by auto
qed

lemma unary_rate:
  assumes a: "DERIV a z :> da" and f: "DERIV (\<lambda>v. apply1 f (a v)) z :> d" and domain: "\<forall>\<^sub>F v in nhds z. domain1 f (a v)"
  shows "d = slope1 f (a z) * da"
proof -
  consider (abs) "f = F_Abs" | (root) "f = F_Sqrt" "a z = 0" | (smooth) "f \<noteq> F_Abs" "f = F_Sqrt \<longrightarrow> a z \<noteq> 0" by blast
  then show ?thesis
  proof cases
    case abs
    have "\<bar>y\<bar> = max y (- y)" for y :: real by simp
    with f abs have "DERIV (\<lambda>v. max (a v) (- a v)) z :> d" by simp
    from max_rate[OF a DERIV_minus[OF a] this] show ?thesis by (simp add: abs sgn_if)
  next
    case root
    from domain have "d = 0" by (intro DERIV_at_minimum[OF f]) (simp add: root domain1_def)
    then show ?thesis by (simp add: root)
  next
    case smooth
    with eventually_nhds_x_imp_x[OF domain] have "DERIV (\<lambda>v. apply1 f (a v)) z :> slope1 f (a z) * da"
      by (cases f) (auto simp: domain1_def field_simps intro!: derivative_eq_intros a)
    with f show ?thesis by (rule DERIV_unique)
  qed
qed

lemma real_power_positive: "0 < a \<Longrightarrow> real_power a b = a powr b"
  by (auto simp: real_power_def powr_real_of_int' elim!: Ints_cases)

lemma whole_power_derivative:
  fixes a :: "real \<Rightarrow> real"
  assumes a: "DERIV a z :> da" and "a z = 0 \<longrightarrow> 0 \<le> k"
  shows "DERIV (\<lambda>v. a v powi k) z :> of_int k * a z powi (k - 1) * da"
proof (cases "a z = 0")
  case True
  with assms(2) obtain l where k: "k = int l" using zero_le_imp_eq_int by blast
  have "of_int k * a z powi (k - 1) * da = of_nat l * (da * a z ^ (l - Suc 0))" by (cases l) (simp_all add: k)
  with DERIV_power[OF a, of l] show ?thesis by (simp only: k power_int_of_nat)
qed (simp add: DERIV_power_int a)

lemma power_rate:
  assumes a: "DERIV a z :> da" and b: "DERIV b z :> db" and f: "DERIV (\<lambda>v. real_power (a v) (b v)) z :> d"
    and domain: "domain2 F_Pow (a z) (b z)" and "0 < a z \<or> b = (\<lambda>_. c)"
  shows "d = fst (slope2 F_Pow (a z) (b z)) * da + snd (slope2 F_Pow (a z) (b z)) * db"
proof -
  consider (positive) "0 < a z" | (whole) k where "\<not> 0 < a z" "b = (\<lambda>_. of_int k)"
    | (root) "a z = 0" "b = (\<lambda>_. c)" "c \<notin> \<int>"
    using assms(5) domain by (cases "c \<in> \<int>") (force simp: domain2_def elim!: Ints_cases)+
  then show ?thesis
  proof cases
    case positive
    have "\<forall>\<^sub>F v in nhds z. real_power (a v) (b v) = a v powr b v"
      using eventually_below[OF DERIV_const a positive] by eventually_elim (rule real_power_positive)
    from DERIV_unique[OF f DERIV_locally[OF DERIV_powr[OF a positive b] this]] positive show ?thesis
      by (simp add: real_power_positive powr_diff field_simps)
  next
    case whole
    have power: "real_power y (of_int l) = y powi l" for y l by (simp add: real_power_def)
    from domain have sign: "a z = 0 \<longrightarrow> 0 \<le> k" by (simp add: whole domain2_def)
    from f have "DERIV (\<lambda>v. a v powi k) z :> d" by (simp add: whole power)
    from DERIV_unique[OF this whole_power_derivative[OF a sign]] show ?thesis
      using whole sign power[of "a z" "k - 1"] by auto
  next
    case root
    then have "c - 1 \<notin> \<int>" using Ints_add[of "c - 1" 1] by auto
    moreover have "d = 0" by (rule DERIV_at_minimum[OF f]) (simp add: root real_power_def)
    ultimately show ?thesis by (simp add: root real_power_def)
  qed
qed

lemma norm_derivative:
  assumes a: "DERIV a z :> da" and b: "DERIV b z :> db" and "\<not> (a z = 0 \<and> b z = 0)"
  shows "DERIV (\<lambda>v. sqrt ((a v)\<^sup>2 + (b v)\<^sup>2)) z :> (a z * da + b z * db) / sqrt ((a z)\<^sup>2 + (b z)\<^sup>2)"
proof -
  have halves: "inverse r / 2 * (2 * s) = s / r" for r s :: real by (simp add: inverse_eq_divide)
  from assms(3) have positive: "0 < (a z)\<^sup>2 + (b z)\<^sup>2" by (simp add: sum_power2_gt_zero_iff)
  have "DERIV (\<lambda>v. (a v)\<^sup>2 + (b v)\<^sup>2) z :> 2 * (a z * da + b z * db)" by (auto intro!: derivative_eq_intros a b)
  from DERIV_chain2[OF DERIV_real_sqrt[OF positive] this] show ?thesis
    by (rule DERIV_cong[OF _ halves])
qed

lemma binary_rate:
  assumes a: "DERIV a z :> da" and b: "DERIV b z :> db" and f: "DERIV (\<lambda>v. apply2 f (a v) (b v)) z :> d"
    and domain: "domain2 f (a z) (b z)" and power: "f = F_Pow \<Longrightarrow> 0 < a z \<or> b = (\<lambda>_. c)"
  shows "d = fst (slope2 f (a z) (b z)) * da + snd (slope2 f (a z) (b z)) * db"
proof (cases f)
  case F_Pow
  show ?thesis unfolding F_Pow by (rule power_rate[OF a b _ _ power]) (use f domain in \<open>simp_all add: F_Pow\<close>)
next
  case F_Norm
  with f have norm: "DERIV (\<lambda>v. sqrt ((a v)\<^sup>2 + (b v)\<^sup>2)) z :> d" by simp
  show ?thesis using DERIV_at_minimum[OF norm] DERIV_unique[OF norm norm_derivative[OF a b]]
    by (cases "a z = 0 \<and> b z = 0") (auto simp: F_Norm add_divide_distrib)
next
  case F_Max
  with f max_rate[OF a b, of d] show ?thesis by auto
next
  case F_Min
  have "max u v = u + v - apply2 f u v" for u v by (simp add: F_Min)
  with DERIV_diff[OF DERIV_add[OF a b] f] have "DERIV (\<lambda>v. max (a v) (b v)) z :> da + db - d" by (simp only:)
  from max_rate[OF a b this] show ?thesis by (auto simp: F_Min)
qed (rule DERIV_unique[OF f];
    use domain in \<open>auto simp: domain2_def field_simps power2_eq_square intro!: derivative_eq_intros a b\<close>)+

subsection \<open>All the terms\<close>

theorem term_tangent_derivative:
  assumes ordered: "terms_ordered m es" and smooth: "terms_differentiable n \<tau> m es x u j" and "t < n"
  shows "DERIV (\<lambda>v. extended n \<tau> m es (varied x u j v) t k) (x u j) :> term_tangent n \<tau> m es x u j t k"
  using ordered \<open>t < n\<close>
proof (induction k arbitrary: t rule: signal_induct)
  case (given k)
  then show ?case by (cases "t = u \<and> k = j") (auto simp: term_tangent_def extended_given dextended_given varied_def)
next
  case (defined i)
  let ?Y = "\<lambda>v. extended n \<tau> m es (varied x u j v)" and ?X = "extended n \<tau> m es x"
  let ?D = "term_tangent n \<tau> m es x u j" and ?c = "calculation_of (es ! i)"
  note smooth = smooth[unfolded terms_differentiable_def]
  from smooth defined(1,3) obtain d where whole: "DERIV (\<lambda>v. ?Y v t (m + i)) (x u j) :> d"
    unfolding real_differentiable_def by blast
  note d = this[unfolded extended_term[OF ordered defined(1)]]
  have domain: "\<forall>\<^sub>F v in nhds (x u j). in_domain (?Y v) ?c t"
    using smooth[THEN conjunct1] by eventually_elim (simp add: terms_defined_def defined(1,3))
  have operand: "DERIV (\<lambda>v. reading (?Y v) a t) (x u j) :> doperand ?D a t"
    if "set (signals_of a) \<subseteq> set (signals_read ?c)" for a
    using that defined by (cases a) simp_all
  have "d = dcalculated n \<tau> ?X ?D ?c t"
  proof (cases ?c)
    case (C_Unary f a)
    with unary_rate[OF operand, of a f d] d domain show ?thesis by simp
  next
    case (C_Binary f a b)
    have "f = F_Pow \<Longrightarrow> 0 < reading ?X a t \<or> (\<lambda>v. reading (?Y v) b t) = (\<lambda>_. reading x b t)"
      using smooth[THEN conjunct2, THEN conjunct2] nth_mem[OF defined(1)] C_Binary \<open>t < n\<close> by (cases b) auto
    with binary_rate[OF operand operand, of a b f d "reading x b t"] d eventually_nhds_x_imp_x[OF domain] show ?thesis
      by (simp add: C_Binary Let_def)
  next
    case (C_Shift s l)
    with d defined.IH[OF _ shifted_inside[OF \<open>t < n\<close>], of l \<tau> s] show ?thesis by (simp add: DERIV_unique)
  qed
  with whole show ?case by (simp add: term_tangent_def dextended_term[OF ordered defined(1)])
qed

corollary extended_curve:
  assumes "terms_ordered m es" "terms_differentiable n \<tau> m es x u j" "j < m" "S \<noteq> Truth"
    and "\<forall>\<^sub>F v in nhds (x u j). same_facts n p (extended n \<tau> m es x) (extended n \<tau> m es (varied x u j v))"
  shows "trace_curve (\<lambda>v. extended n \<tau> m es (varied x u j v)) (x u j) (term_tangent n \<tau> m es x u j)
    n (m + length es) S p"
  using assms(3-5)
  by unfold_locales (erule term_tangent_derivative[OF assms(1,2)], simp_all add: term_tangent_def dextended_given)

end
