section \<open>Windows whose ends are not known when a formula is written\<close>

theory Unrolling
  imports Terms
begin

text \<open>
  An end of a window may be learnt, or differ by trace. Such a window is notation. For each number of steps that
  it could hold there is a gate, which is asked that many steps from now. Its requirement compares the time to
  there with the ends. Its two operands tell whether the step is still near. With stamps they are that time and
  the most that an end may be, and on an even clock they are equal. After the near gates comes \<open>r\<close>.
\<close>

type_synonym window_gate = "requirement \<times> operand \<times> operand"

fun unrolled :: "tense \<Rightarrow> requirement \<Rightarrow> requirement \<Rightarrow> requirement \<Rightarrow> window_gate list \<Rightarrow> requirement" where
  "unrolled T p q r [] = r"
| "unrolled T p q r ((g, a, b) # gs) =
    (let near = Fact Le a b;
         rest = Link False (Link True g q) (Link True p (Step T False (unrolled T p q r gs)))
     in Link False (Link True near (Link False (negate near) rest)) (Link True (negate near) r))"

text \<open>A window that is open takes every step after its near gates, and a closed one takes none.\<close>

definition gated :: "tense \<Rightarrow> bool \<Rightarrow> window_gate list \<Rightarrow> requirement \<Rightarrow> requirement \<Rightarrow> requirement"
  where "gated T is_open gs p q = unrolled T p q (if is_open then Wait T False p q else Constant False) gs"

context
  fixes x :: trace and n :: nat and \<tau> :: stamps and T :: tense
begin

fun lets_in :: "bool \<Rightarrow> window_gate list \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool" where
  "lets_in is_open [] t d \<longleftrightarrow> is_open"
| "lets_in is_open ((g, a, b) # gs) t d \<longleftrightarrow>
    (if reading x b t < reading x a t then is_open
     else if d = 0 then holds x n \<tau> g t else lets_in is_open gs (move T t 1) (d - 1))"

text \<open>\<open>until_among C p q t\<close>: \<open>q\<close> holds at a distance that \<open>C\<close> takes, and \<open>p\<close> up to there.\<close>

definition until_among :: "(nat \<Rightarrow> bool) \<Rightarrow> requirement \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> bool" where
  "until_among C p q t \<longleftrightarrow>
    (\<exists>d\<le>room T n t. C d \<and> holds x n \<tau> q (move T t d) \<and> (\<forall>k<d. holds x n \<tau> p (move T t k)))"

private lemma stay: "move T t 0 = t" and go_on: "move T (move T t (Suc 0)) d = move T t (Suc d)"
  and less_room: "room T n (move T t (Suc 0)) = room T n t - 1"
  by (cases T; simp)+

private lemma ex_upto: "(\<exists>d\<le>m. P d) \<longleftrightarrow> P 0 \<or> 0 < m \<and> (\<exists>d\<le>m - 1. P (Suc d))"
  by (cases m) (simp_all add: less_Suc_eq_le[symmetric] Ex_less_Suc2)

lemma until_among_step:
  "until_among C p q t \<longleftrightarrow> C 0 \<and> holds x n \<tau> q t \<or>
    holds x n \<tau> p t \<and> 0 < room T n t \<and> until_among (\<lambda>d. C (Suc d)) p q (move T t 1)"
  unfolding until_among_def ex_upto[of "room T n t"] by (auto simp: stay go_on less_room All_less_Suc2)

text \<open>The written-out formula is an until over just the steps that the gates let in.\<close>

theorem gated_meaning: "holds x n \<tau> (gated T is_open gs p q) t \<longleftrightarrow> until_among (lets_in is_open gs t) p q t"
proof (induction gs arbitrary: t)
  case Nil
  show ?case by (simp add: gated_def until_among_def)
next
  case (Cons gate gs)
  obtain g a b where gate: "gate = (g, a, b)" by (cases gate)
  have compared: "exactly x Le a b t \<longleftrightarrow> \<not> reading x b t < reading x a t"
    "exactly x Lt b a t \<longleftrightarrow> reading x b t < reading x a t"
    by (auto simp: exactly_def)
  show ?case
  proof (cases "reading x b t < reading x a t")
    case True
    then show ?thesis by (simp add: gate gated_def until_among_def compared Let_def)
  next
    case False
    then have later: "(\<lambda>d. lets_in is_open (gate # gs) t (Suc d)) = lets_in is_open gs (move T t 1)"
      by (simp add: gate)
    from False show ?thesis
      unfolding until_among_step[of "lets_in is_open (gate # gs) t"] later Cons[symmetric]
      by (simp add: gate gated_def compared Let_def)
  qed
qed

text \<open>
  The margin of a gate would cap a margin that no move of the ends could matter to. So one more alternative
  is added: the window is reached, and \<open>q\<close> fails at none of the steps that it could hold. The gates \<open>hs\<close> are
  \<open>gs\<close> as facts, and \<open>ws\<close> let in no fewer steps. This changes no verdict.
\<close>

