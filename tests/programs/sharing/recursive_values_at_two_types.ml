let rec ring = [] :: ring
let rec knot = let f = fun x -> x in (f, fun n y -> if n = 0 then y else snd knot (n-1) y)
let () = Printf.printf "%d %s %d %g\n" (List.hd (1 :: List.nth ring 5)) (List.hd ("a" :: List.hd ring)) (snd knot 3 4) (snd knot 2 1.5)

type 'a s = S of 'a option * 'a s Lazy.t
let rec nones = lazy (S (None, nones))
let rec take n (lazy (S (x, r))) = if n = 0 then [] else x :: take (n-1) r
let () = Printf.printf "%b %b\n" (take 2 nones = [None; (None : int option)]) (Some 1.5 :: take 2 nones > [])
