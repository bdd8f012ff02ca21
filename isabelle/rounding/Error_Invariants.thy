section \<open>Invariants that count the operations behind each cell\<close>

theory Error_Invariants
  imports Rounding_Bound Programs
begin

definition cost :: "nat \<Rightarrow> listing \<Rightarrow> nat" where "cost N p = operation_count N p + 64 * settlings p"

definition cost_limit :: nat where "cost_limit = 2 ^ 46"

lemma operation_count_simps: "operation_count N [] = 0"
  "operation_count N ((s, i) # p) = Suc (operations_of N i + operation_count N p)"
proof -
  have "fold (\<lambda>e k. Suc (operations_of N (snd e) + k)) p k = k + (\<Sum>e\<leftarrow>p. Suc (operations_of N (snd e)))" for k
    and p :: listing
    by (induction p arbitrary: k) simp_all
  then show "operation_count N [] = 0" "operation_count N ((s, i) # p) = Suc (operations_of N i + operation_count N p)"
    by (simp_all add: operation_count_def)
qed

lemma has_bumpI: "(s, Leaf (Bump a b)) \<in> set p \<Longrightarrow> has_bump p"
  unfolding has_bump_def list_ex_iff by (erule bexI[rotated]) simp

lemma settlings_step:
  assumes "lower_all p = (k, tb, rs)"
  shows "settlings ((s, i) # p) = (if 200 < growth (\<lambda>c. bits (home tb c)) i then Suc (settlings p) else settlings p)"
proof -
  have "length p + length p \<le> fst (lower_all p)"
  proof (induction p)
    case (Cons e p)
    then show ?case by (cases e; cases "lower_all p") (simp add: lower_all_simps Let_def)
  qed simp
  with assms show ?thesis by (simp add: settlings_def lower_all_simps Let_def Suc_diff_le)
qed

text \<open>After \<open>j\<close> operations, a mantissa that began within a factor \<open>G\<close> of 1 is within \<open>growth_factor j * G\<close>.\<close>

definition growth_factor :: "nat \<Rightarrow> real" where "growth_factor j = 1 + 5 / 4 * real j"

lemma growth_factor_step:
  assumes "j \<le> 2 ^ 31" "0 \<le> G"
  shows "(growth_factor j * G + G) * (1 + 4 * roundoff) \<le> growth_factor (Suc j) * G"
proof -
  from assms(1) have "(growth_factor j + 1) * (1 + 4 * roundoff) \<le> growth_factor (Suc j)"
    by (simp add: growth_factor_def roundoff_def field_simps)
  from mult_right_mono[OF this assms(2)] show ?thesis by (simp add: algebra_simps)
qed

lemma growth_factor_limit:
  assumes "j \<le> 2 ^ 31" "0 \<le> G" "G \<le> pow2 400"
  shows "growth_factor j * G \<le> pow2 440"
proof -
  from assms(1) have "growth_factor j \<le> pow2 40" by (simp add: growth_factor_def pow2_numeral)
  from mult_mono[OF this assms(3) _ assms(2)] show ?thesis by simp
qed

lemma growth_factor_mono: "j \<le> k \<Longrightarrow> 0 \<le> G \<Longrightarrow> growth_factor j * G \<le> growth_factor k * G"
  by (rule mult_right_mono) (simp_all add: growth_factor_def)

primrec widest :: "(nat \<Rightarrow> nat) \<Rightarrow> instr \<Rightarrow> nat" where
  "widest g (Leaf l) = 1"
| "widest g (Unary u a) = g a"
| "widest g (Binary b a c) = max (g a) (g c)"

definition chained :: "nat \<Rightarrow> instr \<Rightarrow> nat" where "chained N i = (if links i then operations_of N i else 0)"

lemma chained_limit: "N < 2 ^ 28 \<Longrightarrow> chained N i < 2 ^ 31"
  by (cases i rule: instr_cases) (simp_all add: chained_def)

