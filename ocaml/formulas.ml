(* The formulas that were used last, with their programs, so that a loop prepares each just once. *)

open Verified.Verified

type prepared = { key : scope * style * int; program : program; size : int }

type t = {
  encoding : Encoding.t;
  nodes : node list;
  weight : int;
  timed : bool;
  looks_back : bool;
  mutable programs : prepared list;
}

let max_formulas = 64
let max_programs = 4

(* The weight and the programs' sizes that are kept in all. The last two formulas are kept whatever
   their size, since a loop may well use a large one with its facts and without. *)
let max_total = 400_000

(* The most recent first. *)
let cache = ref []

(* Small formulas stay, since preparing one again would need room. *)
let forget_large () = cache := List.filter (fun formula -> formula.weight < 1000) !cache

let trim formulas =
  let rec keep count total kept = function
    | formula :: rest when count < max_formulas ->
        let add sum prepared = sum + prepared.size in
        let total = List.fold_left add (total + formula.weight) formula.programs in
        if count >= 2 && total > max_total then kept
        else keep (count + 1) total (formula :: kept) rest
    | _ -> kept
  in
  List.rev (keep 0 0 [] formulas)

let of_request () =
  match List.find_opt (fun formula -> Encoding.matches_request formula.encoding) !cache with
  | Some formula ->
      if formula != List.hd !cache then cache := formula :: List.filter (( != ) formula) !cache;
      formula
  | None ->
      let encoding = Encoding.of_request () in
      let nodes, weight = Encoding.decode encoding in
      let timed = timed nodes and looks_back = looks_back nodes in
      let formula = { encoding; nodes; weight; timed; looks_back; programs = [] } in
      cache := trim (formula :: !cache);
      formula

let prepared formula scope style levels =
  let key = (scope, style, levels) in
  match List.find_opt (fun prepared -> prepared.key = key) formula.programs with
  | Some prepared -> prepared
  | None ->
      Heap.expect_to_keep (4096 * formula.weight);
      let program = prepare scope style levels formula.nodes in
      let prepared = { key; program; size = program_size program } in
      let others = List.filteri (fun k _ -> k < max_programs - 1) formula.programs in
      formula.programs <- prepared :: others;
      cache := trim !cache;
      (* Promoted now, while there is known to be room. *)
      Gc.minor ();
      prepared
