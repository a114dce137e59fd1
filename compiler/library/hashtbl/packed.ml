(* Packed tables, which allocate only when they grow.

   Bindings stand in the order they were added, at one index of `_keys`, `_values` and `_links`.
   A bucket holds the index of its newest binding, or -1, and there are a power of two of them. A
   link packs the index of the next older binding in the bucket above the key's 30-bit hash. A
   removed binding leaves a gap, which the next rebuild closes. Gaps and spare room are vacant, so
   they keep nothing alive. *)

let _gap : int = min_int
let _link (older : int) (code : int) : int = (older lsl 30) lor code
let _older (link : int) : int = link asr 30
let _code (link : int) : int = link land 0x3fff_ffff
let _bucket (table : ('k, 'v) t) (code : int) : int = code land (_array_length table._buckets - 1)

let _reset_packed (table : ('k, 'v) t) : unit =
  table._buckets <- [| -1 |];
  table._links <- [||];
  table._keys <- [||];
  table._values <- [||];
  table._used <- 0

let _erase (table : ('k, 'v) t) (i : int) : unit =
  table._links.(i) <- _gap;
  table._keys.(i) <- _vacant ();
  table._values.(i) <- _vacant ()

let _clear_packed (table : ('k, 'v) t) : unit =
  for i = 0 to table._used - 1 do
    table._buckets.(_bucket table (_code table._links.(i))) <- -1;
    _erase table i
  done;
  table._used <- 0

let _append (table : ('k, 'v) t) (code : int) (key : 'k) (value : 'v) : unit =
  let i = table._used and bucket = _bucket table code in
  table._links.(i) <- _link table._buckets.(bucket) code;
  table._keys.(i) <- key;
  table._values.(i) <- value;
  table._buckets.(bucket) <- i;
  table._used <- i + 1

(* Moves the bindings to new arrays with room for as many again. *)
let _rebuild (table : ('k, 'v) t) : unit =
  let { _links = links; _keys = keys; _values = values; _used = used; _ } = table in
  let rec fitting room = if room >= 2 * table._size then room else fitting (2 * room) in
  let room = fitting 8 in
  table._buckets <- _array_make room (-1);
  table._links <- _array_make room _gap;
  table._keys <- _array_make room (_vacant ());
  table._values <- _array_make room (_vacant ());
  table._used <- 0;
  for i = 0 to used - 1 do
    if links.(i) <> _gap then _append table (_code links.(i)) keys.(i) values.(i)
  done

let _add_packed (table : ('k, 'v) t) (code : int) (key : 'k) (value : 'v) : unit =
  if table._used = _array_length table._links then _rebuild table;
  _append table code key value;
  table._size <- table._size + 1

(* The index of the first binding of `key` on the chain from `i`, or -1. *)
let rec _search (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k) (i : int) :
    int =
  if i < 0 then i
  else
    let link = table._links.(i) in
    if _code link = code && same table._keys.(i) key then i
    else _search same table code key (_older link)

let _index (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k) : int =
  _search same table code key table._buckets.(_bucket table code)

let _find_all_packed (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k) :
    'v list =
  let rec from i =
    if i < 0 then []
    else table._values.(i) :: from (_search same table code key (_older table._links.(i)))
  in
  from (_index same table code key)

let _replace_packed (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k)
    (value : 'v) : unit =
  let i = _index same table code key in
  if i < 0 then _add_packed table code key value
  else (table._keys.(i) <- key; table._values.(i) <- value)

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

