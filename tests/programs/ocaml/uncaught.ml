(* status: 2 *)
(* stderr: Not_found *)
let () = at_exit (fun () -> print_string " at exit")
let () = print_string "unflushed"
let _ = (failwith "left", raise Not_found)
