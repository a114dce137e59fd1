(* stress: no *)
let rec map f = function [] -> [] | h :: t -> f h :: map f t
let count = ref 0
let () = print_int (List.hd (map (fun _ -> incr count; !count) (List.init 100_000 Fun.id)))
