section \<open>For \<open>\<gamma> = 0\<close>, the slope is the derivative wherever there is no tie\<close>

theory Ties
  imports Derivative
begin

subsection \<open>Near a point, a score lies between the lines of its two slopes\<close>

inductive hemmed :: "real \<Rightarrow> (real \<Rightarrow> ereal) \<Rightarrow> ereal \<times> real \<times> real \<Rightarrow> bool" for z where
  "hemmed z (\<lambda>_. \<infinity>) (\<infinity>, 0, 0)"
| "hemmed z (\<lambda>_. - \<infinity>) (- \<infinity>, 0, 0)"
| finite: "(g \<longlongrightarrow> a) (at z) \<Longrightarrow> \<forall>\<^sub>F v in at z. (g v - a) / (v - z) \<in> {l..h} \<Longrightarrow>
    hemmed z (\<lambda>v. ereal (g v)) (ereal a, l, h)"

lemma hemmed_finite_link:
  assumes f: "(f \<longlongrightarrow> a) (at z)" "\<forall>\<^sub>F v in at z. (f v - a) / (v - z) \<in> {l..h}"
    and g: "(g \<longlongrightarrow> b) (at z)" "\<forall>\<^sub>F v in at z. (g v - b) / (v - z) \<in> {l'..h'}"
  shows "hemmed z (\<lambda>v. blend 0 c (ereal (f v)) (ereal (g v))) (hull_link c (ereal a, l, h) (ereal b, l', h'))"
proof -
  define m where "m = (if c then max else min :: real \<Rightarrow> _)"
  have blend: "blend 0 c (ereal u) (ereal v) = ereal (m u v)" for u v
    by (simp add: m_def del: ereal_max ereal_min)
  have limit: "((\<lambda>v. m (f v) (g v)) \<longlongrightarrow> m a b) (at z)" by (simp add: m_def tendsto_max tendsto_min f g)
  have gap: "((\<lambda>v. f v - g v) \<longlongrightarrow> a - b) (at z)" by (intro tendsto_diff f g)
  have order: "\<forall>\<^sub>F v in at z. (a < b \<longrightarrow> f v < g v) \<and> (b < a \<longrightarrow> g v < f v)"
    using order_tendstoD[OF gap, of 0] by (cases a b rule: linorder_cases) simp_all
  obtain low high where hull: "hull_link c (ereal a, l, h) (ereal b, l', h') = (ereal (m a b), low, high)"
    and ends:
      "(low, high) = (if a = b then (min l l', max h h') else if (b < a) = c then (l, h) else (l', h'))"
    by (cases c; cases a b rule: linorder_cases) (simp_all add: m_def)
  have "\<forall>\<^sub>F v in at z. (m (f v) (g v) - m a b) / (v - z) \<in> {low..high}"
    using f(2) g(2) order
  proof eventually_elim
    case (elim v)
    with ends show ?case
      by (cases c; cases a b rule: linorder_cases; cases "f v \<le> g v")
        (auto simp: m_def min_le_iff_disj le_max_iff_disj)
  qed
  with limit show ?thesis unfolding blend hull by (rule hemmed.finite)
qed

lemma hemmed_link:
  assumes "hemmed z f v" "hemmed z g w"
  shows "hemmed z (\<lambda>i. blend 0 c (f i) (g i)) (hull_link c v w)"
  using assms(1)
proof cases
  case first: finite
  from assms(2) show ?thesis
  proof cases
    case finite
    show ?thesis unfolding first(1,2) finite(1,2) by (rule hemmed_finite_link[OF first(3,4) finite(3,4)])
  qed (use assms in \<open>cases c; simp add: first(1,2)\<close>)+
qed (use assms(2) in \<open>cases rule: hemmed.cases; cases c; simp add: hemmed.intros\<close>)+

lemma hemmed_line: "hemmed z (\<lambda>v. ereal (a + (v - z) * d)) (ereal a, d, d)"
  by (rule hemmed.finite) (auto intro!: tendsto_eq_intros simp: eventually_at_filter)

lemma hemmed_bell:
  assumes "a \<noteq> 0"
  shows "hemmed z (\<lambda>v. ereal (gaussian 0 (a + (v - z) * d))) (ereal (gaussian 0 a), 0, 0)"
