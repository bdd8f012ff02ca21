(* Writes the export's steps down as bindings/replay/script.h reads them. Each slot gets the cells
   that its steps reach, so no step can touch memory outside its own slots. *)

open Verified.Verified

external submit : bytes -> bool = "script_submit" [@@noalloc]

let submit script = if not (submit script) then raise Out_of_memory

(* Slot [s] has the cells from [low.(s)] up to [high.(s)]. *)
let extents slots steps =
  let low = Array.make slots 0 and high = Array.make slots 1 in
  let reach s first last =
    if first < low.(s) then low.(s) <- first;
    if last > high.(s) then high.(s) <- last
  in
  let argument repeats = function
    | Scalar _ | Origin _ -> ()
    | Along ((_, s), Future, d) -> reach s d (d + repeats)
    | Along ((_, s), Past, d) -> reach s (-d) (repeats - d)
    | Via ((_, s), (_, indices), bound) ->
        reach s 0 bound;
        reach indices 0 repeats
  in
  let step = function
    | Run (_, arguments, repeats, _, _) -> List.iter (argument repeats) arguments
    | Fill ((store, number), s) | Inspect ((store, number), s) | Deliver ((store, number), s) ->
        reach s 0 (Request.cells_of store number)
  in
  List.iter step steps;
  (low, high)

(* Where cell 0 of each slot lies, and the cells in all. A long slot gets 8 cells more, or all would
   compete for the same lines of the cache. *)
let origins (low, high) =
  let cells = ref 0 in
  let place s =
    let origin = !cells - low.(s) and size = high.(s) - low.(s) in
    cells := !cells + size + if size > 128 then 8 else 0;
    origin
  in
  let origins = Array.init (Array.length low) place in
  if !cells > Int32.to_int Int32.max_int then raise Out_of_memory;
  (origins, !cells)

let write slots steps =
  let ((low, high) as extents) = extents slots steps in
  let origin, cells = origins extents in
  let records = Buffer.create 1024 and operands = Buffer.create 1024 in
  let constants = Buffer.create 64 and known = Hashtbl.create 16 in
  let work = ref 1 and gradients = ref 0 in
  let word buffer n = Buffer.add_int32_ne buffer (Int32.of_int n) in
  let operand cell stride =
    word operands cell;
    word operands stride
  in
  let constant x =
    let bits = Int64.bits_of_float x in
    match Hashtbl.find_opt known bits with
    | Some cell -> cell
    | None ->
        let cell = -1 - Hashtbl.length known in
        Hashtbl.add known bits cell;
        Buffer.add_int64_ne constants bits;
        cell
  in
  let argument = function
    | Scalar (Finite x) -> operand (constant x) 0
    | Scalar (Infinite positive) -> operand (constant (if positive then infinity else neg_infinity)) 0
    | Along ((_, s), Future, d) -> operand (origin.(s) + d) 1
    | Along ((_, s), Past, d) -> operand (origin.(s) - d) 1
    | Origin (_, s) -> operand origin.(s) 0
    | Via ((_, s), (_, indices), bound) ->
        operand origin.(s) (max bound 1);
        operand origin.(indices) 1
  in
  let row kind (store, number) s =
    work := !work + 4 + ((high.(s) - low.(s)) / 2);
    List.iter (word records) [ kind; store_number store; number; origin.(s); low.(s); high.(s) ]
  in
  let step = function
    | Fill (place, s) -> row 0 place s
    | Run (kernel, arguments, repeats, downward, together) ->
        work := !work + 4 + repeats;
        List.iter (word records)
          [ 1; kernel; Buffer.length operands / 8; repeats; Bool.to_int downward; Bool.to_int together ];
        List.iter argument arguments
    | Inspect (place, s) -> row 2 place s
    | Deliver (place, s) ->
        if fst place = Gradients then incr gradients;
        row 3 place s
  in
  List.iter step steps;
  let parts = [ records; operands; constants ] in
  let script = Buffer.create (List.fold_left (fun n part -> n + Buffer.length part) 48 parts) in
  List.iter
    (fun n -> Buffer.add_int64_ne script (Int64.of_int n))
    [ List.length steps; Buffer.length operands / 8; Hashtbl.length known; cells; !work; !gradients ];
  List.iter (Buffer.add_buffer script) parts;
  Buffer.to_bytes script
