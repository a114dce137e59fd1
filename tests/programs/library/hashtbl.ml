let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let ints l = "[" ^ String.concat "; " (List.map int l) ^ "]"
let option = function None -> "None" | Some n -> "Some " ^ int n

let bindings t =
  List.sort compare (Hashtbl.fold (fun k v l -> Printf.sprintf "%s=%d" k v :: l) t [])

let () =
  let t = Hashtbl.create (-1) in
  Hashtbl.remove t "a";
  show "empty"
    [ failure (fun () -> Hashtbl.find t "a"); option (Hashtbl.find_opt t "a");
      bool (Hashtbl.mem t "a"); ints (Hashtbl.find_all t "a") ];
  List.iter (fun (k, v) -> Hashtbl.add t k v) [ ("a", 1); ("b", 2); ("a", 3); ("a", 4) ];
  show "add hides"
    [ int (Hashtbl.find t "a"); ints (Hashtbl.find_all t "a"); int (Hashtbl.length t) ];
  Hashtbl.iter (fun k v -> if k = "a" then print_int v) t;
  print_endline " newest first";
  let twin = Hashtbl.copy t in
  Hashtbl.replace t "a" 5;
  Hashtbl.replace t "c" 6;
  show "replace" (bindings t);
  Hashtbl.remove t "a";
  show "remove uncovers"
    [ option (Hashtbl.find_opt t "a"); bool (Hashtbl.mem t "a"); int (Hashtbl.length t) ];
  show "the copy is apart" (ints (Hashtbl.find_all twin "a") :: bindings (Hashtbl.rebuild twin));
  Hashtbl.filter_map_inplace (fun _ v -> if v = 3 || v = 6 then None else Some (v * 10)) t;
  show "filter_map_inplace" (int (Hashtbl.length t) :: bindings t);
  let stats = Hashtbl.stats twin in
  show "stats"
    [ int stats.Hashtbl.num_bindings;
      bool (Array.fold_left ( + ) 0 stats.Hashtbl.bucket_histogram = stats.Hashtbl.num_buckets);
      bool (stats.Hashtbl.max_bucket_length >= 3) ];
  Hashtbl.clear t;
  Hashtbl.reset twin;
  List.iter
    (fun t -> Hashtbl.add (Hashtbl.copy t) "y" 0; Hashtbl.add t "z" 0;
     show "emptied" (bool (Hashtbl.mem t "a") :: bindings t)) [ t; twin ]

let () =
  let t = Hashtbl.create 1 in
  Hashtbl.add t nan 1;
  Hashtbl.add t 0.0 2;
  show "float keys" [ option (Hashtbl.find_opt t nan); option (Hashtbl.find_opt t (-0.0)) ];
  let key () = (Some [ 1; 2 ], String.make 2 'k', [| 0.5 |]) in
  show "equal keys hash alike"
    (List.map (fun hash -> bool (hash (key ()) = hash (key ()) && hash (key ()) >= 0))
       [ Hashtbl.hash; Hashtbl.seeded_hash 7; Hashtbl.hash_param 10 100;
         Hashtbl.seeded_hash_param 10 100 7 ])
