section \<open>Eval is the textbook logic\<close>

theory Logic
  imports Single_Trace
begin

subsection \<open>Recursion and quantifiers\<close>

lemma from_step: "t < n \<Longrightarrow> {t..<n} = insert t {Suc t..<n}"
  by auto

lemma scan_until:
  "scan (\<lambda>u r. Q u \<or> P u \<and> r) z n t \<longleftrightarrow>
    (\<exists>u\<in>{t..<n}. Q u \<and> (\<forall>v\<in>{t..<u}. P v)) \<or> z \<and> (\<forall>u\<in>{t..<n}. P u)"
proof (induction t rule: backward_induct[of n])
  case (step t)
  have "(\<exists>u\<in>{Suc t..<n}. Q u \<and> (\<forall>v\<in>{t..<u}. P v)) \<longleftrightarrow>
      (\<exists>u\<in>{Suc t..<n}. Q u \<and> P t \<and> (\<forall>v\<in>{Suc t..<u}. P v))"
    by (intro bex_cong) (simp_all add: from_step[of t])
  with step show ?case by (simp add: scan_step[of t] from_step[of t n]) blast
qed simp

lemma scan_all: "scan (\<lambda>u r. P u \<and> r) True n t \<longleftrightarrow> (\<forall>u\<in>{t..<n}. P u)"
  using scan_until[of "\<lambda>_. False" P True] by simp

lemma scan_any: "scan (\<lambda>u r. Q u \<or> r) False n t \<longleftrightarrow> (\<exists>u\<in>{t..<n}. Q u)"
  using scan_until[of Q "\<lambda>_. True" False] by simp

lemma scan_release:
  "scan (\<lambda>u r. P u \<and> Q u \<or> Q u \<and> r) z n t \<longleftrightarrow>
    (\<exists>u\<in>{t..<n}. P u \<and> (\<forall>v\<in>{t..u}. Q v)) \<or> z \<and> (\<forall>u\<in>{t..<n}. Q u)"
proof -
  have "t \<le> u \<Longrightarrow> {t..u} = insert u {t..<u}" for u by auto
  then show ?thesis unfolding scan_until by (intro disj_cong bex_cong) auto
qed

lemma sem_sat:
  assumes "both A = (\<and>)" "either A = (\<or>)" "yes A" "\<not> no A"
  shows "sem A n p t \<longleftrightarrow> sat (atom A) n p t"
  by (induction p arbitrary: t)
    (simp_all add: assms scan_all scan_any scan_release, simp_all add: scan_until)

lemma truth_sat: "truth x n p t \<longleftrightarrow> t < n \<and> sat (exactly x) n p t"
proof -
  have "atom (truth_algebra x) = exactly x" by (simp add: fun_eq_iff atom_truth)
  then show ?thesis by (simp add: meaning_def sem_sat)
qed

theorem eval_sat:
  "i picks T \<Longrightarrow> lookup i (eval p T t) \<longleftrightarrow> t < steps T \<and> sat (exactly (trace T i)) (steps T) p t"
  by (simp add: lookup_eval truth_sat)

lemma sat_mono:
  assumes "sat V n p t" "t < n"
    and "\<And>r a b u. (r, a, b) \<in> atoms p \<Longrightarrow> t \<le> u \<Longrightarrow> u < n \<Longrightarrow> V r a b u \<Longrightarrow> W r a b u"
  shows "sat W n p t"
proof -
  have "atoms q \<subseteq> atoms p \<Longrightarrow> \<forall>u\<in>{t..<n}. sat V n q u \<longrightarrow> sat W n q u" for q
    by (induction q) (simp_all add: Ball_def Bex_def assms(3), (meson le_trans less_trans le_less_trans)+)
  with assms(1,2) show ?thesis by simp
qed

subsection \<open>Negation, implication and equivalence\<close>

theorem Neg_Neg [simp]: "Neg (Neg p) = p"
  by (induction p) (simp_all split: relation.split)

