let () =
  let a = Dynarray.init 4 succ in
  let blit src_pos dst_pos len =
    match Dynarray.blit ~src:a ~src_pos ~dst:a ~dst_pos ~len with
    | () -> Dynarray.iter print_int a; print_newline ()
    | exception Invalid_argument message -> print_endline message
  in
  blit 0 2 4; blit 3 0 2; blit 3 0 4; blit 0 7 0
