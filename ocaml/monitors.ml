(* The monitors that exist, and the service that makes and steps them. The exported code never
   changes a state, so a copy shares it, and a step that fails has changed nothing. *)

open Verified.Verified
module Order = Monitor_order
module Troops = Monitor_troops
module Watches = Monitor_watches

type t = {
  watcher : watcher;
  fingerprint : string;
  size : int;
  signals : int;
  roots : int;
  timed : bool;
  batch : int;
  mutable state : Monitor_format.state;
}

let monitors : (int, t) Hashtbl.t = Hashtbl.create 16
let made = ref 0
let bad format = Order.bad format

let add monitor =
  incr made;
  Hashtbl.add monitors !made monitor;
  Order.answer 0 !made

let new_batch () =
  let batch = Order.batch () in
  if batch < 0 then bad "batch is out of range";
  if batch > Request.max_cells () then
    Request.refuse Too_large (Printf.sprintf "a monitor has at most %d traces" (Request.max_cells ()));
  Heap.expect (8 * batch);
  batch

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
  (* As written, plans share their parts, so they can be measured before any is walked. *)
  let size, _ = Monitor_format.survey (plain_plans signals terms nodes roots) in
  Heap.expect_to_keep (256 * size);
  let start = if start < 0 then None else Some start in
  let plans = root_plans signals terms nodes roots start in
  let size, fingerprint = Monitor_format.survey plans in
  let watcher = watcher_for Monitor_maths.doubles start plans in
  let timed = timed nodes || shifts_time terms and batch = new_batch () in
  let state : Monitor_format.state =
    if (not timed) && Troops.are_better watcher ~batch then Troops (Array.make (Troops.count ~batch) (new_troop watcher))
    else Watches (Array.make batch new_watch)
  in
  add { watcher; fingerprint; size; signals; roots = count; timed; batch; state }

let step { watcher; size; signals; roots; timed; batch; state; _ } : Monitor_format.state =
  if batch > 0 && signals > 0 && not (Order.has_signals ()) then bad "the signals are null";
  if batch > 0 && timed && not (Order.has_stamps ()) then
    bad "the formula has a window or a shift of time, so it needs stamps";
  match state with
  | Watches watches -> Watches (Watches.step watcher ~size ~signals ~roots ~timed watches)
  | Troops troops -> Troops (Troops.step watcher ~size ~signals ~roots ~batch troops)

let reset { batch; state; _ } : Monitor_format.state =
  match state with
  | Watches watches -> Watches (Watches.reset watches)
  | Troops troops -> Troops (Troops.reset ~batch troops)

let save { fingerprint; batch; state; _ } =
  let text = Monitor_format.write fingerprint ~batch state in
  Order.answer 0 (String.length text);
  if String.length text <= Order.count () then Order.give_bytes text

let load { fingerprint; signals; roots; batch; _ } =
  let size = Order.count () in
  if size < 0 || size > Sys.max_string_length then bad "the size is out of range";
  Heap.expect_to_keep (16 * size);
  let bytes = Bytes.create size in
  Order.take_bytes bytes;
  Monitor_format.read fingerprint ~signals ~roots ~batch (Bytes.unsafe_to_string bytes)

let run () =
  match (Order.verb (), Hashtbl.find_opt monitors (Order.number ())) with
  | New, _ -> create ()
  | Free, _ -> Hashtbl.remove monitors (Order.number ())
  | _, None -> bad "there is no such monitor"
  | Step, Some monitor -> monitor.state <- step monitor
  | Reset, Some monitor -> monitor.state <- reset monitor
  | Load, Some monitor -> monitor.state <- load monitor
  | Copy, Some monitor -> add { monitor with state = monitor.state }
  | Save, Some monitor -> save monitor
  | Ages, Some { state = Watches watches; _ } -> Watches.tell_ages watches
  | Ages, Some { state = Troops troops; batch; _ } -> Troops.tell_ages ~batch troops

let () = Service.offer "monitor" run
