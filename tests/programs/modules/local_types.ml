(* Types that are declared under `(type a)` have one layout for each `a`. *)
let wrap (type a) (x : a) =
  let module M = struct
    type t = Some_of of a | Nothing
    type pair = { first : a; second : t }
  end in
  match { M.first = x; second = M.Some_of x } with
  | { second = M.Some_of y; _ } -> y
  | pair -> pair.first

let sort (type a) (compare : a -> a -> int) items =
  let module S = Set.Make (struct type t = a let compare = compare end) in
  S.elements (S.of_list items)

type 'a message = ..

let through (type a) (x : a) =
  let module M = struct type 'b message += Carries of a end in
  match (M.Carries x : int message) with M.Carries y -> y | _ -> x

let () =
  Printf.printf "%d %g %s\n" (wrap 1) (wrap 2.5) (snd (wrap (0, "pair")));
  List.iter print_int (sort compare [ 2; 1 ]);
  List.iter print_string (sort compare [ "b"; "a" ]);
  Printf.printf " %d %s\n" (through 3) (through "s")
