section \<open>What is sure some steps ahead\<close>

theory Foretelling
  imports Tightening
begin

text \<open>In terms of \<open>agrees c\<close>, an operator and its dual read alike.\<close>

definition agrees :: "bool \<Rightarrow> bool \<Rightarrow> bool" where "agrees c b \<longleftrightarrow> b = c"

lemma agrees_simps [simp]:
  "agrees c c" "\<not> agrees c (\<not> c)"
  "agrees c (joint e a b) \<longleftrightarrow> (if e = c then agrees c a \<and> agrees c b else agrees c a \<or> agrees c b)"
  "agrees c (across e S P) \<longleftrightarrow> (if e = c then \<forall>d\<in>S. agrees c (P d) else \<exists>d\<in>S. agrees c (P d))"
  by (auto simp: agrees_def joint_def across_def)

lemma flag_cases: obtains (same) "e = c" | (dual) "e = (\<not> c)"
  by blast

subsection \<open>Beyond the reach nothing changes\<close>

definition steady :: "nat \<Rightarrow> (nat \<Rightarrow> 'b) \<Rightarrow> bool" where "steady K A \<longleftrightarrow> 0 < K \<and> (\<forall>j. A (min j K) = A j)"

lemma steadyD: "steady K A \<Longrightarrow> 0 < K" "steady K A \<Longrightarrow> A (min j K) = A j" "steady K A \<Longrightarrow> K \<le> j \<Longrightarrow> A j = A K"
  unfolding steady_def by (auto dest: spec[of _ j] simp: min_absorb2)

lemma steadyI: "0 < K \<Longrightarrow> (\<And>j. K \<le> j \<Longrightarrow> A j = A K) \<Longrightarrow> steady K A"
  unfolding steady_def by (metis min_def nat_le_linear)

lemma steady_max: "steady K A \<Longrightarrow> steady (max K J) A" "steady K A \<Longrightarrow> steady (max J K) A"
  by (rule steadyI, simp add: steadyD(1) less_max_iff_disj, metis steadyD(3) max.bounded_iff order_refl)+

lemma reach_positive: "0 < snd (reach_of c p)"
proof (induction p)
  case (P_Link k p q)
  then show ?case by (cases "reach_of c p"; cases "reach_of c q") auto
next
  case (P_Window l T e x p)
  then show ?case by (cases "reach_of c p"; cases T; cases x) auto
qed (auto simp: reach_wait_def)

