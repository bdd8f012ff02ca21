section \<open>A tape's slopes are the derivative of its outcome\<close>

theory Tape_Derivative
  imports Tape_Frames
begin

text \<open>
  The numbers \<open>x\<close> move by \<open>d \<theta>\<close>, at the speed \<open>d'\<close>, and stay lawful for \<open>\<theta>\<close> in \<open>T\<close>. That may be just one side of 0, as it is
  for a probability of 0 or 1.
\<close>

definition all_moved :: "variable list \<Rightarrow> numbers \<Rightarrow> (nat \<times> nat \<Rightarrow> nat \<Rightarrow> real) \<Rightarrow> numbers"
  where "all_moved us x d i = moved (us ! snd i) (x i) (d i)"

definition lawful_curve ::
  "variable list \<Rightarrow> nat \<Rightarrow> numbers \<Rightarrow> real set \<Rightarrow> (real \<Rightarrow> nat \<times> nat \<Rightarrow> nat \<Rightarrow> real) \<Rightarrow> (nat \<times> nat \<Rightarrow> nat \<Rightarrow> real) \<Rightarrow> bool" where
  "lawful_curve us n x T d d' \<longleftrightarrow> 0 \<in> T \<and> d 0 = (\<lambda>_ _. 0) \<and> (\<forall>\<theta>\<in>T. all_lawful us n (all_moved us x (d \<theta>))) \<and>
    (\<forall>i k. ((\<lambda>\<theta>. d \<theta> i k) has_real_derivative d' i k) (at 0))"

lemma all_moved_nowhere [simp]: "all_moved us x (\<lambda>_ _. 0) = x"
  by (simp add: all_moved_def[abs_def])

lemma product_derivative:
  "(\<And>i. i < m \<Longrightarrow> (a i has_real_derivative a' i) (at 0 within T)) \<Longrightarrow> ((\<lambda>\<theta>. \<Prod>i<m. a i \<theta>) has_real_derivative
    (\<Sum>i<m. (\<Prod>j<i. a j 0) * (\<Prod>j\<in>{Suc i..<m}. a j 0) * a' i)) (at 0 within T)"
proof (induction m)
  case (Suc m)
  from DERIV_mult[OF Suc.IH[OF Suc.prems] Suc.prems[of m]] show ?case
    by (simp add: sum_distrib_left sum_distrib_right ac_simps)
qed simp

context tape_run
begin

theorem slopes_derivative:
  assumes "lawful_curve us n x T d d'"
  defines "all \<theta> \<equiv> \<Prod>j<m. ending (As ! j) (chances_of us (all_moved us x (d \<theta>))) n True"
  shows "((\<lambda>\<theta>. rate * (if c then all \<theta> else 1 - all \<theta>)) has_real_derivative
    (\<Sum>i\<in>{..<n} \<times> {..<length us}. \<Sum>k<numbers_of (us ! snd i). slopes i k * d' i k)) (at 0 within T)"
proof (cases "at (0 :: real) within T = bot")
  case False
  let ?I = "{..<n} \<times> {..<length us}"
  define Q where "Q \<theta> = chances_of us (all_moved us x (d \<theta>))" for \<theta>
  define Q' where "Q' i k = (\<Sum>j<numbers_of (us ! snd i). law_slope (us ! snd i) (x i) (\<lambda>l. if l = k then 1 else 0) j * d' i j)" for i k
  define D where "D j g = (\<Sum>i\<in>?I. \<Sum>k<snd (us ! snd i). effect (As ! j) P P n g i k * Q' i k)" for j g
  define a' where "a' j = D j (\<lambda>q. of_bool (accepting (As ! j) q = True))" for j
  note curve = assms(1)[unfolded lawful_curve_def]
  have start: "Q 0 = P" using curve by (simp add: Q_def)
  have Q: "\<theta> \<in> T \<Longrightarrow> j < m \<Longrightarrow> distributions (sizes_of (As ! j)) n (Q \<theta>)" for \<theta> j
    unfolding Q_def sizes using curve by (intro lawful_distributions) simp
  have chain: "k < snd (us ! snd i) \<Longrightarrow> ((\<lambda>\<theta>. Q \<theta> i k) has_real_derivative Q' i k) (at 0)"
    "(\<Sum>k<snd (us ! snd i). G k * Q' i k) = (\<Sum>k<numbers_of (us ! snd i). law_slope (us ! snd i) (x i) G k * d' i k)"
    if "i \<in> ?I" for i k G
    unfolding Q_def Q'_def chances_of_def all_moved_def using that lawful curve
    by (intro chance_derivatives[where d = "\<lambda>\<theta>. d \<theta> i"]; force simp: all_lawful_def)+
  have final: "((\<lambda>\<theta>. final_weight (As ! j) (Q \<theta>) n g) has_real_derivative D j g) (at 0 within T)" if j: "j < m" for j g
  proof -
    have "((\<lambda>\<theta>. final_weight (As ! j) (Q \<theta>) n g) has_real_derivative (\<Sum>i\<in>positions (sizes_of (As ! j)) n.
      \<Sum>k<sizes_of (As ! j) ! snd i. effect (As ! j) (Q 0) (Q 0) n g i k * Q' i k)) (at 0 within T)"
      using curve j by (intro regular_automaton.final_derivative automata Q has_field_derivative_at_within[OF chain(1)])
        (auto simp: sizes)
    then show ?thesis by (rule DERIV_cong) (auto simp: D_def start sizes j intro!: sum.cong)
  qed
  have accepted: "j < m \<Longrightarrow> ((\<lambda>\<theta>. ending (As ! j) (Q \<theta>) n True) has_real_derivative a' j) (at 0 within T)" for j
    unfolding ending_def a'_def by (rule final)
  have weighted: "D j (last_weight j) = (side c - side (\<not> c)) * (others j * a' j)" if j: "j < m" for j
  proof -
    have "final_weight (As ! j) (Q \<theta>) n (last_weight j) =
      others j * side (\<not> c) + (side c - side (\<not> c)) * (others j * ending (As ! j) (Q \<theta>) n True)" if "\<theta> \<in> T" for \<theta>
      using final_by_ending[OF Q[OF that j], of "\<lambda>b. others j * side (b = c)"]
      by (simp add: last_weight_def[abs_def] algebra_simps)
    with curve have "((\<lambda>\<theta>. final_weight (As ! j) (Q \<theta>) n (last_weight j)) has_real_derivative
      0 + (side c - side (\<not> c)) * (others j * a' j)) (at 0 within T)"
      by (intro has_field_derivative_transform_within[OF DERIV_add[OF DERIV_const DERIV_cmult[OF DERIV_cmult[OF accepted[OF j]]]]
        zero_less_one]) auto
    from tendsto_unique[OF False final[OF j, unfolded has_field_derivative_iff] this[unfolded has_field_derivative_iff]]
    show ?thesis by simp
  qed
  have "(\<Sum>i\<in>?I. \<Sum>k<numbers_of (us ! snd i). slopes i k * d' i k) = side_sign * (\<Sum>i\<in>?I. \<Sum>k<snd (us ! snd i). effects i k * Q' i k)"
    by (simp add: chain(2) slopes_def sum_distrib_left mult.assoc cong: sum.cong)
  also have "(\<Sum>i\<in>?I. \<Sum>k<snd (us ! snd i). effects i k * Q' i k) = (\<Sum>j<m. D j (last_weight j))"
    unfolding D_def effects_def sum_distrib_right by (simp only: sum.swap[of _ "{..<m}"])
  also have "side_sign * \<dots> = rate * (if c then 1 else - 1) * (\<Sum>j<m. others j * a' j)"
    by (simp add: weighted side_sign_def side_def sum_negf flip: sum_distrib_left)
  finally have slopes: "(\<Sum>i\<in>?I. \<Sum>k<numbers_of (us ! snd i). slopes i k * d' i k) = \<dots>" .
  have "(all has_real_derivative (\<Sum>j<m. others j * a' j)) (at 0 within T)"
    using product_derivative[of m "\<lambda>j \<theta>. ending (As ! j) (Q \<theta>) n True" a', OF accepted]
    unfolding start by (simp add: all_def[abs_def] Q_def others_def)
  then show ?thesis unfolding slopes by (cases "c = True") (auto intro!: derivative_eq_intros)
qed (simp add: has_field_derivative_iff)

lemma slopes_vanish: "logarithm \<Longrightarrow> outcome = 0 \<Longrightarrow> slopes i k = 0"
proof -
  assume "logarithm" "outcome = 0"
  then have "rate = 0" unfolding rate_def by simp
  then have "effects i = (\<lambda>_. 0)"
    by (simp add: fun_eq_iff effects_def effect_def prospect_def last_weight_def side_def mean_def cong: if_cong)
  then show ?thesis by (simp add: slopes_def law_slope_def split: law.split)
qed

end

end
