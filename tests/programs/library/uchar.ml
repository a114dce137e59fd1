let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let int = string_of_int
let bool = string_of_bool
let quote = Printf.sprintf "%S"

let code u = Printf.sprintf "%X" (Uchar.to_int u)
let refused f = match f () with _ -> false | exception Invalid_argument _ -> true
let edges = List.map Uchar.of_int [ 0x7f; 0x80; 0x7ff; 0x800; 0xffff; 0x10000; 0x10ffff ]
let encoded add u = let b = Buffer.create 1 in add b u; quote (Buffer.contents b)

let () =
  show "constants" (List.map code [ Uchar.min; Uchar.max; Uchar.bom; Uchar.rep ]);
  show "is_valid"
    (List.map (fun n -> bool (Uchar.is_valid n))
       [ -1; 0; 0xd7ff; 0xd800; 0xdfff; 0xe000; 0x110000 ]);
  show "steps"
    [ code (Uchar.succ (Uchar.of_int 0xd7ff)); code (Uchar.pred (Uchar.of_int 0xe000));
      code (Uchar.succ Uchar.min) ];
  show "chars"
    [ code (Uchar.of_char 'a'); String.make 1 (Uchar.to_char (Uchar.of_int 98));
      bool (Uchar.is_char Uchar.rep) ];
  show "refused"
    (List.map bool
       [ refused (fun () -> Uchar.of_int 0xd800); refused (fun () -> Uchar.succ Uchar.max);
         refused (fun () -> Uchar.to_char Uchar.max) ]);
  show "order"
    [ int (Uchar.compare Uchar.min Uchar.max); bool (Uchar.equal Uchar.rep Uchar.rep);
      bool (Uchar.hash Uchar.bom = Uchar.hash (Uchar.of_int 0xfeff)) ];
  show "UTF-8" (List.map (encoded Buffer.add_utf_8_uchar) edges);
  show "UTF-16LE" (List.map (encoded Buffer.add_utf_16le_uchar) edges);
  show "UTF-16BE" (List.map (encoded Buffer.add_utf_16be_uchar) edges)
