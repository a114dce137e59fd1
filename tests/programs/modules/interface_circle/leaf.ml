type t = { name : string }
let describe leaf = leaf.name ^ string_of_int (Shelf.count [])
