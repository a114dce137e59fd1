let kind =
  function 'a' .. 'z' | 'A' .. 'Z' -> "l" | '0' .. '9' -> "d" | '\n' | '\'' -> "e" | _ -> "o"

let greet = function "" -> "nobody" | "x" -> "ex" | s -> s ^ "!"
let () =
  String.iter (fun c -> print_string (kind c)) "a1'\n\x41\065*";
  print_endline
    (String.concat "," (List.map greet (String.split_on_char ' ' "x  yo"))
     ^ {|\n"|} ^ "a\
     b" ^ string_of_int (String.length "č"))
