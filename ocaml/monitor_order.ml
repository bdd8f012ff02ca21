(* The order that a monitor is carrying out. The primitives are in bindings/monitor/monitor.c. *)

type verb = New | Step | Reset | Ages | Copy | Save | Load | Free

external verb : unit -> verb = "monitor_verb" [@@noalloc]
external number : unit -> int = "monitor_number" [@@noalloc]
external start : unit -> int = "monitor_start" [@@noalloc]
external batch : unit -> int = "monitor_batch" [@@noalloc]
external count : unit -> int = "monitor_count" [@@noalloc]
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

(* These two move the numbers of consecutive traces, from a position on. The first fills its array.
   The second takes the count, and arrays of that many numbers or of one. *)
external take_signals : int -> float array -> unit = "monitor_take_signals" [@@noalloc]

external report_lanes : int -> int -> int -> float array array -> unit = "monitor_report_lanes"
  [@@noalloc]

let bad format = Printf.ksprintf (Request.refuse Bad_argument) format

let refuse_gap ~signals ~batch trace step =
  let rec first j =
    if j = signals then -1 else if Float.is_nan (signal ((j * batch) + trace)) then j else first (j + 1)
  in
  locate ~trace ~step ~signal:(first 0) nan;
  fail_for_gap "the result depends on a comparison with NaN";
  raise_notrace Request.Failed
