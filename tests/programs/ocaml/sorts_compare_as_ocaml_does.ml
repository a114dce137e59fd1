(* Each line has a digest of the pairs that were compared, and of the results. *)
module Tens = Set.Make (struct type t = int let compare a b = compare (a / 10) (b / 10) end)

let in_place sort order list = let a = Array.of_list list in sort order a; Array.to_list a

let try_all name sort =
  let log = Buffer.create 100 in
  Random.init 1;
  [ (fun a b -> compare (a / 10) (b / 10)); (fun a b -> if a / 10 > b / 10 then 1 else -1); (fun _ _ -> Random.int 3 - 1) ]
  |> List.iter (fun order ->
       for length = 0 to 24 do
         let noting a b = Printf.bprintf log "%d:%d " a b; order a b in
         List.iter (Printf.bprintf log "%d,") (sort noting (List.init length (fun _ -> Random.int 90)))
       done);
  Printf.printf "%s %s\n" name (Digest.to_hex (Digest.string (Buffer.contents log)))

let () =
  try_all "List.sort" List.sort;
  try_all "List.sort_uniq" List.sort_uniq;
  try_all "Array.sort" (in_place Array.sort);
  try_all "Array.stable_sort" (in_place Array.stable_sort);
  try_all "Set.of_list" (fun _ list -> Tens.elements (Tens.of_list list));
  try_all "plain" (fun _ list -> List.sort compare list @ List.sort_uniq Int.compare list @ in_place Array.sort compare list)

(* Equal references can be told apart afterwards. *)
let () =
  let cells = Array.init 12 (fun i -> ref (i mod 2)) in
  let sorted = Array.copy cells in
  Array.sort compare sorted;
  Array.iteri (fun i cell -> cell := i) cells;
  Array.iter (fun cell -> Printf.printf "%d " !cell) sorted
