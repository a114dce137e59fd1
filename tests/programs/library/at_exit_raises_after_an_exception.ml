(* status: 2 *)
(* stderr: 6:3: error: uncaught exception Not_found *)
let () =
  at_exit (fun () -> print_endline "two");
  at_exit (fun () -> print_endline "one"; raise Exit);
  raise Not_found
