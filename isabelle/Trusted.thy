section \<open>What is trusted\<close>

theory Trusted
  imports Template Run_Bounds Printer Routine_Printer Diagrams Columns
begin

text \<open>
  Nothing in this theory is proved. It tells the code generator to print four types, and a few constants
  on them, as OCaml's own. Only the export imports it. The other things that are trusted are \<open>Printer\<close> and
  \<open>Routine_Printer\<close>, and that the bindings run steps as \<open>Replay\<close> says, and commands as \<open>Tape\<close> does.
\<close>

definition exp_real :: "real \<Rightarrow> real" where [code_abbrev]: "exp_real = exp"
definition log_real :: "real \<Rightarrow> real" where [code_abbrev]: "log_real = ln"

declare [[code drop:
  "0 :: real" "1 :: real" "plus :: real \<Rightarrow> _" "minus :: real \<Rightarrow> _" "times :: real \<Rightarrow> _"
  "divide :: real \<Rightarrow> _" "uminus :: real \<Rightarrow> _" "abs :: real \<Rightarrow> _" "HOL.equal :: real \<Rightarrow> _"
  "less_eq :: real \<Rightarrow> _" "less :: real \<Rightarrow> _" exp_real log_real exp2 round_down as_real
  "1 :: nat" "plus :: nat \<Rightarrow> _" "minus :: nat \<Rightarrow> _" "HOL.equal :: nat \<Rightarrow> _"
  "less_eq :: nat \<Rightarrow> _" "less :: nat \<Rightarrow> _" half is_odd cell accumulate
  every_lane endless_lanes zip_lanes where_less any_lane]]

subsection \<open>Real numbers are IEEE doubles\<close>

code_printing
  code_module Notice \<rightharpoonup> (OCaml) \<open>(* Exported from isabelle/Export.thy by `make proofs`. Do not edit. *)\<close>
| type_constructor real \<rightharpoonup> (OCaml) "float"
| constant "0 :: real" \<rightharpoonup> (OCaml) "0.0"
| constant "1 :: real" \<rightharpoonup> (OCaml) "1.0"
| constant "plus :: real \<Rightarrow> _" \<rightharpoonup> (OCaml) "!(_/ +./ _)"
| constant "minus :: real \<Rightarrow> _" \<rightharpoonup> (OCaml) "!(_/ -./ _)"
| constant "times :: real \<Rightarrow> _" \<rightharpoonup> (OCaml) "!(_/ *./ _)"
| constant "divide :: real \<Rightarrow> _" \<rightharpoonup> (OCaml) "!(_/ '/./ _)"
| constant "uminus :: real \<Rightarrow> _" \<rightharpoonup> (OCaml) "Float.neg"
| constant "abs :: real \<Rightarrow> _" \<rightharpoonup> (OCaml) "Float.abs"
| constant "HOL.equal :: real \<Rightarrow> _" \<rightharpoonup> (OCaml) "!((_ : float)/ =/ _)"
| constant "less_eq :: real \<Rightarrow> _" \<rightharpoonup> (OCaml) "!((_ : float)/ <=/ _)"
| constant "less :: real \<Rightarrow> _" \<rightharpoonup> (OCaml) "!((_ : float)/ </ _)"
| constant exp_real \<rightharpoonup> (OCaml) "Stdlib.exp"
| constant log_real \<rightharpoonup> (OCaml) "Stdlib.log"
| constant exp2 \<rightharpoonup> (OCaml) "Float.pow 2.0"
| constant round_down \<rightharpoonup> (OCaml) "Float.floor"
| constant as_real \<rightharpoonup> (OCaml) "Float.of'_int"

subsection \<open>Natural numbers are machine integers\<close>

text \<open>The bindings admit no negative number, and none so large that a sum could overflow.\<close>

code_printing
  type_constructor nat \<rightharpoonup> (OCaml) "int"
