section \<open>The diagram of a list of nodes says what its requirement does\<close>

theory Node_Diagrams_Correct
  imports Diagram_Meaning Node_Facts
begin

lemma values_while:
  assumes "\<And>u v. u \<le> v \<Longrightarrow> P (real v) \<Longrightarrow> P (real u)" "v \<le> u" "u < v + left"
  shows "u < values_while P left v \<longleftrightarrow> P (real u)"
proof -
  have least: "v \<le> values_while P left v" for left v
    by (induction left arbitrary: v; subst values_while.simps) (auto intro: Suc_leD)
  show ?thesis
    using assms(2,3)
  proof (induction left arbitrary: v)
    case (Suc left)
    then show ?case
      using least[of "Suc v" left] assms(1)[of v u] by (subst values_while.simps) (cases "u = v"; auto)
  qed simp
qed

definition flipped :: "bool \<Rightarrow> ((nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool"
  where "flipped c F P t \<longleftrightarrow> (if c then \<not> F (\<lambda>u. \<not> P u) t else F P t)"

lemma delay_inside:
  "flipped c (in_fewer n T k) ((flipped c (at_adjacent n T) ^^ a) P) = (flipped c (at_adjacent n T) ^^ a) (flipped c (in_fewer n T k) P)"
proof -
  have plain: "in_fewer n T k (at_adjacent n T Q) = at_adjacent n T (in_fewer n T k Q)" for Q
    by (induction k) (auto simp: fun_eq_iff at_adjacent_def)
  have "flipped c (in_fewer n T k) (flipped c (at_adjacent n T) Q) = flipped c (at_adjacent n T) (flipped c (in_fewer n T k) Q)"
    for Q by (cases c) (simp_all add: flipped_def[abs_def] plain)
  then show ?thesis by (induction a) simp_all
qed

context on_word
begin

abbreviation gives :: "diagram building \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> bool"
  where "gives m Q \<equiv> yields m (\<lambda>r. \<forall>t. true_at r t = Q t)"

lemma as_rule: "gives m Q \<Longrightarrow> (\<And>r. (\<And>t. true_at r t = Q t) \<Longrightarrow> P r) \<Longrightarrow> yields m P"
  by (erule yields_weaken) blast

subsection \<open>Comparisons\<close>

lemma in_range: "\<not> length sizes \<le> j \<Longrightarrow> w t j < sizes ! j"
  using letters by (simp add: is_letter_def)

lemma gives_below: "gives (d_below sizes j c) (\<lambda>t. w t j < c)"
  unfolding d_below_def by (intro yield_rules) (auto dest: in_range intro: less_le_trans)

lemma gives_while:
  assumes "\<And>u v. u \<le> v \<Longrightarrow> P (real v) \<Longrightarrow> P (real u)"
  shows "gives (d_while sizes j P) (\<lambda>t. P (real (w t j)))"
  unfolding d_while_def by (intro yield_rules as_rule[OF gives_below]) (simp add: values_while[of P, OF assms] in_range)

lemma gives_cases:
  assumes "\<And>v. gives (f v) (Q v)"
  shows "gives (d_cases sizes j f) (\<lambda>t. Q (w t j) t)"
  unfolding d_cases_def
  by (intro yield_rules yields_down[where I = "\<lambda>v r. \<forall>t. v \<le> w t j \<longrightarrow> true_at r t = Q (w t j) t"]
      as_rule[OF gives_below] as_rule[OF assms])
    (auto simp: less_Suc_eq_le dest: in_range leD)

lemma gives_less: "gives (d_less sizes a b) (\<lambda>t. reading (word_trace w) a t < reading (word_trace w) b t)"
proof -
  have above: "gives (let! d = d_below sizes j (Suc v); d_not d) (\<lambda>t. v < w t j)" for j v
    by (intro yield_rules as_rule[OF gives_below]) auto
  show ?thesis
    by (cases a; cases b; simp only: d_less.simps;
        intro yield_rules as_rule[OF gives_while] as_rule[OF gives_cases[OF above]] as_rule[OF gives_cases[OF gives_below]])
      (auto simp: word_trace_def)
