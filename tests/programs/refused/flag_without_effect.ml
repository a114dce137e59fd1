(* status: 1 *)
(* stderr: `%.2s` cannot have a precision *)
(* stderr: `%-d` needs a width after its `-` *)
let () = Printf.printf "%.2s" "abc"
let () = Printf.printf "%-d" 1
