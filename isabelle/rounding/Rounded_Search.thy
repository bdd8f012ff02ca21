section \<open>The search is exact in doubles, if differences of stamps are\<close>

theory Rounded_Search
  imports Rounded_Runs
begin

text \<open>
  The search runs side by side in doubles and over the real numbers. Apart from stamps it meets only small whole
  numbers, so the two runs never part.
\<close>

definition small :: "real \<Rightarrow> real set" where "small B = {z \<in> \<int>. - B \<le> z \<and> z \<le> B}"

definition twin :: "real set \<Rightarrow> double \<Rightarrow> ereal \<Rightarrow> bool" where "twin X a b \<longleftrightarrow> (\<exists>z\<in>X. a = Fin z \<and> b = ereal z)"

lemma twin_simp [simp]: "twin X (Fin y) (ereal z) \<longleftrightarrow> y = z \<and> z \<in> X"
  by (auto simp: twin_def)

context standard_model
begin

definition exact_stamps :: "nat \<Rightarrow> stamps \<Rightarrow> bool" where
  "exact_stamps n \<tau> \<longleftrightarrow> (\<forall>a<n. \<forall>b<n. \<forall>c<n. fl (\<tau> a - \<tau> b + (\<tau> a - \<tau> c)) = Fin (\<tau> a - \<tau> b + (\<tau> a - \<tau> c)))"

lemma fl_whole: "x \<in> \<int> \<Longrightarrow> - (2 ^ 53) \<le> x \<Longrightarrow> x \<le> 2 ^ 53 \<Longrightarrow> fl x = Fin x"
  by (rule fl_small) simp_all

lemma fl_heading: "fl x = Fin x \<Longrightarrow> fl (heading T * x) = Fin (heading T * x)"
  by (cases T) (simp_all add: fl_def rnd_minus split: if_splits)

lemma floor_quotient:
  assumes k: "k \<in> \<int>" "\<bar>k\<bar> \<le> 2 ^ 50" and w: "w \<in> \<int>" "1 \<le> w" "w \<le> 2 ^ 50"
  obtains y q where "fl (k / w) = Fin y" "of_int \<lfloor>y\<rfloor> = q" "of_int \<lfloor>k / w\<rfloor> = q" "q \<in> \<int>" "w * q \<le> k" "k < w * q + w"
proof -
  define q where "q = real_of_int \<lfloor>k / w\<rfloor>"
  have "0 < w" "q \<in> \<int>" and q: "q \<le> k / w" "k / w < q + 1" using w by (simp_all add: q_def)
  then have between: "w * q \<le> k" "k < w * q + w" by (simp_all add: field_simps)
  have "\<bar>k / w\<bar> \<le> \<bar>k\<bar>" using divide_left_mono[OF w(2), of "\<bar>k\<bar>"] \<open>0 < w\<close> by simp
  with k(2) have size: "\<bar>k / w\<bar> \<le> 2 ^ 50" by (rule order_trans[rotated])
  then have "fl (k / w) = Fin (rnd (k / w))" by (intro fl_inside[of _ 50]) (simp_all only: pow2_numeral)
  have "\<bar>y\<bar> \<le> 2 ^ 50 \<Longrightarrow> q \<le> y \<Longrightarrow> y < q + 1 \<Longrightarrow> \<bar>q\<bar> \<le> 2 ^ 53" for y :: real by simp
  from rnd_small[OF \<open>q \<in> \<int>\<close> this[OF size q]] rnd_mono[OF q(1)] have "q \<le> rnd (k / w)" by simp
  have "1 \<le> \<bar>w * q + w - k\<bar>" using between(2) \<open>q \<in> \<int>\<close> k(1) w(1) by (intro Ints_nonzero_abs_ge1) simp_all
  with between(2) have gap: "k + 1 \<le> w * q + w" by linarith
  have "\<bar>rnd (k / w) - k / w\<bar> \<le> roundoff * (2 ^ 50 / w)"
    using divide_right_mono[OF k(2), of w] \<open>0 < w\<close> w(3) by (intro rnd_absolute pow2_le[of 0 _ "- 1022"]) simp_all
  then have "rnd (k / w) \<le> k / w + roundoff * (2 ^ 50 / w)" by linarith
  also have "\<dots> = (k + 1 / 8) / w" by (simp add: roundoff_def add_divide_distrib)
  also have "\<dots> < q + 1" using gap \<open>0 < w\<close> by (simp add: field_simps)
  finally have "\<lfloor>rnd (k / w)\<rfloor> = \<lfloor>k / w\<rfloor>" using \<open>q \<le> rnd (k / w)\<close> unfolding q_def by (intro floor_unique)
  then show thesis by (intro that[OF \<open>fl (k / w) = _\<close> _ q_def[symmetric] \<open>q \<in> \<int>\<close> between]) (simp only: q_def)
