section \<open>One layout for every \<open>\<gamma>\<close>\<close>

theory Template
  imports Layout
begin

text \<open>
  Laying a queue out costs far more than running it on a few traces, and an annealed \<open>\<gamma>\<close> is new at every call. So the
  steps are made once, with placeholders for the numbers that depend on \<open>\<gamma>\<close>, and each call substitutes its own.
\<close>

definition scale_numbers :: "scales \<Rightarrow> number list" where
  "scale_numbers Z = (let U = units_of Z in
    map Finite [bit_size Z, per_gamma U, factor U True, factor U False, curvature U] @
    concat [[fst (numbers U z), snd (numbers U z)].
      z \<leftarrow> [Final True True, Final True False, Final False True, Final False False, Nothing]])"

text \<open>The placeholders are multiples of a number \<open>x\<close> that the formula should not hold.\<close>

definition placeholders :: "real \<Rightarrow> scales" where
  "placeholders x = (let y = x + x; u = y + y; v = u + u; mass = (\<lambda>a. (Finite a, Finite (- a)))
    in Scales True x (Units (- x) y u (\<lambda>z. case z of
      Final c p \<Rightarrow> mass (v + (if c then y else 0) + (if p then x else 0)) | Nothing \<Rightarrow> mass (v + u))))"

definition substitution :: "real \<Rightarrow> scales \<Rightarrow> number \<Rightarrow> number" where
  "substitution x Z = (let pairs = zip (scale_numbers (placeholders x)) (scale_numbers Z)
    in (\<lambda>a. case map_of pairs a of Some b \<Rightarrow> b | None \<Rightarrow> a))"

primrec substituted :: "(number \<Rightarrow> number) \<Rightarrow> argument \<Rightarrow> argument" where
  "substituted f (Scalar x) = Scalar (f x)"
| "substituted f (Along p T d) = Along p T d"
| "substituted f (Origin p) = Origin p"
| "substituted f (Via p q bound) = Via p q bound"

primrec substituted_step :: "(number \<Rightarrow> number) \<Rightarrow> step \<Rightarrow> step" where
  "substituted_step f (Fill p s) = Fill p s"
| "substituted_step f (Run k as count down together) = Run k (map (substituted f) as) count down together"
| "substituted_step f (Inspect p s) = Inspect p s"
| "substituted_step f (Deliver p s) = Deliver p s"

definition avoids :: "number list \<Rightarrow> call \<Rightarrow> bool"
  where "avoids xs c \<longleftrightarrow> list_all (\<lambda>a. case a of Scalar x \<Rightarrow> x \<notin> set xs | _ \<Rightarrow> True) (operands c)"

definition has_operands :: "signature list list \<Rightarrow> call \<Rightarrow> bool" where
  "has_operands dir c \<longleftrightarrow> (case Option.bind (element dir (family c)) (\<lambda>ks. element ks (member c)) of None \<Rightarrow> True
    | Some (_, us) \<Rightarrow> let n = length (operands c) in list_all (\<lambda>(_, i, _). i < n) us)"

definition queue_for :: "bool \<Rightarrow> program \<Rightarrow> scoring \<Rightarrow> scales \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> mode \<times> call list"
  where "queue_for sweeps = (if sweeps then gradient_queue else value_queue)"

text \<open>The queue for one \<open>Z\<close> shows that no other number can be taken for a placeholder.\<close>

definition template :: "(mode \<Rightarrow> signature list list) \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> program \<Rightarrow>
    scoring \<Rightarrow> scales \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> (nat \<times> step list) option" where
  "template dirs sweeps trained m es P S Z want N x = (let xs = scale_numbers (placeholders x);
      q = queue_for sweeps P S Z want N; dir = dirs (fst q)
    in if distinct xs \<and> list_all (avoids xs) (with_terms sweeps m es N (snd q))
      then let calls = with_terms sweeps m es N (snd (queue_for sweeps P S (placeholders x) want N))
        in if list_all (has_operands dir) calls then lay_out dir (is_input m) (is_result m trained) calls else None
      else None)"

end
