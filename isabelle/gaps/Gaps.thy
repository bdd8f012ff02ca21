section \<open>Gaps, infinite values and executed steps\<close>

theory Gaps
  imports Score Arithmetic
begin

subsection \<open>Data\<close>

text \<open>A datum is a number, plus or minus infinity, or a gap, which may stand for any of those.\<close>

datatype datum = Known real | Endless bool | Missing

type_synonym partial_trace = "nat \<Rightarrow> nat \<Rightarrow> datum"

definition fills :: "partial_trace \<Rightarrow> partial_trace \<Rightarrow> bool"
  where "fills Y X \<longleftrightarrow> (\<forall>t j. X t j = Missing \<or> Y t j = X t j)"

abbreviation all_known :: "trace \<Rightarrow> partial_trace" where "all_known x \<equiv> \<lambda>t j. Known (x t j)"

subsection \<open>Arithmetic\<close>

text \<open>
  What is computed from a gap is a gap. An infinite argument gives the function's limit, and a gap where there is
  none. Some powers that have a limit are gaps too.
\<close>

primrec datum1 :: "function1 \<Rightarrow> datum \<Rightarrow> datum" where
  "datum1 f (Known a) = Known (apply1 f a)"
| "datum1 f Missing = Missing"
| "datum1 f (Endless s) = (case f of
      F_Neg \<Rightarrow> Endless (\<not> s)
    | F_Abs \<Rightarrow> Endless True | F_Square \<Rightarrow> Endless True
    | F_Sqrt \<Rightarrow> if s then Endless True else Missing | F_Log \<Rightarrow> if s then Endless True else Missing
    | F_Exp \<Rightarrow> if s then Endless True else Known 0
    | F_Tanh \<Rightarrow> Known (if s then 1 else - 1)
    | F_Sin \<Rightarrow> Missing | F_Cos \<Rightarrow> Missing)"

primrec endless_by :: "function2 \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> datum" where
  "endless_by F_Add s b = Endless s"
| "endless_by F_Sub s b = Endless s"
| "endless_by F_Mul s b = (if b = 0 then Missing else Endless (s = (0 < b)))"
| "endless_by F_Div s b = (if b = 0 then Missing else Endless (s = (0 < b)))"
| "endless_by F_Pow s b = (if b < 0 then Known 0 else if b = 2 \<or> s \<and> 0 < b then Endless True else Missing)"
| "endless_by F_Norm s b = Endless True"
| "endless_by F_Min s b = (if s then Known b else Endless False)"
| "endless_by F_Max s b = (if s then Endless True else Known b)"

fun datum2 :: "function2 \<Rightarrow> datum \<Rightarrow> datum \<Rightarrow> datum" where
  "datum2 f (Known a) (Known b) = Known (apply2 f a b)"
| "datum2 f (Endless s) (Known b) = endless_by f s b"
| "datum2 f (Known a) (Endless s) =
    (case f of F_Sub \<Rightarrow> Endless (\<not> s) | F_Div \<Rightarrow> Known 0 | F_Pow \<Rightarrow> Missing | _ \<Rightarrow> endless_by f s a)"
| "datum2 f (Endless s) (Endless s') = (case f of
      F_Add \<Rightarrow> if s = s' then Endless s else Missing
    | F_Sub \<Rightarrow> if s = s' then Missing else Endless s
    | F_Mul \<Rightarrow> Endless (s = s')
    | F_Div \<Rightarrow> Missing | F_Pow \<Rightarrow> Missing
    | F_Norm \<Rightarrow> Endless True | F_Min \<Rightarrow> Endless (s \<and> s') | F_Max \<Rightarrow> Endless (s \<or> s'))"
| "datum2 f Missing v = Missing"
| "datum2 f u Missing = Missing"

primrec datum_of :: "partial_trace \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> datum" where
  "datum_of X (Signal j) t = X t j"
