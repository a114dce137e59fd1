(* Arrays that grow and shrink at their end. The room past the length is vacant, so it keeps nothing
   alive, and must never be read. The engines know these fields, to compare them. *)

type 'a t = { mutable _length : int; mutable _items : 'a array }

external _vacant : unit -> 'a = "vacant"

let length (a : 'a t) : int = a._length
let is_empty (a : 'a t) : bool = a._length = 0
let capacity (a : 'a t) : int = _array_length a._items

(* Mistakes *)

let _refuse (caller : string) (reason : string) : 'a =
  invalid_arg ("Dynarray." ^ caller ^ ": " ^ reason)

let _check_count (caller : string) (what : string) (count : int) : unit =
  if count < 0 then _refuse caller ("negative " ^ what ^ " " ^ string_of_int count ^ " requested")

let _refuse_index (caller : string) (a : 'a t) (i : int) : unit =
  let bounds =
    if is_empty a then "empty dynarray" else "0.." ^ string_of_int (a._length - 1)
  in
  _refuse caller ("index " ^ string_of_int i ^ " out of bounds (" ^ bounds ^ ")")

let _check_index (caller : string) (a : 'a t) (i : int) : unit =
  if i < 0 then invalid_arg "index out of bounds"
  else if i >= a._length then _refuse_index caller a i

let _refuse_change (caller : string) (before : int) (after : int) : unit =
  _refuse caller
    ("a length change from " ^ string_of_int before ^ " to " ^ string_of_int after
   ^ " occurred during iteration")

let _check_length (caller : string) (a : 'a t) (expected : int) : unit =
  if a._length <> expected then _refuse_change caller expected a._length

(* Building *)

let to_array (a : 'a t) : 'a array = Array.sub a._items 0 a._length

let _holding (items : 'a array) : 'a t = { _length = _array_length items; _items = items }

let create () : 'a t = _holding [||]

let make (count : int) (x : 'a) : 'a t =
  _check_count "make" "length" count;
  _holding (Array.make count x)

let init (count : int) (f : int -> 'a) : 'a t =
  _check_count "init" "length" count;
  _holding (Array.init count f)

let copy (a : 'a t) : 'a t = _holding (to_array a)
let of_array (items : 'a array) : 'a t = _holding (Array.copy items)
let of_list (list : 'a list) : 'a t = _holding (Array.of_list list)

(* Elements *)

let get (a : 'a t) (i : int) : 'a =
  let x = a._items.(i) in
  _check_index "get" a i;
  x

let set (a : 'a t) (i : int) (x : 'a) : unit = _check_index "set" a i; a._items.(i) <- x
let find_last (a : 'a t) : 'a option = if is_empty a then None else Some a._items.(a._length - 1)

let get_last (a : 'a t) : 'a =
  if is_empty a then _refuse "get_last" "empty array" else a._items.(a._length - 1)

(* Capacity *)

let set_capacity (a : 'a t) (room : int) : unit =
  _check_count "set_capacity" "capacity" room;
  if room <> capacity a then begin
    let items = Array.make room (_vacant ()) in
    a._length <- min a._length room;
    _array_blit a._items 0 items 0 a._length;
    a._items <- items
  end

let ensure_capacity (a : 'a t) (room : int) : unit =
  _check_count "ensure_capacity" "capacity" room;
  if room > capacity a then set_capacity a (max room (max 8 (2 * capacity a)))

let ensure_extra_capacity (a : 'a t) (extra : int) : unit =
  ensure_capacity a (_sign_extend (_wrapping_add a._length extra) (_int_size ()))

let fit_capacity (a : 'a t) : unit = set_capacity a a._length
let reset (a : 'a t) : unit = set_capacity a 0

(* Adding *)

let add_last (a : 'a t) (x : 'a) : unit =
  let at = a._length in
  if at = capacity a then ensure_extra_capacity a 1;
  a._items.(at) <- x;
  a._length <- _wrapping_add at 1

(* Copies elements to `start`, which is at most the length. *)
let _write (items : 'a array) (from : int) (a : 'a t) (start : int) (count : int) : unit =
  ensure_capacity a (start + count);
  _array_blit items from a._items start count;
  a._length <- max a._length (start + count)

let append_array (a : 'a t) (items : 'a array) : unit =
  _write items 0 a a._length (_array_length items)

let append (a : 'a t) (b : 'a t) : unit =
  let count = b._length in
  _write b._items 0 a a._length count;
  _check_length "append" b count

let append_iter (a : 'a t) (iter : ('a -> unit) -> 'b -> unit) (items : 'b) : unit =
  iter (fun x -> add_last a x) items

let append_list (a : 'a t) (list : 'a list) : unit = append_iter a List.iter list
let append_seq (a : 'a t) (s : 'a Seq.t) : unit = append_iter a Seq.iter s

let blit ~(src : 'a t) ~(src_pos : int) ~(dst : 'a t) ~(dst_pos : int) ~(len : int) : unit =
  let refuse side start (a : 'a t) =
    _refuse "blit"
      ("invalid " ^ side ^ " region (" ^ string_of_int start ^ ".."
      ^ string_of_int (_wrapping_add start len) ^ ") in " ^ side ^ " dynarray of length "
      ^ string_of_int a._length)
  in
  if len < 0 then _refuse "blit" ("invalid blit length (" ^ string_of_int len ^ ")");
  if src_pos < 0 || src_pos > src._length - len then refuse "source" src_pos src;
  if dst_pos < 0 || dst_pos > dst._length then refuse "target" dst_pos dst;
  _write src._items src_pos dst dst_pos len

(* Removing *)

let pop_last (a : 'a t) : 'a =
  let last = a._length - 1 in
  if last < 0 then raise Not_found;
  let x = a._items.(last) in
  a._items.(last) <- _vacant ();
  a._length <- last;
  x

let pop_last_opt (a : 'a t) : 'a option = if is_empty a then None else Some (pop_last a)
let remove_last (a : 'a t) : unit = ignore (pop_last_opt a)

let truncate (a : 'a t) (count : int) : unit =
  _check_count "truncate" "length" count;
  for i = count to a._length - 1 do a._items.(i) <- _vacant () done;
  a._length <- min a._length count

let clear (a : 'a t) : unit = truncate a 0

(* Traversal. The length is checked after every call, so no vacant place is reached. *)

let _visit (caller : string) (f : int -> 'a -> 'b) (a : 'a t) (i : int) : 'b =
  let count = a._length in
  let result = f i a._items.(i) in
  _check_length caller a count;
  result

let _each (caller : string) (f : int -> 'a -> unit) (a : 'a t) : unit =
  for i = 0 to a._length - 1 do _visit caller f a i done

let iter (f : 'a -> unit) (a : 'a t) : unit = _each "iter" (fun _ x -> f x) a
let iteri (f : int -> 'a -> unit) (a : 'a t) : unit = _each "iteri" f a
let mapi (f : int -> 'a -> 'b) (a : 'a t) : 'b t = init a._length (fun i -> _visit "mapi" f a i)

let map (f : 'a -> 'b) (a : 'a t) : 'b t =
  init a._length (fun i -> _visit "map" (fun _ x -> f x) a i)

let fold_left (f : 'a -> 'b -> 'a) (first : 'a) (a : 'b t) : 'a =
  let total = ref first in
  for i = 0 to a._length - 1 do total := _visit "fold_left" (fun _ x -> f !total x) a i done;
  !total

let fold_right (f : 'a -> 'b -> 'b) (a : 'a t) (last : 'b) : 'b =
  let total = ref last in
  for i = a._length - 1 downto 0 do total := _visit "fold_right" (fun _ x -> f x !total) a i done;
  !total

let _select (caller : string) (f : 'a -> 'b option) (a : 'a t) : 'b t =
  let kept = create () in
  _each caller (fun _ x -> match f x with Some y -> add_last kept y | None -> ()) a;
  kept

let filter_map (f : 'a -> 'b option) (a : 'a t) : 'b t = _select "filter_map" f a

let filter (keep : 'a -> bool) (a : 'a t) : 'a t =
  _select "filter" (fun x -> if keep x then Some x else None) a

(* Searching *)

let _find (caller : string) (f : int -> 'a -> 'b option) (a : 'a t) : 'b option =
  let rec from i =
    if i >= a._length then None
    else match _visit caller f a i with None -> from (i + 1) | found -> found
  in
  from 0

let _index (caller : string) (test : 'a -> bool) (a : 'a t) : int option =
  _find caller (fun i x -> if test x then Some i else None) a

let find_mapi (f : int -> 'a -> 'b option) (a : 'a t) : 'b option = _find "find_mapi" f a
let find_map (f : 'a -> 'b option) (a : 'a t) : 'b option = _find "find_map" (fun _ x -> f x) a
let find_index (test : 'a -> bool) (a : 'a t) : int option = _index "find_index" test a

let find_opt (test : 'a -> bool) (a : 'a t) : 'a option =
  _find "find_opt" (fun _ x -> if test x then Some x else None) a

let exists (test : 'a -> bool) (a : 'a t) : bool = _index "exists" test a <> None

let for_all (test : 'a -> bool) (a : 'a t) : bool =
  _index "for_all" (fun x -> not (test x)) a = None

let mem (wanted : 'a) (a : 'a t) : bool = exists (fun x -> compare x wanted = 0) a
let memq (wanted : 'a) (a : 'a t) : bool = exists (fun x -> x == wanted) a

(* Lists and sequences *)

let to_list (a : 'a t) : 'a list = fold_right (fun x list -> x :: list) a []

let of_seq (s : 'a Seq.t) : 'a t =
  let a = create () in
  append_seq a s;
  a

let to_seq_reentrant (a : 'a t) : 'a Seq.t =
  Seq._indexed (fun () -> a._length) (fun i -> a._items.(i)) 0

let to_seq_rev_reentrant (a : 'a t) : 'a Seq.t =
  let step above =
    let i = min above a._length - 1 in
    if i < 0 then None else Some (a._items.(i), i)
  in
  Seq.unfold step a._length

(* The element at `place i` for each index `i`, for as long as the length stays. *)
let _steady_seq (caller : string) (place : int -> int) (a : 'a t) : 'a Seq.t =
  let count = a._length in
  Seq._indexed (fun () -> _check_length caller a count; count) (fun i -> a._items.(place i)) 0

let to_seq (a : 'a t) : 'a Seq.t = _steady_seq "to_seq" (fun i -> i) a
let to_seq_rev (a : 'a t) : 'a Seq.t = _steady_seq "to_seq_rev" (fun i -> a._length - 1 - i) a

(* Order *)

let _compare (caller : string) (order : 'a -> 'a -> int) (a : 'a t) (b : 'a t) : int =
  let difference i x =
    match _visit caller (fun _ y -> order x y) b i with 0 -> None | sign -> Some sign
  in
  if a._length <> b._length then a._length - b._length
  else match _find caller difference a with None -> 0 | Some sign -> sign

let equal (same : 'a -> 'a -> bool) (a : 'a t) (b : 'a t) : bool =
  _compare "equal" (fun x y -> if same x y then 0 else 1) a b = 0

let compare (order : 'a -> 'a -> int) (a : 'a t) (b : 'a t) : int = _compare "compare" order a b
