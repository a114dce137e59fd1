(* Infinite streams from thunks. *)
type 'a stream = Cons of 'a * (unit -> 'a stream)

let rec from n = Cons (n, fun () -> from (n + 1))
let rec map f (Cons (h, t)) = Cons (f h, fun () -> map f (t ()))
let rec filter p (Cons (h, t)) = if p h then Cons (h, fun () -> filter p (t ())) else filter p (t ())
let rec take n (Cons (h, t)) = if n = 0 then [] else h :: take (n - 1) (t ())
let rec sieve (Cons (p, t)) = Cons (p, fun () -> sieve (filter (fun n -> n mod p <> 0) (t ())))
let rec sum (Cons (a, s)) (Cons (b, t)) = Cons (a + b, fun () -> sum (s ()) (t ()))
let tail (Cons (_, t)) = t ()

let rec ones = Cons (1, fun () -> ones)
let rec fibs = Cons (0, fun () -> Cons (1, fun () -> sum fibs (tail fibs)))

let print_all print items = List.iter (fun x -> print x; print_char ' ') items; print_newline ()
let () =
  print_all print_int (take 10 (sieve (from 2)));
  print_all print_float (take 3 (map (fun n -> 1. /. float n) (from 1)));
  print_all print_int (take 3 ones);
  print_all print_int (take 10 fibs)
