(* A table of bounded weight. It forgets entries at random, so a loop over slightly too many still
   finds most of them. The newest two stay whatever their weight, since a loop may well use a large
   formula with its facts and without. *)

type ('key, 'value) t = {
  budget : int;
  table : ('key, 'value * int) Hashtbl.t;
  mutable keys : 'key array;
  mutable total : int;
}

let create budget = { budget; table = Hashtbl.create 64; keys = [||]; total = 0 }
let find cache key = Option.map fst (Hashtbl.find_opt cache.table key)
let chance = Random.State.make [| 0 |]

(* The keys are the first so many of [keys], and the last two of those are the newest. *)
let forget cache position =
  let keys = cache.keys and last = Hashtbl.length cache.table - 1 in
  cache.total <- cache.total - snd (Hashtbl.find cache.table keys.(position));
  Hashtbl.remove cache.table keys.(position);
  let older = max position (last - 2) in
  keys.(position) <- keys.(older);
  Array.blit keys (older + 1) keys older (last - older)

let keep cache key value ~weight =
  let count = Hashtbl.length cache.table in
  (match Hashtbl.find_opt cache.table key with
  | Some (_, before) -> cache.total <- cache.total - before
  | None ->
      if count = Array.length cache.keys then
        cache.keys <- Array.append cache.keys (Array.make (count + 8) key);
      cache.keys.(count) <- key);
  Hashtbl.replace cache.table key (value, weight);
  cache.total <- cache.total + weight;
  while cache.total > cache.budget && Hashtbl.length cache.table > 2 do
    forget cache (Random.State.int chance (Hashtbl.length cache.table - 2))
  done

(* Light entries stay, since making one again would need room. *)
let forget_heavy cache =
  for position = Hashtbl.length cache.table - 1 downto 0 do
    if snd (Hashtbl.find cache.table cache.keys.(position)) > cache.budget / 400 then
      forget cache position
  done
