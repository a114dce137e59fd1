let () =
  let grid = Array.make_matrix 3 4 0 and total = ref 0 and i = ref 0 in
  for r = 2 downto 0 do for c = 0 to 3 do grid.(r).(c) <- r * c done done;
  while !i < 3 do total := !total + Array.fold_left ( + ) 0 grid.(!i); incr i done;
  for _ = 1 to 0 do total := 0 done;
  Printf.printf "%d %d\n" !total (Array.length [||])
