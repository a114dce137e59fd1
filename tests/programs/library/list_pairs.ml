let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let ints l = "[" ^ String.concat "; " (List.map int l) ^ "]"

let a = [ 1; 2; 3 ] and b = [ 10; 20; 30 ] and short = [ 10 ]
let digits total x y = (total * 100) + x + y

let () =
  List.iter2 (Printf.printf "%d,%d ") a b;
  show "iter2" [ failure (fun () -> List.iter2 (Printf.printf "%d,%d ") a short) ];
  show "map2" [ ints (List.map2 ( - ) a b); failure (fun () -> List.map2 ( - ) a short) ];
  show "rev_map2"
    [ ints (List.rev_map2 ( - ) a b); failure (fun () -> List.rev_map2 ( - ) short a) ];
  show "fold_left2"
    [ int (List.fold_left2 digits 0 a b); failure (fun () -> List.fold_left2 digits 0 a []) ];
  let right x y total = digits total x y in
  show "fold_right2"
    [ int (List.fold_right2 right a b 0); failure (fun () -> List.fold_right2 right a short 0) ];
  show "for_all2"
    [ bool (List.for_all2 ( < ) a b); bool (List.for_all2 ( > ) a short);
      failure (fun () -> List.for_all2 ( < ) a short) ];
  show "exists2"
    [ bool (List.exists2 ( > ) a b); bool (List.exists2 ( < ) a short);
      failure (fun () -> List.exists2 ( > ) a short) ];
  let left, right = List.split (List.combine a b) in
  show "combine" [ ints left; ints right; failure (fun () -> List.combine a short) ]
