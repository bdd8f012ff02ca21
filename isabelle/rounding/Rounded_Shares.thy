section \<open>The shares of an adjoint in doubles\<close>

theory Rounded_Shares
  imports Rounded_Flows
begin

text \<open>The masses divide a flow among the parts of a source, and the computed shares follow that division closely.\<close>

fun nesting :: "shape \<Rightarrow> nat" where
  "nesting (S_Choice _ a b) = max (nesting a) (nesting b)"
| "nesting (S_Merge a b) = Suc (max (nesting a) (nesting b))"
| "nesting (S_Flip a) = Suc (nesting a)"
| "nesting (S_Settle a) = Suc (nesting a)"
| "nesting _ = 0"

lemma small_forms:
  assumes "Each (shape_of e) \<in> set forms \<or> Total (shape_of e) \<in> set forms"
  shows "nesting (shape_of e) \<le> 4" "length (parts e) \<le> 4"
proof -
  have "list_all (\<lambda>f. nesting (case_form id id f) \<le> 4 \<and> length (targets (case_form id id f) 0) \<le> 4) forms"
    by (simp add: forms_def basic_shapes_def scanned_shapes_def)
  with assms show "nesting (shape_of e) \<le> 4" "length (parts e) \<le> 4" unfolding list_all_iff by force+
qed

context rounded_flows
begin

text \<open>The part of a flow \<open>w\<close> that goes to each part of a source. An operand's flow is its gradient times \<open>gauge\<close>.\<close>

primrec routes :: "source \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> (part \<times> real) list" where
  "routes (Here r) t w = [(Of_Row r None, w)]"
| "routes (There s r e) t w = (case reached Z s t of
      Some _ \<Rightarrow> (Of_Row r (Some s), w) # map (\<lambda>p. (p, 0)) (parts e) | None \<Rightarrow> (Of_Row r (Some s), 0) # routes e t w)"
| "routes (Fixed z) t w = []"
| "routes (Choose q y z) t w = []"
| "routes (Margin p a b) t w = [(Of_Operand a, w * gauge), (Of_Operand b, - (w * gauge))]"
| "routes (Bell p a b) t w =
    [(Of_Operand a, w * (real_in (\<kappa> a b t) * gauge)), (Of_Operand b, - (w * (real_in (\<kappa> a b t) * gauge)))]"
| "routes (Merge a b) t w = routes a t (w * ratio (mass_at a t) (mass_at (Merge a b) t)) @
    routes b t (w * ratio (mass_at b t) (mass_at (Merge a b) t))"
| "routes (Flip a) t w = routes a t w"
| "routes (Settle a) t w = routes a t w"

lemma routes_parts: "map fst (routes e t w) = parts e"
  by (induction e arbitrary: w) (simp_all add: comp_def split: option.split)

lemma routes_times: "routes e t (c * w) = map (\<lambda>x. (fst x, c * snd x)) (routes e t w)"
  by (induction e arbitrary: w) (simp_all add: mult.assoc split: option.split)

definition healthy :: "source \<Rightarrow> nat \<Rightarrow> bool" where "healthy f t \<longleftrightarrow> sane (yield D Z Y f t)"

definition slope_at :: "source \<Rightarrow> nat \<Rightarrow> real" where "slope_at f t = traced_slope (yield D Z Y f t)"

lemma healthy_usable: "healthy f t \<Longrightarrow> usable mode (mass_at f t)" and healthy_slope: "healthy f t \<Longrightarrow> \<bar>slope_at f t\<bar> \<le> 2"
  using yield_preserves[OF traces_vetted[of mode C gauge \<kappa> element], of Y Z f t, OF vetted]
  by (simp_all add: healthy_def vetted_def slope_at_def traced_mass_at)

lemma healthy_parts:
  "healthy (There s r e) t \<Longrightarrow> reached Z s t = None \<Longrightarrow> healthy e t"
  "healthy (Merge a b) t \<Longrightarrow> healthy a t" "healthy (Merge a b) t \<Longrightarrow> healthy b t"
  "healthy (Flip a) t \<Longrightarrow> healthy a t" "healthy (Settle a) t \<Longrightarrow> healthy a t"
  by (simp_all add: healthy_def traces_def Let_def)