lemma ahead_steady: "steady (snd (reach_of c p)) (ahead c p)"
proof -
  have by_parts: "steady (snd (reach_of c p)) (ahead c p)"
    if "\<And>j K. \<not> fst (reach_of c p) \<Longrightarrow> K = snd (reach_of c p) \<Longrightarrow> K \<le> j \<Longrightarrow> ahead c p j = ahead c p K" for p :: "'a plan"
  proof (rule steadyI[OF reach_positive])
    show "snd (reach_of c p) \<le> j \<Longrightarrow> ahead c p j = ahead c p (snd (reach_of c p))" for j
      using that[OF _ refl, of j] by (cases "fst (reach_of c p)") (simp add: ahead.simps[of c p] has_faded_def, blast)
  qed
  show ?thesis
  proof (induction p)
    case (P_Link k p q)
    show ?case
    proof (rule by_parts, goal_cases)
      case (1 j K)
      then have "K = max (snd (reach_of c p)) (snd (reach_of c q))"
        by (cases "reach_of c p"; cases "reach_of c q") (auto split: if_splits)
      then have "steady K (ahead c p)" "steady K (ahead c q)" using P_Link by (simp_all add: steady_max)
      note this[THEN steadyD(3), OF 1(3)]
      with 1(1) show ?case by (simp add: ahead.simps[of c "P_Link k p q"] has_faded_def)
    qed
  next
    case (P_Wait l T k e p q)
    show ?case
    proof (rule by_parts, goal_cases)
      case (1 j K)
      have "\<not> fst (reach_wait c T k e r s) \<longrightarrow> snd (reach_wait c T k e r s) = max (snd r) (snd s)" for r s
        unfolding reach_wait_def if_distrib[of fst] if_distrib[of snd] fst_conv snd_conv by argo
      with 1(1,2) have K: "max (snd (reach_of c p)) (snd (reach_of c q)) = K" by simp
      from P_Wait have "steady K (ahead c p)" "steady K (ahead c q)" unfolding K[symmetric] by (simp_all add: steady_max)
      note this[THEN steadyD(3), OF 1(3)]
      with 1(1,3) show ?case
        by (simp add: ahead.simps[of c "P_Wait l T k e p q"] K has_faded_def until_ahead_def since_ahead_def wait_step_def min_absorb2
          del: upt_Suc)
    qed
  next
    case (P_Window l T e x p)
    obtain f J where reach: "reach_of c p = (f, J)" by fastforce
    with P_Window have "steady J (ahead c p)" by simp
    then obtain s where s: "0 < J" "\<And>i. J \<le> i \<Longrightarrow> ahead c p i = s" using steadyD(1,3) by blast
    show ?case
    proof (rule by_parts, goal_cases)
      case (1 j K)
      then have "ahead c (P_Window l T e x p) i =
          (if T = Future then future_ahead c e x (ahead c p) J i else past_ahead c e x (tightened p) (ahead c p) J i)" for i
        by (subst ahead.simps) (simp add: has_faded_def reach)
      note parts = this
      have reached: "\<not> fst (reach_window (e = c) T x (f, J))" "snd (reach_window (e = c) T x (f, J)) = K"
        using 1 by (simp_all add: reach)
      have future: "future_ahead c e x (ahead c p) J j = future_ahead c e x (ahead c p) J K" if "J \<le> K"
        using that 1(3) by (cases x) (simp_all add: s(2) gathered_def min_absorb2)
      have past: "past_ahead c e x q (ahead c p) J j = past_ahead c e x q (ahead c p) J K"
        if "case x of Over_Time _ \<Rightarrow> J \<le> K \<and> (e = c \<longrightarrow> J < K) | Exactly_Off d \<Rightarrow> J + d \<le> K | Up_To w \<Rightarrow> J + w \<le> K" for q
      proof (cases x)
        case (Up_To w)
        with that s(1) have "K \<le> i \<Longrightarrow> \<not> i \<le> w \<and> min (max 1 (i - w)) J = J \<and> min i J = J" for i by auto
        from this[OF 1(3)] this[OF order_refl] show ?thesis by (simp only: Up_To past_ahead.simps gathered_def if_False)
      next
        case (Over_Time y)
        with that 1(3) have "e = c \<Longrightarrow> min (j - 1) J = J \<and> min (K - 1) J = J" by auto
        with Over_Time that 1(3) show ?thesis by (cases "e = c") (simp_all add: s(2) gathered_def)
      qed (use that 1(3) s(1) in \<open>simp add: s(2)\<close>)
      from reached have "J \<le> K" "T = Past \<Longrightarrow>
          case x of Over_Time _ \<Rightarrow> J \<le> K \<and> (e = c \<longrightarrow> J < K) | Exactly_Off d \<Rightarrow> J + d \<le> K | Up_To w \<Rightarrow> J + w \<le> K"
        by (cases T; cases x; auto split: if_split_asm)+
      from future[OF this(1)] past[OF this(2)] show ?case unfolding parts by (cases T) simp_all
    qed
  qed (rule by_parts; simp add: ahead.simps has_faded_def)+
qed

lemma means_link_range [simp]:
  "means z W n \<tau> (link_range c A i j) t = across c {i..j} (\<lambda>k. means z W n \<tau> (A k) t)"
proof -
  have "means z W n \<tau> (foldr (\<lambda>k. link_plan c (A k)) ks (P_Const c)) t = across c (set ks) (\<lambda>k. means z W n \<tau> (A k) t)" for ks
    by (induction ks) (auto simp: across_def joint_def)
  then show ?thesis by (simp add: link_range_def atLeastLessThanSuc_atLeastAtMost del: upt_Suc)
qed

lemma means_gathered:
  assumes "steady K A"
  shows "i \<le> j \<or> i \<le> K \<Longrightarrow> means z W n \<tau> (gathered c A K i j) t = across c {i..j} (\<lambda>k. means z W n \<tau> (A k) t)"
    and "means z W n \<tau> (gathered c A K i K) t = across c {i..} (\<lambda>k. means z W n \<tau> (A k) t)"
proof -
  have capped: "across c ((\<lambda>k. min k K) ` S) (\<lambda>k. means z W n \<tau> (A k) t) = across c S (\<lambda>k. means z W n \<tau> (A k) t)" for S
    by (simp add: across_def steadyD(2)[OF assms] del: image_cong_simp)
  have "k \<in> {min i K..min j K} \<Longrightarrow> i \<le> j \<or> i \<le> K \<Longrightarrow> k \<in> (\<lambda>k. min k K) ` {i..j}" for k
    by (rule image_eqI[where x = "max i k"]) auto
  moreover have "(\<lambda>k. min k K) ` {i..j} \<subseteq> {min i K..min j K}" by auto
  ultimately have "i \<le> j \<or> i \<le> K \<Longrightarrow> {min i K..min j K} = (\<lambda>k. min k K) ` {i..j}" by (intro equalityI subsetI[of "{_.._}"])
  then show "i \<le> j \<or> i \<le> K \<Longrightarrow> means z W n \<tau> (gathered c A K i j) t = across c {i..j} (\<lambda>k. means z W n \<tau> (A k) t)"
    by (simp only: gathered_def means_link_range capped)
  have "k \<in> {min i K..min K K} \<Longrightarrow> k \<in> (\<lambda>k. min k K) ` {i..}" for k by (rule image_eqI[where x = "max i k"]) auto
  moreover have "(\<lambda>k. min k K) ` {i..} \<subseteq> {min i K..min K K}" by auto
  ultimately have "{min i K..min K K} = (\<lambda>k. min k K) ` {i..}" by (intro equalityI subsetI[of "{_.._}"])
  then show "means z W n \<tau> (gathered c A K i K) t = across c {i..} (\<lambda>k. means z W n \<tau> (A k) t)"
    by (simp only: gathered_def means_link_range capped)
