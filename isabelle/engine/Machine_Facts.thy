section \<open>Reasoning about the machine\<close>

theory Machine_Facts
  imports Machine
begin

abbreviation store_of :: "address \<Rightarrow> store" where "store_of a \<equiv> fst (fst a)"

lemma fetch_simps [simp]:
  "fetch R M t (Scalar x) = scalar R x"
  "fetch R M t (Along p T d) = M (locate R M t (Along p T d))"
  "fetch R M t (Origin p) = M (p, 0)"
  "fetch R M t (Via p q bound) = M (locate R M t (Via p q bound))"
  by (simp_all add: fetch_def)

lemma run_simps [simp]:
  "run R K [] M = M" "run R K (c # cs) M = run R K cs (run_call R K c M)"
  "run R K (cs @ ds) M = run R K ds (run R K cs M)"
  by (simp_all add: run_def)

text \<open>An invariant of a call speaks of the steps that are done, and of the memory.\<close>

definition done_before :: "nat \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> nat set"
  where "done_before count down t = (if down then {Suc t..<count} else {..<t})"

lemma sweep_induct [case_names start step]:
  assumes "P {} M"
    and step: "\<And>t M. t < count \<Longrightarrow> P (done_before count down t) M \<Longrightarrow>
      P (insert t (done_before count down t)) (f t M)"
  shows "P {..<count} (fold f (sweep count down) M)"
proof (cases down)
  case True
  have "P {k..<count} (fold f (rev [k..<count]) M)" if "k \<le> count" for k
    using that
  proof (induction rule: inc_induct)
    case (step k)
    then have "insert k {Suc k..<count} = {k..<count}" by auto
    with step assms(2)[of k] True show ?case by (simp add: upt_conv_Cons done_before_def)
  qed (simp add: assms(1))
  from this[of 0] True show ?thesis by (simp add: sweep_def atLeast0LessThan)
next
  case False
  have "k \<le> count \<Longrightarrow> P {..<k} (fold f [0..<k] M)" for k
    using assms False by (induction k) (simp_all add: done_before_def lessThan_Suc)
  with False show ?thesis by (simp add: sweep_def)
qed

text \<open>\<open>gather f xs rest\<close> puts the calls of each element before \<open>rest\<close>, the last element's first.\<close>

definition gather :: "('a \<Rightarrow> 'b list) \<Rightarrow> 'a list \<Rightarrow> 'b list \<Rightarrow> 'b list"
  where "gather f xs rest = fold (\<lambda>x rest. f x @ rest) xs rest"

lemma gather_concat: "gather f xs rest = concat (map f (rev xs)) @ rest"
  unfolding gather_def by (induction xs arbitrary: rest) simp_all

lemma whole_simps [simp]:
  "whole \<infinity>" "whole (- \<infinity>)" "whole 0" "whole (ereal x) \<longleftrightarrow> x \<in> \<int>" "whole (- k) \<longleftrightarrow> whole k"
  by (simp_all add: whole_def) (metis Ints_minus minus_minus)

lemma exact_simps [simp]:
  "calc exact = exact_calc" "scalar exact = exact_scalar" "index exact x = \<lfloor>real_of_ereal x\<rfloor>"
  by (simp_all add: exact_def)

lemma exact_calc_simps [simp]:
  "exact_calc Zero [] = ereal 0" "exact_calc One [] = ereal 1" "exact_calc Add [a, b] = a + b"
  "exact_calc Sub [a, b] = a - b" "exact_calc Mul [a, b] = a * b" "exact_calc Div [a, b] = a / b"
  "exact_calc Greater [a, b] = max a b"
  "exact_calc Floor [ereal x] = ereal (of_int \<lfloor>x\<rfloor>)" "exact_calc Fraction [ereal x] = ereal (frac x)"
  "exact_calc Exp2 [ereal (frac x)] = ereal (2 powr frac x)"
  "0 < x \<Longrightarrow> exact_calc Log2 [ereal x] = ereal (log 2 x)"
  "whole b \<Longrightarrow> whole c \<Longrightarrow> exact_calc Scale [a, b, c] = a * ereal (decay b c)"
  "exact_calc If_Less [a, b, c, d] = (if a < b then c else d)"
  "exact_calc If_Equal [a, b, c, d] = (if a = b then c else d)"
  by (simp_all add: exact_calc_def Let_def less_imp_le[OF frac_lt_1])

end
