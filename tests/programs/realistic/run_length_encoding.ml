(* List exercises in the style of the "99 problems". *)
type 'a rle = One of 'a | Many of int * 'a
type 'a node = One of 'a | Many of 'a node list

let flatten list =
  let rec aux acc = function
    | [] -> acc
    | One x :: t -> aux (x :: acc) t
    | Many l :: t -> aux (aux acc l) t in
  List.rev (aux [] list);;

let encode (l : 'a list) : 'a rle list =
  let create cnt elem : 'a rle = if cnt = 1 then One elem else Many (cnt, elem) in
  let rec aux count acc = function
    | [] -> []
    | [x] -> create (count + 1) x :: acc
    | a :: (b :: _ as t) ->
      if a = b then aux (count + 1) acc t else aux 0 (create (count + 1) a :: acc) t in
  List.rev (aux 0 [] l);;

let rec compress = function
  | a :: (b :: _ as t) -> if a = b then compress t else a :: compress t
  | smaller -> smaller;;

let rec extract k list =
  if k <= 0 then [[]]
  else match list with
    | [] -> []
    | h :: tl ->
      let with_h = List.map (fun l -> h :: l) (extract (k - 1) tl) in
      with_h @ extract k tl;;

let rec map f = function [] as empty -> empty | h :: t -> let y = f h in y :: map f t;;

let show : string rle -> string = function One s -> s | Many (n, s) -> string_of_int n ^ s;;

print_endline (String.concat "" (flatten [One "a"; Many [One "b"; Many [One "c"; One "d"]]]));;
encode ["a"; "a"; "b"; "c"; "c"; "c"] |> map show |> String.concat " " |> print_endline;;
List.iter (Printf.printf "%d ") (compress [1; 1; 2; 3; 3]); print_newline ();;
extract 2 ['a'; 'b'; 'c'; 'd'] |> List.iter (fun l -> List.iter print_char l; print_char ' ');;
assert (compress [] = []);;
print_newline ()
