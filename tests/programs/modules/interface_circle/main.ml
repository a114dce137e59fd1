(* Only the interface of `Shelf` names `Leaf`, so the two files can run in order. *)
let () = print_endline (Leaf.describe { Leaf.name = "n" })
