(* Cycles 20 times through as many keys as its argument says, with room for 1,000. Prints the misses
   after the first round, and the most entries that were ever kept. *)

let () =
  let cache = Cache.create 3000 and misses = ref 0 and most = ref 0 in
  for round = 0 to 20 do
    for key = 1 to int_of_string Sys.argv.(1) do
      match Cache.find cache key with
      | Some value -> assert (value = -key)
      | None ->
          if round > 0 then incr misses;
          Cache.keep cache key (-key) ~weight:3;
          most := max !most (Hashtbl.length cache.table)
    done
  done;
  Printf.printf "%d %d\n" !misses !most
