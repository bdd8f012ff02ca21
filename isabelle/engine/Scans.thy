section \<open>Smooth kernels: always, eventually and until\<close>

theory Scans
  imports Pointwise
begin

definition count :: "nat \<Rightarrow> real" where "count n = real n"

definition next_offset :: "real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> nat \<Rightarrow> real"
  where "next_offset z n ks t = (if Suc t < n then ks $ Suc t else z)"

definition scan_offsets :: "bool \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> scaled \<Rightarrow> row"
  where "scan_offsets c z n whole A =
    (if flat A then zero_row else plain_scan (extreme c) z n whole (offset A))"

text \<open>A scan of masses is right if each of its steps is.\<close>

lemma scan_masses:
  assumes r: "\<And>t. t < n \<Longrightarrow> r t = scan F (z, 0) n t"
    and step: "\<And>t a. t < n \<Longrightarrow>
      f t (power h c (fst a) (next_offset z n ks t)) = power h c (fst (F t a)) (ks $ t)"
  shows "t < n \<Longrightarrow> scan f 1 n t = power h c (fst (r t)) (ks $ t)"
proof (induction t rule: backward_induct[of n])
  case (step t)
  then have "scan f 1 n (Suc t) = power h c (fst (scan F (z, 0) n (Suc t))) (next_offset z n ks t)"
    by (cases "Suc t < n") (simp_all add: next_offset_def r)
  then show ?case by (simp add: r scan_step[OF \<open>t < n\<close>] assms(2) \<open>t < n\<close>)
qed simp

subsection \<open>Always and eventually at every step\<close>

definition scan_row :: "real \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> scaled \<Rightarrow> scaled" where
  "scan_row h c z n A =
    (let ks = scan_offsets c z n True A
     in Scaled c 0 ks
      (scan_down n 1 (\<lambda>t s. let k = ks $ t in weight h c A t k + s * scale h c (next_offset z n ks t) k))
      ((count n + 1) * growth A))"

definition scan_back :: "real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> row"
  where "scan_back h n adj A R = shares h n (scan_up n 0 (\<lambda>t s. adj $ t + s * share h R t R (t - 1))) A R"

lemma (in smoothing) scan_correct:
  fixes c z n A
  defines "R \<equiv> scan_row h c z n A"
  assumes A: "holds n A v" and r: "\<And>t. t < n \<Longrightarrow> r t = scan (\<lambda>u. mix c (v u)) (z, 0) n t"
  shows "holds n R r" and "len adj \<le> n \<Longrightarrow> dot adj (slopes r) = dot (scan_back h n adj A R) (slopes v)"
proof -
  show R: "holds n R r"
    by (auto simp: R_def holds_def scan_row_def Let_def mass_def weight_eq[OF A] power_times power_mix
        intro!: scan_masses[OF r])
  have up: "up R = c" by (simp add: R_def scan_row_def Let_def)
  have step: "r t = mix c (v t) (if Suc t < n then r (Suc t) else (z, 0))" if "t < n" for t
    using that by (simp add: r scan_step[OF that])
  have "snd (r t) = part c (v t) (r t) * snd (v t) +
      (if Suc t < n then share h R (Suc t) R (Suc t - 1) * snd (r (Suc t)) else 0)" if "t < n" for t
    using that by (simp add: share_eq[OF R R] up step[OF that] snd_mix)
  moreover assume "len adj \<le> n"
  ultimately show "dot adj (slopes r) = dot (scan_back h n adj A R) (slopes v)"
    unfolding scan_back_def dot_shares[OF A R] up by (rule dot_recurrence)
qed

subsection \<open>Always and eventually at the first step alone\<close>

definition total_row :: "real \<Rightarrow> bool \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> scaled \<Rightarrow> scaled" where
  "total_row h c z n A =
    (let ks = scan_offsets c z n False A; k = ks $ 0
     in Scaled c (fold_down n (scale h c z k) (\<lambda>t s. weight h c A t k + s)) ks zero_row
      ((count n + 1) * growth A))"

definition total_back :: "real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> row" where
  "total_back h n adj A R =
    (let a = adj $ 0 / mass R 0; c = up R; k = offset R $ 0 in tabulate n (\<lambda>t. a * weight h c A t k))"

