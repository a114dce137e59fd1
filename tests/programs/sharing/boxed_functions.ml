let nothing = List.rev []
let say text x = print_string text; x
let add3 a b c = a + b + c
let slow a = print_string "a"; fun b -> print_string "b"; fun c -> a * b * c
let functions = add3 :: slow :: nothing
let () = List.iter (fun f -> let g = f 2 in Printf.printf " %d %d\n" (g 3 4) 0) functions
let () = Printf.printf " %d\n" (List.nth functions 1 5 (say "x" 6) 7)
let scalings = (fun k (x, y) -> (k *. x, k *. y)) :: nothing
let () = let x, y = List.hd scalings 2. (1.5, 2.5) in Printf.printf "%g %g\n" x y
