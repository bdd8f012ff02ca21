section \<open>Faster code for the common case\<close>

theory Fast_Paths
  imports Engine
begin

text \<open>Overloaded constants get names at the type of reals, so that the code holds no dictionaries.\<close>

definition exp_real :: "real \<Rightarrow> real" where [code_abbrev]: "exp_real = exp"

definition log_real :: "real \<Rightarrow> real" where [code_abbrev]: "log_real = ln"

text \<open>Applied to one argument, as in a scan, these two would allocate a closure at every step.\<close>

lemma in_place [code_unfold]:
  "larger a = (\<lambda>b. let x = a; y = b in if y < x then x else y)"
  "blend m a = (\<lambda>b. let x = a; y = b in case m of
    Larger \<Rightarrow> if y < x then x else y | Smaller \<Rightarrow> if x < y then x else y | Soft \<Rightarrow> smax 1 x y)"
  by (auto simp: fun_eq_iff split: blend.split)

lemma max_larger [code_unfold]: "max = larger"
  by simp

text \<open>
  OCaml moves no test out of a loop. Each theorem below does that for one kernel, mostly for rows whose
  offsets are all 0, and \<open>when_else\<close> makes it a code equation that falls back on the definition.
\<close>

lemma when_else: "c \<longrightarrow> x = a \<Longrightarrow> x = b \<Longrightarrow> x = (if c then a else b)"
  by simp

definition dense :: "nat \<Rightarrow> scaled \<Rightarrow> bool"
  where "dense m R \<longleftrightarrow> flat R \<and> m \<le> len (excess R)"

text \<open>
  These three pass a reader to a loop \<open>K\<close>. They are unfolded when code is generated, which leaves one copy
  of the loop for each case.
\<close>

definition with_weights :: "bool \<Rightarrow> scaled \<Rightarrow> ((nat \<Rightarrow> real) \<Rightarrow> 'a) \<Rightarrow> 'a" where
  [code_unfold]: "with_weights c A K = (let b = base A; r = excess A in
    if c = up A then K (\<lambda>t. b + peek r t) else K (\<lambda>t. 1 / (b + peek r t)))"

definition with_shares :: "scaled \<Rightarrow> scaled \<Rightarrow> ((nat \<Rightarrow> nat \<Rightarrow> real) \<Rightarrow> 'a) \<Rightarrow> 'a" where
  [code_unfold]: "with_shares A R K = (let a = base A; x = excess A; b = base R; y = excess R in
    if up R = up A then K (\<lambda>u t. (a + peek x u) / (b + peek y t))
    else K (\<lambda>u t. 1 / ((a + peek x u) * (b + peek y t))))"

definition with_margins :: "nat \<Rightarrow> row \<Rightarrow> row \<Rightarrow> real \<Rightarrow> ((nat \<Rightarrow> real) \<Rightarrow> 'a) \<Rightarrow> 'a" where
  [code_unfold]: "with_margins m a b c K =
    (if len b = 0 \<and> m \<le> len a then K (\<lambda>t. peek a t + c)
     else if len a = 0 \<and> m \<le> len b then K (\<lambda>t. c - peek b t)
     else K (\<lambda>t. difference a b c t))"

lemma flat_offset [simp]: "flat R \<Longrightarrow> offset R $ t = 0"
  by (simp add: flat_def cell_past)

lemma with_weights: "flat A \<Longrightarrow> with_weights c A K = K (\<lambda>t. weight h c A t 0)"
  by (cases c; cases "up A") (simp_all add: with_weights_def weight_def mass_def)

lemma with_shares: "flat A \<Longrightarrow> flat R \<Longrightarrow> with_shares A R K = K (\<lambda>u t. share h A u R t)"
  by (cases "up R"; cases "up A") (simp_all add: with_shares_def share_def weight_def mass_def)

lemma with_margins [simp]: "with_margins m a b c K = K (difference a b c)"
  by (simp add: with_margins_def difference_def[abs_def] cell_past)

text \<open>Each addition of a sum waits for the one before, so taking two terms a step is faster.\<close>

definition sum_pairs :: "nat \<Rightarrow> real \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> real" where
  [code_unfold]: "sum_pairs n z f = (let k = half n in
    fold_down k (if is_odd n then f (k + k) + z else z) (\<lambda>t s. s + (f t + f (k + t))))"

