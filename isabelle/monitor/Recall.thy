section \<open>Following a plan from one step to the next\<close>

theory Recall
  imports Sliding
begin

text \<open>
  At each step, every part of a plan gets a residue: its value there, as far as that is known. An operator on the future
  remembers nothing, and stands for the rest by an unknown. It reports a finding, by which the operators on the past
  around it resolve that unknown at the next step, in the residues that they remember.
\<close>

datatype recall =
    M_Idle
  | M_Parts recall recall
  | M_Value residue recall recall
  | M_Factored residue nat real recall recall
  | M_Slider slider recall

definition left_recall :: "recall \<Rightarrow> recall" where
  "left_recall m = (case m of M_Idle \<Rightarrow> M_Idle | M_Parts a _ \<Rightarrow> a | M_Value _ a _ \<Rightarrow> a | M_Factored _ _ _ a _ \<Rightarrow> a
    | M_Slider _ a \<Rightarrow> a)"

definition right_recall :: "recall \<Rightarrow> recall" where
  "right_recall m = (case m of M_Parts _ b \<Rightarrow> b | M_Value _ _ b \<Rightarrow> b | M_Factored _ _ _ _ b \<Rightarrow> b | _ \<Rightarrow> M_Idle)"

definition value_recalled :: "bool \<Rightarrow> recall \<Rightarrow> residue"
  where "value_recalled c m = (case m of M_Value r _ _ \<Rightarrow> r | M_Factored r _ _ _ _ \<Rightarrow> r | _ \<Rightarrow> sure c)"

definition slider_recalled :: "bool \<Rightarrow> recall \<Rightarrow> slider"
  where "slider_recalled c m = (case m of M_Slider q _ \<Rightarrow> q | _ \<Rightarrow> new_slider c)"

definition recall_parts :: "recall \<Rightarrow> recall \<Rightarrow> recall"
  where "recall_parts a b = (case (a, b) of (M_Idle, M_Idle) \<Rightarrow> M_Idle | _ \<Rightarrow> M_Parts a b)"

text \<open>A residue that is too costly to factor is left to grow, and is tried again at twice the age.\<close>

definition recall_value :: "nat \<Rightarrow> real \<Rightarrow> recall \<Rightarrow> residue \<Rightarrow> recall \<Rightarrow> recall \<Rightarrow> recall" where
  "recall_value k now m r a b = (case r of R_Known _ \<Rightarrow> M_Value r a b | _ \<Rightarrow> (case m of
      M_Factored _ j t _ _ \<Rightarrow> if j < k \<and> opened_after j t r
        then case factored_if_quick r of Some s \<Rightarrow> M_Factored s k now a b | None \<Rightarrow> M_Factored r (k + k) now a b
        else M_Factored r j t a b
    | _ \<Rightarrow> M_Factored r k now a b))"

type_synonym findings = "(nat \<times> residue) list"

primrec finding :: "findings \<Rightarrow> nat \<Rightarrow> residue" where
  "finding [] l = sure False"
| "finding (x # xs) l = (if fst x = l then snd x else finding xs l)"

definition clock_now :: "stretch \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> real"
  where "clock_now x k now = (case x of Over_Time _ \<Rightarrow> now | _ \<Rightarrow> as_real k)"

definition window_step :: "bool \<Rightarrow> stretch \<Rightarrow> real \<Rightarrow> residue \<Rightarrow> residue \<Rightarrow> residue" where
  "window_step c x e p r = (let s = stretch_span x in
    link_residue c (if admits s e then p else sure c) (if unfinished (stretch_gap x) s e then r else sure c))"

definition unknown_step :: "nat \<Rightarrow> real \<Rightarrow> findings \<Rightarrow> unknown \<Rightarrow> residue" where
  "unknown_step k now fs u = (case u of
      U_Next l _ \<Rightarrow> finding fs l
    | U_Rest l c x t \<Rightarrow> window_step c x (clock_now x k now - t) (finding fs l) (R_Open u)
    | _ \<Rightarrow> R_Open u)"

