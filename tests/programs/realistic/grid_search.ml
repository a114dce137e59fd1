(* The shortest way through a maze, as a puzzle solution would find it. *)
open Printf

type pos = { row : int; col : int }
type dir = N | E | S | W [@@deriving show]

let maze = {|#########
#S..#...#
#.#.#.#.#
#.#...#E#
#########|}

let grid = maze |> String.split_on_char '\n' |> List.map Bytes.of_string |> Array.of_list
let at { row; col } = Bytes.get grid.(row) col
let move p = function
  | N -> { p with row = p.row - 1 } | S -> { p with row = p.row + 1 }
  | E -> { p with col = succ p.col } | W -> { p with col = pred p.col }

let find c =
  let exception Found of pos in
  try
    Array.iteri (fun row -> Bytes.iteri (fun col d -> if c = d then raise (Found { row; col }))) grid;
    raise Not_found
  with Found p -> p

let search start goal =
  let from = Hashtbl.create 97 and todo = Queue.create () in
  Queue.push start todo;
  Hashtbl.replace from start None;
  while not Queue.(is_empty todo) && not (Hashtbl.mem from goal) do
    let here = Queue.pop todo in
    [ N; E; S; W ] |> List.map (move here)
    |> List.filter (fun p -> at p <> '#' && not @@ Hashtbl.mem from p)
    |> List.iter begin fun p -> Hashtbl.add from p (Some here); Queue.push p todo end
  done;
  let rec back path p = match Hashtbl.find from p with None -> path | Some q -> back (p :: path) q in
  back [] goal

let _ =
  let path = search (find 'S') (find 'E') in
  List.iter (fun ({ row; col } as p) -> if at p = '.' then Bytes.set grid.(row) col '*') path;
  Array.iter (fun line -> printf "%s\n" @@ Bytes.to_string line) grid;
  printf "%d step%s\n%!" (List.length path) (if List.length path = 1 then "" else "s")
