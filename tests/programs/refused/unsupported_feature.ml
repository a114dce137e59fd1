(* status: 1 *)
(* oracle: no *)
(* stderr: bigarrays *)
(* stderr: not supported *)
let first a = a.{0}
