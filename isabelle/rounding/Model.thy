section \<open>The machine's arithmetic in doubles\<close>

theory Model
  imports Machine
begin

subsection \<open>The standard model\<close>

definition pow2 :: "int \<Rightarrow> real" where "pow2 i = 2 powr i"

definition roundoff :: real where "roundoff = 1 / 2 ^ 53"

text \<open>
  \<open>rnd\<close> rounds to a double, and a double is a number that it leaves alone. Below \<open>pow2 (- 1022)\<close> its error is
  absolute, except in a difference of doubles. \<open>ex2\<close> and \<open>lg2\<close> are the hand-written power and logarithm, however
  they fuse their own steps. \<open>Scale\<close> takes a factor below \<open>cutoff\<close> for 0.
\<close>

locale standard_model =
  fixes rnd ex2 lg2 :: "real \<Rightarrow> real" and cutoff :: real
  assumes rnd_error: "\<bar>rnd x - x\<bar> \<le> roundoff * max \<bar>x\<bar> (pow2 (- 1022))"
    and rnd_mono: "x \<le> y \<Longrightarrow> rnd x \<le> rnd y"
    and rnd_minus: "rnd (- x) = - rnd x"
    and rnd_rnd [simp]: "rnd (rnd x) = rnd x"
    and rnd_small: "x \<in> \<int> \<Longrightarrow> \<bar>x\<bar> \<le> 2 ^ 53 \<Longrightarrow> rnd x = x"
    and rnd_large: "2 ^ 53 \<le> \<bar>x\<bar> \<Longrightarrow> rnd x \<in> \<int>"
    and gradual: "rnd x = x \<Longrightarrow> rnd y = y \<Longrightarrow> \<bar>rnd (x - y) - (x - y)\<bar> \<le> roundoff * \<bar>x - y\<bar>"
    and ex2_error: "0 \<le> x \<Longrightarrow> x \<le> 1 \<Longrightarrow> \<bar>ex2 x - 2 powr x\<bar> \<le> 4 * roundoff * 2 powr x"
    and lg2_error: "0 < x \<Longrightarrow> \<bar>lg2 x - log 2 x\<bar> \<le> 4 * roundoff * \<bar>log 2 x\<bar>"
    and cutoff: "cutoff \<le> pow2 (- 1022)"

subsection \<open>Operations\<close>

text \<open>
  \<open>Poison\<close> stands for any value at all. It comes of an overflow, of a NaN, and of an operation outside its
  domain. Every operation passes it on, and only the branch that a comparison does not choose is dropped.
  So a result that is not \<open>Poison\<close> was computed without any of those.
\<close>

datatype double = Val ereal | Poison

abbreviation Fin :: "real \<Rightarrow> double" where "Fin x \<equiv> Val (ereal x)"

context standard_model
begin

definition fl :: "real \<Rightarrow> double" where "fl x = (if \<bar>x\<bar> \<le> pow2 1023 then Fin (rnd x) else Poison)"

definition efl :: "ereal \<Rightarrow> double" where "efl a = (if \<bar>a\<bar> = \<infinity> then Val a else fl (real_of_ereal a))"

definition scaled :: "real \<Rightarrow> ereal \<Rightarrow> ereal \<Rightarrow> real" where
  "scaled m k top' = (if \<not> k < top' then m else if decay k top' < cutoff then 0 else rnd (m * decay k top'))"

definition on_one :: "operation \<Rightarrow> ereal \<Rightarrow> double" where
  "on_one f a = (let x = real_of_ereal a in case f of
      Floor \<Rightarrow> if \<bar>a\<bar> = \<infinity> then Val a else Fin (of_int \<lfloor>x\<rfloor>)
    | Fraction \<Rightarrow> Fin (rnd (frac x))
    | Exp2 \<Rightarrow> if 0 \<le> a \<and> a \<le> 1 then Fin (ex2 x) else Poison
    | Log2 \<Rightarrow> if 0 < x then Fin (lg2 x) else Poison
    | _ \<Rightarrow> Poison)"

