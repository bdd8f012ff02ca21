section \<open>Plans that know what later steps cannot change\<close>

theory Tightening
  imports Three_Valued_Plans
begin

text \<open>
  An outlook takes a whole later step as unknown, although a constant or the past may already settle a plan there. So each
  operator on the future gets a second way to reach its flag \<open>c\<close>, by plans that tell now what is sure to be \<open>c\<close> some steps
  ahead. Thus \<open>G(q -> O p)\<close> becomes \<open>(O p) R (q -> O p)\<close>. The comments read \<open>c\<close> as true.
\<close>

subsection \<open>How far ahead the present reaches\<close>

text \<open>
  If \<open>reach_of c p\<close> is \<open>(f, K)\<close>, then the same is known of \<open>p\<close> at every step from \<open>K\<close> ahead on. If \<open>f\<close>, that is nothing: \<open>p\<close> fades.
  A plan without constants and without the past is blind, which is to say that it fades at once.
\<close>

abbreviation (input) "blind \<equiv> (True, 1 :: nat)"

fun reach_link :: "bool \<Rightarrow> bool \<times> nat \<Rightarrow> bool \<times> nat \<Rightarrow> bool \<times> nat" where
  "reach_link both (f, K) (g, J) = (if both \<and> f \<and> (g \<longrightarrow> K \<le> J) then (f, K) else if both \<and> g then (g, J) else (f \<and> g, max K J))"

definition reach_wait :: "bool \<Rightarrow> tense \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> bool \<times> nat \<Rightarrow> bool \<times> nat \<Rightarrow> bool \<times> nat" where
  "reach_wait c T k e r s =
    (if T = Future \<and> e = c \<and> (if k = c then s = blind \<and> fst r else r = blind \<and> fst s) then blind
     else if fst s \<and> (k \<noteq> c \<or> T = Future \<and> e \<noteq> c) then s else (fst r \<and> fst s, max (snd r) (snd s)))"

fun reach_window :: "bool \<Rightarrow> tense \<Rightarrow> stretch \<Rightarrow> bool \<times> nat \<Rightarrow> bool \<times> nat" where
  "reach_window all Future (Exactly_Off d) (f, K) = (f, if all \<and> f then max 1 (K - d) else K)"
| "reach_window all Future (Up_To w) (f, K) = (f, if all \<and> f then max 1 (K - w) else K)"
| "reach_window all Future (Over_Time s) (f, K) =
    (if all \<and> f \<and> unfinished 0 s 0 then blind else (f \<and> (all \<longrightarrow> admits s 0), K))"
| "reach_window all Past (Exactly_Off d) (f, K) = (f, K + d)"
| "reach_window all Past (Up_To w) (f, K) = (f, if all \<and> f then K else K + w)"
| "reach_window all Past (Over_Time s) (f, K) = (f, if all \<longrightarrow> f \<and> admits s 0 then K else Suc K)"

primrec reach_of :: "bool \<Rightarrow> 'a plan \<Rightarrow> bool \<times> nat" where
  "reach_of c (P_Const e) = (e \<noteq> c, 1)"
| "reach_of c (P_Atom a) = blind"
| "reach_of c (P_Ages e i j) = (False, Suc (i + j))"
| "reach_of c (P_End e) = (False, 1)"
| "reach_of c (P_Link k p q) = reach_link (k = c) (reach_of c p) (reach_of c q)"
| "reach_of c (P_Wait l T k e p q) = reach_wait c T k e (reach_of c p) (reach_of c q)"
| "reach_of c (P_Window l T e x p) = reach_window (e = c) T x (reach_of c p)"

definition has_faded :: "bool \<times> nat \<Rightarrow> nat \<Rightarrow> bool" where "has_faded r j \<longleftrightarrow> fst r \<and> snd r \<le> j"

subsection \<open>What is sure some steps ahead\<close>

text \<open>Below, \<open>A j\<close> and \<open>B j\<close> tell that the operands \<open>p\<close> and \<open>q\<close> are sure \<open>j > 0\<close> steps ahead, and are the same from \<open>K\<close> on.\<close>

definition link_range :: "bool \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> 'a plan"
  where "link_range c A i j = foldr (\<lambda>k. link_plan c (A k)) [i..<Suc j] (P_Const c)"

