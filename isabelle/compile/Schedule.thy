section \<open>Which rows are needed, and how much of them\<close>

theory Schedule
  imports Table
begin

text \<open>
  Items come in a list, the newest first, so the number of each is the length of the rest. A plan lists
  the items that the results depend on, each with its number and a flag: true if its whole row is needed,
  false if only its first step is.
\<close>

primrec numbered :: "(nat \<Rightarrow> 'a \<Rightarrow> bool) \<Rightarrow> 'a list \<Rightarrow> bool" where
  "numbered P [] \<longleftrightarrow> True"
| "numbered P (i # p) \<longleftrightarrow> numbered P p \<and> P (length p) i"

lemma numbered_mono: "numbered P p \<Longrightarrow> (\<And>s i. s < length p \<Longrightarrow> P s i \<Longrightarrow> Q s i) \<Longrightarrow> numbered Q p"
  by (induction p) auto

lemma numbered_conj: "numbered (\<lambda>s i. P s i \<and> Q s i) p \<longleftrightarrow> numbered P p \<and> numbered Q p"
  by (induction p) auto

lemma numbered_nth: "numbered P p \<longleftrightarrow> (\<forall>s<length p. P s (rev p ! s))"
  by (induction p) (auto simp: nth_append less_Suc_eq)

type_synonym 'a plan = "(nat \<times> 'a \<times> bool) list"

abbreviation slots :: "(nat \<times> 'a) list \<Rightarrow> nat set" where "slots q \<equiv> fst ` set q"

definition demand :: "nat \<times> bool \<Rightarrow> bool table \<Rightarrow> bool table"
  where "demand c wanted = put wanted (fst c) (snd c \<or> get False wanted (fst c))"

text \<open>An item can be \<open>forced\<close> to make its whole row. It \<open>needs\<close> other rows, each whole or not.\<close>

context
  fixes forced :: "nat \<Rightarrow> 'a \<Rightarrow> bool" and needs :: "nat \<Rightarrow> 'a \<Rightarrow> bool \<Rightarrow> (nat \<times> bool) list"
begin

primrec schedule :: "'a list \<Rightarrow> nat \<Rightarrow> bool table \<Rightarrow> 'a plan \<Rightarrow> 'a plan" where
  "schedule [] k wanted rest = rest"
