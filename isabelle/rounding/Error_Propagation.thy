section \<open>Sums that are passed on with small errors\<close>

theory Error_Propagation
  imports Complex_Main
begin

text \<open>
  A backward sweep is a list of transfers. Each adds a multiple of the flow at one address to the flow at another,
  with an error of at most \<open>max_error\<close>. If no address sends before it has received all that it will, and none sends
  more than it has, then the flows stay bounded and the errors only add up.
\<close>

datatype 'a transfer = Transfer (sender: 'a) (receiver: 'a) (coefficient: real) (max_error: real)

definition error_sum :: "'a transfer list \<Rightarrow> real" where "error_sum L = (\<Sum>x\<leftarrow>L. \<bar>max_error x\<bar>)"

lemma error_sum_simps [simp]: "error_sum [] = 0" "error_sum (x # L) = \<bar>max_error x\<bar> + error_sum L"
  "error_sum (L @ L') = error_sum L + error_sum L'"
  by (simp_all add: error_sum_def)

lemma error_sum_nonneg: "0 \<le> error_sum L"
  by (induction L) simp_all

definition outgoing :: "('a transfer \<Rightarrow> real) \<Rightarrow> 'a transfer list \<Rightarrow> 'a \<Rightarrow> real"
  where "outgoing g L a = (\<Sum>x\<leftarrow>L. if sender x = a then g x else 0)"

lemma outgoing_simps [simp]:
  "outgoing g [] a = 0" "outgoing g (x # L) a = (if sender x = a then g x else 0) + outgoing g L a"
  "outgoing g (L @ L') a = outgoing g L a + outgoing g L' a"
  by (simp_all add: outgoing_def)

lemma outgoing_nothing: "\<forall>x\<in>set L. sender x \<noteq> a \<Longrightarrow> outgoing g L a = 0"
  by (induction L) simp_all

abbreviation "out_weight \<equiv> outgoing (\<lambda>x. \<bar>coefficient x\<bar>)"
abbreviation "out_value \<sigma> \<equiv> outgoing (\<lambda>x. coefficient x * \<sigma> (receiver x))"

lemma out_weight_nonneg: "0 \<le> out_weight L a"
  by (induction L) simp_all

primrec in_order :: "'a transfer list \<Rightarrow> bool" where
  "in_order [] \<longleftrightarrow> True"
| "in_order (x # L) \<longleftrightarrow> receiver x \<noteq> sender x \<and> (\<forall>y\<in>set L. receiver y \<noteq> sender x) \<and> in_order L"

lemma in_order_append:
  "in_order (L @ L') \<longleftrightarrow> in_order L \<and> in_order L' \<and> (\<forall>x\<in>set L. \<forall>y\<in>set L'. receiver y \<noteq> sender x)"
  by (induction L) auto

lemma in_orderI: "(\<And>x y. x \<in> set L \<Longrightarrow> y \<in> set L \<Longrightarrow> receiver y \<noteq> sender x) \<Longrightarrow> in_order L"
  by (induction L) simp_all

definition pending :: "('a \<Rightarrow> real) \<Rightarrow> ('a transfer \<Rightarrow> real) \<Rightarrow> 'a transfer list \<Rightarrow> real"
  where "pending f g L = (\<Sum>x\<leftarrow>L. f (sender x) * g x)"

lemma pending_simps [simp]:
  "pending f g [] = 0" "pending f g (x # L) = f (sender x) * g x + pending f g L"
    "pending f g (L @ L') = pending f g L + pending f g L'"
  by (simp_all add: pending_def)

lemma pending_nothing: "\<forall>x\<in>set L. f (sender x) = 0 \<Longrightarrow> pending f g L = 0"
  by (induction L) simp_all

lemma pending_change: "\<forall>a. a \<noteq> d \<longrightarrow> f' a = f a \<Longrightarrow> pending f' g L = pending f g L + (f' d - f d) * outgoing g L d"
  by (induction L) (auto simp: algebra_simps)

abbreviation "pending_size f \<equiv> pending (\<lambda>a. \<bar>f a\<bar>) (\<lambda>x. \<bar>coefficient x\<bar>)"

lemma out_weight_pending: "\<bar>f d\<bar> * out_weight L d \<le> pending_size f L"
  by (induction L) (auto simp: distrib_left intro: add_increasing)

locale flow_network =
  fixes flow :: "'s \<Rightarrow> 'a \<Rightarrow> real" and sound :: "'s \<Rightarrow> bool" and cap :: real
begin

definition safe :: "'s \<Rightarrow> bool" where "safe M \<longleftrightarrow> sound M \<and> (\<forall>a. \<bar>flow M a\<bar> \<le> cap)"

definition moves :: "'a transfer \<Rightarrow> 's \<Rightarrow> 's \<Rightarrow> bool" where
  "moves x M M' \<longleftrightarrow> sound M' \<and> (\<forall>a. a \<noteq> receiver x \<longrightarrow> flow M' a = flow M a) \<and>
    \<bar>flow M' (receiver x) - flow M (receiver x) - flow M (sender x) * coefficient x\<bar> \<le> max_error x"

primrec follows :: "'a transfer list \<Rightarrow> 's \<Rightarrow> 's \<Rightarrow> bool" where
  "follows [] M M' \<longleftrightarrow> M' = M"
| "follows (x # L) M M' \<longleftrightarrow> (\<exists>M1. (safe M \<longrightarrow> moves x M M1) \<and> follows L M1 M')"

lemma follows_append: "follows L M M1 \<Longrightarrow> follows L' M1 M' \<Longrightarrow> follows (L @ L') M M'"
  by (induction L arbitrary: M) auto

lemma follows_fold:
  "(\<And>t M. t \<in> set ts \<Longrightarrow> safe M \<Longrightarrow> moves (g t) M (f t M)) \<Longrightarrow> follows (map g ts) M (fold f ts M)"
proof (induction ts arbitrary: M)
  case (Cons t ts)
  then show ?case by (simp, intro exI[of _ "f t M"]) simp
qed simp

definition has_headroom :: "'a transfer list \<Rightarrow> 's \<Rightarrow> bool" where
  "has_headroom L M \<longleftrightarrow> (\<forall>y\<in>set L. out_weight L (receiver y) \<le> 1 \<and>
    \<bar>flow M (receiver y)\<bar> * (1 - out_weight L (receiver y)) + pending_size (flow M) L + error_sum L \<le> cap)"

