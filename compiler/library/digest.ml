(* MD5, as RFC 1321 defines it. The state is four words of 32 bits. *)

type t = string

let compare : t -> t -> int = String.compare
let equal : t -> t -> bool = String.equal
let _word (n : int) : int = n land 0xffff_ffff
let _sines : int array = Array.init 64 (fun i -> truncate (abs_float (sin (float (i + 1))) *. 0x1p32))
let _rotations : int array = [| 7; 12; 17; 22; 5; 9; 14; 20; 4; 11; 16; 23; 6; 10; 15; 21 |]

(* Mixes the 64 bytes at `start` into the state. *)
let _mix (state : int array) (block : bytes) (start : int) : unit =
  let rec step i a b c d =
    if i = 64 then Array.iteri (fun at n -> state.(at) <- _word (state.(at) + n)) [| a; b; c; d |]
    else
      let blend, place =
        match i lsr 4 with
        | 0 -> (b land c lor (lnot b land d), i)
        | 1 -> (b land d lor (c land lnot d), (5 * i) + 1)
        | 2 -> (b lxor c lxor d, (3 * i) + 5)
        | _ -> (c lxor (b lor lnot d), 7 * i)
      in
      let input = Int32.to_int (Bytes.get_int32_le block (start + (4 * (place land 15)))) in
      let sum = _word (a + blend + _sines.(i) + input) in
      let by = _rotations.((i lsr 4 * 4) + (i land 3)) in
      step (i + 1) d (_word (b + ((sum lsl by) lor (sum lsr (32 - by))))) b c
  in
  step 0 state.(0) state.(1) state.(2) state.(3)

(* `read block start count` gives as `input` does, and 0 at the end. *)
let _of_reader (read : bytes -> int -> int -> int) : t =
  let state = [| 0x6745_2301; 0xefcd_ab89; 0x98ba_dcfe; 0x1032_5476 |] and block = Bytes.create 128 in
  let rec absorb total =
    let held = total land 63 in
    match read block held (64 - held) with
    | 0 -> total
    | more -> if held + more = 64 then _mix state block 0; absorb (total + more)
  in
  let total = absorb 0 in
  let held = total land 63 in
  let size = if held < 56 then 64 else 128 in
  Bytes.fill block held (size - held) '\000';
  Bytes.set block held '\128';
  Bytes.set_int64_le block (size - 8) (Int64.of_int (total lsl 3));
  _mix state block 0;
  if size > 64 then _mix state block 64;
  String.init 16 (fun i -> _char ((state.(i lsr 2) lsr (8 * (i land 3))) land 255))

(* `copy copied block start count` puts more of the `length` bytes in the block. *)
let _of_length (length : int) (copy : int -> bytes -> int -> int -> unit) : t =
  let copied = ref 0 in
  _of_reader (fun block start room ->
      let count = min room (length - !copied) in
      copy !copied block start count;
      copied := !copied + count;
      count)

let substring (s : string) (from : int) (length : int) : t =
  if from < 0 || length < 0 || from > String.length s - length then invalid_arg "Digest.substring";
  _of_length length (fun copied -> String.blit s (from + copied))

let string (s : string) : t = substring s 0 (String.length s)
let bytes (b : bytes) : t = string (_as_string b)
let subbytes (b : bytes) (from : int) (length : int) : t =
  _check_range "Digest.subbytes" (Bytes.length b) from length;
  substring (_as_string b) from length

let channel (c : in_channel) (length : int) : t =
  if length < 0 then _of_reader (input c) else _of_length length (fun _ -> really_input c)

let file (path : string) : t = In_channel.with_open_bin path (fun c -> channel c (-1))
let output (c : out_channel) (digest : t) : unit = output_string c digest
let input (c : in_channel) : t = really_input_string c 16

let to_hex (digest : t) : string =
  if String.length digest <> 16 then invalid_arg "Digest.to_hex";
  String.init 32 (fun i ->
      "0123456789abcdef".[(Char.code digest.[i / 2] lsr (4 - (i mod 2 * 4))) land 15])

let of_hex (text : string) : t =
  let digit i =
    match text.[i] with
    | '0' .. '9' as c -> Char.code c - Char.code '0'
    | 'a' .. 'f' as c -> Char.code c - Char.code 'a' + 10
    | 'A' .. 'F' as c -> Char.code c - Char.code 'A' + 10
    | _ -> invalid_arg "Digest.of_hex"
  in
  if String.length text <> 32 then invalid_arg "Digest.from_hex";
  String.init 16 (fun i -> _char ((16 * digit (2 * i)) + digit ((2 * i) + 1)))

let from_hex : string -> t = of_hex
