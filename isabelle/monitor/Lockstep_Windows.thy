section \<open>Windows of steps, for traces that move together\<close>

theory Lockstep_Windows
  imports Columns
begin

text \<open>
  A sash folds an associative \<open>f\<close> over the last \<open>w + 1\<close> steps. Its bands are in two lists: the older, oldest first, each
  folded with those after it; and the newer, newest first, with their total. So each is folded a few times in all, and
  nothing depends on the data. A lane that has restarted leaves its old steps there. Until they have gone it reads another
  band, the fold of all its steps, and so a restart need not touch the sash.
\<close>

datatype sash = Sash (sash_size: nat) (older_bands: "band list") (newer_bands: "band list") (newer_total: band)

definition empty_sash :: sash where "empty_sash = Sash 0 [] [] (sure_band False)"

primrec folded_back :: "(band \<Rightarrow> band \<Rightarrow> band) \<Rightarrow> band list \<Rightarrow> band list \<Rightarrow> band list" where
  "folded_back f [] ys = ys"
| "folded_back f (x # xs) ys = folded_back f xs ((case ys of [] \<Rightarrow> x | y # _ \<Rightarrow> f x y) # ys)"

primrec sash_enter :: "(band \<Rightarrow> band \<Rightarrow> band) \<Rightarrow> band \<Rightarrow> sash \<Rightarrow> sash" where
  "sash_enter f x (Sash n old new tot) = Sash (Suc n) old (x # new) (case new of [] \<Rightarrow> x | _ \<Rightarrow> f tot x)"

