let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let quote = Printf.sprintf "%S"
let bytes b = Printf.sprintf "%S" (Bytes.to_string b)

let bad_ranges = [ (-1, 1); (0, -1); (2, 2); (4, 0); (max_int, max_int); (min_int, min_int) ]

let () =
  show "make"
    [ quote (String.make 3 'x'); quote String.empty; failure (fun () -> String.make (-1) 'x');
      failure (fun () -> String.make max_int 'x') ];
  show "init"
    [ String.init 3 (fun i -> Char.chr (97 + i)); failure (fun () -> String.init (-1) Char.chr) ];
  show "get"
    [ int (String.length "a\000b"); String.make 1 (String.get "ab" 1);
      String.make 1 (String.unsafe_get "ab" 0); failure (fun () -> "ab".[2]) ];
  show "sub"
    (String.sub "abc" 1 2 :: String.sub "abc" 3 0
     :: List.map (fun (i, n) -> failure (fun () -> String.sub "abc" i n)) bad_ranges);
  show "concat"
    (List.map (fun l -> quote (String.concat ", " l))
       [ []; [ "" ]; [ "a" ]; [ ""; "" ]; [ "a"; ""; "bc" ] ]);
  show "cat" [ String.cat "a" "b"; "" ^ "b"; "a" ^ "" ];
  List.iter (fun s -> show "split_on_char" (List.map quote (String.split_on_char ',' s)))
    [ ""; ","; "a"; ",a,,bc," ];
  show "trim"
    (List.map (fun s -> quote (String.trim s)) [ ""; " \t\r\n\012"; " a b "; "a"; "\011a\000" ]);
  show "escaped" [ String.escaped "a\"'\\\n\t\r\b\000\127\255~ " ];
  show "map"
    [ String.map Char.uppercase_ascii "ab";
      String.mapi (fun i c -> Char.chr (Char.code c + i)) "aaa" ];
  String.iter print_char "ab";
  String.iteri (Printf.printf " %d%c") "cd";
  print_newline ();
  show "folds"
    [ String.fold_left (Printf.sprintf "(%s%c)") "." "ab";
      String.fold_right (Printf.sprintf "(%c%s)") "ab" "." ];
  show "order"
    (List.map (fun s -> int (String.compare "ab" s)) [ "ab"; "b"; "a"; "abc"; "\255" ]
     @ [ bool (String.equal "a" "a"); bool (String.equal "a" "a\000") ]);
  let cases name fs =
    show name
      (List.concat_map
         (fun f ->
            [ quote (f ""); quote (f "aZ@[`{"); quote (f "\201Z\233"); quote (f "\233") ]) fs)
  in
  cases "ascii"
    [ String.uppercase_ascii; String.lowercase_ascii; String.capitalize_ascii;
      String.uncapitalize_ascii ]

let () =
  let original = "abcde" in
  let b = String.to_bytes original in
  let before = String.of_bytes b in
  Bytes.set b 0 'x';
  Bytes.unsafe_set b 1 'y';
  Bytes.fill b 2 1 '-';
  String.blit "123" 1 b 3 2;
  show "bytes are copies" [ original; before; bytes b; int (Bytes.length (Bytes.create 2)) ];
  show "bytes fail"
    [ failure (fun () -> Bytes.fill b 5 1 ' '); failure (fun () -> String.blit "a" 0 b 0 2);
      failure (fun () -> String.blit "a" 0 b 5 1) ]