lemma everywhere_suffices:
  assumes "\<And>d. d \<le> room T n t \<Longrightarrow> lets_in is_open hs t d \<Longrightarrow> lets_in is_open gs t d \<and> lets_in is_open ws t d"
    and "\<And>u. holds x n \<tau> not_q u \<longleftrightarrow> \<not> holds x n \<tau> q u"
    and "holds x n \<tau> (gated T is_open hs p (Constant True)) t"
    and "\<not> holds x n \<tau> (gated T is_open ws (Constant True) not_q) t"
  shows "holds x n \<tau> (gated T is_open gs p q) t"
  using assms unfolding gated_meaning until_among_def by auto

end

subsection \<open>Each windowed operator\<close>

text \<open>
  Let the gates let in just the steps of a window \<open>w\<close>, as they do when they compare with its ends. Then until
  and since are the written-out formula, and eventually and once are that with true for \<open>p\<close>. Weak until adds
  that \<open>p\<close> fails at no step before the window expires, which the gates \<open>es\<close> tell. The other operators are the
  negations of these on negated parts, as they are for a window of numbers.
\<close>

theorem gated_windows:
  fixes x n \<tau> f
  defines "P \<equiv> \<lambda>i. holds x n \<tau> (f i)"
  assumes gates: "\<And>d. d \<le> room T n t \<Longrightarrow> lets_in x n \<tau> T is_open gs t d \<longleftrightarrow> d \<in> distances T n \<tau> w t"
  shows "holds x n \<tau> (gated T is_open gs (f i) (f j)) t \<longleftrightarrow> textbook x n \<tau> P (N_Until T True w i j) t"
    and "holds x n \<tau> (gated T is_open gs (Constant True) (f j)) t \<longleftrightarrow>
      textbook x n \<tau> P (N_During T False w j) t"
    and "(\<And>d. d \<le> room T n t \<Longrightarrow> lets_in x n \<tau> T is_open es t d \<longleftrightarrow> \<not> expired w (elapsed T \<tau> t) d) \<Longrightarrow>
      (\<And>u. holds x n \<tau> not_p u \<longleftrightarrow> \<not> P i u) \<Longrightarrow>
      holds x n \<tau> (gated T is_open gs (f i) (f j)) t \<or> \<not> holds x n \<tau> (gated T is_open es (Constant True) not_p) t
        \<longleftrightarrow> textbook x n \<tau> P (N_Unless T True w i j) t"
proof -
  have "d \<in> distances T n \<tau> w t \<Longrightarrow> d \<le> room T n t" for d
    by (simp add: distances_def)
  with gates have written: "holds x n \<tau> (gated T is_open gs p q) t \<longleftrightarrow>
      (\<exists>d\<in>distances T n \<tau> w t. holds x n \<tau> q (move T t d) \<and> (\<forall>k<d. holds x n \<tau> p (move T t k)))" for p q
    unfolding gated_meaning until_among_def by blast
  show "holds x n \<tau> (gated T is_open gs (f i) (f j)) t \<longleftrightarrow> textbook x n \<tau> P (N_Until T True w i j) t"
    and "holds x n \<tau> (gated T is_open gs (Constant True) (f j)) t \<longleftrightarrow>
      textbook x n \<tau> P (N_During T False w j) t"
    by (simp_all add: written P_def)
  assume "\<And>d. d \<le> room T n t \<Longrightarrow> lets_in x n \<tau> T is_open es t d \<longleftrightarrow> \<not> expired w (elapsed T \<tau> t) d"
    and "\<And>u. holds x n \<tau> not_p u \<longleftrightarrow> \<not> P i u"
  then have "\<not> holds x n \<tau> (gated T is_open es (Constant True) not_p) t \<longleftrightarrow>
      (\<forall>d\<le>room T n t. \<not> expired w (elapsed T \<tau> t) d \<longrightarrow> P i (move T t d))"
    unfolding gated_meaning until_among_def by auto
  then show "holds x n \<tau> (gated T is_open gs (f i) (f j)) t \<or>
      \<not> holds x n \<tau> (gated T is_open es (Constant True) not_p) t \<longleftrightarrow> textbook x n \<tau> P (N_Unless T True w i j) t"
    by (simp add: written P_def)
qed

text \<open>The assumption can be met: signal 0 holds a deadline of at most \<open>longest\<close> steps.\<close>

lemma deadline_gates:
  assumes "\<And>u. x u 0 = real b" and "b \<le> longest" and "d \<le> room T n t"
  defines "gate \<equiv> \<lambda>k. (Compare Le (Number (real k)) (Signal 0), Number 0, Number 0)"
  shows "lets_in x n \<tau> T False (map gate [0..<Suc longest]) t d \<longleftrightarrow> d \<in> distances T n \<tau> (Steps 0 b) t"
proof -
  have listed: "lets_in x n \<tau> T False (map gate ks) t d \<longleftrightarrow> d < length ks \<and> ks ! d \<le> b" for ks
    by (induction ks arbitrary: t d) (auto simp: gate_def exactly_def assms(1))
  from assms(2, 3) show ?thesis
    unfolding listed by (cases "d < Suc longest") (simp_all add: distances_def not_less del: upt_Suc)
qed

end
