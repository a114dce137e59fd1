let classify f =
  match f () with
  | Error why | exception Failure why -> fun suffix -> why ^ suffix
  | Ok 0 | exception (Not_found | Exit) -> fun _ -> "nothing"
  | Ok n -> fun _ -> string_of_int n

(* The body is in tail position. *)
let rec count n = match if n mod 2 = 0 then raise Exit else n with
  | 1 -> "done"
  | _ | exception Exit -> count (n - 1)

let () =
  List.iter
    (fun f -> print_endline (classify f "!"))
    [ (fun () -> Error "value"); (fun () -> failwith "raised"); (fun () -> Ok 0); (fun () -> raise Exit); (fun () -> Ok 3) ];
  print_endline (count 100_000);
  try print_endline (classify (fun () -> invalid_arg "passes") "") with Invalid_argument s -> print_endline s
