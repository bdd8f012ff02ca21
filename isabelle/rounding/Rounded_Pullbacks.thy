section \<open>The shares of an adjoint in doubles\<close>

theory Rounded_Pullbacks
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
  assumes "Each (shape_of e) \<in> set forms \<or> Total padded (shape_of e) \<in> set forms"
  shows "nesting (shape_of e) \<le> 4" "length (parts e) \<le> 4"
proof -
  have "list_all (\<lambda>f. nesting (outline f) \<le> 4 \<and> length (targets (outline f) 0) \<le> 4) forms"
    by (simp add: forms_def basic_shapes_def scanned_shapes_def)
  with assms show "nesting (shape_of e) \<le> 4" "length (parts e) \<le> 4" unfolding list_all_iff by force+
qed

context rounded_flows
begin

text \<open>The part of a flow \<open>w\<close> that goes to each part of a source. An operand's flow is its gradient times \<open>slope_scale\<close>.\<close>

primrec routes :: "source \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> (part \<times> real) list" where
  "routes (Here r) t w = [(Of_Row r None, w)]"
| "routes (There s r e) t w = (case reached Z s t of
      Some _ \<Rightarrow> (Of_Row r (Some s), w) # map (\<lambda>p. (p, 0)) (parts e) | None \<Rightarrow> (Of_Row r (Some s), 0) # routes e t w)"
| "routes (Fixed z) t w = []"
| "routes (Choose q y z) t w = []"
| "routes (Margin p a b) t w = [(Of_Operand a, w * slope_scale), (Of_Operand b, - (w * slope_scale))]"
| "routes (Bell p a b) t w =
    [(Of_Operand a, w * (real_in (\<kappa> a b t) * slope_scale)), (Of_Operand b, - (w * (real_in (\<kappa> a b t) * slope_scale)))]"
| "routes (Merge a b) t w = routes a t (w * ratio (mass_at a t) (mass_at (Merge a b) t)) @
    routes b t (w * ratio (mass_at b t) (mass_at (Merge a b) t))"
| "routes (Flip a) t w = routes a t w"
| "routes (Settle a) t w = routes a t w"

lemma routes_parts: "map fst (routes e t w) = parts e"
  by (induction e arbitrary: w) (simp_all add: comp_def split: option.split)

definition source_ok :: "source \<Rightarrow> nat \<Rightarrow> bool" where "source_ok f t \<longleftrightarrow> in_bounds (yield D Z Y f t)"

definition slope_at :: "source \<Rightarrow> nat \<Rightarrow> real" where "slope_at f t = traced_slope (yield D Z Y f t)"

lemma ok_usable: "source_ok f t \<Longrightarrow> usable mode (mass_at f t)" and ok_slope: "source_ok f t \<Longrightarrow> \<bar>slope_at f t\<bar> \<le> 2"
  using yield_preserves[OF traces_flag_sound[of mode C slope_scale \<kappa> element], of Y Z f t, OF flag_sound]
  by (simp_all add: source_ok_def flag_sound_def slope_at_def traced_mass_at)

lemma ok_parts:
  "source_ok (There s r e) t \<Longrightarrow> reached Z s t = None \<Longrightarrow> source_ok e t"
  "source_ok (Merge a b) t \<Longrightarrow> source_ok a t" "source_ok (Merge a b) t \<Longrightarrow> source_ok b t"
  "source_ok (Flip a) t \<Longrightarrow> source_ok a t" "source_ok (Settle a) t \<Longrightarrow> source_ok a t"
  by (simp_all add: source_ok_def traces_def Let_def)

lemma ok_bell:
  "source_ok (Bell p a b) t \<Longrightarrow>
    (\<exists>c. \<kappa> a b t = Fin c \<and> \<bar>c * slope_scale\<bar> \<le> 1 / 2) \<and> moderate (mantissa_in (bell_cell C p a b t) * slope_scale)"
  by (simp add: source_ok_def traces_def)

