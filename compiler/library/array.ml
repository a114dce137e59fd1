(* Mutable arrays of fixed length. Every access is checked, by the `unsafe_` names too. *)

type 'a t = 'a array

external length : 'a array -> int = "array_length"
external get : 'a array -> int -> 'a = "array_get"
external set : 'a array -> int -> 'a -> unit = "array_set"
external unsafe_get : 'a array -> int -> 'a = "array_get"
external unsafe_set : 'a array -> int -> 'a -> unit = "array_set"

(* Building *)

let make (count : int) (x : 'a) : 'a array =
  if count < 0 || count > _max_array_length then invalid_arg "Array.make";
  _array_make count x

let init (count : int) (f : int -> 'a) : 'a array =
  if count < 0 then invalid_arg "Array.init"
  else if count = 0 then [||]
  else begin
    let a = make count (f 0) in
    for i = 1 to count - 1 do a.(i) <- f i done;
    a
  end

let create_float (count : int) : float array =
  if count < 0 || count > _max_array_length then invalid_arg "Float.Array.create";
  _array_make count 0.0

let make_matrix (rows : int) (columns : int) (x : 'a) : 'a array array =
  if columns < 0 then invalid_arg "Array.make_matrix";
  if rows < 0 then invalid_arg "Array.make";
  init rows (fun _ -> make columns x)

let init_matrix (rows : int) (columns : int) (f : int -> int -> 'a) : 'a array array =
  if columns < 0 then invalid_arg "Array.init_matrix";
  if rows < 0 then invalid_arg "Array.make";
  init rows (fun row -> init columns (fun column -> f row column))

let of_list : 'a list -> 'a array = Sorting._array_of_list
let to_list (a : 'a array) : 'a list = Sorting._list_of_range a 0 (length a)

(* Copying *)

let sub (a : 'a array) (start : int) (count : int) : 'a array =
  _check_range "Array.sub" (length a) start count;
  if count = 0 then [||]
  else begin
    let part = _array_make count a.(start) in
    _array_blit a start part 0 count;
    part
  end

let copy (a : 'a array) : 'a array = sub a 0 (length a)

let concat (arrays : 'a array list) : 'a array =
  let rec allocate total sample = function
    | [] -> if total = 0 then [||] else make total sample.(0)
    | a :: rest -> allocate (total + length a) (if length a > 0 then a else sample) rest
  in
  let whole = allocate 0 [||] arrays in
  let rec place start = function
    | [] -> whole
    | a :: rest -> _array_blit a 0 whole start (length a); place (start + length a) rest
  in
  place 0 arrays

let append (a : 'a array) (b : 'a array) : 'a array = concat [ a; b ]

let fill (a : 'a array) (start : int) (count : int) (x : 'a) : unit =
  _check_range "Array.fill" (length a) start count;
  for i = start to start + count - 1 do a.(i) <- x done

let blit (source : 'a array) (from : int) (target : 'a array) (start : int) (count : int) : unit =
  _check_range "Array.blit" (length source) from count;
  _check_range "Array.blit" (length target) start count;
  _array_blit source from target start count

(* Traversal *)

let iter (f : 'a -> unit) (a : 'a array) : unit = for i = 0 to length a - 1 do f a.(i) done

let iteri (f : int -> 'a -> unit) (a : 'a array) : unit =
  for i = 0 to length a - 1 do f i a.(i) done

let map (f : 'a -> 'b) (a : 'a array) : 'b array = init (length a) (fun i -> f a.(i))
let mapi (f : int -> 'a -> 'b) (a : 'a array) : 'b array = init (length a) (fun i -> f i a.(i))
let map_inplace (f : 'a -> 'a) (a : 'a array) : unit = iteri (fun i x -> a.(i) <- f x) a
let mapi_inplace (f : int -> 'a -> 'a) (a : 'a array) : unit = iteri (fun i x -> a.(i) <- f i x) a

let fold_left (f : 'a -> 'b -> 'a) (first : 'a) (a : 'b array) : 'a =
  let total = ref first in
  for i = 0 to length a - 1 do total := f !total a.(i) done;
  !total

let fold_right (f : 'a -> 'b -> 'b) (a : 'a array) (last : 'b) : 'b =
  let total = ref last in
  for i = length a - 1 downto 0 do total := f a.(i) !total done;
  !total

let fold_left_map (f : 'a -> 'b -> 'a * 'c) (first : 'a) (a : 'b array) : 'a * 'c array =
  let total = ref first in
  let mapped = map (fun x -> let next, y = f !total x in total := next; y) a in
  (!total, mapped)

(* Searching *)

(* Whether some index below `count` passes. *)
let _any (count : int) (test : int -> bool) : bool =
  let rec from i = i < count && (test i || from (i + 1)) in
  from 0

let exists (test : 'a -> bool) (a : 'a array) : bool = _any (length a) (fun i -> test a.(i))
let for_all (test : 'a -> bool) (a : 'a array) : bool = not (exists (fun x -> not (test x)) a)
let mem (wanted : 'a) (a : 'a array) : bool = exists (fun x -> compare x wanted = 0) a
let memq (wanted : 'a) (a : 'a array) : bool = exists (fun x -> x == wanted) a

let find_mapi (f : int -> 'a -> 'b option) (a : 'a array) : 'b option =
  let rec from i =
    if i >= length a then None else match f i a.(i) with None -> from (i + 1) | found -> found
  in
  from 0

let find_map (f : 'a -> 'b option) (a : 'a array) : 'b option = find_mapi (fun _ x -> f x) a

let find_opt (test : 'a -> bool) (a : 'a array) : 'a option =
  find_mapi (fun _ x -> if test x then Some x else None) a

let find_index (test : 'a -> bool) (a : 'a array) : int option =
  find_mapi (fun i x -> if test x then Some i else None) a

(* Two arrays in step *)

let _common_length (complaint : string) (a : 'a array) (b : 'b array) : int =
  if length a = length b then length a else invalid_arg complaint

let iter2 (f : 'a -> 'b -> unit) (a : 'a array) (b : 'b array) : unit =
  let count = _common_length "Array.iter2: arrays must have the same length" a b in
  for i = 0 to count - 1 do f a.(i) b.(i) done

let map2 (f : 'a -> 'b -> 'c) (a : 'a array) (b : 'b array) : 'c array =
  let count = _common_length "Array.map2: arrays must have the same length" a b in
  init count (fun i -> f a.(i) b.(i))

let exists2 (test : 'a -> 'b -> bool) (a : 'a array) (b : 'b array) : bool =
  _any (_common_length "Array.exists2" a b) (fun i -> test a.(i) b.(i))

let for_all2 (test : 'a -> 'b -> bool) (a : 'a array) (b : 'b array) : bool =
  not (_any (_common_length "Array.for_all2" a b) (fun i -> not (test a.(i) b.(i))))

let combine (a : 'a array) (b : 'b array) : ('a * 'b) array =
  init (_common_length "Array.combine" a b) (fun i -> (a.(i), b.(i)))

let split (pairs : ('a * 'b) array) : 'a array * 'b array = (map fst pairs, map snd pairs)

(* Sequences *)

let to_seq (a : 'a array) : 'a Seq.t = Seq.init (length a) (fun i -> a.(i))
let to_seqi (a : 'a array) : (int * 'a) Seq.t = Seq.init (length a) (fun i -> (i, a.(i)))
let of_seq (s : 'a Seq.t) : 'a array = Dynarray.to_array (Dynarray.of_seq s)

(* Order *)

let stable_sort (order : 'a -> 'a -> int) (a : 'a array) : unit =
  Sorting._merge_sort (Sorting._is_plain order) order a

let sort (order : 'a -> 'a -> int) (a : 'a array) : unit =
  if Sorting._is_plain order then Sorting._merge_sort true order a else Sorting._heap_sort order a

let fast_sort : ('a -> 'a -> int) -> 'a array -> unit = stable_sort

let shuffle ~(rand : int -> int) (a : 'a array) : unit =
  for last = length a - 1 downto 1 do
    let chosen = rand (last + 1) in
    if chosen < 0 || chosen > last then
      invalid_arg
        (Printf.sprintf "Array.shuffle: 'rand %d' returned %d, out of expected range [0; %d]"
           (last + 1) chosen last);
    let x = a.(chosen) in
    a.(chosen) <- a.(last);
    a.(last) <- x
  done

let equal (same : 'a -> 'a -> bool) (a : 'a array) (b : 'a array) : bool =
  length a = length b && for_all2 same a b
[@@notes]

let compare (order : 'a -> 'a -> int) (a : 'a array) (b : 'a array) : int =
  let rec from i =
    if i = length a then 0 else match order a.(i) b.(i) with 0 -> from (i + 1) | sign -> sign
  in
  if length a = length b then from 0 else compare (length a) (length b)
[@@notes]
