type colour = Red | Green | Blue
type shape =
  | Dot
  | Box of { width : int; mutable height : int }
  | Pair of (int * int)
  | Two of int * int
type person = { name : string; age : int }

let shape = function
  | Dot -> 0
  | Box { width = 0; _ } -> -1
  | Box b -> b.height <- b.height + 1; b.width * b.height
  | Pair p -> fst p
  | Two (1, n) | Two (n, 1) -> n
  | Two _ -> 99

let array = function [||] -> "empty" | [| x |] -> x | [| _; "b" |] -> "ends in b" | _ -> "other"

let number = function
  | -1, _ -> "minus one"
  | _, -0.5 -> "minus a half"
  | (0 | 1 as n), _ when n > 0 -> "one"
  | _ -> "other"

let greet { name; age = (years : int) } = name ^ string_of_int years
let warm = function Red, _ | _, Red -> true | (Green | Blue), (Green | Blue) -> false
let (first, second) as both = (1, "two")

let () =
  List.iter (fun s -> Printf.printf "%d " (shape s))
    [ Dot; Box { width = 0; height = 1 }; Box { width = 2; height = 3 }; Pair (4, 5); Two (1, 6);
      Two (7, 1); Two (2, 2) ];
  List.iter (fun a -> print_endline (array a)) [ [||]; [| "x" |]; [| "a"; "b" |]; [| "a"; "c" |] ];
  List.iter (fun p -> print_endline (number p)) [ (-1, 0.); (0, -0.5); (1, 0.); (0, 0.) ];
  Printf.printf "%s %B %B %d %s %B\n" (greet { name = "n"; age = 3 }) (warm (Blue, Red))
    (warm (Blue, Green)) first second (both = (1, "two"))
