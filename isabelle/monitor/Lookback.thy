section \<open>The sides of comparisons, from the steps that are kept\<close>

theory Lookback
  imports Residues Row
begin

text \<open>
  The monitor is given its arithmetic. The guarantees take that to be \<open>apply1\<close> and \<open>apply2\<close> without rounding, and the bindings
  give the same functions on doubles, which also have infinities and NaN.
\<close>

datatype number_sort = Ordinary_Number | Endless_Number | Not_A_Number

datatype maths = Maths (unary_maths: "function1 \<Rightarrow> real \<Rightarrow> real") (binary_maths: "function2 \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real")
  (narrowing_maths: "real \<Rightarrow> real") (sort_of_number: "real \<Rightarrow> number_sort")

definition exact_maths :: "maths \<Rightarrow> bool"
  where "exact_maths M \<longleftrightarrow> unary_maths M = apply1 \<and> binary_maths M = apply2 \<and> narrowing_maths M = (\<lambda>a. a)"

datatype comparand =
    S_Number real
  | S_Signal nat
  | S_Initial nat
  | S_Unary function1 comparand
  | S_Binary function2 comparand comparand
  | S_Narrow comparand
  | S_Shift shift comparand

text \<open>A shift \<open>s\<close> goes from step \<open>t\<close> to \<open>hop s t\<close>. \<open>R\<close> gives the signals of any step, \<open>x\<^sub>0\<close> of the first, and \<open>x\<close> of step \<open>t\<close>.\<close>

primrec side_at :: "maths \<Rightarrow> (shift \<Rightarrow> nat \<Rightarrow> nat) \<Rightarrow> (nat \<Rightarrow> row) \<Rightarrow> row \<Rightarrow> comparand \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> real" where
  "side_at M hop R x\<^sub>0 (S_Number a) t x = a"
| "side_at M hop R x\<^sub>0 (S_Signal j) t x = cell x j"
| "side_at M hop R x\<^sub>0 (S_Initial j) t x = cell x\<^sub>0 j"
| "side_at M hop R x\<^sub>0 (S_Unary f a) t x = unary_maths M f (side_at M hop R x\<^sub>0 a t x)"
| "side_at M hop R x\<^sub>0 (S_Binary f a b) t x = binary_maths M f (side_at M hop R x\<^sub>0 a t x) (side_at M hop R x\<^sub>0 b t x)"
| "side_at M hop R x\<^sub>0 (S_Narrow a) t x = narrowing_maths M (side_at M hop R x\<^sub>0 a t x)"
| "side_at M hop R x\<^sub>0 (S_Shift s a) t x = (let u = hop s t in side_at M hop R x\<^sub>0 a u (R u))"

text \<open>The earliest step that a side reads, and whether every step that it reads has come.\<close>

primrec earliest_read :: "(shift \<Rightarrow> nat \<Rightarrow> nat) \<Rightarrow> comparand \<Rightarrow> nat \<Rightarrow> nat" where
  "earliest_read hop (S_Number a) t = t"
| "earliest_read hop (S_Signal j) t = t"
| "earliest_read hop (S_Initial j) t = t"
| "earliest_read hop (S_Unary f a) t = earliest_read hop a t"
| "earliest_read hop (S_Binary f a b) t = min (earliest_read hop a t) (earliest_read hop b t)"
| "earliest_read hop (S_Narrow a) t = earliest_read hop a t"
| "earliest_read hop (S_Shift s a) t = min t (earliest_read hop a (hop s t))"

primrec has_come :: "nat \<Rightarrow> stamps \<Rightarrow> shift \<Rightarrow> nat \<Rightarrow> bool" where
  "has_come n \<tau> (By_Steps T d) t \<longleftrightarrow> T = Past \<or> t + d < n"
| "has_come n \<tau> (By_Time d) t \<longleftrightarrow> d < \<tau> (n - 1) - \<tau> t"
| "has_come n \<tau> To_Start t \<longleftrightarrow> True"

primrec all_come :: "(shift \<Rightarrow> nat \<Rightarrow> nat) \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> comparand \<Rightarrow> nat \<Rightarrow> bool" where
  "all_come hop n \<tau> (S_Number a) t \<longleftrightarrow> True"
