section \<open>The parts of a formula mean what it does, and their probabilities multiply\<close>

theory Conjunct_Facts
  imports Conjuncts Expectation Node_Facts Logic
begin

subsection \<open>The meaning of the parts\<close>

lemma spell_children: "(\<And>i. i \<in> set (node_children x) \<Longrightarrow> f i = g i) \<Longrightarrow> spell f x = spell g x"
  by (cases x) simp_all

lemma children_fit: "fits_at k x \<Longrightarrow> i \<in> set (node_children x) \<Longrightarrow> i < k"
  by (cases x) auto

lemma requirements_at:
  "fit_from 0 ns \<Longrightarrow> i < length ns \<Longrightarrow> fits_at i (ns ! i) \<and> requirements ns ! i = spell (nth (requirements ns)) (ns ! i)"
proof (induction ns rule: rev_induct)
  case (snoc x ns)
  then have fits: "fits_at i ((ns @ [x]) ! i)" by (auto simp: nth_append less_Suc_eq)
  with snoc.prems have "spell (nth (requirements (ns @ [x]))) ((ns @ [x]) ! i) = spell (nth (requirements ns)) ((ns @ [x]) ! i)"
    by (intro spell_children) (drule (1) children_fit, simp add: nth_append)
  moreover have "requirements (ns @ [x]) ! i = spell (nth (requirements ns)) ((ns @ [x]) ! i)"
    using snoc by (auto simp: nth_append less_Suc_eq)
  ultimately show ?case using fits by (simp only:)
qed simp

lemma get_wanting [simp]: "get False (wanting js tb) i \<longleftrightarrow> i \<in> set js \<or> get False tb i"
  by (induction js arbitrary: tb) auto

lemma blanked_keeps:
  "fit_from 0 ns \<Longrightarrow> \<exists>ms. blanked (rev ns) (length ns) wanted rest = ms @ rest \<and> length ms = length ns \<and>
    (\<forall>i<length ns. get False wanted i \<longrightarrow> requirements ms ! i = requirements ns ! i)"
proof (induction ns arbitrary: wanted rest rule: rev_induct)
  case (snoc x ns)
  define y where "y = (if get False wanted (length ns) then x else N_Constant True)"
  from snoc obtain ms where ms: "blanked (rev ns) (length ns) (wanting (node_children y) wanted) (y # rest) = ms @ y # rest"
    "length ms = length ns" and kept: "\<forall>i<length ns. get False (wanting (node_children y) wanted) i \<longrightarrow> requirements ms ! i = requirements ns ! i"
    by (simp only: fit_from_snoc) blast
  have "y = x \<Longrightarrow> spell (nth (requirements ms)) x = spell (nth (requirements ns)) x"
    using kept snoc.prems children_fit[of "length ns" x] by (intro spell_children) simp
  with ms kept show ?case by (intro exI[of _ "ms @ [y]"]) (auto simp: y_def nth_append less_Suc_eq)
qed simp

context
  fixes x :: trace and n :: nat and \<tau> :: stamps
begin

definition all_hold :: "node list \<Rightarrow> conjunct set \<Rightarrow> bool"
  where "all_hold ns ls \<longleftrightarrow> (\<forall>l\<in>ls. holds x n \<tau> (requirements ns ! snd l) 0 = fst l)"

lemma conjuncts_mean:
  assumes "fit_from 0 ns"
  shows "\<forall>l\<in>set ls \<union> set found. snd l < length ns \<Longrightarrow> (\<forall>l\<in>set (conjuncts_from ns most ls found). snd l < length ns) \<and>
    (all_hold ns (set (conjuncts_from ns most ls found)) \<longleftrightarrow> all_hold ns (set ls \<union> set found))"
proof (induction most arbitrary: ls found)
  case 0
  then show ?case by (cases ls) auto
