section \<open>Means over independent choices\<close>

theory Expectation
  imports Probability
begin

definition mean :: "'i set \<Rightarrow> ('i \<Rightarrow> nat) \<Rightarrow> ('i \<Rightarrow> nat \<Rightarrow> real) \<Rightarrow> (('i \<Rightarrow> nat) \<Rightarrow> real) \<Rightarrow> real"
  where "mean I K P f = (\<Sum>w\<in>choices I K. f w * (\<Prod>i\<in>I. P i (w i)))"

definition normalised :: "'i set \<Rightarrow> ('i \<Rightarrow> nat) \<Rightarrow> ('i \<Rightarrow> nat \<Rightarrow> real) \<Rightarrow> bool"
  where "normalised I K P \<longleftrightarrow> (\<forall>i\<in>I. (\<Sum>k<K i. P i k) = 1)"

abbreviation "word_mean sizes n \<equiv> mean (positions sizes n) (\<lambda>i. sizes ! snd i)"
abbreviation "distributions sizes n \<equiv> normalised (positions sizes n) (\<lambda>i. sizes ! snd i)"

lemma probability_mean: "probability sizes P n \<tau> p = word_mean sizes n P (\<lambda>w. of_bool (word_meets n \<tau> p w))"
  unfolding probability_def mean_def by (intro sum.cong) simp_all

lemma choicesD: "w \<in> choices I K \<Longrightarrow> i \<in> I \<Longrightarrow> w i < K i" "w \<in> choices I K \<Longrightarrow> i \<notin> I \<Longrightarrow> w i = 0"
  by (auto simp: choices_def dest: spec[of _ i])

lemma choicesI: "(\<And>i. i \<in> I \<Longrightarrow> w i < K i) \<Longrightarrow> (\<And>i. i \<notin> I \<Longrightarrow> w i = 0) \<Longrightarrow> w \<in> choices I K"
  by (simp add: choices_def)

lemma mean_cong: "(\<And>w. w \<in> choices I K \<Longrightarrow> f w = g w) \<Longrightarrow> mean I K P f = mean I K P g"
  by (simp add: mean_def)

lemma mean_empty [simp]: "mean {} K P f = f (\<lambda>_. 0)"
proof -
  have "choices {} K = {\<lambda>_. 0}" by (auto simp: choices_def)
  then show ?thesis by (simp add: mean_def)
qed

lemma mean_insert:
  assumes "finite I" "i \<notin> I"
  shows "mean (insert i I) K P f = (\<Sum>k<K i. P i k * mean I K P (\<lambda>w. f (w(i := k))))"
proof -
  have rest: "(\<Prod>j\<in>I. P j (if j = i then k else w j)) = (\<Prod>j\<in>I. P j (w j))" for w k
    using assms by (intro prod.cong) auto
  have "mean (insert i I) K P f = (\<Sum>(k, w)\<in>{..<K i} \<times> choices I K. P i k * (f (w(i := k)) * (\<Prod>j\<in>I. P j (w j))))"
    unfolding mean_def using assms
    by (intro sum.reindex_bij_witness[where i = "\<lambda>(k, w). w(i := k)" and j = "\<lambda>w. (w i, w(i := 0))"])
      (auto simp: rest fun_eq_iff intro!: choicesI dest: choicesD split: if_splits)
  then show ?thesis by (simp add: mean_def sum_distrib_left sum.cartesian_product)
qed

lemma mean_constant: "finite I \<Longrightarrow> normalised I K P \<Longrightarrow> mean I K P (\<lambda>_. c) = c"
  by (induction I rule: finite_induct) (simp_all add: mean_insert normalised_def flip: sum_distrib_right)

lemma mean_affine:
  assumes "finite I" "normalised I K P"
  shows "mean I K P (\<lambda>w. a + b * f w) = a + b * mean I K P f"
proof -
  have "mean I K P (\<lambda>w. a + b * f w) = mean I K P (\<lambda>_. a) + b * mean I K P f"
    by (simp add: mean_def algebra_simps sum.distrib sum_distrib_left)
  with assms show ?thesis by (simp add: mean_constant)
qed

lemma mean_cases:
  assumes "finite I" "normalised I K P" "i \<in> I"
  shows "mean I K P f = (\<Sum>k<K i. P i k * mean I K P (\<lambda>w. f (w(i := k))))"
proof -
  obtain I' where "I = insert i I'" "i \<notin> I'" using assms(3) by (rule Set.set_insert)
  with assms show ?thesis by (simp add: mean_insert normalised_def flip: sum_distrib_right)
qed

lemma mean_tendsto:
  "(\<And>i k. i \<in> I \<Longrightarrow> k < K i \<Longrightarrow> ((\<lambda>\<theta>. Q \<theta> i k) \<longlongrightarrow> P i k) F) \<Longrightarrow> ((\<lambda>\<theta>. mean I K (Q \<theta>) f) \<longlongrightarrow> mean I K P f) F"
  unfolding mean_def by (intro tendsto_intros) (simp add: choicesD)

subsection \<open>Certain, independent and merged choices\<close>

definition certainly :: "nat \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> bool"
  where "certainly K p a \<longleftrightarrow> a < K \<and> (\<forall>k<K. p k = of_bool (k = a))"

