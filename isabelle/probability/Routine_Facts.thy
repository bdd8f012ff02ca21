section \<open>What the routines compute\<close>

theory Routine_Facts
  imports Tape Machine_Facts Laws
begin

definition is_exponent :: "ereal \<Rightarrow> bool" where "is_exponent k \<longleftrightarrow> k \<noteq> \<infinity> \<and> whole k"

definition power_of :: "ereal \<Rightarrow> real" where "power_of k = (if k = - \<infinity> then 0 else 2 powr real_of_ereal k)"

definition is_scaled :: "(real \<Rightarrow> bool) \<Rightarrow> ereal mass \<Rightarrow> real \<Rightarrow> bool"
  where "is_scaled ok c r \<longleftrightarrow> (\<exists>m. ok m \<and> fst c = ereal m \<and> is_exponent (snd c) \<and> r = m * power_of (snd c))"

abbreviation is_mass :: "ereal mass \<Rightarrow> real \<Rightarrow> bool" where "is_mass \<equiv> is_scaled (\<lambda>m. 0 < m)"

lemma is_scaled_iff: "is_scaled ok c r \<longleftrightarrow>
    \<bar>fst c\<bar> \<noteq> \<infinity> \<and> ok (real_of_ereal (fst c)) \<and> is_exponent (snd c) \<and> r = real_of_ereal (fst c) * power_of (snd c)"
  by (cases "fst c") (simp_all add: is_scaled_def)

lemma exponent_cases [consumes 1]:
  assumes "is_exponent k"
  obtains "k = - \<infinity>" | j where "k = ereal j" "j \<in> \<int>"
  using assms by (cases k) (auto simp: is_exponent_def)

lemma exponent_simps [simp]:
  "is_exponent (- \<infinity>)" "is_exponent (ereal j) \<longleftrightarrow> j \<in> \<int>" "power_of (- \<infinity>) = 0" "power_of (ereal j) = 2 powr j"
  by (simp_all add: is_exponent_def power_of_def)

lemma exponent_add:
  "is_exponent k \<Longrightarrow> is_exponent l \<Longrightarrow> is_exponent (k + l) \<and> power_of (k + l) = power_of k * power_of l"
  by (elim exponent_cases) (simp_all add: powr_add)

lemma exponent_max:
  assumes "is_exponent k" "is_exponent l"
  shows "whole k" "whole l" "whole (max k l)" "is_exponent (max k l)"
    and "power_of k = decay k (max k l) * power_of (max k l)" "power_of l = decay l (max k l) * power_of (max k l)"
    and "0 < a \<Longrightarrow> 0 < b \<Longrightarrow> 0 < a * decay k (max k l) + b * decay l (max k l)"
  using assms by (auto elim!: exponent_cases simp: decay_def max_def powr_diff add_pos_pos)

definition log_or_least :: "real \<Rightarrow> ereal" where "log_or_least p = (if p = 0 then - \<infinity> else ereal (ln p))"

context
  fixes \<rho> :: "nat \<Rightarrow> ereal" and now :: ereal
begin

private abbreviation "ev \<equiv> evaluate exact_calc \<rho> now"
private abbreviation "both x \<equiv> (ev (fst x), ev (snd x))"

lemma routine_constants [simp]:
  "ev e_two = ereal 2" "ev e_half = ereal (1 / 2)" "ev e_sixteen = ereal 16" "ev e_limit = ereal 65536" "ev e_least = - \<infinity>"
  by (simp_all add: e_two_def e_half_def e_sixteen_def e_limit_def e_least_def)

lemma exact_logarithm [simp]: "0 < x \<Longrightarrow> exact_calc Ln [ereal x] = ereal (ln x)"
  by (simp add: exact_calc_def)

lemma carry_mass: "is_mass (both x) r \<Longrightarrow> is_mass (both (mass_carry x)) r"
  by (cases "ev (fst x)") (auto simp: is_scaled_iff mass_carry_def powr_add elim!: exponent_cases)

lemma times_scaled:
  "is_scaled ok (both x) r \<Longrightarrow> is_mass (both y) s \<Longrightarrow> (\<And>a b. ok a \<Longrightarrow> 0 < b \<Longrightarrow> ok (a * b)) \<Longrightarrow>
    is_scaled ok (both (mass_times x y)) (r * s)"
  by (auto simp: is_scaled_def mass_times_def exponent_add)

lemma times_mass: "is_mass (both x) r \<Longrightarrow> is_mass (both y) s \<Longrightarrow> is_mass (both (mass_times x y)) (r * s)"
  by (rule times_scaled) simp_all

