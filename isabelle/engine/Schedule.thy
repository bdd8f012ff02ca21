section \<open>Which rows are needed, and how much of them\<close>

theory Schedule
  imports Instructions Table
begin

text \<open>
  A plan lists the instructions that the result depends on, each with its slot and a flag: true if its
  whole row is needed, false if only its first step is.
\<close>

type_synonym plan = "(nat \<times> instr \<times> bool) list"

abbreviation slots :: "plan \<Rightarrow> nat set" where "slots q \<equiv> fst ` set q"

definition extent :: "nat \<Rightarrow> bool \<Rightarrow> nat" where "extent n whole = (if whole then n else 1)"

definition looks_ahead :: "instr \<Rightarrow> bool"
  where "looks_ahead i \<longleftrightarrow> (case i of Binary (Join _ d) _ _ \<Rightarrow> 0 < d | _ \<Rightarrow> True)"

definition demand :: "bool \<Rightarrow> nat \<Rightarrow> bool table \<Rightarrow> bool table"
  where "demand whole c wanted = put wanted c (whole \<or> get False wanted c)"

primrec schedule :: "instr list \<Rightarrow> nat \<Rightarrow> bool table \<Rightarrow> plan \<Rightarrow> plan" where
  "schedule [] k wanted rest = rest"
