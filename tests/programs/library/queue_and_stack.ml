let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let ints l = "[" ^ String.concat "; " (List.map int l) ^ "]"
let option = function None -> "None" | Some n -> "Some " ^ int n

let items q = ints (List.rev (Queue.fold (fun l x -> x :: l) [] q))

let () =
  let q = Queue.create () in
  show "empty queue"
    [ bool (Queue.is_empty q); failure (fun () -> Queue.take q); failure (fun () -> Queue.peek q);
      option (Queue.take_opt q); option (Queue.peek_opt q) ];
  (* Two in and one out, so that the queue grows while it is wrapped around. *)
  for i = 1 to 20 do
    Queue.add (2 * i) q;
    Queue.push ((2 * i) + 1) q;
    Printf.printf "%d " (Queue.pop q)
  done;
  show "left" [ items q; int (Queue.length q); int (Queue.top q); option (Queue.peek_opt q) ];
  let twin = Queue.copy q in
  Queue.clear q;
  Queue.add 0 q;
  show "take_opt" [ option (Queue.take_opt twin) ];
  Queue.transfer twin q;
  Queue.iter (Printf.printf "%d ") q;
  show "transferred" [ items twin; int (Queue.length q) ];
  print_endline (try ignore (Queue.pop twin); "" with Queue.Empty -> "Queue.Empty")

let () =
  let s = Stack.create () in
  show "empty stack"
    [ bool (Stack.is_empty s); failure (fun () -> Stack.pop s); failure (fun () -> Stack.top s);
      option (Stack.pop_opt s); option (Stack.top_opt s) ];
  List.iter (fun x -> Stack.push x s) [ 1; 2; 3; 4 ];
  let twin = Stack.copy s in
  show "pop" [ int (Stack.pop s) ];
  show "pop_opt" [ option (Stack.pop_opt s) ];
  show "top" [ int (Stack.top s); option (Stack.top_opt s); int (Stack.length s) ];
  Stack.clear s;
  Stack.iter print_int twin;
  show " copy" [ ints (Stack.fold (fun l x -> x :: l) [] twin); int (Stack.length s) ];
  print_endline
    (try ignore (Stack.pop s); "" with Queue.Empty -> "Queue.Empty" | Stack.Empty -> "Stack.Empty")
