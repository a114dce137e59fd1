(* The argument has no name, so its types become the result's own, with their definitions. *)
module type Shape = sig
  type 'a size
  type 'a box = { width : 'a size; inner : 'a shape list }
  and 'a shape = Dot | Line of 'a size * 'a size | Box of { mutable content : 'a box }
  val size : 'a -> 'a size
  val value : 'a size -> 'a
end

module Extend (X : Shape) = struct
  include X
  let square n = Box { content = { width = size n; inner = [ Dot; Line (size n, size n) ] } }
end

module M = Extend (struct
  type 'b size = Size of 'b
  type 'b box = { width : 'b size; inner : 'b shape list }
  and 'b shape = Dot | Line of 'b size * 'b size | Box of { mutable content : 'b box }
  let size n = Size n
  let value (Size n) = n
end)

let rec widths = function
  | M.Dot -> []
  | M.Line (a, b) -> [ M.value a; M.value b ]
  | M.Box r ->
      let { M.width; inner } = r.content in
      r.content <- { r.content with inner = [] };
      M.value width :: List.concat_map widths inner

module Pair (A : sig end) (B : sig end) = struct
  type t = Half of float
  type u = { first : t; second : int }
end

module Empty = struct end
module P = Pair (Empty) (struct end)

let () =
  let square = M.square 2.5 in
  List.iter (Printf.printf "%g ") (widths square);
  List.iter (Printf.printf "%g ") (widths square);
  List.iter print_string (widths (M.square "x"));
  let { P.first = Half h; second } = { P.first = Half 0.5; second = 7 } in
  Printf.printf " %g %d\n" h second