next
  case (Suc most)
  show ?case
  proof (cases ls)
    case (Cons l rest)
    let ?inner = "inner_conjuncts (fst l) (ns ! snd l)"
    have "snd l < length ns" using Suc.prems Cons by simp
    with requirements_at[OF assms this]
    have inner: "?inner \<noteq> [] \<Longrightarrow> (\<forall>l\<in>set ?inner. snd l < length ns) \<and> (all_hold ns (set ?inner) \<longleftrightarrow> all_hold ns {l})"
      by (cases "ns ! snd l") (auto simp: all_hold_def split: if_splits)
    show ?thesis
    proof (cases "?inner = []")
      case True
      then have step: "conjuncts_from ns (Suc most) ls found = conjuncts_from ns most rest (l # found)" by (simp add: Cons)
      have same: "set rest \<union> set (l # found) = set ls \<union> set found" by (auto simp: Cons)
      show ?thesis unfolding step by (rule Suc.IH[of rest "l # found", unfolded same, OF Suc.prems])
    next
      case False
      then have step: "conjuncts_from ns (Suc most) ls found = conjuncts_from ns most (?inner @ rest) found"
        by (simp add: Cons split: list.split)
      have same: "all_hold ns (set (?inner @ rest) \<union> set found) \<longleftrightarrow> all_hold ns (set ls \<union> set found)"
        using inner[OF False] by (simp add: Cons all_hold_def ball_Un)
      show ?thesis unfolding step same[symmetric] using inner[OF False] Suc.prems by (intro Suc.IH) (auto simp: Cons)
    qed
  qed (use Suc.prems in simp)
qed

lemma closing_means:
  "length ms = Suc k \<Longrightarrow> \<forall>l\<in>set ls. snd l < length ms \<Longrightarrow> holds x n \<tau> (requirement_of (ms @ closing_nodes k ls)) 0 \<longleftrightarrow>
    \<not> holds x n \<tau> (requirements ms ! k) 0 \<and> all_hold ms (set ls)"
proof (induction ls arbitrary: ms k)
  case (Cons l ls)
  let ?y = "if fst l then N_Implies (snd l) k else N_Link False (snd l) k"
  have "all_hold (ms @ [?y]) (set ls) = all_hold ms (set ls)"
    using Cons.prems(2) by (simp add: all_hold_def nth_append)
  with Cons.IH[of "ms @ [?y]" "Suc k"] Cons.prems show ?case
    by (cases "fst l") (auto simp: nth_append less_Suc_eq all_hold_def[of ms])
qed (simp add: requirement_of_def all_hold_def)

lemma conjunction_means:
  assumes "fit_from 0 ns" "\<forall>l\<in>set ls. snd l < length ns"
  shows "holds x n \<tau> (requirement_of (conjunction_nodes ns ls)) 0 \<longleftrightarrow> all_hold ns (set ls)"
proof -
  obtain ms where ms: "conjunction_nodes ns ls = ms @ N_Constant False # closing_nodes (length ns) ls" "length ms = length ns"
    and kept: "\<forall>i<length ns. get False (wanting (map snd ls) Empty) i \<longrightarrow> requirements ms ! i = requirements ns ! i"
    unfolding conjunction_nodes_def using blanked_keeps[OF assms(1)] by blast
  with assms(2) have "all_hold (ms @ [N_Constant False]) (set ls) = all_hold ns (set ls)"
    by (simp add: all_hold_def nth_append)
  with closing_means[of "ms @ [N_Constant False]" "length ns" ls] ms assms(2) show ?thesis
    by (simp add: nth_append less_Suc_eq)
qed

lemma parts_mean:
  assumes "well_formed ns"
  shows "(\<forall>part\<in>set (parts_for known ns c). holds x n \<tau> (requirement_of part) 0) \<longleftrightarrow> holds x n \<tau> (requirement_of ns) 0 = c"
proof -
  define ls where "ls = conjuncts_from ns (length ns + length ns) [(c, length ns - 1)] []"
  define gs where "gs = fold (\<lambda>l. add_group (random_variables known (conjunction_nodes ns [l]), [l])) ls []"
  have ns: "fit_from 0 ns" "ns \<noteq> []" using assms by (simp_all add: well_formed_def)
  then have ls: "\<forall>l\<in>set ls. snd l < length ns" "all_hold ns (set ls) \<longleftrightarrow> holds x n \<tau> (requirement_of ns) 0 = c"
    using conjuncts_mean[of ns "[(c, length ns - 1)]" "[]" "length ns + length ns", folded ls_def]
    by (simp_all add: all_hold_def requirement_of_nth)
  have "(\<Union>h\<in>set (add_group g hs). set (snd h)) = set (snd g) \<union> (\<Union>h\<in>set hs. set (snd h))" for g hs
    by (simp add: add_group_def Let_def) blast
  then have members: "(\<Union>g\<in>set gs. set (snd g)) = set ls" unfolding gs_def by (induction ls rule: rev_induct) simp_all
  have "g \<in> set gs \<Longrightarrow> holds x n \<tau> (requirement_of (conjunction_nodes ns (snd g))) 0 \<longleftrightarrow> all_hold ns (set (snd g))" for g
    using ls(1) members by (intro conjunction_means ns) blast
  then show ?thesis unfolding parts_for_def Let_def ls_def[symmetric] gs_def[symmetric] ls(2)[symmetric] members[symmetric]
    by (simp add: all_hold_def)
