section \<open>Reasoning about commands\<close>

theory Command_Rules
  imports Tape_Commands Routine_Facts
begin

text \<open>
  \<open>V\<close> says what each register should hold. Commands fill the registers \<open>G\<close> from the registers \<open>K\<close> if, whenever those of
  \<open>K\<close> are right, they make those of \<open>G\<close> right and spoil none.
\<close>

fun in_mass :: "register \<Rightarrow> bool" where
  "in_mass (P_Later r) = in_mass r"
| "in_mass (P_Input v k) = False"
| "in_mass (P_Slope v k) = False"
| "in_mass P_Result = False"
| "in_mass P_Doubt = False"
| "in_mass P_Sign = False"
| "in_mass _ = True"

definition is_right :: "(register \<Rightarrow> ereal) \<Rightarrow> register \<Rightarrow> ereal mass \<Rightarrow> bool"
  where "is_right V r c \<longleftrightarrow> (if in_mass r then is_mass c (real_of_ereal (V r)) else fst c = V r)"

definition fills :: "(register \<Rightarrow> ereal) \<Rightarrow> register set \<Rightarrow> command list \<Rightarrow> register set \<Rightarrow> bool" where
  "fills V K cs G \<longleftrightarrow> (\<forall>M. (\<forall>r\<in>K. is_right V r (M r)) \<longrightarrow>
    (\<forall>r. r \<in> G \<or> is_right V r (M r) \<longrightarrow> is_right V r (fold (obey exact_calc) cs M r)))"

lemma fillsD: "fills V K cs G \<Longrightarrow> r \<in> G \<Longrightarrow> (\<And>s. s \<in> K \<Longrightarrow> is_right V s (M s)) \<Longrightarrow> is_right V r (fold (obey exact_calc) cs M r)"
  by (simp add: fills_def)

lemma fills_weaken: "fills V K cs G \<Longrightarrow> K \<subseteq> K' \<Longrightarrow> G' \<subseteq> G \<Longrightarrow> fills V K' cs G'"
  unfolding fills_def by blast

lemma fills_Nil: "G \<subseteq> K \<Longrightarrow> fills V K [] G"
  by (auto simp: fills_def)

lemma fills_append:
  assumes "fills V K cs G" "fills V (K \<union> G) ds H" "H' \<subseteq> G \<union> H"
  shows "fills V K (cs @ ds) H'"
  unfolding fills_def
proof (intro allI impI)
  fix M r
  let ?M = "fold (obey exact_calc) cs M"
  assume K: "\<forall>r\<in>K. is_right V r (M r)" and r: "r \<in> H' \<or> is_right V r (M r)"
  with assms(1) have "\<forall>r\<in>K \<union> G. is_right V r (?M r)" "r \<in> H \<or> is_right V r (?M r)"
    using assms(3) unfolding fills_def by blast+
  with assms(2) show "is_right V r (fold (obey exact_calc) (cs @ ds) M r)" unfolding fills_def by simp blast
qed

lemma fills_command:
  assumes "\<And>M. \<forall>s\<in>set ss. is_right V s (M s) \<Longrightarrow> is_right V r (exact_result f (map M ss))" "set ss \<subseteq> K"
  shows "fills V K [Command f r ss] {r}"
  using assms by (auto simp: fills_def subset_iff)

lemma fills_product:
  assumes "a \<in> K" "b \<in> K" "in_mass a" "in_mass b" "in_mass r"
    and "real_of_ereal (V r) = real_of_ereal (V a) * real_of_ereal (V b)"
  shows "fills V K [Command K_Product r [a, b]] {r}"
  using assms by (intro fills_command) (simp_all add: is_right_def result_product)

lemma fills_Cons:
  assumes "\<And>M. \<forall>s\<in>set ss. is_right V s (M s) \<Longrightarrow> is_right V r (exact_result f (map M ss))" "set ss \<subseteq> K"
    and "fills V (insert r K) cs G"
  shows "fills V K (Command f r ss # cs) G"
  using fills_append[OF fills_command[OF assms(1, 2)], of cs G G] assms(3) by (simp add: subset_insertI)

lemma fills_turn: "fills V K' cs H \<Longrightarrow> K' \<subseteq> K \<Longrightarrow> fills V (K \<union> H) (in_turn css) G \<Longrightarrow> fills V K (in_turn (cs # css)) G"
  by (auto intro: fills_append[OF fills_weaken])

lemma fills_done: "G \<subseteq> K \<Longrightarrow> fills V K (in_turn []) G"
  by (simp add: fills_Nil)