| "datum_of X (Number c) t = Known c"

primrec calculated_datum :: "nat \<Rightarrow> stamps \<Rightarrow> partial_trace \<Rightarrow> calculation \<Rightarrow> nat \<Rightarrow> datum" where
  "calculated_datum n \<tau> X (C_Unary f a) t = datum1 f (datum_of X a t)"
| "calculated_datum n \<tau> X (C_Binary f a b) t = datum2 f (datum_of X a t) (datum_of X b t)"
| "calculated_datum n \<tau> X (C_Shift s j) t = X (shifted n \<tau> s t) j"

primrec extended_data :: "nat \<Rightarrow> stamps \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> partial_trace \<Rightarrow> partial_trace" where
  "extended_data n \<tau> m [] X = X"
| "extended_data n \<tau> m (e # es) X =
    extended_data n \<tau> (Suc m) es (\<lambda>t j. if j = m then calculated_datum n \<tau> X (calculation_of e) t else X t j)"

abbreviation difference :: "partial_trace \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> datum"
  where "difference X a b t \<equiv> datum2 F_Sub (datum_of X a t) (datum_of X b t)"

subsection \<open>The two tries\<close>

text \<open>
  A literal is a comparison or a fact, once negations are pushed down to it. An infinite difference of its sides
  settles it. Where the difference is a gap, one try \<open>hope\<close>s that each literal is true, and the other takes each to be false.
\<close>

primrec tried_truth :: "bool \<Rightarrow> relation \<Rightarrow> datum \<Rightarrow> bool" where
  "tried_truth hope r (Known d) \<longleftrightarrow> compare r d 0"
| "tried_truth hope r (Endless s) \<longleftrightarrow> r = Ne \<or> r \<noteq> Eq \<and> \<not> s"
| "tried_truth hope r Missing \<longleftrightarrow> hope"

text \<open>
  At an executed step, or where the difference is no number, a comparison is a fact. A loss is the exception, since its
  grade of false is no bound on a hinge, and its grade of true is not neutral in a smooth maximum. There the comparison
  is graded at a fixed margin: the best within \<open>far\<close> if it is true, and if it is false the loss past the end, or \<open>far\<close>
  for a gap.
\<close>

definition margin_grade :: "scoring \<Rightarrow> real \<Rightarrow> relation \<Rightarrow> real \<Rightarrow> ereal"
  where "margin_grade S \<gamma> r d = compared (scores S \<gamma> (\<lambda>_ _. d)) r (Signal 0) (Number 0) 0"

definition fixed_margin :: "real \<Rightarrow> real \<Rightarrow> relation \<Rightarrow> bool \<Rightarrow> real" where
  "fixed_margin far miss r true =
    (if true then (case r of Eq \<Rightarrow> 0 | Ne \<Rightarrow> far | _ \<Rightarrow> - far) else if r = Ne then 0 else miss)"

definition fixed_grade :: "scoring \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> relation \<Rightarrow> datum \<Rightarrow> ereal" where
  "fixed_grade S \<gamma> far hope r d = (case S of
      Loss Z \<Rightarrow> margin_grade S \<gamma> r (fixed_margin far (if d = Missing then far else past_end Z) r (tried_truth hope r d))
    | _ \<Rightarrow> ideal S (tried_truth hope r d))"

definition tried_literal :: "scoring \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> relation \<Rightarrow> datum \<Rightarrow> ereal" where
  "tried_literal S \<gamma> far hope executed is_fact r d =
    (if is_fact then ideal S (tried_truth hope r d) else case d of
      Known v \<Rightarrow> if executed then fixed_grade S \<gamma> far hope r d else margin_grade S \<gamma> r v
    | _ \<Rightarrow> fixed_grade S \<gamma> far hope r d)"

text \<open>This is the recursion of \<open>grade\<close>, with the grades \<open>V\<close> of the literals handed in.\<close>

