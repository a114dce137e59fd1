type r = { a : int; mutable b : int; c : int }
type t = Pair of int * int | Inline of { x : int; y : int }
exception Two of int * int

let say n x = print_int n; x
let s n = say n n
let add a b = a + b
let staged a = print_string "f"; fun b -> a + b
let rec map f = function [] -> [] | h :: t -> f h :: map f t
let some = { a = 0; b = 0; c = 0 }

module Twice (M : sig val n : int end) = struct let go () = print_int (s 1 + s 2 + M.n) end
module Large = Twice (struct let n = max_int end)

let case name f =
  print_string (name ^ ": ");
  (try ignore (f ()) with _ -> print_string "!");
  print_newline ()

let () =
  case "tuple" (fun () -> (s 1, (s 2, s 3)));
  case "functor" Large.go;
  case "record" (fun () -> { b = s 2; c = s 3; a = s 1 });
  case "copy" (fun () -> { (say 0 some) with c = s 3; a = s 1 });
  case "constructor" (fun () -> Pair (s 1, s 2));
  case "inline record" (fun () -> Inline { y = s 2; x = s 1 });
  case "exception" (fun () -> raise (Two (s 1, s 2)));
  case "list" (fun () -> s 1 :: s 2 :: [ s 3; s 4 ]);
  case "array" (fun () -> [| s 1; s 2; s 3 |]);
  case "own map" (fun () -> map s [ 1; 2; 3 ]);
  case "library's map" (fun () -> List.map s [ 1; 2; 3 ]);
  case "computed function" (fun () -> (print_int 0; add) (s 1) (s 2));
  case "nested application" (fun () -> (say 0 add) (s 1) (s 2));
  case "extra argument" (fun () -> staged (s 1) (s 2));
  case "partial" (fun () -> Array.sub (say 1 [||]) (s 2));
  case "format" (fun () -> Printf.printf "a%db%d" (s 1) (s 2));
  case "let and" (fun () -> let a = s 1 and b = s 2 in a + b);
  case "let tuple" (fun () -> let a, b = (s 1, s 2) in a + b);
  case "let constructor" (fun () -> let (), b = (say 1 (), s 2) in b);
  case "match" (fun () -> match (s 1, (s 2, s 3)) with 0, _ -> 0 | a, (b, c) -> a + b + c);
  case "match exception" (fun () -> match (s 1, s 2) with a, _ -> a | exception Exit -> 0);
  case "function" (fun () -> (function 0, _ -> 0 | a, b -> a + b) (s 1, s 2));
  case "for" (fun () -> for _ = s 1 to s 2 do () done);
  case "element" (fun () -> (say 1 [| 1; 2; 3 |]).(s 2));
  case "set element" (fun () -> (say 1 [| 1; 2; 3 |]).(s 2) <- s 3);
  case "character" (fun () -> (say 1 "abc").[s 2]);
  case "set byte" (fun () -> Bytes.set (say 1 (Bytes.create 3)) (s 2) (say 3 'a'));
  case "set field" (fun () -> (say 1 some).b <- s 2);
  case "assign" (fun () -> say 1 (ref 0) := s 2);
  case "read" (fun () -> print_int (some.b + (some.b <- 5; 10)));
  case "operators" (fun () -> s 1 + s 2 - (s 3 * s 4) < s 5 / s 6);
  case "logic" (fun () -> (say 1 true && say 2 false) || say 3 true);
  case "compare scalars" (fun () -> compare (s 1) (s 2) + compare (say 3 1L) (say 4 1L));
  case "compare others" (fun () -> compare (say 1 "") (say 2 "") + Int.compare (s 3) (s 4));
  case "pipe" (fun () -> s 1 |> add (s 2) |> add (s 3));
  case "pipe to computed" (fun () -> s 1 |> (print_int 2; succ));
  case "apply" (fun () -> add (s 1) @@ add (s 2) @@ s 3);
  let ( +! ) a b = print_char '+'; a + b and ( ^! ) a b = print_char '^'; a + b in
  case "long left" (fun () -> s 0 +! s 1 +! s 2 +! s 3 +! s 4 +! s 5 +! s 6 +! s 7 +! s 8 +! s 9 +! s 0);
  case "long right" (fun () -> s 0 ^! s 1 ^! s 2 ^! s 3 ^! s 4 ^! s 5 ^! s 6 ^! s 7 ^! s 8 ^! s 9 ^! s 0);
  case "long pipe" (fun () ->
      s 0 |> add (s 1) |> add (s 2) |> add (s 3) |> add (s 4) |> add (s 5) |> add (s 6)
      |> add (s 7) |> add (s 8) |> add (s 9))
;;

[ "the last value is dropped" ]
