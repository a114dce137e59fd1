(* args: one --two *)
(* env: STILT_TEST_TEXT=a-value-that-is-longer-than-the-first-guess-at-its-length *)
let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool

let () =
  show "argv" (List.tl (Array.to_list Sys.argv));
  show "getenv"
    [ Sys.getenv "STILT_TEST_TEXT"; bool (Sys.getenv_opt "STILT_TEST_UNSET" = None);
      failure (fun () -> Sys.getenv "STILT_TEST_UNSET") ];
  close_out (open_out "made");
  show "exists"
    [ bool (Sys.file_exists "made"); bool (Sys.file_exists ".");
      bool (Sys.file_exists "made\000") ];
  Sys.remove "made";
  show "removed" [ bool (Sys.file_exists "made"); failure (fun () -> Sys.remove "made") ];
  show "constants"
    [ int Sys.word_size; bool Sys.big_endian; int Sys.max_string_length; int Sys.max_array_length;
      bool !Sys.interactive ];
  let start = Sys.time () in
  show "others"
    [ bool (start >= 0.0 && Sys.time () >= start); bool (Sys.executable_name <> "");
      int (Sys.opaque_identity 1) ]
