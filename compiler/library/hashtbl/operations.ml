(* What both kinds of table do. *)

let length (table : ('k, 'v) t) : int = table._size

let reset (table : ('k, 'v) t) : unit =
  table._size <- 0;
  if _is_chained table then table._chains <- _array_make table._first_length Empty
  else _reset_packed table

let clear (table : ('k, 'v) t) : unit =
  if not (_is_chained table) then _clear_packed table
  else if table._size > 0 then Array.fill table._chains 0 (_array_length table._chains) Empty;
  table._size <- 0

let create ?(random : bool option) (size : int) : ('k, 'v) t =
  let rec fitting n = if n >= size || 2 * n > _max_array_length then n else fitting (2 * n) in
  let table =
    { _size = 0; _chains = [||]; _seed = _new_seed random; _first_length = fitting 16;
      _buckets = [| -1 |]; _links = [||]; _keys = [||]; _values = [||]; _used = 0 }
  in
  if _is_chained table then reset table;
  table

let copy (table : ('k, 'v) t) : ('k, 'v) t =
  let twin = { table with _buckets = [| -1 |] } in
  if _is_chained table then twin._chains <- Array.map _copy_chain table._chains
  else if table._size = 0 then reset twin
  else _rebuild twin;
  twin

(* By key. These take the test of keys, and the hash of this key or of any, for the functors. *)

let _mem (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k) : bool =
  if _is_chained table then _binding same table code key != Empty
  else _index same table code key >= 0

let _find (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k) : 'v =
  if _is_chained table then
    match _binding same table code key with Binding it -> it.value | Empty -> raise Not_found
  else
    let i = _index same table code key in
    if i < 0 then raise Not_found else table._values.(i)

let _find_opt (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k) : 'v option =
  if _is_chained table then
    match _binding same table code key with Binding it -> Some it.value | Empty -> None
  else
    let i = _index same table code key in
    if i < 0 then None else Some table._values.(i)

let _find_all (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k) : 'v list =
  let rec from = function Empty -> [] | Binding it -> it.value :: from (_seek same key it.next) in
  if _is_chained table then from (_binding same table code key)
  else _find_all_packed same table code key

let _remove (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k) : unit =
  if _is_chained table then _remove_chained same table code key
  else
    let i = _index same table code key in
    if i >= 0 then _remove_at table i

let _add (hash : 'k -> int) (table : ('k, 'v) t) (key : 'k) (value : 'v) : unit =
  if _is_chained table then _add_chained hash table (hash key) key value
  else _add_packed table (hash key) key value

let _replace (same : 'k -> 'k -> bool) (hash : 'k -> int) (table : ('k, 'v) t) (key : 'k)
    (value : 'v) : unit =
  let code = hash key in
  if not (_is_chained table) then _replace_packed same table code key value
  else
    match _binding same table code key with
    | Binding it -> it.key <- key; it.value <- value
    | Empty -> _add_chained hash table code key value

(* With `compare` and the usual hash *)

let _same (a : 'k) (b : 'k) : bool = compare a b = 0

let _usual (table : ('k, 'v) t) (key : 'k) : int =
  if _is_chained table then _hash table._seed key else _quick_hash key

let mem (table : ('k, 'v) t) (key : 'k) : bool = _mem _same table (_usual table key) key
let find (table : ('k, 'v) t) (key : 'k) : 'v = _find _same table (_usual table key) key

let find_opt (table : ('k, 'v) t) (key : 'k) : 'v option =
  _find_opt _same table (_usual table key) key

let find_all (table : ('k, 'v) t) (key : 'k) : 'v list =
  _find_all _same table (_usual table key) key

let remove (table : ('k, 'v) t) (key : 'k) : unit = _remove _same table (_usual table key) key

let add (table : ('k, 'v) t) (key : 'k) (value : 'v) : unit =
  _add (fun key -> _usual table key) table key value

let replace (table : ('k, 'v) t) (key : 'k) (value : 'v) : unit =
  _replace _same (fun key -> _usual table key) table key value

let add_seq (table : ('k, 'v) t) (bindings : ('k * 'v) Seq.t) : unit =
  Seq.iter (fun (key, value) -> add table key value) bindings

let replace_seq (table : ('k, 'v) t) (bindings : ('k * 'v) Seq.t) : unit =
  Seq.iter (fun (key, value) -> replace table key value) bindings

let of_seq (bindings : ('k * 'v) Seq.t) : ('k, 'v) t =
  let table = create 16 in
  replace_seq table bindings;
  table

(* Unlike `copy`, it hashes the keys again, and so finds those that have changed. *)
let rebuild ?(random : bool option) (table : ('k, 'v) t) : ('k, 'v) t =
  let is_random = Option.value random ~default:!_randomized in
  let twin = { table with _seed = (if is_random then _new_seed random else table._seed) } in
  _observe table;
  twin._chains <- _spread (fun key -> _usual twin key) table._chains (_array_length table._chains);
  twin

