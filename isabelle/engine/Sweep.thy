section \<open>The adjoint sweep\<close>

theory Sweep
  imports Row Table
begin

text \<open>
  Each instruction leaves a pullback, which hands its adjoint on to earlier slots and to input signals.
  The sweep calls the pullbacks from the last to the first, and keeps the sums in one table.
\<close>

datatype target = To_Slot nat | To_Input nat

type_synonym pullback = "row \<Rightarrow> (target \<times> row) list"

primrec key :: "target \<Rightarrow> nat" where
  "key (To_Slot s) = s + s"
| "key (To_Input j) = Suc (j + j)"

definition adjoint :: "row table \<Rightarrow> target \<Rightarrow> row"
  where "adjoint tb a = get zero_row tb (key a)"

fun deposit :: "target \<times> row \<Rightarrow> row table \<Rightarrow> row table"
  where "deposit (a, r) tb = put tb (key a) (add_rows (adjoint tb a) r)"

definition sweep :: "(nat \<Rightarrow> pullback) \<Rightarrow> nat list \<Rightarrow> row table \<Rightarrow> row table" where
  "sweep pull = fold (\<lambda>s tb.
    let adj = adjoint tb (To_Slot s) in if len adj = 0 then tb else fold deposit (pull s adj) tb)"

lemma key_eq [simp]: "key a = key b \<longleftrightarrow> a = b"
  by (cases a; cases b; simp; presburger)

lemma adjoint_deposit:
  "adjoint (deposit (a, r) tb) b = (if b = a then add_rows (adjoint tb a) r else adjoint tb b)"
  by (simp add: adjoint_def)

lemma adjoint_Empty [simp]: "adjoint Empty a = zero_row"
  by (simp add: adjoint_def)

declare deposit.simps [simp del]

text \<open>
  \<open>D\<close> gives the derivative of every row by one element of input \<open>j\<close>, and \<open>m\<close> the length of each slot.
\<close>

locale tangents =
  fixes D :: "target \<Rightarrow> nat \<Rightarrow> real" and j :: nat and m :: "nat \<Rightarrow> nat"
  assumes other_inputs: "k \<noteq> j \<Longrightarrow> D (To_Input k) = (\<lambda>_. 0)"
begin

definition transposes :: "nat set \<Rightarrow> nat \<Rightarrow> pullback \<Rightarrow> bool" where
  "transposes K s pull \<longleftrightarrow> (\<forall>adj. len adj \<le> m s \<longrightarrow>
    dot adj (D (To_Slot s)) = (\<Sum>(a, r)\<leftarrow>pull adj. dot r (D a)) \<and>
    (\<forall>c r. (To_Slot c, r) \<in> set (pull adj) \<longrightarrow> c \<in> K \<and> c < s \<and> len r \<le> m c))"

definition total :: "nat set \<Rightarrow> row table \<Rightarrow> real"
  where "total K tb = (\<Sum>a\<in>insert (To_Input j) (To_Slot ` K). dot (adjoint tb a) (D a))"

definition short :: "row table \<Rightarrow> bool"
  where "short tb \<longleftrightarrow> (\<forall>c. len (adjoint tb (To_Slot c)) \<le> m c)"

lemma deposit_correct:
  assumes "finite K" "short tb" "\<And>c. a = To_Slot c \<Longrightarrow> c \<in> K \<and> len r \<le> m c"
  shows "short (deposit (a, r) tb) \<and> total K (deposit (a, r) tb) = total K tb + dot r (D a)"
proof
  show "short (deposit (a, r) tb)" using assms by (auto simp: short_def adjoint_deposit)
  have "dot (adjoint (deposit (a, r) tb) b) (D b) =
      dot (adjoint tb b) (D b) + (if b = a then dot r (D a) else 0)" for b
    by (simp add: adjoint_deposit dot_add_rows)
  moreover have "a \<notin> insert (To_Input j) (To_Slot ` K) \<Longrightarrow> dot r (D a) = 0"
    using assms(3) by (cases a) (auto simp: other_inputs)
  ultimately show "total K (deposit (a, r) tb) = total K tb + dot r (D a)"
    using \<open>finite K\<close> by (simp add: total_def sum.distrib del: insert_iff sum.insert)
