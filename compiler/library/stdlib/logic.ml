(* `&&` and `||` as values. They come last: after such a definition, the rest of a source takes the
   operator for an ordinary function, which evaluates both sides. *)

let ( && ) (a : bool) (b : bool) : bool = if a then b else false
let ( || ) (a : bool) (b : bool) : bool = if a then true else b
