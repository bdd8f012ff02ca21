(* Proposes the minimal automaton for the states that the export found. Nothing here is trusted:
   the export checks the proposal against those states. *)

open Verified.Verified

(* Branches can be many, so the hash reads them all. *)
module Decisions = Hashtbl.Make (struct
  type t = decision

  let equal = ( = )

  let hash = function
    | Goto q -> q
    | Decide (j, branches) ->
        Hashtbl.hash (List.fold_left (fun h (e, i) -> (h * 1_000_003) + (e * 8191) + i) j branches)
end)

let map f items = List.rev (List.rev_map f items)

(* The transitions as decisions, children first and with their diagrams, and each state's root. *)
let flatten sizes (states : (diagram * diagram * bool) array) =
  let numbers = Hashtbl.create 64 and positions = Hashtbl.create 64 and found = ref [] in
  Array.iteri (fun q (state, _, _) -> Hashtbl.replace numbers (tag_of state) q) states;
  let rec position diagram =
    match Hashtbl.find_opt positions (tag_of diagram) with
    | Some i -> i
    | None ->
        let decision =
          match diagram with
          | Fork (_, V_Letter j, _, _, _) -> Decide (j, run j [] diagram)
          | _ -> Goto (Hashtbl.find numbers (tag_of diagram))
        in
        let i = Hashtbl.length positions in
        Hashtbl.add positions (tag_of diagram) i;
        found := (diagram, decision) :: !found;
        i
  and run j before = function
    | Fork (_, V_Letter k, e, low, high) when k = j -> run j ((e, position low) :: before) high
    | rest -> List.rev ((sizes.(j), position rest) :: before)
  in
  let roots = Array.map (fun (_, transition, _) -> position transition) states in
  (Array.of_list (List.rev !found), roots)

(* Joins neighbouring branches that lead to the same place. *)
let joined branches =
  let join kept (e, i) =
    match kept with (_, k) :: older when k = i -> (e, i) :: older | _ -> (e, i) :: kept
  in
  List.rev (List.fold_left join [] branches)

module Positions = Set.Make (Int)

(* Refines the partition into accepting and rejecting states. The shape of a decision is the number
   of its reduced form over the present classes. When a class splits, its largest part keeps its
   name, so a state is renamed only a logarithmic number of times. *)
let refine decisions roots accepts =
  let count = Array.length decisions in
  let class_of = Array.map Bool.to_int accepts and shape = Array.make count (-1) in
  let parents = Array.make count [] and starting = Array.make count [] in
  let leaf = Array.make (Array.length roots) None in
  let link i = function
    | Goto q -> leaf.(q) <- Some i
    | Decide (_, branches) -> List.iter (fun (_, k) -> parents.(k) <- i :: parents.(k)) branches
  in
  Array.iteri link decisions;
  Array.iteri (fun q i -> starting.(i) <- q :: starting.(i)) roots;
  let shapes = Decisions.create 64 in
  let number decision =
    if not (Decisions.mem shapes decision) then
      Decisions.add shapes decision (Decisions.length shapes);
    Decisions.find shapes decision
  in
  let reduced = function
    | Goto q -> number (Goto class_of.(q))
    | Decide (j, branches) -> (
        match joined (map (fun (e, k) -> (e, shape.(k))) branches) with
        | [ (_, only) ] -> only
        | branches -> number (Decide (j, branches)))
  in
  (* Updates the shapes above these positions, and gives the states whose root changed. *)
  let rec reshape stale changed =
    match Positions.min_elt_opt stale with
    | None -> changed
    | Some i ->
        let stale = Positions.remove i stale and before = shape.(i) in
        shape.(i) <- reduced decisions.(i);
        if shape.(i) = before then reshape stale changed
        else
          reshape
            (List.fold_left (Fun.flip Positions.add) stale parents.(i))
            (List.rev_append starting.(i) changed)
  in
  (* A class's list of members may still hold some that have left. *)
  let members = Array.make (Array.length roots + 2) []
  and size = Array.make (Array.length roots + 2) 0 in
  let enter c q =
    members.(c) <- q :: members.(c);
    size.(c) <- size.(c) + 1
  in
  Array.iteri (fun q c -> enter c q) class_of;
  let classes = ref 2 and stale = ref (Positions.of_list (List.init count Fun.id)) in
  let split_off part =
    let leave q =
      size.(class_of.(q)) <- size.(class_of.(q)) - 1;
      class_of.(q) <- !classes;
      enter !classes q;
      Option.iter (fun i -> stale := Positions.add i !stale) leaf.(q)
    in
    if part <> [] then (
      List.iter leave part;
      incr classes)
  in
  let group key items =
    let groups = Hashtbl.create 8 in
    let add x =
      Hashtbl.replace groups (key x)
        (x :: Option.value (Hashtbl.find_opt groups (key x)) ~default:[])
    in
    List.iter add items;
    List.of_seq (Hashtbl.to_seq_values groups)
  in
  let split changed =
    let c = class_of.(List.hd changed)
    and unchanged = size.(class_of.(List.hd changed)) - List.length changed in
    let parts = group (fun q -> shape.(roots.(q))) changed in
    match List.sort (Fun.flip List.compare_lengths) parts with
    | largest :: others when List.length largest > unchanged ->
        List.iter split_off others;
        let kept = shape.(roots.(List.hd largest)) in
        split_off
          (List.filter (fun q -> class_of.(q) = c && shape.(roots.(q)) <> kept) members.(c));
        members.(c) <- largest
    | parts -> List.iter split_off parts
  in
  while not (Positions.is_empty !stale) do
    let changed = reshape !stale [] in
    stale := Positions.empty;
    List.iter split (group (Array.get class_of) changed)
  done;
  let forms = Array.make (Decisions.length shapes) (Goto 0) in
  Decisions.iter (fun decision i -> forms.(i) <- decision) shapes;
  (class_of, size, shape, forms)

(* Numbers the classes breadth first from the start, and puts each test after its children. So
   equivalent formulas over the same variables get the same tables. *)
let lay_out forms start root_of =
  let numbers = Hashtbl.create 64 and waiting = Queue.create () and order = ref [] in
  let meet c =
    if not (Hashtbl.mem numbers c) then (
      Hashtbl.add numbers c (Hashtbl.length numbers);
      Queue.add c waiting)
  in
  let seen = Array.make (Array.length forms) false and tests = ref [] in
  let rec visit s =
    if not seen.(s) then (
      seen.(s) <- true;
      match forms.(s) with
      | Goto c -> meet c
      | Decide (j, branches) ->
          List.iter (fun (_, k) -> visit k) branches;
          tests := (s, j, branches) :: !tests)
  in
  meet start;
  while not (Queue.is_empty waiting) do
    order := Queue.pop waiting :: !order;
    visit (root_of (List.hd !order))
  done;
  let count = Hashtbl.length numbers and tests = List.rev !tests in
  let places = Array.make (Array.length forms) 0 in
  List.iteri (fun k (s, _, _) -> places.(s) <- count + k) tests;
  let place s = match forms.(s) with Goto c -> Hashtbl.find numbers c | Decide _ -> places.(s) in
  let test (_, j, branches) = Decide (j, map (fun (e, k) -> (e, place k)) branches) in
  ( List.rev !order,
    List.rev_append (List.rev (List.init count (fun q -> Goto q))) (map test tests),
    place )

(* The start may accept or not, so both are tried, in case one of them is also a later state. *)
let propose sizes first rows =
  let unused = Fork (-1, V_Age, 0, first, first) in
  let states = Array.of_list ((unused, (first, false)) :: (unused, (first, true)) :: rows) in
  let states =
    Array.map (fun (state, (transition, accepts)) -> (state, transition, accepts)) states
  in
  let accepts = Array.map (fun (_, _, accepts) -> accepts) states in
  let found, roots = flatten (Array.of_list sizes) states in
  let class_of, size, shape, forms = refine (Array.map snd found) roots accepts in
  let start = class_of.(if size.(class_of.(0)) = 1 && size.(class_of.(1)) > 1 then 1 else 0) in
  let member = Array.make (Array.length size) 0 in
  Array.iteri (fun q c -> member.(c) <- q) class_of;
  let root_of c = shape.(roots.(member.(c))) in
  let order, decisions, place = lay_out forms start root_of in
  ( Automaton (sizes, decisions, map (fun c -> (place (root_of c), accepts.(member.(c)))) order),
    Array.to_list (Array.mapi (fun i (diagram, _) -> (diagram, place shape.(i))) found) )
