(* The request in progress, whose arguments bindings/request.c has checked. The primitives are in
   bindings/primitives.c. This library is native code only, so none has a bytecode version. *)

type task = Eval | Eval_rows | Loss | Loss_rows | Gradient | Bounds | Rounding
type style = Hinge | Bump | Signed | Robustness
type failure = Bad_argument | Too_large | No_memory | Unbounded | Runtime

external task : unit -> task = "request_task" [@@noalloc]
external style : unit -> style = "request_style" [@@noalloc]
external gamma : unit -> (float[@unboxed]) = "native_only" "request_gamma" [@@noalloc]
external magnitude : unit -> (float[@unboxed]) = "native_only" "request_magnitude" [@@noalloc]
external past_end : unit -> (float[@unboxed]) = "native_only" "request_past_end" [@@noalloc]
external batch : unit -> int = "request_batch" [@@noalloc]
external every_step : unit -> bool = "request_every_step" [@@noalloc]
external node_count : unit -> int = "request_node_count" [@@noalloc]
external term_count : unit -> int = "request_term_count" [@@noalloc]
external array_count : unit -> int = "request_array_count" [@@noalloc]
external number_count : unit -> int = "request_number_count" [@@noalloc]
external signal_count : unit -> int = "request_signal_count" [@@noalloc]

(* At least the length of the longest trace, and the start, which is at most that. *)
external longest : unit -> int = "request_longest" [@@noalloc]
external start : unit -> int = "request_start" [@@noalloc]

(* Drops the first steps of every trace. [steps] and [copy_stamps] give what is left of one. *)
external drop : int -> unit = "request_drop" [@@noalloc]
external steps : int -> int = "request_steps" [@@noalloc]
external copy_stamps : int -> float array -> unit = "request_copy_stamps" [@@noalloc]
external has_stamps : unit -> bool = "request_has_stamps" [@@noalloc]
external shares_stamps : unit -> bool = "request_shares_stamps" [@@noalloc]

(* Whether the script is for the two tries, whether any steps may be executed, and the largest
   margin that a loss tries in a gap. *)
external for_tries : unit -> bool = "request_for_tries" [@@noalloc]
external has_executed : unit -> bool = "request_has_executed" [@@noalloc]
external far : unit -> (float[@unboxed]) = "native_only" "request_far" [@@noalloc]

(* The limits that veriltl.h states. *)
external max_nodes : unit -> int = "request_max_nodes" [@@noalloc]
external max_cells : unit -> int = "request_max_cells" [@@noalloc]
external window_bits : unit -> int = "request_window_bits" [@@noalloc]

(* The formula's nodes, terms, numbers, signals and inputs, as they lie in the caller's memory. *)
external copy_formula : bytes -> bytes -> bytes -> bytes -> bytes -> unit = "request_copy_formula"
  [@@noalloc]

external copy_identity : bytes -> unit = "request_copy_identity" [@@noalloc]

(* The formula's counts and its digest. *)
let identity () =
  let bytes = Bytes.create 56 in
  copy_identity bytes;
  Bytes.unsafe_to_string bytes

(* Whether the gradient of one of the script's signals is wanted, and that of an array. *)
external trains : int -> bool = "request_trains" [@@noalloc]
external is_trained : int -> bool = "request_is_trained" [@@noalloc]

(* C reads these constructors by their positions, which the compiler checks here. *)
type store = Verified.Verified.store =
  | Signals | Stamps | Length | Weights | Outputs | Gradients | Adjoints | Indices
  | Mantissas | Exponents | Scratch | Kept_1 | Kept_2 | Kept_3 | Shifts

(* How many cells of a row stand for steps of the caller's arrays. *)
external cells_of : store -> int -> int = "request_cells_of" [@@noalloc]

external store_bound : (float[@unboxed]) -> unit = "native_only" "request_store_bound" [@@noalloc]

external store_bounds : (float[@unboxed]) -> (float[@unboxed]) -> unit
  = "native_only" "request_store_bounds"
  [@@noalloc]

external fail : failure -> string -> unit = "request_fail" [@@noalloc]

(* Ends a request whose failure has been recorded. *)
exception Failed

let refuse failure message =
  fail failure message;
  raise_notrace Failed
