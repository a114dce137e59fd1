(* Three ways to remember results, on problems about numbers. *)
let rec collatz =
  let cache = Hashtbl.create 1024 in
  fun n ->
    if n = 1 then 1
    else match Hashtbl.find_opt cache n with
      | Some length -> length
      | None ->
        let length = 1 + collatz (if n land 1 = 0 then n / 2 else 3 * n + 1) in
        Hashtbl.add cache n length; length

let memo_rec f =
  let h = Hashtbl.create 16 in
  let rec g x = try Hashtbl.find h x with Not_found -> let y = f g x in Hashtbl.add h x y; y in
  g

let paths = memo_rec @@ fun self -> function 0, _ | _, 0 -> 1 | x, y -> self (x - 1, y) + self (x, y - 1)

let knot : (int -> int) ref = ref (fun _ -> assert false)
let () = knot := fun n -> if n < 2 then n else !knot (n - 1) + !knot (n - 2)

let ( -- ) a b = List.init (b - a + 1) (( + ) a)

let () =
  let best, length =
    1 -- 300 |> List.map (fun n -> n, collatz n)
    |> List.fold_left (fun (_, l as a) (_, m as b) -> if m > l then b else a) (0, 0) in
  Printf.printf "%d takes %d steps\n%d paths\n%d\n" best length (paths (16, 16)) (!knot 15)
