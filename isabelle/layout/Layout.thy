section \<open>From a queue to steps\<close>

theory Layout
  imports Compact Replay
begin

text \<open>
  A first pass goes back through the queue. It drops each call whose results nobody wants, and notes where each row is
  used for the last time. A second gives each row a slot from its first use to its last, so that a block of traces stays
  in the cache.
\<close>

subsection \<open>Tables of rows\<close>

primrec store_number :: "store \<Rightarrow> nat" where
  "store_number Signals = 0" | "store_number Stamps = 1" | "store_number Length = 2" | "store_number Weights = 3"
| "store_number Outputs = 4" | "store_number Gradients = 5" | "store_number Adjoints = 6" | "store_number Indices = 7"
| "store_number Mantissas = 8" | "store_number Exponents = 9" | "store_number Scratch = 10" | "store_number Kept_1 = 11"
| "store_number Kept_2 = 12" | "store_number Kept_3 = 13" | "store_number Shifts = 14"

definition key :: "place \<Rightarrow> nat"
  where "key p = (let a = snd p + snd p; b = a + a; c = b + b in c + c + store_number (fst p))"

subsection \<open>Calls as the loops take them\<close>

text \<open>A use is an access, an argument, and whether it is written.\<close>

type_synonym use = "access \<times> argument \<times> bool"

datatype bound_call = Bound_Call (kernel_number: nat) (call_uses: "use list") (call_count: nat) (call_down: bool)

fun element :: "'a list \<Rightarrow> nat \<Rightarrow> 'a option" where
  "element [] i = None"
| "element (x # xs) i = (if i = 0 then Some x else element xs (i - 1))"

definition bind_call :: "signature list list \<Rightarrow> call \<Rightarrow> bound_call option" where
  "bind_call dir c = (case Option.bind (element dir (family c)) (\<lambda>ks. element ks (member c)) of None \<Rightarrow> None
    | Some (k, us) \<Rightarrow> Some (Bound_Call k [(a, operands c ! i, w). (a, i, w) \<leftarrow> us] (repeats c) (downward c)))"

definition written_rows :: "use list \<Rightarrow> place list"
  where "written_rows us = concat [take 1 (places_of a). (_, a, w) \<leftarrow> us, w]"

text \<open>
  A loop holds each still cell in a register, and reads an index again when it writes through it. So a still cell
  shares its row with no other use that is written, nor with any use if it is written itself.
\<close>

fun accessible :: "use \<Rightarrow> bool" where
  "accessible (acc, Scalar _, w) \<longleftrightarrow> \<not> w \<and> acc \<noteq> Indexed"
| "accessible (acc, Along _ _ _, w) \<longleftrightarrow> acc = Moving"
| "accessible (acc, Origin _, w) \<longleftrightarrow> acc = Still \<or> acc = Moving \<and> \<not> w"
| "accessible (acc, Via _ _ _, w) \<longleftrightarrow> acc = Indexed"

definition loopable :: "use list \<Rightarrow> bool" where
  "loopable us \<longleftrightarrow> list_all accessible us \<and> (let ws = written_rows us in list_all (\<lambda>(_, a, w). case a of
      Origin p \<Rightarrow> p \<in> set ws \<longrightarrow> length (filter (\<lambda>(_, b, _). p \<in> set (places_of b)) us) = 1
    | Via _ q _ \<Rightarrow> w \<longrightarrow> q \<notin> set ws
    | _ \<Rightarrow> True) us)"

text \<open>Steps can be taken together if each row that is written is used only at the step itself.\<close>

definition independent :: "use list \<Rightarrow> bool" where
  "independent us \<longleftrightarrow> (let ws = written_rows us in list_all (\<lambda>(_, a, _). case a of
      Scalar _ \<Rightarrow> True | Along p _ d \<Rightarrow> d = 0 \<or> p \<notin> set ws | Origin p \<Rightarrow> p \<notin> set ws | Via p _ _ \<Rightarrow> p \<notin> set ws) us)"

