exception Found of int * string
let rec search n = if n = 0 then raise (Found (7, "deep")) else 1 + search (n - 1)
let attempt f =
  try f () with
  | Not_found -> "none"
  | Failure m | Invalid_argument m -> m
  | Division_by_zero -> "div"
let () =
  (try ignore (attempt (fun () -> string_of_int (search 1000)))
   with Found (n, s) -> Printf.printf "%d %s " n s);
  print_endline (String.concat " " (List.map attempt
    [(fun () -> List.assoc 1 []); (fun () -> failwith "no");
     (fun () -> string_of_int (1 / 0)); (fun () -> [|"a"|].(1))]))
