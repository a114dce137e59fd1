(* status: 2 *)
(* stderr: 7:3: error: uncaught exception Not_found *)
(* oracle: no *)
let () =
  at_exit (fun () -> print_endline "two");
  at_exit (fun () -> print_endline "one"; raise Exit);
  raise Not_found
