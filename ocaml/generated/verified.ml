(* Exported from isabelle/Export.thy by `make proofs`. Do not edit. *)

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
  type function2 = F_Add | F_Sub | F_Mul | F_Div | F_Pow | F_Norm | F_Min |
    F_Max
  type function1 = F_Neg | F_Abs | F_Square | F_Sqrt | F_Exp | F_Log | F_Sin |
    F_Cos | F_Tanh
  type operand = Signal of int | Number of float
  type source
  type job
  type units
  type home
  type relation = Lt | Le | Eq | Ne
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
  type call = Call of int * int * argument list * int * bool
  type scales
  type wanted = At of int | From of int
  type program
  type semantics = Semantics of float * bool
  type scoring = Loss of semantics | Violation | Robustness | Truth
  type shift = By_Steps of tense * int | By_Time of float | To_Start
  type task
  type instr
  type calculation = C_Unary of function1 * operand |
    C_Binary of function2 * operand * operand | C_Shift of shift * int
  type term_node = Term of calculation * bool
  type bound_row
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
  val timed : node list -> bool
  val scales : scoring -> float -> scales
  val prepare : scope -> style -> int -> node list -> program
  val style_of : scoring -> style
  val scope_for : wanted -> scope
  val full_catalogue : mode -> (((access * (int * expr)) list) list) list
  val all_kernels : ((access * (int * expr)) list) list
  val directory : mode -> ((int * (access * (int * bool)) list) list) list
  val address_of : store * int -> int -> (store * int) * integer
  val well_formed : node list -> bool
  val value_queue :
    program -> scoring -> scales -> wanted -> int -> mode * call list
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
  val program_size : program -> int
  val arithmetic_of :
    (operation -> 'a list -> 'a) ->
      (number -> 'a) -> ('a -> int) -> ('a, unit) arithmetic_ext
  val looks_back : node list -> bool
  val levels_for : node list -> int -> float array -> int -> int
  val run_bounds :
    scoring -> node list -> int -> float array -> int -> (float * float) option
  val substitution : float -> scales -> number -> number
  val shifts_back : term_node list -> bool
  val shifts_time : term_node list -> bool
  val terms_ordered : int -> term_node list -> bool
  val signals_below : int -> node list -> bool
  val rounding_bound :
    scope -> scoring -> int -> node list -> int -> float -> float -> float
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

let ord_nat =
  ({less_eq = (fun a b -> ((a : int) <= b));
     less = (fun a b -> ((a : int) < b))}
    : int ord);;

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

let rec equal_bool p pa = match p, pa with p, true -> p
                     | p, false -> not p
                     | true, p -> p
                     | false, p -> not p;;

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
        equal_bool x31 y31 && equal_shape x32 y32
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
    | Infinite x2, Infinite y2 -> equal_bool x2 y2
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

let equal_span = ({equal = equal_spana} : span equal);;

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

type operand = Signal of int | Number of float;;

type fixed = Final of bool * bool | Nothing;;

type test = Reaches of tense * int | Below of operand * operand |
  Same of operand * operand;;

type source = Here of int | There of site * int * source | Fixed of fixed |
  Choose of test * fixed * fixed | Margin of bool * operand * operand |
  Bell of bool * operand * operand | Merge of source * source | Flip of source |
  Settle of source;;

type job = Each_Job of int * int * tense * source * bool |
  Total_Job of int * int * int * fixed * source;;

type units = Units of float * float * float * (fixed -> number * number);;

type home = Home of bool * int * int * int;;

type relation = Lt | Le | Eq | Ne;;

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

type call = Call of int * int * argument list * int * bool;;

type scales = Scales of bool * float * units;;

type wanted = At of int | From of int;;

type program =
  Program of int * (int * selector) list * job list * (int * bool) list;;

type semantics = Semantics of float * bool;;

type scoring = Loss of semantics | Violation | Robustness | Truth;;

type shift = By_Steps of tense * int | By_Time of float | To_Start;;

type task = Evaluate of operand term_tree * bool | Read_At of shift * int;;

type allocation = Allocation of int table * (int list) table * int * step list;;

type bound_call =
  Bound_Call of int * (access * (argument * bool)) list * int * bool;;

type instr = Leaf of leaf | Unary of unary * int |
  Binary of binary * int * int;;

type calculation = C_Unary of function1 * operand |
  C_Binary of function2 * operand * operand | C_Shift of shift * int;;

type term_node = Term of calculation * bool;;

type bound_row = Steady of float | Varying of float array;;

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

let rec equal_operand x0 x1 = match x0, x1 with Signal x1, Number x2 -> false
                        | Number x2, Signal x1 -> false
                        | Number x2, Number y2 -> ((x2 : float) = y2)
                        | Signal x1, Signal y1 -> ((x1 : int) = y1);;

let rec equal_option _A x0 x1 = match x0, x1 with None, Some x2 -> false
                          | Some x2, None -> false
                          | Some x2, Some y2 -> eq _A x2 y2
                          | None, None -> true;;

let rec equal_part
  x0 x1 = match x0, x1 with Of_Row (x11, x12), Of_Operand x2 -> false
    | Of_Operand x2, Of_Row (x11, x12) -> false
    | Of_Operand x2, Of_Operand y2 -> equal_operand x2 y2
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
        equal_bool x11 y11 && equal_bool x12 y12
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
    | p, Infinite c -> Infinite (equal_bool c p);;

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
      (if equal_bool p (polarity h) then natural_row h else other_row h));;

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

