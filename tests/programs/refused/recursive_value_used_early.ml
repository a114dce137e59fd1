(* status: 1 *)
(* oracle: no *)
(* stderr: `let rec` cannot build this value *)
let rec greet = let peek () = greet "early" in let first = peek () in fun s -> first ^ s
let () = print_endline (greet "late")
