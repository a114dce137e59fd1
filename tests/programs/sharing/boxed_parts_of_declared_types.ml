(* What is boxed inside a field of one value is boxed in all the values of its type. *)
type 'a shelf = { rows : ('a * int) list list; sizes : float list }
type 'a nest = Flat of 'a | Deep of ('a * 'a) nest

let nothing = List.rev []
let boxed = { rows = [ ("a", 1) ] :: nothing; sizes = 1.5 :: nothing }
let other = { rows = [ [ (2.5, 2); (3.5, 3) ] ]; sizes = [ 4.5 ] }
let () = List.iter (List.iter (fun (s, n) -> Printf.printf "%s %d\n" s n)) boxed.rows
let () = List.iter (List.iter (fun (x, n) -> Printf.printf "%g %d\n" x n)) other.rows
let () = Printf.printf "%b %b\n" (boxed.sizes < other.sizes) (other = { other with sizes = [ 4.5 ] })

let nests = Deep (Deep (Flat ((1, 2), (3, 4)))) :: nothing
let () = match nests with [ Deep (Deep (Flat (_, (c, _)))) ] -> Printf.printf "%d\n" c | _ -> ()
let () = Printf.printf "%b\n" (nests < [ Deep (Deep (Flat ((1, 2), (3, 5)))) ])
