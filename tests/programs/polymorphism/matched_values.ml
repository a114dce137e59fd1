(* The variables of a match are polymorphic whatever its patterns do. *)
type 'a box = { mutable n : int; items : 'a list }

let () =
  (match fun x -> x with
   | f -> Printf.printf "%d %s\n" (f 1) (f "s")
   | exception Exit -> ());
  (match lazy (print_string "forced "; fun x -> x) with
   | lazy f when f true -> Printf.printf "%.1f %c\n" (f 1.5) (f 'c')
   | _ -> ());
  let lazy g, n = lazy (fun x -> [ x ]), 2 in
  Printf.printf "%d %s\n" (List.hd (g n)) (List.hd (g "g"));
  let box = { n = 0; items = [] } in
  match box with
  | { n = 0; _ } when (box.n <- 1; false) -> ()
  | { n; items } -> Printf.printf "%d %d\n" (List.length (1 :: items)) (List.length ("s" :: items))
