(* Combinators on functions. *)

let id (x : 'a) : 'a = x
let const (x : 'a) (_ : 'b) : 'a = x
let compose (f : 'b -> 'c) (g : 'a -> 'b) (x : 'a) : 'c = f (g x)
let flip (f : 'a -> 'b -> 'c) (y : 'b) (x : 'a) : 'c = f x y
let negate (test : 'a -> bool) (x : 'a) : bool = not (test x)
