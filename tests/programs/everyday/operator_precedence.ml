(* Each operator shows how it was grouped. *)
let node name a b = "(" ^ a ^ name ^ b ^ ")"
let ( **> ) = node "**>" and ( *> ) = node "*>" and ( %> ) = node "%>" and ( +> ) = node "+>"
let ( @> ) = node "@>" and ( ^> ) = node "^>" and ( <$> ) = node "<$>" and ( $ ) = node "$"
let ( |? ) = node "|?" and ( &? ) = node "&?"
let ( lsl ) = node " lsl " and ( land ) = node " land "
let ( !! ) a = "!!" ^ a and ( ~~ ) a = "~~" ^ a
let a = "a" and b = "b" and c = "c" and d = "d"

let () =
  List.iter print_endline
    [ a **> b **> c *> d; a *> b %> c +> d; a +> b +> c @> d; a @> b ^> c <$> d;
      a <$> b $ c |? d &? a;
      a land b lsl c lsl d; String.trim !!a +> ~~b ]

let () =
  let r = ref (1, 2) and x = 3 in
  if x > 0 then r := 5, 6 else r := 7, 8;
  let f n = n * 10 in
  Printf.printf "%d %d %d %d %g %g\n" (fst !r) (x -1) (- f x) (2 * - x) (-2. ** 2.) (-. 2. ** 2.);
  print_int (1 + if x > 0 then 2 else 3 + 4);
  print_int (1 + let y = 2 in y * 3);
  print_int (1 + match x with 3 -> 4 | _ -> 5);
  if x < 0 then if x < -1 then print_int 8 else print_int 9;
  print_newline ()
