(* status: 2 *)
(* stderr: Failure "hd" *)
(* stderr: library_error_points_at_the_call.ml:4:15 *)
let first l = List.hd l
let () = print_int (first [])
