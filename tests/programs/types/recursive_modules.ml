(* A functor that is applied to a module before that has run, and a use that comes too early. *)
module rec Tree : sig
  type t = Node of float * Forest.t

  val compare : t -> t -> int
  val weight : t -> float
end = struct
  type t = Node of float * Forest.t

  let compare (Node (a, x)) (Node (b, y)) = if a <> b then Float.compare a b else Forest.compare x y
  let weight (Node (own, forest)) = Forest.fold (fun tree sum -> sum +. Tree.weight tree) forest own
end

and Forest : (Set.S with type elt = Tree.t) = Set.Make (Tree)

let leaf x = Tree.Node (x, Forest.empty)
let () = Printf.printf "%g\n" (Tree.weight (Node (0.5, Forest.of_list [ leaf 1.; leaf 2.; leaf 1. ])))

let () =
  try
    let open struct
      module rec Early : sig val f : int -> int end = struct
        let first = Early.f 0
        let f n = n + first
      end
    end in
    print_int (Early.f 1)
  with Undefined_recursive_module _ -> print_endline "too early"

module type Types = sig type t = Again of t end

module Same (X : Types) = X
module rec Own : Types = Same (Own)

let () = let rec loop = Own.Again loop in match loop with Again _ -> print_endline "tied"
