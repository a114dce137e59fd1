exception Plain
exception Several of int * string * float list

(* The names of a program's own exceptions may have a module path before them. *)
let without_path text = List.hd (List.rev (String.split_on_char '.' text))

let () =
  List.iter (fun e -> print_endline (Printexc.to_string e))
    [ Not_found; Exit; End_of_file; Division_by_zero; Out_of_memory; Stack_overflow; Failure "a";
      Invalid_argument "b";
      Sys_error "c"; Queue.Empty; Stack.Empty; Match_failure ("f.ml", 1, 2);
      Assert_failure ("f.ml", 3, 4); Failure (String.make 70 'x') ];
  List.iter (fun e -> print_endline (without_path (Printexc.to_string e)))
    [ Plain; Several (-1, "s", [ 1.0 ]) ]
