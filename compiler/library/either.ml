(* A value of one of two types. *)

type ('a, 'b) t = Left of 'a | Right of 'b

let left (x : 'a) : ('a, 'b) t = Left x
let right (y : 'b) : ('a, 'b) t = Right y
let is_left (e : ('a, 'b) t) : bool = match e with Left _ -> true | Right _ -> false
let is_right (e : ('a, 'b) t) : bool = not (is_left e)
let find_left (e : ('a, 'b) t) : 'a option = match e with Left x -> Some x | Right _ -> None
let find_right (e : ('a, 'b) t) : 'b option = match e with Left _ -> None | Right y -> Some y

let map_left (f : 'a -> 'c) (e : ('a, 'b) t) : ('c, 'b) t =
  match e with Left x -> Left (f x) | Right y -> Right y

let map_right (f : 'b -> 'c) (e : ('a, 'b) t) : ('a, 'c) t =
  match e with Left x -> Left x | Right y -> Right (f y)
