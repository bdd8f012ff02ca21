section \<open>The rows that a kernel touches\<close>

theory Footprints
  imports Layout Call_Frames
begin

definition contents :: "'v memory \<Rightarrow> place \<Rightarrow> int \<Rightarrow> 'v" where "contents M p = (\<lambda>t. M (p, t))"

lemma contents_eq: "contents M p = contents M' q \<longleftrightarrow> (\<forall>t. M (p, t) = M' (q, t))"
  by (simp add: contents_def fun_eq_iff)

primrec gets :: "expr \<Rightarrow> (access \<times> nat) set" where
  "gets (Get a i) = {(a, i)}"
| "gets Now = {}"
| "gets (Op f es) = \<Union> (set (map gets es))"

lemma evaluate_gets: "(\<And>a i. (a, i) \<in> gets e \<Longrightarrow> \<rho> i = \<rho>' i) \<Longrightarrow> evaluate F \<rho> now e = evaluate F \<rho>' now e"
proof (induction e)
  case (Op f es)
  then have "map (evaluate F \<rho> now) es = map (evaluate F \<rho>' now) es" by (intro map_cong refl Op.IH) auto
  then show ?case by (simp only: evaluate.simps)
qed auto

definition argument_rows :: "argument list \<Rightarrow> place set" where "argument_rows as = (\<Union>a\<in>set as. set (places_of a))"

lemma argument_rows_nth: "i < length as \<Longrightarrow> set (places_of (as ! i)) \<subseteq> argument_rows as"
  unfolding argument_rows_def using nth_mem by blast

text \<open>\<open>writes_within k as W\<close>: the kernel \<open>k\<close> finds all its arguments in \<open>as\<close>, and writes only to rows in \<open>W\<close>.\<close>

definition writes_within :: "kernel \<Rightarrow> argument list \<Rightarrow> place set \<Rightarrow> bool" where
  "writes_within k as W \<longleftrightarrow> (\<forall>a i e. (a, i, e) \<in> set k \<longrightarrow> i < length as \<and> places_of (as ! i) \<noteq> [] \<and>
    hd (places_of (as ! i)) \<in> W \<and> (\<forall>b j. (b, j) \<in> gets e \<longrightarrow> j < length as))"

lemma writes_withinD:
  assumes "writes_within k as W" "(a, i, e) \<in> set k"
  shows "i < length as" "places_of (as ! i) \<noteq> []" "hd (places_of (as ! i)) \<in> W"
    and "(b, j) \<in> gets e \<Longrightarrow> j < length as"
  using assms unfolding writes_within_def by blast+

lemma locate_row: "places_of a \<noteq> [] \<Longrightarrow> fst (locate R M t a) = hd (places_of a)"
  by (cases a) simp_all

lemma perform_elsewhere:
  assumes "\<And>a i e. (a, i, e) \<in> set k \<Longrightarrow> locate R M t (as ! i) \<noteq> z"
  shows "perform R k as t M z = M z"
  unfolding perform_def by (rule fold_unchanged) (auto dest: assms)

lemma sweep_unwritten:
  assumes "writes_within k as W" "p \<notin> W"
  shows "contents (fold (perform R k as) ts M) p = contents M p"
proof -
  have "perform R k as t M (p, u) = M (p, u)" for t M u
  proof (rule perform_elsewhere)
    fix a i e assume "(a, i, e) \<in> set k"
    from writes_withinD(2,3)[OF assms(1) this] have "fst (locate R M t (as ! i)) \<in> W" by (simp add: locate_row)
    with assms(2) show "locate R M t (as ! i) \<noteq> (p, u)" by auto
  qed
  then show ?thesis by (induction ts arbitrary: M) (simp_all add: contents_def)
qed

subsection \<open>Moving rows\<close>

primrec relocated :: "(place \<Rightarrow> place) \<Rightarrow> argument \<Rightarrow> argument" where
  "relocated g (Scalar x) = Scalar x"
