(* The monitors that exist, and the service that makes and steps them. The exported code never
   changes a state, so a copy shares it, and a step that fails has changed nothing. *)

open Verified.Verified

(* The order in progress. The primitives are in bindings/monitor/monitor.c. *)
type verb = New | Step | Reset | Ages | Copy | Save | Load | Free

module Order = struct
  external verb : unit -> verb = "monitor_verb" [@@noalloc]
  external number : unit -> int = "monitor_number" [@@noalloc]
  external start : unit -> int = "monitor_start" [@@noalloc]
  external batch : unit -> int = "monitor_batch" [@@noalloc]
  external count : unit -> int = "monitor_count" [@@noalloc]
  external has_indices : unit -> bool = "monitor_has_indices" [@@noalloc]
  external has_signals : unit -> bool = "monitor_has_signals" [@@noalloc]
  external has_stamps : unit -> bool = "monitor_has_stamps" [@@noalloc]
  external index : int -> int = "monitor_index" [@@noalloc]
  external signal : int -> (float[@unboxed]) = "native_only" "monitor_signal" [@@noalloc]
  external stamp : int -> (float[@unboxed]) = "native_only" "monitor_stamp" [@@noalloc]
  external is_masked : int -> bool = "monitor_is_masked" [@@noalloc]
  external answer : int -> int -> unit = "monitor_answer" [@@noalloc]
  external take_bytes : bytes -> unit = "monitor_take_bytes" [@@noalloc]
  external give_bytes : string -> unit = "monitor_give_bytes" [@@noalloc]
  external fail_for_gap : string -> unit = "monitor_fail_for_gap" [@@noalloc]

  external locate : trace:int -> step:int -> signal:int -> (float[@unboxed]) -> unit
    = "native_only" "monitor_locate"
    [@@noalloc]

  (* The position in each plane of the outputs, the size of a plane, and the five outputs. *)
  external report :
    int -> int -> bool -> bool -> (float[@unboxed]) -> (float[@unboxed]) -> (float[@unboxed]) -> unit
    = "native_only" "monitor_report"
    [@@noalloc]
end

type t = {
  watcher : watcher;
  fingerprint : string;
  size : int;
  signals : int;
  roots : int;
  timed : bool;
  mutable watches : watch array;
}

let monitors : (int, t) Hashtbl.t = Hashtbl.create 16
let made = ref 0
let bad format = Printf.ksprintf (Request.refuse Bad_argument) format

let add monitor =
  incr made;
  Hashtbl.add monitors !made monitor;
  Order.answer 0 !made

let new_batch make =
  let batch = Order.batch () in
  if batch < 0 then bad "batch is out of range";
  if batch > Request.max_cells () then
    Request.refuse Too_large (Printf.sprintf "a monitor has at most %d traces" (Request.max_cells ()));
  Heap.expect (8 * batch);
  Array.init batch make

let create () =
  let nodes, terms, _ = Encoding.decode () in
  let signals = Request.signal_count () and start = Order.start () and count = Order.count () in
  if start < -1 || start >= 1 lsl Request.window_bits () then bad "start must be a step, or -1";
  if count < 0 then bad "the count of roots is out of range";
  if count > Monitor_format.deepest_plan then
    Monitor_format.too_large (Printf.sprintf "it has over %d roots" Monitor_format.deepest_plan);
  let roots = List.init count Order.index in
  if List.exists (fun i -> i < 0 || i >= Request.node_count ()) roots then bad "a root is no node";
  Heap.expect_to_keep (1024 * (Request.node_count () + Request.term_count ()));
  (* For the newest step, plans share their parts, so they can be measured before any is walked. *)
  let size, _ = Monitor_format.survey (root_plans signals terms nodes roots None) in
  Heap.expect_to_keep (256 * size);
  let start = if start < 0 then None else Some start in
  let plans = root_plans signals terms nodes roots start in
  let size, fingerprint = Monitor_format.survey plans in
  let watcher = watcher_for Monitor_maths.doubles start plans in
  let timed = timed nodes || shifts_time terms and watches = new_batch (fun _ -> new_watch) in
  add { watcher; fingerprint; size; signals; roots = count; timed; watches }