type_synonym literal_grades = "bool \<Rightarrow> relation \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> ereal"

primrec grade_from :: "scoring \<Rightarrow> real \<Rightarrow> literal_grades \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> ereal" where
  "grade_from S \<gamma> V n \<tau> (Constant c) t = ideal S c"
| "grade_from S \<gamma> V n \<tau> (Compare r a b) t = V False r a b t"
| "grade_from S \<gamma> V n \<tau> (Fact r a b) t = V True r a b t"
| "grade_from S \<gamma> V n \<tau> (Link c p q) t = blend \<gamma> c (grade_from S \<gamma> V n \<tau> p t) (grade_from S \<gamma> V n \<tau> q t)"
| "grade_from S \<gamma> V n \<tau> (Step T c p) t = (if 0 < room T n t then grade_from S \<gamma> V n \<tau> p (move T t 1) else ideal S c)"
| "grade_from S \<gamma> V n \<tau> (Throughout T c p) t =
    foldr (\<lambda>u. blend \<gamma> c (grade_from S \<gamma> V n \<tau> p u)) (onward T n t) (ideal S c)"
| "grade_from S \<gamma> V n \<tau> (Wait T c p q) t =
    foldr (\<lambda>u r. blend \<gamma> False (grade_from S \<gamma> V n \<tau> q u) (blend \<gamma> True (grade_from S \<gamma> V n \<tau> p u) r))
      (onward T n t) (ideal S c)"
| "grade_from S \<gamma> V n \<tau> (Hold T c p q) t =
    foldr (\<lambda>u r. let v = grade_from S \<gamma> V n \<tau> p u; w = grade_from S \<gamma> V n \<tau> q u in
        if style_of S = Signed then blend \<gamma> True w (blend \<gamma> False v r)
        else blend \<gamma> False (blend \<gamma> True v w) (blend \<gamma> True w r))
      (onward T n t) (ideal S c)"
| "grade_from S \<gamma> V n \<tau> (Within T c s p) t =
    linked (scores S \<gamma> (\<lambda>_ _. 0)) c (runs_off s (beyond T n \<tau> t)) (map (grade_from S \<gamma> V n \<tau> p) (chosen T n \<tau> s t))"

text \<open>The score of one try, on a trace whose first \<open>k\<close> steps are executed.\<close>

definition tried_literals :: "scoring \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> partial_trace \<Rightarrow> literal_grades" where
  "tried_literals S \<gamma> far hope k X is_fact r a b t = tried_literal S \<gamma> far hope (t < k) is_fact r (difference X a b t)"

definition tried_score ::
    "scoring \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> partial_trace \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> requirement \<Rightarrow> nat \<Rightarrow> ereal" where
  "tried_score S \<gamma> far hope k X n \<tau> p t = ereal (orientation S) *
    (if t < n then grade_from S \<gamma> (tried_literals S \<gamma> far hope k X) n \<tau> p t else ideal S False)"

text \<open>The tries of a loss bound only those fillings whose margins in the gaps stay short of \<open>far\<close>.\<close>

definition short_of :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool" where "short_of far \<gamma> d \<longleftrightarrow> \<bar>d\<bar> + 1 + 2 * \<gamma> \<le> far"

definition within_far :: "scoring \<Rightarrow> real \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> requirement \<Rightarrow> partial_trace \<Rightarrow> partial_trace \<Rightarrow> bool" where
  "within_far S \<gamma> far n p X Y \<longleftrightarrow> (\<forall>Z. S = Loss Z \<longrightarrow> 0 \<le> \<gamma> \<and> 0 \<le> past_end Z \<and> short_of far \<gamma> (past_end Z) \<and>
    (\<forall>(r, a, b) \<in> comparisons p. \<forall>t<n. \<forall>d.
      difference X a b t = Missing \<longrightarrow> difference Y a b t = Known d \<longrightarrow> short_of far \<gamma> d))"

end
