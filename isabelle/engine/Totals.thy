section \<open>Scans that are only added up\<close>

theory Totals
  imports Rules
begin

text \<open>
  A scan of the future whose first step alone is wanted is a total, and stores nothing else. If it adds up
  hinges, it is \<open>padded\<close>: its terms are their margins, and each brings the mass that the scan starts from.
\<close>

abbreviation scan :: "nat \<Rightarrow> fixed \<Rightarrow> source \<Rightarrow> rule"
  where "scan r z e \<equiv> (Future, Merge (There (Ahead Future 1) r (Fixed z)) e)"

definition summand :: "fixed \<Rightarrow> bool \<Rightarrow> source \<Rightarrow> source"
  where "summand z padded e = (if padded then Merge e (Fixed z) else e)"

definition unpadded :: "fixed \<Rightarrow> source \<Rightarrow> bool \<times> source"
  where "unpadded z e = (case e of Merge a (Fixed y) \<Rightarrow> if y = z then (True, a) else (False, e) | _ \<Rightarrow> (False, e))"

definition total_of :: "nat \<Rightarrow> rule \<Rightarrow> (fixed \<times> bool \<times> source) option" where
  "total_of r rule = (case snd rule of
      Merge (There s c (Fixed z)) e \<Rightarrow> let (padded, f) = unpadded z e in
        if fst rule = Future \<and> s = Ahead Future 1 \<and> c = r \<and> Total padded (shape_of f) \<in> set forms
        then Some (z, padded, f) else None
    | _ \<Rightarrow> None)"

lemma total_ofD:
  "total_of r rule = Some (z, padded, e) \<Longrightarrow> rule = scan r z (summand z padded e) \<and> Total padded (shape_of e) \<in> set forms"
proof -
  have "unpadded z f = (padded, e) \<Longrightarrow> f = summand z padded e" for f
    by (auto simp: unpadded_def summand_def split: source.splits if_splits)
  then show "total_of r rule = Some (z, padded, e) \<Longrightarrow> ?thesis"
    by (cases rule) (simp add: total_of_def split: source.splits if_splits prod.splits)
qed

lemma total_others: "total_of r rule = Some (z, padded, e) \<Longrightarrow> recursive r rule \<and> others r rule = parts e"
  by (drule total_ofD) (simp add: others_def recursive_def summand_def)

subsection \<open>What a total means\<close>

text \<open>
  The rule of a scan merges its terms one by one, which is \<open>nested\<close>. Two passes round differently, so \<open>totalled\<close>
  says what they give, from the terms and from that nested sum. Only the first cell of the row is affected.
\<close>

definition nested :: "'c cells \<Rightarrow> fixed \<Rightarrow> 'c list \<Rightarrow> 'c"
  where "nested C z xs = foldr (\<lambda>x rest. merged C rest x) xs (fixed_cell C z)"

lemma nested_simps [simp]: "nested C z [] = fixed_cell C z" "nested C z (x # xs) = merged C (nested C z xs) x"
  by (simp_all add: nested_def)

definition padding :: "'c cells \<Rightarrow> fixed \<Rightarrow> bool \<Rightarrow> 'c \<Rightarrow> 'c"
  where "padding C z padded y = (if padded then merged C y (fixed_cell C z) else y)"

definition grand_total :: "'c cells \<Rightarrow> fixed \<Rightarrow> bool \<Rightarrow> 'c list \<Rightarrow> 'c"
  where "grand_total C z padded ys = totalled C z padded ys (nested C z (map (padding C z padded) ys))"

abbreviation "terms C Z Y e \<equiv> map (yield C Z Y e) [0..<duration Z]"

text \<open>\<open>fulfils C Z Y r rule w\<close>: row \<open>r\<close> is what its job makes, if \<open>w\<close> says whether the whole of it is wanted.\<close>

definition fulfils :: "'c cells \<Rightarrow> scene \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'c) \<Rightarrow> nat \<Rightarrow> rule \<Rightarrow> bool \<Rightarrow> bool" where
  "fulfils C Z Y r rule w \<longleftrightarrow> (\<forall>t<duration Z. Y r t = (case if w \<or> 0 < t then None else total_of r rule of
    Some (z, padded, e) \<Rightarrow> grand_total C z padded (terms C Z Y e) | None \<Rightarrow> yield C Z Y (snd rule) t))"

lemma fulfils_each: "fulfils C Z Y r rule w \<Longrightarrow> w \<or> total_of r rule = None \<Longrightarrow> obeys C Z Y r rule"
  by (auto simp: fulfils_def obeys_def split: if_splits)

