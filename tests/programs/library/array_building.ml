let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let ints l = "[" ^ String.concat "; " (List.map int l) ^ "]"
let array a = "[|" ^ String.concat "; " (List.map int (Array.to_list a)) ^ "|]"

let a = [| 1; 2; 3; 4 |]
let changed f = let b = Array.copy a in f b; array b

let bad_ranges =
  [ (-1, 1); (0, -1); (3, 2); (5, 0); (max_int, max_int); (1, max_int); (min_int, min_int) ]

let on_bad_ranges f =
  List.sort_uniq compare (List.map (fun (i, n) -> failure (fun () -> f i n)) bad_ranges)

let () =
  show "make" [ array (Array.make 0 1); array (Array.make 2 7) ];
  show "make fails" (List.map (fun n -> failure (fun () -> Array.make n 0)) [ -1; max_int ]);
  show "init" [ array (Array.init 3 succ); failure (fun () -> Array.init (-1) succ) ];
  show "floats"
    [ int (Array.length (Array.create_float 3)); int (Array.length (Array.create_float 0)) ];
  let m = Array.make_matrix 2 2 0 in
  m.(0).(1) <- 5;
  show "rows are distinct" [ array m.(0); array m.(1); array (Array.make_matrix 1 3 9).(0) ];
  show "make_matrix"
    [ failure (fun () -> Array.make_matrix (-1) 1 0);
      failure (fun () -> Array.make_matrix 1 (-1) 0) ];
  show "get"
    (int (Array.get a 3) :: int (Array.unsafe_get a 0)
     :: List.map (fun i -> failure (fun () -> a.(i))) [ -1; 4; min_int ]);
  show "set"
    [ changed (fun b -> Array.set b 0 9; Array.unsafe_set b 1 8);
      failure (fun () -> Array.set a 4 0) ];
  show "lists" [ array (Array.of_list []); array (Array.of_list [ 1; 2 ]); ints (Array.to_list a) ];
  show "append"
    [ array (Array.append a [| 5 |]); array (Array.append [||] a); array (Array.append [||] [||]) ];
  show "append copies" [ changed (fun b -> (Array.append b [||]).(0) <- 0) ];
  show "concat" [ array (Array.concat []); array (Array.concat [ [||]; a; [||]; [| 5 |]; [||] ]) ];
  show "sub" (array (Array.sub a 1 2) :: array (Array.sub a 4 0) :: on_bad_ranges (Array.sub a));
  show "fill"
    (changed (fun b -> Array.fill b 1 2 0; Array.fill b 4 0 0)
     :: on_bad_ranges (fun i n -> Array.fill a i n 0));
  show "blit overlaps"
    [ changed (fun b -> Array.blit b 0 b 1 3); changed (fun b -> Array.blit b 1 b 0 3) ];
  show "blit fails"
    (on_bad_ranges (fun i n -> Array.blit a i a 0 n)
     @ on_bad_ranges (fun i n -> Array.blit a 0 a i n))
