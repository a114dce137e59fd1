(* IEEE doubles. *)

type t = float

(* Constants *)

let zero : float = 0.0
let one : float = 1.0
let minus_one : float = -1.0
let pi : float = pi
let infinity : float = infinity
let neg_infinity : float = neg_infinity
let nan : float = nan
let quiet_nan : float = nan
let signaling_nan : float = _float_of_bits 0x7ff0_0000_0000_0001
let max_float : float = max_float
let min_float : float = min_float
let epsilon : float = epsilon_float

(* Arithmetic *)

external neg : float -> float = "negate"
external abs : float -> float = "float_abs"
external add : float -> float -> float = "add"
external sub : float -> float -> float = "subtract"
external mul : float -> float -> float = "multiply"
external div : float -> float -> float = "divide"
external rem : float -> float -> float = "fmod"
external fma : float -> float -> float -> float = "fma"
external pow : float -> float -> float = "pow"
external sqrt : float -> float = "square_root"
external hypot : float -> float -> float = "hypot"
external atan2 : float -> float -> float = "atan2"
external cbrt : float -> float = "cbrt"
external exp : float -> float = "exp"
external exp2 : float -> float = "exp2"
external expm1 : float -> float = "expm1"
external log : float -> float = "log"
external log2 : float -> float = "log2"
external log10 : float -> float = "log10"
external log1p : float -> float = "log1p"
external sin : float -> float = "sin"
external cos : float -> float = "cos"
external tan : float -> float = "tan"
external asin : float -> float = "asin"
external acos : float -> float = "acos"
external atan : float -> float = "atan"
external sinh : float -> float = "sinh"
external cosh : float -> float = "cosh"
external tanh : float -> float = "tanh"
external asinh : float -> float = "asinh"
external acosh : float -> float = "acosh"
external atanh : float -> float = "atanh"
external erf : float -> float = "erf"
external erfc : float -> float = "erfc"
external floor : float -> float = "floor"
external ceil : float -> float = "ceil"
external round : float -> float = "round"
external trunc : float -> float = "trunc"

(* The representation *)

external next_after : float -> float -> float = "nextafter"
let succ (x : float) : float = next_after x infinity
let pred (x : float) : float = next_after x neg_infinity
let sign_bit (x : float) : bool = _bits_of_float x < 0
let is_nan (x : float) : bool = x <> x
let is_finite (x : float) : bool = abs x < infinity
let is_infinite (x : float) : bool = abs x = infinity
let is_integer (x : float) : bool = is_finite x && trunc x = x
type nonrec fpclass = fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let classify_float : float -> fpclass = classify_float
let copy_sign : float -> float -> float = copysign
let frexp : float -> float * int = frexp
let ldexp : float -> int -> float = ldexp
let modf : float -> float * float = modf

(* Conversions *)

external of_int : int -> float = "float_of_int"
external to_int : float -> int = "int_of_float"
let of_string : string -> float = float_of_string
let of_string_opt : string -> float option = float_of_string_opt
let to_string : float -> string = string_of_float

(* Order. `min` and `max` put -0.0 below 0.0 and pass a `nan` on; the `_num` forms skip it. *)

external compare : float -> float -> int = "compare"
let hash (x : float) : int = _hash 0 x
let seeded_hash (seed : int) (x : float) : int = _hash seed x
let equal (x : float) (y : float) : bool = compare x y = 0

let _the_nan (x : float) (y : float) : float = if is_nan x then x else y

let min (x : float) (y : float) : float =
  if x < y then x else if y < x then y
  else if x <> y then _the_nan x y
  else if sign_bit x then x else y

let max (x : float) (y : float) : float =
  if x > y then x else if y > x then y
  else if x <> y then _the_nan x y
  else if sign_bit x then y else x

let min_num (x : float) (y : float) : float =
  if is_nan x then y else if is_nan y then x else min x y

let max_num (x : float) (y : float) : float =
  if is_nan x then y else if is_nan y then x else max x y

let min_max (x : float) (y : float) : float * float = (min x y, max x y)
let min_max_num (x : float) (y : float) : float * float = (min_num x y, max_num x y)

(* An array of floats is flat already, so these are the ordinary arrays. *)

module Array = struct
  include Array

  type t = float array

  let create (count : int) : t = create_float count
  let mem_ieee (x : float) (a : t) : bool = exists (fun y -> x = y) a
  let map_to_array (f : float -> 'a) (a : t) : 'a array = map f a
  let map_from_array (f : 'a -> float) (a : 'a array) : t = map f a
end

module ArrayLabels = struct
  include ArrayLabels

  type t = float array

  let create = Array.create
  let mem_ieee x ~set = Array.mem_ieee x set
  let map_to_array ~f a = Array.map_to_array f a
  let map_from_array ~f a = Array.map_from_array f a
end
