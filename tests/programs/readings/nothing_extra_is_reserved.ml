let ( => ) a b = not a || b
let ( |- ) a b = a - b
let f nil inl inr = nil + inl |- inr
let () = Printf.printf "%d %B\n" (f 1 5 2) (true => false)
