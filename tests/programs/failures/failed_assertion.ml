(* status: 2 *)
(* stderr: Assert_failure *)
(* stderr: failed_assertion.ml:4:10 *)
let () = assert (1 > 2)
