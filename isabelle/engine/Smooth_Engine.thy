section \<open>The smooth engine: the loss and its gradient\<close>

theory Smooth_Engine
  imports Scans Sweep
begin

text \<open>The input gives the row of each signal.\<close>

type_synonym input = "nat \<Rightarrow> row"

definition trace_of :: "input \<Rightarrow> trace" where "trace_of X t j = X j $ t"

primrec row_of :: "input \<Rightarrow> operand \<Rightarrow> row" where
  "row_of X (Signal j) = X j"
| "row_of X (Number c) = zero_row"

primrec number_of :: "operand \<Rightarrow> real" where
  "number_of (Signal j) = 0"
| "number_of (Number c) = c"

lemma difference_margin [simp]:
  "difference (row_of X a) (row_of X b) (number_of a - number_of b) = margin (trace_of X) a b"
  by (cases a; cases b) (simp_all add: fun_eq_iff difference_def margin_def trace_of_def)

primrec to_operand :: "operand \<Rightarrow> (real \<Rightarrow> row) \<Rightarrow> real \<Rightarrow> (target \<times> row) list" where
  "to_operand (Signal j) f sign = [(To_Input j, f sign)]"
| "to_operand (Number c) f sign = []"

definition to_operands :: "operand \<Rightarrow> operand \<Rightarrow> (real \<Rightarrow> row) \<Rightarrow> (target \<times> row) list"
  where "to_operands a b f = to_operand a f 1 @ to_operand b f (- 1)"

primrec smooth_leaf :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> input \<Rightarrow> nat \<Rightarrow> leaf \<Rightarrow> scaled \<times> pullback" where
  "smooth_leaf E \<gamma> h X m (Const c) = (exact_row (if c then zero_row else tabulate m (\<lambda>_. E)), \<lambda>_. [])"
| "smooth_leaf E \<gamma> h X m (At_Most a b) =
    (let R = at_most_row \<gamma> h m (row_of X a) (row_of X b) (number_of a - number_of b)
     in (R, \<lambda>adj. to_operands a b (at_most_back m R adj)))"
| "smooth_leaf E \<gamma> h X m (Differs a b) =
    (let u = row_of X a; v = row_of X b; c = number_of a - number_of b; G = differs_row \<gamma> m u v c
     in (exact_row G, \<lambda>adj. to_operands a b (differs_back h m u v c G adj)))"

definition smooth_step ::
  "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> input \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> scaled) \<Rightarrow> instr \<Rightarrow> bool \<Rightarrow> scaled \<times> pullback" where
  "smooth_step E \<gamma> h X n env i whole =
    (let m = extent n whole; z = (\<lambda>c. if c then 0 else E) in case i of
      Leaf l \<Rightarrow> smooth_leaf E \<gamma> h X m l
    | Unary (Shift c d) a \<Rightarrow> (shift_row (z c) n d m (env a), \<lambda>adj. [(To_Slot a, later n d adj)])
    | Unary (Scan c) a \<Rightarrow>
        let A = env a in
        if whole then let R = scan_row h c (z c) n A in (R, \<lambda>adj. [(To_Slot a, scan_back h n adj A R)])
        else let R = total_row h c (z c) n A in (R, \<lambda>adj. [(To_Slot a, total_back h n adj A R)])
    | Binary (Join c d) a b \<Rightarrow>
        let A = env a; B = env b; R = join_row h c (z c) n d m A B
        in (R, \<lambda>adj. [(To_Slot a, shares h m adj A R), (To_Slot b, join_back h n d m adj B R)])
    | Binary (Until_Scan c) a b \<Rightarrow>
        let A = env a; B = env b; R = until_row h (z c) n A B
        in (R, \<lambda>adj. let both = until_back h (z c) n adj A B R
          in [(To_Slot a, fst both), (To_Slot b, snd both)]))"

text \<open>
  The tape keeps each row with its pullback, and for \<open>At_Most\<close> its operands. With those, a scan of which
  only the first step is needed hands its adjoint straight to the signals.
\<close>

datatype taped = Taped (held: scaled) (pulled: pullback) (sides: "(operand \<times> operand) option")