lemma two_masses:
  assumes "is_mass (both x) r" "is_mass (both y) s"
  defines "k \<equiv> max (ev (snd x)) (ev (snd y))"
  obtains a b where "exact_calc Scale [ev (fst x), ev (snd x), k] = ereal a" "exact_calc Scale [ev (fst y), ev (snd y), k] = ereal b"
    "0 < a + b" "is_exponent k" "r = a * power_of k" "s = b * power_of k"
proof -
  obtain m l where "0 < m" "ev (fst x) = ereal m" "r = m * power_of (ev (snd x))"
    and "0 < l" "ev (fst y) = ereal l" "s = l * power_of (ev (snd y))"
    and exponents: "is_exponent (ev (snd x))" "is_exponent (ev (snd y))"
    using assms(1, 2) by (auto simp: is_scaled_def)
  with exponent_max[OF exponents, folded k_def] show thesis
    by (intro that[of "m * decay (ev (snd x)) k" "l * decay (ev (snd y)) k"]) simp_all
qed

lemma merge_mass: "is_mass (both x) r \<Longrightarrow> is_mass (both y) s \<Longrightarrow> is_mass (both (merge Soft Op x y)) (r + s)"
  by (erule (1) two_masses) (simp add: is_scaled_def merge_def shrink_def Let_def algebra_simps)

lemma minus_scaled: "is_mass (both x) r \<Longrightarrow> is_mass (both y) s \<Longrightarrow> is_scaled (\<lambda>_. True) (both (mass_minus x y)) (r - s)"
  by (erule (1) two_masses) (simp add: is_scaled_iff mass_minus_def Let_def algebra_simps)

lemma share_mass:
  assumes "is_mass (both x) r" "is_mass (both y) s" "r + s = 1"
  shows "ev (mass_share x y) = ereal r"
  using assms(1, 2)
proof (cases rule: two_masses)
  case (1 a b)
  with assms(3) have "(a + b) * power_of (max (ev (snd x)) (ev (snd y))) = 1" by (simp add: distrib_right)
  with 1(5) have "r * (a + b) = a" by (simp add: ac_simps)
  with 1(1-3) show ?thesis by (simp add: mass_share_def merge_def shrink_def Let_def divide_eq_eq)
qed

lemma inverse_mass: "is_mass (both x) r \<Longrightarrow> is_mass (both (mass_inverse x)) (1 / r)"
  by (auto simp: is_scaled_def mass_inverse_def powr_diff powr_minus_divide elim!: exponent_cases)

lemma number_mass:
  assumes "ev e = ereal r" "0 \<le> r" "r \<le> 2"
  shows "is_mass (both (mass_of_number e)) r"
proof (cases "r = 0")
  case False
  define h where "h = real_of_int \<lfloor>log 2 r / 2\<rfloor>"
  have "log 2 r \<le> 1" using assms False by simp
  then have "h \<le> 0" "h \<in> \<int>" by (simp_all add: h_def)
  then have "decay (ereal h) (ereal 0) = 2 powr h" by (simp add: decay_def)
  with assms False \<open>h \<in> \<int>\<close> show ?thesis
    by (simp add: is_scaled_def mass_of_number_def Let_def flip: h_def powr_add)
qed (simp add: assms is_scaled_def mass_of_number_def Let_def)

lemma logit_mass: "ev e = z \<Longrightarrow> z \<noteq> \<infinity> \<Longrightarrow> is_mass (both (mass_of_logit e)) (exp_of z)"
proof (cases z)
  case (real y)
  have "2 powr frac (y / ln 2) * 2 powr of_int \<lfloor>y / ln 2\<rfloor> = exp y"
    unfolding powr_add[symmetric] by (simp add: frac_def powr_def)
  with real show "ev e = z \<Longrightarrow> ?thesis" by (simp add: is_scaled_def mass_of_logit_def power_mass_def exp_of_def)
qed (simp_all add: is_scaled_def mass_of_logit_def power_mass_def exp_of_def exact_calc_def Let_def frac_def)

lemma scaled_number: "is_scaled ok (both x) r \<Longrightarrow> ev (number_of_mass x) = ereal r"
  by (auto simp: is_scaled_def number_of_mass_def decay_def powr_minus_divide whole_def elim!: exponent_cases)

