(* Hands a queue of the export's over to bindings/replay/queue.c, call by call. *)

open Verified.Verified

(* C reads these constructors by their positions, which the compiler checks here. *)
type nonrec mode = mode = Plain | Hard | Soft

type nonrec store = store =
  | Signals | Stamps | Length | Weights | Outputs | Gradients | Adjoints | Indices
  | Mantissas | Exponents | Scratch | Kept_1 | Kept_2 | Kept_3

type place = store * int

(* Each sets the argument at a position. [add] then makes a call of the first so many. *)
external scalar : int -> (float[@unboxed]) -> unit = "native_only" "calls_scalar" [@@noalloc]
external along : int -> place -> int -> unit = "calls_along" [@@noalloc]
external origin : int -> place -> unit = "calls_origin" [@@noalloc]
external via : int -> place -> place -> int -> unit = "calls_via" [@@noalloc]

external add : mode -> int -> int -> int -> int -> bool -> bool = "native_only" "calls_add"
  [@@noalloc]

let rec set_arguments position = function
  | [] -> position
  | argument :: rest ->
      (match argument with
      | Scalar (Finite x) -> scalar position x
      | Scalar (Infinite positive) -> scalar position (if positive then infinity else neg_infinity)
      | Along (place, Future, distance) -> along position place distance
      | Along (place, Past, distance) -> along position place (-distance)
      | Origin place -> origin position place
      | Via (place, indices, bound) -> via position place indices bound);
      set_arguments (position + 1) rest

let submit (mode, calls) =
  let rec go previous count = function
    | [] -> ()
    | Call (family, member, arguments, repeats, downward) :: rest ->
        let count = if arguments == previous then count else set_arguments 0 arguments in
        if not (add mode family member count repeats downward) then raise_notrace Request.Failed;
        go arguments count rest
  in
  go [] 0 calls
