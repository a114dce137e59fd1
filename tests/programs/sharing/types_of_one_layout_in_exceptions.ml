(* status: 2 *)
(* stderr: Held (Right { high = 2 }) *)
type low = { low : int }
type high = { high : int }
type left = Left of low
type right = Right of high

let fail (type a) (x : a) = let exception Held of a in raise (Held x)
let () = try fail (Left { low = 1 }) with _ -> fail (Right { high = 2 })
