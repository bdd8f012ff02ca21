section \<open>The smoothing bounds are tight\<close>

theory Tightness
  imports Bounds Single_Trace
begin

abbreviation "upper s \<equiv> meaning (errors True (Hinged s))"
abbreviation "lower s \<equiv> meaning (errors False (Hinged s))"

lemma allowance_lift:
  "allowance up (Loss S) n \<tau> (lift p) t = meaning (errors up (Hinged (bump S))) n p t"
  by (simp add: allowance_def meaning_def grade_lift)

lemma compared_Le [simp]:
  "compared (errors up (Hinged s)) Le a b t = (if up then ln 2 else 0)"
  "compared (losses S \<gamma> x) Le a b t = smax \<gamma> (margin x a b t) 0"
  by (simp_all add: compared_def hinge_def smax_def[of 1])

subsection \<open>The bounds for always, eventually and the paper's Compound\<close>

lemma exp_scan_smax:
  "0 < \<gamma> \<Longrightarrow> exp (scan (\<lambda>u. smax \<gamma> (v u)) z n t / \<gamma>) = (\<Sum>u\<in>{t..<n}. exp (v u / \<gamma>)) + exp (z / \<gamma>)"
  by (induction t rule: backward_induct[of n]) (simp_all add: scan_step exp_smax sum.atLeast_Suc_lessThan)

lemma exp_scan_smin:
  "0 < \<gamma> \<Longrightarrow> exp (- (scan (\<lambda>u. smin \<gamma> (v u)) z n t / \<gamma>)) =
    (\<Sum>u\<in>{t..<n}. exp (- (v u / \<gamma>))) + exp (- (z / \<gamma>))"
  by (induction t rule: backward_induct[of n]) (simp_all add: scan_step exp_smin sum.atLeast_Suc_lessThan)

lemma scan_constant:
  fixes c z :: real
  shows "t < n \<Longrightarrow> scan (\<lambda>_. max c) z n t = max c z" and "t < n \<Longrightarrow> scan (\<lambda>_. min c) z n t = min c z"
  by (induction t rule: backward_induct[of n]; simp add: scan_step; case_tac "Suc t < n"; simp)+

lemma scan_smax_1: "scan (\<lambda>_. smax 1 c) 0 n 0 = ln (n * exp c + 1)"
  using arg_cong[OF exp_scan_smax[of 1 "\<lambda>_. c" 0 n 0], of ln] by simp

theorem bounds_values:
  assumes "0 < n"
  shows "lower s n avoid 0 = 0" "upper s n avoid 0 = ln (2 * real n + 1)"
    and "lower s n reach 0 = ln (real n + 1)" "upper s n reach 0 = ln 2"
    and "lower s n compound 0 = ln (real n + 1)" "upper s n compound 0 = ln (4 * real n + 4)"
  using assms
  by (simp_all add: meaning_def avoid_def reach_def compound_def
      scan_constant scan_smax_1 mult.commute) (simp add: smax_def add_pos_pos add.commute)

subsection \<open>Some trace comes within a factor of 2 of each\<close>

lemma half_log:
  fixes \<gamma> :: real
  assumes "0 < \<gamma>" "0 < y" "0 \<le> r" "y \<le> r * r" "r \<le> exp (d / \<gamma>)"
  shows "\<gamma> * ln y \<le> 2 * d"
proof -
  have "y \<le> exp (d / \<gamma>) * exp (d / \<gamma>)" using assms mult_mono[of r "exp (d / \<gamma>)" r "exp (d / \<gamma>)"] by simp
  then have "ln y \<le> ln (exp (d / \<gamma> + d / \<gamma>))" using \<open>0 < y\<close> by (simp only: exp_add, simp)
  with \<open>0 < \<gamma>\<close> show ?thesis by (simp add: field_simps)
qed

locale roomy =
  fixes S \<gamma> and n :: nat
  assumes positive: "0 < \<gamma>" "0 < n" and room: "40 * (real n + 2)\<^sup>2 \<le> exp (past_end S / \<gamma>)"
