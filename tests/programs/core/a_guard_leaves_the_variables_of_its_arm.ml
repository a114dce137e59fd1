(* An arm's variables keep the values that its guard saw, whatever the guard changes. *)
type 'a t = A of 'a | B of int | C of int

let flag = ref true

let retyped : int t * bool ref -> string t = function
  | (B _ as x), { contents = true } | (C _ as x), _ when flag := false; true -> x
  | _ -> A "neither"

let () = match retyped (B 3, flag) with B n -> Printf.printf "%d\n" n | _ -> print_endline "other"

let inside cell =
  match lazy cell with
  | lazy { contents = Some n } when cell := None; n > 0 -> fun m -> n + m
  | _ -> Fun.id

let () = Printf.printf "%d %d\n" (inside (ref (Some 4)) 1) (inside (ref None) 1)

exception Later of string array Lazy.t

let () =
  let words = [| "first" |] in
  try raise (Later (lazy words))
  with Later (lazy [| word |]) when words.(0) <- "second"; true -> print_endline word

(* The body is still in tail position. *)
let rec count total cell =
  match lazy cell with
  | lazy { contents = n } when decr cell; n > 0 -> count (total + n) cell
  | _ -> total

let () = Printf.printf "%d\n" (count 0 (ref 1000))
