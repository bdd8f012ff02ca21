(* Keeps the heap small, and survives its exhaustion. The other half is bindings/reserve.c. *)

external has_reserve : unit -> bool = "heap_has_reserve" [@@noalloc]
external can_map : int -> bool = "heap_can_map" [@@noalloc]
external trim : unit -> unit = "heap_trim" [@@noalloc]

let megabyte = 1024 * 1024 / 8 (* in words *)
let ocaml_5 = Sys.ocaml_version >= "5"

(* Automatic compaction is off: between traces nearly all of the heap is free, so it would give
   back the very memory that the next trace needs. The increment is fixed, and not a share of the
   heap, so that the reserve always covers it. *)
let () =
  Gc.set
    {
      (Gc.get ()) with
      minor_heap_size = megabyte / 2;
      major_heap_increment = 2 * megabyte;
      space_overhead = 100;
      max_overhead = 1_000_000;
    }

let guarding = ref false

(* Runs after every minor collection. An exception from a finaliser interrupts the code that was
   running, which is safe because the export has no state. *)
let rec watch () =
  Gc.finalise_last watch (ref ());
  if !guarding && not (has_reserve ()) then (
    guarding := false;
    raise Out_of_memory)

let () = if not ocaml_5 then watch ()

(* Runs [work], which raises Out_of_memory if it has to draw on the reserve. *)
let guard work =
  guarding := true;
  match work () with
  | () -> guarding := false
  | exception error ->
      guarding := false;
      raise error

(* Announces work that may take this many bytes. Only OCaml 5, with no reserve, needs to know. *)
let expect bytes =
  if ocaml_5 && bytes > 8 * megabyte && not (can_map (2 * bytes)) then raise Out_of_memory

let size () = (Gc.quick_stat ()).heap_words
let compacted_size = ref 0

let release () =
  Gc.compact ();
  trim ();
  compacted_size := size ()

(* Ordinary calls keep their memory for the next one; a huge call gives it back. *)
let release_if_large () = if size () > !compacted_size + (128 * megabyte) then release ()
