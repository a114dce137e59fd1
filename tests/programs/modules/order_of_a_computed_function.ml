let say text x = print_string text; x
let () = ignore ((print_string "f"; fun x _ -> x) (say "a" 1)); print_newline ()
let () = ignore ((print_string "f"; fun x _ -> x) (say "a" 1) (say "b" 1)); print_newline ()
let () = ignore ((print_string "f"; fun x -> say "m" (fun _ -> x)) (say "a" 1) (say "b" 1)); print_newline ()
