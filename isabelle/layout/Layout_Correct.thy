section \<open>The steps do what the queue does\<close>

theory Layout_Correct
  imports Slot_Allocation
begin

lemma lay_out_facts:
  assumes "lay_out (directory mode) filled wanted calls = Some (count, ss)"
  shows "(\<forall>step\<in>set ss. valid_step count step) \<and> (\<exists>M'. (\<forall>p. filled p \<longrightarrow> contents M' p = contents M p) \<and>
    (\<forall>p. contents (replay R all_kernels ss F M) p =
      contents (if wanted p then run R (full_catalogue mode) calls M' else M) p))"
proof -
  define start where "start = Allocation Empty Empty 0 []"
  from assms obtain cells kept A
    where live: "live_calls (directory mode) wanted (rev calls) Empty [] = Some (cells, kept)"
    and A: "A = fold (place_call filled wanted cells) kept start" "count = slot_count A" "ss = rev (emitted A)"
    by (auto simp: lay_out_def Let_def start_def)
  interpret replaying R F M filled wanted cells .
  have "last_uses kept" and dropped:
    "wanted p \<Longrightarrow> contents (run R (full_catalogue mode) calls X) p = contents (run_kept R kept X) p" for p X
    using live_calls_correct[OF live, of R] by (simp_all del: split_paired_All)
  have "allocated (opened start \<inter> rows_used kept) start" by unfold_locales (simp_all add: start_def)
  moreover have "opened start = {}" "state start = (F, M)" by (simp_all add: start_def state_def)
  moreover note place_calls[OF \<open>last_uses kept\<close> calculation(1) A(1)]
  ultimately obtain X where "allocated {} A"
    and X: "\<forall>p. filled p \<or> p \<notin> rows_used kept \<longrightarrow> contents X p = contents M p"
    and result: "\<forall>p. delivered A p =
      (if wanted p \<and> p \<in> rows_used kept then contents (run_kept R kept X) p else contents M p)"
    by (simp only: snd_conv empty_iff simp_thms) blast
  have "replay R all_kernels ss F M = snd (state A)" by (simp add: replay_def state_def A(3) foldr_conv_fold)
  then have "contents (replay R all_kernels ss F M) p =
    contents (if wanted p then run R (full_catalogue mode) calls X else M) p" for p
    using spec[OF X, of p] spec[OF result, of p] by (simp add: dropped run_kept_unused[OF \<open>last_uses kept\<close>])
  moreover have "\<forall>step\<in>set ss. valid_step count step" by (simp add: A(2,3) allocated.steps_valid[OF \<open>allocated {} A\<close>])
  ultimately show ?thesis using X by blast
qed

text \<open>
  Dropping calls and sharing slots changes no result, in any arithmetic and whatever the slots held before. The steps
  deliver what the queue computes from a memory \<open>M'\<close> that has the caller's rows wherever they are filled, and leftovers
  elsewhere. They leave the caller's other rows alone.
\<close>

theorem lay_out_correct:
  assumes "lay_out (directory mode) filled wanted calls = Some (count, ss)"
  obtains M' where "\<And>a. filled (fst a) \<Longrightarrow> M' a = M a"
    and "\<And>a. wanted (fst a) \<Longrightarrow> replay R all_kernels ss F M a = run R (full_catalogue mode) calls M' a"
    and "\<And>a. \<not> wanted (fst a) \<Longrightarrow> replay R all_kernels ss F M a = M a"
proof -
  from lay_out_facts[OF assms, of M R F] obtain M' where "\<forall>p t. filled p \<longrightarrow> M' (p, t) = M (p, t)"
    and "\<forall>p t. replay R all_kernels ss F M (p, t) =
      (if wanted p then run R (full_catalogue mode) calls M' else M) (p, t)"
    unfolding contents_eq by blast
  then show thesis by (intro that[of M']) auto
qed

text \<open>So a theorem about the results, for every memory with the caller's inputs, holds of what the bindings run.\<close>

theorem steps_for_correct:
  assumes "steps_for (directory mode) sweeps trained m es N calls = Some (count, ss)"
  obtains M' where "\<And>a. is_input m (fst a) \<Longrightarrow> M' a = M a"
    and "\<And>a. is_result m trained (fst a) \<Longrightarrow>
      replay R all_kernels ss F M a = run R (full_catalogue mode) (with_terms sweeps m es N calls) M' a"
  by (rule lay_out_correct[OF assms[unfolded steps_for_def], of M R F]) (rule that)

text \<open>The bindings need room for \<open>count\<close> slots and no more, and each kernel that a step names has been printed.\<close>

primrec step_rows :: "step \<Rightarrow> place set" where
  "step_rows (Fill p s) = {slot s}"
| "step_rows (Run k as _ _ _) = argument_rows as"
| "step_rows (Inspect p s) = {slot s}"
| "step_rows (Deliver p s) = {slot s}"

lemma lay_out_valid:
  "lay_out (directory mode) filled wanted calls = Some (count, ss) \<Longrightarrow> step \<in> set ss \<Longrightarrow> valid_step count step"
  using lay_out_facts[where R = exact] by blast

theorem slots_below_count:
  assumes "lay_out (directory mode) filled wanted calls = Some (count, ss)" "step \<in> set ss"
  shows "step_rows step \<subseteq> slot ` {..<count}" "step = Run k as n down together \<Longrightarrow> k < length all_kernels"
  using lay_out_valid[OF assms] by (cases step; simp)+

text \<open>Where the last flag is set, a vector may hold several steps of one trace, and no bit of the result changes.\<close>

theorem together_correct:
  assumes "lay_out (directory mode) filled wanted calls = Some (count, ss)" "Run k as n down True \<in> set ss"
    and "distinct ts"
  shows "perform_together R (all_kernels ! k) as ts F = fold (perform R (all_kernels ! k) as) ts F"
  using lay_out_valid[OF assms(1,2)] together_in_turn[OF _ _ assms(3)] by auto

text \<open>Nor does any bit change if cells that a step \<open>overwrites\<close> are not cleared first, but are taken for zeros.\<close>

theorem overwrites_correct:
  assumes "lay_out (directory mode) filled wanted calls = Some (count, ss)" "Run k as n down together \<in> set ss"
    and "overwrites s (Run k as n down together)"
    and "\<forall>t<n. F (slot s, int t) = calc R Zero []" "\<And>z. z \<notin> {slot s} \<times> int ` {..<n} \<Longrightarrow> F' z = F z"
  shows "fold (perform R (from_zeros (all_kernels ! k)) as) (sweep n down) F' =
    fold (perform R (all_kernels ! k) as) (sweep n down) F"
proof -
  from assms(3) obtain rest where as: "as = Beside (slot s) # rest"
    and "slot s \<notin> argument_rows rest" "(Moving, 0) \<in> set (writes (all_kernels ! k))"
    by (cases as) (auto simp: overwrites_def argument_rows_def list_all_iff)
  moreover from lay_out_valid[OF assms(1,2)] obtain W where "writes_within (all_kernels ! k) as W" by auto
  moreover have "distinct (sweep n down)" "set (sweep n down) = {..<n}" by (auto simp: sweep_def)
  ultimately show ?thesis using assms(4) unfolding as by (intro sweep_from_zeros[where W = W] assms(5)) simp_all
qed

text \<open>A queue is refused only if a call names no kernel, or does not suit its kernel's loop.\<close>

definition suits_loop :: "kernel list list \<Rightarrow> call \<Rightarrow> bool" where
  "suits_loop K c \<longleftrightarrow> family c < length K \<and> member c < length (K ! family c) \<and>
    (let k = kernel_called K c in loopable [(a, operands c ! i, (a, i) \<in> set (writes k)). (a, i) \<leftarrow> uses k])"

theorem lay_out_succeeds:
  "lay_out (directory mode) filled wanted calls \<noteq> None \<longleftrightarrow> (\<forall>c\<in>set calls. suits_loop (full_catalogue mode) c)"
proof -
  have suits: "suits_loop (full_catalogue mode) c \<longleftrightarrow>
      (case bind_call (directory mode) c of None \<Rightarrow> False | Some b \<Rightarrow> loopable (call_uses b))" for c
    by (simp add: suits_loop_def bind_call_def directory_def element_nth Let_def split_def comp_def)
  have "live_calls (directory mode) wanted cs later kept = None \<longleftrightarrow> \<not> (\<forall>c\<in>set cs. suits_loop (full_catalogue mode) c)"
    for cs later kept
  proof (induction cs arbitrary: later kept)
    case (Cons c cs)
    show ?case by (cases "bind_call (directory mode) c") (simp_all add: Cons suits[of c] split_def)
  qed simp
  then show ?thesis by (simp add: lay_out_def del: not_None_eq)
qed

end