let rec denial f x1 a b = match f, x1, a, b with f, Lt, a, b -> f Le b a
                 | f, Le, a, b -> f Lt b a
                 | f, Eq, a, b -> f Ne a b
                 | f, Ne, a, b -> f Eq a b;;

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
                      | Hinged x1, Hinged y1 -> equal_bool x1 y1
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
    st, j, f, c, N_Constant k -> T0 (Const (equal_bool k c))
    | st, j, f, c, N_Compare (r, a, b) ->
        (if c then compare_tree st r a b else denial (compare_tree st) r a b)
    | st, j, f, c, N_Fact (r, a, b) ->
        (if c then fact_tree r a b else denial fact_tree r a b)
    | st, j, f, c, N_Last -> T1 (Shift (Future, c, 1), T0 (Const (not c)))
    | st, j, f, c, N_Not i -> Slot (f (not c) i)
    | st, j, f, c, N_Edge (k, i) ->
        T2 (Join (Future, c, 0), Slot (f (equal_bool k c) i),
             T1 (Shift (Past, c, 1), Slot (f (not (equal_bool k c)) i)))
    | st, j, f, c, N_Step (t, k, i) ->
        T1 (Shift (t, equal_bool k c, 1), Slot (f c i))
    | st, j, f, c, N_During (t, k, w, i) ->
        during_tree j t (equal_bool k c) w (f c i)
    | st, ja, f, c, N_Link (k, i, j) ->
        T2 (Join (Future, equal_bool k c, 0), Slot (f c i), Slot (f c j))
    | st, ja, f, c, N_Implies (i, j) ->
        T2 (Join (Future, not c, 0), Slot (f (not c) i), Slot (f c j))
    | st, ja, f, c, N_Iff (i, j) ->
        T2 (Join (Future, c, 0),
             T2 (Join (Future, not c, 0), Slot (f (not c) i), Slot (f c j)),
             T2 (Join (Future, not c, 0), Slot (f (not c) j), Slot (f c i)))
    | st, ja, f, c, N_Until (t, k, w, i, j) ->
        until_tree st ja t (equal_bool k c) w (f c i) (f c j)
    | st, ja, f, c, N_Unless (t, k, w, i, j) ->
        unless_tree st ja t (equal_bool k c) w (f c i) (f c j);;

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

let rec writes k = map (fun (a, (i, _)) -> (a, i)) k;;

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
    | (acc, (Origin uy, w)) -> equal_accessa acc Still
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

let rec lowered mode f top x = shrink mode f (fst x) (snd x) top;;

let roundoff : float
  = (1.0 /.
      (Float.of_int
        (two_to (nat_of_num (Bit1 (Bit0 (Bit1 (Bit0 (Bit1 One)))))))));;

let rec fit_from k x1 = match k, x1 with k, [] -> true
                   | k, n :: ns -> fits_at k n && fit_from (Int.succ k) ns;;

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

let rec is_input
  m p = (match fst p with Signals -> (((snd p) : int) < m) | Stamps -> true
          | Length -> true | Weights -> true | Outputs -> false
          | Gradients -> true | Adjoints -> true | Indices -> true
          | Mantissas -> false | Exponents -> false | Scratch -> false
          | Kept_1 -> false | Kept_2 -> false | Kept_3 -> false
          | Shifts -> false);;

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

let rec seed_call
  s want n r =
    Call (1, 1,
           end_arguments want n r
             [Along ((Weights, 0), Future, 0); Scalar (Finite (orientation s))],
           cell_count want n, false);;

