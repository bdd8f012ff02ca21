section \<open>The kernels of terms\<close>

theory Term_Kernels
  imports Arithmetic Kernels
begin

subsection \<open>Trees\<close>

text \<open>One kernel computes a tree of functions. Its pattern is the tree with nothing in the holes.\<close>

datatype 'a term_tree = Hole 'a | Apply1 function1 "'a term_tree" | Apply2 function2 "'a term_tree" "'a term_tree"

primrec holes :: "'a term_tree \<Rightarrow> 'a list" where
  "holes (Hole a) = [a]"
| "holes (Apply1 f a) = holes a"
| "holes (Apply2 f a b) = holes a @ holes b"

abbreviation pattern_of :: "'a term_tree \<Rightarrow> unit term_tree" where "pattern_of \<equiv> map_term_tree (\<lambda>_. ())"

subsection \<open>Values\<close>

abbreviation (input) "E_Zero \<equiv> Op Zero []"
abbreviation (input) "E_One \<equiv> Op One []"
abbreviation (input) "E_Minus a \<equiv> Op Sub [E_Zero, a]"

primrec expr1 :: "function1 \<Rightarrow> expr \<Rightarrow> expr" where
  "expr1 F_Neg a = E_Minus a"
| "expr1 F_Abs a = Op Greater [a, E_Minus a]"
| "expr1 F_Square a = Op Mul [a, a]"
| "expr1 F_Sqrt a = Op Sqrt [a]"
| "expr1 F_Exp a = Op Exp [a]"
| "expr1 F_Log a = Op Ln [a]"
| "expr1 F_Sin a = Op Sin [a]"
| "expr1 F_Cos a = Op Cos [a]"
| "expr1 F_Tanh a = Op Tanh [a]"

primrec expr2 :: "function2 \<Rightarrow> expr \<Rightarrow> expr \<Rightarrow> expr" where
  "expr2 F_Add a b = Op Add [a, b]"
| "expr2 F_Sub a b = Op Sub [a, b]"
| "expr2 F_Mul a b = Op Mul [a, b]"
| "expr2 F_Div a b = Op Div [a, b]"
| "expr2 F_Pow a b = Op Pow [a, b]"
| "expr2 F_Norm a b = Op Hypot [a, b]"
| "expr2 F_Min a b = Op If_Less [b, a, b, a]"
| "expr2 F_Max a b = Op Greater [a, b]"

text \<open>
  The first four arguments of a kernel are its own row, that row's gradient, a number that is positive if the row is
  rounded, and the length of the trace. Then each hole has two: its row, and that row's gradient.
\<close>

definition hole_position :: "nat \<Rightarrow> nat" where "hole_position i = 4 + i + i"

primrec tree_expr :: "unit term_tree \<Rightarrow> nat \<Rightarrow> expr" where
  "tree_expr (Hole _) i = Get Moving (hole_position i)"
| "tree_expr (Apply1 f a) i = expr1 f (tree_expr a i)"
| "tree_expr (Apply2 f a b) i = expr2 f (tree_expr a i) (tree_expr b (i + length (holes a)))"

definition tree_kernel :: "unit term_tree \<Rightarrow> kernel" where
  "tree_kernel p = (let y = tree_expr p 0 in [(Moving, 0, Op If_Less [E_Zero, Get Still 2, Op Float32 [y], y])])"

subsection \<open>Adjoints\<close>

text \<open>What the adjoint \<open>d\<close> of a function's value \<open>y\<close> passes to each of its arguments.\<close>

primrec adjoint1 :: "function1 \<Rightarrow> expr \<Rightarrow> expr \<Rightarrow> expr \<Rightarrow> expr" where
  "adjoint1 F_Neg a y d = E_Minus d"
| "adjoint1 F_Abs a y d = Op If_Less [E_Zero, a, d, Op If_Less [a, E_Zero, E_Minus d, E_Zero]]"
| "adjoint1 F_Square a y d = Op Mul [Op Add [a, a], d]"
| "adjoint1 F_Sqrt a y d = Op If_Equal [y, E_Zero, E_Zero, Op Div [d, Op Add [y, y]]]"
| "adjoint1 F_Exp a y d = Op Mul [y, d]"
| "adjoint1 F_Log a y d = Op Div [d, a]"
| "adjoint1 F_Sin a y d = Op Mul [Op Cos [a], d]"
| "adjoint1 F_Cos a y d = E_Minus (Op Mul [Op Sin [a], d])"
| "adjoint1 F_Tanh a y d = Op Mul [Op Sub [E_One, Op Mul [y, y]], d]"

definition to_lesser :: "expr \<Rightarrow> expr \<Rightarrow> expr \<Rightarrow> expr" where
  "to_lesser a b d = Op If_Less [a, b, d, Op If_Less [b, a, E_Zero, Op Div [d, Op Add [E_One, E_One]]]]"

primrec adjoint2 :: "function2 \<Rightarrow> expr \<Rightarrow> expr \<Rightarrow> expr \<Rightarrow> expr \<Rightarrow> expr \<times> expr" where
  "adjoint2 F_Add a b y d = (d, d)"