qed

lemma deposits_correct:
  "finite K \<Longrightarrow> short tb \<Longrightarrow> \<forall>c r. (To_Slot c, r) \<in> set rs \<longrightarrow> c \<in> K \<and> len r \<le> m c \<Longrightarrow>
    short (fold deposit rs tb) \<and> total K (fold deposit rs tb) = total K tb + (\<Sum>(a, r)\<leftarrow>rs. dot r (D a))"
proof (induction rs arbitrary: tb)
  case (Cons e rs)
  obtain a r where e: "e = (a, r)" by (cases e)
  have "short (deposit (a, r) tb) \<and> total K (deposit (a, r) tb) = total K tb + dot r (D a)"
    using Cons.prems by (intro deposit_correct) (auto simp: e)
  moreover have "\<forall>c r. (To_Slot c, r) \<in> set rs \<longrightarrow> c \<in> K \<and> len r \<le> m c"
    using Cons.prems(3) by (meson list.set_intros(2))
  note Cons.IH[OF \<open>finite K\<close> _ this, of "deposit (a, r) tb"]
  ultimately show ?case by (simp add: e)
qed simp

text \<open>The sweep preserves the total, and ends with all of it at the input.\<close>

lemma sweep_total:
  "sorted_wrt (>) ss \<Longrightarrow> \<forall>s\<in>set ss. transposes (set ss) s (pull s) \<Longrightarrow> short tb \<Longrightarrow>
    total {} (sweep pull ss tb) = total (set ss) tb"
proof (induction ss arbitrary: tb)
  case (Cons s ss)
  let ?adj = "adjoint tb (To_Slot s)"
  define tb' where "tb' = (if len ?adj = 0 then tb else fold deposit (pull s ?adj) tb)"
  have rest: "transposes (set ss) t (pull t)" if "t \<in> set (s # ss)" for t
  proof -
    have "t \<le> s" "transposes (set (s # ss)) t (pull t)" using that Cons.prems by auto
    then show ?thesis unfolding transposes_def by (simp, blast dest: leD)
  qed
  have "len ?adj \<le> m s" using Cons.prems by (simp add: short_def)
  with rest[of s] have "short (fold deposit (pull s ?adj) tb) \<and>
      total (set ss) (fold deposit (pull s ?adj) tb) = total (set ss) tb + dot ?adj (D (To_Slot s))"
    using deposits_correct[of "set ss" tb "pull s ?adj"] Cons.prems(3) by (simp add: transposes_def)
  then have "short tb' \<and> total (set ss) tb' = total (set ss) tb + dot ?adj (D (To_Slot s))"
    using Cons.prems(3) by (simp add: tb'_def dot_def)
  moreover have "sweep pull (s # ss) tb = sweep pull ss tb'" by (simp add: sweep_def tb'_def Let_def)
  moreover have "To_Slot s \<notin> To_Slot ` set ss" "To_Input j \<notin> To_Slot ` K" for K
    using Cons.prems(1) by auto
  then have "total (set (s # ss)) tb = total (set ss) tb + dot ?adj (D (To_Slot s))"
    by (simp add: total_def)
  ultimately show ?case using Cons.IH[of tb'] Cons.prems(1) rest by simp
qed (simp add: sweep_def)

theorem sweep_correct:
  assumes "sorted_wrt (>) ss" "\<forall>s\<in>set ss. transposes (set ss) s (pull s)" "s \<in> set ss" "1 \<le> m s"
  shows "dot (adjoint (sweep pull ss (deposit (To_Slot s, tabulate 1 (\<lambda>_. 1)) Empty)) (To_Input j))
    (D (To_Input j)) = D (To_Slot s) 0"
proof -
  let ?tb = "deposit (To_Slot s, tabulate 1 (\<lambda>_. 1)) Empty"
  have "short ?tb \<and> total (set ss) ?tb = total (set ss) Empty + dot (tabulate 1 (\<lambda>_. 1)) (D (To_Slot s))"
    using assms by (intro deposit_correct) (auto simp: short_def)
  with sweep_total[OF assms(1,2), of ?tb] show ?thesis by (simp add: total_def)
qed

end

end
