(* Reads the encoding of veriltl.h into the export's nodes and terms, refusing all that is
   malformed. *)

open Verified.Verified

let node_bytes = 48
let term_bytes = 32
let pair_bytes = 16

(* The fields of one node or term, each checked as it is read. *)
type record = {
  bad : 'a. string -> 'a;
  field : int -> from:int -> below:int -> string -> int;
  number : int -> float;
  operand : int -> operand;
  any_operand : int -> operand;
}

(* Operands may name the signals below [signals]. One that is [constant] has only its first cell
   filled, so only [any_operand] admits it. *)
let record kind bytes size numbers ~constant ~signals position =
  let bad why = Request.refuse Bad_argument (kind ^ " " ^ string_of_int position ^ " " ^ why) in
  let field k ~from ~below why =
    let n = Bytes.get_int64_ne bytes ((size * position) + (8 * k)) in
    if Int64.of_int from <= n && n < Int64.of_int below then Int64.to_int n else bad why
  in
  let count = Bytes.length numbers / 8 in
  let finite i =
    let x = Int64.float_of_bits (Bytes.get_int64_ne numbers (8 * i)) in
    if Float.is_finite x then x else bad "has a number that is not finite"
  in
  let number k = finite (field k ~from:0 ~below:count "refers to a missing number") in
  let any_operand k =
    let j = field k ~from:(-count) ~below:signals "refers to a missing signal or number" in
    if j >= 0 then Signal j else Number (finite (lnot j))
  in
  let operand k =
    match any_operand k with
    | Signal j when constant j -> bad "reads a constant array other than at the start"
    | other -> other
  in
  { bad; field; number; operand; any_operand }

let term { bad; field; number; operand; any_operand } =
  let unary f = C_Unary (f, operand 1) and binary f = C_Binary (f, operand 1, operand 2) in
  let shift s =
    match (if s = To_Start then any_operand else operand) 1 with
    | Signal j -> C_Shift (s, j)
    | Number _ -> bad "shifts a number"
  in
  let steps () = field 2 ~from:0 ~below:(1 lsl Request.window_bits ()) "has a shift out of range" in
  (* In the order of enum veriltl_function. *)
  let calculation =
    match field 0 ~from:0 ~below:max_int "has an unknown function" with
    | 0 -> binary F_Add
    | 1 -> binary F_Sub
    | 2 -> binary F_Mul
    | 3 -> binary F_Div
    | 4 -> binary F_Pow
    | 5 -> binary F_Norm
    | 6 -> binary F_Min
    | 7 -> binary F_Max
    | 8 -> unary F_Neg
    | 9 -> unary F_Abs
    | 10 -> unary F_Sqrt
    | 11 -> unary F_Exp
    | 12 -> unary F_Log
    | 13 -> unary F_Sin
    | 14 -> unary F_Cos
    | 15 -> unary F_Tanh
    | 16 -> shift (By_Steps (Past, steps ()))
    | 17 -> shift (By_Steps (Future, steps ()))
    | 18 -> shift (By_Time (number 2))
    | 19 -> shift To_Start
    | _ -> bad "has an unknown function"
  in
  Term (calculation, field 3 ~from:0 ~below:2 "has an unknown precision" = 1)

let digits n = snd (Float.frexp (float_of_int n))

(* A node, and its weight: a window expands to a few instructions for each binary digit of its end,
   or of the number of steps that it may take. *)
