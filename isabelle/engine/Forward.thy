section \<open>The forward calls store the masses that the rules describe\<close>

theory Forward
  imports Jobs Machine_Facts
begin

text \<open>
  Nothing here depends on what the operations do to masses, so it holds for any arithmetic that can
  compare its inputs and count steps.
\<close>

definition masses :: "'v arithmetic \<Rightarrow> mode \<Rightarrow> units \<Rightarrow> trace \<Rightarrow> 'v mass cells" where
  "masses R mode U x = (let F = calc R; num = (\<lambda>y. scalar R (Finite y)) in \<lparr>
    merged = merge mode F, flipped = flip F, settled = settle mode F,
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

subsection \<open>Evaluating an operation's expression performs it\<close>

definition both :: "('a \<Rightarrow> 'b) \<Rightarrow> 'a \<times> 'a \<Rightarrow> 'b \<times> 'b" where "both f x = (f (fst x), f (snd x))"

lemma both_simps [simp]: "both f (a, b) = (f a, f b)" "fst (both f x) = f (fst x)" "snd (both f x) = f (snd x)"
  by (simp_all add: both_def)

lemma evaluate_operations [simp]:
  fixes F :: "'v calculator" and \<rho> now
  defines "ev \<equiv> evaluate F \<rho> now"
  shows "ev (shrink mode Op m k l) = shrink mode F (ev m) (ev k) (ev l)"
    and "both ev (merge mode Op x y) = merge mode F (both ev x) (both ev y)"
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
  "lies (total_arguments U N r e) 4 (arguments U N e)"
  using lies_after[of "[_, _, _, _]" "arguments U N e" "[]"] lies_after[of "[_, _, _, _]" "arguments U N e" "[_, _]"]
  by (simp_all add: each_arguments_def total_arguments_def eval_nat_numeral)

lemma own_arguments [simp]:
  "each_arguments U N r e ! 0 = Beside (Mantissas, r)" "each_arguments U N r e ! Suc 0 = Beside (Exponents, r)"
  "each_arguments U N r e ! 2 = Beside (Adjoints, r)" "each_arguments U N r e ! 3 = Origin (Length, 0)"
  "total_arguments U N r e ! 0 = Origin (Mantissas, r)" "total_arguments U N r e ! Suc 0 = Origin (Exponents, r)"
  "total_arguments U N r e ! 2 = Origin (Adjoints, r)" "total_arguments U N r e ! 3 = Origin (Length, 0)"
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

lemma kept_arguments [simp]:
  "total_arguments U N r e ! (4 + width (shape_of e)) = Beside (Powers, r)"
  "total_arguments U N r e ! (5 + width (shape_of e)) = Beside (Inverses, r)"
  by (simp_all add: total_arguments_def nth_append eval_nat_numeral)

fun leftmost :: "source \<Rightarrow> source" where
  "leftmost (Merge a _) = leftmost a"
| "leftmost (Flip a) = leftmost a"
| "leftmost e = e"

lemma leftmost:
  "leading (shape_of e) = shape_of (leftmost e)" "set (parts (leftmost e)) \<subseteq> set (parts e)"
  "lies as i (arguments U N e) \<Longrightarrow> lies as i (arguments U N (leftmost e))"
  by (induction e) auto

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

lemma supplied_cong:
  "supplied M \<Longrightarrow> (\<And>a. store_of a \<in> {Length, Signals, Indices} \<Longrightarrow> M' a = M a) \<Longrightarrow> supplied M'"
  by (simp add: supplied_def)

definition agree :: "'v mass \<Rightarrow> 'v mass \<Rightarrow> bool"
  where "agree x y \<longleftrightarrow> snd x = snd y \<and> (mode \<noteq> Plain \<longrightarrow> fst x = fst y)"

lemma agree_refl [simp]: "agree x x"
  by (simp add: agree_def)

lemma agree_equal: "mode \<noteq> Plain \<Longrightarrow> agree x y \<longleftrightarrow> x = y"
  by (auto simp: agree_def prod_eq_iff)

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

subsection \<open>What a total keeps\<close>

definition remembers :: "'v memory \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> nat \<Rightarrow> source \<Rightarrow> nat \<Rightarrow> bool" where
  "remembers M X r e t \<longleftrightarrow>
    (keeps_power mode (shape_of e) \<longrightarrow> M ((Powers, r), int t) = fst (yield C Z X (leftmost e) t)) \<and>
    (keeps_inverse mode (shape_of e) \<longrightarrow> M ((Inverses, r), int t) = fst (yield C Z X e t))"

