(* memory: 200 *)
type 'a tree = Leaf of 'a option | Node of 'a tree * 'a tree

let rec blank d = if d = 0 then Leaf None else let t = blank (d - 1) in Node (t, t)
let empty = blank 40
let rec put t x = match t with Leaf _ -> Leaf (Some x) | Node (l, r) -> Node (put l x, r)
let rec get = function Leaf v -> Option.get v | Node (l, _) -> get l
let () = Printf.printf "%d %s\n" (get (put empty 1)) (get (put empty "s"))
let () = let a, b = get (put empty (1.5, 'c')) in Printf.printf "%g %c\n" a b
