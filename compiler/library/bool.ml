(* Truth values. *)

type t = bool

external not : bool -> bool = "not"
external equal : bool -> bool -> bool = "equal"
external compare : bool -> bool -> int = "compare"
let hash (b : bool) : int = _hash 0 b
let seeded_hash (seed : int) (b : bool) : int = _hash seed b
external ( && ) : bool -> bool -> bool = "and"
external ( || ) : bool -> bool -> bool = "or"
let to_int (b : bool) : int = if b then 1 else 0
let to_float (b : bool) : float = if b then 1.0 else 0.0
let to_string : bool -> string = string_of_bool
