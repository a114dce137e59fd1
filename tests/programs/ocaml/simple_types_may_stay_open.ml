(* flags: --stlc *)
let unused x = x
let () = print_int 1
