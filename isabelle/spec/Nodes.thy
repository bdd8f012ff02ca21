section \<open>Formulas with sharing\<close>

theory Nodes
  imports Formula
begin

text \<open>
  The exported code takes a formula as a list of nodes. A node names its parts by their positions,
  which come before its own, and the last node is the whole formula.
\<close>

datatype node =
    N_True
  | N_False
  | N_Atom relation operand operand
  | N_Not nat
  | N_And nat nat
  | N_Or nat nat
  | N_Implies nat nat
  | N_Iff nat nat
  | N_Next nat
  | N_Weak_Next nat
  | N_Always nat
  | N_Eventually nat
  | N_Until nat nat
  | N_Weak_Until nat nat
  | N_Release nat nat
  | N_Strong_Release nat nat
  | N_Always_In nat nat nat
  | N_Eventually_In nat nat nat
  | N_Until_In nat nat nat nat

primrec spell :: "(nat \<Rightarrow> formula) \<Rightarrow> node \<Rightarrow> formula" where
  "spell f N_True = Top"
| "spell f N_False = Bottom"
| "spell f (N_Atom r a b) = Atom r a b"
| "spell f (N_Not i) = Neg (f i)"
| "spell f (N_And i j) = And (f i) (f j)"
| "spell f (N_Or i j) = Or (f i) (f j)"
| "spell f (N_Implies i j) = Implies (f i) (f j)"
| "spell f (N_Iff i j) = Iff (f i) (f j)"
| "spell f (N_Next i) = Next (f i)"
| "spell f (N_Weak_Next i) = Weak_Next (f i)"
| "spell f (N_Always i) = Always (f i)"
| "spell f (N_Eventually i) = Eventually (f i)"
| "spell f (N_Until i j) = Until (f i) (f j)"
| "spell f (N_Weak_Until i j) = Weak_Until (f i) (f j)"
| "spell f (N_Release i j) = Release (f i) (f j)"
| "spell f (N_Strong_Release i j) = Strong_Release (f i) (f j)"
| "spell f (N_Always_In a b i) = Always_In a b (f i)"
| "spell f (N_Eventually_In a b i) = Eventually_In a b (f i)"
| "spell f (N_Until_In a b i j) = Until_In a b (f i) (f j)"

definition formulas :: "node list \<Rightarrow> formula list"
  where "formulas ns = foldl (\<lambda>fs n. fs @ [spell (nth fs) n]) [] ns"

definition formula_of :: "node list \<Rightarrow> formula"
  where "formula_of ns = last (formulas ns)"

primrec fits_at :: "nat \<Rightarrow> node \<Rightarrow> bool" where
  "fits_at k N_True \<longleftrightarrow> True"
| "fits_at k N_False \<longleftrightarrow> True"
| "fits_at k (N_Atom r a b) \<longleftrightarrow> True"
| "fits_at k (N_Not i) \<longleftrightarrow> i < k"
| "fits_at k (N_And i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Or i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Implies i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Iff i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Next i) \<longleftrightarrow> i < k"
| "fits_at k (N_Weak_Next i) \<longleftrightarrow> i < k"
| "fits_at k (N_Always i) \<longleftrightarrow> i < k"
| "fits_at k (N_Eventually i) \<longleftrightarrow> i < k"
| "fits_at k (N_Until i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Weak_Until i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Release i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Strong_Release i j) \<longleftrightarrow> i < k \<and> j < k"
| "fits_at k (N_Always_In a b i) \<longleftrightarrow> a \<le> b \<and> i < k"
| "fits_at k (N_Eventually_In a b i) \<longleftrightarrow> a \<le> b \<and> i < k"
| "fits_at k (N_Until_In a b i j) \<longleftrightarrow> a \<le> b \<and> i < k \<and> j < k"

primrec fit_from :: "nat \<Rightarrow> node list \<Rightarrow> bool" where
  "fit_from k [] \<longleftrightarrow> True"
| "fit_from k (n # ns) \<longleftrightarrow> fits_at k n \<and> fit_from (Suc k) ns"

definition well_formed :: "node list \<Rightarrow> bool"
  where "well_formed ns \<longleftrightarrow> ns \<noteq> [] \<and> fit_from 0 ns"

end