begin

text \<open>The witnesses graze both limits of the Compound, at the distances \<open>d\<close> from its goal.\<close>

definition grazing :: "(nat \<Rightarrow> real) \<Rightarrow> trace"
  where "grazing d t j = (if j = 0 then 0.1 else if j = 1 then d t else 0.8)"

abbreviation "smooth d \<phi> \<equiv> paper_loss S \<gamma> (grazing d) n \<phi> 0"
abbreviation "hard d \<phi> \<equiv> paper_loss S 0 (grazing d) n \<phi> 0"
abbreviation "E \<equiv> past_end S"

lemma large: "10 \<le> exp (E / \<gamma>)" "0 < E"
proof -
  have "1 \<le> (real n + 2)\<^sup>2" by simp
  with room show "10 \<le> exp (E / \<gamma>)" by linarith
  then have "1 < exp (E / \<gamma>)" by linarith
  with positive show "0 < E" by (simp add: zero_less_divide_iff)
qed

lemma grazing_losses:
  "hard d avoid = 0" "exp (smooth d avoid / \<gamma>) = 2 * real n + 1"
  "exp (- (smooth d reach / \<gamma>)) = (\<Sum>u\<in>{0..<n}. 1 / (exp (d u / \<gamma>) + 1)) + exp (- (E / \<gamma>))"
  "hard d compound = max (hard d reach) 0"
  "exp (smooth d compound / \<gamma>) = 4 * real n + 2 + exp (smooth d reach / \<gamma>)"
  using positive
  by (simp_all add: meaning_def avoid_def reach_def compound_def margin_def grazing_def scan_constant
      exp_scan_smax exp_scan_smin exp_smax) (simp add: exp_minus exp_smax inverse_eq_divide)

lemma hard_reach: "d 0 = 0 \<Longrightarrow> hard d reach \<le> 0" "hard (\<lambda>_. E) reach = E"
  using positive large(2)
  by (simp add: meaning_def reach_def scan_step margin_def grazing_def)
    (simp add: meaning_def reach_def scan_constant margin_def grazing_def positive less_imp_le[OF large(2)])

lemma avoid_upper: "\<gamma> * ln (2 * real n + 1) \<le> 2 * (smooth d avoid - hard d avoid)"
  by (rule half_log[of _ _ "2 * real n + 1"]) (simp_all add: positive grazing_losses)

lemma reach_upper: "\<exists>d. \<gamma> * ln 2 \<le> 2 * (smooth d reach - hard d reach)"
proof
  define d where "d t = (if t = 0 then 0 else \<gamma> * ln (10 * real n))" for t :: nat
  have "(\<Sum>u\<in>{Suc 0..<n}. 1 / (exp (d u / \<gamma>) + 1)) = real (n - 1) / (10 * real n + 1)"
    using positive by (simp add: d_def)
  also have "\<dots> \<le> 1 / 10" by (simp add: field_simps)
  finally have "exp (- (smooth d reach / \<gamma>)) \<le> 1 / 2 + 1 / 10 + 1 / 10"
    unfolding grazing_losses sum.atLeast_Suc_lessThan[OF positive(2)] using large(1)
    by (intro add_mono) (simp_all add: d_def[of 0] exp_minus field_simps)
  then have "10 / 7 \<le> exp (smooth d reach / \<gamma>)" by (simp add: exp_minus field_simps)
  then have "\<gamma> * ln 2 \<le> 2 * smooth d reach" by (intro half_log[of _ _ "10 / 7"]) (simp_all add: positive)
  with hard_reach(1)[of d] show "\<gamma> * ln 2 \<le> 2 * (smooth d reach - hard d reach)" by (simp add: d_def[of 0])
qed

