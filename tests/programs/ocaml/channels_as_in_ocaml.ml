let () =
  Out_channel.with_open_bin "data" (fun c ->
      output_string c ("head\n" ^ String.make 70_000 'x'); flush c;
      output_string c "waiting";
      Printf.printf "%d %d\n" (out_channel_length c) (pos_out c));
  let c = open_in_bin "data" and room = Bytes.create 100_000 in
  print_endline (input_line c);
  List.iter (fun count -> let read = input c room 0 count in Printf.printf "%d %d %d\n" read (pos_in c) (in_channel_length c))
    [ 1990; 10; 3000; 100_000; 1; 100_000; 5 ];
  Printf.printf "%b %b\n" (Filename.is_relative Sys.executable_name) (Sys.file_exists Sys.executable_name)

(* A pipe with a writer, and nothing in it yet. *)
let () =
  assert (Sys.command "mkfifo pipe" = 0);
  let reader = open_in_gen [ Open_rdonly; Open_nonblock ] 0 "pipe" in
  let writer = open_out_gen [ Open_wronly; Open_nonblock ] 0 "pipe" in
  (try print_char (input_char reader) with Sys_blocked_io -> print_string "would block ");
  output_string writer "sent\n"; flush writer;
  print_endline (input_line reader);
  try while true do output_string writer (String.make 1000 'x'); flush writer done
  with Sys_blocked_io -> print_endline "full"; close_out_noerr writer

(* The shell's signals are the usual ones, so this one ends it. *)
let () = Printf.printf "%d\n" (Sys.command "kill -s XFSZ $$; exit 7")