lemma (in smoothing) total_correct:
  fixes c z n A
  defines "R \<equiv> total_row h c z n A"
  assumes A: "holds n A v" and r: "r 0 = scan (\<lambda>u. mix c (v u)) (z, 0) n 0"
  shows "holds 1 R r" and "len adj \<le> 1 \<Longrightarrow> dot adj (slopes r) = dot (total_back h n adj A R) (slopes v)"
proof -
  let ?r = "scan (\<lambda>u. mix c (v u)) (z, 0) n" and ?k = "offset R $ 0"
  have "scan (\<lambda>t s. weight h c A t k + s) (power h c z k) n 0 = power h c (fst (?r 0)) k" for k
    by (rule scan_rel[where R = "\<lambda>s a. s = power h c (fst a) k"])
      (simp_all add: weight_eq[OF A] power_mix)
  then have mass: "mass R 0 = power h c (fst (r 0)) ?k" and up: "up R = c"
    by (simp_all add: R_def total_row_def Let_def mass_def fold_down_def r)
  then show "holds 1 R r" by (simp add: holds_def)
  have "power h c (fst (?r t)) ?k * snd (?r t) = (\<Sum>u\<in>{t..<n}. weight h c A u ?k * snd (v u))" for t
    by (induction t rule: backward_induct[of n])
      (simp_all add: scan_step power_snd_mix sum.atLeast_Suc_lessThan weight_eq[OF A])
  from this[of 0] have "(\<Sum>u<n. weight h c A u ?k * snd (v u)) = mass R 0 * snd (r 0)"
    by (simp add: mass r atLeast0LessThan)
  then have "dot (total_back h n adj A R) (slopes v) = adj $ 0 / mass R 0 * (mass R 0 * snd (r 0))"
    unfolding total_back_def Let_def dot_tabulate up mult.assoc sum_distrib_left[symmetric] by simp
  moreover assume "len adj \<le> 1"
  ultimately show "dot adj (slopes r) = dot (total_back h n adj A R) (slopes v)"
    by (simp add: dot_upto[OF \<open>len adj \<le> 1\<close>] mass)
qed

text \<open>Directly over an atom, as most often, one pass does the backward halves of both.\<close>

definition total_atom_back :: "real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> real \<Rightarrow> row" where
  "total_atom_back h n adj A R sign =
    (let a = sign * adj $ 0 / mass R 0; c = up R; k = offset R $ 0 in tabulate n (\<lambda>t.
      let e = excess A $ t; s = 1 / (1 + e); j = offset A $ t; rising = (if j = 0 then e else 1)
      in scale h c j k * (if c then a * rising else a * s * (rising * s))))"

lemma total_atom_back:
  assumes "A = at_most_row \<gamma> h n a b c"
  shows "total_atom_back h n adj A R = at_most_back n A (total_back h n adj A R)"
proof -
  have "up A" "base A = 1" by (simp_all add: assms at_most_row_def Let_def)
  moreover have "1 + excess A $ t \<noteq> 0" for t
  proof -
    have "0 \<le> excess A $ t" by (simp add: assms at_most_row_def Let_def)
    then show ?thesis by linarith
  qed
  ultimately have "total_atom_back h n adj A R sign $ t = at_most_back n A (total_back h n adj A R) sign $ t"
    for sign t
    by (simp add: total_atom_back_def at_most_back_def total_back_def weight_def Let_def mass_def[of A]
        mult_ac)
  then show ?thesis by (intro ext row_eqI) (simp_all add: total_atom_back_def at_most_back_def Let_def)
qed

subsection \<open>Until\<close>

definition until_offsets :: "real \<Rightarrow> nat \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> row" where
  "until_offsets z n P Q =
    (if flat P \<and> flat Q then zero_row else plain_until Larger Smaller z n (offset P) (offset Q))"

definition until_row :: "real \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> scaled" where
  "until_row h z n P Q =
    (let ks = until_offsets z n P Q
     in Scaled False 0 ks
      (scan_down n 1 (\<lambda>t s.
        let k = ks $ t; ahead = next_offset z n ks t; inner = larger (offset P $ t) ahead
        in weight h False Q t k +
          scale h False inner k / (weight h True P t inner + scale h True ahead inner / s)))
      ((count n + 1) * (growth P + growth Q)))"

