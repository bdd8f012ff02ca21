section \<open>Basic facts about scores\<close>

theory Score_Facts
  imports Grades Terms
begin

declare grading_fields [simp] blend_simps [simp]

lemma gaussians_empty: "gaussians S p = {} \<longleftrightarrow> \<not> smoothed_by_gaussian (style_of S) p"
  unfolding gaussians_def smoothed_by_gaussian_def by blast

lemma orientation_cases: "orientation S = 1 \<or> orientation S = - 1"
  by (cases S) simp_all

lemma style_exact [simp]: "style_of S = Exact \<longleftrightarrow> S = Truth"
  by (cases S) simp_all

lemma minus_one_times [simp]: "ereal (- 1) * v = - v"
  by (cases v) simp_all

lemma one_times [simp]: "ereal 1 * v = v"
  by (cases v) simp_all

lemma real_score:
  "t < n \<Longrightarrow> real_of_ereal (score S \<gamma> x n \<tau> p t) = orientation S * real_of_ereal (grade (scores S \<gamma> x) n \<tau> p t)"
  by (simp add: score_def)

lemma infinite_score: "t < n \<Longrightarrow> \<bar>score S \<gamma> x n \<tau> p t\<bar> = \<infinity> \<longleftrightarrow> \<bar>grade (scores S \<gamma> x) n \<tau> p t\<bar> = \<infinity>"
  using orientation_cases[of S] by (cases "grade (scores S \<gamma> x) n \<tau> p t") (auto simp: score_def)

theorem violation_is_minus_robustness: "score Violation \<gamma> x n \<tau> p t = - score Robustness \<gamma> x n \<tau> p t"
proof -
  have "scores Violation \<gamma> x = scores Robustness \<gamma> x" by (simp add: scores_def fun_eq_iff)
  then show ?thesis by (simp add: score_def)
qed

lemma score_negative_gamma: "\<gamma> \<le> 0 \<Longrightarrow> score S \<gamma> = score S 0"
proof -
  assume "\<gamma> \<le> 0"
  then have "smax \<gamma> = smax 0" "smin \<gamma> = smin 0" "gaussian \<gamma> = gaussian 0"
    by (simp_all add: fun_eq_iff smax_def smin_def gaussian_def)
  then show ?thesis unfolding score_def scores_def blend_def by (simp only:)
qed

subsection \<open>Families of gradings\<close>

text \<open>A family of gradings, such as one for each \<open>\<gamma>\<close>, is one grading whose grades are functions.\<close>

definition together :: "valuation \<Rightarrow> style \<Rightarrow> ('i \<Rightarrow> 'v grading) \<Rightarrow> ('i \<Rightarrow> 'v) grading" where
  "together F st A = \<lparr>link = \<lambda>c v w i. link (A i) c (v i) (w i), final = \<lambda>c i. final (A i) c,
    excess = \<lambda>a b t i. excess (A i) a b t, nearness = \<lambda>a b t i. nearness (A i) a b t,
    decides = F, style = st\<rparr>"

lemma together_fields [simp]:
  "link (together F st A) c v w = (\<lambda>i. link (A i) c (v i) (w i))"
  "final (together F st A) c = (\<lambda>i. final (A i) c)"
  "excess (together F st A) a b t = (\<lambda>i. excess (A i) a b t)"
  "nearness (together F st A) a b t = (\<lambda>i. nearness (A i) a b t)"
  "decides (together F st A) = F" "style (together F st A) = st"
  by (simp_all add: together_def)

lemma grade_together:
  assumes "t < n" "\<And>i. style (A i) = st"
    and "\<And>i r a b u. (r, a, b) \<in> facts p \<or> st = Exact \<Longrightarrow> u < n \<Longrightarrow> decides (A i) r a b u = F r a b u"
  shows "(\<lambda>i. grade (A i) n \<tau> p t) = grade (together F st A) n \<tau> p t"
proof
  show "grade (A i) n \<tau> p t = grade (together F st A) n \<tau> p t i" for i
    by (rule grade_rel_inside[where R = "\<lambda>v f. v = f i"]) (simp_all add: assms)
qed

subsection \<open>A score reads only the steps of the trace\<close>

lemma reading_cong: "(\<And>j. x u j = y u j) \<Longrightarrow> reading x a u = reading y a u"
  by (cases a) simp_all

lemma score_cong:
  assumes "\<And>u j. u < n \<Longrightarrow> x u j = y u j"
  shows "score S \<gamma> x n \<tau> p t = score S \<gamma> y n \<tau> p t"
proof -
  have same: "u < n \<Longrightarrow> reading x a u = reading y a u" for a u by (intro reading_cong assms)
  have "grade (scores S \<gamma> x) n \<tau> p t = grade (scores S \<gamma> y) n \<tau> p t" if "t < n"
    by (rule grade_rel_inside[where R = "(=)"]) (simp_all add: that same margin_def exactly_def)
  then show ?thesis by (simp add: score_def)
qed

subsection \<open>Infinite scores\<close>

text \<open>Whether a score is infinite, and with which sign, depends on the facts alone.\<close>

theorem infinite_stays:
  assumes "\<bar>score S \<gamma> x n \<tau> p t\<bar> = \<infinity>" "same_facts n p x y"
  shows "score S \<gamma>' y n \<tau> p t = score S \<gamma> x n \<tau> p t"