lemma sem_Neg: "sem (truth_algebra x) n (Neg p) t \<longleftrightarrow> \<not> sem (truth_algebra x) n p t"
  by (induction p arbitrary: t; simp split: relation.split;
      (rule scan_rel[where R = "\<lambda>a b. a \<longleftrightarrow> \<not> b"])?; auto simp: margin_def)

theorem sat_Neg: "sat (exactly x) n (Neg p) t \<longleftrightarrow> \<not> sat (exactly x) n p t"
proof -
  have "atom (truth_algebra x) = exactly x" by (simp add: fun_eq_iff atom_truth)
  then show ?thesis using sem_Neg[of x n p t] by (simp add: sem_sat)
qed

theorem sat_Implies:
  "sat (exactly x) n (Implies p q) t \<longleftrightarrow> (sat (exactly x) n p t \<longrightarrow> sat (exactly x) n q t)"
  by (simp add: Implies_def sat_Neg)

theorem sat_Iff: "sat (exactly x) n (Iff p q) t \<longleftrightarrow> (sat (exactly x) n p t \<longleftrightarrow> sat (exactly x) n q t)"
  by (auto simp: Iff_def sat_Implies)

subsection \<open>Windows\<close>

lemma sat_nexts:
  assumes "t < n"
  shows "sat V n ((Weak_Next ^^ a) p) t \<longleftrightarrow> (t + a < n \<longrightarrow> sat V n p (t + a))"
    and "sat V n ((Next ^^ a) p) t \<longleftrightarrow> t + a < n \<and> sat V n p (t + a)"
  using assms by (induction a arbitrary: t) auto

lemma sat_for:
  assumes "t < n"
  shows "sat V n (Always_For w p) t \<longleftrightarrow> (\<forall>u\<in>{t..t + w}. u < n \<longrightarrow> sat V n p u)"
    and "sat V n (Eventually_For w p) t \<longleftrightarrow> (\<exists>u\<in>{t..t + w}. u < n \<and> sat V n p u)"
proof -
  have split: "{t..Suc (t + w)} = insert t {Suc t..Suc t + w}" for t w by auto
  show "sat V n (Always_For w p) t \<longleftrightarrow> (\<forall>u\<in>{t..t + w}. u < n \<longrightarrow> sat V n p u)"
    using assms
  proof (induction w arbitrary: t)
    case (Suc w)
    then show ?case by (cases "Suc t < n") (simp_all add: split[of t w])
  qed simp
  show "sat V n (Eventually_For w p) t \<longleftrightarrow> (\<exists>u\<in>{t..t + w}. u < n \<and> sat V n p u)"
    using assms
  proof (induction w arbitrary: t)
    case (Suc w)
    then show ?case by (cases "Suc t < n") (simp_all add: split[of t w])
  qed simp
qed

theorem sat_Always_In:
  "t < n \<Longrightarrow> a \<le> b \<Longrightarrow>
    sat V n (Always_In a b p) t \<longleftrightarrow> (\<forall>u\<in>{t + a..t + b}. u < n \<longrightarrow> sat V n p u)"
  by (cases "t + a < n") (simp_all add: Always_In_def sat_nexts sat_for)

theorem sat_Eventually_In:
  "t < n \<Longrightarrow> a \<le> b \<Longrightarrow>
    sat V n (Eventually_In a b p) t \<longleftrightarrow> (\<exists>u\<in>{t + a..t + b}. u < n \<and> sat V n p u)"
  by (cases "t + a < n") (simp_all add: Eventually_In_def sat_nexts sat_for)

lemma sat_soon:
  assumes "t < n"
  shows "sat V n (And (Eventually_For w q) (Until p q)) t \<longleftrightarrow>
    (\<exists>u\<in>{t..t + w}. u < n \<and> sat V n q u \<and> (\<forall>v\<in>{t..<u}. sat V n p v))" (is "?l \<longleftrightarrow> ?r")
