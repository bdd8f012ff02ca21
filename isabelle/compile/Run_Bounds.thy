section \<open>Computing the error bounds\<close>

theory Run_Bounds
  imports Translate Least_Levels
begin

text \<open>
  The bounds depend on no signal, so a small interpreter runs the instructions on single floats. Each
  instruction takes a time that is linear in the number of steps.
\<close>

subsection \<open>Scans\<close>

text \<open>A scan starts at the far end, so it holds the value for a step at the position \<open>room\<close> of that step.\<close>

definition scan_array :: "tense \<Rightarrow> nat \<Rightarrow> 'a \<Rightarrow> (nat \<Rightarrow> 'a \<Rightarrow> 'a) \<Rightarrow> 'a array"
  where "scan_array T n z f = accumulate n z (\<lambda>k. f (room T n k))"

lemma scan_array_step:
  assumes "t < n"
  shows "cell (scan_array T n z f) (room T n t) =
    f t (if 0 < room T n t then cell (scan_array T n z f) (room T n (move T t 1)) else z)"
proof -
  have "room T n (room T n t) = t" using assms by (cases T) simp_all
  then show ?thesis
    unfolding scan_array_def by (subst cell_accumulate[OF room_less[OF assms]]) (simp add: room_move)
qed

lemma scan_array_foldr: "t < n \<Longrightarrow> cell (scan_array T n z f) (room T n t) = foldr f (onward T n t) z"
proof (induction rule: onward_induct[where T = T])
  case (step t)
  then show ?case by (subst scan_array_step[OF step(1)], subst onward_step) simp
qed

subsection \<open>Selectors\<close>

text \<open>The count of a step exceeds its neighbour's by at most one, so it is found by counting down.\<close>

fun count_down :: "(nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> nat"
  where "count_down P k = (if k = 0 \<or> P (k - 1) then k else count_down P (k - 1))"

declare count_down.simps [simp del]

lemma count_down_eq: "c \<le> k \<Longrightarrow> (\<And>d. d < k \<Longrightarrow> P d \<longleftrightarrow> d < c) \<Longrightarrow> count_down P k = c"
  by (induction k) (subst count_down.simps; auto simp: le_Suc_eq)+

definition short_counts :: "tense \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> nat array" where
  "short_counts T n \<tau> incl x =
    scan_array T n 0 (\<lambda>t k. count_down (\<lambda>d. short_of incl x (elapsed T \<tau> t d)) (Suc k))"

lemma short_counts_correct:
  assumes "rising n \<tau>" "t < n"
  shows "cell (short_counts T n \<tau> incl x) (room T n t) = steps_short T n \<tau> incl x t"
  using assms(2)
proof (induction rule: onward_induct[where T = T])
  case (step t)
  let ?c = "steps_short T n \<tau> incl x"
  define k where "k = (if 0 < room T n t then ?c (move T t 1) else 0)"
  have "k \<le> room T n t" using steps_short_room[of T n \<tau> incl x "move T t 1"] by (auto simp: k_def room_move)
  moreover have "\<not> Suc k < ?c t"
  proof
    assume "Suc k < ?c t"
    then have inside: "1 + k \<le> room T n t" and "short_of incl x (elapsed T \<tau> t (1 + k))"
      by (simp_all add: less_steps_short[OF assms(1) step(1)])
    then have "short_of incl x (elapsed T \<tau> (move T t 1) k)"
      using elapsed_add[OF assms(1) step(1) inside] elapsed_nonneg[of T \<tau> t 1] by (auto simp: short_of_def)
    with inside step(1) have "k < ?c (move T t 1)"
      by (simp add: less_steps_short[OF assms(1)] move_inside room_move)
    with inside show False by (simp add: k_def split: if_splits)
  qed
  ultimately have "count_down (\<lambda>d. short_of incl x (elapsed T \<tau> t d)) (Suc k) = ?c t"
    by (intro count_down_eq) (linarith, simp add: less_steps_short[OF assms(1) step(1)])
  moreover have "(if 0 < room T n t then cell (short_counts T n \<tau> incl x) (room T n (move T t 1)) else 0) = k"
    using step(2) by (simp add: k_def)
  ultimately show ?case unfolding short_counts_def scan_array_step[OF step(1)] by (simp only:)