definition shortcut :: "real \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> taped) \<Rightarrow> instr \<Rightarrow> bool \<Rightarrow> scaled \<times> pullback \<Rightarrow> pullback" where
  "shortcut h n env i whole step = (case i of
      Unary (Scan _) c \<Rightarrow> (case if whole then None else sides (env c) of
          Some (a, b) \<Rightarrow> (\<lambda>adj. to_operands a b (total_atom_back h n adj (held (env c)) (fst step)))
        | None \<Rightarrow> snd step)
    | _ \<Rightarrow> snd step)"

definition smooth_kernel :: "real \<Rightarrow> real \<Rightarrow> input \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> taped) \<Rightarrow> instr \<Rightarrow> bool \<Rightarrow> taped" where
  "smooth_kernel E \<gamma> X n env i whole =
    (let step = smooth_step E \<gamma> (1 / \<gamma>) X n (\<lambda>s. held (env s)) i whole
     in Taped (settle \<gamma> (extent n whole) (fst step)) (shortcut (1 / \<gamma>) n env i whole step)
      (case i of Leaf (At_Most a b) \<Rightarrow> Some (a, b) | _ \<Rightarrow> None))"

definition blank :: taped where "blank = Taped (exact_row zero_row) (\<lambda>_. []) None"

definition forward :: "program \<Rightarrow> real \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> input \<Rightarrow> taped table"
  where "forward P E \<gamma> n X = execute (smooth_kernel E \<gamma> X n) blank (plan P)"

definition backward :: "program \<Rightarrow> taped table \<Rightarrow> row table" where
  "backward P tape = sweep (\<lambda>s. pulled (get blank tape s)) (fold (\<lambda>e ss. fst e # ss) (plan P) [])
    (deposit (To_Slot (root_slot P), tabulate 1 (\<lambda>_. 1)) Empty)"

subsection \<open>Correctness\<close>

lemma (in smoothing) link_dual [simp]:
  "link (dual_algebra S \<gamma> x e) = mix" "final (dual_algebra S \<gamma> x e) c = (if c then 0 else past_end S, 0)"
  by (simp_all add: fun_eq_iff link_def mix_def final_def)

lemma (in smoothing) associative_dual: "associative (dual_algebra S \<gamma> x e)"
  by (simp add: associative_def mix_assoc del: split_paired_All)

locale smooth_run = smoothing +
  fixes S X u j n V W P
  assumes computes: "computes (dual_algebra S \<gamma> (trace_of X) (u, j)) n V W P" and steps: "0 < n"
begin

abbreviation "A \<equiv> dual_algebra S \<gamma> (trace_of X) (u, j)"

definition tangent :: "target \<Rightarrow> nat \<Rightarrow> real"
  where "tangent a = (case a of To_Slot s \<Rightarrow> slopes (V s) | To_Input k \<Rightarrow> dreading (u, j) (Signal k))"

sublocale tangents tangent j "\<lambda>s. extent n (W s)"
  by unfold_locales (simp add: tangent_def fun_eq_iff)

lemma tangent_slot [simp]: "tangent (To_Slot s) = slopes (V s)"
  by (simp add: tangent_def)

lemma extent_le: "extent n w \<le> n" "1 \<le> extent n w"
  using steps by (simp_all add: extent_def)

lemma no_slot [simp]: "(To_Slot c, r) \<notin> set (to_operands a b f)"
  by (cases a; cases b) (simp_all add: to_operands_def)

lemma operands_correct:
  assumes "len adj \<le> m" "\<And>sign. len (f sign) = m"
    and "\<And>t. t < m \<Longrightarrow> D t = \<sigma> t * dmargin (u, j) a b t \<and> (\<forall>sign. f sign $ t = sign * adj $ t * \<sigma> t)"
  shows "dot adj D = (\<Sum>(a, r)\<leftarrow>to_operands a b f. dot r (tangent a))"
proof -
  have "(\<Sum>(a, r)\<leftarrow>to_operand a f sign. dot r (tangent a)) =
      (\<Sum>t<m. sign * adj $ t * \<sigma> t * dreading (u, j) a t)" for a sign
    by (cases a) (simp add: dot_def tangent_def assms(2,3) del: dreading.simps, simp)
  then show ?thesis
    by (simp add: to_operands_def dot_upto[OF assms(1)] assms(3) dmargin_def algebra_simps
        flip: sum.distrib)
qed

