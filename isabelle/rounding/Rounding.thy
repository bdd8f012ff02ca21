section \<open>The guarantees in doubles\<close>

theory Rounding
  imports Unsmoothed Smoothed Run_Bounds Bounds Soundness
begin

text \<open>
  These theorems are about the queue and the kernels that are exported, run in the arithmetic of \<open>Model\<close>. They
  assume what \<open>rounded_request\<close> does: well-formed nodes, fewer than \<open>2 ^ 28\<close> steps, and a trace in memory. Then
  \<open>\<gamma>\<close> is 0 or between about 1e-100 and 1e100, and the loss past the end is a double of at most about 1e100.
  With a window of time, the search must pick the right steps, as \<open>search_rounded\<close> shows for exact stamps.

  \<open>End_To_End\<close> states them without a locale.

  \<open>returned\<close> is the double in cell \<open>t\<close> of output \<open>i\<close>, and \<open>intended\<close> is the real score for that cell.
  \<open>operands_upto m\<close> says that each side of each comparison is a double of size at most \<open>m\<close>.
  \<open>pow2 170\<close> is about 1.5e51.
\<close>

locale rounded_score = rounded_request +
  fixes mode \<gamma> U \<gamma>' i t
  assumes gamma: "\<gamma> = 0 \<or> S \<noteq> Truth \<and> pow2 (- 333) \<le> \<gamma> \<and> \<gamma> \<le> pow2 333" and mode: "mode = Soft \<longleftrightarrow> 0 < \<gamma>"
    and units: "close_units S \<gamma> U \<gamma>'"
    and past_end: "S = Loss sem \<Longrightarrow> rnd (past_end sem) = past_end sem \<and> 0 \<le> past_end sem \<and> past_end sem \<le> pow2 333"
    and cell: "i < length (if scope = Every_Node then requirements ns else [requirement_of ns])"
      "t < cell_count want N" "is_asked want n t"
begin

abbreviation "\<phi> \<equiv> subjects ! i"
abbreviation "now \<equiv> t + offset want"
abbreviation "returned \<equiv> computed mode U \<gamma>' i t"
abbreviation "intended \<equiv> score S \<gamma> x n \<tau> \<phi> now"
abbreviation "bound m \<equiv> rounding_bound scope S J ns N \<gamma> m"

lemma gamma_nonneg: "0 \<le> \<gamma>"
  using gamma pow2_simps(1)[of "- 333"] by linarith

lemma unsmoothed_case:
  assumes "\<gamma> = 0" "S \<noteq> Truth \<Longrightarrow> operands_upto (pow2 1021)"
  shows "returned = Val (ernd intended) \<and> rounds_well intended \<and> (intended \<in> sources \<or> - intended \<in> sources)"
  unfolding \<open>\<gamma> = 0\<close>
  by (rule computed_sharp[OF _ units[unfolded \<open>\<gamma> = 0\<close>] assms(2) _ cell])
    (use past_end le_pow2[of _ 333 1023] in \<open>auto simp: mode \<open>\<gamma> = 0\<close>\<close>)

subsection \<open>Without smoothing\<close>

text \<open>The verdict is exact, for signals of any size.\<close>

theorem verdict_exact:
  assumes "S = Truth"
  shows "returned = Fin (if holds x n \<tau> \<phi> now then 1 else 0)"
proof -
  from assms gamma have "\<gamma> = 0" by blast
  have "intended = ereal (if holds x n \<tau> \<phi> now then 1 else 0)"
    using cell(3) score_Truth[of x n \<tau> \<phi> now] unfolding assms \<open>\<gamma> = 0\<close> is_asked_def zero_ereal_def one_ereal_def
    by (simp only: simp_thms if_distrib[of ereal])
  with unsmoothed_case[OF \<open>\<gamma> = 0\<close>] assms have "returned = Val (ernd (ereal (if holds x n \<tau> \<phi> now then 1 else 0)))"
    by (simp only: simp_thms)
  then show ?thesis by (simp only: ernd_simps if_distrib[of rnd] rnd_0 rnd_1)