lemma healthy_bell:
  "healthy (Bell p a b) t \<Longrightarrow>
    (\<exists>c. \<kappa> a b t = Fin c \<and> \<bar>c * gauge\<bar> \<le> 1 / 2) \<and> moderate (mantissa_in (bell_cell C p a b t) * gauge)"
  by (simp add: healthy_def traces_def)

lemma slope_at_simps [simp]:
  "slope_at (Here r) t = traced_slope (Y r t)"
  "slope_at (There s r e) t = (case reached Z s t of Some j \<Rightarrow> traced_slope (Y r j) | None \<Rightarrow> slope_at e t)"
  "slope_at (Fixed z) t = 0" "slope_at (Choose q y z) t = 0" "slope_at (Margin p u v) t = 2 * gauge * dmargin element u v t"
  "slope_at (Bell p u v) t = 2 * gauge * real_in (\<kappa> u v t) * dmargin element u v t"
  "slope_at (Flip a) t = slope_at a t" "slope_at (Settle a) t = slope_at a t"
  by (simp_all add: slope_at_def traces_def split: option.split)

lemma slope_at_merge:
  "slope_at (Merge a b) t = fraction_of mode (mass_at a t) (mass_at (Merge a b) t) * slope_at a t +
    fraction_of mode (mass_at b t) (mass_at (Merge a b) t) * slope_at b t"
  unfolding slope_at_def traced_mass_at[symmetric] by (simp add: traces_def Let_def)

lemma healthy_merge:
  assumes "healthy (Merge a b) t"
  defines "z \<equiv> mass_at (Merge a b) t"
  shows "0 \<le> ratio (mass_at a t) z" "0 \<le> ratio (mass_at b t) z" "ratio (mass_at a t) z + ratio (mass_at b t) z \<le> 1"
    and "snd z = rounded_calc Greater [snd (mass_at a t), snd (mass_at b t)]"
  using healthy_usable[OF assms(1), folded z_def] healthy_parts(2,3)[OF assms(1), THEN healthy_usable]
  by (simp_all add: ratio_nonneg ratio_merge z_def) (simp add: merge_def Let_def)

lemma routes_spent: "healthy e t \<Longrightarrow> 0 \<le> w \<Longrightarrow> (\<Sum>x\<leftarrow>routes e t w. \<bar>snd x\<bar>) \<le> w"
proof (induction e arbitrary: w)
  case (There s r e)
  then show ?case using healthy_parts(1)[OF There.prems(1)] by (simp add: comp_def split: option.split)
next
  case (Merge a b)
  let ?r = "\<lambda>f. w * ratio (mass_at f t) (mass_at (Merge a b) t)"
  note ratios = healthy_merge[OF Merge.prems(1)]
  have "(\<Sum>x\<leftarrow>routes (Merge a b) t w. \<bar>snd x\<bar>) \<le> ?r a + ?r b"
    unfolding routes.simps map_append sum_list_append
    by (intro add_mono Merge.IH healthy_parts(2,3)[OF Merge.prems(1)] mult_nonneg_nonneg Merge.prems(2) ratios)
  also have "\<dots> \<le> w" using mult_left_mono[OF ratios(3) Merge.prems(2)] by (simp only: distrib_left mult_1_right)
  finally show ?case .
next
  case (Margin p a b)
  with mult_left_mono[OF gauge(2), of w] gauge_range(1) show ?case by (simp add: mult.commute[of gauge])
next
  case (Bell p a b)
  from healthy_bell[OF this(1)] have "\<bar>real_in (\<kappa> a b t) * gauge\<bar> \<le> 1 / 2" by auto
  from mult_left_mono[OF this Bell(2)] Bell(2) show ?case by (simp add: abs_mult[of w])
qed (auto dest: healthy_parts(4,5))

lemma routes_earned:
  assumes operands: "\<And>a. worth (Of_Operand a) = 2 * dreading element a t"
  shows "healthy e t \<Longrightarrow> \<forall>p\<in>set (parts e). on_read Z (\<lambda>c u. worth p = traced_slope (Y c u)) t p \<Longrightarrow> 0 \<le> w \<Longrightarrow>
    nesting (shape_of e) \<le> k \<Longrightarrow> \<bar>(\<Sum>x\<leftarrow>routes e t w. snd x * worth (fst x)) - w * slope_at e t\<bar> \<le> w * (2 * haircut * k)"
