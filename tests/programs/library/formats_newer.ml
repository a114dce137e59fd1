open Format

let () =
  let comma f () = fprintf f ",@ " in
  printf "@[%a; %a%a@]@." (pp_print_array ~pp_sep:comma pp_print_int) [| 1; 2 |]
    (pp_print_iter String.iter pp_print_char) "ab" pp_print_nothing ();
  pp_print_substring ~pos:1 ~len:1 std_formatter "abcd";
  pp_print_substring_as ~pos:0 ~len:0 std_formatter 0 "abcd";
  print_substring ~pos:2 ~len:1 "abcd";
  print_substring_as ~pos:3 ~len:1 0 "abcd";
  fprintf (get_str_formatter ()) "three@?";
  fprintf (get_std_formatter ()) " %d %B %B@." (Buffer.length (get_stdbuf ()))
    (get_err_formatter () == err_formatter)
      (check_geometry { max_indent = 2; margin = pp_infinity })

let () =
  let show = printf "%a@."
    (pp_print_option ~none:(fun f () -> pp_print_string f "none") pp_print_int) in
  List.iter (fun input -> show (Scanf.sscanf_opt input "%d+%d" ( + ))) [ "1+2"; "1-2"; "1+" ];
  show (Scanf.bscanf_opt (Scanf.Scanning.from_string "7") "%d" succ);
  show (Scanf.scanf_opt " %d" succ);
  try show (Scanf.sscanf_opt "1" "%d" (fun _ -> failwith "from the receiver")) with
  | Failure problem -> printf "%s@." problem
