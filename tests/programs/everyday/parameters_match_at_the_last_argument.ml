type counter = { mutable count : int }

let add { count } n = count + n
let[@warning "-8"] first (h :: _) n = h + n
let find key l = match List.assoc key l with None | (exception Not_found) -> "none" | Some s -> s

let () =
  let c = { count = 1 } in
  let add_one = add c in
  c.count <- 100;
  print_int (add_one 1);
  (try ignore (first []) with Match_failure _ -> print_string " early ");
  print_endline (String.concat " " (List.map (fun k -> find k [ (1, None); (2, Some "two") ]) [ 1; 2; 3 ]))
