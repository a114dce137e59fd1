module M = Map.Make (String)
module S = Set.Make (struct type t = int * int let compare = compare end)

let show truths = print_endline (String.concat " " (List.map string_of_bool truths))
let m = M.of_list (List.init 50 (fun i -> (string_of_int i, (i, i))))
let s = S.of_list (List.init 50 (fun i -> (i, i)))

let () =
  show [ M.add "7" (M.find "7" m) m == m; M.add "7" (7, Sys.opaque_identity 7) m == m; M.remove "x" m == m; M.remove "7" m == m ];
  show [ M.update "7" Fun.id m == m; M.update "x" Fun.id m == m; M.update "7" (Option.map (fun (a, b) -> (a, b))) m == m ];
  show [ M.filter (fun _ _ -> true) m == m; M.filter (fun key _ -> key <> "7") m == m ];
  show [ S.add (7, 7) s == s; S.add (7, 8) s == s; S.remove (7, 8) s == s; S.filter (fun _ -> true) s == s ];
  show [ S.map Fun.id s == s; S.map (fun (a, b) -> (a, b)) s == s; S.filter_map Option.some s == s ];
  S.iter (fun (a, b) -> Printf.printf "%d,%d " a b) (S.filter_map (fun (a, b) -> if a mod 3 = 0 then None else Some (-a / 9, b / 20)) s)

(* A binding that stays keeps its key. *)
module Loose = Map.Make (struct type t = string let compare a b = compare (String.lowercase_ascii a) (String.lowercase_ascii b) end)
let () = List.iter (fun n -> print_string (fst (Loose.choose (Loose.add "A" n (Loose.singleton "a" 1))))) [ 1; 2 ]