qed

lemma means_wait_step:
  "means z W n \<tau> (wait_step k A B j r) t = joint (\<not> k) (means z W n \<tau> (B j) t) (joint k (means z W n \<tau> (A j) t) (means z W n \<tau> r t))"
  by (simp add: wait_step_def)

text \<open>The newest step is \<open>m\<close>. Either the trace stops there, or the outlook answers alike for all operators and later atoms.\<close>

locale foretelling =
  fixes z :: outlook and W :: "'a \<Rightarrow> nat \<Rightarrow> bool" and m :: nat and \<tau> :: stamps
  assumes stamps_rise: "rising (Suc m) \<tau>" and one_way: "z c \<noteq> c \<Longrightarrow> z (\<not> c) = (\<not> c)"
    and later_unknown: "z c \<noteq> c \<Longrightarrow> m < u \<Longrightarrow> W a u = (\<not> c)"
begin

abbreviation "meant \<equiv> means z W (Suc m) \<tau>"
abbreviation "far \<equiv> far_means z W (Suc m) \<tau>"

definition goes_on :: "bool \<Rightarrow> bool" where "goes_on c \<longleftrightarrow> z c \<noteq> c"

lemma goes_on_once: "goes_on c \<Longrightarrow> \<not> goes_on (\<not> c)"
  using one_way by (simp add: goes_on_def)

lemma sight [simp]:
  "in_sight z (Suc m) Future c t d \<longleftrightarrow> d = 0 \<or> t + d \<le> m \<or> goes_on c" "in_sight z (Suc m) Past c t d \<longleftrightarrow> d \<le> t"
  by (auto simp: in_sight_def goes_on_def)

lemma span_now [simp]: "in_span z n \<tau> T c s t 0 \<longleftrightarrow> admits s 0"
  by (cases s) (simp_all add: in_span_def elapsed_def)

lemma span_later:
  assumes "m < t" "0 < d"
  shows "in_span z (Suc m) \<tau> T c s t d \<longleftrightarrow> goes_on c \<and> (T = Future \<longrightarrow> unfinished 0 s 0)"
  using assms by (auto simp: in_span_def goes_on_def elapsed_def)

lemma span_unfinished:
  assumes "in_span z n \<tau> Future c s t d" "0 < d"
  shows "unfinished 0 s 0"
proof -
  have "elapsed Future \<tau> t 0 = 0" "0 \<le> elapsed Future \<tau> t k" for k by (simp_all add: elapsed_def)
  from this(1) this(2)[of d] this(2)[of "n - Suc t"] assms show ?thesis
    by (cases s) (auto simp: in_span_def split: if_splits)
qed

lemma agrees_window:
  "agrees c (far_window z n \<tau> T c x P t) \<longleftrightarrow>
    (\<forall>d. in_sight z n T c t d \<longrightarrow> in_stretch z n \<tau> T c x t d \<longrightarrow> agrees c (P (move T t d)))"
  "agrees c (far_window z n \<tau> T (\<not> c) x P t) \<longleftrightarrow>
    (\<exists>d. in_sight z n T (\<not> c) t d \<and> in_stretch z n \<tau> T (\<not> c) x t d \<and> agrees c (P (move T t d)))"
  by (auto simp: far_window_def)

lemma dual_window_later:
  assumes "goes_on c" "m < u" "agrees c (far_window z (Suc m) \<tau> T (\<not> c) x P u)" "T = Past \<Longrightarrow> x = Over_Time s"
  shows "in_stretch z (Suc m) \<tau> T (\<not> c) x u 0 \<and> agrees c (P u)"
proof -
  from assms(3) obtain d where d: "in_sight z (Suc m) T (\<not> c) u d" "in_stretch z (Suc m) \<tau> T (\<not> c) x u d"
    "agrees c (P (move T u d))" unfolding agrees_window by blast
  with assms(2,4) goes_on_once[OF assms(1)] span_later[OF assms(2), of d] have "d = 0" by (cases T) auto
  with d show ?thesis by simp