lemma sum_certainly:
  assumes "certainly K p a"
  shows "(\<Sum>k<K. p k * g k) = g a"
proof -
  have "(\<Sum>k<K. p k * g k) = (\<Sum>k<K. if k = a then g k else 0)" using assms by (intro sum.cong) (auto simp: certainly_def)
  with assms show ?thesis by (simp add: certainly_def)
qed

lemma mean_certain:
  "finite I \<Longrightarrow> \<forall>i\<in>I. certainly (K i) (P i) (a i) \<Longrightarrow> mean I K P f = f (\<lambda>i. if i \<in> I then a i else 0)"
proof (induction I arbitrary: f rule: finite_induct)
  case (insert i I)
  have "(\<lambda>j. if j \<in> I then a j else 0)(i := a i) = (\<lambda>j. if j \<in> insert i I then a j else 0)" by auto
  with insert show ?case by (simp add: mean_insert sum_certainly[of "K i" "P i" "a i"] del: fun_upd_apply insert_iff)
qed simp

definition ignores :: "(('i \<Rightarrow> nat) \<Rightarrow> 'a) \<Rightarrow> 'i \<Rightarrow> bool" where "ignores f i \<longleftrightarrow> (\<forall>w k. f (w(i := k)) = f w)"

lemma ignores_update: "ignores f j \<Longrightarrow> j \<noteq> i \<Longrightarrow> ignores (\<lambda>w. f (w(i := k))) j"
  unfolding ignores_def by (metis fun_upd_twist)

lemma mean_product:
  assumes "finite I" "normalised I K P" "\<forall>i\<in>I. ignores f i \<or> ignores g i \<or> (\<exists>a. certainly (K i) (P i) a)"
  shows "mean I K P (\<lambda>w. f w * g w) = mean I K P f * mean I K P g"
  using assms
proof (induction I arbitrary: f g rule: finite_induct)
  case (insert i I)
  define F where "F k = mean I K P (\<lambda>w. f (w(i := k)))" for k
  define G where "G k = mean I K P (\<lambda>w. g (w(i := k)))" for k
  have one: "(\<Sum>k<K i. P i k) = 1" and rest: "normalised I K P" using insert.prems by (simp_all add: normalised_def)
  have inner: "mean I K P (\<lambda>w. f (w(i := k)) * g (w(i := k))) = F k * G k" for k
    unfolding F_def G_def using insert.prems(2) insert.hyps(2) ignores_update[of f _ i k] ignores_update[of g _ i k]
    by (intro insert.IH[OF rest]) blast
  from insert.prems(2) consider "ignores f i" | "ignores g i" | a where "certainly (K i) (P i) a" by blast
  then have "(\<Sum>k<K i. P i k * (F k * G k)) = (\<Sum>k<K i. P i k * F k) * (\<Sum>k<K i. P i k * G k)"
  proof cases
    case 1
    then have "F = (\<lambda>_. mean I K P f)" by (simp add: F_def ignores_def fun_eq_iff)
    then show ?thesis by (simp add: one flip: sum_distrib_right) (simp add: sum_distrib_left ac_simps)
  next
    case 2
    then have "G = (\<lambda>_. mean I K P g)" by (simp add: G_def ignores_def fun_eq_iff)
    then show ?thesis by (simp add: one flip: sum_distrib_right mult.assoc)
  qed (simp add: sum_certainly)
  then show ?case unfolding mean_insert[OF insert.hyps] inner by (simp only: F_def G_def)
qed simp

lemma mean_merged:
  assumes "finite I" "\<forall>i\<in>I. \<forall>k<K i. m i k < K' i"
  shows "mean I K P (\<lambda>w. f (\<lambda>i. if i \<in> I then m i (w i) else 0)) = mean I K' (\<lambda>i c. \<Sum>k | k < K i \<and> m i k = c. P i k) f"
  using assms
proof (induction I arbitrary: f rule: finite_induct)
  case (insert i I)
  define H where "H c = mean I K' (\<lambda>i c. \<Sum>k | k < K i \<and> m i k = c. P i k) (\<lambda>w. f (w(i := c)))" for c
  have "(\<lambda>j. if j \<in> insert i I then m j ((w(i := k)) j) else 0) = (\<lambda>j. if j \<in> I then m j (w j) else 0)(i := m i k)" for w k
    by auto
  then have "mean (insert i I) K P (\<lambda>w. f (\<lambda>j. if j \<in> insert i I then m j (w j) else 0)) = (\<Sum>k<K i. P i k * H (m i k))"
    using insert.IH[of "\<lambda>w. f (w(i := _))"] insert.prems unfolding mean_insert[OF insert.hyps] H_def
    by (simp del: fun_upd_apply insert_iff)
  also have "\<dots> = (\<Sum>c<K' i. \<Sum>k\<in>{k \<in> {..<K i}. m i k = c}. P i k * H (m i k))"
    using insert.prems by (intro sum.group[symmetric]) auto
  finally show ?case unfolding mean_insert[OF insert.hyps, of K'] by (simp add: H_def sum_distrib_right)
qed simp

end