proof
  assume ?l
  then obtain u u' where "u \<in> {t..t + w}" "u < n" "sat V n q u"
    and "u' \<in> {t..<n}" "sat V n q u'" "\<forall>v\<in>{t..<u'}. sat V n p v"
    by (auto simp: sat_for assms)
  then show ?r by (intro bexI[of _ "min u u'"]) (auto simp: min_def)
qed (auto simp: sat_for assms)

theorem sat_Until_In:
  assumes "t < n" "a \<le> b"
  shows "sat V n (Until_In a b p q) t \<longleftrightarrow>
    (\<exists>u\<in>{t + a..t + b}. u < n \<and> sat V n q u \<and> (\<forall>v\<in>{t..<u}. sat V n p v))"
proof -
  define soon where "soon = And (Eventually_For (b - a) q) (Until p q)"
  have unfold: "sat V n (Until_In a b p q) t \<longleftrightarrow>
      t + a < n \<and> (\<forall>v\<in>{t..<t + a}. sat V n p v) \<and> sat V n soon (t + a)"
    using assms unfolding Until_In_def soon_def[symmetric] by (auto simp: sat_nexts sat_for)
  have split: "t + a \<le> u \<Longrightarrow> {t..<u} = {t..<t + a} \<union> {t + a..<u}" for u by auto
  have "(\<exists>u\<in>{t + a..t + b}. u < n \<and> sat V n q u \<and> (\<forall>v\<in>{t..<u}. sat V n p v)) \<longleftrightarrow>
      (\<exists>u\<in>{t + a..t + b}. u < n \<and> sat V n q u \<and> (\<forall>v\<in>{t..<t + a} \<union> {t + a..<u}. sat V n p v))"
    by (intro bex_cong refl) (subst split, simp_all)
  then show ?thesis
    using sat_soon[of "t + a" n V "b - a" q p] assms
    unfolding unfold soon_def[symmetric] ball_Un by (cases "t + a < n") auto
qed

subsection \<open>The paper's seven laws\<close>

context
  fixes T :: "real tensor" assumes order: "2 \<le> length (dims T)"
begin

lemma eval_eqI:
  "(\<And>x. t < steps T \<Longrightarrow> sat (exactly x) (steps T) p t \<longleftrightarrow> sat (exactly x) (steps T) q t) \<Longrightarrow>
    eval p T t = eval q T t"
  by (rule tensor_eqI) (auto simp: eval_sat picks_def order)

theorem eval_Neg: "t < steps T \<Longrightarrow> eval (Neg p) T t = unop Not (eval p T t)"
  by (rule tensor_eqI) (simp_all add: eval_sat picks_def order sat_Neg)

theorem eval_Neg_Neg: "eval (Neg (Neg p)) T t = eval p T t"
  by simp

theorem eval_Always_Always: "eval (Always (Always p)) T t = eval (Always p) T t"
  by (rule eval_eqI) auto

theorem eval_Next_And: "eval (Next (And p q)) T t = eval (And (Next p) (Next q)) T t"
  by (rule eval_eqI) auto

theorem eval_Weak_Until_twice: "eval (Weak_Until p (Weak_Until p q)) T t = eval (Weak_Until p q) T t"
proof -
  have "sem (truth_algebra x) n (Weak_Until p (Weak_Until p q)) t =
      sem (truth_algebra x) n (Weak_Until p q) t" for x n
    by (induction t rule: backward_induct[of n]) (auto simp: scan_step)
  then show ?thesis
    by (intro tensor_eqI) (simp_all add: lookup_eval picks_def order meaning_def del: sem.simps)
qed

theorem eval_Always_unfold: "eval (And p (Weak_Next (Always p))) T t = eval (Always p) T t"
  by (rule eval_eqI) (auto simp: from_step[of t])

theorem eval_Eventually_unfold: "eval (Or p (Next (Eventually p))) T t = eval (Eventually p) T t"
  by (rule eval_eqI) (auto simp: from_step[of t])

end

end