| constant "0 :: nat" \<rightharpoonup> (OCaml) "0"
| constant "1 :: nat" \<rightharpoonup> (OCaml) "1"
| constant Suc \<rightharpoonup> (OCaml) "Int.succ"
| constant "plus :: nat \<Rightarrow> _" \<rightharpoonup> (OCaml) "!(_/ +/ _)"
| constant "minus :: nat \<Rightarrow> _" \<rightharpoonup> (OCaml) "!(let d'' = _ - _ in/ if d'' < 0 then 0 else d'')"
| constant "HOL.equal :: nat \<Rightarrow> _" \<rightharpoonup> (OCaml) "!((_ : int)/ =/ _)"
| constant "less_eq :: nat \<Rightarrow> _" \<rightharpoonup> (OCaml) "!((_ : int)/ <=/ _)"
| constant "less :: nat \<Rightarrow> _" \<rightharpoonup> (OCaml) "!((_ : int)/ </ _)"
| constant half \<rightharpoonup> (OCaml) "!(_ lsr 1)"
| constant is_odd \<rightharpoonup> (OCaml) "!(_ land 1 = 1)"

subsection \<open>Arrays are OCaml's\<close>

text \<open>The variables here end in a prime, which no generated name does, so they capture nothing.\<close>

code_printing
  type_constructor array \<rightharpoonup> (OCaml) "_ array"
| constant cell \<rightharpoonup> (OCaml) "Array.get"
| constant accumulate \<rightharpoonup> (OCaml)
    "!(let n'' = _ and s'' = ref _ and f'' = _ in/ Array.init n'' (fun t'' -> s'' := f'' t'' '!s''; '!s''))"

subsection \<open>Columns are arrays of doubles\<close>

text \<open>
  An array of one number stands for that number in every lane, and all others that meet have one length. OCaml would branch
  in each lane of \<open>where_less\<close>, so that loop is in \<open>bindings/monitor/columns.c\<close>.
\<close>

code_printing
  code_module Column_Loops \<rightharpoonup> (OCaml) \<open>module Column_Loops = struct
  type t = float array
  external fill_where_less : t -> t -> t -> t -> t -> unit = "fill_where_less" [@@noalloc]
  let longer (a : t) (b : t) = if Array.length a < Array.length b then b else a
  let like (a : t) = Array.create_float (Array.length a)
  let[@inline] lane (a : t) i = a.(if Array.length a = 1 then 0 else i)
  let where_less a b c d = let r = like (longer (longer a b) (longer c d)) in fill_where_less a b c d r; r
end;;\<close>
| type_constructor column \<rightharpoonup> (OCaml) "Column'_Loops.t"
| constant every_lane \<rightharpoonup> (OCaml) "![|(_ : float)|]"
| constant endless_lanes \<rightharpoonup> (OCaml) "![|if _ then/ Float.infinity else/ Float.neg'_infinity|]"
| constant zip_lanes \<rightharpoonup> (OCaml)
    "!(let a'' = _ and b'' = _ in/ let r'' = Column'_Loops.like '(Column'_Loops.longer a'' b''') in/ for i'' = 0 to Array.length r'' - 1 do/ r''.'(i''') <- _ '(Column'_Loops.lane a'' i''')/ '(Column'_Loops.lane b'' i''') done;/ r'')"
| constant where_less \<rightharpoonup> (OCaml) "Column'_Loops.where'_less"
| constant any_lane \<rightharpoonup> (OCaml)
    "!(let a'' : Column'_Loops.t = _ and i'' = ref 0 in/ while '!i'' < Array.length a'' && not '(_ a''.'('!i''')') do incr i'' done;/ '!i'' < Array.length a'')"

subsection \<open>Equality of decision diagrams is OCaml's\<close>

text \<open>OCaml's comparison is structural too, but does not look inside two parts at one address. A diagram holds no real.\<close>

code_printing
  constant "HOL.equal :: diagram \<Rightarrow> _" \<rightharpoonup> (OCaml) "!(Stdlib.compare _ _/ =/ 0)"

end
