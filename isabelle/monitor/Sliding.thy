section \<open>Windows on the past, at a constant cost a step\<close>

theory Sliding
  imports Residues
begin

text \<open>
  A stamped value waits in a queue until it is far enough back, and then enters a pane, which it leaves when it is too
  far back. Each is a pair of lists: the older entries, oldest first, and the newer, newest first. In a pane, each older
  entry has been linked with those after it, and the newer ones have a total. An entry is dropped as soon as a newer
  one outweighs it. So each is touched a few times in all, however wide the window.
\<close>

type_synonym entries = "(real \<times> residue) list"

datatype pane = Pane (older_entries: entries) (newer_entries: entries) (pane_total: residue)

datatype slider = Slider entries entries pane

primrec far_enough :: "span \<Rightarrow> real \<Rightarrow> bool" where
  "far_enough (Between a b) e \<longleftrightarrow> a \<le> e"
| "far_enough (Before a) e \<longleftrightarrow> True"
| "far_enough (First a) e \<longleftrightarrow> a \<le> e"

primrec near_enough :: "span \<Rightarrow> real \<Rightarrow> bool" where
  "near_enough (Between a b) e \<longleftrightarrow> e \<le> b"
| "near_enough (Before a) e \<longleftrightarrow> e < a"
| "near_enough (First a) e \<longleftrightarrow> True"

fun takes_one :: "span \<Rightarrow> bool" where
  "takes_one (First a) \<longleftrightarrow> True"
| "takes_one _ \<longleftrightarrow> False"

primrec oldest_value :: "bool \<Rightarrow> entries \<Rightarrow> residue" where
  "oldest_value c [] = sure c"
| "oldest_value c (x # xs) = snd x"

primrec unless_outweighed :: "bool \<Rightarrow> residue \<Rightarrow> entries \<Rightarrow> entries" where
  "unless_outweighed c r [] = []"
| "unless_outweighed c r (x # xs) = (if outweighs c r (snd x) then unless_outweighed c r xs else x # xs)"

primrec unless_expired :: "span \<Rightarrow> real \<Rightarrow> entries \<Rightarrow> entries" where
  "unless_expired s now [] = []"
| "unless_expired s now (x # xs) = (if near_enough s (now - fst x) then x # xs else unless_expired s now xs)"

primrec turned_over :: "bool \<Rightarrow> entries \<Rightarrow> entries \<Rightarrow> entries" where
  "turned_over c [] ys = ys"
| "turned_over c (x # xs) ys = turned_over c xs ((fst x, link_residue c (snd x) (oldest_value c ys)) # ys)"

primrec enter_pane :: "bool \<Rightarrow> span \<Rightarrow> real \<times> residue \<Rightarrow> pane \<Rightarrow> pane" where
  "enter_pane c s x (Pane old new tot) = (if takes_one s then Pane [] [] (snd x)
    else Pane old (x # unless_outweighed c (snd x) new) (link_residue c (snd x) tot))"

primrec leave_pane :: "bool \<Rightarrow> span \<Rightarrow> real \<Rightarrow> pane \<Rightarrow> pane" where
  "leave_pane c s now (Pane old new tot) = (if takes_one s then Pane old new tot else
    case unless_expired s now old of
      [] \<Rightarrow> Pane (unless_expired s now (turned_over c new [])) [] (sure c)
    | rest \<Rightarrow> Pane rest new tot)"

primrec drain_queue :: "bool \<Rightarrow> span \<Rightarrow> real \<Rightarrow> entries \<Rightarrow> pane \<Rightarrow> entries \<times> pane" where
  "drain_queue c s now [] p = ([], p)"
