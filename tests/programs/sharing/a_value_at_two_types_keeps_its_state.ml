type 'a counted = { mutable uses : int; items : 'a list }

let make () = { uses = 0; items = [] }
let shared = make ()
let add x = shared.uses <- shared.uses + 1; x
let ints = 1 :: add shared.items
let floats = 2.5 :: add shared.items
let () = (shared : int counted).uses <- (shared : string counted).uses + 10
let () = Printf.printf "%d %d %g\n" shared.uses (List.hd ints) (List.hd floats)

let () =
  match print_string "once "; List.rev [], 0 with
  | empty, n -> Printf.printf "%d %s\n" (List.hd (n :: empty)) (List.hd ("s" :: empty))
