(* An item of the result stands for the same item of another application. *)
module type S = sig
  module Inner : sig
    type 'a t
    exception Empty of int
    val make : 'a -> 'a t
    val first : 'a t -> 'a
    module Deep : sig type u = A | B of float val b : u end
  end
  module Make (X : sig val n : int end) : sig val twice : int end
end

module Base = struct
  module Inner = struct
    type 'a t = 'a * float
    exception Empty of int
    let make x = (x, 0.5)
    let first = fst
    module Deep = struct type u = A | B of float let b = B 1.5 end
  end
  module Make (X : sig val n : int end) = struct let twice = 2 * X.n end
end

module Include (X : S) = struct include X end
module Name (X : S) = struct module Inner = X.Inner module Make = X.Make end
module Same (X : S) = X
module Seal (X : S) : S = Include (X)

module Use (X : S) = struct
  open X.Inner
  module Four = X.Make (struct let n = 2 end)
  let raised = try raise (Empty 3) with Base.Inner.Empty n -> n
  let inside = match Deep.b with Deep.A -> 0. | Deep.B x -> x
  let () = Printf.printf "%s %d %g %d\n" (first (make "x")) raised inside Four.twice
end

module Once = Include (Base)
module Twice = Include (Once)
let () = print_endline Twice.Inner.(first (make "twice"))
module _ = Use (Include (Twice))
module _ = Use (Name (Name (Name (Base))))
module _ = Use (Same (Same (Base)))
module _ = Use (Seal (Seal (Once)))