definition on_two :: "operation \<Rightarrow> ereal \<Rightarrow> ereal \<Rightarrow> double" where
  "on_two f a b = (case f of
      Add \<Rightarrow> if \<bar>a\<bar> = \<infinity> \<and> b = - a then Poison else efl (a + b)
    | Sub \<Rightarrow> if \<bar>a\<bar> = \<infinity> \<and> b = a then Poison else efl (a - b)
    | Mul \<Rightarrow> if \<bar>a\<bar> = \<infinity> \<and> b = 0 \<or> a = 0 \<and> \<bar>b\<bar> = \<infinity> then Poison else efl (a * b)
    | Div \<Rightarrow> if \<bar>a\<bar> = \<infinity> \<or> \<bar>b\<bar> = \<infinity> \<or> b = 0 then Poison else fl (real_of_ereal a / real_of_ereal b)
    | Greater \<Rightarrow> Val (max a b)
    | _ \<Rightarrow> Poison)"

definition rounded_calc :: "double calculator" where
  "rounded_calc f xs = (case xs of
      [] \<Rightarrow> if f = Zero then Fin 0 else if f = One then Fin 1 else Poison
    | [Val a] \<Rightarrow> on_one f a
    | [Val a, Val b] \<Rightarrow> on_two f a b
    | [Val m, Val k, Val top'] \<Rightarrow>
        if f = Scale \<and> \<bar>m\<bar> \<noteq> \<infinity> \<and> whole k \<and> whole top' then Fin (scaled (real_of_ereal m) k top') else Poison
    | [Val a, Val b, c, d] \<Rightarrow>
        if f = If_Less then if a < b then c else d else if f = If_Equal then if a = b then c else d else Poison
    | _ \<Rightarrow> Poison)"

definition rounded :: "double arithmetic" where
  "rounded = \<lparr>calc = rounded_calc, scalar = \<lambda>x. Val (exact_scalar x),
    index = \<lambda>x. case x of Val a \<Rightarrow> \<lfloor>real_of_ereal a\<rfloor> | Poison \<Rightarrow> 0\<rparr>"

lemma rounded_simps [simp]:
  "calc rounded = rounded_calc" "scalar rounded x = Val (exact_scalar x)" "index rounded (Val a) = \<lfloor>real_of_ereal a\<rfloor>"
  by (simp_all add: rounded_def)

lemma rounded_calc_simps [simp]:
  "rounded_calc Zero [] = Fin 0" "rounded_calc One [] = Fin 1"
  "rounded_calc Add [Fin x, Fin y] = fl (x + y)" "rounded_calc Sub [Fin x, Fin y] = fl (x - y)"
  "rounded_calc Mul [Fin x, Fin y] = fl (x * y)" "y \<noteq> 0 \<Longrightarrow> rounded_calc Div [Fin x, Fin y] = fl (x / y)"
  "rounded_calc Greater [Val a, Val b] = Val (max a b)"
  "rounded_calc Floor [Fin x] = Fin (of_int \<lfloor>x\<rfloor>)" "rounded_calc Fraction [Fin x] = Fin (rnd (frac x))"
  "0 \<le> x \<Longrightarrow> x \<le> 1 \<Longrightarrow> rounded_calc Exp2 [Fin x] = Fin (ex2 x)"
  "0 < x \<Longrightarrow> rounded_calc Log2 [Fin x] = Fin (lg2 x)"
  "whole a \<Longrightarrow> whole b \<Longrightarrow> rounded_calc Scale [Fin x, Val a, Val b] = Fin (scaled x a b)"
  "rounded_calc If_Less [Val a, Val b, c, d] = (if a < b then c else d)"
  "rounded_calc If_Equal [Val a, Val b, c, d] = (if a = b then c else d)"
  by (simp_all add: rounded_calc_def on_one_def on_two_def efl_def split: double.split)

lemma rounded_infinite [simp]:
  assumes "\<bar>a\<bar> = \<infinity>"
  shows "rounded_calc Add [Val a, Fin x] = Val a" "rounded_calc Sub [Fin x, Val a] = Val (- a)"
    and "x \<noteq> 0 \<Longrightarrow> rounded_calc Mul [Fin x, Val a] = Val (ereal x * a)"
  using assms by (cases a; simp add: rounded_calc_def on_two_def efl_def)+

