let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let int = string_of_int
let bool = string_of_bool
let ints l = "[" ^ String.concat "; " (List.map int l) ^ "]"
let option = function None -> "None" | Some n -> "Some " ^ int n

let l = [ 3; 8; 1; 6 ]

let () =
  show "is_empty" [ bool (List.is_empty []); bool (List.is_empty l) ];
  show "take" (List.map (fun n -> ints (List.take n l)) [ 0; 2; max_int ]);
  show "drop" (List.map (fun n -> ints (List.drop n l)) [ 0; 2; max_int ]);
  show "take_while" [ ints (List.take_while (( < ) 2) l) ];
  show "drop_while" [ ints (List.drop_while (( < ) 2) l) ];
  show "find_index" [ option (List.find_index (( = ) 1) l); option (List.find_index (( = ) 0) l) ];
  show "find_mapi"
    [ option (List.find_mapi (fun i x -> if x > 5 then Some (i * 100 + x) else None) l) ]
