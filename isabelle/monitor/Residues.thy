section \<open>Residues: values that wait for steps to come\<close>

theory Residues
  imports Monitor_Plans
begin

subsection \<open>Levels\<close>

text \<open>A level is a verdict with a robustness. Levels form a chain, in which and takes the lower and or the higher.\<close>

datatype level = Lowest | Failing real | Holding real | Highest

fun at_most :: "level \<Rightarrow> level \<Rightarrow> bool" where
  "at_most Lowest w \<longleftrightarrow> True"
| "at_most (Failing a) w \<longleftrightarrow> (case w of Lowest \<Rightarrow> False | Failing b \<Rightarrow> a \<le> b | _ \<Rightarrow> True)"
| "at_most (Holding a) w \<longleftrightarrow> (case w of Highest \<Rightarrow> True | Holding b \<Rightarrow> a \<le> b | _ \<Rightarrow> False)"
| "at_most Highest w \<longleftrightarrow> (case w of Highest \<Rightarrow> True | _ \<Rightarrow> False)"

lemma at_most_total: "at_most v w \<or> at_most w v"
  by (cases v; cases w) auto

definition sure_level :: "bool \<Rightarrow> level" where "sure_level c = (if c then Highest else Lowest)"

definition link_level :: "bool \<Rightarrow> level \<Rightarrow> level \<Rightarrow> level"
  where "link_level c v w = (if c then if at_most v w then v else w else if at_most w v then v else w)"

subsection \<open>Residues\<close>

text \<open>
  An unknown is a comparison without a value, the outlook, a labelled operator at the next step, or the rest of a
  window that opened at some time. \<open>R_Clamp lo hi r\<close> is \<open>lo\<close>, or both \<open>hi\<close> and \<open>r\<close>.
\<close>

datatype unknown = U_Gap | U_End bool | U_Next nat bool | U_Rest nat bool stretch real

datatype residue = R_Known level | R_Open unknown | R_Clamp level level residue | R_Link bool residue residue

definition sure :: "bool \<Rightarrow> residue" where "sure c = (if c then R_Known Highest else R_Known Lowest)"

primrec level_under :: "(unknown \<Rightarrow> bool) \<Rightarrow> residue \<Rightarrow> level" where
  "level_under \<rho> (R_Known v) = v"
| "level_under \<rho> (R_Open x) = sure_level (\<rho> x)"
| "level_under \<rho> (R_Clamp lo hi r) = link_level False lo (link_level True hi (level_under \<rho> r))"
| "level_under \<rho> (R_Link c r s) = link_level c (level_under \<rho> r) (level_under \<rho> s)"

text \<open>These two fold constants, so that a residue is no larger than a few times the count of its unknowns.\<close>

definition clamp_open :: "level \<Rightarrow> level \<Rightarrow> residue \<Rightarrow> residue" where
  "clamp_open lo hi r = (if at_most hi lo then R_Known lo else
    case (lo, hi) of (Lowest, Highest) \<Rightarrow> r | _ \<Rightarrow> R_Clamp lo hi r)"

fun clamp_residue :: "level \<Rightarrow> level \<Rightarrow> residue \<Rightarrow> residue" where
  "clamp_residue lo hi (R_Known v) = R_Known (link_level False lo (link_level True hi v))"
| "clamp_residue lo hi (R_Clamp l h r) = clamp_open (link_level False lo (link_level True hi l)) (link_level True hi h) r"
| "clamp_residue lo hi r = clamp_open lo hi r"

definition link_known :: "bool \<Rightarrow> level \<Rightarrow> residue \<Rightarrow> residue"
  where "link_known c v r = (if c then clamp_residue Lowest v r else clamp_residue v Highest r)"

definition link_residue :: "bool \<Rightarrow> residue \<Rightarrow> residue \<Rightarrow> residue" where
  "link_residue c r s = (case r of
      R_Known v \<Rightarrow> (case s of
          R_Known w \<Rightarrow> if c then if at_most v w then r else s else if at_most w v then r else s
        | _ \<Rightarrow> link_known c v s)
    | _ \<Rightarrow> (case s of R_Known w \<Rightarrow> link_known c w r | _ \<Rightarrow> R_Link c r s))"

text \<open>\<open>outweighs c r s\<close> is a quick test that linking \<open>s\<close> to \<open>r\<close> changes nothing.\<close>

