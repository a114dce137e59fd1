(* oracle: no *)
let say n = print_int n; n
let word n = string_of_int (say n)
let add n = print_char '+'; ( + ) n

let () =
  let sum = say 1 - say 2 - say 3 - say 4 - say 5 - say 6 - say 7 - say 8 - say 9 - say 0 in
  Printf.printf " %d\n" sum;
  let text = word 1 ^ word 2 ^ word 3 ^ word 4 ^ word 5 ^ word 6 ^ word 7 ^ word 8 ^ word 9 ^ word 0 in
  Printf.printf " %s\n" text;
  let piped = say 1 |> add (say 2) |> succ |> add (say 3) in
  Printf.printf " %d\n" piped
