section \<open>Recipes: nested arithmetic, listed as terms\<close>

theory Recipes
  imports Arithmetic Table
begin

subsection \<open>Lists in blocks\<close>

primrec each_from :: "(nat \<Rightarrow> 'a \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> 'a list \<Rightarrow> bool" where
  "each_from P i [] \<longleftrightarrow> True"
| "each_from P i (x # xs) \<longleftrightarrow> P i x \<and> each_from P (Suc i) xs"

lemma each_from_append [simp]: "each_from P i (xs @ ys) \<longleftrightarrow> each_from P i xs \<and> each_from P (i + length xs) ys"
  by (induction xs arbitrary: i) simp_all

lemma each_from_nth: "each_from P i xs \<longleftrightarrow> (\<forall>d<length xs. P (i + d) (xs ! d))"
  by (induction xs arbitrary: i) (simp_all add: All_less_Suc2)

text \<open>Each element is replaced by a block, which depends on its position.\<close>

definition in_blocks :: "(nat \<Rightarrow> 'a \<Rightarrow> 'b list) \<Rightarrow> nat \<Rightarrow> 'a list \<Rightarrow> 'b list"
  where "in_blocks f j xs = rev (snd (fold (\<lambda>x (i, ys). (Suc i, fold Cons (f i x) ys)) xs (j, [])))"

lemma in_blocks_simps:
  "in_blocks f j [] = []" "in_blocks f j (xs @ [x]) = in_blocks f j xs @ f (j + length xs) x"
proof -
  have "fst (fold (\<lambda>x (i, ys). (Suc i, g i x ys)) xs (j, zs)) = j + length xs" for g :: "nat \<Rightarrow> _ \<Rightarrow> 'a list \<Rightarrow> _" and zs
    by (induction xs arbitrary: j zs) simp_all
  then show "in_blocks f j [] = []" "in_blocks f j (xs @ [x]) = in_blocks f j xs @ f (j + length xs) x"
    by (simp_all add: in_blocks_def case_prod_beta fold_Cons_rev)
qed

lemma length_in_blocks: "(\<And>i x. length (f i x) = w) \<Longrightarrow> length (in_blocks f j xs) = w * length xs"
  by (induction xs rule: rev_induct) (simp_all add: in_blocks_simps)

lemma each_in_blocks:
  assumes "\<And>i x. length (f i x) = w" "\<And>d. place (j + d) = place j + w * d"
  shows "each_from P (place j) (in_blocks f j xs) \<longleftrightarrow> each_from (\<lambda>i x. each_from P (place i) (f i x)) j xs"
  by (induction xs rule: rev_induct) (simp_all add: in_blocks_simps length_in_blocks assms)

subsection \<open>Recipes\<close>

datatype recipe = Use operand | Do1 function1 recipe | Do2 function2 recipe recipe | Do_Shift shift nat

primrec yield :: "nat \<Rightarrow> stamps \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> recipe \<Rightarrow> real" where
  "yield n \<tau> y t (Use a) = reading y a t"
| "yield n \<tau> y t (Do1 f e) = apply1 f (yield n \<tau> y t e)"
| "yield n \<tau> y t (Do2 f e e') = apply2 f (yield n \<tau> y t e) (yield n \<tau> y t e')"
| "yield n \<tau> y t (Do_Shift s j) = y (shifted n \<tau> s t) j"

primrec operand_below :: "nat \<Rightarrow> operand \<Rightarrow> bool" where
  "operand_below k (Signal j) \<longleftrightarrow> j < k"
| "operand_below k (Number c) \<longleftrightarrow> True"

lemma operand_below_signals: "list_all (\<lambda>j. j < k) (signals_of a) \<longleftrightarrow> operand_below k a"
  by (cases a) simp_all

lemma operand_below_mono: "operand_below k a \<Longrightarrow> k \<le> l \<Longrightarrow> operand_below l a"
  by (cases a) simp_all

primrec recipe_below :: "nat \<Rightarrow> recipe \<Rightarrow> bool" where
  "recipe_below k (Use a) \<longleftrightarrow> operand_below k a"
| "recipe_below k (Do1 f e) \<longleftrightarrow> recipe_below k e"
| "recipe_below k (Do2 f e e') \<longleftrightarrow> recipe_below k e \<and> recipe_below k e'"
| "recipe_below k (Do_Shift s j) \<longleftrightarrow> j < k"

lemma yield_cong: "recipe_below k e \<Longrightarrow> (\<And>u j. j < k \<Longrightarrow> y u j = z u j) \<Longrightarrow> yield n \<tau> y t e = yield n \<tau> z t e"
proof (induction e)
  case (Use a)
  then show ?case by (cases a) simp_all
qed simp_all

text \<open>Like a term, each recipe of a list defines the next signal. Its flag says whether that is rounded.\<close>

