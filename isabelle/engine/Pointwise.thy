section \<open>Smooth kernels: atoms, shifts and joins\<close>

theory Pointwise
  imports Scaled
begin

text \<open>
  Each kernel has a forward half, which makes a row, and a backward half, which turns the adjoint of that
  row into adjoints of its arguments. The backward half is right if it preserves the inner product with
  the derivatives.
\<close>

subsection \<open>Atoms\<close>

text \<open>An atom's margin is \<open>a $ t - b $ t + c\<close>: a number adds to \<open>c\<close>, and leaves its row empty.\<close>

definition difference :: "row \<Rightarrow> row \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> real"
  where "difference a b c t = a $ t - b $ t + c"

text \<open>The sum is 0 if no margin is over the limit, and finds that out without a branch.\<close>

definition at_most_offsets :: "real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> row \<Rightarrow> real \<Rightarrow> row" where
  "at_most_offsets limit m a b c =
    (if fold_down m 0 (\<lambda>t s. (let x = difference a b c t - limit in \<bar>x\<bar> + x) + s) = 0 then zero_row
     else tabulate m (\<lambda>t. let d = difference a b c t in if d \<le> limit then 0 else d))"

definition at_most_row :: "real \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> row \<Rightarrow> real \<Rightarrow> scaled" where
  "at_most_row \<gamma> h m a b c =
    (let ks = at_most_offsets (flat_limit * \<gamma>) m a b c
     in Scaled True 1 ks
      (tabulate m (\<lambda>t. exp ((if ks $ t = 0 then h else - h) * difference a b c t))) (1 + 1))"

definition at_most_back :: "nat \<Rightarrow> scaled \<Rightarrow> row \<Rightarrow> real \<Rightarrow> row" where
  "at_most_back m R adj sign = tabulate m (\<lambda>t.
    let e = excess R $ t in sign * adj $ t * ((if offset R $ t = 0 then e else 1) / (1 + e)))"

definition exact_row :: "row \<Rightarrow> scaled"
  where "exact_row ks = Scaled True 1 ks zero_row 1"

lemma gaussian_code [code]:
  "gaussian \<gamma> a = (if \<gamma> \<le> 0 then (if a = 0 then 1 else 0) else exp (- square (a / \<gamma>) / (1 + 1)))"
  by (simp add: gaussian_def square_def power2_eq_square)

definition differs_row :: "real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> row \<Rightarrow> real \<Rightarrow> row"
  where "differs_row \<gamma> m a b c = tabulate m (\<lambda>t. gaussian \<gamma> (difference a b c t))"

text \<open>The test for 0 keeps a margin that overflows from meeting a Gaussian that underflows.\<close>

definition differs_back :: "real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> row \<Rightarrow> real \<Rightarrow> row \<Rightarrow> row \<Rightarrow> real \<Rightarrow> row" where
  "differs_back h m a b c G adj sign = tabulate m (\<lambda>t.
    if G $ t = 0 then 0 else sign * adj $ t * (- (difference a b c t * h) * G $ t * h))"

context smoothing
begin

lemma holds_exact: "(\<And>t. t < m \<Longrightarrow> ks $ t = fst (v t)) \<Longrightarrow> holds m (exact_row ks) v"
  by (simp add: holds_def exact_row_def mass_def)

lemma at_most_correct:
  fixes a b c m
  defines "R \<equiv> at_most_row \<gamma> h m a b c"
  assumes v: "\<And>t. t < m \<Longrightarrow> v t = dual_max \<gamma> (difference a b c t, D t) (0, 0)"
  shows "holds m R v"
    and "\<exists>\<sigma>. \<forall>t<m. snd (v t) = \<sigma> t * D t \<and>
      (\<forall>adj sign. at_most_back m R adj sign $ t = sign * adj $ t * \<sigma> t)"
proof -
  let ?d = "difference a b c"
  have offset: "offset R $ t \<noteq> 0 \<Longrightarrow> offset R $ t = ?d t" for t
    by (auto simp: R_def at_most_row_def at_most_offsets_def Let_def split: if_splits)
  have excess: "t < m \<Longrightarrow> excess R $ t =
      (if offset R $ t = 0 then power h True (?d t) 0 else power h True 0 (?d t))" for t
    by (simp add: R_def at_most_row_def Let_def power_def mult.commute)
  have fields: "up R" "base R = 1" by (simp_all add: R_def at_most_row_def Let_def)
  have mix: "t < m \<Longrightarrow> v t = mix True (?d t, D t) (0, 0)" for t by (simp add: v mix_def)
  have sum: "t < m \<Longrightarrow> 1 + excess R $ t = power h True (fst (v t)) (offset R $ t)" for t
    using offset[of t] by (auto simp: mix power_mix excess)
  then show "holds m R v" by (simp add: holds_def mass_def fields)
  define \<sigma> where "\<sigma> t = (if offset R $ t = 0 then excess R $ t else 1) / (1 + excess R $ t)" for t
  have "snd (v t) = \<sigma> t * D t" if "t < m" for t
  proof -
    have "(if offset R $ t = 0 then excess R $ t else 1) = power h True (?d t) (offset R $ t)"
      using offset[of t] by (auto simp: excess that)
    then show ?thesis unfolding \<sigma>_def sum[OF that] by (simp add: power_divide mix that snd_mix)
  qed
  moreover have "t < m \<Longrightarrow> at_most_back m R adj sign $ t = sign * adj $ t * \<sigma> t" for t adj sign
    by (simp add: at_most_back_def \<sigma>_def Let_def)
  ultimately show "\<exists>\<sigma>. \<forall>t<m. snd (v t) = \<sigma> t * D t \<and>
      (\<forall>adj sign. at_most_back m R adj sign $ t = sign * adj $ t * \<sigma> t)" by blast
