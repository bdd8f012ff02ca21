section \<open>Rules: how each row of masses is made\<close>

theory Rules
  imports Kernels Schedule
begin

text \<open>
  A source gives the mass at each step. \<open>There\<close> reads a row at another step, and falls back on a second
  source where there is no such step. The flag of a leaf is its polarity: true for a mass that grows with
  the grade. \<open>Final c p\<close> is the grade of the truth value \<open>c\<close> in polarity \<open>p\<close>, and \<open>Nothing\<close> is the mass 0.
\<close>

datatype site = Ahead tense nat | Picked nat

datatype fixed = Final bool bool | Nothing

datatype test = Reaches tense nat | Below operand operand | Same operand operand

datatype source = Here nat | There site nat source | Fixed fixed | Choose test fixed fixed
  | Margin bool operand operand | Bell bool operand operand
  | Merge source source | Flip source | Settle source

primrec shape_of :: "source \<Rightarrow> shape" where
  "shape_of (Here r) = S_Load Moving"
| "shape_of (There s r e) = (case s of
      Ahead _ _ \<Rightarrow> S_Choice Fits (S_Load Moving) (shape_of e)
    | Picked _ \<Rightarrow> S_Choice Less (S_Load Indexed) (shape_of e))"
| "shape_of (Fixed z) = S_Fixed"
| "shape_of (Choose q y z) =
    S_Choice (case q of Reaches _ _ \<Rightarrow> Fits | Below _ _ \<Rightarrow> Less | Same _ _ \<Rightarrow> Equal) S_Fixed S_Fixed"
| "shape_of (Margin p a b) = S_Margin"
| "shape_of (Bell p a b) = S_Bell"
| "shape_of (Merge a b) = S_Merge (shape_of a) (shape_of b)"
| "shape_of (Flip a) = S_Flip (shape_of a)"
| "shape_of (Settle a) = S_Settle (shape_of a)"

text \<open>The parts of a source are what its gradient flows to.\<close>

datatype part = Of_Row nat "site option" | Of_Operand operand

primrec parts :: "source \<Rightarrow> part list" where
  "parts (Here r) = [Of_Row r None]"
| "parts (There s r e) = Of_Row r (Some s) # parts e"
| "parts (Fixed z) = []"
| "parts (Choose q y z) = []"
| "parts (Margin p a b) = [Of_Operand a, Of_Operand b]"
| "parts (Bell p a b) = [Of_Operand a, Of_Operand b]"
| "parts (Merge a b) = parts a @ parts b"
| "parts (Flip a) = parts a"
| "parts (Settle a) = parts a"

text \<open>A rule for row \<open>r\<close> reads older rows, and as its first part perhaps its own, one step on.\<close>

type_synonym rule = "tense \<times> source"

definition recursive :: "nat \<Rightarrow> rule \<Rightarrow> bool" where
  "recursive r rule \<longleftrightarrow> (case parts (snd rule) of [] \<Rightarrow> False | p # _ \<Rightarrow> p = Of_Row r (Some (Ahead (fst rule) 1)))"

definition others :: "nat \<Rightarrow> rule \<Rightarrow> part list"
  where "others r rule = (if recursive r rule then tl (parts (snd rule)) else parts (snd rule))"

primrec older :: "nat \<Rightarrow> part \<Rightarrow> bool" where
  "older r (Of_Row c s) \<longleftrightarrow> c < r"
| "older r (Of_Operand a) \<longleftrightarrow> True"

definition runnable :: "nat \<Rightarrow> rule \<Rightarrow> bool" where
  "runnable r rule \<longleftrightarrow> list_all (older r) (others r rule) \<and> Each (shape_of (snd rule)) \<in> set forms"

lemma parts_others:
  "parts e = (if recursive r (T, e) then [Of_Row r (Some (Ahead T 1))] else []) @ others r (T, e)"
  by (auto simp: others_def recursive_def split: list.splits)

