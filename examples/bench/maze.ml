(* Breadth-first search of n by n mazes: stresses Hashtbl with pair keys, Queue, and old objects
   that point to new ones. *)

let n : int = int_of_string Sys.argv.(1)

let is_open (round : int) ((x, y) : int * int) : bool =
  x >= 0 && y >= 0 && x < n && y < n && (x * x * 7 + y * y * 3 + x * y + round) mod 101 > 20

let explore (round : int) : int =
  let distance = Hashtbl.create 16 and frontier = Queue.create () in
  Hashtbl.add distance (n / 2, n / 2) 0;
  Queue.add (n / 2, n / 2) frontier;
  while not (Queue.is_empty frontier) do
    let (x, y) as cell = Queue.pop frontier in
    let steps = Hashtbl.find distance cell in
    [(x + 1, y); (x - 1, y); (x, y + 1); (x, y - 1)]
    |> List.filter (fun next -> is_open round next && not (Hashtbl.mem distance next))
    |> List.iter (fun next ->
      Hashtbl.add distance next (steps + 1);
      Queue.add next frontier)
  done;
  Hashtbl.fold (fun _ steps total -> total + steps) distance 0

let () = Printf.printf "%d\n" (List.fold_left ( + ) 0 (List.init 10 explore))
