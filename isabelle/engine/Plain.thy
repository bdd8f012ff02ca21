section \<open>The plain engine: one number a step\<close>

theory Plain
  imports Row Compile
begin

text \<open>This engine computes truth, the unsmoothed loss and the error bounds.\<close>

datatype blend = Larger | Smaller | Soft

definition larger :: "real \<Rightarrow> real \<Rightarrow> real" where "larger a b = (if a \<le> b then b else a)"

lemma larger_max [simp]: "larger = max"
  by (simp add: fun_eq_iff larger_def max_def)

definition blend :: "blend \<Rightarrow> real \<Rightarrow> real \<Rightarrow> real" where
  "blend m a b = (case m of Larger \<Rightarrow> larger a b | Smaller \<Rightarrow> if a \<le> b then a else b | Soft \<Rightarrow> smax 1 a b)"

lemma blend_simps [simp]: "blend Larger = max" "blend Smaller = min" "blend Soft = smax 1"
  by (simp_all add: fun_eq_iff blend_def min_def)

text \<open>Rows have \<open>n\<close> steps, of which the first \<open>m\<close> are computed, and \<open>z\<close> stands past their end.\<close>

definition "plain_shift z n d m a = tabulate m (\<lambda>t. if t + d < n then a $ (t + d) else z)"

definition "plain_join f z n d m a b = tabulate m (\<lambda>t. joined (blend f) z n d (cell a) (cell b) t)"

declare joined_def [code_unfold]

definition "plain_scan f z n whole a =
  (if whole then scan_down n z (\<lambda>t r. blend f (a $ t) r)
   else let first = fold_down n z (\<lambda>t r. blend f (a $ t) r) in tabulate 1 (\<lambda>_. first))"

definition "plain_until f g z n a b = scan_down n z (\<lambda>t r. blend g (b $ t) (blend f (a $ t) r))"

definition plain_kernel ::
  "blend \<Rightarrow> blend \<Rightarrow> real \<Rightarrow> (nat \<Rightarrow> leaf \<Rightarrow> row) \<Rightarrow> nat \<Rightarrow> (nat \<Rightarrow> row) \<Rightarrow> instr \<Rightarrow> bool \<Rightarrow> row" where
  "plain_kernel f g E leaf n env i whole =
    (let m = extent n whole; op = (\<lambda>c. if c then f else g); z = (\<lambda>c. if c then 0 else E) in case i of
      Leaf l \<Rightarrow> leaf m l
    | Unary (Shift c d) a \<Rightarrow> plain_shift (z c) n d m (env a)
    | Unary (Scan c) a \<Rightarrow> plain_scan (op c) (z c) n whole (env a)
    | Binary (Join c d) a b \<Rightarrow> plain_join (op c) (z c) n d m (env a) (env b)
    | Binary (Until_Scan c) a b \<Rightarrow> plain_until f g (z c) n (env a) (env b))"

definition plain_run :: "blend \<Rightarrow> blend \<Rightarrow> real \<Rightarrow> (nat \<Rightarrow> leaf \<Rightarrow> row) \<Rightarrow> nat \<Rightarrow> program \<Rightarrow> row table"
  where "plain_run f g E leaf n P = execute (plain_kernel f g E leaf n) zero_row (plan P)"

definition "plain_value f g E leaf n P =
  (if n = 0 then E else get zero_row (plain_run f g E leaf n P) (root_slot P) $ 0)"

text \<open>\<open>each_output\<close> is \<open>map\<close> over the nodes in their order, without deep recursion.\<close>

definition each_output :: "(nat \<Rightarrow> row) \<Rightarrow> program \<Rightarrow> row list"
  where "each_output f P = fold (\<lambda>s rows. f s # rows) (outputs P) []"

lemma each_output_map: "each_output f P = map f (rev (outputs P))"
proof -
  have "fold (\<lambda>s rows. f s # rows) ss rows = map f (rev ss) @ rows" for ss rows
    by (induction ss arbitrary: rows) simp_all
  then show ?thesis by (simp add: each_output_def)
qed

lemma instr_cases:
  obtains (leaf) l where "i = Leaf l" | (shift) c d a where "i = Unary (Shift c d) a"
    | (scan) c a where "i = Unary (Scan c) a" | (join) c d a b where "i = Binary (Join c d) a b"
    | (until) c a b where "i = Binary (Until_Scan c) a b"
  by (metis instr.exhaust unary.exhaust binary.exhaust)