fun outweighs :: "bool \<Rightarrow> residue \<Rightarrow> residue \<Rightarrow> bool" where
  "outweighs c (R_Known v) (R_Known w) \<longleftrightarrow> (if c then at_most v w else at_most w v)"
| "outweighs c _ _ \<longleftrightarrow> False"

text \<open>Substitution. Only the levels between \<open>lo\<close> and \<open>hi\<close> can show in the whole, so parts outside them are dropped.\<close>

primrec resolve :: "(unknown \<Rightarrow> residue) \<Rightarrow> level \<Rightarrow> level \<Rightarrow> residue \<Rightarrow> residue" where
  "resolve f lo hi (R_Known v) = R_Known v"
| "resolve f lo hi (R_Open x) = f x"
| "resolve f lo hi (R_Clamp l h r) =
    (if at_most hi l then sure True else if at_most h lo \<and> at_most l lo then sure False
     else clamp_residue l h (resolve f (link_level False lo l) (link_level True hi h) r))"
| "resolve f lo hi (R_Link c r s) = link_residue c (resolve f lo hi r) (resolve f lo hi s)"

subsection \<open>Keeping a residue small\<close>

text \<open>
  The rest of a window ends by itself, but other unknowns would occur more and more often. \<open>factor_out c x r\<close> gives \<open>a\<close>
  and \<open>b\<close> without \<open>x\<close>, and no larger than \<open>r\<close>, such that \<open>r\<close> is \<open>a \<and> (x \<or> b)\<close>, or its dual. Doing so for each of \<open>k\<close> unknowns
  leaves fewer than \<open>2 ^ k\<close> occurrences of them, and far fewer where the parts are independent.
\<close>

primrec occurrences :: "unknown \<Rightarrow> residue \<Rightarrow> nat" where
  "occurrences x (R_Known v) = 0"
| "occurrences x (R_Open y) = (if x = y then 1 else 0)"
| "occurrences x (R_Clamp lo hi r) = occurrences x r"
| "occurrences x (R_Link c r s) = occurrences x r + occurrences x s"

definition assuming :: "unknown \<Rightarrow> bool \<Rightarrow> residue \<Rightarrow> residue"
  where "assuming x v r = resolve (\<lambda>y. if y = x then sure v else R_Open y) Lowest Highest r"

primrec factor_out :: "bool \<Rightarrow> unknown \<Rightarrow> residue \<Rightarrow> residue \<times> residue" where
  "factor_out c x (R_Known v) = (R_Known v, sure c)"
| "factor_out c x (R_Open y) = (if x = y then (sure c, sure (\<not> c)) else (R_Open y, sure c))"
| "factor_out c x (R_Clamp lo hi r) = (case factor_out c x r of (a, b) \<Rightarrow>
    (clamp_residue lo hi a, if c then link_known False lo b else link_known True hi b))"
| "factor_out c x (R_Link e r s) = (let whole = R_Link e r s in
    if e = c then case factor_out c x r of (a, b) \<Rightarrow> case factor_out c x s of (a', b') \<Rightarrow> (link_residue c a a', link_residue c b b')
    else if occurrences x whole = 0 then (whole, sure c) else (assuming x c whole, assuming x (\<not> c) whole))"

primrec lasting_unknowns :: "residue \<Rightarrow> unknown list \<Rightarrow> unknown list" where
  "lasting_unknowns (R_Known v) xs = xs"
| "lasting_unknowns (R_Open x) xs = (case x of U_Rest _ _ _ _ \<Rightarrow> xs | _ \<Rightarrow> List.insert x xs)"
| "lasting_unknowns (R_Clamp lo hi r) xs = lasting_unknowns r xs"
| "lasting_unknowns (R_Link c r s) xs = lasting_unknowns s (lasting_unknowns r xs)"

fun leading_flag :: "residue \<Rightarrow> bool" where
  "leading_flag (R_Clamp lo hi r) = leading_flag r"
| "leading_flag (R_Link c r s) = c"
| "leading_flag _ = True"

primrec residue_parts :: "residue \<Rightarrow> nat" where
  "residue_parts (R_Known v) = 1"