lemma fulfils_total:
  "fulfils C Z Y r rule False \<Longrightarrow> total_of r rule = Some (z, padded, e) \<Longrightarrow> 0 < duration Z \<Longrightarrow>
    Y r 0 = grand_total C z padded (terms C Z Y e)"
  unfolding fulfils_def by (drule spec[of _ 0]) simp

text \<open>\<open>heeds\<close> says as much of a rule that has not been fused or planned.\<close>

definition closes :: "'c cells \<Rightarrow> fixed \<Rightarrow> 'c list \<Rightarrow> 'c \<Rightarrow> bool" where
  "closes C z xs x \<longleftrightarrow> (\<exists>padded ys. xs = map (padding C z padded) ys \<and> x = grand_total C z padded ys \<and>
    (padded \<longrightarrow> (\<forall>y\<in>set ys. \<exists>p a b t. y = margin_cell C p a b t)))"

definition heeds :: "'c cells \<Rightarrow> scene \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'c) \<Rightarrow> nat \<Rightarrow> rule \<Rightarrow> bool" where
  "heeds C Z Y r rule \<longleftrightarrow> (\<forall>t<duration Z. Y r t = yield C Z Y (snd rule) t \<or>
    t = 0 \<and> (\<exists>z e. rule = scan r z e \<and> closes C z (terms C Z Y e) (Y r 0)))"

lemma heeds_past [simp]: "heeds C Z Y r (Past, e) \<longleftrightarrow> obeys C Z Y r (Past, e)"
  by (simp add: heeds_def obeys_def)

lemma margin_shape: "shape_of e = S_Margin \<Longrightarrow> \<exists>p a b. e = Margin p a b"
  by (cases e) (simp_all split: site.splits)

lemma total_closes:
  assumes "total_of r rule = Some (z, padded, e)"
  shows "closes C z (terms C Z Y (summand z padded e)) (grand_total C z padded (terms C Z Y e))"
proof -
  have "padded \<Longrightarrow> \<exists>p a b. e = Margin p a b" using total_forms total_ofD[OF assms] margin_shape by blast
  then show ?thesis unfolding closes_def
    by (intro exI[of _ padded] exI[of _ "terms C Z Y e"]) (fastforce simp: padding_def summand_def)
qed

lemma fulfils_heeds:
  assumes "fulfils C Z Y r rule w"
  shows "heeds C Z Y r rule"
proof (cases "w \<or> total_of r rule = None")
  case True
  from fulfils_each[OF assms this] show ?thesis by (simp add: heeds_def obeys_def)
next
  case False
  then obtain z padded e where total: "total_of r rule = Some (z, padded, e)" and "\<not> w" by auto
  have "0 < t \<Longrightarrow> t < duration Z \<Longrightarrow> Y r t = yield C Z Y (snd rule) t" for t using assms by (simp add: fulfils_def)
  moreover have "0 < duration Z \<Longrightarrow> closes C z (terms C Z Y (summand z padded e)) (Y r 0)"
    using assms \<open>\<not> w\<close> by (simp add: fulfils_total[OF _ total] total_closes[OF total])
  moreover note conjunct1[OF total_ofD[OF total]]
  ultimately show ?thesis unfolding heeds_def by (metis gr0I)
qed

lemma heeds_obeys:
  assumes "heeds C Z Y r rule" "\<And>z padded ys x. totalled C z padded ys x = x"
  shows "obeys C Z Y r rule"
proof -
  have "Y r 0 = yield C Z Y (snd rule) 0"
    if rule: "rule = scan r z e" and "closes C z (terms C Z Y e) (Y r 0)" "0 < duration Z" for z e
  proof -
    have "t < duration Z \<longrightarrow> yield C Z Y (snd rule) t = nested C z (map (yield C Z Y e) [t..<duration Z])"
      if "t \<le> duration Z" for t
      using that
    proof (induction rule: inc_induct)
      case (step t)
      have "Suc t < duration Z \<Longrightarrow> Y r (Suc t) = yield C Z Y (snd rule) (Suc t)"
        using assms(1) unfolding heeds_def by blast
      with step show ?case by (cases "Suc t < duration Z") (simp_all add: rule upt_conv_Cons[of t] del: upt_Suc)
    qed simp
    from this[of 0] that(2,3) show ?thesis by (auto simp: closes_def grand_total_def assms(2))
  qed
  with assms(1) show ?thesis unfolding heeds_def obeys_def by blast
qed

subsection \<open>Rules have a solution\<close>

lemma yield_rows:
  assumes "list_all (older r) (parts e)" "\<And>c. c < r \<Longrightarrow> X c = Y c"
  shows "yield C Z X e = yield C Z Y e"
proof (intro ext yield_cong ballI)
  fix t p assume "p \<in> set (parts e)"
  with assms(1) have "older r p" by (simp add: list_all_iff)
  then show "on_read Z (\<lambda>c u. X c u = Y c u) t p" by (cases p rule: part_cases) (simp_all add: assms(2))