qed

text \<open>The exported code does not divide whole numbers, so it counts off their remainders.\<close>

definition remainders :: "nat \<Rightarrow> nat \<Rightarrow> nat array"
  where "remainders n m = accumulate n 0 (\<lambda>k r. if k = 0 \<or> Suc r = m then 0 else Suc r)"

lemma cell_remainders: "k < n \<Longrightarrow> cell (remainders n m) k = k mod m"
  unfolding remainders_def by (induction k) (subst cell_accumulate; simp add: mod_Suc)+

definition span_counts :: "tense \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> span \<Rightarrow> nat array \<times> nat array" where
  "span_counts T n \<tau> s = (case s of
      Between a b \<Rightarrow> (short_counts T n \<tau> False a, short_counts T n \<tau> True b)
    | Before a \<Rightarrow> (accumulate n 0 (\<lambda>_ _. 0), short_counts T n \<tau> False a)
    | First a \<Rightarrow> let r = short_counts T n \<tau> False a in
        (r, accumulate n 0 (\<lambda>k _. if cell r k \<le> k then Suc (cell r k) else cell r k)))"

lemma cell_tabulated: "t < n \<Longrightarrow> cell (accumulate n z (\<lambda>t _. f t)) t = f t"
  by (subst cell_accumulate) simp_all

lemma span_counts_correct:
  assumes "rising n \<tau>" "t < n"
  shows "cell (fst (span_counts T n \<tau> s)) (room T n t) = opens_at T n \<tau> s t"
    and "cell (snd (span_counts T n \<tau> s)) (room T n t) = closes_at T n \<tau> s t"
  by (cases s; simp add: span_counts_def Let_def cell_tabulated room_less assms short_counts_correct)+

fun pick_array :: "nat \<Rightarrow> stamps \<Rightarrow> selector \<Rightarrow> nat option array" where
  "pick_array n \<tau> (Selector T s part) =
    (let ends = span_counts T n \<tau> s;
         w = (case part of Block j \<Rightarrow> two_to j | _ \<Rightarrow> 1);
         rs = remainders n (w + w)
     in accumulate n None (\<lambda>t _. let lo = cell (fst ends) (room T n t); hi = cell (snd ends) (room T n t) in
       if hi \<le> lo then None else case part of
         Head \<Rightarrow> Some (move T t lo)
       | Block _ \<Rightarrow> let r = cell rs (hi - Suc lo) in if r < w then None else Some (move T t (lo + Suc (r - w)))
       | Overrun \<Rightarrow> if runs_off s (beyond T n \<tau> t) then Some t else None))"

lemma pick_array_correct:
  assumes "rising n \<tau>" "t < n"
  shows "cell (pick_array n \<tau> sel) t = pick n \<tau> sel t"
proof (cases sel)
  case (Selector T s part)
  have "closes_at T n \<tau> s t - Suc (opens_at T n \<tau> s t) < n"
    using closes_at_room[of T n \<tau> s t] room_less[OF assms(2), of T] by linarith
  then show ?thesis
    unfolding Selector pick_array.simps Let_def cell_tabulated[OF assms(2)] span_counts_correct[OF assms]
      pick_stretch[OF assms]
    by (cases part) (simp_all add: cell_remainders mult_2)
qed

subsection \<open>The interpreter\<close>

text \<open>A row takes no memory if it is the same at every step, or is needed at one step only.\<close>

datatype bound_row = Steady real | Varying row

primrec bound_at :: "bound_row \<Rightarrow> nat \<Rightarrow> real" where
  "bound_at (Steady x) t = x"