| "drain_queue c s now (x # xs) p =
    (if far_enough s (now - fst x) then drain_queue c s now xs (enter_pane c s x p) else (x # xs, p))"

primrec slide_on :: "bool \<Rightarrow> span \<Rightarrow> real \<Rightarrow> residue \<Rightarrow> slider \<Rightarrow> slider" where
  "slide_on c s now r (Slider old new p) = (case drain_queue c s now old p of
      ([], p) \<Rightarrow> (case drain_queue c s now (fold (#) new [(now, r)]) p of (old, p) \<Rightarrow> Slider old [] (leave_pane c s now p))
    | (old, p) \<Rightarrow> Slider old ((now, r) # new) (leave_pane c s now p))"

definition pane_value :: "bool \<Rightarrow> pane \<Rightarrow> residue"
  where "pane_value c p = link_residue c (oldest_value c (older_entries p)) (pane_total p)"

primrec slider_value :: "bool \<Rightarrow> slider \<Rightarrow> residue"
  where "slider_value c (Slider old new p) = pane_value c p"

definition new_slider :: "bool \<Rightarrow> slider" where "new_slider c = Slider [] [] (Pane [] [] (sure c))"

definition map_entries :: "(residue \<Rightarrow> residue) \<Rightarrow> entries \<Rightarrow> entries"
  where "map_entries f xs = map (\<lambda>x. (fst x, f (snd x))) xs"

lemma map_entries_code [code]: "map_entries f xs = rev (fold (\<lambda>x ys. (fst x, f (snd x)) # ys) xs [])"
  by (induction xs rule: rev_induct) (simp_all add: map_entries_def)

fun map_slider :: "(residue \<Rightarrow> residue) \<Rightarrow> slider \<Rightarrow> slider" where
  "map_slider f (Slider a b (Pane old new tot)) =
    Slider (map_entries f a) (map_entries f b) (Pane (map_entries f old) (map_entries f new) (f tot))"

subsection \<open>What they hold\<close>

text \<open>
  A window of or is true if one of its values is, and one of and is false if one is. Call such a value a hit: \<open>h\<close> tells
  the hits among residues, and \<open>H\<close> among steps. The steps below \<open>j\<close> have entered the pane, which answers for each step
  from \<open>k\<close> on.
\<close>

definition hit_near :: "span \<Rightarrow> (residue \<Rightarrow> bool) \<Rightarrow> real \<Rightarrow> entries \<Rightarrow> bool"
  where "hit_near s h now xs \<longleftrightarrow> (\<exists>x\<in>set xs. near_enough s (now - fst x) \<and> h (snd x))"

abbreviation (input) "linked_up h \<equiv> sorted_wrt (\<lambda>x y. fst x \<le> fst y \<and> (h (snd y) \<longrightarrow> h (snd x)))"
abbreviation (input) "newest_first \<equiv> sorted_wrt (\<lambda>x y. fst y \<le> fst x)"

primrec pane_holds :: "nat \<Rightarrow> stamps \<Rightarrow> span \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> (residue \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> pane \<Rightarrow> bool" where
  "pane_holds n \<tau> s H h j k (Pane old new tot) \<longleftrightarrow>
    (if takes_one s then old = [] \<and> (h tot \<longleftrightarrow> 0 < j \<and> H (j - 1))
     else linked_up h old \<and> newest_first new \<and> (\<forall>x\<in>set old. \<forall>y\<in>set new. fst x \<le> fst y) \<and>
       fst ` set (old @ new) \<subseteq> \<tau> ` {..<j} \<and> (h tot \<longleftrightarrow> (\<exists>x\<in>set new. h (snd x))) \<and>
       (\<forall>v\<in>{k..<n}. hit_near s h (\<tau> v) (old @ new) \<longleftrightarrow> (\<exists>u<j. near_enough s (\<tau> v - \<tau> u) \<and> H u)))"

definition queue_holds :: "stamps \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> (residue \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> entries \<Rightarrow> bool" where
  "queue_holds \<tau> H h j k xs \<longleftrightarrow> j \<le> k \<and> map (\<lambda>x. (fst x, h (snd x))) xs = map (\<lambda>u. (\<tau> u, H u)) [j..<k]"

primrec slider_holds :: "nat \<Rightarrow> stamps \<Rightarrow> span \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> (residue \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> slider \<Rightarrow> bool" where
  "slider_holds n \<tau> s H h k (Slider old new p) \<longleftrightarrow> (\<exists>j. queue_holds \<tau> H h j k (old @ rev new) \<and>
    pane_holds n \<tau> s H h j k p \<and> (\<forall>u<j. \<forall>v\<in>{k..<n}. far_enough s (\<tau> v - \<tau> u)))"

lemma slider_holds_map: "slider_holds n \<tau> s H h k (map_slider f q) = slider_holds n \<tau> s H (\<lambda>r. h (f r)) k q"
  by (induction f q rule: map_slider.induct)
    (simp add: map_entries_def queue_holds_def hit_near_def sorted_wrt_map rev_map comp_def image_Un image_image bex_Un)

lemma new_slider_holds: "\<not> h (sure c) \<Longrightarrow> slider_holds n \<tau> s H h 0 (new_slider c)"
  by (simp add: new_slider_def queue_holds_def hit_near_def)

lemma enough_mono: "e \<le> f \<Longrightarrow> far_enough s e \<Longrightarrow> far_enough s f" "e \<le> f \<Longrightarrow> near_enough s f \<Longrightarrow> near_enough s e"
  by (cases s; simp)+

lemma near_newer: "near_enough s (now - t) \<Longrightarrow> t \<le> u \<Longrightarrow> near_enough s (now - u)"
  by (cases s) simp_all

lemma hit_near_simps [simp]:
  "\<not> hit_near s h now []"
  "hit_near s h now (x # xs) \<longleftrightarrow> near_enough s (now - fst x) \<and> h (snd x) \<or> hit_near s h now xs"
  "hit_near s h now (xs @ ys) \<longleftrightarrow> hit_near s h now xs \<or> hit_near s h now ys"
  by (auto simp: hit_near_def)

lemma unless_expired_parts:
  "set (unless_expired s now xs) \<subseteq> set xs" "sorted_wrt R xs \<Longrightarrow> sorted_wrt R (unless_expired s now xs)"
  "unless_expired s now xs = x # ys \<Longrightarrow> near_enough s (now - fst x)"
  by (induction xs) (auto split: if_splits)

lemma hit_near_unless_expired:
  assumes "now \<le> later"
  shows "hit_near s h later (unless_expired s now xs) = hit_near s h later xs"
proof -
  from assms have "near_enough s (later - t) \<Longrightarrow> near_enough s (now - t)" for t by (cases s) simp_all
  then show ?thesis by (induction xs) auto
qed

lemma unless_outweighed_parts:
  "set (unless_outweighed c r xs) \<subseteq> set xs" "sorted_wrt R xs \<Longrightarrow> sorted_wrt R (unless_outweighed c r xs)"
  "x \<in> set xs \<Longrightarrow> x \<in> set (unless_outweighed c r xs) \<or> outweighs c r (snd x)"
  by (induction xs) auto

locale sliding =
  fixes c h and n :: nat and \<tau> :: stamps and s :: span and H :: "nat \<Rightarrow> bool"
  assumes hit_link [simp]: "h (link_residue c r r') \<longleftrightarrow> h r \<or> h r'" and hit_sure [simp]: "\<not> h (sure c)"
    and hit_outweighs: "outweighs c r r' \<Longrightarrow> h r' \<Longrightarrow> h r"
    and ordered: "t \<le> u \<Longrightarrow> u < n \<Longrightarrow> \<tau> t \<le> \<tau> u"
begin

abbreviation "in_pane \<equiv> pane_holds n \<tau> s H h"

lemma enter_pane_holds:
  assumes "in_pane j k p" "j < n" "h r = H j"
  shows "in_pane (Suc j) k (enter_pane c s (\<tau> j, r) p)"
proof (cases p)
  case (Pane old new tot)
  show ?thesis
  proof (cases "takes_one s")
    case False
    define kept where "kept = unless_outweighed c r new"
    note was = assms(1)[unfolded Pane pane_holds.simps if_not_P[OF False]]
    have earlier: "fst x \<le> \<tau> j" if "x \<in> set (old @ new)" for x
    proof -
      from was that obtain u where "u < j" "fst x = \<tau> u" by blast
      with assms(2) show ?thesis by (simp add: ordered)
    qed
    have part: "set kept \<subseteq> set new" "newest_first kept"
      using was by (simp_all add: kept_def unless_outweighed_parts)
    have gone: "x \<in> set new \<Longrightarrow> h (snd x) \<Longrightarrow> x \<in> set kept \<or> h r" for x
      using unless_outweighed_parts(3) hit_outweighs unfolding kept_def by blast
    have "hit_near s h now ((\<tau> j, r) # kept) \<longleftrightarrow> hit_near s h now ((\<tau> j, r) # new)" for now
      using part(1) gone earlier near_newer[of s now _ "\<tau> j"] by (simp add: hit_near_def) blast
    with was assms(3) have "\<forall>v\<in>{k..<n}. hit_near s h (\<tau> v) (old @ (\<tau> j, r) # kept) \<longleftrightarrow>
        (\<exists>u<Suc j. near_enough s (\<tau> v - \<tau> u) \<and> H u)"
      by (simp add: Ex_less_Suc) blast
    moreover have "h r \<or> h tot \<longleftrightarrow> h r \<or> (\<exists>x\<in>set kept. h (snd x))" using was part(1) gone by blast
    moreover have "fst ` set (old @ (\<tau> j, r) # kept) \<subseteq> \<tau> ` {..<Suc j}"
      using was[THEN conjunct2, THEN conjunct2, THEN conjunct2, THEN conjunct1] part(1) by (auto simp: lessThan_Suc)
    moreover have "linked_up h old" "\<forall>x\<in>set old. \<forall>y\<in>set kept. fst x \<le> fst y" using was part(1) by blast+
    moreover have "\<forall>x\<in>set old. fst x \<le> \<tau> j" "\<forall>x\<in>set kept. fst x \<le> \<tau> j" using earlier part(1) by auto
    ultimately show ?thesis using part(2) by (simp add: Pane False kept_def[symmetric])
  qed (simp add: Pane assms(3))
qed

lemma turned_over_parts:
  assumes "newest_first xs" "linked_up h ys" "\<forall>x\<in>set xs. \<forall>y\<in>set ys. fst x \<le> fst y"
  shows "linked_up h (turned_over c xs ys) \<and> fst ` set (turned_over c xs ys) = fst ` set (xs @ ys) \<and>
    hit_near s h now (turned_over c xs ys) = hit_near s h now (xs @ ys)"
  using assms
proof (induction xs arbitrary: ys)
  case (Cons x xs)
  let ?ys = "(fst x, link_residue c (snd x) (oldest_value c ys)) # ys"
  have "linked_up h ?ys" using Cons.prems by (cases ys) auto
  moreover have "near_enough s (now - fst x) \<Longrightarrow> h (oldest_value c ys) \<Longrightarrow> hit_near s h now ys"
    using Cons.prems(3) by (cases ys) (auto elim: near_newer)
  ultimately show ?case using Cons.IH[of ?ys] Cons.prems by auto
qed simp

lemma leave_pane_holds:
  assumes "in_pane j k p" "k < n" "\<not> takes_one s"
  shows "in_pane j k (leave_pane c s (\<tau> k) p) \<and>
    (h (pane_value c (leave_pane c s (\<tau> k) p)) \<longleftrightarrow> (\<exists>u<j. near_enough s (\<tau> k - \<tau> u) \<and> H u))"
proof -
  obtain old new tot where p: "p = Pane old new tot" by (cases p)
  obtain old' new' tot' where p': "leave_pane c s (\<tau> k) p = Pane old' new' tot'" by (rule pane.exhaust)
  note was = assms(1)[unfolded p pane_holds.simps if_not_P[OF assms(3)]]
  have same: "v \<in> {k..<n} \<Longrightarrow> hit_near s h (\<tau> v) (unless_expired s (\<tau> k) xs) = hit_near s h (\<tau> v) xs" for v xs
    by (simp add: hit_near_unless_expired ordered)
  have now: "in_pane j k (Pane old' new' tot') \<and>
    (case old' of [] \<Rightarrow> new' = [] | x # _ \<Rightarrow> near_enough s (\<tau> k - fst x))"
  proof (cases "unless_expired s (\<tau> k) old")
    case Nil
    with p' assms(3) have is_now: "old' = unless_expired s (\<tau> k) (turned_over c new [])" "new' = []" "tot' = sure c"
      by (simp_all add: p)
    from was have "newest_first new" by blast
    note turned = turned_over_parts[OF this, of "[]", simplified]
    have "fst ` set old' \<subseteq> fst ` set new" using turned unless_expired_parts(1) unfolding is_now by blast
    also from was have "\<dots> \<subseteq> \<tau> ` {..<j}" by (simp add: image_Un)
    finally have "fst ` set old' \<subseteq> \<tau> ` {..<j}" .
    moreover have "v \<in> {k..<n} \<Longrightarrow> \<not> hit_near s h (\<tau> v) old" for v using same[of v old] by (simp add: Nil)
    ultimately show ?thesis using was turned same assms(3)
      by (simp add: is_now unless_expired_parts(2,3) split: list.split)
  next
    case (Cons x xs)
    with p' assms(3) have is_now: "old' = unless_expired s (\<tau> k) old" "new' = new" "tot' = tot" by (simp_all add: p)
    have "x \<in> set old' \<Longrightarrow> x \<in> set old" for x using unless_expired_parts(1) unfolding is_now by (rule subsetD)
    with was have "fst ` set (old' @ new) \<subseteq> \<tau> ` {..<j}" "\<forall>x\<in>set old'. \<forall>y\<in>set new. fst x \<le> fst y"
      by (simp_all add: image_subset_iff ball_Un)
    with was same assms(3) have "in_pane j k (Pane old' new' tot')" by (simp add: is_now unless_expired_parts(2))
    then show ?thesis using unless_expired_parts(3)[OF Cons] by (simp add: is_now Cons del: pane_holds.simps)
  qed
  note parts = now[unfolded pane_holds.simps if_not_P[OF assms(3)]]
  have "h (pane_value c (Pane old' new' tot')) = hit_near s h (\<tau> k) (old' @ new')"
  proof (cases old')
    case (Cons x xs)
    with parts have head: "near_enough s (\<tau> k - fst x)" and "\<forall>y\<in>set new'. fst x \<le> fst y" by simp_all
    then have "\<forall>y\<in>set new'. near_enough s (\<tau> k - fst y)" "near_enough s (\<tau> k - fst x)"
      by (simp_all add: near_newer[OF head])
    moreover from parts Cons have "\<forall>y\<in>set xs. h (snd y) \<longrightarrow> h (snd x)" "h tot' \<longleftrightarrow> (\<exists>y\<in>set new'. h (snd y))"
      by simp_all
    ultimately show ?thesis by (simp add: pane_value_def Cons) (auto simp: hit_near_def)
  qed (use parts in \<open>simp add: pane_value_def\<close>)
  moreover have "k \<in> {k..<n}" using assms(2) by simp
  ultimately show ?thesis using now parts unfolding p' by blast
qed

lemma drain_queue_holds:
  assumes "queue_holds \<tau> H h j (Suc k) (xs @ ys)" "k < n" "in_pane j k p" "\<forall>u<j. far_enough s (\<tau> k - \<tau> u)"
    and "drain_queue c s (\<tau> k) xs p = (xs', p')"
  shows "\<exists>i. queue_holds \<tau> H h i (Suc k) (xs' @ ys) \<and> in_pane i k p' \<and> (\<forall>u<i. far_enough s (\<tau> k - \<tau> u)) \<and>
    (xs' \<noteq> [] \<longrightarrow> \<not> far_enough s (\<tau> k - \<tau> i))"
  using assms(1,3-)
proof (induction xs arbitrary: j p)
  case (Cons x xs)
  from Cons.prems(1) have "j < Suc k" by (cases "j < Suc k") (simp_all add: queue_holds_def del: upt_Suc)
  with Cons.prems(1) obtain r where x: "x = (\<tau> j, r)" "h r = H j" and rest: "queue_holds \<tau> H h (Suc j) (Suc k) (xs @ ys)"
    by (cases x) (auto simp: queue_holds_def upt_conv_Cons simp del: upt_Suc)
  have "in_pane (Suc j) k (enter_pane c s x p)"
    unfolding x using \<open>j < Suc k\<close> assms(2) by (intro enter_pane_holds Cons.prems x) simp
  note IH = Cons.IH[OF rest this]
  show ?case
  proof (cases "far_enough s (\<tau> k - \<tau> j)")
    case True
    with Cons.prems(3,4) show ?thesis by (intro IH) (simp_all add: x All_less_Suc)
  next
    case False
    with Cons.prems show ?thesis by (intro exI[of _ j]) (auto simp: x)
  qed
qed auto

theorem slide_on_holds:
  assumes "slider_holds n \<tau> s H h k q" "k < n" "h r = H k"
  defines "q' \<equiv> slide_on c s (\<tau> k) r q"
  shows "slider_holds n \<tau> s H h (Suc k) q' \<and>
    (h (slider_value c q') \<longleftrightarrow> (\<exists>d\<le>k. takes s (\<lambda>d. \<tau> k - \<tau> (k - d)) d \<and> H (k - d)))"
proof -
  obtain old new p where q: "q = Slider old new p" by (cases q)
  from assms(1) obtain j where "queue_holds \<tau> H h j k (old @ rev new)" "in_pane j k p"
    "\<forall>u<j. \<forall>v\<in>{k..<n}. far_enough s (\<tau> v - \<tau> u)" unfolding q slider_holds.simps by blast
  with assms(2,3) have start: "queue_holds \<tau> H h j (Suc k) (old @ rev ((\<tau> k, r) # new))"
      "in_pane j k p" "\<forall>u<j. far_enough s (\<tau> k - \<tau> u)"
    by (simp_all add: queue_holds_def flip: append_assoc)
  obtain old1 p1 where first: "drain_queue c s (\<tau> k) old p = (old1, p1)" by fastforce
  obtain old2 p2 where second: "drain_queue c s (\<tau> k) (rev new @ [(\<tau> k, r)]) p1 = (old2, p2)" by fastforce
  from drain_queue_holds[OF start(1) assms(2) start(2,3) first] obtain j1 where
    one: "queue_holds \<tau> H h j1 (Suc k) (old1 @ rev ((\<tau> k, r) # new))" "in_pane j1 k p1"
      "\<forall>u<j1. far_enough s (\<tau> k - \<tau> u)" "old1 \<noteq> [] \<longrightarrow> \<not> far_enough s (\<tau> k - \<tau> j1)" by blast
  obtain i old' new' p' where q': "q' = Slider old' new' (leave_pane c s (\<tau> k) p')"
    and queue: "queue_holds \<tau> H h i (Suc k) (old' @ rev new')" and pane: "in_pane i k p'"
    and below: "\<forall>u<i. far_enough s (\<tau> k - \<tau> u)" and above: "i \<le> k \<Longrightarrow> \<not> far_enough s (\<tau> k - \<tau> i)"
  proof (cases old1)
    case Nil
    with one(1) have "queue_holds \<tau> H h j1 (Suc k) ((rev new @ [(\<tau> k, r)]) @ [])" by simp
    from drain_queue_holds[OF this assms(2) one(2,3) second] obtain i where
      "queue_holds \<tau> H h i (Suc k) old2" "in_pane i k p2" "\<forall>u<i. far_enough s (\<tau> k - \<tau> u)"
      "old2 \<noteq> [] \<longrightarrow> \<not> far_enough s (\<tau> k - \<tau> i)" by auto
    then show thesis
      by (intro that[of old2 "[]" p2 i]) (auto simp: q'_def q first Nil second fold_Cons_rev queue_holds_def)
  next
    case Cons
    with one show thesis by (intro that[of old1 "(\<tau> k, r) # new" p1 j1]) (simp_all add: q'_def q first)
  qed
  have "i \<le> Suc k" using queue by (simp add: queue_holds_def)
  have far: "far_enough s (\<tau> k - \<tau> u) \<longleftrightarrow> u < i" if "u \<le> k" for u
    using below above enough_mono(1)[of "\<tau> k - \<tau> u" "\<tau> k - \<tau> i" s] ordered[of i u] that assms(2)
    by (cases "u < i") auto
  have result: "in_pane i k (leave_pane c s (\<tau> k) p') \<and>
    (h (slider_value c q') \<longleftrightarrow> (\<exists>d\<le>k. takes s (\<lambda>d. \<tau> k - \<tau> (k - d)) d \<and> H (k - d)))"
  proof (cases "takes_one s")
    case True
    then obtain a where s: "s = First a" by (cases s) simp_all
    have "takes s (\<lambda>d. \<tau> k - \<tau> (k - d)) d \<longleftrightarrow> k - d < i \<and> (\<forall>e<d. \<not> k - e < i)" for d
      using far[of "k - _"] by (simp add: s not_le[symmetric])
    also have "\<dots> d \<longleftrightarrow> Suc (k - d) = i" if "d \<le> k" for d
      using that \<open>i \<le> Suc k\<close> by (auto dest: spec[of _ "d - 1"])
    finally have "(\<exists>d\<le>k. takes s (\<lambda>d. \<tau> k - \<tau> (k - d)) d \<and> H (k - d)) \<longleftrightarrow> (\<exists>d\<le>k. Suc (k - d) = i \<and> H (k - d))"
      by blast
    also have "\<dots> \<longleftrightarrow> 0 < i \<and> H (i - 1)" using \<open>i \<le> Suc k\<close> by (auto intro!: exI[of _ "k - (i - 1)"])
    finally show ?thesis using pane True by (cases p') (simp add: q' pane_value_def)
  next
    case False
    then have "takes s (\<lambda>d. \<tau> k - \<tau> (k - d)) d \<longleftrightarrow> k - d < i \<and> near_enough s (\<tau> k - \<tau> (k - d))" for d
      using far[of "k - d"] by (cases s) auto
    moreover have "(\<exists>d\<le>k. k - d < i \<and> P (k - d)) \<longleftrightarrow> (\<exists>u<i. P u)" for P
      using \<open>i \<le> Suc k\<close> by safe (blast, rule_tac x = "k - u" in exI, simp)
    note this[of "\<lambda>u. near_enough s (\<tau> k - \<tau> u) \<and> H u"]
    ultimately show ?thesis using leave_pane_holds[OF pane assms(2) False] by (simp add: q')
  qed
  have "in_pane i k x \<Longrightarrow> in_pane i (Suc k) x" for x by (cases x) (simp split: if_splits)
  moreover have "far_enough s (\<tau> v - \<tau> u)" if "u < i" "v \<in> {Suc k..<n}" for u v
    using below that ordered[of k v] enough_mono(1)[of "\<tau> k - \<tau> u" "\<tau> v - \<tau> u" s] by simp
  ultimately show ?thesis using result queue unfolding q' slider_holds.simps by blast
qed

end

end