qed

lemma gives_compare: "gives (d_compare sizes r a b) (exactly (word_trace w) r a b)"
  unfolding d_compare_def
  by (cases r; simp only: relation.case; intro yield_rules as_rule[OF gives_less]) (auto simp: exactly_def)

subsection \<open>Temporal variables\<close>

lemma gives_adjacent: "gives (d_adjacent v c) (\<lambda>t. at_step t v c)"
  unfolding d_adjacent_def by (intro yield_rules yields_memoised) simp_all

lemma gives_unfold: "gives (d_unfold v c) (subject v c)"
proof (cases v)
  case (V_Soon T q)
  then show ?thesis
    by (cases c; simp only: d_unfold.simps; intro yield_rules as_rule[OF gives_adjacent]) (simp_all add: at_step_temporal)
next
  case (V_Until T p q)
  note unfold = lasts_till_unfold[of n T "true_at p" "true_at q", symmetric]
  show ?thesis
    unfolding V_Until d_unfold.simps
    by (intro yield_rules as_rule[OF gives_adjacent]) (simp_all add: at_step_temporal unfold)
qed (simp_all add: yields_basic)

context
  fixes least most Q
  assumes least: "\<And>t. true_at least t \<Longrightarrow> Q t" and most: "\<And>t. Q t \<Longrightarrow> true_at most t"
begin

lemma gives_relate_to:
  assumes "\<And>t. true_at y t = at_adjacent n Future (true_at d) t" "\<And>t. true_at x t = at_adjacent n Future Q t"
  shows "gives (relate_to least most d y x) (at_adjacent n Future Q)"
  unfolding relate_to_def by (intro yield_rules) (auto simp: assms at_adjacent_def intro: least dest: most)

lemma gives_relate_until:
  assumes "\<And>t. true_at x t = at_adjacent n Future Q t"
  shows "gives (relate_until least most u x) (at_adjacent n Future Q)"
  unfolding relate_until_def
  by (intro yield_rules as_rule[OF gives_unfold] as_rule[OF gives_adjacent] as_rule[OF gives_relate_to])
    (simp_all add: assms at_step_temporal, auto simp: at_adjacent_def)

lemma gives_introduce:
  assumes "variable_tense v = Some T" "subject v 1 = Q"
  shows "gives (introduce v least most) (at_adjacent n T Q)"
proof -
  have meaning: "at_step t v (Suc 0) = at_adjacent n T Q t" for t using assms by (simp add: at_step_temporal)
  have "yields (build_fold (\<lambda>z. relate_until least most (fst z)) zs x) (claim (M_Adjacent v))"
    if "T = Future" "claim (M_Adjacent v) x" for zs :: "(variable \<times> nat) list" and x
    using that by (intro yields_fold as_rule[OF gives_relate_until]) (simp_all add: meaning)
  then show ?thesis
    unfolding introduce_def by (intro yields_memoised yield_rules) (simp_all add: meaning assms(1))
qed

end

lemma gives_next: "gives (d_next T q) (at_adjacent n T (true_at q))"
  unfolding d_next_def by (intro yield_rules gives_introduce) simp_all

lemma gives_soon: "gives (d_soon T k q) (in_fewer n T (Suc k) (true_at q))"
  unfolding d_soon_def by (intro yield_rules as_rule[OF gives_unfold]) simp_all

lemma gives_till: "gives (d_till T p q) (lasts_till n T (true_at p) (true_at q))"
  unfolding d_till_def
  by (intro yield_rules as_rule[OF gives_unfold] as_rule[OF gives_introduce[where T = T, OF _ _ _ refl]])
    (auto intro: lasts_till_unfold[THEN iffD2] dest: lasts_till_unfold[THEN iffD1])

subsection \<open>The operators\<close>

lemma gives_dual:
  assumes "\<And>p. gives (f p) (F (true_at p))"
  shows "gives (d_dual c f p) (flipped c F (true_at p))"
  unfolding d_dual_def by (intro yield_rules as_rule[OF assms]) (simp_all add: flipped_def)

