let later = lazy (print_string "x"; [])
let () = ignore (1 :: Lazy.force later)
let () = Printf.printf "%b\n" (Lazy.is_val (later : string list Lazy.t))

(* Its making has no effect, but whether it has been forced can be seen. *)
let quiet = lazy ([], None)
let () = Printf.printf "%b " (Lazy.is_val (quiet : (int list * int option) Lazy.t))
let () = ignore (1.5 :: fst (Lazy.force quiet))
let () = Printf.printf "%b\n" (Lazy.is_val (quiet : (char list * int option) Lazy.t))