qed

subsection \<open>Plans that fade\<close>

definition fades :: "bool \<Rightarrow> bool \<times> nat \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> bool"
  where "fades c r R \<longleftrightarrow> (fst r \<longrightarrow> (\<forall>u\<ge>m + snd r. \<not> agrees c (R u)))"

lemma fades_wait:
  assumes "goes_on c" "fades c r P" "fades c s Q" "0 < snd s"
  shows "fades c (reach_wait c T k e r s) (far_wait z (Suc m) T k e P Q)"
proof -
  let ?R = "far_wait z (Suc m) T k e P Q"
  have never: "\<not> agrees c (?R u)"
    if "T = Future" "e = c" "if k = c then s = blind \<and> fst r else r = blind \<and> fst s" "m < u" for u
  proof (cases k c rule: flag_cases)
    case same
    with that assms(2,3) have "P (u + snd r) \<noteq> c" "\<And>d. Q (u + d) \<noteq> c" by (simp_all add: fades_def agrees_def)
    with assms(1) show ?thesis unfolding that(1,2) same far_wait_def until_over_def sight move.simps agrees_def by blast
  next
    case dual
    with that assms(2,3) have "Q (u + snd s) \<noteq> c" "\<And>d. P (u + d) \<noteq> c" by (simp_all add: fades_def agrees_def)
    with assms(1) show ?thesis unfolding that(1,2) dual far_wait_def until_over_def sight move.simps agrees_def by blast
  qed
  have needs: "agrees c (Q u)" if "k \<noteq> c \<or> T = Future \<and> e \<noteq> c" "m < u" "agrees c (?R u)" for u
    using that goes_on_once[OF assms(1)] unfolding far_wait_step[where t = u] by (cases c; cases k) (auto simp: agrees_def)
  have either: "agrees c (P u) \<or> agrees c (Q u)" if "agrees c (?R u)" for u
    using that unfolding far_wait_step[where t = u] by (cases c; cases k) (auto simp: agrees_def)
  have "fades c (fst r \<and> fst s, max (snd r) (snd s)) ?R" using assms(2,3) by (auto simp: fades_def dest!: either)
  moreover have "k \<noteq> c \<or> T = Future \<and> e \<noteq> c \<Longrightarrow> fades c s ?R" using needs assms(3,4) unfolding fades_def by force
  moreover have "T = Future \<Longrightarrow> e = c \<Longrightarrow> (if k = c then s = blind \<and> fst r else r = blind \<and> fst s) \<Longrightarrow> fades c blind ?R"
    using never unfolding fades_def by (simp add: Suc_le_eq split del: if_split)
  ultimately show ?thesis unfolding reach_wait_def by presburger
qed

lemma fades_window:
  assumes "goes_on c" "fades c (f, K) P" "0 < K"
  shows "fades c (reach_window (e = c) T x (f, K)) (far_window z (Suc m) \<tau> T e x P)"
  unfolding fades_def
proof (intro impI allI notI)
  fix u let ?r = "reach_window (e = c) T x (f, K)"
  assume r: "fst ?r" "m + snd ?r \<le> u" and holds: "agrees c (far_window z (Suc m) \<tau> T e x P u)"
  from r assms(3) have "f \<and> m < u" by (cases T; cases x) (auto split: if_splits)
  with assms(2) have "m < u" and early: "\<And>v. agrees c (P v) \<Longrightarrow> v < m + K" and f by (auto simp: fades_def not_le[symmetric])
  show False
  proof (cases e c rule: flag_cases)
    case same
    define d where "d = (case (T, x) of (_, Exactly_Off d) \<Rightarrow> d | (Future, Up_To w) \<Rightarrow> w | (Past, Up_To w) \<Rightarrow> 0
      | (Future, Over_Time s) \<Rightarrow> if unfinished 0 s 0 then K else 0 | (Past, Over_Time s) \<Rightarrow> if admits s 0 then 0 else 1)"
    from r assms(1,3) \<open>f\<close> have "in_sight z (Suc m) T c u d \<and> in_stretch z (Suc m) \<tau> T c x u d \<and> m + K \<le> move T u d"
      by (cases T; cases x) (auto simp: d_def same span_later[OF \<open>m < u\<close>] split: if_splits)
    with holds early show False unfolding same agrees_window by (meson not_le)
  next
    case dual
    show False
    proof (cases "T = Past \<longrightarrow> (\<exists>s. x = Over_Time s)")
      case True
      with dual_window_later[OF assms(1) \<open>m < u\<close> holds[unfolded dual]] early have "u < m + K" by blast
      with r(2) True show False by (cases T; cases x) (auto simp: dual)
    next
      case False
      with holds r(2) show False by (cases x) (auto simp: dual agrees_window dest!: early)
    qed
  qed
qed

