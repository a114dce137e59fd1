(* Edit distances between pseudo-random strings: stresses dynamic programming over a table,
   string indexing, and `min` at type int. *)

let n : int = int_of_string Sys.argv.(1)

let word (seed : int) : string =
  String.init n (fun i -> Char.chr (97 + ((i + seed) * (i + 31 * seed) mod 10007) mod 4))

let distance (a : string) (b : string) : int =
  let rows = String.length a and columns = String.length b in
  let table = Array.make_matrix (rows + 1) (columns + 1) 0 in
  for i = 0 to rows do table.(i).(0) <- i done;
  for j = 0 to columns do table.(0).(j) <- j done;
  for i = 1 to rows do
    for j = 1 to columns do
      let change = if a.[i - 1] = b.[j - 1] then 0 else 1 in
      let inserted = table.(i).(j - 1) + 1 and deleted = table.(i - 1).(j) + 1 in
      let best = if inserted < deleted then inserted else deleted in
      table.(i).(j) <- min best (table.(i - 1).(j - 1) + change)
    done
  done;
  table.(rows).(columns)

let () =
  let total = ref 0 in
  for seed = 1 to 60 do
    total := !total + distance (word seed) (word (seed + 1))
  done;
  Printf.printf "%d\n" !total
