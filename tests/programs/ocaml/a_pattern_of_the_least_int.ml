(* oracle: no *)
(* OCaml 5.3 takes the third arm for the constant 0, which is a fault of its own. *)
let () = print_string (match 0 with 3 -> "three" | 2 -> "two" | -4611686018427387904 -> "least" | _ -> "other")
