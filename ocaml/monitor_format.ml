(* A monitor's state as bytes that later releases can read.

   They are the title, the version, the fingerprint of the plans, the count of traces, whether they
   are in troops, each trace or troop, and the MD5 digest of all before it. Version 1 has no troops,
   and does not say so. A number is 8 bytes, the least significant first. A value of a datatype is a
   byte for its constructor and then its fields, and a list its length and items. *)

open Verified.Verified

type state = Watches of watch array | Troops of troop array

let title = "veriltl monitor\n"
let version = 2

(* The exported code recurses on plans and residues, so these keep it within the stack. *)
let deepest_plan = 10_000
let deepest_state = 40_000
let too_large why = Request.refuse Too_large ("the formula is too large to monitor: " ^ why)

module Write = struct
  let tag = Buffer.add_uint8
  let flag out c = tag out (Bool.to_int c)
  let int out n = Buffer.add_int64_le out (Int64.of_int n)
  let float out x = Buffer.add_int64_le out (Int64.bits_of_float x)
  let list item out items = int out (List.length items); List.iter (item out) items
  let row out x = int out (Array.length x); Array.iter (float out) x
  let stamped item out (stamp, x) = float out stamp; item out x

  let stretch out = function
    | Exactly_Off n -> tag out 0; int out n
    | Up_To n -> tag out 1; int out n
    | Over_Time (Between (a, b)) -> tag out 2; float out a; float out b
    | Over_Time (Before a) -> tag out 3; float out a
    | Over_Time (First a) -> tag out 4; float out a

  let level out = function
    | Lowest -> tag out 0
    | Failing x -> tag out 1; float out x
    | Holding x -> tag out 2; float out x
    | Highest -> tag out 3

  let rec residue out = function
    | R_Known v -> tag out 0; level out v
    | R_Clamp (lo, hi, r) -> tag out 1; level out lo; level out hi; residue out r
    | R_Link (c, r, s) -> tag out 2; flag out c; residue out r; residue out s
    | R_Open U_Gap -> tag out 3
    | R_Open (U_End c) -> tag out 4; flag out c
    | R_Open (U_Next (l, c)) -> tag out 5; int out l; flag out c
    | R_Open (U_Rest (l, c, x, t)) -> tag out 6; int out l; flag out c; stretch out x; float out t

  let rec recall out = function
    | M_Idle -> tag out 0
    | M_Parts (a, b) -> tag out 1; recall out a; recall out b
    | M_Value (r, a, b) -> tag out 2; residue out r; recall out a; recall out b
    | M_Factored (r, k, t, a, b) ->
        tag out 3; residue out r; int out k; float out t; recall out a; recall out b
    | M_Slider (Slider (p, q, Pane (r, s, total)), a) ->
        tag out 4; List.iter (list (stamped residue) out) [ p; q; r; s ];
        residue out total; recall out a

  let watch out (Watch (age, stamp, first, kept, _, recalls, final)) =
    int out age; float out stamp; row out first; list (stamped row) out kept;
    list recall out recalls; int out final

  let rec band out = function
    | Unasked column -> tag out 0; row out column
    | Asking (question, no, yes) ->
        tag out (match question with Q_Margin -> 1 | Q_Gap -> 2 | Q_End c -> if c then 3 else 4);
        band out no; band out yes

  let rec notes out = function
    | No_Notes -> tag out 0
    | Notes (last, Sash (_, older, newer, total), a, b) ->
        tag out 1; band out last; list band out older; list band out newer; band out total;
        notes out a; notes out b

  let troop out (Troop (ages, all)) = row out ages; list notes out all
end

(* The size of the plans with their shared parts written out, and their fingerprint. Refuses plans
   that are past the limits, as soon as that shows. *)