lemma sum_pairs: "sum_pairs n z f = fold_down n z (\<lambda>t s. f t + s)"
proof -
  have sum: "scan (\<lambda>t s. g t + s) y m t = (\<Sum>u\<in>{t..<m}. g u) + y" for g and y :: real and m t
    by (induction t rule: backward_induct[of m]) (simp_all add: scan_step sum.atLeast_Suc_lessThan)
  have halves: "(\<Sum>u\<in>{0..<k + j}. f u) = (\<Sum>u\<in>{0..<k}. f u) + (\<Sum>u\<in>{0..<j}. f (k + u))" for k j
    by (induction j) simp_all
  have swap: "(\<lambda>t s. s + g t) = (\<lambda>t s. g t + s)" for g :: "nat \<Rightarrow> real" by (simp add: add.commute)
  define k where "k = half n"
  have "(\<Sum>u\<in>{0..<n}. f u) = (\<Sum>u\<in>{0..<k + k + (if is_odd n then 1 else 0)}. f u)"
    unfolding k_def half_odd[symmetric] ..
  then show ?thesis
    unfolding sum_pairs_def Let_def k_def[symmetric] fold_down_def swap sum
    by (cases "is_odd n") (simp_all add: halves sum.distrib)
qed

subsection \<open>Atoms\<close>

theorem at_most_offsets_code [code]:
  "at_most_offsets limit m a b c = with_margins m a b c (\<lambda>d.
    if sum_pairs m 0 (\<lambda>t. let x = d t - limit in \<bar>x\<bar> + x) = 0 then zero_row
    else tabulate m (\<lambda>t. let x = d t in if x \<le> limit then 0 else x))"
  by (simp add: at_most_offsets_def sum_pairs)

theorem at_most_row_code [code]:
  "at_most_row \<gamma> h m a b c =
    (let ks = at_most_offsets (flat_limit * \<gamma>) m a b c
     in Scaled True 1 ks
      (if len ks = 0 then with_margins m a b c (\<lambda>d. tabulate_exp m (\<lambda>t. h * d t))
       else with_margins m a b c (\<lambda>d. tabulate_exp m (\<lambda>t. (if ks $ t = 0 then h else - h) * d t)))
      (1 + 1))"
  by (simp add: at_most_row_def Let_def cell_past)

theorem hard_leaf_code [code]:
  "hard_leaf E X m l = (case l of
      Const c \<Rightarrow> tabulate m (\<lambda>_. if c then 0 else E)
    | At_Most a b \<Rightarrow> let u = row_of X a; v = row_of X b; c = number_of a - number_of b
        in with_margins m u v c (\<lambda>d. tabulate m (\<lambda>t. larger (d t) 0))
    | Differs a b \<Rightarrow> differs_row 0 m (row_of X a) (row_of X b) (number_of a - number_of b))"
  by (cases l) simp_all

theorem at_most_back_fast:
  "dense m R \<and> m \<le> len adj \<longrightarrow> at_most_back m R adj sign =
    (let r = excess R in tabulate m (\<lambda>t. let e = peek r t in sign * peek adj t * (e / (1 + e))))"
  by (simp add: at_most_back_def dense_def Let_def)

subsection \<open>Shifts and joins\<close>

theorem plain_shift_fast:
  "n \<le> len a \<longrightarrow> plain_shift z n d m a = tabulate m (\<lambda>t. if t + d < n then peek a (t + d) else z)"
  by (simp add: plain_shift_def cong: if_cong)

theorem shares_fast:
  "dense m A \<and> dense m R \<and> m \<le> len adj \<longrightarrow>
    shares h m adj A R = with_shares A R (\<lambda>s. tabulate m (\<lambda>t. peek adj t * s t t))"
  by (simp add: shares_def dense_def with_shares[where h = h])

theorem join_row_fast:
  "dense m A \<and> dense (if d = 0 then m else n) B \<and> (z = 0 \<or> \<not> c) \<longrightarrow> join_row h c z n d m A B =
    Scaled c 0 zero_row (let last = scale h c z 0 in with_weights c A (\<lambda>v. with_weights c B (\<lambda>w.
      tabulate m (\<lambda>t. v t + (if t + d < n then w (t + d) else if t + d = n then last else 0)))))
      (growth A + growth B)"
  by (simp add: join_row_def join_offsets_def dense_def with_weights[where h = h] Let_def cong: if_cong)

