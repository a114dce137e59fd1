(* First in, first out: a ring in an array whose length is zero or a power of two. An element that
   was taken stays in the array until its place is used again. *)

type 'a t = { mutable _ring : 'a array; mutable _front : int; mutable _length : int }

exception Empty

let create () : 'a t = { _ring = [||]; _front = 0; _length = 0 }
let length (q : 'a t) : int = q._length
let is_empty (q : 'a t) : bool = q._length = 0
let clear (q : 'a t) : unit = q._ring <- [||]; q._front <- 0; q._length <- 0

(* Where in the ring the element stands that has `i` others before it. *)
let _place (q : 'a t) (i : int) : int = (q._front + i) land (_array_length q._ring - 1)

(* Doubles a full ring, and straightens it. *)
let _grow (q : 'a t) (filler : 'a) : unit =
  let ring = _array_make (max 8 (2 * q._length)) filler in
  let unwrapped = q._length - q._front in
  _array_blit q._ring q._front ring 0 unwrapped;
  _array_blit q._ring 0 ring unwrapped q._front;
  q._ring <- ring;
  q._front <- 0

let add (x : 'a) (q : 'a t) : unit =
  if q._length = _array_length q._ring then _grow q x;
  q._ring.(_place q q._length) <- x;
  q._length <- q._length + 1

let peek (q : 'a t) : 'a = if is_empty q then raise Empty else q._ring.(q._front)

let take (q : 'a t) : 'a =
  let x = peek q in
  q._front <- _place q 1;
  q._length <- q._length - 1;
  x

let peek_opt (q : 'a t) : 'a option = if is_empty q then None else Some (peek q)
let take_opt (q : 'a t) : 'a option = if is_empty q then None else Some (take q)
let drop (q : 'a t) : unit = ignore (take q)
let push : 'a -> 'a t -> unit = add
let pop : 'a t -> 'a = take
let top : 'a t -> 'a = peek

let fold (f : 'a -> 'b -> 'a) (first : 'a) (q : 'b t) : 'a =
  let rec from i total =
    if i < q._length then from (i + 1) (f total q._ring.(_place q i)) else total
  in
  from 0 first

let iter (f : 'a -> unit) (q : 'a t) : unit = fold (fun () x -> f x) () q

let copy (q : 'a t) : 'a t =
  let twin = create () in
  iter (fun x -> add x twin) q;
  twin

let transfer (source : 'a t) (target : 'a t) : unit =
  for _ = 1 to length source do add (take source) target done;
  clear source
