(* Particles bounce in a box under an attractor for n steps: stresses small immutable records of
   floats, made and dropped in every expression. *)

let n : int = int_of_string Sys.argv.(1)

type vector = { x : float; y : float; z : float }
type particle = { position : vector; velocity : vector }

let add (a : vector) (b : vector) : vector = { x = a.x +. b.x; y = a.y +. b.y; z = a.z +. b.z }
let scale (k : float) (a : vector) : vector = { x = k *. a.x; y = k *. a.y; z = k *. a.z }
let dot (a : vector) (b : vector) : float = a.x *. b.x +. a.y *. b.y +. a.z *. b.z

let step (p : particle) : particle =
  let squared = dot p.position p.position +. 0.1 in
  let velocity = add p.velocity (scale (-0.01 /. (squared *. sqrt squared)) p.position) in
  let position = add p.position (scale 0.01 velocity) in
  if abs_float position.y > 2.0 then { p with velocity = { velocity with y = -. velocity.y } }
  else { position; velocity }

let () =
  let start i =
    let k = float_of_int i /. 500.0 in
    { position = { x = 1.0 +. k; y = k; z = 0.0 }; velocity = { x = 0.0; y = 0.8; z = k /. 4.0 } } in
  let particles = ref (List.init 500 start) in
  for _ = 1 to n do
    particles := List.map step !particles
  done;
  Printf.printf "%.6f\n" (List.fold_left (fun sum p -> sum +. dot p.velocity p.velocity) 0.0 !particles)
