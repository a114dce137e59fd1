let pick () = print_string "once "; fun a b -> a + b
let () = let g = pick () 1 in print_int (g 1 + g 2); print_newline ()