| "adjoint2 F_Sub a b y d = (d, E_Minus d)"
| "adjoint2 F_Mul a b y d = (Op Mul [b, d], Op Mul [a, d])"
| "adjoint2 F_Div a b y d = (Op Div [d, b], E_Minus (Op Mul [y, Op Div [d, b]]))"
| "adjoint2 F_Pow a b y d = (let e = Op Mul [Op Mul [b, Op Pow [a, Op Sub [b, E_One]]], d] in
    (Op If_Equal [a, E_Zero, Op If_Less [b, E_One, E_Zero, e], e],
     Op If_Less [E_Zero, a, Op Mul [Op Mul [y, Op Ln [a]], d], E_Zero]))"
| "adjoint2 F_Norm a b y d =
    (let r = Op If_Equal [y, E_Zero, E_Zero, Op Div [d, y]] in (Op Mul [a, r], Op Mul [b, r]))"
| "adjoint2 F_Min a b y d = (to_lesser a b d, to_lesser b a d)"
| "adjoint2 F_Max a b y d = (to_lesser b a d, to_lesser a b d)"

primrec hole_adjoints :: "unit term_tree \<Rightarrow> nat \<Rightarrow> expr \<Rightarrow> expr \<Rightarrow> expr list" where
  "hole_adjoints (Hole _) i y d = [d]"
| "hole_adjoints (Apply1 f a) i y d = hole_adjoints a i (tree_expr a i) (adjoint1 f (tree_expr a i) y d)"
| "hole_adjoints (Apply2 f a b) i y d =
    (let j = i + length (holes a); u = tree_expr a i; v = tree_expr b j; ds = adjoint2 f u v y d
     in hole_adjoints a i u (fst ds) @ hole_adjoints b j v (snd ds))"

text \<open>A backward kernel adds to the gradients of a group of holes, which must be different rows.\<close>

definition group_kernel :: "unit term_tree \<Rightarrow> nat list \<Rightarrow> kernel" where
  "group_kernel p is = (let ds = hole_adjoints p 0 (Get Moving 0) (Get Moving 1)
    in concat [deposit (Moving, Suc (hole_position i)) (ds ! i). i \<leftarrow> is])"

subsection \<open>Families\<close>

text \<open>
  Each function has a pattern. So have the distance between two points of a plane or of a line, the square of the
  latter, a braking distance, and a sum with a product in it. A pattern may be added here without a new proof. Only its
  root is checked for NaN and infinity, so it must pass those on.
\<close>

abbreviation (input) "P_Binary f \<equiv> Apply2 f (Hole ()) (Hole ())"

definition patterns :: "unit term_tree list" where
  "patterns = [Apply2 F_Norm (P_Binary F_Sub) (P_Binary F_Sub), Apply1 F_Abs (P_Binary F_Sub),
      Apply1 F_Square (P_Binary F_Sub), Apply2 F_Div (Apply1 F_Square (Hole ())) (Hole ()),
      Apply2 F_Add (P_Binary F_Mul) (Hole ()), Apply2 F_Add (Hole ()) (P_Binary F_Mul)] @
    [P_Binary f. f \<leftarrow> [F_Add, F_Sub, F_Mul, F_Div, F_Pow, F_Norm, F_Min, F_Max]] @
    [Apply1 f (Hole ()). f \<leftarrow> [F_Neg, F_Abs, F_Square, F_Sqrt, F_Exp, F_Log, F_Sin, F_Cos, F_Tanh]]"

text \<open>The groups are each hole alone, all together, any two of three, and either point of a distance.\<close>

definition groups :: "unit term_tree \<Rightarrow> nat list list" where
  "groups p = (let k = length (holes p) in
    [[i]. i \<leftarrow> [0..<k]] @ (if 1 < k then [[0..<k]] else []) @
    (if k = 3 then [[0, 1], [0, 2], [1, 2]] else if k = 4 then [[0, 2], [1, 3]] else []))"

text \<open>
  A shift reads its row as argument 4, and adds to that row's gradient as 5. The step that it reads is in a row of
  \<open>Shifts\<close>, which the last two kernels fill: with \<open>Now\<close> times one number plus another, short of the trace's end, or by
  one level of a binary search over the stamps.
\<close>

definition shift_kernels :: "kernel list" where
  "shift_kernels = [[(Moving, 0, Get Still 4)], deposit (Still, 5) (Get Moving 1),
    [(Moving, 0, Get Indexed 4)], deposit (Indexed, 5) (Get Moving 1),
    (let u = Op Add [Op Mul [Now, Get Still 1], Get Still 2]
     in [(Moving, 0, Op If_Less [u, Get Still 3, u, Op Sub [Get Still 3, E_One]])]),
    [(Moving, 0, Op Add [Get Moving 0, Op If_Less [Get Moving 0, Get Still 3,
      Op If_Less [Get Still 4, Op Sub [Get Indexed 1, Get Moving 2], Get Still 6, Get Still 5], Get Still 6]])]]"

definition term_catalogue :: "kernel list list"
  where "term_catalogue = shift_kernels # [tree_kernel p # map (group_kernel p) (groups p). p \<leftarrow> patterns]"

definition full_catalogue :: "mode \<Rightarrow> kernel list list" where "full_catalogue mode = term_catalogue @ catalogue mode"

end