| "bound_at (Varying r) t = cell r t"

definition keep_row :: "nat \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> bound_row"
  where "keep_row n t w f = (if w then Varying (accumulate n 0 (\<lambda>u _. f u)) else Steady (f t))"

definition bound_link :: "bool \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "bound_link up c a b = (if c = up then smax 1 a b else if a \<le> b then b else a)"

fun bound_instr :: "bool \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> ((nat \<Rightarrow> real) \<Rightarrow> bound_row) \<Rightarrow> (nat \<Rightarrow> bound_row) \<Rightarrow> instr \<Rightarrow> bound_row"
where
  "bound_instr up n \<tau> keep env (Leaf l) = Steady 0"
| "bound_instr up n \<tau> keep env (Unary f i) = (let v = env i in case f of
      Shift T c d \<Rightarrow> keep (\<lambda>u. if d \<le> room T n u then bound_at v (move T u d) else 0)
    | Scan T c \<Rightarrow> let r = scan_array T n 0 (\<lambda>u. bound_link up c (bound_at v u)) in keep (\<lambda>u. cell r (room T n u))
    | Gather c sel \<Rightarrow> let r = pick_array n \<tau> sel in
        keep (\<lambda>u. case cell r u of Some k \<Rightarrow> bound_at v k | None \<Rightarrow> 0))"
| "bound_instr up n \<tau> keep env (Binary f i j) = (let v = env i; w = env j in case f of
      Join T c d \<Rightarrow> (case (d = 0, v, w) of
          (True, Steady a, Steady b) \<Rightarrow> Steady (bound_link up c a b)
        | _ \<Rightarrow> keep (\<lambda>u. if d \<le> room T n u then bound_link up c (bound_at v u) (bound_at w (move T u d))
            else if d = Suc (room T n u) then bound_link up c (bound_at v u) 0 else bound_at v u))
    | Wait_Scan T c z \<Rightarrow>
        let r = scan_array T n 0 (\<lambda>u x. bound_link up (\<not> c) (bound_at w u) (bound_link up c (bound_at v u) x))
        in keep (\<lambda>u. cell r (room T n u))
    | Gather_Join c sel \<Rightarrow> let r = pick_array n \<tau> sel in
        keep (\<lambda>u. case cell r u of
          Some k \<Rightarrow> bound_link up c (bound_at v u) (bound_at w k) | None \<Rightarrow> bound_at v u))"

text \<open>This takes the plan with the oldest instruction first.\<close>

definition bound_rows :: "bool \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> nat \<Rightarrow> instr plan \<Rightarrow> bound_row table" where
  "bound_rows up n \<tau> t q =
    fold (\<lambda>(s, i, w) tb. put tb s (bound_instr up n \<tau> (keep_row n t w) (get (Steady 0) tb) i)) q Empty"

definition run_bounds :: "scoring \<Rightarrow> node list \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> nat \<Rightarrow> (real \<times> real) option" where
  "run_bounds S ns n r t =
    (if holds_gaussian (style_of S) ns then None else if n \<le> t then Some (0, 0) else
     let (q, outs) = plan_nodes False (style_of S) (levels_for ns n r 0) ns;
         bound = (\<lambda>up. bound_at (get (Steady 0) (bound_rows up n (cell r) t (rev q)) (hd outs)) t);
         negative = (orientation S < 0)
     in Some (bound negative, bound (\<not> negative)))"

subsection \<open>It computes the grades of \<open>errors\<close>\<close>

lemma bound_instr_correct:
  assumes "u < n" "w \<or> u = t" "selector_of i \<noteq> None \<Longrightarrow> rising n \<tau>"
  shows "bound_at (bound_instr up n \<tau> (keep_row n t w) env i) u =
    result (errors up st) n \<tau> (\<lambda>c. bound_at (env c)) i u"
