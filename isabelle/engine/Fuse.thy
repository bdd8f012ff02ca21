section \<open>Fusing rules, and planning them\<close>

theory Fuse
  imports Rules
begin

subsection \<open>Planning\<close>

text \<open>A scan of the future whose first step alone is wanted is a total, and stores nothing else.\<close>

definition total_of :: "nat \<Rightarrow> rule \<Rightarrow> (fixed \<times> source) option" where
  "total_of r rule = (case snd rule of
      Merge (There s c (Fixed z)) e \<Rightarrow>
        if fst rule = Future \<and> s = Ahead Future 1 \<and> c = r \<and> Total (shape_of e) \<in> set forms
        then Some (z, e) else None
    | _ \<Rightarrow> None)"

lemma total_ofD:
  "total_of r rule = Some (z, e) \<Longrightarrow>
    rule = (Future, Merge (There (Ahead Future 1) r (Fixed z)) e) \<and> Total (shape_of e) \<in> set forms"
  by (cases rule) (simp add: total_of_def split: source.splits if_splits)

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

lemma improve_correct:
  assumes "\<forall>c e. f c = Some e \<longrightarrow> obeys C Z Y c (Past, e)" "runnable r rule \<and> obeys C Z Y r rule"
  shows "runnable r (improve f r rule) \<and> obeys C Z Y r (improve f r rule)"
proof -
  have "t < duration Z \<Longrightarrow> yield C Z Y (inline f e) t = yield C Z Y e t" for e t
    using assms(1) by (induction e) (auto simp: obeys_def split: option.split)
  with assms(2) show ?thesis by (simp add: improve_def Let_def obeys_def split: source.split)
qed

theorem fuse_correct:
  assumes "numbered (\<lambda>r rule. runnable r rule \<and> obeys C Z Y r rule) rs" (is "numbered ?P rs")
  shows "numbered ?P (fuse uses rs) \<and> length (fuse uses rs) = length rs"
proof -
  have "fold (fuse_one uses) (rev rs) (0, Empty, []) = (r, tb, qs) \<Longrightarrow> r = length rs \<and> length qs = r \<and>
      numbered ?P qs \<and> (\<forall>c e. entry tb c = Some e \<longrightarrow> obeys C Z Y c (Past, e))" for r tb qs
    using assms
  proof (induction rs arbitrary: r tb qs)
    case (Cons rule rs)
    obtain r0 tb0 qs0 where old: "fold (fuse_one uses) (rev rs) (0, Empty, []) = (r0, tb0, qs0)"
      by (metis prod_cases3)
    with Cons have IH: "r0 = length rs" "length qs0 = r0" "numbered ?P qs0"
      "\<forall>c e. entry tb0 c = Some e \<longrightarrow> obeys C Z Y c (Past, e)" by (meson numbered.simps(2))+
    define better where "better = (if get 0 uses r0 = 0 then rule else improve (entry tb0) r0 rule)"
    have "?P r0 better"
      using improve_correct[OF IH(4), of r0 rule] Cons.prems(2) by (simp add: better_def IH(1))
    moreover from this have "obeys C Z Y r0 (Past, snd better)" by (simp add: obeys_def)
    moreover have "r = Suc r0" "qs = better # qs0" "tb = tb0 \<or> tb = put tb0 r0 (snd better)"
      using Cons.prems(1) unfolding rev.simps fold_append fold_Cons fold_Nil o_apply id_apply old fuse_one.simps
        Let_def better_def[symmetric] by auto
    ultimately show ?case using IH by (elim disjE) simp_all
  qed auto
  then show ?thesis unfolding fuse_def by (cases "fold (fuse_one uses) (rev rs) (0, Empty, [])") auto
qed

end
