(* Sorts arrays of n ints in place: stresses bounds checks, swaps and unpredictable branches. *)

let n : int = int_of_string Sys.argv.(1)

let swap (a : int array) (i : int) (j : int) : unit =
  let kept = a.(i) in
  a.(i) <- a.(j);
  a.(j) <- kept

let rec sort (a : int array) (low : int) (high : int) : unit =
  if low < high then begin
    let pivot = a.((low + high) / 2) and i = ref low and j = ref high in
    while !i <= !j do
      while a.(!i) < pivot do incr i done;
      while a.(!j) > pivot do decr j done;
      if !i <= !j then begin
        swap a !i !j;
        incr i;
        decr j
      end
    done;
    sort a low !j;
    sort a !i high
  end

let () =
  let seed = ref 12345 and hash = ref 0 in
  for _ = 1 to 10 do
    let a = Array.init n (fun _ -> seed := !seed * 48271 mod 2147483647; !seed) in
    sort a 0 (n - 1);
    Array.iter (fun x -> hash := (!hash * 31 + x) mod 1000000007) a
  done;
  Printf.printf "%d\n" !hash
