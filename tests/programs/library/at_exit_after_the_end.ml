let () = at_exit (fun () -> print_endline "after"); print_endline "body"