qed

end

lemma independent_parts_mean:
  assumes "independent_parts known ns = (c, parts)" "well_formed ns"
  shows "(\<forall>part\<in>set parts. word_meets n \<tau> (requirement_of part) w) \<longleftrightarrow> word_meets n \<tau> (requirement_of ns) w = c"
    and "\<forall>part\<in>set parts. well_formed part" and "distinct (concat (map (random_variables known) parts))"
proof -
  have "distinct (fold List.insert vs [])" for vs :: "nat list" by (induction vs rule: rev_induct) simp_all
  then have "distinct (random_variables known ns)" by (simp only: random_variables_def)
  moreover from assms(1) have "parts = parts_for known ns c \<and> is_split known parts \<or> c \<and> parts = [ns]"
    by (auto simp: independent_parts_def Let_def split: if_splits)
  ultimately show "(\<forall>part\<in>set parts. word_meets n \<tau> (requirement_of part) w) \<longleftrightarrow> word_meets n \<tau> (requirement_of ns) w = c"
    and "\<forall>part\<in>set parts. well_formed part" and "distinct (concat (map (random_variables known) parts))"
    using assms(2) by (elim disjE conjE; simp add: word_meets_def parts_mean is_split_def list_all_iff)+
qed

subsection \<open>The variables that a requirement reads\<close>

primrec reads_within :: "nat set \<Rightarrow> requirement \<Rightarrow> bool" where
  "reads_within U (Constant c) \<longleftrightarrow> True"
| "reads_within U (Compare r a b) \<longleftrightarrow> set (operand_variables a) \<subseteq> U \<and> set (operand_variables b) \<subseteq> U"
| "reads_within U (Fact r a b) \<longleftrightarrow> set (operand_variables a) \<subseteq> U \<and> set (operand_variables b) \<subseteq> U"
| "reads_within U (Link c p q) \<longleftrightarrow> reads_within U p \<and> reads_within U q"
| "reads_within U (Step T c p) \<longleftrightarrow> reads_within U p"
| "reads_within U (Throughout T c p) \<longleftrightarrow> reads_within U p"
| "reads_within U (Wait T c p q) \<longleftrightarrow> reads_within U p \<and> reads_within U q"
| "reads_within U (Hold T c p q) \<longleftrightarrow> reads_within U p \<and> reads_within U q"
| "reads_within U (Within T c s p) \<longleftrightarrow> reads_within U p"

lemma holds_within:
  assumes "reads_within U p" "\<And>t v. v \<in> U \<Longrightarrow> x t v = y t v"
  shows "holds x n \<tau> p t = holds y n \<tau> p t"
proof -
  have "set (operand_variables a) \<subseteq> U \<Longrightarrow> reading x a t = reading y a t" for a t
    using assms(2) by (cases a) (simp_all add: operand_variables_def)
  with assms(1) show ?thesis by (induction p arbitrary: t) (simp_all add: exactly_def)
qed

lemma within_negate: "reads_within U (negate p) = reads_within U p"
proof (induction p)
  case (Compare r a b)
  show ?case by (cases r) auto
next
  case (Fact r a b)
  show ?case by (cases r) auto
qed simp_all

lemma within_windows:
  assumes "reads_within U p"
  shows "reads_within U (during T c w p)"
    and "reads_within U q \<Longrightarrow> reads_within U (until T w p q)" "reads_within U q \<Longrightarrow> reads_within U (unless T w p q)"