lemma growth_room:
  assumes "N < 2 ^ 28"
  shows "growth_factor (if links i then Suc (operations_of N i) else 0) * pow2 (2 * int (widest g i)) \<le>
    pow2 (2 * int (growth g i))"
proof -
  have "growth g i = widest g i + (growth g i - widest g i) \<and>
      growth_factor (if links i then Suc (operations_of N i) else 0) \<le> pow2 (2 * int (growth g i - widest g i))"
    using assms by (cases i rule: instr_cases) (simp_all add: growth_factor_def pow2_numeral field_simps)
  then obtain d where "growth g i = widest g i + d"
    and "growth_factor (if links i then Suc (operations_of N i) else 0) \<le> pow2 (2 * int d)" by blast
  with mult_right_mono[OF this(2), of "pow2 (2 * int (widest g i))"] show ?thesis
    by (simp add: ac_simps split del: if_split)
qed

text \<open>
  \<open>stands s c G p x v\<close>: the cell \<open>x\<close> stands for the grade \<open>v\<close> in polarity \<open>p\<close>, after at most \<open>s\<close> settlings and \<open>c\<close>
  operations, with a mantissa within a factor \<open>G\<close> of 1. A leaf is \<open>covered\<close> if its operands are in range.
\<close>

locale error_invariant =
  fixes C :: "'c cells" and A :: "'v grading" and Z :: scene and N :: nat and covered :: "leaf \<Rightarrow> bool"
    and stands :: "nat \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> bool \<Rightarrow> 'c \<Rightarrow> 'v \<Rightarrow> bool"
  assumes weaken: "stands s c G p x a \<Longrightarrow> s \<le> s' \<Longrightarrow> c \<le> c' \<Longrightarrow> G \<le> G' \<Longrightarrow> stands s' c' G' p x a"
    and merged: "stands s c G p x a \<Longrightarrow> stands s c H p y b \<Longrightarrow> s \<le> cost_limit \<Longrightarrow> G \<le> pow2 440 \<Longrightarrow> H \<le> pow2 440 \<Longrightarrow>
      stands s (Suc c) ((G + H) * (1 + 4 * roundoff)) p (merged C x y) (link A p a b)"
    and commute: "link A p a b = link A p b a"
    and empty_mass: "stands s c G p y b \<Longrightarrow> s \<le> cost_limit \<Longrightarrow> G \<le> pow2 440 \<Longrightarrow>
      stands s (Suc c) ((G + G) * (1 + 4 * roundoff)) p (cells.merged C (fixed_cell C Nothing) y) b"
    and flipped: "stands s c G (\<not> p) x a \<Longrightarrow> s \<le> cost_limit \<Longrightarrow> c \<le> cost_limit \<Longrightarrow> G \<le> pow2 440 \<Longrightarrow>
      stands s (Suc c) (G * (1 + 4 * roundoff)) p (flipped C x) a"
    and settled: "stands s c G p x a \<Longrightarrow> s \<le> cost_limit \<Longrightarrow> c \<le> cost_limit \<Longrightarrow> G \<le> pow2 440 \<Longrightarrow>
      stands (Suc s) (c + 64) 3 p (settled C x) a"
    and final: "stands 0 0 4 p (fixed_cell C (Final z p)) (final A z)"
    and margin: "covered (Gap u v) \<Longrightarrow> t < duration Z \<Longrightarrow> stands 0 0 4 p (margin_cell C p u v t) (excess A u v t)"
    and bell: "covered (Bump u v) \<Longrightarrow> t < duration Z \<Longrightarrow> stands 0 0 4 p (bell_cell C p u v t) (nearness A u v t)"
    and decides: "decides A = exactly (samples Z)"
    and steps: "duration Z \<le> N" "N < 2 ^ 28"
    and totalled: "closes C (Final z p) xs y \<Longrightarrow>
      list_all2 (stands s c G p) (fixed_cell C (Final z p) # xs) (final A z # vs) \<Longrightarrow>
      stands s (c +
        length xs) (growth_factor (length xs) * G) p (nested C (Final z p) xs) (foldr (link A p) vs (final A z)) \<Longrightarrow>
      0 < length xs \<Longrightarrow> length xs \<le> 2 ^ 30 \<Longrightarrow> s \<le> cost_limit \<Longrightarrow> G \<le> pow2 440 \<Longrightarrow> growth_factor (length xs) * G \<le> pow2 440 \<Longrightarrow>
      stands s (c + length xs) (growth_factor (length xs) * G) p y (foldr (link A p) vs (final A z))"
begin

subsection \<open>One instruction\<close>

definition after :: "nat \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> 'c \<Rightarrow> 'v \<Rightarrow> bool"
  where "after s c G j = stands s (c + j) (growth_factor j * G)"

lemma after_0: "after s c G 0 = stands s c G"
  by (simp add: after_def growth_factor_def)

context
  fixes s c :: nat and G :: real
  assumes s: "s \<le> cost_limit" and G: "4 \<le> G" "G \<le> pow2 400"
begin

lemma after_mono: "after s c G j p x a \<Longrightarrow> j \<le> k \<Longrightarrow> after s c G k p x a"
  unfolding after_def by (erule weaken) (use G(1) in \<open>simp_all only: growth_factor_mono order_refl add_le_cancel_left\<close>)

lemma after_leaf: "stands 0 0 4 p x a \<Longrightarrow> after s c G 0 p x a"
  unfolding after_0 by (erule weaken) (simp_all add: G)

lemma after_merged:
  assumes "after s c G j p x a" "after s c G 0 p y b" "j \<le> 2 ^ 31"
  shows "after s c G (Suc j) p (cells.merged C x y) (link A p a b)"
    and "after s c G (Suc j) p (cells.merged C x y) (link A p b a)"
proof -
  have "0 \<le> G" using G by linarith
  from assms(2) have "stands s (c + j) G p y b" unfolding after_0 by (rule weaken) simp_all
  from merged[OF assms(1)[unfolded after_def] this s growth_factor_limit[OF assms(3) \<open>0 \<le> G\<close> G(2)] le_pow2[OF G(2)]]
  show "after s c G (Suc j) p (cells.merged C x y) (link A p a b)"
    unfolding after_def by (rule weaken[OF _ _ _ growth_factor_step[OF assms(3) \<open>0 \<le> G\<close>]]) simp_all
  then show "after s c G (Suc j) p (cells.merged C x y) (link A p b a)" by (simp only: commute[of p a])
qed

lemma after_empty:
  assumes "after s c G 0 p y b"
  shows "after s c G (Suc 0) p (cells.merged C (fixed_cell C Nothing) y) b"
proof -
  have "(G + G) * (1 + 4 * roundoff) \<le> growth_factor (Suc 0) * G" using G(1)
    by (simp add: growth_factor_def roundoff_def)
  from weaken[OF empty_mass[OF assms[unfolded after_0] s le_pow2[OF G(2)]] order_refl order_refl this]
  show ?thesis by (simp add: after_def)
qed

lemma after_flipped:
  assumes "after s c G j q x a" "q = (\<not> p)" "j \<le> 2 ^ 31" "c + j \<le> cost_limit"
  shows "after s c G (Suc j) p (cells.flipped C x) a"
proof -
  have "0 \<le> G" using G by linarith
  then have "growth_factor j * G * (1 + 4 * roundoff) \<le> (growth_factor j * G + G) * (1 + 4 * roundoff)"
    by (intro mult_right_mono) simp_all
  note room = order_trans[OF this growth_factor_step[OF assms(3) \<open>0 \<le> G\<close>]]
  from flipped[OF assms(1)[unfolded after_def assms(2)] s assms(4) growth_factor_limit[OF assms(3) \<open>0 \<le> G\<close> G(2)]]
  show ?thesis unfolding after_def by (rule weaken[OF _ _ _ room]) simp_all
qed

lemma after_total:
  assumes "closes C (Final z p) xs y" and terms: "list_all2 (after s c G 0 p) xs vs"
    and "0 < length xs" "length xs \<le> 2 ^ 30"
  shows "after s c G (length xs) p y (foldr (link A p) vs (grading.final A z))"
proof -
  from terms assms(4)
    have "after s c G (length xs) p (nested C (Final z p) xs) (foldr (link A p) vs (grading.final A z))"
    by (induction rule: list_all2_induct) (simp_all add: after_leaf[OF final] after_merged(2))
  with terms after_leaf[OF final, of p z] assms(4) G(1) show ?thesis unfolding after_0 unfolding after_def
    by (intro totalled[OF assms(1) _ _ assms(3,4) s le_pow2[OF G(2)] growth_factor_limit[OF _ _ G(2)]]) simp_all
qed

lemma rule_after:
  defines "n \<equiv> duration Z"
  assumes rule: "heeds C Z Y r (rule_of f r slot p i)" and p: "links i \<longrightarrow> p = natural i"
    and args: "\<And>p a t. a \<in> set (args i) \<Longrightarrow> t < n \<Longrightarrow> after s c G 0 p (Y (f p a) t) (V a t)"
    and picks: "\<And>sel. selector_of i = Some sel \<Longrightarrow> picked Z slot = pick n \<tau> sel"
    and covered: "\<And>l. i = Leaf l \<Longrightarrow> covered l" and room: "c + operations_of N i \<le> cost_limit" and "t < n"
  shows "after s c G (chained N i) p (Y r t) (result A n \<tau> V i t)"
proof -
  let ?y = "yield C Z Y (snd (rule_of f r slot p i))"
  have Y: "Y r t = ?y t" if "t < n" "\<forall>z a. i = Unary (Scan Future z) a \<longrightarrow> t \<noteq> 0" for t
    using rule that by (cases i rule: instr_cases) (auto simp: heeds_def n_def)
  note n = n_def[symmetric] and inside = pick_inside[OF \<open>t < n\<close>, of \<tau>] and final = after_leaf[OF final]
  have short: "room T n t < N" if "t < n" for T t using room_less[OF that, of T] steps(1) by (simp add: n)
  have once: "after s c G (Suc 0) p (cells.merged C x y) (link A p a b)"
    "after s c G (Suc 0) p (cells.merged C x y) (link A p b a)"
    if "after s c G 0 p x a" "after s c G 0 p y b" for p x y a b using after_merged[OF that] by simp_all
  show ?thesis
  proof (cases i rule: instr_cases)
    case (leaf l)
    have "after s c G 0 p (yield C Z Y (leaf_source p (Test q a b)) t) (leaf_value A (Test q a b) t)" for q a b
      by (cases q) (auto simp: decides exactly_def final not_le[symmetric])
    with leaf covered[OF leaf] \<open>t < n\<close> show ?thesis
      using Y[OF \<open>t < n\<close>]
      by (cases l)
        (simp_all add: n chained_def final after_leaf[OF margin] after_leaf[OF bell] del: leaf_source.simps(4))
  next
    case (shift T z d a)
    then show ?thesis using Y[OF \<open>t < n\<close>] \<open>t < n\<close> by (simp add: chained_def n final args move_inside)
  next
    case (scan T z a)
    from \<open>t < n\<close> have "after s c G (Suc (room T n t)) p (?y t) (result A n \<tau> V i t)"
    proof (induction t rule: onward_induct[where T = T])
      case (step t)
      have "0 < room T n t \<Longrightarrow> ?y (move T t 1) = Y r (move T t 1)"
        by (intro Y[symmetric] move_inside \<open>t < n\<close>) (auto simp: scan)
      note step = step this
      let ?x = "if 0 < room T n t then Y r (move T t 1) else fixed_cell C (Final z p)"
      let ?v = "if 0 < room T n t then result A n \<tau> V i (move T t 1) else grading.final A z"
      have "after s c G (room T n t) p ?x ?v" using step(2,3) by (cases "0 < room T n t")
        (simp_all add: room_move final)
      from after_merged(2)[OF this args[OF _ \<open>t < n\<close>, of a p]] short[OF \<open>t < n\<close>, of T] steps(2) scan p
      show ?case by (cases "0 < room T n t") (simp_all add: n Suc_le_eq onward_step[of T n t])
    qed
    moreover have "after s c G (Suc (room T n t)) p (Y r t) (result A n \<tau> V i t)" if "Y r t \<noteq> ?y t"
    proof -
      from that rule \<open>t < n\<close> have "t = 0" "T = Future"
        and closes: "closes C (Final z p) (map (Y (f p a)) [0..<n]) (Y r 0)"
        by (auto simp: heeds_def scan n yield.simps(1)[abs_def])
      have "list_all2 (after s c G 0 p) (map (Y (f p a)) [0..<n]) (map (V a) [0..<n])"
        by (simp add: list_all2_conv_all_nth args scan)
      from after_total[OF closes this] \<open>t < n\<close> steps p show ?thesis
        by (simp add: \<open>t = 0\<close> \<open>T = Future\<close> scan n onward_def foldr_map comp_def del: upt_Suc)
    qed
    ultimately have "after s c G (Suc (room T n t)) p (Y r t) (result A n \<tau> V i t)" by metis
    then show ?thesis by (rule after_mono) (simp add: chained_def scan Suc_le_eq short[OF \<open>t < n\<close>])
  next
    case (gather z sel a)
    with \<open>t < n\<close> show ?thesis
      using Y[OF \<open>t < n\<close>]
      by (cases "pick n \<tau> sel t") (simp_all add: chained_def picks[of sel] selector_of_def final args inside)
  next
    case (join T z d a b)
    with p \<open>t < n\<close> show ?thesis
      using Y[OF \<open>t < n\<close>]
      by (cases "d = 0"; cases "d \<le> room T n t"; cases "d = Suc (room T n t)")
        (simp_all add: chained_def n once after_empty final args move_inside le_diff_conv)
  next
    case (wait T y z a b)
    with p have y: "y = (\<not> p)" by simp
    from \<open>t < n\<close> have "after s c G (Suc (Suc (Suc (Suc (4 * room T n t))))) p (Y r t) (result A n \<tau> V i t)"
    proof (induction t rule: onward_induct[where T = T])
      case (step t)
      let ?x = "if 0 < room T n t then Y r (move T t 1) else fixed_cell C (Final z p)"
      let ?v = "if 0 < room T n t then result A n \<tau> V i (move T t 1) else grading.final A z"
      have zero: "after s c G (4 * room T n t) p ?x ?v"
        using step(2) by (cases "room T n t") (simp_all add: room_move final eval_nat_numeral)
      have "after s c G (Suc (Suc (Suc (Suc (4 * room T n t))))) p
          (cells.merged C (cells.flipped C (cells.merged C (cells.flipped C ?x) (Y (f (\<not> p) a) t))) (Y (f p b) t))
          (link A p (V b t) (link A (\<not> p) (V a t) ?v))"
        by (rule after_merged(2)[OF after_flipped[OF after_merged(2)[OF after_flipped[OF zero] args]] args])
          (use short[OF \<open>t < n\<close>, of T] steps(2) room \<open>t < n\<close> in \<open>simp_all add: wait\<close>)
      then show ?case using Y[OF \<open>t < n\<close>]
        by (cases "0 < room T n t") (simp_all add: wait y n Suc_le_eq onward_step[of T n t])
    qed
    then show ?thesis by (rule after_mono) (use short[OF \<open>t < n\<close>, of T] in \<open>simp add: chained_def wait\<close>)
  next
    case (gather_join z sel a b)
    with p \<open>t < n\<close> show ?thesis
      using Y[OF \<open>t < n\<close>]
      by (cases "pick n \<tau> sel t") (simp_all add: chained_def picks[of sel] selector_of_def once after_empty args inside)
  qed
qed

end

subsection \<open>A listing\<close>

theorem lower_invariant:
  defines "n \<equiv> duration Z"
  shows "listed p \<Longrightarrow> satisfies A n \<tau> V p \<Longrightarrow>
    (\<forall>(s, i)\<in>set p. \<forall>sel. selector_of i = Some sel \<longrightarrow> picked Z s = pick n \<tau> sel) \<Longrightarrow>
    lower_all p = (k, tb, rs) \<Longrightarrow> numbered (heeds C Z Y) rs \<Longrightarrow> (\<forall>s l. (s, Leaf l) \<in> set p \<longrightarrow> covered l) \<Longrightarrow>
    cost N p \<le> cost_limit \<Longrightarrow> \<forall>s\<in>slots p. bits (home tb s) \<in> {1..200} \<and> (\<forall>c. \<forall>t<n.
      stands (settlings p) (cost N p) (pow2 (2 * int (bits (home tb s)))) c (Y (row_of tb c s) t) (V s t))"
proof (induction p arbitrary: k tb rs)
  case (Cons e p)
  obtain s i where e: "e = (s, i)" by (cases e)
  obtain k0 tb0 rs0 where old: "lower_all p = (k0, tb0, rs0)" by (cases "lower_all p")
  have "listed p" "s \<notin> slots p" and args: "set (args i) \<subseteq> slots p" using Cons.prems(1) by (simp_all add: e)
  then have k0: "length rs0 = k0" using lower_runnable[OF _ old] by simp
  let ?p = "natural i" and ?rule = "\<lambda>r c. rule_of (row_of tb0) r s c i" and ?bits = "\<lambda>c. bits (home tb0 c)"
  define g where "g = growth ?bits i"
  define G where "G = pow2 (2 * int (widest ?bits i))"
  have settlings: "settlings (e # p) = (if 200 < g then Suc (settlings p) else settlings p)"
    unfolding e g_def by (rule settlings_step[OF old])
  have cost: "cost N (e # p) = Suc (cost N p + operations_of N i + (if 200 < g then 64 else 0))"
    by (simp add: cost_def settlings) (simp add: e operation_count_simps)
  have new: "lower_one (s, i) (k0, tb0, rs0) = (k, tb, rs)" using Cons.prems(4) by (simp only: lower_all_simps old e)
  with Cons.prems(5) have "numbered (heeds C Z Y) rs0" and first: "heeds C Z Y k0 (?rule k0 ?p)"
    by (auto simp: Let_def k0 split: if_splits)
  have "\<forall>s\<in>slots p. ?bits s \<in> {1..200} \<and> (\<forall>c. \<forall>t<n.
      stands (settlings p) (cost N p) (pow2 (2 * int (?bits s))) c (Y (row_of tb0 c s) t) (V s t))"
    by (rule Cons.IH[OF \<open>listed p\<close> _ _ old \<open>numbered _ rs0\<close>])
      (use Cons.prems(2) in \<open>simp add: satisfies_def\<close>, use Cons.prems(3) in simp, use Cons.prems(6) in simp,
        use Cons.prems(7) cost in linarith)
  then have range: "\<And>s. s \<in> slots p \<Longrightarrow> ?bits s \<in> {1..200}" and IH: "\<And>s c t. s \<in> slots p \<Longrightarrow> t < n \<Longrightarrow>
      stands (settlings p) (cost N p) (pow2 (2 * int (?bits s))) c (Y (row_of tb0 c s) t) (V s t)" by blast+
  have "\<forall>a\<in>set (args i). ?bits a \<in> {1..200}" using args range by blast
  then have wide: "widest ?bits i \<in> {1..200}" by (cases i) auto
  then have "pow2 2 \<le> G" "G \<le> pow2 400" by (simp_all add: G_def)
  then have G: "4 \<le> G" "G \<le> pow2 400" by (simp_all only: pow2_numeral(1)[of "num.Bit0 num.One"]) simp
  have room: "cost N p + operations_of N i + (if 200 < g then 64 else 0) \<le> cost_limit" using Cons.prems(7) cost
    by linarith
  then have few: "Suc (settlings p) \<le> cost_limit" using Cons.prems(7) cost cost_def[of N p] by linarith
  then have s: "settlings p \<le> cost_limit" by simp
  have chained: "chained N i \<le> operations_of N i" by (simp add: chained_def)
  note limit = less_imp_le[OF chained_limit[OF steps(2), of i]]
  have picks: "selector_of i = Some sel \<Longrightarrow> picked Z s = pick (duration Z) \<tau> sel" for sel
    using bspec[OF Cons.prems(3) list.set_intros(1)] by (simp add: e n_def)
  have covered: "i = Leaf l \<Longrightarrow> covered l" for l by (rule Cons.prems(6)[rule_format, of s]) (simp add: e)
  have enough: "cost N p + operations_of N i \<le> cost_limit" using room by linarith
  have direct: "after (settlings p) (cost N p) G (chained N i) c (Y r t) (V s t)"
    if "heeds C Z Y r (?rule r c)" "links i \<longrightarrow> c = ?p" "t < n" for r c t
  proof -
    have "after (settlings p) (cost N p) G 0 c (Y (row_of tb0 c a) t) (V a t)" if "a \<in> set (args i)" "t < n" for c a t
      unfolding after_0
      by (rule weaken[OF IH[OF subsetD[OF args that(1)] that(2)] order_refl order_refl])
        (use that(1) in \<open>cases i; auto simp: G_def\<close>)
    then have "after (settlings p) (cost N p) G (chained N i) c (Y r t) (result A n \<tau> V i t)"
      unfolding n_def
      by (rule rule_after[OF s G that(1,2) _ picks covered enough that(3)[unfolded n_def]])
    with Cons.prems(2) \<open>t < n\<close> show ?thesis by (simp add: satisfies_def e)
  qed
  have natural: "t < n \<Longrightarrow> after (settlings p) (cost N p) G (chained N i) ?p (Y k0 t) (V s t)" for t
    by (rule direct[OF first]) simp_all
  let ?good = "\<lambda>h c r. \<forall>t<n. stands (settlings (e # p)) (cost N (e # p)) (pow2 (2 * int h)) c (Y r t) (V s t)"
  obtain a b h where tb: "tb = put tb0 s (Home ?p a b h)" and "h \<in> {1..200}" "?good h ?p a" "?good h (\<not> ?p) b"
  proof (cases "200 < g")
    case True
    with new Cons.prems(5) have tb: "tb = put tb0 s (Home ?p (Suc k0) (Suc (Suc k0)) 1)"
      and one: "obeys C Z Y (Suc k0) (Past, Settle (Here k0))"
      and two: "obeys C Z Y (Suc (Suc k0)) (Past, Flip (Here (Suc k0)))" by (auto simp: Let_def k0 g_def)
    have settle: "stands (Suc (settlings p)) (cost N p + chained N i + 64) 3 ?p (Y (Suc k0) t) (V s t)" if "t < n" for t
      using settled[OF natural[OF that, unfolded after_def] s _ growth_factor_limit[OF limit _ G(2)]] one that G(1)
        room chained
      by (simp add: obeys_def n_def)
    have "3 \<le> pow2 2" by (simp add: pow2_numeral)
    then have flip: "stands (Suc (settlings p)) (Suc (cost N p + chained N i + 64)) (3 * (1 + 4 * roundoff)) (\<not> ?p)
        (Y (Suc (Suc k0)) t) (V s t)" if "t < n" for t
      using flipped[where p = "\<not> ?p", unfolded not_not, OF settle[OF that] few _ le_pow2[OF \<open>3 \<le> pow2 2\<close>]]
        two that room chained True by (simp add: obeys_def n_def)
    show thesis
      by (rule that[OF tb]; (intro allI impI)?; (rule weaken[OF settle] | rule weaken[OF flip])?)
        (simp_all add: settlings cost True chained le_SucI pow2_numeral roundoff_def)
  next
    case False
    with new Cons.prems(5) have tb: "tb = put tb0 s (Home ?p k0 (Suc k0) g)"
      and other: "heeds C Z Y (Suc k0) (if links i then (Past, Flip (Here k0)) else ?rule (Suc k0) (\<not> ?p))"
      by (auto simp: Let_def k0 g_def)
    define j where "j = (if links i then Suc (operations_of N i) else 0)"
    have one: "after (settlings p) (cost N p) G j ?p (Y k0 t) (V s t)" if "t < n" for t
      by (rule after_mono[OF s G natural[OF that]]) (simp add: j_def chained_def)
    have two: "after (settlings p) (cost N p) G j (\<not> ?p) (Y (Suc k0) t) (V s t)" if "t < n" for t
      using after_flipped[OF s G natural[OF that] _ limit, of "\<not> ?p"] direct[of "Suc k0" "\<not> ?p" t] other that room
      by (cases "links i") (simp add: j_def chained_def obeys_def n_def, simp add: j_def chained_def)
    have enough: "stands (settlings (e # p)) (cost N (e # p)) (pow2 (2 * int g)) c x v"
      if "after (settlings p) (cost N p) G j c x v" for c x v
      by (rule weaken[OF that[unfolded after_def] _ _ growth_room[OF steps(2), of i ?bits, folded j_def G_def g_def]])
        (simp_all add: settlings cost j_def)
    have "widest ?bits i \<le> g" by (cases i rule: instr_cases) (auto simp: g_def)
    with wide False show thesis by (intro that[OF tb] allI impI enough one two) simp_all
  qed
  moreover have
    "stands (settlings (e # p)) (cost N (e # p)) (pow2 (2 * int (?bits a))) c (Y (row_of tb0 c a) t) (V a t)"
    if "a \<in> slots p" "t < n" for a c t by (rule weaken[OF IH[OF that]]) (simp_all add: settlings cost)
  moreover have "home tb c = (if c = s then Home ?p a b h else home tb0 c)" for c by (simp add: tb home_def)
  moreover have "slots (e # p) = insert s (slots p)" by (simp add: e)
  ultimately show ?case using range \<open>s \<notin> slots p\<close> by (cases ?p) (auto simp del: set_map list.set image_insert)
