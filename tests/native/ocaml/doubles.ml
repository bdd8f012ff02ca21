(* Machine.exact_calc in doubles. NaN stands for what it leaves unspecified, and spoils all that
   depends on it. *)

open Verified.Verified

let whole k = Float.floor k = k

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
  | Float32, [ a ] -> Int32.float_of_bits (Int32.bits_of_float a)
  | _ when not (List.for_all Float.is_finite values) -> nan
  | Sqrt, [ a ] -> sqrt a
  | Hypot, [ a; b ] -> sqrt ((a *. a) +. (b *. b))
  | Pow, [ a; b ] when not (a = 0. && b < 0.) -> a ** b
  | Exp, [ a ] -> exp a
  | Ln, [ a ] when 0. < a -> log a
  | Sin, [ a ] -> sin a
  | Cos, [ a ] -> cos a
  | Tanh, [ a ] -> tanh a
  | _ -> nan
