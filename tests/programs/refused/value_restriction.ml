(* status: 1 *)
(* oracle: no *)
(* stderr: int *)
(* stderr: string *)
let r = ref []
let () = r := [1]; r := ["a"]
