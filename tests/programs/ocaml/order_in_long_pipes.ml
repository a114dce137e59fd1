(* An argument for a later parameter is evaluated before what is piped, however long the chain. *)
let say n = Printf.printf "%d " n; n
let add x ~k = x + k
let () =
  say 0 |> add ~k:(say 1) |> succ |> succ |> succ |> succ |> succ |> add ~k:(say 2) |> succ
  |> add ~k:(say 3) |> ( + ) (say 4) |> add ~k:(say 5) |> Printf.printf "= %d\n"
