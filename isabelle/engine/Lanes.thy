section \<open>What the expressions of a kernel come to in one lane\<close>

theory Lanes
  imports Jobs Machine_Facts
begin

text \<open>
  Nothing here depends on what the operations do to masses, so it holds for any arithmetic that can
  compare its inputs and count steps.
\<close>

definition masses :: "'v arithmetic \<Rightarrow> mode \<Rightarrow> units \<Rightarrow> trace \<Rightarrow> 'v mass cells" where
  "masses R mode U x = (let F = calc R; num = (\<lambda>y. scalar R (Finite y)) in \<lparr>
    merged = merge mode F, flipped = flip F, settled = settle mode F,
    totalled = \<lambda>z padded ys _. add_up mode F (scalar R (fst (numbers U z)), scalar R (snd (numbers U z))) padded ys,
    fixed_cell = \<lambda>z. (scalar R (fst (numbers U z)), scalar R (snd (numbers U z))),
    margin_cell = \<lambda>p a b t. margin_mass mode F (num (reading x a t)) (num (reading x b t)) (num (factor U p)),
    bell_cell = \<lambda>p a b t. bell_mass mode F (num (reading x a t)) (num (reading x b t)) (num (factor U p))
      (num (per_gamma U)) (num (curvature U))\<rparr>)"

lemma masses_simps [simp]:
  fixes R :: "'v arithmetic" and mode U x
  defines "C \<equiv> masses R mode U x"
  shows "merged C = merge mode (calc R)" "flipped C = flip (calc R)" "settled C = settle mode (calc R)"
    and "fixed_cell C z = (scalar R (fst (numbers U z)), scalar R (snd (numbers U z)))"
    and "margin_cell C p a b t = margin_mass mode (calc R)
      (scalar R (Finite (reading x a t))) (scalar R (Finite (reading x b t))) (scalar R (Finite (factor U p)))"
    and "bell_cell C p a b t = bell_mass mode (calc R)
      (scalar R (Finite (reading x a t))) (scalar R (Finite (reading x b t))) (scalar R (Finite (factor U p)))
      (scalar R (Finite (per_gamma U))) (scalar R (Finite (curvature U)))"
  by (simp_all add: C_def masses_def Let_def)

lemma masses_total:
  "grand_total (masses R mode U x) z padded ys = add_up mode (calc R) (fixed_cell (masses R mode U x) z) padded ys"
  by (simp add: grand_total_def masses_def Let_def)

lemma peak_nested:
  assumes "semilattice (\<lambda>a b. calc R Greater [a, b])"
  fixes mode U x
  defines "C \<equiv> masses R mode U x"
  shows "peak (calc R) (fixed_cell C z) ys = snd (nested C z (map (padding C z padded) ys))"
proof -
  define greater where "greater a b = calc R Greater [a, b]" for a b
  interpret greater: semilattice greater unfolding greater_def by (rule assms(1))
  have "fold (\<lambda>y k. greater k (snd y)) ys (greater a b) = greater (fold (\<lambda>y k. greater k (snd y)) ys a) b"
    for ys :: "'a mass list" and a b
    by (induction ys arbitrary: a b) (simp_all add: greater.assoc greater.commute greater.left_commute)
  note out = this
  have merged: "snd (merged C a b) = greater (snd a) (snd b)" for a b by (simp add: C_def merge_def Let_def greater_def)
  have "greater (snd (nested C z xs)) (snd (fixed_cell C z)) = snd (nested C z xs)" for xs
    by (induction xs) (simp, simp add: merged, metis greater.assoc greater.commute)
  then show ?thesis unfolding peak_def greater_def[symmetric]
    by (induction ys) (simp_all add: out merged padding_def, metis greater.assoc greater.commute)
qed

subsection \<open>Evaluating an operation's expression performs it\<close>

definition both :: "('a \<Rightarrow> 'b) \<Rightarrow> 'a \<times> 'a \<Rightarrow> 'b \<times> 'b" where "both f x = (f (fst x), f (snd x))"

lemma both_simps [simp]: "both f (a, b) = (f a, f b)" "fst (both f x) = f (fst x)" "snd (both f x) = f (snd x)"
  by (simp_all add: both_def)

