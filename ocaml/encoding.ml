(* Reads the encoding of veriltl.h into the export's nodes, refusing all that is malformed. *)

open Verified.Verified

type t = { nodes : bytes; numbers : bytes; signal_count : int }

let node_bytes = 48

let of_request () =
  let nodes = Bytes.create (node_bytes * Request.node_count ()) in
  let numbers = Bytes.create (8 * Request.number_count ()) in
  Request.copy_formula nodes numbers;
  { nodes; numbers; signal_count = Request.signal_count () }

let matches_request { nodes; numbers; signal_count } =
  signal_count = Request.signal_count () && Request.has_formula nodes numbers

(* A node, and its weight: a window expands to a few instructions for each binary digit of its end,
   or of the number of steps that it may take. *)
let node { nodes; numbers; signal_count } position =
  let bad why = Request.refuse Bad_argument ("node " ^ string_of_int position ^ " " ^ why) in
  let field k ~from ~below why =
    let n = Bytes.get_int64_ne nodes ((node_bytes * position) + (8 * k)) in
    if Int64.of_int from <= n && n < Int64.of_int below then Int64.to_int n else bad why
  in
  let number_count = Bytes.length numbers / 8 in
  let number i =
    let x = Int64.float_of_bits (Bytes.get_int64_ne numbers (8 * i)) in
    if Float.is_finite x then x else bad "has a number that is not finite"
  in
  let child k = field k ~from:0 ~below:position "does not refer to an earlier node" in
  let step k = field k ~from:0 ~below:(1 lsl Request.window_bits ()) "has a window out of range" in
  let time k = number (field k ~from:0 ~below:number_count "refers to a missing number") in
  let operand k =
    let why = "refers to a missing signal or number" in
    let j = field k ~from:(-number_count) ~below:signal_count why in
    if j >= 0 then Signal j else Number (number (lnot j))
  in
  let digits n = snd (Float.frexp (float_of_int n)) in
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

(* The nodes, and their total weight. *)
let decode encoding =
  let rec collect position total nodes =
    if total > Request.max_nodes () then
      Request.refuse Too_large
        ("the formula is too large: with its windows expanded, it is past the limit of "
        ^ string_of_int (Request.max_nodes ())
        ^ " nodes")
    else if position < 0 then (nodes, total)
    else
      let next, weight = node encoding position in
      collect (position - 1) (total + weight) (next :: nodes)
  in
  Heap.expect_to_keep (4 * Bytes.length encoding.nodes);
  let nodes, total = collect ((Bytes.length encoding.nodes / node_bytes) - 1) 0 [] in
  if well_formed nodes then (nodes, total)
  else Request.refuse Bad_argument "a window ends before it starts, or starts before now"