proof -
  have keep: "bound_at (keep_row n t w f) u = f u" for f
    using assms(1,2) by (auto simp: keep_row_def cell_tabulated)
  have fields: "link (errors up st) c = bound_link up c" "final (errors up st) c = 0" for c
    by (simp_all add: grading_fields bound_link_def max_def fun_eq_iff)
  note facts = keep fields scan_array_foldr[OF assms(1)] pick_array_correct[OF _ assms(1)] Let_def
    selector_of_def
  show ?thesis
  proof (cases i)
    case (Leaf l)
    then show ?thesis by (cases l) (simp_all add: grading_fields)
  next
    case (Unary f a)
    with assms(3) show ?thesis by (cases f) (simp_all add: facts split: option.split)
  next
    case (Binary f a b)
    with assms(3) show ?thesis by (cases f) (simp_all add: facts split: option.split bool.split bound_row.split)
  qed
qed

lemma result_needs:
  assumes "u < n"
    and same: "\<And>c z v. (c, z) \<in> set (instr_needs s i w) \<Longrightarrow> v < n \<Longrightarrow> z \<or> v = u \<Longrightarrow> V c v = V' c v"
  shows "result A n \<tau> V i u = result A n \<tau> V' i u"
proof (cases "\<exists>T c a b. i = Binary (Join T c 0) a b")
  case True
  with same[of _ w u] \<open>u < n\<close> show ?thesis by (auto simp: instr_needs_def)
next
  case False
  then have "instr_needs s i w = map (\<lambda>c. (c, True)) (args i)"
    by (auto simp: instr_needs_def split: instr.split binary.split)
  then have eq: "V c v = V' c v" if "v < n" "c \<in> set (args i)" for c v
    using that by (intro same[of c True]) simp_all
  note reads = eq[OF \<open>u < n\<close>] eq[OF move_inside[OF \<open>u < n\<close>]] eq[OF onward_inside[OF \<open>u < n\<close>]]
    eq[OF pick_inside[OF \<open>u < n\<close>]]
  show ?thesis
  proof (cases i)
    case (Unary f a)
    with reads show ?thesis by (cases f) (auto intro!: foldr_cong split: option.split)
  next
    case (Binary f a b)
    with reads show ?thesis by (cases f) (auto intro!: foldr_cong split: option.split)
  qed simp
qed

lemma bound_rows_correct:
  "closed forced instr_needs W q \<Longrightarrow> satisfies (errors up st) n \<tau> V (unflagged q) \<Longrightarrow>
    \<forall>(_, i, _)\<in>set q. selector_of i \<noteq> None \<longrightarrow> rising n \<tau> \<Longrightarrow> s \<in> slots q \<Longrightarrow> u < n \<Longrightarrow> W s \<or> u = t \<Longrightarrow>
    bound_at (get (Steady 0) (bound_rows up n \<tau> t (rev q)) s) u = V s u"
