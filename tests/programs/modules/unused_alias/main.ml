(* An alias of a file reads that file only if it is used. *)
let () = Printf.printf "%d\n" Index.Good.v
