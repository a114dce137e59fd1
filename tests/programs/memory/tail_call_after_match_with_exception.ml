(* env: STILT_MAX_STACK=1M *)
(* stress: no *)
let next n = if n = 100000 then raise End_of_file else n + 1
let rec count n = match next n with exception End_of_file -> n | n -> count n
let () = print_int (count 0); print_newline ()
