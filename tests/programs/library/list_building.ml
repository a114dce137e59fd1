let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let ints l = "[" ^ String.concat "; " (List.map int l) ^ "]"
let option = function None -> "None" | Some n -> "Some " ^ int n

let l = [ 3; 1; 2 ]

let () =
  show "length" [ int (List.length []); int (List.length l) ];
  show "compare_lengths"
    (List.map (fun m -> int (List.compare_lengths m [ "a" ])) [ []; [ 1 ]; l ]);
  show "compare_length_with"
    (List.map (fun n -> int (List.compare_length_with l n)) [ min_int; -1; 0; 2; 3; 4; max_int ]);
  show "empty against" (List.map (fun n -> int (List.compare_length_with [] n)) [ -1; 0; 1 ]);
  show "hd" [ int (List.hd l); failure (fun () -> List.hd []) ];
  show "tl" [ ints (List.tl l); failure (fun () -> List.tl []) ];
  show "nth"
    [ int (List.nth l 2); failure (fun () -> List.nth l 3); failure (fun () -> List.nth l (-1)) ];
  show "nth_opt"
    [ option (List.nth_opt l 0); option (List.nth_opt l max_int);
      failure (fun () -> List.nth_opt l min_int) ];
  show "cons" [ ints (List.cons 0 l) ];
  show "init"
    [ ints (List.init 0 succ); ints (List.init 3 succ); failure (fun () -> List.init (-1) succ) ];
  show "rev" [ ints (List.rev []); ints (List.rev l); ints (List.rev_append l [ 9 ]) ];
  show "append" [ ints (List.append l [ 9 ]); ints ([] @ l); ints (l @ []) ];
  show "concat" [ ints (List.concat []); ints (List.flatten [ []; l; []; [ 4 ]; [] ]) ];
  show "concat_map" [ ints (List.concat_map (fun n -> List.init n (fun _ -> n)) (0 :: l)) ];
  show "map" [ ints (List.map succ l); ints (List.mapi ( * ) l); ints (List.rev_map succ l) ];
  show "folds" [ int (List.fold_left ( - ) 10 l); int (List.fold_right ( - ) l 10) ];
  let total, sums = List.fold_left_map (fun sum x -> (sum + x, sum)) 0 l in
  show "fold_left_map" [ int total; ints sums ];
  show "equal" (List.map (fun m -> bool (List.equal ( = ) l m)) [ l; []; [ 3; 1 ]; [ 3; 1; 0 ] ]);
  show "compare" (List.map (fun m -> int (List.compare ( - ) l m)) [ l; []; [ 3; 8 ]; l @ l ])
