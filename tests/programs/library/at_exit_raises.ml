(* status: 2 *)
(* stderr: 7:43: error: uncaught exception Not_found *)
(* oracle: no *)
let () =
  at_exit (fun () -> print_endline "three");
  at_exit (fun () -> print_endline "two"; raise Exit);
  at_exit (fun () -> print_endline "one"; raise Not_found)
