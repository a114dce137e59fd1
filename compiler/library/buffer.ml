(* Text that grows at its end, in bytes that double when they are full. *)

type t = { mutable _bytes : bytes; mutable _length : int; _initial_room : int }

(* Programs ask for far more room than they use, so a large one waits until it is needed. *)
let _first_bytes (room : int) : bytes = _bytes_create (min room 65536)

let create (room : int) : t =
  let room = max 1 (min room _max_string_length) in
  { _bytes = _first_bytes room; _length = 0; _initial_room = room }

(* Reading *)

let length (b : t) : int = b._length
let contents (b : t) : string = _substring (_as_string b._bytes) 0 b._length
let to_bytes (b : t) : bytes = _as_bytes (contents b)
let output_buffer (c : out_channel) (b : t) : unit = output c b._bytes 0 b._length

let sub (b : t) (start : int) (count : int) : string =
  _check_range "Buffer.sub" b._length start count;
  _substring (_as_string b._bytes) start count

let blit (b : t) (from : int) (target : bytes) (start : int) (count : int) : unit =
  _check_range "Buffer.blit" b._length from count;
  _check_range "Buffer.blit" (_bytes_length target) start count;
  _string_blit (_as_string b._bytes) from target start count

let nth (b : t) (i : int) : char =
  _check_range "Buffer.nth" b._length i 1;
  (_as_string b._bytes).[i]

(* Shrinking *)

let clear (b : t) : unit = b._length <- 0
let reset (b : t) : unit = clear b; b._bytes <- _first_bytes b._initial_room

let truncate (b : t) (count : int) : unit =
  _check_range "Buffer.truncate" b._length 0 count;
  b._length <- count

(* Adding *)

let _grow (b : t) (needed : int) : unit =
  let length = _bytes_length b._bytes in
  b._bytes <- _enlarged b._bytes (max (max needed (2 * length)) (min b._initial_room (8 * length)))

let add_char (b : t) (c : char) : unit =
  let at = b._length in
  if at >= _bytes_length b._bytes then _grow b (at + 1);
  _bytes_set b._bytes at c;
  b._length <- at + 1

let _add (b : t) (s : string) (start : int) (count : int) : unit =
  let at = b._length in
  let needed = at + count in
  if needed > _bytes_length b._bytes then _grow b needed;
  _string_blit s start b._bytes at count;
  b._length <- needed

let add_string (b : t) (s : string) : unit = _add b s 0 (_string_length s)
let add_bytes (b : t) (bytes : bytes) : unit = add_string b (_as_string bytes)
let add_buffer (b : t) (other : t) : unit = _add b (_as_string other._bytes) 0 other._length

let add_substring (b : t) (s : string) (start : int) (count : int) : unit =
  _check_range "Buffer.add_substring" (_string_length s) start count;
  _add b s start count

let add_subbytes (b : t) (bytes : bytes) (start : int) (count : int) : unit =
  _check_range "Buffer.add_subbytes" (_string_length (_as_string bytes)) start count;
  _add b (_as_string bytes) start count

(* What was read before the end of the file stays in the buffer. *)
let rec add_channel (b : t) (c : in_channel) (count : int) : unit =
  _check_range "Buffer.add_channel" _max_string_length 0 count;
  if count > 0 then begin
    if b._length = _bytes_length b._bytes then _grow b (b._length + 1);
    match input c b._bytes b._length (min count (_bytes_length b._bytes - b._length)) with
    | 0 -> raise End_of_file
    | read -> b._length <- b._length + read; add_channel b c (count - read)
  end

(* Replaces `$name`, `$(name)` and `${name}`. A backslash keeps a dollar, unless it is itself kept
   by another. As in OCaml, a name may start with any character, and a dollar at the end raises
   `Not_found`. *)
let add_substitute (b : t) (value_of : string -> string) (s : string) : unit =
  let at i = if i < _string_length s then s.[i] else ' ' in
  let rec name_end i =
    match at i with 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> name_end (i + 1) | _ -> i
  in
  (* Past the end of the text, if it is never closed. *)
  let rec partner opener closer i =
    if i >= _string_length s || s.[i] = closer then i
    else if s.[i] = opener then partner opener closer (partner opener closer (i + 1) + 1)
    else partner opener closer (i + 1)
  in
  let replace start stop = add_string b (value_of (_substring s start (stop - start))); stop in
  let step i =
    let plain () = add_char b s.[i]; i + 1 in
    let enclosed opener closer =
      let stop = partner opener closer (i + 2) in
      if stop < _string_length s then replace (i + 2) stop + 1 else plain ()
    in
    match (s.[i], at (i + 1)) with
    | '\\', '$' -> add_char b '$'; i + 2
    | '$', '(' -> enclosed '(' ')'
    | '$', '{' -> enclosed '{' '}'
    | '$', _ when name_end (i + 1) > i + 1 -> replace (i + 1) (name_end (i + 1))
    | _ -> plain ()
  in
  let rec from i = if i < _string_length s then from (step i) in
  from 0

(* Sequences *)

let to_seq (b : t) : char Seq.t = Seq._indexed (fun () -> b._length) (fun i -> nth b i) 0
let to_seqi (b : t) : (int * char) Seq.t = Seq.mapi (fun i c -> (i, c)) (to_seq b)
let add_seq (b : t) (chars : char Seq.t) : unit = Seq.iter (fun c -> add_char b c) chars

let of_seq (chars : char Seq.t) : t =
  let b = create 32 in
  add_seq b chars;
  b

(* Binary integers. Native order is little-endian. *)

let add_uint8 (b : t) (n : int) : unit = add_char b (_char n)
let add_uint16_le (b : t) (n : int) : unit = add_uint8 b n; add_uint8 b (n lsr 8)
let add_uint16_be (b : t) (n : int) : unit = add_uint8 b (n lsr 8); add_uint8 b n
let add_uint16_ne : t -> int -> unit = add_uint16_le
let add_int8 : t -> int -> unit = add_uint8
let add_int16_le : t -> int -> unit = add_uint16_le
let add_int16_be : t -> int -> unit = add_uint16_be
let add_int16_ne : t -> int -> unit = add_uint16_le
let _add_32_le (b : t) (n : int) : unit = add_uint16_le b n; add_uint16_le b (n lsr 16)
let _add_32_be (b : t) (n : int) : unit = add_uint16_be b (n lsr 16); add_uint16_be b n
let add_int32_le (b : t) (n : int32) : unit = _add_32_le b n._int32
let add_int32_be (b : t) (n : int32) : unit = _add_32_be b n._int32
let add_int32_ne : t -> int32 -> unit = add_int32_le
let add_int64_le (b : t) (n : int64) : unit = _add_32_le b n._int64; _add_32_le b (n._int64 lsr 32)
let add_int64_be (b : t) (n : int64) : unit = _add_32_be b (n._int64 lsr 32); _add_32_be b n._int64
let add_int64_ne : t -> int64 -> unit = add_int64_le

(* Unicode *)

let add_utf_8_uchar (b : t) (u : Uchar.t) : unit = Uchar._encode_utf_8 (add_uint8 b) u
let add_utf_16le_uchar (b : t) (u : Uchar.t) : unit = Uchar._encode_utf_16 (add_uint16_le b) u
let add_utf_16be_uchar (b : t) (u : Uchar.t) : unit = Uchar._encode_utf_16 (add_uint16_be b) u