lemma evaluate_operations [simp]:
  fixes F :: "'v calculator" and \<rho> now
  defines "ev \<equiv> evaluate F \<rho> now"
  shows "ev (shrink mode Op m k l) = shrink mode F (ev m) (ev k) (ev l)"
    and "both ev (merge mode Op x y) = merge mode F (both ev x) (both ev y)"
    and "ev (lowered mode Op l x) = lowered mode F (ev l) (both ev x)"
    and "ev (add_term mode Op y padded l x m) = add_term mode F (both ev y) padded (ev l) (both ev x) (ev m)"
    and "both ev (flip Op x) = flip F (both ev x)"
    and "both ev (settle mode Op x) = settle mode F (both ev x)"
    and "both ev (margin_mass mode Op a b f) = margin_mass mode F (ev a) (ev b) (ev f)"
    and "both ev (bell_mass mode Op a b f g w) = bell_mass mode F (ev a) (ev b) (ev f) (ev g) (ev w)"
    and "ev (through_flip Op x d) = through_flip F (both ev x) (ev d)"
    and "ev (through_settle mode Op x d) = through_settle mode F (both ev x) (ev d)"
    and "map ev (through_margin Op x d) = through_margin F (both ev x) (ev d)"
    and "map ev (through_bell mode Op a b f g w d) =
      through_bell mode F (ev a) (ev b) (ev f) (ev g) (ev w) (ev d)"
    and "ev (grade_of mode Op h z y x) = grade_of mode F (ev h) (ev z) (both ev y) (both ev x)"
  by (simp_all add: ev_def shrink_def merge_def flip_def settle_def margin_mass_def bell_mass_def bell_def
      lowered_def add_term_def
      power_mass_def through_flip_def through_settle_def through_margin_def through_bell_def grade_of_def
      Let_def)

subsection \<open>Lists of arguments\<close>

primrec lies :: "'a list \<Rightarrow> nat \<Rightarrow> 'a list \<Rightarrow> bool" where
  "lies as i [] \<longleftrightarrow> True"
| "lies as i (x # xs) \<longleftrightarrow> as ! i = x \<and> lies as (Suc i) xs"

lemma lies_append [simp]: "lies as i (xs @ ys) \<longleftrightarrow> lies as i xs \<and> lies as (i + length xs) ys"
  by (induction xs arbitrary: i) simp_all

lemma lies_after: "lies (pre @ xs @ post) (length pre) xs"
proof (induction xs arbitrary: pre)
  case (Cons x xs)
  from this[of "pre @ [x]"] show ?case by simp
qed simp

lemma lies_arguments: "lies (each_arguments U N r e) 4 (arguments U N e)"
  "lies (total_arguments U N r z e) 4 (arguments U N e)"
  using lies_after[of "[_, _, _, _]" "arguments U N e"]
  by (simp_all add: each_arguments_def total_arguments_def eval_nat_numeral)

lemma own_arguments [simp]:
  "each_arguments U N r e ! 0 = Beside (Mantissas, r)" "each_arguments U N r e ! Suc 0 = Beside (Exponents, r)"
  "each_arguments U N r e ! 2 = Beside (Adjoints, r)" "each_arguments U N r e ! 3 = Origin (Length, 0)"
  "total_arguments U N r z e ! 0 = Origin (Mantissas, r)" "total_arguments U N r z e ! Suc 0 = Origin (Exponents, r)"
  "total_arguments U N r z e ! 2 = Origin (Adjoints, r)" "total_arguments U N r z e ! 3 = Origin (Length, 0)"
  by (simp_all add: each_arguments_def total_arguments_def)

lemma length_argument_groups [simp]:
  "length (test_arguments N q) = 3" "length (site_arguments N s) = 3" "length (row_arguments N r l) = 3"
  "length (fixed_arguments U z) = 2" "length (leaf_arguments U p a b) = 5"
  by (cases q; cases s; simp add: row_arguments_def fixed_arguments_def leaf_arguments_def split: tense.split)+

definition condition_of :: "site \<Rightarrow> condition"
  where "condition_of s = (case s of Ahead _ _ \<Rightarrow> Fits | Picked _ \<Rightarrow> Less)"

definition access_of :: "site \<Rightarrow> access"
  where "access_of s = (case s of Ahead _ _ \<Rightarrow> Moving | Picked _ \<Rightarrow> Indexed)"

lemma shape_of_There [simp]:
  "shape_of (There s r e) = S_Choice (condition_of s) (S_Load (access_of s)) (shape_of e)"
  by (cases s) (simp_all add: condition_of_def access_of_def)

declare shape_of.simps(2) [simp del]

lemma length_arguments [simp]: "length (arguments U N e) = width (shape_of e)"
  by (induction e) simp_all

