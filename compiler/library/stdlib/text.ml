(* Text: characters, the raw operations on strings, and conversions. *)

external int_of_char : char -> int = "char_code"
external _char : int -> char = "char_of_code"
external _string_length : string -> int = "bytes_length"
external _bytes_length : bytes -> int = "bytes_length"
external _bytes_create : int -> bytes = "bytes_create"
external _bytes_set : bytes -> int -> char -> unit = "bytes_set"
external _string_blit : string -> int -> bytes -> int -> int -> unit = "bytes_blit"
external _as_string : bytes -> string = "string_of_bytes"
external _as_bytes : string -> bytes = "bytes_of_string"
let _max_string_length : int = 144115188075855863

let char_of_int (code : int) : char =
  if code < 0 || code > 255 then invalid_arg "char_of_int" else _char code

let _substring (s : string) (start : int) (count : int) : string =
  let part = _bytes_create count in
  _string_blit s start part 0 count;
  _as_string part

let _enlarged (b : bytes) (length : int) : bytes =
  let larger = _bytes_create length in
  _string_blit (_as_string b) 0 larger 0 (_bytes_length b);
  larger

let ( ^ ) (a : string) (b : string) : string =
  let both = _enlarged (_as_bytes a) (_string_length a + _string_length b) in
  _string_blit b 0 both (_string_length a) (_string_length b);
  _as_string both

(* The text from a primitive that copies what fits and returns the whole length. *)
let _text_from (fill : bytes -> int) : string =
  let rec attempt room =
    let text = _bytes_create room in
    let length = fill text in
    if length > room then attempt length else _substring (_as_string text) 0 length
  in
  attempt 32

(* Conversions to and from text *)

let string_of_bool (b : bool) : string = if b then "true" else "false"

let bool_of_string_opt (s : string) : bool option =
  match s with "true" -> Some true | "false" -> Some false | _ -> None

let bool_of_string (s : string) : bool =
  match bool_of_string_opt s with Some b -> b | None -> invalid_arg "bool_of_string"

(* Works on the negative of the magnitude, which `min_int` has too. *)
let string_of_int (n : int) : string =
  let negative = if n < 0 then n else -n in
  let rec width rest count = if rest > -10 then count else width (rest / 10) (count + 1) in
  let text = _bytes_create (width negative (if n < 0 then 2 else 1)) in
  let rec fill rest i =
    _bytes_set text i (_char (48 - (rest mod 10)));
    if rest <= -10 then fill (rest / 10) (i - 1)
  in
  fill negative (_bytes_length text - 1);
  if n < 0 then _bytes_set text 0 '-';
  _as_string text

(* The value of a hexadecimal digit, or 16. *)
let _digit (c : char) : int =
  match c with
  | '0' .. '9' -> int_of_char c - 48
  | 'a' .. 'f' | 'A' .. 'F' -> (int_of_char c land 7) + 9
  | _ -> 16

(* Reads the digits from `start` on as an unsigned number of up to 64 bits. *)
let _unsigned_of_digits (s : string) (start : int) (base : int) : int option =
  let rec read i high low =
    if high > 0xffff_ffff then None
    else if i = _string_length s then if i > start then Some ((high lsl 32) lor low) else None
    else
      let digit = _digit s.[i] in
      let sum = (low * base) + digit in
      if digit < base then read (i + 1) ((high * base) + (sum lsr 32)) (sum land 0xffff_ffff)
      else if s.[i] = '_' && i > start then read (i + 1) high low
      else None
  in
  read start 0 0

