section \<open>Substituting in a template gives the steps for any \<open>\<gamma>\<close>\<close>

theory Template_Correct
  imports Template Term_Frames
begin

primrec substituted_call :: "(number \<Rightarrow> number) \<Rightarrow> call \<Rightarrow> call"
  where "substituted_call f (Call a b as count down) = Call a b (map (substituted f) as) count down"

lemma substituted_call_parts [simp]:
  "family (substituted_call f c) = family c" "member (substituted_call f c) = member c"
  "operands (substituted_call f c) = map (substituted f) (operands c)"
  "repeats (substituted_call f c) = repeats c" "downward (substituted_call f c) = downward c"
  by (cases c; simp)+

subsection \<open>The layout does not look at numbers\<close>

lemma substituted_rows [simp]: "places_of (substituted f a) = places_of a" "reaches n (substituted f a) = reaches n a"
  "housed h (substituted f a) = substituted f (housed h a)" "accessible (u, substituted f a, w) = accessible (u, a, w)"
  by (cases a; simp)+

lemma substituted_cases [simp]:
  "case_argument (\<lambda>_. y) along origin via (substituted f a) = case_argument (\<lambda>_. y) along origin via a"
  by (cases a) simp_all

definition substituted_uses :: "(number \<Rightarrow> number) \<Rightarrow> use list \<Rightarrow> use list"
  where "substituted_uses f = map (\<lambda>u. (fst u, substituted f (fst (snd u)), snd (snd u)))"

lemma written_substituted [simp]: "written_rows (substituted_uses f us) = written_rows us"
  by (induction us) (auto simp: written_rows_def substituted_uses_def)

lemma loopable_substituted [simp]: "loopable (substituted_uses f us) = loopable us"
  and independent_substituted [simp]: "independent (substituted_uses f us) = independent us"
  unfolding loopable_def independent_def written_substituted
  by (simp_all add: substituted_uses_def list_all_iff Let_def split_def comp_def cong: argument.case_cong)

definition substituted_bound :: "(number \<Rightarrow> number) \<Rightarrow> bound_call \<Rightarrow> bound_call" where
  "substituted_bound f b = Bound_Call (kernel_number b) (substituted_uses f (call_uses b)) (call_count b) (call_down b)"

lemma bind_substituted:
  "has_operands dir c \<Longrightarrow> bind_call dir (substituted_call f c) = map_option (substituted_bound f) (bind_call dir c)"
  by (fastforce simp: has_operands_def bind_call_def substituted_bound_def substituted_uses_def list_all_iff Let_def
      split: option.split)

lemma live_substituted:
  "list_all (has_operands dir) calls \<Longrightarrow>
    live_calls dir wanted (map (substituted_call f) calls) later (map (apfst (substituted_bound f)) kept) =
    map_option (apsnd (map (apfst (substituted_bound f)))) (live_calls dir wanted calls later kept)"
proof (induction calls arbitrary: later kept)
  case (Cons c calls)
  have rows: "fold (\<lambda>(_, a, _). fold note_row (reaches n a)) (substituted_uses f us) =
      fold (\<lambda>(_, a, _). fold note_row (reaches n a)) us" for n us
    by (simp add: substituted_uses_def fold_map comp_def split_def)
  have parts: "call_uses (substituted_bound f b) = substituted_uses f (call_uses b)"
    "call_count (substituted_bound f b) = call_count b" for b by (simp_all add: substituted_bound_def)
  from Cons.prems Cons.IH[of _ "(_, _) # kept"] Cons.IH[of _ kept] show ?case
    by (simp add: bind_substituted parts rows split: option.split prod.split)
qed simp

definition substituted_allocation :: "(number \<Rightarrow> number) \<Rightarrow> allocation \<Rightarrow> allocation" where
  "substituted_allocation f A = Allocation (homes A) (spare A) (slot_count A) (map (substituted_step f) (emitted A))"

lemma fold_commutes: "(\<And>x s. g x (h s) = h (g' x s)) \<Longrightarrow> fold g xs (h s) = h (fold g' xs s)"
  by (induction xs arbitrary: s) simp_all

