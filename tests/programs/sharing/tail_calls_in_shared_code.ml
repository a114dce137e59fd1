(* env: STILT_COPY_BUDGET=0 *)
(* env: STILT_MAX_STACK=1M *)
(* stress: no *)
let apply f x = f x
let rec count n = if n = 0 then 0.5 else apply count (n - 1)
let rec all n = n = 0 || (n > 0 && apply all (n - 1))
let rec sum total n = if n = 0 then total else apply sum (total + n) (n - 1)
let rec retry n = match if n > 0 then raise Exit with () -> (n, "done") | exception Exit -> apply retry (n - 1)
let rec guarded n = try if n > 0 then raise Exit else 'c' with Exit -> apply guarded (n - 1)
let n = 200_000
let () = Printf.printf "%g %b %d %s %c\n" (count n) (all n) (sum 0 n) (snd (retry n)) (guarded n)
let rec repeat n x l = if n = 0 then l else repeat (n - 1) x (x :: l)
let () = Printf.printf "%d\n" (compare (repeat n 1.5 []) (repeat n 1.5 []))
