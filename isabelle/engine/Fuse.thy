section \<open>Fusing rules, and planning them\<close>

theory Fuse
  imports Totals
begin

subsection \<open>Planning\<close>

definition all_steps :: "nat \<Rightarrow> rule \<Rightarrow> bool"
  where "all_steps r rule \<longleftrightarrow> recursive r rule \<and> total_of r rule = None"

primrec need :: "bool \<Rightarrow> part \<Rightarrow> (nat \<times> bool) list" where
  "need w (Of_Row c s) = [(c, w \<or> s \<noteq> None)]"
| "need w (Of_Operand a) = []"

definition rows_needed :: "nat \<Rightarrow> rule \<Rightarrow> bool \<Rightarrow> (nat \<times> bool) list"
  where "rows_needed r rule w = concat (map (need (w \<or> recursive r rule)) (others r rule))"

lemma rows_needed_older: "runnable r rule \<Longrightarrow> c \<in> set (rows_needed r rule w) \<Longrightarrow> fst c < r"
proof -
  have "older r p \<Longrightarrow> c \<in> set (need v p) \<Longrightarrow> fst c < r" for p v by (cases p) simp_all
  then show "runnable r rule \<Longrightarrow> c \<in> set (rows_needed r rule w) \<Longrightarrow> ?thesis"
    by (auto simp: runnable_def rows_needed_def list_all_iff)
qed

abbreviation "rule_plan \<equiv> plan_for all_steps rows_needed"

subsection \<open>Fusing\<close>

text \<open>
  A row that is read once, at the same step, need not be stored: its source can stand in its reader's, if
  there is a kernel for the result. The counts of readers only guide this. No theorem depends on them.
\<close>

definition tally :: "nat \<Rightarrow> nat \<Rightarrow> nat table \<Rightarrow> nat table"
  where "tally k c tb = put tb c (get 0 tb c + k)"

definition readers :: "rule plan \<Rightarrow> (nat \<times> bool) list \<Rightarrow> nat table" where
  "readers q results = fold (\<lambda>(r, rule, _). fold (\<lambda>p. case p of
      Of_Row c s \<Rightarrow> tally (if s = None then 1 else 2) c | Of_Operand _ \<Rightarrow> id) (parts (snd rule)))
    q (fold (\<lambda>c. tally 2 (fst c)) results Empty)"

primrec inline :: "(nat \<Rightarrow> source option) \<Rightarrow> source \<Rightarrow> source" where
  "inline f (Here r) = (case f r of Some e \<Rightarrow> e | None \<Rightarrow> Here r)"
| "inline f (There s r e) = There s r e"
| "inline f (Fixed z) = Fixed z"
| "inline f (Choose q y z) = Choose q y z"
| "inline f (Margin p a b) = Margin p a b"
| "inline f (Bell p a b) = Bell p a b"
| "inline f (Merge a b) = Merge (inline f a) (inline f b)"
| "inline f (Flip a) = Flip (inline f a)"
| "inline f (Settle a) = Settle (inline f a)"

definition improve :: "(nat \<Rightarrow> source option) \<Rightarrow> nat \<Rightarrow> rule \<Rightarrow> rule" where
  "improve f r rule = (let both = (fst rule, inline f (snd rule)) in
    if runnable r both then both else case snd rule of
      Merge a b \<Rightarrow> let second = (fst rule, Merge a (inline f b)) in if runnable r second then second else rule
    | _ \<Rightarrow> rule)"

definition cheap :: "source \<Rightarrow> bool" where "cheap e \<longleftrightarrow> (case e of Fixed _ \<Rightarrow> True | _ \<Rightarrow> False)"