proof (induction e arbitrary: w k)
  case (There s r e)
  then show ?case
    using healthy_parts(1)[OF There.prems(1)] haircut(1)
    by (cases "reached Z s t") (simp_all add: comp_def del: shape_of.simps(2))
next
  case (Margin p a b)
  then show ?case using haircut by (simp add: operands dmargin_def algebra_simps)
next
  case (Bell p a b)
  then show ?case using haircut by (simp add: operands dmargin_def algebra_simps)
next
  case (Merge a b)
  define r where "r f = ratio (mass_at f t) (mass_at (Merge a b) t)" for f
  let ?sum = "\<lambda>f. \<Sum>x\<leftarrow>routes f t (w * r f). snd x * worth (fst x)" and ?z = "slope_at (Merge a b) t"
  note ratios = healthy_merge(1-3)[OF Merge.prems(1), folded r_def]
  obtain j where k: "k = Suc j" using Merge.prems(4) by (cases k) simp_all
  have "\<bar>?sum a - w * r a * slope_at a t\<bar> \<le> w * r a * (2 * haircut * j)"
    "\<bar>?sum b - w * r b * slope_at b t\<bar> \<le> w * r b * (2 * haircut * j)"
    by (intro Merge.IH healthy_parts(2,3)[OF Merge.prems(1)]; use Merge.prems(2-4) ratios k in simp)+
  moreover have "w * r a * slope_at a t + w * r b * slope_at b t = w * ?z - w * haircut * ?z"
    unfolding slope_at_merge r_def ratio_in_def by (simp add: algebra_simps del: yield.simps)
  moreover have "\<bar>w * haircut * ?z\<bar> \<le> w * haircut * 2"
    using Merge.prems(3) haircut healthy_slope[OF Merge.prems(1)] by (simp add: abs_mult mult_left_mono)
  moreover have "w * r a * (2 * haircut * j) + w * r b * (2 * haircut * j) + w * haircut * 2 \<le> w * (2 * haircut * k)"
    using mult_left_mono[OF ratios(3), of "w * (2 * haircut * j)"] Merge.prems(3) haircut by (simp add: k algebra_simps)
  ultimately show ?case unfolding routes.simps map_append sum_list_append r_def[symmetric] by linarith
next
  case (Flip a)
  then show ?case using healthy_parts(4)[OF Flip.prems(1)] by simp
next
  case (Settle a)
  then show ?case using healthy_parts(5)[OF Settle.prems(1)] by simp
qed (simp_all add: haircut)

theorem shares_carry:
  assumes operands: "\<And>a. scale (Of_Operand a) = gauge" and top: "l \<le> 2 ^ 53"
  shows "healthy e t \<Longrightarrow> \<forall>p\<in>set (parts e). on_read Z (\<lambda>c u. scale p = mantissa_in (X c u)) t p \<Longrightarrow>
    carries k d (mantissa_in (mass_at e t)) (\<phi> * w) \<Longrightarrow> 0 \<le> k \<Longrightarrow> k + 20 * real (nesting (shape_of e)) + 9 \<le> l \<Longrightarrow>
    list_all2 (\<lambda>x s. carries l s (scale (fst x)) (\<phi> * snd x)) (routes e t w) (shares X e t d)"
proof (induction e arbitrary: k d w)
  case (Here r)
  then show ?case by (auto elim: carries_mono)
next
  case (There s r e)
  from There.prems(4,5) have "k \<le> l" "0 \<le> l" by linarith+
  with There.IH[OF healthy_parts(1)[OF There.prems(1)], of k d w] There.prems(2-5) show ?case
    by (cases "reached Z s t") (auto simp: carries_zero list_all2_conv_all_nth[of _ "map _ _"]
        simp del: shape_of.simps(2) elim: carries_mono)
next
  case (Margin p a b)
  obtain m i where x: "margin_cell C p a b t = (Fin m, Val i)"
    using healthy_usable[OF Margin.prems(1), unfolded yield.simps] by (rule usableE)
  from carries_part[OF Margin.prems(3), of gauge] gauge_range have "carries k d (m * gauge) (\<phi> * (w * gauge))"
    unfolding yield.simps x by (simp add: mult.assoc)
  from carries_margin[OF this _ top, of "Val i"] Margin.prems(5) show ?case
    unfolding shares.simps x by (simp add: through_margin_def operands)
