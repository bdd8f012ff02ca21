(* Prints seeded cases for every exported kernel, with the results that the exported [evaluate]
   gives them. compare.c reads them. A group is

     kernel now arguments assignments

   then the first letter of each argument's access, and then, for each of 8 lanes, the arguments'
   values and each assignment's position and value. *)

open Verified.Verified

let rec reads = function
  | Get (access, i) -> [ (i, access) ]
  | Now -> []
  | Op (_, parts) -> List.concat_map reads parts

let draw _ =
  match Random.int 40 with
  | 0 -> infinity
  | 1 -> neg_infinity
  | k when k < 16 -> Random.float 5. -. 2.
  | _ -> float (Random.int 9 - 2)

let rec print_case kernel count now =
  let values = Array.init count draw in
  let result (_, (i, e)) = (i, evaluate Doubles.calculate (Array.get values) (float now) e) in
  let results = List.map result kernel in
  if List.exists (fun (_, x) -> Float.is_nan x) results then print_case kernel count now
  else (
    Array.iter (Printf.printf " %h") values;
    List.iter (fun (i, x) -> Printf.printf " %d %h" i x) results;
    print_char '\n')

let letter = function Moving -> "M" | Still -> "S" | Indexed -> "I"

let print_kernel number kernel =
  let uses = List.concat_map (fun (access, (i, e)) -> (i, access) :: reads e) kernel in
  let accesses = List.map (fun (_, access) -> letter access) (List.sort_uniq compare uses) in
  let count = List.length accesses in
  for group = 0 to 23 do
    let now = group mod 4 in
    Printf.printf "%d %d %d %d %s\n" number now count (List.length kernel)
      (String.concat " " accesses);
    for _ = 1 to 8 do
      print_case kernel count now
    done
  done

let () =
  Random.init 0;
  List.iteri print_kernel all_kernels
