let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let quote = Printf.sprintf "%S"

let contents path =
  let c = open_in_bin path in
  let text = really_input_string c (in_channel_length c) in
  close_in c;
  quote text

let () =
  let c = open_out_bin "data" in
  set_binary_mode_out c true;
  output_char c 'a';
  output_byte c 0x162;
  output_string c "cd\n";
  output_bytes c (Bytes.of_string "e");
  output c (Bytes.of_string "-fg-") 1 2;
  output_substring c "-h" 1 1;
  output_binary_int c (-2);
  show "bad ranges"
    [ failure (fun () -> output c Bytes.empty 0 1);
      failure (fun () -> output_substring c "a" (-1) 1) ];
  show "pos_out" [ int (pos_out c) ];
  seek_out c 1;
  output_char c 'B';
  flush_all ();
  show "flushed" [ contents "data"; int (out_channel_length c); int (pos_out c) ];
  close_out c;
  close_out c;
  close_out_noerr c;
  flush c;
  show "closed" [ failure (fun () -> output_string c "x") ]

let () =
  let c = open_in "data" and b = Bytes.make 5 '.' in
  set_binary_mode_in c true;
  show "input_char" [ String.make 1 (input_char c) ];
  show "input_byte" [ int (input_byte c) ];
  show "input_line" [ input_line c ];
  show "pos_in" [ int (pos_in c); int (in_channel_length c) ];
  show "input" [ int (input c b 0 2) ];
  really_input c b 3 2;
  show "really_input" [ Bytes.to_string b ];
  show "input_binary_int" [ int (input_binary_int c) ];
  show "at the end"
    [ int (input c b 0 1); failure (fun () -> input_char c); failure (fun () -> input_line c);
      failure (fun () -> really_input c b 0 1) ];
  show "bad ranges"
    [ failure (fun () -> input c b 5 1); failure (fun () -> really_input c b 0 6);
      failure (fun () -> really_input_string c (-1)) ];
  seek_in c 2;
  let buffer = Buffer.create 1 in
  Buffer.add_channel buffer c 2;
  show "add_channel" [ failure (fun () -> Buffer.add_channel buffer c 100) ];
  show "what was read is kept" [ quote (Buffer.contents buffer) ];
  close_in c;
  close_in c;
  close_in_noerr c;
  show "closed" [ failure (fun () -> input_char c) ]

let () =
  let write flags text =
    let c = open_out_gen flags 0o600 "log" in output_string c text; close_out c
  in
  write [ Open_wronly; Open_creat; Open_excl; Open_text ] "one";
  write [ Open_append; Open_binary ] " two";
  write [ Open_wronly; Open_nonblock ] "O";
  show "flags" [ contents "log"; input_line (open_in_gen [ Open_rdonly ] 0 "log") ];
  write [ Open_wronly; Open_trunc ] "x";
  show "truncated" [ contents "log" ];
  List.iter (fun f -> print_endline (failure f))
    [ (fun () -> write [ Open_wronly; Open_creat; Open_excl ] "");
      (fun () -> ignore (open_in "absent"));
      (fun () -> ignore (open_out "absent/file")); (fun () -> ignore (open_out "."));
      (fun () -> ignore (input_line (open_in "."))) ]
