(* Exported from isabelle/Export.thy by `make proofs`. Do not edit. *)

module Exp_Row = struct external in_place : float array -> unit = "exp_row" [@@noalloc] end

module Verified : sig
  type relation = Lt | Le | Eq | Ne
  type operand = Signal of int | Number of float
  type node = N_True | N_False | N_Atom of relation * operand * operand |
    N_Not of int | N_And of int * int | N_Or of int * int |
    N_Implies of int * int | N_Iff of int * int | N_Next of int |
    N_Weak_Next of int | N_Always of int | N_Eventually of int |
    N_Until of int * int | N_Weak_Until of int * int | N_Release of int * int |
    N_Strong_Release of int * int | N_Always_In of int * int * int |
    N_Eventually_In of int * int * int | N_Until_In of int * int * int * int
  type blend
  type 'a table
  type target
  type scaled
  type leaf
  type instr
  type program
  type taped
  val prepare : bool -> node list -> program
  val run_loss :
    program -> float -> float -> int -> (int -> float array) -> float
  val run_eval : program -> int -> (int -> float array) -> bool
  val run_bounds : program -> int -> (float * float) option
  val well_formed : node list -> bool
  val prepare_all : bool -> node list -> program
  val run_gradient :
    program ->
      float ->
        float -> int -> (int -> float array) -> float * (int -> float array)
  val program_size : program -> int
  val run_eval_rows : program -> int -> (int -> float array) -> float array list
  val run_loss_rows :
    program -> float -> float -> int -> (int -> float array) -> float array list
end = struct

type relation = Lt | Le | Eq | Ne;;

type operand = Signal of int | Number of float;;

type node = N_True | N_False | N_Atom of relation * operand * operand |
  N_Not of int | N_And of int * int | N_Or of int * int | N_Implies of int * int
  | N_Iff of int * int | N_Next of int | N_Weak_Next of int | N_Always of int |
  N_Eventually of int | N_Until of int * int | N_Weak_Until of int * int |
  N_Release of int * int | N_Strong_Release of int * int |
  N_Always_In of int * int * int | N_Eventually_In of int * int * int |
  N_Until_In of int * int * int * int;;

type blend = Larger | Smaller | Soft;;

type 'a table = Empty | Branch of 'a table * 'a option * 'a table;;

type target = To_Slot of int | To_Input of int;;

type scaled = Scaled of bool * float * float array * float array * float;;

type binary = Join of bool * int | Until_Scan of bool;;

type unary = Shift of bool * int | Scan of bool;;

type leaf = Const of bool | At_Most of operand * operand |
  Differs of operand * operand;;

type instr = Leaf of leaf | Unary of unary * int |
  Binary of binary * int * int;;

type program = Program of (int * (instr * bool)) list * int list * int * bool;;

type tree = Slot of int | T0 of leaf | T1 of unary * tree |
  T2 of binary * tree * tree | Twice of binary * tree;;

type taped =
  Taped of
    scaled * (float array -> (target * float array) list) *
      (operand * operand) option;;

let rec fold f x1 s = match f, x1, s with f, x :: xs, s -> fold f xs (f x s)
               | f, [], s -> s;;

let rec null = function [] -> true
               | x :: xs -> false;;