lemma place_substituted:
  "place_call filled wanted cells (apfst (substituted_bound f) e) (substituted_allocation f A) =
    substituted_allocation f (place_call filled wanted cells e A)"
proof -
  let ?h = "substituted_allocation f" and ?open = "\<lambda>(_, a, _). fold (open_row filled cells) (places_of a)"
  have "open_row filled cells p (?h B) = ?h (open_row filled cells p B)" for p B
    by (simp add: open_row_def substituted_allocation_def Let_def split: list.split)
  then have "fold (open_row filled cells) ps (?h B) = ?h (fold (open_row filled cells) ps B)" for ps B
    by (rule fold_commutes)
  then have opened: "fold ?open (substituted_uses f us) (?h B) = ?h (fold ?open us B)" for us B
    unfolding substituted_uses_def fold_map by (intro fold_commutes) (simp add: split_def)
  have home: "home_of (?h B) = home_of B" for B by (simp add: fun_eq_iff home_of_def substituted_allocation_def)
  have "map (substituted_step f) [Inspect p (h p). p \<leftarrow> ps, fst p = Signals] = [Inspect p (h p). p \<leftarrow> ps, fst p = Signals]"
    for h ps by (induction ps) simp_all
  then have run: "emit_run (substituted_bound f b) (?h B) = ?h (emit_run b B)" for b B
    unfolding emit_run_def home
    by (simp add: substituted_bound_def substituted_allocation_def Let_def) (simp add: substituted_uses_def split_def)
  have "close_row wanted cells p (?h B) = ?h (close_row wanted cells p B)" for p B
    unfolding close_row_def home by (simp add: substituted_allocation_def Let_def)
  then have closed: "fold (close_row wanted cells) ps (?h B) = ?h (fold (close_row wanted cells) ps B)" for ps B
    by (rule fold_commutes)
  have "call_uses (substituted_bound f b) = substituted_uses f (call_uses b)" for b by (simp add: substituted_bound_def)
  then show ?thesis by (cases e) (simp add: opened run closed)
qed

lemma lay_out_substituted:
  assumes "list_all (has_operands dir) calls"
  shows "lay_out dir filled wanted (map (substituted_call f) calls) =
    map_option (apsnd (map (substituted_step f))) (lay_out dir filled wanted calls)"
proof -
  let ?empty = "Allocation Empty Empty 0 []"
  have "fold (place_call filled wanted cells) (map (apfst (substituted_bound f)) kept) (substituted_allocation f A) =
      substituted_allocation f (fold (place_call filled wanted cells) kept A)" for cells kept A
    unfolding fold_map by (rule fold_commutes) (simp only: comp_def place_substituted)
  from this[of _ _ ?empty] live_substituted[of dir "rev calls" wanted f Empty "[]"] assms show ?thesis
    by (cases "live_calls dir wanted (rev calls) Empty []")
      (auto simp: lay_out_def rev_map substituted_allocation_def Let_def)
qed

subsection \<open>A queue depends on its scales only through their numbers\<close>

context
  fixes f and Z\<^sub>0 Z :: scales
  assumes maps: "map f (scale_numbers Z\<^sub>0) = scale_numbers Z"
begin

private abbreviation "U\<^sub>0 \<equiv> units_of Z\<^sub>0"
private abbreviation "U \<equiv> units_of Z"

private lemma mapped:
  "f (Finite (bit_size Z\<^sub>0)) = Finite (bit_size Z)" "f (Finite (per_gamma U\<^sub>0)) = Finite (per_gamma U)"
  "f (Finite (curvature U\<^sub>0)) = Finite (curvature U)" "f (Finite (factor U\<^sub>0 p)) = Finite (factor U p)"
  using maps by (cases p; simp add: scale_numbers_def Let_def)+

private lemma fixed: "map (substituted f) (fixed_arguments U\<^sub>0 z) = fixed_arguments U z"
proof (cases z)
  case (Final c p)
  with maps show ?thesis by (cases c; cases p) (simp_all add: scale_numbers_def fixed_arguments_def Let_def)
qed (use maps in \<open>simp add: scale_numbers_def fixed_arguments_def Let_def\<close>)

