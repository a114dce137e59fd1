(* status: 1 *)
(* stderr: weak_variable_in_a_copied_signature.ml:4:5 *)
type t = Shadowed
let cell = ref None
exception Shadowed
