(* engines: run run-O0 build *)
(* stress: no *)
(* env: STILT_GC_STATS=1 *)
(* stderr: , 1 compacting *)
(* Most of the heap dies at once, under roots of every kind, and what is left is moved. *)
type node = { id : int; mutable next : node option; name : string }

let ballast = ref []
let weigh () = ballast := Bytes.create 6000 :: !ballast
let node id = weigh (); { id; next = None; name = string_of_int id }
let ring = Array.init 3000 node
let () = Array.iteri (fun i it -> it.next <- Some ring.((i + 1) mod 3000)) ring
let rows = Array.init 3000 (fun i -> weigh (); (i, string_of_int i, float i, ring.(i)))
let closures = List.init 3000 (fun i -> let it = node i in fun () -> it.id + String.length it.name)

let rec descend depth =
  if depth = 0 then (ballast := []; Gc.full_major (); 0)
  else
    let mine = Sys.opaque_identity (node depth) in
    let below = descend (depth - 1) in
    below + int_of_string mine.name

let () =
  Printf.printf "%d\n" (descend 3000);
  ring.(0).next <- Some ring.(2);
  let rec length n it = if it == ring.(0) then n else length (n + 1) (Option.get it.next) in
  Printf.printf "%d\n" (length 1 (Option.get ring.(0).next));
  let is_whole (i, name, x, it) = it == ring.(i) && name = it.name && x = float it.id in
  Printf.printf "%b\n" (Array.for_all is_whole rows);
  Printf.printf "%d\n" (List.fold_left (fun sum f -> sum + f ()) 0 closures)
