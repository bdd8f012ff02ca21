section \<open>Without a past, starting late is the same as dropping the first steps\<close>

theory Late_Start
  imports Logic
begin

lemma room_dropped: "room Future (n - k) t = room Future n (k + t)"
  by simp

lemma elapsed_dropped: "elapsed Future (\<lambda>u. \<tau> (k + u) - z) t = elapsed Future \<tau> (k + t)"
  by (simp add: fun_eq_iff elapsed_def add.assoc)

lemma only_future: "Past \<noteq> T \<longleftrightarrow> T = Future"
  by (cases T) simp_all

text \<open>The stamps may be counted from any time \<open>z\<close>.\<close>

theorem holds_dropped:
  "Past \<notin> tenses p \<Longrightarrow> holds (\<lambda>u. x (k + u)) (n - k) (\<lambda>u. \<tau> (k + u) - z) p t \<longleftrightarrow> holds x n \<tau> p (k + t)"
proof (induction p arbitrary: t)
  case (Compare r a b)
  show ?case by (cases a; cases b) (simp_all add: exactly_def)
next
  case (Fact r a b)
  show ?case by (cases a; cases b) (simp_all add: exactly_def)
qed (simp_all add: only_future elapsed_dropped add.assoc)

text \<open>Whether a span runs off the trace depends on the last two stamps, so a grade needs both to be kept.\<close>

theorem grade_dropped:
  assumes "Past \<notin> tenses p" "reads_stamps p \<Longrightarrow> k + 2 \<le> n"
    and same: "link B = link A" "final B = final A" "style B = style A"
    and later: "\<And>a b u. excess B a b u = excess A a b (k + u)"
      "\<And>a b u. nearness B a b u = nearness A a b (k + u)"
      "\<And>r a b u. decides B r a b u = decides A r a b (k + u)"
  shows "grade B (n - k) (\<lambda>u. \<tau> (k + u) - z) p t = grade A n \<tau> p (k + t)"
proof -
  let ?\<sigma> = "\<lambda>u. \<tau> (k + u) - z"
  have onward: "onward Future n (k + t) = map ((+) k) (onward Future (n - k) t)" for t
    by (simp add: onward_def add.assoc del: upt_Suc)
  have chosen: "chosen Future n \<tau> s (k + t) = map ((+) k) (chosen Future (n - k) ?\<sigma> s t)" for s t
    by (simp add: chosen_filter elapsed_dropped add.assoc del: upt_Suc)
  have beyond: "beyond Future (n - k) ?\<sigma> t = beyond Future n \<tau> (k + t)" if "k + 2 \<le> n" for t
  proof -
    from that have "k + (n - k - 1) = n - 1" "k + (n - k - 2) = n - 2" by simp_all
    then show ?thesis by (simp only: beyond_def elapsed_dropped room_dropped tense.case)
  qed
  have linked: "linked B = linked A" by (simp add: fun_eq_iff linked_def same)
  have compared: "compared B r a b u = compared A r a b (k + u)" for r a b u
    unfolding compared_def hinge_def same later ..
  from assms(1,2) have "grade B (n - k) ?\<sigma> p = (\<lambda>t. grade A n \<tau> p (k + t))"
    by (induction p; intro ext)
      (simp_all add: only_future same later compared onward chosen beyond linked foldr_map comp_def
        cong: if_cong)
  then show ?thesis by simp
qed

lemma trace_dropped:
  "margin (\<lambda>u. x (k + u)) a b t = margin x a b (k + t)"
  "exactly (\<lambda>u. x (k + u)) r a b t = exactly x r a b (k + t)"
  "dmargin (k + v, j) a b (k + t) = dmargin (v, j) a b t"
  by (cases a; cases b; simp add: margin_def exactly_def dmargin_def)+

context
  fixes p and k n :: nat
  assumes future: "Past \<notin> tenses p" and two_left: "reads_stamps p \<Longrightarrow> k + 2 \<le> n"
begin

theorem grades_dropped:
  "grade (scores S \<gamma> (\<lambda>u. x (k + u))) (n - k) (\<lambda>u. \<tau> (k + u) - z) p t = grade (scores S \<gamma> x) n \<tau> p (k + t)"
  "grade (slopes S \<gamma> (\<lambda>u. x (k + u)) (v, j)) (n - k) (\<lambda>u. \<tau> (k + u) - z) p t =
    grade (slopes S \<gamma> x (k + v, j)) n \<tau> p (k + t)"
  "grade (hulls S (\<lambda>u. x (k + u)) (v, j)) (n - k) (\<lambda>u. \<tau> (k + u) - z) p t =
    grade (hulls S x (k + v, j)) n \<tau> p (k + t)"
  "grade (errors up st) (n - k) (\<lambda>u. \<tau> (k + u) - z) p t = grade (errors up st) n \<tau> p (k + t)"
  by (rule grade_dropped[OF future two_left]; simp add: trace_dropped fun_eq_iff)+

