section \<open>What a prepared program computes\<close>

theory Programs
  imports Queue Forward
begin

text \<open>The picks of a listing. A row of \<open>Indices\<close> that no search fills stays 0.\<close>

definition scene_of :: "listing \<Rightarrow> trace \<Rightarrow> nat \<Rightarrow> stamps \<Rightarrow> scene" where
  "scene_of p x n \<tau> = \<lparr>duration = n, samples = x,
    picked = \<lambda>s. case map_of (selectors p) s of Some sel \<Rightarrow> pick n \<tau> sel | None \<Rightarrow> (\<lambda>_. Some 0)\<rparr>"

lemma scene_of_simps [simp]: "duration (scene_of p x n \<tau>) = n" "samples (scene_of p x n \<tau>) = x"
  by (simp_all add: scene_of_def)

lemma scene_inside: "t < n \<Longrightarrow> picked (scene_of p x n \<tau>) i t = Some u \<Longrightarrow> u < n"
  by (auto simp: scene_of_def pick_inside split: option.splits)

lemma scene_picks:
  assumes "listed p" "(s, i) \<in> set p" "selector_of i = Some sel"
  shows "picked (scene_of p x n \<tau>) s = pick n \<tau> sel"
proof -
  from assms(1) have "distinct (map fst p)" by (induction p rule: listed.induct) simp_all
  from assms have "(s, sel) \<in> set (selectors p)" by (auto simp: set_selectors)
  then obtain sel' where found: "map_of (selectors p) s = Some sel'" using weak_map_of_SomeI by fast
  then obtain j where "(s, j) \<in> set p" "selector_of j = Some sel'" by (auto simp: set_selectors dest!: map_of_SomeD)
  with assms eq_key_imp_eq_value[OF \<open>distinct (map fst p)\<close>] have "sel' = sel" by fastforce
  with found show ?thesis by (simp add: scene_of_def)
qed

lemma scene_selectors:
  "listed p \<Longrightarrow> \<forall>(s, i)\<in>set p. \<forall>sel. selector_of i = Some sel \<longrightarrow> picked (scene_of p x n \<tau>) s = pick n \<tau> sel"
  by (auto simp: scene_picks)

text \<open>The jobs of a program make rows that its rules allow, and its results are the rows of its outputs.\<close>

lemma prepare_plan:
  assumes "well_formed ns" and p: "translate (scope = Every_Node) st J ns = (p, outs)" and "preserves C Q"
  defines "P \<equiv> prepare scope st J ns"
  obtains k tb rs Y W q where "listed p" "lower_all p = (k, tb, rs)" "numbered (heeds C Z Y) rs" "\<And>c u. Q (Y c u)"
    and "jobs P = map job_of q" "closed all_steps rows_needed W q"
    and "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils C Z Y r rule w" "\<forall>r\<in>slots q. r < k"
    and "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      s \<in> slots p \<and> fst res = row_of tb (snd res) s) (results P) outs"
