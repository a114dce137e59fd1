(* The search trees behind `Map` and `Set`. A set binds its elements to `()`, which takes no room.

   Trees are balanced by weight, which is the number of bindings plus one. A node's weight is the
   sum of its children's, so a path is rebuilt without a look at the nodes beside it. The weight
   also tells whether adding or removing changed a tree. *)

type ('k, 'v) t = Empty | Node of int * ('k, 'v) t * 'k * 'v * ('k, 'v) t
type 'k order = 'k -> 'k -> int

(* `==` on two things that a tree holds, which costs nothing unless the program asks it of trees. *)
external unchanged : ('k, 'v) t -> 'a -> 'a -> bool = "unchanged"

let weight (tree : ('k, 'v) t) : int = match tree with Empty -> 1 | Node (w, _, _, _, _) -> w
let size (tree : ('k, 'v) t) : int = weight tree - 1
let is_empty (tree : ('k, 'v) t) : bool = match tree with Empty -> true | Node _ -> false
let singleton (key : 'k) (value : 'v) : ('k, 'v) t = Node (2, Empty, key, value, Empty)

let node (left : ('k, 'v) t) (key : 'k) (value : 'v) (right : ('k, 'v) t) : ('k, 'v) t =
  Node (weight left + weight right, left, key, value, right)

(* Balance. No child weighs over 5/2 of its sibling. A rotation is double if the inner grandchild
   weighs 3/2 of the outer. Few pairs of ratios let one rotation always restore the balance. *)

let outweighs (a : int) (b : int) : bool = _wrapping_multiply 2 a > _wrapping_multiply 5 b
let needs_double (inner : int) (outer : ('k, 'v) t) : bool = 2 * inner >= 3 * weight outer

let rotate_right (left : ('k, 'v) t) (key : 'k) (value : 'v) (right : ('k, 'v) t) : ('k, 'v) t =
  match left with
  | Node (_, outer, k, v, Node (w, a, top, top_value, b)) when needs_double w outer ->
    node (node outer k v a) top top_value (node b key value right)
  | Node (_, outer, k, v, inner) -> node outer k v (node inner key value right)
  | Empty -> node left key value right

let rotate_left (left : ('k, 'v) t) (key : 'k) (value : 'v) (right : ('k, 'v) t) : ('k, 'v) t =
  match right with
  | Node (_, Node (w, a, top, top_value, b), k, v, outer) when needs_double w outer ->
    node (node left key value a) top top_value (node b k v outer)
  | Node (_, inner, k, v, outer) -> node (node left key value inner) k v outer
  | Empty -> node left key value right

(* A node with a new left child, which is at most one rotation out of balance. *)
let with_left (tree : ('k, 'v) t) (left : ('k, 'v) t) : ('k, 'v) t =
  match tree with
  | Empty -> left
  | Node (w, old, key, value, right) ->
    let changed = weight left and other = w - weight old in
    if outweighs changed other then rotate_right left key value right
    else if outweighs other changed then rotate_left left key value right
    else Node (changed + other, left, key, value, right)

let with_right (tree : ('k, 'v) t) (right : ('k, 'v) t) : ('k, 'v) t =
  match tree with
  | Empty -> right
  | Node (w, left, key, value, old) ->
    let changed = weight right and other = w - weight old in
    if outweighs changed other then rotate_left left key value right
    else if outweighs other changed then rotate_right left key value right
    else Node (changed + other, left, key, value, right)

(* Joining trees of any weights, whose keys are in order *)

let rec join (left : ('k, 'v) t) (key : 'k) (value : 'v) (right : ('k, 'v) t) : ('k, 'v) t =
  match (left, right) with
  | Node (w, _, _, _, inner), _ when outweighs w (weight right) ->
    with_right left (join inner key value right)
  | _, Node (w, inner, _, _, _) when outweighs w (weight left) ->
    with_left right (join left key value inner)
  | _ -> node left key value right

let rec without_least (tree : ('k, 'v) t) : ('k, 'v) t =
  match tree with
  | Empty -> Empty
  | Node (_, Empty, _, _, right) -> right
  | Node (_, left, _, _, _) -> with_left tree (without_least left)

