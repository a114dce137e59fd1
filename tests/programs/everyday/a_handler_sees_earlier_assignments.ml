let () =
  let n = ref 0 in
  (try
     incr n;
     List.iter (fun x -> n := !n + x; if x = 2 then raise Exit) [1; 2; 3]
   with Exit -> incr n);
  print_int !n; print_newline ()
