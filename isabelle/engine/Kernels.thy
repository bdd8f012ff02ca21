section \<open>The kernels\<close>

theory Kernels
  imports Masses Search_Calls
begin

subsection \<open>Shapes\<close>

text \<open>
  A shape says how the mass at one step is made. It takes \<open>width\<close> consecutive arguments from position \<open>i\<close>
  on, which \<open>Jobs.arguments\<close> supplies.
\<close>

datatype condition = Fits | Less | Equal

datatype shape = S_Load access | S_Fixed | S_Margin | S_Bell | S_Choice condition shape shape
  | S_Merge shape shape | S_Flip shape | S_Settle shape

primrec width :: "shape \<Rightarrow> nat" where
  "width (S_Load _) = 3"
| "width S_Fixed = 2"
| "width S_Margin = 5"
| "width S_Bell = 7"
| "width (S_Choice _ a b) = 3 + width a + width b"
| "width (S_Merge a b) = width a + width b"
| "width (S_Flip a) = width a"
| "width (S_Settle a) = width a"

primrec choice :: "condition \<Rightarrow> nat \<Rightarrow> expr \<Rightarrow> expr \<Rightarrow> expr" where
  "choice Fits i a b =
    Op If_Less [Op Mul [Get Still i, Now], Op Sub [Get Still (i + 1), Get Still (i + 2)], a, b]"
| "choice Less i a b = Op If_Less [Get Moving i, Get Moving (i + 1), a, b]"
| "choice Equal i a b = Op If_Equal [Get Moving i, Get Moving (i + 1), a, b]"

primrec mass_expr :: "mode \<Rightarrow> shape \<Rightarrow> nat \<Rightarrow> expr mass" where
  "mass_expr mode (S_Load access) i = (Get access i, Get access (i + 1))"
| "mass_expr mode S_Fixed i = (Get Still i, Get Still (i + 1))"
| "mass_expr mode S_Margin i = margin_mass mode Op (Get Moving i) (Get Moving (i + 1)) (Get Still (i + 4))"
| "mass_expr mode S_Bell i = bell_mass mode Op (Get Moving i) (Get Moving (i + 1))
    (Get Still (i + 4)) (Get Still (i + 5)) (Get Still (i + 6))"
| "mass_expr mode (S_Choice c a b) i =
    (let x = mass_expr mode a (i + 3); y = mass_expr mode b (i + 3 + width a)
     in (choice c i (fst x) (fst y), choice c i (snd x) (snd y)))"
| "mass_expr mode (S_Merge a b) i = merge mode Op (mass_expr mode a i) (mass_expr mode b (i + width a))"
| "mass_expr mode (S_Flip a) i = flip Op (mass_expr mode a i)"
| "mass_expr mode (S_Settle a) i = settle mode Op (mass_expr mode a i)"

text \<open>
  The arguments that take a share of the adjoint, and those shares. A choice is made last, so that
  nothing that was computed from a cell outside the trace is ever added.
\<close>

primrec targets :: "shape \<Rightarrow> nat \<Rightarrow> (access \<times> nat) list" where
  "targets (S_Load access) i = [(access, i + 2)]"
| "targets S_Fixed i = []"
| "targets S_Margin i = [(Moving, i + 2), (Moving, i + 3)]"
| "targets S_Bell i = [(Moving, i + 2), (Moving, i + 3)]"
| "targets (S_Choice _ a b) i = targets a (i + 3) @ targets b (i + 3 + width a)"
| "targets (S_Merge a b) i = targets a i @ targets b (i + width a)"
| "targets (S_Flip a) i = targets a i"
| "targets (S_Settle a) i = targets a i"

primrec pullback_exprs :: "mode \<Rightarrow> shape \<Rightarrow> nat \<Rightarrow> expr \<Rightarrow> expr list" where
  "pullback_exprs mode (S_Load _) i d = [d]"
