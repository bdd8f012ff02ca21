section \<open>What the bindings run for a probability\<close>

theory Tape
  imports Routines
begin

text \<open>
  A frame holds a pair of numbers in each register. A command runs a routine on some registers, and writes one. The
  bindings do so for several traces at once, each in a lane of a vector, and no lane sees another.

  They know only the first six kinds of register. Before the commands of a step, they fill the first four: with the
  caller's numbers, and with registers of the step before, of the same step on the way forward, and of the step after.
  Every other register starts as anything. \<open>P_Result\<close> and \<open>P_Slope\<close> go to the caller.
\<close>

datatype register = P_Input nat nat | P_Earlier register | P_Saved register | P_Later register | P_Result | P_Slope nat nat
  | P_Zero | P_One | P_Weight nat nat | P_Total nat | P_Inverse nat | P_Chance nat nat | P_Flow nat nat
  | P_Ends nat bool | P_Before nat | P_After nat | P_Failed | P_Doubt | P_Rate | P_Side bool | P_Others nat | P_Sign
  | P_Prospect nat nat | P_Effect nat nat | P_Mean nat

datatype command = Command routine register "register list"

type_synonym 'v registers = "register \<Rightarrow> 'v \<times> 'v"

definition routine_result :: "'v calculator \<Rightarrow> routine \<Rightarrow> ('v \<times> 'v) list \<Rightarrow> 'v \<times> 'v" where
  "routine_result F f xs = (let number = evaluate F (\<lambda>i. (if even i then fst else snd) (xs ! (i div 2 - 1))) (F Zero [])
    in (number (fst (routine_body f)), number (snd (routine_body f))))"

primrec obey :: "'v calculator \<Rightarrow> command \<Rightarrow> 'v registers \<Rightarrow> 'v registers"
  where "obey F (Command f r ss) M = M(r := routine_result F f (map M ss))"

text \<open>A tape has commands for the start, for a step forward, for the end of the trace, and for a step back.\<close>

datatype tape = Tape (tape_start: "command list") (tape_forward: "command list") (tape_end: "command list")
  (tape_backward: "command list")

text \<open>
  These are the frames after \<open>t\<close> steps forward, and after \<open>d\<close> steps back from the end of \<open>n\<close>. The number \<open>k\<close> of variable \<open>v\<close>
  at step \<open>t\<close> is \<open>x (t, v) k\<close>, and \<open>J\<close> is whatever the memory holds before each list of commands.
\<close>

context
  fixes F :: "'v calculator" and T :: tape and J :: "bool \<Rightarrow> nat \<Rightarrow> 'v registers" and x :: "nat \<times> nat \<Rightarrow> nat \<Rightarrow> 'v"
begin

primrec forward_frame :: "nat \<Rightarrow> 'v registers" where
  "forward_frame 0 = fold (obey F) (tape_start T) (J True 0)"
| "forward_frame (Suc t) = fold (obey F) (tape_forward T) (\<lambda>r. case r of
    P_Input v k \<Rightarrow> (x (t, v) k, snd (J True (Suc t) r)) | P_Earlier s \<Rightarrow> forward_frame t s | _ \<Rightarrow> J True (Suc t) r)"

primrec backward_frame :: "nat \<Rightarrow> nat \<Rightarrow> 'v registers" where
  "backward_frame n 0 = fold (obey F) (tape_end T) (\<lambda>r. case r of P_Earlier s \<Rightarrow> forward_frame n s | _ \<Rightarrow> J False 0 r)"
| "backward_frame n (Suc d) = fold (obey F) (tape_backward T) (\<lambda>r. case r of
    P_Saved s \<Rightarrow> forward_frame (n - d) s | P_Later s \<Rightarrow> backward_frame n d s | _ \<Rightarrow> J False (Suc d) r)"

definition tape_result :: "nat \<Rightarrow> 'v" where "tape_result n = fst (backward_frame n 0 P_Result)"

definition tape_gradient :: "nat \<Rightarrow> nat \<times> nat \<Rightarrow> nat \<Rightarrow> 'v"
  where "tape_gradient n i k = fst (backward_frame n (n - fst i) (P_Slope (snd i) k))"

end

end
