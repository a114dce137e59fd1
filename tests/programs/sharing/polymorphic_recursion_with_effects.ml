type 'a perfect = Z of 'a | Su of ('a * 'a) perfect
let rec mk : 'a. int -> 'a -> 'a perfect = fun n x -> if n = 0 then Z x else Su (mk (n-1) (x,x))
let () = Printf.printf "%b %b\n" (Hashtbl.hash (mk 2 1) = Hashtbl.hash (Su (Su (Z ((1,1),(1,1)))))) (mk 50 1.5 == mk 0 1.5)

let rec deep : 'a. int -> 'a -> ('a -> string) -> string = fun (type a) n (x : a) show ->
  let exception E of a in
  if n = 0 then show x else try raise (E x) with E y -> deep (n-1) [y] (fun l -> "[" ^ show (List.hd l) ^ "]")
let () = print_endline (deep 3 2.5 string_of_float)

let rec tabs : 'a. int -> 'a -> bool = fun n x -> let t = Hashtbl.create 1 in Hashtbl.add t x n; Hashtbl.find t x = n && (n = 0 || tabs (n-1) (Some x, n))
let () = print_endline (string_of_bool (tabs 20 "k"))
