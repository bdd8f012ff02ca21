section \<open>From instructions to rules\<close>

theory Lower
  imports Rules
begin

text \<open>
  Each instruction gets a row in each polarity. One that links is made in its own polarity and flipped for
  the other. One that does not is made in both. Its natural polarity, in which it is reported, is then
  chosen so that a negation gets the opposite one, and so goes through the very same numbers.
\<close>

fun before :: "operand \<Rightarrow> operand \<Rightarrow> bool" where
  "before (Signal i) (Signal j) \<longleftrightarrow> i < j"
| "before (Signal i) (Number y) \<longleftrightarrow> True"
| "before (Number x) (Signal j) \<longleftrightarrow> False"
| "before (Number x) (Number y) \<longleftrightarrow> x < y"

primrec natural :: "instr \<Rightarrow> bool" where
  "natural (Leaf l) = (case l of Const c \<Rightarrow> c | Gap a b \<Rightarrow> before a b | _ \<Rightarrow> True)"
| "natural (Unary u _) = (case u of Shift _ c _ \<Rightarrow> c | Scan _ c \<Rightarrow> c | Gather c _ \<Rightarrow> c)"
| "natural (Binary b _ _) = (case b of Join _ c _ \<Rightarrow> c | Wait_Scan _ c _ \<Rightarrow> \<not> c | Gather_Join c _ \<Rightarrow> c)"

primrec links :: "instr \<Rightarrow> bool" where
  "links (Leaf l) = False"
| "links (Unary u _) = (case u of Scan _ _ \<Rightarrow> True | _ \<Rightarrow> False)"
| "links (Binary b _ _) = True"

primrec leaf_source :: "bool \<Rightarrow> leaf \<Rightarrow> source" where
  "leaf_source p (Const c) = Fixed (Final c p)"
| "leaf_source p (Gap a b) = Margin p a b"
| "leaf_source p (Bump a b) = Bell p a b"
| "leaf_source p (Test r a b) = (case r of
      Lt \<Rightarrow> Choose (Below a b) (Final True p) (Final False p)
    | Le \<Rightarrow> Choose (Below b a) (Final False p) (Final True p)
    | Eq \<Rightarrow> Choose (Same a b) (Final True p) (Final False p)
    | Ne \<Rightarrow> Choose (Same a b) (Final False p) (Final True p))"

text \<open>The rule for row \<open>r\<close>, which holds slot \<open>s\<close> in polarity \<open>p\<close>. \<open>f\<close> gives the rows of older slots.\<close>

primrec rule_of :: "(bool \<Rightarrow> nat \<Rightarrow> nat) \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> instr \<Rightarrow> rule" where
  "rule_of f r s p (Leaf l) = (Past, leaf_source p l)"
| "rule_of f r s p (Unary u i) = (case u of
      Shift T c d \<Rightarrow> (Past, There (Ahead T d) (f p i) (Fixed (Final c p)))
    | Scan T c \<Rightarrow> (T, Merge (There (Ahead T 1) r (Fixed (Final c p))) (Here (f p i)))
    | Gather c _ \<Rightarrow> (Past, There (Picked s) (f p i) (Fixed (Final c p))))"
| "rule_of f r s p (Binary b i j) = (case b of
      Join T c d \<Rightarrow> (Past, if d = 0 then Merge (Here (f p i)) (Here (f p j))
        else Merge (There (Ahead T d) (f p j) (Choose (Reaches T (d - 1)) (Final c p) Nothing)) (Here (f p i)))
    | Wait_Scan T c z \<Rightarrow>
        (T, Merge (Flip (Merge (Flip (There (Ahead T 1) r (Fixed (Final z p)))) (Here (f c i)))) (Here (f p j)))
    | Gather_Join c _ \<Rightarrow> (Past, Merge (There (Picked s) (f p j) (Fixed Nothing)) (Here (f p i))))"

text \<open>
  A mantissa lies between \<open>2 ^ - growth\<close> and \<open>2 ^ growth\<close>. One sum adds a bit, and a scan of fewer than
  \<open>2 ^ 30\<close> steps adds 30. A row is settled once that passes 200.
\<close>

primrec growth :: "(nat \<Rightarrow> nat) \<Rightarrow> instr \<Rightarrow> nat" where
  "growth g (Leaf l) = 1"
| "growth g (Unary u i) = (case u of Scan _ _ \<Rightarrow> g i + 30 | _ \<Rightarrow> g i)"
| "growth g (Binary b i j) = max (g i) (g j) + (case b of Wait_Scan _ _ _ \<Rightarrow> 30 | _ \<Rightarrow> 1)"

