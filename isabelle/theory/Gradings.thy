section \<open>Gradings for slopes and for error bounds\<close>

theory Gradings
  imports Score Smooth
begin

lemma negate_negate [simp]: "negate (negate p) = p"
proof (induction p)
  case (Compare r a b)
  show ?case by (cases r) simp_all
next
  case (Fact r a b)
  show ?case by (cases r) simp_all
qed simp_all

subsection \<open>Moving along a trace\<close>

lemma move_0 [simp]: "move T t 0 = t"
  by (cases T) simp_all

lemma move_inside: "t < n \<Longrightarrow> d \<le> room T n t \<Longrightarrow> move T t d < n"
  by (cases T) auto

lemma room_move: "d \<le> room T n t \<Longrightarrow> room T n (move T t d) = room T n t - d"
  by (cases T) auto

lemma move_move: "move T (move T t d) k = move T t (d + k)"
  by (cases T) simp_all

lemma room_less: "t < n \<Longrightarrow> room T n t < n"
  by (cases T) auto

lemma onward_step: "onward T n t = t # (if 0 < room T n t then onward T n (move T t 1) else [])"
  by (cases "room T n t")
    (simp_all add: onward_def room_move move_move map_upt_Suc del: upt_Suc)

lemma onward_induct [consumes 1, case_names step]:
  assumes "t < n" "\<And>t. t < n \<Longrightarrow> (0 < room T n t \<Longrightarrow> P (move T t 1)) \<Longrightarrow> P t"
  shows "P t"
  using assms(1)
proof (induction "room T n t" arbitrary: t rule: less_induct)
  case less
  show ?case by (rule assms(2)[OF less.prems]) (simp add: less room_move move_inside)
qed

subsection \<open>Slopes\<close>

text \<open>A slope is taken along one element \<open>e\<close> of the trace: a step and a signal.\<close>

primrec dreading :: "nat \<times> nat \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> real" where
  "dreading e (Signal j) t = (if (t, j) = e then 1 else 0)"
| "dreading e (Number c) t = 0"

definition dmargin :: "nat \<times> nat \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> real"
  where "dmargin e a b t = dreading e a t - dreading e b t"

text \<open>For positive \<open>\<gamma>\<close>: a grade and its slope, which is 0 where the grade is infinite.\<close>

definition dblend :: "real \<Rightarrow> bool \<Rightarrow> ereal \<Rightarrow> real \<Rightarrow> ereal \<Rightarrow> real \<Rightarrow> real" where
  "dblend \<gamma> c a da b db =
    (if \<bar>blend \<gamma> c a b\<bar> = \<infinity> then 0 else if \<bar>a\<bar> = \<infinity> then db else if \<bar>b\<bar> = \<infinity> then da
     else (if c then dsmax \<gamma> else dsmin \<gamma>) (real_of_ereal a) da (real_of_ereal b) db)"

definition slopes :: "scoring \<Rightarrow> real \<Rightarrow> trace \<Rightarrow> nat \<times> nat \<Rightarrow> (ereal \<times> real) grading" where
  "slopes S \<gamma> x e = \<lparr>
    link = \<lambda>c a b. (blend \<gamma> c (fst a) (fst b), dblend \<gamma> c (fst a) (snd a) (fst b) (snd b)),
    final = \<lambda>c. (ideal S c, 0),
    excess = \<lambda>a b t. (ereal (margin x a b t), dmargin e a b t),
    nearness = \<lambda>a b t. (ereal (gaussian \<gamma> (margin x a b t)), dgaussian \<gamma> (margin x a b t) (dmargin e a b t)),
    decides = exactly x, style = style_of S\<rparr>"

text \<open>For \<open>\<gamma> = 0\<close>: a grade, and the least and greatest slope of the comparisons that tie for it.\<close>

fun hull_link :: "bool \<Rightarrow> ereal \<times> real \<times> real \<Rightarrow> ereal \<times> real \<times> real \<Rightarrow> ereal \<times> real \<times> real" where
  "hull_link c (a, l, h) (b, l', h') =
    (if a = b then (a, min l l', max h h') else if (b < a) = c then (a, l, h) else (b, l', h'))"

definition hulls :: "scoring \<Rightarrow> trace \<Rightarrow> nat \<times> nat \<Rightarrow> (ereal \<times> real \<times> real) grading" where
  "hulls S x e = \<lparr>link = hull_link, final = \<lambda>c. (ideal S c, 0, 0),
    excess = \<lambda>a b t. (ereal (margin x a b t), dmargin e a b t, dmargin e a b t),
    nearness = \<lambda>a b t. (ereal (gaussian 0 (margin x a b t)), 0, 0),
    decides = exactly x, style = style_of S\<rparr>"

subsection \<open>Error bounds\<close>

text \<open>
  In units of \<open>\<gamma>\<close>, a smooth maximum can only raise a grade and a smooth minimum only lower it. So the
  bound from above (\<open>up\<close>) smooths the conjunctions and takes the worse side of each disjunction, and the
  bound from below does the reverse. Neither holds for a Gaussian.
\<close>

definition errors :: "bool \<Rightarrow> style \<Rightarrow> real grading" where
  "errors up st = \<lparr>link = \<lambda>c. if c = up then smax 1 else max, final = \<lambda>_. 0,
    excess = \<lambda>_ _ _. 0, nearness = \<lambda>_ _ _. 0, decides = \<lambda>_ _ _ _. True, style = st\<rparr>"

definition smoothed_by_gaussian :: "style \<Rightarrow> requirement \<Rightarrow> bool" where
  "smoothed_by_gaussian st p \<longleftrightarrow>
    (\<exists>bumps. st = Hinged bumps \<and> (\<exists>(r, a, b) \<in> comparisons p. r = Ne \<or> r = Lt \<and> bumps))"

end
