(* Output under its newer names, and files that close themselves. *)

type t = out_channel

let stdout : out_channel = stdout
let stderr : out_channel = stderr
let open_text : string -> out_channel = open_out
let open_bin : string -> out_channel = open_out
let close : out_channel -> unit = close_out
let flush : out_channel -> unit = flush
let output_char : out_channel -> char -> unit = output_char
let output_byte : out_channel -> int -> unit = output_byte
let output_string : out_channel -> string -> unit = output_string
let output_bytes : out_channel -> bytes -> unit = output_bytes

(* A failure to write the last of the output is raised, unless `use` has failed already. *)
let with_open_text (path : string) (use : out_channel -> 'a) : 'a =
  let c = open_out path in
  match use c with
  | outcome -> close_out c; outcome
  | exception e -> close_out_noerr c; raise e

let with_open_bin : string -> (out_channel -> 'a) -> 'a = with_open_text
