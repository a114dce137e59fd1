(* oracle: no *)
(* Arguments are evaluated as they are written. *)
let say n = print_int n; n
let f ~a ~b c = a + b + c
let () = ignore (f (say 1) ~b:(say 2) ~a:(say 3)); print_newline ()

(* They are evaluated once, even if the call skips a parameter. *)
let g = f (say 1) ~b:(say 2)
let () = ignore (g ~a:(say 3) + g ~a:(say 4)); print_newline ()

(* So it is in chains of any length. *)
let h ~a ~b ~c d = a + b + c + d
let () =
  ignore (say 0 |> f ~b:(say 1) ~a:(say 2) |> h ~c:(say 3) ~a:(say 4) ~b:(say 5));
  print_newline ();
  ignore
  @@ f ~b:(say 0) ~a:(say 1) @@ succ @@ succ @@ succ @@ f ~b:(say 2) ~a:(say 3) @@ succ @@ succ
  @@ succ @@ succ @@ f ~a:(say 4) ~b:(say 5) @@ succ @@ say 6;
  print_newline ()
