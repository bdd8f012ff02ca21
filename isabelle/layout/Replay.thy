section \<open>What the bindings run\<close>

theory Replay
  imports Machine
begin

text \<open>
  A queue names a row for each of its values. The bindings get it as a list of steps over far fewer rows, the slots.
  They hold the caller's memory \<open>M\<close>, the slots \<open>F\<close>, and the memory \<open>D\<close> that the caller reads in the end.
  \<open>Inspect\<close> tells them where a term has just been computed, so that they can refuse a NaN or an infinity.
\<close>

abbreviation slot :: "nat \<Rightarrow> place" where "slot s \<equiv> (Scratch, s)"

datatype step = Fill place nat | Run nat "argument list" nat bool bool | Inspect place nat | Deliver place nat

definition copy_row :: "'v memory \<Rightarrow> place \<Rightarrow> place \<Rightarrow> 'v memory \<Rightarrow> 'v memory"
  where "copy_row M p q F = (\<lambda>(r, t). if r = q then M (p, t) else F (r, t))"

fun run_step :: "'v arithmetic \<Rightarrow> kernel list \<Rightarrow> 'v memory \<Rightarrow> step \<Rightarrow> 'v memory \<times> 'v memory \<Rightarrow> 'v memory \<times> 'v memory" where
  "run_step R K M (Fill p s) (F, D) = (copy_row M p (slot s) F, D)"
| "run_step R K M (Run k as count down together) (F, D) = (fold (perform R (K ! k) as) (sweep count down) F, D)"
| "run_step R K M (Inspect p s) (F, D) = (F, D)"
| "run_step R K M (Deliver p s) (F, D) = (F, copy_row F (slot s) p D)"

text \<open>The slots start as anything, and what is never delivered stays as the caller had it.\<close>

definition replay :: "'v arithmetic \<Rightarrow> kernel list \<Rightarrow> step list \<Rightarrow> 'v memory \<Rightarrow> 'v memory \<Rightarrow> 'v memory"
  where "replay R K steps F M = snd (fold (run_step R K M) steps (F, M))"

text \<open>
  If the last flag of a \<open>Run\<close> is set, the bindings may take several of its steps \<open>ts\<close> at once, as a single trace
  does to fill a vector. All of them then read the memory as it was before any.
\<close>

definition perform_together :: "'v arithmetic \<Rightarrow> kernel \<Rightarrow> argument list \<Rightarrow> nat list \<Rightarrow> 'v memory \<Rightarrow> 'v memory" where
  "perform_together R k as ts M =
    fold (\<lambda>t. fold (\<lambda>(_, i, e) M'. M'(locate R M t (as ! i) := value_at R M as t e)) k) ts M"

end
