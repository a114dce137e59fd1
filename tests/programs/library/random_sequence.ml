(* oracle: no *)
(* With no seed, the generator gives the top 30 bits of SplitMix64's outputs from zero:
   e220a8397b1dcdaf, 6e789e6aa1b965f4, 06c45d188009454f. *)
let () = for _ = 1 to 3 do Printf.printf "%08x\n" (Random.bits () lsl 2) done

let () =
  let child = Random.split () in
  let grandchild = Random.State.split child in
  let draws = [ Random.bits (); Random.State.bits child; Random.State.bits grandchild ] in
  Printf.printf "%d different streams\n" (List.length (List.sort_uniq compare draws))
