(* The programs that were used last, so that a training loop prepares each formula once. *)

open Verified.Verified

type entry = { encoding : Encoding.t; bump : bool; all : bool; program : program; size : int }

let max_entries = 64

(* Instructions and encoded nodes kept in all. The last two programs are kept whatever their size,
   since a loop may well ask for the loss and the verdict of one large formula in turn. *)
let max_total = 200_000

(* The most recent first. *)
let cache = ref []
let clear () = cache := []

let trim entries =
  let rec keep count total kept = function
    | entry :: rest when count < max_entries ->
        let total = total + entry.size + (Encoding.bytes entry.encoding / Encoding.node_bytes) in
        if count >= 2 && total > max_total then kept else keep (count + 1) total (entry :: kept) rest
    | _ -> kept
  in
  List.rev (keep 0 0 [] entries)

(* The program for the call's formula: of every node if [all], or else of the root. *)
let of_call ~all =
  let bump = Call.bump () in
  let fits entry = entry.bump = bump && entry.all = all && Encoding.matches_call entry.encoding in
  match List.find_opt fits !cache with
  | Some entry ->
      if entry != List.hd !cache then cache := entry :: List.filter (( != ) entry) !cache;
      entry
  | None ->
      let encoding = Encoding.of_call () in
      let program = (if all then prepare_all else prepare) bump (Encoding.decode encoding) in
      let entry = { encoding; bump; all; program; size = program_size program } in
      cache := trim (entry :: !cache);
      entry