qed simp

subsection \<open>A program\<close>

theorem program_invariant:
  assumes "well_formed ns" and p: "translate (scope = Every_Node) st J ns = (p, outs)"
    and V: "satisfies A n \<tau> V p" and Z: "Z = scene_of p x n \<tau>"
    and "\<forall>s l. (s, Leaf l) \<in> set p \<longrightarrow> covered l" "cost N p \<le> cost_limit"
  defines "P \<equiv> prepare scope st J ns"
  obtains Y W q where "jobs P = map job_of q" "closed all_steps rows_needed W q"
    and "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils C Z Y r rule w"
    and "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      (\<forall>t<n. stands (settlings p) (cost N p) (pow2 400) (snd res) (Y (fst res) t) (V s t))) (results P) outs"
proof (rule prepare_plan[OF assms(1) p, of C "\<lambda>_. True" Z, folded P_def], goal_cases)
  case plan: (2 k tb rs Y W q)
  have n: "duration Z = n" by (simp add: Z)
  note all = lower_invariant[unfolded n, OF \<open>listed p\<close> V scene_selectors[OF \<open>listed p\<close>, of x n \<tau>, folded Z] plan(3,4)
      assms(5,6), THEN bspec]
  have "stands (settlings p) (cost N p) (pow2 400) c (Y (row_of tb c s) t) (V s t)" if "s \<in> slots p" "t < n" for s c t
    by (rule weaken[OF all[OF that(1), THEN conjunct2, rule_format, OF that(2)]])
      (use all[OF that(1), THEN conjunct1] in simp_all)
  then show thesis by (intro that[OF plan(6,7,8) list_all2_mono[OF plan(10)]]) metis
qed (simp add: preserves_def)

end

end