qed

end

locale twin_search = standard_model +
  fixes K :: "kernel list list" and n N :: nat and \<tau> :: stamps and x :: trace
  assumes kernels: "K ! 0 = search_kernels" and steps: "n \<le> N" "N < 2 ^ 28" and stamps: "exact_stamps n \<tau>"
begin

definition inputs :: "double memory \<Rightarrow> ereal memory \<Rightarrow> bool" where
  "inputs M E \<longleftrightarrow> M ((Length, 0), 0) = Fin n \<and> E ((Length, 0), 0) = ereal n \<and> (\<forall>t<n. M ((Stamps, 0), int t) = Fin (\<tau> t) \<and>
    E ((Stamps, 0), int t) = ereal (\<tau> t) \<and> (\<forall>j. M ((Signals, j), int t) = Fin (x t j)))"

text \<open>\<open>\<beta>\<close> names the rows on which the runs agree, and the values that each can hold.\<close>

definition agreed :: "(place \<rightharpoonup> real set) \<Rightarrow> nat \<Rightarrow> double memory \<Rightarrow> ereal memory \<Rightarrow> bool"
  where "agreed \<beta> t M E \<longleftrightarrow> (\<forall>r X. \<beta> r = Some X \<longrightarrow> twin X (M (r, int t)) (E (r, int t)))"