fun fuse_one :: "nat table \<Rightarrow> rule \<Rightarrow> nat \<times> source table \<times> rule list \<Rightarrow> nat \<times> source table \<times> rule list" where
  "fuse_one uses rule (r, tb, rs) =
    (let k = get 0 uses r; rule = (if k = 0 then rule else improve (entry tb) r rule)
     in (Suc r, if k = 1 \<and> \<not> recursive r rule \<or> cheap (snd rule) then put tb r (snd rule) else tb, rule # rs))"

definition fuse :: "nat table \<Rightarrow> rule list \<Rightarrow> rule list"
  where "fuse uses rs = snd (snd (fold (fuse_one uses) (rev rs) (0, Empty, [])))"

lemma improve_runnable: "runnable r rule \<Longrightarrow> runnable r (improve f r rule)"
  by (simp add: improve_def Let_def split: source.split)

lemma improve_heeded:
  assumes f: "\<forall>c e. f c = Some e \<longrightarrow> obeys C Z Y c (Past, e) \<and> list_all (older r) (parts e)"
    and "heeds C Z Y r (improve f r rule)"
  shows "heeds C Z Y r rule"
proof -
  have same: "t < duration Z \<Longrightarrow> yield C Z Y (inline f e) t = yield C Z Y e t" for e t
    using f by (induction e) (auto simp: obeys_def split: option.split)
  have own: "inline f a = There s r e \<Longrightarrow> a = There s r e" for a s e
    using f by (cases a) (fastforce split: option.splits)+
  have first: "inline f g = Merge (There s r e) b \<Longrightarrow> \<exists>a. g = Merge (There s r e) a \<and> b = inline f a" for g s e b
    using f own by (cases g) (fastforce split: option.splits)+
  have "improve f r rule \<in> {rule, (fst rule, inline f (snd rule))} \<or>
      (\<exists>a b. snd rule = Merge a b \<and> improve f r rule = (fst rule, Merge a (inline f b)))"
    by (simp add: improve_def Let_def split: source.split)
  then have "improve f r rule = scan r z b \<Longrightarrow> \<exists>a. rule = scan r z a \<and> (b = a \<or> b = inline f a)" for z b
    by (cases rule) (auto dest: first[OF sym])
  moreover have "terms C Z Y (inline f a) = terms C Z Y a" for a by (simp add: same)
  moreover have "t < duration Z \<Longrightarrow> yield C Z Y (snd (improve f r rule)) t = yield C Z Y (snd rule) t" for t
    by (simp add: improve_def Let_def same split: source.split)
  ultimately show ?thesis using assms(2) unfolding heeds_def by metis
qed

text \<open>Whatever rows the fused rules make, the original rules allow.\<close>

theorem fuse_correct:
  assumes "numbered runnable rs"
  shows "numbered runnable (fuse uses rs) \<and> length (fuse uses rs) = length rs \<and>
    (numbered (heeds C Z Y) (fuse uses rs) \<longrightarrow> numbered (heeds C Z Y) rs)"
proof -
  have "fold (fuse_one uses) (rev rs) (0, Empty, []) = (r, tb, qs) \<Longrightarrow> r = length rs \<and> length qs = r \<and>
      numbered runnable qs \<and> (numbered (heeds C Z Y) qs \<longrightarrow> numbered (heeds C Z Y) rs \<and>
        (\<forall>c e. entry tb c = Some e \<longrightarrow> obeys C Z Y c (Past, e) \<and> list_all (older r) (parts e)))" for r tb qs
    using assms
  proof (induction rs arbitrary: r tb qs)
    case (Cons rule rs)
    obtain r0 tb0 qs0 where old: "fold (fuse_one uses) (rev rs) (0, Empty, []) = (r0, tb0, qs0)"
      by (metis prod_cases3)
    from Cons.prems(2) have "numbered runnable rs" by simp
    note IH = Cons.IH[OF old this]
    define better where "better = (if get 0 uses r0 = 0 then rule else improve (entry tb0) r0 rule)"
    have runnable: "runnable r0 better" using Cons.prems(2) IH by (simp add: better_def improve_runnable)
    have new: "r = Suc r0" "qs = better # qs0"
      "tb = tb0 \<or> tb = put tb0 r0 (snd better) \<and> (\<not> recursive r0 better \<or> cheap (snd better))"
      using Cons.prems(1) unfolding rev.simps fold_append fold_Cons fold_Nil o_apply id_apply old fuse_one.simps
        Let_def better_def[symmetric] by (auto split: if_splits)
    have "cheap (snd better) \<Longrightarrow> \<not> recursive r0 better" by (simp add: cheap_def recursive_def split: source.splits)
    moreover have "obeys C Z Y r0 (Past, snd better) \<and> list_all (older r0) (parts (snd better))"
      if "heeds C Z Y r0 better" "\<not> recursive r0 better"
    proof -
      from that(2) have "better \<noteq> scan r0 z e" for z e by (auto simp: recursive_def)
      with that runnable show ?thesis by (simp add: heeds_def obeys_def runnable_def others_def)
    qed
    moreover have "list_all (older r0) ps \<Longrightarrow> list_all (older (Suc r0)) ps" for ps
      by (erule list.pred_mono_strong, rename_tac p, case_tac p) simp_all
    moreover have "numbered (heeds C Z Y) qs0 \<Longrightarrow> heeds C Z Y r0 better \<Longrightarrow> heeds C Z Y r0 rule"
      using improve_heeded[of "entry tb0" C Z Y r0 rule] IH unfolding better_def by (auto split: if_splits)
    ultimately show ?case using IH runnable new(3) unfolding new(1,2) by (elim disjE conjE) auto
  qed auto
  then show ?thesis unfolding fuse_def by (cases "fold (fuse_one uses) (rev rs) (0, Empty, [])") auto
qed

end
