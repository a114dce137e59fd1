(* Values that are computed once, when first forced. `stdlib/lazy.ml` has their states. *)

type 'a t = 'a lazy_t

exception Undefined

(* `Running` lets go of the function. The guard fails so that an exception keeps its position. *)
let _compute (l : 'a t) : 'a =
  match l._state with
  | Forced value -> value
  | Running -> raise Undefined
  | Raised e -> raise e
  | Delayed run -> (
      l._state <- Running;
      match run () with
      | value -> l._state <- Forced value; value
      | exception e when (l._state <- Raised e; false) -> raise e)

let force (l : 'a t) : 'a = match l._state with Forced value -> value | _ -> _compute l
let force_val (l : 'a t) : 'a = force l

(* As in OCaml 5, a value that is being forced counts. *)
let is_val (l : 'a t) : bool = match l._state with Forced _ | Running -> true | _ -> false

let from_val (value : 'a) : 'a t = { _state = Forced value }
let from_fun (run : unit -> 'a) : 'a t = { _state = Delayed run }
let map (f : 'a -> 'b) (l : 'a t) : 'b t = lazy (f (force l))
let map_val (f : 'a -> 'b) (l : 'a t) : 'b t = if is_val l then from_val (f (force l)) else map f l
