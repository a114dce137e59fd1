(* Mutable strings. Most functions look at the bytes as a string for the length of one call. Those
   that take a function read the bytes directly, since the function may change them. *)

type t = bytes

external length : bytes -> int = "bytes_length"
external get : bytes -> int -> char = "bytes_get"
external set : bytes -> int -> char -> unit = "bytes_set"
external unsafe_get : bytes -> int -> char = "bytes_get"
external unsafe_set : bytes -> int -> char -> unit = "bytes_set"
external unsafe_to_string : bytes -> string = "string_of_bytes"
external equal : bytes -> bytes -> bool = "equal"
external compare : bytes -> bytes -> int = "compare"

(* Building *)

let create : int -> bytes = String._create
let empty : bytes = _bytes_create 0
let init (count : int) (f : int -> char) : bytes = _as_bytes (String.init count f)
let make (count : int) (c : char) : bytes = _as_bytes (String.make count c)
let of_string : string -> bytes = String.to_bytes
let to_string : bytes -> string = String.of_bytes
let copy (b : bytes) : bytes = _as_bytes (to_string b)
external unsafe_of_string : string -> bytes = "bytes_of_string"

let sub_string (b : bytes) (start : int) (count : int) : string =
  String.sub (_as_string b) start count

let sub (b : bytes) (start : int) (count : int) : bytes = _as_bytes (sub_string b start count)
let cat (a : bytes) (b : bytes) : bytes = _as_bytes (_as_string a ^ _as_string b)

let concat (separator : bytes) (parts : bytes list) : bytes =
  let rec strings = function [] -> [] | part :: rest -> _as_string part :: strings rest in
  _as_bytes (String.concat (_as_string separator) (strings parts))

let fill : bytes -> int -> int -> char -> unit = String._fill
let blit_string : string -> int -> bytes -> int -> int -> unit = String.blit

let blit (source : bytes) (from : int) (target : bytes) (start : int) (count : int) : unit =
  _check_range "Bytes.blit" (length source) from count;
  _check_range "Bytes.blit" (length target) start count;
  _string_blit (_as_string source) from target start count

let extend (b : bytes) (left : int) (right : int) : bytes =
  let absurd n = n < -_max_string_length || n > _max_string_length in
  if absurd left || absurd right then invalid_arg "Bytes.extend";
  let extended = create (left + length b + right) in
  let from = max 0 (-left) and start = max 0 left in
  let count = min (length b - from) (length extended - start) in
  if count > 0 then blit b from extended start count;
  extended

let unsafe_fill : bytes -> int -> int -> char -> unit = fill
let unsafe_blit : bytes -> int -> bytes -> int -> int -> unit = blit
let unsafe_blit_string : string -> int -> bytes -> int -> int -> unit = blit_string

(* Traversal *)

let iteri (f : int -> char -> unit) (b : bytes) : unit =
  for i = 0 to length b - 1 do f i (get b i) done

let iter (f : char -> unit) (b : bytes) : unit = iteri (fun _ c -> f c) b
let mapi (f : int -> char -> char) (b : bytes) : bytes = init (length b) (fun i -> f i (get b i))
let map (f : char -> char) (b : bytes) : bytes = mapi (fun _ c -> f c) b