let rec avoids
  xs c =
    list_all
      (fun a ->
        (match a with Scalar x -> not (member equal_number xs x)
          | Along (_, _, _) -> true | Origin _ -> true | Via (_, _, _) -> true))
      (operands c);;

let rec mark x = fold (tally 1) x;;

let rec renumber
  us x1 = match us, x1 with
    us, Get (a, i) ->
      Get (a, position (equal_prod equal_access equal_nat) (a, i) us)
    | us, Now -> Now
    | us, Op (f, es) -> Op (f, map (renumber us) es);;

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

let rec enumerated
  f i x2 rest = match f, i, x2, rest with f, i, [], rest -> rest
    | f, i, x :: xs, rest -> enumerated f (Int.succ i) xs (f i x :: rest);;

let rec map_term_tree
  f x1 = match f, x1 with f, Hole x1 -> Hole (f x1)
    | f, Apply1 (x21, x22) -> Apply1 (x21, map_term_tree f x22)
    | f, Apply2 (x31, x32, x33) ->
        Apply2 (x31, map_term_tree f x32, map_term_tree f x33);;

let patterns : unit term_tree list
  = Apply2
      (F_Norm, Apply2 (F_Sub, Hole (), Hole ()),
        Apply2 (F_Sub, Hole (), Hole ())) ::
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

let rec fused
  g x1 = match g, x1 with
    g, Evaluate (e, s) ->
      Evaluate
        ((if member (equal_term_tree equal_unit) patterns
               (map_term_tree (fun _ -> ()) (graft g e))
           then graft g e else e),
          s)
    | g, Read_At (s, j) -> Read_At (s, j);;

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

let rec holes = function Hole a -> [a]
                | Apply1 (f, a) -> holes a
                | Apply2 (f, a, b) -> holes a @ holes b;;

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
            (if ((k : int) = (nat_of_num (Bit0 (Bit0 One))))
              then [[0; nat_of_num (Bit0 One)]] else []));;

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

let rec address_of p t = (p, of_nat semiring_1_int t);;

let rec well_formed ns = not (null ns) && fit_from 0 ns;;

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

let rec units_of (Scales (x1, x2, x3)) = x3;;

let rec bit_size (Scales (x1, x2, x3)) = x2;;

let rec results (Program (x1, x2, x3, x4)) = x4;;

let rec gather f xs rest = fold (fun x -> (fun a -> f x @ a)) xs rest;;

let rec jobs (Program (x1, x2, x3, x4)) = x3;;

let rec kept_arguments
  r = map (fun s -> Along ((s, r), Future, 0)) [Kept_1; Kept_2; Kept_3];;

let rec total_arguments
  u n r z e =
    Origin (Mantissas, r) ::
      Origin (Exponents, r) ::
        Origin (Adjoints, r) ::
          Origin (Length, 0) ::
            arguments u n e @ kept_arguments r @ fixed_arguments u z;;

let rec each_arguments
  u n r e =
    Along ((Mantissas, r), Future, 0) ::
      Along ((Exponents, r), Future, 0) ::
        Along ((Adjoints, r), Future, 0) ::
          Origin (Length, 0) :: arguments u n e @ kept_arguments r;;

let rec forward_calls
  u n x2 = match u, n, x2 with
    u, n, Each_Job (f, r, t, e, w) ->
      [Call (f, 0, each_arguments u n r e, extent n w, equal_tensea t Future)]
    | u, n, Total_Job (p, f, r, z, e) ->
        (let asa = total_arguments u n r z e in
          [Call (family_of (Each S_Fixed), 0, each_arguments u n r (Fixed z), 1,
                  false);
            Call (p, 0, asa, n, false); Call (f, 0, asa, n, false)]);;

let rec value_calls
  p s z want n rest =
    (let u = units_of z in
      search_calls (search_levels p) n (to_search p)
        (gather (forward_calls u n) (jobs p)
          (enumerated (report_call s (bit_size z) u want n) 0 (results p)
            rest)));;

let rec smoothed (Scales (x1, x2, x3)) = x1;;

let rec value_queue
  p s z want n =
    ((if smoothed z then Soft else Plain), value_calls p s z want n []);;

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

let rec signals_of = function Signal j -> [j]
                     | Number c -> [];;

let rec groups_for
  e = (let hs = holes e in
       let is =
         filter (fun i -> not (null (signals_of (nth hs i))))
           (upt 0 (size_list hs))
         in
        (if member (equal_list equal_nat)
              (groups (map_term_tree (fun _ -> ()) e)) is &&
              distinct equal_nat (maps signals_of hs)
          then [is] else map (fun i -> [i]) is));;

