(* The effect comes before a value, so the function is polymorphic although it cannot be copied. *)
let swap = print_string "once "; fun cell x -> let old = !cell in cell := x; old
let number = ref 1.5 and pair = ref (1, "a")
let () = let old = swap number 2.5 in Printf.printf "%g %g\n" old !number
let () = let _, old = swap pair (2, "b") in Printf.printf "%s %d\n" old (fst !pair)

let fill = print_string "again "; fun array x -> Array.fill array 1 2 x
let letters = [| 'a'; 'b'; 'c' |] and floats = Array.make 3 0.
let () = fill letters 'z'; fill floats 1.5
let () = Printf.printf "%s %g\n" (String.of_seq (Array.to_seq letters)) (Array.fold_left ( +. ) 0. floats)

let counter = ref 0
let () =
  match (print_string "matched "; Some Fun.id), counter with
  | Some f, { contents = 1 } when f true -> ()
  | Some f, count when (incr count; f false) -> ()
  | Some f, { contents = n } -> Printf.printf "%d %s\n" (f n) (f "s")
  | None, _ | (exception Exit) -> ()