lemma slope_number:
  assumes "is_mass (both a) r" "is_mass (both b) s" "is_mass (both c) u" "is_mass (both d) v"
  shows "ev (number_of_mass (mass_times (mass_minus a b) (mass_times c d))) = ereal ((r - s) * (u * v))"
  by (rule scaled_number[OF times_scaled[OF minus_scaled[OF assms(1, 2)] times_mass[OF assms(3, 4)]]]) simp

lemma logarithm_mass:
  assumes "is_mass (both x) p" "ev e = ereal (1 - p)"
  shows "ev (mass_logarithm x e) = log_or_least p"
proof (cases "1 - p < 1 / 2")
  case True
  with assms(2) show ?thesis by (simp add: mass_logarithm_def log_or_least_def Let_def)
next
  case False
  with assms show ?thesis
    by (auto simp: mass_logarithm_def log_or_least_def Let_def is_scaled_def ln_mult log_def algebra_simps elim!: exponent_cases)
qed

end

subsection \<open>The routines\<close>

abbreviation exact_result :: "routine \<Rightarrow> ereal mass list \<Rightarrow> ereal mass" where "exact_result \<equiv> routine_result exact_calc"

lemma source_simps:
  "evaluate F (\<lambda>i. (if even i then fst else snd) (xs ! (i div 2 - Suc 0))) now (fst (source j)) = fst (xs ! j)"
  "evaluate F (\<lambda>i. (if even i then fst else snd) (xs ! (i div 2 - Suc 0))) now (snd (source j)) = snd (xs ! j)"
  by (simp_all add: source_def)

context
  notes [simp] = routine_result_def routine_body_def Let_def source_simps
begin

lemma result_constant: "is_mass (exact_result K_Zero []) 0" "is_mass (exact_result K_One []) 1"
  by (simp_all add: is_scaled_def)

lemma result_copy: "exact_result K_Copy [a] = a"
  by simp

lemma result_product: "is_mass a r \<Longrightarrow> is_mass b s \<Longrightarrow> is_mass (exact_result K_Product [a, b]) (r * s)"
  by (simp add: carry_mass times_mass)

lemma result_add: "is_mass a r \<Longrightarrow> is_mass b s \<Longrightarrow> is_mass c u \<Longrightarrow> is_mass (exact_result K_Add [a, b, c]) (r * s + u)"
  by (simp add: carry_mass times_mass merge_mass)

lemma result_inverse: "is_mass a r \<Longrightarrow> is_mass (exact_result K_Inverse [a]) (1 / r)"
  by (simp add: inverse_mass)

lemma result_number:
  "fst a = ereal r \<Longrightarrow> 0 \<le> r \<Longrightarrow> r \<le> 2 \<Longrightarrow> is_mass (exact_result K_Number [a]) r"
  "fst a = ereal r \<Longrightarrow> 0 \<le> r \<Longrightarrow> r \<le> 1 \<Longrightarrow> is_mass (exact_result K_Rest [a]) (1 - r)"
  by (simp_all add: number_mass)

lemma result_logit:
  "fst a \<noteq> \<infinity> \<Longrightarrow> is_mass (exact_result K_Logit [a]) (exp_of (fst a))"
  "is_mass (exact_result K_For [a]) (exp_of (min 0 (fst a)))"
  "is_mass (exact_result K_Against [a]) (exp_of (min 0 (- fst a)))"
  by (simp; rule logit_mass; cases "fst a"; simp add: min_def zero_ereal_def)+

lemma result_share: "is_mass a r \<Longrightarrow> is_mass b s \<Longrightarrow> r + s = 1 \<Longrightarrow> fst (exact_result K_Share [a, b]) = ereal r"
  by (simp add: share_mass[where r = r and s = s])

lemma result_logarithm: "is_mass a p \<Longrightarrow> fst b = ereal (1 - p) \<Longrightarrow> fst (exact_result K_Logarithm [a, b]) = log_or_least p"
  by (simp add: logarithm_mass[where p = p])

lemma result_choice:
  "fst a = ereal r \<Longrightarrow> exact_result K_Choose [a, b, c] = (if r < 1 / 2 then b else c)"
  "fst a = ereal r \<Longrightarrow> fst (exact_result K_Sign [a]) = ereal (if r < 1 / 2 then - 1 else 1)"
  by simp_all

lemma result_slope:
  assumes "is_mass a r" "is_mass b s" "is_mass c u" "is_mass d v" "fst e = ereal z"
  shows "fst (exact_result K_Slope [a, b, c, d, e]) = ereal (z * ((r - s) * (u * v)))"
  using assms by (simp add: slope_number[where r = r and s = s and u = u and v = v])

end

end
