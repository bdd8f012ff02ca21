section \<open>Columns: a number for each of many traces\<close>

theory Columns
  imports Machine
begin

subsection \<open>Columns\<close>

text \<open>Each trace has a lane. The code touches columns only through these five functions, which run on arrays of doubles.\<close>

datatype column = Column (in_lane: "nat \<Rightarrow> ereal")

definition every_lane :: "real \<Rightarrow> column" where "every_lane x = Column (\<lambda>_. ereal x)"

definition endless_lanes :: "bool \<Rightarrow> column" where "endless_lanes c = Column (\<lambda>_. if c then \<infinity> else - \<infinity>)"

definition zip_lanes :: "column \<Rightarrow> column \<Rightarrow> (real \<Rightarrow> real \<Rightarrow> real) \<Rightarrow> column"
  where "zip_lanes a b f = Column (\<lambda>i. ereal (f (real_of_ereal (in_lane a i)) (real_of_ereal (in_lane b i))))"

definition where_less :: "column \<Rightarrow> column \<Rightarrow> column \<Rightarrow> column \<Rightarrow> column"
  where "where_less a b c d = Column (\<lambda>i. if in_lane a i < in_lane b i then in_lane c i else in_lane d i)"

definition any_lane :: "column \<Rightarrow> (real \<Rightarrow> bool) \<Rightarrow> bool" where "any_lane a P \<longleftrightarrow> (\<exists>i. P (real_of_ereal (in_lane a i)))"

abbreviation (input) "map_lanes f a \<equiv> zip_lanes a a (\<lambda>x _. f x)"

lemma in_lane_simps [simp]:
  "in_lane (every_lane x) i = ereal x" "in_lane (endless_lanes e) i = (if e then \<infinity> else - \<infinity>)"
  "in_lane (zip_lanes a b f) i = ereal (f (real_of_ereal (in_lane a i)) (real_of_ereal (in_lane b i)))"
  "in_lane (where_less a b c d) i = (if in_lane a i < in_lane b i then in_lane c i else in_lane d i)"
  by (simp_all add: every_lane_def endless_lanes_def zip_lanes_def where_less_def)

subsection \<open>Bands\<close>

text \<open>
  A band gives a column for any answers to four questions: whether the margin is wanted or the verdict, whether gaps are
  taken to hold, and what the outlook says to each flag. A verdict is true where its column is positive, so a margin can
  serve as its own verdict unless it is 0. A band asks only the questions that matter, and most have one column.
\<close>

datatype question = Q_Margin | Q_Gap | Q_End bool

datatype band = Unasked column | Asking question band band

primrec band_under :: "(question \<Rightarrow> bool) \<Rightarrow> band \<Rightarrow> column" where
  "band_under \<rho> (Unasked a) = a"
| "band_under \<rho> (Asking q no yes) = (if \<rho> q then band_under \<rho> yes else band_under \<rho> no)"

primrec asks_gap :: "band \<Rightarrow> bool" where
  "asks_gap (Unasked a) \<longleftrightarrow> False"
| "asks_gap (Asking q no yes) \<longleftrightarrow> q = Q_Gap \<or> asks_gap no \<or> asks_gap yes"

primrec question_rank :: "question \<Rightarrow> nat" where
  "question_rank Q_Margin = 0"
| "question_rank Q_Gap = 1"
| "question_rank (Q_End c) = Suc (if c then 1 else Suc 1)"

fun zip_bands :: "(column \<Rightarrow> column \<Rightarrow> column) \<Rightarrow> band \<Rightarrow> band \<Rightarrow> band" where
  "zip_bands f (Unasked a) (Unasked b) = Unasked (f a b)"
| "zip_bands f (Unasked a) (Asking r c d) = Asking r (zip_bands f (Unasked a) c) (zip_bands f (Unasked a) d)"
| "zip_bands f (Asking q a b) (Unasked c) = Asking q (zip_bands f a (Unasked c)) (zip_bands f b (Unasked c))"
| "zip_bands f (Asking q a b) (Asking r c d) =
    (if q = r then Asking q (zip_bands f a c) (zip_bands f b d)
     else if question_rank q < question_rank r then Asking q (zip_bands f a (Asking r c d)) (zip_bands f b (Asking r c d))
     else Asking r (zip_bands f (Asking q a b) c) (zip_bands f (Asking q a b) d))"

lemma band_under_zip [simp]: "band_under \<rho> (zip_bands f a b) = f (band_under \<rho> a) (band_under \<rho> b)"
  by (induction f a b rule: zip_bands.induct) auto

definition sure_band :: "bool \<Rightarrow> band" where "sure_band c = Unasked (endless_lanes c)"

definition asked_band :: "question \<Rightarrow> band" where "asked_band q = Asking q (sure_band False) (sure_band True)"

definition link_bands :: "bool \<Rightarrow> band \<Rightarrow> band \<Rightarrow> band"
  where "link_bands c = zip_bands (\<lambda>a b. if c then where_less a b a b else where_less a b b a)"

text \<open>The first band in the lanes whose age is below \<open>k\<close>, and the second in the others.\<close>

definition while_younger :: "column \<Rightarrow> nat \<Rightarrow> band \<Rightarrow> band \<Rightarrow> band"
  where "while_younger ages k a b = (if k = 0 then b else zip_bands (where_less ages (every_lane (as_real k))) a b)"

definition endless :: "bool \<Rightarrow> ereal" where "endless c = (if c then \<infinity> else - \<infinity>)"

definition extremum :: "bool \<Rightarrow> ereal \<Rightarrow> ereal \<Rightarrow> ereal" where "extremum c = (if c then min else max)"

definition band_at :: "(question \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> band \<Rightarrow> ereal"
  where "band_at \<rho> i b = (if \<rho> Q_Margin then in_lane (band_under \<rho> b) i else endless (0 < in_lane (band_under \<rho> b) i))"

lemma band_at_simps [simp]:
  "band_at \<rho> i (Unasked x) = (if \<rho> Q_Margin then in_lane x i else endless (0 < in_lane x i))"
  "band_at \<rho> i (sure_band c) = endless c" "band_at \<rho> i (asked_band q) = endless (\<rho> q)"
  "band_at \<rho> i (Asking q a b) = (if \<rho> q then band_at \<rho> i b else band_at \<rho> i a)"
  "band_at \<rho> i (link_bands c a b) = extremum c (band_at \<rho> i a) (band_at \<rho> i b)"
  "band_at \<rho> i (zip_bands (where_less x y) a b) = (if in_lane x i < in_lane y i then band_at \<rho> i a else band_at \<rho> i b)"
  by (auto simp: band_at_def sure_band_def asked_band_def endless_def link_bands_def extremum_def min_def max_def not_less)

lemma band_at_younger:
  "in_lane ages i = ereal (real t) \<Longrightarrow>
    band_at \<rho> i (while_younger ages k a b) = (if t < k then band_at \<rho> i a else band_at \<rho> i b)"
  by (simp add: while_younger_def)

end
