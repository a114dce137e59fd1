let f x = x + 1
let f x = f x * 2
let () = print_int (f 3); print_newline ()