| "residue_parts (R_Open x) = 1"
| "residue_parts (R_Clamp lo hi r) = Suc (residue_parts r)"
| "residue_parts (R_Link c r s) = Suc (residue_parts r + residue_parts s)"

text \<open>This also gives what is left of the work \<open>w\<close> that it may do. It gives up once that is negative.\<close>

primrec factored :: "unknown list \<Rightarrow> residue \<Rightarrow> real \<Rightarrow> residue \<times> real" where
  "factored [] r w = (r, w)"
| "factored (x # xs) r w = (if w < 0 then (r, w) else if occurrences x r \<le> 1 then factored xs r w else
    let c = leading_flag r; (a, b) = factor_out c x r;
      (a, w) = factored xs a (w - as_real (residue_parts r)); (b, w) = factored xs b w
    in (if outweighs c a b then a else link_residue c a (link_residue (\<not> c) (R_Open x) b), w))"

definition factored_if_quick :: "residue \<Rightarrow> residue option" where
  "factored_if_quick r = (let xs = lasting_unknowns r []; k = as_real (length xs);
      (s, w) = factored xs r (as_real (two_to 20) + (k + k) * as_real (residue_parts r))
    in if w < 0 then None else Some s)"

text \<open>Factoring copies the rests of windows, so it waits until those that it copied last, at a step and stamp, are over.\<close>

primrec opened_after :: "nat \<Rightarrow> real \<Rightarrow> residue \<Rightarrow> bool" where
  "opened_after k now (R_Known v) \<longleftrightarrow> True"
| "opened_after k now (R_Open x) \<longleftrightarrow>
    (case x of U_Rest _ _ (Over_Time _) t \<Rightarrow> now < t | U_Rest _ _ _ t \<Rightarrow> as_real k < t | _ \<Rightarrow> True)"
| "opened_after k now (R_Clamp lo hi r) \<longleftrightarrow> opened_after k now r"
| "opened_after k now (R_Link c r s) \<longleftrightarrow> opened_after k now r \<and> opened_after k now s"

subsection \<open>One threshold at a time\<close>

text \<open>A test of levels that higher ones pass too turns all of this into Boolean algebra.\<close>

locale level_test =
  fixes up :: "level \<Rightarrow> bool"
  assumes up_ends [simp]: "up Highest" "\<not> up Lowest" and up_mono: "at_most v w \<Longrightarrow> up v \<Longrightarrow> up w"
begin

lemma up_not_at_most: "\<not> at_most v w \<Longrightarrow> up w \<Longrightarrow> up v"
  using at_most_total up_mono by blast

lemma up_levels [simp]: "up (sure_level c) = c" "up (link_level c v w) = joint c (up v) (up w)"
  by (auto simp: sure_level_def link_level_def joint_def intro: up_mono up_not_at_most)

definition passes :: "(unknown \<Rightarrow> bool) \<Rightarrow> residue \<Rightarrow> bool" where "passes \<rho> r = up (level_under \<rho> r)"

lemma passes_simps [simp]:
  "passes \<rho> (R_Known v) = up v" "passes \<rho> (R_Open x) = \<rho> x" "passes \<rho> (sure c) = c"
  "passes \<rho> (R_Clamp lo hi r) \<longleftrightarrow> up lo \<or> up hi \<and> passes \<rho> r"
  "passes \<rho> (R_Link c r s) = joint c (passes \<rho> r) (passes \<rho> s)"
  by (simp_all add: passes_def sure_def)

lemma passes_clamp [simp]: "passes \<rho> (clamp_residue lo hi r) \<longleftrightarrow> up lo \<or> up hi \<and> passes \<rho> r"
proof -
  have "passes \<rho> (clamp_open lo hi r) \<longleftrightarrow> up lo \<or> up hi \<and> passes \<rho> r" for lo hi r
    using up_mono[of hi lo] by (cases "at_most hi lo") (auto simp: clamp_open_def split: level.split)
  then show ?thesis by (cases r) auto
qed

lemma passes_link_known [simp]: "passes \<rho> (link_known c v r) = joint c (up v) (passes \<rho> r)"
  by (simp add: link_known_def)

lemma passes_link [simp]: "passes \<rho> (link_residue c r s) = joint c (passes \<rho> r) (passes \<rho> s)"
  by (cases r; cases s) (auto simp: link_residue_def joint_def intro: up_mono up_not_at_most)