proof -
  have "((\<lambda>v. a + (v - z) * d) \<longlongrightarrow> a) (at z)" by (auto intro!: tendsto_eq_intros)
  then have "\<forall>\<^sub>F v in at z. a + (v - z) * d \<noteq> 0" using assms by (rule tendsto_imp_eventually_ne)
  then have flat: "\<forall>\<^sub>F v in at z. gaussian 0 (a + (v - z) * d) = gaussian 0 a"
    by eventually_elim (simp add: assms)
  show ?thesis
    by (rule hemmed.finite[OF tendsto_eventually[OF flat] eventually_mono[OF flat]]) (simp del: unsmoothed)
qed

text \<open>So where the two slopes agree, they are the derivative.\<close>

theorem hull_derivative:
  assumes "t < n" "S \<noteq> Truth" "\<not> given p j" "\<forall>(a, b) \<in> gaussians S p. \<forall>w<n. margin x a b w \<noteq> 0"
    and agree: "snd (grade (hulls S x (u, j)) n \<tau> p t) = (d, d)"
  shows "DERIV (\<lambda>v. real_of_ereal (score S 0 (varied x u j v) n \<tau> p t)) (x u j) :> orientation S * d"
proof -
  let ?z = "x u j" and ?A = "together (exactly x) (style_of S) (\<lambda>v. scores S 0 (varied x u j v))"
  have flat: "hemmed ?z (\<lambda>_. v) (v, 0, 0)" for v
    using hemmed_line[of ?z _ 0] by (cases v) (simp_all add: hemmed.intros(1,2))
  have "hemmed ?z (grade ?A n \<tau> p t) (grade (hulls S x (u, j)) n \<tau> p t)"
  proof (rule grade_rel_on[where R = "hemmed ?z" and I = "{..<n}"])
    fix r a b w assume inside: "(r, a, b) \<in> comparisons p" "w \<in> {..<n}"
    have bell: "hemmed ?z (nearness ?A a b w) (nearness (hulls S x (u, j)) a b w)"
      if "style (hulls S x (u, j)) = Hinged bumps" "r = Ne \<or> r = Lt \<and> bumps" for bumps
    proof -
      have "(a, b) \<in> gaussians S p" using that inside by (auto simp: gaussians_def)
      with assms(4) inside(2) have "margin x a b w \<noteq> 0" by auto
      then show ?thesis by (simp add: margin_varied hemmed_bell del: unsmoothed)
    qed
    show "hemmed ?z (compared ?A r a b w) (compared (hulls S x (u, j)) r a b w)"
      by (rule compared_rel[where R = "hemmed ?z", OF _ _ _ _ _ _ bell])
        (simp_all add: flat hemmed_link margin_varied hemmed_line)
  qed (simp_all add: flat hemmed_link move_inside \<open>t < n\<close>)
  then have "DERIV (\<lambda>v. real_of_ereal (grade ?A n \<tau> p t v)) ?z :> d"
  proof cases
    case (finite g a l h)
    have "ereal (g ?z) = ereal a"
      using grade_varied[OF assms(1-3), of 0 x u ?z \<tau>] fst_hulls[of S x "(u, j)" n \<tau> p t] finite(1,2) by simp
    with finite agree have "\<forall>\<^sub>F v in at ?z. (g v - g ?z) / (v - ?z) = d" by (auto elim: eventually_mono)
    then show ?thesis by (simp add: finite(1) has_field_derivative_iff tendsto_eventually)
  qed (use agree in simp_all)
  then show ?thesis unfolding real_score[OF \<open>t < n\<close>] grade_varied[OF assms(1-3)] by (rule DERIV_cmult)
qed

subsection \<open>Each slope is that of a constant, or of a margin that equals the grade\<close>

lemma hull_sources:
  fixes S x n p e
  defines "C \<equiv> \<lambda>v d. d = 0 \<and> (v = ideal S True \<or> v = ideal S False \<or>
      (\<exists>(a, b) \<in> gaussians S p. \<exists>u<n. v = ereal (gaussian 0 (margin x a b u)))) \<or>
    (\<exists>a b u. (a, b) \<in> sides p \<and> u < n \<and> ereal (margin x a b u) = v \<and> d = dmargin e a b u)"
  assumes "t < n" "grade (hulls S x e) n \<tau> p t = (v, l, h)"
  shows "C v l \<and> C v h"
