section \<open>Printing the kernels as C\<close>

theory Printer
  imports Compact
begin

text \<open>
  Nothing here is proved. Each kernel is printed as straight-line code, with one \<open>LET\<close> for each distinct
  subexpression, and then its assignments. The bindings define the macros and each operation.
  A cell that the step is compared with, and that does not change, is marked as a limit. A kernel that computes a term
  lets the bindings watch its value, which mostly spares them the \<open>Inspect\<close> that follows.
\<close>

primrec subexpressions :: "expr \<Rightarrow> expr list \<Rightarrow> expr list" where
  "subexpressions (Get a i) seen = (if Get a i \<in> set seen then seen else seen @ [Get a i])"
| "subexpressions Now seen = (if Now \<in> set seen then seen else seen @ [Now])"
| "subexpressions (Op f es) seen =
    (if Op f es \<in> set seen then seen else fold id (map subexpressions es) seen @ [Op f es])"

fun decimal :: "nat \<Rightarrow> string"
  where "decimal n = (if n < 10 then [] else decimal (n div 10)) @ [''0123456789'' ! (n mod 10)]"

fun applied :: "string \<Rightarrow> string list \<Rightarrow> string" where
  "applied f [] = f @ ''()''"
| "applied f (x # xs) = f @ ''('' @ x @ concat (map (\<lambda>y. '', '' @ y) xs) @ '')''"

definition access_name :: "access \<Rightarrow> string"
  where "access_name a = (case a of Moving \<Rightarrow> ''MOVING'' | Still \<Rightarrow> ''STILL'' | Indexed \<Rightarrow> ''INDEXED'')"

definition operation_name :: "operation \<Rightarrow> string" where
  "operation_name f = ''op_'' @ (case f of Zero \<Rightarrow> ''zero'' | One \<Rightarrow> ''one'' | Add \<Rightarrow> ''add'' | Sub \<Rightarrow> ''sub''
    | Mul \<Rightarrow> ''mul'' | Div \<Rightarrow> ''div'' | Greater \<Rightarrow> ''greater'' | Floor \<Rightarrow> ''floor''
    | Fraction \<Rightarrow> ''fraction'' | Exp2 \<Rightarrow> ''exp2'' | Log2 \<Rightarrow> ''log2'' | Scale \<Rightarrow> ''scale''
    | If_Less \<Rightarrow> ''if_less'' | If_Equal \<Rightarrow> ''if_equal'' | Sqrt \<Rightarrow> ''sqrt'' | Hypot \<Rightarrow> ''hypot'' | Pow \<Rightarrow> ''pow''
    | Exp \<Rightarrow> ''exp'' | Ln \<Rightarrow> ''ln'' | Sin \<Rightarrow> ''sin'' | Cos \<Rightarrow> ''cos'' | Tanh \<Rightarrow> ''tanh'' | Float32 \<Rightarrow> ''float32'')"

definition limit_in :: "(access \<times> nat) list \<Rightarrow> expr \<Rightarrow> nat option" where
  "limit_in written e = (case e of Op f (x # Get a i # _) \<Rightarrow>
    if f = If_Less \<and> x = Now \<and> a = Still \<and> (a, i) \<notin> set written then Some i else None | _ \<Rightarrow> None)"

definition print_kernel :: "nat \<Rightarrow> kernel \<Rightarrow> string" where
  "print_kernel number k =
    (let es = fold (\<lambda>(_, _, e). subexpressions e) k [];
         name = (\<lambda>e. ''v'' @ decimal (position e es));
         written = writes k;
         how = (\<lambda>a i. if (a, i) \<in> set written then ''WRITTEN''
           else if a = Still \<and> Some i \<in> set (map (limit_in written) es) then ''LIMIT'' else ''READ'');
         lines = (\<lambda>ls. concat [CHR 0x0A # ''  '' @ l. l \<leftarrow> ls])
     in applied ''KERNEL'' [decimal number,
       lines [applied ''USE'' [access_name a, decimal i, how a i]. (a, i) \<leftarrow> uses k],
       lines ([applied ''LET'' [decimal (position e es), case e of
           Get a i \<Rightarrow> applied ''GET'' [access_name a, decimal i]
         | Now \<Rightarrow> ''NOW''
         | Op g xs \<Rightarrow> applied (if limit_in written e = None then operation_name g else ''IF_BEFORE'') (map name xs)].
           e \<leftarrow> es] @
         [applied ''PUT'' [access_name a, decimal i, name e]. (a, i, e) \<leftarrow> k] @
         [applied ''WATCH'' [name e]. k \<in> set (map (compacted \<circ> tree_kernel) patterns), (_, _, e) \<leftarrow> k])])"

definition printed_kernels :: "String.literal list" where
  "printed_kernels = map2 (\<lambda>number k. String.implode (print_kernel number k)) [0..<length all_kernels] all_kernels"

ML \<open>
  Export.export \<^theory> (Path.binding0 (Path.explode "code/kernels.inc"))
    [XML.Text (cat_lines ("/* Printed by isabelle/layout/Printer.thy in `make proofs`. Do not edit. */" ::
      @{code printed_kernels}) ^ "\n")]
\<close>

end
