(* What `external name : type = "%primitive"` means in a program: the definition named as the
   primitive. If its type does not fit, the same name with one more `'` is tried.

   What computes an int is a primitive or calls `Stdlib`, so that it has the program's size. *)

let identity (x : 'a) : 'a = x
external identity' : char -> int = "char_code"
external identity'' : int -> char = "char_of_code"
let identity''' (b : bool) : int = if b then 1 else 0
let identity'''' (n : int) : bool = n <> 0
external identity''''' : bytes -> string = "string_of_bytes"
external identity'''''' : string -> bytes = "bytes_of_string"
external opaque : 'a -> 'a = "opaque"
let ignore (_ : 'a) : unit = ()
let apply (f : 'a -> 'b) (x : 'a) : 'b = f x
let revapply (x : 'a) (f : 'a -> 'b) : 'b = f x
external raise : exn -> 'a = "raise"
external reraise : exn -> 'a = "raise"
external raise_notrace : exn -> 'a = "raise"
let lazy_force (l : 'a lazy_t) : 'a = Lazy.force l

external equal : 'a -> 'a -> bool = "equal"
external notequal : 'a -> 'a -> bool = "not_equal"
external lessthan : 'a -> 'a -> bool = "less"
external lessequal : 'a -> 'a -> bool = "less_equal"
external greaterthan : 'a -> 'a -> bool = "greater"
external greaterequal : 'a -> 'a -> bool = "greater_equal"
external compare : 'a -> 'a -> int = "compare"
external eq : 'a -> 'a -> bool = "same"
external noteq : 'a -> 'a -> bool = "not_same"
external boolnot : bool -> bool = "not"
external sequand : bool -> bool -> bool = "and"
external sequor : bool -> bool -> bool = "or"

external negint : int -> int = "negate"
let succint (n : int) : int = succ n
let predint (n : int) : int = pred n
external addint : int -> int -> int = "add"
external subint : int -> int -> int = "subtract"
external mulint : int -> int -> int = "multiply"
external divint : int -> int -> int = "divide"
external modint : int -> int -> int = "remainder"
external andint : int -> int -> int = "bit_and"
external orint : int -> int -> int = "bit_or"
external xorint : int -> int -> int = "bit_xor"
external lslint : int -> int -> int = "shift_left"
external lsrint : int -> int -> int = "shift_right"
external asrint : int -> int -> int = "shift_right_signed"

external negfloat : float -> float = "negate"
external absfloat : float -> float = "float_abs"
external addfloat : float -> float -> float = "add"
external subfloat : float -> float -> float = "subtract"
external mulfloat : float -> float -> float = "multiply"
external divfloat : float -> float -> float = "divide"
external floatofint : int -> float = "float_of_int"
external intoffloat : float -> int = "int_of_float"

external makemutable : 'a -> 'a ref = "make_ref"
let incr (r : int ref) : unit = incr r
let decr (r : int ref) : unit = decr r

external array_length : 'a array -> int = "array_length"
external array_safe_get : 'a array -> int -> 'a = "array_get"
external array_unsafe_get : 'a array -> int -> 'a = "array_get"
external array_safe_set : 'a array -> int -> 'a -> unit = "array_set"
external array_unsafe_set : 'a array -> int -> 'a -> unit = "array_set"

external string_length : string -> int = "bytes_length"
external string_length' : bytes -> int = "bytes_length"
external string_safe_get : string -> int -> char = "bytes_get"
external string_safe_get' : bytes -> int -> char = "bytes_get"
external string_unsafe_get : string -> int -> char = "bytes_get"
external string_unsafe_get' : bytes -> int -> char = "bytes_get"
let string_unsafe_get'' (s : string) (i : int) : int = Char.code s.[i]
external string_safe_set : bytes -> int -> char -> unit = "bytes_set"
external string_unsafe_set : bytes -> int -> char -> unit = "bytes_set"
external bytes_length : bytes -> int = "bytes_length"
external bytes_safe_get : bytes -> int -> char = "bytes_get"
let bytes_safe_get' (b : bytes) (i : int) : int = Char.code (Bytes.get b i)
external bytes_unsafe_get : bytes -> int -> char = "bytes_get"
let bytes_unsafe_get' (b : bytes) (i : int) : int = bytes_safe_get' b i
external bytes_safe_set : bytes -> int -> char -> unit = "bytes_set"
let bytes_safe_set' (b : bytes) (i : int) (n : int) : unit = Bytes.set b i (identity'' n)
external bytes_unsafe_set : bytes -> int -> char -> unit = "bytes_set"
let bytes_unsafe_set' (b : bytes) (i : int) (n : int) : unit = bytes_safe_set' b i n
external bytes_to_string : bytes -> string = "string_of_bytes"
external bytes_of_string : string -> bytes = "bytes_of_string"

(* The functions of OCaml's runtime that programs name. *)

let caml_lex_engine (t : Lexing.lex_tables) (state : int) (b : Lexing.lexbuf) : int =
  Lexing._engine t false state b

let caml_new_lex_engine (t : Lexing.lex_tables) (state : int) (b : Lexing.lexbuf) : int =
  Lexing._engine t true state b