definition gathered :: "bool \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> 'a plan"
  where "gathered c A K i j = link_range c A (min i K) (min j K)"

definition wait_step :: "bool \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "wait_step k A B j r = link_plan (\<not> k) (B j) (link_plan k (A j) r)"

definition until_ahead :: "bool \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> 'a plan" where
  "until_ahead c k e A B K j = foldr (wait_step k A B) (if e = c then [min j K..<Suc K] else [j]) (P_Const e)"

definition since_ahead :: "bool \<Rightarrow> 'a plan \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> 'a plan"
  where "since_ahead k now A B K j = fold (wait_step k A B) [1..<Suc (min j K)] now"

primrec future_ahead :: "bool \<Rightarrow> bool \<Rightarrow> stretch \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> 'a plan" where
  "future_ahead c e (Exactly_Off d) A K j = (if e = c \<or> d = 0 then A (j + d) else P_Const e)"
| "future_ahead c e (Up_To w) A K j = (if e = c then gathered c A K j (j + w) else A j)"
| "future_ahead c e (Over_Time s) A K j = link_plan e (if admits s 0 then A j else P_Const e)
    (if e = c \<and> unfinished 0 s 0 then gathered c A K (Suc j) K else P_Const e)"

primrec past_ahead :: "bool \<Rightarrow> bool \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> 'a plan" where
  "past_ahead c e (Exactly_Off d) p A K j = (if j \<le> d then shift_plan Past e (d - j) p else A (j - d))"
| "past_ahead c e (Up_To w) p A K j =
    link_plan e (if j \<le> w then P_Window 0 Past e (Up_To (w - j)) p else P_Const e) (gathered e A K (max 1 (j - w)) j)"
| "past_ahead c e (Over_Time s) p A K j = link_plan e (if admits s 0 then A j else P_Const e)
    (if e = c then link_plan c (throughout_plan Past c p) (gathered c A K 1 (j - 1)) else P_Const e)"

subsection \<open>The second way to reach a flag\<close>

fun unless_hopeless :: "bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "unless_hopeless c (P_Const e) r = (if e = c then r else P_Const e)"
| "unless_hopeless c s r = r"

abbreviation (input) "released c s p \<equiv> P_Wait 0 Future (\<not> c) c s p"

definition tight_wait :: "nat \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "tight_wait l k e p q s =
    (if k = e then P_Wait l Future k e p (link_plan (\<not> k) q (link_plan k p s)) else P_Wait l Future k e (link_plan k p s) q)"

text \<open>\<open>s\<close> vouches for the next \<open>k\<close> steps. So \<open>p\<close> need only last until an \<open>s\<close> that comes at most \<open>k\<close> before the end, \<open>w\<close> steps on.\<close>

definition vouched :: "bool \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan"
  where "vouched c w p k s = unless_hopeless c s (after_steps_plan Future c (\<not> c) (w - k) p (released c s p))"

primrec span_start :: "span \<Rightarrow> real" where
  "span_start (Between a b) = a"
| "span_start (Before a) = 0"
| "span_start (First a) = a"

primrec early_window :: "bool \<Rightarrow> stretch \<Rightarrow> 'a plan \<Rightarrow> (nat \<Rightarrow> 'a plan) \<Rightarrow> nat \<Rightarrow> 'a plan" where
  "early_window c (Exactly_Off d) p A K = link_range (\<not> c) (\<lambda>r. let s = A r in unless_hopeless c s
    (if r = K \<and> r < d then lasting_plan Future (\<not> c) (d - r) s else shift_plan Future (\<not> c) (d - r) s)) 1 (min d K)"
| "early_window c (Up_To w) p A K = link_range (\<not> c) (\<lambda>r. vouched c w p (if r = K then w else r) (gathered c A K 1 r)) 1 (min w K)"
| "early_window c (Over_Time x) p A K = (let s = gathered c A K 1 K; a = span_start x in unless_hopeless c s
    (if a \<le> 0 then released c s p
     else P_Link (\<not> c) (within_plan Future (\<not> c) (Before a) s) (within_plan Future (\<not> c) (First a) (released c s p))))"

text \<open>
  That writes out a case for each step of the reach. \<open>covered\<close> needs none for links of two kinds of parts: those of which
  the same is known at every later step, and \<open>O[0,k] q\<close> for a blind \<open>q\<close>, where each \<open>q\<close> vouches for \<open>k\<close> steps.
