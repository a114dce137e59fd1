(* A matched tuple goes from the left, also where the match generalises its type. *)
let say n x = print_int n; x

let () = match (say 1 (fun _ -> 0), say 2 None) with _pair -> print_newline ()
let () = (match (say 1 0, say 2 []) with 0, _ -> print_newline () | _, _rest -> ())
let () = let _pair = (say 1 0, say 2 None) in match 0 with _ -> print_newline ()
