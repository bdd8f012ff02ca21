section \<open>The paper's formulas, as requirements\<close>

theory Bridge
  imports Textbook
begin

subsection \<open>Lifting commutes with negation and windows\<close>

theorem lift_Neg: "lift (Neg p) = negate (lift p)"
  by (induction p) (simp_all split: relation.split)

theorem lift_Implies: "lift (Implies p q) = Link False (negate (lift p)) (lift q)"
  by (simp add: Implies_def lift_Neg)

theorem lift_Iff:
  "lift (Iff p q) = Link True (Link False (negate (lift p)) (lift q)) (Link False (negate (lift q)) (lift p))"
  by (simp add: Iff_def lift_Implies)

lemma lift_parts:
  "lift (Always_For w p) = lasting Future True w (lift p)"
  "lift (Eventually_For w p) = lasting Future False w (lift p)"
  "lift ((Weak_Next ^^ w) p) = (Step Future True ^^ w) (lift p)"
  "lift ((Next ^^ w) p) = (Step Future False ^^ w) (lift p)"
  by (induction w) simp_all

theorem lift_windows:
  "lift (Always_In a b p) = during Future True (Steps a b) (lift p)"
  "lift (Eventually_In a b p) = during Future False (Steps a b) (lift p)"
  "lift (Until_In a b p q) = until Future (Steps a b) (lift p) (lift q)"
  by (simp_all add: Always_In_def Eventually_In_def Until_In_def after_steps_def Let_def lift_parts)

theorem lift_releases:
  "lift (Release p q) = dual (until Future Whole) (lift p) (lift q)"
  "lift (Strong_Release p q) = dual (unless Future Whole) (lift p) (lift q)"
  by (simp_all add: dual_def)

lemma lift_form [simp]:
  "comparisons (lift p) = atoms p" "facts (lift p) = {}" "Past \<notin> tenses (lift p)" "\<not> reads_stamps (lift p)"
  by (induction p) simp_all

lemma depth_lift: "depth (lift p) \<le> size p"
  by (induction p) auto

subsection \<open>The recursion of a lifted formula\<close>

definition scan :: "(nat \<Rightarrow> 'v \<Rightarrow> 'v) \<Rightarrow> 'v \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> 'v"
  where "scan f z n t = foldr f [t..<n] z"

lemma scan_end [simp]: "n \<le> t \<Longrightarrow> scan f z n t = z"
  by (simp add: scan_def)

lemma scan_step: "t < n \<Longrightarrow> scan f z n t = f t (scan f z n (Suc t))"
  by (simp add: scan_def upt_conv_Cons)

lemma backward_induct [case_names past step]:
  assumes "\<And>t. n \<le> t \<Longrightarrow> P t" "\<And>t. t < n \<Longrightarrow> P (Suc t) \<Longrightarrow> P t"
  shows "P t"
  by (induction "n - t" arbitrary: t) (simp add: assms(1), rule assms(2), simp_all)

