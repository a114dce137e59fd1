let ( >> ) f g x = g (f x)
let ( +| ) a b = a * 10 + b
let () = [1; 2] @ [3] |> List.map (succ >> ( * ) 2) |> List.fold_left ( +| ) 0 |> print_int;
  print_endline @@ Printf.sprintf " %d %d %d" (0xff land 0b1010 lor 1_0) (1 lsl 10) (-8 asr 1)
