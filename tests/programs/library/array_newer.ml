let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let array a = "[|" ^ String.concat "; " (List.map int (Array.to_list a)) ^ "|]"
let option = function None -> "None" | Some n -> "Some " ^ int n

let () =
  let m = Array.init_matrix 2 3 (fun row column -> (row * 10) + column) in
  show "init_matrix"
    [ array m.(0); array m.(1); failure (fun () -> Array.init_matrix 0 (-1) ( + )) ];
  let a = m.(1) in
  Array.map_inplace succ a;
  Array.mapi_inplace ( * ) a;
  show "in place" [ array a ];
  show "find_index"
    [ option (Array.find_index (( = ) 26) a); option (Array.find_index (( = ) 1) a) ];
  show "find_mapi" [ option (Array.find_mapi (fun i x -> if x > 0 then Some (i + x) else None) a) ]
