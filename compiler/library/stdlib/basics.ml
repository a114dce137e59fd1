(* `Stdlib`, the names that every program sees, is the files of this folder joined in order.

   In every library file, a name that starts with `_` is private to the library. Each definition is
   read when it is first named, so it starts in column 0 and binds one name. One that OCaml lacks
   has the attribute `notes`, which hides it from `.ml` files. *)

(* Exceptions *)

exception Exit
exception Not_found
exception Failure of string
exception End_of_file
exception Sys_error of string
exception Undefined_recursive_module of (string * int * int)

(* Never raised by Stilt, where it ends the program. Handlers may still name it. *)
exception Out_of_memory

external raise : exn -> 'a = "raise"
external raise_notrace : exn -> 'a = "raise"
let failwith (message : string) : 'a = raise (Failure message)
let invalid_arg (message : string) : 'a = raise (Invalid_argument message)

type ('a, 'b) result = Ok of 'a | Error of 'b

(* Comparison and logic *)

external ( = ) : 'a -> 'a -> bool = "equal"
external ( <> ) : 'a -> 'a -> bool = "not_equal"
external ( < ) : 'a -> 'a -> bool = "less"
external ( <= ) : 'a -> 'a -> bool = "less_equal"
external ( > ) : 'a -> 'a -> bool = "greater"
external ( >= ) : 'a -> 'a -> bool = "greater_equal"
external compare : 'a -> 'a -> int = "compare"
external ( == ) : 'a -> 'a -> bool = "same"
external ( != ) : 'a -> 'a -> bool = "not_same"
external not : bool -> bool = "not"
let min (a : 'a) (b : 'a) : 'a = if a <= b then a else b
let max (a : 'a) (b : 'a) : 'a = if a >= b then a else b
external ( && ) : bool -> bool -> bool = "and"
external ( || ) : bool -> bool -> bool = "or"

(* Functions, pairs, lists and references *)

