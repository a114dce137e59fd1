let attempt f =
  print_endline (try f () with Scanf.Scan_failure s | Invalid_argument s | Failure s -> s)

(* One format, with each of the three modules. *)
let pair : _ format6 = "@[%d,@ %s@]"

let () =
  print_endline (Printf.sprintf pair 1 "a");
  print_endline (Format.asprintf pair 2 "b");
  Scanf.sscanf "@[3,@c@]" pair (Printf.printf "%d %s\n");
  Scanf.sscanf "@[4,@d@] 0.5" (pair ^^ format_of_string " %f") (Printf.printf "%d %s %g\n");
  print_endline (string_of_format (pair ^^ "%!"))

let fail format = Printf.ksprintf failwith ("error: " ^^ format ^^ ".")
let log (format : ('a, Format.formatter, unit) format) : 'a =
  Format.printf ("@[<v 2>" ^^ format ^^ "@]@.")
let read (input : string) : ('a, 'b, 'c, 'd) Scanf.scanner = fun format -> Scanf.sscanf input format

let () =
  attempt (fun () -> fail "%d %s" 1 "x");
  log "a@ %a" Format.pp_print_int 1;
  List.iter (fun format -> Printf.printf (format ^^ "\n") 255) [ "%d"; "%#x"; "%N" ];
  read "5 6" "%d %d" (Printf.printf "%d %d\n")

(* Formats inside formats *)
let () =
  Printf.printf "%d %(%d%s%) %c %{%5d%a%.*f%}\n" 1 "<%03d|%s>" 2 "b" 'c' "%x%a%d%g";
  Format.printf "@[<v>%(%)%(%d%)@]@." "a@," "%d@,b" 1;
  Scanf.sscanf "\"%x;\"ff;z" "%(%d%)%c" (fun format n c ->
    Printf.printf "%s %d %c\n" (string_of_format format) n c);
  Scanf.sscanf "\"%2d\"123" "%_(%d%)%d" (Printf.printf "%d %d\n");
  attempt (fun () -> Scanf.sscanf "\"[%4d]\"" "%{%d%}" (fun format -> Printf.sprintf format 7));
  attempt (fun () -> Scanf.sscanf "\"%s\"" "%{%d%}" string_of_format)

(* Formats that are read at run time *)
let translated text format = Format.printf (Scanf.format_from_string text format ^^ "@.")

let () =
  translated "@[<v %d>%-4s|@ %*.2f@;<1 1>%C %5B@<0>%s %a%t@@@]" "%d%s%d%f%c%B%s%a%t"
    1 "a" 6 0.5 'c' true "s" Format.pp_print_int 2 ignore;
  attempt (fun () -> Scanf.sscanf_format "\"%#o!\"" "%d" (fun format -> Printf.sprintf format 8));
  Scanf.bscanf_format (Scanf.Scanning.from_string "\"%_d %r-%[a-c]\"") "%r%s" (fun format ->
    Scanf.sscanf "1 2-abd" format (fun c -> Scanf.bscanf c "%d" succ) (Printf.printf "%d %s\n"));
  List.iter (fun text -> attempt (fun () -> string_of_format (Scanf.format_from_string text "%d")))
    [ "%s"; "%y"; "%"; "%d%d"; "%_s%u" ];
  attempt (fun () -> Scanf.sscanf "a" "%a" (fun _ _ -> ""));
  attempt (fun () -> Scanf.sscanf "1" "%*d" (fun _ _ -> ""));
  attempt (fun () -> Printf.sprintf (format_of_string "%[a]") "a")

let () =
  let number = format_of_string "%d" in
  Printf.printf "%B %B [%-3s]\n" (Scanf.format_from_string "%d" "%i" = number) (number = "%i") "a"
