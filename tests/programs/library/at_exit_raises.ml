(* status: 2 *)
(* stderr: 6:43: error: uncaught exception Not_found *)
let () =
  at_exit (fun () -> print_endline "three");
  at_exit (fun () -> print_endline "two"; raise Exit);
  at_exit (fun () -> print_endline "one"; raise Not_found)
