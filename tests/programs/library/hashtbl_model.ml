(* A table goes through growth, gaps and rebuilds, and must agree with an association list. *)
let seed = ref 1
let next bound = seed := !seed * 48271 mod 2147483647; !seed mod bound
let table = Hashtbl.create 1
let model = ref []

let step () =
  let key = next 24 in
  let value = next 1000 in
  match next 100 with
  | 0 -> Hashtbl.clear table; model := []
  | 1 | 2 ->
    Hashtbl.filter_map_inplace (fun _ v -> if v mod 3 = 0 then None else Some v) table;
    model := List.filter (fun (_, v) -> v mod 3 <> 0) !model
  | n when n < 35 -> Hashtbl.add table key value; model := (key, value) :: !model
  | n when n < 55 -> Hashtbl.replace table key value; model := (key, value)
  :: List.remove_assoc key !model
  | _ -> Hashtbl.remove table key; model := List.remove_assoc key !model

let () =
  let longest = ref 0 in
  for _ = 1 to 1000 do
    step ();
    let key = next 24 in
    assert
      (Hashtbl.find_all table key = List.filter_map
         (fun (k, v) -> if k = key then Some v else None) !model);
    assert (Hashtbl.fold (fun _ _ n -> n + 1) table 0 = List.length !model);
    longest := max !longest (Hashtbl.length table)
  done;
  Printf.printf "%d at most, %d at the end\n" !longest (Hashtbl.length table)
