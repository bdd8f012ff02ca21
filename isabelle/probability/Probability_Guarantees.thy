section \<open>What is guaranteed of a probability\<close>

theory Probability_Guarantees
  imports Probability_Calls Tape_Derivative Conjunct_Facts Automaton_Correct
begin

subsection \<open>Laws of the sum\<close>

text \<open>A formula's and its negation's probabilities add to 1.\<close>

theorem probability_negate:
  assumes "distributions sizes n P"
  shows "probability sizes P n \<tau> p + probability sizes P n \<tau> (negate p) = 1"
proof -
  have "probability sizes P n \<tau> (negate p) = 1 + - 1 * probability sizes P n \<tau> p"
    unfolding probability_mean by (subst mean_affine[OF _ assms, symmetric]) (auto simp: word_meets_def intro: mean_cong)
  then show ?thesis by simp
qed

text \<open>If every choice is certain, the probability is the verdict on the one word that can come.\<close>

theorem probability_certain:
  assumes "w \<in> words sizes n" "\<And>i k. i \<in> positions sizes n \<Longrightarrow> k < sizes ! snd i \<Longrightarrow> P i k = of_bool (k = w i)"
  shows "probability sizes P n \<tau> p = of_bool (word_meets n \<tau> p w)"
proof -
  have "(\<lambda>i. if i \<in> positions sizes n then w i else 0) = w" using choicesD(2)[OF assms(1)] by force
  with choicesD(1)[OF assms(1)] assms(2) show ?thesis
    unfolding probability_mean by (subst mean_certain[where a = w]) (simp_all add: certainly_def)
qed

text \<open>
  Values that a formula cannot tell apart may be merged, and their chances added up. Here value \<open>k\<close> of variable \<open>v\<close> falls
  in the class \<open>class_of v k\<close>, and \<open>q\<close> says of the classes what \<open>p\<close> says of the values.
\<close>

theorem probability_merged:
  assumes "length classes = length sizes" "\<And>v k. v < length sizes \<Longrightarrow> k < sizes ! v \<Longrightarrow> class_of v k < classes ! v"
    and "\<And>w. w \<in> words sizes n \<Longrightarrow>
      word_meets n \<tau> p w = word_meets n \<tau> q (\<lambda>i. if i \<in> positions sizes n then class_of (snd i) (w i) else 0)"
  shows "probability sizes P n \<tau> p = probability classes (\<lambda>i c. \<Sum>k | k < sizes ! snd i \<and> class_of (snd i) k = c. P i k) n \<tau> q"
  unfolding probability_mean assms(1) using assms(2, 3)
  by (subst mean_merged[where m = "\<lambda>i. class_of (snd i)", symmetric]) (auto intro: mean_cong)

text \<open>
  Conjuncts over disjoint variables multiply, and so do the negations of such disjuncts. The exported code finds such
  parts, and \<open>independent_parts_multiply\<close> says the same of those.
\<close>

theorem probability_independent:
  assumes P: "distributions sizes n P" and "reads_within U p" "reads_within (- U) q"
  shows "probability sizes P n \<tau> (Link True p q) = probability sizes P n \<tau> p * probability sizes P n \<tau> q"
    and "1 - probability sizes P n \<tau> (Link False p q) = (1 - probability sizes P n \<tau> p) * (1 - probability sizes P n \<tau> q)"
proof -
  have both: "probability sizes P n \<tau> (Link True p q) = probability sizes P n \<tau> p * probability sizes P n \<tau> q"
    if "reads_within U p" "reads_within (- U) q" for p q
  proof -
    have "ignores (\<lambda>w. of_bool (word_meets n \<tau> p w) :: real) i \<or> ignores (\<lambda>w. of_bool (word_meets n \<tau> q w) :: real) i" for i
      using that[THEN word_meets_ignores, of i] by (cases "snd i \<in> U") (simp_all add: ignores_def del: fun_upd_apply)
    then show ?thesis unfolding probability_mean
      by (subst mean_product[OF _ P, symmetric]) (simp, blast, simp add: word_meets_def of_bool_conj)
  qed
  from both[OF assms(2, 3)] show "probability sizes P n \<tau> (Link True p q) = probability sizes P n \<tau> p * probability sizes P n \<tau> q" .
  have "1 - probability sizes P n \<tau> r = probability sizes P n \<tau> (negate r)" for r
    using probability_negate[OF P, of \<tau> r] by linarith
  with both[of "negate p" "negate q"] assms(2, 3)
  show "1 - probability sizes P n \<tau> (Link False p q) = (1 - probability sizes P n \<tau> p) * (1 - probability sizes P n \<tau> q)"
    by (simp add: within_negate)