locale plain_algebra =
  fixes A :: "real algebra" and f g E leaf
  assumes operations: "both A = blend f" "either A = blend g" "yes A = 0" "no A = E"
    and leaf: "t < m \<Longrightarrow> leaf m l $ t = leaf_value A l t"
begin

lemma associative: "associative A"
  by (cases f; cases g)
    (simp_all add: associative_def link_def operations smax_assoc max.assoc min.assoc)

lemma kernel_correct:
  assumes "t < extent n w" "0 < n"
    and "\<And>c u. c \<in> set (args i) \<Longrightarrow> u < extent n (w \<or> looks_ahead i) \<Longrightarrow> env c $ u = V c u"
  shows "plain_kernel f g E leaf n env i w $ t = result A n V i t"
proof -
  have "t < n" using assms(1,2) by (simp add: extent_def split: if_splits)
  have link: "link A c = blend (if c then f else g)" "final A c = (if c then 0 else E)" for c
    by (simp_all add: link_def final_def operations)
  have "i = Binary (Join c d) a b \<Longrightarrow> t + d < n \<Longrightarrow> env b $ (t + d) = V b (t + d)" for c d a b
    using assms(1) by (intro assms(3)) (auto simp: extent_def looks_ahead_def)
  moreover have "c \<in> set (args i) \<Longrightarrow> env c $ 0 = V c 0" for c
    using assms(2) by (intro assms(3)) (simp_all add: extent_def)
  ultimately show ?thesis
    using assms \<open>t < n\<close>
    by (cases i rule: instr_cases; cases w)
      (auto simp: plain_kernel_def clip_def looks_ahead_def extent_def link operations leaf joined_def
        plain_shift_def plain_scan_def plain_join_def plain_until_def fold_down_def
        split del: if_split intro!: scan_cong if_cong)
qed

lemma run_correct:
  assumes "computes A n V W P" "0 < n" "s \<in> slots (plan P)" "t < extent n (W s)"
  shows "get zero_row (plain_run f g E leaf n P) s $ t = V s t"
proof -
  let ?good = "\<lambda>s r. \<forall>t<extent n (W s). r $ t = V s t"
  have "?good s (get zero_row (execute (plain_kernel f g E leaf n) zero_row (rev (rev (plan P)))) s)"
  proof (rule execute_correct[where good = ?good and W = W and K = UNIV])
    fix s i env
    assume "(s, i, W s) \<in> set (rev (plan P))"
      and args: "\<forall>c\<in>set (args i). c < s \<and> c \<in> UNIV \<and> (W s \<or> looks_ahead i \<longrightarrow> W c) \<and> ?good c (env c)"
    then have "V s = result A n V i" using assms(1) by (auto simp: computes_def)
    moreover have "env c $ u = V c u" if "c \<in> set (args i)" "u < extent n (W s \<or> looks_ahead i)" for c u
      using bspec[OF args that(1)] that(2) \<open>0 < n\<close> by (auto simp: extent_def split: if_splits)
    ultimately show "?good s (plain_kernel f g E leaf n env i (W s))"
      using kernel_correct[OF _ \<open>0 < n\<close>] by simp
  qed (use assms in \<open>simp_all add: computes_def\<close>)
  with assms(4) show ?thesis by (simp add: plain_run_def)
qed

theorem value_correct:
  assumes "well_formed ns"
  shows "plain_value f g E leaf n (prepare (strict A) ns) = meaning A n (formula_of ns) 0"
  by (rule build_correct[OF associative assms prepare_def, of n])
    (simp add: plain_value_def run_correct extent_def meaning_past operations)

theorem rows_correct:
  assumes "well_formed ns" "P = prepare_all (strict A) ns"
  shows "list_all2 (\<lambda>s \<phi>. \<forall>t<n. get zero_row (plain_run f g E leaf n P) s $ t = meaning A n \<phi> t)
    (rev (outputs P)) (formulas ns)"
  by (rule build_correct[OF associative assms(1) assms(2)[unfolded prepare_all_def], of n])
    (simp add: list_all2_conv_all_nth run_correct extent_def)

end

end
