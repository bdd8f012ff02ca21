(* Reads the encoding of veriltl.h into the export's nodes, refusing all that is malformed. *)

open Verified.Verified

type t = { nodes : bytes; numbers : bytes; signal_count : int }

let node_bytes = 40

let of_call () =
  let nodes = Bytes.create (node_bytes * Call.node_count ()) in
  let numbers = Bytes.create (8 * Call.number_count ()) in
  Call.copy_formula nodes numbers;
  { nodes; numbers; signal_count = Call.signal_count () }

let matches_call { nodes; numbers; signal_count } =
  signal_count = Call.signal_count () && Call.has_formula nodes numbers

let bytes { nodes; numbers; _ } = Bytes.length nodes + Bytes.length numbers

let node { nodes; numbers; signal_count } position =
  let bad why = Call.refuse Bad_argument ("node " ^ string_of_int position ^ " " ^ why) in
  let field k ~from ~below why =
    let n = Bytes.get_int64_ne nodes ((node_bytes * position) + (8 * k)) in
    if Int64.of_int from <= n && n < Int64.of_int below then Int64.to_int n else bad why
  in
  let child k = field k ~from:0 ~below:position "does not refer to an earlier node" in
  let bound k = field k ~from:0 ~below:(1 lsl Call.window_bits ()) "has a window out of range" in
  let operand k =
    let from = -(Bytes.length numbers / 8) in
    let j = field k ~from ~below:signal_count "refers to a missing signal or number" in
    if j >= 0 then Signal j
    else
      let x = Int64.float_of_bits (Bytes.get_int64_ne numbers (8 * lnot j)) in
      if Float.is_finite x then Number x else bad "has a number that is not finite"
  in
  let atom relation = N_Atom (relation, operand 1, operand 2) in
  (* In the order of enum veriltl_op. *)
  match field 0 ~from:0 ~below:max_int "has an unknown operator" with
  | 0 -> N_True
  | 1 -> N_False
  | 2 -> atom Lt
  | 3 -> atom Le
  | 4 -> atom Eq
  | 5 -> atom Ne
  | 6 -> N_Not (child 1)
  | 7 -> N_Next (child 1)
  | 8 -> N_Weak_Next (child 1)
  | 9 -> N_Always (child 1)
  | 10 -> N_Eventually (child 1)
  | 11 -> N_And (child 1, child 2)
  | 12 -> N_Or (child 1, child 2)
  | 13 -> N_Implies (child 1, child 2)
  | 14 -> N_Iff (child 1, child 2)
  | 15 -> N_Until (child 1, child 2)
  | 16 -> N_Weak_Until (child 1, child 2)
  | 17 -> N_Release (child 1, child 2)
  | 18 -> N_Strong_Release (child 1, child 2)
  | 19 -> N_Always_In (bound 1, bound 2, child 3)
  | 20 -> N_Eventually_In (bound 1, bound 2, child 3)
  | 21 -> N_Until_In (bound 1, bound 2, child 3, child 4)
  | _ -> bad "has an unknown operator"

(* A window expands to a few instructions for each binary digit of its end. *)
let weight = function
  | N_Always_In (_, hi, _) | N_Eventually_In (_, hi, _) | N_Until_In (_, hi, _, _) ->
      1 + snd (Float.frexp (float_of_int hi))
  | _ -> 1

let decode encoding =
  let rec collect position total nodes =
    if total > Call.max_nodes () then
      Call.refuse Too_large
        ("the formula is too large: with its windows expanded, it is past the limit of "
        ^ string_of_int (Call.max_nodes ())
        ^ " nodes")
    else if position < 0 then (nodes, total)
    else
      let next = node encoding position in
      collect (position - 1) (total + weight next) (next :: nodes)
  in
  Heap.expect (4 * bytes encoding);
  let nodes, total = collect ((Bytes.length encoding.nodes / node_bytes) - 1) 0 [] in
  Heap.expect (4096 * total);
  if well_formed nodes then nodes else Call.refuse Bad_argument "a window ends before it starts"
