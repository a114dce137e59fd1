(* Immutable strings of bytes. New ones are filled in as bytes that nothing else can see. *)

type t = string

external length : string -> int = "bytes_length"
external get : string -> int -> char = "bytes_get"
external unsafe_get : string -> int -> char = "bytes_get"
external equal : string -> string -> bool = "equal"
external compare : string -> string -> int = "compare"
let hash (s : string) : int = _hash 0 s
let seeded_hash (seed : int) (s : string) : int = _hash seed s

(* Operations on bytes *)

let _create (count : int) : bytes =
  if count < 0 || count > _max_string_length then invalid_arg "Bytes.create";
  _bytes_create count

(* Sets the first few bytes one by one, then doubles them by copying. *)
let _fill (b : bytes) (start : int) (count : int) (c : char) : unit =
  _check_range "String.fill / Bytes.fill" (_bytes_length b) start count;
  let filled = ref (min count 16) in
  for i = start to start + !filled - 1 do _bytes_set b i c done;
  while !filled < count do
    _string_blit (_as_string b) start b (start + !filled) (min !filled (count - !filled));
    filled := 2 * !filled
  done

let blit (source : string) (from : int) (target : bytes) (start : int) (count : int) : unit =
  _check_range "String.blit / Bytes.blit_string" (length source) from count;
  _check_range "String.blit / Bytes.blit_string" (_bytes_length target) start count;
  _string_blit source from target start count

(* Building *)

let empty : string = ""

let init (count : int) (f : int -> char) : string =
  let b = _create count in
  for i = 0 to count - 1 do _bytes_set b i (f i) done;
  _as_string b

let make (count : int) (c : char) : string =
  let b = _create count in
  if c <> '\000' then _fill b 0 count c;
  _as_string b

let _copy (s : string) : string = _substring s 0 (length s)
let of_bytes (b : bytes) : string = _copy (_as_string b)
let to_bytes (s : string) : bytes = _as_bytes (_copy s)
let cat (a : string) (b : string) : string = a ^ b

let sub (s : string) (start : int) (count : int) : string =
  _check_range "String.sub / Bytes.sub" (length s) start count;
  _substring s start count

let concat (separator : string) (parts : string list) : string =
  let rec measure total = function
    | [] -> total
    | part :: rest -> measure (total + length separator + length part) rest
  in
  match parts with
  | [] -> ""
  | first :: others ->
    let whole = _bytes_create (measure (length first) others) in
    let put start s =
      if length s > 0 then _string_blit s 0 whole start (length s);
      start + length s
    in
    let rec place start = function
      | [] -> _as_string whole
      | part :: rest -> place (put (put start separator) part) rest
    in
    place (put 0 first) others

(* Traversal *)

let iter (f : char -> unit) (s : string) : unit = for i = 0 to length s - 1 do f s.[i] done

let iteri (f : int -> char -> unit) (s : string) : unit =
  for i = 0 to length s - 1 do f i s.[i] done

let map (f : char -> char) (s : string) : string = init (length s) (fun i -> f s.[i])
let mapi (f : int -> char -> char) (s : string) : string = init (length s) (fun i -> f i s.[i])

