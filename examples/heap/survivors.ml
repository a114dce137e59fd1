(* A heap with scattered survivors. Each round makes a batch of objects, which outlive the nursery,
   and keeps a few of them at random. The arguments are:

   - the kind of object: strings, arrays (of pointers) or records (a chain of small ones);
   - the bytes of data in each: a number, or mixed, growing or shrinking, from 16 bytes to 64 KB;
   - how many objects there are for each that survives;
   - the megabytes of data in a batch. *)
let rounds = 24
let seed = ref 1

let random bound =
  seed := ((!seed * 1103515245) + 12345) land 0x7fffffff;
  (!seed lsr 8) mod bound

(* Twelve doublings, each in this many steps, lead from 16 bytes to 64 KB. *)
let steps = 16
let size_at step = (16 + (step mod steps)) lsl (step / steps)

let size_in round =
  let along round = size_at (12 * steps * round / (rounds - 1)) in
  match Sys.argv.(2) with
  | "mixed" -> fun () -> size_at (random ((12 * steps) + 1))
  | "growing" -> fun () -> along round
  | "shrinking" -> fun () -> along (rounds - 1 - round)
  | bytes -> let size = int_of_string bytes in fun () -> size

let batch make size =
  let rec fill objects room =
    if room <= 0 then objects
    else
      let bytes = size () in
      fill (make bytes (random 256) :: objects) (room - bytes)
  in
  fill [] (int_of_string Sys.argv.(4) lsl 20)

let run make read =
  let one_in = int_of_string Sys.argv.(3) in
  (* Survivors stay until there are two batches of them. *)
  let kept = Array.make (min rounds (2 * one_in)) [] and sum = ref 0 in
  let add objects = List.iter (fun it -> sum := !sum + read it) objects in
  for round = 0 to rounds - 1 do
    let survivors = List.filter (fun _ -> random one_in = 0) (batch make (size_in round)) in
    add kept.(round mod Array.length kept);
    kept.(round mod Array.length kept) <- survivors
  done;
  Array.iter add kept;
  Printf.printf "%d\n" !sum

type link = { value : int; next : link option }

let rec chain next bytes value =
  let link = { value; next } in
  if bytes <= 16 then link else chain (Some link) (bytes - 16) value

let rec total sum { value; next } =
  match next with None -> sum + value | Some link -> total (sum + value) link

let () =
  match Sys.argv.(1) with
  | "strings" ->
    run (fun bytes value -> String.make bytes (Char.chr value))
      (fun text -> Char.code text.[0] + Char.code text.[String.length text - 1])
  | "arrays" ->
    run (fun bytes value -> Array.make (bytes / 8) (ref value))
      (fun cells -> !(cells.(0)) + !(cells.(Array.length cells - 1)))
  | _ -> run (chain None) (total 0)