next
  case (Bell p a b)
  obtain m i where x: "bell_cell C p a b t = (Fin m, Val i)"
    using healthy_usable[OF Bell.prems(1), unfolded yield.simps] by (rule usableE)
  obtain c where c: "\<kappa> a b t = Fin c" "\<bar>c * gauge\<bar> \<le> 1 / 2" "moderate (m * gauge)"
    using healthy_bell[OF Bell.prems(1)] unfolding x by auto
  define d' where "d' = (if mode = Soft then rounded_calc Mul [d, Fin c] else Fin 0)"
  from carries_part[OF Bell.prems(3), of "c * gauge"] c(2) obtain y
    where y: "d = Fin y" "carries k (Fin (y * c)) (m * gauge) (\<phi> * (w * (c * gauge)))"
    unfolding yield.simps x by (auto simp: carries_def ac_simps)
  have "mode \<noteq> Soft \<Longrightarrow> c = 0" using c(1) by (simp add: bell_slope_def)
  with carries_fl[OF y(2) _ c(3)] Bell.prems(4,5) top have "carries (k + 3) d' (m * gauge) (\<phi> * (w * (c * gauge)))"
    by (cases "mode = Soft") (simp_all add: d'_def y(1) carries_zero)
  note both = carries_margin[OF this _ top, of "Val i"]
  have "shares X (Bell p a b) t d = through_margin rounded_calc (bell_cell C p a b t) d'"
    unfolding d'_def c(1)[symmetric] by (simp add: through_bell_def bell_slope_def Let_def)
  with both Bell.prems(5) show ?case unfolding x by (simp add: through_margin_def operands c(1) del: shares.simps)
next
  case (Merge a b)
  let ?z = "mass_at (Merge a b) t"
  note ratios = healthy_merge[OF Merge.prems(1)] and healthy = healthy_parts(2,3)[OF Merge.prems(1)]
  have room: "k + 20 + 20 * real (nesting (shape_of f)) + 9 \<le> l" if "f = a \<or> f = b" for f
    using that Merge.prems(5) by auto
  have "k \<le> 2 ^ 53" using Merge.prems(5) top by linarith
  have side: "carries (k + 20) (shrink mode rounded_calc d (snd (mass_at f t)) (snd ?z)) (mantissa_in (mass_at f t))
      (\<phi> * (w * ratio (mass_at f t) ?z))" if "healthy f t" "ratio (mass_at f t) ?z \<le> 1" for f
    unfolding mult.assoc[symmetric] using that(2)
    by (intro carries_mono[OF carries_shrink[OF Merge.prems(3) \<open>k \<le> 2 ^ 53\<close> healthy_usable[OF that(1)]
        healthy_usable[OF Merge.prems(1)] that(2)]]) (simp_all del: yield.simps)
  note reads = Merge.prems(2)[unfolded parts.simps set_append ball_Un, THEN conjunct1]
    Merge.prems(2)[unfolded parts.simps set_append ball_Un, THEN conjunct2]
  have positive: "0 \<le> k + 20" using Merge.prems(4) by linarith
  have "ratio (mass_at a t) ?z \<le> 1" "ratio (mass_at b t) ?z \<le> 1" using ratios(1-3) by linarith+
  from side[OF healthy(1) this(1)] side[OF healthy(2) this(2)] show ?case
    unfolding routes.simps shares.simps Let_def rounded_simps ratios(4)[symmetric]
    by (intro list_all2_appendI Merge.IH[where k = "k + 20"] healthy room reads positive disjI2[OF refl] disjI1[OF refl])
next
  case (Flip a)
  note healthy = healthy_parts(4)[OF Flip.prems(1)]
  from Flip.prems(5) top have "k + 8 + 20 * real (nesting (shape_of a)) + 9 \<le> l" "k + 5 \<le> 2 ^ 53" by simp_all
  with Flip.prems(2-4) show ?case unfolding routes.simps shares.simps rounded_simps
    by (intro Flip.IH[OF healthy, where k = "k + 8"] carries_flip healthy_usable[OF healthy]) simp_all
next
  case (Settle a)
  note healthy = healthy_parts(5)[OF Settle.prems(1)]
  obtain m i where x: "mass_at a t = (Fin m, Val i)" "moderate m" using healthy_usable[OF healthy] by (rule usableE)
  obtain m' i' where y: "mass_at (Settle a) t = (Fin m', Val i')" using healthy_usable[OF Settle.prems(1)] by (rule usableE)
  from Settle.prems(5) top have "k + 3 + 3 + 20 * real (nesting (shape_of a)) + 9 \<le> l" "k + 3 \<le> 2 ^ 53" by simp_all
  moreover from this(2) have "carries (k + 3 + 3) (rounded_calc Div [rounded_calc Mul [d, Fin m'], Fin m]) m (\<phi> * w)"
    using Settle.prems(3) x(2) unfolding y by (intro carries_over carries_times) simp_all
  moreover have through: "through_settle mode (calc rounded) (mass_at a t) d = rounded_calc Div [rounded_calc Mul [d, Fin m'], Fin m]"
    and mantissa: "mantissa_in (mass_at a t) = m" using x(1) y by (simp_all add: through_settle_def)
  moreover have "0 \<le> k + 3 + 3" using Settle.prems(4) by linarith
  ultimately show ?case unfolding routes.simps shares.simps through
    by (intro Settle.IH[OF healthy Settle.prems(2)[unfolded parts.simps], where k = "k + 3 + 3", unfolded mantissa])
qed simp_all

end

text \<open>The rates are the shares of the adjoint 1, whose flow is the mantissa. So that is their cap.\<close>

context rounded_flows
begin

theorem portions_carry:
  assumes scale: "\<And>a. scale (Of_Operand a) = gauge" "\<And>p. moderate (scale p)"
    and e: "healthy e t" "\<forall>p\<in>set (parts e). on_read Z (\<lambda>c u. scale p = mantissa_in (X c u)) t p" "nesting (shape_of e) \<le> 4"
    and d: "carries k d (mantissa_in (mass_at e t)) (\<phi> * w)" "k \<le> 2 ^ 40"
  shows "list_all2 (\<lambda>x s. carries (k + 93) s (scale (fst x)) (\<phi> * snd x)) (routes e t w) (portions X e t d)"
proof -
  define m where "m = mantissa_in (mass_at e t)"
  have "moderate m" unfolding m_def by (rule usable_moderate[OF healthy_usable[OF e(1)]])
  then have "0 < m" by (rule moderate_positive)
  from \<open>moderate m\<close> have small: "rounded_flows rnd ex2 lg2 cutoff mode N Z Y m gauge"
    by (intro rounded_flows.intro standard_model_axioms lane_axioms rounded_flows_axioms.intro vetted gauge few_steps)
      (auto simp: moderate_def elim: le_pow2)
  note carries = rounded_flows.carries_def[OF small]
  have "list_all2 (\<lambda>x s. rounded_flows.carries m 89 s (scale (fst x)) (m * snd x)) (routes e t 1) (rates X e t)"
    by (rule rounded_flows.shares_carry[OF small, where k = 0 and scale = scale, OF scale(1) _ e(1,2)])
      (use e(3) \<open>0 < m\<close> in \<open>simp_all add: carries flip: m_def\<close>)
  moreover have "carries (k + 93) (rounded_calc Mul [d, s]) b (\<phi> * (w * r))"
    if "rounded_flows.carries m 89 s b (m * r)" "moderate b" for s b r
  proof -
    from that(1) \<open>0 < m\<close> obtain y where y: "s = Fin y" "\<bar>y * b - m * r\<bar> \<le> 89 * (roundoff * m)" "\<bar>r\<bar> \<le> 1"
      by (auto simp: carries abs_mult)
    from d(1) obtain x where x: "d = Fin x" "\<bar>x * m - \<phi> * w\<bar> \<le> k * (roundoff * cap)" "\<bar>\<phi> * w\<bar> \<le> cap"
      by (auto simp: carries_def m_def)
    have "k * (roundoff * cap) \<le> 2 ^ 40 * (roundoff * cap)" using d(2) unit_positive by (intro mult_right_mono) simp_all
    also have "\<dots> \<le> cap / 89" using cap by (simp add: roundoff_def)
    finally have "89 * \<bar>x * m\<bar> \<le> 90 * cap" using x(2,3) by argo
    note large = mult_left_mono[OF this roundoff_positive(2)]
    have "\<bar>x * (y * b - m * r)\<bar> \<le> \<bar>x\<bar> * (89 * (roundoff * m))" unfolding abs_mult by (intro mult_left_mono y abs_ge_zero)
    also have "\<dots> \<le> 90 * (roundoff * cap)" using large \<open>0 < m\<close> by (simp add: abs_mult ac_simps)
    finally have "\<bar>x * (y * b - m * r)\<bar> \<le> 90 * (roundoff * cap)" .
    moreover have "\<bar>(x * m - \<phi> * w) * r\<bar> \<le> k * (roundoff * cap) * 1" "\<bar>\<phi> * w * r\<bar> \<le> cap * 1"
      unfolding abs_mult[of _ r] by (intro mult_mono' x y abs_ge_zero)+
    moreover have "x * y * b - \<phi> * w * r = x * (y * b - m * r) + (x * m - \<phi> * w) * r" by (simp add: algebra_simps)
    ultimately have "\<bar>x * y * b - \<phi> * w * r\<bar> \<le> (k + 90) * (roundoff * cap) \<and> \<bar>\<phi> * w * r\<bar> \<le> cap"
      unfolding distrib_right by linarith
    then have "carries (k + 90) (Fin (x * y)) b (\<phi> * (w * r))" by (simp add: carries_def mult.assoc)
    from carries_fl[OF this _ that(2)] d(2) show ?thesis by (simp add: x(1) y(1) add.commute)
  qed
  ultimately show ?thesis
    unfolding routes_times[of e t w 1, unfolded mult_1_right] portions_def list_all2_map1 list_all2_map2
    by (elim list_all2_mono) (simp add: scale(2))
qed

subsection \<open>Totals\<close>

context
  fixes r z f
  assumes rule: "obeys D Z Y r (Future, Merge (There (Ahead Future 1) r (Fixed z)) f)" and started: "0 < n"
    and sane: "\<And>t. t < n \<Longrightarrow> sane (Y r t)"
begin

definition remainder :: "nat \<Rightarrow> traced" where "remainder t = (if t < n then Y r t else fixed_cell D z)"

lemma remainder_step:
  assumes "t < n"
  defines "x \<equiv> traced_mass (remainder (Suc t))" and "y \<equiv> traced_mass (remainder t)"
  shows "usable mode x" "usable mode (mass_at f t)" "usable mode y" "y = merge mode rounded_calc x (mass_at f t)"
    and "traced_slope (remainder t) =
      fraction_of mode x y * traced_slope (remainder (Suc t)) + fraction_of mode (mass_at f t) y * slope_at f t"
proof -
  define g where "g = There (Ahead Future 1) r (Fixed z)"
  have link: "remainder (Suc t) = yield D Z Y g t" "remainder t = yield D Z Y (Merge g f) t"
    using assms(1) rule[folded g_def] unfolding obeys_def remainder_def by (auto simp: g_def simp del: yield.simps(7))
  then have "healthy (Merge g f) t" using sane[OF assms(1)] assms(1) by (simp add: healthy_def remainder_def)
  from healthy_parts(2,3)[OF this, THEN healthy_usable] healthy_usable[OF this]
  show "usable mode x" "usable mode (mass_at f t)" "usable mode y" "y = merge mode rounded_calc x (mass_at f t)"
    unfolding x_def y_def link traced_mass_at by simp_all
  show "traced_slope (remainder t) =
      fraction_of mode x y * traced_slope (remainder (Suc t)) + fraction_of mode (mass_at f t) y * slope_at f t"
    unfolding x_def y_def link traced_mass_at slope_at_def[symmetric] by (rule slope_at_merge)
qed

lemma total_slope: "(\<Sum>t<n. ratio_in N (mass_at f t) (X r 0) * slope_at f t) = (1 - N * haircut) * traced_slope (Y r 0)"
proof -
  let ?x = "\<lambda>t. traced_mass (remainder t)"
  have "exponent_in (?x t) \<le> l \<Longrightarrow>
      (\<Sum>u\<in>{t..<n}. faded mode (mass_at f u) l * slope_at f u) = faded mode (?x t) l * traced_slope (remainder t)"
    if "t \<le> n" for t l
    using that
  proof (induction rule: inc_induct)
    case (step t)
    note facts = remainder_step[OF \<open>t < n\<close>]
    have k: "exponent_in (?x (Suc t)) \<le> exponent_in (?x t)" "exponent_in (mass_at f t) \<le> exponent_in (?x t)"
      using merge_covers(1)[OF facts(1-4)] by simp_all
    show ?case
      unfolding sum.atLeast_Suc_lessThan[OF \<open>t < n\<close>] step.IH[OF order.trans[OF k(1) step.prems]] facts(5)
      unfolding fraction_of_def faded_def k[THEN fade_trans[OF _ step.prems], symmetric]
      using moderate_positive[OF usable_moderate[OF facts(3)]] by (simp add: field_simps)
  qed (simp add: remainder_def traces_def)
  from this[of 0 "exponent_in (X r 0)"] started moderate_positive[OF usable_moderate[OF remainder_step(3)[OF started]]]
  show ?thesis
    by (simp add: ratio_in_def fraction_of_def remainder_def atLeast0LessThan faded_def[of _ "X r 0"] mult.assoc
        sum_distrib_left[symmetric] sum_divide_distrib[symmetric])
qed

lemma total_ratios: "(\<Sum>t<n. ratio_in N (mass_at f t) (X r 0)) \<le> 1"
proof -
  define tail where "tail t = traced_mass (remainder t)" for t
  let ?y = "mass_at f" and ?c = "1 - 4 * roundoff"
  have c: "0 \<le> ?c" "?c \<le> 1" by (simp_all add: roundoff_def)
  note usable = remainder_step(1-3)[folded tail_def]
  have "exponent_in (tail t) \<le> l \<Longrightarrow> ?c ^ (n - t) * (\<Sum>u\<in>{t..<n}. faded mode (?y u) l) \<le> faded mode (tail t) l"
    if "t \<le> n" for t l
    using that
  proof (induction rule: inc_induct)
    case base
    show ?case using usable(1)[of "n - 1"] started by (simp add: faded_nonneg)
  next
    case (step t)
    note covers = merge_covers[OF remainder_step(1-4)[OF \<open>t < n\<close>], folded tail_def]
    then have k: "exponent_in (tail (Suc t)) \<le> exponent_in (tail t)" "exponent_in (?y t) \<le> exponent_in (tail t)" by simp_all
    have "?c ^ (n - Suc t) * faded mode (?y t) l \<le> faded mode (?y t) l"
      using c usable(2)[OF \<open>t < n\<close>] by (intro mult_left_le_one_le faded_nonneg power_le_one) simp_all
    with step.IH[OF order.trans[OF k(1) step.prems]] \<open>t < n\<close>
    have "?c ^ (n - Suc t) * (\<Sum>u\<in>{t..<n}. faded mode (?y u) l) \<le> faded mode (tail (Suc t)) l + faded mode (?y t) l"
      by (simp add: sum.atLeast_Suc_lessThan distrib_left)
    from mult_left_mono[OF this c(1)]
    have "?c ^ (n - t) * (\<Sum>u\<in>{t..<n}. faded mode (?y u) l) \<le> ?c * (faded mode (tail (Suc t)) l + faded mode (?y t) l)"
      by (simp only: Suc_diff_Suc[OF \<open>t < n\<close>, symmetric] power_Suc mult.assoc)
    also have "\<dots> \<le> faded mode (tail t) l"
      using mult_right_mono[OF covers(2) fade_nonneg[of mode "exponent_in (tail t)" l]]
      by (simp only: faded_def mult.assoc distrib_right fade_trans[OF k(1) step.prems] fade_trans[OF k(2) step.prems])
    finally show ?case .
  qed
  from this[of 0 "exponent_in (X r 0)"] started
  have sum: "?c ^ n * (\<Sum>u<n. faded mode (?y u) (exponent_in (X r 0))) \<le> mantissa_in (X r 0)"
    by (simp add: tail_def remainder_def atLeast0LessThan faded_def[of _ "X r 0"])
  have "1 - N * haircut \<le> 1 + n * (- 4 * roundoff)" using duration by (simp add: haircut_def roundoff_def)
  also have "\<dots> \<le> ?c ^ n" using Bernoulli_inequality[of "- 4 * roundoff" n] c by simp
  finally have "(1 - N * haircut) * (\<Sum>u<n. faded mode (?y u) (exponent_in (X r 0))) \<le> mantissa_in (X r 0)"
    by (intro order_trans[OF mult_right_mono sum] sum_nonneg faded_nonneg usable) simp_all
  with moderate_positive[OF usable_moderate[OF usable(3)[OF started]]] started show ?thesis
    by (simp add: ratio_in_def fraction_of_def tail_def remainder_def sum_distrib_left[symmetric] sum_divide_distrib[symmetric])
qed

end

end

end
