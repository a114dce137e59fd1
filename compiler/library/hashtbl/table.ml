(* Hash tables. `Hashtbl` is the files of this folder joined in order.

   A table is kept in one of two ways. If the program can see the order of any table of its type, it
   is chained exactly as OCaml's is. Otherwise it is packed, which is quicker. The compiler decides,
   so a program has only the code that it needs. The engines know the first four fields. *)

type ('k, 'v) _chain =
  | Empty
  | Binding of { mutable key : 'k; mutable value : 'v; mutable next : ('k, 'v) _chain }

type ('k, 'v) t = {
  mutable _size : int;
  mutable _chains : ('k, 'v) _chain array;
  _seed : int;
  _first_length : int;
  (* The rest are for a packed table. *)
  mutable _buckets : int array;
  mutable _links : int array;
  mutable _keys : 'k array;
  mutable _values : 'v array;
  mutable _used : int;  (* Bindings and gaps. *)
}

external _observe : ('k, 'v) t -> unit = "observe"
external _is_chained : ('k, 'v) t -> bool = "is_observed"
external _quick_hash : 'a -> int = "quick_hash"
external _vacant : unit -> 'a = "vacant"

(* Hashes *)

let seeded_hash_param (leaves : int) (most : int) (seed : int) (x : 'a) : int =
  _hash_param leaves (if most < 0 || most > 256 then 256 else max most 1) seed x

let hash_param (leaves : int) (most : int) (x : 'a) : int = seeded_hash_param leaves most 0 x
let seeded_hash (seed : int) (x : 'a) : int = _hash seed x
let hash (x : 'a) : int = _hash 0 x
let _randomized : bool ref = ref false
let randomize () : unit = _randomized := true
let is_randomized () : bool = !_randomized

let _new_seed (random : bool option) : int =
  if Option.value random ~default:!_randomized then hash (Random._entropy ()) else 0