| "pullback_exprs mode S_Fixed i d = []"
| "pullback_exprs mode S_Margin i d = through_margin Op (mass_expr mode S_Margin i) d"
| "pullback_exprs mode S_Bell i d = through_bell mode Op (Get Moving i) (Get Moving (i + 1))
    (Get Still (i + 4)) (Get Still (i + 5)) (Get Still (i + 6)) d"
| "pullback_exprs mode (S_Choice c a b) i d =
    map (\<lambda>e. choice c i e (Op Zero [])) (pullback_exprs mode a (i + 3) d) @
    map (\<lambda>e. choice c i (Op Zero []) e) (pullback_exprs mode b (i + 3 + width a) d)"
| "pullback_exprs mode (S_Merge a b) i d =
    (let k = snd (mass_expr mode a i); l = snd (mass_expr mode b (i + width a)); top' = Op Greater [k, l]
     in pullback_exprs mode a i (shrink mode Op d k top') @
        pullback_exprs mode b (i + width a) (shrink mode Op d l top'))"
| "pullback_exprs mode (S_Flip a) i d = pullback_exprs mode a i (through_flip Op (mass_expr mode a i) d)"
| "pullback_exprs mode (S_Settle a) i d = pullback_exprs mode a i (through_settle mode Op (mass_expr mode a i) d)"

subsection \<open>What a forward kernel keeps\<close>

text \<open>
  The rate of a target is its share of an adjoint of 1 in the job's own row. Rates are cheap while the masses are
  at hand, so a forward kernel keeps them, and a backward kernel has only to multiply.
  Each saved value is listed with the argument that holds it. There is room for three, and any other is computed again.
  So are a rate of 1, and one that only negates another.
\<close>

definition unit_adjoint :: "mode \<Rightarrow> bool \<Rightarrow> shape \<Rightarrow> expr" where
  "unit_adjoint mode summing s =
    (if summing then shrink mode Op (Op One []) (snd (mass_expr mode s 4)) (Get Still 1) else Op One [])"

definition rate_exprs :: "mode \<Rightarrow> bool \<Rightarrow> shape \<Rightarrow> expr list"
  where "rate_exprs mode summing s = (if mode = Plain then [] else pullback_exprs mode s 4 (unit_adjoint mode summing s))"

primrec is_costly :: "expr \<Rightarrow> bool" where
  "is_costly (Get _ _) = False"
| "is_costly Now = False"
| "is_costly (Op f es) = (f \<noteq> One \<and> \<not> (f = Sub \<and> (case last es of Op g _ \<Rightarrow> g = Mul | _ \<Rightarrow> False)))"

definition saved_values :: "mode \<Rightarrow> bool \<Rightarrow> shape \<Rightarrow> (nat \<times> expr) list"
  where "saved_values mode summing s =
    zip [4 + width s, 5 + width s, 6 + width s] (filter is_costly (rate_exprs mode summing s))"

primrec recall :: "(nat \<times> expr) list \<Rightarrow> expr \<Rightarrow> expr" where
  "recall kept (Get a i) = Get a i"
| "recall kept Now = Now"
| "recall kept (Op f es) = (case find (\<lambda>k. snd k = Op f es) kept of
      Some k \<Rightarrow> Get Moving (fst k) | None \<Rightarrow> Op f (map (recall kept) es))"

lemma evaluate_recall:
  "\<forall>k\<in>set kept. \<rho> (fst k) = evaluate F \<rho> now (snd k) \<Longrightarrow> evaluate F \<rho> now (recall kept e) = evaluate F \<rho> now e"
proof (induction e)
  case (Op f es)
  show ?case
  proof (cases "find (\<lambda>k. snd k = Op f es) kept")
    case None
    with Op show ?thesis by (simp cong: map_cong)
  next
    case (Some k)
    then have "k \<in> set kept" "snd k = Op f es" by (auto simp: find_Some_iff)
    with Some Op.prems show ?thesis by (simp del: split_paired_Ball_Sigma)
  qed
qed simp_all

subsection \<open>Families of kernels\<close>

text \<open>
  A form stores its shape's mass at each step, or makes one of the two passes that add them all up in one cell.
  Its first four arguments are the mantissa, exponent and adjoint of its own row, and the length of the trace.
  Its family is the kernel that goes forward, and one for each share that goes back.
\<close>

datatype form = Each (outline: shape) | Peak (outline: shape) | Total bool (outline: shape)

definition inside :: "expr \<Rightarrow> expr \<Rightarrow> expr"
  where "inside a b = Op If_Less [Now, Get Still 3, a, b]"

definition assign :: "mode \<Rightarrow> access \<Rightarrow> expr mass \<Rightarrow> kernel"
  where "assign mode access x = (access, 1, snd x) # (if mode = Plain then [] else [(access, 0, fst x)])"

definition deposit :: "access \<times> nat \<Rightarrow> expr \<Rightarrow> kernel"
  where "deposit a e = [(fst a, snd a, Op Add [Get (fst a) (snd a), inside e (Op Zero [])])]"

definition deposits :: "mode \<Rightarrow> bool \<Rightarrow> shape \<Rightarrow> expr \<Rightarrow> kernel list" where
  "deposits mode summing s d =
    map2 deposit (targets s 4) [recall (saved_values mode summing s) (Op Mul [d, e]). e \<leftarrow> rate_exprs mode summing s]"

text \<open>The mass that a total starts from is its last two arguments.\<close>

definition start_mass :: "shape \<Rightarrow> expr mass" where "start_mass s = (Get Still (7 + width s), Get Still (8 + width s))"

definition peak_kernel :: "mode \<Rightarrow> shape \<Rightarrow> kernel" where
  "peak_kernel mode s = (let top' = inside (Op Greater [Get Still 1, snd (mass_expr mode s 4)]) (Get Still 1)
    in assign mode Still (lowered mode Op top' (start_mass s), top'))"

definition total_kernel :: "mode \<Rightarrow> bool \<Rightarrow> shape \<Rightarrow> kernel" where
  "total_kernel mode padded s = (if mode = Plain then [] else
    (Still, 0, inside (add_term mode Op (start_mass s) padded (Get Still 1) (mass_expr mode s 4) (Get Still 0)) (Get Still 0)) #
    map (Pair Moving) (saved_values mode True s))"