theorem join_back_fast:
  "dense (if d = 0 then m else n) B \<and> dense m R \<and> m \<le> len adj \<longrightarrow> join_back h n d m adj B R =
    later n d (with_shares B R (\<lambda>s. tabulate m (\<lambda>t. if t + d < n then peek adj t * s (t + d) t else 0)))"
  by (simp add: join_back_def dense_def with_shares[where h = h] cong: if_cong)

subsection \<open>Scans\<close>

theorem plain_scan_fast:
  "\<not> whole \<and> n \<le> len a \<longrightarrow> plain_scan f z n whole a =
    (let first = (case f of
         Larger \<Rightarrow> fold_down n z (\<lambda>t r. blend Larger (peek a t) r)
       | Smaller \<Rightarrow> fold_down n z (\<lambda>t r. blend Smaller (peek a t) r)
       | Soft \<Rightarrow> fold_down n z (\<lambda>t r. smax 1 (peek a t) r))
     in tabulate 1 (\<lambda>_. first))"
  by (cases f) (simp_all add: plain_scan_def)

theorem scan_row_fast:
  "dense n A \<longrightarrow> scan_row h c z n A = Scaled c 0 zero_row
    (with_weights c A (\<lambda>w. scan_down n (scale h c z 0) (\<lambda>t s. w t + s))) ((count n + 1) * growth A)"
proof -
  have "t < n \<Longrightarrow> scan (\<lambda>t s. w t + s * power h c (next_offset z n zero_row t) 0) 1 n t =
      scan (\<lambda>t s. w t + s) (power h c z 0) n t" for w t
  proof (induction t rule: backward_induct[of n])
    case (step t)
    then show ?case
      by (cases "Suc t < n") (simp_all add: scan_step[OF \<open>t < n\<close>] next_offset_def[of _ _ _ t])
  qed simp
  then show ?thesis
    by (simp add: scan_row_def scan_offsets_def dense_def with_weights[where h = h] scan_down_def
        tabulate_def)
qed

theorem scan_back_fast:
  "dense n R \<and> n \<le> len adj \<longrightarrow> scan_back h n adj A R =
    shares h n (with_shares R R (\<lambda>q. scan_up n 0 (\<lambda>t s. peek adj t + s * q t (t - 1)))) A R"
  by (simp add: scan_back_def dense_def with_shares[where h = h])

theorem total_row_fast:
  "dense n A \<longrightarrow> total_row h c z n A =
    Scaled c (with_weights c A (\<lambda>w. sum_pairs n (scale h c z 0) w)) zero_row zero_row
      ((count n + 1) * growth A)"
  by (simp add: total_row_def sum_pairs scan_offsets_def dense_def with_weights[where h = h])

theorem total_back_fast:
  "dense n A \<and> flat R \<longrightarrow> total_back h n adj A R =
    (let a = adj $ 0 / mass R 0 in with_weights (up R) A (\<lambda>w. tabulate n (\<lambda>t. a * w t)))"
  by (simp add: total_back_def dense_def with_weights[where h = h] Let_def)

theorem total_atom_back_fast:
  "dense n A \<and> flat R \<longrightarrow> total_atom_back h n adj A R sign =
    (let a = sign * adj $ 0 / mass R 0; r = excess A in
     if up R then tabulate n (\<lambda>t. a * peek r t)
     else tabulate n (\<lambda>t. let e = peek r t; s = 1 / (1 + e) in a * s * (e * s)))"
  by (simp add: total_atom_back_def dense_def Let_def mult_ac)

text \<open>With offsets, these two take their \<open>exp\<close>s a row at a time.\<close>

definition scales :: "real \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> real \<Rightarrow> row" where
  "scales h c n ks k =
    (if c then tabulate_exp n (\<lambda>t. (peek ks t - k) * h) else tabulate_exp n (\<lambda>t. (k - peek ks t) * h))"

