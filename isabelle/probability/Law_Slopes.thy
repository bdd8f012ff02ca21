section \<open>How chances move with the caller's numbers\<close>

theory Law_Slopes
  imports Laws
begin

lemma sum_two: "(\<Sum>k<2. f k) = f 0 + f (1 :: nat)"
  by (simp add: numeral_2_eq_2)

lemma lawful_total: "lawful u x \<Longrightarrow> 0 < total_weight u x"
proof (induction u)
  case (Pair l K)
  show ?case
  proof (cases l)
    case One_Logit
    with Pair show ?thesis
      by (cases "x 0") (simp_all add: lawful_def is_binary_def total_weight_def sum_two exp_of_def min_def add_pos_pos)
  next
    case All_Probabilities
    with Pair obtain k where "k < K" "x k \<noteq> 0" and range: "\<forall>k<K. 0 \<le> x k \<and> x k \<le> 2" by (auto simp: lawful_def)
    then have "0 < real_of_ereal (x k)" by (cases "x k") auto
    with \<open>k < K\<close> range All_Probabilities show ?thesis
      unfolding total_weight_def by (intro sum_pos2[of _ k]) (simp_all add: real_of_ereal_pos)
  next
    case All_Logits
    with Pair obtain k where "k < K" "x k \<noteq> - \<infinity>" by (auto simp: lawful_def)
    with All_Logits show ?thesis unfolding total_weight_def by (intro sum_pos2[of _ k]) (simp_all add: exp_of_def)
  qed (use Pair in \<open>simp_all add: lawful_def is_binary_def total_weight_def sum_two\<close>)
qed

lemma chances_add_up: "lawful u x \<Longrightarrow> (\<Sum>k<snd u. chance_of u x k) = 1"
  using lawful_total[of u x] by (simp add: chance_of_def flip: sum_divide_distrib total_weight_def)

lemma logit_chances:
  assumes "x 0 = ereal z"
  shows "chance_of (One_Logit, 2) x 0 = 1 / (1 + exp z)" "chance_of (One_Logit, 2) x (Suc 0) = exp z / (1 + exp z)"
  using assms add_pos_pos[OF zero_less_one exp_gt_zero, of z]
  by (simp_all add: chance_of_def total_weight_def sum_two exp_of_def min_def exp_minus field_simps)

text \<open>The numbers after they have moved by \<open>d\<close>. A known value stays, and so does an infinite logit.\<close>

definition moved :: "variable \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> ereal"
  where "moved u x d k = (if fst u = Known_Value then x k else x k + ereal (d k))"

lemma moved_nowhere [simp]: "moved u x (\<lambda>_. 0) = x"
  by (simp add: moved_def fun_eq_iff)

text \<open>The slope, by the number \<open>k\<close>, of the mean of \<open>G\<close>.\<close>

definition law_slope :: "variable \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> real" where
  "law_slope u x G k = (case fst u of
      Known_Value \<Rightarrow> 0
    | One_Probability \<Rightarrow> G 1 - G 0
    | One_Logit \<Rightarrow> (G 1 - G 0) * (chance_of u x 0 * chance_of u x 1)
    | All_Probabilities \<Rightarrow> (G k - (\<Sum>j<snd u. chance_of u x j * G j)) / total_weight u x
    | All_Logits \<Rightarrow> (G k - (\<Sum>j<snd u. chance_of u x j * G j)) * chance_of u x k)"

lemma weighted_mean_derivative:
  fixes K :: nat
  assumes w: "\<And>k. k < K \<Longrightarrow> ((\<lambda>\<theta>. w \<theta> k) has_real_derivative w' k) (at 0)" and T: "T = (\<Sum>k<K. w 0 k)" "T \<noteq> 0"
  shows "((\<lambda>\<theta>. \<Sum>k<K. w \<theta> k / (\<Sum>j<K. w \<theta> j) * G k) has_real_derivative
    (\<Sum>k<K. (G k - (\<Sum>j<K. w 0 j / T * G j)) / T * w' k)) (at 0)"
proof -
  define H where "H = (\<Sum>k<K. w 0 k * G k)"
  have "((\<lambda>\<theta>. (\<Sum>k<K. w \<theta> k * G k) / (\<Sum>j<K. w \<theta> j)) has_real_derivative
    ((\<Sum>k<K. w' k * G k) * T - H * (\<Sum>k<K. w' k)) / (T * T)) (at 0)"
    using T(2) unfolding T(1) H_def by (intro DERIV_divide DERIV_sum DERIV_cmult_right w) simp_all
  also have "((\<Sum>k<K. w' k * G k) * T - H * (\<Sum>k<K. w' k)) / (T * T) = (\<Sum>k<K. (G k - H / T) / T * w' k)"
    unfolding sum_distrib_left sum_distrib_right sum_subtractf[symmetric] sum_divide_distrib
    using T(2) by (intro sum.cong) (simp_all add: field_simps)
  finally show ?thesis by (simp add: H_def sum_divide_distrib)
qed