| "all_come hop n \<tau> (S_Signal j) t \<longleftrightarrow> True"
| "all_come hop n \<tau> (S_Initial j) t \<longleftrightarrow> True"
| "all_come hop n \<tau> (S_Unary f a) t \<longleftrightarrow> all_come hop n \<tau> a t"
| "all_come hop n \<tau> (S_Binary f a b) t \<longleftrightarrow> all_come hop n \<tau> a t \<and> all_come hop n \<tau> b t"
| "all_come hop n \<tau> (S_Narrow a) t \<longleftrightarrow> all_come hop n \<tau> a t"
| "all_come hop n \<tau> (S_Shift s a) t \<longleftrightarrow> has_come n \<tau> s t \<and> all_come hop n \<tau> a (hop s t)"

primrec has_shift :: "comparand \<Rightarrow> bool" where
  "has_shift (S_Number a) \<longleftrightarrow> False"
| "has_shift (S_Signal j) \<longleftrightarrow> False"
| "has_shift (S_Initial j) \<longleftrightarrow> False"
| "has_shift (S_Unary f a) \<longleftrightarrow> has_shift a"
| "has_shift (S_Binary f a b) \<longleftrightarrow> has_shift a \<or> has_shift b"
| "has_shift (S_Narrow a) \<longleftrightarrow> has_shift a"
| "has_shift (S_Shift s a) \<longleftrightarrow> True"

lemma without_shift: "\<not> has_shift a \<Longrightarrow> earliest_read hop a t = t \<and> all_come hop n \<tau> a t"
  by (induction a) simp_all

abbreviation "side_value M n \<tau> R a t \<equiv> side_at M (shifted n \<tau>) R (R 0) a t (R t)"
abbreviation "side_known n \<tau> \<equiv> all_come (shifted n \<tau>) n \<tau>"

subsection \<open>From terms to sides\<close>

primrec operand_side :: "comparand table \<Rightarrow> operand \<Rightarrow> comparand" where
  "operand_side tb (Signal j) = get (S_Signal j) tb j"
| "operand_side tb (Number a) = S_Number a"

fun shifted_side :: "shift \<Rightarrow> comparand \<Rightarrow> comparand" where
  "shifted_side To_Start (S_Signal j) = S_Initial j"
| "shifted_side s a = S_Shift s a"

primrec calculation_side :: "comparand table \<Rightarrow> calculation \<Rightarrow> comparand" where
  "calculation_side tb (C_Unary f a) = S_Unary f (operand_side tb a)"
| "calculation_side tb (C_Binary f a b) = S_Binary f (operand_side tb a) (operand_side tb b)"
| "calculation_side tb (C_Shift s j) = shifted_side s (operand_side tb (Signal j))"

primrec term_sides :: "nat \<Rightarrow> term_node list \<Rightarrow> comparand table \<Rightarrow> comparand table" where
  "term_sides m [] tb = tb"
| "term_sides m (e # es) tb =
    (let a = calculation_side tb (calculation_of e) in term_sides (Suc m) es (put tb m (if single e then S_Narrow a else a)))"

theorem term_sides_value:
  assumes "exact_maths M"
  shows "side_value M n \<tau> R (operand_side (term_sides m es Empty) a) t = reading (extended n \<tau> m es (\<lambda>t. cell (R t))) a t"
proof -
  have shift: "side_value M n \<tau> R (shifted_side s a) t = side_value M n \<tau> R a (shifted n \<tau> s t)" for s a t
    by (induction s a rule: shifted_side.induct) (simp_all add: Let_def)
  have "side_value M n \<tau> R (operand_side (term_sides m es tb) a) t = reading (extended n \<tau> m es x) a t"
    if "\<And>a t. side_value M n \<tau> R (operand_side tb a) t = reading x a t" for tb x
    using that
  proof (induction es arbitrary: m tb x)
    case (Cons e es)
    from assms Cons.prems[of "Signal _"] have "side_value M n \<tau> R (calculation_side tb c) t = calculated n \<tau> x c t" for c t
      by (cases c) (simp_all add: exact_maths_def Cons.prems shift)
    with assms Cons.prems[of "Signal _"] show ?case unfolding term_sides.simps extended.simps Let_def
      by (intro Cons.IH, case_tac a) (simp_all add: exact_maths_def)
  qed simp
  then show ?thesis by this (case_tac a; simp)
