let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let int = string_of_int
let bool = string_of_bool
let ints l = "[" ^ String.concat "; " (List.map int l) ^ "]"
let array a = "[|" ^ String.concat "; " (List.map int (Array.to_list a)) ^ "|]"

let l = [ 5; 3; 9; 3; 0; 5 ]
let sorted_by sort = let a = Array.of_list l in sort compare a; array a

let () =
  show "lists"
    [ ints (List.sort compare l); ints (List.fast_sort (fun a b -> b - a) l);
      ints (List.sort compare []) ];
  show "arrays" (List.map sorted_by [ Array.sort; Array.stable_sort; Array.fast_sort ]);
  show "sort_uniq" [ ints (List.sort_uniq compare l); ints (List.sort_uniq compare []) ];
  show "merge"
    [ ints (List.merge (fun a b -> (a / 10) - (b / 10)) [ 11; 31; 32 ] [ 10; 20; 30; 40 ]) ];
  show "floats" (List.map string_of_float (List.sort compare [ 1.5; nan; neg_infinity; 0.25 ]));
  show "strings" (List.sort compare [ "b"; ""; "ab"; "B"; "a"; "\200" ])

(* Sorting by key must agree with sorting by key and position, at every length around a split. *)
let stable key length =
  let items = List.init length (fun i -> (key i, i)) in
  let by_key (a, _) (b, _) = compare a b in
  let rec ascending = function a :: (b :: _ as rest) -> a < b && ascending rest | _ -> true in
  let sorted = List.stable_sort by_key items and a = Array.of_list items in
  Array.stable_sort by_key a;
  ascending sorted && List.length sorted = length && Array.to_list a = sorted

let () =
  let lengths = [ 0; 1; 2; 7; 8; 9; 16; 17; 18; 33; 70 ] in
  let keys =
    [ (fun i -> i); (fun i -> -i); (fun _ -> 0); (fun i -> i * 37 mod 11); (fun i -> -i / 3) ]
  in
  show "stable" (List.map (fun key -> bool (List.for_all (stable key) lengths)) keys)