let node { bad; field; number = time; operand; _ } position =
  let child k = field k ~from:0 ~below:position "does not refer to an earlier node" in
  let step k = field k ~from:0 ~below:(1 lsl Request.window_bits ()) "has a window out of range" in
  (* In the order of enum veriltl_window. *)
  let window, weight =
    match field 3 ~from:0 ~below:5 "has an unknown kind of window" with
    | 0 -> (Whole, 0)
    | 1 -> (Steps (step 4, step 5), digits (step 5))
    | 2 -> (Steps_From (step 4), digits (step 4))
    | 3 -> (Times (time 4, time 5), digits (Request.max_cells ()))
    | _ -> (Times_From (time 4), digits (Request.max_cells ()))
  in
  let compare relation = N_Compare (relation, operand 1, operand 2) in
  let fact relation = N_Fact (relation, operand 1, operand 2) in
  (* In the order of enum veriltl_op. *)
  let node =
    match field 0 ~from:0 ~below:max_int "has an unknown operator" with
    | 0 -> N_Constant true
    | 1 -> N_Constant false
    | 2 -> compare Lt
    | 3 -> compare Le
    | 4 -> compare Eq
    | 5 -> compare Ne
    | 6 -> N_Not (child 1)
    | 7 -> N_Step (Future, false, child 1)
    | 8 -> N_Step (Future, true, child 1)
    | 9 -> N_During (Future, true, window, child 1)
    | 10 -> N_During (Future, false, window, child 1)
    | 11 -> N_Link (true, child 1, child 2)
    | 12 -> N_Link (false, child 1, child 2)
    | 13 -> N_Implies (child 1, child 2)
    | 14 -> N_Iff (child 1, child 2)
    | 15 -> N_Until (Future, true, window, child 1, child 2)
    | 16 -> N_Unless (Future, true, window, child 1, child 2)
    | 17 -> N_Until (Future, false, window, child 1, child 2)
    | 18 -> N_Unless (Future, false, window, child 1, child 2)
    | 19 -> N_Step (Past, false, child 1)
    | 20 -> N_Step (Past, true, child 1)
    | 21 -> N_During (Past, true, window, child 1)
    | 22 -> N_During (Past, false, window, child 1)
    | 23 -> N_Until (Past, true, window, child 1, child 2)
    | 24 -> N_Edge (true, child 1)
    | 25 -> N_Edge (false, child 1)
    | 26 -> N_Last
    | 27 -> fact Lt
    | 28 -> fact Le
    | 29 -> fact Eq
    | 30 -> fact Ne
    | _ -> bad "has an unknown operator"
  in
  match (node, window) with
  | (N_During _ | N_Until _ | N_Unless _), _ | _, Whole -> (node, 1 + weight)
  | _ -> bad "cannot take a window"

(* A field of a signal or an input. *)
let half pairs position k = Bytes.get_int64_ne pairs ((pair_bytes * position) + (8 * k))

(* Each gradient is stored and not added, so two signals cannot share an element. *)
let check_distinct signals =
  let order j k =
    match Int64.compare (half signals j 0) (half signals k 0) with
    | 0 -> Int64.compare (half signals j 1) (half signals k 1)
    | other -> other
  in
  let sorted = Array.init (Bytes.length signals / pair_bytes) Fun.id in
  Array.stable_sort order sorted;
  for i = 1 to Array.length sorted - 1 do
    if order sorted.(i - 1) sorted.(i) = 0 then
      Request.refuse Bad_argument
        (Printf.sprintf "signals %d and %d are the same element" sorted.(i - 1) sorted.(i))
  done

(* The code of VERILTL_ROOT. *)
let root_op = 31

(* The request's nodes, the roots that it names, its terms, and the total weight of the nodes. *)
let decode_with_roots () =
  let count = Request.node_count () and term_count = Request.term_count () in
  let inputs = Request.signal_count () in
  let nodes = Bytes.create (node_bytes * count) and terms = Bytes.create (term_bytes * term_count) in
  let numbers = Bytes.create (8 * Request.number_count ()) in
  let signals = Bytes.create (pair_bytes * inputs) in
  let arrays = Bytes.create (pair_bytes * Request.array_count ()) in
  Request.copy_formula nodes terms numbers signals arrays;
  check_distinct signals;
  let constant j = j < inputs && half arrays (Int64.to_int (half signals j 0)) 1 <> 0L in
  let record kind bytes size = record kind bytes size numbers ~constant in
  let rec collect position total found =
    if total > Request.max_nodes () then
      Request.refuse Too_large
        ("the formula is too large: with its windows expanded, it is past the limit of "
        ^ string_of_int (Request.max_nodes ())
        ^ " nodes")
    else if position < 0 then (found, total)
    else
      let fields = record "node" nodes node_bytes ~signals:(inputs + term_count) position in
      let next, weight = node fields position in
      collect (position - 1) (total + weight) (next :: found)
  in
  Heap.expect_to_keep ((4 * Bytes.length nodes) + (8 * Bytes.length terms));
  let rec first_root position =
    if position > 0 && Bytes.get_int64_ne nodes (node_bytes * (position - 1)) = Int64.of_int root_op
    then first_root (position - 1)
    else position
  in
  let first = first_root count in
  let root k =
    let { field; _ } = record "node" nodes node_bytes ~signals:0 (first + k) in
    field 1 ~from:0 ~below:first "does not refer to an earlier node"
  in
  let roots = Array.to_list (Array.init (count - first) root) in
  let nodes, total = collect (first - 1) (count - first) [] in
  let term k = term (record "term" terms term_bytes ~signals:(inputs + k) k) in
  let terms = Array.to_list (Array.init term_count term) in
  if not (well_formed nodes) then
    Request.refuse Bad_argument "a window ends before it starts, or starts before now";
  assert (terms_ordered inputs terms && signals_below (inputs + term_count) nodes);
  (nodes, roots, terms, total)

let one_root roots =
  if roots <> [] then Request.refuse Bad_argument "this call takes a formula with one root"

let decode () =
  let nodes, roots, terms, total = decode_with_roots () in
  one_root roots;
  (nodes, terms, total)