lemma lies_kept: "lies (each_arguments U N r e) (4 + width (shape_of e)) (kept_arguments r)"
  "lies (total_arguments U N r z e) (4 + width (shape_of e)) (kept_arguments r)"
  using lies_after[of "[_, _, _, _] @ arguments U N e" "kept_arguments r" "[]"]
    lies_after[of "[_, _, _, _] @ arguments U N e" "kept_arguments r" "fixed_arguments U z"]
  by (simp_all add: each_arguments_def total_arguments_def eval_nat_numeral)

lemma value_start_mass: "both (value_at R M (total_arguments U N r z e) t) (start_mass (shape_of e)) = fixed_cell (masses R mode U x) z"
  by (simp add: start_mass_def total_arguments_def kept_arguments_def fixed_arguments_def nth_append)

lemma offsets:
  "i + 3 = Suc (Suc (Suc i))" "i + 4 = Suc (Suc (Suc (Suc i)))" "i + 5 = Suc (Suc (Suc (Suc (Suc i))))"
  "i + 6 = Suc (Suc (Suc (Suc (Suc (Suc i)))))"
  by simp_all

lemma lies_leaf: "lies as i (leaf_arguments U p a b) \<longleftrightarrow> as ! i = operand_at Signals a \<and>
    as ! Suc i = operand_at Signals b \<and> as ! Suc (Suc i) = operand_at Gradients a \<and>
    as ! (i + 3) = operand_at Gradients b \<and> as ! (i + 4) = Literal (factor U p)"
  by (simp add: leaf_arguments_def offsets)

lemma lies_bell: "lies as i (arguments U N (Bell p a b)) \<longleftrightarrow> lies as i (leaf_arguments U p a b) \<and>
    as ! (i + 5) = Literal (per_gamma U) \<and> as ! (i + 6) = Literal (curvature U)"
  by (simp add: offsets)

subsection \<open>One lane\<close>

locale lane =
  fixes R :: "'v arithmetic" and mode :: mode and U :: units and N :: nat and Z :: scene
  assumes less: "calc R If_Less [scalar R (Finite x), scalar R (Finite y), a, b] = (if x < y then a else b)"
    and equal: "calc R If_Equal [scalar R (Finite x), scalar R (Finite y), a, b] = (if x = y then a else b)"
    and signs: "t < N \<Longrightarrow> x = 1 \<or> x = - 1 \<Longrightarrow>
      calc R Mul [scalar R (Finite x), scalar R (Finite (real t))] = scalar R (Finite (x * real t))"
    and differences: "i \<le> N \<Longrightarrow> j \<le> N \<Longrightarrow>
      calc R Sub [scalar R (Finite (real i)), scalar R (Finite (real j))] = scalar R (Finite (real i - real j))"
    and indices: "t < N \<Longrightarrow> index R (scalar R (Finite (real t))) = int t"
    and duration: "0 < N" "duration Z \<le> N"
    and picked: "t < duration Z \<Longrightarrow> picked Z i t = Some u \<Longrightarrow> u < duration Z"
begin

abbreviation "n \<equiv> duration Z"
abbreviation "num x \<equiv> scalar R (Finite x)"
abbreviation "C \<equiv> masses R mode U (samples Z)"
abbreviation "K \<equiv> catalogue mode"

definition supplied :: "'v memory \<Rightarrow> bool" where
  "supplied M \<longleftrightarrow> M ((Length, 0), 0) = num n \<and> (\<forall>t<n. \<forall>j. M ((Signals, j), int t) = num (samples Z t j)) \<and>
    (\<forall>t<n. \<forall>i. M ((Indices, i), int t) = num (case picked Z i t of None \<Rightarrow> - 1 | Some u \<Rightarrow> real u))"

definition agree :: "'v mass \<Rightarrow> 'v mass \<Rightarrow> bool"
  where "agree x y \<longleftrightarrow> snd x = snd y \<and> (mode \<noteq> Plain \<longrightarrow> fst x = fst y)"

lemma agree_refl [simp]: "agree x x"
  by (simp add: agree_def)

lemma agree_operations:
  "agree x x' \<Longrightarrow> agree y y' \<Longrightarrow> agree (merge mode F x y) (merge mode F x' y')"
  "agree x x' \<Longrightarrow> agree (flip F x) (flip F x')" "agree x x' \<Longrightarrow> agree (settle mode F x) (settle mode F x')"
  by (auto simp: agree_def merge_def flip_def settle_def Let_def)

definition held :: "'v memory \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> 'v mass"
  where "held M c u = (M ((Mantissas, c), int u), M ((Exponents, c), int u))"

abbreviation "stored M X c u \<equiv> agree (held M c u) (X c u)"

