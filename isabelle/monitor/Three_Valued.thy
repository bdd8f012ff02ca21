section \<open>Taking each future comparison as unknown\<close>

theory Three_Valued
  imports Foresight
begin

text \<open>
  After the \<open>n\<close> steps so far come further steps without end, and the trace may stop before any of them. A requirement is
  surely true if it holds when all that is unknown goes against it, which is the outlook \<open>\<lambda>_. False\<close>, and possibly true if
  it holds under \<open>\<lambda>_. True\<close>. Stopping gives an operator its flag. So it stops if that is what the outlook answers, and
  otherwise it has every later step in sight.
\<close>

definition in_sight :: "outlook \<Rightarrow> nat \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool"
  where "in_sight z n T c t d \<longleftrightarrow> d \<le> room T n t \<or> T = Future \<and> z c \<noteq> c"

text \<open>
  Later stamps are unknown too. So it is unknown whether a span takes another step, if that or its own is a later one,
  unless it is a span on the future that has already ended.
\<close>

definition in_span :: "outlook \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> span \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool" where
  "in_span z n \<tau> T c s t d \<longleftrightarrow> (if d = 0 \<or> t < n \<and> move T t d < n then takes s (elapsed T \<tau> t) d
    else z c \<noteq> c \<and> (T = Future \<longrightarrow> unfinished 0 s (elapsed T \<tau> t (room T n t))))"

text \<open>\<open>P\<close> until \<open>Q\<close> over the distances \<open>S\<close>, weakly if \<open>c\<close>.\<close>

definition until_over :: "(nat \<Rightarrow> bool) \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> bool"
  where "until_over S c P Q \<longleftrightarrow> (\<exists>d. S d \<and> Q d \<and> (\<forall>k<d. P k)) \<or> c \<and> (\<forall>d. S d \<longrightarrow> P d)"

text \<open>This is \<open>meets\<close>, with the steps in sight for those of the trace. \<open>V\<close> and \<open>F\<close> answer for later steps too.\<close>

primrec three_valued :: "outlook \<Rightarrow> valuation \<Rightarrow> valuation \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> bool" where
  "three_valued z V F n \<tau> (Constant c) = (\<lambda>t. c)"
| "three_valued z V F n \<tau> (Compare r a b) = V r a b"
| "three_valued z V F n \<tau> (Fact r a b) = F r a b"
| "three_valued z V F n \<tau> (Link c p q) = (\<lambda>t. joint c (three_valued z V F n \<tau> p t) (three_valued z V F n \<tau> q t))"
| "three_valued z V F n \<tau> (Step T c p) = (\<lambda>t. if in_sight z n T c t 1 then three_valued z V F n \<tau> p (move T t 1) else c)"
| "three_valued z V F n \<tau> (Throughout T c p) =
    (\<lambda>t. across c {d. in_sight z n T c t d} (\<lambda>d. three_valued z V F n \<tau> p (move T t d)))"
| "three_valued z V F n \<tau> (Wait T c p q) = (\<lambda>t. until_over (in_sight z n T c t) c
    (\<lambda>d. three_valued z V F n \<tau> p (move T t d)) (\<lambda>d. three_valued z V F n \<tau> q (move T t d)))"
| "three_valued z V F n \<tau> (Hold T c p q) = (\<lambda>t. \<not> until_over (in_sight z n T c t) (\<not> c)
    (\<lambda>d. \<not> three_valued z V F n \<tau> p (move T t d)) (\<lambda>d. \<not> three_valued z V F n \<tau> q (move T t d)))"
| "three_valued z V F n \<tau> (Within T c s p) =
    (\<lambda>t. across c {d. in_sight z n T c t d \<and> in_span z n \<tau> T c s t d} (\<lambda>d. three_valued z V F n \<tau> p (move T t d)))"

end
