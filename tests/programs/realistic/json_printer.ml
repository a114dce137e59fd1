(* Printers passed to `%a`, and formats as values. *)
type json = Null | Bool of bool | Number of float | String of string | List of json list | Object of (string * json) list

let separated sep item out = function
  | [] -> ()
  | first :: rest -> item out first; List.iter (Printf.fprintf out "%s%a" sep item) rest

let rec print out = function
  | Null -> output_string out "null"
  | Bool b -> Printf.fprintf out "%b" b
  | Number x -> Printf.fprintf out (if Float.is_integer x then "%.0f" else "%g") x
  | String s -> Printf.fprintf out "%S" s
  | List items -> Printf.fprintf out "[%a]" (separated ", " print) items
  | Object fields -> Printf.fprintf out "{%a}" (separated ", " field) fields
and field out (key, value) = Printf.fprintf out "%S: %a" key print value

let verbose = ref false
let log fmt = if !verbose then Printf.printf ("[log] " ^^ fmt ^^ "\n") else Printf.ifprintf stdout fmt
let row : (_, _, _) format = "%-*s|%+8.2f|%#x\n"

let () =
  log "hidden %d" 1;
  verbose := true;
  log "shown %d%t" 2 (fun out -> output_char out '!');
  Printf.printf "%a\n" print (Object [ "a", List [ Null; Bool true; Number 1.; Number 0.25 ]; "b\n", String "\"" ]);
  Printf.printf row 6 "left" 3.14159 255;
  print_string (Printf.sprintf row 2 "long" (-1.) 16)
