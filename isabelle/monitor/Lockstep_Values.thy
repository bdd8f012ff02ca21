section \<open>What one lane computes\<close>

theory Lockstep_Values
  imports Lockstep
begin

lemma noted_simps [simp]:
  "noted_band (Notes y s a b) = y" "noted_sash (Notes y s a b) = s" "left_notes (Notes y s a b) = a" "right_notes (Notes y s a b) = b"
  "noted_sash No_Notes = empty_sash" "left_notes No_Notes = No_Notes" "right_notes No_Notes = No_Notes"
  "left_notes (both_notes a b) = a" "right_notes (both_notes a b) = b"
  "left_notes (snd (over_all f ages m part)) = snd part" "left_notes (snd (over_last f w ages m part)) = snd part"
  by (simp_all add: noted_band_def noted_sash_def left_notes_def right_notes_def over_all_def over_last_def Let_def)
    (cases a; cases b; simp add: both_notes_def)+

subsection \<open>Folds\<close>

definition all_noted :: "(ereal \<Rightarrow> ereal \<Rightarrow> ereal) \<Rightarrow> (band \<Rightarrow> ereal) \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> nat \<Rightarrow> notebook \<Rightarrow> bool"
  where "all_noted g \<pi> X n m \<longleftrightarrow> (0 < n \<longrightarrow> \<pi> (noted_band m) = fold_of g (map X [0..<n]))"

definition last_noted :: "(ereal \<Rightarrow> ereal \<Rightarrow> ereal) \<Rightarrow> (band \<Rightarrow> ereal) \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> nat \<Rightarrow> notebook \<Rightarrow> bool"
  where "last_noted g \<pi> w X n m \<longleftrightarrow> all_noted g \<pi> X n m \<and> folding_lane.sash_follows g \<pi> w X n (noted_sash m)"

lemma folding_lanes: "folding_lane (\<lambda>a b. a) (\<lambda>a b. a) \<pi>" "folding_lane (extremum c) (link_bands c) (band_at \<rho> i)"
  by (unfold_locales; simp add: extremum_def min.assoc max.assoc)+

lemma all_noted_at_first [simp]: "all_noted g \<pi> X 0 m"
  by (simp add: all_noted_def)

context
  fixes g f \<rho> i
  assumes folding: "folding_lane g f (band_at \<rho> i)"
begin

interpretation folding_lane g f "band_at \<rho> i" by (rule folding)

lemma last_noted_at_first:
  "last_noted g (band_at \<rho> i) w X 0 No_Notes" "last_noted g (band_at \<rho> i) w X n m \<Longrightarrow> last_noted g (band_at \<rho> i) w Y 0 m"
  by (auto simp: last_noted_def sash_follows_empty intro: sash_follows_restart)

lemma over_all_lane:
  assumes "in_lane ages i = ereal (real n)" "band_at \<rho> i (fst part) = X n" "all_noted g (band_at \<rho> i) X n m"
  shows "band_at \<rho> i (fst (over_all f ages m part)) = fold_of g (map X [0..<Suc n]) \<and>
    all_noted g (band_at \<rho> i) X (Suc n) (snd (over_all f ages m part))"
  using assms by (cases "n = 0") (simp_all add: over_all_def all_noted_def Let_def band_at_younger fold_of_append)

lemma over_last_lane:
  assumes "in_lane ages i = ereal (real n)" "band_at \<rho> i (fst part) = X n" "last_noted g (band_at \<rho> i) w X n m"
  shows "band_at \<rho> i (fst (over_last f w ages m part)) = fold_of g (last_steps w X (Suc n)) \<and>
    last_noted g (band_at \<rho> i) w X (Suc n) (snd (over_last f w ages m part))"
proof -
  from assms(3) have "all_noted g (band_at \<rho> i) X n m" and was: "sash_follows w X n (noted_sash m)"
    by (simp_all add: last_noted_def)
  note whole = over_all_lane[where X = X, OF assms(1,2) this(1), THEN conjunct1]
  note sash = sash_follows_step[OF was assms(2)]
  from whole sash sash_follows_total[OF sash] show ?thesis
    by (simp add: over_last_def last_noted_def all_noted_def Let_def band_at_younger[OF assms(1)] del: upt_Suc)
qed

end

lemma fold_of_earlier: "j < n \<Longrightarrow> fold_of (\<lambda>a b. a) (map X [j..<n]) = X j"
  by (simp add: upt_conv_Cons)

subsection \<open>Sides\<close>