qed

subsection \<open>A call\<close>

text \<open>
  The bindings ask \<open>tape_for\<close> for the tape of a well-formed formula, and run it on a trace of \<open>n\<close> steps whose numbers
  they have found lawful. They answer for an empty trace themselves.
\<close>

locale probability_call =
  fixes build logarithm us ns T n x
  assumes well_formed: "well_formed ns" and tape: "tape_for build logarithm us ns = Some T"
    and built: "\<And>part. part \<in> set (snd (independent_parts (is_known us) ns)) \<Longrightarrow>
      recognises (build part) (requirement_of part) \<and> sizes_of (build part) = map snd us"
    and steps: "0 < n" and lawful_numbers: "all_lawful us n x"

text \<open>Their \<open>build\<close> is \<open>automaton_for\<close>, and gives up unless that succeeds. So nothing need be assumed of the automata.\<close>

theorem probability_callI:
  assumes "well_formed ns" "tape_for build logarithm us ns = Some T" "0 < n" "all_lawful us n x"
    and "\<And>part. part \<in> set (snd (independent_parts (is_known us) ns)) \<Longrightarrow>
      \<exists>cap. automaton_for propose most_states cap (map snd us) part = Constructed (build part)"
  shows "probability_call build logarithm us ns T n x"
  using assms automaton_for_recognises independent_parts_mean(2)[OF prod.collapse[symmetric] assms(1)]
  unfolding probability_call_def by blast

context probability_call
begin

abbreviation "polarity \<equiv> fst (independent_parts (is_known us) ns)"
abbreviation "parts \<equiv> snd (independent_parts (is_known us) ns)"

abbreviation chance_to_hold :: "stamps \<Rightarrow> numbers \<Rightarrow> real"
  where "chance_to_hold \<tau> y \<equiv> probability (map snd us) (chances_of us y) n \<tau> (requirement_of ns)"

lemma the_parts: "T = tape_of logarithm us polarity (map build parts)" "\<forall>part\<in>set parts. is_regular (build part)"
  using tape by (auto simp: tape_for_def Let_def case_prod_beta list_all_iff split: if_splits)

lemma runs: "tape_run us (map build parts) n x"
  using built the_parts(2) lawful_numbers by (simp add: tape_run_def regular_automaton_def recognises_def)

lemma by_automata:
  assumes y: "all_lawful us n y"
  defines "all \<equiv> \<Prod>j<length (map build parts). ending (map build parts ! j) (chances_of us y) n True"
  shows "chance_to_hold \<tau> y = (if polarity then all else 1 - all)"