lemma slope_at_simps [simp]:
  "slope_at (Here r) t = traced_slope (Y r t)"
  "slope_at (There s r e) t = (case reached Z s t of Some j \<Rightarrow> traced_slope (Y r j) | None \<Rightarrow> slope_at e t)"
  "slope_at (Fixed z) t = 0" "slope_at (Choose q y z) t = 0"
    "slope_at (Margin p u v) t = 2 * slope_scale * dmargin element u v t"
  "slope_at (Bell p u v) t = 2 * slope_scale * real_in (\<kappa> u v t) * dmargin element u v t"
  "slope_at (Flip a) t = slope_at a t" "slope_at (Settle a) t = slope_at a t"
  by (simp_all add: slope_at_def traces_def split: option.split)

lemma slope_at_merge:
  "slope_at (Merge a b) t = fraction_of mode (mass_at a t) (mass_at (Merge a b) t) * slope_at a t +
    fraction_of mode (mass_at b t) (mass_at (Merge a b) t) * slope_at b t"
  unfolding slope_at_def traced_mass_at[symmetric] by (simp add: traces_def Let_def)

lemma ok_merge:
  assumes "source_ok (Merge a b) t"
  defines "z \<equiv> mass_at (Merge a b) t"
  shows "0 \<le> ratio (mass_at a t) z" "0 \<le> ratio (mass_at b t) z" "ratio (mass_at a t) z + ratio (mass_at b t) z \<le> 1"
    and "snd z = rounded_calc Greater [snd (mass_at a t), snd (mass_at b t)]"
  using ok_usable[OF assms(1), folded z_def] ok_parts(2,3)[OF assms(1), THEN ok_usable]
  by (simp_all add: ratio_nonneg ratio_merge z_def) (simp add: merge_def Let_def)

lemma routes_out_weight: "source_ok e t \<Longrightarrow> 0 \<le> w \<Longrightarrow> (\<Sum>x\<leftarrow>routes e t w. \<bar>snd x\<bar>) \<le> w"
proof (induction e arbitrary: w)
  case (There s r e)
  then show ?case using ok_parts(1)[OF There.prems(1)] by (simp add: comp_def split: option.split)
next
  case (Merge a b)
  let ?r = "\<lambda>f. w * ratio (mass_at f t) (mass_at (Merge a b) t)"
  note ratios = ok_merge[OF Merge.prems(1)]
  have "(\<Sum>x\<leftarrow>routes (Merge a b) t w. \<bar>snd x\<bar>) \<le> ?r a + ?r b"
    unfolding routes.simps map_append sum_list_append
    by (intro add_mono Merge.IH ok_parts(2,3)[OF Merge.prems(1)] mult_nonneg_nonneg Merge.prems(2) ratios)
  also have "\<dots> \<le> w" using mult_left_mono[OF ratios(3) Merge.prems(2)] by (simp only: distrib_left mult_1_right)
  finally show ?case .
next
  case (Margin p a b)
  with mult_left_mono[OF slope_scale(2), of w] slope_scale_range(1) show ?case
    by (simp add: mult.commute[of slope_scale])
next
  case (Bell p a b)
  from ok_bell[OF this(1)] have "\<bar>real_in (\<kappa> a b t) * slope_scale\<bar> \<le> 1 / 2" by auto
  from mult_left_mono[OF this Bell(2)] Bell(2) show ?case by (simp add: abs_mult[of w])
qed (auto dest: ok_parts(4,5))

lemma routes_out_value:
  assumes operands: "\<And>a. sensitivity (Of_Operand a) = 2 * dreading element a t"
  shows "source_ok e t \<Longrightarrow> \<forall>p\<in>set (parts e). on_read Z (\<lambda>c u. sensitivity p = traced_slope (Y c u)) t p \<Longrightarrow> 0 \<le> w \<Longrightarrow>
    nesting (shape_of e) \<le> k \<Longrightarrow> \<bar>(\<Sum>x\<leftarrow>routes e t w. snd x * sensitivity (fst x)) - w * slope_at e t\<bar> \<le>
      w * (2 * deflation * k)"