qed

lemma differs_correct:
  "t < m \<Longrightarrow> differs_back h m a b c (differs_row \<gamma> m a b c) adj sign $ t =
    sign * adj $ t * dgaussian \<gamma> (difference a b c t) 1"
  by (simp add: differs_back_def differs_row_def dgaussian_def h power2_eq_square)

end

subsection \<open>Shifts\<close>

definition shift_row :: "real \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> scaled \<Rightarrow> scaled" where
  "shift_row z n d m A = Scaled (up A) (base A)
    (if flat A \<and> z = 0 then zero_row else plain_shift z n d m (offset A))
    (plain_shift (1 - base A) n d m (excess A)) (growth A)"

lemma (in smoothing) shift_correct:
  assumes "holds n A v" "m \<le> n" and out: "\<And>t. t < n \<Longrightarrow> w t = (if t + d < n then v (t + d) else (z, 0))"
  shows "holds m (shift_row z n d m A) w"
    and "len adj \<le> m \<Longrightarrow> dot adj (slopes w) = dot (later n d adj) (slopes v)"
  using assms
  by (auto simp: holds_def shift_row_def mass_def plain_shift_def flat_def cell_past dot_later
      intro!: dot_cong[of _ n])

subsection \<open>Joins\<close>

definition extreme :: "bool \<Rightarrow> blend" where "extreme c = (if c then Larger else Smaller)"

definition join_offsets :: "bool \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> row" where
  "join_offsets c z n d m A B =
    (if flat A \<and> flat B \<and> (z = 0 \<or> \<not> c) then zero_row
     else plain_join (extreme c) z n d m (offset A) (offset B))"

definition join_row :: "real \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> scaled" where
  "join_row h c z n d m A B =
    (let ks = join_offsets c z n d m A B
     in Scaled c 0 ks
      (tabulate m (\<lambda>t. let k = ks $ t in weight h c A t k +
        (if t + d < n then weight h c B (t + d) k else if t + d = n then scale h c z k else 0)))
      (growth A + growth B))"

definition join_back :: "real \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> row" where
  "join_back h n d m adj B R =
    later n d (tabulate m (\<lambda>t. if t + d < n then adj $ t * share h B (t + d) R t else 0))"

lemma up_join [simp]: "up (join_row h c z n d m A B) = c"
  by (simp add: join_row_def Let_def)

lemma (in smoothing) join_correct:
  fixes c z n d m A B
  defines "R \<equiv> join_row h c z n d m A B"
  assumes A: "holds m A v" and B: "holds (if d = 0 then m else n) B w" and "m \<le> n"
    and out: "\<And>t. t < n \<Longrightarrow> r t = joined (mix c) (z, 0) n d v w t"
  shows "holds m R r"
    and "len adj \<le> m \<Longrightarrow> dot adj (slopes r) =
      dot (shares h m adj A R) (slopes v) + dot (join_back h n d m adj B R) (slopes w)"
proof -
  have r: "t < m \<Longrightarrow> r t = joined (mix c) (z, 0) n d v w t" for t using \<open>m \<le> n\<close> by (simp add: out)
  have ahead: "t < m \<Longrightarrow> t + d < n \<Longrightarrow> t + d < (if d = 0 then m else n)" for t by simp
  show R: "holds m R r"
    by (auto simp: R_def holds_def join_row_def Let_def mass_def r joined_def power_mix
        weight_eq[OF A] weight_eq[OF B ahead])
  have "up R = c" by (simp add: R_def)
  assume "len adj \<le> m"
  have "snd (r t) = part c (v t) (r t) * snd (v t) +
      (if t + d < n then part c (w (t + d)) (r t) * snd (w (t + d)) else 0)" if "t < m" for t
    by (simp add: r that joined_def snd_mix)
  then show "dot adj (slopes r) =
      dot (shares h m adj A R) (slopes v) + dot (join_back h n d m adj B R) (slopes w)"
    unfolding dot_upto[OF \<open>len adj \<le> m\<close>] dot_shares[OF A R] join_back_def
    by (simp add: dot_later \<open>m \<le> n\<close> flip: sum.distrib, intro sum.cong)
      (simp_all add: share_eq[OF B R ahead] \<open>up R = c\<close> algebra_simps)
qed

end
