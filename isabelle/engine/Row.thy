section \<open>Rows of numbers\<close>

theory Row
  imports Algebra
begin

text \<open>
  A row runs as an unboxed array of floats. It reads as 0 past its end, so the empty row is the row of
  zeros at no cost. The engine touches rows only through the constants of this first subsection.
\<close>

subsection \<open>Primitives\<close>

datatype row = Row (cells: "real list")

definition len :: "row \<Rightarrow> nat"
  where "len r = length (cells r)"

definition cell :: "row \<Rightarrow> nat \<Rightarrow> real" (infixl "$" 90)
  where "r $ t = (if t < len r then cells r ! t else 0)"

text \<open>\<open>peek\<close> is \<open>cell\<close> for a step known to be inside the row. Its code raises an exception otherwise.\<close>

definition peek :: "row \<Rightarrow> nat \<Rightarrow> real"
  where [simp]: "peek r t = r $ t"

definition zero_row :: row
  where "zero_row = Row []"

definition tabulate :: "nat \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> row"
  where "tabulate n f = Row (map f [0..<n])"

definition tabulate_exp :: "nat \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> row"
  where [simp]: "tabulate_exp n f = tabulate n (\<lambda>t. exp (f t))"

definition fold_down :: "nat \<Rightarrow> real \<Rightarrow> (nat \<Rightarrow> real \<Rightarrow> real) \<Rightarrow> real"
  where "fold_down n z f = scan f z n 0"

definition scan_down :: "nat \<Rightarrow> real \<Rightarrow> (nat \<Rightarrow> real \<Rightarrow> real) \<Rightarrow> row"
  where "scan_down n z f = tabulate n (scan f z n)"

definition scan_up :: "nat \<Rightarrow> real \<Rightarrow> (nat \<Rightarrow> real \<Rightarrow> real) \<Rightarrow> row"
  where "scan_up n z f = tabulate n (\<lambda>t. fold f [0..<Suc t] z)"

lemma len_rows [simp]:
  "len zero_row = 0" "len (tabulate n g) = n" "len (scan_down n z f) = n" "len (scan_up n z f) = n"
  by (simp_all add: len_def zero_row_def tabulate_def scan_down_def scan_up_def)

lemma cell_past: "len r \<le> t \<Longrightarrow> r $ t = 0"
  by (simp add: cell_def)

lemma row_eqI:
  assumes "len a = len b" "\<And>t. a $ t = b $ t"
  shows "a = b"
proof (intro row.expand nth_equalityI)
  show "t < length (cells a) \<Longrightarrow> cells a ! t = cells b ! t" for t
    using assms(1) assms(2)[of t] by (simp add: cell_def len_def)
qed (use assms in \<open>simp add: len_def\<close>)

lemma cell_zero_row [simp]: "zero_row $ t = 0"
  by (simp add: cell_past)

lemma cell_tabulate [simp]: "tabulate n f $ t = (if t < n then f t else 0)"
  by (simp add: cell_def) (simp add: tabulate_def)

lemma cell_scan_down [simp]: "t < n \<Longrightarrow> scan_down n z f $ t = scan f z n t"
  by (simp add: scan_down_def)

lemma cell_scan_up:
  "t < n \<Longrightarrow> scan_up n z f $ t = f t (if t = 0 then z else scan_up n z f $ (t - 1))"
  by (cases t) (simp_all add: scan_up_def)

subsection \<open>Sums of rows, and inner products\<close>

definition add_rows :: "row \<Rightarrow> row \<Rightarrow> row" where
  "add_rows a b =
    (if len a = 0 then b else tabulate (if len a < len b then len b else len a) (\<lambda>t. a $ t + b $ t))"

definition dot :: "row \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> real"
  where "dot r f = (\<Sum>t<len r. r $ t * f t)"

lemma dot_upto: "len r \<le> n \<Longrightarrow> dot r f = (\<Sum>t<n. r $ t * f t)"
  unfolding dot_def by (rule sum.mono_neutral_left) (auto simp: cell_past)