proof -
  have "listed p" and outs: "set outs \<subseteq> slots p" using translate_listed[OF assms(1) p] by simp_all
  obtain k tb rs where lowered: "lower_all p = (k, tb, rs)" by (cases "lower_all p")
  from lower_runnable[OF \<open>listed p\<close> lowered] have k: "k = length rs" and "numbered runnable rs"
    and rows: "\<And>s c. s \<in> slots p \<Longrightarrow> row_of tb c s < k" by blast+
  define asks where "asks = map (\<lambda>s. (natural_row (home tb s), scope \<noteq> First_Step)) outs"
  define fused where "fused = fuse (readers (rule_plan rs k asks) asks) rs"
  define q where "q = rule_plan fused (length fused) asks"
  have runnable: "numbered runnable fused" and length: "length fused = length rs"
    and unfused: "\<And>Y. numbered (heeds C Z Y) fused \<Longrightarrow> numbered (heeds C Z Y) rs"
    using fuse_correct[OF \<open>numbered runnable rs\<close>, of _ C Z] unfolding fused_def by blast+
  then have P: "jobs P = map job_of q" "results P = map (\<lambda>s. (natural_row (home tb s), polarity (home tb s))) outs"
    by (simp_all add: P_def prepare_def p lowered Let_def q_def fused_def asks_def k)
  from runnable have "numbered (\<lambda>r rule. r < k \<and> runnable r rule \<and> rule = rev fused ! r) fused"
    by (simp add: numbered_nth length k)
  then obtain W where plan: "closed all_steps rows_needed W q"
    and rules: "\<forall>(r, rule, _)\<in>set q. r < k \<and> runnable r rule \<and> rule = rev fused ! r"
    and asked: "\<And>c w. (c, w) \<in> set asks \<Longrightarrow> c < length fused \<Longrightarrow> c \<in> slots q \<and> (w \<longrightarrow> W c)"
    by (rule plan_for_correct[OF _ _ q_def]) (use rows_needed_older in blast)+
  obtain Y where Q: "\<forall>c u. Q (Y c u)" and Y: "numbered (\<lambda>r rule. fulfils C Z Y r rule (W r)) fused"
    using rules_solvable[OF assms(3) runnable] by blast
  from Y have "numbered (heeds C Z Y) fused" by (rule numbered_mono) (erule fulfils_heeds)
  show thesis
  proof (rule that[OF \<open>listed p\<close> lowered unfused[OF \<open>numbered (heeds C Z Y) fused\<close>] Q[rule_format] P(1) plan], goal_cases)
    case 1
    from rules Y closed_flags[OF plan] show ?case by (fastforce simp: numbered_nth length k)
  next
    case 3
    have "natural_row (home tb s) \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (natural_row (home tb s))) \<and>
        s \<in> slots p \<and> natural_row (home tb s) = row_of tb (polarity (home tb s)) s" if "s \<in> set outs" for s
    proof -
      have "s \<in> slots p" using that outs by blast
      have row: "natural_row (home tb s) = row_of tb (polarity (home tb s)) s" by (simp add: row_of_def Let_def)
      have "(natural_row (home tb s), scope \<noteq> First_Step) \<in> set asks" using that by (simp add: asks_def)
      from asked[OF this] rows[OF \<open>s \<in> slots p\<close>] \<open>s \<in> slots p\<close> show ?thesis unfolding row length k[symmetric] by blast
    qed
    then show ?case unfolding P(2) list_all2_map1 list_all2_same prod.sel by blast
  qed (use rules in auto)
qed

theorem (in representation) program_correct:
  assumes "preserves C Q" "\<And>z padded ys x. totalled C z padded ys x = x"
    and "well_formed ns" and p: "translate (scope = Every_Node) st J ns = (p, outs)"
    and V: "satisfies A n \<tau> V p" and Z: "Z = scene_of p x n \<tau>"
  defines "P \<equiv> prepare scope st J ns"
  obtains Y W q where "jobs P = map job_of q" "closed all_steps rows_needed W q"
    and "\<forall>(r, rule, w)\<in>set q. runnable r rule \<and> fulfils C Z Y r rule w" "\<And>c u. Q (Y c u)"
    and "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      (\<forall>t<n. stands (snd res) (Y (fst res) t) (V s t))) (results P) outs"
proof (rule prepare_plan[OF assms(3) p assms(1), where Z = Z, folded P_def], goal_cases)
  case plan: (1 k tb rs Y W q)
  have Y: "numbered (obeys C Z Y) rs" by (rule numbered_mono[OF plan(4)], erule heeds_obeys, rule assms(2))
  have "\<forall>s\<in>slots p. \<forall>c. \<forall>t<duration Z. stands c (Y (row_of tb c s) t) (V s t)"
    using V scene_selectors[OF \<open>listed p\<close>, of x n \<tau>]
    by (intro lower_stands[where \<tau> = \<tau>, OF \<open>listed p\<close> _ _ plan(3) Y]) (simp_all only: Z scene_of_simps)
  then show thesis unfolding Z scene_of_simps
    by (intro that[OF plan(6,7,8,5) list_all2_mono[OF plan(10)]]) metis
qed

lemma program_searches:
  "translate (scope = Every_Node) st J ns = (p, outs) \<Longrightarrow>
    to_search (prepare scope st J ns) = selectors p \<and> search_levels (prepare scope st J ns) = J"
  by (simp add: prepare_def Let_def split: prod.split)

lemma enumerated_map: "enumerated f i xs rest = rev (map (\<lambda>j. f (i + j) (xs ! j)) [0..<length xs]) @ rest"
  by (induction xs arbitrary: i rest) (simp_all add: map_upt_Suc del: upt_Suc)

end
