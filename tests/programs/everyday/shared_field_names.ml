type a = { id : int; size : int }
type b = { id : string; open_ : bool }
let size (r : a) = r.id + r.size
let () = Printf.printf "%d %s\n" (size { id = 1; size = 2 }) { id = "x"; open_ = true }.id