qed

subsection \<open>As the trace grows\<close>

lemma shifted_mono:
  assumes "rising N \<tau>" "n \<le> N" "t \<le> u" "t < n" "u < N"
  shows "shifted n \<tau> s t \<le> shifted N \<tau> s u"
proof (cases s)
  case (By_Steps T d)
  with assms show ?thesis by (cases T) auto
next
  case (By_Time d)
  from assms have "\<tau> t \<le> \<tau> u" by (intro apart_le[OF rising_apart])
  with assms(2) show ?thesis unfolding By_Time shifted.simps by (intro Max_mono) auto
qed simp

lemma earliest_read_le: "earliest_read hop a t \<le> t"
  by (induction a arbitrary: t) (simp_all add: min_le_iff_disj)

lemma earliest_read_mono:
  assumes "rising N \<tau>" "n \<le> N"
  shows "t \<le> u \<Longrightarrow> t < n \<Longrightarrow> u < N \<Longrightarrow> earliest_read (shifted n \<tau>) a t \<le> earliest_read (shifted N \<tau>) a u"
proof (induction a arbitrary: t u)
  case (S_Binary f a b)
  then show ?case unfolding earliest_read.simps by (intro min.mono) simp_all
next
  case (S_Shift s a)
  then show ?case unfolding earliest_read.simps by (intro min.mono S_Shift.IH shifted_mono assms shifted_inside)
qed simp_all

lemma side_known_stays:
  assumes "rising N \<tau>" "n \<le> N"
  shows "t < n \<Longrightarrow> side_known n \<tau> a t \<Longrightarrow> side_known N \<tau> a t \<and> side_value M N \<tau> R a t = side_value M n \<tau> R a t"
proof (induction a arbitrary: t)
  case (S_Shift s a)
  have "has_come N \<tau> s t \<and> shifted N \<tau> s t = shifted n \<tau> s t"
  proof (cases s)
    case (By_Steps T d)
    with S_Shift.prems assms(2) show ?thesis by (cases T) auto
  next
    case (By_Time d)
    with S_Shift.prems have late: "d < \<tau> u - \<tau> t" if "n - 1 \<le> u" "u < N" for u
      using apart_le[OF rising_apart[OF assms(1)] that] by simp
    then have "u < N \<and> \<tau> u - \<tau> t \<le> d \<longleftrightarrow> u < n \<and> \<tau> u - \<tau> t \<le> d" for u using assms(2) late[of u] by linarith
    with late[of "N - 1"] S_Shift.prems(1) assms(2) show ?thesis by (simp add: By_Time)
  qed simp
  with S_Shift.IH[OF shifted_inside[OF S_Shift.prems(1)]] S_Shift.prems(2) show ?case by (simp add: Let_def)
qed simp_all

subsection \<open>The steps that are kept\<close>

text \<open>A history lists the stamps and signals of the last few steps, from step \<open>m\<close> backwards.\<close>

type_synonym kept_steps = "(real \<times> row) list"

definition step_kept :: "kept_steps \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> real \<times> row" where "step_kept h m t = h ! (m - t)"

primrec latest_within :: "kept_steps \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real \<Rightarrow> nat" where
  "latest_within [] m now d = m"
| "latest_within (x # h) m now d = (if m = 0 \<or> fst x - now \<le> d then m else latest_within h (m - 1) now d)"

definition hop_kept :: "kept_steps \<Rightarrow> nat \<Rightarrow> shift \<Rightarrow> nat \<Rightarrow> nat" where
  "hop_kept h m s t = (case s of
      By_Steps Past d \<Rightarrow> t - d
    | By_Steps Future d \<Rightarrow> if t + d < m then t + d else m
    | By_Time d \<Rightarrow> latest_within h m (fst (step_kept h m t)) d
    | To_Start \<Rightarrow> 0)"

definition steps_between :: "stamps \<Rightarrow> (nat \<Rightarrow> row) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> kept_steps"
  where "steps_between \<tau> R c n = map (\<lambda>t. (\<tau> t, R t)) (rev [c..<n])"

