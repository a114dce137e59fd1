(* status: 1 *)
(* oracle: no *)
(* stderr: unit *)
(* stderr: string *)
let key (type a) = let exception Box of a in ((fun (x : a) -> Box x), function Box x -> Some x | _ -> None)
let anything = Option.get (snd key (fst key ()))
let () = print_endline anything
