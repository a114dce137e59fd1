let cache = ref []
let () = cache := ["a"]; print_endline (List.hd !cache)