(* The guarantees assume that stamps do not fall. *)
let stamp_of trace (Watch (step, before, _, _, _, _, _)) =
  let now = Order.stamp trace in
  if not (Float.is_finite now && (step = 0 || before <= now)) then (
    Order.locate ~trace ~step ~signal:(-1) now;
    if Float.is_finite now then bad "the time falls from %.15g to %.15g" before now
    else bad "the time is not finite");
  now

let refuse_gap trace step row =
  let rec first j = if j = Array.length row then -1 else if Float.is_nan row.(j) then j else first (j + 1) in
  Order.locate ~trace ~step ~signal:(first 0) nan;
  Order.fail_for_gap "the result depends on a comparison with NaN";
  raise_notrace Request.Failed

(* Open windows nest within a residue, which the exported code walks by recursion. *)
let rec check_depth recall =
  let rec check room = function
    | _ when room = 0 -> Monitor_format.too_large "too many of its nested windows are open at once"
    | R_Clamp (_, _, r) -> check (room - 1) r
    | R_Link (_, r, s) -> check (room - 1) r; check (room - 1) s
    | R_Known _ | R_Open _ -> ()
  in
  let check = check (Monitor_format.deepest_state / 2) in
  match recall with
  | M_Idle -> ()
  | M_Parts (a, b) -> check_depth a; check_depth b
  | M_Value (r, a, b) | M_Factored (r, _, _, a, b) -> check r; check_depth a; check_depth b
  | M_Slider (Slider (_, _, Pane (_, _, total)), a) -> check total; check_depth a

let[@inline] double = function Finite x -> x | Infinite up -> if up then infinity else neg_infinity

let rec report trace step row position batch plane = function
  | [] -> ()
  | Depends_On_Gap :: _ -> refuse_gap trace step row
  | Standing (holds, robustness, lower, upper, decided) :: others ->
      Order.report position plane holds decided (double robustness) (double lower) (double upper);
      report trace step row (position + batch) batch plane others

let step { watcher; size; signals; roots; timed; watches; _ } =
  let batch = Array.length watches in
  if batch > 0 && signals > 0 && not (Order.has_signals ()) then bad "the signals are null";
  if batch > 0 && timed && not (Order.has_stamps ()) then
    bad "the formula has a window or a shift of time, so it needs stamps";
  Heap.expect (batch * (128 + (16 * size) + (8 * signals)));
  let advance trace (Watch (age, _, _, _, _, recalls, _) as watch) =
    if age land 63 = 63 then List.iter check_depth recalls;
    let row = Array.create_float signals in
    for j = 0 to signals - 1 do
      row.(j) <- Order.signal ((j * batch) + trace)
    done;
    let watch, standings = watch_step watcher (if timed then stamp_of trace watch else 0.) row watch in
    report trace age row trace batch (roots * batch) standings;
    watch
  in
  Array.mapi advance watches

let copy monitor =
  let pick i =
    let trace = if Order.has_indices () then Order.index i else i in
    if trace < 0 || trace >= Array.length monitor.watches then bad "there is no trace %d to copy" trace
    else monitor.watches.(trace)
  in
  add { monitor with watches = new_batch pick }

let save monitor =
  let text = Monitor_format.write monitor.fingerprint monitor.watches in
  Order.answer 0 (String.length text);
  if String.length text <= Order.count () then Order.give_bytes text

let load { fingerprint; signals; watches; _ } =
  let size = Order.count () in
  if size < 0 || size > Sys.max_string_length then bad "the size is out of range";
  Heap.expect_to_keep (16 * size);
  let bytes = Bytes.create size in
  Order.take_bytes bytes;
  Monitor_format.read fingerprint ~signals ~batch:(Array.length watches) (Bytes.unsafe_to_string bytes)

let run () =
  match (Order.verb (), Hashtbl.find_opt monitors (Order.number ())) with
  | New, _ -> create ()
  | Free, _ -> Hashtbl.remove monitors (Order.number ())
  | _, None -> bad "there is no such monitor"
  | Step, Some monitor -> monitor.watches <- step monitor
  | Load, Some monitor -> monitor.watches <- load monitor
  | Copy, Some monitor -> copy monitor
  | Save, Some monitor -> save monitor
  | Ages, Some { watches; _ } ->
      Array.iteri (fun trace (Watch (age, _, _, _, _, _, _)) -> Order.answer trace age) watches
  | Reset, Some { watches; _ } ->
      Array.iteri (fun trace _ -> if Order.is_masked trace then watches.(trace) <- new_watch) watches

let () = Service.offer "monitor" run