qed

text \<open>The unsmoothed loss and robustness are the real ones rounded once, and have the same sign.\<close>

theorem rounded_once:
  assumes "\<gamma> = 0" "operands_upto (pow2 1021)"
  shows "returned = Val (ernd intended)" "0 < ernd intended \<longleftrightarrow> 0 < intended" "ernd intended < 0 \<longleftrightarrow> intended < 0"
proof -
  have sign: "(0 < y \<longleftrightarrow> 0 < r) \<and> (y < 0 \<longleftrightarrow> r < 0)" if "\<bar>y - r\<bar> \<le> roundoff * \<bar>r\<bar>" for y r
    using that unfolding roundoff_value by argo
  have "rounds_well v \<Longrightarrow> (0 < ernd v \<longleftrightarrow> 0 < v) \<and> (ernd v < 0 \<longleftrightarrow> v < 0)" for v
    by (cases v) (simp_all add: rounds_well_def sign)
  with unsmoothed_case[OF assms]
  show "returned = Val (ernd intended)" "0 < ernd intended \<longleftrightarrow> 0 < intended" "ernd intended < 0 \<longleftrightarrow> intended < 0" by blast+
qed

subsection \<open>With or without smoothing\<close>

lemma bound_eq: "bound m = 2 * drift listing * (m + spread listing N \<gamma>)"
  by (simp add: rounding_bound_def Let_def)

lemma drift_range: "roundoff \<le> drift listing" "0 \<le> drift listing" "drift listing \<le> 1 / 2"
  using size by (simp_all add: drift_def cost_def cost_limit_def roundoff_value)

lemma spread_range: "0 \<le> spread listing N \<gamma>" "has_bump listing \<Longrightarrow> 1 \<le> spread listing N \<gamma>"
  using gamma_nonneg by (simp_all add: spread_def add_increasing2)

context
  fixes m assumes magnitude: "operands_upto m" "0 \<le> m" "m \<le> pow2 170"
begin

lemma either_case:
  defines "d \<equiv> spread listing N \<gamma>"
  shows "(\<bar>intended\<bar> = \<infinity> \<longrightarrow> returned = Val intended) \<and> (\<forall>r. intended = ereal r \<longrightarrow>
    (\<bar>r\<bar> \<le> 2 * m + d \<or> \<bar>\<bar>r\<bar> - real_of_ereal (ideal S False)\<bar> \<le> d \<or> S = Truth) \<and>
    (\<exists>y. returned = Fin y \<and> \<bar>y - r\<bar> \<le> drift listing * (\<bar>r\<bar> + d)))"
proof (cases "\<gamma> = 0")
  case True
  have "operands_upto (pow2 1021)"
    using magnitude(1) order_trans[OF _ le_pow2[OF magnitude(3), of 1021, simplified]]
      unfolding operands_upto_def by meson
  from unsmoothed_case[OF True this] obtain v
    where v: "intended = v" "returned = Val (ernd v)" "rounds_well v" "v \<in> sources \<or> - v \<in> sources" by blast
  have "\<bar>r\<bar> \<le> 2 * m + d \<or> \<bar>\<bar>r\<bar> - real_of_ereal (ideal S False)\<bar> \<le> d \<or> S = Truth" if "ereal r \<in> sources" for r
  proof -
    from that consider c where "ideal S c = ereal r" | a b u where "r = margin x a b u" "compares ns a b" "u < n"
      | "has_bump listing" "r = 0 \<or> r = 1"
        unfolding sources_def by (cases "has_bump listing") (auto split del: if_split)
    then show ?thesis
    proof cases
      case (1 c)
      with past_end magnitude(2) spread_range(1)[folded d_def] show ?thesis by (cases S; cases c) simp_all
    next
      case 2
      with margin_within(1)[OF magnitude(1) 2(2,3)] spread_range(1)[folded d_def] show ?thesis by linarith
    next
      case 3
      with spread_range(2)[OF 3(1), folded d_def] magnitude(2) show ?thesis by linarith
    qed
  qed
  note size = this
  have "roundoff * \<bar>r\<bar> \<le> drift listing * (\<bar>r\<bar> + d)" for r
    using spread_range(1)[folded d_def] by (intro mult_mono drift_range) simp_all
  note wider = order_trans[OF _ this]
  show ?thesis unfolding v(1,2)
  proof (cases v)
    case (real r)
    with v(3,4) size[of r] size[of "- r"] wider[of "\<bar>rnd r - r\<bar>" r]
    show "(\<bar>v\<bar> = \<infinity> \<longrightarrow> Val (ernd v) = Val v) \<and> (\<forall>r. v = ereal r \<longrightarrow>
      (\<bar>r\<bar> \<le> 2 * m + d \<or> \<bar>\<bar>r\<bar> - real_of_ereal (ideal S False)\<bar> \<le> d \<or> S = Truth) \<and>
      (\<exists>y. Val (ernd v) = Fin y \<and> \<bar>y - r\<bar> \<le> drift listing * (\<bar>r\<bar> + d)))" by (simp add: rounds_well_def) blast
  qed simp_all
