(* A write that cannot succeed is reported, and again by each flush or close while it still might. *)
let attempt name f =
  print_endline (name ^ ": " ^ match f () with () -> "done" | exception Sys_error why -> why)

let () =
  let c = open_out_gen [ Open_creat; Open_trunc ] 0o644 "report" in
  output_string c "figures";
  attempt "flush" (fun () -> flush c);
  attempt "flush again" (fun () -> flush c);
  attempt "close" (fun () -> close_out c);
  close_out_noerr c;
  attempt "flush when closed" (fun () -> flush c);
  attempt "close when closed" (fun () -> close_out c);
  attempt "write when closed" (fun () -> output_string c "more")

let () =
  let c = open_out "/dev/full" in
  output_string c "figures";
  flush_all ();
  attempt "close after flush_all" (fun () -> close_out c);
  let c = open_out "/dev/full" in
  output_string c "figures";
  attempt "a failure that is handled does not fail the program" (fun () -> flush c)
