section \<open>Marks: data as ordinary signals\<close>

theory Marks
  imports Gaps Recipes Gradings
begin

subsection \<open>The signals\<close>

text \<open>
  Signal 0 is 1 in the hopeful try, and signal 1 at the executed steps. Then each signal or term has three: a stand-in,
  which is its value where that is a number and may be anything elsewhere, and two marks. One is 1 at plus infinity and
  the other at minus infinity, and both are in a gap.
\<close>

definition stand_in_at :: "nat \<Rightarrow> nat" where "stand_in_at j = Suc (Suc (j + j + j))"

abbreviation "over_at j \<equiv> Suc (stand_in_at j)"
abbreviation "under_at j \<equiv> Suc (Suc (stand_in_at j))"

primrec may_be_endless :: "bool \<Rightarrow> datum \<Rightarrow> bool" where
  "may_be_endless c (Known a) \<longleftrightarrow> False"
| "may_be_endless c (Endless s) \<longleftrightarrow> s = c"
| "may_be_endless c Missing \<longleftrightarrow> True"

definition encodes :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> datum \<Rightarrow> bool" where
  "encodes v high low d \<longleftrightarrow>
    high = of_bool (may_be_endless True d) \<and> low = of_bool (may_be_endless False d) \<and> (\<forall>a. d = Known a \<longrightarrow> v = a)"

definition stands_for :: "nat \<Rightarrow> nat \<Rightarrow> trace \<Rightarrow> partial_trace \<Rightarrow> bool" where
  "stands_for n m y X \<longleftrightarrow> (\<forall>t<n. \<forall>j<m. encodes (y t (stand_in_at j)) (y t (over_at j)) (y t (under_at j)) (X t j))"

subsection \<open>Criteria, as arithmetic on 0 and 1\<close>

datatype criterion =
    Surely bool | Flagged nat | At_Most operand operand | Unless criterion
  | Both criterion criterion (infixr \<open>&&\<close> 65) | Either criterion criterion (infixr \<open>||\<close> 60)

primrec met :: "trace \<Rightarrow> nat \<Rightarrow> criterion \<Rightarrow> bool" where
  "met y t (Surely c) \<longleftrightarrow> c"
| "met y t (Flagged j) \<longleftrightarrow> y t j = 1"
| "met y t (At_Most a b) \<longleftrightarrow> reading y a t \<le> reading y b t"
| "met y t (Unless p) \<longleftrightarrow> \<not> met y t p"
| "met y t (p && q) \<longleftrightarrow> met y t p \<and> met y t q"
| "met y t (p || q) \<longleftrightarrow> met y t p \<or> met y t q"

primrec two_valued :: "trace \<Rightarrow> nat \<Rightarrow> criterion \<Rightarrow> bool" where
  "two_valued y t (Surely c) \<longleftrightarrow> True"
| "two_valued y t (Flagged j) \<longleftrightarrow> y t j = 0 \<or> y t j = 1"
| "two_valued y t (At_Most a b) \<longleftrightarrow> True"
| "two_valued y t (Unless p) \<longleftrightarrow> two_valued y t p"
| "two_valued y t (p && q) \<longleftrightarrow> two_valued y t p \<and> two_valued y t q"
| "two_valued y t (p || q) \<longleftrightarrow> two_valued y t p \<and> two_valued y t q"

primrec criterion_below :: "nat \<Rightarrow> criterion \<Rightarrow> bool" where
  "criterion_below k (Surely c) \<longleftrightarrow> True"
| "criterion_below k (Flagged j) \<longleftrightarrow> j < k"
| "criterion_below k (At_Most a b) \<longleftrightarrow> operand_below k a \<and> operand_below k b"
| "criterion_below k (Unless p) \<longleftrightarrow> criterion_below k p"
| "criterion_below k (p && q) \<longleftrightarrow> criterion_below k p \<and> criterion_below k q"
| "criterion_below k (p || q) \<longleftrightarrow> criterion_below k p \<and> criterion_below k q"

abbreviation (input) "R_Zero \<equiv> Use (Number 0)"
abbreviation (input) "R_One \<equiv> Use (Number 1)"

text \<open>
  What is sure is folded away. Terms cannot compare, but 0 to the power of a number that is not negative tells whether
  that number is 0.
\<close>

fun order_recipe :: "operand \<Rightarrow> operand \<Rightarrow> recipe" where
  "order_recipe (Number c) (Number d) = (if c \<le> d then R_One else R_Zero)"
