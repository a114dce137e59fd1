let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool

let () =
  let q = Queue.create () and s = Stack.create () in
  List.iter (fun x -> Queue.add x q; Stack.push x s) [ 1; 2 ];
  Queue.drop q;
  Stack.drop s;
  let first = Queue.take q and top = Stack.pop s in
  show "drop"
    [ int first; int top; failure (fun () -> Queue.drop q);
      failure (fun () -> Stack.drop s) ];
  show "compose" [ Fun.compose int succ 1 ];
  show "quiet_nan" [ bool (Float.is_nan Float.quiet_nan) ]

let () =
  show "contended" [ int (Atomic.get (Atomic.make_contended 3)) ];
  show "of_hex"
    [ Digest.to_hex (Digest.of_hex (String.make 32 'A')); failure (fun () -> Digest.of_hex "a") ]