definition hop_back :: "shift \<Rightarrow> nat \<Rightarrow> nat" where "hop_back s t = (case s of By_Steps _ d \<Rightarrow> t - d | _ \<Rightarrow> 0)"

definition measure_of :: "bool \<Rightarrow> level \<Rightarrow> ereal"
  where "measure_of sized v = (if sized then exact_scalar (level_margin v) else endless (level_holds v))"

primrec since_after :: "bool \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> nat \<Rightarrow> ereal" where
  "since_after c e P Q 0 = endless e"
| "since_after c e P Q (Suc t) = extremum (\<not> c) (Q t) (extremum c (P t) (since_after c e P Q t))"

lemma weigh_lanes_lane:
  assumes "in_lane u i = ereal a" "in_lane v i = ereal b"
  shows "band_at \<rho> i (weigh_lanes M f r u v) = measure_of (\<rho> Q_Margin) (level_under (\<lambda>_. \<rho> Q_Gap) (weighed M f r a b))"
proof -
  define d where "d = margin_between r a b"
  define ds where "ds = zip_lanes u v (\<lambda>u v. margin_between r u v + 0)"
  have lane: "in_lane ds i = ereal d" by (simp add: ds_def d_def assms)
  have none: "\<not> any_lane ds P \<Longrightarrow> \<not> P d" for P using lane by (auto simp: any_lane_def dest: spec[of _ i])
  have verdict: "in_lane (compare_lanes r u v) i = endless (compare r a b)"
    by (cases r) (simp_all add: compare_lanes_def assms endless_def Let_def)
  have sign: "0 < d \<Longrightarrow> compare r a b" "d < 0 \<Longrightarrow> \<not> compare r a b" by (cases r; simp add: d_def margin_between_def)+
  define wanted where "wanted = (case sort_of_number M d of
      Ordinary_Number \<Rightarrow> if \<rho> Q_Margin \<and> \<not> f then ereal d else endless (compare r a b)
    | Endless_Number \<Rightarrow> endless (compare r a b)
    | Not_A_Number \<Rightarrow> endless (\<rho> Q_Gap))"
  have "band_at \<rho> i (weigh_lanes M f r u v) = wanted"
  proof (cases "any_lane ds (\<lambda>a. case sort_of_number M a of Ordinary_Number \<Rightarrow> False | _ \<Rightarrow> True)")
    case True
    then show ?thesis unfolding weigh_lanes_def Let_def ds_def[symmetric]
      by (cases "sort_of_number M d") (simp_all add: wanted_def lane verdict sort_number_def endless_def)
  next
    case False
    from none[OF this] have "sort_of_number M d = Ordinary_Number" by (simp split: number_sort.splits)
    with False none[of "\<lambda>a. a = 0"] sign show ?thesis unfolding weigh_lanes_def Let_def ds_def[symmetric]
      by (cases d "0 :: real" rule: linorder_cases) (auto simp: wanted_def lane verdict endless_def)
  qed
  also from sign have "wanted = measure_of (\<rho> Q_Margin) (level_under (\<lambda>_. \<rho> Q_Gap) (weighed M f r a b))"
    unfolding weighed_def Let_def d_def[symmetric]
    by (cases "sort_of_number M d"; cases d "0 :: real" rule: linorder_cases)
      (simp_all add: wanted_def measure_of_def sure_def sure_level_def endless_def)
  finally show ?thesis .
qed

text \<open>Lane \<open>i\<close> is given the signals \<open>R t\<close> at the age \<open>t\<close>.\<close>

locale one_lane =
  fixes M :: maths and i :: nat
begin

abbreviation "side_lane \<equiv> band_at (\<lambda>_. True) i"

definition side_now :: "(nat \<Rightarrow> row) \<Rightarrow> comparand \<Rightarrow> nat \<Rightarrow> real" where "side_now R a t = side_at M hop_back R (R 0) a t (R t)"

primrec side_noted :: "(nat \<Rightarrow> row) \<Rightarrow> nat \<Rightarrow> comparand \<Rightarrow> notebook \<Rightarrow> bool" where
  "side_noted R n (S_Number a) m \<longleftrightarrow> True"
