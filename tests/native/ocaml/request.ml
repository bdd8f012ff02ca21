(* Stands in for the library's Request, as far as Encoding needs it. A request is a stream of words
   on standard input, and begins with the formula's five counts. *)

type failure = Bad_argument | Too_large

let refuse (_ : failure) message = failwith message
let max_nodes () = max_int
let max_cells () = max_int
let window_bits () = 60
let fill bytes = really_input stdin bytes 0 (Bytes.length bytes)

let word () =
  let bytes = Bytes.create 8 in
  fill bytes;
  Bytes.get_int64_ne bytes 0

let int () = Int64.to_int (word ())
let float () = Int64.float_of_bits (word ())
let counts = Array.init 5 (fun _ -> int ())
let node_count () = counts.(0)
let term_count () = counts.(1)
let number_count () = counts.(2)
let signal_count () = counts.(3)
let array_count () = counts.(4)

let copy_formula nodes terms numbers signals inputs =
  List.iter fill [ nodes; terms; numbers; signals; inputs ]
