module S = Set.Make (Int)
module M = Map.Make (String)

let numbers l = String.concat "," (List.map string_of_int l)
let show m = List.iter (fun (k, l) -> Printf.printf "%s=%s " k (numbers l)) (M.to_list m); print_newline ()

let () =
  let m = M.of_list [ ("b", [ 1 ]); ("a", [ 2 ]); ("b", [ 3 ]) ] in
  show m;
  show (m |> M.add_to_list "a" 4 |> M.add_to_list "c" 5);
  show (M.of_list []);
  print_endline (numbers (S.to_list (S.of_list [ 3; 1; 3; 2 ])))