primrec kernels_of :: "mode \<Rightarrow> form \<Rightarrow> kernel list" where
  "kernels_of mode (Each s) = (assign mode Moving (mass_expr mode s 4) @ map (Pair Moving) (saved_values mode False s)) #
    deposits mode False s (Get Moving 2)"
| "kernels_of mode (Peak s) = [peak_kernel mode s]"
| "kernels_of mode (Total padded s) = total_kernel mode padded s # deposits mode True s (Get Still 2)"

text \<open>
  The first forms are those of single instructions. The others only make common formulas faster, by
  keeping a comparison or a change of sign in registers. A form may be added here without a new proof,
  if it has at most four parts and nests at most four deep.
\<close>

abbreviation (input) "S_Row \<equiv> S_Load Moving"
abbreviation (input) "S_Next \<equiv> S_Choice Fits S_Row S_Fixed"
abbreviation (input) "S_Picked \<equiv> S_Choice Less (S_Load Indexed) S_Fixed"
abbreviation (input) "S_Hinge \<equiv> S_Merge S_Margin S_Fixed"
abbreviation (input) "S_Test \<equiv> S_Choice Less S_Fixed S_Fixed"
abbreviation (input) "S_Wait a b \<equiv> S_Merge (S_Flip (S_Merge (S_Flip S_Next) a)) b"

