section \<open>The monitor of many traces at once\<close>

theory Lockstep
  imports Watching Lockstep_Windows
begin

text \<open>
  If plans only look back, and by counts of steps, then every trace takes the same way through them. So a step is a few
  operations on columns, with a trace in each lane. Each lane has an age, and reads nothing from before it restarted.
\<close>

primrec side_in_lockstep :: "comparand \<Rightarrow> bool" where
  "side_in_lockstep (S_Number a) \<longleftrightarrow> True"
| "side_in_lockstep (S_Signal j) \<longleftrightarrow> True"
| "side_in_lockstep (S_Initial j) \<longleftrightarrow> True"
| "side_in_lockstep (S_Unary f a) \<longleftrightarrow> side_in_lockstep a"
| "side_in_lockstep (S_Binary f a b) \<longleftrightarrow> side_in_lockstep a \<and> side_in_lockstep b"
| "side_in_lockstep (S_Narrow a) \<longleftrightarrow> side_in_lockstep a"
| "side_in_lockstep (S_Shift s a) \<longleftrightarrow>
    (case s of By_Steps T _ \<Rightarrow> T = Past | By_Time _ \<Rightarrow> False | To_Start \<Rightarrow> True) \<and> side_in_lockstep a"

primrec in_lockstep :: "weighing plan \<Rightarrow> bool" where
  "in_lockstep (P_Const c) \<longleftrightarrow> True"
| "in_lockstep (P_Atom w) \<longleftrightarrow> side_in_lockstep (left_side w) \<and> side_in_lockstep (right_side w)"
| "in_lockstep (P_Ages c i j) \<longleftrightarrow> True"
| "in_lockstep (P_End c) \<longleftrightarrow> True"
| "in_lockstep (P_Link c p q) \<longleftrightarrow> in_lockstep p \<and> in_lockstep q"
| "in_lockstep (P_Wait l T c e p q) \<longleftrightarrow> T = Past \<and> in_lockstep p \<and> in_lockstep q"
| "in_lockstep (P_Window l T c x p) \<longleftrightarrow> T = Past \<and> (case x of Over_Time _ \<Rightarrow> False | _ \<Rightarrow> True) \<and> in_lockstep p"

subsection \<open>What is remembered\<close>

text \<open>Each part of a plan or a side may note a band from the step before, and a sash. Its own parts have their notes below.\<close>

datatype notebook = No_Notes | Notes band sash notebook notebook

definition noted_band :: "notebook \<Rightarrow> band" where "noted_band m = (case m of No_Notes \<Rightarrow> sure_band False | Notes b _ _ _ \<Rightarrow> b)"
definition noted_sash :: "notebook \<Rightarrow> sash" where "noted_sash m = (case m of No_Notes \<Rightarrow> empty_sash | Notes _ s _ _ \<Rightarrow> s)"
definition left_notes :: "notebook \<Rightarrow> notebook" where "left_notes m = (case m of No_Notes \<Rightarrow> No_Notes | Notes _ _ a _ \<Rightarrow> a)"
definition right_notes :: "notebook \<Rightarrow> notebook" where "right_notes m = (case m of No_Notes \<Rightarrow> No_Notes | Notes _ _ _ b \<Rightarrow> b)"

definition both_notes :: "notebook \<Rightarrow> notebook \<Rightarrow> notebook"
  where "both_notes a b = (case (a, b) of (No_Notes, No_Notes) \<Rightarrow> No_Notes | _ \<Rightarrow> Notes (sure_band False) empty_sash a b)"

text \<open>The fold of a part over all of a lane's steps, and over the last \<open>w + 1\<close> of them.\<close>

definition over_all :: "(band \<Rightarrow> band \<Rightarrow> band) \<Rightarrow> column \<Rightarrow> notebook \<Rightarrow> band \<times> notebook \<Rightarrow> band \<times> notebook" where
  "over_all f ages m part = (let x = fst part; y = while_younger ages 1 x (f (noted_band m) x)
    in (y, Notes y empty_sash (snd part) No_Notes))"

definition over_last :: "(band \<Rightarrow> band \<Rightarrow> band) \<Rightarrow> nat \<Rightarrow> column \<Rightarrow> notebook \<Rightarrow> band \<times> notebook \<Rightarrow> band \<times> notebook" where
  "over_last f w ages m part = (let y = fst (over_all f ages m part); s = sash_step f w (fst part) (noted_sash m)
    in (while_younger ages w y (sash_total f s), Notes y s (snd part) No_Notes))"

