section \<open>Losses without logarithms\<close>

theory Scaled
  imports Plain
begin

text \<open>
  The smooth engine holds a loss as \<open>k + \<gamma> * ln s\<close> if it came from a maximum (\<open>up\<close>), and as
  \<open>k - \<gamma> * ln s\<close> if it came from a minimum. Where the offsets \<open>k\<close> agree, a smooth maximum or minimum adds
  the masses \<open>s\<close>, and needs neither \<open>exp\<close> nor \<open>ln\<close>.

  Any offsets are correct, and no proof depends on them. They are chosen to keep the masses within the
  range of a float: an atom's offset is 0 up to \<open>512 * \<gamma>\<close> and its violation beyond, and every other
  offset is the exact maximum or minimum of its arguments' offsets. \<open>growth\<close> bounds the factor by which a
  mass can have moved since then, and \<open>settle\<close> takes logarithms once that passes \<open>2 ^ 64\<close>. So a mass
  stays below \<open>exp 600\<close>, and a term whose \<open>exp\<close> underflows is below the precision of its sum.

  A mass is \<open>base + excess\<close>, which saves a pass over each atom and keeps its small gradients accurate.
  Throughout, \<open>h\<close> is \<open>1 / \<gamma>\<close>.
\<close>

datatype scaled = Scaled (up: bool) (base: real) (offset: row) (excess: row) (growth: real)

definition mass :: "scaled \<Rightarrow> nat \<Rightarrow> real"
  where "mass R t = base R + excess R $ t"

definition flat :: "scaled \<Rightarrow> bool"
  where "flat R \<longleftrightarrow> len (offset R) = 0"

definition power :: "real \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "power h c v k = exp ((if c then v - k else k - v) * h)"

definition scale :: "real \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real"
  where "scale h c v k = (if v = k then 1 else power h c v k)"

text \<open>\<open>weight\<close> is a step's mass at another offset and sign, and \<open>share\<close> its part in a step of \<open>R\<close>.\<close>

definition weight :: "real \<Rightarrow> bool \<Rightarrow> scaled \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real" where
  "weight h c A t k =
    (let s = mass A t; r = (if c \<and> up A \<or> \<not> c \<and> \<not> up A then s else 1 / s); a = offset A $ t
     in if a = k then r else r * power h c a k)"

definition share :: "real \<Rightarrow> scaled \<Rightarrow> nat \<Rightarrow> scaled \<Rightarrow> nat \<Rightarrow> real"
  where "share h A u R t = weight h (up R) A u (offset R $ t) / mass R t"

definition shares :: "real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> row"
  where "shares h m adj A R = tabulate m (\<lambda>t. adj $ t * share h A t R t)"

definition level :: "real \<Rightarrow> scaled \<Rightarrow> nat \<Rightarrow> real"
  where "level \<gamma> R t = offset R $ t + (if up R then \<gamma> else - \<gamma>) * ln (mass R t)"

definition square :: "real \<Rightarrow> real" where "square x = x * x"
definition flat_limit :: real where "flat_limit = (1 + 1) * square (square (square (1 + 1)))"
definition growth_limit :: real where "growth_limit = square (square (square (flat_limit / (1 + 1))))"

lemma limits: "flat_limit = 512" "growth_limit = 2 ^ 64"
  by (simp_all add: flat_limit_def growth_limit_def square_def)

definition settle :: "real \<Rightarrow> nat \<Rightarrow> scaled \<Rightarrow> scaled" where
  "settle \<gamma> m R =
    (if growth R \<le> growth_limit then R else Scaled (up R) 1 (tabulate m (\<lambda>t. level \<gamma> R t)) zero_row 1)"

lemma power_pos [simp]: "0 < power h c v k" "power h c v k \<noteq> 0"
  by (simp_all add: power_def)

lemma power_same [simp]: "power h c v v = 1"
  by (simp add: power_def)

lemma scale_power [simp]: "scale = power"
  by (simp add: fun_eq_iff scale_def)

lemma power_times: "power h c v a * power h c a k = power h c v k"
  by (simp add: power_def algebra_simps flip: exp_add)

lemma power_flip: "1 / power h c v k = power h (\<not> c) v k"
  by (simp add: power_def algebra_simps exp_diff)

lemma power_divide: "power h c v k / power h c w k = power h c v w"
  using power_times[of h c v w k] by (simp add: field_simps)

abbreviation slopes :: "(nat \<Rightarrow> dual) \<Rightarrow> nat \<Rightarrow> real" where "slopes v \<equiv> \<lambda>t. snd (v t)"

