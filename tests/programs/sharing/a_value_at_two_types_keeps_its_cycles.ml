let ring = (fun () -> let rec ring = (fun () -> raise Exit) :: ring in ring) ()
let () = try print_int (List.nth ring 100 ()) with Exit -> print_string "a"
let () = try print_string (List.nth ring 100 ()) with Exit -> print_endline "b"

type 'a node = { next : 'a node; items : 'a list }

let loop = (fun () -> let rec a = { next = b; items = [] } and b = { next = a; items = [] } in a) ()
let () = Printf.printf "%b %b\n" (loop.next.next == (loop : int node)) (loop.next == (loop : float node))
