section \<open>How far smoothing can move a score\<close>

theory Bounds
  imports Score_Facts
begin

subsection \<open>The bounds hold\<close>

lemma smax_above: "0 \<le> \<gamma> \<Longrightarrow> smax \<gamma> (a + \<gamma> * p) (b + \<gamma> * q) \<le> max a b + \<gamma> * smax 1 p q"
  using smax_mono[of "a + \<gamma> * p" "max a b + \<gamma> * p" "b + \<gamma> * q" "max a b + \<gamma> * q" \<gamma>]
  by (simp add: smax_shift smax_scale)

lemma blend_mono: "v \<le> v' \<Longrightarrow> w \<le> w' \<Longrightarrow> blend \<gamma> c v w \<le> blend \<gamma> c v' w'"
proof -
  have left: "blend \<gamma> c a b \<le> blend \<gamma> c a' b" if "a \<le> a'" for a a' b
    using that
    by (cases a; cases a'; cases b) (simp_all add: smax_mono smin_mono smax_ge smin_le)
  show "v \<le> v' \<Longrightarrow> w \<le> w' \<Longrightarrow> ?thesis"
    using left[of v v' w] left[of w w' v'] unfolding blend_commute[of \<gamma> c _ v'] by (blast intro: order_trans)
qed

lemma blend_error:
  assumes "0 \<le> \<gamma>"
  shows "blend (if up then \<gamma> else 0) c (v + ereal (\<gamma> * p)) (w + ereal (\<gamma> * q)) \<le>
    blend (if up then 0 else \<gamma>) c v w + ereal (\<gamma> * link (errors up st) c p q)"
proof -
  have grows: "\<gamma> * p \<le> \<gamma> * smax 1 p q" "\<gamma> * q \<le> \<gamma> * smax 1 p q" "\<gamma> * p \<le> \<gamma> * max p q" "\<gamma> * q \<le> \<gamma> * max p q"
    by (intro mult_left_mono assms smax_ge max.cobounded1 max.cobounded2)+
  have up_or: "smin \<gamma> (a + \<gamma> * p) (b + \<gamma> * q) \<le> min a b + \<gamma> * max p q" for a b
    using smin_le[of \<gamma> "a + \<gamma> * p" "b + \<gamma> * q"] grows by linarith
  have down_and: "max (a + \<gamma> * p) (b + \<gamma> * q) \<le> smax \<gamma> a b + \<gamma> * max p q" for a b
    using smax_ge(1)[of a \<gamma> b] smax_ge(2)[of b \<gamma> a] grows by linarith
  have down_or: "min (a + \<gamma> * p) (b + \<gamma> * q) \<le> smin \<gamma> a b + \<gamma> * smax 1 p q" for a b
    using smax_above[OF assms, of "- a - \<gamma> * p" p "- b - \<gamma> * q" q] by (simp add: smin_smax)
  have finite: "blend (if up then \<gamma> else 0) c (ereal (a + \<gamma> * p)) (ereal (b + \<gamma> * q)) \<le>
      blend (if up then 0 else \<gamma>) c (ereal a) (ereal b) + ereal (\<gamma> * link (errors up st) c p q)" for a b
    unfolding blend_simps plus_ereal.simps ereal_less_eq grading_fields
    by (cases up; cases c)
      (simp_all only: if_True if_False simp_thms unsmoothed up_or down_and down_or smax_above[OF assms])
  show ?thesis
  proof (cases "\<bar>v\<bar> = \<infinity> \<or> \<bar>w\<bar> = \<infinity>")
    case True
    then show ?thesis by (cases v; cases w) (simp_all add: grows)
  next
    case False
    then obtain a b where "v = ereal a" "w = ereal b" by (cases v; cases w) simp_all
    with finite[of a b] show ?thesis by (simp only: plus_ereal.simps)
  qed
qed

lemma grade_bounds:
  assumes "0 \<le> \<gamma>" "t < n" "gaussians S p = {}"
  shows "grade (scores S (if up then \<gamma> else 0) x) n \<tau> p t \<le>
    grade (scores S (if up then 0 else \<gamma>) x) n \<tau> p t + ereal (\<gamma> * grade (errors up (style_of S)) n \<tau> p t)"
proof -
  let ?A = "\<lambda>i. scores S (if i then if up then \<gamma> else 0 else if up then 0 else \<gamma>) x"
  define R where "R f e \<longleftrightarrow> f True \<le> f False + ereal (\<gamma> * e)" for f :: "bool \<Rightarrow> ereal" and e
  have link: "R (link (together F st ?A) c f g) (link (errors up st) c d e)" if "R f d" "R g e"
    for F st c f g d e
    using order_trans[OF blend_mono[OF that[unfolded R_def]] blend_error[OF assms(1)], of up c st]
    by (simp add: R_def del: grading_fields(19))
  have "(\<lambda>i. grade (?A i) n \<tau> p t) = grade (together (exactly x) (style_of S) ?A) n \<tau> p t"
    by (rule grade_together) (simp_all add: assms)
  moreover have "R (grade (together (exactly x) (style_of S) ?A) n \<tau> p t)
      (grade (errors up (style_of S)) n \<tau> p t)"
    by (rule grade_rel_inside[where R = R, OF \<open>t < n\<close> _ _ _ link])
      (use assms(3) in \<open>simp_all add: R_def gaussians_empty flip: zero_ereal_def\<close>)
  ultimately have "R (\<lambda>i. grade (?A i) n \<tau> p t) (grade (errors up (style_of S)) n \<tau> p t)" by (simp only:)
  then show ?thesis by (simp only: R_def if_True if_False)
qed

text \<open>\<open>allowance True\<close> bounds how far smoothing raises a score, and \<open>allowance False\<close> how far it lowers one.\<close>

definition allowance :: "bool \<Rightarrow> scoring \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> real" where
  "allowance up S n \<tau> p t =
    (if t < n then grade (errors (up = (0 < orientation S)) (style_of S)) n \<tau> p t else 0)"

theorem score_bounds:
  assumes "0 \<le> \<gamma>" "gaussians S p = {}"
  shows "score S 0 x n \<tau> p t - ereal (\<gamma> * allowance False S n \<tau> p t) \<le> score S \<gamma> x n \<tau> p t \<and>
    score S \<gamma> x n \<tau> p t \<le> score S 0 x n \<tau> p t + ereal (\<gamma> * allowance True S n \<tau> p t)"
proof (cases "t < n")
  case True
  show ?thesis
    using grade_bounds[OF assms(1) True assms(2), of True x \<tau>] orientation_cases[of S]
      grade_bounds[OF assms(1) True assms(2), of False x \<tau>]
    by (cases "grade (scores S 0 x) n \<tau> p t"; cases "grade (scores S \<gamma> x) n \<tau> p t")
      (auto simp: score_def allowance_def True)
qed (simp add: score_def allowance_def flip: zero_ereal_def)

corollary score_sign_certain:
  assumes "0 \<le> \<gamma>" "gaussians S p = {}"
  shows "ereal (\<gamma> * allowance True S n \<tau> p t) < score S \<gamma> x n \<tau> p t \<Longrightarrow> 0 < score S 0 x n \<tau> p t"
    and "score S \<gamma> x n \<tau> p t < ereal (- \<gamma> * allowance False S n \<tau> p t) \<Longrightarrow> score S 0 x n \<tau> p t < 0"
  using score_bounds[OF assms, of x n \<tau> t]
  by (cases "score S 0 x n \<tau> p t"; cases "score S \<gamma> x n \<tau> p t"; simp)+

subsection \<open>They grow with the logarithm of the steps\<close>

lemma exp_smax_1: "exp (smax 1 a b) = exp a + exp b"
  by (simp add: smax_def)

lemma exp_errors:
  assumes "t < n"
  shows "exp (grade (errors up st) n \<tau> p t) \<le> (3 * real n + 4) ^ Suc (depth p)"
proof -
  define A M where "A = errors up st" and "M = 3 * real n + 4"
  have ends: "final A c = 0" for c by (simp add: A_def)
  have link: "exp (link A c v w) \<le> a + b" if "exp v \<le> a" "exp w \<le> b" for c v w a b
    using that exp_gt_zero[of v] exp_gt_zero[of w]
    by (simp add: A_def exp_smax_1 max_def del: exp_gt_zero)
  have one: "1 \<le> M ^ k" for k by (simp add: M_def)
  have total: "y \<le> M * M ^ k" if "y \<le> real m * (3 * M ^ k) + 1" "m \<le> n" for y m k
  proof -
    have "real m * (3 * M ^ k) \<le> real n * (3 * M ^ k)" using that(2) one[of k]
      by (intro mult_right_mono) simp_all
    moreover have "M * M ^ k = real n * (3 * M ^ k) + 4 * M ^ k" by (simp add: M_def algebra_simps)
    ultimately show ?thesis using that(1) one[of k] by linarith
  qed
  have scan: "exp (foldr f (onward T n t) (final A c)) \<le> M * M ^ k"
    if "t < n" "\<And>u r. u < n \<Longrightarrow> exp (f u r) \<le> 3 * M ^ k + exp r" for f T t c k
  proof -
    have "exp (foldr f us 0) \<le> real (length us) * (3 * M ^ k) + 1" if "\<forall>u\<in>set us. u < n" for us
      using that
    proof (induction us)
      case (Cons u us)
      then show ?case using \<open>\<And>u r. u < n \<Longrightarrow> exp (f u r) \<le> _ + exp r\<close>[of u "foldr f us 0"]
        by (simp add: distrib_right)
    qed simp
    moreover have "\<forall>u\<in>set (onward T n t). u < n" "length (onward T n t) \<le> n"
      using \<open>t < n\<close> by (simp add: set_onward move_inside, simp add: onward_def Suc_le_eq room_less)
    ultimately show ?thesis unfolding ends by (blast intro: total)
  qed
  have raise: "y \<le> M ^ Suc (max j k)" "y \<le> M ^ Suc (max k j)" if "y \<le> M ^ Suc j" for y j k
    by (rule order_trans[OF that power_increasing]; simp add: M_def)+
  from assms have "exp (grade A n \<tau> p t) \<le> M ^ Suc (depth p)"
  proof (induction p arbitrary: t)
    case (Compare r a b)
    have "exp (grade A n \<tau> (Compare r a b) t) \<le> 4"
      by (cases st; cases r; cases up) (simp_all add: A_def compared_def hinge_def exp_smax_1)
    then show ?case by (simp add: M_def)
  next
    case (Link c p q)
    let ?k = "Suc (max (depth p) (depth q))"
    have "exp (grade A n \<tau> (Link c p q) t) \<le> M ^ ?k + M ^ ?k"
      unfolding grade.simps by (intro link raise Link)
    then show ?case unfolding depth.simps power_Suc[of M ?k]
      using one[of ?k] Link.prems by (intro total[of _ 1]) (simp_all del: power_Suc)
  next
    case (Step T c p)
    then show ?case using one[of "Suc (depth p)"] by (simp add: ends move_inside)
  next
    case (Throughout T c p)
    let ?k = "Suc (depth p)"
    have "exp (link A c (grade A n \<tau> p u) r) \<le> 3 * M ^ ?k + exp r" if "u < n" for u r
      using link[OF Throughout.IH[OF that] order_refl, of c r] one[of ?k] by linarith
    then show ?case unfolding grade.simps depth.simps power_Suc[of M ?k] by (intro scan Throughout.prems)
  next
    case (Wait T c p q)
    let ?k = "Suc (max (depth p) (depth q))"
    have "exp (link A False (grade A n \<tau> q u) (link A True (grade A n \<tau> p u) r)) \<le> 3 * M ^ ?k + exp r"
      if "u < n" for u r
      by (rule order_trans[where y = "M ^ ?k + (M ^ ?k + exp r)"], intro link raise Wait.IH that order_refl)
        (use one[of ?k] in linarith)
    then show ?case unfolding grade.simps depth.simps power_Suc[of M ?k] by (intro scan Wait.prems)
  next
    case (Hold T c p q)
    let ?k = "Suc (max (depth p) (depth q))" and ?p = "grade A n \<tau> p" and ?q = "grade A n \<tau> q"
    have "exp (link A True (?q u) (link A False (?p u) r)) \<le> 3 * M ^ ?k + exp r" if "u < n" for u r
      by (rule order_trans[where y = "M ^ ?k + (M ^ ?k + exp r)"], intro link raise Hold.IH that order_refl)
        (use one[of ?k] in linarith)
    moreover have "exp (link A False (link A True (?p u) (?q u)) (link A True (?q u) r)) \<le> 3 * M ^ ?k + exp r"
      if "u < n" for u r
      by (rule order_trans[where y = "(M ^ ?k + M ^ ?k) + (M ^ ?k + exp r)"],
          intro link raise Hold.IH that order_refl) linarith
    ultimately show ?case unfolding grade.simps depth.simps power_Suc[of M ?k]
      by (intro scan Hold.prems) (simp del: power_Suc)
  next
    case (Within T c s p)
    let ?k = "Suc (depth p)"
    have "exp (linked A c off (map (grade A n \<tau> p) us)) \<le> real (length us) * (3 * M ^ ?k) + 1"
      if "\<forall>u\<in>set us. u < n" for off us
      using that
    proof (induction us)
      case (Cons u us)
      then have "u < n" "\<forall>u\<in>set us. u < n" by simp_all
      then show ?case
        using Within.IH[of u] link[OF Within.IH Cons.IH, of u c] one[of ?k]
        by (simp add: linked_simps distrib_right del: power_Suc)
    qed (simp add: linked_simps ends)
    moreover have "\<forall>u\<in>set (chosen T n \<tau> s t). u < n" using Within.prems by (auto simp: set_chosen move_inside)
    moreover have "length (chosen T n \<tau> s t) \<le> n"
      unfolding chosen_filter length_map using room_less[OF Within.prems, of T]
      by (intro order_trans[OF length_filter_le]) simp
    ultimately show ?case unfolding grade.simps depth.simps power_Suc[of M ?k] by (blast intro: total)
  qed (simp_all add: ends M_def)
  then show ?thesis by (simp only: A_def M_def)
qed

theorem allowance_logarithmic: "allowance up S n \<tau> p t \<le> (depth p + 1) * ln (3 * real n + 4)"
proof (cases "t < n")
  case True
  then have "allowance up S n \<tau> p t \<le> ln ((3 * real n + 4) ^ Suc (depth p))"
    by (simp add: allowance_def ln_ge_iff exp_errors del: power_Suc)
  then show ?thesis by (subst (asm) ln_realpow) simp_all
qed (simp add: allowance_def)

end
