(* As in OCaml 5.3, the argument of a functor is evaluated before the functor. *)
module Pair (X : sig end) (Y : sig end) = struct let () = print_endline "body" end

module _ = Pair (struct let () = print_endline "first" end) (struct let () = print_endline "second" end)
