(* Hash tables that allocate only when they grow.

   Bindings stand in the order they were added, at one index of `_keys`, `_values` and `_links`.
   A bucket holds the index of its newest binding, or -1. A link packs the index of the next
   older binding in the bucket above the key's 30-bit hash. A removed binding leaves a gap, which
   the next rebuild closes. Traversal goes from the newest binding to the oldest. *)

type ('k, 'v) t = {
  mutable _buckets : int array;  (* Its length is a power of two. *)
  mutable _links : int array;
  mutable _keys : 'k array;
  mutable _values : 'v array;
  mutable _used : int;  (* Bindings and gaps. *)
  mutable _size : int;
}

external hash : 'a -> int = "hash"
let seeded_hash (seed : int) (x : 'a) : int = hash (seed, x)

(* The depth of a hash is fixed, so the two limits have no effect. *)
let hash_param (_ : int) (_ : int) (x : 'a) : int = hash x
let seeded_hash_param (_ : int) (_ : int) (seed : int) (x : 'a) : int = seeded_hash seed x

(* Links *)

let _gap : int = min_int
let _link (older : int) (code : int) : int = (older lsl 30) lor code
let _older (link : int) : int = link asr 30
let _code (link : int) : int = link land 0x3fff_ffff
let _bucket (table : ('k, 'v) t) (code : int) : int = code land (_array_length table._buckets - 1)

(* Whole tables *)

(* The expected size goes unused: hashes are kept, so growing costs little. *)
let create (_ : int) : ('k, 'v) t =
  { _buckets = [| -1 |]; _links = [||]; _keys = [||]; _values = [||]; _used = 0; _size = 0 }

let length (table : ('k, 'v) t) : int = table._size

let reset (table : ('k, 'v) t) : unit =
  table._buckets <- [| -1 |];
  table._links <- [||];
  table._keys <- [||];
  table._values <- [||];
  table._used <- 0;
  table._size <- 0

(* Overwrites a binding with the first one, so that what it held can be collected. *)
let _erase (table : ('k, 'v) t) (i : int) : unit =
  table._links.(i) <- _gap;
  table._keys.(i) <- table._keys.(0);
  table._values.(i) <- table._values.(0)

let clear (table : ('k, 'v) t) : unit =
  for i = 0 to table._used - 1 do
    table._buckets.(_bucket table (_code table._links.(i))) <- -1;
    _erase table i
  done;
  table._used <- 0;
  table._size <- 0

(* Adding *)

let _append (table : ('k, 'v) t) (code : int) (key : 'k) (value : 'v) : unit =
  let i = table._used and bucket = _bucket table code in
  table._links.(i) <- _link table._buckets.(bucket) code;
  table._keys.(i) <- key;
  table._values.(i) <- value;
  table._buckets.(bucket) <- i;
  table._used <- i + 1

(* Moves the bindings to new arrays with room for as many again. `key` and `value` fill the room. *)
let _rebuild (table : ('k, 'v) t) (key : 'k) (value : 'v) : unit =
  let { _links = links; _keys = keys; _values = values; _used = used; _ } = table in
  let rec fitting room = if room >= 2 * table._size then room else fitting (2 * room) in
  let room = fitting 8 in
  table._buckets <- _array_make room (-1);
  table._links <- _array_make room _gap;
  table._keys <- _array_make room key;
  table._values <- _array_make room value;
  table._used <- 0;
  for i = 0 to used - 1 do
    if links.(i) <> _gap then _append table (_code links.(i)) keys.(i) values.(i)
  done

let _insert (table : ('k, 'v) t) (code : int) (key : 'k) (value : 'v) : unit =
  if table._used = _array_length table._links then _rebuild table key value;
  _append table code key value;
  table._size <- table._size + 1

let add (table : ('k, 'v) t) (key : 'k) (value : 'v) : unit = _insert table (hash key) key value

let copy (table : ('k, 'v) t) : ('k, 'v) t =
  let twin = { table with _buckets = [| -1 |] } in
  if table._size = 0 then reset twin else _rebuild twin table._keys.(0) table._values.(0);
  twin

let rebuild : ('k, 'v) t -> ('k, 'v) t = copy

(* Finding *)

(* The index of the first binding of `key` on the chain from `i`, or -1. *)
let rec _search (table : ('k, 'v) t) (code : int) (key : 'k) (i : int) : int =
  if i < 0 then i
  else
    let link = table._links.(i) in
    if _code link = code && compare table._keys.(i) key = 0 then i
    else _search table code key (_older link)

let _index (table : ('k, 'v) t) (code : int) (key : 'k) : int =
  _search table code key table._buckets.(_bucket table code)

let mem (table : ('k, 'v) t) (key : 'k) : bool = _index table (hash key) key >= 0

let find (table : ('k, 'v) t) (key : 'k) : 'v =
  let i = _index table (hash key) key in
  if i < 0 then raise Not_found else table._values.(i)

let find_opt (table : ('k, 'v) t) (key : 'k) : 'v option =
  let i = _index table (hash key) key in
  if i < 0 then None else Some table._values.(i)

let find_all (table : ('k, 'v) t) (key : 'k) : 'v list =
  let code = hash key in
  let rec from i =
    if i < 0 then []
    else table._values.(i) :: from (_search table code key (_older table._links.(i)))
  in
  from (_index table code key)

let replace (table : ('k, 'v) t) (key : 'k) (value : 'v) : unit =
  let code = hash key in
  let i = _index table code key in
  if i < 0 then _insert table code key value else table._values.(i) <- value

(* Removing *)

let _remove_at (table : ('k, 'v) t) (i : int) : unit =
  let links = table._links in
  let bucket = _bucket table (_code links.(i)) and older = _older links.(i) in
  let rec bypass newer =
    if _older links.(newer) = i then links.(newer) <- _link older (_code links.(newer))
    else bypass (_older links.(newer))
  in
  if table._buckets.(bucket) = i then table._buckets.(bucket) <- older
  else bypass table._buckets.(bucket);
  _erase table i;
  table._size <- table._size - 1;
  while table._used > 0 && links.(table._used - 1) = _gap do table._used <- table._used - 1 done

let remove (table : ('k, 'v) t) (key : 'k) : unit =
  let i = _index table (hash key) key in
  if i >= 0 then _remove_at table i

(* Traversal. It holds on to the arrays, which stay whole even if `f` makes the table rebuild. *)

let fold (f : 'k -> 'v -> 'a -> 'a) (table : ('k, 'v) t) (first : 'a) : 'a =
  let { _links = links; _keys = keys; _values = values; _ } = table in
  let total = ref first in
  for i = table._used - 1 downto 0 do
    if links.(i) <> _gap then total := f keys.(i) values.(i) !total
  done;
  !total

let iter (f : 'k -> 'v -> unit) (table : ('k, 'v) t) : unit =
  fold (fun key value () -> f key value) table ()

let filter_map_inplace (f : 'k -> 'v -> 'v option) (table : ('k, 'v) t) : unit =
  let is_bound i = i < table._used && table._links.(i) <> _gap in
  for i = table._used - 1 downto 0 do
    if is_bound i then
      let outcome = f table._keys.(i) table._values.(i) in
      if is_bound i then
        match outcome with Some value -> table._values.(i) <- value | None -> _remove_at table i
  done

type statistics = {
  num_bindings : int;
  num_buckets : int;
  max_bucket_length : int;
  bucket_histogram : int array;
}

let stats (table : ('k, 'v) t) : statistics =
  let rec chain i = if i < 0 then 0 else 1 + chain (_older table._links.(i)) in
  let num_buckets = _array_length table._buckets in
  let each_length f = for bucket = 0 to num_buckets - 1 do f (chain table._buckets.(bucket)) done in
  let longest = ref 0 in
  each_length (fun n -> longest := max !longest n);
  let bucket_histogram = _array_make (!longest + 1) 0 in
  each_length (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1);
  { num_bindings = table._size; num_buckets; max_bucket_length = !longest; bucket_histogram }
