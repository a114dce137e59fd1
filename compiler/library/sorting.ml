(* The stable merge sort behind `List.sort` and `Array.sort`. Ranges include `low` and exclude
   `high`. Input that is already in order takes linear time. *)

let _insertion_sort (order : 'a -> 'a -> int) (a : 'a array) (low : int) (high : int) : unit =
  for i = low + 1 to high - 1 do
    let x = a.(i) and hole = ref i in
    while !hole > low && order a.(!hole - 1) x > 0 do
      a.(!hole) <- a.(!hole - 1);
      decr hole
    done;
    a.(!hole) <- x
  done

(* Moves the left run aside to `spare`, then fills `a` from the left. That never overtakes the
   right run, and whatever is left of it at the end is in place already. *)
let _merge (order : 'a -> 'a -> int) (a : 'a array) (spare : 'a array) (low : int) (middle : int)
    (high : int) : unit =
  let count = middle - low in
  _array_blit a low spare 0 count;
  let left = ref 0 and right = ref middle and next = ref low in
  while !left < count && !right < high do
    let x = spare.(!left) and y = a.(!right) in
    if order x y <= 0 then (a.(!next) <- x; incr left) else (a.(!next) <- y; incr right);
    incr next
  done;
  _array_blit spare !left a !next (count - !left)

let _short_run : int = 8

let rec _sort_range (order : 'a -> 'a -> int) (a : 'a array) (spare : 'a array) (low : int)
    (high : int) : unit =
  if high - low <= _short_run then _insertion_sort order a low high
  else begin
    let middle = (low + high) lsr 1 in
    _sort_range order a spare low middle;
    _sort_range order a spare middle high;
    if order a.(middle - 1) a.(middle) > 0 then _merge order a spare low middle high
  end

let _sort (order : 'a -> 'a -> int) (a : 'a array) : unit =
  let length = _array_length a in
  let spare = if length <= _short_run then a else _array_make (length / 2) a.(0) in
  _sort_range order a spare 0 length

(* Lists are sorted by way of an array, so the conversions live here too. *)

let _array_of_list (list : 'a list) : 'a array =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  match list with
  | [] -> [||]
  | first :: _ ->
    let a = _array_make (count 0 list) first in
    let rec fill i = function [] -> a | x :: rest -> a.(i) <- x; fill (i + 1) rest in
    fill 0 list

let _list_of_array (a : 'a array) : 'a list =
  let rec build i list = if i < 0 then list else build (i - 1) (a.(i) :: list) in
  build (_array_length a - 1) []
