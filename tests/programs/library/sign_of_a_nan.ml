(* The sign that an operation gives depends on the processor, so these are made by negation. *)
let () =
  List.iter (fun x -> Printf.printf "%f %e %g %F %h %s %b %Lx\n" x x x x x (string_of_float x) (Float.sign_bit x) (Int64.bits_of_float x))
    [ nan; -.nan; Float.abs (-.nan); float_of_string "-nan"; Float.copy_sign nan (-1.); Float.max 1. (-.nan); Float.signaling_nan ]