lemma far_reach: "(real n + 2) / 2 \<le> exp (E / \<gamma>) / exp (smooth (\<lambda>_. E) reach / \<gamma>)"
proof -
  have "exp (E / \<gamma>) / exp (smooth (\<lambda>_. E) reach / \<gamma>) = exp (E / \<gamma>) * exp (- (smooth (\<lambda>_. E) reach / \<gamma>))"
    by (simp add: exp_minus field_simps)
  also have "\<dots> = real n * (exp (E / \<gamma>) / (exp (E / \<gamma>) + 1)) + 1"
    unfolding grazing_losses by (simp add: distrib_left exp_minus)
  finally have eq: "exp (E / \<gamma>) / exp (smooth (\<lambda>_. E) reach / \<gamma>) = \<dots>" .
  have "real n * (1 / 2) \<le> real n * (exp (E / \<gamma>) / (exp (E / \<gamma>) + 1))"
    using large(1) by (intro mult_left_mono) (simp_all add: le_divide_eq add_pos_pos del: one_le_exp_iff)
  then show ?thesis unfolding eq by simp
qed

lemma reach_lower: "\<gamma> * ln (real n + 1) \<le> 2 * (hard (\<lambda>_. E) reach - smooth (\<lambda>_. E) reach)"
proof (rule half_log[of _ _ "(real n + 2) / 2"])
  show "(real n + 2) / 2 \<le> exp ((hard (\<lambda>_. E) reach - smooth (\<lambda>_. E) reach) / \<gamma>)"
    using far_reach by (simp only: hard_reach diff_divide_distrib exp_diff)
qed (simp_all add: positive algebra_simps)

lemma compound_upper:
  "\<gamma> * ln (4 * real n + 4) \<le> 2 * (smooth (\<lambda>_. 0) compound - hard (\<lambda>_. 0) compound)"
  using hard_reach(1)[of "\<lambda>_. 0"]
  by (intro half_log[of _ _ "4 * real n + 2"]) (simp_all add: positive grazing_losses algebra_simps)

lemma compound_lower: "\<gamma> * ln (real n + 1) \<le> 2 * (hard (\<lambda>_. E) compound - smooth (\<lambda>_. E) compound)"
proof (rule half_log[of _ _ "(real n + 2) * 10 / 21"])
  let ?F = "exp (smooth (\<lambda>_. E) reach / \<gamma>)"
  have "(real n + 2) * ?F \<le> 2 * exp (E / \<gamma>)" using far_reach by (simp add: field_simps)
  with room have "(real n + 2) * 10 / 21 * exp (smooth (\<lambda>_. E) compound / \<gamma>) \<le> exp (E / \<gamma>)"
    unfolding grazing_losses by (simp add: field_simps power2_eq_square)
  moreover have "hard (\<lambda>_. E) compound = E" using large(2) by (simp add: grazing_losses hard_reach)
  ultimately show "(real n + 2) * 10 / 21 \<le> exp ((hard (\<lambda>_. E) compound - smooth (\<lambda>_. E) compound) / \<gamma>)"
    by (simp add: diff_divide_distrib exp_diff pos_le_divide_eq)
  have "1 \<le> real n" using positive by simp
  moreover from this have "real n \<le> real n * real n" by simp
  ultimately have "41 + 41 * real n \<le> 100 * (real n * real n)" by linarith
  then show "real n + 1 \<le> (real n + 2) * 10 / 21 * ((real n + 2) * 10 / 21)"
    by (simp add: field_simps)
qed (simp_all add: positive)

theorem bounds_tight:
  assumes "\<phi> \<in> {avoid, reach, compound}"
  shows "\<exists>x. \<gamma> * upper s n \<phi> 0 \<le> 2 * (paper_loss S \<gamma> x n \<phi> 0 - paper_loss S 0 x n \<phi> 0)"
    and "lower s n \<phi> 0 = 0 \<or> (\<exists>x. \<gamma> * lower s n \<phi> 0 \<le> 2 * (paper_loss S 0 x n \<phi> 0 - paper_loss S \<gamma> x n \<phi> 0))"
  using assms avoid_upper reach_upper compound_upper reach_lower compound_lower
  by (elim insertE emptyE; simp only: bounds_values[OF positive(2)]; blast)+

end

end
