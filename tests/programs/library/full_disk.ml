let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e

let () =
  let c = open_out "/dev/full" in
  output_string c "lost";
  print_endline (failure (fun () -> close_out c));
  close_out_noerr c
