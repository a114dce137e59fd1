let show = List.iter (Printf.printf "%d ")
let edges = [ 0; 1; -1; 7; -5; 3037000500; max_int; min_int; max_int - 1; 0x5555_5555_5555_5555 ]

let () =
  show [ Sys.int_size; Sys.word_size; max_int + 1; Int.max_int; Int.min_int; -4611686018427387904 ];
  show [ (match -1 with 0x7fff_ffff_ffff_ffff -> 1 | _ -> 0); List.fold_left ( * ) 1 (List.tl edges) ];
  print_newline ();
  edges |> List.iter (fun a ->
      let up = ref a and down = ref a in
      incr up;
      decr down;
      show [ -a; abs a; succ a; pred a; lnot a; !up; !down; Int.neg a; Int.abs a; a / -1; a / 2 ];
      Printf.printf "%x %X %o %u %i %h\n" a a a a a (float a);
      edges |> List.iter (fun b ->
          show [ a + b; a - b; a * b; ((a * b) + a) asr 1; (a * b) land 0xff; compare (a + b) a ];
          if b <> 0 then show [ a / b; a mod b ]);
      [ 0; 1; 31; 62; 63 ] |> List.iter (fun n -> show [ a lsl n; a lsr n; a asr n ]);
      print_newline ());
  show (List.map truncate [ nan; infinity; neg_infinity; 5e18; -5e18; 1e19; -2.5 ]);
  [ "4611686018427387903"; "4611686018427387904"; "-4611686018427387904"; "-4611686018427387905";
    "0x7fffffffffffffff"; "-0x7fffffffffffffff"; "0x8000000000000000"; "0u4611686018427387904" ]
  |> List.iter (fun text ->
      match int_of_string_opt text with Some n -> show [ n ] | None -> print_string "none ");
  show [ Int64.to_int Int64.max_int; Int64.to_int 0x4000_0000_0000_0000L ];
  print_string (Int64.to_string (Int64.mul (Int64.of_int max_int) 2L));
  Printf.printf " %b" (Int64.unsigned_to_int 0x4000_0000_0000_0000L = None);
  for _ = 1 to 50 do assert (Random.full_int max_int >= 0) done;
  let hash = ref 17 in
  for i = max_int - 99 to max_int do hash := (!hash * 1000003) + i done;
  Printf.printf " %d\n" !hash
