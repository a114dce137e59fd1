let () = Scanf.sscanf {|"yes %s"yes no 4|} "%(%s%) %d" (fun format s n -> Printf.printf format s; print_int n)