proof -
  have "ending (build part) P n True = probability (map snd us) P n \<tau> (requirement_of part)" if "part \<in> set parts" for part P
    unfolding ending_def final_weight_def probability_mean built[OF that, THEN conjunct2]
  proof (rule mean_cong)
    fix w assume "w \<in> words (map snd us) n"
    from choicesD(1)[OF this, of "(_, _)"] have "\<forall>t<n. is_letter (map snd us) (\<lambda>v. w (t, v))" by (simp add: is_letter_def)
    with built[OF that] steps have "accepts (build part) (\<lambda>t v. w (t, v)) n = holds (word_trace (\<lambda>t v. w (t, v))) n \<tau> (requirement_of part) 0"
      unfolding recognises_def by presburger
    then show "of_bool (accepting (build part) (state_after (build part) 0 (\<lambda>t v. w (t, v)) n) = True) =
      (of_bool (word_meets n \<tau> (requirement_of part) w) :: real)"
      by (simp add: accepts_def word_meets_def word_trace_def[abs_def])
  qed
  then have "all = (\<Prod>part\<leftarrow>parts. probability (map snd us) (chances_of us y) n \<tau> (requirement_of part))"
    by (simp add: all_def prod.list_conv_set_nth atLeast0LessThan)
  moreover have "\<exists>a. certainly (snd (us ! v)) (chance_of (us ! v) z) a" if "Laws.lawful (us ! v) z" "fst (us ! v) = Known_Value" for v z
    using that by (intro exI[of _ "of_bool (z 0 = 1)"])
      (auto simp: Laws.lawful_def is_binary_def certainly_def chance_of_def total_weight_def sum_two)
  ultimately show ?thesis using y
    by (subst independent_parts_multiply[OF prod.collapse[of "independent_parts (is_known us) ns", symmetric] well_formed
      lawful_distributions[OF y]])
      (auto simp: Let_def is_known_def all_lawful_def chances_of_def)
qed

lemma outcome: "tape_run.outcome us polarity (map build parts) n x = chance_to_hold \<tau> x"
  unfolding tape_run.outcome_def[OF runs] by_automata[OF lawful_numbers] ..

text \<open>The call returns the sum over all words, or its logarithm, which is \<open>- \<infinity>\<close> for an impossible formula.\<close>

theorem probability_returned:
  "tape_result exact_calc T J x n = (if logarithm then log_or_least (chance_to_hold \<tau> x) else ereal (chance_to_hold \<tau> x))"
  by (subst the_parts(1)) (simp only: tape_run.tape_outcome[OF runs] outcome[of \<tau>])

text \<open>The caller gets these slopes, and 0 for a variable whose value is known.\<close>

definition gradient :: "(bool \<Rightarrow> nat \<Rightarrow> ereal registers) \<Rightarrow> numbers"
  where "gradient J i k = (if fst (us ! snd i) = Known_Value then 0 else tape_gradient exact_calc T J x n i k)"

lemma gradient_slopes:
  assumes "i \<in> {..<n} \<times> {..<length us}" "k < numbers_of (us ! snd i)"
  shows "gradient J i k = ereal (tape_run.slopes logarithm us polarity (map build parts) n x i k)"
proof (cases "fst (us ! snd i) = Known_Value")
  case True
  then show ?thesis by (simp add: gradient_def tape_run.slopes_def[OF runs] law_slope_def)
next
  case False
  with assms show ?thesis unfolding gradient_def by (subst the_parts(1)) (auto simp: tape_run.tape_slopes[OF runs])
qed

text \<open>
  The gradient is the derivative of the result along every curve of lawful numbers, also from a probability of exactly 0
  or 1. It is always finite, and it is 0 where the logarithm is \<open>- \<infinity>\<close>.
\<close>

