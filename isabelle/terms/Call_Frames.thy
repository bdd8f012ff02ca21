section \<open>What a call reads and writes, in any arithmetic\<close>

theory Call_Frames
  imports Term_Calls
begin

abbreviation kernel_called :: "kernel list list \<Rightarrow> call \<Rightarrow> kernel"
  where "kernel_called K c \<equiv> K ! family c ! member c"

lemma run_call_fold:
  "run_call R K c = fold (perform R (kernel_called K c) (operands c)) (sweep (repeats c) (downward c))"
  by (cases c) simp

subsection \<open>A call leaves alone the rows that it does not write\<close>

primrec row_at :: "argument \<Rightarrow> place" where
  "row_at (Scalar x) = (Scratch, 0)"
| "row_at (Along p T d) = p"
| "row_at (Origin p) = p"
| "row_at (Via p q bound) = p"

lemma fst_locate: "fst (locate R M t a) = row_at a"
  by (cases a) simp_all

definition rows_assigned :: "kernel list list \<Rightarrow> call \<Rightarrow> place set"
  where "rows_assigned K c = (\<lambda>(_, i, _). row_at (operands c ! i)) ` set (kernel_called K c)"

lemma fold_unchanged: "(\<And>x M. x \<in> set xs \<Longrightarrow> f x M a = M a) \<Longrightarrow> fold f xs M a = M a"
  by (induction xs arbitrary: M) simp_all

lemma run_call_unchanged:
  assumes "fst a \<notin> rows_assigned K c"
  shows "run_call R K c M a = M a"
proof -
  have "a \<noteq> locate R M t (operands c ! i)" if "(access, i, e) \<in> set (kernel_called K c)" for M t access i e
    using assms that by (force simp: rows_assigned_def fst_locate)
  then have "perform R (kernel_called K c) (operands c) t M a = M a" for t M
    unfolding perform_def by (intro fold_unchanged) auto
  then show ?thesis unfolding run_call_fold by (rule fold_unchanged)
qed

theorem run_unchanged: "(\<And>c. c \<in> set calls \<Longrightarrow> fst a \<notin> rows_assigned K c) \<Longrightarrow> run R K calls M a = M a"
  unfolding run_def by (intro fold_unchanged run_call_unchanged)

subsection \<open>A call depends only on the rows that it names\<close>

primrec reads_below :: "nat \<Rightarrow> expr \<Rightarrow> bool" where
  "reads_below k (Get _ i) \<longleftrightarrow> i < k"
| "reads_below k Now \<longleftrightarrow> True"
| "reads_below k (Op f es) \<longleftrightarrow> list_all id (map (reads_below k) es)"

lemma evaluate_below:
  "reads_below k e \<Longrightarrow> (\<And>i. i < k \<Longrightarrow> \<rho> i = \<sigma> i) \<Longrightarrow> evaluate F \<rho> now e = evaluate F \<sigma> now e"
  by (induction e) (simp_all add: list_all_iff cong: map_cong)

text \<open>A kernel that named an argument beyond the last could read any row.\<close>

definition fully_applied :: "kernel list list \<Rightarrow> call \<Rightarrow> bool" where
  "fully_applied K c \<longleftrightarrow>
    (\<forall>(_, i, e)\<in>set (kernel_called K c). i < length (operands c) \<and> reads_below (length (operands c)) e)"

definition rows_named :: "call \<Rightarrow> place set" where "rows_named c = (\<Union>a\<in>set (operands c). set (places_of a))"

lemma assigned_named:
  assumes "fully_applied K c"
  shows "rows_assigned K c \<subseteq> insert (Scratch, 0) (rows_named c)"
proof -
  have "row_at a \<in> insert (Scratch, 0) (set (places_of a))" for a by (cases a) simp_all
  then have "i < length (operands c) \<Longrightarrow> row_at (operands c ! i) \<in> insert (Scratch, 0) (rows_named c)" for i
    unfolding rows_named_def by (blast intro: nth_mem)
  with assms show ?thesis unfolding rows_assigned_def fully_applied_def image_subset_iff case_prod_beta by blast
