section \<open>The two passes of a total in doubles\<close>

theory Rounded_Totals
  imports Traced_Cells Mass_Errors
begin

lemma ranged_moderate:
  assumes "ranged G m" "G \<le> pow2 450"
  shows "moderate m"
proof -
  from ranged_mono[OF assms] have "m \<le> pow2 450" "1 \<le> pow2 450 * m" by (auto simp: ranged_def pos_divide_le_eq)
  with mult_left_mono[OF this(2), of "pow2 (- 450)"] show ?thesis by (simp add: moderate_def flip: mult.assoc)
qed

subsection \<open>Sums without rounding\<close>

definition scaled_sum :: "mode \<Rightarrow> ereal \<Rightarrow> double mass list \<Rightarrow> real" where "scaled_sum mode l xs = (\<Sum>x\<leftarrow>xs. faded mode x l)"

lemma scaled_sum_simps [simp]: "scaled_sum mode l [] = 0"
  "scaled_sum mode l (x # xs) = faded mode x l + scaled_sum mode l xs"
  by (simp_all add: scaled_sum_def)

lemma fade_at_most: "fade mode k l \<le> 1"
  by (simp add: fade_def decay_range)

lemma faded_own [simp]: "faded mode x (exponent_in x) = mantissa_in x"
  by (simp add: faded_def)

lemma faded_trans: "exponent_in x \<le> k \<Longrightarrow> k \<le> l \<Longrightarrow> faded mode x k * fade mode k l = faded mode x l"
  by (simp add: faded_def mult.assoc fade_trans)

primrec true_sum :: "mode \<Rightarrow> double mass \<Rightarrow> double mass list \<Rightarrow> double mass" where
  "true_sum mode z [] = z"
| "true_sum mode z (x # xs) = (let y = true_sum mode z xs; l = max (exponent_in y) (exponent_in x)
    in (Fin (faded mode y l + faded mode x l), Val l))"