| "order_recipe a b = Do2 F_Pow R_Zero (Do2 F_Max (Do2 F_Sub (Use a) (Use b)) R_Zero)"

definition joined_by :: "function2 \<Rightarrow> recipe \<Rightarrow> recipe \<Rightarrow> recipe \<Rightarrow> recipe \<Rightarrow> recipe" where
  "joined_by f neutral decisive e e' = (if e = neutral \<or> e' = decisive then e'
    else if e' = neutral \<or> e = decisive then e else Do2 f e e')"

primrec indicator_of :: "criterion \<Rightarrow> recipe" where
  "indicator_of (Surely c) = (if c then R_One else R_Zero)"
| "indicator_of (Flagged j) = Use (Signal j)"
| "indicator_of (At_Most a b) = order_recipe a b"
| "indicator_of (Unless p) =
    (let e = indicator_of p in if e = R_Zero then R_One else if e = R_One then R_Zero else Do2 F_Sub R_One e)"
| "indicator_of (p && q) = joined_by F_Min R_One R_Zero (indicator_of p) (indicator_of q)"
| "indicator_of (p || q) = joined_by F_Max R_Zero R_One (indicator_of p) (indicator_of q)"

lemma yield_indicator [simp]: "two_valued y t p \<Longrightarrow> yield n \<tau> y t (indicator_of p) = of_bool (met y t p)"
proof (induction p)
  case (At_Most a b)
  have "real_power 0 (max d 0) = of_bool (d \<le> 0)" for d :: real
    by (auto simp: real_power_def max_def power_int_0_left_If elim!: Ints_cases)
  then show ?case by (cases a; cases b) simp_all
qed (auto simp: joined_by_def Let_def)

lemma indicator_below [simp]: "criterion_below k p \<Longrightarrow> recipe_below k (indicator_of p)"
proof (induction p)
  case (At_Most a b)
  then show ?case by (cases a; cases b) simp_all
qed (auto simp: joined_by_def Let_def)

text \<open>A choice multiplies each side by 0 or 1, which is exact in doubles, and gives the other side no gradient.\<close>

definition choice_by :: "criterion \<Rightarrow> recipe \<Rightarrow> recipe \<Rightarrow> recipe" where
  "choice_by p e e' = (let yes = Do2 F_Mul (indicator_of p) e; no = Do2 F_Mul (indicator_of (Unless p)) e' in
    if indicator_of p = R_Zero \<or> e = e' then e'
    else if e = R_Zero then no else if e' = R_Zero then yes else Do2 F_Add yes no)"

declare indicator_of.simps [simp del]

lemma yield_choice [simp]:
  "two_valued y t p \<Longrightarrow> yield n \<tau> y t (choice_by p e e') = (if met y t p then yield n \<tau> y t e else yield n \<tau> y t e')"
  using yield_indicator[of y t p n \<tau>] yield_indicator[of y t "Unless p" n \<tau>]
  by (auto simp: choice_by_def Let_def simp del: yield_indicator)

lemma choice_below [simp]:
  "criterion_below k p \<Longrightarrow> recipe_below k e \<Longrightarrow> recipe_below k e' \<Longrightarrow> recipe_below k (choice_by p e e')"
  by (simp add: choice_by_def Let_def)

subsection \<open>The marks of a term\<close>

definition stand_in :: "operand \<Rightarrow> operand" where "stand_in = renamed stand_in_at"

definition mark_of :: "bool \<Rightarrow> operand \<Rightarrow> criterion" where
  "mark_of c a = (case a of Signal j \<Rightarrow> Flagged (if c then over_at j else under_at j) | Number _ \<Rightarrow> Surely False)"

abbreviation (input) "is_over \<equiv> mark_of True"
abbreviation (input) "is_under \<equiv> mark_of False"
abbreviation (input) "is_marked a \<equiv> is_over a || is_under a"
abbreviation (input) "is_gap a \<equiv> is_over a && is_under a"

text \<open>A gap and 0 have both signs.\<close>

definition has_sign :: "bool \<Rightarrow> operand \<Rightarrow> criterion" where
  "has_sign c a = mark_of c a ||
    Unless (mark_of (\<not> c) a) && (if c then At_Most (Number 0) (stand_in a) else At_Most (stand_in a) (Number 0))"

text \<open>
  Each function has a recipe for its stand-in, and a criterion for the mark \<open>c\<close>. At a marked step, a function that has a
  domain or that may overflow gets a harmless argument.
\<close>