end

subsection \<open>First consequences\<close>

lemma pow2_simps [simp]:
  "0 < pow2 i" "0 \<le> pow2 i" "pow2 i \<noteq> 0" "pow2 0 = 1" "pow2 i \<le> pow2 j \<longleftrightarrow> i \<le> j" "pow2 i < pow2 j \<longleftrightarrow> i < j"
  "pow2 i * pow2 j = pow2 (i + j)" "pow2 i / pow2 j = pow2 (i - j)" "1 / pow2 i = pow2 (- i)" "\<bar>pow2 i\<bar> = pow2 i"
  by (simp_all add: pow2_def powr_add powr_diff powr_minus_divide)

lemma pow2_nat: "pow2 (int n) = 2 ^ n"
  by (simp add: pow2_def powr_realpow)

lemma pow2_numeral: "pow2 (numeral n) = 2 ^ numeral n" "pow2 1 = 2"
  using pow2_nat[of "numeral n"] pow2_nat[of 1] by simp_all

lemma le_pow2: "x \<le> pow2 i \<Longrightarrow> i \<le> j \<Longrightarrow> x \<le> pow2 j"
  by (erule order_trans) simp

lemma pow2_le: "pow2 j \<le> x \<Longrightarrow> i \<le> j \<Longrightarrow> pow2 i \<le> x"
  by (rule order_trans[of _ "pow2 j"]) simp_all

lemma roundoff_pow2: "roundoff = pow2 (- 53)"
  using pow2_simps(9)[of 53] by (simp only: roundoff_def pow2_numeral)

lemma roundoff_positive [simp]: "0 < roundoff" "0 \<le> roundoff"
  by (simp_all add: roundoff_def)

context standard_model
begin

lemma rnd_0 [simp]: "rnd 0 = 0" and rnd_1 [simp]: "rnd 1 = 1"
  by (simp_all add: rnd_small)

lemma rnd_nonneg: "0 \<le> x \<Longrightarrow> 0 \<le> rnd x"
  using rnd_mono[of 0 x] by simp

lemma rnd_whole: "x \<in> \<int> \<Longrightarrow> rnd x \<in> \<int>"
  using rnd_small[of x] rnd_large[of x] by (cases "\<bar>x\<bar> \<le> 2 ^ 53") simp_all

lemma rnd_floor: "rnd x = x \<Longrightarrow> rnd (of_int \<lfloor>x\<rfloor>) = of_int \<lfloor>x\<rfloor>"
proof (cases "2 ^ 53 \<le> \<bar>x\<bar>")
  case True
  assume "rnd x = x"
  with rnd_large[OF True] show ?thesis by (auto elim: Ints_cases)
next
  case False
  then have "\<bar>\<lfloor>x\<rfloor>\<bar> \<le> 2 ^ 53" by simp linarith
  then have "real_of_int \<bar>\<lfloor>x\<rfloor>\<bar> \<le> of_int (2 ^ 53)" by (simp only: of_int_le_iff)
  then show ?thesis by (intro rnd_small) simp_all
qed

lemma rnd_relative: "pow2 (- 1022) \<le> \<bar>x\<bar> \<Longrightarrow> \<bar>rnd x - x\<bar> \<le> roundoff * \<bar>x\<bar>"
  using rnd_error[of x] by (simp add: max_absorb1)

lemma rnd_absolute: "\<bar>x\<bar> \<le> s \<Longrightarrow> pow2 (- 1022) \<le> s \<Longrightarrow> \<bar>rnd x - x\<bar> \<le> roundoff * s"
  by (rule order_trans[OF rnd_error]) (simp add: mult_left_mono)

lemma fl_inside: "\<bar>x\<bar> \<le> pow2 i \<Longrightarrow> i \<le> 1023 \<Longrightarrow> fl x = Fin (rnd x)"
  by (simp add: fl_def le_pow2)

end

end
