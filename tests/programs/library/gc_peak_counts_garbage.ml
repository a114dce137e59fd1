(* stress: no *)
(* The array is dead before any collection, but the heap has held it. *)
let () =
  let words = Array.length (Sys.opaque_identity (Array.make 1_000_000 0)) in
  Gc.full_major ();
  let { Gc.top_heap_words; heap_words; live_words; _ } = Gc.stat () in
  Printf.printf "%b %b\n" (top_heap_words >= words) (heap_words >= live_words)