private lemma source:
  "map (substituted f) (arguments V N e) = arguments V N e \<Longrightarrow> map (substituted f) (arguments U\<^sub>0 N e) = arguments U N e"
  by (induction e) (simp_all add: fixed mapped leaf_arguments_def)

private lemma pullbacks:
  "map g (pullback_calls c j ps) = pullback_calls c j ps \<Longrightarrow> (\<And>m. g (c m) = c m \<Longrightarrow> g (c\<^sub>0 m) = c' m) \<Longrightarrow>
    map g (pullback_calls c\<^sub>0 j ps) = pullback_calls c' j ps"
  by (induction ps arbitrary: j) (auto split: if_splits)

private lemma forward: "map (substituted_call f) (forward_calls V N j) = forward_calls V N j \<Longrightarrow>
    map (substituted_call f) (forward_calls U\<^sub>0 N j) = forward_calls U N j"
  by (cases j) (auto simp: each_arguments_def total_arguments_def Let_def fixed source)

private lemma backward: "map (substituted_call f) (backward_calls V N j) = backward_calls V N j \<Longrightarrow>
    map (substituted_call f) (backward_calls U\<^sub>0 N j) = backward_calls U N j"
  by (cases j; simp add: Let_def; erule pullbacks) (auto simp: each_arguments_def total_arguments_def fixed source)

