let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool

let () =
  show "signs" (List.map int [ abs (-3); abs 3; ~- 3; ~+ 3; succ (-1); pred 0; lnot 0; lnot 5 ]);
  show "bits"
    (List.map int [ 12 land 10; 12 lor 10; 12 lxor 10; 3 lsl 4; 48 lsr 4; -48 asr 4; -1 land 255 ]);
  show "division"
    (List.map int [ 7 / -2; -7 / -2; 7 mod -2; -7 mod -2 ] @ [ failure (fun () -> 1 mod 0) ]);
  show "extremes"
    (List.map bool
       [ max_int + min_int = -1; Int.max_int = max_int; Int.min_int = min_int;
         -1 lsr 1 = max_int ]);
  show "Int constants" (List.map Int.to_string [ Int.zero; Int.one; Int.minus_one ]);
  show "Int unary"
    (List.map (fun f -> int (f (-5))) [ Int.neg; Int.abs; Int.succ; Int.pred; Int.lognot ]);
  show "Int binary"
    (List.map (fun f -> int (f 14 3))
       [ Int.add; Int.sub; Int.mul; Int.div; Int.rem; Int.logand; Int.logor; Int.logxor;
         Int.shift_left;
         Int.shift_right; Int.shift_right_logical; Int.compare; Int.min; Int.max ]);
  show "Int others"
    [ bool (Int.equal 1 1); string_of_float (Int.to_float 3); int (Int.of_float (-3.9));
      failure (fun () -> Int.div 1 0) ];
  show "string_of_int" (List.map int [ 0; 9; 10; -9; -10; 99; 100; -4611686018427387904 ]);
  let read s = match int_of_string_opt s with Some n -> int n | None -> "no" in
  show "accepted"
    (List.map read
       [ "0"; "-0"; "+7"; "007"; "1_000_"; "0xfF"; "-0X10"; "0o17"; "0b101"; "0u12"; "4294967296";
         "-4611686018427387904" ]);
  show "refused"
    (List.map read
       [ ""; "-"; "+"; "--1"; " 1"; "1 "; "_1"; "0x"; "0x_1"; "0b2"; "0o8"; "1a"; "1.0"; "1e3";
         "99999999999999999999999"; "1\000" ]);
  show "int_of_string" [ int (int_of_string "-12"); failure (fun () -> int_of_string "x") ]