lemma gives_steps: "gives (d_steps T c a p) ((flipped c (at_adjacent n T) ^^ a) (true_at p))"
proof -
  have "a - i = Suc (a - Suc i)" if "i < a" for i using that by simp
  then show ?thesis
    unfolding d_steps_def
    by (intro yields_down[where I = "\<lambda>i r. \<forall>t. true_at r t = (flipped c (at_adjacent n T) ^^ (a - i)) (true_at p) t"]
        as_rule[OF gives_dual[where F = "at_adjacent n T", OF gives_next]]) simp_all
qed

lemma gives_lasting: "gives (d_lasting T c k p) (flipped c (in_fewer n T (Suc k)) (true_at p))"
  unfolding d_lasting_def by (intro gives_dual gives_soon)

lemma gives_throughout: "gives (d_throughout T c p) (flipped c (lasts_till n T (\<lambda>_. True)) (true_at p))"
  unfolding d_throughout_def by (intro gives_dual as_rule[OF gives_till]) simp

definition waiting :: "tense \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool" where
  "waiting T c P Q t \<longleftrightarrow> (if c then \<not> lasts_till n T (\<lambda>u. \<not> Q u) (\<lambda>u. \<not> P u \<and> \<not> Q u) t else lasts_till n T P Q t)"

lemma gives_wait: "gives (d_wait T c p q) (waiting T c (true_at p) (true_at q))"
proof -
  have choice: "(if a then False else b) \<longleftrightarrow> \<not> a \<and> b" for a b by simp
  show ?thesis
    unfolding d_wait_def by (intro yield_rules as_rule[OF gives_till]) (simp_all add: waiting_def choice cong: conj_cong)
qed

definition met :: "stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> bool" where "met \<tau> = holds (word_trace w) n \<tau>"

lemma met_basic:
  "met \<tau> (Constant c) = (\<lambda>t. c)"
  "met \<tau> (Compare r a b) = exactly (word_trace w) r a b"
  "met \<tau> (Fact r a b) = exactly (word_trace w) r a b"
  "met \<tau> (negate p) = (\<lambda>t. \<not> met \<tau> p t)"
  "met \<tau> (Link c p q) = (\<lambda>t. if c then met \<tau> p t \<and> met \<tau> q t else met \<tau> p t \<or> met \<tau> q t)"
  "met \<tau> (Step T c p) = flipped c (at_adjacent n T) (met \<tau> p)"
  "met \<tau> (Throughout T c p) = flipped c (lasts_till n T (\<lambda>_. True)) (met \<tau> p)"
  by (auto simp: met_def fun_eq_iff flipped_def at_adjacent_def lasts_till_def waits_def less_Suc_eq_le)

lemma met_Wait: "met \<tau> (Wait T c p q) = waiting T c (met \<tau> p) (met \<tau> q)"
proof
  fix t
  show "met \<tau> (Wait T c p q) t = waiting T c (met \<tau> p) (met \<tau> q) t"
    using not_waits[of "Suc (room T n t)" c "\<lambda>d. met \<tau> p (move T t d)" "\<lambda>d. met \<tau> q (move T t d)"]
    unfolding met_def meets_waits waiting_def lasts_till_def by (cases c) auto
qed

lemma met_steps: "met \<tau> ((Step T c ^^ a) p) = (flipped c (at_adjacent n T) ^^ a) (met \<tau> p)"
  by (induction a) (simp_all add: met_basic)

lemma met_lasting: "met \<tau> (lasting T c k p) = flipped c (in_fewer n T (Suc k)) (met \<tau> p)"
  by (induction k) (auto simp: met_basic fun_eq_iff flipped_def at_adjacent_def)

lemmas met_simps = met_basic met_Wait met_steps met_lasting

lemmas operator_rules =
  as_rule[OF gives_steps] as_rule[OF gives_lasting] as_rule[OF gives_throughout] as_rule[OF gives_wait]

context
  fixes \<tau> p q P Q
  assumes p: "\<And>t. true_at p t = met \<tau> P t" and q: "\<And>t. true_at q t = met \<tau> Q t"
begin

lemma gives_during: "gives (d_during T c x p) (met \<tau> (during T c x P))"
  by (cases x; simp only: d_during.simps; intro yield_rules operator_rules) (simp_all add: p met_simps delay_inside)

