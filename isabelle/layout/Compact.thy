section \<open>The kernels as they are printed\<close>

theory Compact
  imports Term_Calls
begin

text \<open>A printed kernel takes just the arguments that it uses, in the order of \<open>uses\<close>, and is printed once.\<close>

primrec reads_of :: "expr \<Rightarrow> (access \<times> nat) list \<Rightarrow> (access \<times> nat) list" where
  "reads_of (Get a i) = List.insert (a, i)"
| "reads_of Now = id"
| "reads_of (Op f es) = fold id (map reads_of es)"

definition writes :: "kernel \<Rightarrow> (access \<times> nat) list" where "writes k = [(a, i). (a, i, _) \<leftarrow> k]"

definition uses :: "kernel \<Rightarrow> (access \<times> nat) list"
  where "uses k = rev (fold (\<lambda>(a, i, e) seen. List.insert (a, i) (reads_of e seen)) k [])"

primrec renumber :: "(access \<times> nat) list \<Rightarrow> expr \<Rightarrow> expr" where
  "renumber us (Get a i) = Get a (position (a, i) us)"
| "renumber us Now = Now"
| "renumber us (Op f es) = Op f (map (renumber us) es)"

definition compacted :: "kernel \<Rightarrow> kernel"
  where "compacted k = (let us = uses k in [(a, position (a, i) us, renumber us e). (a, i, e) \<leftarrow> k])"

definition all_kernels :: "kernel list"
  where "all_kernels = remdups (map compacted (concat (concat (map full_catalogue [Plain, Hard, Soft]))))"

text \<open>For each kernel of a catalogue: its number among \<open>all_kernels\<close>, and each use with whether it is written.\<close>

type_synonym signature = "nat \<times> (access \<times> nat \<times> bool) list"

definition directory :: "mode \<Rightarrow> signature list list" where
  "directory mode = map (map (\<lambda>k. (position (compacted k) all_kernels,
    [(a, i, (a, i) \<in> set (writes k)). (a, i) \<leftarrow> uses k])))
    (full_catalogue mode)"

end
