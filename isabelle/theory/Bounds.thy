section \<open>How far smoothing can move the loss\<close>

theory Bounds
  imports Single_Trace
begin

text \<open>
  In units of \<open>\<gamma>\<close>, a smooth maximum can only raise a loss and a smooth minimum only lower it. So the
  upper bound smooths the conjunctions and takes the worse side of each disjunction, and the lower bound
  does the reverse.
\<close>

definition upper_algebra :: "bool \<Rightarrow> real algebra" where
  "upper_algebra s = \<lparr>both = smax 1, either = max, yes = 0, no = 0,
    at_most = \<lambda>_ _ _. ln 2, differs = \<lambda>_ _ _. ln 2, strict = s\<rparr>"

definition lower_algebra :: "bool \<Rightarrow> real algebra" where
  "lower_algebra s = \<lparr>both = max, either = smax 1, yes = 0, no = 0,
    at_most = \<lambda>_ _ _. 0, differs = \<lambda>_ _ _. 0, strict = s\<rparr>"

abbreviation "upper s \<equiv> meaning (upper_algebra s)"
abbreviation "lower s \<equiv> meaning (lower_algebra s)"

lemma smax_above:
  assumes "0 \<le> \<gamma>" "a \<le> c + \<gamma> * p" "b \<le> d + \<gamma> * q"
  shows "smax \<gamma> a b \<le> max c d + \<gamma> * smax 1 p q"
proof -
  have "smax \<gamma> a b \<le> smax \<gamma> (max c d + \<gamma> * p) (max c d + \<gamma> * q)"
    using assms by (intro smax_mono) linarith+
  then show ?thesis by (simp add: smax_shift smax_scale assms)
qed

lemma smin_above:
  assumes "0 \<le> \<gamma>" "a \<le> c + \<gamma> * p" "b \<le> d + \<gamma> * q"
  shows "smin \<gamma> a b \<le> min c d + \<gamma> * max p q"
  using assms smin_le[of \<gamma> a b] mult_left_mono[of p "max p q" \<gamma>] mult_left_mono[of q "max p q" \<gamma>]
  by linarith

theorem loss_bounds:
  assumes "0 \<le> \<gamma>" "\<not> gaussian_in (bump S) \<phi>"
  shows "loss S \<gamma> x n \<phi> t \<le> loss S 0 x n \<phi> t + \<gamma> * upper (bump S) n \<phi> t"
    and "loss S 0 x n \<phi> t - \<gamma> * lower (bump S) n \<phi> t \<le> loss S \<gamma> x n \<phi> t"
proof -
  let ?A = "\<lambda>smooth. loss_algebra S (if smooth then \<gamma> else 0) x"
  have hinge: "smax \<gamma> d 0 \<le> max d 0 + \<gamma> * ln 2" for d
    using smax_above[OF assms(1), of d d 0 0 0 0] by (simp add: smax_def[of 1])
  let ?R = "\<lambda>f g. f True \<le> f False + \<gamma> * g ()"
  have "?R (\<lambda>i. meaning (?A i) n \<phi> t) (\<lambda>_. upper (bump S) n \<phi> t)"
    by (rule meaning_families[where R = ?R and s = "bump S"])
      (simp_all add: upper_algebra_def assms smax_above smin_above hinge)
  then show "loss S \<gamma> x n \<phi> t \<le> loss S 0 x n \<phi> t + \<gamma> * upper (bump S) n \<phi> t" by simp
  have max: "max c d - \<gamma> * max p q \<le> smax \<gamma> a b" and min: "min c d - \<gamma> * smax 1 p q \<le> smin \<gamma> a b"
    if "c - \<gamma> * p \<le> a" "d - \<gamma> * q \<le> b" for a b c d p q
    using that smin_above[OF assms(1), of "- a" "- c" p "- b" "- d" q]
      smax_above[OF assms(1), of "- a" "- c" p "- b" "- d" q]
    unfolding smin_smax minus_minus by linarith+
  let ?R = "\<lambda>f g. f False - \<gamma> * g () \<le> f True"
  have "?R (\<lambda>i. meaning (?A i) n \<phi> t) (\<lambda>_. lower (bump S) n \<phi> t)"
    by (rule meaning_families[where R = ?R and s = "bump S"])
      (simp_all add: lower_algebra_def assms max min smax_ge)
  then show "loss S 0 x n \<phi> t - \<gamma> * lower (bump S) n \<phi> t \<le> loss S \<gamma> x n \<phi> t" by simp
qed

end