abbreviation recipes_ordered :: "nat \<Rightarrow> (recipe \<times> bool) list \<Rightarrow> bool"
  where "recipes_ordered \<equiv> each_from (\<lambda>i e. recipe_below i (fst e))"

abbreviation follows :: "nat \<Rightarrow> stamps \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> (recipe \<times> bool) list \<Rightarrow> bool"
  where "follows n \<tau> y \<equiv> each_from (\<lambda>i e. \<forall>t. y t i = yield n \<tau> y t (fst e))"

subsection \<open>From recipes to terms\<close>

text \<open>A state is the next signal and the terms so far, the newest first. \<open>\<rho>\<close> tells where each recipe's signal went.\<close>

primrec renamed :: "(nat \<Rightarrow> nat) \<Rightarrow> operand \<Rightarrow> operand" where
  "renamed \<rho> (Signal j) = Signal (\<rho> j)"
| "renamed \<rho> (Number c) = Number c"

lemma reading_renamed [simp]: "reading z (renamed \<rho> a) t = reading (\<lambda>t j. z t (\<rho> j)) a t"
  by (cases a) simp_all

primrec list_terms :: "(nat \<Rightarrow> nat) \<Rightarrow> recipe \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> operand \<times> nat \<times> term_node list" where
  "list_terms \<rho> (Use a) k ts = (renamed \<rho> a, k, ts)"