lemma leaf_correct:
  fixes m l
  defines "out \<equiv> smooth_leaf (past_end S) \<gamma> h X m l"
  assumes v: "\<And>t. t < m \<Longrightarrow> v t = leaf_value A l t"
  shows "holds m (fst out) v \<and> (\<forall>adj c r. (To_Slot c, r) \<notin> set (snd out adj)) \<and>
    (\<forall>adj. len adj \<le> m \<longrightarrow> dot adj (slopes v) = (\<Sum>(a, r)\<leftarrow>snd out adj. dot r (tangent a)))"
proof (cases l)
  case (Const c)
  then show ?thesis by (auto simp: out_def v dot_def intro!: holds_exact)
next
  case (At_Most a b)
  let ?R = "at_most_row \<gamma> h m (row_of X a) (row_of X b) (number_of a - number_of b)"
  have "t < m \<Longrightarrow> v t = dual_max \<gamma> (difference (row_of X a) (row_of X b) (number_of a - number_of b) t,
      dmargin (u, j) a b t) (0, 0)" for t
    by (simp add: v At_Most)
  from at_most_correct[OF this] obtain \<sigma> where "holds m ?R v" and "\<forall>t<m.
      snd (v t) = \<sigma> t * dmargin (u, j) a b t \<and>
      (\<forall>adj sign. at_most_back m ?R adj sign $ t = sign * adj $ t * \<sigma> t)" by blast
  moreover have "len (at_most_back m ?R adj sign) = m" for adj sign by (simp add: at_most_back_def)
  ultimately show ?thesis
    by (auto simp: out_def At_Most Let_def intro!: operands_correct[where \<sigma> = \<sigma>])
next
  case (Differs a b)
  have "len (differs_back h m p q c G adj sign) = m" for p q c G adj sign
    by (simp add: differs_back_def)
  moreover have "holds m (exact_row (differs_row \<gamma> m (row_of X a) (row_of X b) (number_of a - number_of b))) v"
    by (rule holds_exact) (simp add: v Differs differs_row_def)
  ultimately show ?thesis
    by (auto simp: out_def Differs Let_def v differs_correct dgaussian_def
        intro!: operands_correct[where \<sigma> = "\<lambda>t. dgaussian \<gamma> (margin (trace_of X) a b t) 1"])
qed

lemma step_correct:
  fixes env i s
  defines "out \<equiv> smooth_step (past_end S) \<gamma> h X n env i (W s)" and "m \<equiv> extent n (W s)"
  assumes V: "V s = result A n V i"
    and args: "\<And>c. c \<in> set (args i) \<Longrightarrow>
      c < s \<and> c \<in> K \<and> (W s \<or> looks_ahead i \<longrightarrow> W c) \<and> holds (extent n (W c)) (env c) (V c)"
  shows "holds m (fst out) (V s) \<and> transposes K s (snd out)"