definition basic_shapes :: "shape list" where
  "basic_shapes = [S_Fixed, S_Margin, S_Bell, S_Test, S_Choice Equal S_Fixed S_Fixed,
    S_Flip S_Row, S_Settle S_Row, S_Next, S_Picked, S_Merge S_Row S_Row, S_Merge S_Next S_Row,
    S_Merge (S_Choice Fits S_Row (S_Choice Fits S_Fixed S_Fixed)) S_Row, S_Merge S_Picked S_Row, S_Wait S_Row S_Row]"

definition scanned_shapes :: "shape list" where
  "scanned_shapes = [S_Margin, S_Flip S_Hinge, S_Flip S_Row, S_Flip (S_Merge S_Row S_Row), S_Test,
    S_Flip (S_Merge S_Hinge S_Next), S_Flip (S_Merge S_Hinge (S_Flip S_Row))]"

definition forms :: "form list" where
  "forms = map Each basic_shapes @
    map Each [S_Hinge, S_Flip S_Hinge, S_Flip (S_Merge S_Row S_Row), S_Merge S_Row S_Margin,
      S_Merge S_Row S_Hinge, S_Merge S_Margin S_Margin, S_Merge S_Hinge S_Hinge,
      S_Merge S_Hinge S_Next, S_Flip (S_Merge S_Hinge S_Next),
      S_Merge S_Hinge (S_Flip S_Row), S_Flip (S_Merge S_Hinge (S_Flip S_Row)),
      S_Wait S_Row (S_Flip S_Hinge), S_Wait S_Test S_Test] @
    map (\<lambda>s. Each (S_Merge S_Next s)) (S_Hinge # scanned_shapes) @
    Total True S_Margin # map (Total False) (S_Row # scanned_shapes) @ map Peak (S_Row # scanned_shapes)"

subsection \<open>The two ends of the sweeps\<close>

text \<open>
  \<open>report\<close> turns masses into scores, and \<open>seed\<close> turns the caller's weights into the first adjoints.
  \<open>Queue.end_arguments\<close> names their arguments.
\<close>

definition asked :: "expr \<Rightarrow> expr \<Rightarrow> expr" where
  "asked a b = Op If_Less [Now, Op Sub [Get Still 3, Get Still 4], Op If_Less [Now, Get Still 5, b, a], b]"

definition report :: "mode \<Rightarrow> kernel" where
  "report mode = [(Moving, 6, asked (Op Add [Op Mul [Get Still 8,
    grade_of mode Op (Get Still 9) (Get Still 10) (Get Still 11, Get Still 12) (Get Moving 0, Get Moving 1)],
    Op Zero []]) (Get Still 7))]"

definition seed :: kernel where
  "seed = [(Moving, 2,
    Op Add [Get Moving 2, asked (Op Div [Op Mul [Get Moving 6, Get Still 7], Get Moving 0]) (Op Zero [])])]"

definition catalogue :: "mode \<Rightarrow> kernel list list"
  where "catalogue mode = search_kernels # [report mode, seed] # map (kernels_of mode) forms"

primrec position :: "'a \<Rightarrow> 'a list \<Rightarrow> nat" where
  "position x [] = 0"
| "position x (y # ys) = (if x = y then 0 else Suc (position x ys))"

definition family_of :: "form \<Rightarrow> nat" where "family_of f = Suc (Suc (position f forms))"

lemma catalogue_family: "f \<in> set forms \<Longrightarrow> catalogue mode ! family_of f = kernels_of mode f"
proof -
  have "f \<in> set fs \<Longrightarrow> map g fs ! position f fs = g f" for fs and g :: "form \<Rightarrow> kernel list"
    by (induction fs) auto
  then show "f \<in> set forms \<Longrightarrow> ?thesis" by (simp add: catalogue_def family_of_def)
qed

lemma basic_forms: "s \<in> set basic_shapes \<Longrightarrow> Each s \<in> set forms"
  by (simp add: forms_def)

lemma total_forms: "Total padded s \<in> set forms \<Longrightarrow> Peak s \<in> set forms \<and> (padded \<longrightarrow> s = S_Margin)"
  by (auto simp: forms_def scanned_shapes_def)

end