let fold_left (f : 'a -> char -> 'a) (first : 'a) (s : string) : 'a =
  let rec from i total = if i < length s then from (i + 1) (f total s.[i]) else total in
  from 0 first

let fold_right (f : char -> 'a -> 'a) (s : string) (last : 'a) : 'a =
  let rec from i total = if i >= 0 then from (i - 1) (f s.[i] total) else total in
  from (length s - 1) last

let to_seq (s : string) : char Seq.t = Seq.init (length s) (fun i -> s.[i])
let to_seqi (s : string) : (int * char) Seq.t = Seq.init (length s) (fun i -> (i, s.[i]))
let of_seq (chars : char Seq.t) : string = Buffer.contents (Buffer.of_seq chars)

(* Searching *)

(* The first index from `i` up whose character passes, or the length. *)
let rec _forward (test : char -> bool) (s : string) (i : int) : int =
  if i >= length s || test s.[i] then i else _forward test s (i + 1)

(* The first index from `i` down whose character passes, or -1. *)
let rec _backward (test : char -> bool) (s : string) (i : int) : int =
  if i < 0 || test s.[i] then i else _backward test s (i - 1)

let exists (test : char -> bool) (s : string) : bool = _forward test s 0 < length s
let for_all (test : char -> bool) (s : string) : bool = not (exists (fun c -> not (test c)) s)

let _index (caller : string) (s : string) (start : int) (wanted : char) : int option =
  if start < 0 || start > length s then invalid_arg caller;
  let i = _forward (fun c -> c = wanted) s start in
  if i < length s then Some i else None

let _rindex (caller : string) (s : string) (start : int) (wanted : char) : int option =
  if start < -1 || start >= length s then invalid_arg caller;
  let i = _backward (fun c -> c = wanted) s start in
  if i >= 0 then Some i else None

let _found (index : int option) : int = match index with Some i -> i | None -> raise Not_found

let index_from_opt (s : string) (start : int) (c : char) : int option =
  _index "String.index_from_opt / Bytes.index_from_opt" s start c

let rindex_from_opt (s : string) (start : int) (c : char) : int option =
  _rindex "String.rindex_from_opt / Bytes.rindex_from_opt" s start c

let index_from (s : string) (start : int) (c : char) : int =
  _found (_index "String.index_from / Bytes.index_from" s start c)

let rindex_from (s : string) (start : int) (c : char) : int =
  _found (_rindex "String.rindex_from / Bytes.rindex_from" s start c)

let index_opt (s : string) (c : char) : int option = index_from_opt s 0 c
let rindex_opt (s : string) (c : char) : int option = rindex_from_opt s (length s - 1) c
let index (s : string) (c : char) : int = _found (index_opt s c)
let rindex (s : string) (c : char) : int = _found (rindex_opt s c)
let contains (s : string) (wanted : char) : bool = exists (fun c -> c = wanted) s

let contains_from (s : string) (start : int) (c : char) : bool =
  _index "String.contains_from / Bytes.contains_from" s start c <> None

let rcontains_from (s : string) (start : int) (c : char) : bool =
  let caller = "String.rcontains_from / Bytes.rcontains_from" in
  if start < 0 then invalid_arg caller else _rindex caller s start c <> None

let _occurs_at (s : string) (start : int) (part : string) : bool =
  let rec from i = i = length part || (s.[start + i] = part.[i] && from (i + 1)) in
  length part <= length s && from 0

let starts_with ~(prefix : string) (s : string) : bool = _occurs_at s 0 prefix

let ends_with ~(suffix : string) (s : string) : bool =
  _occurs_at s (length s - length suffix) suffix

(* Transforming *)

let split_on_char (separator : char) (s : string) : string list =
  let rec from start =
    let stop = _forward (fun c -> c = separator) s start in
    let part = _substring s start (stop - start) in
    if stop = length s then [ part ] else part :: from (stop + 1)
  in
  from 0

let trim (s : string) : string =
  let visible = function ' ' | '\t' | '\n' | '\r' | '\012' -> false | _ -> true in
  let start = _forward visible s 0 in
  let stop = if start = length s then start else _backward visible s (length s - 1) + 1 in
  if stop - start = length s then s else _substring s start (stop - start)

let escaped (s : string) : string =
  let text = Char._escaped_within '"' s in
  if length text = length s then s else text

let _map_first (f : char -> char) (s : string) : string =
  mapi (fun i c -> if i = 0 then f c else c) s

let uppercase_ascii (s : string) : string = map Char.uppercase_ascii s
let lowercase_ascii (s : string) : string = map Char.lowercase_ascii s
let capitalize_ascii (s : string) : string = _map_first Char.uppercase_ascii s
let uncapitalize_ascii (s : string) : string = _map_first Char.lowercase_ascii s

(* Binary integers. Native order is little-endian. *)

external _load : string -> int -> int -> int = "bytes_load"
external _swap_bytes : int -> int = "swap_bytes"

(* The low `count` bytes of `n` in the other order. *)
let _reversed (count : int) (n : int) : int = _swap_bytes n lsr (64 - (8 * count))

let get_uint8 (s : string) (i : int) : int = int_of_char s.[i]
let get_uint16_le (s : string) (i : int) : int = _load s i 2
let get_uint16_be (s : string) (i : int) : int = _reversed 2 (_load s i 2)
let get_uint16_ne : string -> int -> int = get_uint16_le
let get_int8 (s : string) (i : int) : int = _sign_extend (get_uint8 s i) 8
let get_int16_le (s : string) (i : int) : int = _sign_extend (get_uint16_le s i) 16
let get_int16_be (s : string) (i : int) : int = _sign_extend (get_uint16_be s i) 16
let get_int16_ne : string -> int -> int = get_int16_le
let get_int32_le (s : string) (i : int) : int32 = Int32.of_int (_load s i 4)
let get_int32_be (s : string) (i : int) : int32 = Int32.of_int (_reversed 4 (_load s i 4))
let get_int32_ne : string -> int -> int32 = get_int32_le
let get_int64_le (s : string) (i : int) : int64 = Int64.of_int (_load s i 8)
let get_int64_be (s : string) (i : int) : int64 = Int64.of_int (_swap_bytes (_load s i 8))
let get_int64_ne : string -> int -> int64 = get_int64_le

(* Unicode. An invalid sequence is as long as its longest prefix that could have been valid. *)

let get_utf_8_uchar (s : string) (i : int) : Uchar.utf_decode =
  let lead = get_uint8 s i in
  let width = if lead < 0xe0 then 2 else if lead < 0xf0 then 3 else 4 in
  let rec extend count scalar low high =
    let byte = if i + count < length s then get_uint8 s (i + count) else 0 in
    if count = width then Uchar.utf_decode width (Uchar.of_int scalar)
    else if byte < low || byte > high then Uchar.utf_decode_invalid count
    else extend (count + 1) ((scalar lsl 6) lor (byte land 0x3f)) 0x80 0xbf
  in
  (* The second byte's range rules out long forms, surrogates and what lies past Unicode. *)
  let low = match lead with 0xe0 -> 0xa0 | 0xf0 -> 0x90 | _ -> 0x80 in
  let high = match lead with 0xed -> 0x9f | 0xf4 -> 0x8f | _ -> 0xbf in
  if lead < 0x80 then Uchar.utf_decode 1 (Uchar.of_int lead)
  else if lead < 0xc2 || lead > 0xf4 then Uchar.utf_decode_invalid 1
  else extend 1 (lead land (0x7f lsr width)) low high

let _get_utf_16 (get_unit : string -> int -> int) (s : string) (i : int) : Uchar.utf_decode =
  if i < 0 || i >= length s then invalid_arg "index out of bounds";
  let left = length s - i in
  let first = if left >= 2 then get_unit s i else 0xd800 in
  let second = if left >= 4 then get_unit s (i + 2) else 0 in
  if Uchar.is_valid first then Uchar.utf_decode 2 (Uchar.of_int first)
  else if first >= 0xdc00 then Uchar.utf_decode_invalid 2
  else if left < 4 then Uchar.utf_decode_invalid left
  else if second lsr 10 <> 0x37 then Uchar.utf_decode_invalid 2
  else Uchar.utf_decode 4 (Uchar.of_int (((first - 0xd7c0) lsl 10) lor (second land 0x3ff)))

let get_utf_16le_uchar (s : string) (i : int) : Uchar.utf_decode = _get_utf_16 get_uint16_le s i
let get_utf_16be_uchar (s : string) (i : int) : Uchar.utf_decode = _get_utf_16 get_uint16_be s i

let rec _valid_from (decode : string -> int -> Uchar.utf_decode) (s : string) (i : int) : bool =
  i = length s
  || (let d = decode s i in
      Uchar.utf_decode_is_valid d && _valid_from decode s (i + Uchar.utf_decode_length d))

let is_valid_utf_8 (s : string) : bool = _valid_from get_utf_8_uchar s 0
let is_valid_utf_16le (s : string) : bool = _valid_from get_utf_16le_uchar s 0
let is_valid_utf_16be (s : string) : bool = _valid_from get_utf_16be_uchar s 0
