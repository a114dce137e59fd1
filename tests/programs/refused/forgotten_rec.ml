(* status: 1 *)
(* oracle: no *)
(* stderr: `rec` *)
let f n = if n = 0 then 0 else f (n - 1)
