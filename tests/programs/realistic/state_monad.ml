(* Labelling a tree in a state monad, with the modules that a library would have. *)
module State = struct
  type ('s, 'a) t = { run : 's -> 'a * 's }
  let return x = { run = fun s -> x, s }
  let bind m f = { run = fun s -> let x, s = m.run s in (f x).run s }
  let get = { run = fun s -> s, s }
  let put s = { run = fun _ -> (), s }
  module Infix = struct
    let ( >>= ) = bind
    let ( >>| ) m f = m >>= fun x -> return (f x)
  end
end

module Tree = struct
  type 'a t = Leaf | Node of 'a t * 'a * 'a t
  let empty = Leaf
  let rec add x = function
    | Leaf -> Node (Leaf, x, Leaf)
    | Node (l, v, r) as t -> match compare x v with
      | 0 -> t
      | c when c < 0 -> Node (add x l, v, r)
      | _ -> Node (l, v, add x r)
  let of_list l = List.fold_left (Fun.flip add) empty l
  let rec iter f = function Leaf -> () | Node (l, v, r) -> iter f l; f v; iter f r
end

let rec label : 'a. 'a Tree.t -> (int, (int * 'a) Tree.t) State.t =
  let open State in let open Infix in
  function
  | Leaf as leaf -> return leaf
  | Node (l, v, r) ->
    label l >>= fun l ->
    get >>= fun n ->
    put (n + 1) >>= fun () ->
    label r >>| fun r -> Tree.Node (l, (n, v), r)

let () =
  let words, next = (label (Tree.of_list ["pear"; "fig"; "quince"; "apple"])).State.run 1 in
  Tree.iter (fun (n, w) -> Printf.printf "%2d. %-7s|" n w) words;
  let numbers, _ = (label Tree.(empty |> add 2.5 |> add 0.5)).run next in
  Tree.iter (fun (n, x) -> Printf.printf " %d:%.1f" n x) numbers;
  print_newline ()
