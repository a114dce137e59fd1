(* `||` means what is in scope, even if another file defines it. *)
open Sums

let () = Printf.printf "%d\n" (1 || 2 || 3)
