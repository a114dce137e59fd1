let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let bytes b = Printf.sprintf "%S" (Bytes.to_string b)

let b = Bytes.of_string
let changed f = let text = b "abcd" in f text; bytes text

let () =
  show "make"
    [ bytes Bytes.empty; bytes (Bytes.make 2 'x'); bytes (Bytes.init 2 Char.chr);
      int (Bytes.length (Bytes.create 5)) ];
  show "create fails" (List.map (fun n -> failure (fun () -> Bytes.create n)) [ -1; max_int ]);
  show "access"
    [ changed
      (fun t -> Bytes.set t 0 (Bytes.get t 3); Bytes.unsafe_set t 1 (Bytes.unsafe_get t 2)) ];
  show "access fails"
    [ failure (fun () -> Bytes.get (b "a") 1); failure (fun () -> Bytes.set (b "a") (-1) 'x') ];
  show "sub"
    [ bytes (Bytes.sub (b "abc") 1 2); Bytes.sub_string (b "abc") 0 1;
      failure (fun () -> Bytes.sub (b "abc") 2 2) ];
  show "joined"
    [ bytes (Bytes.cat (b "a") (b "b")); bytes (Bytes.concat (b "-") [ b "a"; b ""; b "c" ]);
      bytes (Bytes.concat (b "-") []) ];
  show "fill"
    [ changed (fun t -> Bytes.fill t 1 2 '.'); changed (fun t -> Bytes.unsafe_fill t 3 1 '.');
      failure (fun () -> Bytes.fill (b "a") 1 1 '.') ];
  show "blit"
    [ changed (fun t -> Bytes.blit t 0 t 1 3); changed (fun t -> Bytes.unsafe_blit t 1 t 0 3);
      failure (fun () -> Bytes.blit (b "a") 0 (b "") 0 1) ];
  show "blit_string"
    [ changed (fun t -> Bytes.blit_string "xy" 0 t 2 2);
      changed (fun t -> Bytes.unsafe_blit_string "xy" 1 t 0 1) ];
  show "extend"
    [ bytes (Bytes.extend (b "abcd") (-1) (-2));
      Bytes.sub_string (Bytes.extend (b "abcd") 2 (-1)) 2 3;
      int (Bytes.length (Bytes.extend (b "ab") (-3) 4));
      failure (fun () -> Bytes.extend (b "a") (-1) (-1));
      failure (fun () -> Bytes.extend (b "a") max_int max_int) ];
  show "casts" [ Bytes.unsafe_to_string (Bytes.unsafe_of_string "same") ];
  show "order"
    [ int (Bytes.compare (b "a") (b "b")); bool (Bytes.equal (b "a") (b "a"));
      bool (b "a" == b "a") ];
  show "split_on_char" (List.map bytes (Bytes.split_on_char ' ' (b "a  b")));
  show "transformed"
    (List.map (fun f -> bytes (f (b "\233aZ\n")))
       [ Bytes.trim; Bytes.escaped; Bytes.uppercase_ascii; Bytes.lowercase_ascii ]);
  show "first letter"
    [ bytes (Bytes.capitalize_ascii (b "ab")); bytes (Bytes.uncapitalize_ascii (b "AB"));
      bytes (Bytes.uncapitalize_ascii (b "\201B")) ];
  show "results share nothing"
    (List.map (fun f -> changed (fun t -> Bytes.set (f t) 0 '!'))
       [ Bytes.copy; Bytes.trim; Bytes.escaped; Bytes.lowercase_ascii; Bytes.cat Bytes.empty;
         (fun t -> Bytes.concat Bytes.empty [ t ]);
         (fun t -> List.hd (Bytes.split_on_char ' ' t)) ])
