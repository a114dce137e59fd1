let draws () =
  List.iter (fun bound -> Printf.printf "%d " (Random.int bound)) [ 1; 6; 1000; 0x2000_0001; 0x3fff_ffff ];
  List.iter (fun bound -> Printf.printf "%d " (Random.full_int bound)) [ 6; 0x4000_0000; 0x7fff_ffff; 0x8000_0000; max_int / 2 + 2; max_int ];
  List.iter (fun (min, max) -> Printf.printf "%d " (Random.int_in_range ~min ~max))
    [ (3, 3); (-5, 5); (-0x4000_0000, 0x3fff_ffff); (-1, 0x3fff_ffff); (-0x8000_0000, 0x7fff_ffff); (0, 0x7fff_ffff); (0, 1 lsl 40); (-1, max_int); (min_int, max_int) ];
  Printf.printf "%ld %ld " (Random.int32 0x4000_0001l) (Random.int32_in_range ~min:(-1l) ~max:Int32.max_int);
  Printf.printf "%ld %Ld " (Random.int32_in_range ~min:(-9l) ~max:9l) (Random.int64 0x4000_0000_0000_0001L);
  Printf.printf "%Ld %nd " (Random.int64_in_range ~min:Int64.min_int ~max:5L) (Random.nativeint_in_range ~min:1n ~max:9n);
  Printf.printf "%d %ld %Ld %nd %nd " (Random.bits ()) (Random.bits32 ()) (Random.bits64 ()) (Random.nativebits ()) (Random.nativeint 77n);
  Printf.printf "%b %b %h\n" (Random.bool ()) (Random.bool ()) (Random.float 3.)

let () =
  draws ();
  List.iter (fun seed -> Random.init seed; draws ()) [ 0; -1; max_int ];
  List.iter (fun seeds -> Random.full_init seeds; draws ()) [ [||]; Array.init 20 Fun.id ];
  let saved = Random.get_state () in
  Random.set_state (Random.split ()); draws ();
  let text = Random.State.to_binary_string saved in
  Printf.printf "%S\n" text;
  Random.set_state (Random.State.of_binary_string text); draws ();
  let state = Random.State.split (Random.State.make [| 1 |]) in
  Printf.printf "%d\n" (Random.State.bits state);
  try ignore (Random.State.of_binary_string "lxm1:") with Failure why -> print_endline why
