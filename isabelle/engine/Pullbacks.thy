section \<open>What a backward kernel does at one step\<close>

theory Pullbacks
  imports Lanes
begin

text \<open>As in \<open>Lanes\<close>, this holds for any arithmetic.\<close>

primrec target :: "nat \<Rightarrow> part \<Rightarrow> argument" where
  "target N (Of_Row c s) = cell_at N (Adjoints, c) s"
| "target N (Of_Operand a) = operand_at Gradients a"

lemma targets_parts:
  "lies as i (arguments U N e) \<Longrightarrow> map (\<lambda>a. as ! snd a) (targets (shape_of e) i) = map (target N) (parts e)"
  by (induction e arbitrary: i) (simp_all add: row_arguments_def lies_leaf offsets)

lemma length_pullback_exprs [simp]:
  "length (targets (shape_of e) i) = length (parts e)"
  "length (pullback_exprs mode (shape_of e) i d) = length (parts e)"
  by (induction e arbitrary: i d) (simp_all add: through_margin_def through_bell_def Let_def)

context lane
begin

text \<open>The share of the adjoint \<open>d\<close> that each part of a source gets at step \<open>t\<close>.\<close>

primrec pullbacks :: "(nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> source \<Rightarrow> nat \<Rightarrow> 'v \<Rightarrow> 'v list" where
  "pullbacks X (Here r) t d = [d]"
| "pullbacks X (There s r e) t d = (case reached Z s t of
      Some _ \<Rightarrow> d # replicate (length (parts e)) (calc R Zero []) | None \<Rightarrow> calc R Zero [] # pullbacks X e t d)"
| "pullbacks X (Fixed z) t d = []"
| "pullbacks X (Choose q y z) t d = []"
| "pullbacks X (Margin p a b) t d = through_margin (calc R) (margin_cell C p a b t) d"
| "pullbacks X (Bell p a b) t d = through_bell mode (calc R) (num (reading (samples Z) a t))
    (num (reading (samples Z) b t)) (num (factor U p)) (num (per_gamma U)) (num (curvature U)) d"
| "pullbacks X (Merge a b) t d =
    (let k = snd (yield C Z X a t); l = snd (yield C Z X b t); top' = calc R Greater [k, l]
     in pullbacks X a t (shrink mode (calc R) d k top') @ pullbacks X b t (shrink mode (calc R) d l top'))"
| "pullbacks X (Flip a) t d = pullbacks X a t (through_flip (calc R) (yield C Z X a t) d)"
| "pullbacks X (Settle a) t d = pullbacks X a t (through_settle mode (calc R) (yield C Z X a t) d)"

lemma length_lane_pullbacks [simp]: "length (pullbacks X e t d) = length (parts e)"
  by (induction e arbitrary: d)
    (simp_all add: through_margin_def through_bell_def Let_def split: option.split)

text \<open>The rates are the shares of \<open>opened\<close>: the adjoint 1 in row \<open>r\<close>, as it reaches the source at step \<open>t\<close>.\<close>

definition opened :: "(nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> source \<Rightarrow> nat \<Rightarrow> 'v" where
  "opened X r summing e t =
    (if summing then shrink mode (calc R) (calc R One []) (snd (yield C Z X e t)) (snd (X r 0)) else calc R One [])"

abbreviation "rates X r summing e t \<equiv> pullbacks X e t (opened X r summing e t)"

definition portions :: "(nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> source \<Rightarrow> nat \<Rightarrow> 'v \<Rightarrow> 'v list"
  where "portions X r summing e t d = map (\<lambda>x. calc R Mul [d, x]) (rates X r summing e t)"

abbreviation "framed M as t X r summing \<equiv> summing \<longrightarrow> fetch R M t (as ! Suc 0) = snd (X r (0 :: nat) :: 'v mass)"

definition recalls :: "'v memory \<Rightarrow> argument list \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> source \<Rightarrow> bool" where
  "recalls M as t X r summing e \<longleftrightarrow> framed M as t X r summing \<and>
    (\<forall>k\<in>set (saved_values mode summing (shape_of e)). fetch R M t (as ! fst k) = value_at R M as t (snd k))"