lemma passes_outweighs: "outweighs c r s \<Longrightarrow> passes \<rho> s \<noteq> c \<Longrightarrow> passes \<rho> r \<noteq> c"
  by (induction c r s rule: outweighs.induct) (auto split: if_splits dest: up_mono)

lemma passes_resolve:
  "\<not> up lo \<Longrightarrow> up hi \<Longrightarrow> passes \<rho> (resolve f lo hi r) = passes (\<lambda>x. passes \<rho> (f x)) r"
proof (induction r arbitrary: lo hi)
  case (R_Clamp l h r)
  from R_Clamp.IH[of "link_level False lo l" "link_level True hi h"] R_Clamp.prems show ?case
    by (auto dest: up_mono)
qed simp_all

lemma passes_assuming: "passes \<rho> (assuming x v r) = passes (\<rho>(x := v)) r"
  unfolding assuming_def passes_resolve[OF up_ends(2,1)] by (rule arg_cong[where f = "\<lambda>\<rho>. passes \<rho> r"]) (simp add: fun_eq_iff)

lemma passes_by_cases:
  "passes \<rho> r = joint c (passes \<rho> (assuming x c r)) (joint (\<not> c) (\<rho> x) (passes \<rho> (assuming x (\<not> c) r)))"
proof -
  have "passes (\<rho>(x := False)) r \<longrightarrow> passes (\<rho>(x := True)) r"
    by (induction r) (auto simp: joint_def simp del: fun_upd_apply, simp)
  then show ?thesis unfolding passes_assuming by (cases c; cases "\<rho> x") (auto simp: fun_upd_idem)
qed

lemma passes_factor_out:
  "factor_out c x r = (a, b) \<Longrightarrow> passes \<rho> r = joint c (passes \<rho> a) (joint (\<not> c) (\<rho> x) (passes \<rho> b))"
proof (induction r arbitrary: a b)
  case (R_Link e r s)
  obtain a1 b1 a2 b2 where parts: "factor_out c x r = (a1, b1)" "factor_out c x s = (a2, b2)" by fastforce
  from R_Link.prems consider "e = c" "a = link_residue c a1 a2" "b = link_residue c b1 b2" | "a = R_Link e r s" "b = sure c"
    | "a = assuming x c (R_Link e r s)" "b = assuming x (\<not> c) (R_Link e r s)"
    by (auto simp: parts Let_def split: if_splits)
  then show ?case
  proof cases
    case 1
    then show ?thesis unfolding passes_simps R_Link.IH(1)[OF parts(1)] R_Link.IH(2)[OF parts(2)] by (cases c) auto
  next
    case 2
    then show ?thesis by (cases c) simp_all
  next
    case 3
    show ?thesis unfolding 3 by (rule passes_by_cases)
  qed
qed (cases c; auto split: prod.splits if_splits)+

lemma passes_factored: "passes \<rho> (fst (factored xs r w)) = passes \<rho> r"
proof (induction xs arbitrary: r w)
  case (Cons x xs)
  define c where "c = leading_flag r"
  obtain a b where parts: "factor_out c x r = (a, b)" by fastforce
  obtain a' v where a: "factored xs a (w - as_real (residue_parts r)) = (a', v)" by fastforce
  obtain b' u where b: "factored xs b v = (b', u)" by fastforce
  have "passes \<rho> a' = passes \<rho> a" "passes \<rho> b' = passes \<rho> b" using Cons a b by (metis fst_conv)+
  with passes_factor_out[OF parts, of \<rho>] passes_outweighs[of c a' b' \<rho>]
  have "passes \<rho> (if outweighs c a' b' then a' else link_residue c a' (link_residue (\<not> c) (R_Open x) b')) = passes \<rho> r"
    by (cases c) auto
  then show ?case unfolding factored.simps Let_def c_def[symmetric] parts prod.case a b
    by (cases "w < 0"; cases "occurrences x r \<le> 1") (simp_all only: if_True if_False fst_conv Cons)
qed simp

lemma passes_factored_if_quick: "factored_if_quick r = Some s \<Longrightarrow> passes \<rho> s = passes \<rho> r"
  by (auto simp: factored_if_quick_def Let_def case_prod_beta passes_factored split: if_splits simp del: two_to_def)

end

end