| "list_terms \<rho> (Do1 f e) k ts =
    (case list_terms \<rho> e k ts of (a, k, ts) \<Rightarrow> (Signal k, Suc k, Term (C_Unary f a) False # ts))"
| "list_terms \<rho> (Do2 f e e') k ts = (case list_terms \<rho> e k ts of (a, k, ts) \<Rightarrow>
    case list_terms \<rho> e' k ts of (b, k, ts) \<Rightarrow> (Signal k, Suc k, Term (C_Binary f a b) False # ts))"
| "list_terms \<rho> (Do_Shift s j) k ts = (Signal k, Suc k, Term (C_Shift s (\<rho> j)) False # ts)"

definition signal_for :: "nat table \<Rightarrow> nat \<Rightarrow> nat" where "signal_for tb j = get j tb j"

fun list_recipe :: "recipe \<times> bool \<Rightarrow> nat \<times> nat table \<times> nat \<times> term_node list \<Rightarrow> nat \<times> nat table \<times> nat \<times> term_node list" where
  "list_recipe (e, rounded) (i, tb, k, ts) = (case list_terms (signal_for tb) e k ts of (a, k, ts) \<Rightarrow>
    if rounded \<or> signals_of a = [] then (Suc i, put tb i k, Suc k, Term (C_Binary F_Mul a (Number 1)) rounded # ts)
    else (Suc i, put tb i (hd (signals_of a)), k, ts))"

abbreviation obeys :: "nat \<Rightarrow> stamps \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> bool"
  where "obeys n \<tau> z \<equiv> each_from (\<lambda>i e. \<forall>t. z t i = calculated n \<tau> z (calculation_of e) t)"

lemma terms_ordered_each:
  "terms_ordered m es \<longleftrightarrow> each_from (\<lambda>i e. list_all (\<lambda>j. j < i) (signals_read (calculation_of e))) m es"
  by (induction es arbitrary: m) simp_all

lemma list_terms_correct:
  assumes "list_terms \<rho> e k ts = (a, k', ts')" "recipe_below i e" "\<forall>j<i. \<rho> j < k"
    and "k = m + length ts" "terms_ordered m (rev ts)"
  shows "k' = m + length ts' \<and> k \<le> k' \<and> terms_ordered m (rev ts') \<and> operand_below k' a \<and>
    (obeys n \<tau> z m (rev ts') \<longrightarrow> obeys n \<tau> z m (rev ts) \<and> (\<forall>t. reading z a t = yield n \<tau> (\<lambda>t j. z t (\<rho> j)) t e))"
  using assms
proof (induction e arbitrary: k ts a k' ts')
  case (Use b)
  then show ?case by (cases b) auto
next
  case (Do1 f e)
  obtain b l us where first: "list_terms \<rho> e k ts = (b, l, us)" by (metis prod_cases3)
  from Do1.IH[OF first] Do1.prems first show ?case by (auto simp: terms_ordered_each operand_below_signals)
next
  case (Do2 f e e')
  obtain b l us where first: "list_terms \<rho> e k ts = (b, l, us)" by (metis prod_cases3)
  obtain c l' us' where second: "list_terms \<rho> e' l us = (c, l', us')" by (metis prod_cases3)
  from Do2.prems(2) have parts: "recipe_below i e" "recipe_below i e'" by simp_all
  note one = Do2.IH(1)[OF first parts(1) Do2.prems(3-5)]
  from one Do2.prems(3) have "\<forall>j<i. \<rho> j < l" "l = m + length us" "terms_ordered m (rev us)" by auto
  note two = Do2.IH(2)[OF second parts(2) this]
  from one two have "operand_below l' b" using operand_below_mono by blast
  with one two Do2.prems(1) first second show ?case by (auto simp: terms_ordered_each operand_below_signals)
qed (auto simp: terms_ordered_each)

text \<open>A trace that obeys the terms follows the recipes, when each signal is read where it went.\<close>

theorem list_recipes_correct:
  assumes "fold list_recipe es (m, Empty, m, []) = (i, tb, k, ts)" "recipes_ordered m es"
  shows "i = m + length es \<and> k = m + length ts \<and> terms_ordered m (rev ts) \<and>
    (\<forall>j<i. signal_for tb j < k) \<and> (\<forall>j<m. signal_for tb j = j) \<and>
    (obeys n \<tau> z m (rev ts) \<longrightarrow> follows n \<tau> (\<lambda>t j. z t (signal_for tb j)) m es)"
  using assms
proof (induction es arbitrary: i tb k ts rule: rev_induct)
  case (snoc x es)
  obtain e rounded where x: "x = (e, rounded)" by fastforce
  obtain i0 tb0 k0 ts0 where old: "fold list_recipe es (m, Empty, m, []) = (i0, tb0, k0, ts0)" by (metis prod_cases4)
  obtain a k1 ts1 where new: "list_terms (signal_for tb0) e k0 ts0 = (a, k1, ts1)" by (metis prod_cases3)
  from snoc.prems(2) have ordered: "recipes_ordered m es" by simp
  note IH = snoc.IH[OF old ordered]
  from IH snoc.prems(2) have e: "recipe_below i0 e" by (simp add: x)
  from IH have "\<forall>j<i0. signal_for tb0 j < k0" "k0 = m + length ts0" "terms_ordered m (rev ts0)" by blast+
  note listed = list_terms_correct[OF new e this, where n = n and \<tau> = \<tau> and z = z]
  have "\<exists>h. i = Suc i0 \<and> tb = put tb0 i0 h \<and> h < k \<and> k1 \<le> k \<and> k = m + length ts \<and> terms_ordered m (rev ts) \<and>
    (obeys n \<tau> z m (rev ts) \<longrightarrow> obeys n \<tau> z m (rev ts1) \<and> (\<forall>t. z t h = reading z a t))"
    using snoc.prems(1) listed[THEN conjunct1] listed[THEN conjunct2, THEN conjunct2]
    by (cases a; cases rounded) (auto simp: x old new terms_ordered_each)
  then obtain h where state: "i = Suc i0" "tb = put tb0 i0 h" "h < k" "k1 \<le> k" "k = m + length ts" "terms_ordered m (rev ts)"
    and last: "obeys n \<tau> z m (rev ts) \<Longrightarrow> obeys n \<tau> z m (rev ts1) \<and> (\<forall>t. z t h = reading z a t)" by blast
  have home: "signal_for tb j = (if j = i0 then h else signal_for tb0 j)" for j by (simp add: state(2) signal_for_def)
  have same: "yield n \<tau> (\<lambda>t j. z t (signal_for tb j)) t r = yield n \<tau> (\<lambda>t j. z t (signal_for tb0 j)) t r"
    if "recipe_below l r" "l \<le> i0" for l r t
    by (rule yield_cong[OF that(1)]) (use that(2) in \<open>simp add: home\<close>)
  have "follows n \<tau> (\<lambda>t j. z t (signal_for tb j)) m (es @ [x])" if "obeys n \<tau> z m (rev ts)"
  proof -
    from last[OF that] listed IH have before: "follows n \<tau> (\<lambda>t j. z t (signal_for tb0 j)) m es" and i0: "i0 = m + length es"
      and now: "\<forall>t. z t h = yield n \<tau> (\<lambda>t j. z t (signal_for tb0 j)) t e" by simp_all
    have "z t (signal_for tb (m + d)) = yield n \<tau> (\<lambda>t j. z t (signal_for tb j)) t (fst (es ! d))" if "d < length es" for d t
      using before ordered that i0 same[of "m + d" "fst (es ! d)"] home[of "m + d"] by (simp add: each_from_nth)
    with now same[OF e] home[of i0] i0 show ?thesis by (simp add: x each_from_nth[of _ _ es])
  qed
  moreover have "\<forall>j<i. signal_for tb j < k" using IH listed state(1,3,4) by (fastforce simp: home less_Suc_eq)
  moreover have "i = m + length (es @ [x])" "\<forall>j<m. signal_for tb j = j" using IH state(1) by (auto simp: home)
  ultimately show ?case using state(5,6) by blast
qed (auto simp: signal_for_def)

end
