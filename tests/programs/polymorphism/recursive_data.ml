(* Recursive values can be polymorphic, and keep their cycles at every type. *)
type 'a stream = Next of 'a option * (unit -> 'a stream)

let rec ring = [] :: ring
let rec nothing = Next (None, fun () -> nothing)
let rec ping = None :: pong and pong = None :: ping and nth n x = (List.nth ping n, x)
let rec length = let step l = 1 + length (List.tl l) in fun l -> if l = [] then 0 else step l
let second (Next (_, rest)) default = let (Next (x, _)) = rest () in Option.value x ~default

let () =
  Printf.printf "%d %d\n" (List.length (1 :: List.nth ring 9)) (List.length ("s" :: List.nth ring 4));
  Printf.printf "%d %s\n" (second nothing 1) (second nothing "s");
  Printf.printf "%b %b\n" (nth 5 1 = (Some 1.5, 1)) (nth 6 "s" = ((None : char option), "s"));
  Printf.printf "%d %d\n" (length [ 1; 2 ]) (length [ "a" ])

let rec count : type a. a list -> int = let one = 1 in function [] -> 0 | _ :: rest -> one + count rest
let rec none : 'a. 'a option = None and both () = (Some 1 = none, Some "s" = none)
let[@warning "-8"] lengths ([] as l) = List.length (1.5 :: l) + List.length ("s" :: l)

let () = Printf.printf "%d %d %b %d\n" (count [ 1.5 ]) (count [ 'a'; 'b' ]) (both () = (false, false)) (lengths [])
