(* OCaml's manual says that each equals the general function. *)
let () =
  assert (Int32.hash 5l = Hashtbl.hash 5l && Int32.seeded_hash 3 5l = Hashtbl.seeded_hash 3 5l);
  assert (Int64.hash 5L = Hashtbl.hash 5L && Int64.seeded_hash 3 5L = Hashtbl.seeded_hash 3 5L);
  assert (Nativeint.hash 5n = Hashtbl.hash 5n);
  assert (Nativeint.seeded_hash 3 5n = Hashtbl.seeded_hash 3 5n);
  Printf.printf "%b\n" (Int64.hash 0x1_0000_0000L <> Int64.hash 0L)
