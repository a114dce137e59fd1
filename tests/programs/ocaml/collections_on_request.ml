(* stress: no *)
let big = ref (Array.init 200_000 (fun i -> [ i; i ]))
let majors () = (Gc.quick_stat ()).major_collections

let () =
  Gc.full_major ();
  let before = (Gc.stat ()).live_words in
  big := [||];
  Gc.compact ();
  let first = majors () in
  for _ = 1 to 20 do Gc.full_major () done;
  Printf.printf "%b %b\n" ((Gc.stat ()).live_words * 10 < before) (majors () - first >= 20)
