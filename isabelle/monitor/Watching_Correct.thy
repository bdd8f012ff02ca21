section \<open>The monitor forgets nothing that it needs\<close>

theory Watching_Correct
  imports Watching
begin

primrec watch_after :: "watcher \<Rightarrow> stamps \<Rightarrow> (nat \<Rightarrow> row) \<Rightarrow> nat \<Rightarrow> watch \<times> standing list" where
  "watch_after w \<tau> R 0 = (new_watch, [])"
| "watch_after w \<tau> R (Suc m) = watch_step w (\<tau> m) (R m) (fst (watch_after w \<tau> R m))"

definition judge_trace :: "maths \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> (nat \<Rightarrow> row) \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> weighing \<Rightarrow> residue"
  where "judge_trace M n \<tau> R wary t = judge_step M (shifted n \<tau>) n \<tau> R (R 0) wary t (R t)"

lemma progress_cong: "\<forall>a\<in>set_plan p. J a = K a \<Longrightarrow> progress J k now p m = progress K k now p m"
  by (induction p arbitrary: m) (simp_all add: ball_Un)

lemma progress_to_cong:
  "\<forall>t<k. \<forall>a\<in>set_plan p. J t a = K t a \<Longrightarrow> progress_to J \<tau> p k = progress_to K \<tau> p k"
  by (induction k) (simp_all add: progress_cong[of p "J _" "K _"])

lemma set_shifting_sides:
  "a \<in> set (shifting_sides ps) \<longleftrightarrow> has_shift a \<and> (\<exists>p\<in>set ps. \<exists>w\<in>set_plan p. a = left_side w \<or> a = right_side w)"
proof -
  have "set (plan_atoms p xs) = set_plan p \<union> set xs" for p :: "weighing plan" and xs by (induction p arbitrary: xs) auto
  then have atoms: "set (fold plan_atoms ps xs) = (\<Union>p\<in>set ps. set_plan p) \<union> set xs" for xs
    by (induction ps arbitrary: xs) auto
  define add where "add a xs = (if has_shift a then a # xs else xs)" for a xs
  have "a \<in> set (add b xs) \<longleftrightarrow> has_shift a \<and> a = b \<or> a \<in> set xs" for b xs by (auto simp: add_def)
  then have "a \<in> set (fold (\<lambda>w xs. add (left_side w) (add (right_side w) xs)) ws xs) \<longleftrightarrow>
      has_shift a \<and> (\<exists>w\<in>set ws. a = left_side w \<or> a = right_side w) \<or> a \<in> set xs" for ws xs
    by (induction ws arbitrary: xs) (simp_all, blast)
  then show ?thesis unfolding shifting_sides_def add_def[symmetric] Let_def by (simp add: atoms)
qed

locale watching =
  fixes M :: maths and k :: nat and ps :: "weighing plan list" and N \<tau> and R :: "nat \<Rightarrow> row"
  assumes stamps_rise: "rising N \<tau>"
begin

abbreviation "shifting \<equiv> shifting_sides ps"

definition after :: "(nat \<Rightarrow> weighing \<Rightarrow> residue) \<Rightarrow> nat \<Rightarrow> residue list \<times> recall list" where
  "after J t = (if t = 0 then ([], []) else (map (\<lambda>p. fst (progress_to J \<tau> p t)) ps, map (\<lambda>p. fst (snd (progress_to J \<tau> p t))) ps))"

lemma after_step: "progress_all (J t) t (\<tau> t) ps (snd (after J t)) = after J (Suc t)"
proof -
  have "progress_all (J t) t (\<tau> t) qs (if t = 0 then [] else map (\<lambda>p. fst (snd (progress_to J \<tau> p t))) qs) =
      (map (\<lambda>p. fst (progress_to J \<tau> p (Suc t))) qs, map (\<lambda>p. fst (snd (progress_to J \<tau> p (Suc t)))) qs)" for qs
    by (cases "t = 0"; induction qs) (simp_all add: case_prod_beta)
  from this[of ps] show ?thesis by (simp add: after_def split: if_splits)
qed

lemma after_steps_on:
  assumes "\<And>t p w. i \<le> t \<Longrightarrow> t < j \<Longrightarrow> p \<in> set ps \<Longrightarrow> w \<in> set_plan p \<Longrightarrow> K t w = J t w"
    and "\<And>t. i \<le> t \<Longrightarrow> t < j \<Longrightarrow> \<kappa> t = \<tau> t" "snd state = snd (after J i)" "i < j"
  shows "fold (\<lambda>t state. progress_all (K t) t (\<kappa> t) ps (snd state)) [i..<j] state = after J j"
