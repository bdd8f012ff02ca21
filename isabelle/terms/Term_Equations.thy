section \<open>The equations that an extended trace satisfies\<close>

theory Term_Equations
  imports Term_Slopes Gradings
begin

subsection \<open>Shifts\<close>

lemma shifted_inside: "t < n \<Longrightarrow> shifted n \<tau> s t < n"
  by (cases s) (simp_all add: move_inside)

definition in_order :: "nat \<Rightarrow> stamps \<Rightarrow> bool" where "in_order n \<tau> \<longleftrightarrow> (\<forall>t u. t \<le> u \<longrightarrow> u < n \<longrightarrow> \<tau> t \<le> \<tau> u)"

lemma in_orderI:
  assumes "\<And>t. Suc t < n \<Longrightarrow> \<tau> t \<le> \<tau> (Suc t)"
  shows "in_order n \<tau>"
proof -
  have "t \<le> u \<Longrightarrow> u < n \<Longrightarrow> \<tau> t \<le> \<tau> u" for t u
    by (induction u rule: dec_induct) (auto intro: order_trans[OF _ assms])
  then show ?thesis by (simp add: in_order_def)
qed

lemma rising_in_order: "rising n \<tau> \<Longrightarrow> in_order n \<tau>"
  by (rule in_orderI) (simp add: rising_def)

lemma le_shifted:
  assumes "in_order n \<tau>" "0 < c"
  shows "c \<le> shifted n \<tau> (By_Time d) t \<longleftrightarrow> c < n \<and> \<tau> c - \<tau> t \<le> d"
proof -
  have "c \<le> shifted n \<tau> (By_Time d) t \<longleftrightarrow> (\<exists>u<n. \<tau> u - \<tau> t \<le> d \<and> c \<le> u)"
    using assms(2) by (simp add: Max_ge_iff del: Max_insert)
  with assms(1) show ?thesis unfolding in_order_def by force
qed

subsection \<open>Each term is its calculation on the whole extended trace\<close>

lemma terms_ordered_nth:
  "terms_ordered m es \<Longrightarrow> i < length es \<Longrightarrow> j \<in> set (signals_read (calculation_of (es ! i))) \<Longrightarrow> j < m + i"
proof (induction es arbitrary: m i)
  case (Cons e es)
  from Cons.prems Cons.IH[of "Suc m" "i - 1"] show ?case by (cases i) (simp_all add: list_all_iff)
qed simp

lemma extended_given: "j \<notin> {m..<m + length es} \<Longrightarrow> extended n \<tau> m es x t j = x t j"
  by (induction es arbitrary: m x) auto

lemma dextended_given: "j \<notin> {m..<m + length es} \<Longrightarrow> dextended n \<tau> m es x dx t j = dx t j"
  by (induction es arbitrary: m x dx) auto

lemma operand_cong:
  "(\<And>j. j \<in> set (signals_of a) \<Longrightarrow> x t j = y t j) \<Longrightarrow> reading x a t = reading y a t"
  "(\<And>j. j \<in> set (signals_of a) \<Longrightarrow> x t j = y t j) \<Longrightarrow> doperand x a t = doperand y a t"
  by (cases a; simp)+

lemma calculated_cong:
  assumes "\<And>j u. j \<in> set (signals_read c) \<Longrightarrow> x u j = y u j"
  shows "calculated n \<tau> x c t = calculated n \<tau> y c t"
  using assms operand_cong(1)[where x = x and y = y and t = t] by (cases c) simp_all

lemma dcalculated_cong:
  assumes "\<And>j u. j \<in> set (signals_read c) \<Longrightarrow> x u j = y u j \<and> dx u j = dy u j"
  shows "dcalculated n \<tau> x dx c t = dcalculated n \<tau> y dy c t"
  using assms operand_cong(1)[where x = x and y = y and t = t] operand_cong(2)[where x = dx and y = dy and t = t]
  by (cases c) simp_all

theorem extended_term:
  "terms_ordered m es \<Longrightarrow> i < length es \<Longrightarrow>
    extended n \<tau> m es x t (m + i) = calculated n \<tau> (extended n \<tau> m es x) (calculation_of (es ! i)) t"
proof (induction es arbitrary: m x i)
  case (Cons e es)
  show ?case
  proof (cases i)
    case 0
    with Cons.prems show ?thesis by (auto simp: extended_given list_all_iff intro!: calculated_cong)
  next
    case (Suc l)
    with Cons.prems Cons.IH[of "Suc m" l] show ?thesis by simp
  qed
qed simp

theorem dextended_term:
  "terms_ordered m es \<Longrightarrow> i < length es \<Longrightarrow> dextended n \<tau> m es x dx t (m + i) =
    dcalculated n \<tau> (extended n \<tau> m es x) (dextended n \<tau> m es x dx) (calculation_of (es ! i)) t"
proof (induction es arbitrary: m x dx i)
  case (Cons e es)
  show ?case
  proof (cases i)
    case 0
    with Cons.prems show ?thesis by (auto simp: extended_given dextended_given list_all_iff intro!: dcalculated_cong)
  next
    case (Suc l)
    with Cons.prems Cons.IH[of "Suc m" l] show ?thesis by simp
  qed
qed simp

