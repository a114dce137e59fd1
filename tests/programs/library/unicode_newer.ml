let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool

let decoded d =
  Printf.sprintf "%s %X/%d" (if Uchar.utf_decode_is_valid d then "valid" else "invalid")
    (Uchar.to_int (Uchar.utf_decode_uchar d)) (Uchar.utf_decode_length d)

let edges =
  List.map Uchar.of_int [ 0; 0x7f; 0x80; 0x7ff; 0x800; 0xd7ff; 0xe000; 0xffff; 0x10000; 0x10ffff ]

let round_trips set get is_valid width =
  let check u =
    let b = Bytes.create (width u) in
    set b 0 u = width u && get b 0 = Uchar.utf_decode (width u) u && is_valid b
  in
  bool (List.for_all check edges)

let () =
  show "round trips"
    [ round_trips Bytes.set_utf_8_uchar Bytes.get_utf_8_uchar
        Bytes.is_valid_utf_8 Uchar.utf_8_byte_length;
      round_trips Bytes.set_utf_16le_uchar Bytes.get_utf_16le_uchar
        Bytes.is_valid_utf_16le Uchar.utf_16_byte_length;
      round_trips Bytes.set_utf_16be_uchar Bytes.get_utf_16be_uchar
        Bytes.is_valid_utf_16be Uchar.utf_16_byte_length ];
  show "no room"
    [ int (Bytes.set_utf_8_uchar (Bytes.create 3) 0 Uchar.max);
      failure (fun () -> Bytes.set_utf_8_uchar Bytes.empty 0 Uchar.min) ];
  show "UTF-8"
    (List.map (fun s -> decoded (String.get_utf_8_uchar s 0))
       [ "λ"; "€"; "\x80"; "\xc0\x80"; "\xe2\x82"; "\xe0\x80\x80"; "\xed\xa0\x80";
         "\xf4\x90\x80\x80" ]);
  show "UTF-16BE"
    (List.map (fun s -> decoded (String.get_utf_16be_uchar s 0))
       [ "\xd8\x3d\xde\x00"; "a"; "\xdc\x00"; "\xd8\x3d\xde"; "\xd8\x3d\x00a" ]);
  show "UTF-16LE"
    [ decoded (String.get_utf_16le_uchar "a\000" 0); decoded (Uchar.utf_decode_invalid 1) ];
  show "is_valid"
    (List.map bool
       [ String.is_valid_utf_8 "aλ€"; String.is_valid_utf_8 "a\xff";
         String.is_valid_utf_16le "a\000"; String.is_valid_utf_16be "a" ])