let rec least (tree : ('k, 'v) t) : ('k, 'v) t =
  match tree with Node (_, (Node _ as left), _, _, _) -> least left | _ -> tree

let rec greatest (tree : ('k, 'v) t) : ('k, 'v) t =
  match tree with Node (_, _, _, _, (Node _ as right)) -> greatest right | _ -> tree

let append (left : ('k, 'v) t) (right : ('k, 'v) t) : ('k, 'v) t =
  if is_empty left then right
  else
    match least right with
    | Empty -> left
    | Node (_, _, key, value, _) -> join left key value (without_least right)

let join_opt (left : ('k, 'v) t) (key : 'k) (value : 'v option) (right : ('k, 'v) t) : ('k, 'v) t =
  match value with Some value -> join left key value right | None -> append left right

(* Searching. A search gives the node that it found, or `Empty`, and these two read its binding. *)

let root (read : 'k -> 'v -> 'a) (tree : ('k, 'v) t) : 'a =
  match tree with Empty -> raise Not_found | Node (_, _, key, value, _) -> read key value

let root_opt (read : 'k -> 'v -> 'a) (tree : ('k, 'v) t) : 'a option =
  match tree with Empty -> None | Node (_, _, key, value, _) -> Some (read key value)

let key (key : 'k) (_ : 'v) : 'k = key
let value (_ : 'k) (value : 'v) : 'v = value
let binding (key : 'k) (value : 'v) : 'k * 'v = (key, value)

let rec search (order : 'k order) (key : 'k) (tree : ('k, 'v) t) : ('k, 'v) t =
  match tree with
  | Empty -> Empty
  | Node (_, left, k, _, right) ->
    let sign = order key k in
    if sign = 0 then tree else search order key (if sign < 0 then left else right)

let mem (order : 'k order) (key : 'k) (tree : ('k, 'v) t) : bool =
  not (is_empty (search order key tree))

let first (test : 'k -> bool) (tree : ('k, 'v) t) : ('k, 'v) t =
  let rec from best = function
    | Empty -> best
    | Node (_, left, k, _, right) as here -> if test k then from here left else from best right
  in
  from Empty tree

let last (test : 'k -> bool) (tree : ('k, 'v) t) : ('k, 'v) t =
  let rec from best = function
    | Empty -> best
    | Node (_, left, k, _, right) as here -> if test k then from here right else from best left
  in
  from Empty tree

(* Changing one binding *)

(* Gives the tree itself if it has the key. *)
let rec insert (order : 'k order) (key : 'k) (value : 'v) (tree : ('k, 'v) t) : ('k, 'v) t =
  match tree with
  | Empty -> singleton key value
  | Node (_, left, k, _, right) ->
    let sign = order key k in
    if sign = 0 then tree
    else if sign < 0 then
      let grown = insert order key value left in
      if weight grown = weight left then tree else with_left tree grown
    else
      let grown = insert order key value right in
      if weight grown = weight right then tree else with_right tree grown

(* Gives the tree itself if it lacks the key. *)
let rec remove (order : 'k order) (key : 'k) (tree : ('k, 'v) t) : ('k, 'v) t =
  match tree with
  | Empty -> Empty
  | Node (_, left, k, _, right) ->
    let sign = order key k in
    if sign = 0 then append left right
    else if sign < 0 then
      let shrunk = remove order key left in
      if weight shrunk = weight left then tree else with_left tree shrunk
    else
      let shrunk = remove order key right in
      if weight shrunk = weight right then tree else with_right tree shrunk

(* These give the tree itself if the key has that very value already. *)

let rebound (tree : ('k, 'v) t) (key : 'k) (value : 'v) : ('k, 'v) t =
  match tree with
  | Node (w, left, _, v, right) when not (unchanged tree v value) ->
    Node (w, left, key, value, right)
  | _ -> tree

let renew_left (tree : ('k, 'v) t) (old : ('k, 'v) t) (left : ('k, 'v) t) : ('k, 'v) t =
  if unchanged tree left old then tree else with_left tree left

let renew_right (tree : ('k, 'v) t) (old : ('k, 'v) t) (right : ('k, 'v) t) : ('k, 'v) t =
  if unchanged tree right old then tree else with_right tree right

let rec bind (order : 'k order) (key : 'k) (value : 'v) (tree : ('k, 'v) t) : ('k, 'v) t =
  match tree with
  | Empty -> singleton key value
  | Node (_, left, k, _, right) ->
    let sign = order key k in
    if sign = 0 then rebound tree key value
    else if sign < 0 then renew_left tree left (bind order key value left)
    else renew_right tree right (bind order key value right)

let rec update (order : 'k order) (key : 'k) (f : 'v option -> 'v option) (tree : ('k, 'v) t) :
    ('k, 'v) t =
  match tree with
  | Empty -> (match f None with Some value -> singleton key value | None -> Empty)
  | Node (_, left, k, v, right) ->
    let sign = order key k in
    if sign = 0 then
      (match f (Some v) with Some value -> rebound tree key value | None -> append left right)
    else if sign < 0 then renew_left tree left (update order key f left)
    else renew_right tree right (update order key f right)

(* Traversal, in the order of the keys *)

let rec fold (f : 'k -> 'v -> 'a -> 'a) (tree : ('k, 'v) t) (total : 'a) : 'a =
  match tree with
  | Empty -> total
  | Node (_, left, key, value, right) -> fold f right (f key value (fold f left total))

let iter (f : 'k -> 'v -> unit) (tree : ('k, 'v) t) : unit =
  fold (fun key value () -> f key value) tree ()

let rec exists (test : 'k -> 'v -> bool) (tree : ('k, 'v) t) : bool =
  match tree with
  | Empty -> false
  | Node (_, left, key, value, right) -> exists test left || test key value || exists test right

let rec mapi (f : 'k -> 'v -> 'w) (tree : ('k, 'v) t) : ('k, 'w) t =
  match tree with
  | Empty -> Empty
  | Node (w, left, key, value, right) ->
    let left = mapi f left in
    let value = f key value in
    Node (w, left, key, value, mapi f right)

let rec filter_map (f : 'k -> 'v -> 'w option) (tree : ('k, 'v) t) : ('k, 'w) t =
  match tree with
  | Empty -> Empty
  | Node (_, left, key, value, right) ->
    let left = filter_map f left in
    let value = f key value in
    join_opt left key value (filter_map f right)

(* A node with some of the bindings of its children, and perhaps its own. *)
let pruned (tree : ('k, 'v) t) (left : ('k, 'v) t) (stays : bool) (right : ('k, 'v) t) :
    ('k, 'v) t =
  match tree with
  | Node (w, _, key, value, _) when stays ->
    if weight left + weight right = w then tree else join left key value right
  | _ -> append left right

let rec filter (keep : 'k -> 'v -> bool) (tree : ('k, 'v) t) : ('k, 'v) t =
  match tree with
  | Empty -> Empty
  | Node (_, left, key, value, right) ->
    let left = filter keep left in
    let stays = keep key value in
    pruned tree left stays (filter keep right)

let rec partition (test : 'k -> 'v -> bool) (tree : ('k, 'v) t) : ('k, 'v) t * ('k, 'v) t =
  match tree with
  | Empty -> (Empty, Empty)
  | Node (_, left, key, value, right) ->
    let left_yes, left_no = partition test left in
    let passes = test key value in
    let right_yes, right_no = partition test right in
    (pruned tree left_yes passes right_yes, pruned tree left_no (not passes) right_no)

(* What is below a key, its node or `Empty`, and what is above it. *)
let rec split (order : 'k order) (key : 'k) (tree : ('k, 'v) t) :
    ('k, 'v) t * ('k, 'v) t * ('k, 'v) t =
  match tree with
  | Empty -> (Empty, Empty, Empty)
  | Node (_, left, k, v, right) ->
    let sign = order key k in
    if sign = 0 then (left, tree, right)
    else if sign < 0 then
      let below, found, above = split order key left in
      (below, found, if weight above = weight left then tree else join above k v right)
    else
      let below, found, above = split order key right in
      ((if weight below = weight right then tree else join left k v below), found, above)

(* Converting *)

let to_list (read : 'k -> 'v -> 'a) (tree : ('k, 'v) t) : 'a list =
  let rec before list = function
    | Empty -> list
    | Node (_, left, key, value, right) -> before (read key value :: before list right) left
  in
  before [] tree

(* The keys from `low` to before `high` are increasing. *)
let rec of_sorted (binding : int -> 'k * 'v) (low : int) (high : int) : ('k, 'v) t =
  if low = high then Empty
  else
    let middle = (low + high) lsr 1 in
    let key, value = binding middle in
    let left = of_sorted binding low middle and right = of_sorted binding (middle + 1) high in
    Node (high - low + 1, left, key, value, right)

(* Sorts the array in place. Of two bindings of a key, `choose` is given the earlier first. *)
let of_array (order : 'k order) (choose : 'k * 'v -> 'k * 'v -> 'k * 'v) (a : ('k * 'v) array) :
    ('k, 'v) t =
  let by_key (x, _) (y, _) = order x y in
  Sorting._merge_sort true by_key a;
  of_sorted (fun i -> a.(i)) 0 (Sorting._drop_repeats by_key choose a)

(* Sorting a batch is quicker than adding its bindings one by one. A batch is about as large as the
   tree so far, so repeated keys do not pile up. `unite` is given the earlier tree first. *)
let of_seq (of_batch : 'a array -> ('k, 'v) t) (unite : ('k, 'v) t -> ('k, 'v) t -> ('k, 'v) t)
    (items : 'a Seq.t) : ('k, 'v) t =
  let batch = Dynarray.create () in
  let flush tree =
    let part = of_batch (Dynarray.to_array batch) in
    Dynarray.clear batch;
    unite tree part
  in
  let gather tree item =
    Dynarray.add_last batch item;
    if Dynarray.length batch > 256 + weight tree then flush tree else tree
  in
  flush (Seq.fold_left gather Empty items)

(* Walking step by step. A path lists the nodes whose binding and far child are still to come. *)

let rec leftwards (tree : ('k, 'v) t) (path : ('k, 'v) t list) : ('k, 'v) t list =
  match tree with Empty -> path | Node (_, left, _, _, _) -> leftwards left (tree :: path)

let rec rightwards (tree : ('k, 'v) t) (path : ('k, 'v) t list) : ('k, 'v) t list =
  match tree with Empty -> path | Node (_, _, _, _, right) -> rightwards right (tree :: path)

let rec ascend (read : 'k -> 'v -> 'a) (tree : ('k, 'v) t) (path : ('k, 'v) t list) : 'a Seq.t =
 fun () ->
  match leftwards tree path with
  | Node (_, _, key, value, right) :: path -> Seq.Cons (read key value, ascend read right path)
  | _ -> Seq.Nil

let rec descend (read : 'k -> 'v -> 'a) (tree : ('k, 'v) t) (path : ('k, 'v) t list) : 'a Seq.t =
 fun () ->
  match rightwards tree path with
  | Node (_, left, key, value, _) :: path -> Seq.Cons (read key value, descend read left path)
  | _ -> Seq.Nil

let ascend_from (order : 'k order) (read : 'k -> 'v -> 'a) (key : 'k) (tree : ('k, 'v) t) :
    'a Seq.t =
  let rec seek path = function
    | Empty -> path
    | Node (_, left, k, _, right) as here ->
      if order k key < 0 then seek path right else seek (here :: path) left
  in
  ascend read Empty (seek [] tree)

let compare (order : 'k order) (by_value : 'v order) (a : ('k, 'v) t) (b : ('k, 'v) t) : int =
  let rec from a a_path b b_path =
    match (leftwards a a_path, leftwards b b_path) with
    | Node (_, _, j, v, a) :: a_path, Node (_, _, k, w, b) :: b_path ->
      let sign = match order j k with 0 -> by_value v w | sign -> sign in
      if sign = 0 then from a a_path b b_path else sign
    | [], [] -> 0
    | [], _ -> -1
    | _ -> 1
  in
  from a [] b []

let equal (order : 'k order) (same : 'v -> 'v -> bool) (a : ('k, 'v) t) (b : ('k, 'v) t) : bool =
  weight a = weight b && compare order (fun v w -> if same v w then 0 else 1) a b = 0
