let say = print_string
let five ~a ~b ~c ~d ~e = a; b; c; d; e
let staged ~a = say "[a]"; fun ~b ~c -> a; b; c

let () =
  let _gaps = (say "F"; five) ~a:(say "a") ~c:(say "c") ~e:(say "e") in
  print_newline ();
  let _one_gap = (say "F"; five) ~e:(say "e") ~a:(say "a") ~d:(say "d") ~b:(say "b") in
  print_newline ();
  let _first_is_missing = (say "F"; five) ~c:(say "c") ~d:(say "d") ~b:(say "b") in
  print_newline ();
  let rest = staged ~a:(say "a") ~c:(say "c") in
  rest ~b:(say "b")

(* The arguments of an outer application come first, whichever parameters they are for. *)
let () =
  print_newline ();
  (five ~b:(say "b") ~d:(say "d")) ~a:(say "a") ~e:(say "e") ~c:(say "c");
  let pair x ~y = x; y in
  say "x" |> pair ~y:(say "y");
  pair ~y:(say "y") @@ say "x"