primrec sash_leave :: "(band \<Rightarrow> band \<Rightarrow> band) \<Rightarrow> sash \<Rightarrow> sash" where
  "sash_leave f (Sash n old new tot) =
    (case old of [] \<Rightarrow> Sash (n - 1) (tl (folded_back f new [])) [] tot | _ # rest \<Rightarrow> Sash (n - 1) rest new tot)"

primrec sash_total :: "(band \<Rightarrow> band \<Rightarrow> band) \<Rightarrow> sash \<Rightarrow> band" where
  "sash_total f (Sash n old new tot) = (case old of [] \<Rightarrow> tot | y # _ \<Rightarrow> (case new of [] \<Rightarrow> y | _ \<Rightarrow> f y tot))"

definition sash_step :: "(band \<Rightarrow> band \<Rightarrow> band) \<Rightarrow> nat \<Rightarrow> band \<Rightarrow> sash \<Rightarrow> sash"
  where "sash_step f w x s = sash_enter f x (if w < sash_size s then sash_leave f s else s)"

subsection \<open>In one lane\<close>

primrec fold_of :: "('a \<Rightarrow> 'a \<Rightarrow> 'a) \<Rightarrow> 'a list \<Rightarrow> 'a" where
  "fold_of g (x # xs) = (if xs = [] then x else g x (fold_of g xs))"

primrec suffix_folds :: "('a \<Rightarrow> 'a \<Rightarrow> 'a) \<Rightarrow> 'a list \<Rightarrow> 'a list" where
  "suffix_folds g [] = []"
| "suffix_folds g (x # xs) = fold_of g (x # xs) # suffix_folds g xs"

abbreviation "last_steps w X n \<equiv> map X [n - Suc w..<n]"

locale folding_lane = semigroup g for g :: "ereal \<Rightarrow> ereal \<Rightarrow> ereal" +
  fixes f and \<pi> :: "band \<Rightarrow> ereal"
  assumes in_one_lane [simp]: "\<pi> (f a b) = g (\<pi> a) (\<pi> b)"
begin

lemma fold_of_append: "xs \<noteq> [] \<Longrightarrow> ys \<noteq> [] \<Longrightarrow> fold_of g (xs @ ys) = g (fold_of g xs) (fold_of g ys)"
  by (induction xs) (auto simp: assoc)

definition lists :: "sash \<Rightarrow> ereal list \<Rightarrow> bool" where
  "lists s xs \<longleftrightarrow> sash_size s = length xs \<and> (\<exists>ys. xs = ys @ rev (map \<pi> (newer_bands s)) \<and> map \<pi> (older_bands s) = suffix_folds g ys) \<and>
    (newer_bands s \<noteq> [] \<longrightarrow> \<pi> (newer_total s) = fold_of g (rev (map \<pi> (newer_bands s))))"

lemma lists_enter: "lists s xs \<Longrightarrow> lists (sash_enter f x s) (xs @ [\<pi> x])"
  by (cases s; cases "newer_bands s = []") (auto simp: lists_def list.case_eq_if fold_of_append)

lemma folded_back_lane: "map \<pi> ys = suffix_folds g zs \<Longrightarrow> map \<pi> (folded_back f xs ys) = suffix_folds g (rev (map \<pi> xs) @ zs)"
proof (induction xs arbitrary: ys zs)
  case (Cons x xs)
  from Cons.prems have "map \<pi> ((case ys of [] \<Rightarrow> x | y # _ \<Rightarrow> f x y) # ys) = suffix_folds g (\<pi> x # zs)"
    by (cases ys; cases zs) simp_all
  from Cons.IH[OF this] show ?case by simp
qed simp

lemma lists_leave:
  assumes "lists s xs"
  shows "lists (sash_leave f s) (tl xs)"
proof (cases s)
  case (Sash n old new tot)
  from assms obtain ys where ys: "xs = ys @ rev (map \<pi> new)" "map \<pi> old = suffix_folds g ys" by (auto simp: lists_def Sash)
  have "tl (suffix_folds g zs) = suffix_folds g (tl zs)" for zs by (cases zs) simp_all
  with assms ys folded_back_lane[of "[]" "[]" new] show ?thesis
    by (cases old; cases ys) (simp_all add: lists_def Sash map_tl)
qed

lemma lists_total:
  assumes "lists s xs" "xs \<noteq> []"
  shows "\<pi> (sash_total f s) = fold_of g xs"
proof (cases s)
  case (Sash n old new tot)
  from assms obtain ys where ys: "xs = ys @ rev (map \<pi> new)" "map \<pi> old = suffix_folds g ys" by (auto simp: lists_def Sash)
  have "ys \<noteq> [] \<Longrightarrow> old \<noteq> [] \<and> \<pi> (hd old) = fold_of g ys" "ys = [] \<Longrightarrow> old = []" using ys(2) by (cases ys; auto)+
  with assms show ?thesis by (cases "ys = []") (auto simp: lists_def Sash ys(1) list.case_eq_if fold_of_append)
qed

text \<open>The lane has had the \<open>n\<close> steps \<open>X\<close> since it restarted.\<close>

definition sash_follows :: "nat \<Rightarrow> (nat \<Rightarrow> ereal) \<Rightarrow> nat \<Rightarrow> sash \<Rightarrow> bool"
  where "sash_follows w X n s \<longleftrightarrow> sash_size s \<le> Suc w \<and> (\<exists>stale. lists s (stale @ last_steps w X n))"

lemma sash_follows_empty: "sash_follows w X 0 empty_sash"
  by (auto simp: sash_follows_def lists_def empty_sash_def intro!: exI[of _ "[]"])

lemma sash_follows_restart: "sash_follows w X n s \<Longrightarrow> sash_follows w Y 0 s"
  by (auto simp: sash_follows_def)

lemma sash_follows_step:
  assumes "sash_follows w X n s" "\<pi> x = X n"
  shows "sash_follows w X (Suc n) (sash_step f w x s)"
proof -
  from assms(1) obtain stale where was: "lists s (stale @ last_steps w X n)" "sash_size s \<le> Suc w" by (auto simp: sash_follows_def)
  then have size: "sash_size s = length stale + min n (Suc w)" by (auto simp: lists_def)
  define s' where "s' = (if w < sash_size s then sash_leave f s else s)"
  have "\<exists>stale. lists s' (stale @ map X [n - w..<n])"
  proof (cases "n \<le> w")
    case True
    with size have "lists s' ((if w < sash_size s then tl stale else stale) @ map X [n - w..<n])"
      using was(1) lists_leave[OF was(1)] by (cases "stale = []") (simp_all add: s'_def)
    then show ?thesis ..
  next
    case False
    with size was(2) have "stale = []" "w < sash_size s" by simp_all
    with lists_leave[OF was(1)] False show ?thesis
      by (intro exI[of _ "[]"]) (simp add: s'_def upt_conv_Cons Suc_diff_Suc)
  qed
  with lists_enter[of s' _ x] assms(2) have "\<exists>stale. lists (sash_enter f x s') (stale @ last_steps w X (Suc n))" by fastforce
  moreover have "sash_size (sash_enter f x s') \<le> Suc w" using was(2) by (cases s) (simp add: s'_def split: list.split)
  ultimately show ?thesis by (simp only: sash_follows_def sash_step_def s'_def)
qed

lemma sash_follows_total:
  assumes "sash_follows w X n s" "w < n"
  shows "\<pi> (sash_total f s) = fold_of g (last_steps w X n)"
proof -
  from assms(1) obtain stale where was: "lists s (stale @ last_steps w X n)" "sash_size s \<le> Suc w" by (auto simp: sash_follows_def)
  with assms(2) have "stale = []" by (simp add: lists_def)
  with was(1) assms(2) show ?thesis by (simp add: lists_total)
qed

end

end
