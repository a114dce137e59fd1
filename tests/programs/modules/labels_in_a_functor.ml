(* Which argument goes to which parameter is settled where the functor is defined, even if an
   abstract type turns out to be a function. *)
module Start (X : sig
  type t
  val make : start:int -> t
end) =
struct
  let ten = X.make 10
end

module Countdown = Start (struct
  type t = int -> int
  let make ~start = fun n -> start - n
end)

module type MONAD = sig
  type 'a t
  val return : 'a -> 'a t
  val bind : 'a t -> f:('a -> 'b t) -> 'b t
end

module Map (M : MONAD) = struct
  let map g m = M.bind m (fun x -> M.return (g x))
end

module State = struct
  type 'a t = int -> 'a * int
  let return x state = (x, state)
  let bind m ~f state = let x, state = m state in f x state
end

module Mapped = Map (State)

let () = Printf.printf "%d %d\n" (Countdown.ten 3) (fst (Mapped.map succ (State.return 1) 0))
