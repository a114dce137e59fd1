(* Each application has its own `Key`, and its constructors and fields are about that one. *)
module Make (X : sig val start : int end) = struct
  module Key = struct
    type t = int
    let compare = compare
  end
  module Table = Map.Make (Key)
  type 'a index = { table : 'a Table.t; size : int }
  type 'a entry = Whole of 'a Table.t | Growing of { mutable part : 'a Table.t }
  let single x = { table = Table.singleton X.start x; size = 1 }
end

module Ten = struct let start = 10 end
module A = Make (Ten)
module B = Make (Ten)

let count = function
  | A.Whole table -> A.Table.cardinal table
  | A.Growing r ->
      r.part <- A.Table.add 0 1.5 r.part;
      A.Table.cardinal r.part

let () =
  let index = A.single 2.5 in
  Printf.printf "%g %g\n" (A.Table.find 10 index.A.table) (B.Table.find 10 index.B.table);
  Printf.printf "%d %d\n" (count (B.Whole B.Table.empty)) (count (A.Growing { part = index.table }))
