type 'a nest = Flat of 'a | Deeper of ('a * 'a) nest

let rec build : 'a. int -> 'a -> 'a nest = fun n x -> if n = 0 then Flat x else Deeper (build (n - 1) (x, x))

let rec sum : type a. (a -> int) -> a nest -> int =
  fun f -> function Flat x -> f x | Deeper inner -> sum (fun (a, b) -> f a + f b) inner

let rec first : 'a 'b. 'a -> 'b -> 'a = fun x _ -> x
and show () = Printf.printf "%d %s\n" (first 1 "s") (first "t" 2.5)

let () =
  Printf.printf "%d %d\n" (sum Fun.id (build 10 3)) (sum String.length (build 4 "ab"));
  show ()
