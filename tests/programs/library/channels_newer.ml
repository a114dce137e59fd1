let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let option = function None -> "None" | Some n -> "Some " ^ int n

let () =
  Out_channel.with_open_text "data" (fun c ->
    Out_channel.output_char c 'a';
    Out_channel.output_byte c 98;
    Out_channel.output_string c "c\nd";
    Out_channel.output_bytes c (Bytes.of_string "\n\ne"));
  show "input_lines" (In_channel.with_open_text "data" In_channel.input_lines);
  show "fold_lines"
    [ In_channel.with_open_bin "data" (In_channel.fold_lines (fun all line -> line ^ all) "") ];
  let c = In_channel.open_text "data" in
  show "pieces"
    [ bool (In_channel.input_char c = Some 'a'); option (In_channel.input_byte c);
      Option.get (In_channel.input_line c) ];
  show "the rest" [ String.escaped (In_channel.input_all c) ];
  show "at the end"
    [ bool (In_channel.input_char c = None); option (In_channel.input_byte c);
      bool (In_channel.input_line c = None); In_channel.input_all c ];
  In_channel.close c

let () =
  let c = Out_channel.open_bin "long" in
  output_string c (String.make 10000 'x');
  Out_channel.close c;
  show "a long file" [ int (String.length (In_channel.input_all (In_channel.open_bin "long"))) ];
  let kept = ref (Out_channel.open_text "other") in
  show "a failure closes the file"
    [ failure (fun () -> Out_channel.with_open_bin "data" (fun c -> kept := c; raise Exit));
      failure (fun () -> output_char !kept 'x') ];
  List.iter Out_channel.flush [ Out_channel.stdout; Out_channel.stderr ];
  show "standard input" [ int (String.length (In_channel.input_all In_channel.stdin)) ]