| "side_noted R n (S_Signal j) m \<longleftrightarrow> True"
| "side_noted R n (S_Initial j) m \<longleftrightarrow> all_noted (\<lambda>a b. a) side_lane (\<lambda>t. ereal (cell (R t) j)) n m"
| "side_noted R n (S_Unary f a) m \<longleftrightarrow> side_noted R n a m"
| "side_noted R n (S_Binary f a b) m \<longleftrightarrow> side_noted R n a (left_notes m) \<and> side_noted R n b (right_notes m)"
| "side_noted R n (S_Narrow a) m \<longleftrightarrow> side_noted R n a m"
| "side_noted R n (S_Shift s a) m \<longleftrightarrow> side_noted R n a (left_notes m) \<and>
    (case s of By_Steps _ d \<Rightarrow> last_noted (\<lambda>a b. a) side_lane d | _ \<Rightarrow> all_noted (\<lambda>a b. a) side_lane) (\<lambda>t. ereal (side_now R a t)) n m"

lemma side_noted_at_first: "side_noted R 0 a No_Notes" "side_noted R n a m \<Longrightarrow> side_noted S 0 a m"
proof -
  note first = last_noted_at_first[OF folding_lanes(1)]
  show "side_noted R 0 a No_Notes" by (induction a) (simp_all add: first(1) split: shift.split)
  show "side_noted R n a m \<Longrightarrow> side_noted S 0 a m" by (induction a arbitrary: m) (auto intro: first(2) split: shift.splits)
qed

definition brings :: "column array \<Rightarrow> row \<Rightarrow> bool" where "brings x y \<longleftrightarrow> (\<forall>j. in_lane (cell x j) i = ereal (cell y j))"

lemma step_side_lane:
  assumes "in_lane ages i = ereal (real n)" "brings x (R n)"
  shows "side_noted R n a m \<Longrightarrow>
    side_lane (fst (step_side M ages x a m)) = ereal (side_now R a n) \<and> side_noted R (Suc n) a (snd (step_side M ages x a m))"
proof (induction a arbitrary: m)
  case (S_Initial j)
  with assms(2) over_all_lane[OF folding_lanes(1) assms(1), of "\<lambda>_. True" "(Unasked (cell x j), No_Notes)" "\<lambda>t. ereal (cell (R t) j)"]
  show ?case by (simp add: brings_def side_now_def fold_of_earlier del: upt_Suc)
next
  case (S_Shift s a)
  let ?part = "step_side M ages x a (left_notes m)" and ?X = "\<lambda>t. ereal (side_now R a t)"
  from S_Shift have part: "side_lane (fst ?part) = ?X n" "side_noted R (Suc n) a (snd ?part)" by simp_all
  have "side_now R (S_Shift s a) n = side_now R a (hop_back s n)" by (simp add: side_now_def Let_def)
  with S_Shift.prems part(2) over_all_lane[where X = ?X, OF folding_lanes(1) assms(1) part(1)]
    over_last_lane[where X = ?X, OF folding_lanes(1) assms(1) part(1)]
  show ?case by (cases s) (simp_all add: hop_back_def fold_of_earlier del: upt_Suc)
qed (use assms(2) in \<open>simp_all add: brings_def side_now_def band_at_def case_prod_beta\<close>)

subsection \<open>Plans\<close>

definition weighing_now :: "(nat \<Rightarrow> row) \<Rightarrow> bool \<Rightarrow> weighing \<Rightarrow> nat \<Rightarrow> level" where
  "weighing_now R g w t = (case w of Weighing f r a b \<Rightarrow> level_under (\<lambda>_. g) (weighed M f r (side_now R a t) (side_now R b t)))"

primrec plan_now :: "(question \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> row) \<Rightarrow> weighing plan \<Rightarrow> nat \<Rightarrow> ereal" where
  "plan_now \<rho> R (P_Const c) = (\<lambda>t. endless c)"
| "plan_now \<rho> R (P_Atom w) = (\<lambda>t. measure_of (\<rho> Q_Margin) (weighing_now R (\<rho> Q_Gap) w t))"
| "plan_now \<rho> R (P_Ages c j k) = (\<lambda>t. endless ((j \<le> t \<and> t < k) = c))"
| "plan_now \<rho> R (P_End c) = (\<lambda>t. endless (\<rho> (Q_End c)))"
| "plan_now \<rho> R (P_Link c p q) = (\<lambda>t. extremum c (plan_now \<rho> R p t) (plan_now \<rho> R q t))"
| "plan_now \<rho> R (P_Wait l T c e p q) = (\<lambda>t. since_after c e (plan_now \<rho> R p) (plan_now \<rho> R q) (Suc t))"
| "plan_now \<rho> R (P_Window l T c x p) = (\<lambda>t. case x of
      Exactly_Off d \<Rightarrow> if t < d then endless c else plan_now \<rho> R p (t - d)
    | Up_To w \<Rightarrow> fold_of (extremum c) (last_steps w (plan_now \<rho> R p) (Suc t))
    | Over_Time _ \<Rightarrow> plan_now \<rho> R p t)"

