(* With no arguments anywhere a tag is an index, which must not show in an order or a hash. *)
let all = [ `Zed; `Alpha; `Mid; `B ]
let name = function `Zed -> "z" | `Alpha -> "a" | `Mid -> "m" | `B -> "b"
let () = List.iter (fun it -> Printf.printf "%s %d\n" (name it) (Hashtbl.hash it)) (List.sort compare all)
let () = Printf.printf "%b\n" (Sys.opaque_identity `Zed < `Alpha)