private lemma gathered:
  "map g (concat (map c xs)) = concat (map c xs) \<Longrightarrow> (\<And>x. map g (c x) = c x \<Longrightarrow> map g (c\<^sub>0 x) = c' x) \<Longrightarrow>
    map g (concat (map c\<^sub>0 xs)) = concat (map c' xs)"
  by (induction xs) simp_all

private lemma reports:
  "map (substituted_call f) (enumerated (report_call S h V want N) i rs []) = enumerated (report_call S h V want N) i rs [] \<Longrightarrow>
    map (substituted_call f) (enumerated (report_call S (bit_size Z\<^sub>0) U\<^sub>0 want N) i rs []) =
    enumerated (report_call S (bit_size Z) U want N) i rs []"
  by (auto simp: enumerated_map rev_map[symmetric] report_call_def end_arguments_def fixed mapped)

lemma queue_substituted:
  assumes "map (substituted_call f) (snd (queue_for sweeps P S Z\<^sub>1 want N)) = snd (queue_for sweeps P S Z\<^sub>1 want N)"
  shows "map (substituted_call f) (snd (queue_for sweeps P S Z\<^sub>0 want N)) = snd (queue_for sweeps P S Z want N)"
proof -
  have parts: "snd (queue_for sweeps P S Y want N) = search_calls (search_levels P) N (to_search P) [] @
      concat (map (forward_calls (units_of Y) N) (rev (jobs P))) @
      enumerated (report_call S (bit_size Y) (units_of Y) want N) 0 (results P) [] @
      (if sweeps then seed_call S want N (fst (hd (results P))) # concat (map (backward_calls (units_of Y) N) (jobs P)) else [])"
    for Y by (simp add: queue_for_def gradient_queue_def value_queue_def value_calls_def search_calls_def gather_concat
      enumerated_map fold_Cons_rev Let_def)
  let ?g = "map (substituted_call f)"
  let ?forward = "\<lambda>V. concat (map (forward_calls V N) (rev (jobs P)))"
  let ?backward = "\<lambda>V. concat (map (backward_calls V N) (jobs P))"
  have there: "?g (?forward V) = ?forward V \<Longrightarrow> ?g (?forward U\<^sub>0) = ?forward U" for V
    by (erule gathered) (erule forward)
  have "back": "?g (?backward V) = ?backward V \<Longrightarrow> ?g (?backward U\<^sub>0) = ?backward U" for V
    by (erule gathered) (erule backward)
  from assms there[of "units_of Z\<^sub>1"] "back"[of "units_of Z\<^sub>1"] reports[of S "bit_size Z\<^sub>1" "units_of Z\<^sub>1" want N 0]
  show ?thesis unfolding parts by (cases sweeps) simp_all
qed

end

lemma with_terms_substituted:
  assumes "map (substituted_call f) (with_terms sweeps m es N calls\<^sub>1) = with_terms sweeps m es N calls\<^sub>1"
  shows "map (substituted_call f) calls\<^sub>1 = calls\<^sub>1"
    and "signals_named calls = signals_named calls\<^sub>1 \<Longrightarrow>
      map (substituted_call f) (with_terms sweeps m es N calls) = with_terms sweeps m es N (map (substituted_call f) calls)"
proof -
  have named: "signals_named (map (substituted_call f) calls) = signals_named calls"
    by (simp add: signals_named_def fold_map comp_def)
  have swap: "substituted_call f (renumbered k c) = renumbered k (substituted_call f c)"
    and same: "renumbered k c = renumbered k d \<longleftrightarrow> c = d" for k c d
    by (cases c; cases d; simp add: renumbered_def)+
  from assms show "map (substituted_call f) calls\<^sub>1 = calls\<^sub>1"
    by (auto simp: with_terms_parts swap same intro: map_idI)
  from assms show "signals_named calls = signals_named calls\<^sub>1 \<Longrightarrow>
      map (substituted_call f) (with_terms sweeps m es N calls) = with_terms sweeps m es N (map (substituted_call f) calls)"
    by (cases sweeps) (simp_all add: with_terms_parts named swap)
qed

theorem template_correct:
  assumes made: "template dirs sweeps trained m es P S Z want N x = Some (count, ss)" and "smoothed Z' = smoothed Z"
  defines "q \<equiv> queue_for sweeps P S Z' want N"
  shows "steps_for (dirs (fst q)) sweeps trained m es N (snd q) = Some (count, map (substituted_step (substitution x Z')) ss)"
proof -
  let ?xs = "scale_numbers (placeholders x)" and ?calls = "\<lambda>Y. snd (queue_for sweeps P S Y want N)"
  let ?all = "\<lambda>Y. with_terms sweeps m es N (?calls Y)" and ?f = "substitution x"
  have "fst q = fst (queue_for sweeps P S Z want N)"
    using assms(2) by (simp add: q_def queue_for_def gradient_queue_def value_queue_def)
  with made have distinct: "distinct ?xs" and avoided: "list_all (avoids ?xs) (?all Z)"
    and complete: "list_all (has_operands (dirs (fst q))) (?all (placeholders x))"
    and laid: "lay_out (dirs (fst q)) (is_input m) (is_result m trained) (?all (placeholders x)) = Some (count, ss)"
    by (auto simp: template_def Let_def split: if_splits)
  have length: "length ?xs = length (scale_numbers Y)" for Y by (simp add: scale_numbers_def Let_def)
  have maps: "map (?f Y) ?xs = scale_numbers Y" for Y
    using distinct length[of Y] by (intro nth_equalityI) (simp_all add: substitution_def map_of_zip_nth)
  have "a \<notin> set ?xs \<Longrightarrow> ?f Y a = a" for a Y
    using map_of_zip_is_None[OF length[of Y], of a] by (simp add: substitution_def)
  then have "(case a of Scalar y \<Rightarrow> y \<notin> set ?xs | _ \<Rightarrow> True) \<Longrightarrow> substituted (?f Y) a = a" for a Y
    by (cases a) simp_all
  then have "avoids ?xs c \<Longrightarrow> substituted_call (?f Y) c = c" for c Y
    by (cases c) (auto simp: avoids_def list_all_iff intro!: map_idI)
  with avoided have "map (substituted_call (?f Y)) (?all Z) = ?all Z" for Y by (simp add: list_all_iff map_idI)
  note terms = with_terms_substituted[OF this]
  have queue: "map (substituted_call (?f Y)) (?calls (placeholders x)) = ?calls Y" for Y
    by (rule queue_substituted[OF maps terms(1)])
  have "signals_named (?calls (placeholders x)) = signals_named (?calls Z)"
    unfolding queue[of Z, symmetric] by (simp add: signals_named_def fold_map comp_def)
  from terms(2)[OF this, of Z'] lay_out_substituted[OF complete, where f = "?f Z'"] laid show ?thesis
    by (simp add: steps_for_def queue q_def)
qed

end
