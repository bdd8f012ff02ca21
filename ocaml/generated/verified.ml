(* Exported from isabelle/Export.thy by `make proofs`. Do not edit. *)

module Column_Loops = struct
  type t = float array
  external fill_where_less : t -> t -> t -> t -> t -> unit = "fill_where_less" [@@noalloc]
  let longer (a : t) (b : t) = if Array.length a < Array.length b then b else a
  let like (a : t) = Array.create_float (Array.length a)
  let[@inline] lane (a : t) i = a.(if Array.length a = 1 then 0 else i)
  let where_less a b c d = let r = like (longer (longer a b) (longer c d)) in fill_where_less a b c d r; r
end;;

module Verified : sig
  type num
  type integer
  type tense = Future | Past
  type access = Moving | Still | Indexed
  type operation = Zero | Onea | Add | Sub | Mul | Div | Greater | Floor |
    Fraction | Exp2 | Log2 | Scale | If_Less | If_Equal | Sqrt | Hypot | Pow |
    Exp | Ln | Sin | Cos | Tanh | Float32
  type expr = Get of access * int | Now | Op of operation * expr list
  type store = Signals | Stamps | Length | Weights | Outputs | Gradients |
    Adjoints | Indices | Mantissas | Exponents | Scratch | Kept_1 | Kept_2 |
    Kept_3 | Shifts
  type number = Finite of float | Infinite of bool
  type span = Between of float * float | Before of float | First of float
  type stretch = Exactly_Off of int | Up_To of int | Over_Time of span
  type 'a plan = P_Const of bool | P_Atom of 'a | P_Ages of bool * int * int |
    P_End of bool | P_Link of bool * 'a plan * 'a plan |
    P_Wait of int * tense * bool * bool * 'a plan * 'a plan |
    P_Window of int * tense * bool * stretch * 'a plan
  type operand = Signal of int | Number of float
  type unknown = U_Gap | U_End of bool | U_Next of int * bool |
    U_Rest of int * bool * stretch * float
  type routine
  type variable = V_Letter of int | V_Place | V_Age | V_Soon of tense * diagram
    | V_Until of tense * diagram * diagram
  and diagram = Verdict of bool |
    Fork of int * variable * int * diagram * diagram
  type function2 = F_Add | F_Sub | F_Mul | F_Div | F_Pow | F_Norm | F_Min |
    F_Max
  type function1 = F_Neg | F_Abs | F_Square | F_Sqrt | F_Exp | F_Log | F_Sin |
    F_Cos | F_Tanh
  type shift = By_Steps of tense * int | By_Time of float | To_Start
  type comparand = S_Number of float | S_Signal of int | S_Initial of int |
    S_Unary of function1 * comparand |
    S_Binary of function2 * comparand * comparand | S_Narrow of comparand |
    S_Shift of shift * comparand
  type relation = Lt | Le | Eq | Ne
  type weighing = Weighing of bool * relation * comparand * comparand
  type source
  type job
  type law = Known_Value | One_Probability | One_Logit | All_Probabilities |
    All_Logits
  type register = P_Input of int * int | P_Earlier of register |
    P_Saved of register | P_Later of register | P_Result | P_Slope of int * int
    | P_Zero | P_One | P_Weight of int * int | P_Total of int | P_Inverse of int
    | P_Chance of int * int | P_Flow of int * int | P_Ends of int * bool |
    P_Before of int | P_After of int | P_Failed | P_Doubt | P_Rate |
    P_Side of bool | P_Others of int | P_Sign | P_Prospect of int * int |
    P_Effect of int * int | P_Mean of int
  type command = Command of routine * register * register list
  type tape = Tape of command list * command list * command list * command list
  type units
  type home
  type window = Whole | Steps of int * int | Steps_From of int |
    Times of float * float | Times_From of float
  type node = N_Constant of bool | N_Compare of relation * operand * operand |
    N_Fact of relation * operand * operand | N_Last | N_Not of int |
    N_Edge of bool * int | N_Step of tense * bool * int |
    N_During of tense * bool * window * int | N_Link of bool * int * int |
    N_Implies of int * int | N_Iff of int * int |
    N_Until of tense * bool * window * int * int |
    N_Unless of tense * bool * window * int * int
  type selector
  type mode = Plain | Hard | Soft
  type scope = First_Step | Every_Step | Every_Node
  type argument = Scalar of number | Along of (store * int) * tense * int |
    Origin of (store * int) | Via of (store * int) * (store * int) * int
  type step = Fill of (store * int) * int |
    Run of int * argument list * int * bool * bool |
    Inspect of (store * int) * int | Deliver of (store * int) * int
  type style
  type 'a table
  type question = Q_Margin | Q_Gap | Q_End of bool
  type band = Unasked of Column_Loops.t | Asking of question * band * band
  type call = Call of int * int * argument list * int * bool
  type scales
  type wanted = At of int | From of int
  type level = Lowest | Failing of float | Holding of float | Highest
  type residue = R_Known of level | R_Open of unknown |
    R_Clamp of level * level * residue | R_Link of bool * residue * residue
  type pane = Pane of (float * residue) list * (float * residue) list * residue
  type program
  type slider = Slider of (float * residue) list * (float * residue) list * pane
  type recall = M_Idle | M_Parts of recall * recall |
    M_Value of residue * recall * recall |
    M_Factored of residue * int * float * recall * recall |
    M_Slider of slider * recall
  type semantics = Semantics of float * bool
  type scoring = Loss of semantics | Violation | Robustness | Truth
  type sash = Sash of int * band list * band list * band
  type notebook = No_Notes | Notes of band * sash * notebook * notebook
  type troop = Troop of Column_Loops.t * notebook list
  type number_sort = Ordinary_Number | Endless_Number | Not_A_Number
  type maths =
    Maths of
      (function1 -> float -> float) * (function2 -> float -> float -> float) *
        (float -> float) * (float -> number_sort)
  type recipe
  type watch =
    Watch of
      int * float * float array * (float * float array) list * int *
        recall list * int
  type outlook = Outlook of (bool list) list * int * bool list
  type task
  type watcher
  type decision = Goto of int | Decide of int * (int * int) list
  type workshop
  type standing = Depends_On_Gap |
    Standing of bool * number * number * number * bool
  type automaton = Automaton of int list * decision list * (int * bool) list
  type instr
  type calculation = C_Unary of function1 * operand |
    C_Binary of function2 * operand * operand | C_Shift of shift * int
  type term_node = Term of calculation * bool
  type bound_row
  type lane_standings =
    Lane_Standings of
      Column_Loops.t * Column_Loops.t * Column_Loops.t * Column_Loops.t *
        Column_Loops.t * Column_Loops.t
  type construction = Constructed of automaton | Past_The_Caps |
    Proposal_Refuted
  type ('a, 'b) arithmetic_ext
  val store_number : store -> int
  val evaluate : (operation -> 'a list -> 'a) -> (int -> 'a) -> 'a -> expr -> 'a
  val locate :
    ('a, unit) arithmetic_ext ->
      ((store * int) * integer -> 'a) ->
        int -> argument -> (store * int) * integer
  val run :
    ('a, unit) arithmetic_ext ->
      (((access * (int * expr)) list) list) list ->
        call list ->
          ((store * int) * integer -> 'a) -> (store * int) * integer -> 'a
  val stand_in_at : int -> int
  val timed : node list -> bool
  val scales : scoring -> float -> scales
  val try_at : bool -> int -> int
  val prepare : scope -> style -> int -> node list -> program
  val tag_of : diagram -> int
  val style_of : scoring -> style
  val numbers_of : law * int -> int
  val scope_for : wanted -> scope
  val signal_for : int table -> int -> int
  val for_tries :
    scoring ->
      float ->
        bool ->
          int ->
            term_node list ->
              node list -> node list * (term_node list * int table)
  val value_queue :
    program -> scoring -> scales -> wanted -> int -> mode * call list
  val full_catalogue : mode -> (((access * (int * expr)) list) list) list
  val all_kernels : ((access * (int * expr)) list) list
  val directory : mode -> ((int * (access * (int * bool)) list) list) list
  val address_of : store * int -> int -> (store * int) * integer
  val overwrites : int -> step -> bool
  val well_formed : node list -> bool
  val with_terms :
    bool -> int -> term_node list -> int -> call list -> call list
  val gradient_queue :
    program -> scoring -> scales -> wanted -> int -> mode * call list
  val template :
    (mode -> ((int * (access * (int * bool)) list) list) list) ->
      bool ->
        (int -> bool) ->
          int ->
            term_node list ->
              program ->
                scoring ->
                  scales -> wanted -> int -> float -> (int * step list) option
  val prepare_book : scope -> style -> int -> node list -> int list -> program
  val watched_plans : watcher -> weighing plan list
  val new_troop : watcher -> troop
  val program_size : program -> int
  val new_watch : watch
  val outlook_for : int -> automaton -> outlook option
  val book_template :
    (mode -> ((int * (access * (int * bool)) list) list) list) ->
      bool ->
        (int -> bool) ->
          int ->
            term_node list ->
              program ->
                scoring ->
                  scales -> wanted -> int -> float -> (int * step list) option
  val troop_step :
    watcher -> Column_Loops.t array -> troop -> troop * lane_standings list
  val plain_plans :
    int -> term_node list -> node list -> int list -> weighing plan list
  val root_plans :
    int ->
      term_node list ->
        node list -> int list -> int option -> weighing plan list
  val watch_step :
    watcher -> float -> float array -> watch -> watch * standing list
  val arithmetic_of :
    (operation -> 'a list -> 'a) ->
      (number -> 'a) -> ('a -> int) -> ('a, unit) arithmetic_ext
  val in_lockstep : weighing plan -> bool
  val watcher_for : maths -> int option -> weighing plan list -> watcher
  val looks_back : node list -> bool
  val levels_for : node list -> int -> float array -> int -> int
  val run_bounds :
    scoring -> node list -> int -> float array -> int -> (float * float) option
  val substitution : float -> scales -> number -> number
  val shifts_back : term_node list -> bool
  val shifts_time : term_node list -> bool
  val troop_restart : Column_Loops.t -> troop -> troop
  val terms_ordered : int -> term_node list -> bool
  val work_for : int -> int -> int list -> node list -> int option
  val signals_below : int -> node list -> bool
  val tape_for :
    (node list -> automaton) ->
      bool -> (law * int) list -> node list -> tape option
  val automaton_for :
    (diagram ->
      (diagram * (diagram * bool)) list -> automaton * (diagram * int) list) ->
      int -> int -> int list -> node list -> construction
  val rounding_bound :
    scope -> scoring -> int -> node list -> int -> float -> float -> float
  val routine_number : routine -> int
end = struct

type num = One | Bit0 of num | Bit1 of num;;

let rec equal_num x0 x1 = match x0, x1 with Bit0 x2, Bit1 x3 -> false
                    | Bit1 x3, Bit0 x2 -> false
                    | One, Bit1 x3 -> false
                    | Bit1 x3, One -> false
                    | One, Bit0 x2 -> false
                    | Bit0 x2, One -> false
                    | Bit1 x3, Bit1 y3 -> equal_num x3 y3
                    | Bit0 x2, Bit0 y2 -> equal_num x2 y2
                    | One, One -> true;;

type integer = Zero_int | Pos of num | Neg of num;;

let rec equal_inta x0 x1 = match x0, x1 with Neg k, Neg l -> equal_num k l
                     | Neg k, Pos l -> false
                     | Neg k, Zero_int -> false
                     | Pos k, Neg l -> false
                     | Pos k, Pos l -> equal_num k l
                     | Pos k, Zero_int -> false
                     | Zero_int, Neg l -> false
                     | Zero_int, Pos l -> false
                     | Zero_int, Zero_int -> true;;

type 'a equal = {equal : 'a -> 'a -> bool};;
let equal _A = _A.equal;;

let equal_int = ({equal = equal_inta} : integer equal);;

let one_inta : integer = Pos One;;

type 'a one = {one : 'a};;
let one _A = _A.one;;

let one_int = ({one = one_inta} : integer one);;

let rec plus_num
  x0 x1 = match x0, x1 with Bit1 m, Bit1 n -> Bit0 (plus_num (plus_num m n) One)
    | Bit1 m, Bit0 n -> Bit1 (plus_num m n)
    | Bit1 m, One -> Bit0 (plus_num m One)
    | Bit0 m, Bit1 n -> Bit1 (plus_num m n)
    | Bit0 m, Bit0 n -> Bit0 (plus_num m n)
    | Bit0 m, One -> Bit1 m
    | One, Bit1 n -> Bit0 (plus_num n One)
    | One, Bit0 n -> Bit1 n
    | One, One -> Bit0 One;;

let rec uminus_int = function Neg m -> Pos m
                     | Pos m -> Neg m
                     | Zero_int -> Zero_int;;

let rec bitM = function One -> One
               | Bit0 n -> Bit1 (bitM n)
               | Bit1 n -> Bit1 (Bit0 n);;

let rec dup = function Neg n -> Neg (Bit0 n)
              | Pos n -> Pos (Bit0 n)
              | Zero_int -> Zero_int;;

let rec plus_inta k l = match k, l with Neg m, Neg n -> Neg (plus_num m n)
                    | Neg m, Pos n -> sub n m
                    | Pos m, Neg n -> sub m n
                    | Pos m, Pos n -> Pos (plus_num m n)
                    | Zero_int, l -> l
                    | k, Zero_int -> k
and sub
  x0 x1 = match x0, x1 with Bit0 m, Bit1 n -> minus_int (dup (sub m n)) one_inta
    | Bit1 m, Bit0 n -> plus_inta (dup (sub m n)) one_inta
    | Bit1 m, Bit1 n -> dup (sub m n)
    | Bit0 m, Bit0 n -> dup (sub m n)
    | One, Bit1 n -> Neg (Bit0 n)
    | One, Bit0 n -> Neg (bitM n)
    | Bit1 m, One -> Pos (Bit0 m)
    | Bit0 m, One -> Pos (bitM m)
    | One, One -> Zero_int
and minus_int k l = match k, l with Neg m, Neg n -> sub n m
                | Neg m, Pos n -> Neg (plus_num m n)
                | Pos m, Neg n -> Pos (plus_num m n)
                | Pos m, Pos n -> sub m n
                | Zero_int, l -> uminus_int l
                | k, Zero_int -> k;;

type 'a plus = {plus : 'a -> 'a -> 'a};;
let plus _A = _A.plus;;

let plus_int = ({plus = plus_inta} : integer plus);;

type 'a zero = {zero : 'a};;
let zero _A = _A.zero;;

let zero_int = ({zero = Zero_int} : integer zero);;

type 'a semigroup_add = {plus_semigroup_add : 'a plus};;

type 'a numeral =
  {one_numeral : 'a one; semigroup_add_numeral : 'a semigroup_add};;

let semigroup_add_int =
  ({plus_semigroup_add = plus_int} : integer semigroup_add);;

let numeral_int =
  ({one_numeral = one_int; semigroup_add_numeral = semigroup_add_int} :
    integer numeral);;

let rec times_num
  m n = match m, n with
    Bit1 m, Bit1 n -> Bit1 (plus_num (plus_num m n) (Bit0 (times_num m n)))
    | Bit1 m, Bit0 n -> Bit0 (times_num (Bit1 m) n)
    | Bit0 m, Bit1 n -> Bit0 (times_num m (Bit1 n))
    | Bit0 m, Bit0 n -> Bit0 (Bit0 (times_num m n))
    | One, n -> n
    | m, One -> m;;

let rec times_inta k l = match k, l with Neg m, Neg n -> Pos (times_num m n)
                     | Neg m, Pos n -> Neg (times_num m n)
                     | Pos m, Neg n -> Neg (times_num m n)
                     | Pos m, Pos n -> Pos (times_num m n)
                     | Zero_int, l -> Zero_int
                     | k, Zero_int -> Zero_int;;

type 'a times = {times : 'a -> 'a -> 'a};;
let times _A = _A.times;;

type 'a power = {one_power : 'a one; times_power : 'a times};;

let times_int = ({times = times_inta} : integer times);;

let power_int =
  ({one_power = one_int; times_power = times_int} : integer power);;

let rec less_eq_num x0 n = match x0, n with Bit1 m, Bit0 n -> less_num m n
                      | Bit1 m, Bit1 n -> less_eq_num m n
                      | Bit0 m, Bit1 n -> less_eq_num m n
                      | Bit0 m, Bit0 n -> less_eq_num m n
                      | Bit1 m, One -> false
                      | Bit0 m, One -> false
                      | One, n -> true
and less_num m x1 = match m, x1 with Bit1 m, Bit0 n -> less_num m n
               | Bit1 m, Bit1 n -> less_num m n
               | Bit0 m, Bit1 n -> less_eq_num m n
               | Bit0 m, Bit0 n -> less_num m n
               | One, Bit1 n -> true
               | One, Bit0 n -> true
               | m, One -> false;;

let rec less_eq_int x0 x1 = match x0, x1 with Neg k, Neg l -> less_eq_num l k
                      | Neg k, Pos l -> true
                      | Neg k, Zero_int -> true
                      | Pos k, Neg l -> false
                      | Pos k, Pos l -> less_eq_num k l
                      | Pos k, Zero_int -> false
                      | Zero_int, Neg l -> false
                      | Zero_int, Pos l -> true
                      | Zero_int, Zero_int -> true;;

type 'a ord = {less_eq : 'a -> 'a -> bool; less : 'a -> 'a -> bool};;
let less_eq _A = _A.less_eq;;
let less _A = _A.less;;

let rec less_int x0 x1 = match x0, x1 with Neg k, Neg l -> less_num l k
                   | Neg k, Pos l -> true
                   | Neg k, Zero_int -> true
                   | Pos k, Neg l -> false
                   | Pos k, Pos l -> less_num k l
                   | Pos k, Zero_int -> false
                   | Zero_int, Neg l -> false
                   | Zero_int, Pos l -> true
                   | Zero_int, Zero_int -> false;;

let ord_int = ({less_eq = less_eq_int; less = less_int} : integer ord);;

type 'a ab_semigroup_add = {semigroup_add_ab_semigroup_add : 'a semigroup_add};;

type 'a semigroup_mult = {times_semigroup_mult : 'a times};;

type 'a semiring =
  {ab_semigroup_add_semiring : 'a ab_semigroup_add;
    semigroup_mult_semiring : 'a semigroup_mult};;

let ab_semigroup_add_int =
  ({semigroup_add_ab_semigroup_add = semigroup_add_int} :
    integer ab_semigroup_add);;

let semigroup_mult_int =
  ({times_semigroup_mult = times_int} : integer semigroup_mult);;

let semiring_int =
  ({ab_semigroup_add_semiring = ab_semigroup_add_int;
     semigroup_mult_semiring = semigroup_mult_int}
    : integer semiring);;

type 'a mult_zero = {times_mult_zero : 'a times; zero_mult_zero : 'a zero};;

let mult_zero_int =
  ({times_mult_zero = times_int; zero_mult_zero = zero_int} :
    integer mult_zero);;

type 'a monoid_add =
  {semigroup_add_monoid_add : 'a semigroup_add; zero_monoid_add : 'a zero};;

type 'a comm_monoid_add =
  {ab_semigroup_add_comm_monoid_add : 'a ab_semigroup_add;
    monoid_add_comm_monoid_add : 'a monoid_add};;

type 'a semiring_0 =
  {comm_monoid_add_semiring_0 : 'a comm_monoid_add;
    mult_zero_semiring_0 : 'a mult_zero; semiring_semiring_0 : 'a semiring};;

let monoid_add_int =
  ({semigroup_add_monoid_add = semigroup_add_int; zero_monoid_add = zero_int} :
    integer monoid_add);;

let comm_monoid_add_int =
  ({ab_semigroup_add_comm_monoid_add = ab_semigroup_add_int;
     monoid_add_comm_monoid_add = monoid_add_int}
    : integer comm_monoid_add);;

let semiring_0_int =
  ({comm_monoid_add_semiring_0 = comm_monoid_add_int;
     mult_zero_semiring_0 = mult_zero_int; semiring_semiring_0 = semiring_int}
    : integer semiring_0);;

type 'a monoid_mult =
  {semigroup_mult_monoid_mult : 'a semigroup_mult;
    power_monoid_mult : 'a power};;

type 'a semiring_numeral =
  {monoid_mult_semiring_numeral : 'a monoid_mult;
    numeral_semiring_numeral : 'a numeral;
    semiring_semiring_numeral : 'a semiring};;

type 'a zero_neq_one =
  {one_zero_neq_one : 'a one; zero_zero_neq_one : 'a zero};;

type 'a semiring_1 =
  {semiring_numeral_semiring_1 : 'a semiring_numeral;
    semiring_0_semiring_1 : 'a semiring_0;
    zero_neq_one_semiring_1 : 'a zero_neq_one};;

let monoid_mult_int =
  ({semigroup_mult_monoid_mult = semigroup_mult_int;
     power_monoid_mult = power_int}
    : integer monoid_mult);;

let semiring_numeral_int =
  ({monoid_mult_semiring_numeral = monoid_mult_int;
     numeral_semiring_numeral = numeral_int;
     semiring_semiring_numeral = semiring_int}
    : integer semiring_numeral);;

let zero_neq_one_int =
  ({one_zero_neq_one = one_int; zero_zero_neq_one = zero_int} :
    integer zero_neq_one);;

let semiring_1_int =
  ({semiring_numeral_semiring_1 = semiring_numeral_int;
     semiring_0_semiring_1 = semiring_0_int;
     zero_neq_one_semiring_1 = zero_neq_one_int}
    : integer semiring_1);;

let equal_nat = ({equal = (fun a b -> ((a : int) = b))} : int equal);;

let plus_nat = ({plus = (fun a b -> (a + b))} : int plus);;

let zero_nat = ({zero = 0} : int zero);;

let ord_nat =
  ({less_eq = (fun a b -> ((a : int) <= b));
     less = (fun a b -> ((a : int) < b))}
    : int ord);;

type 'a preorder = {ord_preorder : 'a ord};;

type 'a order = {preorder_order : 'a preorder};;

let preorder_nat = ({ord_preorder = ord_nat} : int preorder);;

let order_nat = ({preorder_order = preorder_nat} : int order);;

let semigroup_add_nat = ({plus_semigroup_add = plus_nat} : int semigroup_add);;

let monoid_add_nat =
  ({semigroup_add_monoid_add = semigroup_add_nat; zero_monoid_add = zero_nat} :
    int monoid_add);;

type 'a linorder = {order_linorder : 'a order};;

let linorder_nat = ({order_linorder = order_nat} : int linorder);;

let rec equal_boola p pa = match p, pa with p, true -> p
                      | p, false -> not p
                      | true, p -> p
                      | false, p -> not p;;

let equal_bool = ({equal = equal_boola} : bool equal);;

let rec eq _A a b = equal _A a b;;

let rec equal_lista _A
  x0 x1 = match x0, x1 with [], x21 :: x22 -> false
    | x21 :: x22, [] -> false
    | x21 :: x22, y21 :: y22 -> eq _A x21 y21 && equal_lista _A x22 y22
    | [], [] -> true;;

let rec equal_list _A = ({equal = equal_lista _A} : ('a list) equal);;

let one_real = ({one = 1.0} : float one);;

let plus_real = ({plus = (fun a b -> (a +. b))} : float plus);;

let zero_real = ({zero = 0.0} : float zero);;

let semigroup_add_real =
  ({plus_semigroup_add = plus_real} : float semigroup_add);;

let numeral_real =
  ({one_numeral = one_real; semigroup_add_numeral = semigroup_add_real} :
    float numeral);;

let times_real = ({times = (fun a b -> (a *. b))} : float times);;

let power_real =
  ({one_power = one_real; times_power = times_real} : float power);;

let ord_real =
  ({less_eq = (fun a b -> ((a : float) <= b));
     less = (fun a b -> ((a : float) < b))}
    : float ord);;

let ab_semigroup_add_real =
  ({semigroup_add_ab_semigroup_add = semigroup_add_real} :
    float ab_semigroup_add);;

let semigroup_mult_real =
  ({times_semigroup_mult = times_real} : float semigroup_mult);;

let semiring_real =
  ({ab_semigroup_add_semiring = ab_semigroup_add_real;
     semigroup_mult_semiring = semigroup_mult_real}
    : float semiring);;

let mult_zero_real =
  ({times_mult_zero = times_real; zero_mult_zero = zero_real} :
    float mult_zero);;

let monoid_add_real =
  ({semigroup_add_monoid_add = semigroup_add_real; zero_monoid_add = zero_real}
    : float monoid_add);;

let comm_monoid_add_real =
  ({ab_semigroup_add_comm_monoid_add = ab_semigroup_add_real;
     monoid_add_comm_monoid_add = monoid_add_real}
    : float comm_monoid_add);;

let semiring_0_real =
  ({comm_monoid_add_semiring_0 = comm_monoid_add_real;
     mult_zero_semiring_0 = mult_zero_real; semiring_semiring_0 = semiring_real}
    : float semiring_0);;

let monoid_mult_real =
  ({semigroup_mult_monoid_mult = semigroup_mult_real;
     power_monoid_mult = power_real}
    : float monoid_mult);;

let semiring_numeral_real =
  ({monoid_mult_semiring_numeral = monoid_mult_real;
     numeral_semiring_numeral = numeral_real;
     semiring_semiring_numeral = semiring_real}
    : float semiring_numeral);;

let zero_neq_one_real =
  ({one_zero_neq_one = one_real; zero_zero_neq_one = zero_real} :
    float zero_neq_one);;

let semiring_1_real =
  ({semiring_numeral_semiring_1 = semiring_numeral_real;
     semiring_0_semiring_1 = semiring_0_real;
     zero_neq_one_semiring_1 = zero_neq_one_real}
    : float semiring_1);;

type tense = Future | Past;;

let rec equal_tensea x0 x1 = match x0, x1 with Future, Past -> false
                       | Past, Future -> false
                       | Past, Past -> true
                       | Future, Future -> true;;

type site = Ahead of tense * int | Picked of int;;

let rec equal_sitea
  x0 x1 = match x0, x1 with Ahead (x11, x12), Picked x2 -> false
    | Picked x2, Ahead (x11, x12) -> false
    | Picked x2, Picked y2 -> ((x2 : int) = y2)
    | Ahead (x11, x12), Ahead (y11, y12) ->
        equal_tensea x11 y11 && ((x12 : int) = y12);;

let equal_site = ({equal = equal_sitea} : site equal);;

type condition = Fits | Less | Equal;;

let rec equal_condition x0 x1 = match x0, x1 with Less, Equal -> false
                          | Equal, Less -> false
                          | Fits, Equal -> false
                          | Equal, Fits -> false
                          | Fits, Less -> false
                          | Less, Fits -> false
                          | Equal, Equal -> true
                          | Less, Less -> true
                          | Fits, Fits -> true;;

type access = Moving | Still | Indexed;;

let rec equal_accessa x0 x1 = match x0, x1 with Still, Indexed -> false
                        | Indexed, Still -> false
                        | Moving, Indexed -> false
                        | Indexed, Moving -> false
                        | Moving, Still -> false
                        | Still, Moving -> false
                        | Indexed, Indexed -> true
                        | Still, Still -> true
                        | Moving, Moving -> true;;

type shape = S_Load of access | S_Fixed | S_Margin | S_Bell |
  S_Choice of condition * shape * shape | S_Merge of shape * shape |
  S_Flip of shape | S_Settle of shape;;

let rec equal_shape
  x0 x1 = match x0, x1 with S_Flip x7, S_Settle x8 -> false
    | S_Settle x8, S_Flip x7 -> false
    | S_Merge (x61, x62), S_Settle x8 -> false
    | S_Settle x8, S_Merge (x61, x62) -> false
    | S_Merge (x61, x62), S_Flip x7 -> false
    | S_Flip x7, S_Merge (x61, x62) -> false
    | S_Choice (x51, x52, x53), S_Settle x8 -> false
    | S_Settle x8, S_Choice (x51, x52, x53) -> false
    | S_Choice (x51, x52, x53), S_Flip x7 -> false
    | S_Flip x7, S_Choice (x51, x52, x53) -> false
    | S_Choice (x51, x52, x53), S_Merge (x61, x62) -> false
    | S_Merge (x61, x62), S_Choice (x51, x52, x53) -> false
    | S_Bell, S_Settle x8 -> false
    | S_Settle x8, S_Bell -> false
    | S_Bell, S_Flip x7 -> false
    | S_Flip x7, S_Bell -> false
    | S_Bell, S_Merge (x61, x62) -> false
    | S_Merge (x61, x62), S_Bell -> false
    | S_Bell, S_Choice (x51, x52, x53) -> false
    | S_Choice (x51, x52, x53), S_Bell -> false
    | S_Margin, S_Settle x8 -> false
    | S_Settle x8, S_Margin -> false
    | S_Margin, S_Flip x7 -> false
    | S_Flip x7, S_Margin -> false
    | S_Margin, S_Merge (x61, x62) -> false
    | S_Merge (x61, x62), S_Margin -> false
    | S_Margin, S_Choice (x51, x52, x53) -> false
    | S_Choice (x51, x52, x53), S_Margin -> false
    | S_Margin, S_Bell -> false
    | S_Bell, S_Margin -> false
    | S_Fixed, S_Settle x8 -> false
    | S_Settle x8, S_Fixed -> false
    | S_Fixed, S_Flip x7 -> false
    | S_Flip x7, S_Fixed -> false
    | S_Fixed, S_Merge (x61, x62) -> false
    | S_Merge (x61, x62), S_Fixed -> false
    | S_Fixed, S_Choice (x51, x52, x53) -> false
    | S_Choice (x51, x52, x53), S_Fixed -> false
    | S_Fixed, S_Bell -> false
    | S_Bell, S_Fixed -> false
    | S_Fixed, S_Margin -> false
    | S_Margin, S_Fixed -> false
    | S_Load x1, S_Settle x8 -> false
    | S_Settle x8, S_Load x1 -> false
    | S_Load x1, S_Flip x7 -> false
    | S_Flip x7, S_Load x1 -> false
    | S_Load x1, S_Merge (x61, x62) -> false
    | S_Merge (x61, x62), S_Load x1 -> false
    | S_Load x1, S_Choice (x51, x52, x53) -> false
    | S_Choice (x51, x52, x53), S_Load x1 -> false
    | S_Load x1, S_Bell -> false
    | S_Bell, S_Load x1 -> false
    | S_Load x1, S_Margin -> false
    | S_Margin, S_Load x1 -> false
    | S_Load x1, S_Fixed -> false
    | S_Fixed, S_Load x1 -> false
    | S_Settle x8, S_Settle y8 -> equal_shape x8 y8
    | S_Flip x7, S_Flip y7 -> equal_shape x7 y7
    | S_Merge (x61, x62), S_Merge (y61, y62) ->
        equal_shape x61 y61 && equal_shape x62 y62
    | S_Choice (x51, x52, x53), S_Choice (y51, y52, y53) ->
        equal_condition x51 y51 && (equal_shape x52 y52 && equal_shape x53 y53)
    | S_Load x1, S_Load y1 -> equal_accessa x1 y1
    | S_Bell, S_Bell -> true
    | S_Margin, S_Margin -> true
    | S_Fixed, S_Fixed -> true;;

type form = Each of shape | Peak of shape | Total of bool * shape;;

let rec equal_forma
  x0 x1 = match x0, x1 with Peak x2, Total (x31, x32) -> false
    | Total (x31, x32), Peak x2 -> false
    | Each x1, Total (x31, x32) -> false
    | Total (x31, x32), Each x1 -> false
    | Each x1, Peak x2 -> false
    | Peak x2, Each x1 -> false
    | Total (x31, x32), Total (y31, y32) ->
        equal_boola x31 y31 && equal_shape x32 y32
    | Peak x2, Peak y2 -> equal_shape x2 y2
    | Each x1, Each y1 -> equal_shape x1 y1;;

let equal_form = ({equal = equal_forma} : form equal);;

type operation = Zero | Onea | Add | Sub | Mul | Div | Greater | Floor |
  Fraction | Exp2 | Log2 | Scale | If_Less | If_Equal | Sqrt | Hypot | Pow | Exp
  | Ln | Sin | Cos | Tanh | Float32;;

let rec equal_operation x0 x1 = match x0, x1 with Tanh, Float32 -> false
                          | Float32, Tanh -> false
                          | Cos, Float32 -> false
                          | Float32, Cos -> false
                          | Cos, Tanh -> false
                          | Tanh, Cos -> false
                          | Sin, Float32 -> false
                          | Float32, Sin -> false
                          | Sin, Tanh -> false
                          | Tanh, Sin -> false
                          | Sin, Cos -> false
                          | Cos, Sin -> false
                          | Ln, Float32 -> false
                          | Float32, Ln -> false
                          | Ln, Tanh -> false
                          | Tanh, Ln -> false
                          | Ln, Cos -> false
                          | Cos, Ln -> false
                          | Ln, Sin -> false
                          | Sin, Ln -> false
                          | Exp, Float32 -> false
                          | Float32, Exp -> false
                          | Exp, Tanh -> false
                          | Tanh, Exp -> false
                          | Exp, Cos -> false
                          | Cos, Exp -> false
                          | Exp, Sin -> false
                          | Sin, Exp -> false
                          | Exp, Ln -> false
                          | Ln, Exp -> false
                          | Pow, Float32 -> false
                          | Float32, Pow -> false
                          | Pow, Tanh -> false
                          | Tanh, Pow -> false
                          | Pow, Cos -> false
                          | Cos, Pow -> false
                          | Pow, Sin -> false
                          | Sin, Pow -> false
                          | Pow, Ln -> false
                          | Ln, Pow -> false
                          | Pow, Exp -> false
                          | Exp, Pow -> false
                          | Hypot, Float32 -> false
                          | Float32, Hypot -> false
                          | Hypot, Tanh -> false
                          | Tanh, Hypot -> false
                          | Hypot, Cos -> false
                          | Cos, Hypot -> false
                          | Hypot, Sin -> false
                          | Sin, Hypot -> false
                          | Hypot, Ln -> false
                          | Ln, Hypot -> false
                          | Hypot, Exp -> false
                          | Exp, Hypot -> false
                          | Hypot, Pow -> false
                          | Pow, Hypot -> false
                          | Sqrt, Float32 -> false
                          | Float32, Sqrt -> false
                          | Sqrt, Tanh -> false
                          | Tanh, Sqrt -> false
                          | Sqrt, Cos -> false
                          | Cos, Sqrt -> false
                          | Sqrt, Sin -> false
                          | Sin, Sqrt -> false
                          | Sqrt, Ln -> false
                          | Ln, Sqrt -> false
                          | Sqrt, Exp -> false
                          | Exp, Sqrt -> false
                          | Sqrt, Pow -> false
                          | Pow, Sqrt -> false
                          | Sqrt, Hypot -> false
                          | Hypot, Sqrt -> false
                          | If_Equal, Float32 -> false
                          | Float32, If_Equal -> false
                          | If_Equal, Tanh -> false
                          | Tanh, If_Equal -> false
                          | If_Equal, Cos -> false
                          | Cos, If_Equal -> false
                          | If_Equal, Sin -> false
                          | Sin, If_Equal -> false
                          | If_Equal, Ln -> false
                          | Ln, If_Equal -> false
                          | If_Equal, Exp -> false
                          | Exp, If_Equal -> false
                          | If_Equal, Pow -> false
                          | Pow, If_Equal -> false
                          | If_Equal, Hypot -> false
                          | Hypot, If_Equal -> false
                          | If_Equal, Sqrt -> false
                          | Sqrt, If_Equal -> false
                          | If_Less, Float32 -> false
                          | Float32, If_Less -> false
                          | If_Less, Tanh -> false
                          | Tanh, If_Less -> false
                          | If_Less, Cos -> false
                          | Cos, If_Less -> false
                          | If_Less, Sin -> false
                          | Sin, If_Less -> false
                          | If_Less, Ln -> false
                          | Ln, If_Less -> false
                          | If_Less, Exp -> false
                          | Exp, If_Less -> false
                          | If_Less, Pow -> false
                          | Pow, If_Less -> false
                          | If_Less, Hypot -> false
                          | Hypot, If_Less -> false
                          | If_Less, Sqrt -> false
                          | Sqrt, If_Less -> false
                          | If_Less, If_Equal -> false
                          | If_Equal, If_Less -> false
                          | Scale, Float32 -> false
                          | Float32, Scale -> false
                          | Scale, Tanh -> false
                          | Tanh, Scale -> false
                          | Scale, Cos -> false
                          | Cos, Scale -> false
                          | Scale, Sin -> false
                          | Sin, Scale -> false
                          | Scale, Ln -> false
                          | Ln, Scale -> false
                          | Scale, Exp -> false
                          | Exp, Scale -> false
                          | Scale, Pow -> false
                          | Pow, Scale -> false
                          | Scale, Hypot -> false
                          | Hypot, Scale -> false
                          | Scale, Sqrt -> false
                          | Sqrt, Scale -> false
                          | Scale, If_Equal -> false
                          | If_Equal, Scale -> false
                          | Scale, If_Less -> false
                          | If_Less, Scale -> false
                          | Log2, Float32 -> false
                          | Float32, Log2 -> false
                          | Log2, Tanh -> false
                          | Tanh, Log2 -> false
                          | Log2, Cos -> false
                          | Cos, Log2 -> false
                          | Log2, Sin -> false
                          | Sin, Log2 -> false
                          | Log2, Ln -> false
                          | Ln, Log2 -> false
                          | Log2, Exp -> false
                          | Exp, Log2 -> false
                          | Log2, Pow -> false
                          | Pow, Log2 -> false
                          | Log2, Hypot -> false
                          | Hypot, Log2 -> false
                          | Log2, Sqrt -> false
                          | Sqrt, Log2 -> false
                          | Log2, If_Equal -> false
                          | If_Equal, Log2 -> false
                          | Log2, If_Less -> false
                          | If_Less, Log2 -> false
                          | Log2, Scale -> false
                          | Scale, Log2 -> false
                          | Exp2, Float32 -> false
                          | Float32, Exp2 -> false
                          | Exp2, Tanh -> false
                          | Tanh, Exp2 -> false
                          | Exp2, Cos -> false
                          | Cos, Exp2 -> false
                          | Exp2, Sin -> false
                          | Sin, Exp2 -> false
                          | Exp2, Ln -> false
                          | Ln, Exp2 -> false
                          | Exp2, Exp -> false
                          | Exp, Exp2 -> false
                          | Exp2, Pow -> false
                          | Pow, Exp2 -> false
                          | Exp2, Hypot -> false
                          | Hypot, Exp2 -> false
                          | Exp2, Sqrt -> false
                          | Sqrt, Exp2 -> false
                          | Exp2, If_Equal -> false
                          | If_Equal, Exp2 -> false
                          | Exp2, If_Less -> false
                          | If_Less, Exp2 -> false
                          | Exp2, Scale -> false
                          | Scale, Exp2 -> false
                          | Exp2, Log2 -> false
                          | Log2, Exp2 -> false
                          | Fraction, Float32 -> false
                          | Float32, Fraction -> false
                          | Fraction, Tanh -> false
                          | Tanh, Fraction -> false
                          | Fraction, Cos -> false
                          | Cos, Fraction -> false
                          | Fraction, Sin -> false
                          | Sin, Fraction -> false
                          | Fraction, Ln -> false
                          | Ln, Fraction -> false
                          | Fraction, Exp -> false
                          | Exp, Fraction -> false
                          | Fraction, Pow -> false
                          | Pow, Fraction -> false
                          | Fraction, Hypot -> false
                          | Hypot, Fraction -> false
                          | Fraction, Sqrt -> false
                          | Sqrt, Fraction -> false
                          | Fraction, If_Equal -> false
                          | If_Equal, Fraction -> false
                          | Fraction, If_Less -> false
                          | If_Less, Fraction -> false
                          | Fraction, Scale -> false
                          | Scale, Fraction -> false
                          | Fraction, Log2 -> false
                          | Log2, Fraction -> false
                          | Fraction, Exp2 -> false
                          | Exp2, Fraction -> false
                          | Floor, Float32 -> false
                          | Float32, Floor -> false
                          | Floor, Tanh -> false
                          | Tanh, Floor -> false
                          | Floor, Cos -> false
                          | Cos, Floor -> false
                          | Floor, Sin -> false
                          | Sin, Floor -> false
                          | Floor, Ln -> false
                          | Ln, Floor -> false
                          | Floor, Exp -> false
                          | Exp, Floor -> false
                          | Floor, Pow -> false
                          | Pow, Floor -> false
                          | Floor, Hypot -> false
                          | Hypot, Floor -> false
                          | Floor, Sqrt -> false
                          | Sqrt, Floor -> false
                          | Floor, If_Equal -> false
                          | If_Equal, Floor -> false
                          | Floor, If_Less -> false
                          | If_Less, Floor -> false
                          | Floor, Scale -> false
                          | Scale, Floor -> false
                          | Floor, Log2 -> false
                          | Log2, Floor -> false
                          | Floor, Exp2 -> false
                          | Exp2, Floor -> false
                          | Floor, Fraction -> false
                          | Fraction, Floor -> false
                          | Greater, Float32 -> false
                          | Float32, Greater -> false
                          | Greater, Tanh -> false
                          | Tanh, Greater -> false
                          | Greater, Cos -> false
                          | Cos, Greater -> false
                          | Greater, Sin -> false
                          | Sin, Greater -> false
                          | Greater, Ln -> false
                          | Ln, Greater -> false
                          | Greater, Exp -> false
                          | Exp, Greater -> false
                          | Greater, Pow -> false
                          | Pow, Greater -> false
                          | Greater, Hypot -> false
                          | Hypot, Greater -> false
                          | Greater, Sqrt -> false
                          | Sqrt, Greater -> false
                          | Greater, If_Equal -> false
                          | If_Equal, Greater -> false
                          | Greater, If_Less -> false
                          | If_Less, Greater -> false
                          | Greater, Scale -> false
                          | Scale, Greater -> false
                          | Greater, Log2 -> false
                          | Log2, Greater -> false
                          | Greater, Exp2 -> false
                          | Exp2, Greater -> false
                          | Greater, Fraction -> false
                          | Fraction, Greater -> false
                          | Greater, Floor -> false
                          | Floor, Greater -> false
                          | Div, Float32 -> false
                          | Float32, Div -> false
                          | Div, Tanh -> false
                          | Tanh, Div -> false
                          | Div, Cos -> false
                          | Cos, Div -> false
                          | Div, Sin -> false
                          | Sin, Div -> false
                          | Div, Ln -> false
                          | Ln, Div -> false
                          | Div, Exp -> false
                          | Exp, Div -> false
                          | Div, Pow -> false
                          | Pow, Div -> false
                          | Div, Hypot -> false
                          | Hypot, Div -> false
                          | Div, Sqrt -> false
                          | Sqrt, Div -> false
                          | Div, If_Equal -> false
                          | If_Equal, Div -> false
                          | Div, If_Less -> false
                          | If_Less, Div -> false
                          | Div, Scale -> false
                          | Scale, Div -> false
                          | Div, Log2 -> false
                          | Log2, Div -> false
                          | Div, Exp2 -> false
                          | Exp2, Div -> false
                          | Div, Fraction -> false
                          | Fraction, Div -> false
                          | Div, Floor -> false
                          | Floor, Div -> false
                          | Div, Greater -> false
                          | Greater, Div -> false
                          | Mul, Float32 -> false
                          | Float32, Mul -> false
                          | Mul, Tanh -> false
                          | Tanh, Mul -> false
                          | Mul, Cos -> false
                          | Cos, Mul -> false
                          | Mul, Sin -> false
                          | Sin, Mul -> false
                          | Mul, Ln -> false
                          | Ln, Mul -> false
                          | Mul, Exp -> false
                          | Exp, Mul -> false
                          | Mul, Pow -> false
                          | Pow, Mul -> false
                          | Mul, Hypot -> false
                          | Hypot, Mul -> false
                          | Mul, Sqrt -> false
                          | Sqrt, Mul -> false
                          | Mul, If_Equal -> false
                          | If_Equal, Mul -> false
                          | Mul, If_Less -> false
                          | If_Less, Mul -> false
                          | Mul, Scale -> false
                          | Scale, Mul -> false
                          | Mul, Log2 -> false
                          | Log2, Mul -> false
                          | Mul, Exp2 -> false
                          | Exp2, Mul -> false
                          | Mul, Fraction -> false
                          | Fraction, Mul -> false
                          | Mul, Floor -> false
                          | Floor, Mul -> false
                          | Mul, Greater -> false
                          | Greater, Mul -> false
                          | Mul, Div -> false
                          | Div, Mul -> false
                          | Sub, Float32 -> false
                          | Float32, Sub -> false
                          | Sub, Tanh -> false
                          | Tanh, Sub -> false
                          | Sub, Cos -> false
                          | Cos, Sub -> false
                          | Sub, Sin -> false
                          | Sin, Sub -> false
                          | Sub, Ln -> false
                          | Ln, Sub -> false
                          | Sub, Exp -> false
                          | Exp, Sub -> false
                          | Sub, Pow -> false
                          | Pow, Sub -> false
                          | Sub, Hypot -> false
                          | Hypot, Sub -> false
                          | Sub, Sqrt -> false
                          | Sqrt, Sub -> false
                          | Sub, If_Equal -> false
                          | If_Equal, Sub -> false
                          | Sub, If_Less -> false
                          | If_Less, Sub -> false
                          | Sub, Scale -> false
                          | Scale, Sub -> false
                          | Sub, Log2 -> false
                          | Log2, Sub -> false
                          | Sub, Exp2 -> false
                          | Exp2, Sub -> false
                          | Sub, Fraction -> false
                          | Fraction, Sub -> false
                          | Sub, Floor -> false
                          | Floor, Sub -> false
                          | Sub, Greater -> false
                          | Greater, Sub -> false
                          | Sub, Div -> false
                          | Div, Sub -> false
                          | Sub, Mul -> false
                          | Mul, Sub -> false
                          | Add, Float32 -> false
                          | Float32, Add -> false
                          | Add, Tanh -> false
                          | Tanh, Add -> false
                          | Add, Cos -> false
                          | Cos, Add -> false
                          | Add, Sin -> false
                          | Sin, Add -> false
                          | Add, Ln -> false
                          | Ln, Add -> false
                          | Add, Exp -> false
                          | Exp, Add -> false
                          | Add, Pow -> false
                          | Pow, Add -> false
                          | Add, Hypot -> false
                          | Hypot, Add -> false
                          | Add, Sqrt -> false
                          | Sqrt, Add -> false
                          | Add, If_Equal -> false
                          | If_Equal, Add -> false
                          | Add, If_Less -> false
                          | If_Less, Add -> false
                          | Add, Scale -> false
                          | Scale, Add -> false
                          | Add, Log2 -> false
                          | Log2, Add -> false
                          | Add, Exp2 -> false
                          | Exp2, Add -> false
                          | Add, Fraction -> false
                          | Fraction, Add -> false
                          | Add, Floor -> false
                          | Floor, Add -> false
                          | Add, Greater -> false
                          | Greater, Add -> false
                          | Add, Div -> false
                          | Div, Add -> false
                          | Add, Mul -> false
                          | Mul, Add -> false
                          | Add, Sub -> false
                          | Sub, Add -> false
                          | Onea, Float32 -> false
                          | Float32, Onea -> false
                          | Onea, Tanh -> false
                          | Tanh, Onea -> false
                          | Onea, Cos -> false
                          | Cos, Onea -> false
                          | Onea, Sin -> false
                          | Sin, Onea -> false
                          | Onea, Ln -> false
                          | Ln, Onea -> false
                          | Onea, Exp -> false
                          | Exp, Onea -> false
                          | Onea, Pow -> false
                          | Pow, Onea -> false
                          | Onea, Hypot -> false
                          | Hypot, Onea -> false
                          | Onea, Sqrt -> false
                          | Sqrt, Onea -> false
                          | Onea, If_Equal -> false
                          | If_Equal, Onea -> false
                          | Onea, If_Less -> false
                          | If_Less, Onea -> false
                          | Onea, Scale -> false
                          | Scale, Onea -> false
                          | Onea, Log2 -> false
                          | Log2, Onea -> false
                          | Onea, Exp2 -> false
                          | Exp2, Onea -> false
                          | Onea, Fraction -> false
                          | Fraction, Onea -> false
                          | Onea, Floor -> false
                          | Floor, Onea -> false
                          | Onea, Greater -> false
                          | Greater, Onea -> false
                          | Onea, Div -> false
                          | Div, Onea -> false
                          | Onea, Mul -> false
                          | Mul, Onea -> false
                          | Onea, Sub -> false
                          | Sub, Onea -> false
                          | Onea, Add -> false
                          | Add, Onea -> false
                          | Zero, Float32 -> false
                          | Float32, Zero -> false
                          | Zero, Tanh -> false
                          | Tanh, Zero -> false
                          | Zero, Cos -> false
                          | Cos, Zero -> false
                          | Zero, Sin -> false
                          | Sin, Zero -> false
                          | Zero, Ln -> false
                          | Ln, Zero -> false
                          | Zero, Exp -> false
                          | Exp, Zero -> false
                          | Zero, Pow -> false
                          | Pow, Zero -> false
                          | Zero, Hypot -> false
                          | Hypot, Zero -> false
                          | Zero, Sqrt -> false
                          | Sqrt, Zero -> false
                          | Zero, If_Equal -> false
                          | If_Equal, Zero -> false
                          | Zero, If_Less -> false
                          | If_Less, Zero -> false
                          | Zero, Scale -> false
                          | Scale, Zero -> false
                          | Zero, Log2 -> false
                          | Log2, Zero -> false
                          | Zero, Exp2 -> false
                          | Exp2, Zero -> false
                          | Zero, Fraction -> false
                          | Fraction, Zero -> false
                          | Zero, Floor -> false
                          | Floor, Zero -> false
                          | Zero, Greater -> false
                          | Greater, Zero -> false
                          | Zero, Div -> false
                          | Div, Zero -> false
                          | Zero, Mul -> false
                          | Mul, Zero -> false
                          | Zero, Sub -> false
                          | Sub, Zero -> false
                          | Zero, Add -> false
                          | Add, Zero -> false
                          | Zero, Onea -> false
                          | Onea, Zero -> false
                          | Float32, Float32 -> true
                          | Tanh, Tanh -> true
                          | Cos, Cos -> true
                          | Sin, Sin -> true
                          | Ln, Ln -> true
                          | Exp, Exp -> true
                          | Pow, Pow -> true
                          | Hypot, Hypot -> true
                          | Sqrt, Sqrt -> true
                          | If_Equal, If_Equal -> true
                          | If_Less, If_Less -> true
                          | Scale, Scale -> true
                          | Log2, Log2 -> true
                          | Exp2, Exp2 -> true
                          | Fraction, Fraction -> true
                          | Floor, Floor -> true
                          | Greater, Greater -> true
                          | Div, Div -> true
                          | Mul, Mul -> true
                          | Sub, Sub -> true
                          | Add, Add -> true
                          | Onea, Onea -> true
                          | Zero, Zero -> true;;

type expr = Get of access * int | Now | Op of operation * expr list;;

let rec equal_expr () = ({equal = equal_expra} : expr equal)
and equal_expra
  x0 x1 = match x0, x1 with Now, Op (x31, x32) -> false
    | Op (x31, x32), Now -> false
    | Get (x11, x12), Op (x31, x32) -> false
    | Op (x31, x32), Get (x11, x12) -> false
    | Get (x11, x12), Now -> false
    | Now, Get (x11, x12) -> false
    | Op (x31, x32), Op (y31, y32) ->
        equal_operation x31 y31 && equal_lista (equal_expr ()) x32 y32
    | Get (x11, x12), Get (y11, y12) ->
        equal_accessa x11 y11 && ((x12 : int) = y12)
    | Now, Now -> true;;
let equal_expr = equal_expr ();;

type store = Signals | Stamps | Length | Weights | Outputs | Gradients |
  Adjoints | Indices | Mantissas | Exponents | Scratch | Kept_1 | Kept_2 |
  Kept_3 | Shifts;;

let rec equal_storea x0 x1 = match x0, x1 with Kept_3, Shifts -> false
                       | Shifts, Kept_3 -> false
                       | Kept_2, Shifts -> false
                       | Shifts, Kept_2 -> false
                       | Kept_2, Kept_3 -> false
                       | Kept_3, Kept_2 -> false
                       | Kept_1, Shifts -> false
                       | Shifts, Kept_1 -> false
                       | Kept_1, Kept_3 -> false
                       | Kept_3, Kept_1 -> false
                       | Kept_1, Kept_2 -> false
                       | Kept_2, Kept_1 -> false
                       | Scratch, Shifts -> false
                       | Shifts, Scratch -> false
                       | Scratch, Kept_3 -> false
                       | Kept_3, Scratch -> false
                       | Scratch, Kept_2 -> false
                       | Kept_2, Scratch -> false
                       | Scratch, Kept_1 -> false
                       | Kept_1, Scratch -> false
                       | Exponents, Shifts -> false
                       | Shifts, Exponents -> false
                       | Exponents, Kept_3 -> false
                       | Kept_3, Exponents -> false
                       | Exponents, Kept_2 -> false
                       | Kept_2, Exponents -> false
                       | Exponents, Kept_1 -> false
                       | Kept_1, Exponents -> false
                       | Exponents, Scratch -> false
                       | Scratch, Exponents -> false
                       | Mantissas, Shifts -> false
                       | Shifts, Mantissas -> false
                       | Mantissas, Kept_3 -> false
                       | Kept_3, Mantissas -> false
                       | Mantissas, Kept_2 -> false
                       | Kept_2, Mantissas -> false
                       | Mantissas, Kept_1 -> false
                       | Kept_1, Mantissas -> false
                       | Mantissas, Scratch -> false
                       | Scratch, Mantissas -> false
                       | Mantissas, Exponents -> false
                       | Exponents, Mantissas -> false
                       | Indices, Shifts -> false
                       | Shifts, Indices -> false
                       | Indices, Kept_3 -> false
                       | Kept_3, Indices -> false
                       | Indices, Kept_2 -> false
                       | Kept_2, Indices -> false
                       | Indices, Kept_1 -> false
                       | Kept_1, Indices -> false
                       | Indices, Scratch -> false
                       | Scratch, Indices -> false
                       | Indices, Exponents -> false
                       | Exponents, Indices -> false
                       | Indices, Mantissas -> false
                       | Mantissas, Indices -> false
                       | Adjoints, Shifts -> false
                       | Shifts, Adjoints -> false
                       | Adjoints, Kept_3 -> false
                       | Kept_3, Adjoints -> false
                       | Adjoints, Kept_2 -> false
                       | Kept_2, Adjoints -> false
                       | Adjoints, Kept_1 -> false
                       | Kept_1, Adjoints -> false
                       | Adjoints, Scratch -> false
                       | Scratch, Adjoints -> false
                       | Adjoints, Exponents -> false
                       | Exponents, Adjoints -> false
                       | Adjoints, Mantissas -> false
                       | Mantissas, Adjoints -> false
                       | Adjoints, Indices -> false
                       | Indices, Adjoints -> false
                       | Gradients, Shifts -> false
                       | Shifts, Gradients -> false
                       | Gradients, Kept_3 -> false
                       | Kept_3, Gradients -> false
                       | Gradients, Kept_2 -> false
                       | Kept_2, Gradients -> false
                       | Gradients, Kept_1 -> false
                       | Kept_1, Gradients -> false
                       | Gradients, Scratch -> false
                       | Scratch, Gradients -> false
                       | Gradients, Exponents -> false
                       | Exponents, Gradients -> false
                       | Gradients, Mantissas -> false
                       | Mantissas, Gradients -> false
                       | Gradients, Indices -> false
                       | Indices, Gradients -> false
                       | Gradients, Adjoints -> false
                       | Adjoints, Gradients -> false
                       | Outputs, Shifts -> false
                       | Shifts, Outputs -> false
                       | Outputs, Kept_3 -> false
                       | Kept_3, Outputs -> false
                       | Outputs, Kept_2 -> false
                       | Kept_2, Outputs -> false
                       | Outputs, Kept_1 -> false
                       | Kept_1, Outputs -> false
                       | Outputs, Scratch -> false
                       | Scratch, Outputs -> false
                       | Outputs, Exponents -> false
                       | Exponents, Outputs -> false
                       | Outputs, Mantissas -> false
                       | Mantissas, Outputs -> false
                       | Outputs, Indices -> false
                       | Indices, Outputs -> false
                       | Outputs, Adjoints -> false
                       | Adjoints, Outputs -> false
                       | Outputs, Gradients -> false
                       | Gradients, Outputs -> false
                       | Weights, Shifts -> false
                       | Shifts, Weights -> false
                       | Weights, Kept_3 -> false
                       | Kept_3, Weights -> false
                       | Weights, Kept_2 -> false
                       | Kept_2, Weights -> false
                       | Weights, Kept_1 -> false
                       | Kept_1, Weights -> false
                       | Weights, Scratch -> false
                       | Scratch, Weights -> false
                       | Weights, Exponents -> false
                       | Exponents, Weights -> false
                       | Weights, Mantissas -> false
                       | Mantissas, Weights -> false
                       | Weights, Indices -> false
                       | Indices, Weights -> false
                       | Weights, Adjoints -> false
                       | Adjoints, Weights -> false
                       | Weights, Gradients -> false
                       | Gradients, Weights -> false
                       | Weights, Outputs -> false
                       | Outputs, Weights -> false
                       | Length, Shifts -> false
                       | Shifts, Length -> false
                       | Length, Kept_3 -> false
                       | Kept_3, Length -> false
                       | Length, Kept_2 -> false
                       | Kept_2, Length -> false
                       | Length, Kept_1 -> false
                       | Kept_1, Length -> false
                       | Length, Scratch -> false
                       | Scratch, Length -> false
                       | Length, Exponents -> false
                       | Exponents, Length -> false
                       | Length, Mantissas -> false
                       | Mantissas, Length -> false
                       | Length, Indices -> false
                       | Indices, Length -> false
                       | Length, Adjoints -> false
                       | Adjoints, Length -> false
                       | Length, Gradients -> false
                       | Gradients, Length -> false
                       | Length, Outputs -> false
                       | Outputs, Length -> false
                       | Length, Weights -> false
                       | Weights, Length -> false
                       | Stamps, Shifts -> false
                       | Shifts, Stamps -> false
                       | Stamps, Kept_3 -> false
                       | Kept_3, Stamps -> false
                       | Stamps, Kept_2 -> false
                       | Kept_2, Stamps -> false
                       | Stamps, Kept_1 -> false
                       | Kept_1, Stamps -> false
                       | Stamps, Scratch -> false
                       | Scratch, Stamps -> false
                       | Stamps, Exponents -> false
                       | Exponents, Stamps -> false
                       | Stamps, Mantissas -> false
                       | Mantissas, Stamps -> false
                       | Stamps, Indices -> false
                       | Indices, Stamps -> false
                       | Stamps, Adjoints -> false
                       | Adjoints, Stamps -> false
                       | Stamps, Gradients -> false
                       | Gradients, Stamps -> false
                       | Stamps, Outputs -> false
                       | Outputs, Stamps -> false
                       | Stamps, Weights -> false
                       | Weights, Stamps -> false
                       | Stamps, Length -> false
                       | Length, Stamps -> false
                       | Signals, Shifts -> false
                       | Shifts, Signals -> false
                       | Signals, Kept_3 -> false
                       | Kept_3, Signals -> false
                       | Signals, Kept_2 -> false
                       | Kept_2, Signals -> false
                       | Signals, Kept_1 -> false
                       | Kept_1, Signals -> false
                       | Signals, Scratch -> false
                       | Scratch, Signals -> false
                       | Signals, Exponents -> false
                       | Exponents, Signals -> false
                       | Signals, Mantissas -> false
                       | Mantissas, Signals -> false
                       | Signals, Indices -> false
                       | Indices, Signals -> false
                       | Signals, Adjoints -> false
                       | Adjoints, Signals -> false
                       | Signals, Gradients -> false
                       | Gradients, Signals -> false
                       | Signals, Outputs -> false
                       | Outputs, Signals -> false
                       | Signals, Weights -> false
                       | Weights, Signals -> false
                       | Signals, Length -> false
                       | Length, Signals -> false
                       | Signals, Stamps -> false
                       | Stamps, Signals -> false
                       | Shifts, Shifts -> true
                       | Kept_3, Kept_3 -> true
                       | Kept_2, Kept_2 -> true
                       | Kept_1, Kept_1 -> true
                       | Scratch, Scratch -> true
                       | Exponents, Exponents -> true
                       | Mantissas, Mantissas -> true
                       | Indices, Indices -> true
                       | Adjoints, Adjoints -> true
                       | Gradients, Gradients -> true
                       | Outputs, Outputs -> true
                       | Weights, Weights -> true
                       | Length, Length -> true
                       | Stamps, Stamps -> true
                       | Signals, Signals -> true;;

let equal_store = ({equal = equal_storea} : store equal);;

let equal_access = ({equal = equal_accessa} : access equal);;

type number = Finite of float | Infinite of bool;;

let rec equal_numbera
  x0 x1 = match x0, x1 with Finite x1, Infinite x2 -> false
    | Infinite x2, Finite x1 -> false
    | Infinite x2, Infinite y2 -> equal_boola x2 y2
    | Finite x1, Finite y1 -> ((x1 : float) = y1);;

let equal_number = ({equal = equal_numbera} : number equal);;

type span = Between of float * float | Before of float | First of float;;

let rec equal_spana
  x0 x1 = match x0, x1 with Before x2, First x3 -> false
    | First x3, Before x2 -> false
    | Between (x11, x12), First x3 -> false
    | First x3, Between (x11, x12) -> false
    | Between (x11, x12), Before x2 -> false
    | Before x2, Between (x11, x12) -> false
    | First x3, First y3 -> ((x3 : float) = y3)
    | Before x2, Before y2 -> ((x2 : float) = y2)
    | Between (x11, x12), Between (y11, y12) ->
        ((x11 : float) = y11) && ((x12 : float) = y12);;

type stretch = Exactly_Off of int | Up_To of int | Over_Time of span;;

let rec equal_stretch
  x0 x1 = match x0, x1 with Up_To x2, Over_Time x3 -> false
    | Over_Time x3, Up_To x2 -> false
    | Exactly_Off x1, Over_Time x3 -> false
    | Over_Time x3, Exactly_Off x1 -> false
    | Exactly_Off x1, Up_To x2 -> false
    | Up_To x2, Exactly_Off x1 -> false
    | Over_Time x3, Over_Time y3 -> equal_spana x3 y3
    | Up_To x2, Up_To y2 -> ((x2 : int) = y2)
    | Exactly_Off x1, Exactly_Off y1 -> ((x1 : int) = y1);;

type 'a plan = P_Const of bool | P_Atom of 'a | P_Ages of bool * int * int |
  P_End of bool | P_Link of bool * 'a plan * 'a plan |
  P_Wait of int * tense * bool * bool * 'a plan * 'a plan |
  P_Window of int * tense * bool * stretch * 'a plan;;

let rec equal_plana _A
  x0 x1 = match x0, x1 with
    P_Wait (x61, x62, x63, x64, x65, x66), P_Window (x71, x72, x73, x74, x75) ->
      false
    | P_Window (x71, x72, x73, x74, x75), P_Wait (x61, x62, x63, x64, x65, x66)
        -> false
    | P_Link (x51, x52, x53), P_Window (x71, x72, x73, x74, x75) -> false
    | P_Window (x71, x72, x73, x74, x75), P_Link (x51, x52, x53) -> false
    | P_Link (x51, x52, x53), P_Wait (x61, x62, x63, x64, x65, x66) -> false
    | P_Wait (x61, x62, x63, x64, x65, x66), P_Link (x51, x52, x53) -> false
    | P_End x4, P_Window (x71, x72, x73, x74, x75) -> false
    | P_Window (x71, x72, x73, x74, x75), P_End x4 -> false
    | P_End x4, P_Wait (x61, x62, x63, x64, x65, x66) -> false
    | P_Wait (x61, x62, x63, x64, x65, x66), P_End x4 -> false
    | P_End x4, P_Link (x51, x52, x53) -> false
    | P_Link (x51, x52, x53), P_End x4 -> false
    | P_Ages (x31, x32, x33), P_Window (x71, x72, x73, x74, x75) -> false
    | P_Window (x71, x72, x73, x74, x75), P_Ages (x31, x32, x33) -> false
    | P_Ages (x31, x32, x33), P_Wait (x61, x62, x63, x64, x65, x66) -> false
    | P_Wait (x61, x62, x63, x64, x65, x66), P_Ages (x31, x32, x33) -> false
    | P_Ages (x31, x32, x33), P_Link (x51, x52, x53) -> false
    | P_Link (x51, x52, x53), P_Ages (x31, x32, x33) -> false
    | P_Ages (x31, x32, x33), P_End x4 -> false
    | P_End x4, P_Ages (x31, x32, x33) -> false
    | P_Atom x2, P_Window (x71, x72, x73, x74, x75) -> false
    | P_Window (x71, x72, x73, x74, x75), P_Atom x2 -> false
    | P_Atom x2, P_Wait (x61, x62, x63, x64, x65, x66) -> false
    | P_Wait (x61, x62, x63, x64, x65, x66), P_Atom x2 -> false
    | P_Atom x2, P_Link (x51, x52, x53) -> false
    | P_Link (x51, x52, x53), P_Atom x2 -> false
    | P_Atom x2, P_End x4 -> false
    | P_End x4, P_Atom x2 -> false
    | P_Atom x2, P_Ages (x31, x32, x33) -> false
    | P_Ages (x31, x32, x33), P_Atom x2 -> false
    | P_Const x1, P_Window (x71, x72, x73, x74, x75) -> false
    | P_Window (x71, x72, x73, x74, x75), P_Const x1 -> false
    | P_Const x1, P_Wait (x61, x62, x63, x64, x65, x66) -> false
    | P_Wait (x61, x62, x63, x64, x65, x66), P_Const x1 -> false
    | P_Const x1, P_Link (x51, x52, x53) -> false
    | P_Link (x51, x52, x53), P_Const x1 -> false
    | P_Const x1, P_End x4 -> false
    | P_End x4, P_Const x1 -> false
    | P_Const x1, P_Ages (x31, x32, x33) -> false
    | P_Ages (x31, x32, x33), P_Const x1 -> false
    | P_Const x1, P_Atom x2 -> false
    | P_Atom x2, P_Const x1 -> false
    | P_Window (x71, x72, x73, x74, x75), P_Window (y71, y72, y73, y74, y75) ->
        ((x71 : int) = y71) &&
          (equal_tensea x72 y72 &&
            (equal_boola x73 y73 &&
              (equal_stretch x74 y74 && equal_plana _A x75 y75)))
    | P_Wait (x61, x62, x63, x64, x65, x66),
        P_Wait (y61, y62, y63, y64, y65, y66)
        -> ((x61 : int) = y61) &&
             (equal_tensea x62 y62 &&
               (equal_boola x63 y63 &&
                 (equal_boola x64 y64 &&
                   (equal_plana _A x65 y65 && equal_plana _A x66 y66))))
    | P_Link (x51, x52, x53), P_Link (y51, y52, y53) ->
        equal_boola x51 y51 &&
          (equal_plana _A x52 y52 && equal_plana _A x53 y53)
    | P_End x4, P_End y4 -> equal_boola x4 y4
    | P_Ages (x31, x32, x33), P_Ages (y31, y32, y33) ->
        equal_boola x31 y31 && (((x32 : int) = y32) && ((x33 : int) = y33))
    | P_Atom x2, P_Atom y2 -> eq _A x2 y2
    | P_Const x1, P_Const y1 -> equal_boola x1 y1;;

type 'a waiting = Waiting of 'a plan * 'a plan * 'a plan * bool;;

let rec equal_waitinga _A
  (Waiting (x1, x2, x3, x4)) (Waiting (y1, y2, y3, y4)) =
    equal_plana _A x1 y1 &&
      (equal_plana _A x2 y2 && (equal_plana _A x3 y3 && equal_boola x4 y4));;

let rec equal_waiting _A = ({equal = equal_waitinga _A} : 'a waiting equal);;

type operand = Signal of int | Number of float;;

let rec equal_operanda x0 x1 = match x0, x1 with Signal x1, Number x2 -> false
                         | Number x2, Signal x1 -> false
                         | Number x2, Number y2 -> ((x2 : float) = y2)
                         | Signal x1, Signal y1 -> ((x1 : int) = y1);;

let equal_operand = ({equal = equal_operanda} : operand equal);;

let equal_span = ({equal = equal_spana} : span equal);;

type unknown = U_Gap | U_End of bool | U_Next of int * bool |
  U_Rest of int * bool * stretch * float;;

let rec equal_unknowna
  x0 x1 = match x0, x1 with
    U_Next (x31, x32), U_Rest (x41, x42, x43, x44) -> false
    | U_Rest (x41, x42, x43, x44), U_Next (x31, x32) -> false
    | U_End x2, U_Rest (x41, x42, x43, x44) -> false
    | U_Rest (x41, x42, x43, x44), U_End x2 -> false
    | U_End x2, U_Next (x31, x32) -> false
    | U_Next (x31, x32), U_End x2 -> false
    | U_Gap, U_Rest (x41, x42, x43, x44) -> false
    | U_Rest (x41, x42, x43, x44), U_Gap -> false
    | U_Gap, U_Next (x31, x32) -> false
    | U_Next (x31, x32), U_Gap -> false
    | U_Gap, U_End x2 -> false
    | U_End x2, U_Gap -> false
    | U_Rest (x41, x42, x43, x44), U_Rest (y41, y42, y43, y44) ->
        ((x41 : int) = y41) &&
          (equal_boola x42 y42 &&
            (equal_stretch x43 y43 && ((x44 : float) = y44)))
    | U_Next (x31, x32), U_Next (y31, y32) ->
        ((x31 : int) = y31) && equal_boola x32 y32
    | U_End x2, U_End y2 -> equal_boola x2 y2
    | U_Gap, U_Gap -> true;;

let equal_unknown = ({equal = equal_unknowna} : unknown equal);;

type routine = K_Zero | K_One | K_Copy | K_Product | K_Add | K_Inverse |
  K_Number | K_Rest | K_Logit | K_For | K_Against | K_Share | K_Logarithm |
  K_Choose | K_Sign | K_Slope;;

let rec equal_routinea x0 x1 = match x0, x1 with K_Sign, K_Slope -> false
                         | K_Slope, K_Sign -> false
                         | K_Choose, K_Slope -> false
                         | K_Slope, K_Choose -> false
                         | K_Choose, K_Sign -> false
                         | K_Sign, K_Choose -> false
                         | K_Logarithm, K_Slope -> false
                         | K_Slope, K_Logarithm -> false
                         | K_Logarithm, K_Sign -> false
                         | K_Sign, K_Logarithm -> false
                         | K_Logarithm, K_Choose -> false
                         | K_Choose, K_Logarithm -> false
                         | K_Share, K_Slope -> false
                         | K_Slope, K_Share -> false
                         | K_Share, K_Sign -> false
                         | K_Sign, K_Share -> false
                         | K_Share, K_Choose -> false
                         | K_Choose, K_Share -> false
                         | K_Share, K_Logarithm -> false
                         | K_Logarithm, K_Share -> false
                         | K_Against, K_Slope -> false
                         | K_Slope, K_Against -> false
                         | K_Against, K_Sign -> false
                         | K_Sign, K_Against -> false
                         | K_Against, K_Choose -> false
                         | K_Choose, K_Against -> false
                         | K_Against, K_Logarithm -> false
                         | K_Logarithm, K_Against -> false
                         | K_Against, K_Share -> false
                         | K_Share, K_Against -> false
                         | K_For, K_Slope -> false
                         | K_Slope, K_For -> false
                         | K_For, K_Sign -> false
                         | K_Sign, K_For -> false
                         | K_For, K_Choose -> false
                         | K_Choose, K_For -> false
                         | K_For, K_Logarithm -> false
                         | K_Logarithm, K_For -> false
                         | K_For, K_Share -> false
                         | K_Share, K_For -> false
                         | K_For, K_Against -> false
                         | K_Against, K_For -> false
                         | K_Logit, K_Slope -> false
                         | K_Slope, K_Logit -> false
                         | K_Logit, K_Sign -> false
                         | K_Sign, K_Logit -> false
                         | K_Logit, K_Choose -> false
                         | K_Choose, K_Logit -> false
                         | K_Logit, K_Logarithm -> false
                         | K_Logarithm, K_Logit -> false
                         | K_Logit, K_Share -> false
                         | K_Share, K_Logit -> false
                         | K_Logit, K_Against -> false
                         | K_Against, K_Logit -> false
                         | K_Logit, K_For -> false
                         | K_For, K_Logit -> false
                         | K_Rest, K_Slope -> false
                         | K_Slope, K_Rest -> false
                         | K_Rest, K_Sign -> false
                         | K_Sign, K_Rest -> false
                         | K_Rest, K_Choose -> false
                         | K_Choose, K_Rest -> false
                         | K_Rest, K_Logarithm -> false
                         | K_Logarithm, K_Rest -> false
                         | K_Rest, K_Share -> false
                         | K_Share, K_Rest -> false
                         | K_Rest, K_Against -> false
                         | K_Against, K_Rest -> false
                         | K_Rest, K_For -> false
                         | K_For, K_Rest -> false
                         | K_Rest, K_Logit -> false
                         | K_Logit, K_Rest -> false
                         | K_Number, K_Slope -> false
                         | K_Slope, K_Number -> false
                         | K_Number, K_Sign -> false
                         | K_Sign, K_Number -> false
                         | K_Number, K_Choose -> false
                         | K_Choose, K_Number -> false
                         | K_Number, K_Logarithm -> false
                         | K_Logarithm, K_Number -> false
                         | K_Number, K_Share -> false
                         | K_Share, K_Number -> false
                         | K_Number, K_Against -> false
                         | K_Against, K_Number -> false
                         | K_Number, K_For -> false
                         | K_For, K_Number -> false
                         | K_Number, K_Logit -> false
                         | K_Logit, K_Number -> false
                         | K_Number, K_Rest -> false
                         | K_Rest, K_Number -> false
                         | K_Inverse, K_Slope -> false
                         | K_Slope, K_Inverse -> false
                         | K_Inverse, K_Sign -> false
                         | K_Sign, K_Inverse -> false
                         | K_Inverse, K_Choose -> false
                         | K_Choose, K_Inverse -> false
                         | K_Inverse, K_Logarithm -> false
                         | K_Logarithm, K_Inverse -> false
                         | K_Inverse, K_Share -> false
                         | K_Share, K_Inverse -> false
                         | K_Inverse, K_Against -> false
                         | K_Against, K_Inverse -> false
                         | K_Inverse, K_For -> false
                         | K_For, K_Inverse -> false
                         | K_Inverse, K_Logit -> false
                         | K_Logit, K_Inverse -> false
                         | K_Inverse, K_Rest -> false
                         | K_Rest, K_Inverse -> false
                         | K_Inverse, K_Number -> false
                         | K_Number, K_Inverse -> false
                         | K_Add, K_Slope -> false
                         | K_Slope, K_Add -> false
                         | K_Add, K_Sign -> false
                         | K_Sign, K_Add -> false
                         | K_Add, K_Choose -> false
                         | K_Choose, K_Add -> false
                         | K_Add, K_Logarithm -> false
                         | K_Logarithm, K_Add -> false
                         | K_Add, K_Share -> false
                         | K_Share, K_Add -> false
                         | K_Add, K_Against -> false
                         | K_Against, K_Add -> false
                         | K_Add, K_For -> false
                         | K_For, K_Add -> false
                         | K_Add, K_Logit -> false
                         | K_Logit, K_Add -> false
                         | K_Add, K_Rest -> false
                         | K_Rest, K_Add -> false
                         | K_Add, K_Number -> false
                         | K_Number, K_Add -> false
                         | K_Add, K_Inverse -> false
                         | K_Inverse, K_Add -> false
                         | K_Product, K_Slope -> false
                         | K_Slope, K_Product -> false
                         | K_Product, K_Sign -> false
                         | K_Sign, K_Product -> false
                         | K_Product, K_Choose -> false
                         | K_Choose, K_Product -> false
                         | K_Product, K_Logarithm -> false
                         | K_Logarithm, K_Product -> false
                         | K_Product, K_Share -> false
                         | K_Share, K_Product -> false
                         | K_Product, K_Against -> false
                         | K_Against, K_Product -> false
                         | K_Product, K_For -> false
                         | K_For, K_Product -> false
                         | K_Product, K_Logit -> false
                         | K_Logit, K_Product -> false
                         | K_Product, K_Rest -> false
                         | K_Rest, K_Product -> false
                         | K_Product, K_Number -> false
                         | K_Number, K_Product -> false
                         | K_Product, K_Inverse -> false
                         | K_Inverse, K_Product -> false
                         | K_Product, K_Add -> false
                         | K_Add, K_Product -> false
                         | K_Copy, K_Slope -> false
                         | K_Slope, K_Copy -> false
                         | K_Copy, K_Sign -> false
                         | K_Sign, K_Copy -> false
                         | K_Copy, K_Choose -> false
                         | K_Choose, K_Copy -> false
                         | K_Copy, K_Logarithm -> false
                         | K_Logarithm, K_Copy -> false
                         | K_Copy, K_Share -> false
                         | K_Share, K_Copy -> false
                         | K_Copy, K_Against -> false
                         | K_Against, K_Copy -> false
                         | K_Copy, K_For -> false
                         | K_For, K_Copy -> false
                         | K_Copy, K_Logit -> false
                         | K_Logit, K_Copy -> false
                         | K_Copy, K_Rest -> false
                         | K_Rest, K_Copy -> false
                         | K_Copy, K_Number -> false
                         | K_Number, K_Copy -> false
                         | K_Copy, K_Inverse -> false
                         | K_Inverse, K_Copy -> false
                         | K_Copy, K_Add -> false
                         | K_Add, K_Copy -> false
                         | K_Copy, K_Product -> false
                         | K_Product, K_Copy -> false
                         | K_One, K_Slope -> false
                         | K_Slope, K_One -> false
                         | K_One, K_Sign -> false
                         | K_Sign, K_One -> false
                         | K_One, K_Choose -> false
                         | K_Choose, K_One -> false
                         | K_One, K_Logarithm -> false
                         | K_Logarithm, K_One -> false
                         | K_One, K_Share -> false
                         | K_Share, K_One -> false
                         | K_One, K_Against -> false
                         | K_Against, K_One -> false
                         | K_One, K_For -> false
                         | K_For, K_One -> false
                         | K_One, K_Logit -> false
                         | K_Logit, K_One -> false
                         | K_One, K_Rest -> false
                         | K_Rest, K_One -> false
                         | K_One, K_Number -> false
                         | K_Number, K_One -> false
                         | K_One, K_Inverse -> false
                         | K_Inverse, K_One -> false
                         | K_One, K_Add -> false
                         | K_Add, K_One -> false
                         | K_One, K_Product -> false
                         | K_Product, K_One -> false
                         | K_One, K_Copy -> false
                         | K_Copy, K_One -> false
                         | K_Zero, K_Slope -> false
                         | K_Slope, K_Zero -> false
                         | K_Zero, K_Sign -> false
                         | K_Sign, K_Zero -> false
                         | K_Zero, K_Choose -> false
                         | K_Choose, K_Zero -> false
                         | K_Zero, K_Logarithm -> false
                         | K_Logarithm, K_Zero -> false
                         | K_Zero, K_Share -> false
                         | K_Share, K_Zero -> false
                         | K_Zero, K_Against -> false
                         | K_Against, K_Zero -> false
                         | K_Zero, K_For -> false
                         | K_For, K_Zero -> false
                         | K_Zero, K_Logit -> false
                         | K_Logit, K_Zero -> false
                         | K_Zero, K_Rest -> false
                         | K_Rest, K_Zero -> false
                         | K_Zero, K_Number -> false
                         | K_Number, K_Zero -> false
                         | K_Zero, K_Inverse -> false
                         | K_Inverse, K_Zero -> false
                         | K_Zero, K_Add -> false
                         | K_Add, K_Zero -> false
                         | K_Zero, K_Product -> false
                         | K_Product, K_Zero -> false
                         | K_Zero, K_Copy -> false
                         | K_Copy, K_Zero -> false
                         | K_Zero, K_One -> false
                         | K_One, K_Zero -> false
                         | K_Slope, K_Slope -> true
                         | K_Sign, K_Sign -> true
                         | K_Choose, K_Choose -> true
                         | K_Logarithm, K_Logarithm -> true
                         | K_Share, K_Share -> true
                         | K_Against, K_Against -> true
                         | K_For, K_For -> true
                         | K_Logit, K_Logit -> true
                         | K_Rest, K_Rest -> true
                         | K_Number, K_Number -> true
                         | K_Inverse, K_Inverse -> true
                         | K_Add, K_Add -> true
                         | K_Product, K_Product -> true
                         | K_Copy, K_Copy -> true
                         | K_One, K_One -> true
                         | K_Zero, K_Zero -> true;;

let equal_routine = ({equal = equal_routinea} : routine equal);;

type variable = V_Letter of int | V_Place | V_Age | V_Soon of tense * diagram |
  V_Until of tense * diagram * diagram
and diagram = Verdict of bool |
  Fork of int * variable * int * diagram * diagram;;

let rec equal_variablea
  x0 x1 = match x0, x1 with V_Soon (x41, x42), V_Until (x51, x52, x53) -> false
    | V_Until (x51, x52, x53), V_Soon (x41, x42) -> false
    | V_Age, V_Until (x51, x52, x53) -> false
    | V_Until (x51, x52, x53), V_Age -> false
    | V_Age, V_Soon (x41, x42) -> false
    | V_Soon (x41, x42), V_Age -> false
    | V_Place, V_Until (x51, x52, x53) -> false
    | V_Until (x51, x52, x53), V_Place -> false
    | V_Place, V_Soon (x41, x42) -> false
    | V_Soon (x41, x42), V_Place -> false
    | V_Place, V_Age -> false
    | V_Age, V_Place -> false
    | V_Letter x1, V_Until (x51, x52, x53) -> false
    | V_Until (x51, x52, x53), V_Letter x1 -> false
    | V_Letter x1, V_Soon (x41, x42) -> false
    | V_Soon (x41, x42), V_Letter x1 -> false
    | V_Letter x1, V_Age -> false
    | V_Age, V_Letter x1 -> false
    | V_Letter x1, V_Place -> false
    | V_Place, V_Letter x1 -> false
    | V_Until (x51, x52, x53), V_Until (y51, y52, y53) ->
        equal_tensea x51 y51 &&
          ((Stdlib.compare x52 y52 = 0) && (Stdlib.compare x53 y53 = 0))
    | V_Soon (x41, x42), V_Soon (y41, y42) ->
        equal_tensea x41 y41 && (Stdlib.compare x42 y42 = 0)
    | V_Letter x1, V_Letter y1 -> ((x1 : int) = y1)
    | V_Age, V_Age -> true
    | V_Place, V_Place -> true;;

let equal_variable = ({equal = equal_variablea} : variable equal);;

let rec equal_proda _A _B (x1, x2) (y1, y2) = eq _A x1 y1 && eq _B x2 y2;;

let rec equal_prod _A _B = ({equal = equal_proda _A _B} : ('a * 'b) equal);;

let rec equal_unita u v = true;;

let equal_unit = ({equal = equal_unita} : unit equal);;

let equal_tense = ({equal = equal_tensea} : tense equal);;

type function2 = F_Add | F_Sub | F_Mul | F_Div | F_Pow | F_Norm | F_Min |
  F_Max;;

let rec equal_function2 x0 x1 = match x0, x1 with F_Min, F_Max -> false
                          | F_Max, F_Min -> false
                          | F_Norm, F_Max -> false
                          | F_Max, F_Norm -> false
                          | F_Norm, F_Min -> false
                          | F_Min, F_Norm -> false
                          | F_Pow, F_Max -> false
                          | F_Max, F_Pow -> false
                          | F_Pow, F_Min -> false
                          | F_Min, F_Pow -> false
                          | F_Pow, F_Norm -> false
                          | F_Norm, F_Pow -> false
                          | F_Div, F_Max -> false
                          | F_Max, F_Div -> false
                          | F_Div, F_Min -> false
                          | F_Min, F_Div -> false
                          | F_Div, F_Norm -> false
                          | F_Norm, F_Div -> false
                          | F_Div, F_Pow -> false
                          | F_Pow, F_Div -> false
                          | F_Mul, F_Max -> false
                          | F_Max, F_Mul -> false
                          | F_Mul, F_Min -> false
                          | F_Min, F_Mul -> false
                          | F_Mul, F_Norm -> false
                          | F_Norm, F_Mul -> false
                          | F_Mul, F_Pow -> false
                          | F_Pow, F_Mul -> false
                          | F_Mul, F_Div -> false
                          | F_Div, F_Mul -> false
                          | F_Sub, F_Max -> false
                          | F_Max, F_Sub -> false
                          | F_Sub, F_Min -> false
                          | F_Min, F_Sub -> false
                          | F_Sub, F_Norm -> false
                          | F_Norm, F_Sub -> false
                          | F_Sub, F_Pow -> false
                          | F_Pow, F_Sub -> false
                          | F_Sub, F_Div -> false
                          | F_Div, F_Sub -> false
                          | F_Sub, F_Mul -> false
                          | F_Mul, F_Sub -> false
                          | F_Add, F_Max -> false
                          | F_Max, F_Add -> false
                          | F_Add, F_Min -> false
                          | F_Min, F_Add -> false
                          | F_Add, F_Norm -> false
                          | F_Norm, F_Add -> false
                          | F_Add, F_Pow -> false
                          | F_Pow, F_Add -> false
                          | F_Add, F_Div -> false
                          | F_Div, F_Add -> false
                          | F_Add, F_Mul -> false
                          | F_Mul, F_Add -> false
                          | F_Add, F_Sub -> false
                          | F_Sub, F_Add -> false
                          | F_Max, F_Max -> true
                          | F_Min, F_Min -> true
                          | F_Norm, F_Norm -> true
                          | F_Pow, F_Pow -> true
                          | F_Div, F_Div -> true
                          | F_Mul, F_Mul -> true
                          | F_Sub, F_Sub -> true
                          | F_Add, F_Add -> true;;

type function1 = F_Neg | F_Abs | F_Square | F_Sqrt | F_Exp | F_Log | F_Sin |
  F_Cos | F_Tanh;;

let rec equal_function1 x0 x1 = match x0, x1 with F_Cos, F_Tanh -> false
                          | F_Tanh, F_Cos -> false
                          | F_Sin, F_Tanh -> false
                          | F_Tanh, F_Sin -> false
                          | F_Sin, F_Cos -> false
                          | F_Cos, F_Sin -> false
                          | F_Log, F_Tanh -> false
                          | F_Tanh, F_Log -> false
                          | F_Log, F_Cos -> false
                          | F_Cos, F_Log -> false
                          | F_Log, F_Sin -> false
                          | F_Sin, F_Log -> false
                          | F_Exp, F_Tanh -> false
                          | F_Tanh, F_Exp -> false
                          | F_Exp, F_Cos -> false
                          | F_Cos, F_Exp -> false
                          | F_Exp, F_Sin -> false
                          | F_Sin, F_Exp -> false
                          | F_Exp, F_Log -> false
                          | F_Log, F_Exp -> false
                          | F_Sqrt, F_Tanh -> false
                          | F_Tanh, F_Sqrt -> false
                          | F_Sqrt, F_Cos -> false
                          | F_Cos, F_Sqrt -> false
                          | F_Sqrt, F_Sin -> false
                          | F_Sin, F_Sqrt -> false
                          | F_Sqrt, F_Log -> false
                          | F_Log, F_Sqrt -> false
                          | F_Sqrt, F_Exp -> false
                          | F_Exp, F_Sqrt -> false
                          | F_Square, F_Tanh -> false
                          | F_Tanh, F_Square -> false
                          | F_Square, F_Cos -> false
                          | F_Cos, F_Square -> false
                          | F_Square, F_Sin -> false
                          | F_Sin, F_Square -> false
                          | F_Square, F_Log -> false
                          | F_Log, F_Square -> false
                          | F_Square, F_Exp -> false
                          | F_Exp, F_Square -> false
                          | F_Square, F_Sqrt -> false
                          | F_Sqrt, F_Square -> false
                          | F_Abs, F_Tanh -> false
                          | F_Tanh, F_Abs -> false
                          | F_Abs, F_Cos -> false
                          | F_Cos, F_Abs -> false
                          | F_Abs, F_Sin -> false
                          | F_Sin, F_Abs -> false
                          | F_Abs, F_Log -> false
                          | F_Log, F_Abs -> false
                          | F_Abs, F_Exp -> false
                          | F_Exp, F_Abs -> false
                          | F_Abs, F_Sqrt -> false
                          | F_Sqrt, F_Abs -> false
                          | F_Abs, F_Square -> false
                          | F_Square, F_Abs -> false
                          | F_Neg, F_Tanh -> false
                          | F_Tanh, F_Neg -> false
                          | F_Neg, F_Cos -> false
                          | F_Cos, F_Neg -> false
                          | F_Neg, F_Sin -> false
                          | F_Sin, F_Neg -> false
                          | F_Neg, F_Log -> false
                          | F_Log, F_Neg -> false
                          | F_Neg, F_Exp -> false
                          | F_Exp, F_Neg -> false
                          | F_Neg, F_Sqrt -> false
                          | F_Sqrt, F_Neg -> false
                          | F_Neg, F_Square -> false
                          | F_Square, F_Neg -> false
                          | F_Neg, F_Abs -> false
                          | F_Abs, F_Neg -> false
                          | F_Tanh, F_Tanh -> true
                          | F_Cos, F_Cos -> true
                          | F_Sin, F_Sin -> true
                          | F_Log, F_Log -> true
                          | F_Exp, F_Exp -> true
                          | F_Sqrt, F_Sqrt -> true
                          | F_Square, F_Square -> true
                          | F_Abs, F_Abs -> true
                          | F_Neg, F_Neg -> true;;

type shift = By_Steps of tense * int | By_Time of float | To_Start;;

let rec equal_shift
  x0 x1 = match x0, x1 with By_Time x2, To_Start -> false
    | To_Start, By_Time x2 -> false
    | By_Steps (x11, x12), To_Start -> false
    | To_Start, By_Steps (x11, x12) -> false
    | By_Steps (x11, x12), By_Time x2 -> false
    | By_Time x2, By_Steps (x11, x12) -> false
    | By_Time x2, By_Time y2 -> ((x2 : float) = y2)
    | By_Steps (x11, x12), By_Steps (y11, y12) ->
        equal_tensea x11 y11 && ((x12 : int) = y12)
    | To_Start, To_Start -> true;;

type comparand = S_Number of float | S_Signal of int | S_Initial of int |
  S_Unary of function1 * comparand |
  S_Binary of function2 * comparand * comparand | S_Narrow of comparand |
  S_Shift of shift * comparand;;

let rec equal_comparand
  x0 x1 = match x0, x1 with S_Narrow x6, S_Shift (x71, x72) -> false
    | S_Shift (x71, x72), S_Narrow x6 -> false
    | S_Binary (x51, x52, x53), S_Shift (x71, x72) -> false
    | S_Shift (x71, x72), S_Binary (x51, x52, x53) -> false
    | S_Binary (x51, x52, x53), S_Narrow x6 -> false
    | S_Narrow x6, S_Binary (x51, x52, x53) -> false
    | S_Unary (x41, x42), S_Shift (x71, x72) -> false
    | S_Shift (x71, x72), S_Unary (x41, x42) -> false
    | S_Unary (x41, x42), S_Narrow x6 -> false
    | S_Narrow x6, S_Unary (x41, x42) -> false
    | S_Unary (x41, x42), S_Binary (x51, x52, x53) -> false
    | S_Binary (x51, x52, x53), S_Unary (x41, x42) -> false
    | S_Initial x3, S_Shift (x71, x72) -> false
    | S_Shift (x71, x72), S_Initial x3 -> false
    | S_Initial x3, S_Narrow x6 -> false
    | S_Narrow x6, S_Initial x3 -> false
    | S_Initial x3, S_Binary (x51, x52, x53) -> false
    | S_Binary (x51, x52, x53), S_Initial x3 -> false
    | S_Initial x3, S_Unary (x41, x42) -> false
    | S_Unary (x41, x42), S_Initial x3 -> false
    | S_Signal x2, S_Shift (x71, x72) -> false
    | S_Shift (x71, x72), S_Signal x2 -> false
    | S_Signal x2, S_Narrow x6 -> false
    | S_Narrow x6, S_Signal x2 -> false
    | S_Signal x2, S_Binary (x51, x52, x53) -> false
    | S_Binary (x51, x52, x53), S_Signal x2 -> false
    | S_Signal x2, S_Unary (x41, x42) -> false
    | S_Unary (x41, x42), S_Signal x2 -> false
    | S_Signal x2, S_Initial x3 -> false
    | S_Initial x3, S_Signal x2 -> false
    | S_Number x1, S_Shift (x71, x72) -> false
    | S_Shift (x71, x72), S_Number x1 -> false
    | S_Number x1, S_Narrow x6 -> false
    | S_Narrow x6, S_Number x1 -> false
    | S_Number x1, S_Binary (x51, x52, x53) -> false
    | S_Binary (x51, x52, x53), S_Number x1 -> false
    | S_Number x1, S_Unary (x41, x42) -> false
    | S_Unary (x41, x42), S_Number x1 -> false
    | S_Number x1, S_Initial x3 -> false
    | S_Initial x3, S_Number x1 -> false
    | S_Number x1, S_Signal x2 -> false
    | S_Signal x2, S_Number x1 -> false
    | S_Shift (x71, x72), S_Shift (y71, y72) ->
        equal_shift x71 y71 && equal_comparand x72 y72
    | S_Narrow x6, S_Narrow y6 -> equal_comparand x6 y6
    | S_Binary (x51, x52, x53), S_Binary (y51, y52, y53) ->
        equal_function2 x51 y51 &&
          (equal_comparand x52 y52 && equal_comparand x53 y53)
    | S_Unary (x41, x42), S_Unary (y41, y42) ->
        equal_function1 x41 y41 && equal_comparand x42 y42
    | S_Initial x3, S_Initial y3 -> ((x3 : int) = y3)
    | S_Signal x2, S_Signal y2 -> ((x2 : int) = y2)
    | S_Number x1, S_Number y1 -> ((x1 : float) = y1);;

type relation = Lt | Le | Eq | Ne;;

let rec equal_relation x0 x1 = match x0, x1 with Eq, Ne -> false
                         | Ne, Eq -> false
                         | Le, Ne -> false
                         | Ne, Le -> false
                         | Le, Eq -> false
                         | Eq, Le -> false
                         | Lt, Ne -> false
                         | Ne, Lt -> false
                         | Lt, Eq -> false
                         | Eq, Lt -> false
                         | Lt, Le -> false
                         | Le, Lt -> false
                         | Ne, Ne -> true
                         | Eq, Eq -> true
                         | Le, Le -> true
                         | Lt, Lt -> true;;

type weighing = Weighing of bool * relation * comparand * comparand;;

let rec equal_weighinga
  (Weighing (x1, x2, x3, x4)) (Weighing (y1, y2, y3, y4)) =
    equal_boola x1 y1 &&
      (equal_relation x2 y2 &&
        (equal_comparand x3 y3 && equal_comparand x4 y4));;

let equal_weighing = ({equal = equal_weighinga} : weighing equal);;

let rec equal_plan _A = ({equal = equal_plana _A} : 'a plan equal);;

type 'a term_tree = Hole of 'a | Apply1 of function1 * 'a term_tree |
  Apply2 of function2 * 'a term_tree * 'a term_tree;;

let rec equal_term_treea _A
  x0 x1 = match x0, x1 with Apply1 (x21, x22), Apply2 (x31, x32, x33) -> false
    | Apply2 (x31, x32, x33), Apply1 (x21, x22) -> false
    | Hole x1, Apply2 (x31, x32, x33) -> false
    | Apply2 (x31, x32, x33), Hole x1 -> false
    | Hole x1, Apply1 (x21, x22) -> false
    | Apply1 (x21, x22), Hole x1 -> false
    | Apply2 (x31, x32, x33), Apply2 (y31, y32, y33) ->
        equal_function2 x31 y31 &&
          (equal_term_treea _A x32 y32 && equal_term_treea _A x33 y33)
    | Apply1 (x21, x22), Apply1 (y21, y22) ->
        equal_function1 x21 y21 && equal_term_treea _A x22 y22
    | Hole x1, Hole y1 -> eq _A x1 y1;;

let rec equal_term_tree _A =
  ({equal = equal_term_treea _A} : 'a term_tree equal);;

type fixed = Final of bool * bool | Nothing;;

type test = Reaches of tense * int | Below of operand * operand |
  Same of operand * operand;;

type source = Here of int | There of site * int * source | Fixed of fixed |
  Choose of test * fixed * fixed | Margin of bool * operand * operand |
  Bell of bool * operand * operand | Merge of source * source | Flip of source |
  Settle of source;;

type job = Each_Job of int * int * tense * source * bool |
  Total_Job of int * int * int * fixed * source;;

type law = Known_Value | One_Probability | One_Logit | All_Probabilities |
  All_Logits;;

type register = P_Input of int * int | P_Earlier of register |
  P_Saved of register | P_Later of register | P_Result | P_Slope of int * int |
  P_Zero | P_One | P_Weight of int * int | P_Total of int | P_Inverse of int |
  P_Chance of int * int | P_Flow of int * int | P_Ends of int * bool |
  P_Before of int | P_After of int | P_Failed | P_Doubt | P_Rate |
  P_Side of bool | P_Others of int | P_Sign | P_Prospect of int * int |
  P_Effect of int * int | P_Mean of int;;

type command = Command of routine * register * register list;;

type tape = Tape of command list * command list * command list * command list;;

type units = Units of float * float * float * (fixed -> number * number);;

type home = Home of bool * int * int * int;;

type window = Whole | Steps of int * int | Steps_From of int |
  Times of float * float | Times_From of float;;

type node = N_Constant of bool | N_Compare of relation * operand * operand |
  N_Fact of relation * operand * operand | N_Last | N_Not of int |
  N_Edge of bool * int | N_Step of tense * bool * int |
  N_During of tense * bool * window * int | N_Link of bool * int * int |
  N_Implies of int * int | N_Iff of int * int |
  N_Until of tense * bool * window * int * int |
  N_Unless of tense * bool * window * int * int;;

type part = Of_Row of int * site option | Of_Operand of operand;;

type portion = Head | Block of int | Overrun;;

type selector = Selector of tense * span * portion;;

type binary = Join of tense * bool * int | Wait_Scan of tense * bool * bool |
  Gather_Join of bool * selector;;

type unary = Shift of tense * bool * int | Scan of tense * bool |
  Gather of bool * selector;;

type leaf = Const of bool | Gap of operand * operand | Bump of operand * operand
  | Test of relation * operand * operand;;

type tree = Slot of int | Newer | Older | Bind of tree * tree | T0 of leaf |
  T1 of unary * tree | T2 of binary * tree * tree;;

type mode = Plain | Hard | Soft;;

type scope = First_Step | Every_Step | Every_Node;;

type argument = Scalar of number | Along of (store * int) * tense * int |
  Origin of (store * int) | Via of (store * int) * (store * int) * int;;

type step = Fill of (store * int) * int |
  Run of int * argument list * int * bool * bool |
  Inspect of (store * int) * int | Deliver of (store * int) * int;;

type style = Hinged of bool | Signed | Exact;;

type 'a table = Empty | Branch of 'a table * 'a option * 'a table;;

type question = Q_Margin | Q_Gap | Q_End of bool;;

type band = Unasked of Column_Loops.t | Asking of question * band * band;;

type call = Call of int * int * argument list * int * bool;;

type scales = Scales of bool * float * units;;

type wanted = At of int | From of int;;

type level = Lowest | Failing of float | Holding of float | Highest;;

type residue = R_Known of level | R_Open of unknown |
  R_Clamp of level * level * residue | R_Link of bool * residue * residue;;

type pane = Pane of (float * residue) list * (float * residue) list * residue;;

type rewrite_mode = This_Step | Step_Before of int * int option;;

type memo_key = M_Fork of variable * int * diagram * diagram |
  M_Ite of diagram * diagram * diagram | M_Adjacent of variable |
  M_Rewrite of rewrite_mode * diagram * diagram;;

type memo = No_Memo |
  Memo of int * (memo_key * diagram) * memo * memo * memo * memo;;

type program =
  Program of int * (int * selector) list * job list * (int * bool) list;;

type slider = Slider of (float * residue) list * (float * residue) list * pane;;

type recall = M_Idle | M_Parts of recall * recall |
  M_Value of residue * recall * recall |
  M_Factored of residue * int * float * recall * recall |
  M_Slider of slider * recall;;

type semantics = Semantics of float * bool;;

type scoring = Loss of semantics | Violation | Robustness | Truth;;

type sash = Sash of int * band list * band list * band;;

type notebook = No_Notes | Notes of band * sash * notebook * notebook;;

type troop = Troop of Column_Loops.t * notebook list;;

type number_sort = Ordinary_Number | Endless_Number | Not_A_Number;;

type maths =
  Maths of
    (function1 -> float -> float) * (function2 -> float -> float -> float) *
      (float -> float) * (float -> number_sort);;

type recipe = Use of operand | Do1 of function1 * recipe |
  Do2 of function2 * recipe * recipe | Do_Shift of shift * int;;

type watch =
  Watch of
    int * float * float array * (float * float array) list * int * recall list *
      int;;

type outlook = Outlook of (bool list) list * int * bool list;;

type criterion = Surely of bool | Flagged of int | At_Most of operand * operand
  | Unless of criterion | Both of criterion * criterion |
  Either of criterion * criterion;;

type task_options = Task_Options of bool * (int * int) list;;

type task = Evaluate of operand term_tree * task_options |
  Read_At of shift * int;;

type watcher = Watcher of maths * int * weighing plan list * comparand list;;

type decision = Goto of int | Decide of int * (int * int) list;;

type workshop = Workshop of int * int * memo * (variable * int) list;;

type allocation = Allocation of int table * (int list) table * int * step list;;

type bound_call =
  Bound_Call of int * (access * (argument * bool)) list * int * bool;;

type 'a settling = Settling of int * 'a plan * int option * 'a plan;;

type arc = Arc of int * (int * int) option * int;;

type standing = Depends_On_Gap |
  Standing of bool * number * number * number * bool;;

type forecast =
  Forecast of float * float * ((bool * int) * float) * ((bool * int) * float);;

type automaton = Automaton of int list * decision list * (int * bool) list;;

type instr = Leaf of leaf | Unary of unary * int |
  Binary of binary * int * int;;

type calculation = C_Unary of function1 * operand |
  C_Binary of function2 * operand * operand | C_Shift of shift * int;;

type term_node = Term of calculation * bool;;

type bound_row = Steady of float | Varying of float array;;

type lane_standings =
  Lane_Standings of
    Column_Loops.t * Column_Loops.t * Column_Loops.t * Column_Loops.t *
      Column_Loops.t * Column_Loops.t;;

type construction = Constructed of automaton | Past_The_Caps |
  Proposal_Refuted;;

type ('a, 'b) arithmetic_ext =
  Arithmetic_ext of
    (operation -> 'a list -> 'a) * (number -> 'a) * ('a -> integer) * 'b;;

let rec id x = (fun xa -> xa) x;;

let rec comp f g = (fun x -> f (g x));;

let rec nth
  (x :: xs) n =
    (if ((n : int) = 0) then x
      else nth xs (let d' = n - 1 in if d' < 0 then 0 else d'));;

let rec fold f x1 s = match f, x1, s with f, x :: xs, s -> fold f xs (f x s)
               | f, [], s -> s;;

let rec rev xs = fold (fun a b -> a :: b) xs [];;

let rec upt i j = (if ((i : int) < j) then i :: upt (Int.succ i) j else []);;

let rec zip xs ys = match xs, ys with x :: xs, y :: ys -> (x, y) :: zip xs ys
              | xs, [] -> []
              | [], ys -> [];;

let rec snd (x1, x2) = x2;;

let rec equal_option _A x0 x1 = match x0, x1 with None, Some x2 -> false
                          | Some x2, None -> false
                          | Some x2, Some y2 -> eq _A x2 y2
                          | None, None -> true;;

let rec equal_part
  x0 x1 = match x0, x1 with Of_Row (x11, x12), Of_Operand x2 -> false
    | Of_Operand x2, Of_Row (x11, x12) -> false
    | Of_Operand x2, Of_Operand y2 -> equal_operanda x2 y2
    | Of_Row (x11, x12), Of_Row (y11, y12) ->
        ((x11 : int) = y11) && equal_option equal_site x12 y12;;

let rec fst (x1, x2) = x1;;

let rec parts = function Here r -> [Of_Row (r, None)]
                | There (s, r, e) -> Of_Row (r, Some s) :: parts e
                | Fixed z -> []
                | Choose (q, y, z) -> []
                | Margin (p, a, b) -> [Of_Operand a; Of_Operand b]
                | Bell (p, a, b) -> [Of_Operand a; Of_Operand b]
                | Merge (a, b) -> parts a @ parts b
                | Flip a -> parts a
                | Settle a -> parts a;;

let rec recursive
  r rule =
    (match parts (snd rule) with [] -> false
      | p :: _ -> equal_part p (Of_Row (r, Some (Ahead (fst rule, 1)))));;

let rec list_all p x1 = match p, x1 with p, [] -> true
                   | p, x :: xs -> p x && list_all p xs;;

let rec shape_of
  = function Here r -> S_Load Moving
    | There (s, r, e) ->
        (match s with Ahead (_, _) -> S_Choice (Fits, S_Load Moving, shape_of e)
          | Picked _ -> S_Choice (Less, S_Load Indexed, shape_of e))
    | Fixed z -> S_Fixed
    | Choose (q, y, z) ->
        S_Choice
          ((match q with Reaches (_, _) -> Fits | Below (_, _) -> Less
             | Same (_, _) -> Equal),
            S_Fixed, S_Fixed)
    | Margin (p, a, b) -> S_Margin
    | Bell (p, a, b) -> S_Bell
    | Merge (a, b) -> S_Merge (shape_of a, shape_of b)
    | Flip a -> S_Flip (shape_of a)
    | Settle a -> S_Settle (shape_of a);;

let scanned_shapes : shape list
  = [S_Margin; S_Flip (S_Merge (S_Margin, S_Fixed)); S_Flip (S_Load Moving);
      S_Flip (S_Merge (S_Load Moving, S_Load Moving));
      S_Choice (Less, S_Fixed, S_Fixed);
      S_Flip
        (S_Merge
          (S_Merge (S_Margin, S_Fixed),
            S_Choice (Fits, S_Load Moving, S_Fixed)));
      S_Flip (S_Merge (S_Merge (S_Margin, S_Fixed), S_Flip (S_Load Moving)))];;

let basic_shapes : shape list
  = [S_Fixed; S_Margin; S_Bell; S_Choice (Less, S_Fixed, S_Fixed);
      S_Choice (Equal, S_Fixed, S_Fixed); S_Flip (S_Load Moving);
      S_Settle (S_Load Moving); S_Choice (Fits, S_Load Moving, S_Fixed);
      S_Choice (Less, S_Load Indexed, S_Fixed);
      S_Merge (S_Load Moving, S_Load Moving);
      S_Merge (S_Choice (Fits, S_Load Moving, S_Fixed), S_Load Moving);
      S_Merge
        (S_Choice (Fits, S_Load Moving, S_Choice (Fits, S_Fixed, S_Fixed)),
          S_Load Moving);
      S_Merge (S_Choice (Less, S_Load Indexed, S_Fixed), S_Load Moving);
      S_Merge
        (S_Flip
           (S_Merge
             (S_Flip (S_Choice (Fits, S_Load Moving, S_Fixed)), S_Load Moving)),
          S_Load Moving)];;

let rec map f x1 = match f, x1 with f, [] -> []
              | f, x21 :: x22 -> f x21 :: map f x22;;

let forms : form list
  = map (fun a -> Each a) basic_shapes @
      map (fun a -> Each a)
        [S_Merge (S_Margin, S_Fixed); S_Flip (S_Merge (S_Margin, S_Fixed));
          S_Flip (S_Merge (S_Load Moving, S_Load Moving));
          S_Merge (S_Load Moving, S_Margin);
          S_Merge (S_Load Moving, S_Merge (S_Margin, S_Fixed));
          S_Merge (S_Margin, S_Margin);
          S_Merge (S_Merge (S_Margin, S_Fixed), S_Merge (S_Margin, S_Fixed));
          S_Merge
            (S_Merge (S_Margin, S_Fixed),
              S_Choice (Fits, S_Load Moving, S_Fixed));
          S_Flip
            (S_Merge
              (S_Merge (S_Margin, S_Fixed),
                S_Choice (Fits, S_Load Moving, S_Fixed)));
          S_Merge (S_Merge (S_Margin, S_Fixed), S_Flip (S_Load Moving));
          S_Flip
            (S_Merge (S_Merge (S_Margin, S_Fixed), S_Flip (S_Load Moving)));
          S_Merge
            (S_Flip
               (S_Merge
                 (S_Flip (S_Choice (Fits, S_Load Moving, S_Fixed)),
                   S_Load Moving)),
              S_Flip (S_Merge (S_Margin, S_Fixed)));
          S_Merge
            (S_Flip
               (S_Merge
                 (S_Flip (S_Choice (Fits, S_Load Moving, S_Fixed)),
                   S_Choice (Less, S_Fixed, S_Fixed))),
              S_Choice (Less, S_Fixed, S_Fixed))] @
        map (fun s ->
              Each (S_Merge (S_Choice (Fits, S_Load Moving, S_Fixed), s)))
          (S_Merge (S_Margin, S_Fixed) :: scanned_shapes) @
          Total (true, S_Margin) ::
            map (fun a -> Total (false, a)) (S_Load Moving :: scanned_shapes) @
              map (fun a -> Peak a) (S_Load Moving :: scanned_shapes);;

let rec tl = function [] -> []
             | x21 :: x22 -> x22;;

let rec others
  r rule =
    (if recursive r rule then tl (parts (snd rule)) else parts (snd rule));;

let rec older r x1 = match r, x1 with r, Of_Row (c, s) -> ((c : int) < r)
                | r, Of_Operand a -> true;;

let rec member _A x0 y = match x0, y with [], y -> false
                    | x :: xs, y -> eq _A x y || member _A xs y;;

let rec runnable
  r rule =
    list_all (older r) (others r rule) &&
      member equal_form forms (Each (shape_of (snd rule)));;

let rec inline
  f x1 = match f, x1 with
    f, Here r -> (match f r with None -> Here r | Some e -> e)
    | f, There (s, r, e) -> There (s, r, e)
    | f, Fixed z -> Fixed z
    | f, Choose (q, y, z) -> Choose (q, y, z)
    | f, Margin (p, a, b) -> Margin (p, a, b)
    | f, Bell (p, a, b) -> Bell (p, a, b)
    | f, Merge (a, b) -> Merge (inline f a, inline f b)
    | f, Flip a -> Flip (inline f a)
    | f, Settle a -> Settle (inline f a);;

let rec improve
  f r rule =
    (let both = (fst rule, inline f (snd rule)) in
      (if runnable r both then both
        else (match snd rule with Here _ -> rule | There (_, _, _) -> rule
               | Fixed _ -> rule | Choose (_, _, _) -> rule
               | Margin (_, _, _) -> rule | Bell (_, _, _) -> rule
               | Merge (a, b) ->
                 (let second = (fst rule, Merge (a, inline f b)) in
                   (if runnable r second then second else rule))
               | Flip _ -> rule | Settle _ -> rule)));;

let rec evens = function Empty -> Empty
                | Branch (x21, x22, x23) -> x21;;

let rec root = function Empty -> None
               | Branch (x21, x22, x23) -> x22;;

let rec odds = function Empty -> Empty
               | Branch (x21, x22, x23) -> x23;;

let rec entry
  tb k =
    (if ((k : int) = 0) then root tb
      else entry (if (k land 1 = 1) then odds tb else evens tb) (k lsr 1));;

let rec cheap
  e = (match e with Here _ -> false | There (_, _, _) -> false | Fixed _ -> true
        | Choose (_, _, _) -> false | Margin (_, _, _) -> false
        | Bell (_, _, _) -> false | Merge (_, _) -> false | Flip _ -> false
        | Settle _ -> false);;

let rec put
  tb k v =
    (if ((k : int) = 0) then Branch (evens tb, Some v, odds tb)
      else (if (k land 1 = 1)
             then Branch (evens tb, root tb, put (odds tb) (k lsr 1) v)
             else Branch (put (evens tb) (k lsr 1) v, root tb, odds tb)));;

let rec get d tb k = (match entry tb k with None -> d | Some v -> v);;

let rec fuse_one
  uses rule (r, (tb, rs)) =
    (let k = get 0 uses r in
     let rulea = (if ((k : int) = 0) then rule else improve (entry tb) r rule)
       in
      (Int.succ r,
        ((if ((k : int) = 1) && not (recursive r rulea) || cheap (snd rulea)
           then put tb r (snd rulea) else tb),
          rulea :: rs)));;

let rec foldl f a x2 = match f, a, x2 with f, a, [] -> a
                | f, a, x :: xs -> foldl f (f a x) xs;;

let rec foldr f xs a = foldl (fun x y -> f y x) a (rev xs);;

let rec fuse uses rs = snd (snd (foldr (fuse_one uses) rs (0, (Empty, []))));;

let rec is_none = function Some x -> false
                  | None -> true;;

let rec need
  w x1 = match w, x1 with w, Of_Row (c, s) -> [(c, w || not (is_none s))]
    | w, Of_Operand a -> [];;

let rec find uu x1 = match uu, x1 with uu, [] -> None
               | p, x :: xs -> (if p x then Some x else find p xs);;

let rec null = function [] -> true
               | x :: xs -> false;;

let rec last (x :: xs) = (if null xs then x else last xs);;

let rec maps f x1 = match f, x1 with f, [] -> []
               | f, x :: xs -> f x @ maps f xs;;

let rec take
  n x1 = match n, x1 with
    n, x :: xs ->
      (if ((n : int) = 0) then []
        else x :: take (let d' = n - 1 in if d' < 0 then 0 else d') xs)
    | n, [] -> [];;

let rec bit
  gamma =
    (if ((0.0 : float) < gamma) then (gamma *. (Stdlib.log (1.0 +. 1.0)))
      else 1.0);;

let rec looking_back
  c x xa2 = match c, x, xa2 with
    c, x, P_Ages (e, i, j) ->
      (if not (equal_boola e c) && ((i : int) < j)
        then (match x with Exactly_Off d -> P_Ages (e, (i + d), (j + d))
               | Up_To w -> P_Ages (e, i, (j + w))
               | Over_Time _ -> P_Window (0, Past, c, x, P_Ages (e, i, j)))
        else P_Window (0, Past, c, x, P_Ages (e, i, j)))
    | c, x, P_Const e ->
        (if equal_boola e c then P_Const c
          else (match x with Exactly_Off a -> P_Ages (c, 0, a)
                 | Up_To _ -> P_Const e
                 | Over_Time _ -> P_Window (0, Past, c, x, P_Const e)))
    | c, x, P_Atom v -> P_Window (0, Past, c, x, P_Atom v)
    | c, x, P_End v -> P_Window (0, Past, c, x, P_End v)
    | c, x, P_Link (v, va, vb) -> P_Window (0, Past, c, x, P_Link (v, va, vb))
    | c, x, P_Wait (v, va, vb, vc, vd, ve) ->
        P_Window (0, Past, c, x, P_Wait (v, va, vb, vc, vd, ve))
    | c, x, P_Window (v, va, vb, vc, vd) ->
        P_Window (0, Past, c, x, P_Window (v, va, vb, vc, vd));;

let rec ago
  c d p = (if ((d : int) = 0) then p else looking_back c (Exactly_Off d) p);;

let rec tally k c tb = put tb c ((get 0 tb c) + k);;

let rec nat_of_num
  = function Bit1 n -> (let m = nat_of_num n in Int.succ (m + m))
    | Bit0 n -> (let m = nat_of_num n in (m + m))
    | One -> 1;;

let rec store_number = function Signals -> 0
                       | Stamps -> 1
                       | Length -> nat_of_num (Bit0 One)
                       | Weights -> nat_of_num (Bit1 One)
                       | Outputs -> nat_of_num (Bit0 (Bit0 One))
                       | Gradients -> nat_of_num (Bit1 (Bit0 One))
                       | Adjoints -> nat_of_num (Bit0 (Bit1 One))
                       | Indices -> nat_of_num (Bit1 (Bit1 One))
                       | Mantissas -> nat_of_num (Bit0 (Bit0 (Bit0 One)))
                       | Exponents -> nat_of_num (Bit1 (Bit0 (Bit0 One)))
                       | Scratch -> nat_of_num (Bit0 (Bit1 (Bit0 One)))
                       | Kept_1 -> nat_of_num (Bit1 (Bit1 (Bit0 One)))
                       | Kept_2 -> nat_of_num (Bit0 (Bit0 (Bit1 One)))
                       | Kept_3 -> nat_of_num (Bit1 (Bit0 (Bit1 One)))
                       | Shifts -> nat_of_num (Bit0 (Bit1 (Bit1 One)));;

let rec key
  p = (let a = ((snd p) + (snd p)) in
       let b = (a + a) in
       let c = (b + b) in
        ((c + c) + (store_number (fst p))));;

let rec home tb s = get (Home (true, 0, 0, 0)) tb s;;

let rec map_of _A
  x0 k = match x0, k with
    (l, v) :: ps, k -> (if eq _A l k then Some v else map_of _A ps k)
    | [], k -> None;;

let rec push i (k, p) = (k, (Int.succ k, i :: p));;

let rec emit
  x y xa2 code = match x, y, xa2, code with x, y, Slot s, code -> (s, code)
    | x, y, Newer, code -> (x, code)
    | x, y, Older, code -> (y, code)
    | x, y, Bind (e, f), code -> (let (i, a) = emit x y e code in emit i x f a)
    | x, y, T0 l, code -> push (Leaf l) code
    | x, y, T1 (u, e), code ->
        (let (i, a) = emit x y e code in push (Unary (u, i)) a)
    | x, y, T2 (b, e, f), code ->
        (let (i, codea) = emit x y e code in
         let (j, a) = emit x y f codea in
          push (Binary (b, i, j)) a);;

let rec fun_upd _A f a b = (fun x -> (if eq _A x a then b else f x));;

let rec extent n w = (if w then n else 1);;

let rec per_bit (Units (x1, x2, x3, x4)) = x2;;

let rec factor u p = (if p then per_bit u else Float.neg (per_bit u));;

let rec position _A
  x xa1 = match x, xa1 with x, [] -> 0
    | x, y :: ys -> (if eq _A x y then 0 else Int.succ (position _A x ys));;

let rec family_of f = Int.succ (Int.succ (position equal_form f forms));;

let rec equal_fixed
  x0 x1 = match x0, x1 with Final (x11, x12), Nothing -> false
    | Nothing, Final (x11, x12) -> false
    | Final (x11, x12), Final (y11, y12) ->
        equal_boola x11 y11 && equal_boola x12 y12
    | Nothing, Nothing -> true;;

let rec unpadded
  z e = (match e with Here _ -> (false, e) | There (_, _, _) -> (false, e)
          | Fixed _ -> (false, e) | Choose (_, _, _) -> (false, e)
          | Margin (_, _, _) -> (false, e) | Bell (_, _, _) -> (false, e)
          | Merge (_, Here _) -> (false, e)
          | Merge (_, There (_, _, _)) -> (false, e)
          | Merge (a, Fixed y) ->
            (if equal_fixed y z then (true, a) else (false, e))
          | Merge (_, Choose (_, _, _)) -> (false, e)
          | Merge (_, Margin (_, _, _)) -> (false, e)
          | Merge (_, Bell (_, _, _)) -> (false, e)
          | Merge (_, Merge (_, _)) -> (false, e)
          | Merge (_, Flip _) -> (false, e) | Merge (_, Settle _) -> (false, e)
          | Flip _ -> (false, e) | Settle _ -> (false, e));;

let rec total_of
  r rule =
    (match snd rule with Here _ -> None | There (_, _, _) -> None
      | Fixed _ -> None | Choose (_, _, _) -> None | Margin (_, _, _) -> None
      | Bell (_, _, _) -> None | Merge (Here _, _) -> None
      | Merge (There (_, _, Here _), _) -> None
      | Merge (There (_, _, There (_, _, _)), _) -> None
      | Merge (There (s, c, Fixed z), e) ->
        (let (padded, f) = unpadded z e in
          (if equal_tensea (fst rule) Future &&
                (equal_sitea s (Ahead (Future, 1)) &&
                  (((c : int) = r) &&
                    member equal_form forms (Total (padded, shape_of f))))
            then Some (z, (padded, f)) else None))
      | Merge (There (_, _, Choose (_, _, _)), _) -> None
      | Merge (There (_, _, Margin (_, _, _)), _) -> None
      | Merge (There (_, _, Bell (_, _, _)), _) -> None
      | Merge (There (_, _, Merge (_, _)), _) -> None
      | Merge (There (_, _, Flip _), _) -> None
      | Merge (There (_, _, Settle _), _) -> None | Merge (Fixed _, _) -> None
      | Merge (Choose (_, _, _), _) -> None
      | Merge (Margin (_, _, _), _) -> None | Merge (Bell (_, _, _), _) -> None
      | Merge (Merge (_, _), _) -> None | Merge (Flip _, _) -> None
      | Merge (Settle _, _) -> None | Flip _ -> None | Settle _ -> None);;

let rec job_of
  (r, (rule, w)) =
    (match (if w then None else total_of r rule)
      with None ->
        Each_Job
          (family_of (Each (shape_of (snd rule))), r, fst rule, snd rule, w)
      | Some (z, (padded, e)) ->
        Total_Job
          (family_of (Peak (shape_of e)),
            family_of (Total (padded, shape_of e)), r, z, e));;

let rec concat xss = foldr (fun a b -> a @ b) xss [];;

let rec filter
  p x1 = match p, x1 with p, [] -> []
    | p, x :: xs -> (if p x then x :: filter p xs else filter p xs);;

let rec insert _A x xs = (if member _A xs x then xs else x :: xs);;

let rec links
  = function Leaf l -> false
    | Unary (u, uu) ->
        (match u with Shift (_, _, _) -> false | Scan (_, _) -> true
          | Gather (_, _) -> false)
    | Binary (b, uv, uw) -> true;;

let rec of_nat _A
  n = (if ((n : int) = 0)
        then zero _A.semiring_0_semiring_1.mult_zero_semiring_0.zero_mult_zero
        else plus _A.semiring_numeral_semiring_1.numeral_semiring_numeral.semigroup_add_numeral.plus_semigroup_add
               (one _A.semiring_numeral_semiring_1.numeral_semiring_numeral.one_numeral)
               (of_nat _A (let d' = n - 1 in if d' < 0 then 0 else d')));;

let rec scalar (Arithmetic_ext (calc, scalar, index, more)) = scalar;;

let rec calc (Arithmetic_ext (calc, scalar, index, more)) = calc;;

let rec evaluate
  f rho now x3 = match f, rho, now, x3 with f, rho, now, Get (uu, i) -> rho i
    | f, rho, now, Now -> now
    | fa, rho, now, Op (f, es) -> fa f (map (evaluate fa rho now) es);;

let rec index (Arithmetic_ext (calc, scalar, index, more)) = index;;

let rec min _A a b = (if less_eq _A a b then a else b);;

let rec max _A a b = (if less_eq _A a b then b else a);;

let rec locate
  r m t x3 = match r, m, t, x3 with
    r, m, t, Scalar x -> ((Scratch, 0), Zero_int)
    | r, m, ta, Along (p, t, d) ->
        (p, (match t
              with Future ->
                plus_inta (of_nat semiring_1_int ta) (of_nat semiring_1_int d)
              | Past ->
                minus_int (of_nat semiring_1_int ta) (of_nat semiring_1_int d)))
    | r, m, t, Origin p -> (p, Zero_int)
    | r, m, t, Via (p, q, bound) ->
        (p, max ord_int Zero_int
              (min ord_int (index r (m (q, of_nat semiring_1_int t)))
                (minus_int (of_nat semiring_1_int bound) one_inta)));;

let rec fetch
  r m t a =
    (match a with Scalar aa -> scalar r aa
      | Along (_, _, _) -> m (locate r m t a) | Origin _ -> m (locate r m t a)
      | Via (_, _, _) -> m (locate r m t a));;

let rec perform
  r k asa t m =
    fold (fun (_, (i, e)) ma ->
           fun_upd (equal_prod (equal_prod equal_store equal_nat) equal_int) ma
             (locate r m t (nth asa i))
             (evaluate (calc r) (fun ia -> fetch r m t (nth asa ia))
               (scalar r (Finite (of_nat semiring_1_real t))) e))
      k m;;

let rec sweep count down = (if down then rev (upt 0 count) else upt 0 count);;

let rec run_call
  r k (Call (f, m, asa, count, down)) =
    fold (perform r (nth (nth k f) m) asa) (sweep count down);;

let rec run r k calls = fold (run_call r k) calls;;

let rec stand_in_at j = Int.succ (Int.succ ((j + j) + j));;

let rec mark_of
  c a = (match a
          with Signal j ->
            Flagged
              (if c then Int.succ (stand_in_at j)
                else Int.succ (Int.succ (stand_in_at j)))
          | Number _ -> Surely false);;

let rec mark1
  f a c =
    (match f with F_Neg -> mark_of (not c) a
      | F_Abs ->
        (if c then Either (mark_of true a, mark_of false a)
          else Both (mark_of true a, mark_of false a))
      | F_Square ->
        (if c then Either (mark_of true a, mark_of false a)
          else Both (mark_of true a, mark_of false a))
      | F_Sqrt ->
        (if c then Either (mark_of true a, mark_of false a)
          else mark_of false a)
      | F_Exp ->
        (if c then mark_of true a else Both (mark_of true a, mark_of false a))
      | F_Log ->
        (if c then Either (mark_of true a, mark_of false a)
          else mark_of false a)
      | F_Sin -> Either (mark_of true a, mark_of false a)
      | F_Cos -> Either (mark_of true a, mark_of false a)
      | F_Tanh -> Both (mark_of true a, mark_of false a));;

let rec renamed rho x1 = match rho, x1 with rho, Signal j -> Signal (rho j)
                  | rho, Number c -> Number c;;

let rec stand_in x = renamed stand_in_at x;;

let rec has_sign
  c a = Either
          (mark_of c a,
            Both (Unless (mark_of (not c) a),
                   (if c then At_Most (Number 0.0, stand_in a)
                     else At_Most (stand_in a, Number 0.0))));;

let rec mark2
  f a b c =
    (let w = stand_in b in
     let either_gap =
       Either
         (Both (mark_of true a, mark_of false a),
           Both (mark_of true b, mark_of false b))
       in
     let signed =
       (fun aa ba ->
         Either
           (Both (mark_of true aa, has_sign c ba),
             Both (mark_of false aa, has_sign (not c) ba)))
       in
     let square =
       Both (At_Most (w, Number (1.0 +. 1.0)), At_Most (Number (1.0 +. 1.0), w))
       in
      (match f with F_Add -> Either (mark_of c a, mark_of c b)
        | F_Sub -> Either (mark_of c a, mark_of (not c) b)
        | F_Mul -> Either (signed a b, signed b a)
        | F_Div ->
          Either
            (signed a b,
              Either
                (Both (mark_of true b, mark_of false b),
                  Both (Either (mark_of true a, mark_of false a),
                         Either (mark_of true b, mark_of false b))))
        | F_Pow ->
          Either
            (Both (mark_of true a, mark_of false a),
              Either
                (Either (mark_of true b, mark_of false b),
                  Both (Either (mark_of true a, mark_of false a),
                         Both (At_Most (Number 0.0, w),
                                Either
                                  (Surely c,
                                    Either
                                      (At_Most (w, Number 0.0),
Both (mark_of false a, Unless square)))))))
        | F_Norm ->
          (if c then Either
                       (Either (mark_of true a, mark_of false a),
                         Either (mark_of true b, mark_of false b))
            else either_gap)
        | F_Min ->
          (if c then Either (Both (mark_of true a, mark_of true b), either_gap)
            else Either (mark_of false a, mark_of false b))
        | F_Max ->
          (if c then Either (mark_of true a, mark_of true b)
            else Either
                   (Both (mark_of false a, mark_of false b), either_gap))));;

let rec equal_mode x0 x1 = match x0, x1 with Hard, Soft -> false
                     | Soft, Hard -> false
                     | Plain, Soft -> false
                     | Soft, Plain -> false
                     | Plain, Hard -> false
                     | Hard, Plain -> false
                     | Soft, Soft -> true
                     | Hard, Hard -> true
                     | Plain, Plain -> true;;

let rec power_mass
  mode f y =
    (if equal_mode mode Soft then (f Exp2 [f Fraction [y]], f Floor [y])
      else (f Onea [], y));;

let rec bell
  mode f a b g w =
    (if equal_mode mode Soft
      then (let z = f Mul [f Sub [a; b]; g] in
            let y = power_mass Soft f (f Mul [f Mul [z; z]; w]) in
             f Scale [fst y; snd y; f Zero []])
      else f If_Equal [a; b; f Onea []; f Zero []]);;

let rec flip f x = (f Div [f Onea []; fst x], f Sub [f Zero []; snd x]);;

let rec bind x0 f = match x0, f with None, f -> None
               | Some x, f -> f x;;

let rec past_end (Semantics (x1, x2)) = x1;;

let rec ideal_number
  x0 c = match x0, c with Loss s, c -> Finite (if c then 0.0 else past_end s)
    | Violation, c -> Infinite (not c)
    | Robustness, c -> Infinite (not c)
    | Truth, c -> Finite (if c then Float.neg 1.0 else 0.0);;

let rec number_mass
  gamma x1 = match gamma, x1 with
    gamma, Finite x ->
      (if ((0.0 : float) < gamma)
        then (let y = (x /. (bit gamma)) in
               (Finite (Float.pow 2.0 (y -. (Float.floor y))),
                 Finite (Float.floor y)))
        else (Finite 1.0, Finite x))
    | gamma, Infinite c -> (Finite 1.0, Infinite c);;

let rec oriented
  p x1 = match p, x1 with p, Finite x -> Finite (if p then x else Float.neg x)
    | p, Infinite c -> Infinite (equal_boola c p);;

let rec units
  s gamma =
    (let mass = (fun c p -> number_mass gamma (oriented p (ideal_number s c)))
       in
     let tt = mass true true in
     let tf = mass true false in
     let ft = mass false true in
     let ff = mass false false in
      Units ((if ((0.0 : float) < gamma) then (1.0 /. gamma) else 0.0),
              (1.0 /. (bit gamma)), ((Float.neg 1.0) /. (bit (1.0 +. 1.0))),
              (fun a ->
                (match a with Final (true, true) -> tt
                  | Final (true, false) -> tf | Final (false, true) -> ft
                  | Final (false, false) -> ff
                  | Nothing -> (Finite 1.0, Infinite false)))));;

let rec alone
  node =
    (let unused = N_Constant true in [unused; unused; unused; unused; node]);;

let rec denial f x1 a b = match f, x1, a, b with f, Lt, a, b -> f Le b a
                 | f, Le, a, b -> f Lt b a
                 | f, Eq, a, b -> f Ne a b
                 | f, Ne, a, b -> f Eq a b;;

let rec posed c f r a b = (if c then f r a b else denial f r a b);;

let rec reads_of
  = function Get (a, i) -> insert (equal_prod equal_access equal_nat) (a, i)
    | Now -> id
    | Op (f, es) -> fold (comp id reads_of) es;;

let rec uses
  k = rev (fold (fun (a, (i, e)) seen ->
                  insert (equal_prod equal_access equal_nat) (a, i)
                    (reads_of e seen))
            k []);;

let rec readers
  q results =
    fold (fun (_, (rule, _)) ->
           fold (fun a ->
                  (match a
                    with Of_Row (c, s) ->
                      tally (if is_none s then 1 else nat_of_num (Bit0 One)) c
                    | Of_Operand _ -> id))
             (parts (snd rule)))
      q (fold (fun c -> tally (nat_of_num (Bit0 One)) (fst c)) results Empty);;

let rec cell_at
  n p s =
    (match s with None -> Along (p, Future, 0)
      | Some (Ahead (t, d)) -> Along (p, t, min ord_nat d n)
      | Some (Picked i) -> Via (p, (Indices, i), n));;

let rec asked
  a b = Op (If_Less,
             [Now; Op (Sub, [Get (Still, nat_of_num (Bit1 One));
                              Get (Still, nat_of_num (Bit0 (Bit0 One)))]);
               Op (If_Less,
                    [Now; Get (Still, nat_of_num (Bit1 (Bit0 One))); b; a]);
               b]);;

let seed : (access * (int * expr)) list
  = [(Moving,
       (nat_of_num (Bit0 One),
         Op (Add, [Get (Moving, nat_of_num (Bit0 One));
                    asked (Op (Div, [Op (Mul,
  [Get (Moving, nat_of_num (Bit0 (Bit1 One)));
    Get (Still, nat_of_num (Bit1 (Bit1 One)))]);
                                      Get (Moving, 0)]))
                      (Op (Zero, []))])))];;

let rec window_of = function N_During (t, c, w, i) -> w
                    | N_Until (t, c, w, i, j) -> w
                    | N_Unless (t, c, w, i, j) -> w
                    | N_Constant v -> Whole
                    | N_Compare (v, va, vb) -> Whole
                    | N_Fact (v, va, vb) -> Whole
                    | N_Last -> Whole
                    | N_Not v -> Whole
                    | N_Edge (v, va) -> Whole
                    | N_Step (v, va, vb) -> Whole
                    | N_Link (v, va, vb) -> Whole
                    | N_Implies (v, va) -> Whole
                    | N_Iff (v, va) -> Whole;;

let rec horizon = function Times (a, b) -> Some b
                  | Times_From a -> Some a
                  | Whole -> None
                  | Steps (v, va) -> None
                  | Steps_From v -> None;;

let rec list_ex p x1 = match p, x1 with p, [] -> false
                  | p, x :: xs -> p x || list_ex p xs;;

let rec timed
  ns = list_ex (fun node -> not (is_none (horizon (window_of node)))) ns;;

let rec hd (x21 :: x22) = x21;;

let rec remdups _A
  = function [] -> []
    | x :: xs ->
        (if member _A xs x then remdups _A xs else x :: remdups _A xs);;

let rec before x0 x1 = match x0, x1 with Signal i, Signal j -> ((i : int) < j)
                 | Signal i, Number y -> true
                 | Number x, Signal j -> false
                 | Number x, Number y -> ((x : float) < y);;

let rec growth
  g x1 = match g, x1 with g, Leaf l -> 1
    | g, Unary (u, i) ->
        (match u with Shift (_, _, _) -> g i
          | Scan (_, _) ->
            ((g i) + (nat_of_num (Bit0 (Bit1 (Bit1 (Bit1 One))))))
          | Gather (_, _) -> g i)
    | g, Binary (b, i, j) ->
        ((max ord_nat (g i) (g j)) +
          (match b with Join (_, _, _) -> 1
            | Wait_Scan (_, _, _) -> nat_of_num (Bit0 (Bit1 (Bit1 (Bit1 One))))
            | Gather_Join (_, _) -> 1));;

let rec natural_row (Home (x1, x2, x3, x4)) = x2;;

let rec other_row (Home (x1, x2, x3, x4)) = x3;;

let rec polarity (Home (x1, x2, x3, x4)) = x1;;

let rec row_of
  tb p s =
    (let h = home tb s in
      (if equal_boola p (polarity h) then natural_row h else other_row h));;

let rec shrink
  mode f m k top =
    (if equal_mode mode Soft then f Scale [m; k; top]
      else f If_Less [k; top; f Zero []; m]);;

let rec merge
  mode f x y =
    (let top = f Greater [snd x; snd y] in
      (f Add [shrink mode f (fst x) (snd x) top;
               shrink mode f (fst y) (snd y) top],
        top));;

let rec proper = function Whole -> true
                 | Steps (a, b) -> ((a : int) <= b)
                 | Steps_From a -> true
                 | Times (a, b) -> ((0.0 : float) <= a) && ((a : float) <= b)
                 | Times_From a -> ((0.0 : float) <= a);;

let rec offset = function At t -> t
                 | From t -> 0;;

let rec scales
  s gamma = Scales (((0.0 : float) < gamma), bit gamma, units s gamma);;

let rec move x0 t d = match x0, t, d with Future, t, d -> (t + d)
               | Past, t, d -> (let d' = t - d in if d' < 0 then 0 else d');;

let rec elapsed ta tau t d = Float.abs ((tau (move ta t d)) -. (tau t));;

let rec room
  x0 n t = match x0, n, t with
    Future, n, t -> (let d' = n - (Int.succ t) in if d' < 0 then 0 else d')
    | Past, n, t -> t;;

let rec beyond
  ta n tau t =
    ((elapsed ta tau t (room ta n t)) +.
      (match ta
        with Future ->
          ((tau (let d' = n - 1 in if d' < 0 then 0 else d')) -.
            (tau (let d' = n - (nat_of_num (Bit0 One)) in
                   if d' < 0 then 0 else d')))
        | Past ->
          ((tau (min ord_nat 1 (let d' = n - 1 in if d' < 0 then 0 else d'))) -.
            (tau 0))));;

let rec two_to
  j = (if ((j : int) = 0) then 1
        else (let w = two_to (let d' = j - 1 in if d' < 0 then 0 else d') in
               (w + w)));;

let rec version_at c k = ((k + k) + (if c then 1 else 0));;

let rec nodes_at c k = (let v = version_at c k in ((((v + v) + v) + v) + v));;

let rec try_at c k = Int.succ (Int.succ (Int.succ (Int.succ (nodes_at c k))));;

let rec lately
  c d p =
    (if ((d : int) = 0) then P_Const c
      else (if ((d : int) = 1) then p
             else looking_back c
                    (Up_To (let d' = d - 1 in if d' < 0 then 0 else d')) p));;

let rec width
  = function S_Load uu -> nat_of_num (Bit1 One)
    | S_Fixed -> nat_of_num (Bit0 One)
    | S_Margin -> nat_of_num (Bit1 (Bit0 One))
    | S_Bell -> nat_of_num (Bit1 (Bit1 One))
    | S_Choice (uv, a, b) -> (((nat_of_num (Bit1 One)) + (width a)) + (width b))
    | S_Merge (a, b) -> ((width a) + (width b))
    | S_Flip a -> width a
    | S_Settle a -> width a;;

let rec digits
  k = (if ((k : int) = 0) then 0 else Int.succ (digits (k lsr 1)));;

let rec housed
  h x1 = match h, x1 with h, Scalar x -> Scalar x
    | h, Along (p, t, d) -> Along ((Scratch, h p), t, d)
    | h, Origin p -> Origin (Scratch, h p)
    | h, Via (p, q, bound) -> Via ((Scratch, h p), (Scratch, h q), bound);;

let rec distinct _A = function [] -> true
                      | x :: xs -> not (member _A xs x) && distinct _A xs;;

let rec natural
  = function
    Leaf l ->
      (match l with Const c -> c | Gap (a, b) -> before a b
        | Bump (_, _) -> true | Test (_, _, _) -> true)
    | Unary (u, uu) ->
        (match u with Shift (_, c, _) -> c | Scan (_, c) -> c
          | Gather (c, _) -> c)
    | Binary (b, uv, uw) ->
        (match b with Join (_, c, _) -> c | Wait_Scan (_, c, _) -> not c
          | Gather_Join (c, _) -> c);;

let rec leaf_source
  p x1 = match p, x1 with p, Const c -> Fixed (Final (c, p))
    | p, Gap (a, b) -> Margin (p, a, b)
    | p, Bump (a, b) -> Bell (p, a, b)
    | p, Test (r, a, b) ->
        (match r
          with Lt -> Choose (Below (a, b), Final (true, p), Final (false, p))
          | Le -> Choose (Below (b, a), Final (false, p), Final (true, p))
          | Eq -> Choose (Same (a, b), Final (true, p), Final (false, p))
          | Ne -> Choose (Same (a, b), Final (false, p), Final (true, p)));;

let rec rule_of
  f r s p x4 = match f, r, s, p, x4 with
    f, r, s, p, Leaf l -> (Past, leaf_source p l)
    | f, r, s, p, Unary (u, i) ->
        (match u
          with Shift (t, c, d) ->
            (Past, There (Ahead (t, d), f p i, Fixed (Final (c, p))))
          | Scan (t, c) ->
            (t, Merge (There (Ahead (t, 1), r, Fixed (Final (c, p))),
                        Here (f p i)))
          | Gather (c, _) ->
            (Past, There (Picked s, f p i, Fixed (Final (c, p)))))
    | f, r, s, p, Binary (b, i, j) ->
        (match b
          with Join (t, c, d) ->
            (Past,
              (if ((d : int) = 0) then Merge (Here (f p i), Here (f p j))
                else Merge (There (Ahead (t, d), f p j,
                                    Choose
                                      (Reaches
 (t, (let d' = d - 1 in if d' < 0 then 0 else d')),
Final (c, p), Nothing)),
                             Here (f p i))))
          | Wait_Scan (t, c, z) ->
            (t, Merge (Flip (Merge
                              (Flip (There
                                      (Ahead (t, 1), r, Fixed (Final (z, p)))),
                                Here (f c i))),
                        Here (f p j)))
          | Gather_Join (_, _) ->
            (Past,
              Merge (There (Picked s, f p j, Fixed Nothing), Here (f p i))));;

let rec settle
  mode f x =
    (if equal_mode mode Soft
      then (let y = power_mass Soft f (f Log2 [fst x]) in
             (fst y, f Add [snd x; snd y]))
      else (f Onea [], snd x));;

let rec fits_at
  k x1 = match k, x1 with k, N_Constant c -> true
    | k, N_Compare (r, a, b) -> true
    | k, N_Fact (r, a, b) -> true
    | k, N_Last -> true
    | k, N_Not i -> ((i : int) < k)
    | k, N_Edge (c, i) -> ((i : int) < k)
    | k, N_Step (t, c, i) -> ((i : int) < k)
    | k, N_During (t, c, w, i) -> proper w && ((i : int) < k)
    | k, N_Link (c, i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Implies (i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Iff (i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Until (t, c, w, i, j) ->
        proper w && (((i : int) < k) && ((j : int) < k))
    | k, N_Unless (t, c, w, i, j) ->
        proper w && (((i : int) < k) && ((j : int) < k));;

let rec equal_scope x0 x1 = match x0, x1 with Every_Step, Every_Node -> false
                      | Every_Node, Every_Step -> false
                      | First_Step, Every_Node -> false
                      | Every_Node, First_Step -> false
                      | First_Step, Every_Step -> false
                      | Every_Step, First_Step -> false
                      | Every_Node, Every_Node -> true
                      | Every_Step, Every_Step -> true
                      | First_Step, First_Step -> true;;

let rec selector_of
  i = (match i with Leaf _ -> None | Unary (Shift (_, _, _), _) -> None
        | Unary (Scan (_, _), _) -> None | Unary (Gather (_, a), _) -> Some a
        | Binary (Join (_, _, _), _, _) -> None
        | Binary (Wait_Scan (_, _, _), _, _) -> None
        | Binary (Gather_Join (_, a), _, _) -> Some a);;

let rec selectors
  p = fold (fun (s, i) sels ->
             (match selector_of i with None -> sels
               | Some sel -> (s, sel) :: sels))
        p [];;

let rec args = function Leaf l -> []
               | Unary (u, i) -> [i]
               | Binary (b, i, j) -> [i; j];;

let rec instr_needs
  s i w =
    map (fun c ->
          (c, w || (match i with Leaf _ -> true | Unary (_, _) -> true
                     | Binary (Join (_, _, a), _, _) -> ((0 : int) < a)
                     | Binary (Wait_Scan (_, _, _), _, _) -> true
                     | Binary (Gather_Join (_, _), _, _) -> true)))
      (args i);;

let rec node_entry
  d tb c i = (let (a, b) = get (d, d) tb i in (if c then a else b));;

let rec hinge_tree
  a b = T2 (Join (Future, true, 0), T0 (Gap (a, b)), T0 (Const true));;

let rec fact_tree r a b = T0 (Test (r, a, b));;

let rec compare_tree
  st r a b =
    (match st
      with Hinged bumps ->
        (match r
          with Lt ->
            (if bumps
              then T2 (Join (Future, true, 0), hinge_tree a b, T0 (Bump (a, b)))
              else hinge_tree a b)
          | Le -> hinge_tree a b
          | Eq -> T2 (Join (Future, true, 0), hinge_tree a b, hinge_tree b a)
          | Ne -> T0 (Bump (a, b)))
      | Signed ->
        (match r with Lt -> T0 (Gap (a, b)) | Le -> T0 (Gap (a, b))
          | Eq -> T2 (Join (Future, true, 0), T0 (Gap (a, b)), T0 (Gap (b, a)))
          | Ne ->
            T2 (Join (Future, false, 0), T0 (Gap (b, a)), T0 (Gap (a, b))))
      | Exact -> fact_tree r a b);;

let rec lasting_tree
  t c w p =
    (if ((w : int) = 0) then Slot p
      else (if (w land 1 = 1)
             then Bind (lasting_tree t c (w lsr 1) p,
                         T2 (Join (t, c, Int.succ (w lsr 1)), Newer, Newer))
             else T2 (Join (t, c, 1), Slot p,
                       lasting_tree t c
                         (let d' = w - 1 in if d' < 0 then 0 else d') p)));;

let rec after_steps_tree
  t c z a p e =
    (if ((a : int) = 0) then e
      else T2 (Join (Future, c, 0),
                lasting_tree t c (let d' = a - 1 in if d' < 0 then 0 else d') p,
                T1 (Shift (t, z, a), e)));;

let rec blocks_tree
  t c s x3 = match t, c, s, x3 with
    t, c, s, [] ->
      T2 (Gather_Join (c, Selector (t, s, Overrun)), Older, T0 (Const c))
    | t, c, s, j :: js ->
        Bind (T2 (Gather_Join (c, Selector (t, s, Block j)), Older, Newer),
               Bind (T2 (Join (t, c, two_to j), Older, Older),
                      blocks_tree t c s js));;

let rec within_tree
  j t c s p =
    Bind (T1 (Gather (c, Selector (t, s, Head)), Slot p),
           Bind (Slot p, blocks_tree t c s (upt 0 j)));;

let rec first_tree t c a e = T1 (Gather (c, Selector (t, First a, Head)), e);;

let rec after_time_tree
  j t c z a p e =
    (if ((a : float) <= 0.0) then e
      else T2 (Join (Future, c, 0), within_tree j t c (Before a) p,
                first_tree t z a e));;

let rec equal_style x0 x1 = match x0, x1 with Signed, Exact -> false
                      | Exact, Signed -> false
                      | Hinged x1, Exact -> false
                      | Exact, Hinged x1 -> false
                      | Hinged x1, Signed -> false
                      | Signed, Hinged x1 -> false
                      | Hinged x1, Hinged y1 -> equal_boola x1 y1
                      | Exact, Exact -> true
                      | Signed, Signed -> true;;

let rec wait_tree
  st t c z p q =
    (if c || equal_style st Signed then T2 (Wait_Scan (t, c, z), Slot p, Slot q)
      else T2 (Wait_Scan (t, true, z), Slot q,
                T2 (Join (Future, true, 0), Slot p, Slot q)));;

let rec until_tree
  st j t c w p q =
    (let e = wait_tree st t c (not c) p q in
      (match w with Whole -> e
        | Steps (a, b) ->
          after_steps_tree t c (not c) a p
            (T2 (Join (Future, c, 0),
                  lasting_tree t (not c)
                    (let d' = b - a in if d' < 0 then 0 else d') q,
                  e))
        | Steps_From a -> after_steps_tree t c (not c) a p e
        | Times (a, b) ->
          T2 (Join (Future, c, 0), within_tree j t (not c) (Between (a, b)) q,
               after_time_tree j t c (not c) a p e)
        | Times_From a -> after_time_tree j t c (not c) a p e));;

let rec unless_tree
  st j t c w p q =
    (let e = wait_tree st t c c p q in
      (match w with Whole -> e
        | Steps (_, b) ->
          T2 (Join (Future, not c, 0), until_tree st j t c w p q,
               lasting_tree t c b p)
        | Steps_From a -> after_steps_tree t c c a p e
        | Times (_, b) ->
          T2 (Join (Future, not c, 0), until_tree st j t c w p q,
               within_tree j t c (Between (0.0, b)) p)
        | Times_From a -> after_time_tree j t c c a p e));;

let rec shift_tree
  t c d e = (if ((d : int) = 0) then e else T1 (Shift (t, c, d), e));;

let rec during_tree
  j t c x3 p = match j, t, c, x3, p with
    j, t, c, Whole, p -> T1 (Scan (t, c), Slot p)
    | j, t, c, Steps (a, b), p ->
        shift_tree t c a
          (lasting_tree t c (let d' = b - a in if d' < 0 then 0 else d') p)
    | j, t, c, Steps_From a, p -> shift_tree t c a (T1 (Scan (t, c), Slot p))
    | j, t, c, Times (a, b), p -> within_tree j t c (Between (a, b)) p
    | j, t, c, Times_From a, p -> first_tree t c a (T1 (Scan (t, c), Slot p));;

let rec node_tree
  st j f c x4 = match st, j, f, c, x4 with
    st, j, f, c, N_Constant k -> T0 (Const (equal_boola k c))
    | st, j, f, c, N_Compare (r, a, b) ->
        (if c then compare_tree st r a b else denial (compare_tree st) r a b)
    | st, j, f, c, N_Fact (r, a, b) ->
        (if c then fact_tree r a b else denial fact_tree r a b)
    | st, j, f, c, N_Last -> T1 (Shift (Future, c, 1), T0 (Const (not c)))
    | st, j, f, c, N_Not i -> Slot (f (not c) i)
    | st, j, f, c, N_Edge (k, i) ->
        T2 (Join (Future, c, 0), Slot (f (equal_boola k c) i),
             T1 (Shift (Past, c, 1), Slot (f (not (equal_boola k c)) i)))
    | st, j, f, c, N_Step (t, k, i) ->
        T1 (Shift (t, equal_boola k c, 1), Slot (f c i))
    | st, j, f, c, N_During (t, k, w, i) ->
        during_tree j t (equal_boola k c) w (f c i)
    | st, ja, f, c, N_Link (k, i, j) ->
        T2 (Join (Future, equal_boola k c, 0), Slot (f c i), Slot (f c j))
    | st, ja, f, c, N_Implies (i, j) ->
        T2 (Join (Future, not c, 0), Slot (f (not c) i), Slot (f c j))
    | st, ja, f, c, N_Iff (i, j) ->
        T2 (Join (Future, c, 0),
             T2 (Join (Future, not c, 0), Slot (f (not c) i), Slot (f c j)),
             T2 (Join (Future, not c, 0), Slot (f (not c) j), Slot (f c i)))
    | st, ja, f, c, N_Until (t, k, w, i, j) ->
        until_tree st ja t (equal_boola k c) w (f c i) (f c j)
    | st, ja, f, c, N_Unless (t, k, w, i, j) ->
        unless_tree st ja t (equal_boola k c) w (f c i) (f c j);;

let rec assemble_node
  st j node (k, (tb, (roots, code))) =
    (let (plain, codea) =
       emit 0 0 (node_tree st j (node_entry 0 tb) true node) code in
     let (negated, codeb) =
       emit 0 0 (node_tree st j (node_entry 0 tb) false node) codea in
      (Int.succ k, (put tb k (plain, negated), (plain :: roots, codeb))));;

let rec assemble
  st j ns = fold (assemble_node st j) ns (0, (Empty, ([], (0, []))));;

let rec demand
  c wanted = put wanted (fst c) (snd c || get false wanted (fst c));;

let rec schedule
  forced needs x2 k wanted rest = match forced, needs, x2, k, wanted, rest with
    forced, needs, [], k, wanted, rest -> rest
    | forced, needs, i :: p, k, wanted, rest ->
        (match entry wanted (let d' = k - 1 in if d' < 0 then 0 else d')
          with None ->
            schedule forced needs p (let d' = k - 1 in if d' < 0 then 0 else d')
              wanted rest
          | Some v ->
            (let w = v || forced (let d' = k - 1 in if d' < 0 then 0 else d') i
               in
              schedule forced needs p
                (let d' = k - 1 in if d' < 0 then 0 else d')
                (fold demand
                  (needs (let d' = k - 1 in if d' < 0 then 0 else d') i w)
                  wanted)
                (((let d' = k - 1 in if d' < 0 then 0 else d'), (i, w)) ::
                  rest)));;

let rec plan_for
  forced needs p k results =
    rev (schedule forced needs p k (fold demand results Empty) []);;

let rec plan_nodes
  every st j ns =
    (let (k, (tb, (roots, (m, p)))) = assemble st j ns in
     let outs =
       (if every then rev roots
         else [node_entry 0 tb true
                 (let d' = k - 1 in if d' < 0 then 0 else d')])
       in
      (plan_for (fun _ _ -> false) instr_needs p m
         (fold (fun s -> (fun a -> (s, false) :: a)) outs []),
        outs));;

let rec unflagged
  q = rev (fold (fun (s, (i, _)) -> (fun a -> (s, i) :: a)) q []);;

let rec translate
  every st j ns = (let (q, a) = plan_nodes every st j ns in (unflagged q, a));;

let rec rows_needed
  r rule w = maps (need (w || recursive r rule)) (others r rule);;

let rec bits (Home (x1, x2, x3, x4)) = x4;;

let rec lower_one
  (s, i) (k, (tb, rs)) =
    (let p = natural i in
     let g = growth (fun c -> bits (home tb c)) i in
     let first = rule_of (row_of tb) k s p i in
      (if (((nat_of_num
              (Bit0 (Bit0 (Bit0 (Bit1 (Bit0 (Bit0 (Bit1 One)))))))) : int)
            < g)
        then (Int.succ (Int.succ (Int.succ k)),
               (put tb s (Home (p, Int.succ k, Int.succ (Int.succ k), 1)),
                 (Past, Flip (Here (Int.succ k))) ::
                   (Past, Settle (Here k)) :: first :: rs))
        else (Int.succ (Int.succ k),
               (put tb s (Home (p, k, Int.succ k, g)),
                 (if links i then (Past, Flip (Here k))
                   else rule_of (row_of tb) (Int.succ k) s (not p) i) ::
                   first :: rs))));;

let rec lower_all p = foldr lower_one p (0, (Empty, []));;

let rec map_long f xs = foldr (fun x -> (fun a -> f x :: a)) xs [];;

let rec all_steps r rule = recursive r rule && is_none (total_of r rule);;

let rec prepare
  scope st levels ns =
    (let (p, outs) = translate (equal_scope scope Every_Node) st levels ns in
     let (k, (tb, rs)) = lower_all p in
     let asks =
       map_long
         (fun s ->
           (natural_row (home tb s), not (equal_scope scope First_Step)))
         outs
       in
     let rsa = fuse (readers (plan_for all_steps rows_needed rs k asks) asks) rs
       in
      Program
        (levels, selectors p,
          map_long job_of (plan_for all_steps rows_needed rsa k asks),
          map_long (fun s -> (natural_row (home tb s), polarity (home tb s)))
            outs));;

let rec sure c = (if c then R_Known Highest else R_Known Lowest);;

let rec table_of
  xs = snd (fold (fun x (i, tb) -> (Int.succ i, put tb i x)) xs (0, Empty));;

let rec writes k = map (fun (a, (i, _)) -> (a, i)) k;;

let rec built x s = Some (x, s);;

let deepest_diagram : int
  = nat_of_num
      (Bit0 (Bit0 (Bit1 (Bit0 (Bit0 (Bit0 (Bit1
    (Bit1 (Bit1 (Bit0 (Bit0 One)))))))))));;

let rec tag_of = function Verdict b -> (if b then 1 else 0)
                 | Fork (k, v, c, low, high) -> k;;

let rec variable_rank
  = function V_Letter j -> (0, (0, j))
    | V_Place -> (1, (0, 0))
    | V_Age -> (1, (0, 1))
    | V_Soon (t, q) ->
        ((if equal_tensea t Past then nat_of_num (Bit0 One)
           else nat_of_num (Bit1 One)),
          (tag_of q, 0))
    | V_Until (t, p, q) ->
        ((if equal_tensea t Past then nat_of_num (Bit0 One)
           else nat_of_num (Bit1 One)),
          (tag_of q, Int.succ (tag_of p)));;

let rec asked_before
  u c v e =
    (let (g, (i, k)) = variable_rank u in
     let (h, (j, l)) = variable_rank v in
      (if not ((g : int) = h) then ((g : int) < h)
        else (if not ((i : int) = j) then ((j : int) < i)
               else (if not ((k : int) = l) then ((k : int) < l)
                      else ((c : int) < e)))));;

let rec first_question
  x0 z = match x0, z with Verdict b, z -> z
    | Fork (k, v, c, low, high), z ->
        (if asked_before v c (fst z) (snd z) then (v, c) else z);;

let rec work_done (Workshop (x1, x2, x3, x4)) = x2;;

let rec work_cap (Workshop (x1, x2, x3, x4)) = x1;;

let rec noted_of (Workshop (x1, x2, x3, x4)) = x4;;

let rec memo_of (Workshop (x1, x2, x3, x4)) = x3;;

let rec spend_work
  k s = (if ((((work_done s) + k) : int) <= (work_cap s))
          then Some ((), Workshop
                           (work_cap s, ((work_done s) + k), memo_of s,
                             noted_of s))
          else None);;

let rec equal_rewrite_mode
  x0 x1 = match x0, x1 with This_Step, Step_Before (x21, x22) -> false
    | Step_Before (x21, x22), This_Step -> false
    | Step_Before (x21, x22), Step_Before (y21, y22) ->
        ((x21 : int) = y21) && equal_option equal_nat x22 y22
    | This_Step, This_Step -> true;;

let rec equal_memo_key
  x0 x1 = match x0, x1 with M_Adjacent x3, M_Rewrite (x41, x42, x43) -> false
    | M_Rewrite (x41, x42, x43), M_Adjacent x3 -> false
    | M_Ite (x21, x22, x23), M_Rewrite (x41, x42, x43) -> false
    | M_Rewrite (x41, x42, x43), M_Ite (x21, x22, x23) -> false
    | M_Ite (x21, x22, x23), M_Adjacent x3 -> false
    | M_Adjacent x3, M_Ite (x21, x22, x23) -> false
    | M_Fork (x11, x12, x13, x14), M_Rewrite (x41, x42, x43) -> false
    | M_Rewrite (x41, x42, x43), M_Fork (x11, x12, x13, x14) -> false
    | M_Fork (x11, x12, x13, x14), M_Adjacent x3 -> false
    | M_Adjacent x3, M_Fork (x11, x12, x13, x14) -> false
    | M_Fork (x11, x12, x13, x14), M_Ite (x21, x22, x23) -> false
    | M_Ite (x21, x22, x23), M_Fork (x11, x12, x13, x14) -> false
    | M_Rewrite (x41, x42, x43), M_Rewrite (y41, y42, y43) ->
        equal_rewrite_mode x41 y41 &&
          ((Stdlib.compare x42 y42 = 0) && (Stdlib.compare x43 y43 = 0))
    | M_Adjacent x3, M_Adjacent y3 -> equal_variablea x3 y3
    | M_Ite (x21, x22, x23), M_Ite (y21, y22, y23) ->
        (Stdlib.compare x21 y21 = 0) &&
          ((Stdlib.compare x22 y22 = 0) && (Stdlib.compare x23 y23 = 0))
    | M_Fork (x11, x12, x13, x14), M_Fork (y11, y12, y13, y14) ->
        equal_variablea x11 y11 &&
          (((x12 : int) = y12) &&
            ((Stdlib.compare x13 y13 = 0) && (Stdlib.compare x14 y14 = 0)));;

let rec memo_find
  x0 h key = match x0, h, key with No_Memo, h, key -> None
    | Memo (g, e, a, b, c, d), h, key ->
        (let rest = ((h lsr 1) lsr 1) in
          (if ((g : int) = h) && equal_memo_key (fst e) key then Some (snd e)
            else (if (h land 1 = 1)
                   then (if ((h lsr 1) land 1 = 1) then memo_find a rest key
                          else memo_find b rest key)
                   else (if ((h lsr 1) land 1 = 1) then memo_find c rest key
                          else memo_find d rest key))));;

let rec memo_add
  x0 h newa = match x0, h, newa with
    No_Memo, h, newa -> Memo (h, newa, No_Memo, No_Memo, No_Memo, No_Memo)
    | Memo (g, e, a, b, c, d), h, newa ->
        (let rest = ((h lsr 1) lsr 1) in
          (if (h land 1 = 1)
            then (if ((h lsr 1) land 1 = 1)
                   then Memo (g, e, memo_add a rest newa, b, c, d)
                   else Memo (g, e, a, memo_add b rest newa, c, d))
            else (if ((h lsr 1) land 1 = 1)
                   then Memo (g, e, a, b, memo_add c rest newa, d)
                   else Memo (g, e, a, b, c, memo_add d rest newa))));;

let rec hash_mix a b = (let b2 = (b + b) in
                        let b4 = (b2 + b2) in
                        let b8 = (b4 + b4) in
                        let b16 = (b8 + b8) in
                         ((((a + b) + b4) + b16) + b16));;

let rec variable_hash
  v = (let (g, (i, k)) = variable_rank v in hash_mix g (hash_mix k i));;

let rec key_hash
  = function
    M_Fork (v, c, low, high) ->
      hash_mix (c + (variable_hash v)) (hash_mix (tag_of low) (tag_of high))
    | M_Ite (f, g, h) -> hash_mix (tag_of f) (hash_mix (tag_of g) (tag_of h))
    | M_Adjacent v -> variable_hash v
    | M_Rewrite (This_Step, m, d) -> hash_mix (tag_of d) (tag_of m)
    | M_Rewrite (Step_Before (i, a), m, d) ->
        hash_mix (match a with None -> 1 | Some c -> c)
          (hash_mix i (hash_mix (tag_of d) (tag_of m)));;

let rec and_then m f s = (match m s with None -> None | Some (a, b) -> f a b);;

let rec memoised
  key m s =
    (let h = key_hash key in
      (match memo_find (memo_of s) h key
        with None ->
          (match and_then (spend_work 1) m s with None -> None
            | Some (d, sa) ->
              Some (d, Workshop
                         (work_cap sa, work_done sa,
                           memo_add (memo_of sa) h (key, d), noted_of sa)))
        | Some d -> Some (d, s)));;

let rec cofactor
  b v c d =
    (match d with Verdict _ -> d
      | Fork (_, u, e, low, high) ->
        (if not (equal_variablea u v) then d
          else (if b && ((c : int) <= e) then low
                 else (if not b && ((e : int) <= c) then high else d))));;

let rec give_up s = None;;

let rec new_tag s = Some (Int.succ (work_done s), s);;

let rec absorbs
  v c low x3 = match v, c, low, x3 with
    v, c, low, Fork (k, u, e, l, h) ->
      (Stdlib.compare l low = 0) && (equal_variablea u v && ((c : int) <= e))
    | v, c, low, Verdict b -> false;;

let rec d_fork
  v c low high =
    (if ((c : int) = 0) ||
          ((Stdlib.compare low high = 0) || absorbs v c low high)
      then built high
      else memoised (M_Fork (v, c, low, high))
             (fun _ ->
               and_then new_tag (fun k -> built (Fork (k, v, c, low, high)))));;

let rec ite_within
  depth f g h =
    (match f with Verdict b -> built (if b then g else h)
      | Fork (_, u, e, _, _) ->
        (if (Stdlib.compare g h = 0) then built g
          else (if (Stdlib.compare g (Verdict true) = 0) &&
                     (Stdlib.compare h (Verdict false) = 0)
                 then built f
                 else (if ((depth : int) = 0) then give_up
                        else memoised (M_Ite (f, g, h))
                               (fun _ ->
                                 (let z =
                                    first_question h (first_question g (u, e))
                                    in
                                  let v = fst z in
                                  let c = snd z in
                                   and_then
                                     (ite_within
                                       (let d' = depth - 1 in
 if d' < 0 then 0 else d')
                                       (cofactor true v c f)
                                       (cofactor true v c g)
                                       (cofactor true v c h))
                                     (fun low ->
                                       and_then
 (ite_within (let d' = depth - 1 in if d' < 0 then 0 else d')
   (cofactor false v c f) (cofactor false v c g) (cofactor false v c h))
 (d_fork v c low))))))));;

let rec d_ite f g h = ite_within deepest_diagram f g h;;

let rec d_not f = d_ite f (Verdict false) (Verdict true);;

let rec constantly c x1 = match c, x1 with c, P_Const e -> equal_boola e c
                     | c, P_Atom v -> false
                     | c, P_Ages (v, va, vb) -> false
                     | c, P_End v -> false
                     | c, P_Link (v, va, vb) -> false
                     | c, P_Wait (v, va, vb, vc, vd, ve) -> false
                     | c, P_Window (v, va, vb, vc, vd) -> false;;

let rec initially
  c x1 = match c, x1 with
    c, P_Ages (e, i, j) ->
      equal_boola e c && (((i : int) = 0) && ((0 : int) < j))
    | c, P_Const v -> constantly c (P_Const v)
    | c, P_Atom v -> constantly c (P_Atom v)
    | c, P_End v -> constantly c (P_End v)
    | c, P_Link (v, va, vb) -> constantly c (P_Link (v, va, vb))
    | c, P_Wait (v, va, vb, vc, vd, ve) ->
        constantly c (P_Wait (v, va, vb, vc, vd, ve))
    | c, P_Window (v, va, vb, vc, vd) ->
        constantly c (P_Window (v, va, vb, vc, vd));;

let rec cleared
  c a q =
    (if constantly c a || constantly c q then a
      else (if constantly (not c) q && initially (not c) a then P_Const (not c)
             else P_Wait (0, Past, not c, c, q, a)));;

let rec link_plan
  c x1 q = match c, x1, q with
    c, P_Const e, q -> (if equal_boola e c then q else P_Const e)
    | c, P_Atom v, P_Const e ->
        (if equal_boola e c then P_Atom v else P_Const e)
    | c, P_Ages (v, va, vb), P_Const e ->
        (if equal_boola e c then P_Ages (v, va, vb) else P_Const e)
    | c, P_End v, P_Const e -> (if equal_boola e c then P_End v else P_Const e)
    | c, P_Link (v, va, vb), P_Const e ->
        (if equal_boola e c then P_Link (v, va, vb) else P_Const e)
    | c, P_Wait (v, va, vb, vc, vd, ve), P_Const e ->
        (if equal_boola e c then P_Wait (v, va, vb, vc, vd, ve) else P_Const e)
    | c, P_Window (v, va, vb, vc, vd), P_Const e ->
        (if equal_boola e c then P_Window (v, va, vb, vc, vd) else P_Const e)
    | c, P_Atom v, P_Atom va -> P_Link (c, P_Atom v, P_Atom va)
    | c, P_Atom v, P_Ages (va, vb, vc) ->
        P_Link (c, P_Atom v, P_Ages (va, vb, vc))
    | c, P_Atom v, P_End va -> P_Link (c, P_Atom v, P_End va)
    | c, P_Atom v, P_Link (va, vb, vc) ->
        P_Link (c, P_Atom v, P_Link (va, vb, vc))
    | c, P_Atom v, P_Wait (va, vb, vc, vd, ve, vf) ->
        P_Link (c, P_Atom v, P_Wait (va, vb, vc, vd, ve, vf))
    | c, P_Atom v, P_Window (va, vb, vc, vd, ve) ->
        P_Link (c, P_Atom v, P_Window (va, vb, vc, vd, ve))
    | c, P_Ages (v, va, vb), P_Atom vc ->
        P_Link (c, P_Ages (v, va, vb), P_Atom vc)
    | c, P_Ages (v, va, vb), P_Ages (vc, vd, ve) ->
        P_Link (c, P_Ages (v, va, vb), P_Ages (vc, vd, ve))
    | c, P_Ages (v, va, vb), P_End vc ->
        P_Link (c, P_Ages (v, va, vb), P_End vc)
    | c, P_Ages (v, va, vb), P_Link (vc, vd, ve) ->
        P_Link (c, P_Ages (v, va, vb), P_Link (vc, vd, ve))
    | c, P_Ages (v, va, vb), P_Wait (vc, vd, ve, vf, vg, vh) ->
        P_Link (c, P_Ages (v, va, vb), P_Wait (vc, vd, ve, vf, vg, vh))
    | c, P_Ages (v, va, vb), P_Window (vc, vd, ve, vf, vg) ->
        P_Link (c, P_Ages (v, va, vb), P_Window (vc, vd, ve, vf, vg))
    | c, P_End v, P_Atom va -> P_Link (c, P_End v, P_Atom va)
    | c, P_End v, P_Ages (va, vb, vc) ->
        P_Link (c, P_End v, P_Ages (va, vb, vc))
    | c, P_End v, P_End va -> P_Link (c, P_End v, P_End va)
    | c, P_End v, P_Link (va, vb, vc) ->
        P_Link (c, P_End v, P_Link (va, vb, vc))
    | c, P_End v, P_Wait (va, vb, vc, vd, ve, vf) ->
        P_Link (c, P_End v, P_Wait (va, vb, vc, vd, ve, vf))
    | c, P_End v, P_Window (va, vb, vc, vd, ve) ->
        P_Link (c, P_End v, P_Window (va, vb, vc, vd, ve))
    | c, P_Link (v, va, vb), P_Atom vc ->
        P_Link (c, P_Link (v, va, vb), P_Atom vc)
    | c, P_Link (v, va, vb), P_Ages (vc, vd, ve) ->
        P_Link (c, P_Link (v, va, vb), P_Ages (vc, vd, ve))
    | c, P_Link (v, va, vb), P_End vc ->
        P_Link (c, P_Link (v, va, vb), P_End vc)
    | c, P_Link (v, va, vb), P_Link (vc, vd, ve) ->
        P_Link (c, P_Link (v, va, vb), P_Link (vc, vd, ve))
    | c, P_Link (v, va, vb), P_Wait (vc, vd, ve, vf, vg, vh) ->
        P_Link (c, P_Link (v, va, vb), P_Wait (vc, vd, ve, vf, vg, vh))
    | c, P_Link (v, va, vb), P_Window (vc, vd, ve, vf, vg) ->
        P_Link (c, P_Link (v, va, vb), P_Window (vc, vd, ve, vf, vg))
    | c, P_Wait (v, va, vb, vc, vd, ve), P_Atom vf ->
        P_Link (c, P_Wait (v, va, vb, vc, vd, ve), P_Atom vf)
    | c, P_Wait (v, va, vb, vc, vd, ve), P_Ages (vf, vg, vh) ->
        P_Link (c, P_Wait (v, va, vb, vc, vd, ve), P_Ages (vf, vg, vh))
    | c, P_Wait (v, va, vb, vc, vd, ve), P_End vf ->
        P_Link (c, P_Wait (v, va, vb, vc, vd, ve), P_End vf)
    | c, P_Wait (v, va, vb, vc, vd, ve), P_Link (vf, vg, vh) ->
        P_Link (c, P_Wait (v, va, vb, vc, vd, ve), P_Link (vf, vg, vh))
    | c, P_Wait (v, va, vb, vc, vd, ve), P_Wait (vf, vg, vh, vi, vj, vk) ->
        P_Link
          (c, P_Wait (v, va, vb, vc, vd, ve), P_Wait (vf, vg, vh, vi, vj, vk))
    | c, P_Wait (v, va, vb, vc, vd, ve), P_Window (vf, vg, vh, vi, vj) ->
        P_Link
          (c, P_Wait (v, va, vb, vc, vd, ve), P_Window (vf, vg, vh, vi, vj))
    | c, P_Window (v, va, vb, vc, vd), P_Atom ve ->
        P_Link (c, P_Window (v, va, vb, vc, vd), P_Atom ve)
    | c, P_Window (v, va, vb, vc, vd), P_Ages (ve, vf, vg) ->
        P_Link (c, P_Window (v, va, vb, vc, vd), P_Ages (ve, vf, vg))
    | c, P_Window (v, va, vb, vc, vd), P_End ve ->
        P_Link (c, P_Window (v, va, vb, vc, vd), P_End ve)
    | c, P_Window (v, va, vb, vc, vd), P_Link (ve, vf, vg) ->
        P_Link (c, P_Window (v, va, vb, vc, vd), P_Link (ve, vf, vg))
    | c, P_Window (v, va, vb, vc, vd), P_Wait (ve, vf, vg, vh, vi, vj) ->
        P_Link
          (c, P_Window (v, va, vb, vc, vd), P_Wait (ve, vf, vg, vh, vi, vj))
    | c, P_Window (v, va, vb, vc, vd), P_Window (ve, vf, vg, vh, vi) ->
        P_Link
          (c, P_Window (v, va, vb, vc, vd), P_Window (ve, vf, vg, vh, vi));;

let rec put_off c d a q = link_plan (not c) (ago c d a) (lately (not c) d q);;

let rec per_gamma (Units (x1, x2, x3, x4)) = x1;;

let rec curvature (Units (x1, x2, x3, x4)) = x3;;

let rec numbers (Units (x1, x2, x3, x4)) = x4;;

let rec fixed_arguments
  u z = [Scalar (fst (numbers u z)); Scalar (snd (numbers u z))];;

let rec operand_at
  store x1 = match store, x1 with
    store, Signal j -> Along ((store, j), Future, 0)
    | store, Number c -> Scalar (Finite c);;

let rec test_arguments
  n x1 = match n, x1 with
    n, Reaches (t, d) ->
      (match t
        with Future ->
          [Scalar (Finite 1.0); Origin (Length, 0);
            Scalar (Finite (Float.of_int (min ord_nat d n)))]
        | Past ->
          [Scalar (Finite (Float.neg 1.0)); Scalar (Finite 1.0);
            Scalar (Finite (Float.of_int (min ord_nat d n)))])
    | n, Below (a, b) ->
        [operand_at Signals a; operand_at Signals b; Scalar (Finite 0.0)]
    | n, Same (a, b) ->
        [operand_at Signals a; operand_at Signals b; Scalar (Finite 0.0)];;

let rec site_arguments
  n x1 = match n, x1 with n, Ahead (t, d) -> test_arguments n (Reaches (t, d))
    | n, Picked i ->
        [Scalar (Finite (Float.neg 1.0)); Along ((Indices, i), Future, 0);
          Scalar (Finite 0.0)];;

let rec leaf_arguments
  u p a b =
    [operand_at Signals a; operand_at Signals b; operand_at Gradients a;
      operand_at Gradients b; Scalar (Finite (factor u p))];;

let rec row_arguments
  n r s =
    [cell_at n (Mantissas, r) s; cell_at n (Exponents, r) s;
      cell_at n (Adjoints, r) s];;

let rec arguments
  u n x2 = match u, n, x2 with u, n, Here r -> row_arguments n r None
    | u, n, There (s, r, e) ->
        site_arguments n s @ row_arguments n r (Some s) @ arguments u n e
    | u, n, Fixed z -> fixed_arguments u z
    | u, n, Choose (q, y, z) ->
        test_arguments n q @ fixed_arguments u y @ fixed_arguments u z
    | u, n, Margin (p, a, b) -> leaf_arguments u p a b
    | u, n, Bell (p, a, b) ->
        leaf_arguments u p a b @
          [Scalar (Finite (per_gamma u)); Scalar (Finite (curvature u))]
    | u, n, Merge (a, b) -> arguments u n a @ arguments u n b
    | u, n, Flip a -> arguments u n a
    | u, n, Settle a -> arguments u n a;;

let rec is_number
  p = (match p with Of_Row (_, _) -> false | Of_Operand (Signal _) -> false
        | Of_Operand (Number _) -> true);;

let rec assign
  mode access x =
    (access, (1, snd x)) ::
      (if equal_mode mode Plain then [] else [(access, (0, fst x))]);;

let rec choice
  x0 i a b = match x0, i, a, b with
    Fits, i, a, b ->
      Op (If_Less,
           [Op (Mul, [Get (Still, i); Now]);
             Op (Sub, [Get (Still, (i + 1));
                        Get (Still, (i + (nat_of_num (Bit0 One))))]);
             a; b])
    | Less, i, a, b ->
        Op (If_Less, [Get (Moving, i); Get (Moving, (i + 1)); a; b])
    | Equal, i, a, b ->
        Op (If_Equal, [Get (Moving, i); Get (Moving, (i + 1)); a; b]);;

let rec inside
  a b = Op (If_Less, [Now; Get (Still, nat_of_num (Bit1 One)); a; b]);;

let rec recall
  kept x1 = match kept, x1 with kept, Get (a, i) -> Get (a, i)
    | kept, Now -> Now
    | kept, Op (f, es) ->
        (match find (fun k -> equal_expra (snd k) (Op (f, es))) kept
          with None -> Op (f, map (recall kept) es)
          | Some k -> Get (Moving, fst k));;

let rec grade_of
  mode f h z x_z x =
    (if equal_mode mode Soft
      then f If_Equal
             [snd x; snd x_z;
               f Add [z; f Mul [h; f Log2 [f Div [fst x; fst x_z]]]];
               f Mul [h; f Add [snd x; f Log2 [fst x]]]]
      else snd x);;

let rec report
  mode =
    [(Moving,
       (nat_of_num (Bit0 (Bit1 One)),
         asked (Op (Add, [Op (Mul, [Get (Still,
  nat_of_num (Bit0 (Bit0 (Bit0 One))));
                                     grade_of mode (fun a b -> Op (a, b))
                                       (Get
 (Still, nat_of_num (Bit1 (Bit0 (Bit0 One)))))
                                       (Get
 (Still, nat_of_num (Bit0 (Bit1 (Bit0 One)))))
                                       (Get
  (Still, nat_of_num (Bit1 (Bit1 (Bit0 One)))),
 Get (Still, nat_of_num (Bit0 (Bit0 (Bit1 One)))))
                                       (Get (Moving, 0), Get (Moving, 1))]);
                           Op (Zero, [])]))
           (Get (Still, nat_of_num (Bit1 (Bit1 One))))))];;

let rec equal_law
  x0 x1 = match x0, x1 with All_Probabilities, All_Logits -> false
    | All_Logits, All_Probabilities -> false
    | One_Logit, All_Logits -> false
    | All_Logits, One_Logit -> false
    | One_Logit, All_Probabilities -> false
    | All_Probabilities, One_Logit -> false
    | One_Probability, All_Logits -> false
    | All_Logits, One_Probability -> false
    | One_Probability, All_Probabilities -> false
    | All_Probabilities, One_Probability -> false
    | One_Probability, One_Logit -> false
    | One_Logit, One_Probability -> false
    | Known_Value, All_Logits -> false
    | All_Logits, Known_Value -> false
    | Known_Value, All_Probabilities -> false
    | All_Probabilities, Known_Value -> false
    | Known_Value, One_Logit -> false
    | One_Logit, Known_Value -> false
    | Known_Value, One_Probability -> false
    | One_Probability, Known_Value -> false
    | All_Logits, All_Logits -> true
    | All_Probabilities, All_Probabilities -> true
    | One_Logit, One_Logit -> true
    | One_Probability, One_Probability -> true
    | Known_Value, Known_Value -> true;;

let rec is_binary
  l = not (equal_law l All_Probabilities) && not (equal_law l All_Logits);;

let rec element
  x0 i = match x0, i with [], i -> None
    | x :: xs, i ->
        (if ((i : int) = 0) then Some x
          else element xs (let d' = i - 1 in if d' < 0 then 0 else d'));;

let rec homes (Allocation (x1, x2, x3, x4)) = x1;;

let rec home_of a p = get 0 (homes a) (key p);;

let rec slot_count (Allocation (x1, x2, x3, x4)) = x3;;

let rec emitted (Allocation (x1, x2, x3, x4)) = x4;;

let rec map_option f x1 = match f, x1 with f, None -> None
                     | f, Some x2 -> Some (f x2);;

let rec call_uses (Bound_Call (x1, x2, x3, x4)) = x2;;

let rec places_of = function Scalar x -> []
                    | Along (p, t, d) -> [p]
                    | Origin p -> [p]
                    | Via (p, q, bound) -> [p; q];;

let rec spare (Allocation (x1, x2, x3, x4)) = x2;;

let rec size_class cells p = digits (get 0 cells (key p));;

let rec close_row
  wanted cells p a =
    (let c = size_class cells p in
     let s = home_of a p in
      Allocation
        (homes a, put (spare a) c (s :: get [] (spare a) c), slot_count a,
          (if wanted p then Deliver (p, s) :: emitted a else emitted a)));;

let rec open_row
  filled cells p a =
    (if not (is_none (entry (homes a) (key p))) then a
      else (let c = size_class cells p in
            let (s, (sparea, count)) =
              (match get [] (spare a) c
                with [] -> (slot_count a, (spare a, Int.succ (slot_count a)))
                | s :: rest -> (s, (put (spare a) c rest, slot_count a)))
              in
             Allocation
               (put (homes a) (key p) s, sparea, count,
                 (if filled p then Fill (p, s) :: emitted a else emitted a))));;

let rec kernel_number (Bound_Call (x1, x2, x3, x4)) = x1;;

let rec call_count (Bound_Call (x1, x2, x3, x4)) = x3;;

let rec call_down (Bound_Call (x1, x2, x3, x4)) = x4;;

let rec written_rows
  us = concat
         (maps (fun a ->
                 (match a with (_, (aa, true)) -> [take 1 (places_of aa)]
                   | (_, (_, false)) -> []))
           us);;

let rec independent
  us = (let ws = written_rows us in
         list_all
           (fun a ->
             (match a with (_, (Scalar _, _)) -> true
               | (_, (Along (p, _, d), _)) ->
                 ((d : int) = 0) ||
                   not (member (equal_prod equal_store equal_nat) ws p)
               | (_, (Origin p, _)) ->
                 not (member (equal_prod equal_store equal_nat) ws p)
               | (_, (Via (p, _, _), _)) ->
                 not (member (equal_prod equal_store equal_nat) ws p)))
           us);;

let rec emit_run
  b a = (let us = call_uses b in
          Allocation
            (homes a, spare a, slot_count a,
              maps (fun p ->
                     (if equal_storea (fst p) Signals
                       then [Inspect (p, home_of a p)] else []))
                (written_rows us) @
                Run (kernel_number b,
                      map (fun (_, (aa, _)) -> housed (home_of a) aa) us,
                      call_count b, call_down b, independent us) ::
                  emitted a));;

let rec place_call
  filled wanted cells (b, lasts) a =
    fold (close_row wanted cells) lasts
      (emit_run b
        (fold (fun (_, (aa, _)) -> fold (open_row filled cells) (places_of aa))
          (call_uses b) a));;

let rec operands (Call (x1, x2, x3, x4, x5)) = x3;;

let rec downward (Call (x1, x2, x3, x4, x5)) = x5;;

let rec repeats (Call (x1, x2, x3, x4, x5)) = x4;;

let rec membera (Call (x1, x2, x3, x4, x5)) = x2;;

let rec family (Call (x1, x2, x3, x4, x5)) = x1;;

let rec bind_call
  dir c =
    (match bind (element dir (family c)) (fun ks -> element ks (membera c))
      with None -> None
      | Some (k, us) ->
        Some (Bound_Call
               (k, map (fun (a, (i, w)) -> (a, (nth (operands c) i, w))) us,
                 repeats c, downward c)));;

let rec note_row
  (p, cells) (later, lasts) =
    (let i = key p in
      (match entry later i with None -> (put later i cells, p :: lasts)
        | Some known ->
          ((if ((known : int) < cells) then put later i cells else later),
            lasts)));;

let rec gen_length
  n x1 = match n, x1 with n, x :: xs -> gen_length (Int.succ n) xs
    | n, [] -> n;;

let rec size_list x = gen_length 0 x;;

let rec accessible
  = function (acc, (Scalar uu, w)) -> not w && not (equal_accessa acc Indexed)
    | (acc, (Along (uv, uw, ux), w)) -> equal_accessa acc Moving
    | (acc, (Origin uy, w)) ->
        equal_accessa acc Still || equal_accessa acc Moving && not w
    | (acc, (Via (uz, va, vb), w)) -> equal_accessa acc Indexed;;

let rec loopable
  us = list_all accessible us &&
         (let ws = written_rows us in
           list_all
             (fun a ->
               (match a with (_, (Scalar _, _)) -> true
                 | (_, (Along (_, _, _), _)) -> true
                 | (_, (Origin p, _)) ->
                   (if member (equal_prod equal_store equal_nat) ws p
                     then (((size_list
                              (filter
                                (fun (_, (b, _)) ->
                                  member (equal_prod equal_store equal_nat)
                                    (places_of b) p)
                                us)) : int)
                            = 1)
                     else true)
                 | (_, (Via (_, q, _), w)) ->
                   (if w then not (member (equal_prod equal_store equal_nat) ws
                                    q)
                     else true)))
             us);;

let rec reaches count x1 = match count, x1 with count, Scalar uu -> []
                  | count, Along (p, uv, d) -> [(p, (count + d))]
                  | count, Origin p -> [(p, 1)]
                  | count, Via (p, q, bound) -> [(p, bound); (q, count)];;

let rec live_calls
  dir wanted x2 later kept = match dir, wanted, x2, later, kept with
    dir, wanted, [], later, kept -> Some (later, kept)
    | dir, wanted, c :: earlier, later, kept ->
        (match bind_call dir c with None -> None
          | Some b ->
            (if not (loopable (call_uses b)) then None
              else (if list_ex
                         (fun p ->
                           wanted p || not (is_none (entry later (key p))))
                         (written_rows (call_uses b))
                     then (let (latera, lasts) =
                             fold (fun (_, (a, _)) ->
                                    fold note_row (reaches (call_count b) a))
                               (call_uses b) (later, [])
                             in
                            live_calls dir wanted earlier latera
                              ((b, lasts) :: kept))
                     else live_calls dir wanted earlier later kept)));;

let rec lay_out
  dir filled wanted calls =
    map_option
      (fun (cells, kept) ->
        (let a =
           fold (place_call filled wanted cells) kept
             (Allocation (Empty, Empty, 0, []))
           in
          (slot_count a, rev (emitted a))))
      (live_calls dir wanted (rev calls) Empty []);;

let rec takeWhile p x1 = match p, x1 with p, [] -> []
                    | p, x :: xs -> (if p x then x :: takeWhile p xs else []);;

let rec lowered mode f top x = shrink mode f (fst x) (snd x) top;;

let roundoff : float
  = (1.0 /.
      (Float.of_int
        (two_to (nat_of_num (Bit1 (Bit0 (Bit1 (Bit0 (Bit1 One)))))))));;

let rec fit_from k x1 = match k, x1 with k, [] -> true
                   | k, n :: ns -> fits_at k n && fit_from (Int.succ k) ns;;

let rec finding
  x0 l = match x0, l with [], l -> sure false
    | x :: xs, l -> (if (((fst x) : int) = l) then snd x else finding xs l);;

let rec one_off
  x = (match x with Exactly_Off a -> ((a : int) = 1) | Up_To _ -> false
        | Over_Time _ -> false);;

let rec runs_off
  x0 e = match x0, e with Between (a, b), e -> ((e : float) <= b)
    | Before a, e -> ((e : float) < a)
    | First a, e -> false;;

let rec bump (Semantics (x1, x2)) = x2;;

let rec style_of = function Loss s -> Hinged (bump s)
                   | Violation -> Signed
                   | Robustness -> Signed
                   | Truth -> Exact;;

let rec short_of
  incl x e = (if incl then ((e : float) <= x) else ((e : float) < x));;

let rec first_cell = function At t -> 0
                     | From t -> t;;

let rec end_arguments
  want n r rest =
    row_arguments n r (Some (Ahead (Future, offset want))) @
      Origin (Length, 0) ::
        Scalar (Finite (Float.of_int (min ord_nat (offset want) n))) ::
          Scalar (Finite (Float.of_int (min ord_nat (first_cell want) n))) ::
            rest;;

let rec orientation = function Loss s -> 1.0
                      | Violation -> 1.0
                      | Robustness -> Float.neg 1.0
                      | Truth -> Float.neg 1.0;;

let rec cell_count x0 n = match x0, n with At t, n -> 1
                     | From t, n -> n;;

let rec root_seed
  s want n i res =
    Call (1, 1,
           end_arguments want n (fst res)
             [Along ((Weights, i), Future, 0); Scalar (Finite (orientation s))],
           cell_count want n, false);;

let rec d_link
  c f g = (if c then d_ite f g (Verdict false) else d_ite f (Verdict true) g);;

let rec d_test v c = d_fork v c (Verdict true) (Verdict false);;

let rec answered
  c a q r =
    (if constantly (not c) q && not (constantly (not c) r)
      then P_Wait (0, Past, c, c, a, r)
      else cleared c (link_plan (not c) a r) (link_plan (not c) q r));;

let rec compare x0 a b = match x0, a, b with Lt, a, b -> ((a : float) < b)
                  | Le, a, b -> ((a : float) <= b)
                  | Eq, a, b -> ((a : float) = b)
                  | Ne, a, b -> not ((a : float) = b);;

let rec deposit
  a e = [(fst a,
           (snd a, Op (Add, [Get (fst a, snd a); inside e (Op (Zero, []))])))];;

let rec targets
  x0 i = match x0, i with
    S_Load access, i -> [(access, (i + (nat_of_num (Bit0 One))))]
    | S_Fixed, i -> []
    | S_Margin, i ->
        [(Moving, (i + (nat_of_num (Bit0 One))));
          (Moving, (i + (nat_of_num (Bit1 One))))]
    | S_Bell, i ->
        [(Moving, (i + (nat_of_num (Bit0 One))));
          (Moving, (i + (nat_of_num (Bit1 One))))]
    | S_Choice (uu, a, b), i ->
        targets a (i + (nat_of_num (Bit1 One))) @
          targets b ((i + (nat_of_num (Bit1 One))) + (width a))
    | S_Merge (a, b), i -> targets a i @ targets b (i + (width a))
    | S_Flip a, i -> targets a i
    | S_Settle a, i -> targets a i;;

let rec numbers_of u = (if is_binary (fst u) then 1 else snd u);;

let rec is_input
  m p = (match fst p with Signals -> (((snd p) : int) < m) | Stamps -> true
          | Length -> true | Weights -> true | Outputs -> false
          | Gradients -> true | Adjoints -> true | Indices -> true
          | Mantissas -> false | Exponents -> false | Scratch -> false
          | Kept_1 -> false | Kept_2 -> false | Kept_3 -> false
          | Shifts -> false);;

let rec equal_recipe
  x0 x1 = match x0, x1 with Do2 (x31, x32, x33), Do_Shift (x41, x42) -> false
    | Do_Shift (x41, x42), Do2 (x31, x32, x33) -> false
    | Do1 (x21, x22), Do_Shift (x41, x42) -> false
    | Do_Shift (x41, x42), Do1 (x21, x22) -> false
    | Do1 (x21, x22), Do2 (x31, x32, x33) -> false
    | Do2 (x31, x32, x33), Do1 (x21, x22) -> false
    | Use x1, Do_Shift (x41, x42) -> false
    | Do_Shift (x41, x42), Use x1 -> false
    | Use x1, Do2 (x31, x32, x33) -> false
    | Do2 (x31, x32, x33), Use x1 -> false
    | Use x1, Do1 (x21, x22) -> false
    | Do1 (x21, x22), Use x1 -> false
    | Do_Shift (x41, x42), Do_Shift (y41, y42) ->
        equal_shift x41 y41 && ((x42 : int) = y42)
    | Do2 (x31, x32, x33), Do2 (y31, y32, y33) ->
        equal_function2 x31 y31 &&
          (equal_recipe x32 y32 && equal_recipe x33 y33)
    | Do1 (x21, x22), Do1 (y21, y22) ->
        equal_function1 x21 y21 && equal_recipe x22 y22
    | Use x1, Use y1 -> equal_operanda x1 y1;;

let rec order_recipe
  a b = match a, b with
    Number c, Number d ->
      (if ((c : float) <= d) then Use (Number 1.0) else Use (Number 0.0))
    | Signal v, b ->
        Do2 (F_Pow, Use (Number 0.0),
              Do2 (F_Max, Do2 (F_Sub, Use (Signal v), Use b), Use (Number 0.0)))
    | a, Signal v ->
        Do2 (F_Pow, Use (Number 0.0),
              Do2 (F_Max, Do2 (F_Sub, Use a, Use (Signal v)),
                    Use (Number 0.0)));;

let rec joined_by
  f neutral decisive ea e =
    (if equal_recipe ea neutral || equal_recipe e decisive then e
      else (if equal_recipe e neutral || equal_recipe ea decisive then ea
             else Do2 (f, ea, e)));;

let rec indicator_of
  = function Surely c -> (if c then Use (Number 1.0) else Use (Number 0.0))
    | Flagged j -> Use (Signal j)
    | At_Most (a, b) -> order_recipe a b
    | Unless p ->
        (let e = indicator_of p in
          (if equal_recipe e (Use (Number 0.0)) then Use (Number 1.0)
            else (if equal_recipe e (Use (Number 1.0)) then Use (Number 0.0)
                   else Do2 (F_Sub, Use (Number 1.0), e))))
    | Both (p, q) ->
        joined_by F_Min (Use (Number 1.0)) (Use (Number 0.0)) (indicator_of p)
          (indicator_of q)
    | Either (p, q) ->
        joined_by F_Max (Use (Number 0.0)) (Use (Number 1.0)) (indicator_of p)
          (indicator_of q);;

let rec choice_by
  p ea e =
    (let yes = Do2 (F_Mul, indicator_of p, ea) in
     let no = Do2 (F_Mul, indicator_of (Unless p), e) in
      (if equal_recipe (indicator_of p) (Use (Number 0.0)) || equal_recipe ea e
        then e
        else (if equal_recipe ea (Use (Number 0.0)) then no
               else (if equal_recipe e (Use (Number 0.0)) then yes
                      else Do2 (F_Add, yes, no)))));;

let rec stand_in1
  f a = (let v = Use (stand_in a) in
         let safe =
           Do1 (f, choice_by (Either (mark_of true a, mark_of false a))
                     (Use (Number 1.0)) v)
           in
          (match f with F_Neg -> Do1 (f, v) | F_Abs -> Do1 (f, v)
            | F_Square -> Do1 (f, v) | F_Sqrt -> safe
            | F_Exp -> choice_by (mark_of false a) (Use (Number 0.0)) safe
            | F_Log -> safe | F_Sin -> Do1 (f, v) | F_Cos -> Do1 (f, v)
            | F_Tanh ->
              choice_by (Either (mark_of true a, mark_of false a))
                (Do2 (F_Sub, indicator_of (mark_of true a),
                       indicator_of (mark_of false a)))
                (Do1 (f, v))));;

let rec stand_in2
  f a b =
    (let v = Use (stand_in a) in
     let w = Use (stand_in b) in
     let marked =
       Either
         (Either (mark_of true a, mark_of false a),
           Either (mark_of true b, mark_of false b))
       in
      (match f with F_Add -> Do2 (f, v, w) | F_Sub -> Do2 (f, v, w)
        | F_Mul -> Do2 (f, v, w)
        | F_Div ->
          Do2 (f, choice_by (Either (mark_of true b, mark_of false b))
                    (Use (Number 0.0)) v,
                choice_by marked (Use (Number 1.0)) w)
        | F_Pow ->
          choice_by (Either (mark_of true a, mark_of false a))
            (Use (Number 0.0))
            (Do2 (f, choice_by marked (Use (Number 1.0)) v, w))
        | F_Norm -> Do2 (f, v, w)
        | F_Min ->
          Do2 (f, choice_by (mark_of true a) w v,
                choice_by (mark_of true b) v w)
        | F_Max ->
          Do2 (f, choice_by (mark_of false a) w v,
                choice_by (mark_of false b) v w)));;

let rec add_term
  mode f z padded top x m =
    f Add [m; (if padded then f Add [lowered mode f top x; lowered mode f top z]
                else lowered mode f top x)];;

let rec equal_wanted x0 x1 = match x0, x1 with At x1, From x2 -> false
                       | From x2, At x1 -> false
                       | From x2, From y2 -> ((x2 : int) = y2)
                       | At x1, At y1 -> ((x1 : int) = y1);;

let rec scope_for
  want = (if equal_wanted want (At 0) then First_Step else Every_Step);;

let rec seed_call
  s want n r =
    Call (1, 1,
           end_arguments want n r
             [Along ((Weights, 0), Future, 0); Scalar (Finite (orientation s))],
           cell_count want n, false);;

let rec stretch_span = function Exactly_Off a -> First (Float.of_int a)
                       | Up_To w -> Between (0.0, Float.of_int w)
                       | Over_Time s -> s;;

let rec map_entries
  f xs = rev (fold (fun x -> (fun a -> (fst x, f (snd x)) :: a)) xs []);;

let rec map_slider
  f (Slider (a, b, Pane (old, newa, tot))) =
    Slider
      (map_entries f a, map_entries f b,
        Pane (map_entries f old, map_entries f newa, f tot));;

let rec stretch_gap = function Over_Time s -> 0.0
                      | Exactly_Off v -> 1.0
                      | Up_To v -> 1.0;;

let rec at_most
  x0 w = match x0, w with Lowest, w -> true
    | Failing a, w ->
        (match w with Lowest -> false | Failing b -> ((a : float) <= b)
          | Holding _ -> true | Highest -> true)
    | Holding a, w ->
        (match w with Lowest -> false | Failing _ -> false
          | Holding b -> ((a : float) <= b) | Highest -> true)
    | Highest, w ->
        (match w with Lowest -> false | Failing _ -> false | Holding _ -> false
          | Highest -> true);;

let rec link_level
  c v w =
    (if c then (if at_most v w then v else w)
      else (if at_most w v then v else w));;

let rec clamp_open
  lo hi r =
    (if at_most hi lo then R_Known lo
      else (match (lo, hi) with (Lowest, Lowest) -> R_Clamp (lo, hi, r)
             | (Lowest, Failing _) -> R_Clamp (lo, hi, r)
             | (Lowest, Holding _) -> R_Clamp (lo, hi, r)
             | (Lowest, Highest) -> r | (Failing _, _) -> R_Clamp (lo, hi, r)
             | (Holding _, _) -> R_Clamp (lo, hi, r)
             | (Highest, _) -> R_Clamp (lo, hi, r)));;

let rec clamp_residue
  lo hi x2 = match lo, hi, x2 with
    lo, hi, R_Known v -> R_Known (link_level false lo (link_level true hi v))
    | lo, hi, R_Clamp (l, h, r) ->
        clamp_open (link_level false lo (link_level true hi l))
          (link_level true hi h) r
    | lo, hi, R_Open v -> clamp_open lo hi (R_Open v)
    | lo, hi, R_Link (v, va, vb) -> clamp_open lo hi (R_Link (v, va, vb));;

let rec link_known
  c v r = (if c then clamp_residue Lowest v r else clamp_residue v Highest r);;

let rec link_residue
  c r s =
    (match r
      with R_Known v ->
        (match s
          with R_Known w ->
            (if c then (if at_most v w then r else s)
              else (if at_most w v then r else s))
          | R_Open _ -> link_known c v s | R_Clamp (_, _, _) -> link_known c v s
          | R_Link (_, _, _) -> link_known c v s)
      | R_Open _ ->
        (match s with R_Known w -> link_known c w r
          | R_Open _ -> R_Link (c, r, s) | R_Clamp (_, _, _) -> R_Link (c, r, s)
          | R_Link (_, _, _) -> R_Link (c, r, s))
      | R_Clamp (_, _, _) ->
        (match s with R_Known w -> link_known c w r
          | R_Open _ -> R_Link (c, r, s) | R_Clamp (_, _, _) -> R_Link (c, r, s)
          | R_Link (_, _, _) -> R_Link (c, r, s))
      | R_Link (_, _, _) ->
        (match s with R_Known w -> link_known c w r
          | R_Open _ -> R_Link (c, r, s) | R_Clamp (_, _, _) -> R_Link (c, r, s)
          | R_Link (_, _, _) -> R_Link (c, r, s)));;

let rec unfinished
  delta x1 e = match delta, x1, e with
    delta, Between (a, b), e -> (((e +. delta) : float) <= b)
    | delta, Before a, e -> (((e +. delta) : float) < a)
    | delta, First a, e -> ((e : float) < a);;

let rec admits
  x0 e = match x0, e with
    Between (a, b), e -> ((a : float) <= e) && ((e : float) <= b)
    | Before a, e -> ((e : float) < a)
    | First a, e -> ((a : float) <= e);;

let rec window_step
  c x e p r =
    (let s = stretch_span x in
      link_residue c (if admits s e then p else sure c)
        (if unfinished (stretch_gap x) s e then r else sure c));;

let rec clock_now
  x k now =
    (match x with Exactly_Off _ -> Float.of_int k | Up_To _ -> Float.of_int k
      | Over_Time _ -> now);;

let rec unknown_step
  k now fs u =
    (match u with U_Gap -> R_Open u | U_End _ -> R_Open u
      | U_Next (l, _) -> finding fs l
      | U_Rest (l, c, x, t) ->
        window_step c x ((clock_now x k now) -. t) (finding fs l) (R_Open u));;

let rec resolve
  f lo hi x3 = match f, lo, hi, x3 with f, lo, hi, R_Known v -> R_Known v
    | f, lo, hi, R_Open x -> f x
    | f, lo, hi, R_Clamp (l, h, r) ->
        (if at_most hi l then sure true
          else (if at_most h lo && at_most l lo then sure false
                 else clamp_residue l h
                        (resolve f (link_level false lo l)
                          (link_level true hi h) r)))
    | f, lo, hi, R_Link (c, r, s) ->
        link_residue c (resolve f lo hi r) (resolve f lo hi s);;

let rec refreshed
  k now fs r =
    (match fs with [] -> r
      | _ :: _ -> resolve (unknown_step k now fs) Lowest Highest r);;

let rec refreshed_slider
  k now fs q =
    (match fs with [] -> q | _ :: _ -> map_slider (refreshed k now fs) q);;

let rec new_slider c = Slider ([], [], Pane ([], [], sure c));;

let rec slider_recalled
  c m = (match m with M_Idle -> new_slider c | M_Parts (_, _) -> new_slider c
          | M_Value (_, _, _) -> new_slider c
          | M_Factored (_, _, _, _, _) -> new_slider c | M_Slider (q, _) -> q);;

let rec value_recalled
  c m = (match m with M_Idle -> sure c | M_Parts (_, _) -> sure c
          | M_Value (r, _, _) -> r | M_Factored (r, _, _, _, _) -> r
          | M_Slider (_, _) -> sure c);;

let rec older_entries (Pane (x1, x2, x3)) = x1;;

let rec pane_total (Pane (x1, x2, x3)) = x3;;

let rec oldest_value c x1 = match c, x1 with c, [] -> sure c
                       | c, x :: xs -> snd x;;

let rec pane_value
  c p = link_residue c (oldest_value c (older_entries p)) (pane_total p);;

let rec slider_value c (Slider (old, newa, p)) = pane_value c p;;

let rec right_recall
  m = (match m with M_Idle -> M_Idle | M_Parts (_, b) -> b
        | M_Value (_, _, b) -> b | M_Factored (_, _, _, _, b) -> b
        | M_Slider (_, _) -> M_Idle);;

let rec lasting_unknowns
  x0 xs = match x0, xs with R_Known v, xs -> xs
    | R_Open x, xs ->
        (match x with U_Gap -> insert equal_unknown x xs
          | U_End _ -> insert equal_unknown x xs
          | U_Next (_, _) -> insert equal_unknown x xs
          | U_Rest (_, _, _, _) -> xs)
    | R_Clamp (lo, hi, r), xs -> lasting_unknowns r xs
    | R_Link (c, r, s), xs -> lasting_unknowns s (lasting_unknowns r xs);;

let rec residue_parts
  = function R_Known v -> 1
    | R_Open x -> 1
    | R_Clamp (lo, hi, r) -> Int.succ (residue_parts r)
    | R_Link (c, r, s) -> Int.succ ((residue_parts r) + (residue_parts s));;

let rec leading_flag = function R_Clamp (lo, hi, r) -> leading_flag r
                       | R_Link (c, r, s) -> c
                       | R_Known v -> true
                       | R_Open v -> true;;

let rec occurrences
  x xa1 = match x, xa1 with x, R_Known v -> 0
    | x, R_Open y -> (if equal_unknowna x y then 1 else 0)
    | x, R_Clamp (lo, hi, r) -> occurrences x r
    | x, R_Link (c, r, s) -> ((occurrences x r) + (occurrences x s));;

let rec assuming
  x v r =
    resolve (fun y -> (if equal_unknowna y x then sure v else R_Open y)) Lowest
      Highest r;;

let rec factor_out
  c x xa2 = match c, x, xa2 with c, x, R_Known v -> (R_Known v, sure c)
    | c, x, R_Open y ->
        (if equal_unknowna x y then (sure c, sure (not c))
          else (R_Open y, sure c))
    | c, x, R_Clamp (lo, hi, r) ->
        (let (a, b) = factor_out c x r in
          (clamp_residue lo hi a,
            (if c then link_known false lo b else link_known true hi b)))
    | c, x, R_Link (e, r, s) ->
        (let whole = R_Link (e, r, s) in
          (if equal_boola e c
            then (let (a, b) = factor_out c x r in
                  let (aa, ba) = factor_out c x s in
                   (link_residue c a aa, link_residue c b ba))
            else (if (((occurrences x whole) : int) = 0) then (whole, sure c)
                   else (assuming x c whole, assuming x (not c) whole))));;

let rec outweighs
  c uu uv = match c, uu, uv with
    c, R_Known v, R_Known w -> (if c then at_most v w else at_most w v)
    | c, R_Open v, uv -> false
    | c, R_Clamp (v, va, vb), uv -> false
    | c, R_Link (v, va, vb), uv -> false
    | c, uu, R_Open v -> false
    | c, uu, R_Clamp (v, va, vb) -> false
    | c, uu, R_Link (v, va, vb) -> false;;

let rec factored
  x0 r w = match x0, r, w with [], r, w -> (r, w)
    | x :: xs, r, w ->
        (if ((w : float) < 0.0) then (r, w)
          else (if (((occurrences x r) : int) <= 1) then factored xs r w
                 else (let c = leading_flag r in
                       let (a, b) = factor_out c x r in
                       let (aa, wa) =
                         factored xs a (w -. (Float.of_int (residue_parts r)))
                         in
                       let (ba, d) = factored xs b wa in
                        ((if outweighs c aa ba then aa
                           else link_residue c aa
                                  (link_residue (not c) (R_Open x) ba)),
                          d))));;

let rec factored_if_quick
  r = (let xs = lasting_unknowns r [] in
       let k = Float.of_int (size_list xs) in
       let (s, w) =
         factored xs r
           ((Float.of_int (two_to (nat_of_num (Bit0 (Bit0 (Bit1 (Bit0 One)))))))
             +. ((k +. k) *. (Float.of_int (residue_parts r))))
         in
        (if ((w : float) < 0.0) then None else Some s));;

let rec opened_after
  k now x2 = match k, now, x2 with k, now, R_Known v -> true
    | k, now, R_Open x ->
        (match x with U_Gap -> true | U_End _ -> true | U_Next (_, _) -> true
          | U_Rest (_, _, Exactly_Off _, t) -> (((Float.of_int k) : float) < t)
          | U_Rest (_, _, Up_To _, t) -> (((Float.of_int k) : float) < t)
          | U_Rest (_, _, Over_Time _, t) -> ((now : float) < t))
    | k, now, R_Clamp (lo, hi, r) -> opened_after k now r
    | k, now, R_Link (c, r, s) -> opened_after k now r && opened_after k now s;;

let rec recall_value
  k now m r a b =
    (match r with R_Known _ -> M_Value (r, a, b)
      | R_Open _ ->
        (match m with M_Idle -> M_Factored (r, k, now, a, b)
          | M_Parts (_, _) -> M_Factored (r, k, now, a, b)
          | M_Value (_, _, _) -> M_Factored (r, k, now, a, b)
          | M_Factored (_, j, t, _, _) ->
            (if ((j : int) < k) && opened_after j t r
              then (match factored_if_quick r
                     with None -> M_Factored (r, (k + k), now, a, b)
                     | Some s -> M_Factored (s, k, now, a, b))
              else M_Factored (r, j, t, a, b))
          | M_Slider (_, _) -> M_Factored (r, k, now, a, b))
      | R_Clamp (_, _, _) ->
        (match m with M_Idle -> M_Factored (r, k, now, a, b)
          | M_Parts (_, _) -> M_Factored (r, k, now, a, b)
          | M_Value (_, _, _) -> M_Factored (r, k, now, a, b)
          | M_Factored (_, j, t, _, _) ->
            (if ((j : int) < k) && opened_after j t r
              then (match factored_if_quick r
                     with None -> M_Factored (r, (k + k), now, a, b)
                     | Some s -> M_Factored (s, k, now, a, b))
              else M_Factored (r, j, t, a, b))
          | M_Slider (_, _) -> M_Factored (r, k, now, a, b))
      | R_Link (_, _, _) ->
        (match m with M_Idle -> M_Factored (r, k, now, a, b)
          | M_Parts (_, _) -> M_Factored (r, k, now, a, b)
          | M_Value (_, _, _) -> M_Factored (r, k, now, a, b)
          | M_Factored (_, j, t, _, _) ->
            (if ((j : int) < k) && opened_after j t r
              then (match factored_if_quick r
                     with None -> M_Factored (r, (k + k), now, a, b)
                     | Some s -> M_Factored (s, k, now, a, b))
              else M_Factored (r, j, t, a, b))
          | M_Slider (_, _) -> M_Factored (r, k, now, a, b)));;

let rec recall_parts
  a b = (match (a, b) with (M_Idle, M_Idle) -> M_Idle
          | (M_Idle, M_Parts (_, _)) -> M_Parts (a, b)
          | (M_Idle, M_Value (_, _, _)) -> M_Parts (a, b)
          | (M_Idle, M_Factored (_, _, _, _, _)) -> M_Parts (a, b)
          | (M_Idle, M_Slider (_, _)) -> M_Parts (a, b)
          | (M_Parts (_, _), _) -> M_Parts (a, b)
          | (M_Value (_, _, _), _) -> M_Parts (a, b)
          | (M_Factored (_, _, _, _, _), _) -> M_Parts (a, b)
          | (M_Slider (_, _), _) -> M_Parts (a, b));;

let rec left_recall
  m = (match m with M_Idle -> M_Idle | M_Parts (a, _) -> a
        | M_Value (_, a, _) -> a | M_Factored (_, _, _, a, _) -> a
        | M_Slider (_, a) -> a);;

let rec far_enough
  x0 e = match x0, e with Between (a, b), e -> ((a : float) <= e)
    | Before a, e -> true
    | First a, e -> ((a : float) <= e);;

let rec unless_outweighed
  c r x2 = match c, r, x2 with c, r, [] -> []
    | c, r, x :: xs ->
        (if outweighs c r (snd x) then unless_outweighed c r xs else x :: xs);;

let rec takes_one = function First a -> true
                    | Between (v, va) -> false
                    | Before v -> false;;

let rec enter_pane
  c s x (Pane (old, newa, tot)) =
    (if takes_one s then Pane ([], [], snd x)
      else Pane (old, x :: unless_outweighed c (snd x) newa,
                  link_residue c (snd x) tot));;

let rec drain_queue
  c s now x3 p = match c, s, now, x3, p with c, s, now, [], p -> ([], p)
    | c, s, now, x :: xs, p ->
        (if far_enough s (now -. (fst x))
          then drain_queue c s now xs (enter_pane c s x p) else (x :: xs, p));;

let rec near_enough
  x0 e = match x0, e with Between (a, b), e -> ((e : float) <= b)
    | Before a, e -> ((e : float) < a)
    | First a, e -> true;;

let rec unless_expired
  s now x2 = match s, now, x2 with s, now, [] -> []
    | s, now, x :: xs ->
        (if near_enough s (now -. (fst x)) then x :: xs
          else unless_expired s now xs);;

let rec turned_over
  c x1 ys = match c, x1, ys with c, [], ys -> ys
    | c, x :: xs, ys ->
        turned_over c xs
          ((fst x, link_residue c (snd x) (oldest_value c ys)) :: ys);;

let rec leave_pane
  c s now (Pane (old, newa, tot)) =
    (if takes_one s then Pane (old, newa, tot)
      else (match unless_expired s now old
             with [] ->
               Pane (unless_expired s now (turned_over c newa []), [], sure c)
             | a :: lista -> Pane (a :: lista, newa, tot)));;

let rec slide_on
  c s now r (Slider (old, newa, p)) =
    (match drain_queue c s now old p
      with ([], pa) ->
        (let (olda, pb) =
           drain_queue c s now (fold (fun a b -> a :: b) newa [(now, r)]) pa in
          Slider (olda, [], leave_pane c s now pb))
      | (a :: lista, pa) ->
        Slider (a :: lista, (now, r) :: newa, leave_pane c s now pa));;

let rec progress
  j k now x3 m = match j, k, now, x3, m with
    j, k, now, P_Const c, m -> (sure c, (M_Idle, []))
    | j, k, now, P_Atom a, m -> (j a, (M_Idle, []))
    | ja, k, now, P_Ages (c, i, j), m ->
        (sure (if ((i : int) <= k) && ((k : int) < j) then c else not c),
          (M_Idle, []))
    | j, k, now, P_End c, m ->
        ((if c then R_Open (U_End true) else R_Open (U_End false)),
          (M_Idle, []))
    | j, k, now, P_Link (c, p, q), m ->
        (let (r, (a, fs)) = progress j k now p (left_recall m) in
         let (s, (b, gs)) = progress j k now q (right_recall m) in
          (link_residue c r s, (recall_parts a b, gs @ fs)))
    | j, k, now, P_Wait (l, t, c, e, p, q), m ->
        (let (r, (a, fs)) = progress j k now p (left_recall m) in
         let (s, (b, gs)) = progress j k now q (right_recall m) in
         let fsa = gs @ fs in
          (match t
            with Future ->
              (let v =
                 link_residue (not c) s
                   (link_residue c r (R_Open (U_Next (l, e))))
                 in
                (v, (recall_parts a b, (l, v) :: fsa)))
            | Past ->
              (let v =
                 link_residue (not c) s
                   (link_residue c (refreshed k now fsa (value_recalled e m)) r)
                 in
                (v, (recall_value k now m v a b, fsa)))))
    | j, k, now, P_Window (l, t, c, x, p), m ->
        (let (r, (a, fs)) = progress j k now p (left_recall m) in
          (match t
            with Future ->
              (window_step c x 0.0 r
                 (R_Open (U_Rest (l, c, x, clock_now x k now))),
                (recall_parts a M_Idle, (l, r) :: fs))
            | Past ->
              (if one_off x
                then (refreshed k now fs (value_recalled c m),
                       (M_Value (r, a, M_Idle), fs))
                else (let q =
                        slide_on c (stretch_span x) (clock_now x k now) r
                          (refreshed_slider k now fs (slider_recalled c m))
                        in
                       (slider_value c q, (M_Slider (q, a), fs))))));;

let rec subjects
  = function P_Const c -> []
    | P_Atom a -> []
    | P_Ages (c, i, j) -> []
    | P_End c -> []
    | P_Link (c, p, q) -> subjects p @ subjects q
    | P_Wait (l, t, c, e, p, q) ->
        subjects p @
          subjects q @
            (if equal_tensea t Future then [(l, P_Wait (l, t, c, e, p, q))]
              else [])
    | P_Window (l, t, c, x, p) ->
        subjects p @ (if equal_tensea t Future then [(l, p)] else []);;

let rec avoids
  xs c =
    list_all
      (fun a ->
        (match a with Scalar x -> not (member equal_number xs x)
          | Along (_, _, _) -> true | Origin _ -> true | Via (_, _, _) -> true))
      (operands c);;

let rec mark x = fold (tally 1) x;;

let rec signals_of = function Signal j -> [j]
                     | Number c -> [];;

let rec signal_for tb j = get j tb j;;

let rec list_terms
  rho x1 k ts = match rho, x1, k, ts with
    rho, Use a, k, ts -> (renamed rho a, (k, ts))
    | rho, Do1 (f, e), k, ts ->
        (let (a, (ka, tsa)) = list_terms rho e k ts in
          (Signal ka, (Int.succ ka, Term (C_Unary (f, a), false) :: tsa)))
    | rho, Do2 (f, ea, e), k, ts ->
        (let (a, (ka, tsa)) = list_terms rho ea k ts in
         let (b, (kb, tsb)) = list_terms rho e ka tsa in
          (Signal kb, (Int.succ kb, Term (C_Binary (f, a, b), false) :: tsb)))
    | rho, Do_Shift (s, j), k, ts ->
        (Signal k, (Int.succ k, Term (C_Shift (s, rho j), false) :: ts));;

let rec list_recipe
  (e, rounded) (i, (tb, (k, ts))) =
    (let (a, (ka, tsa)) = list_terms (signal_for tb) e k ts in
      (if rounded || null (signals_of a)
        then (Int.succ i,
               (put tb i ka,
                 (Int.succ ka,
                   Term (C_Binary (F_Mul, a, Number 1.0), rounded) :: tsa)))
        else (Int.succ i, (put tb i (hd (signals_of a)), (ka, tsa)))));;

let rec node_version
  sa s v h c node =
    (let along = try_at c in
     let against = try_at (not c) in
     let unused = N_Constant true in
     let on_sides =
       (fun f ->
         posed c
           (fun r _ _ ->
             alone (posed c f r (s (Int.succ 1)) (s (Int.succ (Int.succ 1))))))
       in
      (match node with N_Constant k -> alone (N_Constant k)
        | N_Compare (r, a, b) ->
          (match sa
            with Loss _ ->
              on_sides (fun aa ba ca -> N_Compare (aa, ba, ca)) r a b
            | Violation ->
              [N_Compare (r, v a, v b);
                posed c (fun aa ba ca -> N_Fact (aa, ba, ca)) Le (s 0)
                  (Number 0.0);
                N_Link (c, h, Int.succ h);
                posed c (fun aa ba ca -> N_Fact (aa, ba, ca)) Lt (Number 0.0)
                  (s 1);
                N_Link
                  (not c, Int.succ (Int.succ h),
                    Int.succ (Int.succ (Int.succ h)))]
            | Robustness ->
              [N_Compare (r, v a, v b);
                posed c (fun aa ba ca -> N_Fact (aa, ba, ca)) Le (s 0)
                  (Number 0.0);
                N_Link (c, h, Int.succ h);
                posed c (fun aa ba ca -> N_Fact (aa, ba, ca)) Lt (Number 0.0)
                  (s 1);
                N_Link
                  (not c, Int.succ (Int.succ h),
                    Int.succ (Int.succ (Int.succ h)))]
            | Truth ->
              [N_Compare (r, v a, v b);
                posed c (fun aa ba ca -> N_Fact (aa, ba, ca)) Le (s 0)
                  (Number 0.0);
                N_Link (c, h, Int.succ h);
                posed c (fun aa ba ca -> N_Fact (aa, ba, ca)) Lt (Number 0.0)
                  (s 1);
                N_Link
                  (not c, Int.succ (Int.succ h),
                    Int.succ (Int.succ (Int.succ h)))])
        | N_Fact (a, b, ca) ->
          on_sides (fun aa ba cb -> N_Fact (aa, ba, cb)) a b ca
        | N_Last -> alone N_Last | N_Not i -> alone (N_Not (against i))
        | N_Edge (k, i) ->
          [unused; unused; N_Not (against i);
            N_Step (Past, true, (if k then Int.succ (Int.succ h) else along i));
            N_Link
              (true, (if k then along i else Int.succ (Int.succ h)),
                Int.succ (Int.succ (Int.succ h)))]
        | N_Step (t, k, i) -> alone (N_Step (t, k, along i))
        | N_During (t, k, w, i) -> alone (N_During (t, k, w, along i))
        | N_Link (k, i, j) -> alone (N_Link (k, along i, along j))
        | N_Implies (i, j) -> alone (N_Implies (against i, along j))
        | N_Iff (i, j) ->
          [unused; unused; N_Implies (against i, along j);
            N_Implies (against j, along i);
            N_Link
              (true, Int.succ (Int.succ h), Int.succ (Int.succ (Int.succ h)))]
        | N_Until (t, k, w, i, j) -> alone (N_Until (t, k, w, along i, along j))
        | N_Unless (t, k, w, i, j) ->
          alone (N_Unless (t, k, w, along i, along j))));;

let rec literal_true
  executed r a b =
    (let high = mark2 F_Sub a b true in
     let low = mark2 F_Sub a b false in
     let hope = Flagged 0 in
     let le = At_Most (stand_in a, stand_in b) in
     let ge = At_Most (stand_in b, stand_in a) in
      Either
        ((match r with Lt -> Both (low, Either (Unless high, hope))
           | Le -> Both (low, Either (Unless high, hope))
           | Eq -> Both (high, Both (low, hope))
           | Ne ->
             Both (Either (high, low),
                    Either (Unless (Both (high, low)), hope))),
          Both (executed,
                 Both (Unless (Either (high, low)),
                        (match r with Lt -> Unless ge | Le -> le
                          | Eq -> Both (le, ge)
                          | Ne -> Unless (Both (le, ge)))))));;

let rec fixed_margin
  far miss r truea =
    (if truea
      then (match r with Lt -> Float.neg far | Le -> Float.neg far | Eq -> 0.0
             | Ne -> far)
      else (if equal_relation r Ne then 0.0 else miss));;

let rec literal_recipes
  executed far miss i r a b =
    (let high = mark2 F_Sub a b true in
     let low = mark2 F_Sub a b false in
     let margin =
       (fun missa truea -> Use (Number (fixed_margin far missa r truea))) in
      [indicator_of (Either (high, Either (low, executed)));
        indicator_of (literal_true executed r a b);
        choice_by (Flagged i)
          (choice_by (Flagged (Int.succ i)) (margin far true)
            (choice_by (Both (high, low)) (margin far false)
              (margin miss false)))
          (Use (stand_in a));
        choice_by (Flagged i) (Use (Number 0.0)) (Use (stand_in b))]);;

let rec node_recipes
  s far history i c node =
    map (fun e -> (e, false))
      (match node
        with N_Constant _ ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused])
        | N_Compare (a, b, d) ->
          posed c
            (literal_recipes (if history then Flagged 1 else Surely false) far
              (match s with Loss aa -> past_end aa | Violation -> far
                | Robustness -> far | Truth -> far)
              i)
            a b d
        | N_Fact (a, b, d) ->
          posed c (literal_recipes (Surely false) 1.0 1.0 i) a b d
        | N_Last ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused])
        | N_Not _ ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused])
        | N_Edge (_, _) ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused])
        | N_Step (_, _, _) ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused])
        | N_During (_, _, _, _) ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused])
        | N_Link (_, _, _) ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused])
        | N_Implies (_, _) ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused])
        | N_Iff (_, _) ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused])
        | N_Until (_, _, _, _, _) ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused])
        | N_Unless (_, _, _, _, _) ->
          (let unused = Use (Signal 0) in [unused; unused; unused; unused]));;

let rec calculation_of (Term (x1, x2)) = x1;;

let rec single (Term (x1, x2)) = x2;;

let rec term_recipes
  e = (let marked =
         (fun v p ->
           [(v, single e); (indicator_of (p true), false);
             (indicator_of (p false), false)])
         in
        (match calculation_of e
          with C_Unary (f, a) -> marked (stand_in1 f a) (mark1 f a)
          | C_Binary (f, a, b) -> marked (stand_in2 f a b) (mark2 f a b)
          | C_Shift (s, j) ->
            [(Do_Shift (s, stand_in_at j), false);
              (Do_Shift (s, Int.succ (stand_in_at j)), false);
              (Do_Shift (s, Int.succ (Int.succ (stand_in_at j))), false)]));;

let rec in_blocks
  f j xs =
    rev (snd (fold (fun x (i, ys) ->
                     (Int.succ i, fold (fun a b -> a :: b) (f i x) ys))
               xs (j, [])));;

let rec recipes_at
  m c k = (let v = version_at c k in (((((stand_in_at m) + v) + v) + v) + v));;

let rec for_tries
  s far history m es ns =
    (let l = (m + (size_list es)) in
     let (_, (tb, (_, ts))) =
       fold list_recipe
         (in_blocks
           (fun k node ->
             node_recipes s far history (recipes_at l false k) false node @
               node_recipes s far history (recipes_at l true k) true node)
           0 ns)
         (fold list_recipe (in_blocks (fun _ -> term_recipes) m es)
           (stand_in_at m, (Empty, (stand_in_at m, []))))
       in
      (in_blocks
         (fun k node ->
           node_version s
             (fun d -> Signal (signal_for tb ((recipes_at l false k) + d)))
             (fun a -> renamed (signal_for tb) (stand_in a)) (nodes_at false k)
             false node @
             node_version s
               (fun d -> Signal (signal_for tb ((recipes_at l true k) + d)))
               (fun a -> renamed (signal_for tb) (stand_in a)) (nodes_at true k)
               true node)
         0 ns,
        (rev ts, tb)));;

let rec units_of (Scales (x1, x2, x3)) = x3;;

let rec smoothed (Scales (x1, x2, x3)) = x1;;

let rec results (Program (x1, x2, x3, x4)) = x4;;

let rec gather f xs rest = fold (fun x -> (fun a -> f x @ a)) xs rest;;

let rec kept_arguments
  r = map (fun s -> Along ((s, r), Future, 0)) [Kept_1; Kept_2; Kept_3];;

let rec total_arguments
  u n r z e =
    Origin (Mantissas, r) ::
      Origin (Exponents, r) ::
        Origin (Adjoints, r) ::
          Origin (Length, 0) ::
            arguments u n e @ kept_arguments r @ fixed_arguments u z;;

let rec pullback_calls
  c j x2 = match c, j, x2 with c, j, [] -> []
    | c, j, p :: ps ->
        (if is_number p then [] else [c (Int.succ j)]) @
          pullback_calls c (Int.succ j) ps;;

let rec each_arguments
  u n r e =
    Along ((Mantissas, r), Future, 0) ::
      Along ((Exponents, r), Future, 0) ::
        Along ((Adjoints, r), Future, 0) ::
          Origin (Length, 0) :: arguments u n e @ kept_arguments r;;

let rec backward_calls
  u n x2 = match u, n, x2 with
    u, n, Each_Job (f, r, t, e, w) ->
      (let asa = each_arguments u n r e in
       let down = equal_tensea t Past && recursive r (t, e) in
        pullback_calls (fun m -> Call (f, m, asa, extent n w, down)) 0
          (parts e))
    | u, n, Total_Job (p, f, r, z, e) ->
        (let asa = total_arguments u n r z e in
          pullback_calls (fun m -> Call (f, m, asa, n, false)) 0 (parts e));;

let rec jobs (Program (x1, x2, x3, x4)) = x3;;

let rec search_levels (Program (x1, x2, x3, x4)) = x1;;

let rec fill_call
  n m r asa = Call (0, m, Along (r, Future, 0) :: asa, n, false);;

let rec heading = function Future -> 1.0
                  | Past -> Float.neg 1.0;;

let rec portion_call
  n t m r asa =
    fill_call n m r
      (Along ((Scratch, 0), Future, 0) ::
        Along ((Scratch, 1), Future, 0) :: Scalar (Finite (heading t)) :: asa);;

let rec overrun_end = function Between (a, b) -> (true, Finite b)
                      | Before a -> (false, Finite a)
                      | First a -> (false, Infinite false);;

let rec edge_call
  n t r k =
    fill_call n (nat_of_num (Bit0 One)) r
      (Origin (Length, 0) ::
        (match t
          with Future ->
            [Scalar (Finite (Float.of_int (Int.succ k)));
              Scalar (Finite (Float.of_int n))]
          | Past -> [Scalar (Finite 1.0); Scalar (Finite (Float.of_int k))]));;

let rec portion_calls
  n t s r x4 = match n, t, s, r, x4 with
    n, t, s, r, Head -> [portion_call n t (nat_of_num (Bit1 One)) r []]
    | n, t, s, r, Block j ->
        [portion_call n t (nat_of_num (Bit0 (Bit0 One))) r
           [Scalar (Finite (Float.of_int (two_to j)))]]
    | n, t, s, r, Overrun ->
        [edge_call n t (Scratch, nat_of_num (Bit0 One)) 0;
          edge_call n t (Scratch, nat_of_num (Bit1 One)) 1;
          portion_call n t (nat_of_num (Bit1 (Bit0 One))) r
            [Along ((Stamps, 0), Future, 0); Scalar (snd (overrun_end s));
              Scalar (Finite (if fst (overrun_end s) then 1.0 else 0.0));
              Via ((Stamps, 0), (Scratch, nat_of_num (Bit0 One)), n);
              Via ((Stamps, 0), (Scratch, nat_of_num (Bit1 One)), n)]];;

let rec probe_call
  n t r q incl x hit miss =
    fill_call n 1 r
      [Along (q, Future, 0); Via ((Stamps, 0), q, n);
        Scalar (Finite (heading t)); Along ((Stamps, 0), Future, 0); Scalar x;
        Scalar (Finite (if incl then 1.0 else 0.0)); Origin (Length, 0);
        Scalar (Finite ((heading t) *. (Float.of_int hit)));
        Scalar (Finite (Float.neg ((heading t) *. (Float.of_int miss))))];;

let rec halving_calls
  n t r incl x j =
    (if ((j : int) = 0) then [probe_call n t r r incl (Finite x) 1 0]
      else probe_call n t r r incl (Finite x)
             (two_to (let d' = j - 1 in if d' < 0 then 0 else d'))
             (two_to (let d' = j - 1 in if d' < 0 then 0 else d')) ::
             halving_calls n t r incl x
               (let d' = j - 1 in if d' < 0 then 0 else d'));;

let rec offset_call
  n t r d =
    fill_call n 0 r [Scalar (Finite ((heading t) *. (Float.of_int d)))];;

let rec bisection_calls
  j n t r incl x =
    offset_call n t r (let d' = (two_to j) - 1 in if d' < 0 then 0 else d') ::
      halving_calls n t r incl x j;;

let rec span_calls
  j n t x3 = match j, n, t, x3 with
    j, n, t, Between (a, b) ->
      bisection_calls j n t (Scratch, 0) false a @
        bisection_calls j n t (Scratch, 1) true b
    | j, n, t, Before a ->
        [offset_call n t (Scratch, 0) 0] @
          bisection_calls j n t (Scratch, 1) false a
    | j, n, t, First a ->
        bisection_calls j n t (Scratch, 0) false a @
          [probe_call n t (Scratch, 1) (Scratch, 0) true (Infinite true) 1 0];;

let rec pile_searches
  j n known x3 pile = match j, n, known, x3, pile with
    j, n, known, [], pile -> pile
    | j, n, known, (slot, Selector (t, s, part)) :: sels, pile ->
        pile_searches j n (Some (t, s)) sels
          (fold (fun a b -> a :: b)
            ((if equal_option (equal_prod equal_tense equal_span) known
                   (Some (t, s))
               then [] else span_calls j n t s) @
              portion_calls n t s (Indices, slot) part)
            pile);;

let rec search_calls
  j n sels rest =
    fold (fun a b -> a :: b) (pile_searches j n None sels []) rest;;

let rec to_search (Program (x1, x2, x3, x4)) = x2;;

let rec bit_size (Scales (x1, x2, x3)) = x2;;

let rec forward_calls
  u n x2 = match u, n, x2 with
    u, n, Each_Job (f, r, t, e, w) ->
      [Call (f, 0, each_arguments u n r e, extent n w, equal_tensea t Future)]
    | u, n, Total_Job (p, f, r, z, e) ->
        (let asa = total_arguments u n r z e in
          [Call (family_of (Each S_Fixed), 0, each_arguments u n r (Fixed z), 1,
                  false);
            Call (p, 0, asa, n, false); Call (f, 0, asa, n, false)]);;

let rec report_call
  s h u want n i res =
    Call (1, 0,
           end_arguments want n (fst res)
             ([Along ((Outputs, i), Future, 0);
                Scalar
                  (match want
                    with At _ ->
                      oriented ((0.0 : float) < (orientation s))
                        (ideal_number s false)
                    | From _ -> Finite 0.0);
                Scalar
                  (Finite
                    (if snd res then orientation s
                      else Float.neg (orientation s)));
                Scalar (Finite h);
                Scalar (oriented (snd res) (ideal_number s false))] @
               fixed_arguments u (Final (false, snd res))),
           cell_count want n, false);;

let rec enumerated
  f i x2 rest = match f, i, x2, rest with f, i, [], rest -> rest
    | f, i, x :: xs, rest -> enumerated f (Int.succ i) xs (f i x :: rest);;

let rec value_calls
  p s z want n rest =
    (let u = units_of z in
      search_calls (search_levels p) n (to_search p)
        (gather (forward_calls u n) (jobs p)
          (enumerated (report_call s (bit_size z) u want n) 0 (results p)
            rest)));;

let rec value_queue
  p s z want n =
    ((if smoothed z then Soft else Plain), value_calls p s z want n []);;

let rec book_queue
  sweeps p s z want n =
    (if sweeps
      then ((if smoothed z then Soft else Hard),
             value_calls p s z want n
               (enumerated (root_seed s want n) 0 (results p)
                 (gather (backward_calls (units_of z) n) (rev (jobs p)) [])))
      else value_queue p s z want n);;

let rec equal_question x0 x1 = match x0, x1 with Q_Gap, Q_End x3 -> false
                         | Q_End x3, Q_Gap -> false
                         | Q_Margin, Q_End x3 -> false
                         | Q_End x3, Q_Margin -> false
                         | Q_Margin, Q_Gap -> false
                         | Q_Gap, Q_Margin -> false
                         | Q_End x3, Q_End y3 -> equal_boola x3 y3
                         | Q_Gap, Q_Gap -> true
                         | Q_Margin, Q_Margin -> true;;

let rec asks_gap
  = function Unasked a -> false
    | Asking (q, no, yes) ->
        equal_question q Q_Gap || (asks_gap no || asks_gap yes);;

let rec renumber
  us x1 = match us, x1 with
    us, Get (a, i) ->
      Get (a, position (equal_prod equal_access equal_nat) (a, i) us)
    | us, Now -> Now
    | us, Op (f, es) -> Op (f, map (renumber us) es);;

let rec no_future
  = function P_Const c -> true
    | P_Atom a -> true
    | P_Ages (c, i, j) -> true
    | P_End c -> false
    | P_Link (c, p, q) -> no_future q && no_future p
    | P_Wait (l, t, c, e, p, q) ->
        equal_tensea t Past && (no_future p && no_future q)
    | P_Window (l, t, c, x, p) -> equal_tensea t Past && no_future p;;

let rec or_ending c p q e = link_plan c p (link_plan (not c) q (P_End e));;

let rec through_settle
  mode f x d = f Div [f Mul [d; fst (settle mode f x)]; fst x];;

let rec through_margin
  f x d = [f Mul [d; fst x]; f Sub [f Zero []; f Mul [d; fst x]]];;

let rec through_flip f x d = f Mul [f Mul [d; fst (flip f x)]; fst (flip f x)];;

let rec bell_mass
  mode fa a b f g w = power_mass mode fa (fa Mul [bell mode fa a b g w; f]);;

let rec through_bell
  mode fa a b f g w d =
    through_margin fa (bell_mass mode fa a b f g w)
      (if equal_mode mode Soft
        then fa Mul
               [d; fa Mul
                     [fa Mul [bell mode fa a b g w; fa Mul [fa Sub [b; a]; g]];
                       g]]
        else fa Zero []);;

let rec margin_mass
  mode fa a b f = power_mass mode fa (fa Mul [fa Sub [a; b]; f]);;

let rec mass_expr
  mode x1 i = match mode, x1, i with
    mode, S_Load access, i -> (Get (access, i), Get (access, (i + 1)))
    | mode, S_Fixed, i -> (Get (Still, i), Get (Still, (i + 1)))
    | mode, S_Margin, i ->
        margin_mass mode (fun a b -> Op (a, b)) (Get (Moving, i))
          (Get (Moving, (i + 1)))
          (Get (Still, (i + (nat_of_num (Bit0 (Bit0 One))))))
    | mode, S_Bell, i ->
        bell_mass mode (fun a b -> Op (a, b)) (Get (Moving, i))
          (Get (Moving, (i + 1)))
          (Get (Still, (i + (nat_of_num (Bit0 (Bit0 One))))))
          (Get (Still, (i + (nat_of_num (Bit1 (Bit0 One))))))
          (Get (Still, (i + (nat_of_num (Bit0 (Bit1 One))))))
    | mode, S_Choice (c, a, b), i ->
        (let x = mass_expr mode a (i + (nat_of_num (Bit1 One))) in
         let y = mass_expr mode b ((i + (nat_of_num (Bit1 One))) + (width a)) in
          (choice c i (fst x) (fst y), choice c i (snd x) (snd y)))
    | mode, S_Merge (a, b), i ->
        merge mode (fun aa ba -> Op (aa, ba)) (mass_expr mode a i)
          (mass_expr mode b (i + (width a)))
    | mode, S_Flip a, i -> flip (fun aa b -> Op (aa, b)) (mass_expr mode a i)
    | mode, S_Settle a, i ->
        settle mode (fun aa b -> Op (aa, b)) (mass_expr mode a i);;

let rec pullback_exprs
  mode x1 i d = match mode, x1, i, d with mode, S_Load uu, i, d -> [d]
    | mode, S_Fixed, i, d -> []
    | mode, S_Margin, i, d ->
        through_margin (fun a b -> Op (a, b)) (mass_expr mode S_Margin i) d
    | mode, S_Bell, i, d ->
        through_bell mode (fun a b -> Op (a, b)) (Get (Moving, i))
          (Get (Moving, (i + 1)))
          (Get (Still, (i + (nat_of_num (Bit0 (Bit0 One))))))
          (Get (Still, (i + (nat_of_num (Bit1 (Bit0 One))))))
          (Get (Still, (i + (nat_of_num (Bit0 (Bit1 One)))))) d
    | mode, S_Choice (c, a, b), i, d ->
        map (fun e -> choice c i e (Op (Zero, [])))
          (pullback_exprs mode a (i + (nat_of_num (Bit1 One))) d) @
          map (choice c i (Op (Zero, [])))
            (pullback_exprs mode b ((i + (nat_of_num (Bit1 One))) + (width a))
              d)
    | mode, S_Merge (a, b), i, d ->
        (let k = snd (mass_expr mode a i) in
         let l = snd (mass_expr mode b (i + (width a))) in
         let top = Op (Greater, [k; l]) in
          pullback_exprs mode a i
            (shrink mode (fun aa ba -> Op (aa, ba)) d k top) @
            pullback_exprs mode b (i + (width a))
              (shrink mode (fun aa ba -> Op (aa, ba)) d l top))
    | mode, S_Flip a, i, d ->
        pullback_exprs mode a i
          (through_flip (fun aa b -> Op (aa, b)) (mass_expr mode a i) d)
    | mode, S_Settle a, i, d ->
        pullback_exprs mode a i
          (through_settle mode (fun aa b -> Op (aa, b)) (mass_expr mode a i)
            d);;

let rec unit_adjoint
  mode summing s =
    (if summing
      then shrink mode (fun a b -> Op (a, b)) (Op (Onea, []))
             (snd (mass_expr mode s (nat_of_num (Bit0 (Bit0 One)))))
             (Get (Still, 1))
      else Op (Onea, []));;

let rec rate_exprs
  mode summing s =
    (if equal_mode mode Plain then []
      else pullback_exprs mode s (nat_of_num (Bit0 (Bit0 One)))
             (unit_adjoint mode summing s));;

let rec is_costly
  = function Get (uu, uv) -> false
    | Now -> false
    | Op (f, es) ->
        not (equal_operation f Onea) &&
          not (equal_operation f Sub &&
                (match last es with Get (_, _) -> false | Now -> false
                  | Op (g, _) -> equal_operation g Mul));;

let rec saved_values
  mode summing s =
    zip [((nat_of_num (Bit0 (Bit0 One))) + (width s));
          ((nat_of_num (Bit1 (Bit0 One))) + (width s));
          ((nat_of_num (Bit0 (Bit1 One))) + (width s))]
      (filter is_costly (rate_exprs mode summing s));;

let rec deposits
  mode summing s d =
    map (fun (a, b) -> deposit a b)
      (zip (targets s (nat_of_num (Bit0 (Bit0 One))))
        (map (fun e -> recall (saved_values mode summing s) (Op (Mul, [d; e])))
          (rate_exprs mode summing s)));;

let rec is_result
  m trained p =
    (match fst p with Signals -> false | Stamps -> false | Length -> false
      | Weights -> false | Outputs -> true
      | Gradients -> (((snd p) : int) < m) && trained (snd p)
      | Adjoints -> false | Indices -> false | Mantissas -> false
      | Exponents -> false | Scratch -> false | Kept_1 -> false
      | Kept_2 -> false | Kept_3 -> false | Shifts -> false);;

let rec narrowing_maths (Maths (x1, x2, x3, x4)) = x3;;

let rec binary_maths (Maths (x1, x2, x3, x4)) = x2;;

let rec unary_maths (Maths (x1, x2, x3, x4)) = x1;;

let rec side_at
  m hop r x_0 xa4 t x = match m, hop, r, x_0, xa4, t, x with
    m, hop, r, x_0, S_Number a, t, x -> a
    | m, hop, r, x_0, S_Signal j, t, x -> Array.get x j
    | m, hop, r, x_0, S_Initial j, t, x -> Array.get x_0 j
    | m, hop, r, x_0, S_Unary (f, a), t, x ->
        unary_maths m f (side_at m hop r x_0 a t x)
    | m, hop, r, x_0, S_Binary (f, a, b), t, x ->
        binary_maths m f (side_at m hop r x_0 a t x) (side_at m hop r x_0 b t x)
    | m, hop, r, x_0, S_Narrow a, t, x ->
        narrowing_maths m (side_at m hop r x_0 a t x)
    | m, hop, r, x_0, S_Shift (s, a), t, x ->
        (let u = hop s t in side_at m hop r x_0 a u (r u));;

let rec all_done
  c a x2 j = match c, a, x2, j with
    c, a, Settling (k, s, Some b, r), j ->
      answered c (ago c j a) (P_Const (not c))
        (link_plan c
          (lately c (let d' = (k + b) - j in if d' < 0 then 0 else d')
            (ago c j a))
          (lately (not c)
            (Int.succ (let d' = j - (k + b) in if d' < 0 then 0 else d'))
            (link_plan c (ago (not c) b s) (lately c (Int.succ b) r))))
    | c, a, Settling (k, s, None, r), j ->
        ago c j (cleared c a (P_Const (not c)));;

let rec settles
  c a w (Settling (k, s, b, r)) =
    (let finished = all_done c a (Settling (k, s, b, r)) in
     let timely =
       (if constantly c s then P_Const c
         else link_plan (not c) (ago c (k + w) a)
                (link_plan c (P_Wait (0, Past, c, not c, r, link_plan c s r))
                  (lately (not c) (Int.succ w) s)))
       in
     let running =
       (if ((0 : int) < k) then P_Const c
         else link_plan (not c) (P_End (not c))
                (if constantly c s then r
                  else P_Wait
                         (0, Past, c, not c, link_plan c a r, link_plan c s r)))
       in
      link_plan c
        (cleared c (link_plan (not c) (finished (k + w)) (link_plan c r timely))
          (P_Const (not c)))
        (link_plan (not c) (finished 0)
          (link_plan (not c) (link_plan c (P_End (not c)) (finished w))
            (link_plan c (P_End c) running))));;

let rec to_single (Task_Options (x1, x2)) = x1;;

let rec graftable
  tasks counts j =
    (match entry tasks j with None -> None
      | Some (Evaluate (e, s)) ->
        (if not (to_single s) && (((get 0 counts j) : int) = 1) then Some e
          else None)
      | Some (Read_At (_, _)) -> None);;

let rec holes = function Hole a -> [a]
                | Apply1 (f, a) -> holes a
                | Apply2 (f, a, b) -> holes a @ holes b;;

let rec pins_of
  tasks e =
    maps (fun j ->
           (match entry tasks j with None -> [] | Some (Evaluate (_, _)) -> []
             | Some (Read_At (s, i)) ->
               (if equal_shift s To_Start then [(j, i)] else [])))
      (maps signals_of (holes e));;

let rec map_term_tree
  f x1 = match f, x1 with f, Hole x1 -> Hole (f x1)
    | f, Apply1 (x21, x22) -> Apply1 (x21, map_term_tree f x22)
    | f, Apply2 (x31, x32, x33) ->
        Apply2 (x31, map_term_tree f x32, map_term_tree f x33);;

let patterns : unit term_tree list
  = [Apply2
       (F_Norm, Apply2 (F_Sub, Hole (), Hole ()),
         Apply2 (F_Sub, Hole (), Hole ()));
      Apply1 (F_Abs, Apply2 (F_Sub, Hole (), Hole ()));
      Apply1 (F_Square, Apply2 (F_Sub, Hole (), Hole ()));
      Apply2 (F_Div, Apply1 (F_Square, Hole ()), Hole ());
      Apply2 (F_Add, Apply2 (F_Mul, Hole (), Hole ()), Hole ());
      Apply2 (F_Add, Hole (), Apply2 (F_Mul, Hole (), Hole ()))] @
      map (fun f -> Apply2 (f, Hole (), Hole ()))
        [F_Add; F_Sub; F_Mul; F_Div; F_Pow; F_Norm; F_Min; F_Max] @
        map (fun f -> Apply1 (f, Hole ()))
          [F_Neg; F_Abs; F_Square; F_Sqrt; F_Exp; F_Log; F_Sin; F_Cos; F_Tanh];;

let rec graft
  g x1 = match g, x1 with
    g, Hole a ->
      (match a with Signal j -> (match g j with None -> Hole a | Some e -> e)
        | Number _ -> Hole a)
    | g, Apply1 (f, a) -> Apply1 (f, graft g a)
    | g, Apply2 (f, a, b) -> Apply2 (f, graft g a, graft g b);;

let rec grafted
  g e = (match
          find (fun ea ->
                 not (equal_term_treea equal_operand ea e) &&
                   member (equal_term_tree equal_unit) patterns
                     (map_term_tree (fun _ -> ()) ea))
            (graft g e ::
              map (fun j ->
                    graft (fun i -> (if ((i : int) = j) then g i else None)) e)
                (maps signals_of (holes e)))
          with None -> e | Some ea -> ea);;

let rec fused
  tasks counts x2 = match tasks, counts, x2 with
    tasks, counts, Evaluate (e, s) ->
      (let ea = grafted (graftable tasks counts) e in
        Evaluate (ea, Task_Options (to_single s, pins_of tasks ea)))
    | tasks, counts, Read_At (s, j) -> Read_At (s, j);;

let rec link_range
  c a i j =
    foldr (fun k -> link_plan c (a k)) (upt i (Int.succ j)) (P_Const c);;

let rec gathered
  c a k i j = link_range c a (min ord_nat i k) (min ord_nat j k);;

let rec future_ahead
  c e x2 a k j = match c, e, x2, a, k, j with
    c, e, Exactly_Off d, a, k, j ->
      (if equal_boola e c || ((d : int) = 0) then a (j + d) else P_Const e)
    | c, e, Up_To w, a, k, j ->
        (if equal_boola e c then gathered c a k j (j + w) else a j)
    | c, e, Over_Time s, a, k, j ->
        link_plan e (if admits s 0.0 then a j else P_Const e)
          (if equal_boola e c && unfinished 0.0 s 0.0
            then gathered c a k (Int.succ j) k else P_Const e);;

let rec wait_step k a b j r = link_plan (not k) (b j) (link_plan k (a j) r);;

let rec until_ahead
  c ka e a b k j =
    foldr (wait_step ka a b)
      (if equal_boola e c then upt (min ord_nat j k) (Int.succ k) else [j])
      (P_Const e);;

let rec since_ahead
  ka now a b k j =
    fold (wait_step ka a b) (upt 1 (Int.succ (min ord_nat j k))) now;;

let rec shift_plan
  t c a p =
    (if ((a : int) = 0) then p else P_Window (0, t, c, Exactly_Off a, p));;

let rec past_ahead
  c e x2 p a k j = match c, e, x2, p, a, k, j with
    c, e, Exactly_Off d, p, a, k, j ->
      (if ((j : int) <= d)
        then shift_plan Past e (let d' = d - j in if d' < 0 then 0 else d') p
        else a (let d' = j - d in if d' < 0 then 0 else d'))
    | c, e, Up_To w, p, a, k, j ->
        link_plan e
          (if ((j : int) <= w)
            then P_Window
                   (0, Past, e,
                     Up_To (let d' = w - j in if d' < 0 then 0 else d'), p)
            else P_Const e)
          (gathered e a k
            (max ord_nat 1 (let d' = j - w in if d' < 0 then 0 else d')) j)
    | c, e, Over_Time s, p, a, k, j ->
        link_plan e (if admits s 0.0 then a j else P_Const e)
          (if equal_boola e c
            then link_plan c (P_Wait (0, Past, not c, c, P_Const (not c), p))
                   (gathered c a k 1
                     (let d' = j - 1 in if d' < 0 then 0 else d'))
            else P_Const e);;

let rec unless_hopeless
  c x1 r = match c, x1, r with
    c, P_Const e, r -> (if equal_boola e c then r else P_Const e)
    | c, P_Atom v, r -> r
    | c, P_Ages (v, va, vb), r -> r
    | c, P_End v, r -> r
    | c, P_Link (v, va, vb), r -> r
    | c, P_Wait (v, va, vb, vc, vd, ve), r -> r
    | c, P_Window (v, va, vb, vc, vd), r -> r;;

let rec span_start = function Between (a, b) -> a
                     | Before a -> 0.0
                     | First a -> a;;

let rec after_steps_plan
  t c e a p r =
    (if ((a : int) = 0) then r
      else P_Link
             (c, P_Window
                   (0, t, c, Up_To (let d' = a - 1 in if d' < 0 then 0 else d'),
                     p),
               shift_plan t e a r));;

let rec vouched
  c w p k s =
    unless_hopeless c s
      (after_steps_plan Future c (not c)
        (let d' = w - k in if d' < 0 then 0 else d') p
        (P_Wait (0, Future, not c, c, s, p)));;

let rec early_window
  c x1 p a k = match c, x1, p, a, k with
    c, Exactly_Off d, p, a, k ->
      link_range (not c)
        (fun r ->
          (let s = a r in
            unless_hopeless c s
              (if ((r : int) = k) && ((r : int) < d)
                then P_Window
                       (0, Future, not c,
                         Up_To (let d' = d - r in if d' < 0 then 0 else d'), s)
                else shift_plan Future (not c)
                       (let d' = d - r in if d' < 0 then 0 else d') s)))
        1 (min ord_nat d k)
    | c, Up_To w, p, a, k ->
        link_range (not c)
          (fun r ->
            vouched c w p (if ((r : int) = k) then w else r)
              (gathered c a k 1 r))
          1 (min ord_nat w k)
    | c, Over_Time x, p, a, k ->
        (let s = gathered c a k 1 k in
         let aa = span_start x in
          unless_hopeless c s
            (if ((aa : float) <= 0.0) then P_Wait (0, Future, not c, c, s, p)
              else P_Link
                     (not c,
                       P_Window (0, Future, not c, Over_Time (Before aa), s),
                       P_Window
                         (0, Future, not c, Over_Time (First aa),
                           P_Wait (0, Future, not c, c, s, p)))));;

let rec tight_wait
  l k e p q s =
    (if equal_boola k e
      then P_Wait (l, Future, k, e, p, link_plan (not k) q (link_plan k p s))
      else P_Wait (l, Future, k, e, link_plan k p s, q));;

let rec reach_window
  all x1 x2 x3 = match all, x1, x2, x3 with
    all, Future, Exactly_Off d, (f, k) ->
      (f, (if all && f
            then max ord_nat 1 (let d' = k - d in if d' < 0 then 0 else d')
            else k))
    | all, Future, Up_To w, (f, k) ->
        (f, (if all && f
              then max ord_nat 1 (let d' = k - w in if d' < 0 then 0 else d')
              else k))
    | all, Future, Over_Time s, (f, k) ->
        (if all && (f && unfinished 0.0 s 0.0) then (true, 1)
          else (f && (if all then admits s 0.0 else true), k))
    | all, Past, Exactly_Off d, (f, k) -> (f, (k + d))
    | all, Past, Up_To w, (f, k) -> (f, (if all && f then k else (k + w)))
    | all, Past, Over_Time s, (f, k) ->
        (f, (if (if all then f && admits s 0.0 else true) then k
              else Int.succ k));;

let rec reach_wait
  c t k e r s =
    (if equal_tensea t Future &&
          (equal_boola e c &&
            (if equal_boola k c
              then equal_proda equal_bool equal_nat s (true, 1) && fst r
              else equal_proda equal_bool equal_nat r (true, 1) && fst s))
      then (true, 1)
      else (if fst s &&
                 (not (equal_boola k c) ||
                   equal_tensea t Future && not (equal_boola e c))
             then s else (fst r && fst s, max ord_nat (snd r) (snd s))));;

let rec reach_link
  both (f, k) (g, j) =
    (if both && (f && (if g then ((k : int) <= j) else true)) then (f, k)
      else (if both && g then (g, j) else (f && g, max ord_nat k j)));;

let rec reach_of
  c x1 = match c, x1 with c, P_Const e -> (not (equal_boola e c), 1)
    | c, P_Atom a -> (true, 1)
    | c, P_Ages (e, i, j) -> (false, Int.succ (i + j))
    | c, P_End e -> (false, 1)
    | c, P_Link (k, p, q) ->
        reach_link (equal_boola k c) (reach_of c p) (reach_of c q)
    | c, P_Wait (l, t, k, e, p, q) ->
        reach_wait c t k e (reach_of c p) (reach_of c q)
    | c, P_Window (l, t, e, x, p) ->
        reach_window (equal_boola e c) t x (reach_of c p);;

let rec coverable
  c p = (((snd (reach_of c p)) : int) = 1) ||
          (match p with P_Const _ -> false | P_Atom _ -> false
            | P_Ages (_, _, _) -> false | P_End _ -> false
            | P_Link (_, q, r) -> coverable c q && coverable c r
            | P_Wait (_, _, _, _, _, _) -> false
            | P_Window (_, t, e, x, q) ->
              equal_tensea t Past &&
                (not (equal_boola e c) &&
                  (equal_proda equal_bool equal_nat (reach_of c q) (true, 1) &&
                    (match x with Exactly_Off _ -> false | Up_To _ -> true
                      | Over_Time _ -> false))));;

let rec needless
  x r = (match x
          with Exactly_Off _ -> equal_proda equal_bool equal_nat r (true, 1)
          | Up_To w ->
            ((w : int) = 0) || equal_proda equal_bool equal_nat r (true, 1)
          | Over_Time _ -> fst r);;

let rec has_faded r j = fst r && (((snd r) : int) <= j);;

let rec ahead
  c p j =
    (if has_faded (reach_of c p) j then P_Const (not c)
      else (match p with P_Const _ -> p | P_Atom _ -> p
             | P_Ages (e, a, b) ->
               P_Ages
                 (e, (let d' = a - j in if d' < 0 then 0 else d'),
                   (let d' = b - j in if d' < 0 then 0 else d'))
             | P_End _ -> p
             | P_Link (k, q, r) -> link_plan k (ahead c q j) (ahead c r j)
             | P_Wait (l, t, k, e, q, r) ->
               (let ka = max ord_nat (snd (reach_of c q)) (snd (reach_of c r))
                  in
                 (if equal_tensea t Future
                   then until_ahead c k e (ahead c q) (ahead c r) ka j
                   else since_ahead k
                          (P_Wait (l, t, k, e, tightened q, tightened r))
                          (ahead c q) (ahead c r) ka j))
             | P_Window (_, t, e, x, q) ->
               (if equal_tensea t Future
                 then future_ahead c e x (ahead c q) (snd (reach_of c q)) j
                 else past_ahead c e x (tightened q) (ahead c q)
                        (snd (reach_of c q)) j)))
and tightened
  p = (match p with P_Const _ -> p | P_Atom _ -> p | P_Ages (_, _, _) -> p
        | P_End _ -> p
        | P_Link (k, q, r) -> P_Link (k, tightened q, tightened r)
        | P_Wait (l, t, k, e, q, r) ->
          (if equal_tensea t Past ||
                equal_proda equal_bool equal_nat (reach_of e p) (true, 1)
            then P_Wait (l, t, k, e, tightened q, tightened r)
            else tight_wait l k e (tightened q) (tightened r)
                   (until_ahead e k e (ahead e q) (ahead e r)
                     (max ord_nat (snd (reach_of e q)) (snd (reach_of e r))) 1))
        | P_Window (l, t, e, x, q) ->
          (let s = tightened q in
            (if equal_tensea t Past || needless x (reach_of e q)
              then P_Window (l, t, e, x, s)
              else link_plan (not e) (P_Window (l, t, e, x, s))
                     (match x
                       with Exactly_Off _ ->
                         early_window e x s (ahead e q) (snd (reach_of e q))
                       | Up_To w ->
                         (if coverable e q then covered e w s q
                           else early_window e x s (ahead e q)
                                  (snd (reach_of e q)))
                       | Over_Time _ ->
                         early_window e x s (ahead e q) (snd (reach_of e q))))))
and covered
  c w s p =
    (if (((snd (reach_of c p)) : int) = 1) then vouched c w s w (ahead c p 1)
      else (match p with P_Const _ -> P_Const (not c)
             | P_Atom _ -> P_Const (not c) | P_Ages (_, _, _) -> P_Const (not c)
             | P_End _ -> P_Const (not c)
             | P_Link (k, q, r) ->
               link_plan k (covered c w s q) (covered c w s r)
             | P_Wait (_, _, _, _, _, _) -> P_Const (not c)
             | P_Window (_, _, _, Exactly_Off _, _) -> P_Const (not c)
             | P_Window (_, _, _, Up_To k, q) ->
               (let r = tightened q in
                 link_plan (not c) (vouched c w s k r)
                   (if ((w : int) < k)
                     then P_Window
                            (0, Past, not c,
                              Up_To (let d' = k - w in
                                      if d' < 0 then 0 else d'),
                              r)
                     else P_Const (not c)))
             | P_Window (_, _, _, Over_Time _, _) -> P_Const (not c)));;

let rec sort_of_number (Maths (x1, x2, x3, x4)) = x4;;

let rec margin_between
  r u v =
    (match r with Lt -> (v -. u) | Le -> (v -. u)
      | Eq -> Float.neg (Float.abs (u -. v)) | Ne -> Float.abs (u -. v));;

let rec weighed
  m f r u v =
    (let a = margin_between r u v in
     let c = compare r u v in
      (match sort_of_number m a
        with Ordinary_Number ->
          (if f then sure c else R_Known (if c then Holding a else Failing a))
        | Endless_Number -> sure c | Not_A_Number -> R_Open U_Gap));;

let rec may_reach
  goal x1 i tb = match goal, x1, i, tb with goal, [], i, tb -> tb
    | goal, d :: ds, i, tb ->
        may_reach goal ds (Int.succ i)
          (if (match d with Goto a -> goal a
                | Decide (_, a) -> list_ex (fun b -> get false tb (snd b)) a)
            then put tb i true else tb);;

let rec sure_band
  c = Unasked [|if c then Float.infinity else Float.neg_infinity|];;

let rec question_rank = function Q_Margin -> 0
                        | Q_Gap -> 1
                        | Q_End c -> Int.succ (if c then 1 else Int.succ 1);;

let rec zip_bands
  f x1 x2 = match f, x1, x2 with f, Unasked a, Unasked b -> Unasked (f a b)
    | f, Unasked a, Asking (r, c, d) ->
        Asking (r, zip_bands f (Unasked a) c, zip_bands f (Unasked a) d)
    | f, Asking (q, a, b), Unasked c ->
        Asking (q, zip_bands f a (Unasked c), zip_bands f b (Unasked c))
    | f, Asking (q, a, b), Asking (r, c, d) ->
        (if equal_question q r then Asking (q, zip_bands f a c, zip_bands f b d)
          else (if (((question_rank q) : int) < (question_rank r))
                 then Asking
                        (q, zip_bands f a (Asking (r, c, d)),
                          zip_bands f b (Asking (r, c, d)))
                 else Asking
                        (r, zip_bands f (Asking (q, a, b)) c,
                          zip_bands f (Asking (q, a, b)) d)));;

let rec compacted
  k = (let us = uses k in
        map (fun (a, (i, e)) ->
              (a, (position (equal_prod equal_access equal_nat) (a, i) us,
                    renumber us e)))
          k);;

let shift_kernels : ((access * (int * expr)) list) list
  = [[(Moving, (0, Get (Still, nat_of_num (Bit0 (Bit0 One)))))];
      deposit (Still, nat_of_num (Bit1 (Bit0 One))) (Get (Moving, 1));
      [(Moving, (0, Get (Indexed, nat_of_num (Bit0 (Bit0 One)))))];
      deposit (Indexed, nat_of_num (Bit1 (Bit0 One))) (Get (Moving, 1));
      (let u =
         Op (Add, [Op (Mul, [Now; Get (Still, 1)]);
                    Get (Still, nat_of_num (Bit0 One))])
         in
        [(Moving,
           (0, Op (If_Less,
                    [u; Get (Still, nat_of_num (Bit1 One)); u;
                      Op (Sub, [Get (Still, nat_of_num (Bit1 One));
                                 Op (Onea, [])])])))]);
      [(Moving,
         (0, Op (Add, [Get (Moving, 0);
                        Op (If_Less,
                             [Get (Moving, 0);
                               Get (Still, nat_of_num (Bit1 One));
                               Op (If_Less,
                                    [Get (Still, nat_of_num (Bit0 (Bit0 One)));
                                      Op
(Sub, [Get (Indexed, 1); Get (Moving, nat_of_num (Bit0 One))]);
                                      Get (Still, nat_of_num (Bit0 (Bit1 One)));
                                      Get
(Still, nat_of_num (Bit1 (Bit0 One)))]);
                               Get (Still,
                                     nat_of_num (Bit0 (Bit1 One)))])])))]];;

let rec hole_position i = (((nat_of_num (Bit0 (Bit0 One))) + i) + i);;

let rec expr2 x0 a b = match x0, a, b with F_Add, a, b -> Op (Add, [a; b])
                | F_Sub, a, b -> Op (Sub, [a; b])
                | F_Mul, a, b -> Op (Mul, [a; b])
                | F_Div, a, b -> Op (Div, [a; b])
                | F_Pow, a, b -> Op (Pow, [a; b])
                | F_Norm, a, b -> Op (Hypot, [a; b])
                | F_Min, a, b -> Op (If_Less, [b; a; b; a])
                | F_Max, a, b -> Op (Greater, [a; b]);;

let rec expr1 x0 a = match x0, a with F_Neg, a -> Op (Sub, [Op (Zero, []); a])
                | F_Abs, a -> Op (Greater, [a; Op (Sub, [Op (Zero, []); a])])
                | F_Square, a -> Op (Mul, [a; a])
                | F_Sqrt, a -> Op (Sqrt, [a])
                | F_Exp, a -> Op (Exp, [a])
                | F_Log, a -> Op (Ln, [a])
                | F_Sin, a -> Op (Sin, [a])
                | F_Cos, a -> Op (Cos, [a])
                | F_Tanh, a -> Op (Tanh, [a]);;

let rec tree_expr
  x0 i = match x0, i with Hole uu, i -> Get (Moving, hole_position i)
    | Apply1 (f, a), i -> expr1 f (tree_expr a i)
    | Apply2 (f, a, b), i ->
        expr2 f (tree_expr a i) (tree_expr b (i + (size_list (holes a))));;

let rec to_lesser
  a b d =
    Op (If_Less,
         [a; b; d;
           Op (If_Less,
                [b; a; Op (Zero, []);
                  Op (Div, [d; Op (Add, [Op (Onea, []); Op (Onea, [])])])])]);;

let rec adjoint2
  x0 a b y d = match x0, a, b, y, d with F_Add, a, b, y, d -> (d, d)
    | F_Sub, a, b, y, d -> (d, Op (Sub, [Op (Zero, []); d]))
    | F_Mul, a, b, y, d -> (Op (Mul, [b; d]), Op (Mul, [a; d]))
    | F_Div, a, b, y, d ->
        (Op (Div, [d; b]),
          Op (Sub, [Op (Zero, []); Op (Mul, [y; Op (Div, [d; b])])]))
    | F_Pow, a, b, y, d ->
        (let e =
           Op (Mul, [Op (Mul, [b; Op (Pow, [a; Op (Sub, [b; Op (Onea, [])])])]);
                      d])
           in
          (Op (If_Equal,
                [a; Op (Zero, []);
                  Op (If_Less, [b; Op (Onea, []); Op (Zero, []); e]); e]),
            Op (If_Less,
                 [Op (Zero, []); a; Op (Mul, [Op (Mul, [y; Op (Ln, [a])]); d]);
                   Op (Zero, [])])))
    | F_Norm, a, b, y, d ->
        (let r =
           Op (If_Equal, [y; Op (Zero, []); Op (Zero, []); Op (Div, [d; y])]) in
          (Op (Mul, [a; r]), Op (Mul, [b; r])))
    | F_Min, a, b, y, d -> (to_lesser a b d, to_lesser b a d)
    | F_Max, a, b, y, d -> (to_lesser b a d, to_lesser a b d);;

let rec adjoint1
  x0 a y d = match x0, a, y, d with
    F_Neg, a, y, d -> Op (Sub, [Op (Zero, []); d])
    | F_Abs, a, y, d ->
        Op (If_Less,
             [Op (Zero, []); a; d;
               Op (If_Less,
                    [a; Op (Zero, []); Op (Sub, [Op (Zero, []); d]);
                      Op (Zero, [])])])
    | F_Square, a, y, d -> Op (Mul, [Op (Add, [a; a]); d])
    | F_Sqrt, a, y, d ->
        Op (If_Equal,
             [y; Op (Zero, []); Op (Zero, []); Op (Div, [d; Op (Add, [y; y])])])
    | F_Exp, a, y, d -> Op (Mul, [y; d])
    | F_Log, a, y, d -> Op (Div, [d; a])
    | F_Sin, a, y, d -> Op (Mul, [Op (Cos, [a]); d])
    | F_Cos, a, y, d -> Op (Sub, [Op (Zero, []); Op (Mul, [Op (Sin, [a]); d])])
    | F_Tanh, a, y, d ->
        Op (Mul, [Op (Sub, [Op (Onea, []); Op (Mul, [y; y])]); d]);;

let rec hole_adjoints
  x0 i y d = match x0, i, y, d with Hole uu, i, y, d -> [d]
    | Apply1 (f, a), i, y, d ->
        hole_adjoints a i (tree_expr a i) (adjoint1 f (tree_expr a i) y d)
    | Apply2 (f, a, b), i, y, d ->
        (let j = (i + (size_list (holes a))) in
         let u = tree_expr a i in
         let v = tree_expr b j in
         let ds = adjoint2 f u v y d in
          hole_adjoints a i u (fst ds) @ hole_adjoints b j v (snd ds));;

let rec group_kernel
  p is =
    (let ds = hole_adjoints p 0 (Get (Moving, 0)) (Get (Moving, 1)) in
      maps (fun i -> deposit (Moving, Int.succ (hole_position i)) (nth ds i))
        is);;

let rec tree_kernel
  p = (let y = tree_expr p 0 in
        [(Moving,
           (0, Op (If_Less,
                    [Op (Zero, []); Get (Still, nat_of_num (Bit0 One));
                      Op (Float32, [y]); y])))]);;

let rec groups
  p = (let k = size_list (holes p) in
        map (fun i -> [i]) (upt 0 k) @
          (if ((1 : int) < k) then [upt 0 k] else []) @
            (if ((k : int) = (nat_of_num (Bit1 One)))
              then [[0; 1]; [0; nat_of_num (Bit0 One)];
                     [1; nat_of_num (Bit0 One)]]
              else (if ((k : int) = (nat_of_num (Bit0 (Bit0 One))))
                     then [[0; nat_of_num (Bit0 One)];
                            [1; nat_of_num (Bit1 One)]]
                     else [])));;

let term_catalogue : (((access * (int * expr)) list) list) list
  = shift_kernels ::
      map (fun p -> tree_kernel p :: map (group_kernel p) (groups p)) patterns;;

let no_step : expr = Op (Sub, [Op (Zero, []); Op (Onea, [])]);;

let rec headed
  a b = Op (Mul, [Get (Still, nat_of_num (Bit1 One)); Op (Sub, [a; b])]);;

let rec if_taken
  e = Op (If_Less,
           [Op (Zero, []);
             headed (Get (Moving, nat_of_num (Bit0 One))) (Get (Moving, 1)); e;
             no_step]);;

let rec if_short
  e a b =
    Op (If_Less,
         [e; Get (Still, nat_of_num (Bit1 (Bit0 One))); a;
           Op (If_Less,
                [Get (Still, nat_of_num (Bit1 (Bit0 One))); e; b;
                  Op (If_Less,
                       [Op (Zero, []);
                         Get (Still, nat_of_num (Bit0 (Bit1 One))); a; b])])]);;

let overrun_expr : expr
  = if_taken
      (if_short
        (Op (Add, [headed (Get (Indexed, nat_of_num (Bit1 (Bit1 One))))
                     (Get (Moving, nat_of_num (Bit0 (Bit0 One))));
                    headed (Get (Indexed, nat_of_num (Bit1 (Bit1 One))))
                      (Get (Indexed, nat_of_num (Bit0 (Bit0 (Bit0 One)))))]))
        Now no_step);;

let offset_expr : expr = Op (Add, [Now; Get (Still, 1)]);;

let probe_expr : expr
  = Op (Add, [Get (Moving, 1);
               Op (If_Less,
                    [Get (Moving, 1); Op (Zero, []);
                      Get (Still, nat_of_num (Bit1 (Bit0 (Bit0 One))));
                      Op (If_Less,
                           [Get (Moving, 1);
                             Get (Still, nat_of_num (Bit1 (Bit1 One)));
                             if_short
                               (headed (Get (Indexed, nat_of_num (Bit0 One)))
                                 (Get (Moving, nat_of_num (Bit0 (Bit0 One)))))
                               (Get (Still,
                                      nat_of_num (Bit0 (Bit0 (Bit0 One)))))
                               (Get (Still,
                                      nat_of_num (Bit1 (Bit0 (Bit0 One)))));
                             Get (Still,
                                   nat_of_num (Bit1 (Bit0 (Bit0 One))))])])]);;

let block_expr : expr
  = (let w = Get (Still, nat_of_num (Bit0 (Bit0 One))) in
     let w2 = Op (Add, [w; w]) in
     let k =
       Op (Sub, [headed (Get (Moving, nat_of_num (Bit0 One))) (Get (Moving, 1));
                  Op (Onea, [])])
       in
     let r = Op (Sub, [k; Op (Mul, [w2; Op (Floor, [Op (Div, [k; w2])])])]) in
      if_taken
        (Op (If_Less,
              [r; w; no_step;
                Op (Add, [Get (Moving, 1);
                           headed (Op (Add, [r; Op (Onea, [])])) w])])));;

let head_expr : expr = if_taken (Get (Moving, 1));;

let edge_expr : expr
  = (let u = Op (Sub, [Get (Still, 1); Get (Still, nat_of_num (Bit0 One))]) in
      Op (If_Less,
           [Get (Still, nat_of_num (Bit1 One)); u;
             Get (Still, nat_of_num (Bit1 One)); u]));;

let search_kernels : ((access * (int * expr)) list) list
  = map (fun e -> [(Moving, (0, e))])
      [offset_expr; probe_expr; edge_expr; head_expr; block_expr;
        overrun_expr];;

let rec start_mass
  s = (Get (Still, ((nat_of_num (Bit1 (Bit1 One))) + (width s))),
        Get (Still, ((nat_of_num (Bit0 (Bit0 (Bit0 One)))) + (width s))));;

let rec total_kernel
  mode padded s =
    (if equal_mode mode Plain then []
      else (Still,
             (0, inside
                   (add_term mode (fun a b -> Op (a, b)) (start_mass s) padded
                     (Get (Still, 1))
                     (mass_expr mode s (nat_of_num (Bit0 (Bit0 One))))
                     (Get (Still, 0)))
                   (Get (Still, 0)))) ::
             map (fun a -> (Moving, a)) (saved_values mode true s));;

let rec peak_kernel
  mode s =
    (let top =
       inside
         (Op (Greater,
               [Get (Still, 1);
                 snd (mass_expr mode s (nat_of_num (Bit0 (Bit0 One))))]))
         (Get (Still, 1))
       in
      assign mode Still
        (lowered mode (fun a b -> Op (a, b)) top (start_mass s), top));;

let rec kernels_of
  mode x1 = match mode, x1 with
    mode, Each s ->
      (assign mode Moving (mass_expr mode s (nat_of_num (Bit0 (Bit0 One)))) @
        map (fun a -> (Moving, a)) (saved_values mode false s)) ::
        deposits mode false s (Get (Moving, nat_of_num (Bit0 One)))
    | mode, Peak s -> [peak_kernel mode s]
    | mode, Total (padded, s) ->
        total_kernel mode padded s ::
          deposits mode true s (Get (Still, nat_of_num (Bit0 One)));;

let rec catalogue
  mode = search_kernels :: [report mode; seed] :: map (kernels_of mode) forms;;

let rec full_catalogue mode = term_catalogue @ catalogue mode;;

let all_kernels : ((access * (int * expr)) list) list
  = remdups
      (equal_list (equal_prod equal_access (equal_prod equal_nat equal_expr)))
      (map compacted (concat (maps full_catalogue [Plain; Hard; Soft])));;

let rec directory
  mode =
    map (map (fun k ->
               (position
                  (equal_list
                    (equal_prod equal_access (equal_prod equal_nat equal_expr)))
                  (compacted k) all_kernels,
                 map (fun (a, i) ->
                       (a, (i, member (equal_prod equal_access equal_nat)
                                 (writes k) (a, i))))
                   (uses k))))
      (full_catalogue mode);;

let rec node_children = function N_Not i -> [i]
                        | N_Edge (c, i) -> [i]
                        | N_Step (t, c, i) -> [i]
                        | N_During (t, c, w, i) -> [i]
                        | N_Link (c, i, j) -> [i; j]
                        | N_Implies (i, j) -> [i; j]
                        | N_Iff (i, j) -> [i; j]
                        | N_Until (t, c, w, i, j) -> [i; j]
                        | N_Unless (t, c, w, i, j) -> [i; j]
                        | N_Constant v -> []
                        | N_Compare (v, va, vb) -> []
                        | N_Fact (v, va, vb) -> []
                        | N_Last -> [];;

let rec blanked
  x0 k wanted rest = match x0, k, wanted, rest with [], k, wanted, rest -> rest
    | x :: xs, k, wanted, rest ->
        (if get false wanted (let d' = k - 1 in if d' < 0 then 0 else d')
          then blanked xs (let d' = k - 1 in if d' < 0 then 0 else d')
                 (fold (fun i tb -> put tb i true) (node_children x) wanted)
                 (x :: rest)
          else blanked xs (let d' = k - 1 in if d' < 0 then 0 else d') wanted
                 (N_Constant true :: rest));;

let rec or_cleared
  c aa a q =
    (if constantly (not c) q then aa
      else link_plan (not c) aa (cleared c a q));;

let rec address_of p t = (p, of_nat semiring_1_int t);;

let rec equal_argument
  x0 x1 = match x0, x1 with Origin x3, Via (x41, x42, x43) -> false
    | Via (x41, x42, x43), Origin x3 -> false
    | Along (x21, x22, x23), Via (x41, x42, x43) -> false
    | Via (x41, x42, x43), Along (x21, x22, x23) -> false
    | Along (x21, x22, x23), Origin x3 -> false
    | Origin x3, Along (x21, x22, x23) -> false
    | Scalar x1, Via (x41, x42, x43) -> false
    | Via (x41, x42, x43), Scalar x1 -> false
    | Scalar x1, Origin x3 -> false
    | Origin x3, Scalar x1 -> false
    | Scalar x1, Along (x21, x22, x23) -> false
    | Along (x21, x22, x23), Scalar x1 -> false
    | Via (x41, x42, x43), Via (y41, y42, y43) ->
        equal_proda equal_store equal_nat x41 y41 &&
          (equal_proda equal_store equal_nat x42 y42 && ((x43 : int) = y43))
    | Origin x3, Origin y3 -> equal_proda equal_store equal_nat x3 y3
    | Along (x21, x22, x23), Along (y21, y22, y23) ->
        equal_proda equal_store equal_nat x21 y21 &&
          (equal_tensea x22 y22 && ((x23 : int) = y23))
    | Scalar x1, Scalar y1 -> equal_numbera x1 y1;;

let rec overwrites
  s step =
    (match step with Fill (_, _) -> false | Run (_, [], _, _, _) -> false
      | Run (k, a :: asa, _, _, _) ->
        equal_argument a (Along ((Scratch, s), Future, 0)) &&
          (list_all
             (fun b ->
               not (member (equal_prod equal_store equal_nat) (places_of b)
                     (Scratch, s)))
             asa &&
            member (equal_prod equal_access equal_nat)
              (writes (nth all_kernels k)) (Moving, 0))
      | Inspect (_, _) -> false | Deliver (_, _) -> false);;

let empty_sash : sash = Sash (0, [], [], sure_band false);;

let rec while_younger
  ages k a b =
    (if ((k : int) = 0) then b
      else zip_bands
             (Column_Loops.where_less ages [|((Float.of_int k) : float)|]) a
             b);;

let rec noted_band
  m = (match m with No_Notes -> sure_band false | Notes (b, _, _, _) -> b);;

let rec over_all
  f ages m part =
    (let x = fst part in
     let y = while_younger ages 1 x (f (noted_band m) x) in
      (y, Notes (y, empty_sash, snd part, No_Notes)));;

let rec by_key
  key xs =
    foldr (fun x tb -> put tb (key x) (x :: get [] tb (key x))) xs Empty;;

let rec has_come
  n tau x2 t = match n, tau, x2, t with
    n, tau, By_Steps (ta, d), t -> equal_tensea ta Past || (((t + d) : int) < n)
    | n, tau, By_Time d, t ->
        ((d : float) <
          ((tau (let d' = n - 1 in if d' < 0 then 0 else d')) -. (tau t)))
    | n, tau, To_Start, t -> true;;

let rec all_come
  hop n tau x3 t = match hop, n, tau, x3, t with
    hop, n, tau, S_Number a, t -> true
    | hop, n, tau, S_Signal j, t -> true
    | hop, n, tau, S_Initial j, t -> true
    | hop, n, tau, S_Unary (f, a), t -> all_come hop n tau a t
    | hop, n, tau, S_Binary (f, a, b), t ->
        all_come hop n tau a t && all_come hop n tau b t
    | hop, n, tau, S_Narrow a, t -> all_come hop n tau a t
    | hop, n, tau, S_Shift (s, a), t ->
        has_come n tau s t && all_come hop n tau a (hop s t);;

let rec latest_within
  x0 m now d = match x0, m, now, d with [], m, now, d -> m
    | x :: h, m, now, d ->
        (if ((m : int) = 0) || ((((fst x) -. now) : float) <= d) then m
          else latest_within h (let d' = m - 1 in if d' < 0 then 0 else d') now
                 d);;

let rec step_kept h m t = nth h (let d' = m - t in if d' < 0 then 0 else d');;

let rec hop_kept
  h m s t =
    (match s
      with By_Steps (Future, d) ->
        (if (((t + d) : int) < m) then (t + d) else m)
      | By_Steps (Past, d) -> (let d' = t - d in if d' < 0 then 0 else d')
      | By_Time a -> latest_within h m (fst (step_kept h m t)) a
      | To_Start -> 0);;

let rec well_formed ns = not (null ns) && fit_from 0 ns;;

let rec relabelled
  f x1 = match f, x1 with f, P_Const c -> P_Const c
    | f, P_Atom a -> P_Atom a
    | f, P_Ages (c, i, j) -> P_Ages (c, i, j)
    | f, P_End c -> P_End c
    | f, P_Link (c, p, q) -> P_Link (c, relabelled f p, relabelled f q)
    | f, P_Wait (l, t, c, e, p, q) ->
        P_Wait
          ((if equal_tensea t Future then f (P_Wait (l, t, c, e, p, q)) else l),
            t, c, e, relabelled f p, relabelled f q)
    | f, P_Window (l, t, c, x, p) ->
        P_Window
          ((if equal_tensea t Future then f p else l), t, c, x,
            relabelled f p);;

let rec rewound
  x0 d = match x0, d with P_Const e, d -> P_Const e
    | P_Atom x, d -> ago true d (P_Atom x)
    | P_Ages (e, i, j), d -> P_Ages (e, (i + d), (j + d))
    | P_End e, d -> P_End e
    | P_Link (e, p, q), d ->
        (if no_future (P_Link (e, p, q)) then ago true d (P_Link (e, p, q))
          else link_plan e (rewound p d) (rewound q d))
    | P_Wait (l, t, k, e, p, q), d ->
        (let w = P_Wait (l, t, k, e, p, q) in
          (if equal_tensea t Future && constantly k p
            then link_plan (not k) (lately (not k) (Int.succ d) q) w
            else (if equal_tensea t Future && ((d : int) = 1)
                   then link_plan (not k) (rewound q d)
                          (link_plan k (rewound p d) w)
                   else ago true d w)))
    | P_Window (l, t, e, x, p), d ->
        (match (t, x)
          with (Future, Exactly_Off k) ->
            (if ((d : int) <= k)
              then shift_plan Future e
                     (let d' = k - d in if d' < 0 then 0 else d') p
              else rewound p (let d' = d - k in if d' < 0 then 0 else d'))
          | (Future, Up_To w) ->
            (if ((w : int) <= d)
              then ago e (let d' = d - w in if d' < 0 then 0 else d')
                     (lately e (Int.succ w) p)
              else link_plan e (lately e (Int.succ d) p)
                     (P_Window
                       (l, Future, e,
                         Up_To (let d' = w - d in if d' < 0 then 0 else d'),
                         p)))
          | (Future, Over_Time _) -> ago true d (P_Window (l, t, e, x, p))
          | (Past, Exactly_Off k) ->
            link_plan (not e) (P_Ages (e, 0, (d + k))) (rewound p (d + k))
          | (Past, Up_To w) ->
            lately e (Int.succ w)
              (link_plan (not e) (P_Ages (e, 0, d)) (rewound p d))
          | (Past, Over_Time _) -> ago true d (P_Window (l, t, e, x, p)));;

let routines : routine list
  = [K_Zero; K_One; K_Copy; K_Product; K_Add; K_Inverse; K_Number; K_Rest;
      K_Logit; K_For; K_Against; K_Share; K_Logarithm; K_Choose; K_Sign;
      K_Slope];;

let rec scale_numbers
  z = (let u = units_of z in
        map (fun a -> Finite a)
          [bit_size z; per_gamma u; factor u true; factor u false;
            curvature u] @
          maps (fun za -> [fst (numbers u za); snd (numbers u za)])
            [Final (true, true); Final (true, false); Final (false, true);
              Final (false, false); Nothing]);;

let rec signals_named
  calls =
    fold (fun c ->
           fold (fun a ->
                  fold (fun (s, j) tb ->
                         (if (equal_storea s Signals ||
                               equal_storea s Gradients) &&
                               is_none (entry tb j)
                           then put tb j 1 else tb))
                    (places_of a))
             (operands c))
      calls Empty;;

let rec own_arguments
  k s = [Along ((Signals, k), Future, 0); Along ((Gradients, k), Future, 0);
          Scalar (Finite (if s then 1.0 else 0.0)); Origin (Length, 0)];;

let rec shift_call
  n k s j m =
    (if equal_shift s To_Start
      then Call (0, m,
                  own_arguments k false @
                    [Origin (Signals, j); Origin (Gradients, j)],
                  n, false)
      else Call (0, ((nat_of_num (Bit0 One)) + m),
                  own_arguments k false @
                    [Via ((Signals, j), (Shifts, k), n);
                      Via ((Gradients, j), (Shifts, k), n)],
                  n, false));;

let rec signal_holes
  e = filter (fun i -> not (null (signals_of (nth (holes e) i))))
        (upt 0 (size_list (holes e)));;

let rec grouped
  e is =
    (if member (equal_list equal_nat) (groups (map_term_tree (fun _ -> ()) e))
          is &&
          distinct equal_nat (maps signals_of (holes e))
      then [is] else map (fun i -> [i]) is);;

let rec pins (Task_Options (x1, x2)) = x2;;

let rec pin_of
  s x1 = match s, x1 with s, Signal j -> map_of equal_nat (pins s) j
    | s, Number c -> None;;

let rec groups_for
  e s = maps (fun free ->
               grouped e
                 (filter
                   (fun i ->
                     equal_boola (is_none (pin_of s (nth (holes e) i))) free)
                   (signal_holes e)))
          [true; false];;

let rec hole_argument
  s a = (match pin_of s a with None -> operand_at Signals a
          | Some i -> Origin (Signals, i));;

let rec tree_call
  n k e s m =
    Call (Int.succ
            (position (equal_term_tree equal_unit)
              (map_term_tree (fun _ -> ()) e) patterns),
           m, own_arguments k (to_single s) @
                maps (fun a -> [hole_argument s a; operand_at Gradients a])
                  (holes e),
           n, false);;

let rec task_sweep
  n x1 = match n, x1 with
    n, (k, Evaluate (e, s)) ->
      map (fun g ->
            tree_call n k e s
              (Int.succ
                (position (equal_list equal_nat) g
                  (groups (map_term_tree (fun _ -> ()) e)))))
        (groups_for e s)
    | n, (k, Read_At (s, j)) -> [shift_call n k s j 1];;

let rec level_call
  n k d h =
    Call (0, nat_of_num (Bit1 (Bit0 One)),
           [Along ((Shifts, k), Future, 0); Via ((Stamps, 0), (Shifts, k), n);
             Along ((Stamps, 0), Future, 0); Origin (Length, 0);
             Scalar (Finite d); Scalar (Finite (Float.of_int (h lsr 1)));
             Scalar (Finite ((Float.of_int (h lsr 1)) -. (Float.of_int h)))],
           n, false);;

let rec line_call
  n k rate start limit =
    Call (0, nat_of_num (Bit0 (Bit0 One)),
           [Along ((Shifts, k), Future, 0); Scalar (Finite rate);
             Scalar (Finite start); limit],
           n, false);;

let rec strides
  n = (if ((n : int) = 0) then []
        else map (fun h -> (h + h)) (strides (n lsr 1)) @ [1]);;

let rec index_calls
  n k x2 = match n, k, x2 with
    n, k, By_Steps (t, d) ->
      [line_call n k 1.0 ((heading t) *. (Float.of_int (min ord_nat d n)))
         (Origin (Length, 0))]
    | n, k, By_Time d ->
        line_call n k 0.0 (Float.of_int (hd (strides n)))
          (Scalar (Infinite true)) ::
          map (level_call n k d) (strides n)
    | n, k, To_Start -> [];;

let rec task_calls
  n x1 = match n, x1 with n, (k, Evaluate (e, s)) -> [tree_call n k e s 0]
    | n, (k, Read_At (s, j)) -> index_calls n k s @ [shift_call n k s j 0];;

let rec renumbered
  k c = Call ((k + (family c)), membera c, operands c, repeats c, downward c);;

let rec task_reads
  = function Evaluate (e, s) -> maps signals_of (holes e) @ map snd (pins s)
    | Read_At (s, j) -> [j];;

let rec plan_tasks
  g x1 needed plan = match g, x1, needed, plan with g, [], needed, plan -> plan
    | g, (k, task) :: rest, needed, plan ->
        (match entry needed k with None -> plan_tasks g rest needed plan
          | Some _ ->
            (let taska = g task in
              plan_tasks g rest (mark (task_reads taska) needed)
                ((k, taska) :: plan)));;

let rec task_of
  x0 s = match x0, s with
    C_Unary (f, a), s -> Evaluate (Apply1 (f, Hole a), Task_Options (s, []))
    | C_Binary (f, a, b), s ->
        Evaluate
          ((if equal_function2 f F_Pow && equal_operanda b (Number (1.0 +. 1.0))
             then Apply1 (F_Square, Hole a)
             else (if equal_function2 f F_Pow &&
                        equal_operanda b (Number (1.0 /. (1.0 +. 1.0)))
                    then Apply1 (F_Sqrt, Hole a)
                    else Apply2 (f, Hole a, Hole b))),
            Task_Options (s, []))
    | C_Shift (d, j), s -> Read_At (d, j);;

let rec term_plan
  m es roots =
    (let newest_first =
       enumerated (fun k e -> (k, task_of (calculation_of e) (single e))) m es
         []
       in
     let tasks = fold (fun (k, task) tb -> put tb k task) newest_first Empty in
     let counts =
       fold (fun (_, task) -> mark (task_reads task)) newest_first roots in
      plan_tasks (fused tasks counts) newest_first roots []);;

let rec with_terms
  sweeps m es n calls =
    (let plan = (if null es then [] else term_plan m es (signals_named calls))
       in
     let k = size_list term_catalogue in
      gather (task_calls n) (rev plan)
        (gather (fun c -> [renumbered k c]) (rev calls)
          (if sweeps then gather (task_sweep n) plan [] else [])));;

let rec placeholders
  x = (let y = (x +. x) in
       let u = (y +. y) in
       let v = (u +. u) in
       let mass = (fun a -> (Finite a, Finite (Float.neg a))) in
        Scales
          (true, x,
            Units (Float.neg x, y, u,
                    (fun a ->
                      (match a
                        with Final (c, p) ->
                          mass ((v +. (if c then y else 0.0)) +.
                                 (if p then x else 0.0))
                        | Nothing -> mass (v +. u))))));;

let rec has_operands
  dir c =
    (match bind (element dir (family c)) (fun ks -> element ks (membera c))
      with None -> true
      | Some (_, us) ->
        (let n = size_list (operands c) in
          list_all (fun (_, (i, _)) -> ((i : int) < n)) us));;

let rec gradient_queue
  p s z want n =
    ((if smoothed z then Soft else Hard),
      value_calls p s z want n
        (seed_call s want n (fst (hd (results p))) ::
          gather (backward_calls (units_of z) n) (rev (jobs p)) []));;

let rec queue_for sweeps = (if sweeps then gradient_queue else value_queue);;

let rec template
  dirs sweeps trained m es p s z want n x =
    (let xs = scale_numbers (placeholders x) in
     let q = queue_for sweeps p s z want n in
     let dir = dirs (fst q) in
      (if distinct equal_number xs &&
            list_all (avoids xs) (with_terms sweeps m es n (snd q))
        then (let calls =
                with_terms sweeps m es n
                  (snd (queue_for sweeps p s (placeholders x) want n))
                in
               (if list_all (has_operands dir) calls
                 then lay_out dir (is_input m) (is_result m trained) calls
                 else None))
        else None));;

let rec doubling
  k = (if ((k : int) = 0) then 1.0
        else (let x = doubling (let d' = k - 1 in if d' < 0 then 0 else d') in
               (x +. x)));;

let rec decisions_of (Automaton (x1, x2, x3)) = x2;;

let rec suffix_array
  xs = (let n' = (size_list
                   xs) and s' = ref xs and f' = (fun t r ->
          (if ((t : int) = 0) then r else tl r)) in
         Array.init n' (fun t' -> s' := f' t' !s'; !s'));;

let rec states_of (Automaton (x1, x2, x3)) = x3;;

let rec item_at a i = hd (Array.get a i);;

let rec longer_row
  a row =
    (let goal = suffix_array row in
     let tb = may_reach (item_at goal) (decisions_of a) 0 Empty in
      rev (fold (fun q -> (fun aa -> get false tb (fst q) :: aa)) (states_of a)
            []));;

let rec ends_rise
  b x1 k = match b, x1, k with b, [], k -> ((b : int) = k)
    | b, (e, i) :: bs, k -> ((b : int) < e) && ends_rise e bs k;;

let rec prepare_book
  scope st levels ns roots =
    (let (p, every) = translate true st levels ns in
     let outs = map_long (get 0 (table_of every)) roots in
     let (k, (tb, rs)) = lower_all p in
     let asks =
       map_long
         (fun s ->
           (natural_row (home tb s), not (equal_scope scope First_Step)))
         outs
       in
     let rsa = fuse (readers (plan_for all_steps rows_needed rs k asks) asks) rs
       in
      Program
        (levels, selectors p,
          map_long job_of (plan_for all_steps rows_needed rsa k asks),
          map_long (fun s -> (natural_row (home tb s), polarity (home tb s)))
            outs));;

let rec asked_band q = Asking (q, sure_band false, sure_band true);;

let rec band_under
  rho x1 = match rho, x1 with rho, Unasked a -> a
    | rho, Asking (q, no, yes) ->
        (if rho q then band_under rho yes else band_under rho no);;

let rec link_bands
  c = zip_bands
        (fun a b ->
          (if c then Column_Loops.where_less a b a b
            else Column_Loops.where_less a b b a));;

let rec operand_variables a = (match a with Signal v -> [v] | Number _ -> []);;

let rec node_variables
  = function N_Compare (r, a, b) -> operand_variables a @ operand_variables b
    | N_Fact (r, a, b) -> operand_variables a @ operand_variables b
    | N_Constant v -> []
    | N_Last -> []
    | N_Not v -> []
    | N_Edge (v, va) -> []
    | N_Step (v, va, vb) -> []
    | N_During (v, va, vb, vc) -> []
    | N_Link (v, va, vb) -> []
    | N_Implies (v, va) -> []
    | N_Iff (v, va) -> []
    | N_Until (v, va, vb, vc, vd) -> []
    | N_Unless (v, va, vb, vc, vd) -> [];;

let rec flat_map
  f xs = rev (fold (fun x -> fold (fun a b -> a :: b) (f x)) xs []);;

let rec random_variables
  known ns =
    fold (insert equal_nat)
      (flat_map (fun x -> filter (fun v -> not (known v)) (node_variables x))
        ns)
      [];;

let rec is_split
  known parts =
    ((1 : int) < (size_list parts)) &&
      (list_all well_formed parts &&
        distinct equal_nat (flat_map (random_variables known) parts));;

let rec d_entails
  f g = and_then (d_ite f g (Verdict true))
          (fun r -> built (Stdlib.compare r (Verdict true) = 0));;

let rec note_test
  v c s =
    spend_work (size_list (noted_of s))
      (Workshop
        (work_cap s, work_done s, memo_of s,
          insert (equal_prod equal_variable equal_nat) (v, c) (noted_of s)));;

let rec just_before
  c p = (if constantly c p then P_Const c
          else P_Window (0, Past, c, Exactly_Off 1, p));;

let rec waiting_of
  c x1 = match c, x1 with
    c, P_Wait (l, Future, k, e, p, q) ->
      (if equal_boola k c
        then (if no_future q then Some (Waiting (q, p, P_Const (not c), e))
               else None)
        else (if no_future p then Some (Waiting (P_Const (not c), q, p, e))
               else None))
    | c, P_Const v -> None
    | c, P_Atom v -> None
    | c, P_Ages (v, va, vb) -> None
    | c, P_End v -> None
    | c, P_Link (v, va, vb) -> None
    | c, P_Wait (v, Past, vb, vc, vd, ve) -> None
    | c, P_Window (v, va, vb, vc, vd) -> None;;

let rec watched_plans (Watcher (x1, x2, x3, x4)) = x3;;

let rec new_troop
  shared =
    Troop ([|(0.0 : float)|], map (fun _ -> No_Notes) (watched_plans shared));;

let rec sash_total
  f (Sash (n, old, newa, tot)) =
    (match old with [] -> tot
      | y :: _ -> (match newa with [] -> y | _ :: _ -> f y tot));;

let rec sash_size (Sash (x1, x2, x3, x4)) = x1;;

let rec folded_back
  f x1 ys = match f, x1, ys with f, [], ys -> ys
    | f, x :: xs, ys ->
        folded_back f xs ((match ys with [] -> x | y :: _ -> f x y) :: ys);;

let rec sash_leave
  f (Sash (n, old, newa, tot)) =
    (match old
      with [] ->
        Sash ((let d' = n - 1 in if d' < 0 then 0 else d'),
               tl (folded_back f newa []), [], tot)
      | _ :: rest ->
        Sash ((let d' = n - 1 in if d' < 0 then 0 else d'), rest, newa, tot));;

let rec sash_enter
  f x (Sash (n, old, newa, tot)) =
    Sash (Int.succ n, old, x :: newa,
           (match newa with [] -> x | _ :: _ -> f tot x));;

let rec sash_step
  f w x s =
    sash_enter f x (if ((w : int) < (sash_size s)) then sash_leave f s else s);;

let rec noted_sash
  m = (match m with No_Notes -> empty_sash | Notes (_, s, _, _) -> s);;

let rec over_last
  f w ages m part =
    (let y = fst (over_all f ages m part) in
     let s = sash_step f w (fst part) (noted_sash m) in
      (while_younger ages w y (sash_total f s),
        Notes (y, s, snd part, No_Notes)));;

let rec compare_lanes
  r u v =
    (let yes = [|if true then Float.infinity else Float.neg_infinity|] in
     let no = [|if false then Float.infinity else Float.neg_infinity|] in
      (match r with Lt -> Column_Loops.where_less u v yes no
        | Le -> Column_Loops.where_less v u no yes
        | Eq ->
          Column_Loops.where_less u v no (Column_Loops.where_less v u no yes)
        | Ne ->
          Column_Loops.where_less u v yes
            (Column_Loops.where_less v u yes no)));;

let rec sort_number
  s = (match s with Ordinary_Number -> 0.0 | Endless_Number -> 1.0
        | Not_A_Number -> (1.0 +. 1.0));;

let rec weigh_lanes
  m f r u v =
    (let a =
       (let a' = u and b' = v in
         let r' = Column_Loops.like (Column_Loops.longer a' b') in
         for i' = 0 to Array.length r' - 1 do
         r'.(i') <- (fun ua va ->
                      ((margin_between r ua va) +.
                        0.0)) (Column_Loops.lane a' i')
         (Column_Loops.lane b' i') done; r')
       in
      (if (let a' : Column_Loops.t = a and i' = ref 0 in
            while !i' < Array.length a' && not ((fun aa ->
          (match sort_of_number m aa with Ordinary_Number -> false
            | Endless_Number -> true
            | Not_A_Number -> true)) a'.(!i')) do incr i' done;
            !i' < Array.length a')
        then (let sorts =
                (let a' = a and b' = a in
                  let r' = Column_Loops.like (Column_Loops.longer a' b') in
                  for i' = 0 to Array.length r' - 1 do
                  r'.(i') <- (fun x _ ->
                               sort_number
                                 (sort_of_number m x)) (Column_Loops.lane a' i')
                  (Column_Loops.lane b' i') done; r')
                in
              let one = [|(1.0 : float)|] in
              let verdict = Unasked (compare_lanes r u v) in
               zip_bands (Column_Loops.where_less sorts one)
                 (if f then verdict else Asking (Q_Margin, verdict, Unasked a))
                 (zip_bands (Column_Loops.where_less one sorts)
                   (asked_band Q_Gap) verdict))
        else (if f then Unasked (compare_lanes r u v)
               else (if (let a' : Column_Loops.t = a and i' = ref 0 in
                          while !i' < Array.length a' && not ((fun aa ->
                        ((aa : float) = 0.0)) a'.(!i')) do incr i' done;
                          !i' < Array.length a')
                      then Asking
                             (Q_Margin, Unasked (compare_lanes r u v),
                               Unasked a)
                      else Unasked a))));;

let rec right_notes
  m = (match m with No_Notes -> No_Notes | Notes (_, _, _, b) -> b);;

let rec left_notes
  m = (match m with No_Notes -> No_Notes | Notes (_, _, a, _) -> a);;

let rec both_notes
  a b = (match (a, b) with (No_Notes, No_Notes) -> No_Notes
          | (No_Notes, Notes (_, _, _, _)) ->
            Notes (sure_band false, empty_sash, a, b)
          | (Notes (_, _, _, _), _) ->
            Notes (sure_band false, empty_sash, a, b));;

let rec step_side
  ma ages x xa3 m = match ma, ages, x, xa3, m with
    ma, ages, x, S_Number a, m -> (Unasked [|(a : float)|], No_Notes)
    | ma, ages, x, S_Signal j, m -> (Unasked (Array.get x j), No_Notes)
    | ma, ages, x, S_Initial j, m ->
        over_all (fun a _ -> a) ages m (Unasked (Array.get x j), No_Notes)
    | ma, ages, x, S_Unary (f, a), m ->
        (let (u, aa) = step_side ma ages x a m in
          (zip_bands
             (fun ua _ ->
               (let a' = ua and b' = ua in
                 let r' = Column_Loops.like (Column_Loops.longer a' b') in
                 for i' = 0 to Array.length r' - 1 do
                 r'.(i') <- (fun xa _ ->
                              unary_maths ma f xa) (Column_Loops.lane a' i')
                 (Column_Loops.lane b' i') done; r'))
             u u,
            aa))
    | ma, ages, x, S_Binary (f, a, b), m ->
        (let (u, l) = step_side ma ages x a (left_notes m) in
         let (v, r) = step_side ma ages x b (right_notes m) in
          (zip_bands
             (fun ua va ->
               (let a' = ua and b' = va in
                 let r' = Column_Loops.like (Column_Loops.longer a' b') in
                 for i' = 0 to Array.length r' - 1 do
                 r'.(i') <- (binary_maths ma f) (Column_Loops.lane a' i')
                 (Column_Loops.lane b' i') done; r'))
             u v,
            both_notes l r))
    | ma, ages, x, S_Narrow a, m ->
        (let (u, aa) = step_side ma ages x a m in
          (zip_bands
             (fun ua _ ->
               (let a' = ua and b' = ua in
                 let r' = Column_Loops.like (Column_Loops.longer a' b') in
                 for i' = 0 to Array.length r' - 1 do
                 r'.(i') <- (fun xa _ ->
                              narrowing_maths ma xa) (Column_Loops.lane a' i')
                 (Column_Loops.lane b' i') done; r'))
             u u,
            aa))
    | ma, ages, x, S_Shift (s, a), m ->
        (match s with By_Steps (_, aa) -> over_last (fun ab _ -> ab) aa
          | By_Time _ -> over_all (fun aa _ -> aa)
          | To_Start -> over_all (fun aa _ -> aa))
          ages
          m
          (step_side ma ages x a (left_notes m));;

let rec step_plan
  ma ages x xa3 m = match ma, ages, x, xa3, m with
    ma, ages, x, P_Const c, m -> (sure_band c, No_Notes)
    | ma, ages, x, P_Atom w, m ->
        (let Weighing (f, r, a, b) = w in
         let (u, l) = step_side ma ages x a (left_notes m) in
         let (v, k) = step_side ma ages x b (right_notes m) in
          (weigh_lanes ma f r (band_under (fun _ -> true) u)
             (band_under (fun _ -> true) v),
            both_notes l k))
    | ma, ages, x, P_Ages (c, i, j), m ->
        (while_younger ages i (sure_band (not c))
           (while_younger ages j (sure_band c) (sure_band (not c))),
          No_Notes)
    | ma, ages, x, P_End c, m -> (asked_band (Q_End c), No_Notes)
    | ma, ages, x, P_Link (c, p, q), m ->
        (let (u, l) = step_plan ma ages x p (left_notes m) in
         let (v, r) = step_plan ma ages x q (right_notes m) in
          (link_bands c u v, both_notes l r))
    | ma, ages, x, P_Wait (uu, t, c, e, p, q), m ->
        (let (u, l) = step_plan ma ages x p (left_notes m) in
         let (v, r) = step_plan ma ages x q (right_notes m) in
         let y =
           link_bands (not c) v
             (link_bands c u
               (while_younger ages 1 (sure_band e) (noted_band m)))
           in
          (y, Notes (y, empty_sash, l, r)))
    | ma, ages, x, P_Window (uv, t, c, s, p), m ->
        (let part = step_plan ma ages x p (left_notes m) in
          (match s
            with Exactly_Off d ->
              (let (y, a) = over_last (fun a _ -> a) d ages m part in
                (while_younger ages d (sure_band c) y, a))
            | Up_To w -> over_last (link_bands c) w ages m part
            | Over_Time _ -> part));;

let rec has_shift = function S_Number a -> false
                    | S_Signal j -> false
                    | S_Initial j -> false
                    | S_Unary (f, a) -> has_shift a
                    | S_Binary (f, a, b) -> has_shift a || has_shift b
                    | S_Narrow a -> has_shift a
                    | S_Shift (s, a) -> true;;

let rec program_size p = size_list (jobs p);;

let rec first_place _A
  x0 y = match x0, y with [], y -> 0
    | x :: xs, y -> (if eq _A x y then 0 else Int.succ (first_place _A xs y));;

let rec labelled_alike _A
  p = relabelled (first_place (equal_plan _A) (map snd (subjects p))) p;;

let rec with_labels _A
  = function P_Link (c, p, q) -> P_Link (c, with_labels _A p, with_labels _A q)
    | P_Const v -> labelled_alike _A (P_Const v)
    | P_Atom v -> labelled_alike _A (P_Atom v)
    | P_Ages (v, va, vb) -> labelled_alike _A (P_Ages (v, va, vb))
    | P_End v -> labelled_alike _A (P_End v)
    | P_Wait (v, va, vb, vc, vd, ve) ->
        labelled_alike _A (P_Wait (v, va, vb, vc, vd, ve))
    | P_Window (v, va, vb, vc, vd) ->
        labelled_alike _A (P_Window (v, va, vb, vc, vd));;

let rec eventual
  c x1 = match c, x1 with
    c, P_Wait (l, Future, k, e, p, q) ->
      equal_boola k c && (not (equal_boola e c) && constantly c p)
    | c, P_Const v -> false
    | c, P_Atom v -> false
    | c, P_Ages (v, va, vb) -> false
    | c, P_End v -> false
    | c, P_Link (v, va, vb) -> false
    | c, P_Wait (v, Past, vb, vc, vd, ve) -> false
    | c, P_Window (v, va, vb, vc, vd) -> false;;

let rec smax
  gamma a b =
    (if ((gamma : float) <= 0.0) then max ord_real a b
      else ((max ord_real a b) +.
             (gamma *.
               (Stdlib.log
                 (1.0 +.
                   (Stdlib.exp
                     ((Float.neg (Float.abs (a -. b))) /. gamma)))))));;

let rec first_few
  k x1 ys = match k, x1, ys with k, [], ys -> rev ys
    | k, x :: xs, ys ->
        (if ((k : int) = 0) then rev ys
          else first_few (let d' = k - 1 in if d' < 0 then 0 else d') xs
                 (x :: ys));;

let new_watch : watch
  = Watch (0, 0.0,
            (let n' = 0 and s' = ref 0.0 and f' = (fun _ a -> a) in
              Array.init n' (fun t' -> s' := f' t' !s'; !s')),
            [], 0, [], 0);;

let rec answer_unknown
  g weak strong x3 = match g, weak, strong, x3 with g, weak, strong, U_Gap -> g
    | g, weak, strong, U_End c -> (if c then weak else strong)
    | g, weak, strong, U_Next (l, c) -> (if c then weak else strong)
    | g, weak, strong, U_Rest (l, c, x, t) -> (if c then weak else strong);;

let rec level_margin
  = function Lowest -> Infinite false
    | Failing a -> Finite (if ((a : float) < 0.0) then a else 0.0)
    | Holding a -> Finite (if ((0.0 : float) < a) then a else 0.0)
    | Highest -> Infinite true;;

let rec level_holds = function Holding a -> true
                      | Highest -> true
                      | Lowest -> false
                      | Failing v -> false;;

let rec standing_at
  v lo hi =
    Standing
      (level_holds v, level_margin v, level_margin lo, level_margin hi,
        level_holds lo || not (level_holds hi));;

let rec sure_level c = (if c then Highest else Lowest);;

let rec level_under
  rho x1 = match rho, x1 with rho, R_Known v -> v
    | rho, R_Open x -> sure_level (rho x)
    | rho, R_Clamp (lo, hi, r) ->
        link_level false lo (link_level true hi (level_under rho r))
    | rho, R_Link (c, r, s) ->
        link_level c (level_under rho r) (level_under rho s);;

let rec standing_of
  r s = (match (r, s) with (R_Known v, R_Known w) -> standing_at v w w
          | (R_Known _, R_Open _) ->
            (let v = level_under (answer_unknown false true false) r in
              (if at_most (level_under (answer_unknown true true false) r) v
                then standing_at v
                       (level_under (answer_unknown false false false) s)
                       (level_under (answer_unknown true true true) s)
                else Depends_On_Gap))
          | (R_Known _, R_Clamp (_, _, _)) ->
            (let v = level_under (answer_unknown false true false) r in
              (if at_most (level_under (answer_unknown true true false) r) v
                then standing_at v
                       (level_under (answer_unknown false false false) s)
                       (level_under (answer_unknown true true true) s)
                else Depends_On_Gap))
          | (R_Known _, R_Link (_, _, _)) ->
            (let v = level_under (answer_unknown false true false) r in
              (if at_most (level_under (answer_unknown true true false) r) v
                then standing_at v
                       (level_under (answer_unknown false false false) s)
                       (level_under (answer_unknown true true true) s)
                else Depends_On_Gap))
          | (R_Open _, _) ->
            (let v = level_under (answer_unknown false true false) r in
              (if at_most (level_under (answer_unknown true true false) r) v
                then standing_at v
                       (level_under (answer_unknown false false false) s)
                       (level_under (answer_unknown true true true) s)
                else Depends_On_Gap))
          | (R_Clamp (_, _, _), _) ->
            (let v = level_under (answer_unknown false true false) r in
              (if at_most (level_under (answer_unknown true true false) r) v
                then standing_at v
                       (level_under (answer_unknown false false false) s)
                       (level_under (answer_unknown true true true) s)
                else Depends_On_Gap))
          | (R_Link (_, _, _), _) ->
            (let v = level_under (answer_unknown false true false) r in
              (if at_most (level_under (answer_unknown true true false) r) v
                then standing_at v
                       (level_under (answer_unknown false false false) s)
                       (level_under (answer_unknown true true true) s)
                else Depends_On_Gap)));;

let rec standings
  begun uu uv = match begun, uu, uv with
    begun, r :: rs, s :: ss ->
      (if begun then standing_of r s else standing_at Lowest Lowest Highest) ::
        standings begun rs ss
    | begun, [], uv -> []
    | begun, uu, [] -> [];;

let rec open_cost
  = function Exactly_Off d -> ((Float.of_int d) +. (Float.of_int d))
    | Up_To w -> ((Float.of_int (Int.succ w)) +. (Float.of_int w))
    | Over_Time s -> doubling (nat_of_num (Bit0 (Bit1 (Bit0 One))));;

let rec parts_added (Forecast (x1, x2, x3, x4)) = x2;;

let rec recalled_waits _A
  past x1 ws = match past, x1, ws with past, P_Const c, ws -> ws
    | past, P_Atom a, ws -> ws
    | past, P_Ages (c, i, j), ws -> ws
    | past, P_End c, ws -> ws
    | past, P_Link (c, p, q), ws ->
        recalled_waits _A past q (recalled_waits _A past p ws)
    | past, P_Wait (l, t, c, e, p, q), ws ->
        recalled_waits _A (past || equal_tensea t Past) q
          (recalled_waits _A (past || equal_tensea t Past) p
            (if past && equal_tensea t Future
              then insert (equal_plan _A) (P_Wait (l, t, c, e, p, q)) ws
              else ws))
    | past, P_Window (l, t, c, x, p), ws ->
        recalled_waits _A (past || equal_tensea t Past) p ws;;

let rec waits_recalled _A
  p = Float.of_int (size_list (recalled_waits _A false p []));;

let rec plan_total
  f x1 = match f, x1 with f, P_Const c -> 0
    | f, P_Atom a -> f (P_Atom a)
    | f, P_Ages (c, i, j) -> 0
    | f, P_End c -> 0
    | f, P_Link (c, p, q) -> ((plan_total f p) + (plan_total f q))
    | f, P_Wait (l, t, c, e, p, q) ->
        (((f (P_Wait (l, t, c, e, p, q))) + (plan_total f p)) +
          (plan_total f q))
    | f, P_Window (l, t, c, x, p) ->
        ((f (P_Window (l, t, c, x, p))) + (plan_total f p));;

let rec open_depth
  = function P_Const c -> 0
    | P_Atom a -> 0
    | P_Ages (c, i, j) -> 0
    | P_End c -> 0
    | P_Link (c, p, q) -> max ord_nat (open_depth p) (open_depth q)
    | P_Wait (l, t, c, e, p, q) ->
        ((max ord_nat (open_depth p) (open_depth q)) +
          (if equal_tensea t Future then 1 else 0))
    | P_Window (l, t, c, x, p) ->
        (let d = open_depth p in
          (if equal_tensea t Past
            then (if ((d : int) = 0) || equal_stretch x (Exactly_Off 1) then d
                   else Int.succ d)
            else (match x with Exactly_Off _ -> max ord_nat d 1
                   | Up_To _ -> Int.succ d | Over_Time _ -> Int.succ d)));;

let rec holds_open
  = function
    P_Window (l, t, c, x, p) ->
      not (equal_stretch x (Exactly_Off 1)) &&
        (equal_tensea t Future || not (no_future p))
    | P_Const v -> false
    | P_Atom v -> false
    | P_Ages (v, va, vb) -> false
    | P_End v -> false
    | P_Link (v, va, vb) -> false
    | P_Wait (v, va, vb, vc, vd, ve) -> false;;

let rec worth_keeping
  p r = (((plan_total (fun _ -> 1) r) : int) <=
          (plan_total
            (fun _ -> nat_of_num (Bit0 (Bit0 (Bit0 (Bit0 (Bit0 One)))))) p)) &&
          ((((open_depth r) : int) = 0) ||
            ((0 : int) <
              (plan_total (fun pa -> (if holds_open pa then 1 else 0)) p)) &&
              ((((plan_total (fun pa -> (if holds_open pa then 1 else 0))
                   r) : int)
                 = 0) ||
                (((open_depth r) : int) < (open_depth p))));;

let rec looks_ahead
  = function P_Wait (l, t, c, e, p, q) -> equal_tensea t Future
    | P_Window (l, t, c, x, p) -> equal_tensea t Future
    | P_Const v -> false
    | P_Atom v -> false
    | P_Ages (v, va, vb) -> false
    | P_End v -> false
    | P_Link (v, va, vb) -> false;;

let rec sum_list _A
  xs = foldr (plus _A.semigroup_add_monoid_add.plus_semigroup_add) xs
         (zero _A.zero_monoid_add);;

let rec insort_key _B
  f x xa2 = match f, x, xa2 with f, x, [] -> [x]
    | f, x, y :: ys ->
        (if less_eq _B.order_linorder.preorder_order.ord_preorder (f x) (f y)
          then x :: y :: ys else y :: insort_key _B f x ys);;

let rec sort_key _B f xs = foldr (insort_key _B f) xs [];;

let rec none_waiting
  c a q n p = answered c a (link_plan (not c) q (just_before (not c) p)) n;;

let rec any_of c x1 = match c, x1 with c, [] -> P_Const (not c)
                 | c, p :: ps -> link_plan (not c) p (any_of c ps);;

let rec by_both_waiting
  f c a q v x5 = match f, c, a, q, v, x5 with
    f, c, a, q, v, [w] ->
      (match (waiting_of c v, waiting_of c w) with (None, _) -> None
        | (Some (Waiting (_, _, _, _)), None) -> None
        | (Some (Waiting (n, s, p, e)), Some (Waiting (na, sa, pa, ea))) ->
          (let b =
             none_waiting c a q (link_plan (not c) n na)
               (link_plan (not c) p pa)
             in
            Some (link_plan c
                   (link_plan c (f c b q (link_plan (not c) s w))
                     (f c b q (link_plan (not c) sa v)))
                   (any_of c [b; p; pa; P_End e; P_End ea]))))
    | f, c, a, q, uu, [] -> None
    | f, c, a, q, uu, v :: vb :: vc -> None;;

let rec none_unfinished
  c x1 a = match c, x1, a with c, Exactly_Off w, a -> lately c w a
    | c, Up_To w, a -> lately c w a
    | c, Over_Time (Between (uu, b)), a ->
        looking_back c (Over_Time (Between (0.0, b))) a
    | c, Over_Time (Before b), a -> looking_back c (Over_Time (Before b)) a
    | c, Over_Time (First b), a -> looking_back c (Over_Time (Before b)) a;;

let rec window_or _A
  f c a q x s xa6 = match f, c, a, q, x, s, xa6 with
    f, c, a, q, x, s, P_Link (e, P_Window (l, Future, k, y, r), w) ->
      (if not (equal_boola e c) then None
        else (if not (equal_boola k c)
               then (if equal_stretch y x &&
                          equal_option (equal_waiting _A) (waiting_of c w)
                            (Some (Waiting (r, s, P_Const (not c), k)))
                      then Some (f c a q
                                  (P_Link
                                    (k, P_Window (l, Future, c, x, s), w)))
                      else None)
               else (match (y, x) with (Exactly_Off _, _) -> None
                      | (Up_To _, Exactly_Off _) -> None
                      | (Up_To i, Up_To j) ->
                        (if equal_plana _A r s && ((i : int) < j)
                          then Some (f c a q
                                      (P_Link
(c, P_Window (l, Future, c, y, s),
  P_Link
    (not c, w,
      P_Window
        (l, Future, c, Exactly_Off (Int.succ i),
          P_Window
            (l, Future, c,
              Up_To (let d' = j - (Int.succ i) in if d' < 0 then 0 else d'),
              s))))))
                          else None)
                      | (Up_To _, Over_Time _) -> None
                      | (Over_Time _, _) -> None)))
    | f, c, a, q, x, s, P_Const v ->
        (match waiting_of c (P_Const v) with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Atom v ->
        (match waiting_of c (P_Atom v) with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Ages (v, va, vb) ->
        (match waiting_of c (P_Ages (v, va, vb)) with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_End v ->
        (match waiting_of c (P_End v) with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Link (v, P_Const vc, vb) ->
        (match waiting_of c (P_Link (v, P_Const vc, vb)) with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Link (v, P_Atom vc, vb) ->
        (match waiting_of c (P_Link (v, P_Atom vc, vb)) with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Link (v, P_Ages (vc, vd, ve), vb) ->
        (match waiting_of c (P_Link (v, P_Ages (vc, vd, ve), vb))
          with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Link (v, P_End vc, vb) ->
        (match waiting_of c (P_Link (v, P_End vc, vb)) with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Link (v, P_Link (vc, vd, ve), vb) ->
        (match waiting_of c (P_Link (v, P_Link (vc, vd, ve), vb))
          with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Link (v, P_Wait (vc, vd, ve, vf, vg, vh), vb) ->
        (match waiting_of c (P_Link (v, P_Wait (vc, vd, ve, vf, vg, vh), vb))
          with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Link (v, P_Window (vc, Past, ve, vf, vg), vb) ->
        (match waiting_of c (P_Link (v, P_Window (vc, Past, ve, vf, vg), vb))
          with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Wait (v, va, vb, vc, vd, ve) ->
        (match waiting_of c (P_Wait (v, va, vb, vc, vd, ve)) with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))))
    | f, c, a, q, x, s, P_Window (v, va, vb, vc, vd) ->
        (match waiting_of c (P_Window (v, va, vb, vc, vd)) with None -> None
          | Some (Waiting (n, r, p, e)) ->
            (if not (equal_plana _A r s) then None
              else (let b = none_waiting c a q n p in
                     Some (link_plan c
                            (f c (link_plan (not c) (looking_back c x a) b) q s)
                            (any_of c
                              [none_unfinished c x a; b; p; P_End e;
                                P_End c])))));;

let rec opens_at_once = function Up_To w -> true
                        | Over_Time (Between (l, h)) -> ((l : float) <= 0.0)
                        | Over_Time (Before h) -> true
                        | Exactly_Off v -> false
                        | Over_Time (First va) -> false;;

let rec by_same_demand _A
  f c a q uu uv = match f, c, a, q, uu, uv with
    f, c, a, q, P_Window (l, Future, e, x, s), [w] ->
      (if equal_boola e c && opens_at_once x then window_or _A f c a q x s w
        else None)
    | f, c, a, q, P_Const v, uv -> None
    | f, c, a, q, P_Atom v, uv -> None
    | f, c, a, q, P_Ages (v, va, vb), uv -> None
    | f, c, a, q, P_End v, uv -> None
    | f, c, a, q, P_Link (v, va, vb), uv -> None
    | f, c, a, q, P_Wait (v, va, vb, vc, vd, ve), uv -> None
    | f, c, a, q, P_Window (v, Past, vb, vc, vd), uv -> None
    | f, c, a, q, uu, [] -> None
    | f, c, a, q, uu, v :: vb :: vc -> None;;

let rec none_expired
  c x a =
    P_Window
      (0, Past, not c, x, just_before c (cleared c a (P_Const (not c))));;

let rec for_ever
  c x1 = match c, x1 with
    c, P_Wait (l, t, k, e, p, q) ->
      equal_tensea t Future && (not (equal_boola k c) && constantly k p)
    | c, P_Const v -> false
    | c, P_Atom v -> false
    | c, P_Ages (v, va, vb) -> false
    | c, P_End v -> false
    | c, P_Link (v, va, vb) -> false
    | c, P_Window (v, va, vb, vc, vd) -> false;;

let rec by_late_answer
  f c a q p ps =
    (match p with P_Const _ -> None | P_Atom _ -> None
      | P_Ages (_, _, _) -> None | P_End _ -> None | P_Link (_, _, _) -> None
      | P_Wait (_, _, _, _, _, _) -> None
      | P_Window (_, t, e, x, r) ->
        (if equal_tensea t Past || (equal_boola e c || not (null ps)) then None
          else map_option
                 (fun timely ->
                   link_plan c timely
                     (f c a q (P_Wait (0, Future, c, e, P_Const c, r))))
                 (match x with Exactly_Off _ -> None
                   | Up_To w ->
                     (if no_future (rewound r 1)
                       then Some (f c (put_off c w a q) q
                                   (link_plan (not c) (lately e w (rewound r 1))
                                     r))
                       else None)
                   | Over_Time (Between (l, h)) ->
                     (if ((l : float) <= 0.0) &&
                           (((0.0 : float) <= h) &&
                             (constantly e q && for_ever c r))
                       then Some (f c (none_expired c x a) q (rewound r 1))
                       else None)
                   | Over_Time (Before _) -> None
                   | Over_Time (First _) -> None)));;

let rec alternatives
  c x1 ps = match c, x1, ps with
    c, P_Link (e, p, q), ps ->
      (if not (equal_boola e c) then alternatives c p (alternatives c q ps)
        else P_Link (e, p, q) :: ps)
    | c, P_Const v, ps -> P_Const v :: ps
    | c, P_Atom v, ps -> P_Atom v :: ps
    | c, P_Ages (v, va, vb), ps -> P_Ages (v, va, vb) :: ps
    | c, P_End v, ps -> P_End v :: ps
    | c, P_Wait (v, va, vb, vc, vd, ve), ps ->
        P_Wait (v, va, vb, vc, vd, ve) :: ps
    | c, P_Window (v, va, vb, vc, vd), ps ->
        P_Window (v, va, vb, vc, vd) :: ps;;

let rec steps_ahead
  = function P_Window (l, Future, e, Exactly_Off d, p) -> [d]
    | P_Window (l, Future, e, Up_To w, p) -> [w]
    | P_Const v -> []
    | P_Atom v -> []
    | P_Ages (v, va, vb) -> []
    | P_End v -> []
    | P_Link (v, va, vb) -> []
    | P_Wait (v, va, vb, vc, vd, ve) -> []
    | P_Window (v, Past, vb, vc, vd) -> []
    | P_Window (v, va, vb, Over_Time ve, vd) -> [];;

let rec settling_of
  c x1 = match c, x1 with
    c, P_Window (l, Future, e, Up_To b, r) ->
      (if equal_boola e c && no_future r
        then Some (Settling (0, P_Const c, Some b, r)) else None)
    | c, P_Wait (l, Future, k, e, p, r) ->
        (if not (equal_boola k c) &&
              (equal_boola e c && (constantly k p && no_future r))
          then Some (Settling (0, P_Const c, None, r)) else None)
    | c, P_Window (l, Future, e, Exactly_Off d, p) ->
        (match
          (if not (equal_boola e c) then None
            else (if no_future p then Some (Settling (0, P_Const c, Some 0, p))
                   else settling_of c p))
          with None -> None
          | Some (Settling (k, s, b, r)) -> Some (Settling ((d + k), s, b, r)))
    | c, P_Link (e, p, q) ->
        (match
          (if not (equal_boola e c) then None
            else (if no_future p then settling_of c q
                   else (if no_future q then settling_of c p else None)))
          with None -> None
          | Some (Settling (k, s, b, r)) ->
            (if ((k : int) = 0)
              then Some (Settling
                          (0, link_plan c (if no_future p then p else q) s, b,
                            r))
              else None))
    | c, P_Const v -> None
    | c, P_Atom v -> None
    | c, P_Ages (v, va, vb) -> None
    | c, P_End v -> None
    | c, P_Wait (v, Past, vb, vc, vd, ve) -> None
    | c, P_Window (v, Past, vb, vc, vd) -> None
    | c, P_Window (v, va, vb, Over_Time ve, vd) -> None;;

let rec opened_up
  c w x2 = match c, w, x2 with
    c, w, P_Link (e, p, q) ->
      (let soon = (fun a -> P_Window (0, Future, not c, Up_To w, a)) in
       let ever = P_Wait (0, Future, c, not c, P_Const c, P_Link (e, p, q)) in
        (if not (equal_boola e c) then Some (P_Link (e, soon p, soon q))
          else (if eventual c q then Some (P_Link (c, soon p, ever))
                 else (if eventual c p then Some (P_Link (c, soon q, ever))
                        else None))))
    | c, w, P_Window (l, Future, e, Up_To b, p) ->
        (if not (equal_boola e c)
          then Some (P_Window (l, Future, e, Up_To (w + b), p)) else None)
    | c, w, P_Window (l, Future, e, Exactly_Off d, p) ->
        (if not (equal_boola e c)
          then Some (P_Window
                      (l, Future, e, Exactly_Off d,
                        P_Window (l, Future, e, Up_To w, p)))
          else None)
    | c, w, P_Const v -> None
    | c, w, P_Atom v -> None
    | c, w, P_Ages (v, va, vb) -> None
    | c, w, P_End v -> None
    | c, w, P_Wait (v, va, vb, vc, vd, ve) -> None
    | c, w, P_Window (v, Past, vb, vc, vd) -> None
    | c, w, P_Window (v, va, vb, Over_Time ve, vd) -> None;;

let rec by_deadline
  f c a q x4 ps = match f, c, a, q, x4, ps with
    f, c, a, q, P_Window (l, Future, e, Up_To w, r), ps ->
      (if equal_boola e c then None
        else (if no_future r
               then Some (or_ending c
                           (f c (put_off c w a q) q
                             (rewound
                               (any_of c
                                 (P_Window (l, Future, e, Up_To w, r) :: ps))
                               w))
                           (f c (link_plan (not c) a r) (link_plan (not c) q r)
                             (any_of c ps))
                           e)
               else (match
                      (if null ps && constantly e q then settling_of c r
                        else None)
                      with None ->
                        map_option (fun p -> f c a q (any_of c (p :: ps)))
                          (opened_up c w r)
                      | Some x -> Some (settles c a w x))))
    | f, c, a, q, P_Const v, ps -> None
    | f, c, a, q, P_Atom v, ps -> None
    | f, c, a, q, P_Ages (v, va, vb), ps -> None
    | f, c, a, q, P_End v, ps -> None
    | f, c, a, q, P_Link (v, va, vb), ps -> None
    | f, c, a, q, P_Wait (v, va, vb, vc, vd, ve), ps -> None
    | f, c, a, q, P_Window (v, Past, vb, vc, vd), ps -> None
    | f, c, a, q, P_Window (v, va, vb, Exactly_Off ve, vd), ps -> None
    | f, c, a, q, P_Window (v, va, vb, Over_Time ve, vd), ps -> None;;

let rec first_some
  f x1 = match f, x1 with f, [] -> None
    | f, x :: xs ->
        (match f x with None -> first_some f xs | Some a -> Some a);;

let rec each_first
  = function [] -> []
    | x :: xs -> (x, xs) :: map (fun (y, ys) -> (y, x :: ys)) (each_first xs);;

let rec by_pardon
  f c a q x4 ps = match f, c, a, q, x4, ps with
    f, c, a, q, P_End e, ps ->
      Some (link_plan (not c) (f c a q (any_of c ps)) (P_End e))
    | f, c, a, q, P_Wait (l, Future, k, e, p, r), ps ->
        (if not (equal_boola k c) || not (constantly c p) then None
          else (if no_future r
                 then Some (link_plan (not c)
                             (f c (link_plan (not c) a r)
                                (link_plan (not c) q r)
                               (any_of c ps))
                             (P_End e))
                 else (if null ps
                        then Some (link_plan (not c)
                                    (link_plan (not c) (cleared c a q)
                                      (f (not c) (P_Const c) a r))
                                    (P_End e))
                        else None)))
    | f, c, a, q, P_Const v, ps -> None
    | f, c, a, q, P_Atom v, ps -> None
    | f, c, a, q, P_Ages (v, va, vb), ps -> None
    | f, c, a, q, P_Link (v, va, vb), ps -> None
    | f, c, a, q, P_Wait (v, Past, vb, vc, vd, ve), ps -> None
    | f, c, a, q, P_Window (v, va, vb, vc, vd), ps -> None;;

let rec by_parts
  f c a q x4 ps = match f, c, a, q, x4, ps with
    f, c, a, q, P_Link (e, p, r), ps ->
      (if equal_boola e c
        then Some (link_plan c (f c a q (any_of c (p :: ps)))
                    (f c a q (any_of c (r :: ps))))
        else None)
    | f, c, a, q, P_Const v, ps -> None
    | f, c, a, q, P_Atom v, ps -> None
    | f, c, a, q, P_Ages (v, va, vb), ps -> None
    | f, c, a, q, P_End v, ps -> None
    | f, c, a, q, P_Wait (v, va, vb, vc, vd, ve), ps -> None
    | f, c, a, q, P_Window (v, va, vb, vc, vd), ps -> None;;

let rec unending
  c d x2 = match c, d, x2 with
    c, d, P_Window (l, Future, e, Up_To w, p) ->
      equal_boola e c && ((d : int) <= w)
    | c, d, P_Wait (l, Future, k, e, p, q) ->
        not (equal_boola k c) && (equal_boola e c && constantly k p)
    | c, d, P_Const v -> false
    | c, d, P_Atom v -> false
    | c, d, P_Ages (v, va, vb) -> false
    | c, d, P_End v -> false
    | c, d, P_Link (v, va, vb) -> false
    | c, d, P_Wait (v, Past, vb, vc, vd, ve) -> false
    | c, d, P_Window (v, Past, vb, vc, vd) -> false
    | c, d, P_Window (v, va, vb, Exactly_Off ve, vd) -> false
    | c, d, P_Window (v, va, vb, Over_Time ve, vd) -> false;;

let rec unbegun
  d x1 = match d, x1 with
    d, P_Window (l, Future, e, Exactly_Off k, p) ->
      (if ((d : int) <= k) then [e] else [])
    | d, P_Const v -> []
    | d, P_Atom v -> []
    | d, P_Ages (v, va, vb) -> []
    | d, P_End v -> []
    | d, P_Link (v, va, vb) -> []
    | d, P_Wait (v, va, vb, vc, vd, ve) -> []
    | d, P_Window (v, Past, vb, vc, vd) -> []
    | d, P_Window (v, va, vb, Up_To ve, vd) -> []
    | d, P_Window (v, va, vb, Over_Time ve, vd) -> [];;

let rec at_newest
  = function P_Link (e, p, q) -> link_plan e (at_newest p) (at_newest q)
    | P_Wait (l, Future, k, e, p, q) ->
        link_plan (not k) (at_newest q) (link_plan k (at_newest p) (P_End e))
    | P_Window (l, Future, e, Exactly_Off d, p) ->
        (if ((d : int) = 0) then at_newest p else P_End e)
    | P_Window (l, Future, e, Up_To w, p) ->
        (if ((w : int) = 0) then at_newest p
          else link_plan e (at_newest p) (P_End e))
    | P_Const v -> P_Const v
    | P_Atom v -> P_Atom v
    | P_Ages (v, va, vb) -> P_Ages (v, va, vb)
    | P_End v -> P_End v
    | P_Wait (v, Past, vb, vc, vd, ve) -> P_Wait (v, Past, vb, vc, vd, ve)
    | P_Window (v, Past, vb, vc, vd) -> P_Window (v, Past, vb, vc, vd)
    | P_Window (v, va, vb, Over_Time ve, vd) ->
        P_Window (v, va, vb, Over_Time ve, vd);;

let rec young_verdict
  c d ps =
    (let es = maps (unbegun d) ps in
      (if ((d : int) = 1) then Some (at_newest (any_of c ps))
        else (if list_all
                   (fun p ->
                     not (null (unbegun d p)) ||
                       member equal_bool es c && unending c d p)
                   ps
               then Some (any_of c
                           (map (fun a -> P_End a) (remdups equal_bool es)))
               else None)));;

let rec by_delay
  f c a q p ps =
    (match steps_ahead p with [] -> None
      | d :: _ ->
        (if ((d : int) = 0) || null ps then None
          else map_option
                 (fun v ->
                   link_plan c
                     (f c (put_off c d a q) q (rewound (any_of c (p :: ps)) d))
                     (link_plan (not c) (or_cleared c (lately c d a) a q) v))
                 (young_verdict c d (p :: ps))));;

let rec by_rules _A
  f c a q p =
    (let ps = alternatives c p [] in
     let aa = link_plan (not c) a (any_of c (filter no_future ps)) in
     let psa =
       rev (sort_key linorder_nat
             (fun pa -> sum_list monoid_add_nat (steps_ahead pa))
             (filter (fun pa -> not (no_future pa)) ps))
       in
      first_some
        (fun rule ->
          first_some (fun (b, d) -> rule f c aa q b d) (each_first psa))
        [by_pardon; by_same_demand _A; by_parts; by_deadline; by_late_answer;
          by_delay; by_both_waiting]);;

let rec as_it_stands c a q p = cleared c (link_plan (not c) a p) q;;

let rec by_rules_if_it_pays _A
  f c a q p =
    (let plain = as_it_stands c a q p in
      (match
        (if (((plan_total (fun pa -> (if looks_ahead pa then 1 else 0))
                p) : int)
              <= (nat_of_num (Bit0 (Bit1 (Bit0 One)))))
          then by_rules _A f c a q p else None)
        with None -> plain
        | Some r -> (if worth_keeping plain r then r else plain)));;

let rec takes_first = function Exactly_Off d -> true
                      | Over_Time (First b) -> true
                      | Up_To v -> false
                      | Over_Time (Between (va, vb)) -> false
                      | Over_Time (Before va) -> false;;

let rec not_overdue
  c x1 b q = match c, x1, b, q with
    c, Up_To w, b, q ->
      Some (link_plan (not c)
             (P_Link
               (not c, P_Window (0, Past, not c, Up_To w, b), P_Ages (c, 0, w)))
             (lately (not c) w q))
    | c, Over_Time (Between (l, h)), b, q ->
        (if ((l : float) <= 0.0) && ((0.0 : float) <= h)
          then Some (P_Window
                      (0, Past, not c, Over_Time (Between (l, h)),
                        link_plan (not c) (just_before c b) q))
          else None)
    | c, Exactly_Off v, b, q -> None
    | c, Over_Time (Before va), b, q -> None
    | c, Over_Time (First va), b, q -> None;;

let rec passed_on
  f c a q x4 = match f, c, a, q, x4 with
    f, c, a, q, P_Const e -> as_it_stands c a q (P_Const e)
    | f, c, a, q, P_Atom x -> as_it_stands c a q (P_Atom x)
    | f, c, a, q, P_Ages (e, i, j) -> as_it_stands c a q (P_Ages (e, i, j))
    | f, c, a, q, P_End e -> link_plan (not c) (cleared c a q) (P_End e)
    | f, c, a, q, P_Link (e, p, r) ->
        (if no_future (P_Link (e, p, r))
          then as_it_stands c a q (P_Link (e, p, r))
          else (if equal_boola e c
                 then link_plan c (passed_on f c a q p) (passed_on f c a q r)
                 else (if no_future r
                        then passed_on f c (link_plan (not c) a r) q p
                        else (if no_future p
                               then passed_on f c (link_plan (not c) a p) q r
                               else f c a q (P_Link (e, p, r))))))
    | f, c, a, q, P_Wait (l, t, k, e, p, r) ->
        (match waiting_of c (P_Wait (l, t, k, e, p, r))
          with None -> f c a q (P_Wait (l, t, k, e, p, r))
          | Some (Waiting (n, _, s, _)) ->
            (let b = none_waiting c a q n s in
              or_ending c
                (if equal_boola k c then passed_on f c b q p
                  else passed_on f c b q r)
                (link_plan (not c) b s) e))
    | f, c, a, q, P_Window (l, t, e, x, p) ->
        (if equal_tensea t Past then f c a q (P_Window (l, t, e, x, p))
          else (match x
                 with Exactly_Off d ->
                   or_ending c (passed_on f c (put_off c d a q) q p)
                     (or_cleared c (lately c d a) a q) e
                 | Up_To _ ->
                   (if equal_boola e c &&
                         (not (takes_first x) &&
                           (constantly (not c) q || opens_at_once x))
                     then or_ending c
                            (passed_on f c
                              (or_cleared c (looking_back c x a) a q) q p)
                            (or_cleared c (none_unfinished c x a) a q) e
                     else (let b = answered c a q p in
                            (match
                              (if not (equal_boola e c) && no_future p
                                then not_overdue c x b q else None)
                              with None -> f c a q (P_Window (l, t, e, x, p))
                              | Some r -> or_ending c (cleared c r q) b e)))
                 | Over_Time _ ->
                   (if equal_boola e c &&
                         (not (takes_first x) &&
                           (constantly (not c) q || opens_at_once x))
                     then or_ending c
                            (passed_on f c
                              (or_cleared c (looking_back c x a) a q) q p)
                            (or_cleared c (none_unfinished c x a) a q) e
                     else (let b = answered c a q p in
                            (match
                              (if not (equal_boola e c) && no_future p
                                then not_overdue c x b q else None)
                              with None -> f c a q (P_Window (l, t, e, x, p))
                              | Some r -> or_ending c (cleared c r q) b e)))));;

let rec in_hindsight _A
  = fold (fun _ f -> passed_on (by_rules_if_it_pays _A f))
      (upt 0 (nat_of_num (Bit0 (Bit0 (Bit0 One))))) (passed_on as_it_stands);;

let rec looked_back _A
  = function P_Const c -> P_Const c
    | P_Atom a -> P_Atom a
    | P_Ages (c, i, j) -> P_Ages (c, i, j)
    | P_End c -> P_End c
    | P_Link (c, p, q) -> P_Link (c, looked_back _A p, looked_back _A q)
    | P_Wait (l, t, k, e, p, q) ->
        (if equal_tensea t Future || equal_boola (no_future p) (no_future q)
          then P_Wait (l, t, k, e, p, q)
          else (if no_future q
                 then link_plan k (in_hindsight _A k q q p)
                        (if equal_boola e k then P_Const k
                          else cleared (not k) q (P_Const (not (not k))))
                 else (if equal_boola e k then P_Wait (l, t, k, e, p, q)
                        else in_hindsight _A e (P_Const (not e)) p q)))
    | P_Window (l, t, c, x, p) ->
        (let w = P_Window (l, t, c, x, p) in
          (if not (no_future w) && no_future (rewound w 0) then rewound w 0
            else w));;

let rec from_newest _A p = looked_back _A (at_newest p);;

let rec better_form
  = function P_Link (c, p, q) -> c
    | P_Wait (l, t, c, e, p, q) -> (if no_future p then not c else c)
    | P_Window (l, t, c, Exactly_Off d, p) -> better_form p
    | P_Window (l, t, c, Up_To v, p) -> c
    | P_Window (l, t, c, Over_Time v, p) -> c
    | P_Const v -> true
    | P_Atom v -> true
    | P_Ages (v, va, vb) -> true
    | P_End v -> true;;

let rec from_step _A
  k x1 = match k, x1 with
    k, P_Link (c, p, q) -> link_plan c (from_step _A k p) (from_step _A k q)
    | k, P_Const v ->
        (let c = better_form (P_Const v) in
          in_hindsight _A c (P_Ages (not c, k, Int.succ k)) (P_Const (not c))
            (P_Const v))
    | k, P_Atom v ->
        (let c = better_form (P_Atom v) in
          in_hindsight _A c (P_Ages (not c, k, Int.succ k)) (P_Const (not c))
            (P_Atom v))
    | k, P_Ages (v, va, vb) ->
        (let c = better_form (P_Ages (v, va, vb)) in
          in_hindsight _A c (P_Ages (not c, k, Int.succ k)) (P_Const (not c))
            (P_Ages (v, va, vb)))
    | k, P_End v ->
        (let c = better_form (P_End v) in
          in_hindsight _A c (P_Ages (not c, k, Int.succ k)) (P_Const (not c))
            (P_End v))
    | k, P_Wait (v, va, vb, vc, vd, ve) ->
        (let c = better_form (P_Wait (v, va, vb, vc, vd, ve)) in
          in_hindsight _A c (P_Ages (not c, k, Int.succ k)) (P_Const (not c))
            (P_Wait (v, va, vb, vc, vd, ve)))
    | k, P_Window (v, va, vb, vc, vd) ->
        (let c = better_form (P_Window (v, va, vb, vc, vd)) in
          in_hindsight _A c (P_Ages (not c, k, Int.succ k)) (P_Const (not c))
            (P_Window (v, va, vb, vc, vd)));;

let rec judged_from _A
  start p =
    (match start with None -> from_newest _A p | Some k -> from_step _A k p);;

let rec parts_before (Forecast (x1, x2, x3, x4)) = x1;;

let rec stretch_steps x0 k = match x0, k with Exactly_Off d, k -> 1
                        | Up_To w, k -> min ord_nat (Int.succ w) k
                        | Over_Time s, k -> Int.succ k;;

let rec forecast_with
  s x f =
    (let h =
       (fun c ->
         (let (r, a) = f c in
           (r, (if equal_proda equal_bool equal_nat r (true, 1) then 1.0
                 else a))))
       in
      Forecast (s, x, h true, h false));;

let rec prospect_of c (Forecast (uu, uv, a, b)) = (if c then a else b);;

let rec window_forecast
  t e x p f =
    (let s = (1.0 +. (parts_before f)) in
     let whole = (s +. (parts_added f)) in
     let (r, a) = prospect_of e f in
     let k = snd r in
     let more =
       (if equal_tensea t Past || needless x r then 0.0
         else (match x
                with Exactly_Off d ->
                  ((Float.of_int (min ord_nat d k)) *. (a +. 1.0))
                | Up_To w ->
                  (if coverable e p then (a *. (whole +. whole))
                    else (let j = Float.of_int (min ord_nat w k) in
                           (j *. (((j *. a) +. whole) +. whole))))
                | Over_Time _ -> (((Float.of_int (k + k)) *. a) +. whole)))
       in
      forecast_with s ((parts_added f) +. more)
        (fun c ->
          (let (ra, aa) = prospect_of c f in
            (reach_window (equal_boola e c) t x ra,
              (((Float.of_int (stretch_steps x (snd ra))) *. aa) +.
                (if equal_tensea t Past then whole else 1.0))))));;

let rec wait_forecast
  t k e f g =
    (let s = ((1.0 +. (parts_before f)) +. (parts_before g)) in
     let x = ((parts_added f) +. (parts_added g)) in
     let h =
       (fun c ->
         (let ((r, a), (ra, b)) = (prospect_of c f, prospect_of c g) in
           (reach_wait c t k e r ra,
             (((Float.of_int (max ord_nat (snd r) (snd ra))) *.
                ((a +. b) +. 1.0))
               +. (if equal_tensea t Past then (s +. x) else 0.0)))))
       in
      forecast_with s
        (if equal_tensea t Past ||
              equal_proda equal_bool equal_nat (fst (h e)) (true, 1)
          then x
          else ((x +. (snd (h e))) +.
                 (if equal_boola k e then (s +. x) else 0.0)))
        h);;

let rec forecast_of
  = function
    P_Const e ->
      forecast_with 1.0 0.0 (fun c -> ((not (equal_boola e c), 1), 1.0))
    | P_Atom a -> forecast_with 1.0 0.0 (fun _ -> ((true, 1), 1.0))
    | P_Ages (e, i, j) ->
        forecast_with 1.0 0.0 (fun _ -> ((false, Int.succ (i + j)), 1.0))
    | P_End e -> forecast_with 1.0 0.0 (fun _ -> ((false, 1), 1.0))
    | P_Link (k, p, q) ->
        (let f = forecast_of p in
         let g = forecast_of q in
          forecast_with ((1.0 +. (parts_before f)) +. (parts_before g))
            ((parts_added f) +. (parts_added g))
            (fun c ->
              (let ((r, a), (ra, b)) = (prospect_of c f, prospect_of c g) in
                (reach_link (equal_boola k c) r ra, ((a +. b) +. 1.0)))))
    | P_Wait (l, t, k, e, p, q) ->
        wait_forecast t k e (forecast_of p) (forecast_of q)
    | P_Window (l, t, e, x, p) -> window_forecast t e x p (forecast_of p);;

let rec asked_once
  p = (match p with P_Const _ -> false | P_Atom _ -> false
        | P_Ages (_, _, _) -> false | P_End _ -> false
        | P_Link (_, P_Const _, _) -> false | P_Link (_, P_Atom _, _) -> false
        | P_Link (c, P_Ages (e, i, j), _) ->
          equal_boola e c && ((j : int) = (Int.succ i))
        | P_Link (_, P_End _, _) -> false
        | P_Link (_, P_Link (_, _, _), _) -> false
        | P_Link (_, P_Wait (_, _, _, _, _, _), _) -> false
        | P_Link (_, P_Window (_, _, _, _, _), _) -> false
        | P_Wait (_, _, _, _, _, _) -> false
        | P_Window (_, _, _, _, _) -> false);;

let rec budget_left
  once w x2 b = match once, w, x2, b with once, w, P_Const c, b -> (b -. 1.0)
    | once, w, P_Atom a, b -> (b -. 1.0)
    | once, w, P_Ages (c, i, j), b -> (b -. 1.0)
    | once, w, P_End c, b -> (b -. 1.0)
    | once, w, P_Link (c, p, q), b ->
        (if ((b : float) < 0.0) then b
          else budget_left once w q (budget_left once w p (b -. 1.0)))
    | once, w, P_Wait (l, t, c, e, p, q), b ->
        (if ((b : float) < 0.0) then b
          else (let v =
                  (if equal_tensea t Past then max ord_real 1.0 w else (w +. w))
                  in
                 budget_left (equal_tensea t Past && asked_once q) v q
                   (budget_left false v p ((b -. 1.0) -. v))))
    | once, w, P_Window (l, t, c, x, p), b ->
        (if ((b : float) < 0.0) then b
          else (let v =
                  (if equal_tensea t Past then max ord_real 1.0 w
                    else (if once then w else (w *. (open_cost x))))
                  in
                 budget_left false v p ((b -. 1.0) -. v)));;

let rec affordable _A
  start p =
    (let added = parts_added (forecast_of p) in
     let most = doubling (nat_of_num (Bit1 (Bit0 (Bit0 (Bit0 One))))) in
      ((added : float) <= 0.0) ||
        ((added : float) <= most) &&
          (let old = judged_from _A start p in
           let newa = judged_from _A start (tightened p) in
           let left = budget_left false 0.0 old most in
            ((0.0 : float) <= left) &&
              (((0.0 : float) <=
                 (budget_left false 0.0 newa
                   (min ord_real most
                     (((doubling (nat_of_num (Bit0 One))) *. (most -. left)) +.
                       (doubling (nat_of_num (Bit1 (Bit0 (Bit0 One))))))))) &&
                (let k = waits_recalled _A newa in
                  ((k : float) <= (doubling (nat_of_num (Bit1 One)))) ||
                    ((k : float) <=
                      ((waits_recalled _A old) +. (doubling 1)))))));;

let rec sharpened _A
  start x1 = match start, x1 with
    start, P_Link (c, p, q) ->
      P_Link (c, sharpened _A start p, sharpened _A start q)
    | start, P_Const v ->
        (if affordable _A start (P_Const v) then tightened (P_Const v)
          else P_Const v)
    | start, P_Atom v ->
        (if affordable _A start (P_Atom v) then tightened (P_Atom v)
          else P_Atom v)
    | start, P_Ages (v, va, vb) ->
        (if affordable _A start (P_Ages (v, va, vb))
          then tightened (P_Ages (v, va, vb)) else P_Ages (v, va, vb))
    | start, P_End v ->
        (if affordable _A start (P_End v) then tightened (P_End v) else P_End v)
    | start, P_Wait (v, va, vb, vc, vd, ve) ->
        (if affordable _A start (P_Wait (v, va, vb, vc, vd, ve))
          then tightened (P_Wait (v, va, vb, vc, vd, ve))
          else P_Wait (v, va, vb, vc, vd, ve))
    | start, P_Window (v, va, vb, vc, vd) ->
        (if affordable _A start (P_Window (v, va, vb, vc, vd))
          then tightened (P_Window (v, va, vb, vc, vd))
          else P_Window (v, va, vb, vc, vd));;

let rec rows_until_repeat
  a left rows m row l mark =
    (if ((left : int) = 0) then None
      else (let next = longer_row a row in
             (if equal_lista equal_bool next row
               then Some (rev (row :: rows), m)
               else (if equal_lista equal_bool next mark
                      then Some (rev (row :: rows), l)
                      else (if (((l + l) : int) <= m)
                             then rows_until_repeat a
                                    (let d' = left - 1 in
                                      if d' < 0 then 0 else d')
                                    (row :: rows) (Int.succ m) next (Int.succ m)
                                    next
                             else rows_until_repeat a
                                    (let d' = left - 1 in
                                      if d' < 0 then 0 else d')
                                    (row :: rows) (Int.succ m) next l
                                    mark)))));;

let rec outlook_for
  most_rows a =
    (let row = map snd (states_of a) in
      map_option
        (fun (rows, l) ->
          Outlook
            (rows, l,
              fold (fun xs ys -> map (fun (aa, b) -> aa || b) (zip xs ys)) rows
                row))
        (rows_until_repeat a most_rows [] 0 row 0 row));;

let rec branch_for
  x0 v = match x0, v with [], v -> 0
    | (e, i) :: bs, v -> (if ((v : int) < e) then i else branch_for bs v);;

let rec book_template
  dirs sweeps trained m es p s z want n x =
    (let xs = scale_numbers (placeholders x) in
     let q = book_queue sweeps p s z want n in
     let dir = dirs (fst q) in
      (if distinct equal_number xs &&
            list_all (avoids xs) (with_terms sweeps m es n (snd q))
        then (let calls =
                with_terms sweeps m es n
                  (snd (book_queue sweeps p s (placeholders x) want n))
                in
               (if list_all (has_operands dir) calls
                 then lay_out dir (is_input m) (is_result m trained) calls
                 else None))
        else None));;

let rec add_group
  g gs =
    (let near = (fun h -> list_ex (member equal_nat (fst g)) (fst h)) in
     let joined = g :: filter near gs in
      (fold (insert equal_nat) (flat_map fst joined) [], flat_map snd joined) ::
        filter (fun h -> not (near h)) gs);;

let rec closing_nodes
  k x1 = match k, x1 with k, [] -> [N_Not k]
    | k, l :: ls ->
        (if fst l then N_Implies (snd l, k) else N_Link (false, snd l, k)) ::
          closing_nodes (Int.succ k) ls;;

let rec conjunction_nodes
  ns ls =
    blanked (rev ns) (size_list ns)
      (fold (comp (fun i tb -> put tb i true) snd) ls Empty)
      (N_Constant false :: closing_nodes (size_list ns) ls);;

let rec inner_conjuncts
  c x1 = match c, x1 with c, N_Not i -> [(not c, i)]
    | c, N_Link (d, i, j) -> (if equal_boola c d then [(c, i); (c, j)] else [])
    | c, N_Implies (i, j) -> (if c then [] else [(true, i); (false, j)])
    | c, N_Constant v -> []
    | c, N_Compare (v, va, vb) -> []
    | c, N_Fact (v, va, vb) -> []
    | c, N_Last -> []
    | c, N_Edge (v, va) -> []
    | c, N_Step (v, va, vb) -> []
    | c, N_During (v, va, vb, vc) -> []
    | c, N_Iff (v, va) -> []
    | c, N_Until (v, va, vb, vc, vd) -> []
    | c, N_Unless (v, va, vb, vc, vd) -> [];;

let rec conjuncts_from
  ns most x2 found = match ns, most, x2, found with ns, most, [], found -> found
    | ns, most, l :: ls, found ->
        (if ((most : int) = 0) then l :: ls @ found
          else (match inner_conjuncts (fst l) (nth ns (snd l))
                 with [] ->
                   conjuncts_from ns
                     (let d' = most - 1 in if d' < 0 then 0 else d') ls
                     (l :: found)
                 | a :: lista ->
                   conjuncts_from ns
                     (let d' = most - 1 in if d' < 0 then 0 else d')
                     ((a :: lista) @ ls) found));;

let rec parts_for
  known ns c =
    (let ls =
       conjuncts_from ns ((size_list ns) + (size_list ns))
         [(c, (let d' = (size_list ns) - 1 in if d' < 0 then 0 else d'))] []
       in
      map (fun g -> conjunction_nodes ns (snd g))
        (fold (fun l ->
                add_group
                  (random_variables known (conjunction_nodes ns [l]), [l]))
          ls []));;

let rec build_down
  f k z =
    (if ((k : int) = 0) then built z
      else and_then (spend_work 1)
             (fun _ ->
               and_then (f (let d' = k - 1 in if d' < 0 then 0 else d') z)
                 (build_down f (let d' = k - 1 in if d' < 0 then 0 else d'))));;

let rec build_fold f x1 z = match f, x1, z with f, [], z -> built z
                     | f, x :: xs, z -> and_then (f x z) (build_fold f xs);;

let rec answers_for
  sized g z x3 = match sized, g, z, x3 with sized, g, z, Q_Margin -> sized
    | sized, g, z, Q_Gap -> g
    | sized, g, z, Q_End c -> z c;;

let rec standings_in
  b = (let now =
         (fun sized g -> band_under (answers_for sized g (fun c -> c)) b) in
       let bound =
         (fun sized g -> band_under (answers_for sized g (fun _ -> g)) b) in
       let yes = [|if true then Float.infinity else Float.neg_infinity|] in
       let no = [|if false then Float.infinity else Float.neg_infinity|] in
       let if_positive = Column_Loops.where_less [|(0.0 : float)|] in
       let gaps =
         (if asks_gap b
           then Column_Loops.where_less (now true false) (now true true) yes
                  (if_positive (now false false) no (now false true))
           else no)
         in
        Lane_Standings
          (gaps, now false false, now true false, bound true false,
            bound true true,
            if_positive (bound false false) yes
              (if_positive (bound false true) no yes)));;

let rec troop_step
  shared x state =
    (let Watcher (m, k, ps, _) = shared in
     let Troop (ages, ms) = state in
     let steps = map (fun (a, b) -> step_plan m ages x a b) (zip ps ms) in
      (Troop ((let a' = ages and b' = ages in
                let r' = Column_Loops.like (Column_Loops.longer a' b') in
                for i' = 0 to Array.length r' - 1 do
                r'.(i') <- (fun xa _ -> (xa +. 1.0)) (Column_Loops.lane a' i')
                (Column_Loops.lane b' i') done; r'),
               map snd steps),
        map (fun (b, _) ->
              standings_in (while_younger ages k (asked_band (Q_End false)) b))
          steps));;

let rec long_map f xs = flat_map (fun x -> [f x]) xs;;

let rec shifted_side
  s a = match s, a with To_Start, S_Signal j -> S_Initial j
    | By_Steps (v, va), a -> S_Shift (By_Steps (v, va), a)
    | By_Time v, a -> S_Shift (By_Time v, a)
    | s, S_Number v -> S_Shift (s, S_Number v)
    | s, S_Initial v -> S_Shift (s, S_Initial v)
    | s, S_Unary (v, va) -> S_Shift (s, S_Unary (v, va))
    | s, S_Binary (v, va, vb) -> S_Shift (s, S_Binary (v, va, vb))
    | s, S_Narrow v -> S_Shift (s, S_Narrow v)
    | s, S_Shift (v, va) -> S_Shift (s, S_Shift (v, va));;

let rec operand_side
  tb x1 = match tb, x1 with tb, Signal j -> get (S_Signal j) tb j
    | tb, Number a -> S_Number a;;

let rec calculation_side
  tb x1 = match tb, x1 with tb, C_Unary (f, a) -> S_Unary (f, operand_side tb a)
    | tb, C_Binary (f, a, b) ->
        S_Binary (f, operand_side tb a, operand_side tb b)
    | tb, C_Shift (s, j) -> shifted_side s (operand_side tb (Signal j));;

let rec term_sides
  m x1 tb = match m, x1, tb with m, [], tb -> tb
    | m, e :: es, tb ->
        (let a = calculation_side tb (calculation_of e) in
          term_sides (Int.succ m) es
            (put tb m (if single e then S_Narrow a else a)));;

let rec bound_at x0 t = match x0, t with Steady x, t -> x
                   | Varying r, t -> Array.get r t;;

let rec keep_row
  n t w f =
    (if w then Varying
                 (let n' = n and s' = ref 0.0 and f' = (fun u _ -> f u) in
                   Array.init n' (fun t' -> s' := f' t' !s'; !s'))
      else Steady (f t));;

let rec judge_step
  m hop n tau r x_0 wary t x w =
    (let Weighing (f, ra, a, b) = w in
      (if wary && not (all_come hop n tau a t && all_come hop n tau b t)
        then R_Open U_Gap
        else weighed m f ra (side_at m hop r x_0 a t x)
               (side_at m hop r x_0 b t x)));;

let rec plan_atoms
  x0 xs = match x0, xs with P_Const c, xs -> xs
    | P_Atom a, xs -> a :: xs
    | P_Ages (c, i, j), xs -> xs
    | P_End c, xs -> xs
    | P_Link (c, p, q), xs -> plan_atoms p (plan_atoms q xs)
    | P_Wait (l, t, c, e, p, q), xs -> plan_atoms p (plan_atoms q xs)
    | P_Window (l, t, c, x, p), xs -> plan_atoms p xs;;

let rec after_time_plan
  t c e a p r =
    (if ((a : float) <= 0.0) then r
      else P_Link
             (c, P_Window (0, t, c, Over_Time (Before a), p),
               P_Window (0, t, e, Over_Time (First a), r)));;

let rec until_plan
  t c w p q =
    (let r = P_Wait (0, t, c, not c, p, q) in
      (match w with Whole -> r
        | Steps (a, b) ->
          after_steps_plan t c (not c) a p
            (P_Link
              (c, P_Window
                    (0, t, not c,
                      Up_To (let d' = b - a in if d' < 0 then 0 else d'), q),
                r))
        | Steps_From a -> after_steps_plan t c (not c) a p r
        | Times (a, b) ->
          P_Link
            (c, P_Window (0, t, not c, Over_Time (Between (a, b)), q),
              after_time_plan t c (not c) a p r)
        | Times_From a -> after_time_plan t c (not c) a p r));;

let rec unless_plan
  t c w p q =
    (let r = P_Wait (0, t, c, c, p, q) in
      (match w with Whole -> r
        | Steps (_, b) ->
          P_Link (not c, until_plan t c w p q, P_Window (0, t, c, Up_To b, p))
        | Steps_From a -> after_steps_plan t c c a p r
        | Times (_, b) ->
          P_Link
            (not c, until_plan t c w p q,
              P_Window (0, t, c, Over_Time (Between (0.0, b)), p))
        | Times_From a -> after_time_plan t c c a p r));;

let rec during_plan
  t c x2 p = match t, c, x2, p with
    t, c, Whole, p -> P_Wait (0, t, not c, c, P_Const (not c), p)
    | t, c, Steps (a, b), p ->
        shift_plan t c a
          (P_Window
            (0, t, c, Up_To (let d' = b - a in if d' < 0 then 0 else d'), p))
    | t, c, Steps_From a, p ->
        shift_plan t c a (P_Wait (0, t, not c, c, P_Const (not c), p))
    | t, c, Times (a, b), p -> P_Window (0, t, c, Over_Time (Between (a, b)), p)
    | t, c, Times_From a, p ->
        P_Window
          (0, t, c, Over_Time (First a),
            P_Wait (0, t, not c, c, P_Const (not c), p));;

let rec node_plan
  atom f c x3 = match atom, f, c, x3 with
    atom, f, c, N_Constant k -> P_Const (equal_boola k c)
    | atom, f, c, N_Compare (r, a, b) ->
        P_Atom (if c then atom false r a b else denial (atom false) r a b)
    | atom, f, c, N_Fact (r, a, b) ->
        P_Atom (if c then atom true r a b else denial (atom true) r a b)
    | atom, f, c, N_Last -> shift_plan Future c 1 (P_Const (not c))
    | atom, f, c, N_Not i -> f (not c) i
    | atom, f, c, N_Edge (k, i) ->
        link_plan c (f (equal_boola k c) i)
          (shift_plan Past c 1 (f (not (equal_boola k c)) i))
    | atom, f, c, N_Step (t, k, i) -> shift_plan t (equal_boola k c) 1 (f c i)
    | atom, f, c, N_During (t, k, w, i) ->
        during_plan t (equal_boola k c) w (f c i)
    | atom, f, c, N_Link (k, i, j) ->
        link_plan (equal_boola k c) (f c i) (f c j)
    | atom, f, c, N_Implies (i, j) -> link_plan (not c) (f (not c) i) (f c j)
    | atom, f, c, N_Iff (i, j) ->
        link_plan c (link_plan (not c) (f (not c) i) (f c j))
          (link_plan (not c) (f (not c) j) (f c i))
    | atom, f, c, N_Until (t, k, w, i, j) ->
        until_plan t (equal_boola k c) w (f c i) (f c j)
    | atom, f, c, N_Unless (t, k, w, i, j) ->
        unless_plan t (equal_boola k c) w (f c i) (f c j);;

let rec node_plans
  atom ns =
    fold (fun node (k, tb) ->
           (let f = node_entry (P_Const false) tb in
             (Int.succ k,
               put tb k
                 (node_plan atom f true node, node_plan atom f false node))))
      ns (0, Empty);;

let rec weighing_of
  tb f r a b = Weighing (f, r, operand_side tb a, operand_side tb b);;

let rec plain_plans
  m es ns roots =
    (let tb = snd (node_plans (weighing_of (term_sides m es Empty)) ns) in
      map (node_entry (P_Const false) tb true) roots);;

let rec root_plans
  m es ns roots start =
    map (fun p ->
          judged_from equal_weighing start (sharpened equal_weighing start p))
      (plain_plans m es ns roots);;

let rec earliest_read
  hop x1 t = match hop, x1, t with hop, S_Number a, t -> t
    | hop, S_Signal j, t -> t
    | hop, S_Initial j, t -> t
    | hop, S_Unary (f, a), t -> earliest_read hop a t
    | hop, S_Binary (f, a, b), t ->
        min ord_nat (earliest_read hop a t) (earliest_read hop b t)
    | hop, S_Narrow a, t -> earliest_read hop a t
    | hop, S_Shift (s, a), t -> min ord_nat t (earliest_read hop a (hop s t));;

let rec progress_all
  j k now x3 ms = match j, k, now, x3, ms with j, k, now, [], ms -> ([], [])
    | j, k, now, p :: ps, ms ->
        (let (r, (m, _)) =
           progress j k now p (match ms with [] -> M_Idle | m :: _ -> m) in
         let (rs, msa) = progress_all j k now ps (tl ms) in
          (r :: rs, m :: msa));;

let rec watch_step_shifting
  shared now x w =
    (let Watcher (m, k, ps, ss) = shared in
     let Watch (ma, _, x_0, h, c, ms, d) = w in
     let n = Int.succ ma in
     let x_0a = (if ((ma : int) = 0) then x else x_0) in
     let ha = (now, x) :: h in
     let hop = hop_kept ha ma in
     let tau = (fun u -> fst (step_kept ha ma u)) in
     let r = (fun u -> snd (step_kept ha ma u)) in
     let on =
       (fun wary t state ->
         progress_all (judge_step m hop n tau r x_0a wary t (r t)) t (tau t) ps
           (snd state))
       in
     let ready =
       takeWhile (fun t -> list_all (fun a -> all_come hop n tau a t) ss)
         (upt d n)
       in
     let state = fold (on false) ready ([], ms) in
     let da = (d + (size_list ready)) in
     let needed =
       fold (fun a -> min ord_nat (earliest_read hop a (min ord_nat da ma))) ss
         da
       in
     let (hb, ca) =
       (if (((n + c) : int) <= (needed + needed))
         then (first_few (let d' = n - needed in if d' < 0 then 0 else d') ha
                 [],
                needed)
         else (ha, c))
       in
      (Watch (n, now, x_0a, hb, ca, snd state, da),
        standings ((k : int) <= ma) (fst (fold (on false) (upt da n) state))
          (fst (fold (on true) (upt da n) state))));;

let rec watch_step
  shared now x w =
    (let Watcher (m, k, ps, ss) = shared in
     let Watch (ma, _, x_0, h, c, ms, d) = w in
      (if (match ss with [] -> ((d : int) = ma) && ((c : int) <= ma)
            | _ :: _ -> false)
        then (let n = Int.succ ma in
              let x_0a = (if ((ma : int) = 0) then x else x_0) in
              let ha = (now, x) :: h in
              let hop = hop_kept ha ma in
              let r = (fun u -> snd (step_kept ha ma u)) in
              let j =
                (fun (Weighing (f, ra, a, b)) ->
                  weighed m f ra (side_at m hop r x_0a a ma x)
                    (side_at m hop r x_0a b ma x))
                in
              let (rs, msa) = progress_all j ma now ps ms in
               (Watch (n, now, x_0a, [], n, msa, n),
                 standings ((k : int) <= ma) rs rs))
        else watch_step_shifting shared now x w));;

let rec tests_after j x1 = match j, x1 with j, Goto q -> true
                      | j, Decide (k, bs) -> ((j : int) < k);;

let rec noted_tests s = Some (noted_of s, s);;

let rec arithmetic_of
  f s i = Arithmetic_ext (f, s, comp (of_nat semiring_1_int) i, ());;

let rec right_side (Weighing (x1, x2, x3, x4)) = x4;;

let rec left_side (Weighing (x1, x2, x3, x4)) = x3;;

let rec side_in_lockstep
  = function S_Number a -> true
    | S_Signal j -> true
    | S_Initial j -> true
    | S_Unary (f, a) -> side_in_lockstep a
    | S_Binary (f, a, b) -> side_in_lockstep a && side_in_lockstep b
    | S_Narrow a -> side_in_lockstep a
    | S_Shift (s, a) ->
        (match s with By_Steps (t, _) -> equal_tensea t Past
          | By_Time _ -> false | To_Start -> true) &&
          side_in_lockstep a;;

let rec in_lockstep
  = function P_Const c -> true
    | P_Atom w ->
        side_in_lockstep (left_side w) && side_in_lockstep (right_side w)
    | P_Ages (c, i, j) -> true
    | P_End c -> true
    | P_Link (c, p, q) -> in_lockstep p && in_lockstep q
    | P_Wait (l, t, c, e, p, q) ->
        equal_tensea t Past && (in_lockstep p && in_lockstep q)
    | P_Window (l, t, c, x, p) ->
        equal_tensea t Past &&
          ((match x with Exactly_Off _ -> true | Up_To _ -> true
             | Over_Time _ -> false) &&
            in_lockstep p);;

let rec each_item
  xs f =
    rev (snd (fold (fun x (i, ys) ->
                     (Int.succ i, fold (fun a b -> a :: b) (f i x) ys))
               xs (0, [])));;

let rec d_dual
  c f p =
    (if c then and_then (d_not p) (fun pa -> and_then (f pa) d_not) else f p);;

let rec values_while
  p left v =
    (if not ((left : int) = 0) && p (Float.of_int v)
      then values_while p (let d' = left - 1 in if d' < 0 then 0 else d')
             (Int.succ v)
      else v);;

let rec d_below
  sizes j c =
    (if (((size_list sizes) : int) <= j) then give_up
      else (if (((nth sizes j) : int) <= c) then built (Verdict true)
             else d_test (V_Letter j) c));;

let rec d_while
  sizes j p =
    (if (((size_list sizes) : int) <= j) then give_up
      else d_below sizes j (values_while p (nth sizes j) 0));;

let rec d_cases
  sizes j f =
    (if (((size_list sizes) : int) <= j) then give_up
      else build_down
             (fun v rest ->
               and_then (d_below sizes j (Int.succ v))
                 (fun c -> and_then (f v) (fun d -> d_ite c d rest)))
             (nth sizes j) (Verdict false));;

let rec d_less
  sizes x1 x2 = match sizes, x1, x2 with
    sizes, Number a, Number b -> built (Verdict ((a : float) < b))
    | sizes, Signal i, Number b -> d_while sizes i (fun v -> ((v : float) < b))
    | sizes, Number a, Signal j ->
        and_then (d_while sizes j (fun v -> ((v : float) <= a))) d_not
    | sizes, Signal i, Signal j ->
        (if ((i : int) < j)
          then d_cases sizes i
                 (fun v -> and_then (d_below sizes j (Int.succ v)) d_not)
          else d_cases sizes j (d_below sizes i));;

let rec variable_tense = function V_Soon (t, q) -> Some t
                         | V_Until (t, p, q) -> Some t
                         | V_Letter v -> None
                         | V_Place -> None
                         | V_Age -> None;;

let rec d_adjacent
  v c = (if ((c : int) = 1) then memoised (M_Adjacent v) (fun _ -> d_test v 1)
          else d_test v c);;

let rec relate_to
  least most d y x =
    and_then (d_entails d least)
      (fun lower ->
        and_then (if lower then d_link false x y else built x)
          (fun xa ->
            and_then (d_entails most d)
              (fun upper -> (if upper then d_link true xa y else built xa))));;

let rec d_unfold
  x0 c = match x0, c with
    V_Soon (t, q), c ->
      (if ((c : int) = 0) then built (Verdict false)
        else and_then
               (d_adjacent (V_Soon (t, q))
                 (let d' = c - 1 in if d' < 0 then 0 else d'))
               (d_link false q))
    | V_Until (t, p, q), c ->
        (if ((c : int) = 0) then built (Verdict false)
          else and_then (d_adjacent (V_Until (t, p, q)) 1)
                 (fun x -> and_then (d_link true p x) (d_link false q)))
    | V_Letter v, c -> give_up
    | V_Place, c -> give_up
    | V_Age, c -> give_up;;

let rec relate_until
  least most u x =
    (if not (equal_option equal_tense (variable_tense u) (Some Future))
      then built x
      else and_then (d_unfold u 1)
             (fun d ->
               and_then (d_adjacent u 1)
                 (fun y ->
                   and_then (relate_to least most d y x)
                     (fun xa ->
                       and_then (d_test (V_Soon (Future, Verdict true)) 1)
                         (fun more ->
                           and_then (d_not d)
                             (fun da ->
                               and_then (d_ite y (Verdict false) more)
                                 (fun ya ->
                                   relate_to least most da ya xa)))))));;

let rec introduce
  v least most =
    memoised (M_Adjacent v)
      (fun _ ->
        and_then (d_test v 1)
          (fun x ->
            (if not (equal_option equal_tense (variable_tense v)
                      (Some Future)) ||
                  ((Stdlib.compare least (Verdict true) = 0) ||
                    (Stdlib.compare most (Verdict false) = 0))
              then built x
              else and_then noted_tests
                     (fun zs ->
                       build_fold (fun z -> relate_until least most (fst z))
                         (take (nat_of_num (Bit0 (Bit0 (Bit0 (Bit0 One))))) zs)
                         x))));;

let rec d_next
  t q = and_then
          (if equal_tensea t Past then note_test (V_Soon (t, q)) 1
            else built ())
          (fun _ -> introduce (V_Soon (t, q)) q q);;

let rec d_compare
  sizes r a b =
    (match r with Lt -> d_less sizes a b
      | Le -> and_then (d_less sizes b a) d_not
      | Eq ->
        and_then (d_less sizes a b)
          (fun l ->
            and_then (d_less sizes b a)
              (fun g -> and_then (d_link false l g) d_not))
      | Ne ->
        and_then (d_less sizes a b)
          (fun l -> and_then (d_less sizes b a) (d_link false l)));;

let rec d_soon
  t w q =
    and_then
      (if equal_tensea t Past then note_test (V_Soon (t, q)) w else built ())
      (fun _ -> d_unfold (V_Soon (t, q)) (Int.succ w));;

let rec d_lasting t c w p = d_dual c (d_soon t w) p;;

let rec d_steps t c a p = build_down (fun _ -> d_dual c (d_next t)) a p;;

let rec d_after
  t c a p r =
    (if ((a : int) = 0) then built r
      else and_then
             (d_lasting t true (let d' = a - 1 in if d' < 0 then 0 else d') p)
             (fun l -> and_then (d_steps t c a r) (d_link true l)));;

let rec d_till
  t p q =
    and_then (d_link false p q)
      (fun most ->
        and_then (introduce (V_Until (t, p, q)) q most)
          (fun _ ->
            and_then (note_test (V_Until (t, p, q)) 1)
              (fun _ -> d_unfold (V_Until (t, p, q)) 1)));;

let rec d_wait
  t c p q =
    (if c then and_then (d_not q)
                 (fun qa ->
                   and_then (d_ite p (Verdict false) qa)
                     (fun e -> and_then (d_till t qa e) d_not))
      else d_till t p q);;

let rec d_until
  t x1 p q = match t, x1, p, q with t, Whole, p, q -> d_wait t false p q
    | t, Steps (a, b), p, q ->
        and_then
          (d_lasting t false (let d' = b - a in if d' < 0 then 0 else d') q)
          (fun l ->
            and_then (d_wait t false p q)
              (fun u -> and_then (d_link true l u) (d_after t false a p)))
    | t, Steps_From a, p, q ->
        and_then (d_wait t false p q) (d_after t false a p)
    | t, Times (v, va), p, q -> give_up
    | t, Times_From v, p, q -> give_up;;

let rec d_unless
  t x1 p q = match t, x1, p, q with t, Whole, p, q -> d_wait t true p q
    | t, Steps (a, b), p, q ->
        and_then (d_until t (Steps (a, b)) p q)
          (fun u -> and_then (d_lasting t true b p) (d_link false u))
    | t, Steps_From a, p, q -> and_then (d_wait t true p q) (d_after t true a p)
    | t, Times (v, va), p, q -> give_up
    | t, Times_From v, p, q -> give_up;;

let rec d_throughout t c p = d_dual c (d_till t (Verdict true)) p;;

let rec d_during
  t c x2 p = match t, c, x2, p with t, c, Whole, p -> d_throughout t c p
    | t, c, Steps (a, b), p ->
        (if equal_tensea t Future &&
              ((a : int) <=
                (nat_of_num
                  (Bit0 (Bit0 (Bit0 (Bit0 (Bit0 (Bit0 (Bit0 One)))))))))
          then and_then (d_steps t c a p)
                 (d_lasting t c (let d' = b - a in if d' < 0 then 0 else d'))
          else and_then
                 (d_lasting t c (let d' = b - a in if d' < 0 then 0 else d') p)
                 (d_steps t c a))
    | t, c, Steps_From a, p -> and_then (d_throughout t c p) (d_steps t c a)
    | t, c, Times (v, va), p -> give_up
    | t, c, Times_From v, p -> give_up;;

let rec d_dual2
  c f p q =
    (if c then f p q else and_then (d_not p) (fun pa -> d_dual true (f pa) q));;

let rec d_node
  sizes f x2 = match sizes, f, x2 with
    sizes, f, N_Constant c -> built (Verdict c)
    | sizes, f, N_Compare (r, a, b) -> d_compare sizes r a b
    | sizes, f, N_Fact (r, a, b) -> d_compare sizes r a b
    | sizes, f, N_Last -> d_steps Future true 1 (Verdict false)
    | sizes, f, N_Not i -> d_not (f i)
    | sizes, f, N_Edge (c, i) ->
        and_then (if c then built (f i) else d_not (f i))
          (fun p ->
            and_then (d_next Past p) (fun y -> d_ite y (Verdict false) p))
    | sizes, f, N_Step (t, c, i) -> d_steps t c 1 (f i)
    | sizes, f, N_During (t, c, w, i) -> d_during t c w (f i)
    | sizes, f, N_Link (c, i, j) -> d_link c (f i) (f j)
    | sizes, f, N_Implies (i, j) -> d_ite (f i) (f j) (Verdict true)
    | sizes, f, N_Iff (i, j) -> and_then (d_not (f j)) (d_ite (f i) (f j))
    | sizes, f, N_Until (t, c, w, i, j) -> d_dual2 c (d_until t w) (f i) (f j)
    | sizes, f, N_Unless (t, c, w, i, j) ->
        d_dual2 c (d_unless t w) (f i) (f j);;

let rec past_node = function N_Edge (c, i) -> true
                    | N_Step (t, c, i) -> equal_tensea t Past
                    | N_During (t, c, w, i) -> equal_tensea t Past
                    | N_Until (t, c, w, i, j) -> equal_tensea t Past
                    | N_Unless (t, c, w, i, j) -> equal_tensea t Past
                    | N_Constant v -> false
                    | N_Compare (v, va, vb) -> false
                    | N_Fact (v, va, vb) -> false
                    | N_Last -> false
                    | N_Not v -> false
                    | N_Link (v, va, vb) -> false
                    | N_Implies (v, va) -> false
                    | N_Iff (v, va) -> false;;

let rec settlings
  p = (let d' = (fst (lower_all p)) - ((size_list p) + (size_list p)) in
        if d' < 0 then 0 else d');;

let rec drift
  p = ((Float.of_int
         (((nat_of_num (Bit0 (Bit0 (Bit0 (Bit0 (Bit0 (Bit1 One))))))) +
            (settlings p))
           + (settlings p)))
        *. roundoff);;

let rec shifting_sides
  ps = (let add = (fun a xs -> (if has_shift a then a :: xs else xs)) in
         fold (fun w xs -> add (left_side w) (add (right_side w) xs))
           (fold plan_atoms ps []) []);;

let rec watcher_for
  m start ps =
    (let psa = map (with_labels equal_weighing) ps in
      Watcher
        (m, (match start with None -> 0 | Some k -> k), psa,
          shifting_sides psa));;

let rec sizes_of (Automaton (x1, x2, x3)) = x1;;

let rec all_from p k x2 = match p, k, x2 with p, k, [] -> true
                   | p, k, x :: xs -> p k x && all_from p (Int.succ k) xs;;

let rec wf_automaton
  a = (let ds = suffix_array (decisions_of a) in
       let ks = suffix_array (sizes_of a) in
       let count = size_list (decisions_of a) in
       let states = size_list (states_of a) in
       let variables = size_list (sizes_of a) in
        list_all (fun aa -> ((0 : int) < aa)) (sizes_of a) &&
          (not ((states : int) = 0) &&
            (list_all (fun (i, _) -> ((i : int) < count)) (states_of a) &&
              all_from
                (fun i aa ->
                  (match aa with Goto q -> ((q : int) < states)
                    | Decide (j, bs) ->
                      ((j : int) < variables) &&
                        (ends_rise 0 bs (item_at ks j) &&
                          list_all
                            (fun (_, k) ->
                              ((k : int) < i) && tests_after j (item_at ds k))
                            bs)))
                0 (decisions_of a))));;

let rec d_nodes
  sizes x1 k tb = match sizes, x1, k, tb with
    sizes, [], k, tb ->
      built (get (Verdict false) tb
              (let d' = k - 1 in if d' < 0 then 0 else d'))
    | sizes, node :: ns, k, tb ->
        and_then (d_node sizes (get (Verdict false) tb) node)
          (fun d -> d_nodes sizes ns (Int.succ k) (put tb k d));;

let rec looks_back ns = list_ex past_node ns;;

let rec test_place
  x0 v c i = match x0, v, c, i with [], v, c, i -> None
    | z :: zs, v, c, i ->
        (if equal_variablea (fst z) v && ((c : int) <= (snd z)) then Some i
          else test_place zs v c (Int.succ i));;

let rec test_image
  tests again memory x3 v c = match tests, again, memory, x3, v, c with
    tests, again, memory, This_Step, v, c ->
      (if equal_variablea v V_Place || equal_variablea v V_Age then give_up
        else (if not (equal_option equal_tense (variable_tense v) (Some Past))
               then d_test v c
               else (match test_place tests v c 1 with None -> give_up
                      | Some i -> again (Step_Before (i, Some c)) memory)))
    | tests, again, memory, Step_Before (i, a), v, c ->
        (if equal_variablea v V_Place then built (Verdict ((i : int) < c))
          else (if equal_variablea v V_Age
                 then (match a
                        with None ->
                          (if ((c : int) = 0) then built (Verdict false)
                            else d_test v (Int.succ c))
                        | Some e -> built (Verdict ((e : int) < c)))
                 else (if equal_option equal_tense (variable_tense v)
                            (Some Future)
                        then and_then (d_unfold v c) (again This_Step)
                        else give_up)));;

let rec rewrite_within
  tests memory depth mode d =
    (match d with Verdict _ -> built d
      | Fork (_, v, c, low, high) ->
        (if ((depth : int) = 0) then give_up
          else memoised (M_Rewrite (mode, memory, d))
                 (fun _ ->
                   (let again =
                      rewrite_within tests memory
                        (let d' = depth - 1 in if d' < 0 then 0 else d')
                      in
                     and_then (test_image tests again memory mode v c)
                       (fun f ->
                         and_then
                           (if (Stdlib.compare f (Verdict false) = 0)
                             then built (Verdict false) else again mode low)
                           (fun g ->
                             and_then
                               (if (Stdlib.compare f (Verdict true) = 0)
                                 then built (Verdict false)
                                 else again mode high)
                               (d_ite f g)))))));;

let rec d_rewrite
  tests state =
    rewrite_within tests (if null tests then Verdict false else state)
      deepest_diagram;;

let rec operations_of
  n x1 = match n, x1 with n, Unary (Scan (uu, uv), uw) -> n
    | n, Binary (Wait_Scan (ux, uy, uz), va, vb) -> (((n + n) + n) + n)
    | n, Leaf v -> 1
    | n, Unary (Shift (vb, vd, ve), va) -> 1
    | n, Unary (Gather (vb, vd), va) -> 1
    | n, Binary (Join (vc, vd, ve), va, vb) -> 1
    | n, Binary (Gather_Join (vc, vd), va, vb) -> 1;;

let rec operation_count
  n p = fold (fun e k -> Int.succ ((operations_of n (snd e)) + k)) p 0;;

let rec has_bump
  p = list_ex
        (fun e ->
          (match snd e with Leaf (Const _) -> false | Leaf (Gap (_, _)) -> false
            | Leaf (Bump (_, _)) -> true | Leaf (Test (_, _, _)) -> false
            | Unary (_, _) -> false | Binary (_, _, _) -> false))
        p;;

let rec spread
  p n gamma =
    ((if has_bump p then Float.of_int (nat_of_num (Bit0 (Bit0 One))) else 0.0)
      +. (gamma *.
           ((Float.of_int (operation_count n p)) +.
             ((Float.of_int
                (nat_of_num (Bit0 (Bit0 (Bit0 (Bit0 (Bit0 (Bit0 One))))))))
               *. ((Float.of_int (settlings p)) +.
                    (Float.of_int
                      (nat_of_num
                        (Bit0 (Bit0 (Bit0 (Bit0 (Bit0 One))))))))))));;

let rec bound_link
  up c a b =
    (if equal_boola c up then smax 1.0 a b
      else (if ((a : float) <= b) then b else a));;

let rec scan_array
  t n z f =
    (let n' = n and s' = ref z and f' = (fun k -> f (room t n k)) in
      Array.init n' (fun t' -> s' := f' t' !s'; !s'));;

let rec count_down
  p k = (if ((k : int) = 0) || p (let d' = k - 1 in if d' < 0 then 0 else d')
          then k
          else count_down p (let d' = k - 1 in if d' < 0 then 0 else d'));;

let rec short_counts
  t n tau incl x =
    scan_array t n 0
      (fun ta k ->
        count_down (fun d -> short_of incl x (elapsed t tau ta d))
          (Int.succ k));;

let rec span_counts
  t n tau s =
    (match s
      with Between (a, b) ->
        (short_counts t n tau false a, short_counts t n tau true b)
      | Before a ->
        ((let n' = n and s' = ref 0 and f' = (fun _ _ -> 0) in
           Array.init n' (fun t' -> s' := f' t' !s'; !s')),
          short_counts t n tau false a)
      | First a ->
        (let r = short_counts t n tau false a in
          (r, (let n' = n and s' = ref 0 and f' = (fun k _ ->
            (if (((Array.get r k) : int) <= k) then Int.succ (Array.get r k)
              else Array.get r k)) in
                Array.init n' (fun t' -> s' := f' t' !s'; !s')))));;

let rec remainders
  n m = (let n' = n and s' = ref 0 and f' = (fun k r ->
      (if ((k : int) = 0) || (((Int.succ r) : int) = m) then 0
        else Int.succ r)) in
          Array.init n' (fun t' -> s' := f' t' !s'; !s'));;

let rec pick_array
  n tau (Selector (t, s, part)) =
    (let ends = span_counts t n tau s in
     let w = (match part with Head -> 1 | Block a -> two_to a | Overrun -> 1) in
     let rs = remainders n (w + w) in
      (let n' = n and s' = ref None and f' = (fun ta _ ->
       (let lo = Array.get (fst ends) (room t n ta) in
        let hi = Array.get (snd ends) (room t n ta) in
         (if ((hi : int) <= lo) then None
           else (match part with Head -> Some (move t ta lo)
                  | Block _ ->
                    (let r =
                       Array.get rs
                         (let d' = hi - (Int.succ lo) in
                           if d' < 0 then 0 else d')
                       in
                      (if ((r : int) < w) then None
                        else Some (move t ta
                                    (lo + (Int.succ
    (let d' = r - w in if d' < 0 then 0 else d'))))))
                  | Overrun ->
                    (if runs_off s (beyond t n tau ta) then Some ta
                      else None))))) in
        Array.init n' (fun t' -> s' := f' t' !s'; !s')));;

let rec bound_instr
  up n tau keep env x5 = match up, n, tau, keep, env, x5 with
    up, n, tau, keep, env, Leaf l -> Steady 0.0
    | up, n, tau, keep, env, Unary (f, i) ->
        (let v = env i in
          (match f
            with Shift (t, _, d) ->
              keep (fun u ->
                     (if ((d : int) <= (room t n u))
                       then bound_at v (move t u d) else 0.0))
            | Scan (t, c) ->
              (let r =
                 scan_array t n 0.0 (fun u -> bound_link up c (bound_at v u)) in
                keep (fun u -> Array.get r (room t n u)))
            | Gather (_, sel) ->
              (let r = pick_array n tau sel in
                keep (fun u ->
                       (match Array.get r u with None -> 0.0
                         | Some a -> bound_at v a)))))
    | up, n, tau, keep, env, Binary (f, i, j) ->
        (let v = env i in
         let w = env j in
          (match f
            with Join (t, c, d) ->
              (match (((d : int) = 0), (v, w))
                with (true, (Steady a, Steady b)) ->
                  Steady (bound_link up c a b)
                | (true, (Steady _, Varying _)) ->
                  keep (fun u ->
                         (if ((d : int) <= (room t n u))
                           then bound_link up c (bound_at v u)
                                  (bound_at w (move t u d))
                           else (if ((d : int) = (Int.succ (room t n u)))
                                  then bound_link up c (bound_at v u) 0.0
                                  else bound_at v u)))
                | (true, (Varying _, _)) ->
                  keep (fun u ->
                         (if ((d : int) <= (room t n u))
                           then bound_link up c (bound_at v u)
                                  (bound_at w (move t u d))
                           else (if ((d : int) = (Int.succ (room t n u)))
                                  then bound_link up c (bound_at v u) 0.0
                                  else bound_at v u)))
                | (false, _) ->
                  keep (fun u ->
                         (if ((d : int) <= (room t n u))
                           then bound_link up c (bound_at v u)
                                  (bound_at w (move t u d))
                           else (if ((d : int) = (Int.succ (room t n u)))
                                  then bound_link up c (bound_at v u) 0.0
                                  else bound_at v u))))
            | Wait_Scan (t, c, _) ->
              (let r =
                 scan_array t n 0.0
                   (fun u x ->
                     bound_link up (not c) (bound_at w u)
                       (bound_link up c (bound_at v u) x))
                 in
                keep (fun u -> Array.get r (room t n u)))
            | Gather_Join (c, sel) ->
              (let r = pick_array n tau sel in
                keep (fun u ->
                       (match Array.get r u with None -> bound_at v u
                         | Some k ->
                           bound_link up c (bound_at v u) (bound_at w k))))));;

let rec bound_rows
  up n tau t q =
    fold (fun (s, (i, w)) tb ->
           put tb s
             (bound_instr up n tau (keep_row n t w) (get (Steady 0.0) tb) i))
      q Empty;;

let rec gaussian_relation
  st r =
    (match st
      with Hinged bumps -> equal_relation r Ne || equal_relation r Lt && bumps
      | Signed -> false | Exact -> false);;

let rec gaussian_node
  st g c x3 = match st, g, c, x3 with st, g, c, N_Constant k -> false
    | st, g, c, N_Compare (r, a, b) ->
        gaussian_relation st (if c then r else denial (fun ra _ _ -> ra) r a b)
    | st, g, c, N_Fact (r, a, b) -> false
    | st, g, c, N_Last -> false
    | st, g, c, N_Not i -> g (not c) i
    | st, g, c, N_Edge (k, i) -> g true i || g false i
    | st, g, c, N_Step (t, k, i) -> g c i
    | st, g, c, N_During (t, k, w, i) -> g c i
    | st, g, c, N_Link (k, i, j) -> g c i || g c j
    | st, g, c, N_Implies (i, j) -> g (not c) i || g c j
    | st, g, c, N_Iff (i, j) ->
        g true i || (g false i || (g true j || g false j))
    | st, g, c, N_Until (t, k, w, i, j) -> g c i || g c j
    | st, g, c, N_Unless (t, k, w, i, j) -> g c i || g c j;;

let rec gaussian_nodes
  st ns =
    fold (fun node (k, tb) ->
           (Int.succ k,
             put tb k
               (gaussian_node st (node_entry false tb) true node,
                 gaussian_node st (node_entry false tb) false node)))
      ns (0, Empty);;

let rec holds_gaussian
  st ns =
    (let (k, tb) = gaussian_nodes st ns in
      node_entry false tb true (let d' = k - 1 in if d' < 0 then 0 else d'));;

let rec furthest_end
  x = fold (fun node xa ->
             (match horizon (window_of node) with None -> xa
               | Some y -> (if ((xa : float) < y) then y else xa)))
        x;;

let rec add_levels
  x n r t w j =
    (if ((n : int) <= (t + (Int.succ w))) then j
      else (if ((x : float) <
                 ((Array.get r (t + (Int.succ w))) -. (Array.get r t)))
             then add_levels x n r (Int.succ t) w j
             else add_levels x n r t (w + (Int.succ w)) (Int.succ j)));;

let rec levels_for
  ns n r least =
    (if timed ns
      then add_levels (furthest_end ns 0.0) n r 0
             (let d' = (two_to least) - 1 in if d' < 0 then 0 else d') least
      else least);;

let rec run_bounds
  s ns n r t =
    (if holds_gaussian (style_of s) ns then None
      else (if ((n : int) <= t) then Some (0.0, 0.0)
             else (let (q, outs) =
                     plan_nodes false (style_of s) (levels_for ns n r 0) ns in
                   let bound =
                     (fun up ->
                       bound_at
                         (get (Steady 0.0)
                           (bound_rows up n (Array.get r) t (rev q)) (hd outs))
                         t)
                     in
                   let negative = (((orientation s) : float) < 0.0) in
                    Some (bound negative, bound (not negative)))));;

let rec numbers_onto
  n rest =
    (if ((n : int) = 0) then rest
      else numbers_onto (let d' = n - 1 in if d' < 0 then 0 else d')
             ((let d' = n - 1 in if d' < 0 then 0 else d') :: rest));;

let rec arcs_of
  a = (let n = size_list (decisions_of a) in
        flat_map (fun xs -> xs)
          [each_item (decisions_of a)
             (fun i b ->
               (match b with Goto _ -> []
                 | Decide (v, bs) ->
                   long_map (fun k -> Arc (i, Some (v, k), branch_for bs k))
                     (numbers_onto (nth (sizes_of a) v) [])));
            each_item (states_of a)
              (fun q s -> [Arc ((n + q), None, fst s)])]);;

let rec prospect_register
  n s i y =
    (if ((y : int) < s) then P_Later (P_Prospect (i, (n + y)))
      else P_Prospect (i, y));;

let rec arc_test (Arc (x1, x2, x3)) = x2;;

let rec test_register
  e = (match arc_test e with None -> P_One | Some (a, b) -> P_Chance (a, b));;

let rec sum_commands
  r x1 = match r, x1 with r, [] -> [Command (K_Zero, r, [])]
    | r, s :: ss ->
        Command (K_Product, r, [fst s; snd s]) ::
          long_map (fun sa -> Command (K_Add, r, [fst sa; snd sa; r])) ss;;

let rec arc_from (Arc (x1, x2, x3)) = x1;;

let rec arc_to (Arc (x1, x2, x3)) = x3;;

let rec prospect_commands
  i a = (let n = size_list (decisions_of a) in
         let s = size_list (states_of a) in
         let out = by_key arc_from (arcs_of a) in
          flat_map
            (fun y ->
              sum_commands (P_Prospect (i, (s + y)))
                (long_map
                  (fun e ->
                    (P_Saved (test_register e),
                      prospect_register n s i (arc_to e)))
                  (get [] out (s + y))))
            (numbers_onto n []));;

let rec slope_command
  l v k =
    Command
      (K_Slope, P_Slope (v, k),
        (match l
          with Known_Value ->
            [P_Effect (v, 1); P_Effect (v, 0); P_Saved P_One; P_Saved P_One;
              P_Sign]
          | One_Probability ->
            [P_Effect (v, 1); P_Effect (v, 0); P_Saved P_One; P_Saved P_One;
              P_Sign]
          | One_Logit ->
            [P_Effect (v, 1); P_Effect (v, 0); P_Saved (P_Chance (v, 0));
              P_Saved (P_Chance (v, 1)); P_Sign]
          | All_Probabilities ->
            [P_Effect (v, k); P_Mean v; P_Saved (P_Inverse v); P_Saved P_One;
              P_Sign]
          | All_Logits ->
            [P_Effect (v, k); P_Mean v; P_Saved (P_Chance (v, k));
              P_Saved P_One; P_Sign]));;

let rec slope_commands
  terms v u =
    (let ks = numbers_onto (snd u) [] in
     let asking = by_key (fun s -> snd (fst s)) terms in
      (if equal_law (fst u) Known_Value then []
        else flat_map (fun xs -> xs)
               [flat_map
                  (fun k ->
                    sum_commands (P_Effect (v, k))
                      (long_map snd (get [] asking k)))
                  ks;
                 (if is_binary (fst u) then []
                   else sum_commands (P_Mean v)
                          (long_map
                            (fun k ->
                              (P_Saved (P_Chance (v, k)), P_Effect (v, k)))
                            ks));
                 flat_map (fun k -> [slope_command (fst u) v k])
                   (numbers_onto (numbers_of u) [])]));;

let rec flow_register
  n i y =
    (if ((y : int) < n) then P_Flow (i, y)
      else P_Earlier
             (P_Flow (i, (let d' = y - n in if d' < 0 then 0 else d'))));;

let rec effect_terms
  asa = each_item asa
          (fun i a ->
            (let n = size_list (decisions_of a) in
             let s = size_list (states_of a) in
              flat_map
                (fun e ->
                  (match arc_test e with None -> []
                    | Some l ->
                      [(l, (P_Saved (flow_register n i (arc_from e)),
                             prospect_register n s i (arc_to e)))]))
                (arcs_of a)));;

let rec backward_commands
  us asa =
    (let terms = by_key (fun s -> fst (fst s)) (effect_terms asa) in
      flat_map (fun xs -> xs)
        [[Command (K_Copy, P_Sign, [P_Later P_Sign])];
          each_item asa prospect_commands;
          each_item us (fun v -> slope_commands (get [] terms v) v)]);;

let rec weight_command
  l v k r =
    Command
      ((match l
         with Known_Value -> (if ((k : int) = 0) then K_Rest else K_Number)
         | One_Probability -> (if ((k : int) = 0) then K_Rest else K_Number)
         | One_Logit -> (if ((k : int) = 0) then K_Against else K_For)
         | All_Probabilities -> K_Number | All_Logits -> K_Logit),
        r, [P_Input (v, (if is_binary l then 0 else k))]);;

let rec adds_to_one l = equal_law l Known_Value || equal_law l One_Probability;;

let rec chance_commands
  v u = (let ks = numbers_onto (snd u) [] in
          (if adds_to_one (fst u)
            then flat_map
                   (fun k -> [weight_command (fst u) v k (P_Chance (v, k))]) ks
            else flat_map (fun xs -> xs)
                   [flat_map
                      (fun k -> [weight_command (fst u) v k (P_Weight (v, k))])
                      ks;
                     sum_commands (P_Total v)
                       (long_map (fun k -> (P_Weight (v, k), P_One)) ks);
                     [Command (K_Inverse, P_Inverse v, [P_Total v])];
                     flat_map
                       (fun k ->
                         [Command
                            (K_Product, P_Chance (v, k),
                              [P_Weight (v, k); P_Inverse v])])
                       ks]));;

let rec flow_commands
  i a = (let n = size_list (decisions_of a) in
         let into = by_key arc_to (arcs_of a) in
          flat_map
            (fun y ->
              sum_commands (P_Flow (i, y))
                (long_map
                  (fun e -> (flow_register n i (arc_from e), test_register e))
                  (get [] into y)))
            (rev (numbers_onto n [])));;

let rec forward_commands
  us asa =
    flat_map (fun xs -> xs)
      [[Command (K_One, P_One, [])]; each_item us chance_commands;
        each_item asa flow_commands];;

let rec start_commands
  asa = each_item asa
          (fun i a ->
            flat_map
              (fun q ->
                [Command
                   ((if ((q : int) = 0) then K_One else K_Zero), P_Flow (i, q),
                     [])])
              (numbers_onto (size_list (states_of a)) []));;

let rec product_commands
  m = (let parts = numbers_onto m [] in
        flat_map (fun xs -> xs)
          [[Command (K_One, P_Before 0, []); Command (K_One, P_After m, [])];
            flat_map
              (fun i ->
                [Command
                   (K_Product, P_Before (Int.succ i),
                     [P_Before i; P_Ends (i, true)])])
              parts;
            flat_map
              (fun i ->
                [Command
                   (K_Product, P_After i,
                     [P_Ends (i, true); P_After (Int.succ i)])])
              (rev parts);
            flat_map
              (fun i ->
                [Command
                   (K_Product, P_Others i, [P_Before i; P_After (Int.succ i)])])
              parts;
            sum_commands P_Failed
              (long_map (fun i -> (P_Before i, P_Ends (i, false))) parts)]);;

let rec result_commands
  logarithm yes no =
    [Command (K_Share, P_Doubt, [no; yes]);
      (if logarithm then Command (K_Logarithm, P_Result, [yes; P_Doubt])
        else Command (K_Share, P_Result, [yes; no]));
      (if logarithm then Command (K_Inverse, P_Rate, [yes])
        else Command (K_One, P_Rate, []));
      Command (K_Zero, P_Zero, []); Command (K_Sign, P_Sign, [P_Doubt]);
      Command (K_Choose, P_Side true, [P_Doubt; P_Zero; P_Rate]);
      Command (K_Choose, P_Side false, [P_Doubt; P_Rate; P_Zero])];;

let rec seed_commands
  c i a =
    (let n = size_list (decisions_of a) in
      each_item (states_of a)
        (fun q s ->
          [Command
             (K_Product, P_Prospect (i, (n + q)),
               [P_Others i; P_Side (equal_boola (snd s) c)])]));;

let rec ends_commands
  i a b =
    sum_commands (P_Ends (i, b))
      (each_item (states_of a)
        (fun q s ->
          (if equal_boola (snd s) b then [(P_Earlier (P_Flow (i, q)), P_One)]
            else [])));;

let rec end_commands
  logarithm c asa =
    (let m = size_list asa in
      flat_map (fun xs -> xs)
        [[Command (K_One, P_One, [])];
          each_item asa (fun i a -> flat_map (ends_commands i a) [true; false]);
          product_commands m;
          result_commands logarithm (if c then P_Before m else P_Failed)
            (if c then P_Failed else P_Before m);
          each_item asa (seed_commands c)]);;

let rec tape_of
  logarithm us c asa =
    Tape (start_commands asa, forward_commands us asa,
           end_commands logarithm c asa, backward_commands us asa);;

let rec substitution
  x z = (let pairs = zip (scale_numbers (placeholders x)) (scale_numbers z) in
          (fun a ->
            (match map_of equal_number pairs a with None -> a | Some b -> b)));;

let rec shifts_back
  x = list_ex
        (fun e ->
          (match calculation_of e with C_Unary (_, _) -> false
            | C_Binary (_, _, _) -> false
            | C_Shift (By_Steps (t, _), _) -> equal_tensea t Past
            | C_Shift (By_Time d, _) -> ((d : float) < 0.0)
            | C_Shift (To_Start, _) -> false))
        x;;

let rec shifts_time
  x = list_ex
        (fun e ->
          (match calculation_of e with C_Unary (_, _) -> false
            | C_Binary (_, _, _) -> false
            | C_Shift (By_Steps (_, _), _) -> false
            | C_Shift (By_Time _, _) -> true | C_Shift (To_Start, _) -> false))
        x;;

let rec by_tag xs = fold (fun x tb -> put tb (tag_of (fst x)) x) xs Empty;;

let rec tagged
  tb d =
    (match entry tb (tag_of d) with None -> None
      | Some (e, x) -> (if (Stdlib.compare e d = 0) then Some x else None));;

let rec troop_restart
  resets (Troop (ages, ms)) =
    Troop (Column_Loops.where_less [|(0.0 : float)|] resets [|(0.0 : float)|]
             ages,
            ms);;

let rec new_states
  d (seen, found) =
    (if not (is_none (entry seen (tag_of d))) then (seen, found)
      else (let seena = put seen (tag_of d) () in
             (match d with Verdict _ -> (seena, d :: found)
               | Fork (_, V_Letter _, _, low, high) ->
                 new_states high (new_states low (seena, found))
               | Fork (_, V_Place, _, _, _) -> (seena, d :: found)
               | Fork (_, V_Age, _, _, _) -> (seena, d :: found)
               | Fork (_, V_Soon (_, _), _, _, _) -> (seena, d :: found)
               | Fork (_, V_Until (_, _, _), _, _, _) ->
                 (seena, d :: found))));;

let rec past_tests
  x = filter
        (fun z -> equal_option equal_tense (variable_tense (fst z)) (Some Past))
        x;;

let rec signals_read = function C_Unary (f, a) -> signals_of a
                       | C_Binary (f, a, b) -> signals_of a @ signals_of b
                       | C_Shift (s, j) -> [j];;

let rec next_answer
  rw state i x3 c = match rw, state, i, x3, c with
    rw, state, i, V_Soon (t, q), c ->
      and_then (rw This_Step q)
        (fun qa ->
          and_then (rw (Step_Before (i, None)) state)
            (fun old ->
              and_then (d_link false qa old)
                (fun r ->
                  and_then (d_test V_Age (Int.succ c))
                    (fun kept ->
                      and_then (d_link true kept r)
                        (fun ra ->
                          and_then (d_test V_Age 1)
                            (fun none -> d_ite none (Verdict false) ra))))))
    | rw, state, i, V_Until (t, p, q), c ->
        and_then (d_unfold (V_Until (t, p, q)) 1)
          (fun d ->
            and_then (rw This_Step d)
              (fun r ->
                and_then (d_test V_Age 1)
                  (fun none -> d_ite none (Verdict false) r)))
    | rw, state, i, V_Letter v, c -> give_up
    | rw, state, i, V_Place, c -> give_up
    | rw, state, i, V_Age, c -> give_up;;

let rec settled_state
  = function Verdict b -> Some b
    | Fork (k, v, c, low, high) ->
        (if equal_variablea v V_Place && ((0 : int) < c) then settled_state low
          else None);;

let rec next_answers
  f x1 i earlier = match f, x1, i, earlier with
    f, [], i, earlier -> built earlier
    | f, z :: zs, i, earlier ->
        and_then (spend_work 1)
          (fun _ ->
            and_then (f i (fst z) (snd z))
              (fun d ->
                and_then (d_test V_Place i)
                  (fun c ->
                    and_then (d_ite c earlier d)
                      (next_answers f zs (Int.succ i)))));;

let rec transition_of
  tests state =
    (match settled_state state
      with None ->
        (let rw = d_rewrite tests state in
          and_then (rw (Step_Before (0, Some 0)) state)
            (next_answers (next_answer rw state) tests 1))
      | Some b -> built (Verdict b));;

let rec final_verdict
  = function Verdict b -> Some b
    | Fork (k, v, c, low, high) ->
        (if equal_variablea v V_Place && ((0 : int) < c) then final_verdict low
          else (if equal_option equal_tense (variable_tense v) (Some Future)
                 then final_verdict high else None));;

let rec explore_states
  tests left (seen, waiting) rows =
    (match waiting with [] -> built rows
      | state :: rest ->
        (if ((left : int) = 0) then give_up
          else (match final_verdict state with None -> give_up
                 | Some b ->
                   and_then (transition_of tests state)
                     (fun d ->
                       explore_states tests
                         (let d' = left - 1 in if d' < 0 then 0 else d')
                         (new_states d (seen, rest))
                         ((state, (d, b)) :: rows)))));;

let rec explore_from
  tests most_states formula =
    and_then (d_test (V_Soon (Future, formula)) 1)
      (fun x ->
        and_then (d_test V_Place 1)
          (fun c ->
            and_then (d_link true c x)
              (fun start ->
                and_then (transition_of tests start)
                  (fun first ->
                    and_then
                      (explore_states tests most_states
                        (new_states first (Empty, [])) [])
                      (fun rows -> built (first, rows))))));;

let rec progression
  most_states sizes ns =
    and_then (d_nodes sizes ns 0 Empty)
      (fun formula ->
        and_then noted_tests
          (fun zs -> explore_from (past_tests zs) most_states formula));;

let rec terms_ordered
  m x1 = match m, x1 with m, [] -> true
    | m, e :: es ->
        list_all (fun j -> ((j : int) < m)) (signals_read (calculation_of e)) &&
          terms_ordered (Int.succ m) es;;

let rec new_workshop cap = Workshop (cap, 0, No_Memo, []);;

let rec work_for
  most_states cap sizes ns =
    map_option (comp work_done snd)
      (progression most_states sizes ns (new_workshop cap));;

let rec is_regular
  a = (let s = size_list (states_of a) in
        ((s : int) <= (size_list (decisions_of a))) &&
          list_all (fun b -> b)
            (each_item (decisions_of a)
              (fun i d ->
                [(match d with Goto q -> ((q : int) = i)
                   | Decide (_, _) -> ((s : int) <= i))])));;

let rec node_signals
  = function N_Compare (r, a, b) -> signals_of a @ signals_of b
    | N_Fact (r, a, b) -> signals_of a @ signals_of b
    | N_Constant v -> []
    | N_Last -> []
    | N_Not v -> []
    | N_Edge (v, va) -> []
    | N_Step (v, va, vb) -> []
    | N_During (v, va, vb, vc) -> []
    | N_Link (v, va, vb) -> []
    | N_Implies (v, va) -> []
    | N_Iff (v, va) -> []
    | N_Until (v, va, vb, vc, vd) -> []
    | N_Unless (v, va, vb, vc, vd) -> [];;

let rec letter_tested = function Fork (k, V_Letter j, c, low, high) -> Some j
                        | Verdict v -> None
                        | Fork (v, V_Place, vb, vc, vd) -> None
                        | Fork (v, V_Age, vb, vc, vd) -> None
                        | Fork (v, V_Soon (ve, vf), vb, vc, vd) -> None
                        | Fork (v, V_Until (ve, vf, vg), vb, vc, vd) -> None;;

let rec run_agrees
  claimed j d x3 = match claimed, j, d, x3 with claimed, j, d, [] -> false
    | claimed, j, d, (e, i) :: bs ->
        (match d with Verdict _ -> null bs && claimed d i
          | Fork (_, v, c, low, high) ->
            (if not (equal_variablea v (V_Letter j)) then null bs && claimed d i
              else claimed low i &&
                     (((c : int) <= e) &&
                       run_agrees claimed j high
                         (if ((c : int) = e) then bs else (e, i) :: bs))));;

let rec claim_holds
  claimed row size_of state d i decision =
    (match letter_tested d
      with None ->
        (match (decision, row d) with (Goto _, None) -> false
          | (Goto q, Some (transition, b)) ->
            claimed transition (fst (state q)) && equal_boola b (snd (state q))
          | (Decide (_, _), _) -> false)
      | Some j ->
        (match size_of j with None -> false
          | Some k ->
            run_agrees claimed j d
              (match decision with Goto _ -> [(k, i)]
                | Decide (ka, bs) ->
                  (if ((ka : int) = j) then bs else [(k, i)]))));;

let rec certifies
  first rows a claims =
    wf_automaton a &&
      (let positions = by_tag claims in
       let row_table = by_tag rows in
       let claimed =
         (fun d i -> equal_option equal_nat (tagged positions d) (Some i)) in
       let ds = suffix_array (decisions_of a) in
       let qs = suffix_array (states_of a) in
       let ks = suffix_array (sizes_of a) in
       let count = size_list (decisions_of a) in
       let variables = size_list (sizes_of a) in
        claimed first (fst (item_at qs 0)) &&
          list_all
            (fun (d, i) ->
              ((i : int) < count) &&
                claim_holds claimed (tagged row_table)
                  (fun j ->
                    (if ((j : int) < variables) then Some (item_at ks j)
                      else None))
                  (item_at qs) d i (item_at ds i))
            claims);;

let rec signals_below
  k ns =
    list_all
      (fun node -> list_all (fun j -> ((j : int) < k)) (node_signals node)) ns;;

let rec is_known
  us v =
    ((v : int) < (size_list us)) && equal_law (fst (nth us v)) Known_Value;;

let rec independent_parts
  known ns =
    (let parts = parts_for known ns true in
      (if is_split known parts then (true, parts)
        else (let partsa = parts_for known ns false in
               (if is_split known partsa then (false, partsa)
                 else (true, [ns])))));;

let rec tape_for
  build logarithm us ns =
    (let (c, parts) = independent_parts (is_known us) ns in
     let asa = map build parts in
      (if list_all is_regular asa then Some (tape_of logarithm us c asa)
        else None));;

let rec automaton_for
  propose most_states cap sizes ns =
    (match progression most_states sizes ns (new_workshop cap)
      with None -> Past_The_Caps
      | Some ((first, rows), _) ->
        (let (a, claims) = propose first rows in
          (if equal_lista equal_nat (sizes_of a) sizes &&
                certifies first rows a claims
            then Constructed a else Proposal_Refuted)));;

let rec rounding_bound
  scope s levels ns n gamma magnitude =
    (let p =
       fst (translate (equal_scope scope Every_Node) (style_of s) levels ns) in
      (((drift p) +. (drift p)) *. (magnitude +. (spread p n gamma))));;

let rec routine_number f = position equal_routine f routines;;

end;; (*struct Verified*)