definition leads :: "(place \<rightharpoonup> real set) \<Rightarrow> call list \<Rightarrow> (place \<rightharpoonup> real set) \<Rightarrow> bool" where
  "leads \<beta> cs \<beta>' \<longleftrightarrow> (\<forall>M E. inputs M E \<and> (\<forall>t<n. agreed \<beta> t M E) \<longrightarrow>
    inputs (run rounded K cs M) (run exact K cs E) \<and> (\<forall>t<n. agreed \<beta>' t (run rounded K cs M) (run exact K cs E)))"

lemma agreedE:
  assumes "agreed \<beta> t M E" "\<beta> r = Some X"
  obtains z where "z \<in> X" "M (r, int t) = Fin z" "E (r, int t) = ereal z"
  using assms unfolding agreed_def twin_def by blast

lemma leads_Nil: "leads \<beta> [] \<beta>"
  by (simp add: leads_def)

lemma leads_append: "leads \<beta> cs \<beta>' \<Longrightarrow> leads \<beta>' ds \<beta>'' \<Longrightarrow> leads \<beta> (cs @ ds) \<beta>''"
  unfolding leads_def run_simps by blast

lemma leads_Cons: "leads \<beta> [c] \<beta>' \<Longrightarrow> leads \<beta>' ds \<beta>'' \<Longrightarrow> leads \<beta> (c # ds) \<beta>''"
  using leads_append[of \<beta> "[c]"] by simp

lemma fill_leads:
  assumes kernel: "search_kernels ! m = [(Moving, 0, e)]" and r: "fst r = Scratch \<or> fst r = Indices"
    and each: "\<And>t M E. t < n \<Longrightarrow> inputs M E \<Longrightarrow> agreed \<beta> t M E \<Longrightarrow>
      twin X (value_at rounded M (Beside r # as) t e) (value_at exact E (Beside r # as) t e)"
  shows "leads \<beta> [fill_call N m r as] (\<beta>(r \<mapsto> X))"
proof -
  let ?step = "\<lambda>R. perform R [(Moving, 0, e)] (Beside r # as)"
  let ?P = "\<lambda>k M E. inputs M E \<and> (\<forall>t<n. agreed (if t < k then \<beta>(r \<mapsto> X) else \<beta>) t M E)"
  have step: "?P (Suc k) (?step rounded k M) (?step exact k E)" if "?P k M E" for k M E
  proof -
    define a b where "a = value_at rounded M (Beside r # as) k e" and "b = value_at exact E (Beside r # as) k e"
    have new: "?step rounded k M = M((r, int k) := a)" "?step exact k E = E((r, int k) := b)"
      by (simp_all add: perform_def a_def b_def)
    have "inputs (M((r, int k) := a)) (E((r, int k) := b))"
      using conjunct1[OF that] r by (cases r) (auto simp: inputs_def)
    moreover have "agreed (if t < Suc k then \<beta>(r \<mapsto> X) else \<beta>) t (M((r, int k) := a)) (E((r, int k) := b))"
      if "t < n" for t
    proof -
      note old = \<open>?P k M E\<close>[THEN conjunct2, rule_format, OF that]
      have "t = k \<Longrightarrow> twin X a b" unfolding a_def b_def using old that \<open>?P k M E\<close>[THEN conjunct1] by (intro each) simp_all
      with old show ?thesis by (cases t k rule: linorder_cases) (simp_all add: agreed_def del: split_paired_All)
    qed
    ultimately show ?thesis unfolding new by blast
  qed
  have "?P k (fold (?step rounded) [0..<k] M) (fold (?step exact) [0..<k] E)"
    if "inputs M E \<and> (\<forall>t<n. agreed \<beta> t M E)" for k M E
  proof (induction k)
    case (Suc k)
    from step[OF this] show ?case unfolding upt_Suc_append[OF le0] fold_append fold_Cons fold_Nil o_apply id_apply .
  qed (simp add: that)
  from this[of _ _ N] steps(1) show ?thesis
    unfolding leads_def fill_call_def run_simps run_call.simps kernels kernel sweep_def if_False
    by (intro allI impI) (fastforce simp del: fun_upd_apply)
qed

lemma few_steps: "t < n \<Longrightarrow> real t \<le> 2 ^ 28" "real n \<le> 2 ^ 28"
  using steps by simp_all

lemma stamp_sum: "a < n \<Longrightarrow> b < n \<Longrightarrow> c < n \<Longrightarrow> fl (\<tau> a - \<tau> b + (\<tau> a - \<tau> c)) = Fin (\<tau> a - \<tau> b + (\<tau> a - \<tau> c))"
  using stamps unfolding exact_stamps_def by blast

lemma stamp_difference: "a < n \<Longrightarrow> b < n \<Longrightarrow> fl (\<tau> a - \<tau> b) = Fin (\<tau> a - \<tau> b)"
  using stamp_sum[of a b a] by simp

lemma clamped:
  assumes "z \<in> \<int>" "z < real n" "t < n"
  obtains u where "u < n" "max 0 (min \<lfloor>z\<rfloor> (int N - 1)) = int u"
  using assms(2,3) steps(1) by (intro that[of "nat \<lfloor>z\<rfloor>"]) linarith+

subsection \<open>Spans\<close>

lemma offset_leads:
  assumes "d \<le> 2 ^ 40" "2 ^ 41 \<le> B"
  shows "leads \<beta> [offset_call N T (Scratch, i) d] (\<beta>((Scratch, i) \<mapsto> small B))"
  unfolding offset_call_def
proof (rule fill_leads[where e = offset_expr], goal_cases)
  case (3 t M E)
  have "real d \<le> 2 ^ 40" using assms(1) by simp
  with few_steps(1)[OF \<open>t < n\<close>] assms(2) show ?case by (cases T) (simp_all add: offset_expr_def fl_whole small_def)
qed (simp_all add: search_kernels_def)

lemma probe_leads:
  assumes "\<beta> q = Some (small B)" "B + real hit \<le> B'" "B + real miss \<le> B'" "B' \<le> 2 ^ 43"
  shows "leads \<beta> [probe_call N T (Scratch, i) q incl y hit miss] (\<beta>((Scratch, i) \<mapsto> small B'))"
  unfolding probe_call_def
proof (rule fill_leads[where e = probe_expr], goal_cases)
  case (3 t M E)
  obtain z where z: "z \<in> small B" "M (q, int t) = Fin z" "E (q, int t) = ereal z" by (rule agreedE[OF 3(3) assms(1)])
  define h g where "h = heading T * real hit" and "g = heading T * real miss"
  have moved: "fl (z + h) = Fin (z + h)" "fl (z - g) = Fin (z - g)" "z + h \<in> small B'" "z - g \<in> small B'"
    using z(1) assms(2-) by (cases T; simp add: h_def g_def small_def fl_whole)+
  show ?case
  proof (cases "z < real n")
    case True
    from z(1) have "z \<in> \<int>" by (simp add: small_def)
    from this True \<open>t < n\<close> obtain u where u: "u < n" "max 0 (min \<lfloor>z\<rfloor> (int N - 1)) = int u" by (rule clamped)
    note difference = stamp_difference[OF u(1) \<open>t < n\<close>]
    from 3(1,2) u show ?thesis
      by (simp add: inputs_def probe_expr_def if_short_def headed_def z difference fl_heading[OF difference] moved
          flip: h_def g_def)
  next
    case False
    with 3(2) show ?thesis by (simp add: inputs_def probe_expr_def z moved flip: h_def g_def)
  qed
qed (simp_all add: search_kernels_def)

lemma halving_leads:
  "B + 2 ^ j \<le> B' \<Longrightarrow> B' \<le> 2 ^ 43 \<Longrightarrow>
    leads (\<beta>((Scratch, i) \<mapsto> small B)) (halving_calls N T (Scratch, i) incl y j) (\<beta>((Scratch, i) \<mapsto> small B'))"
proof (induction j arbitrary: B)
  case 0
  with probe_leads[of "\<beta>((Scratch, i) \<mapsto> small B)" "(Scratch, i)" B 1 B' 0 T i, unfolded fun_upd_upd fun_upd_same]
  show ?case by (subst halving_calls.simps) (simp del: fun_upd_apply)
next
  case (Suc j)
  have "(0 :: real) < 2 ^ j" by simp
  with Suc.prems have B: "B + 2 ^ j + 2 ^ j \<le> B'" "B + 2 ^ j \<le> 2 ^ 43" unfolding power_Suc by linarith+
  from probe_leads[of "\<beta>((Scratch, i) \<mapsto> small B)" "(Scratch, i)" B "2 ^ j" "B + 2 ^ j" "2 ^ j" T i incl "Finite y",
      unfolded fun_upd_upd fun_upd_same, OF refl _ _ B(2), THEN leads_Cons, OF _ _ Suc.IH[OF B(1) Suc.prems(2)]]
  show ?case by (subst halving_calls.simps) (simp del: fun_upd_apply)
qed

lemma bisection_leads:
  assumes "J \<le> 40" "2 ^ 42 \<le> B" "B \<le> 2 ^ 43"
  shows "leads \<beta> (bisection_calls J N T (Scratch, i) incl y) (\<beta>((Scratch, i) \<mapsto> small B))"
proof -
  have "(2 :: nat) ^ J \<le> 2 ^ 40" "(2 :: real) ^ J \<le> 2 ^ 40" by (intro power_increasing assms(1), simp)+
  with assms(2) have "two_to J - 1 \<le> 2 ^ 40" "2 ^ 41 + 2 ^ J \<le> B" unfolding two_to_def by (linarith, simp)
  from offset_leads[OF this(1) order_refl] halving_leads[OF this(2) assms(3)] show ?thesis
    unfolding bisection_calls_def by (rule leads_Cons)
qed

definition spanned :: "(place \<rightharpoonup> real set) \<Rightarrow> bool"
  where "spanned \<beta> \<longleftrightarrow> \<beta> opening_row = Some (small (2 ^ 42)) \<and> \<beta> closing_row = Some (small (2 ^ 43))"

lemma span_leads:
  assumes "J \<le> 40"
  shows "leads \<beta> (span_calls J N T s) (\<beta>(opening_row \<mapsto> small (2 ^ 42), closing_row \<mapsto> small (2 ^ 43)))"
proof (cases s)
  case Between show ?thesis unfolding Between span_calls.simps
    by (rule leads_append[OF bisection_leads[OF assms] bisection_leads[OF assms]]) simp_all
next
  case Before show ?thesis unfolding Before span_calls.simps
    by (rule leads_append[OF offset_leads bisection_leads[OF assms]]) simp_all
next
  case First show ?thesis unfolding First span_calls.simps
    by (rule leads_append[OF bisection_leads[OF assms] probe_leads[where B = "2 ^ 42"]]) simp_all
qed

subsection \<open>Portions\<close>

lemma edge_leads:
  assumes "k \<le> 1"
  shows "leads \<beta> [edge_call N T (Scratch, i) k] (\<beta>((Scratch, i) \<mapsto> {z \<in> \<int>. z < real n}))"
  unfolding edge_call_def
proof (rule fill_leads[where e = edge_expr], goal_cases)
  case (3 t M E)
  have "real k \<le> 1" using assms by simp
  with 3(2) few_steps(2) show ?case by (cases T) (simp_all add: inputs_def edge_expr_def Let_def fl_whole)
qed (simp_all add: search_kernels_def)

lemma portion_leads:
  fixes T slot as
  defines "as' \<equiv> Beside (Indices, slot) # Beside opening_row # Beside closing_row # Literal (heading T) # as"
  assumes "search_kernels ! m = [(Moving, 0, if_taken e)]" "spanned \<beta>"
    and each: "\<And>t M E a b. t < n \<Longrightarrow> inputs M E \<Longrightarrow> agreed \<beta> t M E \<Longrightarrow> a \<in> small (2 ^ 42) \<Longrightarrow> b \<in> small (2 ^ 43) \<Longrightarrow>
      M (opening_row, int t) = Fin a \<and> E (opening_row, int t) = ereal a \<and>
      M (closing_row, int t) = Fin b \<and> E (closing_row, int t) = ereal b \<Longrightarrow>
      twin UNIV (value_at rounded M as' t e) (value_at exact E as' t e)"
  shows "leads \<beta> [portion_call N T m (Indices, slot) as] (\<beta>((Indices, slot) \<mapsto> UNIV))"
  unfolding portion_call_def
proof (rule fill_leads[OF assms(2)], goal_cases)
  case (2 t M E)
  obtain a where a: "a \<in> small (2 ^ 42)" "M (opening_row, int t) = Fin a" "E (opening_row, int t) = ereal a"
    by (rule agreedE[OF 2(3) assms(3)[unfolded spanned_def, THEN conjunct1]])
  obtain b where b: "b \<in> small (2 ^ 43)" "M (closing_row, int t) = Fin b" "E (closing_row, int t) = ereal b"
    by (rule agreedE[OF 2(3) assms(3)[unfolded spanned_def, THEN conjunct2]])
  from a(1) b(1) have difference: "fl (b - a) = Fin (b - a)" by (simp add: small_def fl_whole)
  from each[OF 2 a(1) b(1)] a(2,3) b(2,3) show ?case
    by (simp add: as'_def if_taken_def headed_def no_step_def difference fl_heading[OF difference] fl_whole[of "- 1"])
qed simp

lemma block_leads:
  assumes "spanned \<beta>" "j \<le> 40"
  shows "leads \<beta> [portion_call N T 4 (Indices, slot) [Literal (as_real (two_to j))]] (\<beta>((Indices, slot) \<mapsto> UNIV))"
proof -
  define w :: real where "w = as_real (two_to j)"
  have "(2 :: real) ^ j \<le> 2 ^ 40" by (intro power_increasing assms(2)) simp
  then have w: "w \<in> \<int>" "1 \<le> w" "w \<le> 2 ^ 40" by (simp_all add: w_def)
  show ?thesis unfolding w_def[symmetric]
  proof (rule portion_leads[OF _ assms(1)], simp add: search_kernels_def block_expr_def Let_def, goal_cases)
    case (1 t M E a b)
    define d where "d = heading T * (b - a)"
    from 1(4,5) have difference: "fl (b - a) = Fin (b - a)" by (simp add: small_def fl_whole)
    from 1(4,5) have d: "d \<in> \<int>" "- (2 ^ 44) \<le> d" "d \<le> 2 ^ 44" by (cases T; simp add: d_def small_def)+
    obtain y q where q: "fl ((d - 1) / (2 * w)) = Fin y" "of_int \<lfloor>y\<rfloor> = q" "of_int \<lfloor>(d - 1) / (2 * w)\<rfloor> = q" "q \<in> \<int>"
      "2 * w * q \<le> d - 1" "d - 1 < 2 * w * q + 2 * w" by (rule floor_quotient[of "d - 1" "2 * w"]) (use d w in simp_all)
    define p where "p = 2 * w * q"
    define e where "e = heading T * (d - p - w)"
    have p: "p \<in> \<int>" "p \<le> d - 1" "d - 1 < p + 2 * w" using q(4-) w(1) by (simp_all add: p_def)
    with d w have e: "e \<in> \<int>" "- (2 ^ 44) \<le> e" "e \<le> 2 ^ 44" by (cases T; simp add: e_def)+
    from 1(4,6) d w p e show ?case
      by (simp add: headed_def no_step_def small_def difference fl_whole q(1-3) flip: d_def p_def e_def)
  qed
qed

lemma overrun_leads:
  assumes "spanned \<beta>" "\<beta> edge_row = Some {z \<in> \<int>. z < real n}" "\<beta> neighbour_row = Some {z \<in> \<int>. z < real n}"
  shows "leads \<beta> [portion_call N T 5 (Indices, slot) [Beside (Stamps, 0), Scalar y, Literal incl,
    Via (Stamps, 0) edge_row N, Via (Stamps, 0) neighbour_row N]] (\<beta>((Indices, slot) \<mapsto> UNIV))"
proof (rule portion_leads[OF _ assms(1)], simp add: search_kernels_def overrun_expr_def, goal_cases)
  case (1 t M E)
  have via: "\<exists>u<n. \<exists>z. M (r, int t) = Fin z \<and> E (r, int t) = ereal z \<and> max 0 (min \<lfloor>z\<rfloor> (int N - 1)) = int u"
    if "\<beta> r = Some {z \<in> \<int>. z < real n}" for r
    by (rule agreedE[OF 1(3) that], rule clamped[OF _ _ 1(1)]) blast+
  from via[OF assms(2)] obtain u z where u: "u < n" "M (edge_row, int t) = Fin z" "E (edge_row, int t) = ereal z"
    "max 0 (min \<lfloor>z\<rfloor> (int N - 1)) = int u" by blast
  from via[OF assms(3)] obtain v z'
    where v: "v < n" "M (neighbour_row, int t) = Fin z'" "E (neighbour_row, int t) = ereal z'"
    "max 0 (min \<lfloor>z'\<rfloor> (int N - 1)) = int v" by blast
  note differences = stamp_difference[OF u(1) 1(1)] stamp_difference[OF u(1) v(1)]
  note sum = fl_heading[OF stamp_sum[OF u(1) 1(1) v(1)], of T, unfolded distrib_left]
  from 1(1,2) u v show ?case
    by (simp add: inputs_def if_short_def headed_def no_step_def differences differences[THEN fl_heading] sum
      fl_whole[of "- 1"])
qed

lemma portions_lead:
  assumes "spanned \<beta>" "\<And>j. part = Block j \<Longrightarrow> j \<le> 40" "\<forall>i. \<beta> (Indices, i) = Some UNIV"
  shows "\<exists>\<beta>'. leads \<beta> (portion_calls N T s (Indices, slot) part) \<beta>' \<and> spanned \<beta>' \<and> (\<forall>i. \<beta>' (Indices, i) = Some UNIV)"
proof (cases part)
  case Head
  have "leads \<beta> [portion_call N T 3 (Indices, slot) []] (\<beta>((Indices, slot) \<mapsto> UNIV))"
    by (rule portion_leads[OF _ assms(1), where e = "Get Moving 1"]) (simp_all add: search_kernels_def head_expr_def)
  then show ?thesis
    unfolding Head portion_calls.simps by (intro exI conjI, assumption) (use assms in \<open>simp_all add: spanned_def\<close>)
next
  case (Block j)
  show ?thesis unfolding Block portion_calls.simps
    by (intro exI conjI, rule block_leads[OF assms(1) assms(2)[OF Block]]) (use assms in \<open>simp_all add: spanned_def\<close>)
next
  case Overrun
  show ?thesis unfolding Overrun portion_calls.simps
    by (intro exI conjI, rule leads_Cons[OF edge_leads leads_Cons[OF edge_leads overrun_leads]])
      (use assms in \<open>simp_all add: spanned_def\<close>)
qed

theorem searches_lead:
  assumes "J \<le> 40"
  shows "(\<And>slot T s j. (slot, Selector T s (Block j)) \<in> set sels \<Longrightarrow> j \<le> 40) \<Longrightarrow> (known \<noteq> None \<Longrightarrow> spanned \<beta>) \<Longrightarrow>
    \<forall>i. \<beta> (Indices, i) = Some UNIV \<Longrightarrow> \<exists>\<beta>'. leads \<beta> (searches J N known sels) \<beta>' \<and> (\<forall>i. \<beta>' (Indices, i) = Some UNIV)"
proof (induction sels arbitrary: known \<beta>)
  case (Cons y sels)
  obtain slot T s part where y: "y = (slot, Selector T s part)" by (cases y; cases "snd y") auto
  define \<beta>1
    where "\<beta>1 = (if known = Some (T, s) then \<beta> else \<beta>(opening_row \<mapsto> small (2 ^ 42), closing_row \<mapsto> small (2 ^ 43)))"
  have one: "leads \<beta> (if known = Some (T, s) then [] else span_calls J N T s) \<beta>1"
    unfolding \<beta>1_def
      by (cases "known = Some (T, s)") (simp_all only: simp_thms if_True if_False leads_Nil span_leads[OF assms])
  have "\<exists>\<beta>2. leads \<beta>1 (portion_calls N T s (Indices, slot) part) \<beta>2 \<and> spanned \<beta>2 \<and> (\<forall>i. \<beta>2 (Indices, i) = Some UNIV)"
    by (rule portions_lead) (use Cons.prems(2,3) Cons.prems(1)[of slot T s] in \<open>simp_all add: y \<beta>1_def spanned_def\<close>)
  then obtain \<beta>2 where two: "leads \<beta>1 (portion_calls N T s (Indices, slot) part) \<beta>2"
    and "spanned \<beta>2" "\<forall>i. \<beta>2 (Indices, i) = Some UNIV" by blast
  then have "\<exists>\<beta>'. leads \<beta>2 (searches J N (Some (T, s)) sels) \<beta>' \<and> (\<forall>i. \<beta>' (Indices, i) = Some UNIV)"
    by (intro Cons.IH) (erule Cons.prems(1)[OF list.set_intros(2)], assumption+)
  then show ?case unfolding y searches.simps by (blast intro: leads_append[OF one leads_append[OF two]])
qed (auto intro: leads_Nil)

end

text \<open>This is the assumption \<open>search\<close> of \<open>rounded_request\<close>.\<close>

theorem (in standard_model) search_rounded:
  assumes nodes: "well_formed ns" "suits J n \<tau> ns" "translate every st J ns = (p, outs)" "J \<le> 40"
    and steps: "0 < N" "n \<le> N" "N < 2 ^ 28" and "exact_stamps n \<tau>"
    and M: "M ((Length, 0), 0) = Fin n" "\<And>t. t < n \<Longrightarrow> M ((Stamps, 0), int t) = Fin (\<tau> t)"
      "\<And>t j. t < n \<Longrightarrow> M ((Signals, j), int t) = Fin (x t j)" "\<And>i z. M ((Indices, i), z) = Fin 0"
  shows "lane.supplied rounded (scene_of p x n \<tau>) (run rounded (catalogue mode) (search_calls J N (selectors p) []) M)"
proof -
  have kernels: "catalogue mode ! 0 = search_kernels" by (simp add: catalogue_def)
  interpret T: twin_search rnd ex2 lg2 cutoff "catalogue mode" n N \<tau> x by unfold_locales (fact kernels assms)+
  define E where "E a = (case M a of Val y \<Rightarrow> y | Poison \<Rightarrow> 0)" for a
  define \<beta> :: "place \<rightharpoonup> real set" where "\<beta> r = (if fst r = Indices then Some UNIV else None)" for r
  let ?calls = "search_calls J N (selectors p) []"
  define M' E' where "M' = run rounded (catalogue mode) ?calls M" and "E' = run exact (catalogue mode) ?calls E"
  have "\<exists>\<beta>'. T.leads \<beta> ?calls \<beta>' \<and> (\<forall>i. \<beta>' (Indices, i) = Some UNIV)"
    unfolding search_calls_searches append_Nil2 using nodes(4)
    by (intro T.searches_lead) (auto simp: \<beta>_def dest: translate_blocks[OF nodes(1,3)])
  then obtain \<beta>' where "T.leads \<beta> ?calls \<beta>'" and \<beta>': "\<And>i. \<beta>' (Indices, i) = Some UNIV" by blast
  moreover have "T.inputs M E \<and> (\<forall>t<n. T.agreed \<beta> t M E)" by (simp add: T.inputs_def T.agreed_def \<beta>_def E_def M)
  ultimately have "T.inputs M' E'" and agreed: "\<And>t. t < n \<Longrightarrow> T.agreed \<beta>' t M' E'"
    unfolding T.leads_def M'_def E'_def by blast+
  have "E ((Length, 0), 0) = ereal n" "\<forall>t<n. E ((Stamps, 0), int t) = ereal (\<tau> t)" by (simp_all add: E_def M)
  note exact = search_correct[OF nodes(1-3) steps(2,1) kernels this E'_def]
  have "M' ((Indices, i), int t) = Fin (case picked (scene_of p x n \<tau>) i t of None \<Rightarrow> - 1 | Some u \<Rightarrow> real u)"
    if "t < n" for i t
  proof -
    have same: "M' ((Indices, i), int t) = Val (E' ((Indices, i), int t))"
      by (rule T.agreedE[OF agreed[OF that] \<beta>'[of i]]) simp
    show ?thesis
    proof (cases "map_of (selectors p) i")
      case None
      then have "E' ((Indices, i), int t) = E ((Indices, i), int t)"
        by (intro conjunct2[OF exact, rule_format]) (simp add: map_of_eq_None_iff)
      with None show ?thesis by (simp add: same scene_of_def E_def M)
    next
      case (Some sel)
      with bspec[OF conjunct1[OF exact] map_of_SomeD[OF Some]] that show ?thesis by (simp add: same scene_of_def)
    qed
  qed
  with \<open>T.inputs M' E'\<close> show ?thesis
    unfolding lane.supplied_def[OF rounded_lane[OF steps]] M'_def[symmetric] by (simp add: T.inputs_def)
qed

end
