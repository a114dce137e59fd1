(* Equations in arms, in `let`, in the sides of `|`, and on constructors that are added locally. *)
type (_, _) eq = Eq : ('a, 'a) eq
type _ shape = Int : int shape | Float : float shape | Pair : 'a shape * 'b shape -> ('a * 'b) shape

let rec show : type a. a shape -> a -> string =
 fun shape x ->
  match shape with
  | Int -> string_of_int x
  | Float -> string_of_float x
  | Pair (a, b) -> "(" ^ show a (fst x) ^ ", " ^ show b (snd x) ^ ")"

let cast (type a b) (w : (a, b) eq) (x : a) : b = let Eq = w in x

let is_one (type a) (shape : a shape) (x : a) =
  match (shape, x) with (Int, ((1 : a) as y) | Float, ((1. : a) as y)) -> show shape y | _ -> "no"

let () = print_endline (show (Pair (Int, Pair (Float, Int))) (cast Eq (1, (2.5, 3))))
let () = Printf.printf "%s %s %s\n" (is_one Int 1) (is_one Float 1.) (is_one Float 2.)

type _ key = ..

let keyed (type a) (x : a) =
  let open struct type _ key += Own : a key end in
  let find (type b) (key : b key) : b option = match key with Own -> Some x | _ -> None in
  find Own

let () = Printf.printf "%g %d\n" (Option.get (keyed 0.5)) (Option.get (keyed 7))

type (_, _) spec = Stop : ('r, 'r) spec | Number : ('a, 'r) spec -> (float -> 'a, 'r) spec

let rec sum : type a r. (float -> r) -> float -> (a, r) spec -> a =
 fun k so_far -> function Stop -> k so_far | Number rest -> fun x -> sum k (so_far +. x) rest

let () = sum (Printf.printf "%g\n") 0. (Number (Number Stop)) 1.25 2.