| "schedule (i # p) k wanted rest = (case entry wanted (k - 1) of
      None \<Rightarrow> schedule p (k - 1) wanted rest
    | Some w \<Rightarrow> schedule p (k - 1) (fold (demand (w \<or> looks_ahead i)) (args i) wanted)
        ((k - 1, i, w) # rest))"

text \<open>\<open>closed W q\<close>: the plan \<open>q\<close>, newest first, holds all that it reads, and \<open>W\<close> gives its flags.\<close>

fun closed :: "(nat \<Rightarrow> bool) \<Rightarrow> plan \<Rightarrow> bool" where
  "closed W [] \<longleftrightarrow> True"
| "closed W ((s, i, w) # q) \<longleftrightarrow> closed W q \<and> w = W s \<and> (\<forall>c\<in>slots q. c < s) \<and>
    (\<forall>c\<in>set (args i). c \<in> slots q \<and> (w \<or> looks_ahead i \<longrightarrow> W c))"

lemma closed_cong: "closed W q \<Longrightarrow> \<forall>c\<in>slots q. W' c = W c \<Longrightarrow> closed W' q"
proof (induction W q rule: closed.induct)
  case (2 W s i w q)
  then have "closed W' q" "W' s = W s" "\<And>c. c \<in> slots q \<Longrightarrow> W' c = W c" by auto
  with "2.prems"(1) show ?case by simp
qed simp

lemma closed_sorted: "closed W q \<Longrightarrow> sorted_wrt (>) (map fst q)"
  by (induction W q rule: closed.induct) simp_all

definition asks :: "bool table \<Rightarrow> nat \<Rightarrow> bool \<Rightarrow> bool"
  where "asks wanted c w \<longleftrightarrow> (\<exists>v. entry wanted c = Some v \<and> (w \<longrightarrow> v))"

lemma asks_demands:
  "asks wanted c w \<or> c \<in> set cs \<and> (w \<longrightarrow> v) \<Longrightarrow> asks (fold (demand v) cs wanted) c w"
proof (induction cs arbitrary: wanted)
  case (Cons d cs)
  have "asks (demand v d wanted) c w \<or> c \<in> set cs \<and> (w \<longrightarrow> v)"
    using Cons.prems by (auto simp: asks_def demand_def get_def)
  then show ?case by (simp add: Cons.IH)
qed simp

lemma schedule_correct:
  "ordered p \<Longrightarrow> solves A n V p \<Longrightarrow> \<exists>W q. schedule p (length p) wanted rest = rev q @ rest \<and>
    closed W q \<and> (\<forall>(s, i, _)\<in>set q. s < length p \<and> V s = result A n V i) \<and>
    (\<forall>c w. c < length p \<longrightarrow> asks wanted c w \<longrightarrow> c \<in> slots q \<and> (w \<longrightarrow> W c))"
proof (induction p arbitrary: wanted rest)
  case (Cons i p)
  then have p: "ordered p" "solves A n V p" by simp_all
  show ?case
  proof (cases "entry wanted (length p)")
    case None
    then have "asks wanted c w \<Longrightarrow> c < length (i # p) \<longleftrightarrow> c < length p" for c w
      by (auto simp: asks_def less_Suc_eq)
    with Cons.IH[OF p, of wanted rest] None show ?thesis
      by (elim exE conjE) (rename_tac W q, rule_tac x = W in exI, rule_tac x = q in exI, fastforce)
  next
    case (Some v)
    let ?wanted = "fold (demand (v \<or> looks_ahead i)) (args i) wanted" and ?s = "length p"
    obtain W q where plan: "schedule p ?s ?wanted ((?s, i, v) # rest) = rev q @ (?s, i, v) # rest"
      and "closed W q" and rows: "\<forall>(s, i, _)\<in>set q. s < ?s \<and> V s = result A n V i"
      and given: "\<And>c w. c < ?s \<Longrightarrow> asks ?wanted c w \<Longrightarrow> c \<in> slots q \<and> (w \<longrightarrow> W c)"
      using Cons.IH[OF p, of ?wanted "(?s, i, v) # rest"] by blast
    define W' where "W' c = (if c = ?s then v else W c)" for c
    have old: "\<forall>c\<in>slots q. c < ?s" using rows by auto
    then have "closed W' q" by (intro closed_cong[OF \<open>closed W q\<close>]) (auto simp: W'_def)
    moreover have "c \<in> slots q \<and> (v \<or> looks_ahead i \<longrightarrow> W' c)" if "c \<in> set (args i)" for c
      using given[of c "v \<or> looks_ahead i", OF _ asks_demands] that Cons.prems by (auto simp: W'_def)
    ultimately have "closed W' ((?s, i, v) # q)" using old by (simp add: W'_def[of ?s])
    moreover have "c \<in> slots ((?s, i, v) # q) \<and> (w \<longrightarrow> W' c)"
      if "c < length (i # p)" "asks wanted c w" for c w
      using that Some given[of c w, OF _ asks_demands] by (cases "c = ?s") (auto simp: W'_def asks_def)
    moreover have "\<forall>(s, j, _)\<in>set ((?s, i, v) # q). s < length (i # p) \<and> V s = result A n V j"
      using rows Cons.prems by auto
    moreover have "schedule (i # p) (length (i # p)) wanted rest = rev ((?s, i, v) # q) @ rest"
      using Some plan by simp
    ultimately show ?thesis by blast
  qed
qed simp

subsection \<open>Running a plan\<close>

definition execute :: "((nat \<Rightarrow> 'r) \<Rightarrow> instr \<Rightarrow> bool \<Rightarrow> 'r) \<Rightarrow> 'r \<Rightarrow> plan \<Rightarrow> 'r table"
  where "execute kernel d plan = fold (\<lambda>(s, i, w) tb. put tb s (kernel (get d tb) i w)) plan Empty"

lemma execute_correct:
  assumes "closed W q" "s \<in> slots q"
    and "\<And>s i env. (s, i, W s) \<in> set q \<Longrightarrow>
      \<forall>c\<in>set (args i). c < s \<and> c \<in> K \<and> (W s \<or> looks_ahead i \<longrightarrow> W c) \<and> good c (env c) \<Longrightarrow>
      good s (kernel env i (W s))"
    and "slots q \<subseteq> K"
  shows "good s (get d (execute kernel d (rev q)) s)"
  using assms
proof (induction q arbitrary: s)
  case (Cons e q)
  obtain t i w where e: "e = (t, i, w)" by (cases e)
  let ?env = "get d (execute kernel d (rev q))"
  have earlier: "good c (?env c)" if "c \<in> slots q" for c
    using Cons.prems(1,4) by (intro Cons.IH that Cons.prems(3)) (simp_all add: e)
  have flag: "w = W t" and older: "\<And>c. c \<in> slots q \<Longrightarrow> c < t \<and> c \<in> K"
    and "\<forall>c\<in>set (args i). c \<in> slots q \<and> (W t \<or> looks_ahead i \<longrightarrow> W c)"
    using Cons.prems(1,4) by (auto simp: e)
  then have "good t (kernel ?env i (W t))"
    by (intro Cons.prems(3)) (simp_all add: e earlier)
  moreover have "execute kernel d (rev (e # q)) = put (execute kernel d (rev q)) t (kernel ?env i w)"
    by (simp add: e execute_def)
  moreover have "s = t \<or> s \<in> slots q" using Cons.prems(2) by (simp add: e)
  ultimately show ?case using earlier[of s] flag by (cases "s = t") simp_all
qed simp

end