text \<open>The backward half first rebuilds \<open>X\<close>, the row of ``\<open>P\<close> now, and the until at the next step''.\<close>

definition until_back :: "real \<Rightarrow> real \<Rightarrow> nat \<Rightarrow> row \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> scaled \<Rightarrow> row \<times> row" where
  "until_back h z n adj P Q R =
    (let X = join_row h True z n 1 n P R;
         kept = tabulate n (\<lambda>t. share h X t R t);
         C = scan_up n 0 (\<lambda>t s. adj $ t + s * (kept $ (t - 1) * share h R t X (t - 1)))
     in (tabulate n (\<lambda>t. C $ t * (kept $ t * share h P t X t)), shares h n C Q R))"

lemma (in smoothing) until_correct:
  fixes z n P Q
  defines "R \<equiv> until_row h z n P Q"
  assumes P: "holds n P p" and Q: "holds n Q q"
    and r: "\<And>t. t < n \<Longrightarrow> r t = scan (\<lambda>u a. mix False (q u) (mix True (p u) a)) (z, 0) n t"
  shows "holds n R r"
    and "len adj \<le> n \<Longrightarrow> dot adj (slopes r) =
      dot (fst (until_back h z n adj P Q R)) (slopes p) + dot (snd (until_back h z n adj P Q R)) (slopes q)"
proof -
  have turn: "power h c a k / power h (\<not> c) v a = power h c v k" for c a k v
    by (simp add: power_def algebra_simps flip: exp_diff)
  have sum: "power h True (fst a) k + power h True (fst b) k = power h True (fst (mix True a b)) k"
    for a b k by (simp add: power_mix)
  show R: "holds n R r"
    unfolding holds_def
    by (simp add: R_def until_row_def Let_def mass_def, intro allI impI scan_masses[OF r])
      (simp_all add: weight_eq[OF P] weight_eq[OF Q] turn[of True, simplified]
        turn[of False, simplified] sum power_mix[of False])
  have up: "\<not> up R" by (simp add: R_def until_row_def Let_def)
  define x where "x t = mix True (p t) (if Suc t < n then r (Suc t) else (z, 0))" for t
  define X where "X = join_row h True z n 1 n P R"
  have X: "holds n X x"
    unfolding X_def by (rule join_correct(1)[OF P, where w = r]) (simp_all add: R x_def joined_def)
  have step: "r t = mix False (q t) (x t)" if "t < n" for t
    using that by (simp add: x_def r scan_step[OF that])
  define kept where "kept = tabulate n (\<lambda>t. share h X t R t)"
  have "snd (r t) =
      (kept $ t * share h P t X t * snd (p t) + part False (q t) (r t) * snd (q t)) +
      (if Suc t < n then kept $ (Suc t - 1) * share h R (Suc t) X (Suc t - 1) * snd (r (Suc t)) else 0)"
    if "t < n" for t
  proof -
    have "up X" by (simp add: X_def)
    have "snd (r t) = part False (q t) (r t) * snd (q t) + part False (x t) (r t) * snd (x t)"
      by (simp add: step that snd_mix)
    moreover have "snd (x t) = part True (p t) (x t) * snd (p t) +
        (if Suc t < n then part True (r (Suc t)) (x t) * snd (r (Suc t)) else 0)"
      by (simp add: x_def snd_mix)
    ultimately show ?thesis
      using that
      by (simp add: kept_def share_eq[OF X R] share_eq[OF P X] share_eq[OF R X] up \<open>up X\<close> algebra_simps)
  qed
  moreover assume "len adj \<le> n"
  ultimately have "dot adj (slopes r) =
      (\<Sum>t<n. scan_up n 0 (\<lambda>t s. adj $ t + s * (kept $ (t - 1) * share h R t X (t - 1))) $ t *
        (kept $ t * share h P t X t * snd (p t) + part False (q t) (r t) * snd (q t)))"
    by (rule dot_recurrence)
  then show "dot adj (slopes r) =
      dot (fst (until_back h z n adj P Q R)) (slopes p) + dot (snd (until_back h z n adj P Q R)) (slopes q)"
    unfolding until_back_def Let_def X_def[symmetric] kept_def[symmetric]
    by (simp add: dot_shares[OF Q R] up distrib_left sum.distrib mult.assoc)
qed

end
