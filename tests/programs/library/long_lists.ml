(* stress: no *)
let l = List.init 100_000 Fun.id
let sum = List.fold_left ( + ) 0

let () =
  List.iter (Printf.printf "%d\n")
    [ List.fold_right ( + ) (List.map succ (l @ l)) 0; sum (fst (List.split (List.combine l l)));
      sum (List.concat [ l; l ]);
      List.length (List.merge compare l l); List.hd (List.sort compare l);
      List.length (List.remove_assoc (-1) (List.map2 (fun a b -> (a, b)) l l)) ]