lemma dot_tabulate [simp]: "dot (tabulate n g) f = (\<Sum>t<n. g t * f t)"
  by (simp add: dot_def)

lemma dot_zero [simp]: "dot r (\<lambda>_. 0) = 0" "dot zero_row f = 0"
  by (simp_all add: dot_def)

lemma dot_cong: "len r \<le> n \<Longrightarrow> (\<And>t. t < n \<Longrightarrow> f t = g t) \<Longrightarrow> dot r f = dot r g"
  by (simp add: dot_def)

lemma len_add_rows [simp]: "len (add_rows a b) = max (len a) (len b)"
  by (simp add: add_rows_def)

lemma dot_add_rows: "dot (add_rows a b) f = dot a f + dot b f"
proof -
  have "add_rows a b $ t = a $ t + b $ t" for t by (simp add: add_rows_def cell_past)
  then show ?thesis
    by (subst (1 2 3) dot_upto[where n = "max (len a) (len b)"])
      (simp_all add: distrib_right sum.distrib)
qed

subsection \<open>Two transpositions\<close>

text \<open>Reading \<open>d\<close> steps ahead is undone by moving the row \<open>d\<close> steps later.\<close>

definition later :: "nat \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> row"
  where "later n d r = (if d = 0 then r else tabulate n (\<lambda>u. if d \<le> u then r $ (u - d) else 0))"

lemma len_later [simp]: "len (later n d r) = (if d = 0 then len r else n)"
  by (simp add: later_def)

lemma dot_later:
  assumes "len r \<le> n"
  shows "dot (later n d r) f = dot r (\<lambda>t. if t + d < n then f (t + d) else 0)"
proof (cases "d = 0")
  case True
  with assms show ?thesis by (simp add: later_def dot_def)
next
  case False
  then have "dot (later n d r) f = (\<Sum>u\<in>{d..<n}. r $ (u - d) * f u)"
    by (simp add: later_def, intro sum.mono_neutral_cong_right) auto
  also have "\<dots> = (\<Sum>t<n - d. r $ t * f (t + d))"
    by (rule sum.reindex_bij_witness[of _ "\<lambda>t. t + d" "\<lambda>u. u - d"]) auto
  also have "\<dots> = dot r (\<lambda>t. if t + d < n then f (t + d) else 0)"
    unfolding dot_upto[OF assms] by (rule sum.mono_neutral_cong_left) auto
  finally show ?thesis .
qed

text \<open>A linear recurrence from the end of a row is undone by one from its start.\<close>

lemma dot_recurrence:
  assumes D: "\<And>t. t < n \<Longrightarrow> D t = Y t + (if Suc t < n then \<beta> (Suc t) * D (Suc t) else 0)"
    and "len r \<le> n"
  shows "dot r D = (\<Sum>t<n. scan_up n 0 (\<lambda>t c. r $ t + c * \<beta> t) $ t * Y t)"
proof -
  define C where "C = scan_up n 0 (\<lambda>t c. r $ t + c * \<beta> t)"
  have "m \<le> n \<Longrightarrow> (\<Sum>t<m. r $ t * D t) =
      (\<Sum>t<m. C $ t * Y t) + (if 0 < m \<and> m < n then C $ (m - 1) * \<beta> m * D m else 0)" for m
  proof (induction m)
    case (Suc m)
    then have "m < n" by simp
    then have "C $ m = r $ m + (if m = 0 then 0 else C $ (m - 1)) * \<beta> m"
      unfolding C_def by (rule cell_scan_up)
    with Suc have "(\<Sum>t<Suc m. r $ t * D t) = (\<Sum>t<m. C $ t * Y t) + C $ m * D m"
      by (simp add: algebra_simps)
    then show ?case by (simp add: D[OF \<open>m < n\<close>] algebra_simps)
  qed simp
  from this[of n] show ?thesis by (simp add: dot_upto[OF \<open>len r \<le> n\<close>] C_def)
qed

end