theorem probability_gradient:
  assumes curve: "lawful_curve us n x \<Theta> d d'" and possible: "logarithm \<Longrightarrow> 0 < chance_to_hold \<tau> x"
  shows "((\<lambda>\<theta>. (if logarithm then ln else id) (chance_to_hold \<tau> (all_moved us x (d \<theta>)))) has_real_derivative
    (\<Sum>i\<in>{..<n} \<times> {..<length us}. \<Sum>k<numbers_of (us ! snd i). real_of_ereal (gradient J i k) * d' i k)) (at 0 within \<Theta>)"
    (is "(_ has_real_derivative ?D) ?F")
proof -
  define p where "p \<theta> = chance_to_hold \<tau> (all_moved us x (d \<theta>))" for \<theta>
  have start: "p 0 = chance_to_hold \<tau> x" using curve by (simp add: p_def lawful_curve_def)
  have "((\<lambda>\<theta>. tape_run.rate logarithm us polarity (map build parts) n x * p \<theta>) has_real_derivative ?D) ?F"
    using curve unfolding p_def
    by (intro has_field_derivative_transform_within[OF DERIV_cong[OF tape_run.slopes_derivative[OF runs curve,
      where logarithm = logarithm and c = polarity]] zero_less_one] sum.cong)
      (simp_all add: lawful_curve_def gradient_slopes by_automata)
  then have scaled: "((\<lambda>\<theta>. (if logarithm then 1 / p 0 else 1) * p \<theta>) has_real_derivative ?D) ?F"
    by (simp only: tape_run.rate_def[OF runs] outcome[of \<tau>] start)
  show ?thesis unfolding p_def[symmetric]
  proof (cases "logarithm = True")
    case True
    with possible start have "0 < p 0" by simp
    with True DERIV_cmult[OF scaled, of "p 0"] have "(p has_real_derivative p 0 * ?D) ?F" by simp
    with True \<open>0 < p 0\<close> show "((\<lambda>\<theta>. (if logarithm then ln else id) (p \<theta>)) has_real_derivative ?D) ?F"
      by (auto intro!: derivative_eq_intros)
  qed (use scaled in simp)
qed

theorem probability_gradient_finite:
  assumes "i \<in> {..<n} \<times> {..<length us}" "k < numbers_of (us ! snd i)"
  shows "\<bar>gradient J i k\<bar> \<noteq> \<infinity>" and "logarithm \<Longrightarrow> chance_to_hold \<tau> x = 0 \<Longrightarrow> gradient J i k = 0"
  unfolding gradient_slopes[OF assms] outcome[of \<tau>, symmetric] by (simp_all add: tape_run.slopes_vanish[OF runs])

end

subsection \<open>The assumptions can be met\<close>

text \<open>The formula is \<open>F p\<close>. The probability of \<open>p\<close> is 0 at every step, and the curve raises it.\<close>

lemma probability_example:
  defines "ns \<equiv> [N_Compare Eq (Signal 0) (Number 1), N_During Future False Whole 0]" and "us \<equiv> [(One_Probability, 2 :: nat)]"
    and "A \<equiv> Automaton [2] [Goto 0, Goto 1, Decide 0 [(1, 0), (2, 1)]] [(2, False), (1, True)]"
  shows "probability_call (\<lambda>_. A) logarithm us ns (tape_of logarithm us True [A]) 3 (\<lambda>_ _. 0)"
    and "lawful_curve us 3 (\<lambda>_ _. 0) {0..1} (\<lambda>\<theta> _ _. \<theta>) (\<lambda>_ _. 1)"
proof -
  have whole: "independent_parts known ns = (True, [ns])" for known
    by (simp add: independent_parts_def is_split_def parts_for_def add_group_def ns_def Let_def)
  have "\<forall>t<n. w t 0 < 2 \<Longrightarrow> state_after A 0 w n = of_bool (\<exists>t<n. w t 0 = 1)" for w n
    by (induction n) (auto simp: A_def next_state_def decided.simps Ex_less_Suc All_less_Suc)
  moreover have "0 < n \<Longrightarrow> d \<le> n - Suc 0 \<longleftrightarrow> d < n" for d n by linarith
  ultimately have "recognises A (requirement_of ns)"
    by (auto simp: recognises_def wf_automaton_def A_def less_Suc_eq accepts_def accepting_def is_letter_def ns_def
      requirement_of_def requirements_def exactly_def word_trace_def)
  moreover have "is_regular A" by (simp add: is_regular_def A_def)
  ultimately show "probability_call (\<lambda>_. A) logarithm us ns (tape_of logarithm us True [A]) 3 (\<lambda>_ _. 0)"
    by (simp add: probability_call_def tape_for_def whole)
      (simp add: well_formed_def ns_def A_def us_def all_lawful_def Laws.lawful_def)
  show "lawful_curve us 3 (\<lambda>_ _. 0) {0..1} (\<lambda>\<theta> _ _. \<theta>) (\<lambda>_ _. 1)"
    by (simp add: lawful_curve_def all_lawful_def Laws.lawful_def all_moved_def moved_def us_def)
qed

end
