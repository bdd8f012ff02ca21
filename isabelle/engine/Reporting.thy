section \<open>Reporting the scores, and seeding the adjoints\<close>

theory Reporting
  imports Cell_Grades Backward Programs
begin

definition is_asked :: "wanted \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool"
  where "is_asked want n t \<longleftrightarrow> t + offset want < n \<and> first_cell want \<le> t"

context lane
begin

lemma value_asked:
  assumes "supplied M" "t < N"
  shows "value_at R M (end_arguments want N r rest) t (asked a b) =
    value_at R M (end_arguments want N r rest) t (if is_asked want n t then a else b)"
proof -
  have "real t < real n - real (min (offset want) N) \<longleftrightarrow> t + offset want < n"
    and "real t < real (min (first_cell want) N) \<longleftrightarrow> \<not> first_cell want \<le> t" using assms(2) duration by linarith+
  with assms(1) duration show ?thesis
    by (simp add: asked_def end_arguments_def row_arguments_def supplied_def differences less is_asked_def)
qed

lemma end_nth:
  "end_arguments want N r rest ! 0 = Along (Mantissas, r) Future (min (offset want) N)"
  "end_arguments want N r rest ! Suc 0 = Along (Exponents, r) Future (min (offset want) N)"
  "end_arguments want N r rest ! 2 = Along (Adjoints, r) Future (min (offset want) N)"
  "5 < i \<Longrightarrow> end_arguments want N r rest ! i = rest ! (i - 6)"
  by (simp_all add: end_arguments_def row_arguments_def cell_at_def eval_nat_numeral)

lemma asked_offset: "is_asked want n t \<Longrightarrow> min (offset want) N = offset want"
  using duration by (simp add: is_asked_def)

lemma cell_count_bound: "t < cell_count want N \<Longrightarrow> t < N"
  using duration by (cases want) simp_all

end

context exact_lane
begin

definition reported :: "wanted \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> nat \<Rightarrow> ereal" where
  "reported want v t = (if is_asked want n t then ereal (orientation S) * v (t + offset want)
    else case want of At _ \<Rightarrow> ereal (orientation S) * ideal S False | From _ \<Rightarrow> 0)"

