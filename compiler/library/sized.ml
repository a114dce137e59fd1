(* What `Int32`, `Int64` and `Nativeint` share. Each first defines `t`, its `_name` and `_size`, and
   `_raw` and `_of_raw`, which go to and from the 64 bits of an int. Arithmetic always wraps. *)

let of_int (n : int) : t = _of_raw (_sign_extend n _size)
let to_int (n : t) : int = _sign_extend (_raw n) (_int_size ())
let _zero_extended (n : t) : int = _raw n land (-1 lsr (64 - _size))

let unsigned_to_int (n : t) : int option =
  let n = _zero_extended n in
  if n >= 0 && n <= max_int then Some n else None

let zero : t = _of_raw 0
let one : t = _of_raw 1
let minus_one : t = _of_raw (-1)
let min_int : t = _of_raw (-1 lsl (_size - 1))
let max_int : t = _of_raw (-1 lsr (65 - _size))

(* Arithmetic *)

let add (a : t) (b : t) : t = of_int (_wrapping_add (_raw a) (_raw b))
let sub (a : t) (b : t) : t = of_int (_wrapping_subtract (_raw a) (_raw b))
let mul (a : t) (b : t) : t = of_int (_wrapping_multiply (_raw a) (_raw b))
let neg (n : t) : t = sub zero n
let div (a : t) (b : t) : t = if _raw b = -1 then neg a else _of_raw (_raw a / _raw b)
let rem (a : t) (b : t) : t = _of_raw (_raw a mod _raw b)
let succ (n : t) : t = add n one
let pred (n : t) : t = sub n one
let abs (n : t) : t = if _raw n < 0 then neg n else n

let logand (a : t) (b : t) : t = _of_raw (_raw a land _raw b)
let logor (a : t) (b : t) : t = _of_raw (_raw a lor _raw b)
let logxor (a : t) (b : t) : t = _of_raw (_raw a lxor _raw b)
let lognot (n : t) : t = logxor n minus_one
let shift_left (n : t) (count : int) : t = of_int (_raw n lsl count)
let shift_right (n : t) (count : int) : t = _of_raw (_raw n asr count)
let shift_right_logical (n : t) (count : int) : t = of_int (_zero_extended n lsr count)

(* Order *)

let equal (a : t) (b : t) : bool = _raw a = _raw b
let compare (a : t) (b : t) : int = compare (_raw a) (_raw b)
let min (a : t) (b : t) : t = if _raw a <= _raw b then a else b
let max (a : t) (b : t) : t = if _raw a >= _raw b then a else b
let hash (n : t) : int = _hash 0 n
let seeded_hash (seed : int) (n : t) : int = _hash seed n

(* Unsigned operations *)

let unsigned_compare (a : t) (b : t) : int = compare (logxor a min_int) (logxor b min_int)

(* Half the dividend is positive, and twice its quotient is at most one short. *)
let unsigned_div (a : t) (b : t) : t =
  let near = if _raw b < 0 then zero else shift_left (div (shift_right_logical a 1) b) 1 in
  if unsigned_compare (sub a (mul near b)) b >= 0 then succ near else near

let unsigned_rem (a : t) (b : t) : t = sub a (mul (unsigned_div a b) b)

(* Floats and text *)

let to_float (n : t) : float = float (_raw n)

(* As on OCaml's x86-64, what is out of range gives the least value. *)
let of_float (x : float) : t =
  if abs_float x < -.to_float min_int then _of_raw (truncate x) else min_int

let to_string (n : t) : string = string_of_int (_raw n)

let of_string_opt (s : string) : t option =
  match _integer_of_string _size s with Some n -> Some (_of_raw n) | None -> None

let of_string (s : string) : t =
  match of_string_opt s with Some n -> n | None -> failwith (_name ^ ".of_string")