definition remembered :: "'v memory \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'v mass) \<Rightarrow> nat \<times> rule \<times> bool \<Rightarrow> bool" where
  "remembered M X x \<longleftrightarrow>
    (\<forall>z e. \<not> snd (snd x) \<longrightarrow> total_of (fst x) (fst (snd x)) = Some (z, e) \<longrightarrow> (\<forall>t<n. remembers M X (fst x) e t))"

lemma remembered_cong:
  "remembered M X x \<Longrightarrow> (\<And>s u. s \<in> {Powers, Inverses} \<Longrightarrow> M' ((s, fst x), u) = M ((s, fst x), u)) \<Longrightarrow> remembered M' X x"
  by (simp add: remembered_def remembers_def)

lemma remembers_keepsakes:
  assumes "supplied M" "t < n" "readable M X e t"
  shows "remembers M' X r e t \<longleftrightarrow> (\<forall>k\<in>set (keepsakes mode (shape_of e)).
    fetch R M' t (total_arguments U N r e ! fst k) = value_at R M (total_arguments U N r e) t (snd k))"
proof -
  have "readable M X (leftmost e) t" using assms(3) leftmost(2) by blast
  note value_mass[OF assms(1,2) leftmost(3)[OF lies_arguments(2)[of U N r]] this]
    value_mass[OF assms(1,2) lies_arguments(2)[of U N r] assms(3)]
  moreover have "keeps_power mode s \<Longrightarrow> mode \<noteq> Plain" "keeps_inverse mode s \<Longrightarrow> mode \<noteq> Plain" for s
    by (simp_all add: keeps_power_def keeps_inverse_def)
  ultimately show ?thesis by (auto simp: remembers_def keepsakes_def agree_def leftmost(1))
qed

