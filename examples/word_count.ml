(* Counts the lines, words and bytes on standard input, and charts the commonest words.

     stilt run examples/word_count.ml < README.md *)

type totals = { mutable lines : int; mutable words : int; mutable bytes : int }

(* Bytes from 128 up count as letters, which keeps UTF-8 words whole. *)
let is_letter (c : char) : bool =
  match c with 'a' .. 'z' | 'A' .. 'Z' | '\128' .. '\255' -> true | _ -> false

(* Calls `found` on each word of the channel, in lower case. *)
let scan (channel : in_channel) (found : string -> unit) : totals =
  let totals = { lines = 0; words = 0; bytes = 0 } and word = Buffer.create 16 in
  let end_word () =
    if Buffer.length word > 0 then begin
      totals.words <- totals.words + 1;
      found (Buffer.contents word);
      Buffer.clear word
    end
  in
  let rec next () =
    match input_char channel with
    | exception End_of_file -> end_word (); totals
    | c ->
      totals.bytes <- totals.bytes + 1;
      if c = '\n' then totals.lines <- totals.lines + 1;
      if is_letter c then Buffer.add_char word (Char.lowercase_ascii c) else end_word ();
      next ()
  in
  next ()

let tally (counts : (string, int ref) Hashtbl.t) (word : string) : unit =
  match Hashtbl.find_opt counts word with
  | Some count -> incr count
  | None -> Hashtbl.add counts word (ref 1)

(* The commonest first, and alphabetically among equals. *)
let ranking (counts : (string, int ref) Hashtbl.t) : (string * int) list =
  Hashtbl.fold (fun word count rest -> (word, !count) :: rest) counts []
  |> List.sort (fun (a, m) (b, n) -> compare (n, a) (m, b))

let print_chart (rows : (string * int) list) : unit =
  let widest = List.fold_left (fun width (word, _) -> max width (String.length word)) 0 rows in
  let highest = List.fold_left (fun highest (_, count) -> max highest count) 1 rows in
  let print_row (word, count) =
    Printf.printf "%-*s %6d %s\n" widest word count (String.make (40 * count / highest) '#')
  in
  List.iter print_row rows

let () =
  let counts = Hashtbl.create 1024 in
  let { lines; words; bytes } = scan stdin (tally counts) in
  Printf.printf "%d lines, %d words (%d different), %d bytes\n\n" lines words
    (Hashtbl.length counts) bytes;
  print_chart (List.filteri (fun rank _ -> rank < 10) (ranking counts))