qed

definition agree_on :: "place set \<Rightarrow> 'v memory \<Rightarrow> 'v memory \<Rightarrow> bool"
  where "agree_on P M M' \<longleftrightarrow> (\<forall>p\<in>P. \<forall>t. M (p, t) = M' (p, t))"

lemma fold_related:
  "Q a b \<Longrightarrow> (\<And>x a b. x \<in> set xs \<Longrightarrow> Q a b \<Longrightarrow> Q (f x a) (g x b)) \<Longrightarrow> Q (fold f xs a) (fold g xs b)"
  by (induction xs arbitrary: a b) simp_all

lemma perform_agrees:
  assumes "fully_applied K c" "rows_named c \<subseteq> P" "agree_on P M M'"
  shows "agree_on P (perform R (kernel_called K c) (operands c) t M) (perform R (kernel_called K c) (operands c) t M')"
  unfolding perform_def
proof (rule fold_related[where Q = "agree_on P", OF assms(3)], clarify)
  let ?as = "operands c"
  have same: "locate R M t a = locate R M' t a \<and> fetch R M t a = fetch R M' t a" if "a \<in> set ?as" for a
  proof -
    from that assms(2) have "set (places_of a) \<subseteq> P" by (auto simp: rows_named_def)
    with assms(3) show ?thesis by (cases a) (simp_all add: agree_on_def)
  qed
  fix access i e and A B :: "'a memory"
  assume "(access, i, e) \<in> set (kernel_called K c)" and agree: "agree_on P A B"
  with assms(1) have "i < length ?as" and below: "reads_below (length ?as) e" by (auto simp: fully_applied_def)
  moreover have "value_at R M ?as t e = value_at R M' ?as t e" by (rule evaluate_below[OF below]) (simp add: same)
  ultimately show "agree_on P (A(locate R M t (?as ! i) := value_at R M ?as t e))
      (B(locate R M' t (?as ! i) := value_at R M' ?as t e))"
    using agree by (simp add: same agree_on_def)
qed

theorem run_agrees:
  assumes "\<And>c. c \<in> set calls \<Longrightarrow> fully_applied K c \<and> rows_named c \<subseteq> P" "agree_on P M M'"
  shows "agree_on P (run R K calls M) (run R K calls M')"
  unfolding run_def run_call_fold
  by (intro fold_related[where Q = "agree_on P"] perform_agrees) (simp_all add: assms)

subsection \<open>A call that fills a row, each cell from its own old value and other rows\<close>

lemma fill_row:
  assumes "as ! 0 = Beside p" "t < N"
    and cell: "\<And>M'. (\<And>q u. q \<noteq> p \<Longrightarrow> M' (q, u) = M (q, u)) \<Longrightarrow> M' (p, int t) = M (p, int t) \<Longrightarrow>
      value_at R M' as t e = v"
  shows "fold (perform R [(access, 0, e)] as) (sweep N False) M (p, int t) = v"
proof -
  let ?P = "\<lambda>T M'. (\<forall>q u. q \<noteq> p \<longrightarrow> M' (q, u) = M (q, u)) \<and> M' (p, int t) = (if t \<in> T then v else M (p, int t))"
  have "?P {..<N} (fold (perform R [(access, 0, e)] as) (sweep N False) M)"
  proof (rule sweep_induct[where P = ?P], goal_cases)
    case (2 u M')
    then have "u = t \<Longrightarrow> value_at R M' as t e = v" by (intro cell) (simp_all add: done_before_def del: split_paired_All)
    with 2 show ?case by (auto simp: perform_def assms(1))
  qed simp
  with \<open>t < N\<close> show ?thesis by simp
qed

end