qed

lemma total_older: "runnable r rule \<Longrightarrow> total_of r rule = Some (z, padded, e) \<Longrightarrow> list_all (older r) (parts e)"
  by (simp add: runnable_def total_others)

lemma fulfils_cong:
  assumes "fulfils C Z X r rule w" "runnable r rule" "\<And>c. c \<le> r \<Longrightarrow> Y c = X c"
  shows "fulfils C Z Y r rule w"
proof -
  have "yield C Z Y (snd rule) t = yield C Z X (snd rule) t" for t
    using assms(2,3) by (intro rule_cong[of r "fst rule"]) simp_all
  moreover have "yield C Z Y e = yield C Z X e" if "total_of r rule = Some (z, padded, e)" for z padded e
    by (rule yield_rows[OF total_older[OF assms(2) that]]) (simp add: assms(3))
  ultimately show ?thesis using assms(1) by (cases "total_of r rule") (auto simp: fulfils_def assms(3))
qed

lemma nested_preserves: "preserves C Q \<Longrightarrow> \<forall>x\<in>set xs. Q x \<Longrightarrow> Q (nested C z xs)"
  by (induction xs) (simp_all add: preserves_def)

lemma job_solvable:
  assumes "runnable r rule" "preserves C Q" "\<forall>c u. Q (X c u)"
  shows "\<exists>Y. (\<forall>c u. Q (Y c u)) \<and> (\<forall>c<r. Y c = X c) \<and> fulfils C Z Y r rule w"
proof -
  obtain Y where Q: "\<forall>c u. Q (Y c u)" and old: "\<forall>c<r. Y c = X c" and Y: "obeys C Z Y r rule"
    using rule_solvable[of r "fst rule" "snd rule", OF _ assms(2,3), of Z] assms(1) by auto
  show ?thesis
  proof (cases "w \<or> total_of r rule = None")
    case True
    with Y have "fulfils C Z Y r rule w" by (auto simp: fulfils_def obeys_def)
    with Q old show ?thesis by blast
  next
    case False
    then obtain z padded e where total: "total_of r rule = Some (z, padded, e)" and "\<not> w" by auto
    define Y' where "Y' c t = (if c = r \<and> t = 0 then grand_total C z padded (terms C Z Y e) else Y c t)" for c t
    have same: "c < r \<Longrightarrow> Y' c = Y c" for c by (simp add: Y'_def fun_eq_iff)
    have "yield C Z Y' (snd rule) t = yield C Z Y (snd rule) t" for t
      using assms(1) total_ofD[OF total] by (intro rule_cong[of r Future, OF _ same]) (simp_all add: Y'_def)
    with Y \<open>\<not> w\<close> yield_rows[OF total_older[OF assms(1) total] same, where C = C and Z = Z]
    have "fulfils C Z Y' r rule w" by (simp add: fulfils_def obeys_def total Y'_def[of r])
    moreover have "Q (nested C z (map (padding C z padded) (terms C Z Y e)))"
      using yield_preserves[OF assms(2), of Y Z "summand z padded e"] Q
      by (intro nested_preserves[OF assms(2)]) (cases padded; simp add: padding_def summand_def)
    with Q assms(2) have "\<forall>c u. Q (Y' c u)" by (simp add: Y'_def grand_total_def preserves_def)
    ultimately show ?thesis using same old by (intro exI[of _ Y']) simp
  qed
qed

theorem rules_solvable:
  assumes "preserves C Q"
  shows "numbered runnable rs \<Longrightarrow> \<exists>Y. (\<forall>c u. Q (Y c u)) \<and> numbered (\<lambda>r rule. fulfils C Z Y r rule (W r)) rs"
proof (induction rs)
  case Nil
  from assms show ?case by (intro exI[of _ "\<lambda>_ _. fixed_cell C Nothing"]) (simp add: preserves_def)
next
  case (Cons rule rs)
  then obtain X where "\<forall>c u. Q (X c u)" and X: "numbered (\<lambda>r rule. runnable r rule \<and> fulfils C Z X r rule (W r)) rs"
    by (auto simp: numbered_conj)
  moreover have "runnable (length rs) rule" using Cons.prems by simp
  ultimately obtain Y where "\<forall>c u. Q (Y c u)" and old: "\<forall>c<length rs. Y c = X c"
    and "fulfils C Z Y (length rs) rule (W (length rs))" using job_solvable[OF _ assms] by blast
  moreover from X have "numbered (\<lambda>r rule. fulfils C Z Y r rule (W r)) rs"
    by (rule numbered_mono) (elim conjE, erule (1) fulfils_cong, simp add: old)
  ultimately show ?case by auto
qed

end