lemma fills_rising:
  "(\<And>i. i < n \<Longrightarrow> fills V (K \<union> (\<Union>j<i. G j)) (f i) (G i)) \<Longrightarrow> fills V K (concat (map f [0..<n])) (\<Union>i<n. G i)"
proof (induction n)
  case (Suc n)
  then show ?case using fills_append[OF Suc.IH Suc.prems[of n]] by (simp add: lessThan_Suc)
qed (simp add: fills_Nil)

lemma fills_items:
  "(\<And>i. i < length xs \<Longrightarrow> fills V K (f i (xs ! i)) (G i)) \<Longrightarrow> fills V K (each_item xs f) (\<Union>i<length xs. G i)"
  unfolding each_item_def by (rule fills_rising) (blast intro: fills_weaken)

lemma fills_up:
  "(\<And>i. i < n \<Longrightarrow> fills V (K \<union> r ` {..<i}) (f i) {r i}) \<Longrightarrow> fills V K (flat_map f (numbers_below n)) (r ` {..<n})"
  using fills_rising[of n V K "\<lambda>i. {r i}" f] by (simp add: UNION_singleton_eq_range)

lemma fills_down:
  "(\<And>i. i < n \<Longrightarrow> fills V (K \<union> r ` {i<..<n}) (f i) {r i}) \<Longrightarrow> fills V K (flat_map f (rev (numbers_below n))) (r ` {..<n})"
proof (induction n arbitrary: K)
  case (Suc n)
  have "fills V K (f n) {r n}" by (rule fills_weaken[OF Suc.prems]) auto
  moreover have "fills V (K \<union> {r n}) (flat_map f (rev (numbers_below n))) (r ` {..<n})"
    by (rule Suc.IH, rule fills_weaken[OF Suc.prems]) (auto simp: less_Suc_eq)
  ultimately show ?case using fills_append[of V K "f n" "{r n}" _ "r ` {..<n}"] by (simp add: lessThan_Suc)
qed (simp add: fills_Nil)

lemma fills_sum:
  assumes terms: "\<And>s. s \<in> set ss \<Longrightarrow> \<forall>a\<in>{fst s, snd s}. a \<in> K \<and> in_mass a \<and> a \<noteq> r" and "in_mass r"
    and "real_of_ereal (V r) = (\<Sum>s\<leftarrow>ss. real_of_ereal (V (fst s)) * real_of_ereal (V (snd s)))"
  shows "fills V K (sum_commands r ss) {r}"
proof -
  let ?sum = "\<lambda>ss. \<Sum>s\<leftarrow>ss. real_of_ereal (V (fst s)) * real_of_ereal (V (snd s))"
  have "\<exists>c. fold (obey exact_calc) (sum_commands r ss) M = M(r := c) \<and> is_mass c (?sum ss)"
    if K: "\<forall>r\<in>K. is_right V r (M r)" for M
  proof -
    have sources: "\<forall>a\<in>{fst s, snd s}. is_mass (M a) (real_of_ereal (V a)) \<and> a \<noteq> r" if "s \<in> set ss" for s
      using terms[OF that] K by (auto simp: is_right_def)
    have "\<exists>c. fold (obey exact_calc) (sum_commands r (s # ts)) M = M(r := c) \<and> is_mass c (?sum (s # ts))"
      if "set (s # ts) \<subseteq> set ss" for s ts
      using that
    proof (induction ts rule: rev_induct)
      case Nil
      with sources[of s] show ?case by (auto intro!: exI[of _ "exact_result _ _"] result_product simp del: split_paired_Ex)
    next
      case (snoc u ts)
      then have "set (s # ts) \<subseteq> set ss" by simp
      then obtain c where c: "fold (obey exact_calc) (sum_commands r (s # ts)) M = M(r := c)" "is_mass c (?sum (s # ts))"
        using snoc.IH by blast
      have "is_mass (exact_result K_Add [M (fst u), M (snd u), c]) (?sum [u] + ?sum (s # ts))"
        using result_add[OF _ _ c(2)] sources[of u] snoc.prems by simp
      with c(1) sources[of u] snoc.prems show ?case
        by (intro exI[of _ "exact_result K_Add [M (fst u), M (snd u), c]"]) (simp add: ac_simps fun_upd_def cong: if_cong)
    qed
    from this[of "hd ss" "tl ss"] result_constant(1) show ?thesis
      by (cases ss) (auto simp del: split_paired_Ex sum_commands.simps(2))
  qed
  with assms(2, 3) show ?thesis unfolding fills_def by (force simp: is_right_def[of V r] simp del: split_paired_Ex)
qed

end