lemma scan_rel:
  "R z z' \<Longrightarrow> (\<And>u a b. t \<le> u \<Longrightarrow> u < n \<Longrightarrow> R a b \<Longrightarrow> R (f u a) (g u b)) \<Longrightarrow>
    R (scan f z n t) (scan g z' n t)"
  unfolding scan_def by (rule foldr_rel) simp_all

abbreviation "both A \<equiv> link A True"
abbreviation "either A \<equiv> link A False"
abbreviation "yes A \<equiv> final A True"
abbreviation "no A \<equiv> final A False"

text \<open>\<open>sem A n p t\<close> is the grade of \<open>p\<close> at step \<open>t < n\<close>, and \<open>meaning\<close> adds the steps past the end.\<close>

primrec sem :: "'v grading \<Rightarrow> nat \<Rightarrow> formula \<Rightarrow> nat \<Rightarrow> 'v" where
  "sem A n Top t = yes A"
| "sem A n Bottom t = no A"
| "sem A n (Atom r a b) t = compared A r a b t"
| "sem A n (And p q) t = both A (sem A n p t) (sem A n q t)"
| "sem A n (Or p q) t = either A (sem A n p t) (sem A n q t)"
| "sem A n (Next p) t = (if Suc t < n then sem A n p (Suc t) else no A)"
| "sem A n (Weak_Next p) t = (if Suc t < n then sem A n p (Suc t) else yes A)"
| "sem A n (Always p) t = scan (\<lambda>u. both A (sem A n p u)) (yes A) n t"
| "sem A n (Eventually p) t = scan (\<lambda>u. either A (sem A n p u)) (no A) n t"
| "sem A n (Until p q) t = scan (\<lambda>u r. either A (sem A n q u) (both A (sem A n p u) r)) (no A) n t"
| "sem A n (Weak_Until p q) t =
    scan (\<lambda>u r. either A (sem A n q u) (both A (sem A n p u) r)) (yes A) n t"
| "sem A n (Release p q) t =
    scan (\<lambda>u r. either A (both A (sem A n p u) (sem A n q u)) (both A (sem A n q u) r)) (yes A) n t"
| "sem A n (Strong_Release p q) t =
    scan (\<lambda>u r. either A (both A (sem A n p u) (sem A n q u)) (both A (sem A n q u) r)) (no A) n t"

definition meaning :: "'v grading \<Rightarrow> nat \<Rightarrow> formula \<Rightarrow> nat \<Rightarrow> 'v"
  where "meaning A n p t = (if t < n then sem A n p t else no A)"

theorem grade_lift:
  assumes "style A \<noteq> Signed" "t < n"
  shows "grade A n \<tau> (lift p) t = sem A n p t"
proof -
  have scans: "foldr f (onward Future n t) z = scan g z n t" if "t < n" "\<And>u r. u < n \<Longrightarrow> f u r = g u r"
    for f g t and z :: 'a
  proof -
    have "onward Future n t = [t..<n]"
      using \<open>t < n\<close> by (intro nth_equalityI) (simp_all add: onward_def del: upt_Suc)
    then show ?thesis unfolding scan_def by (intro foldr_cong) (simp_all add: that)
  qed
  from assms(2) show ?thesis by (induction p arbitrary: t) (auto simp: assms(1) intro!: scans)
qed

subsection \<open>The recursion in the shape of the specification\<close>

lemma meaning_past: "n \<le> t \<Longrightarrow> meaning A n p t = no A"
  by (simp add: meaning_def)

lemma meaning_step:
  assumes "t < n"
  shows "meaning A n \<phi> t =
    (let m = (\<lambda>p. meaning A n p t); strong = meaning A n \<phi> (Suc t);
         weak = (if Suc t = n then yes A else strong)
     in case \<phi> of
       Top \<Rightarrow> yes A
     | Bottom \<Rightarrow> no A
     | Atom r a b \<Rightarrow> compared A r a b t
     | And p q \<Rightarrow> both A (m p) (m q)
     | Or p q \<Rightarrow> either A (m p) (m q)
     | Next p \<Rightarrow> meaning A n p (Suc t)
     | Weak_Next p \<Rightarrow> if Suc t = n then yes A else meaning A n p (Suc t)
     | Always p \<Rightarrow> both A (m p) weak
     | Eventually p \<Rightarrow> either A (m p) strong
     | Until p q \<Rightarrow> either A (m q) (both A (m p) strong)
     | Weak_Until p q \<Rightarrow> either A (m q) (both A (m p) weak)
     | Release p q \<Rightarrow> either A (both A (m p) (m q)) (both A (m q) weak)
     | Strong_Release p q \<Rightarrow> either A (both A (m p) (m q)) (both A (m q) strong))"
  using assms by (cases \<phi>) (auto simp: meaning_def Let_def scan_step[OF assms])

lemma formula_step_induct [case_names past step]:
  fixes \<phi> :: formula
  assumes past: "\<And>\<phi> t. n \<le> t \<Longrightarrow> P \<phi> t"
    and step: "\<And>\<phi> t. t < n \<Longrightarrow> (\<And>p u. size p < size \<phi> \<Longrightarrow> P p u) \<Longrightarrow> P \<phi> (Suc t) \<Longrightarrow> P \<phi> t"
  shows "P \<phi> t"
proof (induction \<phi> arbitrary: t rule: measure_induct_rule[of size])
  case (less \<phi>)
  show ?case by (induction t rule: backward_induct[of n]) (blast intro: past step less)+
qed

subsection \<open>Truth\<close>

lemma steps_ahead:
  assumes "t < (n :: nat)"
  shows "(\<forall>u\<in>{t..<n}. P u) \<longleftrightarrow> (\<forall>d\<le>n - Suc t. P (t + d))" "(\<exists>u\<in>{t..<n}. P u) \<longleftrightarrow> (\<exists>d\<le>n - Suc t. P (t + d))"
proof -
  have "{t..<n} = (+) t ` {0..n - Suc t}" using assms by auto
  then show "(\<forall>u\<in>{t..<n}. P u) \<longleftrightarrow> (\<forall>d\<le>n - Suc t. P (t + d))"
    and "(\<exists>u\<in>{t..<n}. P u) \<longleftrightarrow> (\<exists>d\<le>n - Suc t. P (t + d))"
    by (auto simp del: image_add_atLeastAtMost)
qed

lemma steps_before:
  fixes t :: nat
  shows "(\<forall>v\<in>{t..<t + d}. P v) \<longleftrightarrow> (\<forall>k<d. P (t + k))" "(\<forall>v\<in>{t..t + d}. P v) \<longleftrightarrow> (\<forall>k\<le>d. P (t + k))"
  by (auto dest!: le_Suc_ex)

theorem meets_lift: "t < n \<Longrightarrow> meets V F n \<tau> (lift p) t \<longleftrightarrow> sat V n p t"
  by (induction p arbitrary: t) (simp_all add: steps_ahead[of _ n] steps_before cong: conj_cong)

theorem sat_Neg: "t < n \<Longrightarrow> sat (exactly x) n (Neg p) t \<longleftrightarrow> \<not> sat (exactly x) n p t"
  by (simp add: lift_Neg flip: meets_lift[where F = "exactly x" and \<tau> = real])

theorem sat_Implies:
  "t < n \<Longrightarrow> sat (exactly x) n (Implies p q) t \<longleftrightarrow> (sat (exactly x) n p t \<longrightarrow> sat (exactly x) n q t)"
  by (simp add: Implies_def sat_Neg)

theorem sat_Iff:
  "t < n \<Longrightarrow> sat (exactly x) n (Iff p q) t \<longleftrightarrow> (sat (exactly x) n p t \<longleftrightarrow> sat (exactly x) n q t)"
  by (auto simp: Iff_def sat_Implies)

theorem sat_windows:
  assumes "t < n" "a \<le> b"
  shows "sat V n (Always_In a b p) t \<longleftrightarrow> (\<forall>u\<in>{t + a..t + b}. u < n \<longrightarrow> sat V n p u)"
    and "sat V n (Eventually_In a b p) t \<longleftrightarrow> (\<exists>u\<in>{t + a..t + b}. u < n \<and> sat V n p u)"
    and "sat V n (Until_In a b p q) t \<longleftrightarrow>
      (\<exists>u\<in>{t + a..t + b}. u < n \<and> sat V n q u \<and> (\<forall>v\<in>{t..<u}. sat V n p v))"
proof -
  let ?D = "distances Future n real (Steps a b) t"
  have D: "?D = {d \<in> {a..b}. t + d < n}" using assms(1) by (auto simp: distances_def)
  have window: "{t + a..t + b} = (+) t ` {a..b}" by (simp add: add.commute)
  note lifted = meets_lift[OF assms(1), of V V real, symmetric] lift_windows
  show "sat V n (Always_In a b p) t \<longleftrightarrow> (\<forall>u\<in>{t + a..t + b}. u < n \<longrightarrow> sat V n p u)"
    and "sat V n (Eventually_In a b p) t \<longleftrightarrow> (\<exists>u\<in>{t + a..t + b}. u < n \<and> sat V n p u)"
    unfolding lifted window
    by (subst meets_during; auto simp: assms D meets_lift simp del: image_add_atLeastAtMost)+
  have "sat V n (Until_In a b p q) t \<longleftrightarrow> (\<exists>d\<in>?D. sat V n q (t + d) \<and> (\<forall>v\<in>{t..<t + d}. sat V n p v))"
    unfolding lifted by (subst meets_until; (intro bex_cong)?; simp add: assms D meets_lift steps_before)
  then show "sat V n (Until_In a b p q) t \<longleftrightarrow>
      (\<exists>u\<in>{t + a..t + b}. u < n \<and> sat V n q u \<and> (\<forall>v\<in>{t..<u}. sat V n p v))"
    unfolding window D by blast
qed

end
