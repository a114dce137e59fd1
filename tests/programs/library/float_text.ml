let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let exact = Printf.sprintf "%.17g"

let read s =
  match float_of_string_opt s with Some x when x <> x -> "nan" | Some x -> exact x | None -> "no"

let () =
  show "string_of_float"
    (List.map string_of_float
       [ 0.0; -0.0; 100.0; -2.5; 1.0 /. 3.0; 1e11; 1e12; 1e-5; 123456789012.6; infinity ]);
  show "decimal"
    (List.map read
       [ "1"; "-1."; "+.5"; "1e3"; "1.5E-3"; "1_0.0_1"; " 2"; "1e400"; "1e-400"; "0.1" ]);
  show "hexadecimal" (List.map read [ "0x10"; "-0X1.8p1"; "0x.8"; "0xAp-1" ]);
  show "words" (List.map read [ "nan"; "-NaN"; "inf"; "-Infinity"; "+inf" ]);
  show "refused"
    (List.map read
       [ ""; "."; "-"; "e5"; "1e"; "1e+"; "1 "; "1.2.3"; "1,5"; "0x"; "0x1p"; "1f"; "infinit";
         "--1" ]);
  show "float_of_string" [ exact (float_of_string "2.5"); failure (fun () -> float_of_string "x") ]
