(* Unicode scalar values, and their encodings as 8-bit and 16-bit units. *)

type t = { _scalar : int } [@@unboxed]

let is_valid (n : int) : bool = (n >= 0 && n < 0xd800) || (n > 0xdfff && n <= 0x10ffff)
let to_int (u : t) : int = u._scalar

let of_int (n : int) : t =
  if is_valid n then { _scalar = n }
  else invalid_arg (Printf.sprintf "%X is not a Unicode scalar value" n)

let is_char (u : t) : bool = u._scalar < 256
let of_char (c : char) : t = { _scalar = int_of_char c }

let to_char (u : t) : char =
  if is_char u then _char u._scalar
  else invalid_arg (Printf.sprintf "U+%04X is not a latin1 character" u._scalar)

let unsafe_of_int (n : int) : t = { _scalar = n }
let unsafe_to_char (u : t) : char = _char (u._scalar land 0xff)
let min : t = { _scalar = 0 }
let max : t = { _scalar = 0x10ffff }
let bom : t = { _scalar = 0xfeff }
let rep : t = { _scalar = 0xfffd }

let succ (u : t) : t =
  if u = max then invalid_arg "U+10FFFF has no successor";
  { _scalar = (if u._scalar = 0xd7ff then 0xe000 else u._scalar + 1) }

let pred (u : t) : t =
  if u = min then invalid_arg "U+0000 has no predecessor";
  { _scalar = (if u._scalar = 0xe000 then 0xd7ff else u._scalar - 1) }

external equal : t -> t -> bool = "equal"
external compare : t -> t -> int = "compare"
let hash (u : t) : int = _hash 0 u
let seeded_hash (seed : int) (u : t) : int = _hash seed u

(* Encoding *)

let utf_8_byte_length ({ _scalar = n } : t) : int =
  if n < 0x80 then 1 else if n < 0x800 then 2 else if n < 0x10000 then 3 else 4

let utf_16_byte_length (u : t) : int = if u._scalar < 0x10000 then 2 else 4

let _encode_utf_8 (put : int -> unit) (u : t) : unit =
  let extra = utf_8_byte_length u - 1 in
  let marker = if extra = 0 then 0 else (0xf80 lsr extra) land 0xff in
  put (marker lor (u._scalar lsr (6 * extra)));
  for i = extra - 1 downto 0 do put (0x80 lor ((u._scalar lsr (6 * i)) land 0x3f)) done

let _encode_utf_16 (put : int -> unit) ({ _scalar = n } : t) : unit =
  if n < 0x10000 then put n else (put (0xd7c0 + (n lsr 10)); put (0xdc00 lor (n land 0x3ff)))

(* The outcome of decoding one character: `rep` if the bytes were not valid. *)

type utf_decode = { _valid : bool; _width : int; _decoded : t }

let utf_decode (width : int) (u : t) : utf_decode = { _valid = true; _width = width; _decoded = u }
let utf_decode_invalid (width : int) : utf_decode = { (utf_decode width rep) with _valid = false }
let utf_decode_is_valid (d : utf_decode) : bool = d._valid
let utf_decode_length (d : utf_decode) : int = d._width
let utf_decode_uchar (d : utf_decode) : t = d._decoded
