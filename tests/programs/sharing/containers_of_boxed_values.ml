(* Once boxed, tables of different types have one layout, and must still compare by their bindings. *)
let no_tables = List.rev []

let table bindings = Hashtbl.of_seq (List.to_seq bindings)
let numbers = table [ (1, 1.5); (2, 2.5) ] :: table [ (2, 2.5); (1, 1.5) ] :: no_tables
let words = table [ ("b", 'x'); ("a", 'y') ] :: table [ ("a", 'y'); ("b", 'z') ] :: no_tables
let pairs = Dynarray.of_list [ (1, "a") ] :: Dynarray.of_list [ (1, "a") ] :: no_tables
let floats = Dynarray.of_list [ 2.5 ] :: Dynarray.of_list [ 1.5 ] :: no_tables
let order both = compare (List.hd both) (List.nth both 1)
let () = List.iter (fun t -> Hashtbl.add t 3 0.; Hashtbl.remove t 3) numbers
let () = Printf.printf "%d %d %d %d\n" (order numbers) (order words) (order pairs) (order floats)
