(* What is kept from one request to the next: formulas, their programs, and their scripts. *)

open Verified.Verified

type t = {
  identity : string;
  nodes : node list;
  terms : term_node list;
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

let of_request () =
  let identity = Request.identity () in
  match Cache.find formulas identity with
  | Some formula -> formula
  | None ->
      let nodes, terms, weight = Encoding.decode () in
      let timed = timed nodes || shifts_time terms in
      let looks_back = looks_back nodes || shifts_back terms in
      let formula = { identity; nodes; terms; weight; timed; looks_back } in
      Cache.keep formulas identity formula ~weight:(8 + weight + Request.term_count ());
      formula

(* The program, and its size. *)
let prepared formula scope style levels =
  let key = (formula.identity, scope, style, levels) in
  match Cache.find programs key with
  | Some prepared -> prepared
  | None ->
      Heap.expect_to_keep (4096 * formula.weight);
      let program = prepare scope style levels formula.nodes in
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
