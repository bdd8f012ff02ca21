section \<open>One recursion for every reading of a formula\<close>

theory Algebra
  imports Terms
begin

text \<open>
  Truth, the loss, its derivative and the error bounds all follow the same recursion over a single
  trace, with different operations. Facts about that recursion are proved once, here.
\<close>

record 'v algebra =
  both :: "'v \<Rightarrow> 'v \<Rightarrow> 'v"
  either :: "'v \<Rightarrow> 'v \<Rightarrow> 'v"
  yes :: 'v
  no :: 'v
  at_most :: "operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> 'v"
  differs :: "operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> 'v"
  strict :: bool

primrec atom :: "'v algebra \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> 'v" where
  "atom A Lt a b t = (if strict A then both A (at_most A a b t) (differs A a b t) else at_most A a b t)"
| "atom A Le a b t = at_most A a b t"
| "atom A Eq a b t = both A (at_most A a b t) (at_most A b a t)"
| "atom A Ne a b t = differs A a b t"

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
  by (induction t rule: backward_induct[of n]) (simp_all add: scan_step)

lemma scan_cong:
  "(\<And>u a. t \<le> u \<Longrightarrow> u < n \<Longrightarrow> f u a = g u a) \<Longrightarrow> scan f z n t = scan g z n t"
  by (rule scan_rel[where R = "(=)"]) simp_all

text \<open>\<open>sem A n p t\<close> is the value of \<open>p\<close> at step \<open>t < n\<close>, and \<open>meaning\<close> adds the steps past the end.\<close>

primrec sem :: "'v algebra \<Rightarrow> nat \<Rightarrow> formula \<Rightarrow> nat \<Rightarrow> 'v" where
  "sem A n Top t = yes A"
| "sem A n Bottom t = no A"
| "sem A n (Atom r a b) t = atom A r a b t"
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

definition meaning :: "'v algebra \<Rightarrow> nat \<Rightarrow> formula \<Rightarrow> nat \<Rightarrow> 'v"
  where "meaning A n p t = (if t < n then sem A n p t else no A)"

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
     | Atom r a b \<Rightarrow> atom A r a b t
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

subsection \<open>What the operations preserve, every formula preserves\<close>

text \<open>The most general form relates two families of algebras, such as one for each \<open>\<gamma>\<close>.\<close>

theorem meaning_families:
  fixes A :: "'i \<Rightarrow> 'v algebra" and B :: "'j \<Rightarrow> 'w algebra"
  assumes strict: "\<And>i. strict (A i) = s" "\<And>j. strict (B j) = s"
    and both: "\<And>a b c d. R a c \<Longrightarrow> R b d \<Longrightarrow>
      R (\<lambda>i. both (A i) (a i) (b i)) (\<lambda>j. both (B j) (c j) (d j))"
    and either: "\<And>a b c d. R a c \<Longrightarrow> R b d \<Longrightarrow>
      R (\<lambda>i. either (A i) (a i) (b i)) (\<lambda>j. either (B j) (c j) (d j))"
    and yes: "R (\<lambda>i. yes (A i)) (\<lambda>j. yes (B j))"
    and no: "R (\<lambda>i. no (A i)) (\<lambda>j. no (B j))"
    and at_most: "\<And>a b u. u < n \<Longrightarrow> R (\<lambda>i. at_most (A i) a b u) (\<lambda>j. at_most (B j) a b u)"
    and differs: "\<And>a b u. gaussian_in s \<phi> \<Longrightarrow> u < n \<Longrightarrow>
      R (\<lambda>i. differs (A i) a b u) (\<lambda>j. differs (B j) a b u)"
  shows "R (\<lambda>i. meaning (A i) n \<phi> t) (\<lambda>j. meaning (B j) n \<phi> t)"
proof -
  have atom: "R (\<lambda>i. atom (A i) r a b u) (\<lambda>j. atom (B j) r a b u)"
    if "(r, a, b) \<in> atoms \<phi>" "u < n" for r a b u
  proof -
    have "r = Ne \<or> r = Lt \<and> s \<Longrightarrow> gaussian_in s \<phi>" using that by (force simp: gaussian_in_def)
    then show ?thesis using \<open>u < n\<close> differs
      by (cases r; cases s) (auto simp: strict intro!: both at_most)
  qed
  have "R (\<lambda>i. meaning (A i) n p t) (\<lambda>j. meaning (B j) n p t)" if "atoms p \<subseteq> atoms \<phi>" for p
    using that
  proof (induction p t rule: formula_step_induct[of n])
    case (past p t)
    then show ?case by (simp add: meaning_past no)
  next
    case (step p t)
    then show ?case
      by (subst (1 2) meaning_step[OF \<open>t < n\<close>], cases p; cases "Suc t = n")
        (auto simp: Let_def yes no intro!: both either atom)
  qed
  then show ?thesis by simp
qed

corollary meaning_rel:
  assumes "strict A = strict B"
    and "\<And>a b c d. R a c \<Longrightarrow> R b d \<Longrightarrow> R (both A a b) (both B c d)"
    and "\<And>a b c d. R a c \<Longrightarrow> R b d \<Longrightarrow> R (either A a b) (either B c d)"
    and "R (yes A) (yes B)" "R (no A) (no B)"
    and "\<And>a b u. u < n \<Longrightarrow> R (at_most A a b u) (at_most B a b u)"
    and "\<And>a b u. gaussian_in (strict B) \<phi> \<Longrightarrow> u < n \<Longrightarrow> R (differs A a b u) (differs B a b u)"
  shows "R (meaning A n \<phi> t) (meaning B n \<phi> t)"
  by (rule meaning_families[where R = "\<lambda>f g. R (f ()) (g ())" and A = "\<lambda>_. A" and B = "\<lambda>_. B"
      and s = "strict B"]) (simp_all add: assms)

subsection \<open>Starting late is the same as dropping the first steps\<close>

definition skip :: "nat \<Rightarrow> 'v algebra \<Rightarrow> 'v algebra" where
  "skip k A = A\<lparr>at_most := \<lambda>a b t. at_most A a b (k + t), differs := \<lambda>a b t. differs A a b (k + t)\<rparr>"

lemma skip_simps [simp]:
  "both (skip k A) = both A" "either (skip k A) = either A" "yes (skip k A) = yes A"
  "no (skip k A) = no A" "atom (skip k A) r a b t = atom A r a b (k + t)"
  by (cases r; simp add: skip_def)+

theorem meaning_skip: "meaning (skip k A) (n - k) \<phi> t = meaning A n \<phi> (k + t)"
proof (induction \<phi> t rule: formula_step_induct[of "n - k"])
  case (past \<phi> t)
  then show ?case by (simp add: meaning_past)
next
  case (step \<phi> t)
  then have inside: "k + t < n" and last: "Suc t = n - k \<longleftrightarrow> Suc (k + t) = n" by auto
  show ?case using step.IH
    by (subst meaning_step[OF step.hyps(1)], subst meaning_step[OF inside], cases \<phi>)
      (simp_all add: Let_def last)
qed

end
