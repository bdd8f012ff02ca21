section \<open>The assumptions about terms can be met\<close>

theory Term_Example
  imports Raw_Signals
begin

text \<open>Any nodes and terms can be called, from a memory that is infinite wherever the caller leaves it open.\<close>

definition sparse_load :: "nat \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> trace \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> nat \<Rightarrow> ereal memory" where
  "sparse_load m n r x w k = (\<lambda>((s, j), t). if s = Signals \<and> j < m \<and> t < int n then ereal (x (nat t) j)
    else if s = Stamps \<and> t < int n then ereal (Row.cell r (nat t)) else if s = Length then ereal n
    else if s = Weights then ereal (w (nat t)) else if s \<in> {Gradients, Adjoints, Indices} then 0 else \<infinity>)"

theorem any_raw_caller:
  assumes "well_formed ns" "terms_ordered m es" "signals_below (m + length es) ns"
    and "timed ns \<or> shifts_time es \<Longrightarrow> rising n (Row.cell r)"
  shows "raw_caller ns m es n (Suc n) r (levels_for ns n r 0) (sparse_load m n r)"
  using assms by unfold_locales (auto simp: raw_loaded_def sparse_load_def)

text \<open>
  The requirement is \<open>G(abs(x - prev(x)) <= norm(x, y))\<close>, on a trace from (3, 4) to (0, 4). The absolute value is at its
  kink at step 0, as it is for every trace.
\<close>

definition jump_terms :: "term_node list" where
  "jump_terms = [Term c False. c \<leftarrow> [C_Shift (By_Steps Past 1) 0, C_Binary F_Sub (Signal 0) (Signal 2),
    C_Unary F_Abs (Signal 3), C_Binary F_Norm (Signal 0) (Signal 1)]]"

definition jump_nodes :: "node list"
  where "jump_nodes = [N_Compare Le (Signal 4) (Signal 5), N_During Future True Whole 0]"

definition jump_trace :: trace where "jump_trace t j = (if j = 1 then 4 else if t = 0 then 3 else 0)"

lemma jump_requirement: "requirement_of jump_nodes = Throughout Future True (Compare Le (Signal 4) (Signal 5))"
  by (simp add: jump_nodes_def requirement_of_def requirements_def)

lemma jump_extended:
  "extended n \<tau> 2 jump_terms x t 2 = x (t - 1) 0" "extended n \<tau> 2 jump_terms x t 3 = x t 0 - x (t - 1) 0"
  "extended n \<tau> 2 jump_terms x t 4 = \<bar>x t 0 - x (t - 1) 0\<bar>"
  "extended n \<tau> 2 jump_terms x t 5 = sqrt ((x t 0)\<^sup>2 + (x t 1)\<^sup>2)"
  by (cases t; simp add: jump_terms_def)+

lemma jump_caller: "raw_caller jump_nodes 2 jump_terms 2 (Suc 2) r (levels_for jump_nodes 2 r 0) (sparse_load 2 2 r)"
  by (rule any_raw_caller)
    (simp_all add: jump_nodes_def jump_terms_def well_formed_def signals_below_def timed_def shifts_time_def)

lemma jump_differentiable: "terms_differentiable 2 \<tau> 2 jump_terms jump_trace 0 0"
proof -
  let ?Y = "\<lambda>v. extended 2 \<tau> 2 jump_terms (varied jump_trace 0 0 v)"
  have "\<forall>\<^sub>F v in nhds 3. \<bar>v\<bar> = (v :: real)"
    using eventually_below[OF DERIV_const DERIV_ident, of 0 3] by (simp add: eventually_mono)
  from DERIV_locally[OF DERIV_ident this] have abs: "abs differentiable at (3 :: real)"
    by (auto simp: real_differentiable_def)
  have norm: "(\<lambda>v. sqrt (v\<^sup>2 + 16)) differentiable at 3"
    using norm_derivative[OF DERIV_ident DERIV_const, of 3 4] by (auto simp: real_differentiable_def)
  have "(\<lambda>v. ?Y v t k) differentiable at 3" if "t \<in> {0, 1}" "k \<in> {2, 3, 4, 5}" for t k
    using that by (auto simp: jump_extended varied_def jump_trace_def abs norm)
  note each = this
  have "\<forall>i<length jump_terms. \<forall>t<2. (\<lambda>v. ?Y v t (2 + i)) differentiable at 3"
    by (intro allI impI each) (auto simp: jump_terms_def)
  moreover have "terms_defined 2 \<tau> 2 jump_terms x" for x
    by (simp add: terms_defined_def jump_terms_def domain1_def domain2_def)
  moreover have "\<forall>e\<in>set jump_terms. calculation_of e \<noteq> C_Binary F_Pow a b" for a b by (simp add: jump_terms_def)
  ultimately show ?thesis by (simp add: terms_differentiable_def jump_trace_def)
qed

lemma jump_untied: "untied Robustness (extended 2 \<tau> 2 jump_terms jump_trace) 2 \<tau> (requirement_of jump_nodes) 0"
proof -
  let ?margin = "margin (extended 2 \<tau> 2 jump_terms jump_trace) (Signal 4) (Signal 5)"
  have "sqrt 25 = 5" "sqrt 16 = 4" by (rule real_sqrt_unique; simp)+
  then have margins: "?margin 0 = - 5" "?margin (Suc 0) = - 1"
    by (simp_all add: margin_def jump_extended jump_trace_def)
  have "onward Future 2 0 = [0, 1]" by (simp add: onward_def)
  then show ?thesis
    by (auto simp: untied_def jump_requirement gaussians_def sides_def compared_def margins less_2_cases_iff)
qed

text \<open>So the theorem about the derivative applies to it, with and without smoothing.\<close>

theorem jump_derivative:
  fixes r defines "J \<equiv> levels_for jump_nodes 2 r 0" and "load \<equiv> sparse_load 2 2 r"
  assumes "0 \<le> \<gamma>"
  shows "DERIV (\<lambda>v. real_of_ereal
      (raw_caller.output_row jump_nodes 2 jump_terms 3 J load Robustness \<gamma> (At 0) (varied jump_trace 0 0 v) 0)) 3 :>
    raw_caller.weighted_gradient jump_nodes 2 jump_terms 3 J load Robustness \<gamma> (At 0) (\<lambda>_. 1) jump_trace 0 0"
  using raw_caller.weighted_gradient_is_derivative[OF jump_caller[of r] _ _ _ _ jump_differentiable,
      where \<gamma> = \<gamma> and want = "At 0" and S = Robustness and w = "\<lambda>_. 1"] jump_untied[of "Row.cell r"] assms(3)
  by (auto simp: J_def load_def same_facts_def jump_requirement jump_trace_def[of 0 0] le_less)

end
