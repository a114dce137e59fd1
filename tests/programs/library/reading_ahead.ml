(* Lines of many lengths, so that their ends fall on and around the ends of what is read ahead. *)
let lengths = [ 1999; 0; 1998; 2000; 0; 0; 1; 4001; 17; 8192; 5; 3000 ]
let line n = String.make n (Char.chr (97 + (n mod 26)))
let text = String.concat "\n" (List.map line lengths)

let () =
  let c = open_out "lines" in
  output_string c text;
  close_out c;
  let c = open_in "lines" in
  let check n =
    let found = input_line c in
    let all_filled = String.for_all (fun letter -> Char.code letter = 97 + (n mod 26)) found in
    Printf.printf "%d %B, then at %d\n" (String.length found) all_filled (pos_in c)
  in
  List.iter check lengths;
  seek_in c 1;
  print_char (input_char c);
  seek_in c 2000;
  Printf.printf " %B\n" (really_input_string c 9000 = String.sub text 2000 9000);
  close_in c;
  try ignore (input_char c) with Sys_error _ -> print_endline "closing drops what was read ahead"
