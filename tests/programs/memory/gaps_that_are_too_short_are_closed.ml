(* engines: build *)
(* memory: 51 *)
(* Each batch is of strings that are too long for the gaps that the batches before it leave. *)
let () =
  let kept = ref [] and size = ref 200 in
  while !size < 70_000 do
    let batch = Array.init (8_000_000 / !size) (fun _ -> (Bytes.make 8 'x', Bytes.create !size)) in
    (* A short string keeps each gap from joining the next. *)
    Array.iter (fun (short, _) -> kept := short :: !kept) batch;
    size := !size * 5 / 4
  done;
  Printf.printf "%d\n" (List.length (List.filter (fun it -> Bytes.get it 7 = 'x') !kept))