next
  case False
  with gamma gamma_nonneg have "S \<noteq> Truth" "0 < \<gamma>" "pow2 (- 333) \<le> \<gamma>" "\<gamma> \<le> pow2 333" by auto
  with frac_le[of 1 1 "pow2 (- 333)" \<gamma>] have "ranged (pow2 333) \<gamma>" and "mode = Soft" by (simp_all add: ranged_def mode)
  have "S = Loss sem \<Longrightarrow> 0 \<le> past_end sem \<and> past_end sem \<le> pow2 333" for sem using past_end by blast
  note smooth = computed_smooth[OF \<open>ranged _ \<gamma>\<close> units \<open>S \<noteq> Truth\<close> _ magnitude(2,3,1) cell, folded d_def \<open>mode = Soft\<close>]
  show ?thesis
    by (intro conjI allI impI; (rule smooth(1) | drule smooth(2)[rotated])) (use past_end in blast)+
qed

text \<open>Nothing that the result depends on overflows or is NaN, and an infinite score is returned exactly.\<close>

theorem in_range: "returned \<noteq> Poison" "\<bar>intended\<bar> = \<infinity> \<Longrightarrow> returned = Val intended"
proof -
  have "(\<bar>v\<bar> = \<infinity> \<longrightarrow> y = Val v) \<and> (\<forall>r. v = ereal r \<longrightarrow> P r \<and> (\<exists>z. y = Fin z \<and> Q r z)) \<Longrightarrow> y \<noteq> Poison" for v y P Q
    by (cases v) auto
  from this[OF either_case] show "returned \<noteq> Poison" .
qed (rule either_case[THEN conjunct1, rule_format])

lemmas finite_case = either_case[THEN conjunct2, rule_format]

text \<open>
  A finite score is returned within \<open>rounding_bound\<close>. The exception is a loss that is about the loss past the end,
  which is no smaller for small signals.
\<close>

theorem within_bound:
  assumes "S \<noteq> Truth" "intended = ereal r"
    "\<And>sem. S = Loss sem \<Longrightarrow> past_end sem \<le> 2 * m \<or> \<bar>r\<bar> + spread listing N \<gamma> < past_end sem"
  obtains y where "returned = Fin y" "\<bar>y - r\<bar> \<le> bound m"
proof -
  define d where "d = spread listing N \<gamma>"
  from finite_case[OF assms(2), folded d_def] assms(1) obtain y
    where y: "returned = Fin y" "\<bar>y - r\<bar> \<le> drift listing * (\<bar>r\<bar> + d)"
    and size: "\<bar>r\<bar> \<le> 2 * m + d \<or> \<bar>\<bar>r\<bar> - real_of_ereal (ideal S False)\<bar> \<le> d" by blast
  have "real_of_ereal (ideal S False) \<le> 2 * m \<or> \<bar>r\<bar> + d < real_of_ereal (ideal S False)"
    using assms(3)[folded d_def] magnitude(2) by (cases S) simp_all
  with size have "\<bar>r\<bar> + d \<le> 2 * (m + d)" by argo
  from order_trans[OF y(2) mult_left_mono[OF this drift_range(2)]] have "\<bar>y - r\<bar> \<le> bound m"
    unfolding bound_eq d_def[symmetric] by (simp only: ac_simps)
  with y(1) show thesis by (rule that)
