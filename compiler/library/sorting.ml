(* The sorts. Ranges include `low` and exclude `high`.

   A program can see which elements a sort compares, by an order with effects or with ties. So each
   sort compares what OCaml's does, in the same sequence, unless its order is plain `compare`.

   Whenever `order` is called a program's array holds all its elements, so none is lost if that
   raises. A handler could see to that too, but one that catches everything slows the whole program. *)

external _is_plain : ('a -> 'a -> int) -> bool = "is_plain_order"

(* Merge sort, for arrays *)

let _insertion_sort (order : 'a -> 'a -> int) (a : 'a array) (low : int) (high : int) : unit =
  for i = low + 1 to high - 1 do
    let x = a.(i) and place = ref i in
    while !place > low && order a.(!place - 1) x > 0 do
      a.(!place) <- a.(!place - 1);
      decr place;
      a.(!place) <- x
    done
  done

(* Merges into `spare` until that is full or a run ends, and only then changes `a`: what is left of
   the left run moves up to what is left of the right, and the merged part goes before them. *)
let rec _merge (order : 'a -> 'a -> int) (a : 'a array) (spare : 'a array) (low : int)
    (middle : int) (high : int) : unit =
  let finish left right count =
    if left < middle then _array_blit a left a (low + count) (middle - left);
    _array_blit spare 0 a low count;
    if left < middle && right < high then _merge order a spare (low + count) right high
  in
  let rec step left x right y count =
    let next = count + 1 in
    if count >= _array_length spare then finish left right count
    else if order x y <= 0 then begin
      spare.(count) <- x;
      let left = left + 1 in
      if left < middle then step left a.(left) right y next else finish left right next
    end
    else begin
      spare.(count) <- y;
      let right = right + 1 in
      if right < high then step left x right a.(right) next else finish left right next
    end
  in
  step low a.(low) middle a.(middle) 0

let rec _sort_range (is_free : bool) (order : 'a -> 'a -> int) (a : 'a array) (spare : 'a array)
    (low : int) (high : int) : unit =
  if high - low <= (if is_free then 8 else 5) then _insertion_sort order a low high
  else begin
    let middle = (low + high) lsr 1 in
    _sort_range is_free order a spare middle high;
    _sort_range is_free order a spare low middle;
    if (not is_free) || order a.(middle - 1) a.(middle) > 0 then
      _merge order a spare low middle high
  end

(* If it `is_free` to choose its comparisons, input that is already in order takes linear time. *)
let _merge_sort (is_free : bool) (order : 'a -> 'a -> int) (a : 'a array) : unit =
  let length = _array_length a in
  let spare = if length <= 5 then a else _array_make (length / 2) a.(0) in
  _sort_range is_free order a spare 0 length

(* Leaves one of each run of equal elements at the start, and gives their number. *)
let _drop_repeats (order : 'a -> 'a -> int) (choose : 'a -> 'a -> 'a) (a : 'a array) : int =
  let rec from count i =
    if i = _array_length a then count
    else if count > 0 && order a.(count - 1) a.(i) = 0 then begin
      a.(count - 1) <- choose a.(count - 1) a.(i);
      from count (i + 1)
    end
    else (a.(count) <- a.(i); from (count + 1) (i + 1))
  in
  from 0 0

(* Heap sort, with three children to a node. An element on its way stands in the last hole. *)

let _heap_sort (order : 'a -> 'a -> int) (a : 'a array) : unit =
  let swap i j = let x = a.(i) in a.(i) <- a.(j); a.(j) <- x in
  let greatest_child size first =
    let best = if first + 1 < size && order a.(first) a.(first + 1) < 0 then first + 1 else first in
    if first + 2 < size && order a.(best) a.(first + 2) < 0 then first + 2 else best
  in
  let rec sink size i =
    if (3 * i) + 1 < size then
      let child = greatest_child size ((3 * i) + 1) in
      if order a.(child) a.(i) > 0 then (swap i child; sink size child)
  in
  let rec to_bottom size i =
    if (3 * i) + 1 >= size then i
    else let child = greatest_child size ((3 * i) + 1) in swap i child; to_bottom size child
  in
  let rec rise i =
    let parent = (i - 1) / 3 in
    if i > 0 && order a.(parent) a.(i) < 0 then (swap i parent; rise parent)
  in
  let length = _array_length a in
  for i = ((length + 1) / 3) - 1 downto 0 do sink length i done;
  for last = length - 1 downto 1 do swap 0 last; rise (to_bottom last 0) done

(* Merge sort, for lists. Each level turns its runs around as it merges them into the other of two
   arrays. A run ends where its range does, and is shorter if it is `unique`. *)

let _merge_turning (unique : bool) (takes_left : int -> bool) (order : 'a -> 'a -> int)
    (source : 'a array) (target : 'a array) (left : int) (middle : int) (right : int) (high : int) : int =
  let rec finish i stop at =
    if i = stop then at else (target.(at - 1) <- source.(i); finish (i + 1) stop (at - 1))
  in
  let rec step left x right y at =
    let sign = order x y in
    let is_tie = unique && sign = 0 in
    if is_tie || takes_left sign then begin
      let left = left + 1 and right = if is_tie then right + 1 else right in
      target.(at - 1) <- x;
      if left = middle then finish right high (at - 1)
      else if is_tie && right = high then finish left middle (at - 1)
      else step left source.(left) right (if is_tie then source.(right) else y) (at - 1)
    end
    else begin
      target.(at - 1) <- y;
      if right + 1 < high then step left x (right + 1) source.(right + 1) (at - 1)
      else finish left middle (at - 1)
    end
  in
  step left source.(left) right source.(right) high

(* Two or three elements, in place. Gives the start of their run. *)
let rec _sort_few (unique : bool) (ascend : bool) (order : 'a -> 'a -> int) (a : 'a array)
    (low : int) (high : int) : int =
  let x = a.(low) and y = a.(low + 1) and has_third = high - low = 3 in
  let is_tie sign = unique && sign = 0 and is_before sign = (sign <= 0) = ascend in
  let sign = order x y in
  let first, second = if is_before sign then (x, y) else (y, x) in
  let two () = a.(high - 2) <- first; a.(high - 1) <- second; high - 2 in
  let three x y z = a.(low) <- x; a.(low + 1) <- y; a.(low + 2) <- z; low in
  if is_tie sign then
    if has_third then _sort_few unique ascend order a (low + 1) high else (a.(low + 1) <- x; low + 1)
  else if not has_third then two ()
  else
    let z = a.(low + 2) in
    match order second z with
    | sign when is_tie sign -> two ()
    | sign when is_before sign -> three first second z
    | _ ->
      let sign = order first z in
      if is_tie sign then two ()
      else if is_before sign then three first z second
      else three z first second

(* Both arrays have the elements of the range at first. *)
let rec _sort_turning (unique : bool) (ascend : bool) (order : 'a -> 'a -> int) (other : 'a array)
    (target : 'a array) (low : int) (high : int) : int =
  if high - low <= 3 then _sort_few unique ascend order target low high
  else
    let middle = (low + high) lsr 1 in
    let left = _sort_turning unique (not ascend) order target other low middle in
    let right = _sort_turning unique (not ascend) order target other middle high in
    (* Each direction gets a loop of its own. *)
    if ascend then _merge_turning unique (fun s -> s > 0) order other target left middle right high
    else _merge_turning unique (fun s -> s <= 0) order other target left middle right high

(* Sorts the elements of a list, and gives the range that has them. *)
let _sort_items (unique : bool) (order : 'a -> 'a -> int) (a : 'a array) : int * int =
  let length = _array_length a in
  if _is_plain order then begin
    _merge_sort true order a;
    (0, if unique then _drop_repeats order (fun x _ -> x) a else length)
  end
  else begin
    let other = _array_make length a.(0) in
    _array_blit a 0 other 0 length;
    (_sort_turning unique true order other a 0 length, length)
  end

(* Lists are sorted by way of an array, so the conversions live here too. *)

let _array_of_list (list : 'a list) : 'a array =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  match list with
  | [] -> [||]
  | first :: _ ->
    let a = _array_make (count 0 list) first in
    let rec fill i = function [] -> a | x :: rest -> a.(i) <- x; fill (i + 1) rest in
    fill 0 list

let _list_of_range (a : 'a array) (low : int) (high : int) : 'a list =
  let rec build i list = if i < low then list else build (i - 1) (a.(i) :: list) in
  build (high - 1) []

let _sort_list (unique : bool) (order : 'a -> 'a -> int) (list : 'a list) : 'a list =
  match list with
  | [] | [ _ ] -> list
  | _ ->
    let items = _array_of_list list in
    let low, high = _sort_items unique order items in
    _list_of_range items low high
