(* status: 2 *)
(* stderr: Carried ([Some (-1)], "s") *)
exception Carried of int option list * string

let nothing = List.rev []
let places = try (match 1 with 0 -> nothing) with Match_failure place -> place :: nothing
let () = List.iter (fun (_, line, column) -> Printf.printf "%d %d\n" line column) places
let () = raise (Carried (Some (-1) :: nothing, "s"))