let survey plans =
  let open! Write in
  let out = Buffer.create 256 and size = ref 0 and most = Request.max_nodes () in
  let enter depth n =
    incr size;
    if !size > most then too_large (Printf.sprintf "written out, it has over %d parts" most);
    if depth > deepest_plan then too_large (Printf.sprintf "it nests over %d deep" deepest_plan);
    tag out n
  in
  let among choices x = tag out (List.assq x (List.mapi (fun i choice -> (choice, i)) choices)) in
  let rec side depth a =
    let part = side (depth + 1) and tag = enter depth in
    match a with
    | S_Number x -> tag 0; float out x
    | S_Signal j -> tag 1; int out j
    | S_Initial j -> tag 2; int out j
    | S_Unary (f, a) ->
        tag 3; among [ F_Neg; F_Abs; F_Square; F_Sqrt; F_Exp; F_Log; F_Sin; F_Cos; F_Tanh ] f; part a
    | S_Binary (f, a, b) ->
        tag 4; among [ F_Add; F_Sub; F_Mul; F_Div; F_Pow; F_Norm; F_Min; F_Max ] f; part a; part b
    | S_Narrow a -> tag 5; part a
    | S_Shift (By_Steps (t, n), a) -> tag 6; flag out (t = Past); int out n; part a
    | S_Shift (By_Time x, a) -> tag 7; float out x; part a
    | S_Shift (To_Start, a) -> tag 8; part a
  in
  (* [reach] adds up the windows of steps around a part, as the export does with machine integers. *)
  let rec plan depth reach p =
    let part = plan (depth + 1) reach and tag = enter depth in
    if reach >= 2 lsl Request.window_bits () then too_large "its nested windows are too wide";
    match p with
    | P_Const c -> tag 0; flag out c
    | P_Atom (Weighing (fact, r, a, b)) ->
        tag 1; flag out fact; among [ Lt; Le; Eq; Ne ] r; side depth a; side depth b
    | P_Ages (c, i, j) -> tag 2; flag out c; int out i; int out j
    | P_End c -> tag 3; flag out c
    | P_Link (c, p, q) -> tag 4; flag out c; part p; part q
    | P_Wait (_, t, c, e, p, q) -> tag 5; List.iter (flag out) [ t = Past; c; e ]; part p; part q
    | P_Window (_, t, c, x, p) ->
        tag 6; flag out (t = Past); flag out c; stretch out x;
        plan (depth + 1) (match x with Exactly_Off n | Up_To n -> reach + n | _ -> reach) p
  in
  List.iter (plan 0 0) plans;
  (!size, Digest.string (Buffer.contents out))

let write fingerprint ~batch state =
  let out = Buffer.create 256 in
  Buffer.add_string out title;
  Write.int out version;
  Buffer.add_string out fingerprint;
  Write.int out batch;
  (match state with
  | Watches watches -> Write.flag out false; Array.iter (Write.watch out) watches
  | Troops troops -> Write.flag out true; Array.iter (Write.troop out) troops);
  Buffer.add_string out (Digest.string (Buffer.contents out));
  Buffer.contents out

let refuse why = Request.refuse Bad_argument ("the saved monitor " ^ why)

