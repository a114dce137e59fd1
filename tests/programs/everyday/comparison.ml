type point = { x : float; label : string }
type tree = Leaf | Node of tree * int * tree

let row results = print_endline (String.concat " " (List.map string_of_int results))

let () =
  row
    [ compare [| 9 |] [| 1; 1 |]; compare [ 9 ] [ 1; 1 ]; compare "b" "ab";
      compare (1, "b") (1, "a"); compare () () ];
  row
    [ compare { x = 1.; label = "b" } { x = 2.; label = "a" }; compare (Node (Leaf, 1, Leaf)) Leaf;
      compare (ref 1) (ref 2) ];
  row
    [ compare nan nan; compare nan neg_infinity; compare 0. (-0.); compare (Some nan) (Some nan) ];
  Printf.printf "%B %B %B %B %B\n" (nan = nan) ([ nan ] = [ nan ]) (nan <> nan)
    ((nan, 1) < (nan, 2)) ((1, nan) < (2, nan));
  Printf.printf "%B\n" ((1, fun x -> x) < (2, fun x -> x))
