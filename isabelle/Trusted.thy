section \<open>What is trusted\<close>

theory Trusted
  imports Fast_Paths
begin

text \<open>
  Nothing in this theory is proved. It tells the code generator to print three types, and a few constants
  on them, as OCaml's own. Only the export imports it.
\<close>

declare [[code drop:
  "0 :: real" "1 :: real" "plus :: real \<Rightarrow> _" "minus :: real \<Rightarrow> _" "times :: real \<Rightarrow> _"
  "divide :: real \<Rightarrow> _" "uminus :: real \<Rightarrow> _" "abs :: real \<Rightarrow> _" "HOL.equal :: real \<Rightarrow> _"
  "less_eq :: real \<Rightarrow> _" "less :: real \<Rightarrow> _" exp_real log_real count
  "1 :: nat" "plus :: nat \<Rightarrow> _" "minus :: nat \<Rightarrow> _" "HOL.equal :: nat \<Rightarrow> _"
  "less_eq :: nat \<Rightarrow> _" "less :: nat \<Rightarrow> _" half is_odd
  len cell peek zero_row tabulate tabulate_exp fold_down scan_down scan_up]]

subsection \<open>Real numbers are IEEE doubles\<close>

text \<open>Below -746, \<open>exp\<close> rounds to 0, and the C library takes a slow path to find that out.\<close>

code_printing
  type_constructor real \<rightharpoonup> (OCaml) "float"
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
| constant exp_real \<rightharpoonup> (OCaml) "!(let x'' = _ in/ if x'' < -746.0 then 0.0 else Stdlib.exp x'')"
| constant log_real \<rightharpoonup> (OCaml) "Stdlib.log"
| constant count \<rightharpoonup> (OCaml) "Float.of'_int"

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

subsection \<open>Rows are arrays\<close>

text \<open>
  The loops are printed in place, where OCaml inlines their bodies and keeps the floats unboxed. Their
  variables end in a prime, which no generated name does, so they capture nothing.
\<close>

code_printing
  type_constructor row \<rightharpoonup> (OCaml) "float array"
| constant zero_row \<rightharpoonup> (OCaml) "!([||] : float array)"
| constant len \<rightharpoonup> (OCaml) "!(Array.length/ (_ : float array))"
| constant cell \<rightharpoonup> (OCaml)
    "!(let r'' : float array = _ and t'' = _ in/ if t'' < Array.length r''/ then Array.unsafe'_get r'' t'' else 0.0)"
| constant peek \<rightharpoonup> (OCaml) "!(Array.get/ (_ : float array)/ _)"
| constant tabulate \<rightharpoonup> (OCaml)
    "!(let n'' = _ in/ let r'' = Array.create'_float n'' in/ for t'' = 0 to n'' - 1 do/ Array.unsafe'_set r'' t''/ (_ t'')/ done;/ r'')"
| constant fold_down \<rightharpoonup> (OCaml)
    "!(let n'' = _ and s'' : float ref = ref _ in/ for t'' = n'' - 1 downto 0 do/ s'' := _ t'' '!s''/ done;/ '!s'')"
| constant scan_down \<rightharpoonup> (OCaml)
    "!(let n'' = _ and s'' = ref _ in/ let r'' = Array.create'_float n'' in/ for t'' = n'' - 1 downto 0 do/ s'' := _ t'' '!s'';/ Array.unsafe'_set r'' t'' '!s''/ done;/ r'')"
| constant scan_up \<rightharpoonup> (OCaml)
    "!(let n'' = _ and s'' = ref _ in/ let r'' = Array.create'_float n'' in/ for t'' = 0 to n'' - 1 do/ s'' := _ t'' '!s'';/ Array.unsafe'_set r'' t'' '!s''/ done;/ r'')"

text \<open>
  The one primitive in C, bindings/exp_row.c, applies the C library's \<open>exp\<close> to each element of a new
  array, several at a time where it can.
\<close>

code_printing
  code_module Exp_Row \<rightharpoonup> (OCaml)
    \<open>(* Exported from isabelle/Export.thy by `make proofs`. Do not edit. *)

module Exp_Row = struct external in_place : float array -> unit = "exp_row" [@@noalloc] end\<close>
| constant tabulate_exp \<rightharpoonup> (OCaml)
    "!(let n'' = _ in/ let r'' = Array.create'_float n'' in/ for t'' = 0 to n'' - 1 do/ Array.unsafe'_set r'' t''/ (_ t'')/ done;/ Exp'_Row.in'_place r'';/ r'')"

end
