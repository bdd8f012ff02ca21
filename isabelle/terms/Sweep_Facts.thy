section \<open>The gradient of a call, as the slope along any curve of traces\<close>

theory Sweep_Facts
  imports Calls Score_Curves Term_Sweep
begin

context caller
begin

lemma sweep_slopes_exist:
  obtains d where "\<And>u j t v l h. t < n \<Longrightarrow> grade (hulls S x (u, j)) n \<tau> \<phi> t = (v, l, h) \<Longrightarrow> d (u, j) t \<in> {l..h}"
    and "\<And>u j. after_sweep S 0 want w x ((Gradients, j), int u) =
      ereal (\<Sum>(c, t)\<in>asked_cells n want. w c * (orientation S * d (u, j) t))"
proof -
  define P where "P e d \<longleftrightarrow> (\<forall>t v l h. t < n \<longrightarrow> grade (hulls S x e) n \<tau> \<phi> t = (v, l, h) \<longrightarrow> d t \<in> {l..h}) \<and>
    after_sweep S 0 want w x ((Gradients, snd e), int (fst e)) =
      ereal (\<Sum>(c, t)\<in>asked_cells n want. w c * (orientation S * d t))" for e d
  have "\<exists>d. P (u, j) d" for u j
    unfolding P_def prod.sel
    by (rule sweep_shares_ties[where S = S and x = x and u = u and j = j and want = want and w = w]) blast
  then have "\<exists>d. \<forall>e. P e (d e)" by (intro choice) simp
  then obtain d where d: "P (u, j) (d (u, j))" for u j by blast
  show thesis by (rule that[of d]) (use d[unfolded P_def prod.sel] in blast)+
qed

theorem sweep_finite:
  assumes "0 \<le> \<gamma>"
  shows "gradients_finite n (after_sweep S \<gamma> want w x)"
proof (cases "\<gamma> = 0")
  case True
  show ?thesis
  proof (rule sweep_slopes_exist[of S x want w], goal_cases)
    case (1 d)
    have "d (u, j) t = 0" if "t < n" "n \<le> u" for u j t
      using 1(1)[OF that(1), of u j _ 0 0] slope_past_end(2)[OF that, of S x j \<tau> \<phi>]
      by (cases "grade (hulls S x (u, j)) n \<tau> \<phi> t") simp
    then show ?case by (auto simp: True gradients_finite_def 1(2) asked_inside intro!: sum.neutral)
  qed
next
  case False
  with assms show ?thesis
    by (auto simp: gradients_finite_def sweep_gives_slopes slope_past_end asked_inside intro!: sum.neutral)
qed

theorem curve_derivative:
  assumes "trace_curve Y z dx n K S \<phi>" "0 < \<gamma> \<or> \<gamma> = 0 \<and> (\<forall>(c, t)\<in>asked_cells n want. untied S (Y z) n \<tau> \<phi> t)"
  shows "DERIV (\<lambda>v. \<Sum>(c, t)\<in>asked_cells n want. w c * real_of_ereal (score S \<gamma> (Y v) n \<tau> \<phi> t)) z :>
    (\<Sum>k<K. \<Sum>u<n. weighted_gradient S \<gamma> want w (Y z) u k * dx u k)"
proof -
  interpret trace_curve Y z dx n K S \<phi> by (fact assms(1))
  obtain d where slopes: "\<And>u j. after_sweep S \<gamma> want w (Y z) ((Gradients, j), int u) =
      ereal (\<Sum>(c, t)\<in>asked_cells n want. w c * (orientation S * d (u, j) t))"
    and each: "\<And>c t. (c, t) \<in> asked_cells n want \<Longrightarrow>
      DERIV (\<lambda>v. real_of_ereal (score S \<gamma> (Y v) n \<tau> \<phi> t)) z :> orientation S * along (\<lambda>e. d e t)"
  proof (cases "0 < \<gamma>")
    case True
    then show thesis
      by (intro that[of "\<lambda>e t. snd (grade (slopes S \<gamma> (Y z) e) n \<tau> \<phi> t)"] sweep_gives_slopes smooth_derivative)
        (simp_all add: asked_inside)
  next
    case False
    with assms(2) have "\<gamma> = 0" and untied: "\<And>c t. (c, t) \<in> asked_cells n want \<Longrightarrow> untied S (Y z) n \<tau> \<phi> t" by auto
    show thesis
    proof (rule sweep_slopes_exist[of S "Y z" want w], goal_cases)
      case (1 d)
      have "DERIV (\<lambda>v. real_of_ereal (score S 0 (Y v) n \<tau> \<phi> t)) z :> orientation S * along (\<lambda>e. d e t)"
        if "(c, t) \<in> asked_cells n want" for c t
        by (rule sharp_derivative[OF asked_inside[OF that] untied[OF that]])
          (use 1(1)[OF asked_inside[OF that]] in force)
      with 1(2) show ?case by (intro that[of d]) (simp_all add: \<open>\<gamma> = 0\<close>)
    qed
  qed
  have "(\<Sum>k<K. \<Sum>u<n. weighted_gradient S \<gamma> want w (Y z) u k * dx u k) =
      (\<Sum>(c, t)\<in>asked_cells n want. w c * (orientation S * along (\<lambda>e. d e t)))"
    by (simp add: weighted_gradient_def slopes along_def split_def sum_distrib_left sum_distrib_right mult.assoc
        sum.swap[where B = "asked_cells n want"])
  then show ?thesis by (auto intro!: DERIV_sum DERIV_cmult each)
qed

end

end
