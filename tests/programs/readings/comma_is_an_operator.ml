let () = match [1, 2] with [(a, b)] -> print_int (a + b) | _ -> ()
let () = let a, b = (fun x -> x, 2) 1 in print_int (a + b); print_newline ()
