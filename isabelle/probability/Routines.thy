section \<open>The kernels of probabilities\<close>

theory Routines
  imports Masses
begin

text \<open>
  A routine makes one pair of numbers from a few others, its sources. Most pairs are masses \<open>(m, k)\<close>, for
  \<open>m * 2 ^ k\<close>, and the mass of 0 has \<open>k = - \<infinity>\<close>. In the others only the first number counts.
\<close>

definition source :: "nat \<Rightarrow> expr mass" where "source j = (Get Moving (2 * j + 2), Get Moving (2 * j + 3))"

abbreviation (input) "e_zero \<equiv> Op Zero []"
abbreviation (input) "e_one \<equiv> Op One []"
abbreviation (input) "e_square e \<equiv> Op Mul [e, e]"

definition "e_two = Op Add [e_one, e_one]"
definition "e_half = Op Div [e_one, e_two]"
definition "e_sixteen = e_square (e_square e_two)"
definition "e_limit = e_square (e_square e_sixteen)"
definition "e_least = Op Sub [e_zero, Op Div [e_one, e_zero]]"

text \<open>No mantissa is below 1, and one that passes \<open>2 ^ 16\<close> hands that factor to its exponent.\<close>

definition mass_carry :: "expr mass \<Rightarrow> expr mass" where
  "mass_carry x = (Op Mul [fst x, Op If_Less [fst x, e_limit, e_one, Op Div [e_one, e_limit]]],
    Op Add [snd x, Op If_Less [fst x, e_limit, e_zero, e_sixteen]])"

definition mass_times :: "expr mass \<Rightarrow> expr mass \<Rightarrow> expr mass"
  where "mass_times x y = (Op Mul [fst x, fst y], Op Add [snd x, snd y])"

definition mass_inverse :: "expr mass \<Rightarrow> expr mass" where
  "mass_inverse x = (Op Div [e_limit, fst x],
    Op If_Equal [snd x, e_least, e_least, Op Sub [Op Sub [e_zero, e_sixteen], snd x]])"

text \<open>The exponent is even, so that the least numbers too are divided by an exact power of two.\<close>

definition mass_of_number :: "expr \<Rightarrow> expr mass" where
  "mass_of_number e = (let h = Op Floor [Op Mul [Op Log2 [e], e_half]] in
    (Op If_Less [e_zero, e, Op Div [e, e_square (Op Scale [e_one, h, e_zero])], e_one],
     Op If_Less [e_zero, e, Op Add [h, h], e_least]))"

definition mass_of_logit :: "expr \<Rightarrow> expr mass"
  where "mass_of_logit e = power_mass Soft Op (Op Div [e, Op Ln [e_two]])"

definition number_of_mass :: "expr mass \<Rightarrow> expr"
  where "number_of_mass x = Op Div [Op Scale [fst x, snd x, e_zero], Op Scale [e_one, Op Sub [e_zero, snd x], e_zero]]"

definition mass_minus :: "expr mass \<Rightarrow> expr mass \<Rightarrow> expr mass" where
  "mass_minus x y = (let top' = Op Greater [snd x, snd y] in
    (Op Sub [Op Scale [fst x, snd x, top'], Op Scale [fst y, snd y, top']], top'))"

definition mass_share :: "expr mass \<Rightarrow> expr mass \<Rightarrow> expr" where
  "mass_share x y = Op Div [Op Scale [fst x, snd x, Op Greater [snd x, snd y]], fst (merge Soft Op x y)]"

text \<open>
  The logarithm of a mass that is \<open>1 - r\<close>. For a small \<open>r\<close> the last factor, which is 1 in exact arithmetic, undoes the
  rounding of \<open>1 - r\<close>.
\<close>

definition mass_logarithm :: "expr mass \<Rightarrow> expr \<Rightarrow> expr" where
  "mass_logarithm x r = (let u = Op Sub [e_one, r] in Op If_Less [r, e_half,
    Op If_Equal [u, e_one, Op Sub [e_zero, r], Op Mul [Op Ln [u], Op Div [r, Op Sub [e_one, u]]]],
    Op Mul [Op Add [snd x, Op Log2 [fst x]], Op Ln [e_two]]])"

datatype routine = K_Zero | K_One | K_Copy | K_Product | K_Add | K_Inverse | K_Number | K_Rest | K_Logit | K_For
  | K_Against | K_Share | K_Logarithm | K_Choose | K_Sign | K_Slope

definition routines :: "routine list" where
  "routines = [K_Zero, K_One, K_Copy, K_Product, K_Add, K_Inverse, K_Number, K_Rest, K_Logit, K_For, K_Against,
    K_Share, K_Logarithm, K_Choose, K_Sign, K_Slope]"

definition routine_body :: "routine \<Rightarrow> expr \<times> expr" where
  "routine_body f = (let a = source 0; b = source 1; c = source 2; x = fst a in case f of
      K_Zero \<Rightarrow> (e_one, e_least)
    | K_One \<Rightarrow> (e_one, e_zero)
    | K_Copy \<Rightarrow> a
    | K_Product \<Rightarrow> mass_carry (mass_times a b)
    | K_Add \<Rightarrow> mass_carry (merge Soft Op (mass_times a b) c)
    | K_Inverse \<Rightarrow> mass_inverse a
    | K_Number \<Rightarrow> mass_of_number x
    | K_Rest \<Rightarrow> mass_of_number (Op Sub [e_one, x])
    | K_Logit \<Rightarrow> mass_of_logit x
    | K_For \<Rightarrow> mass_of_logit (Op If_Less [x, e_zero, x, e_zero])
    | K_Against \<Rightarrow> mass_of_logit (Op If_Less [e_zero, x, Op Sub [e_zero, x], e_zero])
    | K_Share \<Rightarrow> (mass_share a b, e_zero)
    | K_Logarithm \<Rightarrow> (mass_logarithm a (fst b), e_zero)
    | K_Choose \<Rightarrow> (Op If_Less [x, e_half, fst b, fst c], Op If_Less [x, e_half, snd b, snd c])
    | K_Sign \<Rightarrow> (Op If_Less [x, e_half, Op Sub [e_zero, e_one], e_one], e_zero)
    | K_Slope \<Rightarrow> (Op Add [Op Mul [fst (source 4),
        number_of_mass (mass_times (mass_minus a b) (mass_times c (source 3)))], e_zero], e_zero))"

end
