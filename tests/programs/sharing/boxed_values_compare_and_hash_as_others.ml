(* Each value is made twice: where it meets a value of several types, and where it does not. *)
type shape = Dot | Circle of float | Group of shape list
type point = { x : int; mutable y : float }

let nothing = List.rev []

let agree boxed plain = print_string (if boxed = plain then "ok " else "differs ")
let outcomes a b = (a = b, a < b, a >= b, compare a b, Hashtbl.hash a, Hashtbl.hash b)

let () =
  agree (outcomes (1 :: nothing) (2 :: nothing)) ([1] = [2], [1] < [2], [1] >= [2], -1, Hashtbl.hash [1], Hashtbl.hash [2]);
  agree (Hashtbl.hash ((1.5, "s", 'c', ()) :: nothing)) (Hashtbl.hash [ (1.5, "s", 'c', ()) ]);
  agree (Hashtbl.hash ([| [ 1; 2 ]; [] |] :: [| [ 3 ] |] :: nothing)) (Hashtbl.hash [ [| [ 1; 2 ]; [] |]; [| [ 3 ] |] ]);
  agree (Hashtbl.hash (Some (Group [ Dot; Circle 1. ]) :: None :: nothing)) (Hashtbl.hash [ Some (Group [ Dot; Circle 1. ]); None ]);
  print_newline ()

let () =
  let nans = nan :: nothing and p = { x = 1; y = 2. } in
  Printf.printf "%b %b %d\n" (nans = nans) (nans <= nans) (compare nans nans);
  Printf.printf "%d %d\n" (compare (Dot :: nothing) [ Circle 0. ]) (compare (Group [] :: nothing) [ Circle 0. ]);
  Printf.printf "%b %b\n" (List.memq p (p :: nothing)) (List.memq { p with x = 1 } (p :: nothing));
  let functions = succ :: (fun n -> n + p.x) :: nothing in
  Printf.printf "%b %b\n" (List.hd functions == List.hd functions) (List.hd functions == List.nth functions 1);
  try ignore (functions = functions) with Invalid_argument message -> print_endline message