context
  fixes M assumes supplied: "supplied M" and mode: "mode \<noteq> Plain"
begin

lemma value_whole_mass:
  assumes "t < n" "lies as i (arguments U N e)" "readable M X e t"
  shows "both (value_at R M as t) (mass_expr mode (shape_of e) i) = yield C Z X e t"
    and "value_at R M as t (snd (mass_expr mode (shape_of e) i)) = snd (yield C Z X e t)"
  using value_mass[OF supplied assms] mode by (simp_all add: agree_def prod_eq_iff)

lemma value_pullbacks:
  assumes t: "t < n"
  shows "lies as i (arguments U N e) \<Longrightarrow> readable M X e t \<Longrightarrow>
    map (value_at R M as t) (pullback_exprs mode (shape_of e) i d) = pullbacks X e t (value_at R M as t d)"
proof (induction e arbitrary: i d)
  case (There s r e)
  then show ?case
    by (cases "reached Z s t") (simp_all add: value_site[OF supplied t] comp_def map_replicate_const add.assoc)
next
  case (Margin p a b)
  then show ?case by (simp add: lies_leaf fetch_operand[OF supplied t])
next
  case (Bell p a b)
  then show ?case unfolding lies_bell by (simp add: lies_leaf fetch_operand[OF supplied t])
qed (simp_all add: Let_def value_whole_mass[OF t, where X = X])

lemma value_rates:
  "t < n \<Longrightarrow> lies as 4 (arguments U N e) \<Longrightarrow> readable M X e t \<Longrightarrow> framed M as t X r summing \<Longrightarrow>
    map (value_at R M as t) (rate_exprs mode summing (shape_of e)) = rates X r summing e t"
  by (simp add: rate_exprs_def mode value_pullbacks[where X = X] unit_adjoint_def opened_def value_whole_mass(2)[where X = X])

lemma perform_deposit:
  assumes "lies as 4 (arguments U N e)" "as ! 3 = Origin (Length, 0)" "j < length (parts e)"
    and "t < n \<Longrightarrow> readable M X e t" "\<not> is_number (parts e ! j)"
    and "t < n \<Longrightarrow> recalls M as t X r summing e"
  defines "a \<equiv> locate R M t (target N (parts e ! j))"
  shows "perform R (deposits mode summing (shape_of e) d ! j) as t M =
    M(a := calc R Add [M a, if t < n then portions X r summing e t (value_at R M as t d) ! j else calc R Zero []])"
proof -
  let ?rates = "rate_exprs mode summing (shape_of e)"
  have target: "as ! snd (targets (shape_of e) 4 ! j) = target N (parts e ! j)"
    using arg_cong[OF targets_parts[OF assms(1)], of "\<lambda>xs. xs ! j"] assms(3) by simp
  have "fetch R M t (target N (parts e ! j)) = M a"
    using assms(5) unfolding a_def
    by (cases "parts e ! j") (auto simp: is_number_def cell_at_def split: option.split site.split operand.splits)
  moreover have length: "length ?rates = length (parts e)" by (simp add: rate_exprs_def mode)
  moreover have "value_at R M as t (recall (saved_values mode summing (shape_of e)) (Op Mul [d, ?rates ! j])) =
      portions X r summing e t (value_at R M as t d) ! j" if "t < n"
  proof -
    note recalls = assms(6)[OF that, unfolded recalls_def]
    from arg_cong[OF value_rates[OF that assms(1) assms(4)[OF that] conjunct1[OF recalls]], of "\<lambda>xs. xs ! j"] assms(3)
    show ?thesis by (simp add: evaluate_recall conjunct2[OF recalls] portions_def length del: recall.simps)
  qed
  ultimately show ?thesis
    using assms(2,3)
    by (simp add: perform_def deposits_def deposit_def mode target value_inside supplied a_def del: recall.simps)
qed

end

end

end