let rec later
  n d r =
    (if ((d : int) = 0) then r
      else (let n' = n in let r' = Array.create_float n' in
             for t' = 0 to n' - 1 do Array.unsafe_set r' t'
             ((fun u ->
                (if ((d : int) <= u)
                  then (let r' : float array = r and t' = (let d' = u - d in
                    if d' < 0 then 0 else d') in
                         if t' < Array.length r'
                         then Array.unsafe_get r' t' else 0.0)
                  else 0.0)) t')
             done; r'));;

let rec key = function To_Slot s -> (s + s)
              | To_Input j -> Int.succ (j + j);;

let rec evens = function Empty -> Empty
                | Branch (x21, x22, x23) -> x21;;

let rec root = function Empty -> None
               | Branch (x21, x22, x23) -> x22;;

let rec odds = function Empty -> Empty
               | Branch (x21, x22, x23) -> x23;;

let rec entry
  tb k =
    (if ((k : int) = 0) then root tb
      else entry (if (k land 1 = 1) then odds tb else evens tb) (k lsr 1));;

let rec get d tb k = (match entry tb k with None -> d | Some v -> v);;

let rec put
  tb k v =
    (if ((k : int) = 0) then Branch (evens tb, Some v, odds tb)
      else (if (k land 1 = 1)
             then Branch (evens tb, root tb, put (odds tb) (k lsr 1) v)
             else Branch (put (evens tb) (k lsr 1) v, root tb, odds tb)));;

let rec smax
  gamma a b =
    (if ((gamma : float) <= 0.0)
      then (let x = a in
            let y = b in
             (if ((y : float) < x) then x else y))
      else ((let x = a in
             let y = b in
              (if ((y : float) < x) then x else y))
             +. (gamma *.
                  (Stdlib.log
                    (1.0 +.
                      (let x' = ((Float.neg (Float.abs (a -. b))) /. gamma) in
                        if x' < -746.0 then 0.0 else Stdlib.exp x'))))));;

let rec blend
  m a b =
    (match m with Larger -> (let x = a in
                             let y = b in
                              (if ((y : float) < x) then x else y))
      | Smaller -> (if ((a : float) <= b) then a else b)
      | Soft -> smax 1.0 a b);;

let rec offset (Scaled (x1, x2, x3, x4, x5)) = x3;;

let rec flat r = (((Array.length ((offset r) : float array)) : int) = 0);;

let rec excess (Scaled (x1, x2, x3, x4, x5)) = x4;;

let rec base (Scaled (x1, x2, x3, x4, x5)) = x2;;

let rec mass
  r t = ((base r) +.
          (let r' : float array = (excess r) and t' = t in
            if t' < Array.length r' then Array.unsafe_get r' t' else 0.0));;

let rec adjoint tb a = get ([||] : float array) tb (key a);;

let rec add_rows
  a b = (if (((Array.length (a : float array)) : int) = 0) then b
          else (let n' = (if (((Array.length (a : float array)) : int) <
                               (Array.length (b : float array)))
                           then (Array.length (b : float array))
                           else (Array.length (a : float array))) in
                 let r' = Array.create_float n' in for t' = 0 to n' - 1 do
                 Array.unsafe_set r' t'
                 ((fun t ->
                    ((let r' : float array = a and t' = t in
                       if t' < Array.length r'
                       then Array.unsafe_get r' t' else 0.0)
                      +. (let r' : float array = b and t' = t in
                           if t' < Array.length r'
                           then Array.unsafe_get r' t' else 0.0))) t')
                 done; r'));;

let rec deposit (a, r) tb = put tb (key a) (add_rows (adjoint tb a) r);;

let rec sweep
  pull =
    fold (fun s tb ->
           (let adj = adjoint tb (To_Slot s) in
             (if (((Array.length (adj : float array)) : int) = 0) then tb
               else fold deposit (pull s adj) tb)));;

let rec side d tb c i = (let (a, b) = get (d, d) tb i in (if c then a else b));;

let rec delay c d e = (if ((d : int) = 0) then e else T1 (Shift (c, d), e));;

let rec up (Scaled (x1, x2, x3, x4, x5)) = x1;;

let rec level
  gamma r t =
    ((let r' : float array = (offset r) and t' = t in if t' < Array.length r'
       then Array.unsafe_get r' t' else 0.0)
      +. ((if up r then gamma else Float.neg gamma) *.
           (Stdlib.log (mass r t))));;

let rec power
  h c v k =
    (let x' = ((if c then (v -. k) else (k -. v)) *. h) in
      if x' < -746.0 then 0.0 else Stdlib.exp x');;

let rec scale h c v k = (if ((v : float) = k) then 1.0 else power h c v k);;

let rec weight
  h c a t k =
    (let s = mass a t in
     let r = (if c && up a || not c && not (up a) then s else (1.0 /. s)) in
     let aa =
       (let r' : float array = (offset a) and t' = t in if t' < Array.length r'
         then Array.unsafe_get r' t' else 0.0)
       in
      (if ((aa : float) = k) then r else (r *. (power h c aa k))));;

let rec share
  h a u r t =
    ((weight h (up r) a u
       (let r' : float array = (offset r) and t' = t in if t' < Array.length r'
         then Array.unsafe_get r' t' else 0.0))
      /. (mass r t));;

let rec snd (x1, x2) = x2;;

let rec looks_ahead
  i = (match i with Leaf _ -> true | Unary (_, _) -> true
        | Binary (Join (_, a), _, _) -> ((0 : int) < a)
        | Binary (Until_Scan _, _, _) -> true);;

let rec args = function Leaf l -> []
               | Unary (u, i) -> [i]
               | Binary (b, i, j) -> [i; j];;

let rec demand whole c wanted = put wanted c (whole || get false wanted c);;

let rec schedule
  x0 k wanted rest = match x0, k, wanted, rest with [], k, wanted, rest -> rest
    | i :: p, k, wanted, rest ->
        (match entry wanted (let d' = k - 1 in if d' < 0 then 0 else d')
          with None ->
            schedule p (let d' = k - 1 in if d' < 0 then 0 else d') wanted rest
          | Some w ->
            schedule p (let d' = k - 1 in if d' < 0 then 0 else d')
              (fold (demand (w || looks_ahead i)) (args i) wanted)
              (((let d' = k - 1 in if d' < 0 then 0 else d'), (i, w)) ::
                rest));;

let rec gaussian_node
  s g c node =
    (match node with N_True -> false | N_False -> false
      | N_Atom (Lt, _, _) -> s && c | N_Atom (Le, _, _) -> s && not c
      | N_Atom (Eq, _, _) -> not c | N_Atom (Ne, _, _) -> c
      | N_Not a -> g (not c) a | N_And (i, j) -> g c i || g c j
      | N_Or (i, j) -> g c i || g c j | N_Implies (i, j) -> g (not c) i || g c j
      | N_Iff (i, j) -> g true i || (g false i || (g true j || g false j))
      | N_Next a -> g c a | N_Weak_Next a -> g c a | N_Always a -> g c a
      | N_Eventually a -> g c a | N_Until (i, j) -> g c i || g c j
      | N_Weak_Until (i, j) -> g c i || g c j
      | N_Release (i, j) -> g c i || g c j
      | N_Strong_Release (i, j) -> g c i || g c j
      | N_Always_In (_, _, a) -> g c a | N_Eventually_In (_, _, a) -> g c a
      | N_Until_In (_, _, i, j) -> g c i || g c j);;

let rec gaussians
  s ns =
    fold (fun node (k, tb) ->
           (Int.succ k,
             put tb k
               (gaussian_node s (side false tb) true node,
                 gaussian_node s (side false tb) false node)))
      ns (0, Empty);;

let rec push i (k, p) = (k, (Int.succ k, i :: p));;

let rec emit
  x0 code = match x0, code with Slot s, code -> (s, code)
    | T0 l, code -> push (Leaf l) code
    | T1 (u, e), code -> (let (i, a) = emit e code in push (Unary (u, i)) a)
    | T2 (b, e, f), code ->
        (let (i, codea) = emit e code in
         let (j, a) = emit f codea in
          push (Binary (b, i, j)) a)
    | Twice (b, e), code ->
        (let (i, a) = emit e code in push (Binary (b, i, i)) a);;

let rec until_tree
  c weak p q =
    (if c then T2 (Until_Scan weak, Slot p, Slot q)
      else T2 (Until_Scan (not weak), Slot q,
                T2 (Join (true, 0), Slot p, Slot q)));;

let rec atom_tree
  s x1 a b = match s, x1, a, b with
    s, Lt, a, b ->
      (if s then T2 (Join (true, 0), T0 (At_Most (a, b)), T0 (Differs (a, b)))
        else T0 (At_Most (a, b)))
    | s, Le, a, b -> T0 (At_Most (a, b))
    | s, Eq, a, b ->
        T2 (Join (true, 0), T0 (At_Most (a, b)), T0 (At_Most (b, a)))
    | s, Ne, a, b -> T0 (Differs (a, b));;

let rec window
  c w s =
    (if ((w : int) = 0) then Slot s
      else (if (w land 1 = 1)
             then Twice (Join (c, Int.succ (w lsr 1)), window c (w lsr 1) s)
             else T2 (Join (c, 1), Slot s,
                       window c (let d' = w - 1 in if d' < 0 then 0 else d')
                         s)));;

let rec expand
  s f c x3 = match s, f, c, x3 with s, f, c, N_True -> T0 (Const c)
    | s, f, c, N_False -> T0 (Const (not c))
    | s, f, c, N_Atom (r, a, b) ->
        (if c then atom_tree s r a b
          else (match r with Lt -> atom_tree s Le b a | Le -> atom_tree s Lt b a
                 | Eq -> atom_tree s Ne a b | Ne -> atom_tree s Eq a b))
    | s, f, c, N_Not i -> Slot (f (not c) i)
    | s, f, c, N_And (i, j) -> T2 (Join (c, 0), Slot (f c i), Slot (f c j))
    | s, f, c, N_Or (i, j) -> T2 (Join (not c, 0), Slot (f c i), Slot (f c j))
    | s, f, c, N_Implies (i, j) ->
        T2 (Join (not c, 0), Slot (f (not c) i), Slot (f c j))
    | s, f, c, N_Iff (i, j) ->
        T2 (Join (c, 0), T2 (Join (not c, 0), Slot (f (not c) i), Slot (f c j)),
             T2 (Join (not c, 0), Slot (f (not c) j), Slot (f c i)))
    | s, f, c, N_Next i -> T1 (Shift (not c, 1), Slot (f c i))
    | s, f, c, N_Weak_Next i -> T1 (Shift (c, 1), Slot (f c i))
    | s, f, c, N_Always i -> T1 (Scan c, Slot (f c i))
    | s, f, c, N_Eventually i -> T1 (Scan (not c), Slot (f c i))
    | s, f, c, N_Until (i, j) -> until_tree c false (f c i) (f c j)
    | s, f, c, N_Weak_Until (i, j) -> until_tree c true (f c i) (f c j)
    | s, f, c, N_Release (i, j) -> until_tree (not c) false (f c i) (f c j)
    | s, f, c, N_Strong_Release (i, j) ->
        until_tree (not c) true (f c i) (f c j)
    | s, f, c, N_Always_In (a, b, i) ->
        delay c a
          (window c (let d' = b - a in if d' < 0 then 0 else d') (f c i))
    | s, f, c, N_Eventually_In (a, b, i) ->
        delay (not c) a
          (window (not c) (let d' = b - a in if d' < 0 then 0 else d') (f c i))
    | s, f, c, N_Until_In (a, b, i, j) ->
        (let soon =
           T2 (Join (c, 0),
                window (not c) (let d' = b - a in if d' < 0 then 0 else d')
                  (f c j),
                until_tree c false (f c i) (f c j))
           in
          (if ((a : int) = 0) then soon
            else T2 (Join (c, 0),
                      window c (let d' = a - 1 in if d' < 0 then 0 else d')
                        (f c i),
                      T1 (Shift (not c, a), soon))));;

let rec compile_node
  s node (k, (tb, (roots, code))) =
    (let (plain, codea) = emit (expand s (side 0 tb) true node) code in
     let (negated, codeb) = emit (expand s (side 0 tb) false node) codea in
      (Int.succ k, (put tb k (plain, negated), (plain :: roots, codeb))));;

let rec compile s ns = fold (compile_node s) ns (0, (Empty, ([], (0, []))));;

let rec build
  whole s ns =
    (let (k, (tb, (roots, (m, p)))) = compile s ns in
     let top = side 0 tb true (let d' = k - 1 in if d' < 0 then 0 else d') in
     let rootsa = (if whole then roots else [top]) in
      Program
        (schedule p m (fold (demand whole) rootsa Empty) [], rootsa, top,
          side false (snd (gaussians s ns)) true
            (let d' = k - 1 in if d' < 0 then 0 else d')));;

let rec fits_at
  k x1 = match k, x1 with k, N_True -> true
    | k, N_False -> true
    | k, N_Atom (r, a, b) -> true
    | k, N_Not i -> ((i : int) < k)
    | k, N_And (i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Or (i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Implies (i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Iff (i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Next i -> ((i : int) < k)
    | k, N_Weak_Next i -> ((i : int) < k)
    | k, N_Always i -> ((i : int) < k)
    | k, N_Eventually i -> ((i : int) < k)
    | k, N_Until (i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Weak_Until (i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Release (i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Strong_Release (i, j) -> ((i : int) < k) && ((j : int) < k)
    | k, N_Always_In (a, b, i) -> ((a : int) <= b) && ((i : int) < k)
    | k, N_Eventually_In (a, b, i) -> ((a : int) <= b) && ((i : int) < k)
    | k, N_Until_In (a, b, i, j) ->
        ((a : int) <= b) && (((i : int) < k) && ((j : int) < k));;

let rec growth (Scaled (x1, x2, x3, x4, x5)) = x5;;

let rec square x = (x *. x);;

let flat_limit : float
  = ((1.0 +. 1.0) *. (square (square (square (1.0 +. 1.0)))));;

let growth_limit : float
  = square (square (square (flat_limit /. (1.0 +. 1.0))));;

let rec settle
  gamma m r =
    (if (((growth r) : float) <= growth_limit) then r
      else Scaled
             (up r, 1.0,
               (let n' = m in let r' = Array.create_float n' in
                 for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                 ((level gamma r) t') done; r'),
               ([||] : float array), 1.0));;

let rec equal_bool p pa = match p, pa with p, true -> p
                     | p, false -> not p
                     | true, p -> p
                     | false, p -> not p;;

let rec dense
  m r = flat r && ((m : int) <= (Array.length ((excess r) : float array)));;

let rec shares
  h m adj a r =
    (if dense m a &&
          (dense m r && ((m : int) <= (Array.length (adj : float array))))
      then (let aa = base a in
            let x = excess a in
            let b = base r in
            let y = excess r in
             (if equal_bool (up r) (up a)
               then (let n' = m in let r' = Array.create_float n' in
                      for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                      ((fun t ->
                         ((Array.get (adj : float array) t) *.
                           ((aa +. (Array.get (x : float array) t)) /.
                             (b +. (Array.get (y : float array) t))))) t')
                      done; r')
               else (let n' = m in let r' = Array.create_float n' in
                      for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                      ((fun t ->
                         ((Array.get (adj : float array) t) *.
                           (1.0 /.
                             ((aa +. (Array.get (x : float array) t)) *.
                               (b +. (Array.get (y : float array) t)))))) t')
                      done; r')))
      else (let n' = m in let r' = Array.create_float n' in
             for t' = 0 to n' - 1 do Array.unsafe_set r' t'
             ((fun t ->
                ((let r' : float array = adj and t' = t in
                   if t' < Array.length r' then Array.unsafe_get r' t' else 0.0)
                  *. (share h a t r t))) t')
             done; r'));;

let rec fit_from k x1 = match k, x1 with k, [] -> true
                   | k, n :: ns -> fits_at k n && fit_from (Int.succ k) ns;;

let rec extreme c = (if c then Larger else Smaller);;

let rec plain_scan
  f z n whole a =
    (if not whole && ((n : int) <= (Array.length (a : float array)))
      then (let first =
              (match f
                with Larger ->
                  (let n' = n and s' : float ref = ref z in
                    for t' = n' - 1 downto 0 do
                    s' := (fun t b ->
                            (let x = (Array.get (a : float array) t) in
                             let y = b in
                              (match Larger
                                with Larger ->
                                  (if ((y : float) < x) then x else y)
                                | Smaller ->
                                  (if ((x : float) < y) then x else y)
                                | Soft -> smax 1.0 x y))) t' !s'
                    done; !s')
                | Smaller ->
                  (let n' = n and s' : float ref = ref z in
                    for t' = n' - 1 downto 0 do
                    s' := (fun t b ->
                            (let x = (Array.get (a : float array) t) in
                             let y = b in
                              (match Smaller
                                with Larger ->
                                  (if ((y : float) < x) then x else y)
                                | Smaller ->
                                  (if ((x : float) < y) then x else y)
                                | Soft -> smax 1.0 x y))) t' !s'
                    done; !s')
                | Soft ->
                  (let n' = n and s' : float ref = ref z in
                    for t' = n' - 1 downto 0 do
                    s' := (fun t ->
                            smax 1.0 (Array.get (a : float array) t)) t' !s'
                    done; !s'))
              in
             (let n' = 1 in let r' = Array.create_float n' in
               for t' = 0 to n' - 1 do Array.unsafe_set r' t'
               ((fun _ -> first) t') done; r'))
      else (if whole
             then (let n' = n and s' = ref z in
                    let r' = Array.create_float n' in
                    for t' = n' - 1 downto 0 do
                    s' := (fun t b ->
                            (let x =
                               (let r' : float array = a and t' = t in
                                 if t' < Array.length r'
                                 then Array.unsafe_get r' t' else 0.0)
                               in
                             let y = b in
                              (match f
                                with Larger ->
                                  (if ((y : float) < x) then x else y)
                                | Smaller ->
                                  (if ((x : float) < y) then x else y)
                                | Soft -> smax 1.0 x y))) t' !s';
                    Array.unsafe_set r' t' !s' done; r')
             else (let first =
                     (let n' = n and s' : float ref = ref z in
                       for t' = n' - 1 downto 0 do
                       s' := (fun t b ->
                               (let x =
                                  (let r' : float array = a and t' = t in
                                    if t' < Array.length r'
                                    then Array.unsafe_get r' t' else 0.0)
                                  in
                                let y = b in
                                 (match f
                                   with Larger ->
                                     (if ((y : float) < x) then x else y)
                                   | Smaller ->
                                     (if ((x : float) < y) then x else y)
                                   | Soft -> smax 1.0 x y))) t' !s'
                       done; !s')
                     in
                    (let n' = 1 in let r' = Array.create_float n' in
                      for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                      ((fun _ -> first) t') done; r'))));;

let rec scan_offsets
  c z n whole a =
    (if flat a then ([||] : float array)
      else plain_scan (extreme c) z n whole (offset a));;

let rec next_offset
  z n ks t =
    (if (((Int.succ t) : int) < n)
      then (let r' : float array = ks and t' = (Int.succ t) in
             if t' < Array.length r' then Array.unsafe_get r' t' else 0.0)
      else z);;

let rec scan_row
  h c z n a =
    (if dense n a
      then Scaled
             (c, 0.0, ([||] : float array),
               (let b = base a in
                let r = excess a in
                 (if equal_bool c (up a)
                   then (let n' = n and s' = ref (scale h c z 0.0) in
                          let r' = Array.create_float n' in
                          for t' = n' - 1 downto 0 do
                          s' := (fun t ->
                                  (fun aa ->
                                    ((b +. (Array.get (r : float array) t)) +.
                                      aa))) t' !s';
                          Array.unsafe_set r' t' !s' done; r')
                   else (let n' = n and s' = ref (scale h c z 0.0) in
                          let r' = Array.create_float n' in
                          for t' = n' - 1 downto 0 do
                          s' := (fun t ->
                                  (fun aa ->
                                    ((1.0 /.
                                       (b +. (Array.get (r : float array) t)))
                                      +. aa))) t' !s';
                          Array.unsafe_set r' t' !s' done; r'))),
               (((Float.of_int n) +. 1.0) *. (growth a)))
      else (let ks = scan_offsets c z n true a in
             Scaled
               (c, 0.0, ks,
                 (let n' = n and s' = ref 1.0 in
                   let r' = Array.create_float n' in for t' = n' - 1 downto 0 do
                   s' := (fun t s ->
                           (let k =
                              (let r' : float array = ks and t' = t in
                                if t' < Array.length r'
                                then Array.unsafe_get r' t' else 0.0)
                              in
                             ((weight h c a t k) +.
                               (s *. (scale h c (next_offset z n ks t)
                                       k))))) t' !s';
                   Array.unsafe_set r' t' !s' done; r'),
                 (((Float.of_int n) +. 1.0) *. (growth a)))));;

let rec prepare s ns = build false s ns;;

let rec root_slot (Program (x1, x2, x3, x4)) = x3;;

let rec held (Taped (x1, x2, x3)) = x1;;

let rec to_operand
  x0 f sign = match x0, f, sign with Signal j, f, sign -> [(To_Input j, f sign)]
    | Number c, f, sign -> [];;

let rec to_operands
  a b f = to_operand a f 1.0 @ to_operand b f (Float.neg 1.0);;

let rec number_of = function Signal j -> 0.0
                    | Number c -> c;;

let rec difference
  a b c t =
    (((let r' : float array = a and t' = t in if t' < Array.length r'
        then Array.unsafe_get r' t' else 0.0)
       -. (let r' : float array = b and t' = t in if t' < Array.length r'
            then Array.unsafe_get r' t' else 0.0))
      +. c);;

let rec differs_back
  h m a b c g adj sign =
    (let n' = m in let r' = Array.create_float n' in for t' = 0 to n' - 1 do
      Array.unsafe_set r' t'
      ((fun t ->
         (if (((let r' : float array = g and t' = t in if t' < Array.length r'
                 then Array.unsafe_get r' t' else 0.0) : float)
               = 0.0)
           then 0.0
           else ((sign *.
                   (let r' : float array = adj and t' = t in
                     if t' < Array.length r'
                     then Array.unsafe_get r' t' else 0.0))
                  *. (((Float.neg ((difference a b c t) *. h)) *.
                        (let r' : float array = g and t' = t in
                          if t' < Array.length r'
                          then Array.unsafe_get r' t' else 0.0))
                       *. h)))) t')
      done; r');;

let rec at_most_back
  m r adj sign =
    (if dense m r && ((m : int) <= (Array.length (adj : float array)))
      then (let ra = excess r in
             (let n' = m in let r' = Array.create_float n' in
               for t' = 0 to n' - 1 do Array.unsafe_set r' t'
               ((fun t ->
                  (let e = (Array.get (ra : float array) t) in
                    ((sign *. (Array.get (adj : float array) t)) *.
                      (e /. (1.0 +. e))))) t')
               done; r'))
      else (let n' = m in let r' = Array.create_float n' in
             for t' = 0 to n' - 1 do Array.unsafe_set r' t'
             ((fun t ->
                (let e =
                   (let r' : float array = (excess r) and t' = t in
                     if t' < Array.length r'
                     then Array.unsafe_get r' t' else 0.0)
                   in
                  ((sign *.
                     (let r' : float array = adj and t' = t in
                       if t' < Array.length r'
                       then Array.unsafe_get r' t' else 0.0))
                    *. ((if (((let r' : float array = (offset r) and t' = t in
                                if t' < Array.length r'
                                then Array.unsafe_get r' t' else 0.0) : float)
                              = 0.0)
                          then e else 1.0)
                         /. (1.0 +. e))))) t')
             done; r'));;

let rec gaussian
  gamma a =
    (if ((gamma : float) <= 0.0) then (if ((a : float) = 0.0) then 1.0 else 0.0)
      else (let x' = ((Float.neg (square (a /. gamma))) /. (1.0 +. 1.0)) in
             if x' < -746.0 then 0.0 else Stdlib.exp x'));;

let rec differs_row
  gamma m a b c =
    (let n' = m in let r' = Array.create_float n' in for t' = 0 to n' - 1 do
      Array.unsafe_set r' t' ((fun t -> gaussian gamma (difference a b c t)) t')
      done; r');;

let rec at_most_offsets
  limit m a b c =
    (if (((Array.length (b : float array)) : int) = 0) &&
          ((m : int) <= (Array.length (a : float array)))
      then (if (((let k = (m lsr 1) in
                   (let n' = k and s' : float ref = ref (if (m land 1 = 1)
                  then ((let x =
                           (((Array.get (a : float array) (k + k)) +. c) -.
                             limit)
                           in
                          ((Float.abs x) +. x))
                         +. 0.0)
                  else 0.0) in
                     for t' = n' - 1 downto 0 do
                     s' := (fun t s ->
                             (s +. ((let x =
                                       (((Array.get (a : float array) t) +. c)
 -. limit)
                                       in
                                      ((Float.abs x) +. x))
                                     +. (let x =
   (((Array.get (a : float array) (k + t)) +. c) -. limit) in
  ((Float.abs x) +. x))))) t' !s'
                     done; !s')) : float)
                 = 0.0)
             then ([||] : float array)
             else (let n' = m in let r' = Array.create_float n' in
                    for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                    ((fun t ->
                       (let x = ((Array.get (a : float array) t) +. c) in
                         (if ((x : float) <= limit) then 0.0 else x))) t')
                    done; r'))
      else (if (((Array.length (a : float array)) : int) = 0) &&
                 ((m : int) <= (Array.length (b : float array)))
             then (if (((let k = (m lsr 1) in
                          (let n' = k and s' : float ref = ref (if (m land 1 = 1)
                         then ((let x =
                                  ((c -. (Array.get (b : float array) (k + k)))
                                    -. limit)
                                  in
                                 ((Float.abs x) +. x))
                                +. 0.0)
                         else 0.0) in
                            for t' = n' - 1 downto 0 do
                            s' := (fun t s ->
                                    (s +. ((let x =
      ((c -. (Array.get (b : float array) t)) -. limit) in
     ((Float.abs x) +. x))
    +. (let x = ((c -. (Array.get (b : float array) (k + t))) -. limit) in
         ((Float.abs x) +. x))))) t' !s'
                            done; !s')) : float)
                        = 0.0)
                    then ([||] : float array)
                    else (let n' = m in let r' = Array.create_float n' in
                           for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                           ((fun t ->
                              (let x = (c -. (Array.get (b : float array) t)) in
                                (if ((x : float) <= limit) then 0.0
                                  else x))) t')
                           done; r'))
             else (if (((let k = (m lsr 1) in
                          (let n' = k and s' : float ref = ref (if (m land 1 = 1)
                         then ((let x = ((difference a b c (k + k)) -. limit) in
                                 ((Float.abs x) +. x))
                                +. 0.0)
                         else 0.0) in
                            for t' = n' - 1 downto 0 do
                            s' := (fun t s ->
                                    (s +. ((let x =
      ((difference a b c t) -. limit) in
     ((Float.abs x) +. x))
    +. (let x = ((difference a b c (k + t)) -. limit) in
         ((Float.abs x) +. x))))) t' !s'
                            done; !s')) : float)
                        = 0.0)
                    then ([||] : float array)
                    else (let n' = m in let r' = Array.create_float n' in
                           for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                           ((fun t ->
                              (let x = difference a b c t in
                                (if ((x : float) <= limit) then 0.0
                                  else x))) t')
                           done; r'))));;

let rec at_most_row
  gamma h m a b c =
    (let ks = at_most_offsets (flat_limit *. gamma) m a b c in
      Scaled
        (true, 1.0, ks,
          (if (((Array.length (ks : float array)) : int) = 0)
            then (if (((Array.length (b : float array)) : int) = 0) &&
                       ((m : int) <= (Array.length (a : float array)))
                   then (let n' = m in let r' = Array.create_float n' in
                          for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                          ((fun t ->
                             (h *. ((Array.get (a : float array) t) +. c))) t')
                          done; Exp_Row.in_place r'; r')
                   else (if (((Array.length (a : float array)) : int) = 0) &&
                              ((m : int) <= (Array.length (b : float array)))
                          then (let n' = m in let r' = Array.create_float n' in
                                 for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                                 ((fun t ->
                                    (h *. (c -.
    (Array.get (b : float array) t)))) t')
                                 done; Exp_Row.in_place r'; r')
                          else (let n' = m in let r' = Array.create_float n' in
                                 for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                                 ((fun t -> (h *. (difference a b c t))) t')
                                 done; Exp_Row.in_place r'; r')))
            else (if (((Array.length (b : float array)) : int) = 0) &&
                       ((m : int) <= (Array.length (a : float array)))
                   then (let n' = m in let r' = Array.create_float n' in
                          for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                          ((fun t ->
                             ((if (((let r' : float array = ks and t' = t in
                                      if t' < Array.length r'
                                      then Array.unsafe_get r' t' else 0.0) : float)
                                    = 0.0)
                                then h else Float.neg h)
                               *. ((Array.get (a : float array) t) +. c))) t')
                          done; Exp_Row.in_place r'; r')
                   else (if (((Array.length (a : float array)) : int) = 0) &&
                              ((m : int) <= (Array.length (b : float array)))
                          then (let n' = m in let r' = Array.create_float n' in
                                 for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                                 ((fun t ->
                                    ((if (((let r' : float array = ks and t' = t in
     if t' < Array.length r' then Array.unsafe_get r' t' else 0.0) : float)
   = 0.0)
                                       then h else Float.neg h)
                                      *. (c -.
   (Array.get (b : float array) t)))) t')
                                 done; Exp_Row.in_place r'; r')
                          else (let n' = m in let r' = Array.create_float n' in
                                 for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                                 ((fun t ->
                                    ((if (((let r' : float array = ks and t' = t in
     if t' < Array.length r' then Array.unsafe_get r' t' else 0.0) : float)
   = 0.0)
                                       then h else Float.neg h)
                                      *. (difference a b c t))) t')
                                 done; Exp_Row.in_place r'; r')))),
          (1.0 +. 1.0)));;

let rec row_of x xa1 = match x, xa1 with x, Signal j -> x j
                 | x, Number c -> ([||] : float array);;

let rec exact_row ks = Scaled (true, 1.0, ks, ([||] : float array), 1.0);;

let rec smooth_leaf
  e gamma h x m xa5 = match e, gamma, h, x, m, xa5 with
    e, gamma, h, x, m, Const c ->
      (exact_row
         (if c then ([||] : float array)
           else (let n' = m in let r' = Array.create_float n' in
                  for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                  ((fun _ -> e) t') done; r')),
        (fun _ -> []))
    | e, gamma, h, x, m, At_Most (a, b) ->
        (let r =
           at_most_row gamma h m (row_of x a) (row_of x b)
             ((number_of a) -. (number_of b))
           in
          (r, (fun adj -> to_operands a b (at_most_back m r adj))))
    | e, gamma, h, x, m, Differs (a, b) ->
        (let u = row_of x a in
         let v = row_of x b in
         let c = ((number_of a) -. (number_of b)) in
         let g = differs_row gamma m u v c in
          (exact_row g,
            (fun adj -> to_operands a b (differs_back h m u v c g adj))));;

let rec fst (x1, x2) = x1;;

let rec plain_shift
  z n d m a =
    (if ((n : int) <= (Array.length (a : float array)))
      then (let n' = m in let r' = Array.create_float n' in
             for t' = 0 to n' - 1 do Array.unsafe_set r' t'
             ((fun t ->
                (if (((t + d) : int) < n)
                  then (Array.get (a : float array) (t + d)) else z)) t')
             done; r')
      else (let n' = m in let r' = Array.create_float n' in
             for t' = 0 to n' - 1 do Array.unsafe_set r' t'
             ((fun t ->
                (if (((t + d) : int) < n)
                  then (let r' : float array = a and t' = (t + d) in
                         if t' < Array.length r'
                         then Array.unsafe_get r' t' else 0.0)
                  else z)) t')
             done; r'));;

let rec shift_row
  z n d m a =
    Scaled
      (up a, base a,
        (if flat a && ((z : float) = 0.0) then ([||] : float array)
          else plain_shift z n d m (offset a)),
        plain_shift (1.0 -. (base a)) n d m (excess a), growth a);;

let rec join_back
  h n d m adj b r =
    (if dense (if ((d : int) = 0) then m else n) b &&
          (dense m r && ((m : int) <= (Array.length (adj : float array))))
      then later n d
             (let a = base b in
              let x = excess b in
              let ba = base r in
              let y = excess r in
               (if equal_bool (up r) (up b)
                 then (let n' = m in let r' = Array.create_float n' in
                        for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                        ((fun t ->
                           (if (((t + d) : int) < n)
                             then ((Array.get (adj : float array) t) *.
                                    ((a +. (Array.get (x : float array)
     (t + d)))
                                      /. (ba +.
   (Array.get (y : float array) t))))
                             else 0.0)) t')
                        done; r')
                 else (let n' = m in let r' = Array.create_float n' in
                        for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                        ((fun t ->
                           (if (((t + d) : int) < n)
                             then ((Array.get (adj : float array) t) *.
                                    (1.0 /.
                                      ((a +.
 (Array.get (x : float array) (t + d)))
*. (ba +. (Array.get (y : float array) t)))))
                             else 0.0)) t')
                        done; r')))
      else later n d
             (let n' = m in let r' = Array.create_float n' in
               for t' = 0 to n' - 1 do Array.unsafe_set r' t'
               ((fun t ->
                  (if (((t + d) : int) < n)
                    then ((let r' : float array = adj and t' = t in
                            if t' < Array.length r'
                            then Array.unsafe_get r' t' else 0.0)
                           *. (share h b (t + d) r t))
                    else 0.0)) t')
               done; r'));;

let rec joined
  f z n d v w t =
    (if (((t + d) : int) < n) then f (v t) (w (t + d))
      else (if (((t + d) : int) = n) then f (v t) z else v t));;

let rec plain_join
  f z n d m a b =
    (let n' = m in let r' = Array.create_float n' in for t' = 0 to n' - 1 do
      Array.unsafe_set r' t'
      ((joined (blend f) z n d
         (fun ba ->
           (let r' : float array = a and t' = ba in if t' < Array.length r'
             then Array.unsafe_get r' t' else 0.0))
         (fun aa ->
           (let r' : float array = b and t' = aa in if t' < Array.length r'
             then Array.unsafe_get r' t' else 0.0))) t')
      done; r');;

let rec join_offsets
  c z n d m a b =
    (if flat a && (flat b && (((z : float) = 0.0) || not c))
      then ([||] : float array)
      else plain_join (extreme c) z n d m (offset a) (offset b));;

let rec join_row
  h c z n d m a b =
    (if dense m a &&
          (dense (if ((d : int) = 0) then m else n) b &&
            (((z : float) = 0.0) || not c))
      then Scaled
             (c, 0.0, ([||] : float array),
               (let last = scale h c z 0.0 in
                let ba = base a in
                let r = excess a in
                 (if equal_bool c (up a)
                   then (let bb = base b in
                         let ra = excess b in
                          (if equal_bool c (up b)
                            then (let n' = m in
                                   let r' = Array.create_float n' in
                                   for t' = 0 to n' - 1 do
                                   Array.unsafe_set r' t'
                                   ((fun t ->
                                      ((ba +. (Array.get (r : float array) t))
+. (if (((t + d) : int) < n) then (bb +. (Array.get (ra : float array) (t + d)))
     else (if (((t + d) : int) = n) then last else 0.0)))) t')
                                   done; r')
                            else (let n' = m in
                                   let r' = Array.create_float n' in
                                   for t' = 0 to n' - 1 do
                                   Array.unsafe_set r' t'
                                   ((fun t ->
                                      ((ba +. (Array.get (r : float array) t))
+. (if (((t + d) : int) < n)
     then (1.0 /. (bb +. (Array.get (ra : float array) (t + d))))
     else (if (((t + d) : int) = n) then last else 0.0)))) t')
                                   done; r')))
                   else (let bb = base b in
                         let ra = excess b in
                          (if equal_bool c (up b)
                            then (let n' = m in
                                   let r' = Array.create_float n' in
                                   for t' = 0 to n' - 1 do
                                   Array.unsafe_set r' t'
                                   ((fun t ->
                                      ((1.0 /.
 (ba +. (Array.get (r : float array) t)))
+. (if (((t + d) : int) < n) then (bb +. (Array.get (ra : float array) (t + d)))
     else (if (((t + d) : int) = n) then last else 0.0)))) t')
                                   done; r')
                            else (let n' = m in
                                   let r' = Array.create_float n' in
                                   for t' = 0 to n' - 1 do
                                   Array.unsafe_set r' t'
                                   ((fun t ->
                                      ((1.0 /.
 (ba +. (Array.get (r : float array) t)))
+. (if (((t + d) : int) < n)
     then (1.0 /. (bb +. (Array.get (ra : float array) (t + d))))
     else (if (((t + d) : int) = n) then last else 0.0)))) t')
                                   done; r'))))),
               ((growth a) +. (growth b)))
      else (let ks = join_offsets c z n d m a b in
             Scaled
               (c, 0.0, ks,
                 (let n' = m in let r' = Array.create_float n' in
                   for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                   ((fun t ->
                      (let k =
                         (let r' : float array = ks and t' = t in
                           if t' < Array.length r'
                           then Array.unsafe_get r' t' else 0.0)
                         in
                        ((weight h c a t k) +.
                          (if (((t + d) : int) < n) then weight h c b (t + d) k
                            else (if (((t + d) : int) = n) then scale h c z k
                                   else 0.0))))) t')
                   done; r'),
                 ((growth a) +. (growth b)))));;

let rec until_back
  h z n adj p q r =
    (let x = join_row h true z n 1 n p r in
      (if dense n x && (dense n r && dense n p)
        then (let kept =
                (let a = base x in
                 let xa = excess x in
                 let b = base r in
                 let y = excess r in
                  (if equal_bool (up r) (up x)
                    then (let n' = n in let r' = Array.create_float n' in
                           for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                           ((fun t ->
                              ((a +. (Array.get (xa : float array) t)) /.
                                (b +. (Array.get (y : float array) t)))) t')
                           done; r')
                    else (let n' = n in let r' = Array.create_float n' in
                           for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                           ((fun t ->
                              (1.0 /.
                                ((a +. (Array.get (xa : float array) t)) *.
                                  (b +. (Array.get (y : float array) t))))) t')
                           done; r')))
                in
              let c =
                (let a = base r in
                 let xa = excess r in
                 let b = base x in
                 let y = excess x in
                  (if equal_bool (up x) (up r)
                    then (let n' = n and s' = ref 0.0 in
                           let r' = Array.create_float n' in
                           for t' = 0 to n' - 1 do
                           s' := (fun t s ->
                                   (let u =
                                      (let d' = t - 1 in
if d' < 0 then 0 else d')
                                      in
                                     ((let r' : float array = adj and t' = t in
if t' < Array.length r' then Array.unsafe_get r' t' else 0.0)
                                       +. (s *.
    ((Array.get (kept : float array) u) *.
      ((a +. (Array.get (xa : float array) t)) /.
        (b +. (Array.get (y : float array) u)))))))) t' !s';
                           Array.unsafe_set r' t' !s' done; r')
                    else (let n' = n and s' = ref 0.0 in
                           let r' = Array.create_float n' in
                           for t' = 0 to n' - 1 do
                           s' := (fun t s ->
                                   (let u =
                                      (let d' = t - 1 in
if d' < 0 then 0 else d')
                                      in
                                     ((let r' : float array = adj and t' = t in
if t' < Array.length r' then Array.unsafe_get r' t' else 0.0)
                                       +. (s *.
    ((Array.get (kept : float array) u) *.
      (1.0 /.
        ((a +. (Array.get (xa : float array) t)) *.
          (b +. (Array.get (y : float array) u))))))))) t' !s';
                           Array.unsafe_set r' t' !s' done; r')))
                in
               ((let a = base p in
                 let xa = excess p in
                 let b = base x in
                 let y = excess x in
                  (if equal_bool (up x) (up p)
                    then (let n' = n in let r' = Array.create_float n' in
                           for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                           ((fun t ->
                              ((Array.get (c : float array) t) *.
                                ((Array.get (kept : float array) t) *.
                                  ((a +. (Array.get (xa : float array) t)) /.
                                    (b +. (Array.get (y : float array)
    t)))))) t')
                           done; r')
                    else (let n' = n in let r' = Array.create_float n' in
                           for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                           ((fun t ->
                              ((Array.get (c : float array) t) *.
                                ((Array.get (kept : float array) t) *.
                                  (1.0 /.
                                    ((a +. (Array.get (xa : float array) t)) *.
                                      (b +.
(Array.get (y : float array) t))))))) t')
                           done; r'))),
                 shares h n c q r))
        else (let kept =
                (let n' = n in let r' = Array.create_float n' in
                  for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                  ((fun t -> share h x t r t) t') done; r')
                in
              let c =
                (let n' = n and s' = ref 0.0 in
                  let r' = Array.create_float n' in for t' = 0 to n' - 1 do
                  s' := (fun t s ->
                          ((let r' : float array = adj and t' = t in
                             if t' < Array.length r'
                             then Array.unsafe_get r' t' else 0.0)
                            +. (s *. ((let r' : float array = kept and t' = (let d' = t - 1 in
                                      if d' < 0 then 0 else d') in
if t' < Array.length r' then Array.unsafe_get r' t' else 0.0)
                                       *. (share h r t x
    (let d' = t - 1 in if d' < 0 then 0 else d')))))) t' !s';
                  Array.unsafe_set r' t' !s' done; r')
                in
               ((let n' = n in let r' = Array.create_float n' in
                  for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                  ((fun t ->
                     ((let r' : float array = c and t' = t in
                        if t' < Array.length r'
                        then Array.unsafe_get r' t' else 0.0)
                       *. ((let r' : float array = kept and t' = t in
                             if t' < Array.length r'
                             then Array.unsafe_get r' t' else 0.0)
                            *. (share h p t x t)))) t')
                  done; r'),
                 shares h n c q r))));;

let rec total_back
  h n adj a r =
    (if dense n a && flat r
      then (let aa =
              ((let r' : float array = adj and t' = 0 in if t' < Array.length r'
                 then Array.unsafe_get r' t' else 0.0)
                /. (mass r 0))
              in
            let b = base a in
            let ra = excess a in
             (if equal_bool (up r) (up a)
               then (let n' = n in let r' = Array.create_float n' in
                      for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                      ((fun t ->
                         (aa *. (b +. (Array.get (ra : float array) t)))) t')
                      done; r')
               else (let n' = n in let r' = Array.create_float n' in
                      for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                      ((fun t ->
                         (aa *.
                           (1.0 /.
                             (b +. (Array.get (ra : float array) t))))) t')
                      done; r')))
      else (let aa =
              ((let r' : float array = adj and t' = 0 in if t' < Array.length r'
                 then Array.unsafe_get r' t' else 0.0)
                /. (mass r 0))
              in
            let c = up r in
            let k =
              (let r' : float array = (offset r) and t' = 0 in
                if t' < Array.length r' then Array.unsafe_get r' t' else 0.0)
              in
             (let n' = n in let r' = Array.create_float n' in
               for t' = 0 to n' - 1 do Array.unsafe_set r' t'
               ((fun t -> (aa *. (weight h c a t k))) t') done; r')));;

let rec extent n whole = (if whole then n else 1);;

let rec plain_until
  f g z n a b =
    (let n' = n and s' = ref z in let r' = Array.create_float n' in
      for t' = n' - 1 downto 0 do
      s' := (fun t r ->
              (let x =
                 (let r' : float array = b and t' = t in if t' < Array.length r'
                   then Array.unsafe_get r' t' else 0.0)
                 in
               let y =
                 (let xa =
                    (let r' : float array = a and t' = t in
                      if t' < Array.length r'
                      then Array.unsafe_get r' t' else 0.0)
                    in
                  let y = r in
                   (match f
                     with Larger -> (if ((y : float) < xa) then xa else y)
                     | Smaller -> (if ((xa : float) < y) then xa else y)
                     | Soft -> smax 1.0 xa y))
                 in
                (match g with Larger -> (if ((y : float) < x) then x else y)
                  | Smaller -> (if ((x : float) < y) then x else y)
                  | Soft -> smax 1.0 x y))) t' !s';
      Array.unsafe_set r' t' !s' done; r');;

let rec until_offsets
  z n p q =
    (if flat p && flat q then ([||] : float array)
      else plain_until Larger Smaller z n (offset p) (offset q));;

let rec until_row
  h z n p q =
    (if dense n p && (dense n q && ((z : float) = 0.0))
      then Scaled
             (false, 0.0, ([||] : float array),
               (let b = base p in
                let r = excess p in
                 (if equal_bool true (up p)
                   then (let ba = base q in
                         let ra = excess q in
                          (if equal_bool false (up q)
                            then (let n' = n and s' = ref 1.0 in
                                   let r' = Array.create_float n' in
                                   for t' = n' - 1 downto 0 do
                                   s' := (fun t s ->
   ((ba +. (Array.get (ra : float array) t)) +.
     (1.0 /. ((b +. (Array.get (r : float array) t)) +. (1.0 /. s))))) t' !s';
                                   Array.unsafe_set r' t' !s' done; r')
                            else (let n' = n and s' = ref 1.0 in
                                   let r' = Array.create_float n' in
                                   for t' = n' - 1 downto 0 do
                                   s' := (fun t s ->
   ((1.0 /. (ba +. (Array.get (ra : float array) t))) +.
     (1.0 /. ((b +. (Array.get (r : float array) t)) +. (1.0 /. s))))) t' !s';
                                   Array.unsafe_set r' t' !s' done; r')))
                   else (let ba = base q in
                         let ra = excess q in
                          (if equal_bool false (up q)
                            then (let n' = n and s' = ref 1.0 in
                                   let r' = Array.create_float n' in
                                   for t' = n' - 1 downto 0 do
                                   s' := (fun t s ->
   ((ba +. (Array.get (ra : float array) t)) +.
     (1.0 /.
       ((1.0 /. (b +. (Array.get (r : float array) t))) +.
         (1.0 /. s))))) t' !s';
                                   Array.unsafe_set r' t' !s' done; r')
                            else (let n' = n and s' = ref 1.0 in
                                   let r' = Array.create_float n' in
                                   for t' = n' - 1 downto 0 do
                                   s' := (fun t s ->
   ((1.0 /. (ba +. (Array.get (ra : float array) t))) +.
     (1.0 /.
       ((1.0 /. (b +. (Array.get (r : float array) t))) +.
         (1.0 /. s))))) t' !s';
                                   Array.unsafe_set r' t' !s' done; r'))))),
               (((Float.of_int n) +. 1.0) *. ((growth p) +. (growth q))))
      else (let ks = until_offsets z n p q in
             Scaled
               (false, 0.0, ks,
                 (let n' = n and s' = ref 1.0 in
                   let r' = Array.create_float n' in for t' = n' - 1 downto 0 do
                   s' := (fun t s ->
                           (let k =
                              (let r' : float array = ks and t' = t in
                                if t' < Array.length r'
                                then Array.unsafe_get r' t' else 0.0)
                              in
                            let ahead = next_offset z n ks t in
                            let inner =
                              (let x =
                                 (let r' : float array = (offset
                   p) and t' = t in
                                   if t' < Array.length r'
                                   then Array.unsafe_get r' t' else 0.0)
                                 in
                               let y = ahead in
                                (if ((y : float) < x) then x else y))
                              in
                             ((weight h false q t k) +.
                               ((scale h false inner k) /.
                                 ((weight h true p t inner) +.
                                   ((scale h true ahead inner) /.
                                     s)))))) t' !s';
                   Array.unsafe_set r' t' !s' done; r'),
                 (((Float.of_int n) +. 1.0) *. ((growth p) +. (growth q))))));;

let rec scales
  h c n ks k =
    (if c then (let n' = n in let r' = Array.create_float n' in
                 for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                 ((fun t -> (((Array.get (ks : float array) t) -. k) *. h)) t')
                 done; Exp_Row.in_place r'; r')
      else (let n' = n in let r' = Array.create_float n' in
             for t' = 0 to n' - 1 do Array.unsafe_set r' t'
             ((fun t -> ((k -. (Array.get (ks : float array) t)) *. h)) t')
             done; Exp_Row.in_place r'; r'));;

let rec total_row
  h c z n a =
    (if dense n a
      then Scaled
             (c, (let b = base a in
                  let r = excess a in
                   (if equal_bool c (up a)
                     then (let k = (n lsr 1) in
                            (let n' = k and s' : float ref = ref (if (n land 1 = 1)
                           then ((b +. (Array.get (r : float array) (k + k))) +.
                                  (scale h c z 0.0))
                           else scale h c z 0.0) in
                              for t' = n' - 1 downto 0 do
                              s' := (fun t s ->
                                      (s +.
((b +. (Array.get (r : float array) t)) +.
  (b +. (Array.get (r : float array) (k + t)))))) t' !s'
                              done; !s'))
                     else (let k = (n lsr 1) in
                            (let n' = k and s' : float ref = ref (if (n land 1 = 1)
                           then ((1.0 /.
                                   (b +. (Array.get (r : float array) (k + k))))
                                  +. (scale h c z 0.0))
                           else scale h c z 0.0) in
                              for t' = n' - 1 downto 0 do
                              s' := (fun t s ->
                                      (s +.
((1.0 /. (b +. (Array.get (r : float array) t))) +.
  (1.0 /. (b +. (Array.get (r : float array) (k + t))))))) t' !s'
                              done; !s')))),
               ([||] : float array), ([||] : float array),
               (((Float.of_int n) +. 1.0) *. (growth a)))
      else (if ((n : int) <= (Array.length ((offset a) : float array))) &&
                 ((n : int) <= (Array.length ((excess a) : float array)))
             then (let ks = scan_offsets c z n false a in
                   let k =
                     (let r' : float array = ks and t' = 0 in
                       if t' < Array.length r'
                       then Array.unsafe_get r' t' else 0.0)
                     in
                   let s = scales h c n (offset a) k in
                    Scaled
                      (c, (let b = base a in
                           let r = excess a in
                            (if equal_bool c (up a)
                              then (let n' = n and s' : float ref = ref (scale h
                                  c z k) in
                                     for t' = n' - 1 downto 0 do
                                     s' := (fun t ->
     (fun aa ->
       (((b +. (Array.get (r : float array) t)) *.
          (Array.get (s : float array) t))
         +. aa))) t' !s'
                                     done; !s')
                              else (let n' = n and s' : float ref = ref (scale h
                                  c z k) in
                                     for t' = n' - 1 downto 0 do
                                     s' := (fun t ->
     (fun aa ->
       (((1.0 /. (b +. (Array.get (r : float array) t))) *.
          (Array.get (s : float array) t))
         +. aa))) t' !s'
                                     done; !s'))),
                        ks, ([||] : float array),
                        (((Float.of_int n) +. 1.0) *. (growth a))))
             else (let ks = scan_offsets c z n false a in
                   let k =
                     (let r' : float array = ks and t' = 0 in
                       if t' < Array.length r'
                       then Array.unsafe_get r' t' else 0.0)
                     in
                    Scaled
                      (c, (let n' = n and s' : float ref = ref (scale h c z
                         k) in
                            for t' = n' - 1 downto 0 do
                            s' := (fun t ->
                                    (fun b -> ((weight h c a t k) +. b))) t' !s'
                            done; !s'),
                        ks, ([||] : float array),
                        (((Float.of_int n) +. 1.0) *. (growth a))))));;

let rec scan_back
  h n adj a r =
    (if dense n r && ((n : int) <= (Array.length (adj : float array)))
      then shares h n
             (let aa = base r in
              let x = excess r in
              let b = base r in
              let y = excess r in
               (if equal_bool (up r) (up r)
                 then (let n' = n and s' = ref 0.0 in
                        let r' = Array.create_float n' in
                        for t' = 0 to n' - 1 do
                        s' := (fun t s ->
                                ((Array.get (adj : float array) t) +.
                                  (s *. ((aa +. (Array.get (x : float array) t))
  /. (b +. (Array.get (y : float array)
             (let d' = t - 1 in if d' < 0 then 0 else d'))))))) t' !s';
                        Array.unsafe_set r' t' !s' done; r')
                 else (let n' = n and s' = ref 0.0 in
                        let r' = Array.create_float n' in
                        for t' = 0 to n' - 1 do
                        s' := (fun t s ->
                                ((Array.get (adj : float array) t) +.
                                  (s *. (1.0 /.
  ((aa +. (Array.get (x : float array) t)) *.
    (b +. (Array.get (y : float array)
            (let d' = t - 1 in if d' < 0 then 0 else d')))))))) t' !s';
                        Array.unsafe_set r' t' !s' done; r')))
             a r
      else shares h n
             (let n' = n and s' = ref 0.0 in let r' = Array.create_float n' in
               for t' = 0 to n' - 1 do
               s' := (fun t s ->
                       ((let r' : float array = adj and t' = t in
                          if t' < Array.length r'
                          then Array.unsafe_get r' t' else 0.0)
                         +. (s *. (share h r t r
                                    (let d' = t - 1 in
                                      if d' < 0 then 0 else d'))))) t' !s';
               Array.unsafe_set r' t' !s' done; r')
             a r);;

let rec smooth_step
  e gamma h x n env i whole =
    (let m = extent n whole in
     let z = (fun c -> (if c then 0.0 else e)) in
      (match i with Leaf a -> smooth_leaf e gamma h x m a
        | Unary (Shift (c, d), a) ->
          (shift_row (z c) n d m (env a),
            (fun adj -> [(To_Slot a, later n d adj)]))
        | Unary (Scan c, a) ->
          (let aa = env a in
            (if whole
              then (let r = scan_row h c (z c) n aa in
                     (r, (fun adj -> [(To_Slot a, scan_back h n adj aa r)])))
              else (let r = total_row h c (z c) n aa in
                     (r, (fun adj -> [(To_Slot a, total_back h n adj aa r)])))))
        | Binary (Join (c, d), a, b) ->
          (let aa = env a in
           let ba = env b in
           let r = join_row h c (z c) n d m aa ba in
            (r, (fun adj ->
                  [(To_Slot a, shares h m adj aa r);
                    (To_Slot b, join_back h n d m adj ba r)])))
        | Binary (Until_Scan c, a, b) ->
          (let aa = env a in
           let ba = env b in
           let r = until_row h (z c) n aa ba in
            (r, (fun adj ->
                  (let both = until_back h (z c) n adj aa ba r in
                    [(To_Slot a, fst both); (To_Slot b, snd both)]))))));;

let rec sides (Taped (x1, x2, x3)) = x3;;

let rec total_atom_back
  h n adj a r sign =
    (if dense n a && flat r
      then (let aa =
              ((sign *.
                 (let r' : float array = adj and t' = 0 in
                   if t' < Array.length r'
                   then Array.unsafe_get r' t' else 0.0))
                /. (mass r 0))
              in
            let ra = excess a in
             (if up r
               then (let n' = n in let r' = Array.create_float n' in
                      for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                      ((fun t -> (aa *. (Array.get (ra : float array) t))) t')
                      done; r')
               else (let n' = n in let r' = Array.create_float n' in
                      for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                      ((fun t ->
                         (let e = (Array.get (ra : float array) t) in
                          let s = (1.0 /. (1.0 +. e)) in
                           ((aa *. s) *. (e *. s)))) t')
                      done; r')))
      else (if ((n : int) <= (Array.length ((offset a) : float array))) &&
                 ((n : int) <= (Array.length ((excess a) : float array)))
             then (let aa =
                     ((sign *.
                        (let r' : float array = adj and t' = 0 in
                          if t' < Array.length r'
                          then Array.unsafe_get r' t' else 0.0))
                       /. (mass r 0))
                     in
                   let c = up r in
                   let ks = offset a in
                   let ra = excess a in
                   let s =
                     scales h c n ks
                       (let r' : float array = (offset r) and t' = 0 in
                         if t' < Array.length r'
                         then Array.unsafe_get r' t' else 0.0)
                     in
                    (let n' = n in let r' = Array.create_float n' in
                      for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                      ((fun t ->
                         (let e = (Array.get (ra : float array) t) in
                          let rising =
                            (if (((Array.get (ks : float array) t) : float) =
                                  0.0)
                              then e else 1.0)
                            in
                           ((Array.get (s : float array) t) *.
                             (if c then (aa *. rising)
                               else (let sa = (1.0 /. (1.0 +. e)) in
                                      ((aa *. sa) *. (rising *. sa))))))) t')
                      done; r'))
             else (let aa =
                     ((sign *.
                        (let r' : float array = adj and t' = 0 in
                          if t' < Array.length r'
                          then Array.unsafe_get r' t' else 0.0))
                       /. (mass r 0))
                     in
                   let c = up r in
                   let k =
                     (let r' : float array = (offset r) and t' = 0 in
                       if t' < Array.length r'
                       then Array.unsafe_get r' t' else 0.0)
                     in
                    (let n' = n in let r' = Array.create_float n' in
                      for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                      ((fun t ->
                         (let e =
                            (let r' : float array = (excess a) and t' = t in
                              if t' < Array.length r'
                              then Array.unsafe_get r' t' else 0.0)
                            in
                          let s = (1.0 /. (1.0 +. e)) in
                          let j =
                            (let r' : float array = (offset a) and t' = t in
                              if t' < Array.length r'
                              then Array.unsafe_get r' t' else 0.0)
                            in
                          let rising = (if ((j : float) = 0.0) then e else 1.0)
                            in
                           ((scale h c j k) *.
                             (if c then (aa *. rising)
                               else ((aa *. s) *. (rising *. s)))))) t')
                      done; r'))));;

let rec shortcut
  h n env i whole step =
    (match i with Leaf _ -> snd step | Unary (Shift (_, _), _) -> snd step
      | Unary (Scan _, c) ->
        (match (if whole then None else sides (env c)) with None -> snd step
          | Some (a, b) ->
            (fun adj ->
              to_operands a b
                (total_atom_back h n adj (held (env c)) (fst step))))
      | Binary (_, _, _) -> snd step);;

let rec smooth_kernel
  e gamma x n env i whole =
    (let step =
       smooth_step e gamma (1.0 /. gamma) x n (fun s -> held (env s)) i whole in
      Taped (settle gamma (extent n whole) (fst step),
              shortcut (1.0 /. gamma) n env i whole step,
              (match i with Leaf (Const _) -> None
                | Leaf (At_Most (a, b)) -> Some (a, b)
                | Leaf (Differs (_, _)) -> None | Unary (_, _) -> None
                | Binary (_, _, _) -> None)));;

let rec plan (Program (x1, x2, x3, x4)) = x1;;

let blank : taped
  = Taped (exact_row ([||] : float array), (fun _ -> []), None);;

let rec execute
  kernel d plan =
    fold (fun (s, (i, w)) tb -> put tb s (kernel (get d tb) i w)) plan Empty;;

let rec forward
  p e gamma n x = execute (smooth_kernel e gamma x n) blank (plan p);;

let rec plain_kernel
  f g e leaf n env i whole =
    (let m = extent n whole in
     let op = (fun c -> (if c then f else g)) in
     let z = (fun c -> (if c then 0.0 else e)) in
      (match i with Leaf a -> leaf m a
        | Unary (Shift (c, d), a) -> plain_shift (z c) n d m (env a)
        | Unary (Scan c, a) -> plain_scan (op c) (z c) n whole (env a)
        | Binary (Join (c, d), a, b) ->
          plain_join (op c) (z c) n d m (env a) (env b)
        | Binary (Until_Scan c, a, b) ->
          plain_until f g (z c) n (env a) (env b)));;

let rec plain_run
  f g e leaf n p =
    execute (plain_kernel f g e leaf n) ([||] : float array) (plan p);;

let rec plain_value
  f g e leaf n p =
    (if ((n : int) = 0) then e
      else (let r' : float array = (get ([||] : float array)
                                     (plain_run f g e leaf n p)
                                     (root_slot p)) and t' = 0 in
             if t' < Array.length r' then Array.unsafe_get r' t' else 0.0));;

let rec hard_leaf
  e x m l =
    (match l
      with Const c ->
        (let n' = m in let r' = Array.create_float n' in for t' = 0 to n' - 1 do
          Array.unsafe_set r' t' ((fun _ -> (if c then 0.0 else e)) t') done;
          r')
      | At_Most (a, b) ->
        (let u = row_of x a in
         let v = row_of x b in
         let c = ((number_of a) -. (number_of b)) in
          (if (((Array.length (v : float array)) : int) = 0) &&
                ((m : int) <= (Array.length (u : float array)))
            then (let n' = m in let r' = Array.create_float n' in
                   for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                   ((fun t ->
                      (let xa = ((Array.get (u : float array) t) +. c) in
                       let y = 0.0 in
                        (if ((y : float) < xa) then xa else y))) t')
                   done; r')
            else (if (((Array.length (u : float array)) : int) = 0) &&
                       ((m : int) <= (Array.length (v : float array)))
                   then (let n' = m in let r' = Array.create_float n' in
                          for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                          ((fun t ->
                             (let xa = (c -. (Array.get (v : float array) t)) in
                              let y = 0.0 in
                               (if ((y : float) < xa) then xa else y))) t')
                          done; r')
                   else (let n' = m in let r' = Array.create_float n' in
                          for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                          ((fun t ->
                             (let xa = difference u v c t in
                              let y = 0.0 in
                               (if ((y : float) < xa) then xa else y))) t')
                          done; r'))))
      | Differs (a, b) ->
        differs_row 0.0 m (row_of x a) (row_of x b)
          ((number_of a) -. (number_of b)));;

let rec run_loss
  p e gamma n x =
    (if ((gamma : float) <= 0.0) || ((n : int) = 0)
      then plain_value Larger Smaller e (hard_leaf e x) n p
      else level gamma (held (get blank (forward p e gamma n x) (root_slot p)))
             0);;

let rec run_eval p n x = (((run_loss p 1.0 0.0 n x) : float) = 0.0);;

let rec gen_length
  n x1 = match n, x1 with n, x :: xs -> gen_length (Int.succ n) xs
    | n, [] -> n;;

let rec bound_leaf
  b m l =
    (match l with Const _ -> ([||] : float array)
      | At_Most (_, _) ->
        (let n' = m in let r' = Array.create_float n' in for t' = 0 to n' - 1 do
          Array.unsafe_set r' t' ((fun _ -> b) t') done; r')
      | Differs (_, _) ->
        (let n' = m in let r' = Array.create_float n' in for t' = 0 to n' - 1 do
          Array.unsafe_set r' t' ((fun _ -> b) t') done; r'));;

let rec has_gaussian (Program (x1, x2, x3, x4)) = x4;;

let rec run_bounds
  p n = (if has_gaussian p then None
          else Some (plain_value Larger Soft 0.0 (bound_leaf 0.0) n p,
                      plain_value Soft Larger 0.0
                        (bound_leaf (Stdlib.log (1.0 +. 1.0))) n p));;

let rec well_formed ns = not (null ns) && fit_from 0 ns;;

let rec outputs (Program (x1, x2, x3, x4)) = x2;;

let rec each_output f p = fold (fun s -> (fun a -> f s :: a)) (outputs p) [];;

let rec prepare_all s ns = build true s ns;;

let rec pulled (Taped (x1, x2, x3)) = x2;;

let rec backward
  p tape =
    sweep (fun s -> pulled (get blank tape s))
      (fold (fun e -> (fun a -> fst e :: a)) (plan p) [])
      (deposit
        (To_Slot (root_slot p),
          (let n' = 1 in let r' = Array.create_float n' in
            for t' = 0 to n' - 1 do Array.unsafe_set r' t' ((fun _ -> 1.0) t')
            done; r'))
        Empty);;

let rec run_gradient
  p e gamma n x =
    (if ((n : int) = 0) then (e, (fun _ -> ([||] : float array)))
      else (let tape = forward p e gamma n x in
            let adjoints = backward p tape in
             (level gamma (held (get blank tape (root_slot p))) 0,
               (fun j -> adjoint adjoints (To_Input j)))));;

let rec size_list x = gen_length 0 x;;

let rec program_size p = size_list (plan p);;

let rec run_eval_rows
  p n x =
    (let rows = plain_run Larger Smaller 1.0 (hard_leaf 1.0 x) n p in
      each_output
        (fun s ->
          (let r = get ([||] : float array) rows s in
            (let n' = n in let r' = Array.create_float n' in
              for t' = 0 to n' - 1 do Array.unsafe_set r' t'
              ((fun t ->
                 (if (((let r' : float array = r and t' = t in
                         if t' < Array.length r'
                         then Array.unsafe_get r' t' else 0.0) : float)
                       = 0.0)
                   then 1.0 else 0.0)) t')
              done; r')))
        p);;

let rec run_loss_rows
  p e gamma n x =
    (if ((gamma : float) <= 0.0) || ((n : int) = 0)
      then (let rows = plain_run Larger Smaller e (hard_leaf e x) n p in
             each_output
               (fun s ->
                 (let r = get ([||] : float array) rows s in
                   (let n' = n in let r' = Array.create_float n' in
                     for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                     ((fun a ->
                        (let r' : float array = r and t' = a in
                          if t' < Array.length r'
                          then Array.unsafe_get r' t' else 0.0)) t')
                     done; r')))
               p)
      else (let tape = forward p e gamma n x in
             each_output
               (fun s ->
                 (let r = held (get blank tape s) in
                   (let n' = n in let r' = Array.create_float n' in
                     for t' = 0 to n' - 1 do Array.unsafe_set r' t'
                     ((level gamma r) t') done; r')))
               p));;

end;; (*struct Verified*)
