(* Immutable sets over an order, as trees that bind each element to `()`. *)

module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

module type S = sig
  type elt
  type t
  val empty : t
  val add : elt -> t -> t
  val singleton : elt -> t
  val remove : elt -> t -> t
  val union : t -> t -> t
  val inter : t -> t -> t
  val disjoint : t -> t -> bool
  val diff : t -> t -> t
  val cardinal : t -> int
  val elements : t -> elt list
  val min_elt : t -> elt
  val min_elt_opt : t -> elt option
  val max_elt : t -> elt
  val max_elt_opt : t -> elt option
  val choose : t -> elt
  val choose_opt : t -> elt option
  val find : elt -> t -> elt
  val find_opt : elt -> t -> elt option
  val find_first : (elt -> bool) -> t -> elt
  val find_first_opt : (elt -> bool) -> t -> elt option
  val find_last : (elt -> bool) -> t -> elt
  val find_last_opt : (elt -> bool) -> t -> elt option
  val iter : (elt -> unit) -> t -> unit
  val fold : (elt -> 'a -> 'a) -> t -> 'a -> 'a
  val map : (elt -> elt) -> t -> t
  val filter : (elt -> bool) -> t -> t
  val filter_map : (elt -> elt option) -> t -> t
  val partition : (elt -> bool) -> t -> t * t
  val split : elt -> t -> t * bool * t
  val is_empty : t -> bool
  val mem : elt -> t -> bool
  val equal : t -> t -> bool
  val compare : t -> t -> int
  val subset : t -> t -> bool
  val for_all : (elt -> bool) -> t -> bool
  val exists : (elt -> bool) -> t -> bool
  val to_list : t -> elt list
  val of_list : elt list -> t
  val to_seq_from : elt -> t -> elt Seq.t
  val to_seq : t -> elt Seq.t
  val to_rev_seq : t -> elt Seq.t
  val add_seq : elt Seq.t -> t -> t
  val of_seq : elt Seq.t -> t
end

(* Two sets. The second is split at the root of the first, unless one has a single element, and so
   a weight of 2. What does not change in the first is shared. *)

