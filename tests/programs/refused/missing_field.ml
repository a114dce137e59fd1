(* status: 1 *)
(* oracle: no *)
(* stderr: `y` *)
type p = { x : int; y : int }
let p = { x = 1 }
