section \<open>A threshold gets the sum over the steps\<close>

theory Thresholds
  imports Term_Equations
begin

text \<open>The first \<open>l\<close> terms can be taken as signals that the caller gives.\<close>

lemma terms_ordered_drop: "terms_ordered m es \<Longrightarrow> terms_ordered (m + l) (drop l es)"
proof (induction l arbitrary: m es)
  case (Suc l)
  from Suc.prems Suc.IH[of "Suc m" "tl es"] show ?case by (cases es) simp_all
qed simp

lemma extended_drop:
  assumes "terms_ordered m es"
  shows "extended n \<tau> (m + l) (drop l es) (extended n \<tau> m es x) = extended n \<tau> m es x"
proof (intro ext)
  show "extended n \<tau> (m + l) (drop l es) (extended n \<tau> m es x) t k = extended n \<tau> m es x t k" for t k
    using terms_ordered_drop[OF assms, of l]
  proof (induction k arbitrary: t rule: signal_induct)
    case (defined i)
    then have "l + i < length es" by simp
    from extended_term[OF assms this] defined show ?case
      unfolding extended_term[OF terms_ordered_drop[OF assms] defined(1)]
      by (simp add: add.assoc) (rule calculated_cong, simp)
  qed (rule extended_given)
qed

lemma dcalculated_sum:
  assumes "t < n" "\<And>j t. j \<in> set (signals_read c) \<Longrightarrow> t < n \<Longrightarrow> dx t j = (\<Sum>u\<in>U. dy u t j)"
  shows "dcalculated n \<tau> x dx c t = (\<Sum>u\<in>U. dcalculated n \<tau> x (dy u) c t)"
proof -
  have "doperand dx a t = (\<Sum>u\<in>U. doperand (dy u) a t)" if "set (signals_of a) \<subseteq> set (signals_read c)" for a
    using that assms by (cases a) simp_all
  with assms show ?thesis by (cases c) (simp_all add: Let_def sum.distrib sum_distrib_left shifted_inside)
qed

text \<open>
  Let only term \<open>i\<close> read the signal \<open>j\<close>, and through \<open>To_Start\<close>. Then a tangent by the first cell of \<open>j\<close> is the sum of
  those by each step of that term, taken as a signal of the caller's.
\<close>

theorem threshold_tangent:
  assumes ordered: "terms_ordered m es" and "j < m" "i < length es"
    and reader: "calculation_of (es ! i) = C_Shift To_Start j"
    and alone: "\<And>l. l < length es \<Longrightarrow> l \<noteq> i \<Longrightarrow> j \<notin> set (signals_read (calculation_of (es ! l)))"
    and "t < n" "k \<noteq> j"
  shows "term_tangent n \<tau> m es x 0 j t k =
    (\<Sum>u<n. term_tangent n \<tau> (m + Suc i) (drop (Suc i) es) (extended n \<tau> m es x) u (m + i) t k)"
proof -
  let ?X = "extended n \<tau> m es x"
  define T where "T u = term_tangent n \<tau> (m + Suc i) (drop (Suc i) es) ?X u (m + i)" for u
  have unit: "T u t k = (if t = u \<and> k = m + i then 1 else 0)" if "k \<le> m + i \<or> m + length es \<le> k" for u t k
    unfolding T_def term_tangent_def using that \<open>i < length es\<close> by (intro dextended_given) auto
  have step: "T u t (m + l) = dcalculated n \<tau> ?X (T u) (calculation_of (es ! l)) t" if "l < length es" "l \<noteq> i" for u t l
  proof (cases "l < i")
    case True
    with terms_ordered_nth[OF ordered that(1)]
    have "dcalculated n \<tau> ?X (T u) (calculation_of (es ! l)) t =
      dcalculated n \<tau> ?X (\<lambda>_ _. 0) (calculation_of (es ! l)) t"
      by (intro dcalculated_cong) (fastforce simp: unit)
    moreover have "doperand (\<lambda>_ _. 0) a t = 0" for a by (cases a) simp_all
    ultimately show ?thesis using True by (cases "calculation_of (es ! l)") (simp_all add: unit)
  next
    case False
    with that(2) obtain d where l: "l = Suc i + d" using le_Suc_ex[of "Suc i" l] by auto
    with that(1) have "d < length (drop (Suc i) es)" by simp
    from dextended_term[OF terms_ordered_drop[OF ordered] this, of n \<tau> ?X, unfolded extended_drop[OF ordered]] that(1)
    show ?thesis by (simp add: T_def term_tangent_def l add.assoc)
  qed
  from ordered \<open>t < n\<close> \<open>k \<noteq> j\<close> have "term_tangent n \<tau> m es x 0 j t k = (\<Sum>u<n. T u t k)"
  proof (induction k arbitrary: t rule: signal_induct)
    case (given k)
    with \<open>i < length es\<close> have "T u t k = 0" for u by (subst unit) auto
    with given show ?case by (simp add: term_tangent_def dextended_given)
  next
    case (defined l)
    have own: "term_tangent n \<tau> m es x 0 j t (m + l) =
        dcalculated n \<tau> ?X (term_tangent n \<tau> m es x 0 j) (calculation_of (es ! l)) t"
      unfolding term_tangent_def by (rule dextended_term[OF ordered defined(1)])
    show ?case
    proof (cases "l = i")
      case True
      with \<open>t < n\<close> \<open>j < m\<close> show ?thesis unfolding own by (simp add: reader unit term_tangent_def dextended_given)
    next
      case False
      show ?thesis unfolding own step[OF defined(1) False]
        using alone[OF defined(1) False] by (intro dcalculated_sum defined.IH \<open>t < n\<close>) auto
    qed
  qed
  then show ?thesis by (simp only: T_def)
qed

end
