(* A comment may hold "a string with *) in it", a quote '"' and an apostrophe: it's fine. *)
(** So may a documentation comment. *)
(**)
let x' = 1 and x'' = 2 and _x = 3 [@@ocaml.warning "-32"]
let[@inline] twice f x = (f [@inlined]) (f x)
[@@@warning "-a"]
;;
Printf.printf "%d %d\n" (twice (( * ) 2) (x' + x'' + _x)) (0x1F + 0o17 + 0b11 + 1_000);;
Printf.printf "%g %g %g %g\n" 1. 1e3 1_0.5e-1 0x1.8p1;;
Printf.printf "%S %S\n" "\x41\065\o101\u{3bb}\ \'" {id|a "|}" \n|id};;
print_endline "one \
               line";;
print_int (List.length [ 1; 2; ] + Array.length [| 1; |]); print_newline ();;
begin end;;
let () = (print_string "a trailing semicolon"; ); print_newline ()
