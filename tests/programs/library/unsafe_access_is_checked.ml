(* oracle: no *)
let attempt access = try access () with Invalid_argument why -> print_endline why
let () = attempt (fun () -> print_int (Array.unsafe_get [| 1 |] 1)); attempt (fun () -> print_char (String.unsafe_get "" 0))
