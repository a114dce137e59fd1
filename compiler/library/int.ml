(* Ints. Arithmetic here overflows as the operators do. *)

type t = int

let zero : int = 0
let one : int = 1
let minus_one : int = -1
let max_int : int = max_int
let min_int : int = min_int

external neg : int -> int = "negate"
external add : int -> int -> int = "add"
external sub : int -> int -> int = "subtract"
external mul : int -> int -> int = "multiply"
external div : int -> int -> int = "divide"
external rem : int -> int -> int = "remainder"
let succ : int -> int = succ
let pred : int -> int = pred
let abs : int -> int = abs

external logand : int -> int -> int = "bit_and"
external logor : int -> int -> int = "bit_or"
external logxor : int -> int -> int = "bit_xor"
external shift_left : int -> int -> int = "shift_left"
external shift_right : int -> int -> int = "shift_right_signed"
external shift_right_logical : int -> int -> int = "shift_right"
let lognot : int -> int = lnot

external equal : int -> int -> bool = "equal"
let compare (a : int) (b : int) : int = compare a b
let hash (n : int) : int = _hash 0 n
let seeded_hash (seed : int) (n : int) : int = _hash seed n
let min : int -> int -> int = min
let max : int -> int -> int = max

external to_float : int -> float = "float_of_int"
external of_float : float -> int = "int_of_float"
let to_string : int -> string = string_of_int
