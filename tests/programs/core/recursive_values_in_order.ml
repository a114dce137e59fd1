(* Values of unknown shape and constants come first, and then the others as they are written. *)
let rec a = (print_string "a"; 1 :: b)
and b = (print_string "b"; [ k; n ])
and c = (print_string "c"; [ 3 ])
and k = (print_string "k"; succ 1)
and n = (print_string "n"; 7)
and f () = a @ c

let minus ~a ~b = a - b ()

type t = { mutable next : t; value : float; all : t array; later : t Lazy.t }

let rec node = { next = node; value = 1.5; all = [| node; other |]; later = lazy other }
and other = let copy = { next = node; value = 2.5; all = [||]; later = lazy (Fun.id node) } in copy

let rec wide = [ long ] and long = let _ = fun () -> wide in 5L
let rec units = [ nothing ] and nothing = for _ = 1 to 1 do let _ = units in print_string "!" done
let rec partial = minus ~b:(fun () -> List.length table) and table = [ partial; count ]
and count = let calls = ref 0 in fun ~a -> incr calls; if a = 0 then !calls else count ~a:(a - 1)

let () =
  print_newline ();
  List.iter (Printf.printf "%d ") (f ());
  Printf.printf "%.1f %.1f\n" node.next.all.(1).value (Lazy.force (Lazy.force node.later).later).value;
  Printf.printf "%Ld %d\n" (List.hd wide) (List.length units);
  List.iter (fun f -> Printf.printf "%d\n" (f ~a:5)) table
