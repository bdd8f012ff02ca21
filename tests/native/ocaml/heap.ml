(* Stands in for the library's Heap. *)

let expect_to_keep (_ : int) = ()
