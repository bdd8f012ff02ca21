section \<open>What grades say about truth\<close>

theory Logic
  imports Score_Facts
begin

subsection \<open>Recursion and quantifiers\<close>

definition waits :: "nat \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> bool"
  where "waits m c P Q \<longleftrightarrow> (\<exists>d<m. Q d \<and> (\<forall>k<d. P k)) \<or> c \<and> (\<forall>d<m. P d)"

lemma waits_0: "waits 0 c P Q \<longleftrightarrow> c"
  by (simp add: waits_def)

lemma waits_Suc: "waits (Suc m) c P Q \<longleftrightarrow> waits m (Q m \<or> P m \<and> c) P Q"
  unfolding waits_def Ex_less_Suc All_less_Suc by blast

lemma not_waits: "\<not> waits m c P Q \<longleftrightarrow> waits m (\<not> c) (\<lambda>d. \<not> Q d) (\<lambda>d. \<not> P d \<and> \<not> Q d)"
proof (induction m arbitrary: c)
  case (Suc m)
  then show ?case by (cases "P m"; cases "Q m") (simp_all add: waits_Suc)
qed (simp add: waits_0)

lemma meets_waits:
  "meets V F n \<tau> (Wait T c p q) t \<longleftrightarrow>
    waits (Suc (room T n t)) c (\<lambda>d. meets V F n \<tau> p (move T t d)) (\<lambda>d. meets V F n \<tau> q (move T t d))"
  "meets V F n \<tau> (Hold T c p q) t \<longleftrightarrow> waits (Suc (room T n t)) c (\<lambda>d. meets V F n \<tau> q (move T t d))
    (\<lambda>d. meets V F n \<tau> p (move T t d) \<and> meets V F n \<tau> q (move T t d))"
proof -
  have last: "(\<forall>k\<le>d. P k) \<longleftrightarrow> P d \<and> (\<forall>k<d. P k)" for P and d :: nat by (auto simp: le_less)
  have "(\<exists>d\<le>m. P d \<and> (\<forall>k\<le>d. Q k)) \<longleftrightarrow> (\<exists>d\<le>m. P d \<and> Q d \<and> (\<forall>k<d. Q k))" for P Q and m :: nat
    unfolding last ..
  then show "meets V F n \<tau> (Hold T c p q) t \<longleftrightarrow>
      waits (Suc (room T n t)) c (\<lambda>d. meets V F n \<tau> q (move T t d))
        (\<lambda>d. meets V F n \<tau> p (move T t d) \<and> meets V F n \<tau> q (move T t d))"
    by (simp add: waits_def less_Suc_eq_le)
qed (simp add: waits_def less_Suc_eq_le)

lemma foldr_waits:
  assumes "\<And>u r. G (f u r) \<longleftrightarrow> Q u \<or> P u \<and> G r"
  shows "G (foldr f (onward T n t) z) \<longleftrightarrow>
    waits (Suc (room T n t)) (G z) (\<lambda>d. P (move T t d)) (\<lambda>d. Q (move T t d))"
proof -
  have "G (foldr f (map g [0..<m]) z) \<longleftrightarrow> waits m (G z) (\<lambda>d. P (g d)) (\<lambda>d. Q (g d))" for g m
    by (induction m arbitrary: z) (simp_all add: waits_0 waits_Suc assms)
  then show ?thesis unfolding onward_def .
qed

text \<open>A test of grades that turns links into and and or turns the grade into the textbook meaning.\<close>

theorem grade_meets:
  assumes link: "\<And>c v w. G (link A c v w) \<longleftrightarrow> (if c then G v \<and> G w else G v \<or> G w)"
    and final: "\<And>c. G (final A c) \<longleftrightarrow> c"
    and compared: "\<And>r a b u. G (compared A r a b u) \<longleftrightarrow> V r a b u"
  shows "G (grade A n \<tau> p t) \<longleftrightarrow> meets V (decides A) n \<tau> p t"
proof (induction p arbitrary: t)
  case (Throughout T c p)
  let ?p = "meets V (decides A) n \<tau> p"
  show ?case unfolding grade.simps
    by (subst foldr_waits[where G = G and P = "\<lambda>u. c \<longrightarrow> ?p u" and Q = "\<lambda>u. \<not> c \<and> ?p u"])
      (simp_all add: link final Throughout waits_def less_Suc_eq_le)
next
  case (Wait T c p q)
  let ?p = "meets V (decides A) n \<tau> p" and ?q = "meets V (decides A) n \<tau> q"
  show ?case unfolding grade.simps meets_waits
    by (subst foldr_waits[where G = G and P = ?p and Q = ?q]) (simp_all add: link final Wait)
next
  case (Hold T c p q)
  let ?p = "meets V (decides A) n \<tau> p" and ?q = "meets V (decides A) n \<tau> q"
  show ?case unfolding grade.simps meets_waits
    by (subst foldr_waits[where G = G and P = ?q and Q = "\<lambda>u. ?p u \<and> ?q u"]) (auto simp: link final Hold)