lemma step_kept_between: "c \<le> t \<Longrightarrow> t \<le> m \<Longrightarrow> step_kept (steps_between \<tau> R c (Suc m)) m t = (\<tau> t, R t)"
  by (simp add: step_kept_def steps_between_def rev_nth[of "m - t" "[c..<Suc m]"] Suc_diff_le diff_le_mono2 less_Suc_eq_le del: upt_Suc)

lemma hop_kept_between:
  assumes "c \<le> t" "t \<le> m" "c \<le> shifted (Suc m) \<tau> s t"
  shows "hop_kept (steps_between \<tau> R c (Suc m)) m s t = shifted (Suc m) \<tau> s t"
proof (cases s)
  case (By_Steps T d)
  with assms(2) show ?thesis by (cases T) (auto simp: hop_kept_def)
next
  case (By_Time d)
  define f where "f k = shifted (Suc k) \<tau> s t" for k
  have top: "f k \<le> k" for k by (simp add: f_def By_Time del: Max_insert)
  have "f (Suc k) = (if \<tau> (Suc k) - \<tau> t \<le> d then Suc k else f k)" for k
  proof (cases "\<tau> (Suc k) - \<tau> t \<le> d")
    case True
    then show ?thesis unfolding f_def By_Time shifted.simps by (intro Max_eqI) auto
  next
    case False
    then have "u < Suc (Suc k) \<and> \<tau> u - \<tau> t \<le> d \<longleftrightarrow> u < Suc k \<and> \<tau> u - \<tau> t \<le> d" for u by (auto simp: less_Suc_eq)
    with False show ?thesis by (simp add: f_def By_Time)
  qed
  with top have "c \<le> f k \<Longrightarrow> latest_within (steps_between \<tau> R c (Suc k)) k (\<tau> t) d = f k" for k
  proof (induction k)
    case 0
    with top[of 0] show ?case by (simp add: steps_between_def)
  next
    case (Suc k)
    from Suc.prems(1) top[of "Suc k"]
    have "steps_between \<tau> R c (Suc (Suc k)) = (\<tau> (Suc k), R (Suc k)) # steps_between \<tau> R c (Suc k)"
      unfolding steps_between_def by (subst upt_Suc) (simp del: upt_Suc)
    with Suc.prems(1) Suc.IH[OF _ Suc.prems(2,3)] show ?case unfolding Suc.prems(3)[of k] by (simp split: if_splits)
  qed
  with assms show ?thesis by (simp add: hop_kept_def step_kept_between f_def By_Time del: shifted.simps)
qed (simp add: hop_kept_def)

theorem kept_suffices:
  fixes \<tau> R c m defines "h \<equiv> steps_between \<tau> R c (Suc m)"
  shows "t \<le> m \<Longrightarrow> c \<le> earliest_read (shifted (Suc m) \<tau>) a t \<Longrightarrow>
    side_at M (hop_kept h m) (\<lambda>u. snd (step_kept h m u)) (R 0) a t (R t) = side_value M (Suc m) \<tau> R a t \<and>
    earliest_read (hop_kept h m) a t = earliest_read (shifted (Suc m) \<tau>) a t \<and>
    all_come (hop_kept h m) (Suc m) (\<lambda>u. fst (step_kept h m u)) a t = side_known (Suc m) \<tau> a t"
proof (induction a arbitrary: t)
  case (S_Shift s a)
  let ?u = "shifted (Suc m) \<tau> s t"
  from S_Shift.prems have "c \<le> t" "c \<le> ?u" "?u \<le> m"
    using earliest_read_le[of "shifted (Suc m) \<tau>" a ?u] shifted_inside[of t "Suc m" \<tau> s] by simp_all
  moreover from this S_Shift.prems(1) have "has_come (Suc m) (\<lambda>u. fst (step_kept h m u)) s t = has_come (Suc m) \<tau> s t"
    by (cases s) (simp_all add: h_def step_kept_between)
  moreover from calculation S_Shift.prems(1) have "hop_kept h m s t = ?u" "step_kept h m ?u = (\<tau> ?u, R ?u)"
    by (simp_all add: h_def hop_kept_between step_kept_between)
  ultimately show ?case using S_Shift.IH[of ?u] S_Shift.prems by (simp add: Let_def)
qed simp_all

end