(* Each field is bound in turn, since OCaml does not fix the order of a constructor's arguments. *)
let read fingerprint ~signals ~roots ~batch text =
  let position = ref 0 and last = String.length text - 16 in
  let damaged () = refuse "is damaged" in
  let skip n = position := !position + n; if !position > last then damaged () else !position - n in
  let string n = String.sub text (skip n) n in
  let tag () = String.get_uint8 text (skip 1) in
  let flag () = match tag () with 0 -> false | 1 -> true | _ -> damaged () in
  let int () =
    let n = String.get_int64_le text (skip 8) in
    if Int64.shift_right n (Request.window_bits ()) = 0L then Int64.to_int n else damaged ()
  in
  let any_float () = Int64.float_of_bits (String.get_int64_le text (skip 8)) in
  let float () = let x = any_float () in if Float.is_finite x then x else damaged () in
  let list item =
    let rec more n items = if n = 0 then List.rev items else more (n - 1) (item () :: items) in
    more (int ()) []
  in
  let stamped item () = let stamp = float () in (stamp, item ()) in
  let row length () = if int () = length then Array.init length (fun _ -> any_float ()) else damaged () in
  let stretch () =
    match tag () with
    | 0 -> Exactly_Off (int ())
    | 1 -> Up_To (int ())
    | 2 -> let a = float () in Over_Time (Between (a, float ()))
    | 3 -> Over_Time (Before (float ()))
    | 4 -> Over_Time (First (float ()))
    | _ -> damaged ()
  in
  let level () =
    match tag () with
    | 0 -> Lowest
    | 1 -> Failing (float ())
    | 2 -> Holding (float ())
    | 3 -> Highest
    | _ -> damaged ()
  in
  let rec residue depth () =
    let part = if depth < deepest_state then residue (depth + 1) else damaged in
    match tag () with
    | 0 -> R_Known (level ())
    | 1 -> let lo = level () in let hi = level () in R_Clamp (lo, hi, part ())
    | 2 -> let c = flag () in let r = part () in R_Link (c, r, part ())
    | 3 -> R_Open U_Gap
    | 4 -> R_Open (U_End (flag ()))
    | 5 -> let l = int () in R_Open (U_Next (l, flag ()))
    | 6 ->
        let l = int () in let c = flag () in let x = stretch () in
        R_Open (U_Rest (l, c, x, float ()))
    | _ -> damaged ()
  in
  let rec recall depth () =
    let part = if depth <= deepest_plan then recall (depth + 1) else damaged in
    let entries () = list (stamped (residue 0)) in
    match tag () with
    | 0 -> M_Idle
    | 1 -> let a = part () in M_Parts (a, part ())
    | 2 -> let r = residue 0 () in let a = part () in M_Value (r, a, part ())
    | 3 ->
        let r = residue 0 () in let k = int () in let t = float () in let a = part () in
        M_Factored (r, k, t, a, part ())
    | 4 ->
        let p = entries () in let q = entries () in let r = entries () in let s = entries () in
        let total = residue 0 () in
        M_Slider (Slider (p, q, Pane (r, s, total)), part ())
    | _ -> damaged ()
  in
  let watch _ =
    let age = int () in let stamp = float () in
    let first = row (if age = 0 then 0 else signals) () in
    let kept = list (stamped (row signals)) in let recalls = list (recall 0) in
    let final = int () and oldest = age - List.length kept in
    if not (0 <= oldest && oldest <= final && final <= age) then damaged ();
    Watch (age, stamp, first, kept, oldest, recalls, final)
  in
  let troop k =
    let column () =
      let n = int () in
      if n = 1 || n = Monitor_troops.lanes ~batch k then Array.init n (fun _ -> any_float ()) else damaged ()
    in
    let rec band depth () =
      let part = if depth < 4 then band (depth + 1) else damaged in
      let asking question = let no = part () in Asking (question, no, part ()) in
      match tag () with
      | 0 -> Unasked (column ())
      | 1 -> asking Q_Margin
      | 2 -> asking Q_Gap
      | 3 -> asking (Q_End true)
      | 4 -> asking (Q_End false)
      | _ -> damaged ()
    in
    let rec notes depth () =
      let part = if depth <= deepest_plan then notes (depth + 1) else damaged and band = band 0 in
      if not (flag ()) then No_Notes
      else
        let last = band () in let older = list band in let newer = list band in let total = band () in
        let a = part () in
        Notes (last, Sash (List.length older + List.length newer, older, newer, total), a, part ())
    in
    let ages = column () in let all = list (notes 0) in
    if List.length all = roots then Troop (ages, all) else damaged ()
  in
  if string (String.length title) <> title then damaged ();
  let found = int () in
  if found < 1 || found > version then
    refuse (Printf.sprintf "has version %d, and this release of veriltl reads up to %d" found version);
  if Digest.substring text 0 last <> String.sub text last 16 then damaged ();
  if string 16 <> fingerprint then refuse "is of another formula or start";
  let count = int () in
  if count <> batch then refuse (Printf.sprintf "has %d traces, not %d" count batch);
  let state =
    if found > 1 && flag () then Troops (Array.init (Monitor_troops.count ~batch) troop)
    else Watches (Array.init batch watch)
  in
  if !position <> last then damaged ();
  state