definition refreshed :: "nat \<Rightarrow> real \<Rightarrow> findings \<Rightarrow> residue \<Rightarrow> residue"
  where "refreshed k now fs r = (case fs of [] \<Rightarrow> r | _ \<Rightarrow> resolve (unknown_step k now fs) Lowest Highest r)"

definition refreshed_slider :: "nat \<Rightarrow> real \<Rightarrow> findings \<Rightarrow> slider \<Rightarrow> slider"
  where "refreshed_slider k now fs q = (case fs of [] \<Rightarrow> q | _ \<Rightarrow> map_slider (refreshed k now fs) q)"

definition one_off :: "stretch \<Rightarrow> bool" where "one_off x \<longleftrightarrow> (case x of Exactly_Off a \<Rightarrow> a = 1 | _ \<Rightarrow> False)"

text \<open>Step \<open>k\<close> has the stamp \<open>now\<close>, and \<open>J\<close> judges its atoms.\<close>

primrec progress :: "('a \<Rightarrow> residue) \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> 'a plan \<Rightarrow> recall \<Rightarrow> residue \<times> recall \<times> findings" where
  "progress J k now (P_Const c) m = (sure c, M_Idle, [])"
| "progress J k now (P_Atom a) m = (J a, M_Idle, [])"
| "progress J k now (P_Ages c i j) m = (sure (if i \<le> k \<and> k < j then c else \<not> c), M_Idle, [])"
| "progress J k now (P_End c) m = (if c then R_Open (U_End True) else R_Open (U_End False), M_Idle, [])"
| "progress J k now (P_Link c p q) m =
    (case progress J k now p (left_recall m) of (r, a, fs) \<Rightarrow> case progress J k now q (right_recall m) of (s, b, gs) \<Rightarrow>
      (link_residue c r s, recall_parts a b, gs @ fs))"
