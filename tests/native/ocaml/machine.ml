(* Answers one request with the exported [run], on the queue as it is before any layout.
   test_machine.py writes the request. The answer is doubles: for each trace, the rows of its outputs
   and then of its signals' gradients, each with a cell for every step. *)

open Verified.Verified

let nodes, terms, _ = Encoding.decode ()
let signals = Request.signal_count ()
let flag () = Request.int () = 1
let sweeps = flag ()
let every_node = flag ()
let every_step = flag ()
let style = Request.int ()
let first_step = Request.int ()
let all_steps = Request.int ()
let gamma = Request.float ()
let past_end = Request.float ()

let scoring =
  match style with
  | -1 -> Truth
  | 0 | 1 -> Loss (Semantics (past_end, style = 1))
  | 2 -> Violation
  | _ -> Robustness

(* As in the library, the steps before the start go unless something looks back at them. *)
let dropped = if looks_back nodes || shifts_back terms then 0 else first_step
let start = first_step - dropped
let steps = all_steps - dropped

type trace = { length : int; stamps : float array; weights : float array; rows : float array array }

let read_trace _ =
  let length = max 0 (Request.int () - dropped) in
  let row _ = Array.sub (Array.init all_steps (fun _ -> Request.float ())) dropped steps in
  let stamps = row () in
  let weights = row () in
  { length; stamps; weights; rows = Array.init signals row }

let traces = Array.init (Request.int ()) read_trace

let catalogue, calls =
  let wanted = if every_step then From start else At start in
  let deepen levels trace = levels_for nodes trace.length trace.stamps levels in
  let scope = if every_node then Every_Node else scope_for wanted in
  let program = prepare scope (style_of scoring) (Array.fold_left deepen 0 traces) nodes in
  let queue = if sweeps then gradient_queue else value_queue in
  let mode, calls = queue program scoring (scales scoring gamma) wanted (max 1 steps) in
  (full_catalogue mode, with_terms sweeps signals terms (max 1 steps) calls)

let arithmetic =
  let scalar = function Finite x -> x | Infinite up -> if up then infinity else neg_infinity in
  let index x = if Float.is_finite x && x > 0. then int_of_float (Float.min x 1e6) else 0 in
  arithmetic_of Doubles.calculate scalar index

let memory table (((store, _), _) as address) =
  match (Hashtbl.find_opt table address, store) with
  | Some x, _ -> x
  | None, (Gradients | Adjoints | Indices) -> 0.
  | None, _ -> nan

(* [run] wraps the memory in a closure for each write, so each call's writes go back into the table. *)
let run_call table (Call (family, member, arguments, repeats, _) as call) =
  let after = run arithmetic catalogue [ call ] (memory table) in
  let written (_, (i, _)) =
    List.init repeats (fun t -> locate arithmetic after t (List.nth arguments i))
  in
  List.concat_map written (List.nth (List.nth catalogue family) member)
  |> List.map (fun address -> (address, after address))
  |> List.iter (fun (address, x) -> Hashtbl.replace table address x)

let answer = Buffer.create 4096

let run_trace trace =
  let table = Hashtbl.create 4096 in
  let fill place row =
    for t = 0 to max 1 steps - 1 do
      Hashtbl.replace table (address_of place t) (if t < trace.length then row.(t) else 0.)
    done
  in
  Hashtbl.replace table (address_of (Length, 0) 0) (float trace.length);
  fill (Stamps, 0) trace.stamps;
  fill (Weights, 0) trace.weights;
  Array.iteri (fun j -> fill (Signals, j)) trace.rows;
  List.iter (run_call table) calls;
  let print store count cell_at =
    for number = 0 to count - 1 do
      for step = 0 to all_steps - 1 do
        let t = cell_at step in
        let x = if t < 0 then 0. else memory table (address_of (store, number) t) in
        Buffer.add_int64_ne answer (Int64.bits_of_float x)
      done
    done
  in
  let in_time step = step - dropped in
  print Outputs (if every_node then List.length nodes else 1) (if every_step then in_time else fun _ -> 0);
  print Gradients signals in_time

let () =
  Array.iter run_trace traces;
  Buffer.output_buffer stdout answer
