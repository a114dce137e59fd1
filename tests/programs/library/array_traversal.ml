let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let array a = "[|" ^ String.concat "; " (List.map int (Array.to_list a)) ^ "|]"
let option = function None -> "None" | Some n -> "Some " ^ int n

let a = [| 3; 8; 1 |] and b = [| 10; 20; 30 |]
let even n = n mod 2 = 0

let () =
  Array.iter print_int a;
  Array.iteri (Printf.printf " %d:%d") a;
  Array.iter2 (Printf.printf " %d+%d") a b;
  print_newline ();
  show "map"
    [ array (Array.map succ a); array (Array.map succ [||]); array (Array.mapi ( * ) a);
      array (Array.map2 ( - ) a b) ];
  show "folds" [ int (Array.fold_left ( - ) 10 a); int (Array.fold_right ( - ) a 10) ];
  let total, sums = Array.fold_left_map (fun sum x -> (sum + x, sum)) 0 a in
  show "fold_left_map" [ int total; array sums ];
  show "for_all" (List.map (fun a -> bool (Array.for_all even a)) [ [||]; a; b ]);
  show "exists" (List.map (fun a -> bool (Array.exists even a)) [ [||]; a; [| 1 |] ]);
  show "two arrays"
    (List.map bool
       [ Array.for_all2 ( < ) a b; Array.for_all2 ( > ) a b; Array.exists2 ( < ) a b;
         Array.exists2 ( = ) a b ]);
  let cell = ref 0 in
  show "mem"
    (List.map bool
       [ Array.mem 8 a; Array.mem 9 a; Array.mem nan [| nan |]; Array.memq cell [| cell |];
         Array.memq cell [| ref 0 |] ]);
  show "find_opt" [ option (Array.find_opt even a); option (Array.find_opt even [||]) ];
  show "find_map" [ option (Array.find_map (fun n -> if even n then Some (n / 2) else None) a) ];
  let left, right = Array.split (Array.combine a b) in
  show "combine" [ array left; array right ];
  List.iter (fun f -> print_endline (failure f))
    [ (fun () -> Array.iter2 (fun _ _ -> ()) a [||]);
      (fun () -> ignore (Array.map2 ( + ) a [||]));
      (fun () -> ignore (Array.for_all2 ( = ) a [||]));
      (fun () -> ignore (Array.exists2 ( = ) a [||]));
      (fun () -> ignore (Array.combine a [||])) ]
