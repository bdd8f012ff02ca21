(* Writes the export's steps down as bindings/replay/script.h reads them. Each slot gets the cells
   that its steps reach, so no step can touch memory outside its own slots. *)

open Verified.Verified

external submit : bytes -> bool = "script_submit" [@@noalloc]

(* The bytes end with the constants, which are [numbers] with a gamma's own for the placeholders. *)
type t = { bytes : bytes; numbers : number array; placeholder : float; mutable gamma : float }

let size script = Bytes.length script.bytes + (48 * Array.length script.numbers)

let bits_of = function
  | Finite x -> Int64.bits_of_float x
  | Infinite positive -> Int64.bits_of_float (if positive then infinity else neg_infinity)

let submit script scoring gamma =
  if script.gamma <> gamma then (
    let substitute = substitution script.placeholder (scales scoring gamma) in
    let first = Bytes.length script.bytes - (8 * Array.length script.numbers) in
    let set i x = Bytes.set_int64_ne script.bytes (first + (8 * i)) (bits_of (substitute x)) in
    script.gamma <- nan;
    Array.iteri set script.numbers;
    script.gamma <- gamma);
  if not (submit script.bytes) then raise Out_of_memory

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

(* [callers] gives the number by which a term is known to the caller. *)
let write callers placeholder slots steps =
  let ((low, high) as extents) = extents slots steps in
  let origin, cells = origins extents in
  let records = Buffer.create 1024 and operands = Buffer.create 1024 in
  let numbers = ref [] and known = Hashtbl.create 16 in
  let count = ref 0 and work = ref 1 and gradients = ref 0 in
  let word buffer n = Buffer.add_int32_ne buffer (Int32.of_int n) in
  let operand cell stride =
    word operands cell;
    word operands stride
  in
  let constant x =
    let bits = bits_of x in
    match Hashtbl.find_opt known bits with
    | Some cell -> cell
    | None ->
        let cell = -1 - Hashtbl.length known in
        Hashtbl.add known bits cell;
        numbers := x :: !numbers;
        cell
  in
  let argument = function
    | Scalar x -> operand (constant x) 0
    | Along ((_, s), Future, d) -> operand (origin.(s) + d) 1
    | Along ((_, s), Past, d) -> operand (origin.(s) - d) 1
    | Origin (_, s) -> operand origin.(s) 0
    | Via ((_, s), (_, indices), bound) ->
        operand origin.(s) (max bound 1);
        operand origin.(indices) 1
  in
  let record cost words =
    incr count;
    work := !work + 4 + cost;
    List.iter (word records) words;
    for _ = List.length words to 7 do word records 0 done
  in
  let row kind (store, number) s first =
    let cells = Request.cells_of store number in
    record ((high.(s) - first) / 2)
      [ kind; store_number store; number; origin.(s); first; high.(s); cells ]
  in
  (* A row of zeros that the run overwrites needs only its further cells cleared. *)
  let fill run repeats spared (((store, _) as place), s) =
    let spare = (store = Gradients || store = Adjoints) && low.(s) = 0 && overwrites s run in
    if not spare then row 0 place s low.(s) else if repeats < high.(s) then row 0 place s repeats;
    if spare then Some s else spared
  in
  (* Rows are filled just before the run that is the first to name them. *)
  let fills = ref [] in
  let step = function
    | Fill (place, s) -> fills := (place, s) :: !fills
    | Run (kernel, arguments, repeats, downward, together) as run -> (
        let spared = List.fold_left (fill run repeats) None (List.rev !fills) in
        let flags = List.map Bool.to_int [ downward; together ] in
        fills := [];
        record repeats ([ 1; kernel; Buffer.length operands / 8; repeats ] @ flags);
        match spared with
        | None -> List.iter argument arguments
        | Some s ->
            operand origin.(s) 0;
            List.iter argument (List.tl arguments))
    | Inspect ((store, number), s) -> row 2 (store, callers number) s low.(s)
    | Deliver (place, s) ->
        if fst place = Gradients then incr gradients;
        row 3 place s low.(s)
  in
  List.iter step steps;
  let numbers = Array.of_list (List.rev !numbers) and header = Buffer.create 48 in
  List.iter
    (fun n -> Buffer.add_int64_ne header (Int64.of_int n))
    [ !count; Buffer.length operands / 8; Array.length numbers; cells; !work; !gradients ];
  let parts = List.map Buffer.to_bytes [ header; records; operands ] in
  let bytes = Bytes.concat Bytes.empty (parts @ [ Bytes.create (8 * Array.length numbers) ]) in
  { bytes; numbers; placeholder; gamma = nan }
