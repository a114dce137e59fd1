(* Tables are equal if their chains are, which depends on how they came to have their bindings. *)
let table pairs = let t = Hashtbl.create 1 in List.iter (fun (k, v) -> Hashtbl.add t k v) pairs; t
let alike a b = a = b && compare a b = 0 && Hashtbl.hash a = Hashtbl.hash b
let squares keys = table (List.map (fun k -> (k, k * k)) keys)
let show name = Printf.printf "%s: %B\n" name

let () =
  let keys = List.init 30 (fun i -> i * 7 mod 30) in
  show "another order" (alike (squares keys) (squares (List.rev keys)));
  let t = squares keys in
  List.iter (fun k -> if k > 2 then Hashtbl.remove t k) keys;
  show "after removals" (alike t (squares [ 0; 1; 2 ]) && alike t (Hashtbl.copy t));
  Hashtbl.clear t;
  show "cleared" (alike t (squares []));
  show "hidden bindings count" (table [ (1, 'a'); (1, 'b') ] <> table [ (1, 'b'); (1, 'a') ]);
  show "by size" (squares [ 9 ] < squares [ 1; 2 ]);
  show "then by key" (squares [ 3; 1 ] < squares [ 2; 3 ]);
  show "then by value" (table [ ("b", 1); ("a", 2) ] > table [ ("b", 2); ("a", 1) ]);
  let nested a b = Some [ table [ (squares a, "x"); (squares b, "x") ] ] in
  show "tables as keys" (alike (nested [ 1; 2 ] [ 3; 4 ]) (nested [ 4; 3 ] [ 2; 1 ]));
  let t = table [ (1, nan) ] in
  show "nan" (t <> t && compare t (Hashtbl.copy t) = 0);
  show "== is identity" (t == t && t != Hashtbl.copy t);
  show "functions"
    (try table [ (1, succ) ] = table [ (1, pred) ] with Invalid_argument _ -> true)
