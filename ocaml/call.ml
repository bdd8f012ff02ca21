(* The call in progress, whose arguments bindings/check.c has checked. The primitives are in
   bindings/transfer.c. This library is native code only, so none has a bytecode version. *)

type task = Eval | Eval_rows | Loss | Loss_rows | Gradient | Bounds
type failure = Bad_argument | Too_large | No_memory | Unbounded | Runtime

external task : unit -> task = "call_task" [@@noalloc]
external bump : unit -> bool = "call_bump" [@@noalloc]
external gamma : unit -> (float[@unboxed]) = "native_only" "call_gamma" [@@noalloc]
external past_end : unit -> (float[@unboxed]) = "native_only" "call_past_end" [@@noalloc]
external batch : unit -> int = "call_batch" [@@noalloc]
external node_count : unit -> int = "call_node_count" [@@noalloc]
external number_count : unit -> int = "call_number_count" [@@noalloc]
external signal_count : unit -> int = "call_signal_count" [@@noalloc]

(* The steps that one trace uses, from the start to its length, and the most that any uses. *)
external steps : int -> int = "call_steps" [@@noalloc]
external longest : unit -> int = "call_longest" [@@noalloc]

(* The limits that veriltl.h states. *)
external max_nodes : unit -> int = "call_max_nodes" [@@noalloc]
external max_cells : unit -> int = "call_max_cells" [@@noalloc]
external window_bits : unit -> int = "call_window_bits" [@@noalloc]

(* The formula's nodes and numbers, as they lie in the caller's memory. *)
external copy_formula : bytes -> bytes -> unit = "call_copy_formula" [@@noalloc]
external has_formula : bytes -> bytes -> bool = "call_has_formula" [@@noalloc]

(* Each transfer takes the trace first. It records why it failed, if it returns false. *)
external load_signal : int -> int -> float array -> bool = "call_load_signal" [@@noalloc]
external store_row : int -> int -> float array -> bool = "call_store_row" [@@noalloc]
external store_gradient : int -> int -> float array -> bool = "call_store_gradient" [@@noalloc]

external store_result : int -> (float[@unboxed]) -> bool = "native_only" "call_store_result"
  [@@noalloc]

external store_bounds : (float[@unboxed]) -> (float[@unboxed]) -> unit
  = "native_only" "call_store_bounds"
  [@@noalloc]

external wants_gradient : int -> bool = "call_wants_gradient" [@@noalloc]
external fail : failure -> string -> unit = "call_fail" [@@noalloc]

(* Ends a call whose failure has been recorded. *)
exception Failed

let check transferred = if not transferred then raise_notrace Failed

let refuse failure message =
  fail failure message;
  raise_notrace Failed