proof -
  have "progress_all (K t) t now qs ms = progress_all (J t) t now qs ms" if "i \<le> t" "t < j" "set qs \<subseteq> set ps" for t now qs ms
  proof -
    have "p \<in> set ps \<Longrightarrow> progress (K t) t now p m = progress (J t) t now p m" for p m
      using assms(1)[OF that(1,2), of p] by (intro progress_cong) simp
    with that(3) show ?thesis by (induction qs arbitrary: ms) simp_all
  qed
  note same = this[OF _ _ order_refl]
  have "i < l \<Longrightarrow> l \<le> j \<Longrightarrow> fold (\<lambda>t state. progress_all (K t) t (\<kappa> t) ps (snd state)) [i..<l] state = after J l" for l
  proof (induction l)
    case (Suc l)
    then show ?case by (cases "i = l") (simp_all add: same assms(2,3) after_step)
  qed simp
  with assms(4) show ?thesis by simp
qed

lemma after_cong: "(\<And>t p w. t < j \<Longrightarrow> p \<in> set ps \<Longrightarrow> w \<in> set_plan p \<Longrightarrow> K t w = J t w) \<Longrightarrow> after K j = after J j"
  by (simp add: after_def progress_to_cong[of j _ K J])

definition final_step :: "nat \<Rightarrow> nat \<Rightarrow> bool" where "final_step n t \<longleftrightarrow> (\<forall>a\<in>set shifting. side_known n \<tau> a t)"

lemma final_step_stays:
  assumes "final_step n t" "t < n" "n \<le> n'" "n' \<le> N"
  shows "final_step n' t"
    and "p \<in> set ps \<Longrightarrow> w \<in> set_plan p \<Longrightarrow> judge_trace M n' \<tau> R wary t w = judge_trace M n \<tau> R False t w"
proof -
  note stays = side_known_stays[OF rising_prefix[OF stamps_rise assms(4)] assms(3,2)]
  with assms(1) show "final_step n' t" by (simp add: final_step_def)
  assume "p \<in> set ps" "w \<in> set_plan p"
  with assms(1) have "side_known n \<tau> (left_side w) t" "side_known n \<tau> (right_side w) t"
    unfolding final_step_def Ball_def set_shifting_sides using without_shift by blast+
  with stays show "judge_trace M n' \<tau> R wary t w = judge_trace M n \<tau> R False t w"
    by (cases w) (simp add: judge_trace_def judge_step_def)
qed

