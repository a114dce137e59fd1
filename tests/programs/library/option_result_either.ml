let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let ints l = "[" ^ String.concat "; " (List.map int l) ^ "]"
let option = function None -> "None" | Some n -> "Some " ^ int n

let result = function Ok n -> "Ok " ^ int n | Error e -> "Error " ^ e
let either = function Either.Left n -> "Left " ^ int n | Either.Right s -> "Right " ^ s
let positive n = if n > 0 then Some n else None

let () =
  let each name f = show name (List.map f [ Option.none; Option.some 0; Some 2 ]) in
  each "Option tests" (fun o -> bool (Option.is_none o) ^ " " ^ bool (Option.is_some o));
  each "get" (fun o -> try int (Option.get o) with Invalid_argument m -> m);
  each "bind" (fun o -> option (Option.bind o positive));
  each "join and map" (fun o -> option (Option.join (Option.map positive o)));
  each "to_list" (fun o -> ints (Option.to_list o));
  each "equal"
    (fun o -> bool (Option.equal ( = ) o None) ^ " " ^ bool (Option.equal ( = ) o (Some 2)));
  each "compare"
    (fun o -> int (Option.compare ( - ) o None) ^ " " ^ int (Option.compare ( - ) o (Some 2)));
  List.iter (Option.iter print_endline) [ None; Some "iter" ]

let () =
  let each name f = show name (List.map f [ Result.ok 1; Result.error "e" ]) in
  each "Result tests" (fun r -> bool (Result.is_ok r) ^ " " ^ bool (Result.is_error r));
  each "get_ok" (fun r -> try int (Result.get_ok r) with Invalid_argument m -> m);
  each "get_error" (fun r -> try Result.get_error r with Invalid_argument m -> m);
  each "bind" (fun r -> result (Result.bind r (fun n -> Error (int n))));
  each "join and map" (fun r -> result (Result.join (Result.map (fun n -> Ok (n + 1)) r)));
  each "map_error" (fun r -> result (Result.map_error String.uppercase_ascii r));
  each "conversions" (fun r -> option (Result.to_option r) ^ " " ^ ints (Result.to_list r));
  List.iter (fun r -> Result.iter print_int r; Result.iter_error print_endline r)
    [ Ok 1; Error "e" ]

let () =
  let each name f = show name (List.map f [ Either.left 1; Either.right "r" ]) in
  each "Either tests" (fun e -> bool (Either.is_left e) ^ " " ^ bool (Either.is_right e));
  each "find"
    (fun e -> option (Either.find_left e) ^ " " ^ option
       (Option.map String.length (Either.find_right e)));
  each "map" (fun e -> either (Either.map_left succ (Either.map_right String.uppercase_ascii e)))

let () =
  show "Fun"
    [ int (Fun.id 1); int (Fun.const 1 "x"); int (Fun.flip ( - ) 1 10);
      bool (Fun.negate (( = ) 1) 1) ];
  show "Bool"
    (List.map bool
       [ Bool.not true; Bool.( && ) true false; Bool.( || ) true false; Bool.equal false false ]);
  show "Bool conversions"
    [ int (Bool.compare false true); int (Bool.to_int true); string_of_float (Bool.to_float false);
      Bool.to_string true ]
