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

theorem (in representation) program_correct:
  assumes "preserves C Q" "well_formed ns" and p: "translate (scope = Every_Node) st J ns = (p, outs)"
    and V: "satisfies A n \<tau> V p" and Z: "Z = scene_of p x n \<tau>"
  defines "P \<equiv> prepare scope st J ns"
  obtains Y W q where "jobs P = map job_of q" "closed all_steps rows_needed W q"
    and "\<forall>(r, rule, _)\<in>set q. runnable r rule \<and> obeys C Z Y r rule" "\<And>c u. Q (Y c u)"
    and "list_all2 (\<lambda>res s. fst res \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (fst res)) \<and>
      (\<forall>t<n. stands (snd res) (Y (fst res) t) (V s t))) (results P) outs"
proof -
  have "listed p" and outs: "set outs \<subseteq> slots p" using translate_listed[OF assms(2) p] by simp_all
  obtain k tb rs where lowered: "lower_all p = (k, tb, rs)" by (metis prod_cases3)
  from lower_runnable[OF \<open>listed p\<close> this] have k: "k = length rs" and "numbered runnable rs"
    and rows: "\<And>s c. s \<in> slots p \<Longrightarrow> row_of tb c s < k" by blast+
  obtain Y where Q: "\<forall>c u. Q (Y c u)" and Y: "numbered (obeys C Z Y) rs"
    using rules_solvable[OF assms(1) \<open>numbered runnable rs\<close>, of Z] by blast
  have "\<forall>s\<in>slots p. \<forall>c. \<forall>t<duration Z. stands c (Y (row_of tb c s) t) (V s t)"
    by (rule lower_stands[where \<tau> = \<tau>, OF \<open>listed p\<close> _ _ lowered Y]) (auto simp: Z V scene_picks \<open>listed p\<close>)
  then have stands: "\<And>s c t. s \<in> slots p \<Longrightarrow> t < n \<Longrightarrow> stands c (Y (row_of tb c s) t) (V s t)"
    unfolding Z scene_of_simps by blast
  define asks where "asks = map (\<lambda>s. (natural_row (home tb s), scope \<noteq> First_Step)) outs"
  define fused where "fused = fuse (readers (rule_plan rs k asks) asks) rs"
  define q where "q = rule_plan fused (length fused) asks"
  have fused: "numbered (\<lambda>r rule. runnable r rule \<and> obeys C Z Y r rule) fused \<and> length fused = length rs"
    unfolding fused_def using Y \<open>numbered runnable rs\<close> by (intro fuse_correct) (simp add: numbered_conj)
  then have P: "jobs P = map job_of q" "results P = map (\<lambda>s. (natural_row (home tb s), polarity (home tb s))) outs"
    by (simp_all add: P_def prepare_def p lowered Let_def q_def fused_def asks_def k)
  obtain W where "closed all_steps rows_needed W q" "\<forall>(r, rule, _)\<in>set q. runnable r rule \<and> obeys C Z Y r rule"
    and asked: "\<And>c w. (c, w) \<in> set asks \<Longrightarrow> c < length fused \<Longrightarrow> c \<in> slots q \<and> (w \<longrightarrow> W c)"
    by (rule plan_for_correct[OF conjunct1[OF fused] _ q_def]) (use rows_needed_older in blast)+
  moreover have "natural_row (home tb s) \<in> slots q \<and> (scope \<noteq> First_Step \<longrightarrow> W (natural_row (home tb s))) \<and>
      (\<forall>t<n. stands (polarity (home tb s)) (Y (natural_row (home tb s)) t) (V s t))" if "s \<in> set outs" for s
  proof -
    have "s \<in> slots p" using that outs by blast
    moreover have "(natural_row (home tb s), scope \<noteq> First_Step) \<in> set asks" using that by (simp add: asks_def)
    ultimately show ?thesis
      using rows[of s "polarity (home tb s)"] stands[of s _ "polarity (home tb s)"] asked fused k
      by (simp add: row_of_def Let_def)
  qed
  ultimately show thesis using Q by (intro that[OF P(1), of W Y]) (simp_all add: P(2) list_all2_map1 list_all2_same)
qed

lemma program_searches:
  "translate (scope = Every_Node) st J ns = (p, outs) \<Longrightarrow>
    to_search (prepare scope st J ns) = selectors p \<and> search_levels (prepare scope st J ns) = J"
  by (simp add: prepare_def Let_def split: prod.split)

lemma enumerated_map: "enumerated f i xs rest = rev (map (\<lambda>j. f (i + j) (xs ! j)) [0..<length xs]) @ rest"
  by (induction xs arbitrary: i rest) (simp_all add: map_upt_Suc del: upt_Suc)

end
