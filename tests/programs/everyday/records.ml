type point = { x : float; y : float }
type 'a cell = { mutable value : 'a; name : string }
let shift p = { p with x = p.x +. 1. }
let () =
  let { x; y } = shift { y = 2.5; x = 1. } in
  let c = { value = [1]; name = "c" } in
  c.value <- 2 :: c.value;
  Printf.printf "%.2f %g %s %d\n" x y c.name (List.length c.value)
