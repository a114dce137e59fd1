(* A functor that knows nothing of a signature passes on modules that have it. *)
module type Packed = sig module type T module M : T end
module type Shown = sig type t val value : t val show : t -> string end

module Half = struct
  module type T = Shown
  module M = struct type t = float let value = 0.5 let show = string_of_float end
end

module Include (X : Packed) = struct include X end
module Twice = Include (Include (Half))
let () = print_endline (Twice.M.show Twice.M.value)

module Pair (X : Packed) = struct
  module type T = sig module Left : X.T module Right : X.T end
  module M = struct module Left = X.M module Right = X.M end
end
module Four = Pair (Pair (Half))
let () = print_endline Four.M.Left.Right.(show value)

module Pack (X : Shown) : Packed with module type T = sig val value : X.t end = struct
  module type T = sig val value : X.t end
  module M = X
end
module Packed = Pack (Half.M)
module Other : Packed.T = struct let value = 2. end
let () = print_float (Packed.M.value +. Other.value)