lemma report_correct:
  fixes i :: nat
  assumes "supplied M"
    and row: "\<And>t. t < cell_count want N \<Longrightarrow> is_asked want n t \<Longrightarrow> \<exists>x. 0 < mantissa x \<and>
      agree (held M (fst res) (t + offset want)) (mass_of x) \<and> v (t + offset want) = toward (snd res) (level x)"
  defines "M' \<equiv> run_call exact K (report_call S (bit \<gamma>) (units S \<gamma>) want N i res) M"
  shows "(\<forall>a. fst a \<noteq> (Outputs, i) \<longrightarrow> M' a = M a) \<and>
    (\<forall>t\<in>{..<cell_count want N}. M' ((Outputs, i), int t) = reported want v t)"
proof -
  define as where "as = operands (report_call S (bit \<gamma>) (units S \<gamma>) want N i res)"
  let ?z = "fixed_cell D (Final False (snd res))"
  have loop: "M' = fold (perform exact (report mode) as) (sweep (cell_count want N) False) M"
    by (simp add: M'_def as_def report_call_def catalogue_def)
  have step: "perform exact (report mode) as t M1 = M1(((Outputs, i), int t) := reported want v t)"
    if t: "t < cell_count want N" and same: "\<forall>a. fst a \<noteq> (Outputs, i) \<longrightarrow> M1 a = M a" for t M1
  proof -
    have "supplied M1" using assms(1) same by (simp add: supplied_def)
    let ?grade = "grade_of mode Op (Get Still 9) (Get Still 10) (Get Still 11, Get Still 12) (Get Moving 0, Get Moving 1)"
    have "value_at exact M1 as t (asked a b) = value_at exact M1 as t (if is_asked want n t then a else b)" for a b
      unfolding as_def report_call_def call.sel by (rule value_asked[OF \<open>supplied M1\<close> cell_count_bound[OF t]])
    moreover have "value_at exact M1 as t (Op Add [Op Mul [Get Still 8, ?grade], Op Zero []]) =
        ereal (orientation S) * v (t + offset want)" if "is_asked want n t"
    proof -
      from row[OF t that] obtain x where "0 < mantissa x"
        and held: "agree (held M (fst res) (t + offset want)) (mass_of x)"
        and v: "v (t + offset want) = toward (snd res) (level x)" by blast
      have "value_at exact M1 as t ?grade = grade_of mode exact_calc (ereal (bit \<gamma>)) (toward (snd res) (ideal S False))
          (fixed_cell C (Final False (snd res))) (held M (fst res) (t + offset want))"
        using same that
        by (simp add: as_def report_call_def end_nth asked_offset fixed_arguments_def exact_oriented exact_ideal held_def)
      also have "\<dots> = grade_of mode exact_calc (ereal (bit \<gamma>)) (level ?z) (mass_of ?z) (mass_of x)"
        using held unfolding exact_leaves level_final by (auto simp: grade_of_def agree_def)
      also have "\<dots> = level x" by (rule exact_grade_of[OF \<open>0 < mantissa x\<close> fixed_facts(1)])
      finally have "value_at exact M1 as t ?grade = level x" .
      moreover have "as ! 8 = Literal (if snd res then orientation S else - orientation S)"
        by (simp add: as_def report_call_def end_nth)
      ultimately show ?thesis
        unfolding evaluate.simps list.map v by (simp only:) (cases "snd res"; cases "level x"; simp)
    qed
    moreover have "value_at exact M1 as t (Get Still 7) =
        (case want of At _ \<Rightarrow> ereal (orientation S) * ideal S False | From _ \<Rightarrow> 0)"
    proof -
      have "toward (0 < orientation S) y = ereal (orientation S) * y" for y by (cases S; cases y) simp_all
      then show ?thesis by (simp add: as_def report_call_def end_nth exact_oriented exact_ideal split: wanted.split)
    qed
    moreover have "locate exact M1 t (as ! 6) = ((Outputs, i), int t)" by (simp add: as_def report_call_def end_nth)
    ultimately show ?thesis
      unfolding perform_def report_def fold_Cons fold_Nil o_apply id_apply prod.case reported_def by presburger
  qed
  show ?thesis unfolding loop
  proof (rule sweep_induct[where P = "\<lambda>T M'. (\<forall>a. fst a \<noteq> (Outputs, i) \<longrightarrow> M' a = M a) \<and>
      (\<forall>t\<in>T. M' ((Outputs, i), int t) = reported want v t)"], goal_cases)
    case (2 t M1)
    then show ?case unfolding step[OF 2(1) conjunct1[OF 2(2)]] by auto
  qed simp
qed

lemma reports_correct:
  assumes "supplied M"
    and rows: "\<And>i t. i < k \<Longrightarrow> t < cell_count want N \<Longrightarrow> is_asked want n t \<Longrightarrow> \<exists>x. 0 < mantissa x \<and>
      agree (held M (fst (res i)) (t + offset want)) (mass_of x) \<and> v i (t + offset want) = toward (snd (res i)) (level x)"
  shows "set js \<subseteq> {..<k} \<Longrightarrow> M' = run exact K (map (\<lambda>i. report_call S (bit \<gamma>) (units S \<gamma>) want N i (res i)) js) M \<Longrightarrow>
    (\<forall>a. store_of a \<noteq> Outputs \<longrightarrow> M' a = M a) \<and>
    (\<forall>i\<in>set js. \<forall>t<cell_count want N. M' ((Outputs, i), int t) = reported want (v i) t)"
proof (induction js arbitrary: M' rule: rev_induct)
  case (snoc j js)
  let ?M = "run exact K (map (\<lambda>i. report_call S (bit \<gamma>) (units S \<gamma>) want N i (res i)) js) M"
  have "set js \<subseteq> {..<k}" "j < k" using snoc.prems(1) by simp_all
  note IH = snoc.IH[OF this(1) refl]
  then have "supplied ?M" "held ?M = held M" using assms(1) by (simp_all add: supplied_def held_def[abs_def])
  have "M' = run_call exact K (report_call S (bit \<gamma>) (units S \<gamma>) want N j (res j)) ?M" using snoc.prems(2) by simp
  then have "(\<forall>a. fst a \<noteq> (Outputs, j) \<longrightarrow> M' a = ?M a) \<and>
      (\<forall>t\<in>{..<cell_count want N}. M' ((Outputs, j), int t) = reported want (v j) t)"
    by (simp only:) (rule report_correct[OF \<open>supplied ?M\<close>], unfold \<open>held ?M = held M\<close>, rule rows[OF \<open>j < k\<close>])
  moreover from this have "i \<in> set js \<Longrightarrow> t < cell_count want N \<Longrightarrow> M' ((Outputs, i), int t) = reported want (v i) t" for i t
    using IH by (cases "i = j") simp_all
  ultimately show ?case using IH by simp
qed simp

end

context swept
begin

lemma seed_correct:
  assumes "ready M" and weights: "\<And>t. t < cell_count want N \<Longrightarrow> M\<^sub>0 ((Weights, 0), int t) = ereal (w t)"
    and row: "\<And>t. t < cell_count want N \<Longrightarrow> is_asked want n t \<Longrightarrow>
      live W q r (t + offset want) \<and> stored M\<^sub>0 X r (t + offset want)"
  defines "M' \<equiv> run_call exact K (seed_call S want N r) M"
  shows "ready M' \<and> potential q M' = potential q M + (\<Sum>t\<in>{..<cell_count want N}. if is_asked want n t
    then w t * orientation S * (tangent (Y r (t + offset want)) / mantissa (Y r (t + offset want))) else 0)"
    (is "_ \<and> _ = _ + sum ?gain _")
proof -
  let ?as = "end_arguments want N r [Beside (Weights, 0), Literal (orientation S)]"
  have loop: "M' = fold (perform exact seed ?as) (sweep (cell_count want N) False) M"
    by (simp add: M'_def seed_call_def catalogue_def)
  show ?thesis unfolding loop
  proof (rule sweep_induct[where P = "\<lambda>T M'. ready M' \<and> potential q M' = potential q M + sum ?gain T"], goal_cases)
    case (2 t M1)
    then have "ready M1" by simp
    let ?a = "((Adjoints, r), int t + int (min (offset want) N))" and ?y = "Y r (t + offset want)"
    define x where "x = (if is_asked want n t then w t * orientation S / mantissa ?y else 0)"
    have "perform exact seed ?as t M1 = M1(?a := M1 ?a + ereal x)"
      using row[OF 2(1)] weights[OF 2(1)] mode Y[of r "t + offset want"]
      by (simp add: perform_def seed_def value_asked[OF ready_facts(1)[OF \<open>ready M1\<close>] cell_count_bound[OF 2(1)], simplified])
        (auto simp: end_nth x_def asked_offset agree_def held_def ready_other[OF \<open>ready M1\<close>] fine_def)
    moreover have "x * worth q ?a = ?gain t"
      using row[OF 2(1)] worth_adjoint[of q r "t + offset want"] by (simp add: x_def asked_offset)
    ultimately show ?case using 2(2) add_to[OF \<open>ready M1\<close>, of ?a, where x = x] by (simp add: done_before_def)
  qed (simp add: assms(1))
qed

end

end