theorem score_dropped: "score S \<gamma> (\<lambda>u. x (k + u)) (n - k) (\<lambda>u. \<tau> (k + u) - z) p t = score S \<gamma> x n \<tau> p (k + t)"
  by (simp add: score_def grades_dropped less_diff_conv add.commute[of t])

end

subsection \<open>Only the stamps of the trace matter\<close>

lemma grade_stamps_cong:
  assumes "\<And>u. u < n \<Longrightarrow> \<sigma> u = \<tau> u" "t < n"
  shows "grade A n \<sigma> p t = grade A n \<tau> p t"
  using assms(2)
proof (induction p arbitrary: t)
  case (Within T c s p)
  have elapsed: "elapsed T \<sigma> t d = elapsed T \<tau> t d" if "d \<le> room T n t" for d
    using that Within.prems by (simp add: elapsed_def assms(1) move_inside)
  then have "chosen T n \<sigma> s t = chosen T n \<tau> s t"
    unfolding chosen_filter
    by (intro arg_cong[where f = "map _"] filter_cong refl, cases s) (simp_all del: upt_Suc)
  moreover have "beyond T n \<sigma> t = beyond T n \<tau> t"
    using Within.prems by (simp add: beyond_def elapsed assms(1) split: tense.split)
  moreover have "map (grade A n \<sigma> p) (chosen T n \<tau> s t) = map (grade A n \<tau> p) (chosen T n \<tau> s t)"
    by (auto simp: set_chosen Within move_inside)
  ultimately show ?case by (simp only: grade.simps)
qed (auto simp: set_onward move_inside intro!: foldr_cong)

lemma score_stamps_cong: "(\<And>u. u < n \<Longrightarrow> \<sigma> u = \<tau> u) \<Longrightarrow> score S \<gamma> x n \<sigma> p t = score S \<gamma> x n \<tau> p t"
  using grade_stamps_cong[of n \<sigma> \<tau> t "scores S \<gamma> x" p] by (simp add: score_def)

subsection \<open>An element that no comparison reads has no slope\<close>

theorem slope_unread:
  assumes "Past \<notin> tenses p \<and> v < t \<or> (\<forall>(r, a, b) \<in> comparisons p. a \<noteq> Signal j \<and> b \<noteq> Signal j)"
  shows "snd (grade (slopes S \<gamma> x (v, j)) n \<tau> p t) = 0" and "snd (grade (hulls S x (v, j)) n \<tau> p t) = (0, 0)"
proof -
  define I where "I = {u. t \<le> u \<or> Past \<in> tenses p}"
  have flat: "dmargin (v, j) a b u = 0" "dmargin (v, j) b a u = 0" if "(r, a, b) \<in> comparisons p" "u \<in> I"
    for r a b u
  proof -
    from assms that have "v \<noteq> u \<or> a \<noteq> Signal j \<and> b \<noteq> Signal j" by (auto simp: I_def)
    then show "dmargin (v, j) a b u = 0" "dmargin (v, j) b a u = 0"
      by (cases a; cases b; auto simp: dmargin_def)+
  qed
  have closed: "move T u d \<in> I" if "T \<in> tenses p" "u \<in> I" for T u d
    using that by (cases T) (auto simp: I_def)
  have "t \<in> I" by (simp add: I_def)
  have "dblend \<gamma> c a 0 b 0 = 0" for c a b by (simp add: dblend_def dsmin_def dsmax_def)
  then show "snd (grade (slopes S \<gamma> x (v, j)) n \<tau> p t) = 0"
    by - (rule grade_rel_on[where R = "\<lambda>a _. snd a = 0" and B = "scores S \<gamma> x" and I = I];
        (rule compared_rel[where R = "\<lambda>a _. snd a = 0" and B = "scores S \<gamma> x"])?;
        simp add: flat closed dgaussian_def \<open>t \<in> I\<close>)
  have "snd (hull_link c a b) = (0, 0)" if "snd a = (0, 0)" "snd b = (0, 0)" for c a b
    using that by (cases a; cases b) simp
  then show "snd (grade (hulls S x (v, j)) n \<tau> p t) = (0, 0)"
    by - (rule grade_rel_on[where R = "\<lambda>a _. snd a = (0, 0)" and B = "scores S \<gamma> x" and I = I];
        (rule compared_rel[where R = "\<lambda>a _. snd a = (0, 0)" and B = "scores S \<gamma> x"])?;
        simp add: flat closed \<open>t \<in> I\<close>)
qed

end
