(* Polymorphic fields and polymorphic recursion, at ints, floats and flat tuples. *)
type tools = { twice : 'a. ('a -> 'a) -> 'a -> 'a; log : 'b. ('b, out_channel, unit) format -> 'b }

let tools = { twice = (fun f x -> f (f x)); log = (fun format -> Printf.printf format) }

let () =
  let n, x = tools.twice (fun (n, x) -> (n + 1, x *. 2.)) (0, 1.5) in
  tools.log "%d %g %d %g\n" n x (tools.twice succ 1) (tools.twice sqrt 16.)

type 'a perfect = One of 'a | Two of ('a * 'a) perfect

let rec grow : 'a. int -> 'a -> 'a perfect = fun n x -> if n = 0 then One x else Two (grow (n - 1) (x, x))

let rec sum : 'a. ('a -> float) -> 'a perfect -> float =
 fun f -> function One x -> f x | Two rest -> sum (fun (a, b) -> f a +. f b) rest

let () = tools.log "%g\n" (sum Fun.id (grow 5 0.25))
