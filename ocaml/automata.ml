(* Asks the export for a formula's automaton, and writes its tables for the bindings. *)

open Verified.Verified

external max_states : unit -> int = "automaton_max_states" [@@noalloc]
external max_work : unit -> int = "automaton_max_work" [@@noalloc]
external max_outlook : unit -> int = "automaton_max_outlook" [@@noalloc]
external blame_node : int -> unit = "automaton_blame_node" [@@noalloc]
external size_of : int -> int = "automaton_size_of" [@@noalloc]
external submit : bytes -> bool = "automaton_submit" [@@noalloc]

let bytes_a_step = 256

let renumber f = function
  | (N_Constant _ | N_Compare _ | N_Fact _ | N_Last) as leaf -> leaf
  | N_Not i -> N_Not (f i)
  | N_Edge (c, i) -> N_Edge (c, f i)
  | N_Step (t, c, i) -> N_Step (t, c, f i)
  | N_During (t, c, w, i) -> N_During (t, c, w, f i)
  | N_Link (c, i, j) -> N_Link (c, f i, f j)
  | N_Implies (i, j) -> N_Implies (f i, f j)
  | N_Iff (i, j) -> N_Iff (f i, f j)
  | N_Until (t, c, w, i, j) -> N_Until (t, c, w, f i, f j)
  | N_Unless (t, c, w, i, j) -> N_Unless (t, c, w, f i, f j)

(* The nodes of the subformula at a position. *)
let part nodes last =
  let used = Array.make (last + 1) false and moved = Array.make (last + 1) 0 in
  let use i = used.(i) <- true; i in
  used.(last) <- true;
  for i = last downto 0 do
    if used.(i) then ignore (renumber use nodes.(i))
  done;
  let kept = List.filter (Array.get used) (List.init (last + 1) Fun.id) in
  List.iteri (fun k i -> moved.(i) <- k) kept;
  List.rev (List.rev_map (fun i -> renumber (Array.get moved) nodes.(i)) kept)

(* The first part that is too large by itself. It is the whole if the search runs out of work. *)
let to_blame sizes nodes =
  let nodes = Array.of_list nodes in
  let whole = Array.length nodes - 1 in
  let rec search i left =
    if i = whole || left < 0 then whole
    else
      match work_for (max_states ()) (max_work ()) sizes (part nodes i) with
      | None -> i
      | Some work -> search (i + 1) (left - work - (i / 16))
  in
  search 0 (max_work ())

let weight (Automaton (sizes, decisions, _)) =
  let add total = function Goto _ -> total + 2 | Decide (_, bs) -> total + 1 + List.length bs in
  List.fold_left add (8 + List.length sizes) decisions

(* Tries a small cap first, so that only a large task asks for much room. *)
let within cap attempt ~failed =
  let made = attempt (cap / 32) in
  if failed made then attempt cap else made

(* The automaton of well-formed nodes, whose signal j takes the values below the jth size. *)
let build nodes sizes =
  if timed nodes || not (signals_below (List.length sizes) nodes) then
    Request.refuse Bad_argument "an automaton has no terms, and no windows of time";
  let attempt work =
    Heap.expect_to_keep (bytes_a_step * work);
    automaton_for (Automaton_minimiser.propose sizes) (max_states ()) work sizes nodes
  in
  match within (max_work ()) attempt ~failed:(( == ) Past_The_Caps) with
  | Constructed automaton -> automaton
  | Proposal_Refuted -> Request.refuse Runtime "internal error: the automaton failed its check"
  | Past_The_Caps ->
      blame_node (to_blame sizes nodes);
      Request.refuse Too_large
        (Printf.sprintf "its automaton takes more than %d states, or %d steps of work, to build"
           (max_states ()) (max_work ()))

(* Hands over what [write] makes of the request's automaton, as veriltl_automaton.h says. *)
let serve write () =
  let automaton =
    build (Formulas.of_request ()).nodes (List.init (Request.signal_count ()) size_of)
  in
  let words = Buffer.create 256 in
  write (fun n -> Buffer.add_int32_ne words (Int32.of_int n)) automaton;
  if not (submit (Buffer.to_bytes words)) then raise Out_of_memory

let tables word (Automaton (_, decisions, states) as automaton) =
  Heap.expect (32 * weight automaton);
  word (List.length states);
  List.iter (fun (root, accepts) -> List.iter word [ root; Bool.to_int accepts ]) states;
  let rows i = function
    | Goto q -> assert (q = i)
    | Decide (j, branches) -> List.iter (fun (e, k) -> List.iter word [ i; j; e; k ]) branches
  in
  List.iteri rows decisions

let outlook word automaton =
  let most = max_outlook () / weight automaton in
  let attempt rows =
    Heap.expect (16 * rows * weight automaton);
    outlook_for rows automaton
  in
  match within most attempt ~failed:Option.is_none with
  | None ->
      Request.refuse Too_large
        (Printf.sprintf "what its automaton allows does not repeat within %d steps" most)
  | Some (Outlook (rows, loop, any)) ->
      word loop;
      List.iter (List.iter (fun may -> word (Bool.to_int may))) (any :: rows)

let () =
  Service.offer "automaton" (serve tables);
  Service.offer "outlook" (serve outlook)
