(* A non-expansive value is made once, whatever its effects and however many types it has. *)
let id = print_string "a"; fun x -> x
let pick = if (print_string "b"; true) then fst else fun (x, _) -> x
let later = lazy (print_string "c"; fun x -> [ x ])
let n = 2
let wrap = match Some n with Some 2 -> (fun x -> Some x) | _ -> raise Exit

let () =
  Printf.printf "\n%d %s %.1f\n" (id 1) (id "s") (id 2.5);
  Printf.printf "%d %s\n" (pick (1, "x")) (pick ("y", 2.0));
  Printf.printf "%d %s\n" (List.hd (Lazy.force later 3)) (List.hd (Lazy.force later "t"));
  Printf.printf "%c %.1f\n" (Option.get (wrap 'w')) (Option.get (wrap 0.5))
