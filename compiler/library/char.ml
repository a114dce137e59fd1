(* Characters are bytes. *)

type t = char

external code : char -> int = "char_code"
external unsafe_chr : int -> char = "char_of_code"
external equal : char -> char -> bool = "equal"
let hash (c : char) : int = _hash 0 c
let chr (n : int) : char = if n < 0 || n > 255 then invalid_arg "Char.chr" else _char n
let compare (a : char) (b : char) : int = code a - code b
let seeded_hash (seed : int) (c : char) : int = _hash seed c

let _other_case (c : char) : char = _char (code c lxor 32)
let lowercase_ascii (c : char) : char = match c with 'A' .. 'Z' -> _other_case c | _ -> c
let uppercase_ascii (c : char) : char = match c with 'a' .. 'z' -> _other_case c | _ -> c

(* The text as it would stand in source between two of `quote`. *)
let _escaped_within (quote : char) (s : string) : string =
  let text = _bytes_create (4 * _string_length s) and count = ref 0 in
  let put c = _bytes_set text !count c; incr count in
  let digit n = put (_char (48 + (n mod 10))) in
  for i = 0 to _string_length s - 1 do
    let c = s.[i] in
    if c < ' ' || c > '~' || c = quote || c = '\\' then put '\\';
    match c with
    | ' ' .. '~' -> put c
    | '\n' -> put 'n'
    | '\t' -> put 't'
    | '\r' -> put 'r'
    | '\b' -> put 'b'
    | _ -> digit (code c / 100); digit (code c / 10); digit (code c)
  done;
  _substring (_as_string text) 0 !count

let _to_string (c : char) : string =
  let text = _bytes_create 1 in
  _bytes_set text 0 c;
  _as_string text

let escaped (c : char) : string = _escaped_within '\'' (_to_string c)
