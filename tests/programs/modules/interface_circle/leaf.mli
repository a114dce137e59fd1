type t = { name : string }
val describe : t -> string
