section \<open>Several results of one list of nodes\<close>

theory Books
  imports Template
begin

text \<open>
  A book is a list of nodes, and the positions of those whose scores are wanted: its roots. Its program has a result for
  each root, and makes only the rows that some root needs, each once.
\<close>

definition table_of :: "'a list \<Rightarrow> 'a table"
  where "table_of xs = snd (fold (\<lambda>x (i, tb). (Suc i, put tb i x)) xs (0, Empty))"

lemma get_table_of: "i < length xs \<Longrightarrow> get d (table_of xs) i = xs ! i"
proof -
  have "\<exists>tb. fold (\<lambda>x (i, tb). (Suc i, put tb i x)) xs (0, Empty) = (length xs, tb) \<and> (\<forall>i<length xs. get d tb i = xs ! i)"
    by (induction xs rule: rev_induct) (auto simp: nth_append)
  then show "i < length xs \<Longrightarrow> ?thesis" by (auto simp: table_of_def)
qed

definition prepare_book :: "scope \<Rightarrow> style \<Rightarrow> nat \<Rightarrow> node list \<Rightarrow> nat list \<Rightarrow> program" where
  "prepare_book scope st levels ns roots =
    (let (p, every) = translate True st levels ns;
         outs = map_long (get 0 (table_of every)) roots;
         (k, tb, rs) = lower_all p;
         asks = map_long (\<lambda>s. (natural_row (home tb s), scope \<noteq> First_Step)) outs;
         rs = fuse (readers (rule_plan rs k asks) asks) rs
     in Program levels (selectors p) (map_long job_of (rule_plan rs k asks))
       (map_long (\<lambda>s. (natural_row (home tb s), polarity (home tb s))) outs))"

text \<open>Each result has its own row of weights. All are added to the adjoints, and then one sweep serves them all.\<close>

definition root_seed :: "scoring \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat \<times> bool \<Rightarrow> call" where
  "root_seed S want N i res =
    Call 1 1 (end_arguments want N (fst res) [Beside (Weights, i), Literal (orientation S)]) (cell_count want N) False"

definition book_queue :: "bool \<Rightarrow> program \<Rightarrow> scoring \<Rightarrow> scales \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> mode \<times> call list" where
  "book_queue sweeps P S Z want N = (if sweeps
    then (if smoothed Z then Soft else Hard, value_calls P S Z want N
      (enumerated (root_seed S want N) 0 (results P) (gather (backward_calls (units_of Z) N) (rev (jobs P)) [])))
    else value_queue P S Z want N)"

definition book_template :: "(mode \<Rightarrow> signature list list) \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> program \<Rightarrow>
    scoring \<Rightarrow> scales \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> real \<Rightarrow> (nat \<times> step list) option" where
  "book_template dirs sweeps trained m es P S Z want N x = (let xs = scale_numbers (placeholders x);
      q = book_queue sweeps P S Z want N; dir = dirs (fst q)
    in if distinct xs \<and> list_all (avoids xs) (with_terms sweeps m es N (snd q))
      then let calls = with_terms sweeps m es N (snd (book_queue sweeps P S (placeholders x) want N))
        in if list_all (has_operands dir) calls then lay_out dir (is_input m) (is_result m trained) calls else None
      else None)"

end
