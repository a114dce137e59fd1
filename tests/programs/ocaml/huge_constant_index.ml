(* oracle: no *)
(* Scaled to bytes, each of these indices is near zero. OCaml's bytecode refuses them too. *)
let attempt access = try access (); print_endline "reached" with Invalid_argument _ -> print_endline "refused"
let items = [| 7; 8 |]

let () =
  attempt (fun () -> print_int items.(min_int / 2));
  attempt (fun () -> print_int items.(0x2000_0000_0000_0001));
  attempt (fun () -> items.(min_int) <- 0);
  attempt (fun () -> print_int items.(0))