\<close>

fun coverable :: "bool \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "coverable c p \<longleftrightarrow> snd (reach_of c p) = 1 \<or> (case p of
      P_Link k q r \<Rightarrow> coverable c q \<and> coverable c r
    | P_Window l T e x q \<Rightarrow> T = Past \<and> e \<noteq> c \<and> reach_of c q = blind \<and> (case x of Up_To k \<Rightarrow> True | _ \<Rightarrow> False)
    | _ \<Rightarrow> False)"

definition needless :: "stretch \<Rightarrow> bool \<times> nat \<Rightarrow> bool"
  where "needless x r \<longleftrightarrow> (case x of Over_Time s \<Rightarrow> fst r | Up_To w \<Rightarrow> w = 0 \<or> r = blind | Exactly_Off d \<Rightarrow> r = blind)"

subsection \<open>All together\<close>

function tightened :: "'a plan \<Rightarrow> 'a plan"
  and ahead :: "bool \<Rightarrow> 'a plan \<Rightarrow> nat \<Rightarrow> 'a plan"
  and covered :: "bool \<Rightarrow> nat \<Rightarrow> 'a plan \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "tightened p = (case p of
      P_Link k q r \<Rightarrow> P_Link k (tightened q) (tightened r)
    | P_Wait l T k e q r \<Rightarrow> if T = Past \<or> reach_of e p = blind then P_Wait l T k e (tightened q) (tightened r)
        else tight_wait l k e (tightened q) (tightened r)
          (until_ahead e k e (\<lambda>j. ahead e q j) (\<lambda>j. ahead e r j) (max (snd (reach_of e q)) (snd (reach_of e r))) 1)
    | P_Window l T e x q \<Rightarrow> let s = tightened q in if T = Past \<or> needless x (reach_of e q) then P_Window l T e x s
        else link_plan (\<not> e) (P_Window l T e x s) (case x of
          Up_To w \<Rightarrow> if coverable e q then covered e w s q else early_window e x s (\<lambda>j. ahead e q j) (snd (reach_of e q))
        | _ \<Rightarrow> early_window e x s (\<lambda>j. ahead e q j) (snd (reach_of e q)))
    | _ \<Rightarrow> p)"
| "ahead c p j = (if has_faded (reach_of c p) j then P_Const (\<not> c) else case p of
      P_Ages e a b \<Rightarrow> P_Ages e (a - j) (b - j)
    | P_Link k q r \<Rightarrow> link_plan k (ahead c q j) (ahead c r j)
    | P_Wait l T k e q r \<Rightarrow> let K = max (snd (reach_of c q)) (snd (reach_of c r)) in
        if T = Future then until_ahead c k e (\<lambda>j. ahead c q j) (\<lambda>j. ahead c r j) K j
        else since_ahead k (P_Wait l T k e (tightened q) (tightened r)) (\<lambda>j. ahead c q j) (\<lambda>j. ahead c r j) K j
    | P_Window l T e x q \<Rightarrow> if T = Future then future_ahead c e x (\<lambda>j. ahead c q j) (snd (reach_of c q)) j
        else past_ahead c e x (tightened q) (\<lambda>j. ahead c q j) (snd (reach_of c q)) j
    | _ \<Rightarrow> p)"
| "covered c w s p = (if snd (reach_of c p) = 1 then vouched c w s w (ahead c p 1) else case p of
      P_Link k q r \<Rightarrow> link_plan k (covered c w s q) (covered c w s r)
    | P_Window l T e (Up_To k) q \<Rightarrow> let r = tightened q in
        link_plan (\<not> c) (vouched c w s k r) (if w < k then P_Window 0 Past (\<not> c) (Up_To (k - w)) r else P_Const (\<not> c))
    | _ \<Rightarrow> P_Const (\<not> c))"
  by pat_completeness auto
termination
  by (relation "measure (case_sum (\<lambda>p. 2 * size p) (case_sum (\<lambda>(c, p, j). 2 * size p) (\<lambda>(c, w, s, p). Suc (2 * size p))))") auto

declare tightened.simps [simp del] ahead.simps [simp del] covered.simps [simp del] coverable.simps [simp del]

end
