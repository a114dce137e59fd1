let () =
  Printf.printf "[%s] [%5s] [%-5s] [%1s] [%*s] [%S] [%8S]\n"
    "a" "a" "a" "abc" 3 "a" "\"\n\200'" "a";
  Printf.printf "[%c] [%C] [%C] [%C] [%B] [%b] [%6B] 100%% %@ a%,b\n%!"
    'a' 'a' '\'' '\n' true false true;
  Printf.printf "%a and %t\n" (fun c (x, y) -> Printf.fprintf c "(%d, %d)" x y) (1, 2)
    (fun c -> output_string c "more");
  print_endline (Printf.sprintf "%a and %t" (fun () n -> string_of_int n) 1 (fun () -> "more"));
  Printf.eprintf "to standard error %d\n" 1

let () =
  let partial = Printf.printf "nothing until %d and %d\n" 1 in
  print_endline "first";
  partial 2;
  partial 3;
  let label = Printf.sprintf "%s-%d" "a" in
  print_endline (label 1 ^ label 2)

let () =
  let b = Buffer.create 1 in
  Printf.bprintf b "%d %a" 1 Buffer.add_string "two";
  print_int (Printf.kbprintf Buffer.length b " %s " "three");
  Printf.ibprintf b "%d" 4;
  print_endline (Printf.ikbprintf Buffer.contents b "%d" 5);
  Printf.ifprintf stdout "%d %a" 1 (fun _ _ -> print_string "never") ();
  Printf.ikfprintf print_endline "the device" "%s" "unused";
  Printf.kfprintf (fun c -> output_string c "!\n") stdout "%d" 1;
  print_endline (Printf.kprintf String.uppercase_ascii "%s" "old name")

let fail format = Printf.ksprintf failwith format
let log format = Printf.printf ("log: " ^^ format ^^ "\n")
let pair : (int -> string -> 'a, 'b, 'a) format = "%d=%s"

let () =
  (try fail "code %d" 7 with Failure message -> print_endline message);
  log "no arguments";
  log pair 1 "one";
  print_endline (Printf.sprintf pair 2 "two");
  print_endline (string_of_format (format_of_string "%d" ^^ "%s"))
