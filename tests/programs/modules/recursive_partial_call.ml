(* A call that skips a parameter is a function, so `let rec` can define it. *)
let walk ~n ~next = if n = 0 then 0 else 1 + next (n - 1)
let rec length = walk ~next:(fun n -> length ~n)
let () = Printf.printf "%d\n" (length ~n:4)
