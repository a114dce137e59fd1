module Base = struct
  type t = { count : int }
  exception Empty
  let zero = { count = 0 }
  let ( ++ ) a n = { count = a.count + n }
  let () = print_string "modules run in order; "
end

module Extended = struct
  include Base
  let zero = zero ++ 1
end

module List = struct
  include List
  let sum = fold_left ( + ) 0
end

let () =
  let module E = Extended in
  Printf.printf "%d %d %d " Base.zero.Base.count E.(zero ++ 2).count (List.sum (List.rev [ 1; 2 ]));
  (try raise E.Empty with Base.Empty -> print_string "one exception; ");
  (try raise Queue.Empty with Base.Empty -> () | _ -> print_string "another; ");
  print_endline String.(concat "," [ make 1 'a'; uppercase_ascii "b" ])
