open Seq

let show name s = Printf.printf "%s:" name; iter (Printf.printf " %d") s; print_newline ()
let rows name s = iter (show name) s
let pairs name s = show name (map (fun (x, y) -> 10 * x + y) s)
let number name n = show name (return n)
let maybe name o = show name (Option.to_seq o)
let truths name l = show name (map Bool.to_int (List.to_seq l))
let refused f = try ignore (f ()) with e -> print_endline (Printexc.to_string e)
let upto n = init n succ
let loud s = map (fun x -> Printf.printf " <%d>" x; x) s
let even x = x mod 2 = 0

let () =
  truths "is_empty" [ is_empty empty; is_empty (ints 0) ];
  (match uncons (upto 3) with Some (x, rest) -> number "head" x; show "tail" rest | None -> ());
  number "length" (length (upto 7));
  iteri (Printf.printf "%d:%d ") (upto 2);
  number "fold_lefti" (fold_lefti (fun total i x -> total + i * x) 0 (upto 3));
  truths "for_all" [ for_all even empty; for_all even (ints 0) ];
  truths "exists" [ exists even (upto 1); exists even (ints 1) ];
  maybe "find" (find even (ints 3));
  maybe "find_index" (find_index even (ints 3));
  maybe "find_map" (find_map (fun x -> if x > 5 then Some (-x) else None) (upto 5));
  maybe "find_mapi" (find_mapi (fun i x -> if i = 2 then Some x else None) (ints 5));
  iter2 (Printf.printf "%d:%d ") (upto 2) (ints 5);
  number "fold_left2" (fold_left2 (fun total x y -> total + x * y) 0 (ints 1) (upto 3));
  truths "for_all2" [ for_all2 ( = ) (upto 2) (ints 1); for_all2 ( = ) (ints 0) (ints 1) ];
  truths "exists2" [ exists2 ( > ) (upto 2) (ints 1); exists2 ( < ) (ints 0) (ints 1) ];
  truths "equal" [ equal ( = ) (upto 2) (upto 2); equal ( = ) (upto 2) (ints 1) ];
  show "compare" (map (fun s -> compare ( - ) (upto 2) s) (List.to_seq [ upto 1; upto 2; upto 3; ints 5 ]))

let () =
  let count = ref 0 in
  show "repeat" (take 2 (repeat 7));
  show "forever" (take 3 (forever (fun () -> incr count; !count)));
  show "cycle" (take 5 (cycle (loud (upto 2))));
  show "cycle of nothing" (cycle empty);
  show "iterate" (take 3 (iterate (fun x -> Printf.printf " <%d>" x; 2 * x) 1));
  truths "ints" [ List.of_seq (take 1 (ints max_int)) = [ max_int ] ];
  show "mapi" (mapi ( * ) (upto 3));
  show "scan" (scan ( + ) 0 (loud (upto 3)));
  show "take" (take 2 (loud (ints 1)));
  show "take too many" (take 5 (upto 2));
  show "drop" (drop 2 (loud (upto 3)));
  show "drop too many" (drop 5 (upto 2));
  show "take_while" (take_while (( > ) 3) (ints 1));
  show "drop_while" (drop_while (( > ) 3) (upto 4));
  rows "group" (group (fun x y -> x / 3 = y / 3) (upto 6));
  rows "transpose" (transpose (List.to_seq [ upto 3; empty; take 2 (ints 7) ]));
  rows "endless" (map (take 2) (take 2 (transpose (map (fun i -> ints (10 * i)) (ints 0)))));
  refused (fun () -> init (-1) succ);
  refused (fun () -> take (-1) empty);
  refused (fun () -> drop (-1) empty)

let () =
  let s = once (upto 2) in
  show "once" s;
  (try show "twice" s with Forced_twice -> print_endline " refused");
  let next = to_dispenser (upto 3) in
  maybe "to_dispenser" (next ());
  show "of_dispenser" (of_dispenser next);
  maybe "spent" (next ())

let () =
  pairs "zip" (zip (upto 2) (loud (ints 5)));
  show "map2" (map2 ( * ) (ints 2) (upto 3));
  show "interleave" (interleave (upto 4) (take 2 (ints 7)));
  show "sorted_merge" (sorted_merge (fun x y -> x / 2 - y / 2) (List.to_seq [ 3; 4; 9 ]) (upto 5));
  show "product" (List.to_seq (List.sort Int.compare (List.of_seq (map_product (fun x y -> 10 * x + y) (upto 3) (upto 2)))));
  pairs "endless" (take 6 (product (ints 1) (ints 1)));
  pairs "with nothing" (append (product (upto 2) empty) (product empty (ints 1)));
  pairs "by diagonals" (product (upto 3) (upto 4));
  let both name (a, b) = show name a; show name b in
  both "unzip" (unzip (zip (upto 2) (ints 5)));
  both "split" (split (return (1, 2)));
  both "partition" (partition even (upto 5));
  both "partition_map"
    (partition_map (fun x -> if even x then Either.Left (-x) else Either.Right x) (upto 4))