next
  case (Within T c s p)
  have "G (linked A c off vs) \<longleftrightarrow> (if c then \<forall>v\<in>set vs. G v else \<exists>v\<in>set vs. G v)" for off vs
    by (cases c; induction vs) (simp_all add: linked_simps link final)
  then show ?case by (auto simp: set_chosen Within)
qed (simp_all add: link final compared)

theorem score_Truth: "score Truth 0 x n \<tau> p t = (if t < n \<and> holds x n \<tau> p t then 1 else 0)"
proof -
  let ?v = "grade (scores Truth 0 x) n \<tau> p t"
  have "?v < 0 \<longleftrightarrow> meets (exactly x) (decides (scores Truth 0 x)) n \<tau> p t"
    by (rule grade_meets[where G = "\<lambda>v. v < 0"])
      (simp_all add: blend_unsmoothed compared_def min_less_iff_disj)
  moreover have "?v \<in> {ereal (- 1), ereal 0}"
    by (rule grade_rel_on[where R = "\<lambda>v _. v \<in> {ereal (- 1), ereal 0}" and I = UNIV
        and B = "scores Truth 0 x"])
      (auto simp: compared_def split: if_splits)
  ultimately show ?thesis by (auto simp: score_def one_ereal_def zero_ereal_def)
qed

subsection \<open>Truer comparisons make a truer requirement\<close>

lemma waits_mono:
  "waits m c P Q \<Longrightarrow> (\<And>d. d < m \<Longrightarrow> (P d \<longrightarrow> P' d) \<and> (Q d \<longrightarrow> Q' d)) \<Longrightarrow> waits m c P' Q'"
  unfolding waits_def by (blast intro: less_trans)

lemma meets_mono:
  assumes "meets V F n \<tau> p t" "t < n"
    and "\<And>r a b u. (r, a, b) \<in> comparisons p \<Longrightarrow> u < n \<Longrightarrow> t \<le> u \<or> Past \<in> tenses p \<Longrightarrow>
      V r a b u \<Longrightarrow> W r a b u"
    and "\<And>r a b u. (r, a, b) \<in> facts p \<Longrightarrow> u < n \<Longrightarrow> F r a b u \<Longrightarrow> H r a b u"
  shows "meets W H n \<tau> p t"
proof -
  define I where "I = {u. u < n \<and> (t \<le> u \<or> Past \<in> tenses p)}"
  have closed: "move T u d \<in> I" if "T \<in> tenses p" "u \<in> I" "d \<le> room T n u" for T u d
    using that by (cases T) (auto simp: I_def)
  have "meets V F n \<tau> q u \<longrightarrow> meets W H n \<tau> q u"
    if "comparisons q \<subseteq> comparisons p" "facts q \<subseteq> facts p" "tenses q \<subseteq> tenses p" "u \<in> I" for q u
    using that
  proof (induction q arbitrary: u)
    case (Throughout T c q)
    then have "\<forall>d\<le>room T n u. meets V F n \<tau> q (move T u d) \<longrightarrow> meets W H n \<tau> q (move T u d)"
      by (simp add: closed)
    then show ?case by auto
  next
    case (Wait T c q r)
    then show ?case unfolding meets_waits by (intro impI, elim waits_mono) (simp add: closed)
  next
    case (Hold T c q r)
    then show ?case unfolding meets_waits by (intro impI, elim waits_mono) (simp add: closed)
  next
    case (Within T c s q)
    then have "\<forall>d\<le>room T n u. meets V F n \<tau> q (move T u d) \<longrightarrow> meets W H n \<tau> q (move T u d)"
      by (simp add: closed)
    then show ?case by auto
  next
    case (Step T c q)
    then show ?case using closed[of T u 1] by simp
  qed (auto simp: I_def intro: assms(3,4))
  with assms(1,2) show ?thesis by (simp add: I_def)
qed

subsection \<open>Negation\<close>

theorem holds_negate [simp]: "holds x n \<tau> (negate p) t \<longleftrightarrow> \<not> holds x n \<tau> p t"
proof (induction p arbitrary: t)
  case (Compare r a b)
  show ?case by (cases r) (auto simp: exactly_def)
next
  case (Fact r a b)
  show ?case by (cases r) (auto simp: exactly_def)
next
  case (Wait T c p q)
  then show ?case by (simp only: negate.simps meets_waits not_waits)
next
  case (Hold T c p q)
  have "holds x n \<tau> (Hold T c p q) t \<longleftrightarrow> \<not> holds x n \<tau> (Wait T (\<not> c) (negate p) (negate q)) t"
    by (simp only: meets_waits not_waits Hold not_not)
  then show ?case by (simp only: negate.simps not_not)
qed auto

end
