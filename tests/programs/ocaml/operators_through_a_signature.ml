(* flags: --ocaml *)
(* A primitive that a signature specifies with `val` is an ordinary function. *)
module S : sig
  val ( || ) : bool -> bool -> bool
end = Stdlib

let () = ignore S.((print_string "l"; true) || (print_string "r"; true))
let () = print_newline ()
