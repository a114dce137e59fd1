let show name hashes = Printf.printf "%s: %s\n" name (String.concat " " (List.map string_of_int hashes))
let all x = Hashtbl.[ hash x; seeded_hash (-7) x; hash_param 3 100 x; hash_param 100 4 x; hash_param 1000 1000 x; hash_param 0 5 x; hash_param 5 0 x; hash_param 50 (-1) x ]

type point = { x : float; y : float }
type 'a cell = { mutable item : 'a }
type shape = Dot | Circle of int | Line | Box of { width : int; name : string } | Pair of (int * int) | Two of int * int
type colour = Red | Green
type tree = Leaf | Node of tree * int * tree
type meters = Meters of float [@@unboxed]
let rec full depth = if depth = 0 then Leaf else Node (full (depth - 1), depth, full (depth - 1))
let rec ring = 1 :: 2 :: ring
let rec knot = Node (knot, 1, knot)

let () =
  show "ints" (List.map Hashtbl.hash [ 0; 1; -1; max_int; min_int; 1 lsl 31; 1 lsl 32 ]);
  show "floats" (List.map Hashtbl.hash [ 0.; -0.; 1.5; nan; -.nan; infinity ]);
  show "strings" (List.map Hashtbl.hash [ ""; "a"; "ab"; "abc"; "abcd"; "abcde"; "\255\254\253"; String.make 100 'x' ]);
  show "scalars" Hashtbl.[ hash (); hash true; hash 'a'; hash Green; hash (Uchar.of_int 955); hash (Bytes.make 3 'a'); hash (Meters 1.5) ];
  show "sized" Hashtbl.[ hash (-5l); hash (-5L); hash (-5n); hash 0x1_0000_0002L; hash 0x1_0000_0002n ];
  show "variants" (List.map Hashtbl.hash [ Dot; Line; Circle 1; Box { width = 1; name = "a" }; Pair (1, 2); Two (1, 2) ]);
  show "exceptions" (List.map Hashtbl.hash [ Not_found; Exit; Failure "a"; Invalid_argument "a"; Stack_overflow ]);
  show "modules" [ Int.hash 1; String.seeded_hash 2 "a"; Float.hash 1.; Char.seeded_hash 2 'a'; Bool.hash true; Int32.hash 1l; Int64.seeded_hash 3 1L; Uchar.hash Uchar.max; Uchar.seeded_hash 1 Uchar.min ];
  show "float record" (all [ { x = 1.; y = 2. }; { x = 3.; y = 4. } ]);
  show "a cell of a float" (all ({ item = 1. }, ref 2.));
  show "float array" (all (Array.init 20 float, 1));
  show "arrays" (all [| [||]; [| 1 |]; Array.init 300 Fun.id |]);
  show "long array" (all (Array.init 300 Fun.id));
  show "bools" (all [| true; false |]);
  show "list" (all (List.init 200 Fun.id));
  show "pairs" (all (List.init 200 (fun i -> (i, string_of_int i))));
  show "nested" (all ((1, (2, 3)), Some (Ok 4), [ Either.Right () ], 5));
  show "tree" (all (full 9));
  show "cycles" (all ring @ all knot);
  show "forced" (all (let l = lazy (List.init 3 succ) in ignore (Lazy.force l); (l, 1)));
  show "table" (all (Hashtbl.of_seq (List.to_seq [ (1, "a"); (2, "b") ])))
