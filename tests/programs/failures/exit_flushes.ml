(* status: 7 *)
let () = print_string "kept"; exit 7