lemma cell_scales [simp]: "t < n \<Longrightarrow> scales h c n ks k $ t = power h c (ks $ t) k"
  by (simp add: scales_def power_def)

theorem total_row_offsets:
  "n \<le> len (offset A) \<and> n \<le> len (excess A) \<longrightarrow> total_row h c z n A =
    (let ks = scan_offsets c z n False A; k = ks $ 0; S = scales h c n (offset A) k
     in Scaled c (with_weights c A (\<lambda>w. fold_down n (scale h c z k) (\<lambda>t s. w t * peek S t + s))) ks
      zero_row ((count n + 1) * growth A))"
proof -
  let ?w = "\<lambda>t. weight h c A t (offset A $ t)"
  have "with_weights c A K = K ?w" for K :: "(nat \<Rightarrow> real) \<Rightarrow> real"
    by (cases c; cases "up A") (simp_all add: with_weights_def weight_def mass_def)
  moreover have "fold_down n y (\<lambda>t s. ?w t * scales h c n (offset A) k $ t + s) =
      fold_down n y (\<lambda>t s. weight h c A t k + s)" for y k
    unfolding fold_down_def by (rule scan_cong) (simp add: weight_def Let_def)
  ultimately show ?thesis by (simp only: total_row_def Let_def peek_def simp_thms)
qed

theorem total_atom_back_offsets:
  "n \<le> len (offset A) \<and> n \<le> len (excess A) \<longrightarrow> total_atom_back h n adj A R sign =
    (let a = sign * adj $ 0 / mass R 0; c = up R; ks = offset A; r = excess A;
         S = scales h c n ks (offset R $ 0)
     in tabulate n (\<lambda>t. let e = peek r t; rising = (if peek ks t = 0 then e else 1)
      in peek S t * (if c then a * rising else let s = 1 / (1 + e) in a * s * (rising * s))))"
  by (simp add: total_atom_back_def Let_def tabulate_def)

theorem until_row_fast:
  "dense n P \<and> dense n Q \<and> z = 0 \<longrightarrow> until_row h z n P Q = Scaled False 0 zero_row
    (with_weights True P (\<lambda>p. with_weights False Q (\<lambda>q. scan_down n 1 (\<lambda>t s. q t + 1 / (p t + 1 / s)))))
    ((count n + 1) * (growth P + growth Q))"
  by (simp add: until_row_def until_offsets_def next_offset_def dense_def with_weights[where h = h]
      cong: if_cong)

theorem until_back_code [code]:
  "until_back h z n adj P Q R =
    (let X = join_row h True z n 1 n P R in
     if dense n X \<and> dense n R \<and> dense n P then
       let kept = with_shares X R (\<lambda>s. tabulate n (\<lambda>t. s t t));
           C = with_shares R X (\<lambda>q. scan_up n 0 (\<lambda>t s. let u = t - 1 in adj $ t + s * (peek kept u * q t u)))
       in (with_shares P X (\<lambda>s. tabulate n (\<lambda>t. peek C t * (peek kept t * s t t))), shares h n C Q R)
     else
       let kept = tabulate n (\<lambda>t. share h X t R t);
           C = scan_up n 0 (\<lambda>t s. adj $ t + s * (kept $ (t - 1) * share h R t X (t - 1)))
       in (tabulate n (\<lambda>t. C $ t * (kept $ t * share h P t X t)), shares h n C Q R))"
  by (simp add: until_back_def dense_def with_shares[where h = h] Let_def del: cell_tabulate)

lemmas [code] =
  when_else[OF at_most_back_fast at_most_back_def]
  when_else[OF plain_shift_fast plain_shift_def]
  when_else[OF shares_fast shares_def]
  when_else[OF join_row_fast join_row_def]
  when_else[OF join_back_fast join_back_def]
  when_else[OF plain_scan_fast plain_scan_def]
  when_else[OF scan_row_fast scan_row_def]
  when_else[OF scan_back_fast scan_back_def]
  when_else[OF total_row_fast when_else[OF total_row_offsets total_row_def]]
  when_else[OF total_back_fast total_back_def]
  when_else[OF total_atom_back_fast when_else[OF total_atom_back_offsets total_atom_back_def]]
  when_else[OF until_row_fast until_row_def]

end
