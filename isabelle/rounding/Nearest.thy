section \<open>Rounding to the nearest double meets the model\<close>

theory Nearest
  imports Model
begin

text \<open>These are the finite numbers of binary64, with no greatest exponent: \<open>fl\<close> deals with overflow.\<close>

definition doubles :: "real set"
  where "doubles = {m * pow2 e |m e. m \<in> \<int> \<and> \<bar>m\<bar> \<le> 2 ^ 53 \<and> - 1074 \<le> e}"

lemma doublesI: "m \<in> \<int> \<Longrightarrow> \<bar>m\<bar> \<le> 2 ^ 53 \<Longrightarrow> - 1074 \<le> e \<Longrightarrow> m * pow2 e \<in> doubles"
  unfolding doubles_def by blast

lemma doublesE:
  assumes "d \<in> doubles"
  obtains m e where "d = m * pow2 e" "m \<in> \<int>" "\<bar>m\<bar> \<le> 2 ^ 53" "- 1074 \<le> e"
  using assms unfolding doubles_def by blast

lemma pow2_whole: "0 \<le> e \<Longrightarrow> pow2 e \<in> \<int>"
  using pow2_nat[of "nat e"] by simp

lemma whole_doubles: "m \<in> \<int> \<Longrightarrow> \<bar>m\<bar> \<le> 2 ^ 53 \<Longrightarrow> m \<in> doubles"
  using doublesI[of m 0] by simp

lemma minus_doubles: "d \<in> doubles \<Longrightarrow> - d \<in> doubles"
  by (erule doublesE) (simp only: mult_minus_left[symmetric] doublesI Ints_minus abs_minus_cancel)

lemma doubles_grid: "d \<in> doubles \<Longrightarrow> d * pow2 1074 \<in> \<int>"
  by (erule doublesE) (simp add: mult.assoc pow2_whole)

lemma double_nearby: "\<exists>d\<in>doubles. \<bar>d - x\<bar> \<le> roundoff * max \<bar>x\<bar> (pow2 (- 1022))"
proof -
  define a where "a = max \<bar>x\<bar> (pow2 (- 1022))"
  define e where "e = \<lfloor>log 2 a\<rfloor> - 52"
  have "pow2 (- 1022) \<le> a" "\<bar>x\<bar> \<le> a" by (simp_all add: a_def)
  with pow2_simps(1)[of "- 1022"] have "0 < a" by linarith
  with floor_log_eq_powr_iff[of a 2 "\<lfloor>log 2 a\<rfloor>"] have a: "pow2 (e + 52) \<le> a" "a < pow2 (e + 53)"
    by (simp_all add: e_def pow2_def add.commute)
  from le_less_trans[OF \<open>pow2 (- 1022) \<le> a\<close> a(2)] have "- 1074 \<le> e" by simp
  define y where "y = x / pow2 e"
  have "\<bar>y\<bar> \<le> pow2 53" using a(2) \<open>\<bar>x\<bar> \<le> a\<close> by (simp add: y_def pos_divide_le_eq add.commute)
  with of_int_round_abs_le[of y] have "real_of_int \<bar>round y\<bar> < of_int (2 ^ 53 + 1)" by (simp add: pow2_numeral) argo
  then have "\<bar>round y\<bar> \<le> 2 ^ 53" unfolding of_int_less_iff by linarith
  then have "real_of_int \<bar>round y\<bar> \<le> of_int (2 ^ 53)" by (simp only: of_int_le_iff)
  with \<open>- 1074 \<le> e\<close> have "of_int (round y) * pow2 e \<in> doubles" by (intro doublesI) simp_all
  have "of_int (round y) * pow2 e - x = (of_int (round y) - y) * pow2 e" by (simp add: y_def left_diff_distrib)
  then have "\<bar>of_int (round y) * pow2 e - x\<bar> \<le> 1 / 2 * pow2 e"
    by (simp only: abs_mult pow2_simps(10)) (intro mult_right_mono of_int_round_abs_le pow2_simps)
  also have "\<dots> = roundoff * pow2 (e + 52)"
    unfolding pow2_simps(7)[symmetric] by (simp add: roundoff_def pow2_numeral)
  also have "\<dots> \<le> roundoff * a" using a(1) by simp
  finally show ?thesis unfolding a_def using \<open>_ \<in> doubles\<close> by (rule bexI)
qed

text \<open>Any rule for ties will do that treats both signs alike, such as ties to even.\<close>

definition to_nearest :: "(real \<Rightarrow> real) \<Rightarrow> bool" where
  "to_nearest rnd \<longleftrightarrow> (\<forall>x. rnd x \<in> doubles \<and> (\<forall>d\<in>doubles. \<bar>rnd x - x\<bar> \<le> \<bar>d - x\<bar>) \<and> rnd (- x) = - rnd x)"

theorem nearest_meets_model:
  assumes "to_nearest rnd"
  shows "standard_model rnd (\<lambda>x. 2 powr x) (log 2) (pow2 (- 1022))"