lemma far_fades: "goes_on c \<Longrightarrow> fades c (reach_of c p) (far p)"
proof (induction p)
  case (P_Link k p q)
  then show ?case by (cases "reach_of c p"; cases "reach_of c q"; cases k c rule: flag_cases) (auto simp: fades_def)
next
  case (P_Wait l T k e p q)
  then show ?case by (simp add: fades_wait reach_positive)
next
  case (P_Window l T e x p)
  with reach_positive[of c p] show ?case by (cases "reach_of c p") (simp add: fades_window)
qed (use later_unknown[of c] in \<open>auto simp: fades_def agrees_def goes_on_def\<close>)

lemma far_faded: "goes_on c \<Longrightarrow> has_faded (reach_of c p) j \<Longrightarrow> \<not> agrees c (far p (m + j))"
  using far_fades[of c p] by (simp add: fades_def has_faded_def)

subsection \<open>Plans that foretell a row\<close>

text \<open>What \<open>A j\<close> tells of the step \<open>j\<close> ahead is right, and at the newest step it tells all.\<close>

definition follows :: "'a plan \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> bool" where "follows p R \<longleftrightarrow> (\<forall>t\<le>m. meant p t = R t)"

definition foretells :: "bool \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> bool" where
  "foretells c A R \<longleftrightarrow> (\<forall>j>0. (\<forall>t\<le>m. agrees c (meant (A j) t) \<longrightarrow> agrees c (R (t + j))) \<and>
    (goes_on c \<longrightarrow> agrees c (R (m + j)) \<longrightarrow> agrees c (meant (A j) m)))"

lemma foretellsI [case_names right all]:
  assumes "\<And>j t. 0 < j \<Longrightarrow> t \<le> m \<Longrightarrow> agrees c (meant (A j) t) \<Longrightarrow> agrees c (R (t + j))"
    and "\<And>j. 0 < j \<Longrightarrow> goes_on c \<Longrightarrow> agrees c (R (m + j)) \<Longrightarrow> agrees c (meant (A j) m)"
  shows "foretells c A R"
  using assms by (simp add: foretells_def)

lemma foretold_right: "foretells c A R \<Longrightarrow> agrees c (meant (A j) t) \<Longrightarrow> 0 < j \<Longrightarrow> t \<le> m \<Longrightarrow> agrees c (R (t + j))"
  and foretold_all: "foretells c A R \<Longrightarrow> goes_on c \<Longrightarrow> agrees c (R (m + j)) \<Longrightarrow> 0 < j \<Longrightarrow> agrees c (meant (A j) m)"
  by (simp_all add: foretells_def)

lemma foretells_until:
  assumes A: "foretells c A P" "steady K A" and B: "foretells c B Q" "steady K B"
  shows "foretells c (until_ahead c k e A B K) (far_wait z (Suc m) Future k e P Q)" (is "foretells c ?U ?R")
proof (cases e c rule: flag_cases)
  case same
  have unfolded: "?U j = wait_step k A B j (if j < K then ?U (Suc j) else P_Const c)" for j
    using steadyD(3)[OF A(2), of j] steadyD(3)[OF B(2), of j]
    by (cases "j < K") (simp_all add: until_ahead_def same upt_conv_Cons wait_step_def min_absorb2 del: upt_Suc)
  have beyond: "\<not> j < K \<Longrightarrow> ?U (Suc j) = ?U j" for j by (simp add: until_ahead_def same min_absorb2)
  show ?thesis
  proof (induction rule: foretellsI)
    case (right j t)
    define I where "I u \<longleftrightarrow> t < u \<and> agrees c (meant (?U (u - t)) t)" for u
    have "agrees c (joint (\<not> k) (Q u) (joint k (P u) (I (Suc u) = c)))" if "I u" for u
    proof -
      from that obtain i where i: "u = t + i" "0 < i" "agrees c (meant (?U i) t)" by (auto simp: I_def dest: less_imp_add_positive)
      then have "agrees c (meant (if i < K then ?U (Suc i) else P_Const c) t) \<Longrightarrow> agrees c (I (Suc u) = c)"
        using beyond[of i] by (auto simp: I_def agrees_def split: if_splits)
      with i(3)[unfolded unfolded[of i] means_wait_step] foretold_right[OF A(1) _ i(2) right(2)] foretold_right[OF B(1) _ i(2) right(2)]
      show ?thesis unfolding i(1) agrees_simps by argo
    qed
    moreover from right have "I (t + j)" by (simp add: I_def)
    ultimately show ?case unfolding agrees_def same by (intro far_wait_coinduct[of I])
  next
    case (all j)
    from all(1,3) show ?case
    proof (induction "K - j" arbitrary: j rule: less_induct)
      case less
      then have "agrees c (?R (Suc (m + j))) \<Longrightarrow> agrees c (meant (if j < K then ?U (Suc j) else P_Const c) m)" by simp
      moreover from less.prems(2) all(2) have "agrees c (joint (\<not> k) (Q (m + j)) (joint k (P (m + j)) (?R (Suc (m + j)))))"
        unfolding far_wait_step[where t = "m + j"] by (simp add: same del: agrees_simps)
      ultimately show ?case using foretold_all[OF A(1) all(2) _ less.prems(1)] foretold_all[OF B(1) all(2) _ less.prems(1)]
        unfolding unfolded[of j] means_wait_step agrees_simps by argo
    qed
  qed
