section \<open>Masses, and the kernels that are made of them\<close>

theory Masses
  imports Machine
begin

text \<open>
  A grade \<open>v\<close> is held as a mass \<open>exp (v / \<gamma>)\<close> where it enters a conjunction, and as \<open>exp (- v / \<gamma>)\<close> where it
  enters a disjunction. Either link then adds masses. A mass is a pair \<open>(m, k)\<close> for \<open>m * 2 ^ k\<close>, with \<open>k\<close>
  whole or infinite, so one path serves every scale.

  For \<open>\<gamma> = 0\<close> the mode is \<open>Hard\<close>: \<open>k\<close> is the grade itself, and \<open>m\<close> weighs the comparisons that tie for it.
  Only the gradient needs that weight, and \<open>Plain\<close> leaves it out.

  Each operation is written once, for any calculator. With \<open>Op\<close> as the calculator it builds an expression.
\<close>

datatype mode = Plain | Hard | Soft

type_synonym 'v mass = "'v \<times> 'v"

definition shrink :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v" where
  "shrink mode F m k top' = (if mode = Soft then F Scale [m, k, top'] else F If_Less [k, top', F Zero [], m])"

definition merge :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v mass \<Rightarrow> 'v mass \<Rightarrow> 'v mass" where
  "merge mode F x y = (let top' = F Greater [snd x, snd y] in
    (F Add [shrink mode F (fst x) (snd x) top', shrink mode F (fst y) (snd y) top'], top'))"

text \<open>
  Many masses are added faster in two passes. The first finds their greatest exponent, so that the second shrinks
  each of them once, and never the sum. The sum starts from \<open>z\<close>, and if it is \<open>padded\<close> each term brings another \<open>z\<close>.
\<close>

definition peak :: "'v calculator \<Rightarrow> 'v mass \<Rightarrow> 'v mass list \<Rightarrow> 'v"
  where "peak F z xs = fold (\<lambda>x top'. F Greater [top', snd x]) xs (snd z)"

definition lowered :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v \<Rightarrow> 'v mass \<Rightarrow> 'v"
  where "lowered mode F top' x = shrink mode F (fst x) (snd x) top'"

definition add_term :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v mass \<Rightarrow> bool \<Rightarrow> 'v \<Rightarrow> 'v mass \<Rightarrow> 'v \<Rightarrow> 'v" where
  "add_term mode F z padded top' x m =
    F Add [m, if padded then F Add [lowered mode F top' x, lowered mode F top' z] else lowered mode F top' x]"

definition add_up :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v mass \<Rightarrow> bool \<Rightarrow> 'v mass list \<Rightarrow> 'v mass" where
  "add_up mode F z padded xs =
    (let top' = peak F z xs in (fold (add_term mode F z padded top') xs (lowered mode F top' z), top'))"

definition flip :: "'v calculator \<Rightarrow> 'v mass \<Rightarrow> 'v mass"
  where "flip F x = (F Div [F One [], fst x], F Sub [F Zero [], snd x])"

definition power_mass :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v \<Rightarrow> 'v mass" where
  "power_mass mode F y = (if mode = Soft then (F Exp2 [F Fraction [y]], F Floor [y]) else (F One [], y))"

text \<open>Settling brings a mantissa back near 1, before a long chain of sums could make it overflow.\<close>

definition settle :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v mass \<Rightarrow> 'v mass" where
  "settle mode F x = (if mode = Soft
    then let y = power_mass Soft F (F Log2 [fst x]) in (fst y, F Add [snd x, snd y]) else (F One [], snd x))"

text \<open>Below, \<open>f\<close> is \<open>\<plusminus>1 / (\<gamma> * ln 2)\<close>, \<open>g\<close> is \<open>1 / \<gamma>\<close>, and \<open>w\<close> is \<open>- 1 / (2 * ln 2)\<close>.\<close>

definition margin_mass :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v mass"
  where "margin_mass mode F a b f = power_mass mode F (F Mul [F Sub [a, b], f])"

definition bell :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v" where
  "bell mode F a b g w = (if mode = Soft
    then let z = F Mul [F Sub [a, b], g]; y = power_mass Soft F (F Mul [F Mul [z, z], w])
      in F Scale [fst y, snd y, F Zero []]
    else F If_Equal [a, b, F One [], F Zero []])"

definition bell_mass :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v mass"
  where "bell_mass mode F a b f g w = power_mass mode F (F Mul [bell mode F a b g w, f])"

subsection \<open>Passing an adjoint down\<close>

text \<open>
  The tangent of a cell is the slope of its grade times its mantissa, and an adjoint \<open>d\<close> is the weight
  of that tangent in the result. A merge passes it to each side by \<open>shrink\<close>.
\<close>

definition through_flip :: "'v calculator \<Rightarrow> 'v mass \<Rightarrow> 'v \<Rightarrow> 'v"
  where "through_flip F x d = F Mul [F Mul [d, fst (flip F x)], fst (flip F x)]"

definition through_settle :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v mass \<Rightarrow> 'v \<Rightarrow> 'v"
  where "through_settle mode F x d = F Div [F Mul [d, fst (settle mode F x)], fst x]"

definition through_margin :: "'v calculator \<Rightarrow> 'v mass \<Rightarrow> 'v \<Rightarrow> 'v list"
  where "through_margin F x d = [F Mul [d, fst x], F Sub [F Zero [], F Mul [d, fst x]]]"

definition through_bell :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v list" where
  "through_bell mode F a b f g w d = through_margin F (bell_mass mode F a b f g w)
    (if mode = Soft then F Mul [d, F Mul [F Mul [bell mode F a b g w, F Mul [F Sub [b, a], g]], g]]
     else F Zero [])"

subsection \<open>From a mass back to a grade\<close>

text \<open>
  \<open>h\<close> is \<open>\<gamma> * ln 2\<close>. The grade \<open>z\<close> of falsehood has the mass \<open>x\<^sub>z\<close>. It is huge, so a mass with the same exponent
  is measured from there, and a requirement that is plainly false scores exactly \<open>z\<close>.
\<close>

definition grade_of :: "mode \<Rightarrow> 'v calculator \<Rightarrow> 'v \<Rightarrow> 'v \<Rightarrow> 'v mass \<Rightarrow> 'v mass \<Rightarrow> 'v" where
  "grade_of mode F h z x\<^sub>z x = (if mode = Soft
    then F If_Equal [snd x, snd x\<^sub>z, F Add [z, F Mul [h, F Log2 [F Div [fst x, fst x\<^sub>z]]]],
      F Mul [h, F Add [snd x, F Log2 [fst x]]]]
    else snd x)"

end
