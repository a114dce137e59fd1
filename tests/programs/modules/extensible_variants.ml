type shape = ..
type shape += Dot | Circle of float
type shape += Box of { width : int; mutable height : int } | Group of shape list

let rec describe = function
  | Dot -> "dot"
  | Circle radius -> Printf.sprintf "circle %g" radius
  | Box { width; height } -> Printf.sprintf "box %dx%d" width height
  | Group all -> "(" ^ String.concat ", " (List.map describe all) ^ ")"
  | _ -> "other"

(* A constructor that comes after the function, and one that hides an earlier one. *)
let old_dot = Dot
module More = struct type shape += Line of int * int | Dot | Round = Circle end
open More

let () =
  let box = Box { width = 2; height = 3 } in
  (match box with Box b -> b.height <- 4 | _ -> ());
  print_endline (describe (Group [ old_dot; Dot; Round 1.5; box; Line (1, 2) ]));
  Printf.printf "%b %b %b\n" (Dot = old_dot) (Round 1. = Circle 1.) (Line (1, 2) < Line (1, 3))

(* Parameters, under other names at each extension. *)
type ('a, 'b) event = ..
type ('k, 'v) event += Key of 'k | Both of 'k * 'v
type (_, 'z) event += Many of 'z list

let weight key = function Key k | Both (k, _) -> key k | Many l -> List.length l | _ -> -1
let none = Many []

let () =
  Printf.printf "%d %d %d %d\n" (weight String.length (Both ("abc", 0.5))) (weight truncate (Key 7.5))
    (weight succ (Many [ 'a'; 'b' ])) (weight succ none + weight String.length none)

(* A sealed type is extended from outside, and its module still tells the constructors apart. *)
module Log : sig
  type 'a entry = ..
  type 'a entry += Note of 'a | Quiet
  type 'a entry += private Stamp of int
  val stamp : 'a entry
  val level : 'a entry -> int
end = struct
  type 'a entry = ..
  type 'a entry += Hidden | Quiet | Note of 'a | Stamp of int
  let stamp = Stamp 9
  let level = function Hidden -> 0 | Quiet -> 1 | Note _ -> 2 | Stamp n -> n | _ -> -1
end

type 'b Log.entry += Pair of { first : 'b; second : 'b }
module Again : module type of struct include Log end = Log

let () =
  let entries = [ Log.Quiet; Again.Note "n"; Log.stamp; Pair { first = "a"; second = "b" } ] in
  let show = function
    | Pair p -> p.first ^ p.second
    | Log.Stamp n -> string_of_int (-n)
    | other -> string_of_int (Log.level other)
  in
  print_endline (String.concat " " (List.map show entries))

(* Nobody else can extend this one, but its constructors are public. *)
module Closed : sig type t = private .. type t += Only of int end = struct
  type t = ..
  type t += Only of int
end

let () = match Closed.Only 4 with Closed.Only n -> Printf.printf "%d\n" n | _ -> ()

(* Each application and each evaluation makes a new constructor. *)
type any = ..

module Slot (T : sig type t end) = struct
  type any += Held of T.t
  let take = function Held x -> Some x | _ -> None
end

module First = Slot (Int)
module Second = Slot (Int)

let slot (type a) () =
  let module M = struct type any += Held of a end in
  ((fun (x : a) -> M.Held x), function M.Held x -> Some x | _ -> None)

let () =
  let put, take = slot () and put_too, _ = slot () and put_float, take_float = slot () in
  let has = Option.is_some in
  Printf.printf "%b %b\n" (has (First.take (First.Held 1))) (has (First.take (Second.Held 1)));
  Printf.printf "%b %b %b\n" (take (put "s") = Some "s") (has (take (put_too "s"))) (has (take (put_float 1.)));
  Printf.printf "%g\n" (Option.get (take_float (put_float 2.5)))

(* Exceptions and `Format`'s tags are extensible types too. *)
type exn += Stop of int
type Format.stag += Loud

let () =
  (try raise (Stop 3) with Stop n -> Printf.printf "%d\n" n);
  let mark = function Loud -> "!" | _ -> "?" in
  let functions = Format.get_formatter_stag_functions () in
  Format.set_formatter_stag_functions { functions with mark_open_stag = mark; mark_close_stag = mark };
  Format.set_mark_tags true;
  Format.open_stag Loud;
  Format.printf "@{<t>a@}";
  Format.close_stag ();
  Format.print_newline ()

(* A value that holds itself. *)
type shape += Next of shape

let () =
  let rec ring = Next (Group [ ring ]) in
  match ring with Next (Group [ Next _ ]) -> print_endline "ring" | _ -> ()