proof (induction q arbitrary: s u)
  case (Cons e q)
  obtain k i w where e: "e = (k, i, w)" by (cases e)
  let ?env = "get (Steady 0) (bound_rows up n \<tau> t (rev q))"
  have IH: "bound_at (?env c) v = V c v" if "c \<in> slots q" "v < n" "W c \<or> v = t" for c v
    using Cons.prems(1-3) by (intro Cons.IH that) (simp_all add: e satisfies_def unflagged_map)
  have rows: "bound_rows up n \<tau> t (rev (e # q)) =
    put (bound_rows up n \<tau> t (rev q)) k (bound_instr up n \<tau> (keep_row n t w) ?env i)"
    by (simp add: e bound_rows_def)
  show ?case
  proof (cases "s = k")
    case True
    with Cons.prems(1,6) have asked: "w \<or> u = t"
      and needs: "\<forall>c\<in>set (instr_needs k i w). fst c \<in> slots q \<and> (snd c \<longrightarrow> W (fst c))" by (auto simp: e)
    have "bound_at (bound_instr up n \<tau> (keep_row n t w) ?env i) u =
      result (errors up st) n \<tau> (\<lambda>c. bound_at (?env c)) i u"
      using Cons.prems(3) by (intro bound_instr_correct[OF \<open>u < n\<close> asked]) (simp add: e del: not_None_eq)
    also have "\<dots> = result (errors up st) n \<tau> V i u"
    proof (rule result_needs[OF \<open>u < n\<close>, of k i w])
      fix c z v assume need: "(c, z) \<in> set (instr_needs k i w)" and "v < n" "z \<or> v = u"
      moreover from need have "w \<longrightarrow> z" by (auto simp: instr_needs_def)
      ultimately have "W c \<or> v = t" using asked bspec[OF needs need] by auto
      with bspec[OF needs need] show "bound_at (?env c) v = V c v" by (intro IH \<open>v < n\<close>) simp_all
    qed
    also have "\<dots> = V k u" using Cons.prems(2,5) by (simp add: e satisfies_def unflagged_map)
    finally show ?thesis unfolding rows by (simp add: True)
  next
    case False
    with Cons.prems(4) have "s \<in> slots q" by (simp add: e)
    with False IH[OF _ Cons.prems(5,6)] show ?thesis unfolding rows by simp
  qed
qed simp

theorem run_bounds_correct:
  fixes S t
  assumes "well_formed ns" "timed ns \<Longrightarrow> rising n (cell r)"
  defines "bound \<equiv> \<lambda>up. if t < n then grade (errors up (style_of S)) n (cell r) (requirement_of ns) t else 0"
  shows "run_bounds S ns n r t = (if smoothed_by_gaussian (style_of S) (requirement_of ns) then None
    else Some (if orientation S < 0 then (bound True, bound False) else (bound False, bound True)))"
proof -
  let ?J = "levels_for ns n r 0" and ?st = "style_of S"
  have suits: "suits ?J n (cell r) ns" by (rule levels_for_suits[OF assms(2) order_refl])
  obtain q outs where plan: "plan_nodes False ?st ?J ns = (q, outs)" by (cases "plan_nodes False ?st ?J ns")
  obtain W where closed: "closed (\<lambda>_ _. False) instr_needs W q"
    and ends: "\<forall>(s, i, _)\<in>set q. ends_in (outlasts ?J n (cell r)) i" and "set outs \<subseteq> slots q"
    by (rule plan_nodes_sound[OF assms(1) suits_nodes_suited[OF suits] plan])
  have "rising n (cell r)" if "ends_in (outlasts ?J n (cell r)) i" "selector_of i = Some sel" for i sel
    using that by (cases sel) (auto simp: ends_in_def span_suited_rising)
  with ends have rising: "\<forall>(_, i, _)\<in>set q. selector_of i \<noteq> None \<longrightarrow> rising n (cell r)" by auto
  have "bound_at (get (Steady 0) (bound_rows up n (cell r) t (rev q)) (hd outs)) t = bound up"
    if "t < n" for up
  proof -
    have "translate False (style (errors up ?st)) ?J ns = (unflagged q, outs)"
      by (simp add: translate_def grading_fields plan)
    from translate_correct[OF assms(1) lawful_errors suits this] obtain V s
      where V: "satisfies (errors up ?st) n (cell r) V (unflagged q)" and "outs = [s]"
        and "\<forall>t<n. V s t = grade (errors up ?st) n (cell r) (requirement_of ns) t"
      by (auto simp: list_all2_Cons2)
    with bound_rows_correct[OF closed V rising _ that, of s t] \<open>set outs \<subseteq> slots q\<close> that
    show ?thesis by (simp add: bound_def)
  qed
  then show ?thesis
    by (cases "t < n"; cases "orientation S < 0")
      (simp_all add: run_bounds_def holds_gaussian_correct[OF assms(1)] plan Let_def bound_def)
qed

end
