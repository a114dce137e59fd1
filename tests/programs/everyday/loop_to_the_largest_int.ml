let () =
  let n = ref 0 in for _ = max_int - 2 to max_int do incr n done; print_int !n; print_newline ()
