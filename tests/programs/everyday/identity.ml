let () =
  let a = ref 1 and b = ref 1 in Printf.printf "%B %B %B %B\n" (a == a) (a == b) (a = b) (3 != 3)
