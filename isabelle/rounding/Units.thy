section \<open>The queue as the exported code makes it in doubles\<close>

theory Units
  imports Model Queue
begin

text \<open>
  The exported code computes a few numbers from \<open>\<gamma>\<close>, and rounds them too: the units \<open>U\<close>, and \<open>bit \<gamma>\<close>. The
  second is written \<open>bit \<gamma>'\<close> here, since every positive number is that for some \<open>\<gamma>'\<close>.
\<close>

definition calls_with :: "units \<Rightarrow> real \<Rightarrow> program \<Rightarrow> scoring \<Rightarrow> wanted \<Rightarrow> nat \<Rightarrow> call list" where
  "calls_with U \<gamma>' P S want N = search_calls (search_levels P) N (to_search P)
    (gather (forward_calls U N) (jobs P) (enumerated (report_call S (bit \<gamma>') U want N) 0 (results P) []))"

text \<open>\<open>off k x y\<close>: \<open>x\<close> is within \<open>k\<close> roundings of \<open>y\<close>.\<close>

definition off :: "real \<Rightarrow> real \<Rightarrow> real \<Rightarrow> bool" where "off k x y \<longleftrightarrow> \<bar>x - y\<bar> \<le> k * roundoff * \<bar>y\<bar>"

definition log_mass :: "real \<Rightarrow> real \<Rightarrow> real" where "log_mass m k = ln m + k * ln 2"

context standard_model
begin

primrec close_mass :: "real \<Rightarrow> number mass \<Rightarrow> number \<Rightarrow> bool" where
  "close_mass \<gamma> x (Finite z) \<longleftrightarrow> (\<exists>m k. x = (Finite m, Finite k) \<and> 1 / 2 \<le> m \<and> m \<le> 3 \<and> k \<in> \<int> \<and> rnd k = k \<and>
    \<bar>log_mass m k - z / \<gamma>\<bar> \<le> 16 * roundoff * (\<bar>z / \<gamma>\<bar> + 1))"
| "close_mass \<gamma> x (Infinite c) \<longleftrightarrow> x = (Finite 1, Infinite c)"

definition close_units :: "scoring \<Rightarrow> real \<Rightarrow> units \<Rightarrow> real \<Rightarrow> bool" where
  "close_units S \<gamma> U \<gamma>' \<longleftrightarrow> (if 0 < \<gamma>
    then off 1 (per_gamma U) (1 / \<gamma>) \<and> off 8 (per_bit U) (1 / bit \<gamma>) \<and> off 8 (curvature U) (- 1 / bit 2) \<and>
      off 6 (bit \<gamma>') (bit \<gamma>) \<and> numbers U Nothing = (Finite 1, Infinite False) \<and>
      (\<forall>c p. close_mass \<gamma> (numbers U (Final c p)) (oriented p (ideal_number S c)))
    else per_bit U = 1 \<and> numbers U = numbers (units S \<gamma>))"

end

end