let rec _union (order : 'k -> 'k -> int) (a : ('k, unit) Tree.t) (b : ('k, unit) Tree.t) :
    ('k, unit) Tree.t =
  match (a, b) with
  | Tree.Empty, only | only, Tree.Empty -> only
  | _, Tree.Node (2, _, x, (), _) -> Tree.insert order x () a
  | Tree.Node (w, left, x, (), right), _ ->
    let below, _, above = Tree.split order x b in
    let left = _union order left below and right = _union order right above in
    if Tree.weight left + Tree.weight right = w then a else Tree.join left x () right

(* The elements of `a` that are in `b` if `shared`, and otherwise those that are not. *)
let rec _select (order : 'k -> 'k -> int) (shared : bool) (a : ('k, unit) Tree.t)
    (b : ('k, unit) Tree.t) : ('k, unit) Tree.t =
  match (a, b) with
  | Tree.Empty, _ -> a
  | _, Tree.Empty -> if shared then b else a
  | Tree.Node (2, _, x, (), _), _ -> if Tree.mem order x b = shared then a else Tree.Empty
  | Tree.Node (_, left, x, (), right), _ ->
    let below, found, above = Tree.split order x b in
    let left = _select order shared left below and right = _select order shared right above in
    Tree.pruned a left (Tree.is_empty found <> shared) right

let rec _disjoint (order : 'k -> 'k -> int) (a : ('k, unit) Tree.t) (b : ('k, unit) Tree.t) : bool =
  match (a, b) with
  | Tree.Empty, _ | _, Tree.Empty -> true
  | Tree.Node (2, _, x, (), _), _ -> not (Tree.mem order x b)
  | Tree.Node (_, left, x, (), right), _ ->
    let below, found, above = Tree.split order x b in
    Tree.is_empty found && _disjoint order left below && _disjoint order right above

let rec _subset (order : 'k -> 'k -> int) (a : ('k, unit) Tree.t) (b : ('k, unit) Tree.t) : bool =
  match a with
  | Tree.Empty -> true
  | Tree.Node (2, _, x, (), _) -> Tree.mem order x b
  | Tree.Node (w, _, _, (), _) when w > Tree.weight b -> false
  | Tree.Node (_, left, x, (), right) ->
    let below, found, above = Tree.split order x b in
    (not (Tree.is_empty found)) && _subset order left below && _subset order right above

let _of_array (order : 'k -> 'k -> int) (a : 'k array) : ('k, unit) Tree.t =
  Tree.of_array order (fun earlier _ -> earlier) (Array.map (fun x -> (x, ())) a)

(* Of equal elements, it keeps the one that OCaml does. *)
let _of_list (order : 'k -> 'k -> int) (list : 'k list) : ('k, unit) Tree.t =
  let a = Array.of_list list in
  if Array.length a <= 5 then _of_array order a
  else
    let low, high = Sorting._sort_items true order a in
    Tree.of_sorted (fun i -> (a.(i), ())) low high

(* Gives the set itself if each element stays the very same. *)
let rec _filter_map (order : 'k -> 'k -> int) (f : 'k -> 'k option) (set : ('k, unit) Tree.t) :
    ('k, unit) Tree.t =
  let precedes a b =
    match (a, b) with
    | Tree.Node (_, _, x, (), _), Tree.Node (_, _, y, (), _) -> order x y < 0
    | _ -> true
  in
  match set with
  | Tree.Empty -> set
  | Tree.Node (_, old_left, old, (), old_right) ->
    let left = _filter_map order f old_left in
    let outcome = f old in
    let right = _filter_map order f old_right in
    let has_children () = Tree.unchanged set left old_left && Tree.unchanged set right old_right in
    match outcome with
    | Some x when Tree.unchanged set x old && has_children () -> set
    | Some x ->
      let only = Tree.singleton x () in
      if precedes (Tree.greatest left) only && precedes only (Tree.least right) then
        Tree.join left x () right
      else _union order left (Tree.insert order x () right)
    | None when precedes (Tree.greatest left) (Tree.least right) -> Tree.append left right
    | None -> _union order left right

module Make (Ord : OrderedType) : S with type elt = Ord.t = struct
  type elt = Ord.t
  type t = (elt, unit) Tree.t

  let empty = Tree.Empty
  let add x s = Tree.insert Ord.compare x () s
  let singleton x = Tree.singleton x ()
  let remove x s = Tree.remove Ord.compare x s
  let union a b = _union Ord.compare a b
  let inter a b = _select Ord.compare true a b
  let disjoint a b = _disjoint Ord.compare a b
  let diff a b = _select Ord.compare false a b
  let cardinal = Tree.size
  let elements s = Tree.to_list Tree.key s
  let min_elt s = Tree.root Tree.key (Tree.least s)
  let min_elt_opt s = Tree.root_opt Tree.key (Tree.least s)
  let max_elt s = Tree.root Tree.key (Tree.greatest s)
  let max_elt_opt s = Tree.root_opt Tree.key (Tree.greatest s)
  let choose = min_elt
  let choose_opt = min_elt_opt
  let find x s = Tree.root Tree.key (Tree.search Ord.compare x s)
  let find_opt x s = Tree.root_opt Tree.key (Tree.search Ord.compare x s)
  let find_first test s = Tree.root Tree.key (Tree.first test s)
  let find_first_opt test s = Tree.root_opt Tree.key (Tree.first test s)
  let find_last test s = Tree.root Tree.key (Tree.last test s)
  let find_last_opt test s = Tree.root_opt Tree.key (Tree.last test s)
  let iter f s = Tree.iter (fun x () -> f x) s
  let fold f s first = Tree.fold (fun x () total -> f x total) s first
  let map f s = _filter_map Ord.compare (fun x -> Some (f x)) s
  let filter keep s = Tree.filter (fun x () -> keep x) s
  let filter_map f s = _filter_map Ord.compare f s
  let partition test s = Tree.partition (fun x () -> test x) s

  let split x s =
    let below, found, above = Tree.split Ord.compare x s in
    (below, not (Tree.is_empty found), above)

  let is_empty = Tree.is_empty
  let mem x s = Tree.mem Ord.compare x s
  let equal a b = Tree.equal Ord.compare (fun () () -> true) a b
  let compare a b = Tree.compare Ord.compare (fun () () -> 0) a b
  let subset a b = _subset Ord.compare a b
  let for_all test s = not (Tree.exists (fun x () -> not (test x)) s)
  let exists test s = Tree.exists (fun x () -> test x) s
  let to_list = elements
  let of_list list = _of_list Ord.compare list
  let to_seq_from x s = Tree.ascend_from Ord.compare Tree.key x s
  let to_seq s = Tree.ascend Tree.key s []
  let to_rev_seq s = Tree.descend Tree.key s []
  let add_seq seq s = Seq.fold_left (fun s x -> add x s) s seq
  let of_seq seq = Tree.of_seq (fun a -> _of_array Ord.compare a) union seq
end
