(* `fresh` hides its argument, so that OCaml cannot make constants of what is built from it. *)
let fresh = Sys.opaque_identity
let show name truths = Printf.printf "%s: %s\n" name (String.concat " " (List.map string_of_bool truths))
let twice make = let a = make () in let b = make () in [ a == a; a == b; a != b ]

type point = { x : float; y : float }
type shape = Dot | Line | Circle of int | Box of { width : int } | Cell of { mutable item : int }
type meters = Meters of int [@@unboxed]
type label = { text : string } [@@unboxed]
exception Bare
exception Holding of int

let () =
  show "tuple" (twice (fun () -> (fresh 1, 2)));
  show "record" (twice (fun () -> { x = fresh 1.; y = 2. }));
  show "option" (twice (fun () -> Some (fresh "a")));
  show "option of unit" (twice (fun () -> Some (fresh ())));
  show "ref of unit" (twice (fun () -> ref ()));
  show "list" (twice (fun () -> [ fresh 1; 2 ]));
  show "constant end of a list" (twice (fun () -> List.tl [ fresh 1; 2; 3 ]));
  show "variant" (twice (fun () -> Circle (fresh 1)));
  show "bare" (twice (fun () -> fresh Line) @ [ fresh Dot == Line; fresh None == None ]);
  show "constants" (twice (fun () -> ([ 1; 2 ], Circle 3, { x = 1.; y = 2. }, "a")));
  show "string" (twice (fun () -> String.make (fresh 1) 'a'));
  show "array" (twice (fun () -> [| 1 |]) @ twice (fun () -> Array.make (fresh 0) 1));
  show "unboxed" (twice (fun () -> Meters (fresh 1)) @ twice (fun () -> { text = fresh "a" }));
  show "uchar" (twice (fun () -> Uchar.of_int (fresh 97)));
  show "exception" (twice (fun () -> Bare) @ twice (fun () -> Holding (fresh 1)));
  show "local exception" (twice (fun () -> let exception Own in Own));
  show "lazy" (twice (fun () -> let n = fresh 1 in lazy (n + 1)));
  show "copy" (let p = { x = fresh 1.; y = 2. } in [ { p with y = 2. } == p ])

(* An inline record is its constructor's block. *)
let again = function Box r -> Box r | Cell r -> Cell r | Circle n -> Circle n | other -> other
let () = show "again" (List.map (fun s -> again s == s) [ Box { width = fresh 1 }; Cell { item = 1 }; Circle (fresh 1); Dot ])

let () = let exception Own in show "one local exception" (twice (fun () -> fresh Own))

(* An alias is the value itself, though its type may be more general. *)
let map f = function Ok x -> Ok (f x) | Error _ as e -> e
let () = let e = Error (fresh 1) in show "alias" [ map succ e == e ]

(* A polymorphic value is made once. *)
let n = fresh 1
let pair = (Some n, [])
let () = show "polymorphic" [ fst (pair : _ * int list) == fst (pair : _ * bool list) ]

(* A loop makes a new value at each turn, and `x :: f rest` a new cell. *)
let () =
  let made = Array.make 2 (0, 0) in
  for i = 0 to 1 do made.(i) <- (n, n) done;
  let rec copy = function [] -> [] | x :: rest -> x :: copy rest in
  let l = [ n; n; n ] in
  show "new" [ made.(0) == made.(1); copy l == l; List.tl (copy l) == List.tl l; List.tl (0 :: l) == l ]

let () =
  let a = (n, "a") and b = (n, "a") and s = String.make 2 'a' and one = [ n ] in
  show "searches" [ List.memq b [ a ]; List.memq b [ a; b ]; List.assq b [ (a, false); (b, true) ]; Array.memq a [| b |] ];
  show "the library" [ String.sub s 0 2 == s; String.trim s == s; String.escaped s == s; s ^ "" == s; List.sort compare one == one; [] @ one == one ];
  let b = Bytes.of_string s in
  show "bytes are new" [ Bytes.sub b 0 2 == b; Bytes.trim b == b; Bytes.escaped b == b; List.hd (Bytes.split_on_char ',' b) == b ];
  Bytes.set (Bytes.unsafe_of_string s) 0 'b';
  print_endline s

type tree = Leaf | Node of tree * tree
let rec shared depth = if depth = 0 then Leaf else let t = shared (depth - 1) in Node (t, t)
let () = show "no look inside" [ shared (fresh 80) == shared (fresh 80) ]
