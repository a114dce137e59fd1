(* env: STILT_MAX_STACK=4M *)
(* env: OCAMLRUNPARAM=l=500k *)
(* stress: no *)
(* status: 2 *)
(* stderr: stack overflow in `down` *)
let rec down n = 1 + down (n + 1)
let rec even n = n = 0 || not (odd (n + 1)) and odd n = n = 0 || not (even (n + 1))
let rec through f n = List.fold_left (fun sum g -> sum + g (n + 1)) 0 [ f; through f ]
let rec waits () = waits (); ()
let rec passes n = try 1 + passes (n + 1) with Not_found -> 0

let attempt name work = match work () with _ -> print_endline "ended" | exception Stack_overflow -> print_endline name

let () =
  for _ = 1 to 2 do attempt "direct" (fun () -> down 0) done;
  attempt "mutual" (fun () -> even 1);
  attempt "through closures" (fun () -> through succ 0);
  attempt "before a unit" waits;
  attempt "past other handlers" (fun () -> passes 0);
  attempt "protected" (fun () -> Fun.protect ~finally:(fun () -> print_string "finally ") (fun () -> down 0));
  (try print_int (down 0) with e -> print_endline (Printexc.to_string e));
  let rec deepest n = try 1 + deepest (n + 1) with Stack_overflow -> 0 in
  Printf.printf "%b\n" (deepest 0 > 1000);
  print_int (down 0)
