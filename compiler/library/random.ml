(* OCaml's pseudo-random numbers, from the generator L64X128 of the LXM family: the sum of a linear
   congruence and a shift register, scrambled. They are not fit for cryptography. *)

external _entropy : unit -> int = "entropy"

module State = struct
  type t = { mutable _step : int; mutable _sum : int; mutable _x : int; mutable _y : int }

  (* The step must be odd, and the register not zero. *)
  let _of_words (word : int -> int) : t =
    let nonzero n otherwise = if n = 0 then otherwise else n in
    let step = word 0 and sum = word 1 and x = word 2 and y = word 3 in
    { _step = step lor 1; _sum = sum; _x = nonzero x 1; _y = nonzero y 2 }

  let _of_text (text : string) (start : int) : t =
    _of_words (fun i -> String._load text (start + (8 * i)) 8)

  let _text (words : int array) : string =
    String.init (8 * _array_length words) (fun i -> _char (words.(i / 8) lsr (8 * (i mod 8))))

  let make (seeds : int array) : t =
    let text = _text seeds in
    _of_text (Digest.string (text ^ "\001") ^ Digest.string (text ^ "\002")) 0

  let make_self_init () : t = make [| _entropy () |]
  let copy (state : t) : t = { state with _step = state._step }
  let to_binary_string (s : t) : string = "lxm1:" ^ _text [| s._step; s._sum; s._x; s._y |]

  let of_binary_string (text : string) : t =
    if String.length text = 37 && String.starts_with ~prefix:"lxm1:" text then _of_text text 5
    else
      failwith
        ("Random.State.of_binary_string: expected a format compatible with OCaml "
        ^ Sys.ocaml_version)

  let _next (state : t) : int =
    let rotate n count = (n lsl count) lor (n lsr (64 - count)) and fold n = n lxor (n lsr 32) in
    let scramble n = _wrapping_multiply (fold n) (-0x2545_f491_4f6c_dd1d) in
    let { _step = step; _sum = sum; _x = x; _y = y } = state in
    let both = x lxor y in
    state._sum <- _wrapping_add (_wrapping_multiply sum (-0x2ecb_dabc_217d_106b)) step;
    state._x <- rotate x 24 lxor both lxor (both lsl 16);
    state._y <- rotate both 37;
    fold (scramble (scramble (_wrapping_add sum x)))

  let split (state : t) : t = _of_words (fun _ -> _next state)
  let bits (state : t) : int = _next state land 0x3fff_ffff
  let bool (state : t) : bool = _next state < 0
  let bits32 (state : t) : int32 = { _int32 = _sign_extend (_next state) 32 }
  let bits64 (state : t) : int64 = { _int64 = _next state }
  let nativebits (state : t) : nativeint = { _nativeint = _next state }

  let rec float (state : t) (bound : float) : float =
    match _next state lsr 11 with
    | 0 -> float state bound
    | n -> float_of_int n *. 0x1p-53 *. bound

  (* Each size of int has a width, with its sign. The sized ones skip the lowest bit of a draw. *)

  let _largest (width : int) : int = -1 lsr (65 - width)

  (* Draws again from the last, partial round of `bound` numbers, which would favour small ones. *)
  let rec _below (state : t) (skip : int) (width : int) (bound : int) : int =
    let draw = (_next state lsr skip) land _largest width in
    let n = draw mod bound in
    if draw - n > _largest width - (bound - 1) then _below state skip width bound else n

  let _bounded (caller : string) (state : t) (skip : int) (width : int) (bound : int) : int =
    if bound <= 0 || bound > _largest width then invalid_arg caller
    else _below state skip width bound

  (* A range wider than the positive ints is hit by at least every other draw. *)
  let rec _between (caller : string) (state : t) (skip : int) (width : int) (least : int)
      (most : int) : int =
    if least > most then invalid_arg caller;
    let count = _wrapping_add (_wrapping_subtract most least) 1 in
    if count > 0 && count <= _largest width then least + _below state skip width count
    else
      let draw = _sign_extend (_next state) width in
      if least <= draw && draw <= most then draw else _between caller state skip width least most

  (* An int is drawn at the first of these widths that holds its range. *)
  let _width (least : int) (most : int) : int =
    let holds width = _sign_extend least width = least && _sign_extend most width = most in
    if holds 31 then 31 else if holds 32 then 32 else if holds 63 then 63 else 64

  let int (state : t) (bound : int) : int = _bounded "Random.int" state 0 31 bound

  let full_int (state : t) (bound : int) : int =
    _bounded "Random.full_int" state 0 (_width 0 bound) bound

  let int32 (state : t) (bound : int32) : int32 =
    { _int32 = _bounded "Random.int32" state 1 32 bound._int32 }

  let int64 (state : t) (bound : int64) : int64 =
    { _int64 = _bounded "Random.int64" state 1 64 bound._int64 }

  (* OCaml names the function of the same size. *)
  let nativeint (state : t) (bound : nativeint) : nativeint =
    { _nativeint = _bounded "Random.int64" state 1 64 bound._nativeint }

  let int_in_range (state : t) ~(min : int) ~(max : int) : int =
    _between "Random.int_in_range" state 0 (_width min max) min max

  let int32_in_range (state : t) ~(min : int32) ~(max : int32) : int32 =
    { _int32 = _between "Random.int32_in_range" state 1 32 min._int32 max._int32 }

  let int64_in_range (state : t) ~(min : int64) ~(max : int64) : int64 =
    { _int64 = _between "Random.int64_in_range" state 1 64 min._int64 max._int64 }

  let nativeint_in_range (state : t) ~(min : nativeint) ~(max : nativeint) : nativeint =
    { _nativeint = _between "Random.int64_in_range" state 1 64 min._nativeint max._nativeint }
end

let _default : State.t =
  { State._step = -6196874289567705097; _sum = 586573249833713189; _x = -8591268803865043407;
    _y = 6388613595849772044 }

let get_state () : State.t = State.copy _default

let set_state ({ State._step; _sum; _x; _y } : State.t) : unit =
  _default._step <- _step;
  _default._sum <- _sum;
  _default._x <- _x;
  _default._y <- _y

let full_init (seeds : int array) : unit = set_state (State.make seeds)
let init (seed : int) : unit = full_init [| seed |]
let self_init () : unit = set_state (State.make_self_init ())
let split () : State.t = State.split _default
let bits () : int = State.bits _default
let bool () : bool = State.bool _default
let float (bound : float) : float = State.float _default bound
let int (bound : int) : int = State.int _default bound
let full_int (bound : int) : int = State.full_int _default bound
let int32 (bound : int32) : int32 = State.int32 _default bound
let int64 (bound : int64) : int64 = State.int64 _default bound
let nativeint (bound : nativeint) : nativeint = State.nativeint _default bound
let int_in_range ~min ~max : int = State.int_in_range _default ~min ~max
let int32_in_range ~min ~max : int32 = State.int32_in_range _default ~min ~max
let int64_in_range ~min ~max : int64 = State.int64_in_range _default ~min ~max
let nativeint_in_range ~min ~max : nativeint = State.nativeint_in_range _default ~min ~max
let bits32 () : int32 = State.bits32 _default
let bits64 () : int64 = State.bits64 _default
let nativebits () : nativeint = State.nativebits _default
