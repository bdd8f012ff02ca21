(* Serves one call: hands each trace of the batch in turn to the exported code. *)

open Verified.Verified

(* Refuses, before any row is allocated, a call that needs too many cells for one trace. *)
let admit size =
  let rows = max 1 (size + Call.signal_count ()) and steps = Call.longest () in
  if steps > Call.max_cells () / rows then
    Call.refuse Too_large
      (Printf.sprintf "the formula's size (%d) times the steps (%d) is past the limit of %d" rows
         steps (Call.max_cells ()));
  Heap.expect (48 * rows * (steps + 8))

(* Runs [each trace steps signals] over the batch, with one set of input rows for all of it. *)
let over_traces each =
  let count = Call.signal_count () in
  let rows = Array.make count [||] in
  let signals j = rows.(j) in
  for trace = 0 to Call.batch () - 1 do
    let steps = Call.steps trace in
    for j = 0 to count - 1 do
      if Array.length rows.(j) <> steps then rows.(j) <- Array.create_float steps;
      Call.check (Call.load_signal trace j rows.(j))
    done;
    each trace steps signals
  done

let store_result trace result = Call.check (Call.store_result trace result)
let store_rows trace = List.iteri (fun node row -> Call.check (Call.store_row trace node row))

let store_gradient trace gradient =
  for j = 0 to Call.signal_count () - 1 do
    if Call.wants_gradient j then Call.check (Call.store_gradient trace j (gradient j))
  done

let run () =
  let task = Call.task () and past_end = Call.past_end () and gamma = Call.gamma () in
  let { Programs.program; size; _ } = Programs.of_call ~all:(task = Eval_rows || task = Loss_rows) in
  admit size;
  match task with
  | Eval ->
      over_traces (fun trace steps signals ->
          store_result trace (if run_eval program steps signals then 1. else 0.))
  | Eval_rows ->
      over_traces (fun trace steps signals ->
          store_rows trace (run_eval_rows program steps signals))
  | Loss ->
      over_traces (fun trace steps signals ->
          store_result trace (run_loss program past_end gamma steps signals))
  | Loss_rows ->
      over_traces (fun trace steps signals ->
          store_rows trace (run_loss_rows program past_end gamma steps signals))
  | Gradient ->
      over_traces (fun trace steps signals ->
          let loss, gradient = run_gradient program past_end gamma steps signals in
          store_result trace loss;
          store_gradient trace gradient)
  | Bounds -> (
      match run_bounds program (Call.longest ()) with
      | Some (lower, upper) -> Call.store_bounds lower upper
      | None -> Call.fail Unbounded "the formula has a Gaussian atom, so it has no bounds")

let serve () =
  (try Heap.guard run with
  | Call.Failed -> ()
  | Out_of_memory ->
      Call.fail No_memory "out of memory: try fewer steps or a smaller formula";
      Programs.clear ();
      Heap.release ()
  | error -> Call.fail Runtime ("internal error: " ^ Printexc.to_string error));
  Heap.release_if_large ()

let () = Callback.register "serve" serve
