(* Serves one request: asks the exported code for its queue, and hands that to the bindings. *)

open Verified.Verified

let scoring () =
  match (Request.task (), Request.style ()) with
  | (Eval | Eval_rows), _ -> Truth
  | _, Hinge -> Loss (Semantics (Request.past_end (), false))
  | _, Bump -> Loss (Semantics (Request.past_end (), true))
  | _, Signed -> Violation
  | _, Robustness -> Robustness

(* Refuses, before any row is allocated, a request that needs too many cells for one trace. *)
let admit size steps =
  let rows = max 1 (size + Request.signal_count ()) in
  if steps > Request.max_cells () / rows then
    Request.refuse Too_large
      (Printf.sprintf "the formula's size (%d) times the steps (%d) is past the limit of %d" rows
         steps (Request.max_cells ()))

(* One operator of a formula takes up to this many of a program's jobs. *)
let jobs_an_operator = 4

let stamps_of trace =
  let stamps = Array.create_float (Request.steps trace) in
  Request.copy_stamps trace stamps;
  stamps

(* The levels of search that suit every trace. Traces that share stamps differ only in length. *)
let levels (formula : Formulas.t) =
  if not (Request.has_stamps () || Request.batch () = 0 || Request.longest () = 0) then
    Request.refuse Bad_argument "the formula has a window of time, so it needs stamps";
  let seen = Hashtbl.create 16 and levels = ref 0 in
  for trace = 0 to Request.batch () - 1 do
    let steps = Request.steps trace in
    if not (Hashtbl.mem seen steps) then (
      levels := levels_for formula.nodes steps (stamps_of trace) !levels;
      if Request.shares_stamps () then Hashtbl.add seen steps ())
  done;
  !levels

let run () =
  let formula = Formulas.of_request () and task = Request.task () and scoring = scoring () in
  let dropped = if formula.looks_back then 0 else Request.start () in
  let start = Request.start () - dropped and steps = Request.longest () - dropped in
  Request.drop dropped;
  admit 1 steps;
  let wanted = if Request.every_step () then From start else At start in
  let scope = if task = Eval_rows || task = Loss_rows then Every_Node else scope_for wanted in
  let levels = if formula.timed then levels formula else 0 in
  let { Formulas.program; size; _ } = Formulas.prepared formula scope (style_of scoring) levels in
  admit ((size + jobs_an_operator - 1) / jobs_an_operator) steps;
  match task with
  | Bounds -> (
      Heap.expect ((4096 + (64 * min steps 256)) * formula.weight);
      let stamps = if formula.timed then stamps_of 0 else [||] in
      match run_bounds scoring formula.nodes steps stamps start with
      | Some (lower, upper) -> Request.store_bounds lower upper
      | None -> Request.fail Unbounded "the formula has a Gaussian atom, so it has no bounds")
  | Rounding ->
      Heap.expect (4096 * formula.weight);
      Request.store_bound
        (rounding_bound scope scoring levels formula.nodes (max 1 steps) (Request.gamma ())
           (Request.magnitude ()))
  | _ ->
      Heap.expect (4096 * (size + formula.weight));
      let queue = if task = Gradient then gradient_queue else value_queue in
      Calls.submit (queue program scoring (Request.gamma ()) wanted (max 1 steps))

let serve () =
  (try run () with
  | Request.Failed -> ()
  | Out_of_memory ->
      Request.fail No_memory "out of memory: try fewer steps or a smaller formula";
      Formulas.forget_large ();
      Heap.release ()
  | error -> Request.fail Runtime ("internal error: " ^ Printexc.to_string error));
  Heap.tidy ()

let () = Callback.register "serve" serve