subsection \<open>What a rule means\<close>

text \<open>
  A scene is one trace with its length and its picks. Cells are masses, or masses with tangents.
  \<open>Totals\<close> explains \<open>totalled\<close>.
\<close>

record scene =
  duration :: nat
  samples :: trace
  picked :: "nat \<Rightarrow> nat \<Rightarrow> nat option"

record 'c cells =
  merged :: "'c \<Rightarrow> 'c \<Rightarrow> 'c"
  flipped :: "'c \<Rightarrow> 'c"
  settled :: "'c \<Rightarrow> 'c"
  totalled :: "fixed \<Rightarrow> bool \<Rightarrow> 'c list \<Rightarrow> 'c \<Rightarrow> 'c"
  fixed_cell :: "fixed \<Rightarrow> 'c"
  margin_cell :: "bool \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> 'c"
  bell_cell :: "bool \<Rightarrow> operand \<Rightarrow> operand \<Rightarrow> nat \<Rightarrow> 'c"

primrec reached :: "scene \<Rightarrow> site \<Rightarrow> nat \<Rightarrow> nat option" where
  "reached Z (Ahead T d) t = (if d \<le> room T (duration Z) t then Some (move T t d) else None)"
| "reached Z (Picked i) t = picked Z i t"

primrec passes :: "scene \<Rightarrow> test \<Rightarrow> nat \<Rightarrow> bool" where
  "passes Z (Reaches T d) t \<longleftrightarrow> d \<le> room T (duration Z) t"
| "passes Z (Below a b) t \<longleftrightarrow> reading (samples Z) a t < reading (samples Z) b t"
| "passes Z (Same a b) t \<longleftrightarrow> reading (samples Z) a t = reading (samples Z) b t"

primrec yield :: "'c cells \<Rightarrow> scene \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'c) \<Rightarrow> source \<Rightarrow> nat \<Rightarrow> 'c" where
  "yield C Z Y (Here r) t = Y r t"
| "yield C Z Y (There s r e) t = (case reached Z s t of Some u \<Rightarrow> Y r u | None \<Rightarrow> yield C Z Y e t)"
| "yield C Z Y (Fixed z) t = fixed_cell C z"
| "yield C Z Y (Choose q y z) t = fixed_cell C (if passes Z q t then y else z)"
| "yield C Z Y (Margin p a b) t = margin_cell C p a b t"
| "yield C Z Y (Bell p a b) t = bell_cell C p a b t"
| "yield C Z Y (Merge a b) t = merged C (yield C Z Y a t) (yield C Z Y b t)"
| "yield C Z Y (Flip a) t = flipped C (yield C Z Y a t)"
| "yield C Z Y (Settle a) t = settled C (yield C Z Y a t)"

definition obeys :: "'c cells \<Rightarrow> scene \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> 'c) \<Rightarrow> nat \<Rightarrow> rule \<Rightarrow> bool"
  where "obeys C Z Y r rule \<longleftrightarrow> (\<forall>t<duration Z. Y r t = yield C Z Y (snd rule) t)"

text \<open>\<open>on_read Z Q t p\<close>: if the part \<open>p\<close> reads a cell at step \<open>t\<close>, then \<open>Q\<close> holds of its row and step.\<close>

fun on_read :: "scene \<Rightarrow> (nat \<Rightarrow> nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> part \<Rightarrow> bool" where
  "on_read Z Q t (Of_Row c None) \<longleftrightarrow> Q c t"
| "on_read Z Q t (Of_Row c (Some s)) \<longleftrightarrow> (\<forall>u. reached Z s t = Some u \<longrightarrow> Q c u)"
| "on_read Z Q t (Of_Operand a) \<longleftrightarrow> True"

lemma part_cases:
  obtains (here) c where "p = Of_Row c None" | (there) c s where "p = Of_Row c (Some s)"
    | (operand) a where "p = Of_Operand a"
  by (metis part.exhaust option.exhaust)