lemma keeps_headroom:
  assumes "safe M" "moves x M M1" "in_order (x # L)" "has_headroom (x # L) M"
  shows "safe M1" "has_headroom L M1"
proof -
  let ?d = "receiver x" and ?f = "flow M" and ?g = "flow M1"
  define gain where "gain = \<bar>?f (sender x)\<bar> * \<bar>coefficient x\<bar> + \<bar>max_error x\<bar>"
  have same: "\<forall>a. a \<noteq> ?d \<longrightarrow> ?g a = ?f a" and up: "\<bar>?g ?d\<bar> - \<bar>?f ?d\<bar> \<le> gain"
    using assms(2) unfolding moves_def gain_def abs_mult[symmetric] by auto
  have old: "out_weight L (receiver y) \<le> 1 \<and>
      \<bar>?f (receiver y)\<bar> * (1 - out_weight L (receiver y)) + pending_size ?f L + gain + error_sum L \<le> cap"
    if "y \<in> set (x # L)" for y
  proof -
    from that assms(3) have "sender x \<noteq> receiver y" by auto
    with bspec[OF assms(4)[unfolded has_headroom_def] that] show ?thesis by (simp add: gain_def algebra_simps)
  qed
  from error_sum_nonneg[of L] old[of x] out_weight_pending[of ?f ?d L] up have "\<bar>?g ?d\<bar> \<le> cap"
    by (simp add: right_diff_distrib)
  with assms(1,2) same show "safe M1" unfolding safe_def moves_def by metis
  have new: "pending_size ?g L = pending_size ?f L + (\<bar>?g ?d\<bar> - \<bar>?f ?d\<bar>) * out_weight L ?d"
    by (rule pending_change) (simp add: same)
  have "(\<bar>?g ?d\<bar> - \<bar>?f ?d\<bar>) * out_weight L ?d \<le> gain * 1"
    using old[of x] by (intro mult_mono[OF up]) (simp_all add: gain_def out_weight_nonneg)
  then have "\<bar>?g a\<bar> * (1 - out_weight L a) + pending_size ?g L \<le> \<bar>?f a\<bar> * (1 - out_weight L a) + pending_size ?f L +
    gain" for a
    using up same unfolding new by (cases "a = ?d") (simp add: algebra_simps, simp)
  note less = this
  show "has_headroom L M1" unfolding has_headroom_def
  proof
    fix y assume "y \<in> set L"
    with old[of y] less[of "receiver y"] show "out_weight L (receiver y) \<le> 1 \<and>
      \<bar>?g (receiver y)\<bar> * (1 - out_weight L (receiver y)) + pending_size ?g L + error_sum L \<le> cap" by simp
  qed
qed

text \<open>
  \<open>\<sigma> a\<close> is the sensitivity of the goal to the flow at \<open>a\<close>. The defect at \<open>a\<close> is what the transfers pass on beyond
  that, and it counts once for all the flow that arrives there.
\<close>

context
  fixes \<sigma> :: "'a \<Rightarrow> real" and goal :: 'a and G :: real
  assumes \<sigma>: "\<And>a. \<bar>\<sigma> a\<bar> \<le> G"
begin

abbreviation (input) "defect L a \<equiv> (if a = goal then G else 0) + out_value \<sigma> L a - \<sigma> a"
abbreviation (input) "miss L M M' \<equiv>
  flow M' goal * G - (flow M goal * G + pending (flow M) (\<lambda>x. coefficient x * \<sigma> (receiver x)) L)"

