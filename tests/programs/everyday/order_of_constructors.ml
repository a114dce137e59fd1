type t = A of int | B | C of int | D
let name = function A _ -> "A" | B -> "B" | C _ -> "C" | D -> "D"
let () = print_endline (String.concat "" (List.map name (List.sort compare [C 0; D; A 9; B])))