lemma perform_keeping:
  fixes r e k t M
  defines "as \<equiv> total_arguments U N r e" and "kept \<equiv> keepsakes mode (shape_of e)"
  defines "M' \<equiv> perform R (k @ map (Pair Moving) kept) as t M"
  shows "\<forall>x\<in>set kept. fetch R M' t (as ! fst x) = value_at R M as t (snd x)"
    and "a \<noteq> ((Powers, r), int t) \<Longrightarrow> a \<noteq> ((Inverses, r), int t) \<Longrightarrow> M' a = perform R k as t M a"
  by (simp_all add: M'_def as_def kept_def perform_def keepsakes_def)

subsection \<open>One job\<close>

abbreviation "made s \<equiv> s = Mantissas \<or> s = Exponents \<or> s = Powers \<or> s = Inverses"

abbreviation "same_but r M' M \<equiv> \<forall>a. \<not> (made (store_of a) \<and> snd (fst a) = r) \<longrightarrow> M' a = M a"

lemma same_but_supplied: "same_but r M' M \<Longrightarrow> supplied M \<Longrightarrow> supplied M'"
  by (simp add: supplied_def)

lemma same_but_held: "same_but r M' M \<Longrightarrow> c \<noteq> r \<Longrightarrow> held M' c = held M c"
  by (simp add: held_def fun_eq_iff)

lemma same_but_read:
  "same_but r M' M \<Longrightarrow> older r p \<Longrightarrow> on_read Z (stored M X) t p \<Longrightarrow> on_read Z (stored M' X) t p"
  using same_but_held[of r M' M] by (cases p rule: part_cases) (simp_all del: split_paired_All)

lemma perform_assign:
  assumes "locate R M t (as ! 0) = ((Mantissas, r), int u)" "locate R M t (as ! Suc 0) = ((Exponents, r), int u)"
    and M': "M' = perform R (assign mode access x) as t M"
  shows "agree (held M' r u) (both (value_at R M as t) x)" "same_but r M' M"
    and "v \<noteq> u \<Longrightarrow> held M' r v = held M r v" "s \<in> {Powers, Inverses} \<Longrightarrow> M' ((s, c), z) = M ((s, c), z)"
  by (auto simp: assms perform_def assign_def held_def agree_def)

lemma agree_trans: "agree x y \<Longrightarrow> agree y z \<Longrightarrow> agree x z"
  by (simp add: agree_def)

lemma each_forward:
  assumes "supplied M" and rule: "runnable r (T, e)" "obeys C Z X r (T, e)"
    and count: "recursive r (T, e) \<Longrightarrow> count = N"
    and reads: "\<And>t p. t < count \<Longrightarrow> t < n \<Longrightarrow> p \<in> set (others r (T, e)) \<Longrightarrow> on_read Z (stored M X) t p"
  defines "M' \<equiv> run_call R K (Call (family_of (Each (shape_of e))) 0 (each_arguments U N r e) count (T = Future)) M"
  shows "same_but r M' M \<and> (\<forall>t\<in>{..<count}. t < n \<longrightarrow> stored M' X r t)"
proof -
  let ?as = "each_arguments U N r e" and ?x = "mass_expr mode (shape_of e) 4"
  have loop: "M' = fold (perform R (assign mode Moving ?x) ?as) (sweep count (T = Future)) M"
    using rule by (simp add: M'_def runnable_def catalogue_family)
  show ?thesis unfolding loop
  proof (rule sweep_induct[where P = "\<lambda>D M'. same_but r M' M \<and> (\<forall>t\<in>D. t < n \<longrightarrow> stored M' X r t)"])
    fix t M1 let ?D = "done_before count (T = Future) t"
    assume "t < count" and "same_but r M1 M \<and> (\<forall>t\<in>?D. t < n \<longrightarrow> stored M1 X r t)"
    then have same: "same_but r M1 M" and old: "\<And>t. t \<in> ?D \<Longrightarrow> t < n \<Longrightarrow> stored M1 X r t" by blast+
    define M2 where "M2 = perform R (assign mode Moving ?x) ?as t M1"
    have "locate R M1 t (?as ! 0) = ((Mantissas, r), int t)" "locate R M1 t (?as ! Suc 0) = ((Exponents, r), int t)"
      by simp_all
    note written = perform_assign[OF this M2_def]
    have new: "stored M2 X r t" if "t < n"
    proof -
      have "on_read Z (stored M1 X) t p" if "p \<in> set (others r (T, e))" for p
        using rule that \<open>t < n\<close> \<open>t < count\<close>
        by (intro same_but_read[OF same] reads) (simp_all add: runnable_def list_all_iff)
      moreover have "recursive r (T, e) \<Longrightarrow> on_read Z (stored M1 X) t (Of_Row r (Some (Ahead T 1)))"
        using count duration \<open>t < n\<close> old by (cases T) (simp_all add: done_before_def)
      ultimately have "readable M1 X e t" by (subst parts_others[of e r T]) (auto simp del: on_read.simps)
      from value_mass[OF same_but_supplied[OF same \<open>supplied M\<close>] \<open>t < n\<close> lies_arguments(1) this]
      have "agree (held M2 r t) (yield C Z X e t)" by (rule agree_trans[OF written(1)])
      with rule(2) \<open>t < n\<close> show ?thesis by (simp add: obeys_def)
    qed
    have "same_but r M2 M" using same written(2) by simp
    moreover have "u \<in> insert t ?D \<Longrightarrow> u < n \<Longrightarrow> stored M2 X r u" for u
      using new old written(3)[of u] by (cases "u = t") simp_all
    ultimately show "same_but r (perform R (assign mode Moving ?x) ?as t M1) M \<and>
        (\<forall>u\<in>insert t ?D. u < n \<longrightarrow> stored (perform R (assign mode Moving ?x) ?as t M1) X r u)"
      unfolding M2_def by blast
  qed simp
qed

lemma total_others:
  "total_of r rule = Some (z, e) \<Longrightarrow> recursive r rule \<and> others r rule = parts e"
  by (drule total_ofD) (simp add: others_def recursive_def)

lemma total_forward:
  assumes "supplied M" and rule: "runnable r rule" "obeys C Z X r rule" and total: "total_of r rule = Some (z, e)"
    and reads: "\<And>t. t < n \<Longrightarrow> readable M X e t"
  defines "M' \<equiv> run R K (forward_calls U N (Total_Job (family_of (Total (shape_of e))) r z e)) M"
  shows "same_but r M' M \<and> (0 < n \<longrightarrow> stored M' X r 0) \<and> (\<forall>t<n. remembers M' X r e t)"
proof -
  let ?as = "total_arguments U N r e" and ?x = "mass_expr mode (shape_of e) 4"
  let ?y = "merge mode Op (Get Still 0, Get Still 1) ?x"
  define k where "k = assign mode Still (inside (fst ?y) (Get Still 0), inside (snd ?y) (Get Still 1))"
  define step where "step = perform R (k @ map (Pair Moving) (keepsakes mode (shape_of e))) ?as"
  define M0 where "M0 = perform R (assign mode Moving (mass_expr mode S_Fixed 4)) (each_arguments U N r (Fixed z)) 0 M"
  define tail where "tail t = (if t < n then X r t else fixed_cell C z)" for t
  have "Each S_Fixed \<in> set forms" by (simp add: basic_forms basic_shapes_def)
  then have loop: "M' = fold step (sweep N True) M0"
    using total_ofD[OF total]
    by (simp add: M'_def M0_def step_def k_def catalogue_family Let_def sweep_def[of "Suc 0"] del: mass_expr.simps)
  let ?P = "\<lambda>D M'. same_but r M' M \<and> agree (held M' r 0) (tail (N - card D)) \<and> (\<forall>t\<in>D. t < n \<longrightarrow> remembers M' X r e t)"
  have "?P {..<N} M'" unfolding loop
  proof (rule sweep_induct[where P = ?P])
    have "locate R M 0 (each_arguments U N r (Fixed z) ! 0) = ((Mantissas, r), int 0)"
      "locate R M 0 (each_arguments U N r (Fixed z) ! Suc 0) = ((Exponents, r), int 0)" by simp_all
    from perform_assign(1,2)[OF this M0_def] duration
    show "?P {} M0" by (simp add: tail_def each_arguments_def fixed_arguments_def)
  next
    fix t M1 let ?D = "done_before N True t"
    assume "t < N" and "?P ?D M1"
    then have same: "same_but r M1 M" and old: "agree (held M1 r 0) (tail (Suc t))"
      and earlier: "\<And>u. u \<in> ?D \<Longrightarrow> u < n \<Longrightarrow> remembers M1 X r e u" by (simp_all add: done_before_def)
    note supplied = same_but_supplied[OF same \<open>supplied M\<close>]
    have readable: "readable M1 X e t" if "t < n"
      using reads[OF that] rule(1) total_others[OF total] same_but_read[OF same] by (simp add: runnable_def list_all_iff)
    note keeping = perform_keeping[where r = r and e = e and k = k and t = t and M = M1, folded step_def]
    have "locate R M1 t (?as ! 0) = ((Mantissas, r), int 0)" "locate R M1 t (?as ! Suc 0) = ((Exponents, r), int 0)"
      by simp_all
    note written = perform_assign[OF this refl, where access = Still
        and x = "(inside (fst ?y) (Get Still 0), inside (snd ?y) (Get Still 1))", folded k_def]
    have "agree (both (value_at R M1 ?as t) (inside (fst ?y) (Get Still 0), inside (snd ?y) (Get Still 1))) (tail t)"
    proof (cases "t < n")
      case True
      from agree_operations(1)[OF old value_mass[OF supplied True lies_arguments(2)[of U N r] readable[OF True]], of "calc R"]
      have "agree (both (value_at R M1 ?as t) ?y) (merge mode (calc R) (tail (Suc t)) (yield C Z X e t))"
        by (simp add: held_def)
      also have "merge mode (calc R) (tail (Suc t)) (yield C Z X e t) = tail t"
        using rule(2) total_ofD[OF total] True unfolding obeys_def tail_def
        by (elim allE[of _ t]) (auto simp del: masses_simps(4))
      finally show ?thesis using True by (simp add: value_inside supplied both_def)
    next
      case False
      with old show ?thesis by (simp add: value_inside supplied tail_def held_def)
    qed
    with written(1) have "agree (held (perform R k ?as t M1) r 0) (tail t)" by (rule agree_trans)
    moreover have "N - card (insert t ?D) = t" using \<open>t < N\<close> by (simp add: done_before_def)
    moreover have "remembers (step t M1) X r e u" if "u \<in> insert t ?D" "u < n" for u
    proof (cases "u = t")
      case True
      with that(2) show ?thesis by (simp only: remembers_keepsakes[OF supplied _ readable]) (rule keeping(1))
    next
      case False
      with that earlier[of u] show ?thesis by (simp add: remembers_def keeping(2) written(4))
    qed
    moreover have "same_but r (step t M1) M" using same written(2) by (auto simp: keeping(2))
    moreover have "held (step t M1) r 0 = held (perform R k ?as t M1) r 0" by (simp add: held_def keeping(2))
    ultimately show "?P (insert t ?D) (step t M1)" by (simp del: insert_iff)
  qed
  with duration show ?thesis by (auto simp: tail_def)
qed

subsection \<open>A whole plan\<close>

text \<open>The cells of a plan: all the steps of a row that is whole, and the first of any other.\<close>

definition live :: "(nat \<Rightarrow> bool) \<Rightarrow> rule plan \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool"
  where "live W q c u \<longleftrightarrow> c \<in> slots q \<and> u < n \<and> (W c \<or> u = 0)"

abbreviation "planned \<equiv> closed all_steps rows_needed"

lemma reads_live:
  assumes "planned W ((r, rule, w) # q)" "p \<in> set (others r rule)" "t < n" "w \<or> recursive r rule \<or> t = 0"
  shows "on_read Z (live W q) t p"
proof -
  have "\<forall>c\<in>set (need (w \<or> recursive r rule) p). fst c \<in> slots q \<and> (snd c \<longrightarrow> W (fst c))"
    using assms(1,2) by (simp add: rows_needed_def)
  with assms(3,4) show ?thesis by (cases p rule: part_cases) (auto simp: live_def reached_inside simp del: set_map)
qed

lemma job_cases:
  assumes "planned W ((r, (T, e), w) # q)"
  obtains (each) "job_of (r, (T, e), w) = Each_Job (family_of (Each (shape_of e))) r T e w" "recursive r (T, e) \<Longrightarrow> w"
    | (total) z f where "job_of (r, (T, e), w) = Total_Job (family_of (Total (shape_of f))) r z f"
      "total_of r (T, e) = Some (z, f)" "\<not> w"
  using assms by (cases w; cases "total_of r (T, e)") (auto simp: all_steps_def)

theorem plan_forward:
  assumes "supplied M"
  shows "planned W q \<Longrightarrow> \<forall>(r, rule, _)\<in>set q. runnable r rule \<and> obeys C Z X r rule \<Longrightarrow>
    M' = run R K (gather (forward_calls U N) (map job_of q) []) M \<Longrightarrow>
    (\<forall>a. \<not> made (store_of a) \<longrightarrow> M' a = M a) \<and>
    (\<forall>c u. live W q c u \<longrightarrow> stored M' X c u) \<and> (\<forall>x\<in>set q. remembered M' X x)"
proof (induction q arbitrary: M')
  case (Cons entry q)
  obtain r T e w where entry: "entry = (r, (T, e), w)" by (metis prod.collapse)
  note planned = Cons.prems(1)[unfolded entry]
  define M1 where "M1 = run R K (gather (forward_calls U N) (map job_of q) []) M"
  have rule: "runnable r (T, e)" "obeys C Z X r (T, e)" using Cons.prems(2) by (simp_all add: entry)
  from planned have "planned W q" and flag: "W r = w" and "r \<notin> slots q" by auto
  with Cons.IH[OF _ _ M1_def] Cons.prems(2)
  have frame: "\<forall>a. \<not> made (store_of a) \<longrightarrow> M1 a = M a" and kept: "\<forall>x\<in>set q. remembered M1 X x"
    and old: "\<And>c u. live W q c u \<Longrightarrow> stored M1 X c u" by (meson list.set_intros(2))+
  then have "supplied M1" using assms by (simp add: supplied_def)
  have M': "M' = run R K (forward_calls U N (job_of (r, (T, e), w))) M1"
    using Cons.prems(3) by (simp add: M1_def entry gather_concat del: job_of.simps)
  note reads = on_read_mono[OF reads_live[OF planned] old]
  from planned have "same_but r M' M1 \<and> (\<forall>u<n. w \<or> u = 0 \<longrightarrow> stored M' X r u) \<and> remembered M' X entry"
  proof (cases rule: job_cases)
    case each
    have "same_but r M' M1 \<and> (\<forall>t\<in>{..<extent N w}. t < n \<longrightarrow> stored M' X r t)"
      unfolding M' each(1) forward_calls.simps run_simps
      by (rule each_forward[OF \<open>supplied M1\<close> rule])
        (auto simp: extent_def each(2) intro!: reads split: if_splits)
    moreover have "remembered M' X entry" using each(1) by (auto simp: remembered_def entry)
    ultimately show ?thesis using duration by (auto simp: extent_def)
  next
    case (total z f)
    have "same_but r M' M1 \<and> (0 < n \<longrightarrow> stored M' X r 0) \<and> (\<forall>t<n. remembers M' X r f t)"
      unfolding M' total(1) using total_others[OF total(2)]
      by (intro total_forward[OF \<open>supplied M1\<close> rule total(2)] ballI reads) simp_all
    with total(2,3) show ?thesis by (auto simp: remembered_def entry)
  qed
  then have same: "same_but r M' M1" and new: "\<And>u. u < n \<Longrightarrow> w \<or> u = 0 \<Longrightarrow> stored M' X r u"
    and "remembered M' X entry" by blast+
  moreover have "remembered M' X x" if "x \<in> set q" for x
    using that same \<open>r \<notin> slots q\<close> by (intro remembered_cong[OF bspec[OF kept that]]) force
  moreover have "stored M' X c u" if "live W (entry # q) c u" for c u
  proof (cases "c = r")
    case False
    with that have "live W q c u" by (simp add: live_def entry)
    with False show ?thesis by (simp add: same_but_held[OF same] old)
  qed (use that new flag in \<open>simp add: live_def\<close>)
  ultimately show ?case using frame by auto
qed (simp add: gather_def live_def)

end

end