locale smoothing =
  fixes \<gamma> h :: real
  assumes positive: "0 < \<gamma>" and h: "h = 1 / \<gamma>"
begin

definition mix :: "bool \<Rightarrow> dual \<Rightarrow> dual \<Rightarrow> dual"
  where "mix c = (if c then dual_max \<gamma> else dual_min \<gamma>)"

abbreviation part :: "bool \<Rightarrow> dual \<Rightarrow> dual \<Rightarrow> real"
  where "part c a b \<equiv> power h c (fst a) (fst b)"

lemma power_mix: "power h c (fst (mix c a b)) k = power h c (fst a) k + power h c (fst b) k"
proof -
  have "power h c (fst (mix c a b)) 0 = power h c (fst a) 0 + power h c (fst b) 0"
    by (simp add: mix_def dual_max_def dual_min_def power_def h exp_smax exp_smin positive)
  then have "power h c (fst (mix c a b)) 0 * power h c 0 k =
      power h c (fst a) 0 * power h c 0 k + power h c (fst b) 0 * power h c 0 k"
    by (simp only: distrib_right)
  then show ?thesis by (simp only: power_times)
qed

lemma snd_mix: "snd (mix c a b) = part c a (mix c a b) * snd a + part c b (mix c a b) * snd b"
proof -
  have "snd (mix c a b) = (power h c (fst a) 0 * snd a + power h c (fst b) 0 * snd b) /
      power h c (fst (mix c a b)) 0"
    unfolding power_mix by (simp add: mix_def dual_max_def dual_min_def dsmin_def dsmax_def power_def h)
  then show ?thesis
    unfolding power_divide[of h c _ 0 "fst (mix c a b)", symmetric] by (simp add: add_divide_distrib)
qed

lemma power_snd_mix:
  "power h c (fst (mix c a b)) k * snd (mix c a b) =
    power h c (fst a) k * snd a + power h c (fst b) k * snd b"
  unfolding snd_mix power_divide[of h c _ k "fst (mix c a b)", symmetric] by (simp add: field_simps)

lemma mix_assoc: "mix c (mix c a b) d = mix c a (mix c b d)" (is "?l = ?r")
proof (rule prod_eqI)
  show first: "fst ?l = fst ?r" by (simp add: mix_def dual_max_def dual_min_def smax_assoc smin_assoc)
  have "power h c (fst ?l) 0 * snd ?l = power h c (fst ?r) 0 * snd ?r" by (simp add: power_snd_mix)
  then show "snd ?l = snd ?r" by (simp add: first)
qed

text \<open>\<open>R\<close> holds the losses of the first \<open>m\<close> steps of \<open>v\<close>.\<close>

definition holds :: "nat \<Rightarrow> scaled \<Rightarrow> (nat \<Rightarrow> dual) \<Rightarrow> bool"
  where "holds m R v \<longleftrightarrow> (\<forall>t<m. mass R t = power h (up R) (fst (v t)) (offset R $ t))"

lemma holds_mono: "holds n R v \<Longrightarrow> m \<le> n \<Longrightarrow> holds m R v"
  by (simp add: holds_def)

lemma weight_eq: "holds m A v \<Longrightarrow> t < m \<Longrightarrow> weight h c A t k = power h c (fst (v t)) k"
  by (cases c; cases "up A") (simp_all add: holds_def weight_def Let_def power_flip power_times)

lemma share_eq:
  "holds m A v \<Longrightarrow> holds n R w \<Longrightarrow> u < m \<Longrightarrow> t < n \<Longrightarrow> share h A u R t = part (up R) (v u) (w t)"
  by (simp add: share_def weight_eq) (simp add: holds_def power_divide)

lemma dot_shares:
  assumes "holds m A v" "holds m R w"
  shows "dot (shares h m adj A R) f = (\<Sum>t<m. adj $ t * (part (up R) (v t) (w t) * f t))"
  by (simp add: shares_def share_eq[OF assms] mult.assoc)

lemma level_eq: "holds m R v \<Longrightarrow> t < m \<Longrightarrow> level \<gamma> R t = fst (v t)"
  using positive by (simp add: holds_def level_def) (simp add: power_def h)

lemma holds_settle: "holds m R v \<Longrightarrow> holds m (settle \<gamma> m R) v"
  by (simp add: settle_def) (simp add: holds_def[of m "Scaled _ _ _ _ _"] mass_def level_eq)

end

lemma len_shares [simp]: "len (shares h m adj A R) = m"
  by (simp add: shares_def)

end
