(* What is kept from one request to the next: formulas, their programs, and their scripts. *)

open Verified.Verified

type t = {
  identity : string;
  nodes : node list;
  roots : int list;  (** the nodes whose scores are wanted, or none for the last *)
  terms : term_node list;
  signals : int;
  origin : int -> int;  (** the caller's term that an error about a term should name *)
  weight : int;
  timed : bool;
  looks_back : bool;
}

(* The first two budgets count nodes and jobs, and the last bytes. *)
let formulas : (string, t) Cache.t = Cache.create 400_000
let programs : (string * scope * style * int, program * int) Cache.t = Cache.create 400_000
let scripts : (string, Script.t) Cache.t = Cache.create (32 * 1024 * 1024)

let forget_large () =
  Cache.forget_heavy formulas;
  Cache.forget_heavy programs;
  Cache.forget_heavy scripts

let with_roots () =
  let identity = Request.identity () in
  match Cache.find formulas identity with
  | Some formula -> formula
  | None ->
      let nodes, roots, terms, weight = Encoding.decode_with_roots () in
      let timed = timed nodes || shifts_time terms in
      let looks_back = looks_back nodes || shifts_back terms in
      let signals = Request.signal_count () in
      let origin = Fun.id in
      let formula = { identity; nodes; roots; terms; signals; origin; weight; timed; looks_back } in
      Cache.keep formulas identity formula ~weight:(8 + weight + Request.term_count ());
      formula

let of_request () =
  let formula = with_roots () in
  Encoding.one_root formula.roots;
  formula

(* A term's stand-in is the last of the terms that compute it, and only those can fail. *)
let origins formula table ~signals ~count =
  let last = formula.signals + List.length formula.terms and term = ref formula.signals in
  let origin i =
    while !term < last && signal_for table (stand_in_at !term) < signals + i do incr term done;
    !term
  in
  let origins = Array.init count origin in
  fun signal -> origins.(signal - signals)

(* The formula that tries each gap both ways. *)
let tries formula scoring =
  let history = Request.has_executed () in
  let identity = formula.identity ^ Marshal.to_string (scoring, history) [ No_sharing ] in
  match Cache.find formulas identity with
  | Some tries -> tries
  | None ->
      let count = List.length formula.nodes in
      Heap.expect_to_keep (16384 * (count + Request.term_count ()));
      let nodes, (terms, table) =
        for_tries scoring (Request.far ()) history formula.signals formula.terms formula.nodes
      in
      let signals = stand_in_at formula.signals and weight = (2 * formula.weight) + (8 * count) in
      let origin = origins formula table ~signals ~count:(List.length terms) in
      let roots = List.rev (List.rev_map (try_at true) formula.roots) in
      let tries = { formula with identity; nodes; roots; terms; signals; origin; weight } in
      Cache.keep formulas identity tries ~weight:(8 + weight + List.length terms);
      tries

(* The program, and its size. *)
let prepared formula scope style levels =
  let key = (formula.identity, scope, style, levels) in
  match Cache.find programs key with
  | Some prepared -> prepared
  | None ->
      Heap.expect_to_keep (4096 * formula.weight);
      let program =
        if formula.roots = [] then prepare scope style levels formula.nodes
        else prepare_book scope style levels formula.nodes formula.roots
      in
      let size = program_size program in
      Cache.keep programs key (program, size) ~weight:(8 + size);
      (* Promoted now, while there is known to be room. *)
      Gc.minor ();
      (program, size)

(* [options] are all else that the script depends on. *)
let script formula options make =
  let key = formula.identity ^ Marshal.to_string options [ No_sharing ] in
  match Cache.find scripts key with
  | Some script -> script
  | None ->
      let script = make () in
      Cache.keep scripts key script ~weight:(256 + Script.size script);
      script
