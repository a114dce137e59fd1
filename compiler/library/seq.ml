(* Lists whose elements are computed when they are asked for, and each time that they are. *)

type 'a t = unit -> 'a node
and 'a node = Nil | Cons of 'a * 'a t

exception Forced_twice

(* Building *)

let empty : 'a t = fun () -> Nil
let cons (x : 'a) (rest : 'a t) : 'a t = fun () -> Cons (x, rest)
let return (x : 'a) : 'a t = cons x empty
let rec repeat (x : 'a) : 'a t = fun () -> Cons (x, repeat x)
let rec forever (f : unit -> 'a) : 'a t = fun () -> Cons (f (), forever f)

let ints (first : int) : int t =
  let rec after n = fun () -> Cons (n + 1, after (n + 1)) in
  cons first (after first)

(* `f i`, `f (i + 1)` and so on, while the index is below what `length` then gives. *)
let rec _indexed (length : unit -> int) (f : int -> 'a) (i : int) : 'a t =
 fun () -> if i < length () then Cons (f i, _indexed length f (i + 1)) else Nil

let init (count : int) (f : int -> 'a) : 'a t =
  if count < 0 then invalid_arg "Seq.init";
  _indexed (fun () -> count) f 0

let rec unfold (step : 'b -> ('a * 'b) option) (state : 'b) : 'a t =
 fun () -> match step state with Some (x, next) -> Cons (x, unfold step next) | None -> Nil

let iterate (f : 'a -> 'a) (first : 'a) : 'a t =
  let rec after x = fun () -> let y = f x in Cons (y, after y) in
  cons first (after first)

let rec of_dispenser (next : unit -> 'a option) : 'a t =
 fun () -> match next () with Some x -> Cons (x, of_dispenser next) | None -> Nil

(* Consuming *)

let is_empty (s : 'a t) : bool = match s () with Nil -> true | Cons _ -> false

let uncons (s : 'a t) : ('a * 'a t) option =
  match s () with Nil -> None | Cons (x, rest) -> Some (x, rest)

let to_dispenser (s : 'a t) : unit -> 'a option =
  let pending = ref s in
  fun () -> match !pending () with Nil -> None | Cons (x, rest) -> pending := rest; Some x

let rec fold_left (f : 'a -> 'b -> 'a) (total : 'a) (s : 'b t) : 'a =
  match s () with Nil -> total | Cons (x, rest) -> fold_left f (f total x) rest

let fold_lefti (f : 'a -> int -> 'b -> 'a) (first : 'a) (s : 'b t) : 'a =
  snd (fold_left (fun (i, total) x -> (i + 1, f total i x)) (0, first) s)

let length (s : 'a t) : int = fold_left (fun count _ -> count + 1) 0 s
let iter (f : 'a -> unit) (s : 'a t) : unit = fold_left (fun () x -> f x) () s
let iteri (f : int -> 'a -> unit) (s : 'a t) : unit = fold_lefti (fun () i x -> f i x) () s

let find_mapi (f : int -> 'a -> 'b option) (s : 'a t) : 'b option =
  let rec from i s =
    match s () with
    | Nil -> None
    | Cons (x, rest) -> (match f i x with None -> from (i + 1) rest | found -> found)
  in
  from 0 s

let find_map (f : 'a -> 'b option) (s : 'a t) : 'b option = find_mapi (fun _ x -> f x) s

let find (test : 'a -> bool) (s : 'a t) : 'a option =
  find_mapi (fun _ x -> if test x then Some x else None) s

let find_index (test : 'a -> bool) (s : 'a t) : int option =
  find_mapi (fun i x -> if test x then Some i else None) s

let exists (test : 'a -> bool) (s : 'a t) : bool = find_index test s <> None
let for_all (test : 'a -> bool) (s : 'a t) : bool = not (exists (fun x -> not (test x)) s)

(* Transforming *)

let rec map (f : 'a -> 'b) (s : 'a t) : 'b t =
 fun () -> match s () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)

let mapi (f : int -> 'a -> 'b) (s : 'a t) : 'b t =
  let rec from i s =
   fun () -> match s () with Nil -> Nil | Cons (x, rest) -> Cons (f i x, from (i + 1) rest)
  in
  from 0 s

let filter_map (f : 'a -> 'b option) (s : 'a t) : 'b t =
  let rec next s =
    match s () with
    | Nil -> Nil
    | Cons (x, rest) -> (match f x with Some y -> Cons (y, fun () -> next rest) | None -> next rest)
  in
  fun () -> next s

let filter (keep : 'a -> bool) (s : 'a t) : 'a t =
  filter_map (fun x -> if keep x then Some x else None) s

let scan (f : 'b -> 'a -> 'b) (first : 'b) (s : 'a t) : 'b t =
  let step (total, s) =
    match s () with Nil -> None | Cons (x, rest) -> let y = f total x in Some (y, (y, rest))
  in
  cons first (unfold step (first, s))

let take (count : int) (s : 'a t) : 'a t =
  if count < 0 then invalid_arg "Seq.take";
  let rec next left s =
    match if left = 0 then Nil else s () with
    | Nil -> Nil
    | Cons (x, rest) -> Cons (x, fun () -> next (left - 1) rest)
  in
  fun () -> next count s

let drop (count : int) (s : 'a t) : 'a t =
  if count < 0 then invalid_arg "Seq.drop";
  let rec skip left = function
    | Cons (_, rest) when left > 0 -> skip (left - 1) (rest ())
    | node -> node
  in
  if count = 0 then s else fun () -> skip count (s ())

let rec take_while (keep : 'a -> bool) (s : 'a t) : 'a t =
 fun () -> match s () with Cons (x, rest) when keep x -> Cons (x, take_while keep rest) | _ -> Nil

let drop_while (skip : 'a -> bool) (s : 'a t) : 'a t =
  let rec next = function Cons (x, rest) when skip x -> next (rest ()) | node -> node in
  fun () -> next (s ())

let group (same : 'a -> 'a -> bool) (s : 'a t) : 'a t t =
  let run (x, rest) = (cons x (take_while (same x) rest), drop_while (same x) rest) in
  unfold (fun s -> Option.map run (uncons s)) s

let rec memoize (s : 'a t) : 'a t =
  let node = lazy (match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, memoize rest)) in
  fun () -> Lazy.force node

let rec once (s : 'a t) : 'a t =
  let pending = ref s in
  fun () ->
    let s = !pending in
    pending := (fun () -> raise Forced_twice);
    match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, once rest)

let transpose (rows : 'a t t) : 'a t t =
  let column rows =
    let parts = filter_map uncons rows in
    if is_empty parts then None else Some (map fst parts, map snd parts)
  in
  unfold column rows

(* One after another *)

let rec append (front : 'a t) (back : 'a t) : 'a t =
 fun () -> match front () with Nil -> back () | Cons (x, rest) -> Cons (x, append rest back)

let concat_map (f : 'a -> 'b t) (s : 'a t) : 'b t =
  let rec next part pending =
    match part () with
    | Cons (y, part) -> Cons (y, fun () -> next part pending)
    | Nil -> (match pending () with Nil -> Nil | Cons (x, pending) -> next (f x) pending)
  in
  fun () -> next empty s

let flat_map : ('a -> 'b t) -> 'a t -> 'b t = concat_map
let concat (parts : 'a t t) : 'a t = concat_map (fun part -> part) parts

let cycle (s : 'a t) : 'a t =
  let rec next rest =
    match (match rest () with Nil -> s () | node -> node) with
    | Nil -> Nil
    | Cons (x, rest) -> Cons (x, fun () -> next rest)
  in
  fun () -> next empty

(* Two sequences in step. The second is not asked once the first has ended. *)

let rec map2 (f : 'a -> 'b -> 'c) (a : 'a t) (b : 'b t) : 'c t =
 fun () ->
  match a () with
  | Nil -> Nil
  | Cons (x, a) -> (match b () with Nil -> Nil | Cons (y, b) -> Cons (f x y, map2 f a b))

let zip (a : 'a t) (b : 'b t) : ('a * 'b) t = map2 (fun x y -> (x, y)) a b

let fold_left2 (f : 'a -> 'b -> 'c -> 'a) (first : 'a) (a : 'b t) (b : 'c t) : 'a =
  fold_left (fun total (x, y) -> f total x y) first (zip a b)

let iter2 (f : 'a -> 'b -> unit) (a : 'a t) (b : 'b t) : unit = iter ignore (map2 f a b)
let exists2 (test : 'a -> 'b -> bool) (a : 'a t) (b : 'b t) : bool = exists Fun.id (map2 test a b)
let for_all2 (test : 'a -> 'b -> bool) (a : 'a t) (b : 'b t) : bool = for_all Fun.id (map2 test a b)

let rec compare (order : 'a -> 'b -> int) (a : 'a t) (b : 'b t) : int =
  let first = a () in
  match (first, b ()) with
  | Cons (x, a), Cons (y, b) -> (match order x y with 0 -> compare order a b | sign -> sign)
  | Nil, Nil -> 0
  | Nil, Cons _ -> -1
  | Cons _, Nil -> 1

let equal (same : 'a -> 'b -> bool) (a : 'a t) (b : 'b t) : bool =
  compare (fun x y -> if same x y then 0 else 1) a b = 0

(* Mixing *)

let rec interleave (a : 'a t) (b : 'a t) : 'a t =
 fun () -> match a () with Nil -> b () | Cons (x, rest) -> Cons (x, interleave b rest)

let sorted_merge (order : 'a -> 'a -> int) (a : 'a t) (b : 'a t) : 'a t =
  let rec next a b =
    match (a, b) with
    | Nil, only | only, Nil -> only
    | Cons (x, after_x), Cons (y, after_y) ->
      if order x y <= 0 then Cons (x, fun () -> next (after_x ()) b)
      else Cons (y, fun () -> next a (after_y ()))
  in
  fun () -> let first = a () in next first (b ())

(* Each round starts one more row, and takes a step in every row that has not ended, the newest
   first. So every pair is reached, though both sequences be endless. *)
let map_product (f : 'a -> 'b -> 'c) (a : 'a t) (b : 'b t) : 'c t =
  let rec next waiting due served =
    match due with
    | (x, row) :: due ->
      (match row () with
       | Nil -> next waiting due served
       | Cons (y, row) -> Cons (f x y, fun () -> next waiting due ((x, row) :: served)))
    | [] ->
      (match (waiting (), served) with
       | Cons (x, waiting), _ -> next waiting ((x, b) :: List.rev served) []
       | Nil, [] -> Nil
       | Nil, _ -> next empty (List.rev served) [])
  in
  fun () -> if is_empty b then Nil else next a [] []

let product (a : 'a t) (b : 'b t) : ('a * 'b) t = map_product (fun x y -> (x, y)) a b

(* Splitting. Each half goes through the whole sequence by itself. *)

let unzip (pairs : ('a * 'b) t) : 'a t * 'b t = (map fst pairs, map snd pairs)
let split : ('a * 'b) t -> 'a t * 'b t = unzip

let partition_map (f : 'a -> ('b, 'c) Either.t) (s : 'a t) : 'b t * 'c t =
  (filter_map Either.find_left (map f s), filter_map Either.find_right (map f s))

let partition (test : 'a -> bool) (s : 'a t) : 'a t * 'a t =
  (filter test s, filter (fun x -> not (test x)) s)
