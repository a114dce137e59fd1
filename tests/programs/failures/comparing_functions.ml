(* status: 2 *)
(* stderr: functional value *)
let () = ignore ((fun x -> x) = (fun x -> x + 0))
