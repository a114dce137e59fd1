(* status: 2 *)
(* stderr: uncaught exception Bad 3 *)
(* stderr: uncaught_exception.ml:5: *)
exception Bad of int
let () = print_string "kept"; raise (Bad 3)