next
  case dual
  show ?thesis
  proof (induction rule: foretellsI)
    case (right j t)
    with foretold_right[OF A(1) _ right(1,2)] foretold_right[OF B(1) _ right(1,2)] show ?case
      by (subst far_wait_step, cases k c rule: flag_cases) (auto simp: until_ahead_def means_wait_step dual)
  next
    case (all j)
    with foretold_all[OF A(1) all(2) _ all(1)] foretold_all[OF B(1) all(2) _ all(1)] goes_on_once[OF all(2)] show ?case
      unfolding far_wait_step[where t = "m + j"] by (cases k c rule: flag_cases) (auto simp: until_ahead_def means_wait_step dual)
  qed
qed

lemma foretells_since:
  assumes A: "foretells c A P" "steady K A" and B: "foretells c B Q" "steady K B"
    and now: "follows s (far_wait z (Suc m) Past k e P Q)"
  shows "foretells c (since_ahead k s A B K) (far_wait z (Suc m) Past k e P Q)" (is "foretells c ?S ?R")
proof -
  have within: "j < K \<Longrightarrow> ?S (Suc j) = wait_step k A B (Suc j) (?S j)" for j by (simp add: since_ahead_def min_absorb1)
  have plan_step: "meant (?S (Suc j)) t = meant (wait_step k A B (Suc j) (?S j)) t" for j t
  proof (cases "j < K")
    case False
    obtain i where "K = Suc i" using steadyD(1)[OF A(2)] by (cases K) simp_all
    with within[of i] False have "?S (Suc j) = wait_step k A B K (?S i) \<and> ?S j = wait_step k A B K (?S i)"
      by (simp add: since_ahead_def min_absorb2 del: upt_Suc)
    with False steadyD(3)[OF A(2), of "Suc j"] steadyD(3)[OF B(2), of "Suc j"] show ?thesis by (auto simp: means_wait_step joint_def)
  qed (simp add: within)
  have row_step: "?R (t + Suc j) = joint (\<not> k) (Q (t + Suc j)) (joint k (P (t + Suc j)) (?R (t + j)))" for t j
    by (subst far_wait_step) simp
  have start: "t \<le> m \<Longrightarrow> meant (?S 0) t = ?R t" for t using now by (simp add: since_ahead_def follows_def)
  have "agrees c (meant (?S j) t) \<Longrightarrow> agrees c (?R (t + j))" if "t \<le> m" for j t
  proof (induction j)
    case (Suc j)
    with foretold_right[OF A(1) _ zero_less_Suc that, of j] foretold_right[OF B(1) _ zero_less_Suc that, of j] show ?case
      unfolding plan_step row_step means_wait_step agrees_simps by argo
  qed (simp add: start that)
  moreover have "agrees c (?R (m + j)) \<Longrightarrow> agrees c (meant (?S j) m)" if "goes_on c" for j
  proof (induction j)
    case (Suc j)
    with foretold_all[OF A(1) that _ zero_less_Suc, of j] foretold_all[OF B(1) that _ zero_less_Suc, of j] show ?case
      unfolding plan_step row_step means_wait_step agrees_simps by argo
  qed (simp add: start)
  ultimately show ?thesis by (rule foretellsI)
qed

lemma foretells_future:
  assumes A: "foretells c A P" "steady K A"
  shows "foretells c (future_ahead c e x A K) (far_window z (Suc m) \<tau> Future e x P)"
proof (induction rule: foretellsI)
  case (right j t)
  have told: "agrees c (meant (A (j + d)) t) \<Longrightarrow> agrees c (P (t + j + d))" for d
    using foretold_right[OF A(1) _ _ right(2), of "j + d"] right(1) by (simp add: add.assoc)
  show ?case
  proof (cases e c rule: flag_cases)
    case same
    have "agrees c (meant (A (j + d)) t)" if "in_stretch z (Suc m) \<tau> Future c x (t + j) d" for d
      using that right(3) span_unfinished[of "Suc m" c _ "t + j" d]
      by (cases x; cases d) (auto simp: same means_gathered(2)[OF A(2)] means_gathered(1)[OF A(2), of j])
    then show ?thesis by (simp add: same agrees_window told)
  next
    case dual
    from right(3) told[of 0] show ?thesis unfolding dual agrees_window
      by (intro exI[of _ 0], cases x) (auto split: if_splits)
  qed