definition stand_in1 :: "function1 \<Rightarrow> operand \<Rightarrow> recipe" where
  "stand_in1 f a = (let v = Use (stand_in a); safe = Do1 f (choice_by (is_marked a) R_One v) in case f of
      F_Sqrt \<Rightarrow> safe | F_Log \<Rightarrow> safe
    | F_Exp \<Rightarrow> choice_by (is_under a) R_Zero safe
    | F_Tanh \<Rightarrow> choice_by (is_marked a) (Do2 F_Sub (indicator_of (is_over a)) (indicator_of (is_under a))) (Do1 f v)
    | _ \<Rightarrow> Do1 f v)"

definition mark1 :: "function1 \<Rightarrow> operand \<Rightarrow> bool \<Rightarrow> criterion" where
  "mark1 f a c = (case f of
      F_Neg \<Rightarrow> mark_of (\<not> c) a
    | F_Abs \<Rightarrow> if c then is_marked a else is_gap a | F_Square \<Rightarrow> if c then is_marked a else is_gap a
    | F_Sqrt \<Rightarrow> if c then is_marked a else is_under a | F_Log \<Rightarrow> if c then is_marked a else is_under a
    | F_Exp \<Rightarrow> if c then is_over a else is_gap a
    | F_Tanh \<Rightarrow> is_gap a
    | F_Sin \<Rightarrow> is_marked a | F_Cos \<Rightarrow> is_marked a)"

definition stand_in2 :: "function2 \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> recipe" where
  "stand_in2 f a b = (let v = Use (stand_in a); w = Use (stand_in b); marked = is_marked a || is_marked b in case f of
      F_Div \<Rightarrow> Do2 f (choice_by (is_marked b) R_Zero v) (choice_by marked R_One w)
    | F_Pow \<Rightarrow> choice_by (is_marked a) R_Zero (Do2 f (choice_by marked R_One v) w)
    | F_Min \<Rightarrow> Do2 f (choice_by (is_over a) w v) (choice_by (is_over b) v w)
    | F_Max \<Rightarrow> Do2 f (choice_by (is_under a) w v) (choice_by (is_under b) v w)
    | _ \<Rightarrow> Do2 f v w)"

definition mark2 :: "function2 \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> bool \<Rightarrow> criterion" where
  "mark2 f a b c = (let w = stand_in b; either_gap = is_gap a || is_gap b;
      signed = (\<lambda>a b. is_over a && has_sign c b || is_under a && has_sign (\<not> c) b);
      square = At_Most w (Number (1 + 1)) && At_Most (Number (1 + 1)) w
    in case f of
      F_Add \<Rightarrow> mark_of c a || mark_of c b
    | F_Sub \<Rightarrow> mark_of c a || mark_of (\<not> c) b
    | F_Mul \<Rightarrow> signed a b || signed b a
    | F_Div \<Rightarrow> signed a b || is_gap b || is_marked a && is_marked b
    | F_Pow \<Rightarrow> is_gap a || is_marked b || is_marked a && At_Most (Number 0) w &&
        (Surely c || At_Most w (Number 0) || is_under a && Unless square)
    | F_Norm \<Rightarrow> if c then is_marked a || is_marked b else either_gap
    | F_Min \<Rightarrow> if c then is_over a && is_over b || either_gap else is_under a || is_under b
    | F_Max \<Rightarrow> if c then is_over a || is_over b else is_under a && is_under b || either_gap)"

definition term_recipes :: "term_node \<Rightarrow> (recipe \<times> bool) list" where
  "term_recipes e = (let marked = (\<lambda>v p. [(v, single e), (indicator_of (p True), False), (indicator_of (p False), False)])
    in case calculation_of e of
      C_Unary f a \<Rightarrow> marked (stand_in1 f a) (mark1 f a)
    | C_Binary f a b \<Rightarrow> marked (stand_in2 f a b) (mark2 f a b)
    | C_Shift s j \<Rightarrow> [(Do_Shift s (stand_in_at j), False), (Do_Shift s (over_at j), False), (Do_Shift s (under_at j), False)])"

lemma length_term_recipes: "length (term_recipes e) = 3"
  by (simp add: term_recipes_def split: calculation.split)

subsection \<open>The marks are right\<close>

