let row values format =
  print_string (string_of_format format ^ " ");
  List.iter (fun n -> Printf.printf "[%s]" (Printf.sprintf format n)) values;
  print_newline ()

let () =
  List.iter (row [ 0; 7; -7; 123456; -1234567 ])
    [ "%d"; "%i"; "%5d"; "%-5d"; "%05d"; "%+d"; "% d"; "%+05d"; "%-+5d"; "%.3d"; "%6.3d";
      "%.0d"; "%#d"; "%30d" ];
  List.iter (row [ 0; 8; 255; 1234567 ])
    [ "%x"; "%X"; "%o"; "%u"; "%#x"; "%#X"; "%#o"; "%#.4o"; "%#u"; "%02x"; "%#06x"; "%-4X";
      "%.4x" ];
  Printf.printf "[%*d] [%*d] [%-*d] [%0*d] [%0*d] [%.*d]\n" 4 1 (-4) 1 4 1 4 1 (-4) 1 3 1

let () = Printf.printf "negative precision: [%.*d] [%8.*d] [%.*x]\n" (-4) 7 (-3) 5 (-4) 255
