(* What walks a backtrace finds nothing in it. *)
let describe slot =
  let line =
    match Printexc.Slot.location slot with Some at -> at.Printexc.line_number | None -> 0
  in
  Printf.printf "%d %b %b\n" line (Printexc.Slot.is_raise slot) (Printexc.Slot.is_inline slot);
  List.iter (Option.iter print_endline) [ Printexc.Slot.name slot; Printexc.Slot.format 0 slot ]

let rec walk raw =
  describe (Printexc.convert_raw_backtrace_slot raw);
  Option.iter walk (Printexc.get_raw_backtrace_next_slot raw)

let () =
  Printexc.record_backtrace true;
  let trace = try raise Exit with Exit -> Printexc.get_raw_backtrace () in
  for i = 0 to Printexc.raw_backtrace_length trace - 1 do
    walk (Printexc.get_raw_backtrace_slot trace i)
  done;
  Printexc.raw_backtrace_entries trace
  |> Array.iter (fun entry ->
         print_int (entry : Printexc.raw_backtrace_entry :> int);
         Option.iter (Array.iter describe) (Printexc.backtrace_slots_of_raw_entry entry));
  print_endline "nothing"
