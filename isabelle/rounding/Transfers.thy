section \<open>Sums that are passed on with small errors\<close>

theory Transfers
  imports Complex_Main
begin

text \<open>
  A backward sweep is a list of transfers. Each adds a quota of the flow at one address to the flow at another,
  with an error of at most its slip. If no address gives before it has taken all that it will, and none gives
  away more than it has, then the flows stay bounded and the errors only add up.
\<close>

datatype 'a transfer = Transfer (giver: 'a) (taker: 'a) (quota: real) (slip: real)

definition slips :: "'a transfer list \<Rightarrow> real" where "slips L = (\<Sum>x\<leftarrow>L. \<bar>slip x\<bar>)"

lemma slips_simps [simp]: "slips [] = 0" "slips (x # L) = \<bar>slip x\<bar> + slips L" "slips (L @ L') = slips L + slips L'"
  by (simp_all add: slips_def)

lemma slips_nonneg: "0 \<le> slips L"
  by (induction L) simp_all

definition drawn :: "('a transfer \<Rightarrow> real) \<Rightarrow> 'a transfer list \<Rightarrow> 'a \<Rightarrow> real"
  where "drawn g L a = (\<Sum>x\<leftarrow>L. if giver x = a then g x else 0)"

lemma drawn_simps [simp]:
  "drawn g [] a = 0" "drawn g (x # L) a = (if giver x = a then g x else 0) + drawn g L a"
  "drawn g (L @ L') a = drawn g L a + drawn g L' a"
  by (simp_all add: drawn_def)

lemma drawn_nothing: "\<forall>x\<in>set L. giver x \<noteq> a \<Longrightarrow> drawn g L a = 0"
  by (induction L) simp_all

abbreviation "spent \<equiv> drawn (\<lambda>x. \<bar>quota x\<bar>)"
abbreviation "earned \<sigma> \<equiv> drawn (\<lambda>x. quota x * \<sigma> (taker x))"

lemma spent_nonneg: "0 \<le> spent L a"
  by (induction L) simp_all

primrec in_order :: "'a transfer list \<Rightarrow> bool" where
  "in_order [] \<longleftrightarrow> True"
| "in_order (x # L) \<longleftrightarrow> taker x \<noteq> giver x \<and> (\<forall>y\<in>set L. taker y \<noteq> giver x) \<and> in_order L"

lemma in_order_append:
  "in_order (L @ L') \<longleftrightarrow> in_order L \<and> in_order L' \<and> (\<forall>x\<in>set L. \<forall>y\<in>set L'. taker y \<noteq> giver x)"
  by (induction L) auto

lemma in_orderI: "(\<And>x y. x \<in> set L \<Longrightarrow> y \<in> set L \<Longrightarrow> taker y \<noteq> giver x) \<Longrightarrow> in_order L"
  by (induction L) simp_all

definition owed :: "('a \<Rightarrow> real) \<Rightarrow> ('a transfer \<Rightarrow> real) \<Rightarrow> 'a transfer list \<Rightarrow> real"
  where "owed f g L = (\<Sum>x\<leftarrow>L. f (giver x) * g x)"

lemma owed_simps [simp]:
  "owed f g [] = 0" "owed f g (x # L) = f (giver x) * g x + owed f g L" "owed f g (L @ L') = owed f g L + owed f g L'"
  by (simp_all add: owed_def)

lemma owed_nothing: "\<forall>x\<in>set L. f (giver x) = 0 \<Longrightarrow> owed f g L = 0"
  by (induction L) simp_all

lemma owed_change: "\<forall>a. a \<noteq> d \<longrightarrow> f' a = f a \<Longrightarrow> owed f' g L = owed f g L + (f' d - f d) * drawn g L d"
  by (induction L) (auto simp: algebra_simps)

abbreviation "exposure f \<equiv> owed (\<lambda>a. \<bar>f a\<bar>) (\<lambda>x. \<bar>quota x\<bar>)"

lemma spent_exposure: "\<bar>f d\<bar> * spent L d \<le> exposure f L"
  by (induction L) (auto simp: distrib_left intro: add_increasing)

locale ledger =
  fixes flow :: "'s \<Rightarrow> 'a \<Rightarrow> real" and sound :: "'s \<Rightarrow> bool" and cap :: real
begin

definition safe :: "'s \<Rightarrow> bool" where "safe M \<longleftrightarrow> sound M \<and> (\<forall>a. \<bar>flow M a\<bar> \<le> cap)"

definition moves :: "'a transfer \<Rightarrow> 's \<Rightarrow> 's \<Rightarrow> bool" where
  "moves x M M' \<longleftrightarrow> sound M' \<and> (\<forall>a. a \<noteq> taker x \<longrightarrow> flow M' a = flow M a) \<and>
    \<bar>flow M' (taker x) - flow M (taker x) - flow M (giver x) * quota x\<bar> \<le> slip x"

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

definition solvent :: "'a transfer list \<Rightarrow> 's \<Rightarrow> bool" where
  "solvent L M \<longleftrightarrow> (\<forall>y\<in>set L. spent L (taker y) \<le> 1 \<and>
    \<bar>flow M (taker y)\<bar> * (1 - spent L (taker y)) + exposure (flow M) L + slips L \<le> cap)"

