let fs = ref []
let () = for i = 1 to 3 do fs := (fun () -> i) :: !fs done
let () = List.iter (fun f -> print_int (f ())) !fs; print_newline ()
