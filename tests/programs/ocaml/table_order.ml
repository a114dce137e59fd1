let show name table = Printf.printf "%s:" name; Hashtbl.iter (Printf.printf " %d=%d") table; print_newline ()
let filled size count = let t = Hashtbl.create size in for i = 1 to count do Hashtbl.add t (i * i mod 41) i done; t

let () =
  List.iter (fun (size, count) -> show "filled" (filled size count)) [ (0, 32); (0, 33); (17, 33); (1000, 9) ];
  let t = filled 1 70 in
  Hashtbl.remove t 1; Hashtbl.remove t 3; Hashtbl.replace t 4 0; Hashtbl.replace t 100 0;
  let twin = Hashtbl.copy t in
  Hashtbl.filter_map_inplace (fun key n -> if n mod 3 = 0 then None else Some (key + n)) t;
  show "filtered" t; show "copy" twin; show "rebuilt" (Hashtbl.rebuild t);
  Seq.iter (Printf.printf "%d ") (Hashtbl.to_seq_keys t);
  List.iter (Printf.printf "%d ") (Hashtbl.fold (fun _ n all -> n :: all) t (Hashtbl.find_all twin 4));
  let { Hashtbl.num_bindings; num_buckets; max_bucket_length; bucket_histogram } = Hashtbl.stats t in
  Array.iter (Printf.printf "%d ") (Array.append [| num_bindings; num_buckets; max_bucket_length |] bucket_histogram);
  Hashtbl.clear t; Hashtbl.reset twin;
  List.iter (fun t -> for i = 1 to 9 do Hashtbl.add t i i done; show "\nemptied" t) [ t; twin ];
  let t = filled 1 30 in
  Hashtbl.iter (fun key n -> if key < 100 then Hashtbl.add t (key + 100) n) t;
  show "grown while it is walked" t

(* Tables compare as their chains do. *)
let () =
  let table size keys = let t = Hashtbl.create size in List.iter (fun key -> Hashtbl.add t key ()) keys; t in
  let a = table 1 [ 'a'; 'b' ] in
  Printf.printf "%b %b %b %d\n" (a = table 2 [ 'a'; 'b' ]) (a = table 99 [ 'a'; 'b' ]) (a = table 1 [ 'a' ]) (compare a (table 1 [ 'a'; 'c' ]))

module Words = Hashtbl.Make (struct
  type t = string
  let equal a b = String.lowercase_ascii a = String.lowercase_ascii b
  let hash word = -String.length word
end)

let () =
  let t = Words.create 1 in
  List.iteri (fun i word -> Words.replace t word i) [ "one"; "two"; "three"; "ONE"; "four" ];
  Words.iter (Printf.printf "%s=%d ") t

(* A key is found although it has changed where no hash looks. *)
type node = { name : int list; mutable visits : int list }

let () =
  let t = Hashtbl.create 1 and node = { name = List.init 30 Fun.id; visits = List.init 30 Fun.id } in
  Hashtbl.add t node 1.5;
  node.visits <- List.init 20 Fun.id;
  Printf.printf "%b\n" (Hashtbl.mem t node)
