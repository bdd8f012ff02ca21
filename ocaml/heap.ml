(* Keeps the heap small, and makes running out of memory an exception.

   OCaml raises Out_of_memory when a large array does not fit, but aborts the process when the heap
   cannot grow during a minor collection. So work asks for room before it starts. *)

external can_map : int -> bool = "heap_can_map" [@@noalloc]
external trim : unit -> unit = "heap_trim" [@@noalloc]

let megabyte = 1024 * 1024
let words bytes = bytes / 8

(* OCaml 5 sets address space aside for 128 minor heaps. *)
let minor_bytes = (if Sys.ocaml_version >= "5" then 2 else 8) * megabyte
let increment = 2 * megabyte

(* Automatic compaction is off: between requests nearly all of the heap is free, so it would give
   back the very memory that the next one needs. *)
let () =
  Gc.set
    {
      (Gc.get ()) with
      minor_heap_size = words minor_bytes;
      major_heap_increment = words increment;
      space_overhead = 200;
      max_overhead = 1_000_000;
    }

(* The runtime allocates its table of old blocks that point to young ones on first use, and aborts
   if it cannot. So it is used now, while there is known to be room. *)
let () =
  let old = Sys.opaque_identity (ref []) in
  Gc.minor ();
  old := [ Sys.opaque_identity 0 ]

(* Announces work that may take this many bytes, some of which outlive the request. *)
let expect_to_keep bytes =
  if not (can_map ((2 * bytes) + minor_bytes + (2 * increment))) then raise Out_of_memory

(* The same for work that leaves nothing. A little of that never gets past the minor heap. *)
let expect bytes = if bytes > minor_bytes / 4 then expect_to_keep bytes

let size () = (Gc.quick_stat ()).heap_words
let compacted_size = ref 0

let release () =
  Gc.compact ();
  trim ();
  compacted_size := size ()

(* Ends a request. The minor heap is emptied while nothing in it is alive, which also keeps small
   requests in the cache. Ordinary ones keep their memory for the next; a huge one gives it back. *)
let tidy () =
  if Gc.get_minor_free () < words (minor_bytes - (megabyte / 8)) then (
    Gc.minor ();
    if size () > !compacted_size + words (128 * megabyte) then release ())
