type node = { mutable next : node option; id : int }
let () =
  let table = Array.make 50 [] and head = { next = None; id = 0 } in
  for i = 1 to 2000 do
    table.(i mod 50) <- [string_of_int i];
    head.next <- Some { next = head.next; id = i }
  done;
  let rec sum n acc = match n.next with None -> acc | Some m -> sum m (acc + m.id) in
  Printf.printf "%s %d\n" (List.hd table.(7)) (sum head 0)
