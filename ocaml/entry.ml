(* Serves one request: asks the exported code for its steps, and hands those to the bindings. *)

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
  let rows = max 1 (size + Request.term_count () + Request.signal_count ()) in
  if steps > Request.max_cells () / rows then
    Request.refuse Too_large
      (Printf.sprintf "the formula's size (%d) times the steps (%d) is past the limit of %d" rows
         steps (Request.max_cells ()))

(* One operator of a formula takes up to this many of a program's jobs. *)
let jobs_an_operator = 4

(* The stamps of a trace, which the guarantees assume never to fall. *)
let stamps_of trace =
  let stamps = Array.create_float (Request.steps trace) in
  Request.copy_stamps trace stamps;
  for t = 0 to Array.length stamps - 1 do
    if not (Float.is_finite stamps.(t) && (t = 0 || stamps.(t - 1) <= stamps.(t))) then
      Request.refuse Bad_argument ("the stamps of trace " ^ string_of_int trace ^ " fall")
  done;
  stamps

(* The levels of search that suit every trace. Traces that share stamps differ only in length. *)
let levels (formula : Formulas.t) =
  if not (Request.has_stamps () || Request.batch () = 0 || Request.longest () = 0) then
    Request.refuse Bad_argument "the formula has a window or a shift of time, so it needs stamps";
  let seen = Hashtbl.create 16 and levels = ref 0 in
  for trace = 0 to Request.batch () - 1 do
    let steps = Request.steps trace in
    if not (Hashtbl.mem seen steps) then (
      levels := levels_for formula.nodes steps (stamps_of trace) !levels;
      if Request.shares_stamps () then Hashtbl.add seen steps ())
  done;
  !levels

(* The export refuses one whose small multiples occur in the formula. *)
let placeholders = [ 0x1.5bd1e995a3c7p-700; 0x1.9e3779b97f4ap-600; 0x1.c2b2ae3d27d4p-500 ]
let directories = List.map (fun mode -> (mode, lazy (directory mode))) [ Plain; Hard; Soft ]

(* A shift in time searches the stamps, with a call for each binary digit of the steps. *)
let term_weight steps total = function
  | Term (C_Shift (By_Time _, _), _) -> total + 2 + Encoding.digits steps
  | _ -> total + 1

let script (formula : Formulas.t) (program, size) scoring wanted steps =
  let weight = List.fold_left (term_weight steps) formula.weight formula.terms in
  Heap.expect_to_keep (4096 * (size + weight));
  let sweeps = Request.task () = Gradient and steps = max 1 steps in
  let scales = scales scoring (Request.gamma ()) in
  let directory mode = Lazy.force (List.assq mode directories) in
  let template = if formula.roots = [] then template else book_template in
  let attempt placeholder =
    template directory sweeps Request.trains formula.signals formula.terms program scoring scales
      wanted steps placeholder
    |> Option.map (fun (slots, steps) -> Script.write formula.origin placeholder slots steps)
  in
  match List.find_map attempt placeholders with
  | Some script -> script
  | None -> Request.refuse Runtime "internal error: the queue could not be laid out"

let run () =
  let task = Request.task () and scoring = scoring () in
  let written =
    match task with Eval | Loss | Gradient -> Formulas.with_roots () | _ -> Formulas.of_request ()
  in
  let formula = if Request.for_tries () then Formulas.tries written scoring else written in
  let dropped = if formula.looks_back then 0 else Request.start () in
  let start = Request.start () - dropped and steps = Request.longest () - dropped in
  Request.drop dropped;
  admit 1 steps;
  let wanted = if Request.every_step () then From start else At start in
  let scope = if task = Eval_rows || task = Loss_rows then Every_Node else scope_for wanted in
  let levels = if formula.timed then levels formula else 0 in
  let prepared () =
    let prepare formula = Formulas.prepared formula scope (style_of scoring) levels in
    admit ((snd (prepare written) + jobs_an_operator - 1) / jobs_an_operator) steps;
    prepare formula
  in
  match task with
  | Bounds -> (
      ignore (prepared ());
      Heap.expect ((4096 + (64 * min steps 256)) * formula.weight);
      let stamps = if formula.timed then stamps_of 0 else [||] in
      match run_bounds scoring formula.nodes steps stamps start with
      | Some (lower, upper) -> Request.store_bounds lower upper
      | None -> Request.fail Unbounded "the formula has a Gaussian atom, so it has no bounds")
  | Rounding ->
      ignore (prepared ());
      Heap.expect (4096 * formula.weight);
      Request.store_bound
        (rounding_bound scope scoring levels formula.nodes (max 1 steps) (Request.gamma ())
           (Request.magnitude ()))
  | _ ->
      let gamma = Request.gamma () in
      let trained = Array.init (Request.array_count ()) Request.is_trained in
      let options = (task, scoring, wanted, steps, levels, trained, gamma > 0.) in
      let make () = script formula (prepared ()) scoring wanted steps in
      Script.submit (Formulas.script formula options make) scoring gamma

let () = Service.offer "score" run
