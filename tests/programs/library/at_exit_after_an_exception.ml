(* status: 2 *)
(* stderr: Not_found *)
let () = at_exit (fun () -> print_endline "still runs"); raise Not_found
