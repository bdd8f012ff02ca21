(* Steps the traces of a monitor in lockstep: in troops, each with a column for what it remembers. *)

open Verified.Verified
module Order = Monitor_order

let lane = Verified.Column_Loops.lane

(* The longest array that OCaml makes in the minor heap. A saved state depends on this. *)
let most_lanes = 256
let count ~batch = (batch + most_lanes - 1) / most_lanes
let lanes ~batch k = min most_lanes (batch - (k * most_lanes))

(* The steps that the windows and shifts of a plan keep. *)
let rec side_span = function
  | S_Number _ | S_Signal _ | S_Initial _ -> 0.
  | S_Unary (_, a) | S_Narrow a | S_Shift ((By_Time _ | To_Start), a) -> side_span a
  | S_Binary (_, a, b) -> side_span a +. side_span b
  | S_Shift (By_Steps (_, n), a) -> float n +. side_span a

let rec span = function
  | P_Const _ | P_Ages _ | P_End _ -> 0.
  | P_Atom (Weighing (_, _, a, b)) -> side_span a +. side_span b
  | P_Link (_, p, q) | P_Wait (_, _, _, _, p, q) -> span p +. span q
  | P_Window (_, _, _, (Exactly_Off n | Up_To n), p) -> float n +. span p
  | P_Window (_, _, _, Over_Time _, p) -> span p

let spans watcher = List.fold_left (fun sum p -> sum +. span p) 0. (watched_plans watcher)
let can_follow watcher = List.for_all in_lockstep (watched_plans watcher)

(* A few traces are quicker one by one. And a troop keeps every step of a window, at 8 or 16 bytes a
   trace, where a watch keeps only those that no later one outweighs. *)
let are_better watcher ~batch = batch >= 8 && can_follow watcher && float batch *. spans watcher <= 0x1p24

let refuse_gap ~signals ~batch k (Troop (ages, _)) standings =
  let depends i (Lane_Standings (gaps, _, _, _, _, _)) = 0. < lane gaps i in
  let rec first i = if List.exists (depends i) standings then i else first (i + 1) in
  let i = first 0 in
  Order.refuse_gap ~signals ~batch ((k * most_lanes) + i) (int_of_float (lane ages i))

let step watcher ~size ~signals ~roots ~batch troops =
  Heap.expect (batch * ((64 * (size + int_of_float (spans watcher))) + (8 * signals)));
  let advance k troop =
    let first = k * most_lanes and lanes = lanes ~batch k in
    let signal j =
      let column = Array.create_float lanes in
      Order.take_signals ((j * batch) + first) column;
      column
    in
    let next, standings = troop_step watcher (Array.init signals signal) troop in
    let report root (Lane_Standings (gaps, holds, robustness, lower, upper, decided)) =
      if Array.exists (fun gap -> 0. < gap) gaps then refuse_gap ~signals ~batch k troop standings;
      Order.report_lanes ((root * batch) + first) (roots * batch) lanes [| robustness; lower; upper; holds; decided |]
    in
    List.iteri report standings;
    next
  in
  Array.mapi advance troops

let reset ~batch troops =
  let restart k troop =
    let mask = Array.create_float (lanes ~batch k) in
    for i = 0 to Array.length mask - 1 do
      mask.(i) <- float (Bool.to_int (Order.is_masked ((k * most_lanes) + i)))
    done;
    troop_restart mask troop
  in
  Heap.expect (16 * batch);
  Array.mapi restart troops

let tell_ages ~batch troops =
  for trace = 0 to batch - 1 do
    let (Troop (ages, _)) = troops.(trace / most_lanes) in
    Order.answer trace (int_of_float (lane ages (trace mod most_lanes)))
  done
