(* First-class modules with hidden types, exceptions and functors. *)
module type Counter = sig
  type t

  exception Full of t

  val zero : t
  val next : t -> t
  val show : t -> string
end

let counter (type a) (zero : a) step limit show =
  (module struct
    type t = a

    exception Full of t

    let zero = zero
    let next x = if x >= limit then raise (Full x) else step x
    let show = show
  end : Counter)

let count (module C : Counter) =
  let rec go x = match C.next x with y -> go y | exception C.Full last -> C.show last in
  print_endline (go C.zero)

let () = List.iter count [ counter 0 succ 3 string_of_int; counter 1. (( *. ) 1.5) 2. string_of_float ]

module type Changer = functor (C : Counter) -> Counter

let changed (module F : Changer) (module C : Counter) = (module F (C) : Counter)

module Started (C : Counter) = struct
  include C

  let show x = "<" ^ show x ^ ">"
end

let () = count (changed (module Started) (counter (0, 0.5) (fun (n, x) -> (n + 1, x)) (2, 0.) (fun p -> string_of_int (fst p))))

module type Ints = Set.S with type elt = int

let orders = [ (module Set.Make (Int) : Ints); (module Set.Make (struct type t = int let compare a b = b - a end)) ]
let () = List.iter (fun (module S : Ints) -> S.iter print_int (S.of_list [ 2; 1; 3 ]); print_newline ()) orders