let ( |> ) (x : 'a) (f : 'a -> 'b) : 'b = f x
let ( @@ ) (f : 'a -> 'b) (x : 'a) : 'b = f x
let ignore (_ : 'a) : unit = ()
let fst ((a, _) : 'a * 'b) : 'a = a
let snd ((_, b) : 'a * 'b) : 'b = b

let rec fix (f : ('a -> 'b) -> 'a -> 'b) (x : 'a) : 'b = f (fix f) x [@@notes]

let rec ( @ ) (front : 'a list) (back : 'a list) : 'a list =
  match front with [] -> back | x :: rest -> x :: (rest @ back)

external ref : 'a -> 'a ref = "make_ref"
external ( ! ) : 'a ref -> 'a = "dereference"
external ( := ) : 'a ref -> 'a -> unit = "assign"

(* Integers. The checker provides `+ - * /` and unary minus, which also take floats.

   In the library, the operators always work on 64 bits. A program's ints have `_int_size ()` bits,
   which is 63 if its main file is OCaml, so a result that may need more goes through `_narrow`. The
   functions from `max_int` on do that, and so are not for 64-bit work. *)

external ( mod ) : int -> int -> int = "remainder"
external ( land ) : int -> int -> int = "bit_and"
external ( lor ) : int -> int -> int = "bit_or"
external ( lxor ) : int -> int -> int = "bit_xor"
external ( lsl ) : int -> int -> int = "shift_left"
external ( lsr ) : int -> int -> int = "shift_right"
external ( asr ) : int -> int -> int = "shift_right_signed"
external _wrapping_add : int -> int -> int = "wrapping_add"
external _wrapping_subtract : int -> int -> int = "wrapping_subtract"
external _wrapping_multiply : int -> int -> int = "wrapping_multiply"
external _sign_extend : int -> int -> int = "sign_extend"
external _narrow : int -> int = "narrow"
external _int_size : unit -> int = "int_size"
let ( ~+ ) (n : int) : int = n
let lnot (n : int) : int = n lxor (-1)
let max_int : int = -1 lsr (65 - _int_size ())
let min_int : int = -1 lsl (_int_size () - 1)
let succ (n : int) : int = _narrow (n + 1)
let pred (n : int) : int = _narrow (n - 1)
let abs (n : int) : int = if n < 0 then _narrow (-n) else n
let incr (r : int ref) : unit = r := _narrow (!r + 1)
let decr (r : int ref) : unit = r := _narrow (!r - 1)

(* A program's int, with zeros above its own bits. *)
let _unsigned (n : int) : int = n land (-1 lsr (64 - _int_size ()))

(* Floats *)

external ( +. ) : float -> float -> float = "add"
external ( -. ) : float -> float -> float = "subtract"
external ( *. ) : float -> float -> float = "multiply"
external ( /. ) : float -> float -> float = "divide"
external ( ~-. ) : float -> float = "negate"
external ( ** ) : float -> float -> float = "pow"
external sqrt : float -> float = "square_root"
external exp : float -> float = "exp"
external expm1 : float -> float = "expm1"
external log : float -> float = "log"
external log10 : float -> float = "log10"
external log1p : float -> float = "log1p"
external sin : float -> float = "sin"
external cos : float -> float = "cos"
external tan : float -> float = "tan"
external asin : float -> float = "asin"
external acos : float -> float = "acos"
external atan : float -> float = "atan"
external atan2 : float -> float -> float = "atan2"
external hypot : float -> float -> float = "hypot"
external sinh : float -> float = "sinh"
external cosh : float -> float = "cosh"
external tanh : float -> float = "tanh"
external asinh : float -> float = "asinh"
external acosh : float -> float = "acosh"
external atanh : float -> float = "atanh"
external floor : float -> float = "floor"
external ceil : float -> float = "ceil"
external abs_float : float -> float = "float_abs"
external mod_float : float -> float -> float = "fmod"
external float : int -> float = "float_of_int"
external float_of_int : int -> float = "float_of_int"
external truncate : float -> int = "int_of_float"
external int_of_float : float -> int = "int_of_float"
external _bits_of_float : float -> int = "bits_of_float"
external _float_of_bits : int -> float = "float_of_bits"
let pi : float = 3.141592653589793 [@@notes]
let infinity : float = 1.0 /. 0.0
let neg_infinity : float = -1.0 /. 0.0
let nan : float = _float_of_bits 0x7ff8_0000_0000_0001
let max_float : float = 1.7976931348623157e308
let min_float : float = 2.2250738585072014e-308
let epsilon_float : float = 2.220446049250313e-16
let ( ~+. ) (x : float) : float = x
let pow ((x, y) : float * float) : float = x ** y [@@notes]

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let classify_float (x : float) : fpclass =
  if x <> x then FP_nan
  else if x = 0.0 then FP_zero
  else if abs_float x < min_float then FP_subnormal
  else if abs_float x = infinity then FP_infinite
  else FP_normal

let copysign (x : float) (sign : float) : float =
  if _bits_of_float sign < 0 then -.abs_float x else abs_float x

let modf (x : float) : float * float =
  let fraction = if abs_float x = infinity then copysign 0.0 x else mod_float x 1.0 in
  (fraction, copysign (x -. fraction) x)

(* A step down stops 53 bits short of the subnormals, so that the result is rounded only once. *)
let rec ldexp (x : float) (n : int) : float =
  if n > 1023 then ldexp (ldexp x 1023) (min n 3000 - 1023)
  else if n < -1022 then ldexp (ldexp x (-969)) (max n (-3000) + 969)
  else x *. _float_of_bits ((n + 1023) lsl 52)

let frexp (x : float) : float * int =
  let exponent x = (_bits_of_float (abs_float x) lsr 52) - 1022 in
  let n =
    match classify_float x with
    | FP_normal -> exponent x
    | FP_subnormal -> exponent (ldexp x 64) - 64
    | _ -> 0
  in
  (ldexp x (-n), n)

(* Raw operations that other modules guard *)

external _array_make : int -> 'a -> 'a array = "array_make"
external _array_length : 'a array -> int = "array_length"
external _array_blit : 'a array -> int -> 'a array -> int -> int -> unit = "array_blit"
external _hash_param : int -> int -> int -> 'a -> int = "hash"
let _hash (seed : int) (x : 'a) : int = _hash_param 10 100 seed x
let _max_array_length : int = 18014398509481983

(* Refuses `count` items from `start` unless they lie within `length`. It cannot overflow. *)
let _check_range (caller : string) (length : int) (start : int) (count : int) : unit =
  if start < 0 || count < 0 || start > length - count then invalid_arg caller