primrec keeps :: "nat \<Rightarrow> watch \<Rightarrow> bool" where
  "keeps n (Watch m now x\<^sub>0 h c ms d) \<longleftrightarrow> m = n \<and> (0 < n \<longrightarrow> x\<^sub>0 = R 0) \<and> h = steps_between \<tau> R c n \<and> c \<le> d \<and> d \<le> n \<and>
    (\<forall>t<d. final_step n t) \<and> ms = snd (after (judge_trace M n \<tau> R False) d) \<and>
    (\<forall>a\<in>set shifting. \<forall>n' t. n \<le> n' \<longrightarrow> n' \<le> N \<longrightarrow> d \<le> t \<longrightarrow> t < n' \<longrightarrow> c \<le> earliest_read (shifted n' \<tau>) a t)"

lemma watch_step_keeps:
  assumes "keeps m w" "m < N"
  defines "J \<equiv> judge_trace M (Suc m) \<tau> R"
  shows "keeps (Suc m) (fst (watch_step (Watcher M k ps shifting) (\<tau> m) (R m) w)) \<and>
    snd (watch_step (Watcher M k ps shifting) (\<tau> m) (R m) w) =
      standings (k \<le> m) (fst (after (J False) (Suc m))) (fst (after (J True) (Suc m)))"
proof -
  obtain now x\<^sub>0 c ms d where w: "w = Watch m now x\<^sub>0 (steps_between \<tau> R c m) c ms d" using assms(1) by (cases w) auto
  note was = assms(1)[unfolded w keeps.simps]
  define h where "h = steps_between \<tau> R c (Suc m)"
  define hop where "hop = hop_kept h m"
  define \<kappa> where "\<kappa> u = fst (step_kept h m u)" for u
  define S where "S u = snd (step_kept h m u)" for u
  define on where "on wary = (\<lambda>t state :: residue list \<times> recall list.
    progress_all (judge_step M hop (Suc m) \<kappa> S (R 0) wary t (S t)) t (\<kappa> t) ps (snd state))" for wary
  define ready where "ready = takeWhile (\<lambda>t. list_all (\<lambda>a. all_come hop (Suc m) \<kappa> a t) shifting) [d..<Suc m]"
  define d' where "d' = d + length ready"
  define state where "state = fold (on False) ready ([], ms)"
  define needed where "needed = fold (\<lambda>a. min (earliest_read hop a (min d' m))) shifting d'"
  from was have "c \<le> d" "d \<le> m" and start: "(if m = 0 then R m else x\<^sub>0) = R 0" by simp_all
  then have grown: "(\<tau> m, R m) # steps_between \<tau> R c m = h" by (simp add: h_def steps_between_def)
  have result: "watch_step (Watcher M k ps shifting) (\<tau> m) (R m) w =
    (if Suc m + c \<le> needed + needed then Watch (Suc m) (\<tau> m) (R 0) (first_few (Suc m - needed) h []) needed (snd state) d'
     else Watch (Suc m) (\<tau> m) (R 0) h c (snd state) d',
     standings (k \<le> m) (fst (fold (on False) [d'..<Suc m] state)) (fst (fold (on True) [d'..<Suc m] state)))"
    unfolding w watch_step_def watcher.case watch.case Let_def start grown needed_def state_def d'_def ready_def on_def S_def \<kappa>_def hop_def
    by (simp del: upt_Suc)

  have kept: "\<kappa> t = \<tau> t" "S t = R t" if "d \<le> t" "t \<le> m" for t
    using that \<open>c \<le> d\<close> by (simp_all add: \<kappa>_def S_def h_def step_kept_between)
  have reached: "c \<le> earliest_read (shifted (Suc m) \<tau>) a t" if "has_shift a \<Longrightarrow> a \<in> set shifting" "d \<le> t" "t \<le> m" for a t
    using that was assms(2) without_shift[of a] by (cases "has_shift a") auto
  note same = kept_suffices[OF _ reached, where R = R and M = M, folded h_def, folded hop_def \<kappa>_def S_def]
  have judged: "judge_step M hop (Suc m) \<kappa> S (R 0) wary t (S t) x = J wary t x"
    if "d \<le> t" "t \<le> m" "p \<in> set ps" "x \<in> set_plan p" for wary t p x
  proof -
    from that(3,4) have "has_shift a \<Longrightarrow> a \<in> set shifting" if "a = left_side x \<or> a = right_side x" for a
      using that unfolding set_shifting_sides by blast
    with same[OF that(2) _ that(1,2)] show ?thesis
      by (cases x) (simp add: J_def judge_trace_def judge_step_def kept[OF that(1,2)] split del: if_split cong: if_cong)
  qed
  have runs: "fold (on wary) [i..<j] s = after (J wary) j" if "snd s = snd (after (J wary) i)" "d \<le> i" "i < j" "j \<le> Suc m"
    for wary i j s unfolding on_def using that by (intro after_steps_on judged kept) simp_all

  have "length ready \<le> length [d..<Suc m]" unfolding ready_def by (rule length_takeWhile_le)
  with \<open>d \<le> m\<close> have "d' \<le> Suc m" by (simp add: d'_def del: upt_Suc)
  have "ready = take (length ready) [d..<Suc m]" unfolding ready_def by (rule takeWhile_eq_take)
  with \<open>d' \<le> Suc m\<close> have ready: "ready = [d..<d']" by (simp add: d'_def del: upt_Suc)
  have finals: "final_step (Suc m) t" if "t < d'" for t
  proof (cases "t < d")
    case True
    with was assms(2) show ?thesis by - (rule final_step_stays(1)[of m]; simp)
  next
    case False
    with that have "t \<in> set ready" by (simp add: ready)
    then have "\<forall>a\<in>set shifting. all_come hop (Suc m) \<kappa> a t" by (auto simp: ready_def list_all_iff dest: set_takeWhileD)
    with False that \<open>d' \<le> Suc m\<close> same[of t] show ?thesis by (simp add: final_step_def)
  qed
  have "after (J False) d = after (judge_trace M m \<tau> R False) d"
    unfolding J_def using was assms(2) by (intro after_cong final_step_stays(2)) simp_all
  with was have "ms = snd (after (J False) d)" by simp
  then have state: "snd state = snd (after (J False) d') \<and> (d' = Suc m \<longrightarrow> state = after (J False) d')"
    using runs[of "([], ms)" False d d'] \<open>d \<le> m\<close> \<open>d' \<le> Suc m\<close> unfolding state_def
    by (subst (1 2) ready) (cases "length ready = 0"; auto simp: d'_def simp del: upt_Suc)
  have "after (J wary) d' = after (J False) d'" for wary
    unfolding J_def using finals assms(2) \<open>d' \<le> Suc m\<close> by (intro after_cong final_step_stays(2)) simp_all
  from this[of True] have outputs: "fold (on wary) [d'..<Suc m] state = after (J wary) (Suc m)" for wary
    using state runs[of state wary d' "Suc m"] \<open>d' \<le> Suc m\<close>
    by (cases "d' = Suc m"; cases wary) (simp_all add: d'_def del: upt_Suc)

  have least: "i \<le> fold (\<lambda>a. min (f a)) xs j \<longleftrightarrow> i \<le> j \<and> (\<forall>a\<in>set xs. i \<le> f a)" for i j :: nat and f and xs :: "comparand list"
    by (induction xs arbitrary: j) auto
  from least[of needed "\<lambda>a. earliest_read hop a (min d' m)" shifting d']
  have needed: "needed \<le> d'" "\<forall>a\<in>set shifting. needed \<le> earliest_read hop a (min d' m)"
    unfolding needed_def[symmetric] by simp_all
  have enough: "needed \<le> earliest_read (shifted n' \<tau>) a t"
    if "a \<in> set shifting" "Suc m \<le> n'" "n' \<le> N" "d' \<le> t" "t < n'" for a n' t
  proof -
    have "needed \<le> earliest_read (shifted (Suc m) \<tau>) a (min d' m)"
      using needed(2) same[of "min d' m" a] that(1) \<open>d \<le> m\<close> by (auto simp: d'_def)
    also have "\<dots> \<le> earliest_read (shifted n' \<tau>) a t"
      using that by (intro earliest_read_mono rising_prefix[OF stamps_rise]) simp_all
    finally show ?thesis .
  qed
  have few: "first_few i xs ys = rev ys @ take i xs" for i and xs ys :: kept_steps
    by (induction xs arbitrary: i ys) (simp_all add: take_Cons')
  have "Suc m + c \<le> needed + needed \<Longrightarrow> first_few (Suc m - needed) h [] = steps_between \<tau> R needed (Suc m)"
    using needed(1) \<open>d' \<le> Suc m\<close> by (simp add: few h_def steps_between_def take_map take_rev del: upt_Suc)
  moreover have "c \<le> earliest_read (shifted n' \<tau>) a t"
    if "a \<in> set shifting" "Suc m \<le> n'" "n' \<le> N" "d' \<le> t" "t < n'" for a n' t using that was by (simp add: d'_def)
  moreover have "c \<le> d'" using \<open>c \<le> d\<close> by (simp add: d'_def)
  ultimately show ?thesis unfolding result outputs
    using needed(1) \<open>d' \<le> Suc m\<close> finals state[THEN conjunct1] enough by (simp add: h_def[symmetric] J_def)
qed

theorem watch_after_standings:
  assumes "m < N"
  defines "r \<equiv> \<lambda>wary p. fst (progress_to (judge_trace M (Suc m) \<tau> R wary) \<tau> p (Suc m))"
  shows "snd (watch_after (Watcher M k ps shifting) \<tau> R (Suc m)) =
    map (\<lambda>p. if k \<le> m then standing_of (r False p) (r True p) else standing_at Lowest Lowest Highest) ps"
proof -
  have "n \<le> N \<Longrightarrow> keeps n (fst (watch_after (Watcher M k ps shifting) \<tau> R n))" for n
    by (induction n) (simp add: new_watch_def steps_between_def after_def, simp add: watch_step_keeps)
  moreover have "standings b (map f qs) (map g qs) =
      map (\<lambda>p. if b then standing_of (f p) (g p) else standing_at Lowest Lowest Highest) qs"
    for b f g and qs :: "weighing plan list" by (induction qs) simp_all
  ultimately show ?thesis using assms(1) by (simp add: watch_step_keeps after_def r_def del: progress_to.simps)
qed

end

end
