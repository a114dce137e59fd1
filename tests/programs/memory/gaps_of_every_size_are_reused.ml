(* engines: build *)
(* memory: 42 *)
(* One object in fifty outlives its batch. The batches that follow must fill the gaps. *)
let scatter make read size =
  let kept = ref [] in
  for round = 1 to 12 do
    let batch = Array.init (5_000_000 / (size + 16)) (fun i -> make size (round + i)) in
    Array.iteri (fun i it -> if i mod 50 = 0 then kept := it :: !kept) batch
  done;
  Printf.printf "%d: %d\n" size (List.fold_left (fun sum it -> sum + read it) 0 !kept)

let () =
  [ 16; 200; 1000; 9000; 65536 ]
  |> List.iter (fun size ->
    scatter (fun size n -> String.make size (Char.chr (n land 255))) (fun s -> Char.code s.[9]) size;
    scatter (fun size n -> Array.make (size / 8) (ref n)) (fun cells -> !(cells.(1))) size)