next
  case (all j)
  from all(1) have later: "m < m + j" by simp
  show ?case
  proof (cases e c rule: flag_cases)
    case same
    have told: "agrees c (meant (A i) m)" if "j \<le> i" "in_stretch z (Suc m) \<tau> Future c x (m + j) (i - j)" for i
      using all that by (intro foretold_all[OF A(1)]) (auto simp: same agrees_window dest!: spec[of _ "i - j"])
    with all(2) show ?thesis
      by (cases x) (auto simp: same means_gathered(2)[OF A(2)] means_gathered(1)[OF A(2), of j] span_later[OF later])
  next
    case dual
    from dual_window_later[OF all(2) later all(3)[unfolded dual]] foretold_all[OF A(1) all(2) _ all(1)] show ?thesis
      by (cases x) (auto simp: dual)
  qed
qed

lemma follows_window:
  "follows p P \<Longrightarrow> t \<le> m \<Longrightarrow> windowed z (Suc m) \<tau> T c x (meant p) t = windowed z (Suc m) \<tau> T c x P t"
  by (rule windowed_cong) (simp_all add: follows_def)

lemma follows_past_window:
  assumes "follows p P"
  shows "follows (P_Window l Past c x p) (far_window z (Suc m) \<tau> Past c x P)"
proof -
  have "t \<le> m \<Longrightarrow> windowed z (Suc m) \<tau> Past c x P t = far_window z (Suc m) \<tau> Past c x P t" for t
    using windowed_far[of t "Suc m" z \<tau> Past c x P] by (cases c) simp_all
  with follows_window[OF assms] show ?thesis by (simp add: follows_def)
qed

lemma follows_since:
  assumes "follows p P" "follows q Q"
  shows "follows (P_Wait l Past k e p q) (far_wait z (Suc m) Past k e P Q)"
  unfolding follows_def means.simps
proof (intro allI impI)
  show "t \<le> m \<Longrightarrow> awaited z (Suc m) Past k e (meant p) (meant q) t = far_wait z (Suc m) Past k e P Q t" for t
    by (induction t; subst awaited_past; subst far_wait_step) (use assms in \<open>simp_all add: follows_def\<close>)
qed

lemma past_window_split:
  assumes "0 < j"
  shows "far_window z (Suc m) \<tau> Past e (Up_To w) P (t + j) = joint e
    (if j \<le> w then far_window z (Suc m) \<tau> Past e (Up_To (w - j)) P t else e) (across e {max 1 (j - w)..j} (\<lambda>i. P (t + i)))"
proof -
  have "(\<forall>d\<le>t + j. d \<le> w \<longrightarrow> H (t + j - d)) \<longleftrightarrow>
      (j \<le> w \<longrightarrow> (\<forall>d\<le>t. d \<le> w - j \<longrightarrow> H (t - d))) \<and> (\<forall>i\<in>{max 1 (j - w)..j}. H (t + i))" (is "?all \<longleftrightarrow> ?parts") for H
  proof
    assume all: ?all
    have "H (t + i)" if "j - w \<le> i" "i \<le> j" for i using that all[rule_format, of "j - i"] by simp
    with all[rule_format, of "j + _"] show ?parts by auto
  next
    assume parts: ?parts
    have "H (t + j - d)" if "d \<le> t + j" "d \<le> w" for d
    proof (cases "j \<le> d")
      case True
      with that parts[THEN conjunct1, rule_format, of "d - j"] show ?thesis by simp
    next
      case False
      with that have "j - d \<in> {max 1 (j - w)..j}" "t + j - d = t + (j - d)" by auto
      with parts show ?thesis by (simp only:)
    qed
    then show ?all by blast
  qed
  note parts = this[of "\<lambda>u. agrees e (P u)"]
  have "agrees e a = agrees e b \<Longrightarrow> a = b" for a b by (auto simp: agrees_def)
  then show ?thesis by this (simp only: agrees_window sight in_stretch.simps move.simps parts, simp add: agrees_window)
qed

lemma foretells_past:
  assumes A: "foretells c A P" "steady K A" and now: "follows p P"
  shows "foretells c (past_ahead c e x p A K) (far_window z (Suc m) \<tau> Past e x P)"