proof -
  define G where "G w \<longleftrightarrow> C (fst w) (fst (snd w)) \<and> C (fst w) (snd (snd w))" for w
  let ?A = "hulls S x e"
  have final: "G (final ?A c)" for c by (cases c) (simp_all add: G_def C_def)
  have link: "G (link ?A c w w')" if "G w" "G w'" for c w w'
    using that by (cases w; cases w') (auto simp: G_def min_def max_def)
  have excess: "G (excess ?A a b u)" if "(a, b) \<in> sides p" "u < n" for a b u
    using that by (simp add: G_def C_def) blast
  have nearness: "G (nearness ?A a b u)" if "(a, b) \<in> gaussians S p" "u < n" for a b u
    using that unfolding G_def C_def grading_fields fst_conv snd_conv by blast
  have "G (compared ?A r a b u)" if "(r, a, b) \<in> comparisons p" "u < n" for r a b u
  proof -
    have "(a, b) \<in> sides p" "r = Eq \<or> r = Ne \<Longrightarrow> (b, a) \<in> sides p"
      "\<And>bumps. style ?A = Hinged bumps \<Longrightarrow> r = Ne \<or> r = Lt \<and> bumps \<Longrightarrow> (a, b) \<in> gaussians S p"
      using that(1) by (auto simp: sides_def gaussians_def)
    then show ?thesis
      by (cases "style ?A"; cases r)
        (simp_all add: compared_def hinge_def final link excess nearness \<open>u < n\<close> del: grading_fields)
  qed
  then have "G (grade ?A n \<tau> p t)"
    by - (rule grade_rel_on[where R = "\<lambda>w _. G w" and B = ?A and I = "{..<n}"];
        simp add: final link move_inside \<open>t < n\<close> del: grading_fields)
  then show ?thesis by (simp add: G_def assms(3))
qed

theorem untied_slopes_agree:
  assumes "t < n" "untied S x n \<tau> p t" and hull: "grade (hulls S x e) n \<tau> p t = (v, l, h)"
  shows "l = h"
proof -
  define W where "W = {(a, b, u). (a, b) \<in> sides p \<and> u < n \<and> ereal (margin x a b u) = v}"
  have "grade (scores S 0 x) n \<tau> p t = v" using fst_hulls[of S x e n \<tau> p t] by (simp add: hull)
  note untied = assms(2)[unfolded untied_def this Let_def, folded W_def]
  note alone = untied[THEN conjunct1, rule_format] and off_peak = untied[THEN conjunct2]
  have flat: "ereal (gaussian 0 (margin x a b u)) = ideal S True" if "(a, b) \<in> gaussians S p" "u < n"
    for a b u
  proof -
    have "margin x a b u \<noteq> 0" using that off_peak by auto
    with that(1) show ?thesis by (cases S) (simp_all add: gaussians_def)
  qed
  have source:
    "d = 0 \<and> (v = ideal S True \<or> v = ideal S False) \<or> (\<exists>a b u. (a, b, u) \<in> W \<and> d = dmargin e a b u)"
    if "d = l \<or> d = h" for d
    using that hull_sources[OF assms(1) hull] by (auto simp: W_def flat simp del: unsmoothed)
  show ?thesis
  proof (cases "W = {}")
    case True
    then show ?thesis using source[of l] source[of h] by simp
  next
    case False
    then obtain a b u where "(a, b, u) \<in> W" by auto
    from alone[OF this] show ?thesis using source[of l] source[of h] by simp
  qed
qed

corollary untied_derivative:
  assumes "t < n" "S \<noteq> Truth" "\<not> given p j" "untied S x n \<tau> p t"
    and between: "\<And>v l h. grade (hulls S x (u, j)) n \<tau> p t = (v, l, h) \<Longrightarrow> d \<in> {l..h}"
  shows "DERIV (\<lambda>v. real_of_ereal (score S 0 (varied x u j v) n \<tau> p t)) (x u j) :> orientation S * d"
proof (rule hull_derivative[OF assms(1-3)])
  show "\<forall>(a, b) \<in> gaussians S p. \<forall>w<n. margin x a b w \<noteq> 0" using assms(4) unfolding untied_def ..
  obtain v l h where hull: "grade (hulls S x (u, j)) n \<tau> p t = (v, l, h)" by (rule prod_cases3)
  with untied_slopes_agree[OF assms(1,4) hull] between[OF hull]
  show "snd (grade (hulls S x (u, j)) n \<tau> p t) = (d, d)" by simp
qed

theorem infinite_hull:
  assumes "t < n" "\<bar>grade (scores S 0 x) n \<tau> p t\<bar> = \<infinity>"
  shows "snd (grade (hulls S x e) n \<tau> p t) = (0, 0)"
proof -
  obtain v l h where hull: "grade (hulls S x e) n \<tau> p t = (v, l, h)" by (rule prod_cases3)
  with assms(2) have "\<And>r. ereal r \<noteq> v" by (auto simp flip: fst_hulls[of S x e])
  with hull_sources[OF assms(1) hull] show ?thesis by (simp add: hull)
qed

end