proof -
  have "m \<le> n" by (simp add: m_def extent_le)
  have whole: "c < s \<and> c \<in> K \<and> extent n (W c) = n \<and> holds n (env c) (V c)"
    if "c \<in> set (args i)" "looks_ahead i" for c
    using args[OF that(1)] that(2) by (auto simp: extent_def)
  note defs = out_def smooth_step_def Let_def transposes_def m_def[symmetric]
  let ?z = "\<lambda>c. if c then 0 else past_end S"
  show ?thesis
  proof (cases i rule: instr_cases)
    case (leaf l)
    have "t < m \<Longrightarrow> V s t = leaf_value A l t" for t using \<open>m \<le> n\<close> by (simp add: V leaf clip_def)
    from leaf_correct[OF this] show ?thesis by (simp add: defs leaf)
  next
    case (shift c d a)
    with whole[of a] have a: "a < s" "a \<in> K" "extent n (W a) = n" "holds n (env a) (V a)"
      by (simp_all add: looks_ahead_def)
    have "t < n \<Longrightarrow> V s t = (if t + d < n then V a (t + d) else (?z c, 0))" for t
      by (simp add: V shift clip_def)
    from shift_correct[OF a(4) \<open>m \<le> n\<close> this] show ?thesis
      using \<open>m \<le> n\<close> by (simp add: defs shift a(1-3) split del: if_split, simp)
  next
    case (scan c a)
    with whole[of a] have a: "a < s" "a \<in> K" "extent n (W a) = n" "holds n (env a) (V a)"
      by (simp_all add: looks_ahead_def)
    have r: "t < n \<Longrightarrow> V s t = scan (\<lambda>u. mix c (V a u)) (?z c, 0) n t" for t
      by (simp add: V scan clip_def)
    have "len (scan_back h n adj B R) = n" "len (total_back h n adj B R) = n" for adj B R
      by (simp_all add: scan_back_def total_back_def Let_def)
    moreover have "m = (if W s then n else 1)" by (simp add: m_def extent_def)
    ultimately show ?thesis
      using scan_correct[OF a(4) r] total_correct[where r = "V s", OF a(4) r[OF steps]]
      unfolding defs by (cases "W s") (simp_all add: scan a(1-3) split del: if_split)
  next
    case (join c d a b)
    have a: "a < s" "a \<in> K" "m \<le> extent n (W a)" "holds (extent n (W a)) (env a) (V a)"
      and b: "b < s" "b \<in> K" "(if d = 0 then m else n) \<le> extent n (W b)"
        "holds (extent n (W b)) (env b) (V b)"
      using args[of a] args[of b] steps by (auto simp: join m_def extent_def looks_ahead_def)
    have "t < n \<Longrightarrow> V s t = joined (mix c) (?z c, 0) n d (V a) (V b) t" for t
      by (simp add: V join clip_def)
    note correct = join_correct[OF holds_mono[OF a(4,3)] holds_mono[OF b(4,3)] \<open>m \<le> n\<close> this]
    have "len (join_back h n d m adj B R) = (if d = 0 then m else n)" for adj B R
      by (simp add: join_back_def)
    with correct show ?thesis by (simp add: defs join a(1-3) b(1-3) split del: if_split)
  next
    case (until c a b)
    with whole[of a] whole[of b] have
      a: "a < s" "a \<in> K" "extent n (W a) = n" "holds n (env a) (V a)" and
      b: "b < s" "b \<in> K" "extent n (W b) = n" "holds n (env b) (V b)"
      by (simp_all add: looks_ahead_def)
    have "t < n \<Longrightarrow> V s t = scan (\<lambda>u r. mix False (V b u) (mix True (V a u) r)) (?z c, 0) n t" for t
      by (simp add: V until clip_def mix_def)
    note correct = until_correct[OF a(4) b(4) this]
    have "len (fst (until_back h z n adj B C R)) = n" "len (snd (until_back h z n adj B C R)) = n"
      for z adj B C R by (simp_all add: until_back_def Let_def)
    with correct(2) holds_mono[OF correct(1) \<open>m \<le> n\<close>] \<open>m \<le> n\<close> show ?thesis
      by (simp add: defs until a(1-3) b(1-3) split del: if_split)
  qed
qed

definition good :: "nat \<Rightarrow> taped \<Rightarrow> bool" where
  "good s e \<longleftrightarrow> holds (extent n (W s)) (held e) (V s) \<and> transposes (slots (plan P)) s (pulled e) \<and>
    (\<forall>a b. sides e = Some (a, b) \<longrightarrow>
      (held e, pulled e) = smooth_leaf (past_end S) \<gamma> h X (extent n (W s)) (At_Most a b))"

lemma shortcut_correct:
  fixes env i s
  defines "step \<equiv> smooth_step (past_end S) \<gamma> h X n (\<lambda>s. held (env s)) i (W s)"
  assumes step: "transposes (slots (plan P)) s (snd step)"
    and args: "\<And>c. c \<in> set (args i) \<Longrightarrow> (looks_ahead i \<longrightarrow> W c) \<and> good c (env c)"
  shows "transposes (slots (plan P)) s (shortcut h n env i (W s) step)"
