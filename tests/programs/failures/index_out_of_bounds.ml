(* status: 2 *)
(* stderr: index out of bounds *)
(* stderr: index_out_of_bounds.ml:5:38 *)
let a = [| 1 |]
let () = for i = 0 to 1 do print_int a.(i) done
