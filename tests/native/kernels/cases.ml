(* Prints seeded cases for every kernel of the exported catalogue, with the results that the
   exported [evaluate] gives them. compare.c reads them. A group is

     mode family member now arguments assignments

   and then, for each of 8 lanes, the arguments' values and each assignment's position and value. *)

open Verified.Verified

let whole k = Float.floor k = k

(* Machine.exact_calc in doubles. NaN stands for what it leaves unspecified. *)
let calculate operation values =
  match (operation, values) with
  | (If_Less | If_Equal), [ a; b; _; _ ] when Float.is_nan a || Float.is_nan b -> nan
  | If_Less, [ a; b; c; d ] -> if a < b then c else d
  | If_Equal, [ a; b; c; d ] -> if a = b then c else d
  | _ when List.exists Float.is_nan values -> nan
  | Zero, [] -> 0.
  | _, [] -> 1. (* One, which the export renames *)
  | Add, [ a; b ] -> a +. b
  | Sub, [ a; b ] -> a -. b
  | Mul, [ a; b ] -> a *. b
  | Div, [ a; b ] when b <> 0. -> a /. b
  | Greater, [ a; b ] -> Float.max a b
  | Floor, [ a ] -> Float.floor a
  | Fraction, [ a ] -> if Float.is_finite a then a -. Float.floor a else 0.
  | Exp2, [ a ] when 0. <= a && a <= 1. -> 2. ** a
  | Log2, [ a ] when 0. < a && a < infinity ->
      let m, e = Float.frexp a in
      float (e - 1) +. (log (2. *. m) /. log 2.)
  | Scale, [ m; k; top ] when whole k && whole top ->
      if not (k < top) then m else if Float.is_finite m then m *. (2. ** (k -. top)) else nan
  | _ -> nan

let rec arity = function
  | Get (_, i) -> i + 1
  | Now -> 0
  | Op (_, parts) -> List.fold_left (fun n part -> max n (arity part)) 0 parts

let draw _ =
  match Random.int 40 with
  | 0 -> infinity
  | 1 -> neg_infinity
  | k when k < 16 -> Random.float 5. -. 2.
  | _ -> float (Random.int 9 - 2)

let rec print_case kernel count now =
  let values = Array.init count draw in
  let result (_, (i, e)) = (i, evaluate calculate (Array.get values) (float now) e) in
  let results = List.map result kernel in
  if List.exists (fun (_, x) -> Float.is_nan x) results then print_case kernel count now
  else (
    Array.iter (Printf.printf " %h") values;
    List.iter (fun (i, x) -> Printf.printf " %d %h" i x) results;
    print_newline ())

let print_kernel mode family member kernel =
  let count = List.fold_left (fun n (_, (i, e)) -> max n (max (i + 1) (arity e))) 0 kernel in
  for group = 0 to 23 do
    let now = group mod 4 in
    Printf.printf "%d %d %d %d %d %d\n" mode family member now count (List.length kernel);
    for _ = 1 to 8 do
      print_case kernel count now
    done
  done

let () =
  Random.init 0;
  [ Plain; Hard; Soft ]
  |> List.iteri (fun position mode ->
         List.iteri (fun family -> List.iteri (print_kernel position family)) (catalogue mode))