abbreviation (input) "earlier \<equiv> \<lambda>a b. a"

subsection \<open>A step\<close>

primrec step_side :: "maths \<Rightarrow> column \<Rightarrow> column array \<Rightarrow> comparand \<Rightarrow> notebook \<Rightarrow> band \<times> notebook" where
  "step_side M ages x (S_Number a) m = (Unasked (every_lane a), No_Notes)"
| "step_side M ages x (S_Signal j) m = (Unasked (cell x j), No_Notes)"
| "step_side M ages x (S_Initial j) m = over_all earlier ages m (Unasked (cell x j), No_Notes)"
| "step_side M ages x (S_Unary f a) m =
    (case step_side M ages x a m of (u, m) \<Rightarrow> (zip_bands (\<lambda>u _. map_lanes (unary_maths M f) u) u u, m))"
| "step_side M ages x (S_Binary f a b) m = (case step_side M ages x a (left_notes m) of (u, l) \<Rightarrow>
    case step_side M ages x b (right_notes m) of (v, r) \<Rightarrow> (zip_bands (\<lambda>u v. zip_lanes u v (binary_maths M f)) u v, both_notes l r))"
| "step_side M ages x (S_Narrow a) m =
    (case step_side M ages x a m of (u, m) \<Rightarrow> (zip_bands (\<lambda>u _. map_lanes (narrowing_maths M) u) u u, m))"
| "step_side M ages x (S_Shift s a) m =
    (case s of By_Steps _ d \<Rightarrow> over_last earlier d | _ \<Rightarrow> over_all earlier) ages m (step_side M ages x a (left_notes m))"

definition compare_lanes :: "relation \<Rightarrow> column \<Rightarrow> column \<Rightarrow> column" where
  "compare_lanes r u v = (let yes = endless_lanes True; no = endless_lanes False in case r of
      Lt \<Rightarrow> where_less u v yes no | Le \<Rightarrow> where_less v u no yes
    | Eq \<Rightarrow> where_less u v no (where_less v u no yes) | Ne \<Rightarrow> where_less u v yes (where_less v u yes no))"

definition sort_number :: "number_sort \<Rightarrow> real"
  where "sort_number s = (case s of Ordinary_Number \<Rightarrow> 0 | Endless_Number \<Rightarrow> 1 | Not_A_Number \<Rightarrow> 1 + 1)"

text \<open>This is \<open>weighed\<close>. In doubles, adding 0 turns a margin of \<open>-0\<close> into 0.\<close>

definition weigh_lanes :: "maths \<Rightarrow> bool \<Rightarrow> relation \<Rightarrow> column \<Rightarrow> column \<Rightarrow> band" where
  "weigh_lanes M f r u v = (let a = zip_lanes u v (\<lambda>u v. margin_between r u v + 0) in
    if any_lane a (\<lambda>a. case sort_of_number M a of Ordinary_Number \<Rightarrow> False | _ \<Rightarrow> True) then
      let sorts = map_lanes (\<lambda>a. sort_number (sort_of_number M a)) a; one = every_lane 1; verdict = Unasked (compare_lanes r u v)
      in zip_bands (where_less sorts one) (if f then verdict else Asking Q_Margin verdict (Unasked a))
        (zip_bands (where_less one sorts) (asked_band Q_Gap) verdict)
    else if f then Unasked (compare_lanes r u v)
    else if any_lane a (\<lambda>a. a = 0) then Asking Q_Margin (Unasked (compare_lanes r u v)) (Unasked a) else Unasked a)"

abbreviation (input) "sides_of \<equiv> band_under (\<lambda>_. True)"

primrec step_plan :: "maths \<Rightarrow> column \<Rightarrow> column array \<Rightarrow> weighing plan \<Rightarrow> notebook \<Rightarrow> band \<times> notebook" where
  "step_plan M ages x (P_Const c) m = (sure_band c, No_Notes)"