theorem law_derivative:
  assumes "lawful u x" "d 0 = (\<lambda>_. 0)" and d: "\<And>k. k < numbers_of u \<Longrightarrow> ((\<lambda>\<theta>. d \<theta> k) has_real_derivative d' k) (at 0)"
  shows "((\<lambda>\<theta>. \<Sum>k<snd u. chance_of u (moved u x (d \<theta>)) k * G k) has_real_derivative
    (\<Sum>k<numbers_of u. law_slope u x G k * d' k)) (at 0)"
proof -
  have general: ?thesis
    if w: "\<And>k. k < snd u \<Longrightarrow> ((\<lambda>\<theta>. weight_of (fst u) (moved u x (d \<theta>)) k) has_real_derivative w' k) (at 0)"
      and "(\<Sum>k<snd u. (G k - (\<Sum>j<snd u. chance_of u x j * G j)) / total_weight u x * w' k) =
        (\<Sum>k<numbers_of u. law_slope u x G k * d' k)" for w'
    using weighted_mean_derivative[where w = "\<lambda>\<theta>. weight_of (fst u) (moved u x (d \<theta>))" and w' = w' and K = "snd u"
      and T = "total_weight u x" and G = G, OF w] that(2) lawful_total[OF assms(1)]
    by (simp add: chance_of_def total_weight_def assms(2))
  note defs = lawful_def is_binary_def numbers_of_def moved_def law_slope_def
  show ?thesis
  proof (cases "fst u")
    case Known_Value
    then show ?thesis by (simp add: moved_def[abs_def] law_slope_def)
  next
    case One_Probability
    with assms(1) obtain p where "x 0 = ereal p" "snd u = 2" by (cases "x 0") (auto simp: defs)
    with One_Probability d[of 0] show ?thesis
      by (auto simp: defs chance_of_def total_weight_def sum_two algebra_simps intro!: derivative_eq_intros)
  next
    case One_Logit
    with assms(1) have u: "u = (One_Logit, 2)" by (simp add: defs prod_eq_iff)
    show ?thesis
    proof (cases "x 0")
      case (real z)
      have "moved u x e 0 = ereal (z + e 0)" for e by (simp add: moved_def u real)
      note chances = logit_chances[of "moved u x _", OF this, unfolded u] logit_chances[of x, OF real]
      have "1 + exp z \<noteq> 0" using exp_gt_zero[of z] by linarith
      with d[of 0] show ?thesis
        by (auto simp: u sum_two chances law_slope_def numbers_of_def is_binary_def assms(2) intro!: derivative_eq_intros)
          (simp add: divide_simps, simp add: algebra_simps)
    qed (simp_all add: u defs chance_of_def total_weight_def sum_two exp_of_def)
  next
    case All_Probabilities
    have "k < snd u \<Longrightarrow> real_of_ereal (x k + ereal e) = real_of_ereal (x k) + e" for k e
      using assms(1) All_Probabilities by (cases "x k") (auto simp: defs)
    with All_Probabilities d show ?thesis by (intro general[of d']) (auto simp: defs intro!: derivative_eq_intros)
  next
    case All_Logits
    have "k < snd u \<Longrightarrow> exp_of (x k + ereal e) = exp_of (x k) * exp e" for k e
      using assms(1) All_Logits by (cases "x k") (auto simp: defs exp_of_def exp_add)
    with All_Logits d assms(2) show ?thesis
      by (intro general[of "\<lambda>k. exp_of (x k) * d' k"]) (auto simp: defs chance_of_def intro!: derivative_eq_intros sum.cong)
  qed
qed

text \<open>So each chance has a derivative, and the slopes are what the chain rule makes of those.\<close>

corollary chance_derivatives:
  assumes "lawful u x" "d 0 = (\<lambda>_. 0)" "\<And>k. k < numbers_of u \<Longrightarrow> ((\<lambda>\<theta>. d \<theta> k) has_real_derivative d' k) (at 0)"
  defines "c' k \<equiv> \<Sum>j<numbers_of u. law_slope u x (\<lambda>l. if l = k then 1 else 0) j * d' j"
  shows "k < snd u \<Longrightarrow> ((\<lambda>\<theta>. chance_of u (moved u x (d \<theta>)) k) has_real_derivative c' k) (at 0)"
    and "(\<Sum>k<snd u. G k * c' k) = (\<Sum>k<numbers_of u. law_slope u x G k * d' k)"
proof -
  note derivative = law_derivative[of u x d d', OF assms(1-3)]
  show each: "((\<lambda>\<theta>. chance_of u (moved u x (d \<theta>)) k) has_real_derivative c' k) (at 0)" if "k < snd u" for k
    using derivative[of "\<lambda>l. if l = k then 1 else 0"] that by (simp add: c'_def if_distrib[of "(*) _"] cong: if_cong)
  have "((\<lambda>\<theta>. \<Sum>k<snd u. chance_of u (moved u x (d \<theta>)) k * G k) has_real_derivative (\<Sum>k<snd u. c' k * G k)) (at 0)"
    by (intro DERIV_sum DERIV_cmult_right each) simp
  from DERIV_unique[OF this derivative] show "(\<Sum>k<snd u. G k * c' k) = (\<Sum>k<numbers_of u. law_slope u x G k * d' k)"
    by (simp add: mult.commute)
qed

end
