(* Immutable linked lists. Plain recursion is safe here: the stack is large, and the compiler
   turns `x :: f rest` into a loop. Functions are called from the first element to the last,
   except by the right folds. *)

type 'a t = 'a list = [] | ( :: ) of 'a * 'a list

(* Size and parts *)

let length (list : 'a list) : int =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  count 0 list

let is_empty (list : 'a list) : bool = match list with [] -> true | _ :: _ -> false

let rec compare_lengths (a : 'a list) (b : 'b list) : int =
  match (a, b) with
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
  | _ :: a, _ :: b -> compare_lengths a b

let rec compare_length_with (list : 'a list) (n : int) : int =
  match list with
  | [] -> compare 0 n
  | _ :: rest -> if n <= 0 then 1 else compare_length_with rest (n - 1)

let hd (list : 'a list) : 'a = match list with [] -> failwith "hd" | x :: _ -> x
let tl (list : 'a list) : 'a list = match list with [] -> failwith "tl" | _ :: rest -> rest

let take (n : int) (list : 'a list) : 'a list =
  let rec first n = function x :: rest when n > 0 -> x :: first (n - 1) rest | _ -> [] in
  if n < 0 then invalid_arg "List.take" else first n list

let drop (n : int) (list : 'a list) : 'a list =
  let rec after n = function _ :: rest when n > 0 -> after (n - 1) rest | rest -> rest in
  if n < 0 then invalid_arg "List.drop" else after n list

let rec take_while (keep : 'a -> bool) (list : 'a list) : 'a list =
  match list with x :: rest when keep x -> x :: take_while keep rest | _ -> []

let rec drop_while (skip : 'a -> bool) (list : 'a list) : 'a list =
  match list with x :: rest when skip x -> drop_while skip rest | _ -> list

let nth_opt (list : 'a list) (n : int) : 'a option =
  if n < 0 then invalid_arg "List.nth";
  match drop n list with [] -> None | x :: _ -> Some x

let nth (list : 'a list) (n : int) : 'a =
  match nth_opt list n with Some x -> x | None -> failwith "nth"

(* Building *)

let cons (x : 'a) (rest : 'a list) : 'a list = x :: rest
let singleton (x : 'a) : 'a list = [ x ] [@@notes]

let init (count : int) (f : int -> 'a) : 'a list =
  if count < 0 then invalid_arg "List.init";
  let rec from i = if i = count then [] else f i :: from (i + 1) in
  from 0

let append (front : 'a list) (back : 'a list) : 'a list = front @ back

let rec rev_append (front : 'a list) (back : 'a list) : 'a list =
  match front with [] -> back | x :: rest -> rev_append rest (x :: back)

let rev (list : 'a list) : 'a list = rev_append list []

let concat_map (f : 'a -> 'b list) (list : 'a list) : 'b list =
  let rec emit part pending =
    match (part, pending) with
    | y :: part, _ -> y :: emit part pending
    | [], x :: pending -> emit (f x) pending
    | [], [] -> []
  in
  emit [] list

let concat (lists : 'a list list) : 'a list = concat_map (fun list -> list) lists
let flatten : 'a list list -> 'a list = concat

(* Traversal *)

let rec iter (f : 'a -> unit) (list : 'a list) : unit =
  match list with [] -> () | x :: rest -> f x; iter f rest

let iteri (f : int -> 'a -> unit) (list : 'a list) : unit =
  let rec from i = function [] -> () | x :: rest -> f i x; from (i + 1) rest in
  from 0 list

let rec map (f : 'a -> 'b) (list : 'a list) : 'b list =
  match list with [] -> [] | x :: rest -> f x :: map f rest

let mapi (f : int -> 'a -> 'b) (list : 'a list) : 'b list =
  let rec from i = function [] -> [] | x :: rest -> f i x :: from (i + 1) rest in
  from 0 list

let rec fold_left (f : 'a -> 'b -> 'a) (total : 'a) (list : 'b list) : 'a =
  match list with [] -> total | x :: rest -> fold_left f (f total x) rest

let rec fold_right (f : 'a -> 'b -> 'b) (list : 'a list) (total : 'b) : 'b =
  match list with [] -> total | x :: rest -> f x (fold_right f rest total)

let rev_map (f : 'a -> 'b) (list : 'a list) : 'b list =
  fold_left (fun mapped x -> f x :: mapped) [] list

let fold_left_map (f : 'a -> 'b -> 'a * 'c) (total : 'a) (list : 'b list) : 'a * 'c list =
  let rec next total mapped = function
    | [] -> (total, rev mapped)
    | x :: rest -> let total, y = f total x in next total (y :: mapped) rest
  in
  next total [] list

(* Two lists in step. Unequal lengths are refused when the shorter one ends. *)

let rec _fold_pairs (caller : string) (f : 'a -> 'b -> 'c -> 'a) (total : 'a) (a : 'b list)
    (b : 'c list) : 'a =
  match (a, b) with
  | x :: a, y :: b -> _fold_pairs caller f (f total x y) a b
  | [], [] -> total
  | _ -> invalid_arg caller

let rec _map_pairs (caller : string) (f : 'a -> 'b -> 'c) (a : 'a list) (b : 'b list) : 'c list =
  match (a, b) with
  | x :: a, y :: b -> f x y :: _map_pairs caller f a b
  | [], [] -> []
  | _ -> invalid_arg caller

let rec _some_pair (caller : string) (test : 'a -> 'b -> bool) (a : 'a list) (b : 'b list) : bool =
  match (a, b) with
  | x :: a, y :: b -> test x y || _some_pair caller test a b
  | [], [] -> false
  | _ -> invalid_arg caller

let iter2 (f : 'a -> 'b -> unit) (a : 'a list) (b : 'b list) : unit =
  _fold_pairs "List.iter2" (fun () x y -> f x y) () a b

let map2 (f : 'a -> 'b -> 'c) (a : 'a list) (b : 'b list) : 'c list = _map_pairs "List.map2" f a b

let rev_map2 (f : 'a -> 'b -> 'c) (a : 'a list) (b : 'b list) : 'c list =
  _fold_pairs "List.rev_map2" (fun mapped x y -> f x y :: mapped) [] a b

let fold_left2 (f : 'a -> 'b -> 'c -> 'a) (total : 'a) (a : 'b list) (b : 'c list) : 'a =
  _fold_pairs "List.fold_left2" f total a b

let rec fold_right2 (f : 'a -> 'b -> 'c -> 'c) (a : 'a list) (b : 'b list) (total : 'c) : 'c =
  match (a, b) with
  | x :: a, y :: b -> f x y (fold_right2 f a b total)
  | [], [] -> total
  | _ -> invalid_arg "List.fold_right2"

let exists2 (test : 'a -> 'b -> bool) (a : 'a list) (b : 'b list) : bool =
  _some_pair "List.exists2" test a b

let for_all2 (test : 'a -> 'b -> bool) (a : 'a list) (b : 'b list) : bool =
  not (_some_pair "List.for_all2" (fun x y -> not (test x y)) a b)

let combine (a : 'a list) (b : 'b list) : ('a * 'b) list =
  _map_pairs "List.combine" (fun x y -> (x, y)) a b

let split (pairs : ('a * 'b) list) : 'a list * 'b list = (map fst pairs, map snd pairs)

(* Searching *)

let rec for_all (test : 'a -> bool) (list : 'a list) : bool =
  match list with [] -> true | x :: rest -> test x && for_all test rest

let rec exists (test : 'a -> bool) (list : 'a list) : bool =
  match list with [] -> false | x :: rest -> test x || exists test rest

let mem (wanted : 'a) (list : 'a list) : bool = exists (fun x -> compare x wanted = 0) list
let memq (wanted : 'a) (list : 'a list) : bool = exists (fun x -> x == wanted) list

let rec find_opt (test : 'a -> bool) (list : 'a list) : 'a option =
  match list with [] -> None | x :: rest -> if test x then Some x else find_opt test rest

let rec find (test : 'a -> bool) (list : 'a list) : 'a =
  match list with [] -> raise Not_found | x :: rest -> if test x then x else find test rest

let find_mapi (f : int -> 'a -> 'b option) (list : 'a list) : 'b option =
  let rec from i = function
    | [] -> None
    | x :: rest -> (match f i x with None -> from (i + 1) rest | found -> found)
  in
  from 0 list

let find_map (f : 'a -> 'b option) (list : 'a list) : 'b option = find_mapi (fun _ x -> f x) list

let find_index (test : 'a -> bool) (list : 'a list) : int option =
  find_mapi (fun i x -> if test x then Some i else None) list

(* Selecting *)

let rec filter (keep : 'a -> bool) (list : 'a list) : 'a list =
  match list with
  | [] -> []
  | x :: rest -> if keep x then x :: filter keep rest else filter keep rest

let find_all : ('a -> bool) -> 'a list -> 'a list = filter

let filteri (keep : int -> 'a -> bool) (list : 'a list) : 'a list =
  let rec from i = function
    | [] -> []
    | x :: rest -> if keep i x then x :: from (i + 1) rest else from (i + 1) rest
  in
  from 0 list

let rec filter_map (f : 'a -> 'b option) (list : 'a list) : 'b list =
  match list with
  | [] -> []
  | x :: rest -> (match f x with Some y -> y :: filter_map f rest | None -> filter_map f rest)

let partition_map (f : 'a -> ('b, 'c) Either.t) (list : 'a list) : 'b list * 'c list =
  let rec next lefts rights = function
    | [] -> (rev lefts, rev rights)
    | x :: rest ->
      (match f x with
       | Either.Left y -> next (y :: lefts) rights rest
       | Either.Right y -> next lefts (y :: rights) rest)
  in
  next [] [] list

let partition (test : 'a -> bool) (list : 'a list) : 'a list * 'a list =
  let rec next yes no = function
    | [] -> (rev yes, rev no)
    | x :: rest -> if test x then next (x :: yes) no rest else next yes (x :: no) rest
  in
  next [] [] list

(* Association lists *)

let rec assoc_opt (key : 'a) (pairs : ('a * 'b) list) : 'b option =
  match pairs with
  | [] -> None
  | (k, value) :: rest -> if compare k key = 0 then Some value else assoc_opt key rest

let assq_opt (key : 'a) (pairs : ('a * 'b) list) : 'b option =
  find_map (fun (k, value) -> if k == key then Some value else None) pairs

let assoc (key : 'a) (pairs : ('a * 'b) list) : 'b =
  snd (find (fun (k, _) -> compare k key = 0) pairs)

let assq (key : 'a) (pairs : ('a * 'b) list) : 'b = snd (find (fun (k, _) -> k == key) pairs)

let mem_assoc (key : 'a) (pairs : ('a * 'b) list) : bool =
  exists (fun (k, _) -> compare k key = 0) pairs

let mem_assq (key : 'a) (pairs : ('a * 'b) list) : bool = exists (fun (k, _) -> k == key) pairs

let rec _remove_first (test : 'a -> bool) (list : 'a list) : 'a list =
  match list with [] -> [] | x :: rest -> if test x then rest else x :: _remove_first test rest

let remove_assoc (key : 'a) (pairs : ('a * 'b) list) : ('a * 'b) list =
  _remove_first (fun (k, _) -> compare k key = 0) pairs

let remove_assq (key : 'a) (pairs : ('a * 'b) list) : ('a * 'b) list =
  _remove_first (fun (k, _) -> k == key) pairs

(* Sequences *)

let to_seq (list : 'a list) : 'a Seq.t =
  Seq.unfold (function [] -> None | x :: rest -> Some (x, rest)) list

let rec of_seq (s : 'a Seq.t) : 'a list =
  match s () with Seq.Nil -> [] | Seq.Cons (x, rest) -> x :: of_seq rest

(* Order *)

let stable_sort (order : 'a -> 'a -> int) (list : 'a list) : 'a list =
  Sorting._sort_list false order list

let sort : ('a -> 'a -> int) -> 'a list -> 'a list = stable_sort
let fast_sort : ('a -> 'a -> int) -> 'a list -> 'a list = stable_sort

let sort_uniq (order : 'a -> 'a -> int) (list : 'a list) : 'a list =
  Sorting._sort_list true order list

let rec merge (order : 'a -> 'a -> int) (a : 'a list) (b : 'a list) : 'a list =
  match (a, b) with
  | [], rest | rest, [] -> rest
  | x :: after_x, y :: after_y ->
    if order x y <= 0 then x :: merge order after_x b else y :: merge order a after_y

let rec equal (same : 'a -> 'a -> bool) (a : 'a list) (b : 'a list) : bool =
  match (a, b) with
  | x :: a, y :: b -> same x y && equal same a b
  | [], [] -> true
  | _ -> false

let rec compare (order : 'a -> 'a -> int) (a : 'a list) (b : 'a list) : int =
  match (a, b) with
  | x :: a, y :: b -> (match order x y with 0 -> compare order a b | sign -> sign)
  | _ -> compare_lengths a b
