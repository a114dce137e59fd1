(* Polymorphic variants: one tag at several types, and OCaml's order and hash. *)
type number = [ `Int of int | `Float of float ]
type value = [ number | `Pair of value * value | `Nothing ]

let of_number : number -> float = function `Int n -> float n | `Float x -> x

let rec total : value -> float = function
  | #number as n -> of_number n
  | `Pair (a, b) -> total a +. total b
  | `Nothing -> 0.

let () = Printf.printf "%g\n" (total (`Pair ((`Int 2 : number :> value), `Pair (`Float 0.5, `Nothing))))

let unwrap (`Wrap x) = x
let () = Printf.printf "%d %g %s\n" (unwrap (`Wrap 1)) (unwrap (`Wrap 2.5)) (snd (unwrap (`Wrap (0, "s"))))

let name = function `Mon -> "mon" | `Tue -> "tue" | `Wednesday -> "wed" | `Day n -> string_of_int n
let () = print_endline (String.concat " " (List.map name (List.sort compare [ `Day 3; `Wednesday; `Mon; `Day 1; `Tue ])))
let () = Printf.printf "%d\n" (Hashtbl.hash [ `Mon; `Day 1 ])

exception Odd of [ `Mon | `Day of int ]

let () = List.iter (fun it -> print_endline (Filename.extension (Printexc.to_string (Odd it)))) [ `Mon; `Day 1 ]