abbreviation "readable M X e t \<equiv> \<forall>p\<in>set (parts e). on_read Z (stored M X) t p"

lemma reached_inside: "t < n \<Longrightarrow> reached Z s t = Some u \<Longrightarrow> u < n"
  by (cases s) (auto simp: picked move_inside split: if_splits)

lemma value_inside: "supplied M \<Longrightarrow> as ! 3 = Origin (Length, 0) \<Longrightarrow>
    value_at R M as t (inside a b) = (if t < n then value_at R M as t a else value_at R M as t b)"
  by (simp add: inside_def supplied_def less)

context
  fixes M t assumes supplied: "supplied M" and t: "t < n"
begin

lemma fetch_operand: "fetch R M t (operand_at Signals a) = num (reading (samples Z) a t)"
  using supplied t by (cases a) (simp_all add: supplied_def)

lemma locate_reached:
  assumes "reached Z s t = Some u"
  shows "locate R M t (cell_at N p (Some s)) = (p, int u)"
proof (cases s)
  case (Ahead T d)
  with assms t duration show ?thesis by (cases T) (auto simp: cell_at_def split: if_splits)
next
  case (Picked i)
  have "u < N" using reached_inside[OF t assms] duration by simp
  with Picked assms supplied t show ?thesis by (simp add: cell_at_def supplied_def indices)
qed

lemma fetch_reached: "reached Z s t = Some u \<Longrightarrow> fetch R M t (cell_at N p (Some s)) = M (p, int u)"
  using locate_reached[of s u p] by (cases s) (simp_all add: cell_at_def)

lemma value_test:
  assumes "lies as i (test_arguments N q)"
  shows "value_at R M as t (choice (case q of Reaches _ _ \<Rightarrow> Fits | Below _ _ \<Rightarrow> Less | Same _ _ \<Rightarrow> Equal) i a b) =
    (if passes Z q t then value_at R M as t a else value_at R M as t b)"
proof (cases q)
  case (Reaches T d)
  have "t < N" using t duration by simp
  moreover have "calc R Sub [num 1, num (real (min d N))] = num (1 - real (min d N))"
    using differences[of 1 "min d N"] duration by simp
  moreover have "real t < real n - real (min d N) \<longleftrightarrow> d \<le> n - Suc t"
    and "- real t < 1 - real (min d N) \<longleftrightarrow> d \<le> t" using t duration by linarith+
  ultimately show ?thesis
    using assms supplied Reaches duration by (cases T) (simp_all add: supplied_def signs differences less)
qed (use assms in \<open>simp_all add: fetch_operand less equal\<close>)

lemma value_site:
  assumes "lies as i (site_arguments N s)"
  shows "value_at R M as t (choice (condition_of s) i a b) =
    (case reached Z s t of Some _ \<Rightarrow> value_at R M as t a | None \<Rightarrow> value_at R M as t b)"
proof (cases s)
  case (Ahead T d)
  with assms value_test[of as i "Reaches T d"] show ?thesis
    by (simp add: condition_of_def del: choice.simps test_arguments.simps)
next
  case (Picked j)
  with assms supplied t show ?thesis by (simp add: condition_of_def supplied_def less split: option.split)
qed

lemma value_mass:
  "lies as i (arguments U N e) \<Longrightarrow> readable M X e t \<Longrightarrow>
    agree (both (value_at R M as t) (mass_expr mode (shape_of e) i)) (yield C Z X e t)"
proof (induction e arbitrary: i)
  case (Here r)
  then show ?case by (simp add: row_arguments_def cell_at_def held_def)
next
  case (There s r e)
  then have site: "lies as i (site_arguments N s)" and row: "lies as (i + 3) (row_arguments N r (Some s))"
    and "agree (both (value_at R M as t) (mass_expr mode (shape_of e) (i + 3 + 3))) (yield C Z X e t)"
    and "\<And>u. reached Z s t = Some u \<Longrightarrow> stored M X r u"
    by (simp_all add: add.assoc)
  then show ?case
    by (cases "reached Z s t") (simp_all add: Let_def value_site row_arguments_def fetch_reached held_def both_def)
next
  case (Fixed z)
  then show ?case by (simp add: fixed_arguments_def)
next
  case (Choose q y z)
  then show ?case by (simp add: value_test fixed_arguments_def offsets)
next
  case (Margin p a b)
  then show ?case by (simp add: lies_leaf fetch_operand)
next
  case (Bell p a b)
  then show ?case unfolding lies_bell by (simp add: lies_leaf fetch_operand)
qed (simp_all add: agree_operations)

end

end

end