proof (cases "\<exists>k c a b. i = Unary (Scan k) c \<and> \<not> W s \<and> sides (env c) = Some (a, b)")
  case True
  then obtain k c a b where i: "i = Unary (Scan k) c" "\<not> W s" "sides (env c) = Some (a, b)" by blast
  let ?back = "\<lambda>adj. total_back h n adj (held (env c)) (fst step)"
  from args[of c] i(1) have whole: "extent n (W c) = n" and "good c (env c)"
    by (simp_all add: looks_ahead_def extent_def)
  then have atom: "transposes (slots (plan P)) c (pulled (env c))"
    and "(held (env c), pulled (env c)) = smooth_leaf (past_end S) \<gamma> h X n (At_Most a b)"
    using i(3) unfolding good_def whole by blast+
  from this(2) have
    row: "held (env c) = at_most_row \<gamma> h n (row_of X a) (row_of X b) (number_of a - number_of b)"
    and pull: "pulled (env c) = (\<lambda>adj. to_operands a b (at_most_back n (held (env c)) adj))"
    by (simp_all add: Let_def)
  have "snd step = (\<lambda>adj. [(To_Slot c, ?back adj)])" by (simp add: step_def smooth_step_def i Let_def)
  with step atom show ?thesis
    by (simp add: shortcut_def i total_atom_back[OF row] transposes_def pull whole)
next
  case False
  then have "shortcut h n env i (W s) step = snd step"
    by (auto simp: shortcut_def split: instr.split unary.split option.split)
  with step show ?thesis by simp
qed

abbreviation "tape \<equiv> forward P (past_end S) \<gamma> n X"

lemma forward_correct:
  assumes "s \<in> slots (plan P)"
  shows "holds (extent n (W s)) (held (get blank tape s)) (V s) \<and>
    transposes (slots (plan P)) s (pulled (get blank tape s))"
proof -
  have "good s (get blank (execute (smooth_kernel (past_end S) \<gamma> X n) blank (rev (rev (plan P)))) s)"
  proof (rule execute_correct[where good = good and W = W and K = "slots (plan P)"])
    fix s i env
    let ?step = "smooth_step (past_end S) \<gamma> h X n (\<lambda>s. held (env s)) i (W s)"
    assume "(s, i, W s) \<in> set (rev (plan P))"
      and args: "\<forall>c\<in>set (args i).
        c < s \<and> c \<in> slots (plan P) \<and> (W s \<or> looks_ahead i \<longrightarrow> W c) \<and> good c (env c)"
    then have "V s = result A n V i" using computes by (auto simp: computes_def)
    then have step: "holds (extent n (W s)) (fst ?step) (V s) \<and> transposes (slots (plan P)) s (snd ?step)"
      by (rule step_correct) (use args in \<open>unfold good_def, blast\<close>)
    then have "transposes (slots (plan P)) s (shortcut h n env i (W s) ?step)"
      using args by (intro shortcut_correct) blast+
    moreover have "(settle \<gamma> (extent n (W s)) (fst ?step), shortcut h n env i (W s) ?step) =
        smooth_leaf (past_end S) \<gamma> h X (extent n (W s)) (At_Most a b)" if "i = Leaf (At_Most a b)" for a b
      by (simp add: that smooth_step_def shortcut_def settle_def at_most_row_def Let_def limits)
    ultimately show "good s (smooth_kernel (past_end S) \<gamma> X n env i (W s))"
      using step
      by (simp add: good_def smooth_kernel_def Let_def holds_settle h[symmetric] del: smooth_leaf.simps)
        (auto split: instr.split leaf.split simp del: smooth_leaf.simps)
  qed (use assms computes in \<open>simp_all add: computes_def\<close>)
  then show ?thesis by (simp add: forward_def good_def)
qed

theorem level_correct:
  "s \<in> slots (plan P) \<Longrightarrow> t < extent n (W s) \<Longrightarrow> level \<gamma> (held (get blank tape s)) t = fst (V s t)"
  using forward_correct level_eq by blast

theorem backward_correct:
  assumes "root_slot P \<in> slots (plan P)"
  shows "adjoint (backward P tape) (To_Input j) $ u = snd (V (root_slot P) 0)"
proof -
  have order: "fold (\<lambda>e ss. fst e # ss) q ss = map fst (rev q) @ ss" for q :: plan and ss
    by (induction q arbitrary: ss) simp_all
  have "dot (adjoint (backward P tape) (To_Input j)) (tangent (To_Input j)) =
      tangent (To_Slot (root_slot P)) 0"
    unfolding backward_def order append_Nil2
    using computes forward_correct assms
    by (intro sweep_correct closed_sorted[of W] extent_le) (simp_all add: computes_def)
  moreover have "dot r (tangent (To_Input j)) = r $ u" for r
    by (simp add: dot_def tangent_def cell_past if_distrib[of "\<lambda>x. _ * x"] cong: if_cong)
  ultimately show ?thesis by simp
qed

end

end