subsection \<open>The pass back\<close>

text \<open>
  \<open>later\<close> has an entry for each row that a later call uses. The entry is about how many cells that takes, and only
  serves to put rows of like sizes into one slot.
\<close>

primrec reaches :: "nat \<Rightarrow> argument \<Rightarrow> (place \<times> nat) list" where
  "reaches count (Scalar _) = []"
| "reaches count (Along p _ d) = [(p, count + d)]"
| "reaches count (Origin p) = [(p, 1)]"
| "reaches count (Via p q bound) = [(p, bound), (q, count)]"

fun note_row :: "place \<times> nat \<Rightarrow> nat table \<times> place list \<Rightarrow> nat table \<times> place list" where
  "note_row (p, cells) (later, lasts) = (let i = key p in case entry later i of
      None \<Rightarrow> (put later i cells, p # lasts) | Some known \<Rightarrow> (if known < cells then put later i cells else later, lasts))"

fun live_calls :: "signature list list \<Rightarrow> (place \<Rightarrow> bool) \<Rightarrow> call list \<Rightarrow> nat table \<Rightarrow> (bound_call \<times> place list) list \<Rightarrow>
    (nat table \<times> (bound_call \<times> place list) list) option" where
  "live_calls dir wanted [] later kept = Some (later, kept)"
| "live_calls dir wanted (c # earlier) later kept = (case bind_call dir c of None \<Rightarrow> None | Some b \<Rightarrow>
    if \<not> loopable (call_uses b) then None
    else if list_ex (\<lambda>p. wanted p \<or> entry later (key p) \<noteq> None) (written_rows (call_uses b))
    then case fold (\<lambda>(_, a, _). fold note_row (reaches (call_count b) a)) (call_uses b) (later, []) of
      (later', lasts) \<Rightarrow> live_calls dir wanted earlier later' ((b, lasts) # kept)
    else live_calls dir wanted earlier later kept)"

subsection \<open>The pass forward\<close>

text \<open>The slot of each row, the free slots of each size, the number of slots, and the steps so far, latest first.\<close>

datatype allocation = Allocation (homes: "nat table") (spare: "nat list table") (slot_count: nat) (emitted: "step list")

fun digits :: "nat \<Rightarrow> nat" where "digits k = (if k = 0 then 0 else Suc (digits (half k)))"

declare digits.simps [simp del]

definition size_class :: "nat table \<Rightarrow> place \<Rightarrow> nat" where "size_class cells p = digits (get 0 cells (key p))"

definition home_of :: "allocation \<Rightarrow> place \<Rightarrow> nat" where "home_of A p = get 0 (homes A) (key p)"

definition open_row :: "(place \<Rightarrow> bool) \<Rightarrow> nat table \<Rightarrow> place \<Rightarrow> allocation \<Rightarrow> allocation" where
  "open_row filled cells p A = (if entry (homes A) (key p) \<noteq> None then A else
    let c = size_class cells p;
      (s, spare', count') = (case get [] (spare A) c of
        [] \<Rightarrow> (slot_count A, spare A, Suc (slot_count A)) | s # rest \<Rightarrow> (s, put (spare A) c rest, slot_count A))
    in Allocation (put (homes A) (key p) s) spare' count' (if filled p then Fill p s # emitted A else emitted A))"

definition close_row :: "(place \<Rightarrow> bool) \<Rightarrow> nat table \<Rightarrow> place \<Rightarrow> allocation \<Rightarrow> allocation" where
  "close_row wanted cells p A = (let c = size_class cells p; s = home_of A p
    in Allocation (homes A) (put (spare A) c (s # get [] (spare A) c)) (slot_count A)
      (if wanted p then Deliver p s # emitted A else emitted A))"

primrec housed :: "(place \<Rightarrow> nat) \<Rightarrow> argument \<Rightarrow> argument" where
  "housed h (Scalar x) = Scalar x"
| "housed h (Along p T d) = Along (slot (h p)) T d"
| "housed h (Origin p) = Origin (slot (h p))"
| "housed h (Via p q bound) = Via (slot (h p)) (slot (h q)) bound"

definition emit_run :: "bound_call \<Rightarrow> allocation \<Rightarrow> allocation" where
  "emit_run b A = (let us = call_uses b in Allocation (homes A) (spare A) (slot_count A)
    ([Inspect p (home_of A p). p \<leftarrow> written_rows us, fst p = Signals] @
      Run (kernel_number b) [housed (home_of A) a. (_, a, _) \<leftarrow> us]
        (call_count b) (call_down b) (independent us) # emitted A))"

fun place_call :: "(place \<Rightarrow> bool) \<Rightarrow> (place \<Rightarrow> bool) \<Rightarrow> nat table \<Rightarrow> bound_call \<times> place list \<Rightarrow>
  allocation \<Rightarrow> allocation" where
  "place_call filled wanted cells (b, lasts) A = fold (close_row wanted cells) lasts
    (emit_run b (fold (\<lambda>(_, a, _). fold (open_row filled cells) (places_of a)) (call_uses b) A))"

text \<open>
  The rows that are \<open>filled\<close> start as the caller has them, and those that are \<open>wanted\<close> are delivered. The result is the
  number of slots and the steps, or nothing if some call does not suit its kernel's loop.
\<close>

definition lay_out :: "signature list list \<Rightarrow> (place \<Rightarrow> bool) \<Rightarrow> (place \<Rightarrow> bool) \<Rightarrow> call list \<Rightarrow>
  (nat \<times> step list) option" where
  "lay_out dir filled wanted calls = map_option (\<lambda>(cells, kept).
      let A = fold (place_call filled wanted cells) kept (Allocation Empty Empty 0 [])
        in (slot_count A, rev (emitted A)))
    (live_calls dir wanted (rev calls) Empty [])"

text \<open>
  \<open>overwrites s step\<close>: at each of its steps, a \<open>Run\<close> writes that cell of slot \<open>s\<close> and touches no other. If those cells were
  to be zeros, the bindings may leave them as they are, and have the kernel take them for zeros.
\<close>

definition overwrites :: "nat \<Rightarrow> step \<Rightarrow> bool" where
  "overwrites s step \<longleftrightarrow> (case step of
      Run k (a # as) _ _ _ \<Rightarrow> a = Beside (slot s) \<and> list_all (\<lambda>b. slot s \<notin> set (places_of b)) as \<and>
        (Moving, 0) \<in> set (writes (all_kernels ! k))
    | _ \<Rightarrow> False)"

text \<open>The caller gives \<open>m\<close> signals, and wants the outputs and the gradients of those that are \<open>trained\<close>.\<close>

definition is_input :: "nat \<Rightarrow> place \<Rightarrow> bool" where
  "is_input m p \<longleftrightarrow> (case fst p of Signals \<Rightarrow> snd p < m | Stamps \<Rightarrow> True | Length \<Rightarrow> True | Weights \<Rightarrow> True
    | Gradients \<Rightarrow> True | Adjoints \<Rightarrow> True | Indices \<Rightarrow> True | _ \<Rightarrow> False)"

definition is_result :: "nat \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> place \<Rightarrow> bool"
  where "is_result m trained p \<longleftrightarrow> (case fst p of Outputs \<Rightarrow> True | Gradients \<Rightarrow> snd p < m \<and> trained (snd p) | _ \<Rightarrow> False)"

definition steps_for :: "signature list list \<Rightarrow> bool \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> term_node list \<Rightarrow> nat \<Rightarrow> call list \<Rightarrow>
    (nat \<times> step list) option" where
  "steps_for dir sweeps trained m es N calls =
    lay_out dir (is_input m) (is_result m trained) (with_terms sweeps m es N calls)"

end
