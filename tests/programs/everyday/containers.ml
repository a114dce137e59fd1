let () =
  let counts = Hashtbl.create 1 and queue = Queue.create () in
  let stack = Stack.create () and b = Buffer.create 1 in
  for i = 0 to 299 do
    let key = (i mod 3, "k") in
    Hashtbl.replace counts key (match Hashtbl.find_opt counts key with Some n -> n + 1 | None -> 1)
  done;
  Hashtbl.fold (fun (k, _) n l -> (k, n) :: l) counts []
  |> List.sort compare
  |> List.iter (fun p -> Queue.add p queue);
  Queue.iter (fun p -> Stack.push p stack) queue;
  while not (Stack.is_empty stack) do
    let k, n = Stack.pop stack in
    Buffer.add_string b (Printf.sprintf "%d:%d;" k n)
  done;
  print_endline (Buffer.contents b)
