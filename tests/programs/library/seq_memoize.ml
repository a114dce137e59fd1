let () =
  let s = Seq.memoize (Seq.init 2 (fun i -> Printf.printf "<%d>" i; i)) in
  for _ = 1 to 2 do Seq.iter print_int s; print_newline () done;
  let s = Seq.memoize (fun () -> print_endline "asked"; raise Exit) in
  for _ = 1 to 2 do try Seq.iter print_int s with Exit -> print_endline "Exit" done
