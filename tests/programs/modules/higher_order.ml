(* Functors that take, give and contain functors, and signatures that are parameters. *)
module type VALUE = sig type t val v : t end

module Outer (X : VALUE) = struct
  module Inner (Y : VALUE) = struct
    type pair = Pair of X.t * Y.t
    let pair = Pair (X.v, Y.v)
  end
end

module One = struct type t = int let v = 1 end
module Text = struct type t = string let v = "b" end
module First = Outer (One)
module Second = Outer (One)
module Swapped = Outer (Text)
module A = First.Inner (Text)
module B = Second.Inner (Text)
module C = Swapped.Inner (One)

let () = match (A.pair, C.pair) with B.Pair (n, s), C.Pair (t, m) -> Printf.printf "%d%s%s%d\n" n s t m

(* The equality of types passes through a functor that is an argument. *)
module Apply (F : functor (X : Set.OrderedType) -> sig type t val empty : t end) (X : Set.OrderedType) = F (X)
module Applied = Apply (Set.Make) (Int)
module Direct = Set.Make (Int)

let () = Printf.printf "%d\n" (Direct.cardinal (Direct.add 1 Applied.empty))

(* A polymorphic function of a functor is copied while a copy of it is being made. *)
module Uses (K : functor (X : sig end) -> sig val n : int end) = struct
  let pass (type a) (x : a) = let module M = K (Int) in print_int M.n; x
end

module Base (X : sig end) = struct let n = 0 end

module Again (X : sig end) = struct
  module Inner = Uses (Base)
  let n = Inner.pass 2 + String.length (Inner.pass "ab")
end

module Whole = Uses (Again)

let () = Printf.printf " %g\n" (Whole.pass 1.5)

module Both (X : sig module type S module M : S module N : S end) = struct
  module P = X.M
  module Q = X.N
end

module Shown = Both (struct
  module type S = sig type t val x : t val show : t -> string end
  module M = struct type t = int let x = 1 let show = string_of_int end
  module N = struct type t = string let x = "q" let show = Fun.id end
end)

let () = print_endline (Shown.P.show Shown.P.x ^ Shown.Q.show Shown.Q.x)