(* A number with a prefix may use all `size` bits; a plain decimal must fit with its sign. *)
let _integer_of_string (size : int) (s : string) : int option =
  let first = if _string_length s > 0 then s.[0] else ' ' in
  let start = if first = '-' || first = '+' then 1 else 0 in
  let prefix = if _string_length s > start + 1 && s.[start] = '0' then s.[start + 1] else ' ' in
  let base, skip =
    match _char (int_of_char prefix lor 32) with
    | 'x' -> (16, 2) | 'o' -> (8, 2) | 'b' -> (2, 2) | 'u' -> (10, 2) | _ -> (10, 0)
  in
  let fits n =
    let top = n lsr (size - 1) in
    top = 0 || (top = 1 && skip > 0) || (n = 1 lsl (size - 1) && first = '-')
  in
  match _unsigned_of_digits s (start + skip) base with
  | Some n when fits n ->
    Some (_sign_extend (if first = '-' then _wrapping_subtract 0 n else n) size)
  | _ -> None

let int_of_string_opt (s : string) : int option = _integer_of_string (_int_size ()) s

let int_of_string (s : string) : int =
  match int_of_string_opt s with Some n -> n | None -> failwith "int_of_string"

external _format_float : char -> int -> float -> bytes -> int = "format_float"
external _parse_float : string -> float = "parse_float"

(* `%g`, with a point after what would otherwise read as an int. *)
let _float_literal (precision : int) (x : float) : string =
  let text = _text_from (fun room -> _format_float 'g' precision x room) in
  let rec is_int i =
    i = _string_length text || ((_digit text.[i] < 10 || text.[i] = '-') && is_int (i + 1))
  in
  if is_int 0 then text ^ "." else text

let string_of_float (x : float) : string = _float_literal 12 x

(* In lower case, without underscores or leading blanks. *)
let _plain_number (s : string) : string =
  let text = _bytes_create (_string_length s) and count = ref 0 in
  for i = 0 to _string_length s - 1 do
    match s.[i] with
    | '_' -> ()
    | ' ' | '\t' .. '\r' when !count = 0 -> ()
    | c ->
      _bytes_set text !count (if c >= 'A' && c <= 'Z' then _char (int_of_char c + 32) else c);
      incr count
  done;
  _substring (_as_string text) 0 !count

(* Up to 15 digits, perhaps with a minus and a point. Both the digits and the power of ten are then
   exact as floats, so their quotient is rounded as it should be. *)
let _short_decimal (s : string) : float option =
  let first = if _string_length s > 0 && s.[0] = '-' then 1 else 0 in
  let rec read i digits count scale =
    if i = _string_length s then
      let x = float digits /. float (max scale 1) in
      if count = 0 then None else Some (if first = 1 then -.x else x)
    else
      match s.[i] with
      | '0' .. '9' as c when count < 15 ->
        read (i + 1) ((10 * digits) + int_of_char c - 48) (count + 1) (10 * scale)
      | '.' when scale = 0 -> read (i + 1) digits count 1
      | _ -> None
  in
  read first 0 0 0

let _any_float (s : string) : float option =
  let s = _plain_number s in
  let is c i = i < _string_length s && s.[i] = c in
  let sign i = if is '-' i || is '+' i then i + 1 else i in
  let rec digits base i =
    if i < _string_length s && _digit s.[i] < base then digits base (i + 1) else i
  in
  let hex = is '0' (sign 0) && is 'x' (sign 0 + 1) in
  let base, marker, start = if hex then (16, 'p', sign 0 + 2) else (10, 'e', sign 0) in
  let point = digits base start in
  let fraction = if is '.' point then point + 1 else point in
  let stop = digits base fraction in
  let power = sign (stop + 1) in
  let last = if is marker stop && digits 10 power > power then digits 10 power else stop in
  match s with
  | "inf" | "+inf" | "infinity" | "+infinity" -> Some infinity
  | "-inf" | "-infinity" -> Some neg_infinity
  | "nan" | "+nan" -> Some (_float_of_bits 0x7ff8_0000_0000_0000)
  | "-nan" -> Some (-._float_of_bits 0x7ff8_0000_0000_0000)
  | _ when (point > start || stop > fraction) && last = _string_length s -> Some (_parse_float s)
  | _ -> None

let float_of_string_opt (s : string) : float option =
  match _short_decimal s with None -> _any_float s | found -> found

let float_of_string (s : string) : float =
  match float_of_string_opt s with Some x -> x | None -> failwith "float_of_string"
