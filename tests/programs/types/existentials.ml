(* Values of any layout behind an existential keep their sharing, and compare as OCaml stores them. *)
type any = Any : 'a -> any
type task = Task : 'a array * ('a -> 'a) -> task

let run (Task (cells, step)) = Array.map_inplace step cells
let floats = [| 1.5; 2.5 |] and pairs = [| (1, 0.5) |] and refs = [| ref "a" |]

let () =
  List.iter run
    [ Task (floats, ( *. ) 2.); Task (pairs, fun (n, x) -> (n + 1, x +. 1.)); Task (refs, fun r -> r := !r ^ "b"; r) ];
  Printf.printf "%g %d %g %s\n" floats.(1) (fst pairs.(0)) (snd pairs.(0)) !(refs.(0))

let () =
  Printf.printf "%b %b %b\n" (Any 1 = Any 1) (Any 1 = Any "a") (Any 0 = Any false);
  Printf.printf "%d %d %d\n" (compare (Any 1) (Any "a")) (compare (Any 2.) (Any "a")) (compare (Any (1, 2)) (Any 7));
  Printf.printf "%d %d\n" (Hashtbl.hash (Any 0)) (Hashtbl.hash (Any (1.5, [ 'a' ])))
