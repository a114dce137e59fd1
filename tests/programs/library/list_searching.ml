let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let ints l = "[" ^ String.concat "; " (List.map int l) ^ "]"
let option = function None -> "None" | Some n -> "Some " ^ int n

let l = [ 3; 8; 1; 6 ]
let even n = n mod 2 = 0
let half n = if even n then Some (n / 2) else None
let pairs = [ (1, 10); (2, 20); (1, 30) ]

let () =
  show "for_all"
    [ bool (List.for_all even []); bool (List.for_all even l); bool (List.for_all even [ 2 ]) ];
  show "exists" [ bool (List.exists even []); bool (List.exists even l) ];
  show "mem" [ bool (List.mem 1 l); bool (List.mem 2 l); bool (List.mem nan [ nan ]) ];
  show "find" [ int (List.find even l); failure (fun () -> List.find even [ 1 ]) ];
  show "find_opt" [ option (List.find_opt even l); option (List.find_opt even []) ];
  show "find_map" [ option (List.find_map half l); option (List.find_map half [ 1 ]) ];
  show "filter" [ ints (List.filter even l); ints (List.find_all even [ 1 ]) ];
  show "filteri" [ ints (List.filteri (fun i x -> even i && x > 1) l) ];
  show "filter_map" [ ints (List.filter_map half l) ];
  let yes, no = List.partition even l in
  show "partition" [ ints yes; ints no ];
  let lefts, rights =
    List.partition_map (fun n -> if even n then Either.Left (n / 2) else Either.Right n) l
  in
  show "partition_map" [ ints lefts; ints rights ];
  show "assoc" [ int (List.assoc 1 pairs); failure (fun () -> List.assoc 3 pairs) ];
  show "assoc_opt" [ option (List.assoc_opt 2 pairs); option (List.assoc_opt 3 pairs) ];
  show "mem_assoc" [ bool (List.mem_assoc 2 pairs); bool (List.mem_assoc 3 pairs) ];
  show "remove_assoc" (List.map (fun k -> ints (List.map snd (List.remove_assoc k pairs))) [ 1; 3 ])

(* The `q` functions tell apart references that are equal. *)
let () =
  let a = ref 0 and b = ref 0 and c = ref 0 in
  let pairs = [ (a, 1); (b, 2) ] in
  show "memq" [ bool (List.memq b [ a; b ]); bool (List.memq c [ a; b ]) ];
  show "assq" [ int (List.assq b pairs); failure (fun () -> List.assq c pairs) ];
  show "assq_opt" [ option (List.assq_opt b pairs); option (List.assq_opt c pairs) ];
  show "mem_assq" [ bool (List.mem_assq b pairs); bool (List.mem_assq c pairs) ];
  show "remove_assq" [ ints (List.map snd (List.remove_assq b pairs)) ]
