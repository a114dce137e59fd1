(* Powers of a dense matrix: stresses nested loops over arrays of float arrays. *)

let n : int = int_of_string Sys.argv.(1)

let multiply (a : float array array) (b : float array array) : float array array =
  let c = Array.make_matrix n n 0.0 in
  for i = 0 to n - 1 do
    for j = 0 to n - 1 do
      let sum = ref 0.0 in
      for k = 0 to n - 1 do
        sum := !sum +. a.(i).(k) *. b.(k).(j)
      done;
      c.(i).(j) <- !sum
    done
  done;
  c

let () =
  let entry i j = float_of_int ((i * 7 + j * 13) mod 19) /. float_of_int (9 * n) in
  let a = Array.init n (fun i -> Array.init n (entry i)) in
  let power = ref a in
  for _ = 1 to 30 do
    power := multiply !power a
  done;
  Printf.printf "%.6f\n" (Array.fold_left (Array.fold_left ( +. )) 0.0 !power)
