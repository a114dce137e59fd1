exception Stop of int
exception Wrapped of exn

let finally cleanup f = match f () with x -> cleanup (); x | exception e -> cleanup (); raise e

let () =
  (try finally (fun () -> print_string "cleaned ") (fun () -> raise (Stop 1))
   with Stop n -> print_int n);
  (try (try raise (Stop 2) with Stop n when n > 5 -> print_string "wrong")
   with Stop n -> print_int n);
  (try (try raise Exit with Exit -> raise (Stop 3)) with Stop n -> print_int n);
  (try match 4 with n -> raise (Stop n) | exception Stop _ -> print_string "wrong"
   with Stop n -> print_int n);
  (try raise (Wrapped (Stop 5)) with Wrapped (Stop n) -> print_int n);
  (try for i = 1 to 9 do if i = 6 then raise (Stop i) done with Stop n -> print_int n);
  (try (function [] -> ()) [ 1 ] with Match_failure _ -> print_int 7);
  (try assert false with Assert_failure (_, line, _) -> Printf.printf " line %d" line);
  Printf.printf " %B %B\n" (Stop 1 = Stop 1) (Exit = Not_found)
