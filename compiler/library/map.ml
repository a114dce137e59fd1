(* Immutable maps over an order of keys. *)

module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

module type S = sig
  type key
  type !+'a t
  val empty : 'a t
  val add : key -> 'a -> 'a t -> 'a t
  val add_to_list : key -> 'a -> 'a list t -> 'a list t
  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
  val singleton : key -> 'a -> 'a t
  val remove : key -> 'a t -> 'a t
  val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
  val cardinal : 'a t -> int
  val bindings : 'a t -> (key * 'a) list
  val min_binding : 'a t -> key * 'a
  val min_binding_opt : 'a t -> (key * 'a) option
  val max_binding : 'a t -> key * 'a
  val max_binding_opt : 'a t -> (key * 'a) option
  val choose : 'a t -> key * 'a
  val choose_opt : 'a t -> (key * 'a) option
  val find : key -> 'a t -> 'a
  val find_opt : key -> 'a t -> 'a option
  val find_first : (key -> bool) -> 'a t -> key * 'a
  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val find_last : (key -> bool) -> 'a t -> key * 'a
  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val map : ('a -> 'b) -> 'a t -> 'b t
  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
  val split : key -> 'a t -> 'a t * 'a option * 'a t
  val is_empty : 'a t -> bool
  val mem : key -> 'a t -> bool
  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  val exists : (key -> 'a -> bool) -> 'a t -> bool
  val to_list : 'a t -> (key * 'a) list
  val of_list : (key * 'a) list -> 'a t
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  val of_seq : (key * 'a) Seq.t -> 'a t
end

let rec _union (order : 'k -> 'k -> int) (f : 'k -> 'v -> 'v -> 'v option) (a : ('k, 'v) Tree.t)
    (b : ('k, 'v) Tree.t) : ('k, 'v) Tree.t =
  match (a, b) with
  | Tree.Empty, only | only, Tree.Empty -> only
  | Tree.Node (_, left, key, value, right), _ ->
    let below, found, above = Tree.split order key b in
    let left = _union order f left below in
    let value = match found with Tree.Node (_, _, _, v, _) -> f key value v | _ -> Some value in
    Tree.join_opt left key value (_union order f right above)

(* `f` meets the greatest key first, as it does in OCaml. *)
let rec _merge (order : 'k -> 'k -> int) (f : 'k -> 'a option -> 'b option -> 'c option)
    (a : ('k, 'a) Tree.t) (b : ('k, 'b) Tree.t) : ('k, 'c) Tree.t =
  let around key left below x y right above =
    let right = _merge order f right above in
    let value = f key x y in
    Tree.join_opt (_merge order f left below) key value right
  in
  match (a, b) with
  | Tree.Empty, Tree.Empty -> Tree.Empty
  | Tree.Empty, Tree.Node (_, below, key, y, above) -> around key a below None (Some y) a above
  | Tree.Node (_, left, key, x, right), _ ->
    let below, found, above = Tree.split order key b in
    around key left below (Some x) (Tree.root_opt Tree.value found) right above

module Make (Ord : OrderedType) : S with type key = Ord.t = struct
  type key = Ord.t
  type 'a t = (key, 'a) Tree.t

  let empty = Tree.Empty
  let update key f m = Tree.update Ord.compare key f m
  let add key value m = Tree.bind Ord.compare key value m
  let add_to_list key x m = update key (function None -> Some [ x ] | Some l -> Some (x :: l)) m
  let singleton = Tree.singleton
  let remove key m = Tree.remove Ord.compare key m
  let merge f a b = _merge Ord.compare f a b
  let union f a b = _union Ord.compare f a b
  let cardinal = Tree.size
  let bindings m = Tree.to_list Tree.binding m
  let min_binding m = Tree.root Tree.binding (Tree.least m)
  let min_binding_opt m = Tree.root_opt Tree.binding (Tree.least m)
  let max_binding m = Tree.root Tree.binding (Tree.greatest m)
  let max_binding_opt m = Tree.root_opt Tree.binding (Tree.greatest m)
  let choose = min_binding
  let choose_opt = min_binding_opt
  let find key m = Tree.root Tree.value (Tree.search Ord.compare key m)
  let find_opt key m = Tree.root_opt Tree.value (Tree.search Ord.compare key m)
  let find_first test m = Tree.root Tree.binding (Tree.first test m)
  let find_first_opt test m = Tree.root_opt Tree.binding (Tree.first test m)
  let find_last test m = Tree.root Tree.binding (Tree.last test m)
  let find_last_opt test m = Tree.root_opt Tree.binding (Tree.last test m)
  let iter = Tree.iter
  let fold = Tree.fold
  let map f m = Tree.mapi (fun _ value -> f value) m
  let mapi = Tree.mapi
  let filter = Tree.filter
  let filter_map = Tree.filter_map
  let partition = Tree.partition

  let split key m =
    let below, found, above = Tree.split Ord.compare key m in
    (below, Tree.root_opt Tree.value found, above)

  let is_empty = Tree.is_empty
  let mem key m = Tree.mem Ord.compare key m
  let equal same a b = Tree.equal Ord.compare same a b
  let compare order a b = Tree.compare Ord.compare order a b
  let for_all test m = not (Tree.exists (fun key value -> not (test key value)) m)
  let exists = Tree.exists
  let to_list = bindings
  let of_array a = Tree.of_array Ord.compare (fun _ later -> later) a
  let of_list list = of_array (Array.of_list list)
  let to_seq m = Tree.ascend Tree.binding m []
  let to_rev_seq m = Tree.descend Tree.binding m []
  let to_seq_from key m = Tree.ascend_from Ord.compare Tree.binding key m
  let add_seq seq m = Seq.fold_left (fun m (key, value) -> add key value m) m seq
  let of_seq seq = Tree.of_seq of_array (fun old part -> union (fun _ v _ -> Some v) part old) seq
end
