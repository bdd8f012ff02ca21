section \<open>Windows, and requirements with sharing\<close>

theory Nodes
  imports Requirement
begin

subsection \<open>Windows\<close>

text \<open>
  A window counts steps or time, and includes both its ends. Windowed operators are ordinary requirements,
  so every theorem covers them. The engine never unrolls them like this.
\<close>

datatype window = Whole | Steps nat nat | Steps_From nat | Times real real | Times_From real

primrec lasting :: "tense \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> requirement \<Rightarrow> requirement" where
  "lasting T c 0 p = p"
| "lasting T c (Suc w) p = Link c p (Step T c (lasting T c w p))"

primrec during :: "tense \<Rightarrow> bool \<Rightarrow> window \<Rightarrow> requirement \<Rightarrow> requirement" where
  "during T c Whole p = Throughout T c p"
| "during T c (Steps a b) p = (Step T c ^^ a) (lasting T c (b - a) p)"
| "during T c (Steps_From a) p = (Step T c ^^ a) (Throughout T c p)"
| "during T c (Times a b) p = Within T c (Between a b) p"
| "during T c (Times_From a) p = Within T c (First a) (Throughout T c p)"

text \<open>
  \<open>p\<close> holds until the window opens, and \<open>r\<close> at that step. If it never opens, the flag stands for \<open>r\<close>.
\<close>

definition after_steps :: "tense \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> requirement \<Rightarrow> requirement \<Rightarrow> requirement" where
  "after_steps T c a p r = (if a = 0 then r else Link True (lasting T True (a - 1) p) ((Step T c ^^ a) r))"

definition after_time :: "tense \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> requirement \<Rightarrow> requirement \<Rightarrow> requirement" where
  "after_time T c a p r =
    (if a \<le> 0 then r else Link True (Within T True (Before a) p) (Within T c (First a) r))"

text \<open>Until, or since in the past: \<open>q\<close> holds at a step of the window, and \<open>p\<close> from now up to that step.\<close>

primrec until :: "tense \<Rightarrow> window \<Rightarrow> requirement \<Rightarrow> requirement \<Rightarrow> requirement" where
  "until T Whole p q = Wait T False p q"
| "until T (Steps a b) p q =
    after_steps T False a p (Link True (lasting T False (b - a) q) (Wait T False p q))"
| "until T (Steps_From a) p q = after_steps T False a p (Wait T False p q)"
| "until T (Times a b) p q =
    Link True (Within T False (Between a b) q) (after_time T False a p (Wait T False p q))"
| "until T (Times_From a) p q = after_time T False a p (Wait T False p q)"

text \<open>Weak until: the same, or else \<open>p\<close> holds from now to the window's end.\<close>

primrec unless :: "tense \<Rightarrow> window \<Rightarrow> requirement \<Rightarrow> requirement \<Rightarrow> requirement" where
  "unless T Whole p q = Wait T True p q"
| "unless T (Steps a b) p q = Link False (until T (Steps a b) p q) (lasting T True b p)"
| "unless T (Steps_From a) p q = after_steps T True a p (Wait T True p q)"
| "unless T (Times a b) p q = Link False (until T (Times a b) p q) (Within T True (Between 0 b) p)"
| "unless T (Times_From a) p q = after_time T True a p (Wait T True p q)"

definition dual :: "(requirement \<Rightarrow> requirement \<Rightarrow> requirement) \<Rightarrow> requirement \<Rightarrow> requirement \<Rightarrow> requirement"
  where "dual f p q = negate (f (negate p) (negate q))"

subsection \<open>Nodes\<close>

text \<open>
  The exported code takes a requirement as a list of nodes. A node names its parts by their positions,
  which come before its own, and the last node is the whole. With the flag false, \<open>N_Until\<close> is release,
  \<open>N_Unless\<close> is strong release, and \<open>N_Edge\<close> is a fall in place of a rise.
\<close>

datatype node =
    N_Constant bool
  | N_Compare relation operand operand
  | N_Fact relation operand operand
  | N_Last
  | N_Not nat
  | N_Edge bool nat
  | N_Step tense bool nat
  | N_During tense bool window nat
  | N_Link bool nat nat
  | N_Implies nat nat
  | N_Iff nat nat
  | N_Until tense bool window nat nat
  | N_Unless tense bool window nat nat

primrec spell :: "(nat \<Rightarrow> requirement) \<Rightarrow> node \<Rightarrow> requirement" where
  "spell f (N_Constant c) = Constant c"
| "spell f (N_Compare r a b) = Compare r a b"
| "spell f (N_Fact r a b) = Fact r a b"
| "spell f N_Last = Step Future True (Constant False)"
| "spell f (N_Not i) = negate (f i)"
| "spell f (N_Edge c i) =
    (if c then Link True (f i) (Step Past True (negate (f i)))
     else Link True (negate (f i)) (Step Past True (f i)))"
| "spell f (N_Step T c i) = Step T c (f i)"
| "spell f (N_During T c w i) = during T c w (f i)"
| "spell f (N_Link c i j) = Link c (f i) (f j)"
| "spell f (N_Implies i j) = Link False (negate (f i)) (f j)"
| "spell f (N_Iff i j) = Link True (Link False (negate (f i)) (f j)) (Link False (negate (f j)) (f i))"
| "spell f (N_Until T c w i j) = (if c then until T w else dual (until T w)) (f i) (f j)"
| "spell f (N_Unless T c w i j) = (if c then unless T w else dual (unless T w)) (f i) (f j)"

definition requirements :: "node list \<Rightarrow> requirement list"
  where "requirements ns = foldl (\<lambda>fs n. fs @ [spell (nth fs) n]) [] ns"

definition requirement_of :: "node list \<Rightarrow> requirement"
  where "requirement_of ns = last (requirements ns)"

primrec proper :: "window \<Rightarrow> bool" where
  "proper Whole \<longleftrightarrow> True"
| "proper (Steps a b) \<longleftrightarrow> a \<le> b"
| "proper (Steps_From a) \<longleftrightarrow> True"
| "proper (Times a b) \<longleftrightarrow> 0 \<le> a \<and> a \<le> b"
| "proper (Times_From a) \<longleftrightarrow> 0 \<le> a"

primrec fits_at :: "nat \<Rightarrow> node \<Rightarrow> bool" where
  "fits_at k (N_Constant c) \<longleftrightarrow> True"
| "fits_at k (N_Compare r a b) \<longleftrightarrow> True"
| "fits_at k (N_Fact r a b) \<longleftrightarrow> True"
| "fits_at k N_Last \<longleftrightarrow> True"
| "fits_at k (N_Not i) \<longleftrightarrow> i < k"
| "fits_at k (N_Edge c i) \<longleftrightarrow> i < k"
| "fits_at k (N_Step T c i) \<longleftrightarrow> i < k"
| "fits_at k (N_During T c w i) \<longleftrightarrow> proper w \<and> i < k"
| "fits_at k (N_Link c i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Implies i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Iff i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Until T c w i j) \<longleftrightarrow> proper w \<and> i < k \<and> j < k"
| "fits_at k (N_Unless T c w i j) \<longleftrightarrow> proper w \<and> i < k \<and> j < k"

primrec fit_from :: "nat \<Rightarrow> node list \<Rightarrow> bool" where
  "fit_from k [] \<longleftrightarrow> True"
| "fit_from k (n # ns) \<longleftrightarrow> fits_at k n \<and> fit_from (Suc k) ns"

definition well_formed :: "node list \<Rightarrow> bool"
  where "well_formed ns \<longleftrightarrow> ns \<noteq> [] \<and> fit_from 0 ns"

end
