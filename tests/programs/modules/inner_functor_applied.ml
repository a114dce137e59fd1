(* A functor applies its own inner functor, whose types mention the outer one's. *)
module Outer (X : sig type t val v : t end) = struct
  include X
  type own = Own
  module Inner (Y : sig end) = struct type chain = End | Link of t * own * chain end
  module M = Inner (X)
  let chain = M.Link (v, Own, M.End)
end

module Three = struct type t = int let v = 3 end
module A = Outer (Three)

let () = match A.chain with A.M.Link (n, A.Own, _) -> Printf.printf "%d\n" n | A.M.End -> ()
