module M = Map.Make (Int)
let e = M.filter (fun _ _ -> true) M.empty
let () = Printf.printf "%g %s\n" (M.find 1 (M.add 1 1.5 e)) (M.find 2 (M.add 2 "x" e))

let none = List.rev []
let _ = 1 :: none
let fmts = (format_of_string "%d-%s\n") :: none
let () = Printf.printf (List.hd fmts) 1 "a"
let () = at_exit (List.hd ((fun () -> print_endline "bye") :: none))
let () = List.iter (fun x -> Printf.printf "%Ld " x) (1L :: 2L :: none); print_endline (Printexc.to_string (List.hd (Failure "x" :: none)))
