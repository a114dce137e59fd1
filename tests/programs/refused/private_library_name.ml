(* status: 1 *)
(* oracle: no *)
(* stderr: _bytes_create *)
let b = _bytes_create (-1)