proof -
  have "reads_within U (lasting T c k p) = reads_within U p" "reads_within U ((Step T c ^^ k) p) = reads_within U p"
    for c k p by (induction k) simp_all
  with assms show "reads_within U (during T c w p)"
    and "reads_within U q \<Longrightarrow> reads_within U (until T w p q)" "reads_within U q \<Longrightarrow> reads_within U (unless T w p q)"
    by (cases w; simp add: after_steps_def after_time_def)+
qed

lemma nodes_read_within:
  assumes "well_formed ns" "\<forall>x\<in>set ns. set (node_variables x) \<subseteq> U"
  shows "reads_within U (requirement_of ns)"
proof -
  have "reads_within U (requirements ns ! i)" if "i < length ns" for i
    using that
  proof (induction i rule: less_induct)
    case (less i)
    moreover have "set (node_variables (ns ! i)) \<subseteq> U" using assms(2) less.prems by simp
    ultimately show ?case using requirements_at[of ns i] assms(1)
      by (cases "ns ! i") (simp_all add: well_formed_def within_windows within_negate dual_def)
  qed
  with assms(1) show ?thesis by (simp add: well_formed_def requirement_of_nth)
qed

lemma word_meets_ignores: "reads_within U p \<Longrightarrow> snd i \<notin> U \<Longrightarrow> word_meets n \<tau> p (w(i := k)) = word_meets n \<tau> p w"
  unfolding word_meets_def by (erule holds_within) auto

subsection \<open>The product\<close>

lemma part_ignores:
  assumes "well_formed ns" "\<not> known (snd i)" "snd i \<notin> set (random_variables known ns)"
  shows "word_meets n \<tau> (requirement_of ns) (w(i := k)) = word_meets n \<tau> (requirement_of ns) w"
proof -
  have "set (fold List.insert vs []) = set vs" for vs :: "nat list" by (induction vs rule: rev_induct) simp_all
  with assms show ?thesis by (intro word_meets_ignores[of "- {snd i}"] nodes_read_within) (auto simp: random_variables_def)
qed

theorem independent_parts_multiply:
  assumes split: "independent_parts known ns = (c, parts)" "well_formed ns" and P: "distributions sizes n P"
    and known: "\<And>i. i \<in> positions sizes n \<Longrightarrow> known (snd i) \<Longrightarrow> \<exists>a. certainly (sizes ! snd i) (P i) a"
  shows "probability sizes P n \<tau> (requirement_of ns) =
    (let all = \<Prod>part\<leftarrow>parts. probability sizes P n \<tau> (requirement_of part) in if c then all else 1 - all)"
proof -
  let ?met = "\<lambda>part w. word_meets n \<tau> (requirement_of part) w"
  let ?all = "\<lambda>parts w. of_bool (\<forall>part\<in>set parts. ?met part w) :: real"
  have "word_mean sizes n P (?all parts) = (\<Prod>part\<leftarrow>parts. probability sizes P n \<tau> (requirement_of part))"
    using independent_parts_mean(2, 3)[OF split]
  proof (induction parts)
    case (Cons part rest)
    have "ignores (\<lambda>w. of_bool (?met part w) :: real) i \<or> ignores (?all rest) i" if "\<not> known (snd i)" for i
    proof (cases "snd i \<in> set (random_variables known part)")
      case True
      with Cons.prems have "\<forall>other\<in>set rest. well_formed other \<and> snd i \<notin> set (random_variables known other)" by auto
      with that show ?thesis by (simp add: ignores_def part_ignores[where known = known] del: fun_upd_apply)
    qed (use Cons.prems that in \<open>simp add: ignores_def part_ignores[where known = known] del: fun_upd_apply\<close>)
    with known have "word_mean sizes n P (\<lambda>w. of_bool (?met part w) * ?all rest w) =
      word_mean sizes n P (\<lambda>w. of_bool (?met part w)) * word_mean sizes n P (?all rest)"
      by (intro mean_product P) blast+
    with Cons show ?case by (simp add: probability_mean of_bool_conj)
  qed (simp add: mean_constant P)
  moreover have "word_mean sizes n P (\<lambda>w. of_bool (\<not> ?met ns w)) = 1 + - 1 * probability sizes P n \<tau> (requirement_of ns)"
    unfolding probability_mean by (subst mean_affine[OF _ P, symmetric]) (auto intro: mean_cong)
  ultimately show ?thesis unfolding independent_parts_mean(1)[OF split] by (cases c) (simp_all add: probability_mean)
qed

end
