(* Asks the export for a formula's tape, and writes it down for bindings/probability/tape.h. *)

open Verified.Verified

external logarithm : unit -> bool = "probability_logarithm" [@@noalloc]
external max_arcs : unit -> int = "probability_max_arcs" [@@noalloc]
external copy_variables : bytes -> unit = "probability_copy_variables" [@@noalloc]
external submit : string -> bool = "probability_submit" [@@noalloc]

(* In the order of enum veriltl_law. *)
let laws = [| Known_Value; One_Probability; One_Logit; All_Probabilities; All_Logits |]
let bytes_an_arc = 2048
let map f xs = List.rev (List.rev_map f xs)
let join parts = List.concat_map Fun.id parts

(* A frame numbers the registers in the order in which it first meets them. *)
let cell frame register =
  match Hashtbl.find_opt frame register with
  | Some cell -> cell
  | None ->
      let cell = Hashtbl.length frame in
      Hashtbl.add frame register cell;
      cell

let distinct registers =
  let seen = Hashtbl.create 64 in
  List.filter (fun r -> (not (Hashtbl.mem seen r)) && cell seen r >= 0) registers

let named commands = List.concat_map (fun (Command (_, r, sources)) -> r :: sources) commands

let write variables (Tape (start, forward, ending, backward)) =
  let each_number make =
    let numbers v u = List.init (numbers_of u) (make v) in
    join (Array.to_list (Array.mapi numbers variables))
  in
  let inputs = each_number (fun v k -> P_Input (v, k)) in
  let all = distinct (join (List.map named [ forward; ending; backward ])) in
  let carried = List.filter_map (function P_Earlier r -> Some r | _ -> None) all in
  let returned = List.filter_map (function P_Later r -> Some r | _ -> None) all in
  let earlier = map (fun r -> P_Earlier r) carried in
  let own =
    let count = List.length carried in
    distinct (join [ carried; earlier; inputs; named forward ])
    |> List.filteri (fun i _ -> i >= count)
  in
  let ahead = join [ own; carried ] in
  let back =
    [ map (fun r -> P_Saved r) ahead; map (fun r -> P_Later r) returned; returned;
      each_number (fun v k -> P_Slope (v, k)) ]
  in
  let words = Buffer.create 1024 and header = Buffer.create 40 in
  let word buffer n = Buffer.add_int32_ne buffer (Int32.of_int n) in
  let cells = ref 0 and count = ref 0 and firsts = ref [ 0 ] in
  let phase (first, commands) =
    let frame = Hashtbl.create 64 in
    List.iteri (fun i r -> assert (cell frame r = i)) first;
    let command (Command (routine, r, sources)) =
      word words (routine_number routine);
      List.iter (fun r -> word words (cell frame r)) (r :: sources);
      List.iter (word words) (List.init (5 - List.length sources) (fun _ -> 0));
      incr count
    in
    List.iter command commands;
    cells := max !cells (Hashtbl.length frame);
    firsts := !count :: !firsts
  in
  List.iter phase
    [ (carried, start); (ahead, forward); (join [ earlier; returned; [ P_Result ] ], ending);
      (join back, backward) ];
  List.iter (word header)
    (List.map List.length [ carried; returned; inputs; own ] @ (!cells :: List.rev !firsts));
  Buffer.contents header ^ Buffer.contents words

let make (formula : Formulas.t) described =
  let variable v =
    let field k = Int64.to_int (Bytes.get_int64_ne described ((16 * v) + (8 * k))) in
    (laws.(field 1), field 0)
  in
  let variables = Array.init (Bytes.length described / 16) variable in
  let sizes = Array.to_list (Array.map snd variables) and arcs = ref 0 in
  let expect more =
    arcs := !arcs + more;
    if !arcs > max_arcs () then (
      Automata.blame_node (List.length formula.nodes - 1);
      Request.refuse Too_large
        (Printf.sprintf "its automaton has more than %d transitions" (max_arcs ())))
  in
  let build nodes =
    let (Automaton (_, decisions, _) as automaton) = Automata.build nodes sizes in
    List.iter (function Goto _ -> expect 1 | Decide (v, _) -> expect (snd variables.(v))) decisions;
    Heap.expect_to_keep (bytes_an_arc * !arcs);
    automaton
  in
  List.iter expect sizes;
  (* Each part has a copy of the nodes, and there is at most one part for each variable. *)
  Heap.expect (32 * formula.weight * min 1024 (Array.length variables));
  match tape_for build (logarithm ()) (Array.to_list variables) formula.nodes with
  | Some tape -> write variables tape
  | None -> Request.refuse Runtime "internal error: an automaton is not regular"

let tapes : (string, string) Cache.t = Cache.create (32 * 1024 * 1024)

let serve () =
  let described = Bytes.create (16 * Request.signal_count ()) in
  copy_variables described;
  let key = Request.identity () ^ string_of_bool (logarithm ()) ^ Bytes.to_string described in
  let tape =
    match Cache.find tapes key with
    | Some tape -> tape
    | None ->
        let tape = make (Formulas.of_request ()) described in
        Cache.keep tapes key tape ~weight:(256 + String.length key + String.length tape);
        tape
  in
  if not (submit tape) then raise Out_of_memory

let () = Service.offer "probability" serve