proof (induction e arbitrary: w k)
  case (There s r e)
  then show ?case
    using ok_parts(1)[OF There.prems(1)] deflation(1)
    by (cases "reached Z s t") (simp_all add: comp_def del: shape_of.simps(2))
next
  case (Margin p a b)
  then show ?case using deflation by (simp add: operands dmargin_def algebra_simps)
next
  case (Bell p a b)
  then show ?case using deflation by (simp add: operands dmargin_def algebra_simps)
next
  case (Merge a b)
  define r where "r f = ratio (mass_at f t) (mass_at (Merge a b) t)" for f
  let ?sum = "\<lambda>f. \<Sum>x\<leftarrow>routes f t (w * r f). snd x * sensitivity (fst x)" and ?z = "slope_at (Merge a b) t"
  note ratios = ok_merge(1-3)[OF Merge.prems(1), folded r_def]
  obtain j where k: "k = Suc j" using Merge.prems(4) by (cases k) simp_all
  have "\<bar>?sum a - w * r a * slope_at a t\<bar> \<le> w * r a * (2 * deflation * j)"
    "\<bar>?sum b - w * r b * slope_at b t\<bar> \<le> w * r b * (2 * deflation * j)"
    by (intro Merge.IH ok_parts(2,3)[OF Merge.prems(1)]; use Merge.prems(2-4) ratios k in simp)+
  moreover have "w * r a * slope_at a t + w * r b * slope_at b t = w * ?z - w * deflation * ?z"
    unfolding slope_at_merge r_def ratio_in_def by (simp add: algebra_simps del: yield.simps)
  moreover have "\<bar>w * deflation * ?z\<bar> \<le> w * deflation * 2"
    using Merge.prems(3) deflation ok_slope[OF Merge.prems(1)] by (simp add: abs_mult mult_left_mono)
  moreover have "w * r a * (2 * deflation * j) + w * r b * (2 * deflation * j) + w * deflation * 2 \<le>
    w * (2 * deflation * k)"
    using mult_left_mono[OF ratios(3), of "w * (2 * deflation * j)"] Merge.prems(3) deflation
      by (simp add: k algebra_simps)
  ultimately show ?case unfolding routes.simps map_append sum_list_append r_def[symmetric] by linarith
next
  case (Flip a)
  then show ?case using ok_parts(4)[OF Flip.prems(1)] by simp
next
  case (Settle a)
  then show ?case using ok_parts(5)[OF Settle.prems(1)] by simp
qed (simp_all add: deflation)

theorem pullbacks_carry:
  assumes operands: "\<And>a. scale (Of_Operand a) = slope_scale" and top: "l \<le> 2 ^ 53"
  shows "source_ok e t \<Longrightarrow> \<forall>p\<in>set (parts e). on_read Z (\<lambda>c u. scale p = mantissa_in (X c u)) t p \<Longrightarrow>
    carries k d (mantissa_in (mass_at e t)) (\<phi> * w) \<Longrightarrow> 0 \<le> k \<Longrightarrow> k + 20 * real (nesting (shape_of e)) + 9 \<le> l \<Longrightarrow>
    list_all2 (\<lambda>x s. carries l s (scale (fst x)) (\<phi> * snd x)) (routes e t w) (pullbacks X e t d)"
proof (induction e arbitrary: k d w)
  case (Here r)
  then show ?case by (auto elim: carries_mono)
next
  case (There s r e)
  from There.prems(4,5) have "k \<le> l" "0 \<le> l" by linarith+
  with There.IH[OF ok_parts(1)[OF There.prems(1)], of k d w] There.prems(2-5) show ?case
    by (cases "reached Z s t") (auto simp: carries_zero list_all2_conv_all_nth[of _ "map _ _"]
        simp del: shape_of.simps(2) elim: carries_mono)
