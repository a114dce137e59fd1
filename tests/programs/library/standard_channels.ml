(* stderr: a b 1 2.5 c *)
let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let option = function None -> "None" | Some n -> "Some " ^ int n
let quote = Printf.sprintf "%S"

let () =
  print_char 'a'; print_string " b "; print_int 1; print_bytes (Bytes.of_string " ");
  print_float 2.5; print_newline ();
  prerr_char 'a'; prerr_string " b "; prerr_int 1; prerr_bytes (Bytes.of_string " ");
  prerr_float 2.5; prerr_endline " c"; prerr_newline ();
  flush stdout;
  flush stderr;
  show "read_int" [ int (read_int ()) ];
  show "read_int_opt" [ option (read_int_opt ()) ];
  show "read_float" [ string_of_float (read_float ()) ];
  show "read_float_opt" [ option (Option.map truncate (read_float_opt ())) ];
  show "an empty line" [ quote (read_line ()) ];
  show "a carriage return stays" [ quote (read_line ()) ];
  show "a long line" [ int (String.length (input_line stdin)) ];
  show "no last newline" [ quote (read_line ()) ];
  show "the end" [ failure read_line ]