let fold_left (f : 'a -> char -> 'a) (first : 'a) (b : bytes) : 'a =
  let rec from i total = if i < length b then from (i + 1) (f total (get b i)) else total in
  from 0 first

let fold_right (f : char -> 'a -> 'a) (b : bytes) (last : 'a) : 'a =
  let rec from i total = if i >= 0 then from (i - 1) (f (get b i) total) else total in
  from (length b - 1) last

let exists (test : char -> bool) (b : bytes) : bool =
  let rec from i = i < length b && (test (get b i) || from (i + 1)) in
  from 0

let for_all (test : char -> bool) (b : bytes) : bool = not (exists (fun c -> not (test c)) b)

let to_seq (b : bytes) : char Seq.t = Seq.init (length b) (fun i -> get b i)
let to_seqi (b : bytes) : (int * char) Seq.t = Seq.init (length b) (fun i -> (i, get b i))
let of_seq (chars : char Seq.t) : bytes = Buffer.to_bytes (Buffer.of_seq chars)

(* Searching *)

let index (b : bytes) (c : char) : int = String.index (_as_string b) c
let rindex (b : bytes) (c : char) : int = String.rindex (_as_string b) c
let index_opt (b : bytes) (c : char) : int option = String.index_opt (_as_string b) c
let rindex_opt (b : bytes) (c : char) : int option = String.rindex_opt (_as_string b) c
let index_from (b : bytes) (i : int) (c : char) : int = String.index_from (_as_string b) i c
let rindex_from (b : bytes) (i : int) (c : char) : int = String.rindex_from (_as_string b) i c

let index_from_opt (b : bytes) (i : int) (c : char) : int option =
  String.index_from_opt (_as_string b) i c

let rindex_from_opt (b : bytes) (i : int) (c : char) : int option =
  String.rindex_from_opt (_as_string b) i c

let contains (b : bytes) (c : char) : bool = String.contains (_as_string b) c
let contains_from (b : bytes) (i : int) (c : char) : bool = String.contains_from (_as_string b) i c

let rcontains_from (b : bytes) (i : int) (c : char) : bool =
  String.rcontains_from (_as_string b) i c

let starts_with ~(prefix : bytes) (b : bytes) : bool =
  String.starts_with (_as_string prefix) (_as_string b)

let ends_with ~(suffix : bytes) (b : bytes) : bool =
  String.ends_with (_as_string suffix) (_as_string b)

(* Transforming *)

(* A function on strings may give the string itself, but bytes must be new. *)
let _apart (b : bytes) (result : string) : bytes =
  _as_bytes (if String.length result = length b then String._copy result else result)

let trim (b : bytes) : bytes = _apart b (String.trim (_as_string b))
let escaped (b : bytes) : bytes = _apart b (String.escaped (_as_string b))
let uppercase_ascii (b : bytes) : bytes = _as_bytes (String.uppercase_ascii (_as_string b))
let lowercase_ascii (b : bytes) : bytes = _as_bytes (String.lowercase_ascii (_as_string b))
let capitalize_ascii (b : bytes) : bytes = _as_bytes (String.capitalize_ascii (_as_string b))
let uncapitalize_ascii (b : bytes) : bytes = _as_bytes (String.uncapitalize_ascii (_as_string b))

let split_on_char (separator : char) (b : bytes) : bytes list =
  let rec parts = function [] -> [] | part :: rest -> _as_bytes part :: parts rest in
  parts (String.split_on_char separator (_as_string b))

(* Binary integers. Native order is little-endian. *)

let get_uint8 (b : bytes) (i : int) : int = String.get_uint8 (_as_string b) i
let get_int8 (b : bytes) (i : int) : int = String.get_int8 (_as_string b) i
let get_uint16_le (b : bytes) (i : int) : int = String.get_uint16_le (_as_string b) i
let get_uint16_be (b : bytes) (i : int) : int = String.get_uint16_be (_as_string b) i
let get_int16_le (b : bytes) (i : int) : int = String.get_int16_le (_as_string b) i
let get_int16_be (b : bytes) (i : int) : int = String.get_int16_be (_as_string b) i
let get_uint16_ne : bytes -> int -> int = get_uint16_le
let get_int16_ne : bytes -> int -> int = get_int16_le
let get_int32_le (b : bytes) (i : int) : int32 = String.get_int32_le (_as_string b) i
let get_int32_be (b : bytes) (i : int) : int32 = String.get_int32_be (_as_string b) i
let get_int64_le (b : bytes) (i : int) : int64 = String.get_int64_le (_as_string b) i
let get_int64_be (b : bytes) (i : int) : int64 = String.get_int64_be (_as_string b) i
let get_int32_ne : bytes -> int -> int32 = get_int32_le
let get_int64_ne : bytes -> int -> int64 = get_int64_le

external _store : bytes -> int -> int -> int -> unit = "bytes_store"

let set_uint8 (b : bytes) (i : int) (n : int) : unit = set b i (_char n)
let set_uint16_le (b : bytes) (i : int) (n : int) : unit = _store b i 2 n
let set_uint16_be (b : bytes) (i : int) (n : int) : unit = _store b i 2 (String._reversed 2 n)
let set_uint16_ne : bytes -> int -> int -> unit = set_uint16_le
let set_int8 : bytes -> int -> int -> unit = set_uint8
let set_int16_le : bytes -> int -> int -> unit = set_uint16_le
let set_int16_be : bytes -> int -> int -> unit = set_uint16_be
let set_int16_ne : bytes -> int -> int -> unit = set_uint16_le
let set_int32_le (b : bytes) (i : int) (n : int32) : unit = _store b i 4 n._int32
let set_int32_be (b : bytes) (i : int) (n : int32) : unit = _store b i 4 (String._reversed 4 n._int32)
let set_int64_le (b : bytes) (i : int) (n : int64) : unit = _store b i 8 n._int64
let set_int64_be (b : bytes) (i : int) (n : int64) : unit = _store b i 8 (String._swap_bytes n._int64)
let set_int32_ne : bytes -> int -> int32 -> unit = set_int32_le
let set_int64_ne : bytes -> int -> int64 -> unit = set_int64_le

(* Unicode *)

let is_valid_utf_8 (b : bytes) : bool = String.is_valid_utf_8 (_as_string b)
let is_valid_utf_16le (b : bytes) : bool = String.is_valid_utf_16le (_as_string b)
let is_valid_utf_16be (b : bytes) : bool = String.is_valid_utf_16be (_as_string b)

let get_utf_8_uchar (b : bytes) (i : int) : Uchar.utf_decode =
  String.get_utf_8_uchar (_as_string b) i

let get_utf_16le_uchar (b : bytes) (i : int) : Uchar.utf_decode =
  String.get_utf_16le_uchar (_as_string b) i

let get_utf_16be_uchar (b : bytes) (i : int) : Uchar.utf_decode =
  String.get_utf_16be_uchar (_as_string b) i

(* Has `write` put `width` bytes at `i`, and gives their count; gives 0 if they do not fit. *)
let _set_encoded (b : bytes) (i : int) (width : int) (write : unit -> unit) : int =
  _check_range "index out of bounds" (length b) i 1;
  if width > length b - i then 0 else (write (); width)

let set_utf_8_uchar (b : bytes) (i : int) (u : Uchar.t) : int =
  let next = ref i in
  let put byte = set_uint8 b !next byte; incr next in
  let width = Uchar.utf_8_byte_length u in
  (* Past the end there is no room for several bytes, rather than a bad index. *)
  if width > 1 && i > length b - width then 0
  else _set_encoded b i width (fun () -> Uchar._encode_utf_8 put u)

let _set_utf_16 (set_unit : bytes -> int -> int -> unit) (b : bytes) (i : int) (u : Uchar.t) : int =
  let next = ref i in
  let put n = set_unit b !next n; next := !next + 2 in
  _set_encoded b i (Uchar.utf_16_byte_length u) (fun () -> Uchar._encode_utf_16 put u)

let set_utf_16le_uchar (b : bytes) (i : int) (u : Uchar.t) : int = _set_utf_16 set_uint16_le b i u
let set_utf_16be_uchar (b : bytes) (i : int) (u : Uchar.t) : int = _set_utf_16 set_uint16_be b i u
