let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let quote = Printf.sprintf "%S"
let bytes b = Printf.sprintf "%S" (Bytes.to_string b)

let s = "\x01\xfe\x80"
let read name source getters =
  show name (List.concat_map (fun get -> [ int (get source 0); int (get source 1) ]) getters);
  show "out of range"
    (List.sort_uniq compare
       (List.concat_map
          (fun get -> List.map (fun i -> failure (fun () -> get source i))
             [ -1; 3; max_int ]) getters))

let () =
  read "String" s
    [ String.get_uint8; String.get_int8; String.get_uint16_le; String.get_uint16_be;
      String.get_uint16_ne;
      String.get_int16_le; String.get_int16_be; String.get_int16_ne ];
  read "Bytes" (Bytes.of_string s)
    [ Bytes.get_uint8; Bytes.get_int8; Bytes.get_uint16_le; Bytes.get_uint16_be;
      Bytes.get_uint16_ne;
      Bytes.get_int16_le; Bytes.get_int16_be; Bytes.get_int16_ne ];
  show "set"
    (List.map (fun set -> let b = Bytes.make 2 '.' in set b 0 (-0x1234); bytes b)
       [ Bytes.set_uint8; Bytes.set_int8; Bytes.set_uint16_le; Bytes.set_uint16_be;
         Bytes.set_uint16_ne;
         Bytes.set_int16_le; Bytes.set_int16_be; Bytes.set_int16_ne ]);
  let b = Bytes.make 2 '.' in
  let complaint = failure (fun () -> Bytes.set_uint16_le b 1 0) in
  show "half a write is no write" [ complaint; bytes b ];
  show "Buffer"
    (List.map (fun add -> let b = Buffer.create 1 in add b (-0x1234); quote (Buffer.contents b))
       [ Buffer.add_uint8; Buffer.add_int8; Buffer.add_uint16_le; Buffer.add_uint16_be;
         Buffer.add_uint16_ne;
         Buffer.add_int16_le; Buffer.add_int16_be; Buffer.add_int16_ne ])