datatype home = Home (polarity: bool) (natural_row: nat) (other_row: nat) (bits: nat)

definition home :: "home table \<Rightarrow> nat \<Rightarrow> home" where "home tb s = get (Home True 0 0 0) tb s"

definition row_of :: "home table \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> nat"
  where "row_of tb p s = (let h = home tb s in if p = polarity h then natural_row h else other_row h)"

fun lower_one :: "nat \<times> instr \<Rightarrow> nat \<times> home table \<times> rule list \<Rightarrow> nat \<times> home table \<times> rule list" where
  "lower_one (s, i) (k, tb, rs) =
    (let p = natural i; g = growth (\<lambda>c. bits (home tb c)) i; first = rule_of (row_of tb) k s p i
     in if 200 < g
      then (Suc (Suc (Suc k)), put tb s (Home p (Suc k) (Suc (Suc k)) 1),
        (Past, Flip (Here (Suc k))) # (Past, Settle (Here k)) # first # rs)
      else (Suc (Suc k), put tb s (Home p k (Suc k) g),
        (if links i then (Past, Flip (Here k)) else rule_of (row_of tb) (Suc k) s (\<not> p) i) # first # rs))"

definition lower_all :: "listing \<Rightarrow> nat \<times> home table \<times> rule list"
  where "lower_all p = fold lower_one (rev p) (0, Empty, [])"

lemma lower_all_simps: "lower_all [] = (0, Empty, [])" "lower_all (e # p) = lower_one e (lower_all p)"
  by (simp_all add: lower_all_def)

lemma row_of_put [simp]:
  "row_of (put tb s (Home p a b g)) c i = (if i = s then if c = p then a else b else row_of tb c i)"
  by (simp add: row_of_def home_def Let_def)

subsection \<open>The rules can run\<close>

lemma instr_cases:
  obtains (leaf) l where "i = Leaf l" | (shift) T c d a where "i = Unary (Shift T c d) a"
    | (scan) T c a where "i = Unary (Scan T c) a" | (gather) c sel a where "i = Unary (Gather c sel) a"
    | (join) T c d a b where "i = Binary (Join T c d) a b"
    | (wait) T c z a b where "i = Binary (Wait_Scan T c z) a b"
    | (gather_join) c sel a b where "i = Binary (Gather_Join c sel) a b"
  by (metis instr.exhaust unary.exhaust binary.exhaust)

lemma runnableI:
  "list_all (older r) (others r (T, e)) \<Longrightarrow> shape_of e \<in> set basic_shapes \<Longrightarrow> runnable r (T, e)"
  by (simp add: runnable_def basic_forms)

lemma runnable_unary: "c < r \<Longrightarrow> runnable r (Past, Flip (Here c))" "c < r \<Longrightarrow> runnable r (Past, Settle (Here c))"
  by (intro runnableI; simp add: others_def recursive_def basic_shapes_def)+

lemma runnable_rule_of:
  assumes "\<And>p c. c \<in> set (args i) \<Longrightarrow> f p c < r"
  shows "runnable r (rule_of f r s p i)"
proof (cases i rule: instr_cases)
  case (leaf l)
  then show ?thesis
    by (cases l) (auto simp: others_def recursive_def basic_shapes_def intro!: runnableI split: relation.split)
qed (use assms in \<open>auto simp: others_def recursive_def basic_shapes_def intro!: runnableI\<close>)

lemma lower_runnable:
  "listed p \<Longrightarrow> lower_all p = (k, tb, rs) \<Longrightarrow>
    k = length rs \<and> numbered runnable rs \<and> (\<forall>s\<in>slots p. \<forall>c. row_of tb c s < k)"
proof (induction p arbitrary: k tb rs)
  case (Cons e p)
  obtain s i where e: "e = (s, i)" by (cases e)
  obtain k0 tb0 rs0 where old: "lower_all p = (k0, tb0, rs0)" by (cases "lower_all p")
  with Cons have k0: "k0 = length rs0" and "numbered runnable rs0"
    and rows: "\<And>s c. s \<in> slots p \<Longrightarrow> row_of tb0 c s < k0" by (auto simp: e simp del: set_map)
  moreover have "k0 \<le> r \<Longrightarrow> runnable r (rule_of (row_of tb0) r s c i)" for r c
    using Cons.prems(1) rows by (intro runnable_rule_of) (fastforce simp: e intro: less_le_trans)
  moreover have "\<forall>s\<in>slots p. \<forall>c. row_of tb0 c s < Suc (Suc k0) \<and> row_of tb0 c s < Suc (Suc (Suc k0))"
    using rows less_SucI by blast
  ultimately show ?case
    using Cons.prems(2) by (auto simp: lower_all_simps old e Let_def runnable_unary split: if_splits)
qed (simp add: lower_all_simps)

subsection \<open>Their solution stands for the grades\<close>

text \<open>\<open>stands p x v\<close>: in polarity \<open>p\<close>, the cell \<open>x\<close> stands for the grade \<open>v\<close>.\<close>

locale representation =
  fixes C :: "'c cells" and A :: "'v grading" and Z :: scene and stands :: "bool \<Rightarrow> 'c \<Rightarrow> 'v \<Rightarrow> bool"
  assumes merged: "stands p x a \<Longrightarrow> stands p y b \<Longrightarrow> stands p (merged C x y) (link A p a b)"
    and commute: "link A p a b = link A p b a"
    and empty_mass: "stands p y b \<Longrightarrow> stands p (merged C (fixed_cell C Nothing) y) b"
    and flipped: "stands (\<not> p) x a \<Longrightarrow> stands p (flipped C x) a"
    and settled: "stands p x a \<Longrightarrow> stands p (settled C x) a"
    and final: "stands p (fixed_cell C (Final c p)) (final A c)"
    and margin: "stands p (margin_cell C p u v t) (excess A u v t)"
    and bell: "stands p (bell_cell C p u v t) (nearness A u v t)"
    and decides: "decides A = exactly (samples Z)"
begin

lemma merged': "stands p x a \<Longrightarrow> stands p y b \<Longrightarrow> stands p (merged C x y) (link A p b a)"
  by (subst commute) (rule merged)

lemma rule_stands:
  defines "n \<equiv> duration Z"
  assumes rule: "obeys C Z Y r (rule_of f r s p i)" and p: "links i \<longrightarrow> p = natural i"
    and args: "\<And>p c t. c \<in> set (args i) \<Longrightarrow> t < n \<Longrightarrow> stands p (Y (f p c) t) (V c t)"
    and picks: "\<And>sel. selector_of i = Some sel \<Longrightarrow> picked Z s = pick n \<tau> sel" and "t < n"
  shows "stands p (Y r t) (result A n \<tau> V i t)"
proof -
  have Y: "t < n \<Longrightarrow> Y r t = yield C Z Y (snd (rule_of f r s p i)) t" for t
    using rule by (simp add: obeys_def n_def)
  note n = n_def[symmetric]
  note inside = pick_inside[OF \<open>t < n\<close>, of \<tau>]
  show ?thesis
  proof (cases i rule: instr_cases)
    case (leaf l)
    have "stands p (yield C Z Y (leaf_source p (Test q a b)) t) (leaf_value A (Test q a b) t)" for q a b
      by (cases q) (auto simp: decides exactly_def final not_le[symmetric])
    with leaf show ?thesis
      unfolding Y[OF \<open>t < n\<close>] by (cases l) (simp_all add: final margin bell del: leaf_source.simps(4))
  next
    case (shift T c d a)
    then show ?thesis unfolding Y[OF \<open>t < n\<close>] using \<open>t < n\<close> by (simp add: n final args move_inside)
  next
    case (scan T c a)
    from \<open>t < n\<close> show ?thesis
    proof (induction t rule: onward_induct[where T = T])
      case (step t)
      with scan p show ?case
        unfolding Y[OF \<open>t < n\<close>]
        by (simp add: n Suc_le_eq onward_step[of T n t]) (auto intro!: merged' final args)
    qed
  next
    case (gather c sel a)
    with \<open>t < n\<close> show ?thesis
      unfolding Y[OF \<open>t < n\<close>]
      by (cases "pick n \<tau> sel t") (simp_all add: picks[of sel] selector_of_def final args inside)
  next
    case (join T c d a b)
    with p \<open>t < n\<close> show ?thesis
      unfolding Y[OF \<open>t < n\<close>]
      by (cases "d = 0"; cases "d \<le> room T n t"; cases "d = Suc (room T n t)")
        (simp_all add: n merged merged' empty_mass final args move_inside le_diff_conv)
  next
    case (wait T c z a b)
    from \<open>t < n\<close> show ?thesis
    proof (induction t rule: onward_induct[where T = T])
      case (step t)
      with wait p show ?case
        unfolding Y[OF \<open>t < n\<close>]
        by (simp add: n Suc_le_eq onward_step[of T n t]) (auto intro!: merged' flipped final args)
    qed
  next
    case (gather_join c sel a b)
    with p \<open>t < n\<close> show ?thesis
      unfolding Y[OF \<open>t < n\<close>]
      by (cases "pick n \<tau> sel t") (simp_all add: picks[of sel] selector_of_def merged' empty_mass args inside)
  qed
qed

theorem lower_stands:
  defines "n \<equiv> duration Z"
  shows "listed p \<Longrightarrow> satisfies A n \<tau> V p \<Longrightarrow>
    (\<forall>(s, i)\<in>set p. \<forall>sel. selector_of i = Some sel \<longrightarrow> picked Z s = pick n \<tau> sel) \<Longrightarrow>
    lower_all p = (k, tb, rs) \<Longrightarrow> numbered (obeys C Z Y) rs \<Longrightarrow>
    \<forall>s\<in>slots p. \<forall>c. \<forall>t<n. stands c (Y (row_of tb c s) t) (V s t)"
proof (induction p arbitrary: k tb rs)
  case (Cons e p)
  obtain s i where e: "e = (s, i)" by (cases e)
  obtain k0 tb0 rs0 where old: "lower_all p = (k0, tb0, rs0)" by (cases "lower_all p")
  have "listed p" "s \<notin> slots p" "set (args i) \<subseteq> slots p" using Cons.prems(1) by (simp_all add: e)
  then have k0: "length rs0 = k0" using lower_runnable[OF _ old] by simp
  let ?p = "natural i" and ?rule = "\<lambda>r c. rule_of (row_of tb0) r s c i"
  let ?good = "\<lambda>c r. \<forall>t<n. stands c (Y r t) (V s t)"
  have new: "lower_one (s, i) (k0, tb0, rs0) = (k, tb, rs)"
    using Cons.prems(4) by (simp only: lower_all_simps old e)
  with Cons.prems(5) have "numbered (obeys C Z Y) rs0" and first: "obeys C Z Y k0 (?rule k0 ?p)"
    by (auto simp: Let_def k0 split: if_splits)
  with Cons.IH[OF \<open>listed p\<close> _ _ old] Cons.prems(2,3)
  have IH: "\<forall>s\<in>slots p. \<forall>c. \<forall>t<n. stands c (Y (row_of tb0 c s) t) (V s t)" by (simp add: satisfies_def)
  have direct: "?good c r" if "obeys C Z Y r (?rule r c)" "links i \<longrightarrow> c = ?p" for r c
  proof (intro allI impI)
    fix t assume "t < n"
    then have "stands c (Y r t) (result A n \<tau> V i t)"
      using IH \<open>set (args i) \<subseteq> slots p\<close> Cons.prems(3) unfolding n_def
      by (intro rule_stands[OF that]) (blast, simp_all add: e)
    with Cons.prems(2) \<open>t < n\<close> show "stands c (Y r t) (V s t)" by (simp add: satisfies_def e)
  qed
  have flip: "obeys C Z Y r' (Past, Flip (Here r)) \<Longrightarrow> ?good c r \<Longrightarrow> ?good (\<not> c) r'"
    and settle: "obeys C Z Y r' (Past, Settle (Here r)) \<Longrightarrow> ?good c r \<Longrightarrow> ?good c r'" for r r' c
    by (simp_all add: obeys_def n_def flipped settled)
  have natural: "?good ?p k0" by (rule direct[OF first]) simp
  obtain a b g where tb: "tb = put tb0 s (Home ?p a b g)" and "?good ?p a" "?good (\<not> ?p) b"
  proof (cases "200 < growth (\<lambda>c. bits (home tb0 c)) i")
    case True
    with new Cons.prems(5) have "tb = put tb0 s (Home ?p (Suc k0) (Suc (Suc k0)) 1)"
      and "obeys C Z Y (Suc k0) (Past, Settle (Here k0))"
      and "obeys C Z Y (Suc (Suc k0)) (Past, Flip (Here (Suc k0)))" by (auto simp: Let_def k0)
    with natural flip settle that show thesis by blast
  next
    case False
    with new Cons.prems(5) have "tb = put tb0 s (Home ?p k0 (Suc k0) (growth (\<lambda>c. bits (home tb0 c)) i))"
      and "obeys C Z Y (Suc k0) (if links i then (Past, Flip (Here k0)) else ?rule (Suc k0) (\<not> ?p))"
      by (auto simp: Let_def k0)
    moreover from this(2) have "?good (\<not> ?p) (Suc k0)"
      using flip[OF _ natural, of "Suc k0"] direct[of "Suc k0" "\<not> ?p"] by (cases "links i") simp_all
    ultimately show thesis using natural that by blast
  qed
  with IH show ?case by (cases ?p) (auto simp: e)
qed simp

end

end
