let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let option = function None -> "None" | Some n -> "Some " ^ int n
let bytes b = Printf.sprintf "%S" (Bytes.to_string b)

let b = Bytes.of_string "abab"

let () =
  Bytes.iter print_char b;
  Bytes.iteri (Printf.printf " %d%c") b;
  print_newline ();
  show "map"
    [ bytes (Bytes.map Char.uppercase_ascii b);
      bytes (Bytes.mapi (fun i c -> if i = 1 then '-' else c) b) ];
  show "folds"
    [ Bytes.fold_left (Printf.sprintf "(%s%c)") "." b;
      Bytes.fold_right (Printf.sprintf "(%c%s)") b "." ];
  show "tests"
    (List.map bool
       [ Bytes.exists (( = ) 'b') b; Bytes.for_all (( = ) 'a') b;
         Bytes.for_all (( = ) 'a') Bytes.empty ]);
  show "index"
    (List.map int
       [ Bytes.index b 'b'; Bytes.rindex b 'a'; Bytes.index_from b 2 'b';
         Bytes.rindex_from b 1 'a' ]);
  show "index_opt"
    (List.map option
       [ Bytes.index_opt b 'c'; Bytes.rindex_opt b 'b'; Bytes.index_from_opt b 3 'a';
         Bytes.rindex_from_opt b 2 'b' ]);
  show "index fails"
    [ failure (fun () -> Bytes.index b 'c'); failure (fun () -> Bytes.index_from b 5 'a') ];
  show "contains"
    (List.map bool
       [ Bytes.contains b 'b'; Bytes.contains_from b 3 'a'; Bytes.rcontains_from b 0 'b' ]);
  show "ends"
    [ bool (Bytes.starts_with (Bytes.of_string "ab") b);
      bool (Bytes.ends_with (Bytes.of_string "ba") b) ];
  Bytes.iteri (fun i c -> if i < 3 then Bytes.set b (i + 1) c) b;
  show "a traversal sees changes" [ bytes b ]
