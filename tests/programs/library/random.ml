let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let bool = string_of_bool

let draws f = List.init 200 (fun _ -> f ())
let covers low high l = List.sort_uniq compare l = List.init (high - low + 1) (( + ) low)

let spread_below bound l =
  List.for_all (fun x -> x < bound) l && List.length (List.sort_uniq compare l) > 190

let () =
  Random.init 1;
  show "ranges"
    (List.map bool
       [ covers 0 5 (draws (fun () -> Random.int 6));
         covers 0 0 (draws (fun () -> Random.full_int 1));
         covers 0 1 (draws (fun () -> Bool.to_int (Random.bool ())));
         spread_below (1 lsl 30) (draws Random.bits);
         spread_below max_int (draws (fun () -> Random.full_int max_int));
         spread_below 2.5 (draws (fun () -> Random.float 2.5)) ]);
  show "bounds"
    [ failure (fun () -> Random.int 0); failure (fun () -> Random.int (1 lsl 30));
      failure (fun () -> Random.full_int (-1)) ];
  let after start = start (); draws Random.bits in
  let same a b = bool (after a = after b) in
  let saved = Random.get_state () in
  show "repeats"
    [ same (fun () -> Random.init 7) (fun () -> Random.full_init [| 7 |]);
      same (fun () -> Random.init 7) (fun () -> Random.init 8);
      same (fun () -> Random.set_state saved) (fun () -> Random.set_state saved);
      same Random.self_init Random.self_init ];
  let sample s =
    (Random.State.bits s, Random.State.int s 9, Random.State.full_int s 9,
     Random.State.float s 1.0, Random.State.bool s)
  in
  let state = Random.State.make [| 1; 2 |] in
  let twin = Random.State.copy state in
  show "a copy repeats" [ bool (sample state = sample twin) ];
  show "a fresh state does not" [ bool (sample state = sample (Random.State.make_self_init ())) ]
