(* Steps the traces of a monitor one by one, each with a state of its own. This serves any plan. *)

open Verified.Verified
module Order = Monitor_order

(* The guarantees assume that stamps do not fall. *)
let stamp_of trace (Watch (step, before, _, _, _, _, _)) =
  let now = Order.stamp trace in
  if not (Float.is_finite now && (step = 0 || before <= now)) then (
    Order.locate ~trace ~step ~signal:(-1) now;
    if Float.is_finite now then Order.bad "the time falls from %.15g to %.15g" before now
    else Order.bad "the time is not finite");
  now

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

(* Residues can grow exponentially, and OCaml aborts the process if its heap cannot. So a trace's step
   is refused once it has allocated more than this, which the collector also checks as it runs. A
   window may turn over all the steps that it holds, so the allowance rises with the age. *)
let allowance ~size ~age = 0x1p26 +. (256. *. float size *. float age)
let limit = ref infinity

let check_work () =
  if Gc.minor_words () > !limit then (
    limit := infinity;
    Monitor_format.too_large
      "its nested future operators leave too much open at once. Nest fewer, or narrow their windows")

let (_ : Gc.alarm) = Gc.create_alarm check_work

let within words work =
  limit := Gc.minor_words () +. words;
  match work () with
  | result -> check_work (); limit := infinity; result
  | exception error -> limit := infinity; raise error

let[@inline] double = function Finite x -> x | Infinite up -> if up then infinity else neg_infinity

let step watcher ~size ~signals ~roots ~timed watches =
  let batch = Array.length watches in
  Heap.expect (batch * (128 + (16 * size) + (8 * signals)));
  let rec report trace age position = function
    | [] -> ()
    | Depends_On_Gap :: _ -> Order.refuse_gap ~signals ~batch trace age
    | Standing (holds, robustness, lower, upper, decided) :: others ->
        Order.report position (roots * batch) holds decided (double robustness) (double lower) (double upper);
        report trace age (position + batch) others
  in
  let advance trace (Watch (age, _, _, _, _, recalls, _) as watch) =
    if age land 63 = 63 then List.iter check_depth recalls;
    let row = Array.create_float signals in
    for j = 0 to signals - 1 do
      row.(j) <- Order.signal ((j * batch) + trace)
    done;
    let now = if timed then stamp_of trace watch else 0. in
    let watch, standings = within (allowance ~size ~age) (fun () -> watch_step watcher now row watch) in
    report trace age trace standings;
    watch
  in
  Array.mapi advance watches

let reset watches =
  Heap.expect (8 * Array.length watches);
  Array.mapi (fun trace watch -> if Order.is_masked trace then new_watch else watch) watches

let tell_ages watches = Array.iteri (fun trace (Watch (age, _, _, _, _, _, _)) -> Order.answer trace age) watches