let rec tree_call
  n k e s m =
    Call (Int.succ
            (position (equal_term_tree equal_unit)
              (map_term_tree (fun _ -> ()) e) patterns),
           m, own_arguments k s @
                maps (fun a -> [operand_at Signals a; operand_at Gradients a])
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
        (groups_for e)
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

let rec calculation_of (Term (x1, x2)) = x1;;

let rec single (Term (x1, x2)) = x2;;

let rec task_reads = function Evaluate (e, uu) -> maps signals_of (holes e)
                     | Read_At (s, j) -> [j];;

let rec plan_tasks
  g x1 needed plan = match g, x1, needed, plan with g, [], needed, plan -> plan
    | g, (k, task) :: rest, needed, plan ->
        (match entry needed k with None -> plan_tasks g rest needed plan
          | Some _ ->
            (let taska = fused g task in
              plan_tasks g rest (mark (task_reads taska) needed)
                ((k, taska) :: plan)));;

let rec graftable
  tasks counts j =
    (match entry tasks j with None -> None | Some (Evaluate (_, true)) -> None
      | Some (Evaluate (e, false)) ->
        (if (((get 0 counts j) : int) = 1) then Some e else None)
      | Some (Read_At (_, _)) -> None);;

let rec task_of
  = function C_Unary (f, a) -> (fun b -> Evaluate (Apply1 (f, Hole a), b))
    | C_Binary (f, a, b) ->
        (fun c ->
          Evaluate
            ((if equal_function2 f F_Pow &&
                   equal_operand b (Number (1.0 +. 1.0))
               then Apply1 (F_Square, Hole a)
               else (if equal_function2 f F_Pow &&
                          equal_operand b (Number (1.0 /. (1.0 +. 1.0)))
                      then Apply1 (F_Sqrt, Hole a)
                      else Apply2 (f, Hole a, Hole b))),
              c))
    | C_Shift (s, j) -> (fun _ -> Read_At (s, j));;

let rec term_plan
  m es roots =
    (let newest_first =
       enumerated (fun k e -> (k, task_of (calculation_of e) (single e))) m es
         []
       in
     let tasks = fold (fun (k, task) tb -> put tb k task) newest_first Empty in
     let counts =
       fold (fun (_, task) -> mark (task_reads task)) newest_first roots in
      plan_tasks (graftable tasks counts) newest_first roots []);;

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

let rec pullback_calls
  c j x2 = match c, j, x2 with c, j, [] -> []
    | c, j, p :: ps ->
        (if is_number p then [] else [c (Int.succ j)]) @
          pullback_calls c (Int.succ j) ps;;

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

let rec program_size p = size_list (jobs p);;

let rec smax
  gamma a b =
    (if ((gamma : float) <= 0.0) then max ord_real a b
      else ((max ord_real a b) +.
             (gamma *.
               (Stdlib.log
                 (1.0 +.
                   (Stdlib.exp
                     ((Float.neg (Float.abs (a -. b))) /. gamma)))))));;

let rec bound_at x0 t = match x0, t with Steady x, t -> x
                   | Varying r, t -> Array.get r t;;

let rec keep_row
  n t w f =
    (if w then Varying
                 (let n' = n and s' = ref 0.0 and f' = (fun u _ -> f u) in
                   Array.init n' (fun t' -> s' := f' t' !s'; !s'))
      else Steady (f t));;

let rec arithmetic_of
  f s i = Arithmetic_ext (f, s, comp (of_nat semiring_1_int) i, ());;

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

let rec looks_back ns = list_ex past_node ns;;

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
    (if equal_bool c up then smax 1.0 a b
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

let rec signals_read = function C_Unary (f, a) -> signals_of a
                       | C_Binary (f, a, b) -> signals_of a @ signals_of b
                       | C_Shift (s, j) -> [j];;

let rec terms_ordered
  m x1 = match m, x1 with m, [] -> true
    | m, e :: es ->
        list_all (fun j -> ((j : int) < m)) (signals_read (calculation_of e)) &&
          terms_ordered (Int.succ m) es;;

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

let rec signals_below
  k ns =
    list_all
      (fun node -> list_all (fun j -> ((j : int) < k)) (node_signals node)) ns;;

let rec rounding_bound
  scope s levels ns n gamma magnitude =
    (let p =
       fst (translate (equal_scope scope Every_Node) (style_of s) levels ns) in
      (((drift p) +. (drift p)) *. (magnitude +. (spread p n gamma))));;

end;; (*struct Verified*)