lemma true_sum_faded: "exponent_in (true_sum mode z xs) \<le> l \<Longrightarrow> faded mode (true_sum mode z xs) l =
  scaled_sum mode l (z # xs)"
  by (induction xs) (simp_all add: Let_def faded_def[of _ "(_, _)"] distrib_right faded_trans)

lemma true_sum_ranged:
  "\<forall>x\<in>set (z # xs). ranged G (mantissa_in x) \<Longrightarrow> ranged (G + real (length xs) * G) (mantissa_in (true_sum mode z xs))"
proof (induction xs)
  case (Cons x xs)
  then have "ranged (G + real (length xs) * G + G) (mantissa_in (true_sum mode z (x # xs)))"
    unfolding true_sum.simps Let_def faded_def fst_conv in_simps real_of_ereal.simps
    by (intro ranged_sum fade_nonneg fade_at_most) (simp_all add: max_def)
  then show ?case by (simp add: algebra_simps del: true_sum.simps)
qed simp

context standard_model
begin

lemma near_usable:
  assumes "near e c G x w" "G \<le> pow2 450"
  shows "usable Soft x"
  using assms(1) ranged_moderate[OF _ assms(2)] by (cases rule: near_cases) (auto simp: usable_def whole_def)

lemma scaled_sum_range:
  assumes "\<forall>x\<in>set xs. usable mode x"
  shows "0 \<le> scaled_sum mode l xs \<and> scaled_sum mode l xs \<le> length xs * pow2 450 \<and>
    (\<forall>x\<in>set xs. faded mode x l \<le> scaled_sum mode l xs)"
  using assms
proof (induction xs)
  case (Cons x xs)
  then have "usable mode x" by simp
  note m = usable_moderate[OF this]
  have "faded mode x l \<le> pow2 450"
    using mult_left_le[OF fade_at_most less_imp_le[OF moderate_positive[OF m]]] m unfolding faded_def moderate_def
    by (blast intro: order_trans)
  with Cons faded_nonneg[OF \<open>usable mode x\<close>, of l] show ?case by (auto simp: distrib_right)
qed simp

subsection \<open>The error of the second pass\<close>

text \<open>The true sum \<open>T\<close> is at least one whole mantissa, so whatever underflows is as nothing beside it.\<close>

context
  fixes mode l and T :: real
  assumes whole: "mode = Soft \<longrightarrow> whole l" and T: "pow2 (- 450) \<le> T" "T \<le> pow2 500"
begin

lemma sum_positive: "0 < T" "pow2 (- 519) \<le> T / 64" "pow2 (- 1022) \<le> T / 64"
proof -
  show "0 < T" using T(1) pow2_simps(1)[of "- 450"] by linarith
  have "64 = pow2 6" by (simp add: pow2_numeral)
  then have "pow2 (- 519) * 64 \<le> pow2 (- 450)" by (simp only: pow2_simps)
  with T(1) show "pow2 (- 519) \<le> T / 64" by linarith
  then show "pow2 (- 1022) \<le> T / 64" by (rule pow2_le) simp
qed

lemma lowered_error:
  assumes "usable mode x"
  obtains s where "lowered mode rounded_calc (Val l) x = Fin s"
    "\<bar>s - faded mode x l\<bar> \<le> roundoff * (faded mode x l + T / 64)"
proof -
  obtain m k where x: "x = (Fin m, Val k)" "moderate m" "mode = Soft \<longrightarrow> whole k" using assms by (rule usableE)
  have faded: "faded mode x l = m * fade mode k l" by (simp add: faded_def x)
  have "\<bar>m\<bar> * pow2 (- 969) \<le> pow2 450 * pow2 (- 969)"
    using x(2) moderate_positive[OF x(2)] by (intro mult_right_mono) (simp_all add: moderate_def)
  with faded_nonneg[OF assms, of l] sum_positive have "\<bar>m * fade mode k l\<bar> \<le> faded mode x l + T / 64"
    "pow2 (- 1022) \<le> faded mode x l + T / 64" "\<bar>m\<bar> * pow2 (- 969) \<le> faded mode x l + T / 64"
    by (simp_all add: faded)
  from shrink_error[OF _ this] x(3) whole that show thesis unfolding faded by (auto simp: lowered_def x(1))
qed

lemma added:
  assumes "\<bar>y\<bar> \<le> b" "T / 64 \<le> b" "b \<le> 2 * T"
  shows "fl y = Fin (rnd y) \<and> \<bar>rnd y - y\<bar> \<le> roundoff * b"
proof
  have "2 * pow2 500 = pow2 501" using pow2_simps(7)[of 1 500] by (simp add: pow2_numeral(2))
  with assms T(2) have "\<bar>y\<bar> \<le> pow2 501" by linarith
  then show "fl y = Fin (rnd y)" by (rule fl_inside) simp
  show "\<bar>rnd y - y\<bar> \<le> roundoff * b" using assms(2) sum_positive(3) by (intro rnd_absolute assms(1)) linarith
qed

lemma add_term_error:
  fixes padded
  assumes "usable mode x" "usable mode z"
  defines "t \<equiv> faded mode x l + (if padded then faded mode z l else 0)"
  assumes sum: "0 \<le> S" "S + t \<le> T" and error: "\<bar>m - S\<bar> \<le> roundoff * (17 / 8 * S + E)" "E \<le> 2 ^ 40 * T"
  obtains m' where "add_term mode rounded_calc z padded (Val l) x (Fin m) = Fin m'"
    and "\<bar>m' - (S + t)\<bar> \<le> roundoff * (17 / 8 * (S + t) + (E + 5 / 4 * T))"
proof -
  note signs = faded_nonneg[OF assms(1), of l] faded_nonneg[OF assms(2), of l] sum_positive(1)
  then have "0 \<le> t" by (simp add: t_def)
  obtain a where a: "lowered mode rounded_calc (Val l) x = Fin a"
    "\<bar>a - faded mode x l\<bar> \<le> roundoff * (faded mode x l + T / 64)"
    by (rule lowered_error[OF assms(1)])
  obtain b where b: "lowered mode rounded_calc (Val l) z = Fin b"
    "\<bar>b - faded mode z l\<bar> \<le> roundoff * (faded mode z l + T / 64)"
    by (rule lowered_error[OF assms(2)])
  have "\<exists>s. add_term mode rounded_calc z padded (Val l) x (Fin m) = fl (m + s) \<and> \<bar>s - t\<bar> \<le>
    roundoff * (17 / 8 * t + T / 16)"
  proof (cases padded)
    case True
    then have t: "t = faded mode x l + faded mode z l" by (simp add: t_def)
    have "fl (a + b) = Fin (rnd (a + b)) \<and> \<bar>rnd (a + b) - (a + b)\<bar> \<le> roundoff * (9 / 8 * t + T / 32)"
      using a(2) b(2) signs sum t unfolding roundoff_value by (intro added[unfolded roundoff_value]) argo+
    moreover from conjunct2[OF this] a(2) b(2) t have "\<bar>rnd (a + b) - t\<bar> \<le> roundoff * (17 / 8 * t + T / 16)"
      unfolding roundoff_value by argo
    ultimately show ?thesis using True by (intro exI[of _ "rnd (a + b)"]) (simp add: add_term_def a(1) b(1))
  next
    case False
    then have "t = faded mode x l" by (simp add: t_def)
    with a(2) signs have "\<bar>a - t\<bar> \<le> roundoff * (17 / 8 * t + T / 16)" unfolding roundoff_value by argo
    with False show ?thesis by (intro exI[of _ a]) (simp add: add_term_def a(1))
  qed
  then obtain s where s: "add_term mode rounded_calc z padded (Val l) x (Fin m) = fl (m + s)"
    "\<bar>s - t\<bar> \<le> roundoff * (17 / 8 * t + T / 16)" by blast
  have "E \<le> 1099511627776 * T" using error(2) by simp
  with error(1) s(2) sum \<open>0 \<le> t\<close> signs(3) have "\<bar>m + s\<bar> \<le> 9 / 8 * T" unfolding roundoff_value by argo
  with signs(3) have sum: "fl (m + s) = Fin (rnd (m + s)) \<and> \<bar>rnd (m + s) - (m + s)\<bar> \<le> roundoff * (9 / 8 * T)"
    by (intro added) simp_all
  show thesis
    by (rule that[OF s(1)[unfolded conjunct1[OF sum]]])
      (use conjunct2[OF sum] error(1) s(2) signs(3) in \<open>unfold roundoff_value, argo\<close>)
qed

lemma add_terms_error:
  fixes padded z and sum_of :: "double mass list \<Rightarrow> real"
  defines "sum_of ys \<equiv> scaled_sum mode l ys + (if padded then length ys * faded mode z l else 0)"
  assumes "usable mode z"
  shows "\<forall>y\<in>set ys. usable mode y \<Longrightarrow> sum_of ys + faded mode z l \<le> T \<Longrightarrow> length ys \<le> 2 ^ 30 \<Longrightarrow>
    \<exists>m. fold (add_term mode rounded_calc z padded (Val l)) ys (lowered mode rounded_calc (Val l) z) = Fin m \<and>
      \<bar>m - (sum_of ys + faded mode z l)\<bar> \<le>
        roundoff * (17 / 8 * (sum_of ys + faded mode z l) + (1 / 8 + 5 / 4 * length ys) * T)"
proof (induction ys rule: rev_induct)
  case Nil
  obtain s where s: "lowered mode rounded_calc (Val l) z = Fin s"
    "\<bar>s - faded mode z l\<bar> \<le> roundoff * (faded mode z l + T / 64)"
    by (rule lowered_error[OF assms(2)])
  with faded_nonneg[OF assms(2), of l] sum_positive(1)
    have "\<bar>s - faded mode z l\<bar> \<le> roundoff * (17 / 8 * faded mode z l + T / 8)"
    unfolding roundoff_value by argo
  then show ?case by (simp add: sum_of_def s(1) cong: if_cong)
next
  case (snoc y ys)
  let ?S = "sum_of ys + faded mode z l" and ?t = "faded mode y l + (if padded then faded mode z l else 0)"
  have step: "sum_of (ys @ [y]) + faded mode z l = ?S + ?t" by (simp add: sum_of_def scaled_sum_def algebra_simps)
  have "usable mode y" and usable: "\<forall>y\<in>set ys. usable mode y" and few: "length ys \<le> 2 ^ 30" using snoc.prems by simp_all
  have "0 \<le> ?S" "0 \<le> ?t"
    using scaled_sum_range[OF usable, of l] faded_nonneg[OF assms(2), of l] faded_nonneg[OF \<open>usable mode y\<close>, of l]
      by (simp_all add: sum_of_def)
  with snoc.IH[OF usable _ few] snoc.prems(2)[unfolded step] obtain m
    where m: "fold (add_term mode rounded_calc z padded (Val l)) ys (lowered mode rounded_calc (Val l) z) = Fin m"
      "\<bar>m - ?S\<bar> \<le> roundoff * (17 / 8 * ?S + (1 / 8 + 5 / 4 * length ys) * T)"
        by (meson add_increasing2 order_refl order_trans)
  have "(1 / 8 + 5 / 4 * length ys) * T \<le> 2 ^ 40 * T" using few sum_positive(1) by (intro mult_right_mono) simp_all
  then obtain m' where "add_term mode rounded_calc z padded (Val l) y (Fin m) = Fin m'"
    "\<bar>m' - (?S + ?t)\<bar> \<le> roundoff * (17 / 8 * (?S + ?t) + ((1 / 8 + 5 / 4 * length ys) * T + 5 / 4 * T))"
    by (rule add_term_error[OF \<open>usable mode y\<close> assms(2) \<open>0 \<le> ?S\<close> snoc.prems(2)[unfolded step] m(2)])
  moreover have "(1 / 8 + 5 / 4 * length ys) * T + 5 / 4 * T = (1 / 8 + 5 / 4 * length (ys @ [y])) * T"
    by (simp add: field_simps)
  ultimately show ?case unfolding step
    by (intro exI[of _ m']) (simp only: fold_append fold_Cons fold_Nil o_apply id_apply m(1) simp_thms)
qed

end

theorem add_up_error:
  fixes padded and T :: real
  assumes usable: "\<forall>y\<in>set (z # ys). usable mode y" and few: "length ys \<le> 2 ^ 30"
  defines "l \<equiv> Max (exponent_in ` set (z # ys))"
  defines "T \<equiv> scaled_sum mode l ys + (if padded then length ys * faded mode z l else 0) + faded mode z l"
  obtains m where "add_up mode rounded_calc z padded ys = (Fin m, Val l)"
    and "\<bar>m - T\<bar> \<le> roundoff * (9 / 4 * T + 5 / 4 * (length ys * T))"
proof -
  have "\<forall>y\<in>set xs. usable mode y \<Longrightarrow>
      fold (\<lambda>x top'. rounded_calc Greater [top', snd x]) xs (Val k) = Val (fold max (map exponent_in xs) k)" for xs k
    by (induction xs arbitrary: k) (auto simp: usable_def max.commute)
  moreover have "usable mode z" "\<forall>y\<in>set ys. usable mode y" using usable by simp_all
  ultimately have peak: "peak rounded_calc z ys = Val l"
    unfolding l_def set_map[symmetric] list.map Max.set_eq_fold by (auto simp: peak_def elim: usableE)
  have "l \<in> exponent_in ` set (z # ys)" unfolding l_def by (rule Max_in) simp_all
  then obtain x where x: "x \<in> set (z # ys)" "l = exponent_in x" by blast
  with usable have "usable mode x" by blast
  then have whole: "mode = Soft \<longrightarrow> whole l" and "pow2 (- 450) \<le> faded mode x l"
    by (auto simp: x(2) usable_def moderate_def faded_def)
  note range = scaled_sum_range[OF usable, of l]
    and z = scaled_sum_range[of "[z]" mode l, simplified, OF \<open>usable mode z\<close>]
  have "0 \<le> length ys * faded mode z l" "length ys * faded mode z l \<le> 2 ^ 30 * pow2 450"
    using few z by (simp, intro mult_mono', simp_all)
  moreover have "length (z # ys) * pow2 450 \<le> 2 ^ 31 * pow2 450" using few by (intro mult_right_mono) simp_all
  moreover have "2 ^ 31 * pow2 450 + 2 ^ 30 * pow2 450 \<le> 2 ^ 50 * pow2 450" by (simp del: pow2_simps(7))
  moreover have "pow2 500 = 2 ^ 50 * pow2 450" unfolding pow2_numeral(1)[symmetric] pow2_simps by simp
  moreover have "faded mode x l \<le> scaled_sum mode l (z # ys)" using range x(1) by blast
  moreover have "T = scaled_sum mode l (z # ys) \<or> T = scaled_sum mode l (z # ys) + length ys * faded mode z l"
    by (simp add: T_def)
  ultimately have "pow2 (- 450) \<le> T \<and> T \<le> pow2 500"
    using \<open>pow2 (- 450) \<le> faded mode x l\<close> range[THEN conjunct2, THEN conjunct1] by linarith
  then have "pow2 (- 450) \<le> T" "T \<le> pow2 500" by simp_all
  from add_terms_error[OF whole this \<open>usable mode z\<close> \<open>\<forall>y\<in>set ys. usable mode y\<close> _ few, of padded, folded T_def] that
  show thesis by (auto simp: add_up_def peak algebra_simps)
qed

text \<open>A merge is a total of one term.\<close>

lemma merge_error:
  assumes "usable mode x" "usable mode y" and z: "z = merge mode rounded_calc x y"
  shows "exponent_in z = max (exponent_in x) (exponent_in y)"
    and "exponent_in z \<le> l \<Longrightarrow> \<bar>faded mode z l - scaled_sum mode l [x, y]\<bar> \<le> 7 / 2 * roundoff * scaled_sum mode l [x, y]"
proof -
  define k where "k = max (exponent_in x) (exponent_in y)"
  have "z = add_up mode rounded_calc x False [y]"
    by (simp add: z merge_def add_up_def peak_def add_term_def lowered_def Let_def)
  then have "\<exists>m. z = (Fin m, Val k) \<and> \<bar>m - scaled_sum mode k [x, y]\<bar> \<le> 7 / 2 * roundoff * scaled_sum mode k [x, y]"
    using assms(1,2) by - (rule add_up_error[of x "[y]" mode False]; simp add: field_simps roundoff_value flip: k_def)
  then obtain m where m: "z = (Fin m, Val k)"
    "\<bar>m - scaled_sum mode k [x, y]\<bar> \<le> 7 / 2 * roundoff * scaled_sum mode k [x, y]" by blast
  then show "exponent_in z = max (exponent_in x) (exponent_in y)" by (simp add: k_def)
  assume "exponent_in z \<le> l"
  then have "scaled_sum mode l [x, y] = scaled_sum mode k [x, y] * fade mode k l"
    by (simp add: m(1) distrib_right faded_trans k_def)
  with mult_right_mono[OF m(2) fade_nonneg[of mode k l]]
  show "\<bar>faded mode z l - scaled_sum mode l [x, y]\<bar> \<le> 7 / 2 * roundoff * scaled_sum mode l [x, y]"
    by (simp add: m(1) faded_def[of _ "(_, _)"] abs_mult fade_nonneg del: scaled_sum_simps flip: left_diff_distrib)
qed

lemma merge_covers:
  assumes "usable mode x" "usable mode y" "z = merge mode rounded_calc x y"
  shows "exponent_in z = max (exponent_in x) (exponent_in y)"
    and "(1 - 4 * roundoff) * (faded mode x (exponent_in z) + faded mode y (exponent_in z)) \<le> mantissa_in z"
  by (rule merge_error(1)[OF assms])
    (use merge_error(2)[OF assms order_refl] in \<open>unfold scaled_sum_simps faded_own roundoff_value, argo\<close>)

subsection \<open>Against the rule of the scan\<close>

context
  fixes mode U x C defines C: "C \<equiv> masses rounded mode U x"
begin

lemma total_exponent: "snd (grand_total C z padded ys) = snd (nested C z (map (padding C z padded) ys))"
proof -
  have "rounded_calc Greater [a, b] = (case (a, b) of (Val k, Val l) \<Rightarrow> Val (max k l) | _ \<Rightarrow> Poison)" for a b
    by (cases a; cases b) (simp_all, simp_all add: rounded_calc_def)
  then have "semilattice (\<lambda>a b. calc rounded Greater [a, b])"
    by unfold_locales (simp_all add: ac_simps split: double.split)
  from peak_nested[OF this] show ?thesis by (simp add: C masses_total add_up_def Let_def del: masses_simps)
qed

lemma closes_exponent: "closes C z xs y \<Longrightarrow> snd y = snd (nested C z xs)"
  by (auto simp: closes_def total_exponent)

theorem total_error:
  assumes usable: "\<forall>y\<in>set (fixed_cell C z # ys). usable mode y" and n: "n = real (length ys)" "1 \<le> n" "n \<le> 2 ^ 30"
    and x: "w = grand_total C z padded ys"
  defines "H \<equiv> scaled_sum mode (exponent_in w) (fixed_cell C z # map (padding C z padded) ys)"
  shows "fst w = Fin (mantissa_in w) \<and> \<bar>mantissa_in w - H\<bar> \<le> 15 / 2 * roundoff * (n * H) \<and>
    (1 - n * (4 * roundoff)) * scaled_sum mode (exponent_in w) ys \<le> mantissa_in w"
proof -
  let ?z = "fixed_cell C z"
  define l where "l = Max (exponent_in ` set (?z # ys))"
  define P where "P ys = scaled_sum mode l ys + (if padded then length ys * faded mode ?z l else 0)" for ys
  define T where "T = P ys + faded mode ?z l"
  have "length ys \<le> 2 ^ 30" using n by simp
  then obtain m where "add_up mode rounded_calc ?z padded ys = (Fin m, Val l)"
    and m: "\<bar>m - T\<bar> \<le> roundoff * (9 / 4 * T + 5 / 4 * (n * T))"
    unfolding T_def P_def l_def n(1) by (rule add_up_error[OF usable])
  then have w: "w = (Fin m, Val l)" by (simp only: x C masses_total rounded_simps)
  have below: "\<forall>y\<in>set (?z # ys). usable mode y \<and> exponent_in y \<le> l" using usable by (simp add: l_def del: list.set)
  then have z: "usable mode ?z" "exponent_in ?z \<le> l" by simp_all
  have "\<forall>y\<in>set xs. usable mode y \<and> exponent_in y \<le> l \<Longrightarrow>
      \<bar>scaled_sum mode l (map (padding C z padded) xs) - P xs\<bar> \<le> 7 / 2 * roundoff * P xs" for xs
  proof (induction xs)
    case (Cons y xs)
    then have y: "usable mode y" "exponent_in y \<le> l" by simp_all
    have "padded \<Longrightarrow> padding C z padded y = merge mode rounded_calc y ?z"
      by (simp add: padding_def C del: masses_simps(4))
    from merge_error[OF y(1) z(1) this] y(2) z(2) faded_nonneg[OF y(1), of l]
    have "\<bar>faded mode (padding C z padded y) l - P [y]\<bar> \<le> 7 / 2 * roundoff * P [y]"
      by (cases padded) (simp add: P_def, simp add: P_def padding_def)
    moreover have "P (y # xs) = P [y] + P xs" by (simp add: P_def algebra_simps)
    moreover from Cons have "\<bar>scaled_sum mode l (map (padding C z padded) xs) - P xs\<bar> \<le> 7 / 2 * roundoff * P xs" by simp
    ultimately show ?case unfolding list.map scaled_sum_simps roundoff_value by argo
  qed (simp add: P_def)
  from this[of ys] below faded_nonneg[OF z(1), of l] have HT: "\<bar>H - T\<bar> \<le> 7 / 2 * roundoff * T"
    by (simp add: H_def T_def w roundoff_value)
  have part: "0 \<le> scaled_sum mode l ys" "scaled_sum mode l ys \<le> T"
    using scaled_sum_range[of ys mode l] usable faded_nonneg[OF z(1), of l] by (simp_all add: T_def P_def)
  then have "1 * T \<le> n * T" using n(2) by (intro mult_right_mono) simp_all
  moreover have "n * T \<le> n * (15 / 14 * H)" using HT part n(2) unfolding roundoff_value by (intro mult_left_mono) argo+
  moreover have "(1 - n * (4 * roundoff)) * scaled_sum mode l ys \<le> (1 - n * (4 * roundoff)) * T"
    using n(3) by (intro mult_left_mono part) (simp add: roundoff_value)
  moreover have "(1 - n * (4 * roundoff)) * T = T - 4 * roundoff * (n * T)" "n * (15 / 14 * H) = 15 / 14 * (n * H)"
    by (simp_all add: algebra_simps)
  ultimately have "\<bar>m - H\<bar> \<le> 15 / 2 * roundoff * (n * H) \<and> (1 - n * (4 * roundoff)) * scaled_sum mode l ys \<le> m"
    using m HT part unfolding roundoff_value by argo
  then show ?thesis by (simp add: w)
qed

lemma margin_usable:
  assumes "usable mode (merge mode rounded_calc (margin_cell C p a b t) z)"
  shows "usable mode (margin_cell C p a b t)"
proof -
  obtain y where y: "margin_cell C p a b t = power_mass mode rounded_calc y" by (simp add: C margin_mass_def)
  have "rounded_calc Greater [Poison, k] = Poison" "rounded_calc Floor [Poison] = Poison" for k
    by (simp_all add: rounded_calc_def)
  with assms obtain v where v: "y = Val v"
    by (cases y) (auto simp: y usable_def merge_def power_mass_def Let_def split: if_splits)
  have three: "ranged 3 m \<Longrightarrow> moderate m" for m by (erule ranged_moderate, rule le_pow2[of _ 2])
    (simp_all add: pow2_numeral)
  have "usable Soft (power_mass Soft rounded_calc (Fin r))" for r by (rule power_rounded[of r])
    (simp add: usable_def three)
  moreover have "\<bar>v\<bar> = \<infinity> \<Longrightarrow> power_mass Soft rounded_calc (Val v) = (fst (power_mass Soft rounded_calc (Fin 0)), Val v)"
    by (cases v) (simp_all add: power_mass_def rounded_calc_def on_one_def)
  ultimately have "usable Soft (power_mass Soft rounded_calc (Val v))"
    by (cases v) (simp, (metis usable_def whole_simps fst_conv abs_ereal.simps)+)
  then show ?thesis by (cases "mode = Soft") (simp_all add: y v usable_def power_mass_def)
qed

text \<open>So a total has the exponent of the true sum of the scan's terms, and nearly its mantissa.\<close>

theorem closes_error:
  assumes "closes C z xs y" and terms: "\<forall>x\<in>set (fixed_cell C z # xs). usable mode x \<and> ranged G (mantissa_in x)"
    and "0 < length xs" "length xs \<le> 2 ^ 30"
  defines "s \<equiv> true_sum mode (fixed_cell C z) xs" and "n \<equiv> real (length xs)"
  obtains m where "y = (Fin m, snd s)" "ranged ((1 + 5 / 4 * n) * G) m" "\<bar>ln m - ln (mantissa_in s)\<bar> \<le> 8 * roundoff * n"
proof -
  from assms(1) obtain padded ys where xs: "xs = map (padding C z padded) ys" and y: "y = grand_total C z padded ys"
    and margins: "padded \<longrightarrow> (\<forall>y\<in>set ys. \<exists>p a b t. y = margin_cell C p a b t)" unfolding closes_def by blast
  have merged: "merged C = merge mode rounded_calc" by (simp add: C)
  have "usable mode y" if "y \<in> set ys" for y
    using that terms margins margin_usable by (cases padded) (fastforce simp: xs padding_def merged)+
  with terms have usable: "\<forall>y\<in>set (fixed_cell C z # ys). usable mode y" by simp
  have n: "n = real (length ys)" "1 \<le> n" "n \<le> 2 ^ 30" using assms(3,4) by (simp_all add: n_def xs Suc_le_eq)
  from terms have "snd (nested C z xs) = Val (exponent_in s) \<and> snd s = Val (exponent_in s)" unfolding s_def
    by (induction xs) (auto simp: merged merge_def Let_def usable_def)
  then have exponent: "snd y = snd s" "exponent_in y = exponent_in s"
    using closes_exponent[OF assms(1)] by (simp_all add: exponent_in_def[of y])
  define m M where "m = mantissa_in y" and "M = mantissa_in s"
  have "scaled_sum mode (exponent_in y) (fixed_cell C z # xs) = M"
    using true_sum_faded[OF order_refl, of mode "fixed_cell C z" xs] by (simp add: exponent M_def s_def)
  with total_error[OF usable n y, folded xs m_def] have "fst y = Fin m"
    and error: "\<bar>m - M\<bar> \<le> 15 / 2 * roundoff * (n * M)"
    by simp_all
  have "ranged (G + n * G) M" unfolding M_def s_def n_def using terms by (intro true_sum_ranged) blast
  then have M: "0 < M" "M \<le> G + n * G" "1 / M \<le> G + n * G" by (simp_all add: ranged_def)
  have "0 \<le> G" using terms by (auto simp: ranged_def)
  have "n * M \<le> 1073741824 * M" "1 * G \<le> n * G" using n(2,3) M(1) \<open>0 \<le> G\<close> by (intro mult_right_mono; simp)+
  with error M(1) have m: "0 < m" "m \<le> 9 / 8 * M" "M \<le> 16 / 15 * m" unfolding roundoff_value by argo+
  with M(1) have "1 / m \<le> 9 / 8 * (1 / M)" by (simp add: field_simps)
  with m M \<open>1 * G \<le> n * G\<close> have "ranged (G + 5 / 4 * (n * G)) m" unfolding ranged_def by argo
  moreover have "n * M \<le> n * (16 / 15 * m)" using n(2) by (intro mult_left_mono m) simp
  with error have "m - M \<le> 8 * roundoff * n * M" "M - m \<le> 8 * roundoff * n * m"
    unfolding mult.assoc[of _ n] mult.left_commute[of n "16 / 15"] roundoff_value by argo+
  with M(1) m(1) have "(m - M) / M \<le> 8 * roundoff * n" "(M - m) / m \<le> 8 * roundoff * n"
    by (simp_all add: pos_divide_le_eq)
  with ln_diff_le[OF m(1) M(1)] ln_diff_le[OF M(1) m(1)] have "\<bar>ln m - ln M\<bar> \<le> 8 * roundoff * n" by linarith
  ultimately show thesis using \<open>fst y = Fin m\<close> exponent(1)
    by (intro that[of m]) (simp_all add: prod_eq_iff M_def algebra_simps)
qed

end

lemma near_true_sum:
  fixes c :: real
  assumes "near e c G z w" "0 \<le> e" "e \<le> 1" "0 \<le> c"
  shows "list_all2 (near e c G) xs vs \<Longrightarrow>
    \<exists>H. near e (c + 3 / 4 * length xs) H (true_sum Soft z xs) (foldr (blend 1 True) vs w)"
proof (induction rule: list_all2_induct)
  case (Cons x xs v vs)
  then obtain H where rest: "near e (c + 3 / 4 * length xs) H (true_sum Soft z xs) (foldr (blend 1 True) vs w)" by blast
  have x: "near e (c + 3 / 4 * length xs) G x v" by (rule near_mono[OF Cons(1)]) (simp_all add: assms)
  obtain a k where a: "true_sum Soft z xs = (Fin a, Val k)" using rest by (rule near_parts)
  obtain b l where b: "x = (Fin b, Val l)" using x by (rule near_parts)
  from near_sum[OF rest[unfolded a] x[unfolded b] assms(2,3)] show ?case
    by (intro exI[of _ "H + G"]) (simp add: a b Let_def faded_def fade_def blend_commute[of _ _ v] field_simps)
qed (use assms(1) in auto)

theorem near_total:
  fixes c :: real
  assumes "closes (masses rounded Soft U x) z xs y"
    "list_all2 (near e c G) (fixed_cell (masses rounded Soft U x) z # xs) (w # vs)"
    and "0 < length xs" "length xs \<le> 2 ^ 30" "G \<le> pow2 450" and e: "32 * roundoff \<le> e" "e \<le> 1" "0 \<le> c"
  shows "near e (c + length xs) ((1 + 5 / 4 * length xs) * G) y (foldr (blend 1 True) vs w)"
proof -
  let ?z = "fixed_cell (masses rounded Soft U x) z"
  have "near e c G x v \<Longrightarrow> usable Soft x \<and> ranged G (mantissa_in x)" for x v
    using near_usable[OF _ assms(5)] by (auto elim: near_parts)
  with assms(2) have "\<forall>x\<in>set (?z # xs). usable Soft x \<and> ranged G (mantissa_in x)"
    unfolding list_all2_conv_all_nth all_set_conv_all_nth by blast
  then obtain m where m: "y = (Fin m, snd (true_sum Soft ?z xs))" "ranged ((1 + 5 / 4 * length xs) * G) m"
    "\<bar>ln m - ln (mantissa_in (true_sum Soft ?z xs))\<bar> \<le> 8 * roundoff * length xs"
    by (rule closes_error[OF assms(1) _ assms(3,4)])
  have "0 \<le> e" using e(1) roundoff_positive by linarith
  with assms(2) near_true_sum[OF _ _ e(2,3)] obtain H
    where sum: "near e (c + 3 / 4 * length xs) H (true_sum Soft ?z xs) (foldr (blend 1 True) vs w)"
    unfolding list_all2_Cons by blast
  then obtain a k where a: "true_sum Soft ?z xs = (Fin a, Val k)" by (rule near_parts)
  from m(3) mult_right_mono[OF e(1), of "length xs"] have "\<bar>ln m - ln a\<bar> \<le> e * (length xs / 4)" unfolding a by simp
  from near_nudge[OF sum[unfolded a] m(2) this] show ?thesis unfolding m(1) a by (simp add: add.commute)
qed

end

end
