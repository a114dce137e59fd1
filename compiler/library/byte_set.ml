(* Sets of bytes, as eight words of 32 bits. *)

type t = int array

let empty () : t = [| 0; 0; 0; 0; 0; 0; 0; 0 |]

let mem (set : t) (c : char) : bool =
  (set.(int_of_char c lsr 5) lsr (int_of_char c land 31)) land 1 = 1

let add_range (set : t) (low : char) (high : char) : unit =
  for code = int_of_char low to int_of_char high do
    set.(code lsr 5) <- set.(code lsr 5) lor (1 lsl (code land 31))
  done

let singleton (c : char) : t =
  let set = empty () in
  add_range set c c;
  set

let union (a : t) (b : t) : t =
  let set = empty () in
  for i = 0 to 7 do set.(i) <- a.(i) lor b.(i) done;
  set

let complement (a : t) : t =
  let set = empty () in
  for i = 0 to 7 do set.(i) <- a.(i) lxor 0xffff_ffff done;
  set

let all : t = complement (empty ())

let overlap (a : t) (b : t) : bool =
  let rec from i = i < 8 && (a.(i) land b.(i) <> 0 || from (i + 1)) in
  from 0

(* In ASCII and in Latin-1, one word has the capitals and the next the small letters. *)
let add_other_case (set : t) : unit =
  let share word letters =
    let either = (set.(word) lor set.(word + 1)) land letters in
    set.(word) <- set.(word) lor either;
    set.(word + 1) <- set.(word + 1) lor either
  in
  share 2 0x7ff_fffe;
  share 6 0x7f7f_ffff

(* A byte for each byte, which is not 0 for the members: quicker to consult, and slower to make. *)
let table (set : t) : string =
  let table = _bytes_create 256 in
  let rec fill bits code =
    if bits <> 0 then (_bytes_set table code (_char (bits land 1)); fill (bits lsr 1) (code + 1))
  in
  for i = 0 to 7 do fill set.(i) (32 * i) done;
  _as_string table
