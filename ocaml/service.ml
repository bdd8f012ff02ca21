(* Offers a function to the bindings, which ask for it by name. No exception leaves it. *)

let offer name run =
  let serve () =
    (try run () with
    | Request.Failed -> ()
    | Out_of_memory ->
        Request.fail No_memory "out of memory: try fewer steps or a smaller formula";
        Formulas.forget_large ();
        Heap.release ()
    | error -> Request.fail Runtime ("internal error: " ^ Printexc.to_string error));
    Heap.tidy ()
  in
  Callback.register name serve