definition shows_datum :: "trace \<Rightarrow> nat \<Rightarrow> operand \<Rightarrow> datum \<Rightarrow> bool" where
  "shows_datum y t a d \<longleftrightarrow> (\<forall>c. two_valued y t (mark_of c a)) \<and> (\<forall>c. met y t (mark_of c a) = may_be_endless c d) \<and>
    (\<forall>v. d = Known v \<longrightarrow> reading y (stand_in a) t = v)"

lemma stands_for_operand: "stands_for n m y X \<Longrightarrow> t < n \<Longrightarrow> operand_below m a \<Longrightarrow> shows_datum y t a (datum_of X a t)"
  by (cases a) (auto simp: stands_for_def shows_datum_def encodes_def mark_of_def stand_in_def)

lemma marks1_right:
  assumes "shows_datum y t a u"
  shows "encodes (yield n \<tau> y t (stand_in1 f a))
    (yield n \<tau> y t (indicator_of (mark1 f a True))) (yield n \<tau> y t (indicator_of (mark1 f a False))) (datum1 f u)"
  using assms by (cases f; cases u) (simp_all add: shows_datum_def encodes_def stand_in1_def Let_def mark1_def)

lemma marks2_right:
  assumes "shows_datum y t a u" "shows_datum y t b v"
  shows "encodes (yield n \<tau> y t (stand_in2 f a b))
    (yield n \<tau> y t (indicator_of (mark2 f a b True))) (yield n \<tau> y t (indicator_of (mark2 f a b False))) (datum2 f u v)"
proof -
  note shown = assms[unfolded shows_datum_def]
  have "two_valued y t (mark2 f a b c)" for c using shown by (cases f) (simp_all add: mark2_def Let_def has_sign_def)
  moreover have "met y t (mark2 f a b c) = may_be_endless c (datum2 f u v)" for c
    using shown by (cases f; cases u; cases v) (auto simp: mark2_def Let_def has_sign_def)
  moreover have "datum2 f u v = Known r \<longrightarrow> yield n \<tau> y t (stand_in2 f a b) = r" for r
    using shown by (cases f; cases u; cases v) (simp_all add: stand_in2_def Let_def)
  ultimately show ?thesis by (simp add: encodes_def)
qed

lemma marks_below:
  assumes "operand_below m a" "stand_in_at m \<le> k"
  shows "operand_below k (stand_in a)" "criterion_below k (mark_of c a)"
  using assms by (cases a; simp add: stand_in_def mark_of_def stand_in_at_def)+

lemma term_recipes_ordered:
  assumes "list_all (\<lambda>j. j < m) (signals_read (calculation_of e))"
  shows "recipes_ordered (stand_in_at m) (term_recipes e)"
proof (cases "calculation_of e")
  case (C_Unary f a)
  with assms show ?thesis
    by (cases f) (simp_all add: term_recipes_def stand_in1_def Let_def mark1_def operand_below_signals marks_below[of m])
next
  case (C_Binary f a b)
  with assms show ?thesis
    by (cases f)
      (simp_all add: term_recipes_def stand_in2_def mark2_def Let_def has_sign_def operand_below_signals marks_below[of m])
qed (use assms in \<open>simp add: term_recipes_def stand_in_at_def\<close>)

text \<open>If the caller's signals stand for some data, then so do all the terms.\<close>

theorem marks_right:
  assumes "terms_ordered m es" "stands_for n m y X"
    and "each_from (\<lambda>j e. follows n \<tau> y (stand_in_at j) (term_recipes e)) m es"
  shows "stands_for n (m + length es) y (extended_data n \<tau> m es X)"
  using assms
proof (induction es arbitrary: m X)
  case (Cons e es)
  have "encodes (y t (stand_in_at m)) (y t (over_at m)) (y t (under_at m)) (calculated_datum n \<tau> X (calculation_of e) t)"
    if "t < n" for t
  proof (cases "calculation_of e")
    case (C_Shift s j)
    have "shifted n \<tau> s t < n" using that by (cases s) (simp_all add: move_inside)
    with Cons.prems show ?thesis by (simp add: C_Shift term_recipes_def stands_for_def)
  qed (use Cons.prems(1,3) stands_for_operand[OF Cons.prems(2) that] in
      \<open>simp_all add: term_recipes_def operand_below_signals marks1_right marks2_right\<close>)
  with Cons.prems(2)
  have "stands_for n (Suc m) y (\<lambda>t j. if j = m then calculated_datum n \<tau> X (calculation_of e) t else X t j)"
    by (simp add: stands_for_def less_Suc_eq)
  with Cons.IH[of "Suc m"] Cons.prems(1,3) show ?case by simp
qed simp

end