| "step_plan M ages x (P_Atom w) m = (case w of Weighing f r a b \<Rightarrow> case step_side M ages x a (left_notes m) of (u, l) \<Rightarrow>
    case step_side M ages x b (right_notes m) of (v, k) \<Rightarrow> (weigh_lanes M f r (sides_of u) (sides_of v), both_notes l k))"
| "step_plan M ages x (P_Ages c i j) m =
    (while_younger ages i (sure_band (\<not> c)) (while_younger ages j (sure_band c) (sure_band (\<not> c))), No_Notes)"
| "step_plan M ages x (P_End c) m = (asked_band (Q_End c), No_Notes)"
| "step_plan M ages x (P_Link c p q) m = (case step_plan M ages x p (left_notes m) of (u, l) \<Rightarrow>
    case step_plan M ages x q (right_notes m) of (v, r) \<Rightarrow> (link_bands c u v, both_notes l r))"
| "step_plan M ages x (P_Wait _ T c e p q) m = (case step_plan M ages x p (left_notes m) of (u, l) \<Rightarrow>
    case step_plan M ages x q (right_notes m) of (v, r) \<Rightarrow>
    let y = link_bands (\<not> c) v (link_bands c u (while_younger ages 1 (sure_band e) (noted_band m))) in (y, Notes y empty_sash l r))"
| "step_plan M ages x (P_Window _ T c s p) m = (let part = step_plan M ages x p (left_notes m) in case s of
      Exactly_Off d \<Rightarrow> (case over_last earlier d ages m part of (y, m) \<Rightarrow> (while_younger ages d (sure_band c) y, m))
    | Up_To w \<Rightarrow> over_last (link_bands c) w ages m part
    | Over_Time _ \<Rightarrow> part)"

subsection \<open>The monitor\<close>

text \<open>The fields of a \<open>standing\<close>, after one for \<open>Depends_On_Gap\<close>. A flag is true where its column is positive.\<close>

datatype lane_standings = Lane_Standings (gap_lanes: column) (holding_lanes: column)
  (robustness_lanes: column) (lower_lanes: column) (upper_lanes: column) (decided_lanes: column)

primrec answers_for :: "bool \<Rightarrow> bool \<Rightarrow> outlook \<Rightarrow> question \<Rightarrow> bool" where
  "answers_for sized g z Q_Margin = sized"
| "answers_for sized g z Q_Gap = g"
| "answers_for sized g z (Q_End c) = z c"

definition standings_in :: "band \<Rightarrow> lane_standings" where
  "standings_in b = (let
      now = (\<lambda>sized g. band_under (answers_for sized g (\<lambda>c. c)) b); bound = (\<lambda>sized g. band_under (answers_for sized g (\<lambda>_. g)) b);
      yes = endless_lanes True; no = endless_lanes False; if_positive = where_less (every_lane 0);
      gaps = (if asks_gap b then where_less (now True False) (now True True) yes (if_positive (now False False) no (now False True)) else no)
    in Lane_Standings gaps (now False False) (now True False) (bound True False) (bound True True)
      (if_positive (bound False False) yes (if_positive (bound False True) no yes)))"

text \<open>A troop is the state of some traces: their ages, and the notes of each plan.\<close>

datatype troop = Troop (troop_ages: column) (troop_notes: "notebook list")

definition new_troop :: "watcher \<Rightarrow> troop" where "new_troop shared = Troop (every_lane 0) (map (\<lambda>_. No_Notes) (watched_plans shared))"

primrec troop_restart :: "column \<Rightarrow> troop \<Rightarrow> troop"
  where "troop_restart resets (Troop ages ms) = Troop (where_less (every_lane 0) resets (every_lane 0) ages) ms"

text \<open>Before the start a lane fails if it stops, and may get any score: that is what \<open>Q_End False\<close> gives.\<close>

definition troop_step :: "watcher \<Rightarrow> column array \<Rightarrow> troop \<Rightarrow> troop \<times> lane_standings list" where
  "troop_step shared x state = (case shared of Watcher M k ps _ \<Rightarrow> case state of Troop ages ms \<Rightarrow>
    let steps = map (\<lambda>(p, m). step_plan M ages x p m) (zip ps ms)
    in (Troop (map_lanes (\<lambda>t. t + 1) ages) (map snd steps),
      map (\<lambda>(b, _). standings_in (while_younger ages k (asked_band (Q_End False)) b)) steps))"

end
