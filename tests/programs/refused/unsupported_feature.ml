(* status: 1 *)
(* oracle: no *)
(* stderr: object *)
(* stderr: not supported *)
let o = object method x = 1 end