| "schedule (i # p) k wanted rest = (case entry wanted (k - 1) of
      None \<Rightarrow> schedule p (k - 1) wanted rest
    | Some v \<Rightarrow> let w = (v \<or> forced (k - 1) i) in
        schedule p (k - 1) (fold demand (needs (k - 1) i w) wanted) ((k - 1, i, w) # rest))"

definition plan_for :: "'a list \<Rightarrow> nat \<Rightarrow> (nat \<times> bool) list \<Rightarrow> 'a plan"
  where "plan_for p k results = rev (schedule p k (fold demand results Empty) [])"

text \<open>\<open>closed W q\<close>: the plan \<open>q\<close>, newest first, holds all that it reads, and \<open>W\<close> gives its flags.\<close>

fun closed :: "(nat \<Rightarrow> bool) \<Rightarrow> 'a plan \<Rightarrow> bool" where
  "closed W [] \<longleftrightarrow> True"
| "closed W ((s, i, w) # q) \<longleftrightarrow> closed W q \<and> w = W s \<and> (forced s i \<longrightarrow> w) \<and> (\<forall>c\<in>slots q. c < s) \<and>
    (\<forall>c\<in>set (needs s i w). fst c \<in> slots q \<and> (snd c \<longrightarrow> W (fst c)))"

lemma closed_cong: "closed W q \<Longrightarrow> \<forall>c\<in>slots q. W' c = W c \<Longrightarrow> closed W' q"
proof (induction W q rule: closed.induct)
  case (2 W s i w q)
  then have "closed W' q" "W' s = W s" "\<And>c. c \<in> slots q \<Longrightarrow> W' c = W c" by auto
  with "2.prems"(1) show ?case unfolding closed.simps by blast
qed simp

lemma closed_flags: "closed W q \<Longrightarrow> \<forall>(s, _, w)\<in>set q. w = W s"
  by (induction W q rule: closed.induct) simp_all

definition asks :: "bool table \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> bool"
  where "asks wanted c w \<longleftrightarrow> (\<exists>v. entry wanted c = Some v \<and> (w \<longrightarrow> v))"

lemma asks_demands: "asks wanted c w \<or> (c, w) \<in> set cs \<Longrightarrow> asks (fold demand cs wanted) c w"
proof (induction cs arbitrary: wanted)
  case (Cons d cs)
  have "asks (demand d wanted) c w \<or> (c, w) \<in> set cs"
    using Cons.prems by (auto simp: asks_def demand_def get_def)
  then show ?case by (simp add: Cons.IH)
qed simp

lemma schedule_correct:
  assumes older: "\<And>s i w c. P s i \<Longrightarrow> c \<in> set (needs s i w) \<Longrightarrow> fst c < s"
  shows "numbered P p \<Longrightarrow> \<exists>W q. schedule p (length p) wanted rest = rev q @ rest \<and>
    closed W q \<and> (\<forall>(s, i, _)\<in>set q. s < length p \<and> P s i) \<and>
    (\<forall>c w. c < length p \<longrightarrow> asks wanted c w \<longrightarrow> c \<in> slots q \<and> (w \<longrightarrow> W c))"
proof (induction p arbitrary: wanted rest)
  case (Cons i p)
  then have p: "numbered P p" and i: "P (length p) i" by simp_all
  show ?case
  proof (cases "entry wanted (length p)")
    case None
    then have "asks wanted c w \<Longrightarrow> c < length (i # p) \<longleftrightarrow> c < length p" for c w
      by (auto simp: asks_def less_Suc_eq)
    with Cons.IH[OF p, of wanted rest] None show ?thesis
      by (elim exE conjE) (rename_tac W q, rule_tac x = W in exI, rule_tac x = q in exI, fastforce)
  next
    case (Some u)
    let ?s = "length p"
    define v where "v = (u \<or> forced ?s i)"
    let ?wanted = "fold demand (needs ?s i v) wanted"
    obtain W q where plan: "schedule p ?s ?wanted ((?s, i, v) # rest) = rev q @ (?s, i, v) # rest"
      and "closed W q" and rows: "\<forall>(s, i, _)\<in>set q. s < ?s \<and> P s i"
      and given: "\<And>c w. c < ?s \<Longrightarrow> asks ?wanted c w \<Longrightarrow> c \<in> slots q \<and> (w \<longrightarrow> W c)"
      using Cons.IH[OF p, of ?wanted "(?s, i, v) # rest"] by blast
    define W' where "W' c = (if c = ?s then v else W c)" for c
    have old: "\<forall>c\<in>slots q. c < ?s" using rows by auto
    then have "closed W' q" by (intro closed_cong[OF \<open>closed W q\<close>]) (auto simp: W'_def)
    moreover have "fst c \<in> slots q \<and> (snd c \<longrightarrow> W' (fst c))" if "c \<in> set (needs ?s i v)" for c
      using given[of "fst c" "snd c", OF _ asks_demands] that older[OF i that] by (auto simp: W'_def)
    moreover have "forced ?s i \<longrightarrow> v" by (simp add: v_def)
    ultimately have "closed W' ((?s, i, v) # q)" using old by (simp add: W'_def[of ?s])
    moreover have "c \<in> slots ((?s, i, v) # q) \<and> (w \<longrightarrow> W' c)"
      if "c < length (i # p)" "asks wanted c w" for c w
      using that Some given[of c w, OF _ asks_demands]
      by (cases "c = ?s") (auto simp: W'_def asks_def v_def)
    moreover have "\<forall>(s, j, _)\<in>set ((?s, i, v) # q). s < length (i # p) \<and> P s j"
      using rows i by auto
    moreover have "schedule (i # p) (length (i # p)) wanted rest = rev ((?s, i, v) # q) @ rest"
      using Some plan by (simp add: Let_def v_def)
    ultimately show ?thesis by blast
  qed
qed simp

theorem plan_for_correct:
  assumes "numbered P p" "\<And>s i w c. P s i \<Longrightarrow> c \<in> set (needs s i w) \<Longrightarrow> fst c < s"
    and q: "q = plan_for p (length p) results"
  obtains W where "closed W q" "\<forall>(s, i, _)\<in>set q. P s i"
    and "\<And>c w. (c, w) \<in> set results \<Longrightarrow> c < length p \<Longrightarrow> c \<in> slots q \<and> (w \<longrightarrow> W c)"
proof -
  obtain W q' where "schedule p (length p) (fold demand results Empty) [] = rev q'" and "closed W q'"
    and "\<forall>(s, i, _)\<in>set q'. s < length p \<and> P s i"
    and "\<forall>c w. c < length p \<longrightarrow> asks (fold demand results Empty) c w \<longrightarrow> c \<in> slots q' \<and> (w \<longrightarrow> W c)"
    using schedule_correct[of P p "fold demand results Empty" "[]"] assms(1,2)
    unfolding append_Nil2 by blast
  moreover from this(1) have "q = q'" by (simp add: q plan_for_def)
  ultimately show thesis using asks_demands[of Empty _ _ results] by (intro that[of W]) blast+
qed

end

end
