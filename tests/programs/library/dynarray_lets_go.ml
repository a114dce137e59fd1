(* env: STILT_MAX_HEAP=32M *)
(* stress: no *)
(* Each array stays alive, and has had a megabyte taken out of it. *)
let many name shorten =
  let make _ =
    let a = Dynarray.create () in
    Dynarray.append_list a [ Bytes.empty; Bytes.create 1_000_000 ];
    shorten a;
    a
  in
  Printf.printf "%s: %d\n" name (List.fold_left (fun n a -> n + Dynarray.length a) 0 (List.init 64 make))

let () =
  many "remove_last" Dynarray.remove_last;
  many "truncate" (fun a -> Dynarray.truncate a 1);
  many "clear" Dynarray.clear;
  many "set_capacity" (fun a -> Dynarray.set_capacity a 1)