primrec plan_noted :: "(question \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> row) \<Rightarrow> nat \<Rightarrow> weighing plan \<Rightarrow> notebook \<Rightarrow> bool" where
  "plan_noted \<rho> R n (P_Const c) m \<longleftrightarrow> True"
| "plan_noted \<rho> R n (P_Atom w) m \<longleftrightarrow> side_noted R n (left_side w) (left_notes m) \<and> side_noted R n (right_side w) (right_notes m)"
| "plan_noted \<rho> R n (P_Ages c j k) m \<longleftrightarrow> True"
| "plan_noted \<rho> R n (P_End c) m \<longleftrightarrow> True"
| "plan_noted \<rho> R n (P_Link c p q) m \<longleftrightarrow> plan_noted \<rho> R n p (left_notes m) \<and> plan_noted \<rho> R n q (right_notes m)"
| "plan_noted \<rho> R n (P_Wait l T c e p q) m \<longleftrightarrow> plan_noted \<rho> R n p (left_notes m) \<and> plan_noted \<rho> R n q (right_notes m) \<and>
    (0 < n \<longrightarrow> band_at \<rho> i (noted_band m) = since_after c e (plan_now \<rho> R p) (plan_now \<rho> R q) n)"
| "plan_noted \<rho> R n (P_Window l T c x p) m \<longleftrightarrow> plan_noted \<rho> R n p (left_notes m) \<and> (case x of
      Exactly_Off d \<Rightarrow> last_noted (\<lambda>a b. a) (band_at \<rho> i) d (plan_now \<rho> R p) n m
    | Up_To w \<Rightarrow> last_noted (extremum c) (band_at \<rho> i) w (plan_now \<rho> R p) n m
    | Over_Time _ \<Rightarrow> True)"

lemma plan_noted_at_first: "plan_noted \<rho> R 0 p No_Notes" "plan_noted \<rho> R n p m \<Longrightarrow> plan_noted \<rho> S 0 p m"
proof -
  note first = folding_lanes[THEN last_noted_at_first(1)] and again = folding_lanes[THEN last_noted_at_first(2)]
  show "plan_noted \<rho> R 0 p No_Notes" by (induction p) (simp_all add: first side_noted_at_first(1) split: stretch.split)
  show "plan_noted \<rho> R n p m \<Longrightarrow> plan_noted \<rho> S 0 p m"
    by (induction p arbitrary: m) (auto intro: again side_noted_at_first(2) split: stretch.splits)
qed

theorem step_plan_lane:
  assumes "in_lane ages i = ereal (real n)" "brings x (R n)"
  shows "in_lockstep p \<Longrightarrow> plan_noted \<rho> R n p m \<Longrightarrow>
    band_at \<rho> i (fst (step_plan M ages x p m)) = plan_now \<rho> R p n \<and> plan_noted \<rho> R (Suc n) p (snd (step_plan M ages x p m))"
proof (induction p arbitrary: m)
  case (P_Atom w)
  note side = step_side_lane[where R = R, OF assms]
  with P_Atom side[THEN conjunct1, unfolded band_at_def if_True] show ?case
    by (cases w) (simp add: case_prod_beta weighing_now_def weigh_lanes_lane[where a = "side_now R (left_side w) n" and b = "side_now R (right_side w) n"])
next
  case (P_Wait l T c e p q)
  then show ?case by (cases "n = 0") (simp_all add: case_prod_beta Let_def band_at_younger[OF assms(1)])
next
  case (P_Window l T c s p)
  let ?part = "step_plan M ages x p (left_notes m)"
  from P_Window have part: "band_at \<rho> i (fst ?part) = plan_now \<rho> R p n" "plan_noted \<rho> R (Suc n) p (snd ?part)" by simp_all
  with P_Window.prems folding_lanes[THEN over_last_lane[where X = "plan_now \<rho> R p", OF _ assms(1) part(1)]] show ?case
    by (cases s) (simp_all add: case_prod_beta Let_def band_at_younger[OF assms(1)] fold_of_earlier del: upt_Suc)
qed (simp_all add: case_prod_beta band_at_younger[OF assms(1)])

end

end
