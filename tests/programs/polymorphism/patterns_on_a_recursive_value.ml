(* A function matches a value of its own group, whose type variable is not in the function's type. *)
let rec later = lazy (Error [])

and count n =
  match later with
  | lazy (Ok _) -> 0
  | lazy (Error items as again) -> n + List.length items + Result.value again ~default:1

let () = Printf.printf "%d\n" (count 1)