lemma signal_induct [consumes 1, case_names given defined]:
  assumes "terms_ordered m es" and given: "\<And>j. j \<notin> {m..<m + length es} \<Longrightarrow> P j"
    and defined: "\<And>i. i < length es \<Longrightarrow> (\<And>j. j \<in> set (signals_read (calculation_of (es ! i))) \<Longrightarrow> P j) \<Longrightarrow> P (m + i)"
  shows "P k"
proof (induction k rule: less_induct)
  case (less k)
  show ?case
  proof (cases "k \<in> {m..<m + length es}")
    case True
    then obtain i where "k = m + i" "i < length es" by (auto simp: le_iff_add)
    with less terms_ordered_nth[OF assms(1)] show ?thesis by (auto intro: defined)
  qed (rule given)
qed

subsection \<open>Functions of many arguments\<close>

theorem folded_sum: "foldl (apply2 F_Add) a bs = sum_list (a # bs)"
  by (induction bs arbitrary: a) simp_all

theorem folded_norm: "foldl (apply2 F_Norm) a (b # cs) = sqrt (\<Sum>c\<leftarrow>a # b # cs. c\<^sup>2)"
proof (induction cs arbitrary: a b)
  case (Cons c cs)
  from Cons.IH[of "sqrt (a\<^sup>2 + b\<^sup>2)" c] show ?case by (simp add: add.assoc)
qed simp

subsection \<open>A late start\<close>

lemma shifted_dropped:
  assumes "k + t < n" "\<And>u. u < n - k \<Longrightarrow> \<sigma> u = \<tau> (k + u) - z"
    and "s = By_Steps Future l \<or> s = By_Time d \<and> 0 \<le> d"
  shows "k + shifted (n - k) \<sigma> s t = shifted n \<tau> s (k + t)"
  using assms(3)
proof
  assume time: "s = By_Time d \<and> 0 \<le> d"
  define A where "A = insert 0 {u. u < n - k \<and> \<sigma> u - \<sigma> t \<le> d}"
  define B where "B = insert 0 {u. u < n \<and> \<tau> u - \<tau> (k + t) \<le> d}"
  have "finite A" "finite B" "A \<noteq> {}" "B \<noteq> {}" "t \<in> A" "k + t \<in> B" using time assms(1) by (auto simp: A_def B_def)
  then have tops: "Max A \<in> A" "Max B \<in> B" "k + t \<le> Max B" by simp_all
  have same: "u \<in> A \<longleftrightarrow> k + u \<in> B" if "0 < u" for u using that assms(1,2) by (auto simp: A_def B_def)
  have "k + Max A \<le> Max B" using tops same[of "Max A"] \<open>finite B\<close> by (cases "Max A = 0") simp_all
  moreover have "Max B - k \<le> Max A" using tops same[of "Max B - k"] \<open>finite A\<close> by (cases "Max B \<le> k") simp_all
  ultimately have "k + Max A = Max B" by simp
  with time show ?thesis by (simp only: shifted.simps A_def B_def)
qed simp

theorem extended_dropped:
  assumes "terms_ordered m es" "\<not> shifts_back es" and dropped: "\<And>u. u < n - k \<Longrightarrow> \<sigma> u = \<tau> (k + u) - z"
    and steady: "\<And>e j. e \<in> set es \<Longrightarrow> calculation_of e = C_Shift To_Start j \<Longrightarrow>
      extended n \<tau> m es x k j = extended n \<tau> m es x 0 j"
    and "k + t < n"
  shows "extended (n - k) \<sigma> m es (\<lambda>u. x (k + u)) t j = extended n \<tau> m es x (k + t) j"
  using assms(1,5)
proof (induction j arbitrary: t rule: signal_induct)
  case (defined i)
  let ?X = "extended n \<tau> m es x" and ?Y = "extended (n - k) \<sigma> m es (\<lambda>u. x (k + u))"
  have operand: "reading ?Y a t = reading ?X a (k + t)"
    if "set (signals_of a) \<subseteq> set (signals_read (calculation_of (es ! i)))" for a
    using that defined by (cases a) simp_all
  have "?Y (shifted (n - k) \<sigma> s t) j = ?X (shifted n \<tau> s (k + t)) j"
    if c: "calculation_of (es ! i) = C_Shift s j" for s j
  proof -
    have "k + shifted (n - k) \<sigma> s t < n" using shifted_inside[of t "n - k" \<sigma> s] defined.prems by linarith
    with defined.IH c have step: "?Y (shifted (n - k) \<sigma> s t) j = ?X (k + shifted (n - k) \<sigma> s t) j" by simp
    have "\<not> (case s of By_Steps T _ \<Rightarrow> T = Past | By_Time d \<Rightarrow> d < 0 | To_Start \<Rightarrow> False)"
      using assms(2) nth_mem[OF defined(1)] c unfolding shifts_back_def list_ex_iff by force
    then consider "s = To_Start" | l d where "s = By_Steps Future l \<or> s = By_Time d \<and> 0 \<le> d"
      using tense.exhaust by (cases s) (auto simp: not_less)
    then show ?thesis
    proof cases
      case 1
      with step c steady[OF nth_mem[OF defined(1)]] show ?thesis by simp
    next
      case 2
      with step show ?thesis by (simp only: shifted_dropped[where \<sigma> = \<sigma> and \<tau> = \<tau>, OF defined.prems dropped 2])
    qed
  qed
  with operand show ?case
    unfolding extended_term[OF assms(1) defined(1)] by (cases "calculation_of (es ! i)") simp_all
qed (simp add: extended_given)

end