qed

text \<open>With no exception, it is within the bound for the magnitude of the result itself.\<close>

theorem within_own_bound:
  assumes "returned = Fin y"
  obtains r where "intended = ereal r" "\<bar>y - r\<bar> \<le> bound \<bar>y\<bar>"
proof -
  have "(\<bar>v\<bar> = \<infinity> \<Longrightarrow> Fin y = Val v) \<Longrightarrow> \<exists>r. v = ereal r" for v by (cases v) simp_all
  from this[OF in_range(2)[unfolded assms]] obtain r where r: "intended = ereal r" by blast
  define d e where "d = spread listing N \<gamma>" and "e = drift listing"
  from finite_case[OF r, THEN conjunct2, unfolded assms, folded d_def e_def] have error: "\<bar>y - r\<bar> \<le> e * (\<bar>r\<bar> + d)"
    by simp
  note range = drift_range[folded e_def] and d = spread_range(1)[folded d_def]
  have "e * (\<bar>r\<bar> + d) \<le> 1 / 2 * (\<bar>r\<bar> + d)" using d by (intro mult_right_mono range) simp
  from order_trans[OF error this] have "\<bar>r\<bar> + d \<le> 2 * (\<bar>y\<bar> + d)" by argo
  from order_trans[OF error mult_left_mono[OF this range(2)]] have "\<bar>y - r\<bar> \<le> bound \<bar>y\<bar>"
    unfolding bound_eq d_def[symmetric] e_def[symmetric] by (simp only: ac_simps)
  with r show thesis by (rule that)
qed

text \<open>So the double that a training run reports is a guarantee, with that bound added to the tolerance.\<close>

theorem training_guarantee_rounded:
  assumes S: "S = Loss sem" and "scope \<noteq> Every_Node" "\<tau> = Row.cell stamps"
    "run_bounds S ns n stamps now = Some (low, high)"
    and "returned = Fin y" "y + bound \<bar>y\<bar> + \<gamma> * low \<le> e" "e < past_end sem"
  shows "meets (relaxed sem e x) (exactly x) n \<tau> (requirement_of ns) now"
proof -
  let ?\<phi> = "requirement_of ns"
  obtain r where r: "intended = ereal r" and error: "\<bar>y - r\<bar> \<le> bound \<bar>y\<bar>" by (rule within_own_bound[OF assms(5)])
  have "\<phi> = ?\<phi>" using cell(1) assms(2) by simp
  from r have r: "r = loss sem \<gamma> x n \<tau> ?\<phi> now" unfolding \<open>\<phi> = ?\<phi>\<close> unfolding S score_Loss by simp
  have "timed ns \<Longrightarrow> rising n (Row.cell stamps)" using suits_rising[OF levels] assms(3) by simp
  from assms(4) have "gaussians S ?\<phi> = {}" and low: "low = allowance False S n \<tau> ?\<phi> now"
    by (auto simp: run_bounds_correct[OF nodes \<open>timed ns \<Longrightarrow>
      _\<close>] gaussians_empty allowance_def assms(3) S split: if_splits)
  from score_bounds[OF gamma_nonneg this(1), of x n \<tau> now, THEN conjunct1, folded low]
  have "loss sem 0 x n \<tau> ?\<phi> now - \<gamma> * low \<le> r" by (simp add: S score_Loss r)
  with error assms(6) have small: "loss sem 0 x n \<tau> ?\<phi> now \<le> e" by linarith
  moreover have "0 \<le> e" using past_end[OF S] by (intro order_trans[OF loss_nonneg small]) simp
  ultimately show ?thesis by (simp add: loss_relaxed assms(7))
qed

end

end

end
