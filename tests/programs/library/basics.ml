let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool

let () =
  show "comparisons"
    (List.concat_map (fun op -> List.map (fun n -> bool (op n 2)) [ 1; 2; 3 ])
       [ ( = ); ( <> ); ( < ); ( <= ); ( > ); ( >= ); ( == ); ( != ) ]);
  show "min and max"
    [ int (min 1 2); int (max 1 2); min "b" "ab"; int (List.length (max [ 1 ] [ 1; 0 ]));
      int (compare 9 2) ];
  show "min and max with nan"
    (List.map string_of_float [ min nan 1.0; min 1.0 nan; max nan 1.0; max 1.0 nan ]);
  show "logic as values"
    (List.map bool
       [ List.fold_left ( && ) true [ true; false ]; List.fold_left ( || ) false [ true; false ];
         not true ]);
  show "application as values"
    [ int (List.fold_left ( |> ) 1 [ succ; succ ]);
      int (List.fold_right ( @@ ) [ pred; abs ] (-5)) ];
  show "pairs" [ int (fst (1, "a")); snd (1, "a") ];
  let r = ref 1 in
  incr r; incr r; decr r;
  r := !r * 10;
  r.contents <- r.contents + 1;
  show "references" (List.map int (List.map ( ! ) [ r; { contents = 5 } ]));
  show "raising"
    [ failure (fun () -> failwith "a"); failure (fun () -> invalid_arg "b");
      failure (fun () -> raise_notrace Exit) ];
  show "bools"
    [ bool (bool_of_string "true"); bool (bool_of_string_opt "True" = None);
      failure (fun () -> bool_of_string "") ];
  show "other names of the top level"
    [ int (Stdlib.succ 1); int (Stdlib.compare 1 2); int (Stdlib.List.length [ 1 ]) ]
