(* Shortest paths in a pseudo-random graph of n vertices, with a leftist heap: stresses records,
   lists of pairs in an array, and data that lives long. *)

let n : int = int_of_string Sys.argv.(1)

type heap = Empty | Node of { rank : int; cost : int; vertex : int; left : heap; right : heap }

let rank : heap -> int = function Empty -> 0 | Node node -> node.rank

let rec merge (a : heap) (b : heap) : heap =
  match (a, b) with
  | (Empty, h) | (h, Empty) -> h
  | (Node x, Node y) when x.cost > y.cost -> merge b a
  | (Node x, _) ->
    let merged = merge x.right b in
    if rank x.left >= rank merged then Node { x with rank = rank merged + 1; right = merged }
    else Node { x with rank = rank x.left + 1; left = merged; right = x.left }

let single (cost : int) (vertex : int) : heap =
  Node { rank = 1; cost; vertex; left = Empty; right = Empty }

let edges : (int * int) list array =
  Array.init n (fun v -> List.init 5 (fun k -> ((v * (2 * k + 3) + k * k + 1) mod n, 1 + (v + k * 37) mod 100)))

let distances (source : int) : int array =
  let best = Array.make n max_int in
  let rec visit = function
    | Empty -> best
    | Node { cost; vertex; left; right; _ } ->
      let rest = merge left right in
      if cost >= best.(vertex) then visit rest
      else begin
        best.(vertex) <- cost;
        let relax heap (next, length) =
          if best.(next) = max_int then merge (single (cost + length) next) heap else heap in
        visit (List.fold_left relax rest edges.(vertex))
      end in
  visit (single 0 source)

let () =
  let add sum d = if d = max_int then sum else sum + d in
  let total = ref 0 in
  for source = 0 to 5 do
    total := Array.fold_left add !total (distances source)
  done;
  Printf.printf "%d\n" !total
