(* In OCaml 5, a value that is being forced counts as forced. *)
let rec answer = lazy (Printf.printf "%b " (Lazy.is_val answer); 42)
let () = Printf.printf "%b " (Lazy.is_val answer)
let () = print_int (Lazy.force answer)