| "relocated g (Along p T d) = Along (g p) T d"
| "relocated g (Origin p) = Origin (g p)"
| "relocated g (Via p q bound) = Via (g p) (g q) bound"

lemma places_relocated [simp]: "places_of (relocated g a) = map g (places_of a)"
  by (cases a) simp_all

lemma writes_within_relocated: "writes_within k as W \<Longrightarrow> writes_within k (map (relocated g) as) (g ` W)"
  unfolding writes_within_def by (simp add: hd_map)

text \<open>A kernel does the same to rows that have been moved, as long as no two of them land in one place.\<close>

lemma perform_relocated:
  assumes k: "writes_within k as W" and "argument_rows as \<subseteq> P" "inj_on g P"
    and same: "\<forall>p\<in>P. contents F (g p) = contents M p"
  shows "\<forall>p\<in>P. contents (perform R k (map (relocated g) as) t F) (g p) = contents (perform R k as t M) p"
  unfolding perform_def
proof (rule fold_related[where Q = "\<lambda>F M. \<forall>p\<in>P. contents F (g p) = contents M p", OF same])
  fix x F' M' assume "x \<in> set k" and old: "\<forall>p\<in>P. contents F' (g p) = contents (M' :: 'a memory) p"
  obtain a i e where x: "x = (a, i, e)" by (cases x)
  note entry = writes_withinD[OF k \<open>x \<in> set k\<close>[unfolded x]]
  have inside: "set (places_of (as ! j)) \<subseteq> P" if "j < length as" for j
    using argument_rows_nth[OF that] assms(2) by blast
  have cell: "p \<in> P \<Longrightarrow> F (g p, u) = M (p, u)" for p u using same by (simp add: contents_eq)
  have "fetch R F t (map (relocated g) as ! j) = fetch R M t (as ! j)" if "j < length as" for j
    using that inside[OF that] by (cases "as ! j") (simp_all add: cell)
  then have "value_at R F (map (relocated g) as) t e = value_at R M as t e" by (intro evaluate_gets) (simp add: entry)
  moreover obtain q u where "q \<in> P" "locate R M t (as ! i) = (q, u)"
    "locate R F t (map (relocated g) as ! i) = (g q, u)"
    using entry(1,2) inside[OF entry(1)] by (cases "as ! i") (auto simp: cell simp del: split_paired_All)
  ultimately show "\<forall>p\<in>P. contents ((case x of (_, i, e) \<Rightarrow> \<lambda>F'.
        F'(locate R F t (map (relocated g) as ! i) := value_at R F (map (relocated g) as) t e)) F') (g p) =
      contents ((case x of (_, i, e) \<Rightarrow> \<lambda>M'. M'(locate R M t (as ! i) := value_at R M as t e)) M') p"
    using old by (simp add: x contents_eq inj_on_eq_iff[OF \<open>inj_on g P\<close>])
qed

lemma sweep_relocated:
  assumes "writes_within k as W" "argument_rows as \<subseteq> P" "inj_on g P" "\<forall>p\<in>P. contents F (g p) = contents M p"
  shows "\<forall>p\<in>P. contents (fold (perform R k (map (relocated g) as)) ts F) (g p) =
    contents (fold (perform R k as) ts M) p"
  by (rule fold_related[where Q = "\<lambda>F M. \<forall>p\<in>P. contents F (g p) = contents M p", OF assms(4)])
    (rule perform_relocated[OF assms(1-3)])

lemma sweep_agrees:
  assumes "writes_within k as W" "argument_rows as \<subseteq> P" "\<forall>p\<in>P. contents M' p = contents M p"
  shows "\<forall>p\<in>P. contents (fold (perform R k as) ts M') p = contents (fold (perform R k as) ts M) p"
proof -
  have "relocated (\<lambda>p. p) a = a" for a by (cases a) simp_all
  then have "map (relocated (\<lambda>p. p)) as = as" by (simp add: map_idI)
  with sweep_relocated[OF assms(1,2) inj_on_id2 assms(3)] show ?thesis by (simp only:)
qed

subsection \<open>Taking steps together\<close>

text \<open>\<open>stepwise W a\<close>: if the argument \<open>a\<close> is a cell of a row in \<open>W\<close>, then it is the cell of the step itself.\<close>

definition stepwise :: "place set \<Rightarrow> argument \<Rightarrow> bool" where
  "stepwise W a \<longleftrightarrow>
    (case a of Scalar _ \<Rightarrow> True | Along p _ d \<Rightarrow> d = 0 \<or> p \<notin> W | Origin p \<Rightarrow> p \<notin> W | Via p _ _ \<Rightarrow> p \<notin> W)"

lemma stepwise_relocated:
  "stepwise W a \<Longrightarrow> inj_on g P \<Longrightarrow> W \<subseteq> P \<Longrightarrow> set (places_of a) \<subseteq> P \<Longrightarrow> stepwise (g ` W) (relocated g a)"
  by (cases a) (simp_all add: stepwise_def inj_on_image_mem_iff)

lemma together_in_turn:
  assumes k: "writes_within k as W" and "\<forall>a\<in>set as. stepwise W a" "distinct ts"
  shows "perform_together R k as ts M = fold (perform R k as) ts M"
proof -
  have stepwise: "i < length as \<Longrightarrow> stepwise W (as ! i)" for i using assms(2) by simp
  have own: "perform R k as t M' (p, u) = M' (p, u)" if "p \<notin> W \<or> u \<noteq> int t" for t M' p u
  proof (rule perform_elsewhere)
    fix a i e assume "(a, i, e) \<in> set k"
    note entry = writes_withinD[OF k this]
    from entry(2,3) stepwise[OF entry(1)] that show "locate R M' t (as ! i) \<noteq> (p, u)"
      by (cases "as ! i") (auto simp: stepwise_def split: tense.splits)
  qed
  from \<open>distinct ts\<close> show ?thesis
  proof (induction ts rule: rev_induct)
    case (snoc t ts)
    define M' where "M' = fold (perform R k as) ts M"
    from snoc.prems have "t \<notin> set ts" by simp
    then have kept: "M' (p, u) = M (p, u)" if "p \<notin> W \<or> u = int t" for p u
      unfolding M'_def using that by (induction ts rule: rev_induct) (auto simp: own)
    have located: "locate R M' t a = locate R M t a" for a by (cases a) (simp_all add: kept)
    have "fetch R M' t (as ! j) = fetch R M t (as ! j)" if "j < length as" for j
      using stepwise[OF that] by (cases "as ! j") (auto simp: stepwise_def kept split: tense.splits)
    then have "value_at R M' as t e = value_at R M as t e" if "(a, i, e) \<in> set k" for a i e
      by (intro evaluate_gets) (simp add: writes_withinD(4)[OF k that])
    then have "perform R k as t M' = fold (\<lambda>(_, i, e) M'. M'(locate R M t (as ! i) := value_at R M as t e)) k M'"
      unfolding perform_def located by (intro fold_cong) auto
    with snoc show ?case by (simp add: perform_together_def M'_def)
  qed (simp add: perform_together_def)
qed

subsection \<open>Taking a row for zeros\<close>

primrec first_as_zero :: "expr \<Rightarrow> expr" where
  "first_as_zero (Get a i) = (if i = 0 then Op Zero [] else Get a i)"
| "first_as_zero Now = Now"
| "first_as_zero (Op f es) = Op f (map first_as_zero es)"

definition from_zeros :: "kernel \<Rightarrow> kernel" where "from_zeros k = [(a, i, first_as_zero e). (a, i, e) \<leftarrow> k]"

lemma evaluate_first_as_zero: "evaluate F \<rho> now (first_as_zero e) = evaluate F (\<rho>(0 := F Zero [])) now e"
  by (induction e) (simp_all del: fun_upd_apply cong: map_cong, simp)

lemma fold_updates_agree:
  "M' z = M z \<or> z \<in> f ` set xs \<Longrightarrow> fold (\<lambda>x M. M(f x := v x)) xs M' z = fold (\<lambda>x M. M(f x := v x)) xs M z"
  by (induction xs rule: rev_induct) auto

context
  fixes k as W p
  assumes k: "writes_within k (Beside p # as) W" and alone: "p \<notin> argument_rows as" and written: "(Moving, 0) \<in> set (writes k)"
begin

private abbreviation "both \<equiv> Beside p # as"

private lemma other_argument: "j < length as \<Longrightarrow> p \<notin> set (places_of (as ! j))"
  using alone argument_rows_nth by blast

private lemma step_from_zeros:
  assumes zero: "M (p, int t) = calc R Zero []" and same: "\<And>q u. q \<noteq> p \<Longrightarrow> M' (q, u) = M (q, u)"
    and "M' z = M z \<or> z = (p, int t)"
  shows "perform R (from_zeros k) both t M' z = perform R k both t M z"
proof -
  have rest: "locate R M' t (as ! j) = locate R M t (as ! j) \<and> fetch R M' t (as ! j) = fetch R M t (as ! j)"
    if "j < length as" for j using other_argument[OF that] by (cases "as ! j") (auto simp: same)
  define place where "place x = locate R M t (both ! fst (snd x))" for x :: "access \<times> nat \<times> expr"
  define step where "step = (\<lambda>x X. X(place x := value_at R M both t (snd (snd x))))"
  have "locate R M' t (both ! i) = locate R M t (both ! i)" if "(a, i, e) \<in> set k" for a i e
    using writes_withinD(1)[OF k that] by (cases i) (simp_all add: rest)
  moreover have "value_at R M' both t (first_as_zero e) = value_at R M both t e" if "(a, i, e) \<in> set k" for a i e
    unfolding evaluate_first_as_zero
    by (rule evaluate_gets) (auto simp: zero rest less_Suc_eq_0_disj dest!: writes_withinD(4)[OF k that])
  ultimately have "perform R (from_zeros k) both t M' = fold step k M'"
    unfolding perform_def from_zeros_def fold_map by (intro fold_cong) (auto simp: step_def place_def)
  moreover have "perform R k both t M = fold step k M" by (simp add: perform_def step_def place_def split_def)
  moreover from written have "(p, int t) \<in> place ` set k" by (force simp: writes_def place_def)
  ultimately show ?thesis using assms(3) unfolding step_def by (simp only:) (rule fold_updates_agree, blast)
qed

private lemma other_steps: "u \<noteq> t \<Longrightarrow> perform R k both t M (p, int u) = M (p, int u)"
proof (rule perform_elsewhere)
  fix a i e assume "u \<noteq> t" "(a, i, e) \<in> set k"
  with writes_withinD(1,2)[OF k this(2)] show "locate R M t (both ! i) \<noteq> (p, int u)"
    by (cases i; cases "as ! (i - 1)") (auto dest!: other_argument)
qed

lemma sweep_from_zeros:
  "distinct ts \<Longrightarrow> \<forall>t\<in>set ts. M (p, int t) = calc R Zero [] \<Longrightarrow> (\<And>z. z \<notin> {p} \<times> int ` set ts \<Longrightarrow> M' z = M z) \<Longrightarrow>
    fold (perform R (from_zeros k) (Beside p # as)) ts M' = fold (perform R k (Beside p # as)) ts M"
proof (induction ts arbitrary: M M')
  case (Cons t ts)
  have "perform R (from_zeros k) both t M' z = perform R k both t M z" if "z \<notin> {p} \<times> int ` set ts" for z
    using Cons.prems(2) Cons.prems(3)[of z] that by (intro step_from_zeros Cons.prems(3)) auto
  moreover from Cons.prems(1,2) have "\<forall>u\<in>set ts. perform R k both t M (p, int u) = calc R Zero []"
    by (intro ballI, subst other_steps) auto
  ultimately show ?case using Cons.prems(1) unfolding fold_Cons o_apply by (intro Cons.IH) simp_all
qed auto

end

end