| "progress J k now (P_Wait l T c e p q) m =
    (case progress J k now p (left_recall m) of (r, a, fs) \<Rightarrow> case progress J k now q (right_recall m) of (s, b, gs) \<Rightarrow>
     let fs = gs @ fs in case T of
      Future \<Rightarrow> let v = link_residue (\<not> c) s (link_residue c r (R_Open (U_Next l e))) in (v, recall_parts a b, (l, v) # fs)
    | Past \<Rightarrow> let v = link_residue (\<not> c) s (link_residue c (refreshed k now fs (value_recalled e m)) r)
        in (v, recall_value k now m v a b, fs))"
| "progress J k now (P_Window l T c x p) m = (case progress J k now p (left_recall m) of (r, a, fs) \<Rightarrow> case T of
      Future \<Rightarrow> (window_step c x 0 r (R_Open (U_Rest l c x (clock_now x k now))), recall_parts a M_Idle, (l, r) # fs)
    | Past \<Rightarrow> if one_off x then (refreshed k now fs (value_recalled c m), M_Value r a M_Idle, fs) else
        let q = slide_on c (stretch_span x) (clock_now x k now) r (refreshed_slider k now fs (slider_recalled c m))
        in (slider_value c q, M_Slider q a, fs))"

subsection \<open>Labels\<close>

text \<open>A label stands for an operator that waits, or for the operand of a window.\<close>

primrec subjects :: "'a plan \<Rightarrow> (nat \<times> 'a plan) list" where
  "subjects (P_Const c) = []"
| "subjects (P_Atom a) = []"
| "subjects (P_Ages c i j) = []"
| "subjects (P_End c) = []"
| "subjects (P_Link c p q) = subjects p @ subjects q"
| "subjects (P_Wait l T c e p q) = subjects p @ subjects q @ (if T = Future then [(l, P_Wait l T c e p q)] else [])"
| "subjects (P_Window l T c x p) = subjects p @ (if T = Future then [(l, p)] else [])"

primrec relabelled :: "('a plan \<Rightarrow> nat) \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "relabelled f (P_Const c) = P_Const c"
| "relabelled f (P_Atom a) = P_Atom a"
| "relabelled f (P_Ages c i j) = P_Ages c i j"
| "relabelled f (P_End c) = P_End c"
| "relabelled f (P_Link c p q) = P_Link c (relabelled f p) (relabelled f q)"
| "relabelled f (P_Wait l T c e p q) =
    P_Wait (if T = Future then f (P_Wait l T c e p q) else l) T c e (relabelled f p) (relabelled f q)"
| "relabelled f (P_Window l T c x p) = P_Window (if T = Future then f p else l) T c x (relabelled f p)"

primrec first_place :: "'a list \<Rightarrow> 'a \<Rightarrow> nat" where
  "first_place [] y = 0"
| "first_place (x # xs) y = (if x = y then 0 else Suc (first_place xs y))"

text \<open>
  Equal subjects share a label, since a residue can be exponential in its unknowns. No residue that is remembered spans the
  outermost links, so each of their parts has labels of its own, which keeps the search short.
\<close>

definition labelled_alike :: "'a plan \<Rightarrow> 'a plan" where "labelled_alike p = relabelled (first_place (map snd (subjects p))) p"

fun with_labels :: "'a plan \<Rightarrow> 'a plan" where
  "with_labels (P_Link c p q) = P_Link c (with_labels p) (with_labels q)"
| "with_labels p = labelled_alike p"

lemma relabelled_meaning: "means z W n \<tau> (relabelled f p) = means z W n \<tau> p"
  by (induction p) simp_all

lemma relabelled_subjects: "subjects (relabelled f p) = map (\<lambda>x. (f (snd x), relabelled f (snd x))) (subjects p)"
  by (induction p) simp_all

lemma nth_first_place: "y \<in> set xs \<Longrightarrow> xs ! first_place xs y = y"
  by (induction xs) auto

subsection \<open>Residues are right when their unknowns are\<close>

lemma recalled_simps [simp]:
  "left_recall M_Idle = M_Idle" "right_recall M_Idle = M_Idle" "value_recalled c M_Idle = sure c"
  "slider_recalled c M_Idle = new_slider c"
  "left_recall (recall_parts a b) = a" "right_recall (recall_parts a b) = b"
  "left_recall (recall_value k now m r a b) = a" "right_recall (recall_value k now m r a b) = b"
  "left_recall (M_Value r a b) = a" "value_recalled c (M_Value r a b) = r"
  "left_recall (M_Slider q a) = a" "slider_recalled c (M_Slider q a) = q"
proof -
  have parts: "recall_parts a b = (if a = M_Idle \<and> b = M_Idle then M_Idle else M_Parts a b)"
    by (cases a; cases b) (simp_all add: recall_parts_def)
  show "left_recall (recall_parts a b) = a" "right_recall (recall_parts a b) = b"
    by (simp_all add: parts left_recall_def right_recall_def)
  show "left_recall (recall_value k now m r a b) = a" "right_recall (recall_value k now m r a b) = b"
    unfolding recall_value_def
    by (cases r; cases m; simp add: left_recall_def right_recall_def del: opened_after.simps split: option.split)+
qed (simp_all add: left_recall_def right_recall_def value_recalled_def slider_recalled_def)

lemma clock_now_stretch [simp]: "clock_now x k (\<tau> k) = stretch_clock x \<tau> k"
  by (cases x) (simp_all add: clock_now_def)

definition labels_of :: "'a plan \<Rightarrow> nat set" where "labels_of p = fst ` set (subjects p)"

lemma labels_of_simps [simp]:
  "labels_of (P_Const c) = {}" "labels_of (P_Atom a) = {}" "labels_of (P_Ages c i j) = {}" "labels_of (P_End c) = {}"
  "labels_of (P_Link c p q) = labels_of p \<union> labels_of q"
  "labels_of (P_Wait l T c e p q) = (if T = Future then insert l else id) (labels_of p \<union> labels_of q)"
  "labels_of (P_Window l T c x p) = (if T = Future then insert l else id) (labels_of p)"
  by (auto simp: labels_of_def)

text \<open>The trace will have \<open>n\<close> steps, with the outlook \<open>z\<close> after them. A gap is \<open>g\<close>, and label \<open>l\<close> means the row \<open>E l\<close>.\<close>

locale progressing = level_test +
  fixes z :: outlook and g :: bool and n :: nat and \<tau> :: stamps and W :: "'a \<Rightarrow> nat \<Rightarrow> bool" and E :: "nat \<Rightarrow> nat \<Rightarrow> bool"
  assumes stamps_rise: "rising n \<tau>"
begin

abbreviation "meant \<equiv> means z W n \<tau>"

definition window_rest :: "bool \<Rightarrow> stretch \<Rightarrow> real \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool" where
  "window_rest c x t P k =
    foldr (\<lambda>u. span_step (stretch_gap x) c (stretch_span x) (stretch_clock x \<tau> u - t) (P u)) [k..<n] (z c)"

definition truthful :: "nat set \<Rightarrow> nat \<Rightarrow> (unknown \<Rightarrow> bool) \<Rightarrow> bool" where
  "truthful I k \<rho> \<longleftrightarrow> \<rho> U_Gap = g \<and> (\<forall>c. \<rho> (U_End c) = z c) \<and>
    (\<forall>l\<in>I. \<forall>c. \<rho> (U_Next l c) = (if k < n then E l k else z c) \<and> (\<forall>x t. \<rho> (U_Rest l c x t) = window_rest c x t (E l) k))"

definition finds :: "nat set \<Rightarrow> nat \<Rightarrow> (unknown \<Rightarrow> bool) \<Rightarrow> findings \<Rightarrow> bool"
  where "finds I k \<rho> fs \<longleftrightarrow> fst ` set fs = I \<and> (\<forall>x\<in>set fs. passes \<rho> (snd x) = E (fst x) k)"

lemma truthful_parts:
  "truthful (I \<union> M) k \<rho> \<longleftrightarrow> truthful I k \<rho> \<and> truthful M k \<rho>" "truthful (insert l I) k \<rho> \<Longrightarrow> truthful I k \<rho>"
  by (simp_all add: truthful_def ball_Un conj_ac)

lemma finds_parts:
  "finds {} k \<rho> []" "finds I k \<rho> fs \<Longrightarrow> finds M k \<rho> gs \<Longrightarrow> finds (I \<union> M) k \<rho> (gs @ fs)"
  "finds I k \<rho> fs \<Longrightarrow> passes \<rho> r = E l k \<Longrightarrow> finds (insert l I) k \<rho> ((l, r) # fs)"
  by (simp_all add: finds_def image_Un ball_Un Un_commute)

lemma passes_window_step [simp]:
  "passes \<rho> (window_step c x e p r) = span_step (stretch_gap x) c (stretch_span x) e (passes \<rho> p) (passes \<rho> r)"
  by (simp add: window_step_def span_step_def Let_def)

lemma window_rest_step:
  "k < n \<Longrightarrow> window_rest c x t P k =
    span_step (stretch_gap x) c (stretch_span x) (stretch_clock x \<tau> k - t) (P k) (window_rest c x t P (Suc k))"
  by (simp add: window_rest_def upt_conv_Cons)

lemma windowed_rest:
  assumes "k < n"
  shows "windowed z n \<tau> Future c x P k = window_rest c x (stretch_clock x \<tau> k) P k"
proof -
  note clock = apart_stretch[OF stamps_rise, of x]
  have "[k..<n] = map ((+) k) [0..<Suc (n - Suc k)]" using assms by (intro nth_equalityI) (simp_all del: upt_Suc)
  note later = this
  show ?thesis unfolding windowed_def spanned_foldr[OF clock assms] window_rest_def later foldr_map
    by (rule foldr_cong) (use assms in \<open>simp_all add: elapsed_apart[OF clock] del: upt_Suc\<close>)
qed

lemma refreshed_truthful:
  assumes "truthful I (Suc k) \<rho>" "finds I k \<rho> fs" "k < n"
  obtains \<sigma> where "truthful I k \<sigma>" "\<And>r. passes \<rho> (refreshed k (\<tau> k) fs r) = passes \<sigma> r"
proof (cases fs)
  case Nil
  with assms show thesis by (intro that[of \<rho>]) (auto simp: finds_def truthful_def refreshed_def)
next
  case Cons
  have "l \<in> fst ` set xs \<Longrightarrow> (l, finding xs l) \<in> set xs" for l xs by (induction xs) auto
  from this[of _ fs] have "passes \<rho> (finding fs l) = E l k" if "l \<in> I" for l
    using assms(2)[unfolded finds_def, THEN conjunct1] assms(2)[unfolded finds_def, THEN conjunct2, rule_format, of "(l, finding fs l)"]
      that by simp
  with assms(1,3) have "truthful I k (\<lambda>u. passes \<rho> (unknown_step k (\<tau> k) fs u))"
    by (simp add: truthful_def unknown_step_def window_rest_step[OF assms(3)])
  then show thesis by (rule that) (simp add: Cons refreshed_def passes_resolve)
qed

primrec recalls :: "nat \<Rightarrow> 'a plan \<Rightarrow> recall \<Rightarrow> bool" where
  "recalls k (P_Const c) m \<longleftrightarrow> True"
| "recalls k (P_Atom a) m \<longleftrightarrow> True"
| "recalls k (P_Ages c i j) m \<longleftrightarrow> True"
| "recalls k (P_End c) m \<longleftrightarrow> True"
| "recalls k (P_Link c p q) m \<longleftrightarrow> recalls k p (left_recall m) \<and> recalls k q (right_recall m)"
| "recalls k (P_Wait l T c e p q) m \<longleftrightarrow> recalls k p (left_recall m) \<and> recalls k q (right_recall m) \<and>
    (T = Past \<longrightarrow> (\<forall>\<rho>. truthful (labels_of p \<union> labels_of q) k \<rho> \<longrightarrow>
      passes \<rho> (value_recalled e m) = (if k = 0 then e else meant (P_Wait l T c e p q) (k - 1))))"
| "recalls k (P_Window l T c x p) m \<longleftrightarrow> recalls k p (left_recall m) \<and>
    (T = Past \<longrightarrow> (\<forall>\<rho>. truthful (labels_of p) k \<rho> \<longrightarrow>
      (if one_off x then passes \<rho> (value_recalled c m) = (if k = 0 then c else meant p (k - 1))
       else slider_holds n (stretch_clock x \<tau>) (stretch_span x) (\<lambda>u. meant p u \<noteq> c) (\<lambda>r. passes \<rho> r \<noteq> c) k
         (slider_recalled c m))))"

lemma recalls_nothing: "recalls 0 p M_Idle"
  by (induction p) (simp_all add: new_slider_holds)

lemma slide_on_windowed:
  assumes "slider_holds n (stretch_clock x \<tau>) (stretch_span x) (\<lambda>u. P u \<noteq> c) (\<lambda>r. passes \<rho> r \<noteq> c) k q"
    and "k < n" "passes \<rho> r = P k"
  defines "q' \<equiv> slide_on c (stretch_span x) (stretch_clock x \<tau> k) r q"
  shows "slider_holds n (stretch_clock x \<tau>) (stretch_span x) (\<lambda>u. P u \<noteq> c) (\<lambda>r. passes \<rho> r \<noteq> c) (Suc k) q' \<and>
    passes \<rho> (slider_value c q') = windowed z n \<tau> Past c x P k"
proof -
  note clock = apart_stretch[OF stamps_rise, of x]
  have "sliding c (\<lambda>r. passes \<rho> r \<noteq> c) n (stretch_clock x \<tau>)"
  proof
    show "outweighs c r r' \<Longrightarrow> passes \<rho> r' \<noteq> c \<Longrightarrow> passes \<rho> r \<noteq> c" for r r' by (rule passes_outweighs)
  qed (auto simp: joint_def apart_le[OF clock])
  note slid = sliding.slide_on_holds[OF this assms(1,2), of r, folded q'_def]
  have "elapsed Past (stretch_clock x \<tau>) k = (\<lambda>d. stretch_clock x \<tau> k - stretch_clock x \<tau> (k - d))"
    using elapsed_apart(2)[OF clock assms(2)] by blast
  with slid assms(3) show ?thesis by (cases c) (auto simp: windowed_def spanned_def across_def)
qed

definition progressed :: "nat \<Rightarrow> 'a plan \<Rightarrow> residue \<times> recall \<times> findings \<Rightarrow> bool" where
  "progressed k p = (\<lambda>(r, m, fs). recalls (Suc k) p m \<and>
    (\<forall>\<rho>. truthful (labels_of p) (Suc k) \<rho> \<longrightarrow> passes \<rho> r = meant p k \<and> finds (labels_of p) k \<rho> fs))"

lemma progressed_wait:
  assumes "k < n" "recalls k (P_Wait l T c e p q) m" "T = Future \<Longrightarrow> E l = meant (P_Wait l T c e p q)"
    and "progressed k p (progress J k (\<tau> k) p (left_recall m))" "progressed k q (progress J k (\<tau> k) q (right_recall m))"
  shows "progressed k (P_Wait l T c e p q) (progress J k (\<tau> k) (P_Wait l T c e p q) m)"
proof -
  let ?I = "labels_of p \<union> labels_of q"
  obtain r a fs s b gs where parts: "progress J k (\<tau> k) p (left_recall m) = (r, a, fs)"
    "progress J k (\<tau> k) q (right_recall m) = (s, b, gs)" by (meson prod_cases3)
  with assms(4,5) have kept: "recalls (Suc k) p a" "recalls (Suc k) q b" and
    right: "truthful ?I (Suc k) \<rho> \<Longrightarrow> passes \<rho> r = meant p k \<and> passes \<rho> s = meant q k \<and> finds ?I k \<rho> (gs @ fs)" for \<rho>
    by (simp_all add: progressed_def truthful_parts finds_parts)
  show ?thesis
  proof (cases T)
    case Future
    define v where "v = link_residue (\<not> c) s (link_residue c r (R_Open (U_Next l e)))"
    have "passes \<rho> v = meant (P_Wait l T c e p q) k" if "truthful (insert l ?I) (Suc k) \<rho>" for \<rho>
      using right[OF truthful_parts(2)[OF that]] that assms(3)
      by (simp add: v_def Future awaited_future[OF assms(1)] truthful_def)
    with kept right[OF truthful_parts(2)] assms(3) show ?thesis
      by (auto simp: progressed_def parts Future v_def[symmetric] Let_def intro!: finds_parts(3))
  next
    case Past
    define v where "v = link_residue (\<not> c) s (link_residue c (refreshed k (\<tau> k) (gs @ fs) (value_recalled e m)) r)"
    have "passes \<rho> v = meant (P_Wait l T c e p q) k" if now: "truthful ?I (Suc k) \<rho>" for \<rho>
    proof -
      obtain \<sigma> where "truthful ?I k \<sigma>" "\<And>r. passes \<rho> (refreshed k (\<tau> k) (gs @ fs) r) = passes \<sigma> r"
        using refreshed_truthful[OF now _ assms(1)] right[OF now] by blast
      with assms(2) right[OF now] show ?thesis
        unfolding Past means.simps awaited_past[where t = k] by (simp add: v_def joint_def conj_commute disj_commute)
    qed
    moreover have "passes \<rho> (value_recalled e (recall_value k (\<tau> k) m v a b)) = passes \<rho> v" for \<rho>
      unfolding recall_value_def by (cases v; cases m; simp add: value_recalled_def passes_factored_if_quick
        del: opened_after.simps passes_simps split: option.split)
    ultimately show ?thesis using kept right by (simp add: progressed_def parts Past v_def[symmetric] Let_def)
  qed
qed

lemma progressed_window:
  assumes "k < n" "recalls k (P_Window l T c x p) m" "T = Future \<Longrightarrow> E l = meant p"
    and "progressed k p (progress J k (\<tau> k) p (left_recall m))"
  shows "progressed k (P_Window l T c x p) (progress J k (\<tau> k) (P_Window l T c x p) m)"
proof -
  let ?I = "labels_of p"
  obtain r a fs where part: "progress J k (\<tau> k) p (left_recall m) = (r, a, fs)" by (rule prod_cases3)
  with assms(4) have kept: "recalls (Suc k) p a"
    and right: "truthful ?I (Suc k) \<rho> \<Longrightarrow> passes \<rho> r = meant p k \<and> finds ?I k \<rho> fs" for \<rho>
    by (simp_all add: progressed_def)
  have before: "\<exists>\<sigma>. truthful ?I k \<sigma> \<and> (\<forall>r. passes \<rho> (refreshed k (\<tau> k) fs r) = passes \<sigma> r)"
    if now: "truthful ?I (Suc k) \<rho>" for \<rho>
    using refreshed_truthful[OF now _ assms(1)] right[OF now] by metis
  consider "T = Future" | "T = Past" "one_off x" | "T = Past" "\<not> one_off x" by (cases T) auto
  then show ?thesis
  proof cases
    case 1
    have "truthful (insert l ?I) (Suc k) \<rho> \<Longrightarrow> \<rho> (U_Rest l c x t) = window_rest c x t (meant p) (Suc k)" for \<rho> t
      by (simp add: truthful_def assms(3)[OF 1])
    with kept right[OF truthful_parts(2)] assms(3) show ?thesis
      by (simp add: progressed_def part 1 windowed_rest[OF assms(1)] window_rest_step[OF assms(1)] finds_parts)
  next
    case 2
    then have x: "x = Exactly_Off 1" by (cases x) (simp_all add: one_off_def)
    have "passes \<rho> (refreshed k (\<tau> k) fs (value_recalled c m)) = windowed z n \<tau> Past c x (meant p) k"
      if "truthful ?I (Suc k) \<rho>" for \<rho>
      using before[OF that] assms(2) 2 by (auto simp: x windowed_exactly)
    with kept right show ?thesis by (simp add: progressed_def part 2)
  next
    case 3
    have "slider_holds n (stretch_clock x \<tau>) (stretch_span x) (\<lambda>u. meant p u \<noteq> c) (\<lambda>r. passes \<rho> r \<noteq> c) k
        (refreshed_slider k (\<tau> k) fs (slider_recalled c m))" if "truthful ?I (Suc k) \<rho>" for \<rho>
    proof -
      have "slider_holds n \<kappa> s H h k (refreshed_slider k (\<tau> k) fs q) =
          slider_holds n \<kappa> s H (\<lambda>r. h (refreshed k (\<tau> k) fs r)) k q" for \<kappa> s H h q
        by (cases fs) (simp_all add: refreshed_slider_def slider_holds_map, simp add: refreshed_def)
      with before[OF that] assms(2) 3 show ?thesis by auto
    qed
    note slide_on_windowed[OF this assms(1) right[THEN conjunct1]]
    with kept right show ?thesis by (simp add: progressed_def part 3 Let_def)
  qed
qed

lemma progress_sound:
  assumes "k < n" "\<And>\<rho> a. \<rho> U_Gap = g \<Longrightarrow> passes \<rho> (J a) = W a k"
  shows "recalls k p m \<Longrightarrow> \<forall>x\<in>set (subjects p). E (fst x) = meant (snd x) \<Longrightarrow> progressed k p (progress J k (\<tau> k) p m)"
proof (induction p arbitrary: m)
  case (P_Link c p q)
  then have "progressed k p (progress J k (\<tau> k) p (left_recall m))" "progressed k q (progress J k (\<tau> k) q (right_recall m))"
    by simp_all
  then show ?case by (simp add: progressed_def case_prod_beta truthful_parts finds_parts)
next
  case (P_Wait l T c e p q)
  show ?case using P_Wait.prems by (intro progressed_wait assms(1) P_Wait.IH) simp_all
next
  case (P_Window l T c x p)
  show ?case by (rule progressed_window[OF assms(1) P_Window.prems(1) _ P_Window.IH]) (use P_Window.prems in simp_all)
qed (auto simp: progressed_def truthful_def finds_parts assms(2))

end

primrec progress_to :: "(nat \<Rightarrow> 'a \<Rightarrow> residue) \<Rightarrow> stamps \<Rightarrow> 'a plan \<Rightarrow> nat \<Rightarrow> residue \<times> recall \<times> findings" where
  "progress_to J \<tau> p 0 = (sure False, M_Idle, [])"
| "progress_to J \<tau> p (Suc k) = progress (J k) k (\<tau> k) p (fst (snd (progress_to J \<tau> p k)))"

primrec answer_unknown :: "bool \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> unknown \<Rightarrow> bool" where
  "answer_unknown g weak strong U_Gap = g"
| "answer_unknown g weak strong (U_End c) = (if c then weak else strong)"
| "answer_unknown g weak strong (U_Next l c) = (if c then weak else strong)"
| "answer_unknown g weak strong (U_Rest l c x t) = (if c then weak else strong)"

text \<open>The residue of the newest step, with its unknowns answered by an outlook, is the meaning under that outlook.\<close>

lemma (in level_test) progress_labelled:
  assumes "rising (Suc m) \<tau>" "\<And>k \<rho> a. k \<le> m \<Longrightarrow> \<rho> U_Gap = g \<Longrightarrow> passes \<rho> (J k a) = W a k"
  shows "passes (answer_unknown g (z True) (z False)) (fst (progress_to J \<tau> (labelled_alike q) (Suc m))) =
    means z W (Suc m) \<tau> q m"
proof -
  define ss where "ss = map snd (subjects q)"
  define p where "p = relabelled (first_place ss) q"
  define E where "E l = means z W (Suc m) \<tau> (ss ! l)" for l
  interpret progressing up z g "Suc m" \<tau> W E by unfold_locales (rule assms(1))
  have "x \<in> set (subjects q) \<Longrightarrow> ss ! first_place ss (snd x) = snd x" for x by (rule nth_first_place) (simp add: ss_def)
  then have named: "\<forall>x\<in>set (subjects p). E (fst x) = means z W (Suc m) \<tau> (snd x)"
    by (simp add: E_def p_def relabelled_subjects relabelled_meaning)
  have step: "progressed k p (progress_to J \<tau> p (Suc k))" if "k \<le> m" "recalls k p (fst (snd (progress_to J \<tau> p k)))" for k
    using that by (simp add: progress_sound[OF _ assms(2) _ named])
  have "k \<le> m \<Longrightarrow> recalls k p (fst (snd (progress_to J \<tau> p k)))" for k
  proof (induction k)
    case (Suc k)
    with step[of k] show ?case by (simp add: progressed_def case_prod_beta del: progress_to.simps)
  qed (simp add: recalls_nothing)
  moreover have "truthful (labels_of p) (Suc m) (answer_unknown g (z True) (z False))"
    by (simp add: truthful_def window_rest_def)
  ultimately show ?thesis using step[of m] relabelled_meaning[of z W "Suc m" \<tau> "first_place ss" q]
    by (simp add: progressed_def case_prod_beta labelled_alike_def ss_def[symmetric] p_def[symmetric] del: progress_to.simps)
qed

lemma progress_to_link:
  "fst (progress_to J \<tau> (P_Link c p q) (Suc m)) = link_residue c (fst (progress_to J \<tau> p (Suc m))) (fst (progress_to J \<tau> q (Suc m)))"
proof -
  have "left_recall (fst (snd (progress_to J \<tau> (P_Link c p q) m))) = fst (snd (progress_to J \<tau> p m)) \<and>
    right_recall (fst (snd (progress_to J \<tau> (P_Link c p q) m))) = fst (snd (progress_to J \<tau> q m))"
    by (induction m) (simp add: left_recall_def right_recall_def, simp add: case_prod_beta)
  then show ?thesis by (simp add: case_prod_beta)
qed

theorem (in level_test) progress_correct:
  assumes "rising (Suc m) \<tau>" "\<And>k \<rho> a. k \<le> m \<Longrightarrow> \<rho> U_Gap = g \<Longrightarrow> passes \<rho> (J k a) = W a k"
  shows "passes (answer_unknown g (z True) (z False)) (fst (progress_to J \<tau> (with_labels q) (Suc m))) = means z W (Suc m) \<tau> q m"
proof -
  have "passes (answer_unknown g (z True) (z False)) (fst (progress_to J \<tau> (labelled_alike p) (Suc m))) =
    means z W (Suc m) \<tau> p m" for p using assms by (rule progress_labelled)
  then show ?thesis by (induction q) (simp_all add: progress_to_link del: progress_to.simps)
qed

end
