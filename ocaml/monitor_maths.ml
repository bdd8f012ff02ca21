(* The functions of spec/Arithmetic.thy on doubles, which the exported monitor is given. What is
   computed from NaN, outside a function's domain, or too large for a double, is NaN. *)

open Verified.Verified

let[@inline] finite x = x -. x = 0.

let unary f a =
  let y =
    match f with
    | F_Neg -> -.a
    | F_Abs -> Float.abs a
    | F_Square -> a *. a
    | F_Sqrt -> sqrt a
    | F_Exp -> exp a
    | F_Log -> log a
    | F_Sin -> sin a
    | F_Cos -> cos a
    | F_Tanh -> tanh a
  in
  if finite y || not (finite a) then y else nan

(* As op_hypot of the kernels, to the last bit. *)
let[@inline] norm a b =
  let squares = (a *. a) +. (b *. b) in
  if 0x1p-900 < squares && squares < 0x1p900 then sqrt squares
  else
    let up = if squares < 0x1p900 then 0x1p600 else 0x1p-600 in
    sqrt ((a *. up *. (a *. up)) +. (b *. up *. (b *. up))) /. up

let binary f a b =
  let y =
    match f with
    | F_Add -> a +. b
    | F_Sub -> a -. b
    | F_Mul -> a *. b
    | F_Div -> if b = 0. then nan else a /. b
    | F_Pow -> a ** b
    | F_Norm -> norm a b
    | F_Min -> if b < a then b else a
    | F_Max -> if a < b then b else a
  in
  if finite a && finite b then if finite y then y else nan else if a = a && b = b then y else nan

let narrow a =
  let y = Int32.float_of_bits (Int32.bits_of_float a) in
  if finite y || not (finite a) then y else nan

let sort a = if finite a then Ordinary_Number else if a = a then Endless_Number else Not_A_Number
let doubles = Maths (unary, binary, narrow, sort)