lemma gives_until: "gives (d_until T x p q) (met \<tau> (until T x P Q))"
  by (cases x; simp only: d_until.simps; (unfold d_after_def)?; intro yield_rules operator_rules)
    (simp_all add: p q met_simps after_steps_def)

lemma gives_unless: "gives (d_unless T x p q) (met \<tau> (unless T x P Q))"
  by (cases x; simp only: d_unless.simps; (unfold d_after_def)?; intro yield_rules operator_rules as_rule[OF gives_until])
    (simp_all add: p q met_simps after_steps_def del: until.simps)

lemma gives_dual2:
  assumes "\<And>p q P Q. (\<And>t. true_at p t = met \<tau> P t) \<Longrightarrow> (\<And>t. true_at q t = met \<tau> Q t) \<Longrightarrow> gives (f p q) (met \<tau> (F P Q))"
  shows "gives (d_dual2 c f p q) (met \<tau> ((if c then F else dual F) P Q))"
proof (cases c)
  case True
  then show ?thesis using assms[OF p q] by (simp add: d_dual2_def)
next
  case False
  have "gives (let! p' = d_not p; let! q' = d_not q; let! r = f p' q'; d_not r) (met \<tau> (dual F P Q))"
    by (intro yield_rules as_rule[OF assms[of _ "negate P" _ "negate Q"]]) (simp_all add: p q dual_def met_basic)
  with False show ?thesis by (simp add: d_dual2_def d_dual_def)
qed

end

lemma gives_node:
  assumes "fits_at k node" and f: "\<And>i t. i < k \<Longrightarrow> true_at (f i) t = met \<tau> (F i) t"
  shows "gives (d_node sizes f node) (met \<tau> (spell F node))"
proof (cases node)
  case (N_During T c x i)
  with assms show ?thesis by (simp add: gives_during[where q = "f i" and Q = "F i"])
next
  case (N_Until T c x i j)
  with assms show ?thesis by (simp only: d_node.simps spell.simps) (intro gives_dual2 gives_until; simp)
next
  case (N_Unless T c x i j)
  with assms show ?thesis by (simp only: d_node.simps spell.simps) (intro gives_dual2 gives_unless; simp)
qed (use assms in \<open>simp only: d_node.simps; intro yield_rules operator_rules as_rule[OF gives_compare] as_rule[OF gives_next];
    auto simp: met_basic flipped_def\<close>)+

lemma gives_later_nodes:
  assumes "fit_from (length earlier) ns" "earlier @ ns \<noteq> []"
    and "\<And>i t. i < length earlier \<Longrightarrow> true_at (get d_false tb i) t = met \<tau> (requirements earlier ! i) t"
  shows "gives (d_nodes sizes ns (length earlier) tb) (met \<tau> (requirement_of (earlier @ ns)))"
  using assms
proof (induction ns arbitrary: earlier tb)
  case Nil
  then show ?case by (simp add: yields_basic requirement_of_nth)
next
  case (Cons node ns)
  have first: "gives (d_node sizes (get d_false tb) node) (met \<tau> (spell (nth (requirements earlier)) node))"
    using Cons.prems by (intro gives_node[where k = "length earlier"]) simp_all
  have rest: "gives (d_nodes sizes ns (Suc (length earlier)) (put tb (length earlier) d))
      (met \<tau> (requirement_of (earlier @ node # ns)))"
    if "\<And>t. true_at d t = met \<tau> (spell (nth (requirements earlier)) node) t" for d
    using Cons.IH[of "earlier @ [node]" "put tb (length earlier) d"] Cons.prems that by (simp add: nth_append)
  show ?case unfolding d_nodes.simps by (intro yield_rules as_rule[OF first] rest)
qed

theorem gives_nodes: "well_formed ns \<Longrightarrow> gives (d_nodes sizes ns 0 Empty) (holds (word_trace w) n \<tau> (requirement_of ns))"
  using gives_later_nodes[of "[]" ns Empty \<tau>] by (simp add: well_formed_def met_def)

end

end