lemma follows_balance:
  assumes "finite A"
  shows "follows L M M' \<Longrightarrow> safe M \<Longrightarrow> in_order L \<Longrightarrow> has_headroom L M \<Longrightarrow>
    \<forall>y\<in>set L. receiver y \<in> A \<and> \<delta> (receiver y) = defect L (receiver y) \<Longrightarrow>
    safe M' \<and> \<bar>miss L M M' - (\<Sum>a\<in>A. (flow M' a - flow M a) * \<delta> a)\<bar> \<le> error_sum L * G"
proof (induction L arbitrary: M)
  case (Cons x L)
  then obtain M1 where move: "moves x M M1" and rest: "follows L M1 M'" by auto
  note next_state = keeps_headroom[OF \<open>safe M\<close> move Cons.prems(3,4)]
  let ?d = "receiver x" and ?f = "flow M" and ?g = "flow M1" and ?w = "\<lambda>x. coefficient x * \<sigma> (receiver x)"
  have \<delta>: "receiver y \<in> A \<and> \<delta> (receiver y) = defect L (receiver y)" if "y \<in> set (x # L)" for y
  proof -
    from that Cons.prems(3) have "sender x \<noteq> receiver y" by auto
    with bspec[OF Cons.prems(5) that] show ?thesis unfolding outgoing_simps by (simp only: if_False add_0)
  qed
  have IH: "safe M' \<and> \<bar>miss L M1 M' - (\<Sum>a\<in>A. (flow M' a - ?g a) * \<delta> a)\<bar> \<le> error_sum L * G"
    using Cons.prems(3) by (intro Cons.IH[OF rest next_state(1) _ next_state(2)] ballI \<delta>) simp_all
  have same: "\<forall>a. a \<noteq> ?d \<longrightarrow> ?g a = ?f a" using move by (simp add: moves_def)
  have "?g goal * G + pending ?g ?w L = ?f goal * G + pending ?f ?w (x # L) +
      (?g ?d - ?f ?d - ?f (sender x) * coefficient x) * \<sigma> ?d + (?g ?d - ?f ?d) * \<delta> ?d"
    unfolding pending_change[OF same] conjunct2[OF \<delta>[OF list.set_intros(1)]] using same
    by (cases "?d = goal") (auto simp: algebra_simps)
  moreover have "(\<Sum>a\<in>A. (flow M' a - ?f a) * \<delta> a) =
      (\<Sum>a\<in>A. (flow M' a - ?g a) * \<delta> a + (if a = ?d then (?g ?d - ?f ?d) * \<delta> ?d else 0))"
    using same by (intro sum.cong) (simp_all add: algebra_simps)
  then have "(\<Sum>a\<in>A. (flow M' a - ?f a) * \<delta> a) = (\<Sum>a\<in>A. (flow M' a - ?g a) * \<delta> a) + (?g ?d - ?f ?d) * \<delta> ?d"
    using conjunct1[OF \<delta>[OF list.set_intros(1)]] by (simp add: sum.distrib assms)
  moreover have "\<bar>(?g ?d - ?f ?d - ?f (sender x) * coefficient x) * \<sigma> ?d\<bar> \<le> \<bar>max_error x\<bar> * G"
    using move unfolding abs_mult by (intro mult_mono' \<sigma>) (auto simp: moves_def)
  ultimately show ?case using IH unfolding error_sum_simps distrib_right[of _ _ G] by (intro conjI) (blast, linarith)
qed simp

theorem follows_error:
  assumes "follows L M M'" "safe M" "in_order L" "has_headroom L M" "\<forall>y\<in>set L. \<bar>defect L (receiver y)\<bar> \<le> \<Delta> (receiver y)"
  shows "safe M'" "\<bar>miss L M M'\<bar> \<le> error_sum L * G + 2 * cap * sum \<Delta> (receiver ` set L)"
proof -
  let ?A = "receiver ` set L"
  have balance: "safe M' \<and> \<bar>miss L M M' - (\<Sum>a\<in>?A. (flow M' a - flow M a) * defect L a)\<bar> \<le> error_sum L * G"
    by (rule follows_balance[OF _ assms(1-4)]) simp_all
  then show "safe M'" ..
  with \<open>safe M\<close> have "\<bar>flow M' a\<bar> \<le> cap" "\<bar>flow M a\<bar> \<le> cap" for a by (simp_all add: safe_def)
  then have "\<bar>flow M' a - flow M a\<bar> \<le> 2 * cap" for a by (metis abs_triangle_ineq4 add_mono mult_2 order_trans)
  with assms(5) have "\<bar>\<Sum>a\<in>?A. (flow M' a - flow M a) * defect L a\<bar> \<le> 2 * cap * sum \<Delta> ?A"
    unfolding sum_distrib_left
      by (intro order_trans[OF sum_abs] sum_mono, unfold abs_mult, intro mult_mono' abs_ge_zero) blast+
  with balance show "\<bar>miss L M M'\<bar> \<le> error_sum L * G + 2 * cap * sum \<Delta> ?A" by linarith
qed

end

end

end
