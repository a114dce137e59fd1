(* A primitive that a signature specifies with `val` is an ordinary function. *)
module S : sig
  val ( || ) : bool -> bool -> bool
  val ( + ) : int -> int -> int
end = Stdlib

let () = ignore S.((print_string "l"; true) || (print_string "r"; true))
let () = Printf.printf " %b\n" (S.(max_int + 1) = min_int)
