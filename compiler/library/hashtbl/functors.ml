(* Tables with a program's own hash and test of keys *)

type ('k, 'v) _table = ('k, 'v) t

module type HashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : t -> int
end

module type S = sig
  type key
  type !'a t
  val create : int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : 'a t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module type SeededHashedType = sig
  type t
  val equal : t -> t -> bool
  val seeded_hash : int -> t -> int
end

module type SeededS = sig
  include S
  val create : ?random:bool -> int -> 'a t
end

module MakeSeeded (H : SeededHashedType) : SeededS with type key = H.t = struct
  type key = H.t
  type 'a t = (key, 'a) _table

  (* A link has room for 30 bits, so the higher ones are folded in. *)
  let code table key =
    let h = H.seeded_hash table._seed key in
    if _is_chained table then h else _code (h lxor (h lsr 30))

  let create = create
  let clear = clear
  let reset = reset
  let copy = copy
  let add table key value = _add (fun key -> code table key) table key value
  let remove table key = _remove H.equal table (code table key) key
  let find table key = _find H.equal table (code table key) key
  let find_opt table key = _find_opt H.equal table (code table key) key
  let find_all table key = _find_all H.equal table (code table key) key
  let replace table key value = _replace H.equal (fun key -> code table key) table key value
  let mem table key = _mem H.equal table (code table key) key
  let iter = iter
  let filter_map_inplace = filter_map_inplace
  let fold = fold
  let length = length
  let stats = stats
  let to_seq = to_seq
  let to_seq_keys = to_seq_keys
  let to_seq_values = to_seq_values
  let add_seq table bindings = Seq.iter (fun (key, value) -> add table key value) bindings
  let replace_seq table bindings = Seq.iter (fun (key, value) -> replace table key value) bindings
  let of_seq bindings = let table = create 16 in replace_seq table bindings; table
end

module Make (H : HashedType) : S with type key = H.t = struct
  include MakeSeeded (struct
    type t = H.t
    let equal = H.equal
    let seeded_hash (_ : int) key = H.hash key
  end)

  let create size = create ~random:false size
  let of_seq bindings = let table = create 16 in replace_seq table bindings; table
end
