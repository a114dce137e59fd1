(* Each line lists the elements in the order that the function saw them. *)
let see x = print_int x; x
let trace name f = print_string (name ^ ": "); ignore (f ()); print_newline ()
let l = [ 1; 2; 3 ]
let a = [| 1; 2; 3 |]

let () =
  trace "List.init" (fun () -> List.init 3 see);
  trace "List.iter" (fun () -> List.iter print_int l);
  trace "List.iteri" (fun () -> List.iteri (Printf.printf "%d%d") l);
  trace "List.map" (fun () -> List.map see l);
  trace "List.mapi" (fun () -> List.mapi (fun _ -> see) l);
  trace "List.rev_map" (fun () -> List.rev_map see l);
  trace "List.map2" (fun () -> List.map2 (fun _ -> see) l l);
  trace "List.concat_map" (fun () -> List.concat_map (fun x -> [ see x ]) l);
  trace "List.filter" (fun () -> List.filter (fun x -> see x > 1) l);
  trace "List.filter_map" (fun () -> List.filter_map (fun x -> Some (see x)) l);
  trace "List.partition" (fun () -> List.partition (fun x -> see x > 1) l);
  trace "List.exists" (fun () -> List.exists (fun x -> see x = 2) l);
  trace "List.for_all" (fun () -> List.for_all (fun x -> see x < 2) l);
  trace "List.fold_right" (fun () -> List.fold_right (fun x _ -> see x) l 0);
  trace "List.fold_right2" (fun () -> List.fold_right2 (fun x _ _ -> see x) l l 0);
  trace "Array.init" (fun () -> Array.init 3 see);
  trace "Array.init 0" (fun () -> Array.init 0 see);
  trace "Array.map" (fun () -> Array.map see a);
  trace "Array.map2" (fun () -> Array.map2 (fun _ -> see) a a);
  trace "Array.exists" (fun () -> Array.exists (fun x -> see x = 2) a);
  trace "Array.fold_right" (fun () -> Array.fold_right (fun x _ -> see x) a 0);
  trace "String.init" (fun () -> String.init 3 (fun i -> Char.chr (see i)));
  trace "String.map" (fun () -> String.map (fun c -> print_char c; c) "abc");
  trace "String.fold_right" (fun () -> String.fold_right (fun c () -> print_char c) "abc" ())
