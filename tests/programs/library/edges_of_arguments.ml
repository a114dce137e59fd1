let attempt f = print_endline (match f () with text -> text | exception Invalid_argument why -> why)
let refuse f = attempt (fun () -> ignore (f ()); "accepted")
let smile = Uchar.of_int 0x1F600

let () =
  refuse (fun () -> Array.init_matrix (-1) 1 ( + ));
  refuse (fun () -> Array.init_matrix 1 (-1) ( + ));
  refuse (fun () -> Array.shuffle ~rand:(fun _ -> 8) [| 1; 2 |]);
  refuse (fun () -> Digest.subbytes Bytes.empty 0 1);
  refuse (fun () -> Digest.of_hex "ab");
  refuse (fun () -> Dynarray.get (Dynarray.create ()) 0);
  refuse (fun () -> Uchar.of_int 0xD800);
  refuse (fun () -> Uchar.to_char smile);
  refuse (fun () -> Uchar.succ Uchar.max);
  refuse (fun () -> Uchar.pred Uchar.min);
  attempt (fun () -> string_of_int (Bytes.set_utf_8_uchar (Bytes.make 2 ' ') 2 smile));
  attempt (fun () -> string_of_int (Bytes.set_utf_8_uchar (Bytes.make 2 ' ') 2 Uchar.min));
  attempt (fun () -> let s = Seq.ints 0 in string_of_bool (Seq.drop 0 s == s));
  List.iter
    (fun (re, im) -> let z = Complex.sqrt { re; im } in Printf.printf "%h %h\n" z.re z.im)
    [ (-7.25, 1e100); (1e308, -1e308); (-4., -0.); (0., 0.); (0.1, 3.) ]