lemma stays_solvent:
  assumes "safe M" "moves x M M1" "in_order (x # L)" "solvent (x # L) M"
  shows "safe M1" "solvent L M1"
proof -
  let ?d = "taker x" and ?f = "flow M" and ?g = "flow M1"
  define gain where "gain = \<bar>?f (giver x)\<bar> * \<bar>quota x\<bar> + \<bar>slip x\<bar>"
  have same: "\<forall>a. a \<noteq> ?d \<longrightarrow> ?g a = ?f a" and up: "\<bar>?g ?d\<bar> - \<bar>?f ?d\<bar> \<le> gain"
    using assms(2) unfolding moves_def gain_def abs_mult[symmetric] by auto
  have old: "spent L (taker y) \<le> 1 \<and>
      \<bar>?f (taker y)\<bar> * (1 - spent L (taker y)) + exposure ?f L + gain + slips L \<le> cap"
    if "y \<in> set (x # L)" for y
  proof -
    from that assms(3) have "giver x \<noteq> taker y" by auto
    with bspec[OF assms(4)[unfolded solvent_def] that] show ?thesis by (simp add: gain_def algebra_simps)
  qed
  from slips_nonneg[of L] old[of x] spent_exposure[of ?f ?d L] up have "\<bar>?g ?d\<bar> \<le> cap" by (simp add: right_diff_distrib)
  with assms(1,2) same show "safe M1" unfolding safe_def moves_def by metis
  have new: "exposure ?g L = exposure ?f L + (\<bar>?g ?d\<bar> - \<bar>?f ?d\<bar>) * spent L ?d"
    by (rule owed_change) (simp add: same)
  have "(\<bar>?g ?d\<bar> - \<bar>?f ?d\<bar>) * spent L ?d \<le> gain * 1"
    using old[of x] by (intro mult_mono[OF up]) (simp_all add: gain_def spent_nonneg)
  then have "\<bar>?g a\<bar> * (1 - spent L a) + exposure ?g L \<le> \<bar>?f a\<bar> * (1 - spent L a) + exposure ?f L + gain" for a
    using up same unfolding new by (cases "a = ?d") (simp add: algebra_simps, simp)
  note less = this
  show "solvent L M1" unfolding solvent_def
  proof
    fix y assume "y \<in> set L"
    with old[of y] less[of "taker y"] show "spent L (taker y) \<le> 1 \<and>
      \<bar>?g (taker y)\<bar> * (1 - spent L (taker y)) + exposure ?g L + slips L \<le> cap" by simp
  qed
qed

text \<open>
  \<open>\<sigma> a\<close> is what a unit of flow at \<open>a\<close> is worth at the goal. The defect at \<open>a\<close> is what the transfers earn beyond
  that, and it counts once for all the flow that arrives there.
\<close>

context
  fixes \<sigma> :: "'a \<Rightarrow> real" and goal :: 'a and G :: real
  assumes \<sigma>: "\<And>a. \<bar>\<sigma> a\<bar> \<le> G"
begin

abbreviation (input) "defect L a \<equiv> (if a = goal then G else 0) + earned \<sigma> L a - \<sigma> a"
abbreviation (input) "miss L M M' \<equiv> flow M' goal * G - (flow M goal * G + owed (flow M) (\<lambda>x. quota x * \<sigma> (taker x)) L)"

