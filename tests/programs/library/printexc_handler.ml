(* status: 2 *)
let () =
  at_exit (fun () -> print_endline "first");
  Printexc.set_uncaught_exception_handler (fun _ _ -> print_endline "replaced");
  Printexc.set_uncaught_exception_handler (fun e _ -> print_endline (Printexc.to_string e));
  at_exit (fun () -> print_endline "registered later");
  failwith (String.make 3 'x')
