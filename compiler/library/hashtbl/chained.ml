(* Chained tables. A key's chain is picked by the low bits of its hash, and has the newest binding
   first. When there are over two bindings to a chain, the chains double. *)

let _place (table : ('k, 'v) t) (code : int) : int = code land (_array_length table._chains - 1)

let rec _seek (same : 'k -> 'k -> bool) (key : 'k) (chain : ('k, 'v) _chain) : ('k, 'v) _chain =
  match chain with Binding it when not (same it.key key) -> _seek same key it.next | _ -> chain

let _binding (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k) :
    ('k, 'v) _chain =
  _seek same key table._chains.(_place table code)

(* Copies each binding to the end of its new chain, since a traversal may be among the old ones. *)
let _spread (hash : 'k -> int) (chains : ('k, 'v) _chain array) (length : int) :
    ('k, 'v) _chain array =
  let firsts = _array_make length Empty and lasts = _array_make length Empty in
  let rec move = function
    | Empty -> ()
    | Binding { key; value; next } ->
      let copy = Binding { key; value; next = Empty } and i = hash key land (length - 1) in
      (match lasts.(i) with Empty -> firsts.(i) <- copy | Binding last -> last.next <- copy);
      lasts.(i) <- copy;
      move next
  in
  Array.iter move chains;
  firsts

let _add_chained (hash : 'k -> int) (table : ('k, 'v) t) (code : int) (key : 'k) (value : 'v) :
    unit =
  let i = _place table code and doubled = 2 * _array_length table._chains in
  table._chains.(i) <- Binding { key; value; next = table._chains.(i) };
  table._size <- table._size + 1;
  if table._size > doubled then table._chains <- _spread hash table._chains doubled

(* Makes `chain` follow a binding of the chain at `i`, or come first there. *)
let _relink (table : ('k, 'v) t) (i : int) (before : ('k, 'v) _chain) (chain : ('k, 'v) _chain) :
    unit =
  match before with Empty -> table._chains.(i) <- chain | Binding it -> it.next <- chain

let _remove_chained (same : 'k -> 'k -> bool) (table : ('k, 'v) t) (code : int) (key : 'k) : unit =
  let i = _place table code in
  let rec after before = function
    | Empty -> ()
    | Binding it when same it.key key ->
      table._size <- table._size - 1;
      _relink table i before it.next
    | Binding it as chain -> after chain it.next
  in
  after Empty table._chains.(i)

let rec _copy_chain (chain : ('k, 'v) _chain) : ('k, 'v) _chain =
  match chain with
  | Empty -> Empty
  | Binding { key; value; next } -> Binding { key; value; next = _copy_chain next }

(* Traversal, which only chained tables meet *)

let fold (f : 'k -> 'v -> 'a -> 'a) (table : ('k, 'v) t) (first : 'a) : 'a =
  let rec along total = function
    | Empty -> total
    | Binding { key; value; next } -> along (f key value total) next
  in
  _observe table;
  Array.fold_left along first table._chains

let iter (f : 'k -> 'v -> unit) (table : ('k, 'v) t) : unit =
  fold (fun key value () -> f key value) table ()

let filter_map_inplace (f : 'k -> 'v -> 'v option) (table : ('k, 'v) t) : unit =
  let rec after i before = function
    | Empty -> ()
    | Binding ({ next; _ } as it) as chain ->
      match f it.key it.value with
      | Some value -> it.value <- value; after i chain next
      | None -> table._size <- table._size - 1; _relink table i before next; after i before next
  in
  _observe table;
  for i = 0 to _array_length table._chains - 1 do after i Empty table._chains.(i) done

let to_seq (table : ('k, 'v) t) : ('k * 'v) Seq.t =
  let chains = table._chains in
  let rec from i chain () =
    match chain with
    | Binding { key; value; next } -> Seq.Cons ((key, value), from i next)
    | Empty -> if i = _array_length chains then Seq.Nil else from (i + 1) chains.(i) ()
  in
  _observe table;
  from 0 Empty

let to_seq_keys (table : ('k, 'v) t) : 'k Seq.t = Seq.map fst (to_seq table)
let to_seq_values (table : ('k, 'v) t) : 'v Seq.t = Seq.map snd (to_seq table)

type statistics = {
  num_bindings : int;
  num_buckets : int;
  max_bucket_length : int;
  bucket_histogram : int array;
}

let stats (table : ('k, 'v) t) : statistics =
  let rec length n = function Empty -> n | Binding it -> length (n + 1) it.next in
  _observe table;
  let lengths = Array.map (length 0) table._chains in
  let max_bucket_length = Array.fold_left max 0 lengths in
  let bucket_histogram = _array_make (max_bucket_length + 1) 0 in
  Array.iter (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1) lengths;
  { num_bindings = table._size; num_buckets = _array_length lengths; max_bucket_length;
    bucket_histogram }

