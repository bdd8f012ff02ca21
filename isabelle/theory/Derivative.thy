section \<open>dL is the derivative of L\<close>

theory Derivative
  imports Single_Trace
begin

lemma loss_derivative:
  assumes "0 < \<gamma>"
    and "\<And>a t. t < n \<Longrightarrow> DERIV (\<lambda>v. reading (x v) a t) v :> dreading e a t"
    and at_v: "\<And>a t. t < n \<Longrightarrow> reading (x v) a t = reading y a t"
  shows "DERIV (\<lambda>v. loss S \<gamma> (x v) n \<phi> t) v :> slope S \<gamma> y e n \<phi> t"
proof -
  let ?R = "\<lambda>f g. f v = fst (g ()) \<and> DERIV f v :> snd (g ())"
  have margin: "DERIV (\<lambda>v. margin (x v) a b t) v :> dmargin e a b t"
    "margin y a b t = margin (x v) a b t" if "t < n" for a b t
    using that unfolding margin_def dmargin_def by (simp_all add: DERIV_diff assms)
  have "?R (\<lambda>v. loss S \<gamma> (x v) n \<phi> t) (\<lambda>_. meaning (dual_algebra S \<gamma> y e) n \<phi> t)"
    by (rule meaning_families[where R = ?R and s = "bump S"])
      (auto simp: dual_max_def dual_min_def margin(2) \<open>0 < \<gamma>\<close>
        intro!: DERIV_cong[OF smax_derivative] DERIV_cong[OF smin_derivative]
          gaussian_derivative margin(1) DERIV_const)
  then show ?thesis by simp
qed

lemma update_shape [simp]:
  "steps (update k v T) = steps T" "signals (update k v T) = signals T"
  "i picks update k v T \<longleftrightarrow> i picks T"
  by (simp_all add: steps_def signals_def picks_def batch_def)

lemma reading_update:
  assumes "i picks T" "t < steps T" "j < signals T"
  shows "reading (trace (update (u # j # k) v T) i) a t =
    (if a = Signal j \<and> t = u \<and> i = k then v else reading (trace T i) a t)"
  using assms dims_picks[OF assms(1)] in_batch[OF assms(1)] by (cases a) (auto simp: trace_def)

