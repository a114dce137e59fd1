let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool

let changed_by f = List.filter (fun n -> Char.code (f (Char.chr n)) <> n) (List.init 256 Fun.id)

let summary f =
  let l =
    changed_by f in Printf.sprintf "%d from %d to %d" (List.length l) (List.hd l)
      (List.hd (List.rev l))

let () =
  show "codes"
    [ int (Char.code '\255'); int (int_of_char (char_of_int 65));
      int (Char.code (Char.unsafe_chr 10)) ];
  show "chr"
    (List.concat_map
       (fun n -> [ failure (fun () -> Char.chr n); failure (fun () -> char_of_int n) ])
          [ -1; 256 ]);
  show "escaped"
    (List.map Char.escaped
       [ 'a'; ' '; '\''; '"'; '\\'; '\n'; '\t'; '\r'; '\b'; '\000'; '\127'; '\200' ]);
  show "case"
    (List.map summary
       [ Char.lowercase_ascii; Char.uppercase_ascii ]);
  show "order"
    [ int (Char.compare 'a' 'd'); int (Char.compare '\200' 'a'); bool (Char.equal 'a' 'a');
      bool ('\200' > 'a') ]
