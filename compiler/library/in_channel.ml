(* Input that ends with `None` instead of an exception, and files that close themselves. *)

type t = in_channel

let stdin : in_channel = stdin
let open_text : string -> in_channel = open_in
let open_bin : string -> in_channel = open_in
let close : in_channel -> unit = close_in

let with_open_text (path : string) (use : in_channel -> 'a) : 'a =
  let c = open_in path in
  match use c with
  | outcome -> close_in_noerr c; outcome
  | exception e -> close_in_noerr c; raise e

let with_open_bin : string -> (in_channel -> 'a) -> 'a = with_open_text

let _unless_ended (read : in_channel -> 'a) (c : in_channel) : 'a option =
  try Some (read c) with End_of_file -> None

let input_char (c : in_channel) : char option = _unless_ended input_char c
let input_byte (c : in_channel) : int option = _unless_ended input_byte c
let input_line (c : in_channel) : string option = _unless_ended input_line c

let rec input_lines (c : in_channel) : string list =
  match input_line c with Some line -> line :: input_lines c | None -> []

let rec fold_lines (f : 'a -> string -> 'a) (total : 'a) (c : in_channel) : 'a =
  match input_line c with Some line -> fold_lines f (f total line) c | None -> total

let input_all (c : in_channel) : string =
  let rec read text count =
    let text = if count < _bytes_length text then text else _enlarged text (2 * count) in
    match input c text count (_bytes_length text - count) with
    | 0 -> _substring (_as_string text) 0 count
    | more -> read text (count + more)
  in
  read (_bytes_create 4096) 0