theorem dL_derivative:
  assumes "0 < \<gamma>" "i picks T" "u < steps T" "j < signals T"
  shows "DERIV (\<lambda>v. lookup i (L S \<phi> (update (u # j # i) v T) t \<gamma>)) (lookup (u # j # i) T) :>
    lookup (u # j # i) (dL S \<phi> T t \<gamma>)"
proof -
  have "DERIV (\<lambda>v. loss S \<gamma> (trace (update (u # j # i) v T) i) (steps T) \<phi> t) (lookup (u # j # i) T)
      :> slope S \<gamma> (trace T i) (u, j) (steps T) \<phi> t"
  proof (rule loss_derivative)
    fix a w assume "w < steps T"
    then show "DERIV (\<lambda>v. reading (trace (update (u # j # i) v T) i) a w) (lookup (u # j # i) T)
        :> dreading (u, j) a w"
      unfolding reading_update[OF assms(2) \<open>w < steps T\<close> assms(4)]
      by (cases "a = Signal j"; cases "w = u"; cases a) simp_all
    show "reading (trace (update (u # j # i) (lookup (u # j # i) T) T) i) a w =
        reading (trace T i) a w"
      using assms \<open>w < steps T\<close> by (simp add: reading_update) (simp add: trace_def)
  qed fact
  with assms show ?thesis by (simp add: lookup_L lookup_dL)
qed

text \<open>So dL holds every derivative that is not zero: no loss depends on another trace of the batch.\<close>

theorem L_other_trace:
  assumes "i picks T" "j < signals T" "k \<noteq> i"
  shows "lookup i (L S \<phi> (update (u # j # k) v T) t \<gamma>) = lookup i (L S \<phi> T t \<gamma>)"
  using assms
  by (simp add: lookup_L, intro meaning_rel[where R = "(=)"]) (auto simp: margin_def reading_update)

subsection \<open>The size of the gradient\<close>

lemma mean_bound:
  assumes "(\<Sum>e\<in>I. \<bar>f e\<bar>) \<le> c" "(\<Sum>e\<in>I. \<bar>g e\<bar>) \<le> c"
  shows "(\<Sum>e\<in>I. \<bar>dsmax \<gamma> a (f e) b (g e)\<bar>) \<le> c"
proof -
  have pos: "0 \<le> pull \<gamma> a b" "0 \<le> pull \<gamma> b a" by (simp_all add: less_imp_le pull_pos)
  have "(\<Sum>e\<in>I. \<bar>dsmax \<gamma> a (f e) b (g e)\<bar>) \<le> (\<Sum>e\<in>I. pull \<gamma> a b * \<bar>f e\<bar> + pull \<gamma> b a * \<bar>g e\<bar>)"
    unfolding dsmax_pull
    by (intro sum_mono order_trans[OF abs_triangle_ineq]) (simp add: abs_mult pos)
  also have "\<dots> \<le> pull \<gamma> a b * c + pull \<gamma> b a * c"
    unfolding sum.distrib sum_distrib_left[symmetric] by (intro add_mono mult_left_mono assms pos)
  also have "\<dots> = c" by (simp add: pull_sum flip: distrib_right)
  finally show ?thesis .
qed

lemma slope_total:
  assumes "\<not> gaussian_in (bump S) \<phi>" "finite I"
  shows "(\<Sum>e\<in>I. \<bar>slope S \<gamma> x e n \<phi> t\<bar>) \<le> 2"
proof -
  let ?R = "\<lambda>(f :: nat \<times> nat \<Rightarrow> dual) g. (\<forall>e. fst (f e) = g ()) \<and> (\<Sum>e\<in>I. \<bar>snd (f e)\<bar>) \<le> 2"
  have one: "(\<Sum>e\<in>I. \<bar>dreading e a u\<bar>) \<le> 1" for a u
    using \<open>finite I\<close> by (cases a) (simp_all add: if_distrib[of abs] cong: if_cong)
  have "(\<Sum>e\<in>I. \<bar>dmargin e a b u\<bar>) \<le> (\<Sum>e\<in>I. \<bar>dreading e a u\<bar> + \<bar>dreading e b u\<bar>)" for a b u
    unfolding dmargin_def by (intro sum_mono abs_triangle_ineq4)
  also have "\<dots> a b u \<le> 2" for a b u using one[of a u] one[of b u] by (simp add: sum.distrib)
  finally have two: "(\<Sum>e\<in>I. \<bar>dmargin e a b u\<bar>) \<le> 2" for a b u .
  have "?R (\<lambda>e. meaning (dual_algebra S \<gamma> x e) n \<phi> t) (\<lambda>_. loss S \<gamma> x n \<phi> t)"
    by (rule meaning_families[where R = ?R and s = "bump S"])
      (simp_all add: assms dual_max_def dual_min_def dsmin_def mean_bound two del: split_paired_All)
  then show ?thesis by simp
qed

theorem dL_total:
  assumes "\<not> gaussian_in (bump S) \<phi>" "i picks T"
  shows "(\<Sum>u<steps T. \<Sum>j<signals T. \<bar>lookup (u # j # i) (dL S \<phi> T t \<gamma>)\<bar>) \<le> 2"
proof -
  have "(\<Sum>u<steps T. \<Sum>j<signals T. \<bar>lookup (u # j # i) (dL S \<phi> T t \<gamma>)\<bar>) =
      (\<Sum>u<steps T. \<Sum>j<signals T. \<bar>slope S \<gamma> (trace T i) (u, j) (steps T) \<phi> t\<bar>)"
    using assms by (simp add: lookup_dL)
  also have "\<dots> \<le> 2"
    using slope_total[OF assms(1), of "{..<steps T} \<times> {..<signals T}"]
    by (simp add: sum.cartesian_product)
  finally show ?thesis .
qed

subsection \<open>Shadow-lifting\<close>

theorem smax_partials:
  assumes "0 < \<gamma>"
  shows "DERIV (\<lambda>a. smax \<gamma> a b) a :> pull \<gamma> a b" "DERIV (\<lambda>b. smax \<gamma> a b) b :> pull \<gamma> b a"
  using smax_derivative[OF assms DERIV_ident DERIV_const, of b a]
    smax_derivative[OF assms DERIV_const DERIV_ident, of a b]
  by (simp_all add: dsmax_pull)

theorem slope_And:
  assumes "t < n"
  shows "slope S \<gamma> x e n (And p q) t =
    pull \<gamma> (loss S \<gamma> x n p t) (loss S \<gamma> x n q t) * slope S \<gamma> x e n p t +
    pull \<gamma> (loss S \<gamma> x n q t) (loss S \<gamma> x n p t) * slope S \<gamma> x e n q t"
  by (subst meaning_step[OF assms]) (simp add: dual_max_def dsmax_pull)

end
