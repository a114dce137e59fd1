(* status: 3 *)
let () =
  at_exit (fun () -> print_endline "added first, runs last");
  at_exit (fun () -> print_endline "exits again"; exit 3);
  print_endline "body";
  exit 0