proof (cases "t < n")
  case True
  define R where "R v w \<longleftrightarrow> (v = \<infinity> \<longleftrightarrow> w = \<infinity>) \<and> (v = - \<infinity> \<longleftrightarrow> w = - \<infinity>)" for v w :: ereal
  have ends: "blend g c v w = \<infinity> \<longleftrightarrow> (if c then v = \<infinity> \<or> w = \<infinity> else v = \<infinity> \<and> w = \<infinity>)"
    "blend g c v w = - \<infinity> \<longleftrightarrow> (if c then v = - \<infinity> \<and> w = - \<infinity> else v = - \<infinity> \<or> w = - \<infinity>)" for g c v w
    by (cases v; cases w; simp)+
  have "R (grade (scores S \<gamma> x) n \<tau> p t) (grade (scores S \<gamma>' y) n \<tau> p t)"
  proof (rule grade_rel_inside[where R = R])
    fix r a b u assume "(r, a, b) \<in> facts p \<or> style (scores S \<gamma>' y) = Exact" "u < n"
    then have "exactly x r a b u = exactly y r a b u \<or> S = Truth"
      using assms(2) by (auto simp: same_facts_def)
    then show "R (final (scores S \<gamma> x) (decides (scores S \<gamma> x) r a b u))
        (final (scores S \<gamma>' y) (decides (scores S \<gamma>' y) r a b u))"
      by (auto simp: R_def)
  qed (simp_all add: True R_def ends)
  moreover have "\<bar>grade (scores S \<gamma> x) n \<tau> p t\<bar> = \<infinity>" using assms(1) unfolding infinite_score[OF True] .
  ultimately have "grade (scores S \<gamma>' y) n \<tau> p t = grade (scores S \<gamma> x) n \<tau> p t"
    by (cases "grade (scores S \<gamma> x) n \<tau> p t") (simp_all add: R_def)
  then show ?thesis by (simp add: score_def)
qed (simp add: score_def)

subsection \<open>Continuity in \<open>\<gamma>\<close>\<close>

inductive tends :: "real filter \<Rightarrow> (real \<Rightarrow> ereal) \<Rightarrow> ereal \<Rightarrow> bool" for F where
  "tends F (\<lambda>_. \<infinity>) \<infinity>"
| "tends F (\<lambda>_. - \<infinity>) (- \<infinity>)"
| "(g \<longlongrightarrow> l) F \<Longrightarrow> tends F (\<lambda>i. ereal (g i)) (ereal l)"

theorem score_continuous: "((\<lambda>c. score S c x n \<tau> p t) \<longlongrightarrow> score S \<gamma> x n \<tau> p t) (at \<gamma>)"
proof (cases "t < n")
  case True
  have constant_tends: "tends (at \<gamma>) (\<lambda>_. v) v" for v by (cases v) (simp_all add: tends.intros)
  have link: "tends (at \<gamma>) (\<lambda>i. blend i c (f i) (g i)) (blend \<gamma> c v w)"
    if "tends (at \<gamma>) f v" "tends (at \<gamma>) g w" for c f g v w
    using that by (elim tends.cases; cases c) (simp_all add: tends.intros tendsto_smax tendsto_smin)
  have "(\<lambda>c. grade (scores S c x) n \<tau> p t) =
    grade (together (exactly x) (style_of S) (\<lambda>c. scores S c x)) n \<tau> p t"
    by (rule grade_together) (simp_all add: True)
  moreover have "tends (at \<gamma>) (grade (together (exactly x) (style_of S) (\<lambda>c. scores S c x)) n \<tau> p t)
      (grade (scores S \<gamma> x) n \<tau> p t)"
    by (rule grade_rel[where R = "tends (at \<gamma>)"])
      (simp_all add: constant_tends link tends.intros gaussian_continuous_in_gamma)
  ultimately have "tends (at \<gamma>) (\<lambda>c. grade (scores S c x) n \<tau> p t) (grade (scores S \<gamma> x) n \<tau> p t)"
    by (simp only:)
  then have "((\<lambda>c. grade (scores S c x) n \<tau> p t) \<longlongrightarrow> grade (scores S \<gamma> x) n \<tau> p t) (at \<gamma>)"
    by cases simp_all
  with True show ?thesis by (simp add: score_def)
qed (simp add: score_def)

subsection \<open>A loss is a real number\<close>

definition losses :: "semantics \<Rightarrow> real \<Rightarrow> trace \<Rightarrow> real grading" where
  "losses S \<gamma> x = \<lparr>link = \<lambda>c. if c then smax \<gamma> else smin \<gamma>, final = \<lambda>c. if c then 0 else past_end S,
    excess = margin x, nearness = \<lambda>a b t. gaussian \<gamma> (margin x a b t),
    decides = exactly x, style = Hinged (bump S)\<rparr>"

lemma losses_fields [simp]:
  "link (losses S \<gamma> x) c = (if c then smax \<gamma> else smin \<gamma>)"
  "final (losses S \<gamma> x) c = (if c then 0 else past_end S)"
  "excess (losses S \<gamma> x) = margin x" "nearness (losses S \<gamma> x) a b t = gaussian \<gamma> (margin x a b t)"
  "decides (losses S \<gamma> x) = exactly x" "style (losses S \<gamma> x) = Hinged (bump S)"
  by (simp_all add: losses_def)

definition loss :: "semantics \<Rightarrow> real \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> real"
  where "loss S \<gamma> x n \<tau> p t = (if t < n then grade (losses S \<gamma> x) n \<tau> p t else past_end S)"

theorem score_Loss: "score (Loss S) \<gamma> x n \<tau> p t = ereal (loss S \<gamma> x n \<tau> p t)"
proof -
  have "grade (scores (Loss S) \<gamma> x) n \<tau> p t = ereal (grade (losses S \<gamma> x) n \<tau> p t)"
    by (rule grade_rel[where R = "\<lambda>v w. v = ereal w"]) simp_all
  then show ?thesis by (simp add: score_def loss_def)
qed

end