lemma follows_balance:
  assumes "finite A"
  shows "follows L M M' \<Longrightarrow> safe M \<Longrightarrow> in_order L \<Longrightarrow> solvent L M \<Longrightarrow>
    \<forall>y\<in>set L. taker y \<in> A \<and> \<delta> (taker y) = defect L (taker y) \<Longrightarrow>
    safe M' \<and> \<bar>miss L M M' - (\<Sum>a\<in>A. (flow M' a - flow M a) * \<delta> a)\<bar> \<le> slips L * G"
proof (induction L arbitrary: M)
  case (Cons x L)
  then obtain M1 where move: "moves x M M1" and rest: "follows L M1 M'" by auto
  note next_state = stays_solvent[OF \<open>safe M\<close> move Cons.prems(3,4)]
  let ?d = "taker x" and ?f = "flow M" and ?g = "flow M1" and ?w = "\<lambda>x. quota x * \<sigma> (taker x)"
  have \<delta>: "taker y \<in> A \<and> \<delta> (taker y) = defect L (taker y)" if "y \<in> set (x # L)" for y
  proof -
    from that Cons.prems(3) have "giver x \<noteq> taker y" by auto
    with bspec[OF Cons.prems(5) that] show ?thesis unfolding drawn_simps by (simp only: if_False add_0)
  qed
  have IH: "safe M' \<and> \<bar>miss L M1 M' - (\<Sum>a\<in>A. (flow M' a - ?g a) * \<delta> a)\<bar> \<le> slips L * G"
    using Cons.prems(3) by (intro Cons.IH[OF rest next_state(1) _ next_state(2)] ballI \<delta>) simp_all
  have same: "\<forall>a. a \<noteq> ?d \<longrightarrow> ?g a = ?f a" using move by (simp add: moves_def)
  have "?g goal * G + owed ?g ?w L = ?f goal * G + owed ?f ?w (x # L) +
      (?g ?d - ?f ?d - ?f (giver x) * quota x) * \<sigma> ?d + (?g ?d - ?f ?d) * \<delta> ?d"
    unfolding owed_change[OF same] conjunct2[OF \<delta>[OF list.set_intros(1)]] using same
    by (cases "?d = goal") (auto simp: algebra_simps)
  moreover have "(\<Sum>a\<in>A. (flow M' a - ?f a) * \<delta> a) =
      (\<Sum>a\<in>A. (flow M' a - ?g a) * \<delta> a + (if a = ?d then (?g ?d - ?f ?d) * \<delta> ?d else 0))"
    using same by (intro sum.cong) (simp_all add: algebra_simps)
  then have "(\<Sum>a\<in>A. (flow M' a - ?f a) * \<delta> a) = (\<Sum>a\<in>A. (flow M' a - ?g a) * \<delta> a) + (?g ?d - ?f ?d) * \<delta> ?d"
    using conjunct1[OF \<delta>[OF list.set_intros(1)]] by (simp add: sum.distrib assms)
  moreover have "\<bar>(?g ?d - ?f ?d - ?f (giver x) * quota x) * \<sigma> ?d\<bar> \<le> \<bar>slip x\<bar> * G"
    using move unfolding abs_mult by (intro mult_mono' \<sigma>) (auto simp: moves_def)
  ultimately show ?case using IH unfolding slips_simps distrib_right[of _ _ G] by (intro conjI) (blast, linarith)
qed simp

theorem follows_error:
  assumes "follows L M M'" "safe M" "in_order L" "solvent L M" "\<forall>y\<in>set L. \<bar>defect L (taker y)\<bar> \<le> \<Delta> (taker y)"
  shows "safe M'" "\<bar>miss L M M'\<bar> \<le> slips L * G + 2 * cap * sum \<Delta> (taker ` set L)"
proof -
  let ?A = "taker ` set L"
  have balance: "safe M' \<and> \<bar>miss L M M' - (\<Sum>a\<in>?A. (flow M' a - flow M a) * defect L a)\<bar> \<le> slips L * G"
    by (rule follows_balance[OF _ assms(1-4)]) simp_all
  then show "safe M'" ..
  with \<open>safe M\<close> have "\<bar>flow M' a\<bar> \<le> cap" "\<bar>flow M a\<bar> \<le> cap" for a by (simp_all add: safe_def)
  then have "\<bar>flow M' a - flow M a\<bar> \<le> 2 * cap" for a by (metis abs_triangle_ineq4 add_mono mult_2 order_trans)
  with assms(5) have "\<bar>\<Sum>a\<in>?A. (flow M' a - flow M a) * defect L a\<bar> \<le> 2 * cap * sum \<Delta> ?A"
    unfolding sum_distrib_left by (intro order_trans[OF sum_abs] sum_mono, unfold abs_mult, intro mult_mono' abs_ge_zero) blast+
  with balance show "\<bar>miss L M M'\<bar> \<le> slips L * G + 2 * cap * sum \<Delta> ?A" by linarith
qed

end

end

end
