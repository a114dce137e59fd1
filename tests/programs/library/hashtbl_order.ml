let keys t = String.concat " " (Hashtbl.fold (fun k _ l -> string_of_int k :: l) t [])
let filled n = let t = Hashtbl.create 1 in for i = 1 to n do Hashtbl.replace t i i done; t

let () =
  let t = filled 10 in
  Hashtbl.remove t 4;
  Hashtbl.replace t 2 0;
  Hashtbl.add t 4 0;
  print_endline ("consing in a fold: " ^ keys t);
  let t = filled 8 in
  Hashtbl.iter (fun k v -> Hashtbl.add t (k + 100) v) t;
  print_endline ("adding in a traversal: " ^ keys t);
  Hashtbl.iter (fun k _ -> if k mod 2 = 0 then Hashtbl.remove t k) t;
  print_endline ("removing in a traversal: " ^ keys t)

let () =
  Printf.printf "hash of a type: %B\n"
    (Int.hash 5 = Hashtbl.hash 5 && Float.hash 0.5 = Hashtbl.hash 0.5
     && Char.hash 'a' = Hashtbl.hash 'a' && Bool.hash true = Hashtbl.hash true
     && String.hash "a" = Hashtbl.hash "a");
  let seeded hash x = hash 1 x = Hashtbl.seeded_hash 1 x && hash 1 x <> hash 2 x in
  Printf.printf "seeded: %B\n"
    (seeded Int.seeded_hash 5 && seeded Float.seeded_hash 0.5 && seeded Char.seeded_hash 'a'
     && seeded Bool.seeded_hash true && seeded String.seeded_hash "a")
