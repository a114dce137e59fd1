(* status: 1 *)
(* oracle: no *)
(* stderr: _length *)
let b = Buffer.create 1
let () = b.Buffer._length <- 99