next
  case (Margin p a b)
  obtain m i where x: "margin_cell C p a b t = (Fin m, Val i)"
    using ok_usable[OF Margin.prems(1), unfolded yield.simps] by (rule usableE)
  from carries_part[OF Margin.prems(3), of slope_scale] slope_scale_range
    have "carries k d (m * slope_scale) (\<phi> * (w * slope_scale))"
    unfolding yield.simps x by (simp add: mult.assoc)
  from carries_margin[OF this _ top, of "Val i"] Margin.prems(5) show ?case
    unfolding pullbacks.simps x by (simp add: through_margin_def operands)
next
  case (Bell p a b)
  obtain m i where x: "bell_cell C p a b t = (Fin m, Val i)"
    using ok_usable[OF Bell.prems(1), unfolded yield.simps] by (rule usableE)
  obtain c where c: "\<kappa> a b t = Fin c" "\<bar>c * slope_scale\<bar> \<le> 1 / 2" "moderate (m * slope_scale)"
    using ok_bell[OF Bell.prems(1)] unfolding x by auto
  define d' where "d' = (if mode = Soft then rounded_calc Mul [d, Fin c] else Fin 0)"
  from carries_part[OF Bell.prems(3), of "c * slope_scale"] c(2) obtain y
    where y: "d = Fin y" "carries k (Fin (y * c)) (m * slope_scale) (\<phi> * (w * (c * slope_scale)))"
    unfolding yield.simps x by (auto simp: carries_def ac_simps)
  have "mode \<noteq> Soft \<Longrightarrow> c = 0" using c(1) by (simp add: bell_slope_def)
  with carries_fl[OF y(2) _ c(3)] Bell.prems(4,5) top
    have "carries (k + 3) d' (m * slope_scale) (\<phi> * (w * (c * slope_scale)))"
    by (cases "mode = Soft") (simp_all add: d'_def y(1) carries_zero)
  note both = carries_margin[OF this _ top, of "Val i"]
  have "pullbacks X (Bell p a b) t d = through_margin rounded_calc (bell_cell C p a b t) d'"
    unfolding d'_def c(1)[symmetric] by (simp add: through_bell_def bell_slope_def Let_def)
  with both Bell.prems(5) show ?case unfolding x by (simp add: through_margin_def operands c(1) del: pullbacks.simps)
next
  case (Merge a b)
  let ?z = "mass_at (Merge a b) t"
  note ratios = ok_merge[OF Merge.prems(1)] and source_ok = ok_parts(2,3)[OF Merge.prems(1)]
  have room: "k + 20 + 20 * real (nesting (shape_of f)) + 9 \<le> l" if "f = a \<or> f = b" for f
    using that Merge.prems(5) by auto
  have "k \<le> 2 ^ 53" using Merge.prems(5) top by linarith
  have side: "carries (k + 20) (shrink mode rounded_calc d (snd (mass_at f t)) (snd ?z)) (mantissa_in (mass_at f t))
      (\<phi> * (w * ratio (mass_at f t) ?z))" if "source_ok f t" "ratio (mass_at f t) ?z \<le> 1" for f
    unfolding mult.assoc[symmetric] using that(2)
    by (intro carries_mono[OF carries_shrink[OF Merge.prems(3) \<open>k \<le> 2 ^ 53\<close> ok_usable[OF that(1)]
        ok_usable[OF Merge.prems(1)] that(2)]]) (simp_all del: yield.simps)
  note reads = Merge.prems(2)[unfolded parts.simps set_append ball_Un, THEN conjunct1]
    Merge.prems(2)[unfolded parts.simps set_append ball_Un, THEN conjunct2]
  have positive: "0 \<le> k + 20" using Merge.prems(4) by linarith
  have "ratio (mass_at a t) ?z \<le> 1" "ratio (mass_at b t) ?z \<le> 1" using ratios(1-3) by linarith+
  from side[OF source_ok(1) this(1)] side[OF source_ok(2) this(2)] show ?case
    unfolding routes.simps pullbacks.simps Let_def rounded_simps ratios(4)[symmetric]
    by (intro list_all2_appendI Merge.IH[of "k + 20"] source_ok room reads positive disjI2[OF refl] disjI1[OF refl])
next
  case (Flip a)
  note source_ok = ok_parts(4)[OF Flip.prems(1)]
  from Flip.prems(5) top have "k + 8 + 20 * real (nesting (shape_of a)) + 9 \<le> l" "k + 5 \<le> 2 ^ 53" by simp_all
  with Flip.prems(2-4) show ?case unfolding routes.simps pullbacks.simps rounded_simps
    by (intro Flip.IH[OF source_ok, of "k + 8"] carries_flip ok_usable[OF source_ok]) simp_all
next
  case (Settle a)
  note source_ok = ok_parts(5)[OF Settle.prems(1)]
  obtain m i where x: "mass_at a t = (Fin m, Val i)" "moderate m" using ok_usable[OF source_ok] by (rule usableE)
  obtain m' i' where y: "mass_at (Settle a) t = (Fin m', Val i')" using ok_usable[OF Settle.prems(1)] by (rule usableE)
  from Settle.prems(5) top have "k + 3 + 3 + 20 * real (nesting (shape_of a)) + 9 \<le> l" "k + 3 \<le> 2 ^ 53" by simp_all
  moreover from this(2) have "carries (k + 3 + 3) (rounded_calc Div [rounded_calc Mul [d, Fin m'], Fin m]) m (\<phi> * w)"
    using Settle.prems(3) x(2) unfolding y by (intro carries_over carries_times) simp_all
  moreover have through: "through_settle mode (calc rounded) (mass_at a t) d =
    rounded_calc Div [rounded_calc Mul [d, Fin m'], Fin m]"
    and mantissa: "mantissa_in (mass_at a t) = m" using x(1) y by (simp_all add: through_settle_def)
  moreover have "0 \<le> k + 3 + 3" using Settle.prems(4) by linarith
  ultimately show ?case unfolding routes.simps pullbacks.simps through
    by (intro Settle.IH[OF source_ok Settle.prems(2)[unfolded parts.simps], of "k + 3 + 3", unfolded mantissa])
qed simp_all

end

text \<open>
  The rates are the shares of the adjoint 1 at a cell with the mantissa \<open>m\<close>. Its flow is \<open>m\<close>, so that is their cap.
  \<open>opens m k d x w\<close>: the part \<open>w\<close> of that flow reaches the mass \<open>x\<close> as the adjoint \<open>d\<close>, but for \<open>k\<close> roundings.
\<close>

context rounded_flows
begin

definition opens :: "real \<Rightarrow> real \<Rightarrow> double \<Rightarrow> double mass \<Rightarrow> real \<Rightarrow> bool"
  where "opens m k d x w \<longleftrightarrow> moderate m \<and> rounded_flows.carries m k d (mantissa_in x) (m * w)"

lemma capped: "moderate m \<Longrightarrow> rounded_flows rnd ex2 lg2 cutoff mode N Z Y m slope_scale"
  by (intro rounded_flows.intro standard_model_axioms lane_axioms rounded_flows_axioms.intro flag_sound slope_scale
    few_steps)
    (auto simp: moderate_def elim: le_pow2)

lemma carries_one: "moderate m \<Longrightarrow> 0 \<le> k \<Longrightarrow> rounded_flows.carries m k (Fin 1) m m"
  using moderate_positive[of m] by (simp add: rounded_flows.carries_def[OF capped])

lemma opens_each: "source_ok e t \<Longrightarrow> opens (mantissa_in (mass_at e t)) 4 (opened X r False e t) (mass_at e t) 1"
  by (drule usable_moderate[OF ok_usable]) (simp add: opens_def opened_def carries_one)

lemma opens_total:
  fixes w :: real
  assumes "source_ok e t" "usable mode (X r 0)" "ratio_in N (mass_at e t) (X r 0) \<le> 1"
  defines "w \<equiv> ratio_in N (mass_at e t) (X r 0)"
  shows "opens (mantissa_in (X r 0)) (4 + 16 * (N * w)) (opened X r True e t) (mass_at e t) w"
proof -
  note m = usable_moderate[OF assms(2)]
  from rounded_flows.carries_shrink[OF capped[OF m] carries_one[OF m order_refl] _ ok_usable[OF assms(1)] assms(2,3) _
    few_steps]
  show ?thesis by (simp add: opens_def opened_def m w_def)
qed

theorem portions_carry:
  fixes k :: real
  assumes scale: "\<And>a. scale (Of_Operand a) = slope_scale" "\<And>p. moderate (scale p)"
    and e: "source_ok e t" "\<forall>p\<in>set (parts e). on_read Z (\<lambda>c u. scale p = mantissa_in (X c u)) t p"
      "nesting (shape_of e) \<le> 4"
    and d: "carries 0 d m \<phi>" and opens: "opens m k (opened X r summing e t) (mass_at e t) w" and k: "0 \<le> k" "k \<le> 2 ^ 40"
  shows "list_all2 (\<lambda>x s. carries (k + 92) s (scale (fst x)) (\<phi> * snd x)) (routes e t w) (portions X r summing e t d)"
proof -
  from opens have "moderate m" by (simp add: opens_def)
  then have "0 < m" by (rule moderate_positive)
  note small = capped[OF \<open>moderate m\<close>]
  have "list_all2 (\<lambda>x s.
    rounded_flows.carries m (k + 89) s (scale (fst x)) (m * snd x)) (routes e t w) (rates X r summing e t)"
    by (rule rounded_flows.pullbacks_carry[OF small, where k = k and scale = scale, OF scale(1) _ e(1,2)])
      (use e(3) opens k in \<open>simp_all add: opens_def\<close>)
  moreover have "carries (k + 92) (rounded_calc Mul [d, s]) b (\<phi> * v)"
    if "rounded_flows.carries m (k + 89) s b (m * v)" "moderate b" for s b v
  proof -
    from that(1) \<open>0 < m\<close> obtain y where y: "s = Fin y" "\<bar>y * b - m * v\<bar> \<le> (k + 89) * (roundoff * m)" "\<bar>v\<bar> \<le> 1"
      by (auto simp: rounded_flows.carries_def[OF small] abs_mult)
    from d obtain x where x: "d = Fin x" "\<phi> = x * m" "\<bar>x\<bar> * m \<le> cap" using \<open>0 < m\<close> by (auto simp: carries_def abs_mult)
    have "x * y * b - \<phi> * v = x * (y * b - m * v)" by (simp add: x(2) algebra_simps)
    then have "\<bar>x * y * b - \<phi> * v\<bar> \<le> (k + 89) * (roundoff * (\<bar>x\<bar> * m))"
      using mult_left_mono[OF y(2) abs_ge_zero[of x]] by (simp only: abs_mult ac_simps)
    also have "\<dots> \<le> (k + 89) * (roundoff * cap)" using k(1) by (intro mult_left_mono x(3)) simp_all
    finally have "carries (k + 89) (Fin (x * y)) b (\<phi> * v)"
      using mult_mono'[OF x(3) y(3)] \<open>0 < m\<close> by (simp add: carries_def x(2) abs_mult)
    from carries_fl[OF this _ that(2)] k(2) show ?thesis by (simp add: x(1) y(1) add.commute)
  qed
  ultimately show ?thesis unfolding portions_def list_all2_map2 by (elim list_all2_mono) (simp add: scale(2))
qed

end

end
