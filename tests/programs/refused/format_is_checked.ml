(* status: 1 *)
(* oracle: no *)
(* stderr: int *)
(* stderr: string *)
let () = Printf.printf "%d" "a"