lemma on_read_mono: "on_read Z P t p \<Longrightarrow> (\<And>c u. P c u \<Longrightarrow> Q c u) \<Longrightarrow> on_read Z Q t p"
  by (cases p rule: part_cases) auto

lemma yield_cong:
  "\<forall>p\<in>set (parts e). on_read Z (\<lambda>c u. X c u = Y c u) t p \<Longrightarrow> yield C Z X e t = yield C Z Y e t"
  by (induction e) (auto split: option.split)

lemma rule_cong:
  assumes "runnable r (T, e)" "\<And>c. c < r \<Longrightarrow> X c = Y c"
    and "0 < room T (duration Z) t \<Longrightarrow> X r (move T t 1) = Y r (move T t 1)"
  shows "yield C Z X e t = yield C Z Y e t"
proof (rule yield_cong)
  have "older r p \<Longrightarrow> on_read Z (\<lambda>c u. X c u = Y c u) t p" for p
    by (cases p rule: part_cases) (simp_all add: assms(2))
  with assms(1,3) show "\<forall>p\<in>set (parts e). on_read Z (\<lambda>c u. X c u = Y c u) t p"
    by (subst parts_others[of e r T]) (auto simp: runnable_def list_all_iff)
qed

subsection \<open>Rules have a solution\<close>

definition preserves :: "'c cells \<Rightarrow> ('c \<Rightarrow> bool) \<Rightarrow> bool" where
  "preserves C Q \<longleftrightarrow> (\<forall>x y. Q x \<longrightarrow> Q y \<longrightarrow> Q (merged C x y)) \<and>
    (\<forall>x. Q x \<longrightarrow> Q (flipped C x) \<and> Q (settled C x)) \<and> (\<forall>z. Q (fixed_cell C z)) \<and>
    (\<forall>z padded ys x. Q x \<longrightarrow> Q (totalled C z padded ys x)) \<and>
    (\<forall>p a b t. Q (margin_cell C p a b t) \<and> Q (bell_cell C p a b t))"

lemma yield_preserves: "preserves C Q \<Longrightarrow> (\<And>c u. Q (Y c u)) \<Longrightarrow> Q (yield C Z Y e t)"
  by (induction e) (simp_all add: preserves_def split: option.split)

lemma rule_solvable:
  assumes "runnable r (T, e)" "preserves C Q" "\<forall>c u. Q (X c u)"
  shows "\<exists>Y. (\<forall>c u. Q (Y c u)) \<and> (\<forall>c<r. Y c = X c) \<and> obeys C Z Y r (T, e)"
proof -
  let ?room = "room T (duration Z)"
  have "\<exists>Y. (\<forall>c u. Q (Y c u)) \<and> (\<forall>c<r. Y c = X c) \<and> (\<forall>t. ?room t < j \<longrightarrow> Y r t = yield C Z Y e t)" for j
  proof (induction j)
    case (Suc j)
    then obtain Y where Q: "\<forall>c u. Q (Y c u)" and old: "\<forall>c<r. Y c = X c"
      and solved: "\<forall>t. ?room t < j \<longrightarrow> Y r t = yield C Z Y e t" by blast
    define Y' where "Y' c t = (if c = r then yield C Z Y e t else Y c t)" for c t
    have "yield C Z Y' e t = yield C Z Y e t" if "?room t < Suc j" for t
      using that solved by (intro rule_cong[OF assms(1)]) (auto simp: Y'_def room_move)
    moreover have "Q (Y' c u)" for c u using Q by (simp add: Y'_def yield_preserves[OF assms(2)])
    ultimately show ?case using old by (intro exI[of _ Y']) (auto simp: Y'_def[abs_def])
  qed (use assms(3) in blast)
  from this[of "duration Z"] show ?thesis unfolding obeys_def snd_conv by (meson room_less)
qed

end
