(* Each bit, the sign included, must be seen both set and clear. *)
let varies draw logor logand zero ones =
  let draws = List.init 64 (fun _ -> draw ()) in
  Printf.printf "%b\n" (List.fold_left logor zero draws = ones && List.fold_left logand ones draws = zero)

let () =
  let state = Random.State.make [| 1 |] in
  [ Random.bits32; (fun () -> Random.State.bits32 state) ]
  |> List.iter (fun draw -> varies draw Int32.logor Int32.logand 0l (-1l));
  [ Random.bits64; (fun () -> Random.State.bits64 state) ]
  |> List.iter (fun draw -> varies draw Int64.logor Int64.logand 0L (-1L));
  [ Random.nativebits; (fun () -> Random.State.nativebits state) ]
  |> List.iter (fun draw -> varies draw Nativeint.logor Nativeint.logand 0n (-1n))
