type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec length : 'a. 'a nest -> int = function Nil -> 0 | Cons (_, rest) -> 1 + (2 * length rest)

let rec build : 'a. int -> 'a -> ('a -> 'a) -> 'a nest =
 fun n x next ->
  if n = 0 then Nil else Cons (x, build (n - 1) (x, next x) (fun (a, b) -> (next b, next a)))

let rec fold : 'a 'b. ('b -> 'a -> 'b) -> 'b -> 'a nest -> 'b =
 fun f total -> function
  | Nil -> total
  | Cons (x, rest) -> fold (fun total (a, b) -> f (f total a) b) (f total x) rest

let () = Printf.printf "%d %d\n" (length (build 10 0 succ)) (fold ( + ) 0 (build 10 0 succ))
let () = print_endline (fold ( ^ ) "" (build 3 "a" (fun s -> s ^ "'")))
let () = Printf.printf "%g\n" (fold ( +. ) 0. (Cons (0.5, Cons ((1., 2.), Nil))))
let () = Printf.printf "%b %b\n" (build 2 0 succ = Cons (0, Cons ((0, 1), Nil))) (build 6 0 succ < build 6 0 pred)

let rec even : 'a. int -> 'a -> 'a = fun n x -> if n = 0 then x else List.hd (odd (n - 1) [ x ])
and odd : 'b. int -> 'b -> 'b = fun n x -> if n = 0 then x else !(even (n - 1) (ref x))

let () = Printf.printf "%g %s\n" (even 101 1.5) (odd 50 "s")