proof (cases x)
  case (Exactly_Off d)
  let ?R = "far_window z (Suc m) \<tau> Past e x P"
  have seen: "meant (past_ahead c e x p A K j) t = ?R (t + j)" if "j \<le> d" "t \<le> m" for j t
    using that now by (auto simp: Exactly_Off windowed_exactly far_window_exactly follows_def)
  have later: "past_ahead c e x p A K j = A (j - d)" "?R (t + j) = P (t + (j - d))" if "\<not> j \<le> d" for j t
    using that by (simp_all add: Exactly_Off far_window_exactly)
  show ?thesis
  proof (induction rule: foretellsI)
    case (right j t)
    with foretold_right[OF A(1), of "j - d" t] show ?case by (cases "j \<le> d") (simp_all add: seen later)
  next
    case (all j)
    with foretold_all[OF A(1), of "j - d"] show ?case by (cases "j \<le> d") (simp_all add: seen later)
  qed
next
  case (Up_To w)
  have plan: "meant (past_ahead c e x p A K j) t = joint e (if j \<le> w then far_window z (Suc m) \<tau> Past e (Up_To (w - j)) P t else e)
      (across e {max 1 (j - w)..j} (\<lambda>i. meant (A i) t))" if "0 < j" "t \<le> m" for j t
    using that follows_past_window[OF now, of 0 e "Up_To (w - j)"] by (simp add: Up_To means_gathered(1)[OF A(2)] follows_def)
  have joined: "agrees c (joint e a (across e S G))"
    if "agrees c (joint e a (across e S H))" "\<And>i. i \<in> S \<Longrightarrow> agrees c (H i) \<Longrightarrow> agrees c (G i)" for a S G H
    using that by (cases "e = c") auto
  show ?thesis
  proof (induction rule: foretellsI)
    case (right j t)
    have "i \<in> {max 1 (j - w)..j} \<Longrightarrow> agrees c (meant (A i) t) \<Longrightarrow> agrees c (P (t + i))" for i
      by (simp add: foretold_right[OF A(1)] right(2))
    with right(3) show ?case unfolding plan[OF right(1,2)] unfolding Up_To past_window_split[OF right(1)] by (rule joined)
  next
    case (all j)
    have "i \<in> {max 1 (j - w)..j} \<Longrightarrow> agrees c (P (m + i)) \<Longrightarrow> agrees c (meant (A i) m)" for i
      by (simp add: foretold_all[OF A(1)] all(2))
    with all(3) show ?case unfolding plan[OF all(1) order_refl] unfolding Up_To past_window_split[OF all(1)] by (rule joined)
  qed
next
  case (Over_Time s)
  have so_far: "t \<le> m \<Longrightarrow> agrees c (awaited z (Suc m) Past (\<not> c) c (\<lambda>t. \<not> c) (meant p) t) \<longleftrightarrow> (\<forall>u\<le>t. agrees c (P u))" for t
    by (induction t; subst awaited_past) (use now in \<open>auto simp: follows_def le_Suc_eq\<close>)
  have plan: "agrees c (meant (past_ahead c c x p A K j) t) \<longleftrightarrow> (admits s 0 \<longrightarrow> agrees c (meant (A j) t)) \<and>
      (\<forall>u\<le>t. agrees c (P u)) \<and> (\<forall>i\<in>{1..j - 1}. agrees c (meant (A i) t))" if "t \<le> m" for j t
    using steadyD(1)[OF A(2)] by (simp add: Over_Time so_far[OF that] means_gathered(1)[OF A(2)])
  show ?thesis
  proof (induction rule: foretellsI)
    case (right j t)
    note told = foretold_right[OF A(1) _ _ right(2)]
    show ?case
    proof (cases e c rule: flag_cases)
      case same
      note sure = right(3)[unfolded same plan[OF right(2)]]
      have "agrees c (P u)" if "u < t + j" for u using that sure told[of "u - t"] by (cases "u \<le> t") auto
      with sure told[of j] right(1) have "in_span z (Suc m) \<tau> Past c s (t + j) d \<Longrightarrow> agrees c (P (t + j - d))" for d
        by (cases "d = 0") auto
      then show ?thesis by (simp add: same Over_Time agrees_window)
    next
      case dual
      from right(1,3) told[of j] show ?thesis unfolding dual agrees_window
        by (intro exI[of _ 0]) (auto simp: Over_Time split: if_splits)
    qed
  next
    case (all j)
    from all(1) have later: "m < m + j" by simp
    note told = foretold_all[OF A(1) all(2)]
    show ?case
    proof (cases e c rule: flag_cases)
      case same
      note sure = all(3)[unfolded same Over_Time agrees_window, rule_format]
      have "agrees c (P u)" if "u < m + j" for u using that sure[of "m + j - u"] all(2) by (simp add: span_later[OF later])
      with sure[of 0] all(1) show ?thesis unfolding same plan[OF order_refl] by (auto intro!: told)
    next
      case dual
      from dual_window_later[OF all(2) later all(3)[unfolded dual] Over_Time] told all(1) show ?thesis by (simp add: dual Over_Time)
    qed
  qed
qed

end

end
