(* The old name of `Stdlib`. *)

include Stdlib
