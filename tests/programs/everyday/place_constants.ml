let () =
  let _, line, first, last = __POS__ in
  Printf.printf "%d %d %d-%d\n" __LINE__ line first last;
  Printf.printf "%B %B\n" (__FILE__ <> "") (String.sub __LOC__ 0 6 = "File \"")