proof -
  from assms have double: "\<And>x. rnd x \<in> doubles" and best: "\<And>x d. d \<in> doubles \<Longrightarrow> \<bar>rnd x - x\<bar> \<le> \<bar>d - x\<bar>"
    and minus: "\<And>x. rnd (- x) = - rnd x" by (simp_all add: to_nearest_def)
  have exact: "rnd d = d" if "d \<in> doubles" for d using best[OF that, of d] by simp
  have error: "\<bar>rnd x - x\<bar> \<le> roundoff * max \<bar>x\<bar> (pow2 (- 1022))" for x
    using double_nearby[of x] by (elim bexE) (erule order_trans[OF best])
  have mono: "rnd x \<le> rnd y" if "x \<le> y" for x y
    using that best[OF double, of x y] best[OF double, of y x] by (cases "x = y") (simp, argo)
  have large: "rnd x \<in> \<int>" if "2 ^ 53 \<le> \<bar>x\<bar>" for x
  proof -
    obtain m e where m: "rnd x = m * pow2 e" "m \<in> \<int>" "\<bar>m\<bar> \<le> 2 ^ 53" using double by (rule doublesE)
    have "2 ^ 53 \<le> rnd \<bar>x\<bar>" using mono[OF that] exact[OF whole_doubles, of "2 ^ 53"] by simp
    also have "\<dots> \<le> \<bar>rnd x\<bar>" by (cases "0 \<le> x") (simp_all add: minus)
    also have "\<dots> \<le> 2 ^ 53 * pow2 e" unfolding m(1) abs_mult pow2_simps(10) by (intro mult_right_mono m(3) pow2_simps)
    finally have "pow2 0 \<le> pow2 e" by simp
    then have "0 \<le> e" by (simp only: pow2_simps(5))
    with m(1,2) show ?thesis by (simp add: pow2_whole)
  qed
  have gradual: "\<bar>rnd (x - y) - (x - y)\<bar> \<le> roundoff * \<bar>x - y\<bar>" if "rnd x = x" "rnd y = y" for x y
  proof (cases "pow2 (- 1022) \<le> \<bar>x - y\<bar>")
    case True
    with error[of "x - y"] show ?thesis by (simp only: max_absorb1)
  next
    case False
    have "(x - y) * pow2 1074 \<in> \<int>"
      unfolding left_diff_distrib using double[of x] double[of y] that by (intro Ints_diff doubles_grid) simp_all
    moreover from False mult_right_mono[of "\<bar>x - y\<bar>" "pow2 (- 1022)" "pow2 1074"] have "\<bar>(x - y) * pow2 1074\<bar> \<le> pow2 53"
      by (intro le_pow2[of _ 52 53]) (simp_all add: abs_mult)
    ultimately have "(x - y) * pow2 1074 * pow2 (- 1074) \<in> doubles"
      unfolding pow2_numeral(1)[of "num.Bit1 (num.Bit0 (num.Bit1 (num.Bit0 (num.Bit1 num.One))))"]
        by (rule doublesI) simp
    then show ?thesis by (simp add: mult.assoc exact)
  qed
  show ?thesis
    by unfold_locales
      (fact error mono minus exact[OF double] exact[OF whole_doubles] large gradual | simp)+
qed

theorem nearest_exists: "\<exists>rnd. to_nearest rnd"
proof -
  have zero: "0 \<in> doubles" by (simp add: whole_doubles)
  have "\<exists>r\<in>doubles. \<forall>d\<in>doubles. \<bar>r - x\<bar> \<le> \<bar>d - x\<bar>" for x
  proof -
    define D where "D = {d \<in> doubles. \<bar>d - x\<bar> \<le> \<bar>x\<bar>}"
    have "(\<lambda>d. d * pow2 1074) ` D \<subseteq> {k \<in> \<int>. \<bar>k\<bar> \<le> 2 * \<bar>x\<bar> * pow2 1074}"
      by (auto simp: D_def doubles_grid abs_mult)
    from finite_subset[OF this finite_abs_int_segment] have "finite D" by (rule finite_imageD) (simp add: inj_on_def)
    moreover have "D \<noteq> {}" using zero by (auto simp: D_def intro!: exI[of _ 0])
    ultimately obtain r where "is_arg_min (\<lambda>d. \<bar>d - x\<bar>) (\<lambda>d. d \<in> D) r" using ex_is_arg_min_if_finite by blast
    then have "r \<in> D" and least: "\<And>d. d \<in> D \<Longrightarrow> \<bar>r - x\<bar> \<le> \<bar>d - x\<bar>" by (simp_all add: is_arg_min_linorder)
    have "\<bar>r - x\<bar> \<le> \<bar>d - x\<bar>" if "d \<in> doubles" for d
      using least[of d] \<open>r \<in> D\<close> that unfolding D_def mem_Collect_eq by linarith
    with \<open>r \<in> D\<close> show ?thesis unfolding D_def by blast
  qed
  then obtain f where f: "\<And>x. f x \<in> doubles" "\<And>x d. d \<in> doubles \<Longrightarrow> \<bar>f x - x\<bar> \<le> \<bar>d - x\<bar>"
    using choice[of "\<lambda>x r. r \<in> doubles \<and> (\<forall>d\<in>doubles. \<bar>r - x\<bar> \<le> \<bar>d - x\<bar>)"] by blast
  have "f 0 = 0" using f(2)[OF zero, of 0] by simp
  moreover have "\<bar>- f (- x) - x\<bar> \<le> \<bar>d - x\<bar>" if "d \<in> doubles" for x d
    using f(2)[OF minus_doubles[OF that], of "- x"] by argo
  ultimately have "to_nearest (\<lambda>x. if x < 0 then - f (- x) else f x)" by (auto simp: to_nearest_def f minus_doubles)
  then show ?thesis by blast
qed

end
